/* SPDX-License-Identifier: GPL-2.0 */
/* The routers downstream of an LSP and their labels, from its RRO (RFC 4090 6.4.1). */
#ifndef _RSVP_REPAIR_NODES_H
#define _RSVP_REPAIR_NODES_H

#include "proto/state/model.h"

#define RSVP_NODE_ADDRS		4

struct rsvp_node {
	struct rsvp_addr addrs[RSVP_NODE_ADDRS];	/* the node id first, if it has one */
	u32 label;
	u8 n_addrs;
	u8 n_interfaces;
	bool has_id;
	bool labelled;
	bool global;					/* the label holds on any of its links */
};

/* The next hop comes first. */
struct rsvp_nodes {
	u32 count;
	struct rsvp_node list[RSVP_MERGE_POINTS_MAX];
};

void rsvp_nodes_read(struct rsvp_nodes *nodes, const struct rsvp_resv *resv);
/* The position of the router that has @addr, or -ENOENT. */
int rsvp_nodes_find(const struct rsvp_nodes *nodes, const struct rsvp_addr *addr);
/* What is left of the ERO that @sender sends, once it has reached a router. */
struct rsvp_subobjs rsvp_nodes_ero_after(const struct rsvp_nodes *nodes, int position,
					 const struct rsvp_sender *sender);
/* How many routers an RRO names. */
u32 rsvp_nodes_count(const struct rsvp_obj *rro);

bool rsvp_route_names(struct rsvp_subobjs route, const struct rsvp_addr *addr);
/* An ERO without the hops that end at this router. */
struct rsvp_subobjs rsvp_route_ahead(const struct rsvp_obj *ero, struct rsvp_ero_step step);

static inline struct rsvp_subobjs rsvp_sender_ahead(const struct rsvp_sender *sender)
{
	return rsvp_route_ahead(rsvp_sender_obj(sender, RSVP_CLASS_ERO), sender->step);
}

#endif
