// SPDX-License-Identifier: GPL-2.0
/* Which senders a leg has, and whether any of them works. */
#include <linux/slab.h>

#include "proto/recovery/internal.h"
#include "proto/state/plane.h"

/* Long enough for the tears that follow a real failure. */
#define SUSPECT_TIME 10000

static const struct rsvp_guard_ops post_ops;

struct rsvp_post *rsvp_post_of(const struct rsvp_sender *sender)
{
	struct rsvp_guard *guard = sender->guarded ? rsvp_guard_find(sender, &post_ops) : NULL;

	return guard ? container_of(guard, struct rsvp_post, guard) : NULL;
}

struct rsvp_seat *rsvp_membership_next(const struct rsvp_sender *sender,
				       const struct rsvp_seat *after)
{
	struct rsvp_post *post = rsvp_post_of(sender);
	struct list_head *next;

	if (!post)
		return NULL;
	next = after ? after->in_post.next : post->members.next;
	return next == &post->members ? NULL : list_entry(next, struct rsvp_seat, in_post);
}

static struct rsvp_seat *member_find(const struct rsvp_leg *leg, const struct rsvp_sender *sender)
{
	struct rsvp_seat *member;

	list_for_each_entry(member, &leg->members, in_leg)
		if (member->sender == sender)
			return member;
	return NULL;
}

struct rsvp_seat *rsvp_leg_member(const struct rsvp_leg *leg)
{
	if (list_empty(&leg->members))
		return NULL;
	return member_find(leg, leg->sender) ?:
	       list_first_entry(&leg->members, struct rsvp_seat, in_leg);
}

static bool works(const struct rsvp_router *r, const struct rsvp_seat *member)
{
	struct rsvp_junction *j = member->leg->junction;

	if (member->suspect_until > r->now) {
		rsvp_decide_again(j, member->suspect_until);
		return false;
	}
	return member->sender->up && !member->failed;
}

/*
 * A Path that was held up on its way may come after its successor's. So at the egress,
 * the protecting LSP's ASSOCIATION tells better than their order which one is in use.
 */
static bool is_named(const struct rsvp_seat *member)
{
	const struct rsvp_junction *j = member->leg->junction;
	const struct rsvp_seat *protecting = rsvp_leg_member(&j->protecting);
	struct rsvp_association last;

	return j->config.end_to_end && j->config.side == RSVP_MEET && protecting &&
	       !rsvp_leg_protects(member->leg) &&
	       rsvp_last_association(rsvp_store_objs(protecting->sender->shared), &last) &&
	       last.id == member->sender->key.id;
}

void rsvp_leg_review(struct rsvp_router *r, struct rsvp_leg *leg)
{
	bool worked = leg->has_worked && !leg->has_failed;
	struct rsvp_seat *member;

	leg->sender = NULL;
	list_for_each_entry(member, &leg->members, in_leg) {
		if (!works(r, member) || (leg->sender && !is_named(member)))
			continue;
		leg->sender = member->sender;
		leg->key = member->sender->key;
	}
	if (worked == !!leg->sender)
		return;
	leg->since = r->now;
	leg->has_worked = true;
	leg->has_failed = worked;
	leg->relapsed |= worked;
	leg->junction->unannounced = true;
}

void rsvp_recovery_review(struct rsvp_router *r, const struct rsvp_sender *sender)
{
	struct rsvp_seat *member;

	rsvp_for_each_membership(member, sender)
		rsvp_junction_update(r, member->leg->junction);
}

bool rsvp_recovery_has_tail(const struct rsvp_sender *sender)
{
	const struct rsvp_seat *member;

	rsvp_for_each_membership(member, sender)
		if (member->leg->junction->config.end_to_end || rsvp_leg_protects(member->leg))
			return true;
	return false;
}

static void watch_link(struct rsvp_router *r, struct rsvp_link **watched, struct rsvp_link *link)
{
	if (link == *watched)
		return;
	if (link)
		rsvp_link_watch(r, link);
	if (*watched)
		rsvp_link_unwatch(r, *watched);
	*watched = link;
}

static void watch_links(struct rsvp_router *r, struct rsvp_post *post)
{
	const struct rsvp_sender *sender = post->guard.sender;
	struct rsvp_link *in = rsvp_sender_in_link(sender);

	/* The link of a remote neighbour is no device, and is not ours to hold. */
	watch_link(r, &post->watched[0], in && in->ifindex ? in : NULL);
	watch_link(r, &post->watched[1], sender->branches ? sender->branches->link : NULL);
}

static void post_changed(struct rsvp_router *r, struct rsvp_guard *guard)
{
	struct rsvp_post *post = container_of(guard, struct rsvp_post, guard);
	struct rsvp_seat *member;

	watch_links(r, post);
	if (!guard->sender->up) {
		list_for_each_entry(member, &post->members, in_post) {
			member->failed = false;
			member->suspect_until = 0;
		}
	}
	rsvp_recovery_review(r, guard->sender);
}

static void member_free(struct rsvp_seat *member)
{
	if (member->leg->sender == member->sender)
		member->leg->sender = NULL;
	list_del(&member->in_leg);
	list_del(&member->in_post);
	kfree(member);
}

bool rsvp_junction_is_vacant(const struct rsvp_junction *j)
{
	const struct rsvp_leg *leg;

	rsvp_for_each_leg(leg, j)
		if (!list_empty(&leg->members))
			return false;
	return true;
}

static void member_gone(struct rsvp_router *r, struct rsvp_junction *j)
{
	if (j->config.ops->vacated && rsvp_junction_is_vacant(j))
		j->config.ops->vacated(r, j);
	else
		rsvp_junction_update(r, j);
}

/* The sender is half gone, so no junction may look before all have lost it. */
static void post_release(struct rsvp_router *r, struct rsvp_guard *guard)
{
	struct rsvp_post *post = container_of(guard, struct rsvp_post, guard);
	struct rsvp_junction *junctions[RSVP_MEMBERSHIPS_MAX];
	struct rsvp_seat *member, *next;
	u32 count = 0;

	list_for_each_entry_safe(member, next, &post->members, in_post) {
		junctions[count++] = member->leg->junction;
		member_free(member);
	}
	watch_link(r, &post->watched[0], NULL);
	watch_link(r, &post->watched[1], NULL);
	kfree(post);
	while (count--)
		member_gone(r, junctions[count]);
}

static const struct rsvp_guard_ops post_ops = {
	.changed = post_changed,
	.release = post_release,
};

int rsvp_recovery_watch(struct rsvp_router *r, struct rsvp_sender *sender)
{
	struct rsvp_post *post = rsvp_post_of(sender);
	int way;

	if (!post) {
		post = kzalloc(sizeof(*post), GFP_KERNEL);
		if (!post)
			return -ENOMEM;
		INIT_LIST_HEAD(&post->members);
		rsvp_guard_attach(sender, &post->guard, &post_ops);
		for (way = 0; way < RSVP_WAYS; way++)
			rsvp_recovery_connecting(sender, way);
	}
	watch_links(r, post);
	return 0;
}

/* What a sender's packets meet first may have changed, and with it all that follows. */
static void regroup(struct rsvp_router *r, struct rsvp_sender *sender)
{
	struct rsvp_seat *member;

	if (r->stopping)
		return;
	rsvp_recovery_review(r, sender);
	if (!rsvp_packets_relabel(r, sender))
		return;
	rsvp_drop(r, RSVP_STAT_DROP_NO_MEMORY);
	rsvp_for_each_membership(member, sender)
		member->leg->junction->stale_entries = true;
}

void rsvp_member_leave(struct rsvp_router *r, struct rsvp_seat *member)
{
	struct rsvp_junction *j = member->leg->junction;
	struct rsvp_sender *sender = member->sender;

	member_free(member);
	regroup(r, sender);
	member_gone(r, j);
}

void rsvp_leg_leave(struct rsvp_router *r, struct rsvp_leg *leg, struct rsvp_sender *sender)
{
	struct rsvp_seat *member = member_find(leg, sender);

	if (member)
		rsvp_member_leave(r, member);
}

void rsvp_leg_clear(struct rsvp_router *r, struct rsvp_leg *leg)
{
	struct rsvp_seat *member;

	while ((member = rsvp_leg_member(leg))) {
		struct rsvp_sender *sender = member->sender;

		member_free(member);
		regroup(r, sender);
	}
}

/* A sender is in a junction once, and protects in only one of each side. */
static bool clashes(const struct rsvp_leg *a, const struct rsvp_leg *b)
{
	return a->junction == b->junction ||
	       (rsvp_leg_protects(a) && rsvp_leg_protects(b) &&
		a->junction->config.side == b->junction->config.side);
}

int rsvp_leg_join(struct rsvp_router *r, struct rsvp_leg *leg, struct rsvp_sender *sender)
{
	struct rsvp_seat *member, *old = NULL;
	u32 count = 0;

	rsvp_for_each_membership(member, sender) {
		if (member->leg == leg)
			return 0;
		if (clashes(member->leg, leg))
			old = member;
		count++;
	}
	if (count == RSVP_MEMBERSHIPS_MAX)
		return -ENOSPC;
	member = rsvp_recovery_watch(r, sender) ? NULL : kzalloc(sizeof(*member), GFP_KERNEL);
	if (!member)
		return -ENOMEM;

	member->leg = leg;
	member->sender = sender;
	list_add(&member->in_leg, &leg->members);
	list_add_tail(&member->in_post, &rsvp_post_of(sender)->members);
	if (!leg->has_worked)
		leg->key = sender->key;
	rsvp_member_recall(r, member);
	if (old)
		rsvp_member_leave(r, old);
	else
		regroup(r, sender);
	return 0;
}

void rsvp_member_suspect(struct rsvp_router *r, struct rsvp_seat *member)
{
	member->suspect_until = r->now + SUSPECT_TIME;
}

static void judge(struct rsvp_router *r, struct rsvp_leg *leg, struct rsvp_sender *sender,
		  bool failed)
{
	struct rsvp_seat *member = member_find(leg, sender);

	if (!member)
		return;
	member->failed = failed;
	member->suspect_until = 0;
	rsvp_junction_update(r, leg->junction);
}

void rsvp_leg_fail(struct rsvp_router *r, struct rsvp_leg *leg, struct rsvp_sender *sender)
{
	judge(r, leg, sender, true);
}

void rsvp_leg_mend(struct rsvp_router *r, struct rsvp_leg *leg, struct rsvp_sender *sender)
{
	judge(r, leg, sender, false);
}

void rsvp_leg_give_up(struct rsvp_router *r, struct rsvp_leg *leg)
{
	if (leg->has_worked || leg->has_failed)
		return;
	leg->has_failed = true;
	leg->since = r->now;
	rsvp_junction_update(r, leg->junction);
}
