// SPDX-License-Identifier: GPL-2.0
/* What an operator is told of an LSP: its state, last error and history. */
#include <linux/slab.h>
#include <linux/string.h>

#include "proto/aggregate/aggregate.h"
#include "proto/head/recovery.h"
#include "proto/repair/repair.h"
#include "proto/state/error.h"

#define ERROR_TEXT_MAX 255

/* An LSP that has failed stays down through its retries, rather than flicker. */
enum rsvp_state rsvp_lsp_own_state(const struct rsvp_lsp *lsp)
{
	if (lsp->active.sender)
		return RSVP_STATE_UP;
	if (lsp->config.shutdown || (lsp->has_error && lsp->error.reason != RSVP_REASON_NO_ANSWER))
		return RSVP_STATE_DOWN;
	return RSVP_STATE_SIGNALLING;
}

static enum rsvp_state state_of(const struct rsvp_lsp *lsp)
{
	enum rsvp_state own = rsvp_lsp_own_state(lsp);

	if (!lsp->recovery || rsvp_lsp_is_backup(lsp))
		return own;
	if (lsp->recovery->feed.live)
		return RSVP_STATE_UP;
	return own == RSVP_STATE_UP || !lsp->recovery->leg ? RSVP_STATE_DOWN : own;
}

static void announce(struct rsvp_router *r, struct rsvp_lsp *lsp, enum rsvp_change change)
{
	enum rsvp_state state = state_of(lsp);

	if (state != lsp->state)
		lsp->since = r->now;
	lsp->state = state;
	rsvp_bypass_update(r, lsp);
	rsvp_host_lsp_event(r->host, rsvp_lsp_named(lsp), change);
	rsvp_statics_follow_lsps(r);
}

void rsvp_lsp_refresh(struct rsvp_router *r, struct rsvp_lsp *lsp)
{
	announce(r, lsp, RSVP_CHANGE_SET);
}

static bool repeats(const struct rsvp_lsp_record *a, const struct rsvp_lsp_record *b)
{
	return a->reason == b->reason && a->code == b->code && a->value == b->value &&
	       rsvp_addr_equal(&a->node, &b->node);
}

static void add_record(struct rsvp_router *r, struct rsvp_lsp *lsp,
		       const struct rsvp_lsp_record *record)
{
	/* Retries that end alike must not push out what led to them. */
	if (!lsp->n_records ||
	    !repeats(&lsp->history[(lsp->n_records - 1) % RSVP_LSP_HISTORY], record))
		lsp->n_records++;
	lsp->history[(lsp->n_records - 1) % RSVP_LSP_HISTORY] = *record;
	announce(r, lsp, record->reason == RSVP_REASON_ADDED ? RSVP_CHANGE_NEW : RSVP_CHANGE_SET);
}

void rsvp_lsp_note(struct rsvp_router *r, struct rsvp_lsp *lsp, enum rsvp_reason reason,
		   u16 lsp_id)
{
	struct rsvp_lsp_record record = { .time = r->now, .reason = reason, .lsp_id = lsp_id };

	add_record(r, lsp, &record);
}

/* That the link is then full says less than who took it. */
static bool is_still_preempted(const struct rsvp_lsp *lsp, const struct rsvp_lsp_record *record)
{
	bool is_full = record->code == RSVP_ERR_ADMISSION ||
		       (record->code == RSVP_ERR_ROUTING &&
			record->value == RSVP_ROUTING_LABEL_SET);

	return lsp->has_error && lsp->error.code == RSVP_ERR_POLICY &&
	       (lsp->error.value == RSVP_POLICY_PREEMPTED ||
		lsp->error.value == RSVP_POLICY_HARD_PREEMPTED) &&
	       is_full && rsvp_addr_equal(&record->node, &lsp->error.node);
}

void rsvp_lsp_note_fault(struct rsvp_router *r, struct rsvp_lsp *lsp,
			 const struct rsvp_fault *fault, u16 lsp_id, const char *text)
{
	struct rsvp_lsp_record record = {
		.time = r->now,
		.reason = fault->reason,
		.lsp_id = lsp_id,
		.code = fault->spec.code,
		.value = fault->spec.value,
		.node = fault->spec.node,
	};
	struct rsvp_if_id id;

	rsvp_error_if_id(r, fault, &id);
	record.link = rsvp_addr_is_zero(&id.addr) ? id.router : id.addr;
	record.link_id = id.index;
	if (rsvp_addr_is_zero(&record.node))
		record.node = *rsvp_router_id(r, &lsp->config.to);
	if (fault->reason != RSVP_REASON_NOTICE && fault->reason != RSVP_REASON_ADMIN_REQUEST &&
	    !is_still_preempted(lsp, &record)) {
		rsvp_lsp_clear_error(lsp);
		lsp->has_error = true;
		lsp->error = record;
		lsp->error_text = kstrndup(text, ERROR_TEXT_MAX, GFP_KERNEL);
		if (lsp->recovery && lsp->recovery->leg)
			rsvp_leg_give_up(r, lsp->recovery->leg);
	}
	add_record(r, lsp, &record);
}

void rsvp_lsp_clear_error(struct rsvp_lsp *lsp)
{
	lsp->has_error = false;
	kfree(lsp->error_text);
	lsp->error_text = NULL;
}

void rsvp_lsp_info(const struct rsvp_lsp *lsp, struct rsvp_lsp_info *info)
{
	u32 i;

	*info = (struct rsvp_lsp_info){
		.config = &lsp->config,
		.tunnel = lsp->tunnel,
		.state = lsp->state,
		.since = lsp->since,
		.tunnel_id = (u16)rsvp_lsp_session_index(lsp),
		.mtu = lsp->active.sender ? lsp->mtu : 0,
		.admin_status = rsvp_lsp_admin_status(lsp),
		.active = lsp->active.sender,
		.pending = lsp->pending.sender,
		.error = lsp->has_error ? &lsp->error : NULL,
		.error_text = lsp->error_text,
		.failed_segments = lsp->failed_segments,
		.n_computed = lsp->config.dynamic ? lsp->n_computed : 0,
		.computed = lsp->computed,
		.bypass_users = rsvp_bypass_users(lsp),
		.n_history = min_t(u32, lsp->n_records, RSVP_LSP_HISTORY),
	};
	if (!lsp->pending.sender && rsvp_timer_armed(&lsp->timer))
		info->retry_at = lsp->timer.when;
	if (lsp->recovery)
		rsvp_lsp_recovery_info(lsp, info);
	for (i = 0; i < info->n_history; i++)
		info->history[i] = &lsp->history[(lsp->n_records - info->n_history + i) %
						 RSVP_LSP_HISTORY];
}
