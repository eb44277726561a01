// SPDX-License-Identifier: GPL-2.0
/* Refreshes, lifetimes and triggers (RFC 2205 3.7). */
#include "peers.h"

/* (K + 0.5) * 1.5 * R, with K = 3 */
#define LIFETIME(refresh) ((refresh) * 21 / 4)

static void refresh_both(void)
{
	send_path();
	send_resv();
}

static void expect_jittered(const char *node, u8 type, u64 refresh)
{
	u64 last = sim_take(node, type)->arrival.when, least = U64_MAX, most = 0;
	struct sim_message *m;

	for (; (m = sim_take(node, type)); last = m->arrival.when) {
		least = min(least, m->arrival.when - last);
		most = max(most, m->arrival.when - last);
		sim_expect(m, "time =%llu", refresh);
	}
	EXPECT_RANGE(least, refresh / 2, refresh * 9 / 10);
	EXPECT_RANGE(most, least + refresh / 5, refresh * 3 / 2);
}

SIM_CASE_46(refreshes_are_jittered)
{
	plain_peers();
	SIM_LINK_SET("r.up", refresh, SECONDS(10));
	establish();
	for (int i = 0; i < 60; i++) {
		sim_run(SECONDS(30));
		refresh_both();
	}
	expect_jittered("down", RSVP_MSG_PATH, SECONDS(30));
	expect_jittered("up", RSVP_MSG_RESV, SECONDS(10));
}

SIM_CASE_46(refresh_is_not_passed_on)
{
	plain_peers();
	establish();
	sim_run(SECONDS(3));
	refresh_both();
	EXPECT_NO("down", PATH);
	EXPECT_NO("up", RESV);
}

SIM_CASE_46(change_is_passed_on_at_once)
{
	plain_peers();
	establish();
	send_path(TSPEC(250000));
	sim_expect(GOT("down", PATH), TSPEC(250000));
	sim_drain("up", 0);
	send_resv(FLOWSPEC(250000));
	sim_expect(GOT("up", RESV), FLOWSPEC(250000));
}

SIM_CASE_46(path_times_out)
{
	u64 start;

	plain_peers();
	start = sim.now;
	send_path();
	send_resv("time =600000");
	EXPECT_RANGE(sim_await("down", RSVP_MSG_PATH_TEAR, MINUTES(4))->arrival.when - start,
		     LIFETIME(30000), LIFETIME(30000) + SECONDS(10));
	EXPECT(sim_is_empty());
	EXPECT_EQ(SIM_STAT("r", PATH_TIMEOUTS), 1);
}

SIM_CASE_46(resv_times_out)
{
	u64 start;

	plain_peers();
	send_path("time =600000");
	start = sim.now;
	send_resv("time =2000");
	EXPECT_RANGE(sim_await("up", RSVP_MSG_RESV_TEAR, MINUTES(1))->arrival.when - start,
		     LIFETIME(2000), LIFETIME(2000) + SECONDS(1));
	EXPECT_EQ(sim_senders("r"), 1);
	EXPECT_EQ(sim_node("r")->n_labels, 0);
	EXPECT_EQ(SIM_STAT("r", RESV_TIMEOUTS), 1);
}

SIM_CASE(lifetime_follows_the_latest_time_values)
{
	plain_peers();
	send_path("time =1200000");
	EXPECT_RANGE(sim_sender("r", 0).path_lifetime, LIFETIME(1200000) - SIM_MOMENT,
		     LIFETIME(1300000));
	send_path("time =1000");
	sim_await("down", RSVP_MSG_PATH_TEAR, LIFETIME(1000) + SECONDS(1));
}

SIM_CASE(extreme_time_values)
{
	plain_peers();
	send_path("time ffffffff");
	send_path("session @down =2 @up; time =0");
	sim_run(MINUTES(600));
	EXPECT_EQ(sim_senders("r"), 1);
	EXPECT_EQ(sim_sender("r", 0).path.session.tunnel_id, 1);
}

static void expect_steady(u32 advertised, u32 actual)
{
	plain_peers();
	for (int i = 0; i < 20; i++) {
		send_path("time =%u", advertised);
		send_resv("time =%u", advertised);
		sim_run(actual);
	}
	EXPECT_EQ(sim_sender("r", 0).state, RSVP_STATE_UP);
	EXPECT_NO("up", RESV_TEAR);
	EXPECT_NO("down", PATH_TEAR);
	sim_reset();
}

SIM_CASE_46(slow_peers_do_not_flap_s5)
{
	expect_steady(SECONDS(45), SECONDS(45));
	expect_steady(MINUTES(20), MINUTES(30));
	expect_steady(SECONDS(30), SECONDS(45));
	/* Two refreshes in a row are lost, and the third is late. */
	expect_steady(SECONDS(30), SECONDS(135));
}

SIM_CASE_46(lsp_stays_up_for_a_day)
{
	plain_links();
	sim_topology("a-b-c");
	SIM_LINK_SET("b.c", refresh, MINUTES(20));
	sim_lsp("a", "t1", "c", NULL);
	sim_await_path("a", "t1", "a b c", SIM_MOMENT);
	sim_guard("a", "t1");
	sim_run(MINUTES(24 * 60));
	EXPECT_EQ(sim_sender("b", 0).age, 24 * 60 * 60);
}

SIM_CASE_46(silent_head_end_is_cleaned_up)
{
	plain_links();
	sim_topology("a-b-c-d");
	sim_lsp("a", "t1", "d", NULL);
	sim_await_path("a", "t1", "a b c d", SIM_MOMENT);
	sim_crash(sim_node("a"));
	SIM_UNTIL(sim_is_empty(), LIFETIME(30000) + SECONDS(10));
	EXPECT_EQ(SIM_STAT("d", RX_PATH_TEAR), 1);
}

SIM_CASE_46(refreshes_heal_a_rebooted_router)
{
	plain_links();
	sim_topology("a-b-c-d");
	sim_lsp("a", "t1", "d", "b.a c.b d.c");
	sim_await_path("a", "t1", "a b c d", SIM_MOMENT);
	sim_crash(sim_node("c"));
	sim_boot(sim_node("c"));
	EXPECT_STR(sim_trace("a", "t1")->path, "a b c (no such label)");
	sim_await_path("a", "t1", "a b c d", SECONDS(91));
}

/* RFC 2205 3.6: the Resv follows a new previous hop at once. */
SIM_CASE_46(path_moves_its_previous_hop)
{
	u32 label;

	plain_peers();
	sim_topology("*other-r");
	label = establish();
	sim_send("other.r", RSVP_MSG_PATH, PATH "| hop @other.r =9; ero @r @down.r");
	sim_expect(GOT("other", RESV), "hop @r.other =9; label =%u", label);
	send_path_tear();
	EXPECT_EQ(SIM_STAT("r", DROP_WRONG_HOP), 1);
	sim_run(MINUTES(1));
	EXPECT_NO("up", RESV);
}

SIM_CASE_46(changed_interface_handle_is_returned)
{
	plain_peers();
	establish();
	send_path("hop @up.r =8");
	sim_expect(GOT("up", RESV), "hop @r.up =8");
}
