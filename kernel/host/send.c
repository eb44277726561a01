// SPDX-License-Identifier: GPL-2.0
/*
 * From the engine to the IP stack.
 *
 * An explicit route decides where a message goes, not the routing table. So
 * each message gets a route of our own making to the chosen neighbour, and
 * then leaves as any local packet does: through IPsec policy, the output filter
 * chains and fragmentation.
 */

#include <linux/pkt_sched.h>
#include <net/addrconf.h>
#include <net/ip.h>
#include <net/ip6_route.h>
#include <net/route.h>

#include "fwd/fwd.h"
#include "host/address.h"
#include "host/net.h"
#include "host/trace.h"
#include "wire/aggregate.h"

#define TOS_CS6		0xc0
#define BURST_MAX	64

/* RFC 2113, and RFC 2711 with its value for RSVP. */
static const u8 router_alert4[] = { IPOPT_RA, 4, 0, 0 };
static const u8 router_alert6[] = {
	IPPROTO_RSVP, 0, IPV6_TLV_ROUTERALERT, 2, 0, 1, IPV6_TLV_PADN, 0
};

#define HEADER_MAX	(sizeof(struct ipv6hdr) + sizeof(router_alert6))

static u8 protocol_of(const struct rsvp_packet *packet)
{
	return packet->level ? RSVP_IPPROTO_E2E_IGNORE : IPPROTO_RSVP;
}

static struct dst_entry *make_dst4(struct net_device *dev, const struct rsvp_addr *via)
{
	struct rtable *rt = rt_dst_alloc(dev, 0, RTN_UNICAST, false);

	if (!rt)
		return NULL;
	rt->rt_gw_family = AF_INET;
	rt->rt_gw4 = rsvp_addr_to_v4(via);
	return &rt->dst;
}

static struct dst_entry *make_dst6(struct net_device *dev, const struct rsvp_addr *via)
{
	struct inet6_dev *idev = in6_dev_get(dev);
	struct rt6_info *rt;

	if (!idev)
		return NULL;
	rt = ip6_dst_alloc(dev_net(dev), dev, 0);
	if (!rt) {
		in6_dev_put(idev);
		return NULL;
	}
	rt->dst.output = ip6_output;
	rt->rt6i_idev = idev;
	rt->rt6i_flags = RTF_UP | RTF_GATEWAY;
	rt->rt6i_gateway = rsvp_addr_to_in6(via);
	return &rt->dst;
}

/* The route holds the device, until the netdev notifier flushes the cache. */
static struct dst_entry *make_dst(struct rsvp_host *host, u32 ifindex,
				  const struct rsvp_addr *via)
{
	struct dst_entry *dst = NULL;
	struct net_device *dev;

	rcu_read_lock();
	dev = dev_get_by_index_rcu(host->net, ifindex);
	if (dev && netif_running(dev))
		dst = rsvp_addr_is_v4(via) ? make_dst4(dev, via) : make_dst6(dev, via);
	rcu_read_unlock();
	return dst;
}

/* Returns a reference, or NULL. */
static struct dst_entry *dst_towards(struct rsvp_host *host, u32 ifindex,
				     const struct rsvp_addr *via)
{
	u32 hash = hash_32((__force u32)via->words[3] + ifindex, RSVP_SEND_CACHE_BITS);
	struct rsvp_send_slot *slot = &host->send.slots[hash];

	lockdep_assert_held(&host->lock);

	if (!slot->dst || slot->dst->dev->ifindex != ifindex ||
	    !rsvp_addr_equal(&slot->via, via)) {
		dst_release(slot->dst);
		slot->dst = make_dst(host, ifindex, via);
		slot->via = *via;
	}
	return dst_clone(slot->dst);
}

void rsvp_send_flush(struct rsvp_send_cache *cache, u32 ifindex)
{
	struct rsvp_send_slot *slot;

	for (slot = cache->slots; slot < cache->slots + ARRAY_SIZE(cache->slots); slot++) {
		if (slot->dst && (!ifindex || slot->dst->dev->ifindex == ifindex)) {
			dst_release(slot->dst);
			slot->dst = NULL;
		}
	}
}

/* Takes @dst's reference, and returns the route to use or an ERR_PTR. */
static struct dst_entry *apply_ipsec(struct net *net, struct dst_entry *dst,
				     const struct rsvp_packet *packet)
{
	struct flowi fl = {};

	fl.flowi_oif = dst->dev->ifindex;
	fl.flowi_proto = protocol_of(packet);
	if (rsvp_addr_is_v4(&packet->dst)) {
		fl.u.ip4.saddr = rsvp_addr_to_v4(&packet->src);
		fl.u.ip4.daddr = rsvp_addr_to_v4(&packet->dst);
	} else {
		fl.u.ip6.saddr = rsvp_addr_to_in6(&packet->src);
		fl.u.ip6.daddr = rsvp_addr_to_in6(&packet->dst);
	}
	return xfrm_lookup(net, dst, &fl, NULL, 0);
}

static void push_header4(struct net *net, struct sk_buff *skb, const struct rsvp_packet *packet)
{
	struct iphdr *iph;

	if (packet->router_alert) {
		u8 *option = skb_push(skb, sizeof(router_alert4));

		memcpy(option, router_alert4, sizeof(router_alert4));
		option[3] = rsvp_alert_of_level(true, packet->level);
	}
	iph = skb_push(skb, sizeof(*iph));
	skb_reset_network_header(skb);
	*iph = (struct iphdr) {
		.version	= 4,
		.ihl		= skb_network_header_len(skb) / 4,
		.tos		= TOS_CS6,
		.ttl		= packet->ttl,
		.protocol	= protocol_of(packet),
	};
	iph->saddr = rsvp_addr_to_v4(&packet->src);
	iph->daddr = rsvp_addr_to_v4(&packet->dst);
	ip_select_ident(net, skb, NULL);
	skb->protocol = htons(ETH_P_IP);
}

static void push_header6(struct sk_buff *skb, const struct rsvp_packet *packet)
{
	struct ipv6hdr *ip6h;

	if (packet->router_alert) {
		u8 *options = skb_push(skb, sizeof(router_alert6));

		memcpy(options, router_alert6, sizeof(router_alert6));
		options[0] = protocol_of(packet);
		options[5] = rsvp_alert_of_level(false, packet->level);
	}
	ip6h = skb_push(skb, sizeof(*ip6h));
	skb_reset_network_header(skb);
	ip6_flow_hdr(ip6h, TOS_CS6, 0);
	ip6h->nexthdr = packet->router_alert ? NEXTHDR_HOP : IPPROTO_RSVP;
	ip6h->hop_limit = packet->ttl;
	ip6h->saddr = rsvp_addr_to_in6(&packet->src);
	ip6h->daddr = rsvp_addr_to_in6(&packet->dst);
	skb->protocol = htons(ETH_P_IPV6);
}

/* Takes @dst's reference. */
static struct sk_buff *make_skb(struct net *net, struct dst_entry *dst,
				const struct rsvp_packet *packet)
{
	u32 headroom = LL_RESERVED_SPACE(dst->dev) + dst->header_len + HEADER_MAX;
	struct sk_buff *skb;

	skb = alloc_skb(headroom + packet->len + dst->dev->needed_tailroom,
			GFP_KERNEL | __GFP_NOWARN);
	if (!skb) {
		dst_release(dst);
		return NULL;
	}
	skb_reserve(skb, headroom);
	skb_reset_transport_header(skb);
	skb_put_data(skb, packet->data, packet->len);
	skb_dst_set(skb, dst);
	skb->priority = TC_PRIO_CONTROL;
	skb->ignore_df = 1;

	if (rsvp_addr_is_v4(&packet->dst))
		push_header4(net, skb, packet);
	else
		push_header6(skb, packet);
	return skb;
}

static int transmit(struct net *net, struct sk_buff *skb)
{
	int err = skb->protocol == htons(ETH_P_IP) ? ip_local_out(net, NULL, skb) :
						     ip6_local_out(net, NULL, skb);

	return err > 0 ? net_xmit_errno(err) : err;
}

static void transmit_burst(struct rsvp_host *host)
{
	struct sk_buff *skb;

	local_bh_disable();
	while ((skb = __skb_dequeue(&host->send.burst)))
		if (transmit(host->net, skb))
			rsvp_host_drop(host, RSVP_STAT_TX_ERRORS);
	local_bh_enable();
}

void rsvp_send_plug(struct rsvp_host *host)
{
	__skb_queue_head_init(&host->send.burst);
	host->send.plugged = true;
}

void rsvp_send_unplug(struct rsvp_host *host)
{
	transmit_burst(host);
	host->send.plugged = false;
}

static int choose_route(struct rsvp_host *host, const struct rsvp_packet *packet,
			struct rsvp_route *route)
{
	if (rsvp_addr_is_multicast(&packet->dst)) {
		route->via = packet->dst;
		route->ifindex = packet->ifindex;
		return 0;
	}
	if (!rsvp_addr_is_zero(&packet->via)) {
		route->via = packet->via;
		route->ifindex = packet->ifindex;
		return 0;
	}
	if (packet->ifindex && !rsvp_host_route(host, &packet->dst, packet->ifindex, route))
		return 0;
	return rsvp_host_route(host, &packet->dst, 0, route);
}

static u32 payload_max(const struct rsvp_packet *packet)
{
	if (rsvp_addr_is_v4(&packet->dst))
		return IP_MAX_MTU - sizeof(struct iphdr) - sizeof(router_alert4);
	return IPV6_MAXPLEN - sizeof(router_alert6);
}

/* A bypass has no device, and passes no filter. What IPsec is to protect stays out of it. */
static struct dst_entry *dst_for_tunnel(struct rsvp_host *host, const struct rsvp_packet *packet)
{
	struct dst_entry *dst = dst_towards(host, LOOPBACK_IFINDEX, &packet->dst);

	dst = dst ? apply_ipsec(host->net, dst, packet) : NULL;
	if (IS_ERR_OR_NULL(dst))
		return NULL;
	if (!dst_xfrm(dst))
		return dst;
	dst_release(dst);
	return NULL;
}

/* Takes @dst's reference. */
static int send_in_tunnel(struct net *net, struct dst_entry *dst, const struct rsvp_packet *packet)
{
	struct rsvp_fwd_path path = {
		.nexthop = (struct rsvp_fwd_nexthop *)packet->tunnel,
		.label = MPLS_LABEL_IMPLNULL,
	};
	struct sk_buff *skb = make_skb(net, dst, packet);

	if (!skb)
		return -ENOMEM;
	if (rsvp_addr_is_v4(&packet->dst)) {
		ip_hdr(skb)->tot_len = htons(skb->len);
		ip_send_check(ip_hdr(skb));
	} else {
		ipv6_hdr(skb)->payload_len = htons(skb->len - sizeof(struct ipv6hdr));
	}
	skb->dev = dst->dev;
	trace_rsvp_send(net, packet);
	return rsvp_fwd_xmit(net, skb, &path);
}

int rsvp_host_send(struct rsvp_host *host, const struct rsvp_packet *packet)
{
	struct rsvp_route route;
	struct dst_entry *dst;
	struct sk_buff *skb;
	int err;

	if (packet->len > payload_max(packet))
		return -EMSGSIZE;
	dst = packet->tunnel ? dst_for_tunnel(host, packet) : NULL;
	if (dst)
		return send_in_tunnel(host->net, dst, packet);

	err = choose_route(host, packet, &route);
	if (err)
		return err;
	if (!rsvp_addr_same_family(&route.via, &packet->dst) ||
	    !rsvp_addr_same_family(&packet->src, &packet->dst))
		return -EAFNOSUPPORT;

	dst = dst_towards(host, route.ifindex, &route.via);
	if (!dst)
		return -ENETDOWN;
	dst = apply_ipsec(host->net, dst, packet);
	if (IS_ERR(dst))
		return PTR_ERR(dst);

	skb = make_skb(host->net, dst, packet);
	if (!skb)
		return -ENOMEM;

	trace_rsvp_send(host->net, packet);
	if (!host->send.plugged)
		return transmit(host->net, skb);
	__skb_queue_tail(&host->send.burst, skb);
	if (skb_queue_len(&host->send.burst) >= BURST_MAX)
		transmit_burst(host);
	return 0;
}
