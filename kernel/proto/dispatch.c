// SPDX-License-Identifier: GPL-2.0
#include "proto/aggregate/aggregate.h"
#include "proto/dispatch.h"
#include "proto/flow/flow.h"
#include "proto/head/head.h"
#include "proto/notify/notify.h"
#include "proto/repair/repair.h"
#include "proto/restart/restart.h"
#include "proto/state/error.h"
#include "proto/state/path.h"
#include "proto/state/resv.h"
#include "proto/sweep.h"
#include "proto/te_link.h"

static int (* const handlers[])(struct rsvp_router *r, const struct rsvp_in *in) = {
	[RSVP_MSG_PATH]		= rsvp_path_receive,
	[RSVP_MSG_RESV]		= rsvp_resv_receive,
	[RSVP_MSG_PATH_ERR]	= rsvp_path_err_receive,
	[RSVP_MSG_RESV_ERR]	= rsvp_resv_err_receive,
	[RSVP_MSG_PATH_TEAR]	= rsvp_path_tear_receive,
	[RSVP_MSG_RESV_TEAR]	= rsvp_resv_tear_receive,
	[RSVP_MSG_RESV_CONF]	= rsvp_resv_conf_receive,
	[RSVP_MSG_NOTIFY]	= rsvp_notify_receive,
	[RSVP_MSG_RECOVERY_PATH] = rsvp_recovery_path_receive,
};

/* RFC 2205 3.10. Only a Path and a Resv have an error to be answered with. */
static void refuse(struct rsvp_router *r, const struct rsvp_in *in)
{
	struct rsvp_fault fault = rsvp_fault(in->msg.refusal.code, in->msg.refusal.value);

	if (in->msg.type == RSVP_MSG_PATH)
		rsvp_path_refuse(r, in, RSVP_STAT_REFUSED_OBJECT, &fault);
	else if (in->msg.type == RSVP_MSG_RESV)
		rsvp_resv_refuse(r, in, NULL, RSVP_STAT_REFUSED_OBJECT, &fault);
	else
		rsvp_drop(r, RSVP_STAT_DROP_UNKNOWN_OBJECT);
}

static int receive(struct rsvp_router *r, const struct rsvp_in *in)
{
	int err;

	if (in->msg.refusal.code) {
		refuse(r, in);
		return 0;
	}
	if (rsvp_msg_is_for_flow(&in->msg))
		err = rsvp_flow_receive(r, in);
	else
		err = handlers[in->msg.type](r, in);
	if (err)
		rsvp_drop(r, RSVP_STAT_DROP_NO_MEMORY);
	return err;
}

static bool is_remote_at(const struct rsvp_nbr *nbr, const struct rsvp_addr *addr)
{
	return nbr && rsvp_nbr_is_remote(nbr) && rsvp_addr_equal(&nbr->addr, addr);
}

/* TLVs tell, and without them the state that the message is about. */
static bool is_for_te_link(struct rsvp_router *r, const struct rsvp_in *in,
			   const struct rsvp_addr *control, bool on_link)
{
	const struct rsvp_msg *msg = &in->msg;
	const struct rsvp_obj *hop = rsvp_msg_obj(msg, RSVP_CLASS_HOP);
	const struct rsvp_obj *who = rsvp_msg_obj(msg, RSVP_CLASS_SENDER_TEMPLATE) ?:
				     rsvp_msg_obj(msg, RSVP_CLASS_FILTER_SPEC);
	const struct rsvp_session *session = NULL;
	const struct rsvp_sender *sender;

	/* No flow takes a TE link, but one can cross a region to the router at its far end. */
	if (rsvp_msg_obj(msg, RSVP_CLASS_SESSION) && rsvp_msg_is_for_flow(msg))
		return false;
	if (hop && rsvp_ctype_is_if_id(hop->ctype) && rsvp_te_link_is_named(r, control, hop))
		return true;
	if (msg->type == RSVP_MSG_PATH)
		return !on_link && rsvp_is_generalized(rsvp_msg_obj(msg, RSVP_CLASS_LABEL_REQUEST));

	if (rsvp_msg_obj(msg, RSVP_CLASS_SESSION))
		session = rsvp_session_of(r, msg);
	for (sender = session ? session->senders : NULL; sender; sender = sender->next)
		if (rsvp_sender_matches(sender, who))
			return is_remote_at(rsvp_sender_phop(sender), control) ||
			       (sender->branches && is_remote_at(sender->branches->via, control));
	return !on_link;
}

static void nbr_back(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	rsvp_heads_retry(r, RSVP_RETRY_LOCAL);
}

static void nbr_waiting(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	if (nbr->states && !r->stopping)
		rsvp_sweep_start(r, RSVP_SWEEP_CHANNELS);
}

const struct rsvp_transport_ops rsvp_dispatch_ops = {
	.receive = receive,
	.is_for_te_link = is_for_te_link,
	.is_for_bypass = rsvp_repair_is_remote,
	.screen = rsvp_region_screen,
	.tree_of = rsvp_flow_tree_of,
	.expects = rsvp_flow_expects,
	.expired = {
		[RSVP_RX_PATH] = rsvp_path_expired,
		[RSVP_RX_RESV] = rsvp_resv_expired,
		[RSVP_RX_FLOW_PATH] = rsvp_flow_path_expired,
		[RSVP_RX_FLOW_RESV] = rsvp_flow_resv_expired,
	},
	.build = {
		[RSVP_TX_PATH] = rsvp_path_build,
		[RSVP_TX_RESV] = rsvp_resv_build,
		[RSVP_TX_FLOW_PATH] = rsvp_flow_path_build,
		[RSVP_TX_FLOW_RESV] = rsvp_flow_resv_build,
	},
	.lost = {
		[RSVP_TX_PATH] = rsvp_path_nhop_lost,
		[RSVP_TX_RESV] = rsvp_resv_phop_lost,
		[RSVP_TX_FLOW_PATH] = rsvp_flow_nhop_lost,
		[RSVP_TX_FLOW_RESV] = rsvp_resv_phop_lost,
	},
	.nbr_back = nbr_back,
	.nbr_waiting = nbr_waiting,
};
