/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The engine's timers, in one tree per router that rsvp_run() serves. They are
 * for neighbours, head-ends and rare conditions. Soft state needs none of its
 * own: it stands in lists that are in order of time (transport/rx.h, tx.h).
 */
#ifndef _RSVP_PROTO_TIMER_H
#define _RSVP_PROTO_TIMER_H

#include <linux/rbtree.h>
#include <linux/types.h>

struct rsvp_router;
struct rsvp_timer;

/* May free the timer. A long job does a batch and arms itself for now. */
typedef void rsvp_timer_fn(struct rsvp_router *r, struct rsvp_timer *timer);

enum rsvp_urgency {
	RSVP_TIMER_URGENT,	/* all that are due run in every batch */
	RSVP_TIMER_BULK,	/* take turns, a few in each batch */
	RSVP_TIMER_URGENCIES
};

struct rsvp_timer {
	struct rb_node node;
	u64 when;
	rsvp_timer_fn *fn;
	enum rsvp_urgency urgency;
};

void rsvp_timer_init(struct rsvp_timer *timer, rsvp_timer_fn *fn,
		     enum rsvp_urgency urgency);
/* Timers that are due at the same time fire in the order of their arming. */
void rsvp_timer_at(struct rsvp_router *r, struct rsvp_timer *timer, u64 when);
void rsvp_timer_in(struct rsvp_router *r, struct rsvp_timer *timer, u32 delay);
/* Arms the timer unless it is armed for @when or earlier. */
void rsvp_timer_by(struct rsvp_router *r, struct rsvp_timer *timer, u64 when);
void rsvp_timer_stop(struct rsvp_router *r, struct rsvp_timer *timer);

/* Runs one batch, and returns when the next timer is due. */
u64 rsvp_timers_run(struct rsvp_router *r);

static inline bool rsvp_timer_armed(const struct rsvp_timer *timer)
{
	return !RB_EMPTY_NODE(&timer->node);
}

#endif
