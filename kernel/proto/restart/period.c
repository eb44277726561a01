// SPDX-License-Identifier: GPL-2.0
/* The recovery period: its start, its length and its end (RFC 3473 9.5.2). */
#include <linux/sched.h>
#include <linux/slab.h>

#include "proto/gmpls/gmpls.h"
#include "proto/head/head.h"
#include "proto/label.h"
#include "proto/restart/period.h"
#include "proto/restart/restart.h"

/* The most that a neighbour which is away too adds to the period. */
#define NBR_WAIT_MAX	(60 * 60 * 1000)

static bool any_nbr_unsynced(struct rsvp_router *r)
{
	const struct rsvp_nbr *nbr;
	unsigned long at;

	for (at = 0; (nbr = rsvp_nbr_next(r, &at)); at++)
		if (nbr->grace.unsynced)
			return true;
	return false;
}

/* RFC 3473 9.1: each neighbour has the Recovery Time from when its Hellos are in step. */
static u64 period_end(struct rsvp_router *r)
{
	const struct rsvp_restart *restart = r->restart;
	u64 end = max(restart->began, r->transport.synced) + r->config.recovery_time;

	if (end < restart->nbrs_due && any_nbr_unsynced(r))
		return restart->nbrs_due;
	return end;
}

/* RFC 5063 4.5.1 has all RecoveryPaths sent in the first half. */
static u64 patience_end(const struct rsvp_router *r)
{
	return r->restart->began + r->config.recovery_time / 8 * 5;
}

static struct rsvp_kept *first_of(struct list_head *list)
{
	return list_first_entry_or_null(list, struct rsvp_kept, node);
}

/* These return whether they are done, after one batch. */

static bool release_paths(struct rsvp_router *r)
{
	struct rsvp_restart *restart = r->restart;
	u32 budget = RSVP_BATCH;
	struct rsvp_kept *kept;

	restart->impatient = true;
	while (budget-- && (kept = first_of(&restart->withheld))) {
		list_move_tail(&kept->node, &restart->kept);
		rsvp_tx_trigger(r, &kept->sender->branches->tx);
	}
	return list_empty(&restart->withheld);
}

static bool abandon_some(struct rsvp_router *r)
{
	struct rsvp_restart *restart = r->restart;
	u32 budget = RSVP_BATCH;
	struct rsvp_kept *kept;

	restart->over = true;
	restart->impatient = true;
	list_splice_tail_init(&restart->withheld, &restart->kept);
	while ((kept = first_of(&restart->kept))) {
		if (!budget--)
			return false;
		rsvp_kept_abandon(r, kept);
	}
	return rsvp_labels_abandon(r, RSVP_BATCH);
}

static void period_close(struct rsvp_router *r)
{
	struct rsvp_restart *restart = r->restart;
	struct rsvp_nbr *nbr;
	unsigned long at;

	r->restart = NULL;
	rsvp_timer_stop(r, &restart->timer);
	rhltable_destroy(&restart->by_session);
	kfree(restart);
	for (at = 0; (nbr = rsvp_nbr_next(r, &at)); at++)
		rsvp_grace_forget(r, nbr);
	rsvp_tails_clear_idle(r);
	rsvp_host_router_event(r->host);
}

static void period_due(struct rsvp_router *r, struct rsvp_timer *timer)
{
	struct rsvp_restart *restart = r->restart;
	u64 next = max(period_end(r), restart->progressed + RSVP_PROGRESS_MS);

	if (restart->over || !restart->count || r->now >= next) {
		if (abandon_some(r)) {
			period_close(r);
			return;
		}
		next = r->now;
	} else if (r->now < patience_end(r)) {
		next = patience_end(r);
	} else if (!release_paths(r)) {
		next = r->now;
	}
	/* A neighbour that comes into step may bring the end nearer. */
	rsvp_timer_at(r, timer, min(next, r->now + r->config.recovery_time));
}

void rsvp_period_progress(struct rsvp_router *r)
{
	r->restart->progressed = r->now;
	if (!--r->restart->count)
		rsvp_timer_by(r, &r->restart->timer, r->now);
}

int rsvp_period_open(struct rsvp_router *r)
{
	struct rsvp_restart *restart;

	if (r->restart)
		return 0;
	restart = kzalloc(sizeof(*restart), GFP_KERNEL);
	if (!restart || rhltable_init(&restart->by_session, &rsvp_kept_params)) {
		kfree(restart);
		return -ENOMEM;
	}
	INIT_LIST_HEAD(&restart->kept);
	INIT_LIST_HEAD(&restart->withheld);
	INIT_LIST_HEAD(&restart->circuits);
	rsvp_timer_init(&restart->timer, period_due, RSVP_TIMER_BULK);
	r->restart = restart;
	return 0;
}

void rsvp_restart_keep_label(struct rsvp_router *r, u32 label)
{
	if (!r->restart || !rsvp_label_keep(r, label))
		rsvp_host_label_clear(r->host, label);
}

void rsvp_restart_end(struct rsvp_router *r)
{
	if (!r->restart)
		return;
	while (!abandon_some(r))
		cond_resched();
	period_close(r);
}

void rsvp_restart_begin(struct rsvp_router *r)
{
	struct rsvp_restart *restart = r->restart;
	const struct rsvp_nbr *nbr;
	unsigned long at;
	u32 longest = 0;

	rsvp_enter(r);
	rsvp_heads_clear_idle(r);
	if (!restart || !restart->count) {
		rsvp_restart_end(r);
		rsvp_tails_clear_idle(r);
		return;
	}
	for (at = 0; (nbr = rsvp_nbr_next(r, &at)); at++)
		longest = max(longest, nbr->grace.before.restart_time);
	restart->began = r->now;
	restart->progressed = 0;
	restart->nbrs_due = r->now + min_t(u32, longest, NBR_WAIT_MAX);
	rsvp_timer_by(r, &restart->timer, r->now);
	rsvp_host_router_event(r->host);
}

void rsvp_restart_info(const struct rsvp_router *r, struct rsvp_restart_info *info)
{
	u64 now = rsvp_host_now(r->host);

	info->recovered = min_t(u64, r->stats[RSVP_STAT_RESTART_RECOVERED], U32_MAX);
	if (!r->restart)
		return;
	info->phase = r->transport.synced || !any_nbr_unsynced((struct rsvp_router *)r) ?
		      RSVP_RESTART_PHASE_RECOVERING : RSVP_RESTART_PHASE_SYNCHRONIZING;
	info->time_left = max(period_end((struct rsvp_router *)r), now + 1) - now;
	info->unrecovered = r->restart->count;
}
