// SPDX-License-Identifier: GPL-2.0
/*
 * Storms over a region. It has a course of its own, as the common checks take
 * each booking for a meter's and each flow to be reserved on every link.
 *
 * Hosts h0 to h3 hang on the edges e0 to e3. The core c0 to c2 is a region
 * within the region, or part of it.
 */
#include "chaos.h"
#include "region.h"

#define HOSTS	4
#define FLOWS	24
#define ROUTERS	"e0 e1 e2 e3 c0 c1 c2"

static struct flow {
	u32 from, to;
	u64 rate;			/* zero: it has no reservation */
	bool guaranteed;
} flows[FLOWS];

static const char *name_of(char kind, u32 number)
{
	return sim_node((char[]){ kind, '0' + number, 0 })->name;
}

static struct rsvp_session_key session_of(const struct flow *flow)
{
	struct rsvp_session_key session = sim_flow_session(name_of('h', flow->to));

	session.port += flow - flows;
	return session;
}

static void put_flow(const struct flow *flow, bool sends)
{
	static const enum rsvp_style styles[] = { RSVP_STYLE_FF, RSVP_STYLE_SE, RSVP_STYLE_WF };
	const char *from = name_of('h', flow->from), *to = name_of('h', flow->to);
	struct rsvp_reservation_config config;
	struct rsvp_sender_key key = sim_flow_key(from);
	struct rsvp_reservation *reservation;
	struct rsvp_local_sender *local;
	struct rsvp_why why;

	config = sim_receiver_config(to, styles[(flow - flows) % 3], "", flow->rate);
	config.session = session_of(flow);
	if (flow->guaranteed)
		config.flowspec.service = RSVP_SERVICE_GUARANTEED;
	local = rsvp_local_sender_find(sim_node(from)->r, &config.session, &key);
	if (local && !sends)
		rsvp_local_sender_del(sim_node(from)->r, local);
	else if (!local && sends)
		sim_nth_source(from, to, flow - flows);

	reservation = rsvp_reservation_find(sim_node(to)->r, &config.session, 0, NULL);
	if (reservation && flow->rate)
		EXPECT_EQ(rsvp_reservation_set(sim_node(to)->r, reservation, &config, &why), 0);
	else if (reservation)
		rsvp_reservation_del(sim_node(to)->r, reservation);
	else if (flow->rate)
		sim_receiver_add(to, config);
}

static void limit(struct sim_iface *iface, u64 bandwidth)
{
	iface->config.bandwidth_set = true;
	iface->config.bandwidth = bandwidth;
	if (chaos_has_link(iface))
		sim_link_apply(iface);
}

static void act(void)
{
	struct flow *flow = &flows[sim_random(FLOWS)];
	struct sim_node *node = chaos_node();

	switch (sim_random(12)) {
	case 0:
		sim_carrier(chaos_net(), sim_chance(70));
		break;
	case 1:
		chaos_net()->loss = CHAOS_PICK(0, 0, 10, 40);
		break;
	case 2:
		limit(chaos_iface(), CHAOS_PICK(MBIT(2), MBIT(5), MBIT(1000)));
		break;
	case 3:
		if (!node->alive)
			sim_boot(node);
		else if (*node->name != 'h' && sim_chance(30))
			(sim_chance(50) ? sim_crash : sim_stop)(node);
		break;
	case 4:
		if (node->r)
			sim_map(node->name, AF11, CHAOS_PICK(AF11, EF));
		break;
	default:
		flow->rate = CHAOS_PICK(0, KBIT(64), KBIT(512), KBIT(2048));
		flow->guaranteed ^= sim_chance(10);
		put_flow(flow, sim_chance(90));
	}
}

static void calm(void)
{
	for (u32 i = 0; i < sim.n_nets; i++) {
		sim.nets[i]->loss = 0;
		sim_carrier(sim.nets[i], true);
	}
	sim_for_each_node(node) {
		if (!node->alive)
			sim_boot(node);
		sim_for_each_iface(iface, node)
			limit(iface, MBIT(1000));
	}
	/* Heavy loss passes for a missing deaggregator, and leaves a flow in the open. */
	sim_run(MINUTES(1));
	for (struct flow *flow = flows; flow < flows + FLOWS; flow++)
		if (SIM_STAT(name_of('e', flow->from), NO_DEAGGREGATOR))
			put_flow(flow, false);
	sim_run(SECONDS(1));
	for (struct flow *flow = flows; flow < flows + FLOWS; flow++)
		put_flow(flow, true);
}

static bool carries(const struct flow *flow, u32 from, u32 to, u8 dscp)
{
	const struct rsvp_router_config *map = &sim_node(name_of('e', to))->config;

	return flow->from == from && flow->to == to && flow->rate &&
	       dscp == (flow->guaranteed ? map->dscp_guaranteed : map->dscp_controlled_load);
}

/* Both edges count just the flows that there are, and have room for them. */
static void check_aggregate(u32 from, u32 to, u8 dscp)
{
	const char *a = name_of('e', from), *d = name_of('e', to);
	u64 used = 0;

	for (const struct flow *flow = flows; flow < flows + FLOWS; flow++)
		used += carries(flow, from, to, dscp) ? flow->rate : 0;
	EXPECT_EQ(sim_aggregate(d, a, d, dscp).used, used);
	EXPECT_EQ(sim_aggregate(a, a, d, dscp).used, used);
	EXPECT_EQ(sim_aggregate(a, a, d, dscp).size, sim_aggregate(d, a, d, dscp).size);
	EXPECT_RANGE(sim_aggregate(a, a, d, dscp).size, used, used ? used * 9 / 8 + MBIT(3) : 0);
}

static void check(void)
{
	u64 sent[HOSTS] = {};

	for (const struct flow *flow = flows; flow < flows + FLOWS; flow++)
		sent[flow->from] += flow->rate;
	for (u32 from = 0; from < HOSTS; from++) {
		EXPECT_EQ(chaos_link_info(sim_node(name_of('h', from))->ifaces[0]).reserved,
			  sent[from]);
		for (u32 to = 0; to < HOSTS; to++) {
			check_aggregate(from, to, AF11);
			check_aggregate(from, to, EF);
		}
	}
}

SIM_CASE_SEEDS(region, 12)
{
	sim.v6 = sim_chance(40);
	sim.link_config.refresh_reduction = sim_chance(70);
	sim.link_config.long_refresh = 0;
	sim_topology("h0-e0-c0-c1-e1-h1 h2-e2-c2-c0 c1-c2 h3-e3-c1 e0-c2 e2-e3");
	sim_region(ROUTERS, 1);
	if (sim_chance(50))
		sim_region("c0 c1 c2", 2);
	sim_for_each_word(name, ROUTERS, " ")
		sim_map(name, AF11, EF);
	for (struct flow *flow = flows; flow < flows + FLOWS; flow++) {
		*flow = (struct flow){ .from = sim_random(HOSTS) };
		flow->to = (flow->from + 1 + sim_random(HOSTS - 1)) % HOSTS;
	}

	for (int storms = 0; storms < 2; storms++) {
		u32 fail_one_in = CHAOS_PICK(0, 30);

		for (int i = 0; i < 200; i++) {
			act();
			shim_heap.fail_one_in = fail_one_in;
			sim_run(sim_random(CHAOS_PICK(1, 5, 20, 300, 3000)));
			shim_heap.fail_one_in = 0;
		}
		calm();
		sim_run(MINUTES(20));
		check();
	}
	for (struct flow *flow = flows; flow < flows + FLOWS; flow++) {
		flow->rate = 0;
		put_flow(flow, false);
	}
	SIM_UNTIL(sim_is_empty(), MINUTES(15));
}
