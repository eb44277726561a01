// SPDX-License-Identifier: GPL-2.0
/*
 * Bypass tunnels (RFC 4090 6.4). Each is an LSP of this router. One that no
 * operator has made is added here, with a dynamic path for the agent to compute.
 */
#include <linux/slab.h>

#include "proto/group.h"
#include "proto/head/lsp.h"
#include "proto/notify/admin.h"
#include "proto/repair/plr.h"
#include "proto/state/forward.h"
#include "proto/te_link.h"

#define COMPUTED_MAX	1024
/* A computed bypass outlasts its last LSP, for the one that takes that one's place. */
#define IDLE_TIME	60000

enum { ROUND_LINK, ROUND_NODE };

/* What a bypass would do for one LSP. */
struct offer {
	struct rsvp_bypass *bypass;
	u32 label;
	u8 flags;
	u8 merit;
};

const struct rsvp_sender *rsvp_bypass_sender(const struct rsvp_bypass *bypass)
{
	struct rsvp_lsp_info info;

	if (!bypass->lsp)
		return NULL;
	rsvp_lsp_info(bypass->lsp, &info);
	return info.active && rsvp_sender_resv(info.active) ? info.active : NULL;
}

const char *rsvp_bypass_name(const struct rsvp_bypass *bypass)
{
	return bypass->lsp ? bypass->lsp->config.name : NULL;
}

u32 rsvp_bypass_users(const struct rsvp_lsp *lsp)
{
	return lsp->bypass ? lsp->bypass->users : 0;
}

/* RFC 8370 3: state that a repair leaves behind must time out soon. */
static void keep_refresh_short(struct rsvp_router *r)
{
	bool needed = !list_empty(&r->repairs->bypasses);
	struct rsvp_link *link;
	unsigned long cursor;

	if (needed == r->short_refresh)
		return;
	r->short_refresh = needed;
	for (cursor = 0; (link = rsvp_link_next(r, &cursor)); cursor++)
		if (link->status.up)
			rsvp_transport_link_changed(r, link);
}

static void stop_signalling(struct rsvp_router *r, const struct rsvp_bypass *bypass)
{
	struct rsvp_nbr *nbr;
	unsigned long cursor;

	for (cursor = 0; (nbr = rsvp_nbr_next(r, &cursor)); cursor++)
		if (nbr->tunnel == bypass->group)
			nbr->tunnel = NULL;
}

static void set_output(struct rsvp_router *r, struct rsvp_bypass *bypass, struct rsvp_output output)
{
	struct rsvp_group group = { RSVP_GROUP_ALL, { output, RSVP_OUTPUT_DISCARD } };

	rsvp_host_group_set(r->host, bypass->group, &group);
	if (!output.nexthop && bypass->state.up)
		stop_signalling(r, bypass);
}

/* Fills in what its sender tells, and returns where its packets go. */
static struct rsvp_output read_sender(struct rsvp_router *r, const struct rsvp_bypass *bypass,
				      struct rsvp_bypass_state *state)
{
	const struct rsvp_sender *sender = rsvp_bypass_sender(bypass);
	const struct rsvp_resv *resv = sender ? rsvp_sender_resv(sender) : NULL;
	struct rsvp_path_info path;
	struct rsvp_output output;

	if (!resv || sender->extended || resv->branch->link->ifindex == state->protects ||
	    !rsvp_admin_in_service(sender))
		return RSVP_OUTPUT_DISCARD;
	output.nexthop = rsvp_link_nexthop(r, resv->branch->link, resv->branch->via);
	output.label = resv->label;
	if (!output.nexthop)
		return RSVP_OUTPUT_DISCARD;

	rsvp_sender_path_info(sender, &path);
	state->up = true;
	state->to = path.session.dst;
	state->local = resv->branch->via->local;
	state->bandwidth = path.bandwidth;
	state->affinities = path.affinities;
	state->lsp_id = path.sender.id;
	state->mtu = rsvp_forward_payload_mtu(rsvp_forward_mtu(sender), resv->label);
	state->between = max(rsvp_nodes_count(rsvp_resv_obj(resv, RSVP_CLASS_RRO)), 1U) - 1;
	return output;
}

static void idle_due(struct rsvp_router *r, struct rsvp_timer *timer)
{
	rsvp_lsp_del(r, container_of(timer, struct rsvp_bypass, idle)->lsp);
}

static void hold(struct rsvp_router *r, struct rsvp_bypass *bypass)
{
	bypass->refs++;
	rsvp_timer_stop(r, &bypass->idle);
}

static void settle(struct rsvp_router *r, struct rsvp_bypass *bypass)
{
	if (bypass->refs)
		return;
	if (!bypass->lsp) {
		rsvp_host_nexthop_put(r->host, bypass->group);
		kfree(bypass);
	} else if (bypass->computed) {
		rsvp_timer_in(r, &bypass->idle, IDLE_TIME);
	}
}

static void put(struct rsvp_router *r, struct rsvp_bypass *bypass)
{
	bypass->refs--;
	settle(r, bypass);
}

static struct rsvp_bypass *bypass_new(struct rsvp_router *r, struct rsvp_lsp *lsp)
{
	struct rsvp_bypass *bypass = kzalloc(sizeof(*bypass), GFP_KERNEL);

	if (bypass)
		bypass->group = rsvp_host_group_new(r->host);
	if (!bypass || !bypass->group) {
		kfree(bypass);
		rsvp_drop(r, RSVP_STAT_DROP_NO_MEMORY);
		return NULL;
	}
	bypass->lsp = lsp;
	bypass->computed = lsp->config.owner == RSVP_OWNER_KERNEL && !lsp->tunnel;
	r->repairs->n_computed += bypass->computed;
	rsvp_timer_init(&bypass->idle, idle_due, RSVP_TIMER_BULK);
	list_add_tail(&bypass->node, &r->repairs->bypasses);
	lsp->bypass = bypass;
	keep_refresh_short(r);
	settle(r, bypass);
	return bypass;
}

void rsvp_bypass_update(struct rsvp_router *r, struct rsvp_lsp *lsp)
{
	struct rsvp_bypass_state state;
	struct rsvp_bypass *bypass;

	if (!lsp->config.repair.bypass) {
		rsvp_bypass_remove(r, lsp);
		return;
	}
	bypass = lsp->bypass ?: bypass_new(r, lsp);
	if (!bypass)
		return;

	memset(&state, 0, sizeof(state));
	state.protects = lsp->config.repair.bypass;
	set_output(r, bypass, read_sender(r, bypass, &state));
	state.failed = !state.up && (lsp->has_error || lsp->state != RSVP_STATE_SIGNALLING);
	if (!memcmp(&state, &bypass->state, sizeof(state)))
		return;
	memcpy(&bypass->state, &state, sizeof(state));
	rsvp_repair_review(r);
}

void rsvp_bypass_remove(struct rsvp_router *r, struct rsvp_lsp *lsp)
{
	struct rsvp_bypass *bypass = lsp->bypass;

	if (!bypass)
		return;
	set_output(r, bypass, RSVP_OUTPUT_DISCARD);
	bypass->state.up = false;
	bypass->lsp = NULL;
	lsp->bypass = NULL;
	r->repairs->n_computed -= bypass->computed;
	rsvp_timer_stop(r, &bypass->idle);
	list_del(&bypass->node);
	keep_refresh_short(r);
	if (bypass->refs)
		rsvp_repair_review(r);
	settle(r, bypass);
}

/* Its links are known to pass the filters that it was signalled with, and no others. */
static bool obeys(const struct rsvp_bypass_state *state, const struct rsvp_repair_request *request)
{
	const struct rsvp_affinities *own = &state->affinities;

	return state->between <= request->hop_limit &&
	       !(request->exclude_any & ~own->exclude_any) &&
	       !(request->include_all & ~own->include_all) &&
	       (!request->include_any || own->include_all & request->include_any ||
		(own->include_any && !(own->include_any & ~request->include_any)));
}

static bool crosses(const struct rsvp_sender *sender, const struct rsvp_node *node)
{
	const struct rsvp_resv *resv = rsvp_sender_resv(sender);
	u32 i;

	for (i = 0; i < node->n_addrs; i++)
		if (rsvp_route_names(rsvp_sender_ahead(sender), &node->addrs[i]) ||
		    rsvp_route_names(rsvp_get_subobjs(rsvp_resv_obj(resv, RSVP_CLASS_RRO)),
				     &node->addrs[i]))
			return true;
	return false;
}

/* RFC 4090 6.4.2. The kind of protection counts most, then the bandwidth. */
static struct offer offer_of(struct rsvp_bypass *bypass, const struct rsvp_plr *plr,
			     const struct rsvp_wish *wish, const struct rsvp_nodes *nodes)
{
	int position = rsvp_nodes_find(nodes, &bypass->state.to);
	u64 promised = bypass->promised - (bypass == plr->bypass ? plr->promised : 0);
	struct offer offer = { bypass, .flags = RSVP_RRO_F_PROTECTION_AVAILABLE };
	const struct rsvp_sender *sender;
	bool node, room;

	if (position < 0 || !nodes->list[position].global ||
	    !obeys(&bypass->state, &wish->request))
		return (struct offer){};
	sender = rsvp_bypass_sender(bypass);
	if (!sender)
		return (struct offer){};

	node = position && !crosses(sender, &nodes->list[0]);
	room = wish->bandwidth && promised + wish->request.bandwidth <= bypass->state.bandwidth;
	offer.label = nodes->list[position].label;
	offer.flags |= node ? RSVP_RRO_F_NODE_PROTECTION : 0;
	offer.flags |= room ? RSVP_RRO_F_BW_PROTECTION : 0;
	offer.merit = 1 + (bypass == plr->bypass) + 2 * !bypass->computed + 4 * room +
		      8 * (node == wish->node) + 16 * (bypass == plr->bypass && plr->repairing);
	return offer;
}

void rsvp_bypass_leave(struct rsvp_router *r, struct rsvp_plr *plr)
{
	struct rsvp_bypass *bypass = plr->bypass;

	if (!bypass)
		return;
	bypass->users--;
	bypass->promised -= plr->promised;
	plr->promised = 0;
	plr->bypass = NULL;
	put(r, bypass);
}

u8 rsvp_bypass_choose(struct rsvp_router *r, struct rsvp_plr *plr, const struct rsvp_wish *wish,
		      const struct rsvp_resv *resv)
{
	struct offer best = {}, offer;
	struct rsvp_bypass *bypass;
	struct rsvp_nodes nodes;

	nodes.count = 0;
	list_for_each_entry(bypass, &r->repairs->bypasses, node) {
		if (!bypass->state.up || bypass->state.protects != resv->branch->link->ifindex ||
		    !rsvp_addr_same_family(&bypass->state.to, &plr->guard.sender->key.addr))
			continue;
		if (!nodes.count)
			rsvp_nodes_read(&nodes, resv);
		offer = offer_of(bypass, plr, wish, &nodes);
		if (offer.merit > best.merit)
			best = offer;
	}

	if (best.bypass)
		hold(r, best.bypass);
	rsvp_bypass_leave(r, plr);
	if (!best.bypass)
		return 0;
	plr->bypass = best.bypass;
	plr->merge_label = best.label;
	plr->promised = best.flags & RSVP_RRO_F_BW_PROTECTION ? wish->request.bandwidth : 0;
	plr->bypass->promised += plr->promised;
	plr->bypass->users++;
	return best.flags;
}

static bool same_task(const struct rsvp_lsp_config *a, const struct rsvp_lsp_config *b)
{
	return a->repair.bypass == b->repair.bypass && rsvp_addr_equal(&a->to, &b->to) &&
	       a->wishes.hop_limit == b->wishes.hop_limit &&
	       !memcmp(&a->affinities, &b->affinities, sizeof(a->affinities)) &&
	       a->n_exclude_nodes == b->n_exclude_nodes &&
	       (!a->n_exclude_nodes || rsvp_addr_equal(a->exclude_nodes, b->exclude_nodes));
}

static struct rsvp_bypass *find_or_add(struct rsvp_router *r, struct rsvp_lsp_config *config)
{
	struct rsvp_repairs *repairs = r->repairs;
	struct rsvp_bypass *bypass;
	struct rsvp_why why;
	struct rsvp_lsp *lsp;

	list_for_each_entry(bypass, &repairs->bypasses, node)
		if (bypass->computed && same_task(&bypass->lsp->config, config))
			return bypass;
	if (repairs->n_computed >= COMPUTED_MAX) {
		rsvp_count(r, RSVP_STAT_LIMIT_BYPASSES);
		return NULL;
	}

	do
		snprintf(config->name, sizeof(config->name), "bypass-%u", ++repairs->last_name);
	while (rsvp_lsp_find(r, config->name));
	if (rsvp_lsp_add(r, config, NULL, &why))
		return NULL;
	lsp = rsvp_lsp_find(r, config->name);
	if (lsp->bypass)
		return lsp->bypass;
	rsvp_lsp_del(r, lsp);
	return NULL;
}

/* RFC 4090 6.2. It is shared, so it asks for no LSP's bandwidth. */
static noinline_for_stack struct rsvp_bypass *
compute(struct rsvp_router *r, const struct rsvp_branch *branch,
	const struct rsvp_repair_request *request, const struct rsvp_nodes *nodes, int round)
{
	struct rsvp_lsp_config config;

	rsvp_lsp_config_init(&config);
	config.owner = RSVP_OWNER_KERNEL;
	config.to = nodes->list[round].addrs[0];
	config.dynamic = true;
	config.repair.bypass = branch->link->ifindex;
	config.affinities = (struct rsvp_affinities){
		.exclude_any = request->exclude_any,
		.include_any = request->include_any,
		.include_all = request->include_all,
	};
	if (request->hop_limit < U8_MAX)
		config.wishes.hop_limit = request->hop_limit + 1;
	config.exclude_links = &branch->via->local;
	config.n_exclude_links = 1;
	config.exclude_nodes = nodes->list[0].addrs;
	config.n_exclude_nodes = round == ROUND_NODE;
	return find_or_add(r, &config);
}

/* RFC 4090 6: the link is protected where the node cannot be. */
static void seek(struct rsvp_router *r, const struct rsvp_plr *plr, const struct rsvp_wish *wish,
		 struct rsvp_bypass *awaited[2])
{
	const struct rsvp_resv *resv = rsvp_sender_resv(plr->guard.sender);
	u8 wanted = wish->node ? RSVP_RRO_F_NODE_PROTECTION : RSVP_RRO_F_PROTECTION_AVAILABLE;
	struct rsvp_nodes nodes;

	if (plr->flags & wanted || !r->config.auto_bypass ||
	    !rsvp_agent_answers(r, RSVP_UPCALL_KIND_LSP_PATH))
		return;
	rsvp_nodes_read(&nodes, resv);
	if (wish->node && nodes.count > ROUND_NODE && nodes.list[ROUND_NODE].n_addrs &&
	    nodes.list[ROUND_NODE].global)
		awaited[ROUND_NODE] = compute(r, resv->branch, &wish->request, &nodes, ROUND_NODE);
	if (!plr->flags && (!awaited[ROUND_NODE] || awaited[ROUND_NODE]->state.failed))
		awaited[ROUND_LINK] = compute(r, resv->branch, &wish->request, &nodes, ROUND_LINK);
}

void rsvp_bypass_seek(struct rsvp_router *r, struct rsvp_plr *plr, const struct rsvp_wish *wish)
{
	struct rsvp_bypass *awaited[ARRAY_SIZE(plr->awaited)] = {};
	u32 i;

	if (wish)
		seek(r, plr, wish, awaited);
	for (i = 0; i < ARRAY_SIZE(awaited); i++) {
		if (awaited[i])
			hold(r, awaited[i]);
		if (plr->awaited[i])
			put(r, plr->awaited[i]);
		plr->awaited[i] = awaited[i];
	}
}
