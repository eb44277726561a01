// SPDX-License-Identifier: GPL-2.0
/* The messages of IP flows, byte for byte, and their errors (RFC 2205 3 and appendix B). */
#include "flow_peers.h"
#include "proto/router.h"

#define DESCRIPTOR	"style 0000000a;" FLOWSPEC(125000) FROM("up")
#define FLOW_ERR(error)	FLOW_UP "error @up " error ";" DESCRIPTOR
#define TEAR		FLOW_DOWN "style 0000000a;" FROM("up")

static void establish_flow(void)
{
	plain_peers();
	flow_path();
	flow_resv();
	EXPECT_EQ(RESERVED("r.down"), MBIT(1));
	sim_drain("up", 0);
	sim_drain("down", 0);
}

SIM_CASE_46(transit_relays_each_message)
{
	struct sim_message *m;

	plain_peers();
	flow_path("policy cafef00d; 200/1 =1; 140/1 =2");
	m = GOT("down", PATH);
	EXPECT_STR(sim_classes(m), "1 3 5 14 200 11 12 13");
	sim_expect(m, FLOW_TO("down") "hop @r.down =3; policy cafef00d;" SOURCE("up") TSPEC(125000)
		   ADSPEC(2, 1500));
	EXPECT(m->packet.router_alert && m->packet.ttl == 254);
	EXPECT_ADDR(m->packet.src, "up");
	EXPECT_ADDR(m->packet.dst, "down");

	flow_resv("confirm @down; policy 0badcafe");
	m = GOT("up", RESV);
	EXPECT_STR(sim_classes(m), "1 3 5 15 14 8 9 10");
	sim_expect(m, "hop @r.up =7; confirm @down; policy 0badcafe;" STYLE_FF FLOWSPEC(125000)
		   FROM("up"));
	EXPECT(!m->packet.router_alert);
	EXPECT_ADDR(m->packet.dst, "up.r");

	sim_send("up.r", RSVP_MSG_RESV_CONF, FLOW_TO("down") "error @up =0; confirm @down;" STYLE_FF
		 FLOWSPEC(125000) FROM("up"));
	m = GOT("down", RESV_CONF);
	sim_expect(m, "error @up =0; confirm @down;" STYLE_FF FLOWSPEC(125000) FROM("up"));
	EXPECT(m->packet.router_alert);
	EXPECT_ADDR(m->packet.dst, "down");
	EXPECT(!sim_has(GOT("up", RESV), "confirm @down"));

	sim_send("down.r", RSVP_MSG_PATH_ERR, FLOW_TO("down") "error @down 00020003; policy =9;"
		 SOURCE("up"));
	sim_expect(GOT("up", PATH_ERR), "error @down 00020003; policy =9;" SOURCE("up"));
	sim_send("up.r", RSVP_MSG_RESV_ERR, FLOW_ERR("00020003") "policy =8");
	sim_expect(GOT("down", RESV_ERR), "hop @r.down =3; error @up 00020003; policy =8;" STYLE_FF
		   FLOWSPEC(125000) FROM("up"));
	EXPECT_EQ(RESERVED("r.down"), MBIT(1));

	sim_send("down.r", RSVP_MSG_RESV_TEAR, TEAR "201/1 =5");
	sim_expect(GOT("up", RESV_TEAR), "hop @r.up =7; 201/1 =5;" STYLE_FF FROM("up"));
	sim_send("up.r", RSVP_MSG_PATH_TEAR, FLOW_UP SOURCE("up") "202/1 =6");
	sim_expect(GOT("down", PATH_TEAR), "202/1 =6;" SOURCE("up"));
	EXPECT(sim_is_empty());
	EXPECT_EQ(sim_node("r")->drop_events, 0);
}

SIM_CASE(a_refresh_is_not_passed_on)
{
	establish_flow();
	flow_path();
	flow_resv();
	EXPECT_EQ(sim_drain("up", 0) + sim_drain("down", 0), 0);
}

SIM_CASE(a_tear_must_match_its_state)
{
	establish_flow();
	sim_send("up.r", RSVP_MSG_PATH_TEAR, FLOW_UP SOURCE("up") "| hop @10.0.1.9 =7");
	sim_send("down.r", RSVP_MSG_RESV_TEAR, TEAR "| hop @10.0.2.9 =3");
	sim_send("down.r", RSVP_MSG_RESV_TEAR, TEAR "|" STYLE_SE);
	sim_send("down.r", RSVP_MSG_RESV_TEAR, TEAR "| from @up =1");
	sim_send("down.r", RSVP_MSG_RESV_ERR, FLOW_ERR("00010002") "| hop @down.r =3");
	EXPECT_EQ(sim_node("r")->drop_events, 5);
	EXPECT_EQ(RESERVED("r.down"), MBIT(1));

	/* RFC 2205 3.1.5: the reservation goes without a word. */
	sim_send("up.r", RSVP_MSG_PATH_TEAR, FLOW_UP);
	EXPECT(sim_is_empty());
	EXPECT_EQ(sim_drain("up", 0), 0);
	EXPECT_NO("down", RESV_ERR);
}

SIM_CASE_46(a_resv_needs_path_state)
{
	plain_peers();
	flow_resv();
	EXPECT_RESV_ERR("00030000");
	flow_path();
	/* Each FF descriptor is judged alone. */
	flow_resv("from @up =1; from @up =4000");
	sim_expect(GOT("down", RESV_ERR), "error @r 00040000;" STYLE_FF FLOWSPEC(125000)
		   "from @up =1");
	EXPECT_EQ(RESERVED("r.down"), MBIT(1));
	sim_send("up.r", RSVP_MSG_RESV, FLOW_RESV "| hop @up.r =2");
	sim_expect(GOT("up", RESV_ERR), "error @r 00040000");
}

SIM_CASE(shared_explicit_follows_its_list)
{
	plain_peers();
	flow_path();
	flow_path("source @up =4001");
	flow_resv(STYLE_SE FLOWSPEC(200000) "from @up =4000; from @up =4001; from @up =9");
	sim_expect(GOT("up", RESV), STYLE_SE FLOWSPEC(200000) "from @up =4000; from @up =4001");
	EXPECT_EQ(RESERVED("r.down"), KBIT(1600));
	EXPECT_NO("down", RESV_ERR);

	sim_send("down.r", RSVP_MSG_RESV_TEAR, TEAR "|" STYLE_SE);
	EXPECT_STR(sim_classes(GOT("up", RESV_TEAR)), "1 3 8 9 10");
	EXPECT(!sim_has(GOT("up", RESV), FROM("up")));
	EXPECT_EQ(RESERVED("r.down"), MBIT(1));
	EXPECT_EQ(sim_metered("r.down", "down", "up"), 0);
}

SIM_CASE_46(styles_and_services_conflict)
{
	establish_flow();
	flow_resv(STYLE_SE);
	EXPECT_RESV_ERR("0005000a");
	flow_resv(STYLE_WF "-from");
	EXPECT_RESV_ERR("0005000a");
	flow_resv("hop @%s =3;" GUARANTEED(125000, 125000), BY_FAMILY("10.0.2.9", "2001:db8:2::9"));
	EXPECT_EQ(SIM_STAT("r", REFUSED_STYLE), 3);
	EXPECT_EQ(RESERVED("r.down"), MBIT(1));

	/* Its only next hop may change the service. */
	flow_resv(GUARANTEED(125000, 250000));
	sim_expect(GOT("up", RESV), GUARANTEED(125000, 250000));
	EXPECT_EQ(RESERVED("r.down"), MBIT(2));
	flow_resv(GUARANTEED(125000, 100000));
	EXPECT_RESV_ERR("01150003");
}

SIM_CASE_46(ports_conflict)
{
	establish_flow();
	flow_path("flow @down 11000000; source @up =0");
	EXPECT_PATH_ERR("00070000");
	flow_resv("flow @down 11000000; from @up =0");
	EXPECT_RESV_ERR("00070000");
	flow_path("source @up =0");
	EXPECT_PATH_ERR("00080000");

	flow_path("flow @down 2f000000");
	flow_resv("flow @down 2f000000");
	EXPECT_EQ(SIM_STAT("r", DROP_BAD_SESSION), 2);
	flow_path("flow @down 2f000000; source @up =0");
	EXPECT_EQ(sim_senders("r"), 2);
	flow_path("flow @down 2f000001");
	EXPECT_PATH_ERR("00070000");
}

SIM_CASE(packets_must_fit_the_link)
{
	plain_peers();
	sim_mtu(sim_net("r.down"), 1400);
	flow_path();
	flow_resv();
	EXPECT_RESV_ERR("00010003");
	flow_resv("flowspec 00000007 05000006 7f000005 ~125000 ~1000 ~inf =20 =1400");
	EXPECT_EQ(RESERVED("r.down"), MBIT(1));
}

#define GENERAL(flags, hops) \
	"01" flags "0008 04000001 =" #hops " 06000001 ~1250000 08000001 =0 0a000001 =1500 "
#define TERMS(flags, c, d, c_sum, d_sum) \
	"02" flags "0008 85000001 =" #c " 86000001 =" #d " 87000001 =" #c_sum \
	" 88000001 =" #d_sum " "

/* RFC 2210 3.3.3 and 3.3.5 */
SIM_CASE(adspec_fragments_are_composed)
{
	struct sim_message *m;

	plain_peers();
	limit_link("r.down", MBIT(12));
	flow_path("adspec 0000000c " GENERAL("00", 1) "02800000 05000000 4d000000");
	sim_expect(GOT("down", PATH), "adspec 00000014 " GENERAL("00", 2)
		   TERMS("80", 1500, 1000, 1500, 1000) "05000000 4d800000");

	m = sim_compose("up.r", RSVP_MSG_PATH, FLOW_PATH "| adspec 00000012 " GENERAL("00", 1)
			TERMS("00", 1, 2, 3, 0xffffffff));
	m->packet.ttl--;
	sim_inject(m);
	sim_expect(GOT("down", PATH), "adspec 00000012 " GENERAL("80", 2)
		   TERMS("00", 1501, 1002, 1503, 0xffffffff));
}

SIM_CASE(a_path_ends_with_its_ttl)
{
	struct sim_message *m;

	plain_peers();
	m = sim_compose("up.r", RSVP_MSG_PATH, FLOW_PATH);
	m->packet.ttl = 1;
	sim_inject(m);
	EXPECT_PATH_ERR("00180005");
	EXPECT_NO("down", PATH);
	flow_path("source @r =1");
	EXPECT_EQ(SIM_STAT("r", DROP_BAD_SESSION), 1);
}

SIM_CASE(limits_refuse_only_what_is_new)
{
	establish_flow();
	SIM_ROUTER_SET("r", max.session_senders, 2);
	flow_path("source @up =1");
	flow_path("source @up =2");
	EXPECT_PATH_ERR("00170001");
	EXPECT_EQ(SIM_STAT("r", LIMIT_SESSION_SENDERS), 1);

	for (u32 i = 0; i < RSVP_FLOW_REQUESTS_MAX; i++)
		flow_resv("hop @172.16.%u.%u =3; time =600000", i / 256, i % 256);
	EXPECT_EQ(SIM_STAT("r", LIMIT_SESSION_REQUESTS), 1);
	flow_path();
	flow_resv(FLOWSPEC(1000));
	EXPECT_EQ(SIM_STAT("r", LIMIT_SESSION_REQUESTS), 1);
	EXPECT_EQ(RESERVED("r.down"), MBIT(1));
}

SIM_CASE(messages_out_of_order_are_dropped)
{
	sim_topology("*up-r-*down");
	flow_path("capable; ^id 01000001 =5");
	flow_resv("capable; ^id 01000001 =5");
	flow_path("capable; ^id 01000001 =4;" TSPEC(1000));
	flow_resv("capable; ^id 01000001 =4;" FLOWSPEC(1000));
	sim_send("down.r", RSVP_MSG_RESV_TEAR, TEAR "| capable; ^id 01000001 =4");
	sim_send("up.r", RSVP_MSG_PATH_TEAR, FLOW_UP "| capable; ^id 01000001 =4");
	EXPECT_EQ(SIM_STAT("r", DROP_OUT_OF_ORDER), 4);
	EXPECT_EQ(RESERVED("r.down"), MBIT(1));
}

/* It may come by a router that is on no path of the session. */
SIM_CASE_46(a_confirmation_follows_the_route)
{
	plain_peers();
	sim_send("up.r", RSVP_MSG_RESV_CONF, FLOW_TO("down") "error @up =0; confirm @down;" STYLE_WF
		 FLOWSPEC(125000));
	EXPECT_EQ(GOT("down", RESV_CONF)->packet.ttl, 254);
}

/* Whichever allocation fails, the refreshes mend it, and nothing leaks. */
SIM_CASE(any_allocation_may_fail)
{
	for (u32 nth = 1; nth < 90; nth++) {
		sim_reset();
		sim_topology("*up-r-*down");
		shim_fail_nth(nth);
		for (int round = 0; round < 3; round++) {
			flow_path();
			flow_path("source @up =1");
			flow_resv("confirm @down; policy =1;" STYLE_WF "-from");
			sim_run(SECONDS(1));
		}
		shim_heap.fail_at = 0;
		EXPECT_EQ(sim_metered("r.down", "down", "up"), MBIT(1));
		EXPECT(sim_take("up", RSVP_MSG_RESV));
	}
}

/* RFC 2205 3.1.4 lets a next hop send each FF descriptor in a Resv of its own. */
SIM_CASE(resvs_for_several_senders_wait_for_the_agent_together)
{
	struct sim_question *question;

	plain_peers();
	flow_path();
	flow_path("source @up =4001");
	flow_path("source @up =4002");
	sim_agent("r", BIT(RSVP_UPCALL_KIND_POLICY), NULL);
	for (u32 port = 4000; port <= 4002; port++)
		flow_resv("from @up =%u", port);
	sim_send("down.r", RSVP_MSG_RESV_TEAR, TEAR "| from @up =4001");

	list_for_each_entry(question, &sim_node("r")->questions, list)
		sim_answer(question, RSVP_VERDICT_ADMIT, NULL);
	sim_run(5);
	EXPECT_EQ(sim_metered("r.down", "down", "up"), MBIT(1));
	EXPECT_EQ(RESERVED("r.down"), MBIT(2));
}

static const char *repeated(const char *text, u32 times)
{
	static char buf[RSVP_MAX_LEN];

	for (u32 i = 0; i < times; i++)
		strcpy(buf + i * strlen(text), text);
	return buf;
}

SIM_CASE(a_message_names_a_limited_number_of_senders)
{
	plain_peers();
	flow_path();
	flow_resv("%s", repeated(FROM("up"), RSVP_FLOW_NAMED_MAX + 1));
	EXPECT_RESV_ERR("00170001");
	flow_resv(STYLE_WF "-from; scope %s", repeated(" @up", RSVP_FLOW_NAMED_MAX + 1));
	EXPECT_RESV_ERR("00170001");
	EXPECT_EQ(RESERVED("r.down"), 0);

	flow_resv("%s", repeated(FROM("up"), RSVP_FLOW_NAMED_MAX));
	EXPECT_EQ(RESERVED("r.down"), MBIT(1));
	sim_send("up.r", RSVP_MSG_RESV_ERR, FLOW_ERR("00010002") "| %s",
		 repeated(FROM("up"), RSVP_FLOW_NAMED_MAX + 1));
	EXPECT_NO("down", RESV_ERR);
	EXPECT_EQ(SIM_STAT("r", LIMIT_SESSION_SENDERS), 3);
}

/* Each previous hop's Resv has a copy of the request's opaque objects. */
SIM_CASE(copies_of_policy_data_keep_to_the_memory_limit)
{
	const u32 senders = 200;

	plain_peers();
	SIM_ROUTER_SET("r", max.states, senders);
	SIM_ROUTER_SET("r", max.session_senders, senders);
	flow_path();
	flow_resv(STYLE_WF "-from; policy %s", repeated(" =1", 4000));
	for (u32 i = 1; i < senders; i++)
		flow_path("hop @up.r =%u; source @up =%u", 100 + i, i);
	EXPECT_EQ(sim_senders("r"), senders);
	EXPECT(sim_node("r")->r->stored < 1200 * 1024);
	EXPECT(SIM_STAT("r", LIMIT_RELAYED));
}

SIM_CASE(a_scope_lists_each_address_once_and_in_order)
{
	plain_peers();
	flow_path("source @192.0.2.9 =1");
	flow_path("source @192.0.2.3 =1");
	flow_path("source @192.0.2.9 =2");
	flow_path("source @192.0.2.5 =1");
	flow_path("source @192.0.2.4 =1; hop @10.0.1.9 =7");
	flow_resv(STYLE_WF "-from; scope @192.0.2.9 @192.0.2.5 @192.0.2.3");
	sim_expect(GOT("up", RESV), "scope @192.0.2.3 @192.0.2.5 @192.0.2.9");
}

/* RFC 2205 A.1 */
SIM_CASE(a_session_needs_a_protocol)
{
	plain_peers();
	flow_path("flow @down 00001388");
	EXPECT_EQ(SIM_STAT("r", DROP_BAD_SESSION), 1);
	EXPECT(sim_is_empty());
}

/* RFC 2205 3.8 */
SIM_CASE(the_edge_polices_and_clears_the_flag)
{
	plain_peers();
	flow_path("flow @down 11011388");
	sim_expect(GOT("down", PATH), FLOW_TO("down"));
	flow_resv();
	EXPECT_EQ(sim_metered("r.down", "down", "up"), MBIT(1));
}
