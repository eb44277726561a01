// SPDX-License-Identifier: GPL-2.0
/* A sender that segments protect here, and keeping it alive while they carry it. */
#include <linux/err.h>
#include <linux/slab.h>

#include "proto/label.h"
#include "proto/notify/admin.h"
#include "proto/notify/notify.h"
#include "proto/segment/model.h"
#include "proto/state/association.h"
#include "proto/state/error.h"

/* Between tries of the working path, once it has failed. */
#define PROBE_FIRST	250
#define PROBE_MAX	4000
/* How long a merge node waits for the branch node to act on a failure. */
#define PATIENCE	5000
/* Between looks at a recovery that is under way. */
#define WATCH_TIME	250

static struct rsvp_protected *protected_of(struct rsvp_guard *guard)
{
	return container_of(guard, struct rsvp_protected, guard);
}

void rsvp_protected_wake(struct rsvp_router *r, struct rsvp_protected *protected)
{
	rsvp_timer_by(r, &protected->timer, r->now);
}

void rsvp_covers_wake(struct rsvp_router *r, struct rsvp_junction *junction)
{
	struct rsvp_cover *cover;

	rsvp_for_each_cover(cover, junction)
		rsvp_protected_wake(r, cover->protected);
}

/* One of the sender's junctions is left to end-to-end recovery, or to its own merge. */
static bool is_full(const struct rsvp_protected *protected)
{
	const struct rsvp_cover *cover;
	u32 count = 0;

	list_for_each_entry(cover, &protected->covers, node)
		count += !cover->retired;
	return count >= RSVP_MEMBERSHIPS_MAX - 1;
}

struct rsvp_cover *rsvp_cover_add(struct rsvp_router *r, struct rsvp_protected *protected,
				  struct rsvp_junction *junction)
{
	struct rsvp_cover *cover;
	int err;

	if (is_full(protected)) {
		rsvp_count(r, RSVP_STAT_LIMIT_ASSOCIATIONS);
		return ERR_PTR(-ENOSPC);
	}
	cover = kzalloc(sizeof(*cover), GFP_KERNEL);
	err = cover ? rsvp_leg_add(r, junction, &cover->leg) : -ENOMEM;
	if (err) {
		kfree(cover);
		return ERR_PTR(err);
	}
	cover->protected = protected;
	list_add_tail(&cover->node, &protected->covers);
	rsvp_protected_wake(r, protected);
	return cover;
}

void rsvp_cover_del(struct rsvp_router *r, struct rsvp_cover *cover)
{
	cover->protected->regrouped |= cover->joined;
	rsvp_leg_del(r, &cover->leg);
	list_del(&cover->node);
	rsvp_protected_wake(r, cover->protected);
	kfree(cover);
}

static enum rsvp_side side_of(const struct rsvp_cover *cover)
{
	return rsvp_cover_segment(cover) ? RSVP_DOWNSTREAM : RSVP_UPSTREAM;
}

/* An error from the merge node, or from beyond it, is none that the segment can mend. */
static bool lies_within(const struct rsvp_cover *cover, const struct rsvp_fault *fault)
{
	const struct rsvp_sender *sender = rsvp_cover_sender(cover);
	const struct rsvp_obj *rro = rsvp_resv_obj(rsvp_sender_resv(sender), RSVP_CLASS_RRO);
	u32 reach = rsvp_segment_reach(rsvp_cover_segment(cover), sender);

	return !reach || rsvp_route_position(rro, &fault->spec.node) < reach;
}

static bool can_mend(const struct rsvp_cover *cover, const struct rsvp_fault *fault)
{
	const struct rsvp_segment *segment = rsvp_cover_segment(cover);

	return cover->joined &&
	       (!segment || (rsvp_segment_stands(segment) && lies_within(cover, fault)));
}

static bool keeps(struct rsvp_router *r, struct rsvp_guard *guard, enum rsvp_side side,
		  const struct rsvp_fault *fault)
{
	struct rsvp_protected *protected = protected_of(guard);
	struct rsvp_sender *sender = guard->sender;
	bool kept = side == RSVP_UPSTREAM && rsvp_expects_recovery(r, sender);
	struct rsvp_cover *cover;

	if (rsvp_sender_is_broken(sender, side))
		return true;
	if (rsvp_admin_of_path(sender) & RSVP_ADMIN_F_DELETING)
		return false;
	list_for_each_entry(cover, &protected->covers, node)
		kept |= side_of(cover) == side && can_mend(cover, fault);
	if (!kept)
		return false;

	if (side == RSVP_DOWNSTREAM) {
		protected->error = fault->spec;
		protected->reason = fault->reason;
		protected->probe_delay = PROBE_FIRST;
		protected->probe_at = r->now + PROBE_FIRST;
	}
	rsvp_protected_wake(r, protected);
	return true;
}

static void changed(struct rsvp_router *r, struct rsvp_guard *guard)
{
	struct rsvp_protected *protected = protected_of(guard);
	struct rsvp_cover *cover;

	rsvp_protected_wake(r, protected);
	list_for_each_entry(cover, &protected->covers, node)
		if (rsvp_cover_segment(cover))
			rsvp_timer_by(r, &rsvp_cover_segment(cover)->timer, r->now);
}

static void edit_path(struct rsvp_router *r, struct rsvp_guard *guard, struct rsvp_out *out)
{
	rsvp_patch_path(&protected_of(guard)->path, &out->w);
}

static void edit_resv(struct rsvp_router *r, struct rsvp_guard *guard, struct rsvp_out *out)
{
	rsvp_patch_resv(&protected_of(guard)->resv, guard->sender, &out->w);
}

static void release(struct rsvp_router *r, struct rsvp_guard *guard)
{
	struct rsvp_protected *protected = protected_of(guard);
	struct rsvp_cover *cover, *next;

	list_for_each_entry_safe(cover, next, &protected->covers, node)
		rsvp_cover_del(r, cover);
	rsvp_timer_stop(r, &protected->timer);
	rsvp_store_free(r, protected->path.add);
	rsvp_store_free(r, protected->path.drop);
	rsvp_store_free(r, protected->resv.add);
	rsvp_store_free(r, protected->resv.drop);
	rsvp_store_free(r, protected->refused);
	kfree(protected);
}

static const struct rsvp_guard_ops guard_ops = {
	.keeps = keeps,
	.changed = changed,
	.edit_path = edit_path,
	.edit_resv = edit_resv,
	.release = release,
};

/* A 1+1 segment that comes during a failure must not select a path that is still empty. */
static bool is_too_early(const struct rsvp_cover *cover)
{
	const struct rsvp_segment *segment = rsvp_cover_segment(cover);
	const struct rsvp_cover *other;

	if (cover->failed || !rsvp_cover_duplicates(cover) ||
	    (segment ? rsvp_segment_is_up(segment) : rsvp_leg_is_switched(&cover->leg)))
		return false;
	list_for_each_entry(other, &cover->protected->covers, node)
		if (side_of(other) == side_of(cover) && other->failed &&
		    rsvp_leg_carries(&other->leg))
			return true;
	return false;
}

/* A dynamic segment has no part in forwarding until it has a route. */
static int tell_leg(struct rsvp_router *r, struct rsvp_cover *cover)
{
	const struct rsvp_segment *segment = rsvp_cover_segment(cover);
	struct rsvp_sender *sender = rsvp_cover_sender(cover);
	bool active = !segment || segment->route;
	bool failed = active && rsvp_sender_is_broken(sender, side_of(cover)) &&
		      !is_too_early(cover);
	int err = 0;

	if (active && !cover->joined)
		err = rsvp_leg_join(r, &cover->leg, sender);
	else if (!active && cover->joined)
		rsvp_leg_leave(r, &cover->leg, sender);
	if (err)
		return err;
	cover->protected->regrouped |= cover->joined != active;
	cover->joined = active;
	if (active && failed != cover->failed)
		(failed ? rsvp_leg_fail : rsvp_leg_mend)(r, &cover->leg, sender);
	cover->failed = failed;
	return 0;
}

enum outlook {
	UNGUARDED,
	STRANDED,
	RECOVERING,
	CARRIED,
};

static enum outlook outlook_of(struct rsvp_router *r, const struct rsvp_protected *protected,
			       enum rsvp_side side)
{
	enum outlook best = UNGUARDED;
	struct rsvp_cover *cover;

	list_for_each_entry(cover, &protected->covers, node) {
		if (side_of(cover) != side || !cover->joined)
			continue;
		if (rsvp_leg_carries(&cover->leg))
			return CARRIED;
		if (best != RECOVERING)
			best = rsvp_leg_is_recovering(r, &cover->leg) ? RECOVERING : STRANDED;
	}
	return best;
}

/* Returns when the sender's time is up, if it is cut off upstream. */
static u64 watch_upstream(struct rsvp_router *r, struct rsvp_protected *protected)
{
	struct rsvp_sender *sender = protected->guard.sender;
	enum outlook outlook = outlook_of(r, protected, RSVP_UPSTREAM);

	if (!rsvp_sender_is_broken(sender, RSVP_UPSTREAM) || outlook == CARRIED) {
		protected->orphaned = 0;
		return RSVP_NEVER;
	}
	if (outlook == UNGUARDED && !rsvp_expects_recovery(r, sender))
		return 0;
	protected->orphaned = protected->orphaned ?: r->now;
	return protected->orphaned + PATIENCE;
}

/* RFC 4873 4.3.2: a Notify that we can do nothing about goes on to the next in the stack. */
static void pass_alarm(struct rsvp_router *r, struct rsvp_protected *protected)
{
	struct rsvp_sender *sender = protected->guard.sender;
	const struct rsvp_error_spec *heard = rsvp_notify_last(sender);
	bool down = outlook_of(r, protected, RSVP_DOWNSTREAM) == STRANDED;
	bool up = outlook_of(r, protected, RSVP_UPSTREAM) == STRANDED;
	struct rsvp_fault fault = {};

	if (heard && sender->up && !protected->alarmed) {
		fault.spec = *heard;
		if (down)
			rsvp_notify_upstream(r, sender, &fault);
		if (up && rsvp_sender_resv(sender))
			rsvp_notify_downstream(r, rsvp_sender_resv(sender), &fault);
	}
	protected->alarmed = heard && (down || up);
}

/* Upstream gets the error that we kept from it. */
static void give_up(struct rsvp_router *r, struct rsvp_protected *protected)
{
	struct rsvp_fault fault = { .reason = protected->reason, .spec = protected->error };

	if (!fault.spec.code || !rsvp_fault_is_fatal(&fault)) {
		fault.spec.code = RSVP_ERR_ROUTING;
		fault.spec.value = RSVP_ROUTING_NO_ROUTE;
	}
	fault.spec.flags = 0;
	rsvp_count(r, RSVP_STAT_SEGMENT_LOSSES);
	rsvp_guard_give_up(r, protected->guard.sender, &fault);
}

/*
 * A sender's labels and booking belong to its link. If that was deleted and is back
 * as another, only a new LSP can take the working path, so the head-end has to know.
 */
static void ask_for_successor(struct rsvp_router *r, struct rsvp_sender *sender)
{
	struct rsvp_path_info info;
	struct rsvp_fault fault;
	struct rsvp_next next;
	struct rsvp_ask ask;

	rsvp_ask_again(&ask, &info, sender);
	if (!rsvp_route_select(r, &ask, false, &next, &fault) || !next.link ||
	    !rsvp_link_carries(next.link))
		return;
	fault = rsvp_fault(RSVP_ERR_NOTIFY, RSVP_NOTIFY_REPAIRED);
	rsvp_sender_report(r, sender, &fault);
}

static u64 probe(struct rsvp_router *r, struct rsvp_protected *protected)
{
	struct rsvp_sender *sender = protected->guard.sender;

	if (protected->probe_at <= r->now) {
		if (sender->branches->link->dead)
			ask_for_successor(r, sender);
		else
			rsvp_guard_probe(r, sender);
		protected->probe_delay = clamp_t(u32, 2 * protected->probe_delay, PROBE_FIRST,
						 PROBE_MAX);
		protected->probe_at = r->now + protected->probe_delay -
				      rsvp_host_random(r->host) % (protected->probe_delay / 4);
	}
	return protected->probe_at;
}

/* RFC 4873 6.1: an LSP is not up before the segments that it requires are. */
static void await_required(struct rsvp_router *r, struct rsvp_protected *protected)
{
	struct rsvp_sender *sender = protected->guard.sender;
	const struct rsvp_segment *segment;
	struct rsvp_cover *cover;
	bool waits = false;

	if (protected->established)
		return;
	list_for_each_entry(cover, &protected->covers, node) {
		segment = rsvp_cover_segment(cover);
		waits |= segment && segment->wish.required && !cover->retired &&
			 !rsvp_segment_stands(segment);
	}
	protected->established = !waits && sender->up;
	/* At the egress, that is for a merge to say. */
	if (sender->role == RSVP_ROLE_TRANSIT)
		rsvp_guard_withhold(r, sender, waits);
}

static bool is_needed(struct rsvp_router *r, const struct rsvp_protected *protected)
{
	const struct rsvp_sender *sender = protected->guard.sender;

	return !list_empty(&protected->covers) || rsvp_control_applies(r, sender) ||
	       rsvp_expects_recovery(r, sender);
}

/*
 * At an end of the LSP, a device has to follow, and a head-end wants to hear of
 * its segments. An egress that selects must also see the label that it gave.
 */
static bool needs_rebinding(struct rsvp_protected *protected, bool patched)
{
	struct rsvp_sender *sender = protected->guard.sender;
	bool regrouped = protected->regrouped;

	protected->regrouped = false;
	if (!sender->up || sender->role == RSVP_ROLE_TRANSIT)
		return false;
	if (regrouped && sender->role == RSVP_ROLE_EGRESS && !rsvp_label_is_real(sender->label_in))
		sender->label_in = RSVP_NO_LABEL;
	return regrouped || (patched && sender->role == RSVP_ROLE_INGRESS);
}

static void review(struct rsvp_router *r, struct rsvp_timer *timer)
{
	struct rsvp_protected *protected = container_of(timer, struct rsvp_protected, timer);
	struct rsvp_sender *sender = protected->guard.sender;
	u64 due = rsvp_control_segments(r, protected), end;
	struct rsvp_cover *cover;
	enum outlook outlook;
	int patched, err = 0;

	if (rsvp_control_report(r, protected))
		return;
	list_for_each_entry(cover, &protected->covers, node)
		err = tell_leg(r, cover) ?: err;

	end = watch_upstream(r, protected);
	if (end <= r->now) {
		rsvp_guard_give_up(r, sender, NULL);
		return;
	}
	if (rsvp_sender_is_broken(sender, RSVP_DOWNSTREAM)) {
		outlook = outlook_of(r, protected, RSVP_DOWNSTREAM);
		if (outlook < RECOVERING) {
			give_up(r, protected);
			return;
		}
		due = min(due, outlook == RECOVERING ? r->now + WATCH_TIME : probe(r, protected));
	}
	pass_alarm(r, protected);
	await_required(r, protected);

	patched = rsvp_patches_update(r, protected);
	if (patched < 0 || err)
		due = min(due, r->now + RSVP_SEGMENT_RETRY);
	if (needs_rebinding(protected, patched > 0)) {
		rsvp_protected_wake(r, protected);
		rsvp_sender_reserved(r, sender);
	} else if (min(due, end) != RSVP_NEVER) {
		rsvp_timer_by(r, timer, min(due, end));
	} else if (!is_needed(r, protected)) {
		rsvp_guard_detach(r, &protected->guard);
	}
}

struct rsvp_protected *rsvp_protected_of(const struct rsvp_sender *sender)
{
	struct rsvp_guard *guard = rsvp_guard_find(sender, &guard_ops);

	return guard ? protected_of(guard) : NULL;
}

struct rsvp_protected *rsvp_protected_get(struct rsvp_router *r, struct rsvp_sender *sender)
{
	struct rsvp_protected *protected = rsvp_protected_of(sender);

	if (protected)
		return protected;
	protected = kzalloc(sizeof(*protected), GFP_KERNEL);
	if (!protected)
		return NULL;
	INIT_LIST_HEAD(&protected->covers);
	protected->established = sender->up;
	rsvp_timer_init(&protected->timer, review, RSVP_TIMER_URGENT);
	rsvp_guard_attach(sender, &protected->guard, &guard_ops);
	rsvp_protected_wake(r, protected);
	return protected;
}

int rsvp_segments_accept(struct rsvp_router *r, struct rsvp_sender *sender)
{
	/* A backup of fast reroute has its leader's protection, and a borrowed reservation. */
	if (!sender->labelled || sender->rides)
		return 0;
	if (rsvp_ties_update(r, sender) || rsvp_merges_notice(r, sender))
		return -ENOMEM;
	if (!rsvp_control_applies(r, sender) && !rsvp_expects_recovery(r, sender))
		return 0;
	return rsvp_protected_get(r, sender) ? 0 : -ENOMEM;
}

void rsvp_segments_describe(const struct rsvp_sender *sender, struct rsvp_segments_info *info)
{
	const struct rsvp_protected *protected = sender->guarded ? rsvp_protected_of(sender) : NULL;
	const struct rsvp_resv *resv = rsvp_sender_resv(sender);
	const struct rsvp_segment *segment;
	const struct rsvp_cover *cover;

	if (sender->relays)
		info->upstream = rsvp_store_objs(sender->shared);
	if (resv && resv->has_srro)
		info->downstream = rsvp_resv_objs(resv);
	if (!protected)
		return;
	info->merging = rsvp_store_objs(protected->path.add);
	info->branching = rsvp_store_objs(protected->resv.add);
	info->kept_alive = rsvp_sender_is_cut(sender, RSVP_UPSTREAM) ||
			   rsvp_sender_is_cut(sender, RSVP_DOWNSTREAM);
	list_for_each_entry(cover, &protected->covers, node) {
		segment = rsvp_cover_segment(cover);
		if (segment && segment->has_error)
			info->error = &segment->error;
	}
}
