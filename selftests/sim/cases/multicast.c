// SPDX-License-Identifier: GPL-2.0
/* Multicast sessions: merging, blockades, trees that change, and RFC 2961 4.7 and 5. */
#include "flow_peers.h"

#define GROUP		BY_FAMILY("232.1.1.1", "ff3e::101")
#define OTHER_GROUP	BY_FAMILY("232.1.1.2", "ff3e::102")
#define TO_GROUP	"flow @%s 11001388;"

static struct rsvp_reservation *x, *y, *z;

/* Senders a and b meet at r. Then s leads to x, and to y and z on a LAN. */
static void tree(void)
{
	sim_topology("a-r-s-x b-r");
	sim_lan("s y z");
	for (const char *from = "a"; from; from = *from == 'a' ? "b" : NULL) {
		sim_mroute("r", from, "group1", from, "s");
		sim_mroute("s", from, "group1", "r", "x y");
		sim_source(from, "group1", MBIT(8));
	}
}

static void await_all(void)
{
	AWAIT_UP(x);
	AWAIT_UP(y);
	AWAIT_UP(z);
	sim_run(MINUTES(30));
	EXPECT(STATE_OF(x) == RSVP_STATE_UP && STATE_OF(y) == RSVP_STATE_UP);
	sim_for_each_node(node)
		EXPECT_EQ(node->drop_events, 0);
}

static void expect_reserved(u32 a, u32 b, u32 trunk, u32 to_x, u32 lan)
{
	sim_run(SIM_MOMENT);
	EXPECT_EQ(RESERVED("a.r"), MBIT(a));
	EXPECT_EQ(RESERVED("b.r"), MBIT(b));
	EXPECT_EQ(RESERVED("r.s"), MBIT(trunk));
	EXPECT_EQ(RESERVED("s.x"), MBIT(to_x));
	EXPECT_EQ(RESERVED("s.y"), MBIT(lan));
}

SIM_CASE_46(fixed_filters_merge_by_sender)
{
	tree();
	x = sim_receiver("x", "group1", RSVP_STYLE_FF, "a", MBIT(4));
	y = sim_receiver("y", "group1", RSVP_STYLE_FF, "a b", MBIT(2));
	z = sim_receiver("z", "group1", RSVP_STYLE_FF, "b", MBIT(3));
	await_all();
	expect_reserved(4, 3, 7, 4, 5);
	EXPECT_EQ(sim_metered("s.y", "group1", "b"), MBIT(3));
	EXPECT_EQ(sim_metered("s.x", "group1", "b"), 0);
	rsvp_reservation_del(sim_node("x")->r, x);
	expect_reserved(2, 3, 5, 0, 5);
	rsvp_reservation_del(sim_node("y")->r, y);
	expect_reserved(0, 3, 3, 0, 3);
}

SIM_CASE_46(shared_explicit_merges_lists)
{
	tree();
	x = sim_receiver("x", "group1", RSVP_STYLE_SE, "a", MBIT(4));
	y = sim_receiver("y", "group1", RSVP_STYLE_SE, "a", MBIT(2));
	z = sim_receiver("z", "group1", RSVP_STYLE_SE, "b", MBIT(3));
	await_all();
	expect_reserved(4, 4, 4, 4, 3);
	EXPECT_EQ(sim_metered("s.y", "group1", "a"), MBIT(3));
	EXPECT_EQ(sim_metered("s.x", "group1", "b"), 0);
	rsvp_reservation_del(sim_node("z")->r, z);
	expect_reserved(4, 0, 4, 4, 2);
}

SIM_CASE_46(wildcards_merge_to_the_largest)
{
	tree();
	x = sim_receiver("x", "group1", RSVP_STYLE_WF, "", MBIT(4));
	y = sim_receiver("y", "group1", RSVP_STYLE_WF, "", MBIT(2));
	z = sim_receiver("z", "group1", RSVP_STYLE_WF, "", MBIT(3));
	await_all();
	expect_reserved(4, 4, 4, 4, 3);
	rsvp_reservation_del(sim_node("x")->r, x);
	expect_reserved(3, 3, 3, 0, 3);
	rsvp_reservation_del(sim_node("z")->r, z);
	expect_reserved(2, 2, 2, 0, 2);
	rsvp_reservation_del(sim_node("y")->r, y);
	expect_reserved(0, 0, 0, 0, 0);
}

/* RFC 2205 3.1.4 */
SIM_CASE(a_smaller_request_is_confirmed_where_it_merges)
{
	u64 resvs;

	tree();
	x = sim_receiver("x", "group1", RSVP_STYLE_WF, "", MBIT(4));
	AWAIT_UP(x);
	sim_run(SIM_MOMENT);
	EXPECT(SIM_STAT("a", TX_RESV_CONF) && SIM_STAT("b", TX_RESV_CONF));
	resvs = SIM_STAT("s", TX_RESV);
	y = sim_receiver("y", "group1", RSVP_STYLE_WF, "", MBIT(2));
	AWAIT_UP(y);
	EXPECT(sim_receiver_info(y).confirmed);
	EXPECT_EQ(SIM_STAT("s", TX_RESV), resvs);
}

/* RFC 2205 2.5 and 3.5: a request that fails upstream must not hold back a smaller one. */
SIM_CASE_46(a_blockade_lets_the_smaller_request_through)
{
	tree();
	limit_link("a.r", MBIT(3));
	x = sim_receiver("x", "group1", RSVP_STYLE_FF, "a b", MBIT(4));
	y = sim_receiver("y", "group1", RSVP_STYLE_FF, "a b", MBIT(2));
	SIM_UNTIL(STATE_OF(x) == RSVP_STATE_DOWN && STATE_OF(y) == RSVP_STATE_UP, SECONDS(1));
	expect_error(sim_receiver_info(x).error, 1, 2, "a");
	EXPECT(sim_flow_info("s", "a").blockaded && !sim_flow_info("s", "b").blockaded);
	expect_reserved(2, 4, 6, 8, 4);

	/* Each new try of the larger one leaves the smaller alone. */
	for (int i = 0; i < 2000; i++) {
		sim_run(SECONDS(1));
		EXPECT(RESERVED("a.r") == MBIT(2) && STATE_OF(y) == RSVP_STATE_UP);
	}
	EXPECT(SIM_STAT("a", REFUSED_BANDWIDTH) > 5);
	limit_link("a.r", MBIT(4));
	SIM_UNTIL(STATE_OF(x) == RSVP_STATE_UP, SECONDS(700));
	expect_reserved(4, 4, 8, 8, 4);
}

/* The steady state of RFC 2205's figure 12. */
SIM_CASE(a_wildcard_is_blockaded_at_one_previous_hop)
{
	sim_topology("a-r-x b-r-y");
	limit_link("a.r", MBIT(3));
	sim_mroute("r", "a", "group1", "a", "x y");
	sim_mroute("r", "b", "group1", "b", "x y");
	sim_source("a", "group1", MBIT(8));
	sim_source("b", "group1", MBIT(8));
	x = sim_receiver("x", "group1", RSVP_STYLE_WF, "", MBIT(4));
	SIM_UNTIL(STATE_OF(x) == RSVP_STATE_DOWN, SECONDS(1));
	y = sim_receiver("y", "group1", RSVP_STYLE_WF, "", MBIT(2));
	AWAIT_UP(y);
	sim_run(MINUTES(12));
	EXPECT(RESERVED("a.r") == MBIT(2) && RESERVED("b.r") == MBIT(4));
	EXPECT(RESERVED("r.x") == MBIT(4) && RESERVED("r.y") == MBIT(2));
}

static void path_from(const char *iface, const char *source)
{
	sim_send(iface, RSVP_MSG_PATH, FLOW_PATH "|" TO_GROUP "hop @%s =7; source @%s =4000", GROUP,
		 iface, source);
}

#define wildcard_from(iface, format, ...) \
	sim_send(iface, RSVP_MSG_RESV, FLOW_RESV "|" TO_GROUP "hop @" iface " =0; -from;" STYLE_WF \
		 format, GROUP, ##__VA_ARGS__)

/* RFC 2205's figure 11: s1 is behind up, s4 behind other, and s2 and s3 behind down. */
SIM_CASE_46(scope_keeps_a_wildcard_from_looping)
{
	struct sim_message *m;

	plain_peers();
	sim_topology("r-*other *s1-*s2-*s3-*s4");
	sim_mroute("r", "s1", "group1", "up", "down other");
	sim_mroute("r", "s2", "group1", "down", "up other");
	sim_mroute("r", "s3", "group1", "down", "up other");
	sim_mroute("r", "s4", "group1", "other", "up down");
	path_from("down.r", "s3");
	path_from("down.r", "s2");
	path_from("up.r", "s1");
	path_from("other.r", "s4");

	wildcard_from("other.r", "scope @s1 @s3");
	sim_expect(GOT("up", RESV), "scope @s1;" STYLE_WF);
	sim_expect(GOT("down", RESV), "scope @s3;" STYLE_WF);
	EXPECT_NO("other", RESV);
	EXPECT(sim_metered("r.other", "group1", "s3") && !sim_metered("r.other", "group1", "s2"));
	wildcard_from("up.r", "scope @s2 @s3 @s4");
	sim_expect(GOT("down", RESV), "scope @s2 @s3");
	sim_expect(GOT("other", RESV), "scope @s4");
	EXPECT_NO("up", RESV);

	/* An error goes only to those whose senders it names. */
	sim_send("down.r", RSVP_MSG_RESV_ERR, TO_GROUP "hop @down.r =7; error @down 00020003;"
		 "scope @s2;" STYLE_WF FLOWSPEC(125000), GROUP);
	m = GOT("up", RESV_ERR);
	EXPECT_STR(sim_classes(m), "1 3 6 7 8 9");
	sim_expect(m, "scope @s2");
	EXPECT_NO("other", RESV_ERR);

	/* Without a SCOPE, it is for all that are routed there. */
	wildcard_from("down.r", "");
	EXPECT(sim_metered("r.down", "group1", "s1") && sim_metered("r.down", "group1", "s4"));
	EXPECT_NO("down", RESV);
}

SIM_CASE_46(branches_follow_the_multicast_routes)
{
	sim_topology("a-r-x r-y");
	sim_source("a", "group1", MBIT(8));
	x = sim_receiver("x", "group1", RSVP_STYLE_FF, "", MBIT(4));
	y = sim_receiver("y", "group1", RSVP_STYLE_FF, "", MBIT(2));
	sim_run(SECONDS(1));
	EXPECT(sim_senders("r") == 1 && !sim_senders("x"));
	sim_mroute("r", "a", "group1", "a", "x y");
	AWAIT_UP(x);
	AWAIT_UP(y);
	sim_mroute("r", "a", "group1", "a", "y");
	SIM_UNTIL(!sim_senders("x") && RESERVED("a.r") == MBIT(2), 100);
	EXPECT_EQ(RESERVED("r.x"), 0);
	/* Its packets would now be dropped as they come in. */
	sim_mroute("r", "a", "group1", "x", "y");
	SIM_UNTIL(!sim_senders("y") && !RESERVED("a.r"), 100);
}

SIM_CASE(a_threshold_stops_the_path)
{
	struct rsvp_local_sender_config config;
	struct rsvp_mroute route = { .n_out = 2 };

	sim_topology("a-r-x r-y");
	route.ifindex_in = sim_iface("r.a")->ifindex;
	route.out[0] = (typeof(*route.out)){ sim_iface("r.x")->ifindex, 15 };
	route.out[1] = (typeof(*route.out)){ sim_iface("r.y")->ifindex, 16 };
	sim_mroute_set(sim_node("r"), &(struct rsvp_tree){ sim_addr("a.r"), sim_addr(GROUP) },
		       &route);
	/* It leaves by the link that has its address. */
	config = sim_source_config("a.r", "group1", MBIT(1));
	config.ifindex = 0;
	config.ttl = 16;
	sim_source_add("a", config);
	sim_run(SECONDS(1));
	EXPECT(sim_senders("x") && !sim_senders("y"));
}

/* RFC 2205 3.9 */
SIM_CASE_46(path_state_on_two_links)
{
	sim_topology("a-r-b-s-x r-c-s");
	sim_mroute("r", "a", "group1", "a", "b c");
	sim_mroute("b", "a", "group1", "r", "s");
	sim_mroute("c", "a", "group1", "r", "s");
	sim_mroute("s", "a", "group1", "c", "x");
	sim_source("a", "group1", MBIT(8));
	x = sim_receiver("x", "group1", RSVP_STYLE_SE, "a", MBIT(4));
	AWAIT_UP(x);
	sim_run(MINUTES(10));
	EXPECT_EQ(sim_senders("s"), 2);
	EXPECT(RESERVED("c.s") && !RESERVED("b.s"));

	sim_mroute("s", "a", "group1", "b", "x");
	SIM_UNTIL(RESERVED("r.b") && !RESERVED("r.c"), 100);
	sim_mroute("c", "a", "group1", "r", "");
	sim_run(SECONDS(1));
	EXPECT_EQ(sim_senders("s"), 1);
	EXPECT_EQ(SIM_STAT("x", RX_PATH_TEAR), 0);
	EXPECT_EQ(RESERVED("s.x"), MBIT(4));
}

SIM_CASE_46(a_tree_crosses_a_router_without_rsvp)
{
	sim_topology("a-~p-x p-y");
	sim_mroute("p", "a", "group1", "a", "x y");
	sim_source("a", "group1", MBIT(8));
	x = sim_receiver("x", "group1", RSVP_STYLE_WF, "", MBIT(4));
	y = sim_receiver("y", "group1", RSVP_STYLE_WF, "", MBIT(2));
	AWAIT_UP(x);
	AWAIT_UP(y);
	sim_run(MINUTES(30));
	EXPECT(sim_flow_info("y", "a").adspec.broken);
	EXPECT_EQ(RESERVED("a.p"), MBIT(4));
	EXPECT_EQ(SIM_STAT("a", TX_SREFRESH) + SIM_STAT("y", PATH_TIMEOUTS), 0);
}

static struct rsvp_message_id acknowledge_path(void)
{
	struct sim_message *m = GOT("down", PATH);
	struct rsvp_message_id id;

	rsvp_get_message_id(rsvp_msg_obj(&m->msg, RSVP_CLASS_MESSAGE_ID), &id);
	sim_send("down.r", RSVP_MSG_ACK, "capable; ack =%u =%u", id.epoch, id.id);
	return id;
}

static void two_groups(bool point_to_point, struct rsvp_message_id *ids)
{
	sim.link_config.hello = 0;
	sim_topology("*down-r");
	sim_iface("r.down")->point_to_point = point_to_point;
	sim_disable(sim_iface("r.down"));
	sim_enable(sim_iface("r.down"));
	sim_source("r", "group1", MBIT(1));
	ids[0] = acknowledge_path();
	sim_source("r", "group2", MBIT(1));
	ids[1] = acknowledge_path();
}

SIM_CASE_46(a_source_list_goes_to_each_group)
{
	struct rsvp_message_id ids[2];
	struct sim_message *m;

	two_groups(false, ids);
	for (int i = 0; i < 2; i++) {
		m = sim_await("down", RSVP_MSG_SREFRESH, SECONDS(46));
		EXPECT_STR(sim_classes(m), "25");
		sim_expect(m, "src_list =%u =%u @r", ids[i].epoch, ids[i].id);
		EXPECT_ADDR(m->packet.dst, i ? OTHER_GROUP : GROUP);
		EXPECT_ADDR(m->packet.src, "r.down");
		EXPECT(m->packet.router_alert);
	}
	EXPECT_NO("down", PATH);
	sim_send("down.r", RSVP_MSG_ACK, "capable; nack =%u =%u", ids[1].epoch, ids[1].id);
	sim_expect(GOT("down", PATH), TO_GROUP, OTHER_GROUP);
	/* For any newcomer that knows no Srefresh. */
	SIM_UNTIL((m = sim_take("down", RSVP_MSG_PATH)) && sim_has(m, TO_GROUP, GROUP),
		  SECONDS(140));
}

SIM_CASE_46(a_multicast_list_goes_to_the_only_next_hop)
{
	struct rsvp_message_id ids[2];
	struct sim_message *m;

	two_groups(true, ids);
	m = sim_await("down", RSVP_MSG_SREFRESH, SECONDS(46));
	sim_expect(m, "mcast_list =%u =%u @r @%s =%u @r @%s", ids[0].epoch, ids[0].id, GROUP,
		   ids[1].id, OTHER_GROUP);
	EXPECT_ADDR(m->packet.dst, "down.r");
	EXPECT(!m->packet.router_alert);
}

/* RFC 2961 4.8 and 5.6 */
SIM_CASE(a_lan_gets_what_all_its_routers_know)
{
	sim_lan("a x plain *old");
	SIM_LINK_SET("plain.a", refresh_reduction, false);
	sim_source("a", "group1", MBIT(8));
	sim_run(MINUTES(10));
	EXPECT_EQ(SIM_STAT("a", TX_SREFRESH), 0);
	EXPECT(rsvp_msg_obj(&GOT("old", PATH)->msg, RSVP_CLASS_MESSAGE_ID));

	sim_drain("old", 0);
	sim_send("old.a", RSVP_MSG_PATH_ERR, TO_GROUP "error @old 000d1701;" SOURCE("a"), GROUP);
	EXPECT_STR(sim_classes(GOT("old", PATH)), "1 3 5 11 12 13");
}

static void source_list(const char *iface, const char *group, u32 id)
{
	struct sim_message *m;

	m = sim_compose(iface, RSVP_MSG_SREFRESH, "capable; src_list =1 =%u @up", id);
	m->packet.dst = sim_addr(group);
	m->packet.router_alert = true;
	sim_inject(m);
	sim_run(300);
}

SIM_CASE_46(lists_refresh_and_only_the_tree_draws_a_nack)
{
	sim.link_config.hello = 0;
	sim_topology("*up-r-*down");
	sim_mroute("r", "up", "group1", "up", "down");
	sim_send("up.r", RSVP_MSG_PATH, FLOW_PATH "| capable; ^id 00000001 =5;" TO_GROUP, GROUP);
	for (int i = 0; i < 20; i++) {
		if (i < 10)
			source_list("up.r", GROUP, 5);
		else
			sim_send("up.r", RSVP_MSG_SREFRESH, "capable; mcast_list =1 =5 @up @%s",
				 GROUP);
		sim_run(SECONDS(30));
	}
	EXPECT_EQ(sim_senders("r"), 1);

	source_list("down.r", GROUP, 6);
	source_list("up.r", OTHER_GROUP, 6);
	sim_send("up.r", RSVP_MSG_SREFRESH, "capable; mcast_list =1 =6 @down @%s", GROUP);
	EXPECT_EQ(SIM_STAT("r", SREFRESH_OFF_TREE), 3);
	EXPECT_EQ(SIM_STAT("r", TX_NACKS), 0);
	source_list("up.r", GROUP, 6);
	sim_expect(GOT("up", ACK), "nack =1 =6");
	sim_send("up.r", RSVP_MSG_SREFRESH, "capable; mcast_list =1 =7 @up @%s", GROUP);
	sim_expect(GOT("up", ACK), "nack =1 =7");
	/* A host forwards nothing, but wants what it has a reservation for. */
	sim_receiver("r", "group2", RSVP_STYLE_WF, "", MBIT(1));
	source_list("up.r", OTHER_GROUP, 8);
	sim_expect(GOT("up", ACK), "nack =1 =8");

	sim_send("up.r", RSVP_MSG_SREFRESH, "capable; mcast_list =1 =7 @up");
	EXPECT_EQ(SIM_STAT("r", DROP_MALFORMED), 1);
}

SIM_CASE(acks_to_a_group_are_spread_out)
{
	u64 earliest = U64_MAX, latest = 0;

	sim.link_config.hello = 0;
	sim_topology("*up-r-*down");
	for (u32 id = 1; id <= 50; id++) {
		u64 sent = sim.now;

		sim_inject(sim_compose("up.r", RSVP_MSG_PATH, FLOW_PATH "|" TO_GROUP
				       "capable; ^id 01000001 =%u", GROUP, id));
		sim_expect(sim_await("up", RSVP_MSG_ACK, 300), "ack =1 =%u", id);
		earliest = min(earliest, sim.now - sent);
		latest = max(latest, sim.now - sent);
	}
	EXPECT_RANGE(earliest, 2, 50);
	EXPECT_RANGE(latest, 200, 252);
}
