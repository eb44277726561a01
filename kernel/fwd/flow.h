/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Reserved IP flows: filters that pick packets on their way out of an
 * interface, and one token bucket that those packets share. The rules of fwd.h
 * apply, and the caller frees its flows before its own pernet exit returns.
 */
#ifndef _RSVP_FWD_FLOW_H
#define _RSVP_FWD_FLOW_H

#include <linux/in6.h>

#include "fwd.h"

struct rsvp_fwd_flow;

/* IPv4 addresses are in mapped form. A port of zero stands for all. */
struct rsvp_fwd_end {
	struct in6_addr addr;
	__be16 port;
};

/**
 * struct rsvp_fwd_flow_config - which packets, and how many of them conform
 * @ifindex: the outgoing interface
 * @proto: the IP protocol
 * @to: the destination
 * @n_sources: the length of @sources; zero takes every source
 * @sources: they are copied
 * @rate: the token rate, in bits a second
 * @bucket: the depth of the bucket, in bytes
 * @min_unit: a smaller packet costs this many bytes
 * @max_size: a larger packet does not conform; zero for no limit
 * @match_dscp: if not zero, it takes the packets that have this DSCP and that no
 *	other flow takes, by @ifindex and a prefix of @to alone. Without an
 *	@ifindex, the unicast ones that enter the region. With no @rate, none
 *	is dropped.
 * @prefix_len: of that prefix, in the bits of the mapped form
 * @dscp: if not zero, conforming packets get it, and the excess gets zero
 * @tunnel: the ifindex of a tunnel for conforming packets, or zero. With one,
 *	any link of the region stands for @ifindex.
 */
struct rsvp_fwd_flow_config {
	int ifindex;
	u8 proto;
	struct rsvp_fwd_end to;
	u32 n_sources;
	const struct rsvp_fwd_end *sources;
	u64 rate;
	u64 bucket;
	u32 min_unit;
	u32 max_size;
	u8 match_dscp;
	u8 prefix_len;
	u8 dscp;
	int tunnel;
};

struct rsvp_fwd_flow_traffic {
	struct rsvp_fwd_traffic conforming;
	struct rsvp_fwd_traffic excess;
};

/* Conforming packets get @priority. The excess gets none, or is dropped. */
void rsvp_fwd_set_flow_treatment(struct net *net, u32 priority, bool drop_excess);

/* How deep in aggregation regions (RFC 3175) an interface is. Setting zero cannot fail. */
int rsvp_fwd_set_level(struct net *net, int ifindex, u8 level);
/* Any context. */
u8 rsvp_fwd_level(struct net *net, int ifindex);
/*
 * A packet that is forwarded into the region loses a DSCP that has its bit here,
 * unless a flow gives it that. Setting none cannot fail, and is due at the end.
 */
int rsvp_fwd_guard_dscps(struct net *net, u64 dscps);

/* A new flow matches nothing. NULL without memory. */
struct rsvp_fwd_flow *rsvp_fwd_flow_new(struct net *net);
/* Switches over with no gap and keeps the counters. A failure changes nothing. */
int rsvp_fwd_flow_set(struct rsvp_fwd_flow *flow, const struct rsvp_fwd_flow_config *config);
/* Accepts NULL. */
void rsvp_fwd_flow_free(struct rsvp_fwd_flow *flow);
void rsvp_fwd_flow_traffic(const struct rsvp_fwd_flow *flow,
			   struct rsvp_fwd_flow_traffic *traffic);

#endif /* _RSVP_FWD_FLOW_H */
