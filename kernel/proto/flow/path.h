/* SPDX-License-Identifier: GPL-2.0 */
/* A flow's Path state (path.c), and where its Paths go (route.c, branch.c). */
#ifndef _RSVP_FLOW_PATH_H
#define _RSVP_FLOW_PATH_H

#include "proto/flow/model.h"

/* @ruling is NULL until the agent has been asked. */
int rsvp_flow_path_receive(struct rsvp_router *r, const struct rsvp_in *in,
			   const struct rsvp_fault *ruling);
void rsvp_flow_path_tear_receive(struct rsvp_router *r, const struct rsvp_in *in);

/* Gives the sender its Path's objects, taking over the store, and passes them on. */
void rsvp_flow_sender_describe(struct rsvp_router *r, struct rsvp_flow_sender *sender,
			       struct rsvp_store *objs, u8 ttl);
/* These end with rsvp_flow_changed(). @cause is the tear that led here, or NULL. */
void rsvp_flow_sender_remove(struct rsvp_router *r, struct rsvp_flow_sender *sender,
			     const struct rsvp_msg *cause);
/* Upstream gets a ResvTear first. */
void rsvp_flow_sender_withdraw(struct rsvp_router *r, struct rsvp_flow_sender *sender);

/* Brings the sender's branches in line with the routes (RFC 2205 3.6 and 3.9). */
void rsvp_flow_route(struct rsvp_router *r, struct rsvp_flow_sender *sender);
/* Hands the branches of @from to its twin, which is then the one that counts. */
void rsvp_flow_succeed(struct rsvp_router *r, struct rsvp_flow_sender *from,
		       struct rsvp_flow_sender *twin);
void rsvp_flow_review_timer(struct rsvp_router *r, struct rsvp_timer *timer);

/* Puts a branch in front. Without @via, it is a proxy's. Fails as rsvp_nbr_get(). */
int rsvp_flow_branch_add(struct rsvp_router *r, struct rsvp_flow_sender *sender,
			 struct rsvp_link *link, const struct rsvp_addr *via);
/* With a PathTear, and the reservations that needed it. */
void rsvp_flow_branch_remove(struct rsvp_router *r, struct rsvp_branch *branch,
			     const struct rsvp_msg *cause);
/* The newest one on @link, or NULL. */
struct rsvp_branch *rsvp_flow_branch_on(const struct rsvp_flow_sender *sender,
					const struct rsvp_link *link);
/* A Resv for the sender has come from @nhop. */
void rsvp_flow_branch_answered(struct rsvp_router *r, struct rsvp_flow_sender *sender,
			       const struct rsvp_link *link, struct rsvp_nbr *nhop);
/* Removes what is left of an old route, once the new one is reserved or late. */
void rsvp_flow_branches_expire(struct rsvp_router *r, struct rsvp_flow_sender *sender);
/* Sends the Paths again: all, or those whose ADSPEC has changed with their link. */
void rsvp_flow_branches_trigger(struct rsvp_router *r, struct rsvp_flow_sender *sender, bool all);

#endif
