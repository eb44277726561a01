/* SPDX-License-Identifier: GPL-2.0 */
/* A look at many senders after a change that may concern any of them. */
#ifndef _RSVP_PROTO_SWEEP_H
#define _RSVP_PROTO_SWEEP_H

#include "proto/router.h"

enum rsvp_sweep_cause {
	RSVP_SWEEP_ROUTES	= BIT(0),	/* only senders that follow IP routes */
	RSVP_SWEEP_ADDRESSES	= BIT(1),
	RSVP_SWEEP_DRAIN	= BIT(2),
	RSVP_SWEEP_MTU		= BIT(3),	/* of links that say so */
	RSVP_SWEEP_TAILS	= BIT(4),
	RSVP_SWEEP_EGRESS	= BIT(5),	/* what its Resv carries */
	RSVP_SWEEP_CHANNELS	= BIT(15),	/* a control channel has failed, or is back */
};

int rsvp_sweep_init(struct rsvp_router *r);
void rsvp_sweep_exit(struct rsvp_router *r);
void rsvp_sweep_start(struct rsvp_router *r, enum rsvp_sweep_cause cause);

#endif
