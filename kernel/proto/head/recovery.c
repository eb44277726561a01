// SPDX-License-Identifier: GPL-2.0
/* What a protected LSP says of its recovery: in its Path, and to the operator. */
#include "proto/head/recovery.h"
#include "proto/segment/segment.h"

bool rsvp_obj_is_recovery(const struct rsvp_obj *obj)
{
	struct rsvp_association association;

	if (rsvp_get_association(obj, &association))
		return association.type == RSVP_ASSOCIATION_RECOVERY;
	return obj->class_num == RSVP_CLASS_PROTECTION ||
	       obj->class_num == RSVP_CLASS_PRIMARY_PATH_ROUTE;
}

const struct rsvp_lsp *rsvp_lsp_carried(const struct rsvp_lsp *lsp)
{
	const struct rsvp_junction *j;

	if (!rsvp_lsp_is_backup(lsp))
		return lsp;
	j = &lsp->recovery->pair->junction;
	if (!j->served || !j->operational)
		return lsp->recovery->pair->owner;
	return container_of(j->served, struct rsvp_lsp_recovery, working)->lsp;
}

static void associate(struct rsvp_writer *w, const struct rsvp_sender *sender, u16 id)
{
	struct rsvp_association association = {
		.source = sender->key.addr,
		.type = RSVP_ASSOCIATION_RECOVERY,
		.id = id,
	};

	rsvp_put_association(w, &association);
}

/*
 * RFC 4872 7.3 and 16.2. With the O bit, a backup that names itself is locked out,
 * so there an LSP that was never signalled is named by zero.
 */
static void put_association(struct rsvp_writer *w, const struct rsvp_lsp *lsp,
			    const struct rsvp_sender *sender)
{
	const struct rsvp_junction *j = &lsp->recovery->pair->junction;
	const struct rsvp_leg *partner = &j->protecting;
	bool backup = rsvp_lsp_is_backup(lsp);

	if (backup)
		partner = rsvp_lsp_carried(lsp)->recovery->leg;
	if (j->config.scheme == RSVP_SCHEME_FULL_REROUTE ||
	    (backup && j->command == RSVP_RECOVERY_COMMAND_LOCKOUT_NORMAL) ||
	    (!partner->key.ctype && !(backup && j->operational)))
		associate(w, sender, sender->key.id);
	else
		associate(w, sender, partner->key.id);
}

/* While the working path is down, its last route is the best guess. */
static void put_primary_route(struct rsvp_router *r, struct rsvp_writer *w,
			      const struct rsvp_lsp *owner, const struct rsvp_sender *backup)
{
	const struct rsvp_sender *working = owner->recovery->leg->sender;

	if (working)
		rsvp_put_primary_route(r, w, working, &owner->config.to);
	else if (backup)
		rsvp_put_class(w, rsvp_store_objs(backup->shared), RSVP_CLASS_PRIMARY_PATH_ROUTE);
}

void rsvp_lsp_put_recovery(struct rsvp_router *r, struct rsvp_writer *w, const struct rsvp_lsp *lsp,
			   const struct rsvp_sender *sender)
{
	struct rsvp_protection bits = rsvp_junction_protection(lsp->recovery->leg);

	bits.link_flags = lsp->config.gmpls.link_protection;
	bits.segment_scheme = rsvp_segments_dynamic(&lsp->config);
	rsvp_put_recovery(w, &bits);
	if (sender)
		put_association(w, lsp, sender);
	if (bits.secondary && lsp->config.recovery.type == RSVP_RECOVERY_SHARED_MESH)
		put_primary_route(r, w, lsp->recovery->pair->owner, sender);
}

static bool is_ready(const struct rsvp_lsp_recovery *recovery)
{
	const struct rsvp_junction *j = &recovery->pair->junction;

	return j->protecting.sender && j->command != RSVP_RECOVERY_COMMAND_LOCKOUT_BACKUP &&
	       !(recovery->leg && j->command == RSVP_RECOVERY_COMMAND_LOCKOUT_NORMAL) &&
	       (!j->served || j->served == recovery->leg);
}

static enum rsvp_switch_cause cause_of(const struct rsvp_lsp_recovery *recovery, bool on_backup)
{
	const struct rsvp_junction *j = &recovery->pair->junction;

	if (on_backup)
		return recovery->leg ? j->cause : RSVP_SWITCH_CAUSE_NONE;
	if (!recovery->on_backup)
		return recovery->cause;
	if (!j->protecting.sender && j->config.scheme != RSVP_SCHEME_FULL_REROUTE)
		return RSVP_SWITCH_CAUSE_BACKUP_FAILURE;
	if (j->command == RSVP_RECOVERY_COMMAND_LOCKOUT_BACKUP)
		return RSVP_SWITCH_CAUSE_COMMAND;
	if (!recovery->leg || j->cause == RSVP_SWITCH_CAUSE_FAILURE || j->commanded)
		return RSVP_SWITCH_CAUSE_DISPLACED;
	return j->cause;
}

void rsvp_lsp_report_recovery(struct rsvp_router *r, struct rsvp_lsp *lsp)
{
	struct rsvp_lsp_recovery *recovery = lsp->recovery;
	const struct rsvp_leg *leg = recovery->leg;
	bool on_backup = leg ? rsvp_leg_is_switched(leg) : recovery->feed.live;
	enum rsvp_switch_cause cause = cause_of(recovery, on_backup);
	bool moved = on_backup != recovery->on_backup;
	bool news = cause != recovery->cause || is_ready(recovery) != recovery->ready;

	recovery->on_backup = on_backup;
	recovery->cause = cause;
	recovery->ready = is_ready(recovery);
	if (moved)
		recovery->since = r->now;
	if (moved && leg) {
		recovery->switches++;
		rsvp_lsp_note(r, lsp, on_backup ? RSVP_REASON_SWITCHED : RSVP_REASON_REVERTED,
			      (on_backup ? &leg->junction->protecting : leg)->key.id);
	} else if (news || moved || (lsp->state == RSVP_STATE_UP) != recovery->feed.live) {
		rsvp_lsp_refresh(r, lsp);
	}
}

static void describe_route(const struct rsvp_lsp *lsp, struct rsvp_route_info *info)
{
	const struct rsvp_lsp_config *config = &lsp->config;

	*info = (struct rsvp_route_info){
		.state = rsvp_lsp_own_state(lsp),
		.active = lsp->active.sender,
		.pending = lsp->pending.sender,
		.error = lsp->has_error ? &lsp->error : NULL,
		.error_text = lsp->error_text,
		.n_hops = config->dynamic ? lsp->n_computed : config->n_hops,
		.hops = config->dynamic ? lsp->computed : config->hops,
	};
	if (info->active && !lsp->recovery->leg->sender)
		info->state = RSVP_STATE_DOWN;
}

void rsvp_lsp_recovery_info(const struct rsvp_lsp *lsp, struct rsvp_lsp_info *info)
{
	const struct rsvp_lsp_recovery *recovery = lsp->recovery;
	const struct rsvp_pair *pair = recovery->pair;
	const struct rsvp_junction *j = &pair->junction;

	info->recovery = (struct rsvp_recovery_info){
		.on_backup = recovery->on_backup,
		.cause = recovery->cause,
		.since = recovery->since,
		.switches = recovery->switches,
		.has_backup = rsvp_recovery_has_backup(&pair->owner->config),
		.ready = recovery->ready,
	};
	if (!j->commanded || j->commanded == recovery->leg)
		info->recovery.command = j->command;
	if (recovery->leg && j->served == recovery->leg &&
	    j->cause == RSVP_SWITCH_CAUSE_WAIT_TO_RESTORE)
		info->recovery.revert_at = j->restore_at;
	describe_route(lsp, &info->recovery.working);
	describe_route(&pair->backup, &info->recovery.backup);
	if (recovery->on_backup)
		info->active = pair->backup.active.sender;
	info->mtu = recovery->feed.live ? recovery->feed.mtu : 0;
}
