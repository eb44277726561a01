// SPDX-License-Identifier: GPL-2.0
/* A neighbour's output: flow control, retransmission, and the end of both. */
#include <linux/math64.h>

#include "proto/transport/queue.h"

/* Towards a neighbour that sends no acks: so many windows a second. */
#define WINDOWS_A_SECOND	50
/* One that talks but has acknowledged nothing after these, never will. */
#define PATIENCE		3
/* RFC 2205 3.7: Slew.Max, in per cent. */
#define SLEW_MAX		30

void rsvp_output_kick(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	rsvp_timer_by(r, &nbr->out.timer, r->now);
}

static struct rsvp_tx *next_waiting(struct rsvp_nbr *nbr)
{
	return rsvp_queue_head(nbr, RSVP_QUEUE_ONCE) ?:
	       rsvp_queue_head(nbr, RSVP_QUEUE_CHANGED) ?:
	       rsvp_queue_head(nbr, RSVP_QUEUE_NEW);
}

static bool windowed(const struct rsvp_nbr *nbr)
{
	return nbr->out.ids && nbr->out.acking != RSVP_ACKING_NO;
}

static bool window_full(const struct rsvp_nbr *nbr)
{
	return nbr->out.in_flight >= nbr->link->config.window;
}

bool rsvp_output_imminent(const struct rsvp_router *r,
			  const struct rsvp_nbr *nbr)
{
	const struct rsvp_sending *out = &nbr->out;

	return (out->counts[RSVP_QUEUE_ONCE] || out->counts[RSVP_QUEUE_CHANGED] ||
		out->counts[RSVP_QUEUE_NEW]) &&
	       rsvp_timer_armed(&out->timer) && out->timer.when <= r->now;
}

static u64 send_waiting(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	u32 window = nbr->link->config.window;
	u32 rate = min_t(u64, (u64)window * WINDOWS_A_SECOND, U32_MAX);
	u32 budget = RSVP_BATCH;
	struct rsvp_tx *tx;

	while ((tx = next_waiting(nbr))) {
		if (!budget--)
			return r->now;
		if (windowed(nbr)) {
			if (window_full(nbr))
				break;
		} else if (!rsvp_bucket_take(&nbr->out.pace, r->now, rate, window)) {
			return r->now + RSVP_PACE_MS;
		}
		if (rsvp_tx_transmit(r, tx) && !window_full(nbr))
			rsvp_tx_move(r, tx, RSVP_QUEUE_FLIGHT);
		else
			rsvp_tx_settle(r, tx);
	}
	return RSVP_NEVER;
}

static bool is_last(const struct rsvp_nbr *nbr, u32 transmissions)
{
	return transmissions >= min_t(u32, nbr->link->config.retransmit_limit,
				      RSVP_TRANSMISSIONS_MAX);
}

/*
 * The wait after so many transmissions (RFC 2961 6.3). These stand in for the
 * refreshes, so none is longer than their period, and the last only leaves
 * time for the ack.
 */
static u32 backoff(const struct rsvp_nbr *nbr, u32 transmissions)
{
	const struct rsvp_link_config *config = &nbr->link->config;
	u64 delay = config->retransmit_interval;

	if (!is_last(nbr, transmissions))
		while (--transmissions && delay < nbr->out.period)
			delay += div_u64(delay * config->retransmit_increase, 100);
	return clamp_t(u64, delay, 1, nbr->out.period);
}

u32 rsvp_output_backoff(const struct rsvp_tx *tx)
{
	return backoff(tx->nbr, tx->state - RSVP_QUEUE_FLIGHT + 1);
}

/*
 * RFC 8370 4: only from a peer that offers flow control does a lack of acks
 * always mean congestion. Others must not be held to the window for ever.
 */
static void note_silence(struct rsvp_router *r, struct rsvp_nbr *nbr,
			 u32 transmissions)
{
	struct rsvp_sending *out = &nbr->out;
	u64 waited = 0;
	u32 i;

	if (rsvp_nbr_offers(nbr, RSVP_CAP_F_FLOW_CONTROL))
		return;
	if (out->acking == RSVP_ACKING_UNKNOWN && nbr->heard &&
	    transmissions >= PATIENCE)
		out->acking = RSVP_ACKING_NO;
	if (!is_last(nbr, transmissions))
		return;
	for (i = 1; i <= transmissions; i++)
		waited += backoff(nbr, i);
	if (out->acking == RSVP_ACKING_UNKNOWN || r->now - out->last_ack >= waited)
		out->acking = RSVP_ACKING_NO;
}

static void retransmit(struct rsvp_router *r, struct rsvp_tx *tx,
		       u32 transmissions)
{
	struct rsvp_nbr *nbr = tx->nbr;

	note_silence(r, nbr, transmissions);
	if (is_last(nbr, transmissions)) {
		rsvp_count(r, RSVP_STAT_UNACKNOWLEDGED);
		rsvp_tx_settle(r, tx);
		return;
	}
	rsvp_count(r, RSVP_STAT_RETRANSMISSIONS);
	nbr->retransmissions++;
	if (rsvp_tx_transmit(r, tx))
		rsvp_tx_move(r, tx, tx->state + 1);
	else
		rsvp_tx_settle(r, tx);
}

/* With a @budget of zero, only finds the time of the next retransmission. */
static u64 run_flights(struct rsvp_router *r, struct rsvp_nbr *nbr, u32 budget)
{
	u64 next = RSVP_NEVER;
	struct rsvp_tx *tx;
	u32 i;

	for (i = 0; i < RSVP_TRANSMISSIONS_MAX && nbr->out.in_flight; i++) {
		while ((tx = rsvp_queue_head(nbr, RSVP_QUEUE_FLIGHT + i))) {
			u32 delay = backoff(nbr, i + 1);
			u32 age = rsvp_tx_age(r, tx);

			/* Without ids there is no ack to wait for. */
			if (age < delay && nbr->out.ids) {
				next = min(next, r->now + delay - age);
				break;
			}
			if (!budget--)
				return r->now;
			retransmit(r, tx, i + 1);
		}
	}
	return next;
}

void rsvp_output_last_words(struct rsvp_router *r, struct rsvp_nbr *nbr,
			    u32 budget)
{
	struct rsvp_packet packet;
	struct rsvp_tx *tx;

	while (budget-- && (tx = rsvp_queue_head(nbr, RSVP_QUEUE_ONCE))) {
		u8 type = rsvp_once_packet(tx, &packet);

		if (rsvp_nbr_reachable(nbr))
			rsvp_frame_add(r, nbr, type, &packet, NULL);
		rsvp_once_free(r, tx);
	}
	rsvp_frame_flush(r);
}

/* The window's share goes first. Waiting one-off messages stay where they are. */
static void doom(struct rsvp_router *r, struct rsvp_nbr *nbr, enum rsvp_loss loss)
{
	struct rsvp_sending *out = &nbr->out;
	u32 queue;

	for (queue = RSVP_QUEUES - 1; queue > RSVP_QUEUE_ONCE; queue--)
		list_splice_tail_init(&out->queues[queue], &out->doomed);
	out->loss = loss;
	rsvp_timer_by(r, &out->drain, r->now);
}

static u64 slew_due(const struct rsvp_nbr *nbr)
{
	return nbr->out.period < nbr->link->config.refresh ? nbr->out.slew_at :
							     RSVP_NEVER;
}

static void output_due(struct rsvp_router *r, struct rsvp_timer *timer)
{
	struct rsvp_nbr *nbr = container_of(timer, struct rsvp_nbr, out.timer);
	u64 next, when;

	if (nbr->link->dead || !rsvp_nbr_reachable(nbr)) {
		doom(r, nbr, RSVP_LOSS_LINK);
		rsvp_output_last_words(r, nbr, RSVP_BATCH);
		if (rsvp_queue_head(nbr, RSVP_QUEUE_ONCE))
			rsvp_output_kick(r, nbr);
		return;
	}
	if (unlikely(rsvp_nbr_is_held(nbr)))
		return;
	if (r->now >= slew_due(nbr))
		rsvp_output_review(r, nbr);

	run_flights(r, nbr, RSVP_BATCH);
	next = send_waiting(r, nbr);
	when = rsvp_refresh_run(r, nbr);
	next = min(next, when);
	if (unlikely(nbr->out.counts[RSVP_QUEUE_STALE])) {
		when = rsvp_grace_drip(r, nbr);
		next = min(next, when);
	}
	when = run_flights(r, nbr, 0);
	next = min(next, when);
	when = slew_due(nbr);
	next = min(next, when);

	rsvp_frame_flush(r);
	if (nbr->acks.deferred)
		rsvp_acks_send(r, nbr);
	if (next != RSVP_NEVER)
		rsvp_timer_by(r, timer, next);
}

static void drain_due(struct rsvp_router *r, struct rsvp_timer *timer)
{
	struct rsvp_nbr *nbr = container_of(timer, struct rsvp_nbr, out.drain);
	struct rsvp_sending *out = &nbr->out;
	u32 budget = RSVP_BATCH;

	while (!list_empty(&out->doomed)) {
		struct rsvp_tx *tx;

		if (!budget--) {
			rsvp_timer_by(r, timer, r->now);
			return;
		}
		tx = list_first_entry(&out->doomed, struct rsvp_tx, node);
		if (tx->kind == RSVP_TX_ONCE)
			rsvp_once_free(r, tx);
		else
			r->transport.ops->lost[tx->kind](r, tx, out->loss);
	}
}

void rsvp_output_resync(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	nbr->out.generation++;
	nbr->out.tolerated = 0;
	rsvp_output_kick(r, nbr);
}

void rsvp_output_resume(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	struct rsvp_tx *tx;
	u32 queue;

	for (queue = RSVP_QUEUES - 1; queue >= RSVP_QUEUE_FLIGHT; queue--) {
		while ((tx = rsvp_queue_head(nbr, queue))) {
			if (tx->kind == RSVP_TX_ONCE)
				rsvp_tx_move(r, tx, RSVP_QUEUE_ONCE);
			else
				rsvp_tx_requeue(r, tx);
		}
	}
	nbr->out.acking = RSVP_ACKING_UNKNOWN;
	rsvp_output_kick(r, nbr);
}

void rsvp_output_doubt(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	if (r->now < nbr->out.resync_at)
		return;
	nbr->out.resync_at = r->now + nbr->out.period / 2;
	rsvp_output_resync(r, nbr);
}

/* A doomed state that is triggered before its turn counts as a new one. */
void rsvp_output_lose(struct rsvp_router *r, struct rsvp_nbr *nbr,
		      enum rsvp_loss loss)
{
	struct rsvp_sending *out = &nbr->out;

	doom(r, nbr, loss);
	if (!nbr->link->dead)
		list_splice_tail_init(&out->queues[RSVP_QUEUE_ONCE], &out->doomed);
	out->acking = RSVP_ACKING_UNKNOWN;
	rsvp_output_resync(r, nbr);
}

/* RFC 2205 3.7: a longer period comes in steps, each told to every state. */
static void follow_period(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	u32 wanted = nbr->link->config.refresh;
	struct rsvp_sending *out = &nbr->out;
	u32 step;

	if (wanted <= out->period || !out->states) {
		out->period = wanted;
	} else if (r->now >= out->slew_at) {
		step = max_t(u32, div_u64((u64)out->period * SLEW_MAX, 100), 1);
		out->period = min(wanted, out->period + step);
		out->slew_at = r->now + 2ULL * out->period;
	}
}

/* An operator who has only shortened the period wants it to be short. */
static u32 long_period(const struct rsvp_link_config *config)
{
	if (config->refresh < RSVP_DEFAULT_REFRESH &&
	    config->long_refresh == RSVP_DEFAULT_LONG_REFRESH)
		return 0;
	return config->long_refresh;
}

void rsvp_output_review(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	const struct rsvp_link_config *config = &nbr->link->config;
	struct rsvp_sending *out = &nbr->out;
	u32 advertised;

	out->ids = config->refresh_reduction && !nbr->refuses_ids &&
		   (!nbr->heard || nbr->capable || nbr->uses_ids);
	out->summary = out->ids && nbr->capable;
	if (rsvp_nbr_is_multicast(nbr))
		rsvp_multicast_survey(nbr);
	follow_period(r, nbr);

	/* This period may jump: it holds for a state only once that is acked. */
	out->independent = out->summary && !r->short_refresh && long_period(config) > out->period &&
			   rsvp_nbr_offers(nbr, RSVP_CAP_F_RI_RSVP);
	advertised = out->independent ? config->long_refresh : out->period;
	if (advertised != out->advertised) {
		out->advertised = advertised;
		out->generation++;
		if (out->tolerated < U16_MAX)
			out->tolerated++;
	}
	rsvp_output_kick(r, nbr);
}

void rsvp_output_init(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	struct rsvp_sending *out = &nbr->out;
	u32 queue;

	for (queue = 0; queue < RSVP_QUEUES; queue++)
		INIT_LIST_HEAD(&out->queues[queue]);
	INIT_LIST_HEAD(&out->doomed);
	out->tolerated = U16_MAX;
	rsvp_timer_init(&out->timer, output_due, RSVP_TIMER_BULK);
	rsvp_timer_init(&out->drain, drain_due, RSVP_TIMER_BULK);
	rsvp_output_review(r, nbr);
}

/* Only one-off messages can be left. */
void rsvp_output_exit(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	struct rsvp_sending *out = &nbr->out;
	struct rsvp_tx *tx, *next;
	u32 queue;

	for (queue = 0; queue < RSVP_QUEUES; queue++)
		list_splice_tail_init(&out->queues[queue], &out->doomed);
	list_for_each_entry_safe(tx, next, &out->doomed, node)
		if (!WARN_ON_ONCE(tx->kind != RSVP_TX_ONCE))
			rsvp_once_free(r, tx);
	rsvp_timer_stop(r, &out->timer);
	rsvp_timer_stop(r, &out->drain);
}
