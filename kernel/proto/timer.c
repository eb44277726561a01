// SPDX-License-Identifier: GPL-2.0
#include "proto/router.h"

/* So that a timer that keeps arming itself for now cannot hold up a batch. */
#define URGENT_PER_BATCH	1024
#define BULK_PER_BATCH		32

static struct rsvp_timer *timer_of(const struct rb_node *node)
{
	return node ? rb_entry(node, struct rsvp_timer, node) : NULL;
}

static bool timer_before(struct rb_node *a, const struct rb_node *b)
{
	return timer_of(a)->when < timer_of(b)->when;
}

void rsvp_timer_init(struct rsvp_timer *timer, rsvp_timer_fn *fn,
		     enum rsvp_urgency urgency)
{
	RB_CLEAR_NODE(&timer->node);
	timer->fn = fn;
	timer->urgency = urgency;
}

void rsvp_timer_stop(struct rsvp_router *r, struct rsvp_timer *timer)
{
	if (!rsvp_timer_armed(timer))
		return;
	rb_erase_cached(&timer->node, &r->timers[timer->urgency]);
	RB_CLEAR_NODE(&timer->node);
}

void rsvp_timer_at(struct rsvp_router *r, struct rsvp_timer *timer, u64 when)
{
	rsvp_timer_stop(r, timer);
	/* A time in the past must not jump the queue of those already due. */
	timer->when = max(when, r->now);
	rb_add_cached(&timer->node, &r->timers[timer->urgency], timer_before);
}

void rsvp_timer_in(struct rsvp_router *r, struct rsvp_timer *timer, u32 delay)
{
	rsvp_timer_at(r, timer, r->now + delay);
}

void rsvp_timer_by(struct rsvp_router *r, struct rsvp_timer *timer, u64 when)
{
	if (!rsvp_timer_armed(timer) || timer->when > max(when, r->now))
		rsvp_timer_at(r, timer, when);
}

static u64 first_due(struct rsvp_router *r, enum rsvp_urgency urgency)
{
	struct rsvp_timer *timer = timer_of(rb_first_cached(&r->timers[urgency]));

	return timer ? timer->when : RSVP_NEVER;
}

static bool fire_one(struct rsvp_router *r, enum rsvp_urgency urgency)
{
	struct rsvp_timer *timer = timer_of(rb_first_cached(&r->timers[urgency]));

	if (!timer || timer->when > r->now)
		return false;
	rsvp_timer_stop(r, timer);
	timer->fn(r, timer);
	return true;
}

u64 rsvp_timers_run(struct rsvp_router *r)
{
	int i;

	for (i = 0; i < URGENT_PER_BATCH; i++)
		if (!fire_one(r, RSVP_TIMER_URGENT))
			break;
	/* Bulk work also ends when the clock ticks, for the sake of Hellos. */
	for (i = 0; i < BULK_PER_BATCH; i++)
		if (!fire_one(r, RSVP_TIMER_BULK) || rsvp_host_now(r->host) != r->now)
			break;
	return min(first_due(r, RSVP_TIMER_URGENT), first_due(r, RSVP_TIMER_BULK));
}
