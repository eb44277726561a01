/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Messages to groups (RFC 2961 4.7 and 5). Whoever takes them on a link stands
 * as one neighbour, with a multicast address to which nothing is ever sent. One
 * ack is enough for it, and it can do what all the link's neighbours can.
 */
#ifndef _RSVP_TRANSPORT_MULTICAST_H
#define _RSVP_TRANSPORT_MULTICAST_H

#include "proto/transport/rx.h"

/* 224.0.0.14 or ff02::e, by the family of @like. */
struct rsvp_addr rsvp_multicast_nbr_addr(const struct rsvp_addr *like);

static inline bool rsvp_nbr_is_multicast(const struct rsvp_nbr *nbr)
{
	return rsvp_addr_is_multicast(&nbr->addr);
}

/* The rest is for the transport's own files. */

/* Sets whether its messages have ids, and whether they may be summarized. */
void rsvp_multicast_survey(struct rsvp_nbr *all);
/* What we know of @nbr, an ordinary neighbour, has changed. */
void rsvp_multicast_review(struct rsvp_router *r, const struct rsvp_nbr *nbr);
/* On a point-to-point link, the one neighbour that it stands for; or NULL. */
struct rsvp_nbr *rsvp_multicast_peer(const struct rsvp_nbr *all);
/* How long the answer to a message waits, lest all who got it answer at once. */
u32 rsvp_multicast_delay(struct rsvp_router *r, const struct rsvp_in *in);
/* Takes a SRC_LIST or an MCAST_LIST. */
void rsvp_multicast_summary(struct rsvp_router *r, const struct rsvp_in *in,
			    const struct rsvp_obj *list);

#endif
