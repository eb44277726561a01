/* SPDX-License-Identifier: GPL-2.0 */
/*
 * On the wire an aggregate is a flow like any other: proto/flow carries its
 * Path and Resv. This is what the edges of the region add to it:
 *
 *   aggregator                          deaggregator
 *   share --- slice --- aggregate ===> aggregate --- slice --- upstream
 *                        (local sender)  (request)
 *
 * A slice is the part that one end-to-end reservation has of an aggregate.
 *
 * The hooks in proto/flow only take notes and kick the aggregate. Its timer
 * does the signalling, and alone frees it. So no session changes under a hook.
 */
#ifndef _RSVP_AGGREGATE_MODEL_H
#define _RSVP_AGGREGATE_MODEL_H

#include "proto/aggregate/aggregate.h"

/* Between two tries of what went unanswered or failed. */
#define RSVP_AGGREGATE_RETRY_MS	1000

struct rsvp_aggregates {
	struct rhashtable by_key;
	struct xarray all;
	u32 count;
	struct list_head statics;
	u32 n_statics;
	u32 started[RSVP_DSCPS];	/* aggregates that start here */
	u64 guarded;			/* the DSCPs that the host was given */
	struct rsvp_timer review;
};

struct rsvp_slice {
	struct list_head node;
	struct list_head waiting;	/* for @extra */
	struct rsvp_aggregate *aggregate;
	struct rsvp_flow_session *session;
	struct rsvp_share *share;	/* at the aggregator; else @upstream */
	struct rsvp_flow_upstream *upstream;
	u64 rate, burst, extra;
	u32 flows;
	bool refused;			/* @extra cannot be had */
	bool revoked;			/* the aggregate has been lost */
};

struct rsvp_static {
	struct list_head node;
	struct rsvp_aggregate *aggregate;
	struct rsvp_static_config config;
	struct rsvp_host_flow *meter;	/* of the traffic that is not signalled */
	u64 metered;
	struct rsvp_host_tunnel *tunnel;	/* only compared: it may have gone */
};

struct rsvp_aggregate {
	struct rhash_head node;
	struct rsvp_aggregate_key key;
	u32 index;
	u32 senders;			/* more than one are twins */
	struct rsvp_addr source;	/* see rsvp_path_source() */
	struct rsvp_timer timer;
	struct list_head slices;
	u64 size;			/* that is known to be reserved */
	u64 used, burst;
	u32 flows, resizes;
	bool starts_here, ends_here;

	/* The aggregator's */
	struct rsvp_local_sender *local;
	struct rsvp_static *configured;
	u32 ifindex;			/* for a sender here to a group */
	bool resignal;
	u64 idle_until, expel_at;	/* or zero */

	/* The deaggregator's. Its times are zero when they do not apply. */
	struct list_head waiters;
	u32 n_waiters;
	u64 demand;			/* their extras */
	u64 asked;			/* a size that awaits its confirmation, or zero */
	u64 ceiling;			/* the least size that has lately failed, or zero */
	u64 floor, bucket;
	u64 give_up_at, repeat_at, ceiling_until, shrink_at, solicit_at, floor_at;
	u32 described;			/* a digest of its ADSPEC, or zero without a Path */
	bool anticipate;
	struct rsvp_error_spec error;	/* no code if there is none */
};

static inline void rsvp_aggregate_kick(struct rsvp_router *r, struct rsvp_aggregate *aggregate)
{
	rsvp_timer_by(r, &aggregate->timer, r->now);
}

/* Whether @delay has passed since the first of an unbroken run of calls. Zero breaks a run. */
static inline bool rsvp_aggregate_waited(struct rsvp_router *r, struct rsvp_aggregate *aggregate,
					 u64 *deadline, u64 delay)
{
	*deadline = *deadline ?: r->now + delay;
	if (*deadline > r->now)
		rsvp_timer_by(r, &aggregate->timer, *deadline);
	return *deadline <= r->now;
}

static inline struct rsvp_session_key rsvp_aggregate_session(const struct rsvp_addr *to, u8 dscp)
{
	return (struct rsvp_session_key){
		.dst = *to, .dscp = dscp, .ctype = rsvp_aggregate_ctype(to),
	};
}

/* model.c */

/* Finds or makes one, and kicks it. Fails with -ENOMEM, or -ENOSPC at the limit. */
struct rsvp_aggregate *rsvp_aggregate_get(struct rsvp_router *r,
					  const struct rsvp_aggregate_key *key);
/* Its Path state, or NULL. */
struct rsvp_flow_sender *rsvp_aggregate_sender(struct rsvp_router *r,
					       const struct rsvp_aggregate *aggregate);
void rsvp_aggregate_resized(struct rsvp_router *r, struct rsvp_aggregate *aggregate, u64 size);
/* How long it stays larger than it need be. @sender may be NULL. */
u64 rsvp_aggregate_hold(const struct rsvp_router *r, const struct rsvp_flow_sender *sender);
/* Fails as rsvp_aggregate_get(). */
struct rsvp_slice *rsvp_slice_new(struct rsvp_router *r, const struct rsvp_aggregate_key *key,
				  struct rsvp_flow_session *session);
void rsvp_slice_charge(struct rsvp_router *r, struct rsvp_slice *slice, u64 rate, u64 burst,
		       u32 flows);
/* Queues it for so much more, or with zero takes it out of the queue. */
void rsvp_slice_wait(struct rsvp_router *r, struct rsvp_slice *slice, u64 extra);

/* aggregator.c */

/* The aggregate starts here from now on. */
void rsvp_aggregator_start(struct rsvp_router *r, struct rsvp_aggregate *aggregate);
void rsvp_aggregator_stop(struct rsvp_router *r, struct rsvp_aggregate *aggregate);
void rsvp_aggregator_run(struct rsvp_router *r, struct rsvp_aggregate *aggregate);
/* Has each slice's meter set again. */
void rsvp_aggregator_refit(struct rsvp_router *r, struct rsvp_aggregate *aggregate);
/* The most that any link has reserved for the sender. */
u64 rsvp_aggregate_booked(const struct rsvp_flow_sender *sender);

/* static.c */

/* The deaggregator that is configured for a destination, or NULL. */
const struct rsvp_addr *rsvp_static_deaggregator(struct rsvp_router *r,
						 const struct rsvp_addr *dst);
/* What its LSP has left for it. Stores the tunnel, which is NULL if there is none. */
u64 rsvp_static_capacity(struct rsvp_router *r, const struct rsvp_aggregate *aggregate,
			 struct rsvp_host_tunnel **tunnel);
void rsvp_static_run(struct rsvp_router *r, struct rsvp_aggregate *aggregate);

static inline bool rsvp_aggregate_rides(const struct rsvp_aggregate *aggregate)
{
	return aggregate && aggregate->configured && aggregate->configured->config.lsp[0];
}

/* deaggregator.c */

/* Sends NEW-AGGREGATE-NEEDED about one of its flows, unless one has just gone. */
void rsvp_deaggregator_solicit(struct rsvp_router *r, struct rsvp_aggregate *aggregate,
			       struct rsvp_flow_sender *flow);
void rsvp_deaggregator_follow(struct rsvp_router *r, struct rsvp_flow_sender *sender);

/* size.c */

void rsvp_deaggregator_run(struct rsvp_router *r, struct rsvp_aggregate *aggregate);

#endif
