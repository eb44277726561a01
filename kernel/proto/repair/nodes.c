// SPDX-License-Identifier: GPL-2.0
/*
 * An RRO does not say where one router's part ends. Routers record an address or
 * a node id (RFC 4561) or both, in either order, with the label behind one, both
 * or neither, and some add the address that the LSP leaves by.
 */
#include "proto/repair/nodes.h"
#include "proto/state/forward.h"

/* An address, and the label that follows it at once. */
struct entry {
	struct rsvp_addr addr;
	bool is_id;
	bool labelled;
	bool global;
	u32 label;
};

static bool next_entry(struct rsvp_subobjs *rest, struct entry *entry)
{
	struct rsvp_subobjs ahead;
	struct rsvp_subobj sub;

	do {
		if (!rsvp_subobjs_next(rest, &sub))
			return false;
	} while (!rsvp_subobj_is_node(&sub));
	*entry = (struct entry){
		.addr = sub.addr,
		.is_id = sub.flags & RSVP_RRO_F_NODE_ID,
	};

	ahead = *rest;
	for (; rsvp_subobjs_next(&ahead, &sub) && !rsvp_subobj_is_node(&sub); *rest = ahead) {
		if (sub.type != RSVP_SUBOBJ_LABEL || sub.flags & RSVP_LABEL_F_UPSTREAM)
			continue;
		entry->labelled = true;
		entry->label = sub.label;
		entry->global = sub.flags & RSVP_LABEL_F_GLOBAL && sub.raw_len == 8 &&
				rsvp_forward_label_is_valid(sub.label);
	}
	return true;
}

static bool continues(const struct rsvp_node *node, const struct entry *entry)
{
	if (entry->labelled && node->labelled && entry->label != node->label)
		return false;
	if (entry->is_id)
		return !node->has_id;
	if (!node->n_interfaces)
		return true;
	/* The address that the LSP leaves by. */
	return node->has_id && node->labelled && node->n_interfaces == 1 && !entry->labelled;
}

static bool node_has(const struct rsvp_node *node, const struct rsvp_addr *addr)
{
	u32 i;

	for (i = 0; i < node->n_addrs; i++)
		if (rsvp_addr_equal(&node->addrs[i], addr))
			return true;
	return false;
}

static void add_addr(struct rsvp_node *node, const struct rsvp_addr *addr, bool is_id)
{
	if (node->n_addrs == RSVP_NODE_ADDRS || rsvp_addr_is_zero(addr) || node_has(node, addr))
		return;
	node->addrs[node->n_addrs++] = *addr;
	if (!is_id || node->has_id)
		return;
	node->addrs[node->n_addrs - 1] = node->addrs[0];
	node->addrs[0] = *addr;
	node->has_id = true;
}

/* @label is the router's, if that is known beforehand. */
static bool take_node(struct rsvp_subobjs *rest, struct rsvp_node *node, u32 label)
{
	struct rsvp_subobjs ahead = *rest;
	struct entry entry;
	bool found = false;

	*node = (struct rsvp_node){ .label = label, .labelled = label != RSVP_NO_LABEL };
	for (; next_entry(&ahead, &entry) && continues(node, &entry); *rest = ahead) {
		add_addr(node, &entry.addr, entry.is_id);
		node->has_id |= entry.is_id;
		node->n_interfaces += !entry.is_id;
		if (entry.labelled)
			node->label = entry.label;
		node->labelled |= entry.labelled;
		node->global |= entry.global;
		found = true;
	}
	return found;
}

u32 rsvp_nodes_count(const struct rsvp_obj *rro)
{
	struct rsvp_subobjs rest = rsvp_get_subobjs(rro);
	struct rsvp_node node;
	u32 count = 0;

	while (take_node(&rest, &node, RSVP_NO_LABEL))
		count++;
	return count;
}

void rsvp_nodes_read(struct rsvp_nodes *nodes, const struct rsvp_resv *resv)
{
	struct rsvp_subobjs rest = rsvp_get_subobjs(rsvp_resv_obj(resv, RSVP_CLASS_RRO));
	struct rsvp_node *first = &nodes->list[0];
	struct rsvp_nbr_info nbr;
	bool recorded = take_node(&rest, first, resv->label);
	u32 n = 1;

	while (n < RSVP_MERGE_POINTS_MAX && take_node(&rest, &nodes->list[n], RSVP_NO_LABEL))
		n++;
	nodes->count = n;
	if ((recorded || n > 1) && !rest.len && !nodes->list[n - 1].has_id)
		add_addr(&nodes->list[n - 1], &resv->branch->sender->session->key.dst, true);

	rsvp_nbr_info(resv->branch->via, &nbr);
	add_addr(first, &nbr.node_id, true);
	add_addr(first, &nbr.addr, false);
	/* Packet routers have one label space, whatever they record. */
	first->global = true;
}

int rsvp_nodes_find(const struct rsvp_nodes *nodes, const struct rsvp_addr *addr)
{
	u32 i;

	for (i = 0; i < nodes->count; i++)
		if (node_has(&nodes->list[i], addr))
			return i;
	return -ENOENT;
}

/* RFC 4090 6.4.4. A strict hop that was not recorded is the router after the last. */
struct rsvp_subobjs rsvp_nodes_ero_after(const struct rsvp_nodes *nodes, int position,
					 const struct rsvp_sender *sender)
{
	struct rsvp_subobjs rest = rsvp_sender_ahead(sender), ahead = rest;
	struct rsvp_subobj hop;
	int at = -1, found;

	for (; rsvp_subobjs_next(&ahead, &hop); rest = ahead) {
		if (hop.type == RSVP_SUBOBJ_LABEL)
			continue;
		found = rsvp_subobj_is_node(&hop) ? rsvp_nodes_find(nodes, &hop.addr) : -ENOENT;
		if (found < 0 && hop.loose)
			break;
		at = found < 0 ? at + 1 : found;
		if (at > position)
			break;
	}
	return rest;
}

bool rsvp_route_names(struct rsvp_subobjs route, const struct rsvp_addr *addr)
{
	struct rsvp_subobj sub;

	while (rsvp_subobjs_next(&route, &sub))
		if (rsvp_subobj_is_node(&sub) && rsvp_addr_equal(&sub.addr, addr))
			return true;
	return false;
}

struct rsvp_subobjs rsvp_route_ahead(const struct rsvp_obj *ero, struct rsvp_ero_step step)
{
	struct rsvp_subobjs rest = rsvp_get_subobjs(ero);

	if (rest.len <= step.skip)
		return (struct rsvp_subobjs){};
	rest.data += step.skip;
	rest.len -= step.skip;
	return rest;
}
