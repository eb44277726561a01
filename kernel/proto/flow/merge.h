/* SPDX-License-Identifier: GPL-2.0 */
/* Merging a session's requests (merge.c) into a Resv for each previous hop (upstream.c). */
#ifndef _RSVP_FLOW_MERGE_H
#define _RSVP_FLOW_MERGE_H

#include "proto/flow/model.h"

/* Works out all that follows from the session's changes and deadlines. */
void rsvp_flow_merge(struct rsvp_router *r, struct rsvp_flow_session *session);
/* What is asked of a sender, within its blockade. False if nothing is. */
bool rsvp_flow_merged(const struct rsvp_flow_sender *sender, struct rsvp_tspec *spec);

/* RFC 2205 3.5, with flowspecs in the order of their bandwidth. */
static inline bool rsvp_flow_blockades(const struct rsvp_flow_sender *sender,
				       const struct rsvp_request *request)
{
	return sender->blockade_until && rsvp_spec_bandwidth(&request->spec) >= sender->blockade;
}

/* Finds or makes the one for a previous hop, with a reference. */
struct rsvp_flow_upstream *rsvp_flow_upstream_get(struct rsvp_flow_session *session,
						  struct rsvp_nbr *phop, u32 lih);
void rsvp_flow_upstream_put(struct rsvp_router *r, struct rsvp_flow_upstream *upstream);
/* Moves @sender to @upstream, taking over the reference; or with NULL, out. */
void rsvp_flow_upstream_join(struct rsvp_router *r, struct rsvp_flow_sender *sender,
			     struct rsvp_flow_upstream *upstream);
/* Sends a ResvTear for a sender that is about to go. */
void rsvp_flow_upstream_retract(struct rsvp_router *r, const struct rsvp_flow_sender *sender);
/* Sends the Resvs that have changed, and tears. @cause is a ResvTear, or NULL. */
void rsvp_flow_upstreams_update(struct rsvp_router *r, struct rsvp_flow_session *session,
				const struct rsvp_msg *cause);

/* A FILTER_SPEC for each sender, and a SCOPE of them all, in ascending order. */
void rsvp_flow_put_filters(struct rsvp_writer *w, const struct rsvp_flow_session *session,
			   const struct rsvp_set *senders);
void rsvp_flow_put_scope(struct rsvp_writer *w, const struct rsvp_flow_session *session,
			 const struct rsvp_set *senders);

#endif
