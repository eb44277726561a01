// SPDX-License-Identifier: GPL-2.0
/* Questions to the agent: paths, loose hops and policy. */
#include <errno.h>

#include "peers.h"

#define PATHS	BIT(RSVP_UPCALL_KIND_LSP_PATH)
#define LOOSE	BIT(RSVP_UPCALL_KIND_LOOSE_HOP)
#define POLICY	BIT(RSVP_UPCALL_KIND_POLICY)

static void answer(const char *node, enum rsvp_verdict verdict, const char *hops)
{
	EXPECT_EQ(sim_answer(sim_last_question(node), verdict, hops), 0);
	sim_run(SIM_MOMENT);
}

static void admit_all(struct sim_question *question)
{
	sim_answer(question, RSVP_VERDICT_ADMIT, NULL);
}

static void add_dynamic(void)
{
	struct rsvp_lsp_config *config = sim_lsp_config("t", "c", NULL);

	config->dynamic = true;
	sim_lsp_add("a", config);
	sim_run(SIM_MOMENT);
}

static enum rsvp_reason last_reason(void)
{
	return sim_lsp_info("a", "t").error->reason;
}

SIM_CASE_46(a_dynamic_lsp_waits_for_an_agent_and_outlives_it)
{
	sim_topology("a-b-c");
	add_dynamic();
	EXPECT_EQ(last_reason(), RSVP_REASON_NO_AGENT);
	sim_run(MINUTES(1));

	sim_agent("a", PATHS, NULL);
	sim_run(SIM_MOMENT);
	answer("a", RSVP_VERDICT_REFUSE, NULL);
	EXPECT_EQ(last_reason(), RSVP_REASON_NO_PATH);
	SIM_UNTIL(last_reason() == RSVP_REASON_AGENT_TIMEOUT, SECONDS(16));
	EXPECT_EQ(sim_answer(sim_last_question("a"), RSVP_VERDICT_ADMIT, "b.a c.b"), -ENOENT);

	SIM_UNTIL(sim_router_info("a").upcalls, SECONDS(11));
	sim_run(SIM_MOMENT);
	EXPECT_EQ(sim_answer(sim_last_question("a"), RSVP_VERDICT_ADMIT, NULL), -EINVAL);
	answer("a", RSVP_VERDICT_ADMIT, "b.a c.b");
	sim_guard("a", "t");
	sim_agent("a", 0, NULL);
	sim_run(MINUTES(60));
}

SIM_CASE(deleting_an_lsp_withdraws_its_question)
{
	sim_topology("a-b-c");
	sim_agent("a", PATHS, NULL);
	add_dynamic();
	sim_lsp_del("a", "t");
	EXPECT_EQ(sim_answer(sim_last_question("a"), RSVP_VERDICT_ADMIT, "b.a c.b"), -ENOENT);
}

static void ask_for_loose_hop(void)
{
	sim_topology("a-b-c-e b-d-f-e");
	sim_agent("b", LOOSE, NULL);
	sim_lsp("a", "t", "e", "b.a loose e");
	sim_run(SIM_MOMENT);
	EXPECT_ADDR(sim_last_question("b")->asked.loose_hop.addr, "e");
	EXPECT_EQ(sim_senders("b"), 0);
}

SIM_CASE_46(the_agent_expands_a_loose_hop_once)
{
	plain_links();
	ask_for_loose_hop();
	answer("b", RSVP_VERDICT_ADMIT, "d.b f.d e.f");
	sim_guard("a", "t");
	rsvp_routes_changed(sim_node("b")->r);
	sim_run(MINUTES(10));
	EXPECT_STR(sim_trace("a", "t")->path, "a b d f e");
	EXPECT_EQ(SIM_STAT("b", UPCALLS), 1);
}

SIM_CASE(a_loose_hop_is_routed_if_the_agent_abstains_or_is_silent)
{
	ask_for_loose_hop();
	answer("b", RSVP_VERDICT_ABSTAIN, NULL);
	EXPECT_STR(sim_trace("a", "t")->path, "a b c e");
	sim_reset();
	ask_for_loose_hop();
	sim_await_path("a", "t", "a b c e", SECONDS(10));
	EXPECT_EQ(SIM_STAT("b", UPCALL_TIMEOUTS), 1);
}

SIM_CASE(the_agent_refuses_a_loose_hop)
{
	ask_for_loose_hop();
	answer("b", RSVP_VERDICT_REFUSE, NULL);
	EXPECT_ADDR(sim_await_error("a", "t", 24, 3).node, "b");
}

SIM_CASE(an_expansion_outlasts_a_change_of_the_path_message)
{
	plain_peers();
	sim_agent("r", LOOSE, NULL);
	send_path("ero @r.up loose @down;");
	answer("r", RSVP_VERDICT_ADMIT, "down.r down");
	sim_expect(GOT("down", PATH), "ero @down.r @down;");
	send_path("ero @r.up loose @down;" TSPEC(250000));
	sim_expect(GOT("down", PATH), "ero @down.r @down;" TSPEC(250000));
	EXPECT_EQ(SIM_STAT("r", UPCALLS), 1);
}

SIM_CASE_46(policy_sees_the_path_before_any_state)
{
	const struct rsvp_question *asked;

	plain_peers();
	sim_agent("r", POLICY, NULL);
	send_path();
	send_path();
	EXPECT_EQ(SIM_STAT("r", UPCALLS), 1);
	asked = &sim_last_question("r")->asked;
	EXPECT_EQ(asked->path.bandwidth, MBIT(1));
	EXPECT_EQ(asked->path.setup_priority, 7);
	EXPECT_ADDR(asked->nbr, "up.r");
	EXPECT(sim_is_empty());

	answer("r", RSVP_VERDICT_REFUSE, NULL);
	sim_expect(GOT("up", PATH_ERR), "error @r 00 02 0003;");
	EXPECT_NO("down", PATH);
	send_path();
	answer("r", RSVP_VERDICT_ADMIT, NULL);
	GOT("down", PATH);
}

SIM_CASE(policy_is_asked_again_only_for_what_concerns_it)
{
	plain_peers();
	establish();
	sim_agent("r", POLICY, NULL);
	send_path(ADSPEC(2, 1400));
	EXPECT_EQ(SIM_STAT("r", UPCALLS), 0);
	send_path(TSPEC(250000));
	answer("r", RSVP_VERDICT_REFUSE, NULL);
	EXPECT_EQ(sim_sender("r", 0).path.bandwidth, MBIT(1));
	EXPECT_EQ(sim_sender("r", 0).state, RSVP_STATE_UP);
}

SIM_CASE(a_waiting_path_is_replaced_or_torn)
{
	plain_peers();
	sim_agent("r", POLICY, NULL);
	send_path();
	send_path(TSPEC(250000));
	EXPECT_EQ(sim_router_info("r").upcalls, 1);
	EXPECT_EQ(sim_last_question("r")->asked.path.bandwidth, MBIT(2));
	send_path_tear();
	sim_run(SECONDS(10));
	EXPECT(sim_is_empty());
	/* One that is still waiting at the end is no leak. */
	send_path();
}

SIM_CASE(the_operator_chooses_what_silence_means)
{
	plain_peers();
	sim_agent("r", POLICY, NULL);
	send_path();
	sim_run(SECONDS(4));
	EXPECT_NO("down", PATH);
	sim_await("down", RSVP_MSG_PATH, SECONDS(1));
	send_path_tear();

	SIM_ROUTER_SET("r", policy_default, RSVP_VERDICT_REFUSE);
	send_path();
	sim_expect(sim_await("up", RSVP_MSG_PATH_ERR, SECONDS(5)), "error @r 00 02 0009;");
	send_path();
	sim_agent("r", 0, NULL);
	GOT("up", PATH_ERR);
	send_path();
	GOT("up", PATH_ERR);
	EXPECT(sim_is_empty());
}

SIM_CASE(questions_past_the_limit_are_refused_at_once)
{
	int i;

	plain_peers();
	SIM_ROUTER_SET("r", max.upcalls, 40);
	sim_agent("r", POLICY, NULL);
	for (i = 1; i <= 37; i++)
		send_path("session @down =%d @up;", i);
	sim_expect(GOT("up", PATH_ERR), "session @down =37 @up; error @r 00 17 0001;");
	EXPECT_EQ(SIM_STAT("r", LIMIT_UPCALLS), 1);

	/* One neighbour's flood has left the last places to the others. */
	for (i = 1; i <= 5; i++)
		sim_send("down.r", RSVP_MSG_PATH,
			 PATH "| session @r =%d @down; hop @down.r =3; -ero; -rro", i);
	sim_expect(GOT("down", PATH_ERR), "session @r =5 @down; error @r 00 17 0001;");
	EXPECT_EQ(SIM_STAT("r", LIMIT_UPCALLS), 2);
	sim_run(SECONDS(11));
	EXPECT_EQ(sim_senders("r"), 40);
}

SIM_CASE(a_long_queue_does_not_time_out_while_the_agent_answers)
{
	sim_topology("a-b-c");
	SIM_ROUTER_SET("b", upcall_timeout, 10);
	sim_agent("b", POLICY, admit_all);
	sim_lsps("a", 3000, "c", NULL);
	SIM_UNTIL(sim_lsps_up("a") == 3000, SECONDS(5));
	EXPECT_EQ(SIM_STAT("b", UPCALL_TIMEOUTS), 0);
}
