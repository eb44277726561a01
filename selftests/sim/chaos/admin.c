// SPDX-License-Identifier: GPL-2.0
/* Chaos with Notify, administrative status, and graceful deletion from any router. */
#include "chaos.h"

/* Nearly at random: the first at or after a random place. */
#define PICK(next, r) ({						\
	unsigned long at_ = sim_random(16), first_ = 0;			\
									\
	(r) ? next(r, &at_) ?: next(r, &first_) : NULL;			\
})

CHAOS_HOOK(START, vary_notify)
{
	sim_for_each_node(node) {
		node->config.notify_egress = sim_chance(30);
		node->config.notify_send = sim_chance(90);
		node->config.notify_interval = CHAOS_PICK(0, 1, 100);
		node->config.deletion_timeout = CHAOS_PICK(100, SECONDS(5), SECONDS(30));
		sim_router_apply(node);
	}
}

static struct rsvp_lsp_config config_of(const struct rsvp_lsp *lsp)
{
	struct rsvp_lsp_info info;

	rsvp_lsp_info(lsp, &info);
	return *info.config;
}

CHAOS_ACTION(set_admin_status, 8)
{
	struct sim_node *node = chaos_node();
	struct rsvp_lsp *lsp = PICK(rsvp_lsp_next, node->r);
	struct rsvp_lsp_config config;

	if (!lsp)
		return;
	config = config_of(lsp);
	config.notify = sim_chance(85);
	config.admin_status = sim_chance(50) ? RSVP_ADMIN_STATUS_UP : sim_random(3);
	sim_log("chaos: %s gets status %d", config.name, config.admin_status);
	sim_lsp_set(node->name, &config);
}

CHAOS_ACTION(wind_up_lsp, 2)
{
	struct sim_node *node = chaos_node();
	struct rsvp_lsp *lsp = PICK(rsvp_lsp_next, node->r);
	struct rsvp_lsp_config config;

	if (!lsp)
		return;
	config = config_of(lsp);
	sim_log("chaos: %s is deleted gracefully", config.name);
	rsvp_lsp_wind_up(node->r, lsp, true);
	sim_lsp_del(node->name, config.name);
}

CHAOS_ACTION(ask_head_end, 5)
{
	struct sim_node *node = chaos_node();
	struct rsvp_sender *sender = PICK(rsvp_sender_next, node->r);
	struct rsvp_why why;

	if (!sender)
		return;
	sim_log("chaos: %s asks a head-end", node->name);
	if (sim_chance(40))
		rsvp_sender_del(node->r, sender, &why);
	else
		rsvp_sender_request(node->r, sender, sim_random(3), &why);
}

/* Not in the calm itself, as a request may still be on its way then. */
CHAOS_HOOK(SETTLED, return_to_service)
{
	struct rsvp_lsp_config config;
	struct rsvp_lsp_info info;
	struct rsvp_lsp *lsp;

	sim_for_each_node(node) {
		for (unsigned long at = 0; node->r && (lsp = rsvp_lsp_next(node->r, &at)); at++) {
			rsvp_lsp_info(lsp, &info);
			if (!info.admin_status)
				continue;
			config = *info.config;
			config.admin_status = RSVP_ADMIN_STATUS_UP;
			sim_lsp_set(node->name, &config);
			rsvp_lsp_forget_requests(node->r, lsp);
			chaos_problem("%s was out of service", config.name);
		}
	}
}
