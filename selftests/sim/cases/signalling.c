// SPDX-License-Identifier: GPL-2.0
/* Each message of RFC 2205 in each role, byte for byte. */
#include "peers.h"

SIM_CASE_46(four_routers)
{
	sim_topology("a-b-c-d");
	sim_lsp("a", "t1", "d", "b.a c.b d.c");
	sim_await_path("a", "t1", "a b c d", SIM_MOMENT);
	EXPECT_EQ(sim_sender("a", 0).role, RSVP_ROLE_INGRESS);
	EXPECT_EQ(sim_sender("b", 0).role, RSVP_ROLE_TRANSIT);
	EXPECT_EQ(sim_sender("d", 0).role, RSVP_ROLE_EGRESS);
	EXPECT_EQ(sim_sender("a", 0).label_out, sim_sender("b", 0).label_in);
	EXPECT_ADDR(sim_sender("b", 0).phop, "a.b");
	EXPECT_ADDR(sim_sender("b", 0).nhop, "c.b");
	sim_lsp_del("a", "t1");
	SIM_UNTIL(sim_is_empty(), SIM_MOMENT);
	sim_for_each_node(node) {
		EXPECT_EQ(node->sender_events[RSVP_CHANGE_NEW], 1);
		EXPECT_EQ(node->sender_events[RSVP_CHANGE_GONE], 1);
		EXPECT_EQ(node->drop_events, 0);
	}
}

SIM_CASE_46(one_hop)
{
	sim_topology("a-b");
	sim_lsp("a", "t1", "b", "b.a");
	sim_lsp("b", "t1", "a.b", NULL);
	sim_await_path("a", "t1", "a b", SIM_MOMENT);
	sim_await_path("b", "t1", "b a", SIM_MOMENT);
}

SIM_CASE_46(lan_has_several_neighbours)
{
	sim_lan("a b c");
	sim_topology("b-d c-d");
	sim_lsp("a", "t1", "d", "b.a d.b");
	sim_lsp("a", "t2", "d", "c.a d.c");
	sim_await_path("a", "t1", "a b d", SIM_MOMENT);
	sim_await_path("a", "t2", "a c d", SIM_MOMENT);
	EXPECT_EQ(sim_senders("b"), 1);
}

SIM_CASE(both_families_at_once)
{
	sim_topology("a-b-c");
	sim_lsp("a", "four", "c", NULL);
	sim.v6 = true;
	sim_lsp("a", "six", "c", NULL);
	sim_await_path("a", "four", "a b c", SIM_MOMENT);
	sim_await_path("a", "six", "a b c", SIM_MOMENT);
	EXPECT(sim_sender("b", 0).label_in != sim_sender("b", 1).label_in);
}

SIM_CASE_46(transit_path)
{
	struct sim_message *m;

	plain_peers();
	send_path();
	m = GOT("down", PATH);
	sim_expect(m, SESSION "hop @r.down =3; time =30000; ero @down.r; request 00000800;"
		   ATTRIBUTE SENDER TSPEC(125000) ADSPEC(2, 1500) "rro @r.down @up.r");
	/* RFC 2205 3.1.3: it travels as the sender's data would. */
	EXPECT(m->packet.router_alert);
	EXPECT_ADDR(m->packet.src, "up");
	EXPECT_ADDR(m->packet.dst, "down");
	EXPECT_EQ(m->packet.ttl, 254);
	EXPECT_EQ(sim_sender("r", 0).state, RSVP_STATE_SIGNALLING);
	EXPECT_EQ(sim_node("r")->n_labels, 0);
	EXPECT_NO("up", RESV);
}

SIM_CASE_46(transit_resv)
{
	struct sim_message *m;
	u32 label;

	plain_peers();
	send_path();
	send_resv();
	label = sim_sender("r", 0).label_in;
	m = GOT("up", RESV);
	sim_expect(m, SESSION "hop @r.up =7; time =30000;" STYLE_SE FLOWSPEC(125000) FILTER
		   "label =%u; rro @r.up =%u @down.r =500", label, label);
	EXPECT(!m->packet.router_alert);
	EXPECT_ADDR(m->packet.src, "r.up");
	EXPECT_ADDR(m->packet.dst, "up.r");
	EXPECT_EQ(sim_label(sim_node("r"), label)->label, 500);
}

SIM_CASE_46(egress_resv)
{
	plain_peers();
	send_path(TO_R);
	sim_expect(GOT("up", RESV), "session @r =1 @up; hop @r.up =7; time =30000;" STYLE_SE
		   FLOWSPEC(125000) FILTER "label =3; rro @r.up =3");
	EXPECT_NO("down", PATH);
	send_path_tear("session @r =1 @up");
	EXPECT(sim_is_empty());
}

SIM_CASE_46(ingress_path_and_tear)
{
	struct rsvp_lsp_config *config;
	struct sim_message *m;
	u16 id;

	plain_peers();
	config = sim_lsp_config("to-paris", "down", "down.r");
	config->bandwidth = MBIT(10);
	config->setup_priority = 5;
	config->hold_priority = 3;
	sim_lsp_add("r", config);
	m = GOT("down", PATH);
	id = sim_sender("r", 0).path.sender.id;
	sim_expect(m, "session @down =1 @r; hop @r.down =3; time =30000; ero @down.r;"
		   "request 0000 %s; attribute 05 03 06 08 746f2d7061726973; sender @r =%u;"
		   "rro @r.down", BY_FAMILY("0800", "86dd"), id);
	EXPECT_EQ(rsvp_get_bandwidth(rsvp_msg_obj(&m->msg, RSVP_CLASS_SENDER_TSPEC)), MBIT(10));
	EXPECT_EQ(sim_lsp_info("r", "to-paris").state, RSVP_STATE_SIGNALLING);

	send_resv("session @down =1 @r; filter @r =%u", id);
	EXPECT(sim_lsp_is_up("r", "to-paris"));
	EXPECT_EQ(sim_trace("r", "to-paris")->label[0], 500);

	sim_lsp_del("r", "to-paris");
	sim_expect(GOT("down", PATH_TEAR),
		   "session @down =1 @r; hop @r.down =3; sender @r =%u", id);
}

SIM_CASE_46(path_tear_goes_down)
{
	struct sim_message *m;

	plain_peers();
	establish();
	send_path_tear();
	m = GOT("down", PATH_TEAR);
	sim_expect(m, SESSION "hop @r.down =3;" SENDER TSPEC(125000));
	EXPECT(m->packet.router_alert);
	EXPECT_ADDR(m->packet.dst, "down");
	EXPECT(sim_is_empty());
	EXPECT_NO("up", RESV_TEAR);
}

SIM_CASE_46(resv_tear_goes_up_and_leaves_the_path)
{
	plain_peers();
	establish();
	send_resv_tear();
	sim_expect(GOT("up", RESV_TEAR), SESSION "hop @r.up =7;" STYLE_SE FILTER);
	EXPECT_EQ(sim_sender("r", 0).state, RSVP_STATE_SIGNALLING);
	EXPECT_EQ(sim_node("r")->n_labels, 0);
	EXPECT_NO("down", PATH_TEAR);

	send_resv();
	GOT("up", RESV);
	EXPECT_EQ(sim_node("r")->n_labels, 1);
}

/* RFC 2205 3.1.7: it changes no state on its way. */
SIM_CASE_46(path_err_goes_up)
{
	struct sim_message *m;

	plain_peers();
	establish();
	send_path_err();
	m = GOT("up", PATH_ERR);
	sim_expect(m, PATH_ERR);
	EXPECT_ADDR(m->packet.dst, "up.r");
	EXPECT_EQ(sim_sender("r", 0).state, RSVP_STATE_UP);
}

SIM_CASE_46(resv_err_goes_down)
{
	struct sim_message *m;

	plain_peers();
	establish();
	send_resv_err();
	m = GOT("down", RESV_ERR);
	sim_expect(m, RESV_ERR "| hop @r.down =3");
	EXPECT_ADDR(m->packet.dst, "down.r");
	EXPECT_EQ(sim_sender("r", 0).state, RSVP_STATE_UP);
}

SIM_CASE_46(resv_conf_goes_down)
{
	struct sim_message *m;

	plain_peers();
	send_path();
	send_resv("confirm @down");
	sim_expect(GOT("up", RESV), "confirm @down");
	EXPECT_NO("down", RESV_CONF);
	send_resv_conf();
	m = GOT("down", RESV_CONF);
	sim_expect(m, RESV_CONF);
	EXPECT(m->packet.router_alert);
	EXPECT_ADDR(m->packet.dst, "down");
	/* RFC 2205 3.1.4: refreshes do not ask again. */
	EXPECT(!sim_has(sim_await("up", RSVP_MSG_RESV, SECONDS(46)), "confirm @down"));
}

SIM_CASE_46(resv_conf_that_nobody_asked_for)
{
	plain_peers();
	establish();
	send_resv_conf();
	EXPECT_NO("down", RESV_CONF);
	EXPECT_EQ(SIM_STAT("r", DROP_NO_STATE), 1);
}

SIM_CASE_46(egress_gets_its_confirmation)
{
	sim_topology("a-b-c-d");
	SIM_ROUTER_SET("d", resv_confirm, true);
	sim_lsp("a", "t1", "d", NULL);
	sim_await_path("a", "t1", "a b c d", SIM_MOMENT);
	SIM_UNTIL(sim_sender("d", 0).confirmed, SIM_MOMENT);
	sim_run(MINUTES(120));
	EXPECT_EQ(SIM_STAT("d", RX_RESV_CONF), 1);
}

SIM_CASE_46(changed_label_is_followed)
{
	u32 label;

	plain_peers();
	label = establish();
	send_resv("label =501; rro @down.r =501");
	EXPECT_EQ(sim_sender("r", 0).label_in, label);
	EXPECT_EQ(sim_label(sim_node("r"), label)->label, 501);
}

/* RFC 3209 4.2.4: no label is given where none was asked for. */
SIM_CASE_46(path_without_label_request)
{
	plain_peers();
	send_path("-request");
	EXPECT(!rsvp_msg_obj(&GOT("down", PATH)->msg, RSVP_CLASS_LABEL_REQUEST));
	send_resv("-label; -rro");
	EXPECT_STR(sim_classes(GOT("up", RESV)), "1 3 5 8 9 10");
	EXPECT_EQ(sim_node("r")->n_labels, 0);

	send_path();
	GOT("up", RESV_TEAR);
	send_resv();
	EXPECT_EQ(sim_node("r")->n_labels, 1);
}

SIM_CASE_46(disabled_interface_takes_no_part)
{
	sim_topology("a-b-c");
	sim_disable(sim_iface("b.a"));
	sim_lsp("a", "t1", "b", NULL);
	sim_run(MINUTES(1));
	EXPECT_EQ(SIM_STAT("b", RX_PATH), 0);
	EXPECT_EQ(sim_lsp_info("a", "t1").error->reason, RSVP_REASON_NO_ANSWER);
	sim_enable(sim_iface("b.a"));
	sim_await_path("a", "t1", "a b", SECONDS(11));
}

SIM_CASE_46(disabling_an_interface_takes_its_lsps_down)
{
	sim_topology("a-b-c");
	sim_lsp("a", "t1", "c", NULL);
	sim_await_path("a", "t1", "a b c", SIM_MOMENT);
	sim_disable(sim_iface("b.c"));
	EXPECT_ADDR(sim_await_error("a", "t1", 24, 5).node, "b");
	SIM_UNTIL(!sim_senders("b"), SIM_MOMENT);
	sim_enable(sim_iface("b.c"));
	sim_await_path("a", "t1", "a b c", SECONDS(11));
}

SIM_CASE_46(stopping_router_tells_its_neighbours)
{
	plain_peers();
	establish();
	sim_stop(sim_node("r"));
	GOT("down", PATH_TEAR);
	GOT("up", RESV_TEAR);
}
