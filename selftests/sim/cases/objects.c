// SPDX-License-Identifier: GPL-2.0
/* Optional and unknown objects, traffic parameters, and the habits of other routers. */
#include "peers.h"

#define IGNORED		"140/1 0badf00d;"
#define RELAYED		"220/3 cafef00d 00000001;"
#define AFFINITIES	"attribute/1 =1 =0 =0 07 00 06 02 74310000;"

static bool has_class(const struct sim_message *m, u8 class_num)
{
	return rsvp_objs_find(m->msg.objs, class_num);
}

SIM_CASE_46(we_send_the_optional_objects_s1)
{
	plain_peers();
	sim_lsp("r", "t1", "down", "down.r");
	EXPECT_STR(sim_classes(GOT("down", PATH)), "1 3 5 20 19 207 11 12 13 21");
	sim_lsp_del("r", "t1");
	EXPECT_STR(sim_classes(GOT("down", PATH_TEAR)), "1 3 11 12 13");
}

SIM_CASE_46(we_need_no_optional_objects_s1)
{
	plain_peers();
	send_path("-attribute; -ero; -adspec; -rro");
	EXPECT_STR(sim_classes(GOT("down", PATH)), "1 3 5 19 11 12");
	send_resv("-rro");
	EXPECT_STR(sim_classes(GOT("up", RESV)), "1 3 5 8 9 10 16");
	send_resv_tear("-flowspec");
	GOT("up", RESV_TEAR);
	send_path_tear("-tspec");
	EXPECT(sim_is_empty());

	send_path();
	send_path_tear("-sender; -tspec");
	EXPECT(sim_is_empty());
}

SIM_CASE_46(objects_in_any_order)
{
	plain_peers();
	sim_send("up.r", RSVP_MSG_PATH, SESSION "rro @up.r;" TSPEC(125000) ATTRIBUTE SENDER
		 "request 00000800; time =30000; ero @r.up @down.r; hop @up.r =7");
	EXPECT_STR(sim_classes(GOT("down", PATH)), "1 3 5 20 19 207 11 12 21");
}

SIM_CASE_46(both_forms_of_session_attribute_s3)
{
	struct rsvp_lsp_config *config;

	plain_peers();
	send_path(AFFINITIES);
	sim_expect(GOT("down", PATH), AFFINITIES);
	EXPECT_EQ(sim_sender("r", 0).path.affinities.exclude_any, 1);
	EXPECT(!memcmp(sim_sender("r", 0).path.name, "t1", 2));
	send_path();
	sim_expect(GOT("down", PATH), ATTRIBUTE);

	sim_lsp("r", "t1", "down", NULL);
	sim_expect(GOT("down", PATH), ATTRIBUTE);
	config = sim_lsp_edit("r", "t1");
	config->affinities.exclude_any = 1;
	sim_lsp_set("r", config);
	sim_expect(GOT("down", PATH), AFFINITIES);
}

static void expect_relayed_only(const struct sim_message *m)
{
	sim_expect(m, RELAYED);
	EXPECT(!has_class(m, 140));
}

SIM_CASE_46(vendor_objects_in_every_message_s4)
{
	plain_peers();
	send_path(IGNORED RELAYED);
	expect_relayed_only(GOT("down", PATH));
	send_resv(IGNORED RELAYED "confirm @down");
	expect_relayed_only(GOT("up", RESV));
	send_resv_conf(IGNORED RELAYED);
	expect_relayed_only(GOT("down", RESV_CONF));
	send_path_err(IGNORED RELAYED);
	expect_relayed_only(GOT("up", PATH_ERR));
	send_resv_err(IGNORED RELAYED);
	expect_relayed_only(GOT("down", RESV_ERR));
	send_resv_tear(IGNORED RELAYED);
	expect_relayed_only(GOT("up", RESV_TEAR));
	expect_relayed_only(sim_await("down", RSVP_MSG_PATH, SECONDS(46)));
	send_path_tear(IGNORED RELAYED);
	expect_relayed_only(GOT("down", PATH_TEAR));
	EXPECT_EQ(sim_node("r")->drop_events, 0);
}

SIM_CASE_46(null_object_is_ignored_and_policy_data_relayed)
{
	struct sim_message *m;

	plain_peers();
	send_path("0/9 00000000; policy 00080000");
	m = GOT("down", PATH);
	sim_expect(m, "policy 00080000");
	EXPECT(!has_class(m, 0));
}

/* RFC 2205 3.10 and appendix B: the value is the class and the C-Type. */
SIM_CASE_46(unknown_class_is_refused)
{
	plain_peers();
	send_path("100/5 00000000");
	sim_expect(GOT("up", PATH_ERR), SESSION "error @r 00 0d 6405;" SENDER TSPEC(125000));
	EXPECT(sim_is_empty());
	send_path();
	send_resv("100/5 00000000");
	sim_expect(GOT("down", RESV_ERR), SESSION "hop @r.down =3; error @r 00 0d 6405;" STYLE_SE
		   FLOWSPEC(125000) FILTER);
	EXPECT_NO("up", RESV);
	send_path_tear("100/5 00000000");
	EXPECT_EQ(sim_senders("r"), 1);
	EXPECT_EQ(SIM_STAT("r", DROP_UNKNOWN_OBJECT), 1);
	EXPECT_EQ(SIM_STAT("r", REFUSED_OBJECT), 2);
}

SIM_CASE_46(unknown_ctype_is_refused)
{
	plain_peers();
	send_path("request/9 00000800");
	EXPECT_PATH_ERR("00 0e 1309");
	send_path("ero/2 00000000");
	EXPECT_PATH_ERR("00 0e 1402");
	send_path("tspec/9 00000000");
	EXPECT_PATH_ERR("00 0e 0c09");
	send_path();
	send_resv("label/9 =500");
	EXPECT_RESV_ERR("00 0e 1009");
	EXPECT_EQ(sim_node("r")->n_labels, 0);
}

SIM_CASE(unknown_session_is_refused_and_echoed)
{
	plain_peers();
	sim.uncaptured = true;
	send_path("session/99 @down =1 @up");
	sim_expect(GOT("up", PATH_ERR), "session/99 @down =1 @up; error @r 00 0e 0163");
}

SIM_CASE(session_to_no_single_node)
{
	static const char * const endpoints[] = { "224.0.0.5", "0.0.0.0" };

	plain_peers();
	for (u32 i = 0; i < ARRAY_SIZE(endpoints); i++) {
		struct sim_message *m = sim_compose("up.r", RSVP_MSG_PATH,
						    PATH "| session @%s =1 @up", endpoints[i]);

		m->packet.dst = sim_addr("r.up");
		sim_inject(m);
	}
	sim_run(SIM_MOMENT);
	EXPECT_EQ(sim_node("r")->drop_events, 2);
	EXPECT_NO("up", PATH_ERR);
	EXPECT(sim_is_empty());
}

SIM_CASE_46(bad_traffic_parameters)
{
	plain_peers();
	send_path(TSPEC(nan));
	EXPECT_PATH_ERR("00 15 0004");
	send_path(TSPEC(-1));
	EXPECT_PATH_ERR("00 15 0004");
	send_path();
	send_resv(FLOWSPEC(nan));
	EXPECT_RESV_ERR("00 15 0003");
	send_resv("flowspec 00000007 63000006" BUCKET(125000));
	EXPECT_RESV_ERR("00 15 0002");
}

SIM_CASE_46(guaranteed_service_is_relayed)
{
#define GUARANTEED "flowspec 0000000a 02000009 7f000005 ~1000 ~1000 ~inf =20 =1500 " \
		   "82000002 ~125000 =10;"
	plain_peers();
	send_path();
	send_resv(GUARANTEED);
	sim_expect(GOT("up", RESV), GUARANTEED);
	EXPECT_EQ(sim_link_info("r.down").reserved, MBIT(1));
}

SIM_CASE_46(zero_rate_and_zero_checksum_s9)
{
	struct sim_message *m;

	plain_peers();
	m = sim_compose("up.r", RSVP_MSG_PATH, PATH "|" TSPEC(0));
	memset(m->data + 2, 0, 2);
	sim_inject(m);
	sim_expect(GOT("down", PATH), TSPEC(0));
	send_resv(FLOWSPEC(0));
	sim_expect(GOT("up", RESV), FLOWSPEC(0));
	EXPECT_EQ(sim_link_info("r.down").reserved, 0);
}

SIM_CASE_46(unknown_message_type_s9)
{
	plain_peers();
	establish();
	sim_send("up.r", 10, PATH_TEAR);
	EXPECT_EQ(SIM_STAT("r", DROP_UNKNOWN_TYPE), 1);
	EXPECT_EQ(sim_drain("up", 0) + sim_drain("down", 0), 0);
	EXPECT_EQ(sim_sender("r", 0).state, RSVP_STATE_UP);
}

SIM_CASE_46(broken_messages_change_nothing)
{
	struct sim_message *m;

	plain_peers();
	establish();
	m = sim_compose("up.r", RSVP_MSG_PATH_TEAR, PATH_TEAR);
	m->data[3] ^= 1;
	sim_inject(m);
	m->data[0] = 0x20;
	sim_checksum(m);
	sim_inject(m);
	sim_inject(sim_raw("up.r", m->data, 5));
	send_path_tear("tspec 000000");
	send_path("-time");
	send_resv("-style");
	EXPECT_EQ(SIM_STAT("r", DROP_CHECKSUM), 1);
	EXPECT_EQ(SIM_STAT("r", DROP_VERSION), 1);
	EXPECT_EQ(SIM_STAT("r", DROP_MISSING_OBJECT), 2);
	EXPECT_EQ(sim_node("r")->drop_events, 6);
	EXPECT_EQ(sim_drain("up", 0) + sim_drain("down", 0), 0);
	EXPECT_EQ(sim_sender("r", 0).state, RSVP_STATE_UP);
}

SIM_CASE_46(oddities_are_accepted_s11)
{
	struct sim_message *m;

	plain_peers();
	send_path("session @down =0 @up; ero @r.up @down.r loose @down; rro");
	sim_expect(GOT("down", PATH), "ero @down.r loose @down; rro @r.down");
	m = sim_compose("down.r", RSVP_MSG_RESV, RESV "| session @down =0 @up; rro");
	m->packet.router_alert = true;
	sim_inject(m);
	GOT("up", RESV);
	send_path("session @r =0 @up; ero @r.up loose @r; rro");
	GOT("up", RESV);
}

SIM_CASE_46(what_a_fussy_peer_wants_s13)
{
	struct sim_message *m;

	plain_peers();
	sim_lsp("r", "t1", "down", NULL);
	m = GOT("down", PATH);
	EXPECT(m->packet.router_alert);
	sim_expect(m, ADSPEC(1, 1500));
	EXPECT(m->msg.hdr->checksum);

	send_path("ero @down.r; -adspec");
	EXPECT_STR(sim_classes(GOT("up", PATH_ERR)), "1 6 11 12 13");
	send_path();
	send_resv();
	send_resv_tear("-flowspec");
	EXPECT_STR(sim_classes(GOT("up", RESV_TEAR)), "1 3 8 9 10");
}

/* RFC 2215 3.3 and 3.5 */
SIM_CASE_46(adspec_takes_the_least_of_each_link)
{
	plain_peers();
	sim_mtu(sim_net("r.down"), 1400);
	sim_iface("r.down")->config.bandwidth_set = true;
	SIM_LINK_SET("r.down", bandwidth, MBIT(80));
	send_path();
	sim_expect(GOT("down", PATH),
		   "adspec 0000000a 01000008 04000001 =2 06000001 ~1e7 08000001 =0 0a000001 =1400 05000000");
}

SIM_CASE_46(tunnel_gets_the_path_mtu_less_its_label)
{
	sim_topology("a-b-c-d");
	sim_mtu(sim_net("b.c"), 1400);
	sim_lsp("a", "t1", "d", NULL);
	sim_lsp("a", "t2", "b", NULL);
	SIM_UNTIL(sim_lsps_up("a") == 2, SIM_MOMENT);
	EXPECT_EQ(sim_lsp_info("a", "t1").tunnel->mtu, 1396);
	EXPECT_EQ(sim_lsp_info("a", "t2").tunnel->mtu, 1500);
}

SIM_CASE_46(tunnel_follows_a_change_of_mtu)
{
	static const char * const links[] = { "a.b", "b.c", "c.d" };
	struct rsvp_host_tunnel *tunnel;

	sim_topology("a-b-c-d");
	sim_lsp("a", "t1", "d", NULL);
	sim_await_path("a", "t1", "a b c d", SIM_MOMENT);
	sim_guard("a", "t1");
	tunnel = sim_lsp_info("a", "t1").tunnel;
	for (u32 i = 0; i < ARRAY_SIZE(links); i++) {
		sim_run(MINUTES(1));
		sim_mtu(sim_net(links[i]), 1300);
		SIM_UNTIL(tunnel->mtu == 1296, SECONDS(1));
		sim_run(MINUTES(1));
		sim_mtu(sim_net(links[i]), 1500);
		SIM_UNTIL(tunnel->mtu == 1496, SECONDS(1));
	}
}

SIM_CASE(jumbo_frames)
{
	sim_topology("a-b-c");
	sim_mtu(sim_net("a.b"), 9000);
	sim_mtu(sim_net("b.c"), 9000);
	sim_lsp("a", "t1", "c", NULL);
	sim_await_path("a", "t1", "a b c", SIM_MOMENT);
	EXPECT_EQ(sim_lsp_info("a", "t1").mtu, 8996);
}

SIM_CASE(label_for_an_ip_flow_is_refused)
{
	plain_peers();
	send_path("session/1 @down 11 00 1388; sender/1 @up 0000 1388; -ero; -rro");
	EXPECT_PATH_ERR("00 0e 0101");
}
