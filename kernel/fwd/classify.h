/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A flow has a rule, which never changes but is replaced whole. The rule's
 * filters are in the namespace's hash table, where packets find them under RCU.
 */
#ifndef _RSVP_FWD_CLASSIFY_H
#define _RSVP_FWD_CLASSIFY_H

#include <linux/rhashtable.h>
#include <linux/sizes.h>

#include "flow.h"
#include "internal.h"

/* So that the time which any bucket or packet stands for fits in an s64. */
#define FWD_BUCKET_MAX	SZ_256M

/* What a filter leaves open. A packet tries the shapes in use, narrowest first. */
enum fwd_shape {
	FWD_ANY_SOURCE_PORT	= BIT(0),
	FWD_ANY_SOURCE		= BIT(1),
	FWD_ANY_PORT		= BIT(2),
	FWD_SHAPES		= BIT(3),
};

/* Free of padding. What the shape leaves open is zero. */
struct fwd_flow_key {
	struct in6_addr dst, src;
	int ifindex;
	__be16 sport, dport;
	u16 proto;
	u16 shape;
};

struct fwd_filter {
	struct rhlist_head node;
	struct fwd_flow_key key;
	struct fwd_rule *rule;
};

struct fwd_rule {
	struct rsvp_fwd_flow *flow;
	u64 rate;
	u32 bucket;
	u32 min_unit;
	u32 max_size;
	u32 n_filters;
	struct rcu_head rcu;
	struct fwd_filter filters[];
};

struct fwd_flow_count {
	atomic64_t packets;
	atomic64_t bytes;
};

struct rsvp_fwd_flow {
	struct fwd_flows *flows;
	struct fwd_rule *rule;
	atomic64_t meter;
	struct fwd_flow_count conforming, excess;
	struct rcu_head rcu;
};

/**
 * struct fwd_flows - the flows of a namespace, made along with its first
 * @filters: by key; two flows may have the same for a moment
 * @shapes: a bit for each shape that some filter has
 * @n_filters: how many have each
 * @net: the namespace
 */
struct fwd_flows {
	struct rhltable filters;
	unsigned long shapes;
	u32 n_filters[FWD_SHAPES];
	struct net *net;
};

static const struct rhashtable_params fwd_filter_params = {
	.head_offset		= offsetof(struct fwd_filter, node),
	.key_offset		= offsetof(struct fwd_filter, key),
	.key_len		= sizeof(struct fwd_flow_key),
	.automatic_shrinking	= true,
};

/* A namespace has the hooks only while it has filters. */
int fwd_classifier_attach(struct net *net);
void fwd_classifier_detach(struct net *net);

#endif /* _RSVP_FWD_CLASSIFY_H */
