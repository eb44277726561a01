// SPDX-License-Identifier: GPL-2.0
/*
 * The Resv to one previous hop. It is kept as written, so that a change shows,
 * and a request that merging hides sends nothing upstream.
 */
#include <linux/slab.h>

#include "proto/aggregate/aggregate.h"
#include "proto/flow/merge.h"
#include "proto/flow/request.h"

/* Bytes of opaque objects that leave room for the longest list of descriptors. */
#define OPAQUE_BYTES_MAX 32768
/* Those that are compared for one Resv, which bounds its work. */
#define OPAQUE_SEEN_MAX (2 * RSVP_FLOW_REQUESTS_MAX)

static struct rsvp_flow_session *session_of(const struct rsvp_flow_upstream *upstream)
{
	return rsvp_as_flow_session(upstream->base.session);
}

struct rsvp_flow_upstream *rsvp_flow_upstream_get(struct rsvp_flow_session *session,
						  struct rsvp_nbr *phop, u32 lih)
{
	struct rsvp_flow_upstream *upstream;

	list_for_each_entry(upstream, &session->upstreams, node)
		if (upstream->phop == phop && upstream->base.lih == lih)
			goto found;

	upstream = kzalloc(sizeof(*upstream), GFP_KERNEL);
	if (!upstream)
		return NULL;
	upstream->base.session = &session->base;
	upstream->base.lih = lih;
	upstream->phop = phop;
	rsvp_nbr_hold(phop);
	list_add_tail(&upstream->node, &session->upstreams);
found:
	upstream->base.users++;
	return upstream;
}

static void fall_silent(struct rsvp_router *r, struct rsvp_flow_upstream *upstream)
{
	rsvp_tx_stop(r, &upstream->base.tx);
	rsvp_store_free(r, upstream->resv);
	upstream->resv = NULL;
	upstream->senders = (struct rsvp_set){};
}

void rsvp_flow_upstream_put(struct rsvp_router *r, struct rsvp_flow_upstream *upstream)
{
	if (!upstream || --upstream->base.users)
		return;
	fall_silent(r, upstream);
	rsvp_slice_leave(r, upstream->slice);
	rsvp_nbr_put(r, upstream->phop);
	list_del(&upstream->node);
	kfree(upstream);
}

void rsvp_flow_upstream_join(struct rsvp_router *r, struct rsvp_flow_sender *sender,
			     struct rsvp_flow_upstream *upstream)
{
	struct rsvp_flow_upstream *old = rsvp_flow_upstream(sender);

	sender->base.upstream = upstream ? &upstream->base : NULL;
	/* RFC 2205 3.6. A previous hop that has a new Path may lack our Resv, too. */
	if (upstream)
		upstream->repeat = true;
	if (old && old != upstream) {
		sender->blockade_until = 0;
		if (sender->edge)
			sender->edge->granted = (struct rsvp_tspec){};
		rsvp_set_del(&old->senders, sender);
		if (rsvp_set_empty(&old->senders))
			fall_silent(r, old);
	}
	rsvp_flow_upstream_put(r, old);
}

void rsvp_flow_put_filters(struct rsvp_writer *w, const struct rsvp_flow_session *session,
			   const struct rsvp_set *senders)
{
	const struct rsvp_flow_sender *sender;

	rsvp_flow_for_each_sender(sender, session)
		if (rsvp_set_means(senders, sender))
			rsvp_put_filter(w, &sender->base.key);
}

void rsvp_flow_put_scope(struct rsvp_writer *w, const struct rsvp_flow_session *session,
			 const struct rsvp_set *senders)
{
	bool v4 = rsvp_addr_is_v4(&session->base.key.dst);
	u32 start = rsvp_obj_begin(w, RSVP_CLASS_SCOPE, v4 ? RSVP_CTYPE_IPV4 : RSVP_CTYPE_IPV6);
	const struct rsvp_flow_sender *sender;
	const struct rsvp_addr *last = NULL;

	rsvp_flow_for_each_sender(sender, session) {
		const struct rsvp_addr *addr = &sender->base.key.addr;

		if (!rsvp_set_has(senders, sender) || (last && rsvp_addr_equal(addr, last)))
			continue;
		rsvp_put_bytes(w, rsvp_addr_bytes(addr), rsvp_addr_len(addr));
		last = addr;
	}
	rsvp_obj_end(w, start);
}

static void put_head(struct rsvp_writer *w, const struct rsvp_flow_upstream *upstream)
{
	struct rsvp_hop hop = { .addr = upstream->phop->local, .lih = upstream->base.lih };

	rsvp_put_session(w, &upstream->base.session->key);
	rsvp_put_hop(w, &hop);
}

void rsvp_flow_resv_build(struct rsvp_router *r, struct rsvp_tx *tx, struct rsvp_out *out)
{
	const struct rsvp_flow_upstream *upstream;

	upstream = container_of(tx, struct rsvp_flow_upstream, base.tx);
	put_head(&out->w, upstream);
	rsvp_put_time_values(&out->w, out->refresh);
	rsvp_put_objs(&out->w, rsvp_store_objs(upstream->resv));
}

/* A wildcard is torn only when it has no sender left. */
static void tear(struct rsvp_router *r, const struct rsvp_flow_upstream *upstream,
		 const struct rsvp_set *gone, const struct rsvp_msg *cause)
{
	struct rsvp_out out;

	if (rsvp_set_empty(gone) ||
	    (upstream->style == RSVP_STYLE_WF && !rsvp_set_equal(gone, &upstream->senders)))
		return;
	rsvp_once_begin(r, upstream->phop, &out);
	put_head(&out.w, upstream);
	if (cause)
		rsvp_put_relayed(&out.w, cause->objs);
	rsvp_put_style(&out.w, upstream->style);
	/* It is optional, but some routers drop a ResvTear without it. */
	rsvp_put_obj(&out.w, rsvp_objs_find(rsvp_store_objs(upstream->resv), RSVP_CLASS_FLOWSPEC));
	if (upstream->style != RSVP_STYLE_WF)
		rsvp_flow_put_filters(&out.w, session_of(upstream), gone);
	rsvp_once_send(r, upstream->phop, RSVP_MSG_RESV_TEAR, &out);
}

void rsvp_flow_upstream_retract(struct rsvp_router *r, const struct rsvp_flow_sender *sender)
{
	const struct rsvp_flow_upstream *upstream = rsvp_flow_upstream(sender);
	struct rsvp_set gone = {};

	if (rsvp_set_has(&upstream->senders, sender))
		rsvp_set_add(&gone, sender);
	tear(r, upstream, &gone, NULL);
}

/* Finds the senders that have requests. Returns whether the others need leaving out. */
static bool choose(const struct rsvp_flow_upstream *upstream, const struct rsvp_set *asked,
		   struct rsvp_set *wanted)
{
	const struct rsvp_flow_sender *sender;
	bool some_left = false;

	*wanted = (struct rsvp_set){};
	rsvp_flow_for_each_sender(sender, session_of(upstream)) {
		if (rsvp_flow_upstream(sender) != upstream)
			continue;
		if (rsvp_set_means(asked, sender))
			rsvp_set_add(wanted, sender);
		else
			some_left = true;
	}
	return some_left;
}

static bool is_written(const struct rsvp_writer *w, const struct rsvp_obj *obj)
{
	const struct rsvp_obj *other;

	rsvp_objs_for_each(other, rsvp_writer_objs(w))
		if (rsvp_obj_equal(other, obj))
			return true;
	return false;
}

/* Each previous hop's Resv has its own copy, so one request can fill the memory many times. */
static bool has_room(const struct rsvp_router *r, const struct rsvp_flow_upstream *upstream,
		     u32 len)
{
	return len <= OPAQUE_BYTES_MAX &&
	       (len <= rsvp_store_objs(upstream->resv).len || !rsvp_store_full(r, len));
}

/* RFC 2205 3.10: the union of what the merged requests carry. */
static void put_opaque(struct rsvp_router *r, struct rsvp_writer *w,
		       const struct rsvp_flow_upstream *upstream, const struct rsvp_set *wanted)
{
	const struct rsvp_request *request;
	const struct rsvp_obj *obj;
	u32 count = 0, seen = 0;

	rsvp_flow_for_each_request(request, session_of(upstream)) {
		if (!rsvp_set_meets(&request->senders, wanted))
			continue;
		rsvp_objs_for_each(obj, rsvp_store_objs(request->objs)) {
			/* RFC 3175 2.8: it is for the edges of one region. */
			if (obj->class_num == RSVP_CLASS_DCLASS &&
			    (upstream->slice || (request->share && request->share->slice)))
				continue;
			if (!rsvp_obj_is_opaque(obj) ||
			    (++seen <= OPAQUE_SEEN_MAX && is_written(w, obj)))
				continue;
			if (seen > OPAQUE_SEEN_MAX || count++ == RSVP_OPAQUE_MAX ||
			    !has_room(r, upstream, w->len + rsvp_obj_len(obj))) {
				rsvp_count(r, RSVP_STAT_LIMIT_RELAYED);
				return;
			}
			rsvp_put_obj(w, obj);
		}
	}
}

static void put_descriptors(struct rsvp_writer *w, const struct rsvp_flow_session *session,
			    const struct rsvp_set *wanted)
{
	const struct rsvp_flow_sender *sender;
	struct rsvp_tspec spec, shared = {};

	rsvp_put_style(w, session->style);
	rsvp_flow_for_each_sender(sender, session) {
		if (!rsvp_set_means(wanted, sender))
			continue;
		if (sender->edge)
			spec = sender->edge->granted;
		else
			rsvp_flow_merged(sender, &spec);
		rsvp_spec_lub(&shared, &spec);
		if (session->style == RSVP_STYLE_FF) {
			rsvp_put_flowspec(w, &spec);
			rsvp_put_filter(w, &sender->base.key);
		}
	}
	if (session->style != RSVP_STYLE_FF)
		rsvp_put_flowspec(w, &shared);
	if (session->style == RSVP_STYLE_SE)
		rsvp_flow_put_filters(w, session, wanted);
}

static struct rsvp_objs draft(struct rsvp_router *r, const struct rsvp_flow_upstream *upstream,
			      const struct rsvp_set *wanted, bool some_left, bool held)
{
	const struct rsvp_flow_session *session = session_of(upstream);
	struct rsvp_writer w;

	rsvp_store_draft(r, &w);
	if (upstream->confirming_until && !held)
		rsvp_put_resv_confirm(&w, &upstream->receiver);
	/* RFC 2205 3.4 */
	if (session->style == RSVP_STYLE_WF &&
	    (some_left || !list_is_singular(&session->upstreams)))
		rsvp_flow_put_scope(&w, session, wanted);
	if (upstream->slice)
		rsvp_put_dclass(&w, rsvp_slice_dscp(upstream->slice));
	put_opaque(r, &w, upstream, wanted);
	put_descriptors(&w, session, wanted);
	return rsvp_writer_objs(&w);
}

static void update(struct rsvp_router *r, struct rsvp_flow_upstream *upstream,
		   const struct rsvp_set *asked, const struct rsvp_msg *cause)
{
	struct rsvp_flow_session *session = session_of(upstream);
	struct rsvp_set wanted, gone = upstream->senders;
	bool some_left = choose(upstream, asked, &wanted);
	struct rsvp_store *resv;
	struct rsvp_set all = wanted;
	struct rsvp_objs objs;
	bool held;

	held = upstream->hidden && rsvp_deaggregator_admit(r, upstream, &wanted);
	some_left |= !rsvp_set_equal(&all, &wanted);
	if (rsvp_set_empty(&wanted)) {
		tear(r, upstream, &gone, cause);
		fall_silent(r, upstream);
		if (!held)
			upstream->confirming_until = 0;
		return;
	}
	objs = draft(r, upstream, &wanted, some_left, held);
	if (!rsvp_objs_equal(objs, rsvp_store_objs(upstream->resv))) {
		resv = rsvp_store_copy(r, objs);
		if (!resv) {
			rsvp_timer_by(r, &session->timer, r->now + RSVP_FLOW_RETRY_MS);
			return;
		}
		if (upstream->style == session->style)
			gone = rsvp_set_without(gone, &wanted);
		/* The same wildcard, for other senders, replaces itself. */
		if (upstream->style != RSVP_STYLE_WF || session->style != RSVP_STYLE_WF)
			tear(r, upstream, &gone, cause);
		rsvp_store_free(r, upstream->resv);
		upstream->resv = resv;
		upstream->style = session->style;
		upstream->repeat = true;
	}
	upstream->senders = wanted;
	if (!upstream->base.tx.nbr)
		rsvp_tx_start(r, &upstream->base.tx, RSVP_TX_FLOW_RESV, upstream->phop);
	else if (upstream->repeat)
		rsvp_tx_trigger(r, &upstream->base.tx);
	upstream->repeat = false;
}

void rsvp_flow_upstreams_update(struct rsvp_router *r, struct rsvp_flow_session *session,
				const struct rsvp_msg *cause)
{
	struct rsvp_flow_upstream *upstream;
	const struct rsvp_request *request;
	struct rsvp_set asked = {};

	rsvp_flow_for_each_request(request, session)
		asked = rsvp_set_either(asked, &request->senders);
	list_for_each_entry(upstream, &session->upstreams, node)
		update(r, upstream, &asked, cause);
}
