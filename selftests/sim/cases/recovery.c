// SPDX-License-Identifier: GPL-2.0
/* What all schemes of RFC 4872 do about failures, and about their end. */
#include "protect.h"

static void expect_carriers_kept(void)
{
	EXPECT_EQ(sim_lsp_info("a", "t1").tunnel->downs, 0);
	EXPECT_EQ(sim_tail_info("d", "back").tunnel->downs, 0);
}

static void await_working_path(void)
{
	SIM_UNTIL(sim_recovery("a", "t1").working.state == RSVP_STATE_UP, COME_BACK);
	sim_run(SIM_MOMENT);
}

static void fail_and_restore(const char *link, u64 duration)
{
	u32 switches = sim_recovery("a", "t1").switches;

	sim_carrier(sim_net(link), false);
	SIM_UNTIL(sim_t1_takes(true), 25);
	sim_run(SIM_MOMENT);
	sim_run_hitless(duration);
	EXPECT_ON(true, FAILURE);

	sim_carrier(sim_net(link), true);
	await_working_path();
	EXPECT_ON(true, WAIT_TO_RESTORE);
	EXPECT_RANGE(sim_recovery("a", "t1").revert_at - sim.now, WAIT_TO_RESTORE - SECONDS(1),
		     WAIT_TO_RESTORE);
	sim_run_hitless(WAIT_TO_RESTORE - SECONDS(1));
	EXPECT_ON(true, WAIT_TO_RESTORE);
	sim_run_hitless(SECONDS(3));
	EXPECT_ON(false, RESTORED);
	EXPECT_EQ(sim_recovery("a", "t1").switches, switches + 2);
	EXPECT(sim_recovery("a", "t1").ready);
}

SIM_CASE_46(each_scheme_survives_each_link_and_reverts)
{
	for_each_planned_type(type) {
		sim_protected_ladder(type);
		fail_and_restore("a.b", SECONDS(5));
		/* Past the Hello and state lifetimes. */
		fail_and_restore("b.c", MINUTES(3));
		fail_and_restore("c.d", SECONDS(5));
		expect_carriers_kept();
		EXPECT_EQ(SIM_STAT("a", SWITCHOVERS), 3);
		EXPECT_EQ(SIM_STAT("d", REVERSIONS), 3);
		sim_lsp_del("a", "t1");
		SIM_UNTIL(sim_is_empty(), SECONDS(1));
	}
}

SIM_CASE(hello_finds_a_dead_node)
{
	for_each_planned_type(type) {
		sim_protected_ladder(type);
		sim_crash(sim_node("b"));
		SIM_UNTIL(sim_t1_takes(true), SECONDS(5));
		sim_run_hitless(MINUTES(4));
		EXPECT_ON(true, FAILURE);
		sim_boot(sim_node("b"));
		await_working_path();
		sim_run_hitless(WAIT_TO_RESTORE + SECONDS(2));
		EXPECT_ON(false, RESTORED);
		expect_carriers_kept();
	}
}

static bool drop_notify(struct sim_message *m)
{
	return m->msg.type != RSVP_MSG_NOTIFY;
}

/* As when the routes between the two ends lead through the failure. */
SIM_CASE(recovers_and_reverts_though_no_notify_arrives)
{
	for_each_planned_type(type) {
		sim.link_config.bundle = false;
		sim.tap = drop_notify;
		sim_protected_ladder(type);
		sim_carrier(sim_net("b.c"), false);
		SIM_UNTIL(sim_t1_takes(true), 25);
		sim_run(MINUTES(1));
		sim_carrier(sim_net("b.c"), true);
		await_working_path();
		sim_guard("a", "t1");
		sim_run(WAIT_TO_RESTORE + SECONDS(3));
		EXPECT_ON(false, RESTORED);
		EXPECT_EQ(SIM_STAT("d", RX_NOTIFY), 0);
	}
}

SIM_CASE(packets_switch_before_the_engine_knows)
{
	sim_protected_ladder(RSVP_RECOVERY_ONE_PLUS_ONE);
	EXPECT(sim_iface("d.c")->watched && sim_iface("b.c")->watched);
	sim_carrier_unnoticed(sim_net("c.d"));
	EXPECT_STR(sim_trace("a", "t1")->path, BACKUP);

	sim_reset();
	sim_protected_ladder(RSVP_RECOVERY_ONE_TO_N);
	sim_carrier_unnoticed(sim_net("a.b"));
	EXPECT_STR(sim_trace("a", "t1")->path, BACKUP);
	sim_carrier(sim_net("a.b"), false);
	sim_guard("a", "t1");
	sim_run(SECONDS(1));
	EXPECT_ON(true, FAILURE);
}

SIM_CASE(failed_backup_moves_nothing_and_is_signalled_again)
{
	for_each_planned_type(type) {
		sim_protected_ladder(type);
		sim_carrier(sim_net("e.f"), false);
		sim_run_hitless(MINUTES(1));
		EXPECT_ON(false, NONE);
		EXPECT(!sim_recovery("a", "t1").ready && sim_recovery("a", "t1").backup.error);
		sim_carrier(sim_net("e.f"), true);
		sim_run_hitless(COME_BACK);
		EXPECT(sim_recovery("a", "t1").ready);
		fail_and_restore("b.c", SECONDS(5));
	}
}

SIM_CASE(failed_backup_ends_the_wait_to_restore)
{
	for_each_planned_type(type) {
		sim_protected_ladder(type);
		sim_carrier(sim_net("b.c"), false);
		sim_run(SECONDS(5));
		sim_carrier(sim_net("b.c"), true);
		await_working_path();
		sim_carrier(sim_net("e.f"), false);
		sim_run(25);
		EXPECT_ON(false, BACKUP_FAILURE);
		expect_carriers_kept();
	}
}

SIM_CASE(with_both_paths_down_the_first_one_back_is_used)
{
	for_each_planned_type(type) {
		sim_protected_ladder(type);
		sim_carrier(sim_net("e.f"), false);
		sim_carrier(sim_net("b.c"), false);
		sim_run(SECONDS(1));
		EXPECT_EQ(sim_lsp_info("a", "t1").state, RSVP_STATE_DOWN);
		EXPECT_STR(sim_trace("a", "t1")->path, "a (tunnel down)");
		sim_run(MINUTES(1));
		sim_carrier(sim_net("e.f"), true);
		SIM_UNTIL(sim_t1_takes(true), COME_BACK);
		EXPECT(sim_lsp_is_up("a", "t1"));
	}
}

SIM_CASE(working_path_that_is_late_takes_over_at_once)
{
	for_each_planned_type(type) {
		sim_ladder();
		sim_carrier(sim_net("a.b"), false);
		sim_protect("a", sim_protected("t1", type, WORKING_HOPS, BACKUP_HOPS));
		EXPECT_ON(true, FAILURE);
		sim_carrier(sim_net("a.b"), true);
		sim_run_hitless(SECONDS(2));
		EXPECT_ON(false, RESTORED);
	}
}

SIM_CASE(slow_working_path_is_no_failure)
{
	for_each_planned_type(type) {
		sim_ladder();
		sim_net("b.c")->delay = 100;
		sim_protect("a", sim_protected("t1", type, WORKING_HOPS, BACKUP_HOPS));
		EXPECT_ON(false, NONE);
		EXPECT_EQ(SIM_STAT("a", SWITCHOVERS) + SIM_STAT("d", SWITCHOVERS), 0);
	}
}

SIM_CASE(new_failure_starts_the_wait_afresh)
{
	sim_protected_ladder(RSVP_RECOVERY_ONE_PLUS_ONE_BIDIR);
	for (int i = 0; i < 4; i++) {
		sim_carrier(sim_net("b.c"), false);
		sim_run(SECONDS(1));
		sim_carrier(sim_net("b.c"), true);
		await_working_path();
		sim_run_hitless(WAIT_TO_RESTORE - SECONDS(2));
	}
	EXPECT_EQ(sim_recovery("a", "t1").switches, 1);
}

SIM_CASE(non_revertive_traffic_stays)
{
	for_each_planned_type(type) {
		struct rsvp_lsp_config *config;

		sim_protected_ladder(type);
		config = sim_lsp_edit("a", "t1");
		config->recovery.non_revertive = true;
		sim_lsp_set("a", config);
		sim_carrier(sim_net("b.c"), false);
		sim_run(SECONDS(1));
		sim_carrier(sim_net("b.c"), true);
		sim_run_hitless(MINUTES(1));
		EXPECT_ON(true, NON_REVERTIVE);
		EXPECT_EQ(SIM_COMMAND("t1", REVERT), 0);
		sim_run_hitless(SECONDS(1));
		EXPECT_ON(false, COMMAND);
	}
}

SIM_CASE(hold_off_rides_out_a_short_failure)
{
	for_each_planned_type(type) {
		sim_protected_ladder(type);
		SIM_ROUTER_SET("a", hold_off, SECONDS(2));
		SIM_ROUTER_SET("d", hold_off, SECONDS(2));
		sim_carrier(sim_net("a.b"), false);
		sim_run(500);
		sim_carrier(sim_net("a.b"), true);
		sim_run(SECONDS(10));
		EXPECT_ON(false, NONE);
		EXPECT_EQ(SIM_STAT("a", SWITCHOVERS) + SIM_STAT("d", SWITCHOVERS), 0);

		sim_carrier(sim_net("a.b"), false);
		sim_run(1990);
		EXPECT(!sim_trace("a", "t1")->egress);
		sim_run(40);
		EXPECT_ON(true, FAILURE);
		expect_carriers_kept();
	}
}

SIM_CASE(both_paths_change_without_loss)
{
	for_each_planned_type(type) {
		struct rsvp_lsp_config *config;

		sim_protected_ladder(type);
		sim_mtu(sim_net("e.f"), 1400);
		config = sim_lsp_edit("a", "t1");
		config->bandwidth = MBIT(20);
		sim_lsp_set("a", config);
		sim_run_hitless(SECONDS(5));
		EXPECT_ON(false, NONE);
		EXPECT_EQ(sim_link_info("b.c").reserved, MBIT(20));
		EXPECT_EQ(sim_link_info("e.f").reserved, MBIT(20));
		EXPECT_EQ(sim_lsp_info("a", "t1").tunnel->mtu, 1396);
		EXPECT_EQ(sim_senders("d"), 2);

		sim_carrier(sim_net("b.c"), false);
		sim_run(SECONDS(1));
		config = sim_lsp_edit("a", "t1");
		config->bandwidth = MBIT(30);
		sim_lsp_set("a", config);
		sim_run_hitless(SECONDS(5));
		EXPECT_ON(true, FAILURE);
		EXPECT_EQ(sim_link_info("e.f").reserved, MBIT(30));
	}
}

SIM_CASE(paths_that_share_a_link_do_not_share_its_bandwidth)
{
	sim_topology("a-b-c-d b-e-d");
	sim_protect("a", sim_protected("t1", RSVP_RECOVERY_ONE_PLUS_ONE, "b.a c.b d.c",
				       "b.a e.b d.e"));
	EXPECT_EQ(sim_link_info("a.b").reserved, MBIT(20));
	sim_carrier(sim_net("b.c"), false);
	sim_await_path("a", "t1", "a b e d", 25);
}

SIM_CASE(type_changes_and_goes)
{
	sim_protected_ladder(RSVP_RECOVERY_ONE_PLUS_ONE);
	for (int type = RSVP_RECOVERY_FULL_REROUTE; type >= 0; type--) {
		struct rsvp_lsp_config *config = sim_lsp_edit("a", "t1");

		config->recovery.type = type;
		sim_backup_hops(config, type ? BACKUP_HOPS : NULL);
		sim_lsp_set("a", config);
		sim_run(SECONDS(2));
		EXPECT_ON(false, NONE);
		EXPECT_EQ(sim_senders("e"), type && type != RSVP_RECOVERY_FULL_REROUTE);
	}
}

SIM_CASE(administrative_status_and_deletion_reach_both_paths)
{
	struct rsvp_lsp_config *config;

	sim_protected_ladder(RSVP_RECOVERY_ONE_PLUS_ONE_BIDIR);
	config = sim_lsp_edit("a", "t1");
	config->admin_status = RSVP_ADMIN_STATUS_DOWN;
	sim_lsp_set("a", config);
	sim_run(SECONDS(1));
	EXPECT_STR(sim_trace("a", "t1")->path, "a (tunnel down)");
	EXPECT_STR(sim_trace_back("d", "back")->path, "d (tunnel down)");
	EXPECT(sim_sender("e", 0).admin_status & RSVP_ADMIN_F_DOWN);

	config = sim_lsp_edit("a", "t1");
	config->admin_status = RSVP_ADMIN_STATUS_UP;
	sim_lsp_set("a", config);
	sim_run(SECONDS(1));
	EXPECT_ON(false, NONE);

	rsvp_lsp_wind_up(sim_node("a")->r, sim_lsp_find("a", "t1"), true);
	sim_lsp_del("a", "t1");
	SIM_UNTIL(sim_sender("e", 0).admin_status & RSVP_ADMIN_F_DELETING, 5);
	SIM_UNTIL(sim_is_empty(), SECONDS(1));
	EXPECT_EQ(SIM_STAT("a", DELETION_TIMEOUTS), 0);
}

SIM_CASE(each_switch_is_in_the_history)
{
	struct rsvp_lsp_info info;

	sim_protected_ladder(RSVP_RECOVERY_REROUTE);
	sim_carrier(sim_net("b.c"), false);
	SIM_UNTIL(sim_recovery("a", "t1").on_backup, 25);
	info = sim_lsp_info("a", "t1");
	EXPECT_EQ(info.history[info.n_history - 1]->reason, RSVP_REASON_SWITCHED);
	EXPECT_EQ(info.recovery.since, sim.now);
	EXPECT(info.active == info.recovery.backup.active);
	for (u32 i = 0; i < info.n_history; i++) {
		if (info.history[i]->reason != RSVP_REASON_LSP_FAILED)
			continue;
		EXPECT_ADDR(info.history[i]->node, "b");
		EXPECT_ADDR(info.history[i]->link, "b.c");
		return;
	}
	FAIL("the history lacks the failure");
}

static void route_round_the_failure(struct sim_question *question)
{
	bool failed = sim_recovery("a", "t1").working.error;

	sim_answer(question, RSVP_VERDICT_ADMIT,
		   question->asked.backup || failed ? BACKUP_HOPS : WORKING_HOPS);
}

SIM_CASE(agent_computes_both_paths)
{
	struct rsvp_lsp_config *config;

	sim_ladder();
	sim_agent("a", BIT(RSVP_UPCALL_KIND_LSP_PATH), route_round_the_failure);
	config = sim_protected("t1", RSVP_RECOVERY_ONE_PLUS_ONE, NULL, NULL);
	config->dynamic = true;
	sim_protect("a", config);
	EXPECT_ON(false, NONE);
	EXPECT_EQ(sim_node("a")->n_questions, 2);
	EXPECT(sim_last_question("a")->asked.backup);
	EXPECT_STR(sim_last_question("a")->lsp, "t1");
	EXPECT_ADDR(sim_recovery("a", "t1").backup.hops[0].addr, "e.a");
}

SIM_CASE_46(full_rerouting_replaces_a_computed_path)
{
	struct rsvp_lsp_config *config;

	sim_ladder();
	sim_agent("a", BIT(RSVP_UPCALL_KIND_LSP_PATH), route_round_the_failure);
	config = sim_protected("t1", RSVP_RECOVERY_FULL_REROUTE, NULL, NULL);
	config->dynamic = true;
	sim_lsp_add("a", config);
	sim_run(SECONDS(3));
	EXPECT(sim_t1_takes(false) && !sim_senders("e"));
	EXPECT_EQ(SIM_COMMAND("t1", FORCE), -EOPNOTSUPP);

	sim_carrier(sim_net("b.c"), false);
	SIM_UNTIL(sim_t1_takes(true), 25);
	EXPECT_EQ(sim_lsp_info("a", "t1").tunnel->downs, 0);
	sim_run_hitless(MINUTES(4));
	EXPECT_EQ(sim_senders("a"), 1);
	EXPECT_EQ(sim_senders("b"), 0);
}

SIM_CASE(full_rerouting_stands_in_for_an_explicit_path)
{
	sim_ladder();
	sim_agent("a", BIT(RSVP_UPCALL_KIND_LSP_PATH), route_round_the_failure);
	sim_lsp_add("a", sim_protected("t1", RSVP_RECOVERY_FULL_REROUTE, WORKING_HOPS, NULL));
	sim_run(SECONDS(3));
	EXPECT(sim_t1_takes(false) && !sim_senders("e"));

	sim_carrier(sim_net("b.c"), false);
	sim_run(25);
	sim_run_hitless(MINUTES(4));
	EXPECT_ON(true, FAILURE);
	sim_carrier(sim_net("b.c"), true);
	sim_run_hitless(COME_BACK + WAIT_TO_RESTORE);
	EXPECT_ON(false, RESTORED);
	EXPECT_EQ(sim_senders("e"), 0);
	EXPECT_EQ(sim_lsp_info("a", "t1").tunnel->downs, 0);
}

SIM_CASE(carrier_goes_when_rerouting_finds_no_way)
{
	sim_ladder();
	sim_lsp_add("a", sim_protected("t1", RSVP_RECOVERY_FULL_REROUTE, WORKING_HOPS, NULL));
	sim_run(SECONDS(3));
	sim_carrier(sim_net("b.c"), false);
	sim_run(SECONDS(6));
	EXPECT_STR(sim_trace("a", "t1")->path, "a (tunnel down)");
	EXPECT_EQ(sim_lsp_info("a", "t1").state, RSVP_STATE_DOWN);
	EXPECT_EQ(sim_recovery("a", "t1").backup.error->reason, RSVP_REASON_NO_AGENT);
}

SIM_CASE(many_lsps_fail_in_few_notify_messages)
{
	struct rsvp_lsp_config *config;
	const u32 count = 1000;

	sim_ladder();
	config = sim_protected("", RSVP_RECOVERY_ONE_PLUS_ONE, WORKING_HOPS, BACKUP_HOPS);
	config->gmpls.bidirectional = false;
	config->bandwidth = 0;
	for (u32 i = 0; i < count; i++) {
		sprintf(config->name, "m%u", i);
		sim_lsp_add("a", config);
	}
	sim_run(SECONDS(3));
	EXPECT_EQ(sim_senders("d"), 2 * count);
	sim_carrier(sim_net("b.c"), false);
	SIM_UNTIL(SIM_STAT("d", SWITCHOVERS) == count && SIM_STAT("a", SWITCHOVERS) == count, 100);
	EXPECT(SIM_STAT("c", TX_NOTIFICATIONS) >= count);
	EXPECT(SIM_STAT("c", TX_NOTIFY) < SIM_STAT("c", TX_NOTIFICATIONS) / 10);
	EXPECT_STR(sim_trace("a", "m999")->path, BACKUP);
}

SIM_CASE(senseless_settings_are_refused)
{
	struct rsvp_lsp_config *config;

	sim_ladder();
	config = sim_protected("t1", RSVP_RECOVERY_NONE, WORKING_HOPS, BACKUP_HOPS);
	EXPECT_EQ(sim_lsp_try_add("a", config), -EINVAL);
	config->recovery.type = RSVP_RECOVERY_ONE_PLUS_ONE_BIDIR;
	config->gmpls.bidirectional = false;
	EXPECT_EQ(sim_lsp_try_add("a", config), -EINVAL);
	config = sim_protected("t1", RSVP_RECOVERY_REROUTE, WORKING_HOPS, "ff02::1");
	EXPECT_EQ(sim_lsp_try_add("a", config), -EINVAL);
	EXPECT_EQ(sim_lsp_try_add("a", sim_sharer("t1", WORKING_HOPS)), -EINVAL);
	config = sim_sharer("t2", WORKING_HOPS);
	config->recovery.extra_traffic = true;
	EXPECT_EQ(sim_lsp_try_add("a", config), -EINVAL);
	config = sim_sharer("t2", WORKING_HOPS);
	config->recovery.hold_off = MINUTES(2000);
	EXPECT_EQ(sim_lsp_try_add("a", config), -EINVAL);
}
