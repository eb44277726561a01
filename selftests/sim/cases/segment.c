// SPDX-License-Identifier: GPL-2.0
/* Segment recovery among real routers: each scheme through each failure (RFC 4873 2). */
#include "segment.h"

/* Longer than any state lasts unrefreshed: 5.25 times the long refresh of 20 minutes. */
#define LIFETIMES MINUTES(110)

enum failure { LINK_C_D, LINK_D_E, NODE_D };

static void set_failure(enum failure failure, bool failed)
{
	if (failure != NODE_D)
		sim_carrier(sim_net(failure == LINK_C_D ? "c.d" : "d.e"), !failed);
	else if (failed)
		sim_crash(sim_node("d"));
	else
		sim_boot(sim_node("d"));
}

static void ride_out(enum failure failure, u64 duration)
{
	u16 id = sim_t1_lsp_id();

	EXPECT(sim_t1_follows(STRAIGHT));
	set_failure(failure, true);
	SIM_UNTIL(sim_t1_follows(DETOUR), failure == NODE_D ? SECONDS(5) : 50);
	sim_run_whole(duration);
	EXPECT(sim_t1_follows(DETOUR));
	EXPECT_EQ(sim_segments_active("t1"), 1);
	EXPECT(sim_sender_from("c", "a").segments.kept_alive);
	EXPECT(sim_sender_from("e", "a").segments.kept_alive);

	set_failure(failure, false);
	sim_run_whole(WAIT_TO_RESTORE - SECONDS(1));
	EXPECT(sim_t1_follows(DETOUR));
	sim_run_whole(COME_BACK);
	EXPECT(sim_t1_follows(STRAIGHT));
	EXPECT_EQ(sim_segments("t1"), 1);
	EXPECT_EQ(sim_segments_active("t1"), 0);
	EXPECT_EQ(sim_t1_lsp_id(), id);
	EXPECT_EQ(sim_lsp_info("a", "t1").tunnel->downs, 0);
}

static void survive_all(const char *hops)
{
	for_each_type(type) {
		sim_log("type %d", type);
		sim_figure(NULL);
		if (!hops)
			sim_segment_agents();
		sim_add_segmented(sim_line_lsp("t1", type, hops), 1);
		for (enum failure failure = LINK_C_D; failure <= NODE_D; failure++)
			ride_out(failure, SECONDS(20));
		sim_lsp_del("a", "t1");
		SIM_UNTIL(sim_is_empty(), SECONDS(6));
	}
}

SIM_CASE_46(each_scheme_survives_each_failure)
{
	survive_all(ROUND_D);
}

SIM_CASE_46(so_does_each_under_dynamic_control)
{
	survive_all(NULL);
}

SIM_CASE(a_plain_mpls_lsp_is_protected_too)
{
	for_each_type(type) {
		struct rsvp_lsp_config *config;

		if (type == RSVP_RECOVERY_ONE_PLUS_ONE_BIDIR)
			continue;
		sim_figure(NULL);
		config = sim_line_lsp("t1", type, ROUND_D);
		config->gmpls.bidirectional = false;
		sim_add_segmented(config, 1);
		EXPECT(!sim_sender("d", 0).gmpls.present);
		ride_out(LINK_D_E, SECONDS(10));
	}
}

SIM_CASE(the_lsp_is_kept_alive_past_every_lifetime)
{
	sim_figure(NULL);
	sim_for_each_node(node)
		sim_for_each_iface(iface, node) {
			iface->config.hello = SECONDS(30);
			sim_link_apply(iface);
		}
	sim_add_segmented(sim_line_lsp("t1", RSVP_RECOVERY_ONE_TO_N, ROUND_D), 1);
	ride_out(LINK_C_D, LIFETIMES);
}

SIM_CASE(a_silent_failure_is_found_by_the_timeout_of_state)
{
	plain_links();
	sim_topology("a-b-c-d-e-f c-g-i-e");
	sim_tail_add("f", "back", "a", "t1", 0);
	sim_add_segmented(sim_line_lsp("t1", RSVP_RECOVERY_REROUTE, ROUND_D), 1);
	sim_crash(sim_node("d"));
	SIM_UNTIL(sim_t1_follows(DETOUR), MINUTES(3));
	sim_run_whole(MINUTES(10));
}

SIM_CASE(one_plus_one_loses_nothing_next_to_the_merge_node)
{
	struct rsvp_lsp_config *config;

	sim_figure(NULL);
	config = sim_line_lsp("t1", RSVP_RECOVERY_ONE_PLUS_ONE, ROUND_D);
	config->gmpls.bidirectional = false;
	sim_add_segmented(config, 1);
	sim_carrier_unnoticed(sim_net("d.e"));
	EXPECT(sim_t1_follows(DETOUR));
}

SIM_CASE_46(the_ends_of_the_lsp_can_branch_and_merge)
{
	for_each_type(type) {
		sim_figure("a-x-f");
		sim_add_segmented(sim_line_lsp("t1", type, "a x.a f.x f"), 1);
		sim_carrier(sim_net("c.d"), false);
		SIM_UNTIL(sim_t1_follows("a x f"), 50);
		sim_run_whole(SECONDS(20));
		sim_carrier(sim_net("c.d"), true);
		sim_run_whole(WAIT_TO_RESTORE + COME_BACK);
		EXPECT(sim_t1_follows(STRAIGHT));
		EXPECT_EQ(sim_lsp_info("a", "t1").tunnel->downs, 0);
	}
}

static void add_two(enum rsvp_recovery type, const char *first, const char *second)
{
	struct rsvp_lsp_config *config = sim_line_lsp("t1", type, first);

	sim_segment(config, type, second);
	sim_add_segmented(config, 2);
}

static void cut(const char *iface, const char *path)
{
	sim_carrier(sim_net(iface), false);
	SIM_UNTIL(sim_t1_follows(path), 100);
	sim_run_whole(SECONDS(15));
	EXPECT(sim_t1_follows(path));
}

static void mend_all(void)
{
	for (u32 i = 0; i < sim.n_nets; i++)
		if (!sim.nets[i]->up)
			sim_carrier(sim.nets[i], true);
	sim_run(WAIT_TO_RESTORE + 2 * COME_BACK);
	EXPECT(sim_t1_follows(STRAIGHT));
	EXPECT_EQ(sim_lsp_info("a", "t1").tunnel->downs, 0);
}

SIM_CASE(adjacent_segments_recover_together)
{
	for_each_type(type) {
		sim_figure("b-x-c");
		add_two(type, "b x.b c.x c", ROUND_D);
		cut("b.c", "a b x c d e f");
		cut("d.e", "a b x c g i e f");
		mend_all();
	}
}

SIM_CASE(overlapping_segments_each_take_their_own_links)
{
	for_each_type(type) {
		sim_figure("b-x-d");
		add_two(type, "b x.b d.x d", ROUND_D);
		cut("b.c", "a b x d e f");
		mend_all();
		cut("d.e", DETOUR);
		mend_all();
		sim_carrier(sim_net("c.d"), false);
		sim_run(100);
		sim_run_whole(SECONDS(15));
		mend_all();
	}
}

SIM_CASE(an_outer_segment_takes_over_from_a_nested_one)
{
	for_each_type(type) {
		sim_figure("b-x-f");
		add_two(type, "b x.b f.x f", ROUND_D);
		cut("c.d", DETOUR);
		cut("g.i", "a b x f");
		mend_all();
	}
}

SIM_CASE(a_recovery_lsp_is_itself_protected)
{
	for (u32 type = RSVP_RECOVERY_ONE_PLUS_ONE; type < RSVP_RECOVERY_FULL_REROUTE; type++) {
		struct rsvp_lsp_config *config;

		sim_figure("g-x-e");
		config = sim_line_lsp("t1", type, ROUND_D);
		sim_segment(config, RSVP_RECOVERY_ONE_PLUS_ONE, "g x.g e.x e");
		sim_add_segmented(config, 2);
		cut("c.d", DETOUR);
		cut("g.i", "a b c g x e f");
		mend_all();
		sim_reset();
	}
}

SIM_CASE(a_segment_recovers_before_the_end_to_end_backup_does)
{
	for_each_planned_type(type) {
		struct rsvp_lsp_config *config;

		sim_figure("a-x-f");
		config = sim_line_lsp("t1", RSVP_RECOVERY_ONE_TO_N, ROUND_D);
		config->recovery.type = type;
		sim_backup_hops(config, "x.a f.x");
		sim_add_segmented(config, 1);
		cut("d.e", DETOUR);
		EXPECT(!sim_recovery("a", "t1").on_backup);
		cut("g.i", "a x f");
		mend_all();
	}
}

SIM_CASE(lsps_with_the_same_one_to_n_segment_share_its_recovery_lsp)
{
	struct rsvp_lsp_config *config;

	sim_figure("c-x-e");
	sim_add_segmented(sim_line_lsp("t1", RSVP_RECOVERY_ONE_TO_N, ROUND_D), 1);
	config = sim_line_lsp("t2", RSVP_RECOVERY_ONE_TO_N, ROUND_D);
	sim_lsp_hops(config, "b.a c.b x.c e.x f.e");
	sim_add_segmented(config, 1);
	EXPECT_EQ(sim_senders("g"), 1);
	EXPECT_EQ(sim_link_info("g.i").reserved, MBIT(10));

	sim_carrier(sim_net("x.e"), false);
	sim_await_path("a", "t2", DETOUR, 100);
	EXPECT(sim_t1_follows(STRAIGHT));
	/* The second to fail finds it taken, and is not delivered to the first one's egress. */
	sim_carrier(sim_net("c.d"), false);
	SIM_UNTIL(!sim_lsp_is_up("a", "t1"), SECONDS(1));
	EXPECT_STR(sim_trace("a", "t2")->path, DETOUR);
	sim_run(SECONDS(10));
	EXPECT_EQ(sim_senders("f"), 1);
}

SIM_CASE(shared_mesh_segments_of_disjoint_lsps_share_bandwidth)
{
	for (u32 type = RSVP_RECOVERY_REROUTE; type <= RSVP_RECOVERY_SHARED_MESH; type++) {
		struct rsvp_lsp_config *config;

		sim_figure("c-x-e");
		sim_add_segmented(sim_line_lsp("t1", type, ROUND_D), 1);
		config = sim_line_lsp("t2", type, ROUND_D);
		sim_lsp_hops(config, "b.a c.b x.c e.x f.e");
		sim_add_segmented(config, 1);
		EXPECT_EQ(sim_link_info("g.i").reserved,
			  MBIT(type == RSVP_RECOVERY_REROUTE ? 20 : 10));
		sim_reset();
	}
}

static void set_segment(enum rsvp_recovery type, const char *hops)
{
	struct rsvp_lsp_config *config = sim_lsp_edit("a", "t1");

	config->segments = (struct rsvp_segments_config){};
	if (type)
		sim_segment(config, type, hops);
	sim_lsp_set("a", config);
	sim_run_whole(SECONDS(12));
	EXPECT_EQ(sim_segments("t1"), !!type);
}

SIM_CASE_46(segments_are_added_changed_and_removed_without_loss)
{
	for_each_type(type) {
		u16 id;

		sim_figure("c-x-f");
		sim_add_segmented(sim_line_lsp("t1", 0, NULL), 0);
		id = sim_t1_lsp_id();
		set_segment(type, ROUND_D);
		set_segment(type, "c x.c f.x f");
		EXPECT_EQ(sim_senders("g"), 0);
		set_segment(0, NULL);
		EXPECT_EQ(sim_senders("x"), 0);
		EXPECT_EQ(sim_node("c")->n_groups + sim_node("f")->n_groups, 0);
		EXPECT_EQ(sim_t1_lsp_id(), id);
	}
}

SIM_CASE(a_segment_that_carries_the_traffic_is_changed_and_removed_without_loss)
{
	for_each_type(type) {
		struct rsvp_lsp_config *config;

		sim_figure("c-x-e");
		config = sim_line_lsp("t1", type, ROUND_D);
		/* Without a copy on each, the way back changes over only with the PathTear. */
		config->gmpls.bidirectional = type <= RSVP_RECOVERY_ONE_PLUS_ONE_BIDIR;
		sim_add_segmented(config, 1);
		cut("c.d", DETOUR);
		set_segment(type, "c x.c e.x e");
		EXPECT(sim_t1_follows("a b c x e f"));
		sim_carrier(sim_net("c.d"), true);
		sim_run_whole(SECONDS(5));
		set_segment(0, NULL);
		EXPECT(sim_t1_follows(STRAIGHT));
	}
}

SIM_CASE(make_before_break_shares_the_bandwidth_of_a_segment)
{
	struct rsvp_lsp_config *config;

	sim.link_config.bandwidth_set = true;
	sim.link_config.bandwidth = MBIT(15);
	sim_figure("g-f");
	sim_add_segmented(sim_line_lsp("t1", RSVP_RECOVERY_ONE_PLUS_ONE, ROUND_D), 1);
	config = sim_lsp_edit("a", "t1");
	config->bandwidth = MBIT(12);
	sim_lsp_set("a", config);
	sim_run_whole(SECONDS(2));
	EXPECT_EQ(sim_link_info("c.g").reserved, MBIT(12));

	/* Now with another merge node, and so another session. */
	set_segment(RSVP_RECOVERY_ONE_PLUS_ONE, "c g.c f.g f");
	EXPECT_EQ(sim_link_info("c.g").reserved, MBIT(12));
	EXPECT_EQ(sim_link_info("g.i").reserved, 0);
	EXPECT_EQ(SIM_STAT("c", SEGMENT_FAILURES), 0);
}

SIM_CASE_46(an_lsp_moves_to_another_endpoint_over_a_full_link)
{
	struct rsvp_lsp_config *config;

	sim.link_config.bandwidth_set = true;
	sim.link_config.bandwidth = MBIT(10);
	sim_topology("a-b-c-d c-e");
	config = sim_lsp_config("t1", "d", NULL);
	config->bandwidth = MBIT(10);
	sim_lsp_add("a", config);
	sim_await_path("a", "t1", "a b c d", SECONDS(1));
	sim_guard("a", "t1");
	config = sim_lsp_edit("a", "t1");
	config->to = sim_addr("e");
	sim_lsp_set("a", config);
	sim_await_path("a", "t1", "a b c e", 100);
	EXPECT_EQ(sim_link_info("b.c").reserved, MBIT(10));
	sim_run(SECONDS(2));
	EXPECT_EQ(sim_link_info("b.c").reserved, MBIT(10));
	EXPECT_EQ(sim_link_info("c.d").reserved, 0);
}

SIM_CASE_46(a_failed_segment_leaves_the_lsp_up_and_comes_back)
{
	struct rsvp_lsp_info info;

	sim_figure(NULL);
	sim_add_segmented(sim_line_lsp("t1", RSVP_RECOVERY_ONE_PLUS_ONE, ROUND_D), 1);
	sim_carrier(sim_net("g.i"), false);
	sim_run_whole(SECONDS(30));
	info = sim_lsp_info("a", "t1");
	EXPECT_EQ(info.failed_segments, 1);
	EXPECT_EQ(info.history[info.n_history - 1]->value, 21);
	EXPECT_ADDR(info.history[info.n_history - 1]->node, "c");
	EXPECT_EQ(sim_segments("t1"), 0);
	EXPECT(sim_sender_from("c", "a").segments.error);
	sim_carrier(sim_net("g.i"), true);
	sim_run_whole(COME_BACK);
	EXPECT_EQ(sim_segments("t1"), 1);
}

SIM_CASE(a_merge_node_off_the_route_fails_the_segment)
{
	sim_figure(NULL);
	sim_add_segmented(sim_line_lsp("t1", RSVP_RECOVERY_ONE_PLUS_ONE, "c g.c i.g i"), 0);
	sim_run_whole(SECONDS(20));
	EXPECT_EQ(sim_segments("t1"), 0);
	EXPECT_EQ(sim_lsp_info("a", "t1").failed_segments, 1);
}

SIM_CASE(an_lsp_is_not_up_without_a_required_segment)
{
	struct rsvp_lsp_config *config;

	sim_figure(NULL);
	SIM_LINK_SET("g.i", bandwidth, MBIT(1));
	SIM_LINK_SET("g.i", bandwidth_set, true);
	config = sim_line_lsp("t1", 0, NULL);
	sim_segment(config, RSVP_RECOVERY_ONE_PLUS_ONE, ROUND_D)->required = true;
	sim_lsp_add("a", config);
	sim_await_error("a", "t1", 24, 21);
	sim_run(SECONDS(30));
	EXPECT(!sim_lsp_is_up("a", "t1"));
	EXPECT_EQ(sim_lsp_info("a", "t1").tunnel->downs, 0);

	SIM_LINK_SET("g.i", bandwidth, MBIT(10));
	sim_await_path("a", "t1", STRAIGHT, COME_BACK);
	EXPECT_EQ(sim_segments("t1"), 1);
	sim_carrier(sim_net("c.g"), false);
	SIM_UNTIL(!sim_lsp_is_up("a", "t1"), 50);
}

SIM_CASE(a_dynamic_segment_fails_in_silence)
{
	struct rsvp_lsp_info info;

	sim_figure(NULL);
	sim_segment_agents();
	sim_carrier(sim_net("g.i"), false);
	sim_add_segmented(sim_line_lsp("t1", RSVP_RECOVERY_ONE_PLUS_ONE, NULL), 0);
	sim_run_whole(SECONDS(30));
	EXPECT(SIM_STAT("c", SEGMENT_FAILURES) > 1);
	info = sim_lsp_info("a", "t1");
	EXPECT_EQ(info.history[info.n_history - 1]->reason, RSVP_REASON_UP);
	sim_carrier(sim_net("g.i"), true);
	SIM_UNTIL(sim_segments("t1") == 1, COME_BACK);
}

SIM_CASE(in_place_holds_from_the_branch_node_to_the_merge_node)
{
	for_each_type(type) {
		sim_figure(NULL);
		sim_segment_agents();
		sim_add_segmented(sim_line_lsp("t1", type, NULL), 1);
		EXPECT(!sim_sender_from("c", "a").path.protection.in_place);
		EXPECT(sim_sender_from("d", "a").path.protection.in_place);
		EXPECT(sim_sender_from("e", "a").path.protection.in_place);
		EXPECT(!sim_sender_from("f", "a").path.protection.in_place);
		if (type != RSVP_RECOVERY_FULL_REROUTE)
			EXPECT(sim_sender_from("g", "c").path.protection.in_place);
		/* Between the two nobody tries any longer, and from the merge node on they do. */
		sim_node("d")->n_questions = 0;
		sim_node("e")->n_questions = 0;
		sim_run(MINUTES(2));
		EXPECT_EQ(sim_node("d")->n_questions, 0);
		EXPECT(sim_node("e")->n_questions);
	}
}

SIM_CASE(a_named_branch_node_does_nothing_dynamic)
{
	struct rsvp_lsp_config *config;

	sim_figure(NULL);
	sim_segment_agents();
	config = sim_line_lsp("t1", RSVP_RECOVERY_ONE_PLUS_ONE, ROUND_D);
	sim_segment(config, RSVP_RECOVERY_REROUTE, NULL);
	sim_add_segmented(config, 1);
	EXPECT_EQ(sim_node("c")->n_questions, 0);
	EXPECT(sim_node("b")->n_questions);
}

SIM_CASE(loose_hops_are_routed_and_a_bare_merge_node_is_left_to_the_agent)
{
	sim_figure(NULL);
	sim_add_segmented(sim_line_lsp("t1", RSVP_RECOVERY_ONE_TO_N, "c g.c loose i loose e"), 1);
	cut("c.d", DETOUR);
	sim_reset();
	sim_figure(NULL);
	sim_segment_agents();
	sim_add_segmented(sim_line_lsp("t1", RSVP_RECOVERY_ONE_TO_N, "c loose e"), 1);
	EXPECT_ADDR(sim_last_question("c")->asked.loose_hop.addr, "e");
	cut("c.d", DETOUR);
}

SIM_CASE(a_failure_outside_the_segment_reaches_the_ingress)
{
	for (int plain = 0; plain < 2; plain++) {
		for_each_type(type) {
			struct rsvp_lsp_config *config;

			sim_figure(NULL);
			config = sim_line_lsp("t1", type, ROUND_D);
			config->gmpls.bidirectional = !plain ||
						      type == RSVP_RECOVERY_ONE_PLUS_ONE_BIDIR;
			sim_add_segmented(config, 1);
			cut("c.d", DETOUR);
			sim_carrier(sim_net("e.f"), false);
			SIM_UNTIL(!sim_lsp_is_up("a", "t1"), SECONDS(6));

			sim_carrier(sim_net("c.d"), true);
			sim_carrier(sim_net("e.f"), true);
			SIM_UNTIL(sim_segments("t1") == 1, COME_BACK);
			sim_carrier(sim_net("e.f"), false);
			SIM_UNTIL(!sim_lsp_is_up("a", "t1"), 50);
		}
	}
}

SIM_CASE(a_branch_node_that_cannot_recover_notifies_upstream)
{
	struct rsvp_lsp_config *config;

	sim_figure(NULL);
	config = sim_line_lsp("t1", RSVP_RECOVERY_ONE_TO_N, ROUND_D);
	config->notify = true;
	sim_add_segmented(config, 1);
	cut("d.e", DETOUR);
	EXPECT_EQ(SIM_STAT("a", RX_NOTIFICATIONS), 0);
	sim_carrier(sim_net("g.i"), false);
	SIM_UNTIL(!sim_lsp_is_up("a", "t1"), 50);
	sim_run(50);
	EXPECT(SIM_STAT("a", RX_NOTIFICATIONS));
	EXPECT_EQ(SIM_STAT("c", SEGMENT_LOSSES), 1);
	EXPECT_EQ(sim_senders("f"), 0);
}

SIM_CASE(deletion_clears_every_branch_also_during_a_failure)
{
	for (int i = 0; i < 4; i++) {
		for_each_type(type) {
			sim_figure(NULL);
			sim_add_segmented(sim_line_lsp("t1", type, ROUND_D), 1);
			if (i & 1)
				cut("c.d", DETOUR);
			rsvp_lsp_wind_up(sim_node("a")->r, sim_lsp_find("a", "t1"), i & 2);
			sim_lsp_del("a", "t1");
			SIM_UNTIL(sim_is_empty(),
				  type == RSVP_RECOVERY_FULL_REROUTE ? SECONDS(6) : 100);
			EXPECT_EQ(SIM_STAT("a", DELETION_TIMEOUTS), 0);
		}
	}
}

SIM_CASE(administrative_status_goes_round_a_failure)
{
	struct rsvp_lsp_config *config;

	sim_figure(NULL);
	sim_add_segmented(sim_line_lsp("t1", RSVP_RECOVERY_ONE_TO_N, ROUND_D), 1);
	cut("c.d", DETOUR);
	config = sim_lsp_edit("a", "t1");
	config->admin_status = RSVP_ADMIN_STATUS_DOWN;
	sim_lsp_set("a", config);
	sim_run(100);
	EXPECT(sim_sender_from("g", "c").admin_status & RSVP_ADMIN_F_DOWN);
	EXPECT(sim_sender_from("f", "a").admin_status & RSVP_ADMIN_F_DOWN);
	config = sim_lsp_edit("a", "t1");
	config->admin_status = RSVP_ADMIN_STATUS_UP;
	sim_lsp_set("a", config);
	SIM_UNTIL(sim_t1_follows(DETOUR), 100);
}

SIM_CASE(a_router_of_the_recovery_lsp_can_delete_it)
{
	static const char * const nodes[] = { "g", "e" };

	for (u32 i = 0; i < ARRAY_SIZE(nodes); i++, sim_reset()) {
		unsigned long at = i;
		struct rsvp_router *r;
		struct rsvp_why why;

		sim_figure(NULL);
		sim_add_segmented(sim_line_lsp("t1", RSVP_RECOVERY_ONE_PLUS_ONE, ROUND_D), 1);
		r = sim_node(nodes[i])->r;
		EXPECT_EQ(rsvp_sender_del(r, rsvp_sender_next(r, &at), &why), 0);
		sim_run_whole(MINUTES(1));
		EXPECT_EQ(sim_senders("g"), 0);
		EXPECT_EQ(sim_lsp_info("a", "t1").failed_segments, 1);
	}
}

/* Where the cross-connect of @source's LSP leads, once it is made. */
static u32 leaves_by(const char *node, const char *source, enum rsvp_way way)
{
	struct rsvp_way_info info = sim_sender_from(node, source).gmpls.ways[way];

	return info.connected ? info.ifindex_out : 0;
}

SIM_CASE(a_circuit_is_switched_at_both_ends_of_its_segment)
{
	for_each_type(type) {
		struct rsvp_lsp_config *config;

		sim_figure(NULL);
		sim_optics(RSVP_SWITCH_LSC);
		config = sim_line_lsp("t1", type, ROUND_D);
		config->gmpls.switching = RSVP_SWITCH_LSC;
		sim_add_segmented(config, 1);
		sim_carrier(sim_net("c.d"), false);
		sim_run(SECONDS(15));
		EXPECT_EQ(sim_segments_active("t1"), 1);
		EXPECT_EQ(leaves_by("c", "c", RSVP_REVERSE), sim_iface("c.b")->ifindex);
		EXPECT_EQ(leaves_by("e", "c", RSVP_FORWARD), sim_iface("e.f")->ifindex);
		EXPECT_EQ(leaves_by("e", "a", RSVP_FORWARD), 0);
		sim_carrier(sim_net("c.d"), true);
		sim_run(WAIT_TO_RESTORE + COME_BACK);
		EXPECT_EQ(leaves_by("c", "a", RSVP_REVERSE), sim_iface("c.b")->ifindex);
		EXPECT_EQ(leaves_by("e", "a", RSVP_FORWARD), sim_iface("e.f")->ifindex);
	}
}

SIM_CASE(bad_segments_are_refused)
{
	struct rsvp_lsp_config *config;

	sim_figure(NULL);
	EXPECT_EQ(sim_lsp_try_add("a", sim_line_lsp("t1", RSVP_RECOVERY_ONE_TO_N, "c")), -EINVAL);
	EXPECT_EQ(sim_lsp_try_add("a", sim_line_lsp("t1", RSVP_RECOVERY_ONE_TO_N, "c c")), -EINVAL);
	EXPECT_EQ(sim_lsp_try_add("a", sim_line_lsp("t1", RSVP_RECOVERY_ONE_TO_N, "loose c e")),
		  -EINVAL);
	config = sim_line_lsp("t1", RSVP_RECOVERY_ONE_PLUS_ONE_BIDIR, ROUND_D);
	config->gmpls.bidirectional = false;
	EXPECT_EQ(sim_lsp_try_add("a", config), -EINVAL);
	config = sim_line_lsp("t1", RSVP_RECOVERY_ONE_TO_N, NULL);
	sim_segment(config, RSVP_RECOVERY_REROUTE, NULL);
	EXPECT_EQ(sim_lsp_try_add("a", config), -EINVAL);
	config = sim_line_lsp("t1", 0, NULL);
	for (int i = 0; i <= RSVP_SEGMENTS_MAX; i++)
		sim_segment(config, RSVP_RECOVERY_REROUTE, ROUND_D);
	EXPECT_EQ(sim_lsp_try_add("a", config), -EINVAL);
}

SIM_CASE(an_lsp_goes_cleanly_after_its_segment_has_gone_and_come_back)
{
	for_each_type(type) {
		sim_figure(NULL);
		sim_add_segmented(sim_line_lsp("t1", type, ROUND_D), 1);
		set_segment(0, NULL);
		set_segment(type, ROUND_D);
		sim_lsp_del("a", "t1");
		SIM_UNTIL(sim_is_empty(), SECONDS(6));
	}
}

static void outlive_interface(enum rsvp_recovery type, bool two_way)
{
	struct rsvp_lsp_config *config;

	sim_figure(NULL);
	config = sim_line_lsp("t1", type, ROUND_D);
	config->gmpls.bidirectional = two_way;
	sim_add_segmented(config, 1);
	sim_disable(sim_iface("c.d"));
	SIM_UNTIL(sim_t1_follows(DETOUR), SECONDS(5));
	sim_run_whole(SECONDS(20));
	sim_enable(sim_iface("c.d"));
	sim_run_whole(WAIT_TO_RESTORE + 2 * COME_BACK);
	EXPECT(sim_t1_follows(STRAIGHT));
	EXPECT_EQ(sim_segments("t1"), 1);
	EXPECT_EQ(sim_lsp_info("a", "t1").tunnel->downs, 0);
}

SIM_CASE(traffic_returns_to_an_interface_that_was_deleted_and_added)
{
	for_each_type(type)
		outlive_interface(type, true);
	outlive_interface(RSVP_RECOVERY_ONE_TO_N, false);
}
