/* SPDX-License-Identifier: GPL-2.0 */
/* The objects that live in the agent, not in the kernel. */
#ifndef RSVP_LIB_AGENT_OBJECTS_H
#define RSVP_LIB_AGENT_OBJECTS_H

#include "lib/grammar.h"

#define TOPOLOGY_NAME_MAX	63
#define TOPOLOGY_SRLGS_MAX	16

enum topology_source {
	TOPOLOGY_SOURCE_STATIC,
	TOPOLOGY_SOURCE_OSPF,
	TOPOLOGY_SOURCE_ISIS,
};

struct topology {
	struct val_num source;
	struct val_text pathspace;
	struct val_num interval, threshold, avoid_time;
	struct val_num graphviz;
};

struct topology_node {
	struct val_addr id;
	struct val_text name;
	struct val_list addresses;
};

struct topology_link {
	struct val_addr local, remote, from, to;
	struct val_num metric, bandwidth, admin_group;
	struct val_list srlgs;
	struct val_num one_way;
};

enum path_disjoint {
	PATH_DISJOINT_LINK = 0,
	PATH_DISJOINT_NODE = 1 << 0,
	PATH_DISJOINT_SRLG = 1 << 1,
};

struct path_query {
	struct val_addr to, from;
	struct val_num bandwidth, setup_priority, hold_priority;
	struct val_num exclude_any, include_any, include_all, hop_limit;
	struct val_list exclude_nodes, exclude_links;
	struct val_num disjoint;
};

enum policy_action {
	POLICY_PERMIT,
	POLICY_DENY,
};

enum policy_kind {
	POLICY_LSP,
	POLICY_FLOW,
};

enum policy_message {
	POLICY_PATH,
	POLICY_RESV,
};

struct policy_rule {
	struct val_num rule, action;
	struct val_addr neighbor, sender, endpoint;
	struct val_num priority_min, priority_max;
	struct val_num hold_priority_min, hold_priority_max;
	struct val_num min_bandwidth, max_bandwidth;
	struct val_num kind, message, proto, dport_min, dport_max;
	struct val_text policy_data;
	struct val_num quota_lsps, quota_bandwidth, dscp;
	struct val_num lsps, bandwidth, permitted, denied;
};

struct tunnel_route {
	struct val_addr prefix;
	struct val_dev dev;
	struct val_num metric, table;
	struct val_num installed;
};

struct queue {
	struct val_dev ifname;
	struct val_num rate, limit;
	struct val_num installed;
};

extern const struct object topology_object, topology_node_object,
	topology_link_object, path_object, policy_object, route_object, queue_object;

#endif
