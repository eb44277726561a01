/* SPDX-License-Identifier: GPL-2.0 */
/* A link is an interface on which RSVP is enabled. */
#ifndef _RSVP_PROTO_LINK_H
#define _RSVP_PROTO_LINK_H

#include <linux/list.h>

#include "proto/api.h"
#include "proto/te/ledger.h"
#include "proto/timer.h"

#define RSVP_LINKS_MAX 4096

/* The generalized LSPs that use a link; see gmpls/lsp.h. */
struct rsvp_link_ports {
	struct list_head circuits, packets;
	struct list_head doomed;
	struct rsvp_timer timer;
};

struct rsvp_link {
	u32 ifindex;
	u32 refs;		/* the router's table, and each neighbour */
	u32 watchers;		/* while there are any, its carrier is polled */
	bool dead;		/* out of the table, waiting for its neighbours */
	struct rsvp_link_config config;
	struct rsvp_link_status status;
	u64 mtu_changed;	/* when, for the sweep that follows */
	struct list_head nbrs;
	struct hlist_head keys;
	struct rsvp_ledger ledger;
	struct rsvp_timer report;

	u8 told_level;		/* that the host knows it by */
	bool dark;		/* its signal is lost, though its device is up */
	struct rsvp_link_ports ports;
	struct list_head te_node;		/* in the router's te_links */
	struct rsvp_host_nexthop *nexthop;	/* of a TE link; made on first use */
};

static inline void rsvp_link_hold(struct rsvp_link *link)
{
	link->refs++;
}

void rsvp_link_put(struct rsvp_router *r, struct rsvp_link *link);
/* For a link of a protected LSP. Each watch holds a reference. */
void rsvp_link_watch(struct rsvp_router *r, struct rsvp_link *link);
void rsvp_link_unwatch(struct rsvp_router *r, struct rsvp_link *link);

static inline bool rsvp_link_usable(const struct rsvp_link *link)
{
	return link->status.up && !link->dead;
}

static inline bool rsvp_link_carries(const struct rsvp_link *link)
{
	return rsvp_link_usable(link) && !link->dark;
}

/* That of its aggregation region, or zero. */
static inline u8 rsvp_link_level(const struct rsvp_link *link)
{
	return link->config.region == RSVP_REGION_INTERIOR ? link->config.region_level : 0;
}

u64 rsvp_link_bandwidth(const struct rsvp_link *link);
/* Announces the link's figures soon, once for a burst of changes. */
void rsvp_link_report(struct rsvp_router *r, struct rsvp_link *link);

#endif
