// SPDX-License-Identifier: GPL-2.0
/* The commands for aggregates, and for those that are configured. */

#include "host/netlink/flow.h"
#include "host/worker.h"

#define FIELD(attr, member, how) \
	RSVP_NL_FIELD(RSVP_A_AGGREGATE_##attr, struct rsvp_static_config, member, how)
#define STATUS(attr, member) \
	RSVP_NL_FIELD(RSVP_A_AGGREGATE_##attr, struct rsvp_aggregate_info, member, PLAIN)

static const struct rsvp_nl_field status[] = {
	STATUS(AGGREGATOR, key.from),
	STATUS(DEAGGREGATOR, key.to),
	STATUS(ROLE, role),
	STATUS(STATE, state),
	STATUS(BANDWIDTH, size),
	STATUS(USED, used),
	STATUS(FLOWS, flows),
	STATUS(WAITING, waiting),
	STATUS(RESIZES, resizes),
	{}
};

static const struct rsvp_nl_field settings[] = {
	FIELD(DEAGGREGATOR, to, PLAIN),
	FIELD(DSCP, dscp, PLAIN),
	FIELD(OWNER, owner, PLAIN),
	FIELD(BANDWIDTH, bandwidth, RESET_ONLY),
	FIELD(PREFIX, has_prefix, RESET_ONLY),
	FIELD(LSP, lsp[0], RESET_ONLY),
	{}
};

static void put_aggregate(struct rsvp_nl_out *out, const void *aggregate)
{
	struct rsvp_aggregate_info info;

	rsvp_aggregate_info(aggregate, &info);
	rsvp_nl_put_fields(out, status, &info);
	rsvp_nl_put_u8(out, RSVP_A_AGGREGATE_DSCP, info.key.dscp);
	if (info.floor)
		rsvp_nl_put_u64(out, RSVP_A_AGGREGATE_FLOOR, info.floor);
	if (info.error)
		rsvp_nl_put_error_spec(out, RSVP_A_AGGREGATE_ERROR, info.error);
	rsvp_nl_put_flag(out, RSVP_A_AGGREGATE_STATIC, info.config);
	if (info.config && info.config->lsp[0])
		rsvp_nl_put_string(out, RSVP_A_AGGREGATE_LSP, info.config->lsp);
}

static const void *next_aggregate(struct rsvp_host *host, unsigned long *cursor)
{
	return rsvp_aggregate_next(host->router, cursor);
}

int rsvp_nl_aggregate_get_dumpit(struct sk_buff *skb, struct netlink_callback *cb)
{
	static const struct rsvp_nl_object aggregates = {
		.next	= next_aggregate,
		.put	= put_aggregate,
		.get	= RSVP_CMD_AGGREGATE_GET,
	};

	return rsvp_nl_dump(skb, cb, &aggregates);
}

static int get_key(struct genl_info *info, struct rsvp_aggregate_key *key)
{
	if (rsvp_nl_require(info, RSVP_A_AGGREGATE_DEAGGREGATOR, "A deaggregator must be named") ||
	    rsvp_nl_require(info, RSVP_A_AGGREGATE_DSCP, "An aggregate needs a DSCP"))
		return -EINVAL;
	key->dscp = nla_get_u8(info->attrs[RSVP_A_AGGREGATE_DSCP]);
	return rsvp_nl_get_addr(info->attrs[RSVP_A_AGGREGATE_DEAGGREGATOR], &key->to, info->extack);
}

/* Returns it with the mutex held, or an ERR_PTR without. With no @from, it is a static one. */
static struct rsvp_aggregate *lock_aggregate(struct genl_info *info, struct rsvp_host *host,
					     const struct nlattr *from)
{
	struct rsvp_aggregate *aggregate;
	struct rsvp_aggregate_key key;

	if (get_key(info, &key) || (from && rsvp_nl_get_addr(from, &key.from, info->extack)))
		return ERR_PTR(-EINVAL);
	if (host) {
		mutex_lock(&host->lock);
		aggregate = from ? rsvp_aggregate_find(host->router, &key) :
				   rsvp_static_find(host->router, &key.to, key.dscp);
		if (aggregate)
			return aggregate;
		mutex_unlock(&host->lock);
	}
	return ERR_PTR(rsvp_nl_refuse(info, -ENOENT, NULL, "There is no such aggregate"));
}

int rsvp_nl_aggregate_set_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct rsvp_host *host = rsvp_host_find(genl_info_net(info));
	struct rsvp_aggregate *aggregate;
	struct rsvp_why why = {};
	int err;

	if (rsvp_nl_require(info, RSVP_A_AGGREGATE_AGGREGATOR, "An aggregator must be named") ||
	    rsvp_nl_require(info, RSVP_A_AGGREGATE_FLOOR, "There is no floor to set"))
		return -EINVAL;
	aggregate = lock_aggregate(info, host, info->attrs[RSVP_A_AGGREGATE_AGGREGATOR]);
	if (IS_ERR(aggregate))
		return PTR_ERR(aggregate);
	err = rsvp_aggregate_set_floor(host->router, aggregate,
				       nla_get_u64(info->attrs[RSVP_A_AGGREGATE_FLOOR]), &why);
	rsvp_host_commit(host);
	return rsvp_nl_result(info, err, &why);
}

static const struct rsvp_static_config *config_of(const struct rsvp_aggregate *aggregate)
{
	struct rsvp_aggregate_info info;

	rsvp_aggregate_info(aggregate, &info);
	return info.config;
}

static void put_static(struct rsvp_nl_out *out, const void *aggregate)
{
	const struct rsvp_static_config *config = config_of(aggregate);

	rsvp_nl_put_fields(out, settings, config);
	if (config->bandwidth)
		rsvp_nl_put_u64(out, RSVP_A_AGGREGATE_BANDWIDTH, config->bandwidth);
	if (config->lsp[0])
		rsvp_nl_put_string(out, RSVP_A_AGGREGATE_LSP, config->lsp);
	if (!config->has_prefix)
		return;
	rsvp_nl_put(out, RSVP_A_AGGREGATE_PREFIX, rsvp_addr_bytes(&config->prefix),
		    rsvp_addr_len(&config->prefix));
	rsvp_nl_put_u8(out, RSVP_A_AGGREGATE_PREFIX_LEN, config->prefix_len);
}

static const void *next_static(struct rsvp_host *host, unsigned long *cursor)
{
	return rsvp_static_next(host->router, cursor);
}

const struct rsvp_nl_object rsvp_nl_static_aggregates = {
	.next	= next_static,
	.put	= put_static,
	.get	= RSVP_CMD_STATIC_AGGREGATE_GET,
};

int rsvp_nl_static_aggregate_get_dumpit(struct sk_buff *skb, struct netlink_callback *cb)
{
	return rsvp_nl_dump(skb, cb, &rsvp_nl_static_aggregates);
}

static int get_settings(struct genl_info *info, struct rsvp_static_config *config)
{
	static const struct rsvp_static_config defaults;
	struct nlattr **attrs = info->attrs;
	int err = rsvp_nl_get_fields(info, settings, config, &defaults);

	if (attrs[RSVP_A_AGGREGATE_BANDWIDTH])
		config->bandwidth = nla_get_u64(attrs[RSVP_A_AGGREGATE_BANDWIDTH]);
	if (attrs[RSVP_A_AGGREGATE_LSP])
		nla_strscpy(config->lsp, attrs[RSVP_A_AGGREGATE_LSP], sizeof(config->lsp));
	if (err || !attrs[RSVP_A_AGGREGATE_PREFIX])
		return err;
	err = rsvp_nl_get_addr(attrs[RSVP_A_AGGREGATE_PREFIX], &config->prefix, info->extack);
	config->has_prefix = true;
	config->prefix_len = attrs[RSVP_A_AGGREGATE_PREFIX_LEN] ?
			     nla_get_u8(attrs[RSVP_A_AGGREGATE_PREFIX_LEN]) :
			     rsvp_addr_bits(&config->prefix);
	return err;
}

int rsvp_nl_static_aggregate_add_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct rsvp_static_config config = {};
	struct rsvp_aggregate_key key;
	struct rsvp_why why = {};
	struct rsvp_host *host;
	int err;

	err = get_key(info, &key) ?: get_settings(info, &config);
	if (err)
		return err;
	host = rsvp_nl_lock_for_add(info, 0);
	if (IS_ERR(host))
		return PTR_ERR(host);
	err = rsvp_static_add(host->router, &config, &why);
	rsvp_host_commit(host);
	return rsvp_nl_result(info, err, &why);
}

int rsvp_nl_static_aggregate_set_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct rsvp_host *host = rsvp_host_find(genl_info_net(info));
	struct rsvp_aggregate *aggregate = lock_aggregate(info, host, NULL);
	struct rsvp_static_config config;
	struct rsvp_why why = {};
	int err;

	if (IS_ERR(aggregate))
		return PTR_ERR(aggregate);
	config = *config_of(aggregate);
	err = get_settings(info, &config) ?:
	      rsvp_static_set(host->router, aggregate, &config, &why);
	rsvp_host_commit(host);
	return rsvp_nl_result(info, err, &why);
}

int rsvp_nl_static_aggregate_del_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct rsvp_host *host = rsvp_host_find(genl_info_net(info));
	struct rsvp_aggregate *aggregate = lock_aggregate(info, host, NULL);

	if (IS_ERR(aggregate))
		return PTR_ERR(aggregate);
	rsvp_static_del(host->router, aggregate);
	rsvp_host_commit(host);
	return 0;
}
