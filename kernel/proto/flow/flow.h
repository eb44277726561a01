/* SPDX-License-Identifier: GPL-2.0 */
/* Where the rest of the engine meets IP flows. */
#ifndef _RSVP_FLOW_FLOW_H
#define _RSVP_FLOW_FLOW_H

#include "proto/state/fault.h"

struct rsvp_booking;

int rsvp_flows_init(struct rsvp_router *r);
/* Ends one flow as the router stops, or returns false if none is left. */
bool rsvp_flows_stop_one(struct rsvp_router *r);
void rsvp_flows_exit(struct rsvp_router *r);
/* Routes, addresses or links have changed: each sender is looked at again soon. */
void rsvp_flows_review(struct rsvp_router *r);

static inline bool rsvp_msg_is_for_flow(const struct rsvp_msg *msg)
{
	return !rsvp_ctype_is_lsp(rsvp_msg_obj(msg, RSVP_CLASS_SESSION)->ctype) &&
	       msg->type <= RSVP_MSG_RESV_CONF;
}

int rsvp_flow_receive(struct rsvp_router *r, const struct rsvp_in *in);
/* A Path or Resv is back from the agent. A @ruling with no error code admits it. */
int rsvp_flow_resume(struct rsvp_router *r, const struct rsvp_in *in,
		     const struct rsvp_fault *ruling);
void rsvp_flow_describe_resv(const struct rsvp_msg *resv, struct rsvp_question *question);
/* Takes the booking out of its ledger. */
void rsvp_flow_preempt(struct rsvp_router *r, struct rsvp_booking *booking);

/* For rsvp_transport_ops. */
void rsvp_flow_path_expired(struct rsvp_router *r, struct rsvp_rx *rx, enum rsvp_loss loss);
void rsvp_flow_resv_expired(struct rsvp_router *r, struct rsvp_rx *rx, enum rsvp_loss loss);
void rsvp_flow_path_build(struct rsvp_router *r, struct rsvp_tx *tx, struct rsvp_out *out);
void rsvp_flow_resv_build(struct rsvp_router *r, struct rsvp_tx *tx, struct rsvp_out *out);
void rsvp_flow_nhop_lost(struct rsvp_router *r, struct rsvp_tx *tx, enum rsvp_loss loss);
void rsvp_flow_tree_of(const struct rsvp_tx *tx, struct rsvp_tree *tree);
bool rsvp_flow_expects(struct rsvp_router *r, u32 ifindex, const struct rsvp_tree *tree);

#endif
