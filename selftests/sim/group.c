// SPDX-License-Identifier: GPL-2.0
/* The model of next-hop groups, and of the links whose carrier is polled. */
#include "internal.h"

#define NESTING_MAX 16

static u32 failures(const struct rsvp_host_nexthop *nexthop)
{
	return nexthop->failures + nexthop->iface->net->downs;
}

static bool is_reachable(const struct rsvp_host_nexthop *nexthop)
{
	return !nexthop->dead && nexthop->iface->net->up;
}

static u32 failures_so_far(const struct rsvp_host_nexthop *watch)
{
	return watch && watch->iface ? failures(watch) - !is_reachable(watch) : 0;
}

static bool leg_is_sound(const struct rsvp_host_nexthop *group, u32 leg)
{
	const struct rsvp_host_nexthop *watch = group->config.watch[leg];

	if (!watch)
		return group->config.mode == RSVP_GROUP_SELECT ||
		       group->config.leg[leg].label != RSVP_LABEL_DISCARD;
	if (watch->iface)
		return is_reachable(watch) && failures(watch) == group->seen[leg];
	if (watch->config.mode == RSVP_GROUP_ALL)
		return leg_is_sound(watch, 0) || leg_is_sound(watch, 1);
	return leg_is_sound(watch, sim_group_choice(watch));
}

u32 sim_group_choice(const struct rsvp_host_nexthop *group)
{
	if (group->config.mode == RSVP_GROUP_FOLLOW)
		group = group->config.leader;
	if (group->armed && !leg_is_sound(group, group->selected))
		return !group->selected;
	return group->selected;
}

struct rsvp_host_nexthop *rsvp_host_group_new(struct rsvp_host *host)
{
	struct rsvp_host_nexthop *group;

	if (shim_fault())
		return NULL;
	group = sim_alloc(sizeof(*group));
	group->node = host->node;
	group->engine_refs = 1;
	group->config.leg[0] = RSVP_OUTPUT_DISCARD;
	group->config.leg[1] = RSVP_OUTPUT_DISCARD;
	INIT_LIST_HEAD(&group->list);
	host->node->n_groups++;
	return group;
}

static void each_reference(const struct rsvp_group *config,
			   void (*act)(struct rsvp_host_nexthop *nexthop))
{
	for (u32 leg = 0; leg < RSVP_GROUP_LEGS; leg++) {
		act(config->leg[leg].nexthop);
		act(config->watch[leg]);
	}
	act(config->leader);
}

static void check_nesting(struct rsvp_host_nexthop *nexthop)
{
	static u32 depth;

	if (!nexthop || nexthop->iface)
		return;
	if (++depth > NESTING_MAX)
		FAIL("a group of %s leads back to itself", nexthop->node->name);
	each_reference(&nexthop->config, check_nesting);
	depth--;
}

static void expect_group(const struct rsvp_host *host, const struct rsvp_host_nexthop *group)
{
	EXPECT(group && !group->iface && group->node == host->node);
}

void rsvp_host_group_set(struct rsvp_host *host, struct rsvp_host_nexthop *group,
			 const struct rsvp_group *config)
{
	struct rsvp_group old = group->config, *new = &group->config;
	bool selects = config->mode == RSVP_GROUP_SELECT;

	expect_group(host, group);
	if (host->node->frozen)
		return;
	*new = *config;
	if (new->mode == RSVP_GROUP_FOLLOW)
		expect_group(host, new->leader);
	else
		new->leader = NULL;
	for (u32 leg = 0; leg < RSVP_GROUP_LEGS; leg++) {
		sim_output_check(&new->leg[leg]);
		if (!selects)
			new->watch[leg] = new->leg[leg].nexthop;
		if (!selects || new->watch[leg] != old.watch[leg])
			group->seen[leg] = failures_so_far(new->watch[leg]);
	}
	each_reference(new, sim_nexthop_hold);
	each_reference(&old, sim_nexthop_drop);
	check_nesting(group);
}

void rsvp_host_group_select(struct rsvp_host *host, struct rsvp_host_nexthop *group,
			    unsigned int leg, bool armed)
{
	expect_group(host, group);
	EXPECT(leg < RSVP_GROUP_LEGS);
	if (host->node->frozen)
		return;
	group->selected = leg;
	group->armed = armed;
	for (u32 i = 0; i < RSVP_GROUP_LEGS; i++)
		group->seen[i] = failures_so_far(group->config.watch[i]);
}

unsigned int rsvp_host_group_selected(struct rsvp_host *host,
				      const struct rsvp_host_nexthop *group)
{
	expect_group(host, group);
	return group->config.mode == RSVP_GROUP_ALL ? 0 : sim_group_choice(group);
}

void sim_group_release(struct rsvp_host_nexthop *group)
{
	group->node->n_groups--;
	each_reference(&group->config, sim_nexthop_drop);
}

/* The module has one object for a neighbour, where the model has many. */
void rsvp_host_nexthop_fail(struct rsvp_host *host, struct rsvp_host_nexthop *nexthop)
{
	struct rsvp_host_nexthop *twin;

	EXPECT(nexthop->iface && nexthop->node == host->node);
	if (host->node->frozen)
		return;
	list_for_each_entry(twin, &nexthop->iface->nexthops, list)
		twin->failures += rsvp_addr_equal(&twin->addr, &nexthop->addr);
}

void rsvp_host_link_watch(struct rsvp_host *host, u32 ifindex, bool watch)
{
	struct sim_iface *iface = sim_iface_at(host->node, ifindex);

	EXPECT(iface->watched != watch);
	iface->watched = watch;
}
