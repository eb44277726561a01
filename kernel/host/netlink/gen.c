// SPDX-License-Identifier: ((GPL-2.0 WITH Linux-syscall-note) OR BSD-3-Clause)
/* Do not edit directly, auto-generated from: */
/*	uapi/rsvp.yaml */
/* YNL-GEN kernel source */

#include <net/netlink.h>
#include <net/genetlink.h>

#include "gen.h"

#include <uapi/linux/rsvp.h>
#include <host/compat.h>

/* Common nested types */
const struct nla_policy rsvp_flow_filter_nl_policy[RSVP_A_FLOW_FILTER_PORT + 1] = {
	[RSVP_A_FLOW_FILTER_ADDRESS] = { .type = NLA_BINARY, },
	[RSVP_A_FLOW_FILTER_PORT] = { .type = NLA_U16, },
};

const struct nla_policy rsvp_hop_nl_policy[RSVP_A_HOP_UPSTREAM_LABEL + 1] = {
	[RSVP_A_HOP_ADDRESS] = { .type = NLA_BINARY, },
	[RSVP_A_HOP_PREFIX_LEN] = NLA_POLICY_MAX(NLA_U8, 128),
	[RSVP_A_HOP_LOOSE] = { .type = NLA_FLAG, },
	[RSVP_A_HOP_INTERFACE] = { .type = NLA_U32, },
	[RSVP_A_HOP_LABEL] = { .type = NLA_U32, },
	[RSVP_A_HOP_UPSTREAM_LABEL] = { .type = NLA_U32, },
};

const struct nla_policy rsvp_label_range_nl_policy[RSVP_A_LABEL_RANGE_EXCLUDE + 1] = {
	[RSVP_A_LABEL_RANGE_FIRST] = { .type = NLA_U32, },
	[RSVP_A_LABEL_RANGE_LAST] = { .type = NLA_U32, },
	[RSVP_A_LABEL_RANGE_EXCLUDE] = { .type = NLA_FLAG, },
};

const struct nla_policy rsvp_segment_nl_policy[RSVP_A_SEGMENT_REQUIRED + 1] = {
	[RSVP_A_SEGMENT_TYPE] = NLA_POLICY_MAX(NLA_U32, 6),
	[RSVP_A_SEGMENT_HOP] = NLA_POLICY_NESTED(rsvp_hop_nl_policy),
	[RSVP_A_SEGMENT_REQUIRED] = { .type = NLA_FLAG, },
};

const struct nla_policy rsvp_sonet_nl_policy[RSVP_A_SONET_PROFILE + 1] = {
	[RSVP_A_SONET_SIGNAL_TYPE] = { .type = NLA_U8, },
	[RSVP_A_SONET_RCC] = { .type = NLA_U8, },
	[RSVP_A_SONET_NCC] = { .type = NLA_U16, },
	[RSVP_A_SONET_NVC] = { .type = NLA_U16, },
	[RSVP_A_SONET_MULTIPLIER] = { .type = NLA_U16, },
	[RSVP_A_SONET_TRANSPARENCY] = { .type = NLA_U32, },
	[RSVP_A_SONET_PROFILE] = { .type = NLA_U32, },
};

/* RSVP_CMD_ROUTER_SET - do */
static const struct nla_policy rsvp_router_set_nl_policy[RSVP_A_ROUTER_AGGREGATE_TURNAROUND + 1] = {
	[RSVP_A_ROUTER_RESET] = { .type = NLA_U32, },
	[RSVP_A_ROUTER_ID4] = { .type = NLA_BINARY, },
	[RSVP_A_ROUTER_ID6] = { .type = NLA_BINARY, },
	[RSVP_A_ROUTER_LABEL_MIN] = { .type = NLA_U32, },
	[RSVP_A_ROUTER_LABEL_MAX] = { .type = NLA_U32, },
	[RSVP_A_ROUTER_EGRESS_LABEL] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_ROUTER_POLICY_DEFAULT] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_ROUTER_UPCALL_TIMEOUT] = { .type = NLA_U32, },
	[RSVP_A_ROUTER_SOFT_PREEMPTION_TIME] = { .type = NLA_U32, },
	[RSVP_A_ROUTER_DRAIN_TIMEOUT] = { .type = NLA_U32, },
	[RSVP_A_ROUTER_DRAIN] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_ROUTER_TTL_PROPAGATE] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_ROUTER_RESV_CONFIRM] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_ROUTER_MAX_STATES] = { .type = NLA_U32, },
	[RSVP_A_ROUTER_MAX_NEIGHBOR_STATES] = { .type = NLA_U32, },
	[RSVP_A_ROUTER_MAX_NEIGHBORS] = { .type = NLA_U32, },
	[RSVP_A_ROUTER_MAX_SESSION_SENDERS] = { .type = NLA_U32, },
	[RSVP_A_ROUTER_MAX_INPUT_QUEUE] = { .type = NLA_U32, },
	[RSVP_A_ROUTER_MAX_OUTPUT_QUEUE] = { .type = NLA_U32, },
	[RSVP_A_ROUTER_MAX_UPCALLS] = { .type = NLA_U32, },
	[RSVP_A_ROUTER_MAX_MESSAGE_SIZE] = { .type = NLA_U32, },
	[RSVP_A_ROUTER_MAX_ROUTE_LENGTH] = { .type = NLA_U32, },
	[RSVP_A_ROUTER_MAX_ERROR_RATE] = { .type = NLA_U32, },
	[RSVP_A_ROUTER_MAX_NACK_RATE] = { .type = NLA_U32, },
	[RSVP_A_ROUTER_LABEL_CONVERSION] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_ROUTER_NOTIFY_SEND] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_ROUTER_NOTIFY_EGRESS] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_ROUTER_NOTIFY_INTERVAL] = { .type = NLA_U32, },
	[RSVP_A_ROUTER_DELETION_TIMEOUT] = { .type = NLA_U32, },
	[RSVP_A_ROUTER_GRACEFUL_RESTART] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_ROUTER_RESTART_TIME] = { .type = NLA_U32, },
	[RSVP_A_ROUTER_RECOVERY_TIME] = { .type = NLA_U32, },
	[RSVP_A_ROUTER_HOLD_OFF] = { .type = NLA_U32, },
	[RSVP_A_ROUTER_WAIT_TO_RESTORE] = { .type = NLA_U32, },
	[RSVP_A_ROUTER_FLOW_PRIORITY] = { .type = NLA_U32, },
	[RSVP_A_ROUTER_FLOW_EXCESS] = NLA_POLICY_MAX(NLA_U32, 1),
	[RSVP_A_ROUTER_BLOCKADE] = { .type = NLA_U32, },
	[RSVP_A_ROUTER_AUTO_BYPASS] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_ROUTER_DETOUR] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_ROUTER_DSCP_CONTROLLED_LOAD] = NLA_POLICY_MAX(NLA_U8, 63),
	[RSVP_A_ROUTER_DSCP_GUARANTEED] = NLA_POLICY_MAX(NLA_U8, 63),
	[RSVP_A_ROUTER_AGGREGATE_BLOCK] = { .type = NLA_U64, },
	[RSVP_A_ROUTER_AGGREGATE_HOLD] = { .type = NLA_U32, },
	[RSVP_A_ROUTER_AGGREGATE_TURNAROUND] = NLA_POLICY_MAX(NLA_U8, 1),
};

/* RSVP_CMD_INTERFACE_GET - do */
static const struct nla_policy rsvp_interface_get_do_nl_policy[RSVP_A_INTERFACE_IFINDEX + 1] = {
	[RSVP_A_INTERFACE_IFINDEX] = NLA_POLICY_MIN(NLA_U32, 1),
};

/* RSVP_CMD_INTERFACE_GET - dump */
static const struct nla_policy rsvp_interface_get_dump_nl_policy[RSVP_A_INTERFACE_IFINDEX + 1] = {
	[RSVP_A_INTERFACE_IFINDEX] = NLA_POLICY_MIN(NLA_U32, 1),
};

/* RSVP_CMD_INTERFACE_ADD - do */
static const struct nla_policy rsvp_interface_add_nl_policy[RSVP_A_INTERFACE_REGION_LEVEL + 1] = {
	[RSVP_A_INTERFACE_IFINDEX] = NLA_POLICY_MIN(NLA_U32, 1),
	[RSVP_A_INTERFACE_OWNER] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_INTERFACE_BANDWIDTH] = { .type = NLA_U64, },
	[RSVP_A_INTERFACE_SUBSCRIPTION] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_ADMIN_GROUP] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_REFRESH] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_LONG_REFRESH] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_HELLO] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_HELLO_NODE_ID] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_INTERFACE_REFRESH_REDUCTION] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_INTERFACE_BUNDLE] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_INTERFACE_RETRANSMIT_INTERVAL] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_RETRANSMIT_INCREASE] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_RETRANSMIT_LIMIT] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_SUMMARY_CHECK] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_SUMMARY_LIMIT] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_WINDOW] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_DRAIN] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_INTERFACE_CONTROL] = { .type = NLA_BINARY, },
	[RSVP_A_INTERFACE_ADDRESS] = { .type = NLA_BINARY, },
	[RSVP_A_INTERFACE_REMOTE_ADDRESS] = { .type = NLA_BINARY, },
	[RSVP_A_INTERFACE_REMOTE_ROUTER] = { .type = NLA_BINARY, },
	[RSVP_A_INTERFACE_ID] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_REMOTE_ID] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_COMPONENT] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_REMOTE_COMPONENT] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_SWITCHING] = { .type = NLA_U8, },
	[RSVP_A_INTERFACE_ENCODING] = { .type = NLA_U8, },
	[RSVP_A_INTERFACE_GPID] = { .type = NLA_U16, },
	[RSVP_A_INTERFACE_LINK_PROTECTION] = { .type = NLA_U8, },
	[RSVP_A_INTERFACE_CHANNELS] = NLA_POLICY_NESTED(rsvp_label_range_nl_policy),
	[RSVP_A_INTERFACE_MIRROR] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_INTERFACE_LATENCY] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_GUARANTEED_DELAY] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_REGION] = NLA_POLICY_MAX(NLA_U32, 1),
	[RSVP_A_INTERFACE_REGION_LEVEL] = { .type = NLA_U8, },
};

/* RSVP_CMD_INTERFACE_SET - do */
static const struct nla_policy rsvp_interface_set_nl_policy[RSVP_A_INTERFACE_REGION_LEVEL + 1] = {
	[RSVP_A_INTERFACE_RESET] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_IFINDEX] = NLA_POLICY_MIN(NLA_U32, 1),
	[RSVP_A_INTERFACE_OWNER] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_INTERFACE_BANDWIDTH] = { .type = NLA_U64, },
	[RSVP_A_INTERFACE_SUBSCRIPTION] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_ADMIN_GROUP] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_REFRESH] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_LONG_REFRESH] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_HELLO] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_HELLO_NODE_ID] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_INTERFACE_REFRESH_REDUCTION] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_INTERFACE_BUNDLE] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_INTERFACE_RETRANSMIT_INTERVAL] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_RETRANSMIT_INCREASE] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_RETRANSMIT_LIMIT] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_SUMMARY_CHECK] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_SUMMARY_LIMIT] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_WINDOW] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_DRAIN] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_INTERFACE_CONTROL] = { .type = NLA_BINARY, },
	[RSVP_A_INTERFACE_ADDRESS] = { .type = NLA_BINARY, },
	[RSVP_A_INTERFACE_REMOTE_ADDRESS] = { .type = NLA_BINARY, },
	[RSVP_A_INTERFACE_REMOTE_ROUTER] = { .type = NLA_BINARY, },
	[RSVP_A_INTERFACE_ID] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_REMOTE_ID] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_COMPONENT] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_REMOTE_COMPONENT] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_SWITCHING] = { .type = NLA_U8, },
	[RSVP_A_INTERFACE_ENCODING] = { .type = NLA_U8, },
	[RSVP_A_INTERFACE_GPID] = { .type = NLA_U16, },
	[RSVP_A_INTERFACE_LINK_PROTECTION] = { .type = NLA_U8, },
	[RSVP_A_INTERFACE_CHANNELS] = NLA_POLICY_NESTED(rsvp_label_range_nl_policy),
	[RSVP_A_INTERFACE_MIRROR] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_INTERFACE_LATENCY] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_GUARANTEED_DELAY] = { .type = NLA_U32, },
	[RSVP_A_INTERFACE_REGION] = NLA_POLICY_MAX(NLA_U32, 1),
	[RSVP_A_INTERFACE_REGION_LEVEL] = { .type = NLA_U8, },
};

/* RSVP_CMD_INTERFACE_DEL - do */
static const struct nla_policy rsvp_interface_del_nl_policy[RSVP_A_INTERFACE_IFINDEX + 1] = {
	[RSVP_A_INTERFACE_IFINDEX] = NLA_POLICY_MIN(NLA_U32, 1),
};

/* RSVP_CMD_LSP_GET - do */
static const struct nla_policy rsvp_lsp_get_do_nl_policy[RSVP_A_LSP_NAME + 1] = {
	[RSVP_A_LSP_NAME] = { .type = NLA_NUL_STRING, .len = RSVP_LSP_NAME_MAX, },
};

/* RSVP_CMD_LSP_GET - dump */
static const struct nla_policy rsvp_lsp_get_dump_nl_policy[RSVP_A_LSP_STATE + 1] = {
	[RSVP_A_LSP_NAME] = { .type = NLA_NUL_STRING, .len = RSVP_LSP_NAME_MAX, },
	[RSVP_A_LSP_OWNER] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_LSP_TO] = { .type = NLA_BINARY, },
	[RSVP_A_LSP_STATE] = NLA_POLICY_MAX(NLA_U32, 2),
};

/* RSVP_CMD_LSP_ADD - do */
static const struct nla_policy rsvp_lsp_add_nl_policy[RSVP_A_LSP_BYPASS + 1] = {
	[RSVP_A_LSP_NAME] = { .type = NLA_NUL_STRING, .len = RSVP_LSP_NAME_MAX, },
	[RSVP_A_LSP_NODEV] = { .type = NLA_FLAG, },
	[RSVP_A_LSP_OWNER] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_LSP_TO] = { .type = NLA_BINARY, },
	[RSVP_A_LSP_FROM] = { .type = NLA_BINARY, },
	[RSVP_A_LSP_BANDWIDTH] = { .type = NLA_U64, },
	[RSVP_A_LSP_SETUP_PRIORITY] = NLA_POLICY_MAX(NLA_U8, 7),
	[RSVP_A_LSP_HOLD_PRIORITY] = NLA_POLICY_MAX(NLA_U8, 7),
	[RSVP_A_LSP_HOP] = NLA_POLICY_NESTED(rsvp_hop_nl_policy),
	[RSVP_A_LSP_DYNAMIC] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_LSP_RECORD_ROUTE] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_LSP_SOFT_PREEMPTION] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_LSP_POLICE] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_LSP_SHUTDOWN] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_LSP_STYLE] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_LSP_EXCLUDE_ANY] = { .type = NLA_U32, },
	[RSVP_A_LSP_INCLUDE_ANY] = { .type = NLA_U32, },
	[RSVP_A_LSP_INCLUDE_ALL] = { .type = NLA_U32, },
	[RSVP_A_LSP_EXCLUDE_NODE] = { .type = NLA_BINARY, },
	[RSVP_A_LSP_EXCLUDE_LINK] = { .type = NLA_BINARY, },
	[RSVP_A_LSP_HOP_LIMIT] = { .type = NLA_U32, },
	[RSVP_A_LSP_REOPTIMIZE] = { .type = NLA_U32, },
	[RSVP_A_LSP_AUTO_BANDWIDTH_MIN] = { .type = NLA_U64, },
	[RSVP_A_LSP_AUTO_BANDWIDTH_MAX] = { .type = NLA_U64, },
	[RSVP_A_LSP_AUTO_BANDWIDTH_INTERVAL] = { .type = NLA_U32, },
	[RSVP_A_LSP_AUTO_BANDWIDTH_THRESHOLD] = { .type = NLA_U32, },
	[RSVP_A_LSP_BIDIRECTIONAL] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_LSP_SWITCHING] = { .type = NLA_U8, },
	[RSVP_A_LSP_ENCODING] = { .type = NLA_U8, },
	[RSVP_A_LSP_GPID] = { .type = NLA_U16, },
	[RSVP_A_LSP_LINK_PROTECTION] = { .type = NLA_U8, },
	[RSVP_A_LSP_WAVEBAND] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_LSP_WIDTH] = { .type = NLA_U16, },
	[RSVP_A_LSP_LABEL_SET] = NLA_POLICY_NESTED(rsvp_label_range_nl_policy),
	[RSVP_A_LSP_SUGGESTED_LABEL] = { .type = NLA_U32, },
	[RSVP_A_LSP_PORT] = { .type = NLA_U32, },
	[RSVP_A_LSP_SONET] = NLA_POLICY_NESTED(rsvp_sonet_nl_policy),
	[RSVP_A_LSP_NOTIFY] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_LSP_NOTIFY_ADDRESS] = { .type = NLA_BINARY, },
	[RSVP_A_LSP_ADMIN_STATUS] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_LSP_RECOVERY] = NLA_POLICY_MAX(NLA_U32, 6),
	[RSVP_A_LSP_BACKUP_HOP] = NLA_POLICY_NESTED(rsvp_hop_nl_policy),
	[RSVP_A_LSP_SHARE] = { .type = NLA_NUL_STRING, .len = RSVP_LSP_NAME_MAX, },
	[RSVP_A_LSP_EXTRA_TRAFFIC] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_LSP_NON_REVERTIVE] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_LSP_HOLD_OFF] = { .type = NLA_U32, },
	[RSVP_A_LSP_WAIT_TO_RESTORE] = { .type = NLA_U32, },
	[RSVP_A_LSP_SEGMENT] = NLA_POLICY_NESTED(rsvp_segment_nl_policy),
	[RSVP_A_LSP_FAST_REROUTE] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_LSP_REPAIR_METHOD] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_LSP_REPAIR_BANDWIDTH] = { .type = NLA_U64, },
	[RSVP_A_LSP_REPAIR_HOP_LIMIT] = { .type = NLA_U32, },
	[RSVP_A_LSP_BYPASS] = { .type = NLA_U32, },
};

/* RSVP_CMD_LSP_SET - do */
static const struct nla_policy rsvp_lsp_set_nl_policy[RSVP_A_LSP_BYPASS + 1] = {
	[RSVP_A_LSP_RESET] = { .type = NLA_U32, },
	[RSVP_A_LSP_NAME] = { .type = NLA_NUL_STRING, .len = RSVP_LSP_NAME_MAX, },
	[RSVP_A_LSP_OWNER] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_LSP_TO] = { .type = NLA_BINARY, },
	[RSVP_A_LSP_FROM] = { .type = NLA_BINARY, },
	[RSVP_A_LSP_BANDWIDTH] = { .type = NLA_U64, },
	[RSVP_A_LSP_SETUP_PRIORITY] = NLA_POLICY_MAX(NLA_U8, 7),
	[RSVP_A_LSP_HOLD_PRIORITY] = NLA_POLICY_MAX(NLA_U8, 7),
	[RSVP_A_LSP_HOP] = NLA_POLICY_NESTED(rsvp_hop_nl_policy),
	[RSVP_A_LSP_DYNAMIC] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_LSP_RECORD_ROUTE] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_LSP_SOFT_PREEMPTION] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_LSP_POLICE] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_LSP_SHUTDOWN] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_LSP_STYLE] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_LSP_EXCLUDE_ANY] = { .type = NLA_U32, },
	[RSVP_A_LSP_INCLUDE_ANY] = { .type = NLA_U32, },
	[RSVP_A_LSP_INCLUDE_ALL] = { .type = NLA_U32, },
	[RSVP_A_LSP_EXCLUDE_NODE] = { .type = NLA_BINARY, },
	[RSVP_A_LSP_EXCLUDE_LINK] = { .type = NLA_BINARY, },
	[RSVP_A_LSP_HOP_LIMIT] = { .type = NLA_U32, },
	[RSVP_A_LSP_REOPTIMIZE] = { .type = NLA_U32, },
	[RSVP_A_LSP_AUTO_BANDWIDTH_MIN] = { .type = NLA_U64, },
	[RSVP_A_LSP_AUTO_BANDWIDTH_MAX] = { .type = NLA_U64, },
	[RSVP_A_LSP_AUTO_BANDWIDTH_INTERVAL] = { .type = NLA_U32, },
	[RSVP_A_LSP_AUTO_BANDWIDTH_THRESHOLD] = { .type = NLA_U32, },
	[RSVP_A_LSP_BIDIRECTIONAL] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_LSP_SWITCHING] = { .type = NLA_U8, },
	[RSVP_A_LSP_ENCODING] = { .type = NLA_U8, },
	[RSVP_A_LSP_GPID] = { .type = NLA_U16, },
	[RSVP_A_LSP_LINK_PROTECTION] = { .type = NLA_U8, },
	[RSVP_A_LSP_WAVEBAND] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_LSP_WIDTH] = { .type = NLA_U16, },
	[RSVP_A_LSP_LABEL_SET] = NLA_POLICY_NESTED(rsvp_label_range_nl_policy),
	[RSVP_A_LSP_SUGGESTED_LABEL] = { .type = NLA_U32, },
	[RSVP_A_LSP_PORT] = { .type = NLA_U32, },
	[RSVP_A_LSP_SONET] = NLA_POLICY_NESTED(rsvp_sonet_nl_policy),
	[RSVP_A_LSP_NOTIFY] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_LSP_NOTIFY_ADDRESS] = { .type = NLA_BINARY, },
	[RSVP_A_LSP_ADMIN_STATUS] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_LSP_RECOVERY] = NLA_POLICY_MAX(NLA_U32, 6),
	[RSVP_A_LSP_BACKUP_HOP] = NLA_POLICY_NESTED(rsvp_hop_nl_policy),
	[RSVP_A_LSP_SHARE] = { .type = NLA_NUL_STRING, .len = RSVP_LSP_NAME_MAX, },
	[RSVP_A_LSP_EXTRA_TRAFFIC] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_LSP_NON_REVERTIVE] = NLA_POLICY_MAX(NLA_U8, 1),
	[RSVP_A_LSP_HOLD_OFF] = { .type = NLA_U32, },
	[RSVP_A_LSP_WAIT_TO_RESTORE] = { .type = NLA_U32, },
	[RSVP_A_LSP_SEGMENT] = NLA_POLICY_NESTED(rsvp_segment_nl_policy),
	[RSVP_A_LSP_FAST_REROUTE] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_LSP_REPAIR_METHOD] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_LSP_REPAIR_BANDWIDTH] = { .type = NLA_U64, },
	[RSVP_A_LSP_REPAIR_HOP_LIMIT] = { .type = NLA_U32, },
	[RSVP_A_LSP_BYPASS] = { .type = NLA_U32, },
};

/* RSVP_CMD_LSP_DEL - do */
static const struct nla_policy rsvp_lsp_del_nl_policy[RSVP_A_LSP_GRACEFUL + 1] = {
	[RSVP_A_LSP_NAME] = { .type = NLA_NUL_STRING, .len = RSVP_LSP_NAME_MAX, },
	[RSVP_A_LSP_GRACEFUL] = NLA_POLICY_MAX(NLA_U8, 1),
};

/* RSVP_CMD_LSP_REOPTIMIZE - do */
static const struct nla_policy rsvp_lsp_reoptimize_nl_policy[RSVP_A_LSP_NAME + 1] = {
	[RSVP_A_LSP_NAME] = { .type = NLA_NUL_STRING, .len = RSVP_LSP_NAME_MAX, },
};

/* RSVP_CMD_SESSION_GET - dump */
static const struct nla_policy rsvp_session_get_nl_policy[RSVP_A_SESSION_SOURCE_PORT + 1] = {
	[RSVP_A_SESSION_DESTINATION] = { .type = NLA_BINARY, },
	[RSVP_A_SESSION_TUNNEL_ID] = { .type = NLA_U32, },
	[RSVP_A_SESSION_SOURCE] = { .type = NLA_BINARY, },
	[RSVP_A_SESSION_LSP_ID] = { .type = NLA_U32, },
	[RSVP_A_SESSION_NAME] = { .type = NLA_BINARY, },
	[RSVP_A_SESSION_ROLE] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_SESSION_STATE] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_SESSION_IFINDEX] = NLA_POLICY_MIN(NLA_U32, 1),
	[RSVP_A_SESSION_NEIGHBOR] = { .type = NLA_BINARY, },
	[RSVP_A_SESSION_LABEL] = { .type = NLA_U32, },
	[RSVP_A_SESSION_PROTOCOL] = { .type = NLA_U8, },
	[RSVP_A_SESSION_PORT] = { .type = NLA_U16, },
	[RSVP_A_SESSION_SOURCE_PORT] = { .type = NLA_U16, },
};

/* RSVP_CMD_NEIGHBOR_GET - dump */
static const struct nla_policy rsvp_neighbor_get_nl_policy[RSVP_A_NEIGHBOR_ADDRESS + 1] = {
	[RSVP_A_NEIGHBOR_IFINDEX] = NLA_POLICY_MIN(NLA_U32, 1),
	[RSVP_A_NEIGHBOR_ADDRESS] = { .type = NLA_BINARY, },
};

/* RSVP_CMD_LABEL_GET - dump */
static const struct nla_policy rsvp_label_get_nl_policy[RSVP_A_LABEL_NEXT_HOP + 1] = {
	[RSVP_A_LABEL_LABEL_IN] = { .type = NLA_U32, },
	[RSVP_A_LABEL_IFINDEX] = NLA_POLICY_MIN(NLA_U32, 1),
	[RSVP_A_LABEL_NEXT_HOP] = { .type = NLA_BINARY, },
};

/* RSVP_CMD_KEY_GET - dump */
static const struct nla_policy rsvp_key_get_nl_policy[RSVP_A_KEY_IFINDEX + 1] = {
	[RSVP_A_KEY_IFINDEX] = NLA_POLICY_MIN(NLA_U32, 1),
};

/* RSVP_CMD_KEY_ADD - do */
static const struct nla_policy rsvp_key_add_nl_policy[RSVP_A_KEY_HANDSHAKE + 1] = {
	[RSVP_A_KEY_ID] = { .type = NLA_U64, },
	[RSVP_A_KEY_IFINDEX] = NLA_POLICY_MIN(NLA_U32, 1),
	[RSVP_A_KEY_NEIGHBOR] = { .type = NLA_BINARY, },
	[RSVP_A_KEY_OWNER] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_KEY_ALGO] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_KEY_SECRET] = { .type = NLA_BINARY, },
	[RSVP_A_KEY_SEND_START] = { .type = NLA_U64, },
	[RSVP_A_KEY_SEND_END] = { .type = NLA_U64, },
	[RSVP_A_KEY_ACCEPT_START] = { .type = NLA_U64, },
	[RSVP_A_KEY_ACCEPT_END] = { .type = NLA_U64, },
	[RSVP_A_KEY_WINDOW] = { .type = NLA_U32, },
	[RSVP_A_KEY_HANDSHAKE] = NLA_POLICY_MAX(NLA_U8, 1),
};

/* RSVP_CMD_KEY_SET - do */
static const struct nla_policy rsvp_key_set_nl_policy[RSVP_A_KEY_HANDSHAKE + 1] = {
	[RSVP_A_KEY_RESET] = { .type = NLA_U32, },
	[RSVP_A_KEY_ID] = { .type = NLA_U64, },
	[RSVP_A_KEY_IFINDEX] = NLA_POLICY_MIN(NLA_U32, 1),
	[RSVP_A_KEY_NEIGHBOR] = { .type = NLA_BINARY, },
	[RSVP_A_KEY_OWNER] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_KEY_ALGO] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_KEY_SECRET] = { .type = NLA_BINARY, },
	[RSVP_A_KEY_SEND_START] = { .type = NLA_U64, },
	[RSVP_A_KEY_SEND_END] = { .type = NLA_U64, },
	[RSVP_A_KEY_ACCEPT_START] = { .type = NLA_U64, },
	[RSVP_A_KEY_ACCEPT_END] = { .type = NLA_U64, },
	[RSVP_A_KEY_WINDOW] = { .type = NLA_U32, },
	[RSVP_A_KEY_HANDSHAKE] = NLA_POLICY_MAX(NLA_U8, 1),
};

/* RSVP_CMD_KEY_DEL - do */
static const struct nla_policy rsvp_key_del_nl_policy[RSVP_A_KEY_NEIGHBOR + 1] = {
	[RSVP_A_KEY_ID] = { .type = NLA_U64, },
	[RSVP_A_KEY_IFINDEX] = NLA_POLICY_MIN(NLA_U32, 1),
	[RSVP_A_KEY_NEIGHBOR] = { .type = NLA_BINARY, },
};

/* RSVP_CMD_AGENT_ATTACH - do */
static const struct nla_policy rsvp_agent_attach_nl_policy[RSVP_A_AGENT_KINDS + 1] = {
	[RSVP_A_AGENT_KINDS] = NLA_POLICY_MASK(NLA_U32, 0x3f),
};

/* RSVP_CMD_AGENT_ANSWER - do */
static const struct nla_policy rsvp_agent_answer_nl_policy[RSVP_A_AGENT_DSCP + 1] = {
	[RSVP_A_AGENT_ID] = { .type = NLA_U32, },
	[RSVP_A_AGENT_VERDICT] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_AGENT_HOP] = NLA_POLICY_NESTED(rsvp_hop_nl_policy),
	[RSVP_A_AGENT_TEXT] = { .type = NLA_NUL_STRING, .len = RSVP_TEXT_MAX, },
	[RSVP_A_AGENT_DSCP] = NLA_POLICY_MAX(NLA_U8, 63),
};

/* RSVP_CMD_INTERFACE_SIGNAL - do */
static const struct nla_policy rsvp_interface_signal_nl_policy[RSVP_A_INTERFACE_CHANNEL + 1] = {
	[RSVP_A_INTERFACE_IFINDEX] = NLA_POLICY_MIN(NLA_U32, 1),
	[RSVP_A_INTERFACE_SIGNAL_LOST] = { .type = NLA_FLAG, },
	[RSVP_A_INTERFACE_CHANNEL] = { .type = NLA_U32, },
};

/* RSVP_CMD_TAIL_ADD - do */
static const struct nla_policy rsvp_tail_add_nl_policy[RSVP_A_TAIL_EXTRA_TRAFFIC + 1] = {
	[RSVP_A_TAIL_NAME] = { .type = NLA_NUL_STRING, .len = RSVP_LSP_NAME_MAX, },
	[RSVP_A_TAIL_OWNER] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_TAIL_FROM] = { .type = NLA_BINARY, },
	[RSVP_A_TAIL_LSP] = { .type = NLA_NUL_STRING, .len = RSVP_LSP_NAME_MAX, },
	[RSVP_A_TAIL_PORT] = NLA_POLICY_MIN(NLA_U32, 1),
	[RSVP_A_TAIL_EXTRA_TRAFFIC] = { .type = NLA_FLAG, },
};

/* RSVP_CMD_TAIL_DEL - do */
static const struct nla_policy rsvp_tail_del_nl_policy[RSVP_A_TAIL_NAME + 1] = {
	[RSVP_A_TAIL_NAME] = { .type = NLA_NUL_STRING, .len = RSVP_LSP_NAME_MAX, },
};

/* RSVP_CMD_SESSION_SET - do */
static const struct nla_policy rsvp_session_set_nl_policy[RSVP_A_SESSION_ADMIN_STATUS + 1] = {
	[RSVP_A_SESSION_DESTINATION] = { .type = NLA_BINARY, },
	[RSVP_A_SESSION_TUNNEL_ID] = { .type = NLA_U32, },
	[RSVP_A_SESSION_SOURCE] = { .type = NLA_BINARY, },
	[RSVP_A_SESSION_LSP_ID] = { .type = NLA_U32, },
	[RSVP_A_SESSION_NAME] = { .type = NLA_BINARY, },
	[RSVP_A_SESSION_ROLE] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_SESSION_STATE] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_SESSION_IFINDEX] = NLA_POLICY_MIN(NLA_U32, 1),
	[RSVP_A_SESSION_NEIGHBOR] = { .type = NLA_BINARY, },
	[RSVP_A_SESSION_LABEL] = { .type = NLA_U32, },
	[RSVP_A_SESSION_ADMIN_STATUS] = NLA_POLICY_MAX(NLA_U32, 2),
};

/* RSVP_CMD_SESSION_DEL - do */
static const struct nla_policy rsvp_session_del_nl_policy[RSVP_A_SESSION_LABEL + 1] = {
	[RSVP_A_SESSION_DESTINATION] = { .type = NLA_BINARY, },
	[RSVP_A_SESSION_TUNNEL_ID] = { .type = NLA_U32, },
	[RSVP_A_SESSION_SOURCE] = { .type = NLA_BINARY, },
	[RSVP_A_SESSION_LSP_ID] = { .type = NLA_U32, },
	[RSVP_A_SESSION_NAME] = { .type = NLA_BINARY, },
	[RSVP_A_SESSION_ROLE] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_SESSION_STATE] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_SESSION_IFINDEX] = NLA_POLICY_MIN(NLA_U32, 1),
	[RSVP_A_SESSION_NEIGHBOR] = { .type = NLA_BINARY, },
	[RSVP_A_SESSION_LABEL] = { .type = NLA_U32, },
};

/* RSVP_CMD_LSP_SWITCHOVER - do */
static const struct nla_policy rsvp_lsp_switchover_nl_policy[RSVP_A_LSP_COMMAND + 1] = {
	[RSVP_A_LSP_NAME] = { .type = NLA_NUL_STRING, .len = RSVP_LSP_NAME_MAX, },
	[RSVP_A_LSP_COMMAND] = NLA_POLICY_MAX(NLA_U32, 5),
};

/* RSVP_CMD_SESSION_FIND - do */
static const struct nla_policy rsvp_session_find_nl_policy[RSVP_A_SESSION_LSP_ID + 1] = {
	[RSVP_A_SESSION_DESTINATION] = { .type = NLA_BINARY, },
	[RSVP_A_SESSION_TUNNEL_ID] = { .type = NLA_U32, },
	[RSVP_A_SESSION_EXTENDED_TUNNEL_ID] = { .type = NLA_BINARY, },
	[RSVP_A_SESSION_SOURCE] = { .type = NLA_BINARY, },
	[RSVP_A_SESSION_LSP_ID] = { .type = NLA_U32, },
};

/* RSVP_CMD_ECHO_LISTEN - do */
static const struct nla_policy rsvp_echo_listen_nl_policy[RSVP_A_ECHO_RATE + 1] = {
	[RSVP_A_ECHO_RATE] = NLA_POLICY_MAX(NLA_U32, 10000),
};

/* RSVP_CMD_ECHO_SEND - do */
static const struct nla_policy rsvp_echo_send_nl_policy[RSVP_A_ECHO_TTL + 1] = {
	[RSVP_A_ECHO_NAME] = { .type = NLA_NUL_STRING, .len = RSVP_LSP_NAME_MAX, },
	[RSVP_A_ECHO_TTL] = NLA_POLICY_RANGE(NLA_U32, 1, 255),
	[RSVP_A_ECHO_PACKET] = { .type = NLA_BINARY, },
};

/* RSVP_CMD_SENDER_ADD - do */
static const struct nla_policy rsvp_sender_add_nl_policy[RSVP_A_FLOW_TTL + 1] = {
	[RSVP_A_FLOW_DESTINATION] = { .type = NLA_BINARY, },
	[RSVP_A_FLOW_PROTOCOL] = { .type = NLA_U8, },
	[RSVP_A_FLOW_PORT] = { .type = NLA_U16, },
	[RSVP_A_FLOW_SOURCE] = { .type = NLA_BINARY, },
	[RSVP_A_FLOW_SOURCE_PORT] = { .type = NLA_U16, },
	[RSVP_A_FLOW_SOCKET] = { .type = NLA_U32, },
	[RSVP_A_FLOW_OWNER] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_FLOW_RATE] = { .type = NLA_U64, },
	[RSVP_A_FLOW_BUCKET] = { .type = NLA_U64, },
	[RSVP_A_FLOW_PEAK_RATE] = { .type = NLA_U64, },
	[RSVP_A_FLOW_MIN_UNIT] = { .type = NLA_U32, },
	[RSVP_A_FLOW_MAX_SIZE] = { .type = NLA_U32, },
	[RSVP_A_FLOW_POLICY_DATA] = { .type = NLA_BINARY, },
	[RSVP_A_FLOW_IFINDEX] = { .type = NLA_U32, },
	[RSVP_A_FLOW_TTL] = { .type = NLA_U8, },
};

/* RSVP_CMD_SENDER_SET - do */
static const struct nla_policy rsvp_sender_set_nl_policy[RSVP_A_FLOW_TTL + 1] = {
	[RSVP_A_FLOW_RESET] = { .type = NLA_U32, },
	[RSVP_A_FLOW_DESTINATION] = { .type = NLA_BINARY, },
	[RSVP_A_FLOW_PROTOCOL] = { .type = NLA_U8, },
	[RSVP_A_FLOW_PORT] = { .type = NLA_U16, },
	[RSVP_A_FLOW_SOURCE] = { .type = NLA_BINARY, },
	[RSVP_A_FLOW_SOURCE_PORT] = { .type = NLA_U16, },
	[RSVP_A_FLOW_OWNER] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_FLOW_RATE] = { .type = NLA_U64, },
	[RSVP_A_FLOW_BUCKET] = { .type = NLA_U64, },
	[RSVP_A_FLOW_PEAK_RATE] = { .type = NLA_U64, },
	[RSVP_A_FLOW_MIN_UNIT] = { .type = NLA_U32, },
	[RSVP_A_FLOW_MAX_SIZE] = { .type = NLA_U32, },
	[RSVP_A_FLOW_POLICY_DATA] = { .type = NLA_BINARY, },
	[RSVP_A_FLOW_IFINDEX] = { .type = NLA_U32, },
	[RSVP_A_FLOW_TTL] = { .type = NLA_U8, },
};

/* RSVP_CMD_SENDER_DEL - do */
static const struct nla_policy rsvp_sender_del_nl_policy[RSVP_A_FLOW_SOURCE_PORT + 1] = {
	[RSVP_A_FLOW_DESTINATION] = { .type = NLA_BINARY, },
	[RSVP_A_FLOW_PROTOCOL] = { .type = NLA_U8, },
	[RSVP_A_FLOW_PORT] = { .type = NLA_U16, },
	[RSVP_A_FLOW_SOURCE] = { .type = NLA_BINARY, },
	[RSVP_A_FLOW_SOURCE_PORT] = { .type = NLA_U16, },
};

/* RSVP_CMD_RESERVATION_ADD - do */
static const struct nla_policy rsvp_reservation_add_nl_policy[RSVP_A_FLOW_CONFIRM + 1] = {
	[RSVP_A_FLOW_DESTINATION] = { .type = NLA_BINARY, },
	[RSVP_A_FLOW_PROTOCOL] = { .type = NLA_U8, },
	[RSVP_A_FLOW_PORT] = { .type = NLA_U16, },
	[RSVP_A_FLOW_FILTER] = NLA_POLICY_NESTED(rsvp_flow_filter_nl_policy),
	[RSVP_A_FLOW_SOCKET] = { .type = NLA_U32, },
	[RSVP_A_FLOW_OWNER] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_FLOW_RATE] = { .type = NLA_U64, },
	[RSVP_A_FLOW_BUCKET] = { .type = NLA_U64, },
	[RSVP_A_FLOW_PEAK_RATE] = { .type = NLA_U64, },
	[RSVP_A_FLOW_MIN_UNIT] = { .type = NLA_U32, },
	[RSVP_A_FLOW_MAX_SIZE] = { .type = NLA_U32, },
	[RSVP_A_FLOW_POLICY_DATA] = { .type = NLA_BINARY, },
	[RSVP_A_FLOW_STYLE] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_FLOW_SERVICE] = NLA_POLICY_MAX(NLA_U32, 1),
	[RSVP_A_FLOW_GUARANTEED_RATE] = { .type = NLA_U64, },
	[RSVP_A_FLOW_SLACK] = { .type = NLA_U32, },
	[RSVP_A_FLOW_CONFIRM] = NLA_POLICY_MAX(NLA_U8, 1),
};

/* RSVP_CMD_RESERVATION_SET - do */
static const struct nla_policy rsvp_reservation_set_nl_policy[RSVP_A_FLOW_CONFIRM + 1] = {
	[RSVP_A_FLOW_RESET] = { .type = NLA_U32, },
	[RSVP_A_FLOW_DESTINATION] = { .type = NLA_BINARY, },
	[RSVP_A_FLOW_PROTOCOL] = { .type = NLA_U8, },
	[RSVP_A_FLOW_PORT] = { .type = NLA_U16, },
	[RSVP_A_FLOW_FILTER] = NLA_POLICY_NESTED(rsvp_flow_filter_nl_policy),
	[RSVP_A_FLOW_SOCKET] = { .type = NLA_U32, },
	[RSVP_A_FLOW_OWNER] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_FLOW_RATE] = { .type = NLA_U64, },
	[RSVP_A_FLOW_BUCKET] = { .type = NLA_U64, },
	[RSVP_A_FLOW_PEAK_RATE] = { .type = NLA_U64, },
	[RSVP_A_FLOW_MIN_UNIT] = { .type = NLA_U32, },
	[RSVP_A_FLOW_MAX_SIZE] = { .type = NLA_U32, },
	[RSVP_A_FLOW_POLICY_DATA] = { .type = NLA_BINARY, },
	[RSVP_A_FLOW_STYLE] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_FLOW_SERVICE] = NLA_POLICY_MAX(NLA_U32, 1),
	[RSVP_A_FLOW_GUARANTEED_RATE] = { .type = NLA_U64, },
	[RSVP_A_FLOW_SLACK] = { .type = NLA_U32, },
	[RSVP_A_FLOW_CONFIRM] = NLA_POLICY_MAX(NLA_U8, 1),
};

/* RSVP_CMD_RESERVATION_DEL - do */
static const struct nla_policy rsvp_reservation_del_nl_policy[RSVP_A_FLOW_SOCKET + 1] = {
	[RSVP_A_FLOW_DESTINATION] = { .type = NLA_BINARY, },
	[RSVP_A_FLOW_PROTOCOL] = { .type = NLA_U8, },
	[RSVP_A_FLOW_PORT] = { .type = NLA_U16, },
	[RSVP_A_FLOW_FILTER] = NLA_POLICY_NESTED(rsvp_flow_filter_nl_policy),
	[RSVP_A_FLOW_SOCKET] = { .type = NLA_U32, },
};

/* RSVP_CMD_PROXY_ADD - do */
static const struct nla_policy rsvp_proxy_add_nl_policy[RSVP_A_PROXY_SOCKET + 1] = {
	[RSVP_A_PROXY_PREFIX] = { .type = NLA_BINARY, },
	[RSVP_A_PROXY_PREFIX_LEN] = NLA_POLICY_MAX(NLA_U8, 128),
	[RSVP_A_PROXY_SERVICE] = NLA_POLICY_MAX(NLA_U32, 1),
	[RSVP_A_PROXY_OWNER] = NLA_POLICY_MAX(NLA_U32, 2),
	[RSVP_A_PROXY_SOCKET] = { .type = NLA_U32, },
};

/* RSVP_CMD_PROXY_SET - do */
static const struct nla_policy rsvp_proxy_set_nl_policy[RSVP_A_PROXY_OWNER + 1] = {
	[RSVP_A_PROXY_RESET] = { .type = NLA_U32, },
	[RSVP_A_PROXY_PREFIX] = { .type = NLA_BINARY, },
	[RSVP_A_PROXY_PREFIX_LEN] = NLA_POLICY_MAX(NLA_U8, 128),
	[RSVP_A_PROXY_SERVICE] = NLA_POLICY_MAX(NLA_U32, 1),
	[RSVP_A_PROXY_OWNER] = NLA_POLICY_MAX(NLA_U32, 2),
};

/* RSVP_CMD_PROXY_DEL - do */
static const struct nla_policy rsvp_proxy_del_nl_policy[RSVP_A_PROXY_PREFIX_LEN + 1] = {
	[RSVP_A_PROXY_PREFIX] = { .type = NLA_BINARY, },
	[RSVP_A_PROXY_PREFIX_LEN] = NLA_POLICY_MAX(NLA_U8, 128),
};

/* RSVP_CMD_AGGREGATE_SET - do */
static const struct nla_policy rsvp_aggregate_set_nl_policy[RSVP_A_AGGREGATE_FLOOR + 1] = {
	[RSVP_A_AGGREGATE_AGGREGATOR] = { .type = NLA_BINARY, },
	[RSVP_A_AGGREGATE_DEAGGREGATOR] = { .type = NLA_BINARY, },
	[RSVP_A_AGGREGATE_DSCP] = NLA_POLICY_MAX(NLA_U8, 63),
	[RSVP_A_AGGREGATE_FLOOR] = { .type = NLA_U64, },
};

/* RSVP_CMD_STATIC_AGGREGATE_ADD - do */
static const struct nla_policy rsvp_static_aggregate_add_nl_policy[RSVP_A_AGGREGATE_OWNER + 1] = {
	[RSVP_A_AGGREGATE_DEAGGREGATOR] = { .type = NLA_BINARY, },
	[RSVP_A_AGGREGATE_DSCP] = NLA_POLICY_MAX(NLA_U8, 63),
	[RSVP_A_AGGREGATE_BANDWIDTH] = { .type = NLA_U64, },
	[RSVP_A_AGGREGATE_PREFIX] = { .type = NLA_BINARY, },
	[RSVP_A_AGGREGATE_PREFIX_LEN] = { .type = NLA_U8, },
	[RSVP_A_AGGREGATE_LSP] = { .type = NLA_NUL_STRING, .len = RSVP_LSP_NAME_MAX, },
	[RSVP_A_AGGREGATE_OWNER] = NLA_POLICY_MAX(NLA_U32, 2),
};

/* RSVP_CMD_STATIC_AGGREGATE_SET - do */
static const struct nla_policy rsvp_static_aggregate_set_nl_policy[RSVP_A_AGGREGATE_OWNER + 1] = {
	[RSVP_A_AGGREGATE_RESET] = { .type = NLA_U32, },
	[RSVP_A_AGGREGATE_DEAGGREGATOR] = { .type = NLA_BINARY, },
	[RSVP_A_AGGREGATE_DSCP] = NLA_POLICY_MAX(NLA_U8, 63),
	[RSVP_A_AGGREGATE_BANDWIDTH] = { .type = NLA_U64, },
	[RSVP_A_AGGREGATE_PREFIX] = { .type = NLA_BINARY, },
	[RSVP_A_AGGREGATE_PREFIX_LEN] = { .type = NLA_U8, },
	[RSVP_A_AGGREGATE_LSP] = { .type = NLA_NUL_STRING, .len = RSVP_LSP_NAME_MAX, },
	[RSVP_A_AGGREGATE_OWNER] = NLA_POLICY_MAX(NLA_U32, 2),
};

/* RSVP_CMD_STATIC_AGGREGATE_DEL - do */
static const struct nla_policy rsvp_static_aggregate_del_nl_policy[RSVP_A_AGGREGATE_DSCP + 1] = {
	[RSVP_A_AGGREGATE_DEAGGREGATOR] = { .type = NLA_BINARY, },
	[RSVP_A_AGGREGATE_DSCP] = NLA_POLICY_MAX(NLA_U8, 63),
};

/* Ops table for rsvp */
const struct genl_split_ops rsvp_nl_ops[52] = {
	{
		.cmd	= RSVP_CMD_ROUTER_GET,
		.doit	= rsvp_nl_router_get_doit,
		.flags	= GENL_CMD_CAP_DO,
	},
	{
		.cmd		= RSVP_CMD_ROUTER_SET,
		.doit		= rsvp_nl_router_set_doit,
		.policy		= rsvp_router_set_nl_policy,
		.maxattr	= RSVP_A_ROUTER_AGGREGATE_TURNAROUND,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd		= RSVP_CMD_INTERFACE_GET,
		.doit		= rsvp_nl_interface_get_doit,
		.policy		= rsvp_interface_get_do_nl_policy,
		.maxattr	= RSVP_A_INTERFACE_IFINDEX,
		.flags		= GENL_CMD_CAP_DO,
	},
	{
		.cmd		= RSVP_CMD_INTERFACE_GET,
		.dumpit		= rsvp_nl_interface_get_dumpit,
		.policy		= rsvp_interface_get_dump_nl_policy,
		.maxattr	= RSVP_A_INTERFACE_IFINDEX,
		.flags		= GENL_CMD_CAP_DUMP,
	},
	{
		.cmd		= RSVP_CMD_INTERFACE_ADD,
		.doit		= rsvp_nl_interface_add_doit,
		.policy		= rsvp_interface_add_nl_policy,
		.maxattr	= RSVP_A_INTERFACE_REGION_LEVEL,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd		= RSVP_CMD_INTERFACE_SET,
		.doit		= rsvp_nl_interface_set_doit,
		.policy		= rsvp_interface_set_nl_policy,
		.maxattr	= RSVP_A_INTERFACE_REGION_LEVEL,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd		= RSVP_CMD_INTERFACE_DEL,
		.doit		= rsvp_nl_interface_del_doit,
		.policy		= rsvp_interface_del_nl_policy,
		.maxattr	= RSVP_A_INTERFACE_IFINDEX,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd		= RSVP_CMD_LSP_GET,
		.doit		= rsvp_nl_lsp_get_doit,
		.policy		= rsvp_lsp_get_do_nl_policy,
		.maxattr	= RSVP_A_LSP_NAME,
		.flags		= GENL_CMD_CAP_DO,
	},
	{
		.cmd		= RSVP_CMD_LSP_GET,
		.dumpit		= rsvp_nl_lsp_get_dumpit,
		.policy		= rsvp_lsp_get_dump_nl_policy,
		.maxattr	= RSVP_A_LSP_STATE,
		.flags		= GENL_CMD_CAP_DUMP,
	},
	{
		.cmd		= RSVP_CMD_LSP_ADD,
		.doit		= rsvp_nl_lsp_add_doit,
		.policy		= rsvp_lsp_add_nl_policy,
		.maxattr	= RSVP_A_LSP_BYPASS,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd		= RSVP_CMD_LSP_SET,
		.doit		= rsvp_nl_lsp_set_doit,
		.policy		= rsvp_lsp_set_nl_policy,
		.maxattr	= RSVP_A_LSP_BYPASS,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd		= RSVP_CMD_LSP_DEL,
		.doit		= rsvp_nl_lsp_del_doit,
		.policy		= rsvp_lsp_del_nl_policy,
		.maxattr	= RSVP_A_LSP_GRACEFUL,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd		= RSVP_CMD_LSP_REOPTIMIZE,
		.doit		= rsvp_nl_lsp_reoptimize_doit,
		.policy		= rsvp_lsp_reoptimize_nl_policy,
		.maxattr	= RSVP_A_LSP_NAME,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd		= RSVP_CMD_SESSION_GET,
		.dumpit		= rsvp_nl_session_get_dumpit,
		.policy		= rsvp_session_get_nl_policy,
		.maxattr	= RSVP_A_SESSION_SOURCE_PORT,
		.flags		= GENL_CMD_CAP_DUMP,
	},
	{
		.cmd		= RSVP_CMD_NEIGHBOR_GET,
		.dumpit		= rsvp_nl_neighbor_get_dumpit,
		.policy		= rsvp_neighbor_get_nl_policy,
		.maxattr	= RSVP_A_NEIGHBOR_ADDRESS,
		.flags		= GENL_CMD_CAP_DUMP,
	},
	{
		.cmd		= RSVP_CMD_LABEL_GET,
		.dumpit		= rsvp_nl_label_get_dumpit,
		.policy		= rsvp_label_get_nl_policy,
		.maxattr	= RSVP_A_LABEL_NEXT_HOP,
		.flags		= GENL_CMD_CAP_DUMP,
	},
	{
		.cmd		= RSVP_CMD_KEY_GET,
		.dumpit		= rsvp_nl_key_get_dumpit,
		.policy		= rsvp_key_get_nl_policy,
		.maxattr	= RSVP_A_KEY_IFINDEX,
		.flags		= GENL_CMD_CAP_DUMP,
	},
	{
		.cmd		= RSVP_CMD_KEY_ADD,
		.doit		= rsvp_nl_key_add_doit,
		.policy		= rsvp_key_add_nl_policy,
		.maxattr	= RSVP_A_KEY_HANDSHAKE,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd		= RSVP_CMD_KEY_SET,
		.doit		= rsvp_nl_key_set_doit,
		.policy		= rsvp_key_set_nl_policy,
		.maxattr	= RSVP_A_KEY_HANDSHAKE,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd		= RSVP_CMD_KEY_DEL,
		.doit		= rsvp_nl_key_del_doit,
		.policy		= rsvp_key_del_nl_policy,
		.maxattr	= RSVP_A_KEY_NEIGHBOR,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd	= RSVP_CMD_STATS_GET,
		.doit	= rsvp_nl_stats_get_doit,
		.flags	= GENL_CMD_CAP_DO,
	},
	{
		.cmd		= RSVP_CMD_AGENT_ATTACH,
		.doit		= rsvp_nl_agent_attach_doit,
		.policy		= rsvp_agent_attach_nl_policy,
		.maxattr	= RSVP_A_AGENT_KINDS,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd		= RSVP_CMD_AGENT_ANSWER,
		.doit		= rsvp_nl_agent_answer_doit,
		.policy		= rsvp_agent_answer_nl_policy,
		.maxattr	= RSVP_A_AGENT_DSCP,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd		= RSVP_CMD_INTERFACE_SIGNAL,
		.doit		= rsvp_nl_interface_signal_doit,
		.policy		= rsvp_interface_signal_nl_policy,
		.maxattr	= RSVP_A_INTERFACE_CHANNEL,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd	= RSVP_CMD_TAIL_GET,
		.dumpit	= rsvp_nl_tail_get_dumpit,
		.flags	= GENL_CMD_CAP_DUMP,
	},
	{
		.cmd		= RSVP_CMD_TAIL_ADD,
		.doit		= rsvp_nl_tail_add_doit,
		.policy		= rsvp_tail_add_nl_policy,
		.maxattr	= RSVP_A_TAIL_EXTRA_TRAFFIC,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd		= RSVP_CMD_TAIL_DEL,
		.doit		= rsvp_nl_tail_del_doit,
		.policy		= rsvp_tail_del_nl_policy,
		.maxattr	= RSVP_A_TAIL_NAME,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd		= RSVP_CMD_SESSION_SET,
		.doit		= rsvp_nl_session_set_doit,
		.policy		= rsvp_session_set_nl_policy,
		.maxattr	= RSVP_A_SESSION_ADMIN_STATUS,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd		= RSVP_CMD_SESSION_DEL,
		.doit		= rsvp_nl_session_del_doit,
		.policy		= rsvp_session_del_nl_policy,
		.maxattr	= RSVP_A_SESSION_LABEL,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd		= RSVP_CMD_LSP_SWITCHOVER,
		.doit		= rsvp_nl_lsp_switchover_doit,
		.policy		= rsvp_lsp_switchover_nl_policy,
		.maxattr	= RSVP_A_LSP_COMMAND,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd		= RSVP_CMD_SESSION_FIND,
		.doit		= rsvp_nl_session_find_doit,
		.policy		= rsvp_session_find_nl_policy,
		.maxattr	= RSVP_A_SESSION_LSP_ID,
		.flags		= GENL_CMD_CAP_DO,
	},
	{
		.cmd		= RSVP_CMD_ECHO_LISTEN,
		.doit		= rsvp_nl_echo_listen_doit,
		.policy		= rsvp_echo_listen_nl_policy,
		.maxattr	= RSVP_A_ECHO_RATE,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd		= RSVP_CMD_ECHO_SEND,
		.doit		= rsvp_nl_echo_send_doit,
		.policy		= rsvp_echo_send_nl_policy,
		.maxattr	= RSVP_A_ECHO_TTL,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd	= RSVP_CMD_SENDER_GET,
		.dumpit	= rsvp_nl_sender_get_dumpit,
		.flags	= GENL_CMD_CAP_DUMP,
	},
	{
		.cmd		= RSVP_CMD_SENDER_ADD,
		.doit		= rsvp_nl_sender_add_doit,
		.policy		= rsvp_sender_add_nl_policy,
		.maxattr	= RSVP_A_FLOW_TTL,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd		= RSVP_CMD_SENDER_SET,
		.doit		= rsvp_nl_sender_set_doit,
		.policy		= rsvp_sender_set_nl_policy,
		.maxattr	= RSVP_A_FLOW_TTL,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd		= RSVP_CMD_SENDER_DEL,
		.doit		= rsvp_nl_sender_del_doit,
		.policy		= rsvp_sender_del_nl_policy,
		.maxattr	= RSVP_A_FLOW_SOURCE_PORT,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd	= RSVP_CMD_RESERVATION_GET,
		.dumpit	= rsvp_nl_reservation_get_dumpit,
		.flags	= GENL_CMD_CAP_DUMP,
	},
	{
		.cmd		= RSVP_CMD_RESERVATION_ADD,
		.doit		= rsvp_nl_reservation_add_doit,
		.policy		= rsvp_reservation_add_nl_policy,
		.maxattr	= RSVP_A_FLOW_CONFIRM,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd		= RSVP_CMD_RESERVATION_SET,
		.doit		= rsvp_nl_reservation_set_doit,
		.policy		= rsvp_reservation_set_nl_policy,
		.maxattr	= RSVP_A_FLOW_CONFIRM,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd		= RSVP_CMD_RESERVATION_DEL,
		.doit		= rsvp_nl_reservation_del_doit,
		.policy		= rsvp_reservation_del_nl_policy,
		.maxattr	= RSVP_A_FLOW_SOCKET,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd	= RSVP_CMD_PROXY_GET,
		.dumpit	= rsvp_nl_proxy_get_dumpit,
		.flags	= GENL_CMD_CAP_DUMP,
	},
	{
		.cmd		= RSVP_CMD_PROXY_ADD,
		.doit		= rsvp_nl_proxy_add_doit,
		.policy		= rsvp_proxy_add_nl_policy,
		.maxattr	= RSVP_A_PROXY_SOCKET,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd		= RSVP_CMD_PROXY_SET,
		.doit		= rsvp_nl_proxy_set_doit,
		.policy		= rsvp_proxy_set_nl_policy,
		.maxattr	= RSVP_A_PROXY_OWNER,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd		= RSVP_CMD_PROXY_DEL,
		.doit		= rsvp_nl_proxy_del_doit,
		.policy		= rsvp_proxy_del_nl_policy,
		.maxattr	= RSVP_A_PROXY_PREFIX_LEN,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd	= RSVP_CMD_ROUTER_RESTART,
		.doit	= rsvp_nl_router_restart_doit,
		.flags	= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd	= RSVP_CMD_AGGREGATE_GET,
		.dumpit	= rsvp_nl_aggregate_get_dumpit,
		.flags	= GENL_CMD_CAP_DUMP,
	},
	{
		.cmd		= RSVP_CMD_AGGREGATE_SET,
		.doit		= rsvp_nl_aggregate_set_doit,
		.policy		= rsvp_aggregate_set_nl_policy,
		.maxattr	= RSVP_A_AGGREGATE_FLOOR,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd	= RSVP_CMD_STATIC_AGGREGATE_GET,
		.dumpit	= rsvp_nl_static_aggregate_get_dumpit,
		.flags	= GENL_CMD_CAP_DUMP,
	},
	{
		.cmd		= RSVP_CMD_STATIC_AGGREGATE_ADD,
		.doit		= rsvp_nl_static_aggregate_add_doit,
		.policy		= rsvp_static_aggregate_add_nl_policy,
		.maxattr	= RSVP_A_AGGREGATE_OWNER,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd		= RSVP_CMD_STATIC_AGGREGATE_SET,
		.doit		= rsvp_nl_static_aggregate_set_doit,
		.policy		= rsvp_static_aggregate_set_nl_policy,
		.maxattr	= RSVP_A_AGGREGATE_OWNER,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
	{
		.cmd		= RSVP_CMD_STATIC_AGGREGATE_DEL,
		.doit		= rsvp_nl_static_aggregate_del_doit,
		.policy		= rsvp_static_aggregate_del_nl_policy,
		.maxattr	= RSVP_A_AGGREGATE_DSCP,
		.flags		= GENL_ADMIN_PERM | GENL_CMD_CAP_DO,
	},
};
