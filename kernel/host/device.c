// SPDX-License-Identifier: GPL-2.0
/*
 * Network devices: the interfaces that are enabled, and the LSPs' tunnels.
 * Both are known by ifindex and hold no reference. RTNL covers the two sets.
 */

#include <linux/ethtool.h>
#include <linux/inetdevice.h>
#include <linux/rtnetlink.h>
#include <net/addrconf.h>

#include "fwd/keep.h"
#include "host/address.h"
#include "host/device.h"
#include "host/worker.h"

#define BITS_PER_MEGABIT	1000000ULL

bool rsvp_device_is_up(const struct net_device *dev)
{
	return netif_running(dev) && netif_carrier_ok(dev) && !netif_dormant(dev);
}

/* Drivers may sleep here for long, so this is done outside the mutex. */
static struct rsvp_link_status read_status(struct net_device *dev)
{
	struct rsvp_link_status status = {
		.speed	= RSVP_RATE_UNLIMITED,
		.mtu	= dev->mtu,
		.up	= rsvp_device_is_up(dev),
		.point_to_point = dev->flags & IFF_POINTOPOINT,
	};
	struct ethtool_link_ksettings settings;

	if (netif_device_present(dev) && !__ethtool_get_link_ksettings(dev, &settings) &&
	    settings.base.speed && settings.base.speed != (u32)SPEED_UNKNOWN)
		status.speed = settings.base.speed * BITS_PER_MEGABIT;
	return status;
}

static bool carries_packets(const struct rsvp_link_abilities *can)
{
	u32 i;

	for (i = 0; i < can->n_switching; i++)
		if (rsvp_switches_packets(can->switching[i]))
			return true;
	return !can->n_switching;
}

u32 rsvp_interface_obstacles(const struct net_device *dev,
			     const struct rsvp_link_config *config)
{
	const struct net_device *lo = dev_net(dev)->loopback_dev;
	struct in_device *in_dev = __in_dev_get_rcu(dev);
	struct rsvp_addr addr;
	u32 obstacles = 0;
	bool v4, v6;

	if (!carries_packets(&config->can))
		return 0;
	v4 = rsvp_global_address(dev, true, &addr);
	v6 = rsvp_global_address(dev, false, &addr);
	/* An unnumbered link borrows from the loopback. */
	if (!v4 && !v6) {
		v4 = rsvp_global_address(lo, true, &addr);
		v6 = rsvp_global_address(lo, false, &addr);
	}

	if (!v4 && !v6 && rsvp_addr_is_zero(&config->ends.control))
		obstacles |= RSVP_OBSTACLE_NO_ADDRESS;
	if (v4 && in_dev && !IN_DEV_FORWARD(in_dev))
		obstacles |= RSVP_OBSTACLE_IPV4_FORWARDING;
	if (v6 && !READ_ONCE(dev_net(dev)->ipv6.devconf_all->forwarding))
		obstacles |= RSVP_OBSTACLE_IPV6_FORWARDING;
	if (in_dev && IN_DEV_RPFILTER(in_dev) == 1)
		obstacles |= RSVP_OBSTACLE_RP_FILTER;
	return obstacles;
}

int rsvp_interface_enable(struct rsvp_host *host, struct net_device *dev,
			  const struct rsvp_link_config *config,
			  struct netlink_ext_ack *extack)
{
	struct rsvp_link_status status = read_status(dev);
	struct rsvp_why why = {};
	int err;

	ASSERT_RTNL();

	err = rsvp_fwd_link_enable(dev, extack);
	if (err)
		return err;

	mutex_lock(&host->lock);
	err = rsvp_input_open(&host->input, dev->ifindex);
	if (!err) {
		err = rsvp_link_add(host->router, dev->ifindex, config, &status, &why);
		if (err)
			rsvp_input_close(&host->input, dev->ifindex);
	}
	rsvp_host_commit(host);

	if (err) {
		extack->_msg = why.text;
		rsvp_fwd_link_disable(dev);
	}
	return err;
}

void rsvp_interface_disable(struct rsvp_host *host, struct net_device *dev)
{
	ASSERT_RTNL();

	rsvp_input_close(&host->input, dev->ifindex);
	mutex_lock(&host->lock);
	if (host->router)
		rsvp_link_del(host->router, rsvp_link_find(host->router, dev->ifindex));
	rsvp_host_commit(host);
	rsvp_fwd_link_disable(dev);
}

static void interface_update(struct rsvp_host *host, struct net_device *dev)
{
	struct rsvp_link_status status = read_status(dev);

	mutex_lock(&host->lock);
	/* Polling may have reported a loss while we waited. */
	status.up = rsvp_device_is_up(dev);
	if (host->router)
		rsvp_link_update(host->router, rsvp_link_find(host->router, dev->ifindex),
				 &status);
	rsvp_host_commit(host);
}

static int refuse_master(struct netdev_notifier_changeupper_info *info)
{
	if (!info->master || !info->linking)
		return NOTIFY_DONE;
	NL_SET_ERR_MSG(info->info.extack, "RSVP is enabled on the device: disable it first");
	return notifier_from_errno(-EBUSY);
}

static int interface_event(struct rsvp_host *host, struct net_device *dev,
			   unsigned long event, void *info)
{
	switch (event) {
	case NETDEV_UP:
	case NETDEV_DOWN:
	case NETDEV_CHANGE:
	case NETDEV_CHANGEMTU:
		interface_update(host, dev);
		break;
	case NETDEV_UNREGISTER:
		rsvp_interface_disable(host, dev);
		break;
	case NETDEV_PRECHANGEUPPER:
		return refuse_master(info);
	}
	return NOTIFY_DONE;
}

/* To delete a tunnel's device deletes its LSP, also while we are away. */
static struct rsvp_fwd_tunnel *reclaim(struct rsvp_host *host, const char *name,
				       struct netlink_ext_ack *extack)
{
	struct rsvp_fwd_tunnel *fwd = rsvp_fwd_tunnel_reclaim(host->net, name);

	if (fwd)
		return fwd;
	NL_SET_ERR_MSG(extack, "A tunnel's device was deleted or renamed");
	return ERR_PTR(-ENODEV);
}

struct rsvp_host_tunnel *rsvp_tunnel_create(struct rsvp_host *host, const char *name,
					    struct netlink_ext_ack *extack)
{
	struct rsvp_host_tunnel *tunnel;
	struct rsvp_fwd_tunnel *fwd;

	if (READ_ONCE(host->reclaimer) == current)
		fwd = reclaim(host, name, extack);
	else
		fwd = rsvp_fwd_tunnel_create(host->net, name, extack);
	if (IS_ERR(fwd))
		return ERR_CAST(fwd);

	tunnel = kmalloc(sizeof(*tunnel), GFP_KERNEL);
	if (tunnel) {
		tunnel->fwd = fwd;
		tunnel->ifindex = rsvp_fwd_tunnel_ifindex(fwd);
		strscpy(tunnel->name, name, sizeof(tunnel->name));
		if (!xa_insert(&host->tunnels, tunnel->ifindex, tunnel, GFP_KERNEL))
			return tunnel;
	}
	kfree(tunnel);
	rsvp_fwd_tunnel_destroy(fwd, NULL);
	return ERR_PTR(-ENOMEM);
}

static void tunnel_free(struct rsvp_host *host, struct rsvp_host_tunnel *tunnel,
			struct list_head *kill)
{
	xa_erase(&host->tunnels, tunnel->ifindex);
	rsvp_fwd_tunnel_destroy(tunnel->fwd, kill);
	kfree(tunnel);
}

/* One without a device may have the same name. */
static void delete_user(struct rsvp_router *router, const struct rsvp_host_tunnel *tunnel)
{
	struct rsvp_lsp *lsp = rsvp_lsp_find(router, tunnel->name);
	struct rsvp_tail_info tail_info;
	struct rsvp_lsp_info lsp_info;
	struct rsvp_tail *tail;

	if (lsp) {
		rsvp_lsp_info(lsp, &lsp_info);
		if (lsp_info.tunnel == tunnel) {
			rsvp_lsp_del(router, lsp);
			return;
		}
	}
	tail = rsvp_tail_find(router, tunnel->name);
	if (tail) {
		rsvp_tail_info(tail, &tail_info);
		if (tail_info.tunnel == tunnel)
			rsvp_tail_del(router, tail);
	}
}

void rsvp_tunnel_delete(struct rsvp_host *host, struct rsvp_host_tunnel *tunnel)
{
	ASSERT_RTNL();

	mutex_lock(&host->lock);
	if (host->router)
		delete_user(host->router, tunnel);
	rsvp_host_commit(host);
	tunnel_free(host, tunnel, NULL);
}

static int tunnel_event(struct rsvp_host *host, struct rsvp_host_tunnel *tunnel,
			struct net_device *dev, unsigned long event)
{
	if (event == NETDEV_UNREGISTER)
		rsvp_tunnel_delete(host, tunnel);
	else if (event == NETDEV_CHANGENAME && strcmp(dev->name, tunnel->name))
		return notifier_from_errno(-EBUSY);
	return NOTIFY_DONE;
}

static int netdev_event(struct notifier_block *nb, unsigned long event, void *info)
{
	struct rsvp_host *host = container_of(nb, struct rsvp_host, netdev_nb);
	struct net_device *dev = netdev_notifier_info_to_dev(info);
	struct rsvp_host_tunnel *tunnel = xa_load(&host->tunnels, dev->ifindex);
	int verdict = NOTIFY_DONE;

	if (tunnel)
		return tunnel_event(host, tunnel, dev, event);
	if (rsvp_fwd_tunnel_of(dev))
		return NOTIFY_DONE;
	if (rsvp_input_is_open(&host->input, dev->ifindex))
		verdict = interface_event(host, dev, event, info);

	switch (event) {
	case NETDEV_UP:
	case NETDEV_DOWN:
	case NETDEV_CHANGE:
	case NETDEV_CHANGEMTU:
	case NETDEV_UNREGISTER:
		/* Routes die with a device, and no FIB event tells of that. */
		mutex_lock(&host->lock);
		rsvp_send_flush(&host->send, dev->ifindex);
		set_bit(RSVP_NEWS_ROUTES, &host->news);
		rsvp_host_commit(host);
	}
	return verdict;
}

int rsvp_devices_watch(struct rsvp_host *host)
{
	host->netdev_nb.notifier_call = netdev_event;
	return register_netdevice_notifier_net(host->net, &host->netdev_nb);
}

void rsvp_devices_leave(struct rsvp_host *host)
{
	struct rsvp_host_tunnel *tunnel;
	unsigned long ifindex;
	void *port;

	ASSERT_RTNL();

	xa_for_each(&host->input.ports, ifindex, port)
		rsvp_input_close(&host->input, ifindex);
	xa_for_each(&host->tunnels, ifindex, tunnel) {
		xa_erase(&host->tunnels, ifindex);
		rsvp_fwd_tunnel_leave(host->net, tunnel->fwd);
		kfree(tunnel);
	}
}

void rsvp_devices_return(struct rsvp_host *host)
{
	struct net_device *dev;

	for_each_netdev(host->net, dev)
		if (!rsvp_input_is_open(&host->input, dev->ifindex))
			rsvp_fwd_link_disable(dev);
	rsvp_fwd_return(host->net);
}

void rsvp_devices_close(struct rsvp_host *host)
{
	struct rsvp_host_tunnel *tunnel;
	unsigned long ifindex;
	LIST_HEAD(kill);

	/* Together, so that thousands of devices share their grace periods. */
	rtnl_lock();
	xa_for_each(&host->tunnels, ifindex, tunnel)
		tunnel_free(host, tunnel, &kill);
	unregister_netdevice_many(&kill);
	rtnl_unlock();

	/* This plays the removal of every device, which disables each interface. */
	unregister_netdevice_notifier_net(host->net, &host->netdev_nb);
}
