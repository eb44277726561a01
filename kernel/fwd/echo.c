// SPDX-License-Identifier: GPL-2.0
/*
 * An echo request is UDP to port 3503 at an address of 127/8, which IPv6 has in
 * mapped form. It is taken where its label's TTL expires, and where it has no
 * label left, as IP would then drop it.
 */

#include <linux/slab.h>
#include <linux/udp.h>
#include <net/ip.h>
#include <net/ipv6.h>

#include "output.h"

#define ECHO_PORT	3503
/* A traceroute asks several times in a row. */
#define BURST_NS	NSEC_PER_SEC
#define BURST_MAX	64

/* These two return the offset of the UDP header, or zero. */
static unsigned int udp_in_v4(const struct sk_buff *skb, unsigned int offset)
{
	const struct iphdr *iph;
	struct iphdr buf;

	iph = skb_header_pointer(skb, offset, sizeof(buf), &buf);
	if (!iph || !ipv4_is_loopback(iph->daddr) || iph->protocol != IPPROTO_UDP ||
	    iph->ihl < 5 || ip_is_fragment(iph))
		return 0;
	return offset + 4 * iph->ihl;
}

static unsigned int udp_in_v6(const struct sk_buff *skb, unsigned int offset)
{
	const struct ipv6hdr *ip6h;
	struct ipv6_opt_hdr options;
	struct ipv6hdr buf;

	ip6h = skb_header_pointer(skb, offset, sizeof(buf), &buf);
	if (!ip6h || !ipv6_addr_v4mapped_loopback(&ip6h->daddr))
		return 0;
	offset += sizeof(*ip6h);
	if (ip6h->nexthdr == IPPROTO_UDP)
		return offset;
	if (ip6h->nexthdr != NEXTHDR_HOP || skb_copy_bits(skb, offset, &options, sizeof(options)) ||
	    options.nexthdr != IPPROTO_UDP)
		return 0;
	return offset + ipv6_optlen(&options);
}

static bool is_request(const struct sk_buff *skb, unsigned int offset)
{
	__be16 protocol = fwd_payload_protocol(skb, offset);
	struct udphdr udp;

	if (!protocol)
		return false;
	offset = protocol == htons(ETH_P_IP) ? udp_in_v4(skb, offset) : udp_in_v6(skb, offset);
	return offset && !skb_copy_bits(skb, offset, &udp, sizeof(udp)) &&
	       udp.dest == htons(ECHO_PORT);
}

/* Returns the depth, or -1 if the bottom is not found. */
static int read_stack(const struct sk_buff *skb, u32 *stack)
{
	const __be32 *entry;
	__be32 buf;
	int depth;

	if (skb->protocol != htons(ETH_P_MPLS_UC))
		return 0;
	for (depth = 0; depth < RSVP_FWD_ECHO_DEPTH; depth++) {
		entry = skb_header_pointer(skb, depth * MPLS_HLEN, sizeof(buf), &buf);
		if (!entry)
			break;
		stack[depth] = be32_to_cpu(*entry);
		if (stack[depth] & MPLS_LS_S_MASK)
			return depth + 1;
	}
	return -1;
}

/* Whether all its labels are popped here, or one expires before it is switched. */
static bool stops_here(struct fwd_net *fn, struct net *net, const u32 *stack, int depth)
{
	struct rsvp_fwd_label_info entry;
	bool expired = false;
	u32 label;

	for (; depth--; stack++) {
		label = *stack >> MPLS_LS_LABEL_SHIFT;
		expired |= (*stack & MPLS_LS_TTL_MASK) <= 1;
		if (!fwd_label_is_ours(fn, label))
			return false;
		if (!fwd_is_explicit_null(label) &&
		    (!rsvp_fwd_label_get(net, label, &entry) || entry.copies || entry.discards))
			return expired;
	}
	return true;
}

static enum rsvp_fwd_stat hand_up(struct fwd_net *fn, rsvp_fwd_echo_fn listener,
				  const struct sk_buff *skb, const u32 *stack, int depth)
{
	unsigned int offset = depth * MPLS_HLEN, len = skb->len - offset;
	s64 cost_ns = READ_ONCE(fn->echo_cost_ns);
	struct rsvp_fwd_echo *echo;

	if (len > RSVP_FWD_ECHO_LEN)
		return RSVP_FWD_STAT_DROP_TOO_BIG;
	if (!fwd_meter_admit(&fn->echo_meter, cost_ns, min_t(s64, BURST_NS, BURST_MAX * cost_ns)))
		return RSVP_FWD_STAT_DROP_ECHO_RATE;
	echo = kmalloc(struct_size(echo, packet, len), GFP_ATOMIC | __GFP_NOWARN);
	if (!echo)
		return RSVP_FWD_STAT_DROP_NO_MEMORY;

	echo->ifindex = skb->dev->ifindex;
	echo->depth = depth;
	echo->len = len;
	memcpy(echo->stack, stack, depth * sizeof(*stack));
	if (!skb_copy_bits(skb, offset, echo->packet, len) && listener(dev_net(skb->dev), echo))
		return RSVP_FWD_STAT_ECHO_RECEIVED;
	kfree(echo);
	return RSVP_FWD_STAT_DROP_ECHO_RATE;
}

/* Returns whether it has consumed the packet, which may be shared. Counts nothing. */
bool fwd_echo_take(struct fwd_net *fn, struct sk_buff *skb, enum rsvp_fwd_stat *outcome)
{
	rsvp_fwd_echo_fn listener = smp_load_acquire(&fn->echo_listener); /* before its cost */
	u32 stack[RSVP_FWD_ECHO_DEPTH];
	int depth;

	if (!listener)
		return false;
	depth = read_stack(skb, stack);
	if (depth < 0 || !is_request(skb, depth * MPLS_HLEN) ||
	    !stops_here(fn, dev_net(skb->dev), stack, depth))
		return false;

	*outcome = hand_up(fn, listener, skb, stack, depth);
	if (fwd_is_drop(*outcome))
		kfree_skb(skb);
	else
		consume_skb(skb);
	return true;
}

void rsvp_fwd_echo_listen(struct net *net, rsvp_fwd_echo_fn listener, u32 rate)
{
	struct fwd_net *fn = fwd_net(net);

	if (rate)
		WRITE_ONCE(fn->echo_cost_ns, NSEC_PER_SEC / rate);
	/* A debt from a lower rate would hold up the new one for seconds. */
	atomic64_set(&fn->echo_meter, 0);
	/* Whoever sees the listener sees its cost. */
	smp_store_release(&fn->echo_listener, rate ? listener : NULL);
}
EXPORT_SYMBOL_GPL(rsvp_fwd_echo_listen);

/* Consumes the packet. Of several ways it takes the first, so as to draw one reply. */
static enum rsvp_fwd_stat send_on(struct fwd_net *fn, struct sk_buff *skb,
				  const struct rsvp_fwd_path *path, u8 ttl)
{
	struct net_device *dev = NULL;
	enum rsvp_fwd_stat outcome;
	struct fwd_ways ways;
	struct fwd_lse top;

	fwd_resolve(fn, path, &ways);
	if (ways.count)
		dev = fwd_output_dev(ways.way->path.nexthop);
	if (!dev)
		return fwd_drop(skb, RSVP_FWD_STAT_DROP_LINK_DOWN);
	if (skb->len > fwd_way_mtu(ways.way, READ_ONCE(dev->mtu)))
		return fwd_drop(skb, RSVP_FWD_STAT_DROP_TOO_BIG);

	outcome = fwd_push(fn, skb, ways.way->path.label);
	if (!fwd_is_drop(outcome) && skb->protocol == htons(ETH_P_MPLS_UC)) {
		top = fwd_lse_decode(mpls_hdr(skb));
		*mpls_hdr(skb) = mpls_entry_encode(top.label, ttl, top.tc, top.bottom);
	}
	outcome = fwd_push_outer(fn, skb, ways.way, outcome);
	return fwd_output(skb, dev, ways.way->path.nexthop, outcome);
}

int rsvp_fwd_echo_send(struct net *net, const struct rsvp_fwd_path *path, u8 ttl,
		       const void *packet, unsigned int len)
{
	struct fwd_net *fn = fwd_net(net);
	enum rsvp_fwd_stat outcome;
	struct sk_buff *skb;

	if (len > RSVP_FWD_ECHO_LEN)
		return -EMSGSIZE;
	skb = alloc_skb(LL_MAX_HEADER + len, GFP_KERNEL);
	if (!skb)
		return -ENOMEM;
	skb_reserve(skb, LL_MAX_HEADER);
	skb_put_data(skb, packet, len);
	skb_reset_network_header(skb);
	skb->protocol = fwd_payload_protocol(skb, 0);
	if (!is_request(skb, 0)) {
		kfree_skb(skb);
		return -EINVAL;
	}

	local_bh_disable();
	rcu_read_lock();
	outcome = send_on(fn, skb, path, ttl);
	fwd_count(fn, outcome, 1);
	rcu_read_unlock();
	local_bh_enable();

	if (outcome == RSVP_FWD_STAT_DROP_TOO_BIG)
		return -EMSGSIZE;
	return fwd_is_drop(outcome) ? -ENETDOWN : 0;
}
EXPORT_SYMBOL_GPL(rsvp_fwd_echo_send);
