/* SPDX-License-Identifier: GPL-2.0 */
/* Sizing a packet, and sending it. What every packet runs through is inline. */
#ifndef _RSVP_FWD_OUTPUT_H
#define _RSVP_FWD_OUTPUT_H

#include "internal.h"

unsigned int fwd_gso_header_len(const struct sk_buff *skb);
enum rsvp_fwd_stat fwd_output(struct sk_buff *skb, struct net_device *dev,
			      const struct rsvp_fwd_nexthop *nexthop,
			      enum rsvp_fwd_stat outcome);

static inline enum rsvp_fwd_stat fwd_drop(struct sk_buff *skb, enum rsvp_fwd_stat reason)
{
	/* To discard the spare copy is no fault, and no news for a drop monitor. */
	if (reason == RSVP_FWD_STAT_DROP_UNSELECTED)
		consume_skb(skb);
	else
		kfree_skb(skb);
	return reason;
}

/* Of two copies of a packet, one is counted here; the better outcome is the caller's. */
static inline enum rsvp_fwd_stat fwd_count_copy(struct fwd_net *fn, u64 packets,
						enum rsvp_fwd_stat copy,
						enum rsvp_fwd_stat other)
{
	if (fwd_is_drop(other))
		swap(copy, other);
	fwd_count(fn, fwd_is_drop(copy) ? copy : RSVP_FWD_STAT_REPLICATED, packets);
	return other;
}

static inline struct rsvp_fwd_traffic fwd_wire_size(const struct sk_buff *skb)
{
	struct rsvp_fwd_traffic size = { .packets = 1, .bytes = skb->len };

	if (skb_is_gso(skb) && skb_shinfo(skb)->gso_segs > 1) {
		size.packets = skb_shinfo(skb)->gso_segs;
		size.bytes += (size.packets - 1) * fwd_gso_header_len(skb);
	}
	return size;
}

static inline bool fwd_fits(const struct sk_buff *skb, unsigned int mtu)
{
	if (skb_is_gso(skb))
		return skb_gso_validate_network_len(skb, mtu);
	return skb->len <= mtu;
}

/* What is left of a link's MTU beneath the labels of @way. */
static inline unsigned int fwd_way_mtu(const struct fwd_way *way, unsigned int mtu)
{
	unsigned int labels = way->n_outer + (way->path.label != MPLS_LABEL_IMPLNULL);

	return mtu - min(mtu, labels * MPLS_HLEN);
}

/*
 * NULL if the next hop cannot be reached. The carrier is read for each packet,
 * because the stack may report its loss up to a second late.
 */
static inline struct net_device *
fwd_output_dev(const struct rsvp_fwd_nexthop *nexthop)
{
	struct net_device *dev = rcu_dereference(nexthop->dev);

	return dev && netif_running(dev) && netif_carrier_ok(dev) ? dev : NULL;
}

#endif /* _RSVP_FWD_OUTPUT_H */
