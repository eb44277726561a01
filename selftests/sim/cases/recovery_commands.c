// SPDX-License-Identifier: GPL-2.0
/* The operator's commands (RFC 4872 13). */
#include "protect.h"

#define for_each_protection_type(type) \
	for (enum rsvp_recovery type = RSVP_RECOVERY_ONE_PLUS_ONE; \
	     type <= RSVP_RECOVERY_ONE_TO_N; type++, sim_reset())

/* A secondary carries nothing back until its activation has reached every router. */
static void run_a_switch(enum rsvp_recovery type)
{
	sim_guard("a", "t1");
	if (type >= RSVP_RECOVERY_REROUTE)
		sim_run(SIM_MOMENT);
	sim_run_hitless(SECONDS(30));
	list_del_init(&sim_lsp_info("a", "t1").tunnel->guard);
}

SIM_CASE(forced_switch_holds_until_it_is_cleared)
{
	for_each_planned_type(type) {
		sim_protected_ladder(type);
		EXPECT_EQ(SIM_COMMAND("t1", FORCE), 0);
		run_a_switch(type);
		EXPECT_ON(true, COMMAND);
		EXPECT_EQ(sim_recovery("a", "t1").command, RSVP_RECOVERY_COMMAND_FORCE);
		EXPECT_EQ(SIM_COMMAND("t1", FORCE), 0);
		EXPECT_EQ(SIM_COMMAND("t1", SWITCH), -EBUSY);
		EXPECT_EQ(SIM_COMMAND("t1", REVERT), -EBUSY);

		/* It gives way to a failure of the backup, and comes back after it. */
		sim_carrier(sim_net("e.f"), false);
		sim_run(25);
		EXPECT_ON(false, BACKUP_FAILURE);
		sim_carrier(sim_net("e.f"), true);
		sim_run(COME_BACK);
		EXPECT_ON(true, COMMAND);

		EXPECT_EQ(SIM_COMMAND("t1", CLEAR), 0);
		sim_run_hitless(SECONDS(30));
		EXPECT_ON(false, COMMAND);
	}
}

SIM_CASE(requested_switch_yields_to_faults)
{
	for_each_planned_type(type) {
		sim_protected_ladder(type);
		EXPECT_EQ(SIM_COMMAND("t1", SWITCH), 0);
		run_a_switch(type);
		EXPECT_ON(true, COMMAND);

		sim_carrier(sim_net("e.f"), false);
		sim_run(25);
		EXPECT_ON(false, BACKUP_FAILURE);
		EXPECT_EQ(sim_recovery("a", "t1").command, RSVP_RECOVERY_COMMAND_CLEAR);
		EXPECT_EQ(SIM_COMMAND("t1", SWITCH), -EBUSY);
		sim_carrier(sim_net("e.f"), true);
		sim_run_hitless(COME_BACK);
		EXPECT(sim_t1_takes(false));
	}
}

SIM_CASE(request_to_revert_cuts_the_wait_short)
{
	for_each_planned_type(type) {
		sim_protected_ladder(type);
		sim_carrier(sim_net("b.c"), false);
		sim_run(SECONDS(1));
		EXPECT_EQ(SIM_COMMAND("t1", REVERT), -EBUSY);
		sim_carrier(sim_net("b.c"), true);
		SIM_UNTIL(sim_recovery("a", "t1").revert_at, COME_BACK);
		EXPECT_EQ(SIM_COMMAND("t1", REVERT), 0);
		sim_run_hitless(100);
		EXPECT_ON(false, COMMAND);
		EXPECT_EQ(sim_recovery("a", "t1").command, RSVP_RECOVERY_COMMAND_CLEAR);
	}
}

static void expect_no_recovery_until_cleared(void)
{
	EXPECT(!sim_recovery("a", "t1").ready);
	EXPECT_EQ(SIM_COMMAND("t1", FORCE), -EBUSY);
	sim_carrier(sim_net("c.d"), false);
	sim_run(SECONDS(1));
	EXPECT_STR(sim_trace("a", "t1")->path, "a (tunnel down)");
	EXPECT_STR(sim_trace_back("d", "back")->path, "d (tunnel down)");
	EXPECT_EQ(SIM_COMMAND("t1", CLEAR), 0);
	sim_run(SIM_MOMENT);
	EXPECT_ON(true, FAILURE);
}

SIM_CASE(lockout_of_the_backup_is_reflected)
{
	for_each_protection_type(type) {
		sim_protected_ladder(type);
		EXPECT_EQ(SIM_COMMAND("t1", FORCE), 0);
		sim_run(SECONDS(1));
		EXPECT_EQ(SIM_COMMAND("t1", LOCKOUT_BACKUP), 0);
		sim_run(SECONDS(2));
		EXPECT_ON(false, COMMAND);
		EXPECT_EQ(sim_leg("e", true).admin_status, 0x80000020);
		EXPECT_EQ(sim_leg("b", false).admin_status, 0);
		expect_no_recovery_until_cleared();
	}
}

SIM_CASE(lockout_of_normal_traffic_sets_the_o_bit)
{
	for_each_protection_type(type) {
		sim_protected_ladder(type);
		EXPECT_EQ(SIM_COMMAND("t1", LOCKOUT_NORMAL), 0);
		sim_run_hitless(SECONDS(10));
		EXPECT_ON(false, NONE);
		EXPECT(sim_leg("d", true).recovery.protection.operational);
		expect_no_recovery_until_cleared();
		EXPECT_EQ(SIM_COMMAND("t1", LOCKOUT_NORMAL), -EBUSY);
	}
}

SIM_CASE(commands_need_a_scheme_that_has_them)
{
	sim_protected_ladder(RSVP_RECOVERY_REROUTE);
	EXPECT_EQ(SIM_COMMAND("t1", LOCKOUT_BACKUP), -EOPNOTSUPP);
	EXPECT_EQ(SIM_COMMAND("t1", LOCKOUT_NORMAL), -EOPNOTSUPP);
	sim_lsp("a", "t2", "d", NULL);
	EXPECT_EQ(SIM_COMMAND("t2", FORCE), -EOPNOTSUPP);
}

SIM_CASE(command_undone_at_once_leaves_no_trace)
{
	for_each_planned_type(type) {
		sim_protected_ladder(type);
		for (u32 pause = 0; pause < 10; pause++) {
			EXPECT_EQ(SIM_COMMAND("t1", FORCE), 0);
			sim_run(pause);
			EXPECT_EQ(SIM_COMMAND("t1", CLEAR), 0);
			sim_run(9 - pause);
		}
		sim_run(SIM_MOMENT);
		EXPECT(sim_t1_takes(false));
		sim_run_hitless(SECONDS(10));
		EXPECT(sim_t1_takes(false) && !sim_recovery("a", "t1").on_backup);
	}
}
