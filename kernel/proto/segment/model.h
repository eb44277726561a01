/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The state of segment recovery.
 *
 *          branch node                              merge node
 *   protected -- cover -- segment  ==========>  merge -- cover -- protected
 *                                 recovery LSP
 *
 * A segment starts a recovery LSP, and a merge is where one ends. Each has a
 * junction, which does the switching (recovery/junction.h). A cover is one of the
 * junction's working legs, and so ties it to a sender that it protects. A sender
 * may have several covers, on both sides, and a 1:N segment may have several too.
 *
 * Hooks and callbacks only take note and arm a timer. Each object's timer then
 * brings it in line with all that is known, and is alone in removing things.
 */
#ifndef _RSVP_SEGMENT_MODEL_H
#define _RSVP_SEGMENT_MODEL_H

#include "proto/recovery/junction.h"
#include "proto/recovery/recovery.h"
#include "proto/segment/segment.h"
#include "proto/state/guard.h"
#include "proto/state/sender.h"
#include "proto/te/upcall.h"

/* After a failure to allocate. */
#define RSVP_SEGMENT_RETRY	100

struct rsvp_segments {
	struct list_head all;
	struct rhashtable shared;	/* 1:N segments that have room, by their likeness */
};

/* How a message that we send differs from the one that came. Either may be NULL. */
struct rsvp_patch {
	struct rsvp_store *add, *drop;
};

struct rsvp_protected {
	struct rsvp_guard guard;
	struct list_head covers;
	struct rsvp_timer timer;
	struct rsvp_patch path, resv;
	struct rsvp_store *refused;	/* the SEROs that we have said no to */
	/* The first sign of a failure downstream, to be passed on if need be. */
	struct rsvp_error_spec error;
	enum rsvp_reason reason;
	u64 orphaned;			/* since when no recovery LSP stands in upstream */
	u64 probe_at;
	u32 probe_delay;
	bool regrouped;			/* it has joined or left a junction */
	bool alarmed;			/* upstream knows that we cannot recover */
	bool established;		/* its Resv has not been waiting for a segment */
};

struct rsvp_cover {
	struct rsvp_leg leg;
	struct list_head node;
	struct rsvp_protected *protected;
	bool joined;
	bool failed;			/* as the leg was last told */
	bool blamed;			/* upstream is yet to hear of the segment's failure */
	u64 retired;			/* since when it is no longer asked for, or zero */
};

/* The ids that a segment hands on to the one that replaces it. */
struct rsvp_alias {
	u32 refs;
	u16 lsp_id;			/* by which the merge node finds the protected LSP */
	u16 sharing_id;
};

struct rsvp_segment {
	struct rsvp_junction junction;
	struct list_head node;
	struct rhash_head by_likeness;
	u32 likeness;
	bool listed;

	struct rsvp_store *asked;	/* the SERO; NULL under dynamic control */
	struct rsvp_store *route;	/* the one to follow; NULL until the agent has spoken */
	struct rsvp_protection wish;
	struct rsvp_alias *alias;
	u16 tunnel_id;
	struct rsvp_upcall upcall;

	struct rsvp_origin origin;
	struct rsvp_guard guard;	/* its sender is the recovery LSP's, or NULL */
	struct rsvp_timer timer;
	u64 due;			/* the next attempt, or the pending one's nudge */
	u32 backoff;
	u8 nudges;
	bool lost;			/* its reservation has gone */
	bool deleted;			/* one of its routers wants it gone */
	bool recalled;			/* it stood before a restart, and is not signalled yet */
	bool on_route;			/* the protected LSP was seen to pass its merge node */

	/* The last failure, until the recovery LSP is up. */
	bool has_error, state_removed;
	struct rsvp_lsp_record error;
	struct rsvp_store *culprits;	/* the SEROs that came with it */
};

static inline struct rsvp_sender *rsvp_cover_sender(const struct rsvp_cover *cover)
{
	return cover->protected->guard.sender;
}

/* NULL at a merge node. */
static inline struct rsvp_segment *rsvp_cover_segment(const struct rsvp_cover *cover)
{
	struct rsvp_junction *junction = cover->leg.junction;

	return junction->config.side == RSVP_PART ?
	       container_of(junction, struct rsvp_segment, junction) : NULL;
}

static inline bool rsvp_cover_duplicates(const struct rsvp_cover *cover)
{
	return cover->leg.junction->config.scheme >= RSVP_SCHEME_1_PLUS_1;
}

#define rsvp_for_each_cover(cover, junction) \
	list_for_each_entry(cover, &(junction)->working, leg.node)

static inline bool rsvp_sender_is_circuit(const struct rsvp_sender *sender)
{
	struct rsvp_label_request request;

	if (!sender->generalized)
		return false;
	rsvp_get_label_request(rsvp_sender_obj(sender, RSVP_CLASS_LABEL_REQUEST), &request);
	return !rsvp_switches_packets(request.switching);
}

static inline const struct rsvp_obj *rsvp_store_obj(const struct rsvp_store *store)
{
	return rsvp_objs_at(rsvp_store_objs(store), 0);
}

static inline struct rsvp_objs rsvp_obj_alone(const struct rsvp_obj *obj)
{
	return (struct rsvp_objs){ (const u8 *)obj, rsvp_obj_len(obj) };
}

/* protected.c */
struct rsvp_protected *rsvp_protected_of(const struct rsvp_sender *sender);
struct rsvp_protected *rsvp_protected_get(struct rsvp_router *r, struct rsvp_sender *sender);
void rsvp_protected_wake(struct rsvp_router *r, struct rsvp_protected *protected);
/* Returns an ERR_PTR on failure. */
struct rsvp_cover *rsvp_cover_add(struct rsvp_router *r, struct rsvp_protected *protected,
				  struct rsvp_junction *junction);
void rsvp_cover_del(struct rsvp_router *r, struct rsvp_cover *cover);
/* Wakes the senders that a junction protects. */
void rsvp_covers_wake(struct rsvp_router *r, struct rsvp_junction *junction);

/* control.c */
/* Whether this router is, or may become, a branch node of the sender. */
bool rsvp_control_applies(struct rsvp_router *r, const struct rsvp_sender *sender);
/* Makes and retires its segments. Returns when to be called again. */
u64 rsvp_control_segments(struct rsvp_router *r, struct rsvp_protected *protected);
/* Tells upstream of a segment that has failed, if any. True if the sender may have gone. */
bool rsvp_control_report(struct rsvp_router *r, struct rsvp_protected *protected);
bool rsvp_sero_starts_here(struct rsvp_router *r, const struct rsvp_obj *obj,
			   struct rsvp_secondary *route);
/* Whether it announces a recovery LSP that will end here, once there is a failure. */
bool rsvp_sero_awaits_failure(struct rsvp_router *r, const struct rsvp_obj *obj);
bool rsvp_expects_recovery(struct rsvp_router *r, const struct rsvp_sender *sender);
/* The In-Place bit, but for a segment that ends here. */
bool rsvp_in_place_here(struct rsvp_router *r, const struct rsvp_sender *sender);

/* branch.c */
/* Finds or makes the segment for an SERO, or with NULL a dynamic one, and covers the sender. */
int rsvp_segment_cover(struct rsvp_router *r, struct rsvp_protected *protected,
		       const struct rsvp_obj *sero, const struct rsvp_protection *wish);
/* The one that the recovery LSP is modelled on, or NULL. */
struct rsvp_sender *rsvp_segment_model(const struct rsvp_segment *segment);
bool rsvp_segment_route(const struct rsvp_segment *segment, struct rsvp_secondary *route);
/* Where the merge node stands in a sender's recorded route, from 1; or zero. */
u32 rsvp_segment_reach(const struct rsvp_segment *segment, const struct rsvp_sender *sender);
u32 rsvp_route_position(const struct rsvp_obj *route, const struct rsvp_addr *addr);

static inline bool rsvp_segment_is_up(const struct rsvp_segment *segment)
{
	return segment->guard.sender && segment->guard.sender->up;
}

/* Full rerouting needs no recovery LSP for that. */
static inline bool rsvp_segment_stands(const struct rsvp_segment *segment)
{
	return rsvp_segment_is_up(segment) ||
	       (segment->route && segment->wish.scheme == RSVP_SCHEME_FULL_REROUTE);
}

/* resume.c */
/* What a new segment would like to have. */
struct rsvp_segment_plan {
	u16 tunnel_id, lsp_id;
	u16 sharing_id;			/* zero for any */
	const struct rsvp_obj *route;	/* NULL if it is yet to be found */
};

/* Changes the plan if the sender had a segment for @sero before a restart. */
void rsvp_segment_recall(const struct rsvp_sender *sender, const struct rsvp_obj *sero,
			 struct rsvp_segment_plan *plan);

/* signal.c */
void rsvp_segment_signal_init(struct rsvp_segment *segment);
/* Starts, amends or ends the recovery LSP. Returns when to be called again. */
u64 rsvp_segment_signal(struct rsvp_router *r, struct rsvp_segment *segment);
void rsvp_segment_end(struct rsvp_router *r, struct rsvp_segment *segment);

/* clone.c */
/* The recovery LSP's PROTECTION. */
struct rsvp_protection rsvp_segment_protection(const struct rsvp_segment *segment);
/* Its shared objects, in the scratch buffer. */
struct rsvp_objs rsvp_segment_clone(struct rsvp_router *r, const struct rsvp_segment *segment);

/* merge.c */
/* Follows a change of the sender's associations. */
int rsvp_merges_notice(struct rsvp_router *r, struct rsvp_sender *sender);
/* The recovery LSP of a cover at a merge node. */
struct rsvp_sender *rsvp_merge_sender(const struct rsvp_cover *cover);

/* patch.c */
/* Returns 1 if that is a change, or -ENOMEM. */
int rsvp_patches_update(struct rsvp_router *r, struct rsvp_protected *protected);
void rsvp_patch_path(const struct rsvp_patch *patch, struct rsvp_writer *w);
void rsvp_patch_resv(const struct rsvp_patch *patch, const struct rsvp_sender *sender,
		     struct rsvp_writer *w);
/* Returns 1 if that is a change, or -ENOMEM. */
int rsvp_store_replace(struct rsvp_router *r, struct rsvp_store **store, struct rsvp_objs objs);

#endif
