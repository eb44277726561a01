// SPDX-License-Identifier: GPL-2.0
#include "proto/aggregate/aggregate.h"
#include "proto/flow/local.h"
#include "proto/flow/merge.h"
#include "proto/flow/path.h"
#include "proto/flow/report.h"
#include "proto/flow/request.h"
#include "proto/flow/resv.h"
#include "proto/state/error.h"
#include "proto/state/path.h"

/*
 * Until its sender tries again, one PathErr passes in so many milliseconds. That
 * ends one which circles previous hops in a loop, and thins those of a tree.
 */
#define PATH_ERR_GAP 1000

/* An error on its way to receivers. */
struct resv_err {
	struct rsvp_fault fault;
	struct rsvp_set senders;
	struct rsvp_tspec spec;		/* that failed */
	bool scoped;
	const struct rsvp_msg *cause;	/* or NULL */
};

static void send_path_err(struct rsvp_router *r, struct rsvp_flow_sender *sender,
			  const struct rsvp_fault *fault, const struct rsvp_msg *cause, u8 dscp)
{
	const struct rsvp_sender *base = &sender->base;
	struct rsvp_nbr *phop;
	struct rsvp_out out;

	if (sender->local) {
		rsvp_local_sender_failed(r, sender->local, &fault->spec);
		return;
	}
	phop = rsvp_flow_upstream(sender)->phop;
	rsvp_once_begin(r, phop, &out);
	rsvp_put_session(&out.w, &base->session->key);
	rsvp_error_put(r, &out.w, phop, fault);
	if (cause)
		rsvp_store_put_opaque(r, &out.w, cause);
	if (dscp)
		rsvp_put_dclass(&out.w, dscp);
	rsvp_put_sender(&out.w, &base->key);
	rsvp_path_put_traffic(&out.w, rsvp_sender_obj(base, RSVP_CLASS_SENDER_TSPEC),
			      rsvp_sender_obj(base, RSVP_CLASS_ADSPEC));
	rsvp_once_send(r, phop, RSVP_MSG_PATH_ERR, &out);
}

void rsvp_flow_path_report(struct rsvp_router *r, struct rsvp_flow_sender *sender, u8 code,
			   u16 value)
{
	struct rsvp_fault fault = rsvp_fault(code, value);

	send_path_err(r, sender, &fault, NULL, 0);
}

void rsvp_flow_path_ask_aggregate(struct rsvp_router *r, struct rsvp_flow_sender *sender, u8 dscp)
{
	struct rsvp_fault fault = rsvp_fault(RSVP_ERR_NEW_AGGREGATE, 0);

	send_path_err(r, sender, &fault, NULL, dscp);
}

/* Beyond routers without RSVP, the next hop can be anywhere. */
static struct rsvp_branch *branch_to(const struct rsvp_sender *sender, const struct rsvp_nbr *nbr)
{
	struct rsvp_branch *branch;

	rsvp_for_each_branch(branch, sender)
		if (branch->tx.nbr && (branch->link == nbr->link || branch->tx.nbr == nbr ||
				       (rsvp_as_flow_branch(branch)->level &&
					rsvp_link_level(nbr->link))))
			break;
	return branch;
}

void rsvp_flow_path_err_receive(struct rsvp_router *r, const struct rsvp_in *in)
{
	const struct rsvp_obj *template = rsvp_msg_obj(&in->msg, RSVP_CLASS_SENDER_TEMPLATE);
	struct rsvp_flow_session *session = rsvp_flow_session_of(r, &in->msg);
	struct rsvp_fault fault = rsvp_error_read(&in->msg);
	enum rsvp_stat miss = RSVP_STAT_DROP_NO_STATE;
	struct rsvp_sender *sender;
	struct rsvp_branch *branch;
	bool taken = false;

	fault.spec.flags &= ~RSVP_ERROR_F_STATE_REMOVED;
	for (sender = session ? session->base.senders : NULL; sender; sender = sender->next) {
		struct rsvp_flow_sender *flow = rsvp_as_flow_sender(sender);

		if (!rsvp_sender_matches(sender, template))
			continue;
		miss = RSVP_STAT_DROP_WRONG_HOP;
		branch = branch_to(sender, in->nbr);
		if (branch && rsvp_as_flow_branch(branch)->level) {
			rsvp_as_flow_branch(branch)->arrived = true;
			if (fault.spec.code == RSVP_ERR_NEW_AGGREGATE) {
				rsvp_aggregator_asked(r, in, rsvp_as_flow_branch(branch));
				return;
			}
		}
		/* Passed on across the region, it would be taken for our own request. */
		if (flow->edge && fault.spec.code == RSVP_ERR_NEW_AGGREGATE) {
			miss = RSVP_STAT_DROP_BAD_AGGREGATE;
			continue;
		}
		if (!branch || (flow->refused && (u32)r->now - flow->refused_at < PATH_ERR_GAP))
			continue;
		if (!rsvp_flow_is_multicast(session))
			rsvp_tx_answered(r, &branch->tx);
		flow->refused = true;
		flow->refused_at = r->now;
		send_path_err(r, flow, &fault, &in->msg, 0);
		taken = true;
	}
	if (taken)
		rsvp_flow_changed(r, session);
	else
		rsvp_drop(r, miss);
}

static void begin_resv_err(struct rsvp_router *r, struct rsvp_out *out, struct rsvp_nbr *nhop,
			   const struct rsvp_session_key *session, const struct rsvp_fault *fault)
{
	struct rsvp_hop hop = { .addr = nhop->local, .lih = nhop->link->ifindex };

	rsvp_once_begin(r, nhop, out);
	rsvp_put_session(&out->w, session);
	rsvp_put_hop(&out->w, &hop);
	rsvp_error_put(r, &out->w, nhop, fault);
}

void rsvp_flow_resv_refuse(struct rsvp_router *r, const struct rsvp_in *in,
			   const struct rsvp_flow *flow, const struct rsvp_fault *fault)
{
	const struct rsvp_msg *msg = &in->msg;
	struct rsvp_session_key session;
	struct rsvp_out out;

	rsvp_get_session(rsvp_msg_obj(msg, RSVP_CLASS_SESSION), &session);
	begin_resv_err(r, &out, in->nbr, &session, fault);
	if (!flow)
		rsvp_put_obj(&out.w, rsvp_msg_obj(msg, RSVP_CLASS_SCOPE));
	rsvp_put_obj(&out.w, rsvp_msg_obj(msg, RSVP_CLASS_STYLE));
	rsvp_put_obj(&out.w, flow ? flow->flowspec : rsvp_msg_obj(msg, RSVP_CLASS_FLOWSPEC));
	if (flow)
		rsvp_put_obj(&out.w, flow->filter);
	else
		rsvp_put_class(&out.w, msg->objs, RSVP_CLASS_FILTER_SPEC);
	rsvp_once_send(r, in->nbr, RSVP_MSG_RESV_ERR, &out);
}

static void put_descriptor(struct rsvp_writer *w, const struct rsvp_flow_session *session,
			   const struct rsvp_tspec *spec, const struct rsvp_set *senders)
{
	rsvp_put_style(w, session->style);
	rsvp_put_flowspec(w, spec);
	if (session->style != RSVP_STYLE_WF)
		rsvp_flow_put_filters(w, session, senders);
}

static void deliver(struct rsvp_router *r, const struct rsvp_request *request,
		    const struct resv_err *err)
{
	struct rsvp_set senders = rsvp_set_both(err->senders, &request->senders);
	struct rsvp_flow_session *session = request->session;
	struct rsvp_nbr *nhop = rsvp_request_nhop(request);
	struct rsvp_flow_sender *sender;
	struct rsvp_out out;

	if (request->reservation) {
		rsvp_reservation_failed(r, request->reservation, &err->fault.spec, &err->spec,
					&senders);
	} else if (request->aggregate) {
		rsvp_aggregate_refused(r, request, &err->fault.spec,
				       rsvp_spec_bandwidth(&err->spec));
	} else if (nhop) {
		begin_resv_err(r, &out, nhop, &session->base.key, &err->fault);
		if (err->scoped)
			rsvp_flow_put_scope(&out.w, session, &senders);
		if (err->cause)
			rsvp_store_put_opaque(r, &out.w, err->cause);
		put_descriptor(&out.w, session, &err->spec, &senders);
		rsvp_once_send(r, nhop, RSVP_MSG_RESV_ERR, &out);
	} else {
		/* A proxy has no receiver to tell, so the sender hears of it. */
		rsvp_flow_for_each_sender(sender, session) {
			if (!rsvp_set_has(&senders, sender))
				continue;
			send_path_err(r, sender, &err->fault, NULL, 0);
			rsvp_flow_defer(r, session, &sender->retry_at, rsvp_flow_period(sender));
		}
	}
}

void rsvp_request_report(struct rsvp_router *r, const struct rsvp_request *request,
			 const struct rsvp_fault *fault)
{
	struct resv_err err = {
		.fault = *fault,
		.senders = request->senders,
		.spec = request->spec,
		.scoped = rsvp_request_scope(request),
	};

	deliver(r, request, &err);
}

void rsvp_flow_resv_report(struct rsvp_router *r, const struct rsvp_flow_sender *sender,
			   const struct rsvp_fault *fault, const struct rsvp_tspec *spec)
{
	struct resv_err err = { .fault = *fault, .spec = *spec };
	const struct rsvp_request *request;

	rsvp_set_add(&err.senders, sender);
	rsvp_flow_for_each_request(request, rsvp_flow_session(sender)) {
		err.scoped = request->session->style == RSVP_STYLE_WF;
		if (rsvp_set_has(&request->senders, sender) &&
		    (!(fault->spec.flags & RSVP_ERROR_F_IN_PLACE) ||
		     rsvp_spec_bandwidth(&request->spec) >= rsvp_spec_bandwidth(spec)))
			deliver(r, request, &err);
	}
}

/* Keeps those senders that our Resv to @phop speaks for, and blockades them. */
static void take_resv_err(struct rsvp_router *r, struct rsvp_flow_session *session,
			  const struct rsvp_nbr *phop, struct resv_err *err, bool blockade)
{
	struct rsvp_set listed = err->senders;
	struct rsvp_flow_sender *sender;

	err->senders = (struct rsvp_set){};
	rsvp_flow_for_each_sender(sender, session) {
		struct rsvp_flow_upstream *upstream = rsvp_flow_upstream(sender);

		if (!rsvp_set_means(&listed, sender) || !upstream || upstream->phop != phop ||
		    !rsvp_set_has(&upstream->senders, sender))
			continue;
		rsvp_set_add(&err->senders, sender);
		rsvp_tx_answered(r, &upstream->base.tx);
		if (!blockade)
			continue;
		sender->blockade = rsvp_spec_bandwidth(&err->spec);
		sender->news = true;
		rsvp_flow_defer(r, session, &sender->blockade_until,
				(u64)r->config.blockade * rsvp_flow_period(sender));
	}
}

/* RFC 2205 3.4 and 3.5 */
void rsvp_flow_resv_err_receive(struct rsvp_router *r, const struct rsvp_in *in)
{
	const struct rsvp_msg *msg = &in->msg;
	const struct rsvp_obj *flowspec = rsvp_msg_obj(msg, RSVP_CLASS_FLOWSPEC);
	struct rsvp_flow_session *session = rsvp_flow_session_of(r, msg);
	struct resv_err err = { .fault = rsvp_error_read(msg), .cause = msg };
	bool blockade = flowspec && err.fault.spec.code == RSVP_ERR_ADMISSION;
	const struct rsvp_request *request;

	if (!session || session->style != rsvp_get_style(rsvp_msg_obj(msg, RSVP_CLASS_STYLE))) {
		rsvp_drop(r, RSVP_STAT_DROP_NO_STATE);
		return;
	}
	/* An aggregate's one receiver finds out what fits, and must not be held back. */
	if (rsvp_ctype_is_aggregate(session->base.key.ctype) && !rsvp_flow_is_multicast(session))
		blockade = false;
	if (flowspec)
		rsvp_get_tspec(flowspec, &err.spec);
	/* With a SCOPE from here on, it cannot come round again. */
	err.scoped = session->style == RSVP_STYLE_WF &&
		     (rsvp_msg_obj(msg, RSVP_CLASS_SCOPE) ||
		      !list_is_singular(&session->upstreams));
	err.senders = rsvp_flow_listed(session, msg);
	take_resv_err(r, session, in->nbr, &err, blockade);
	if (rsvp_set_empty(&err.senders)) {
		rsvp_drop(r, RSVP_STAT_DROP_NO_STATE);
		return;
	}
	if (blockade)
		rsvp_count(r, RSVP_STAT_BLOCKADES);

	rsvp_flow_for_each_request(request, session) {
		if (!flowspec)
			err.spec = request->spec;
		if (rsvp_set_meets(&request->senders, &err.senders) &&
		    (!blockade || !(err.fault.spec.flags & RSVP_ERROR_F_IN_PLACE) ||
		     rsvp_spec_bandwidth(&request->spec) >= rsvp_spec_bandwidth(&err.spec)))
			deliver(r, request, &err);
	}
	rsvp_flow_changed(r, session);
}

/* The branch across a region by which @nhop has reserved, or NULL. @session may be NULL. */
static const struct rsvp_flow_branch *long_branch_to(const struct rsvp_flow_session *session,
						     const struct rsvp_nbr *nhop)
{
	const struct rsvp_flow_branch *branch;
	const struct rsvp_flow_sender *sender;
	const struct rsvp_request *request;

	if (!session || !rsvp_link_level(nhop->link))
		return NULL;
	rsvp_flow_for_each_request(request, session) {
		if (rsvp_request_nhop(request) != nhop)
			continue;
		rsvp_flow_for_each_sender(sender, session) {
			const struct rsvp_link *link = request->share->link;

			branch = rsvp_as_flow_branch(rsvp_flow_branch_on(sender, link));
			if (branch && rsvp_flow_branch_is_long(branch) &&
			    rsvp_set_has(&request->senders, sender))
				return branch;
		}
	}
	return NULL;
}

/* RFC 2205 3.1.9: addressed to the receiver, and taken at each hop. */
static void begin_resv_conf(struct rsvp_router *r, struct rsvp_out *out, struct rsvp_nbr *nhop,
			    const struct rsvp_session_key *session, const struct rsvp_fault *origin,
			    const struct rsvp_addr *receiver)
{
	const struct rsvp_flow_branch *across;

	across = long_branch_to(rsvp_flow_session_find(r, session), nhop);
	rsvp_once_begin(r, nhop, out);
	out->dst = *receiver;
	out->router_alert = !across || !across->rides;
	out->level = across ? across->level : 0;
	rsvp_put_session(&out->w, session);
	rsvp_error_put(r, &out->w, nhop, origin);
	rsvp_put_resv_confirm(&out->w, receiver);
}

static bool can_be_receiver(const struct rsvp_addr *addr)
{
	return !rsvp_addr_is_zero(addr) && !rsvp_addr_is_multicast(addr);
}

void rsvp_request_confirm(struct rsvp_router *r, const struct rsvp_request *request,
			  const struct rsvp_set *senders)
{
	struct rsvp_fault here = rsvp_fault(RSVP_ERR_CONFIRMATION, 0);
	struct rsvp_nbr *nhop = rsvp_request_nhop(request);
	struct rsvp_out out;

	if (request->reservation)
		rsvp_reservation_confirmed(request->reservation, senders);
	if (request->aggregate)
		rsvp_aggregate_confirmed(r, request, rsvp_spec_bandwidth(&request->spec));
	if (!nhop || !can_be_receiver(&request->receiver))
		return;
	begin_resv_conf(r, &out, nhop, &request->session->base.key, &here, &request->receiver);
	put_descriptor(&out.w, request->session, &request->spec, senders);
	rsvp_once_send(r, nhop, RSVP_MSG_RESV_CONF, &out);
}

/* The next hop that asked, or else the one that IP routing gives. With a reference. */
static struct rsvp_nbr *way_to(struct rsvp_router *r, const struct rsvp_flow_session *session,
			       const struct rsvp_addr *receiver)
{
	const struct rsvp_request *request;
	struct rsvp_route route;
	struct rsvp_link *link;
	struct rsvp_nbr *nhop;

	if (session) {
		rsvp_flow_for_each_request(request, session) {
			nhop = rsvp_request_nhop(request);
			if (nhop && rsvp_addr_equal(&request->receiver, receiver)) {
				rsvp_nbr_hold(nhop);
				return nhop;
			}
		}
	}
	if (rsvp_addr_is_link_local(receiver) || rsvp_host_route(r->host, receiver, 0, &route) ||
	    !rsvp_addr_same_family(&route.via, receiver))
		return NULL;
	link = rsvp_link_find(r, route.ifindex);
	nhop = link && rsvp_link_usable(link) ? rsvp_nbr_get_sender(r, link, &route.via) : NULL;
	return IS_ERR(nhop) ? NULL : nhop;
}

/* Its TTL goes down as IP's would, since it may follow routes that loop. */
static bool forward_resv_conf(struct rsvp_router *r, const struct rsvp_in *in,
			      const struct rsvp_flow_session *session,
			      const struct rsvp_addr *receiver)
{
	struct rsvp_nbr *nhop = in->ttl > 1 ? way_to(r, session, receiver) : NULL;
	struct rsvp_fault origin = rsvp_error_read(&in->msg);
	struct rsvp_session_key key;
	const struct rsvp_obj *obj;
	struct rsvp_out out;

	if (!nhop)
		return false;
	rsvp_get_session(rsvp_msg_obj(&in->msg, RSVP_CLASS_SESSION), &key);
	begin_resv_conf(r, &out, nhop, &key, &origin, receiver);
	out.ttl = in->ttl - 1;
	rsvp_put_relayed(&out.w, in->msg.objs);
	rsvp_put_obj(&out.w, rsvp_msg_obj(&in->msg, RSVP_CLASS_STYLE));
	rsvp_objs_for_each(obj, in->msg.objs)
		if (obj->class_num == RSVP_CLASS_FLOWSPEC ||
		    obj->class_num == RSVP_CLASS_FILTER_SPEC)
			rsvp_put_obj(&out.w, obj);
	rsvp_once_send(r, nhop, RSVP_MSG_RESV_CONF, &out);
	rsvp_nbr_put(r, nhop);
	return true;
}

static bool take_resv_conf(struct rsvp_router *r, struct rsvp_flow_session *session,
			   const struct rsvp_msg *msg)
{
	const struct rsvp_obj *flowspec = rsvp_msg_obj(msg, RSVP_CLASS_FLOWSPEC);
	struct rsvp_set senders = rsvp_flow_listed(session, msg);
	const struct rsvp_request *request;
	bool taken = false;

	rsvp_flow_for_each_request(request, session) {
		if (request->aggregate && flowspec && rsvp_set_meets(&request->senders, &senders)) {
			rsvp_aggregate_confirmed(r, request, rsvp_get_bandwidth(flowspec));
			taken = true;
		}
		if (!request->reservation)
			continue;
		taken = true;
		/* One for less than this is the late answer to an earlier question. */
		if (!flowspec || (session->style == RSVP_STYLE_FF && msg->nr_filters > 1) ||
		    rsvp_get_bandwidth(flowspec) >= rsvp_spec_bandwidth(&request->spec))
			rsvp_reservation_confirmed(request->reservation, &senders);
	}
	return taken;
}

void rsvp_flow_resv_conf_receive(struct rsvp_router *r, const struct rsvp_in *in)
{
	struct rsvp_flow_session *session = rsvp_flow_session_of(r, &in->msg);
	struct rsvp_flow_upstream *upstream;
	struct rsvp_addr receiver;
	bool taken;

	if (rsvp_ctype_is_aggregate(rsvp_msg_obj(&in->msg, RSVP_CLASS_SESSION)->ctype) &&
	    !rsvp_link_level(in->nbr->link)) {
		rsvp_drop(r, RSVP_STAT_DROP_BAD_AGGREGATE);
		return;
	}
	rsvp_get_resv_confirm(rsvp_msg_obj(&in->msg, RSVP_CLASS_RESV_CONFIRM), &receiver);
	if (rsvp_route_is_local(r, &receiver, rsvp_addr_bits(&receiver)))
		taken = session && take_resv_conf(r, session, &in->msg);
	else
		taken = can_be_receiver(&receiver) && forward_resv_conf(r, in, session, &receiver);
	if (!taken)
		rsvp_drop(r, RSVP_STAT_DROP_NO_STATE);
	if (!session)
		return;
	list_for_each_entry(upstream, &session->upstreams, node)
		if (rsvp_addr_equal(&upstream->receiver, &receiver) &&
		    (upstream->phop->link == in->nbr->link ||
		     list_is_singular(&session->upstreams)))
			upstream->confirming_until = 0;
	rsvp_flow_changed(r, session);
}
