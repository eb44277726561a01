// SPDX-License-Identifier: GPL-2.0
/* The RRO (RFC 3209 4.4). */
#include "peers.h"

/* Each address, with the label that follows it. */
static const char *recorded(const struct rsvp_obj *rro)
{
	static char text[512];
	struct rsvp_subobj sub;
	char *end = text;

	*end = '\0';
	rsvp_for_each_subobj(&sub, rro) {
		if (rsvp_subobj_is_addr(&sub))
			end += sprintf(end, " %s", sim_addr_text(&sub.addr));
		else
			end += sprintf(end, "=%u", sub.label);
	}
	return text;
}

SIM_CASE_46(both_ends_learn_the_route)
{
	sim_topology("a-b-c-d");
	SIM_ROUTER_SET("c", label_min, 200000);
	sim_lsp("a", "t1", "d", NULL);
	sim_await_path("a", "t1", "a b c d", SIM_MOMENT);
	EXPECT_STR(recorded(sim_sender("a", 0).resv_rro),
		   BY_FAMILY(" 10.0.1.2=100000 10.0.2.2=200000 10.0.3.2=3",
			     " 2001:db8:1::2=100000 2001:db8:2::2=200000 2001:db8:3::2=3"));
	EXPECT_STR(recorded(sim_sender("d", 0).path_rro),
		   BY_FAMILY(" 10.0.3.1 10.0.2.1 10.0.1.1",
			     " 2001:db8:3::1 2001:db8:2::1 2001:db8:1::1"));
}

SIM_CASE_46(labels_are_recorded_only_on_request)
{
	plain_peers();
	send_path("attribute 07 00 04 00");
	send_resv("rro @down.r");
	sim_expect(GOT("up", RESV), "rro @r.up @down.r");
}

SIM_CASE_46(nothing_is_recorded_unasked)
{
	struct rsvp_lsp_config *config;

	sim_topology("a-b-c");
	config = sim_lsp_config("t1", "c", NULL);
	config->record_route = false;
	sim_lsp_add("a", config);
	sim_await_path("a", "t1", "a b c", SIM_MOMENT);
	EXPECT(!sim_sender("c", 0).path_rro);
	EXPECT(!sim_sender("a", 0).resv_rro);
}

SIM_CASE_46(layouts_of_other_vendors_s2)
{
	static const char * const layouts[] = {
		"node @down =500 node @192.0.2.1 =3",
		"@down.r =500 node @down =500 @192.0.2.7 @192.0.2.8 =3",
		"@down.r @2001:db8:aaaa::1",
		"@down.r 6308000000000000 =500",
	};
	u32 label;

	plain_peers();
	label = establish();
	for (u32 i = 0; i < ARRAY_SIZE(layouts); i++) {
		send_resv("rro %s", layouts[i]);
		sim_expect(GOT("up", RESV), "rro @r.up =%u %s", label, layouts[i]);
	}
	EXPECT_EQ(sim_node("r")->drop_events, 0);
}

SIM_CASE_46(loop_in_a_path)
{
	plain_peers();
	send_path("rro @up.r @r.down");
	EXPECT_PATH_ERR("00 18 0007");
	send_path("rro @up.r node @r");
	EXPECT_PATH_ERR("00 18 0007");
	EXPECT_EQ(SIM_STAT("r", REFUSED_LOOP), 2);
	EXPECT(sim_is_empty());
}

/* RFC 3209 4.4.4: it is dropped, with no error. */
SIM_CASE_46(loop_in_a_resv)
{
	plain_peers();
	send_path();
	send_resv("rro @down.r @r.up");
	EXPECT_EQ(SIM_STAT("r", DROP_RESV_LOOP), 1);
	EXPECT_NO("up", RESV);
	EXPECT_NO("down", RESV_ERR);
}

static void expect_loop_ends(bool record_route)
{
	struct rsvp_lsp_config *config;

	sim_topology("a-b-c-d-b d-e");
	sim_route("b", "e", "c.b");
	sim_route("d", "e", "b.d");
	config = sim_lsp_config("t1", "e", NULL);
	config->record_route = record_route;
	sim_lsp_add("a", config);
	sim_run(MINUTES(2));
	EXPECT(!sim_lsp_is_up("a", "t1"));
	EXPECT(SIM_STAT("b", REFUSED_LOOP) + SIM_STAT("c", REFUSED_LOOP) +
	       SIM_STAT("d", REFUSED_LOOP));
}

static void expect_recovery(void)
{
	sim_routes_flush("d");
	sim_await_path("a", "t1", "a b c d e", MINUTES(2));
	sim_lsp_del("a", "t1");
	SIM_UNTIL(sim_is_empty(), MINUTES(5));
}

SIM_CASE_46(routing_loop)
{
	expect_loop_ends(true);
	EXPECT_ADDR(sim_await_error("a", "t1", 24, 7).node, "b");
	expect_recovery();
}

SIM_CASE_46(routing_loop_without_recording)
{
	expect_loop_ends(false);
	expect_recovery();
}

SIM_CASE_46(loop_back_to_the_head_end)
{
	sim_topology("a-b-c-a c-d");
	sim_lsp("a", "t1", "d", "b.a c.b a.c c.a d.c");
	sim_await_error("a", "t1", 24, 7);
}

/* An RRO that leaves no room on a link of 1280 bytes. */
static const char *long_route(void)
{
	static char text[4096];
	char *end = text;

	for (int i = 1; i <= 145; i++)
		end += sprintf(end, " @192.0.2.%d", i);
	return text;
}

/* RFC 3209 4.4.3 */
SIM_CASE_46(rro_too_large_for_a_path)
{
	plain_peers();
	sim_mtu(sim_net("r.down"), 1280);
	send_path("rro %s", long_route());
	EXPECT(!rsvp_msg_obj(&GOT("down", PATH)->msg, RSVP_CLASS_RRO));
	EXPECT_PATH_ERR("00 19 0001");
	EXPECT_EQ(sim.fragmented, 0);
}

SIM_CASE_46(rro_too_large_for_a_resv)
{
	plain_peers();
	sim_mtu(sim_net("r.up"), 1280);
	send_path();
	send_resv("rro %s", long_route());
	EXPECT(!rsvp_msg_obj(&GOT("up", RESV)->msg, RSVP_CLASS_RRO));
	EXPECT_RESV_ERR("00 19 0001");
	EXPECT_EQ(sim_sender("r", 0).state, RSVP_STATE_UP);
}

SIM_CASE_46(egress_passes_rro_too_large_to_the_head_end)
{
	plain_peers();
	send_path(TO_R);
	send_resv_err("session @r =1 @up; error @up.r 00 19 0001");
	EXPECT_PATH_ERR("00 19 0002");
}

SIM_CASE(head_end_stops_recording_a_route_that_is_too_long)
{
	char chain[256] = "a";

	for (int i = 0; i < 40; i++)
		sprintf(strchr(chain, 0), "-n%d", i);
	sim_topology(chain);
	sim_mtu(sim_net("n38.n39"), 400);
	sim_lsp("a", "t1", "n39", NULL);
	SIM_UNTIL(sim_lsp_is_up("a", "t1"), SECONDS(1));
	sim_guard("a", "t1");
	SIM_UNTIL(!sim_sender("n0", 0).path_rro, SECONDS(1));
	EXPECT(!sim_lsp_info("a", "t1").error);
}
