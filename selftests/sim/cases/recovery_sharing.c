// SPDX-License-Identifier: GPL-2.0
/* Backups that serve several: 1:N, extra traffic, borrowers and shared mesh. */
#include "protect.h"

/* t1 and t2 with one backup, which x rides. t2 goes by g. */
static void one_to_two(void)
{
	sim_ladder();
	sim_topology("a-g-d");
	sim_tail_add("d", "back2", "a", "t2", 0);
	sim_extra_tail("backx", 0);
	sim_lsp_add("a", sim_sharer("x", NULL));
	sim_lsp_add("a", sim_sharer("t2", "g.a d.g"));
	sim_protect("a", sim_protected("t1", RSVP_RECOVERY_ONE_TO_N, WORKING_HOPS, BACKUP_HOPS));
	sim_run(SECONDS(3));
}

static u32 users_of_the_backup(void)
{
	static const char * const names[] = { "t1", "t2", "x" };
	u32 count = 0;

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		count += !strncmp(sim_trace("a", names[i])->path, "a e", 3);
	return count;
}

static void run_exclusively(u64 duration)
{
	u64 deadline = sim.now + duration;

	sim_wake_all();
	while (sim_step(deadline))
		EXPECT(users_of_the_backup() <= 1);
}

static void expect_on_backup(const char *name, const char *tail)
{
	EXPECT_STR(sim_trace("a", name)->path, BACKUP);
	EXPECT_STR(sim_trace_back("d", tail)->path, BACKUP_BACK);
	EXPECT(sim_lsp_is_up("a", name) && sim_recovery("a", name).on_backup);
}

SIM_CASE_46(extra_traffic_flows_until_it_is_displaced)
{
	one_to_two();
	expect_on_backup("x", "backx");
	EXPECT_EQ(sim_senders("e"), 1);
	EXPECT_EQ(sim_lsp_info("a", "t2").tunnel_id, sim_lsp_info("a", "t1").tunnel_id);

	sim_carrier(sim_net("g.d"), false);
	run_exclusively(25);
	expect_on_backup("t2", "back2");
	EXPECT_EQ(sim_lsp_info("a", "x").state, RSVP_STATE_DOWN);
	EXPECT_EQ(sim_recovery("a", "x").cause, RSVP_SWITCH_CAUSE_DISPLACED);
	EXPECT_STR(sim_trace_back("d", "backx")->path, "d (tunnel down)");
	EXPECT(sim_t1_takes(false) && !sim_recovery("a", "t1").ready);

	run_exclusively(MINUTES(4));
	expect_on_backup("t2", "back2");
	sim_carrier(sim_net("g.d"), true);
	run_exclusively(COME_BACK + WAIT_TO_RESTORE);
	EXPECT_STR(sim_trace("a", "t2")->path, "a g d");
	EXPECT_STR(sim_trace_back("d", "back2")->path, "d g a");
	expect_on_backup("x", "backx");
}

SIM_CASE(second_failure_waits_for_the_backup)
{
	one_to_two();
	sim_carrier(sim_net("b.c"), false);
	run_exclusively(SECONDS(1));
	sim_carrier(sim_net("g.d"), false);
	run_exclusively(MINUTES(1));
	expect_on_backup("t1", "back");
	EXPECT_EQ(sim_lsp_info("a", "t2").state, RSVP_STATE_DOWN);

	/* A failure outranks the wait to restore. */
	sim_carrier(sim_net("b.c"), true);
	run_exclusively(COME_BACK);
	expect_on_backup("t2", "back2");
	EXPECT_ON(false, DISPLACED);

	/* A forced switch outranks the failure. */
	EXPECT_EQ(SIM_COMMAND("t1", FORCE), 0);
	run_exclusively(SECONDS(1));
	EXPECT_ON(true, COMMAND);
	EXPECT_STR(sim_trace_back("d", "back2")->path, "d (tunnel down)");
}

SIM_CASE(only_a_lockout_of_the_backup_stops_extra_traffic)
{
	one_to_two();
	EXPECT_EQ(SIM_COMMAND("t1", LOCKOUT_NORMAL), 0);
	sim_carrier(sim_net("g.d"), false);
	sim_run(SECONDS(1));
	expect_on_backup("x", "backx");
	EXPECT_EQ(SIM_COMMAND("t2", LOCKOUT_BACKUP), 0);
	sim_run(SECONDS(1));
	EXPECT_EQ(users_of_the_backup(), 0);
	EXPECT_STR(sim_trace_back("d", "backx")->path, "d (tunnel down)");
}

SIM_CASE(sharers_follow_the_owner_of_the_backup)
{
	struct rsvp_lsp_config *config;

	one_to_two();
	sim_lsp_add("a", sim_sharer("t3", WORKING_HOPS));
	config = sim_sharer("big", WORKING_HOPS);
	config->bandwidth *= 2;
	sim_lsp_add("a", config);
	sim_lsp_add("a", sim_sharer("x2", NULL));
	sim_run(SECONDS(1));
	EXPECT_EQ(sim_link_info("b.c").reserved, MBIT(20));
	EXPECT_EQ(sim_lsp_info("a", "big").error->reason, RSVP_REASON_NO_BACKUP);
	EXPECT_EQ(sim_lsp_info("a", "x2").error->reason, RSVP_REASON_NO_BACKUP);
	sim_lsp_del("a", "x2");

	sim_guard("a", "x");
	sim_lsp_del("a", "t3");
	sim_run(SECONDS(10));
	list_del_init(&sim_lsp_info("a", "x").tunnel->guard);

	sim_lsp_del("a", "t1");
	SIM_UNTIL(sim_is_empty(), SECONDS(1));
	EXPECT_EQ(sim_lsp_info("a", "t2").state, RSVP_STATE_DOWN);
	sim_protect("a", sim_protected("t1", RSVP_RECOVERY_ONE_TO_N, WORKING_HOPS, BACKUP_HOPS));
	sim_await_path("a", "t2", "a g d", COME_BACK);
	sim_await_path("a", "x", BACKUP, COME_BACK);
}

static void narrow(const char *iface, u64 rate)
{
	sim_iface(iface)->config.bandwidth_set = true;
	SIM_LINK_SET(iface, bandwidth, rate);
}

static void add_borrower(const char *name, u8 setup, u8 hold)
{
	struct rsvp_lsp_config *config = sim_lsp_config(name, "f", "f.e");

	config->bandwidth = MBIT(10);
	config->setup_priority = setup;
	config->hold_priority = hold;
	config->soft_preemption = true;
	sim_lsp_add("e", config);
	sim_run(SIM_MOMENT);
}

SIM_CASE_46(secondary_is_reserved_but_not_cross_connected)
{
	sim_protected_ladder(RSVP_RECOVERY_REROUTE);
	EXPECT(sim_leg("e", true).recovery.dormant);
	EXPECT_EQ(sim_node("e")->n_labels, 0);
	EXPECT_EQ(sim_link_info("e.f").reserved, MBIT(10));
	EXPECT_EQ(sim_link_info("e.a").reserved_secondary, MBIT(10));

	sim_carrier(sim_net("b.c"), false);
	sim_run(25);
	EXPECT_EQ(sim_node("e")->n_labels, 2);
	EXPECT_EQ(sim_link_info("e.f").reserved, MBIT(10));
	EXPECT_EQ(sim_link_info("e.f").reserved_secondary, 0);

	sim_carrier(sim_net("b.c"), true);
	sim_run(COME_BACK + WAIT_TO_RESTORE);
	EXPECT_EQ(sim_node("e")->n_labels, 0);
	EXPECT_EQ(sim_link_info("e.f").reserved_secondary, MBIT(10));
}

SIM_CASE(weaker_lsp_borrows_until_the_activation)
{
	sim_protected_ladder(RSVP_RECOVERY_REROUTE);
	narrow("e.f", MBIT(10));
	EXPECT_EQ(sim_link_info("e.f").unreserved[0], 0);
	EXPECT_EQ(sim_link_info("e.f").unreserved[1], MBIT(10));
	add_borrower("equal", 7, 0);
	sim_await_error("e", "equal", RSVP_ERR_ADMISSION, RSVP_ADMISSION_BANDWIDTH);
	sim_lsp_del("e", "equal");
	add_borrower("weak", 7, 1);
	EXPECT(sim_lsp_is_up("e", "weak") && sim_recovery("a", "t1").ready);
	EXPECT_EQ(sim_link_info("e.f").reserved, MBIT(10));

	sim_carrier(sim_net("b.c"), false);
	SIM_UNTIL(!sim_lsp_is_up("e", "weak"), 25);
	EXPECT_EQ(sim_lsp_info("e", "weak").error->value, RSVP_POLICY_HARD_PREEMPTED);
	EXPECT(sim_leg("f", true).recovery.protection.secondary);
	SIM_UNTIL(sim_t1_takes(true), 25);

	sim_carrier(sim_net("b.c"), true);
	sim_run(2 * COME_BACK + WAIT_TO_RESTORE);
	EXPECT(sim_lsp_is_up("e", "weak") && sim_recovery("a", "t1").ready);
}

SIM_CASE(stronger_lsp_displaces_a_secondary)
{
	struct rsvp_lsp_config *config;

	sim_ladder();
	narrow("e.f", MBIT(10));
	config = sim_protected("t1", RSVP_RECOVERY_REROUTE, WORKING_HOPS, BACKUP_HOPS);
	config->hold_priority = 4;
	sim_protect("a", config);
	add_borrower("late", 4, 3);
	EXPECT(!sim_lsp_is_up("e", "late"));
	add_borrower("strong", 3, 3);
	EXPECT(sim_lsp_is_up("e", "strong") && !sim_recovery("a", "t1").ready);
	EXPECT_EQ(SIM_STAT("e", SECONDARIES_DISPLACED), 1);
	EXPECT(sim_t1_takes(false));
}

/* RFC 4872 9's figure: h to k by i, with a backup over e and f too. */
static void mesh(u64 room, enum rsvp_recovery type)
{
	struct rsvp_lsp_config *config;

	sim_ladder();
	sim_topology("h-i-k h-e f-k");
	narrow("e.f", room);
	sim_protect("a", sim_protected("t1", type, WORKING_HOPS, BACKUP_HOPS));
	config = sim_protected("t2", type, "i.h k.i", "e.h f.e k.f");
	config->to = sim_addr("k");
	sim_lsp_add("h", config);
	sim_run(SECONDS(3));
}

SIM_CASE_46(secondaries_of_disjoint_primaries_share)
{
	mesh(MBIT(10), RSVP_RECOVERY_SHARED_MESH);
	EXPECT(sim_recovery("h", "t2").ready);
	EXPECT_EQ(sim_link_info("e.f").reserved, MBIT(10));
	EXPECT_EQ(sim_link_info("f.e").reserved, MBIT(10));

	/* One takes it, and the other is told. */
	sim_carrier(sim_net("b.c"), false);
	SIM_UNTIL(sim_t1_takes(true) && !sim_recovery("h", "t2").ready, 25);
	EXPECT_EQ(sim_recovery("h", "t2").backup.error->value, RSVP_ADMISSION_LSP);
	EXPECT_ADDR(sim_recovery("h", "t2").backup.error->node, "e");
	EXPECT_STR(sim_trace("h", "t2")->path, "h i k");

	sim_carrier(sim_net("i.k"), false);
	sim_run_hitless(MINUTES(1));
	EXPECT_EQ(sim_lsp_info("h", "t2").state, RSVP_STATE_DOWN);
	sim_carrier(sim_net("i.k"), true);
	sim_carrier(sim_net("b.c"), true);
	sim_run(3 * COME_BACK + 2 * WAIT_TO_RESTORE);
	EXPECT(sim_recovery("h", "t2").ready && sim_recovery("a", "t1").ready);
	EXPECT_EQ(sim_link_info("e.f").reserved_secondary, MBIT(10));
}

SIM_CASE(with_room_for_both_nobody_is_displaced)
{
	mesh(MBIT(20), RSVP_RECOVERY_SHARED_MESH);
	EXPECT_EQ(sim_link_info("e.f").reserved, MBIT(10));
	sim_carrier(sim_net("b.c"), false);
	sim_carrier(sim_net("i.k"), false);
	sim_await_path("h", "t2", "h e f k", 25);
	sim_await_path("a", "t1", BACKUP, 25);
	EXPECT_EQ(sim_link_info("e.f").reserved, MBIT(20));
}

SIM_CASE(secondaries_without_primary_routes_do_not_share)
{
	mesh(MBIT(10), RSVP_RECOVERY_REROUTE);
	EXPECT_EQ(sim_recovery("h", "t2").backup.error->value, RSVP_ADMISSION_BANDWIDTH);
}

SIM_CASE(secondaries_that_one_failure_would_activate_do_not_share)
{
	struct rsvp_lsp_config *config;

	mesh(MBIT(10), RSVP_RECOVERY_SHARED_MESH);
	sim_topology("h-b b-k");
	config = sim_lsp_edit("h", "t2");
	sim_lsp_hops(config, "b.h k.b");
	sim_lsp_set("h", config);
	sim_run(SECONDS(3));
	EXPECT_STR(sim_trace("h", "t2")->path, "h b k");
	EXPECT_EQ(sim_recovery("h", "t2").backup.error->value, RSVP_ADMISSION_LSP);

	narrow("e.f", MBIT(30));
	sim_run(COME_BACK);
	EXPECT_EQ(sim_link_info("e.f").reserved, MBIT(20));
}

SIM_CASE(primaries_to_one_egress_are_still_disjoint)
{
	sim_ladder();
	sim_topology("a-g-d");
	sim_protect("a", sim_protected("t1", RSVP_RECOVERY_SHARED_MESH, WORKING_HOPS, BACKUP_HOPS));
	sim_protect("a", sim_protected("t2", RSVP_RECOVERY_SHARED_MESH, "g.a d.g", BACKUP_HOPS));
	EXPECT_EQ(sim_link_info("a.e").reserved, MBIT(10));
}
