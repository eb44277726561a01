/* SPDX-License-Identifier: GPL-2.0 */
/* The ends of flows that are here: senders, reservations and proxies. */
#ifndef _RSVP_FLOW_LOCAL_H
#define _RSVP_FLOW_LOCAL_H

#include "proto/flow/model.h"

struct rsvp_local_sender {
	struct rsvp_local_sender_config config;
	struct rsvp_flow_sender *sender;
	struct rsvp_error_spec error;	/* of the last PathErr; no code if there is none */
	struct rsvp_error_spec no_route;
};

/* local.c */

/* Why a session, or a sender to it, cannot be used; or NULL. @sender may be NULL. */
const char *rsvp_local_key_problem(const struct rsvp_session_key *session,
				   const struct rsvp_sender_key *sender);
/* Writes a POLICY_DATA, unless @len is zero. */
void rsvp_local_put_policy(struct rsvp_writer *w, const u8 *policy, u32 len);
/* The body of the one in a store, or NULL. */
const u8 *rsvp_local_policy(const struct rsvp_store *store);
void rsvp_local_sender_failed(struct rsvp_router *r, struct rsvp_local_sender *local,
			      const struct rsvp_error_spec *error);
void rsvp_local_sender_announce(struct rsvp_router *r, const struct rsvp_local_sender *local,
				enum rsvp_change change);
void rsvp_local_sender_retry(struct rsvp_router *r, struct rsvp_local_sender *local);

/* reservation.c */

/* Covers the senders that are there now, and asks again after an error. */
void rsvp_reservation_follow(struct rsvp_router *r, struct rsvp_reservation *reservation);
void rsvp_reservation_announce(struct rsvp_router *r, struct rsvp_reservation *reservation);
/* @spec is what failed, after merging, for @senders. */
void rsvp_reservation_failed(struct rsvp_router *r, struct rsvp_reservation *reservation,
			     const struct rsvp_error_spec *error, const struct rsvp_tspec *spec,
			     const struct rsvp_set *senders);
void rsvp_reservation_confirmed(struct rsvp_reservation *reservation,
				const struct rsvp_set *senders);

/* proxy.c */

/* Decides whether a proxy answers for the sender. */
void rsvp_proxy_choose(struct rsvp_router *r, struct rsvp_flow_sender *sender);
/* Makes the proxy's request, or brings it up to date. */
void rsvp_proxy_answer(struct rsvp_router *r, struct rsvp_flow_sender *sender);

#endif
