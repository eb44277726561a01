/* SPDX-License-Identifier: GPL-2.0 */
/* Choosing a Path's next hop, and recording the route that it takes. */
#ifndef _RSVP_STATE_ROUTE_H
#define _RSVP_STATE_ROUTE_H

#include "proto/state/fault.h"
#include "proto/state/model.h"

struct rsvp_next {
	struct rsvp_link *link;		/* NULL at the egress */
	struct rsvp_addr addr;
	struct rsvp_ero_step step;
	bool routed;			/* by an IP route that may change */
	/*
	 * The ERO from its next hop on, if that is loose and not adjacent.
	 * It is set even where no route leads there.
	 */
	struct rsvp_subobjs loose;
};

/* @received says that @ero came from a neighbour, and so must start with us. */
bool rsvp_route_select(struct rsvp_router *r, const struct rsvp_addr *dst,
		       const struct rsvp_obj *ero, bool received,
		       struct rsvp_next *next, struct rsvp_fault *fault);

/* The ERO that a sender passes on to @via, if any is left. */
void rsvp_route_put_ero(struct rsvp_writer *w, const struct rsvp_sender *sender,
			const struct rsvp_nbr *via);
/* An ERO of @hops and then @rest. */
void rsvp_route_put_hops(struct rsvp_writer *w, const struct rsvp_hop_config *hops,
			 u32 n_hops, struct rsvp_subobjs rest);
/* @rro, which may be NULL, with @addr and any @label pushed onto it. */
void rsvp_route_put_rro(struct rsvp_writer *w, const struct rsvp_obj *rro,
			const struct rsvp_addr *addr, u32 label);

bool rsvp_route_too_long(const struct rsvp_router *r, const struct rsvp_obj *route);
bool rsvp_route_has_loop(struct rsvp_router *r, const struct rsvp_obj *rro);

#endif
