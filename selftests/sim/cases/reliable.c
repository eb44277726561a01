// SPDX-License-Identifier: GPL-2.0
/* MESSAGE_ID, acks and retransmission (RFC 2961 2, 4 and 6). */
#include "hop.h"
#include "proto/router.h"

SIM_CASE_46(trigger_carries_an_id)
{
	struct sim_message *m;

	reducing_peers();
	send_path();
	m = GOT("down", PATH);
	EXPECT_EQ(m->data[0], 0x11);
	EXPECT(!memcmp(m->data + 8, "\x00\x0c\x17\x01\x01", 5));
	EXPECT(!strncmp(sim_classes(m), "23 1 3 5 ", 9));
}

SIM_CASE_46(ack_goes_to_the_hop)
{
	struct sim_message *m;

	reducing_peers();
	send_path(ID(0x01020304));
	m = GOT("up", ACK);
	EXPECT_EQ(m->packet.len, 20);
	EXPECT(!memcmp(m->data + 8, "\x00\x0c\x18\x01\x00\x00\x00\x07\x01\x02\x03\x04", 12));
	EXPECT_ADDR(m->packet.dst, "up.r");
	EXPECT(!m->packet.router_alert);
	EXPECT_EQ(sim_nbr_info("r.up", "up.r").epoch, 7);
}

SIM_CASE(ack_rides_on_the_resv)
{
	struct sim_message *m;

	reducing_peers();
	send_path(TO_R ID(5));
	m = GOT("up", RESV);
	sim_expect(m, ACK_OF(5));
	EXPECT(!strncmp(sim_classes(m), "24 23 1 ", 8));
	EXPECT_NO("up", ACK);
}

SIM_CASE(ack_is_read_from_any_message)
{
	struct sim_message *m;

	reducing_peers();
	send_path();
	m = GOT("down", PATH);
	sim_send("down.r", RSVP_MSG_HELLO, "capable; ack =%u =%u; hello =1 =0", epoch_of(m),
		 id_of(m));
	sim_run(SECONDS(10));
	EXPECT_NO("down", PATH);
}

SIM_CASE(every_type_is_acknowledged)
{
	reducing_peers();
	establish_reliably();
	send_path_err(ID(10));
	sim_expect(GOT("down", ACK), ACK_OF(10));
	send_resv_err(ID(11));
	sim_expect(GOT("up", ACK), ACK_OF(11));
	send_resv_conf(ID(12));
	sim_expect(GOT("up", ACK), ACK_OF(12));
	sim_send("up.r", RSVP_MSG_SREFRESH, ID(13) "ids =7 =5");
	sim_expect(GOT("up", ACK), ACK_OF(13));
	sim_send("up.r", RSVP_MSG_HELLO, ID(14) "hello =1 =0");
	sim_expect(GOT("up", ACK), ACK_OF(14));
	send_resv_tear(ID(15));
	sim_expect(GOT("down", ACK), ACK_OF(15));
	send_path_tear(ID(16));
	sim_expect(GOT("up", ACK), ACK_OF(16));

	EXPECT(wants_ack(GOT("up", PATH_ERR)));
	EXPECT(wants_ack(GOT("down", RESV_ERR)));
	EXPECT(wants_ack(GOT("up", RESV_TEAR)));
	EXPECT(wants_ack(GOT("down", PATH_TEAR)));
}

SIM_CASE(no_ack_unasked_or_for_a_malformed_message)
{
	reducing_peers();
	send_path("capable; ^id 00 000007 =5");
	send_path(ID(6) "time =1 =2");
	send_path(ID(7) "-sender");
	EXPECT_NOTHING("up");
	EXPECT_EQ(SIM_STAT("r", DROP_MALFORMED), 1);
	EXPECT_EQ(SIM_STAT("r", DROP_MISSING_OBJECT), 1);
}

static void expect_gaps(u8 type, const u32 *gaps, u32 count)
{
	struct sim_message *last = sim_await("down", type, SIM_MOMENT), *m;

	for (u32 i = 0; i < count; i++, last = m) {
		m = sim_await("down", type, SECONDS(20));
		EXPECT_EQ(m->arrival.when - last->arrival.when, gaps[i]);
		EXPECT_EQ(m->packet.len, last->packet.len);
		EXPECT(!memcmp(m->data, last->data, m->packet.len));
	}
	sim_run(SECONDS(14));
	EXPECT(!sim_take("down", type));
	EXPECT_EQ(SIM_STAT("r", RETRANSMISSIONS), count);
	EXPECT_EQ(sim_nbr_info("r.down", "down.r").retransmissions, count);
	EXPECT_EQ(SIM_STAT("r", UNACKNOWLEDGED), 1);
}

SIM_CASE(backoff_then_plain_refresh)
{
	struct sim_message *m;

	reducing_peers();
	send_path();
	expect_gaps(RSVP_MSG_PATH, (u32[]){ 500, 1000, 2000, 4000, 8000, 16000 }, 6);
	m = sim_await("down", RSVP_MSG_PATH, SECONDS(32));
	EXPECT(wants_ack(m));
	acknowledge("down.r", m);
	sim_await("down", RSVP_MSG_SREFRESH, SECONDS(45));
}

SIM_CASE(backoff_follows_the_interface)
{
	reducing_peers();
	SIM_LINK_SET("r.down", retransmit_interval, 200);
	SIM_LINK_SET("r.down", retransmit_increase, 50);
	SIM_LINK_SET("r.down", retransmit_limit, 4);
	send_path();
	expect_gaps(RSVP_MSG_PATH, (u32[]){ 200, 300, 450 }, 3);
}

SIM_CASE(backoff_never_outlasts_the_refresh_period)
{
	sim.link_config.refresh = SECONDS(1);
	reducing_peers();
	send_path();
	for (u32 i = 0; i < 20; i++)
		sim_await("down", RSVP_MSG_PATH, 2001);
}

SIM_CASE(tear_is_repeated_until_acknowledged)
{
	struct sim_message *path, *tear;

	reducing_peers();
	path = establish_reliably();
	send_path_tear(ID(6));
	tear = GOT("down", PATH_TEAR);
	EXPECT(id_of(tear) > id_of(path));
	EXPECT_EQ(id_of(sim_await("down", RSVP_MSG_PATH_TEAR, 500)), id_of(tear));
	acknowledge("down.r", tear);
	sim_run(MINUTES(1));
	EXPECT_NOTHING("down");
}

SIM_CASE(ack_must_match_epoch_id_and_link)
{
	struct sim_message *m;

	reducing_peers();
	send_path();
	m = GOT("down", PATH);
	sim_send("down.r", RSVP_MSG_ACK, "capable; ack =%u =%u; ack =%u =%u", epoch_of(m) ^ 1,
		 id_of(m), epoch_of(m), id_of(m) + 1);
	acknowledge("up.r", m);
	EXPECT_EQ(sim_nbr_info("r.down", "down.r").in_flight, 1);
	acknowledge("down.r", m);
	EXPECT_EQ(sim_nbr_info("r.down", "down.r").in_flight, 0);
}

SIM_CASE(late_ack_does_not_cover_a_change)
{
	struct sim_message *first, *second;

	reducing_peers();
	send_path();
	first = GOT("down", PATH);
	send_path(TSPEC(250000));
	second = GOT("down", PATH);
	EXPECT(id_of(second) > id_of(first));
	acknowledge("down.r", first);
	EXPECT_EQ(id_of(sim_await("down", RSVP_MSG_PATH, 500)), id_of(second));
}

SIM_CASE(error_is_an_implicit_ack)
{
	reducing_peers();
	send_path();
	GOT("down", PATH);
	send_path_err("capable");
	sim_run(SECONDS(14));
	EXPECT_NO("down", PATH);
}

SIM_CASE(resv_error_is_an_implicit_ack)
{
	reducing_peers();
	send_path(TO_R ID(5));
	GOT("up", RESV);
	send_resv_err("capable; session @r =1 @up");
	sim_run(SECONDS(14));
	EXPECT_NO("up", RESV);
}

static u64 path_rate(void)
{
	return sim_sender("r", 0).path.bandwidth / 8;
}

SIM_CASE(out_of_order_is_dropped_across_the_wrap)
{
	reducing_peers();
	send_path(ID(0xfffffffe) TSPEC(1000));
	sim_drain("up", 0);
	send_path(ID(0xfffffffd) TSPEC(2000));
	EXPECT_EQ(path_rate(), 1000);
	EXPECT_NOTHING("up");
	send_path(ID(1) TSPEC(3000));
	EXPECT_EQ(path_rate(), 3000);
	send_path(ID(0xffffffff) TSPEC(4000));
	send_path_tear(ID(0xffffffff));
	EXPECT_EQ(path_rate(), 3000);
	EXPECT_EQ(SIM_STAT("r", DROP_OUT_OF_ORDER), 3);

	send_path("capable; ^id 01 000008 =0;" TSPEC(5000));
	EXPECT_EQ(path_rate(), 5000);
	EXPECT_EQ(SIM_STAT("r", EPOCH_CHANGES), 1);
}

SIM_CASE(our_ids_wrap_and_skip_those_in_use)
{
	struct sim_message *held;

	reducing_peers();
	held = establish_reliably();
	EXPECT_EQ(id_of(held), 1);
	sim_node("r")->r->transport.last_id = 0xfffffffe;
	send_path("session @down =2 @up");
	EXPECT_EQ(id_of(GOT("down", PATH)), 0xffffffff);
	send_path("session @down =3 @up");
	EXPECT_EQ(id_of(GOT("down", PATH)), 3);
}

/* Otherwise its next trigger would compare as older than the state. */
SIM_CASE(old_state_keeps_up_with_the_counter)
{
	sim.link_config.hello = 0;
	sim_topology("a-b");
	sim_lsp("a", "t1", "b", "b.a");
	sim_await_path("a", "t1", "a b", SECONDS(1));
	for (u32 i = 0; i < 3; i++) {
		sim_node("a")->r->transport.last_id += (1U << 30) + 1;
		sim_run(SECONDS(46));
	}
	sim_lsp_del("a", "t1");
	SIM_UNTIL(sim_is_empty(), SECONDS(1));
}

SIM_CASE(new_epoch_draws_our_states_again)
{
	struct sim_message *path;

	reducing_peers();
	path = establish_reliably();
	sim_send("down.r", RSVP_MSG_SREFRESH, "capable; ids =8 =9");
	EXPECT(id_of(GOT("down", PATH)) > id_of(path));
	for (u32 epoch = 9; epoch < 20; epoch++)
		sim_send("down.r", RSVP_MSG_SREFRESH, "capable; ids =%u =9", epoch);
	EXPECT_RANGE(sim_drain("down", RSVP_MSG_PATH), 0, 1);
}

static void refuse_the_id(void)
{
	struct sim_message *m;

	reducing_peers();
	send_path();
	EXPECT(has_id(GOT("down", PATH)));
	send_path_err("error @down.r 00 0d 1701");
	m = GOT("down", PATH);
	EXPECT(!has_id(m));
	EXPECT_NO("up", PATH_ERR);
	EXPECT_EQ(SIM_STAT("r", MESSAGE_ID_REFUSED), 1);
	send_resv();
	EXPECT(!has_id(sim_await("down", RSVP_MSG_PATH, SECONDS(45))));
}

SIM_CASE_46(unknown_class_error_falls_back)
{
	refuse_the_id();
	send_resv(ID(9));
	EXPECT(has_id(sim_await("down", RSVP_MSG_PATH, SECONDS(45))));
}

SIM_CASE(unknown_class_error_from_behind_a_link_local_gateway)
{
	sim.v6 = true;
	sim.link_local_gateways = true;
	reducing_peers();
	send_path("-ero");
	EXPECT(has_id(GOT("down", PATH)));
	send_path_err("error @down.r 00 0d 1701");
	EXPECT(!has_id(GOT("down", PATH)));
}

SIM_CASE(dropped_capable_bit_ends_srefresh)
{
	reducing_peers();
	establish_reliably();
	sim_await("down", RSVP_MSG_SREFRESH, SECONDS(45));
	send_resv("time =1200000");
	EXPECT(!sim_nbr_info("r.down", "down.r").refresh_reduction);
	sim_run(MINUTES(3));
	EXPECT_NO("down", SREFRESH);
	EXPECT(!has_id(GOT("down", PATH)));
	EXPECT_RANGE(sim_drain("down", RSVP_MSG_PATH), 3, 12);
}

SIM_CASE(ids_without_the_capable_bit_get_no_srefresh)
{
	struct sim_message *first, *refresh;

	reducing_peers();
	send_path();
	first = GOT("down", PATH);
	sim_send("down.r", RSVP_MSG_ACK, "ack =%u =%u", epoch_of(first), id_of(first));
	refresh = sim_await("down", RSVP_MSG_PATH, SECONDS(45));
	EXPECT_EQ(id_of(refresh), id_of(first));
	EXPECT(!wants_ack(refresh));
	EXPECT_NO("down", SREFRESH);
}

static void never_acks(const char *flag)
{
	sim_topology("*up-r-*down");
	for (u32 i = 0; i < 20; i++) {
		send_path("%s", flag);
		send_resv("%s; hop @down.r =99", flag);
		sim_run(SECONDS(45));
		EXPECT(sim_drain("down", RSVP_MSG_PATH));
		EXPECT(sim_drain("up", RSVP_MSG_RESV));
		EXPECT_EQ(sim_sender("r", 0).state, RSVP_STATE_UP);
	}
	EXPECT_EQ(SIM_STAT("r", TX_SREFRESH), 0);
	EXPECT_EQ(sim_nbr_info("r.down", "down.r").hello, RSVP_HELLO_STATE_INIT);
	EXPECT_EQ(timeouts(), 0);
}

SIM_CASE_46(peer_that_strips_ids_s12)
{
	never_acks("");
	EXPECT_EQ(SIM_STAT("r", RETRANSMISSIONS), 0);
}

SIM_CASE(capable_peer_that_strips_ids_s12)
{
	never_acks("capable");
}

SIM_CASE(switched_off_under_a_live_lsp)
{
	u64 sent;

	sim_topology("a-b-c");
	sim_lsp("a", "t1", "c", "b.a c.b");
	sim_await_path("a", "t1", "a b c", SECONDS(1));
	sim_guard("a", "t1");
	sim_run(MINUTES(40));
	SIM_LINK_SET("b.a", refresh_reduction, false);
	sim_run(SECONDS(1));
	sent = SIM_STAT("a", TX_SREFRESH);
	sim_run(MINUTES(10));
	EXPECT_EQ(SIM_STAT("a", TX_SREFRESH), sent);
	EXPECT_RANGE(sim_sender("b", 0).path_lifetime, 1, LIFETIME);
	SIM_LINK_SET("b.a", refresh_reduction, true);
	sim_run(MINUTES(40));
	EXPECT(SIM_STAT("a", TX_SREFRESH) > sent);
}
