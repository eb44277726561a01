/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Graceful restart (RFC 3473 9, RFC 5063), as the rest of the engine sees it.
 * Hello's part, and the holding of a neighbour's states, are in transport/grace.h.
 */
#ifndef _RSVP_RESTART_RESTART_H
#define _RSVP_RESTART_RESTART_H

#include "proto/restart/kept.h"

/* period.c */
/* Ends the recovery period at once, if there is one. */
void rsvp_restart_end(struct rsvp_router *r);
void rsvp_restart_info(const struct rsvp_router *r, struct rsvp_restart_info *info);

/* recover.c: the router that has restarted. All but the first need r->restart. */
int rsvp_recovery_path_receive(struct rsvp_router *r, const struct rsvp_in *in);
/* What is kept for the sender of a Path, unless its RECOVERY_LABEL says otherwise. */
struct rsvp_kept *rsvp_restart_take_path(struct rsvp_router *r, const struct rsvp_in *in,
					 const struct rsvp_path_info *info);
/* Whether the Path comes by the same link as before, and asks for the same traffic. */
bool rsvp_restart_was_admitted(struct rsvp_router *r, const struct rsvp_kept *kept,
			       const struct rsvp_in *in);
/* Returns whether the PathTear was for something that is kept. */
bool rsvp_restart_take_tear(struct rsvp_router *r, const struct rsvp_in *in);
bool rsvp_restart_withholds(struct rsvp_router *r, const struct rsvp_branch *branch);

/* helper.c: its neighbours */
/* A Path's SUGGESTED_LABEL, which is @suggested as a rule, and any RECOVERY_LABEL. */
void rsvp_restart_put_labels(const struct rsvp_branch *branch, const struct rsvp_obj *suggested,
			     struct rsvp_out *out);
/* Sends the RecoveryPaths that are owed. Returns true if the Resv has to wait. */
bool rsvp_restart_holds_resv(struct rsvp_router *r, const struct rsvp_upstream *upstream);
/* Tells upstream if the control channel to the sender's next hop has failed, or is back. */
void rsvp_restart_report_channel(struct rsvp_router *r, struct rsvp_sender *sender);

#endif
