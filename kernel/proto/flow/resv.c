// SPDX-License-Identifier: GPL-2.0
/* In the FF style each flow descriptor stands or falls alone; the others have one. */
#include "proto/flow/merge.h"
#include "proto/flow/path.h"
#include "proto/flow/report.h"
#include "proto/flow/request.h"
#include "proto/flow/resv.h"
#include "proto/state/error.h"
#include "proto/te/inquiry.h"

struct resv {
	const struct rsvp_in *in;
	const struct rsvp_fault *ruling;
	struct rsvp_flow_session *session;
	bool changed;
	bool waits;			/* some descriptor needs the agent */
	/* Of the descriptor at hand: */
	struct rsvp_flow flow;
	struct rsvp_wish wish;
	struct rsvp_request *old;
	enum rsvp_order order;
};

struct rsvp_set rsvp_flow_listed(const struct rsvp_flow_session *session,
				 const struct rsvp_msg *msg)
{
	const struct rsvp_flow_sender *sender;
	struct rsvp_set set = {};
	struct rsvp_flow flow;

	if (!msg->nr_filters) {
		rsvp_flow_for_each_sender(sender, session)
			if (rsvp_scope_has(rsvp_msg_obj(msg, RSVP_CLASS_SCOPE), sender))
				rsvp_set_add(&set, sender);
		return set;
	}
	rsvp_msg_for_each_flow(&flow, msg) {
		sender = flow.filter ? rsvp_flow_sender_named(session, flow.filter) : NULL;
		if (sender)
			rsvp_set_add(&set, sender);
	}
	return set;
}

/*
 * RFC 2205 3.3. From across routers without RSVP a Resv may arrive by any link.
 * From a neighbour its link will do, as some return a wrong handle. From outside
 * a region it cannot name a link inside, where it would pass for a deaggregator's.
 */
static struct rsvp_link *link_of(struct rsvp_router *r, const struct rsvp_in *in)
{
	struct rsvp_link *named;
	struct rsvp_hop hop;

	rsvp_get_hop(rsvp_msg_obj(&in->msg, RSVP_CLASS_HOP), &hop);
	named = in->nbr->on_link ? NULL : rsvp_link_find(r, hop.lih);
	if (!named || (rsvp_link_level(named) && !rsvp_link_level(in->nbr->link)))
		return in->nbr->link;
	return named;
}

/* RFC 2205 3.1.8: a failed change leaves what there was. */
static void refuse(struct rsvp_router *r, struct resv *resv, enum rsvp_stat stat,
		   struct rsvp_fault fault)
{
	if (resv->old) {
		fault.spec.flags = RSVP_ERROR_F_IN_PLACE;
		rsvp_rx_refresh(r, &resv->old->rx, RSVP_RX_FLOW_RESV, resv->in);
	}
	rsvp_drop(r, stat);
	rsvp_flow_resv_refuse(r, resv->in, resv->wish.style == RSVP_STYLE_FF ? &resv->flow : NULL,
			      &fault);
}

static void read_senders(struct resv *resv)
{
	const struct rsvp_flow_sender *sender;
	struct rsvp_wish *wish = &resv->wish;

	wish->senders = (struct rsvp_set){};
	if (wish->style == RSVP_STYLE_FF) {
		sender = rsvp_flow_sender_named(resv->session, resv->flow.filter);
		if (sender)
			rsvp_set_add(&wish->senders, sender);
	} else {
		wish->senders = rsvp_flow_listed(resv->session, &resv->in->msg);
	}
	rsvp_flow_for_each_sender(sender, resv->session)
		if (rsvp_set_means(&wish->senders, sender) &&
		    (sender->proxy || !rsvp_flow_branch_on(sender, wish->link)))
			rsvp_set_del(&wish->senders, sender);
}

static void read_wish(struct resv *resv)
{
	struct rsvp_wish *wish = &resv->wish;
	struct rsvp_request *request;

	read_senders(resv);
	rsvp_get_tspec(resv->flow.flowspec, &wish->spec);

	resv->old = NULL;
	resv->order = RSVP_ORDER_UNKNOWN;
	if (resv->session->style != wish->style)
		return;
	rsvp_flow_for_each_request(request, resv->session) {
		if (rsvp_request_nhop(request) == resv->in->nbr &&
		    rsvp_request_link(request) == wish->link &&
		    (wish->style != RSVP_STYLE_FF ||
		     rsvp_set_equal(&request->senders, &wish->senders))) {
			resv->old = request;
			resv->order = rsvp_rx_order(&request->rx, resv->in);
			return;
		}
	}
}

static bool is_refresh(const struct resv *resv)
{
	const struct rsvp_request *old = resv->old;

	return old && rsvp_spec_equal(&old->spec, &resv->wish.spec) &&
	       rsvp_set_equal(&old->senders, &resv->wish.senders) &&
	       rsvp_objs_equal(rsvp_store_objs(old->objs), resv->wish.objs);
}

/* One that only gives something back does not wait for the agent. */
static bool concerns_policy(const struct resv *resv)
{
	const struct rsvp_request *old = resv->old;
	const struct rsvp_wish *wish = &resv->wish;

	return !old || old->spec.service != wish->spec.service ||
	       !rsvp_spec_covers(&old->spec, &wish->spec) ||
	       !bitmap_subset(wish->senders.slots, old->senders.slots, RSVP_FLOW_SENDERS_MAX) ||
	       !rsvp_flow_same_policy(rsvp_store_objs(old->objs), wish->objs);
}

static enum rsvp_stat limit_reached(const struct rsvp_router *r, const struct resv *resv)
{
	if (rsvp_store_full(r, resv->wish.objs.len))
		return RSVP_STAT_LIMIT_STATE_MEMORY;
	if (!resv->old && resv->in->nbr->states >= r->config.max.nbr_states)
		return RSVP_STAT_LIMIT_NBR_STATES;
	if (!resv->old && resv->session->n_requests >= RSVP_FLOW_REQUESTS_MAX)
		return RSVP_STAT_LIMIT_SESSION_REQUESTS;
	return RSVP_STAT_COUNT;
}

static bool acceptable(struct rsvp_router *r, struct resv *resv)
{
	const struct rsvp_tspec *spec = &resv->wish.spec;
	enum rsvp_stat stat = limit_reached(r, resv);
	struct rsvp_fault fault;

	if (resv->flow.flowspec->ctype != RSVP_CTYPE_INTSERV ||
	    (spec->service == RSVP_SERVICE_GUARANTEED && spec->rspec_rate < spec->rate))
		refuse(r, resv, RSVP_STAT_REFUSED_OBJECT,
		       rsvp_fault(RSVP_ERR_TRAFFIC, RSVP_TRAFFIC_BAD_FLOWSPEC));
	else if (!rsvp_wish_fits(resv->session, &resv->wish, resv->old, &fault))
		refuse(r, resv, RSVP_STAT_REFUSED_STYLE, fault);
	else if (stat != RSVP_STAT_COUNT)
		refuse(r, resv, stat, rsvp_fault_of_errno(-ENOSPC));
	else
		return true;
	return false;
}

static int hold(struct rsvp_router *r, struct resv *resv, struct rsvp_request *request)
{
	const struct rsvp_obj *confirm = rsvp_msg_obj(&resv->in->msg, RSVP_CLASS_RESV_CONFIRM);
	int err = rsvp_rx_refresh(r, &request->rx, RSVP_RX_FLOW_RESV, resv->in);
	struct rsvp_flow_sender *sender;

	if (err || resv->order == RSVP_ORDER_SAME)
		return err;
	rsvp_flow_for_each_sender(sender, resv->session) {
		if (rsvp_set_means(&request->senders, sender)) {
			rsvp_flow_branch_answered(r, sender, resv->wish.link, resv->in->nbr);
			resv->changed |= !!sender->base.branches->next;
		}
	}
	request->share->stale |= request->share->starved;
	/* A repeated RESV_CONFIRM is a new question. */
	if (confirm) {
		rsvp_get_resv_confirm(confirm, &request->receiver);
		request->unconfirmed = request->senders;
	}
	resv->changed |= confirm || request->share->stale;
	return 0;
}

static int install(struct rsvp_router *r, struct resv *resv)
{
	bool asked = concerns_policy(resv);
	struct rsvp_request *request;
	struct rsvp_fault fault;
	int err;

	resv->changed = true;
	request = rsvp_request_set(r, resv->session, resv->old, &resv->wish, &fault);
	if (request == ERR_PTR(-ENOSPC)) {
		refuse(r, resv, RSVP_STAT_REFUSED_BANDWIDTH, fault);
		return 0;
	}
	if (IS_ERR(request))
		return PTR_ERR(request);
	resv->order = RSVP_ORDER_NEWER;
	if (asked)
		request->dscp = resv->in->dscp;
	err = hold(r, resv, request);
	if (err && !resv->old)
		rsvp_request_free(r, request);
	return err;
}

static int take_descriptor(struct rsvp_router *r, struct resv *resv)
{
	read_wish(resv);
	if (resv->order == RSVP_ORDER_STALE) {
		rsvp_drop(r, RSVP_STAT_DROP_OUT_OF_ORDER);
		return 0;
	}
	if (rsvp_set_empty(&resv->wish.senders)) {
		if (resv->old)
			rsvp_request_free(r, resv->old);
		resv->changed |= !!resv->old;
		resv->old = NULL;
		refuse(r, resv, RSVP_STAT_REFUSED_NO_PATH, rsvp_fault(RSVP_ERR_NO_SENDER, 0));
		return 0;
	}
	if (is_refresh(resv))
		return hold(r, resv, resv->old);
	if (!acceptable(r, resv))
		return 0;
	if (!concerns_policy(resv) || (resv->ruling && !resv->ruling->spec.code))
		return install(r, resv);
	if (resv->ruling)
		refuse(r, resv, RSVP_STAT_REFUSED_POLICY, *resv->ruling);
	else
		resv->waits = true;
	return 0;
}

static bool has_bad_ports(const struct rsvp_msg *msg, const struct rsvp_session_key *session)
{
	struct rsvp_sender_key key;
	struct rsvp_flow flow;

	rsvp_msg_for_each_flow(&flow, msg) {
		if (!flow.filter || session->port)
			break;
		rsvp_get_sender(flow.filter, &key);
		if (key.id)
			return true;
	}
	return false;
}

static bool find_session(struct rsvp_router *r, struct resv *resv)
{
	const struct rsvp_msg *msg = &resv->in->msg;
	struct rsvp_session_key key;
	u8 conflict;

	rsvp_get_session(rsvp_msg_obj(msg, RSVP_CLASS_SESSION), &key);
	if (has_bad_ports(msg, &key)) {
		rsvp_drop(r, RSVP_STAT_DROP_BAD_SESSION);
		return false;
	}
	resv->session = rsvp_flow_session_find(r, &key);
	if (resv->session && resv->session->base.senders)
		return true;
	conflict = rsvp_flow_port_conflict(r, &key, NULL);
	rsvp_msg_for_each_flow(&resv->flow, msg) {
		refuse(r, resv, conflict ? RSVP_STAT_REFUSED_PORTS : RSVP_STAT_REFUSED_NO_PATH,
		       rsvp_fault(conflict ?: RSVP_ERR_NO_PATH, 0));
		if (resv->wish.style != RSVP_STYLE_FF)
			break;
	}
	return false;
}

static int take_all(struct rsvp_router *r, struct resv *resv)
{
	struct rsvp_store *objs;
	struct rsvp_writer w;
	int err = 0;

	/* Gathered once for all descriptors, whose admission needs the scratch buffer. */
	rsvp_store_draft(r, &w);
	if (resv->wish.style == RSVP_STYLE_WF)
		rsvp_put_obj(&w, rsvp_msg_obj(&resv->in->msg, RSVP_CLASS_SCOPE));
	rsvp_store_put_opaque(r, &w, &resv->in->msg);
	objs = w.len ? rsvp_store_copy(r, rsvp_writer_objs(&w)) : NULL;
	if (w.len && !objs)
		return -ENOMEM;
	resv->wish.objs = rsvp_store_objs(objs);

	rsvp_msg_for_each_flow(&resv->flow, &resv->in->msg) {
		err = take_descriptor(r, resv) ?: err;
		if (resv->wish.style != RSVP_STYLE_FF)
			break;
	}
	rsvp_store_free(r, objs);
	return err;
}

int rsvp_flow_resv_receive(struct rsvp_router *r, const struct rsvp_in *in,
			   const struct rsvp_fault *ruling)
{
	struct resv resv = {
		.in = in,
		.ruling = ruling,
		.wish.style = rsvp_get_style(rsvp_msg_obj(&in->msg, RSVP_CLASS_STYLE)),
		.wish.link = link_of(r, in),
		.wish.from = in->nbr->addr,
	};
	struct rsvp_fault verdict;
	int err;

	if (!find_session(r, &resv))
		return 0;
	if (!ruling && rsvp_policy_default(r, &verdict))
		resv.ruling = &verdict;
	err = take_all(r, &resv);
	if (resv.waits && !rsvp_inquire_flow(r, in, &verdict)) {
		resv.ruling = &verdict;
		err = take_all(r, &resv);
	}
	if (resv.changed)
		rsvp_flow_changed(r, resv.session);
	return err;
}

void rsvp_flow_describe_resv(const struct rsvp_msg *resv, struct rsvp_question *question)
{
	const struct rsvp_obj *filter = rsvp_msg_obj(resv, RSVP_CLASS_FILTER_SPEC);
	struct rsvp_flow flow;

	question->resv_style = rsvp_get_style(rsvp_msg_obj(resv, RSVP_CLASS_STYLE));
	question->path.setup_priority = RSVP_PRIORITY_LOWEST;
	if (filter)
		rsvp_get_sender(filter, &question->path.sender);
	rsvp_msg_for_each_flow(&flow, resv) {
		question->path.bandwidth += rsvp_get_bandwidth(flow.flowspec);
		if (question->resv_style != RSVP_STYLE_FF)
			break;
	}
}

/* A ResvTear's SCOPE is ignored. */
static struct rsvp_set torn_by(const struct rsvp_flow_session *session, const struct rsvp_msg *msg)
{
	struct rsvp_set set = {};

	if (msg->nr_filters)
		return rsvp_flow_listed(session, msg);
	if (session->style == RSVP_STYLE_WF)
		bitmap_set(set.slots, 0, RSVP_FLOW_SENDERS_MAX);
	return set;
}

void rsvp_flow_resv_tear_receive(struct rsvp_router *r, const struct rsvp_in *in)
{
	enum rsvp_style style = rsvp_get_style(rsvp_msg_obj(&in->msg, RSVP_CLASS_STYLE));
	struct rsvp_flow_session *session = rsvp_flow_session_of(r, &in->msg);
	enum rsvp_stat miss = RSVP_STAT_DROP_NO_STATE;
	const struct rsvp_link *link = link_of(r, in);
	bool done = rsvp_inquiry_cancel(r, in);
	struct rsvp_request *request, *next;
	struct rsvp_set torn;

	if (!session || session->style != style)
		goto out;
	torn = torn_by(session, &in->msg);
	list_for_each_entry_safe(request, next, &session->requests, node) {
		if (rsvp_request_nhop(request) != in->nbr || rsvp_request_link(request) != link ||
		    !rsvp_set_meets(&request->senders, &torn))
			continue;
		if (rsvp_rx_order(&request->rx, in) == RSVP_ORDER_STALE) {
			miss = RSVP_STAT_DROP_OUT_OF_ORDER;
		} else {
			rsvp_request_narrow(r, request, &torn);
			done = true;
		}
	}
	/* RFC 2205 3.10: what it hands on must leave while we still have it. */
	if (done && in->msg.has_relayed)
		rsvp_flow_upstreams_update(r, session, &in->msg);
	rsvp_flow_changed(r, session);
out:
	if (!done)
		rsvp_drop(r, miss);
}

void rsvp_flow_resv_expired(struct rsvp_router *r, struct rsvp_rx *rx, enum rsvp_loss loss)
{
	struct rsvp_request *request = container_of(rx, struct rsvp_request, rx);
	struct rsvp_flow_session *session = request->session;

	if (loss == RSVP_LOSS_TIMEOUT)
		rsvp_count(r, RSVP_STAT_RESV_TIMEOUTS);
	rsvp_request_free(r, request);
	rsvp_flow_changed(r, session);
}
