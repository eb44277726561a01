/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _RSVP_HOST_FLOW_H
#define _RSVP_HOST_FLOW_H

#include "fwd/flow.h"
#include "proto/flow/host.h"

/* The engine's handle on a meter is the forwarding module's, renamed. */
static inline struct rsvp_fwd_flow *rsvp_fwd_flow_of(struct rsvp_host_flow *flow)
{
	return (struct rsvp_fwd_flow *)flow;
}

#endif
