// SPDX-License-Identifier: GPL-2.0
/* TE links whose signalling takes another way than their traffic (RFC 3473 8). */
#include "hop.h"

static void make_te_end(const char *near, const char *far, const char *control)
{
	struct sim_iface *iface = sim_iface(near);

	iface->config.ends = (struct rsvp_link_ends){
		.control = sim_addr(control),
		.address = sim_addr(near),
		.remote_address = sim_addr(far),
	};
	sim_link_apply(iface);
}

static void route_control(const char *a_via, const char *b_via)
{
	sim_route("a", "b", a_via);
	sim_route("b", "a", b_via);
}

/* The TE link a-b, with an LSP on it, and two routed ways for its signalling. */
static void routed_control(void)
{
	sim_topology("a-b a-~x-b a-~y-b");
	make_te_end("a.b", "b.a", "b");
	make_te_end("b.a", "a.b", "a");
	route_control("x.a", "x.b");
	sim_lsp("a", "t", "b", "b.a");
	sim_await_path("a", "t", "a b", SECONDS(1));
}

static struct rsvp_nbr_info remote_info(const char *node)
{
	struct rsvp_nbr_info info;
	struct rsvp_nbr *nbr;

	for (unsigned long at = 0; (nbr = rsvp_nbr_next(sim_node(node)->r, &at)); at++) {
		rsvp_nbr_info(nbr, &info);
		if (!info.ifindex)
			return info;
	}
	FAIL("%s has no remote neighbour", node);
}

SIM_CASE_46(a_routed_control_channel_has_router_ids_and_summary_refresh)
{
	routed_control();
	EXPECT_ADDR(sim_sender("b", 0).phop, "a");
	EXPECT_EQ(sim_sender("b", 0).ifindex_in, sim_iface("b.a")->ifindex);
	EXPECT_ADDR(remote_info("b").local, "b");
	sim_guard("a", "t");
	sim_run(MINUTES(10));
	EXPECT(remote_info("a").reliable);
	EXPECT_EQ(SIM_STAT("a", TX_PATH), 1);
	EXPECT(SIM_STAT("a", TX_SREFRESH) > 10);
	EXPECT_EQ(sim_router_info("a").nbrs, 1);
}

SIM_CASE_46(lsps_outlast_a_failed_control_channel)
{
	routed_control();
	sim_guard("a", "t");
	sim_carrier(sim_net("a.x"), false);
	sim_run(LIFETIME - SECONDS(1));
	sim_carrier(sim_net("a.x"), true);
	sim_run(MINUTES(10));
	EXPECT_EQ(timeouts(), SIM_STAT("a", HELLO_TIMEOUTS) + SIM_STAT("b", HELLO_TIMEOUTS));
}

SIM_CASE_46(lsps_end_with_their_lifetime_and_return_with_the_channel)
{
	routed_control();
	sim_carrier(sim_net("a.x"), false);
	sim_run(LIFETIME + SECONDS(1));
	EXPECT(!sim_lsp_is_up("a", "t"));
	EXPECT_EQ(sim_senders("b"), 0);
	sim_carrier(sim_net("a.x"), true);
	sim_await_path("a", "t", "a b", SECONDS(1));
}

SIM_CASE_46(a_control_channel_is_rerouted_one_way_and_then_both)
{
	routed_control();
	sim_guard("a", "t");
	route_control("y.a", "x.b");
	sim_run(MINUTES(5));
	route_control("y.a", "y.b");
	sim_disable(sim_iface("a.x"));
	sim_run(MINUTES(5));
	EXPECT_EQ(timeouts(), 0);
	EXPECT_EQ(SIM_STAT("b", TX_NACKS), 0);
}

SIM_CASE_46(messages_are_sized_for_the_route)
{
	routed_control();
	sim_mtu(sim_net("a.y"), 1280);
	route_control("y.a", "y.b");
	sim_run(SECONDS(1));
	sim_lsps("a", 500, "b", "b.a");
	sim_run(MINUTES(2));
	EXPECT_EQ(sim_lsps_up("a"), 501);
	EXPECT(SIM_STAT("a", TX_BUNDLE));
	EXPECT_EQ(sim.fragmented, 0);
	EXPECT_EQ(sim_sender("b", 0).mtu, 1500);
}

SIM_CASE_46(in_band_lsps_share_the_control_address)
{
	struct rsvp_addr far;
	char hop[64];

	sim_topology("a-b a-b");
	for (int end = 0; end < 2; end++) {
		struct sim_iface *iface = sim.nets[1]->ifaces[end];

		far = sim.nets[1]->ifaces[!end]->addrs.list[sim.v6].addr;
		iface->config.ends = (struct rsvp_link_ends){
			.control = sim_addr(end ? "a.b" : "b.a"),
			.address = iface->addrs.list[sim.v6].addr,
			.remote_address = far,
		};
		sim_link_apply(iface);
		if (!end)
			strcpy(hop, sim_addr_text(&far));
	}
	sim_lsp("a", "te", "b", hop);
	sim_await_path("a", "te", "a b", SECONDS(1));
	sim_lsp("b", "plain", "a", NULL);
	sim_await_path("b", "plain", "b a", SECONDS(1));
	EXPECT(sim_trace("a", "te")->out[0]->net == sim.nets[1]);
	EXPECT(sim_trace("b", "plain")->out[0]->net == sim.nets[0]);
	EXPECT_ADDR(sim_sender("b", 0).phop, "a.b");

	sim_guard("a", "te");
	sim_run(MINUTES(30));
	EXPECT_EQ(sim_nbr_info("a.b", "b.a").hello, RSVP_HELLO_STATE_UP);
	EXPECT_EQ(timeouts() + SIM_STAT("a", TX_NACKS) + SIM_STAT("b", TX_NACKS), 0);
	EXPECT_EQ(SIM_STAT("a", RETRANSMISSIONS) + SIM_STAT("b", RETRANSMISSIONS), 0);
	sim_carrier(sim.nets[0], false);
	sim_run(SECONDS(60));
	EXPECT(!sim_lsp_is_up("b", "plain"));
}

static void add_key(const char *iface, const char *nbr)
{
	struct rsvp_key_config config;
	struct rsvp_why why;

	rsvp_key_config_init(&config);
	config.name = (struct rsvp_key_name){ 1, sim_iface(iface)->ifindex };
	if (nbr)
		config.name.nbr = sim_addr(nbr);
	config.handshake = true;
	EXPECT_EQ(rsvp_key_add(sim_node(iface)->r, &config, (const u8 *)"secret", 6, &why), 0);
}

SIM_CASE_46(a_neighbors_own_key_holds_on_every_interface)
{
	routed_control();
	route_control("y.a", "y.b");
	add_key("b.x", "a");
	sim_lsp("a", "u", "b", "b.a");
	sim_run(SECONDS(1));
	EXPECT(SIM_STAT("b", DROP_AUTH_MISSING));
	EXPECT_EQ(sim_senders("b"), 1);

	add_key("a.x", "b");
	sim_await_path("a", "u", "a b", SECONDS(10));
	EXPECT(SIM_STAT("b", RX_RESPONSE));
	EXPECT(remote_info("b").authenticated);
}

SIM_CASE_46(an_interface_without_keys_is_no_way_into_a_signed_channel)
{
	routed_control();
	sim_run(SECONDS(1));
	add_key("a.x", NULL);
	add_key("b.x", NULL);
	sim_topology("b-*s");
	sim_guard("a", "t");
	sim_send("s.b", RSVP_MSG_PATH_TEAR, "session @b =1 @a; hop @a =1; sender @a =1");
	EXPECT_EQ(SIM_STAT("b", DROP_AUTH_MISSING), 1);
	EXPECT_EQ(sim_senders("b"), 1);
}

SIM_CASE_46(a_confirmation_goes_to_each_controller_in_turn)
{
	sim_topology("a-b-c a-~x-b x-c");
	make_te_end("a.b", "b.a", "b");
	make_te_end("b.a", "a.b", "a");
	make_te_end("b.c", "c.b", "c");
	make_te_end("c.b", "b.c", "b");
	route_control("x.a", "x.b");
	sim_route("a", "c", "x.a");
	sim_route("b", "c", "x.b");
	sim_route("c", "b", "x.c");
	SIM_ROUTER_SET("c", resv_confirm, true);
	sim_lsp("a", "t", "c", "b.a c.b");
	sim_await_path("a", "t", "a b c", SECONDS(1));
	SIM_UNTIL(sim_sender("c", 0).confirmed, SECONDS(1));
	EXPECT_EQ(SIM_STAT("b", RX_RESV_CONF), 1);
}

SIM_CASE_46(a_wrong_control_address_is_told_as_an_unknown_link)
{
	sim_topology("a-b a-~x-b");
	make_te_end("a.b", "b.a", "b.x");
	make_te_end("b.a", "a.b", "a.x");
	route_control("x.a", "x.b");
	sim_route("a", "b.x", "x.a");
	sim_lsp("a", "t", "b", "b.a");
	EXPECT_ADDR(sim_await_error("a", "t", 24, 16).link, "a.b");
}
