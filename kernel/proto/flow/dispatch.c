// SPDX-License-Identifier: GPL-2.0
#include "proto/flow/path.h"
#include "proto/flow/report.h"
#include "proto/flow/resv.h"
#include "proto/te/inquiry.h"

int rsvp_flow_resume(struct rsvp_router *r, const struct rsvp_in *in,
		     const struct rsvp_fault *ruling)
{
	return in->msg.type == RSVP_MSG_PATH ? rsvp_flow_path_receive(r, in, ruling) :
					       rsvp_flow_resv_receive(r, in, ruling);
}

int rsvp_flow_receive(struct rsvp_router *r, const struct rsvp_in *in)
{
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
