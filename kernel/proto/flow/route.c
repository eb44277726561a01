// SPDX-License-Identifier: GPL-2.0
/* A flow's Path goes where its packets go: by the unicast or the multicast routes. */
#include "proto/aggregate/aggregate.h"
#include "proto/flow/local.h"
#include "proto/flow/path.h"
#include "proto/flow/report.h"
#include "proto/flow/request.h"
#include "proto/state/route.h"
#include "proto/te_link.h"

/* RFC 2205 3.6: W. A routing daemon may delete a route and add it again. */
#define SETTLE_TIME	50
/* Under constant churn, rest this many times as long as the last review took. */
#define REST_FACTOR	4
/* The longest that an old route waits for the new one's reservation. */
#define RETIREMENT_MAX	5000

static struct rsvp_link *usable_link(struct rsvp_router *r, u32 ifindex)
{
	struct rsvp_link *link = rsvp_link_find(r, ifindex);

	return link && rsvp_link_usable(link) && !rsvp_link_is_te(link) ? link : NULL;
}

static void set_role(struct rsvp_flow_sender *sender, bool ends_here)
{
	enum rsvp_role role = ends_here ? RSVP_ROLE_EGRESS : RSVP_ROLE_TRANSIT;

	if (sender->local || sender->base.role == role)
		return;
	sender->base.role = role;
	sender->news = true;
}

static void set_unrouted(struct rsvp_router *r, struct rsvp_flow_sender *sender, bool unrouted)
{
	if (sender->unrouted == unrouted)
		return;
	sender->unrouted = unrouted;
	sender->news = true;
	if (!unrouted)
		return;
	rsvp_drop(r, RSVP_STAT_DROP_NO_ROUTE);
	if (!sender->local)
		rsvp_flow_path_report(r, sender, RSVP_ERR_ROUTING, RSVP_ROUTING_NO_ROUTE);
}

static bool add_branch(struct rsvp_router *r, struct rsvp_flow_sender *sender,
		       struct rsvp_link *link, const struct rsvp_addr *via)
{
	int err = rsvp_flow_branch_add(r, sender, link, via);

	if (err == -ENOMEM)
		rsvp_flows_review(r);
	return !err;
}

static bool leads(const struct rsvp_branch *branch, const struct rsvp_link *link,
		  const struct rsvp_addr *via)
{
	if (!branch || branch->link != link || !via != !branch->via)
		return false;
	return !via || rsvp_addr_equal(&branch->via->addr, via);
}

/*
 * The old branch falls silent, but stays for a while. Torn at once, it would
 * take the reservation with it: upstream, and beyond where the routes meet.
 */
static void make_way(struct rsvp_router *r, struct rsvp_flow_sender *sender,
		     const struct rsvp_link *link, const struct rsvp_addr *via)
{
	struct rsvp_branch *branch, *next, *kept = NULL;

	for (branch = sender->base.branches; branch; branch = next) {
		next = branch->next;
		if (!kept && link && via && branch->via && rsvp_as_flow_branch(branch)->answered &&
		    !leads(branch, link, via))
			kept = branch;
		else
			rsvp_flow_branch_remove(r, branch, NULL);
	}
	if (!kept)
		return;
	rsvp_tx_stop(r, &kept->tx);
	rsvp_flow_defer(r, rsvp_flow_session(sender), &rsvp_as_flow_branch(kept)->retired_until,
			min_t(u32, kept->link->config.refresh, RETIREMENT_MAX));
}

/* Leaves one running branch, or none without a @link. Returns whether it has one. */
static bool steer(struct rsvp_router *r, struct rsvp_flow_sender *sender, struct rsvp_link *link,
		  const struct rsvp_addr *via)
{
	/* If its successor is lost, a branch that has fallen silent comes first again. */
	if (leads(sender->base.branches, link, via) && (!via || sender->base.branches->tx.nbr))
		return true;
	if (sender->base.branches)
		rsvp_count(r, RSVP_STAT_ROUTE_CHANGES);
	make_way(r, sender, link, via);
	if (link && add_branch(r, sender, link, via))
		return true;
	make_way(r, sender, NULL, NULL);
	return false;
}

static bool may_forward(const struct rsvp_flow_sender *sender)
{
	return sender->base.ttl &&
	       (sender->local || (!rsvp_addr_is_link_local(&sender->base.key.addr) &&
				  !rsvp_addr_is_link_local(&sender->base.session->key.dst)));
}

static void route_unicast(struct rsvp_router *r, struct rsvp_flow_sender *sender)
{
	const struct rsvp_addr *dst = &sender->base.session->key.dst;
	bool ours = rsvp_route_is_local(r, dst, rsvp_addr_bits(dst));
	struct rsvp_link *link = NULL;
	struct rsvp_route route;
	bool routed;

	if (!ours && !rsvp_host_route(r->host, dst, 0, &route) &&
	    rsvp_addr_same_family(&route.via, dst))
		link = usable_link(r, route.ifindex);
	/* A hidden Path whose route now stays in the region is the next edge's to take. */
	if (link && !rsvp_region_admits(sender, link)) {
		steer(r, sender, NULL, NULL);
		set_unrouted(r, sender, !sender->edge);
		return;
	}
	if (!sender->aggregate)
		rsvp_proxy_choose(r, sender);
	if (sender->proxy)
		routed = steer(r, sender, link, NULL) || !link;
	else
		routed = steer(r, sender, may_forward(sender) ? link : NULL, &route.via) || ours;
	set_role(sender, ours || sender->proxy);
	set_unrouted(r, sender, !routed);
}

void rsvp_flow_succeed(struct rsvp_router *r, struct rsvp_flow_sender *from,
		       struct rsvp_flow_sender *twin)
{
	struct rsvp_branch *branch;

	twin->base.branches = from->base.branches;
	from->base.branches = NULL;
	rsvp_for_each_branch(branch, &twin->base)
		branch->sender = &twin->base;
	from->shadowed = true;
	twin->shadowed = false;
	twin->crosses |= from->crosses;
	from->news = true;
	twin->news = true;
	set_role(from, true);
	rsvp_flow_branches_trigger(r, twin, true);
	rsvp_shares_follow(twin);
}

static bool arrives_by(const struct rsvp_flow_sender *sender, u32 ifindex)
{
	return !sender->local && rsvp_flow_upstream(sender)->phop->link->ifindex == ifindex;
}

/* Of twins, the one on the link that the route expects is the one that counts. */
static struct rsvp_flow_sender *elect(struct rsvp_router *r, const struct rsvp_flow_sender *any,
				      u32 ifindex)
{
	struct rsvp_flow_session *session = rsvp_flow_session(any);
	struct rsvp_flow_sender *chosen = rsvp_flow_sender_find(session, &any->base.key), *twin;

	rsvp_flow_for_each_sender(twin, session) {
		if (twin->shadowed && twin->slot == chosen->slot && arrives_by(twin, ifindex) &&
		    !arrives_by(chosen, ifindex)) {
			rsvp_flow_succeed(r, chosen, twin);
			return twin;
		}
	}
	return chosen;
}

/* The link that a sender on this host sends by, or zero. */
static u32 first_link(struct rsvp_router *r, const struct rsvp_flow_sender *sender)
{
	const struct rsvp_addr *source = &sender->base.key.addr;
	struct rsvp_route route;
	struct rsvp_link *link;
	struct rsvp_addr ours;
	unsigned long index;

	if (!sender->local)
		return 0;
	if (sender->local->config.ifindex)
		return sender->local->config.ifindex;
	if (sender->aggregate || !rsvp_host_is_local(r->host, source, rsvp_addr_bits(source)))
		return 0;
	/* RFC 2205 3.9: the one that has its address. */
	xa_for_each(&r->links, index, link)
		if (!rsvp_host_source(r->host, link->ifindex, source, &ours) &&
		    rsvp_addr_equal(&ours, source))
			return link->ifindex;
	return rsvp_host_route(r->host, &sender->base.session->key.dst, 0, &route) ? 0 :
										     route.ifindex;
}

static bool tree_has(const struct rsvp_mroute *route, u32 ifindex, u8 ttl)
{
	u32 i;

	for (i = 0; i < route->n_out; i++)
		if (route->out[i].ifindex == ifindex)
			return ttl >= route->out[i].threshold && ifindex != route->ifindex_in;
	return false;
}

static void graft(struct rsvp_router *r, struct rsvp_flow_sender *sender, u32 ifindex)
{
	struct rsvp_addr all = rsvp_multicast_nbr_addr(&sender->base.session->key.dst);
	struct rsvp_link *link = usable_link(r, ifindex);

	if (link && rsvp_region_admits(sender, link) && !rsvp_flow_branch_on(sender, link))
		add_branch(r, sender, link, &all);
}

static void route_multicast(struct rsvp_router *r, struct rsvp_flow_sender *sender)
{
	struct rsvp_branch *branch, *next;
	struct rsvp_mroute route;
	u32 first, i;

	if (rsvp_host_mroute(r->host, rsvp_path_source(sender), &sender->base.session->key.dst,
			     &route))
		route = (struct rsvp_mroute){};
	set_role(sender, !sender->base.branches);
	sender = elect(r, sender, route.ifindex_in);
	first = first_link(r, sender);
	if (!may_forward(sender) || (sender->local ? first && first != route.ifindex_in :
						     !arrives_by(sender, route.ifindex_in)))
		route.n_out = 0;

	for (branch = sender->base.branches; branch; branch = next) {
		next = branch->next;
		if (branch->link != usable_link(r, branch->link->ifindex) ||
		    !rsvp_region_admits(sender, branch->link) ||
		    (branch->link->ifindex != first &&
		     !tree_has(&route, branch->link->ifindex, sender->base.ttl))) {
			rsvp_count(r, RSVP_STAT_ROUTE_CHANGES);
			rsvp_flow_branch_remove(r, branch, NULL);
		}
	}
	graft(r, sender, first);
	for (i = 0; i < route.n_out; i++)
		if (tree_has(&route, route.out[i].ifindex, sender->base.ttl))
			graft(r, sender, route.out[i].ifindex);
	set_role(sender, !sender->base.branches);
	set_unrouted(r, sender, sender->local && !sender->base.branches);
}

void rsvp_flow_route(struct rsvp_router *r, struct rsvp_flow_sender *sender)
{
	struct rsvp_branch *branch, *next;

	if (sender->edge && sender->edge->held_until)
		return;
	for (branch = sender->base.branches; branch; branch = next) {
		next = branch->next;
		if (rsvp_region_outdates(r, rsvp_as_flow_branch(branch)))
			rsvp_flow_branch_remove(r, branch, NULL);
	}
	if (rsvp_flow_is_multicast(rsvp_flow_session(sender)))
		route_multicast(r, sender);
	else
		route_unicast(r, sender);
}

/* RFC 2961 5.3. A host forwards nothing, but wants the Paths of what it reserves. */
bool rsvp_flow_expects(struct rsvp_router *r, u32 ifindex, const struct rsvp_tree *tree)
{
	struct rsvp_mroute route;

	if (!rsvp_addr_is_multicast(&tree->group))
		return false;
	if (rsvp_host_mroute(r->host, &tree->source, &tree->group, &route))
		return rsvp_flow_has_receiver(r, &tree->group);
	return route.ifindex_in == ifindex &&
	       (route.n_out || rsvp_flow_has_receiver(r, &tree->group));
}

void rsvp_flow_review_timer(struct rsvp_router *r, struct rsvp_timer *timer)
{
	struct rsvp_flows *flows = r->flows;
	struct rsvp_flow_sender *sender;
	int budget = RSVP_FLOW_BATCH;

	if (!flows->reviewing) {
		flows->reviewing = true;
		flows->review_again = false;
		flows->review_started = r->now;
		flows->cursor = 0;
	}
	for (; (sender = rsvp_flow_sender_next(r, &flows->cursor)); flows->cursor++) {
		if (!budget--) {
			rsvp_timer_in(r, timer, 0);
			return;
		}
		rsvp_flow_route(r, sender);
		rsvp_flow_branches_trigger(r, sender, false);
		rsvp_flow_changed(r, rsvp_flow_session(sender));
	}
	flows->reviewing = false;
	if (flows->review_again)
		rsvp_timer_at(r, timer, r->now + SETTLE_TIME +
			      REST_FACTOR * (r->now - flows->review_started));
}

void rsvp_flows_review(struct rsvp_router *r)
{
	struct rsvp_flows *flows = r->flows;

	flows->review_again = true;
	if (!flows->reviewing && !rsvp_timer_armed(&flows->review) && !xa_empty(&flows->senders))
		rsvp_timer_in(r, &flows->review, SETTLE_TIME);
}
