// SPDX-License-Identifier: GPL-2.0
/* Keeping our steady states alive: full refreshes and Srefresh. */
#include <linux/math64.h>

#include "proto/transport/queue.h"

#define SHARE_ONE	1024
/* Messages a second from one queue, unless it is too long for that. */
#define PACE_MIN	800
/* What an id in an Srefresh costs of a turn, with a full message at COST_FULL. */
#define COST_ID		1
#define COST_FULL	24
/* States that are searched for those of one group. */
#define TREE_SCAN	256
/* A newcomer to a shared link may know no Srefresh, so a Path follows this many. */
#define TREE_SUMMARIES	3
#define TUPLE_MAX	36

/* One turn at one steady queue. */
struct turn {
	struct rsvp_router *r;
	struct rsvp_nbr *nbr;
	struct rsvp_round *round;
	u32 queue;
	u32 per_message;	/* states */
	u32 messages;		/* in a whole round */
	int budget;
};

/* A state that was told another period gets no long wait. */
static u32 period_of(const struct turn *turn, const struct rsvp_tx *tx)
{
	const struct rsvp_sending *out = &turn->nbr->out;

	if (turn->queue == RSVP_QUEUE_LONG && !rsvp_tx_outdated(tx))
		return out->advertised;
	return out->period;
}

/* RFC 2205 3.7: from 0.5 R to 1.5 R, including the time spent on pacing. */
static u32 interval_of(const struct turn *turn, const struct rsvp_tx *tx)
{
	u64 period = period_of(turn, tx);
	u64 pacing = min(period / 4, div_u64(turn->messages * 1000ULL, PACE_MIN));
	u64 interval = period * turn->round->share / SHARE_ONE;

	return max_t(u64, min(interval, period * 3 / 2 - pacing), 1);
}

static void draw(struct rsvp_router *r, struct rsvp_round *round)
{
	round->share = SHARE_ONE / 2 + 1 + rsvp_host_random(r->host) % SHARE_ONE;
	round->drawn = r->now;
}

/* Fast enough that a whole round takes at most a quarter of the period. */
static bool take_token(const struct turn *turn, const struct rsvp_tx *tx)
{
	u64 needed = div_u64(turn->messages * 4000ULL, period_of(turn, tx));
	u32 rate = clamp_t(u64, needed, PACE_MIN, U32_MAX);

	return rsvp_bucket_take(&turn->round->pace, turn->r->now, rate,
				rate / (1000 / RSVP_PACE_MS) * 2);
}

/* The two safeguards of RFC 2961 5.5. */
static bool needs_new_id(struct turn *turn, struct rsvp_tx *tx)
{
	const struct rsvp_link_config *config = &turn->nbr->link->config;

	if (config->summary_limit && tx->summaries >= config->summary_limit)
		return true;
	tx->summaries++;
	if (!config->summary_check || tx->summaries % config->summary_check)
		return false;
	turn->budget -= COST_FULL;
	if (!rsvp_tx_has_changed(turn->r, tx))
		return false;
	rsvp_count(turn->r, RSVP_STAT_UNNOTICED_CHANGES);
	return true;
}

static bool summarize(struct turn *turn, struct rsvp_tx *tx)
{
	struct rsvp_router *r = turn->r;

	turn->budget -= COST_ID;
	if (rsvp_tx_outdated(tx) || !rsvp_tx_may_summarize(tx) ||
	    rsvp_tx_id_is_old(r, tx)) {
		rsvp_tx_requeue(r, tx);
		return false;
	}
	if (needs_new_id(turn, tx)) {
		rsvp_tx_trigger(r, tx);
		return false;
	}
	tx->sent = r->now;
	list_move_tail(&tx->node, &turn->nbr->out.queues[turn->queue]);
	return true;
}

/* RFC 3473 9.4: all that was last sent before a control channel fault ended is due. */
static bool predates_fault(const struct turn *turn, const struct rsvp_tx *tx)
{
	return rsvp_tx_age(turn->r, tx) > turn->r->now - turn->nbr->grace.resumed;
}

static void send_acknowledged(struct turn *turn, const struct rsvp_writer *list)
{
	struct rsvp_out out;

	rsvp_once_begin(turn->r, turn->nbr, &out);
	rsvp_put_objs(&out.w, rsvp_writer_objs(list));
	rsvp_once_send(turn->r, turn->nbr, RSVP_MSG_SREFRESH, &out);
}

/* States that are past half of their wait fill the message up. */
static void send_srefresh(struct turn *turn, u32 interval, bool after_fault)
{
	u32 room = turn->per_message - (after_fault ? RSVP_MESSAGE_ID_LEN / sizeof(u32) : 0);
	struct rsvp_router *r = turn->r;
	u32 start, seen, count = 0;
	struct rsvp_packet packet;
	struct rsvp_writer w;

	rsvp_writer_init(&w, r->transport.list_buf, RSVP_FILL_MAX);
	start = rsvp_id_list_begin(&w, r->transport.epoch);
	for (seen = 0; seen < room; seen++) {
		struct rsvp_tx *tx = rsvp_queue_head(turn->nbr, turn->queue);

		if (!tx || (rsvp_tx_age(r, tx) <= interval / 2 && !predates_fault(turn, tx)))
			break;
		if (summarize(turn, tx)) {
			rsvp_put_u32(&w, tx->id);
			count++;
		}
	}
	if (!count)
		return;
	rsvp_obj_end(&w, start);
	r->stats[RSVP_STAT_TX_SREFRESH_IDS] += count;
	if (after_fault) {
		send_acknowledged(turn, &w);
		return;
	}
	rsvp_frame_address(turn->nbr, &packet);
	packet.data = w.buf;
	packet.len = w.len;
	rsvp_frame_add(r, turn->nbr, RSVP_MSG_SREFRESH, &packet, NULL);
}

static bool summarize_tree(struct turn *turn, struct rsvp_tx *tx, bool shared_link)
{
	if (!shared_link || tx->summaries < TREE_SUMMARIES)
		return summarize(turn, tx);
	tx->summaries = 0;
	rsvp_tx_requeue(turn->r, tx);
	return false;
}

/* RFC 2961 5.2: an MCAST_LIST to the only next hop, or else a SRC_LIST to one group. */
static void send_tree_srefresh(struct turn *turn, u32 interval)
{
	struct rsvp_nbr *all = turn->nbr, *peer = rsvp_multicast_peer(all);
	struct rsvp_router *r = turn->r;
	u32 start, seen = 0, count = 0;
	struct rsvp_tree first, tree;
	struct rsvp_packet packet;
	struct rsvp_tx *tx, *next;
	struct rsvp_writer w;

	r->transport.ops->tree_of(rsvp_queue_head(all, turn->queue), &first);
	rsvp_writer_init(&w, r->transport.list_buf,
			 min(rsvp_frame_room(r, all), rsvp_frame_fill(r, peer ?: all)));
	start = rsvp_tree_list_begin(&w, r->transport.epoch, rsvp_addr_is_v4(&all->addr), peer);
	list_for_each_entry_safe(tx, next, &all->out.queues[turn->queue], node) {
		if (seen++ == TREE_SCAN || rsvp_tx_age(r, tx) <= interval / 2 ||
		    rsvp_writer_room(&w) < TUPLE_MAX)
			break;
		r->transport.ops->tree_of(tx, &tree);
		if ((peer || rsvp_addr_equal(&tree.group, &first.group)) &&
		    summarize_tree(turn, tx, !peer)) {
			rsvp_put_tree_id(&w, tx->id, &tree, peer);
			count++;
		}
	}
	turn->budget -= COST_FULL;
	if (!count)
		return;
	rsvp_obj_end(&w, start);
	rsvp_frame_address(all, &packet);
	packet.dst = peer ? peer->addr : first.group;
	packet.via = packet.dst;
	packet.router_alert = !peer;
	packet.data = w.buf;
	packet.len = w.len;
	rsvp_frame_add(r, peer ?: all, RSVP_MSG_SREFRESH, &packet, NULL);
	r->stats[RSVP_STAT_TX_SREFRESH_IDS] += count;
}

static void send_full(struct turn *turn, struct rsvp_tx *tx)
{
	turn->budget -= COST_FULL;
	rsvp_tx_transmit(turn->r, tx);
	rsvp_tx_settle(turn->r, tx);
}

static u64 run_queue(struct turn *turn)
{
	struct rsvp_router *r = turn->r;
	struct rsvp_tx *tx;

	while ((tx = rsvp_queue_head(turn->nbr, turn->queue))) {
		u32 interval = interval_of(turn, tx);
		u32 age = rsvp_tx_age(r, tx);

		if (turn->budget <= 0)
			return r->now;
		if (rsvp_tx_needs_resync(tx)) {
			turn->budget -= COST_ID;
			if (turn->nbr->grace.helping)
				rsvp_tx_move(r, tx, RSVP_QUEUE_STALE);
			else
				rsvp_tx_requeue(r, tx);
			continue;
		}
		if (age < interval && !predates_fault(turn, tx))
			return r->now + interval - age;
		if (!take_token(turn, tx))
			return r->now + RSVP_PACE_MS;
		if (turn->queue == RSVP_QUEUE_FULL)
			send_full(turn, tx);
		else if (rsvp_nbr_is_multicast(turn->nbr))
			send_tree_srefresh(turn, interval);
		else
			send_srefresh(turn, interval, predates_fault(turn, tx));
		if (r->now - turn->round->drawn >= interval)
			draw(r, turn->round);
	}
	return RSVP_NEVER;
}

/*
 * A full refresh can move a state to a later queue, and never to an earlier
 * one, so one pass finds the next deadline.
 */
u64 rsvp_refresh_run(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	u64 next = RSVP_NEVER;
	u32 queue;

	for (queue = RSVP_QUEUE_FULL; queue <= RSVP_QUEUE_LONG; queue++) {
		struct turn turn = {
			.r = r,
			.nbr = nbr,
			.round = &nbr->out.rounds[queue - RSVP_QUEUE_FULL],
			.queue = queue,
			.per_message = 1,
			.budget = RSVP_BATCH * COST_FULL,
		};
		u64 when;

		if (!rsvp_queue_head(nbr, queue))
			continue;
		if (!turn.round->share)
			draw(r, turn.round);
		if (queue != RSVP_QUEUE_FULL && !rsvp_nbr_is_multicast(nbr))
			turn.per_message = (rsvp_frame_fill(r, nbr) -
					    RSVP_ID_LIST_HDR_LEN) / sizeof(u32);
		turn.messages = nbr->out.counts[queue] / turn.per_message;
		when = run_queue(&turn);
		next = min(next, when);
	}
	return next;
}
