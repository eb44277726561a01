// SPDX-License-Identifier: GPL-2.0
/* Chaos beneath the protocol: bad links, failures, settings and lack of memory. */
#include "chaos.h"

static void choose_settings(struct sim_iface *iface)
{
	struct rsvp_link_config *config = &iface->config;

	config->refresh = CHAOS_PICK(SECONDS(10), SECONDS(30));
	config->long_refresh = CHAOS_PICK(0, MINUTES(1), MINUTES(1));
	/* Hellos would be most of the work in a large network. */
	config->hello = CHAOS_PICK(0, SECONDS(3), SECONDS(9), SECONDS(9)) * (1 + sim.n_nodes / 100);
	config->hello_node_id = sim_chance(20);
	config->refresh_reduction = sim_chance(80);
	config->bundle = sim_chance(80);
	config->window = CHAOS_PICK(2, 256);
	if (chaos_has_link(iface))
		sim_link_apply(iface);
}

CHAOS_HOOK(START, vary_network)
{
	sim.link_local_gateways = sim_chance(50);
	sim.routing_delay = CHAOS_PICK(0, 100, 2000);
	sim_for_each_node(node) {
		sim_for_each_iface(iface, node) {
			iface->net->delay = 1 + sim_random(10);
			choose_settings(iface);
		}
	}
}

CHAOS_ACTION(change_link_settings, 2)
{
	choose_settings(chaos_iface());
}

CHAOS_ACTION(spoil_net, 6)
{
	struct sim_net *net = chaos_net();

	net->loss = CHAOS_PICK(0, 0, 10, 30, 100);
	net->duplication = CHAOS_PICK(0, 20);
	net->jitter = CHAOS_PICK(0, 30, 600);
}

CHAOS_ACTION(change_mtu, 1)
{
	sim_mtu(chaos_net(), CHAOS_PICK(1280, 1500, 9000));
}

CHAOS_ACTION(fail_net, 4)
{
	sim_carrier(chaos_net(), false);
}

CHAOS_ACTION(fail_node, 2)
{
	struct sim_node *node = chaos_node();

	if (node->alive && sim_chance(70))
		sim_crash(node);
	else if (node->alive)
		sim_stop(node);
	if (sim_chance(50))
		sim_boot(node);
}

CHAOS_ACTION(disable_link, 1)
{
	struct sim_iface *iface = chaos_iface();

	if (!chaos_has_link(iface))
		return;
	sim_disable(iface);
	if (sim_chance(50))
		sim_enable(iface);
}

static void repair(u32 per_cent)
{
	for (u32 i = 0; i < sim.n_nets; i++)
		if (!sim.nets[i]->up && sim_chance(per_cent))
			sim_carrier(sim.nets[i], true);
	sim_for_each_node(node)
		if (!node->alive && sim_chance(per_cent))
			sim_boot(node);
}

CHAOS_ACTION(repair_some, 6)
{
	repair(50);
}

CHAOS_ACTION(change_memory, 2)
{
	chaos_fail_one_in = CHAOS_PICK(0, 0, 200, 10);
}

/* Some links and routers stay down. */
CHAOS_HOOK(CALM, calm_network)
{
	chaos_fail_one_in = 0;
	repair(70);
	sim_for_each_node(node) {
		sim_for_each_iface(iface, node) {
			iface->net->loss = 0;
			iface->net->duplication = 0;
			iface->net->jitter = 0;
			if (node->r && !iface->enabled)
				sim_enable(iface);
		}
	}
}
