// SPDX-License-Identifier: GPL-2.0
/* Retries, errors and history at the ingress. */
#include <linux/bitmap.h>

#include "peers.h"

static enum rsvp_reason reason_of(const char *name)
{
	EXPECT(sim_lsp_info("a", name).error);
	return sim_lsp_info("a", name).error->reason;
}

SIM_CASE_46(retries_back_off_to_ten_seconds)
{
	u64 last, gap = 0;

	plain_links();
	sim_topology("a-b-c");
	sim_node("b")->listening = true;
	sim_route("b", "c", NULL);
	sim_lsp("a", "t1", "c", NULL);
	last = GOT("b", PATH)->arrival.when;
	for (int i = 0; i < 12; i++) {
		u64 when = sim_await("b", RSVP_MSG_PATH, SECONDS(11))->arrival.when;

		EXPECT_RANGE(when - last, gap * 3 / 4, i ? SECONDS(10) + SIM_MOMENT : SECONDS(1));
		gap = when - last;
		last = when;
	}
	EXPECT(gap > SECONDS(5));
	sim_run(SIM_MOMENT);
	EXPECT_EQ(sim_lsp_info("a", "t1").state, RSVP_STATE_DOWN);
	EXPECT_RANGE(sim_lsp_info("a", "t1").retry_at, sim.now, sim.now + SECONDS(10));
	sim_routes_flush("b");
	sim_await_path("a", "t1", "a b c", SECONDS(11));
	EXPECT(!sim_lsp_info("a", "t1").error);
}

SIM_CASE_46(retries_at_once_when_a_link_returns)
{
	sim_topology("a-b-c");
	sim_lsp("a", "t1", "c", "b.a c.b");
	sim_await_path("a", "t1", "a b c", SIM_MOMENT);
	sim_carrier(sim_net("a.b"), false);
	SIM_UNTIL(!sim_lsp_is_up("a", "t1"), 1);
	EXPECT_STR(sim_trace("a", "t1")->path, "a (tunnel down)");
	sim_run(MINUTES(2));
	EXPECT_EQ(reason_of("t1"), RSVP_REASON_LINK_DOWN);
	EXPECT(sim_is_empty());
	sim_carrier(sim_net("a.b"), true);
	sim_await_path("a", "t1", "a b c", SIM_MOMENT);
}

SIM_CASE_46(distant_failure_is_reported_with_its_node)
{
	sim_topology("a-b-c-d");
	sim_lsp("a", "t1", "d", "b.a c.b d.c");
	sim_await_path("a", "t1", "a b c d", SIM_MOMENT);
	sim_carrier(sim_net("c.d"), false);
	SIM_UNTIL(!sim_lsp_is_up("a", "t1"), SIM_MOMENT);
	EXPECT_EQ(reason_of("t1"), RSVP_REASON_PATH_ERROR);
	EXPECT_EQ(sim_lsp_info("a", "t1").error->code, 24);
	EXPECT_ADDR(sim_lsp_info("a", "t1").error->node, "c");
	sim_carrier(sim_net("c.d"), true);
	sim_await_path("a", "t1", "a b c d", SECONDS(11));
}

SIM_CASE(history_keeps_what_led_to_the_retries)
{
	static const enum rsvp_reason story[] = {
		RSVP_REASON_ADDED, RSVP_REASON_SIGNALLED, RSVP_REASON_UP, RSVP_REASON_PATH_ERROR,
	};
	struct rsvp_lsp_info info;

	sim_topology("a-b-c");
	sim_lsp("a", "t1", "c", NULL);
	sim_await_path("a", "t1", "a b c", SIM_MOMENT);
	sim_route("b", "c", NULL);
	sim_run(MINUTES(10));
	info = sim_lsp_info("a", "t1");
	EXPECT_EQ(info.n_history, ARRAY_SIZE(story));
	for (u32 i = 0; i < info.n_history; i++)
		EXPECT_EQ(info.history[i]->reason, story[i]);
}

SIM_CASE(history_is_short_and_in_order)
{
	struct rsvp_lsp_info info;

	sim_topology("a-b");
	sim_lsp("a", "t1", "b", NULL);
	for (int i = 0; i <= 20; i++) {
		sim_carrier(sim_net("a.b"), i % 2 == 0);
		sim_run(SECONDS(5));
	}
	info = sim_lsp_info("a", "t1");
	EXPECT_EQ(info.n_history, RSVP_LSP_HISTORY);
	EXPECT_EQ(info.history[info.n_history - 1]->reason, RSVP_REASON_UP);
	for (u32 i = 1; i < info.n_history; i++)
		EXPECT(info.history[i - 1]->time <= info.history[i]->time);
}

SIM_CASE_46(local_obstacles_have_their_reasons)
{
	sim_topology("a-b");
	sim_disable(sim_iface("a.b"));
	sim_addr_del("a", "a");
	sim_lsp("a", "t1", "b", NULL);
	sim_run(MINUTES(1));
	EXPECT_EQ(reason_of("t1"), RSVP_REASON_NOT_ENABLED);
	sim_enable(sim_iface("a.b"));
	sim_run(MINUTES(1));
	EXPECT_EQ(reason_of("t1"), RSVP_REASON_NO_ROUTER_ID);
	sim_node("a")->config.id6 = sim_addr("2001:db8:1::1");
	SIM_ROUTER_SET("a", id4, sim_addr("10.0.1.1"));
	sim_await_path("a", "t1", "a b", SIM_MOMENT);
	EXPECT_ADDR(sim_sender("b", 0).path.sender.addr, "a.b");
}

SIM_CASE_46(lsp_to_ourselves_never_comes_up)
{
	sim_topology("a-b");
	sim_lsp("a", "t1", "a", NULL);
	sim_await_error("a", "t1", 24, 5);
	EXPECT(sim_is_empty());
}

static void answer(const char *edits)
{
	sim_send("down.a", RSVP_MSG_RESV,
		 RESV "| session @down =1 @a; hop @down.a =2; -rro; filter @a =%u; %s",
		 sim_sender("a", 0).path.sender.id, edits);
}

static void head_of_a_puppet(void)
{
	plain_links();
	sim_topology("a-*down *up-down-*r");
	sim_lsp("a", "t1", "down", NULL);
	GOT("down", PATH);
}

SIM_CASE_46(unanswered_path_is_repeated_and_then_replaced)
{
	head_of_a_puppet();
	sim_await("down", RSVP_MSG_PATH, SECONDS(10));
	EXPECT_EQ(reason_of("t1"), RSVP_REASON_NO_ANSWER);
	sim_await("down", RSVP_MSG_PATH_TEAR, MINUTES(3));
	SIM_UNTIL(sim_senders("a"), SECONDS(10));
	answer("");
	EXPECT(sim_lsp_is_up("a", "t1"));
}

SIM_CASE_46(resv_tear_and_time_out_take_the_tunnel_down)
{
	head_of_a_puppet();
	answer("");
	sim_send("down.a", RSVP_MSG_RESV_TEAR,
		 RESV_TEAR "| session @down =1 @a; hop @down.a =2; filter @a =%u",
		 sim_sender("a", 0).path.sender.id);
	EXPECT_EQ(reason_of("t1"), RSVP_REASON_RESV_TEAR);
	EXPECT_STR(sim_trace("a", "t1")->path, "a (tunnel down)");
	answer("time =1000");
	EXPECT(sim_lsp_is_up("a", "t1"));
	SIM_UNTIL(!sim_lsp_is_up("a", "t1"), SECONDS(7));
	EXPECT_EQ(reason_of("t1"), RSVP_REASON_RESV_TIMEOUT);
}

SIM_CASE_46(notice_leaves_the_lsp_up)
{
	head_of_a_puppet();
	answer("");
	sim_guard("a", "t1");
	sim_send("down.a", RSVP_MSG_PATH_ERR,
		 "session @down =1 @a; error @down 00 19 0003; sender @a =%u",
		 sim_sender("a", 0).path.sender.id);
	EXPECT(!sim_lsp_info("a", "t1").error);
	EXPECT_EQ(sim_lsp_info("a", "t1").history[3]->reason, RSVP_REASON_NOTICE);
}

SIM_CASE(packet_size_of_zero_says_nothing)
{
	head_of_a_puppet();
	answer("flowspec 00000007 05000006 7f000005 ~0 ~0 ~inf =0 =0");
	EXPECT_EQ(sim_lsp_info("a", "t1").mtu, 1496);
}

SIM_CASE_46(shutdown_and_back)
{
	struct rsvp_lsp_config *config;

	sim_topology("a-b-c");
	sim_lsp("a", "t1", "c", NULL);
	sim_await_path("a", "t1", "a b c", SIM_MOMENT);
	config = sim_lsp_edit("a", "t1");
	config->shutdown = true;
	sim_lsp_set("a", config);
	sim_run(MINUTES(1));
	EXPECT(sim_is_empty());
	EXPECT_EQ(sim_lsp_info("a", "t1").state, RSVP_STATE_DOWN);
	config->shutdown = false;
	sim_lsp_set("a", config);
	sim_await_path("a", "t1", "a b c", SIM_MOMENT);
}

SIM_CASE(lsp_without_a_device)
{
	struct rsvp_why why;

	sim_topology("a-b-c");
	EXPECT_EQ(rsvp_lsp_add(sim_node("a")->r, sim_lsp_config("t1", "c", NULL), NULL, &why), 0);
	SIM_UNTIL(sim_lsp_is_up("a", "t1"), SIM_MOMENT);
	EXPECT_EQ(sim_node("b")->n_labels, 1);
}

static void expect_distinct_lsp_ids(u32 count)
{
	DECLARE_BITMAP(seen, 1 << 16) = {};
	struct rsvp_router *r = sim_node("a")->r;
	struct rsvp_sender_info info;
	struct rsvp_sender *sender;

	for (unsigned long at = 0; (sender = rsvp_sender_next(r, &at)); at++, count--) {
		rsvp_sender_info(r, sender, &info);
		EXPECT(!test_bit(info.path.sender.id, seen));
		__set_bit(info.path.sender.id, seen);
	}
	EXPECT_EQ(count, 0);
}

/* On a link that loses everything, only the head-end has work to do. */
SIM_CASE(lsp_ids_stay_distinct_while_they_last_s10)
{
	sim.unchecked = true;
	sim_topology("a-b");
	sim_net("a.b")->loss = 100;
	sim_lsps("a", 65535, "b", NULL);
	sim_run(1);
	expect_distinct_lsp_ids(65535);

	sim_lsp_del("a", "t40000");
	sim_lsp("a", "again", "b", NULL);
	sim_run(1);
	expect_distinct_lsp_ids(65535);

	/* Past that, and past the tunnel ids, the sessions still differ. */
	sim_lsp("a", "more", "b", NULL);
	sim.v6 = true;
	sim_lsp("a", "more6", "b", NULL);
	sim_run(1);
	EXPECT_EQ(sim_senders("a"), 65537);
}

static void expect_late_start_is_found(const char *chain)
{
	for (u32 late = 1; late < 100; late += 3) {
		sim_reset();
		sim_topology(chain);
		sim.routing_delay = MINUTES(10);
		sim_crash(sim_node("z"));
		sim_lsp("a", "t1", "z", NULL);
		sim_run(SECONDS(late));
		sim_boot(sim_node("z"));
		SIM_UNTIL(sim_lsp_is_up("a", "t1"), SECONDS(10) + SIM_MOMENT);
	}
}

/* The back-off of RFC 2961 alone would leave longer gaps. */
SIM_CASE(router_that_starts_late_is_found_within_ten_seconds)
{
	expect_late_start_is_found("a-z");
	expect_late_start_is_found("a-b-z");
}
