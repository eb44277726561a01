/* SPDX-License-Identifier: GPL-2.0 */
/* The ACKs and NACKs that we owe a neighbour (RFC 2961 4.6). */
#ifndef _RSVP_TRANSPORT_ACK_H
#define _RSVP_TRANSPORT_ACK_H

#include "proto/timer.h"
#include "proto/transport/bucket.h"
#include "wire/wire.h"

struct rsvp_nbr;

struct rsvp_ack {
	u32 epoch : 24;
	u32 nack : 1;
	u32 id;
};

struct rsvp_acks {
	struct rsvp_ack *ring;
	u32 size;		/* zero, or a power of two */
	u32 first;
	u32 count;
	bool deferred;		/* they have had their chance of a ride */
	struct rsvp_bucket nack_rate;
	struct rsvp_timer timer;
};

void rsvp_acks_init(struct rsvp_nbr *nbr);
void rsvp_acks_exit(struct rsvp_router *r, struct rsvp_nbr *nbr);
/* These leave within @delay, and sooner only with another message. */
void rsvp_ack(struct rsvp_router *r, struct rsvp_nbr *nbr, u32 epoch, u32 id, u32 delay);
void rsvp_nack(struct rsvp_router *r, struct rsvp_nbr *nbr, u32 epoch, u32 id, u32 delay);
/* Moves the oldest @count into a message. */
void rsvp_acks_put(struct rsvp_router *r, struct rsvp_nbr *nbr,
		   struct rsvp_writer *w, u32 count);
/* Sends them all in Ack messages. */
void rsvp_acks_send(struct rsvp_router *r, struct rsvp_nbr *nbr);

#endif
