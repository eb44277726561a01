// SPDX-License-Identifier: GPL-2.0
/* LSPs come, change and go. In a calm, each that can be up carries packets. */
#include "chaos.h"

#define LSPS_MAX	600
#define HOPS_MAX	64

/* The interfaces by which a route leaves and enters its routers. */
struct route {
	u32 n_hops;
	struct sim_iface *out[HOPS_MAX], *in[HOPS_MAX];
};

struct lsp {
	char name[16];
	struct sim_node *head, *tail;
	bool v4;
	struct route explicit;	/* without hops, it goes as IP does */
};

static struct lsp lsps[LSPS_MAX];
static u32 n_lsps, n_names;

static const struct rsvp_addr *id_of(const struct sim_node *node, bool v4)
{
	return sim_addrs_first(&node->loopback, v4, false);
}

static struct sim_node *end_of(const struct route *route, struct sim_node *head)
{
	return route->n_hops ? route->in[route->n_hops - 1]->node : head;
}

static bool extend(struct route *route, struct sim_iface *out, struct sim_iface *in)
{
	for (u32 i = 0; i < route->n_hops; i++)
		if (route->out[i]->node == in->node)
			return false;
	if (in == out || route->n_hops == HOPS_MAX)
		return false;
	route->out[route->n_hops] = out;
	route->in[route->n_hops++] = in;
	return true;
}

static bool extend_by_ip(struct route *route, struct sim_node *head, const struct rsvp_addr *to)
{
	for (struct sim_node *at; (at = end_of(route, head)) != sim_planned_node(to);) {
		struct rsvp_route next;
		struct sim_iface *out;

		if (rsvp_host_route(&at->host, to, 0, &next))
			return false;
		out = sim_iface_at(at, next.ifindex);
		if (!extend(route, out, sim_net_owner(out->net, &next.via)))
			return false;
	}
	return true;
}

/* A few random steps, and then the shortest way. */
static void choose_route(struct lsp *lsp)
{
	struct route *route = &lsp->explicit;

	for (u32 steps = sim_random(4); steps && end_of(route, lsp->head) != lsp->tail; steps--) {
		struct sim_node *at = end_of(route, lsp->head);
		struct sim_iface *out = at->ifaces[sim_random(at->n_ifaces)];

		extend(route, out, out->net->ifaces[sim_random(out->net->n_ifaces)]);
	}
	if (!extend_by_ip(route, lsp->head, id_of(lsp->tail, lsp->v4)))
		route->n_hops = 0;
}

static u32 hops_of(const struct route *route, bool v4, struct rsvp_hop_config *hops)
{
	for (u32 i = 0; i < route->n_hops; i++)
		hops[i] = (struct rsvp_hop_config){
			.addr = *sim_addrs_first(&route->in[i]->addrs, v4, false),
			.prefix_len = v4 ? 32 : 128,
		};
	return route->n_hops;
}

static void choose_path(struct lsp *lsp, struct rsvp_lsp_config *config)
{
	static struct rsvp_hop_config hops[HOPS_MAX];

	lsp->explicit.n_hops = 0;
	if (sim_chance(50))
		choose_route(lsp);
	config->hops = hops;
	config->n_hops = hops_of(&lsp->explicit, lsp->v4, hops);
	config->dynamic = !config->n_hops && sim_chance(30);
	if (!config->n_hops && !config->dynamic && sim_chance(50))
		hops[config->n_hops++] = (struct rsvp_hop_config){
			config->to, rsvp_addr_bits(&config->to), .loose = true
		};
}

static void choose_traffic(struct rsvp_lsp_config *config)
{
	config->bandwidth = CHAOS_PICK(0, MBIT(1), MBIT(10), MBIT(30), MBIT(50), MBIT(100));
	config->setup_priority = sim_random(RSVP_PRIORITIES);
	config->hold_priority = config->setup_priority - sim_random(config->setup_priority + 1) / 2;
	config->soft_preemption = sim_chance(30);
	config->record_route = sim_chance(80);
}

/* Computes the IP route, permits everything, and leaves loose hops alone. */
static void agent(struct sim_question *question)
{
	const struct rsvp_addr *to = &question->asked.path.session.dst;
	struct rsvp_answer answer = { .id = question->asked.id, .verdict = RSVP_VERDICT_ABSTAIN };
	struct rsvp_hop_config hops[HOPS_MAX];
	struct route route = {};
	struct rsvp_why why;

	if (question->asked.kind == RSVP_UPCALL_KIND_LSP_PATH) {
		answer.verdict = extend_by_ip(&route, question->node, to) ? RSVP_VERDICT_ADMIT :
									    RSVP_VERDICT_REFUSE;
		answer.n_hops = hops_of(&route, rsvp_addr_is_v4(to), hops);
		answer.hops = hops;
	}
	rsvp_upcall_answer(question->node->r, &answer, &why);
	sim_event_by(&question->node->wake, sim.now);
}

/* A router that fails forgets its LSPs. */
static void forget_lost(void)
{
	for (u32 i = n_lsps; i--;)
		if (!lsps[i].head->r || !rsvp_lsp_find(lsps[i].head->r, lsps[i].name))
			lsps[i] = lsps[--n_lsps];
}

static struct lsp *pick_lsp(void)
{
	forget_lost();
	return n_lsps ? &lsps[sim_random(n_lsps)] : NULL;
}

static void log_lsp(const struct lsp *lsp, const struct rsvp_lsp_config *config)
{
	sim_log("chaos: %s, tunnel %u, from %s to %s, IPv%d, %llu bit/s at %u/%u, %u hops%s",
		lsp->name, sim_lsp_info(lsp->head->name, lsp->name).tunnel_id, lsp->head->name,
		lsp->tail->name, lsp->v4 ? 4 : 6, config->bandwidth, config->setup_priority,
		config->hold_priority, config->n_hops, config->dynamic ? ", dynamic" : "");
}

CHAOS_ACTION(add_lsp, 30)
{
	struct lsp lsp = { .v4 = sim_chance(60) };
	struct rsvp_lsp_config config;

	lsp.head = chaos_node();
	lsp.tail = chaos_node();
	if (n_lsps == LSPS_MAX || !lsp.head->r || lsp.head == lsp.tail)
		return;
	sprintf(lsp.name, "t%u", ++n_names);
	rsvp_lsp_config_init(&config);
	strcpy(config.name, lsp.name);
	config.to = *id_of(lsp.tail, lsp.v4);
	config.style = sim_chance(15) ? RSVP_RESV_STYLE_FF : RSVP_RESV_STYLE_SE;
	choose_traffic(&config);
	choose_path(&lsp, &config);
	sim_agent(lsp.head->name, BIT(RSVP_UPCALL_KIND_LSP_PATH) | sim_random(8), agent);
	sim_lsp_add(lsp.head->name, &config);
	log_lsp(&lsp, &config);
	lsps[n_lsps++] = lsp;
}

CHAOS_ACTION(change_lsp, 20)
{
	struct lsp *lsp = pick_lsp();
	struct rsvp_lsp_config *config;

	if (!lsp)
		return;
	config = sim_lsp_edit(lsp->head->name, lsp->name);
	if (sim_chance(60))
		choose_traffic(config);
	if (sim_chance(50))
		choose_path(lsp, config);
	config->shutdown = sim_chance(5);
	sim_lsp_set(lsp->head->name, config);
	log_lsp(lsp, config);
}

CHAOS_ACTION(reoptimize_lsp, 3)
{
	struct lsp *lsp = pick_lsp();

	if (lsp)
		rsvp_lsp_reoptimize(lsp->head->r, sim_lsp_find(lsp->head->name, lsp->name));
}

CHAOS_ACTION(delete_lsp, 6)
{
	struct lsp *lsp = pick_lsp();

	if (lsp)
		sim_lsp_del(lsp->head->name, lsp->name);
}

CHAOS_HOOK(CLEAR, delete_lsps)
{
	while (pick_lsp())
		delete_lsp();
}

static bool has_room(const struct route *route, const struct rsvp_lsp_config *config)
{
	for (u32 i = 0; i < route->n_hops; i++) {
		const struct sim_iface *out = route->out[i];

		if (!out->net->up || !chaos_has_link(out) || !chaos_has_link(route->in[i]) ||
		    chaos_link_info(out).unreserved[config->setup_priority] < config->bandwidth)
			return false;
	}
	return true;
}

static bool takes(const struct sim_trace *trace, const struct route *route)
{
	return trace->n_hops == route->n_hops &&
	       !memcmp(trace->out, route->out, route->n_hops * sizeof(*route->out));
}

/* One that needs bandwidth, or was computed, may keep a route that IP has left. */
static bool is_as_configured(const struct lsp *lsp, const struct rsvp_lsp_info *info,
			     const struct sim_trace *trace, const struct route *route)
{
	const struct rsvp_lsp_config *config = info->config;
	struct rsvp_sender_info active;

	if (!info->active)
		return false;
	rsvp_sender_info(lsp->head->r, info->active, &active);
	return active.path.bandwidth == config->bandwidth &&
	       active.path.setup_priority == config->setup_priority &&
	       active.path.hold_priority == config->hold_priority &&
	       (takes(trace, route) ||
		(!lsp->explicit.n_hops && (config->bandwidth || config->dynamic)));
}

static u32 trace_mtu(const struct sim_trace *trace)
{
	u32 mtu = U32_MAX;

	for (u32 i = 0; i < trace->n_hops; i++)
		mtu = min(mtu, trace->out[i]->net->mtu);
	return mtu - (trace->label[0] == 3 ? 0 : 4);
}

/* Returns the number of senders that the LSP accounts for. */
static u32 check_lsp(const struct lsp *lsp)
{
	struct rsvp_lsp_info info = sim_lsp_info(lsp->head->name, lsp->name);
	const struct sim_trace *trace = sim_trace(lsp->head->name, lsp->name);
	bool up = info.state == RSVP_STATE_UP, possible = !info.config->shutdown;
	struct route route = lsp->explicit;
	const char *fault = NULL;

	possible &= extend_by_ip(&route, lsp->head, &info.config->to);
	if (up ? trace->egress != lsp->tail : trace->n_hops)
		fault = "its state and its packets disagree";
	else if (up && info.tunnel->mtu != trace_mtu(trace))
		fault = "its MTU is not its route's";
	else if (possible && has_room(&route, info.config) &&
		 !is_as_configured(lsp, &info, trace, &route))
		fault = "it could be up as configured";
	if (fault)
		chaos_problem("%s (tunnel %u) to %s takes \"%s\", and %s", lsp->name,
			      info.tunnel_id, lsp->tail->name, trace->path, fault);
	return up ? trace->n_hops + 1 : 0;
}

CHAOS_HOOK(SETTLED, check_lsps)
{
	u32 needed = 0, reserved = 0;

	forget_lost();
	for (u32 i = 0; i < n_lsps; i++)
		needed += check_lsp(&lsps[i]);
	sim_for_each_node(node) {
		struct rsvp_sender_info *senders;

		for (u32 i = node->r ? chaos_senders(node, &senders) : 0; i--;)
			reserved += senders[i].state == RSVP_STATE_UP;
	}
	sim_log("chaos: %u LSPs, with %u senders up", n_lsps, reserved);
	if (reserved != needed)
		chaos_problem("%u senders are up, and the LSPs need %u", reserved, needed);
}
