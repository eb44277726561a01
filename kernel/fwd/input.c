// SPDX-License-Identifier: GPL-2.0
/*
 * Labelled packets at the ingress hook of an enabled interface. One with a
 * label of ours is switched, or loses that label in place and continues up the
 * stack as if it had arrived without it. Any other passes untouched.
 */

#include <linux/if_arp.h>
#include <linux/if_vlan.h>

#include "output.h"

static void account(struct fwd_net *fn, struct fwd_entry *entry,
		    struct rsvp_fwd_traffic size, enum rsvp_fwd_stat outcome)
{
	fwd_count(fn, outcome, size.packets);
	if (entry && !fwd_is_drop(outcome)) {
		atomic64_add(size.packets, &entry->packets);
		atomic64_add(size.bytes, &entry->bytes);
	}
}

/* Consumes the packet. Inline, to spare a plain entry the call. */
static __always_inline enum rsvp_fwd_stat forward(struct fwd_net *fn, struct sk_buff *skb,
						  struct fwd_lse top, const struct fwd_way *way)
{
	enum rsvp_fwd_stat outcome;
	struct net_device *dev;
	unsigned int mtu;

	if (skb_warn_if_lro(skb))
		return fwd_drop(skb, RSVP_FWD_STAT_DROP_MALFORMED);
	if (top.ttl <= 1) {
		fwd_icmp_error(fn, skb, way, 0);
		return fwd_drop(skb, RSVP_FWD_STAT_DROP_TTL_EXPIRED);
	}

	dev = fwd_output_dev(way->path.nexthop);
	if (!dev)
		return fwd_drop(skb, RSVP_FWD_STAT_DROP_LINK_DOWN);

	mtu = fwd_way_mtu(way, READ_ONCE(dev->mtu)) + MPLS_HLEN;
	if (!fwd_fits(skb, mtu)) {
		fwd_icmp_error(fn, skb, way, mtu);
		return fwd_drop(skb, RSVP_FWD_STAT_DROP_TOO_BIG);
	}

	/* A receive timestamp would be read as a departure time. */
	skb_clear_tstamp(skb);
	__vlan_hwaccel_clear_tag(skb);
	top.ttl--;
	outcome = fwd_swap(fn, skb, top, way->path.label);
	if (way->n_outer)
		outcome = fwd_push_outer(fn, skb, way, outcome);
	return fwd_output(skb, dev, way->path.nexthop, outcome);
}

/* True if it was an echo request, and so has been consumed. */
static bool take_echo(struct fwd_net *fn, struct sk_buff *skb)
{
	enum rsvp_fwd_stat outcome;

	if (!READ_ONCE(fn->echo_listener) || !fwd_echo_take(fn, skb, &outcome))
		return false;
	fwd_count(fn, outcome, 1);
	return true;
}

/* Consumes the packet, unless the outcome is that it was popped. */
static enum rsvp_fwd_stat pop_here(struct fwd_net *fn, struct sk_buff *skb,
				   struct fwd_lse top)
{
	enum rsvp_fwd_stat outcome;

	if (READ_ONCE(fn->echo_listener) && fwd_echo_take(fn, skb, &outcome))
		return outcome;

	/* RFC 3443 3.4: whoever routes the exposed header takes off this hop. */
	outcome = top.ttl ? fwd_pop(fn, skb, top) : RSVP_FWD_STAT_DROP_TTL_EXPIRED;
	if (fwd_is_drop(outcome))
		return fwd_drop(skb, outcome);

	if (skb->dev->type == ARPHRD_ETHER && skb->mac_len == ETH_HLEN) {
		skb_mac_header_rebuild(skb);
		eth_hdr(skb)->h_proto = skb->protocol;
	} else {
		skb_reset_mac_len(skb);
	}
	return outcome;
}

/* Consumes the packet, unless its label is popped here. */
static noinline enum rsvp_fwd_stat switch_group(struct fwd_net *fn, struct sk_buff *skb,
						struct fwd_lse top,
						const struct rsvp_fwd_path *path)
{
	enum rsvp_fwd_stat outcome, next;
	u64 packets = fwd_wire_size(skb).packets;
	struct fwd_ways ways;
	unsigned int i;

	fwd_resolve(fn, path, &ways);
	/* A packet expires once, however many copies it would have had. */
	if (top.ttl <= 1)
		ways.count = ways.local ? 0 : min(ways.count, 1U);
	if (!ways.count && !ways.local)
		return fwd_drop(skb, ways.nowhere);

	outcome = ways.nowhere;
	for (i = 0; i < ways.count; i++) {
		bool last = i + 1 == ways.count && !ways.local;
		struct sk_buff *copy = last ? skb : skb_clone(skb, GFP_ATOMIC);

		next = copy ? forward(fn, copy, top, &ways.way[i]) : RSVP_FWD_STAT_DROP_NO_MEMORY;
		outcome = i ? fwd_count_copy(fn, packets, outcome, next) : next;
	}
	if (!ways.local)
		return outcome;
	next = pop_here(fn, skb, top);
	return ways.count ? fwd_count_copy(fn, packets, outcome, next) : next;
}

/* Acts on the top label. The packet lives on only if that was popped here. */
static bool switch_top(struct fwd_net *fn, struct sk_buff *skb,
		       struct fwd_lse top)
{
	struct rsvp_fwd_traffic size = fwd_wire_size(skb);
	struct fwd_entry *entry = xa_load(&fn->labels, top.label);
	struct fwd_way way = {};
	enum rsvp_fwd_stat outcome;

	if (entry)
		way.path = fwd_entry_path(fn, entry);

	if (way.path.nexthop && likely(!way.path.nexthop->is_group))
		outcome = forward(fn, skb, top, &way);
	else if (way.path.nexthop || fwd_discards(&way.path))
		outcome = switch_group(fn, skb, top, &way.path);
	else if (entry || fwd_is_explicit_null(top.label))
		outcome = pop_here(fn, skb, top);
	else
		outcome = fwd_drop(skb, RSVP_FWD_STAT_DROP_UNKNOWN_LABEL);

	account(fn, entry, size, outcome);
	return outcome == RSVP_FWD_STAT_POPPED;
}

/* True if the packet goes on up the stack, false if it was consumed. */
static bool receive(struct fwd_net *fn, struct sk_buff *skb)
{
	int depth;

	/* The device's sum of the frame is wrong once a label changes. */
	skb_forward_csum(skb);

	for (depth = 0; depth < FWD_MAX_DEPTH; depth++) {
		struct fwd_lse top;

		if (!pskb_may_pull(skb, MPLS_HLEN))
			break;
		top = fwd_lse_decode(mpls_hdr(skb));
		if (!fwd_label_is_ours(fn, top.label))
			return true;
		if (unlikely(top.ttl <= 1) && take_echo(fn, skb))
			return false;
		if (!switch_top(fn, skb, top))
			return false;
		if (top.bottom)
			return true;
	}
	fwd_count(fn, fwd_drop(skb, RSVP_FWD_STAT_DROP_MALFORMED), 1);
	return false;
}

/* A hook can neither change a shared packet nor pass on another in its place. */
static unsigned int receive_shared(struct fwd_net *fn, struct sk_buff *skb)
{
	const struct mpls_shim_hdr *hdr;
	struct mpls_shim_hdr buf;

	hdr = skb_header_pointer(skb, 0, sizeof(buf), &buf);
	if (hdr && !fwd_label_is_ours(fn, fwd_lse_decode(hdr).label))
		return NF_ACCEPT;

	skb = skb_share_check(skb, GFP_ATOMIC);
	if (!skb)
		fwd_count(fn, RSVP_FWD_STAT_DROP_NO_MEMORY, 1);
	else if (receive(fn, skb))
		netif_rx(skb);
	return NF_STOLEN;
}

unsigned int fwd_ingress_hook(void *priv, struct sk_buff *skb,
			      const struct nf_hook_state *state)
{
	if (skb->pkt_type != PACKET_HOST)
		return NF_ACCEPT;
	/* A tagged frame comes by again, at the hook of its VLAN device. */
	if (skb_vlan_tag_present(skb) && skb_vlan_tag_get_id(skb))
		return NF_ACCEPT;

	if (skb->protocol == htons(ETH_P_IP) || skb->protocol == htons(ETH_P_IPV6))
		return take_echo(priv, skb) ? NF_STOLEN : NF_ACCEPT;
	if (skb->protocol != htons(ETH_P_MPLS_UC))
		return NF_ACCEPT;
	if (unlikely(skb_shared(skb)))
		return receive_shared(priv, skb);
	return receive(priv, skb) ? NF_ACCEPT : NF_STOLEN;
}
