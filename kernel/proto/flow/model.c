// SPDX-License-Identifier: GPL-2.0
/* Making, finding and freeing the sessions and senders of flows. */
#include <linux/math64.h>
#include <linux/slab.h>

#include "proto/aggregate/aggregate.h"
#include "proto/flow/local.h"
#include "proto/flow/merge.h"
#include "proto/flow/path.h"

/* A tally counts a protocol's senders to ports of an address, or this. */
#define RECEIVERS 256

struct tally_key {
	struct rsvp_addr dst;
	u32 what;
};

struct tally {
	struct rhash_head node;
	struct tally_key key;
	u32 count;
};

static const struct rhashtable_params tally_params = {
	.head_offset		= offsetof(struct tally, node),
	.key_offset		= offsetof(struct tally, key),
	.key_len		= sizeof(struct tally_key),
	.automatic_shrinking	= true,
};

static const struct rhashtable_params session_params = {
	.head_offset		= offsetof(struct rsvp_flow_session, base.node),
	.key_offset		= offsetof(struct rsvp_flow_session, base.key),
	.key_len		= sizeof(struct rsvp_session_key),
	.automatic_shrinking	= true,
};

static struct tally *tally_find(struct rsvp_router *r, const struct rsvp_addr *dst, u32 what)
{
	struct tally_key key = { *dst, what };

	return rhashtable_lookup_fast(&r->flows->tallies, &key, tally_params);
}

static int tally_up(struct rsvp_router *r, const struct rsvp_addr *dst, u32 what)
{
	struct tally *tally = tally_find(r, dst, what);

	if (!tally) {
		tally = kzalloc(sizeof(*tally), GFP_KERNEL);
		if (!tally)
			return -ENOMEM;
		tally->key = (struct tally_key){ *dst, what };
		if (rhashtable_insert_fast(&r->flows->tallies, &tally->node, tally_params)) {
			kfree(tally);
			return -ENOMEM;
		}
	}
	tally->count++;
	return 0;
}

static void tally_down(struct rsvp_router *r, const struct rsvp_addr *dst, u32 what)
{
	struct tally *tally = tally_find(r, dst, what);

	if (--tally->count)
		return;
	rhashtable_remove_fast(&r->flows->tallies, &tally->node, tally_params);
	kfree(tally);
}

int rsvp_flow_receiver_add(struct rsvp_router *r, const struct rsvp_addr *dst)
{
	return tally_up(r, dst, RECEIVERS);
}

void rsvp_flow_receiver_del(struct rsvp_router *r, const struct rsvp_addr *dst)
{
	tally_down(r, dst, RECEIVERS);
}

bool rsvp_flow_has_receiver(struct rsvp_router *r, const struct rsvp_addr *dst)
{
	return tally_find(r, dst, RECEIVERS);
}

struct rsvp_flow_session *rsvp_flow_session_find(struct rsvp_router *r,
						 const struct rsvp_session_key *key)
{
	return rhashtable_lookup_fast(&r->flows->sessions, key, session_params);
}

struct rsvp_flow_session *rsvp_flow_session_of(struct rsvp_router *r, const struct rsvp_msg *msg)
{
	struct rsvp_session_key key;

	rsvp_get_session(rsvp_msg_obj(msg, RSVP_CLASS_SESSION), &key);
	return rsvp_flow_session_find(r, &key);
}

static void session_timer(struct rsvp_router *r, struct rsvp_timer *timer)
{
	rsvp_flow_changed(r, container_of(timer, struct rsvp_flow_session, timer));
}

struct rsvp_flow_session *rsvp_flow_session_get(struct rsvp_router *r,
						const struct rsvp_session_key *key)
{
	struct rsvp_flow_session *session = rsvp_flow_session_find(r, key);

	if (session)
		return session;
	session = kzalloc(sizeof(*session), GFP_KERNEL);
	if (!session)
		return NULL;
	session->base.key = *key;
	INIT_LIST_HEAD(&session->upstreams);
	INIT_LIST_HEAD(&session->requests);
	INIT_LIST_HEAD(&session->shares);
	INIT_LIST_HEAD(&session->changed);
	rsvp_timer_init(&session->timer, session_timer, RSVP_TIMER_BULK);
	if (!rhashtable_insert_fast(&r->flows->sessions, &session->base.node, session_params))
		return session;
	kfree(session);
	return NULL;
}

void rsvp_flow_changed(struct rsvp_router *r, struct rsvp_flow_session *session)
{
	struct rsvp_flows *flows = r->flows;

	if (session->base.senders || session->n_requests) {
		if (list_empty(&session->changed))
			list_add_tail(&session->changed, &flows->changed);
		rsvp_timer_by(r, &flows->merge, r->now);
		return;
	}
	list_del(&session->changed);
	rsvp_timer_stop(r, &session->timer);
	rhashtable_remove_fast(&flows->sessions, &session->base.node, session_params);
	kfree(session);
}

static void merge_timer(struct rsvp_router *r, struct rsvp_timer *timer)
{
	struct list_head *changed = &r->flows->changed;
	struct rsvp_flow_session *session;
	int budget = RSVP_FLOW_BATCH;

	while (budget > 0 && !list_empty(changed)) {
		session = list_first_entry(changed, struct rsvp_flow_session, changed);
		list_del_init(&session->changed);
		budget -= 1 + session->base.n_senders;
		rsvp_flow_merge(r, session);
	}
	if (!list_empty(changed))
		rsvp_timer_in(r, timer, 0);
}

u8 rsvp_flow_port_conflict(struct rsvp_router *r, const struct rsvp_session_key *key,
			   const struct rsvp_sender_key *sender)
{
	struct rsvp_session_key portless = *key;
	const struct rsvp_flow_session *session;
	const struct rsvp_sender *other;

	if (rsvp_ctype_is_aggregate(key->ctype))
		return 0;
	portless.port = 0;
	session = key->port ? rsvp_flow_session_find(r, &portless) : NULL;
	if ((session && session->base.senders) ||
	    (!key->port && tally_find(r, &key->dst, key->proto)))
		return RSVP_ERR_DEST_PORT_CONFLICT;

	session = sender ? rsvp_flow_session_find(r, key) : NULL;
	for (other = session ? session->base.senders : NULL; other; other = other->next)
		if (!other->key.id != !sender->id &&
		    rsvp_addr_equal(&other->key.addr, &sender->addr))
			return RSVP_ERR_SENDER_PORT_CONFLICT;
	return 0;
}

enum rsvp_stat rsvp_flow_sender_limit(const struct rsvp_router *r,
				      const struct rsvp_flow_session *session)
{
	u32 most = min_t(u32, r->config.max.session_senders, RSVP_FLOW_SENDERS_MAX);

	if (r->n_senders >= r->config.max.states)
		return RSVP_STAT_LIMIT_STATES;
	if (session && session->base.n_senders >= most)
		return RSVP_STAT_LIMIT_SESSION_SENDERS;
	return RSVP_STAT_COUNT;
}

struct rsvp_flow_sender *rsvp_flow_sender_find(const struct rsvp_flow_session *session,
					       const struct rsvp_sender_key *key)
{
	struct rsvp_flow_sender *sender;

	if (!session)
		return NULL;
	rsvp_flow_for_each_sender(sender, session)
		if (!sender->shadowed && rsvp_sender_key_equal(&sender->base.key, key))
			break;
	return sender;
}

struct rsvp_flow_sender *rsvp_flow_sender_named(const struct rsvp_flow_session *session,
						const struct rsvp_obj *obj)
{
	struct rsvp_sender_key key;

	rsvp_get_sender(obj, &key);
	return rsvp_flow_sender_find(session, &key);
}

struct rsvp_flow_sender *rsvp_flow_sender_next(struct rsvp_router *r, unsigned long *cursor)
{
	return xa_find(&r->flows->senders, cursor, ULONG_MAX, XA_PRESENT);
}

/* The list is in the order of addresses, which a SCOPE needs. */
static void enlist(struct rsvp_flow_session *session, struct rsvp_flow_sender *sender)
{
	const struct rsvp_flow_sender *twin = rsvp_flow_sender_find(session, &sender->base.key);
	struct rsvp_sender **place = &session->base.senders;
	struct rsvp_flow_sender *other;
	struct rsvp_set used = {};

	rsvp_flow_for_each_sender(other, session) {
		rsvp_set_add(&used, other);
		if (memcmp(&other->base.key.addr, &sender->base.key.addr,
			   sizeof(struct rsvp_addr)) <= 0)
			place = &other->base.next;
	}
	sender->slot = twin ? twin->slot : find_first_zero_bit(used.slots, RSVP_FLOW_SENDERS_MAX);
	sender->shadowed = !!twin;
	sender->base.next = *place;
	*place = &sender->base;
	session->base.n_senders++;
}

struct rsvp_flow_sender *rsvp_flow_sender_alloc(struct rsvp_router *r,
						struct rsvp_flow_session *session,
						const struct rsvp_sender_key *key,
						enum rsvp_role role)
{
	struct rsvp_flow_sender *sender = kzalloc(sizeof(*sender), GFP_KERNEL);
	const struct rsvp_session_key *to = &session->base.key;
	struct xarray *senders = &r->flows->senders;

	if (!sender || xa_alloc(senders, &sender->base.index, sender, xa_limit_31b, GFP_KERNEL))
		goto free;
	if (to->proto && to->port && tally_up(r, &to->dst, to->proto)) {
		xa_erase(senders, sender->base.index);
		goto free;
	}
	sender->base.session = &session->base;
	sender->base.key = *key;
	sender->base.role = role;
	sender->base.born = div_u64(r->now, 1000);
	enlist(session, sender);
	r->n_senders++;
	return sender;

free:
	kfree(sender);
	return NULL;
}

void rsvp_flow_sender_free(struct rsvp_router *r, struct rsvp_flow_sender *sender)
{
	struct rsvp_session *session = sender->base.session;
	struct rsvp_sender **place = &session->senders;

	while (*place != &sender->base)
		place = &(*place)->next;
	*place = sender->base.next;
	session->n_senders--;
	r->n_senders--;
	if (sender->aggregate)
		rsvp_aggregate_detach(r, sender);
	kfree(sender->edge);
	if (session->key.proto && session->key.port)
		tally_down(r, &session->key.dst, session->key.proto);
	xa_erase(&r->flows->senders, sender->base.index);
	rsvp_rx_stop(r, &sender->base.rx);
	rsvp_store_unshare(r, sender->base.shared);
	kfree(sender);
}

int rsvp_flows_init(struct rsvp_router *r)
{
	struct rsvp_flows *flows = kzalloc(sizeof(*flows), GFP_KERNEL);

	if (!flows || rhashtable_init(&flows->sessions, &session_params))
		goto free;
	if (rhashtable_init(&flows->tallies, &tally_params)) {
		rhashtable_destroy(&flows->sessions);
		goto free;
	}
	xa_init_flags(&flows->senders, XA_FLAGS_ALLOC);
	xa_init_flags(&flows->reservations, XA_FLAGS_ALLOC);
	xa_init_flags(&flows->proxies, XA_FLAGS_ALLOC);
	INIT_LIST_HEAD(&flows->changed);
	rsvp_timer_init(&flows->merge, merge_timer, RSVP_TIMER_BULK);
	rsvp_timer_init(&flows->review, rsvp_flow_review_timer, RSVP_TIMER_BULK);
	r->flows = flows;
	return 0;

free:
	kfree(flows);
	return -ENOMEM;
}

bool rsvp_flows_stop_one(struct rsvp_router *r)
{
	struct rsvp_reservation *reservation;
	struct rsvp_flow_sender *sender;
	unsigned long cursor = 0;

	sender = rsvp_flow_sender_next(r, &cursor);
	if (sender && sender->local) {
		rsvp_local_sender_del(r, sender->local);
	} else if (sender) {
		rsvp_flow_sender_withdraw(r, sender);
	} else {
		cursor = 0;
		reservation = rsvp_reservation_next(r, &cursor);
		if (!reservation)
			return false;
		rsvp_reservation_del(r, reservation);
	}
	return true;
}

void rsvp_flows_exit(struct rsvp_router *r)
{
	struct rsvp_flows *flows = r->flows;
	struct rsvp_proxy *proxy;
	unsigned long index;

	xa_for_each(&flows->proxies, index, proxy)
		rsvp_proxy_del(r, proxy);
	rsvp_timer_stop(r, &flows->merge);
	rsvp_timer_stop(r, &flows->review);
	xa_destroy(&flows->senders);
	xa_destroy(&flows->reservations);
	xa_destroy(&flows->proxies);
	rhashtable_destroy(&flows->tallies);
	rhashtable_destroy(&flows->sessions);
	kfree(flows);
}
