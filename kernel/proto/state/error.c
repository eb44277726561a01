// SPDX-License-Identifier: GPL-2.0
#include "proto/notify/notify.h"
#include "proto/repair/repair.h"
#include "proto/state/error.h"
#include "proto/state/guard.h"
#include "proto/state/path.h"
#include "proto/state/resv.h"
#include "proto/te_link.h"

void rsvp_error_if_id(const struct rsvp_router *r, const struct rsvp_fault *fault,
		      struct rsvp_if_id *id)
{
	if (fault->link && rsvp_link_is_te(fault->link))
		rsvp_te_link_id(r, fault->link, false, id);
	else
		rsvp_get_if_id(fault->received, id);
}

void rsvp_error_put(struct rsvp_router *r, struct rsvp_writer *w,
		    const struct rsvp_nbr *nbr, const struct rsvp_fault *fault)
{
	struct rsvp_error_spec spec = fault->spec;
	const struct rsvp_obj *obj;
	struct rsvp_if_id id;
	u32 start = w->len;

	if (rsvp_addr_is_zero(&spec.node))
		spec.node = *rsvp_router_id(r, &nbr->local);
	if (rsvp_addr_is_zero(&spec.node))
		spec.node = nbr->local;
	rsvp_put_error_spec(w, &spec);
	if (fault->received) {
		rsvp_add_tlvs_of(w, start, fault->received);
	} else {
		rsvp_error_if_id(r, fault, &id);
		rsvp_add_if_id(w, start, &id);
	}
	rsvp_objs_for_each(obj, fault->offer)
		if (obj->class_num == RSVP_CLASS_ACCEPTABLE_LABEL_SET && rsvp_obj_is_valid(obj))
			rsvp_put_obj(w, obj);
}

struct rsvp_fault rsvp_error_read(const struct rsvp_msg *msg)
{
	struct rsvp_fault fault = { .reason = RSVP_REASON_PATH_ERROR };

	fault.received = rsvp_msg_obj(msg, RSVP_CLASS_ERROR_SPEC);
	rsvp_get_error_spec(fault.received, &fault.spec);
	if (rsvp_msg_obj(msg, RSVP_CLASS_ACCEPTABLE_LABEL_SET))
		fault.offer = msg->objs;
	if (msg->has_relayed)
		fault.seros = msg->objs;
	return fault;
}

/* What identifies the request is echoed even if its C-Type is unknown to us. */
static void echo(struct rsvp_writer *w, const struct rsvp_in *in, u8 class_num)
{
	rsvp_put_obj(w, rsvp_objs_find(in->msg.objs, class_num));
}

static void put_own_hop(struct rsvp_writer *w, const struct rsvp_nbr *nbr)
{
	struct rsvp_hop hop = { .addr = nbr->local, .lih = nbr->link->ifindex };

	rsvp_put_hop(w, &hop);
}

void rsvp_path_refuse(struct rsvp_router *r, const struct rsvp_in *in,
		      enum rsvp_stat stat, const struct rsvp_fault *fault)
{
	struct rsvp_out out;

	rsvp_drop(r, stat);
	rsvp_once_begin(r, in->nbr, &out);
	echo(&out.w, in, RSVP_CLASS_SESSION);
	rsvp_error_put(r, &out.w, in->nbr, fault);
	echo(&out.w, in, RSVP_CLASS_SENDER_TEMPLATE);
	rsvp_path_put_traffic(&out.w, rsvp_msg_obj(&in->msg, RSVP_CLASS_SENDER_TSPEC),
			      rsvp_msg_obj(&in->msg, RSVP_CLASS_ADSPEC));
	/* RFC 3209 4.3.6 */
	if (fault->bad_ero.len)
		rsvp_route_put_hops(&out.w, NULL, 0, fault->bad_ero);
	rsvp_once_send(r, in->nbr, RSVP_MSG_PATH_ERR, &out);
	rsvp_notify_refusal(r, in, NULL, fault);
}

void rsvp_resv_refuse(struct rsvp_router *r, const struct rsvp_in *in,
		      const struct rsvp_flow *flow, enum rsvp_stat stat,
		      const struct rsvp_fault *fault)
{
	const struct rsvp_obj *session = rsvp_msg_obj(&in->msg, RSVP_CLASS_SESSION);
	struct rsvp_out out;

	rsvp_drop(r, stat);
	/* With no RSVP_HOP that we can read, the sender may be of the other family. */
	if (session && rsvp_ctype_is_v4(session->ctype) != rsvp_addr_is_v4(&in->nbr->local))
		return;
	rsvp_once_begin(r, in->nbr, &out);
	echo(&out.w, in, RSVP_CLASS_SESSION);
	put_own_hop(&out.w, in->nbr);
	rsvp_error_put(r, &out.w, in->nbr, fault);
	echo(&out.w, in, RSVP_CLASS_STYLE);
	rsvp_put_obj(&out.w, flow ? flow->flowspec : rsvp_msg_obj(&in->msg, RSVP_CLASS_FLOWSPEC));
	if (flow)
		rsvp_put_obj(&out.w, flow->filter);
	else
		echo(&out.w, in, RSVP_CLASS_FILTER_SPEC);
	rsvp_once_send(r, in->nbr, RSVP_MSG_RESV_ERR, &out);
	rsvp_notify_refusal(r, in, flow, fault);
}

/* An error that is passed on keeps what its reporter added to it. */
static void put_remarks(struct rsvp_router *r, struct rsvp_writer *w, const struct rsvp_msg *cause)
{
	if (cause)
		rsvp_store_put_opaque(r, w, cause);
}

static void send_path_err(struct rsvp_router *r, struct rsvp_sender *sender,
			  const struct rsvp_fault *fault, const struct rsvp_msg *cause)
{
	struct rsvp_nbr *phop = rsvp_sender_phop(sender);
	struct rsvp_out out;

	if (sender->repair)
		rsvp_merge_report(r, sender, fault);
	if (!phop) {
		sender->origin->ops->fault(r, sender, fault);
		return;
	}
	if (!phop->link->status.up)
		return;

	rsvp_once_begin(r, phop, &out);
	rsvp_put_session(&out.w, &sender->session->key);
	rsvp_error_put(r, &out.w, phop, fault);
	put_remarks(r, &out.w, cause);
	if (!cause)
		rsvp_put_class(&out.w, fault->seros, RSVP_CLASS_SERO);
	rsvp_put_sender(&out.w, &sender->key);
	rsvp_path_put_traffic(&out.w, rsvp_sender_obj(sender, RSVP_CLASS_SENDER_TSPEC),
			      rsvp_sender_obj(sender, RSVP_CLASS_ADSPEC));
	if (cause)
		rsvp_put_obj(&out.w, rsvp_msg_obj(cause, RSVP_CLASS_ERO));
	rsvp_once_send(r, phop, RSVP_MSG_PATH_ERR, &out);
}

void rsvp_sender_report(struct rsvp_router *r, struct rsvp_sender *sender,
			const struct rsvp_fault *fault)
{
	rsvp_notify_upstream(r, sender, fault);
	send_path_err(r, sender, fault, NULL);
}

static void send_resv_err(struct rsvp_router *r, const struct rsvp_resv *resv,
			  const struct rsvp_fault *fault, const struct rsvp_msg *cause)
{
	struct rsvp_nbr *nhop = rsvp_rx_nbr(&resv->rx);
	struct rsvp_out out;

	rsvp_once_begin(r, nhop, &out);
	rsvp_put_session(&out.w, &resv->branch->sender->session->key);
	put_own_hop(&out.w, nhop);
	rsvp_error_put(r, &out.w, nhop, fault);
	put_remarks(r, &out.w, cause);
	rsvp_resv_put_flow(&out.w, resv);
	rsvp_once_send(r, nhop, RSVP_MSG_RESV_ERR, &out);
}

void rsvp_resv_report(struct rsvp_router *r, const struct rsvp_resv *resv,
		      const struct rsvp_fault *fault)
{
	rsvp_notify_downstream(r, resv, fault);
	send_resv_err(r, resv, fault, NULL);
}

/*
 * A message without RSVP_HOP may come from any address of the router that it
 * is expected from. Another router's address on the same subnet will not do,
 * and nothing tells that two control addresses are one router's.
 */
static bool may_be(const struct rsvp_nbr *source, const struct rsvp_nbr *expected)
{
	return source == expected ||
	       (source->link == expected->link && !rsvp_nbr_is_remote(expected) &&
		(!source->on_link || rsvp_addr_is_link_local(&source->addr) ||
		 rsvp_addr_is_link_local(&expected->addr)));
}

static bool take_path_err(struct rsvp_router *r, const struct rsvp_in *in,
			  struct rsvp_sender *sender)
{
	struct rsvp_branch *branch = sender->branches;
	struct rsvp_fault fault = rsvp_error_read(&in->msg);
	bool remove;

	if (!branch || !(may_be(in->nbr, branch->via) || in->nbr == branch->tx.nbr))
		return false;
	/* A backup that has merged hears from its leader. */
	if (sender->rides && !branch->tx.nbr)
		return false;
	/* Our own error has come back: the previous hops form a loop. */
	if (sender->role != RSVP_ROLE_INGRESS &&
	    rsvp_route_is_local(r, &fault.spec.node, rsvp_addr_bits(&fault.spec.node)))
		return false;

	if (!branch->resv)
		rsvp_tx_answered(r, &branch->tx);
	if (sender->step.presumed && fault.spec.code == RSVP_ERR_ROUTING &&
	    fault.spec.value == RSVP_ROUTING_BAD_INITIAL)
		fault = rsvp_fault(RSVP_ERR_ROUTING, RSVP_ROUTING_BAD_STRICT);
	if (sender->extended && rsvp_plane(sender)->take_error(r, sender, &fault))
		return true;

	if (rsvp_error_is_absorbed(r, sender, &fault))
		return true;

	/* RFC 3473 4.4: the flag goes on only if we have done the same. */
	if (!rsvp_fault_is_fatal(&fault))
		fault.spec.flags &= ~RSVP_ERROR_F_STATE_REMOVED;
	sender->gone_downstream = fault.spec.flags & RSVP_ERROR_F_STATE_REMOVED && !branch->next;
	remove = sender->role != RSVP_ROLE_INGRESS && fault.spec.flags & RSVP_ERROR_F_STATE_REMOVED;
	send_path_err(r, sender, &fault, &in->msg);
	if (remove)
		rsvp_sender_remove(r, sender, NULL);
	return true;
}

int rsvp_path_err_receive(struct rsvp_router *r, const struct rsvp_in *in)
{
	const struct rsvp_obj *template = rsvp_msg_obj(&in->msg, RSVP_CLASS_SENDER_TEMPLATE);
	struct rsvp_session *session = rsvp_session_of(r, &in->msg);
	enum rsvp_stat miss = RSVP_STAT_DROP_NO_STATE;
	struct rsvp_sender *sender, *next;
	bool taken = false;

	for (sender = session ? session->senders : NULL; sender; sender = next) {
		next = sender->next;
		if (!rsvp_sender_matches(sender, template))
			continue;
		miss = RSVP_STAT_DROP_WRONG_HOP;
		taken |= take_path_err(r, in, sender);
	}
	if (!taken)
		rsvp_drop(r, miss);
	return 0;
}

static bool is_listed(const struct rsvp_msg *msg, const struct rsvp_sender *sender)
{
	struct rsvp_flow flow;

	rsvp_msg_for_each_flow(&flow, msg)
		if (rsvp_sender_matches(sender, flow.filter))
			return true;
	return !msg->nr_filters;
}

void rsvp_error_downstream(struct rsvp_router *r, const struct rsvp_in *in,
			   bool (*fn)(struct rsvp_router *r, const struct rsvp_in *in,
				      struct rsvp_sender *sender))
{
	struct rsvp_session *session = rsvp_session_of(r, &in->msg);
	enum rsvp_stat miss = RSVP_STAT_DROP_NO_STATE;
	struct rsvp_sender *sender;
	bool taken = false;

	for (sender = session ? session->senders : NULL; sender; sender = sender->next) {
		const struct rsvp_nbr *phop = rsvp_sender_phop(sender);

		if (!sender->up || !is_listed(&in->msg, sender))
			continue;
		if (phop && may_be(in->nbr, phop))
			taken |= fn(r, in, sender);
		else
			miss = RSVP_STAT_DROP_WRONG_HOP;
	}
	if (!taken)
		rsvp_drop(r, miss);
}

static bool take_resv_err(struct rsvp_router *r, const struct rsvp_in *in,
			  struct rsvp_sender *sender)
{
	const struct rsvp_resv *resv = rsvp_sender_resv(sender);
	struct rsvp_fault fault = rsvp_error_read(&in->msg);

	rsvp_tx_answered(r, &sender->upstream->tx);
	/* RFC 4090 6.3.2: what a backup is refused does not concern its leader. */
	if (sender->rides)
		return true;
	if (resv) {
		send_resv_err(r, resv, &fault, &in->msg);
	} else if (fault.spec.code == RSVP_ERR_NOTIFY &&
		   fault.spec.value == RSVP_NOTIFY_RRO_TOO_LARGE) {
		/* RFC 3209 4.4.3: only the head-end can stop the recording. */
		fault = rsvp_fault(RSVP_ERR_NOTIFY, RSVP_NOTIFY_RRO);
		rsvp_sender_report(r, sender, &fault);
	}
	return true;
}

int rsvp_resv_err_receive(struct rsvp_router *r, const struct rsvp_in *in)
{
	rsvp_error_downstream(r, in, take_resv_err);
	return 0;
}
