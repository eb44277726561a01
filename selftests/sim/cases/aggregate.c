// SPDX-License-Identifier: GPL-2.0
/* Aggregation (RFC 3175): s sends to h, across the region from a to d. */
#include "flow_peers.h"
#include "region.h"
#include "wire/print/names.h"

#define AT(node)	sim_aggregate(node, "a", "d", AF11)
#define SETTLED		SECONDS(1)

static char story[4096];
static struct rsvp_local_sender *source;
static struct rsvp_reservation *receiver;

static void region(void)
{
	sim_topology("s-a-i-d-h");
	sim_region("a i d", 1);
	sim_map("d", AF11, 0);
}

static void flow(u32 n, u64 rate)
{
	source = sim_nth_source("s", "h", n);
	receiver = sim_nth_receiver("h", n, rate);
}

static struct sim_treatment treatment(const char *iface, const char *to)
{
	struct rsvp_session_key session = sim_flow_session(to);

	return sim_treatment(sim_node(iface), sim_iface(iface)->ifindex, &session);
}

/* Notes what the edges send, as the appendices draw it. */
static bool narrate(struct sim_message *m)
{
	const struct rsvp_obj *session = rsvp_msg_obj(&m->msg, RSVP_CLASS_SESSION);
	u8 dclass = rsvp_find_dclass(m->msg.objs);
	char *end = story + strlen(story);
	struct rsvp_session_key key;

	if (!session || !strchr("ad", *m->sender->name))
		return true;
	rsvp_get_session(session, &key);
	end += sprintf(end, "%s:%s", m->sender->name, rsvp_msg_type_name(m->msg.type));
	if (rsvp_ctype_is_aggregate(key.ctype))
		end += sprintf(end, "[%u]", key.dscp);
	if (m->packet.level)
		end += sprintf(end, "/134");
	if (dclass)
		end += sprintf(end, "(%u)", dclass);
	strcpy(end, " ");
	return true;
}

static const char *story_of(void)
{
	sim.tap = narrate;
	*story = '\0';
	sim_run(SETTLED);
	return story;
}

static void reserve_unconfirmed(u32 n, u64 rate)
{
	struct rsvp_reservation_config config = sim_receiver_config("h", RSVP_STYLE_FF, "", rate);

	config.session.port += n;
	config.confirm = false;
	config.flowspec.bucket = 1500;
	sim_receiver_add("h", config);
}

#define BOTH(before, after) before "10" after " " before "46" after " "

/* They do not draw the Resv that follows a ResvConf, and asks for none. */
SIM_CASE_46(the_three_appendices)
{
	plain_links();
	region();
	sim_map("d", AF11, EF);

	sim_nth_source("s", "h", 0);
	EXPECT_STR(story_of(), "a:Path/134 " BOTH("d:PathErr(", ")") BOTH("a:Path[", "]")
		   BOTH("d:Resv[", "]") BOTH("a:ResvConf[", "]") BOTH("d:Resv[", "]") "d:Path ");
	reserve_unconfirmed(0, KBIT(400));
	EXPECT_STR(story_of(), "d:Resv(10) a:Resv ");

	sim_nth_source("s", "h", 1);
	reserve_unconfirmed(1, KBIT(400));
	EXPECT_STR(story_of(), "a:Path/134 d:Path d:Resv(10) a:Resv ");

	sim_nth_source("s", "h", 2);
	reserve_unconfirmed(2, KBIT(400));
	EXPECT_STR(story_of(),
		   "a:Path/134 d:Path d:Resv[10] a:ResvConf[10] d:Resv[10] d:Resv(10) a:Resv ");
	EXPECT_EQ(AT("d").size, MBIT(2));
	EXPECT_EQ(AT("a").used, KBIT(1200));
}

SIM_CASE_46(the_interior_holds_one_state)
{
	region();
	for (u32 n = 0; n < 20; n++)
		flow(n, KBIT(200));
	AWAIT_UP(receiver);
	sim_run(MINUTES(60));
	EXPECT_EQ(sim_senders("i"), 1);
	EXPECT_EQ(AT("a").flows, 20);
	EXPECT_EQ(AT("d").used, MBIT(4));
	EXPECT_EQ(AT("i").size, MBIT(4));
	EXPECT_EQ(RESERVED("a.i"), MBIT(4));
	EXPECT_EQ(sim_meters_total(sim_iface("i.d")), 0);
	EXPECT_EQ(treatment("a.i", "h").dscp, AF11);
	EXPECT_EQ(treatment("a.i", "h").rate, KBIT(200));
	EXPECT_EQ(sim_node("a")->guarded, BIT_ULL(AF11));
	EXPECT(sim_nbr_info("d.i", "a").reliable && sim_nbr_info("a.i", "d").reliable);
	EXPECT(SIM_STAT("a", RX_RESV) < 100);
	sim_for_each_node(node)
		EXPECT_EQ(node->drop_events + SIM_STAT(node->name, UNNOTICED_CHANGES), 0);

	for (unsigned long at = 0; (source = rsvp_local_sender_next(sim_node("s")->r, &at));)
		rsvp_local_sender_del(sim_node("s")->r, source);
	sim_run(SIM_MOMENT);
	EXPECT_EQ(AT("d").used + AT("a").flows, 0);
	EXPECT_EQ(AT("d").size, MBIT(4));
	SIM_UNTIL(sim_is_empty(), SECONDS(125));
	sim_run(SETTLED);
	EXPECT_EQ(sim_node("a")->guarded, 0);
}

SIM_CASE_46(the_adspec_counts_each_link_once)
{
	struct rsvp_adspec adspec;

	region();
	limit_link("i.d", MBIT(50));
	SIM_LINK_SET("a.i", latency, 700);
	flow(0, MBIT(1));
	AWAIT_UP(receiver);
	adspec = sim_flow_info("h", "s").adspec;
	EXPECT(!adspec.broken && adspec.guaranteed);
	EXPECT_EQ(adspec.hops, 4);
	EXPECT_EQ(adspec.latency, 700);
	EXPECT_EQ(adspec.bandwidth, MBIT(50));
	limit_link("i.d", MBIT(40));
	SIM_UNTIL(sim_flow_info("h", "s").adspec.bandwidth == MBIT(40), SETTLED);
}

SIM_CASE(what_does_not_fit_is_refused_alone)
{
	region();
	limit_link("i.d", KBIT(2500));
	for (u32 n = 0; n < 40; n++)
		flow(n, KBIT(100));
	sim_run(SECONDS(2));
	EXPECT_EQ(AT("a").flows, 25);
	EXPECT_EQ(RESERVED("s.a"), KBIT(2500));
	EXPECT_EQ(SIM_STAT("d", REFUSED_AGGREGATE), 15);
	expect_error(sim_receiver_info(receiver).error, 1, 2, "d");
	sim_run(MINUTES(10));
	EXPECT_EQ(AT("a").flows, 25);
	EXPECT_EQ(SIM_STAT("d", AGGREGATES_LOST), 0);

	limit_link("i.d", MBIT(10));
	SIM_UNTIL(AT("a").flows == 40, SECONDS(35));
	/* The receiver has a blockade of its own. */
	SIM_UNTIL(STATE_OF(receiver) == RSVP_STATE_UP, SECONDS(340));
	change_rate("h", receiver, MBIT(20));
	SIM_UNTIL(STATE_OF(receiver) == RSVP_STATE_DOWN, SETTLED);
	EXPECT_EQ(sim_receiver_info(receiver).error->flags, RSVP_ERROR_F_IN_PLACE);
	EXPECT_EQ(RESERVED("s.a"), MBIT(4));
}

SIM_CASE(it_shrinks_late_and_in_blocks)
{
	u32 resizes;

	region();
	flow(0, KBIT(4200));
	AWAIT_UP(receiver);
	resizes = AT("d").resizes;
	for (u32 i = 0; i < 10; i++) {
		change_rate("h", receiver, i % 2 ? KBIT(4200) : KBIT(3900));
		sim_run(MINUTES(5));
	}
	EXPECT_EQ(AT("d").resizes, resizes);
	change_rate("h", receiver, KBIT(1200));
	sim_run(SECONDS(55));
	EXPECT_EQ(RESERVED("i.d"), MBIT(5));
	sim_run(SECONDS(10));
	EXPECT_EQ(RESERVED("i.d"), MBIT(2));

	sim_crash(sim_node("h"));
	SIM_UNTIL(!AT("d").used, MINUTES(3));
}

SIM_CASE_46(flows_hear_of_a_lost_aggregate)
{
	struct rsvp_lsp_config *lsp;

	region();
	limit_link("i.d", MBIT(10));
	flow(0, MBIT(3));
	AWAIT_UP(receiver);
	limit_link("i.d", MBIT(1));
	SIM_UNTIL(STATE_OF(receiver) == RSVP_STATE_DOWN && !RESERVED("s.a"), SECONDS(3));
	EXPECT_EQ(SIM_STAT("d", AGGREGATES_LOST), 1);
	EXPECT(!treatment("a.i", "h").metered);
	limit_link("i.d", MBIT(10));
	SIM_UNTIL(RESERVED("s.a") == MBIT(3), SECONDS(35));
	SIM_UNTIL(STATE_OF(receiver) == RSVP_STATE_UP, SECONDS(340));

	/* An LSP finds the aggregate in the link's ledger. */
	lsp = sim_lsp_config("t", "d", NULL);
	lsp->bandwidth = MBIT(8);
	sim_lsp_add("i", lsp);
	sim_run(SETTLED);
	EXPECT(!sim_lsp_is_up("i", "t"));
}

SIM_CASE_46(a_new_route_finds_a_new_deaggregator)
{
	sim_topology("s-a-i-d-h i-e-h");
	sim_region("a i d e", 1);
	sim_map("d", AF11, 0);
	sim_map("e", EF, 0);
	sim_route("i", "h", "d.i");
	flow(0, MBIT(3));
	AWAIT_UP(receiver);
	sim_run(MINUTES(5));
	sim_route("i", "h", "e.i");
	SIM_UNTIL(treatment("a.i", "h").dscp == EF, SECONDS(50));
	EXPECT_EQ(sim_aggregate("a", "a", "e", EF).flows, 1);
	SIM_UNTIL(!sim_senders("d"), MINUTES(6));
	EXPECT_EQ(RESERVED("s.a"), MBIT(3));
	EXPECT_EQ(STATE_OF(receiver), RSVP_STATE_UP);
}

SIM_CASE(a_flow_outlasts_a_new_route_at_the_aggregator)
{
	sim_topology("s-a-i-d-h a-j-d");
	sim_region("a i j d", 1);
	sim_map("d", AF11, 0);
	sim_route("a", "0.0.0.0/0", "i.a");
	flow(0, MBIT(3));
	AWAIT_UP(receiver);
	sim_route("a", "h", "j.a");
	sim_route("a", "d", "j.a");
	sim_run(SECONDS(10));
	EXPECT_EQ(treatment("a.j", "h").dscp, AF11);
	EXPECT_EQ(RESERVED("j.d") + RESERVED("s.a"), MBIT(6));
	EXPECT_EQ(RESERVED("i.d"), 0);
	EXPECT_EQ(SIM_STAT("h", RX_PATH_TEAR), 0);
}

SIM_CASE_46(the_edges_can_share_a_te_link)
{
	static const char *const ends[][3] = { { "a.x", "x.a", "d" }, { "d.y", "y.d", "a" } };

	sim_topology("s-a-i-d-h a-~x d-~y");
	for (u32 i = 0; i < ARRAY_SIZE(ends); i++) {
		struct rsvp_link_ends *te = &sim_iface(ends[i][0])->config.ends;

		te->address = sim_addr(ends[i][0]);
		te->remote_address = sim_addr(ends[i][1]);
		te->control = sim_addr(ends[i][2]);
		sim_link_apply(sim_iface(ends[i][0]));
	}
	sim_region("a i d", 1);
	sim_map("d", AF11, 0);
	flow(0, MBIT(3));
	AWAIT_UP(receiver);
	sim_run(MINUTES(20));
	EXPECT_EQ(AT("a").flows, 1);
	EXPECT_EQ(SIM_STAT("a", RESV_TIMEOUTS) + SIM_STAT("a", NO_DEAGGREGATOR), 0);
	rsvp_local_sender_del(sim_node("s")->r, source);
	SIM_UNTIL(!sim_senders("h"), SETTLED);
}

/* RFC 3175 1.3 and 1.4.7 */
SIM_CASE(one_router_has_every_role)
{
	static const char *const pairs[][2] = { { "s", "h" }, { "m", "h" }, { "s", "m" } };

	sim_topology("s-a-i-d-h i-m");
	sim_region("a i d", 1);
	sim_map("d", AF11, 0);
	sim_map("i", AF11, 0);
	for (u32 n = 0; n < 3; n++)
		sim_source(pairs[n][0], pairs[n][1], MBIT(2));
	sim_receiver("h", "h", RSVP_STYLE_WF, "", MBIT(2));
	sim_receiver("m", "m", RSVP_STYLE_SE, "s", MBIT(2));
	sim_run(MINUTES(10));
	EXPECT_EQ(AT("i").role, RSVP_ROLE_TRANSIT);
	EXPECT_EQ(sim_aggregate("i", "i", "d", AF11).role, RSVP_ROLE_INGRESS);
	EXPECT_EQ(sim_aggregate("i", "a", "i", AF11).role, RSVP_ROLE_EGRESS);
	EXPECT_EQ(RESERVED("i.d"), MBIT(4));
	EXPECT_EQ(RESERVED("d.h"), MBIT(2));
	EXPECT_EQ(RESERVED("a.i"), MBIT(4));
}

static u64 levels_seen;

static bool note_level(struct sim_message *m)
{
	levels_seen |= BIT_ULL(m->packet.level);
	return true;
}

SIM_CASE_46(regions_nest)
{
	sim_topology("s-a-b-i-c-d-h");
	sim_region("a b i c d", 1);
	sim_region("b i c", 2);
	sim_map("d", AF11, 0);
	sim.tap = note_level;
	flow(0, MBIT(3));
	flow(1, MBIT(1));
	AWAIT_UP(receiver);
	sim_run(MINUTES(10));
	EXPECT_EQ(levels_seen, 7);
	EXPECT_EQ(sim_senders("i"), 1);
	EXPECT_EQ(sim_senders("b"), 2);
	EXPECT_EQ(sim_aggregate("c", "b", "c", AF11).used, MBIT(4));
	EXPECT_EQ(RESERVED("i.c"), MBIT(4));
	EXPECT_EQ(sim_flow_info("h", "s").adspec.hops, 6);
}

static void choose_ef(struct sim_question *question)
{
	question->dscp = question->asked.resv_style ? EF : 0;
	sim_answer(question, RSVP_VERDICT_ADMIT, NULL);
}

SIM_CASE(the_service_or_the_agent_chooses_the_dscp)
{
	struct rsvp_reservation_config config;
	struct rsvp_why why;

	region();
	config = sim_receiver_config("h", RSVP_STYLE_FF, "s", MBIT(1));
	config.flowspec.service = RSVP_SERVICE_GUARANTEED;
	sim_source("s", "h", MBIT(1));
	receiver = sim_receiver_add("h", config);
	SIM_UNTIL(STATE_OF(receiver) == RSVP_STATE_DOWN, SETTLED);
	expect_error(sim_receiver_info(receiver).error, 21, 2, "d");
	sim_map("d", AF11, 34);
	SIM_UNTIL(treatment("a.i", "h").dscp == 34, SECONDS(35));

	sim_agent("d", BIT(RSVP_UPCALL_KIND_POLICY), choose_ef);
	change_rate("h", receiver, MBIT(2));
	SIM_UNTIL(treatment("a.i", "h").dscp == EF, SETTLED);

	EXPECT_EQ(rsvp_aggregate_set_floor(sim_node("d")->r, sim_aggregate_find("d", "a", "d", EF),
					   KBIT(6500), &why), 0);
	sim_run(MINUTES(10));
	EXPECT_EQ(RESERVED("i.d"), MBIT(7));
	sim_agent("d", 0, NULL);
	SIM_UNTIL(RESERVED("i.d") == MBIT(3), SECONDS(65));
}

static struct rsvp_aggregate *add_static(u64 bandwidth, const char *lsp)
{
	struct rsvp_static_config config = {
		.to = sim_addr("d"),
		.dscp = AF11,
		.has_prefix = true,
		.prefix = sim_addr("h"),
		.prefix_len = BY_FAMILY(32, 128),
		.bandwidth = bandwidth,
	};
	struct rsvp_why why;

	strcpy(config.lsp, lsp);
	EXPECT_EQ(rsvp_static_add(sim_node("a")->r, &config, &why), 0);
	EXPECT_EQ(rsvp_static_add(sim_node("a")->r, &config, &why), -EEXIST);
	return sim_aggregate_find("a", "a", "d", AF11);
}

SIM_CASE_46(a_static_aggregate_is_turned_around)
{
	struct rsvp_session_key class;
	struct rsvp_aggregate *aggregate;

	region();
	class = (struct rsvp_session_key){ .dst = sim_addr("h"), .dscp = AF11 };
	class.ctype = rsvp_aggregate_ctype(&class.dst);
	aggregate = add_static(KBIT(2500), "");
	sim_run(MINUTES(10));
	EXPECT_EQ(RESERVED("i.d"), KBIT(2500));
	EXPECT_EQ(sim_treatment(sim_node("a"), 0, &class).rate, KBIT(2500));

	flow(0, MBIT(2));
	AWAIT_UP(receiver);
	EXPECT_EQ(SIM_STAT("d", AGGREGATES_SOLICITED), 0);
	EXPECT_EQ(sim_treatment(sim_node("a"), 0, &class).rate, KBIT(500));
	flow(1, MBIT(2));
	SIM_UNTIL(STATE_OF(receiver) == RSVP_STATE_DOWN, SETTLED);
	rsvp_static_del(sim_node("a")->r, aggregate);
	SIM_UNTIL(AT("a").flows == 2, SECONDS(35));
}

SIM_CASE_46(an_aggregate_rides_an_lsp)
{
	struct rsvp_lsp_config *lsp;

	region();
	lsp = sim_lsp_config("t", "d", NULL);
	lsp->bandwidth = MBIT(5);
	sim_lsp_add("a", lsp);
	add_static(0, "t");
	flow(0, MBIT(3));
	AWAIT_UP(receiver);
	EXPECT_EQ(sim_senders("i"), 1);
	EXPECT_EQ(RESERVED("a.i"), MBIT(5));
	EXPECT(treatment("a.i", "h").tunnel == sim_lsp_info("a", "t").tunnel);
	EXPECT(!sim_flow_info("h", "s").adspec.broken);
	flow(1, MBIT(3));
	SIM_UNTIL(STATE_OF(receiver) == RSVP_STATE_DOWN, SETTLED);
	sim_run(MINUTES(10));
	EXPECT_EQ(AT("a").flows, 1);

	sim_lsp_del("a", "t");
	SIM_UNTIL(!RESERVED("s.a"), SETTLED);
}

SIM_CASE_46(a_tree_has_unlike_receivers)
{
	struct rsvp_session_key class;

	sim_topology("s-a-i-d-h i-e-k i-f-l");
	sim_region("a i d e f", 1);
	sim_map("d", AF11, 0);
	sim_map("e", AF11, 0);
	sim_mroute("a", "s", "group1", "s", "i");
	sim_mroute("i", "s", "group1", "a", "d e f");
	sim_mroute("d", "s", "group1", "i", "h");
	sim_mroute("e", "s", "group1", "i", "k");
	sim_mroute("f", "s", "group1", "i", "l");
	sim_source("s", "group1", MBIT(8));
	sim_receiver("h", "group1", RSVP_STYLE_FF, "s", MBIT(2));
	receiver = sim_receiver("k", "group1", RSVP_STYLE_FF, "s", MBIT(5));
	AWAIT_UP(receiver);
	sim_run(MINUTES(20));
	EXPECT_EQ(sim_senders("i"), 1);
	EXPECT_EQ(sim_senders("l"), 1);
	EXPECT_EQ(RESERVED("i.d"), MBIT(2));
	EXPECT_EQ(RESERVED("i.e"), MBIT(5));
	EXPECT_EQ(RESERVED("a.i"), MBIT(5));
	EXPECT_EQ(RESERVED("i.f"), 0);
	EXPECT_EQ(treatment("a.i", "group1").dscp, AF11);
	EXPECT_EQ(treatment("a.i", "group1").rate, MBIT(5));

	class = (struct rsvp_session_key){ .dst = sim_flow_addr("group1"), .dscp = AF11 };
	class.ctype = rsvp_aggregate_ctype(&class.dst);
	EXPECT(sim_treatment(sim_node("i"), sim_iface("i.f")->ifindex, &class).metered);
	EXPECT(!sim_treatment(sim_node("i"), sim_iface("i.e")->ifindex, &class).metered);
}

static void share_key(const char *iface, const char *peer)
{
	struct rsvp_key_config config;
	struct rsvp_why why;

	rsvp_key_config_init(&config);
	config.name = (struct rsvp_key_name){ 7, sim_iface(iface)->ifindex, sim_addr(peer) };
	EXPECT_EQ(rsvp_key_add(sim_node(iface)->r, &config, (const u8 *)"edges", 5, &why), 0);
}

SIM_CASE_46(the_edges_have_a_key_of_their_own)
{
	region();
	share_key("a.i", "d");
	share_key("d.i", "a");
	add_static(0, "");
	flow(0, MBIT(3));
	SIM_UNTIL(STATE_OF(receiver) == RSVP_STATE_UP, SECONDS(5));
	sim_run(MINUTES(10));
	EXPECT_EQ(RESERVED("s.a"), MBIT(3));
	EXPECT(sim_nbr_info("d.i", "a").authenticated && sim_nbr_info("a.i", "d").authenticated);
	EXPECT(!sim_nbr_info("i.a", "a.i").authenticated);
}

SIM_CASE_46(a_path_that_finds_no_deaggregator_goes_in_the_open)
{
	sim_topology("s-a-i-d-h");
	sim_region("a i", 1);
	SIM_LINK_SET("i.d", region, RSVP_REGION_INTERIOR);
	flow(0, MBIT(3));
	SIM_UNTIL(STATE_OF(receiver) == RSVP_STATE_UP, SECONDS(40));
	EXPECT_EQ(SIM_STAT("a", NO_DEAGGREGATOR), 1);
	EXPECT_EQ(RESERVED("i.d"), MBIT(3));
	EXPECT_EQ(treatment("a.i", "h").dscp, 0);
}

/* The bytes of RFC 3175 3 and RFC 2996 2, which the notation puts together without the codec. */
SIM_CASE(the_objects_on_the_wire)
{
	struct sim_message *m;

	plain_peers();
	sim_region("r down", 1);
	flow_path();
	m = GOT("down", PATH);
	EXPECT(m->packet.level == 1 && m->packet.router_alert);
	sim_send("down.r", RSVP_MSG_PATH_ERR, FLOW_TO("down") "error @down 00 1a 0000;"
		 SOURCE("up"));
	EXPECT_EQ(SIM_STAT("r", DROP_BAD_AGGREGATE), 1);
	sim_send("down.r", RSVP_MSG_PATH_ERR, FLOW_TO("down") "error @down 00 1a 0000;"
		 "225/1 000000b8;" SOURCE("up"));
	EXPECT_NO("up", PATH_ERR);
	m = GOT("down", PATH);
	EXPECT(!m->packet.level);
	sim_expect(m, "1/9 @down 0000002e; 11/9 @r");

	sim_send("down.r", RSVP_MSG_RESV, "1/9 @down 0000002e; hop @down.r =3; time =30000;"
		 STYLE_FF FLOWSPEC(250000) "10/9 @r");
	flow_resv("hop @down =%u; 225/1 000000b8", sim_iface("r.down")->ifindex);
	EXPECT(!rsvp_find_dclass(GOT("up", RESV)->msg.objs));
	EXPECT_EQ(treatment("r.down", "down").dscp, EF);
	EXPECT_EQ(RESERVED("r.down"), MBIT(2));

	/* An aggregate from outside is of no known type, and only three messages are hidden. */
	sim_send("up.r", RSVP_MSG_PATH, "1/9 @down 0000002e; hop @up.r =7; time =30000; 11/9 @up;"
		 TSPEC(125000));
	EXPECT_PATH_ERR("00 0e 0109");
	m = sim_compose("down.r", RSVP_MSG_RESV, FLOW_RESV);
	m->packet.level = 1;
	sim_inject(m);
	sim_run(SIM_MOMENT);
	EXPECT_EQ(SIM_STAT("r", DROP_HIDDEN), 1);
}

static void send_alerted(u8 level, u8 type, const char *objects)
{
	struct sim_message *m = sim_compose("up.r", type, "%s", objects);

	m->packet.level = level;
	sim_inject(m);
	sim_run(2 * SIM_MOMENT);
}

#define AGGREGATE	"1/9 @r 0000002e;"
#define CONFIRMATION	AGGREGATE "error @up 00 00 0000; confirm @r;" STYLE_FF FLOWSPEC(125000) \
			"10/9 @up"

/* r is the deaggregator of a flow, and has asked for an aggregate's first block. */
static void deaggregate(void)
{
	plain_peers();
	sim_region("up r", 1);
	sim_map("r", EF, 0);
	send_alerted(1, RSVP_MSG_PATH, FLOW_PATH "| hop @up =7");
	sim_expect(GOT("up", PATH_ERR), "error @r 00 1a 0000; 225/1 000000b8");
	EXPECT_NO("down", PATH);
	send_alerted(0, RSVP_MSG_PATH, AGGREGATE "hop @up.r =7; time =30000; 11/9 @up;"
		     TSPEC(125000) ADSPEC(3, 1400));
	EXPECT(!GOT("down", PATH)->packet.level);
	sim_expect(GOT("up", RESV), AGGREGATE "confirm @r; 10/9 @up");
}

SIM_CASE(the_deaggregator_on_the_wire)
{
	deaggregate();

	/* The flow's Resv is held until the aggregate is confirmed. */
	flow_resv();
	EXPECT_NO("up", RESV);
	send_alerted(0, RSVP_MSG_RESV_CONF, CONFIRMATION);
	EXPECT_EQ(sim_aggregate("r", "up", "r", EF).flows, 1);
	sim_expect(GOT("up", RESV), AGGREGATE);
	sim_expect(GOT("up", RESV), FLOW_TO("down") "225/1 000000b8");

	send_alerted(0, RSVP_MSG_PATH_TEAR, AGGREGATE "hop @up.r =7; 11/9 @up");
	EXPECT_RESV_ERR("00 0c 0000");
	GOT("up", RESV_TEAR);
}

SIM_CASE(an_outsider_cannot_confirm_or_ask_for_an_aggregate)
{
	deaggregate();
	sim_send("down.r", RSVP_MSG_RESV_CONF, CONFIRMATION);
	EXPECT_EQ(sim_aggregate("r", "up", "r", EF).size, 0);
	EXPECT_EQ(SIM_STAT("r", DROP_BAD_AGGREGATE), 1);

	sim_drain("up", 0);
	sim_send("down.r", RSVP_MSG_PATH_ERR, FLOW_TO("down") "error @down 00 1a 0000;"
		 "225/1 000000c0;" SOURCE("up"));
	EXPECT_NO("up", PATH_ERR);
	EXPECT_EQ(SIM_STAT("r", DROP_BAD_AGGREGATE), 2);
	sim_send("down.r", RSVP_MSG_PATH_ERR, FLOW_TO("down") "error @down 00 18 0005;"
		 SOURCE("up"));
	GOT("up", PATH_ERR);
}

SIM_CASE(an_outsider_cannot_pass_for_a_deaggregator)
{
	unsigned long cursor = 0;

	plain_peers();
	sim_region("r down", 1);
	flow_path();
	sim_send("up.r", RSVP_MSG_RESV, FLOW_RESV "| hop @down =%u; 225/1 000000b8",
		 sim_iface("r.down")->ifindex);
	EXPECT(!rsvp_aggregate_next(sim_node("r")->r, &cursor));
	EXPECT(!treatment("r.down", "down").metered);
	EXPECT_EQ(SIM_STAT("r", REFUSED_NO_PATH), 1);
}
