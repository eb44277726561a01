// SPDX-License-Identifier: GPL-2.0
/*
 * Facility backup (RFC 4090) among our own routers. t1 runs from a to e.
 *
 *	a - b - c - d - e
 *	    |   |   |
 *	    +-- x --+
 */
#include "repair.h"

#define HOPS "b.a c.b d.c e.d"

static void network(void)
{
	sim_topology("a-b-c-d-e b-x-d x-c");
}

static void protect(enum rsvp_fast_reroute what)
{
	sim_lsp_add("a", sim_repairable("t1", "e", HOPS, what, RSVP_REPAIR_METHOD_ANY));
	sim_await_path("a", "t1", "a b c d e", SECONDS(1));
	sim_run(SECONDS(1));
}

static void protect_link(void)
{
	network();
	sim_bypass("b.c", "round-link", "c", "x.b c.x");
	protect(RSVP_FAST_REROUTE_LINK);
}

static void protect_node(void)
{
	network();
	sim_bypass("b.c", "round-link", "c", "x.b c.x");
	sim_bypass("b.c", "round-node", "d", "x.b d.x");
	protect(RSVP_FAST_REROUTE_NODE);
}

static void expect_path(const char *path)
{
	sim_await_path("a", "t1", path, 0);
}

static void delete_all(u64 within)
{
	sim_lsps_del("a");
	sim_run(SECONDS(1));
	sim_lsps_del("b");
	SIM_UNTIL(sim_is_empty(), within);
}

SIM_CASE_46(packets_take_the_bypass_before_the_engine_knows)
{
	protect_link();
	EXPECT_EQ(sim_recorded_flags("a", "t1", "b"), AVAILABLE);
	EXPECT_EQ(sim_recorded_flags("a", "t1", "c"), 0);
	EXPECT_EQ(sim_lsp_info("b", "round-link").bypass_users, 1);

	sim_carrier_unnoticed(sim_net("b.c"));
	expect_path("a b x c d e");
	EXPECT_EQ(sim_trace("a", "t1")->depth[1], 2);
	EXPECT_EQ(SIM_STAT("b", LOCAL_REPAIRS), 0);
}

SIM_CASE_46(repair_outlasts_every_lifetime_and_reverts)
{
	protect_link();
	sim_guard("a", "t1");
	sim_carrier(sim_net("b.c"), false);
	SIM_UNTIL(sim_recorded_flags("a", "t1", "b") == (AVAILABLE | IN_USE), SECONDS(1));
	sim_run(MINUTES(30));
	expect_path("a b x c d e");
	EXPECT_EQ(SIM_STAT("b", LOCAL_REPAIRS), 1);
	EXPECT_EQ(SIM_STAT("c", BACKUPS_MERGED), 1);
	EXPECT_EQ(sim_senders("d"), 1);

	sim_carrier(sim_net("b.c"), true);
	sim_await_path("a", "t1", "a b c d e", SECONDS(15));
	sim_run(SECONDS(15));
	EXPECT_EQ(sim_recorded_flags("a", "t1", "b"), AVAILABLE);
	EXPECT_EQ(sim_senders("c"), 2);
	EXPECT(!sim_lsp_info("a", "t1").error);
}

/* Linux drops the IPv6 addresses of a device that is set down. */
SIM_CASE_46(merge_point_may_lose_the_address_that_the_route_names)
{
	protect_link();
	sim_guard("a", "t1");
	sim_carrier(sim_net("b.c"), false);
	sim_addr_del("c.b", "c.b");
	sim_run(MINUTES(10));
	expect_path("a b x c d e");
}

SIM_CASE_46(node_is_bypassed_when_it_falls_silent)
{
	sim.link_config.hello = 100;
	protect_node();
	EXPECT_EQ(sim_recorded_flags("a", "t1", "b"), AVAILABLE | ROUND_NODE);
	sim_crash(sim_node("c"));
	sim_await_path("a", "t1", "a b x d e", 500);
	sim_guard("a", "t1");
	sim_run(MINUTES(30));
	EXPECT_EQ(sim_recorded_flags("a", "t1", "b"), AVAILABLE | IN_USE | ROUND_NODE);
}

/* The router that is left out keeps the LSP for a lifetime, and then tears it down. */
SIM_CASE(tear_from_the_bypassed_node_ends_nothing)
{
	protect_node();
	sim_guard("a", "t1");
	sim_carrier(sim_net("b.c"), false);
	sim_run(SECONDS(150));
	EXPECT_EQ(sim_senders("c"), 2);
	sim_run(SECONDS(10));
	EXPECT_EQ(sim_senders("c"), 1);
	sim_run(MINUTES(10));
	expect_path("a b x d e");
}

SIM_CASE_46(tear_goes_through_the_bypass)
{
	protect_link();
	sim_carrier(sim_net("b.c"), false);
	sim_run(SECONDS(5));
	delete_all(SECONDS(1));
}

SIM_CASE(backup_path_needs_no_ip_route)
{
	sim.routing_delay = MINUTES(2);
	sim.link_config.refresh = SECONDS(1);
	protect_link();
	sim_guard("a", "t1");
	sim_carrier(sim_net("b.c"), false);
	SIM_UNTIL(SIM_STAT("c", BACKUPS_MERGED), 100);
	sim_run(MINUTES(10));
}

SIM_CASE(every_kind_of_egress_label_is_bypassed)
{
	for (int label = 0; label < 3; label++) {
		sim_reset();
		sim_topology("a-b-e b-x-e");
		SIM_ROUTER_SET("e", egress_label, label);
		sim_bypass("b.e", "round", "e", "x.b e.x");
		sim_lsp_add("a", sim_repairable("t1", "e", "b.a e.b", RSVP_FAST_REROUTE_NODE, 0));
		SIM_UNTIL(sim_recorded_flags("a", "t1", "b") == AVAILABLE, SECONDS(1));
		sim_guard("a", "t1");
		sim_carrier(sim_net("b.e"), false);
		sim_run(MINUTES(10));
		expect_path("a b x e");
	}
}

SIM_CASE_46(head_end_repairs_its_own_lsp)
{
	sim_topology("a-b-c a-x-b");
	sim_bypass("a.b", "round", "b", "x.a b.x");
	sim_lsp_add("a", sim_repairable("t1", "c", "b.a c.b", RSVP_FAST_REROUTE_LINK, 0));
	SIM_UNTIL(sim_repair("a", "t1").flags == AVAILABLE, SECONDS(1));
	EXPECT_EQ(sim_lsp_info("a", "t1").mtu, 1496);
	sim_guard("a", "t1");
	sim_carrier(sim_net("a.b"), false);
	sim_run(MINUTES(10));
	expect_path("a x b c");
	EXPECT_EQ(sim_lsp_info("a", "t1").tunnel->downs, 0);
}

SIM_CASE_46(head_end_moves_away_without_a_loss)
{
	network();
	sim_topology("a-y-z-w-v-e");
	sim_repair_agents();
	sim_lsp_add("a", sim_repairable("t1", "e", NULL, RSVP_FAST_REROUTE_LINK, 0));
	SIM_UNTIL(sim_recorded_flags("a", "t1", "b") == AVAILABLE, SECONDS(2));
	expect_path("a b c d e");
	sim_guard("a", "t1");
	sim_carrier(sim_net("b.c"), false);
	sim_await_path("a", "t1", "a b x d e", SECONDS(15));
	EXPECT_EQ(SIM_STAT("a", MAKE_BEFORE_BREAK), 1);
	sim_run(SECONDS(2));
	EXPECT(!sim_repair("c", "t1").requested);
}

static bool drop_path_errors(struct sim_message *m)
{
	return m->msg.type != RSVP_MSG_PATH_ERR;
}

SIM_CASE(head_end_learns_from_the_recorded_route_too)
{
	sim.link_config.bundle = false;
	protect_link();
	sim.tap = drop_path_errors;
	sim_carrier(sim_net("b.c"), false);
	sim_await_error("a", "t1", RSVP_ERR_NOTIFY, RSVP_NOTIFY_REPAIRED);
}

SIM_CASE(lsp_ends_when_its_bypass_fails_too)
{
	protect_link();
	sim_carrier(sim_net("b.c"), false);
	sim_run(SECONDS(5));
	sim_carrier(sim_net("x.c"), false);
	SIM_UNTIL(!sim_lsp_is_up("a", "t1"), SECONDS(1));
	EXPECT_EQ(SIM_STAT("b", REPAIRS_LOST), 1);
	delete_all(MINUTES(6));
}

SIM_CASE(repair_moves_to_another_bypass)
{
	protect_node();
	sim_carrier(sim_net("b.c"), false);
	sim_run(SECONDS(5));
	sim_lsp_del("b", "round-node");
	sim_await_path("a", "t1", "a b x c d e", 10);
	sim_guard("a", "t1");
	sim_run(MINUTES(10));
}

SIM_CASE(flags_follow_the_bypass)
{
	protect_node();
	sim_guard("a", "t1");
	sim_carrier(sim_net("x.d"), false);
	SIM_UNTIL(sim_recorded_flags("a", "t1", "b") == AVAILABLE, SECONDS(1));
	sim_lsp_del("b", "round-link");
	SIM_UNTIL(sim_recorded_flags("a", "t1", "b") == 0, SECONDS(1));
	sim_carrier(sim_net("x.d"), true);
	SIM_UNTIL(sim_recorded_flags("a", "t1", "b") == (AVAILABLE | ROUND_NODE), SECONDS(15));
}

SIM_CASE(bypass_moves_under_the_traffic)
{
	struct rsvp_lsp_config *config;

	protect_link();
	sim_guard("a", "t1");
	sim_carrier(sim_net("b.c"), false);
	sim_run(SECONDS(1));
	config = sim_lsp_edit("b", "round-link");
	sim_lsp_hops(config, "x.b d.x c.d");
	sim_lsp_set("b", config);
	sim_await_path("a", "t1", "a b x d c d e", SECONDS(1));
	sim_run(MINUTES(10));
}

SIM_CASE(bypass_over_what_it_protects_is_no_protection)
{
	network();
	sim_bypass("b.c", "same-link", "c", "c.b");
	protect(RSVP_FAST_REROUTE_NODE);
	EXPECT_EQ(sim_recorded_flags("a", "t1", "b"), 0);
	sim_bypass("b.c", "same-node", "d", "x.b c d.c");
	SIM_UNTIL(sim_recorded_flags("a", "t1", "b") == AVAILABLE, SECONDS(1));
}

static int flags_for(const char *name, const struct rsvp_lsp_repair *repair, u32 exclude)
{
	struct rsvp_lsp_config *config = sim_lsp_config(name, "e", HOPS);

	config->repair = *repair;
	config->repair.protect = RSVP_FAST_REROUTE_LINK;
	config->affinities.exclude_any = exclude;
	sim_lsp_add("a", config);
	sim_run(SECONDS(1));
	return sim_recorded_flags("a", name, "b");
}

SIM_CASE(bandwidth_is_promised_once)
{
	const struct rsvp_lsp_repair wish = { .bandwidth = MBIT(6) };
	struct rsvp_lsp_config *config;

	network();
	sim_bypass("b.c", "round", "c", "x.b c.x");
	config = sim_lsp_edit("b", "round");
	config->bandwidth = MBIT(10);
	sim_lsp_set("b", config);
	EXPECT_EQ(flags_for("t1", &wish, 0), AVAILABLE | WITH_BANDWIDTH);
	EXPECT_EQ(flags_for("t2", &wish, 0), AVAILABLE);
	sim_lsp_del("a", "t1");
	EXPECT_EQ(flags_for("t3", &wish, 0) + sim_recorded_flags("a", "t2", "b"),
		  2 * AVAILABLE + WITH_BANDWIDTH);
}

SIM_CASE(hop_limit_affinities_and_method_rule_a_bypass_out)
{
	network();
	sim_bypass("b.c", "round", "c", "x.b d.x c.d");
	EXPECT_EQ(flags_for("t1", &(struct rsvp_lsp_repair){ .hop_limit = 2 }, 0), AVAILABLE);
	EXPECT_EQ(flags_for("t2", &(struct rsvp_lsp_repair){ .hop_limit = 1 }, 0), 0);
	EXPECT_EQ(flags_for("t3", &(struct rsvp_lsp_repair){}, 4), 0);
	EXPECT_EQ(flags_for("t4", &(struct rsvp_lsp_repair){
		.method = RSVP_REPAIR_METHOD_ONE_TO_ONE }, 0), 0);
}

SIM_CASE_46(agent_computes_shared_bypasses_that_go_when_idle)
{
	network();
	sim_repair_agents();
	protect(RSVP_FAST_REROUTE_NODE);
	sim_lsp_add("a", sim_repairable("t2", "e", HOPS, RSVP_FAST_REROUTE_NODE, 0));
	SIM_UNTIL(sim_recorded_flags("a", "t2", "b") == (AVAILABLE | ROUND_NODE), SECONDS(1));
	EXPECT_EQ(sim_router_info("b").lsps, 1);
	/* There is no way round d, so c protects the link to it. */
	EXPECT_EQ(sim_recorded_flags("a", "t1", "c"), AVAILABLE);
	EXPECT_EQ(sim_recorded_flags("a", "t1", "d"), 0);

	sim_carrier(sim_net("c.d"), false);
	expect_path("a b c x d e");
	sim_lsps_del("a");
	SIM_UNTIL(sim_is_empty(), MINUTES(4));
	sim_run(MINUTES(1));
	EXPECT_EQ(sim_router_info("c").lsps, 0);
}

SIM_CASE(no_bypass_is_computed_when_that_is_off)
{
	network();
	SIM_ROUTER_SET("b", auto_bypass, false);
	SIM_ROUTER_SET("b", detour, RSVP_DETOUR_NONE);
	sim_repair_agents();
	protect(RSVP_FAST_REROUTE_LINK);
	EXPECT_EQ(sim_recorded_flags("a", "t1", "b"), 0);
	SIM_ROUTER_SET("b", auto_bypass, true);
	SIM_UNTIL(sim_recorded_flags("a", "t1", "b") == AVAILABLE, SECONDS(1));
}

SIM_CASE(two_repairs_in_a_row)
{
	network();
	sim_repair_agents();
	protect(RSVP_FAST_REROUTE_LINK);
	sim_guard("a", "t1");
	sim_carrier(sim_net("b.c"), false);
	sim_run(SECONDS(5));
	sim_carrier(sim_net("c.d"), false);
	sim_run(MINUTES(10));
	expect_path("a b x c x d e");
	EXPECT_EQ(sim_repair("c", "t1").flags, AVAILABLE | IN_USE);
}

SIM_CASE(failure_beyond_the_merge_point_reaches_the_head_end)
{
	protect_link();
	sim_carrier(sim_net("b.c"), false);
	sim_run(SECONDS(5));
	sim_carrier(sim_net("d.e"), false);
	SIM_UNTIL(!sim_lsp_is_up("a", "t1"), SECONDS(1));
}

SIM_CASE(change_of_the_path_crosses_the_bypass)
{
	struct rsvp_lsp_config *config;

	protect_link();
	sim_guard("a", "t1");
	sim_carrier(sim_net("b.c"), false);
	sim_run(SECONDS(5));
	config = sim_lsp_edit("a", "t1");
	config->notify = true;
	sim_lsp_set("a", config);
	sim_mtu(sim_net("a.b"), 1400);
	sim_run(MINUTES(10));
	expect_path("a b x c d e");
}

/* RFC 8370 3 */
SIM_CASE(bypass_keeps_the_refresh_short)
{
	network();
	protect(RSVP_FAST_REROUTE_LINK);
	SIM_UNTIL(sim_nbr_info("b.c", "c.b").refresh == MINUTES(20), MINUTES(1));
	sim_bypass("b.c", "round", "c", "x.b c.x");
	SIM_UNTIL(!sim_nbr_info("c.b", "b.c").ri_rsvp, SECONDS(20));
	EXPECT_EQ(sim_nbr_info("b.c", "c.b").refresh, SECONDS(30));
	EXPECT_EQ(sim_nbr_info("c.b", "b.c").refresh, SECONDS(30));
	sim_run(MINUTES(1));
	EXPECT_RANGE(sim_sender("c", 0).path_lifetime, 1, SECONDS(158));
	sim_lsp_del("b", "round");
	SIM_UNTIL(sim_nbr_info("c.b", "b.c").refresh == MINUTES(20), MINUTES(1));
}

SIM_CASE(generalized_packet_lsp_is_repaired)
{
	struct rsvp_lsp_config *config;

	network();
	sim_bypass("b.c", "round", "c", "x.b c.x");
	config = sim_repairable("t1", "e", HOPS, RSVP_FAST_REROUTE_LINK, 0);
	config->gmpls.switching = RSVP_SWITCH_PSC1;
	sim_lsp_add("a", config);
	SIM_UNTIL(sim_recorded_flags("a", "t1", "b") == AVAILABLE, SECONDS(1));
	sim_guard("a", "t1");
	sim_carrier(sim_net("b.c"), false);
	sim_run(MINUTES(10));
	expect_path("a b x c d e");
}

SIM_CASE(a_thousand_share_one_bypass)
{
	struct rsvp_lsp_config *config;

	network();
	sim_bypass("b.c", "round", "c", "x.b c.x");
	config = sim_repairable("", "e", HOPS, RSVP_FAST_REROUTE_LINK, 0);
	for (int i = 0; i < 1000; i++) {
		sprintf(config->name, "t%d", i);
		sim_lsp_add("a", config);
	}
	SIM_UNTIL(sim_lsp_info("b", "round").bypass_users == 1000, SECONDS(5));
	sim_run(SECONDS(1));
	sim_carrier(sim_net("b.c"), false);
	SIM_UNTIL(SIM_STAT("c", BACKUPS_MERGED) == 1000, SECONDS(10));
	EXPECT_EQ(sim_lsps_up("a"), 1000);
	EXPECT_EQ(sim.fragmented, 0);
}

SIM_CASE(settings_that_cannot_work_are_refused)
{
	struct rsvp_lsp_config *config;

	network();
	config = sim_repairable("t1", "e", HOPS, RSVP_FAST_REROUTE_LINK, 0);
	config->record_route = false;
	EXPECT_EQ(sim_lsp_try_add("a", config), -EINVAL);
	config->record_route = true;
	config->gmpls.bidirectional = true;
	EXPECT_EQ(sim_lsp_try_add("a", config), -EINVAL);
	config->gmpls.bidirectional = false;
	config->repair.bypass = 2;
	EXPECT_EQ(sim_lsp_try_add("a", config), -EINVAL);
}
