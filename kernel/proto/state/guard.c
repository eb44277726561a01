// SPDX-License-Identifier: GPL-2.0
#include "proto/state/guard.h"
#include "proto/state/sender.h"
#include "proto/state/upstream.h"

static void guard_release(struct rsvp_router *r, struct rsvp_ext *ext)
{
	struct rsvp_guard *guard = container_of(ext, struct rsvp_guard, ext);

	guard->sender->guarded = !!rsvp_ext_find(guard->sender, guard_release);
	guard->ops->release(r, guard);
}

static struct rsvp_guard *guard_from(struct rsvp_ext *ext)
{
	while (ext && ext->release != guard_release)
		ext = ext->next;
	return ext ? container_of(ext, struct rsvp_guard, ext) : NULL;
}

#define for_each_guard(guard, sender) \
	for (guard = guard_from((sender)->exts); guard; guard = guard_from(guard->ext.next))

void rsvp_guard_attach(struct rsvp_sender *sender, struct rsvp_guard *guard,
		       const struct rsvp_guard_ops *ops)
{
	guard->ext.release = guard_release;
	guard->ops = ops;
	guard->sender = sender;
	rsvp_ext_attach(sender, &guard->ext);
	sender->guarded = true;
}

void rsvp_guard_detach(struct rsvp_router *r, struct rsvp_guard *guard)
{
	rsvp_ext_release(r, guard->sender, &guard->ext);
}

struct rsvp_guard *rsvp_guard_find(const struct rsvp_sender *sender,
				   const struct rsvp_guard_ops *ops)
{
	struct rsvp_guard *guard;

	for_each_guard(guard, sender)
		if (guard->ops == ops)
			break;
	return guard;
}

bool rsvp_sender_is_broken(const struct rsvp_sender *sender, enum rsvp_side side)
{
	const struct rsvp_guard *guard;

	for_each_guard(guard, sender)
		if (guard->ops->masks && guard->ops->masks(guard, side))
			return false;
	return rsvp_sender_is_cut(sender, side);
}

/* Every guard of a kind hears of the failure, also after one has taken it. */
static bool ask_guards(struct rsvp_router *r, struct rsvp_sender *sender, enum rsvp_side side,
		       const struct rsvp_fault *fault, bool masking)
{
	struct rsvp_guard *guard;
	bool kept = false;

	for_each_guard(guard, sender)
		if (guard->ops->keeps && !!guard->ops->masks == masking)
			kept |= guard->ops->keeps(r, guard, side, fault);
	return kept;
}

bool rsvp_guards_keep(struct rsvp_router *r, struct rsvp_sender *sender, enum rsvp_side side,
		      const struct rsvp_fault *fault)
{
	struct rsvp_resv *resv = rsvp_sender_resv(sender);
	bool kept;

	if (!sender->up || r->stopping ||
	    (side == RSVP_DOWNSTREAM ? !resv : sender->role == RSVP_ROLE_INGRESS))
		return false;
	kept = ask_guards(r, sender, side, fault, true) ||
	       ask_guards(r, sender, side, fault, false);
	if (!kept || rsvp_rx_park(r, side == RSVP_DOWNSTREAM ? &resv->rx : &sender->rx))
		return false;
	if (side == RSVP_UPSTREAM)
		rsvp_upstream_update(r, sender->upstream);
	else
		rsvp_tx_stop(r, &sender->branches->tx);
	return true;
}

void rsvp_guards_changed(struct rsvp_router *r, const struct rsvp_sender *sender)
{
	struct rsvp_guard *guard;

	/* The Resv that mends a side need not be the answer to a probe. */
	if (sender->branches && sender->branches->resv && !sender->branches->tx.nbr &&
	    !rsvp_sender_is_cut(sender, RSVP_DOWNSTREAM))
		rsvp_tx_start(r, &sender->branches->tx, RSVP_TX_PATH, sender->branches->via);
	for_each_guard(guard, sender)
		if (guard->ops->changed)
			guard->ops->changed(r, guard);
}

void rsvp_guards_edit(struct rsvp_router *r, const struct rsvp_sender *sender, u8 type,
		      struct rsvp_out *out)
{
	struct rsvp_guard *guard;

	for_each_guard(guard, sender) {
		if (out->w.overflow)
			return;
		if (type == RSVP_MSG_PATH && guard->ops->edit_path)
			guard->ops->edit_path(r, guard, out);
		else if (type == RSVP_MSG_RESV && guard->ops->edit_resv)
			guard->ops->edit_resv(r, guard, out);
	}
}

void rsvp_guard_withhold(struct rsvp_router *r, struct rsvp_sender *sender, bool withheld)
{
	if (sender->withheld == withheld || sender->role == RSVP_ROLE_INGRESS)
		return;
	sender->withheld = withheld;
	if (sender->up && withheld)
		rsvp_upstream_update(r, sender->upstream);
	else if (sender->up)
		rsvp_upstream_send(r, sender);
}

void rsvp_guard_probe(struct rsvp_router *r, struct rsvp_sender *sender)
{
	struct rsvp_branch *branch = sender->branches;

	if (branch->tx.nbr)
		rsvp_tx_nudge(r, &branch->tx);
	else if (rsvp_link_carries(branch->link) && rsvp_link_usable(branch->via->link))
		rsvp_tx_start(r, &branch->tx, RSVP_TX_PATH, branch->via);
}

void rsvp_guard_give_up(struct rsvp_router *r, struct rsvp_sender *sender,
			const struct rsvp_fault *fault)
{
	if (rsvp_sender_is_cut(sender, RSVP_UPSTREAM))
		rsvp_sender_remove(r, sender, NULL);
	else
		rsvp_sender_fail(r, sender, fault);
}
