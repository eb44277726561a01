// SPDX-License-Identifier: GPL-2.0
/* Writing Resv and ResvTear. */
#include "proto/notify/admin.h"
#include "proto/notify/notify.h"
#include "proto/recovery/recovery.h"
#include "proto/repair/repair.h"
#include "proto/restart/restart.h"
#include "proto/state/error.h"
#include "proto/state/forward.h"
#include "proto/state/resv.h"
#include "proto/state/sender.h"
#include "proto/state/upstream.h"

void rsvp_resv_put_head(struct rsvp_writer *w, const struct rsvp_sender *sender)
{
	struct rsvp_hop hop = {
		.addr = rsvp_sender_phop(sender)->local,
		.lih = sender->upstream->lih,
	};
	u32 start;

	rsvp_put_session(w, &sender->session->key);
	start = w->len;
	rsvp_put_hop(w, &hop);
	if (sender->extended)
		rsvp_add_tlvs_of(w, start, rsvp_sender_obj(sender, RSVP_CLASS_HOP));
}

/* The egress asks for just what the sender offers. */
static const struct rsvp_obj *wanted(const struct rsvp_sender *sender, u64 *rate)
{
	const struct rsvp_resv *resv = rsvp_sender_resv(sender);
	const struct rsvp_obj *obj;

	obj = resv ? rsvp_resv_obj(resv, RSVP_CLASS_FLOWSPEC) :
		     rsvp_sender_obj(sender, RSVP_CLASS_SENDER_TSPEC);
	*rate = resv ? rsvp_resv_rate(resv) : rsvp_sender_rate(sender, obj);
	return obj;
}

static void put_flowspec(struct rsvp_writer *w, const struct rsvp_sender *sender, u32 mtu)
{
	const struct rsvp_obj *obj;
	struct rsvp_sonet sonet;
	struct rsvp_tspec spec;
	u64 rate;

	obj = wanted(sender, &rate);
	if (obj->ctype == RSVP_CTYPE_SONET) {
		rsvp_get_sonet(obj, &sonet);
		rsvp_put_sonet(w, RSVP_CLASS_FLOWSPEC, &sonet);
		return;
	}
	if (obj->class_num == RSVP_CLASS_FLOWSPEC && rate == rsvp_sender_rate(sender, obj)) {
		rsvp_put_flowspec_capped(w, obj, mtu);
		return;
	}
	rsvp_get_tspec(obj, &spec);
	if (sender->generalized && spec.peak <= RSVP_RATE_MAX)
		spec.peak = min(spec.peak, rate);
	else
		spec.rate = min(spec.rate, rate);
	spec.rspec_rate = min(spec.rspec_rate, rate);
	spec.max_size = mtu;
	spec.min_unit = min(spec.min_unit, mtu);
	rsvp_put_flowspec(w, &spec);
}

/* RFC 2211 8: the largest rate and the smallest packet size. */
static void put_shared_flowspec(struct rsvp_writer *w, const struct rsvp_upstream *upstream)
{
	const struct rsvp_sender *largest = NULL;
	struct rsvp_sender *sender;
	u32 mtu = U32_MAX;
	u64 rate, most = 0;

	rsvp_upstream_for_each(sender, upstream) {
		wanted(sender, &rate);
		if (!largest || rate > most) {
			largest = sender;
			most = rate;
		}
		mtu = min(mtu, rsvp_forward_mtu(sender));
	}
	put_flowspec(w, largest, mtu);
}

/* RFC 3209 4.4.3 */
static bool records_route(const struct rsvp_sender *sender)
{
	const struct rsvp_resv *resv = rsvp_sender_resv(sender);

	return rsvp_sender_obj(sender, RSVP_CLASS_RRO) &&
	       (!resv || rsvp_resv_obj(resv, RSVP_CLASS_RRO));
}

static void put_rro(struct rsvp_router *r, struct rsvp_writer *w, const struct rsvp_sender *sender)
{
	const struct rsvp_obj *attr = rsvp_sender_obj(sender, RSVP_CLASS_SESSION_ATTRIBUTE);
	const struct rsvp_resv *resv = rsvp_sender_resv(sender);
	struct rsvp_session_attr wishes = {};
	u32 start;

	if (attr)
		rsvp_get_session_attr(attr, &wishes);
	if (sender->repair) {
		start = rsvp_repair_begin_rro(r, w, sender,
					      wishes.flags & RSVP_ATTR_F_RECORD_LABELS);
		rsvp_route_end_rro(w, start, resv ? rsvp_resv_obj(resv, RSVP_CLASS_RRO) : NULL);
		return;
	}
	start = rsvp_route_begin_rro(r, w, rsvp_sender_in_link(sender), rsvp_sender_phop(sender));
	if (sender->labelled && wishes.flags & RSVP_ATTR_F_RECORD_LABELS)
		rsvp_plane(sender)->record_labels(w, sender);
	if (sender->guarded || rsvp_sender_obj(sender, RSVP_CLASS_NOTIFY_REQUEST))
		rsvp_notify_record_source(r, w, sender);
	rsvp_route_end_rro(w, start, resv ? rsvp_resv_obj(resv, RSVP_CLASS_RRO) : NULL);
}

static void put_flows(struct rsvp_router *r, struct rsvp_writer *w,
		      const struct rsvp_upstream *upstream, enum rsvp_style style, bool with_routes)
{
	struct rsvp_sender *sender;

	if (style == RSVP_STYLE_SE)
		put_shared_flowspec(w, upstream);
	rsvp_upstream_for_each(sender, upstream) {
		const struct rsvp_resv *resv = rsvp_sender_resv(sender);

		if (style == RSVP_STYLE_FF)
			put_flowspec(w, sender, rsvp_forward_mtu(sender));
		rsvp_put_filter(w, &sender->key);
		if (sender->labelled)
			rsvp_plane(sender)->put_label(w, sender);
		if (with_routes && records_route(sender))
			put_rro(r, w, sender);
		if (with_routes && resv && resv->has_srro)
			rsvp_put_class(w, rsvp_resv_objs(resv), RSVP_CLASS_SRRO);
	}
}

static void put_confirm(struct rsvp_router *r, struct rsvp_writer *w,
			const struct rsvp_upstream *upstream)
{
	struct rsvp_sender *sender;

	rsvp_upstream_for_each(sender, upstream) {
		const struct rsvp_resv *resv = rsvp_sender_resv(sender);

		if (resv && resv->confirming) {
			rsvp_put_obj(w, rsvp_resv_obj(resv, RSVP_CLASS_RESV_CONFIRM));
			return;
		}
		if (!resv && r->config.resv_confirm && !sender->confirmed) {
			rsvp_put_resv_confirm(w, &sender->session->key.dst);
			return;
		}
	}
}

static bool written_since(const struct rsvp_writer *w, u32 start, const struct rsvp_obj *obj)
{
	struct rsvp_objs written = { w->buf + start, w->len - start };
	const struct rsvp_obj *other;

	rsvp_objs_for_each(other, written)
		if (rsvp_obj_equal(other, obj))
			return true;
	return false;
}

/* RFC 2205 3.10: the union of what the merged reservations carry. */
static void put_opaque(struct rsvp_writer *w, const struct rsvp_upstream *upstream)
{
	u32 start = w->len, count = 0;
	const struct rsvp_obj *obj;
	struct rsvp_sender *sender;

	rsvp_upstream_for_each(sender, upstream) {
		const struct rsvp_resv *resv = rsvp_sender_resv(sender);

		if (!resv)
			continue;
		rsvp_objs_for_each(obj, rsvp_resv_objs(resv)) {
			if (!rsvp_obj_is_opaque(obj) || obj->class_num == RSVP_CLASS_SRRO ||
			    written_since(w, start, obj))
				continue;
			if (count++ == RSVP_OPAQUE_MAX)
				return;
			rsvp_put_obj(w, obj);
		}
	}
}

static bool fits(const struct rsvp_out *out)
{
	return !out->w.overflow && out->w.len <= out->room;
}

static void report_dropped_routes(struct rsvp_router *r, const struct rsvp_upstream *upstream)
{
	struct rsvp_fault fault = rsvp_fault(RSVP_ERR_NOTIFY, RSVP_NOTIFY_RRO_TOO_LARGE);
	struct rsvp_sender *sender;

	rsvp_upstream_for_each(sender, upstream) {
		if (!records_route(sender))
			continue;
		rsvp_count(r, RSVP_STAT_RRO_DROPPED);
		if (rsvp_sender_resv(sender))
			rsvp_resv_report(r, rsvp_sender_resv(sender), &fault);
	}
}

static void put_resv(struct rsvp_router *r, const struct rsvp_upstream *upstream,
		     struct rsvp_out *out, bool with_routes)
{
	const struct rsvp_sender *sender = rsvp_upstream_next(upstream, upstream->session->senders);
	struct rsvp_writer *w = &out->w;

	rsvp_resv_put_head(w, sender);
	rsvp_put_time_values(w, out->refresh);
	put_confirm(r, w, upstream);
	if (sender->extended)
		rsvp_recovery_put_resv(w, upstream);
	rsvp_admin_put_resv(r, w, upstream);
	put_opaque(w, upstream);
	rsvp_put_style(w, sender->style);
	put_flows(r, w, upstream, sender->style, with_routes);
	for (; sender; sender = sender->next)
		if (sender->guarded && sender->upstream == upstream && rsvp_sender_answers(sender))
			rsvp_guards_edit(r, sender, RSVP_MSG_RESV, out);
	if (!fits(out))
		rsvp_srros_shrink(w, out->room);
}

void rsvp_resv_build(struct rsvp_router *r, struct rsvp_tx *tx, struct rsvp_out *out)
{
	const struct rsvp_upstream *upstream = container_of(tx, struct rsvp_upstream, tx);

	if (unlikely(tx->nbr->grace.helping) && rsvp_restart_holds_resv(r, upstream))
		return;
	put_resv(r, upstream, out, true);
	if (fits(out))
		return;
	rsvp_writer_rewind(&out->w, 0);
	put_resv(r, upstream, out, false);
	report_dropped_routes(r, upstream);
}

void rsvp_resv_tear_send(struct rsvp_router *r, const struct rsvp_sender *sender,
			 const struct rsvp_msg *cause)
{
	struct rsvp_nbr *phop = rsvp_sender_phop(sender);
	struct rsvp_out out;

	if (!phop->link->status.up)
		return;
	rsvp_once_begin(r, phop, &out);
	rsvp_resv_put_head(&out.w, sender);
	if (cause && cause->has_relayed)
		rsvp_put_relayed(&out.w, cause->objs);
	rsvp_put_style(&out.w, sender->style);
	/* It is optional, but some routers drop a ResvTear without it. */
	put_flowspec(&out.w, sender, rsvp_forward_mtu(sender) ?: phop->link->status.mtu);
	rsvp_put_filter(&out.w, &sender->key);
	rsvp_once_send(r, phop, RSVP_MSG_RESV_TEAR, &out);
}

void rsvp_resv_put_flow(struct rsvp_writer *w, const struct rsvp_resv *resv)
{
	rsvp_put_style(w, resv->style);
	rsvp_put_obj(w, rsvp_resv_obj(resv, RSVP_CLASS_FLOWSPEC));
	rsvp_put_filter(w, &resv->branch->sender->key);
}
