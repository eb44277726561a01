// SPDX-License-Identifier: GPL-2.0
#include "proto/dispatch.h"
#include "proto/head/head.h"
#include "proto/state/error.h"
#include "proto/state/path.h"
#include "proto/state/resv.h"

static int (* const handlers[])(struct rsvp_router *r, const struct rsvp_in *in) = {
	[RSVP_MSG_PATH]		= rsvp_path_receive,
	[RSVP_MSG_RESV]		= rsvp_resv_receive,
	[RSVP_MSG_PATH_ERR]	= rsvp_path_err_receive,
	[RSVP_MSG_RESV_ERR]	= rsvp_resv_err_receive,
	[RSVP_MSG_PATH_TEAR]	= rsvp_path_tear_receive,
	[RSVP_MSG_RESV_TEAR]	= rsvp_resv_tear_receive,
	[RSVP_MSG_RESV_CONF]	= rsvp_resv_conf_receive,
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
	err = handlers[in->msg.type](r, in);
	if (err)
		rsvp_drop(r, RSVP_STAT_DROP_NO_MEMORY);
	return err;
}

static void nbr_back(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	rsvp_heads_retry(r, RSVP_RETRY_LOCAL);
}

const struct rsvp_transport_ops rsvp_dispatch_ops = {
	.receive = receive,
	.expired = {
		[RSVP_RX_PATH] = rsvp_path_expired,
		[RSVP_RX_RESV] = rsvp_resv_expired,
	},
	.build = {
		[RSVP_TX_PATH] = rsvp_path_build,
		[RSVP_TX_RESV] = rsvp_resv_build,
	},
	.lost = {
		[RSVP_TX_PATH] = rsvp_path_nhop_lost,
		[RSVP_TX_RESV] = rsvp_resv_phop_lost,
	},
	.nbr_back = nbr_back,
};
