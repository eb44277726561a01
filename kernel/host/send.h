/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _RSVP_HOST_SEND_H
#define _RSVP_HOST_SEND_H

#include "wire/addr.h"

#define RSVP_SEND_CACHE_BITS	8

/* A route that leads to one neighbour, whatever a packet's destination. */
struct rsvp_send_slot {
	struct dst_entry *dst;
	struct rsvp_addr via;
};

struct rsvp_send_cache {
	struct rsvp_send_slot slots[1 << RSVP_SEND_CACHE_BITS];
};

/* Releases the routes over a device, or over all if @ifindex is zero. */
void rsvp_send_flush(struct rsvp_send_cache *cache, u32 ifindex);

#endif
