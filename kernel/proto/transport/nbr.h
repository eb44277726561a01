/* SPDX-License-Identifier: GPL-2.0 */
/* A neighbour is an address on a link that we exchange messages with. */
#ifndef _RSVP_TRANSPORT_NBR_H
#define _RSVP_TRANSPORT_NBR_H

#include "proto/link.h"

struct rsvp_nbr {
	struct rsvp_link *link;
	struct rsvp_addr addr;
	struct rsvp_addr local;	/* our address towards it, for RSVP_HOP */
	bool on_link;
	u32 refs;
	u32 states;		/* rx states that it holds here */
};

/* Why a neighbour's state goes. */
enum rsvp_loss {
	RSVP_LOSS_TIMEOUT,
	RSVP_LOSS_NBR,		/* Hello says that it is gone, or has restarted */
	RSVP_LOSS_LINK,		/* down, deleted or renumbered */
};

/*
 * Finds or makes a neighbour, with a reference. Fails with -ENOMEM, -ENOSPC at
 * the limit, or -EADDRNOTAVAIL if we have no address towards it.
 */
struct rsvp_nbr *rsvp_nbr_get(struct rsvp_router *r, struct rsvp_link *link,
			      const struct rsvp_addr *addr);

static inline void rsvp_nbr_hold(struct rsvp_nbr *nbr)
{
	nbr->refs++;
}

/* Never frees at once: an unused neighbour goes from a timer. */
void rsvp_nbr_put(struct rsvp_router *r, struct rsvp_nbr *nbr);

/* The resolved next hop, made on first use and kept with the neighbour. */
struct rsvp_host_nexthop *rsvp_nbr_nexthop(struct rsvp_router *r,
					   struct rsvp_nbr *nbr);

#endif
