// SPDX-License-Identifier: GPL-2.0
#include <linux/slab.h>

#include "proto/router.h"

#define ACKS_MIN	64
#define ACKS_MAX	16384
/* More than these get a message of their own, which the peer reads first. */
#define ACKS_PIGGYBACK	16

static struct rsvp_ack *ack_at(const struct rsvp_acks *acks, u32 i)
{
	return &acks->ring[(acks->first + i) & (acks->size - 1)];
}

static bool acks_grow(struct rsvp_acks *acks)
{
	u32 size = acks->size ? 2 * acks->size : ACKS_MIN;
	struct rsvp_ack *ring;
	u32 i;

	ring = kvmalloc_array(size, sizeof(*ring), GFP_KERNEL);
	if (!ring)
		return false;
	for (i = 0; i < acks->count; i++)
		ring[i] = *ack_at(acks, i);
	kvfree(acks->ring);
	acks->ring = ring;
	acks->size = size;
	acks->first = 0;
	return true;
}

static void acks_add(struct rsvp_router *r, struct rsvp_acks *acks,
		     struct rsvp_ack ack, u32 delay)
{
	/* NACKs leave room for the ACKs that keep the peer's window open. */
	if (acks->count >= (ack.nack ? ACKS_MAX / 2 : ACKS_MAX)) {
		rsvp_drop(r, RSVP_STAT_LIMIT_ACK_QUEUE);
		return;
	}
	if (acks->count == acks->size && !acks_grow(acks)) {
		rsvp_drop(r, RSVP_STAT_DROP_NO_MEMORY);
		return;
	}
	*ack_at(acks, acks->count++) = ack;
	rsvp_timer_by(r, &acks->timer, r->now + delay);
}

void rsvp_ack(struct rsvp_router *r, struct rsvp_nbr *nbr, u32 epoch, u32 id, u32 delay)
{
	acks_add(r, &nbr->acks, (struct rsvp_ack){ .epoch = epoch, .id = id }, delay);
}

void rsvp_nack(struct rsvp_router *r, struct rsvp_nbr *nbr, u32 epoch, u32 id, u32 delay)
{
	struct rsvp_ack nack = { .epoch = epoch, .nack = 1, .id = id };
	u32 rate = r->config.max.nack_rate;

	if (rsvp_bucket_take(&nbr->acks.nack_rate, r->now, rate, rate))
		acks_add(r, &nbr->acks, nack, delay);
	else
		rsvp_drop(r, RSVP_STAT_LIMIT_NACK_RATE);
}

void rsvp_acks_put(struct rsvp_router *r, struct rsvp_nbr *nbr,
		   struct rsvp_writer *w, u32 count)
{
	struct rsvp_acks *acks = &nbr->acks;

	for (; count; count--, acks->first++, acks->count--) {
		const struct rsvp_ack *ack = ack_at(acks, 0);

		if (ack->nack)
			rsvp_put_nack(w, ack->epoch, ack->id);
		else
			rsvp_put_ack(w, ack->epoch, ack->id);
		rsvp_count(r, ack->nack ? RSVP_STAT_TX_NACKS : RSVP_STAT_TX_ACKS);
	}
	if (!acks->count) {
		acks->deferred = false;
		rsvp_timer_stop(r, &acks->timer);
	}
}

void rsvp_acks_send(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	struct rsvp_packet packet;

	if (!rsvp_nbr_reachable(nbr))
		nbr->acks.count = 0;
	rsvp_frame_address(nbr, &packet);
	while (nbr->acks.count)
		rsvp_frame_add(r, nbr, RSVP_MSG_ACK, &packet, NULL);
}

static void acks_due(struct rsvp_router *r, struct rsvp_timer *timer)
{
	struct rsvp_nbr *nbr = container_of(timer, struct rsvp_nbr, acks.timer);
	struct rsvp_acks *acks = &nbr->acks;

	if (!acks->deferred && acks->count <= ACKS_PIGGYBACK &&
	    rsvp_output_imminent(r, nbr)) {
		acks->deferred = true;
		rsvp_timer_in(r, timer, 1);
		return;
	}
	rsvp_acks_send(r, nbr);
}

void rsvp_acks_init(struct rsvp_nbr *nbr)
{
	rsvp_timer_init(&nbr->acks.timer, acks_due, RSVP_TIMER_URGENT);
}

void rsvp_acks_exit(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	rsvp_timer_stop(r, &nbr->acks.timer);
	kvfree(nbr->acks.ring);
}
