/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A TE link carries traffic to a neighbour whose signalling takes another way
 * (RFC 3473 8, RFC 3477, RFC 4201). Any other link carries both.
 */
#ifndef _RSVP_PROTO_TE_LINK_H
#define _RSVP_PROTO_TE_LINK_H

#include "proto/router.h"
#include "wire/wire.h"

static inline bool rsvp_link_is_te(const struct rsvp_link *link)
{
	return !rsvp_addr_is_zero(&link->config.ends.control);
}

#define rsvp_for_each_te_link(link, r) list_for_each_entry(link, &(r)->te_links, te_node)

/* Follows the link's settings, and its deletion. */
void rsvp_te_link_update(struct rsvp_router *r, struct rsvp_link *link);
bool rsvp_te_link_controlled_by(struct rsvp_router *r, const struct rsvp_addr *addr);

/* Whether a hop of a route names our end of the link, its far end, or the router there. */
bool rsvp_te_link_starts_at(struct rsvp_router *r, const struct rsvp_link *link,
			    const struct rsvp_subobj *hop);
bool rsvp_te_link_ends_at(const struct rsvp_link *link, const struct rsvp_subobj *hop);
bool rsvp_te_link_leads_to(const struct rsvp_link *link, const struct rsvp_subobj *hop);

/* How we name the link: in TLVs, and in a recorded route. */
void rsvp_te_link_id(const struct rsvp_router *r, const struct rsvp_link *link,
		     bool bidirectional, struct rsvp_if_id *id);
void rsvp_te_link_record(const struct rsvp_router *r, struct rsvp_writer *w,
			 const struct rsvp_link *link);
/*
 * The link that a Path from @nbr is for, in one direction, or NULL. @hop is its
 * RSVP_HOP if that has the IF_ID form.
 */
struct rsvp_link *rsvp_link_named_by(struct rsvp_router *r, const struct rsvp_nbr *nbr,
				     const struct rsvp_obj *hop, enum rsvp_way way);

/* Whether the RSVP_HOP of a control address has TLVs for more than its own link. */
bool rsvp_te_link_is_named(struct rsvp_router *r, const struct rsvp_addr *control,
			   const struct rsvp_obj *hop);

/* For any link: who signals for it, as rsvp_nbr_get(), and who gets its packets. */
struct rsvp_nbr *rsvp_link_nbr(struct rsvp_router *r, struct rsvp_link *link,
			       const struct rsvp_addr *addr);
struct rsvp_host_nexthop *rsvp_link_nexthop(struct rsvp_router *r, struct rsvp_link *link,
					    struct rsvp_nbr *nbr);

/* A request that is not generalized suits any kind of packet switching. */
bool rsvp_link_takes_mpls(const struct rsvp_link *link);
bool rsvp_link_switches(const struct rsvp_link *link, u8 switching);
bool rsvp_link_encodes(const struct rsvp_link *link, u8 encoding);
bool rsvp_link_takes_gpid(const struct rsvp_link *link, u16 gpid);

#endif
