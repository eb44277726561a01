// SPDX-License-Identifier: GPL-2.0
/* Writing Path and PathTear. */
#include "proto/notify/notify.h"
#include "proto/repair/repair.h"
#include "proto/restart/restart.h"
#include "proto/state/error.h"
#include "proto/state/guard.h"
#include "proto/state/path.h"
#include "proto/te_link.h"

/*
 * RFC 2205 3.1.3 and 3.1.5: addressed as the data is, and taken at each hop.
 * RFC 3473 10.2 has it go straight to the neighbour instead.
 */
static void put_head(struct rsvp_router *r, struct rsvp_out *out, const struct rsvp_branch *branch)
{
	const struct rsvp_sender *sender = branch->sender;
	struct rsvp_hop hop = { .addr = branch->via->local, .lih = branch->link->ifindex };
	struct rsvp_if_id id;
	u32 start;

	out->ttl = sender->ttl;
	if (!sender->generalized && !rsvp_nbr_is_remote(branch->via)) {
		out->src = sender->key.addr;
		out->dst = sender->session->key.dst;
		out->via = branch->via;
		out->router_alert = true;
	}

	rsvp_put_session(&out->w, &sender->session->key);
	start = out->w.len;
	rsvp_put_hop(&out->w, &hop);
	if (!rsvp_link_is_te(branch->link))
		return;
	rsvp_te_link_id(r, branch->link, rsvp_sender_obj(sender, RSVP_CLASS_UPSTREAM_LABEL), &id);
	rsvp_add_if_id(&out->w, start, &id);
}

static void put_adspec(struct rsvp_writer *w, const struct rsvp_branch *branch)
{
	const struct rsvp_obj *adspec = rsvp_sender_obj(branch->sender, RSVP_CLASS_ADSPEC);
	const struct rsvp_link *link = branch->link;
	struct rsvp_adspec local = {
		.bandwidth = rsvp_link_bandwidth(link),
		.hops = 1,
		.mtu = link->status.mtu,
	};

	if (adspec)
		rsvp_put_adspec_composed(w, adspec, &local);
}

/* RFC 3209 4.4.3 */
static void put_rro(struct rsvp_router *r, struct rsvp_out *out, struct rsvp_branch *branch)
{
	const struct rsvp_obj *rro = rsvp_sender_obj(branch->sender, RSVP_CLASS_RRO);
	u32 start = out->w.len;
	struct rsvp_fault fault;

	if (!rro || out->w.overflow)
		return;
	rsvp_route_begin_rro(r, &out->w, branch->link, branch->via);
	if (branch->resv && rsvp_resv_obj(branch->resv, RSVP_CLASS_NOTIFY_REQUEST))
		rsvp_notify_record_source(r, &out->w, branch->sender);
	rsvp_route_end_rro(&out->w, start, rro);
	if (!out->w.overflow && out->w.len <= out->room)
		return;

	rsvp_writer_rewind(&out->w, start);
	rsvp_count(r, RSVP_STAT_RRO_DROPPED);
	fault = rsvp_fault(RSVP_ERR_NOTIFY, RSVP_NOTIFY_RRO_TOO_LARGE);
	if (branch->sender->role != RSVP_ROLE_INGRESS)
		rsvp_sender_report(r, branch->sender, &fault);
}

void rsvp_path_build(struct rsvp_router *r, struct rsvp_tx *tx, struct rsvp_out *out)
{
	struct rsvp_branch *branch = container_of(tx, struct rsvp_branch, tx);
	const struct rsvp_sender *sender = branch->sender;
	struct rsvp_writer *w = &out->w;
	struct rsvp_objs labels = {};
	const struct rsvp_obj *obj;
	bool has_srro = false;

	if (unlikely(r->restart) && rsvp_restart_withholds(r, branch))
		return;
	put_head(r, out, branch);
	rsvp_put_time_values(w, out->refresh);
	if (!sender->repair || !rsvp_merge_put_ero(w, sender))
		rsvp_route_put_ero(w, sender, branch->via);
	rsvp_put_obj(w, rsvp_sender_obj(sender, RSVP_CLASS_LABEL_REQUEST));
	if (sender->extended) {
		labels = rsvp_plane(sender)->path_labels(sender);
		rsvp_put_obj(w, rsvp_sender_obj(sender, RSVP_CLASS_PROTECTION));
		rsvp_put_class(w, labels, RSVP_CLASS_LABEL_SET);
	}
	rsvp_put_obj(w, rsvp_sender_obj(sender, RSVP_CLASS_SESSION_ATTRIBUTE));
	if (sender->repair)
		rsvp_repair_put_path(w, sender);
	rsvp_objs_for_each(obj, rsvp_store_objs(sender->shared)) {
		if (obj->class_num == RSVP_CLASS_SRRO)
			has_srro = true;
		else if (rsvp_obj_is_status(obj) || rsvp_obj_is_opaque(obj))
			rsvp_put_obj(w, obj);
	}
	if (sender->extended)
		rsvp_put_class(w, rsvp_store_objs(sender->shared), RSVP_CLASS_PRIMARY_PATH_ROUTE);

	rsvp_put_sender(w, &sender->key);
	rsvp_put_obj(w, rsvp_sender_obj(sender, RSVP_CLASS_SENDER_TSPEC));
	put_adspec(w, branch);
	put_rro(r, out, branch);
	obj = rsvp_objs_find(labels, RSVP_CLASS_SUGGESTED_LABEL);
	if (unlikely(r->restart || tx->nbr->grace.helping))
		rsvp_restart_put_labels(branch, obj, out);
	else
		rsvp_put_obj(w, obj);
	rsvp_put_obj(w, rsvp_objs_find(labels, RSVP_CLASS_UPSTREAM_LABEL));
	if (has_srro)
		rsvp_put_class(w, rsvp_store_objs(sender->shared), RSVP_CLASS_SRRO);
	if (sender->guarded)
		rsvp_guards_edit(r, sender, RSVP_MSG_PATH, out);
}

/* Some routers drop a tear or an error that has no ADSPEC. */
void rsvp_path_put_traffic(struct rsvp_writer *w, const struct rsvp_obj *tspec,
			   const struct rsvp_obj *adspec)
{
	static const struct rsvp_adspec unknown = { .mtu = U16_MAX };

	rsvp_put_obj(w, tspec);
	if (adspec)
		rsvp_put_obj(w, adspec);
	else if (tspec && tspec->ctype == RSVP_CTYPE_INTSERV)
		rsvp_put_adspec(w, &unknown);
}

void rsvp_path_tear_send(struct rsvp_router *r, const struct rsvp_branch *branch,
			 const struct rsvp_msg *cause)
{
	struct rsvp_nbr *nbr = branch->tx.nbr ?: branch->via;
	const struct rsvp_sender *sender = branch->sender;
	struct rsvp_out out;

	if (!nbr->link->status.up)
		return;
	rsvp_once_begin(r, nbr, &out);
	put_head(r, &out, branch);
	if (cause && cause->has_relayed)
		rsvp_put_relayed(&out.w, cause->objs);
	rsvp_put_sender(&out.w, &sender->key);
	rsvp_path_put_traffic(&out.w, rsvp_sender_obj(sender, RSVP_CLASS_SENDER_TSPEC),
			      rsvp_sender_obj(sender, RSVP_CLASS_ADSPEC));
	rsvp_once_send(r, nbr, RSVP_MSG_PATH_TEAR, &out);
}
