/* SPDX-License-Identifier: GPL-2.0 */
/* The plain MPLS plane: a sender's incoming label, and the entry behind it. */
#ifndef _RSVP_STATE_FORWARD_H
#define _RSVP_STATE_FORWARD_H

#include "proto/state/plane.h"

#define RSVP_L3PID_IPV4	0x0800
#define RSVP_L3PID_IPV6	0x86dd
#define RSVP_L3PID_MPLS	0x8847

/* Whether we can make IP or MPLS of a payload when we take its last label off. */
bool rsvp_forward_can_deliver(u16 l3pid);
/* Whether packets can be sent with a label. */
bool rsvp_forward_label_is_valid(u32 label);
/* The null label that an egress would give, or RSVP_NO_LABEL. */
u32 rsvp_forward_null_for(const struct rsvp_router *r, u16 l3pid);
u32 rsvp_forward_null_label(const struct rsvp_router *r, const struct rsvp_sender *sender);

void rsvp_forward_output(struct rsvp_router *r, const struct rsvp_resv *resv,
			 struct rsvp_output *output);
/* The MTU from here to the egress, labels included; zero if it is not up. */
u32 rsvp_forward_mtu(const struct rsvp_sender *sender);
/* What that leaves for IP under @label. */
u32 rsvp_forward_payload_mtu(u32 mtu, u32 label);

#endif
