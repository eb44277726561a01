/* SPDX-License-Identifier: GPL-2.0 */
/*
 * IP flows extend the state model of state/model.h. Their reservations merge,
 * so those belong to the session and not to a branch:
 *
 *   phop ---> sender --- branch ---> link or next hop       (RFC 2209: PSB)
 *     ^         |
 *     |     upstream <=== requests <--- next hops, local     (RSB)
 *     +--- Resv              |
 *                          share: booking and meter          (TCSB)
 *
 * A request is what one next hop, or a receiver here, asks for a set of senders.
 * The requests on a link merge into a share: one for each sender in the FF
 * style, else one for them all.
 *
 * A change to any of these ends with rsvp_flow_changed(). What follows from it,
 * the Resvs, confirmations and events, is worked out in merge.c, once for a
 * burst of changes. Flows are in tables of their own, so no LSP code meets one.
 */
#ifndef _RSVP_FLOW_MODEL_H
#define _RSVP_FLOW_MODEL_H

#include <linux/bitmap.h>

#include "proto/flow/flow.h"
#include "proto/flow/spec.h"
#include "proto/state/model.h"

/* How soon what failed for want of memory is tried again. */
#define RSVP_FLOW_RETRY_MS	100
#define RSVP_FLOW_BATCH		64

struct rsvp_edge;
struct rsvp_slice;

struct rsvp_flows {
	struct rhashtable sessions;
	struct rhashtable tallies;
	struct xarray senders, reservations, proxies;
	u32 n_reservations;
	struct list_head changed;	/* sessions that wait for merge.c */
	struct rsvp_timer merge;

	struct rsvp_timer review;
	unsigned long cursor;
	bool reviewing, review_again;
	u64 review_started;
};

/* Senders of one session, by their slots. */
struct rsvp_set {
	DECLARE_BITMAP(slots, RSVP_FLOW_SENDERS_MAX);
};

struct rsvp_flow_session {
	struct rsvp_session base;
	struct list_head upstreams, requests, shares;
	struct list_head changed;
	struct rsvp_timer timer;
	u32 n_requests;
	enum rsvp_style style;		/* while it has requests */
};

/*
 * A sender to a group has one of these for each link that its Path arrives by
 * (RFC 2205 3.9). Such twins have one slot, and all but one are shadowed.
 */
struct rsvp_flow_sender {
	struct rsvp_sender base;
	struct rsvp_local_sender *local;
	struct rsvp_aggregate *aggregate;	/* if it is one */
	struct rsvp_edge *edge;			/* if its Path comes hidden */
	u64 asked;		/* the merged bandwidth, as last announced */
	u64 blockade;		/* RFC 2205 3.5: the bandwidth that failed */
	u64 blockade_until;	/* or zero */
	u64 retry_at;		/* of a local sender's Path or a proxy's request; or zero */
	u32 refused_at;		/* when a PathErr last passed */
	u16 slot;
	u8 proxy;		/* the service that a proxy asks for, or zero */
	bool non_rsvp:1;
	bool shadowed:1;
	bool unrouted:1;
	bool crosses:1;		/* some branch has been long */
	bool exposed:1;		/* its Path found no deaggregator, and is not hidden */
	bool refused:1;		/* a PathErr has passed */
	bool news:1;		/* for the host */
};

/* Without a running tx, it is a proxy's or has been left for another route. */
struct rsvp_flow_branch {
	struct rsvp_branch base;	/* a proxy's has no via */
	u64 retired_until;		/* or zero */
	u32 advertised;			/* a digest of the link's part of the ADSPEC */
	bool answered;
	/* A long branch leads across a region, and its tx speaks to the far edge. */
	u8 level;			/* that it is hidden at, or zero */
	bool rides;			/* an aggregate's, whose traffic takes an LSP */
	bool arrived;			/* a deaggregator has its Path */
	u64 probe_at;			/* or zero */
	struct rsvp_host_flow *demotion;	/* see aggregate/model.c */
};

struct rsvp_flow_upstream {
	struct rsvp_upstream base;
	struct list_head node;
	struct rsvp_nbr *phop;
	struct rsvp_store *resv;	/* from after TIME_VALUES on; NULL if none is sent */
	struct rsvp_set senders;	/* that it speaks for */
	enum rsvp_style style;
	struct rsvp_addr receiver;	/* whose RESV_CONFIRM it carries */
	u64 confirming_until;		/* or zero */
	struct rsvp_slice *slice;	/* of the aggregate that carries its flows */
	bool hidden;			/* some sender's Path has come so */
	bool repeat;			/* send it even if it is unchanged */
};

struct rsvp_share {
	struct list_head node;
	struct rsvp_link *link;
	struct rsvp_booking booking;	/* its users are the requests */
	struct rsvp_host_flow *meter;
	struct rsvp_slice *slice;	/* of the aggregate that carries it, in place of the link */
	struct rsvp_tspec spec;
	struct rsvp_set senders;
	bool stale;			/* its requests or their senders have changed */
	bool starved;			/* they need more than the link could give */
};

struct rsvp_request {
	struct list_head node;
	struct rsvp_rx rx;		/* stopped unless it is a next hop's */
	struct rsvp_flow_session *session;
	struct rsvp_share *share;	/* NULL if it is for no link */
	struct rsvp_reservation *reservation;
	struct rsvp_aggregate *aggregate;	/* whose deaggregator has made it here */
	struct rsvp_store *objs;	/* SCOPE, and the opaque ones */
	struct rsvp_tspec spec;
	/* Only a reservation's can be empty. With a share, each has a branch there. */
	struct rsvp_set senders;
	struct rsvp_set unconfirmed;	/* for which @receiver's question is still here */
	struct rsvp_addr receiver;
	struct rsvp_addr from;		/* its next hop, even before @rx runs */
	u8 dscp;			/* that the agent has chosen, or zero */
};

static inline bool rsvp_set_has(const struct rsvp_set *set, const struct rsvp_flow_sender *sender)
{
	return test_bit(sender->slot, set->slots);
}

static inline void rsvp_set_add(struct rsvp_set *set, const struct rsvp_flow_sender *sender)
{
	__set_bit(sender->slot, set->slots);
}

static inline void rsvp_set_del(struct rsvp_set *set, const struct rsvp_flow_sender *sender)
{
	__clear_bit(sender->slot, set->slots);
}

static inline bool rsvp_set_empty(const struct rsvp_set *set)
{
	return find_first_bit(set->slots, RSVP_FLOW_SENDERS_MAX) == RSVP_FLOW_SENDERS_MAX;
}

static inline bool rsvp_set_equal(const struct rsvp_set *a, const struct rsvp_set *b)
{
	return !memcmp(a, b, sizeof(*a));
}

static inline bool rsvp_set_meets(const struct rsvp_set *a, const struct rsvp_set *b)
{
	return bitmap_intersects(a->slots, b->slots, RSVP_FLOW_SENDERS_MAX);
}

static inline struct rsvp_set rsvp_set_both(struct rsvp_set a, const struct rsvp_set *b)
{
	bitmap_and(a.slots, a.slots, b->slots, RSVP_FLOW_SENDERS_MAX);
	return a;
}

static inline struct rsvp_set rsvp_set_either(struct rsvp_set a, const struct rsvp_set *b)
{
	bitmap_or(a.slots, a.slots, b->slots, RSVP_FLOW_SENDERS_MAX);
	return a;
}

static inline struct rsvp_set rsvp_set_without(struct rsvp_set a, const struct rsvp_set *b)
{
	bitmap_andnot(a.slots, a.slots, b->slots, RSVP_FLOW_SENDERS_MAX);
	return a;
}

/* Each base comes first in its structure, so these take NULL too. */
static inline struct rsvp_flow_sender *rsvp_as_flow_sender(const struct rsvp_sender *base)
{
	return container_of(base, struct rsvp_flow_sender, base);
}

static inline struct rsvp_flow_branch *rsvp_as_flow_branch(const struct rsvp_branch *base)
{
	return container_of(base, struct rsvp_flow_branch, base);
}

static inline bool rsvp_flow_branch_is_long(const struct rsvp_flow_branch *branch)
{
	return branch->level || branch->rides;
}

static inline struct rsvp_flow_session *rsvp_as_flow_session(const struct rsvp_session *base)
{
	return container_of(base, struct rsvp_flow_session, base);
}

static inline struct rsvp_flow_session *rsvp_flow_session(const struct rsvp_flow_sender *sender)
{
	return rsvp_as_flow_session(sender->base.session);
}

/* NULL if the sender is local. */
static inline struct rsvp_flow_upstream *rsvp_flow_upstream(const struct rsvp_flow_sender *sender)
{
	return container_of(sender->base.upstream, struct rsvp_flow_upstream, base);
}

#define rsvp_flow_for_each_sender(sender, session)				\
	for (sender = rsvp_as_flow_sender((session)->base.senders); sender;	\
	     sender = rsvp_as_flow_sender(sender->base.next))

#define rsvp_flow_for_each_request(request, session) \
	list_for_each_entry(request, &(session)->requests, node)

/* Whether the set stands for @sender, and not for its twin. */
static inline bool rsvp_set_means(const struct rsvp_set *set, const struct rsvp_flow_sender *sender)
{
	return rsvp_set_has(set, sender) && !sender->shadowed;
}

static inline bool rsvp_flow_is_multicast(const struct rsvp_flow_session *session)
{
	return rsvp_addr_is_multicast(&session->base.key.dst);
}

static inline bool rsvp_sender_key_equal(const struct rsvp_sender_key *a,
					 const struct rsvp_sender_key *b)
{
	return !memcmp(a, b, sizeof(*a));
}

/* model.c */

struct rsvp_flow_session *rsvp_flow_session_find(struct rsvp_router *r,
						 const struct rsvp_session_key *key);
struct rsvp_flow_session *rsvp_flow_session_of(struct rsvp_router *r, const struct rsvp_msg *msg);
/* Finds or makes one. Follow it with rsvp_flow_changed(), whatever else fails. */
struct rsvp_flow_session *rsvp_flow_session_get(struct rsvp_router *r,
						const struct rsvp_session_key *key);
/* Has the session merged soon, or frees it now if nothing is left of it. */
void rsvp_flow_changed(struct rsvp_router *r, struct rsvp_flow_session *session);

/* RFC 2205 3.2. @sender may be NULL. Returns the error code, or zero. */
u8 rsvp_flow_port_conflict(struct rsvp_router *r, const struct rsvp_session_key *key,
			   const struct rsvp_sender_key *sender);
/* The limit that one more sender would break, or RSVP_STAT_COUNT. @session may be NULL. */
enum rsvp_stat rsvp_flow_sender_limit(const struct rsvp_router *r,
				      const struct rsvp_flow_session *session);

/* Counts the reservations that receivers here have for a destination. */
int rsvp_flow_receiver_add(struct rsvp_router *r, const struct rsvp_addr *dst);
void rsvp_flow_receiver_del(struct rsvp_router *r, const struct rsvp_addr *dst);
bool rsvp_flow_has_receiver(struct rsvp_router *r, const struct rsvp_addr *dst);

/* Of twins, the one that is not shadowed. @session may be NULL. */
struct rsvp_flow_sender *rsvp_flow_sender_find(const struct rsvp_flow_session *session,
					       const struct rsvp_sender_key *key);
/* The same for a SENDER_TEMPLATE or FILTER_SPEC. */
struct rsvp_flow_sender *rsvp_flow_sender_named(const struct rsvp_flow_session *session,
						const struct rsvp_obj *obj);
struct rsvp_flow_sender *rsvp_flow_sender_alloc(struct rsvp_router *r,
						struct rsvp_flow_session *session,
						const struct rsvp_sender_key *key,
						enum rsvp_role role);
/* It has no branch and no upstream. */
void rsvp_flow_sender_free(struct rsvp_router *r, struct rsvp_flow_sender *sender);

static inline void rsvp_flow_sender_tspec(const struct rsvp_flow_sender *sender,
					  struct rsvp_tspec *tspec)
{
	rsvp_get_tspec(rsvp_sender_obj(&sender->base, RSVP_CLASS_SENDER_TSPEC), tspec);
}

/* The refresh period that its retries go by. */
static inline u32 rsvp_flow_period(const struct rsvp_flow_sender *sender)
{
	if (sender->base.upstream)
		return rsvp_flow_upstream(sender)->phop->link->config.refresh;
	return sender->base.branches ? sender->base.branches->link->config.refresh :
				       RSVP_DEFAULT_REFRESH;
}

/* Whether a deadline, which is zero if there is none, has come. If so, it is cleared. */
static inline bool rsvp_flow_due(struct rsvp_router *r, struct rsvp_flow_session *session,
				 u64 *deadline)
{
	if (!*deadline)
		return false;
	if (*deadline > r->now) {
		rsvp_timer_by(r, &session->timer, *deadline);
		return false;
	}
	*deadline = 0;
	return true;
}

static inline void rsvp_flow_defer(struct rsvp_router *r, struct rsvp_flow_session *session,
				   u64 *deadline, u64 delay)
{
	*deadline = r->now + delay;
	rsvp_timer_by(r, &session->timer, *deadline);
}

#endif
