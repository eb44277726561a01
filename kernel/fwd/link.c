// SPDX-License-Identifier: GPL-2.0
/* The interfaces on which labelled packets are taken and sent. */

#include <linux/if_arp.h>
#include <linux/netfilter_ipv4.h>
#include <linux/rtnetlink.h>
#include <net/rtnetlink.h>

#include "internal.h"

static bool is_kind(const struct net_device *dev, const char *kind)
{
	return dev->rtnl_link_ops && !strcmp(dev->rtnl_link_ops->kind, kind);
}

static bool carries_labels(const struct net_device *dev)
{
	switch (dev->type) {
	case ARPHRD_ETHER:
		/* These share a MAC address and sort frames by IP address. */
		return !is_kind(dev, "ipvlan") && !is_kind(dev, "ipvtap");
	case ARPHRD_IPGRE:
	case ARPHRD_IP6GRE:
	case ARPHRD_PPP:
		return true;
	default:
		return false;
	}
}

int rsvp_fwd_link_check(const struct net_device *dev,
			struct netlink_ext_ack *extack)
{
	ASSERT_RTNL();

	if (dev->flags & IFF_LOOPBACK)
		NL_SET_ERR_MSG(extack, "A loopback needs no enabling; enable the links");
	else if (rsvp_fwd_tunnel_of(dev))
		NL_SET_ERR_MSG(extack, "An LSP's tunnel cannot be a link for other LSPs");
	else if (netif_is_l3_master(dev) || netif_is_l3_slave(dev))
		NL_SET_ERR_MSG(extack, "A VRF is not supported; use a network namespace");
	else if (netif_is_any_bridge_port(dev) || netif_is_lag_port(dev))
		NL_SET_ERR_MSG(extack, "This is a bridge or bond port; enable its master");
	else if (!carries_labels(dev))
		NL_SET_ERR_MSG(extack, "This device cannot carry MPLS; run GRE over it");
	else
		return 0;
	return -EOPNOTSUPP;
}
EXPORT_SYMBOL_GPL(rsvp_fwd_link_check);

/* Needs RTNL or fn->lock. */
struct fwd_link *fwd_link_find(struct fwd_net *fn, int ifindex)
{
	struct fwd_link *link;

	list_for_each_entry(link, &fn->links, node)
		if (link->hook.dev->ifindex == ifindex)
			return link;
	return NULL;
}

int rsvp_fwd_link_enable(struct net_device *dev, struct netlink_ext_ack *extack)
{
	struct fwd_net *fn = fwd_net(dev_net(dev));
	struct fwd_link *link;
	int err;

	err = rsvp_fwd_link_check(dev, extack);
	if (err || fwd_link_find(fn, dev->ifindex))
		return err;
	if (dev->reg_state != NETREG_REGISTERED)
		return -ENODEV;

	link = kzalloc(sizeof(*link), GFP_KERNEL);
	if (!link)
		return -ENOMEM;
	INIT_LIST_HEAD(&link->nexthops);
	link->hook.hook = fwd_ingress_hook;
	link->hook.priv = fn;
	link->hook.dev = dev;
	link->hook.pf = NFPROTO_NETDEV;
	link->hook.hooknum = NF_NETDEV_INGRESS;
	/* The operator's own ingress chains see labelled frames first. */
	link->hook.priority = NF_IP_PRI_LAST;

	err = nf_register_net_hook(dev_net(dev), &link->hook);
	if (err) {
		NL_SET_ERR_MSG(extack, "Cannot attach to the interface's ingress hook");
		kfree(link);
		return err;
	}

	mutex_lock(&fn->lock);
	list_add_tail(&link->node, &fn->links);
	mutex_unlock(&fn->lock);
	return 0;
}
EXPORT_SYMBOL_GPL(rsvp_fwd_link_enable);

void rsvp_fwd_link_disable(struct net_device *dev)
{
	struct fwd_net *fn = fwd_net(dev_net(dev));
	struct fwd_link *link;

	ASSERT_RTNL();

	link = fwd_link_find(fn, dev->ifindex);
	if (!link || link->hook.dev != dev)
		return;

	nf_unregister_net_hook(dev_net(dev), &link->hook);
	mutex_lock(&fn->lock);
	list_del(&link->node);
	fwd_nexthops_kill(link);
	mutex_unlock(&fn->lock);
	kfree_rcu(link, rcu);
}
EXPORT_SYMBOL_GPL(rsvp_fwd_link_disable);

/* Not every driver drops its carrier, and some take long to close. */
static void link_going_down(struct fwd_net *fn, const struct net_device *dev)
{
	struct fwd_link *link = fwd_link_find(fn, dev->ifindex);

	if (!link)
		return;
	mutex_lock(&fn->lock);
	fwd_nexthops_fail(link);
	mutex_unlock(&fn->lock);
}

static int link_event(struct notifier_block *nb, unsigned long event, void *ptr)
{
	struct net_device *dev = netdev_notifier_info_to_dev(ptr);
	struct fwd_net *fn = fwd_net(dev_net(dev));

	switch (event) {
	case NETDEV_UNREGISTER:
		rsvp_fwd_link_disable(dev);
		break;
	case NETDEV_GOING_DOWN:
		link_going_down(fn, dev);
		break;
	case NETDEV_UP:
	case NETDEV_CHANGE:
	case NETDEV_CHANGEADDR:
		/* The stack has flushed the device's neighbour entries. */
		if (fwd_link_find(fn, dev->ifindex))
			mod_delayed_work(system_wq, &fn->resolve_work, 0);
		break;
	}
	return NOTIFY_DONE;
}

static struct notifier_block link_notifier = {
	.notifier_call = link_event,
};

int __init fwd_link_init(void)
{
	return register_netdevice_notifier(&link_notifier);
}

/* The notifier gets a last NETDEV_UNREGISTER for every device. */
void fwd_link_exit(void)
{
	unregister_netdevice_notifier(&link_notifier);
}
