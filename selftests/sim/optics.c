// SPDX-License-Identifier: GPL-2.0
/* Channels, drivers, TE links and tails. */
#include "internal.h"
#include "optics.h"

int sim_link_try(struct sim_iface *iface, const struct rsvp_link_config *config)
{
	struct rsvp_link *link = sim_link(iface);
	struct rsvp_why why;
	int err = link ? rsvp_link_set(iface->node->r, link, config, &why) : 0;

	if (!err)
		iface->config = *config;
	return err;
}

void sim_channel_count(struct rsvp_link_config *config, u32 count)
{
	static u32 channels[RSVP_CHANNELS_MAX];

	for (u32 i = 0; i < count; i++)
		channels[i] = i + 1;
	config->can.n_channels = count;
	config->can.channels = channels;
}

void sim_connect_all(struct sim_question *question)
{
	sim_answer(question, RSVP_VERDICT_ADMIT, NULL);
}

void sim_driver(const char *node, void (*driver)(struct sim_question *question))
{
	sim_agent(node, BIT(RSVP_UPCALL_KIND_CONNECT), driver);
}

void sim_optics(u8 switching)
{
	sim_for_each_node(node) {
		if (!node->r)
			continue;
		sim_driver(node->name, sim_connect_all);
		sim_for_each_iface(iface, node) {
			iface->config.can.n_switching = 1;
			iface->config.can.switching[0] = switching;
			sim_channel_count(&iface->config, 8);
			sim_link_apply(iface);
		}
	}
}

void sim_channels(const char *iface, const char *channels)
{
	static u32 pools[SIM_NETS_MAX][10];
	struct sim_net *net = sim_net(iface);
	u32 *pool = pools[net->number - 1], count;

	for (count = 0; channels[count]; count++)
		pool[count] = channels[count] - '0';
	sim_for_each_iface(end, net) {
		struct rsvp_link_config config = end->config;

		config.can.n_switching = 1;
		config.can.switching[0] = RSVP_SWITCH_LSC;
		config.can.n_channels = count;
		config.can.channels = pool;
		EXPECT_EQ(sim_link_try(end, &config), 0);
	}
}

static struct rsvp_addr fibre_addr(u32 host)
{
	char text[32];

	sprintf(text, sim.v6 ? "2001:db8:aaaa::%u" : "192.0.2.%u", host);
	return host ? sim_addr(text) : (struct rsvp_addr){};
}

void sim_fibres(void)
{
	static const struct {
		const char *name, *control;
		u32 host, remote_host, id, remote_id, component;
	} fibres[SIM_FIBRES] = {
		{ "r.nu", "up.r", 2, 1 },
		{ "r.nd", "down.r", 5, 6 },
		{ "r.uu", "up.r", 0, 0, 0x21, 0x12 },
		{ "r.ud", "down.r", 0, 0, 0x23, 0x32 },
		{ "r.bu1", "up.r", 0, 0, 0xb1, 0x1b, 1 },
		{ "r.bu2", "up.r", 0, 0, 0xb1, 0x1b, 2 },
		{ "r.bd1", "down.r", 0, 0, 0xb3, 0x3b, 1 },
		{ "r.bd2", "down.r", 0, 0, 0xb3, 0x3b, 2 },
	};

	sim_topology("r-~nu r-~nd r-~uu r-~ud r-~bu1 r-~bu2 r-~bd1 r-~bd2");
	for (u32 i = 0; i < SIM_FIBRES; i++) {
		struct sim_iface *iface = sim_iface(fibres[i].name);

		iface->config.ends = (struct rsvp_link_ends){
			.control = sim_addr(fibres[i].control),
			.address = fibre_addr(fibres[i].host),
			.remote_address = fibre_addr(fibres[i].remote_host),
			.remote_router = *sim_addrs_first(&sim_node(fibres[i].control)->loopback,
							  true, false),
			.id = fibres[i].id,
			.remote_id = fibres[i].remote_id,
			.component = fibres[i].component,
			.remote_component = fibres[i].component ? 0x10 + fibres[i].component : 0,
		};
		sim_link_apply(iface);
	}
}

int sim_tail_try_add(const char *node, const char *name, const char *from, const char *lsp,
		     u32 port)
{
	struct rsvp_host_tunnel *tunnel = port ? NULL : sim_tunnel_new(sim_node(node));
	struct rsvp_tail_config config = { .from = sim_addr(from), .port = port };
	struct rsvp_why why;
	int err;

	strcpy(config.name, name);
	strcpy(config.lsp, lsp);
	err = rsvp_tail_add(sim_node(node)->r, &config, tunnel, &why);
	if (err && tunnel)
		sim_tunnel_free(tunnel);
	return err;
}

struct rsvp_tail_info sim_tail_info(const char *node, const char *name)
{
	struct rsvp_tail *tail = rsvp_tail_find(sim_node(node)->r, name);
	struct rsvp_tail_info info;

	if (!tail)
		FAIL("%s has no tail \"%s\"", node, name);
	rsvp_tail_info(tail, &info);
	return info;
}

void sim_tail_del(const char *node, const char *name)
{
	struct rsvp_host_tunnel *tunnel = sim_tail_info(node, name).tunnel;
	struct rsvp_router *r = sim_node(node)->r;

	rsvp_tail_del(r, rsvp_tail_find(r, name));
	if (tunnel)
		sim_tunnel_free(tunnel);
}
