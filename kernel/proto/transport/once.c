// SPDX-License-Identifier: GPL-2.0
/* Tears, errors and confirmations: messages that outlive their state. */
#include <linux/overflow.h>
#include <linux/slab.h>

#include "proto/transport/queue.h"

/* A long message counts as several, so that the limit bounds memory too. */
#define LOAD_UNIT 512

struct rsvp_once {
	struct rsvp_tx tx;
	struct rsvp_packet packet;
	u8 type;
	u8 body[] __aligned(4);
};

static u32 load(const struct rsvp_packet *packet)
{
	return 1 + packet->len / LOAD_UNIT;
}

void rsvp_once_begin(struct rsvp_router *r, struct rsvp_nbr *nbr,
		     struct rsvp_out *out)
{
	rsvp_out_begin(r, nbr, out, r->transport.once_buf);
}

/*
 * The rate limit is on the errors that a neighbour draws with its own messages.
 * Those that report a failure or a preemption are as many as the states, and
 * none may be missed.
 */
static bool over_error_rate(struct rsvp_router *r, struct rsvp_nbr *nbr, u8 type)
{
	u32 rate = r->config.max.error_rate;

	if (nbr != r->transport.sender ||
	    (type != RSVP_MSG_PATH_ERR && type != RSVP_MSG_RESV_ERR))
		return false;
	return nbr->out.once_load > rate + nbr->link->config.window ||
	       !rsvp_bucket_take(&nbr->out.error_rate, r->now, rate, rate);
}

static void refuse(struct rsvp_router *r, struct rsvp_nbr *nbr,
		   enum rsvp_stat reason)
{
	/* With no ack, the neighbour asks again and so gets its answer. */
	if (nbr == r->transport.sender)
		r->transport.answer_lost = true;
	rsvp_drop(r, reason);
}

void rsvp_once_send(struct rsvp_router *r, struct rsvp_nbr *nbr, u8 type,
		    struct rsvp_out *out)
{
	struct rsvp_packet packet;
	struct rsvp_once *once;

	if (r->silent || !rsvp_nbr_reachable(nbr) || !rsvp_out_end(r, nbr, out, &packet))
		return;
	if (over_error_rate(r, nbr, type)) {
		refuse(r, nbr, RSVP_STAT_LIMIT_ERROR_RATE);
		return;
	}
	if (nbr->out.once_load >= r->config.max.output_queue) {
		refuse(r, nbr, RSVP_STAT_LIMIT_OUTPUT_QUEUE);
		return;
	}
	once = kmalloc(struct_size(once, body, packet.len), GFP_KERNEL);
	if (!once) {
		refuse(r, nbr, RSVP_STAT_DROP_NO_MEMORY);
		return;
	}
	once->tx = (struct rsvp_tx){ .nbr = nbr, .kind = RSVP_TX_ONCE };
	once->type = type;
	once->packet = packet;
	once->packet.data = memcpy(once->body, packet.data, packet.len);

	rsvp_nbr_hold(nbr);
	nbr->out.once_load += load(&packet);
	rsvp_tx_move(r, &once->tx, RSVP_QUEUE_ONCE);
	rsvp_output_kick(r, nbr);
}

u8 rsvp_once_packet(const struct rsvp_tx *tx, struct rsvp_packet *packet)
{
	const struct rsvp_once *once = container_of(tx, struct rsvp_once, tx);

	*packet = once->packet;
	return once->type;
}

void rsvp_once_free(struct rsvp_router *r, struct rsvp_tx *tx)
{
	struct rsvp_once *once = container_of(tx, struct rsvp_once, tx);

	tx->nbr->out.once_load -= load(&once->packet);
	rsvp_tx_release(r, tx);
	kfree(once);
}
