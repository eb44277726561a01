/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What rsvp.ko leaves with rsvp_fwd.ko for its successor, which may be a later
 * release: a row of netlink messages in the host's byte order. An item of a type
 * that is unknown is passed over, so that the format need change only when the
 * meaning of a known one does.
 */
#ifndef _RSVP_HOST_STORE_H
#define _RSVP_HOST_STORE_H

#include <linux/netlink.h>

#include "fwd/keep.h"

#define RSVP_STORE_FORMAT	1

enum rsvp_item_type {
	RSVP_ITEM_REQUEST = NLMSG_MIN_TYPE,	/* of our family, that makes one setting again */
	RSVP_ITEM_RECORD,			/* see proto/restart/record.h */
};

/* Appends an item, and returns the place for its @len bytes, or NULL. */
void *rsvp_store_append(struct list_head *blocks, enum rsvp_item_type type, u32 len);

#define rsvp_store_for_each(item, left, block) \
	nlmsg_for_each_msg(item, (struct nlmsghdr *)(block)->data, (block)->len, left)

#endif
