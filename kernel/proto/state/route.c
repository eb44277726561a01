// SPDX-License-Identifier: GPL-2.0
/* The steps named here are those of RFC 3209 4.3.4.1. */
#include "proto/state/route.h"

static bool no_route(struct rsvp_fault *fault, u16 value)
{
	*fault = rsvp_fault(RSVP_ERR_ROUTING, value);
	return false;
}

/* Fills in the link and the address, or fails with the error @value. */
static bool look_up(struct rsvp_router *r, const struct rsvp_addr *dst, u16 value,
		    struct rsvp_route *route, struct rsvp_next *next, struct rsvp_fault *fault)
{
	if (rsvp_host_route(r->host, dst, 0, route) || !rsvp_addr_same_family(&route->via, dst))
		return no_route(fault, value);

	next->link = rsvp_link_find(r, route->ifindex);
	next->addr = route->via;
	if (next->link && rsvp_link_usable(next->link))
		return true;
	no_route(fault, value);
	fault->reason = next->link ? RSVP_REASON_LINK_DOWN : RSVP_REASON_NOT_ENABLED;
	return false;
}

static bool is_host(const struct rsvp_subobj *hop)
{
	return hop->prefix_len == rsvp_addr_bits(&hop->addr);
}

static bool contains(const struct rsvp_subobj *hop, const struct rsvp_addr *addr)
{
	return rsvp_addr_in_prefix(addr, &hop->addr, hop->prefix_len);
}

/*
 * Steps 4 to 6. @hop is the first node that we are not part of, and @ours the
 * one before it, or NULL.
 */
static bool towards(struct rsvp_router *r, const struct rsvp_subobj *hop,
		    const struct rsvp_subobj *ours, struct rsvp_next *next,
		    struct rsvp_fault *fault)
{
	u16 value = hop->loose ? RSVP_ROUTING_BAD_LOOSE : RSVP_ROUTING_BAD_STRICT;
	struct rsvp_route route;

	if (!look_up(r, &hop->addr, value, &route, next, fault))
		return false;
	next->routed = hop->loose || !route.on_link;

	if (contains(hop, &next->addr)) {
		next->loose.len = 0;
	} else if (ours && contains(ours, &next->addr)) {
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
		return no_route(fault, value);
	}
	return true;
}

bool rsvp_route_select(struct rsvp_router *r, const struct rsvp_addr *dst,
		       const struct rsvp_obj *ero, bool received,
		       struct rsvp_next *next, struct rsvp_fault *fault)
{
	struct rsvp_subobjs rest = rsvp_get_subobjs(ero), ahead = rest;
	struct rsvp_subobj hop, ours;
	struct rsvp_route route;

	*next = (struct rsvp_next){};
	/* Steps 1 to 3. */
	for (; rsvp_subobjs_next(&ahead, &hop); rest = ahead) {
		if (!rsvp_subobj_is_addr(&hop)) {
			no_route(fault, RSVP_ROUTING_BAD_ERO);
			fault->bad_ero = rest;
			return false;
		}
		if (!rsvp_host_is_local(r->host, &hop.addr, hop.prefix_len))
			break;
		ours = hop;
		next->step.skip += hop.raw_len;
	}
	/* Routers in the field leave out step 6 on the way to a loose hop. */
	if (received && rest.len && !next->step.skip && !hop.loose)
		return no_route(fault, RSVP_ROUTING_BAD_INITIAL);

	if (rsvp_host_is_local(r->host, dst, rsvp_addr_bits(dst)))
		return true;
	if (!rest.len) {
		next->routed = true;
		return look_up(r, dst, RSVP_ROUTING_NO_ROUTE, &route, next, fault);
	}

	if (!rsvp_addr_same_family(&hop.addr, dst))
		return no_route(fault, hop.loose ? RSVP_ROUTING_BAD_LOOSE :
						   RSVP_ROUTING_BAD_STRICT);
	if (hop.loose)
		next->loose = rest;
	return towards(r, &hop, next->step.skip && !is_host(&ours) ? &ours : NULL, next, fault);
}

void rsvp_route_put_ero(struct rsvp_writer *w, const struct rsvp_sender *sender,
			const struct rsvp_nbr *via)
{
	struct rsvp_subobjs rest = rsvp_get_subobjs(rsvp_sender_obj(sender, RSVP_CLASS_ERO));
	struct rsvp_hop_config next_hop = {
		.addr = via->addr,
		.prefix_len = rsvp_addr_bits(&via->addr),
	};

	if (rest.len <= sender->step.skip)
		return;
	rest.data += sender->step.skip;
	rest.len -= sender->step.skip;
	rsvp_route_put_hops(w, &next_hop, sender->step.name_next_hop, rest);
}

void rsvp_route_put_hops(struct rsvp_writer *w, const struct rsvp_hop_config *hops,
			 u32 n_hops, struct rsvp_subobjs rest)
{
	u32 start = rsvp_obj_begin(w, RSVP_CLASS_ERO, RSVP_CTYPE_DEFAULT);

	for (; n_hops; n_hops--, hops++)
		rsvp_put_ero_prefix(w, &hops->addr, hops->prefix_len, hops->loose);
	if (rest.len)
		rsvp_put_subobjs(w, rest);
	rsvp_obj_end(w, start);
}

void rsvp_route_put_rro(struct rsvp_writer *w, const struct rsvp_obj *rro,
			const struct rsvp_addr *addr, u32 label)
{
	u32 start = rsvp_obj_begin(w, RSVP_CLASS_RRO, RSVP_CTYPE_DEFAULT);

	rsvp_put_rro_addr(w, addr, 0);
	if (label != RSVP_NO_LABEL)
		rsvp_put_subobj_label(w, label, RSVP_LABEL_F_GLOBAL);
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

	rsvp_for_each_subobj(&sub, rro)
		if (rsvp_subobj_is_addr(&sub) && !rsvp_addr_is_link_local(&sub.addr) &&
		    rsvp_host_is_local(r->host, &sub.addr, rsvp_addr_bits(&sub.addr)))
			return true;
	return false;
}
