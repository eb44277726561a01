/* SPDX-License-Identifier: GPL-2.0 */
/* What an operator sets. Times are milliseconds and rates bits a second. */
#ifndef _RSVP_PROTO_CONFIG_H
#define _RSVP_PROTO_CONFIG_H

#include <linux/rsvp.h>

#include "wire/addr.h"

#define RSVP_PRIORITIES		8
#define RSVP_RATE_UNLIMITED	U64_MAX
#define RSVP_DEFAULT_REFRESH		(30 * 1000)
#define RSVP_DEFAULT_LONG_REFRESH	(20 * 60 * 1000)

/* Why a change was refused, in words for the extended ack. */
struct rsvp_why {
	const char *text;
};

static inline int rsvp_refuse(struct rsvp_why *why, int err, const char *text)
{
	why->text = text;
	return err;
}

struct rsvp_limits {
	u32 states;		/* senders in the namespace */
	u32 nbr_states;		/* Path and Resv states from one neighbour */
	u32 nbrs;
	u32 session_senders;
	u32 input_queue;	/* packets from one neighbour, held by the host */
	u32 output_queue;	/* one-off messages waiting for one neighbour */
	u32 upcalls;
	u32 message_size;
	u32 route_length;	/* subobjects of an ERO or RRO */
	u32 error_rate;		/* errors a second to one neighbour */
	u32 nack_rate;		/* NACKs a second to one neighbour */
};

struct rsvp_router_config {
	struct rsvp_addr id4, id6;	/* zero: taken from the loopback */
	u32 label_min, label_max;
	enum rsvp_egress_label egress_label;
	enum rsvp_verdict policy_default;	/* when the agent is silent */
	u32 upcall_timeout;
	u32 soft_preemption_time;	/* zero: always preempt hard */
	u32 drain_timeout;		/* zero: never force an LSP off */
	bool drain;
	bool ttl_propagate;		/* the host applies this one */
	bool resv_confirm;		/* ask for ResvConf as the egress */
	struct rsvp_limits max;
};

struct rsvp_link_config {
	u64 bandwidth;
	bool bandwidth_set;		/* else the link's speed */
	u32 subscription;		/* per cent of the bandwidth */
	u32 admin_group;
	u32 refresh;
	u32 long_refresh;		/* RFC 8370 3; zero: off */
	u32 hello;			/* zero: off */
	u32 retransmit_interval;	/* RFC 2961 6.2: Rf */
	u32 retransmit_increase;	/* Delta, in per cent */
	u32 retransmit_limit;		/* Rl */
	u32 window;			/* unacknowledged messages a neighbour */
	/* RFC 2961 5.5, in Srefreshes of a state, at most 255; zero: never. */
	u32 summary_check;		/* between looks for an unnoticed change */
	u32 summary_limit;		/* between full refreshes */
	bool refresh_reduction;
	bool bundle;
	bool hello_node_id;		/* RFC 4558 */
	bool drain;
	enum rsvp_owner owner;
};

struct rsvp_hop_config {
	struct rsvp_addr addr;
	u8 prefix_len;
	bool loose;
};

/* Only the agent reads these. The kernel keeps them so that they outlive it. */
struct rsvp_lsp_wishes {
	u64 auto_bw_min;
	u64 auto_bw_max;		/* zero: no auto-bandwidth */
	u32 auto_bw_interval;
	u32 auto_bw_threshold;		/* per cent */
	u32 reoptimize;			/* zero: only on command */
	u32 hop_limit;			/* zero: none */
};

struct rsvp_affinities {
	u32 exclude_any, include_any, include_all;
};

/* The engine copies what the pointers lead to. */
struct rsvp_lsp_config {
	char name[RSVP_LSP_NAME_MAX + 1];
	struct rsvp_addr to;
	struct rsvp_addr from;		/* zero: the router id */
	u64 bandwidth;
	u8 setup_priority, hold_priority;
	bool dynamic;
	bool record_route;
	bool soft_preemption;
	bool police;
	bool shutdown;
	enum rsvp_resv_style style;
	enum rsvp_owner owner;
	struct rsvp_affinities affinities;
	struct rsvp_lsp_wishes wishes;
	/* Each at most RSVP_HOPS_MAX long. */
	u32 n_hops, n_exclude_nodes, n_exclude_links;
	const struct rsvp_hop_config *hops;
	const struct rsvp_addr *exclude_nodes, *exclude_links;
};

void rsvp_router_config_init(struct rsvp_router_config *config);
void rsvp_link_config_init(struct rsvp_link_config *config);
void rsvp_lsp_config_init(struct rsvp_lsp_config *config);

int rsvp_router_check(const struct rsvp_router_config *config, struct rsvp_why *why);
int rsvp_link_check(const struct rsvp_link_config *config, struct rsvp_why *why);
int rsvp_lsp_check(const struct rsvp_lsp_config *config, struct rsvp_why *why);

#endif
