// SPDX-License-Identifier: GPL-2.0
/*
 * Labelled packets at the ingress hook of an enabled interface. One with a
 * label of ours is switched, or loses that label in place and continues up the
 * stack as if it had arrived without it. Any other passes untouched.
 */

#include <linux/if_arp.h>
#include <linux/if_vlan.h>

#include "output.h"

static bool label_is_ours(struct fwd_net *fn, u32 label)
{
	if (label >= READ_ONCE(fn->label_min) && label <= READ_ONCE(fn->label_max))
		return true;
	/* An entry may date from before the range changed. */
	return fwd_is_explicit_null(label) || xa_load(&fn->labels, label);
}

static void account(struct fwd_net *fn, struct fwd_entry *entry,
		    struct rsvp_fwd_traffic size, enum rsvp_fwd_stat outcome)
{
	fwd_count(fn, outcome, size.packets);
	if (entry && !fwd_is_drop(outcome)) {
		atomic64_add(size.packets, &entry->packets);
		atomic64_add(size.bytes, &entry->bytes);
	}
}

static enum rsvp_fwd_stat drop(struct sk_buff *skb, enum rsvp_fwd_stat reason)
{
	kfree_skb(skb);
	return reason;
}

/* Consumes the packet. */
static enum rsvp_fwd_stat forward(struct fwd_net *fn, struct sk_buff *skb,
				  struct fwd_lse top,
				  const struct rsvp_fwd_path *path)
{
	struct net_device *dev;
	unsigned int mtu;

	if (skb_warn_if_lro(skb))
		return drop(skb, RSVP_FWD_STAT_DROP_MALFORMED);
	if (top.ttl <= 1) {
		fwd_icmp_error(fn, skb, path, 0);
		return drop(skb, RSVP_FWD_STAT_DROP_TTL_EXPIRED);
	}

	dev = fwd_output_dev(path->nexthop);
	if (!dev)
		return drop(skb, RSVP_FWD_STAT_DROP_LINK_DOWN);

	mtu = READ_ONCE(dev->mtu);
	if (path->label == MPLS_LABEL_IMPLNULL)
		mtu += MPLS_HLEN;
	if (!fwd_fits(skb, mtu)) {
		fwd_icmp_error(fn, skb, path, mtu);
		return drop(skb, RSVP_FWD_STAT_DROP_TOO_BIG);
	}

	/* A receive timestamp would be read as a departure time. */
	skb_clear_tstamp(skb);
	__vlan_hwaccel_clear_tag(skb);
	top.ttl--;
	return fwd_output(skb, dev, path->nexthop,
			  fwd_swap(fn, skb, top, path->label));
}

/* Consumes the packet if the outcome is a drop. */
static enum rsvp_fwd_stat pop_here(struct fwd_net *fn, struct sk_buff *skb,
				   struct fwd_lse top)
{
	enum rsvp_fwd_stat outcome;

	/* RFC 3443 3.4: whoever routes the exposed header takes off this hop. */
	outcome = top.ttl ? fwd_pop(fn, skb, top) : RSVP_FWD_STAT_DROP_TTL_EXPIRED;
	if (fwd_is_drop(outcome))
		return drop(skb, outcome);

	if (skb->dev->type == ARPHRD_ETHER && skb->mac_len == ETH_HLEN) {
		skb_mac_header_rebuild(skb);
		eth_hdr(skb)->h_proto = skb->protocol;
	} else {
		skb_reset_mac_len(skb);
	}
	return outcome;
}

/* Acts on the top label. The packet lives on only if that was popped here. */
static bool switch_top(struct fwd_net *fn, struct sk_buff *skb,
		       struct fwd_lse top)
{
	struct rsvp_fwd_traffic size = fwd_wire_size(skb);
	struct fwd_entry *entry = xa_load(&fn->labels, top.label);
	struct rsvp_fwd_path path = {};
	enum rsvp_fwd_stat outcome;

	if (entry)
		path = fwd_entry_path(fn, entry);

	if (path.nexthop)
		outcome = forward(fn, skb, top, &path);
	else if (entry || fwd_is_explicit_null(top.label))
		outcome = pop_here(fn, skb, top);
	else
		outcome = drop(skb, RSVP_FWD_STAT_DROP_UNKNOWN_LABEL);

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
		if (!label_is_ours(fn, top.label))
			return true;
		if (!switch_top(fn, skb, top))
			return false;
		if (top.bottom)
			return true;
	}
	fwd_count(fn, drop(skb, RSVP_FWD_STAT_DROP_MALFORMED), 1);
	return false;
}

/* A hook can neither change a shared packet nor pass on another in its place. */
static unsigned int receive_shared(struct fwd_net *fn, struct sk_buff *skb)
{
	const struct mpls_shim_hdr *hdr;
	struct mpls_shim_hdr buf;

	hdr = skb_header_pointer(skb, 0, sizeof(buf), &buf);
	if (hdr && !label_is_ours(fn, fwd_lse_decode(hdr).label))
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
	if (skb->protocol != htons(ETH_P_MPLS_UC) || skb->pkt_type != PACKET_HOST)
		return NF_ACCEPT;
	/* A tagged frame comes by again, at the hook of its VLAN device. */
	if (skb_vlan_tag_present(skb) && skb_vlan_tag_get_id(skb))
		return NF_ACCEPT;

	if (unlikely(skb_shared(skb)))
		return receive_shared(priv, skb);
	return receive(priv, skb) ? NF_ACCEPT : NF_STOLEN;
}
