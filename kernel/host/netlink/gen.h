/* SPDX-License-Identifier: ((GPL-2.0 WITH Linux-syscall-note) OR BSD-3-Clause) */
/* Do not edit directly, auto-generated from: */
/*	uapi/rsvp.yaml */
/* YNL-GEN kernel header */

#ifndef _LINUX_RSVP_GEN_H
#define _LINUX_RSVP_GEN_H

#include <net/netlink.h>
#include <net/genetlink.h>

#include <uapi/linux/rsvp.h>
#include <host/compat.h>

/* Common nested types */
extern const struct nla_policy rsvp_flow_filter_nl_policy[RSVP_A_FLOW_FILTER_PORT + 1];
extern const struct nla_policy rsvp_hop_nl_policy[RSVP_A_HOP_UPSTREAM_LABEL + 1];
extern const struct nla_policy rsvp_label_range_nl_policy[RSVP_A_LABEL_RANGE_EXCLUDE + 1];
extern const struct nla_policy rsvp_segment_nl_policy[RSVP_A_SEGMENT_REQUIRED + 1];
extern const struct nla_policy rsvp_sonet_nl_policy[RSVP_A_SONET_PROFILE + 1];

/* Ops table for rsvp */
extern const struct genl_split_ops rsvp_nl_ops[52];

int rsvp_nl_router_get_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_router_set_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_interface_get_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_interface_get_dumpit(struct sk_buff *skb,
				 struct netlink_callback *cb);
int rsvp_nl_interface_add_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_interface_set_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_interface_del_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_lsp_get_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_lsp_get_dumpit(struct sk_buff *skb, struct netlink_callback *cb);
int rsvp_nl_lsp_add_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_lsp_set_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_lsp_del_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_lsp_reoptimize_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_session_get_dumpit(struct sk_buff *skb,
			       struct netlink_callback *cb);
int rsvp_nl_neighbor_get_dumpit(struct sk_buff *skb,
				struct netlink_callback *cb);
int rsvp_nl_label_get_dumpit(struct sk_buff *skb, struct netlink_callback *cb);
int rsvp_nl_key_get_dumpit(struct sk_buff *skb, struct netlink_callback *cb);
int rsvp_nl_key_add_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_key_set_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_key_del_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_stats_get_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_agent_attach_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_agent_answer_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_interface_signal_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_tail_get_dumpit(struct sk_buff *skb, struct netlink_callback *cb);
int rsvp_nl_tail_add_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_tail_del_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_session_set_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_session_del_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_lsp_switchover_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_session_find_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_echo_listen_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_echo_send_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_sender_get_dumpit(struct sk_buff *skb, struct netlink_callback *cb);
int rsvp_nl_sender_add_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_sender_set_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_sender_del_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_reservation_get_dumpit(struct sk_buff *skb,
				   struct netlink_callback *cb);
int rsvp_nl_reservation_add_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_reservation_set_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_reservation_del_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_proxy_get_dumpit(struct sk_buff *skb, struct netlink_callback *cb);
int rsvp_nl_proxy_add_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_proxy_set_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_proxy_del_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_router_restart_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_aggregate_get_dumpit(struct sk_buff *skb,
				 struct netlink_callback *cb);
int rsvp_nl_aggregate_set_doit(struct sk_buff *skb, struct genl_info *info);
int rsvp_nl_static_aggregate_get_dumpit(struct sk_buff *skb,
					struct netlink_callback *cb);
int rsvp_nl_static_aggregate_add_doit(struct sk_buff *skb,
				      struct genl_info *info);
int rsvp_nl_static_aggregate_set_doit(struct sk_buff *skb,
				      struct genl_info *info);
int rsvp_nl_static_aggregate_del_doit(struct sk_buff *skb,
				      struct genl_info *info);

enum {
	RSVP_NLGRP_ROUTER,
	RSVP_NLGRP_INTERFACE,
	RSVP_NLGRP_LSP,
	RSVP_NLGRP_SESSION,
	RSVP_NLGRP_NEIGHBOR,
	RSVP_NLGRP_SENDER,
	RSVP_NLGRP_RESERVATION,
};

#endif /* _LINUX_RSVP_GEN_H */
