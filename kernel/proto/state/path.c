// SPDX-License-Identifier: GPL-2.0
/*
 * Receiving a Path. It is read, checked, routed, put to the agent and admitted
 * before any state is touched, so a refusal leaves an established LSP alone.
 */
#include <linux/err.h>

#include "proto/repair/repair.h"
#include "proto/restart/restart.h"
#include "proto/state/association.h"
#include "proto/state/error.h"
#include "proto/state/guard.h"
#include "proto/state/path.h"
#include "proto/state/upstream.h"
#include "proto/te/inquiry.h"

struct path {
	const struct rsvp_in *in;
	const struct rsvp_ruling *ruling;
	struct rsvp_path_info info;
	struct rsvp_session *session;	/* both NULL if they are new */
	struct rsvp_sender *sender;
	const struct rsvp_kept *kept;	/* from before a restart, for a new one; or NULL */
	u32 lih;
	u8 ttl;				/* to send it on with */
	/* As the sender will keep them, in the router's scratch buffer. */
	struct rsvp_writer draft;
	struct rsvp_objs shared, own;
	struct rsvp_ask ask;
	struct rsvp_next next;
	struct rsvp_sender *leader;	/* that it merges into, as a backup */
	/* Why it is refused. */
	enum rsvp_stat stat;
	struct rsvp_fault fault;
};

static const u8 shared_classes[] = {
	RSVP_CLASS_SENDER_TSPEC, RSVP_CLASS_LABEL_REQUEST, RSVP_CLASS_ERO,
	RSVP_CLASS_ADSPEC, RSVP_CLASS_RRO, RSVP_CLASS_PROTECTION,
	RSVP_CLASS_UPSTREAM_LABEL,
};

static const struct rsvp_obj *path_obj(const struct path *path, u8 class_num)
{
	return rsvp_msg_obj(&path->in->msg, class_num);
}

/* RFC 3473 8.1.2: its TLVs go back in the Resv. */
static const struct rsvp_obj *if_id_hop(const struct path *path)
{
	const struct rsvp_obj *hop = path_obj(path, RSVP_CLASS_HOP);

	return rsvp_ctype_is_if_id(hop->ctype) ? hop : NULL;
}

static bool names_other_link(const struct path *path)
{
	struct rsvp_if_id id;

	rsvp_get_if_id(if_id_hop(path), &id);
	return id.types && !rsvp_addr_equal(&id.addr, &path->in->nbr->addr);
}

static bool refused(struct path *path, enum rsvp_stat stat, u8 code, u16 value)
{
	path->stat = stat;
	path->fault = rsvp_fault(code, value);
	return false;
}

static void identify(struct rsvp_router *r, struct path *path)
{
	rsvp_get_session(path_obj(path, RSVP_CLASS_SESSION), &path->info.session);
	rsvp_get_sender(path_obj(path, RSVP_CLASS_SENDER_TEMPLATE), &path->info.sender);
	path->session = rsvp_session_find(r, &path->info.session);
	path->sender = rsvp_sender_find(path->session, &path->info.sender);
	if (path->sender && (path->sender->repair || path_obj(path, RSVP_CLASS_DETOUR)))
		path->sender = rsvp_repair_path_sender(path->sender, path->in);
}

/*
 * A neighbour that has restarted suggests the label that its packets have. That
 * asks for no change, and must not make a plain LSP an extended one.
 */
static const struct rsvp_obj *suggestion(const struct path *path, const struct rsvp_obj *label)
{
	const struct rsvp_sender *sender = path->sender;

	if (rsvp_label_words(label) != 1)
		return label;
	if (sender && sender->label_in == rsvp_get_label(label))
		return rsvp_sender_obj(sender, RSVP_CLASS_SUGGESTED_LABEL);
	if (path->kept && !path->kept->circuit &&
	    rsvp_label_equal(label, path->kept->ways[RSVP_FORWARD].label_in))
		return NULL;
	return label;
}

static void read_objects(struct rsvp_router *r, struct path *path)
{
	const struct rsvp_obj *attr = path_obj(path, RSVP_CLASS_SESSION_ATTRIBUTE);
	struct rsvp_writer *w = &path->draft;
	struct rsvp_hop hop;
	size_t i;

	rsvp_get_hop(path_obj(path, RSVP_CLASS_HOP), &hop);
	path->lih = hop.lih;
	path->ttl = max(path->in->msg.send_ttl ?: path->in->ttl, 1) - 1;
	rsvp_path_info_read(&path->info, &path->in->msg);

	rsvp_store_draft(r, w);
	for (i = 0; i < ARRAY_SIZE(shared_classes); i++)
		rsvp_put_obj(w, path_obj(path, shared_classes[i]));
	if (path_obj(path, RSVP_CLASS_SUGGESTED_LABEL))
		rsvp_put_obj(w, suggestion(path, path_obj(path, RSVP_CLASS_SUGGESTED_LABEL)));
	if (path_obj(path, RSVP_CLASS_LABEL_SET))
		rsvp_put_class(w, path->in->msg.objs, RSVP_CLASS_LABEL_SET);
	if (path_obj(path, RSVP_CLASS_PRIMARY_PATH_ROUTE))
		rsvp_put_class(w, path->in->msg.objs, RSVP_CLASS_PRIMARY_PATH_ROUTE);
	rsvp_put_obj(w, path_obj(path, RSVP_CLASS_FAST_REROUTE));
	rsvp_put_obj(w, path_obj(path, RSVP_CLASS_DETOUR));
	rsvp_put_obj(w, if_id_hop(path));
	rsvp_store_put_status(r, w, &path->in->msg);
	rsvp_store_put_opaque(r, w, &path->in->msg);
	path->shared = rsvp_writer_objs(w);
	if (path->in->msg.has_relayed)
		path->info.sharers = rsvp_circle_of_sharing(r, path->shared);
	rsvp_put_obj(w, attr);
	path->own = (struct rsvp_objs){ w->buf + path->shared.len, w->len - path->shared.len };
}

static bool same_request(const struct path *path)
{
	const struct rsvp_sender *sender = path->sender;

	return sender->ttl == path->ttl &&
	       rsvp_objs_equal(rsvp_store_objs(sender->shared), path->shared) &&
	       rsvp_obj_equal(rsvp_sender_obj(sender, RSVP_CLASS_SESSION_ATTRIBUTE),
			      path_obj(path, RSVP_CLASS_SESSION_ATTRIBUTE));
}

static bool same_phop(const struct path *path)
{
	return rsvp_sender_phop(path->sender) == path->in->nbr &&
	       path->sender->upstream->lih == path->lih;
}

static int refresh(struct rsvp_router *r, struct path *path, enum rsvp_order order)
{
	struct rsvp_sender *sender = path->sender;
	int err = rsvp_rx_refresh(r, &sender->rx, RSVP_RX_PATH, path->in);

	if (err || order == RSVP_ORDER_SAME)
		return err;
	/* A head-end repeats its Path while it waits: pass that on. */
	if (!sender->up && sender->branches)
		rsvp_tx_nudge(r, &sender->branches->tx);
	/* A trigger with nothing new comes from a router that lost its state. */
	if (sender->up && (order == RSVP_ORDER_NEWER || !sender->upstream->tx.nbr))
		rsvp_upstream_send(r, sender);
	return 0;
}

static bool within_limits(struct rsvp_router *r, struct path *path)
{
	const struct rsvp_limits *max = &r->config.max;
	const struct rsvp_sender *sender = path->sender;
	const struct rsvp_nbr *nbr = path->in->nbr;
	enum rsvp_stat stat;

	if (rsvp_route_too_long(r, path_obj(path, RSVP_CLASS_ERO)))
		return refused(path, RSVP_STAT_LIMIT_ROUTE_LENGTH, RSVP_ERR_ROUTING,
			       RSVP_ROUTING_BAD_ERO);

	if (rsvp_route_too_long(r, path_obj(path, RSVP_CLASS_RRO)))
		stat = RSVP_STAT_LIMIT_ROUTE_LENGTH;
	else if (!sender && r->n_senders >= max->states)
		stat = RSVP_STAT_LIMIT_STATES;
	else if (!sender && path->session && path->session->n_senders >= max->session_senders)
		stat = RSVP_STAT_LIMIT_SESSION_SENDERS;
	else if ((!sender || rsvp_sender_phop(sender) != nbr) && nbr->states >= max->nbr_states)
		stat = RSVP_STAT_LIMIT_NBR_STATES;
	else if (rsvp_store_full(r, path->draft.len) || path->draft.overflow)
		stat = RSVP_STAT_LIMIT_STATE_MEMORY;
	else
		return true;
	return refused(path, stat, RSVP_ERR_SYSTEM, RSVP_SYSTEM_LIMIT);
}

static bool acceptable(struct rsvp_router *r, struct path *path)
{
	const struct rsvp_in *in = path->in;

	if (!within_limits(r, path))
		return false;
	if (rsvp_route_has_loop(r, path_obj(path, RSVP_CLASS_RRO)))
		return refused(path, RSVP_STAT_REFUSED_LOOP, RSVP_ERR_ROUTING, RSVP_ROUTING_LOOP);
	/*
	 * RFC 3209 4.2.5: labels cannot cross a router that did not give one. A
	 * Path that names its data link may, and is refused if we do not know that.
	 */
	if (path_obj(path, RSVP_CLASS_LABEL_REQUEST) && !in->nbr->on_link &&
	    in->ttl != in->msg.send_ttl && !in->remote && !names_other_link(path))
		return refused(path, RSVP_STAT_REFUSED_ROUTE, RSVP_ERR_ROUTING,
			       RSVP_ROUTING_NON_RSVP_HOP);
	return true;
}

/* The way to the loose hop that the agent gave, now or for the same ERO before. */
static const struct rsvp_obj *expand(struct path *path)
{
	const struct rsvp_ruling *ruling = path->ruling;
	const struct rsvp_sender *sender = path->sender;
	struct rsvp_subobjs rest = path->next.loose;
	struct rsvp_writer *w = &path->draft;
	struct rsvp_subobj loose_hop;

	if (ruling->n_hops) {
		rsvp_subobjs_next(&rest, &loose_hop);
		rsvp_route_put_hops(w, ruling->hops, ruling->n_hops, rest);
	} else if (sender && rsvp_obj_equal(path_obj(path, RSVP_CLASS_ERO),
					    rsvp_objs_find(rsvp_store_objs(sender->shared),
							   RSVP_CLASS_ERO))) {
		rsvp_put_class(w, rsvp_store_objs(sender->own), RSVP_CLASS_ERO);
	} else if (path->kept) {
		rsvp_put_class(w, path->kept->path, RSVP_CLASS_ERO);
	} else {
		return NULL;
	}
	if (!w->overflow)
		path->own.len = w->len - path->shared.len;
	return rsvp_objs_find(path->own, RSVP_CLASS_ERO);
}

static bool route(struct rsvp_router *r, struct path *path)
{
	const struct rsvp_obj *ero = path_obj(path, RSVP_CLASS_ERO);
	bool found;

	path->ask = (struct rsvp_ask){
		.info = &path->info,
		.objs = path->shared,
		.ero = ero,
		.phop = path->in->nbr,
		.session = path->session,
		.sender = path->sender,
	};
	found = rsvp_route_select(r, &path->ask, true, &path->next, &path->fault);
	path->stat = RSVP_STAT_REFUSED_ROUTE;
	ero = path->next.loose.len ? expand(path) : NULL;
	if (!ero)
		return found;
	path->ask.ero = ero;
	found = rsvp_route_select(r, &path->ask, false, &path->next, &path->fault);
	path->next.loose.len = 0;
	return found;
}

static enum rsvp_role role_of(const struct path *path)
{
	return path->next.link ? RSVP_ROLE_TRANSIT : RSVP_ROLE_EGRESS;
}

static enum rsvp_stat stat_of(const struct rsvp_error_spec *error)
{
	if (error->code == RSVP_ERR_ADMISSION && error->value == RSVP_ADMISSION_BAD_ASSOCIATION)
		return RSVP_STAT_REFUSED_PROTECTION;
	if (error->code != RSVP_ERR_ROUTING)
		return RSVP_STAT_REFUSED_BANDWIDTH;
	switch (error->value) {
	case RSVP_ROUTING_BAD_LABEL:
	case RSVP_ROUTING_NO_LABEL ... RSVP_ROUTING_LABEL_SET:
		return RSVP_STAT_REFUSED_LABEL;
	case RSVP_ROUTING_SWITCHING ... RSVP_ROUTING_UNKNOWN_INTERFACE:
		return RSVP_STAT_REFUSED_LINK;
	case RSVP_ROUTING_LSP_PROTECTION ... RSVP_ROUTING_PPRO_MISUSED:
		return RSVP_STAT_REFUSED_PROTECTION;
	default:
		return RSVP_STAT_REFUSED_ROUTE;
	}
}

static bool admit(struct rsvp_router *r, struct path *path)
{
	/* Without an RRO, only the TTL ends a routing loop. */
	if (path->next.link && !path->ttl)
		return refused(path, RSVP_STAT_REFUSED_LOOP, RSVP_ERR_ROUTING, RSVP_ROUTING_LOOP);
	if (rsvp_path_admit(r, &path->ask, &path->next, &path->fault))
		return true;
	path->stat = stat_of(&path->fault.spec);
	return false;
}

/* After some changes, a sender's labels and reservations mean nothing. */
static bool can_continue(const struct path *path)
{
	const struct rsvp_sender *sender = path->sender;

	if ((sender->repair || path->leader) &&
	    (rsvp_merge_leader(sender) != path->leader || sender->rides != !!path->leader ||
	     !rsvp_sender_obj(sender, RSVP_CLASS_DETOUR) != !path_obj(path, RSVP_CLASS_DETOUR)))
		return false;
	return sender->role == role_of(path) && sender->extended == path->ask.extended &&
	       rsvp_obj_equal(rsvp_sender_obj(sender, RSVP_CLASS_LABEL_REQUEST),
			      path_obj(path, RSVP_CLASS_LABEL_REQUEST)) &&
	       (!sender->extended || !sender->branches ||
		rsvp_route_leads(sender->branches, &path->next));
}

/* A sender that is cut off downstream still follows its Path, on the route that it has. */
static bool stays_put(struct path *path)
{
	const struct rsvp_sender *sender = path->sender;

	if (!sender || !rsvp_sender_is_cut(sender, RSVP_DOWNSTREAM) ||
	    !rsvp_obj_equal(path->ask.ero, rsvp_sender_obj(sender, RSVP_CLASS_ERO)) ||
	    !rsvp_obj_equal(path_obj(path, RSVP_CLASS_SENDER_TSPEC),
			    rsvp_sender_obj(sender, RSVP_CLASS_SENDER_TSPEC)))
		return false;
	path->ask.extended = sender->extended;
	path->next = (struct rsvp_next){
		.link = sender->branches->link,
		.addr = sender->branches->via->addr,
		.step = sender->step,
		.routed = true,
	};
	return can_continue(path);
}

/* All that can fail comes first, and the refresh last of that. */
static int commit(struct rsvp_router *r, struct path *path, struct rsvp_sender *sender)
{
	struct rsvp_store *shared = rsvp_store_share(r, path->shared);
	struct rsvp_store *own = rsvp_store_copy(r, path->own);
	struct rsvp_branch *branch = rsvp_sender_prepare(r, sender, &path->next);
	struct rsvp_upstream *upstream;
	int err = PTR_ERR_OR_ZERO(branch);

	upstream = rsvp_upstream_get(sender->session, path->in->nbr, path->lih, if_id_hop(path),
				     rsvp_is_generalized(path_obj(path, RSVP_CLASS_LABEL_REQUEST)));
	if (!err && (!shared || !own || !upstream))
		err = -ENOMEM;
	if (!err)
		err = rsvp_rx_refresh(r, &sender->rx, RSVP_RX_PATH, path->in);
	if (err) {
		if (!IS_ERR_OR_NULL(branch))
			rsvp_branch_free(r, branch);
		rsvp_upstream_put(r, upstream);
		rsvp_store_free(r, own);
		rsvp_store_unshare(r, shared);
		return err;
	}

	sender->ttl = path->ttl;
	sender->repair |= rsvp_repair_concerns(&path->in->msg, path->info.flags);
	sender->relays = path->in->msg.has_relayed;
	sender->extended = path->ask.extended;
	rsvp_sender_describe(r, sender, shared, own);
	rsvp_upstream_join(r, sender, upstream);
	rsvp_sender_steer(r, sender, &path->next, branch);
	return 0;
}

static int install(struct rsvp_router *r, struct path *path)
{
	struct rsvp_sender *sender = path->sender;
	bool changed = sender && !same_request(path);
	int err;

	if (sender && !can_continue(path)) {
		rsvp_sender_withdraw(r, sender);
		sender = NULL;
	}
	if (!sender)
		sender = rsvp_sender_alloc(r, &path->info.session, &path->info.sender,
					   role_of(path));
	if (!sender)
		return -ENOMEM;

	err = commit(r, path, sender);
	if (err) {
		if (!sender->announced)
			rsvp_sender_remove(r, sender, NULL);
		return err;
	}
	if (path->leader && rsvp_merge_join(r, sender, path->leader)) {
		rsvp_sender_remove(r, sender, NULL);
		return -ENOMEM;
	}
	if (changed && sender->branches)
		rsvp_tx_trigger(r, &sender->branches->tx);
	rsvp_path_settle(r, sender);
	return 0;
}

static int decide(struct rsvp_router *r, struct path *path)
{
	bool routed;
	int err;

	if (!acceptable(r, path))
		goto refuse;
	/* What is being recovered has had its answers, and the agent may not be back. */
	if (!path->ruling->admitted &&
	    !(path->kept && rsvp_restart_was_admitted(r, path->kept, path->in)) &&
	    rsvp_inquire_policy(r, path->in, &path->info, path->sender))
		return 0;

	routed = route(r, path);
	if (path->next.loose.len && !path->ruling->loose_hop_asked && !path->kept &&
	    rsvp_inquire_loose_hop(r, path->in, &path->info, path->next.loose))
		return 0;
	if (path->session)
		path->leader = rsvp_merge_find(&path->ask, &path->next, routed);
	if (IS_ERR(path->leader)) {
		refused(path, RSVP_STAT_REFUSED_ROUTE, RSVP_ERR_ROUTING, RSVP_ROUTING_NO_ROUTE);
		goto refuse;
	}
	if (!path->leader && (!routed || !admit(r, path)) && !stays_put(path))
		goto refuse;

	err = install(r, path);
	if (!err || err == -ENOMEM)
		return err;
	path->stat = RSVP_STAT_REFUSED_ROUTE;
	path->fault = rsvp_fault_of_errno(err);
refuse:
	rsvp_path_refuse(r, path->in, path->stat, &path->fault);
	/* That error goes round the loop, and is dropped when it is back here. */
	if (path->stat == RSVP_STAT_REFUSED_LOOP && path->sender && !path->sender->up &&
	    !same_phop(path))
		rsvp_sender_report(r, path->sender, &path->fault);
	return 0;
}

int rsvp_path_process(struct rsvp_router *r, const struct rsvp_in *in,
		      const struct rsvp_ruling *ruling)
{
	struct path path = { .in = in, .ruling = ruling };
	enum rsvp_order order = RSVP_ORDER_UNKNOWN;
	const struct rsvp_addr *dst = &path.info.session.dst;

	identify(r, &path);
	if (rsvp_addr_is_zero(dst) || rsvp_addr_is_multicast(dst)) {
		rsvp_drop(r, RSVP_STAT_DROP_BAD_SESSION);
		return 0;
	}
	if (path.sender && path.sender->role == RSVP_ROLE_INGRESS) {
		path.fault = rsvp_fault(RSVP_ERR_ROUTING, RSVP_ROUTING_LOOP);
		rsvp_path_refuse(r, in, RSVP_STAT_REFUSED_LOOP, &path.fault);
		return 0;
	}

	if (path.sender)
		order = rsvp_rx_order(&path.sender->rx, in);
	if (order == RSVP_ORDER_STALE) {
		rsvp_drop(r, RSVP_STAT_DROP_OUT_OF_ORDER);
		return 0;
	}
	if (order == RSVP_ORDER_SAME)
		return refresh(r, &path, order);

	if (unlikely(r->restart) && !path.sender)
		path.kept = rsvp_restart_take_path(r, in, &path.info);
	read_objects(r, &path);
	if (path.sender && same_phop(&path) && same_request(&path) &&
	    !rsvp_sender_is_cut(path.sender, RSVP_UPSTREAM))
		return refresh(r, &path, order);
	return decide(r, &path);
}

int rsvp_path_receive(struct rsvp_router *r, const struct rsvp_in *in)
{
	static const struct rsvp_ruling none;

	return rsvp_inquiry_absorbs(r, in) ? 0 : rsvp_path_process(r, in, &none);
}
