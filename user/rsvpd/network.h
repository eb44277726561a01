/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The network as paths are computed on it: the topology lines, then FRR's
 * database, with the kernel's word on this router's own links.
 */
#ifndef RSVPD_NETWORK_H
#define RSVPD_NETWORK_H

#include "rsvpd/config/config.h"
#include "rsvpd/frr/advert.h"
#include "rsvpd/frr/feed.h"
#include "rsvpd/te/cspf.h"

struct network {
	struct ted *stated;		/* the topology lines */
	struct frr_feed feed;
	struct frr_advert advert;
	uint64_t avoid_time;
	struct in6_addr ids[2];		/* this router's, IPv4 and IPv6 */

	struct ted *ted;		/* all of it; NULL when outdated */
	int self;			/* this router in it, or TE_NONE */
};

/* Takes over @stated. */
void network_configure(struct network *network, const struct config *config,
		       struct ted *stated);
void network_close(struct network *network);
void network_outdate(struct network *network);
/* Brings the database up to date. It lasts until the next event. */
int network_refresh(struct network *network, struct fault *fault);

/* These need a fresh database, and say what is missing from it. */
int network_find_ends(const struct network *network, const struct in6_addr *from,
		      const struct in6_addr *to, struct te_request *req,
		      struct fault *fault);
int network_compute(const struct network *network, const struct te_request *req,
		    struct te_path *path, struct fault *fault);
/* The links that a route's addresses name, from here to the first gap. */
void network_follow(const struct network *network, struct te_addresses hops,
		    struct te_path *path);

#endif
