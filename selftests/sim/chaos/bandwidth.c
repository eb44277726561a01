// SPDX-License-Identifier: GPL-2.0
/* Links change their size and are drained, and their sums stay exact. */
#include "chaos.h"
#include "flow.h"

static void resize(struct sim_iface *iface)
{
	iface->config.bandwidth_set = true;
	iface->config.bandwidth = CHAOS_PICK(MBIT(50), MBIT(100), MBIT(100), MBIT(1000));
	iface->config.subscription = CHAOS_PICK(80, 100, 100, 200);
	if (chaos_has_link(iface))
		sim_link_apply(iface);
}

CHAOS_HOOK(START, size_links)
{
	sim_for_each_node(node)
		sim_for_each_iface(iface, node)
			resize(iface);
}

CHAOS_ACTION(resize_link, 3)
{
	resize(chaos_iface());
}

CHAOS_ACTION(drain_link, 1)
{
	struct sim_iface *iface = chaos_iface();

	iface->config.drain ^= true;
	if (chaos_has_link(iface))
		sim_link_apply(iface);
}

static bool shares_with(const struct rsvp_sender_info *a, const struct rsvp_sender_info *b)
{
	return a->style == RSVP_RESV_STYLE_SE && a->ifindex_out == b->ifindex_out &&
	       !memcmp(&a->path.session, &b->path.session, sizeof(a->path.session));
}

/* Senders that share take their largest rate once, at their strongest priority. */
static void merge_shared(struct rsvp_sender_info *senders, u32 count)
{
	for (struct rsvp_sender_info *a = senders; a < senders + count; a++) {
		for (struct rsvp_sender_info *b = senders; a->reserved && b < a; b++) {
			if (!b->reserved || !shares_with(a, b))
				continue;
			b->reserved = max(a->reserved, b->reserved);
			b->path.hold_priority = min(a->path.hold_priority, b->path.hold_priority);
			a->reserved = 0;
		}
	}
}

static void check_link(const struct sim_iface *iface, const struct rsvp_sender_info *senders,
		       u32 count)
{
	u64 size = iface->config.bandwidth * iface->config.subscription / 100;
	/* Flows hold at the strongest priority. */
	u64 held = sim_meters_total(iface);
	struct rsvp_link_info link = chaos_link_info(iface);

	for (u32 priority = 0; priority < RSVP_PRIORITIES; priority++) {
		for (u32 i = 0; i < count; i++)
			if (senders[i].ifindex_out == iface->ifindex &&
			    senders[i].path.hold_priority == priority)
				held += senders[i].reserved;
		if (link.unreserved[priority] + held != size)
			chaos_problem("%s, net %u, priority %u: %llu held and %llu free of %llu",
				      iface->node->name, iface->net->number, priority, held,
				      link.unreserved[priority], size);
	}
	if (link.reserved != held)
		chaos_problem("%s, net %u: %llu reserved for senders that hold %llu",
			      iface->node->name, iface->net->number, link.reserved, held);
}

CHAOS_HOOK(ALWAYS, check_sums)
{
	sim_for_each_node(node) {
		struct rsvp_sender_info *senders = NULL;
		u32 count = node->r ? chaos_senders(node, &senders) : 0;

		if (count)
			merge_shared(senders, count);
		sim_for_each_iface(iface, node)
			if (chaos_has_link(iface))
				check_link(iface, senders, count);
	}
}
