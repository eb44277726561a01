/* SPDX-License-Identifier: GPL-2.0 */
/* Receiving a flow's Resv and ResvTear (RFC 2205 3.1.4 and 3.1.6). */
#ifndef _RSVP_FLOW_RESV_H
#define _RSVP_FLOW_RESV_H

#include "proto/flow/model.h"

/* @ruling is NULL until the agent has been asked. */
int rsvp_flow_resv_receive(struct rsvp_router *r, const struct rsvp_in *in,
			   const struct rsvp_fault *ruling);
void rsvp_flow_resv_tear_receive(struct rsvp_router *r, const struct rsvp_in *in);
/* The senders that a message's FILTER_SPECs name, or if it has none, its SCOPE. */
struct rsvp_set rsvp_flow_listed(const struct rsvp_flow_session *session,
				 const struct rsvp_msg *msg);

#endif
