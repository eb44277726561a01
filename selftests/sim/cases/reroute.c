// SPDX-License-Identifier: GPL-2.0
/* Make-before-break, and requests to move (RFC 3209 4.6.4, RFC 5710, RFC 5712). */
#include "peers.h"

#define UPPER "b.a d.b e.d"
#define LOWER "c.a d.c e.d"

static const char *route;

static void give_route(struct sim_question *question)
{
	sim_answer(question, route ? RSVP_VERDICT_ADMIT : RSVP_VERDICT_REFUSE, route);
}

/* Every link has 100 Mbit/s, and t takes 60 of the upper path's. */
static void diamond(bool dynamic)
{
	struct rsvp_lsp_config *config;

	sim.link_config.bandwidth_set = true;
	sim.link_config.bandwidth = MBIT(100);
	sim_topology("a-b-d-e a-c-d");
	route = UPPER;
	sim_agent("a", BIT(RSVP_UPCALL_KIND_LSP_PATH), give_route);

	config = sim_lsp_config("t", "e", dynamic ? NULL : UPPER);
	config->dynamic = dynamic;
	config->bandwidth = MBIT(60);
	config->hold_priority = 7;
	config->soft_preemption = true;
	sim_lsp_add("a", config);
	sim_await_path("a", "t", "a b d e", SECONDS(1));
}

static void change(u32 mbit, const char *hops)
{
	struct rsvp_lsp_config *config = sim_lsp_edit("a", "t");

	config->bandwidth = MBIT(mbit);
	sim_lsp_hops(config, hops);
	sim_lsp_set("a", config);
	sim_run(SECONDS(1));
}

SIM_CASE_46(bandwidth_changes_without_loss_or_double_counting)
{
	diamond(false);
	sim_guard("a", "t");
	change(100, UPPER);
	EXPECT_EQ(sim_link_info("d.e").reserved, MBIT(100));
	change(10, UPPER);
	EXPECT_EQ(sim_link_info("a.b").reserved, MBIT(10));
	EXPECT_EQ(sim_link_info("d.e").reserved, MBIT(10));
	EXPECT_EQ(sim_senders("d"), 1);
	EXPECT_EQ(SIM_STAT("a", MAKE_BEFORE_BREAK), 2);
}

/* Where the paths meet, the new and larger rate must not reach the old one. */
SIM_CASE_46(path_changes_without_loss)
{
	diamond(false);
	SIM_LINK_SET("b.d", bandwidth, MBIT(60));
	sim_guard("a", "t");
	change(90, LOWER);
	EXPECT_STR(sim_trace("a", "t")->path, "a c d e");
	EXPECT_EQ(sim_senders("b"), 0);
	EXPECT_EQ(sim_link_info("d.e").reserved, MBIT(90));
	EXPECT_EQ(SIM_STAT("b", REFUSED_BANDWIDTH), 0);
}

SIM_CASE(old_lsp_stays_while_the_new_one_fails)
{
	diamond(false);
	SIM_LINK_SET("d.e", bandwidth, MBIT(70));
	sim_guard("a", "t");
	change(80, LOWER);
	EXPECT_ADDR(sim_await_error("a", "t", 1, 2).node, "d");
	sim_run(MINUTES(5));
	EXPECT_EQ(sim_lsp_info("a", "t").state, RSVP_STATE_UP);
	EXPECT_STR(sim_trace("a", "t")->path, "a b d e");

	SIM_LINK_SET("d.e", bandwidth, MBIT(80));
	sim_await_path("a", "t", "a c d e", SECONDS(11));
	EXPECT(!sim_lsp_info("a", "t").error);
}

SIM_CASE(changes_in_quick_succession_lose_nothing)
{
	int i;

	diamond(false);
	sim_guard("a", "t");
	for (i = 0; i < 40; i++) {
		struct rsvp_lsp_config *config = sim_lsp_edit("a", "t");

		config->bandwidth = MBIT(i + 1);
		sim_lsp_hops(config, i % 3 ? UPPER : LOWER);
		sim_lsp_set("a", config);
		sim_run(i % 13);
	}
	sim_run(SECONDS(2));
	EXPECT_EQ(sim_senders("d"), 1);
	EXPECT_EQ(sim_link_info("c.d").reserved, MBIT(40));
	EXPECT_EQ(sim_link_info("b.d").reserved, 0);
}

SIM_CASE(policing_and_shutdown_take_effect)
{
	struct rsvp_lsp_config *config;

	diamond(false);
	EXPECT_EQ(sim_lsp_info("a", "t").tunnel->police_rate, 0);
	config = sim_lsp_edit("a", "t");
	config->police = true;
	sim_lsp_set("a", config);
	EXPECT_EQ(sim_lsp_info("a", "t").tunnel->police_rate, MBIT(60));
	change(20, UPPER);
	EXPECT_EQ(sim_lsp_info("a", "t").tunnel->police_rate, MBIT(20));

	config = sim_lsp_edit("a", "t");
	config->shutdown = true;
	sim_lsp_set("a", config);
	sim_run(MINUTES(1));
	EXPECT(sim_is_empty());
	config = sim_lsp_edit("a", "t");
	config->shutdown = false;
	sim_lsp_set("a", config);
	sim_await_path("a", "t", "a b d e", SIM_MOMENT);
}

SIM_CASE(reoptimising_moves_only_to_another_path)
{
	diamond(true);
	sim_guard("a", "t");
	rsvp_lsp_reoptimize(sim_node("a")->r, sim_lsp_find("a", "t"));
	sim_run(SECONDS(1));
	EXPECT_EQ(SIM_STAT("a", UPCALLS), 2);
	EXPECT_EQ(SIM_STAT("a", MAKE_BEFORE_BREAK), 0);
	route = LOWER;
	rsvp_lsp_reoptimize(sim_node("a")->r, sim_lsp_find("a", "t"));
	sim_await_path("a", "t", "a c d e", SECONDS(1));
}

SIM_CASE_46(soft_preemption_moves_an_lsp_without_loss)
{
	struct rsvp_lsp_config *config;

	diamond(true);
	sim_guard("a", "t");
	route = LOWER;
	config = sim_lsp_config("strong", "d", "d.b");
	config->bandwidth = MBIT(100);
	config->setup_priority = 0;
	sim_lsp_add("b", config);
	sim_await_path("a", "t", "a c d e", SECONDS(1));
	sim_run(MINUTES(1));
	EXPECT_EQ(SIM_STAT("b", SOFT_PREEMPTIONS), 1);
	EXPECT_EQ(SIM_STAT("b", PREEMPTIONS), 0);
}

SIM_CASE_46(draining_moves_lsps_off_a_node_and_off_links)
{
	diamond(true);
	sim_guard("a", "t");
	route = LOWER;
	SIM_ROUTER_SET("b", drain, true);
	sim_await_path("a", "t", "a c d e", SECONDS(1));
	SIM_ROUTER_SET("b", drain, false);
	route = UPPER;
	SIM_LINK_SET("d.c", drain, true);
	sim_await_path("a", "t", "a b d e", SECONDS(1));
	SIM_LINK_SET("d.c", drain, false);
	route = LOWER;
	SIM_LINK_SET("a.b", drain, true);
	sim_await_path("a", "t", "a c d e", SECONDS(1));
}

SIM_CASE(a_request_with_no_way_round_is_dropped)
{
	diamond(true);
	sim_guard("a", "t");
	route = NULL;
	SIM_LINK_SET("d.e", drain, true);
	sim_run(MINUTES(10));
	EXPECT_EQ(SIM_STAT("a", UPCALLS), 2);
	EXPECT_STR(sim_trace("a", "t")->path, "a b d e");
}

SIM_CASE(a_new_lsp_on_a_drained_link_is_asked_to_move)
{
	diamond(true);
	SIM_LINK_SET("c.d", drain, true);
	route = LOWER;
	rsvp_lsp_reoptimize(sim_node("a")->r, sim_lsp_find("a", "t"));
	SIM_UNTIL(sim_senders("c"), SECONDS(1));
	route = UPPER;
	sim_run(SECONDS(2));
	EXPECT_STR(sim_trace("a", "t")->path, "a b d e");
	EXPECT_EQ(SIM_STAT("a", MAKE_BEFORE_BREAK), 2);
}

SIM_CASE_46(reroute_requests_on_the_wire)
{
	plain_peers();
	establish();
	SIM_LINK_SET("r.down", drain, true);
	sim_expect(sim_await("up", RSVP_MSG_PATH_ERR, SECONDS(1)), "error @r.down 00 19 0007;");
	SIM_ROUTER_SET("r", drain_timeout, SECONDS(20));
	SIM_ROUTER_SET("r", drain, true);
	sim_expect(sim_await("up", RSVP_MSG_PATH_ERR, SECONDS(1)), "error @r 00 19 0008;");
	sim_run(SECONDS(19));
	EXPECT_EQ(sim_sender("r", 0).state, RSVP_STATE_UP);
	sim_expect(sim_await("up", RSVP_MSG_PATH_ERR, SECONDS(2)), "error @r 00 0c 0000;");
	GOT("up", RESV_TEAR);
	GOT("down", PATH_TEAR);
}

SIM_CASE(ending_a_drain_cancels_its_timeout)
{
	plain_peers();
	establish();
	SIM_ROUTER_SET("r", drain_timeout, SECONDS(20));
	SIM_ROUTER_SET("r", drain, true);
	sim_run(SECONDS(10));
	SIM_ROUTER_SET("r", drain, false);
	sim_run(SECONDS(30));
	EXPECT_EQ(sim_sender("r", 0).state, RSVP_STATE_UP);
}
