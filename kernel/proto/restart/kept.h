/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The forwarding state of one sender from before a restart (RFC 3473 9.5.2).
 *
 *   kept -- its sender is made again --> claimed -- that is up --> recovered
 *
 * Until then its labels, channels and bandwidth go to nobody else, and its
 * entries and cross-connects stay as they are. What is not recovered when the
 * period ends is abandoned. Outside the period, r->restart is NULL.
 */
#ifndef _RSVP_RESTART_KEPT_H
#define _RSVP_RESTART_KEPT_H

#include "proto/state/model.h"

/* As in struct rsvp_way_info, but that a packet LSP's forward labels are here too. */
struct rsvp_kept_way {
	u32 ifindex_in, ifindex_out;
	const struct rsvp_obj *label_in, *label_out;
	u32 connect_id;
	struct rsvp_link *booked;	/* where its bandwidth is held, or NULL */
};

struct rsvp_kept {
	struct rhlist_head by_session;
	struct rsvp_session_key session;
	struct rsvp_sender_key key;
	struct list_head node;
	struct list_head circuit_node;	/* while its channels are in no port */
	struct rsvp_ext ext;
	struct rsvp_sender *sender;	/* that has claimed it, or NULL */

	struct rsvp_kept_way ways[RSVP_WAYS];
	struct rsvp_addr next_hop;
	/* The TSPEC, and any ERO that we expanded. At the ingress, all shared objects. */
	struct rsvp_objs path;
	u64 rate;
	u32 tail;			/* see rsvp_kept_tail(); zero for none */
	u32 part_memo, meet_memo;	/* see rsvp_leg_memo() */
	u8 role;
	bool circuit, generalized;
	bool echoed;			/* by a RecoveryPath */
	bool disputed;			/* which had another label */
	bool disowned;			/* upstream has another label for the sender */
	u32 len;
	u8 record[] __aligned(4);
};

/* Steps through a session's, from NULL to NULL. For the recovery period only. */
struct rsvp_kept *rsvp_kept_next(struct rsvp_router *r, const struct rsvp_session_key *session,
				 struct rsvp_kept *prev);
struct rsvp_kept *rsvp_kept_find(struct rsvp_router *r, const struct rsvp_session_key *session,
				 const struct rsvp_sender_key *key);

static inline struct rsvp_kept *rsvp_kept_for(struct rsvp_router *r,
					      const struct rsvp_path_info *path)
{
	return unlikely(r->restart) ? rsvp_kept_find(r, &path->session, &path->sender) : NULL;
}

/* What the sender has claimed, or NULL. */
struct rsvp_kept *rsvp_kept_of(const struct rsvp_sender *sender);
/* The MPLS label in one of its label objects, or RSVP_NO_LABEL for NULL. */
static inline u32 rsvp_kept_label(const struct rsvp_obj *label)
{
	return label ? rsvp_get_label(label) : RSVP_NO_LABEL;
}

u32 rsvp_kept_tail(const char *name);
/* Steps through the circuits that are not yet claimed. */
struct rsvp_kept *rsvp_kept_next_circuit(struct rsvp_router *r, struct rsvp_kept *prev);
/* Takes its forwarding state away, here and downstream. Frees it. */
void rsvp_kept_abandon(struct rsvp_router *r, struct rsvp_kept *kept);

/* The state machines call these, in the recovery period only. */
void rsvp_kept_claim(struct rsvp_router *r, struct rsvp_sender *sender);
void rsvp_kept_recovered(struct rsvp_router *r, struct rsvp_sender *sender);

#endif
