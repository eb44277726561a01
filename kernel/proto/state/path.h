/* SPDX-License-Identifier: GPL-2.0 */
/* Path and PathTear (RFC 2205 3.1.3 and 3.1.5, RFC 3209 4). */
#ifndef _RSVP_STATE_PATH_H
#define _RSVP_STATE_PATH_H

#include "proto/state/plane.h"
#include "proto/state/sender.h"

/* What the agent has said of a Path so far. */
struct rsvp_ruling {
	bool admitted;
	bool loose_hop_asked;
	u32 n_hops;		/* up to the loose hop; none leaves it to IP */
	const struct rsvp_hop_config *hops;
};

int rsvp_path_receive(struct rsvp_router *r, const struct rsvp_in *in);
int rsvp_path_process(struct rsvp_router *r, const struct rsvp_in *in,
		      const struct rsvp_ruling *ruling);

int rsvp_path_tear_receive(struct rsvp_router *r, const struct rsvp_in *in);
void rsvp_path_expired(struct rsvp_router *r, struct rsvp_rx *rx, enum rsvp_loss loss);
void rsvp_path_nhop_lost(struct rsvp_router *r, struct rsvp_tx *tx, enum rsvp_loss loss);

/*
 * Whether a Path can go to @next or over a link beside it, which then takes its
 * place. Sets whether the sender will be an extended one.
 */
bool rsvp_path_admit(struct rsvp_router *r, struct rsvp_ask *ask, struct rsvp_next *next,
		     struct rsvp_fault *fault);
/* Acts on a Path or next hop that has changed. May remove the sender. */
void rsvp_path_settle(struct rsvp_router *r, struct rsvp_sender *sender);
/* Follows a change of routes or addresses, likewise. -ENOMEM asks for a retry. */
int rsvp_path_reroute(struct rsvp_router *r, struct rsvp_sender *sender);
/* Likewise, if the MTU of one of its links has changed since the time given. */
void rsvp_path_follow_mtu(struct rsvp_router *r, struct rsvp_sender *sender, u64 since);

void rsvp_path_build(struct rsvp_router *r, struct rsvp_tx *tx, struct rsvp_out *out);
void rsvp_path_tear_send(struct rsvp_router *r, const struct rsvp_branch *branch,
			 const struct rsvp_msg *cause);
/* The sender descriptor of a tear or an error. @adspec may be NULL. */
void rsvp_path_put_traffic(struct rsvp_writer *w, const struct rsvp_obj *tspec,
			   const struct rsvp_obj *adspec);

#endif
