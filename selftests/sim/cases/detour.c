// SPDX-License-Identifier: GPL-2.0
/* One-to-one backup (RFC 4090) among our own routers, with detours named both ways. */
#include "repair.h"

#define for_each_naming(naming) \
	for (enum rsvp_detour naming = 0; naming < RSVP_DETOUR_NONE; naming++)

static void network(const char *chains, enum rsvp_detour naming)
{
	sim_reset();
	sim.link_config.hello = 100;
	sim_topology(chains);
	sim_for_each_node(node)
		SIM_ROUTER_SET(node->name, detour, naming);
	sim_repair_agents();
}

static void protect(const char *to, const char *hops, u64 bandwidth)
{
	struct rsvp_lsp_config *config = sim_repairable("t1", to, hops, RSVP_FAST_REROUTE_NODE,
						       RSVP_REPAIR_METHOD_ONE_TO_ONE);

	config->bandwidth = bandwidth;
	config->repair.bandwidth = bandwidth;
	sim_lsp_add("a", config);
	sim_run(SECONDS(2));
}

/*
 *	a - b - c - d - e
 *	|   |   |   |   |
 *	v - w - x - y - z
 */
static void ladder(enum rsvp_detour naming, u64 bandwidth)
{
	network("a-b-c-d-e a-v-w-x-y-z-e b-w c-x d-y", naming);
	protect("e", "b.a c.b d.c e.d", bandwidth);
}

SIM_CASE_46(each_router_has_a_detour)
{
	for_each_naming(naming) {
		ladder(naming, 0);
		EXPECT_EQ(sim_repair("a", "t1").flags, AVAILABLE | ROUND_NODE);
		EXPECT_EQ(sim_recorded_flags("a", "t1", "b"), AVAILABLE | ROUND_NODE);
		EXPECT_EQ(sim_recorded_flags("a", "t1", "c"), AVAILABLE | ROUND_NODE);
		EXPECT_EQ(sim_recorded_flags("a", "t1", "d"), AVAILABLE);
		sim_lsps_del("a");
		SIM_UNTIL(sim_is_empty(), SECONDS(1));
	}
}

SIM_CASE(any_link_may_fail)
{
	static const char *const links[] = { "a.b", "b.c", "c.d", "d.e" };

	for_each_naming(naming) {
		for (size_t i = 0; i < ARRAY_SIZE(links); i++) {
			ladder(naming, 0);
			sim_guard("a", "t1");
			sim_carrier(sim_net(links[i]), false);
			for (u32 hop = 0; hop < sim_trace("a", "t1")->n_hops; hop++)
				EXPECT(sim_trace("a", "t1")->depth[hop] <= 1);
			sim_run(MINUTES(4));
			sim_carrier(sim_net(links[i]), true);
			sim_await_path("a", "t1", "a b c d e", SECONDS(15));
		}
	}
}

SIM_CASE(any_router_may_fail)
{
	static const char *const routers[] = { "b", "c", "d" };

	for_each_naming(naming) {
		for (size_t i = 0; i < ARRAY_SIZE(routers); i++) {
			ladder(naming, 0);
			sim_crash(sim_node(routers[i]));
			SIM_UNTIL(sim_trace("a", "t1")->egress, 500);
			sim_guard("a", "t1");
			sim_run(MINUTES(4));
			EXPECT_EQ(sim_lsp_info("a", "t1").tunnel->downs, 0);
		}
	}
}

SIM_CASE(detour_merges_into_its_lsp)
{
	for_each_naming(naming) {
		network("a-b-c-d a-x-c", naming);
		protect("d", "b.a c.b d.c", 0);
		EXPECT(sim_sender("c", 1).repair.merged);
		EXPECT_EQ(sim_sender("c", 1).label_in, sim_sender("c", 0).label_in);
		EXPECT_EQ(sim_senders("d"), 1);
		EXPECT_EQ(sim_sender("x", 0).path.flags,
			  RSVP_ATTR_F_RECORD_LABELS | RSVP_ATTR_F_SE_STYLE);
	}
}

/* Both want w-x-y, and b's would then lead to d, which is what c's is there to avoid. */
SIM_CASE(detours_merge_with_each_other)
{
	ladder(RSVP_DETOUR_PATH_SPECIFIC, MBIT(10));
	EXPECT_EQ(sim_senders("w"), 2);
	EXPECT(SIM_STAT("w", BACKUPS_MERGED) && SIM_STAT("x", BACKUPS_MERGED));
	EXPECT_EQ(sim_senders("z"), 1);
	EXPECT_EQ(sim_link_info("x.y").reserved, MBIT(10));
	sim_carrier(sim_net("b.c"), false);
	sim_await_path("a", "t1", "a b w x y z e", 0);
}

/* In a ring each detour doubles back through the routers that have their own. */
SIM_CASE(own_detour_merges_with_those_that_pass)
{
	for_each_naming(naming) {
		network("a-b-c-d-z-a", naming);
		protect("d", "b.a c.b d.c", 0);
		EXPECT_EQ(sim_recorded_flags("a", "t1", "c"), AVAILABLE);
		sim_guard("a", "t1");
		sim_carrier(sim_net("c.d"), false);
		sim_run(MINUTES(4));
		sim_await_path("a", "t1", "a b c b a z d", 0);
		sim_lsps_del("a");
		SIM_UNTIL(sim_is_empty(), SECONDS(1));
	}
}

SIM_CASE(detour_goes_without_bandwidth_where_there_is_none)
{
	network("a-b-c a-x-c", RSVP_DETOUR_SENDER_TEMPLATE);
	protect("c", "b.a c.b", MBIT(10));
	EXPECT_EQ(sim_repair("a", "t1").flags, AVAILABLE | ROUND_NODE | WITH_BANDWIDTH);
	EXPECT_EQ(sim_link_info("x.c").reserved, MBIT(10));

	sim_iface("x.c")->config.bandwidth_set = true;
	SIM_LINK_SET("x.c", bandwidth, MBIT(1));
	SIM_UNTIL(!sim_repair("a", "t1").flags, SECONDS(1));
	SIM_UNTIL(sim_repair("a", "t1").flags == (AVAILABLE | ROUND_NODE), SECONDS(10));
	EXPECT(sim_lsp_is_up("a", "t1") && !sim_lsp_info("a", "t1").error);
}

SIM_CASE(failed_detour_is_replaced_and_troubles_nobody)
{
	for_each_naming(naming) {
		network("a-b-c-d b-x-d b-y-z-d", naming);
		protect("d", "b.a c.b d.c", 0);
		sim_guard("a", "t1");
		sim_carrier(sim_net("x.d"), false);
		SIM_UNTIL(!sim_recorded_flags("a", "t1", "b"), SECONDS(1));
		SIM_UNTIL(sim_recorded_flags("a", "t1", "b") == (AVAILABLE | ROUND_NODE),
			  SECONDS(30));
		EXPECT(!sim_lsp_info("a", "t1").error);
		sim_carrier(sim_net("b.c"), false);
		sim_await_path("a", "t1", "a b y z d", 0);
	}
}

/* RFC 4090 6.3.2: c has no detour of its own, and tears its reservation down. */
SIM_CASE(detour_stands_in_for_a_torn_reservation)
{
	for_each_naming(naming) {
		network("a-b-c-d-e b-x-d", naming);
		SIM_ROUTER_SET("c", detour, RSVP_DETOUR_NONE);
		protect("e", "b.a c.b d.c e.d", 0);
		sim_carrier(sim_net("c.d"), false);
		sim_await_path("a", "t1", "a b x d e", 10);
		sim_run(MINUTES(4));
		EXPECT_EQ(sim_lsp_info("a", "t1").tunnel->downs, 0);

		sim_carrier(sim_net("d.e"), false);
		SIM_UNTIL(!sim_lsp_is_up("a", "t1"), SECONDS(1));
	}
}

SIM_CASE(fixed_filter_reserves_once_after_the_merge)
{
	for_each_naming(naming) {
		struct rsvp_lsp_config *config;

		network("a-b-c-d a-x-c", naming);
		protect("d", "b.a c.b d.c", MBIT(10));
		config = sim_lsp_edit("a", "t1");
		config->style = RSVP_RESV_STYLE_FF;
		sim_lsp_set("a", config);
		sim_run(SECONDS(5));
		EXPECT(sim_repair("a", "t1").flags & WITH_BANDWIDTH);
		EXPECT_EQ(sim_link_info("c.d").reserved, MBIT(10));
	}
}

SIM_CASE(detour_waits_for_the_agent)
{
	sim_topology("a-b-c a-x-c");
	protect("c", "b.a c.b", 0);
	EXPECT(sim_repair("a", "t1").requested && !sim_repair("a", "t1").flags);
	sim_repair_agent("a");
	SIM_UNTIL(sim_repair("a", "t1").flags, SECONDS(1));
	sim_agent("a", 0, NULL);
	sim_guard("a", "t1");
	sim_carrier(sim_net("a.b"), false);
	sim_run(MINUTES(4));
}
