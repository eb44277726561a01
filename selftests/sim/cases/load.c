// SPDX-License-Identifier: GPL-2.0
/* Many LSPs at once: flow control, pacing and bad links. */
#include "hop.h"

static u64 retransmissions(void)
{
	return SIM_STAT("a", RETRANSMISSIONS) + SIM_STAT("b", RETRANSMISSIONS) +
	       SIM_STAT("c", RETRANSMISSIONS);
}

/* In whole seconds, as counting the LSPs walks them all. */
static void await_lsps(u32 count, u32 seconds)
{
	while (sim_lsps_up("a") != count) {
		EXPECT(seconds--);
		sim_run(SECONDS(1));
	}
}

static void signal_over_bad_links(void)
{
	sim.unchecked = true;
	sim_topology("a-b-c");
	sim_for_each_iface(iface, sim_node("b")) {
		iface->net->loss = 30;
		iface->net->duplication = 30;
		iface->net->jitter = 30;
	}
	sim_lsps("a", 10000, "c", "b.a c.b");
	await_lsps(10000, 1800);
	EXPECT(retransmissions() > 5000);
	sim_lsps_del("a");
}

SIM_CASE(ten_thousand_lsps_over_bad_links)
{
	sim.link_config.hello = 0;
	signal_over_bad_links();
	SIM_UNTIL(sim_is_empty(), MINUTES(10));
	SIM_UNTIL(!sim_router_info("b").nbrs, MINUTES(15));
}

/* Hello gives such links up now and then. A lost tear costs a long lifetime. */
SIM_CASE(bad_links_with_hello_and_the_long_refresh)
{
	signal_over_bad_links();
	SIM_UNTIL(sim_is_empty(), MINUTES(120));
}

SIM_CASE(burst_neither_overruns_nor_starves_hellos)
{
	sim.unchecked = true;
	sim.link_config.hello = 10;
	sim_topology("a-b-c");
	sim_node("b")->speed = 4;
	SIM_ROUTER_SET("b", max.input_queue, 600);
	sim_lsps("a", 100000, "c", "b.a c.b");
	await_lsps(100000, 60);
	sim_lsps_del("a");
	SIM_UNTIL(sim_is_empty(), MINUTES(1));
	EXPECT_EQ(sim_node("b")->input_drops, 0);
	EXPECT_EQ(retransmissions(), 0);
	EXPECT_EQ(timeouts(), 0);
}

SIM_CASE(window_holds_until_acks_come)
{
	struct sim_message *first;

	sim.link_config.window = 10;
	reducing_peers();
	sim_lsps("r", 100, "down", "down.r");
	first = GOT("down", PATH);
	sim_run(SIM_MOMENT);
	EXPECT_EQ(sim_drain("down", RSVP_MSG_PATH), 9);
	EXPECT_EQ(sim_nbr_info("r.down", "down.r").waiting, 90);
	acknowledge("down.r", first);
	EXPECT_EQ(sim_drain("down", RSVP_MSG_PATH), 1);
	EXPECT_EQ(sim_nbr_info("r.down", "down.r").in_flight, 10);
}

SIM_CASE(tear_overtakes_new_paths)
{
	struct sim_message *m;

	sim.link_config.window = 1;
	reducing_peers();
	establish_reliably();
	sim_lsps("r", 5, "down", "down.r");
	m = GOT("down", PATH);
	send_path_tear(ID(6));
	EXPECT_NOTHING("down");
	acknowledge("down.r", m);
	GOT("down", PATH_TEAR);
	EXPECT_NOTHING("down");
}

static u32 waiting(void)
{
	return sim_nbr_info("r.down", "down.r").waiting;
}

SIM_CASE(peer_that_never_acks_is_not_held_to_the_window)
{
	sim.link_config.window = 10;
	reducing_peers();
	sim_lsps("r", 100, "down", "down.r");
	sim_run(SECONDS(1));
	sim_send("down.r", RSVP_MSG_HELLO, "capable; hello =1 =0");
	SIM_UNTIL(!waiting(), SECONDS(4));
}

SIM_CASE(peer_with_flow_control_is_waited_for)
{
	u32 instance;

	sim.link_config.window = 10;
	sim_topology("r-*down");
	sim_lsps("r", 100, "down", "down.r");
	instance = word_of(GOT("down", HELLO), RSVP_CLASS_HELLO, 0);
	for (u32 i = 0; i < 8; i++) {
		sim_send("down.r", RSVP_MSG_HELLO, "capable; hello =1 =%u; capability =0x18",
			 instance);
		sim_run(SECONDS(5));
	}
	EXPECT(waiting() >= 80);
}

SIM_CASE(plain_peer_is_paced)
{
	plain_peers();
	sim_lsps("r", 2000, "down", "down.r");
	sim_run(5);
	EXPECT_RANGE(sim_drain("down", RSVP_MSG_PATH), 256, 300);
	SIM_UNTIL(!waiting(), 200);
}

static struct {
	u64 tick, in_tick, busiest, packets, bytes;
} seen;

static bool measure(struct sim_message *m)
{
	if (m->sender != sim_node("a"))
		return true;
	seen.in_tick = seen.tick == sim.now / 10 ? seen.in_tick + 1 : 1;
	seen.tick = sim.now / 10;
	seen.busiest = max(seen.busiest, seen.in_tick);
	seen.packets++;
	seen.bytes += m->packet.len + 20;
	return true;
}

static void refresh_many(void)
{
	sim.unchecked = true;
	sim.link_config.hello = 0;
	sim_topology("a-b");
	sim_lsps("a", 20000, "b", "b.a");
	await_lsps(20000, 10);
	sim_run(SECONDS(1));
	sim.tap = measure;
	sim_run(MINUTES(4));
	EXPECT_EQ(timeouts(), 0);
}

SIM_CASE(summaries_are_full_and_paced)
{
	u64 ids;

	refresh_many();
	ids = SIM_STAT("a", TX_SREFRESH_IDS);
	EXPECT_RANGE(ids, 5 * 20000, 17 * 20000);
	EXPECT_RANGE(seen.bytes * 100 / ids, 400, 420);
	EXPECT_RANGE(seen.busiest, 1, 24);
	EXPECT_EQ(sim.fragmented, 0);
}

SIM_CASE(full_refreshes_are_paced)
{
	plain_links();
	refresh_many();
	EXPECT_RANGE(seen.packets, 5 * 20000, 17 * 20000);
	EXPECT_RANGE(seen.busiest, 1, 80);
}
