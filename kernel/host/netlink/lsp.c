// SPDX-License-Identifier: GPL-2.0
/* The LSP commands. Only an LSP with a device needs RTNL. */

#include <linux/rtnetlink.h>

#include "fwd/fwd.h"
#include "host/device.h"
#include "host/netlink/netlink.h"
#include "host/worker.h"

#define FIELD(attr, member, how) \
	RSVP_NL_FIELD(RSVP_A_LSP_##attr, struct rsvp_lsp_config, member, how)
#define SETTING(attr, member) FIELD(attr, member, PLAIN)

static const struct rsvp_nl_field settings[] = {
	SETTING(OWNER, owner),
	SETTING(TO, to),
	SETTING(FROM, from),
	SETTING(BANDWIDTH, bandwidth),
	SETTING(SETUP_PRIORITY, setup_priority),
	SETTING(HOLD_PRIORITY, hold_priority),
	SETTING(DYNAMIC, dynamic),
	SETTING(RECORD_ROUTE, record_route),
	SETTING(SOFT_PREEMPTION, soft_preemption),
	SETTING(POLICE, police),
	SETTING(SHUTDOWN, shutdown),
	SETTING(NOTIFY, notify),
	SETTING(NOTIFY_ADDRESS, notify_addr),
	SETTING(ADMIN_STATUS, admin_status),
	SETTING(STYLE, style),
	SETTING(EXCLUDE_ANY, affinities.exclude_any),
	SETTING(INCLUDE_ANY, affinities.include_any),
	SETTING(INCLUDE_ALL, affinities.include_all),
	SETTING(HOP_LIMIT, wishes.hop_limit),
	SETTING(REOPTIMIZE, wishes.reoptimize),
	SETTING(AUTO_BANDWIDTH_MIN, wishes.auto_bw_min),
	SETTING(AUTO_BANDWIDTH_MAX, wishes.auto_bw_max),
	SETTING(AUTO_BANDWIDTH_INTERVAL, wishes.auto_bw_interval),
	SETTING(AUTO_BANDWIDTH_THRESHOLD, wishes.auto_bw_threshold),
	SETTING(FAST_REROUTE, repair.protect),
	SETTING(REPAIR_METHOD, repair.method),
	SETTING(REPAIR_BANDWIDTH, repair.bandwidth),
	SETTING(REPAIR_HOP_LIMIT, repair.hop_limit),
	FIELD(BYPASS, repair.bypass, OPTIONAL),
	FIELD(BIDIRECTIONAL, gmpls.bidirectional, PLAIN),
	FIELD(SWITCHING, gmpls.switching, OPTIONAL),
	FIELD(ENCODING, gmpls.encoding, OPTIONAL),
	FIELD(LINK_PROTECTION, gmpls.link_protection, PLAIN),
	FIELD(WAVEBAND, gmpls.waveband, PLAIN),
	FIELD(WIDTH, gmpls.width, OPTIONAL),
	FIELD(PORT, gmpls.port, OPTIONAL),
	FIELD(GPID, gmpls.gpid, RESET_ONLY),
	FIELD(GPID, gmpls.has_gpid, RESET_ONLY),
	FIELD(SUGGESTED_LABEL, gmpls.suggested, RESET_ONLY),
	FIELD(SUGGESTED_LABEL, gmpls.has_suggested, RESET_ONLY),
	FIELD(SONET, gmpls.sonet, RESET_ONLY),
	FIELD(LABEL_SET, n_label_set, RESET_ONLY),
	SETTING(RECOVERY, recovery.type),
	SETTING(EXTRA_TRAFFIC, recovery.extra_traffic),
	SETTING(NON_REVERTIVE, recovery.non_revertive),
	FIELD(BACKUP_HOP, recovery.n_backup, RESET_ONLY),
	FIELD(SHARE, recovery.share, RESET_ONLY),
	FIELD(HOLD_OFF, recovery.hold_off, RESET_ONLY),
	FIELD(WAIT_TO_RESTORE, recovery.wait_to_restore, RESET_ONLY),
	FIELD(SEGMENT, segments, RESET_ONLY),
	FIELD(HOP, n_hops, RESET_ONLY),
	FIELD(EXCLUDE_NODE, n_exclude_nodes, RESET_ONLY),
	FIELD(EXCLUDE_LINK, n_exclude_links, RESET_ONLY),
	{}
};

static void put_addrs(struct rsvp_nl_out *out, int type, const struct rsvp_addr *addrs,
		      u32 n)
{
	u32 i;

	for (i = 0; i < n; i++)
		rsvp_nl_put_addr(out, type, &addrs[i]);
}

static void put_gmpls(struct rsvp_nl_out *out, const struct rsvp_lsp_config *config)
{
	const struct rsvp_lsp_gmpls *gmpls = &config->gmpls;
	u32 i;

	if (gmpls->has_gpid)
		rsvp_nl_put_u16(out, RSVP_A_LSP_GPID, gmpls->gpid);
	if (gmpls->has_suggested)
		rsvp_nl_put_u32(out, RSVP_A_LSP_SUGGESTED_LABEL, gmpls->suggested);
	rsvp_nl_put_sonet(out, RSVP_A_LSP_SONET, &gmpls->sonet);
	for (i = 0; i < config->n_label_set; i++)
		rsvp_nl_put_range(out, RSVP_A_LSP_LABEL_SET, &config->label_set[i]);
}

static void put_config(struct rsvp_nl_out *out, const struct rsvp_lsp_config *config)
{
	rsvp_nl_put_string(out, RSVP_A_LSP_NAME, config->name);
	rsvp_nl_put_fields(out, settings, config);
	rsvp_nl_put_hops(out, RSVP_A_LSP_HOP, config->hops, config->n_hops);
	put_addrs(out, RSVP_A_LSP_EXCLUDE_NODE, config->exclude_nodes, config->n_exclude_nodes);
	put_addrs(out, RSVP_A_LSP_EXCLUDE_LINK, config->exclude_links, config->n_exclude_links);
	put_gmpls(out, config);
	rsvp_nl_put_segments(out, &config->segments);
	rsvp_nl_put_recovery_config(out, &config->recovery);
}

static void put_tunnel(struct rsvp_nl_out *out, const struct rsvp_host_tunnel *tunnel)
{
	struct rsvp_fwd_traffic traffic;

	rsvp_nl_put_flag(out, RSVP_A_LSP_NODEV, !tunnel);
	if (!tunnel)
		return;
	rsvp_fwd_tunnel_traffic(tunnel->fwd, &traffic);
	rsvp_nl_put_u32(out, RSVP_A_LSP_IFINDEX, tunnel->ifindex);
	rsvp_nl_put_u64(out, RSVP_A_LSP_PACKETS, traffic.packets);
	rsvp_nl_put_u64(out, RSVP_A_LSP_BYTES, traffic.bytes);
}

void rsvp_nl_put_record(struct rsvp_nl_out *out, int type, const struct rsvp_lsp_record *record)
{
	struct nlattr *nest = rsvp_nl_nest(out, type);

	rsvp_nl_put_age(out, RSVP_A_RECORD_AGE, record->time);
	rsvp_nl_put_u32(out, RSVP_A_RECORD_REASON, record->reason);
	rsvp_nl_put_nonzero(out, RSVP_A_RECORD_LSP_ID, record->lsp_id);
	if (record->code) {
		rsvp_nl_put_u8(out, RSVP_A_RECORD_CODE, record->code);
		rsvp_nl_put_u16(out, RSVP_A_RECORD_VALUE, record->value);
	}
	rsvp_nl_put_addr(out, RSVP_A_RECORD_NODE, &record->node);
	rsvp_nl_put_addr(out, RSVP_A_RECORD_LINK, &record->link);
	rsvp_nl_put_nonzero(out, RSVP_A_RECORD_LINK_ID, record->link_id);
	rsvp_nl_nest_end(out, nest);
}

static void put_sender(struct rsvp_nl_out *out, int type, const struct rsvp_sender *sender)
{
	struct nlattr *nest;

	if (!sender)
		return;
	nest = rsvp_nl_nest(out, type);
	rsvp_nl_put_sender(out, sender, type == RSVP_A_LSP_ACTIVE);
	rsvp_nl_nest_end(out, nest);
}

static void put_lsp(struct rsvp_nl_out *out, const void *lsp)
{
	u64 now = rsvp_host_now(out->host);
	struct rsvp_lsp_info info;
	u32 i;

	rsvp_lsp_info(lsp, &info);
	put_config(out, info.config);
	put_tunnel(out, info.tunnel);
	rsvp_nl_put_u32(out, RSVP_A_LSP_STATE, info.state);
	rsvp_nl_put_age(out, RSVP_A_LSP_STATE_AGE, info.since);
	if (info.retry_at)
		rsvp_nl_put_u64(out, RSVP_A_LSP_RETRY_IN, max(info.retry_at, now) - now);
	rsvp_nl_put_u32(out, RSVP_A_LSP_TUNNEL_ID, info.tunnel_id);
	rsvp_nl_put_nonzero(out, RSVP_A_LSP_MTU, info.mtu);
	rsvp_nl_put_nonzero(out, RSVP_A_LSP_ADMIN_FLAGS, info.admin_status);
	if (info.config->repair.bypass)
		rsvp_nl_put_u32(out, RSVP_A_LSP_BYPASS_USERS, info.bypass_users);
	put_sender(out, RSVP_A_LSP_ACTIVE, info.active);
	put_sender(out, RSVP_A_LSP_PENDING, info.pending);
	rsvp_nl_put_hops(out, RSVP_A_LSP_COMPUTED_HOP, info.computed, info.n_computed);
	rsvp_nl_put_lsp_protection(out, &info);
	rsvp_nl_put_nonzero(out, RSVP_A_LSP_FAILED_SEGMENTS, info.failed_segments);
	if (info.error)
		rsvp_nl_put_record(out, RSVP_A_LSP_ERROR, info.error);
	if (info.error_text)
		rsvp_nl_put_string(out, RSVP_A_LSP_ERROR_TEXT, info.error_text);
	for (i = 0; i < info.n_history; i++)
		rsvp_nl_put_record(out, RSVP_A_LSP_HISTORY, info.history[i]);
}

static const void *next_lsp(struct rsvp_host *host, unsigned long *cursor)
{
	return rsvp_lsp_next(host->router, cursor);
}

static bool lsp_matches(struct rsvp_host *host, const void *lsp, struct nlattr **filters)
{
	const struct nlattr *name = filters[RSVP_A_LSP_NAME];
	struct rsvp_lsp_info info;

	rsvp_lsp_info(lsp, &info);
	return (!name || !strcmp(nla_data(name), info.config->name)) &&
	       rsvp_nl_matches_u32(filters[RSVP_A_LSP_OWNER], info.config->owner) &&
	       rsvp_nl_matches_addr(filters[RSVP_A_LSP_TO], &info.config->to) &&
	       rsvp_nl_matches_u32(filters[RSVP_A_LSP_STATE], info.state);
}

const struct rsvp_nl_object rsvp_nl_lsps = {
	.next		= next_lsp,
	.matches	= lsp_matches,
	.put		= put_lsp,
	.addr_filters	= BIT_ULL(RSVP_A_LSP_TO),
	.get		= RSVP_CMD_LSP_GET,
	.group		= RSVP_NLGRP_LSP,
	.ntf		= { RSVP_CMD_LSP_ADD_NTF, RSVP_CMD_LSP_CHANGE_NTF, RSVP_CMD_LSP_DEL_NTF },
};

int rsvp_nl_lsp_get_dumpit(struct sk_buff *skb, struct netlink_callback *cb)
{
	return rsvp_nl_dump(skb, cb, &rsvp_nl_lsps);
}

static int require_name(struct genl_info *info)
{
	return rsvp_nl_require(info, RSVP_A_LSP_NAME, "An LSP must be named");
}

static int refuse_name(struct genl_info *info, int err, const char *text)
{
	return rsvp_nl_refuse(info, err, info->attrs[RSVP_A_LSP_NAME], text);
}

/* Returns the LSP with the mutex held, or an ERR_PTR without. */
static struct rsvp_lsp *lock_lsp(struct genl_info *info, struct rsvp_host *host)
{
	struct rsvp_lsp *lsp;

	if (require_name(info))
		return ERR_PTR(-EINVAL);
	if (host) {
		mutex_lock(&host->lock);
		lsp = rsvp_lsp_find(host->router, nla_data(info->attrs[RSVP_A_LSP_NAME]));
		if (lsp)
			return lsp;
		mutex_unlock(&host->lock);
	}
	return ERR_PTR(refuse_name(info, -ENOENT, "There is no LSP of that name"));
}

int rsvp_nl_lsp_get_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct rsvp_host *host = rsvp_host_find(genl_info_net(info));
	struct rsvp_lsp *lsp = lock_lsp(info, host);
	int err;

	if (IS_ERR(lsp))
		return PTR_ERR(lsp);
	err = rsvp_nl_reply(info, host, &rsvp_nl_lsps, lsp);
	mutex_unlock(&host->lock);
	return err;
}

/* A configuration, and the lists of the request that it may point to. */
struct request {
	struct rsvp_lsp_config config;
	struct rsvp_hop_config *hops, *backup;
	struct rsvp_addr *nodes, *links;
	struct rsvp_label_range *label_set;
	struct rsvp_nl_segments *segments;
};

static void request_free(struct request *request)
{
	kfree(request->hops);
	kfree(request->backup);
	kfree(request->nodes);
	kfree(request->links);
	kfree(request->label_set);
	kfree(request->segments);
}

static int request_read_gmpls(struct genl_info *info, struct request *request)
{
	struct rsvp_lsp_gmpls *gmpls = &request->config.gmpls;
	struct nlattr **attrs = info->attrs;
	int err = rsvp_nl_check_port(info, RSVP_A_LSP_PORT);

	if (attrs[RSVP_A_LSP_GPID]) {
		gmpls->has_gpid = true;
		gmpls->gpid = nla_get_u16(attrs[RSVP_A_LSP_GPID]);
	}
	if (attrs[RSVP_A_LSP_SUGGESTED_LABEL]) {
		gmpls->has_suggested = true;
		gmpls->suggested = nla_get_u32(attrs[RSVP_A_LSP_SUGGESTED_LABEL]);
	}
	if (!err && attrs[RSVP_A_LSP_SONET])
		err = rsvp_nl_get_sonet(attrs[RSVP_A_LSP_SONET], &gmpls->sonet, info->extack);
	if (!err && attrs[RSVP_A_LSP_LABEL_SET]) {
		err = rsvp_nl_get_ranges(info, RSVP_A_LSP_LABEL_SET, &request->label_set,
					 &request->config.n_label_set);
		request->config.label_set = request->label_set;
	}
	return err;
}

static int request_read(struct genl_info *info, struct request *request)
{
	struct rsvp_lsp_config *config = &request->config;
	struct rsvp_lsp_config defaults;
	int err;

	rsvp_lsp_config_init(&defaults);
	err = rsvp_nl_get_fields(info, settings, config, &defaults);
	if (!err)
		err = rsvp_nl_get_recovery_config(info, &config->recovery, &request->backup);
	if (!err && info->attrs[RSVP_A_LSP_HOP]) {
		err = rsvp_nl_get_hops(info, RSVP_A_LSP_HOP, &request->hops, &config->n_hops);
		config->hops = request->hops;
	}
	if (!err && info->attrs[RSVP_A_LSP_EXCLUDE_NODE]) {
		err = rsvp_nl_get_addrs(info, RSVP_A_LSP_EXCLUDE_NODE, &request->nodes,
					&config->n_exclude_nodes);
		config->exclude_nodes = request->nodes;
	}
	if (!err && info->attrs[RSVP_A_LSP_EXCLUDE_LINK]) {
		err = rsvp_nl_get_addrs(info, RSVP_A_LSP_EXCLUDE_LINK, &request->links,
					&config->n_exclude_links);
		config->exclude_links = request->links;
	}
	return err ?: request_read_gmpls(info, request) ?:
	       rsvp_nl_get_segments(info, &config->segments, &request->segments);
}

static int add_lsp(struct genl_info *info, struct rsvp_host *host,
		   const struct rsvp_lsp_config *config, struct rsvp_host_tunnel *tunnel)
{
	struct rsvp_why why = {};
	int err;

	mutex_lock(&host->lock);
	err = rsvp_lsp_add(host->router, config, tunnel, &why);
	rsvp_host_commit(host);
	return rsvp_nl_result(info, err, &why);
}

static bool lsp_exists(struct rsvp_host *host, const char *name)
{
	bool exists;

	mutex_lock(&host->lock);
	exists = rsvp_lsp_find(host->router, name);
	mutex_unlock(&host->lock);
	return exists;
}

static int add_lsp_with_device(struct genl_info *info, struct rsvp_host *host,
			       const struct rsvp_lsp_config *config)
{
	struct rsvp_host_tunnel *tunnel;
	int err;

	if (lsp_exists(host, config->name))
		return refuse_name(info, -EEXIST, "An LSP of that name exists");

	rtnl_lock();
	tunnel = rsvp_tunnel_create(host, config->name, info->extack);
	if (IS_ERR(tunnel)) {
		err = rsvp_nl_result(info, PTR_ERR(tunnel), NULL);
	} else {
		err = add_lsp(info, host, config, tunnel);
		if (err)
			rsvp_tunnel_delete(host, tunnel);
	}
	rtnl_unlock();
	return err;
}

static int add_checked(struct genl_info *info, const struct rsvp_lsp_config *config)
{
	struct rsvp_why why = {};
	struct rsvp_host *host;
	int err;

	err = rsvp_lsp_check(config, &why);
	if (err)
		return rsvp_nl_result(info, err, &why);
	host = rsvp_host_get(genl_info_net(info), info->extack);
	if (IS_ERR(host))
		return PTR_ERR(host);
	if (info->attrs[RSVP_A_LSP_NODEV] || rsvp_lsp_is_circuit(config))
		return add_lsp(info, host, config, NULL);
	return add_lsp_with_device(info, host, config);
}

int rsvp_nl_lsp_add_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct request request = {};
	int err;

	if (require_name(info) ||
	    rsvp_nl_require(info, RSVP_A_LSP_TO, "An LSP needs an endpoint"))
		return -EINVAL;
	rsvp_lsp_config_init(&request.config);
	strscpy_pad(request.config.name, nla_data(info->attrs[RSVP_A_LSP_NAME]),
		    sizeof(request.config.name));
	err = request_read(info, &request) ?: add_checked(info, &request.config);
	request_free(&request);
	return err;
}

int rsvp_nl_lsp_set_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct rsvp_host *host = rsvp_host_find(genl_info_net(info));
	struct rsvp_lsp *lsp = lock_lsp(info, host);
	struct rsvp_lsp_info present;
	struct request request = {};
	struct rsvp_why why = {};
	int err;

	if (IS_ERR(lsp))
		return PTR_ERR(lsp);
	rsvp_lsp_info(lsp, &present);
	request.config = *present.config;
	err = request_read(info, &request) ?:
	      rsvp_lsp_set(host->router, lsp, &request.config, &why);
	if (!err && info->attrs[RSVP_A_LSP_ADMIN_STATUS])
		rsvp_lsp_forget_requests(host->router, lsp);
	rsvp_host_commit(host);
	request_free(&request);
	return rsvp_nl_result(info, err, &why);
}

int rsvp_nl_lsp_reoptimize_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct rsvp_host *host = rsvp_host_find(genl_info_net(info));
	struct rsvp_lsp *lsp = lock_lsp(info, host);

	if (IS_ERR(lsp))
		return PTR_ERR(lsp);
	rsvp_lsp_reoptimize(host->router, lsp);
	rsvp_host_commit(host);
	return 0;
}

int rsvp_nl_lsp_switchover_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct rsvp_host *host = rsvp_host_find(genl_info_net(info));
	struct rsvp_why why = {};
	struct rsvp_lsp *lsp;
	int err;

	if (rsvp_nl_require(info, RSVP_A_LSP_COMMAND, "Say which command to give"))
		return -EINVAL;
	lsp = lock_lsp(info, host);
	if (IS_ERR(lsp))
		return PTR_ERR(lsp);
	err = rsvp_lsp_command(host->router, lsp, nla_get_u32(info->attrs[RSVP_A_LSP_COMMAND]),
			       &why);
	rsvp_host_commit(host);
	return rsvp_nl_result(info, err, &why);
}

/* Deletes the LSP unless it has a device, which it returns. Or an ERR_PTR. */
static struct rsvp_host_tunnel *del_unless_device(struct genl_info *info,
						  struct rsvp_host *host)
{
	const struct nlattr *graceful = info->attrs[RSVP_A_LSP_GRACEFUL];
	struct rsvp_lsp *lsp = lock_lsp(info, host);
	struct rsvp_lsp_info present;

	if (IS_ERR(lsp))
		return ERR_CAST(lsp);
	if (graceful)
		rsvp_lsp_wind_up(host->router, lsp, nla_get_u8(graceful));
	rsvp_lsp_info(lsp, &present);
	if (!present.tunnel)
		rsvp_lsp_del(host->router, lsp);
	rsvp_host_commit(host);
	return present.tunnel;
}

int rsvp_nl_lsp_del_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct rsvp_host *host = rsvp_host_find(genl_info_net(info));
	struct rsvp_host_tunnel *tunnel = del_unless_device(info, host);

	if (IS_ERR_OR_NULL(tunnel))
		return PTR_ERR_OR_ZERO(tunnel);

	/* Only RTNL keeps a tunnel alive, so look it up again. */
	rtnl_lock();
	tunnel = del_unless_device(info, host);
	if (!IS_ERR_OR_NULL(tunnel))
		rsvp_tunnel_delete(host, tunnel);
	rtnl_unlock();
	return PTR_ERR_OR_ZERO(tunnel);
}
