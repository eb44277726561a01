/* SPDX-License-Identifier: GPL-2.0 */
/* A sender's incoming label, and the forwarding entry behind it. */
#ifndef _RSVP_STATE_FORWARD_H
#define _RSVP_STATE_FORWARD_H

#include "proto/state/fault.h"
#include "proto/state/model.h"

#define RSVP_L3PID_IPV4	0x0800
#define RSVP_L3PID_IPV6	0x86dd
#define RSVP_L3PID_MPLS	0x8847

/* Whether a router in @role can serve a LABEL_REQUEST, which may be NULL. */
bool rsvp_forward_can_serve(const struct rsvp_obj *request, enum rsvp_role role,
			    struct rsvp_fault *fault);
/* Whether @sender's packets can be sent with a label from downstream. */
bool rsvp_forward_can_use(const struct rsvp_sender *sender, u32 label);

void rsvp_forward_output(struct rsvp_router *r, const struct rsvp_resv *resv,
			 struct rsvp_output *output);
/* The MTU from here to the egress, labels included; zero if it is not up. */
u32 rsvp_forward_mtu(const struct rsvp_sender *sender);

/* Gives a transit or egress sender its label, and sets or renews its entry. */
bool rsvp_forward_bind(struct rsvp_router *r, struct rsvp_sender *sender,
		       struct rsvp_fault *fault);
void rsvp_forward_unbind(struct rsvp_router *r, struct rsvp_sender *sender);

#endif
