// SPDX-License-Identifier: GPL-2.0
/* The messages for a neighbour that has restarted (RFC 3473 9.3 and 9.5.3, RFC 5063 4.5.1). */
#include "proto/restart/restart.h"
#include "proto/state/error.h"
#include "proto/state/plane.h"
#include "proto/state/resv.h"
#include "proto/state/upstream.h"

static void put_resv_label(struct rsvp_writer *w, const struct rsvp_resv *resv)
{
	const struct rsvp_obj *label = rsvp_resv_obj(resv, RSVP_CLASS_LABEL);

	if (label)
		rsvp_put_label_as(w, RSVP_CLASS_RECOVERY_LABEL, label);
	else
		rsvp_put_label_word(w, RSVP_CLASS_RECOVERY_LABEL, RSVP_CTYPE_LABEL_MPLS,
				    resv->label);
}

/* The label that the branch's next hop gave us before our own restart, or NULL. */
static const struct rsvp_obj *kept_label(const struct rsvp_branch *branch)
{
	const struct rsvp_kept *kept = rsvp_kept_of(branch->sender);

	if (!kept || kept->disputed || !rsvp_addr_equal(&kept->next_hop, &branch->via->addr) ||
	    kept->ways[RSVP_FORWARD].ifindex_out != branch->link->ifindex)
		return NULL;
	return kept->ways[RSVP_FORWARD].label_out;
}

/* A circuit always has a SUGGESTED_LABEL, which also tells its width. */
void rsvp_restart_put_labels(const struct rsvp_branch *branch, const struct rsvp_obj *suggested,
			     struct rsvp_out *out)
{
	const struct rsvp_obj *kept = kept_label(branch);
	const struct rsvp_resv *resv = branch->resv;
	struct rsvp_writer *w = &out->w;

	if (kept && rsvp_grace_is_intact(branch->via))
		suggested = kept;
	rsvp_put_label_as(w, RSVP_CLASS_SUGGESTED_LABEL, suggested);
	if (resv && resv->label != RSVP_NO_LABEL && rsvp_rx_is_stale(&resv->rx)) {
		put_resv_label(w, resv);
		out->passing = true;
	} else if (kept) {
		if (branch->via->grace.before.recovering)
			rsvp_put_label_as(w, RSVP_CLASS_RECOVERY_LABEL, kept);
		out->passing = true;
	}
}

static const u8 leading_classes[] = {
	RSVP_CLASS_ERO, RSVP_CLASS_LABEL_REQUEST, RSVP_CLASS_PROTECTION, RSVP_CLASS_LABEL_SET,
};

static const u8 descriptor_classes[] = {
	RSVP_CLASS_SENDER_TSPEC, RSVP_CLASS_ADSPEC, RSVP_CLASS_RRO, RSVP_CLASS_SUGGESTED_LABEL,
};

static bool has_own_place(u8 class_num)
{
	return class_num == RSVP_CLASS_HOP || class_num == RSVP_CLASS_UPSTREAM_LABEL ||
	       memchr(leading_classes, class_num, sizeof(leading_classes)) ||
	       memchr(descriptor_classes, class_num, sizeof(descriptor_classes));
}

static void put_classes(struct rsvp_writer *w, struct rsvp_objs objs, const u8 *classes, u32 count)
{
	while (count--)
		rsvp_put_class(w, objs, *classes++);
}

/* Its Path as it came, with the RSVP_HOP and the label of our Resv. */
static void send_recovery_path(struct rsvp_router *r, const struct rsvp_sender *sender)
{
	struct rsvp_objs path = rsvp_store_objs(sender->shared);
	struct rsvp_nbr *phop = rsvp_sender_phop(sender);
	const struct rsvp_obj *obj;
	struct rsvp_out out;
	struct rsvp_writer *w = &out.w;
	u32 label;

	rsvp_once_begin(r, phop, &out);
	rsvp_resv_put_head(w, sender);
	rsvp_put_time_values(w, rsvp_rx_period(&sender->rx));
	put_classes(w, path, leading_classes, ARRAY_SIZE(leading_classes));
	rsvp_put_obj(w, rsvp_sender_obj(sender, RSVP_CLASS_SESSION_ATTRIBUTE));
	rsvp_objs_for_each(obj, path)
		if (!has_own_place(obj->class_num))
			rsvp_put_obj(w, obj);

	rsvp_put_sender(w, &sender->key);
	put_classes(w, path, descriptor_classes, ARRAY_SIZE(descriptor_classes));
	label = w->len;
	rsvp_plane(sender)->put_label(w, sender);
	if (w->len == label)
		return;
	((struct rsvp_obj *)(w->buf + label))->class_num = RSVP_CLASS_RECOVERY_LABEL;
	rsvp_put_class(w, path, RSVP_CLASS_UPSTREAM_LABEL);
	rsvp_once_send(r, phop, RSVP_MSG_RECOVERY_PATH, &out);
}

bool rsvp_restart_holds_resv(struct rsvp_router *r, const struct rsvp_upstream *upstream)
{
	const struct rsvp_adjacency *adj = rsvp_hello_session(upstream->tx.nbr);
	bool desired = adj->has_cap && adj->capabilities & RSVP_CAP_F_RECOVERY_DESIRED;
	struct rsvp_sender *sender;
	bool held = true;

	rsvp_upstream_for_each(sender, upstream) {
		if (!rsvp_rx_is_stale(&sender->rx))
			held = false;
		else if (desired && sender->labelled)
			send_recovery_path(r, sender);
	}
	return held;
}

void rsvp_restart_report_channel(struct rsvp_router *r, struct rsvp_sender *sender)
{
	const struct rsvp_resv *resv = rsvp_sender_resv(sender);
	bool degraded = resv && rsvp_rx_nbr(&resv->rx)->grace.waiting;
	struct rsvp_fault notice = rsvp_fault(RSVP_ERR_NOTIFY, degraded ?
					      RSVP_NOTIFY_CHANNEL_DEGRADED :
					      RSVP_NOTIFY_CHANNEL_ACTIVE);

	if (sender->degraded == degraded)
		return;
	sender->degraded = degraded;
	notice.link = sender->branches->link;
	rsvp_sender_report(r, sender, &notice);
}
