// SPDX-License-Identifier: GPL-2.0
/* Protected LSPs through a graceful restart of any of their routers. */
#include "protect.h"

static void graceful_ladder(enum rsvp_recovery type)
{
	sim_protected_ladder(type);
	sim_graceful("a b c d e f");
	sim_run(SECONDS(5));
}

static void restart_each(const char *nodes)
{
	u16 backup_id = sim_leg("d", true).path.sender.id;

	for (; *nodes; nodes++) {
		struct sim_node *node = sim_node((char []){ *nodes, 0 });

		sim_log("%s restarts", node->name);
		sim_leave(node);
		sim_run_hitless(SECONDS(6));
		sim_return(node);
		/* The last goes on past the recovery period. */
		sim_run_hitless(nodes[1] ? SECONDS(15) : MINUTES(3));
		EXPECT(SIM_STAT(node->name, RESTART_RECOVERED));
		EXPECT_EQ(SIM_STAT(node->name, RESTART_ABANDONED), 0);
		EXPECT_EQ(sim_leg("d", true).path.sender.id, backup_id);
		EXPECT(sim_recovery("a", "t1").ready);
	}
	EXPECT_EQ(sim_lsp_info("a", "t1").tunnel->downs, 0);
	EXPECT_EQ(sim_tail_info("d", "back").tunnel->downs, 0);
}

SIM_CASE(protection_still_works_afterwards)
{
	for_each_planned_type(type) {
		graceful_ladder(type);
		restart_each("abed");
		EXPECT_ON(false, NONE);
		EXPECT_EQ(SIM_STAT("a", SWITCHOVERS) + SIM_STAT("d", SWITCHOVERS), 0);
		sim_carrier(sim_net("b.c"), false);
		SIM_UNTIL(sim_t1_takes(true), 25);
	}
}

SIM_CASE(traffic_stays_on_the_backup_and_reverts_later)
{
	for_each_planned_type(type) {
		graceful_ladder(type);
		sim_carrier(sim_net("b.c"), false);
		sim_run(SECONDS(1));
		restart_each("aed");
		EXPECT_ON(true, FAILURE);
		sim_carrier(sim_net("b.c"), true);
		sim_run_hitless(COME_BACK + WAIT_TO_RESTORE);
		EXPECT_ON(false, RESTORED);
	}
}

SIM_CASE(command_stays_in_effect)
{
	for_each_planned_type(type) {
		graceful_ladder(type);
		EXPECT_EQ(SIM_COMMAND("t1", FORCE), 0);
		sim_run(SECONDS(1));
		restart_each("ad");
		EXPECT_ON(true, COMMAND);
		EXPECT_EQ(SIM_COMMAND("t1", CLEAR), 0);
		sim_run_hitless(SECONDS(2));
		EXPECT_ON(false, COMMAND);
	}
}

SIM_CASE(packets_switch_while_the_engine_is_away)
{
	graceful_ladder(RSVP_RECOVERY_ONE_PLUS_ONE);
	sim_leave(sim_node("d"));
	sim_carrier(sim_net("c.d"), false);
	sim_guard("a", "t1");
	sim_run(SECONDS(6));
	sim_return(sim_node("d"));
	sim_run(MINUTES(3));
	EXPECT_ON(true, FAILURE);
}

SIM_CASE(switch_while_the_egress_recovers_doubles_nothing)
{
	graceful_ladder(RSVP_RECOVERY_ONE_PLUS_ONE);
	sim_net("c.d")->loss = 100;
	sim_restart(sim_node("d"));
	EXPECT_EQ(SIM_COMMAND("t1", FORCE), 0);
	SIM_UNTIL(SIM_STAT("d", SWITCHOVERS), SECONDS(5));
	sim_run(1);
	EXPECT_STR(sim_trace("a", "t1")->path, BACKUP);
}

SIM_CASE(failure_while_the_head_end_is_away_is_recovered)
{
	for_each_planned_type(type) {
		graceful_ladder(type);
		sim_leave(sim_node("a"));
		sim_carrier(sim_net("b.c"), false);
		sim_run(SECONDS(6));
		sim_return(sim_node("a"));
		SIM_UNTIL(sim_t1_takes(true), SECONDS(30));
	}
}

SIM_CASE(shared_backup_keeps_its_clients)
{
	graceful_ladder(RSVP_RECOVERY_ONE_TO_N);
	sim_topology("a-g-d");
	sim_lsp_add("a", sim_sharer("t2", "g.a d.g"));
	sim_lsp_add("a", sim_sharer("x", NULL));
	sim_run(SECONDS(5));
	sim_guard("a", "t2");
	sim_guard("a", "x");
	restart_each("ad");
	list_del_init(&sim_lsp_info("a", "x").tunnel->guard);

	EXPECT_EQ(SIM_COMMAND("t2", FORCE), 0);
	sim_run(SECONDS(1));
	sim_restart(sim_node("a"));
	sim_run_hitless(MINUTES(3));
	EXPECT_STR(sim_trace("a", "t2")->path, BACKUP);
	EXPECT_STR(sim_trace("a", "x")->path, "a (tunnel down)");
}

SIM_CASE(shared_mesh_fits_again)
{
	graceful_ladder(RSVP_RECOVERY_SHARED_MESH);
	sim_topology("a-g-d");
	sim_iface("e.f")->config.bandwidth_set = true;
	SIM_LINK_SET("e.f", bandwidth, MBIT(10));
	sim_protect("a", sim_protected("t2", RSVP_RECOVERY_SHARED_MESH, "g.a d.g", BACKUP_HOPS));
	sim_restart(sim_node("e"));
	sim_run_hitless(MINUTES(3));
	EXPECT_EQ(SIM_STAT("e", RESTART_RECOVERED), 2);
	EXPECT_EQ(SIM_STAT("e", SECONDARIES_DISPLACED), 0);
	EXPECT_EQ(sim_link_info("e.f").reserved, MBIT(10));
}
