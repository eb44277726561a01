// SPDX-License-Identifier: GPL-2.0
/* The steps named here are those of RFC 3209 4.3.4.1. */
#include "proto/restart/kept.h"
#include "proto/state/plane.h"
#include "proto/state/sender.h"
#include "proto/te_link.h"

/* An ERO, split where it leaves this router. */
struct walk {
	struct rsvp_subobj ours;	/* the last hop that we are part of, if any */
	struct rsvp_subobj hop;		/* the first other one, or the destination */
	struct rsvp_subobjs rest;	/* from that hop on */
	struct rsvp_subobjs ahead;	/* after it */
};

void rsvp_ask_again(struct rsvp_ask *ask, struct rsvp_path_info *info,
		    const struct rsvp_sender *sender)
{
	rsvp_sender_path_info(sender, info);
	*ask = (struct rsvp_ask){
		.info = info,
		.objs = rsvp_store_objs(sender->shared),
		.ero = rsvp_sender_obj(sender, RSVP_CLASS_ERO),
		.phop = rsvp_sender_phop(sender),
		.session = sender->session,
		.sender = sender,
		.extended = sender->extended,
	};
}

static bool is_host(const struct rsvp_subobj *hop)
{
	return hop->prefix_len == rsvp_addr_bits(&hop->addr);
}

static bool contains(const struct rsvp_subobj *hop, const struct rsvp_addr *addr)
{
	return rsvp_addr_in_prefix(addr, &hop->addr, hop->prefix_len);
}

bool rsvp_route_is_local(struct rsvp_router *r, const struct rsvp_addr *prefix, u8 len)
{
	const struct rsvp_addr *id = rsvp_router_id(r, prefix);

	return (!rsvp_addr_is_zero(id) && rsvp_addr_in_prefix(id, prefix, len)) ||
	       rsvp_host_is_local(r->host, prefix, len);
}

/* RFC 3477 4.2. A TE link's address need be no IP address of ours. */
bool rsvp_route_is_ours(struct rsvp_router *r, const struct rsvp_subobj *hop)
{
	const struct rsvp_link *link;

	rsvp_for_each_te_link(link, r)
		if (rsvp_te_link_starts_at(r, link, hop))
			return true;
	return rsvp_subobj_is_addr(hop) && rsvp_route_is_local(r, &hop->addr, hop->prefix_len);
}

static bool bad_ero(struct rsvp_fault *fault, struct rsvp_subobjs from)
{
	rsvp_routing_problem(fault, RSVP_ROUTING_BAD_ERO);
	fault->bad_ero = from;
	return false;
}

/* Takes the label subobjects off the front of @rest. */
static struct rsvp_subobjs take_labels(struct rsvp_subobjs *rest)
{
	struct rsvp_subobjs labels = *rest, ahead = *rest;
	struct rsvp_subobj sub;

	while (rsvp_subobjs_next(&ahead, &sub) && sub.type == RSVP_SUBOBJ_LABEL)
		*rest = ahead;
	labels.len -= rest->len;
	return labels;
}

/* A failed link may take its addresses along, and a guarded sender is to outlive it. */
static u32 once_ours(const struct rsvp_sender *sender, bool received)
{
	if (received || !sender || !sender->guarded || sender->role == RSVP_ROLE_INGRESS)
		return 0;
	return sender->step.skip;
}

/* Steps 1 to 3. */
static bool pass_own_hops(struct rsvp_router *r, const struct rsvp_ask *ask, bool received,
			  struct walk *walk, struct rsvp_next *next, struct rsvp_fault *fault)
{
	walk->ours = (struct rsvp_subobj){};
	walk->rest = rsvp_get_subobjs(ask->ero);
	walk->ahead = walk->rest;
	for (; rsvp_subobjs_next(&walk->ahead, &walk->hop); walk->rest = walk->ahead) {
		/* RFC 3473 5.1.1 */
		if (walk->hop.type == RSVP_SUBOBJ_LABEL)
			return rsvp_routing_problem(fault, RSVP_ROUTING_BAD_STRICT);
		if (!rsvp_subobj_is_node(&walk->hop))
			return bad_ero(fault, walk->rest);
		if (next->step.skip >= once_ours(ask->sender, received) &&
		    !rsvp_route_is_ours(r, &walk->hop))
			break;
		if (next->labels.len)
			return bad_ero(fault, next->labels);
		walk->ours = walk->hop;
		next->labels = take_labels(&walk->ahead);
		next->step.skip += walk->hop.raw_len + next->labels.len;
	}
	/* Routers in the field leave out step 6 on the way to a loose hop. */
	if (received && walk->rest.len && !next->step.skip && !walk->hop.loose)
		return rsvp_routing_problem(fault, RSVP_ROUTING_BAD_INITIAL);
	return true;
}

static bool can_switch(const struct rsvp_link *link, const struct rsvp_ask *ask)
{
	const struct rsvp_obj *obj = rsvp_objs_find(ask->objs, RSVP_CLASS_LABEL_REQUEST);
	struct rsvp_label_request request;

	if (!rsvp_is_generalized(obj))
		return rsvp_link_takes_mpls(link);
	rsvp_get_label_request(obj, &request);
	return rsvp_link_switches(link, request.switching);
}

static bool te_link_fits(struct rsvp_router *r, const struct rsvp_ask *ask,
			 const struct rsvp_te_choice *choice, const struct rsvp_link *link)
{
	const struct rsvp_addr *control = &link->config.ends.control;

	if (!rsvp_addr_same_family(control, &ask->info->session.dst) ||
	    (ask->phop && rsvp_addr_equal(control, &ask->phop->addr)))
		return false;
	switch (choice->by) {
	case RSVP_TE_FROM:
		return rsvp_te_link_starts_at(r, link, &choice->hop);
	case RSVP_TE_TO_END:
		return rsvp_te_link_ends_at(link, &choice->hop);
	case RSVP_TE_TO_ROUTER:
		return rsvp_te_link_leads_to(link, &choice->hop) && can_switch(link, ask);
	default:
		return false;
	}
}

static bool use_te_link(struct rsvp_next *next, struct rsvp_link *link)
{
	next->link = link;
	next->addr = link->config.ends.control;
	return true;
}

bool rsvp_route_try_another(struct rsvp_router *r, const struct rsvp_ask *ask,
			    struct rsvp_next *next)
{
	bool passed = !next->link;
	struct rsvp_link *link;

	rsvp_for_each_te_link(link, r) {
		if (passed && te_link_fits(r, ask, &next->choice, link))
			return use_te_link(next, link);
		passed |= link == next->link;
	}
	return false;
}

/* An LSP stays on its link for as long as the route allows that. */
static bool choose_te_link(struct rsvp_router *r, const struct rsvp_ask *ask, int by,
			   const struct rsvp_subobj *hop, struct rsvp_next *next)
{
	const struct rsvp_branch *branch = ask->sender ? ask->sender->branches : NULL;
	const struct rsvp_kept *kept = rsvp_kept_for(r, ask->info);
	struct rsvp_link *link = branch ? branch->link : NULL;

	if (!link && kept)
		link = rsvp_link_find(r, kept->ways[RSVP_FORWARD].ifindex_out);
	next->choice = (struct rsvp_te_choice){ by, *hop };
	if (link && !list_empty(&link->te_node) && te_link_fits(r, ask, &next->choice, link))
		return use_te_link(next, link);
	if (rsvp_route_try_another(r, ask, next))
		return true;
	next->choice.by = RSVP_TE_NONE;
	return false;
}

static bool over_te_link(struct rsvp_router *r, const struct rsvp_ask *ask,
			 const struct walk *walk, struct rsvp_next *next)
{
	if (list_empty(&r->te_links))
		return false;
	return (walk->ours.type && is_host(&walk->ours) &&
		choose_te_link(r, ask, RSVP_TE_FROM, &walk->ours, next)) ||
	       choose_te_link(r, ask, RSVP_TE_TO_END, &walk->hop, next) ||
	       choose_te_link(r, ask, RSVP_TE_TO_ROUTER, &walk->hop, next);
}

/* Fills in the link and the address, or fails with the error @value. */
static bool look_up(struct rsvp_router *r, const struct rsvp_addr *dst, u16 value,
		    struct rsvp_route *route, struct rsvp_next *next, struct rsvp_fault *fault)
{
	if (rsvp_host_route(r->host, dst, 0, route) || !rsvp_addr_same_family(&route->via, dst))
		return rsvp_routing_problem(fault, value);

	next->link = rsvp_link_find(r, route->ifindex);
	next->addr = route->via;
	if (next->link && rsvp_link_is_te(next->link))
		return rsvp_routing_problem(fault, value);
	if (next->link && rsvp_link_usable(next->link))
		return true;
	rsvp_routing_problem(fault, value);
	fault->reason = next->link ? RSVP_REASON_LINK_DOWN : RSVP_REASON_NOT_ENABLED;
	return false;
}

/* Steps 4 to 6. */
static bool over_ip(struct rsvp_router *r, const struct rsvp_addr *dst, const struct walk *walk,
		    struct rsvp_next *next, struct rsvp_fault *fault)
{
	const struct rsvp_subobj *hop = &walk->hop, *ours = &walk->ours;
	u16 value = hop->loose ? RSVP_ROUTING_BAD_LOOSE : RSVP_ROUTING_BAD_STRICT;
	struct rsvp_route route;

	next->routed = true;
	if (!walk->rest.len)
		return look_up(r, dst, RSVP_ROUTING_NO_ROUTE, &route, next, fault);
	if (!rsvp_addr_same_family(&hop->addr, dst))
		return rsvp_routing_problem(fault, value);
	if (hop->loose && rsvp_subobj_is_addr(hop))
		next->loose = walk->rest;
	if (!look_up(r, &hop->addr, value, &route, next, fault))
		return false;
	next->routed = hop->loose || !route.on_link;

	if (contains(hop, &next->addr)) {
		next->loose.len = 0;
	} else if (ours->type && !is_host(ours) && contains(ours, &next->addr)) {
		next->step.skip -= ours->raw_len;
	} else if (hop->loose) {
		next->step.name_next_hop = true;
	} else if (route.prefix_len >= hop->prefix_len) {
		/*
		 * The hop may be the gateway's router id, and only the gateway
		 * knows. If it is not, its answer becomes our error.
		 */
		next->step.presumed = true;
	} else {
		return rsvp_routing_problem(fault, value);
	}
	return true;
}

static bool starts_link(struct rsvp_router *r, const struct rsvp_subobj *hop,
			const struct rsvp_next *next)
{
	struct rsvp_addr local;

	if (rsvp_link_is_te(next->link))
		return next->choice.by == RSVP_TE_FROM;
	return !rsvp_host_source(r->host, next->link->ifindex, &next->addr, &local) &&
	       rsvp_addr_equal(&hop->addr, &local);
}

static bool ends_link(const struct rsvp_subobj *hop, const struct rsvp_next *next)
{
	if (rsvp_link_is_te(next->link))
		return rsvp_te_link_ends_at(next->link, hop);
	return rsvp_addr_equal(&hop->addr, &next->addr);
}

/* RFC 3473 5.1.1. Routers name a label's link by its near end or by its far one. */
static bool find_labels(struct rsvp_router *r, const struct rsvp_ask *ask, struct walk *walk,
			struct rsvp_next *next, struct rsvp_fault *fault)
{
	struct rsvp_subobjs far = take_labels(&walk->ahead), rest;
	const struct rsvp_subobj *hop = &walk->ours;
	struct rsvp_subobj label;
	u32 seen = 0, way;

	if (far.len && (walk->hop.loose || (next->labels.len && ends_link(&walk->hop, next))))
		return bad_ero(fault, far);
	if (next->labels.len && !starts_link(r, hop, next))
		return bad_ero(fault, next->labels);
	if (far.len && ends_link(&walk->hop, next)) {
		hop = &walk->hop;
		next->labels = far;
		next->step.next_hop_labels = true;
	}

	for (rest = next->labels; rsvp_subobjs_next(&rest, &label); seen |= BIT(way)) {
		way = label.flags & RSVP_LABEL_F_UPSTREAM ? RSVP_REVERSE : RSVP_FORWARD;
		if (hop->loose || !is_host(hop) || label.loose || seen & BIT(way) ||
		    (way == RSVP_REVERSE && !rsvp_objs_find(ask->objs, RSVP_CLASS_UPSTREAM_LABEL)))
			return bad_ero(fault, next->labels);
	}
	return true;
}

bool rsvp_route_select(struct rsvp_router *r, const struct rsvp_ask *ask, bool received,
		       struct rsvp_next *next, struct rsvp_fault *fault)
{
	const struct rsvp_addr *dst = &ask->info->session.dst;
	struct walk walk;

	*next = (struct rsvp_next){};
	if (!pass_own_hops(r, ask, received, &walk, next, fault))
		return false;
	if (rsvp_route_is_local(r, dst, rsvp_addr_bits(dst)))
		return !next->labels.len || bad_ero(fault, next->labels);

	if (!walk.rest.len)
		walk.hop = (struct rsvp_subobj){
			.type = rsvp_addr_is_v4(dst) ? RSVP_SUBOBJ_IPV4 : RSVP_SUBOBJ_IPV6,
			.addr = *dst,
			.prefix_len = rsvp_addr_bits(dst),
		};
	return (over_te_link(r, ask, &walk, next) || over_ip(r, dst, &walk, next, fault)) &&
	       find_labels(r, ask, &walk, next, fault);
}

void rsvp_route_put_ero(struct rsvp_writer *w, const struct rsvp_sender *sender,
			const struct rsvp_nbr *via)
{
	struct rsvp_subobjs rest = rsvp_get_subobjs(rsvp_sender_obj(sender, RSVP_CLASS_ERO));
	struct rsvp_subobj hop;
	u32 start;

	if (rest.len <= sender->step.skip)
		return;
	rest.data += sender->step.skip;
	rest.len -= sender->step.skip;

	start = rsvp_obj_begin(w, RSVP_CLASS_ERO, RSVP_CTYPE_DEFAULT);
	if (sender->step.name_next_hop)
		rsvp_put_ero_prefix(w, &via->addr, rsvp_addr_bits(&via->addr), false);
	if (sender->step.next_hop_labels && rsvp_subobjs_next(&rest, &hop)) {
		rsvp_put_bytes(w, hop.raw, hop.raw_len);
		take_labels(&rest);
	}
	rsvp_put_subobjs(w, rest);
	rsvp_obj_end(w, start);
}

void rsvp_route_put_subobjs(struct rsvp_writer *w, const struct rsvp_hop_config *hops, u32 n_hops)
{
	for (; n_hops; n_hops--, hops++) {
		if (hops->unnumbered)
			rsvp_put_subobj_unnumbered(w, &hops->addr, hops->if_id, hops->loose);
		else
			rsvp_put_ero_prefix(w, &hops->addr, hops->prefix_len, hops->loose);
		if (hops->has_label)
			rsvp_put_ero_label(w, hops->label, false);
		if (hops->has_upstream_label)
			rsvp_put_ero_label(w, hops->upstream_label, true);
	}
}

void rsvp_route_put_hops(struct rsvp_writer *w, const struct rsvp_hop_config *hops,
			 u32 n_hops, struct rsvp_subobjs rest)
{
	u32 start = rsvp_obj_begin(w, RSVP_CLASS_ERO, RSVP_CTYPE_DEFAULT);

	rsvp_route_put_subobjs(w, hops, n_hops);
	if (rest.len)
		rsvp_put_subobjs(w, rest);
	rsvp_obj_end(w, start);
}

u32 rsvp_route_begin_rro(const struct rsvp_router *r, struct rsvp_writer *w,
			 const struct rsvp_link *link, const struct rsvp_nbr *nbr)
{
	u32 start = rsvp_obj_begin(w, RSVP_CLASS_RRO, RSVP_CTYPE_DEFAULT);

	if (rsvp_link_is_te(link))
		rsvp_te_link_record(r, w, link);
	else
		rsvp_put_rro_addr(w, &nbr->local, 0);
	return start;
}

void rsvp_route_end_rro(struct rsvp_writer *w, u32 start, const struct rsvp_obj *rro)
{
	if (rro)
		rsvp_put_subobjs(w, rsvp_get_subobjs(rro));
	rsvp_obj_end(w, start);
}

bool rsvp_route_too_long(const struct rsvp_router *r, const struct rsvp_obj *route)
{
	struct rsvp_subobj sub;
	u32 count = 0;

	/* No subobject is shorter than four bytes. */
	if (!route || rsvp_obj_body_len(route) / 4 <= r->config.max.route_length)
		return false;
	rsvp_for_each_subobj(&sub, route)
		count++;
	return count > r->config.max.route_length;
}

/* RFC 3209 4.4.4. A link-local address may be ours and another's too. */
bool rsvp_route_has_loop(struct rsvp_router *r, const struct rsvp_obj *rro)
{
	struct rsvp_subobj sub;

	rsvp_for_each_subobj(&sub, rro) {
		sub.prefix_len = rsvp_addr_bits(&sub.addr);
		if (rsvp_subobj_is_node(&sub) && !rsvp_addr_is_link_local(&sub.addr) &&
		    rsvp_route_is_ours(r, &sub))
			return true;
	}
	return false;
}
