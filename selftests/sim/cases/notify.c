// SPDX-License-Identifier: GPL-2.0
/* NOTIFY_REQUEST and Notify (RFC 3473 4.2, 4.3 and 12). */
#include "hop.h"

#define NO_ROUTE	"error @down 00 18 0005;"
#define ABOUT_SENDER	SESSION "sender @up =1;" TSPEC(125000)
#define ABOUT_FLOW	SESSION FLOWSPEC(125000) "filter @up =1;"

/* The node to notify, far, is two hops from r. */
static void with_far_node(void)
{
	sim.link_config.hello = 0;
	sim_topology("*up-r-*down r-~x-*far");
}

static void establish_with(const char *path, const char *resv)
{
	send_path("%s", path);
	send_resv("%s", resv);
	EXPECT_EQ(sim_sender("r", 0).state, RSVP_STATE_UP);
}

static void send_from_far(u8 type, const char *objects)
{
	struct sim_message *m = sim_compose("far.x", type, "%s", objects);

	m->packet.src = sim_addr("far");
	m->packet.dst = sim_addr("r");
	sim_inject(m);
	sim_run(SIM_MOMENT);
}

SIM_CASE_46(requests_go_on_in_order_and_the_first_counts)
{
	struct sim_message *m;

	with_far_node();
	establish_with("policy 00000000; notify @far; notify @up", "notify @down; notify @far");
	m = GOT("down", PATH);
	sim_expect(m, ATTRIBUTE "notify @far; notify @up; policy 00000000;" SENDER);
	sim_expect(GOT("up", RESV), "time =30000; notify @down; notify @far;" STYLE_SE);
	EXPECT_ADDR(sim_sender("r", 0).notify_upstream, "far");
	EXPECT_ADDR(sim_sender("r", 0).notify_downstream, "down");

	sim_carrier(sim_net("r.down"), false);
	m = GOT("far", NOTIFY);
	EXPECT_STR(sim_classes(m), "23 6 1 11 12");
	sim_expect(m, "error @r 00 18 0005;" ABOUT_SENDER);
	EXPECT_ADDR(m->packet.src, "r");
	EXPECT(!m->packet.router_alert);
	EXPECT_PATH_ERR("00 18 0005");
	EXPECT_NO("up", NOTIFY);
}

SIM_CASE_46(refusals_are_notified_in_their_own_direction)
{
	struct sim_message *m;

	with_far_node();
	send_resv("notify @far");
	m = GOT("far", NOTIFY);
	EXPECT_STR(sim_classes(m), "23 6 1 9 10");
	sim_expect(m, "error @r 00 03 0000;" ABOUT_FLOW);

	send_path("notify @far; 100/5 00000000");
	sim_expect(GOT("far", NOTIFY), "error @r 00 0d 6405;" ABOUT_SENDER);
}

SIM_CASE(no_notify_goes_unasked_or_when_it_is_turned_off)
{
	with_far_node();
	send_path("100/5 00000000");
	send_resv();
	establish_with("notify @far", "");
	/* An error that is only passed on is its reporter's to notify. */
	send_path_err();
	SIM_ROUTER_SET("r", notify_send, false);
	sim_carrier(sim_net("r.down"), false);
	sim_run(SECONDS(1));
	EXPECT_EQ(sim_drain("up", RSVP_MSG_PATH_ERR), 3);
	EXPECT_EQ(SIM_STAT("r", TX_NOTIFY), 0);
}

SIM_CASE_46(a_notify_is_repeated_until_it_is_acknowledged)
{
	struct sim_message *first, *second;
	char ack[64];

	with_far_node();
	send_path("notify @far; 100/5 00000000");
	first = GOT("far", NOTIFY);
	EXPECT(wants_ack(first));
	second = sim_await("far", RSVP_MSG_NOTIFY, SECONDS(1));
	EXPECT_EQ(second->arrival.when - first->arrival.when, 500);
	EXPECT_EQ(id_of(second), id_of(first));

	sprintf(ack, "capable; ack =%u =%u", epoch_of(first), id_of(first));
	send_from_far(RSVP_MSG_ACK, ack);
	sim_run(MINUTES(1));
	EXPECT_NO("far", NOTIFY);
}

SIM_CASE_46(a_notify_of_several_sessions_is_acknowledged)
{
	struct sim_message *m;

	with_far_node();
	send_from_far(RSVP_MSG_NOTIFY, ID(5) NO_ROUTE ABOUT_SENDER ABOUT_FLOW
		      "session @10.9.9.9 =2 @10.8.8.8; admin =0; sender @10.8.8.8 =1;" TSPEC(1));
	m = GOT("far", ACK);
	sim_expect(m, ACK_OF(5));
	EXPECT_ADDR(m->packet.src, "r");
	EXPECT_EQ(SIM_STAT("r", RX_NOTIFICATIONS), 3);
	EXPECT_EQ(SIM_STAT("r", DROP_NO_STATE), 3);
}

SIM_CASE_46(notifications_are_combined_by_node_and_error)
{
	struct sim_message *m;

	with_far_node();
	SIM_ROUTER_SET("r", notify_interval, 500);
	send_path("notify @far; 100/5 00000000");
	send_path("notify @far; 101/5 00000000");
	send_path("notify @down; 100/5 00000000");
	send_path("notify @far; 100/5 00000000; sender @up =2");
	EXPECT_NO("far", NOTIFY);
	m = sim_await("far", RSVP_MSG_NOTIFY, 500 - 3 * SIM_MOMENT);
	EXPECT_STR(sim_classes(m), "23 6 1 11 12 1 11 12");
	sim_expect(m, "error @r 00 0d 6405;" SENDER "sender @up =2");
	sim_run(3 * SIM_MOMENT);
	EXPECT_STR(sim_classes(GOT("far", NOTIFY)), "23 6 1 11 12");
	EXPECT_STR(sim_classes(GOT("down", NOTIFY)), "23 6 1 11 12");
}

SIM_CASE_46(a_notify_for_another_node_goes_on_unchanged)
{
	struct sim_message *sent, *got;

	with_far_node();
	sent = sim_compose("up.r", RSVP_MSG_NOTIFY, ID(5) NO_ROUTE ABOUT_SENDER);
	sent->packet.dst = sim_addr("far");
	sent->packet.router_alert = true;
	sim_inject(sent);
	got = GOT("far", NOTIFY);
	EXPECT_EQ(got->packet.len, sent->packet.len);
	EXPECT(!memcmp(got->data, sent->data, sent->packet.len));
	EXPECT_ADDR(got->packet.src, "up.r");
	EXPECT_EQ(SIM_STAT("r", NOTIFY_FORWARDED), 1);
	EXPECT_NO("up", ACK);

	sent->packet.src = sim_addr("r");
	sim_inject(sent);
	sim_run(SIM_MOMENT);
	EXPECT_NO("far", NOTIFY);
	EXPECT_EQ(SIM_STAT("r", DROP_NOT_FOR_US), 1);
}

SIM_CASE(bad_targets_and_floods_are_counted)
{
	with_far_node();
	send_path("notify @224.0.0.1; 100/5 00000000");
	send_path("notify @r; 100/5 00000000");
	send_path("notify @255.255.255.255; 100/5 00000000");
	EXPECT_EQ(SIM_STAT("r", DROP_NOTIFY_TARGET), 3);
	sim_run(SECONDS(1));
	SIM_ROUTER_SET("r", max.error_rate, 2);
	for (int i = 0; i < 5; i++)
		send_path("notify @far; 100/5 00000000");
	EXPECT_EQ(SIM_STAT("r", TX_NOTIFICATIONS), 2);
	EXPECT_EQ(SIM_STAT("r", LIMIT_NOTIFY_RATE), 3);
}

static bool lose_path_errors(struct sim_message *m)
{
	return m->msg.type != RSVP_MSG_PATH_ERR && m->msg.type != RSVP_MSG_RESV_TEAR;
}

/* LSPs a-b-c-d whose head-end hears of a failure by Notify alone. */
static void notified_lsps(u32 count)
{
	struct rsvp_lsp_config *config;

	sim.link_config.bundle = false;
	sim_topology("a-b-c-d a-*s c-*t d-*u");
	sim.tap = lose_path_errors;
	config = sim_lsp_config("", "d", "b.a c.b d.c");
	config->notify = true;
	for (u32 i = 0; i < count; i++) {
		sprintf(config->name, "t%u", i);
		sim_lsp_add("a", config);
	}
	SIM_UNTIL(sim_lsps_up("a") == count, SECONDS(1));
}

SIM_CASE_46(the_head_end_acts_on_notify_alone)
{
	notified_lsps(200);
	sim_carrier(sim_net("c.d"), false);
	SIM_UNTIL(!sim_lsps_up("a"), 5);
	EXPECT_ADDR(sim_await_error("a", "t0", 24, 5).node, "c");
	/* 64 or 100 bytes for each LSP, in packets of 1500. */
	EXPECT_EQ(SIM_STAT("a", RX_NOTIFY), BY_FAMILY(10, 15));
	EXPECT_EQ(sim.fragmented, 0);
}

SIM_CASE_46(notify_gets_through_loss)
{
	notified_lsps(200);
	sim_net("a.b")->loss = 30;
	sim_carrier(sim_net("c.d"), false);
	SIM_UNTIL(!sim_lsps_up("a"), SECONDS(40));
	EXPECT(SIM_STAT("c", RETRANSMISSIONS));
}

static void forge(const char *source)
{
	struct sim_message *m;

	m = sim_compose("s.a", RSVP_MSG_NOTIFY,
			"error @c 00 18 0005; session @d =1 @a; sender @a =1;" TSPEC(0));
	m->packet.src = sim_addr(source);
	sim_inject(m);
	sim_run(SIM_MOMENT);
}

SIM_CASE_46(a_strangers_notify_takes_no_lsp_down)
{
	notified_lsps(1);
	sim_guard("a", "t0");
	forge("s");
	forge("c");
	EXPECT_EQ(SIM_STAT("a", DROP_NOTIFY_STRANGER), 2);
	EXPECT(!sim_sender("a", 0).notified);
}

SIM_CASE_46(a_strangers_refused_path_takes_no_lsp_down)
{
	notified_lsps(1);
	sim_guard("a", "t0");
	sim_send("t.c", RSVP_MSG_PATH, "session @d =1 @a; hop @t.c =1; time =30000; notify @a;"
		 "100/5 00000000; sender @a =1;" TSPEC(0));
	EXPECT_EQ(SIM_STAT("c", REFUSED_OBJECT), 1);
	EXPECT_EQ(SIM_STAT("c", TX_NOTIFICATIONS), 0);
}

static void add_key(const char *iface, const char *nbr, bool handshake)
{
	struct rsvp_key_config config;
	struct rsvp_why why;

	rsvp_key_config_init(&config);
	config.name = (struct rsvp_key_name){ 9, sim_iface(iface)->ifindex };
	if (nbr)
		config.name.nbr = sim_addr(nbr);
	config.handshake = handshake;
	EXPECT_EQ(rsvp_key_add(sim_node(iface)->r, &config, (const u8 *)"ends", 4, &why), 0);
}

SIM_CASE_46(notify_is_signed_with_the_key_of_its_two_ends)
{
	notified_lsps(1);
	add_key("a.b", "c", true);
	add_key("c.b", "a", false);
	forge("c");
	EXPECT_EQ(SIM_STAT("a", DROP_AUTH_MISSING), 1);

	sim_carrier(sim_net("c.d"), false);
	SIM_UNTIL(!sim_lsps_up("a"), SECONDS(1));
	EXPECT_EQ(SIM_STAT("a", RX_RESPONSE), 1);
	SIM_UNTIL(SIM_STAT("c", RX_ACKS) && !SIM_STAT("c", DROP_AUTH_MISSING), SECONDS(1));
}

SIM_CASE_46(the_egress_hears_of_a_failure_before_the_path_tear)
{
	sim_topology("a-b-c a-c");
	sim_net("b.c")->delay = 20;
	sim_lsp("a", "t", "c", "b.a c.b");
	sim_await_path("a", "t", "a b c", SECONDS(1));
	SIM_ROUTER_SET("c", notify_egress, true);
	sim_run(SECONDS(1));
	EXPECT_ADDR(sim_sender("a", 0).notify_downstream, "c");

	sim_carrier(sim_net("a.b"), false);
	SIM_UNTIL(sim_sender("c", 0).notified, 5);
	EXPECT_EQ(sim_sender("c", 0).notified->value, RSVP_ROUTING_NO_ROUTE);
	EXPECT_ADDR(sim_sender("c", 0).notified->node, "a");
}

SIM_CASE_46(the_egress_and_transit_routers_believe_no_stranger)
{
	notified_lsps(1);
	SIM_ROUTER_SET("d", notify_egress, true);
	sim_run(SECONDS(1));
	sim_send("u.d", RSVP_MSG_NOTIFY,
		 "error @b 00 18 0005; session @d =1 @a;" FLOWSPEC(0) "filter @a =1");
	sim_send("t.c", RSVP_MSG_NOTIFY,
		 "error @d 00 18 0005; session @d =1 @a; sender @a =1;" TSPEC(0));
	EXPECT(!sim_sender("c", 0).notified && !sim_sender("d", 0).notified);
	EXPECT_EQ(SIM_STAT("c", DROP_NOTIFY_STRANGER) + SIM_STAT("d", DROP_NOTIFY_STRANGER), 2);
}

SIM_CASE_46(the_egress_believes_a_router_on_the_recorded_route)
{
	sim_topology("a-b-c-d-e b-e");
	sim_net("d.e")->delay = 20;
	SIM_ROUTER_SET("e", notify_egress, true);
	sim_lsp("a", "t", "e", "b.a c.b d.c e.d");
	sim_run(SECONDS(1));
	sim_route("b", "e", "e.b");
	sim_carrier(sim_net("b.c"), false);
	SIM_UNTIL(sim_sender("e", 0).notified, 5);
	EXPECT_ADDR(sim_sender("e", 0).notified->node, "b");
}

/* x has no part in the LSP, and signs its report of a refused Path. */
SIM_CASE_46(the_key_of_another_link_vouches_for_no_notify)
{
	notified_lsps(1);
	sim_topology("a-x-*p");
	add_key("a.x", NULL, false);
	add_key("x.a", NULL, false);
	sim_guard("a", "t0");
	sim_send("p.x", RSVP_MSG_PATH, "session @d =1 @a; hop @p.x =1; time =30000; notify @a;"
		 "100/5 00000000; sender @a =1;" TSPEC(0));
	EXPECT_EQ(SIM_STAT("a", DROP_NOTIFY_STRANGER), 1);
}
