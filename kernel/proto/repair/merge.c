// SPDX-License-Identifier: GPL-2.0
/*
 * The merge point (RFC 4090 7). A backup that merges follows a leader, whose Path
 * is the one that goes on. The follower's branch is silent and holds a copy of
 * the leader's reservation, so that its Resv is written like any other.
 */
#include <linux/err.h>
#include <linux/overflow.h>
#include <linux/slab.h>

#include "proto/repair/plr.h"
#include "proto/state/error.h"
#include "proto/state/forward.h"
#include "proto/state/resv.h"
#include "proto/state/upstream.h"

struct lead {
	struct rsvp_guard guard;
	struct rsvp_timer timer;
	u64 until;		/* cut off upstream, it waits so long for a backup */
	u32 followers;
	struct rsvp_store *ero;	/* of merged detours, if the leader's own would not do */
	bool holding;		/* we are why it has outlived its previous hop */
	bool regrouped;		/* a follower has come, changed or gone */
};

struct follower {
	struct rsvp_guard guard;
	struct rsvp_timer timer;
	struct lead *lead;	/* NULL once the leader has gone */
	bool own_label;		/* the leader starts here, and has none to share */
};

static const struct rsvp_guard_ops lead_ops, follower_ops;

static struct lead *lead_of(const struct rsvp_sender *sender)
{
	struct rsvp_guard *guard = rsvp_guard_find(sender, &lead_ops);

	return guard ? container_of(guard, struct lead, guard) : NULL;
}

static struct follower *follower_of(const struct rsvp_sender *sender)
{
	struct rsvp_guard *guard = sender->rides ? rsvp_guard_find(sender, &follower_ops) : NULL;

	return guard ? container_of(guard, struct follower, guard) : NULL;
}

bool rsvp_has_merged(const struct rsvp_sender *sender)
{
	return follower_of(sender);
}

struct rsvp_sender *rsvp_merge_leader(const struct rsvp_sender *sender)
{
	const struct follower *follower = follower_of(sender);

	return follower && follower->lead ? follower->lead->guard.sender : NULL;
}

/* RFC 4090 7.1.3 */
static void take_down(struct rsvp_router *r, struct rsvp_sender *sender)
{
	const struct rsvp_resv *resv = rsvp_sender_resv(sender);

	if (resv) {
		rsvp_branch_unreserve(r, resv->branch, RSVP_REASON_RESV_TEAR, NULL);
	} else if (sender->up) {
		rsvp_resv_tear_send(r, sender, NULL);
		sender->up = false;
		sender->label_in = RSVP_NO_LABEL;
		rsvp_upstream_update(r, sender->upstream);
	}
}

static int copy_resv(struct rsvp_router *r, struct rsvp_branch *branch,
		     const struct rsvp_resv *model)
{
	struct rsvp_resv *resv = kmemdup(model, struct_size(model, objs, model->len), GFP_KERNEL);

	if (!resv || rsvp_rx_park_beside(r, &resv->rx, &model->rx)) {
		kfree(resv);
		return -ENOMEM;
	}
	resv->branch = branch;
	resv->booking = NULL;
	resv->confirming = false;
	r->stored += resv->len;
	rsvp_resv_release(r, branch);
	branch->resv = resv;
	return 0;
}

/* Takes on the leader's next hop and reservation. */
static int mirror(struct rsvp_router *r, struct rsvp_sender *sender, const struct rsvp_resv *model)
{
	struct rsvp_next next = { model->branch->link, model->branch->via->addr, sender->step };
	struct rsvp_branch *branch = rsvp_sender_prepare(r, sender, &next);

	if (IS_ERR(branch))
		return PTR_ERR(branch);
	rsvp_sender_steer(r, sender, &next, branch);
	rsvp_tx_stop(r, &sender->branches->tx);
	return copy_resv(r, sender->branches, model);
}

static void follow(struct rsvp_router *r, struct rsvp_timer *timer)
{
	struct rsvp_sender *sender = container_of(timer, struct follower, timer)->guard.sender;
	const struct rsvp_sender *leader = rsvp_merge_leader(sender);
	struct rsvp_fault fault;
	int err = -EHOSTUNREACH;

	if (leader && !leader->up)
		return;
	if (leader)
		err = sender->branches ? mirror(r, sender, rsvp_sender_resv(leader)) : 0;
	if (!err) {
		rsvp_sender_reserved(r, sender);
		return;
	}
	fault = rsvp_fault_of_errno(err);
	rsvp_sender_fail(r, sender, &fault);
}

static void lead_regroup(struct rsvp_router *r, struct lead *lead)
{
	lead->regrouped = true;
	rsvp_timer_at(r, &lead->timer, r->now);
}

static void follower_release(struct rsvp_router *r, struct rsvp_guard *guard)
{
	struct follower *follower = container_of(guard, struct follower, guard);

	if (follower->lead) {
		follower->lead->followers--;
		follower->lead->until = 0;
		lead_regroup(r, follower->lead);
	}
	rsvp_timer_stop(r, &follower->timer);
	kfree(follower);
}

static const struct rsvp_guard_ops follower_ops = {
	.release = follower_release,
};

/* No follower may go on offering a label that the leader has given up. */
static void rally(struct rsvp_router *r, struct lead *lead, bool gone)
{
	const struct rsvp_sender *leader = lead->guard.sender;
	struct rsvp_sender *sender;

	for (sender = lead->followers ? leader->session->senders : NULL; sender;
	     sender = sender->next) {
		struct follower *follower = follower_of(sender);

		if (!follower || follower->lead != lead)
			continue;
		if (gone || !leader->up)
			take_down(r, sender);
		if (gone)
			follower->lead = NULL;
		rsvp_timer_by(r, &follower->timer, r->now);
	}
}

static void lead_changed(struct rsvp_router *r, struct rsvp_guard *guard)
{
	struct lead *lead = container_of(guard, struct lead, guard);

	lead->holding &= rsvp_sender_is_cut(guard->sender, RSVP_UPSTREAM);
	rally(r, lead, false);
}

/* RFC 4090 7.1.3 and 7.2: for as long as it has a backup, or for one lifetime. */
static bool lead_keeps(struct rsvp_router *r, struct rsvp_guard *guard, enum rsvp_side side,
		       const struct rsvp_fault *fault)
{
	struct lead *lead = container_of(guard, struct lead, guard);
	const struct rsvp_sender *sender = guard->sender;
	bool failure = fault->reason == RSVP_REASON_LINK_DOWN ||
		       fault->reason == RSVP_REASON_NEIGHBOR_LOST;
	bool waits;

	if (side != RSVP_UPSTREAM)
		return false;
	if (!failure || !rsvp_is_protected(sender))
		lead->until = 0;
	else if (!lead->holding)
		lead->until = r->now + rsvp_sender_phop(sender)->link->config.refresh * 21ULL / 4;
	waits = lead->followers || lead->until > r->now;
	lead->holding |= waits;
	if (lead->holding)
		rsvp_timer_by(r, &lead->timer, lead->until);
	return waits;
}

static bool lead_masks(const struct rsvp_guard *guard, enum rsvp_side side)
{
	return side == RSVP_UPSTREAM && container_of(guard, struct lead, guard)->holding;
}

static const struct rsvp_obj *ero_of(const struct lead *lead)
{
	return lead ? rsvp_objs_find(rsvp_store_objs(lead->ero), RSVP_CLASS_ERO) : NULL;
}

bool rsvp_merge_put_ero(struct rsvp_writer *w, const struct rsvp_sender *leader)
{
	const struct lead *lead = lead_of(leader);

	rsvp_put_obj(w, ero_of(lead));
	return lead && lead->ero;
}

/* One of them may carry traffic, so a route stays also when the detour that gave it goes. */
static void route_detours(struct rsvp_router *r, struct lead *lead)
{
	const struct rsvp_sender *chosen, *leader = lead->guard.sender;
	struct rsvp_store *ero;
	struct rsvp_writer w;

	chosen = rsvp_detours_choose(leader, lead->ero ? rsvp_get_subobjs(ero_of(lead)) :
							 rsvp_sender_ahead(leader));
	if (!chosen)
		return;
	rsvp_store_draft(r, &w);
	rsvp_route_put_ero(&w, chosen, leader->branches->via);
	ero = rsvp_store_copy(r, rsvp_writer_objs(&w));
	if (!ero)
		return;
	rsvp_store_free(r, lead->ero);
	lead->ero = ero;
}

static void lead_due(struct rsvp_router *r, struct rsvp_timer *timer)
{
	static const struct rsvp_fault silence = { .reason = RSVP_REASON_NO_ANSWER };
	struct lead *lead = container_of(timer, struct lead, timer);
	struct rsvp_sender *sender = lead->guard.sender;

	if (lead->holding && !lead->followers && lead->until > r->now) {
		rsvp_timer_at(r, timer, lead->until);
	} else if (lead->holding && !lead->followers) {
		/* To another kind of recovery the failure is new. */
		if (rsvp_sender_survives(r, sender, RSVP_UPSTREAM, &silence))
			lead->holding = false;
		else
			rsvp_sender_remove(r, sender, NULL);
	} else if ((lead->regrouped || lead->holding) && sender->branches &&
		   rsvp_sender_obj(sender, RSVP_CLASS_DETOUR)) {
		lead->regrouped = false;
		route_detours(r, lead);
		rsvp_tx_trigger(r, &sender->branches->tx);
	}
}

static void lead_release(struct rsvp_router *r, struct rsvp_guard *guard)
{
	struct lead *lead = container_of(guard, struct lead, guard);

	rally(r, lead, true);
	rsvp_store_free(r, lead->ero);
	rsvp_timer_stop(r, &lead->timer);
	kfree(lead);
}

static const struct rsvp_guard_ops lead_ops = {
	.keeps = lead_keeps,
	.masks = lead_masks,
	.changed = lead_changed,
	.release = lead_release,
};

int rsvp_merge_attach(struct rsvp_router *r, struct rsvp_sender *sender)
{
	struct lead *lead;

	if (lead_of(sender))
		return 0;
	lead = kzalloc(sizeof(*lead), GFP_KERNEL);
	if (!lead)
		return -ENOMEM;
	rsvp_timer_init(&lead->timer, lead_due, RSVP_TIMER_BULK);
	rsvp_guard_attach(sender, &lead->guard, &lead_ops);
	return 0;
}

int rsvp_merge_join(struct rsvp_router *r, struct rsvp_sender *sender, struct rsvp_sender *leader)
{
	struct follower *follower = follower_of(sender);

	sender->repair = true;
	sender->rides = true;
	sender->relays = false;
	sender->gone_downstream = true;
	if (sender->branches)
		rsvp_tx_stop(r, &sender->branches->tx);

	if (!follower) {
		if (!rsvp_merge_attach(r, leader))
			follower = kzalloc(sizeof(*follower), GFP_KERNEL);
		if (!follower)
			return -ENOMEM;
		follower->lead = lead_of(leader);
		follower->lead->followers++;
		follower->own_label = leader->role == RSVP_ROLE_INGRESS;
		rsvp_timer_init(&follower->timer, follow, RSVP_TIMER_BULK);
		rsvp_guard_attach(sender, &follower->guard, &follower_ops);
		rsvp_count(r, RSVP_STAT_BACKUPS_MERGED);
	}
	lead_regroup(r, follower->lead);
	rsvp_timer_by(r, &follower->timer, r->now);
	return 0;
}

void rsvp_merge_report(struct rsvp_router *r, const struct rsvp_sender *leader,
		       const struct rsvp_fault *fault)
{
	struct rsvp_fault report = *fault;
	struct rsvp_sender *sender;

	report.spec.flags &= ~RSVP_ERROR_F_STATE_REMOVED;
	rsvp_for_each_sender(sender, leader->session)
		if (sender->role != RSVP_ROLE_INGRESS && rsvp_merge_leader(sender) == leader)
			rsvp_sender_report(r, sender, &report);
}

/*
 * A tear may overtake the backup's first Path, or name the protected LSP itself.
 * Anyone can add a backup, so that one's tear ends no more than it (RFC 4090 7.1.3).
 */
static struct rsvp_sender *torn_by(const struct lead *lead, const struct rsvp_in *in)
{
	struct rsvp_sender *leader = lead->guard.sender, *sender;

	rsvp_for_each_sender(sender, leader->session)
		if (rsvp_merge_leader(sender) == leader && in->remote &&
		    rsvp_sender_phop(sender) == in->nbr)
			return sender;
	return lead->holding && !lead->followers ? leader : NULL;
}

bool rsvp_merge_take_tear(struct rsvp_router *r, const struct rsvp_in *in)
{
	const struct rsvp_obj *template = rsvp_msg_obj(&in->msg, RSVP_CLASS_SENDER_TEMPLATE);
	struct rsvp_session *session = rsvp_session_of(r, &in->msg);
	struct rsvp_sender *sender, *torn;
	struct rsvp_sender_key key;

	if (!template || !session)
		return false;
	rsvp_get_sender(template, &key);
	rsvp_for_each_sender(sender, session) {
		const struct lead *lead = lead_of(sender);

		if (!lead || sender->key.id != key.id || sender->role == RSVP_ROLE_INGRESS ||
		    !rsvp_is_protected(sender))
			continue;
		torn = torn_by(lead, in);
		if (torn) {
			rsvp_sender_remove(r, torn, &in->msg);
			return true;
		}
	}
	return false;
}

/* The plane of a sender that rides. Only a Path through a bypass gets a Resv. */
static bool rider_can_use(struct rsvp_router *r, const struct rsvp_sender *sender,
			  const struct rsvp_obj *label, struct rsvp_fault *fault)
{
	if (label && rsvp_label_words(label) == 1 &&
	    rsvp_forward_label_is_valid(rsvp_get_label(label)))
		return true;
	return rsvp_routing_problem(fault, RSVP_ROUTING_BAD_LABEL);
}

static bool has_own_label(const struct rsvp_sender *sender)
{
	const struct follower *follower = follower_of(sender);

	return follower && follower->own_label;
}

static enum rsvp_bind rider_bind(struct rsvp_router *r, struct rsvp_sender *sender,
				 struct rsvp_fault *fault)
{
	const struct rsvp_sender *leader = rsvp_merge_leader(sender);

	if (sender->role == RSVP_ROLE_INGRESS)
		return RSVP_BIND_DONE;
	if (!leader || !leader->up)
		return RSVP_BIND_PENDING;
	if (has_own_label(sender))
		return rsvp_mpls_plane.bind(r, sender, fault);
	sender->label_in = leader->label_in;
	return RSVP_BIND_DONE;
}

static void rider_unbind(struct rsvp_router *r, struct rsvp_sender *sender)
{
	if (has_own_label(sender))
		rsvp_mpls_plane.unbind(r, sender);
	sender->label_in = RSVP_NO_LABEL;
}

static void rider_put_label(struct rsvp_writer *w, const struct rsvp_sender *sender)
{
	rsvp_put_label_word(w, RSVP_CLASS_LABEL, sender->generalized ?
			    RSVP_CTYPE_LABEL_GENERALIZED : RSVP_CTYPE_LABEL_MPLS, sender->label_in);
}

static void rider_record_labels(struct rsvp_writer *w, const struct rsvp_sender *sender)
{
	rsvp_mpls_plane.record_labels(w, sender);
}

const struct rsvp_plane rsvp_rider_plane = {
	.can_use = rider_can_use,
	.bind = rider_bind,
	.unbind = rider_unbind,
	.put_label = rider_put_label,
	.record_labels = rider_record_labels,
};
