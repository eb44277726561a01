// SPDX-License-Identifier: GPL-2.0
/* The life of a recovery LSP at its branch node: its route, attempts and failures. */
#include <linux/err.h>

#include "proto/notify/admin.h"
#include "proto/segment/model.h"
#include "proto/state/association.h"
#include "proto/state/path.h"

#define BACKOFF_FIRST	250
#define BACKOFF_MAX	10000
/* Most routers of an LSP under dynamic control never find a way round. */
#define NO_PATH_MAX	60000
/* An unanswered Path is repeated after 1, 2 and 4 s, and given up after 8 more. */
#define NUDGE_FIRST	1000
#define NUDGES_MAX	3

static struct rsvp_segment *segment_of(const struct rsvp_sender *sender)
{
	return container_of(sender->origin, struct rsvp_segment, origin);
}

static void wake(struct rsvp_router *r, struct rsvp_segment *segment)
{
	rsvp_timer_by(r, &segment->timer, r->now);
}

void rsvp_segment_end(struct rsvp_router *r, struct rsvp_segment *segment)
{
	rsvp_upcall_cancel(r, &segment->upcall);
	if (segment->guard.sender)
		rsvp_sender_remove(r, segment->guard.sender, NULL);
}

/* The LSPs that it protects tell upstream. Without memory, they name this segment. */
static void blame(struct rsvp_router *r, struct rsvp_segment *segment,
		  const struct rsvp_fault *fault)
{
	struct rsvp_cover *cover;
	struct rsvp_writer w;

	rsvp_store_free(r, segment->culprits);
	segment->culprits = NULL;
	rsvp_store_draft(r, &w);
	rsvp_put_class(&w, fault->seros, RSVP_CLASS_SERO);
	rsvp_store_replace(r, &segment->culprits, rsvp_writer_objs(&w));
	segment->state_removed = rsvp_fault_is_fatal(fault) &&
				 (fault->reason != RSVP_REASON_PATH_ERROR ||
				  fault->spec.flags & RSVP_ERROR_F_STATE_REMOVED);
	rsvp_for_each_cover(cover, &segment->junction)
		cover->blamed = true;
	wake(r, segment);
}

static bool leaves_route_open(const struct rsvp_segment *segment)
{
	struct rsvp_secondary route;

	if (!segment->asked)
		return true;
	rsvp_get_secondary(rsvp_store_obj(segment->asked), RSVP_CLASS_SERO, &route);
	return route.merge.loose && route.merge.raw == route.hops.data;
}

static void fail(struct rsvp_router *r, struct rsvp_segment *segment,
		 const struct rsvp_fault *fault)
{
	bool no_path = fault->reason == RSVP_REASON_NO_PATH;

	if (segment->asked || (!no_path && fault->reason != RSVP_REASON_NO_AGENT))
		rsvp_count(r, RSVP_STAT_SEGMENT_FAILURES);
	segment->has_error = true;
	segment->error = (struct rsvp_lsp_record){
		.time = r->now,
		.reason = fault->reason,
		.code = fault->spec.code,
		.value = fault->spec.value,
		.node = fault->spec.node,
	};
	segment->backoff = clamp_t(u32, 2 * segment->backoff, BACKOFF_FIRST,
				   no_path ? NO_PATH_MAX : BACKOFF_MAX);
	segment->due = r->now + segment->backoff -
		       rsvp_host_random(r->host) % (segment->backoff / 4);
	segment->lost = false;
	blame(r, segment, fault);
	rsvp_leg_give_up(r, &segment->junction.protecting);
	rsvp_segment_end(r, segment);
	if (leaves_route_open(segment)) {
		rsvp_store_free(r, segment->route);
		segment->route = NULL;
		segment->on_route = false;
	}
}

static void fail_for(struct rsvp_router *r, struct rsvp_segment *segment, enum rsvp_reason reason)
{
	fail(r, segment, &(struct rsvp_fault){ .reason = reason });
}

static void on_reserved(struct rsvp_router *r, struct rsvp_sender *sender)
{
	struct rsvp_segment *segment = segment_of(sender);

	if (segment->has_error && r->now - segment->error.time > 2 * BACKOFF_MAX)
		segment->backoff = 0;
	segment->has_error = false;
	segment->lost = false;
	if ((rsvp_admin_of_resv(sender) & RSVP_ADMIN_DELETE) == RSVP_ADMIN_DELETE)
		segment->deleted = true;
}

static void on_unreserved(struct rsvp_router *r, struct rsvp_sender *sender,
			  enum rsvp_reason reason)
{
	segment_of(sender)->lost = true;
	segment_of(sender)->error.reason = reason;
}

/* RFC 4873 4.3: code zero stands for a router that has torn the recovery LSP down. */
static void on_fault(struct rsvp_router *r, struct rsvp_sender *sender,
		     const struct rsvp_fault *fault)
{
	struct rsvp_segment *segment = segment_of(sender);

	segment->deleted |= !fault->spec.code && fault->reason == RSVP_REASON_PATH_ERROR;
	if (rsvp_fault_is_fatal(fault))
		fail(r, segment, fault);
	else if (fault->spec.code != RSVP_ERR_NOTIFY ||
		 fault->spec.value == RSVP_NOTIFY_LINK_MAINTENANCE ||
		 fault->spec.value == RSVP_NOTIFY_NODE_MAINTENANCE)
		blame(r, segment, fault);
}

/* Its other administrative status is the protected LSP's. */
static void on_request(struct rsvp_router *r, struct rsvp_sender *sender, u32 status,
		       const struct rsvp_addr *node)
{
	segment_of(sender)->deleted |= !!(status & RSVP_ADMIN_F_DELETING);
	wake(r, segment_of(sender));
}

static u32 no_port(const struct rsvp_sender *sender)
{
	return 0;
}

static const struct rsvp_origin_ops origin_ops = {
	.reserved = on_reserved,
	.unreserved = on_unreserved,
	.fault = on_fault,
	.request = on_request,
	.port = no_port,
};

static void sender_changed(struct rsvp_router *r, struct rsvp_guard *guard)
{
	wake(r, container_of(guard, struct rsvp_segment, guard));
}

static void sender_gone(struct rsvp_router *r, struct rsvp_guard *guard)
{
	guard->sender = NULL;
	sender_changed(r, guard);
}

static const struct rsvp_guard_ops guard_ops = {
	.changed = sender_changed,
	.release = sender_gone,
};

void rsvp_segment_signal_init(struct rsvp_segment *segment)
{
	segment->origin.ops = &origin_ops;
}

static void describe(struct rsvp_router *r, struct rsvp_upcall *upcall,
		     struct rsvp_question *question)
{
	const struct rsvp_segment *segment = container_of(upcall, struct rsvp_segment, upcall);
	struct rsvp_secondary route;

	question->sender = rsvp_segment_model(segment);
	if (question->sender)
		rsvp_sender_path_info(question->sender, &question->path);
	if (segment->asked &&
	    rsvp_get_secondary(rsvp_store_obj(segment->asked), RSVP_CLASS_SERO, &route))
		question->loose_hop = (struct rsvp_hop_config){
			route.merge.addr, route.merge.prefix_len, .loose = true
		};
}

/* The agent's hops end with the merge node, and are kept as the SERO that they would be. */
static void route_chosen(struct rsvp_router *r, struct rsvp_upcall *upcall,
			 const struct rsvp_answer *answer)
{
	struct rsvp_segment *segment = container_of(upcall, struct rsvp_segment, upcall);
	const struct rsvp_sender *model = rsvp_segment_model(segment);
	const struct rsvp_addr *id;
	struct rsvp_writer w;
	u32 start;

	if (!model || !answer || answer->verdict != RSVP_VERDICT_ADMIT ||
	    !rsvp_addr_same_family(&answer->hops[answer->n_hops - 1].addr, &model->key.addr)) {
		fail_for(r, segment, answer ? RSVP_REASON_NO_PATH : RSVP_REASON_AGENT_TIMEOUT);
		return;
	}
	id = rsvp_router_id(r, &model->key.addr);
	rsvp_store_draft(r, &w);
	start = rsvp_obj_begin(&w, RSVP_CLASS_SERO, RSVP_CTYPE_DEFAULT);
	rsvp_put_ero_prefix(&w, id, rsvp_addr_bits(id), false);
	rsvp_put_subobj_protection(&w, &segment->wish);
	rsvp_route_put_subobjs(&w, answer->hops, answer->n_hops);
	rsvp_obj_end(&w, start);
	if (rsvp_store_replace(r, &segment->route, rsvp_writer_objs(&w)) < 0)
		fail_for(r, segment, RSVP_REASON_NO_MEMORY);
	wake(r, segment);
}

static const struct rsvp_upcall_ops upcall_ops = {
	.describe = describe,
	.done = route_chosen,
};

/* An SERO that only names its ends gets a disjoint route, if there is an agent to ask. */
static void find_route(struct rsvp_router *r, struct rsvp_segment *segment)
{
	int err = -ENOENT;

	if (leaves_route_open(segment))
		err = rsvp_upcall_ask(r, &segment->upcall, RSVP_UPCALL_KIND_SEGMENT, &upcall_ops);
	if (err == -ENOENT && segment->asked) {
		if (rsvp_store_replace(r, &segment->route, rsvp_store_objs(segment->asked)) < 0)
			fail_for(r, segment, RSVP_REASON_NO_MEMORY);
	} else if (err) {
		fail_for(r, segment, err == -ENOENT ? RSVP_REASON_NO_AGENT : RSVP_REASON_LIMIT);
	}
}

/* Returns 1 if that is a change, or -ENOMEM. */
static int describe_sender(struct rsvp_router *r, struct rsvp_sender *sender,
			   const struct rsvp_sender *model, struct rsvp_objs objs)
{
	const struct rsvp_obj *attr = rsvp_sender_obj(model, RSVP_CLASS_SESSION_ATTRIBUTE);
	struct rsvp_store *shared, *own;

	if (rsvp_objs_equal(objs, rsvp_store_objs(sender->shared)) &&
	    rsvp_obj_equal(attr, rsvp_sender_obj(sender, RSVP_CLASS_SESSION_ATTRIBUTE)))
		return 0;
	shared = objs.len ? rsvp_store_share(r, objs) : NULL;
	own = rsvp_store_copy(r, attr ? rsvp_obj_alone(attr) : (struct rsvp_objs){ objs.data });
	if (!shared || !own) {
		rsvp_store_unshare(r, shared);
		rsvp_store_free(r, own);
		return -ENOMEM;
	}
	rsvp_sender_describe(r, sender, shared, own);
	return 1;
}

static int make_sender(struct rsvp_router *r, struct rsvp_segment *segment,
		       const struct rsvp_ask *ask, const struct rsvp_next *next)
{
	struct rsvp_branch *branch;
	struct rsvp_sender *sender;

	if (r->n_senders >= r->config.max.states) {
		rsvp_count(r, RSVP_STAT_LIMIT_STATES);
		return -ENOSPC;
	}
	if (rsvp_store_full(r, ask->objs.len)) {
		rsvp_count(r, RSVP_STAT_LIMIT_STATE_MEMORY);
		return -ENOSPC;
	}
	/* A neighbour may have sent a Path in our name. */
	if (rsvp_sender_find(ask->session, &ask->info->sender))
		return -EEXIST;
	sender = rsvp_sender_alloc(r, &ask->info->session, &ask->info->sender, RSVP_ROLE_INGRESS);
	if (!sender)
		return -ENOMEM;
	sender->origin = &segment->origin;
	sender->ttl = U8_MAX;
	sender->extended = ask->extended;
	sender->relays = true;
	rsvp_guard_attach(sender, &segment->guard, &guard_ops);
	if (describe_sender(r, sender, rsvp_segment_model(segment), ask->objs) < 0)
		return -ENOMEM;
	branch = rsvp_sender_prepare(r, sender, next);
	if (IS_ERR(branch))
		return PTR_ERR(branch);
	rsvp_sender_steer(r, sender, next, branch);
	return rsvp_leg_join(r, &segment->junction.protecting, sender);
}

/* RFC 4873 4.2 */
static bool start(struct rsvp_router *r, struct rsvp_segment *segment, struct rsvp_fault *fault)
{
	struct rsvp_path_info path;
	struct rsvp_ask ask = { .info = &path };
	struct rsvp_secondary route;
	struct rsvp_next next;
	int err;

	rsvp_segment_route(segment, &route);
	rsvp_sender_path_info(rsvp_segment_model(segment), &path);
	path.sender.addr = *rsvp_router_id(r, &route.merge.addr);
	path.sender.id = segment->alias->lsp_id;
	path.session.dst = route.merge.addr;
	path.session.ext_id = path.sender.addr;
	path.session.tunnel_id = segment->tunnel_id;
	if (rsvp_addr_is_zero(&path.sender.addr)) {
		*fault = (struct rsvp_fault){ .reason = RSVP_REASON_NO_ROUTER_ID };
		return false;
	}

	ask.objs = rsvp_segment_clone(r, segment);
	ask.ero = rsvp_objs_find(ask.objs, RSVP_CLASS_ERO);
	ask.session = rsvp_session_find(r, &path.session);
	rsvp_path_info_protect(&path, rsvp_objs_find(ask.objs, RSVP_CLASS_PROTECTION), ask.objs);
	path.sharers = rsvp_circle_of_sharing(r, ask.objs);
	if (!ask.ero || rsvp_route_too_long(r, ask.ero))
		return rsvp_routing_problem(fault, RSVP_ROUTING_BAD_ERO);
	if (!rsvp_route_select(r, &ask, false, &next, fault))
		return false;
	if (!next.link)
		return rsvp_routing_problem(fault, RSVP_ROUTING_NO_ROUTE);
	if (!rsvp_path_admit(r, &ask, &next, fault))
		return false;
	err = make_sender(r, segment, &ask, &next);
	*fault = rsvp_fault_of_errno(err);
	if (err || !rsvp_sender_accept(r, segment->guard.sender, fault))
		return false;
	rsvp_sender_announce(r, segment->guard.sender);
	return true;
}

/* RFC 4873 4.2.3: the recovery LSP follows what the protected one is told. */
static void amend(struct rsvp_router *r, struct rsvp_segment *segment)
{
	struct rsvp_sender *sender = segment->guard.sender;
	int changed = describe_sender(r, sender, rsvp_segment_model(segment),
				      rsvp_segment_clone(r, segment));

	if (changed < 0) {
		rsvp_timer_by(r, &segment->timer, r->now + RSVP_SEGMENT_RETRY);
	} else if (changed) {
		rsvp_tx_trigger(r, &sender->branches->tx);
		rsvp_path_settle(r, sender);
	}
}

static void await_resv(struct rsvp_router *r, struct rsvp_segment *segment)
{
	if (segment->due > r->now)
		return;
	if (++segment->nudges > NUDGES_MAX) {
		fail_for(r, segment, RSVP_REASON_NO_ANSWER);
		return;
	}
	rsvp_tx_nudge(r, &segment->guard.sender->branches->tx);
	segment->due = r->now + (NUDGE_FIRST << segment->nudges);
}

/* An LSP that follows IP routes may move away from the merge node. */
static bool has_left_route(struct rsvp_segment *segment, const struct rsvp_sender *model)
{
	const struct rsvp_resv *resv = rsvp_sender_resv(model);
	bool was_on_route = segment->on_route;

	if (!resv || !rsvp_resv_obj(resv, RSVP_CLASS_RRO) || !rsvp_segment_is_up(segment))
		return false;
	segment->on_route = rsvp_segment_reach(segment, model);
	return was_on_route && !segment->on_route;
}

static void tend(struct rsvp_router *r, struct rsvp_segment *segment, bool needed)
{
	const struct rsvp_sender *model = rsvp_segment_model(segment);

	if (segment->deleted)
		fail_for(r, segment, RSVP_REASON_DELETED);
	else if (segment->lost)
		fail_for(r, segment, segment->error.reason);
	else if (has_left_route(segment, model))
		fail_for(r, segment, RSVP_REASON_MOVED);
	else if (!needed)
		rsvp_segment_end(r, segment);
	else if (!rsvp_junction_is_resuming(&segment->junction))
		amend(r, segment);
	if (segment->guard.sender && !segment->guard.sender->up)
		await_resv(r, segment);
}

/* It starts once the protected LSP is up, as only then is that known to have a way. */
u64 rsvp_segment_signal(struct rsvp_router *r, struct rsvp_segment *segment)
{
	bool needed = segment->wish.scheme != RSVP_SCHEME_FULL_REROUTE || segment->junction.served;
	bool ready = rsvp_segment_model(segment)->up && !segment->deleted && segment->due <= r->now;
	struct rsvp_fault fault;

	if (segment->guard.sender) {
		tend(r, segment, needed);
	} else if (ready) {
		segment->recalled = false;
		if (!segment->route && !rsvp_upcall_open(&segment->upcall))
			find_route(r, segment);
		if (segment->route && !needed) {
			segment->has_error = false;
		} else if (segment->route && start(r, segment, &fault)) {
			segment->nudges = 0;
			segment->due = r->now + NUDGE_FIRST;
		} else if (segment->route) {
			fail(r, segment, &fault);
		}
	}
	if (rsvp_segment_is_up(segment))
		segment->due = 0;
	return segment->due > r->now ? segment->due : RSVP_NEVER;
}
