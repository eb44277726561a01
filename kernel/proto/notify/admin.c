// SPDX-License-Identifier: GPL-2.0
#include <linux/slab.h>

#include "proto/notify/admin.h"
#include "proto/notify/notify.h"
#include "proto/recovery/recovery.h"
#include "proto/state/sender.h"
#include "proto/state/upstream.h"

/* We have asked the head-end to delete the LSP, and give it so long. */
struct deletion {
	struct rsvp_ext ext;
	struct rsvp_sender *sender;
	struct rsvp_timer timer;
};

static void deletion_release(struct rsvp_router *r, struct rsvp_ext *ext)
{
	struct deletion *deletion = container_of(ext, struct deletion, ext);

	rsvp_timer_stop(r, &deletion->timer);
	kfree(deletion);
}

static bool is_deleting(const struct rsvp_sender *sender)
{
	return rsvp_ext_find(sender, deletion_release);
}

u32 rsvp_admin_status(const struct rsvp_sender *sender)
{
	u32 status = rsvp_admin_of_path(sender);

	if (is_deleting(sender) ||
	    (rsvp_admin_of_resv(sender) & RSVP_ADMIN_DELETE) == RSVP_ADMIN_DELETE)
		status |= RSVP_ADMIN_F_DELETING;
	return status;
}

int rsvp_admin_label_set(struct rsvp_router *r, const struct rsvp_sender *sender, u32 label,
			 const struct rsvp_output *output)
{
	enum rsvp_way way = label == sender->label_in ? RSVP_FORWARD : RSVP_REVERSE;
	struct rsvp_output diverted;

	if (rsvp_admin_of_path(sender) & RSVP_ADMIN_F_DOWN ||
	    (sender->extended && rsvp_recovery_is_dormant(sender))) {
		rsvp_host_label_clear(r->host, label);
		return 0;
	}
	if (sender->guarded) {
		if (rsvp_recovery_holds_entries(sender))
			return 0;
		diverted = *output;
		output = &diverted;
		rsvp_recovery_divert(sender, way, &diverted);
	}
	return rsvp_host_label_set(r->host, label, output);
}

/* Adds a sender's part to its Resv's status, and returns whether it has one. */
static bool merge_status(const struct rsvp_sender *sender, u32 *status)
{
	const struct rsvp_resv *resv = rsvp_sender_resv(sender);
	const struct rsvp_obj *obj;
	u32 path;

	if (resv) {
		obj = rsvp_resv_obj(resv, RSVP_CLASS_ADMIN_STATUS);
		*status |= rsvp_get_admin_status(obj);
		return obj;
	}
	path = rsvp_admin_of_path(sender);
	if (is_deleting(sender))
		*status |= path | RSVP_ADMIN_DELETE;
	else if (path & RSVP_ADMIN_F_REFLECT)
		*status |= path & ~RSVP_ADMIN_F_REFLECT;
	else
		return false;
	return true;
}

/* The senders share one Resv, which has the requests of the first that has any. */
void rsvp_admin_put_resv(struct rsvp_router *r, struct rsvp_writer *w,
			 const struct rsvp_upstream *upstream)
{
	u32 start = w->len, status = 0;
	struct rsvp_sender *sender;
	bool has_status = false;

	rsvp_upstream_for_each(sender, upstream) {
		const struct rsvp_resv *resv = rsvp_sender_resv(sender);

		has_status |= merge_status(sender, &status);
		if (w->len != start)
			continue;
		if (resv)
			rsvp_put_class(w, rsvp_resv_objs(resv), RSVP_CLASS_NOTIFY_REQUEST);
		else if (r->config.notify_egress ||
			 (sender->guarded && rsvp_recovery_listens(sender, true)))
			rsvp_put_notify_request(w, &sender->session->key.dst);
	}
	if (has_status)
		rsvp_put_admin_status(w, status);
}

/* RFC 3473 7.3.1. RFC 2205 has this code for what an administrator takes away. */
static void delete_now(struct rsvp_router *r, struct rsvp_sender *sender)
{
	struct rsvp_fault fault = rsvp_fault(RSVP_ERR_PREEMPTED, 0);

	rsvp_sender_fail(r, sender, &fault);
}

static void deletion_due(struct rsvp_router *r, struct rsvp_timer *timer)
{
	struct deletion *deletion = container_of(timer, struct deletion, timer);
	struct rsvp_sender *sender = deletion->sender;

	/* The head-end is at work, and has a time limit of its own. */
	if (sender->role == RSVP_ROLE_TRANSIT &&
	    rsvp_admin_of_path(sender) & RSVP_ADMIN_F_DELETING) {
		rsvp_ext_release(r, sender, &deletion->ext);
		return;
	}
	rsvp_count(r, RSVP_STAT_DELETION_TIMEOUTS);
	delete_now(r, sender);
}

static int refuse_head(struct rsvp_why *why)
{
	return rsvp_refuse(why, -EINVAL, "the LSP starts here: change or delete it by its name");
}

int rsvp_sender_del(struct rsvp_router *r, struct rsvp_sender *sender, struct rsvp_why *why)
{
	u32 status = (rsvp_admin_of_path(sender) & ~RSVP_ADMIN_F_REFLECT) | RSVP_ADMIN_F_DELETING;
	struct deletion *deletion;

	if (sender->role == RSVP_ROLE_INGRESS)
		return refuse_head(why);
	if (is_deleting(sender))
		return 0;
	deletion = kzalloc(sizeof(*deletion), GFP_KERNEL);
	if (!deletion)
		return rsvp_refuse(why, -ENOMEM, "out of memory");

	rsvp_enter(r);
	deletion->ext.release = deletion_release;
	deletion->sender = sender;
	rsvp_timer_init(&deletion->timer, deletion_due, RSVP_TIMER_BULK);
	rsvp_timer_in(r, &deletion->timer, r->config.deletion_timeout);
	rsvp_ext_attach(sender, &deletion->ext);
	rsvp_sender_announce(r, sender);

	if (sender->role == RSVP_ROLE_EGRESS && sender->up)
		rsvp_upstream_send(r, sender);
	else if (!rsvp_notify_admin_status(r, sender, status))
		delete_now(r, sender);
	return 0;
}

int rsvp_sender_request(struct rsvp_router *r, struct rsvp_sender *sender,
			enum rsvp_admin_status status, struct rsvp_why *why)
{
	if (sender->role == RSVP_ROLE_INGRESS)
		return refuse_head(why);
	if (!rsvp_sender_obj(sender, RSVP_CLASS_NOTIFY_REQUEST))
		return rsvp_refuse(why, -EOPNOTSUPP, "the LSP's head-end has not asked for Notify");
	if (!r->config.notify_send)
		return rsvp_refuse(why, -EOPNOTSUPP, "this router is set to send no Notify");
	rsvp_enter(r);
	if (!rsvp_notify_admin_status(r, sender, rsvp_admin_bits(status)))
		return rsvp_refuse(why, -EHOSTUNREACH, "no Notify can be sent to the head-end");
	return 0;
}
