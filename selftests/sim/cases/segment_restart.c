// SPDX-License-Identifier: GPL-2.0
/* Segments through a graceful restart of one of their routers. */
#include "internal.h"
#include "segment.h"

static void protect(enum rsvp_recovery type, const char *hops)
{
	sim_log("type %d", type);
	sim_figure(NULL);
	sim_graceful("a b c d e f g i");
	if (!hops)
		sim_segment_agents();
	sim_add_segmented(sim_line_lsp("t1", type, hops), 1);
}

static void restart(const char *name)
{
	u16 id = sim_t1_lsp_id();

	sim_leave(sim_node(name));
	sim_run_whole(SECONDS(5));
	sim_return(sim_node(name));
	sim_run_whole(MINUTES(3));
	EXPECT(sim_t1_follows(STRAIGHT));
	EXPECT_EQ(sim_t1_lsp_id(), id);
	EXPECT_EQ(sim_segments("t1"), 1);
	EXPECT_EQ(SIM_STAT(name, RESTART_ABANDONED), 0);
}

static void still_protects(const char *name, const char *hops)
{
	for_each_type(type) {
		protect(type, hops);
		restart(name);
		EXPECT_EQ(SIM_STAT("g", RX_PATH_TEAR), 0);
		sim_carrier(sim_net("d.e"), false);
		SIM_UNTIL(sim_t1_follows(DETOUR), 50);
		sim_lsp_del("a", "t1");
		SIM_UNTIL(sim_is_empty(), SECONDS(6));
	}
}

SIM_CASE(the_branch_node_restarts)
{
	still_protects("c", ROUND_D);
}

SIM_CASE(a_dynamic_branch_node_restarts)
{
	still_protects("c", NULL);
}

SIM_CASE(the_merge_node_restarts)
{
	still_protects("e", ROUND_D);
	still_protects("e", NULL);
}

SIM_CASE(another_router_restarts)
{
	sim_for_each_word(name, "a d g", " ")
		still_protects(name, ROUND_D);
}

/* Neither end gets back what it knew of the broken path, so the LSP is signalled anew. */
SIM_CASE(a_restart_during_a_failure_ends_with_its_repair)
{
	sim_for_each_word(name, "c e", " ") {
		for_each_type(type) {
			protect(type, ROUND_D);
			sim_carrier(sim_net("d.e"), false);
			sim_run(SECONDS(5));
			sim_restart(sim_node(name));
			sim_run(SECONDS(30));
			sim_carrier(sim_net("d.e"), true);
			SIM_UNTIL(sim_t1_follows(STRAIGHT) && sim_segments("t1") == 1, MINUTES(5));
			sim_lsp_del("a", "t1");
			SIM_UNTIL(sim_is_empty(), MINUTES(5));
		}
	}
}
