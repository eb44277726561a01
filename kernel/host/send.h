/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _RSVP_HOST_SEND_H
#define _RSVP_HOST_SEND_H

#include <linux/skbuff.h>

#include "wire/addr.h"

#define RSVP_SEND_CACHE_BITS	8

/* A route that leads to one neighbour, whatever a packet's destination. */
struct rsvp_send_slot {
	struct dst_entry *dst;
	struct rsvp_addr via;
};

struct rsvp_host;

struct rsvp_send_cache {
	struct rsvp_send_slot slots[1 << RSVP_SEND_CACHE_BITS];
	struct sk_buff_head burst;
	bool plugged;
};

/*
 * Between these calls, under the host's mutex, packets leave in bursts. That
 * wakes a receiving CPU or a device queue once for many packets.
 */
void rsvp_send_plug(struct rsvp_host *host);
void rsvp_send_unplug(struct rsvp_host *host);

/* Releases the routes over a device, or over all if @ifindex is zero. */
void rsvp_send_flush(struct rsvp_send_cache *cache, u32 ifindex);

#endif
