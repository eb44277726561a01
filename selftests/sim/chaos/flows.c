// SPDX-License-Identifier: GPL-2.0
/* IP flows come, change and go, and end up reserved on just the links that they take. */
#include "chaos.h"
#include "flow.h"

#define FLOWS		8
#define RECEIVERS	4
#define OFFER		KBIT(512)

/* The odd ones are multicast. The others have one receiver. */
static struct flow {
	struct sim_node *from, *to[RECEIVERS];
	u64 rate[RECEIVERS];		/* zero: it has no reservation */
	struct rsvp_session_key session;
	struct rsvp_sender_key sender;
	enum rsvp_style style;
	/* Of a tree: where each node takes packets, and who puts them on each net. */
	struct sim_iface *in[SIM_NODES_MAX], *feed[SIM_NETS_MAX];
} flows[FLOWS];

static bool is_tree(const struct flow *flow)
{
	return (flow - flows) % 2;
}

static struct rsvp_reservation *reservation_of(const struct flow *flow, u32 i)
{
	struct rsvp_router *r = flow->to[i] ? flow->to[i]->r : NULL;

	return r ? rsvp_reservation_find(r, &flow->session, i, NULL) : NULL;
}

static void put_receiver(const struct flow *flow, u32 i)
{
	struct rsvp_reservation *reservation = reservation_of(flow, i);
	struct rsvp_reservation_config config = {
		.session = flow->session,
		.style = flow->style,
		.flowspec = { .service = RSVP_SERVICE_CONTROLLED_LOAD, .rate = flow->rate[i] },
		.by.portid = i,
		.confirm = i % 2 == 0,
		.n_senders = flow->style != RSVP_STYLE_WF,
		.senders = &flow->sender,
	};
	struct rsvp_why why;

	if (reservation && flow->rate[i])
		EXPECT_EQ(rsvp_reservation_set(flow->to[i]->r, reservation, &config, &why), 0);
	else if (reservation)
		rsvp_reservation_del(flow->to[i]->r, reservation);
	else if (flow->rate[i] && flow->to[i]->r)
		EXPECT_EQ(rsvp_reservation_add(flow->to[i]->r, &config, &why), 0);
}

static void put_sender(const struct flow *flow, bool wanted)
{
	struct rsvp_router *r = flow->from->r;
	struct rsvp_local_sender *local;

	if (!r)
		return;
	local = rsvp_local_sender_find(r, &flow->session, &flow->sender);
	if (local && !wanted)
		rsvp_local_sender_del(r, local);
	if (!local && wanted)
		sim_source_add(flow->from->name, (struct rsvp_local_sender_config){
			.session = flow->session,
			.sender = flow->sender,
			.tspec.rate = OFFER,
			.ifindex = is_tree(flow) ? flow->from->ifaces[0]->ifindex : 0,
		});
}

static void span(struct flow *flow)
{
	struct sim_node *queue[SIM_NODES_MAX] = { flow->from };

	memset(flow->in, 0, sizeof(flow->in));
	memset(flow->feed, 0, sizeof(flow->feed));
	for (u32 head = 0, tail = flow->from->alive; head < tail; head++) {
		sim_for_each_iface(out, queue[head]) {
			if (!out->net->up || flow->feed[out->net->number])
				continue;
			flow->feed[out->net->number] = out;
			sim_for_each_iface(in, out->net) {
				if (in->node == flow->from || !in->node->alive ||
				    flow->in[in->node->number])
					continue;
				flow->in[in->node->number] = in;
				queue[tail++] = in->node;
			}
		}
	}
}

/* The links from the sender to a receiver, in any order; or -1 if there is no way. */
static int way_to(const struct flow *flow, struct sim_node *to, struct sim_iface **out)
{
	struct sim_node *at = is_tree(flow) ? to : flow->from;
	struct sim_node *end = is_tree(flow) ? flow->from : to;
	struct rsvp_route route;
	int hops = 0;

	for (; at->alive && at != end && hops < 60; hops++) {
		if (is_tree(flow) && flow->in[at->number]) {
			out[hops] = flow->feed[flow->in[at->number]->net->number];
			at = out[hops]->node;
		} else if (!is_tree(flow) &&
			   !rsvp_host_route(&at->host, &flow->session.dst, 0, &route)) {
			out[hops] = sim_iface_at(at, route.ifindex);
			at = sim_net_owner(out[hops]->net, &route.via)->node;
		} else {
			break;
		}
	}
	return at == end && at->alive ? hops : -1;
}

/* What a multicast routing protocol would do, for the receivers that there are. */
static void route_tree(struct flow *flow)
{
	struct rsvp_tree tree = { flow->sender.addr, flow->session.dst };
	bool used[SIM_NETS_MAX] = {};
	struct sim_iface *out[64];

	span(flow);
	for (u32 i = 0; i < RECEIVERS; i++)
		for (int hop = flow->rate[i] ? way_to(flow, flow->to[i], out) : 0; hop > 0;)
			used[out[--hop]->net->number] = true;
	sim_for_each_node(node) {
		struct sim_iface *in = node == flow->from ? node->ifaces[0] :
							    flow->in[node->number];
		struct rsvp_mroute route = { .ifindex_in = in ? in->ifindex : 0 }, old = {};

		sim_for_each_iface(iface, node)
			if (used[iface->net->number] && flow->feed[iface->net->number] == iface)
				route.out[route.n_out++].ifindex = iface->ifindex;
		rsvp_host_mroute(&node->host, &tree.source, &tree.group, &old);
		if (memcmp(&route, &old, sizeof(old)))
			sim_mroute_set(node, &tree, &route);
	}
}

CHAOS_HOOK(START, choose_flows)
{
	static const enum rsvp_style styles[] = { RSVP_STYLE_FF, RSVP_STYLE_SE, RSVP_STYLE_WF };
	bool v6 = sim.v6;

	for (struct flow *flow = flows; flow < flows + FLOWS; flow++) {
		*flow = (struct flow){ .from = chaos_node(), .style = styles[sim_random(3)] };
		for (u32 i = 0; i < (is_tree(flow) ? RECEIVERS : 1); i++)
			flow->to[i] = chaos_node();
		sim.v6 = sim_chance(40);
		flow->session = sim_flow_session(is_tree(flow) ? "group0" : flow->to[0]->name);
		flow->session.port += flow - flows;
		flow->session.dst.bytes[15] += is_tree(flow) ? flow - flows : 0;
		flow->sender = sim_flow_key(flow->from->name);
	}
	sim.v6 = v6;
}

CHAOS_ACTION(change_flow, 10)
{
	struct flow *flow = &flows[sim_random(FLOWS)];
	u32 i = is_tree(flow) ? sim_random(RECEIVERS) : 0;

	flow->rate[i] = CHAOS_PICK(0, KBIT(64), KBIT(128), KBIT(256), KBIT(1024));
	put_receiver(flow, i);
	put_sender(flow, sim_chance(85));
	if (is_tree(flow))
		route_tree(flow);
}

/* A router that has booted has none of its flows. */
static void restore(struct flow *flow)
{
	put_sender(flow, true);
	for (u32 i = 0; i < RECEIVERS; i++)
		if (!reservation_of(flow, i))
			put_receiver(flow, i);
	if (is_tree(flow))
		route_tree(flow);
}

/* Adds what a receiver needs to @wanted, by net. Returns false if a link has no room for it. */
static bool check_receiver(const struct flow *flow, u32 i, u64 *wanted, struct sim_iface **by)
{
	struct rsvp_reservation_info info = sim_receiver_info(reservation_of(flow, i));
	u64 rate = min(flow->rate[i], OFFER);
	struct sim_iface *out[64];
	int hops = way_to(flow, flow->to[i], out);

	for (int hop = 0; hop < hops; hop++) {
		struct rsvp_link_info link = chaos_link_info(out[hop]);
		u32 net = out[hop]->net->number;

		if (link.unreserved[RSVP_PRIORITIES - 1] < OFFER || link.reserved_secondary)
			return false;
		wanted[net] = max(wanted[net], rate);
		by[net] = out[hop];
	}
	if (hops >= 0 && (info.state != RSVP_STATE_UP || info.error))
		chaos_problem("flow %td at %s: state %d, %u senders, error %u", flow - flows,
			      flow->to[i]->name, info.state, info.n_senders,
			      info.error ? info.error->code : 0);
	return true;
}

static void check_flow(struct flow *flow)
{
	struct sim_iface *by[SIM_NETS_MAX] = {};
	u64 wanted[SIM_NETS_MAX] = {};

	restore(flow);
	for (u32 i = 0; i < RECEIVERS; i++)
		if (reservation_of(flow, i) && !check_receiver(flow, i, wanted, by))
			return;
	sim_for_each_node(node) {
		sim_for_each_iface(iface, node) {
			u64 has = sim_meter_rate(iface, &flow->session, &flow->sender);
			u32 net = iface->net->number;

			if (has != (by[net] == iface ? wanted[net] : 0))
				chaos_problem("flow %td has %llu at %s, net %u", flow - flows, has,
					      node->name, net);
		}
	}
}

CHAOS_HOOK(SETTLED, check_flows)
{
	for (struct flow *flow = flows; flow < flows + FLOWS; flow++)
		check_flow(flow);
}

CHAOS_HOOK(CLEAR, delete_flows)
{
	for (struct flow *flow = flows; flow < flows + FLOWS; flow++) {
		put_sender(flow, false);
		memset(flow->rate, 0, sizeof(flow->rate));
		for (u32 i = 0; i < RECEIVERS; i++)
			put_receiver(flow, i);
	}
}
