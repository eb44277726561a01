// SPDX-License-Identifier: GPL-2.0
/*
 * The point of local repair (RFC 4090 6). The packet path takes the backup by
 * itself. What is here gets it ready, and catches up with it afterwards.
 */
#include <linux/slab.h>

#include "proto/group.h"
#include "proto/repair/plr.h"
#include "proto/state/error.h"
#include "proto/state/plane.h"
#include "proto/state/resv.h"
#include "proto/state/upstream.h"
#include "proto/te_link.h"

#define REVIEW_BATCH	64
/* RFC 4090 6.5.2: the old way is tried this often, which also damps a link that flaps. */
#define PROBE_INTERVAL	10000

enum { LEG_NEXT_HOP, LEG_BACKUP };

static const struct rsvp_guard_ops plr_ops;

static struct rsvp_plr *plr_of(const struct rsvp_sender *sender)
{
	struct rsvp_guard *guard = rsvp_guard_find(sender, &plr_ops);

	return guard ? container_of(guard, struct rsvp_plr, guard) : NULL;
}

/* RFC 4090 6 and 6.2 */
bool rsvp_wish_read(struct rsvp_wish *wish, const struct rsvp_sender *sender)
{
	const struct rsvp_obj *obj = rsvp_sender_obj(sender, RSVP_CLASS_FAST_REROUTE);
	struct rsvp_path_info path;

	rsvp_sender_path_info(sender, &path);
	*wish = (struct rsvp_wish){
		.request = {
			.bandwidth = path.bandwidth,
			.include_any = path.affinities.include_any,
			.exclude_any = path.affinities.exclude_any,
			.include_all = path.affinities.include_all,
			.setup_prio = path.setup_priority,
			.hold_prio = path.hold_priority,
			.hop_limit = U8_MAX,
		},
		.node = path.flags & RSVP_ATTR_F_NODE_PROTECTION,
		.bandwidth = path.flags & RSVP_ATTR_F_BW_PROTECTION,
	};
	if (obj)
		rsvp_get_fast_reroute(obj, &wish->request);
	return obj || path.flags & RSVP_ATTR_F_LOCAL_PROTECTION;
}

static bool allows(const struct rsvp_wish *wish, u8 method)
{
	return wish->request.flags & method ||
	       !(wish->request.flags & (RSVP_REPAIR_F_FACILITY | RSVP_REPAIR_F_ONE_TO_ONE));
}

/* Left to choose, we make a detour only where no bypass is to be had. */
static bool wants_detour(const struct rsvp_router *r, const struct rsvp_plr *plr,
			 const struct rsvp_wish *wish)
{
	if (r->config.detour == RSVP_DETOUR_NONE || !allows(wish, RSVP_REPAIR_F_ONE_TO_ONE))
		return false;
	return !allows(wish, RSVP_REPAIR_F_FACILITY) || (!plr->bypass && !r->config.auto_bypass);
}

static const struct rsvp_resv *backup_resv(const struct rsvp_plr *plr)
{
	return plr->backup && plr->backup->up && !plr->refused ? rsvp_sender_resv(plr->backup) :
								 NULL;
}

static struct rsvp_output output_of(struct rsvp_router *r, const struct rsvp_resv *resv)
{
	return (struct rsvp_output){
		.nexthop = rsvp_link_nexthop(r, resv->branch->link, resv->branch->via),
		.label = resv->label,
	};
}

static u8 use_detour(struct rsvp_router *r, struct rsvp_plr *plr, const struct rsvp_wish *wish,
		     struct rsvp_output *leg)
{
	const struct rsvp_resv *resv = backup_resv(plr);
	u8 flags = RSVP_RRO_F_PROTECTION_AVAILABLE;

	if (!plr->is_detour || !resv || !output_of(r, resv).nexthop)
		return 0;
	*leg = output_of(r, resv);
	/* A router that merged it with another detour may have led it there after all. */
	if (plr->skips_node &&
	    !rsvp_route_names(rsvp_get_subobjs(rsvp_resv_obj(resv, RSVP_CLASS_RRO)), &plr->avoided))
		flags |= RSVP_RRO_F_NODE_PROTECTION;
	if (wish->request.bandwidth && rsvp_resv_rate(resv) >= wish->request.bandwidth)
		flags |= RSVP_RRO_F_BW_PROTECTION;
	return flags;
}

static u8 use_bypass(struct rsvp_router *r, struct rsvp_plr *plr, const struct rsvp_wish *wish,
		     const struct rsvp_resv *resv, struct rsvp_output *leg)
{
	u8 flags = rsvp_bypass_choose(r, plr, wish, resv);
	const struct rsvp_resv *answer = backup_resv(plr);

	if (!flags)
		return 0;
	*leg = (struct rsvp_output){ plr->bypass->group, plr->merge_label };
	if (plr->repairing && answer && rsvp_addr_equal(&plr->merge_point, &plr->bypass->state.to))
		leg->label = answer->label;
	return flags;
}

/* A repair keeps the method that it began with. */
static u8 choose_backup(struct rsvp_router *r, struct rsvp_plr *plr, const struct rsvp_resv *resv,
			struct rsvp_output *leg)
{
	struct rsvp_wish wish;
	u8 flags;

	if (!rsvp_wish_read(&wish, plr->guard.sender) || (plr->repairing && plr->refused)) {
		rsvp_bypass_leave(r, plr);
		return 0;
	}
	if (plr->repairing ? plr->is_detour : !allows(&wish, RSVP_REPAIR_F_FACILITY)) {
		rsvp_bypass_leave(r, plr);
		return use_detour(r, plr, &wish, leg);
	}
	flags = use_bypass(r, plr, &wish, resv, leg);
	return flags ?: use_detour(r, plr, &wish, leg);
}

static void watch(struct rsvp_router *r, struct rsvp_plr *plr, struct rsvp_link *link)
{
	if (link == plr->watched)
		return;
	if (link)
		rsvp_link_watch(r, link);
	if (plr->watched)
		rsvp_link_unwatch(r, plr->watched);
	plr->watched = link;
}

static void program(struct rsvp_router *r, struct rsvp_plr *plr)
{
	const struct rsvp_sender *sender = plr->guard.sender;
	const struct rsvp_resv *resv = sender->up ? rsvp_sender_resv(sender) : NULL;
	struct rsvp_group group = {
		.mode = RSVP_GROUP_SELECT,
		.leg = { RSVP_OUTPUT_DISCARD, RSVP_OUTPUT_DISCARD },
	};

	plr->flags = 0;
	if (!rsvp_sender_is_cut(sender, RSVP_DOWNSTREAM)) {
		plr->repairing = false;
		plr->told = false;
	}
	if (resv && output_of(r, resv).nexthop) {
		group.leg[LEG_NEXT_HOP] = output_of(r, resv);
		group.watch[LEG_NEXT_HOP] = group.leg[LEG_NEXT_HOP].nexthop;
		plr->flags = choose_backup(r, plr, resv, &group.leg[LEG_BACKUP]);
	} else {
		rsvp_bypass_leave(r, plr);
	}
	watch(r, plr, plr->flags ? resv->branch->link : NULL);

	/* No packet may meet a leg that is being taken away. */
	if (!plr->flags)
		rsvp_host_group_select(r->host, plr->group, LEG_NEXT_HOP, false);
	rsvp_host_group_set(r->host, plr->group, &group);
	if (!plr->flags)
		return;
	rsvp_host_group_select(r->host, plr->group, plr->repairing ? LEG_BACKUP : LEG_NEXT_HOP,
			       !plr->repairing);
	if (plr->repairing)
		plr->flags |= RSVP_RRO_F_PROTECTION_IN_USE;
}

void rsvp_plr_queue(struct rsvp_router *r, struct rsvp_plr *plr)
{
	list_move_tail(&plr->node, &r->repairs->due);
	rsvp_timer_by(r, &r->repairs->timer, r->now);
}

static void update(struct rsvp_router *r, struct rsvp_plr *plr)
{
	struct rsvp_sender *sender = plr->guard.sender;
	u8 flags = plr->flags;

	program(r, plr);
	if (flags == plr->flags)
		return;
	rsvp_sender_announce(r, sender);
	if (sender->up && sender->role != RSVP_ROLE_INGRESS)
		rsvp_upstream_send(r, sender);
}

static void plr_changed(struct rsvp_router *r, struct rsvp_guard *guard)
{
	struct rsvp_plr *plr = container_of(guard, struct rsvp_plr, guard);

	program(r, plr);
	rsvp_plr_queue(r, plr);
}

/* RFC 4090 6.3.2: a detour also stands in for a reservation that is taken away. */
static bool plr_keeps(struct rsvp_router *r, struct rsvp_guard *guard, enum rsvp_side side,
		      const struct rsvp_fault *fault)
{
	struct rsvp_plr *plr = container_of(guard, struct rsvp_plr, guard);

	if (side != RSVP_DOWNSTREAM || !plr->flags)
		return false;
	if (plr->repairing)
		return true;
	if (plr->bypass &&
	    (fault->reason == RSVP_REASON_PATH_ERROR || fault->reason == RSVP_REASON_RESV_TEAR))
		return false;

	if (plr->bypass) {
		plr->refused = false;
		plr->deadline = 0;
	}
	plr->repairing = true;
	rsvp_host_group_select(r->host, plr->group, LEG_BACKUP, false);
	rsvp_count(r, RSVP_STAT_LOCAL_REPAIRS);
	rsvp_timer_in(r, &plr->timer, PROBE_INTERVAL);
	rsvp_plr_queue(r, plr);
	return true;
}

static bool plr_masks(const struct rsvp_guard *guard, enum rsvp_side side)
{
	return side == RSVP_DOWNSTREAM && container_of(guard, struct rsvp_plr, guard)->repairing;
}

/* The backup goes later: our caller may be walking the session's senders. */
static void plr_release(struct rsvp_router *r, struct rsvp_guard *guard)
{
	struct rsvp_plr *plr = container_of(guard, struct rsvp_plr, guard);

	guard->sender = NULL;
	rsvp_upcall_cancel(r, &plr->upcall);
	rsvp_timer_stop(r, &plr->timer);
	rsvp_bypass_seek(r, plr, NULL);
	rsvp_bypass_leave(r, plr);
	watch(r, plr, NULL);
	rsvp_host_nexthop_put(r->host, plr->group);
	rsvp_plr_queue(r, plr);
}

static const struct rsvp_guard_ops plr_ops = {
	.keeps = plr_keeps,
	.masks = plr_masks,
	.changed = plr_changed,
	.release = plr_release,
};

static void plr_free(struct rsvp_router *r, struct rsvp_plr *plr)
{
	rsvp_backup_end(r, plr);
	list_del(&plr->node);
	kfree(plr);
}

static void give_up(struct rsvp_router *r, struct rsvp_plr *plr)
{
	struct rsvp_fault fault = rsvp_fault(RSVP_ERR_ROUTING, RSVP_ROUTING_NO_ROUTE);
	struct rsvp_sender *sender = plr->guard.sender;

	fault.reason = rsvp_link_carries(sender->branches->link) ? RSVP_REASON_NEIGHBOR_LOST :
								   RSVP_REASON_LINK_DOWN;
	rsvp_backup_end(r, plr);
	rsvp_count(r, RSVP_STAT_REPAIRS_LOST);
	/* To another kind of recovery the failure is new. */
	if (rsvp_sender_survives(r, sender, RSVP_DOWNSTREAM, &fault))
		plr->repairing = false;
	else
		rsvp_guard_give_up(r, sender, &fault);
}

/* RFC 4090 6.4.3 and 6.5.1 */
static void carry_on(struct rsvp_router *r, struct rsvp_plr *plr, const struct rsvp_wish *wish)
{
	struct rsvp_fault notice = rsvp_fault(RSVP_ERR_NOTIFY, RSVP_NOTIFY_REPAIRED);

	if (plr->is_detour)
		rsvp_backup_detour(r, plr, wish);
	else
		rsvp_backup_facility(r, plr, wish);
	if (plr->told)
		return;
	plr->told = true;
	rsvp_sender_report(r, plr->guard.sender, &notice);
}

static void stand_by(struct rsvp_router *r, struct rsvp_plr *plr, const struct rsvp_wish *wish)
{
	bool detour = wish && wants_detour(r, plr, wish);

	if (!detour || !plr->is_detour) {
		rsvp_backup_end(r, plr);
		rsvp_timer_stop(r, &plr->timer);
		plr->deadline = 0;
	}
	if (detour)
		rsvp_backup_detour(r, plr, wish);
	rsvp_bypass_seek(r, plr, wish && allows(wish, RSVP_REPAIR_F_FACILITY) ? wish : NULL);
}

static void review(struct rsvp_router *r, struct rsvp_plr *plr)
{
	struct rsvp_sender *sender = plr->guard.sender;
	struct rsvp_wish wish;
	bool asks;

	/* A bypass has come up under a detour, and was the one to be used. */
	if (plr->repairing && plr->bypass && plr->is_detour)
		rsvp_backup_end(r, plr);
	update(r, plr);
	list_move_tail(&plr->node, &r->repairs->idle);

	asks = rsvp_wish_read(&wish, sender) && sender->up;
	if (!plr->repairing)
		stand_by(r, plr, asks ? &wish : NULL);
	else if (plr->flags)
		carry_on(r, plr, &wish);
	else
		give_up(r, plr);
}

static void review_due(struct rsvp_router *r, struct rsvp_timer *timer)
{
	struct list_head *due = &r->repairs->due;
	int budget = REVIEW_BATCH;

	while (budget-- && !list_empty(due)) {
		struct rsvp_plr *plr = list_first_entry(due, struct rsvp_plr, node);

		if (plr->guard.sender)
			review(r, plr);
		else
			plr_free(r, plr);
	}
	if (!list_empty(due))
		rsvp_timer_by(r, timer, r->now);
}

static void plr_due(struct rsvp_router *r, struct rsvp_timer *timer)
{
	struct rsvp_plr *plr = container_of(timer, struct rsvp_plr, timer);

	if (plr->repairing) {
		rsvp_guard_probe(r, plr->guard.sender);
		rsvp_timer_in(r, timer, PROBE_INTERVAL);
	}
	if (!plr->repairing || !backup_resv(plr))
		rsvp_plr_queue(r, plr);
}

void rsvp_repair_review(struct rsvp_router *r)
{
	list_splice_tail_init(&r->repairs->idle, &r->repairs->due);
	if (!list_empty(&r->repairs->due))
		rsvp_timer_by(r, &r->repairs->timer, r->now);
}

static void plr_attach(struct rsvp_router *r, struct rsvp_sender *sender)
{
	struct rsvp_plr *plr;

	if (plr_of(sender))
		return;
	plr = kzalloc(sizeof(*plr), GFP_KERNEL);
	if (plr)
		plr->group = rsvp_host_group_new(r->host);
	if (!plr || !plr->group) {
		kfree(plr);
		rsvp_drop(r, RSVP_STAT_DROP_NO_MEMORY);
		return;
	}
	rsvp_timer_init(&plr->timer, plr_due, RSVP_TIMER_BULK);
	rsvp_backup_init(plr);
	list_add_tail(&plr->node, &r->repairs->idle);
	rsvp_guard_attach(sender, &plr->guard, &plr_ops);
	program(r, plr);
}

/* RFC 4090 knows only packets that go one way. */
static bool can_protect(const struct rsvp_sender *sender)
{
	struct rsvp_label_request request;

	if (!sender->labelled || rsvp_sender_obj(sender, RSVP_CLASS_UPSTREAM_LABEL))
		return false;
	rsvp_get_label_request(rsvp_sender_obj(sender, RSVP_CLASS_LABEL_REQUEST), &request);
	return !sender->generalized || rsvp_switches_packets(request.switching);
}

void rsvp_repair_accept(struct rsvp_router *r, struct rsvp_sender *sender)
{
	if (!rsvp_is_protected(sender) || !can_protect(sender))
		return;
	r->has_repairs = true;
	if (sender->role != RSVP_ROLE_INGRESS && rsvp_merge_attach(r, sender))
		rsvp_drop(r, RSVP_STAT_DROP_NO_MEMORY);
	if (sender->role == RSVP_ROLE_EGRESS)
		return;
	plr_attach(r, sender);
	rsvp_detours_yield(r, sender);
}

void rsvp_repair_output(struct rsvp_router *r, const struct rsvp_sender *sender,
			struct rsvp_output *output)
{
	struct rsvp_group plain = { RSVP_GROUP_SELECT, { *output, RSVP_OUTPUT_DISCARD } };
	const struct rsvp_plr *plr = plr_of(sender);

	if (!plr || !output->nexthop)
		return;
	/* After a restart, its label carries packets before the sender is up. */
	if (!sender->up)
		rsvp_host_group_set(r->host, plr->group, &plain);
	*output = rsvp_group_output(plr->group);
}

/* RFC 4090 4.4 and RFC 4561 3: with our id, by which others find their bypass to us. */
u32 rsvp_repair_begin_rro(struct rsvp_router *r, struct rsvp_writer *w,
			  const struct rsvp_sender *sender, bool with_label)
{
	const struct rsvp_plr *plr = plr_of(rsvp_merge_leader(sender) ?: sender);
	const struct rsvp_addr *id = rsvp_router_id(r, &sender->key.addr);
	const struct rsvp_addr *local = &rsvp_sender_phop(sender)->local;
	u32 start = rsvp_obj_begin(w, RSVP_CLASS_RRO, RSVP_CTYPE_DEFAULT);
	const struct rsvp_link *link = rsvp_sender_in_link(sender);
	u8 flags = plr ? plr->flags : 0;

	with_label &= sender->labelled;
	if (rsvp_link_is_te(link) || !rsvp_addr_equal(local, id)) {
		if (rsvp_link_is_te(link))
			rsvp_te_link_record(r, w, link);
		else
			rsvp_put_rro_addr(w, local, flags);
		if (with_label)
			rsvp_plane(sender)->record_labels(w, sender);
	}
	if (rsvp_addr_is_zero(id))
		return start;
	rsvp_put_rro_addr(w, id, flags | RSVP_RRO_F_NODE_ID);
	if (with_label)
		rsvp_plane(sender)->record_labels(w, sender);
	return start;
}

void rsvp_repair_info(const struct rsvp_sender *sender, struct rsvp_repair_info *info)
{
	const struct rsvp_plr *plr = plr_of(sender);

	info->merged = rsvp_has_merged(sender);
	info->backup = !rsvp_is_protected(sender);
	info->rides = sender->rides;
	if (!plr)
		return;
	info->requested = true;
	info->flags = plr->flags;
	if (!plr->flags)
		return;
	info->method = plr->bypass ? RSVP_REPAIR_METHOD_FACILITY : RSVP_REPAIR_METHOD_ONE_TO_ONE;
	info->merge_point = plr->bypass ? plr->bypass->state.to : plr->merge_point;
	info->bypass = plr->bypass ? rsvp_bypass_name(plr->bypass) : NULL;
}

int rsvp_repair_init(struct rsvp_router *r)
{
	struct rsvp_repairs *repairs = kzalloc(sizeof(*repairs), GFP_KERNEL);

	if (!repairs)
		return -ENOMEM;
	INIT_LIST_HEAD(&repairs->idle);
	INIT_LIST_HEAD(&repairs->due);
	INIT_LIST_HEAD(&repairs->bypasses);
	rsvp_timer_init(&repairs->timer, review_due, RSVP_TIMER_BULK);
	r->repairs = repairs;
	return 0;
}

void rsvp_repair_exit(struct rsvp_router *r)
{
	struct rsvp_repairs *repairs = r->repairs;
	struct rsvp_plr *plr, *next;

	list_for_each_entry_safe(plr, next, &repairs->due, node)
		plr_free(r, plr);
	WARN_ON(!list_empty(&repairs->idle) || !list_empty(&repairs->bypasses));
	rsvp_timer_stop(r, &repairs->timer);
	kfree(repairs);
}
