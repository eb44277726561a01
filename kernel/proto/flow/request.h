/* SPDX-License-Identifier: GPL-2.0 */
/* Requests, and their effect on a link: RFC 2209's traffic control. */
#ifndef _RSVP_FLOW_REQUEST_H
#define _RSVP_FLOW_REQUEST_H

#include "proto/flow/model.h"

/* What a request is to be. */
struct rsvp_wish {
	enum rsvp_style style;
	struct rsvp_link *link;		/* or NULL */
	struct rsvp_tspec spec;
	struct rsvp_set senders;
	struct rsvp_objs objs;
	struct rsvp_addr from;		/* the next hop, if it is one's */
};

static inline struct rsvp_link *rsvp_request_link(const struct rsvp_request *request)
{
	return request->share ? request->share->link : NULL;
}

static inline struct rsvp_nbr *rsvp_request_nhop(const struct rsvp_request *request)
{
	return rsvp_rx_nbr(&request->rx);
}

static inline const struct rsvp_obj *rsvp_request_scope(const struct rsvp_request *request)
{
	return rsvp_objs_find(rsvp_store_objs(request->objs), RSVP_CLASS_SCOPE);
}

/* Whether the wish conflicts with no request but @old, which may be NULL. */
bool rsvp_wish_fits(const struct rsvp_flow_session *session, const struct rsvp_wish *wish,
		    const struct rsvp_request *old, struct rsvp_fault *fault);
/*
 * Makes a request, or changes @old, and admits it. A failure changes nothing,
 * and gives an ERR_PTR: -ENOMEM, or -ENOSPC with the @fault.
 */
struct rsvp_request *rsvp_request_set(struct rsvp_router *r, struct rsvp_flow_session *session,
				      struct rsvp_request *old, const struct rsvp_wish *wish,
				      struct rsvp_fault *fault);
void rsvp_request_free(struct rsvp_router *r, struct rsvp_request *request);
/* Takes senders out, and frees a request that is left with none. */
void rsvp_request_narrow(struct rsvp_router *r, struct rsvp_request *request,
			 const struct rsvp_set *senders);
/* What it asks of one of its senders. */
void rsvp_request_spec(const struct rsvp_request *request, const struct rsvp_flow_sender *sender,
		       struct rsvp_tspec *spec);

/* Takes the sender out of the requests on @link from @nhop. NULL means any. */
void rsvp_requests_forget(struct rsvp_router *r, const struct rsvp_flow_sender *sender,
			  const struct rsvp_link *link, const struct rsvp_nbr *nhop);
/* The sender has a new branch, which wildcard requests there may cover. */
void rsvp_requests_widen(const struct rsvp_flow_sender *sender, const struct rsvp_link *link);
/* Whether a SCOPE lists the sender. NULL lists all. */
bool rsvp_scope_has(const struct rsvp_obj *scope, const struct rsvp_flow_sender *sender);
/* Whether two spans have the same POLICY_DATA objects. */
bool rsvp_flow_same_policy(struct rsvp_objs a, struct rsvp_objs b);

/* share.c */

/* Finds or makes the share for a wish, with one more user. */
struct rsvp_share *rsvp_share_get(struct rsvp_flow_session *session, const struct rsvp_wish *wish);
void rsvp_share_put(struct rsvp_router *r, struct rsvp_share *share);
/* Whether any of its requests is for the sender. */
bool rsvp_share_is_for(const struct rsvp_share *share, const struct rsvp_flow_sender *sender);
/* Books and meters what its requests need. Fails as rsvp_request_set(). */
int rsvp_share_admit(struct rsvp_router *r, struct rsvp_share *share, struct rsvp_fault *fault);
/* The sender's TSPEC has changed. */
void rsvp_shares_follow(const struct rsvp_flow_sender *sender);
/* Updates the stale ones. One that cannot grow stays as it is, and says so. */
void rsvp_shares_update(struct rsvp_router *r, struct rsvp_flow_session *session);

#endif
