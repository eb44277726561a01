// SPDX-License-Identifier: GPL-2.0
#include <linux/math64.h>

#include "proto/transport/queue.h"

/* A few states are not worth spreading over minutes. */
#define RATE_MIN	10
/* RFC 5063 4.5.1: without acknowledgements, three tries in three quarters of the time. */
#define ROUNDS		3
/* Stale states do not expire meanwhile, and nothing may be watching their neighbour. */
#define HELP_MAX	(24 * 60 * 60 * 1000U)

static const struct rsvp_adjacency *waiting_session(const struct rsvp_nbr *nbr)
{
	const struct rsvp_adjacency *shared = nbr->hello.by_node.adjacency;

	if (shared && shared->waiting)
		return shared;
	return nbr->hello.own.waiting ? &nbr->hello.own : NULL;
}

/* RFC 3473 9.4 */
static void resume(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	struct rsvp_grace *grace = &nbr->grace;

	grace->resumed = r->now;
	grace->progressed = r->now;
	rsvp_rx_review(r, nbr);
	rsvp_output_resume(r, nbr);
	if (grace->helping)
		rsvp_timer_by(r, &grace->timer, r->now);
}

void rsvp_grace_review(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	bool waiting = waiting_session(nbr);

	if (nbr->grace.waiting == waiting)
		return;
	nbr->grace.waiting = waiting;
	if (!waiting)
		resume(r, nbr);
	r->transport.ops->nbr_waiting(r, nbr);
}

bool rsvp_grace_spares(const struct rsvp_router *r, const struct rsvp_nbr *nbr, u32 period)
{
	const struct rsvp_adjacency *adj = rsvp_hello_session(nbr);

	return adj->state == RSVP_HELLO_STATE_UP && rsvp_hello_would_wait(r, adj) &&
	       r->now - nbr->last_heard > 3ULL * period;
}

/* RFC 3473 9.5.3 and RFC 5063 4.5.1 */
static void send_all_within(struct rsvp_router *r, struct rsvp_nbr *nbr, u32 time)
{
	u64 rate = div_u64(nbr->out.states * 1000ULL, max(time, 1U)) + 1;

	nbr->grace.rate = clamp_t(u64, rate, RATE_MIN, U32_MAX);
	nbr->grace.rounds++;
	rsvp_output_resync(r, nbr);
}

u64 rsvp_grace_drip(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	struct rsvp_grace *grace = &nbr->grace;
	u32 burst = grace->rate / (1000 / RSVP_PACE_MS) * 2 + 2, budget = RSVP_BATCH;
	struct rsvp_tx *tx;

	while ((tx = rsvp_queue_head(nbr, RSVP_QUEUE_STALE))) {
		if (!budget--)
			return r->now;
		if (!rsvp_bucket_take(&grace->pace, r->now, grace->rate, burst))
			return r->now + RSVP_PACE_MS;
		rsvp_tx_requeue(r, tx);
	}
	return RSVP_NEVER;
}

static void stop_helping(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	nbr->grace.helping = false;
	nbr->grace.stale_at_first -= nbr->grace.stale;
	nbr->grace.stale = 0;
	rsvp_timer_stop(r, &nbr->grace.timer);
}

static u64 next_round(const struct rsvp_nbr *nbr)
{
	const struct rsvp_grace *grace = &nbr->grace;

	if (nbr->out.acking == RSVP_ACKING_YES || grace->rounds >= ROUNDS)
		return RSVP_NEVER;
	return grace->began + (grace->until - grace->began) * (grace->rounds + 3) / 8;
}

static void help_due(struct rsvp_router *r, struct rsvp_timer *timer)
{
	struct rsvp_nbr *nbr = container_of(timer, struct rsvp_nbr, grace.timer);
	struct rsvp_grace *grace = &nbr->grace;
	u64 end = max(grace->until, grace->progressed + RSVP_PROGRESS_MS);

	if (grace->waiting)
		return;
	if (!grace->stale || r->now >= end) {
		rsvp_rx_expire_stale(r, nbr);
		stop_helping(r, nbr);
		rsvp_nbr_changed(r, nbr);
		return;
	}
	if (r->now >= next_round(nbr))
		send_all_within(r, nbr, (grace->until - grace->began) / 8);
	rsvp_timer_at(r, timer, min(end, next_round(nbr)));
}

bool rsvp_grace_help(struct rsvp_router *r, struct rsvp_nbr *nbr, u32 recovery_time)
{
	struct rsvp_grace *grace = &nbr->grace;

	if (!rsvp_rx_make_stale(nbr, &grace->stale))
		return false;
	recovery_time = min(recovery_time, HELP_MAX);
	grace->stale_at_first = grace->stale;
	grace->helping = true;
	grace->rounds = 0;
	grace->began = r->now;
	grace->until = r->now + recovery_time;
	grace->before.recovering = grace->remembered;
	rsvp_timer_by(r, &grace->timer, r->now);

	/* These were for messages that it has forgotten, and its epoch is new. */
	nbr->acks.count = 0;
	nbr->has_epoch = false;
	send_all_within(r, nbr, recovery_time / 2);
	rsvp_output_resume(r, nbr);
	return true;
}

void rsvp_grace_progress(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	struct rsvp_grace *grace = &nbr->grace;

	grace->progressed = r->now;
	if (grace->helping && !--grace->stale)
		rsvp_timer_by(r, &grace->timer, r->now);
}

void rsvp_grace_init(struct rsvp_nbr *nbr)
{
	rsvp_timer_init(&nbr->grace.timer, help_due, RSVP_TIMER_BULK);
}

void rsvp_grace_end(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	stop_helping(r, nbr);
	nbr->grace.waiting = false;
	nbr->grace.unsynced = false;
}

bool rsvp_grace_recall(const struct rsvp_nbr *nbr, struct rsvp_acquaintance *known)
{
	const struct rsvp_adjacency *shared = nbr->hello.by_node.adjacency;
	const struct rsvp_adjacency *adj = rsvp_hello_session(nbr);
	const struct rsvp_grace *grace = &nbr->grace;

	*known = (struct rsvp_acquaintance){
		.instances = { nbr->hello.own.dst_instance, shared ? shared->dst_instance : 0 },
		.restart_time = adj->cap.restart_ms,
		.spoke_hello = adj->state == RSVP_HELLO_STATE_UP || adj->waiting,
		.recovering = grace->helping || (grace->remembered && grace->before.recovering),
	};
	if (grace->unsynced)
		*known = grace->before;
	return known->spoke_hello;
}

void rsvp_grace_remember(struct rsvp_nbr *nbr, const struct rsvp_acquaintance *known)
{
	nbr->grace.remembered = true;
	nbr->grace.unsynced = true;
	nbr->grace.before = *known;
}

static bool is_as_before(const struct rsvp_nbr *nbr, const struct rsvp_adjacency *adj)
{
	const u32 *instances = nbr->grace.before.instances;

	return adj->dst_instance == instances[0] || adj->dst_instance == instances[1];
}

void rsvp_grace_synced(struct rsvp_router *r, struct rsvp_nbr *nbr,
		       const struct rsvp_adjacency *adj)
{
	struct rsvp_acquaintance *before = &nbr->grace.before;

	if (!nbr->grace.unsynced)
		return;
	nbr->grace.unsynced = false;
	before->recovering = adj->cap.recovery_ms &&
			     (before->recovering || !is_as_before(nbr, adj));
	r->transport.synced = r->now;
	rsvp_nbr_changed(r, nbr);
}

bool rsvp_grace_is_intact(const struct rsvp_nbr *nbr)
{
	const struct rsvp_adjacency *adj = rsvp_hello_session(nbr);

	return nbr->grace.remembered && !nbr->grace.before.recovering && adj->has_cap &&
	       !adj->was_reset && is_as_before(nbr, adj);
}

void rsvp_grace_forget(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	if (!nbr->grace.remembered)
		return;
	nbr->grace.remembered = false;
	if (nbr->grace.unsynced) {
		nbr->grace.unsynced = false;
		rsvp_nbr_changed(r, nbr);
	}
	rsvp_nbr_put(r, nbr);
}

void rsvp_grace_info(const struct rsvp_nbr *nbr, u64 now, struct rsvp_nbr_info *info)
{
	const struct rsvp_adjacency *adj = rsvp_hello_session(nbr), *silent = waiting_session(nbr);
	const struct rsvp_grace *grace = &nbr->grace;
	u64 end = RSVP_NEVER;

	info->has_restart_cap = adj->has_cap;
	info->restart_time = adj->cap.restart_ms;
	info->recovery_time = adj->cap.recovery_ms;
	info->recovery_path = adj->has_cap && adj->capabilities & RSVP_CAP_F_RECOVERY_TRANSMIT;
	info->restart.recovered = grace->stale_at_first - grace->stale;
	info->restart.unrecovered = grace->stale;
	if (silent) {
		info->restart.phase = RSVP_RESTART_PHASE_WAITING;
		end = silent->wait_until;
	} else if (grace->unsynced) {
		info->restart.phase = RSVP_RESTART_PHASE_SYNCHRONIZING;
	} else if (grace->helping) {
		info->restart.phase = RSVP_RESTART_PHASE_RECOVERING;
		end = grace->until;
	}
	if (end != RSVP_NEVER)
		info->restart.time_left = max(end, now + 1) - now;
}
