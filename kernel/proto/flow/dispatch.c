// SPDX-License-Identifier: GPL-2.0
#include "proto/flow/path.h"
#include "proto/flow/report.h"
#include "proto/flow/resv.h"
#include "proto/state/error.h"
#include "proto/te/inquiry.h"

int rsvp_flow_resume(struct rsvp_router *r, const struct rsvp_in *in,
		     const struct rsvp_fault *ruling)
{
	return in->msg.type == RSVP_MSG_PATH ? rsvp_flow_path_receive(r, in, ruling) :
					       rsvp_flow_resv_receive(r, in, ruling);
}

/* Each name is looked for among all senders, and a message has room for 16000. */
static bool names_too_many(const struct rsvp_msg *msg)
{
	const struct rsvp_obj *scope = rsvp_msg_obj(msg, RSVP_CLASS_SCOPE);
	struct rsvp_addr addr;

	return msg->nr_filters > RSVP_FLOW_NAMED_MAX ||
	       (scope && rsvp_get_scope(scope, RSVP_FLOW_NAMED_MAX, &addr));
}

static void refuse_names(struct rsvp_router *r, const struct rsvp_in *in)
{
	struct rsvp_fault fault = rsvp_fault_of_errno(-ENOSPC);

	if (in->msg.type == RSVP_MSG_RESV)
		rsvp_resv_refuse(r, in, NULL, RSVP_STAT_LIMIT_SESSION_SENDERS, &fault);
	else
		rsvp_drop(r, RSVP_STAT_LIMIT_SESSION_SENDERS);
}

int rsvp_flow_receive(struct rsvp_router *r, const struct rsvp_in *in)
{
	if (names_too_many(&in->msg)) {
		refuse_names(r, in);
		return 0;
	}
	switch (in->msg.type) {
	case RSVP_MSG_PATH:
	case RSVP_MSG_RESV:
		return rsvp_inquiry_absorbs(r, in) ? 0 : rsvp_flow_resume(r, in, NULL);
	case RSVP_MSG_PATH_TEAR:
		rsvp_flow_path_tear_receive(r, in);
		break;
	case RSVP_MSG_RESV_TEAR:
		rsvp_flow_resv_tear_receive(r, in);
		break;
	case RSVP_MSG_PATH_ERR:
		rsvp_flow_path_err_receive(r, in);
		break;
	case RSVP_MSG_RESV_ERR:
		rsvp_flow_resv_err_receive(r, in);
		break;
	case RSVP_MSG_RESV_CONF:
		rsvp_flow_resv_conf_receive(r, in);
		break;
	}
	return 0;
}
