/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Next-hop groups, which copy packets or choose between two ways for them. The
 * rules of fwd.h hold here too.
 *
 * A group is a next hop: a label entry, a tunnel or another group points at it,
 * and rsvp_fwd_nexthop_put() releases it. A packet gathers the label of each
 * path that it follows, innermost first.
 */
#ifndef _RSVP_FWD_GROUP_H
#define _RSVP_FWD_GROUP_H

#include "fwd.h"

#define RSVP_FWD_LEGS		2
/* In a path without a next hop: drop the packet, rather than pop its label. */
#define RSVP_FWD_LABEL_DISCARD	(U32_MAX - 1)

enum rsvp_fwd_group_mode {
	RSVP_FWD_GROUP_ALL,
	RSVP_FWD_GROUP_SELECT,
	RSVP_FWD_GROUP_FOLLOW,
};

/**
 * struct rsvp_fwd_group_config - what a group does with its packets
 * @mode: a copy on each leg, the selected leg, or the leg that @leader selects
 * @leg: the two ways on
 * @watch: in a group that selects, the next hop whose failure is each leg's
 * @leader: in a group that follows, one that selects
 *
 * The group takes its own references. It must not lead back to itself.
 */
struct rsvp_fwd_group_config {
	enum rsvp_fwd_group_mode mode;
	struct rsvp_fwd_path leg[RSVP_FWD_LEGS];
	struct rsvp_fwd_nexthop *watch[RSVP_FWD_LEGS];
	struct rsvp_fwd_nexthop *leader;
};

/* It discards everything, and has leg 0 selected. NULL without memory. */
struct rsvp_fwd_nexthop *rsvp_fwd_group_new(struct net *net);
/* Atomic. Keeps the selection, and the failures of watches that stay. */
void rsvp_fwd_group_set(struct rsvp_fwd_nexthop *group,
			const struct rsvp_fwd_group_config *config);
/* Forgets past failures. If @armed, the next failure of @leg selects the other. */
void rsvp_fwd_group_select(struct rsvp_fwd_nexthop *group, unsigned int leg,
			   bool armed);
unsigned int rsvp_fwd_group_selected(const struct rsvp_fwd_nexthop *group);

/* Any context. To those who watch the neighbour, it is as a loss of carrier. */
void rsvp_fwd_nexthop_fail(struct rsvp_fwd_nexthop *nexthop);

#endif /* _RSVP_FWD_GROUP_H */
