/* SPDX-License-Identifier: GPL-2.0 */
/* Sizing a packet, and sending it. What every packet runs through is inline. */
#ifndef _RSVP_FWD_OUTPUT_H
#define _RSVP_FWD_OUTPUT_H

#include "internal.h"

unsigned int fwd_gso_header_len(const struct sk_buff *skb);
enum rsvp_fwd_stat fwd_output(struct sk_buff *skb, struct net_device *dev,
			      const struct rsvp_fwd_nexthop *nexthop,
			      enum rsvp_fwd_stat outcome);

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
