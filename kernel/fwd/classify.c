// SPDX-License-Identifier: GPL-2.0
/*
 * The packet path of reserved flows: find the filter, meter, set the priority.
 *
 * It runs at the end of the forward and output hooks. Those see a multicast
 * packet once for each interface, whereas postrouting also sees the copy that
 * is looped back. And what the operator's chains drop takes no tokens.
 */

#include <linux/netfilter_ipv4.h>
#include <linux/netfilter_ipv6.h>
#include <linux/pkt_sched.h>
#include <net/dst_metadata.h>
#include <net/ip.h>
#include <net/ipv6.h>

#include "classify.h"

/* A packet as the meter sees it. With GSO, it stands for several on the wire. */
struct burst {
	u32 packets;
	u32 largest;
	u64 bytes;
};

static void read_ports(const struct sk_buff *skb, int offset, struct fwd_flow_key *key)
{
	__be16 buffer[2], *ports = skb_header_pointer(skb, offset, sizeof(buffer), buffer);

	if (ports) {
		key->sport = ports[0];
		key->dport = ports[1];
	}
}

/* Both return the offset of the transport header. A later fragment has none. */
static int read_key4(const struct sk_buff *skb, struct fwd_flow_key *key)
{
	const struct iphdr *iph = ip_hdr(skb);
	int offset = skb_network_offset(skb) + iph->ihl * 4;

	ipv6_addr_set_v4mapped(iph->daddr, &key->dst);
	ipv6_addr_set_v4mapped(iph->saddr, &key->src);
	key->proto = iph->protocol;
	if (!(iph->frag_off & htons(IP_OFFSET)))
		read_ports(skb, offset, key);
	return offset;
}

static int read_key6(const struct sk_buff *skb, struct fwd_flow_key *key)
{
	const struct ipv6hdr *ip6h = ipv6_hdr(skb);
	u8 proto = ip6h->nexthdr;
	__be16 frag_off;
	int offset;

	/* It must not pass for an IPv4 flow. */
	if (ipv6_addr_v4mapped(&ip6h->daddr))
		return -EINVAL;
	offset = ipv6_skip_exthdr(skb, skb_network_offset(skb) + sizeof(*ip6h), &proto, &frag_off);
	if (offset < 0)
		return offset;
	/* In a later fragment, the walk stops at the fragment header. */
	if (proto == NEXTHDR_FRAGMENT && skb_copy_bits(skb, offset, &proto, sizeof(proto)))
		return -EINVAL;
	key->dst = ip6h->daddr;
	key->src = ip6h->saddr;
	key->proto = proto;
	if (!(frag_off & htons(IP6_OFFSET)))
		read_ports(skb, offset, key);
	return offset;
}

static struct fwd_rule *look_up(struct fwd_flows *flows, const struct fwd_flow_key *key)
{
	struct rhlist_head *found = rhltable_lookup(&flows->filters, key, fwd_filter_params);

	return found ? container_of(found, struct fwd_filter, node)->rule : NULL;
}

static struct fwd_rule *find_rule(struct fwd_flows *flows, const struct fwd_flow_key *packet,
				  bool interior)
{
	unsigned long shapes = READ_ONCE(flows->shapes);
	struct fwd_flow_key key;
	struct fwd_rule *rule;
	unsigned int shape;

	for_each_set_bit(shape, &shapes, interior ? FWD_BY_DSCP : FWD_ANY_LINK) {
		key = *packet;
		key.shape = shape;
		if (shape & FWD_ANY_SOURCE_PORT)
			key.sport = 0;
		if (shape & FWD_ANY_SOURCE)
			memset(&key.src, 0, sizeof(key.src));
		if (shape & FWD_ANY_PORT)
			key.dport = 0;
		if (shape & FWD_ANY_LINK)
			key.ifindex = 0;
		rule = look_up(flows, &key);
		if (rule)
			return rule;
	}
	return NULL;
}

static bool is_group(const struct in6_addr *addr)
{
	return ipv6_addr_v4mapped(addr) ? ipv4_is_multicast(addr->s6_addr32[3]) :
					  ipv6_addr_is_multicast(addr);
}

/* The longest prefix wins. */
static struct fwd_rule *find_class(struct fwd_flows *flows, const struct in6_addr *dst,
				   int ifindex, u8 dscp)
{
	struct fwd_rule *best = NULL;
	struct fwd_flow_key key;
	unsigned int len;

	for_each_set_bit(len, flows->lens, FWD_PREFIX_LENS) {
		fwd_class_key(&key, dst, len, ifindex, dscp);
		best = look_up(flows, &key) ?: best;
	}
	return best;
}

static u32 transport_header_len(const struct sk_buff *skb, int offset, u8 proto)
{
	struct tcphdr buffer, *th;

	if (proto != IPPROTO_TCP)
		return sizeof(struct udphdr);
	th = skb_header_pointer(skb, offset, sizeof(buffer), &buffer);
	return th ? __tcp_hdrlen(th) : sizeof(buffer);
}

static struct burst measure(const struct sk_buff *skb, int offset, u8 proto)
{
	u32 len = skb->len - skb_network_offset(skb), headers, segment;
	struct burst burst = { .packets = 1, .largest = len, .bytes = len };

	if (!skb_is_gso(skb))
		return burst;
	headers = offset - skb_network_offset(skb) + transport_header_len(skb, offset, proto);
	segment = skb_shinfo(skb)->gso_size;
	if (len > headers + segment) {
		burst.packets = DIV_ROUND_UP(len - headers, segment);
		burst.largest = headers + segment;
		burst.bytes += (u64)(burst.packets - 1) * headers;
	}
	return burst;
}

static s64 time_for(const struct fwd_rule *rule, u64 bytes)
{
	return div64_u64(min_t(u64, bytes, FWD_BUCKET_MAX) * BITS_PER_BYTE * NSEC_PER_SEC,
			 rule->rate);
}

/*
 * RFC 2211 7. The bucket must hold the first packet of a burst, and goes
 * into debt for the others.
 */
static bool conforms(const struct fwd_rule *rule, const struct burst *burst)
{
	u64 cost = max(burst->bytes, (u64)burst->packets * rule->min_unit);
	u32 first = max(burst->largest, rule->min_unit);

	if (!rule->rate || burst->largest > rule->max_size || first > rule->bucket)
		return false;
	return fwd_meter_admit(&rule->flow->meter, time_for(rule, cost),
			       time_for(rule, rule->bucket - first));
}

static void count(struct fwd_flow_count *count, const struct burst *burst)
{
	atomic64_add(burst->packets, &count->packets);
	atomic64_add(burst->bytes, &count->bytes);
}

static unsigned int verdict_of(struct fwd_net *fn, int err)
{
	if (!err)
		return NF_ACCEPT;
	fwd_count(fn, RSVP_FWD_STAT_DROP_NO_MEMORY, 1);
	return NF_DROP;
}

static int remark(struct fwd_net *fn, struct sk_buff *skb, u8 family)
{
	if (!fwd_dscp_of(skb, family))
		return 0;
	fwd_count(fn, RSVP_FWD_STAT_REMARKED, 1);
	skb->priority = TC_PRIO_BESTEFFORT;
	return fwd_set_dscp(skb, family, 0);
}

static unsigned int treat(struct fwd_net *fn, struct sk_buff *skb, const struct fwd_rule *rule,
			  const struct burst *burst, const struct nf_hook_state *state)
{
	int err = 0;

	if (!rule->rate && rule->filters[0].key.shape == FWD_BY_DSCP)
		return verdict_of(fn, remark(fn, skb, state->pf));
	if (conforms(rule, burst)) {
		count(&rule->flow->conforming, burst);
		fwd_count(fn, RSVP_FWD_STAT_FLOW_CONFORMING, burst->packets);
		skb->priority = READ_ONCE(fn->flow_priority);
		if (rule->dscp)
			err = fwd_set_dscp(skb, state->pf, rule->dscp);
		if (rule->tunnel && !err)
			err = fwd_steer(state->net, skb, state->pf, rule->tunnel);
		return verdict_of(fn, err);
	}
	count(&rule->flow->excess, burst);
	if (!READ_ONCE(fn->drop_excess)) {
		fwd_count(fn, RSVP_FWD_STAT_FLOW_EXCESS, burst->packets);
		skb->priority = TC_PRIO_BESTEFFORT;
		return verdict_of(fn, rule->dscp ? remark(fn, skb, state->pf) : 0);
	}
	/* With NF_DROP, a sender on this host would get EPERM and not a loss. */
	fwd_count(fn, RSVP_FWD_STAT_DROP_FLOW_EXCESS, burst->packets);
	kfree_skb(skb);
	return NF_STOLEN;
}

/*
 * An output chain may have rerouted it since the hook began. But what a bridge
 * shows the forward hook can carry a tunnel's metadata, which has no device.
 */
static const struct net_device *way_out(const struct sk_buff *skb,
					const struct nf_hook_state *state)
{
	return skb_valid_dst(skb) ? READ_ONCE(skb_dst(skb)->dev) : state->out;
}

static unsigned int classify(void *priv, struct sk_buff *skb, const struct nf_hook_state *state)
{
	struct fwd_net *fn = fwd_net(state->net);
	struct fwd_flow_key key = {};
	struct fwd_rule *rule;
	bool interior, entering;
	struct burst burst;
	int offset;
	u8 dscp;

	key.ifindex = way_out(skb, state)->ifindex;
	offset = state->pf == NFPROTO_IPV4 ? read_key4(skb, &key) : read_key6(skb, &key);
	interior = !xa_empty(&fn->levels) && fwd_level(fn, key.ifindex);
	rule = offset < 0 ? NULL : find_rule(fn->flows, &key, interior);

	dscp = interior ? fwd_dscp_of(skb, state->pf) : 0;
	entering = dscp && (!state->in || !fwd_level(fn, state->in->ifindex));
	if (!rule && dscp && offset >= 0)
		rule = find_class(fn->flows, &key.dst, key.ifindex, dscp);
	if (!rule && entering && offset >= 0 && !is_group(&key.dst))
		rule = find_class(fn->flows, &key.dst, 0, dscp);
	if (entering && state->in && !(rule && rule->dscp) &&
	    atomic64_read(&fn->flows->guarded) & BIT_ULL(dscp) && remark(fn, skb, state->pf))
		return verdict_of(fn, -ENOMEM);
	if (!rule)
		return NF_ACCEPT;
	burst = measure(skb, offset, key.proto);
	return treat(fn, skb, rule, &burst, state);
}

#define HOOK(family, point) \
	{ .hook = classify, .pf = (family), .hooknum = (point), .priority = NF_IP_PRI_LAST }

static const struct nf_hook_ops hooks[] = {
	HOOK(NFPROTO_IPV4, NF_INET_FORWARD),
	HOOK(NFPROTO_IPV4, NF_INET_LOCAL_OUT),
	HOOK(NFPROTO_IPV6, NF_INET_FORWARD),
	HOOK(NFPROTO_IPV6, NF_INET_LOCAL_OUT),
};

int fwd_classifier_attach(struct net *net)
{
	return nf_register_net_hooks(net, hooks, ARRAY_SIZE(hooks));
}

void fwd_classifier_detach(struct net *net)
{
	nf_unregister_net_hooks(net, hooks, ARRAY_SIZE(hooks));
}
