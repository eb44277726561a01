// SPDX-License-Identifier: GPL-2.0
/* Every allocation fails in turn. The routers recover, and nothing leaks. */
#include "optics.h"
#include "segment.h"

/* Runs @story with its first allocation failing, then its second, and so on. */
static void fail_each(void (*prepare)(void), void (*story)(void))
{
	u64 nth = 0, failures;

	do {
		sim_reset();
		prepare();
		failures = shim_heap.failures;
		shim_fail_nth(++nth);
		sim_log("allocation %llu will fail", nth);
		story();
	} while (shim_heap.failures > failures);
	EXPECT(nth > 5);
}

static void admit_all(struct sim_question *question)
{
	bool loose = question->asked.kind == RSVP_UPCALL_KIND_LOOSE_HOP;

	sim_answer(question, RSVP_VERDICT_ADMIT, loose ? "c.b d.c" : "b.a loose d");
}

static void square(void)
{
	sim.link_config.long_refresh = SECONDS(40);
	sim_topology("a-b-c-d b-x-d");
	SIM_ROUTER_SET("d", egress_label, RSVP_EGRESS_LABEL_ALLOCATE);
	SIM_ROUTER_SET("d", resv_confirm, true);
}

static void plain_square(void)
{
	plain_links();
	square();
}

static void square_with_agents(void)
{
	square();
	sim_agent("a", BIT(RSVP_UPCALL_KIND_LSP_PATH), admit_all);
	sim_agent("b", BIT(RSVP_UPCALL_KIND_LOOSE_HOP) | BIT(RSVP_UPCALL_KIND_POLICY), admit_all);
}

/* A failure may cost a refresh period, or a lifetime if it hits a tear. */
#define RECOVERY MINUTES(4)

static void add(const struct rsvp_lsp_config *config)
{
	if (sim_lsp_try_add("a", config))
		sim_lsp_add("a", config);
}

static void change_bandwidth(u64 bandwidth)
{
	struct rsvp_lsp_config *config = sim_lsp_edit("a", "t1");

	config->bandwidth = bandwidth;
	if (sim_lsp_try_set("a", config))
		sim_lsp_set("a", config);
	SIM_UNTIL(sim_link_info("a.b").reserved == bandwidth && sim_senders("d") == 1 &&
		  sim_trace("a", "t1")->egress, RECOVERY);
}

static void delete(void)
{
	sim_lsp_del("a", "t1");
	SIM_UNTIL(sim_is_empty(), RECOVERY);
}

static void life_cycle(void)
{
	add(sim_lsp_config("t1", "d", "b.a loose d"));
	sim_await_path("a", "t1", "a b c d", RECOVERY);
	change_bandwidth(MBIT(10));
	sim_run(MINUTES(1));
	sim_carrier(sim_net("c.d"), false);
	sim_await_path("a", "t1", "a b x d", RECOVERY);
	sim_carrier(sim_net("c.d"), true);
	sim_await_path("a", "t1", "a b c d", RECOVERY);
	delete();
}

static void computed_life_cycle(void)
{
	struct rsvp_lsp_config *config = sim_lsp_config("t1", "d", NULL);

	config->dynamic = true;
	add(config);
	SIM_UNTIL(sim_trace("a", "t1")->egress, RECOVERY);
	change_bandwidth(MBIT(10));
	delete();
}

SIM_CASE(life_cycle_with_refresh_reduction)
{
	fail_each(square, life_cycle);
}

SIM_CASE(life_cycle_on_plain_refreshes)
{
	sim.v6 = true;
	fail_each(plain_square, life_cycle);
}

SIM_CASE(life_cycle_with_agents)
{
	fail_each(square_with_agents, computed_life_cycle);
}

static void chain_with_tail(void)
{
	sim.link_config.long_refresh = SECONDS(40);
	sim_topology("a-b-d");
	sim_tail_add("d", "back", "a", "", 0);
}

static void two_way_life_cycle(void)
{
	struct rsvp_lsp_config *config = sim_lsp_config("t1", "d", NULL);

	config->gmpls.bidirectional = true;
	add(config);
	SIM_UNTIL(sim_trace("a", "t1")->egress && sim_trace_back("d", "back")->egress, RECOVERY);
	change_bandwidth(MBIT(10));
	SIM_UNTIL(sim_link_info("d.b").reserved == MBIT(10) && sim_trace_back("d", "back")->egress,
		  RECOVERY);
	delete();
}

SIM_CASE(life_cycle_of_a_bidirectional_lsp)
{
	fail_each(chain_with_tail, two_way_life_cycle);
}

/* The head-end's first choice does not get through. */
static void optical_chain(void)
{
	sim.link_config.long_refresh = SECONDS(40);
	sim_topology("a-b-d");
	sim_optics(RSVP_SWITCH_LSC);
	sim_channels("b.d", "3");
	SIM_ROUTER_SET("b", label_conversion, false);
	sim_tail_add("d", "drop", "a", "", 99);
}

static void circuit_life_cycle(void)
{
	struct rsvp_lsp_config *config = sim_circuit("t1", "d", true);

	config->bandwidth = MBIT(10);
	add(config);
	SIM_UNTIL(sim_lsp_is_up("a", "t1") && sim_senders("b") == 1, RECOVERY);
	EXPECT_WAY("b", 0, RSVP_FORWARD, 3, 3);
	EXPECT_WAY("b", 0, RSVP_REVERSE, 3, 3);
	delete();
}

SIM_CASE(life_cycle_of_a_circuit)
{
	sim.v6 = true;
	fail_each(optical_chain, circuit_life_cycle);
}

static void lone_router(void)
{
	sim_topology("~r-~x");
}

static void start_and_stop(void)
{
	struct rsvp_link_status status = { .mtu = 1500, .up = true };
	struct rsvp_router *r = rsvp_router_create(&sim_node("r")->host);
	struct rsvp_router_info info;
	struct rsvp_why why;
	int err;

	if (!r)
		return;
	err = rsvp_link_add(r, sim_iface("r.x")->ifindex, &sim.link_config, &status, &why);
	rsvp_router_info(r, &info);
	EXPECT_EQ(err, info.links ? 0 : -ENOMEM);
	rsvp_router_destroy(r);
}

SIM_CASE(starting_a_router)
{
	fail_each(lone_router, start_and_stop);
}

SIM_CASE(starting_the_engine)
{
	rsvp_engine_exit();
	for (int nth = 1; shim_fail_nth(nth), rsvp_engine_init(); nth++)
		EXPECT_EQ(shim_heap.objects, 0);
	EXPECT(shim_heap.failures);
}

SIM_CASE_46(established_lsp_outlasts_a_shortage)
{
	plain_peers();
	establish();
	shim_heap.fail_one_in = 1;
	for (int i = 0; i < 20; i++) {
		send_path();
		send_resv();
		send_path("session @down =2 @up");
		sim_run(SECONDS(30));
	}
	EXPECT_EQ(sim_senders("r"), 1);
	EXPECT_EQ(sim_sender("r", 0).state, RSVP_STATE_UP);
	EXPECT(SIM_STAT("r", DROP_NO_MEMORY) >= 20);
}

/* It leaves by the link that it came by, so both directions share one booking. */
#define HAIRPIN "19/4 01010800; -request; upstream =700;"

static void hairpin(void)
{
	plain_links();
	sim_lan("*up r *down");
	send_path(HAIRPIN);
	send_resv("-label; 16/2 =500; -rro");
	EXPECT_EQ(sim_sender("r", 0).state, RSVP_STATE_UP);
	EXPECT_EQ(sim_link_info("r.up").reserved, MBIT(1));
}

static void shrink_to_nothing(void)
{
	send_path(HAIRPIN TSPEC(0));
	send_path(HAIRPIN TSPEC(0));
	EXPECT_EQ(sim_link_info("r.up").reserved, 0);
}

SIM_CASE(shared_booking_shrinks_to_nothing)
{
	fail_each(hairpin, shrink_to_nothing);
}

static void triangle(void)
{
	plain_links();
	sim_topology("a-c-e-f c-g-e");
	sim_tail_add("f", "back", "a", "t1", 0);
}

static void life_of_a_segment(void)
{
	struct rsvp_lsp_config *config = sim_lsp_config("t1", "f", "c.a e.c f.e");

	config->gmpls.bidirectional = true;
	sim_segment(config, RSVP_RECOVERY_ONE_TO_N, "c g.c e.g e");
	add(config);
	SIM_UNTIL(sim_segments("t1") == 1 && sim_t1_follows("a c e f"), RECOVERY);
	sim_carrier(sim_net("c.e"), false);
	sim_run(SECONDS(1));
	sim_carrier(sim_net("c.e"), true);
	SIM_UNTIL(sim_segments("t1") == 1 && sim_t1_follows("a c e f"), RECOVERY);
	sim_lsp_del("a", "t1");
	SIM_UNTIL(sim_is_empty(), RECOVERY);
}

SIM_CASE(segment_is_set_up_used_and_torn_down)
{
	fail_each(triangle, life_of_a_segment);
}
