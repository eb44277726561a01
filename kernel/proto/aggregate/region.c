// SPDX-License-Identifier: GPL-2.0
/*
 * Crossing a region (RFC 3175 2.1 to 2.3, and 1.4.9). A Path that leaves by a
 * link of a higher level than its own is hidden: it has protocol 134, and that
 * level in its Router Alert. The first router to send it on by a link of a
 * lower level takes it.
 */
#include "proto/aggregate/model.h"
#include "proto/flow/path.h"
#include "proto/flow/request.h"
#include "proto/state/route.h"

/* Between two looks at whether a hidden Path has found its deaggregator. */
#define PROBE_MS 2000

static bool is_inside(struct rsvp_router *r, u32 ifindex, u8 level)
{
	const struct rsvp_link *link = rsvp_link_find(r, ifindex);

	return link && rsvp_link_level(link) >= level;
}

static void pass_on(struct rsvp_router *r, struct rsvp_packet packet, u32 ifindex)
{
	packet.ifindex = ifindex;
	packet.via = (struct rsvp_addr){};
	if (packet.ttl-- <= 1 || rsvp_addr_is_link_local(&packet.src) ||
	    rsvp_route_is_local(r, &packet.src, rsvp_addr_bits(&packet.src)) ||
	    rsvp_host_send(r->host, &packet))
		rsvp_drop(r, RSVP_STAT_DROP_NOT_FOR_US);
	else
		rsvp_count(r, RSVP_STAT_HIDDEN_FORWARDED);
}

/* On a tree, a router can be inside the region and at its edge. */
static bool screen_group(struct rsvp_router *r, const struct rsvp_packet *packet)
{
	bool ours = rsvp_flow_has_receiver(r, &packet->dst);
	struct rsvp_mroute route;
	u32 i;

	if (rsvp_host_mroute(r->host, &packet->src, &packet->dst, &route) ||
	    route.ifindex_in != packet->ifindex)
		return ours;
	for (i = 0; i < route.n_out; i++) {
		if (!is_inside(r, route.out[i].ifindex, packet->level))
			ours = true;
		else if (packet->ttl > route.out[i].threshold &&
			 route.out[i].ifindex != packet->ifindex)
			pass_on(r, *packet, route.out[i].ifindex);
	}
	return ours;
}

bool rsvp_region_screen(struct rsvp_router *r, const struct rsvp_packet *packet,
			const struct rsvp_msg *msg)
{
	const struct rsvp_obj *session = rsvp_msg_obj(msg, RSVP_CLASS_SESSION);
	struct rsvp_route route;

	/* RFC 3175 5 */
	if ((msg->type != RSVP_MSG_PATH && msg->type != RSVP_MSG_PATH_TEAR &&
	     msg->type != RSVP_MSG_RESV_CONF) || !session || rsvp_ctype_is_lsp(session->ctype) ||
	    !is_inside(r, packet->ifindex, 1)) {
		rsvp_drop(r, RSVP_STAT_DROP_HIDDEN);
		return false;
	}
	if (rsvp_addr_is_multicast(&packet->dst))
		return screen_group(r, packet);
	if (rsvp_route_is_local(r, &packet->dst, rsvp_addr_bits(&packet->dst)) ||
	    rsvp_host_route(r->host, &packet->dst, 0, &route) ||
	    !is_inside(r, route.ifindex, packet->level))
		return true;
	pass_on(r, *packet, route.ifindex);
	return false;
}

/* A Path that comes in the open from inside a region stays so within it. */
static u8 own_level(const struct rsvp_flow_sender *sender)
{
	if (sender->exposed || (sender->local && sender->aggregate))
		return RSVP_LEVELS;
	if (sender->edge)
		return sender->aggregate ? sender->edge->level - 1 : 0;
	return sender->local ? 0 : rsvp_link_level(rsvp_flow_upstream(sender)->phop->link);
}

bool rsvp_region_admits(const struct rsvp_flow_sender *sender, const struct rsvp_link *link)
{
	if (sender->edge && rsvp_link_level(link) >= sender->edge->level)
		return false;
	return !sender->aggregate || rsvp_link_level(link);
}

static u8 level_of(const struct rsvp_flow_branch *branch)
{
	u8 level = rsvp_link_level(branch->base.link);

	return level > own_level(rsvp_as_flow_sender(branch->base.sender)) ? level : 0;
}

static bool rides(const struct rsvp_flow_branch *branch)
{
	return rsvp_aggregate_rides(rsvp_as_flow_sender(branch->base.sender)->aggregate);
}

bool rsvp_region_outdates(struct rsvp_router *r, const struct rsvp_flow_branch *branch)
{
	return branch->base.via &&
	       (branch->level != level_of(branch) || branch->rides != rides(branch));
}

/* Until a deaggregator is known, the unspecified address stands for whichever it is. */
static struct rsvp_nbr *far_end(struct rsvp_router *r, const struct rsvp_flow_branch *branch)
{
	const struct rsvp_addr *dst = &branch->base.sender->session->key.dst;
	const struct rsvp_addr *known = branch->rides ? dst : rsvp_static_deaggregator(r, dst);
	struct rsvp_addr any = rsvp_addr_is_v4(dst) ? rsvp_addr_from_v4(0) : (struct rsvp_addr){};

	return rsvp_nbr_get(r, branch->base.link, known ?: &any);
}

struct rsvp_nbr *rsvp_region_enter(struct rsvp_router *r, struct rsvp_flow_branch *branch)
{
	branch->level = level_of(branch);
	branch->rides = rides(branch);
	if (rsvp_flow_branch_is_long(branch)) {
		rsvp_as_flow_sender(branch->base.sender)->crosses = true;
		return far_end(r, branch);
	}
	rsvp_nbr_hold(branch->base.via);
	return branch->base.via;
}

const struct rsvp_addr *rsvp_region_address(struct rsvp_router *r, const struct rsvp_nbr *nbr)
{
	const struct rsvp_addr *id = rsvp_router_id(r, &nbr->local);

	return rsvp_addr_is_zero(id) ? &nbr->local : id;
}

/* RFC 3175 1.4.11: the deaggregator that answered last is the next hop. */
static void follow_deaggregator(struct rsvp_router *r, struct rsvp_flow_sender *sender,
				struct rsvp_flow_branch *branch)
{
	const struct rsvp_request *request;
	struct rsvp_nbr *nbr = NULL;

	rsvp_flow_for_each_request(request, rsvp_flow_session(sender))
		if (rsvp_request_link(request) == branch->base.link &&
		    rsvp_set_has(&request->senders, sender))
			nbr = rsvp_request_nhop(request);
	if (nbr) {
		branch->arrived = true;
		rsvp_tx_rebind(r, &branch->base.tx, nbr);
		return;
	}
	nbr = far_end(r, branch);
	if (IS_ERR(nbr))
		return;
	rsvp_tx_rebind(r, &branch->base.tx, nbr);
	rsvp_nbr_put(r, nbr);
}

/* RFC 3175 1.4.10 */
static bool is_black_holed(struct rsvp_router *r, struct rsvp_flow_sender *sender,
			   struct rsvp_flow_branch *branch)
{
	struct rsvp_flow_session *session = rsvp_flow_session(sender);
	const struct rsvp_tx *tx = &branch->base.tx;

	branch->arrived |= rsvp_tx_is_acked(tx);
	if (branch->arrived || !branch->level || !tx->nbr->out.ids)
		return false;
	if (rsvp_flow_due(r, session, &branch->probe_at) && rsvp_tx_is_steady(tx))
		return true;
	if (!branch->probe_at)
		rsvp_flow_defer(r, session, &branch->probe_at, PROBE_MS);
	return false;
}

void rsvp_region_follow(struct rsvp_router *r, struct rsvp_flow_sender *sender)
{
	struct rsvp_flow_branch *branch;

	if (sender->aggregate)
		rsvp_aggregate_kick(r, sender->aggregate);
	if (sender->edge)
		rsvp_deaggregator_follow(r, sender);

	branch = rsvp_as_flow_branch(sender->base.branches);
	if (!branch || !branch->base.tx.nbr || !rsvp_flow_branch_is_long(branch) ||
	    rsvp_flow_is_multicast(rsvp_flow_session(sender)))
		return;
	follow_deaggregator(r, sender, branch);
	if (is_black_holed(r, sender, branch)) {
		rsvp_drop(r, RSVP_STAT_NO_DEAGGREGATOR);
		sender->exposed = true;
		rsvp_flow_route(r, sender);
	}
}
