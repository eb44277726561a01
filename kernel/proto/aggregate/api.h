/* SPDX-License-Identifier: GPL-2.0 */
/* Aggregation (RFC 3175), as the engine's home sees it. The rules of proto/api.h apply. */
#ifndef _RSVP_AGGREGATE_API_H
#define _RSVP_AGGREGATE_API_H

#include "proto/config.h"
#include "proto/flow/host.h"

#define RSVP_AGGREGATES_MAX	65536
#define RSVP_STATICS_MAX	256

struct rsvp_aggregate;
struct rsvp_router;

/* Free of padding. */
struct rsvp_aggregate_key {
	struct rsvp_addr from;		/* the aggregator */
	struct rsvp_addr to;		/* the deaggregator, or a group */
	u32 dscp;
};

/* An aggregate that starts here because the operator says so. */
struct rsvp_static_config {
	struct rsvp_addr to;
	u8 dscp;
	bool has_prefix;		/* of the destinations that lie behind @to */
	u8 prefix_len;
	struct rsvp_addr prefix;
	u64 bandwidth;			/* zero: as its flows need */
	char lsp[RSVP_LSP_NAME_MAX + 1];	/* that its flows ride; or empty */
	enum rsvp_owner owner;
};

struct rsvp_aggregate_info {
	struct rsvp_aggregate_key key;
	enum rsvp_role role;
	enum rsvp_state state;
	const struct rsvp_static_config *config;	/* or NULL */
	const struct rsvp_error_spec *error;		/* or NULL */
	u64 size, used, floor;
	u32 flows, waiting, resizes;
};

struct rsvp_aggregate *rsvp_aggregate_find(struct rsvp_router *r,
					   const struct rsvp_aggregate_key *key);
/* Each _next() gives the first at or after *@cursor, and stores that back. */
struct rsvp_aggregate *rsvp_aggregate_next(struct rsvp_router *r, unsigned long *cursor);
void rsvp_aggregate_info(const struct rsvp_aggregate *aggregate, struct rsvp_aggregate_info *info);
/* Has a deaggregator keep at least @floor reserved, until an agent leaves. */
int rsvp_aggregate_set_floor(struct rsvp_router *r, struct rsvp_aggregate *aggregate, u64 floor,
			     struct rsvp_why *why);

struct rsvp_aggregate *rsvp_static_find(struct rsvp_router *r, const struct rsvp_addr *to, u8 dscp);
struct rsvp_aggregate *rsvp_static_next(struct rsvp_router *r, unsigned long *cursor);
int rsvp_static_add(struct rsvp_router *r, const struct rsvp_static_config *config,
		    struct rsvp_why *why);
/* The deaggregator and the DSCP stay. */
int rsvp_static_set(struct rsvp_router *r, struct rsvp_aggregate *aggregate,
		    const struct rsvp_static_config *config, struct rsvp_why *why);
/* While it has flows, it goes on as any other aggregate. */
void rsvp_static_del(struct rsvp_router *r, struct rsvp_aggregate *aggregate);

/* What it asks of the home. The region's links are those whose settings say so. */

/* A link's level, or zero as it goes. */
int rsvp_host_region_link(struct rsvp_host *host, u32 ifindex, u8 level);
/* A packet that enters the region with one of these bits' DSCPs, and has no meter, loses it. */
int rsvp_host_region_guard(struct rsvp_host *host, u64 dscps);

#endif
