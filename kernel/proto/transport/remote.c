// SPDX-License-Identifier: GPL-2.0
#include <linux/slab.h>

#include "proto/te_link.h"
#include "proto/transport/key.h"

/* A routing daemon may change a route by deleting it and adding it again. */
#define SETTLE_MS	50
/* What any IPv6 link carries, for as long as no better is known. */
#define MTU_UNKNOWN	1280

struct remote {
	struct rsvp_link link;
	struct list_head node;
	struct rsvp_nbr *nbr;
	u32 ifindex;		/* of its route; zero while there is none that works */
	bool direct;		/* it knows us by our address on its subnet */
};

static struct remote *remote_of(const struct rsvp_nbr *nbr)
{
	return container_of(nbr->link, struct remote, link);
}

/* Only what concerns the transport; the rest is about an interface's traffic. */
static void follow_link(struct rsvp_link *own, const struct rsvp_link *link)
{
	own->status.mtu = link->status.mtu;
	own->config = link->config;
	own->config.ends = (struct rsvp_link_ends){};
	own->config.can = (struct rsvp_link_abilities){};
	own->config.drain = false;
}

/* A subnet that is gone for a while must not change who we are to the neighbour. */
static void choose_local(struct rsvp_router *r, struct rsvp_nbr *nbr,
			 const struct rsvp_route *route)
{
	const struct rsvp_addr *id = rsvp_router_id(r, &nbr->addr);
	struct remote *remote = remote_of(nbr);
	struct rsvp_addr local = *id;

	if (!route->on_link && remote->direct && (nbr->states || nbr->out.states))
		return;
	if ((route->on_link || rsvp_addr_is_zero(id)) &&
	    (!route->ifindex || rsvp_host_source(r->host, route->ifindex, &nbr->addr, &local)))
		return;
	remote->direct = route->on_link;
	nbr->local = local;
	nbr->has_local = true;
}

static void follow_route(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	struct remote *remote = remote_of(nbr);
	const struct rsvp_link *link;
	struct rsvp_route route;

	if (rsvp_host_route(r->host, &nbr->addr, 0, &route))
		route = (struct rsvp_route){};
	link = rsvp_link_find(r, route.ifindex);
	if (link)
		follow_link(&remote->link, link);
	remote->ifindex = !link || rsvp_link_usable(link) ? route.ifindex : 0;
	if (r->config.graceful_restart == RSVP_RESTART_MODE_OFF ||
	    !rsvp_te_link_controlled_by(r, &nbr->addr))
		remote->link.config.hello = 0;
	choose_local(r, nbr, &route);
	nbr->located = r->now;
}

/* Two addresses have one session, whatever else they are to each other. */
void rsvp_remote_greet(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	struct rsvp_link *link = rsvp_link_find(r, remote_of(nbr)->ifindex);
	struct rsvp_nbr *twin = nbr->hello.twin;

	if (!nbr->link->config.hello || (twin && twin->link->dead))
		rsvp_hello_leave(r, nbr);
	if (!nbr->link->config.hello || nbr->hello.by_node.adjacency || !link)
		return;
	if (!remote_of(nbr)->direct) {
		rsvp_hello_join_node(r, nbr, &nbr->addr);
		return;
	}
	/* Making a neighbour may evict an idle one. */
	rsvp_nbr_hold(nbr);
	twin = rsvp_nbr_get(r, link, &nbr->addr);
	nbr->refs--;
	if (!IS_ERR(twin))
		rsvp_hello_join_twin(r, nbr, twin);
	if (!nbr->refs)
		list_move_tail(&nbr->idle, &r->transport.idle_nbrs);
}

void rsvp_remote_locate(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	struct remote *remote = remote_of(nbr);
	struct rsvp_addr local = nbr->local;
	u32 ifindex = remote->ifindex;

	follow_route(r, nbr);
	rsvp_remote_greet(r, nbr);
	if (ifindex == remote->ifindex && rsvp_addr_equal(&local, &nbr->local)) {
		rsvp_output_review(r, nbr);
		return;
	}
	/* What went the old way may be lost, and what it holds may be about to expire. */
	if (remote->ifindex)
		rsvp_output_resync(r, nbr);
	rsvp_nbr_changed(r, nbr);
}

int rsvp_remote_init(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	struct remote *remote = kzalloc(sizeof(*remote), GFP_KERNEL);

	if (!remote)
		return -ENOMEM;
	remote->nbr = nbr;
	nbr->link = &remote->link;
	nbr->link->status = (struct rsvp_link_status){ .mtu = MTU_UNKNOWN, .up = true };
	rsvp_link_config_init(&nbr->link->config);
	nbr->link->config.hello = 0;
	INIT_LIST_HEAD(&nbr->link->nbrs);
	list_add_tail(&remote->node, &r->transport.remotes);

	follow_route(r, nbr);
	if (nbr->has_local)
		return 0;
	rsvp_remote_exit(nbr);
	return -EADDRNOTAVAIL;
}

void rsvp_remote_exit(struct rsvp_nbr *nbr)
{
	list_del(&remote_of(nbr)->node);
	kfree(remote_of(nbr));
}

struct rsvp_key *rsvp_nbr_key(struct rsvp_router *r, const struct rsvp_nbr *nbr)
{
	struct rsvp_link *link = nbr->link;

	if (rsvp_nbr_is_remote(nbr))
		link = rsvp_key_link(r, rsvp_link_find(r, remote_of(nbr)->ifindex), &nbr->addr);
	return link ? rsvp_key_to_send(r, link, &nbr->addr) : NULL;
}

struct rsvp_link *rsvp_remote_key_link(struct rsvp_router *r, struct rsvp_link *link,
				       const struct rsvp_addr *sender)
{
	struct rsvp_link *out;
	struct rsvp_route route;

	link = rsvp_key_link(r, link, sender);
	if (xa_empty(&r->transport.keys) || rsvp_keys_cover(link, sender) ||
	    rsvp_host_route(r->host, sender, 0, &route))
		return link;
	out = rsvp_link_find(r, route.ifindex);
	return out && rsvp_keys_cover(out, sender) ? out : link;
}

bool rsvp_remote_is_trusted(struct rsvp_router *r, const struct rsvp_nbr *nbr)
{
	return !remote_of(nbr)->direct && rsvp_key_link(r, NULL, &nbr->addr);
}

/* A neighbour on an unnumbered link is not on a subnet either, but is known there. */
static bool comes_round(struct rsvp_router *r, struct rsvp_link *link, const struct rsvp_in *in,
			const struct rsvp_addr *sender)
{
	const struct rsvp_nbr *nbr = rsvp_nbr_find(r, link, sender);

	return !(nbr && (nbr->on_link || nbr->states)) && r->transport.ops->is_for_bypass(r, in) &&
	       !rsvp_on_link(r, link, sender);
}

bool rsvp_remote_speaks(struct rsvp_router *r, struct rsvp_link *link,
			const struct rsvp_in *in, const struct rsvp_addr *sender)
{
	const struct rsvp_nbr *nbr;

	switch (in->msg.type) {
	case RSVP_MSG_HELLO:
		return in->msg.send_ttl > 1 && rsvp_te_link_controlled_by(r, sender) &&
		       !rsvp_on_link(r, link, sender);
	case RSVP_MSG_NOTIFY:
		return true;
	case RSVP_MSG_CHALLENGE:
	case RSVP_MSG_RESPONSE:
		return !rsvp_on_link(r, link, sender);
	case RSVP_MSG_ACK:
	case RSVP_MSG_SREFRESH:
		/* Of two neighbours with one address, either takes these for both. */
		if (list_empty(&r->transport.remotes) && list_empty(&r->te_links))
			return false;
		nbr = rsvp_nbr_find(r, link, sender);
		return !(nbr && nbr->on_link) && (rsvp_nbr_find(r, RSVP_REMOTE, sender) ||
						  rsvp_te_link_controlled_by(r, sender));
	default:
		if (r->has_repairs && comes_round(r, link, in, sender))
			return true;
		return rsvp_te_link_controlled_by(r, sender) &&
		       r->transport.ops->is_for_te_link(r, in, sender,
							rsvp_on_link(r, link, sender));
	}
}

static void review_due(struct rsvp_router *r, struct rsvp_timer *timer)
{
	struct remote *remote;

	list_for_each_entry(remote, &r->transport.remotes, node)
		rsvp_remote_locate(r, remote->nbr);
}

void rsvp_remotes_review(struct rsvp_router *r)
{
	if (!list_empty(&r->transport.remotes))
		rsvp_timer_by(r, &r->transport.remote_review, r->now + SETTLE_MS);
}

void rsvp_remotes_init(struct rsvp_router *r)
{
	INIT_LIST_HEAD(&r->transport.remotes);
	rsvp_timer_init(&r->transport.remote_review, review_due, RSVP_TIMER_BULK);
}

void rsvp_remotes_exit(struct rsvp_router *r)
{
	rsvp_timer_stop(r, &r->transport.remote_review);
}
