/* SPDX-License-Identifier: GPL-2.0 */
/* The root of all protocol state in one network namespace. */
#ifndef _RSVP_PROTO_ROUTER_H
#define _RSVP_PROTO_ROUTER_H

#include <linux/rhashtable.h>
#include <linux/xarray.h>

#include "proto/api.h"
#include "proto/timer.h"
#include "proto/transport/transport.h"

/* The longest message that an IP datagram with Router Alert can carry. */
#define RSVP_MESSAGE_MAX 65480

struct rsvp_aggregates;
struct rsvp_flows;
struct rsvp_gmpls;
struct rsvp_heads;
struct rsvp_inquiries;
struct rsvp_labels;
struct rsvp_notifier;
struct rsvp_restart;
struct rsvp_segments;
struct rsvp_repairs;
struct rsvp_sweep;
struct rsvp_upcalls;

struct rsvp_router {
	struct rsvp_host *host;
	u64 now;			/* read once for each call or batch */
	bool stopping;			/* rsvp_router_destroy() is at work */
	bool silent;			/* and the neighbours are not to know */
	struct rsvp_router_config config;
	struct rsvp_addr id4, id6;	/* in use */
	struct rb_root_cached timers[RSVP_TIMER_URGENCIES];
	struct rsvp_transport transport;

	struct xarray links;		/* by ifindex */
	u32 n_links;
	struct list_head te_links;
	struct rhashtable sessions;
	struct xarray senders;		/* by index, for dumps and sweeps */
	u32 n_senders;
	struct rhashtable shared;	/* see state/store.h */
	struct rhashtable circles;	/* see state/association.h */
	u64 stored;			/* bytes of objects that states hold */
	u8 *scratch;			/* RSVP_MESSAGE_MAX bytes, for one call */

	struct rsvp_labels *labels;
	struct rsvp_sweep *sweep;
	struct rsvp_heads *heads;
	struct rsvp_upcalls *upcalls;
	struct rsvp_inquiries *inquiries;
	struct rsvp_flows *flows;
	struct rsvp_aggregates *aggregates;
	struct rsvp_gmpls *gmpls;
	struct rsvp_notifier *notifier;
	struct rsvp_segments *segments;
	struct rsvp_restart *restart;	/* only in the recovery period */
	struct rsvp_repairs *repairs;
	bool has_repairs;		/* an LSP has asked for local protection */
	bool short_refresh;		/* a bypass rules out the long period */
	u64 stats[RSVP_STAT_COUNT];
};

/* Every entry into the engine that may change it starts with this. */
static inline void rsvp_enter(struct rsvp_router *r)
{
	r->now = rsvp_host_now(r->host);
}

static inline void rsvp_count(struct rsvp_router *r, enum rsvp_stat stat)
{
	r->stats[stat]++;
}

static inline void rsvp_drop(struct rsvp_router *r, enum rsvp_stat reason)
{
	rsvp_count(r, reason);
	rsvp_host_drop_event(r->host, reason);
}

/* The router id of @like's family, which is zero if there is none. */
static inline const struct rsvp_addr *rsvp_router_id(const struct rsvp_router *r,
						     const struct rsvp_addr *like)
{
	return rsvp_addr_is_v4(like) ? &r->id4 : &r->id6;
}

#endif
