/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The kernel's objects. uapi/rsvp.yaml says what the members mean, and choices
 * hold the values of its enums.
 */
#ifndef RSVP_LIB_OBJECTS_H
#define RSVP_LIB_OBJECTS_H

#include <linux/rsvp.h>

#include "lib/aggregate.h"
#include "lib/flow.h"
#include "lib/grammar.h"
#include "lib/label.h"

#define PRIORITY_LOWEST	7
#define LABEL_FIRST	16
#define LABEL_LAST	1048575
#define CHANNELS_MAX	1024
#define LINK_KINDS_MAX	16
#define RECOVERY_TIME_MAX	(24 * 60 * MS_PER_MINUTE)
/* The most that a TSPEC may ask for: 40 terabytes a second (RFC 2215 3.6). */
#define BANDWIDTH_MAX	UINT64_C(320000000000000)

struct router {
	struct val_addr id4, id6;	/* in use */
	struct val_num interfaces, neighbors, sessions, lsps, labels, upcalls;
	struct val_num agent;		/* the kinds it answers; unset without one */
	struct val_num restart_phase, restart_time_left, recovered, unrecovered;

	struct val_addr configured_id4, configured_id6;
	struct val_num label_min, label_max, egress_label, ttl_propagate, resv_confirm;
	struct val_num policy_default, upcall_timeout, soft_preemption_time;
	struct val_num drain, drain_timeout, label_conversion;
	struct val_num notify_send, notify_egress, notify_interval, deletion_timeout;
	struct val_num auto_bypass, detour;
	struct val_num hold_off, wait_to_restore;
	struct val_num graceful_restart, restart_time, recovery_time;
	struct val_num flow_priority, flow_excess, blockade;
	struct val_num dscp_controlled_load, dscp_guaranteed;
	struct val_num aggregate_block, aggregate_hold, aggregate_turnaround;
	struct val_num max_states, max_neighbor_states, max_neighbors, max_session_senders;
	struct val_num max_input_queue, max_output_queue, max_upcalls, max_message_size;
	struct val_num max_route_length, max_error_rate, max_nack_rate;
};

struct interface {
	struct val_dev ifname;
	struct val_num up, mtu, obstacles, owner;
	struct val_num bandwidth, reservable, reserved;	/* unset if unlimited */
	struct val_num reserved_secondary;
	struct val_list unreserved;			/* struct val_num, by priority */

	struct val_num configured_bandwidth, subscription, admin_group, drain;
	struct val_num refresh, long_refresh, hello, hello_node_id;
	struct val_num refresh_reduction, bundle, window, summary_check, summary_limit;
	struct val_num retransmit_interval, retransmit_increase, retransmit_limit;
	struct val_num latency, guaranteed_delay, region, region_level;

	struct val_addr control, address, remote_address, remote_router;
	struct val_num id, remote_id, component, remote_component;
	struct val_list switching, encoding, gpid;	/* struct val_num */
	struct val_list channels;			/* struct label_range */
	struct val_num link_protection, mirror;
	struct val_num channels_in, channels_out, signal_lost;
};

/* A report on what arrives over a link. It needs one of @lost and @present. */
struct signal {
	struct val_dev ifname;
	struct val_num lost, present, channel;
};

struct key {
	struct val_num id;
	struct val_dev ifname;
	struct val_addr neighbor;
	struct val_num algo;
	struct val_text secret_file;
	struct val_num send_start, send_end, accept_start, accept_end;
	struct val_num window, handshake, owner;
	struct val_num sending, accepting, expired, signed_messages, verified_messages;
};

struct label_range {
	struct val_head head;
	struct val_num first, last, exclude;
};

/* A label of any length. A waveband's words are its id, start and end. */
struct long_label {
	struct val_head head;
	struct val_text words;
	struct val_num waveband;
};

static inline size_t long_label_length(const struct long_label *label)
{
	return label->words.len / sizeof(uint32_t);
}

uint32_t long_label_word(const struct long_label *label, size_t index);

struct way {
	struct val_head head;
	struct val_dev ifname_in, ifname_out;
	struct long_label label_in, label_out;
	struct val_num connect_id, connected, packets, bytes;
};

struct sonet {
	struct val_head head;
	struct val_num type, rcc, contiguous, virtual, multiplier, transparency, profile;
};

/* A hop of a route. */
struct hop {
	struct val_head head;
	struct val_addr address;
	struct val_num loose, interface, label, upstream_label;
	/* Only those from the wire have these. */
	struct val_num flags, as_number, unknown_type;
	struct long_label long_label, long_upstream_label;
};

struct lsp_event {
	struct val_head head;
	struct val_num age, reason, lsp_id, code, value, link_id;
	struct val_addr node, link;
};

struct segment {
	struct val_head head;
	struct val_num type, required;
	struct val_list hops;		/* struct hop; none if it is dynamic */
};

struct recorded_segment {
	struct val_head head;
	struct val_num type, active;
	struct val_list route;		/* struct hop */
};

struct session {
	struct val_head head;
	struct val_addr destination, extended_tunnel_id, source;
	struct val_num tunnel_id, lsp_id;
	struct val_text name;
	struct val_num role, state, style, age;
	struct val_num bandwidth, reserved, setup_priority, hold_priority, attribute_flags;
	struct val_num exclude_any, include_any, include_all;
	struct val_num label_in, label_out;
	struct val_dev ifname_in, ifname_out;
	struct val_addr previous_hop, next_hop;
	struct val_num mtu, path_lifetime, resv_lifetime, confirmed, soft_preempted;
	struct val_num repair_flags, repair_method, local_backup, merged;
	struct val_text bypass;
	struct val_addr merge_point;
	struct val_list explicit_route, upstream_route, downstream_route;	/* struct hop */
	struct val_num packets, bytes;

	struct val_num switching, encoding, gpid, bidirectional, link_protection;
	struct sonet signal;
	struct way forward, reverse;
	struct val_text tail;
	struct long_label suggested_label_in, suggested_label_out;
	struct val_list label_set_in, label_set_out;	/* struct label_range */
	struct val_num truncated;
	struct val_num admin_status, admin_flags, notified_code, notified_value;
	struct val_addr notify_upstream, notify_downstream, notified_by;
	struct val_num recovery, recovery_flags, association_id, switch_cause;

	struct val_num proto, dport, sport, dscp;
	struct traffic tspec, flowspec;
	struct adspec adspec;
	struct val_num non_rsvp_hop, blockaded, proxied, local_only;
	struct val_list branches;			/* struct branch */
	struct val_list policy_data;			/* struct val_text */

	struct val_list upstream_segments, downstream_segments;	/* struct recorded_segment */
	struct val_num kept_alive;
	struct lsp_event segment_error;

	/* Filters that match either side. */
	struct val_dev dev;
	struct val_addr neighbor;
	struct val_num label;
};

/* The working path of a protected LSP, or its backup. */
struct lsp_path {
	struct val_head head;
	struct val_num state;
	struct val_list hops;				/* struct hop */
	struct session sender;
	struct lsp_event error;
	struct val_text error_text;
};

struct protection {
	struct val_head head;
	struct val_num on_backup, ready, cause, age, revert_in, switches, command;
	struct lsp_path working, backup;
};

struct lsp {
	struct val_head head;
	struct val_text name;
	struct val_addr to, from;
	struct val_num bandwidth, setup_priority, hold_priority;
	struct val_list path;				/* struct hop */
	struct val_num dynamic, nodev, owner;
	struct val_num record_route, soft_preemption, police, shutdown, style;
	struct val_num exclude_any, include_any, include_all;
	struct val_list exclude_nodes, exclude_links;	/* struct val_addr */
	struct val_num hop_limit, reoptimize;
	struct val_num auto_bandwidth_min, auto_bandwidth_max;
	struct val_num auto_bandwidth_interval, auto_bandwidth_threshold;
	struct val_num bidirectional, switching, encoding, gpid, link_protection;
	struct val_num waveband, width, suggested_label;
	struct val_list label_set;			/* struct label_range */
	struct val_dev port;
	struct sonet signal;
	struct val_num notify, admin_status, admin_flags, graceful;
	struct val_addr notify_address;
	struct val_list segments;			/* struct segment */
	struct val_num failed_segments;
	struct val_num fast_reroute, repair_method, repair_bandwidth, repair_hop_limit;
	struct val_dev bypass;
	struct val_num bypass_users;
	struct val_num recovery, extra_traffic, non_revertive, hold_off, wait_to_restore, command;
	struct val_list backup;				/* struct hop */
	struct val_text share;
	struct protection protection;

	struct val_num state, age, retry_in, ifindex, tunnel_id, mtu, packets, bytes;
	struct session active, pending;
	struct val_list computed_path;			/* struct hop */
	struct lsp_event error;
	struct val_text error_text;
	struct val_list history;			/* struct lsp_event */
};

struct tail {
	struct val_text name, lsp;
	struct val_addr from;
	struct val_dev port;
	struct val_num extra_traffic, owner, ifindex, packets, bytes;
	struct session active;
};

struct neighbor {
	struct val_addr address, local_address, node_id;
	struct val_dev ifname;
	struct val_num on_link, uptime, last_heard, flaps;
	struct val_num hello_state, hello_interval, local_instance, remote_instance;
	struct val_num refresh_reduction, reliable, ri_rsvp, flow_control, authenticated;
	struct val_num epoch, refresh, rx_states, tx_states, waiting, unacknowledged;
	struct val_num rx_messages, tx_messages, retransmissions, auth_failures;
	struct val_num restart_time, recovery_time, recovery_path;
	struct val_num restart_phase, restart_time_left, recovered, unrecovered;
};

struct label {
	struct val_num label_in, label_out;
	struct val_dev ifname;
	struct val_addr next_hop;
	struct val_num packets, bytes, discard, copies;
	struct val_list outer_labels;			/* struct val_num */
};

struct counter {
	struct val_head head;
	struct val_text name;
	struct val_num value;
};

struct stats {
	struct val_list counters;			/* struct counter */
};

/* The groups to follow; all if none is given. */
struct monitor {
	struct val_num router, interface, lsp, session, neighbor, sender, reservation;
};

struct decode {
	struct val_text file;
};

extern const struct object router_object, interface_object, key_object, lsp_object,
	session_object, neighbor_object, label_object, stats_object, monitor_object,
	config_object, capture_object, tail_object, signal_object;
extern const struct schema hop_schema, session_schema, lsp_schema, lsp_event_schema,
	label_range_schema, long_label_schema, way_schema, sonet_schema;

/* [loose] ADDR[/LEN] and the keywords of a hop, for a list of struct hop. */
extern const struct type type_hop;
/* A number that is a label, and the records above. */
extern const struct type type_label, type_long_label, type_ranges, type_way, type_sonet;
/* For type_ranges. Only a label set can exclude. */
extern const struct phrase phrase_channels, phrase_label_set;

extern const struct choice repair_method_choices[];
extern const struct choice owner_choices[], state_choices[], label_choices[], reason_choices[];
extern const struct choice admin_status_choices[], admin_flag_choices[];
extern const struct choice switching_choices[], encoding_choices[], gpid_choices[],
	protection_choices[], signal_choices[];

/* RFC 4872 14.1. On the wire, shared mesh is rerouting too. */
enum recovery_scheme {
	SCHEME_FULL_REROUTE	= 0x01,
	SCHEME_REROUTE		= 0x02,
	SCHEME_1_TO_N		= 0x04,
	SCHEME_1_PLUS_1		= 0x08,
	SCHEME_1_PLUS_1_BIDIR	= 0x10,
};

extern const struct schema protection_schema, lsp_path_schema;
extern const struct phrase phrase_backup;
extern const struct choice recovery_choices[], recovery_command_choices[], switch_cause_choices[],
	recovery_scheme_choices[], recovery_flag_choices[];

/* Both need all of the LSP's settings, and not only those that change. */
bool lsp_has_dynamic_backup(const struct lsp *lsp);
int lsp_check_recovery(const struct lsp *lsp, struct fault *fault);

extern const struct schema segment_schema, recorded_segment_schema;
extern const struct type type_segment;

#define OR_OFF		.choices = CHOICES({ "off", 0 })
#define OR_INFINITE	.choices = CHOICES({ "infinite", UINT32_MAX })
#define RESTART_PHASES								\
	.choices = CHOICES({ "normal", RSVP_RESTART_PHASE_NORMAL },		\
			   { "waiting", RSVP_RESTART_PHASE_WAITING },		\
			   { "synchronizing", RSVP_RESTART_PHASE_SYNCHRONIZING },	\
			   { "recovering", RSVP_RESTART_PHASE_RECOVERING })
#define YES_NO		.choices = CHOICES({ "yes", 1 }, { "no", 0 })

#endif
