// SPDX-License-Identifier: GPL-2.0
/*
 * A storm of its own for fast reroute, on a grid: a repair keeps an LSP up where
 * the other storms expect it down, and backups are senders that no LSP has.
 */
#include "chaos.h"
#include "repair.h"

#define COLUMNS		4
#define ROWS		3
#define LSPS		10
#define ACTIONS		60

static struct {
	char name[8];
	struct sim_node *head, *tail;
} lsps[LSPS];

static struct sim_node *at(u32 row, u32 column)
{
	char name[SIM_NAME_SIZE];

	sprintf(name, "r%uc%u", row, column);
	return sim_node(name);
}

static void build_grid(void)
{
	char text[64];

	sim.link_config.hello = 500;
	sim.link_config.refresh = SECONDS(5);
	sim.link_config.refresh_reduction = sim_chance(70);
	for (u32 i = 0; i < ROWS * COLUMNS; i++) {
		u32 row = i / COLUMNS, column = i % COLUMNS;

		sprintf(text, "r%uc%u-r%uc%u", row, column, row, column + 1);
		if (column + 1 < COLUMNS)
			sim_topology(text);
		sprintf(text, "r%uc%u-r%uc%u", row, column, row + 1, column);
		if (row + 1 < ROWS)
			sim_topology(text);
	}
	sim_for_each_node(node) {
		node->config.detour = sim_random(2);
		node->config.egress_label = sim_random(3);
		sim_router_apply(node);
	}
	sim_repair_agents();
}

static bool exists(u32 i)
{
	return lsps[i].head && lsps[i].head->r && rsvp_lsp_find(lsps[i].head->r, lsps[i].name);
}

/* Along the head's row and then along the tail's column, or as the agent likes. */
static void add_lsp(u32 i)
{
	u32 row = sim_random(ROWS), column = sim_random(2), last_row = sim_random(ROWS);
	struct rsvp_lsp_config *config;
	char hops[256] = "";

	lsps[i].head = at(row, column);
	lsps[i].tail = at(last_row, COLUMNS - 1);
	sprintf(lsps[i].name, "t%u", i);
	while (lsps[i].tail != at(row, column)) {
		const char *before = at(row, column)->name;

		if (column < COLUMNS - 1)
			column++;
		else
			row += row < last_row ? 1 : -1;
		sprintf(hops + strlen(hops), "%s.%s ", at(row, column)->name, before);
	}
	config = sim_repairable(lsps[i].name, lsps[i].tail->name, sim_chance(50) ? hops : NULL,
				1 + sim_random(2), sim_random(3));
	config->bandwidth = CHAOS_PICK(0, MBIT(1));
	config->repair.bandwidth = CHAOS_PICK(0, MBIT(1));
	config->style = sim_chance(20) ? RSVP_RESV_STYLE_FF : RSVP_RESV_STYLE_SE;
	config->gmpls.switching = sim_chance(15) ? RSVP_SWITCH_PSC1 : 0;
	if (lsps[i].head->r)
		sim_lsp_add(lsps[i].head->name, config);
}

static void revive(struct sim_node *node)
{
	sim_boot(node);
	sim_repair_agent(node->name);
}

static void act(void)
{
	struct sim_node *node = chaos_node();
	struct sim_net *net = chaos_net();
	u32 i = sim_random(LSPS), pick = sim_random(20);

	if (pick < 8)
		sim_carrier(net, !net->up || sim_chance(40));
	else if (pick < 10)
		net->loss = CHAOS_PICK(0, 0, 20);
	else if (pick < 13 && !node->alive)
		revive(node);
	else if (pick == 13 && node->alive)
		(sim_chance(50) ? sim_crash : sim_stop)(node);
	else if (pick == 14 && node->r)
		SIM_ROUTER_SET(node->name, detour, sim_random(2));
	else if (!exists(i))
		add_lsp(i);
	else if (pick < 17)
		sim_lsp_del(lsps[i].head->name, lsps[i].name);
	else
		rsvp_lsp_reoptimize(lsps[i].head->r, rsvp_lsp_find(lsps[i].head->r, lsps[i].name));
}

/* Whatever has happened, no packet comes out twice. */
static void check_delivery(void)
{
	for (u32 i = 0; i < LSPS; i++) {
		const struct sim_trace *trace;

		if (!exists(i))
			continue;
		trace = sim_trace(lsps[i].head->name, lsps[i].name);
		if (trace->copies > 1)
			FAIL("%s takes \"%s\"", lsps[i].name, trace->path);
	}
}

static void calm_down(void)
{
	for (u32 i = 0; i < sim.n_nets; i++) {
		sim.nets[i]->loss = 0;
		sim_carrier(sim.nets[i], true);
	}
	sim_for_each_node(node)
		if (!node->alive)
			revive(node);
	sim_run(MINUTES(4));
}

static void expect_delivered(u32 i)
{
	const struct sim_trace *trace = sim_trace(lsps[i].head->name, lsps[i].name);

	if (trace->egress != lsps[i].tail)
		FAIL("%s to %s takes \"%s\"", lsps[i].name, lsps[i].tail->name, trace->path);
}

/* In a grid, each hop of each LSP has a way round. */
static void check_protection(void)
{
	for (u32 i = 0; i < LSPS; i++)
		if (exists(i))
			expect_delivered(i);
	sim_for_each_node(node) {
		struct rsvp_sender_info *senders;

		for (u32 i = chaos_senders(node, &senders); i--;)
			if (senders[i].repair.requested &&
			    (senders[i].repair.flags & (AVAILABLE | IN_USE)) != AVAILABLE)
				FAIL("%s has flags %#x for %.*s", node->name,
				     senders[i].repair.flags, senders[i].path.name_len,
				     senders[i].path.name);
	}

	sim_carrier(chaos_net(), false);
	for (u32 i = 0; i < LSPS; i++)
		if (exists(i))
			expect_delivered(i);
}

SIM_CASE_SEEDS(protected_grid, 3)
{
	build_grid();
	for (u32 i = 0; i < LSPS; i++)
		add_lsp(i);
	for (u32 i = 0; i < ACTIONS; i++) {
		act();
		shim_heap.fail_one_in = CHAOS_PICK(0, 0, 0, 200);
		sim_run(sim_random(CHAOS_PICK(1, 20, 300, 3000, 10000)));
		shim_heap.fail_one_in = 0;
		check_delivery();
	}
	calm_down();
	/* One that was set up while memory was short has no protection until it is renewed. */
	for (u32 i = 0; i < LSPS; i++) {
		if (!exists(i))
			continue;
		expect_delivered(i);
		sim_lsp_del(lsps[i].head->name, lsps[i].name);
		add_lsp(i);
	}
	sim_run(MINUTES(1));
	check_protection();

	for (u32 i = 0; i < LSPS; i++)
		if (exists(i))
			sim_lsp_del(lsps[i].head->name, lsps[i].name);
	SIM_UNTIL(sim_is_empty(), MINUTES(5));
}
