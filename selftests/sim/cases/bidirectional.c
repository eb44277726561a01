// SPDX-License-Identifier: GPL-2.0
/* Upstream labels, contention and tails (RFC 3473 3). */
#include "optics.h"

#define PORT 99

SIM_CASE_46(the_reverse_is_switched_before_the_path_goes_on)
{
	plain_peers();
	send_path(PSC "upstream =700");
	sim_expect(GOT("down", PATH), "upstream =100000");
	EXPECT_EQ(sim_label(sim_node("r"), 100000)->label, 700);
	send_resv(LABEL("=500"));
	EXPECT_EQ(sim_link_info("r.up").reserved, MBIT(1));

	send_path(PSC "upstream =701");
	EXPECT_EQ(sim_label(sim_node("r"), 100000)->label, 701);
	send_path(PSC);
	EXPECT(!sim_label(sim_node("r"), 100000));
	EXPECT_EQ(sim_link_info("r.up").reserved, 0);
	send_path(PSC "upstream =700");
	start_over();
}

SIM_CASE_46(a_circuits_path_waits_for_the_reverse_cross_connect)
{
	optical_peers(true);
	sim_driver("r", NULL);
	send_path(LAMBDA "upstream =4");
	EXPECT_NO("down", PATH);
	EXPECT_EQ(sim_last_question("r")->asked.way, RSVP_REVERSE);
	sim_connect_all(sim_last_question("r"));
	sim_expect(GOT("down", PATH), "upstream =4");

	send_resv(LABEL("=4"));
	EXPECT_NO("up", RESV);
	sim_connect_all(sim_last_question("r"));
	GOT("up", RESV);
	start_over();
	EXPECT_EQ(sim_link_info("r.up").channels_out + sim_link_info("r.down").channels_in, 0);
}

SIM_CASE_46(an_unacceptable_upstream_label_is_refused_with_an_offer)
{
	optical_peers(true);
	send_path(TO_R LAMBDA "upstream =2");
	send_path(LAMBDA "upstream =2");
	sim_expect(GOT("up", PATH_ERR),
		   "error @r 00 18 0006; acceptable" RANGE "=3 =8; acceptable" ONLY "=1");

	sim_optics(RSVP_SWITCH_PSC1);
	send_path(PSC "upstream =7");
	sim_expect(GOT("up", PATH_ERR), "error @r 00 18 0006; acceptable" RANGE "=16 =1048575");
	EXPECT_NO("down", PATH);
}

SIM_CASE_46(with_no_label_for_the_reverse_the_path_is_refused)
{
	plain_peers();
	SIM_ROUTER_SET("r", label_max, 100000);
	send_path(PSC "upstream =700");
	send_path("session @down =2 @up;" PSC "upstream =701");
	EXPECT_PATH_ERR("00 18 0009");
	EXPECT_EQ(sim_senders("r"), 1);
}

SIM_CASE_46(the_reverse_needs_bandwidth_too)
{
	plain_peers();
	SIM_LINK_SET("r.up", bandwidth, MBIT(2));
	SIM_LINK_SET("r.up", bandwidth_set, true);
	EXPECT_REFUSED(TO_R PSC TSPEC(375000) "upstream =700", "00 01 0002");

	/* Senders of the FF style share nothing. */
	send_path(TO_R PSC "-attribute; upstream =700");
	send_path(TO_R PSC "-attribute; sender @up =2; upstream =701");
	EXPECT_EQ(sim_link_info("r.up").reserved, MBIT(2));
	SIM_LINK_SET("r.up", bandwidth, MBIT(1));
	EXPECT_PATH_ERR("04 02 0005");
	EXPECT_EQ(sim_senders("r"), 1);
}

/* r's address is above up's on their link, and below down's. */
SIM_CASE_46(the_winner_of_a_contention_refuses_the_other)
{
	optical_peers(true);
	sim_lsp_add("r", sim_circuit("p", "up", true));
	sim_expect(GOT("up", PATH), "suggested =1; upstream =1");
	send_path(TO_R LAMBDA "suggested =1; upstream =1");
	EXPECT_PATH_ERR("00 18 0009");
	EXPECT_NO("up", PATH);
	send_path(TO_R LAMBDA "suggested =2; upstream =2");
	sim_expect(GOT("up", RESV), "label/2 =2");
}

SIM_CASE_46(the_loser_of_a_contention_takes_other_labels)
{
	optical_peers(true);
	send_path(LAMBDA "upstream =1");
	sim_expect(GOT("down", PATH), "suggested =1; upstream =1");
	sim_send("down.r", RSVP_MSG_PATH, PATH "| session @r =1 @down; hop @down.r =3; ero @r.down;"
		 "sender @down =1; rro @down.r;" LAMBDA "suggested =1; upstream =1");
	sim_expect(GOT("down", RESV), "label/2 =1");
	sim_expect(GOT("down", PATH), "suggested =2; upstream =2");

	/* The winner's error is about the labels that are gone. */
	send_path_err("error @down 00 18 0009");
	EXPECT_NO("up", PATH_ERR);
	EXPECT_NO("down", PATH);
	EXPECT_WAY("r", 0, RSVP_REVERSE, 2, 1);
}

static void two_way_lsp(const char *name, const char *hops)
{
	struct rsvp_lsp_config *config = sim_lsp_config(name, "d", hops);

	config->gmpls.bidirectional = true;
	config->bandwidth = MBIT(5);
	sim_lsp_add("a", config);
	SIM_UNTIL(sim_lsp_is_up("a", name), SECONDS(1));
}

SIM_CASE_46(a_tail_serves_only_the_head_end_that_it_names)
{
	sim_topology("a-b-d");
	sim_tail_add("d", "strange", "b", "", 0);
	sim_tail_add("d", "other", "a", "u", 0);
	two_way_lsp("t", NULL);
	EXPECT(!sim_tail_info("d", "strange").sender && !sim_tail_info("d", "other").sender);

	sim_tail_add("d", "back", "a", "t", 0);
	SIM_UNTIL(sim_trace_back("d", "back")->egress, SECONDS(1));
	EXPECT_STR(sim_trace_back("d", "back")->path, "d b a");
	EXPECT_EQ(sim_tail_info("d", "back").tunnel->mtu, 1496);
	sim_mtu(sim_net("b.d"), 1400);
	SIM_UNTIL(sim_tail_info("d", "back").tunnel->mtu == 1396, SECONDS(1));

	sim_lsp_del("a", "t");
	SIM_UNTIL(sim_is_empty(), SECONDS(1));
	EXPECT_STR(sim_trace_back("d", "back")->path, "d (tunnel down)");
	EXPECT_EQ(sim_tail_try_add("d", "back", "a", "", 0), -EEXIST);
}

SIM_CASE_46(make_before_break_loses_nothing_in_either_direction)
{
	struct rsvp_lsp_config *config;

	sim_topology("a-b-d a-c-d");
	sim_tail_add("d", "back", "a", "", 0);
	two_way_lsp("t", "b.a d.b");
	sim_guard("a", "t");
	list_move(&sim_tail_info("d", "back").tunnel->guard, &sim.guarded);

	config = sim_lsp_edit("a", "t");
	sim_lsp_hops(config, "c.a d.c");
	sim_lsp_set("a", config);
	sim_run(SECONDS(2));
	EXPECT_STR(sim_trace_back("d", "back")->path, "d c a");
	EXPECT_EQ(sim_senders("b"), 0);
	EXPECT_EQ(sim_link_info("d.b").reserved, 0);
	EXPECT_EQ(sim_link_info("d.c").reserved, MBIT(5));
}

SIM_CASE_46(a_tail_falls_back_to_the_older_lsp)
{
	plain_peers();
	sim_tail_add("r", "back", "up", "", 0);
	send_path(TO_R PSC "upstream =700");
	send_path(TO_R PSC "sender @up =2; upstream =701");
	send_path(TO_R PSC "upstream =702");
	EXPECT_EQ(sim_tail_info("r", "back").tunnel->output.label, 701);
	send_path_tear("session @r =1 @up; sender @up =2");
	EXPECT_EQ(sim_tail_info("r", "back").tunnel->output.label, 702);
	EXPECT_EQ(sim_tail_info("r", "back").tunnel->downs, 0);
}

SIM_CASE(a_busy_tail_goes_to_the_next_session_once_free)
{
	sim_topology("a-b-d");
	sim_tail_add("d", "back", "a", "", 0);
	two_way_lsp("t", NULL);
	two_way_lsp("u", NULL);
	EXPECT(sim_sender("d", 0).gmpls.tail && !sim_sender("d", 1).gmpls.tail);
	sim_lsp_del("a", "t");
	SIM_UNTIL(sim_senders("d") == 1 && sim_trace_back("d", "back")->egress, SECONDS(1));
	sim_tail_del("d", "back");
	EXPECT(!sim_sender("d", 0).gmpls.tail);
}

SIM_CASE_46(a_circuit_is_connected_anew_when_its_port_changes)
{
	u32 id;

	optical_peers(true);
	sim_tail_add("r", "drop", "up", "t1", PORT);
	send_path(TO_R LAMBDA "upstream =1");
	EXPECT_EQ(sim_way("r", 0, RSVP_FORWARD).ifindex_out, PORT);
	EXPECT_EQ(sim_way("r", 0, RSVP_REVERSE).ifindex_in, PORT);

	id = sim_way("r", 0, RSVP_FORWARD).connect_id;
	send_path(TO_R LAMBDA "upstream =1; attribute 07 00 06 02 74320000");
	EXPECT_EQ(sim_way("r", 0, RSVP_FORWARD).ifindex_out, 0);
	EXPECT(sim_way("r", 0, RSVP_FORWARD).connect_id > id);

	id = sim_way("r", 0, RSVP_REVERSE).connect_id;
	sim_tail_add("r", "any", "up", "", PORT + 1);
	sim_run(SECONDS(1));
	EXPECT_EQ(sim_way("r", 0, RSVP_REVERSE).ifindex_in, PORT + 1);
	EXPECT(sim_way("r", 0, RSVP_REVERSE).connect_id > id);
	EXPECT_WAY("r", 0, RSVP_REVERSE, 0, 1);
}

#define NAMED(digit, id) TO_R "request/4 01 01 0800; upstream =600; sender @up =" #id ";" \
			 "attribute 07 00 06 02 743" #digit "0000"

/* A head-end that has restarted uses the session for another LSP. */
SIM_CASE(a_newer_sender_with_another_name_keeps_no_lsp_from_its_tail)
{
	plain_peers();
	sim_tail_add("r", "one", "up", "t1", 0);
	sim_tail_add("r", "two", "up", "t2", 0);
	send_path(NAMED(2, 1));
	send_path(NAMED(2, 2));
	send_path(NAMED(1, 1));
	EXPECT(sim_tail_info("r", "one").sender && sim_tail_info("r", "two").sender);
}
