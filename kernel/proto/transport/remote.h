/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A remote neighbour belongs to no interface: it is the controller of a TE link
 * (RFC 3473 8), or the other end of a Notify. Messages to it are routed, and
 * its own may come by any enabled interface.
 *
 * It has a link of its own that is in no table and never goes down, and that
 * follows the MTU and the settings of the interface which the route takes.
 *
 * A controller has a Hello session for the sake of graceful restart alone. Its
 * silence says nothing of the traffic, so unless it has a restart time that
 * runs out, only their lifetime ends its states.
 */
#ifndef _RSVP_TRANSPORT_REMOTE_H
#define _RSVP_TRANSPORT_REMOTE_H

#include "proto/transport/rx.h"

struct rsvp_key;

/* Its link, for rsvp_nbr_get() and its like. */
#define RSVP_REMOTE ((struct rsvp_link *)NULL)

static inline bool rsvp_nbr_is_remote(const struct rsvp_nbr *nbr)
{
	return !nbr->scope;
}

/* Routes, addresses or links have changed: each is looked at again soon. */
void rsvp_remotes_review(struct rsvp_router *r);
/* Whether it has a key of its own, which is not just that of a neighbour on a link. */
bool rsvp_remote_is_trusted(struct rsvp_router *r, const struct rsvp_nbr *nbr);

/* The rest is for the transport's own files. */
void rsvp_remotes_init(struct rsvp_router *r);
void rsvp_remotes_exit(struct rsvp_router *r);
/* Gives a new neighbour its link and our address towards it. */
int rsvp_remote_init(struct rsvp_router *r, struct rsvp_nbr *nbr);
void rsvp_remote_exit(struct rsvp_nbr *nbr);
void rsvp_remote_locate(struct rsvp_router *r, struct rsvp_nbr *nbr);
/* Gives it the Hello session that it should have, or none. */
void rsvp_remote_greet(struct rsvp_router *r, struct rsvp_nbr *nbr);

/* Whether a message is from @sender as a remote neighbour, not as one on @link. */
bool rsvp_remote_speaks(struct rsvp_router *r, struct rsvp_link *link,
			const struct rsvp_in *in, const struct rsvp_addr *sender);
/*
 * Whose keys check what a remote neighbour sends by @link. One that gets signed
 * messages must sign its own, or an interface without keys would let a forger in.
 */
struct rsvp_link *rsvp_remote_key_link(struct rsvp_router *r, struct rsvp_link *link,
				       const struct rsvp_addr *sender);
/* The key that signs what goes to any neighbour, or NULL. */
struct rsvp_key *rsvp_nbr_key(struct rsvp_router *r, const struct rsvp_nbr *nbr);

#endif
