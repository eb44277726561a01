// SPDX-License-Identifier: GPL-2.0
#include "proto/te_link.h"

static bool is_numbered(const struct rsvp_link *link)
{
	return !rsvp_addr_is_zero(&link->config.ends.address);
}

static u32 own_id(const struct rsvp_link *link)
{
	return link->config.ends.id ?: link->ifindex;
}

void rsvp_te_link_update(struct rsvp_router *r, struct rsvp_link *link)
{
	if (link->nexthop)
		rsvp_host_nexthop_put(r->host, link->nexthop);
	link->nexthop = NULL;
	if (link->dead || !rsvp_link_is_te(link))
		list_del_init(&link->te_node);
	else if (list_empty(&link->te_node))
		list_add_tail(&link->te_node, &r->te_links);
}

bool rsvp_te_link_controlled_by(struct rsvp_router *r, const struct rsvp_addr *addr)
{
	const struct rsvp_link *link;

	rsvp_for_each_te_link(link, r)
		if (rsvp_addr_equal(&link->config.ends.control, addr))
			return true;
	return false;
}

static bool holds(const struct rsvp_subobj *hop, const struct rsvp_addr *addr)
{
	return rsvp_subobj_is_addr(hop) && !rsvp_addr_is_zero(addr) &&
	       rsvp_addr_in_prefix(addr, &hop->addr, hop->prefix_len);
}

bool rsvp_te_link_starts_at(struct rsvp_router *r, const struct rsvp_link *link,
			    const struct rsvp_subobj *hop)
{
	if (hop->type != RSVP_SUBOBJ_UNNUMBERED)
		return holds(hop, &link->config.ends.address);
	return !is_numbered(link) && hop->if_id == own_id(link) &&
	       rsvp_addr_equal(&hop->addr, &r->id4);
}

bool rsvp_te_link_ends_at(const struct rsvp_link *link, const struct rsvp_subobj *hop)
{
	const struct rsvp_link_ends *ends = &link->config.ends;

	if (hop->type != RSVP_SUBOBJ_UNNUMBERED)
		return holds(hop, &ends->remote_address);
	return hop->if_id == ends->remote_id && rsvp_addr_equal(&hop->addr, &ends->remote_router);
}

bool rsvp_te_link_leads_to(const struct rsvp_link *link, const struct rsvp_subobj *hop)
{
	const struct rsvp_link_ends *ends = &link->config.ends;

	if (hop->type == RSVP_SUBOBJ_UNNUMBERED)
		return rsvp_addr_equal(&hop->addr, &ends->remote_router);
	return holds(hop, &ends->remote_router) || holds(hop, &ends->control);
}

void rsvp_te_link_id(const struct rsvp_router *r, const struct rsvp_link *link,
		     bool bidirectional, struct rsvp_if_id *id)
{
	const struct rsvp_link_ends *ends = &link->config.ends;

	*id = (struct rsvp_if_id){
		.addr = ends->address,
		.router = rsvp_addr_is_v4(&ends->address) ? ends->address : r->id4,
		.downstream = ends->component,
		.upstream = ends->component,
		.types = BIT(rsvp_addr_is_v4(&ends->address) ? RSVP_IF_ID_IPV4 : RSVP_IF_ID_IPV6),
	};
	if (!is_numbered(link)) {
		id->router = r->id4;
		id->index = own_id(link);
		id->types = BIT(RSVP_IF_ID_INDEX);
	}
	if (ends->component)
		id->types |= BIT(RSVP_IF_ID_DOWNSTREAM);
	if (ends->component && bidirectional)
		id->types |= BIT(RSVP_IF_ID_UPSTREAM);
}

void rsvp_te_link_record(const struct rsvp_router *r, struct rsvp_writer *w,
			 const struct rsvp_link *link)
{
	if (is_numbered(link))
		rsvp_put_rro_addr(w, &link->config.ends.address, 0);
	else
		rsvp_put_subobj_unnumbered(w, &r->id4, own_id(link), false);
}

/* RFC 3477 4.1. RFC 4201 also lets IF_INDEX alone name a component. */
static bool is_named(const struct rsvp_link *link, const struct rsvp_if_id *id, enum rsvp_way way)
{
	const struct rsvp_link_ends *ends = &link->config.ends;
	u32 component = way == RSVP_REVERSE && id->upstream ? id->upstream : id->downstream;

	if (!rsvp_addr_is_zero(&id->addr) && !rsvp_addr_equal(&id->addr, &ends->remote_address))
		return false;
	if (id->types & BIT(RSVP_IF_ID_INDEX)) {
		if (!rsvp_addr_equal(&id->router, &ends->remote_router) &&
		    !rsvp_addr_equal(&id->router, &ends->remote_address))
			return false;
		if (!component && ends->component)
			return id->index == ends->remote_component;
		if (id->index != ends->remote_id)
			return false;
	} else if (rsvp_addr_is_zero(&id->addr) && !component) {
		return false;
	}
	return component == ends->remote_component;
}

struct rsvp_link *rsvp_link_named_by(struct rsvp_router *r, const struct rsvp_nbr *nbr,
				     const struct rsvp_obj *hop, enum rsvp_way way)
{
	struct rsvp_link *link, *only = NULL;
	struct rsvp_if_id id;
	u32 count = 0;

	rsvp_get_if_id(hop, &id);
	/* A neighbour may well name the very link that it signals on. */
	if (!rsvp_nbr_is_remote(nbr))
		return !id.types || rsvp_addr_equal(&id.addr, &nbr->addr) ? nbr->link : NULL;
	rsvp_for_each_te_link(link, r) {
		if (!rsvp_addr_equal(&link->config.ends.control, &nbr->addr))
			continue;
		if (id.types && is_named(link, &id, way))
			return link;
		only = link;
		count++;
	}
	return !id.types && count == 1 ? only : NULL;
}

bool rsvp_te_link_is_named(struct rsvp_router *r, const struct rsvp_addr *control,
			   const struct rsvp_obj *hop)
{
	const struct rsvp_link *link;
	struct rsvp_if_id id;

	rsvp_get_if_id(hop, &id);
	if (!id.types || !rsvp_addr_equal(&id.addr, control))
		return id.types;
	rsvp_for_each_te_link(link, r)
		if (rsvp_addr_equal(&link->config.ends.remote_address, control))
			return true;
	return false;
}

struct rsvp_nbr *rsvp_link_nbr(struct rsvp_router *r, struct rsvp_link *link,
			       const struct rsvp_addr *addr)
{
	return rsvp_nbr_get(r, rsvp_link_is_te(link) ? RSVP_REMOTE : link, addr);
}

struct rsvp_host_nexthop *rsvp_link_nexthop(struct rsvp_router *r, struct rsvp_link *link,
					    struct rsvp_nbr *nbr)
{
	const struct rsvp_link_ends *ends = &link->config.ends;

	if (!rsvp_link_is_te(link))
		return rsvp_nbr_nexthop(r, nbr);
	if (!link->nexthop && !link->dead)
		link->nexthop = rsvp_host_nexthop_get(r->host, link->ifindex,
						      is_numbered(link) ? &ends->remote_address :
									  &ends->remote_router);
	return link->nexthop;
}

static bool listed(const u16 *list, u32 count, u16 value)
{
	while (count--)
		if (list[count] == value)
			return true;
	return false;
}

bool rsvp_link_takes_mpls(const struct rsvp_link *link)
{
	const struct rsvp_link_abilities *can = &link->config.can;
	u32 i;

	for (i = 0; i < can->n_switching; i++)
		if (rsvp_switches_packets(can->switching[i]))
			return true;
	return !can->n_switching;
}

bool rsvp_link_switches(const struct rsvp_link *link, u8 switching)
{
	const struct rsvp_link_abilities *can = &link->config.can;

	return can->n_switching ? listed(can->switching, can->n_switching, switching) :
				  rsvp_switches_packets(switching);
}

bool rsvp_link_encodes(const struct rsvp_link *link, u8 encoding)
{
	const struct rsvp_link_abilities *can = &link->config.can;
	u32 i;

	if (can->n_encodings)
		return listed(can->encodings, can->n_encodings, encoding);
	for (i = 0; i < can->n_switching; i++)
		if (rsvp_natural_encoding(can->switching[i]) == encoding)
			return true;
	return !can->n_switching && encoding == RSVP_ENCODE_PACKET;
}

bool rsvp_link_takes_gpid(const struct rsvp_link *link, u16 gpid)
{
	const struct rsvp_link_abilities *can = &link->config.can;

	return !can->n_gpids || listed(can->gpids, can->n_gpids, gpid);
}
