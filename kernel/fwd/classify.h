/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A flow has a rule, which never changes but is replaced whole. The rule's
 * filters are in the namespace's hash table, where packets find them under RCU.
 */
#ifndef _RSVP_FWD_CLASSIFY_H
#define _RSVP_FWD_CLASSIFY_H

#include <linux/rhashtable.h>
#include <linux/sizes.h>
#include <net/ipv6.h>

#include "flow.h"
#include "internal.h"

/* So that the time which any bucket or packet stands for fits in an s64. */
#define FWD_BUCKET_MAX	SZ_256M

/* What a filter leaves open. A packet tries the shapes in use, narrowest first. */
enum fwd_shape {
	FWD_ANY_SOURCE_PORT	= BIT(0),
	FWD_ANY_SOURCE		= BIT(1),
	FWD_ANY_PORT		= BIT(2),
	FWD_ANY_LINK		= BIT(3),
	/* It is alone in its shape, and tried last. See fwd_class_key(). */
	FWD_BY_DSCP		= BIT(4),
	FWD_SHAPES,
};

#define FWD_PREFIX_LENS	129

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
	int tunnel;
	u8 dscp;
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
 * @lens: a bit for each prefix length that some filter by DSCP has
 * @n_classes: how many have each
 * @guarded: a bit for each DSCP that cannot be brought into the region
 * @net: the namespace
 */
struct fwd_flows {
	struct rhltable filters;
	unsigned long shapes;
	u32 n_filters[FWD_SHAPES];
	DECLARE_BITMAP(lens, FWD_PREFIX_LENS);
	u32 n_classes[FWD_PREFIX_LENS];
	atomic64_t guarded;
	struct net *net;
};

static const struct rhashtable_params fwd_filter_params __maybe_unused = {
	.head_offset		= offsetof(struct fwd_filter, node),
	.key_offset		= offsetof(struct fwd_filter, key),
	.key_len		= sizeof(struct fwd_flow_key),
	.automatic_shrinking	= true,
};

/* The ports hold the family and the prefix length, and the protocol the DSCP. */
static inline void fwd_class_key(struct fwd_flow_key *key, const struct in6_addr *dst,
				 u8 prefix_len, int ifindex, u8 dscp)
{
	*key = (struct fwd_flow_key) {
		.ifindex	= ifindex,
		.sport		= htons(ipv6_addr_v4mapped(dst)),
		.dport		= htons(prefix_len),
		.proto		= dscp,
		.shape		= FWD_BY_DSCP,
	};
	ipv6_addr_prefix(&key->dst, dst, prefix_len);
}

static inline u8 fwd_level(struct fwd_net *fn, int ifindex)
{
	return xa_to_value(xa_load(&fn->levels, ifindex));
}

/* mark.c. Only memory can be lacking. */
u8 fwd_dscp_of(const struct sk_buff *skb, u8 family);
int fwd_set_dscp(struct sk_buff *skb, u8 family, u8 dscp);
/* Routes the packet into a tunnel, unless that has gone. */
int fwd_steer(struct net *net, struct sk_buff *skb, u8 family, int tunnel);

/* A namespace has the hooks only while it has filters, or guards a DSCP. */
int fwd_classifier_attach(struct net *net);
void fwd_classifier_detach(struct net *net);

#endif /* _RSVP_FWD_CLASSIFY_H */
