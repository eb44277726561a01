// SPDX-License-Identifier: GPL-2.0
#include <linux/slab.h>

#include "proto/group.h"
#include "proto/transport/key.h"
#include "proto/transport/queue.h"

/* How long a neighbour with no state is remembered after its last message. */
#define IDLE_MS		(5 * 60 * 1000)
#define EVICT_SCAN	16
/* Routes come and go unannounced, so "not on the link" is believed this long. */
#define RELOCATE_MS	1000

struct nbr_key {
	struct rsvp_link *scope;
	struct rsvp_addr addr;
};

static_assert(offsetof(struct rsvp_nbr, scope) == offsetof(struct nbr_key, scope));
static_assert(offsetof(struct rsvp_nbr, addr) == offsetof(struct nbr_key, addr));

static const struct rhashtable_params nbr_params = {
	.head_offset = offsetof(struct rsvp_nbr, by_addr),
	.key_len = sizeof(struct nbr_key),
	.automatic_shrinking = true,
};

struct rsvp_nbr *rsvp_nbr_find(struct rsvp_router *r, struct rsvp_link *link,
			       const struct rsvp_addr *addr)
{
	struct nbr_key key = { link, *addr };

	return rhashtable_lookup_fast(&r->transport.nbr_table, &key, nbr_params);
}

bool rsvp_on_link(struct rsvp_router *r, const struct rsvp_link *link,
		  const struct rsvp_addr *addr)
{
	struct rsvp_route route;

	if (rsvp_addr_is_link_local(addr))
		return true;
	/* So it gets no Hello. */
	if (rsvp_addr_is_multicast(addr) || rsvp_addr_is_zero(addr))
		return false;
	return !rsvp_host_route(r->host, addr, link->ifindex, &route) &&
	       route.on_link;
}

/* The edges of a region know each other by their router ids, whichever way the routes go. */
static int choose_local(struct rsvp_router *r, const struct rsvp_link *link,
			const struct rsvp_addr *addr, struct rsvp_addr *local)
{
	const struct rsvp_addr *id = rsvp_router_id(r, addr);

	if (!rsvp_link_level(link) || rsvp_addr_is_zero(id) || rsvp_addr_is_multicast(addr) ||
	    rsvp_on_link(r, link, addr))
		return rsvp_host_source(r->host, link->ifindex, addr, local);
	*local = *id;
	return 0;
}

static void nbr_free(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	struct rsvp_transport *t = &r->transport;
	struct rsvp_link *link = nbr->scope;

	rsvp_host_nbr_event(r->host, nbr, RSVP_CHANGE_GONE);
	rsvp_output_exit(r, nbr);
	rsvp_rx_exit(r, nbr);
	rsvp_acks_exit(r, nbr);
	rsvp_hello_exit(r, nbr);
	rsvp_grace_end(r, nbr);
	WARN_ON_ONCE(nbr->refs);
	rsvp_timer_stop(r, &nbr->reaper);
	if (nbr->nexthop)
		rsvp_host_nexthop_put(r->host, nbr->nexthop);
	rhashtable_remove_fast(&t->nbr_table, &nbr->by_addr, nbr_params);
	xa_erase(&t->nbrs, nbr->index);
	list_del(&nbr->idle);
	list_del(&nbr->node);
	t->n_nbrs--;
	if (link) {
		rsvp_keys_reap(r, link);
		rsvp_link_put(r, link);
	} else {
		rsvp_remote_exit(nbr);
	}
	kfree(nbr);
}

static bool hello_is_up(const struct rsvp_nbr *nbr)
{
	return rsvp_hello_session(nbr)->state == RSVP_HELLO_STATE_UP || nbr->grace.waiting;
}

static void reaper_due(struct rsvp_router *r, struct rsvp_timer *timer)
{
	struct rsvp_nbr *nbr = container_of(timer, struct rsvp_nbr, reaper);

	if (nbr->refs)
		return;
	if (!nbr->link->dead && hello_is_up(nbr))
		rsvp_timer_in(r, timer, IDLE_MS);
	else if (!nbr->link->dead && r->now < nbr->last_used + IDLE_MS)
		rsvp_timer_at(r, timer, nbr->last_used + IDLE_MS);
	else
		nbr_free(r, nbr);
}

void rsvp_nbr_put(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	if (--nbr->refs)
		return;
	nbr->last_used = r->now;
	list_move_tail(&nbr->idle, &r->transport.idle_nbrs);
	rsvp_timer_by(r, &nbr->reaper, r->now + (nbr->link->dead ? 0 : IDLE_MS));
}

/* Frees the neighbour that has been idle longest, unless Hello vouches for it. */
static bool evict(struct rsvp_router *r)
{
	struct list_head *idle = &r->transport.idle_nbrs;
	u32 scan;

	for (scan = 0; scan < EVICT_SCAN && !list_empty(idle); scan++) {
		struct rsvp_nbr *nbr = list_first_entry(idle, struct rsvp_nbr, idle);

		if (nbr->refs || hello_is_up(nbr)) {
			list_del_init(&nbr->idle);
			continue;
		}
		/* Our caller may still be looking at it. */
		if (nbr->last_used == r->now)
			break;
		nbr_free(r, nbr);
		return true;
	}
	return false;
}

static int nbr_publish(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	struct rsvp_transport *t = &r->transport;
	int err;

	err = xa_alloc(&t->nbrs, &nbr->index, nbr, xa_limit_31b, GFP_KERNEL);
	if (err)
		return err;
	err = rhashtable_insert_fast(&t->nbr_table, &nbr->by_addr, nbr_params);
	if (err)
		xa_erase(&t->nbrs, nbr->index);
	return err;
}

static struct rsvp_nbr *nbr_create(struct rsvp_router *r, struct rsvp_link *link,
				   const struct rsvp_addr *addr, u32 limit)
{
	struct rsvp_addr local;
	struct rsvp_nbr *nbr;
	int err;

	if (link && choose_local(r, link, addr, &local))
		return ERR_PTR(-EADDRNOTAVAIL);
	if (r->transport.n_nbrs >= limit && !evict(r)) {
		rsvp_drop(r, RSVP_STAT_LIMIT_NBRS);
		return ERR_PTR(-ENOSPC);
	}
	nbr = kzalloc(sizeof(*nbr), GFP_KERNEL);
	if (!nbr)
		return ERR_PTR(-ENOMEM);
	nbr->scope = link;
	nbr->host = r->host;
	nbr->link = link;
	nbr->addr = *addr;
	err = link ? 0 : rsvp_remote_init(r, nbr);
	if (err)
		goto free;
	err = -ENOMEM;
	if (rsvp_rx_init(nbr))
		goto exit_remote;
	if (nbr_publish(r, nbr))
		goto exit_rx;

	if (link) {
		nbr->local = local;
		nbr->has_local = true;
		nbr->on_link = rsvp_on_link(r, link, addr);
		rsvp_link_hold(link);
	}
	nbr->located = r->now;
	nbr->since = r->now;
	nbr->refs = 1;
	INIT_LIST_HEAD(&nbr->idle);
	rsvp_timer_init(&nbr->reaper, reaper_due, RSVP_TIMER_BULK);
	rsvp_acks_init(nbr);
	rsvp_grace_init(nbr);
	rsvp_hello_init(r, nbr);
	rsvp_output_init(r, nbr);
	list_add_tail(&nbr->node, &nbr->link->nbrs);
	r->transport.n_nbrs++;
	rsvp_host_nbr_event(r->host, nbr, RSVP_CHANGE_NEW);
	if (!link)
		rsvp_remote_greet(r, nbr);
	return nbr;

exit_rx:
	rsvp_rx_exit(r, nbr);
exit_remote:
	if (!link)
		rsvp_remote_exit(nbr);
free:
	kfree(nbr);
	return ERR_PTR(err);
}

void rsvp_nbr_locate(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	struct rsvp_addr local = nbr->local;
	bool had_local = nbr->has_local;
	bool on_link, kept;

	if (rsvp_nbr_is_remote(nbr)) {
		rsvp_remote_locate(r, nbr);
		return;
	}
	nbr->located = r->now;
	kept = had_local &&
	       rsvp_host_is_local(r->host, &local, rsvp_addr_bits(&local));
	/* The peer knows us by this address, so only a stand-in is replaced. */
	if (!kept || rsvp_addr_is_link_local(&local) ||
	    rsvp_addr_equal(&local, rsvp_router_id(r, &local)))
		nbr->has_local = !choose_local(r, nbr->link, &nbr->addr, &local);
	if (had_local && (!kept || !nbr->has_local))
		rsvp_nbr_lose(r, nbr, RSVP_LOSS_LINK);
	if (!nbr->has_local)
		return;

	on_link = rsvp_on_link(r, nbr->link, &nbr->addr);
	if (!rsvp_addr_equal(&local, &nbr->local))
		rsvp_output_resync(r, nbr);
	else if (had_local && on_link == nbr->on_link)
		return;
	nbr->local = local;
	nbr->on_link = on_link;
	rsvp_hello_kick(r, nbr);
	rsvp_nbr_changed(r, nbr);
}

static struct rsvp_nbr *nbr_reuse(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	if (!nbr->has_local ||
	    (!nbr->on_link && r->now - nbr->located >= RELOCATE_MS))
		rsvp_nbr_locate(r, nbr);
	if (!nbr->has_local)
		return ERR_PTR(-EADDRNOTAVAIL);
	rsvp_nbr_hold(nbr);
	return nbr;
}

struct rsvp_nbr *rsvp_nbr_get(struct rsvp_router *r, struct rsvp_link *link,
			      const struct rsvp_addr *addr)
{
	struct rsvp_nbr *nbr = rsvp_nbr_find(r, link, addr);

	if (nbr)
		return nbr_reuse(r, nbr);
	return nbr_create(r, link, addr, r->config.max.nbrs);
}

struct rsvp_nbr *rsvp_nbr_get_sender(struct rsvp_router *r,
				     struct rsvp_link *link,
				     const struct rsvp_addr *addr)
{
	struct rsvp_nbr *nbr = rsvp_nbr_find(r, link, addr);
	u32 limit = r->config.max.nbrs;

	if (nbr)
		return nbr_reuse(r, nbr);
	/* A link-local address may well be ours on another link. */
	if (!rsvp_addr_is_link_local(addr) &&
	    rsvp_host_is_local(r->host, addr, rsvp_addr_bits(addr)))
		return ERR_PTR(-EADDRNOTAVAIL);
	/* An eighth of the table is kept for next hops of our own choosing. */
	return nbr_create(r, link, addr, limit - limit / 8);
}

struct rsvp_host_nexthop *rsvp_nbr_nexthop(struct rsvp_router *r,
					   struct rsvp_nbr *nbr)
{
	if (!nbr->nexthop)
		nbr->nexthop = rsvp_host_nexthop_get(r->host, nbr->link->ifindex,
						     &nbr->addr);
	return nbr->nexthop;
}

bool rsvp_nbr_offers(const struct rsvp_nbr *nbr, u32 capability)
{
	return nbr->capable && hello_is_up(nbr) && !rsvp_nbr_is_remote(nbr) &&
	       (rsvp_hello_session(nbr)->capabilities & capability);
}

void rsvp_nbr_changed(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	rsvp_grace_review(r, nbr);
	rsvp_output_review(r, nbr);
	rsvp_host_nbr_event(r->host, nbr, RSVP_CHANGE_SET);
	rsvp_multicast_review(r, nbr);
}

void rsvp_nbr_lose(struct rsvp_router *r, struct rsvp_nbr *nbr,
		   enum rsvp_loss loss)
{
	if (nbr->nexthop)
		rsvp_host_nexthop_fail(r->host, nbr->nexthop);
	rsvp_grace_end(r, nbr);
	rsvp_rx_lose(r, nbr, loss);
	rsvp_output_lose(r, nbr, loss);
	/* What we were about to acknowledge is gone with the rest. */
	nbr->acks.count = 0;
	nbr->has_epoch = false;
	rsvp_hello_reset(r, nbr);
	if (nbr->link->dead)
		rsvp_timer_by(r, &nbr->reaper, r->now);
}

struct rsvp_nbr *rsvp_nbr_next(struct rsvp_router *r, unsigned long *cursor)
{
	return xa_find(&r->transport.nbrs, cursor, ULONG_MAX, XA_PRESENT);
}

void rsvp_nbr_info(const struct rsvp_nbr *nbr, struct rsvp_nbr_info *info)
{
	const struct rsvp_adjacency *session = rsvp_hello_session(nbr);
	const struct rsvp_sending *out = &nbr->out;

	*info = (struct rsvp_nbr_info){
		.addr = nbr->addr,
		.local = nbr->local,
		.ifindex = nbr->link->ifindex,
		.on_link = nbr->on_link,
		.refresh_reduction = nbr->capable,
		.reliable = out->ids && out->acking == RSVP_ACKING_YES,
		.ri_rsvp = rsvp_nbr_offers(nbr, RSVP_CAP_F_RI_RSVP),
		.flow_control = rsvp_nbr_offers(nbr, RSVP_CAP_F_FLOW_CONTROL),
		.authenticated = rsvp_nbr_is_remote(nbr) ? nbr->verified :
				 rsvp_keys_cover(nbr->link, &nbr->addr),
		.has_epoch = nbr->has_epoch,
		.epoch = nbr->epoch,
		.hello = session->state,
		.hello_interval = nbr->link->config.hello,
		.src_instance = session->src_instance,
		.dst_instance = session->dst_instance,
		.since = nbr->since,
		.last_heard = nbr->last_heard,
		.flaps = nbr->hello.flaps,
		.refresh = out->advertised,
		.rx_states = nbr->states,
		.tx_states = out->states,
		.waiting = out->counts[RSVP_QUEUE_ONCE] +
			   out->counts[RSVP_QUEUE_CHANGED] +
			   out->counts[RSVP_QUEUE_NEW],
		.in_flight = out->in_flight,
		.rx_messages = nbr->rx_messages,
		.tx_messages = nbr->tx_messages,
		.retransmissions = nbr->retransmissions,
		.auth_failures = nbr->auth_failures,
	};
	if (nbr->hello.by_node.adjacency)
		info->node_id = nbr->hello.by_node.adjacency->node_id;
	rsvp_grace_info(nbr, rsvp_host_now(nbr->host), info);
}

int rsvp_nbrs_init(struct rsvp_router *r)
{
	struct rsvp_transport *t = &r->transport;

	xa_init_flags(&t->nbrs, XA_FLAGS_ALLOC);
	INIT_LIST_HEAD(&t->idle_nbrs);
	INIT_LIST_HEAD(&t->node_sessions);
	return rhashtable_init(&t->nbr_table, &nbr_params);
}

void rsvp_nbrs_exit(struct rsvp_router *r)
{
	struct rsvp_transport *t = &r->transport;
	struct rsvp_nbr *nbr;
	unsigned long index;

	/* A remote one may hold another, whose session it shares. */
	xa_for_each(&t->nbrs, index, nbr)
		rsvp_hello_leave(r, nbr);
	xa_for_each(&t->nbrs, index, nbr)
		nbr_free(r, nbr);
	xa_destroy(&t->nbrs);
	rhashtable_destroy(&t->nbr_table);
}
