/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Notify (RFC 3473 4.2 and 4.3). A request stays among the objects of its Path
 * or Resv, and the node that it names is a remote neighbour, whose queue makes
 * a Notify reliable.
 */
#ifndef _RSVP_NOTIFY_NOTIFY_H
#define _RSVP_NOTIFY_NOTIFY_H

#include "proto/state/fault.h"
#include "proto/state/model.h"

/* send.c. Each does nothing unless the state or message has a request. */
int rsvp_notifier_init(struct rsvp_router *r);
void rsvp_notifier_exit(struct rsvp_router *r);

void rsvp_notify_upstream(struct rsvp_router *r, const struct rsvp_sender *sender,
			  const struct rsvp_fault *fault);
void rsvp_notify_downstream(struct rsvp_router *r, const struct rsvp_resv *resv,
			    const struct rsvp_fault *fault);
/* For a Path, or for a Resv and one of its flows or, with NULL, its first. */
void rsvp_notify_refusal(struct rsvp_router *r, const struct rsvp_in *in,
			 const struct rsvp_flow *flow, const struct rsvp_fault *fault);
/* RFC 3473 7.3. Returns whether the request is on its way. */
bool rsvp_notify_admin_status(struct rsvp_router *r, const struct rsvp_sender *sender, u32 status);
/*
 * Tells @node, the other end of @protecting, about an LSP that need not exist here.
 * It leaves at once, so that it carries the ack of a Notify that it answers.
 */
void rsvp_notify_peer(struct rsvp_router *r, const struct rsvp_addr *node,
		      const struct rsvp_fault *fault, const struct rsvp_session_key *session,
		      const struct rsvp_sender_key *key, const struct rsvp_sender *protecting);
/* Adds the address that our Notify comes from to a recorded route (RFC 4561). */
void rsvp_notify_record_source(const struct rsvp_router *r, struct rsvp_writer *w,
			       const struct rsvp_sender *sender);

/* receive.c */
int rsvp_notify_receive(struct rsvp_router *r, const struct rsvp_in *in);
bool rsvp_notify_is_credible(struct rsvp_router *r, const struct rsvp_sender *sender,
			     const struct rsvp_in *in);
/* The error of the last Notify about a sender, or NULL. */
const struct rsvp_error_spec *rsvp_notify_last(const struct rsvp_sender *sender);

#endif
