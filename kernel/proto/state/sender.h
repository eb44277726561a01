/* SPDX-License-Identifier: GPL-2.0 */
/* A sender's life: its branches, going up and down, and its end. */
#ifndef _RSVP_STATE_SENDER_H
#define _RSVP_STATE_SENDER_H

#include "proto/state/route.h"

/*
 * Whoever starts a sender on this router. A call may remove the sender that it
 * is about and no other, but reserved() and request() may remove any of their own.
 */
struct rsvp_origin {
	const struct rsvp_origin_ops *ops;
};

struct rsvp_origin_ops {
	/* It has a reservation, or a changed one. */
	void (*reserved)(struct rsvp_router *r, struct rsvp_sender *sender);
	void (*unreserved)(struct rsvp_router *r, struct rsvp_sender *sender,
			   enum rsvp_reason reason);
	/* Must remove the sender if the fault is fatal. Else it may only for a breakage. */
	void (*fault)(struct rsvp_router *r, struct rsvp_sender *sender,
		      const struct rsvp_fault *fault);
	/* A Notify from @node asks for an administrative status. May be NULL. */
	void (*request)(struct rsvp_router *r, struct rsvp_sender *sender, u32 status,
			const struct rsvp_addr *node);
	/* The ifindex where a circuit starts, or zero. */
	u32 (*port)(const struct rsvp_sender *sender);
};

/* Reads what a Path asks for. Leaves the keys alone. */
void rsvp_path_info_read(struct rsvp_path_info *info, const struct rsvp_msg *path);
/* Writes the SESSION_ATTRIBUTE that asks for it. */
void rsvp_path_info_put(struct rsvp_writer *w, const struct rsvp_path_info *info);
void rsvp_sender_path_info(const struct rsvp_sender *sender, struct rsvp_path_info *info);

/* The bandwidth that its TSPEC, or a FLOWSPEC for it, stands for. */
u64 rsvp_sender_rate(const struct rsvp_sender *sender, const struct rsvp_obj *spec);

/* Gives the sender its Path's objects, taking over both stores. */
void rsvp_sender_describe(struct rsvp_router *r, struct rsvp_sender *sender,
			  struct rsvp_store *shared, struct rsvp_store *own);

/*
 * Sending a sender's Path to @next takes two steps, so that a failure changes
 * nothing. The first makes a branch, or gives NULL if none is needed.
 */
struct rsvp_branch *rsvp_sender_prepare(struct rsvp_router *r, struct rsvp_sender *sender,
					const struct rsvp_next *next);
void rsvp_sender_steer(struct rsvp_router *r, struct rsvp_sender *sender,
		       const struct rsvp_next *next, struct rsvp_branch *branch);

/* Readies what its Path needs before that can leave. False is fatal to it. */
bool rsvp_sender_accept(struct rsvp_router *r, struct rsvp_sender *sender,
			struct rsvp_fault *fault);

/* The branch towards @nbr, or else the one on its link. */
struct rsvp_branch *rsvp_sender_branch(const struct rsvp_sender *sender,
				       const struct rsvp_nbr *nbr);

/* Tells the host that the sender is there, or that it has changed. */
void rsvp_sender_announce(struct rsvp_router *r, struct rsvp_sender *sender);

/*
 * These may remove the sender. @cause is the tear that led here, for the
 * objects that it hands on, or NULL.
 */

/* Brings forwarding and the Resv in line with a new or changed reservation. */
void rsvp_sender_reserved(struct rsvp_router *r, struct rsvp_sender *sender);
/* Takes a branch's reservation away, and the sender down if it has no other. */
void rsvp_branch_unreserve(struct rsvp_router *r, struct rsvp_branch *branch,
			   enum rsvp_reason reason, const struct rsvp_msg *cause);
void rsvp_branch_lost(struct rsvp_router *r, struct rsvp_branch *branch, enum rsvp_loss loss);

/* These do remove it, with a PathTear downstream. */

/* Upstream already knows. */
void rsvp_sender_remove(struct rsvp_router *r, struct rsvp_sender *sender,
			const struct rsvp_msg *cause);
/* Upstream gets a ResvTear. */
void rsvp_sender_withdraw(struct rsvp_router *r, struct rsvp_sender *sender);
/* Upstream gets a PathErr first (RFC 5711 2.1). */
void rsvp_sender_fail(struct rsvp_router *r, struct rsvp_sender *sender,
		      const struct rsvp_fault *fault);

#endif
