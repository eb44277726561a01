/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A guard has another way round a failure next to a sender, and so keeps the
 * sender alive though one of its sides is cut off.
 *
 * Cut off downstream, the sender keeps its last reservation with its label and
 * bandwidth, and its Resv goes upstream as before. Cut off upstream, it keeps
 * its Path state, and its Path goes downstream as before. Neither state expires,
 * and the next Resv or Path for it mends the side.
 */
#ifndef _RSVP_STATE_GUARD_H
#define _RSVP_STATE_GUARD_H

#include "proto/state/fault.h"
#include "proto/state/model.h"

enum rsvp_side {
	RSVP_UPSTREAM,
	RSVP_DOWNSTREAM,
};

struct rsvp_guard;

/* All but release() may be NULL. None may remove a sender or a guard. */
struct rsvp_guard_ops {
	/*
	 * Returns whether the sender is to outlive a failure. It is asked again for
	 * each further sign of it. @fault's reason tells which sign that is, and
	 * has no error code for a tear or a timeout.
	 */
	bool (*keeps)(struct rsvp_router *r, struct rsvp_guard *guard, enum rsvp_side side,
		      const struct rsvp_fault *fault);
	/*
	 * Whether it makes a side that is cut off as good as whole. A guard that has
	 * this is asked first, and the others hear only of a failure that it leaves.
	 */
	bool (*masks)(const struct rsvp_guard *guard, enum rsvp_side side);
	/* Its Path or its reservation has changed, or a side is mended. */
	void (*changed)(struct rsvp_router *r, struct rsvp_guard *guard);
	/* These amend a finished message. A Resv may speak for other senders too. */
	void (*edit_path)(struct rsvp_router *r, struct rsvp_guard *guard, struct rsvp_out *out);
	void (*edit_resv)(struct rsvp_router *r, struct rsvp_guard *guard, struct rsvp_out *out);
	/* The guard was detached, or its sender is being freed. */
	void (*release)(struct rsvp_router *r, struct rsvp_guard *guard);
};

struct rsvp_guard {
	struct rsvp_ext ext;
	const struct rsvp_guard_ops *ops;
	struct rsvp_sender *sender;
};

void rsvp_guard_attach(struct rsvp_sender *sender, struct rsvp_guard *guard,
		       const struct rsvp_guard_ops *ops);
/* A side that is cut off must first be mended or given up. */
void rsvp_guard_detach(struct rsvp_router *r, struct rsvp_guard *guard);
struct rsvp_guard *rsvp_guard_find(const struct rsvp_sender *sender,
				   const struct rsvp_guard_ops *ops);

/* Keeps a sender out of its Resv, or lets it in again. */
void rsvp_guard_withhold(struct rsvp_router *r, struct rsvp_sender *sender, bool withheld);
/* Sends the Path of a sender that is cut off downstream, if its link allows. */
void rsvp_guard_probe(struct rsvp_router *r, struct rsvp_sender *sender);
/* Ends a sender that is cut off. @fault goes upstream, unless that is the side. */
void rsvp_guard_give_up(struct rsvp_router *r, struct rsvp_sender *sender,
			const struct rsvp_fault *fault);

static inline bool rsvp_sender_is_cut(const struct rsvp_sender *sender, enum rsvp_side side)
{
	const struct rsvp_resv *resv;

	if (likely(!sender->guarded))
		return false;
	if (side == RSVP_UPSTREAM)
		return sender->role != RSVP_ROLE_INGRESS && rsvp_rx_is_parked(&sender->rx);
	resv = rsvp_sender_resv(sender);
	return resv && rsvp_rx_is_parked(&resv->rx);
}

/* Cut off, and no guard masks that. */
bool rsvp_sender_is_broken(const struct rsvp_sender *sender, enum rsvp_side side);

/* The rest is for the state machines, and only for a sender that is guarded. */
bool rsvp_guards_keep(struct rsvp_router *r, struct rsvp_sender *sender, enum rsvp_side side,
		      const struct rsvp_fault *fault);
void rsvp_guards_changed(struct rsvp_router *r, const struct rsvp_sender *sender);
void rsvp_guards_edit(struct rsvp_router *r, const struct rsvp_sender *sender, u8 type,
		      struct rsvp_out *out);

/* Returns true if a guard has taken the failure, so that the sender stays. */
static inline bool rsvp_sender_survives(struct rsvp_router *r, struct rsvp_sender *sender,
					enum rsvp_side side, const struct rsvp_fault *fault)
{
	return sender->guarded && rsvp_guards_keep(r, sender, side, fault);
}

/* Likewise for an error from downstream, which may be only a notice. */
static inline bool rsvp_error_is_absorbed(struct rsvp_router *r, struct rsvp_sender *sender,
					  const struct rsvp_fault *fault)
{
	return (rsvp_fault_is_fatal(fault) || rsvp_fault_is_breakage(fault)) &&
	       rsvp_sender_survives(r, sender, RSVP_DOWNSTREAM, fault);
}

#endif
