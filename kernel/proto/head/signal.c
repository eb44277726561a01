// SPDX-License-Identifier: GPL-2.0
/* The head-end's state machine: attempts, back-off and make-before-break. */
#include <linux/slab.h>

#include "proto/head/recovery.h"
#include "proto/notify/admin.h"
#include "proto/recovery/recovery.h"
#include "proto/repair/repair.h"
#include "proto/state/forward.h"

#define READY_BATCH	64
#define BACKOFF_FIRST	250
#define BACKOFF_MAX	10000
/* An LSP that stayed up this long starts its back-off afresh. */
#define STABLE_TIME	2000
/* An unanswered Path is repeated after 2, 4, 8, 10... s, and then given up. */
#define NUDGE_FIRST	2000
#define NUDGES_MAX	8
/* Longer than a packet takes through an LSP. */
#define RETIRE_TIME	500
/* A broken LSP that its routers keep has so long to mend, before it is signalled anew. */
#define MEND_TIME	10000

static struct rsvp_lsp *lsp_of(const struct rsvp_sender *sender)
{
	return container_of(sender->origin, struct rsvp_lsp, origin);
}

static void make_ready(struct rsvp_router *r, struct rsvp_lsp *lsp)
{
	rsvp_timer_stop(r, &lsp->timer);
	list_move_tail(&lsp->node, &r->heads->ready);
	rsvp_timer_by(r, &r->heads->timer, r->now);
}

static void make_idle(struct rsvp_router *r, struct rsvp_lsp *lsp)
{
	rsvp_timer_stop(r, &lsp->timer);
	rsvp_upcall_cancel(r, &lsp->upcall);
	list_del_init(&lsp->node);
}

/* The jitter keeps LSPs that failed together from retrying together. */
static void back_off(struct rsvp_router *r, struct rsvp_lsp *lsp, enum rsvp_reason reason)
{
	bool remote = reason == RSVP_REASON_PATH_ERROR || reason == RSVP_REASON_NO_PATH ||
		      reason == RSVP_REASON_AGENT_TIMEOUT || reason == RSVP_REASON_NO_ANSWER;
	u32 delay = lsp->backoff;

	rsvp_lsp_disinherit(r, lsp);
	make_idle(r, lsp);
	if (lsp->active.sender && !lsp->outdated && !lsp->asked_to_move)
		return;
	lsp->backoff = clamp_t(u32, 2 * delay, BACKOFF_FIRST, BACKOFF_MAX);
	list_add_tail(&lsp->node, remote ? &r->heads->failed_there : &r->heads->failed_here);
	rsvp_timer_in(r, &lsp->timer, delay - rsvp_host_random(r->host) % (delay / 4 + 1));
}

static void fail_with(struct rsvp_router *r, struct rsvp_lsp *lsp, const struct rsvp_fault *fault,
		      const char *text)
{
	back_off(r, lsp, fault->reason);
	rsvp_lsp_note_fault(r, lsp, fault, 0, text);
}

static void fail_for(struct rsvp_router *r, struct rsvp_lsp *lsp, enum rsvp_reason reason)
{
	struct rsvp_fault fault = { .reason = reason };

	fail_with(r, lsp, &fault, NULL);
}

static void await_resv(struct rsvp_router *r, struct rsvp_lsp *lsp)
{
	make_idle(r, lsp);
	lsp->nudges = 0;
	rsvp_timer_in(r, &lsp->timer, NUDGE_FIRST);
}

static void send_path(struct rsvp_router *r, struct rsvp_lsp *lsp)
{
	struct rsvp_fault fault;

	if (!rsvp_attempt_start(r, lsp, &fault)) {
		fail_with(r, lsp, &fault, NULL);
		return;
	}
	await_resv(r, lsp);
	if (!lsp->has_error)
		rsvp_lsp_note(r, lsp, RSVP_REASON_SIGNALLED, lsp->pending.sender->key.id);
	/* The Path from before a restart has the status of that time. */
	if (lsp->kept_id)
		rsvp_lsp_restate(r, lsp);
}

static void describe_lsp(struct rsvp_router *r, struct rsvp_upcall *upcall,
			 struct rsvp_question *question)
{
	struct rsvp_lsp *lsp = container_of(upcall, struct rsvp_lsp, upcall);

	question->lsp = rsvp_lsp_named(lsp);
	question->backup = question->lsp != lsp;
	rsvp_lsp_request(r, lsp, &question->path);
}

static void path_computed(struct rsvp_router *r, struct rsvp_upcall *upcall,
			  const struct rsvp_answer *answer)
{
	struct rsvp_lsp *lsp = container_of(upcall, struct rsvp_lsp, upcall);
	struct rsvp_fault fault = rsvp_fault(RSVP_ERR_ROUTING, RSVP_ROUTING_NO_ROUTE);
	struct rsvp_hop_config *hops;

	if (!answer) {
		fail_for(r, lsp, rsvp_agent_answers(r, RSVP_UPCALL_KIND_LSP_PATH) ?
				 RSVP_REASON_AGENT_TIMEOUT : RSVP_REASON_NO_AGENT);
		return;
	}
	if (answer->verdict != RSVP_VERDICT_ADMIT) {
		/* RFC 5710 2.3: with no way round, the request is dropped. */
		lsp->asked_to_move = false;
		fault.reason = RSVP_REASON_NO_PATH;
		fail_with(r, lsp, &fault, answer->text);
		return;
	}

	hops = kmemdup(answer->hops, answer->n_hops * sizeof(*hops), GFP_KERNEL);
	if (!hops) {
		fail_for(r, lsp, RSVP_REASON_NO_MEMORY);
		return;
	}
	kfree(lsp->computed);
	lsp->computed = hops;
	lsp->n_computed = answer->n_hops;

	if (lsp->active.sender && !lsp->outdated && rsvp_attempt_follows(&lsp->active, lsp))
		lsp->asked_to_move = false;
	else
		send_path(r, lsp);
}

static const struct rsvp_upcall_ops upcall_ops = {
	.describe = describe_lsp,
	.done = path_computed,
};

static void attempt(struct rsvp_router *r, struct rsvp_lsp *lsp)
{
	const struct rsvp_recovery_config *recovery = &lsp->config.recovery;
	struct rsvp_fault fault;
	const char *text;
	int err;

	make_idle(r, lsp);
	if (recovery->type && !rsvp_lsp_protect(r, lsp, &fault, &text)) {
		fail_with(r, lsp, &fault, text);
		return;
	}
	if (recovery->extra_traffic) {
		rsvp_lsp_clear_error(lsp);
		return;
	}
	if (rsvp_lsp_resumes(r, lsp) || !lsp->config.dynamic) {
		send_path(r, lsp);
		return;
	}
	err = rsvp_upcall_ask(r, &lsp->upcall, RSVP_UPCALL_KIND_LSP_PATH, &upcall_ops);
	if (err)
		fail_for(r, lsp, err == -ENOENT ? RSVP_REASON_NO_AGENT : RSVP_REASON_LIMIT);
}

void rsvp_heads_timer(struct rsvp_router *r, struct rsvp_timer *timer)
{
	struct list_head *ready = &r->heads->ready;
	int i;

	for (i = 0; i < READY_BATCH && !list_empty(ready); i++)
		attempt(r, list_first_entry(ready, struct rsvp_lsp, node));
	if (!list_empty(ready))
		rsvp_timer_in(r, timer, 0);
}

void rsvp_heads_retry(struct rsvp_router *r, enum rsvp_retry which)
{
	struct rsvp_heads *heads = r->heads;

	list_splice_tail_init(&heads->failed_here, &heads->ready);
	if (which == RSVP_RETRY_ALL)
		list_splice_tail_init(&heads->failed_there, &heads->ready);
	if (!list_empty(&heads->ready))
		rsvp_timer_by(r, &heads->timer, r->now);
}

/* The error that told of the breakage says more than whatever followed it. */
static void drop_broken(struct rsvp_router *r, struct rsvp_lsp *lsp)
{
	bool busy = lsp->pending.sender || rsvp_upcall_open(&lsp->upcall);

	rsvp_attempt_end(r, &lsp->active);
	if (!busy)
		back_off(r, lsp, RSVP_REASON_PATH_ERROR);
}

static void lsp_timer(struct rsvp_router *r, struct rsvp_timer *timer)
{
	struct rsvp_lsp *lsp = container_of(timer, struct rsvp_lsp, timer);
	struct rsvp_fault fault = { .reason = RSVP_REASON_NO_ANSWER };
	struct rsvp_sender *sender = lsp->pending.sender;

	if (!sender && lsp->active.broken && !lsp->config.dynamic) {
		drop_broken(r, lsp);
	} else if (!sender) {
		make_ready(r, lsp);
	} else if (rsvp_lsp_resumes(r, lsp)) {
		rsvp_timer_in(r, timer, NUDGE_FIRST);
	} else if (++lsp->nudges > NUDGES_MAX) {
		rsvp_attempt_end(r, &lsp->pending);
		fail_with(r, lsp, &fault, NULL);
	} else {
		rsvp_tx_nudge(r, &sender->branches->tx);
		rsvp_timer_in(r, timer, min(NUDGE_FIRST << lsp->nudges, BACKOFF_MAX));
		if (!lsp->has_error)
			rsvp_lsp_note_fault(r, lsp, &fault, sender->key.id, NULL);
	}
}

static void retire_timer(struct rsvp_router *r, struct rsvp_timer *timer)
{
	rsvp_attempt_end(r, &container_of(timer, struct rsvp_lsp, retire_timer)->retired);
}

static int connect_to(struct rsvp_router *r, struct rsvp_lsp *lsp, const struct rsvp_sender *sender)
{
	struct rsvp_path_info path;
	struct rsvp_output output;
	int err = 0;
	u32 mtu;

	if (lsp->recovery) {
		rsvp_lsp_feed(r, lsp);
		return 0;
	}
	if (rsvp_lsp_is_circuit(&lsp->config))
		return 0;
	rsvp_forward_output(r, rsvp_sender_resv(sender), &output);
	mtu = rsvp_forward_payload_mtu(rsvp_forward_mtu(sender), rsvp_sender_resv(sender)->label);
	if (lsp->tunnel && !rsvp_admin_in_service(sender)) {
		rsvp_host_tunnel_clear(r->host, lsp->tunnel);
	} else if (lsp->tunnel) {
		rsvp_sender_path_info(sender, &path);
		if (sender->guarded)
			rsvp_recovery_divert(sender, RSVP_FORWARD, &output);
		err = rsvp_host_tunnel_set(r->host, lsp->tunnel, &output, mtu,
					   lsp->config.police ? path.bandwidth : 0);
	}
	if (!err)
		lsp->mtu = mtu;
	return err;
}

int rsvp_lsp_connect(struct rsvp_router *r, struct rsvp_lsp *lsp)
{
	return connect_to(r, lsp, lsp->active.sender);
}

static void disconnect(struct rsvp_router *r, struct rsvp_lsp *lsp)
{
	if (lsp->tunnel && !lsp->recovery)
		rsvp_host_tunnel_clear(r->host, lsp->tunnel);
	if (r->now - (lsp->recovery ? lsp->recovery->promoted : lsp->since) >= STABLE_TIME)
		lsp->backoff = 0;
}

static void promote(struct rsvp_router *r, struct rsvp_lsp *lsp)
{
	bool moved = lsp->active.sender;

	if (moved) {
		rsvp_attempt_end(r, &lsp->retired);
		lsp->retired = lsp->active;
		rsvp_timer_in(r, &lsp->retire_timer, RETIRE_TIME);
		rsvp_count(r, RSVP_STAT_MAKE_BEFORE_BREAK);
		lsp->backoff = 0;
	}
	lsp->active = lsp->pending;
	lsp->pending = (struct rsvp_attempt){};
	lsp->failed_segments = 0;
	lsp->switched_segments = 0;
	/* A sender from before a restart may be older than the settings. */
	lsp->outdated &= lsp->active.resumed;
	lsp->kept_id = 0;
	lsp->asked_to_move = lsp->active.unwelcome || lsp->outdated;
	if (lsp->recovery)
		lsp->recovery->promoted = r->now;
	make_idle(r, lsp);
	if (lsp->asked_to_move)
		make_ready(r, lsp);
	else
		rsvp_lsp_clear_error(lsp);
	rsvp_lsp_note(r, lsp, moved ? RSVP_REASON_MOVED : RSVP_REASON_UP,
		      lsp->active.sender->key.id);
}

static void sender_failed(struct rsvp_router *r, struct rsvp_sender *sender,
			  const struct rsvp_fault *fault)
{
	struct rsvp_lsp *lsp = lsp_of(sender);
	struct rsvp_attempt *failed = sender == lsp->active.sender ? &lsp->active : &lsp->pending;
	struct rsvp_attempt ended;

	if (sender == lsp->retired.sender) {
		rsvp_attempt_end(r, &lsp->retired);
		return;
	}
	if (sender == lsp->active.sender)
		disconnect(r, lsp);
	ended = *failed;
	*failed = (struct rsvp_attempt){};
	if (!lsp->pending.sender)
		back_off(r, lsp, fault->reason);
	/* First, as the fault may point to a link that only the sender still holds. */
	rsvp_lsp_note_fault(r, lsp, fault, sender->key.id, NULL);
	rsvp_attempt_end(r, &ended);
}

/* RFC 4090 6.5.2: even the same hops are worth signalling anew, once they work again. */
static void leave_repair(struct rsvp_router *r, struct rsvp_lsp *lsp, const struct rsvp_addr *node)
{
	struct rsvp_fault notice = rsvp_fault(RSVP_ERR_NOTIFY, RSVP_NOTIFY_REPAIRED);

	if (lsp->outdated)
		return;
	lsp->outdated = true;
	if (!lsp->pending.sender)
		rsvp_lsp_restart(r, lsp);
	notice.reason = RSVP_REASON_REROUTE_REQUEST;
	notice.spec.node = *node;
	rsvp_lsp_note_fault(r, lsp, &notice, lsp->active.sender->key.id, NULL);
}

/* The PathErr that tells of a repair may be lost, or come before the LSP is up. */
static void follow_repairs(struct rsvp_router *r, struct rsvp_lsp *lsp)
{
	struct rsvp_addr node;

	rsvp_bypass_update(r, lsp);
	if (lsp->active.sender && lsp->active.sender->repair &&
	    rsvp_repair_is_recorded(lsp->active.sender, &node))
		leave_repair(r, lsp, &node);
}

static void on_reserved(struct rsvp_router *r, struct rsvp_sender *sender)
{
	struct rsvp_fault fault = rsvp_fault_of_errno(-ENOMEM);
	struct rsvp_lsp *lsp = lsp_of(sender);

	if (sender == lsp->retired.sender || rsvp_lsp_take_reflection(r, lsp, sender))
		return;
	if (connect_to(r, lsp, sender))
		sender_failed(r, sender, &fault);
	else if (sender == lsp->pending.sender)
		promote(r, lsp);
	else if (lsp->config.segments.n || lsp->switched_segments)
		rsvp_lsp_watch_segments(r, lsp);
	follow_repairs(r, lsp);
}

/* Its Path still stands, so a new Resv may bring the same sender back. */
static void on_unreserved(struct rsvp_router *r, struct rsvp_sender *sender,
			  enum rsvp_reason reason)
{
	struct rsvp_fault fault = { .reason = reason };
	struct rsvp_lsp *lsp = lsp_of(sender);

	if (sender == lsp->active.sender && lsp->active.broken) {
		drop_broken(r, lsp);
		return;
	}
	fault.spec.node = sender->branches->via->addr;
	if (sender != lsp->active.sender || lsp->pending.sender || lsp->outdated) {
		sender_failed(r, sender, &fault);
		return;
	}
	disconnect(r, lsp);
	lsp->pending = lsp->active;
	lsp->active = (struct rsvp_attempt){};
	await_resv(r, lsp);
	rsvp_lsp_note_fault(r, lsp, &fault, sender->key.id, NULL);
}

/* RFC 5710 2.3 */
static bool is_reroute_request(const struct rsvp_error_spec *spec)
{
	return spec->code == RSVP_ERR_REROUTE || spec->value == RSVP_NOTIFY_LINK_MAINTENANCE ||
	       spec->value == RSVP_NOTIFY_NODE_MAINTENANCE;
}

/* Only a computed LSP has another way to go. An attempt is finished first. */
static void move_away(struct rsvp_router *r, struct rsvp_lsp *lsp, const struct rsvp_sender *sender)
{
	if (!lsp->config.dynamic || rsvp_lsp_is_circuit(&lsp->config))
		return;
	lsp->asked_to_move = true;
	if (sender == lsp->pending.sender)
		lsp->pending.unwelcome = true;
	else if (!lsp->pending.sender)
		rsvp_lsp_restart(r, lsp);
}

/* RFC 4872 11: a computed path is replaced at once, while the old one still holds bandwidth. */
static void take_breakage(struct rsvp_router *r, struct rsvp_lsp *lsp, struct rsvp_sender *sender,
			  struct rsvp_fault *fault)
{
	fault->reason = RSVP_REASON_LSP_FAILED;
	if (sender != lsp->active.sender) {
		sender_failed(r, sender, fault);
		return;
	}
	if (lsp->active.broken)
		return;
	lsp->active.broken = true;
	lsp->outdated = true;
	disconnect(r, lsp);
	rsvp_leg_fail(r, lsp->recovery->leg, sender);
	rsvp_lsp_note_fault(r, lsp, fault, sender->key.id, NULL);
	if (lsp->pending.sender)
		return;
	make_idle(r, lsp);
	if (lsp->config.dynamic)
		make_ready(r, lsp);
	else
		rsvp_timer_in(r, &lsp->timer, MEND_TIME);
}

static void on_fault(struct rsvp_router *r, struct rsvp_sender *sender,
		     const struct rsvp_fault *fault)
{
	struct rsvp_lsp *lsp = lsp_of(sender);
	struct rsvp_fault notice = *fault;

	if (rsvp_fault_is_fatal(fault) ||
	    (rsvp_fault_is_of_segment(fault) && rsvp_lsp_blame_segments(r, lsp, fault))) {
		sender_failed(r, sender, fault);
		return;
	}
	if (lsp->recovery && rsvp_fault_is_breakage(fault)) {
		take_breakage(r, lsp, sender, &notice);
		return;
	}
	if (sender == lsp->retired.sender)
		return;

	if (sender == lsp->active.sender && (sender->repair || lsp->config.segments.n) &&
	    fault->spec.code == RSVP_ERR_NOTIFY && fault->spec.value == RSVP_NOTIFY_REPAIRED) {
		leave_repair(r, lsp, &fault->spec.node);
		return;
	}

	notice.reason = RSVP_REASON_NOTICE;
	if (is_reroute_request(&fault->spec)) {
		notice.reason = RSVP_REASON_REROUTE_REQUEST;
		move_away(r, lsp, sender);
	} else if (fault->spec.value == RSVP_NOTIFY_RRO_TOO_LARGE ||
		   fault->spec.value == RSVP_NOTIFY_RRO) {
		lsp->rro_refused = true;
		rsvp_attempt_stop_recording(r, sender);
	}
	rsvp_lsp_note_fault(r, lsp, &notice, sender->key.id, NULL);
}

static void on_request(struct rsvp_router *r, struct rsvp_sender *sender, u32 status,
		       const struct rsvp_addr *node)
{
	if (sender != lsp_of(sender)->retired.sender)
		rsvp_lsp_take_request(r, lsp_of(sender), sender, status, node);
}

static u32 port_of(const struct rsvp_sender *sender)
{
	return lsp_of(sender)->config.gmpls.port;
}

static const struct rsvp_origin_ops origin_ops = {
	.reserved = on_reserved,
	.unreserved = on_unreserved,
	.fault = on_fault,
	.request = on_request,
	.port = port_of,
};

void rsvp_lsp_signal_init(struct rsvp_lsp *lsp)
{
	lsp->origin.ops = &origin_ops;
	INIT_LIST_HEAD(&lsp->node);
	rsvp_timer_init(&lsp->timer, lsp_timer, RSVP_TIMER_BULK);
	rsvp_timer_init(&lsp->retire_timer, retire_timer, RSVP_TIMER_BULK);
}

void rsvp_lsp_restart(struct rsvp_router *r, struct rsvp_lsp *lsp)
{
	/* It carries traffic, so it is recovered first and then replaced. */
	if (lsp->kept_id && lsp->pending.sender) {
		lsp->pending.unwelcome = true;
		return;
	}
	make_idle(r, lsp);
	rsvp_attempt_end(r, &lsp->pending);
	if (!lsp->config.shutdown)
		make_ready(r, lsp);
}

void rsvp_lsp_stop(struct rsvp_router *r, struct rsvp_lsp *lsp)
{
	if (lsp->recovery)
		rsvp_lsp_unprotect(r, lsp);
	make_idle(r, lsp);
	rsvp_timer_stop(r, &lsp->retire_timer);
	rsvp_lsp_disinherit(r, lsp);
	if (lsp->active.sender)
		disconnect(r, lsp);
	rsvp_attempt_end(r, &lsp->pending);
	rsvp_attempt_end(r, &lsp->active);
	rsvp_attempt_end(r, &lsp->retired);
}
