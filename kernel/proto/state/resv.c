// SPDX-License-Identifier: GPL-2.0
/* Receiving Resv and ResvTear. Each flow descriptor stands or falls alone. */
#include <linux/overflow.h>
#include <linux/slab.h>

#include "proto/repair/repair.h"
#include "proto/state/error.h"
#include "proto/state/guard.h"
#include "proto/state/plane.h"
#include "proto/state/resv.h"
#include "proto/state/sender.h"
#include "proto/te/admission.h"

struct request {
	const struct rsvp_in *in;
	const struct rsvp_flow *flow;
	enum rsvp_style style;
	struct rsvp_branch *branch;
	u32 label;
	struct rsvp_objs objs;		/* in the router's scratch buffer */
};

static bool refuse(struct rsvp_router *r, const struct request *req, enum rsvp_stat stat,
		   u8 code, u16 value)
{
	struct rsvp_fault fault = rsvp_fault(code, value);

	rsvp_resv_refuse(r, req->in, req->flow, stat, &fault);
	return false;
}

/* The egress can do nothing about such a refusal, so the head-end hears too. */
static void refuse_both_ways(struct rsvp_router *r, const struct request *req,
			     enum rsvp_stat stat, struct rsvp_fault *fault)
{
	if (req->branch->resv)
		fault->spec.flags = RSVP_ERROR_F_IN_PLACE;
	rsvp_resv_refuse(r, req->in, req->flow, stat, fault);
	if (!req->branch->resv)
		rsvp_sender_fail(r, req->branch->sender, fault);
}

static struct rsvp_sender *flow_sender(const struct rsvp_session *session,
				       const struct rsvp_flow *flow, const struct rsvp_nbr *nbr)
{
	struct rsvp_sender_key key;
	struct rsvp_sender *sender;

	rsvp_get_sender(flow->filter, &key);
	sender = rsvp_sender_find(session, &key);
	return sender && sender->repair ? rsvp_repair_resv_sender(sender, nbr) : sender;
}

/* The style of the session's reservations, leaving out @sender's; or zero. */
static enum rsvp_style style_of_others(const struct rsvp_sender *sender)
{
	const struct rsvp_sender *other;

	rsvp_for_each_sender(other, sender->session)
		if (other != sender && other->up)
			return other->style;
	return 0;
}

/* RFC 3209 4.7.1 */
enum rsvp_style rsvp_resv_egress_style(const struct rsvp_sender *sender)
{
	struct rsvp_path_info info;

	rsvp_sender_path_info(sender, &info);
	return style_of_others(sender) ?:
	       info.flags & RSVP_ATTR_F_SE_STYLE ? RSVP_STYLE_SE : RSVP_STYLE_FF;
}

/*
 * A shared FLOWSPEC may be sized for a sender that takes another route, so no
 * more counts than this sender's own TSPEC (RFC 2205 2.2).
 */
u64 rsvp_resv_rate(const struct rsvp_resv *resv)
{
	const struct rsvp_sender *sender = resv->branch->sender;
	u64 rate = rsvp_sender_rate(sender, rsvp_resv_obj(resv, RSVP_CLASS_FLOWSPEC));

	if (!rate || (resv->style != RSVP_STYLE_SE && !sender->rides))
		return rate;
	return min(rate,
		   rsvp_sender_rate(sender, rsvp_sender_obj(sender, RSVP_CLASS_SENDER_TSPEC)));
}

/* RFC 3473 9.5.2: after a restart, the Path may be still to come. */
static bool lacks_path(struct rsvp_router *r, const struct request *req, u8 code)
{
	if (!r->restart)
		return refuse(r, req, RSVP_STAT_REFUSED_NO_PATH, code, 0);
	rsvp_drop(r, RSVP_STAT_DROP_NO_STATE);
	return false;
}

static bool find_branch(struct rsvp_router *r, struct request *req)
{
	const struct rsvp_session *session = rsvp_session_of(r, &req->in->msg);
	const struct rsvp_nbr *nbr = req->in->nbr;
	const struct rsvp_sender *sender;
	const struct rsvp_resv *resv;

	if (!session)
		return lacks_path(r, req, RSVP_ERR_NO_PATH);
	if (req->style == RSVP_STYLE_WF)
		return refuse(r, req, RSVP_STAT_REFUSED_STYLE, RSVP_ERR_UNKNOWN_STYLE, 0);
	sender = flow_sender(session, req->flow, nbr);
	/* By the link, as some routers return a wrong logical interface handle. */
	req->branch = sender ? rsvp_sender_branch(sender, nbr) : NULL;
	if (!req->branch)
		return lacks_path(r, req, RSVP_ERR_NO_SENDER);

	resv = req->branch->resv;
	if (resv && rsvp_rx_nbr(&resv->rx) != nbr && req->branch->via != nbr) {
		rsvp_drop(r, RSVP_STAT_DROP_WRONG_HOP);
		return false;
	}
	return true;
}

static void read_objects(struct rsvp_router *r, struct request *req)
{
	const struct rsvp_flow *flow = req->flow;
	struct rsvp_writer w;

	req->label = RSVP_NO_LABEL;
	if (flow->label && req->branch->sender->labelled)
		req->label = rsvp_get_label(flow->label);

	rsvp_store_draft(r, &w);
	rsvp_put_obj(&w, flow->flowspec);
	rsvp_put_obj(&w, flow->rro);
	if (req->branch->sender->extended) {
		rsvp_put_obj(&w, flow->label);
		rsvp_put_obj(&w, rsvp_msg_obj(&req->in->msg, RSVP_CLASS_PROTECTION));
	}
	rsvp_put_obj(&w, rsvp_msg_obj(&req->in->msg, RSVP_CLASS_RESV_CONFIRM));
	rsvp_store_put_status(r, &w, &req->in->msg);
	rsvp_store_put_opaque(r, &w, &req->in->msg);
	if (req->in->msg.has_relayed)
		rsvp_put_srros_of(&w, &req->in->msg, flow->filter, RSVP_OPAQUE_MAX);
	req->objs = rsvp_writer_objs(&w);
}

static bool is_refresh(const struct request *req)
{
	const struct rsvp_resv *resv = req->branch->resv;

	return resv && resv->label == req->label && resv->style == req->style &&
	       rsvp_objs_equal(rsvp_resv_objs(resv), req->objs) &&
	       !rsvp_sender_is_cut(req->branch->sender, RSVP_DOWNSTREAM);
}

static bool within_limits(struct rsvp_router *r, const struct request *req)
{
	struct rsvp_fault fault = rsvp_fault_of_errno(-ENOSPC);
	enum rsvp_stat stat;

	if (rsvp_route_too_long(r, req->flow->rro))
		stat = RSVP_STAT_LIMIT_ROUTE_LENGTH;
	else if (!req->branch->resv && req->in->nbr->states >= r->config.max.nbr_states)
		stat = RSVP_STAT_LIMIT_NBR_STATES;
	else if (rsvp_store_full(r, req->objs.len) || !req->objs.len)
		stat = RSVP_STAT_LIMIT_STATE_MEMORY;
	else
		return true;
	refuse_both_ways(r, req, stat, &fault);
	return false;
}

/* RFC 4606 2.2: SONET/SDH parameters come back as they went. */
static bool suits_tspec(const struct rsvp_sender *sender, const struct rsvp_obj *flowspec)
{
	const struct rsvp_obj *tspec = rsvp_sender_obj(sender, RSVP_CLASS_SENDER_TSPEC);

	return flowspec->ctype == tspec->ctype &&
	       (tspec->ctype != RSVP_CTYPE_SONET ||
		!memcmp(flowspec->body, tspec->body, rsvp_obj_body_len(tspec)));
}

static bool acceptable(struct rsvp_router *r, const struct request *req)
{
	const struct rsvp_sender *sender = req->branch->sender;
	enum rsvp_style style = style_of_others(sender);
	struct rsvp_fault fault;

	if (!within_limits(r, req))
		return false;
	if (rsvp_route_has_loop(r, req->flow->rro)) {
		rsvp_drop(r, RSVP_STAT_DROP_RESV_LOOP);
		return false;
	}
	if (style && style != req->style)
		return refuse(r, req, RSVP_STAT_REFUSED_STYLE, RSVP_ERR_STYLE_CONFLICT, style);
	if (!suits_tspec(sender, req->flow->flowspec))
		return refuse(r, req, RSVP_STAT_REFUSED_OBJECT, RSVP_ERR_TRAFFIC,
			      RSVP_TRAFFIC_BAD_FLOWSPEC);
	if (!sender->labelled || rsvp_plane(sender)->can_use(r, sender, req->flow->label, &fault))
		return true;
	rsvp_resv_refuse(r, req->in, req->flow, RSVP_STAT_REFUSED_LABEL, &fault);
	return false;
}

static void resv_free(struct rsvp_router *r, struct rsvp_resv *resv)
{
	rsvp_rx_stop(r, &resv->rx);
	r->stored -= resv->len;
	kfree(resv);
}

static struct rsvp_resv *resv_new(struct rsvp_router *r, const struct request *req)
{
	struct rsvp_resv *resv = kzalloc(struct_size(resv, objs, req->objs.len), GFP_KERNEL);

	if (!resv)
		return NULL;
	resv->branch = req->branch;
	resv->label = req->label;
	resv->style = req->style;
	resv->confirming = !!rsvp_msg_obj(&req->in->msg, RSVP_CLASS_RESV_CONFIRM);
	resv->has_srro = req->in->msg.has_relayed && rsvp_objs_find(req->objs, RSVP_CLASS_SRRO);
	resv->len = req->objs.len;
	memcpy(resv->objs, req->objs.data, resv->len);
	r->stored += resv->len;

	if (!rsvp_rx_refresh(r, &resv->rx, RSVP_RX_RESV, req->in))
		return resv;
	resv_free(r, resv);
	return NULL;
}

void rsvp_resv_release(struct rsvp_router *r, struct rsvp_branch *branch)
{
	struct rsvp_resv *resv = branch->resv;

	if (!resv)
		return;
	rsvp_admission_release(r, resv);
	branch->resv = NULL;
	resv_free(r, resv);
}

static int install(struct rsvp_router *r, const struct request *req)
{
	struct rsvp_branch *branch = req->branch;
	struct rsvp_resv *resv = resv_new(r, req), *old = branch->resv;
	struct rsvp_fault fault;
	int err;

	if (!resv)
		return -ENOMEM;
	err = rsvp_admission_book(r, resv, old, &fault);
	if (err) {
		resv_free(r, resv);
		if (err == -ENOMEM)
			return err;
		refuse_both_ways(r, req, RSVP_STAT_REFUSED_BANDWIDTH, &fault);
		/* RFC 2205 3.1.8: a failed increase leaves what there was. */
		return old ? rsvp_rx_refresh(r, &old->rx, RSVP_RX_RESV, req->in) : 0;
	}

	/* The Path's recorded route now needs the source of our Notify. */
	if (rsvp_msg_obj(&req->in->msg, RSVP_CLASS_NOTIFY_REQUEST) && branch->tx.nbr &&
	    !(old && rsvp_resv_obj(old, RSVP_CLASS_NOTIFY_REQUEST)))
		rsvp_tx_trigger(r, &branch->tx);
	if (old)
		resv_free(r, old);
	branch->resv = resv;
	if (branch->tx.nbr && branch->tx.nbr != req->in->nbr)
		rsvp_tx_rebind(r, &branch->tx, req->in->nbr);
	if (branch->tx.nbr && !old)
		rsvp_tx_answered(r, &branch->tx);
	if (resv->confirming && branch->sender->role == RSVP_ROLE_INGRESS)
		rsvp_resv_confirm(r, resv);
	rsvp_sender_reserved(r, branch->sender);
	return 0;
}

static int take_flow(struct rsvp_router *r, struct request *req)
{
	enum rsvp_order order = RSVP_ORDER_UNKNOWN;
	struct rsvp_resv *resv;

	if (!find_branch(r, req))
		return 0;
	resv = req->branch->resv;
	if (resv)
		order = rsvp_rx_order(&resv->rx, req->in);
	if (order == RSVP_ORDER_STALE) {
		rsvp_drop(r, RSVP_STAT_DROP_OUT_OF_ORDER);
		return 0;
	}

	/* A repeated RESV_CONFIRM is a new question. */
	read_objects(r, req);
	if (is_refresh(req) && (order == RSVP_ORDER_SAME ||
				!rsvp_msg_obj(&req->in->msg, RSVP_CLASS_RESV_CONFIRM)))
		return rsvp_rx_refresh(r, &resv->rx, RSVP_RX_RESV, req->in);
	return acceptable(r, req) ? install(r, req) : 0;
}

int rsvp_resv_receive(struct rsvp_router *r, const struct rsvp_in *in)
{
	struct rsvp_flow flow;
	struct request req = {
		.in = in,
		.flow = &flow,
		.style = rsvp_get_style(rsvp_msg_obj(&in->msg, RSVP_CLASS_STYLE)),
	};
	int err = 0;

	rsvp_msg_for_each_flow(&flow, &in->msg)
		err = take_flow(r, &req) ?: err;
	return err;
}

static void tear_flow(struct rsvp_router *r, const struct rsvp_in *in,
		      const struct rsvp_flow *flow)
{
	enum rsvp_style style = rsvp_get_style(rsvp_msg_obj(&in->msg, RSVP_CLASS_STYLE));
	const struct rsvp_sender *sender = NULL;
	const struct rsvp_branch *branch;
	const struct rsvp_resv *resv;

	if (flow->filter)
		sender = flow_sender(rsvp_session_of(r, &in->msg), flow, in->nbr);
	branch = sender ? rsvp_sender_branch(sender, in->nbr) : NULL;
	resv = branch ? branch->resv : sender ? rsvp_sender_resv(sender) : NULL;

	if (!resv || resv->style != style)
		rsvp_drop(r, RSVP_STAT_DROP_NO_STATE);
	else if (rsvp_rx_nbr(&resv->rx) != in->nbr)
		rsvp_drop(r, RSVP_STAT_DROP_WRONG_HOP);
	else if (rsvp_rx_order(&resv->rx, in) == RSVP_ORDER_STALE)
		rsvp_drop(r, RSVP_STAT_DROP_OUT_OF_ORDER);
	else
		rsvp_branch_unreserve(r, resv->branch, RSVP_REASON_RESV_TEAR, &in->msg);
}

int rsvp_resv_tear_receive(struct rsvp_router *r, const struct rsvp_in *in)
{
	struct rsvp_flow flow;

	rsvp_msg_for_each_flow(&flow, &in->msg)
		tear_flow(r, in, &flow);
	return 0;
}

void rsvp_resv_expired(struct rsvp_router *r, struct rsvp_rx *rx, enum rsvp_loss loss)
{
	struct rsvp_branch *branch = container_of(rx, struct rsvp_resv, rx)->branch;

	if (loss != RSVP_LOSS_TIMEOUT) {
		rsvp_branch_lost(r, branch, loss);
		return;
	}
	rsvp_count(r, RSVP_STAT_RESV_TIMEOUTS);
	rsvp_branch_unreserve(r, branch, RSVP_REASON_RESV_TIMEOUT, NULL);
}

/* The senders go by their own Path state, unless a new Path has renewed it. */
void rsvp_resv_phop_lost(struct rsvp_router *r, struct rsvp_tx *tx, enum rsvp_loss loss)
{
	rsvp_tx_stop(r, tx);
}
