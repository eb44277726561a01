// SPDX-License-Identifier: GPL-2.0
/*
 * The head-end's NOTIFY_REQUEST and ADMIN_STATUS, which change in place, and
 * graceful deletion (RFC 3473 7.2 and 7.3).
 */
#include <linux/slab.h>

#include "proto/head/recovery.h"
#include "proto/notify/admin.h"
#include "proto/state/path.h"

/* A sender that is being deleted. Its LSP does not wait for it. */
struct leaver {
	struct rsvp_ext ext;
	struct rsvp_origin origin;
	struct rsvp_attempt attempt;
	struct rsvp_timer timer;
	u32 port;
};

u32 rsvp_lsp_admin_status(const struct rsvp_lsp *lsp)
{
	u32 status = rsvp_admin_bits(lsp->config.admin_status) | lsp->requested;
	const struct rsvp_pair *pair;

	if (!rsvp_lsp_is_backup(lsp))
		return status;
	pair = lsp->recovery->pair;
	if (pair->junction.command == RSVP_RECOVERY_COMMAND_LOCKOUT_BACKUP)
		status |= RSVP_ADMIN_F_LOCKOUT;
	return status | pair->owner->requested;
}

void rsvp_lsp_put_status(struct rsvp_writer *w, const struct rsvp_lsp *lsp,
			 const struct rsvp_addr *source)
{
	const struct rsvp_addr *node = &lsp->config.notify_addr;
	u32 status = rsvp_lsp_admin_status(lsp);

	if (lsp->config.notify || lsp->recovery)
		rsvp_put_notify_request(w, rsvp_addr_is_zero(node) ? source : node);
	if (lsp->reflecting)
		rsvp_put_admin_status(w, status);
	else if (status)
		rsvp_put_admin_status(w, status | RSVP_ADMIN_F_REFLECT);
}

/* Starts a copy of the Path's objects without those two, and perhaps others. */
static void draft_without(struct rsvp_router *r, struct rsvp_writer *w,
			  const struct rsvp_sender *sender, bool recovery, bool segments)
{
	const struct rsvp_obj *obj;

	rsvp_store_draft(r, w);
	rsvp_objs_for_each(obj, rsvp_store_objs(sender->shared))
		if (!rsvp_obj_is_status(obj) && !(recovery && rsvp_obj_is_recovery(obj)) &&
		    !(segments && rsvp_obj_is_of_segments(obj)))
			rsvp_put_obj(w, obj);
}

int rsvp_lsp_amend(struct rsvp_router *r, const struct rsvp_lsp *lsp, struct rsvp_sender *sender)
{
	struct rsvp_writer w;

	if (!sender)
		return 0;
	/* A Path from before a restart stays as it is for now. */
	if (lsp->recovery && rsvp_junction_is_resuming(&lsp->recovery->pair->junction) &&
	    rsvp_sender_obj(sender, RSVP_CLASS_ASSOCIATION))
		return 0;
	if (rsvp_lsp_is_backup(lsp) && rsvp_attempt_rename(r, lsp, sender) < 0)
		return -ENOMEM;
	sender->relays |= rsvp_lsp_relays(lsp);
	draft_without(r, &w, sender, lsp->recovery, sender->relays);
	rsvp_lsp_put_status(&w, lsp, &sender->key.addr);
	if (lsp->recovery)
		rsvp_lsp_put_recovery(r, &w, lsp, sender);
	if (sender->relays)
		rsvp_lsp_put_segments(&w, lsp, sender, &sender->key.addr);
	return rsvp_attempt_amend(r, sender, rsvp_writer_objs(&w));
}

/* Returns whether there was a change, which may have removed the sender. */
static bool restate(struct rsvp_router *r, struct rsvp_lsp *lsp, struct rsvp_sender *sender)
{
	struct rsvp_fault fault = rsvp_fault_of_errno(-ENOMEM);
	int changed = rsvp_lsp_amend(r, lsp, sender);

	if (changed < 0)
		rsvp_sender_fail(r, sender, &fault);
	else if (changed)
		rsvp_path_settle(r, sender);
	return changed;
}

void rsvp_lsp_restate(struct rsvp_router *r, struct rsvp_lsp *lsp)
{
	restate(r, lsp, lsp->active.sender);
	restate(r, lsp, lsp->pending.sender);
}

void rsvp_lsp_forget_requests(struct rsvp_router *r, struct rsvp_lsp *lsp)
{
	rsvp_enter(r);
	lsp->requested = 0;
	lsp->reflecting = false;
	rsvp_lsp_restate(r, lsp);
}

static struct leaver *leaver_of(const struct rsvp_sender *sender)
{
	return container_of(sender->origin, struct leaver, origin);
}

static void leaver_release(struct rsvp_router *r, struct rsvp_ext *ext)
{
	struct leaver *leaver = container_of(ext, struct leaver, ext);

	rsvp_timer_stop(r, &leaver->timer);
	kfree(leaver);
}

/* RFC 3473 7.2.2 */
static void leaver_due(struct rsvp_router *r, struct rsvp_timer *timer)
{
	rsvp_count(r, RSVP_STAT_DELETION_TIMEOUTS);
	rsvp_attempt_end(r, &container_of(timer, struct leaver, timer)->attempt);
}

static void leaver_reserved(struct rsvp_router *r, struct rsvp_sender *sender)
{
	if (rsvp_admin_of_resv(sender) & RSVP_ADMIN_F_DELETING)
		rsvp_attempt_end(r, &leaver_of(sender)->attempt);
}

static void leaver_unreserved(struct rsvp_router *r, struct rsvp_sender *sender,
			      enum rsvp_reason reason)
{
	rsvp_attempt_end(r, &leaver_of(sender)->attempt);
}

static void leaver_fault(struct rsvp_router *r, struct rsvp_sender *sender,
			 const struct rsvp_fault *fault)
{
	if (rsvp_fault_is_fatal(fault))
		rsvp_attempt_end(r, &leaver_of(sender)->attempt);
}

static u32 leaver_port(const struct rsvp_sender *sender)
{
	return leaver_of(sender)->port;
}

static const struct rsvp_origin_ops leaver_ops = {
	.reserved = leaver_reserved,
	.unreserved = leaver_unreserved,
	.fault = leaver_fault,
	.port = leaver_port,
};

/* Takes the active sender from the LSP. Without memory it stays, to be torn down. */
static void let_go(struct rsvp_router *r, struct rsvp_lsp *lsp)
{
	struct leaver *leaver = kzalloc(sizeof(*leaver), GFP_KERNEL);
	struct rsvp_sender *sender = lsp->active.sender;
	struct rsvp_writer w;

	draft_without(r, &w, sender, false, false);
	rsvp_put_obj(&w, rsvp_sender_obj(sender, RSVP_CLASS_NOTIFY_REQUEST));
	rsvp_put_admin_status(&w, rsvp_admin_of_path(sender) | RSVP_ADMIN_DELETE);
	if (!leaver || rsvp_attempt_amend(r, sender, rsvp_writer_objs(&w)) < 0) {
		kfree(leaver);
		return;
	}

	if (lsp->tunnel)
		rsvp_host_tunnel_clear(r->host, lsp->tunnel);
	leaver->ext.release = leaver_release;
	leaver->origin.ops = &leaver_ops;
	leaver->port = sender->origin->ops->port(sender);
	leaver->attempt = lsp->active;
	lsp->active = (struct rsvp_attempt){};
	sender->origin = &leaver->origin;
	rsvp_ext_attach(sender, &leaver->ext);
	rsvp_timer_init(&leaver->timer, leaver_due, RSVP_TIMER_BULK);
	rsvp_timer_in(r, &leaver->timer, r->config.deletion_timeout);
	rsvp_sender_announce(r, sender);
}

void rsvp_lsp_wind_up(struct rsvp_router *r, struct rsvp_lsp *lsp, bool graceful)
{
	rsvp_enter(r);
	if (lsp->recovery && lsp->recovery->pair->owner == lsp)
		rsvp_lsp_wind_up(r, &lsp->recovery->pair->backup, graceful);
	if (graceful && lsp->active.sender && !r->stopping)
		let_go(r, lsp);
	rsvp_lsp_stop(r, lsp);
	lsp->config.shutdown = true;
}

static void note_request(struct rsvp_router *r, struct rsvp_lsp *lsp, enum rsvp_reason reason,
			 u16 lsp_id, struct rsvp_addr node)
{
	struct rsvp_fault fault = { .reason = reason, .spec.node = node };

	rsvp_lsp_note_fault(r, lsp, &fault, lsp_id, NULL);
}

/* It stays shut down, or it would only be back a moment later. */
static void delete_on_request(struct rsvp_router *r, struct rsvp_lsp *lsp, u16 lsp_id,
			      struct rsvp_addr node, bool graceful)
{
	rsvp_lsp_wind_up(r, lsp, graceful);
	note_request(r, lsp, RSVP_REASON_DELETED, lsp_id, node);
}

void rsvp_lsp_take_request(struct rsvp_router *r, struct rsvp_lsp *lsp,
			   const struct rsvp_sender *sender, u32 status,
			   const struct rsvp_addr *node)
{
	if (status & RSVP_ADMIN_F_DELETING) {
		delete_on_request(r, lsp, sender->key.id, *node, true);
		return;
	}
	lsp->requested = status;
	lsp->reflecting = false;
	note_request(r, lsp, RSVP_REASON_ADMIN_REQUEST, sender->key.id, *node);
	rsvp_lsp_restate(r, lsp);
}

bool rsvp_lsp_take_reflection(struct rsvp_router *r, struct rsvp_lsp *lsp,
			      struct rsvp_sender *sender)
{
	u32 status = rsvp_admin_of_resv(sender);

	if (!(status & RSVP_ADMIN_F_REFLECT))
		return false;
	if (status & RSVP_ADMIN_F_DELETING) {
		delete_on_request(r, lsp, sender->key.id, sender->session->key.dst, false);
		return true;
	}
	status &= ~RSVP_ADMIN_F_REFLECT;
	if (!lsp->reflecting || lsp->requested != status) {
		lsp->requested = status;
		lsp->reflecting = true;
		note_request(r, lsp, RSVP_REASON_ADMIN_REQUEST, sender->key.id,
			     sender->session->key.dst);
	}
	return restate(r, lsp, sender);
}
