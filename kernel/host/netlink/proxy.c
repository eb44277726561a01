// SPDX-License-Identifier: GPL-2.0
/* The commands for receiver proxies. */

#include "host/netlink/flow.h"
#include "host/worker.h"

static void put_proxy(struct rsvp_nl_out *out, const void *proxy)
{
	const struct rsvp_proxy_config *config = rsvp_proxy_config(proxy);

	/* That of a default route is zero, and is an address all the same. */
	rsvp_nl_put(out, RSVP_A_PROXY_PREFIX, rsvp_addr_bytes(&config->prefix),
		    rsvp_addr_len(&config->prefix));
	rsvp_nl_put_u8(out, RSVP_A_PROXY_PREFIX_LEN, config->prefix_len);
	rsvp_nl_put_service(out, RSVP_A_PROXY_SERVICE, config->service);
	rsvp_nl_put_u32(out, RSVP_A_PROXY_OWNER, config->owner);
	rsvp_nl_put_nonzero(out, RSVP_A_PROXY_SOCKET, config->portid);
}

static const void *next_proxy(struct rsvp_host *host, unsigned long *cursor)
{
	return rsvp_proxy_next(host->router, cursor);
}

const struct rsvp_nl_object rsvp_nl_proxies = {
	.next	= next_proxy,
	.put	= put_proxy,
	.get	= RSVP_CMD_PROXY_GET,
};

int rsvp_nl_proxy_get_dumpit(struct sk_buff *skb, struct netlink_callback *cb)
{
	return rsvp_nl_dump(skb, cb, &rsvp_nl_proxies);
}

static int get_prefix(struct genl_info *info, struct rsvp_proxy_config *config)
{
	const struct nlattr *len = info->attrs[RSVP_A_PROXY_PREFIX_LEN];

	if (rsvp_nl_require(info, RSVP_A_PROXY_PREFIX, "A proxy needs a prefix") ||
	    rsvp_nl_get_addr(info->attrs[RSVP_A_PROXY_PREFIX], &config->prefix, info->extack))
		return -EINVAL;
	config->prefix_len = len ? nla_get_u8(len) : rsvp_addr_bits(&config->prefix);
	return 0;
}

static int get_settings(struct genl_info *info, struct rsvp_proxy_config *config)
{
	static const struct rsvp_proxy_config defaults = {
		.service = RSVP_SERVICE_CONTROLLED_LOAD,
	};
	static const struct rsvp_nl_field settings[] = {
		RSVP_NL_FIELD(RSVP_A_PROXY_OWNER, struct rsvp_proxy_config, owner, PLAIN),
		RSVP_NL_FIELD(RSVP_A_PROXY_SERVICE, struct rsvp_proxy_config, service, RESET_ONLY),
		{}
	};
	int err = rsvp_nl_get_fields(info, settings, config, &defaults);

	if (info->attrs[RSVP_A_PROXY_SERVICE])
		config->service = rsvp_nl_get_service(info->attrs[RSVP_A_PROXY_SERVICE]);
	return err;
}

int rsvp_nl_proxy_add_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct rsvp_proxy_config config = {
		.service	= RSVP_SERVICE_CONTROLLED_LOAD,
		.portid		= rsvp_nl_socket_of(info, RSVP_A_PROXY_SOCKET),
	};
	int err = get_prefix(info, &config) ?: get_settings(info, &config);
	struct rsvp_why why = {};
	struct rsvp_host *host;

	if (err)
		return err;
	host = rsvp_nl_lock_for_add(info, config.portid);
	if (IS_ERR(host))
		return PTR_ERR(host);
	err = rsvp_proxy_add(host->router, &config, &why);
	rsvp_host_commit(host);
	return rsvp_nl_result(info, err, &why);
}

/* Returns the proxy with the mutex held, or an ERR_PTR without. */
static struct rsvp_proxy *lock_proxy(struct genl_info *info, struct rsvp_host *host)
{
	struct rsvp_proxy_config keys;
	struct rsvp_proxy *proxy;

	if (get_prefix(info, &keys))
		return ERR_PTR(-EINVAL);
	if (host) {
		mutex_lock(&host->lock);
		proxy = rsvp_proxy_find(host->router, &keys.prefix, keys.prefix_len);
		if (proxy)
			return proxy;
		mutex_unlock(&host->lock);
	}
	return ERR_PTR(rsvp_nl_refuse(info, -ENOENT, NULL, "There is no proxy for that prefix"));
}

int rsvp_nl_proxy_set_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct rsvp_host *host = rsvp_host_find(genl_info_net(info));
	struct rsvp_proxy *proxy = lock_proxy(info, host);
	struct rsvp_proxy_config config;
	struct rsvp_why why = {};
	int err;

	if (IS_ERR(proxy))
		return PTR_ERR(proxy);
	config = *rsvp_proxy_config(proxy);
	err = get_settings(info, &config) ?: rsvp_proxy_set(host->router, proxy, &config, &why);
	rsvp_host_commit(host);
	return rsvp_nl_result(info, err, &why);
}

int rsvp_nl_proxy_del_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct rsvp_host *host = rsvp_host_find(genl_info_net(info));
	struct rsvp_proxy *proxy = lock_proxy(info, host);

	if (IS_ERR(proxy))
		return PTR_ERR(proxy);
	rsvp_proxy_del(host->router, proxy);
	rsvp_host_commit(host);
	return 0;
}
