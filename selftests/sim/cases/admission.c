// SPDX-License-Identifier: GPL-2.0
/* Admission control and preemption (RFC 3209 4.7, RFC 5711). */
#include "peers.h"

static void add(const char *name, u32 mbit, u8 setup, u8 hold)
{
	struct rsvp_lsp_config *config = sim_lsp_config(name, "c", "b.a c.b");

	config->bandwidth = MBIT(mbit);
	config->setup_priority = setup;
	config->hold_priority = hold;
	sim_lsp_add("a", config);
	sim_run(SIM_MOMENT);
}

static void set_bandwidth(const char *iface, u32 mbit)
{
	sim_iface(iface)->config.bandwidth_set = true;
	SIM_LINK_SET(iface, bandwidth, MBIT(mbit));
}

/* The link from b to c has 100 Mbit/s, and the one before it plenty. */
static void narrow_chain(void)
{
	sim_topology("a-b-c");
	set_bandwidth("a.b", 100000);
	set_bandwidth("b.c", 100);
}

/* @names are single letters. */
static void expect_up(const char *all, const char *names)
{
	for (; *all; all++) {
		char name[] = { *all, 0 };

		if (sim_lsp_is_up("a", name) != !!strchr(names, *all))
			FAIL("%s is %s", name, strchr(names, *all) ? "down" : "up");
	}
}

SIM_CASE_46(admission_fills_a_link_exactly)
{
	narrow_chain();
	add("p", 60, 7, 7);
	add("q", 40, 7, 7);
	add("r", 1, 7, 7);
	expect_up("pqr", "pq");
	EXPECT_ADDR(sim_await_error("a", "r", 1, 2).node, "b");
	EXPECT_EQ(sim_link_info("b.c").reserved, MBIT(100));
	EXPECT_EQ(sim_link_info("b.a").reserved, 0);

	sim_lsp_del("a", "q");
	SIM_UNTIL(sim_lsp_is_up("a", "r"), SECONDS(10));
	EXPECT_EQ(sim_link_info("b.c").reserved, MBIT(61));
}

SIM_CASE(admission_takes_a_rate_that_no_float_holds)
{
	struct rsvp_lsp_config *config;

	narrow_chain();
	SIM_LINK_SET("b.c", bandwidth, 9953280001);
	config = sim_lsp_config("t", "c", NULL);
	config->bandwidth = 9953280001;
	sim_lsp_add("a", config);
	sim_await_path("a", "t", "a b c", SECONDS(1));
}

SIM_CASE(admission_at_the_head_end)
{
	narrow_chain();
	set_bandwidth("a.b", 10);
	add("p", 11, 7, 7);
	EXPECT_ADDR(sim_await_error("a", "p", 1, 2).node, "a");
	EXPECT_EQ(SIM_STAT("a", TX_PATH), 0);
	SIM_LINK_SET("a.b", subscription, 110);
	sim_await_path("a", "p", "a b c", SIM_MOMENT);
}

SIM_CASE(admission_by_priority_and_subscription)
{
	struct rsvp_link_info link;

	narrow_chain();
	SIM_LINK_SET("b.c", subscription, 200);
	add("p", 50, 2, 2);
	add("q", 120, 5, 5);
	link = sim_link_info("b.c");
	EXPECT_EQ(link.reservable, MBIT(200));
	EXPECT_EQ(link.unreserved[1], MBIT(200));
	EXPECT_EQ(link.unreserved[2], MBIT(150));
	EXPECT_EQ(link.unreserved[4], MBIT(150));
	EXPECT_EQ(link.unreserved[5], MBIT(30));
	/* An equal priority does not preempt, however strongly it would hold. */
	add("r", 31, 5, 0);
	expect_up("pqr", "pq");
}

SIM_CASE(shared_explicit_counts_once_and_fixed_filter_twice)
{
	plain_peers();
	establish();
	send_path("sender @up =2;" TSPEC(250000));
	send_resv(FLOWSPEC(250000) "filter @up =2;");
	EXPECT_EQ(sim_link_info("r.down").reserved, MBIT(2));
	send_path_tear("sender @up =2;");
	EXPECT_EQ(sim_link_info("r.down").reserved, MBIT(1));
	send_path_tear();

	send_path();
	send_path("sender @up =2;");
	send_resv(STYLE_FF);
	send_resv(STYLE_FF "filter @up =2;");
	EXPECT_EQ(sim_link_info("r.down").reserved, MBIT(2));
}

SIM_CASE(admission_of_a_resv_fails_both_ways)
{
	plain_peers();
	set_bandwidth("r.down", 1);
	send_path();
	send_resv(STYLE_FF FLOWSPEC(250000));
	sim_expect(GOT("down", RESV_ERR), "error @r 00 01 0002;");
	sim_expect(GOT("up", PATH_ERR), "error @r 00 01 0002;");
	EXPECT_EQ(sim_link_info("r.down").reserved, 0);
}

SIM_CASE(failed_increase_leaves_the_reservation_in_place)
{
	plain_peers();
	set_bandwidth("r.down", 1);
	send_path();
	send_resv(STYLE_FF);
	send_resv(STYLE_FF FLOWSPEC(250000));
	sim_expect(GOT("down", RESV_ERR), "error @r 01 01 0002;");
	send_path(TSPEC(250000));
	sim_expect(GOT("up", PATH_ERR), "error @r 00 01 0002;");
	EXPECT_EQ(sim_sender("r", 0).state, RSVP_STATE_UP);
	EXPECT_EQ(sim_link_info("r.down").reserved, MBIT(1));
}

SIM_CASE_46(preemption_takes_the_weakest)
{
	narrow_chain();
	add("p", 40, 5, 5);
	add("q", 40, 7, 7);
	add("r", 20, 6, 6);
	add("s", 40, 1, 1);
	expect_up("pqrs", "prs");
	sim_run(SECONDS(30));
	EXPECT_EQ(sim_lsp_info("a", "q").error->code, 2);
	EXPECT_EQ(SIM_STAT("b", PREEMPTIONS), 1);
	EXPECT_EQ(sim_link_info("b.c").reserved, MBIT(100));
	EXPECT_EQ(sim_link_info("a.b").reserved, MBIT(100));
}

SIM_CASE(preemption_takes_the_smallest_that_is_enough)
{
	narrow_chain();
	add("p", 10, 7, 7);
	add("q", 10, 7, 7);
	add("r", 10, 7, 7);
	add("s", 30, 7, 7);
	add("t", 40, 7, 7);
	add("u", 25, 0, 0);
	expect_up("pqrstu", "pqrtu");
}

SIM_CASE(preemption_spares_the_weak_where_a_stronger_must_go_anyway)
{
	narrow_chain();
	add("p", 5, 7, 7);
	add("q", 5, 7, 7);
	add("r", 90, 6, 6);
	add("s", 50, 0, 0);
	expect_up("pqrs", "pqs");
	EXPECT_EQ(SIM_STAT("b", PREEMPTIONS), 1);
}

SIM_CASE(preemption_of_many_and_by_a_smaller_link)
{
	char name[8];
	int i;

	narrow_chain();
	set_bandwidth("b.c", 300);
	for (i = 0; i < 300; i++) {
		snprintf(name, sizeof(name), "t%d", i);
		add(name, 1, 7, 7);
	}
	add("big", 200, 0, 0);
	EXPECT_EQ(SIM_STAT("b", PREEMPTIONS), 200);
	EXPECT_EQ(sim_lsps_up("a"), 101);
	set_bandwidth("b.c", 210);
	sim_run(SIM_MOMENT);
	EXPECT_EQ(sim_lsps_up("a"), 11);
	EXPECT(sim_lsp_is_up("a", "big"));
}

SIM_CASE(an_lsp_that_fails_further_on_preempts_nobody)
{
	struct rsvp_lsp_config *config;

	sim_topology("a-b-c-d");
	set_bandwidth("b.c", 100);
	set_bandwidth("c.d", 10);
	add("p", 100, 7, 7);
	config = sim_lsp_config("q", "d", NULL);
	config->bandwidth = MBIT(50);
	config->setup_priority = 0;
	sim_lsp_add("a", config);
	EXPECT_ADDR(sim_await_error("a", "q", 1, 2).node, "c");
	EXPECT_EQ(SIM_STAT("b", PREEMPTIONS), 0);
}

SIM_CASE(hard_preemption_on_the_wire)
{
	plain_peers();
	send_path("attribute 07 07 06 02 74310000;");
	send_resv();
	set_bandwidth("r.down", 0);
	sim_expect(GOT("up", PATH_ERR), "error @r 00 02 0005;");
	sim_expect(GOT("down", RESV_ERR), "error @r 00 02 0005;");
	GOT("up", RESV_TEAR);
	GOT("down", PATH_TEAR);
	EXPECT(sim_is_empty());
}

SIM_CASE_46(soft_preemption_on_the_wire)
{
	u32 label;

	plain_peers();
	send_path("attribute 07 07 46 02 74310000;");
	send_resv();
	label = sim_sender("r", 0).label_in;
	set_bandwidth("r.down", 0);
	sim_expect(GOT("up", PATH_ERR), "error @r.down 00 22 0001;");
	EXPECT_EQ(sim_link_info("r.down").reserved, 0);
	send_resv("label =501;");
	sim_run(SECONDS(29));
	EXPECT(sim_label(sim_node("r"), label));
	sim_expect(sim_await("up", RSVP_MSG_PATH_ERR, SECONDS(1)), "error @r 00 02 0005;");
	EXPECT(sim_is_empty());
}

SIM_CASE(hard_preemptable_lsps_go_before_soft_ones)
{
	struct rsvp_lsp_config *config;

	narrow_chain();
	add("p", 50, 7, 7);
	config = sim_lsp_edit("a", "p");
	config->soft_preemption = true;
	sim_lsp_set("a", config);
	sim_run(SECONDS(1));
	add("q", 50, 7, 7);
	add("r", 50, 0, 0);
	expect_up("pqr", "pr");
	EXPECT_EQ(SIM_STAT("b", SOFT_PREEMPTIONS), 0);

	SIM_ROUTER_SET("b", soft_preemption_time, 0);
	add("s", 50, 0, 0);
	expect_up("pqrs", "rs");
}

SIM_CASE(affinities_choose_links)
{
	static const struct {
		struct rsvp_affinities want;
		bool up;
	} cases[] = {
		{ { .exclude_any = 0x1 }, true }, { { .exclude_any = 0x3 }, false },
		{ { .include_any = 0x3 }, true }, { { .include_any = 0x9 }, false },
		{ { .include_all = 0x6 }, true }, { { .include_all = 0xe }, false },
	};
	struct rsvp_lsp_config *config;
	size_t i;

	sim_topology("a-b-c");
	SIM_LINK_SET("a.b", admin_group, 0x6);
	SIM_LINK_SET("b.c", admin_group, 0x6);
	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		config = sim_lsp_config("t", "c", NULL);
		config->affinities = cases[i].want;
		sim_lsp_add("a", config);
		sim_run(SIM_MOMENT);
		EXPECT_EQ(sim_lsp_is_up("a", "t"), cases[i].up);
		if (!cases[i].up)
			sim_await_error("a", "t", 24, 5);
		sim_lsp_del("a", "t");
	}

	SIM_LINK_SET("b.c", admin_group, 0x1);
	sim_lsp("a", "t", "c", NULL);
	sim_await_path("a", "t", "a b c", SIM_MOMENT);
	config = sim_lsp_edit("a", "t");
	config->affinities.exclude_any = 0x1;
	sim_lsp_set("a", config);
	EXPECT_ADDR(sim_await_error("a", "t", 24, 5).node, "b");
}
