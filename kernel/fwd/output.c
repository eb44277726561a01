// SPDX-License-Identifier: GPL-2.0
/* Sizing a packet, and handing it to a next hop. All of it runs under RCU. */

#include <linux/tcp.h>
#include <linux/udp.h>
#include <net/dst.h>
#include <net/neighbour.h>

#include "internal.h"

/* The headers that each segment of a GSO packet repeats. */
static unsigned int gso_header_len(const struct sk_buff *skb)
{
	int offset = skb_transport_offset(skb);
	const struct tcphdr *th;
	struct tcphdr buf;

	if (!skb_transport_header_was_set(skb) || offset < 0)
		return 0;
	if (!skb_is_gso_tcp(skb))
		return offset + sizeof(struct udphdr);
	th = skb_header_pointer(skb, offset, sizeof(buf), &buf);
	return th ? offset + __tcp_hdrlen(th) : 0;
}

struct rsvp_fwd_traffic fwd_wire_size(const struct sk_buff *skb)
{
	struct rsvp_fwd_traffic size = { .packets = 1, .bytes = skb->len };

	if (skb_is_gso(skb) && skb_shinfo(skb)->gso_segs > 1) {
		size.packets = skb_shinfo(skb)->gso_segs;
		size.bytes += (size.packets - 1) * gso_header_len(skb);
	}
	return size;
}

bool fwd_fits(const struct sk_buff *skb, unsigned int mtu)
{
	if (skb_is_gso(skb))
		return skb_gso_validate_network_len(skb, mtu);
	return skb->len <= mtu;
}

/*
 * NULL if the next hop cannot be reached. The carrier is read for each packet,
 * because the stack may report its loss up to a second late.
 */
struct net_device *fwd_output_dev(const struct rsvp_fwd_nexthop *nexthop)
{
	struct net_device *dev = rcu_dereference(nexthop->dev);

	return dev && netif_running(dev) && netif_carrier_ok(dev) ? dev : NULL;
}

/*
 * Consumes the packet: sends it, unless @outcome, that of the step before, is
 * a drop. Returns the final outcome.
 */
enum rsvp_fwd_stat fwd_output(struct sk_buff *skb, struct net_device *dev,
			      const struct rsvp_fwd_nexthop *nexthop,
			      enum rsvp_fwd_stat outcome)
{
	int table, err;

	if (!fwd_is_drop(outcome) && skb_cow_head(skb, LL_RESERVED_SPACE(dev)))
		outcome = RSVP_FWD_STAT_DROP_NO_MEMORY;
	if (fwd_is_drop(outcome)) {
		kfree_skb(skb);
		return outcome;
	}

	/* Given a route, a failed resolution would parse the labels as IP. */
	skb_dst_drop(skb);
	skb->dev = dev;
	table = nexthop->family == AF_INET ? NEIGH_ARP_TABLE : NEIGH_ND_TABLE;
	err = neigh_xmit(table, dev, &nexthop->addr, skb);
	return net_xmit_eval(err) ? RSVP_FWD_STAT_DROP_TRANSMIT : outcome;
}
