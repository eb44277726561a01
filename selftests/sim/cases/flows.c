// SPDX-License-Identifier: GPL-2.0
/* Unicast IP flows between our own routers (RFC 2205, 2210, 2211, 2212). */
#include "flow_peers.h"

static struct rsvp_local_sender *source;
static struct rsvp_reservation *receiver;

static void reserve(const char *topology, const char *to, u64 rate)
{
	sim_topology(topology);
	source = sim_source("a", to, MBIT(8));
	receiver = sim_receiver(to, to, RSVP_STYLE_FF, "a", rate);
	AWAIT_UP(receiver);
}

SIM_CASE_46(a_flow_is_reserved_kept_and_torn)
{
	reserve("a-b-c-d", "d", MBIT(2));
	EXPECT(sim_receiver_info(receiver).confirmed);
	EXPECT_EQ(sim_source_info(source).state, RSVP_STATE_UP);
	EXPECT_EQ(sim_flow_info("b", "a").common.role, RSVP_ROLE_TRANSIT);
	EXPECT_EQ(sim_flow_info("d", "a").common.role, RSVP_ROLE_EGRESS);

	sim_run(MINUTES(150));
	EXPECT_EQ(RESERVED("a.b"), MBIT(2));
	EXPECT_EQ(RESERVED("c.d"), MBIT(2));
	EXPECT_EQ(RESERVED("c.b"), 0);
	EXPECT_EQ(sim_metered("b.c", "d", "a"), MBIT(2));
	EXPECT_EQ(sim_metered("b.c", "d", "b"), 0);
	EXPECT(SIM_STAT("b", TX_SREFRESH));
	EXPECT_EQ(SIM_STAT("b", UNNOTICED_CHANGES) + SIM_STAT("b", TX_NACKS), 0);
	EXPECT_EQ(sim_node("b")->drop_events, 0);

	rsvp_reservation_del(sim_node("d")->r, receiver);
	SIM_UNTIL(!RESERVED("a.b"), SIM_MOMENT);
	EXPECT_EQ(sim_metered("b.c", "d", "a"), 0);
	EXPECT_EQ(sim_senders("c"), 1);
	rsvp_local_sender_del(sim_node("a")->r, source);
	SIM_UNTIL(sim_is_empty(), SIM_MOMENT);
}

SIM_CASE_46(each_style_and_order_of_arrival)
{
	static const enum rsvp_style styles[] = { RSVP_STYLE_FF, RSVP_STYLE_SE, RSVP_STYLE_WF };

	for (u32 i = 0; i < ARRAY_SIZE(styles); i++) {
		sim_reset();
		sim.link_local_gateways = true;
		sim_topology("a-r-d b-r");
		receiver = sim_receiver("d", "d", styles[i], "", MBIT(3));
		sim_run(SECONDS(1));
		EXPECT_EQ(STATE_OF(receiver), RSVP_STATE_SIGNALLING);
		source = sim_source("a", "d", MBIT(2));
		AWAIT_UP(receiver);
		/* No more is reserved than is offered. */
		EXPECT_EQ(RESERVED("r.d"), MBIT(2));

		sim_source("b", "d", MBIT(2));
		sim_run(MINUTES(10));
		EXPECT_EQ(STATE_OF(receiver), RSVP_STATE_UP);
		EXPECT_EQ(sim_receiver_info(receiver).n_senders, 2);
		EXPECT_EQ(RESERVED("r.d"), styles[i] == RSVP_STYLE_FF ? MBIT(4) : MBIT(3));
		EXPECT_EQ(RESERVED("b.r"), MBIT(2));
		EXPECT_EQ(sim_flow_info("a", "a").style, styles[i]);

		rsvp_local_sender_del(sim_node("a")->r, source);
		sim_run(SIM_MOMENT);
		EXPECT_EQ(RESERVED("r.d"), MBIT(2));
		EXPECT_EQ(sim_metered("r.d", "d", "b"), MBIT(2));
	}
}

SIM_CASE(a_style_changes)
{
	struct rsvp_reservation_config config;
	struct rsvp_why why;

	reserve("a-b-c", "c", MBIT(2));
	config = sim_receiver_config("c", RSVP_STYLE_WF, "", MBIT(1));
	EXPECT_EQ(rsvp_reservation_set(sim_node("c")->r, receiver, &config, &why), 0);
	AWAIT_UP(receiver);
	EXPECT_EQ(sim_flow_info("a", "a").style, RSVP_STYLE_WF);
	EXPECT_EQ(RESERVED("a.b"), MBIT(1));
	EXPECT_EQ(SIM_STAT("a", REFUSED_STYLE) + SIM_STAT("b", REFUSED_STYLE), 0);
}

SIM_CASE_46(a_failed_increase_leaves_the_reservation)
{
	reserve("a-b-c-d", "d", MBIT(2));
	limit_link("b.c", MBIT(3));
	change_rate("d", receiver, MBIT(4));
	SIM_UNTIL(STATE_OF(receiver) == RSVP_STATE_DOWN, SIM_MOMENT);
	expect_error(sim_receiver_info(receiver).error, 1, 2, "b");
	EXPECT_EQ(sim_receiver_info(receiver).error->flags, RSVP_ERROR_F_IN_PLACE);
	sim_run(MINUTES(200));
	EXPECT_EQ(STATE_OF(receiver), RSVP_STATE_DOWN);
	EXPECT_EQ(RESERVED("a.b"), MBIT(2));
	EXPECT_EQ(RESERVED("b.c"), MBIT(2));

	/* It is tried again when the blockade ends, after ten refresh periods. */
	limit_link("b.c", MBIT(4));
	SIM_UNTIL(STATE_OF(receiver) == RSVP_STATE_UP, SECONDS(340));
	EXPECT(!sim_receiver_info(receiver).error);
	EXPECT_EQ(RESERVED("a.b"), MBIT(4));
}

SIM_CASE(a_sender_outgrows_the_link)
{
	struct rsvp_local_sender_config config;
	struct rsvp_why why;

	sim_topology("a-b-c");
	limit_link("b.c", MBIT(3));
	source = sim_source("a", "c", MBIT(2));
	receiver = sim_receiver("c", "c", RSVP_STYLE_FF, "a", MBIT(4));
	AWAIT_UP(receiver);
	config = sim_source_config("a", "c", MBIT(4));
	EXPECT_EQ(rsvp_local_sender_set(sim_node("a")->r, source, &config, &why), 0);
	SIM_UNTIL(STATE_OF(receiver) == RSVP_STATE_DOWN, SIM_MOMENT);
	EXPECT_EQ(RESERVED("b.c"), MBIT(2));
	sim_run(MINUTES(20));
	EXPECT_EQ(STATE_OF(receiver), RSVP_STATE_DOWN);
	limit_link("b.c", MBIT(4));
	SIM_UNTIL(RESERVED("b.c") == MBIT(4) && STATE_OF(receiver) == RSVP_STATE_UP, SECONDS(340));
}

SIM_CASE(flows_and_lsps_share_a_link)
{
	struct rsvp_lsp_config *lsp;

	reserve("a-b-c", "c", MBIT(6));
	limit_link("b.c", MBIT(10));
	lsp = sim_lsp_config("t", "c", NULL);
	lsp->bandwidth = MBIT(5);
	lsp->setup_priority = 0;
	sim_lsp_add("a", lsp);
	sim_await_error("a", "t", 1, 2);
	change_rate("c", receiver, MBIT(5));
	SIM_UNTIL(sim_lsp_is_up("a", "t"), SECONDS(20));
	EXPECT_EQ(RESERVED("b.c"), MBIT(10));
}

SIM_CASE(a_smaller_link_preempts)
{
	reserve("a-b-c", "c", MBIT(6));
	sim_run(SECONDS(1));
	limit_link("b.c", MBIT(5));
	SIM_UNTIL(STATE_OF(receiver) == RSVP_STATE_DOWN, SIM_MOMENT);
	expect_error(sim_receiver_info(receiver).error, 12, 0, "b");
	SIM_UNTIL(!RESERVED("a.b") && !RESERVED("b.c"), SIM_MOMENT);
	limit_link("b.c", MBIT(6));
	SIM_UNTIL(STATE_OF(receiver) == RSVP_STATE_UP, SECONDS(31));
	EXPECT_EQ(RESERVED("a.b"), MBIT(6));
}

SIM_CASE_46(guaranteed_service_and_its_adspec)
{
	struct rsvp_reservation_config config;
	struct rsvp_adspec adspec;

	sim_topology("a-b-c");
	limit_link("a.b", MBIT(100));
	limit_link("b.c", MBIT(10));
	sim_mtu(sim_net("b.c"), 1400);
	SIM_LINK_SET("a.b", latency, 300);
	SIM_LINK_SET("b.c", latency, 400);
	sim_source("a", "c", MBIT(1));
	config = sim_receiver_config("c", RSVP_STYLE_FF, "a", MBIT(1));
	config.flowspec.service = RSVP_SERVICE_GUARANTEED;
	config.flowspec.rspec_rate = MBIT(3);
	config.flowspec.slack = 77;
	receiver = sim_receiver_add("c", config);
	AWAIT_UP(receiver);
	EXPECT_EQ(RESERVED("a.b"), MBIT(3));
	EXPECT_EQ(sim_metered("a.b", "c", "a"), MBIT(1));
	EXPECT_EQ(sim_flow_info("a", "a").flowspec.slack, 77);
	EXPECT_EQ(sim_flow_info("a", "a").flowspec.max_size, 1400);

	/* A packet takes 120 us on the first link, and 1120 on the second. */
	SIM_LINK_SET("b.c", guaranteed_delay, 5000);
	sim_run(SECONDS(1));
	adspec = sim_flow_info("c", "a").adspec;
	EXPECT(adspec.guaranteed && adspec.controlled_load && !adspec.broken);
	EXPECT(adspec.hops == 2 && adspec.latency == 700 && adspec.mtu == 1400);
	EXPECT_EQ(adspec.bandwidth, MBIT(10));
	EXPECT(adspec.terms.c_total == 2900 && adspec.terms.c_sum == 2900);
	EXPECT(adspec.terms.d_total == 6240 && adspec.terms.d_sum == 6240);

	sim_mtu(sim_net("b.c"), 1300);
	SIM_UNTIL(sim_flow_info("a", "a").flowspec.max_size == 1300, SECONDS(1));
}

SIM_CASE_46(a_router_without_rsvp_sets_the_break_bit)
{
	reserve("a-b-~x-c-d", "d", MBIT(2));
	EXPECT(!sim_flow_info("b", "a").adspec.broken);
	EXPECT(sim_flow_info("c", "a").non_rsvp_hop);
	EXPECT(!sim_flow_info("d", "a").non_rsvp_hop && sim_flow_info("d", "a").adspec.broken);
	EXPECT_EQ(sim_flow_info("d", "a").adspec.hops, 3);
	sim_run(MINUTES(30));
	EXPECT_EQ(RESERVED("b.x"), MBIT(2));
	EXPECT_EQ(RESERVED("a.b"), MBIT(2));
	EXPECT_EQ(SIM_STAT("c", PATH_TIMEOUTS), 0);
}

/* RFC 2205 3.3: the handle names the link. */
SIM_CASE(a_resv_arrives_by_another_link)
{
	sim_topology("a-~x-c a-~y-c");
	sim_route("a", "c", "x.a");
	sim_route("c", "a.x", "y.c");
	sim_route("y", "a.x", "a.y");
	sim_source("a", "c", MBIT(2));
	receiver = sim_receiver("c", "c", RSVP_STYLE_FF, "a", MBIT(2));
	AWAIT_UP(receiver);
	sim_run(MINUTES(10));
	EXPECT_EQ(RESERVED("a.x"), MBIT(2));
	EXPECT_EQ(RESERVED("a.y"), 0);
}

static bool nothing_is_torn_at_the_ends(struct sim_message *m)
{
	EXPECT(RESERVED("a.b") && RESERVED("e.f"));
	return true;
}

SIM_CASE_46(local_repair_keeps_the_rest_of_the_path)
{
	reserve("a-b-c-e-f b-x-y-e", "f", MBIT(2));
	sim.tap = nothing_is_torn_at_the_ends;
	sim_route("b", "f", "x.b");
	SIM_UNTIL(RESERVED("b.x") && !sim_senders("c"), 200);
	EXPECT_EQ(RESERVED("y.e"), MBIT(2));
	EXPECT_EQ(RESERVED("b.c"), 0);
	EXPECT_ADDR(sim_flow_info("e", "a").common.phop, "y.e");
	sim_run(MINUTES(10));
	sim.tap = NULL;

	sim_routes_flush("b");
	sim_carrier(sim_net("b.c"), false);
	sim_run(SECONDS(1));
	sim_carrier(sim_net("b.c"), true);
	SIM_UNTIL(RESERVED("b.c") && !RESERVED("b.x") && !RESERVED("y.e"), SECONDS(1));
}

SIM_CASE_46(a_sender_hears_that_there_is_no_route)
{
	reserve("a-b-c", "c", MBIT(2));
	sim_route("b", "c", NULL);
	SIM_UNTIL(sim_source_info(source).state == RSVP_STATE_DOWN, SECONDS(1));
	expect_error(sim_source_info(source).error, 24, 5, "b");
	sim_run(MINUTES(5) + SECONDS(1));
	EXPECT_EQ(sim_source_info(source).state, RSVP_STATE_DOWN);
	EXPECT_EQ(STATE_OF(receiver), RSVP_STATE_SIGNALLING);
	sim_routes_flush("b");
	AWAIT_UP(receiver);
	EXPECT_EQ(sim_source_info(source).state, RSVP_STATE_UP);
	EXPECT(!sim_source_info(source).error);
}

SIM_CASE_46(state_times_out_and_returns)
{
	plain_links();
	reserve("a-b-c-d", "d", MBIT(2));
	sim.routing_delay = MINUTES(60);
	sim_crash(sim_node("c"));
	SIM_UNTIL(!RESERVED("a.b") && !sim_senders("d"), SECONDS(160));
	EXPECT_EQ(SIM_STAT("b", RESV_TIMEOUTS), 1);
	EXPECT_EQ(SIM_STAT("d", PATH_TIMEOUTS), 1);
	sim_boot(sim_node("c"));
	SIM_UNTIL(STATE_OF(receiver) == RSVP_STATE_UP, SECONDS(46));
	EXPECT_EQ(RESERVED("a.b"), MBIT(2));
}

static struct rsvp_proxy *add_proxy(const char *node, const char *prefix, enum rsvp_service service)
{
	struct sim_prefix where = sim_prefix(prefix);
	struct rsvp_proxy_config config = { where.addr, where.len, service };
	struct rsvp_why why;

	EXPECT_EQ(rsvp_proxy_add(sim_node(node)->r, &config, &why), 0);
	EXPECT_EQ(rsvp_proxy_add(sim_node(node)->r, &config, &why), -EEXIST);
	return rsvp_proxy_find(sim_node(node)->r, &where.addr, where.len);
}

SIM_CASE_46(a_proxy_answers_for_a_prefix)
{
	struct rsvp_proxy *wide, *narrow;

	sim_topology("a-b-*host");
	wide = add_proxy("b", "host.b/16", RSVP_SERVICE_CONTROLLED_LOAD);
	source = sim_source("a", "host.b", MBIT(2));
	SIM_UNTIL(sim_source_info(source).state == RSVP_STATE_UP, SIM_MOMENT);
	EXPECT_EQ(sim_metered("b.host", "host.b", "a"), MBIT(2));
	EXPECT(sim_flow_info("b", "a").proxied);
	narrow = add_proxy("b", "host.b", RSVP_SERVICE_GUARANTEED);
	SIM_UNTIL(sim_flow_info("a", "a").flowspec.rspec_rate == MBIT(2), SECONDS(1));
	EXPECT_EQ(sim_drain("host", 0), 0);

	/* There is no receiver to tell of a failure, so the sender hears. */
	limit_link("b.host", MBIT(1));
	sim_run(SECONDS(100));
	EXPECT_EQ(sim_source_info(source).state, RSVP_STATE_DOWN);
	expect_error(sim_source_info(source).error, 1, 2, "b");
	limit_link("b.host", MBIT(2));
	SIM_UNTIL(sim_source_info(source).state == RSVP_STATE_UP, SECONDS(31));

	rsvp_proxy_del(sim_node("b")->r, narrow);
	rsvp_proxy_del(sim_node("b")->r, wide);
	sim_await("host", RSVP_MSG_PATH, SECONDS(1));
	SIM_UNTIL(!RESERVED("a.b") && !RESERVED("b.host"), SIM_MOMENT);
}

static void admit_by_password(struct sim_question *question)
{
	u32 wanted = question->asked.resv_style ? 0x72657376 : 0x70617468;

	sim_answer(question, question->policy == wanted ? RSVP_VERDICT_ADMIT : RSVP_VERDICT_REFUSE,
		   NULL);
}

SIM_CASE_46(policy_data_reaches_the_agent)
{
	struct rsvp_reservation_config wish;
	struct rsvp_local_sender_config offer;
	struct rsvp_why why;

	sim_topology("a-b-c-d-e");
	sim_agent("c", BIT(RSVP_UPCALL_KIND_POLICY), admit_by_password);
	source = sim_source("a", "e", MBIT(4));
	receiver = sim_receiver("e", "e", RSVP_STYLE_SE, "a", MBIT(2));
	SIM_UNTIL(sim_source_info(source).error, SIM_MOMENT);
	expect_error(sim_source_info(source).error, 2, 3, "c");
	EXPECT_EQ(sim_senders("c"), 0);

	offer = *sim_source_info(source).config;
	offer.policy = (const u8 *)"path";
	offer.policy_len = 4;
	EXPECT_EQ(rsvp_local_sender_set(sim_node("a")->r, source, &offer, &why), 0);
	SIM_UNTIL(STATE_OF(receiver) == RSVP_STATE_DOWN, SIM_MOMENT);
	expect_error(sim_receiver_info(receiver).error, 2, 3, "c");
	EXPECT_EQ(sim_last_question("c")->asked.resv_style, RSVP_STYLE_SE);
	EXPECT_EQ(sim_last_question("c")->asked.path.bandwidth, MBIT(2));
	EXPECT_ADDR(sim_last_question("c")->asked.nbr, "d.c");

	wish = *sim_receiver_info(receiver).config;
	wish.policy = (const u8 *)"resv";
	wish.policy_len = 4;
	EXPECT_EQ(rsvp_reservation_set(sim_node("e")->r, receiver, &wish, &why), 0);
	AWAIT_UP(receiver);

	/* Refreshes and decreases need no agent, and a refused increase loses nothing. */
	sim_agent("c", 0, NULL);
	SIM_ROUTER_SET("c", policy_default, RSVP_VERDICT_REFUSE);
	change_rate("e", receiver, MBIT(1));
	AWAIT_UP(receiver);
	change_rate("e", receiver, MBIT(3));
	sim_run(MINUTES(200));
	expect_error(sim_receiver_info(receiver).error, 2, 9, "c");
	EXPECT_EQ(RESERVED("a.b"), MBIT(1));
}

#define REFUSED(call, config, change, err) do {				\
	typeof(config) edited = config;					\
									\
	edited.change;							\
	EXPECT_EQ(call(sim_node("a")->r, &edited, &why), err);		\
	EXPECT(*why.text);						\
} while (0)

SIM_CASE(bad_settings_are_refused)
{
	struct rsvp_local_sender_config offer;
	struct rsvp_reservation_config wish;
	struct rsvp_why why;

	sim_topology("a-b");
	offer = sim_source_config("a", "b", MBIT(1));
	wish = sim_receiver_config("a", RSVP_STYLE_FF, "b", MBIT(1));
	REFUSED(rsvp_local_sender_add, offer, tspec.rate = 0, -EINVAL);
	REFUSED(rsvp_local_sender_add, offer, tspec.peak = 8, -EINVAL);
	REFUSED(rsvp_local_sender_add, offer, session.port = 0, -EINVAL);
	REFUSED(rsvp_local_sender_add, offer, sender = sim_flow_key("::1"), -EINVAL);
	REFUSED(rsvp_local_sender_add, offer, policy_len = 1025, -EINVAL);
	REFUSED(rsvp_reservation_add, wish, style = RSVP_STYLE_WF, -EINVAL);
	REFUSED(rsvp_reservation_add, wish, flowspec.service = 0, -EINVAL);

	sim_source_add("a", offer);
	sim_receiver_add("a", wish);
	REFUSED(rsvp_local_sender_add, offer, ttl = 1, -EEXIST);
	REFUSED(rsvp_local_sender_add, offer, sender.id = 0, -EADDRINUSE);
	REFUSED(rsvp_reservation_add, wish, n_senders = 0, -EEXIST);
	wish.by.portid = 1;
	REFUSED(rsvp_reservation_add, wish, style = RSVP_STYLE_SE, -EBUSY);
	SIM_ROUTER_SET("a", max.states, 1);
	REFUSED(rsvp_local_sender_add, offer, sender.id = 1, -ENOSPC);
	REFUSED(rsvp_reservation_add, wish, confirm = false, -ENOSPC);
}

/* Each has its own session, and all move with one route. */
SIM_CASE(many_flows_are_summarized_and_repaired)
{
	const u32 count = 600;
	u64 sent;

	sim_topology("a-b-c-e b-x-e");
	for (u32 port = 1; port <= count; port++) {
		struct rsvp_local_sender_config offer = sim_source_config("a", "e", KBIT(64));
		struct rsvp_reservation_config wish;

		wish = sim_receiver_config("e", RSVP_STYLE_FF, "a", KBIT(64));
		offer.session.port = port;
		wish.session.port = port;
		sim_source_add("a", offer);
		sim_receiver_add("e", wish);
	}
	SIM_UNTIL(RESERVED("a.b") == count * KBIT(64), SECONDS(5));
	sim_run(SECONDS(100));
	sent = SIM_STAT("b", TX_PACKETS);
	sim_run(MINUTES(10));
	EXPECT(SIM_STAT("b", TX_PACKETS) - sent < count);

	sim_route("b", "e", "x.b");
	SIM_UNTIL(RESERVED("b.x") == count * KBIT(64) && !sim_senders("c"), SECONDS(5));
	EXPECT_EQ(SIM_STAT("a", RX_RESV_TEAR) + SIM_STAT("e", PATH_TIMEOUTS), 0);
	EXPECT_EQ(sim_node("e")->sender_events[RSVP_CHANGE_GONE], 0);
}

/* It keeps no meter, so the flow is signalled through it anew. */
SIM_CASE_46(a_router_restarts_gracefully)
{
	sim_topology("a-b-c-d");
	sim_graceful("a b c d");
	source = sim_source("a", "d", MBIT(8));
	receiver = sim_receiver("d", "d", RSVP_STYLE_FF, "a", MBIT(2));
	sim_run(MINUTES(1));
	sim_restart(sim_node("b"));
	EXPECT_EQ(RESERVED("b.c"), 0);
	SIM_UNTIL(RESERVED("b.c") == MBIT(2), SECONDS(30));
	sim_run(SECONDS(31));
	EXPECT_EQ(STATE_OF(receiver), RSVP_STATE_UP);
	sim_run(MINUTES(150));
	EXPECT_EQ(RESERVED("a.b"), MBIT(2));
	EXPECT_EQ(SIM_STAT("a", RESV_TIMEOUTS) + SIM_STAT("c", PATH_TIMEOUTS), 0);
}
