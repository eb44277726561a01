/* SPDX-License-Identifier: GPL-2.0 */
/*
 * How a sender's labels are chosen and put to work. A plain MPLS LSP has the
 * plane of forward.c, which needs no state of its own. A sender that uses a TE
 * link or anything of GMPLS is extended, and has the plane of gmpls/.
 */
#ifndef _RSVP_STATE_PLANE_H
#define _RSVP_STATE_PLANE_H

#include "proto/state/route.h"

enum rsvp_bind {
	RSVP_BIND_DONE,
	RSVP_BIND_PENDING,	/* the plane calls rsvp_sender_reserved() again */
	RSVP_BIND_FAILED,
};

/* Only take_error() may remove the sender that it is called for. */
struct rsvp_plane {
	/* Whether a Path could be served. Changes nothing. */
	bool (*check)(struct rsvp_router *r, const struct rsvp_ask *ask,
		      const struct rsvp_next *next, struct rsvp_fault *fault);
	/* Whether a Resv's LABEL, which may be NULL, will do. Changes nothing. */
	bool (*can_use)(struct rsvp_router *r, const struct rsvp_sender *sender,
			const struct rsvp_obj *label, struct rsvp_fault *fault);
	/* Chooses the incoming label, and joins it to the reservation's. */
	enum rsvp_bind (*bind)(struct rsvp_router *r, struct rsvp_sender *sender,
			       struct rsvp_fault *fault);
	void (*unbind)(struct rsvp_router *r, struct rsvp_sender *sender);
	/* For the Resv: the LABEL, and the label subobjects of its RRO. */
	void (*put_label)(struct rsvp_writer *w, const struct rsvp_sender *sender);
	void (*record_labels)(struct rsvp_writer *w, const struct rsvp_sender *sender);

	/* The rest is for extended senders only. */

	/* The sender has a new or changed Path. It may hold back the branch's. */
	bool (*accept)(struct rsvp_router *r, struct rsvp_sender *sender, struct rsvp_fault *fault);
	/* The label objects for the Path that we send. */
	struct rsvp_objs (*path_labels)(const struct rsvp_sender *sender);
	/*
	 * Returns true if it has dealt with a PathErr, which then goes no further.
	 * If not, it may have narrowed the fault's offer, until the next plan.
	 */
	bool (*take_error)(struct rsvp_router *r, struct rsvp_sender *sender,
			   struct rsvp_fault *fault);
	struct rsvp_link *(*in_link)(const struct rsvp_sender *sender);
	void (*describe)(const struct rsvp_sender *sender, struct rsvp_sender_info *info);
};

extern const struct rsvp_plane rsvp_mpls_plane, rsvp_extended_plane, rsvp_rider_plane;

bool rsvp_needs_extended_plane(struct rsvp_router *r, const struct rsvp_ask *ask,
			       const struct rsvp_next *next);

static inline const struct rsvp_plane *rsvp_plane_of(bool extended)
{
	return extended ? &rsvp_extended_plane : &rsvp_mpls_plane;
}

static inline const struct rsvp_plane *rsvp_plane(const struct rsvp_sender *sender)
{
	if (unlikely(sender->rides))
		return &rsvp_rider_plane;
	return rsvp_plane_of(sender->extended);
}

/* The link that its traffic arrives by; NULL at the ingress. */
static inline struct rsvp_link *rsvp_sender_in_link(const struct rsvp_sender *sender)
{
	const struct rsvp_nbr *phop = rsvp_sender_phop(sender);

	if (!phop)
		return NULL;
	return (sender->extended ? rsvp_extended_plane.in_link(sender) : NULL) ?: phop->link;
}

static inline bool rsvp_is_generalized(const struct rsvp_obj *request)
{
	return request && request->ctype == RSVP_CTYPE_REQUEST_GENERALIZED;
}

#endif
