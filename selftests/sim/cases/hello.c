// SPDX-License-Identifier: GPL-2.0
/* Hello (RFC 3209 5, RFC 4558) and the long refresh that rests on it (RFC 8370). */
#include "hop.h"

#define RI "capable; capability =0x18;"

static u32 src_instance(const struct sim_message *m)
{
	return word_of(m, RSVP_CLASS_HELLO, 0);
}

static struct rsvp_nbr_info peer_info(void)
{
	return sim_nbr_info("r.down", "down.r");
}

static void send_hello(const char *object, u32 src, u32 dst, const char *more)
{
	sim_send("down.r", RSVP_MSG_HELLO, "%s =%u =%u; %s", object, src, dst, more);
}

/* An LSP, and a session with down, whose instance is 77. Returns r's. */
static u32 hello_up(const char *more)
{
	u32 instance;

	sim_topology("*up-r-*down");
	send_path("time =86400000");
	instance = src_instance(GOT("down", HELLO));
	send_resv("time =86400000; capable");
	send_hello("hello_ack", 77, instance, more);
	EXPECT_EQ(peer_info().hello, RSVP_HELLO_STATE_UP);
	return instance;
}

static void expect_lost(u32 old_instance)
{
	EXPECT_EQ(peer_info().hello, RSVP_HELLO_STATE_DOWN);
	EXPECT_EQ(peer_info().flaps, 1);
	EXPECT_EQ(peer_info().rx_states, 0);
	EXPECT(peer_info().src_instance != old_instance);
	EXPECT(sim_take("up", RSVP_MSG_RESV_TEAR) || sim_take("up", RSVP_MSG_PATH_ERR));
}

SIM_CASE_46(request_and_ack)
{
	struct sim_message *m;
	u32 instance;

	sim_topology("*up-r-*down");
	send_path();
	m = sim_take("down", 0);
	instance = src_instance(m);
	EXPECT(instance);
	EXPECT_STR(sim_classes(m), "22 131 134");
	sim_expect(m, "hello =%u =0; restart_cap =0 =0; capability =0x1c", instance);
	EXPECT_EQ(m->packet.ttl, 1);
	EXPECT_ADDR(m->packet.src, "r.down");
	EXPECT_ADDR(m->packet.dst, "down.r");
	send_hello("hello", 77, 0, "");
	sim_expect(GOT("down", HELLO), "hello_ack =%u =77", instance);
	EXPECT_EQ(peer_info().hello, RSVP_HELLO_STATE_INIT);
}

SIM_CASE_46(silence_for_three_and_a_half_intervals)
{
	u32 instance = hello_up("");

	sim_run(31500 - 2 * SIM_MOMENT);
	EXPECT_EQ(sim_sender("r", 0).state, RSVP_STATE_UP);
	sim_drain("down", 0);
	sim_run(2 * SIM_MOMENT);
	expect_lost(instance);
	sim_expect(GOT("down", HELLO), "hello =%u =0", peer_info().src_instance);
	EXPECT_EQ(SIM_STAT("r", HELLO_TIMEOUTS), 1);
}

SIM_CASE(new_instance_is_a_restart)
{
	u32 instance = hello_up("");

	send_hello("hello", 78, 0, "");
	expect_lost(instance);
	send_hello("hello_ack", 78, peer_info().src_instance, "");
	EXPECT_EQ(peer_info().hello, RSVP_HELLO_STATE_UP);
	/* One from before the restart was slow. */
	send_hello("hello_ack", 77, instance, "");
	EXPECT_EQ(peer_info().hello, RSVP_HELLO_STATE_UP);
	EXPECT_EQ(SIM_STAT("r", HELLO_RESETS), 1);
}

SIM_CASE(zero_instance_is_a_loss)
{
	u32 instance = hello_up("");

	send_hello("hello", 0, instance, "");
	expect_lost(instance);
}

SIM_CASE(wrong_reflection_in_an_ack_is_a_loss)
{
	u32 instance = hello_up("");

	send_hello("hello_ack", 77, instance ^ 1, "");
	expect_lost(instance);
}

SIM_CASE(wrong_reflection_in_requests_runs_out)
{
	u32 instance = hello_up("");

	for (u32 i = 0; i < 4; i++) {
		EXPECT_EQ(peer_info().hello, RSVP_HELLO_STATE_UP);
		send_hello("hello", 77, instance ^ 1, "");
		sim_run(SECONDS(9));
	}
	expect_lost(instance);
}

SIM_CASE(its_requests_serve_as_ours)
{
	u32 instance = hello_up("");

	sim_drain("down", 0);
	for (u32 i = 0; i < 10; i++) {
		send_hello("hello", 77, instance, "");
		sim_run(SECONDS(8));
	}
	EXPECT_EQ(sim_drain("down", RSVP_MSG_HELLO), 10);
	EXPECT_EQ(peer_info().flaps, 0);
}

SIM_CASE(switched_off_it_only_answers)
{
	u32 instance = hello_up(RI);

	SIM_LINK_SET("r.down", hello, 0);
	sim_drain("down", 0);
	sim_run(MINUTES(2));
	EXPECT_NO("down", HELLO);
	EXPECT_EQ(peer_info().hello, RSVP_HELLO_STATE_OFF);
	EXPECT_EQ(peer_info().refresh, SECONDS(30));
	send_hello("hello", 78, instance, "");
	EXPECT_STR(sim_classes(GOT("down", HELLO)), "22 131 134");
	EXPECT_EQ(sim_sender("r", 0).state, RSVP_STATE_UP);
}

SIM_CASE(silent_peer_is_asked_slowly)
{
	sim.link_config.hello = 10;
	sim_topology("*up-r-*down");
	send_path();
	sim_run(MINUTES(1));
	EXPECT_RANGE(sim_drain("down", RSVP_MSG_HELLO), 60, 70);
}

SIM_CASE_46(ten_milliseconds)
{
	sim.link_config.hello = 10;
	sim_topology("a-b-c");
	sim_lsp("a", "t1", "c", "b.a c.b");
	sim_await_path("a", "t1", "a b c", SECONDS(1));
	sim_run(SECONDS(10));
	EXPECT_EQ(timeouts(), 0);
	sim_net("b.c")->loss = 100;
	SIM_UNTIL(!sim_lsp_is_up("a", "t1") && !sim_senders("c"), 40);
	sim_run(SECONDS(20));
	sim_net("b.c")->loss = 0;
	sim_await_path("a", "t1", "a b c", SECONDS(12));
	sim_guard("a", "t1");
	sim_run(SECONDS(60));
	EXPECT_EQ(sim_nbr_info("b.c", "c.b").flaps, 1);
}

SIM_CASE(interval_can_change_under_a_live_session)
{
	sim_topology("a-b");
	sim_lsp("a", "t1", "b", "b.a");
	sim_await_path("a", "t1", "a b", SECONDS(1));
	sim_guard("a", "t1");
	for (u32 i = 0; i < 8; i++) {
		sim_run(SECONDS(8));
		SIM_LINK_SET("a.b", hello, ((u32[]){ 10, 9000, 0, 100 })[i % 4]);
	}
	sim_run(MINUTES(1));
	EXPECT_EQ(sim_nbr_info("b.a", "a.b").flaps, 0);
}

/* The old states go in batches, among which the new ones arrive. */
SIM_CASE_46(restart_spares_the_states_that_follow_it)
{
	sim_topology("a-b-c");
	sim_lsps("a", 3000, "c", "b.a c.b");
	SIM_UNTIL(sim_lsps_up("a") == 3000, SECONDS(5));
	sim_run(MINUTES(1));
	sim_crash(sim_node("a"));
	sim_boot(sim_node("a"));
	sim_lsps("a", 1000, "c", "b.a c.b");
	sim_run(SECONDS(2));
	EXPECT_EQ(SIM_STAT("b", HELLO_RESETS), 1);
	EXPECT_EQ(sim_lsps_up("a"), 1000);
	EXPECT_EQ(sim_senders("b"), 1000);
	EXPECT_EQ(sim_senders("c"), 1000);
}

SIM_CASE(interface_cycled_at_one_end)
{
	sim_topology("a-b");
	sim_lsp("a", "t1", "b", "b.a");
	sim_run(MINUTES(2));
	sim_disable(sim_iface("b.a"));
	sim_enable(sim_iface("b.a"));
	SIM_UNTIL(!sim_senders("b"), SECONDS(1));
	SIM_UNTIL(sim_senders("b"), SECONDS(20));
	sim_await_path("a", "t1", "a b", SECONDS(1));
}

SIM_CASE_46(twenty_minutes_with_a_capable_neighbor)
{
	u64 before;

	sim_topology("a-b");
	sim_lsp("a", "t1", "b", "b.a");
	sim_await_path("a", "t1", "a b", SECONDS(1));
	sim_guard("a", "t1");
	sim_run(SECONDS(46));
	EXPECT(sim_nbr_info("a.b", "b.a").ri_rsvp);
	EXPECT(sim_nbr_info("a.b", "b.a").flow_control);
	EXPECT_RANGE(sim_sender("b", 0).path_lifetime, MINUTES(104), MINUTES(105));
	before = SIM_STAT("a", TX_SREFRESH);
	sim_run(MINUTES(300));
	EXPECT_RANGE(SIM_STAT("a", TX_SREFRESH) - before, 10, 30);

	SIM_LINK_SET("b.a", long_refresh, 0);
	sim_run(SECONDS(46));
	EXPECT(!sim_nbr_info("a.b", "b.a").ri_rsvp);
	EXPECT_RANGE(sim_sender("b", 0).path_lifetime, 1, LIFETIME);
	EXPECT_RANGE(sim_sender("a", 0).resv_lifetime, 1, LIFETIME);
}

SIM_CASE(short_refresh_overrides_the_default_long_one)
{
	hello_up(RI);
	EXPECT_EQ(peer_info().refresh, MINUTES(20));
	SIM_LINK_SET("r.down", refresh, SECONDS(1));
	EXPECT_EQ(peer_info().refresh, SECONDS(1));
	SIM_LINK_SET("r.down", long_refresh, MINUTES(10));
	EXPECT_EQ(peer_info().refresh, MINUTES(10));
}

SIM_CASE(longer_long_refresh_times_nothing_out)
{
	sim.link_config.long_refresh = MINUTES(1);
	sim_topology("a-b");
	sim_lsp("a", "t1", "b", "b.a");
	sim_run(MINUTES(5));
	sim_guard("a", "t1");
	SIM_LINK_SET("a.b", long_refresh, MINUTES(60));
	sim_run(MINUTES(100));
}

SIM_CASE(unacknowledged_state_keeps_the_short_period)
{
	u32 instance = hello_up(RI);

	sim_drain("down", 0);
	for (u32 i = 0; i < 10; i++) {
		for (u32 j = 0; j < 6; j++) {
			sim_run(SECONDS(8));
			send_hello("hello", 77, instance, RI);
		}
		sim_expect(GOT("down", PATH), "time =1200000");
		sim_drain("down", 0);
	}
}

SIM_CASE(capability_needs_the_capable_bit)
{
	hello_up("capability =0x18");
	EXPECT(!peer_info().ri_rsvp);
	EXPECT(!peer_info().flow_control);
	EXPECT_EQ(peer_info().refresh, SECONDS(30));
}

static struct sim_message *from_node(const char *src, const char *object, u32 dst_instance)
{
	struct sim_message *m = sim_compose("down.r", RSVP_MSG_HELLO, "%s =55 =%u", object,
					    dst_instance);

	m->packet.src = sim_addr(src);
	m->packet.dst = sim_addr("r");
	return m;
}

SIM_CASE_46(node_id_request_is_answered_from_our_id)
{
	struct sim_message *m;

	sim_topology("*up-r-*down");
	establish();
	sim_inject(from_node("down", "hello", 0));
	m = GOT("down", HELLO);
	sim_expect(m, "hello_ack =%u =55", src_instance(m));
	EXPECT_ADDR(m->packet.src, "r");
	EXPECT_ADDR(m->packet.dst, "down");
	sim_inject(from_node("down", "hello_ack", src_instance(m)));
	sim_run(SIM_MOMENT);
	EXPECT_ADDR(peer_info().node_id, "down");
	EXPECT_EQ(peer_info().hello, RSVP_HELLO_STATE_UP);
	sim_run(SECONDS(32));
	expect_lost(src_instance(m));
}

/* The two puppets play one router at the end of two links. */
SIM_CASE(parallel_links_share_the_node_id_session)
{
	struct sim_message *m;
	u32 instance;

	sim_topology("*up-r-*down");
	establish();
	sim_inject(from_node("down", "hello", 0));
	instance = src_instance(GOT("down", HELLO));
	m = from_node("down", "hello", instance);
	m->iface = sim_iface("up.r");
	m->packet.via = sim_addr("r.up");
	sim_inject(m);
	sim_expect(GOT("up", HELLO), "hello_ack =%u =55", instance);
	EXPECT_EQ(peer_info().hello, RSVP_HELLO_STATE_UP);

	sim_carrier(sim_net("r.down"), false);
	sim_run(SECONDS(31));
	EXPECT_EQ(sim_nbr_info("r.up", "up.r").hello, RSVP_HELLO_STATE_UP);
	EXPECT_EQ(sim_nbr_info("r.up", "up.r").src_instance, instance);
	sim_run(SECONDS(10));
	EXPECT_EQ(sim_nbr_info("r.up", "up.r").hello, RSVP_HELLO_STATE_DOWN);
	EXPECT_EQ(SIM_STAT("r", HELLO_TIMEOUTS), 1);
}

SIM_CASE(node_id_from_afar_is_no_neighbor)
{
	struct sim_message *m;

	sim_topology("*up-r-*down");
	establish();
	m = from_node("down", "hello", 0);
	m->packet.ttl--;
	sim_inject(m);
	sim_run(SIM_MOMENT);
	EXPECT_EQ(SIM_STAT("r", DROP_BAD_NBR), 1);
	EXPECT_ADDR(peer_info().node_id, "::");
}

static bool only_between_ids(struct sim_message *m)
{
	if (m->msg.type == RSVP_MSG_HELLO) {
		EXPECT_ADDR(m->packet.src, m->sender->name);
		EXPECT_ADDR(m->packet.dst, m->sender == sim_node("a") ? "b" : "a");
	}
	return true;
}

static void node_id_session(bool both)
{
	sim.link_config.hello = 100;
	sim_topology("a-b");
	SIM_LINK_SET("a.b", hello_node_id, true);
	SIM_LINK_SET("b.a", hello_node_id, both);
	sim_lsp("a", "t1", "b", "b.a");
	sim_run(SECONDS(1));
	sim.tap = both ? only_between_ids : NULL;
	sim_run(SECONDS(10));
	sim.tap = NULL;
	EXPECT_ADDR(sim_nbr_info("a.b", "b.a").node_id, "b");
	EXPECT_ADDR(sim_nbr_info("b.a", "a.b").node_id, "a");
	EXPECT(sim_nbr_info("a.b", "b.a").ri_rsvp);
	EXPECT_EQ(sim_nbr_info("a.b", "b.a").flaps + sim_nbr_info("b.a", "a.b").flaps, 0);

	sim_crash(sim_node("b"));
	SIM_UNTIL(!sim_lsp_is_up("a", "t1"), 400);
	sim_boot(sim_node("b"));
	sim_await_path("a", "t1", "a b", SECONDS(12));
	sim_guard("a", "t1");
	sim_run(MINUTES(1));
	EXPECT_EQ(sim_nbr_info("a.b", "b.a").hello, RSVP_HELLO_STATE_UP);
	EXPECT_EQ(sim_nbr_info("a.b", "b.a").flaps, 1);
}

SIM_CASE_46(node_ids_at_both_ends)
{
	node_id_session(true);
}

SIM_CASE_46(node_id_at_one_end)
{
	node_id_session(false);
}

SIM_CASE(second_address_of_a_router_causes_no_flap)
{
	sim.link_config.hello = 100;
	sim_topology("a-b");
	sim_addr_add("a.b", "198.51.100.1/24");
	sim_addr_add("b.a", "198.51.100.2/24");
	sim_lsp("a", "t1", "b", "b.a");
	sim_lsp("a", "t2", "b", "198.51.100.2");
	sim_run(SECONDS(1));
	sim_guard("a", "t1");
	sim_guard("a", "t2");
	sim_run(SECONDS(30));
}

SIM_CASE(hello_to_another_of_our_addresses_is_only_answered)
{
	u32 instance = hello_up("");
	struct sim_message *m = sim_compose("down.r", RSVP_MSG_HELLO, "hello =99 =0");

	sim_drain("down", 0);
	m->packet.dst = sim_addr("r.up");
	sim_inject(m);
	m = GOT("down", HELLO);
	sim_expect(m, "hello_ack =%u =99", src_instance(m));
	EXPECT_ADDR(m->packet.src, "r.up");
	EXPECT_EQ(peer_info().src_instance, instance);
	EXPECT_EQ(peer_info().hello, RSVP_HELLO_STATE_UP);
}
