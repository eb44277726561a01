// SPDX-License-Identifier: GPL-2.0
/* The commands for this host's senders of IP flows. */

#include "host/netlink/flow.h"
#include "host/worker.h"

#define FIELD(attr, member, how) \
	RSVP_NL_FIELD(RSVP_A_FLOW_##attr, struct rsvp_local_sender_config, member, how)

static const struct rsvp_nl_field settings[] = {
	FIELD(OWNER, by.owner, PLAIN),
	FIELD(RATE, tspec.rate, PLAIN),
	FIELD(BUCKET, tspec.bucket, OPTIONAL),
	FIELD(PEAK_RATE, tspec.peak, OPTIONAL),
	FIELD(MIN_UNIT, tspec.min_unit, OPTIONAL),
	FIELD(MAX_SIZE, tspec.max_size, OPTIONAL),
	FIELD(POLICY_DATA, policy_len, RESET_ONLY),
	FIELD(IFINDEX, ifindex, OPTIONAL),
	FIELD(TTL, ttl, OPTIONAL),
	{}
};

static const struct rsvp_local_sender_config defaults = {
	.tspec.service = RSVP_SERVICE_GENERAL,
};

static void put_sender(struct rsvp_nl_out *out, const void *local)
{
	const struct rsvp_local_sender_config *config;
	struct rsvp_local_sender_info info;
	struct rsvp_flow_sender_info path;

	rsvp_local_sender_info(local, &info);
	config = info.config;
	rsvp_nl_put_flow_session(out, &config->session, config->by.portid);
	rsvp_nl_put_addr(out, RSVP_A_FLOW_SOURCE, &config->sender.addr);
	rsvp_nl_put_u16(out, RSVP_A_FLOW_SOURCE_PORT, config->sender.id);
	rsvp_nl_put_fields(out, settings, config);
	if (config->policy_len)
		rsvp_nl_put(out, RSVP_A_FLOW_POLICY_DATA, config->policy, config->policy_len);
	rsvp_nl_put_flow_status(out, info.state, info.error);
	if (info.sender) {
		rsvp_flow_sender_info(out->host->router, info.sender, &path);
		rsvp_nl_put_u64(out, RSVP_A_FLOW_RESERVED, path.common.reserved);
	}
}

static const void *next_sender(struct rsvp_host *host, unsigned long *cursor)
{
	return rsvp_local_sender_next(host->router, cursor);
}

const struct rsvp_nl_object rsvp_nl_senders = {
	.next	= next_sender,
	.put	= put_sender,
	.get	= RSVP_CMD_SENDER_GET,
	.group	= RSVP_NLGRP_SENDER,
	.ntf	= { RSVP_CMD_SENDER_ADD_NTF, RSVP_CMD_SENDER_CHANGE_NTF, RSVP_CMD_SENDER_DEL_NTF },
};

int rsvp_nl_sender_get_dumpit(struct sk_buff *skb, struct netlink_callback *cb)
{
	return rsvp_nl_dump(skb, cb, &rsvp_nl_senders);
}

static int get_keys(struct genl_info *info, struct rsvp_local_sender_config *config)
{
	return rsvp_nl_get_flow_session(info, &config->session) ?:
	       rsvp_nl_get_flow_sender(info->attrs[RSVP_A_FLOW_SOURCE],
				       info->attrs[RSVP_A_FLOW_SOURCE_PORT], &config->sender,
				       info->extack);
}

static int get_settings(struct genl_info *info, struct rsvp_local_sender_config *config)
{
	int err = rsvp_nl_get_fields(info, settings, config, &defaults);

	rsvp_nl_get_policy_data(info, &config->policy, &config->policy_len);
	return err;
}

int rsvp_nl_sender_add_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct rsvp_local_sender_config config = defaults;
	struct rsvp_why why = {};
	struct rsvp_host *host;
	int err;

	err = get_keys(info, &config) ?:
	      rsvp_nl_require(info, RSVP_A_FLOW_RATE, "A sender needs a rate") ?:
	      get_settings(info, &config);
	if (err)
		return err;
	config.by.portid = rsvp_nl_socket_of(info, RSVP_A_FLOW_SOCKET);
	host = rsvp_nl_lock_for_add(info, config.by.portid);
	if (IS_ERR(host))
		return PTR_ERR(host);
	err = rsvp_local_sender_add(host->router, &config, &why);
	rsvp_host_commit(host);
	return rsvp_nl_result(info, err, &why);
}

/* Returns the sender with the mutex held, or an ERR_PTR without. */
static struct rsvp_local_sender *lock_sender(struct genl_info *info, struct rsvp_host *host)
{
	struct rsvp_local_sender_config keys;
	struct rsvp_local_sender *local;

	if (get_keys(info, &keys))
		return ERR_PTR(-EINVAL);
	if (host) {
		mutex_lock(&host->lock);
		local = rsvp_local_sender_find(host->router, &keys.session, &keys.sender);
		if (local)
			return local;
		mutex_unlock(&host->lock);
	}
	return ERR_PTR(rsvp_nl_refuse(info, -ENOENT, NULL, "There is no such sender"));
}

int rsvp_nl_sender_set_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct rsvp_host *host = rsvp_host_find(genl_info_net(info));
	struct rsvp_local_sender *local = lock_sender(info, host);
	struct rsvp_local_sender_config config;
	struct rsvp_local_sender_info present;
	struct rsvp_why why = {};
	int err;

	if (IS_ERR(local))
		return PTR_ERR(local);
	rsvp_local_sender_info(local, &present);
	config = *present.config;
	err = get_settings(info, &config) ?:
	      rsvp_local_sender_set(host->router, local, &config, &why);
	rsvp_host_commit(host);
	return rsvp_nl_result(info, err, &why);
}

int rsvp_nl_sender_del_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct rsvp_host *host = rsvp_host_find(genl_info_net(info));
	struct rsvp_local_sender *local = lock_sender(info, host);

	if (IS_ERR(local))
		return PTR_ERR(local);
	rsvp_local_sender_del(host->router, local);
	rsvp_host_commit(host);
	return 0;
}
