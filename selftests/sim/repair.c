// SPDX-License-Identifier: GPL-2.0
#include "internal.h"
#include "repair.h"

/* A breadth-first search from the router that asks. */
struct search {
	struct sim_node *from;
	const struct sim_node *shunned_node;
	const struct sim_net *shunned_net;
	/* By the number of a node: the router after it on the LSP, if it is upstream. */
	const struct sim_node *onward[SIM_NODES_MAX];
	const struct sim_iface *entered_by[SIM_NODES_MAX];
	struct sim_node *parent[SIM_NODES_MAX];
};

static struct sim_node *owner_of(const struct rsvp_addr *addr)
{
	sim_for_each_node(node)
		if (rsvp_host_is_local(&node->host, addr, rsvp_addr_bits(addr)))
			return node;
	return NULL;
}

static struct sim_net *net_of(const struct sim_node *node, const struct rsvp_addr *addr)
{
	sim_for_each_iface(iface, node)
		if (sim_net_owner(iface->net, addr))
			return iface->net;
	return NULL;
}

static bool may_enter(const struct search *search, const struct sim_node *at,
		      const struct sim_iface *in)
{
	return in->node != search->from && !search->parent[in->node->number] && in->net->routed &&
	       in->node->routed && in->net != search->shunned_net &&
	       in->node != search->shunned_node && search->onward[at->number] != in->node;
}

static bool is_among(const struct sim_node *node, const struct rsvp_addr *goals, u32 n_goals,
		     const struct rsvp_addr **found)
{
	for (*found = goals; *found < goals + n_goals; ++*found)
		if (owner_of(*found) == node)
			return true;
	return false;
}

/* The hops to the nearest goal, and then that goal's own address. Returns how many. */
static u32 find(struct search *search, const struct rsvp_addr *goals, u32 n_goals,
		struct rsvp_hop_config *hops)
{
	struct sim_node *queue[SIM_NODES_MAX] = { search->from }, *at;
	const struct rsvp_addr *goal;
	u32 done = 0, queued = 1, n = 0;

	memset(search->parent, 0, sizeof(search->parent));
	while (at = queue[done++], !is_among(at, goals, n_goals, &goal)) {
		sim_for_each_iface(out, at) {
			sim_for_each_iface(in, out->net) {
				if (!may_enter(search, at, in))
					continue;
				search->parent[in->node->number] = at;
				search->entered_by[in->node->number] = in;
				queue[queued++] = in->node;
			}
		}
		if (done == queued)
			return 0;
	}

	for (const struct sim_node *node = at; node != search->from; n++)
		node = search->parent[node->number];
	hops[n] = (struct rsvp_hop_config){ *goal, rsvp_addr_bits(goal) };
	for (u32 i = n; i--; at = search->parent[at->number]) {
		hops[i] = hops[n];
		hops[i].addr = *sim_addrs_first(&search->entered_by[at->number]->addrs,
						rsvp_addr_is_v4(goal), false);
	}
	return n + 1;
}

static u32 find_lsp_path(struct search *search, const char *name, struct rsvp_hop_config *hops)
{
	const struct rsvp_lsp_config *config;

	if (!rsvp_lsp_find(search->from->r, name))
		return 0;
	config = sim_lsp_info(search->from->name, name).config;
	if (config->n_exclude_nodes)
		search->shunned_node = owner_of(config->exclude_nodes);
	if (config->n_exclude_links)
		search->shunned_net = net_of(search->from, config->exclude_links);
	return max(find(search, &config->to, 1, hops), 1U) - 1;
}

/* The question's RRO did not outlast the call, but the sender has it still. */
static void note_upstream(struct search *search, const struct rsvp_path_info *path)
{
	const struct sim_node *after = search->from;
	struct rsvp_sender_info info;
	struct rsvp_sender *sender;
	struct rsvp_subobj sub;

	for (unsigned long at = 0; (sender = rsvp_sender_next(search->from->r, &at)); at++) {
		rsvp_sender_info(search->from->r, sender, &info);
		if (!info.repair.requested ||
		    memcmp(&info.path.sender, &path->sender, sizeof(path->sender)))
			continue;
		rsvp_for_each_subobj(&sub, info.path_rro) {
			search->onward[owner_of(&sub.addr)->number] = after;
			after = owner_of(&sub.addr);
		}
	}
}

static u32 find_detour(struct search *search, const struct rsvp_question *asked,
		       struct rsvp_hop_config *hops)
{
	const struct rsvp_detour_question *detour = &asked->detour;
	u32 n = 0;

	note_upstream(search, &asked->path);
	search->shunned_net = net_of(search->from, &detour->link);
	if (detour->avoid_node && detour->n_merge_points > 1) {
		search->shunned_node = owner_of(detour->merge_points);
		n = find(search, detour->merge_points + 1, detour->n_merge_points - 1, hops);
		search->shunned_node = NULL;
	}
	return n ?: find(search, detour->merge_points, detour->n_merge_points, hops);
}

static void answer(struct sim_question *question)
{
	struct rsvp_hop_config hops[SIM_NODES_MAX];
	struct rsvp_answer reply = { .id = question->asked.id, .hops = hops };
	struct search search = { .from = question->node };
	struct rsvp_why why;

	if (question->asked.kind == RSVP_UPCALL_KIND_DETOUR)
		reply.n_hops = find_detour(&search, &question->asked, hops);
	else
		reply.n_hops = find_lsp_path(&search, question->lsp, hops);
	reply.verdict = reply.n_hops ? RSVP_VERDICT_ADMIT : RSVP_VERDICT_REFUSE;
	rsvp_upcall_answer(question->node->r, &reply, &why);
	sim_event_by(&question->node->wake, sim.now);
}

void sim_repair_agent(const char *node)
{
	sim_agent(node, BIT(RSVP_UPCALL_KIND_LSP_PATH) | BIT(RSVP_UPCALL_KIND_DETOUR), answer);
}

void sim_repair_agents(void)
{
	sim_for_each_node(node)
		if (node->r)
			sim_repair_agent(node->name);
}

struct rsvp_lsp_config *sim_repairable(const char *name, const char *to, const char *hops,
				       enum rsvp_fast_reroute protect,
				       enum rsvp_repair_method method)
{
	struct rsvp_lsp_config *config = sim_lsp_config(name, to, hops);

	config->dynamic = !hops;
	config->repair.protect = protect;
	config->repair.method = method;
	return config;
}

void sim_bypass(const char *iface, const char *name, const char *to, const char *hops)
{
	struct rsvp_lsp_config *config = sim_lsp_config(name, to, hops);
	const char *node = sim_iface(iface)->node->name;

	config->repair.bypass = sim_iface(iface)->ifindex;
	sim_lsp_add(node, config);
	SIM_UNTIL(sim_lsp_is_up(node, name), SECONDS(1));
}

struct rsvp_repair_info sim_repair(const char *node, const char *name)
{
	struct rsvp_router *r = sim_node(node)->r;
	struct rsvp_sender_info info;
	struct rsvp_sender *sender;

	for (unsigned long at = 0; (sender = rsvp_sender_next(r, &at)); at++) {
		rsvp_sender_info(r, sender, &info);
		if (info.repair.requested && info.state == RSVP_STATE_UP &&
		    info.path.name_len == strlen(name) &&
		    !memcmp(info.path.name, name, info.path.name_len))
			return info.repair;
	}
	return (struct rsvp_repair_info){};
}

int sim_recorded_flags(const char *head, const char *name, const char *node)
{
	const struct rsvp_sender *active = sim_lsp_info(head, name).active;
	struct rsvp_addr id = sim_addr(node);
	struct rsvp_sender_info info;
	struct rsvp_subobj sub;

	if (!active)
		return -1;
	rsvp_sender_info(sim_node(head)->r, active, &info);
	rsvp_for_each_subobj(&sub, info.resv_rro)
		if (sub.flags & RSVP_RRO_F_NODE_ID && rsvp_addr_equal(&sub.addr, &id))
			return sub.flags & ~RSVP_RRO_F_NODE_ID;
	return -1;
}
