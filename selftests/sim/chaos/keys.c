// SPDX-License-Identifier: GPL-2.0
/* Chaos with keys, which the routers of a net change at different moments. */
#include "chaos.h"

/* The key that each net is meant to use; zero for none. */
static u32 wanted[SIM_NETS_MAX + 1];
static u32 last_id;

static void install(struct sim_iface *iface, u32 id)
{
	struct rsvp_key_config config;
	struct rsvp_why why;

	rsvp_key_config_init(&config);
	config.name.id = id;
	config.name.ifindex = iface->ifindex;
	config.algo = id % 3;
	config.handshake = id % 2;
	if (id && !rsvp_key_find(iface->node->r, &config.name))
		EXPECT_EQ(rsvp_key_add(iface->node->r, &config, (u8 *)&id, sizeof(id), &why), 0);
}

static void bring_up_to_date(struct sim_iface *iface)
{
	struct rsvp_router *r = iface->node->r;
	u32 id = wanted[iface->net->number];
	struct rsvp_key_info info;
	struct rsvp_key *key;

	if (!chaos_has_link(iface))
		return;
	install(iface, id);
	for (unsigned long at = 0; (key = rsvp_key_next(r, &at)); at++) {
		rsvp_key_info(r, key, &info);
		if (info.config->name.ifindex == iface->ifindex && info.config->name.id != id)
			rsvp_key_del(r, key);
	}
}

CHAOS_ACTION(change_key, 2)
{
	struct sim_net *net = chaos_net();

	wanted[net->number] = sim_chance(75) ? ++last_id : 0;
	sim_log("chaos: net %u gets key %u", net->number, wanted[net->number]);
	sim_for_each_iface(iface, net)
		if (sim_chance(80))
			bring_up_to_date(iface);
}

CHAOS_ACTION(catch_up_on_keys, 2)
{
	sim_for_each_node(node)
		sim_for_each_iface(iface, node)
			bring_up_to_date(iface);
}

/* Not in the calm itself, where a router may yet boot and so lack its keys. */
CHAOS_HOOK(SETTLED, agree_on_keys)
{
	catch_up_on_keys();
}
