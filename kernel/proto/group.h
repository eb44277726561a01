/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Next-hop groups: what the engine asks of its home to protect packets.
 *
 * A group stands wherever a next hop does: in a label entry, in a tunnel, or in
 * a leg of another group. rsvp_host_nexthop_put() releases it, and whatever
 * points at it holds a reference. A packet gathers the label of each output on
 * its way to a neighbour, innermost first; implicit null adds none.
 *
 *   1+1 bridge     ALL    { working, protecting }
 *   1:1, detour    SELECT { working, protecting }, watching both next hops
 *   bypass B       ALL    { the bypass's output, discard }
 *   facility       SELECT { working, { B, the merge point's label } }
 *   merge          S = SELECT { onward, discard }, watching both previous hops,
 *                  for the working label; FOLLOW S { discard, onward } for the
 *                  protecting one
 *   extra traffic  FOLLOW S { protecting, discard } where it enters, and
 *                  FOLLOW S { its own way on, onward } at the merge
 */
#ifndef _RSVP_PROTO_GROUP_H
#define _RSVP_PROTO_GROUP_H

#include "proto/host.h"
#include "proto/label.h"

#define RSVP_GROUP_LEGS		2

/* In a leg or a label entry without a next hop: drop, rather than deliver here. */
#define RSVP_LABEL_DISCARD	(U32_MAX - 1)
#define RSVP_OUTPUT_DISCARD	((struct rsvp_output){ .label = RSVP_LABEL_DISCARD })

enum rsvp_group_mode {
	RSVP_GROUP_ALL,		/* a copy on each leg */
	RSVP_GROUP_SELECT,	/* the selected leg */
	RSVP_GROUP_FOLLOW,	/* the leg that its leader has selected */
};

/*
 * A packet may meet 32 groups, be copied to 4 neighbours and gather 4 labels.
 * No group may lead back to itself.
 */
struct rsvp_group {
	enum rsvp_group_mode mode;
	struct rsvp_output leg[RSVP_GROUP_LEGS];
	/*
	 * RSVP_GROUP_SELECT: a leg has failed once this next hop has lost its
	 * carrier or been reported, however briefly. A group here has failed when
	 * the legs that it uses have. NULL never fails.
	 */
	struct rsvp_host_nexthop *watch[RSVP_GROUP_LEGS];
	/* RSVP_GROUP_FOLLOW: a group that selects. */
	struct rsvp_host_nexthop *leader;
};

/* It discards everything, and has leg 0 selected for good. NULL without memory. */
struct rsvp_host_nexthop *rsvp_host_group_new(struct rsvp_host *host);
/*
 * Takes effect between two packets, for all that point at @group. A group that
 * selects keeps its selection, and remembers the failures of unchanged watches.
 */
void rsvp_host_group_set(struct rsvp_host *host, struct rsvp_host_nexthop *group,
			 const struct rsvp_group *config);
/*
 * Selects @leg and forgets past failures. If @armed, packets take the other leg
 * from the moment that this one fails until the next call, whatever the state
 * of the other: so arm a group only while its other leg is fit for use.
 */
void rsvp_host_group_select(struct rsvp_host *host, struct rsvp_host_nexthop *group,
			    unsigned int leg, bool armed);
/* The leg that packets take now. */
unsigned int rsvp_host_group_selected(struct rsvp_host *host,
				      const struct rsvp_host_nexthop *group);

/* Fails every leg that watches this neighbour. Plain entries go on using it. */
void rsvp_host_nexthop_fail(struct rsvp_host *host, struct rsvp_host_nexthop *nexthop);

/* For rsvp_link_watch(): report a loss of carrier within a few milliseconds. */
void rsvp_host_link_watch(struct rsvp_host *host, u32 ifindex, bool watch);

/* The output that leaves everything to @group. */
static inline struct rsvp_output rsvp_group_output(struct rsvp_host_nexthop *group)
{
	return (struct rsvp_output){ .nexthop = group, .label = RSVP_LABEL_IMPLICIT_NULL };
}

#endif
