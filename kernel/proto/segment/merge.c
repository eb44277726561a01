// SPDX-License-Identifier: GPL-2.0
/*
 * The merge node. A protected LSP's ASSOCIATION names the recovery LSP by its
 * source and LSP id, and the two may arrive in either order. The recovery LSP
 * gets no Resv until it has something to protect here.
 */
#include <linux/err.h>
#include <linux/slab.h>

#include "proto/segment/model.h"
#include "proto/state/association.h"

#define DELAY_MAX	6400
/* Recovery LSPs that one may stand in for, directly or not. */
#define NESTED_MAX	8

struct merge {
	struct rsvp_junction junction;
	struct rsvp_guard guard;	/* on the recovery LSP */
	struct rsvp_timer timer;
	u32 delay;			/* until the next look, while something is amiss */
	bool joined;
	bool has_covered;
};

static const struct rsvp_guard_ops guard_ops;

static struct merge *merge_of(struct rsvp_guard *guard)
{
	return container_of(guard, struct merge, guard);
}

struct rsvp_sender *rsvp_merge_sender(const struct rsvp_cover *cover)
{
	return container_of(cover->leg.junction, struct merge, junction)->guard.sender;
}

static struct rsvp_tie *named_tie(const struct rsvp_sender *sender)
{
	struct rsvp_tie *tie;

	rsvp_for_each_tie(tie, sender)
		if (tie->named)
			break;
	return tie;
}

static bool is_working(const struct rsvp_tie *tie, const struct rsvp_sender *recovery)
{
	const struct rsvp_sender *sender = tie->sender;

	return !tie->named && sender->role != RSVP_ROLE_INGRESS &&
	       sender->session != recovery->session &&
	       rsvp_obj_equal(rsvp_sender_obj(sender, RSVP_CLASS_LABEL_REQUEST),
			      rsvp_sender_obj(recovery, RSVP_CLASS_LABEL_REQUEST)) &&
	       !rsvp_sender_obj(sender, RSVP_CLASS_UPSTREAM_LABEL) ==
	       !rsvp_sender_obj(recovery, RSVP_CLASS_UPSTREAM_LABEL);
}

static bool is_protected(const struct rsvp_sender *sender, const struct rsvp_tie *named)
{
	const struct rsvp_tie *tie;

	rsvp_for_each_tie(tie, sender)
		if (named && tie->circle == named->circle)
			return sender->up && is_working(tie, named->sender);
	return false;
}

/* Recovery LSPs in a ring would keep each other alive for ever. */
static bool leads_back(const struct rsvp_sender *sender, const struct merge *merge, int *budget)
{
	struct rsvp_guard *guard = rsvp_guard_find(sender, &guard_ops);
	const struct rsvp_cover *cover;

	if (!guard)
		return false;
	if (guard == &merge->guard || !(*budget)--)
		return true;
	rsvp_for_each_cover(cover, &merge_of(guard)->junction)
		if (leads_back(rsvp_cover_sender(cover), merge, budget))
			return true;
	return false;
}

static int cover_sender(struct rsvp_router *r, struct merge *merge, struct rsvp_sender *sender)
{
	struct rsvp_protected *protected;
	struct rsvp_cover *cover;
	int budget = NESTED_MAX;

	rsvp_for_each_cover(cover, &merge->junction)
		if (rsvp_cover_sender(cover) == sender ||
		    merge->junction.config.scheme != RSVP_SCHEME_1_TO_N)
			return 0;
	if (leads_back(sender, merge, &budget))
		return 0;
	protected = rsvp_protected_get(r, sender);
	if (!protected)
		return -ENOMEM;
	return PTR_ERR_OR_ZERO(rsvp_cover_add(r, protected, &merge->junction));
}

/* Returns whether to look again: a sender is not up yet, or there was no room for it. */
static bool pair(struct rsvp_router *r, struct merge *merge)
{
	struct rsvp_tie *named = named_tie(merge->guard.sender), *tie;
	struct rsvp_cover *cover, *next;
	bool again = false;

	list_for_each_entry_safe(cover, next, &merge->junction.working, leg.node)
		if (!is_protected(rsvp_cover_sender(cover), named))
			rsvp_cover_del(r, cover);
	if (!named)
		return false;
	list_for_each_entry(tie, &named->circle->ties, node)
		if (is_working(tie, named->sender))
			again |= !tie->sender->up || cover_sender(r, merge, tie->sender);
	return again;
}

static void review(struct rsvp_router *r, struct rsvp_junction *junction)
{
	struct rsvp_fault fault = rsvp_fault(RSVP_ERR_ROUTING, RSVP_ROUTING_NO_ROUTE);
	struct merge *merge = container_of(junction, struct merge, junction);
	struct rsvp_sender *sender = merge->guard.sender;
	bool again = pair(r, merge);

	/* So that the branch node does not take it for a way round. */
	if (merge->has_covered && !junction->n_working) {
		rsvp_sender_fail(r, sender, &fault);
		return;
	}
	merge->has_covered = junction->n_working;
	merge->joined = merge->joined || !rsvp_leg_join(r, &junction->protecting, sender);
	rsvp_guard_withhold(r, sender, !merge->has_covered || !merge->joined);
	rsvp_covers_wake(r, junction);
	if (!again && merge->joined) {
		merge->delay = 0;
	} else if (!rsvp_timer_armed(&merge->timer)) {
		merge->delay = clamp_t(u32, 2 * merge->delay, RSVP_SEGMENT_RETRY, DELAY_MAX);
		rsvp_timer_in(r, &merge->timer, merge->delay);
	}
}

static void timer_due(struct rsvp_router *r, struct rsvp_timer *timer)
{
	review(r, &container_of(timer, struct merge, timer)->junction);
}

static void changed(struct rsvp_router *r, struct rsvp_guard *guard)
{
	rsvp_timer_by(r, &merge_of(guard)->timer, r->now);
}

static void release(struct rsvp_router *r, struct rsvp_guard *guard)
{
	struct merge *merge = merge_of(guard);
	struct rsvp_cover *cover, *next;

	list_for_each_entry_safe(cover, next, &merge->junction.working, leg.node)
		rsvp_cover_del(r, cover);
	rsvp_junction_exit(r, &merge->junction);
	rsvp_timer_stop(r, &merge->timer);
	kfree(merge);
}

static const struct rsvp_guard_ops guard_ops = {
	.changed = changed,
	.release = release,
};

static const struct rsvp_junction_ops junction_ops = { .changed = review };

static int merge_new(struct rsvp_router *r, struct rsvp_sender *sender)
{
	struct merge *merge = kzalloc(sizeof(*merge), GFP_KERNEL);
	struct rsvp_junction_config config = {
		.ops = &junction_ops,
		.side = RSVP_MEET,
		.scheme = rsvp_sender_protection(sender).scheme,
		.circuit = rsvp_sender_is_circuit(sender),
		.hold_off = RSVP_TIME_DEFAULT,
		.wait_to_restore = RSVP_TIME_DEFAULT,
	};

	if (!merge || rsvp_junction_init(r, &merge->junction, &config)) {
		kfree(merge);
		return -ENOMEM;
	}
	rsvp_timer_init(&merge->timer, timer_due, RSVP_TIMER_BULK);
	rsvp_guard_attach(sender, &merge->guard, &guard_ops);
	rsvp_guard_withhold(r, sender, true);
	merge->joined = !rsvp_leg_join(r, &merge->junction.protecting, sender);
	rsvp_junction_update(r, &merge->junction);
	return 0;
}

/*
 * By itself, a recovery LSP looks like the protecting one of an end-to-end pair.
 * What tells is an LSP that names it, or the Resource Sharing association that a
 * branch node adds.
 */
static bool is_recovery_lsp(const struct rsvp_tie *named)
{
	const struct rsvp_sender *sender = named->sender;
	const struct rsvp_tie *tie;

	rsvp_for_each_tie(tie, sender)
		if (tie->circle->key.type == RSVP_ASSOCIATION_SHARING &&
		    rsvp_addr_equal(&tie->circle->key.source, &sender->key.addr))
			return true;
	list_for_each_entry(tie, &named->circle->ties, node)
		if (is_working(tie, sender))
			return true;
	return false;
}

static int notice(struct rsvp_router *r, const struct rsvp_tie *named)
{
	struct rsvp_guard *guard = rsvp_guard_find(named->sender, &guard_ops);

	if (!guard)
		return is_recovery_lsp(named) ? merge_new(r, named->sender) : 0;
	changed(r, guard);
	return 0;
}

int rsvp_merges_notice(struct rsvp_router *r, struct rsvp_sender *sender)
{
	const struct rsvp_tie *tie, *other;
	int err = 0;

	rsvp_for_each_tie(tie, sender)
		list_for_each_entry(other, &tie->circle->ties, node)
			if (other->named)
				err = notice(r, other) ?: err;
	return err;
}
