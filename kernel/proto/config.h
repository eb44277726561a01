/* SPDX-License-Identifier: GPL-2.0 */
/* What an operator sets. Times are milliseconds and rates bits a second. */
#ifndef _RSVP_PROTO_CONFIG_H
#define _RSVP_PROTO_CONFIG_H

#include <linux/rsvp.h>

#include "wire/gmpls.h"

#define RSVP_PRIORITIES		8
#define RSVP_RATE_UNLIMITED	U64_MAX
/* For a time that the router has a setting for too. */
#define RSVP_TIME_DEFAULT	U32_MAX
#define RSVP_RESTART_FOREVER	U32_MAX
#define RSVP_DEFAULT_REFRESH		(30 * 1000)
#define RSVP_DEFAULT_LONG_REFRESH	(20 * 60 * 1000)
/* The one that stock qdiscs favour and that no type of service can claim. */
#define RSVP_DEFAULT_FLOW_PRIORITY	7

/* Why a change was refused, in words for the extended ack. */
struct rsvp_why {
	const char *text;
};

/* How far a restart is: this router's, or a neighbour's. */
struct rsvp_restart_info {
	enum rsvp_restart_phase phase;
	u32 time_left;		/* zero if the phase has no end */
	u32 recovered, unrecovered;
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
	u32 notify_interval;		/* over which notifications are combined */
	u32 deletion_timeout;		/* of each kind of graceful deletion */
	u32 hold_off;			/* from a failure to its recovery */
	u32 wait_to_restore;
	u32 blockade;			/* RFC 2205 3.5: Kb, in refresh periods */
	u32 flow_priority;		/* the host applies this one, and the next */
	enum rsvp_flow_excess flow_excess;
	u8 dscp_controlled_load, dscp_guaranteed;	/* of their aggregates; zero: none */
	bool aggregate_turnaround;	/* reserve all of an aggregate's limited offer */
	u64 aggregate_block;
	u32 aggregate_hold;		/* before one shrinks; zero: two refresh periods */
	enum rsvp_restart_mode graceful_restart;
	u32 restart_time;		/* or RSVP_RESTART_FOREVER */
	u32 recovery_time;
	bool notify_send;
	bool notify_egress;		/* ask for Notify as the egress */
	bool drain;
	bool ttl_propagate;		/* the host applies this one */
	bool resv_confirm;		/* ask for ResvConf as the egress */
	bool label_conversion;		/* a circuit may change its channel here */
	bool auto_bypass;		/* the agent computes those that are lacking */
	enum rsvp_detour detour;
	struct rsvp_limits max;
};

#define RSVP_CHANNELS_MAX	1024
#define RSVP_LINK_KINDS_MAX	16

/* Who the two ends of a TE link are, and how to reach the far one (RFC 3473 8). */
struct rsvp_link_ends {
	struct rsvp_addr control;	/* zero: signalling runs on the link itself */
	struct rsvp_addr address, remote_address;	/* if it is numbered */
	struct rsvp_addr remote_router;	/* an IPv4 router id */
	u32 id, remote_id;		/* if it is not; ours defaults to the ifindex */
	/* Links that differ only in these form a bundle (RFC 4201). */
	u32 component, remote_component;
};

/* What a link can carry (RFC 3471 3.1.1 and 7). An empty list has a default. */
struct rsvp_link_abilities {
	u8 n_switching, n_encodings, n_gpids;
	u16 switching[RSVP_LINK_KINDS_MAX];	/* packets */
	u16 encodings[RSVP_LINK_KINDS_MAX];	/* the switching type's own */
	u16 gpids[RSVP_LINK_KINDS_MAX];		/* any */
	u8 protection;				/* link flags */
	bool mirror;				/* wavebands that arrive are mirrored */
	/* The labels of circuits, ascending. The engine copies them. */
	u32 n_channels;
	const u32 *channels;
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
	/* For a flow's ADSPEC, in microseconds. */
	u32 latency;			/* the least that a packet takes */
	u32 guaranteed_delay;		/* RFC 2212: D, beyond the time for one packet */
	enum rsvp_region region;
	u8 region_level;		/* if it is interior: RFC 3175 1.4.9 */
	bool refresh_reduction;
	bool bundle;
	bool hello_node_id;		/* RFC 4558 */
	bool drain;
	enum rsvp_owner owner;
	struct rsvp_link_ends ends;
	struct rsvp_link_abilities can;
};

struct rsvp_hop_config {
	struct rsvp_addr addr;
	u8 prefix_len;
	bool loose;
	bool unnumbered;	/* @addr is a router id, and @if_id its interface */
	bool has_label, has_upstream_label;
	u32 if_id, label, upstream_label;
};

/* An LSP is generalized if it has any of these, or a label in its path. */
struct rsvp_lsp_gmpls {
	u8 switching;		/* zero: packets */
	u8 encoding;		/* zero: the switching type's own */
	u8 link_protection;
	bool bidirectional;
	bool waveband;
	bool has_gpid, has_suggested;
	u16 gpid;
	u16 width;		/* channels of a circuit; zero is one */
	u32 suggested;
	u32 port;		/* the ifindex where a circuit starts, or zero */
	struct rsvp_sonet sonet;
};

/* Gives a bidirectional LSP or a circuit that ends here its device or port. */
struct rsvp_tail_config {
	char name[RSVP_LSP_NAME_MAX + 1];
	struct rsvp_addr from;
	char lsp[RSVP_LSP_NAME_MAX + 1];	/* the head-end's name for it; empty: any */
	u32 port;				/* for a circuit; else it has a tunnel */
	bool extra_traffic;			/* for that of the 1:N LSP, not its own */
	enum rsvp_owner owner;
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

/* End-to-end recovery (RFC 4872). */
struct rsvp_recovery_config {
	enum rsvp_recovery type;
	bool non_revertive;
	u32 hold_off, wait_to_restore;	/* or RSVP_TIME_DEFAULT */
	/* 1:N: the LSP whose backup this one uses. Empty: it has its own. */
	char share[RSVP_LSP_NAME_MAX + 1];
	/* With @share: it has no path of its own, and rides that backup while it is idle. */
	bool extra_traffic;
	u32 n_backup;			/* zero: the agent computes it */
	const struct rsvp_hop_config *backup;
};

struct rsvp_segment_config {
	enum rsvp_recovery type;
	bool required;
	u8 n_hops;		/* from the branch node to the merge node; zero: dynamic */
};

/* Segment recovery (RFC 4873). */
struct rsvp_segments_config {
	u32 n, n_hops;
	const struct rsvp_segment_config *list;
	const struct rsvp_hop_config *hops;	/* those of each in turn */
};

/* Fast reroute (RFC 4090). */
struct rsvp_lsp_repair {
	u64 bandwidth;			/* that its backups are to guarantee */
	enum rsvp_fast_reroute protect;
	enum rsvp_repair_method method;
	u32 hop_limit;			/* routers on a backup; zero: any number */
	u32 bypass;			/* it is itself the bypass of this ifindex */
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
	bool notify;
	struct rsvp_addr notify_addr;	/* zero: the LSP's source */
	enum rsvp_admin_status admin_status;
	enum rsvp_resv_style style;
	enum rsvp_owner owner;
	struct rsvp_affinities affinities;
	struct rsvp_lsp_wishes wishes;
	struct rsvp_lsp_gmpls gmpls;
	struct rsvp_lsp_repair repair;
	struct rsvp_recovery_config recovery;
	struct rsvp_segments_config segments;
	/* Each at most RSVP_HOPS_MAX long. */
	u32 n_hops, n_exclude_nodes, n_exclude_links, n_label_set;
	const struct rsvp_hop_config *hops;
	const struct rsvp_addr *exclude_nodes, *exclude_links;
	const struct rsvp_label_range *label_set;
};

void rsvp_router_config_init(struct rsvp_router_config *config);
void rsvp_link_config_init(struct rsvp_link_config *config);
void rsvp_lsp_config_init(struct rsvp_lsp_config *config);

static inline bool rsvp_lsp_is_circuit(const struct rsvp_lsp_config *config)
{
	return config->gmpls.switching && !rsvp_switches_packets(config->gmpls.switching);
}

/* Between a type of recovery and its flag on the wire, which two types share. */
u8 rsvp_scheme_of(enum rsvp_recovery type);
enum rsvp_recovery rsvp_recovery_of(u8 scheme);

int rsvp_router_check(const struct rsvp_router_config *config, struct rsvp_why *why);
int rsvp_link_check(const struct rsvp_link_config *config, struct rsvp_why *why);
int rsvp_lsp_check(const struct rsvp_lsp_config *config, struct rsvp_why *why);

#endif
