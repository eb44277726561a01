// SPDX-License-Identifier: GPL-2.0
/*
 * From the IP stack to the input queue.
 *
 * The stack honours Router Alert only for packets that it can route, and a
 * Path with an explicit route needs no route. So the last PRE_ROUTING hook
 * hands such packets to local delivery, whatever their destination. From there
 * every message takes one way: reassembly, the input filter chains, and our
 * protocol handler.
 *
 * So does a Path to a group, which multicast routing must not forward by itself.
 * And so does a message with protocol 134 (RFC 3175) that is to leave its region.
 */

#include <linux/netfilter_bridge.h>
#include <linux/netfilter_ipv4.h>
#include <linux/netfilter_ipv6.h>
#include <net/icmp.h>
#include <net/ip6_route.h>
#include <net/protocol.h>
#include <net/raw.h>
#include <net/rawv6.h>
#include <net/xfrm.h>

#include "fwd/flow.h"
#include "host/address.h"
#include "host/receive.h"
#include "host/route.h"
#include "host/worker.h"
#include "wire/aggregate.h"

/* The host, if the packet came over an enabled interface. */
static struct rsvp_host *host_for(const struct sk_buff *skb)
{
	struct rsvp_host *host = rsvp_host_rcu(dev_net(skb->dev));

	if (host && rsvp_input_is_open(&host->input, skb->dev->ifindex))
		return host;
	return NULL;
}

/* Its value, or -1 if there is none. */
static int ipv4_router_alert(const struct iphdr *iph)
{
	const u8 *end = (const u8 *)iph + iph->ihl * 4;
	const u8 *opt = (const u8 *)(iph + 1);

	while (end - opt >= 4 && opt[0] != IPOPT_END) {
		if (opt[0] == IPOPT_RA)
			return opt[1] == 4 ? opt[2] << 8 | opt[3] : -1;
		if (opt[0] == IPOPT_NOOP)
			opt++;
		else if (opt[1] >= 2)
			opt += opt[1];
		else
			break;
	}
	return -1;
}

static bool is_rsvp(u8 protocol)
{
	return protocol == IPPROTO_RSVP || protocol == RSVP_IPPROTO_E2E_IGNORE;
}

/* These give the level of a message with protocol 134, or zero if it is nothing to us. */

static u8 level4(const struct sk_buff *skb)
{
	int alert = ipv4_router_alert(ip_hdr(skb));

	if (alert < 0 || !rsvp_fwd_level(dev_net(skb->dev), skb->dev->ifindex))
		return 0;
	return rsvp_level_of_alert(true, alert);
}

static u8 level6(const struct sk_buff *skb)
{
	if (!(IP6CB(skb)->flags & IP6SKB_ROUTERALERT) ||
	    !rsvp_fwd_level(dev_net(skb->dev), skb->dev->ifindex))
		return 0;
	return rsvp_level_of_alert(false, ntohs(IP6CB(skb)->ra));
}

/* RFC 3175 2.2. The engine sorts out a group's, which may stay inside and leave too. */
static bool leaves_region(struct rsvp_host *host, struct rsvp_addr dst, u8 level)
{
	return level && (rsvp_addr_is_multicast(&dst) ||
			 rsvp_fwd_level(host->net, rsvp_route_link(host, &dst)) < level);
}

/* The bridge shows the IP hooks frames that it only passes on. */
static bool sent_to_us(const struct sk_buff *skb, bool to_group)
{
#if IS_ENABLED(CONFIG_BRIDGE_NETFILTER)
	const struct nf_bridge_info *bridge = nf_bridge_info_get(skb);

	if (bridge && bridge->pkt_otherhost)
		return false;
#endif
	return skb->pkt_type == PACKET_HOST || (to_group && skb->pkt_type == PACKET_MULTICAST);
}

static bool ipv4_is_martian(__be32 addr)
{
	return ipv4_is_lbcast(addr) || ipv4_is_zeronet(addr) || ipv4_is_loopback(addr);
}

/*
 * Both hooks deliver the packet themselves. Were it accepted with our route
 * attached, the stack would use that route for the next packet of the batch.
 * After NFQUEUE, some kernels run the remaining hooks with softirqs enabled.
 */
static unsigned int rsvp_divert4(void *priv, struct sk_buff *skb,
				 const struct nf_hook_state *state)
{
	const struct iphdr *iph = ip_hdr(skb);
	struct rsvp_host *host;

	if (likely(!is_rsvp(iph->protocol)) || ipv4_router_alert(iph) < 0 ||
	    !sent_to_us(skb, ipv4_is_multicast(iph->daddr)) || ipv4_is_multicast(iph->saddr) ||
	    ipv4_is_martian(iph->saddr) || ipv4_is_martian(iph->daddr))
		return NF_ACCEPT;
	host = host_for(skb);
	if (!host || (iph->protocol != IPPROTO_RSVP &&
		      !leaves_region(host, rsvp_addr_from_v4(iph->daddr), level4(skb))))
		return NF_ACCEPT;

	skb_dst_drop(skb);
	skb_dst_set_noref(skb, host->local_dst);
	local_bh_disable();
	ip_local_deliver(skb);
	local_bh_enable();
	return NF_STOLEN;
}

/* What follows the hop-by-hop options, whole or in fragments. */
static u8 ipv6_protocol(const struct sk_buff *skb)
{
	u8 next = skb_network_header(skb)[IP6CB(skb)->nhoff];

	if (next == NEXTHDR_FRAGMENT &&
	    skb_copy_bits(skb, skb_transport_offset(skb), &next, sizeof(next)))
		return NEXTHDR_NONE;
	return next;
}

static unsigned int rsvp_divert6(void *priv, struct sk_buff *skb,
				 const struct nf_hook_state *state)
{
	struct rsvp_host *host;
	bool to_group;

	if (likely(!(IP6CB(skb)->flags & IP6SKB_ROUTERALERT)) || !is_rsvp(ipv6_protocol(skb)))
		return NF_ACCEPT;
	host = host_for(skb);
	if (!host || (ipv6_protocol(skb) != IPPROTO_RSVP &&
		      !leaves_region(host, rsvp_addr_from_in6(&ipv6_hdr(skb)->daddr), level6(skb))))
		return NF_ACCEPT;
	to_group = ipv6_addr_is_multicast(&ipv6_hdr(skb)->daddr);
	/* IPv6 loops back what we send, and multicast routing would pass that on. */
	if (to_group && skb->pkt_type == PACKET_LOOPBACK) {
		consume_skb(skb);
		return NF_STOLEN;
	}
	if (!sent_to_us(skb, to_group))
		return NF_ACCEPT;

	/* Local delivery asks no more of a route than its namespace. */
	skb_dst_drop(skb);
	skb_dst_set_noref(skb, &state->net->ipv6.ip6_null_entry->dst);
	local_bh_disable();
	ip6_input(skb);
	local_bh_enable();
	return NF_STOLEN;
}

static int receive6(struct sk_buff *skb, u8 protocol);

/*
 * Behind the input chains, IPv6 drops what is sent to a group that it has not
 * joined, and a router joins none. Fragments still go that way, to reassembly.
 */
static unsigned int rsvp_take_group6(void *priv, struct sk_buff *skb,
				     const struct nf_hook_state *state)
{
	u8 protocol;

	if (likely(!(IP6CB(skb)->flags & IP6SKB_ROUTERALERT)) ||
	    !ipv6_addr_is_multicast(&ipv6_hdr(skb)->daddr))
		return NF_ACCEPT;
	protocol = skb_network_header(skb)[IP6CB(skb)->nhoff];
	if (!is_rsvp(protocol) || !host_for(skb) || (protocol != IPPROTO_RSVP && !level6(skb)))
		return NF_ACCEPT;
	if (!pskb_pull(skb, skb_transport_offset(skb)))
		return NF_DROP;

	local_bh_disable();
	receive6(skb, protocol);
	local_bh_enable();
	return NF_STOLEN;
}

static const struct nf_hook_ops rsvp_hooks[] = {
	{
		.hook		= rsvp_divert4,
		.pf		= NFPROTO_IPV4,
		.hooknum	= NF_INET_PRE_ROUTING,
		.priority	= NF_IP_PRI_LAST,
	}, {
		.hook		= rsvp_divert6,
		.pf		= NFPROTO_IPV6,
		.hooknum	= NF_INET_PRE_ROUTING,
		.priority	= NF_IP6_PRI_LAST,
	}, {
		.hook		= rsvp_take_group6,
		.pf		= NFPROTO_IPV6,
		.hooknum	= NF_INET_LOCAL_IN,
		.priority	= NF_IP6_PRI_LAST,
	},
};

int rsvp_receive_hook(struct rsvp_host *host)
{
	struct rtable *rt;

	rt = rt_dst_alloc(host->net->loopback_dev, RTCF_LOCAL, RTN_LOCAL, false);
	if (!rt)
		return -ENOMEM;
	rt->rt_is_input = 1;
	host->local_dst = &rt->dst;
	return nf_register_net_hooks(host->net, rsvp_hooks, ARRAY_SIZE(rsvp_hooks));
}

void rsvp_receive_unhook(struct rsvp_host *host)
{
	nf_unregister_net_hooks(host->net, rsvp_hooks, ARRAY_SIZE(rsvp_hooks));
}

/* A message on its way to another router must also be fit to be forwarded. */
static bool ipsec_allows(struct rsvp_host *host, struct sk_buff *skb,
			 const struct rsvp_packet *packet)
{
	int family = rsvp_addr_is_v4(&packet->dst) ? AF_INET : AF_INET6;

	if (!xfrm_policy_check(NULL, XFRM_POLICY_IN, skb, family))
		return false;
	return !packet->router_alert ||
	       xfrm_policy_check(NULL, XFRM_POLICY_FWD, skb, family) ||
	       rsvp_has_address(host->net, &packet->dst);
}

/* A copy is linear, aligned and a fraction of the skb's size. */
static struct rsvp_queued *copy_message(const struct sk_buff *skb,
					const struct rsvp_packet *packet)
{
	struct rsvp_queued *queued;

	queued = kmalloc(sizeof(*queued) + skb->len, GFP_ATOMIC | __GFP_NOWARN);
	if (!queued || skb_copy_bits(skb, 0, queued->data, skb->len)) {
		kfree(queued);
		return NULL;
	}
	queued->packet = *packet;
	queued->packet.ifindex = skb->dev->ifindex;
	queued->packet.data = queued->data;
	queued->packet.len = skb->len;
	return queued;
}

static void drop(struct rsvp_host *host, struct sk_buff *skb, enum rsvp_stat reason)
{
	rsvp_host_drop(host, reason);
	kfree_skb(skb);
}

static void accept(struct rsvp_host *host, struct sk_buff *skb,
		   const struct rsvp_packet *packet)
{
	enum rsvp_stat reason = RSVP_STAT_DROP_INPUT_MEMORY;
	struct rsvp_queued *queued;

	if (!ipsec_allows(host, skb, packet)) {
		drop(host, skb, RSVP_STAT_DROP_IPSEC_POLICY);
		return;
	}
	queued = copy_message(skb, packet);
	if (!queued || !rsvp_input_add(&host->input, queued, &reason)) {
		kfree(queued);
		drop(host, skb, reason);
		return;
	}
	consume_skb(skb);
	rsvp_worker_wake(host);
}

/*
 * Without a handler for a protocol, the stack answers with an ICMP error unless
 * a raw socket has taken the packet. Where RSVP is not enabled, so do we.
 */
static bool raw_socket_took(struct sk_buff *skb, bool v4, u8 protocol)
{
	struct raw_hashinfo *table = v4 ? &raw_v4_hashinfo : &raw_v6_hashinfo;
	struct net *net = dev_net(skb->dev);
	struct sock *sk;

	sk_for_each_rcu(sk, &table->ht[raw_hashfunc(net, protocol)]) {
		if (v4 && raw_v4_match(net, sk, protocol, ip_hdr(skb)->saddr,
				       ip_hdr(skb)->daddr, inet_iif(skb), inet_sdif(skb)))
			return true;
		if (!v4 && raw_v6_match(net, sk, protocol, &ipv6_hdr(skb)->daddr,
					&ipv6_hdr(skb)->saddr, inet6_iif(skb), inet6_sdif(skb)))
			return true;
	}
	return false;
}

static void reject4(struct sk_buff *skb)
{
	if (!raw_socket_took(skb, true, ip_hdr(skb)->protocol) &&
	    xfrm4_policy_check(NULL, XFRM_POLICY_IN, skb)) {
		__IP_INC_STATS(dev_net(skb->dev), IPSTATS_MIB_INUNKNOWNPROTOS);
		icmp_send(skb, ICMP_DEST_UNREACH, ICMP_PROT_UNREACH, 0);
	}
	kfree_skb_reason(skb, SKB_DROP_REASON_IP_NOPROTO);
}

static void reject6(struct sk_buff *skb, u8 protocol)
{
	if (!raw_socket_took(skb, false, protocol) &&
	    xfrm6_policy_check(NULL, XFRM_POLICY_IN, skb)) {
		__IP6_INC_STATS(dev_net(skb->dev), ip6_dst_idev(skb_dst(skb)),
				IPSTATS_MIB_INUNKNOWNPROTOS);
		icmpv6_send(skb, ICMPV6_PARAMPROB, ICMPV6_UNK_NEXTHDR, IP6CB(skb)->nhoff);
	}
	kfree_skb_reason(skb, SKB_DROP_REASON_IP_NOPROTO);
}

static int rsvp_rcv4(struct sk_buff *skb)
{
	struct rsvp_host *host = host_for(skb);
	const struct iphdr *iph = ip_hdr(skb);
	struct rsvp_packet packet = {
		.src		= rsvp_addr_from_v4(iph->saddr),
		.dst		= rsvp_addr_from_v4(iph->daddr),
		.ttl		= iph->ttl,
		.router_alert	= ipv4_router_alert(iph) >= 0,
		.level		= iph->protocol == IPPROTO_RSVP ? 0 : level4(skb),
	};

	if (host && (iph->protocol == IPPROTO_RSVP || packet.level))
		accept(host, skb, &packet);
	else
		reject4(skb);
	return 0;
}

static int receive6(struct sk_buff *skb, u8 protocol)
{
	const struct ipv6hdr *ip6h = ipv6_hdr(skb);
	struct rsvp_host *host = host_for(skb);
	struct rsvp_packet packet = {
		.src		= rsvp_addr_from_in6(&ip6h->saddr),
		.dst		= rsvp_addr_from_in6(&ip6h->daddr),
		.ttl		= ip6h->hop_limit,
		.router_alert	= IP6CB(skb)->flags & IP6SKB_ROUTERALERT,
		.level		= protocol == IPPROTO_RSVP ? 0 : level6(skb),
	};

	if (!host || (protocol != IPPROTO_RSVP && !packet.level))
		reject6(skb, protocol);
	else if (rsvp_addr_is_v4(&packet.src) || rsvp_addr_is_v4(&packet.dst))
		drop(host, skb, RSVP_STAT_DROP_IP_HEADER);
	else
		accept(host, skb, &packet);
	return 0;
}

static int rsvp_rcv6(struct sk_buff *skb)
{
	return receive6(skb, skb_network_header(skb)[IP6CB(skb)->nhoff]);
}

static const struct net_protocol rsvp_protocol4 = {
	.handler	= rsvp_rcv4,
	.no_policy	= 1,
};

static const struct inet6_protocol rsvp_protocol6 = {
	.handler	= rsvp_rcv6,
	.flags		= INET6_PROTO_NOPOLICY | INET6_PROTO_FINAL,
};

static int __init add_protocol(u8 protocol)
{
	if (inet_add_protocol(&rsvp_protocol4, protocol))
		return -EBUSY;
	if (inet6_add_protocol(&rsvp_protocol6, protocol)) {
		inet_del_protocol(&rsvp_protocol4, protocol);
		return -EBUSY;
	}
	return 0;
}

static void del_protocol(u8 protocol)
{
	inet6_del_protocol(&rsvp_protocol6, protocol);
	inet_del_protocol(&rsvp_protocol4, protocol);
}

int __init rsvp_receive_init(void)
{
	int err = add_protocol(IPPROTO_RSVP);

	if (err)
		return err;
	err = add_protocol(RSVP_IPPROTO_E2E_IGNORE);
	if (err)
		del_protocol(IPPROTO_RSVP);
	return err;
}

void rsvp_receive_exit(void)
{
	del_protocol(RSVP_IPPROTO_E2E_IGNORE);
	del_protocol(IPPROTO_RSVP);
}
