// SPDX-License-Identifier: GPL-2.0
/* Routers of every mode, of which those that can restart gracefully do, at any moment. */
#include "chaos.h"

static void choose_mode(struct sim_node *node)
{
	node->config.graceful_restart = CHAOS_PICK(RSVP_RESTART_MODE_ON, RSVP_RESTART_MODE_ON,
						   RSVP_RESTART_MODE_HELPER, RSVP_RESTART_MODE_OFF);
	node->config.restart_time = CHAOS_PICK(SECONDS(2), SECONDS(30), MINUTES(1));
	node->config.recovery_time = CHAOS_PICK(200, SECONDS(10), MINUTES(1));
	sim_router_apply(node);
}

CHAOS_HOOK(START, vary_restart_modes)
{
	sim_for_each_node(node)
		choose_mode(node);
}

CHAOS_ACTION(change_restart_mode, 1)
{
	struct sim_node *node = chaos_node();

	if (node->r)
		choose_mode(node);
}

CHAOS_ACTION(restart_node, 6)
{
	struct sim_node *node = chaos_node();

	if (!node->r || node->away || node->config.graceful_restart != RSVP_RESTART_MODE_ON)
		return;
	sim_leave(node);
	if (sim_chance(50))
		sim_return(node);
}

static void bring_back(u32 per_cent)
{
	sim_for_each_node(node)
		if (node->away && sim_chance(per_cent))
			sim_return(node);
}

CHAOS_ACTION(return_some, 6)
{
	bring_back(50);
}

CHAOS_HOOK(CALM, return_all)
{
	bring_back(100);
}

CHAOS_HOOK(SETTLED, check_recovery_is_over)
{
	sim_for_each_node(node)
		if (node->r && sim_router_info(node->name).restart.phase)
			chaos_problem("%s is still recovering", node->name);
}
