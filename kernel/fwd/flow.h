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
};

struct rsvp_fwd_flow_traffic {
	struct rsvp_fwd_traffic conforming;
	struct rsvp_fwd_traffic excess;
};

/* Conforming packets get @priority. The excess gets none, or is dropped. */
void rsvp_fwd_set_flow_treatment(struct net *net, u32 priority, bool drop_excess);

/* A new flow matches nothing. NULL without memory. */
struct rsvp_fwd_flow *rsvp_fwd_flow_new(struct net *net);
/* Switches over with no gap and keeps the counters. A failure changes nothing. */
int rsvp_fwd_flow_set(struct rsvp_fwd_flow *flow, const struct rsvp_fwd_flow_config *config);
/* Accepts NULL. */
void rsvp_fwd_flow_free(struct rsvp_fwd_flow *flow);
void rsvp_fwd_flow_traffic(const struct rsvp_fwd_flow *flow,
			   struct rsvp_fwd_flow_traffic *traffic);

#endif /* _RSVP_FWD_FLOW_H */
