/* SPDX-License-Identifier: GPL-2.0 */
/* Getting an LSP off a link or a router: by force, or by asking its head-end. */
#ifndef _RSVP_TE_EVICT_H
#define _RSVP_TE_EVICT_H

#include "proto/state/model.h"

/* @sender has lost its bandwidth on @link. May remove it. */
void rsvp_evict_preempted(struct rsvp_router *r, struct rsvp_sender *sender,
			  const struct rsvp_link *link);
/* These two make room for a secondary LSP that is activated, and remove the sender. */
void rsvp_evict_borrower(struct rsvp_router *r, struct rsvp_sender *sender);
void rsvp_evict_secondary(struct rsvp_router *r, struct rsvp_sender *sender,
			  const struct rsvp_link *link);
/* Asks for a reroute if @sender is up and uses what is being drained. */
void rsvp_drain_check(struct rsvp_router *r, struct rsvp_sender *sender);

#endif
