// SPDX-License-Identifier: GPL-2.0
/* ResvConf, which goes hop by hop along the reservations that it confirms. */
#include "proto/state/error.h"
#include "proto/state/resv.h"
#include "proto/state/sender.h"

static void send_confirmation(struct rsvp_router *r, struct rsvp_resv *resv,
			      const struct rsvp_fault *origin, const struct rsvp_msg *cause)
{
	const struct rsvp_obj *confirm = rsvp_resv_obj(resv, RSVP_CLASS_RESV_CONFIRM);
	struct rsvp_nbr *nhop = rsvp_rx_nbr(&resv->rx);
	struct rsvp_out out;

	resv->confirming = false;
	rsvp_once_begin(r, nhop, &out);
	/* RFC 3473 10.2 has it go straight to the neighbour. */
	if (!resv->branch->sender->generalized && !rsvp_nbr_is_remote(nhop)) {
		rsvp_get_resv_confirm(confirm, &out.dst);
		out.via = resv->branch->via;
		out.router_alert = true;
	}

	rsvp_put_session(&out.w, &resv->branch->sender->session->key);
	rsvp_error_put(r, &out.w, nhop, origin);
	rsvp_put_obj(&out.w, confirm);
	if (cause && cause->has_relayed)
		rsvp_put_relayed(&out.w, cause->objs);
	rsvp_resv_put_flow(&out.w, resv);
	rsvp_once_send(r, nhop, RSVP_MSG_RESV_CONF, &out);
}

void rsvp_resv_confirm(struct rsvp_router *r, struct rsvp_resv *resv)
{
	struct rsvp_fault here = rsvp_fault(RSVP_ERR_CONFIRMATION, 0);

	send_confirmation(r, resv, &here, NULL);
}

static bool confirm_sender(struct rsvp_router *r, const struct rsvp_in *in,
			   struct rsvp_sender *sender)
{
	const struct rsvp_obj *confirm = rsvp_msg_obj(&in->msg, RSVP_CLASS_RESV_CONFIRM);
	struct rsvp_resv *resv = rsvp_sender_resv(sender);
	struct rsvp_fault origin = rsvp_error_read(&in->msg);

	if (sender->role == RSVP_ROLE_EGRESS) {
		sender->confirmed = true;
		rsvp_sender_announce(r, sender);
		return true;
	}
	if (!resv || !rsvp_obj_equal(rsvp_resv_obj(resv, RSVP_CLASS_RESV_CONFIRM), confirm))
		return false;
	send_confirmation(r, resv, &origin, &in->msg);
	return true;
}

int rsvp_resv_conf_receive(struct rsvp_router *r, const struct rsvp_in *in)
{
	rsvp_error_downstream(r, in, confirm_sender);
	return 0;
}
