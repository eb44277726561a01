// SPDX-License-Identifier: GPL-2.0
/* The router's settings and counters. To read them makes no host. */

#include "fwd/fwd.h"
#include "host/address.h"
#include "host/netlink/netlink.h"
#include "host/restart.h"
#include "host/worker.h"

#define SETTING(attr, member) \
	RSVP_NL_FIELD(RSVP_A_ROUTER_##attr, struct rsvp_router_config, member, PLAIN)
#define STATUS(attr, member) \
	RSVP_NL_FIELD(RSVP_A_ROUTER_##attr, struct rsvp_router_info, member, PLAIN)

static const struct rsvp_nl_field settings[] = {
	SETTING(ID4, id4),
	SETTING(ID6, id6),
	SETTING(LABEL_MIN, label_min),
	SETTING(LABEL_MAX, label_max),
	SETTING(EGRESS_LABEL, egress_label),
	SETTING(POLICY_DEFAULT, policy_default),
	SETTING(UPCALL_TIMEOUT, upcall_timeout),
	SETTING(SOFT_PREEMPTION_TIME, soft_preemption_time),
	SETTING(DRAIN_TIMEOUT, drain_timeout),
	SETTING(DRAIN, drain),
	SETTING(TTL_PROPAGATE, ttl_propagate),
	SETTING(RESV_CONFIRM, resv_confirm),
	SETTING(LABEL_CONVERSION, label_conversion),
	SETTING(NOTIFY_SEND, notify_send),
	SETTING(NOTIFY_EGRESS, notify_egress),
	SETTING(NOTIFY_INTERVAL, notify_interval),
	SETTING(DELETION_TIMEOUT, deletion_timeout),
	SETTING(AUTO_BYPASS, auto_bypass),
	SETTING(DETOUR, detour),
	SETTING(HOLD_OFF, hold_off),
	SETTING(WAIT_TO_RESTORE, wait_to_restore),
	SETTING(GRACEFUL_RESTART, graceful_restart),
	SETTING(RESTART_TIME, restart_time),
	SETTING(RECOVERY_TIME, recovery_time),
	SETTING(FLOW_PRIORITY, flow_priority),
	SETTING(FLOW_EXCESS, flow_excess),
	SETTING(BLOCKADE, blockade),
	SETTING(DSCP_CONTROLLED_LOAD, dscp_controlled_load),
	SETTING(DSCP_GUARANTEED, dscp_guaranteed),
	SETTING(AGGREGATE_BLOCK, aggregate_block),
	SETTING(AGGREGATE_HOLD, aggregate_hold),
	SETTING(AGGREGATE_TURNAROUND, aggregate_turnaround),
	SETTING(MAX_STATES, max.states),
	SETTING(MAX_NEIGHBOR_STATES, max.nbr_states),
	SETTING(MAX_NEIGHBORS, max.nbrs),
	SETTING(MAX_SESSION_SENDERS, max.session_senders),
	SETTING(MAX_INPUT_QUEUE, max.input_queue),
	SETTING(MAX_OUTPUT_QUEUE, max.output_queue),
	SETTING(MAX_UPCALLS, max.upcalls),
	SETTING(MAX_MESSAGE_SIZE, max.message_size),
	SETTING(MAX_ROUTE_LENGTH, max.route_length),
	SETTING(MAX_ERROR_RATE, max.error_rate),
	SETTING(MAX_NACK_RATE, max.nack_rate),
	{}
};

static const struct rsvp_nl_field status[] = {
	STATUS(ACTIVE_ID4, id4),
	STATUS(ACTIVE_ID6, id6),
	STATUS(INTERFACES, links),
	STATUS(NEIGHBORS, nbrs),
	STATUS(SESSIONS, senders),
	STATUS(LSPS, lsps),
	STATUS(LABELS, labels),
	STATUS(UPCALLS, upcalls),
	STATUS(RESTART_PHASE, restart.phase),
	RSVP_NL_FIELD(RSVP_A_ROUTER_RESTART_TIME_LEFT, struct rsvp_router_info, restart.time_left,
		      OPTIONAL),
	STATUS(RECOVERED, restart.recovered),
	STATUS(UNRECOVERED, restart.unrecovered),
	{}
};

static void put_router(struct rsvp_nl_out *out, const void *obj)
{
	struct rsvp_router_info info = {};
	struct rsvp_router_config config;
	const struct net *net = obj;

	if (out->host) {
		config = *rsvp_router_config(out->host->router);
		rsvp_router_info(out->host->router, &info);
		/* The agent must not take the lack of senders for their end. */
		if (out->host->away)
			info.restart.phase = RSVP_RESTART_PHASE_SYNCHRONIZING;
	} else {
		rsvp_router_config_init(&config);
		rsvp_global_address(net->loopback_dev, true, &info.id4);
		rsvp_global_address(net->loopback_dev, false, &info.id6);
	}
	rsvp_nl_put_fields(out, settings, &config);
	rsvp_nl_put_fields(out, status, &info);
	if (out->host && out->host->agent)
		rsvp_nl_put_u32(out, RSVP_A_ROUTER_AGENT_KINDS, info.agent_kinds);
}

const struct rsvp_nl_object rsvp_nl_router = {
	.put	= put_router,
	.get	= RSVP_CMD_ROUTER_GET,
	.group	= RSVP_NLGRP_ROUTER,
	.ntf	= { [RSVP_CHANGE_SET] = RSVP_CMD_ROUTER_CHANGE_NTF },
};

static int reply_for_namespace(struct genl_info *info, const struct rsvp_nl_object *kind)
{
	struct net *net = genl_info_net(info);
	struct rsvp_host *host = rsvp_host_find(net);
	int err;

	if (!host)
		return rsvp_nl_reply(info, NULL, kind, net);
	mutex_lock(&host->lock);
	err = rsvp_nl_reply(info, host, kind, net);
	mutex_unlock(&host->lock);
	return err;
}

int rsvp_nl_router_get_doit(struct sk_buff *skb, struct genl_info *info)
{
	return reply_for_namespace(info, &rsvp_nl_router);
}

static int set_router(struct genl_info *info, struct rsvp_host *host)
{
	struct rsvp_router_config config = *rsvp_router_config(host->router);
	struct rsvp_router_config defaults;
	struct rsvp_why why = {};
	int err;

	rsvp_router_config_init(&defaults);
	err = rsvp_nl_get_fields(info, settings, &config, &defaults);
	if (err)
		return err;
	if ((!rsvp_addr_is_zero(&config.id4) && !rsvp_addr_is_v4(&config.id4)) ||
	    rsvp_addr_is_v4(&config.id6))
		return rsvp_nl_refuse(info, -EINVAL, NULL, "A router id is of the wrong family");
	err = rsvp_router_set(host->router, &config, &why);
	if (err)
		return rsvp_nl_result(info, err, &why);
	rsvp_host_apply_config(host);
	rsvp_nl_notify(host, &rsvp_nl_router, host->net, RSVP_CHANGE_SET);
	return 0;
}

int rsvp_nl_router_set_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct rsvp_host *host = rsvp_host_get(genl_info_net(info), info->extack);
	int err;

	if (IS_ERR(host))
		return PTR_ERR(host);
	mutex_lock(&host->lock);
	err = set_router(info, host);
	rsvp_host_commit(host);
	return err;
}

int rsvp_nl_router_restart_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct rsvp_host *host = rsvp_host_find(genl_info_net(info));

	return host ? rsvp_nl_result(info, rsvp_host_restart(host), NULL) : 0;
}

static void put_counter(struct rsvp_nl_out *out, const char *name, u64 value)
{
	struct nlattr *nest = rsvp_nl_nest(out, RSVP_A_STATS_COUNTER);

	rsvp_nl_put_string(out, RSVP_A_COUNTER_NAME, name);
	rsvp_nl_put_u64(out, RSVP_A_COUNTER_VALUE, value);
	rsvp_nl_nest_end(out, nest);
}

static u64 read_counter(struct rsvp_host *host, enum rsvp_stat stat)
{
	if (!host)
		return 0;
	return rsvp_router_stats(host->router)[stat] +
	       (unsigned long)atomic_long_read(&host->drops[stat]);
}

static void put_stats(struct rsvp_nl_out *out, const void *obj)
{
	struct net *net = (struct net *)obj;
	int i;

	for (i = 0; i < RSVP_STAT_COUNT && !out->full; i++)
		put_counter(out, rsvp_stat_name(i), read_counter(out->host, i));
	for (i = 0; i < RSVP_FWD_STAT_COUNT && !out->full; i++)
		put_counter(out, rsvp_fwd_stat_name(i), rsvp_fwd_stat_read(net, i));
}

int rsvp_nl_stats_get_doit(struct sk_buff *skb, struct genl_info *info)
{
	static const struct rsvp_nl_object stats = {
		.put	= put_stats,
		.get	= RSVP_CMD_STATS_GET,
	};

	return reply_for_namespace(info, &stats);
}
