/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Administrative status (RFC 3473 7). A sender's is in its Path. A and T both
 * keep the client's traffic out at the two ends; A alone also stops packets at
 * every router between. The head-end's part is in head/admin.c.
 */
#ifndef _RSVP_NOTIFY_ADMIN_H
#define _RSVP_NOTIFY_ADMIN_H

#include "proto/state/model.h"

#define RSVP_ADMIN_OUT_OF_SERVICE	(RSVP_ADMIN_F_DOWN | RSVP_ADMIN_F_TESTING)
#define RSVP_ADMIN_DELETE		(RSVP_ADMIN_F_REFLECT | RSVP_ADMIN_F_DELETING)

static inline u32 rsvp_admin_of_path(const struct rsvp_sender *sender)
{
	return rsvp_get_admin_status(rsvp_objs_find(rsvp_store_objs(sender->shared),
						    RSVP_CLASS_ADMIN_STATUS));
}

static inline u32 rsvp_admin_of_resv(const struct rsvp_sender *sender)
{
	const struct rsvp_resv *resv = rsvp_sender_resv(sender);

	return resv ? rsvp_get_admin_status(rsvp_resv_obj(resv, RSVP_CLASS_ADMIN_STATUS)) : 0;
}

static inline bool rsvp_admin_in_service(const struct rsvp_sender *sender)
{
	return !(rsvp_admin_of_path(sender) & RSVP_ADMIN_OUT_OF_SERVICE);
}

static inline u32 rsvp_admin_bits(enum rsvp_admin_status status)
{
	if (status == RSVP_ADMIN_STATUS_UP)
		return 0;
	return status == RSVP_ADMIN_STATUS_DOWN ? RSVP_ADMIN_F_DOWN : RSVP_ADMIN_F_TESTING;
}

/* The Path's, with D also if the Resv or this router asks for deletion. */
u32 rsvp_admin_status(const struct rsvp_sender *sender);
/* Sets one of the sender's forwarding entries, or clears it while A is set or it is dormant. */
int rsvp_admin_label_set(struct rsvp_router *r, const struct rsvp_sender *sender, u32 label,
			 const struct rsvp_output *output);
/* A Resv's NOTIFY_REQUEST and ADMIN_STATUS objects. */
void rsvp_admin_put_resv(struct rsvp_router *r, struct rsvp_writer *w,
			 const struct rsvp_upstream *upstream);

#endif
