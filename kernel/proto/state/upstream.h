/* SPDX-License-Identifier: GPL-2.0 */
/* The Resv that goes to one previous hop, for all of a session's senders there. */
#ifndef _RSVP_STATE_UPSTREAM_H
#define _RSVP_STATE_UPSTREAM_H

#include "proto/state/guard.h"

/*
 * Finds or makes the one for a previous hop, with a reference. A Resv cannot have
 * both kinds of label (RFC 3473 2.3.1).
 */
struct rsvp_upstream *rsvp_upstream_get(struct rsvp_session *session,
					const struct rsvp_nbr *phop, u32 lih,
					const struct rsvp_obj *if_id_hop, bool generalized);
void rsvp_upstream_put(struct rsvp_router *r, struct rsvp_upstream *upstream);

/* Moves @sender to @upstream, taking over the reference; or with NULL, out. */
void rsvp_upstream_join(struct rsvp_router *r, struct rsvp_sender *sender,
			struct rsvp_upstream *upstream);
/* @sender is up, and its part of the Resv is new or has changed. */
void rsvp_upstream_send(struct rsvp_router *r, struct rsvp_sender *sender);
/* A sender has dropped out of the Resv. */
void rsvp_upstream_update(struct rsvp_router *r, struct rsvp_upstream *upstream);

/* Whether the sender has a part in the Resv. */
static inline bool rsvp_sender_answers(const struct rsvp_sender *sender)
{
	return sender->up && !sender->withheld && !rsvp_sender_is_cut(sender, RSVP_UPSTREAM);
}

/* The senders that the Resv speaks for, from @from on. */
struct rsvp_sender *rsvp_upstream_next(const struct rsvp_upstream *upstream,
				       struct rsvp_sender *from);

#define rsvp_upstream_for_each(sender, upstream)				\
	for (sender = rsvp_upstream_next(upstream, (upstream)->session->senders); \
	     sender; sender = rsvp_upstream_next(upstream, sender->next))

#endif
