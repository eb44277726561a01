// SPDX-License-Identifier: GPL-2.0
/* Handing a packet to a next hop, under RCU. */

#include <linux/if_arp.h>
#include <linux/tcp.h>
#include <linux/udp.h>
#include <net/dst.h>
#include <net/neighbour.h>

#include "output.h"

/* The headers that each segment of a GSO packet repeats. */
unsigned int fwd_gso_header_len(const struct sk_buff *skb)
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

/* The neighbour's cached header is right but for its type, which says IP. */
static bool push_ethernet(const struct neighbour *neigh, struct sk_buff *skb)
{
	const struct hh_cache *hh = &neigh->hh;
	struct ethhdr *eth;
	unsigned int seq;

	if (!(READ_ONCE(neigh->nud_state) & NUD_CONNECTED) ||
	    READ_ONCE(hh->hh_len) != ETH_HLEN || skb->dev->type != ARPHRD_ETHER)
		return false;

	eth = __skb_push(skb, ETH_HLEN);
	do {
		seq = read_seqbegin(&hh->hh_lock);
		memcpy(eth, (const u8 *)hh->hh_data + HH_DATA_OFF(ETH_HLEN), ETH_HLEN);
	} while (read_seqretry(&hh->hh_lock, seq));
	eth->h_proto = skb->protocol;
	return true;
}

static int send_to(const struct rsvp_fwd_nexthop *nexthop, struct sk_buff *skb)
{
	struct neighbour *neigh = rcu_dereference(nexthop->neigh);

	if (unlikely(!neigh || READ_ONCE(neigh->dead)))
		return neigh_xmit(nexthop->family == AF_INET ? NEIGH_ARP_TABLE : NEIGH_ND_TABLE,
				  skb->dev, &nexthop->addr, skb);
	if (push_ethernet(neigh, skb))
		return dev_queue_xmit(skb);
	return neigh_output(neigh, skb, true);
}

/*
 * Consumes the packet: sends it, unless @outcome, that of the step before, is
 * a drop. Returns the final outcome.
 */
enum rsvp_fwd_stat fwd_output(struct sk_buff *skb, struct net_device *dev,
			      const struct rsvp_fwd_nexthop *nexthop,
			      enum rsvp_fwd_stat outcome)
{
	int err;

	if (!fwd_is_drop(outcome) && skb_cow_head(skb, LL_RESERVED_SPACE(dev)))
		outcome = RSVP_FWD_STAT_DROP_NO_MEMORY;
	if (fwd_is_drop(outcome)) {
		kfree_skb(skb);
		return outcome;
	}

	/* Given a route, a failed resolution would parse the labels as IP. */
	skb_dst_drop(skb);
	skb->dev = dev;
	err = send_to(nexthop, skb);
	return net_xmit_eval(err) ? RSVP_FWD_STAT_DROP_TRANSMIT : outcome;
}
