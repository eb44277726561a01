// SPDX-License-Identifier: GPL-2.0
/*
 * LSPs along a line, with segments of every type that come, change and go. It has
 * a storm of its own, as the others' checks know one sender for each LSP.
 *
 *	      h - j
 *	     /     \
 *	a - b - c - d - e - f
 *	         \     /
 *	          g - i
 */
#include "chaos.h"
#include "segment.h"

#define LSPS		8
#define ROUND_C		"b h.b j.h d.j d"
#define SETTLE_LIMIT	MINUTES(15)

struct lsp {
	char name[4];
	bool two_way;
	u32 segments;
	bool avoids_d;
};

static struct lsp lsps[LSPS];

static bool exists(const struct lsp *lsp)
{
	return rsvp_lsp_find(sim_node("a")->r, lsp->name);
}

static void choose_segments(struct lsp *lsp, struct rsvp_lsp_config *config)
{
	enum rsvp_recovery type = RSVP_RECOVERY_ONE_PLUS_ONE + sim_random(6);

	if (type == RSVP_RECOVERY_ONE_PLUS_ONE_BIDIR && !lsp->two_way)
		type = RSVP_RECOVERY_ONE_PLUS_ONE;
	config->segments = (struct rsvp_segments_config){};
	lsp->avoids_d = sim_chance(85);
	if (lsp->avoids_d)
		sim_segment(config, type, sim_chance(70) ? ROUND_D : NULL);
	if (sim_chance(25))
		sim_segment(config, type, ROUND_C);
	lsp->segments = config->segments.n;
	sim_log("chaos: %s gets %u segments of type %d", lsp->name, lsp->segments, type);
}

static void add(struct lsp *lsp)
{
	struct rsvp_lsp_config *config = sim_line_lsp(lsp->name, 0, NULL);

	config->gmpls.bidirectional = lsp->two_way;
	choose_segments(lsp, config);
	sim_lsp_add("a", config);
}

static void change(struct lsp *lsp)
{
	struct rsvp_lsp_config *config = sim_lsp_edit("a", lsp->name);

	if (sim_chance(60))
		choose_segments(lsp, config);
	else
		config->bandwidth = MBIT(sim_random(3));
	sim_lsp_set("a", config);
}

/* The two ends have the settings, and stay. */
static void crash(struct sim_node *node)
{
	if (node == sim_node("a") || node == sim_node("f"))
		return;
	if (sim_chance(60)) {
		sim_graceful(node->name);
		sim_restart(node);
		return;
	}
	sim_crash(node);
	sim_boot(node);
	sim_segment_agents();
}

static void act(void)
{
	struct lsp *lsp = &lsps[sim_random(LSPS)];
	struct sim_net *net = chaos_net();
	u32 what = sim_random(20);

	if (what < 6) {
		sim_carrier(net, what > 0);
	} else if (what < 8) {
		net->loss = CHAOS_PICK(0, 0, 30);
		net->jitter = CHAOS_PICK(0, 30);
	} else if (what == 8) {
		crash(chaos_node());
	} else if (what == 9) {
		chaos_fail_one_in = CHAOS_PICK(0, 0, 50);
	} else if (!exists(lsp)) {
		add(lsp);
	} else if (what < 17) {
		change(lsp);
	} else {
		rsvp_lsp_wind_up(sim_node("a")->r, sim_lsp_find("a", lsp->name), sim_chance(30));
		sim_lsp_del("a", lsp->name);
	}
}

static bool takes(const struct lsp *lsp, const char *path, const char *back)
{
	return !strcmp(sim_trace("a", lsp->name)->path, path) &&
	       (!lsp->two_way || !strcmp(sim_trace_back("f", lsp->name)->path, back));
}

static const struct lsp *problem(void)
{
	for (const struct lsp *lsp = lsps; lsp < lsps + LSPS; lsp++)
		if (exists(lsp) && (!takes(lsp, STRAIGHT, "f e d c b a") ||
				    sim_segments(lsp->name) != lsp->segments ||
				    sim_segments_active(lsp->name)))
			return lsp;
	return NULL;
}

static void settle(void)
{
	u64 deadline = sim.now + SETTLE_LIMIT;
	const struct lsp *lsp;

	chaos_mend_nets();
	for (u32 passes = 0; passes < 2;) {
		sim_run(SECONDS(11));
		lsp = problem();
		passes = lsp ? 0 : passes + 1;
		if (lsp && sim.now > deadline)
			FAIL("%s takes %s, with %u segments of %u and %u in use", lsp->name,
			     sim_trace("a", lsp->name)->path, sim_segments(lsp->name),
			     lsp->segments, sim_segments_active(lsp->name));
	}
}

/* Of the LSPs that share a 1:N segment, only one gets it. */
static void expect_protection(void)
{
	sim_carrier(sim_net("d.e"), false);
	sim_run(SECONDS(2));
	for (const struct lsp *lsp = lsps; lsp < lsps + LSPS; lsp++)
		if (exists(lsp) && lsp->avoids_d && !takes(lsp, DETOUR, "f e i g c b a") &&
		    sim_lsp_edit("a", lsp->name)->segments.list->type != RSVP_RECOVERY_ONE_TO_N)
			FAIL("%s is not recovered", lsp->name);
}

SIM_CASE_SEEDS(line_of_lsps_with_segments, 6)
{
	sim.v6 = sim_chance(50);
	sim.link_config.long_refresh = 0;
	sim.link_config.refresh_reduction = sim_chance(70);
	sim_figure("b-h-j-d");
	sim_segment_agents();
	for (u32 i = 0; i < LSPS; i++) {
		lsps[i] = (struct lsp){ { 's', '0' + i }, .two_way = sim_chance(60) };
		sim_tail_add("f", lsps[i].name, "a", lsps[i].name, 0);
	}
	for (int i = 0; i < 120; i++) {
		act();
		chaos_run(sim_random(CHAOS_PICK(1, 5, 20, 300, 3000)));
	}
	settle();
	expect_protection();
	settle();
	sim_lsps_del("a");
	SIM_UNTIL(sim_is_empty(), SETTLE_LIMIT);
}
