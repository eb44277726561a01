// SPDX-License-Identifier: GPL-2.0
/* Circuits between our own routers (RFC 3473 2 and 3). */
#include "optics.h"

static void optical_chain(bool conversion, const char *ab, const char *bc, const char *cd)
{
	sim_topology("a-b-c-d");
	sim_channels("a.b", ab);
	sim_channels("b.c", bc);
	sim_channels("c.d", cd);
	sim_for_each_node(node) {
		SIM_ROUTER_SET(node->name, label_conversion, conversion);
		sim_driver(node->name, sim_connect_all);
	}
}

SIM_CASE_46(without_conversion_one_channel_goes_all_the_way)
{
	optical_chain(false, "1234", "234", "345");
	sim_lsp_add("a", sim_circuit("p", "d", true));
	SIM_UNTIL(sim_lsp_is_up("a", "p"), SECONDS(1));
	EXPECT_WAY("a", 0, RSVP_FORWARD, 0, 3);
	EXPECT_WAY("b", 0, RSVP_FORWARD, 3, 3);
	EXPECT_WAY("c", 0, RSVP_REVERSE, 3, 3);
	EXPECT_WAY("d", 0, RSVP_REVERSE, 0, 3);
	EXPECT_EQ(SIM_STAT("a", LABEL_RETRIES), 2);

	sim_lsp_add("a", sim_circuit("q", "d", true));
	SIM_UNTIL(sim_lsp_is_up("a", "q"), SECONDS(1));
	EXPECT_WAY("c", 1, RSVP_FORWARD, 4, 4);
	sim_lsp_add("a", sim_circuit("r", "d", true));
	EXPECT_ADDR(sim_await_error("a", "r", 24, 11).node, "c");

	sim_lsp_del("a", "p");
	SIM_UNTIL(sim_lsp_is_up("a", "r"), SECONDS(11));
	EXPECT_EQ(sim_link_info("b.c").channels_out, 2);
}

SIM_CASE(with_conversion_each_link_has_its_own_channel)
{
	optical_chain(true, "1", "2", "3");
	sim_lsp_add("a", sim_circuit("p", "d", true));
	SIM_UNTIL(sim_lsp_is_up("a", "p"), SECONDS(1));
	EXPECT_WAY("b", 0, RSVP_FORWARD, 1, 2);
	EXPECT_WAY("c", 0, RSVP_REVERSE, 3, 2);
}

SIM_CASE_46(the_higher_node_wins_a_contention)
{
	optical_chain(true, "12", "1", "1");
	sim_lsp_add("a", sim_circuit("p", "b", true));
	sim_lsp_add("b", sim_circuit("q", "a", true));
	SIM_UNTIL(sim_lsp_is_up("a", "p") && sim_lsp_is_up("b", "q"), SIM_MOMENT);
	EXPECT_WAY("b", 0, RSVP_FORWARD, 0, 1);
	EXPECT_WAY("a", 0, RSVP_FORWARD, 0, 2);
	EXPECT_EQ(SIM_STAT("b", LABEL_CONTENTIONS), 1);

	sim_lsp_add("c", sim_circuit("r", "d", true));
	sim_lsp_add("d", sim_circuit("s", "c", true));
	sim_run(SECONDS(5));
	EXPECT(sim_lsp_is_up("d", "s"));
	EXPECT(!sim_lsp_is_up("c", "r"));
}

SIM_CASE(a_mirror_turns_a_waveband_round)
{
	struct rsvp_lsp_config *config;
	struct rsvp_way_info info;

	optical_chain(false, "13456", "345", "3456");
	SIM_LINK_SET("c.b", can.mirror, true);
	config = sim_circuit("p", "d", true);
	config->gmpls.waveband = true;
	config->gmpls.width = 3;
	sim_lsp_add("a", config);
	SIM_UNTIL(sim_lsp_is_up("a", "p"), SECONDS(1));
	info = sim_way("c", 0, RSVP_FORWARD);
	EXPECT_EQ(rsvp_obj_word(info.label_out, RSVP_BAND_START), 3);
	EXPECT_EQ(rsvp_obj_word(info.label_in, RSVP_BAND_START), 5);
	EXPECT_EQ(rsvp_obj_word(sim_way("a", 0, RSVP_FORWARD).label_out, RSVP_BAND_END), 3);
	EXPECT_EQ(rsvp_obj_word(sim_way("d", 0, RSVP_REVERSE).label_out, RSVP_BAND_START), 5);
}

SIM_CASE(a_circuit_waits_for_its_driver)
{
	optical_chain(true, "1", "1", "1");
	sim_driver("b", NULL);
	sim_lsp_add("a", sim_circuit("p", "d", false));
	sim_run(SECONDS(1));
	EXPECT(!sim_lsp_is_up("a", "p"));
	sim_answer(sim_last_question("b"), RSVP_VERDICT_REFUSE, NULL);
	EXPECT_ADDR(sim_await_error("a", "p", 24, 9).node, "b");
	SIM_UNTIL(SIM_STAT("b", CONNECT_TIMEOUTS), SECONDS(6));
	sim_driver("b", sim_connect_all);
	SIM_UNTIL(sim_lsp_is_up("a", "p"), SECONDS(10));

	rsvp_link_signal(sim_node("c")->r, sim_link(sim_iface("c.b")), false);
	EXPECT_ADDR(sim_await_error("a", "p", 24, 5).node, "c");
}

SIM_CASE_46(a_packet_lsp_goes_both_ways)
{
	struct rsvp_lsp_config *config;
	u32 label;

	sim_topology("a-b-c");
	config = sim_lsp_config("t", "c", "b.a c.b");
	config->gmpls.bidirectional = true;
	config->bandwidth = MBIT(5);
	sim_lsp_add("a", config);
	sim_await_path("a", "t", "a b c", SECONDS(1));
	label = rsvp_get_label(sim_way("c", 0, RSVP_REVERSE).label_out);
	label = sim_label(sim_node("b"), label)->label;
	EXPECT(!sim_label(sim_node("a"), label)->nexthop);
	EXPECT_EQ(sim_link_info("b.a").reserved, MBIT(5));

	sim_guard("a", "t");
	config = sim_lsp_edit("a", "t");
	config->bandwidth = MBIT(7);
	sim_lsp_set("a", config);
	sim_run(SECONDS(1));
	EXPECT_EQ(sim_link_info("c.b").reserved, MBIT(7));
}

/* Each link but the first lacks what the one after it would have instead. */
SIM_CASE_46(retries_close_in_on_the_one_common_channel)
{
	optical_chain(false, "12345", "245", "135");
	sim_lsp_add("a", sim_circuit("p", "d", true));
	SIM_UNTIL(sim_lsp_is_up("a", "p"), SECONDS(1));
	EXPECT_WAY("b", 0, RSVP_REVERSE, 5, 5);
	EXPECT_WAY("c", 0, RSVP_FORWARD, 5, 5);
	EXPECT_EQ(SIM_STAT("a", LABEL_RETRIES), 2);
}

SIM_CASE(a_retry_may_keep_some_of_its_channels)
{
	struct rsvp_lsp_config *config;

	optical_chain(false, "123", "23", "23");
	config = sim_circuit("p", "d", true);
	config->gmpls.width = 2;
	sim_lsp_add("a", config);
	SIM_UNTIL(sim_lsp_is_up("a", "p"), SECONDS(1));
	EXPECT_WAY("c", 0, RSVP_REVERSE, 2, 2);
}

SIM_CASE(a_lost_channel_ends_only_its_circuit)
{
	optical_chain(true, "12", "12", "12");
	sim_lsp_add("a", sim_circuit("p", "d", false));
	sim_lsp_add("a", sim_circuit("q", "d", false));
	SIM_UNTIL(sim_lsps_up("a") == 2, SECONDS(1));
	rsvp_channel_lost(sim_node("c")->r, sim_link(sim_iface("c.b")), 2);
	EXPECT_ADDR(sim_await_error("a", "q", 24, 5).node, "c");
	EXPECT(sim_lsp_is_up("a", "p"));
}

SIM_CASE(channels_in_use_cannot_be_taken_away)
{
	struct rsvp_link_config config;

	optical_chain(true, "2", "2", "2");
	sim_lsp_add("a", sim_circuit("p", "d", false));
	SIM_UNTIL(sim_lsp_is_up("a", "p"), SECONDS(1));
	config = sim_iface("b.c")->config;
	sim_channel_count(&config, 1);
	EXPECT_EQ(sim_link_try(sim_iface("b.c"), &config), -EBUSY);
	sim_channel_count(&config, 2);
	EXPECT_EQ(sim_link_try(sim_iface("b.c"), &config), 0);
}

SIM_CASE_46(the_widest_circuit_has_a_label_of_1024_words)
{
	struct rsvp_lsp_config *config;

	optical_chain(false, "1", "1", "1");
	sim_for_each_node(node) {
		sim_for_each_iface(iface, node) {
			sim_channel_count(&iface->config, RSVP_CHANNELS_MAX);
			sim_link_apply(iface);
		}
	}
	config = sim_circuit("p", "d", true);
	config->gmpls.width = RSVP_CHANNELS_MAX;
	sim_lsp_add("a", config);
	SIM_UNTIL(sim_lsp_is_up("a", "p"), SECONDS(1));
	EXPECT_EQ(rsvp_obj_word(sim_way("d", 0, RSVP_FORWARD).label_in, 1023), 1024);
	EXPECT_EQ(sim_link_info("c.b").channels_out, RSVP_CHANNELS_MAX);
}
