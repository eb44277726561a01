// SPDX-License-Identifier: GPL-2.0
/* The labels of extended packet LSPs. They come from the router's one label space. */
#include "proto/gmpls/lsp.h"
#include "proto/label.h"
#include "proto/notify/admin.h"
#include "proto/recovery/recovery.h"
#include "proto/state/forward.h"
#include "proto/te_link.h"

/* Exclusions of a label set that we step over before we give up. */
#define TRIES_MAX 1024

static u8 label_ctype(const struct rsvp_label_request *request)
{
	return request->ctype == RSVP_CTYPE_REQUEST_GENERALIZED ? RSVP_CTYPE_LABEL_GENERALIZED :
								  RSVP_CTYPE_LABEL_MPLS;
}

/* The MPLS label in a label object, or RSVP_NO_LABEL. */
static u32 value_of(const struct rsvp_obj *label)
{
	if (!label || rsvp_label_words(label) != 1 ||
	    !rsvp_forward_label_is_valid(rsvp_get_label(label)))
		return RSVP_NO_LABEL;
	return rsvp_get_label(label);
}

/* The next label to try after one that the set lacks. */
static u32 next_candidate(struct rsvp_label_set set, u32 label)
{
	struct rsvp_label_range range;

	while (rsvp_label_set_next(&set, &range))
		if (range.exclude && label >= range.first && label <= range.last)
			label = min_t(u32, range.last, RSVP_LABEL_LAST);
	return label + 1;
}

static u32 find_in_range(struct rsvp_router *r, struct rsvp_label_set set, u32 first, u32 last,
			 u32 *tries)
{
	u32 label = rsvp_label_find(r, first, last);

	while (label != RSVP_NO_LABEL && !rsvp_label_set_has(set, label)) {
		if (++*tries >= TRIES_MAX)
			return RSVP_NO_LABEL;
		label = rsvp_label_find(r, next_candidate(set, label), last);
	}
	return label;
}

/* A free label of the set, @wish if that is one; or RSVP_NO_LABEL. */
static u32 find_in_set(struct rsvp_router *r, struct rsvp_label_set set, u32 wish)
{
	u32 tries = 0, label = find_in_range(r, set, wish, wish, &tries);
	struct rsvp_label_set walk = set;
	struct rsvp_label_range range;

	if (label == RSVP_NO_LABEL && !rsvp_label_set_includes(set)) {
		label = find_in_range(r, set, rsvp_label_turn(r), RSVP_LABEL_LAST, &tries);
		if (label == RSVP_NO_LABEL)
			label = find_in_range(r, set, 0, RSVP_LABEL_LAST, &tries);
	}
	while (label == RSVP_NO_LABEL && tries < TRIES_MAX && rsvp_label_set_next(&walk, &range))
		if (!range.exclude)
			label = find_in_range(r, set, range.first, range.last, &tries);
	return label;
}

static bool offer(struct rsvp_plan *plan, u32 first, u32 last, u16 value, struct rsvp_fault *fault)
{
	struct rsvp_label_range range = { first, last };
	u32 start = plan->w.len;

	rsvp_routing_problem(fault, value);
	rsvp_put_label_range(&plan->w, RSVP_CLASS_ACCEPTABLE_LABEL_SET,
			     label_ctype(&plan->request), &range);
	fault->offer = (struct rsvp_objs){ plan->w.buf + start, plan->w.len - start };
	return false;
}

static bool can_meet_set(const struct rsvp_plan *plan)
{
	const struct rsvp_sender *sender = plan->ask->sender;
	u32 null = plan->out ? RSVP_NO_LABEL : rsvp_forward_null_for(plan->r, plan->request.l3pid);
	u32 held = sender ? sender->label_in : RSVP_NO_LABEL;

	if (plan->kept)
		held = rsvp_kept_label(plan->kept->ways[RSVP_FORWARD].label_in);
	return !rsvp_objs_find(plan->set.objs, RSVP_CLASS_LABEL_SET) ||
	       (held != RSVP_NO_LABEL && rsvp_label_set_has(plan->set, held)) ||
	       (null != RSVP_NO_LABEL && rsvp_label_set_has(plan->set, null)) ||
	       find_in_set(plan->r, plan->set, RSVP_NO_LABEL) != RSVP_NO_LABEL;
}

static u32 reverse_label(const struct rsvp_glsp *lsp)
{
	return lsp ? value_of(rsvp_port_label(&lsp->ways[RSVP_REVERSE].in)) : RSVP_NO_LABEL;
}

static bool plan_upstream_label(struct rsvp_plan *plan, struct rsvp_fault *fault)
{
	const struct rsvp_obj *named = plan->named[RSVP_REVERSE];
	u32 kept = value_of(plan->kept ? plan->kept->ways[RSVP_REVERSE].label_in : NULL);
	u32 label = plan->retry ? RSVP_NO_LABEL : reverse_label(plan->lsp);

	if (rsvp_label_is_kept(plan->r, kept))
		label = kept;
	if (named && (label == RSVP_NO_LABEL || label != value_of(named))) {
		label = rsvp_label_find(plan->r, value_of(named), value_of(named));
		/* RFC 3473 5.1.1 */
		if (label == RSVP_NO_LABEL)
			return rsvp_routing_problem(fault, RSVP_ROUTING_BAD_ERO);
	}
	if (label == RSVP_NO_LABEL)
		label = find_in_set(plan->r, plan->acceptable, RSVP_NO_LABEL);
	if (label == RSVP_NO_LABEL)
		return rsvp_routing_problem(fault, RSVP_ROUTING_NO_LABEL);
	rsvp_put_label_word(&plan->w, RSVP_CLASS_UPSTREAM_LABEL, label_ctype(&plan->request),
			    label);
	return true;
}

/* Any packet router converts labels, so only the head-end's own wishes go on. */
static bool packet_plan(struct rsvp_plan *plan, struct rsvp_fault *fault)
{
	const struct rsvp_router_config *config = &plan->r->config;
	const struct rsvp_obj *named = plan->named[RSVP_FORWARD];
	struct rsvp_label_range only = { value_of(named), value_of(named) };

	if (plan->in && !can_meet_set(plan))
		return offer(plan, config->label_min, config->label_max, RSVP_ROUTING_LABEL_SET,
			     fault);
	if (plan->in && plan->upstream && value_of(plan->upstream) == RSVP_NO_LABEL)
		return offer(plan, RSVP_LABEL_FIRST, RSVP_LABEL_LAST, RSVP_ROUTING_BAD_LABEL,
			     fault);
	if (!plan->out)
		return true;

	if (named && only.first == RSVP_NO_LABEL)
		return rsvp_routing_problem(fault, RSVP_ROUTING_BAD_ERO);
	if (named)
		rsvp_put_label_range(&plan->w, RSVP_CLASS_LABEL_SET, label_ctype(&plan->request),
				     &only);
	else if (!plan->in)
		rsvp_put_class(&plan->w, plan->set.objs, RSVP_CLASS_LABEL_SET);
	if (!plan->in)
		rsvp_put_obj(&plan->w, plan->suggested);
	return !plan->upstream || plan_upstream_label(plan, fault);
}

void rsvp_reverse_output(struct rsvp_router *r, const struct rsvp_glsp *lsp,
			 struct rsvp_output *output)
{
	const struct rsvp_port *out = &lsp->ways[RSVP_REVERSE].out;

	*output = (struct rsvp_output){};
	if (!out->link)
		return;
	output->nexthop = rsvp_link_nexthop(r, out->link, rsvp_sender_phop(lsp->sender));
	output->label = value_of(rsvp_port_label(out));
}

static void drop_reverse_label(struct rsvp_router *r, u32 label)
{
	if (label == RSVP_NO_LABEL)
		return;
	rsvp_host_label_clear(r->host, label);
	rsvp_label_free(r, label);
}

bool rsvp_reverse_set_entry(struct rsvp_router *r, const struct rsvp_glsp *lsp)
{
	u32 label = reverse_label(lsp);
	struct rsvp_output output;

	rsvp_reverse_output(r, lsp, &output);
	if (lsp->ways[RSVP_REVERSE].out.link && !output.nexthop)
		return false;
	return label == RSVP_NO_LABEL || !rsvp_admin_label_set(r, lsp->sender, label, &output);
}

static bool apply_reverse(struct rsvp_router *r, struct rsvp_glsp *lsp,
			  const struct rsvp_plan *plan)
{
	struct rsvp_direction *reverse = &lsp->ways[RSVP_REVERSE];
	struct rsvp_objs sent = rsvp_store_objs(lsp->sent);
	u32 old = reverse_label(lsp), label;

	if (rsvp_port_set(r, &reverse->out, plan->back, plan->back ? plan->upstream : NULL) < 0 ||
	    rsvp_port_set(r, &reverse->in, plan->upstream ? plan->out : NULL,
			  rsvp_objs_find(sent, RSVP_CLASS_UPSTREAM_LABEL)) < 0)
		return false;
	label = reverse_label(lsp);
	if (label != old) {
		if (label != RSVP_NO_LABEL)
			rsvp_label_take(r, label);
		drop_reverse_label(r, old);
	}
	return rsvp_reverse_set_entry(r, lsp);
}

static bool packet_apply(struct rsvp_router *r, struct rsvp_glsp *lsp, const struct rsvp_plan *plan,
			 struct rsvp_fault *fault)
{
	struct rsvp_direction *forward = &lsp->ways[RSVP_FORWARD];

	rsvp_port_set(r, &forward->in, plan->in, NULL);
	rsvp_port_set(r, &forward->out, plan->out, NULL);
	if ((plan->out && !rsvp_link_nexthop(r, plan->out, lsp->sender->branches->via)) ||
	    !apply_reverse(r, lsp, plan))
		return rsvp_routing_problem(fault, RSVP_ROUTING_NO_LABEL);
	return true;
}

/* RFC 3473 2.1.1, 2.3.1 and 2.6.1 */
static bool packet_can_use(struct rsvp_router *r, const struct rsvp_glsp *lsp,
			   const struct rsvp_obj *label, struct rsvp_fault *fault)
{
	const struct rsvp_sender *sender = lsp->sender;
	struct rsvp_label_request request;
	u32 value = value_of(label);

	rsvp_get_label_request(rsvp_sender_obj(sender, RSVP_CLASS_LABEL_REQUEST), &request);
	if (value == RSVP_NO_LABEL || label->ctype != label_ctype(&request))
		return rsvp_routing_problem(fault, sender->generalized ? RSVP_ROUTING_NO_LABEL :
									 RSVP_ROUTING_BAD_LABEL);
	if (!rsvp_label_set_has(rsvp_glsp_label_set(lsp->sent), value) ||
	    (value == RSVP_LABEL_IMPLICIT_NULL &&
	     (!rsvp_forward_can_deliver(request.l3pid) ||
	      !rsvp_link_takes_gpid(sender->branches->link, request.l3pid))))
		return rsvp_routing_problem(fault, RSVP_ROUTING_BAD_LABEL);
	return true;
}

static void packet_unbind(struct rsvp_router *r, struct rsvp_glsp *lsp)
{
	rsvp_mpls_plane.unbind(r, lsp->sender);
}

static u32 choose_incoming(struct rsvp_router *r, const struct rsvp_sender *sender)
{
	u32 wish = value_of(rsvp_sender_obj(sender, RSVP_CLASS_SUGGESTED_LABEL));
	struct rsvp_label_set set = rsvp_glsp_label_set(sender->shared);
	u32 label, null = rsvp_forward_null_label(r, sender);

	label = find_in_set(r, set, wish);
	if (null != RSVP_NO_LABEL && rsvp_label_set_has(set, null) &&
	    (label == RSVP_NO_LABEL || label != wish))
		return null;
	if (label != RSVP_NO_LABEL)
		rsvp_label_take(r, label);
	return label;
}

static enum rsvp_bind packet_bind(struct rsvp_router *r, struct rsvp_glsp *lsp,
				  struct rsvp_fault *fault)
{
	struct rsvp_sender *sender = lsp->sender;

	if (sender->labelled && sender->role != RSVP_ROLE_INGRESS) {
		if (!rsvp_label_set_has(rsvp_glsp_label_set(sender->shared), sender->label_in) ||
		    (!rsvp_label_is_real(sender->label_in) && rsvp_recovery_needs_label(sender)))
			packet_unbind(r, lsp);
		if (sender->label_in == RSVP_NO_LABEL)
			sender->label_in = choose_incoming(r, sender);
		if (sender->label_in == RSVP_NO_LABEL) {
			rsvp_routing_problem(fault, rsvp_sender_obj(sender, RSVP_CLASS_LABEL_SET) ?
						    RSVP_ROUTING_LABEL_SET : RSVP_ROUTING_NO_LABEL);
			return RSVP_BIND_FAILED;
		}
	}
	/* The Resv may have activated a secondary. */
	if (rsvp_sender_protection(sender).protecting && !rsvp_reverse_set_entry(r, lsp)) {
		rsvp_routing_problem(fault, RSVP_ROUTING_NO_LABEL);
		return RSVP_BIND_FAILED;
	}
	/* The MTU may have changed. */
	if (lsp->tail)
		rsvp_tail_attach(r, lsp);
	return rsvp_mpls_plane.bind(r, sender, fault);
}

static void packet_release(struct rsvp_router *r, struct rsvp_glsp *lsp)
{
	drop_reverse_label(r, reverse_label(lsp));
}

const struct rsvp_glsp_kind rsvp_packet_kind = {
	.plan = packet_plan,
	.apply = packet_apply,
	.can_use = packet_can_use,
	.bind = packet_bind,
	.unbind = packet_unbind,
	.release = packet_release,
};
