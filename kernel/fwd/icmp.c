// SPDX-License-Identifier: GPL-2.0
/*
 * ICMP errors about labelled packets at a transit router (RFC 3032 2.3).
 *
 * The stack's own senders need a route back to the source, which a transit
 * router often lacks. Without one, or when inner labels put the source in some
 * other address space, the error travels on down the LSP under the packet's
 * labels, and the far end routes it back. Time Exceeded lists those labels in
 * an extension (RFC 4884, RFC 4950), which traceroute shows.
 */

#include <linux/icmp.h>
#include <linux/icmpv6.h>
#include <linux/inetdevice.h>
#include <net/addrconf.h>
#include <net/ip.h>
#include <net/ip6_checksum.h>
#include <net/ip6_route.h>
#include <net/route.h>

#include "output.h"

#define ERRORS_PER_SECOND	1000
#define ERROR_BURST		50
#define ERROR_COST_NS		(NSEC_PER_SEC / ERRORS_PER_SECOND)

/* Readers from before RFC 4884 expect an extension at exactly this offset. */
#define QUOTE_WITH_EXTENSION	128
#define QUOTE_MAX		512
#define EXTENSION_VERSION	2
#define EXTENSION_CLASS_MPLS	1
#define EXTENSION_TYPE_INCOMING	1

#define STACK_MAX		(FWD_MAX_DEPTH * MPLS_HLEN)
#define ERROR_HEADROOM		(LL_MAX_HEADER + STACK_MAX + sizeof(struct ipv6hdr))
#define ERROR_ROOM		(sizeof(struct icmphdr) + QUOTE_MAX)

/**
 * struct offender - the packet that an error is about
 * @skb: starts at its label stack
 * @stack: a copy of that
 * @stack_len: in bytes, and so the offset of the IP header
 * @ip_len: the IP packet's length, without link padding
 * @mtu: the largest IP packet that would have fitted; 0 if the TTL expired
 * @v4: a copy of the IP header
 * @v6: likewise
 */
struct offender {
	const struct sk_buff *skb;
	struct mpls_shim_hdr stack[FWD_MAX_DEPTH];
	unsigned int stack_len;
	unsigned int ip_len;
	unsigned int mtu;
	union {
		struct iphdr v4;
		struct ipv6hdr v6;
	};
};

static bool read_stack(struct offender *bad)
{
	int i;

	for (i = 0; i < FWD_MAX_DEPTH; i++) {
		if (skb_copy_bits(bad->skb, bad->stack_len, &bad->stack[i], MPLS_HLEN))
			return false;
		bad->stack_len += MPLS_HLEN;
		if (fwd_lse_decode(&bad->stack[i]).bottom)
			return true;
	}
	return false;
}

static bool is_unicast_v4(__be32 addr)
{
	return !ipv4_is_zeronet(addr) && !ipv4_is_loopback(addr) &&
	       !ipv4_is_multicast(addr) && !ipv4_is_lbcast(addr);
}

/* RFC 1812 4.3.2.7 lists the packets that get no error. */
static bool deserves_error_v4(struct offender *bad)
{
	const struct iphdr *iph = &bad->v4;
	u8 type;

	if (skb_copy_bits(bad->skb, bad->stack_len, &bad->v4, sizeof(bad->v4)))
		return false;
	bad->ip_len = ntohs(iph->tot_len);

	if (iph->ihl < 5 || (iph->frag_off & htons(IP_OFFSET)) ||
	    !is_unicast_v4(iph->saddr) || ipv4_is_multicast(iph->daddr) ||
	    ipv4_is_lbcast(iph->daddr))
		return false;
	/* RFC 3032 3.4 lets us discard these without a word. */
	if (bad->mtu && !(iph->frag_off & htons(IP_DF)))
		return false;
	if (iph->protocol != IPPROTO_ICMP)
		return true;
	return !skb_copy_bits(bad->skb, bad->stack_len + iph->ihl * 4, &type, 1) &&
	       !icmp_is_err(type);
}

static bool is_global_v6(const struct in6_addr *addr)
{
	int type = ipv6_addr_type(addr);

	return (type & IPV6_ADDR_UNICAST) &&
	       !(type & (IPV6_ADDR_LOOPBACK | IPV6_ADDR_LINKLOCAL));
}

/* RFC 4443 2.4 has the list for IPv6. */
static bool deserves_error_v6(struct offender *bad)
{
	__be16 frag_off;
	u8 next, type;
	int offset;

	if (skb_copy_bits(bad->skb, bad->stack_len, &bad->v6, sizeof(bad->v6)))
		return false;
	bad->ip_len = sizeof(bad->v6) + ntohs(bad->v6.payload_len);

	if (!is_global_v6(&bad->v6.saddr) ||
	    (!bad->mtu && ipv6_addr_is_multicast(&bad->v6.daddr)))
		return false;

	next = bad->v6.nexthdr;
	offset = ipv6_skip_exthdr(bad->skb, bad->stack_len + sizeof(bad->v6),
				  &next, &frag_off);
	if (offset < 0 || next != IPPROTO_ICMPV6 || (frag_off & htons(IP6_OFFSET)))
		return true;
	return !skb_copy_bits(bad->skb, offset, &type, 1) &&
	       (type & ICMPV6_INFOMSG_MASK);
}

static void put_extension(struct sk_buff *error, const struct offender *bad)
{
	struct icmp_ext_hdr *ext = skb_put_zero(error, sizeof(*ext));
	struct icmp_extobj_hdr *obj = skb_put(error, sizeof(*obj));

	obj->length = htons(sizeof(*obj) + bad->stack_len);
	obj->class_num = EXTENSION_CLASS_MPLS;
	obj->class_type = EXTENSION_TYPE_INCOMING;
	skb_put_data(error, bad->stack, bad->stack_len);

	ext->version = EXTENSION_VERSION;
	ext->checksum = ip_compute_csum(ext, sizeof(*ext) + ntohs(obj->length));
}

/* A blank ICMP header, which is as long in both families, and what follows. */
static struct sk_buff *error_alloc(const struct offender *bad)
{
	unsigned int len = min(bad->ip_len, bad->skb->len - bad->stack_len);
	struct sk_buff *error;
	void *quote;

	error = alloc_skb(ERROR_HEADROOM + ERROR_ROOM, GFP_ATOMIC);
	if (!error)
		return NULL;
	skb_reserve(error, ERROR_HEADROOM);
	skb_reset_transport_header(error);
	skb_put_zero(error, sizeof(struct icmphdr));

	len = min_t(unsigned int, len, bad->mtu ? QUOTE_MAX : QUOTE_WITH_EXTENSION);
	quote = skb_put_zero(error, bad->mtu ? len : QUOTE_WITH_EXTENSION);
	if (skb_copy_bits(bad->skb, bad->stack_len, quote, len)) {
		kfree_skb(error);
		return NULL;
	}
	if (!bad->mtu)
		put_extension(error, bad);
	return error;
}

/* A router without IPv4 answers from the dummy address of RFC 7600. */
static __be32 source_v4(const struct net_device *dev)
{
	return inet_select_addr(dev, 0, RT_SCOPE_UNIVERSE) ?: htonl(INADDR_DUMMY);
}

static void finish_v4(struct sk_buff *error, const struct offender *bad)
{
	struct icmphdr *icmp = icmp_hdr(error);
	struct iphdr *iph;

	if (bad->mtu) {
		icmp->type = ICMP_DEST_UNREACH;
		icmp->code = ICMP_FRAG_NEEDED;
		icmp->un.frag.mtu = htons(bad->mtu);
	} else {
		icmp->type = ICMP_TIME_EXCEEDED;
		icmp->un.reserved[1] = QUOTE_WITH_EXTENSION / sizeof(u32);
	}
	icmp->checksum = ip_compute_csum(icmp, error->len);

	iph = skb_push(error, sizeof(*iph));
	*iph = (struct iphdr) {
		.version = 4,
		.ihl = sizeof(*iph) / 4,
		.tos = IPTOS_PREC_INTERNETCONTROL,
		.tot_len = htons(error->len),
		.ttl = FWD_MAX_TTL,
		.protocol = IPPROTO_ICMP,
	};
	iph->saddr = source_v4(bad->skb->dev);
	iph->daddr = bad->v4.saddr;
	skb_reset_network_header(error);
	error->protocol = htons(ETH_P_IP);
	ip_select_ident(dev_net(bad->skb->dev), error, NULL);
	ip_send_check(iph);
}

/* A router without IPv6 answers from its IPv4 address, mapped (RFC 4798 2). */
static void source_v6(const struct net_device *dev, const struct in6_addr *to,
		      struct in6_addr *from)
{
	if (!ipv6_mod_enabled() ||
	    ipv6_dev_get_saddr(dev_net(dev), dev, to, 0, from) ||
	    !is_global_v6(from))
		ipv6_addr_set_v4mapped(source_v4(dev), from);
}

static void finish_v6(struct sk_buff *error, const struct offender *bad)
{
	struct icmp6hdr *icmp = icmp6_hdr(error);
	unsigned int len = error->len;
	struct ipv6hdr *ip6h;

	if (bad->mtu) {
		icmp->icmp6_type = ICMPV6_PKT_TOOBIG;
		icmp->icmp6_mtu = htonl(bad->mtu);
	} else {
		icmp->icmp6_type = ICMPV6_TIME_EXCEED;
		icmp->icmp6_datagram_len = QUOTE_WITH_EXTENSION / sizeof(u64);
	}

	ip6h = skb_push(error, sizeof(*ip6h));
	ip6_flow_hdr(ip6h, 0, 0);
	ip6h->payload_len = htons(len);
	ip6h->nexthdr = IPPROTO_ICMPV6;
	ip6h->hop_limit = FWD_MAX_TTL;
	ip6h->daddr = bad->v6.saddr;
	source_v6(bad->skb->dev, &ip6h->daddr, &ip6h->saddr);
	skb_reset_network_header(error);
	error->protocol = htons(ETH_P_IPV6);
	icmp->icmp6_cksum = csum_ipv6_magic(&ip6h->saddr, &ip6h->daddr, len,
					    IPPROTO_ICMPV6,
					    csum_partial(icmp, len, 0));
}

/* These two consume the error only if there is a route for it. */
static bool send_routed_v4(struct net *net, struct sk_buff *error)
{
	struct flowi4 flow = {
		.flowi4_proto = IPPROTO_ICMP,
		.daddr = ip_hdr(error)->daddr,
	};
	struct rtable *rt = ip_route_output_key(net, &flow);

	if (IS_ERR(rt))
		return false;
	if (rt->rt_type != RTN_UNICAST) {
		ip_rt_put(rt);
		return false;
	}
	skb_dst_set(error, &rt->dst);
	ip_local_out(net, NULL, error);
	return true;
}

static bool send_routed_v6(struct net *net, struct sk_buff *error)
{
	struct flowi6 flow = {
		.flowi6_proto = IPPROTO_ICMPV6,
		.daddr = ipv6_hdr(error)->daddr,
	};
	struct dst_entry *dst;

	if (!ipv6_mod_enabled())
		return false;
	dst = ip6_route_output(net, NULL, &flow);
	if (dst->error || (dst->dev->flags & IFF_LOOPBACK)) {
		dst_release(dst);
		return false;
	}
	skb_dst_set(error, dst);
	ip6_local_out(net, NULL, error);
	return true;
}

/* Consumes the error. RFC 3032 2.3.2: the same labels, with fresh TTLs. */
static bool send_down_lsp(struct fwd_net *fn, struct sk_buff *error,
			  const struct offender *bad,
			  const struct fwd_way *way)
{
	struct net_device *dev = fwd_output_dev(way->path.nexthop);
	struct mpls_shim_hdr *stack;
	enum rsvp_fwd_stat outcome;
	unsigned int i;

	if (!dev) {
		kfree_skb(error);
		return false;
	}

	stack = skb_push(error, bad->stack_len);
	for (i = 0; i < bad->stack_len / MPLS_HLEN; i++)
		stack[i].label_stack_entry = bad->stack[i].label_stack_entry |
					     htonl(MPLS_LS_TTL_MASK);
	skb_reset_network_header(error);
	error->protocol = htons(ETH_P_MPLS_UC);

	outcome = fwd_swap(fn, error, fwd_lse_decode(stack), way->path.label);
	outcome = fwd_push_outer(fn, error, way, outcome);
	return !fwd_is_drop(fwd_output(error, dev, way->path.nexthop, outcome));
}

static bool send_error(struct fwd_net *fn, const struct offender *bad, bool v4,
		       const struct fwd_way *way)
{
	struct net *net = dev_net(bad->skb->dev);
	struct sk_buff *error = error_alloc(bad);

	if (!error)
		return false;
	if (v4)
		finish_v4(error, bad);
	else
		finish_v6(error, bad);

	if (bad->stack_len == MPLS_HLEN &&
	    (v4 ? send_routed_v4(net, error) : send_routed_v6(net, error)))
		return true;
	return send_down_lsp(fn, error, bad, way);
}

/*
 * Tells the source of @skb, which was to take @way, that it is larger than
 * @mtu with its labels or, if @mtu is 0, that its TTL ran out. Leaves @skb be.
 */
void fwd_icmp_error(struct fwd_net *fn, const struct sk_buff *skb,
		    const struct fwd_way *way, unsigned int mtu)
{
	struct offender bad = { .skb = skb };
	__be16 protocol;
	bool v4;

	if (!read_stack(&bad) || (mtu && mtu <= bad.stack_len))
		return;
	bad.mtu = mtu ? mtu - bad.stack_len : 0;

	protocol = fwd_payload_protocol(skb, bad.stack_len);
	v4 = protocol == htons(ETH_P_IP);
	if (!protocol || !(v4 ? deserves_error_v4(&bad) : deserves_error_v6(&bad)))
		return;

	if (!fwd_meter_admit(&fn->icmp_meter, ERROR_COST_NS,
			     ERROR_BURST * ERROR_COST_NS))
		fwd_count(fn, RSVP_FWD_STAT_ICMP_LIMITED, 1);
	else if (send_error(fn, &bad, v4, way))
		fwd_count(fn, RSVP_FWD_STAT_ICMP_SENT, 1);
}
