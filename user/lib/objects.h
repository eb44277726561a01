/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The kernel's objects. uapi/rsvp.yaml says what the members mean, and choices
 * hold the values of its enums.
 */
#ifndef RSVP_LIB_OBJECTS_H
#define RSVP_LIB_OBJECTS_H

#include <linux/rsvp.h>

#include "lib/grammar.h"

#define PRIORITY_LOWEST	7
#define LABEL_FIRST	16
#define LABEL_LAST	1048575
/* The most that a TSPEC may ask for: 40 terabytes a second (RFC 2215 3.6). */
#define BANDWIDTH_MAX	UINT64_C(320000000000000)

struct router {
	struct val_addr id4, id6;	/* in use */
	struct val_num interfaces, neighbors, sessions, lsps, labels, upcalls;
	struct val_num agent;		/* the kinds it answers; unset without one */

	struct val_addr configured_id4, configured_id6;
	struct val_num label_min, label_max, egress_label, ttl_propagate, resv_confirm;
	struct val_num policy_default, upcall_timeout, soft_preemption_time;
	struct val_num drain, drain_timeout;
	struct val_num max_states, max_neighbor_states, max_neighbors, max_session_senders;
	struct val_num max_input_queue, max_output_queue, max_upcalls, max_message_size;
	struct val_num max_route_length, max_error_rate, max_nack_rate;
};

struct interface {
	struct val_dev ifname;
	struct val_num up, mtu, obstacles, owner;
	struct val_num bandwidth, reservable, reserved;	/* unset if unlimited */
	struct val_list unreserved;			/* struct val_num, by priority */

	struct val_num configured_bandwidth, subscription, admin_group, drain;
	struct val_num refresh, long_refresh, hello, hello_node_id;
	struct val_num refresh_reduction, bundle, window, summary_check, summary_limit;
	struct val_num retransmit_interval, retransmit_increase, retransmit_limit;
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

/* A hop of a route. Only those from the wire have more than the first two. */
struct hop {
	struct val_head head;
	struct val_addr address;
	struct val_num loose;
	struct val_num label, flags, as_number, unknown_type;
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
	struct val_list explicit_route, upstream_route, downstream_route;	/* struct hop */
	struct val_num packets, bytes;

	/* Filters that match either side. */
	struct val_dev dev;
	struct val_addr neighbor;
	struct val_num label;
};

struct lsp_event {
	struct val_head head;
	struct val_num age, reason, lsp_id, code, value;
	struct val_addr node;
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

	struct val_num state, age, retry_in, ifindex, tunnel_id, mtu, packets, bytes;
	struct session active, pending;
	struct val_list computed_path;			/* struct hop */
	struct lsp_event error;
	struct val_text error_text;
	struct val_list history;			/* struct lsp_event */
};

struct neighbor {
	struct val_addr address, local_address, node_id;
	struct val_dev ifname;
	struct val_num on_link, uptime, last_heard, flaps;
	struct val_num hello_state, hello_interval, local_instance, remote_instance;
	struct val_num refresh_reduction, reliable, ri_rsvp, flow_control, authenticated;
	struct val_num epoch, refresh, rx_states, tx_states, waiting, unacknowledged;
	struct val_num rx_messages, tx_messages, retransmissions, auth_failures;
};

struct label {
	struct val_num label_in, label_out;
	struct val_dev ifname;
	struct val_addr next_hop;
	struct val_num packets, bytes;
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
	struct val_num router, interface, lsp, session, neighbor;
};

struct decode {
	struct val_text file;
};

extern const struct object router_object, interface_object, key_object, lsp_object,
	session_object, neighbor_object, label_object, stats_object, monitor_object,
	config_object, capture_object;
extern const struct schema hop_schema, session_schema, lsp_schema, lsp_event_schema;

/* [loose] ADDR[/LEN], for a list of struct hop. */
extern const struct type type_hop;

extern const struct choice owner_choices[], state_choices[], label_choices[], reason_choices[];

#define OR_OFF		.choices = CHOICES({ "off", 0 })
#define YES_NO		.choices = CHOICES({ "yes", 1 }, { "no", 0 })

#endif
