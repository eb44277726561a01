// SPDX-License-Identifier: GPL-2.0
/* The label table, as rsvp_fwd.ko has it. A label stands for its entry. */

#include "fwd/fwd.h"
#include "host/netlink/netlink.h"

/* The mutex has been held since the label was found, so the entry is there. */
static struct rsvp_addr read_entry(struct rsvp_host *host, const void *label,
				   struct rsvp_fwd_label_info *entry)
{
	*entry = (struct rsvp_fwd_label_info) {};
	rsvp_fwd_label_get(host->net, *(const unsigned long *)label, entry);
	if (entry->family == AF_UNSPEC)
		return (struct rsvp_addr) {};
	return rsvp_addr_from_bytes(entry->addr, entry->family == AF_INET ? 4 : 16);
}

static void put_label(struct rsvp_nl_out *out, const void *label)
{
	struct rsvp_fwd_label_info entry;
	struct rsvp_addr nexthop = read_entry(out->host, label, &entry);
	u32 i;

	rsvp_nl_put_u32(out, RSVP_A_LABEL_LABEL_IN, entry.label_in);
	if (entry.family != AF_UNSPEC)
		rsvp_nl_put_u32(out, RSVP_A_LABEL_LABEL_OUT, entry.label_out);
	rsvp_nl_put_nonzero(out, RSVP_A_LABEL_IFINDEX, entry.ifindex);
	rsvp_nl_put_addr(out, RSVP_A_LABEL_NEXT_HOP, &nexthop);
	rsvp_nl_put_u64(out, RSVP_A_LABEL_PACKETS, entry.traffic.packets);
	rsvp_nl_put_u64(out, RSVP_A_LABEL_BYTES, entry.traffic.bytes);
	rsvp_nl_put_flag(out, RSVP_A_LABEL_DISCARD, entry.discards);
	if (entry.copies > 1)
		rsvp_nl_put_u32(out, RSVP_A_LABEL_COPIES, entry.copies);
	for (i = 0; i < entry.n_outer; i++)
		rsvp_nl_put_u32(out, RSVP_A_LABEL_OUTER_LABEL, entry.outer[i]);
}

static const void *next_label(struct rsvp_host *host, unsigned long *cursor)
{
	struct rsvp_fwd_label_info entry;

	if (!rsvp_fwd_label_next(host->net, *cursor, &entry))
		return NULL;
	*cursor = entry.label_in;
	return cursor;
}

static bool label_matches(struct rsvp_host *host, const void *label,
			  struct nlattr **filters)
{
	struct rsvp_fwd_label_info entry;
	struct rsvp_addr nexthop = read_entry(host, label, &entry);

	return rsvp_nl_matches_u32(filters[RSVP_A_LABEL_LABEL_IN], entry.label_in) &&
	       rsvp_nl_matches_u32(filters[RSVP_A_LABEL_IFINDEX], entry.ifindex) &&
	       rsvp_nl_matches_addr(filters[RSVP_A_LABEL_NEXT_HOP], &nexthop);
}

int rsvp_nl_label_get_dumpit(struct sk_buff *skb, struct netlink_callback *cb)
{
	static const struct rsvp_nl_object labels = {
		.next		= next_label,
		.matches	= label_matches,
		.put		= put_label,
		.addr_filters	= BIT_ULL(RSVP_A_LABEL_NEXT_HOP),
		.get		= RSVP_CMD_LABEL_GET,
	};

	return rsvp_nl_dump(skb, cb, &labels);
}
