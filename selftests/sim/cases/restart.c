// SPDX-License-Identifier: GPL-2.0
/* Graceful restart (RFC 3473 9, RFC 5063) among routers: no packet lost, no label changed. */
#include "hop.h"
#include "internal.h"
#include "optics.h"
#include "proto/restart/api.h"

#define RECOVERY	SECONDS(20)
#define LABELS_MAX	4096

static u32 noted[LABELS_MAX];

/* In an order that does not depend on how the senders are numbered. */
static int compare(const void *a, const void *b)
{
	return memcmp(a, b, 8 * sizeof(u32));
}

static u32 first_word(const struct rsvp_obj *label)
{
	return label ? rsvp_get_label(label) : 0;
}

static void read_labels(u32 *all)
{
	u32 *at = all;

	memset(all, 0, sizeof(noted));
	sim_for_each_node(node) {
		for (u32 i = 0; node->r && i < sim_senders(node->name); i++) {
			struct rsvp_sender_info info = sim_sender(node->name, i);
			const struct rsvp_way_info *ways = info.gmpls.ways;

			EXPECT(at + 8 <= all + LABELS_MAX);
			*at++ = node->number << 8 | info.state << 4 | info.gmpls.present;
			*at++ = info.path.session.tunnel_id << 16 | info.path.sender.id;
			*at++ = info.label_in;
			*at++ = info.label_out;
			*at++ = first_word(ways[RSVP_REVERSE].label_in);
			*at++ = first_word(ways[RSVP_REVERSE].label_out);
			*at++ = ways[RSVP_FORWARD].connect_id << 16 | ways[RSVP_REVERSE].connect_id;
			*at++ = info.reserved;
		}
	}
	qsort(all, (at - all) / 8, 8 * sizeof(u32), compare);
}

static bool all_is_normal(void)
{
	struct rsvp_nbr_info info;
	struct rsvp_nbr *nbr;

	sim_for_each_node(node) {
		if (node->r && sim_router_info(node->name).restart.phase)
			return false;
		for (unsigned long at = 0; node->r && (nbr = rsvp_nbr_next(node->r, &at)); at++) {
			rsvp_nbr_info(nbr, &info);
			if (info.restart.phase)
				return false;
		}
	}
	return true;
}

/* Sooner than the recovery period ends, and for good. */
static void expect_as_before(void)
{
	static u32 now[LABELS_MAX];

	SIM_UNTIL(all_is_normal(), RECOVERY * 3 / 4);
	for (int i = 0; i < 2; i++) {
		read_labels(now);
		EXPECT(!memcmp(now, noted, sizeof(noted)));
		sim_run(MINUTES(30));
	}
	sim_for_each_node(node) {
		if (!node->r)
			continue;
		EXPECT_EQ(SIM_STAT(node->name, RESTART_ABANDONED), 0);
		EXPECT_EQ(SIM_STAT(node->name, UNNOTICED_CHANGES), 0);
		EXPECT_EQ(SIM_STAT(node->name, TX_NACKS), 0);
		EXPECT_EQ(SIM_STAT(node->name, TX_PATH_TEAR), 0);
		EXPECT_EQ(SIM_STAT(node->name, TX_RESV_ERR), 0);
	}
	EXPECT_EQ(timeouts(), 0);
}

static void network(const char *chains)
{
	sim.link_config.hello = SECONDS(1);
	sim_topology(chains);
	sim_for_each_node(node) {
		if (!node->r)
			continue;
		node->config.restart_time = MINUTES(5);
		node->config.recovery_time = RECOVERY;
		node->config.label_min = 1000 * node->number + 1000;
		sim_graceful(node->name);
	}
}

static void settle(void)
{
	sim_run(SECONDS(5));
	read_labels(noted);
}

/* A plain LSP and a bidirectional one, with bandwidth and with guards on all three ways. */
static void chain(void)
{
	struct rsvp_lsp_config *config;

	network("a-b-c-d");
	/* So that ids and labels are not those that a fresh router would choose. */
	sim_lsps("a", 3, "d", NULL);
	sim_run(SECONDS(1));
	sim_lsps_del("a");
	sim_run(SECONDS(1));
	sim_for_each_node(node)
		memset((u64 *)rsvp_router_stats(node->r), 0, RSVP_STAT_COUNT * sizeof(u64));

	sim_tail_add("d", "back", "a", "two", 0);
	config = sim_lsp_config("one", "d", "b.a c.b d.c");
	config->bandwidth = MBIT(10);
	sim_lsp_add("a", config);
	config = sim_lsp_config("two", "d", NULL);
	config->bandwidth = MBIT(20);
	config->gmpls.bidirectional = true;
	sim_lsp_add("a", config);
	settle();
	sim_guard("a", "one");
	sim_guard("a", "two");
	list_move(&sim_tail_info("d", "back").tunnel->guard, &sim.guarded);
}

static void away_for(const char *node, u64 time)
{
	sim_leave(sim_node(node));
	sim_run(time);
	sim_return(sim_node(node));
}

static void each_router_restarts(u64 time)
{
	sim_for_each_node(node) {
		if (!node->r)
			continue;
		away_for(node->name, time);
		expect_as_before();
		EXPECT_EQ(sim_router_info(node->name).restart.recovered, sim_senders(node->name));
	}
}

SIM_CASE_46(sooner_than_hello_notices)
{
	chain();
	each_router_restarts(0);
	EXPECT_EQ(sim_link_info("b.c").reserved, MBIT(30));
	EXPECT_EQ(sim_link_info("b.a").reserved, MBIT(20));
}

SIM_CASE_46(longer_than_states_live)
{
	sim.link_config.refresh = SECONDS(5);
	chain();
	each_router_restarts(MINUTES(4));
}

SIM_CASE(states_live_shorter_than_hello_waits)
{
	sim.link_config.refresh = 300;
	network("a-b-c");
	sim_lsp("a", "t", "c", NULL);
	settle();
	sim_guard("a", "t");
	away_for("b", SECONDS(10));
	SIM_UNTIL(all_is_normal(), RECOVERY);
	EXPECT_EQ(timeouts(), 0);
}

SIM_CASE(without_refresh_reduction)
{
	sim.link_config.refresh_reduction = false;
	chain();
	each_router_restarts(SECONDS(10));
}

SIM_CASE_46(with_node_id_hellos)
{
	sim.link_config.hello_node_id = true;
	chain();
	each_router_restarts(SECONDS(10));
}

SIM_CASE(with_an_egress_that_has_a_real_label)
{
	network("a-b");
	SIM_ROUTER_SET("b", egress_label, RSVP_EGRESS_LABEL_ALLOCATE);
	sim_lsps("a", 3, "b", NULL);
	settle();
	sim_guard("a", "t2");
	each_router_restarts(SECONDS(10));
}

SIM_CASE(with_keys)
{
	struct rsvp_key_config config;
	struct rsvp_why why;

	chain();
	rsvp_key_config_init(&config);
	config.handshake = true;
	sim_for_each_node(node) {
		sim_for_each_iface(iface, node) {
			config.name.ifindex = iface->ifindex;
			EXPECT_EQ(rsvp_key_add(node->r, &config, (const u8 *)"key", 3, &why), 0);
		}
	}
	settle();
	each_router_restarts(SECONDS(10));
	EXPECT(sim_nbr_info("b.a", "a.b").authenticated);
	EXPECT_EQ(SIM_STAT("b", DROP_AUTH_MISSING) + SIM_STAT("b", DROP_AUTH_REPLAY), 0);
}

SIM_CASE_46(two_adjacent_routers_in_any_order)
{
	static const char * const names[] = { "a", "b", "c", "d" };
	static const u64 gaps[] = { 0, 2, SECONDS(1), RECOVERY / 2 };

	for (u32 i = 0; i < 3 * 2 * ARRAY_SIZE(gaps); i++) {
		u32 pair = i % 3, swap = i / 3 % 2;
		struct sim_node *first, *second;

		chain();
		first = sim_node(names[pair + swap]);
		second = sim_node(names[pair + !swap]);
		sim_leave(first);
		sim_leave(second);
		sim_run(SECONDS(5));
		sim_return(first);
		sim_run(gaps[i / 6]);
		sim_return(second);
		expect_as_before();
		sim_reset();
	}
}

SIM_CASE(all_routers_at_once)
{
	chain();
	sim_for_each_node(node)
		sim_restart(node);
	expect_as_before();
}

SIM_CASE_46(again_at_each_moment_of_recovery)
{
	static const char * const names[] = { "a", "b", "c", "d" };

	for (u32 i = 0; i < 4 * 10; i++) {
		chain();
		sim_restart(sim_node(names[i % 4]));
		sim_run(i / 4);
		sim_restart(sim_node(names[i % 4]));
		expect_as_before();
		sim_reset();
	}
}

SIM_CASE_SEEDS(over_links_that_lose_messages, 10)
{
	chain();
	sim_for_each_node(node)
		SIM_ROUTER_SET(node->name, recovery_time, MINUTES(2));
	for (u32 i = 0; i < sim.n_nets; i++)
		sim.nets[i]->loss = 20;
	for (u32 i = 0; i < 6; i++) {
		away_for(sim.nodes[sim_random(4)]->name, sim_random(SECONDS(8)));
		sim_run(sim_random(SECONDS(20)));
	}
	sim_run(MINUTES(3));
	EXPECT(sim_lsp_is_up("a", "one") && sim_lsp_is_up("a", "two"));
}

static void circuits(void)
{
	sim_optics(RSVP_SWITCH_LSC);
	sim_tail_add("c", "first", "a", "", 91);
	sim_tail_add("c", "second", "a", "", 92);
	sim_lsp_add("a", sim_circuit("gone", "c", false));
	sim_lsp_add("a", sim_circuit("both", "c", true));
	sim_run(SECONDS(1));
	sim_lsp_add("c", sim_circuit("back", "a", false));
	sim_lsp_add("a", sim_circuit("one", "c", false));
	sim_run(SECONDS(1));
	sim_lsp_del("a", "gone");
	settle();
	sim_for_each_node(node)
		if (node->r)
			memset((u64 *)rsvp_router_stats(node->r), 0, RSVP_STAT_COUNT * sizeof(u64));
}

static u32 questions(void)
{
	return sim_node("a")->n_questions + sim_node("b")->n_questions + sim_node("c")->n_questions;
}

SIM_CASE_46(circuits_keep_their_cross_connects)
{
	u32 before;

	network("a-b-c");
	circuits();
	before = questions();
	each_router_restarts(SECONDS(10));
	sim_restart(sim_node("a"));
	sim_restart(sim_node("b"));
	expect_as_before();
	EXPECT_EQ(questions(), before);
}

static void te_link(const char *near, const char *far, const char *control)
{
	sim_iface(near)->config.ends = (struct rsvp_link_ends){
		.control = sim_addr(control),
		.address = sim_addr(near),
		.remote_address = sim_addr(far),
	};
	sim_link_apply(sim_iface(near));
}

/* a and b signal by way of a plain router, and b and c over a link of their own. */
static void out_of_band(void)
{
	struct sim_net *control;
	char b[64], c[64];

	network("a-b-c a-~x-b");
	control = sim_lan("b c");
	strcpy(b, sim_addr_text(sim_addrs_first(&control->ifaces[0]->addrs, !sim.v6, false)));
	strcpy(c, sim_addr_text(sim_addrs_first(&control->ifaces[1]->addrs, !sim.v6, false)));
	sim_for_each_iface(iface, control)
		EXPECT(iface->enabled);
	sim_route("a", "b", "x.a");
	sim_route("b", "a", "x.b");
	te_link("a.b", "b.a", "b");
	te_link("b.a", "a.b", "a");
	te_link("b.c", "c.b", c);
	te_link("c.b", "b.c", b);
	sim_lsp("a", "t", "c", "b.a c.b");
	settle();
	sim_guard("a", "t");
}

SIM_CASE_46(controllers_of_te_links)
{
	sim.link_config.refresh = SECONDS(5);
	out_of_band();
	each_router_restarts(MINUTES(2));
	EXPECT(SIM_STAT("c", TX_RECOVERY_PATH) || SIM_STAT("b", RX_RECOVERY_PATH) ||
	       SIM_STAT("a", RX_RECOVERY_PATH));
}

SIM_CASE(a_routed_control_channel_fails)
{
	sim.link_config.refresh = SECONDS(5);
	out_of_band();
	sim_net("x.b")->loss = 100;
	sim_run(MINUTES(4));
	sim_net("x.b")->loss = 0;
	sim_run(SECONDS(3));
	expect_as_before();
	EXPECT(SIM_STAT("a", CHANNEL_FAULTS) && SIM_STAT("b", CHANNEL_FAULTS));
}

static void compute(struct sim_question *question)
{
	sim_answer(question, RSVP_VERDICT_ADMIT,
		   question->asked.kind == RSVP_UPCALL_KIND_LSP_PATH ? "b.a loose d" :
		   question->asked.kind == RSVP_UPCALL_KIND_LOOSE_HOP ? "x.b y.x d.y" : NULL);
}

SIM_CASE(computed_routes_need_no_agent)
{
	struct rsvp_lsp_config *config;

	network("a-b-c-d b-x-y-d");
	sim_agent("a", BIT(RSVP_UPCALL_KIND_LSP_PATH), compute);
	sim_agent("b", BIT(RSVP_UPCALL_KIND_LOOSE_HOP) | BIT(RSVP_UPCALL_KIND_POLICY), compute);
	config = sim_lsp_config("t", "d", NULL);
	config->dynamic = true;
	sim_lsp_add("a", config);
	sim_await_path("a", "t", "a b x y d", SECONDS(1));
	settle();
	sim_guard("a", "t");
	sim_node("a")->agent = NULL;
	sim_node("b")->agent = NULL;
	SIM_ROUTER_SET("b", policy_default, RSVP_VERDICT_REFUSE);
	each_router_restarts(SECONDS(10));
	EXPECT_EQ(sim_lsp_info("a", "t").n_computed, 2);
}

SIM_CASE_46(an_lsp_that_is_deleted_meanwhile_goes)
{
	chain();
	list_del_init(&sim_lsp_info("a", "one").tunnel->guard);
	sim_leave(sim_node("b"));
	sim_run(SECONDS(10));
	sim_lsp_del("a", "one");
	sim_run(SECONDS(10));
	sim_return(sim_node("b"));
	sim_run(SECONDS(1));
	EXPECT(all_is_normal());
	sim_for_each_node(node)
		EXPECT_EQ(sim_senders(node->name), 1);
	EXPECT_EQ(sim_node("b")->n_labels, 2);
	EXPECT_EQ(sim_link_info("c.d").reserved, MBIT(20));
}

SIM_CASE(what_nobody_claims_goes_at_the_end)
{
	network("a-b-c-d");
	sim_lsp("a", "t", "d", NULL);
	settle();
	sim_leave(sim_node("b"));
	sim_crash(sim_node("a"));
	sim_boot(sim_node("a"));
	sim_return(sim_node("b"));
	sim_run(RECOVERY - SECONDS(1));
	EXPECT_EQ(sim_router_info("b").restart.unrecovered, 1);
	EXPECT_RANGE(sim_router_info("b").restart.time_left, 1, SECONDS(2));
	EXPECT_EQ(sim_node("b")->n_labels, 1);
	sim_run(SECONDS(2));
	EXPECT(sim_is_empty() && all_is_normal());
	EXPECT_EQ(SIM_STAT("b", RESTART_ABANDONED), 1);
}

SIM_CASE(a_head_end_deletes_and_changes_while_it_recovers)
{
	struct rsvp_lsp_config *config;

	for (u32 moment = 0; moment < 6; moment++) {
		chain();
		list_del_init(&sim_lsp_info("a", "two").tunnel->guard);
		list_del_init(&sim_tail_info("d", "back").tunnel->guard);
		sim_restart(sim_node("a"));
		if (moment)
			sim_run(moment - 1);
		sim_lsp_del("a", "two");
		config = sim_lsp_edit("a", "one");
		config->bandwidth = MBIT(15);
		sim_lsp_set("a", config);
		sim_run(SECONDS(2));
		EXPECT(all_is_normal());
		EXPECT_EQ(sim_senders("c"), 1);
		EXPECT_EQ(sim_link_info("c.d").reserved, MBIT(15));
		sim_reset();
	}
}

SIM_CASE(new_lsps_get_nothing_that_is_kept)
{
	struct rsvp_lsp_config *config;
	u32 kept;

	network("a-b-c-d n-b");
	SIM_ROUTER_SET("b", label_max, sim_node("b")->config.label_min + 1);
	sim_iface("b.c")->config.bandwidth_set = true;
	SIM_LINK_SET("b.c", bandwidth, MBIT(100));
	config = sim_lsp_config("old", "d", NULL);
	config->bandwidth = MBIT(60);
	sim_lsp_add("a", config);
	settle();
	kept = sim_sender("b", 0).label_in;
	sim_guard("a", "old");

	sim_leave(sim_node("a"));
	sim_restart(sim_node("b"));
	config = sim_lsp_config("big", "d", NULL);
	config->bandwidth = MBIT(50);
	sim_lsp_add("n", config);
	sim_lsps("n", 2, "d", NULL);
	sim_await_error("n", "big", RSVP_ERR_ADMISSION, RSVP_ADMISSION_BANDWIDTH);
	sim_await_error("n", "t1", RSVP_ERR_ROUTING, RSVP_ROUTING_NO_LABEL);
	EXPECT(sim_trace("n", "t0")->egress && sim_trace("n", "t0")->label[0] != kept);
	sim_return(sim_node("a"));
	sim_await_path("a", "old", "a b c d", SECONDS(3));
	EXPECT_EQ(sim_trace("a", "old")->label[0], kept);
}

SIM_CASE(new_circuits_get_no_channel_that_is_kept)
{
	network("a-b-c n-b");
	sim_optics(RSVP_SWITCH_LSC);
	sim_channels("b.c", "12");
	sim_lsp_add("a", sim_circuit("old", "c", true));
	settle();
	sim_leave(sim_node("a"));
	sim_restart(sim_node("b"));
	sim_restart(sim_node("c"));
	sim_lsp_add("n", sim_circuit("new", "c", true));
	SIM_UNTIL(sim_lsp_is_up("n", "new"), SECONDS(2));
	EXPECT_WAY("c", 0, RSVP_FORWARD, 2, 0);
	EXPECT_WAY("c", 0, RSVP_REVERSE, 0, 2);
	sim_return(sim_node("a"));
	SIM_UNTIL(sim_lsp_is_up("a", "old"), SECONDS(3));
	EXPECT_WAY("c", 1, RSVP_FORWARD, 1, 0);
}

SIM_CASE(a_neighbour_that_does_not_help)
{
	network("a-b-c");
	SIM_ROUTER_SET("a", graceful_restart, RSVP_RESTART_MODE_OFF);
	SIM_ROUTER_SET("c", graceful_restart, RSVP_RESTART_MODE_OFF);
	sim_lsp("a", "t", "c", NULL);
	settle();
	sim_restart(sim_node("b"));
	sim_run(RECOVERY + SECONDS(1));
	sim_await_path("a", "t", "a b c", 0);
	EXPECT_EQ(sim_node("b")->n_labels, 1);
	EXPECT_EQ(SIM_STAT("a", NBR_RESTARTS), 0);
}

SIM_CASE(without_hello_the_next_refresh_recovers)
{
	network("a-b-c");
	sim_for_each_node(node) {
		sim_for_each_iface(iface, node) {
			iface->config.hello = 0;
			iface->config.refresh = SECONDS(5);
			sim_link_apply(iface);
		}
	}
	sim_lsp("a", "t", "c", NULL);
	settle();
	sim_guard("a", "t");
	sim_restart(sim_node("b"));
	SIM_UNTIL(all_is_normal(), SECONDS(10));
	EXPECT_EQ(sim_router_info("b").restart.recovered, 1);
}

SIM_CASE(a_slow_router_recovers_more_than_its_time_allows)
{
	network("a-b-c");
	SIM_ROUTER_SET("b", recovery_time, 500);
	sim_lsps("a", 4000, "c", NULL);
	SIM_UNTIL(sim_senders("c") == 4000, SECONDS(20));
	sim_run(SECONDS(5));
	sim_guard("a", "t3999");
	sim_node("b")->speed = 1;
	sim_restart(sim_node("b"));
	sim_run(SECONDS(1));
	EXPECT(sim_router_info("b").restart.unrecovered);
	SIM_UNTIL(all_is_normal(), MINUTES(1));
	EXPECT_EQ(sim_router_info("b").restart.recovered, 4000);
	EXPECT_EQ(timeouts(), 0);
}

static void load_spoilt(struct rsvp_router *r, const void *data, u32 len)
{
	u8 *copy = memcpy(malloc(len), data, len);

	if (sim_chance(50))
		copy[sim_random(len)] ^= BIT(sim_random(8));
	rsvp_restart_load(r, copy, sim_chance(90) ? len : sim_random(len + 1));
	free(copy);
}

/* A later release's records may have more in them, and a broken one anything. */
static void load_longer(struct rsvp_router *r, const void *data, u32 len)
{
	static const u8 unknown_kind[] __aligned(4) = { 0, 8, 0, 200, 1, 2, 3, 4 };
	u32 first = rsvp_obj_len(data);
	struct rsvp_obj *copy = calloc(1, len + 8);

	memcpy(copy, data, first);
	copy->length = htons(first + 4);
	memcpy((u8 *)copy + first + 4, (u8[]){ 0, 4, 190, 1 }, 4);
	memcpy((u8 *)copy + first + 8, data + first, len - first);
	EXPECT_EQ(rsvp_restart_load(r, copy, len + 8), 0);
	EXPECT_EQ(rsvp_restart_load(r, unknown_kind, sizeof(unknown_kind)), 0);
	free(copy);
}

SIM_CASE(records_of_a_later_release)
{
	chain();
	sim.record_tap = load_longer;
	each_router_restarts(0);
}

static void unguarded_chain(void)
{
	chain();
	while (!list_empty(&sim.guarded))
		list_del_init(sim.guarded.next);
}

static void expect_working_again(void)
{
	sim_run(MINUTES(10));
	sim_await_path("a", "one", "a b c d", 0);
	sim_await_path("a", "two", "a b c d", 0);
	sim_lsps_del("a");
	SIM_UNTIL(sim_is_empty(), MINUTES(120));
}

SIM_CASE_SEEDS(spoilt_records_cost_only_packets, 40)
{
	unguarded_chain();
	sim.uncaptured = true;
	sim.record_tap = load_spoilt;
	sim_restart(sim.nodes[1 + sim_random(3)]);
	expect_working_again();
}

static void load_without_memory(struct rsvp_router *r, const void *data, u32 len)
{
	shim_heap.fail_one_in = 4;
	rsvp_restart_load(r, data, len);
	shim_heap.fail_one_in = 0;
}

SIM_CASE_SEEDS(lack_of_memory_costs_only_packets, 40)
{
	unguarded_chain();
	sim.record_tap = sim_chance(50) ? load_without_memory : NULL;
	sim_restart(sim.nodes[sim_random(4)]);
	shim_heap.fail_one_in = 5;
	sim_run(SECONDS(1));
	shim_heap.fail_one_in = 0;
	expect_working_again();
}
