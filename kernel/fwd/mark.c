// SPDX-License-Identifier: GPL-2.0
/* What an aggregator does to a packet (RFC 3175 2.11): its DSCP, and its way into a tunnel. */

#include <linux/netfilter.h>
#include <net/addrconf.h>
#include <net/dsfield.h>
#include <net/inet_ecn.h>
#include <net/ip6_route.h>
#include <net/route.h>

#include "classify.h"

u8 fwd_dscp_of(const struct sk_buff *skb, u8 family)
{
	if (family == NFPROTO_IPV4)
		return ipv4_get_dsfield(ip_hdr(skb)) >> 2;
	return ipv6_get_dsfield(ipv6_hdr(skb)) >> 2;
}

int fwd_set_dscp(struct sk_buff *skb, u8 family, u8 dscp)
{
	u32 len = family == NFPROTO_IPV4 ? sizeof(struct iphdr) : sizeof(struct ipv6hdr);

	if (fwd_dscp_of(skb, family) == dscp)
		return 0;
	if (skb_ensure_writable(skb, skb_network_offset(skb) + len))
		return -ENOMEM;
	if (family == NFPROTO_IPV4)
		ipv4_change_dsfield(ip_hdr(skb), INET_ECN_MASK, dscp << 2);
	else
		ipv6_change_dsfield(ipv6_hdr(skb), INET_ECN_MASK, dscp << 2);
	return 0;
}

static struct dst_entry *route4(struct net_device *dev)
{
	struct rtable *rt = rt_dst_alloc(dev, 0, RTN_UNICAST, false);

	return rt ? &rt->dst : NULL;
}

/* With a gateway, all destinations share one neighbour entry. */
static struct dst_entry *route6(struct net_device *dev)
{
	struct inet6_dev *idev = in6_dev_get(dev);
	struct rt6_info *rt = idev ? ip6_dst_alloc(dev_net(dev), dev, 0) : NULL;

	if (!rt) {
		if (idev)
			in6_dev_put(idev);
		return NULL;
	}
	rt->dst.output = ip6_output;
	rt->rt6i_idev = idev;
	rt->rt6i_flags = RTF_UP | RTF_GATEWAY;
	ipv6_addr_set(&rt->rt6i_gateway, htonl(0xfe800000), 0, 0, htonl(1));
	return &rt->dst;
}

/*
 * The packet goes on through the postrouting chains and fragmentation. Its
 * route is its own, so that no flow holds a device. IPsec's choice stands.
 */
int fwd_steer(struct net *net, struct sk_buff *skb, u8 family, int tunnel)
{
	struct net_device *dev = dev_get_by_index_rcu(net, tunnel);
	struct dst_entry *dst;

	if (!dev || !rsvp_fwd_tunnel_of(dev) || !skb_dst(skb) || dst_xfrm(skb_dst(skb)))
		return 0;
	dst = family == NFPROTO_IPV4 ? route4(dev) : route6(dev);
	if (!dst)
		return -ENOMEM;
	skb_dst_drop(skb);
	skb_dst_set(skb, dst);
	return 0;
}
