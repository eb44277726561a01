// SPDX-License-Identifier: GPL-2.0
#include "proto/router.h"

struct rsvp_addr rsvp_multicast_nbr_addr(const struct rsvp_addr *like)
{
	if (rsvp_addr_is_v4(like))
		return rsvp_addr_from_v4(cpu_to_be32(0xe000000e));
	return (struct rsvp_addr){ .words = { cpu_to_be32(0xff020000), 0, 0, cpu_to_be32(0xe) } };
}

static bool is_member(const struct rsvp_nbr *all, const struct rsvp_nbr *nbr)
{
	return nbr->heard && !rsvp_nbr_is_remote(nbr) &&
	       rsvp_addr_same_family(&nbr->addr, &all->addr);
}

/* RFC 2961 4.8 and 5.6 */
void rsvp_multicast_survey(struct rsvp_nbr *all)
{
	bool ids = all->link->config.refresh_reduction, summary = true, any = false;
	const struct rsvp_nbr *nbr;

	list_for_each_entry(nbr, &all->link->nbrs, node) {
		if (!is_member(all, nbr))
			continue;
		any = true;
		ids &= !nbr->refuses_ids && (nbr->capable || nbr->uses_ids);
		summary &= nbr->capable && nbr->on_link;
	}
	all->out.ids = ids;
	all->out.summary = ids && summary && any;
}

void rsvp_multicast_review(struct rsvp_router *r, const struct rsvp_nbr *nbr)
{
	struct rsvp_addr addr = rsvp_multicast_nbr_addr(&nbr->addr);
	struct rsvp_nbr *all = nbr->scope ? rsvp_nbr_find(r, nbr->scope, &addr) : NULL;
	bool had_ids;

	if (!all || all == nbr)
		return;
	had_ids = all->out.ids;
	rsvp_output_review(r, all);
	/* The newcomer will have refused what came with an id. */
	if (had_ids && !all->out.ids)
		rsvp_output_resync(r, all);
}

struct rsvp_nbr *rsvp_multicast_peer(const struct rsvp_nbr *all)
{
	struct rsvp_nbr *nbr, *peer = NULL;

	if (!all->link->status.point_to_point)
		return NULL;
	list_for_each_entry(nbr, &all->link->nbrs, node) {
		if (!is_member(all, nbr))
			continue;
		if (peer)
			return NULL;
		peer = nbr;
	}
	return peer;
}

/* RFC 2961 4.7: short enough to draw no retransmission. */
u32 rsvp_multicast_delay(struct rsvp_router *r, const struct rsvp_in *in)
{
	if (likely(!rsvp_addr_is_multicast(&in->dst)))
		return 0;
	return rsvp_host_random(r->host) % (in->nbr->link->config.retransmit_interval / 2 + 1);
}

/* RFC 2961 5.3: no NACK for a Path that would not be wanted here. */
void rsvp_multicast_summary(struct rsvp_router *r, const struct rsvp_in *in,
			    const struct rsvp_obj *list)
{
	struct rsvp_tree tree = { .group = in->dst };
	u32 delay = rsvp_multicast_delay(r, in);
	struct rsvp_message_id id;
	u32 i;

	for (i = 0; rsvp_get_tree_id(list, i, &id, &tree); i++) {
		if (rsvp_rx_renew(r, in->nbr, id.epoch, id.id))
			continue;
		if (r->transport.ops->expects(r, in->ifindex, &tree))
			rsvp_nack(r, in->nbr, id.epoch, id.id, delay);
		else
			rsvp_count(r, RSVP_STAT_SREFRESH_OFF_TREE);
	}
	r->stats[RSVP_STAT_RX_SREFRESH_IDS] += i;
}
