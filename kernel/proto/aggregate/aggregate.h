/* SPDX-License-Identifier: GPL-2.0 */
/* Where the rest of the engine meets aggregation. */
#ifndef _RSVP_AGGREGATE_AGGREGATE_H
#define _RSVP_AGGREGATE_AGGREGATE_H

#include "proto/flow/model.h"

/* How a sender's Path leaves a region here. */
struct rsvp_edge {
	struct rsvp_adspec region;	/* what crossing it has added */
	struct rsvp_tspec granted;	/* by the aggregate; no service if nothing is */
	u64 held_until;			/* the Path waits for its aggregates; or zero */
	u8 level;			/* of the region */
	u8 dscp;			/* that the agent chose, or zero */
	bool waiting;			/* it wants more than is granted */
};

/* model.c */

int rsvp_aggregates_init(struct rsvp_router *r);
/* As the router stops, before its flows do. */
void rsvp_aggregates_stop(struct rsvp_router *r);
void rsvp_aggregates_exit(struct rsvp_router *r);
/* Settings of the router or of a link have changed. */
void rsvp_aggregates_review(struct rsvp_router *r);
void rsvp_aggregates_agent_changed(struct rsvp_router *r);
/* Gives a new sender of an aggregate session its aggregate, whose Path has that IP source. */
int rsvp_aggregate_attach(struct rsvp_router *r, struct rsvp_flow_sender *sender,
			  const struct rsvp_addr *source);
void rsvp_aggregate_detach(struct rsvp_router *r, struct rsvp_flow_sender *sender);
/* The IP source of a sender's Paths, by which a tree is chosen for them. */
const struct rsvp_addr *rsvp_path_source(const struct rsvp_flow_sender *sender);
/* Accepts NULL. */
void rsvp_slice_leave(struct rsvp_router *r, struct rsvp_slice *slice);

/* region.c */

/* For rsvp_transport_ops. */
bool rsvp_region_screen(struct rsvp_router *r, const struct rsvp_packet *packet,
			const struct rsvp_msg *msg);
/* Whether the sender's Path is ours to send on @link. */
bool rsvp_region_admits(const struct rsvp_flow_sender *sender, const struct rsvp_link *link);
/* Settles how a new branch crosses the region, and returns whom it speaks to, as rsvp_nbr_get(). */
struct rsvp_nbr *rsvp_region_enter(struct rsvp_router *r, struct rsvp_flow_branch *branch);
/* Whether that would be settled in another way now. */
bool rsvp_region_outdates(struct rsvp_router *r, const struct rsvp_flow_branch *branch);
/* What the routers across the region know us by. */
const struct rsvp_addr *rsvp_region_address(struct rsvp_router *r, const struct rsvp_nbr *nbr);
/* For rsvp_flow_merge(), if rsvp_region_concerns() the sender. */
void rsvp_region_follow(struct rsvp_router *r, struct rsvp_flow_sender *sender);

static inline bool rsvp_region_concerns(const struct rsvp_flow_sender *sender)
{
	return sender->aggregate || sender->edge || sender->crosses;
}

/* aggregator.c */

/* Takes NEW-AGGREGATE-NEEDED for a branch that is hidden. */
void rsvp_aggregator_asked(struct rsvp_router *r, const struct rsvp_in *in,
			   struct rsvp_flow_branch *branch);
/*
 * Where a share's bandwidth comes from if not from its link: an aggregate, or
 * for an aggregate an LSP. rsvp_aggregator_plan() is all that can fail, as
 * rsvp_share_admit() does; one of the other two follows its success.
 */
struct rsvp_carriage {
	struct rsvp_slice *slice;
	struct rsvp_host_tunnel *tunnel;
	u8 dscp;
	bool off_link;
};

int rsvp_aggregator_plan(struct rsvp_router *r, struct rsvp_share *share, u64 rate,
			 struct rsvp_carriage *carriage);
void rsvp_aggregator_commit(struct rsvp_router *r, struct rsvp_share *share, u64 rate,
			    const struct rsvp_carriage *carriage);
void rsvp_aggregator_abort(struct rsvp_router *r, const struct rsvp_share *share,
			   const struct rsvp_carriage *carriage);

/* static.c */

/* An LSP that starts here has changed, or is about to go. */
void rsvp_statics_follow_lsps(struct rsvp_router *r);

/* deaggregator.c */

/*
 * Admits what is asked of an upstream's senders to their aggregate, and leaves
 * in @wanted those that have a grant. Returns whether some other waits for one.
 */
bool rsvp_deaggregator_admit(struct rsvp_router *r, struct rsvp_flow_upstream *upstream,
			     struct rsvp_set *wanted);
u8 rsvp_slice_dscp(const struct rsvp_slice *slice);

/* size.c: the answers to the request that a deaggregator has made. */

void rsvp_aggregate_confirmed(struct rsvp_router *r, const struct rsvp_request *request,
			      u64 bandwidth);
void rsvp_aggregate_refused(struct rsvp_router *r, const struct rsvp_request *request,
			    const struct rsvp_error_spec *error, u64 bandwidth);

#endif
