// SPDX-License-Identifier: GPL-2.0
/*
 * Next-hop groups.
 *
 * A repair writes to no group. Each neighbour has a count of its failures, and
 * a group remembers what that was when it was armed. Every packet compares the
 * two, so that one loss of carrier moves any number of LSPs at once, and they
 * stay moved when the carrier returns.
 */

#include <linux/slab.h>

#include "output.h"

/* The groups that one packet may visit. This also bounds the recursion. */
#define MAX_VISITS	32

struct walk {
	struct fwd_net *fn;
	int visits;
	struct fwd_ways *ways;
};

static bool visit(struct walk *walk, const struct rsvp_fwd_nexthop *nexthop,
		  struct fwd_group *copy)
{
	unsigned int seq;

	if (++walk->visits > MAX_VISITS)
		return false;
	do {
		seq = read_seqbegin(&walk->fn->path_lock);
		*copy = nexthop->group;
	} while (read_seqretry(&walk->fn->path_lock, seq));
	return true;
}

static u32 failures(const struct rsvp_fwd_nexthop *nexthop, const struct net_device *dev)
{
	return atomic_read(&nexthop->failures) + atomic_read(&dev->carrier_down_count);
}

/* What to remember of a watch. One that is down has failed from the start. */
static u32 failures_so_far(const struct rsvp_fwd_nexthop *watch)
{
	struct net_device *dev;
	u32 count = 0;

	if (!watch || watch->is_group)
		return 0;
	rcu_read_lock();
	dev = rcu_dereference(watch->dev);
	if (dev) {
		count = failures(watch, dev);
		/* The stack drops the carrier first, and counts that afterwards. */
		smp_rmb();
		count -= !fwd_output_dev(watch);
	}
	rcu_read_unlock();
	return count;
}

static bool leg_is_sound(struct walk *walk, const struct fwd_group *group, unsigned int leg);

static unsigned int own_choice(struct walk *walk, const struct fwd_group *group)
{
	if (group->armed && !leg_is_sound(walk, group, group->selected))
		return !group->selected;
	return group->selected;
}

static unsigned int choice(struct walk *walk, const struct fwd_group *group)
{
	struct fwd_group leader;

	if (group->mode == RSVP_FWD_GROUP_SELECT)
		return own_choice(walk, group);
	return visit(walk, group->leader, &leader) ? own_choice(walk, &leader) : 0;
}

static bool leg_is_sound(struct walk *walk, const struct fwd_group *group, unsigned int leg)
{
	const struct rsvp_fwd_nexthop *watch = group->watch[leg];
	struct net_device *dev;
	struct fwd_group inner;

	if (!watch)
		return group->mode == RSVP_FWD_GROUP_SELECT || !fwd_discards(&group->leg[leg]);
	if (!watch->is_group) {
		dev = fwd_output_dev(watch);
		return dev && failures(watch, dev) == group->failures[leg];
	}
	if (!visit(walk, watch, &inner))
		return false;
	if (inner.mode == RSVP_FWD_GROUP_ALL)
		return leg_is_sound(walk, &inner, 0) || leg_is_sound(walk, &inner, 1);
	return leg_is_sound(walk, &inner, choice(walk, &inner));
}

static bool add_label(struct fwd_way *way, u32 label)
{
	if (label == MPLS_LABEL_IMPLNULL)
		return true;
	if (way->path.label == MPLS_LABEL_IMPLNULL)
		way->path.label = label;
	else if (way->n_outer < ARRAY_SIZE(way->outer))
		way->outer[way->n_outer++] = label;
	else
		return false;
	return true;
}

/* @way has the labels so far. Returns false if a limit is passed. */
static bool follow(struct walk *walk, const struct rsvp_fwd_path *path, struct fwd_way way)
{
	struct fwd_ways *ways = walk->ways;
	struct fwd_group group;

	if (!path->nexthop) {
		ways->local |= !fwd_discards(path);
		return true;
	}
	if (!add_label(&way, path->label))
		return false;
	if (!path->nexthop->is_group) {
		if (ways->count == ARRAY_SIZE(ways->way))
			return false;
		way.path.nexthop = path->nexthop;
		ways->way[ways->count++] = way;
		return true;
	}
	if (!visit(walk, path->nexthop, &group))
		return false;
	if (group.mode == RSVP_FWD_GROUP_ALL)
		return follow(walk, &group.leg[0], way) && follow(walk, &group.leg[1], way);
	return follow(walk, &group.leg[choice(walk, &group)], way);
}

/* Where a packet on @path goes now. Valid until the caller's RCU section ends. */
void fwd_resolve(struct fwd_net *fn, const struct rsvp_fwd_path *path, struct fwd_ways *ways)
{
	struct fwd_way way = { .path.label = MPLS_LABEL_IMPLNULL };
	struct walk walk = { .fn = fn, .ways = ways };

	ways->count = 0;
	ways->local = false;
	ways->nowhere = RSVP_FWD_STAT_DROP_UNSELECTED;
	if (follow(&walk, path, way) && walk.visits <= MAX_VISITS)
		return;
	ways->count = 0;
	ways->local = false;
	ways->nowhere = RSVP_FWD_STAT_DROP_NESTING;
}

struct rsvp_fwd_nexthop *rsvp_fwd_group_new(struct net *net)
{
	struct rsvp_fwd_nexthop *nexthop = kzalloc(sizeof(*nexthop), GFP_KERNEL);

	if (!nexthop)
		return NULL;
	nexthop->fn = fwd_net(net);
	nexthop->is_group = true;
	refcount_set(&nexthop->refs, 1);
	nexthop->group.leg[0].label = RSVP_FWD_LABEL_DISCARD;
	nexthop->group.leg[1].label = RSVP_FWD_LABEL_DISCARD;
	return nexthop;
}
EXPORT_SYMBOL_GPL(rsvp_fwd_group_new);

static void each_reference(const struct fwd_group *group,
			   void (*act)(struct rsvp_fwd_nexthop *nexthop))
{
	int leg;

	for (leg = 0; leg < RSVP_FWD_LEGS; leg++) {
		act(group->leg[leg].nexthop);
		act(group->watch[leg]);
	}
	act(group->leader);
}

static void publish(struct rsvp_fwd_nexthop *nexthop, const struct fwd_group *group)
{
	write_seqlock_bh(&nexthop->fn->path_lock);
	nexthop->group = *group;
	write_sequnlock_bh(&nexthop->fn->path_lock);
}

void rsvp_fwd_group_set(struct rsvp_fwd_nexthop *nexthop,
			const struct rsvp_fwd_group_config *config)
{
	bool selects = config->mode == RSVP_FWD_GROUP_SELECT;
	bool follows = config->mode == RSVP_FWD_GROUP_FOLLOW;
	struct fwd_group old = nexthop->group, new = old;
	int leg;

	if (WARN_ON_ONCE(!nexthop->is_group ||
			 (follows && !(config->leader && config->leader->is_group))))
		return;

	new.mode = config->mode;
	new.leader = follows ? config->leader : NULL;
	for (leg = 0; leg < RSVP_FWD_LEGS; leg++) {
		new.leg[leg] = config->leg[leg];
		new.watch[leg] = selects ? config->watch[leg] : config->leg[leg].nexthop;
		if (!selects || new.watch[leg] != old.watch[leg])
			new.failures[leg] = failures_so_far(new.watch[leg]);
	}
	each_reference(&new, fwd_nexthop_hold);
	publish(nexthop, &new);
	each_reference(&old, rsvp_fwd_nexthop_put);
}
EXPORT_SYMBOL_GPL(rsvp_fwd_group_set);

void rsvp_fwd_group_select(struct rsvp_fwd_nexthop *nexthop, unsigned int leg, bool armed)
{
	struct fwd_group group = nexthop->group;

	if (WARN_ON_ONCE(!nexthop->is_group || leg >= RSVP_FWD_LEGS))
		return;
	group.selected = leg;
	group.armed = armed;
	group.failures[0] = failures_so_far(group.watch[0]);
	group.failures[1] = failures_so_far(group.watch[1]);
	publish(nexthop, &group);
}
EXPORT_SYMBOL_GPL(rsvp_fwd_group_select);

unsigned int rsvp_fwd_group_selected(const struct rsvp_fwd_nexthop *nexthop)
{
	struct walk walk = { .fn = nexthop->fn };
	unsigned int leg;

	if (WARN_ON_ONCE(!nexthop->is_group) || nexthop->group.mode == RSVP_FWD_GROUP_ALL)
		return 0;
	rcu_read_lock();
	leg = choice(&walk, &nexthop->group);
	rcu_read_unlock();
	return leg;
}
EXPORT_SYMBOL_GPL(rsvp_fwd_group_selected);

/* A group that has lost its last reference joins the list @unused. */
static void release(struct rsvp_fwd_nexthop *nexthop, struct rsvp_fwd_nexthop **unused)
{
	if (!nexthop || !nexthop->is_group) {
		rsvp_fwd_nexthop_put(nexthop);
	} else if (refcount_dec_and_test(&nexthop->refs)) {
		nexthop->next_unused = *unused;
		*unused = nexthop;
	}
}

/* Without recursion: neighbours' LSPs can make a chain of groups of any length. */
void fwd_group_put(struct rsvp_fwd_nexthop *nexthop)
{
	struct rsvp_fwd_nexthop *unused = NULL;
	int leg;

	release(nexthop, &unused);
	while ((nexthop = unused)) {
		unused = nexthop->next_unused;
		for (leg = 0; leg < RSVP_FWD_LEGS; leg++) {
			release(nexthop->group.leg[leg].nexthop, &unused);
			release(nexthop->group.watch[leg], &unused);
		}
		release(nexthop->group.leader, &unused);
		kfree_rcu(nexthop, rcu);
	}
}
