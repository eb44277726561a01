// SPDX-License-Identifier: GPL-2.0
/* The interface commands. */

#include <linux/rtnetlink.h>

#include "host/device.h"
#include "host/netlink/netlink.h"
#include "host/worker.h"

#define FIELD(attr, member, how) \
	RSVP_NL_FIELD(RSVP_A_INTERFACE_##attr, struct rsvp_link_config, member, how)
#define SETTING(attr, member) FIELD(attr, member, PLAIN)

static const struct rsvp_nl_field settings[] = {
	FIELD(BANDWIDTH, bandwidth, RESET_ONLY),
	FIELD(BANDWIDTH, bandwidth_set, RESET_ONLY),
	SETTING(OWNER, owner),
	SETTING(SUBSCRIPTION, subscription),
	SETTING(ADMIN_GROUP, admin_group),
	SETTING(REFRESH, refresh),
	SETTING(LONG_REFRESH, long_refresh),
	SETTING(HELLO, hello),
	SETTING(HELLO_NODE_ID, hello_node_id),
	SETTING(REFRESH_REDUCTION, refresh_reduction),
	SETTING(BUNDLE, bundle),
	SETTING(RETRANSMIT_INTERVAL, retransmit_interval),
	SETTING(RETRANSMIT_INCREASE, retransmit_increase),
	SETTING(RETRANSMIT_LIMIT, retransmit_limit),
	SETTING(SUMMARY_CHECK, summary_check),
	SETTING(SUMMARY_LIMIT, summary_limit),
	SETTING(WINDOW, window),
	SETTING(DRAIN, drain),
	SETTING(LATENCY, latency),
	SETTING(GUARANTEED_DELAY, guaranteed_delay),
	SETTING(REGION, region),
	SETTING(REGION_LEVEL, region_level),
	SETTING(CONTROL, ends.control),
	SETTING(ADDRESS, ends.address),
	SETTING(REMOTE_ADDRESS, ends.remote_address),
	SETTING(REMOTE_ROUTER, ends.remote_router),
	FIELD(ID, ends.id, OPTIONAL),
	FIELD(REMOTE_ID, ends.remote_id, OPTIONAL),
	FIELD(COMPONENT, ends.component, OPTIONAL),
	FIELD(REMOTE_COMPONENT, ends.remote_component, OPTIONAL),
	SETTING(LINK_PROTECTION, can.protection),
	SETTING(MIRROR, can.mirror),
	FIELD(SWITCHING, can.n_switching, RESET_ONLY),
	FIELD(ENCODING, can.n_encodings, RESET_ONLY),
	FIELD(GPID, can.n_gpids, RESET_ONLY),
	FIELD(CHANNELS, can.n_channels, RESET_ONLY),
	{}
};

static void put_netdev(struct rsvp_nl_out *out, u32 ifindex,
		       const struct rsvp_link_config *config)
{
	char name[IFNAMSIZ] = {};
	struct net_device *dev;

	rsvp_nl_put_u32(out, RSVP_A_INTERFACE_IFINDEX, ifindex);
	rcu_read_lock();
	dev = dev_get_by_index_rcu(out->host->net, ifindex);
	if (dev) {
		/* A rename may be under way. */
		memcpy(name, dev->name, sizeof(name) - 1);
		rsvp_nl_put_string(out, RSVP_A_INTERFACE_IFNAME, name);
		rsvp_nl_put_u32(out, RSVP_A_INTERFACE_OBSTACLES,
				rsvp_interface_obstacles(dev, config));
	}
	rcu_read_unlock();
}

static void put_interface(struct rsvp_nl_out *out, const void *link)
{
	struct rsvp_link_info info;
	int priority;

	rsvp_link_info(link, &info);
	put_netdev(out, info.ifindex, info.config);
	rsvp_nl_put_fields(out, settings, info.config);
	rsvp_nl_put_abilities(out, &info.config->can);
	if (info.config->can.n_channels) {
		rsvp_nl_put_u32(out, RSVP_A_INTERFACE_CHANNELS_IN, info.channels_in);
		rsvp_nl_put_u32(out, RSVP_A_INTERFACE_CHANNELS_OUT, info.channels_out);
	}
	rsvp_nl_put_flag(out, RSVP_A_INTERFACE_SIGNAL_LOST, info.dark);
	if (info.config->bandwidth_set)
		rsvp_nl_put_u64(out, RSVP_A_INTERFACE_BANDWIDTH, info.config->bandwidth);
	rsvp_nl_put_u8(out, RSVP_A_INTERFACE_UP, info.up);
	rsvp_nl_put_u32(out, RSVP_A_INTERFACE_MTU, info.mtu);
	rsvp_nl_put_u64(out, RSVP_A_INTERFACE_RESERVED, info.reserved);
	if (info.reserved_secondary)
		rsvp_nl_put_u64(out, RSVP_A_INTERFACE_RESERVED_SECONDARY, info.reserved_secondary);

	if (info.bandwidth == RSVP_RATE_UNLIMITED)
		return;
	rsvp_nl_put_u64(out, RSVP_A_INTERFACE_ACTIVE_BANDWIDTH, info.bandwidth);
	rsvp_nl_put_u64(out, RSVP_A_INTERFACE_RESERVABLE, info.reservable);
	for (priority = 0; priority < RSVP_PRIORITIES; priority++)
		rsvp_nl_put_u64(out, RSVP_A_INTERFACE_UNRESERVED, info.unreserved[priority]);
}

static const void *next_interface(struct rsvp_host *host, unsigned long *cursor)
{
	return rsvp_link_next(host->router, cursor);
}

static bool interface_matches(struct rsvp_host *host, const void *link,
			      struct nlattr **filters)
{
	struct rsvp_link_info info;

	rsvp_link_info(link, &info);
	return rsvp_nl_matches_u32(filters[RSVP_A_INTERFACE_IFINDEX], info.ifindex);
}

const struct rsvp_nl_object rsvp_nl_interfaces = {
	.next		= next_interface,
	.matches	= interface_matches,
	.put		= put_interface,
	.get		= RSVP_CMD_INTERFACE_GET,
	.group		= RSVP_NLGRP_INTERFACE,
	.ntf		= { RSVP_CMD_INTERFACE_ADD_NTF, RSVP_CMD_INTERFACE_CHANGE_NTF,
			    RSVP_CMD_INTERFACE_DEL_NTF },
};

int rsvp_nl_interface_get_dumpit(struct sk_buff *skb, struct netlink_callback *cb)
{
	return rsvp_nl_dump(skb, cb, &rsvp_nl_interfaces);
}

static int require_ifindex(struct genl_info *info)
{
	return rsvp_nl_require(info, RSVP_A_INTERFACE_IFINDEX, "An interface must be named");
}

static u32 ifindex_of(struct genl_info *info)
{
	return nla_get_u32(info->attrs[RSVP_A_INTERFACE_IFINDEX]);
}

static int refuse_device(struct genl_info *info, int err, const char *text)
{
	return rsvp_nl_refuse(info, err, info->attrs[RSVP_A_INTERFACE_IFINDEX], text);
}

static int not_enabled(struct genl_info *info)
{
	return refuse_device(info, -ENOENT, "RSVP is not enabled on the interface");
}

/* Returns the link with the mutex held, or an ERR_PTR without. */
static struct rsvp_link *lock_link(struct genl_info *info, struct rsvp_host *host)
{
	struct rsvp_link *link;

	if (require_ifindex(info))
		return ERR_PTR(-EINVAL);
	if (host) {
		mutex_lock(&host->lock);
		link = rsvp_link_find(host->router, ifindex_of(info));
		if (link)
			return link;
		mutex_unlock(&host->lock);
	}
	return ERR_PTR(not_enabled(info));
}

int rsvp_nl_interface_get_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct rsvp_host *host = rsvp_host_find(genl_info_net(info));
	struct rsvp_link *link = lock_link(info, host);
	int err;

	if (IS_ERR(link))
		return PTR_ERR(link);
	err = rsvp_nl_reply(info, host, &rsvp_nl_interfaces, link);
	mutex_unlock(&host->lock);
	return err;
}

/* The caller frees *@channels. */
static int get_config(struct genl_info *info, struct rsvp_link_config *config, u32 **channels)
{
	const struct nlattr *bandwidth = info->attrs[RSVP_A_INTERFACE_BANDWIDTH];
	struct rsvp_link_config defaults;
	int err;

	rsvp_link_config_init(&defaults);
	err = rsvp_nl_get_fields(info, settings, config, &defaults);
	if (bandwidth) {
		config->bandwidth = nla_get_u64(bandwidth);
		config->bandwidth_set = true;
	}
	return err ?: rsvp_nl_get_abilities(info, &config->can, channels);
}

/* The command has succeeded: the text of its ack is a warning. */
static void warn_of_obstacles(struct genl_info *info, const struct rsvp_link_config *config)
{
	struct net_device *dev;
	u32 obstacles;

	rcu_read_lock();
	dev = dev_get_by_index_rcu(genl_info_net(info), ifindex_of(info));
	obstacles = dev ? rsvp_interface_obstacles(dev, config) : 0;
	rcu_read_unlock();

	if (obstacles & RSVP_OBSTACLE_NO_ADDRESS)
		GENL_SET_ERR_MSG(info, "The interface has no address to signal from");
	else if (obstacles & RSVP_OBSTACLE_RP_FILTER)
		GENL_SET_ERR_MSG(info, "Strict rp_filter drops packets that leave an LSP here");
	else if (obstacles & RSVP_OBSTACLE_IPV4_FORWARDING)
		GENL_SET_ERR_MSG(info, "IPv4 forwarding is off: see net.ipv4.ip_forward");
	else if (obstacles & RSVP_OBSTACLE_IPV6_FORWARDING)
		GENL_SET_ERR_MSG(info, "IPv6 forwarding is off: see net.ipv6.conf.all.forwarding");
}

static int enable(struct genl_info *info, struct rsvp_host *host,
		  const struct rsvp_link_config *config)
{
	struct net_device *dev = __dev_get_by_index(host->net, ifindex_of(info));

	if (!dev)
		return refuse_device(info, -ENODEV, "There is no such device");
	if (rsvp_input_is_open(&host->input, dev->ifindex))
		return refuse_device(info, -EEXIST, "RSVP is already enabled on the interface");
	return rsvp_interface_enable(host, dev, config, info->extack);
}

static int add_interface(struct genl_info *info, const struct rsvp_link_config *config)
{
	struct rsvp_host *host = rsvp_host_get(genl_info_net(info), info->extack);
	int err;

	if (IS_ERR(host))
		return PTR_ERR(host);

	rtnl_lock();
	err = enable(info, host, config);
	rtnl_unlock();
	if (!err)
		warn_of_obstacles(info, config);
	return err;
}

int rsvp_nl_interface_add_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct rsvp_link_config config;
	u32 *channels = NULL;
	int err;

	rsvp_link_config_init(&config);
	err = require_ifindex(info) ?: get_config(info, &config, &channels) ?:
	      add_interface(info, &config);
	kfree(channels);
	return rsvp_nl_result(info, err, NULL);
}

int rsvp_nl_interface_set_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct rsvp_host *host = rsvp_host_find(genl_info_net(info));
	struct rsvp_link *link = lock_link(info, host);
	struct rsvp_link_config config;
	struct rsvp_link_info present;
	struct rsvp_why why = {};
	u32 *channels = NULL;
	int err;

	if (IS_ERR(link))
		return PTR_ERR(link);
	rsvp_link_info(link, &present);
	config = *present.config;
	err = get_config(info, &config, &channels) ?:
	      rsvp_link_set(host->router, link, &config, &why);
	rsvp_host_commit(host);
	kfree(channels);
	if (!err)
		warn_of_obstacles(info, &config);
	return rsvp_nl_result(info, err, &why);
}

static bool has_channel(const struct rsvp_link *link, u32 channel)
{
	struct rsvp_link_info info;
	u32 i;

	rsvp_link_info(link, &info);
	for (i = 0; i < info.config->can.n_channels; i++)
		if (info.config->can.channels[i] == channel)
			return true;
	return false;
}

int rsvp_nl_interface_signal_doit(struct sk_buff *skb, struct genl_info *info)
{
	const struct nlattr *channel = info->attrs[RSVP_A_INTERFACE_CHANNEL];
	struct rsvp_host *host = rsvp_host_find(genl_info_net(info));
	bool lost = info->attrs[RSVP_A_INTERFACE_SIGNAL_LOST];
	struct rsvp_link *link = lock_link(info, host);
	int err = 0;

	if (IS_ERR(link))
		return PTR_ERR(link);
	if (!channel)
		rsvp_link_signal(host->router, link, !lost);
	else if (!has_channel(link, nla_get_u32(channel)))
		err = rsvp_nl_refuse(info, -EINVAL, channel, "The link has no such channel");
	else if (lost)
		rsvp_channel_lost(host->router, link, nla_get_u32(channel));
	rsvp_host_commit(host);
	return err;
}

int rsvp_nl_interface_del_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct rsvp_host *host = rsvp_host_find(genl_info_net(info));
	struct net_device *dev;
	int err = require_ifindex(info);

	if (err)
		return err;
	rtnl_lock();
	dev = __dev_get_by_index(genl_info_net(info), ifindex_of(info));
	if (host && dev && rsvp_input_is_open(&host->input, dev->ifindex))
		rsvp_interface_disable(host, dev);
	else
		err = not_enabled(info);
	rtnl_unlock();
	return err;
}
