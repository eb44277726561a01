// SPDX-License-Identifier: GPL-2.0
/* Refreshing: Srefresh, its NACK and safeguards, and the timing of RFC 2205 3.7. */
#include "hop.h"
#include "proto/state/model.h"

#define send_srefresh(iface, ...) \
	sim_send(iface, RSVP_MSG_SREFRESH, "capable; ids 00 000007 " __VA_ARGS__)

SIM_CASE_46(srefresh_replaces_the_path)
{
	struct sim_message *path, *m;

	reducing_peers();
	path = establish_reliably();
	m = sim_await("down", RSVP_MSG_SREFRESH, SECONDS(45));
	EXPECT_STR(sim_classes(m), "25");
	sim_expect(m, "ids =%u =%u", epoch_of(path), id_of(path));
	EXPECT_ADDR(m->packet.src, "r.down");
	EXPECT_ADDR(m->packet.dst, "down.r");
	EXPECT(!m->packet.router_alert);
	sim_run(MINUTES(10));
	EXPECT_RANGE(sim_drain("up", RSVP_MSG_SREFRESH), 13, 43);
	EXPECT_NO("down", PATH);
	EXPECT_NO("up", RESV);
}

SIM_CASE_46(srefresh_keeps_states_alive)
{
	reducing_peers();
	send_path(ID(5));
	send_resv(ID(9));
	for (u32 i = 0; i < 5; i++) {
		sim_run(SECONDS(150));
		send_srefresh("up.r", "=5");
		send_srefresh("down.r", "=9");
	}
	EXPECT_EQ(sim_sender("r", 0).state, RSVP_STATE_UP);
	EXPECT_EQ(SIM_STAT("r", TX_NACKS), 0);
	sim_run(LIFETIME - 3 * SIM_MOMENT);
	EXPECT_EQ(sim_senders("r"), 1);
	SIM_UNTIL(!sim_senders("r"), 2 * SIM_MOMENT);
}

static void expect_nack(const char *puppet, const char *iface, u32 epoch, u32 id)
{
	sim_drain(puppet, 0);
	sim_send(iface, RSVP_MSG_SREFRESH, "capable; ids =%u =%u", epoch, id);
	sim_expect(sim_take(puppet, 0), "nack =%u =%u", epoch, id);
}

SIM_CASE(no_stale_match)
{
	reducing_peers();
	send_path(ID(5));
	expect_nack("up", "up.r", 7, 6);
	expect_nack("down", "down.r", 7, 5);
	expect_nack("up", "up.r", 8, 5);
	send_path(ID(6));
	expect_nack("up", "up.r", 7, 5);
	send_path("capable");
	expect_nack("up", "up.r", 7, 6);
	send_path(ID(7));
	send_path_tear(ID(8));
	expect_nack("up", "up.r", 7, 7);
}

SIM_CASE(id_reused_in_a_new_epoch)
{
	reducing_peers();
	send_path(ID(5));
	send_path("capable; ^id 01 000008 =5; session @down =2 @up");
	sim_run(SECONDS(100));
	sim_send("up.r", RSVP_MSG_SREFRESH, "capable; ids =8 =5");
	sim_run(SECONDS(100));
	EXPECT_EQ(sim_senders("r"), 1);
	EXPECT_EQ(sim_sender("r", 0).path.session.tunnel_id, 2);
	sim_send("up.r", RSVP_MSG_SREFRESH, "capable; ids =8 =5");
	EXPECT_EQ(SIM_STAT("r", TX_NACKS), 0);
}

static u32 reserved_senders(void)
{
	u32 count = 0;

	for (u32 i = 0; i < sim_senders("r"); i++)
		count += sim_sender("r", i).state == RSVP_STATE_UP;
	return count;
}

SIM_CASE(one_id_refreshes_every_filter_of_a_resv)
{
	static const u32 torn[] = { 1, 3, 2, 4 };

	reducing_peers();
	for (u32 i = 1; i <= 4; i++)
		send_path("time =1200000; sender @up =%u", i);
	for (u32 i = 0; i < 2; i++)
		sim_send("down.r", RSVP_MSG_RESV,
			 ID(9) FROM_DOWN "time =30000;" STYLE_SE FLOWSPEC(125000)
			 "filter @up =1; label =501; filter @up =2; label =502;"
			 "filter @up =3; label =503; filter @up =4; label =504");
	for (u32 left = 4; left; left--) {
		for (u32 i = 0; i < 2; i++) {
			sim_run(SECONDS(100));
			send_srefresh("down.r", "=9");
		}
		EXPECT_EQ(reserved_senders(), left);
		send_path_tear("sender @up =%u", torn[4 - left]);
	}
	EXPECT_EQ(SIM_STAT("r", TX_NACKS), 0);
	expect_nack("down", "down.r", 7, 9);
}

SIM_CASE_46(nack_draws_the_full_message)
{
	struct sim_message *path, *m;

	reducing_peers();
	path = establish_reliably();
	sim_send("down.r", RSVP_MSG_ACK, "capable; nack =%u =%u; nack =%u =12345",
		 epoch_of(path), id_of(path), epoch_of(path));
	m = GOT("down", PATH);
	EXPECT_EQ(m->packet.len, path->packet.len);
	EXPECT(!memcmp(m->data, path->data, m->packet.len));
	EXPECT_NOTHING("down");
}

SIM_CASE(nack_restores_a_rebooted_router)
{
	sim.link_config.hello = 0;
	sim_topology("a-b-c");
	sim_lsps("a", 500, "c", "b.a c.b");
	SIM_UNTIL(sim_lsps_up("a") == 500, SECONDS(5));
	sim_run(SECONDS(1));
	sim_crash(sim_node("c"));
	sim_boot(sim_node("c"));
	SIM_UNTIL(sim_senders("c") == 500, SECONDS(46));
	EXPECT(SIM_STAT("b", RX_NACKS));
	sim_run(MINUTES(5));
	EXPECT_EQ(sim_lsps_up("a"), 500);
	EXPECT_EQ(timeouts(), 0);
}

SIM_CASE(full_refresh_after_so_many_summaries)
{
	struct sim_message *m;
	u32 id;

	sim.link_config.summary_limit = 4;
	reducing_peers();
	id = id_of(establish_reliably());
	for (u32 i = 0; i < 3; i++, id = id_of(m)) {
		m = sim_await("down", RSVP_MSG_PATH, 5 * SECONDS(45));
		EXPECT_EQ(sim_drain("down", RSVP_MSG_SREFRESH), 4);
		EXPECT(id_of(m) > id);
		acknowledge("down.r", m);
	}
}

SIM_CASE(check_finds_a_change_that_had_no_trigger)
{
	struct sim_message *m;

	sim.link_config.summary_check = 3;
	reducing_peers();
	establish_reliably();
	sim_run(MINUTES(10));
	EXPECT_NO("down", PATH);
	/* Behind the engine's back. It shows in the ADSPEC. */
	rsvp_link_find(sim_node("r")->r, sim_iface("r.down")->ifindex)->status.mtu = 1400;
	m = sim_await("down", RSVP_MSG_PATH, 3 * SECONDS(45));
	sim_expect(m, ADSPEC(2, 1400));
	EXPECT(wants_ack(m));
	EXPECT(SIM_STAT("r", UNNOTICED_CHANGES));
}

static void expect_jitter(u8 type)
{
	u64 last = sim_await("down", type, SECONDS(45))->arrival.when;
	u64 shortest = U64_MAX, longest = 0;

	for (u32 i = 0; i < 90; i++) {
		u64 when = sim_await("down", type, SECONDS(46))->arrival.when;

		shortest = min(shortest, when - last);
		longest = max(longest, when - last);
		last = when;
	}
	EXPECT_RANGE(shortest, SECONDS(15), SECONDS(22));
	EXPECT_RANGE(longest, SECONDS(38), SECONDS(45));
}

SIM_CASE(full_refreshes_are_jittered)
{
	plain_peers();
	send_path("time =1200000");
	expect_jitter(RSVP_MSG_PATH);
}

SIM_CASE(summaries_are_jittered)
{
	reducing_peers();
	establish_reliably();
	expect_jitter(RSVP_MSG_SREFRESH);
}

SIM_CASE(longer_period_comes_in_steps)
{
	u32 period = SECONDS(30);

	plain_peers();
	send_path("time =86400000");
	GOT("down", PATH);
	SIM_LINK_SET("r.down", refresh, MINUTES(10));
	for (u32 i = 0; period < MINUTES(10); i++) {
		struct sim_message *m = sim_await("down", RSVP_MSG_PATH, 2 * period);
		u32 next = word_of(m, RSVP_CLASS_TIME_VALUES, 0);

		EXPECT_RANGE(next, period, period * 13ULL / 10);
		EXPECT(i < 60);
		period = next;
	}
	SIM_LINK_SET("r.down", refresh, SECONDS(5));
	sim_expect(sim_await("down", RSVP_MSG_PATH, 7501), "time =5000");
}

SIM_CASE(silly_periods)
{
	plain_peers();
	send_path("time =0");
	EXPECT_RANGE(sim_sender("r", 0).path_lifetime, LIFETIME - SIM_MOMENT, LIFETIME);
	send_path("time =0xffffffff");
	EXPECT_RANGE(sim_sender("r", 0).path_lifetime, 16 * MINUTES(24 * 60), S32_MAX);
	send_path("time =1");
	SIM_UNTIL(!sim_senders("r"), SIM_MOMENT);
}

SIM_CASE(many_periods_and_epochs_cost_little_and_cut_no_life_short)
{
	unsigned long cursor = 0;

	reducing_peers();
	for (u32 i = 0; i < 200; i++)
		send_path(TO_R "| ^id =%u =1; time =%u; session @r =%u @up", i, 30000 + 100 * i, i);
	EXPECT_RANGE(rsvp_nbr_next(sim_node("r")->r, &cursor)->n_cohorts, 16, 52);
	for (u32 i = 0; i < 200; i++) {
		struct rsvp_sender_info info = sim_sender("r", i);
		u32 nth = info.path.session.tunnel_id;
		u32 life = (30000 + 100 * nth) * 21 / 4;

		EXPECT_RANGE(info.path_lifetime + (200 - nth) * SIM_MOMENT, life, 2 * life + 1000);
	}
	SIM_UNTIL(!sim_senders("r"), MINUTES(6));
}

/* The stamps have 32 bits of milliseconds. */
SIM_CASE(lsp_outlives_the_wrap_of_the_stamps)
{
	sim.link_config.hello = 0;
	sim_run((1ULL << 32) - (u32)sim.now - MINUTES(2));
	sim_topology("a-b");
	sim_lsp("a", "t1", "b", "b.a");
	sim_await_path("a", "t1", "a b", SECONDS(1));
	sim_guard("a", "t1");
	sim_run(MINUTES(10));
	EXPECT_RANGE(SIM_STAT("a", TX_SREFRESH), 13, 40);
}

SIM_CASE_46(path_across_a_plain_router_is_refreshed_in_full)
{
	sim_topology("a-~p-b");
	sim_lsp("a", "t1", "b", NULL);
	sim_run(MINUTES(5));
	EXPECT_EQ(SIM_STAT("a", TX_SREFRESH), 0);
	EXPECT_EQ(SIM_STAT("a", TX_BUNDLE), 0);
}

SIM_CASE(link_local_gateway_gets_summaries_too)
{
	u64 paths;

	sim.v6 = true;
	sim.link_local_gateways = true;
	sim_topology("a-b-c");
	sim_lsps("a", 600, "c", NULL);
	SIM_UNTIL(sim_lsps_up("a") == 600, 400);
	sim_run(MINUTES(2));
	paths = SIM_STAT("b", TX_PATH);
	sim_run(MINUTES(120));
	EXPECT_EQ(SIM_STAT("b", TX_PATH), paths);
	EXPECT(sim_nbr_info("b.c", "c.b").ri_rsvp);
	EXPECT_EQ(sim_lsps_up("a"), 600);
	EXPECT_EQ(timeouts() + SIM_STAT("b", HELLO_RESETS) + SIM_STAT("b", RETRANSMISSIONS), 0);
}
