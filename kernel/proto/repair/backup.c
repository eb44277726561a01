// SPDX-License-Identifier: GPL-2.0
/* The Path of a detour (RFC 4090 6.3), and the one through a bypass (6.4.3). */
#include <linux/err.h>

#include "proto/repair/plr.h"
#include "proto/state/error.h"
#include "proto/state/path.h"
#include "proto/transport/remote.h"

#define PATH_TTL	255
#define BACKOFF_FIRST	1000
#define BACKOFF_MAX	30000
/* A merge point answers by IP, so it gets the time that routing may take to converge. */
#define FACILITY_WAIT	160000
#define DETOUR_WAIT	10000

#define PROTECTION_FLAGS \
	(RSVP_ATTR_F_LOCAL_PROTECTION | RSVP_ATTR_F_BW_PROTECTION | RSVP_ATTR_F_NODE_PROTECTION)

/* A backup's Path in the making, in the router's scratch buffer. */
struct draft {
	struct rsvp_writer w;
	struct rsvp_objs shared, own;
	struct rsvp_path_info info;
	struct rsvp_next next;
};

static struct rsvp_plr *plr_of_backup(const struct rsvp_sender *backup)
{
	return container_of(backup->origin, struct rsvp_plr, origin);
}

static void remove_backup(struct rsvp_router *r, struct rsvp_plr *plr)
{
	struct rsvp_sender *backup = plr->backup;

	plr->backup = NULL;
	if (backup)
		rsvp_sender_remove(r, backup, NULL);
}

void rsvp_backup_end(struct rsvp_router *r, struct rsvp_plr *plr)
{
	rsvp_upcall_cancel(r, &plr->upcall);
	remove_backup(r, plr);
	plr->is_detour = false;
	plr->refused = false;
}

static void on_reserved(struct rsvp_router *r, struct rsvp_sender *backup)
{
	plr_of_backup(backup)->backoff = 0;
	rsvp_plr_queue(r, plr_of_backup(backup));
}

static void on_unreserved(struct rsvp_router *r, struct rsvp_sender *backup,
			  enum rsvp_reason reason)
{
	plr_of_backup(backup)->refused = true;
	rsvp_plr_queue(r, plr_of_backup(backup));
}

/* RFC 4090 6.3.2: upstream hears only of the backup that carries the traffic. */
static void on_fault(struct rsvp_router *r, struct rsvp_sender *backup,
		     const struct rsvp_fault *fault)
{
	struct rsvp_plr *plr = plr_of_backup(backup);

	if (rsvp_fault_is_fatal(fault)) {
		on_unreserved(r, backup, fault->reason);
		remove_backup(r, plr);
	} else if (plr->repairing && plr->guard.sender) {
		rsvp_sender_report(r, plr->guard.sender, fault);
	}
}

static u32 no_port(const struct rsvp_sender *backup)
{
	return 0;
}

static const struct rsvp_origin_ops origin_ops = {
	.reserved = on_reserved,
	.unreserved = on_unreserved,
	.fault = on_fault,
	.port = no_port,
};

void rsvp_backup_init(struct rsvp_plr *plr)
{
	plr->origin.ops = &origin_ops;
}

/* What the backup asks for. Only a detour has needs of its own. */
static void describe(const struct rsvp_plr *plr, const struct rsvp_wish *wish,
		     struct rsvp_path_info *info)
{
	const struct rsvp_repair_request *request = &wish->request;

	rsvp_sender_path_info(plr->guard.sender, info);
	info->flags &= ~PROTECTION_FLAGS;
	if (!plr->is_detour)
		return;
	info->bandwidth = plr->modest ? 0 : request->bandwidth;
	info->setup_priority = request->setup_prio;
	info->hold_priority = request->hold_prio;
	info->affinities = (struct rsvp_affinities){
		.exclude_any = request->exclude_any,
		.include_any = request->include_any,
		.include_all = request->include_all,
	};
}

static void put_traffic(struct rsvp_writer *w, const struct rsvp_plr *plr, u64 rate)
{
	const struct rsvp_obj *obj = rsvp_sender_obj(plr->guard.sender, RSVP_CLASS_SENDER_TSPEC);
	struct rsvp_tspec tspec;

	if (!plr->is_detour || obj->ctype != RSVP_CTYPE_INTSERV) {
		rsvp_put_obj(w, obj);
		return;
	}
	rsvp_get_tspec(obj, &tspec);
	tspec.rate = rate;
	tspec.peak = rate;
	rsvp_put_tspec(w, &tspec);
}

/*
 * Adds the rest to what is written: the ERO, and any DETOUR. The objects of other
 * kinds of recovery stay behind, since the backup is no part of those.
 */
static void finish(struct draft *draft, const struct rsvp_plr *plr, const struct rsvp_wish *wish)
{
	const struct rsvp_sender *sender = plr->guard.sender;
	const struct rsvp_obj *rro = rsvp_sender_obj(sender, RSVP_CLASS_RRO);
	struct rsvp_writer *w = &draft->w;
	const struct rsvp_obj *obj;

	describe(plr, wish, &draft->info);
	put_traffic(w, plr, draft->info.bandwidth);
	rsvp_put_obj(w, rsvp_sender_obj(sender, RSVP_CLASS_LABEL_REQUEST));
	rsvp_put_obj(w, rsvp_sender_obj(sender, RSVP_CLASS_ADSPEC));
	/* A detour may double back, which is no loop. */
	if (rro && plr->is_detour)
		rsvp_obj_end(w, rsvp_obj_begin(w, RSVP_CLASS_RRO, RSVP_CTYPE_DEFAULT));
	else
		rsvp_put_obj(w, rro);
	rsvp_objs_for_each(obj, rsvp_store_objs(sender->shared))
		if (rsvp_obj_is_opaque(obj) && obj->class_num != RSVP_CLASS_ASSOCIATION &&
		    obj->class_num != RSVP_CLASS_SERO && obj->class_num != RSVP_CLASS_SRRO)
			rsvp_put_obj(w, obj);

	draft->shared = rsvp_writer_objs(w);
	rsvp_path_info_put(w, &draft->info);
	draft->own = (struct rsvp_objs){ w->buf + draft->shared.len, w->len - draft->shared.len };
}

static bool store(struct rsvp_router *r, struct rsvp_sender *backup, const struct draft *draft)
{
	struct rsvp_store *shared = rsvp_store_share(r, draft->shared);
	struct rsvp_store *own = rsvp_store_copy(r, draft->own);

	if (shared && own) {
		rsvp_sender_describe(r, backup, shared, own);
		return true;
	}
	rsvp_store_unshare(r, shared);
	rsvp_store_free(r, own);
	return false;
}

/* Follows a change of the protected LSP's Path. Without memory it stays as it is. */
static void amend(struct rsvp_router *r, struct rsvp_plr *plr, const struct rsvp_wish *wish)
{
	struct rsvp_sender *backup = plr->backup;
	struct draft draft;

	rsvp_store_draft(r, &draft.w);
	rsvp_put_obj(&draft.w, rsvp_sender_obj(backup, RSVP_CLASS_ERO));
	rsvp_put_obj(&draft.w, rsvp_sender_obj(backup, RSVP_CLASS_DETOUR));
	finish(&draft, plr, wish);
	if (draft.w.overflow ||
	    (rsvp_objs_equal(draft.shared, rsvp_store_objs(backup->shared)) &&
	     rsvp_objs_equal(draft.own, rsvp_store_objs(backup->own))) ||
	    !store(r, backup, &draft))
		return;
	rsvp_tx_trigger(r, &backup->branches->tx);
	rsvp_path_settle(r, backup);
}

/* RFC 4090 6.1.1: our id, unless that is the LSP's own source. */
static bool take_source(struct rsvp_router *r, const struct rsvp_plr *plr, struct draft *draft,
			const struct rsvp_addr *other)
{
	struct rsvp_sender_key *key = &draft->info.sender;
	const struct rsvp_addr *id = rsvp_router_id(r, &key->addr);

	key->addr = rsvp_addr_is_zero(id) || rsvp_addr_equal(id, &key->addr) ? *other : *id;
	return !rsvp_sender_find(plr->guard.sender->session, key);
}

/* Makes the sender, which has no branch yet. */
static bool create(struct rsvp_router *r, struct rsvp_plr *plr, const struct draft *draft)
{
	struct rsvp_sender *backup;

	if (r->n_senders >= r->config.max.states) {
		rsvp_count(r, RSVP_STAT_LIMIT_STATES);
		return false;
	}
	backup = rsvp_sender_alloc(r, &draft->info.session, &draft->info.sender, RSVP_ROLE_INGRESS);
	if (!backup)
		return false;
	plr->backup = backup;
	backup->origin = &plr->origin;
	backup->ttl = PATH_TTL;
	backup->repair = true;
	return store(r, backup, draft);
}

/* RFC 4090 6.4.4: a hop for the merge point, and the LSP's own from there on. */
static noinline_for_stack bool put_ero(struct rsvp_writer *w, struct rsvp_plr *plr,
				       const struct rsvp_hop_config *hops, u32 n_hops)
{
	const struct rsvp_sender *sender = plr->guard.sender;
	struct rsvp_nodes nodes;
	int position;

	rsvp_nodes_read(&nodes, rsvp_sender_resv(sender));
	plr->merge_point = hops[n_hops - 1].addr;
	plr->avoided = nodes.list[0].addrs[0];
	position = rsvp_nodes_find(&nodes, &plr->merge_point);
	if (position < 0)
		return false;
	plr->skips_node = position;
	rsvp_route_put_hops(w, hops, n_hops, rsvp_nodes_ero_after(&nodes, position, sender));
	return true;
}

static bool start_facility(struct rsvp_router *r, struct rsvp_plr *plr,
			   const struct rsvp_wish *wish)
{
	const struct rsvp_sender *tunnel = rsvp_bypass_sender(plr->bypass);
	const struct rsvp_bypass_state *bypass = &plr->bypass->state;
	struct rsvp_hop_config hop = { bypass->to, rsvp_addr_bits(&bypass->to) };
	struct rsvp_branch *branch;
	struct draft draft = {};
	struct rsvp_nbr *peer;

	rsvp_store_draft(r, &draft.w);
	if (!tunnel || !put_ero(&draft.w, plr, &hop, 1))
		return false;
	finish(&draft, plr, wish);
	if (draft.w.overflow || !take_source(r, plr, &draft, &bypass->local) ||
	    !create(r, plr, &draft))
		return false;

	plr->backup->rides = true;
	peer = rsvp_nbr_get(r, RSVP_REMOTE, &bypass->to);
	if (IS_ERR(peer))
		return false;
	branch = rsvp_branch_alloc(plr->backup, rsvp_sender_resv(tunnel)->branch->link, peer);
	if (!branch) {
		rsvp_nbr_put(r, peer);
		return false;
	}
	rsvp_sender_steer(r, plr->backup, &draft.next, branch);
	rsvp_sender_announce(r, plr->backup);
	return true;
}

/* One that cannot be started is tried again, for as long as one would be waited for. */
void rsvp_backup_facility(struct rsvp_router *r, struct rsvp_plr *plr, const struct rsvp_wish *wish)
{
	const struct rsvp_bypass *bypass = plr->bypass;
	struct rsvp_nbr *peer;

	if (plr->backup && !rsvp_addr_equal(&plr->merge_point, &bypass->state.to)) {
		remove_backup(r, plr);
		plr->deadline = 0;
	}
	if (!plr->deadline)
		plr->deadline = r->now + FACILITY_WAIT;
	if (plr->backup)
		amend(r, plr, wish);
	else if (!start_facility(r, plr, wish))
		remove_backup(r, plr);

	if (r->now >= plr->deadline && !(plr->backup && plr->backup->up)) {
		plr->refused = true;
		rsvp_plr_queue(r, plr);
	}
	peer = plr->backup ? plr->backup->branches->tx.nbr : NULL;
	if (peer && rsvp_nbr_is_remote(peer)) {
		peer->tunnel = bypass->group;
		peer->tunnel_mtu = bypass->state.mtu;
	}
}

/* Finds the detour's first hop, and the detour that it has to merge with here, if any. */
static struct rsvp_sender *route_detour(struct rsvp_router *r, struct rsvp_plr *plr,
					struct draft *draft, struct rsvp_ask *ask)
{
	const struct rsvp_sender *sender = plr->guard.sender;
	struct rsvp_next *next = &draft->next;
	struct rsvp_sender *leader = NULL;
	struct rsvp_fault fault;
	struct rsvp_addr local;

	*ask = (struct rsvp_ask){
		.info = &draft->info,
		.objs = draft->shared,
		.ero = rsvp_objs_find(draft->shared, RSVP_CLASS_ERO),
		.session = sender->session,
	};
	if (!rsvp_route_select(r, ask, false, next, &fault) || !next->link ||
	    rsvp_route_leads(sender->branches, next))
		return ERR_PTR(-EHOSTUNREACH);
	if (r->config.detour == RSVP_DETOUR_PATH_SPECIFIC)
		leader = rsvp_merge_find(ask, next, true);
	else if (rsvp_host_source(r->host, next->link->ifindex, &next->addr, &local) ||
		 !take_source(r, plr, draft, &local))
		return ERR_PTR(-EADDRINUSE);
	if (!leader && !rsvp_path_admit(r, ask, next, &fault))
		return ERR_PTR(-ENOSPC);
	return leader;
}

static bool start_detour(struct rsvp_router *r, struct rsvp_plr *plr,
			 const struct rsvp_answer *answer)
{
	struct rsvp_detour_pair pair = { *rsvp_router_id(r, &plr->guard.sender->key.addr) };
	struct rsvp_branch *branch;
	struct rsvp_sender *leader;
	struct rsvp_fault fault;
	struct rsvp_wish wish;
	struct rsvp_ask ask;
	struct draft draft;

	rsvp_wish_read(&wish, plr->guard.sender);
	rsvp_store_draft(r, &draft.w);
	if (!put_ero(&draft.w, plr, answer->hops, answer->n_hops))
		return false;
	pair.avoid = plr->avoided;
	if (rsvp_addr_is_zero(&pair.plr))
		pair.plr = plr->guard.sender->branches->via->local;
	if (r->config.detour == RSVP_DETOUR_PATH_SPECIFIC)
		rsvp_put_detour(&draft.w, &pair);
	finish(&draft, plr, &wish);
	if (draft.w.overflow || !rsvp_addr_same_family(&pair.plr, &pair.avoid))
		return false;

	leader = route_detour(r, plr, &draft, &ask);
	if (IS_ERR(leader) || !create(r, plr, &draft))
		return false;
	branch = rsvp_sender_prepare(r, plr->backup, &draft.next);
	if (IS_ERR(branch))
		return false;
	plr->backup->extended = ask.extended;
	rsvp_sender_steer(r, plr->backup, &draft.next, branch);
	if (leader ? rsvp_merge_join(r, plr->backup, leader) :
		     !rsvp_sender_accept(r, plr->backup, &fault))
		return false;
	rsvp_sender_announce(r, plr->backup);
	return true;
}

static void wait_for(struct rsvp_router *r, struct rsvp_plr *plr, u32 time)
{
	plr->deadline = r->now + time;
	rsvp_timer_at(r, &plr->timer, plr->deadline);
}

/* RFC 4090 6 and 6.2: every other try goes without the bandwidth. */
static void back_off(struct rsvp_router *r, struct rsvp_plr *plr)
{
	rsvp_count(r, RSVP_STAT_DETOUR_FAILURES);
	remove_backup(r, plr);
	plr->refused = false;
	plr->modest = plr->backoff && !plr->modest;
	plr->backoff = clamp_t(u32, 2 * plr->backoff, BACKOFF_FIRST, BACKOFF_MAX);
	wait_for(r, plr, plr->backoff - rsvp_host_random(r->host) % (plr->backoff / 4));
}

static void describe_detour(struct rsvp_router *r, struct rsvp_upcall *upcall,
			    struct rsvp_question *question)
{
	const struct rsvp_plr *plr = container_of(upcall, struct rsvp_plr, upcall);
	const struct rsvp_resv *resv = rsvp_sender_resv(plr->guard.sender);
	struct rsvp_detour_question *detour = &question->detour;
	struct rsvp_nodes nodes;
	struct rsvp_wish wish;
	u32 i;

	rsvp_wish_read(&wish, plr->guard.sender);
	describe(plr, &wish, &question->path);
	if (!resv)
		return;
	rsvp_nodes_read(&nodes, resv);
	detour->upstream = rsvp_sender_obj(plr->guard.sender, RSVP_CLASS_RRO);
	detour->link = resv->branch->via->local;
	detour->hop_limit = wish.request.hop_limit;
	detour->avoid_node = wish.node;
	for (i = 0; i < nodes.count; i++)
		detour->merge_points[i] = nodes.list[i].addrs[0];
	detour->n_merge_points = nodes.count;
}

static void detour_computed(struct rsvp_router *r, struct rsvp_upcall *upcall,
			    const struct rsvp_answer *answer)
{
	struct rsvp_plr *plr = container_of(upcall, struct rsvp_plr, upcall);

	if (answer && answer->verdict == RSVP_VERDICT_ADMIT && plr->guard.sender->up &&
	    start_detour(r, plr, answer))
		wait_for(r, plr, DETOUR_WAIT);
	else
		back_off(r, plr);
}

static const struct rsvp_upcall_ops upcall_ops = {
	.describe = describe_detour,
	.done = detour_computed,
};

/* RFC 4090 6.3: it was made for this next hop, and this way of naming it. */
static noinline_for_stack bool still_fits(const struct rsvp_router *r, const struct rsvp_plr *plr)
{
	struct rsvp_nodes nodes;

	rsvp_nodes_read(&nodes, rsvp_sender_resv(plr->guard.sender));
	return !rsvp_nodes_find(&nodes, &plr->avoided) &&
	       rsvp_nodes_find(&nodes, &plr->merge_point) >= 0 &&
	       !rsvp_sender_obj(plr->backup, RSVP_CLASS_DETOUR) ==
	       (r->config.detour != RSVP_DETOUR_PATH_SPECIFIC);
}

void rsvp_backup_detour(struct rsvp_router *r, struct rsvp_plr *plr, const struct rsvp_wish *wish)
{
	plr->is_detour = true;
	if (plr->repairing) {
		amend(r, plr, wish);
	} else if (plr->refused ||
		   (plr->backup && !plr->backup->up && r->now >= plr->deadline)) {
		back_off(r, plr);
	} else if (plr->backup && !still_fits(r, plr)) {
		remove_backup(r, plr);
		plr->deadline = 0;
		rsvp_plr_queue(r, plr);
	} else if (plr->backup) {
		amend(r, plr, wish);
	} else if (!rsvp_upcall_open(&plr->upcall) && r->now >= plr->deadline &&
		   rsvp_upcall_ask(r, &plr->upcall, RSVP_UPCALL_KIND_DETOUR, &upcall_ops) ==
		   -ENOSPC) {
		back_off(r, plr);
	}
}
