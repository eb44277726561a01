/* SPDX-License-Identifier: GPL-2.0 */
/* Choosing a Path's next hop, and recording the route that it takes. */
#ifndef _RSVP_STATE_ROUTE_H
#define _RSVP_STATE_ROUTE_H

#include "proto/state/fault.h"
#include "proto/state/model.h"

/* A Path that is being decided on, whether it came or is ours to send. */
struct rsvp_ask {
	const struct rsvp_path_info *info;
	struct rsvp_objs objs;		/* as its sender will share them */
	const struct rsvp_obj *ero;	/* or NULL */
	/* Each is NULL if there is none, or none yet. */
	const struct rsvp_nbr *phop;
	const struct rsvp_session *session;
	const struct rsvp_sender *sender;
	bool extended;			/* set by rsvp_path_admit() */
};

/* Which TE links will do: those that start at a hop, end at it, or lead to it. */
struct rsvp_te_choice {
	enum { RSVP_TE_NONE, RSVP_TE_FROM, RSVP_TE_TO_END, RSVP_TE_TO_ROUTER } by;
	struct rsvp_subobj hop;
};

struct rsvp_next {
	struct rsvp_link *link;		/* NULL at the egress */
	struct rsvp_addr addr;		/* who signals for it */
	struct rsvp_ero_step step;
	bool routed;			/* by an IP route that may change */
	struct rsvp_te_choice choice;
	/* The ERO's label subobjects for @link (RFC 3473 5.1). */
	struct rsvp_subobjs labels;
	/*
	 * The ERO from its next hop on, if that is loose and not adjacent.
	 * It is set even where no route leads there.
	 */
	struct rsvp_subobjs loose;
};

/* The Path that a sender holds. @info is room for it. */
void rsvp_ask_again(struct rsvp_ask *ask, struct rsvp_path_info *info,
		    const struct rsvp_sender *sender);

/* @received says that the ERO came from a neighbour, and so must start with us. */
bool rsvp_route_select(struct rsvp_router *r, const struct rsvp_ask *ask, bool received,
		       struct rsvp_next *next, struct rsvp_fault *fault);
/* Moves on to another TE link that the route allows, if there is one. */
bool rsvp_route_try_another(struct rsvp_router *r, const struct rsvp_ask *ask,
			    struct rsvp_next *next);

static inline bool rsvp_route_leads(const struct rsvp_branch *branch, const struct rsvp_next *next)
{
	return branch->link == next->link && rsvp_addr_equal(&branch->via->addr, &next->addr);
}

/* The ERO that a sender passes on to @via, if any is left. */
void rsvp_route_put_ero(struct rsvp_writer *w, const struct rsvp_sender *sender,
			const struct rsvp_nbr *via);
void rsvp_route_put_subobjs(struct rsvp_writer *w, const struct rsvp_hop_config *hops, u32 n_hops);
/* An ERO of @hops and then @rest. */
void rsvp_route_put_hops(struct rsvp_writer *w, const struct rsvp_hop_config *hops,
			 u32 n_hops, struct rsvp_subobjs rest);
/* An RRO is our end of the link to @nbr, any labels, and then @rro, if any. */
u32 rsvp_route_begin_rro(const struct rsvp_router *r, struct rsvp_writer *w,
			 const struct rsvp_link *link, const struct rsvp_nbr *nbr);
void rsvp_route_end_rro(struct rsvp_writer *w, u32 start, const struct rsvp_obj *rro);

/* Whether the prefix has an address of ours, or our id, which need not be one. */
bool rsvp_route_is_local(struct rsvp_router *r, const struct rsvp_addr *prefix, u8 len);
/* Whether a hop names this router, or our end of a TE link. */
bool rsvp_route_is_ours(struct rsvp_router *r, const struct rsvp_subobj *hop);
bool rsvp_route_too_long(const struct rsvp_router *r, const struct rsvp_obj *route);
bool rsvp_route_has_loop(struct rsvp_router *r, const struct rsvp_obj *rro);

#endif
