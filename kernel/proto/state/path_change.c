// SPDX-License-Identifier: GPL-2.0
/* What happens to Path state once it stands: changes, tears and losses. */
#include <linux/err.h>

#include "proto/recovery/recovery.h"
#include "proto/repair/repair.h"
#include "proto/restart/restart.h"
#include "proto/state/guard.h"
#include "proto/state/path.h"
#include "proto/te/admission.h"
#include "proto/te/inquiry.h"

static bool admit_one(struct rsvp_router *r, struct rsvp_ask *ask, const struct rsvp_next *next,
		      struct rsvp_fault *fault)
{
	ask->extended = rsvp_needs_extended_plane(r, ask, next);
	if (next->link && !rsvp_link_carries(next->link)) {
		rsvp_routing_problem(fault, RSVP_ROUTING_NO_ROUTE);
		fault->reason = RSVP_REASON_LINK_DOWN;
		fault->link = next->link;
		return false;
	}
	return rsvp_plane_of(ask->extended)->check(r, ask, next, fault) &&
	       (!next->link || rsvp_kept_for(r, ask->info) ||
		rsvp_admission_check(next->link, ask->session, ask->info, fault));
}

bool rsvp_path_admit(struct rsvp_router *r, struct rsvp_ask *ask, struct rsvp_next *next,
		     struct rsvp_fault *fault)
{
	do {
		if (admit_one(r, ask, next, fault))
			return true;
	} while (rsvp_route_try_another(r, ask, next));
	return false;
}

void rsvp_path_settle(struct rsvp_router *r, struct rsvp_sender *sender)
{
	struct rsvp_resv *resv = rsvp_sender_resv(sender);
	struct rsvp_fault fault;

	if ((!rsvp_sender_accept(r, sender, &fault) &&
	     !rsvp_sender_is_cut(sender, RSVP_DOWNSTREAM)) ||
	    (resv && rsvp_admission_book(r, resv, resv, &fault)))
		rsvp_sender_fail(r, sender, &fault);
	else if (resv || sender->role == RSVP_ROLE_EGRESS)
		rsvp_sender_reserved(r, sender);
	else if (sender->up)
		rsvp_branch_unreserve(r, sender->branches, RSVP_REASON_RESV_TEAR, NULL);
	else
		rsvp_sender_announce(r, sender);
}

/* RFC 2205 3.6 */
int rsvp_path_reroute(struct rsvp_router *r, struct rsvp_sender *sender)
{
	struct rsvp_fault fault = rsvp_fault(RSVP_ERR_ROUTING, RSVP_ROUTING_NO_ROUTE);
	struct rsvp_ero_step old = sender->step;
	struct rsvp_branch *branch;
	struct rsvp_path_info info;
	struct rsvp_next next;
	struct rsvp_ask ask;

	/* It goes where its leader or its bypass does. */
	if (sender->rides)
		return 0;
	rsvp_ask_again(&ask, &info, sender);
	/* An extended sender's labels belong to its link, so it cannot follow. */
	if (!rsvp_route_select(r, &ask, false, &next, &fault) ||
	    !next.link != !sender->branches ||
	    (next.link && !rsvp_route_leads(sender->branches, &next) &&
	     rsvp_needs_extended_plane(r, &ask, &next))) {
		if (!rsvp_sender_survives(r, sender, RSVP_DOWNSTREAM, &fault))
			rsvp_sender_fail(r, sender, &fault);
		return 0;
	}

	/* An LSP that cannot follow the route is better off where it is. */
	branch = rsvp_sender_prepare(r, sender, &next);
	if (IS_ERR(branch))
		return PTR_ERR(branch) == -ENOMEM ? -ENOMEM : 0;
	if (branch && !rsvp_admission_check(next.link, sender->session, &info, &fault)) {
		rsvp_branch_free(r, branch);
		return 0;
	}

	rsvp_sender_steer(r, sender, &next, branch);
	if (branch)
		rsvp_path_settle(r, sender);
	else if (next.link && (old.skip != next.step.skip ||
			       old.name_next_hop != next.step.name_next_hop))
		rsvp_tx_trigger(r, &sender->branches->tx);
	return 0;
}

/* The ADSPEC and the FLOWSPEC both carry it, and a summary refresh neither. */
void rsvp_path_follow_mtu(struct rsvp_router *r, struct rsvp_sender *sender, u64 since)
{
	struct rsvp_branch *branch = sender->branches;
	const struct rsvp_link *link = branch ? branch->link : rsvp_sender_in_link(sender);

	if (link->mtu_changed < since)
		return;
	if (branch)
		rsvp_tx_trigger(r, &branch->tx);
	if (sender->up)
		rsvp_sender_reserved(r, sender);
}

int rsvp_path_tear_receive(struct rsvp_router *r, const struct rsvp_in *in)
{
	const struct rsvp_obj *template = rsvp_msg_obj(&in->msg, RSVP_CLASS_SENDER_TEMPLATE);
	static const struct rsvp_fault torn = { .reason = RSVP_REASON_DELETED };
	struct rsvp_session *session = rsvp_session_of(r, &in->msg);
	enum rsvp_stat miss = RSVP_STAT_DROP_NO_STATE;
	bool done = rsvp_inquiry_cancel(r, in);
	struct rsvp_sender *sender, *next;

	for (sender = session ? session->senders : NULL; sender; sender = next) {
		next = sender->next;
		if (!rsvp_sender_matches(sender, template))
			continue;
		if (rsvp_sender_phop(sender) != in->nbr) {
			miss = RSVP_STAT_DROP_WRONG_HOP;
		} else if (rsvp_rx_order(&sender->rx, in) == RSVP_ORDER_STALE) {
			miss = RSVP_STAT_DROP_OUT_OF_ORDER;
		} else {
			if (!rsvp_sender_survives(r, sender, RSVP_UPSTREAM, &torn))
				rsvp_sender_remove(r, sender, &in->msg);
			done = true;
		}
	}
	if (unlikely(r->restart))
		done |= rsvp_restart_take_tear(r, in);
	if (!done && !(r->has_repairs && rsvp_merge_take_tear(r, in)))
		rsvp_drop(r, miss);
	return 0;
}

void rsvp_path_expired(struct rsvp_router *r, struct rsvp_rx *rx, enum rsvp_loss loss)
{
	struct rsvp_fault fault = rsvp_fault(RSVP_ERR_ROUTING, RSVP_ROUTING_NO_ROUTE);
	struct rsvp_sender *sender = container_of(rx, struct rsvp_sender, rx);
	struct rsvp_fault sign = {
		.reason = loss == RSVP_LOSS_LINK ? RSVP_REASON_LINK_DOWN :
			  loss == RSVP_LOSS_NBR ? RSVP_REASON_NEIGHBOR_LOST : RSVP_REASON_NO_ANSWER,
	};

	if (rsvp_sender_survives(r, sender, RSVP_UPSTREAM, &sign))
		return;
	if (loss == RSVP_LOSS_TIMEOUT) {
		rsvp_count(r, RSVP_STAT_PATH_TIMEOUTS);
		rsvp_sender_withdraw(r, sender);
	} else if (loss == RSVP_LOSS_LINK && rsvp_rx_nbr(rx)->link->status.up) {
		/* RSVP was turned off here, which the neighbour cannot see. */
		rsvp_sender_fail(r, sender, &fault);
	} else {
		if (sender->extended)
			rsvp_recovery_alarm(r, sender, rsvp_sender_in_link(sender));
		rsvp_sender_remove(r, sender, NULL);
	}
}

void rsvp_path_nhop_lost(struct rsvp_router *r, struct rsvp_tx *tx, enum rsvp_loss loss)
{
	rsvp_branch_lost(r, container_of(tx, struct rsvp_branch, tx), loss);
}
