/* SPDX-License-Identifier: GPL-2.0 */
/* Short answers that need no neighbour, so that a stranger costs no state. */
#ifndef _RSVP_TRANSPORT_REPLY_H
#define _RSVP_TRANSPORT_REPLY_H

#include "proto/api.h"
#include "proto/timer.h"
#include "proto/transport/bucket.h"
#include "wire/wire.h"

struct rsvp_replies {
	struct list_head queue;
	struct rsvp_bucket rate;	/* shared by all strangers */
	struct rsvp_timer timer;
};

struct rsvp_reply {
	struct rsvp_addr src, dst;
	struct rsvp_addr peer;		/* whose keys and route apply */
	u32 ifindex;
	u8 type;			/* Hello, Challenge or Response */
	union {
		struct rsvp_hello hello;
		struct rsvp_challenge challenge;
	};
};

void rsvp_replies_init(struct rsvp_router *r);
void rsvp_replies_exit(struct rsvp_router *r);
/* Limited in rate for each known neighbour, and for strangers together. */
void rsvp_reply(struct rsvp_router *r, struct rsvp_link *link,
		const struct rsvp_reply *reply);

#endif
