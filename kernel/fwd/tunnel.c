// SPDX-License-Identifier: GPL-2.0
/*
 * Tunnel devices: what is routed into one gets a label and goes to a next hop.
 * The packet path needs only the device's private area. The control plane holds
 * a separate handle, because others can delete the device at any time.
 */

#include <linux/icmp.h>
#include <linux/icmpv6.h>
#include <linux/if_arp.h>
#include <linux/inetdevice.h>
#include <net/addrconf.h>
#include <net/dst_metadata.h>
#include <net/icmp.h>
#include <net/ip.h>
#include <net/rtnetlink.h>

#include "output.h"

#define POLICE_BURST_NS	(100 * NSEC_PER_MSEC)

#define TUNNEL_FEATURES	(NETIF_F_SG | NETIF_F_FRAGLIST | NETIF_F_HIGHDMA | \
			 NETIF_F_HW_CSUM | NETIF_F_ALL_TSO | NETIF_F_GSO_UDP_L4)

struct rsvp_fwd_tunnel {
	struct net_device *dev;		/* changes hold RTNL and tunnel_lock */
	int ifindex;
	struct rsvp_fwd_traffic final;	/* as the device left it */
};

struct tunnel_priv {
	struct rsvp_fwd_tunnel_config config;	/* under fn->path_lock too */
	struct fwd_net *fn;
	atomic64_t meter;
	struct net_device *dev;
	struct rsvp_fwd_tunnel *handle;
	struct list_head mtu_node;
};

/* Covers each handle's device, each device's configuration, and mtu_queue. */
static DEFINE_MUTEX(tunnel_lock);
static LIST_HEAD(mtu_queue);

/* Set while a tunnel's packet is inside the driver of its link. */
static DEFINE_PER_CPU(bool, transmitting);

/* Senders normally go by the device's MTU, but that trails the path's. */
static void report_too_big(struct sk_buff *skb, unsigned int mtu)
{
	int family = skb_valid_dst(skb) ? skb_dst(skb)->ops->family : AF_UNSPEC;

	if (!pskb_network_may_pull(skb, sizeof(struct ipv6hdr)))
		return;
	if (family == AF_INET6 && skb->protocol == htons(ETH_P_IPV6))
		icmpv6_ndo_send(skb, ICMPV6_PKT_TOOBIG, 0, mtu);
	else if (family == AF_INET && skb->protocol == htons(ETH_P_IP) &&
		 (ip_hdr(skb)->frag_off & htons(IP_DF)))
		icmp_ndo_send(skb, ICMP_DEST_UNREACH, ICMP_FRAG_NEEDED, htonl(mtu));
}

static enum rsvp_fwd_stat drop_too_big(struct sk_buff *skb, unsigned int mtu)
{
	report_too_big(skb, mtu);
	return fwd_drop(skb, RSVP_FWD_STAT_DROP_TOO_BIG);
}

static bool conforms(struct tunnel_priv *priv, u64 rate, u64 bytes)
{
	u64 cost_ns = div64_u64(bytes * BITS_PER_BYTE * NSEC_PER_SEC, rate);

	return fwd_meter_admit(&priv->meter, cost_ns, POLICE_BURST_NS);
}

/* Consumes the packet. */
static enum rsvp_fwd_stat send_copy(struct fwd_net *fn, struct sk_buff *skb,
				    const struct fwd_way *way)
{
	struct net_device *link = fwd_output_dev(way->path.nexthop);
	enum rsvp_fwd_stat outcome;
	unsigned int mtu;

	if (!link)
		return fwd_drop(skb, RSVP_FWD_STAT_DROP_LINK_DOWN);
	mtu = fwd_way_mtu(way, READ_ONCE(link->mtu));
	if (!fwd_fits(skb, mtu))
		return drop_too_big(skb, mtu);
	outcome = fwd_push_outer(fn, skb, way, fwd_push(fn, skb, way->path.label));

	__this_cpu_write(transmitting, true);
	outcome = fwd_output(skb, link, way->path.nexthop, outcome);
	__this_cpu_write(transmitting, false);
	return outcome;
}

/* Consumes the packet. */
static enum rsvp_fwd_stat send_copies(struct fwd_net *fn, struct sk_buff *skb,
				      const struct rsvp_fwd_path *path, u64 packets)
{
	enum rsvp_fwd_stat outcome, next;
	struct fwd_ways ways;
	unsigned int i;

	/* The link is itself a tunnel, and its packets are routed into an LSP. */
	if (__this_cpu_read(transmitting))
		return fwd_drop(skb, RSVP_FWD_STAT_DROP_LOOP);
	if (!path->nexthop)
		return fwd_drop(skb, RSVP_FWD_STAT_DROP_TUNNEL_DOWN);
	if (!path->nexthop->is_group)
		return send_copy(fn, skb, &(struct fwd_way) { .path = *path });

	fwd_resolve(fn, path, &ways);
	if (!ways.count)
		return fwd_drop(skb, ways.nowhere);
	outcome = ways.nowhere;
	for (i = 0; i < ways.count; i++) {
		struct sk_buff *copy = i + 1 == ways.count ? skb : skb_clone(skb, GFP_ATOMIC);

		next = copy ? send_copy(fn, copy, &ways.way[i]) : RSVP_FWD_STAT_DROP_NO_MEMORY;
		outcome = i ? fwd_count_copy(fn, packets, outcome, next) : next;
	}
	return outcome;
}

int rsvp_fwd_xmit(struct net *net, struct sk_buff *skb, const struct rsvp_fwd_path *path)
{
	struct fwd_net *fn = fwd_net(net);
	enum rsvp_fwd_stat outcome;

	local_bh_disable();
	rcu_read_lock();
	outcome = send_copies(fn, skb, path, 1);
	rcu_read_unlock();
	fwd_count(fn, outcome, 1);
	local_bh_enable();

	if (outcome == RSVP_FWD_STAT_DROP_TOO_BIG)
		return -EMSGSIZE;
	return fwd_is_drop(outcome) ? -ENETUNREACH : 0;
}
EXPORT_SYMBOL_GPL(rsvp_fwd_xmit);

/* Consumes the packet. */
static enum rsvp_fwd_stat transmit(struct tunnel_priv *priv, struct sk_buff *skb,
				   struct rsvp_fwd_traffic size)
{
	struct rsvp_fwd_tunnel_config config;
	unsigned int seq;

	do {
		seq = read_seqbegin(&priv->fn->path_lock);
		config = priv->config;
	} while (read_seqretry(&priv->fn->path_lock, seq));

	if (config.path.nexthop && !fwd_fits(skb, config.mtu))
		return drop_too_big(skb, config.mtu);
	if (config.police_rate && !conforms(priv, config.police_rate, size.bytes))
		return fwd_drop(skb, RSVP_FWD_STAT_DROP_POLICED);
	return send_copies(priv->fn, skb, &config.path, size.packets);
}

static netdev_tx_t tunnel_xmit(struct sk_buff *skb, struct net_device *dev)
{
	struct rsvp_fwd_traffic size = fwd_wire_size(skb);
	struct tunnel_priv *priv = netdev_priv(dev);
	enum rsvp_fwd_stat outcome;

	skb_reset_network_header(skb);
	rcu_read_lock();
	outcome = transmit(priv, skb, size);
	rcu_read_unlock();

	fwd_count(priv->fn, outcome, size.packets);
	if (fwd_is_drop(outcome))
		DEV_STATS_ADD(dev, tx_dropped, size.packets);
	else
		dev_sw_netstats_tx_add(dev, size.packets, size.bytes);
	return NETDEV_TX_OK;
}

/* The stack delays carrier events unless this differs from the ifindex. */
static int tunnel_get_iflink(const struct net_device *dev)
{
	return 0;
}

static const struct net_device_ops tunnel_ops = {
	.ndo_start_xmit = tunnel_xmit,
	.ndo_get_stats64 = dev_get_tstats64,
	.ndo_get_iflink = tunnel_get_iflink,
};

/* Lets routes yield while the carrier is off, and keeps IPv6 from chatting. */
static void configure_ip(struct net_device *dev)
{
	struct in_device *in4 = __in_dev_get_rtnl(dev);
	struct inet6_dev *in6 = __in6_dev_get(dev);

	if (in4)
		IN_DEV_CONF_SET(in4, IGNORE_ROUTES_WITH_LINKDOWN, 1);
	if (in6) {
		WRITE_ONCE(in6->cnf.ignore_routes_with_linkdown, 1);
		WRITE_ONCE(in6->cnf.addr_gen_mode, IN6_ADDR_GEN_MODE_NONE);
	}
}

static struct net_device *mtu_dequeue(unsigned int *mtu)
{
	struct tunnel_priv *priv;

	mutex_lock(&tunnel_lock);
	priv = list_first_entry_or_null(&mtu_queue, struct tunnel_priv, mtu_node);
	if (priv) {
		list_del_init(&priv->mtu_node);
		*mtu = priv->config.mtu;
	}
	mutex_unlock(&tunnel_lock);
	return priv ? priv->dev : NULL;
}

static void apply_mtus(struct work_struct *work)
{
	struct net_device *dev;
	unsigned int mtu;

	do {
		rtnl_lock();
		dev = mtu_dequeue(&mtu);
		if (dev) {
			/* Below its minimum, IPv6 forgets the device's settings. */
			bool had_ipv6 = dev->mtu >= IPV6_MIN_MTU;

			if (!dev_set_mtu(dev, mtu) && !had_ipv6)
				configure_ip(dev);
		}
		rtnl_unlock();
		cond_resched();
	} while (dev);
}

static DECLARE_WORK(mtu_work, apply_mtus);

static void reconfigure(struct net_device *dev,
			struct rsvp_fwd_tunnel_config config)
{
	struct tunnel_priv *priv = netdev_priv(dev);
	struct rsvp_fwd_tunnel_config old = priv->config;

	lockdep_assert_held(&tunnel_lock);

	fwd_nexthop_hold(config.path.nexthop);
	write_seqlock_bh(&priv->fn->path_lock);
	priv->config = config;
	write_sequnlock_bh(&priv->fn->path_lock);
	rsvp_fwd_nexthop_put(old.path.nexthop);

	if (config.police_rate != old.police_rate)
		atomic64_set(&priv->meter, 0);
	if (config.mtu != old.mtu) {
		list_move_tail(&priv->mtu_node, &mtu_queue);
		schedule_work(&mtu_work);
	}
	if (config.path.nexthop)
		netif_carrier_on(dev);
	else
		netif_carrier_off(dev);
}

static void disconnect(struct net_device *dev)
{
	struct tunnel_priv *priv = netdev_priv(dev);

	reconfigure(dev, (struct rsvp_fwd_tunnel_config) { .mtu = priv->config.mtu });
}

void rsvp_fwd_tunnel_set(struct rsvp_fwd_tunnel *tunnel,
			 const struct rsvp_fwd_tunnel_config *config)
{
	struct rsvp_fwd_tunnel_config bounded = *config;

	bounded.mtu = clamp_t(u32, config->mtu, ETH_MIN_MTU, ETH_MAX_MTU);
	mutex_lock(&tunnel_lock);
	if (tunnel->dev)
		reconfigure(tunnel->dev, bounded);
	mutex_unlock(&tunnel_lock);
}
EXPORT_SYMBOL_GPL(rsvp_fwd_tunnel_set);

void rsvp_fwd_tunnel_clear(struct rsvp_fwd_tunnel *tunnel)
{
	mutex_lock(&tunnel_lock);
	if (tunnel->dev)
		disconnect(tunnel->dev);
	mutex_unlock(&tunnel_lock);
}
EXPORT_SYMBOL_GPL(rsvp_fwd_tunnel_clear);

static struct rsvp_fwd_traffic device_traffic(struct net_device *dev)
{
	struct rtnl_link_stats64 stats = {};

	dev_fetch_sw_netstats(&stats, dev->tstats);
	return (struct rsvp_fwd_traffic) { stats.tx_packets, stats.tx_bytes };
}

void rsvp_fwd_tunnel_traffic(const struct rsvp_fwd_tunnel *tunnel,
			     struct rsvp_fwd_traffic *traffic)
{
	mutex_lock(&tunnel_lock);
	*traffic = tunnel->dev ? device_traffic(tunnel->dev) : tunnel->final;
	mutex_unlock(&tunnel_lock);
}
EXPORT_SYMBOL_GPL(rsvp_fwd_tunnel_traffic);

int rsvp_fwd_tunnel_ifindex(const struct rsvp_fwd_tunnel *tunnel)
{
	return READ_ONCE(tunnel->ifindex);
}
EXPORT_SYMBOL_GPL(rsvp_fwd_tunnel_ifindex);

struct rsvp_fwd_tunnel *rsvp_fwd_tunnel_of(const struct net_device *dev)
{
	const struct tunnel_priv *priv = netdev_priv(dev);

	return dev->netdev_ops == &tunnel_ops ? READ_ONCE(priv->handle) : NULL;
}
EXPORT_SYMBOL_GPL(rsvp_fwd_tunnel_of);

/* Every removal comes here: by the handle, the user, or the namespace's end. */
static void tunnel_dellink(struct net_device *dev, struct list_head *kill)
{
	struct tunnel_priv *priv = netdev_priv(dev);
	struct rsvp_fwd_tunnel *tunnel = priv->handle;

	mutex_lock(&tunnel_lock);
	disconnect(dev);
	list_del_init(&priv->mtu_node);
	if (tunnel) {
		tunnel->final = device_traffic(dev);
		tunnel->dev = NULL;
		WRITE_ONCE(tunnel->ifindex, 0);
	}
	mutex_unlock(&tunnel_lock);
	unregister_netdevice_queue(dev, kill);
}

/* Without .setup, "ip link add" cannot make a device that has no owner. */
static struct rtnl_link_ops tunnel_link_ops __read_mostly = {
	.kind = "rsvp",
	.dellink = tunnel_dellink,
};

static void tunnel_setup(struct net_device *dev)
{
	dev->netdev_ops = &tunnel_ops;
	dev->rtnl_link_ops = &tunnel_link_ops;
	dev->needs_free_netdev = true;
	dev->pcpu_stat_type = NETDEV_PCPU_STAT_TSTATS;

	dev->type = ARPHRD_NONE;
	dev->flags = IFF_POINTOPOINT | IFF_NOARP;
	dev->priv_flags |= IFF_NO_QUEUE | IFF_DISABLE_NETPOLL;
	/* The packet is changed, and an ICMP error needs its route. */
	dev->priv_flags &= ~IFF_TX_SKB_SHARING;
	netif_keep_dst(dev);

	dev->mtu = ETH_DATA_LEN - MPLS_HLEN;
	dev->min_mtu = ETH_MIN_MTU;
	dev->max_mtu = ETH_MAX_MTU;
	dev->needed_headroom = HH_DATA_ALIGN(ETH_HLEN) + MPLS_HLEN;

	/* No tunnel offloads: MPLS GSO needs the inner header fields itself. */
	dev->features = TUNNEL_FEATURES;
	dev->hw_features = TUNNEL_FEATURES;
	dev->mpls_features = TUNNEL_FEATURES;
	fwd_dev_set_lockless_tx(dev);
	fwd_dev_pin_to_netns(dev);
}

static int add_device(struct rsvp_fwd_tunnel *tunnel, struct net *net,
		      const char *name, struct netlink_ext_ack *extack)
{
	struct tunnel_priv *priv;
	struct net_device *dev;
	int err;

	dev = alloc_netdev(sizeof(*priv), name, NET_NAME_USER, tunnel_setup);
	if (!dev)
		return -ENOMEM;
	dev_net_set(dev, net);
	netif_carrier_off(dev);

	priv = netdev_priv(dev);
	priv->config.mtu = dev->mtu;
	priv->fn = fwd_net(net);
	priv->dev = dev;
	priv->handle = tunnel;
	INIT_LIST_HEAD(&priv->mtu_node);

	err = register_netdevice(dev);
	if (err) {
		if (err == -EEXIST)
			NL_SET_ERR_MSG(extack, "A network device of that name exists");
		free_netdev(dev);
		return err;
	}
	tunnel->dev = dev;
	tunnel->ifindex = dev->ifindex;
	configure_ip(dev);
	return 0;
}

struct rsvp_fwd_tunnel *rsvp_fwd_tunnel_create(struct net *net, const char *name,
					       struct netlink_ext_ack *extack)
{
	struct rsvp_fwd_tunnel *tunnel;
	int err;

	ASSERT_RTNL();

	/* The stack would take a percent sign for a template. */
	if (!dev_valid_name(name) || strchr(name, '%')) {
		NL_SET_ERR_MSG(extack, "A device name has 1 to 15 characters, none of ' /:%'");
		return ERR_PTR(-EINVAL);
	}

	tunnel = kzalloc(sizeof(*tunnel), GFP_KERNEL);
	if (!tunnel)
		return ERR_PTR(-ENOMEM);
	err = add_device(tunnel, net, name, extack);
	if (!err)
		err = dev_open(tunnel->dev, extack);
	if (err) {
		rsvp_fwd_tunnel_destroy(tunnel, NULL);
		return ERR_PTR(err);
	}
	return tunnel;
}
EXPORT_SYMBOL_GPL(rsvp_fwd_tunnel_create);

void rsvp_fwd_tunnel_destroy(struct rsvp_fwd_tunnel *tunnel,
			     struct list_head *kill)
{
	ASSERT_RTNL();

	if (tunnel->dev) {
		struct tunnel_priv *priv = netdev_priv(tunnel->dev);

		WRITE_ONCE(priv->handle, NULL);
		tunnel_dellink(tunnel->dev, kill);
	}
	kfree(tunnel);
}
EXPORT_SYMBOL_GPL(rsvp_fwd_tunnel_destroy);

int __init fwd_tunnel_init(void)
{
	return rtnl_link_register(&tunnel_link_ops);
}

void fwd_tunnel_exit(void)
{
	rtnl_link_unregister(&tunnel_link_ops);
	cancel_work_sync(&mtu_work);
}
