// SPDX-License-Identifier: GPL-2.0
/* Writing Path and PathTear. */
#include "proto/state/error.h"
#include "proto/state/path.h"

/* RFC 2205 3.1.3 and 3.1.5: addressed as the data is, and taken at each hop. */
static void put_head(struct rsvp_out *out, const struct rsvp_branch *branch)
{
	const struct rsvp_sender *sender = branch->sender;
	struct rsvp_hop hop = {
		.addr = branch->via->local,
		.lih = rsvp_branch_link(branch)->ifindex,
	};

	out->src = sender->key.addr;
	out->dst = sender->session->key.dst;
	out->via = branch->via;
	out->ttl = sender->ttl;
	out->router_alert = true;
	rsvp_put_session(&out->w, &sender->session->key);
	rsvp_put_hop(&out->w, &hop);
}

static void put_adspec(struct rsvp_writer *w, const struct rsvp_branch *branch)
{
	const struct rsvp_obj *adspec = rsvp_sender_obj(branch->sender, RSVP_CLASS_ADSPEC);
	const struct rsvp_link *link = rsvp_branch_link(branch);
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
	rsvp_route_put_rro(&out->w, rro, &branch->via->local, RSVP_NO_LABEL);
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
	const struct rsvp_obj *obj;

	put_head(out, branch);
	rsvp_put_time_values(w, out->refresh);
	rsvp_route_put_ero(w, sender, branch->via);
	rsvp_put_obj(w, rsvp_sender_obj(sender, RSVP_CLASS_LABEL_REQUEST));
	rsvp_put_obj(w, rsvp_sender_obj(sender, RSVP_CLASS_SESSION_ATTRIBUTE));
	rsvp_objs_for_each(obj, rsvp_store_objs(sender->shared))
		if (rsvp_obj_is_opaque(obj))
			rsvp_put_obj(w, obj);

	rsvp_put_sender(w, &sender->key);
	rsvp_put_obj(w, rsvp_sender_obj(sender, RSVP_CLASS_SENDER_TSPEC));
	put_adspec(w, branch);
	put_rro(r, out, branch);
}

/* Some routers drop a tear or an error that has no ADSPEC. */
void rsvp_path_put_traffic(struct rsvp_writer *w, const struct rsvp_obj *tspec,
			   const struct rsvp_obj *adspec)
{
	static const struct rsvp_adspec unknown = { .mtu = U16_MAX };

	rsvp_put_obj(w, tspec);
	if (adspec)
		rsvp_put_obj(w, adspec);
	else if (tspec)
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
	put_head(&out, branch);
	if (cause && cause->has_relayed)
		rsvp_put_relayed(&out.w, cause->objs);
	rsvp_put_sender(&out.w, &sender->key);
	rsvp_path_put_traffic(&out.w, rsvp_sender_obj(sender, RSVP_CLASS_SENDER_TSPEC),
			      rsvp_sender_obj(sender, RSVP_CLASS_ADSPEC));
	rsvp_once_send(r, nbr, RSVP_MSG_PATH_TEAR, &out);
}
