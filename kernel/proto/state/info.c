// SPDX-License-Identifier: GPL-2.0
/* Reading a sender's stored objects into plain figures. */
#include <linux/math64.h>

#include "proto/notify/admin.h"
#include "proto/notify/notify.h"
#include "proto/recovery/recovery.h"
#include "proto/repair/repair.h"
#include "proto/segment/segment.h"
#include "proto/state/association.h"
#include "proto/state/forward.h"
#include "proto/state/resv.h"
#include "proto/state/sender.h"

static u64 rate_of(const struct rsvp_obj *spec, bool generalized)
{
	return generalized ? rsvp_get_peak_bandwidth(spec) : rsvp_get_bandwidth(spec);
}

u64 rsvp_sender_rate(const struct rsvp_sender *sender, const struct rsvp_obj *spec)
{
	return rate_of(spec, sender->generalized);
}

static void read_attribute(struct rsvp_path_info *info, const struct rsvp_obj *obj)
{
	/* Without priorities, an LSP neither preempts nor is preempted. */
	struct rsvp_session_attr attr = { .setup_prio = RSVP_PRIORITY_LOWEST };

	if (obj)
		rsvp_get_session_attr(obj, &attr);
	info->setup_priority = attr.setup_prio;
	info->hold_priority = attr.hold_prio;
	info->flags = attr.flags;
	info->affinities.exclude_any = attr.exclude_any;
	info->affinities.include_any = attr.include_any;
	info->affinities.include_all = attr.include_all;
	info->name = (const u8 *)attr.name;
	info->name_len = attr.name_len;
}

void rsvp_path_info_read(struct rsvp_path_info *info, const struct rsvp_msg *path)
{
	bool generalized = rsvp_is_generalized(rsvp_msg_obj(path, RSVP_CLASS_LABEL_REQUEST));

	info->bandwidth = rate_of(rsvp_msg_obj(path, RSVP_CLASS_SENDER_TSPEC), generalized);
	read_attribute(info, rsvp_msg_obj(path, RSVP_CLASS_SESSION_ATTRIBUTE));
	rsvp_path_info_protect(info, rsvp_msg_obj(path, RSVP_CLASS_PROTECTION), path->objs);
}

void rsvp_path_info_put(struct rsvp_writer *w, const struct rsvp_path_info *info)
{
	const struct rsvp_affinities *affinities = &info->affinities;
	struct rsvp_session_attr attr = {
		.exclude_any = affinities->exclude_any,
		.include_any = affinities->include_any,
		.include_all = affinities->include_all,
		/* Some routers fail on the longer form. */
		.has_affinities = affinities->exclude_any || affinities->include_any ||
				  affinities->include_all,
		.setup_prio = info->setup_priority,
		.hold_prio = info->hold_priority,
		.flags = info->flags,
		.name = (const char *)info->name ?: "",
		.name_len = info->name_len,
	};

	rsvp_put_session_attr(w, &attr);
}

void rsvp_sender_path_info(const struct rsvp_sender *sender, struct rsvp_path_info *info)
{
	info->session = sender->session->key;
	info->sender = sender->key;
	info->bandwidth = rsvp_sender_rate(sender,
					   rsvp_sender_obj(sender, RSVP_CLASS_SENDER_TSPEC));
	read_attribute(info, rsvp_sender_obj(sender, RSVP_CLASS_SESSION_ATTRIBUTE));
	rsvp_path_info_protect(info, rsvp_sender_protection_obj(sender),
			       rsvp_store_objs(sender->shared));
	info->sharers = sender->relays ? rsvp_sender_sharers(sender) : NULL;
}

void rsvp_sender_info(const struct rsvp_router *r, const struct rsvp_sender *sender,
		      struct rsvp_sender_info *info)
{
	const struct rsvp_resv *resv = rsvp_sender_resv(sender);
	const struct rsvp_branch *branch = resv ? resv->branch : sender->branches;
	const struct rsvp_nbr *phop = rsvp_sender_phop(sender);
	u64 now = rsvp_host_now(r->host);

	*info = (struct rsvp_sender_info){
		.role = sender->role,
		.state = sender->up ? RSVP_STATE_UP : RSVP_STATE_SIGNALLING,
		.style = sender->style == RSVP_STYLE_FF ? RSVP_RESV_STYLE_FF : RSVP_RESV_STYLE_SE,
		.label_in = sender->label_in,
		.label_out = resv ? resv->label : RSVP_NO_LABEL,
		.mtu = rsvp_forward_mtu(sender),
		.age = (u32)div_u64(now, 1000) - sender->born,
		.confirmed = sender->confirmed,
		.soft_preempted = sender->soft_preempted,
		.admin_status = rsvp_admin_status(sender),
		.notified = rsvp_notify_last(sender),
		.ero = rsvp_sender_obj(sender, RSVP_CLASS_ERO),
		.path_rro = rsvp_sender_obj(sender, RSVP_CLASS_RRO),
	};
	rsvp_sender_path_info(sender, &info->path);
	info->notify_upstream =
		rsvp_get_notify_request(rsvp_sender_obj(sender, RSVP_CLASS_NOTIFY_REQUEST));

	if (phop) {
		info->phop = phop->addr;
		info->ifindex_in = phop->link->ifindex;
		info->path_lifetime = rsvp_rx_lifetime_left(&sender->rx, now);
	}
	if (branch) {
		info->nhop = branch->via->addr;
		info->ifindex_out = branch->link->ifindex;
	}
	if (resv) {
		info->reserved = sender->soft_preempted || sender->rides ? 0 : rsvp_resv_rate(resv);
		info->resv_rro = rsvp_resv_obj(resv, RSVP_CLASS_RRO);
		info->notify_downstream =
			rsvp_get_notify_request(rsvp_resv_obj(resv, RSVP_CLASS_NOTIFY_REQUEST));
		info->resv_lifetime = rsvp_rx_lifetime_left(&resv->rx, now);
	}
	if (sender->repair)
		rsvp_repair_info(sender, &info->repair);
	if (sender->extended)
		rsvp_plane(sender)->describe(sender, info);
	if (sender->guarded)
		rsvp_recovery_describe(sender, &info->recovery);
	rsvp_segments_describe(sender, &info->segments);
}
