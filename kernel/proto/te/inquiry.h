/* SPDX-License-Identifier: GPL-2.0 */
/*
 * An inquiry is a Path that waits for the agent, whole and with no state made
 * from it; or a flow's Resv. With the answer it is processed again.
 */
#ifndef _RSVP_TE_INQUIRY_H
#define _RSVP_TE_INQUIRY_H

#include "proto/state/fault.h"
#include "proto/state/model.h"

int rsvp_inquiries_init(struct rsvp_router *r);
void rsvp_inquiries_exit(struct rsvp_router *r);

/* Each returns true if it has dealt with the Path: kept it, or refused it. */
bool rsvp_inquire_policy(struct rsvp_router *r, const struct rsvp_in *in,
			 const struct rsvp_path_info *path, const struct rsvp_sender *sender);
bool rsvp_inquire_loose_hop(struct rsvp_router *r, const struct rsvp_in *in,
			    const struct rsvp_path_info *path, struct rsvp_subobjs loose);
/* Whether policy is decided without the agent. If so, no error code in @ruling admits. */
bool rsvp_policy_default(const struct rsvp_router *r, struct rsvp_fault *ruling);
/* Keeps a flow's message for rsvp_flow_resume(), or returns false with a @ruling. */
bool rsvp_inquire_flow(struct rsvp_router *r, const struct rsvp_in *in, struct rsvp_fault *ruling);
/* A message that only repeats a waiting one joins it. Any other replaces it. */
bool rsvp_inquiry_absorbs(struct rsvp_router *r, const struct rsvp_in *in);

/* Returns whether the tear found a waiting message. */
bool rsvp_inquiry_cancel(struct rsvp_router *r, const struct rsvp_in *tear);

#endif
