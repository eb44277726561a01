// SPDX-License-Identifier: GPL-2.0
/*
 * Fast reroute beside graceful restart. t1 runs from a to e.
 *
 *	a - b - c - d - e
 *	|   |   |   |   |
 *	v - w - x - y - z
 */
#include "internal.h"
#include "repair.h"

#define RECOVERY	SECONDS(20)

static void protect(enum rsvp_repair_method method, enum rsvp_detour naming)
{
	sim_reset();
	sim.link_config.hello = SECONDS(1);
	sim_topology("a-b-c-d-e a-v-w-x-y-z-e b-w c-x d-y");
	sim_for_each_node(node) {
		node->config.recovery_time = RECOVERY;
		node->config.detour = naming;
		sim_graceful(node->name);
	}
	sim_repair_agents();
	sim_lsp_add("a", sim_repairable("t1", "e", "b.a c.b d.c e.d", RSVP_FAST_REROUTE_NODE,
					method));
	sim_run(SECONDS(5));
}

static void restart_then_fail(enum rsvp_repair_method method, enum rsvp_detour naming)
{
	sim_for_each_word(name, "a b d x", " ") {
		protect(method, naming);
		sim_guard("a", "t1");
		sim_restart(sim_node(name));
		sim_run(3 * RECOVERY);
		EXPECT_EQ(sim_recorded_flags("a", "t1", "b"), AVAILABLE | ROUND_NODE);
		sim_carrier(sim_net("b.c"), false);
		sim_run(SECONDS(30));
	}
}

SIM_CASE(bypasses_are_back_after_a_restart)
{
	restart_then_fail(RSVP_REPAIR_METHOD_FACILITY, RSVP_DETOUR_SENDER_TEMPLATE);
}

SIM_CASE(detours_are_back_after_a_restart)
{
	restart_then_fail(RSVP_REPAIR_METHOD_ONE_TO_ONE, RSVP_DETOUR_SENDER_TEMPLATE);
	restart_then_fail(RSVP_REPAIR_METHOD_ONE_TO_ONE, RSVP_DETOUR_PATH_SPECIFIC);
}
