// SPDX-License-Identifier: GPL-2.0
/*
 * The labels of circuits (RFC 3473 2.4 to 2.6 and 3).
 *
 * Until its Resv comes, a circuit only has a claim on its downstream link: the
 * label that it suggests, and its upstream label. Others avoid a claim where
 * they can, but one that loses a contention has to make way.
 */
#include "proto/gmpls/channel.h"
#include "proto/gmpls/lsp.h"
#include "proto/recovery/recovery.h"
#include "proto/state/sender.h"

/* Whose claims an LSP may override, if it comes from this neighbour. */
struct asker {
	struct rsvp_router *r;
	const struct rsvp_glsp *lsp;
	const struct rsvp_kept *kept;	/* in place of that, after a restart */
	const struct rsvp_nbr *from;	/* NULL: nobody's */
	const struct rsvp_path_info *path;
	bool lends;
	bool bidirectional;
	bool contested;			/* a claim that we uphold was in the way */
};

static struct asker asker_of(const struct rsvp_plan *plan)
{
	return (struct asker){
		.r = plan->r,
		.lsp = plan->lsp,
		.kept = plan->kept,
		.path = plan->ask->info,
		.lends = plan->lends,
	};
}

/* Whether the next router has given it its channel. */
static bool is_settled(const struct rsvp_glsp *lsp)
{
	return lsp->inherited || rsvp_sender_resv(lsp->sender);
}

static bool is_claim(const struct rsvp_port *port)
{
	const struct rsvp_glsp *lsp = port->lsp;

	return (port == &lsp->ways[RSVP_FORWARD].out || port == &lsp->ways[RSVP_REVERSE].in) &&
	       !is_settled(lsp);
}

/* RFC 3471 4.2 and RFC 3473 3.2: of two bidirectional LSPs, the higher node's wins. */
static bool gives_way(const struct rsvp_port *port, struct asker *asker)
{
	const struct rsvp_nbr *from = asker->from;

	if (!from || !is_claim(port))
		return false;
	if (!rsvp_glsp_is_bidirectional(port->lsp))
		return true;
	if (!asker->bidirectional)
		return false;
	if (memcmp(&from->addr, &from->local, sizeof(from->addr)) > 0)
		return true;
	asker->contested = true;
	return false;
}

static void leave_out_kept(struct rsvp_channels *free, const struct rsvp_link *link, bool receives,
			   const struct asker *asker)
{
	struct rsvp_kept *kept = NULL;
	const struct rsvp_kept_way *way;

	/* What was kept with it either has other channels, or shared them with it. */
	if (asker->kept || (asker->lsp && asker->lsp->inherited))
		return;
	while ((kept = rsvp_kept_next_circuit(asker->r, kept)))
		for (way = kept->ways; way < kept->ways + RSVP_WAYS; way++)
			if (link->ifindex == (receives ? way->ifindex_in : way->ifindex_out))
				rsvp_channels_remove(free,
						     receives ? way->label_in : way->label_out);
}

static void find_free(struct rsvp_channels *free, const struct rsvp_link *link, bool receives,
		      struct asker *asker)
{
	const struct rsvp_port *port;

	rsvp_channels_all(free, &link->config.can);
	leave_out_kept(free, link, receives, asker);
	list_for_each_entry(port, &link->ports.circuits, node)
		if (port->receives == receives && port->lsp != asker->lsp &&
		    !rsvp_circuit_admits(port->lsp, asker->path, asker->lsp, asker->lends) &&
		    !gives_way(port, asker))
			rsvp_channels_remove(free, rsvp_port_label(port));
}

/* Has the claims that overlap a port's label chosen again. */
static void displace(struct rsvp_router *r, const struct rsvp_port *mine)
{
	struct rsvp_path_info path;
	struct rsvp_channels taken;
	struct rsvp_port *port;

	rsvp_sender_path_info(mine->lsp->sender, &path);
	rsvp_channels_of(&taken, &mine->link->config.can, rsvp_port_label(mine));
again:
	list_for_each_entry(port, &mine->link->ports.circuits, node) {
		if (port->receives != mine->receives || port->lsp == mine->lsp || !is_claim(port) ||
		    !rsvp_channels_meet(&taken, rsvp_port_label(port)) ||
		    rsvp_circuit_admits(port->lsp, &path, mine->lsp, true))
			continue;
		rsvp_glsp_yield(r, port->lsp);
		goto again;
	}
}

/* RFC 3473 2.5: one that is no label of the link that it came by means nothing. */
static const struct rsvp_obj *suggestion_in(struct rsvp_objs objs, const struct rsvp_link *in)
{
	const struct rsvp_obj *label = rsvp_objs_find(objs, RSVP_CLASS_SUGGESTED_LABEL);
	struct rsvp_channels named;

	return label && (!in || rsvp_channels_of(&named, &in->config.can, label)) ? label : NULL;
}

/* A Path says how wide its circuit is by its labels, or by its SONET/SDH signal. */
static struct rsvp_shape shape_in(struct rsvp_objs objs, const struct rsvp_link *in)
{
	const struct rsvp_obj *tspec = rsvp_objs_find(objs, RSVP_CLASS_SENDER_TSPEC);
	const struct rsvp_obj *label = rsvp_objs_find(objs, RSVP_CLASS_UPSTREAM_LABEL) ?:
				       suggestion_in(objs, in);
	struct rsvp_shape shape = { RSVP_CTYPE_LABEL_GENERALIZED, 1 };
	struct rsvp_sonet sonet;

	if (tspec->ctype == RSVP_CTYPE_SONET) {
		rsvp_get_sonet(tspec, &sonet);
		shape.width = rsvp_sonet_slots(&sonet);
	} else if (label && label->ctype != RSVP_CTYPE_LABEL_MPLS &&
		   rsvp_shape_of(label).width <= RSVP_CHANNELS_MAX) {
		shape = rsvp_shape_of(label);
	}
	return shape;
}

/* RFC 3473 2.4.1: a router that mirrors turns the waveband round. */
static struct rsvp_label_form form_for(u8 class_num, struct rsvp_shape shape,
				       const struct rsvp_link *in, const struct rsvp_link *out,
				       const struct rsvp_obj *other_side)
{
	bool mirrors = in && out && in->config.can.mirror;

	return (struct rsvp_label_form){
		.class_num = class_num,
		.shape = shape,
		.inverted = rsvp_label_is_inverted(other_side) ^ mirrors,
	};
}

/* Writes the first of the wishes that is free, or else the lowest free label. */
static const struct rsvp_obj *choose(struct rsvp_writer *w, const struct rsvp_label_form *form,
				     const struct rsvp_channels *free,
				     const struct rsvp_obj * const *wishes, u32 count)
{
	u32 start = w->len;

	for (; count && !rsvp_channels_hold(free, *wishes, form->shape); count--)
		wishes++;
	if (count)
		rsvp_put_channels_like(w, form, *wishes);
	else if (rsvp_channels_suffice(free, form->shape))
		rsvp_put_channels_from(w, form, free);
	return rsvp_written(w, start);
}

static bool offer(struct rsvp_writer *w, const struct rsvp_channels *channels, u16 value,
		  struct rsvp_fault *fault)
{
	u32 start = w->len;

	rsvp_routing_problem(fault, value);
	rsvp_put_channel_set(w, RSVP_CLASS_ACCEPTABLE_LABEL_SET, channels);
	fault->offer = (struct rsvp_objs){ w->buf + start, w->len - start };
	return false;
}

static bool converts(const struct rsvp_plan *plan)
{
	return plan->r->config.label_conversion || !plan->in || !plan->out;
}

static const struct rsvp_obj *held(const struct rsvp_plan *plan, enum rsvp_way way, bool in)
{
	if (plan->kept)
		return in ? plan->kept->ways[way].label_in : plan->kept->ways[way].label_out;
	if (!plan->lsp)
		return NULL;
	return rsvp_port_label(in ? &plan->lsp->ways[way].in : &plan->lsp->ways[way].out);
}

/* RFC 3473 2.6.1. Leaves in @onward what the next router may choose from. */
static bool plan_forward(struct rsvp_plan *plan, struct rsvp_shape shape, struct asker *upstream,
			 struct rsvp_channels *onward, struct rsvp_fault *fault)
{
	struct asker downstream = asker_of(plan);
	struct rsvp_channels arriving, named;

	if (plan->in) {
		find_free(&arriving, plan->in, true, upstream);
		named = arriving;
		rsvp_channels_restrict(&arriving, plan->set);
		if (!rsvp_channels_suffice(&arriving, shape))
			return offer(&plan->w, &named, RSVP_ROUTING_LABEL_SET, fault);
	}
	if (!plan->out)
		return true;

	find_free(onward, plan->out, false, &downstream);
	if (!plan->in)
		rsvp_channels_restrict(onward, plan->set);
	else if (!converts(plan))
		rsvp_channels_intersect(onward, &arriving);
	if (plan->named[RSVP_FORWARD]) {
		rsvp_channels_of(&named, onward->of, plan->named[RSVP_FORWARD]);
		rsvp_channels_intersect(onward, &named);
	}
	upstream->contested = false;
	if (rsvp_channels_suffice(onward, shape))
		return true;
	rsvp_routing_problem(fault, RSVP_ROUTING_LABEL_SET);
	fault->link = plan->out;
	return false;
}

/* RFC 3473 3.1. Without conversion, one channel must be free on both links. */
static bool check_upstream_label(struct rsvp_plan *plan, struct rsvp_shape shape,
				 struct asker *upstream, const struct rsvp_channels *returning,
				 struct rsvp_fault *fault)
{
	struct rsvp_channels free;

	find_free(&free, plan->back, false, upstream);
	upstream->contested &= !rsvp_channels_hold(&free, plan->upstream, shape);
	if (!converts(plan))
		rsvp_channels_intersect(&free, returning);
	return rsvp_channels_hold(&free, plan->upstream, shape) ||
	       offer(&plan->w, &free, RSVP_ROUTING_BAD_LABEL, fault);
}

/* What we could receive the reverse direction on. */
static bool find_returning(struct rsvp_plan *plan, struct rsvp_shape shape,
			   struct rsvp_channels *returning, struct rsvp_fault *fault)
{
	const struct rsvp_obj *refused = held(plan, RSVP_REVERSE, true);
	const struct rsvp_obj *named = plan->named[RSVP_REVERSE];
	struct asker downstream = asker_of(plan);

	find_free(returning, plan->out, true, &downstream);
	if (plan->retry) {
		rsvp_channels_restrict(returning, plan->acceptable);
		/* If the set rules out only some of a wide label, the rest may serve again. */
		if (rsvp_channels_hold(returning, refused, shape))
			rsvp_channels_remove(returning, refused);
	}
	if (!named)
		return true;
	/* RFC 3473 5.1.1 */
	if (!rsvp_channels_hold(returning, named, shape))
		return rsvp_routing_problem(fault, RSVP_ROUTING_BAD_ERO);
	rsvp_channels_of(returning, returning->of, named);
	return true;
}

/* The same channel in both directions is what most equipment wants. */
static const struct rsvp_obj *choose_upstream_label(struct rsvp_plan *plan, struct rsvp_shape shape,
						    const struct rsvp_channels *returning,
						    const struct rsvp_channels *onward)
{
	const struct rsvp_obj *received = plan->in ? plan->upstream : NULL;
	bool keeps = converts(plan) && !(plan->lsp && plan->lsp->yielding);
	const struct rsvp_obj *wishes[] = {
		keeps ? held(plan, RSVP_REVERSE, true) : NULL, received, plan->suggested,
	};
	struct rsvp_label_form form = form_for(RSVP_CLASS_UPSTREAM_LABEL, shape, plan->in,
					       plan->out, received);
	struct rsvp_channels both = *returning;

	rsvp_channels_intersect(&both, onward);
	if (!converts(plan) || rsvp_channels_hold(returning, wishes[0], shape) ||
	    !rsvp_channels_suffice(&both, shape))
		both = *returning;
	return choose(&plan->w, &form, &both, wishes, ARRAY_SIZE(wishes));
}

static void suggest(struct rsvp_plan *plan, struct rsvp_shape shape,
		    const struct rsvp_channels *onward, const struct rsvp_obj *upstream_label)
{
	bool settled = plan->kept || (plan->lsp && is_settled(plan->lsp));
	const struct rsvp_obj *wishes[] = {
		settled ? held(plan, RSVP_FORWARD, false) : NULL, upstream_label, plan->suggested,
	};
	struct rsvp_label_form form = form_for(RSVP_CLASS_SUGGESTED_LABEL, shape, NULL, plan->out,
					       NULL);

	choose(&plan->w, &form, onward, wishes, ARRAY_SIZE(wishes));
}

static bool plan_labels(struct rsvp_plan *plan, struct asker *upstream, struct rsvp_fault *fault)
{
	struct rsvp_shape shape = shape_in(plan->ask->objs, plan->in);
	const struct rsvp_obj *upstream_label = NULL;
	struct rsvp_channels onward, returning;

	/* Its two directions would compete for the same channels. */
	if (plan->out && (plan->out == plan->in || plan->out == plan->back))
		return rsvp_routing_problem(fault, RSVP_ROUTING_NO_ROUTE);
	if (!plan_forward(plan, shape, upstream, &onward, fault))
		return false;
	upstream->contested = false;
	if (plan->upstream && plan->out && !find_returning(plan, shape, &returning, fault))
		return false;
	if (plan->upstream && plan->in &&
	    !check_upstream_label(plan, shape, upstream, &returning, fault))
		return false;
	upstream->contested = false;
	if (!plan->out)
		return true;

	if (plan->upstream) {
		upstream_label = choose_upstream_label(plan, shape, &returning, &onward);
		if (!upstream_label)
			return rsvp_routing_problem(fault, RSVP_ROUTING_NO_LABEL);
	}
	suggest(plan, shape, &onward, upstream_label);
	rsvp_put_channel_set(&plan->w, RSVP_CLASS_LABEL_SET, &onward);
	return true;
}

/* A channel is lent or borrowed only if there is no other. */
static bool circuit_plan(struct rsvp_plan *plan, struct rsvp_fault *fault)
{
	struct asker upstream;

	plan->lends = plan->kept || (plan->lsp && (plan->lsp->secondary || is_settled(plan->lsp)));
	for (;; plan->lends = true) {
		upstream = asker_of(plan);
		upstream.from = plan->ask->phop;
		upstream.bidirectional = plan->upstream;
		if (plan_labels(plan, &upstream, fault))
			return true;
		if (plan->lends)
			break;
		rsvp_writer_rewind(&plan->w, 0);
	}
	if (upstream.contested) {
		rsvp_count(plan->r, RSVP_STAT_LABEL_CONTENTIONS);
		fault->spec.value = RSVP_ROUTING_NO_LABEL;
	}
	return false;
}

static bool no_memory(struct rsvp_fault *fault)
{
	*fault = rsvp_fault_of_errno(-ENOMEM);
	return false;
}

static bool apply_reverse(struct rsvp_router *r, struct rsvp_glsp *lsp,
			  const struct rsvp_plan *plan, struct rsvp_fault *fault)
{
	struct rsvp_direction *reverse = &lsp->ways[RSVP_REVERSE];
	struct rsvp_branch *branch = lsp->sender->branches;
	int in, out;

	in = rsvp_port_set(r, &reverse->in, plan->upstream ? plan->out : NULL,
			   rsvp_objs_find(rsvp_store_objs(lsp->sent), RSVP_CLASS_UPSTREAM_LABEL));
	out = rsvp_port_set(r, &reverse->out, plan->back, plan->back ? plan->upstream : NULL);
	if (in < 0 || out < 0)
		return no_memory(fault);
	if (!plan->upstream) {
		rsvp_disconnect(r, lsp, RSVP_REVERSE);
		return true;
	}
	if ((in || out || !reverse->connect_id) && !rsvp_connect(r, lsp, RSVP_REVERSE, fault))
		return false;
	/* RFC 3473 3.1: an upstream label is good by the time that it is sent. */
	if (branch && !branch->resv && rsvp_upcall_open(&reverse->upcall))
		rsvp_tx_stop(r, &branch->tx);
	return true;
}

static bool circuit_apply(struct rsvp_router *r, struct rsvp_glsp *lsp,
			  const struct rsvp_plan *plan, struct rsvp_fault *fault)
{
	const struct rsvp_obj *claim = rsvp_objs_find(rsvp_store_objs(lsp->sent),
						      RSVP_CLASS_SUGGESTED_LABEL);
	struct rsvp_direction *forward = &lsp->ways[RSVP_FORWARD];
	struct rsvp_port *back = &lsp->ways[RSVP_REVERSE].out;
	bool moves = back->link != plan->back ||
		     !rsvp_label_equal(rsvp_port_label(back), plan->upstream);

	lsp->secondary = plan->ask->info->protection.secondary;
	if (!is_settled(lsp) && rsvp_port_set(r, &forward->out, plan->out, claim) < 0)
		return no_memory(fault);
	if (forward->in.link != plan->in)
		rsvp_port_set(r, &forward->in, plan->in, NULL);
	if (!apply_reverse(r, lsp, plan, fault))
		return false;
	/* Last, as it makes other plans. Only a new Path gets here, so those never do. */
	if (back->link && moves)
		displace(r, back);
	return true;
}

/* RFC 3473 2.3.1 and 2.5. The next router has the last word over others' claims. */
static bool circuit_can_use(struct rsvp_router *r, const struct rsvp_glsp *lsp,
			    const struct rsvp_obj *label, struct rsvp_fault *fault)
{
	struct rsvp_shape shape = shape_in(rsvp_store_objs(lsp->sender->shared),
					   lsp->ways[RSVP_FORWARD].in.link);
	const struct rsvp_link *link = lsp->sender->branches->link;
	const struct rsvp_port *port;
	struct rsvp_channels free;
	struct rsvp_path_info path;
	struct rsvp_writer w;

	rsvp_sender_path_info(lsp->sender, &path);
	rsvp_channels_all(&free, &link->config.can);
	if (!rsvp_channels_hold(&free, label, shape))
		return rsvp_routing_problem(fault, RSVP_ROUTING_NO_LABEL);

	list_for_each_entry(port, &link->ports.circuits, node)
		if (!port->receives && port->lsp != lsp && !is_claim(port) &&
		    !rsvp_circuit_admits(port->lsp, &path, lsp, true))
			rsvp_channels_remove(&free, rsvp_port_label(port));
	rsvp_channels_restrict(&free, rsvp_glsp_label_set(lsp->sent));
	rsvp_labels_draft(r, &w);
	return rsvp_channels_hold(&free, label, shape) ||
	       offer(&w, &free, RSVP_ROUTING_BAD_LABEL, fault);
}

static const struct rsvp_obj *choose_incoming(struct rsvp_router *r, const struct rsvp_glsp *lsp)
{
	const struct rsvp_direction *forward = &lsp->ways[RSVP_FORWARD];
	struct rsvp_objs objs = rsvp_store_objs(lsp->sender->shared);
	const struct rsvp_obj *onward = rsvp_port_label(&forward->out);
	const struct rsvp_obj *wishes[] = {
		rsvp_port_label(&forward->in), rsvp_objs_find(objs, RSVP_CLASS_SUGGESTED_LABEL),
		rsvp_port_label(&lsp->ways[RSVP_REVERSE].out), onward,
	};
	struct rsvp_label_form form = form_for(RSVP_CLASS_LABEL, shape_in(objs, forward->in.link),
					       forward->in.link, forward->out.link, onward);
	struct rsvp_channels free, same;
	struct rsvp_path_info path;
	struct asker asker = { .r = r, .lsp = lsp, .path = &path, .lends = true };
	struct rsvp_writer w;

	rsvp_sender_path_info(lsp->sender, &path);
	find_free(&free, forward->in.link, true, &asker);
	rsvp_channels_restrict(&free, rsvp_glsp_label_set(lsp->sender->shared));
	rsvp_labels_draft(r, &w);
	if (!onward || r->config.label_conversion)
		return choose(&w, &form, &free, wishes, ARRAY_SIZE(wishes));
	rsvp_channels_of(&same, free.of, onward);
	rsvp_channels_intersect(&free, &same);
	return choose(&w, &form, &free, &onward, 1);
}

/* A changed Path has ruled out the next router's label, and it will send another. */
static bool awaits_new_label(const struct rsvp_glsp *lsp)
{
	const struct rsvp_direction *forward = &lsp->ways[RSVP_FORWARD];
	const struct rsvp_obj *label = rsvp_port_label(&forward->out);
	struct rsvp_channels allowed;

	if (!label || !forward->in.label)
		return false;
	rsvp_channels_all(&allowed, &forward->out.link->config.can);
	rsvp_channels_restrict(&allowed, rsvp_glsp_label_set(lsp->sent));
	return !rsvp_channels_hold(&allowed, label, rsvp_shape_of(label));
}

/* A secondary has its channels, but no cross-connect in either direction. */
static bool follow_activation(struct rsvp_router *r, struct rsvp_glsp *lsp,
			      struct rsvp_fault *fault)
{
	if (rsvp_recovery_is_dormant(lsp->sender)) {
		rsvp_disconnect(r, lsp, RSVP_FORWARD);
		rsvp_disconnect(r, lsp, RSVP_REVERSE);
		return true;
	}
	return !rsvp_glsp_is_bidirectional(lsp) || lsp->ways[RSVP_REVERSE].connect_id ||
	       rsvp_connect(r, lsp, RSVP_REVERSE, fault);
}

static enum rsvp_bind circuit_bind(struct rsvp_router *r, struct rsvp_glsp *lsp,
				   struct rsvp_fault *fault)
{
	const struct rsvp_resv *resv = rsvp_sender_resv(lsp->sender);
	struct rsvp_direction *forward = &lsp->ways[RSVP_FORWARD];
	const struct rsvp_obj *label;
	int in = 0, out = 0;

	*fault = rsvp_fault(RSVP_ERR_ROUTING, RSVP_ROUTING_NO_LABEL);
	if (resv)
		out = rsvp_port_set(r, &forward->out, resv->branch->link,
				    rsvp_resv_obj(resv, RSVP_CLASS_LABEL));
	if (out > 0)
		displace(r, &forward->out);
	if (forward->in.link) {
		label = choose_incoming(r, lsp);
		if (!label && !out && awaits_new_label(lsp))
			return RSVP_BIND_PENDING;
		in = label ? rsvp_port_set(r, &forward->in, forward->in.link, label) : -ENOSPC;
	}
	if (in < 0 || out < 0 || !follow_activation(r, lsp, fault) ||
	    ((in || out || !forward->connect_id) && !rsvp_connect(r, lsp, RSVP_FORWARD, fault)))
		return RSVP_BIND_FAILED;

	if (rsvp_upcall_open(&forward->upcall) || rsvp_upcall_open(&lsp->ways[RSVP_REVERSE].upcall))
		return RSVP_BIND_PENDING;
	return RSVP_BIND_DONE;
}

static void circuit_unbind(struct rsvp_router *r, struct rsvp_glsp *lsp)
{
	struct rsvp_port *in = &lsp->ways[RSVP_FORWARD].in;

	lsp->inherited = false;
	rsvp_disconnect(r, lsp, RSVP_FORWARD);
	rsvp_port_set(r, in, in->link, NULL);
}

static void circuit_release(struct rsvp_router *r, struct rsvp_glsp *lsp)
{
	rsvp_disconnect(r, lsp, RSVP_REVERSE);
}

const struct rsvp_glsp_kind rsvp_circuit_kind = {
	.plan = circuit_plan,
	.apply = circuit_apply,
	.can_use = circuit_can_use,
	.bind = circuit_bind,
	.unbind = circuit_unbind,
	.release = circuit_release,
};
