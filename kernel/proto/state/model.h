/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The state model.
 *
 *            Path                              Path
 *   phop  --------->  sender  ---  branch  --------->  nhop
 *         <---------    |            |     <---------
 *            Resv    upstream       resv       Resv
 *
 * A session has senders. A sender is the Path state of one LSP, and owns its
 * branches: one for each next hop that its Path goes to. A branch owns the
 * reservation that came back over it. The senders of a session that share a
 * previous hop share an upstream, which is the one Resv that goes to that hop.
 *
 * A sender's first branch is the one in use. After a route change the old one
 * stays behind it and carries the traffic, until the new one has a reservation.
 *
 * Their size decides how many LSPs a router holds. What few LSPs need belongs
 * in an rsvp_ext.
 */
#ifndef _RSVP_STATE_MODEL_H
#define _RSVP_STATE_MODEL_H

#include "proto/state/store.h"

/* In r->senders: its next hop came from an IP route that may change. */
#define RSVP_MARK_ROUTED XA_MARK_1

struct rsvp_booking;
struct rsvp_origin;

struct rsvp_session {
	struct rhash_head node;
	struct rsvp_session_key key;
	u32 n_senders;
	struct rsvp_sender *senders;	/* oldest first */
};

struct rsvp_upstream {
	struct rsvp_tx tx;		/* runs while one of its senders is up */
	struct rsvp_session *session;
	u32 lih;
	u32 users;
};

struct rsvp_resv {
	struct rsvp_rx rx;
	struct rsvp_branch *branch;
	struct rsvp_booking *booking;
	u32 label;			/* or RSVP_NO_LABEL */
	u16 len;
	u8 style;
	bool has_srro:1;
	bool confirming:1;		/* its RESV_CONFIRM awaits an answer */
	/* FLOWSPEC, and any RECORD_ROUTE, RESV_CONFIRM, opaque or generalized LABEL. */
	u8 objs[] __aligned(4);
};

struct rsvp_branch {
	struct rsvp_tx tx;
	struct rsvp_sender *sender;
	struct rsvp_branch *next;
	struct rsvp_link *link;		/* carries the traffic */
	/* Gets the Path. tx.nbr may be another address of the same router. */
	struct rsvp_nbr *via;
	struct rsvp_resv *resv;
};

/* Optional state of a sender. Its kind is told by its release function. */
struct rsvp_ext {
	struct rsvp_ext *next;
	void (*release)(struct rsvp_router *r, struct rsvp_ext *ext);
};

/* How the ERO that we send follows from the one that we hold. */
struct rsvp_ero_step {
	u16 skip;		/* bytes of subobjects that end here */
	bool name_next_hop:1;	/* it goes in front (RFC 3209 4.3.4.1, step 6) */
	bool presumed:1;	/* we only take the strict hop to be adjacent */
	bool next_hop_labels:1;	/* the labels behind the next hop end here too */
};

struct rsvp_sender {
	struct rsvp_session *session;
	struct rsvp_sender *next;
	struct rsvp_sender_key key;
	u32 index;
	union {
		struct rsvp_rx rx;
		struct rsvp_origin *origin;	/* at the ingress */
	};
	/* The Path's objects that others may have too; then the rest. */
	struct rsvp_store *shared;
	struct rsvp_store *own;	/* SESSION_ATTRIBUTE, and an ERO that we expanded */
	struct rsvp_branch *branches;
	struct rsvp_upstream *upstream;
	struct rsvp_ext *exts;
	u32 label_in;		/* or RSVP_NO_LABEL */
	u32 born;		/* seconds */
	struct rsvp_ero_step step;
	u8 ttl;			/* of the Path that we send */
	u8 style;		/* enum rsvp_style, while up */
	u8 role:2;
	bool guarded:1;		/* see guard.h */
	bool withheld:1;	/* by a guard: it is left out of the Resv */
	bool relays:1;		/* its Path has objects of class 11bbbbbb */
	bool repair:1;		/* see repair/repair.h, for both */
	bool rides:1;
	bool up:1;
	bool labelled:1;	/* its Path has a LABEL_REQUEST */
	bool generalized:1;	/* and that is a generalized one */
	bool extended:1;	/* see plane.h */
	bool announced:1;	/* the host has heard of it */
	bool confirmed:1;
	bool soft_preempted:1;
	bool degraded:1;	/* upstream knows that its next hop is silent */
	bool gone_downstream:1;	/* so no PathTear is needed */
};

#define rsvp_for_each_sender(sender, session) \
	for (sender = (session)->senders; sender; sender = sender->next)

#define rsvp_for_each_branch(branch, sender) \
	for (branch = (sender)->branches; branch; branch = branch->next)

static inline struct rsvp_objs rsvp_resv_objs(const struct rsvp_resv *resv)
{
	return (struct rsvp_objs){ resv->objs, resv->len };
}

static inline const struct rsvp_obj *rsvp_resv_obj(const struct rsvp_resv *resv, u8 class_num)
{
	return rsvp_objs_find(rsvp_resv_objs(resv), class_num);
}

/* NULL at the ingress. */
static inline struct rsvp_nbr *rsvp_sender_phop(const struct rsvp_sender *sender)
{
	return sender->role == RSVP_ROLE_INGRESS ? NULL : rsvp_rx_nbr(&sender->rx);
}

int rsvp_state_caches_init(void);
void rsvp_state_caches_exit(void);
int rsvp_state_init(struct rsvp_router *r);
void rsvp_state_exit(struct rsvp_router *r);

struct rsvp_session *rsvp_session_find(struct rsvp_router *r,
				       const struct rsvp_session_key *key);
struct rsvp_session *rsvp_session_of(struct rsvp_router *r, const struct rsvp_msg *msg);
/* @session may be NULL. */
struct rsvp_sender *rsvp_sender_find(const struct rsvp_session *session,
				     const struct rsvp_sender_key *key);
/* Whether a SENDER_TEMPLATE or FILTER_SPEC means @sender. NULL means all. */
bool rsvp_sender_matches(const struct rsvp_sender *sender, const struct rsvp_obj *obj);

/* Makes the session too, if it is new. The last sender takes it along. */
struct rsvp_sender *rsvp_sender_alloc(struct rsvp_router *r,
				      const struct rsvp_session_key *session,
				      const struct rsvp_sender_key *key,
				      enum rsvp_role role);
void rsvp_sender_free(struct rsvp_router *r, struct rsvp_sender *sender);

/* One of its Path's objects, or NULL. */
static inline const struct rsvp_obj *rsvp_sender_obj(const struct rsvp_sender *sender, u8 class_num)
{
	return rsvp_objs_find(rsvp_store_objs(sender->own), class_num) ?:
	       rsvp_objs_find(rsvp_store_objs(sender->shared), class_num);
}

/* The reservation that the traffic follows, or NULL. */
static inline struct rsvp_resv *rsvp_sender_resv(const struct rsvp_sender *sender)
{
	struct rsvp_branch *branch;

	rsvp_for_each_branch(branch, sender)
		if (branch->resv)
			return branch->resv;
	return NULL;
}

/* Takes over the caller's reference to @via. The branch is in no list yet. */
struct rsvp_branch *rsvp_branch_alloc(struct rsvp_sender *sender, struct rsvp_link *link,
				      struct rsvp_nbr *via);
void rsvp_branch_free(struct rsvp_router *r, struct rsvp_branch *branch);

void rsvp_ext_attach(struct rsvp_sender *sender, struct rsvp_ext *ext);
struct rsvp_ext *rsvp_ext_find(const struct rsvp_sender *sender,
			       void (*release)(struct rsvp_router *, struct rsvp_ext *));
void rsvp_ext_release(struct rsvp_router *r, struct rsvp_sender *sender, struct rsvp_ext *ext);

#endif
