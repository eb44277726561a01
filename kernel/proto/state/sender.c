// SPDX-License-Identifier: GPL-2.0
#include <linux/err.h>

#include "proto/notify/notify.h"
#include "proto/recovery/recovery.h"
#include "proto/repair/repair.h"
#include "proto/restart/kept.h"
#include "proto/segment/segment.h"
#include "proto/state/error.h"
#include "proto/state/forward.h"
#include "proto/state/guard.h"
#include "proto/state/path.h"
#include "proto/state/resv.h"
#include "proto/state/sender.h"
#include "proto/state/upstream.h"
#include "proto/te/evict.h"
#include "proto/te_link.h"

void rsvp_sender_describe(struct rsvp_router *r, struct rsvp_sender *sender,
			  struct rsvp_store *shared, struct rsvp_store *own)
{
	const struct rsvp_obj *request;

	rsvp_store_unshare(r, sender->shared);
	rsvp_store_free(r, sender->own);
	sender->shared = shared;
	sender->own = own;
	request = rsvp_sender_obj(sender, RSVP_CLASS_LABEL_REQUEST);
	sender->labelled = !!request;
	sender->generalized = rsvp_is_generalized(request);
}

void rsvp_sender_announce(struct rsvp_router *r, struct rsvp_sender *sender)
{
	rsvp_host_sender_event(r->host, sender,
			       sender->announced ? RSVP_CHANGE_SET : RSVP_CHANGE_NEW);
	sender->announced = true;
	if (sender->guarded)
		rsvp_guards_changed(r, sender);
}

static void branch_remove(struct rsvp_router *r, struct rsvp_branch *branch,
			  const struct rsvp_msg *cause)
{
	struct rsvp_branch **slot = &branch->sender->branches;

	if (!branch->sender->gone_downstream && (!branch->tx.nbr || rsvp_tx_was_sent(&branch->tx)))
		rsvp_path_tear_send(r, branch, cause);
	rsvp_resv_release(r, branch);
	while (*slot != branch)
		slot = &(*slot)->next;
	*slot = branch->next;
	rsvp_branch_free(r, branch);
}

struct rsvp_branch *rsvp_sender_prepare(struct rsvp_router *r, struct rsvp_sender *sender,
					const struct rsvp_next *next)
{
	struct rsvp_branch *branch;
	struct rsvp_nbr *via;

	if (!next->link || (sender->branches && rsvp_route_leads(sender->branches, next)))
		return NULL;
	via = rsvp_link_nbr(r, next->link, &next->addr);
	if (IS_ERR(via))
		return ERR_CAST(via);

	/* Resolving starts now, so as to be over when the first packet comes. */
	branch = rsvp_link_is_te(next->link) || rsvp_nbr_nexthop(r, via) ?
		 rsvp_branch_alloc(sender, next->link, via) : NULL;
	if (branch)
		return branch;
	rsvp_nbr_put(r, via);
	return ERR_PTR(-ENOMEM);
}

/*
 * Only a branch that carries traffic stays, and it falls silent, or the router
 * where the routes meet would keep changing its previous hop.
 */
static void make_way(struct rsvp_router *r, struct rsvp_sender *sender,
		     const struct rsvp_next *next)
{
	struct rsvp_branch *branch, *following;

	for (branch = sender->branches; branch; branch = following) {
		following = branch->next;
		if (branch->resv && !rsvp_route_leads(branch, next))
			rsvp_tx_stop(r, &branch->tx);
		else
			branch_remove(r, branch, NULL);
	}
	rsvp_count(r, RSVP_STAT_ROUTE_CHANGES);
}

void rsvp_sender_steer(struct rsvp_router *r, struct rsvp_sender *sender,
		       const struct rsvp_next *next, struct rsvp_branch *branch)
{
	if (next->routed)
		xa_set_mark(&r->senders, sender->index, RSVP_MARK_ROUTED);
	else if (sender->announced)
		xa_clear_mark(&r->senders, sender->index, RSVP_MARK_ROUTED);
	sender->step = next->step;
	if (!branch)
		return;

	if (sender->branches)
		make_way(r, sender, next);
	branch->next = sender->branches;
	sender->branches = branch;
	rsvp_tx_start(r, &branch->tx, RSVP_TX_PATH, branch->via);
}

bool rsvp_sender_accept(struct rsvp_router *r, struct rsvp_sender *sender,
			struct rsvp_fault *fault)
{
	if (unlikely(r->restart))
		rsvp_kept_claim(r, sender);
	if (sender->repair)
		rsvp_repair_accept(r, sender);
	if (rsvp_segments_concern(sender) && rsvp_segments_accept(r, sender)) {
		*fault = rsvp_fault_of_errno(-ENOMEM);
		return false;
	}
	return !sender->extended || rsvp_plane(sender)->accept(r, sender, fault);
}

struct rsvp_branch *rsvp_sender_branch(const struct rsvp_sender *sender,
				       const struct rsvp_nbr *nbr)
{
	struct rsvp_branch *branch, *on_link = NULL;

	rsvp_for_each_branch(branch, sender) {
		if (branch->via == nbr || (branch->resv && rsvp_rx_nbr(&branch->resv->rx) == nbr))
			return branch;
		/* A merge point may answer from any of its addresses. */
		if (!on_link &&
		    (branch->link == nbr->link || (sender->rides && rsvp_nbr_is_remote(nbr))))
			on_link = branch;
	}
	return on_link;
}

void rsvp_sender_reserved(struct rsvp_router *r, struct rsvp_sender *sender)
{
	struct rsvp_branch *first = sender->branches;
	bool moved = first && first->resv && first->next;
	bool was_up = sender->up;
	struct rsvp_fault fault;

	switch (rsvp_plane(sender)->bind(r, sender, &fault)) {
	case RSVP_BIND_FAILED:
		rsvp_drop(r, RSVP_STAT_REFUSED_LABEL);
		rsvp_sender_fail(r, sender, &fault);
		return;
	case RSVP_BIND_PENDING:
		rsvp_sender_announce(r, sender);
		return;
	case RSVP_BIND_DONE:
		break;
	}
	if (moved)
		branch_remove(r, first->next, NULL);

	sender->style = first ? rsvp_sender_resv(sender)->style : rsvp_resv_egress_style(sender);
	sender->up = true;
	if (unlikely(r->restart))
		rsvp_kept_recovered(r, sender);
	rsvp_sender_announce(r, sender);
	if (sender->role != RSVP_ROLE_INGRESS)
		rsvp_upstream_send(r, sender);
	if (!was_up || moved)
		rsvp_drain_check(r, sender);
	if (sender->role == RSVP_ROLE_INGRESS)
		sender->origin->ops->reserved(r, sender);
}

void rsvp_branch_unreserve(struct rsvp_router *r, struct rsvp_branch *branch,
			   enum rsvp_reason reason, const struct rsvp_msg *cause)
{
	struct rsvp_sender *sender = branch->sender;
	struct rsvp_fault fault = { .reason = reason };
	bool was_up = sender->up;

	if (sender->guarded && branch->resv && !branch->next && branch == sender->branches &&
	    rsvp_guards_keep(r, sender, RSVP_DOWNSTREAM, &fault))
		return;
	/* The ResvTear repeats the FLOWSPEC, so it comes first. */
	if (sender->up && sender->upstream && rsvp_sender_resv(sender) == branch->resv)
		rsvp_resv_tear_send(r, sender, cause);
	if (branch == sender->branches)
		rsvp_resv_release(r, branch);
	else
		branch_remove(r, branch, NULL);
	if (rsvp_sender_resv(sender))
		return;

	rsvp_plane(sender)->unbind(r, sender);
	sender->up = false;
	rsvp_sender_announce(r, sender);
	if (!was_up)
		return;
	if (sender->role == RSVP_ROLE_INGRESS)
		sender->origin->ops->unreserved(r, sender, reason);
	else
		rsvp_upstream_update(r, sender->upstream);
}

void rsvp_branch_lost(struct rsvp_router *r, struct rsvp_branch *branch, enum rsvp_loss loss)
{
	struct rsvp_fault fault = rsvp_fault(RSVP_ERR_ROUTING, RSVP_ROUTING_NO_ROUTE);

	fault.reason = loss == RSVP_LOSS_LINK ? RSVP_REASON_LINK_DOWN : RSVP_REASON_NEIGHBOR_LOST;
	if (branch != branch->sender->branches)
		rsvp_branch_unreserve(r, branch, fault.reason, NULL);
	else if (!rsvp_sender_survives(r, branch->sender, RSVP_DOWNSTREAM, &fault))
		rsvp_sender_fail(r, branch->sender, &fault);
}

void rsvp_sender_remove(struct rsvp_router *r, struct rsvp_sender *sender,
			const struct rsvp_msg *cause)
{
	if (sender->announced)
		rsvp_host_sender_event(r->host, sender, RSVP_CHANGE_GONE);
	rsvp_plane(sender)->unbind(r, sender);
	while (sender->branches)
		branch_remove(r, sender->branches, cause);
	rsvp_upstream_join(r, sender, NULL);
	rsvp_sender_free(r, sender);
}

void rsvp_sender_withdraw(struct rsvp_router *r, struct rsvp_sender *sender)
{
	if (sender->up)
		rsvp_resv_tear_send(r, sender, NULL);
	rsvp_sender_remove(r, sender, NULL);
}

void rsvp_sender_fail(struct rsvp_router *r, struct rsvp_sender *sender,
		      const struct rsvp_fault *fault)
{
	const struct rsvp_resv *resv = rsvp_sender_resv(sender);
	struct rsvp_fault report = *fault;
	bool gap = fault->reason == RSVP_REASON_LINK_DOWN ||
		   fault->reason == RSVP_REASON_NEIGHBOR_LOST;

	if (gap && sender->extended && rsvp_recovery_alarm(r, sender, fault->link)) {
		rsvp_sender_withdraw(r, sender);
		return;
	}
	/* No ResvErr can cross the gap, but a Notify goes round it. */
	if (resv && gap)
		rsvp_notify_downstream(r, resv, fault);
	if (sender->role == RSVP_ROLE_INGRESS) {
		rsvp_sender_report(r, sender, fault);
	} else if (sender->generalized) {
		/* RFC 3473 4.4, which only a generalized LSP's routers are sure to know. */
		report.spec.flags |= RSVP_ERROR_F_STATE_REMOVED;
		rsvp_sender_report(r, sender, &report);
		rsvp_sender_remove(r, sender, NULL);
	} else {
		rsvp_sender_report(r, sender, fault);
		rsvp_sender_withdraw(r, sender);
	}
}
