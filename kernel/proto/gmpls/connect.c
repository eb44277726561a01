// SPDX-License-Identifier: GPL-2.0
/* Cross-connects, which the agent has its driver make. */
#include "proto/gmpls/lsp.h"
#include "proto/notify/admin.h"
#include "proto/recovery/recovery.h"
#include "proto/state/sender.h"

static struct rsvp_direction *direction_of(struct rsvp_upcall *upcall)
{
	return container_of(upcall, struct rsvp_direction, upcall);
}

u32 rsvp_client_port(const struct rsvp_glsp *lsp)
{
	const struct rsvp_sender *sender = lsp->sender;

	if (!rsvp_admin_in_service(sender))
		return 0;
	if (sender->role == RSVP_ROLE_INGRESS)
		return sender->origin->ops->port(sender);
	return lsp->tail ? rsvp_tail_config(lsp->tail)->port : 0;
}

static void describe(struct rsvp_router *r, struct rsvp_upcall *upcall,
		     struct rsvp_question *question)
{
	const struct rsvp_direction *direction = direction_of(upcall);
	const struct rsvp_glsp *lsp = direction->in.lsp;

	rsvp_sender_path_info(lsp->sender, &question->path);
	question->sender = lsp->sender;
	question->way = direction - lsp->ways;
}

/* RFC 3473 3.1 has this error for a lack of "internal resources". */
static void blame(struct rsvp_fault *fault, enum rsvp_reason reason)
{
	*fault = rsvp_fault(RSVP_ERR_ROUTING, RSVP_ROUTING_NO_LABEL);
	fault->reason = reason;
}

static void done(struct rsvp_router *r, struct rsvp_upcall *upcall,
		 const struct rsvp_answer *answer)
{
	struct rsvp_sender *sender = direction_of(upcall)->in.lsp->sender;
	struct rsvp_branch *branch = sender->branches;
	struct rsvp_fault fault;

	if (!answer || answer->verdict != RSVP_VERDICT_ADMIT) {
		rsvp_count(r, answer ? RSVP_STAT_CONNECT_FAILURES : RSVP_STAT_CONNECT_TIMEOUTS);
		blame(&fault, answer ? RSVP_REASON_LOCAL_ERROR : RSVP_REASON_AGENT_TIMEOUT);
		rsvp_sender_fail(r, sender, &fault);
		return;
	}

	/* The Path has waited for the reverse direction. */
	if (branch && !branch->tx.nbr)
		rsvp_tx_start(r, &branch->tx, RSVP_TX_PATH, branch->via);
	if (!branch || branch->resv)
		rsvp_sender_reserved(r, sender);
	else
		rsvp_sender_announce(r, sender);
}

static const struct rsvp_upcall_ops upcall_ops = {
	.describe = describe,
	.done = done,
};

void rsvp_disconnect(struct rsvp_router *r, struct rsvp_glsp *lsp, enum rsvp_way way)
{
	rsvp_upcall_cancel(r, &lsp->ways[way].upcall);
	lsp->ways[way].connect_id = 0;
}

bool rsvp_connect(struct rsvp_router *r, struct rsvp_glsp *lsp, enum rsvp_way way,
		  struct rsvp_fault *fault)
{
	struct rsvp_direction *direction = &lsp->ways[way];
	int err;

	rsvp_disconnect(r, lsp, way);
	if (rsvp_recovery_is_dormant(lsp->sender))
		return true;
	rsvp_recovery_connecting(lsp->sender, way);
	err = rsvp_upcall_ask(r, &direction->upcall, RSVP_UPCALL_KIND_CONNECT, &upcall_ops);
	if (err) {
		rsvp_count(r, RSVP_STAT_CONNECT_FAILURES);
		blame(fault, err == -ENOENT ? RSVP_REASON_NO_AGENT : RSVP_REASON_LIMIT);
		return false;
	}
	r->gmpls->last_connect_id = r->gmpls->last_connect_id + 1 ?: 1;
	direction->connect_id = r->gmpls->last_connect_id;
	return true;
}

bool rsvp_reconnect(struct rsvp_router *r, struct rsvp_glsp *lsp, struct rsvp_fault *fault)
{
	int way;

	for (way = 0; way < RSVP_WAYS; way++)
		if (lsp->ways[way].connect_id && !rsvp_connect(r, lsp, way, fault))
			return false;
	return true;
}

bool rsvp_follow_admin_status(struct rsvp_router *r, struct rsvp_glsp *lsp,
			      struct rsvp_fault *fault)
{
	bool idle = !rsvp_admin_in_service(lsp->sender);

	if (!lsp->circuit || lsp->sender->role == RSVP_ROLE_TRANSIT || lsp->idle == idle)
		return true;
	lsp->idle = idle;
	return rsvp_reconnect(r, lsp, fault);
}

static bool is_on(const struct rsvp_obj *label, u32 ifindex, const struct rsvp_link *link)
{
	return link ? label && ifindex == link->ifindex : !label;
}

bool rsvp_inherit_connects(struct rsvp_router *r, struct rsvp_glsp *lsp,
			   const struct rsvp_plan *plan)
{
	const struct rsvp_kept *kept = rsvp_kept_of(lsp->sender);
	struct rsvp_link *ins[RSVP_WAYS] = { plan->in, plan->upstream ? plan->out : NULL };
	struct rsvp_link *outs[RSVP_WAYS] = { plan->out, plan->back };
	const struct rsvp_kept_way *old;
	int way;

	for (way = 0; way < RSVP_WAYS; way++) {
		old = kept ? &kept->ways[way] : NULL;
		if (!old || !is_on(old->label_in, old->ifindex_in, ins[way]) ||
		    !is_on(old->label_out, old->ifindex_out, outs[way]))
			return true;
	}
	for (way = 0; way < RSVP_WAYS; way++) {
		old = &kept->ways[way];
		if (rsvp_port_set(r, &lsp->ways[way].in, ins[way], old->label_in) < 0 ||
		    rsvp_port_set(r, &lsp->ways[way].out, outs[way], old->label_out) < 0)
			return false;
		lsp->ways[way].connect_id = old->connect_id;
	}
	lsp->idle = lsp->sender->role != RSVP_ROLE_TRANSIT && !rsvp_admin_in_service(lsp->sender);
	lsp->inherited = true;
	return true;
}

bool rsvp_inherited_port_differs(const struct rsvp_glsp *lsp)
{
	const struct rsvp_kept *kept = lsp->inherited ? rsvp_kept_of(lsp->sender) : NULL;

	if (!kept || rsvp_recovery_adopt_connects(lsp->sender) || kept->role == RSVP_ROLE_TRANSIT)
		return false;
	return rsvp_client_port(lsp) != (kept->role == RSVP_ROLE_INGRESS ?
					 kept->ways[RSVP_FORWARD].ifindex_in :
					 kept->ways[RSVP_FORWARD].ifindex_out);
}
