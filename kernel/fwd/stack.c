// SPDX-License-Identifier: GPL-2.0
/*
 * Push, swap and pop (RFC 3032), with the TTL rules of RFC 3443. A packet is
 * not shared, and its data starts at its network header, before and after.
 */

#include <net/dsfield.h>
#include <net/ip.h>
#include <net/ipv6.h>

#include "internal.h"

/* The class selector, the top three bits of the DS field. */
#define DSFIELD_CLASS_SHIFT	5

/* Labels do not say what they carry: go by the IP version. 0 if not IP. */
__be16 fwd_payload_protocol(const struct sk_buff *skb, unsigned int offset)
{
	const u8 *first;
	u8 buf;

	first = skb_header_pointer(skb, offset, sizeof(buf), &buf);
	if (first && *first >> 4 == 4)
		return htons(ETH_P_IP);
	if (first && *first >> 4 == 6)
		return htons(ETH_P_IPV6);
	return 0;
}

static unsigned int header_len(__be16 protocol)
{
	switch (protocol) {
	case htons(ETH_P_IP):
		return sizeof(struct iphdr);
	case htons(ETH_P_IPV6):
		return sizeof(struct ipv6hdr);
	case htons(ETH_P_MPLS_UC):
		return MPLS_HLEN;
	default:
		return 0;
	}
}

/* Each explicit null names one IP version, but only at the bottom (RFC 4182). */
static u32 label_for_payload(u32 label, __be16 protocol)
{
	if (fwd_is_explicit_null(label) && protocol == htons(ETH_P_IP))
		return MPLS_LABEL_IPV4NULL;
	if (fwd_is_explicit_null(label) && protocol == htons(ETH_P_IPV6))
		return MPLS_LABEL_IPV6NULL;
	return label;
}

static void write_top(struct sk_buff *skb, struct fwd_lse top)
{
	*mpls_hdr(skb) = mpls_entry_encode(top.label, top.ttl, top.tc, top.bottom);
}

/* What a new label inherits from the header that it will cover. */
static struct fwd_lse inherit(const struct sk_buff *skb)
{
	struct fwd_lse top = { .bottom = true };

	if (skb->protocol == htons(ETH_P_IP)) {
		top.ttl = ip_hdr(skb)->ttl;
		top.tc = ipv4_get_dsfield(ip_hdr(skb)) >> DSFIELD_CLASS_SHIFT;
	} else if (skb->protocol == htons(ETH_P_IPV6)) {
		top.ttl = ipv6_hdr(skb)->hop_limit;
		top.tc = ipv6_get_dsfield(ipv6_hdr(skb)) >> DSFIELD_CLASS_SHIFT;
	} else {
		top = fwd_lse_decode(mpls_hdr(skb));
		top.bottom = false;
	}
	return top;
}

enum rsvp_fwd_stat fwd_push(struct fwd_net *fn, struct sk_buff *skb, u32 label)
{
	unsigned int len = header_len(skb->protocol);
	struct fwd_lse top;

	if (!len)
		return RSVP_FWD_STAT_DROP_PAYLOAD;
	if (!pskb_may_pull(skb, len))
		return RSVP_FWD_STAT_DROP_MALFORMED;
	if (label == MPLS_LABEL_IMPLNULL)
		return RSVP_FWD_STAT_PUSHED;
	if (skb_cow_head(skb, MPLS_HLEN))
		return RSVP_FWD_STAT_DROP_NO_MEMORY;

	top = inherit(skb);
	top.label = label_for_payload(label, skb->protocol);
	if (!READ_ONCE(fn->ttl_propagate))
		top.ttl = FWD_MAX_TTL;

	/* MPLS GSO finds the payload by the inner fields. */
	if (top.bottom) {
		skb->encapsulation = 0;
		skb_set_inner_protocol(skb, skb->protocol);
		skb_reset_inner_network_header(skb);
	}
	__skb_push(skb, MPLS_HLEN);
	skb_reset_network_header(skb);
	skb->protocol = htons(ETH_P_MPLS_UC);
	write_top(skb, top);
	return RSVP_FWD_STAT_PUSHED;
}

/*
 * The TTL never rises. A head-end in the pipe model starts its label at 255,
 * and copying that down would let a routing loop through the LSP run for ever.
 */
static void lower_ttl(struct sk_buff *skb, u8 ttl)
{
	if (skb->protocol == htons(ETH_P_IP)) {
		struct iphdr *iph = ip_hdr(skb);

		if (ttl >= iph->ttl)
			return;
		csum_replace2(&iph->check, htons(iph->ttl << 8), htons(ttl << 8));
		iph->ttl = ttl;
	} else if (skb->protocol == htons(ETH_P_IPV6)) {
		ipv6_hdr(skb)->hop_limit = min(ipv6_hdr(skb)->hop_limit, ttl);
	} else {
		struct fwd_lse top = fwd_lse_decode(mpls_hdr(skb));

		top.ttl = min(top.ttl, ttl);
		write_top(skb, top);
	}
}

/* Removes @top, whose TTL is what the exposed header may take over. */
enum rsvp_fwd_stat fwd_pop(struct fwd_net *fn, struct sk_buff *skb,
			   struct fwd_lse top)
{
	__be16 protocol = htons(ETH_P_MPLS_UC);
	unsigned int len;

	if (top.bottom)
		protocol = fwd_payload_protocol(skb, MPLS_HLEN);
	if (!protocol)
		return RSVP_FWD_STAT_DROP_PAYLOAD;

	len = MPLS_HLEN + header_len(protocol);
	if (skb->len < len)
		return RSVP_FWD_STAT_DROP_MALFORMED;
	if (skb_ensure_writable(skb, len))
		return RSVP_FWD_STAT_DROP_NO_MEMORY;

	__skb_pull(skb, MPLS_HLEN);
	skb_reset_network_header(skb);
	skb->protocol = protocol;
	if (READ_ONCE(fn->ttl_propagate))
		lower_ttl(skb, top.ttl);
	return RSVP_FWD_STAT_POPPED;
}

/* Replaces @top, which is pulled and has the outgoing TTL, by @label or nothing. */
enum rsvp_fwd_stat fwd_swap(struct fwd_net *fn, struct sk_buff *skb,
			    struct fwd_lse top, u32 label)
{
	if (label == MPLS_LABEL_IMPLNULL) {
		enum rsvp_fwd_stat outcome = fwd_pop(fn, skb, top);

		return fwd_is_drop(outcome) ? outcome : RSVP_FWD_STAT_PHP;
	}

	if (skb_cloned(skb) && skb_ensure_writable(skb, MPLS_HLEN))
		return RSVP_FWD_STAT_DROP_NO_MEMORY;
	if (top.bottom && fwd_is_explicit_null(label))
		label = label_for_payload(label, fwd_payload_protocol(skb, MPLS_HLEN));
	top.label = label;
	write_top(skb, top);
	return RSVP_FWD_STAT_SWAPPED;
}

/* Adds the outer labels of @way, unless @outcome, that of the step before, is a drop. */
enum rsvp_fwd_stat fwd_push_outer(struct fwd_net *fn, struct sk_buff *skb,
				  const struct fwd_way *way, enum rsvp_fwd_stat outcome)
{
	u32 i;

	for (i = 0; i < way->n_outer && !fwd_is_drop(outcome); i++) {
		enum rsvp_fwd_stat pushed = fwd_push(fn, skb, way->outer[i]);

		if (fwd_is_drop(pushed))
			return pushed;
	}
	return outcome;
}
