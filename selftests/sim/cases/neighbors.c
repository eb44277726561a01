// SPDX-License-Identifier: GPL-2.0
/* The neighbour table, what may enter it, and the transport's limits. */
#include "hop.h"

#define BAD_ROUTE "ero @r.up @203.0.113.9;"

static void stranger(u32 n, const char *more)
{
	send_path("hop @100.64.0.%u =0; session @down =%u @up; %s", n, 100 + n, more);
}

SIM_CASE(idle_strangers_make_way)
{
	sim.link_config.hello = 100;
	sim_topology("*up-r-*down r-b");
	SIM_ROUTER_SET("r", max.nbrs, 16);
	establish();
	sim_lsp("r", "t1", "b", "b.r");
	sim_run(SECONDS(1));
	sim_lsp_del("r", "t1");
	for (u32 i = 1; i < 100; i++)
		sim_send("up.r", RSVP_MSG_PATH_TEAR, PATH_TEAR "| hop @100.64.0.%u =0", i);
	EXPECT_EQ(sim_router_info("r").nbrs, 14);
	EXPECT_EQ(SIM_STAT("r", LIMIT_NBRS), 0);
	EXPECT_EQ(sim_sender("r", 0).state, RSVP_STATE_UP);
	EXPECT_EQ(sim_nbr_info("r.b", "b.r").hello, RSVP_HELLO_STATE_UP);
	EXPECT_EQ(sim_nbr_info("b.r", "r.b").flaps, 0);
}

SIM_CASE(strangers_with_state_leave_room_for_our_own_lsps)
{
	sim_topology("*up-r-*down r-b");
	SIM_ROUTER_SET("r", max.nbrs, 16);
	establish();
	for (u32 i = 1; i <= 20; i++)
		stranger(i, "");
	EXPECT_EQ(SIM_STAT("r", LIMIT_NBRS), 8);
	EXPECT_EQ(sim_sender("r", 0).state, RSVP_STATE_UP);
	sim_lsp("r", "t1", "b", "b.r");
	sim_await_path("r", "t1", "r b", SECONDS(1));
}

SIM_CASE(idle_neighbor_is_forgotten)
{
	plain_peers();
	establish();
	send_path_tear();
	sim_run(MINUTES(4));
	EXPECT_EQ(sim_router_info("r").nbrs, 2);
	sim_run(MINUTES(2));
	EXPECT_EQ(sim_node("r")->nbr_events[RSVP_CHANGE_NEW], 2);
	EXPECT_EQ(sim_node("r")->nbr_events[RSVP_CHANGE_GONE], 2);
}

SIM_CASE(impossible_hops)
{
	static const char * const hops[] = { "0.0.0.0", "224.0.0.5", "255.255.255.255", "r.up" };

	plain_peers();
	for (u32 i = 0; i < ARRAY_SIZE(hops); i++)
		send_path("hop @%s =0", hops[i]);
	EXPECT_EQ(SIM_STAT("r", DROP_BAD_NBR), ARRAY_SIZE(hops));
	EXPECT_EQ(sim_router_info("r").nbrs, 0);
}

SIM_CASE(each_bad_packet_has_its_counter)
{
	struct sim_message *m;

	plain_peers();
	sim_inject(sim_raw("up.r", "\x10\x01", 2));
	sim_inject(sim_raw("up.r", "\x20\x01\0\0\xff\0\0\x08", 8));
	sim_inject(sim_raw("up.r", "\x10\x63\0\0\xff\0\0\x08", 8));
	m = sim_compose("up.r", RSVP_MSG_HELLO, "hello =1 =0");
	m->packet.dst = sim_addr("down");
	m->packet.router_alert = true;
	sim_inject(m);
	sim_send("up.r", RSVP_MSG_HELLO, "hello =1 =0; 99/1 =0");
	EXPECT_EQ(SIM_STAT("r", DROP_TRUNCATED), 1);
	EXPECT_EQ(SIM_STAT("r", DROP_VERSION), 1);
	EXPECT_EQ(SIM_STAT("r", DROP_UNKNOWN_TYPE), 1);
	EXPECT_EQ(SIM_STAT("r", DROP_NOT_FOR_US), 1);
	EXPECT_EQ(SIM_STAT("r", DROP_UNKNOWN_OBJECT), 1);
	EXPECT_NOTHING("up");
}

SIM_CASE_46(classifier)
{
	struct sim_message *m;
	struct rsvp_addr from;

	plain_peers();
	m = sim_compose("up.r", RSVP_MSG_PATH, PATH "| hop @down =0");
	EXPECT(!rsvp_classify(&m->packet, &from));
	EXPECT_ADDR(from, "down");
	for (u32 len = 0; len < (sim.v6 ? 72 : 36); len++) {
		EXPECT(!rsvp_classify(&sim_raw("up.r", m->data, len)->packet, &from));
		EXPECT_ADDR(from, "up.r");
	}
	EXPECT(rsvp_classify(&sim_compose("up.r", RSVP_MSG_ACK, ACK_OF(1))->packet, &from));
	EXPECT(rsvp_classify(&sim_compose("up.r", RSVP_MSG_HELLO, "hello =1 =0")->packet, &from));
	EXPECT(!rsvp_classify(&sim_compose("up.r", RSVP_MSG_SREFRESH, "ids =7 =1")->packet, &from));
}

SIM_CASE(message_size_limit)
{
	plain_peers();
	SIM_ROUTER_SET("r", max.message_size, 1024);
	establish();
	send_path("session @down =2 @up; 200/1 %02000d", 0);
	EXPECT_EQ(SIM_STAT("r", LIMIT_MESSAGE_SIZE), 1);
	EXPECT_EQ(sim_senders("r"), 1);
}

SIM_CASE(error_rate_limit)
{
	reducing_peers();
	SIM_ROUTER_SET("r", max.error_rate, 10);
	for (u32 i = 1; i <= 30; i++)
		sim_inject(sim_compose("up.r", RSVP_MSG_PATH, PATH "|" BAD_ROUTE
				       "capable; ^id 01 000007 =%u; session @down =%u @up", i, i));
	sim_run(SIM_MOMENT);
	EXPECT_EQ(sim_drain("up", RSVP_MSG_PATH_ERR), 10);
	EXPECT_EQ(SIM_STAT("r", LIMIT_ERROR_RATE), 20);
	/* The others are not acknowledged, so that they come again. */
	EXPECT_EQ(SIM_STAT("r", TX_ACKS), 10);
	sim_run(100);
	send_path(BAD_ROUTE ID(31));
	GOT("up", PATH_ERR);
}

SIM_CASE(error_rate_spares_the_news_of_a_failure)
{
	sim_topology("a-b-c");
	SIM_ROUTER_SET("b", max.error_rate, 10);
	sim_lsps("a", 300, "c", "b.a c.b");
	SIM_UNTIL(sim_lsps_up("a") == 300, SECONDS(1));
	sim_carrier(sim_net("b.c"), false);
	SIM_UNTIL(!sim_lsps_up("a"), 100);
}

SIM_CASE(nack_rate_limit)
{
	reducing_peers();
	SIM_ROUTER_SET("r", max.nack_rate, 100);
	sim_send("up.r", RSVP_MSG_SREFRESH, "capable; ids =7 %02400d", 0);
	EXPECT_EQ(SIM_STAT("r", TX_NACKS), 100);
	EXPECT_EQ(SIM_STAT("r", LIMIT_NACK_RATE), 200);
}

SIM_CASE(nacks_are_bounded_and_fit_the_mtu)
{
	reducing_peers();
	sim_send("up.r", RSVP_MSG_SREFRESH, "capable; ids =7 %080000d", 0);
	EXPECT_EQ(SIM_STAT("r", TX_NACKS), 8192);
	EXPECT_EQ(SIM_STAT("r", LIMIT_ACK_QUEUE), 10000 - 8192);
	EXPECT_EQ(sim.fragmented, 0);
}

SIM_CASE(output_queue_limit)
{
	reducing_peers();
	SIM_ROUTER_SET("r", max.output_queue, 16);
	establish_reliably();
	for (u32 i = 0; i < 20; i++)
		sim_inject(sim_compose("down.r", RSVP_MSG_PATH_ERR, PATH_ERR));
	sim_run(SIM_MOMENT);
	EXPECT_EQ(sim_drain("up", RSVP_MSG_PATH_ERR), 16);
	EXPECT_EQ(SIM_STAT("r", LIMIT_OUTPUT_QUEUE), 4);
	EXPECT_EQ(sim_sender("r", 0).state, RSVP_STATE_UP);
}

SIM_CASE_46(disabled_link_sends_its_tears_once)
{
	reducing_peers();
	establish_reliably();
	sim_disable(sim_iface("r.down"));
	sim_run(MINUTES(1));
	EXPECT_EQ(sim_drain("down", RSVP_MSG_PATH_TEAR), 1);
	EXPECT_EQ(sim_router_info("r").nbrs, 1);
}

SIM_CASE(link_that_returns_at_once_keeps_its_new_states)
{
	sim_topology("a-b");
	sim_lsps("a", 3000, "b", "b.a");
	SIM_UNTIL(sim_lsps_up("a") == 3000, SECONDS(2));
	sim_carrier(sim_net("a.b"), false);
	sim_carrier(sim_net("a.b"), true);
	sim_run(SECONDS(11));
	EXPECT_EQ(sim_lsps_up("a"), 3000);
	EXPECT_EQ(sim_senders("b"), 3000);
	EXPECT_EQ(sim_nbr_info("a.b", "b.a").tx_states, 3000);
	EXPECT_EQ(sim_nbr_info("a.b", "b.a").rx_states, 3000);
}

SIM_CASE(our_address_goes)
{
	plain_peers();
	send_path(TO_R);
	sim_addr_add("r.up", "198.51.100.1/24");
	sim_run(SECONDS(1));
	EXPECT_EQ(sim_senders("r"), 1);
	sim_addr_del("r.up", "r.up");
	SIM_UNTIL(!sim_senders("r"), SECONDS(1));
}
