// SPDX-License-Identifier: GPL-2.0
/* The life of one rsvp_tx: its identifier, its queue and its message. */
#include <linux/jhash.h>

#include "proto/transport/key.h"
#include "proto/transport/queue.h"

/* A message this recent may have crossed the one that prompts a nudge. */
#define JUST_NOW_MS 100
/* The longest that a head-end waits between its attempts. */
#define SOON_MS 10000
/* Of a message that no later one is compared with. */
#define NO_DIGEST 0

static_assert(sizeof(struct rsvp_tx) <= 48);

static const struct rhashtable_params id_params = {
	.head_offset = offsetof(struct rsvp_tx, by_id),
	.key_offset = offsetof(struct rsvp_tx, id),
	.key_len = sizeof(u32),
	.automatic_shrinking = true,
};

int rsvp_tx_ids_init(struct rsvp_router *r)
{
	return rhashtable_init(&r->transport.tx_ids, &id_params);
}

static struct rsvp_tx *id_find(struct rsvp_router *r, u32 id)
{
	return rhashtable_lookup_fast(&r->transport.tx_ids, &id, id_params);
}

static void id_drop(struct rsvp_router *r, struct rsvp_tx *tx)
{
	if (tx->id)
		rhashtable_remove_fast(&r->transport.tx_ids, &tx->by_id,
				       id_params);
	tx->id = 0;
	tx->flags &= ~RSVP_TX_F_ACKED;
}

/* Without memory the message goes with no id, and its refresh tries again. */
static void id_take(struct rsvp_router *r, struct rsvp_tx *tx)
{
	struct rsvp_transport *t = &r->transport;

	do
		tx->id = ++t->last_id;
	while (!tx->id || id_find(r, tx->id));
	if (rhashtable_insert_fast(&t->tx_ids, &tx->by_id, id_params))
		tx->id = 0;
	tx->summaries = 0;
}

void rsvp_tx_move(struct rsvp_router *r, struct rsvp_tx *tx, u32 queue)
{
	struct rsvp_sending *out = &tx->nbr->out;

	if (tx->state) {
		list_del(&tx->node);
		out->counts[tx->state]--;
		out->in_flight -= rsvp_tx_in_flight(tx);
	}
	tx->state = queue;
	tx->sent = r->now;
	if (queue) {
		list_add_tail(&tx->node, &out->queues[queue]);
		out->counts[queue]++;
		out->in_flight += rsvp_tx_in_flight(tx);
	}
}

/* A one-off message keeps its id, lest it pass for newer than a later state. */
static void catch_up(struct rsvp_router *r, struct rsvp_tx *tx)
{
	if (tx->kind != RSVP_TX_ONCE &&
	    (rsvp_tx_outdated(tx) || rsvp_tx_id_is_old(r, tx)))
		id_drop(r, tx);
	tx->generation = tx->nbr->out.generation;
}

void rsvp_tx_requeue(struct rsvp_router *r, struct rsvp_tx *tx)
{
	catch_up(r, tx);
	tx->flags &= ~RSVP_TX_F_ACKED;
	rsvp_tx_move(r, tx, rsvp_tx_was_sent(tx) ? RSVP_QUEUE_CHANGED :
						   RSVP_QUEUE_NEW);
	rsvp_output_kick(r, tx->nbr);
}

/* RFC 2961 5.6: beyond a plain router, only a Path finds a changed route. */
bool rsvp_tx_may_summarize(const struct rsvp_tx *tx)
{
	return tx->nbr->out.summary && (tx->flags & RSVP_TX_F_ACKED) &&
	       (tx->nbr->on_link || !rsvp_tx_is_path(tx) || rsvp_nbr_is_remote(tx->nbr) ||
		rsvp_nbr_is_multicast(tx->nbr));
}

void rsvp_tx_settle(struct rsvp_router *r, struct rsvp_tx *tx)
{
	if (tx->kind == RSVP_TX_ONCE)
		rsvp_once_free(r, tx);
	else if (rsvp_tx_needs_resync(tx))
		rsvp_tx_requeue(r, tx);
	else if (!rsvp_tx_may_summarize(tx))
		rsvp_tx_move(r, tx, RSVP_QUEUE_FULL);
	else if (tx->nbr->out.independent && !rsvp_tx_outdated(tx))
		rsvp_tx_move(r, tx, RSVP_QUEUE_LONG);
	else
		rsvp_tx_move(r, tx, RSVP_QUEUE_SUMMARY);
}

void rsvp_out_begin(struct rsvp_router *r, const struct rsvp_nbr *nbr,
		    struct rsvp_out *out, u8 *buf)
{
	struct rsvp_packet plain;

	rsvp_frame_address(nbr, &plain);
	*out = (struct rsvp_out){
		.room = rsvp_frame_room(r, nbr),
		.refresh = nbr->out.advertised,
		.src = plain.src,
		.dst = plain.dst,
		.via = nbr->on_link ? nbr : NULL,
		.ttl = plain.ttl,
	};
	rsvp_writer_init(&out->w, buf, RSVP_MESSAGE_MAX);
}

bool rsvp_out_end(struct rsvp_router *r, const struct rsvp_nbr *nbr,
		  const struct rsvp_out *out, struct rsvp_packet *packet)
{
	if (out->w.overflow) {
		rsvp_drop(r, RSVP_STAT_LIMIT_MESSAGE_SIZE);
		return false;
	}
	*packet = (struct rsvp_packet){
		.src = out->src,
		.dst = out->dst,
		.ifindex = (out->via ?: nbr)->link->ifindex,
		.ttl = out->ttl,
		.router_alert = out->router_alert,
		.level = out->level,
		.data = out->w.buf,
		.len = out->w.len,
	};
	if (out->via)
		packet->via = out->via->addr;
	return true;
}

static bool build(struct rsvp_router *r, struct rsvp_tx *tx,
		  struct rsvp_packet *packet, u16 *digest)
{
	struct rsvp_out out;

	rsvp_out_begin(r, tx->nbr, &out, r->transport.state_buf);
	r->transport.ops->build[tx->kind](r, tx, &out);
	if (!out.w.len || !rsvp_out_end(r, tx->nbr, &out, packet))
		return false;
	*digest = out.passing ? NO_DIGEST : jhash2(packet->data, packet->len / sizeof(u32), 0);
	return true;
}

bool rsvp_tx_has_changed(struct rsvp_router *r, struct rsvp_tx *tx)
{
	struct rsvp_packet packet;
	u16 digest;

	if (!build(r, tx, &packet, &digest))
		return false;
	if (tx->digest == NO_DIGEST)
		tx->digest = digest;
	return digest != tx->digest;
}

/* Returns the message's type, or zero. An id never names two contents. */
static u8 state_packet(struct rsvp_router *r, struct rsvp_tx *tx,
		       struct rsvp_packet *packet)
{
	u16 digest;

	if (!build(r, tx, packet, &digest)) {
		id_drop(r, tx);
		return 0;
	}
	if (tx->id && digest != tx->digest) {
		if (digest != NO_DIGEST && tx->digest != NO_DIGEST)
			rsvp_count(r, RSVP_STAT_UNNOTICED_CHANGES);
		id_drop(r, tx);
	}
	tx->digest = digest;
	return rsvp_tx_is_path(tx) ? RSVP_MSG_PATH : RSVP_MSG_RESV;
}

bool rsvp_tx_transmit(struct rsvp_router *r, struct rsvp_tx *tx)
{
	struct rsvp_message_id id = { .epoch = r->transport.epoch };
	struct rsvp_packet packet;
	u8 type;

	catch_up(r, tx);
	if (tx->kind == RSVP_TX_ONCE)
		type = rsvp_once_packet(tx, &packet);
	else
		type = state_packet(r, tx, &packet);
	if (!type)
		return false;

	if (!tx->nbr->out.ids)
		id_drop(r, tx);
	else if (!tx->id)
		id_take(r, tx);
	id.id = tx->id;
	if (tx->id && !(tx->flags & RSVP_TX_F_ACKED))
		id.flags = RSVP_MESSAGE_ID_F_ACK_DESIRED;
	tx->flags |= RSVP_TX_F_SENT;
	rsvp_frame_add(r, tx->nbr, type, &packet, tx->id ? &id : NULL);
	return id.flags;
}

/*
 * A router may answer from another of its addresses than the one that we sent
 * to, but an unsigned message never speaks for a neighbour that has a key.
 */
static struct rsvp_tx *find_answered(struct rsvp_router *r,
				     const struct rsvp_in *in, u32 id)
{
	const struct rsvp_nbr *from = in->nbr;
	struct rsvp_tx *tx = id_find(r, id);

	if (!tx || tx->nbr == from)
		return tx;
	if (!rsvp_nbr_is_remote(tx->nbr))
		return (tx->nbr->link->ifindex == in->ifindex ||
			(!tx->nbr->on_link && rsvp_link_level(tx->nbr->link))) &&
		       (from->verified || !rsvp_keys_cover(tx->nbr->link, &tx->nbr->addr)) ?
		       tx : NULL;
	if (tx->kind != RSVP_TX_ONCE && !rsvp_addr_equal(&tx->nbr->addr, &from->addr))
		return NULL;
	return from->verified || !rsvp_nbr_key(r, tx->nbr) ? tx : NULL;
}

void rsvp_tx_acked(struct rsvp_router *r, const struct rsvp_in *in, u32 id)
{
	struct rsvp_tx *tx = find_answered(r, in, id);

	if (!tx || rsvp_tx_waits(tx) || (tx->flags & RSVP_TX_F_ACKED))
		return;
	tx->nbr->out.acking = RSVP_ACKING_YES;
	tx->nbr->out.last_ack = r->now;
	tx->flags |= RSVP_TX_F_ACKED;
	rsvp_output_kick(r, tx->nbr);
	rsvp_tx_settle(r, tx);
}

/* RFC 2961 5.4 */
void rsvp_tx_nacked(struct rsvp_router *r, const struct rsvp_in *in, u32 id)
{
	struct rsvp_tx *tx = find_answered(r, in, id);

	if (tx && !rsvp_tx_waits(tx) && !rsvp_tx_in_flight(tx))
		rsvp_tx_requeue(r, tx);
}

void rsvp_tx_start(struct rsvp_router *r, struct rsvp_tx *tx,
		   enum rsvp_tx_kind kind, struct rsvp_nbr *nbr)
{
	rsvp_nbr_hold(nbr);
	rsvp_tx_stop(r, tx);
	tx->nbr = nbr;
	tx->kind = kind;
	nbr->out.states++;
	rsvp_tx_requeue(r, tx);
}

void rsvp_tx_trigger(struct rsvp_router *r, struct rsvp_tx *tx)
{
	if (!tx->nbr)
		return;
	id_drop(r, tx);
	if (!rsvp_tx_waits(tx) || rsvp_tx_needs_resync(tx))
		rsvp_tx_requeue(r, tx);
}

static bool repeats_soon(const struct rsvp_tx *tx)
{
	return rsvp_tx_in_flight(tx) && rsvp_output_backoff(tx) <= SOON_MS;
}

void rsvp_tx_nudge(struct rsvp_router *r, struct rsvp_tx *tx)
{
	if (!tx->nbr)
		return;
	if (rsvp_tx_needs_resync(tx) ||
	    (!rsvp_tx_waits(tx) && !repeats_soon(tx) &&
	     rsvp_tx_age(r, tx) >= JUST_NOW_MS))
		rsvp_tx_trigger(r, tx);
}

void rsvp_tx_rebind(struct rsvp_router *r, struct rsvp_tx *tx,
		    struct rsvp_nbr *nbr)
{
	struct rsvp_nbr *old = tx->nbr;
	bool resend, outdated;

	if (!old || old == nbr)
		return;
	/* The new queue starts its clock anew, which only a fresh state bears. */
	resend = rsvp_tx_waits(tx) || rsvp_tx_age(r, tx) > old->out.period / 4;
	outdated = rsvp_tx_outdated(tx) ||
		   old->out.advertised != nbr->out.advertised ||
		   !rsvp_addr_equal(&old->local, &nbr->local);

	rsvp_tx_move(r, tx, RSVP_QUEUE_NONE);
	old->out.states--;
	rsvp_output_kick(r, old);
	rsvp_nbr_put(r, old);

	rsvp_nbr_hold(nbr);
	nbr->out.states++;
	tx->nbr = nbr;
	tx->generation = nbr->out.generation - outdated;
	if (resend)
		rsvp_tx_requeue(r, tx);
	else
		rsvp_tx_settle(r, tx);
	rsvp_output_kick(r, nbr);
}

/* This does not show that the id was kept, so it earns no Srefresh. */
void rsvp_tx_answered(struct rsvp_router *r, struct rsvp_tx *tx)
{
	if (!rsvp_tx_in_flight(tx))
		return;
	rsvp_output_kick(r, tx->nbr);
	rsvp_tx_settle(r, tx);
}

bool rsvp_tx_was_sent(const struct rsvp_tx *tx)
{
	return tx->flags & RSVP_TX_F_SENT;
}

bool rsvp_tx_is_acked(const struct rsvp_tx *tx)
{
	return tx->flags & RSVP_TX_F_ACKED;
}

bool rsvp_tx_is_steady(const struct rsvp_tx *tx)
{
	return tx->state >= RSVP_QUEUE_FULL && !rsvp_tx_in_flight(tx);
}

void rsvp_tx_inherit(struct rsvp_tx *tx)
{
	if (tx->nbr)
		tx->flags |= RSVP_TX_F_SENT;
}

void rsvp_tx_release(struct rsvp_router *r, struct rsvp_tx *tx)
{
	if (rsvp_tx_in_flight(tx))
		rsvp_output_kick(r, tx->nbr);
	id_drop(r, tx);
	rsvp_tx_move(r, tx, RSVP_QUEUE_NONE);
	rsvp_nbr_put(r, tx->nbr);
}

void rsvp_tx_stop(struct rsvp_router *r, struct rsvp_tx *tx)
{
	if (!tx->nbr)
		return;
	tx->nbr->out.states--;
	rsvp_tx_release(r, tx);
	memset(tx, 0, sizeof(*tx));
}
