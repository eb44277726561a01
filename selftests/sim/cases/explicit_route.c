// SPDX-License-Identifier: GPL-2.0
/* Choosing the next hop: by the ERO (RFC 3209 4.3), and by IP routes. */
#include "peers.h"

#define SQUARE "a-b-d a-c-d"

/* The nets of a topology are numbered in order. */
#define NET(n)		BY_FAMILY("10.0." #n ".0/24", "2001:db8:" #n "::/64")
#define NOWHERE		BY_FAMILY("192.0.2.9", "2001:db8:aaaa::9")

static void expect_route(const char *topology, const char *to, const char *hops, const char *path)
{
	sim_topology(topology);
	sim_lsp("a", "t1", to, hops);
	sim_await_path("a", "t1", path, SECONDS(1));
	sim_reset();
}

SIM_CASE_46(strict_hops_overrule_routing)
{
	expect_route("a-d a-b-c-d", "d", "b.a c.b d.c", "a b c d");
}

SIM_CASE_46(strict_hops_by_router_id)
{
	expect_route("a-d a-b-c-d", "d", "b c d", "a b c d");
}

SIM_CASE_46(loose_hops)
{
	expect_route("a-e a-b-c-d-e b-x-y-e", "e", "b.a loose y", "a b x y e");
	expect_route("a-b-c-d-e", "e", "loose c loose e", "a b c d e");
}

SIM_CASE_46(route_that_ends_early_goes_on_by_ip)
{
	expect_route("a-b-c-d-e", "e", "b.a", "a b c d e");
}

SIM_CASE_46(route_may_name_the_head_end)
{
	expect_route(SQUARE, "d", "a a.c c.a d.c", "a c d");
}

SIM_CASE_46(prefix_hops)
{
	char hops[128];

	sprintf(hops, "c.a %s d", NET(4));
	expect_route(SQUARE, "d", hops, "a c d");
	sprintf(hops, "loose %s loose e", NET(5));
	expect_route("a-b-e a-x-y-z-e", "e", hops, "a x y z e");
}

/* Steps 4 and 5: the way to the next node leads through our own abstract node. */
SIM_CASE_46(abstract_node_of_several_routers)
{
	char hops[128];

	sprintf(hops, "b.a %s e.d", BY_FAMILY("10.0.0.0/22", "2001:db8::/46"));
	expect_route("a-b-c-d-e", "e", hops, "a b c d e");
}

/* Step 6: the next router must find itself in the first subobject. */
SIM_CASE_46(loose_hop_is_passed_on_behind_the_next_hop)
{
	plain_peers();
	sim_topology("down-*far");
	send_path("session @far =1 @up; ero @r.up loose @far");
	sim_expect(GOT("down", PATH), "ero @down.r loose @far");
}

SIM_CASE_46(last_subobject_takes_the_ero_along)
{
	plain_peers();
	send_path("ero @r.up");
	EXPECT(!rsvp_msg_obj(&GOT("down", PATH)->msg, RSVP_CLASS_ERO));
}

SIM_CASE_46(router_named_twice_s7)
{
	plain_peers();
	send_path("ero @r.up @r.down @down.r @down");
	sim_expect(GOT("down", PATH), "ero @down.r @down");
	sim_reset();
	expect_route(SQUARE, "d", "c.a c.d d.c d", "a c d");
}

SIM_CASE_46(strict_route_needs_no_ip_routes_s8)
{
	sim_topology("a-b-c-d");
	sim_for_each_node(node)
		node->no_auto_routes = true;
	SIM_ROUTER_SET("d", resv_confirm, true);
	sim_lsp("a", "t1", "d", "b.a c.b d.c");
	sim_await_path("a", "t1", "a b c d", SIM_MOMENT);
	SIM_UNTIL(sim_sender("d", 0).confirmed, SIM_MOMENT);
	sim_lsp_del("a", "t1");
	SIM_UNTIL(sim_is_empty(), SIM_MOMENT);
}

SIM_CASE_46(bad_initial_subobject)
{
	plain_peers();
	send_path("ero @down.r");
	EXPECT_PATH_ERR("00 18 0004");
	EXPECT(sim_is_empty());
}

SIM_CASE_46(bad_strict_node)
{
	plain_peers();
	send_path("ero @r.up @%s", NOWHERE);
	EXPECT_PATH_ERR("00 18 0002");
	sim_route("r", BY_FAMILY("0.0.0.0/0", "::/0"), "down.r");
	send_path("ero @r.up @%s", NOWHERE);
	EXPECT_PATH_ERR("00 18 0002");
	send_path("ero @r.up @%s", BY_FAMILY("2001:db8:2::2", "10.0.2.2"));
	EXPECT_PATH_ERR("00 18 0002");
	EXPECT_EQ(SIM_STAT("r", REFUSED_ROUTE), 3);
}

SIM_CASE_46(strict_hop_that_is_not_adjacent)
{
	sim_topology("a-b-c-d");
	sim_lsp("a", "t1", "d", "b.a d");
	EXPECT_ADDR(sim_await_error("a", "t1", 24, 2).node, "b");
	EXPECT_EQ(SIM_STAT("d", RX_PATH), 0);
}

SIM_CASE_46(bad_loose_node)
{
	plain_peers();
	send_path("ero @r.up loose @%s", NOWHERE);
	EXPECT_PATH_ERR("00 18 0003");
}

SIM_CASE_46(no_route_to_the_endpoint)
{
	plain_peers();
	send_path("session @%s =1 @up; -ero", NOWHERE);
	EXPECT_PATH_ERR("00 18 0005");
}

SIM_CASE_46(ero_without_subobjects)
{
	plain_peers();
	send_path("ero");
	EXPECT_PATH_ERR("00 18 0001");
}

/* RFC 3209 4.3.6: the error has the ERO from the offending subobject on. */
SIM_CASE_46(unknown_subobject)
{
	plain_peers();
	send_path("ero @r.up 6304beef @down.r");
	sim_expect(GOT("up", PATH_ERR), "error @r 00 18 0001; ero 6304beef @down.r");
	send_path("ero @r.up @down.r 6304beef");
	sim_expect(GOT("down", PATH), "ero @down.r 6304beef");
}

SIM_CASE_46(changed_ero_moves_the_path)
{
	u32 label;

	plain_peers();
	sim_topology("r-*other-down");
	label = establish();
	send_path("ero @r.up @other.r @down.other");
	GOT("other", PATH);
	EXPECT_EQ(sim_label(sim_node("r"), label)->label, 500);
	sim_send("other.r", RSVP_MSG_RESV, RESV "| hop @other.r =4; label =600; -rro");
	EXPECT_EQ(sim_label(sim_node("r"), label)->label, 600);
	GOT("down", PATH_TEAR);
}

SIM_CASE_46(hop_by_hop_follows_a_route_change_without_loss)
{
	sim_topology("h-a-b-d-e a-c-d");
	sim_lsp("h", "t1", "e", NULL);
	sim_await_path("h", "t1", "h a b d e", SIM_MOMENT);
	sim_guard("h", "t1");
	sim_route("a", "e", "c.a");
	sim_await_path("h", "t1", "h a c d e", SECONDS(3));
	SIM_UNTIL(!sim_senders("b"), SECONDS(3));
	sim_routes_flush("a");
	sim_await_path("h", "t1", "h a b d e", SECONDS(3));
	sim_run(MINUTES(120));
	EXPECT_EQ(sim_senders("c"), 0);
	EXPECT_EQ(SIM_STAT("a", ROUTE_CHANGES), 2);
}

SIM_CASE_46(head_end_follows_a_route_change_without_loss)
{
	sim_topology(SQUARE);
	sim_lsp("a", "t1", "d", "loose d");
	sim_await_path("a", "t1", "a b d", SIM_MOMENT);
	sim_guard("a", "t1");
	sim_route("a", "d", "c.a");
	sim_await_path("a", "t1", "a c d", SECONDS(3));
	SIM_UNTIL(!sim_senders("b"), SECONDS(3));
}

SIM_CASE_46(route_returns_before_the_new_one_answers)
{
	sim_topology("a-b-d a-*c-d");
	sim_lsp("a", "t1", "d", NULL);
	sim_await_path("a", "t1", "a b d", SIM_MOMENT);
	sim_route("a", "d", "c.a");
	sim_await("c", RSVP_MSG_PATH, SECONDS(3));
	EXPECT_STR(sim_trace("a", "t1")->path, "a b d");
	sim_routes_flush("a");
	sim_await("c", RSVP_MSG_PATH_TEAR, SECONDS(3));
	sim_await_path("a", "t1", "a b d", SECONDS(1));
}

SIM_CASE_46(strict_route_ignores_a_route_change)
{
	sim_topology(SQUARE);
	sim_lsp("a", "t1", "d", "b.a d.b");
	sim_await_path("a", "t1", "a b d", SIM_MOMENT);
	sim_guard("a", "t1");
	sim_route("a", "d", "c.a");
	sim_route("b", "d", NULL);
	sim_run(MINUTES(5));
	EXPECT_EQ(SIM_STAT("c", RX_PATH), 0);
}

SIM_CASE_46(hop_by_hop_goes_round_a_failed_link)
{
	sim_topology("a-b-c-e b-x-y-e");
	sim.routing_delay = 200;
	sim_lsp("a", "t1", "e", NULL);
	sim_await_path("a", "t1", "a b c e", SIM_MOMENT);
	sim_carrier(sim_net("b.c"), false);
	sim_await_path("a", "t1", "a b x y e", SECONDS(2));
	EXPECT_EQ(sim_senders("c"), 0);
	sim_carrier(sim_net("b.c"), true);
	sim_await_path("a", "t1", "a b c e", SECONDS(3));
}

SIM_CASE_46(lost_route_takes_the_lsp_down)
{
	sim_topology("a-b-c-d");
	sim_lsp("a", "t1", "d", NULL);
	sim_await_path("a", "t1", "a b c d", SIM_MOMENT);
	sim_route("b", "d", NULL);
	EXPECT_ADDR(sim_await_error("a", "t1", 24, 5).node, "b");
	SIM_UNTIL(!sim_senders("d"), SIM_MOMENT);
}

SIM_CASE_46(many_lsps_follow_a_route_change)
{
	sim_topology("h-a-b-d a-c-d");
	sim_lsps("h", 300, "d", NULL);
	SIM_UNTIL(sim_lsps_up("h") == 300, SECONDS(1));
	sim_route("a", "d", "c.a");
	SIM_UNTIL(sim_node("c")->n_labels == 300 && !sim_senders("b"), SECONDS(3));
	EXPECT_STR(sim_trace("h", "t299")->path, "h a c d");
}

SIM_CASE(link_local_gateways)
{
	sim.v6 = true;
	sim.link_local_gateways = true;
	sim_topology("a-b-c-d-e");
	sim_lsp("a", "t1", "e", NULL);
	sim_lsp("a", "t2", "e", "loose d");
	sim_lsp("a", "t3", "e", "b c d e");
	SIM_UNTIL(sim_lsps_up("a") == 3, SIM_MOMENT);
	sim_guard("a", "t1");
	sim_guard("a", "t2");
	sim_guard("a", "t3");
	sim_run(MINUTES(240));
	sim_lsps_del("a");
	SIM_UNTIL(sim_is_empty(), SIM_MOMENT);
}

SIM_CASE(links_with_link_local_addresses_only)
{
	sim.v6 = true;
	sim.link_local_gateways = true;
	sim_topology("a-b-c");
	sim_addr_del("a.b", "a.b");
	sim_addr_del("b.a", "b.a");
	sim_addr_del("b.c", "b.c");
	sim_addr_del("c.b", "c.b");
	sim_lsp("a", "t1", "c", NULL);
	sim_await_path("a", "t1", "a b c", SIM_MOMENT);
	sim_guard("a", "t1");
	sim_run(MINUTES(240));
	sim_lsp_del("a", "t1");
	SIM_UNTIL(sim_is_empty(), SIM_MOMENT);
}

/* r has the same address on its other link, as it may. */
SIM_CASE(previous_hop_with_a_link_local_address)
{
	struct sim_message *m;

	sim.v6 = true;
	plain_peers();
	send_path("hop @fe80::1 =7; rro @fe80::1");
	send_resv();
	m = GOT("up", RESV);
	EXPECT_ADDR(m->packet.dst, "fe80::1");
}

SIM_CASE_46(renumbered_link)
{
	sim_topology("a-b-c");
	sim_lsp("a", "t1", "c", NULL);
	sim_await_path("a", "t1", "a b c", SIM_MOMENT);
	sim_addr_del("b.c", "b.c");
	sim_addr_add("b.c", BY_FAMILY("10.0.2.77/24", "2001:db8:2::77/64"));
	sim_run(SECONDS(11));
	sim_await_path("a", "t1", "a b c", 0);
	EXPECT_ADDR(sim_sender("c", sim_senders("c") - 1).phop, "b.c");
	SIM_UNTIL(sim_senders("c") == 1, MINUTES(1));
}

SIM_CASE_46(egress_loses_its_address)
{
	sim_topology("a-b-c");
	sim_lsp("a", "t1", "c", "b.a c.b");
	sim_await_path("a", "t1", "a b c", SIM_MOMENT);
	sim_addr_del("c", "c");
	sim_await_error("a", "t1", 24, 5);
}

/* RFC 3209 4.2.5 */
SIM_CASE_46(router_without_rsvp_in_the_way)
{
	sim_topology("a-~x-c");
	sim_lsp("a", "t1", "c", NULL);
	EXPECT_ADDR(sim_await_error("a", "t1", 24, 8).node, "c");
	EXPECT_EQ(sim_senders("c"), 0);
}

SIM_CASE_46(old_route_fails_before_the_new_one_answers)
{
	plain_peers();
	sim_topology("r-*other-down");
	establish();
	send_path("ero @r.up @other.r @down.other");
	sim_carrier(sim_net("r.down"), false);
	GOT("up", RESV_TEAR);
	EXPECT_EQ(sim_node("r")->n_labels, 0);
	sim_send("other.r", RSVP_MSG_RESV, RESV "| hop @other.r =4; label =600; -rro");
	EXPECT_EQ(sim_sender("r", 0).label_out, 600);
	GOT("up", RESV);
}

SIM_CASE_46(router_id_need_be_on_no_interface)
{
	const char *id = BY_FAMILY("203.0.113.9", "2001:db8:ffff::9");

	plain_peers();
	if (sim.v6)
		SIM_ROUTER_SET("r", id6, sim_addr(id));
	else
		SIM_ROUTER_SET("r", id4, sim_addr(id));
	send_path("ero @%s @down.r", id);
	GOT("down", PATH);
	send_path("session @%s =2 @up; ero @r.up @%s", id, id);
	sim_expect(GOT("up", RESV), "session @%s =2 @up;", id);
}
