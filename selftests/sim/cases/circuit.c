// SPDX-License-Identifier: GPL-2.0
/* Circuits between our own routers (RFC 3473 2 and 3). */
#include "sim.h"

static void connect_all(struct sim_question *question)
{
	sim_answer(question, RSVP_VERDICT_ADMIT, NULL);
}

/* @channels are digits. */
static void give_channels(const char *name, const char *channels)
{
	static u32 pools[SIM_NETS_MAX][10];
	struct sim_iface *iface = sim_iface(name);
	u32 *pool = pools[iface->net->number], count;

	for (count = 0; channels[count]; count++)
		pool[count] = channels[count] - '0';
	sim_for_each_iface(end, iface->net) {
		end->config.can.n_switching = 1;
		end->config.can.switching[0] = RSVP_SWITCH_LSC;
		end->config.can.n_channels = count;
		end->config.can.channels = pool;
		sim_link_apply(end);
	}
}

static void optical_chain(bool conversion, const char *ab, const char *bc, const char *cd)
{
	sim_topology("a-b-c-d");
	give_channels("a.b", ab);
	give_channels("b.c", bc);
	give_channels("c.d", cd);
	sim_for_each_node(node) {
		SIM_ROUTER_SET(node->name, label_conversion, conversion);
		sim_agent(node->name, BIT(RSVP_UPCALL_KIND_CONNECT), connect_all);
	}
}

static struct rsvp_lsp_config *circuit(const char *name, const char *to, bool bidirectional)
{
	struct rsvp_lsp_config *config = sim_lsp_config(name, to, NULL);

	config->gmpls.switching = RSVP_SWITCH_LSC;
	config->gmpls.bidirectional = bidirectional;
	return config;
}

static struct rsvp_way_info way(const char *node, u32 nth, enum rsvp_way which)
{
	return sim_sender(node, nth).gmpls.ways[which];
}

static void expect_way(const char *node, u32 nth, enum rsvp_way which, u32 in, u32 out)
{
	struct rsvp_way_info info = way(node, nth, which);

	EXPECT(info.connected);
	EXPECT_EQ(info.label_in ? rsvp_get_label(info.label_in) : 0, in);
	EXPECT_EQ(info.label_out ? rsvp_get_label(info.label_out) : 0, out);
}

SIM_CASE_46(without_conversion_one_channel_goes_all_the_way)
{
	optical_chain(false, "1234", "234", "345");
	sim_lsp_add("a", circuit("p", "d", true));
	SIM_UNTIL(sim_lsp_is_up("a", "p"), SECONDS(1));
	expect_way("a", 0, RSVP_FORWARD, 0, 3);
	expect_way("b", 0, RSVP_FORWARD, 3, 3);
	expect_way("c", 0, RSVP_REVERSE, 3, 3);
	expect_way("d", 0, RSVP_REVERSE, 0, 3);
	EXPECT_EQ(SIM_STAT("a", LABEL_RETRIES), 2);

	sim_lsp_add("a", circuit("q", "d", true));
	SIM_UNTIL(sim_lsp_is_up("a", "q"), SECONDS(1));
	expect_way("c", 1, RSVP_FORWARD, 4, 4);
	sim_lsp_add("a", circuit("r", "d", true));
	EXPECT_ADDR(sim_await_error("a", "r", 24, 11).node, "c");

	sim_lsp_del("a", "p");
	SIM_UNTIL(sim_lsp_is_up("a", "r"), SECONDS(11));
	EXPECT_EQ(sim_link_info("b.c").channels_out, 2);
}

SIM_CASE(with_conversion_each_link_has_its_own_channel)
{
	optical_chain(true, "1", "2", "3");
	sim_lsp_add("a", circuit("p", "d", true));
	SIM_UNTIL(sim_lsp_is_up("a", "p"), SECONDS(1));
	expect_way("b", 0, RSVP_FORWARD, 1, 2);
	expect_way("c", 0, RSVP_REVERSE, 3, 2);
}

SIM_CASE_46(the_higher_node_wins_a_contention)
{
	optical_chain(true, "12", "1", "1");
	sim_lsp_add("a", circuit("p", "b", true));
	sim_lsp_add("b", circuit("q", "a", true));
	SIM_UNTIL(sim_lsp_is_up("a", "p") && sim_lsp_is_up("b", "q"), SIM_MOMENT);
	expect_way("b", 0, RSVP_FORWARD, 0, 1);
	expect_way("a", 0, RSVP_FORWARD, 0, 2);
	EXPECT_EQ(SIM_STAT("b", LABEL_CONTENTIONS), 1);

	sim_lsp_add("c", circuit("r", "d", true));
	sim_lsp_add("d", circuit("s", "c", true));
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
	config = circuit("p", "d", true);
	config->gmpls.waveband = true;
	config->gmpls.width = 3;
	sim_lsp_add("a", config);
	SIM_UNTIL(sim_lsp_is_up("a", "p"), SECONDS(1));
	info = way("c", 0, RSVP_FORWARD);
	EXPECT_EQ(rsvp_obj_word(info.label_out, RSVP_BAND_START), 3);
	EXPECT_EQ(rsvp_obj_word(info.label_in, RSVP_BAND_START), 5);
	EXPECT_EQ(rsvp_obj_word(way("a", 0, RSVP_FORWARD).label_out, RSVP_BAND_END), 3);
	EXPECT_EQ(rsvp_obj_word(way("d", 0, RSVP_REVERSE).label_out, RSVP_BAND_START), 5);
}

SIM_CASE(a_circuit_waits_for_its_driver)
{
	optical_chain(true, "1", "1", "1");
	sim_agent("b", BIT(RSVP_UPCALL_KIND_CONNECT), NULL);
	sim_lsp_add("a", circuit("p", "d", false));
	sim_run(SECONDS(1));
	EXPECT(!sim_lsp_is_up("a", "p"));
	sim_answer(sim_last_question("b"), RSVP_VERDICT_REFUSE, NULL);
	EXPECT_ADDR(sim_await_error("a", "p", 24, 9).node, "b");
	SIM_UNTIL(SIM_STAT("b", CONNECT_TIMEOUTS), SECONDS(6));
	sim_agent("b", BIT(RSVP_UPCALL_KIND_CONNECT), connect_all);
	SIM_UNTIL(sim_lsp_is_up("a", "p"), SECONDS(10));

	rsvp_link_signal(sim_node("c")->r, rsvp_link_find(sim_node("c")->r,
							  sim_iface("c.b")->ifindex), false);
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
	label = rsvp_get_label(way("c", 0, RSVP_REVERSE).label_out);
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
