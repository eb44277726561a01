// SPDX-License-Identifier: GPL-2.0
#include <linux/slab.h>

#include "proto/gmpls/gmpls.h"
#include "proto/head/head.h"
#include "proto/restart/restart.h"
#include "proto/state/path.h"
#include "proto/state/upstream.h"
#include "proto/sweep.h"
#include "proto/te/evict.h"

#define SWEEP_BATCH	64
/* A routing daemon may change a route by deleting it and adding it again. */
#define SETTLE_TIME	50
/* Under constant churn, rest this many times as long as the last sweep took. */
#define REST_FACTOR	4

#define REROUTING	(RSVP_SWEEP_ROUTES | RSVP_SWEEP_ADDRESSES)

struct rsvp_sweep {
	u32 running, wanted;	/* causes */
	unsigned long cursor;
	u64 started, rest_until;
	u64 previous;		/* when the one before started */
	struct rsvp_timer timer;
};

static void schedule_next(struct rsvp_router *r, struct rsvp_sweep *sweep)
{
	if (sweep->wanted && !sweep->running)
		rsvp_timer_by(r, &sweep->timer, max(r->now + SETTLE_TIME, sweep->rest_until));
}

static void begin(struct rsvp_router *r, struct rsvp_sweep *sweep)
{
	sweep->running = sweep->wanted;
	sweep->wanted = 0;
	sweep->cursor = 0;
	sweep->previous = sweep->started;
	sweep->started = r->now;
	if (sweep->running & REROUTING)
		rsvp_heads_retry(r, RSVP_RETRY_LOCAL);
}

static bool visit_next(struct rsvp_router *r, struct rsvp_sweep *sweep)
{
	struct rsvp_sender *sender;
	unsigned long index;

	sender = xa_find(&r->senders, &sweep->cursor, ULONG_MAX,
			 sweep->running == RSVP_SWEEP_ROUTES ? RSVP_MARK_ROUTED : XA_PRESENT);
	if (!sender)
		return false;
	index = sweep->cursor++;
	if (sweep->running & RSVP_SWEEP_CHANNELS)
		rsvp_restart_report_channel(r, sender);
	if (sweep->running & RSVP_SWEEP_DRAIN)
		rsvp_drain_check(r, sender);
	if (sweep->running & RSVP_SWEEP_EGRESS && sender->role == RSVP_ROLE_EGRESS && sender->up)
		rsvp_upstream_send(r, sender);
	if (sweep->running & RSVP_SWEEP_TAILS && !rsvp_tail_recheck(r, sender))
		return true;
	if (sweep->running & REROUTING && rsvp_path_reroute(r, sender))
		sweep->wanted |= sweep->running & REROUTING;
	/* Rerouting may have removed it. */
	sender = sweep->running & RSVP_SWEEP_MTU ? xa_load(&r->senders, index) : NULL;
	if (sender)
		rsvp_path_follow_mtu(r, sender, sweep->previous);
	return true;
}

static void sweep_timer(struct rsvp_router *r, struct rsvp_timer *timer)
{
	struct rsvp_sweep *sweep = r->sweep;
	int i;

	if (!sweep->running)
		begin(r, sweep);
	for (i = 0; i < SWEEP_BATCH; i++) {
		if (visit_next(r, sweep))
			continue;
		sweep->running = 0;
		sweep->rest_until = r->now + REST_FACTOR * (r->now - sweep->started);
		schedule_next(r, sweep);
		return;
	}
	rsvp_timer_in(r, timer, 0);
}

void rsvp_sweep_start(struct rsvp_router *r, enum rsvp_sweep_cause cause)
{
	r->sweep->wanted |= cause;
	schedule_next(r, r->sweep);
}

int rsvp_sweep_init(struct rsvp_router *r)
{
	r->sweep = kzalloc(sizeof(*r->sweep), GFP_KERNEL);
	if (!r->sweep)
		return -ENOMEM;
	rsvp_timer_init(&r->sweep->timer, sweep_timer, RSVP_TIMER_BULK);
	return 0;
}

void rsvp_sweep_exit(struct rsvp_router *r)
{
	rsvp_timer_stop(r, &r->sweep->timer);
	kfree(r->sweep);
}
