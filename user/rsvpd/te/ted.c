// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <errno.h>
#include <float.h>
#include <search.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/param.h>

#include "rsvpd/te/ted.h"

struct owner {
	struct in6_addr addr;	/* first, so that an address is a key */
	int node;
};

static int compare_addresses(const void *a, const void *b)
{
	return memcmp(a, b, sizeof(struct in6_addr));
}

/* Doubles an array whenever its length reaches a power of two. */
static void *make_room(void *array, int len, size_t size)
{
	return powerof2(len) ? reallocarray(array, MAX(2 * len, 1), size) : array;
}

struct ted *ted_new(void)
{
	return calloc(1, sizeof(struct ted));
}

void ted_free(struct ted *ted)
{
	if (!ted)
		return;
	tdestroy(ted->owners, free);
	free(ted->nodes);
	free(ted->links);
	free(ted);
}

int ted_find_node(const struct ted *ted, const struct in6_addr *addr)
{
	struct owner **found = tfind(addr, &ted->owners, compare_addresses);

	return found ? (*found)->node : TE_NONE;
}

int ted_add_address(struct ted *ted, int node, const struct in6_addr *addr)
{
	int known = ted_find_node(ted, addr);
	struct owner *owner;

	if (known != TE_NONE)
		return known == node ? 0 : -EEXIST;
	owner = malloc(sizeof(*owner));
	if (!owner)
		return -ENOMEM;
	*owner = (struct owner){ *addr, node };
	if (tsearch(owner, &ted->owners, compare_addresses))
		return 0;
	free(owner);
	return -ENOMEM;
}

int ted_add_node(struct ted *ted, const struct in6_addr *id)
{
	int node = ted_find_node(ted, id), err;
	struct te_node *nodes;

	if (node != TE_NONE)
		return node;
	if (ted->n_nodes == TE_NODES_MAX)
		return -E2BIG;
	nodes = make_room(ted->nodes, ted->n_nodes, sizeof(*nodes));
	if (!nodes)
		return -ENOMEM;
	ted->nodes = nodes;
	err = ted_add_address(ted, ted->n_nodes, id);
	if (err)
		return err;
	nodes[ted->n_nodes] = (struct te_node){ .id = *id };
	return ted->n_nodes++;
}

/* Names come from other routers and end up in logs and on terminals. */
void ted_name_node(struct ted *ted, int node, const char *name)
{
	char *to = ted->nodes[node].name;

	snprintf(to, TE_NAME_MAX + 1, "%s", name);
	for (; *to; to++)
		if (!isascii(*to) || !isprint(*to))
			*to = '?';
}

struct te_label ted_node_label(const struct ted *ted, int node)
{
	const struct te_node *n = &ted->nodes[node];
	struct te_label label;

	if (n->name[0])
		memcpy(label.s, n->name, sizeof(label.s));
	else
		snprintf(label.s, sizeof(label.s), "%s", ip_str(&n->id));
	return label;
}

int ted_add_link(struct ted *ted, const struct te_link *link)
{
	struct te_link *links;
	int err;

	if (link->from == link->to)
		return -ELOOP;
	if (ted->n_links == TE_LINKS_MAX)
		return -E2BIG;
	err = ted_add_address(ted, link->from, &link->local) ?:
	      ted_add_address(ted, link->to, &link->remote);
	if (err)
		return err;
	links = make_room(ted->links, ted->n_links, sizeof(*links));
	if (!links)
		return -ENOMEM;
	ted->links = links;
	links[ted->n_links] = *link;
	links[ted->n_links].stated = link->reservable;
	links[ted->n_links++].family = ip_family(&link->remote);
	return 0;
}

struct merge {
	struct ted *ted;
	int *nodes;		/* from the other database's index to ours */
	int err;
};

static void merge_address(const void *entry, VISIT visit, void *arg)
{
	const struct owner *owner = *(struct owner * const *)entry;
	struct merge *merge = arg;

	if ((visit == leaf || visit == postorder) &&
	    ted_add_address(merge->ted, merge->nodes[owner->node],
			    &owner->addr) == -ENOMEM)
		merge->err = -ENOMEM;
}

static int merge_into(struct merge *merge, const struct ted *other)
{
	struct ted *ted = merge->ted;

	for (int i = 0; i < other->n_nodes; i++) {
		int node = ted_add_node(ted, &other->nodes[i].id);

		if (node < 0)
			return node;
		if (!ted->nodes[node].name[0])
			ted_name_node(ted, node, other->nodes[i].name);
		merge->nodes[i] = node;
	}
	twalk_r(other->owners, merge_address, merge);
	for (int i = 0; i < other->n_links; i++) {
		struct te_link link = other->links[i];
		int err;

		link.from = merge->nodes[link.from];
		link.to = merge->nodes[link.to];
		err = ted_add_link(ted, &link);
		if (err == -ENOMEM || err == -E2BIG)
			return err;
	}
	return merge->err;
}

int ted_merge(struct ted *ted, const struct ted *other)
{
	struct merge merge = { ted, calloc(other->n_nodes + 1, sizeof(int)), 0 };
	int err = merge.nodes ? merge_into(&merge, other) : -ENOMEM;

	free(merge.nodes);
	return err;
}

static int compare_ends(const struct te_link *a, const struct te_link *b)
{
	return a->from - b->from ?: compare_addresses(&a->remote, &b->remote) ?:
	       compare_addresses(&a->local, &b->local);
}

static int compare_links(const void *left, const void *right)
{
	const struct te_link *a = left, *b = right;

	return compare_ends(a, b) ?: (int)a->origin - (int)b->origin;
}

void ted_seal(struct ted *ted)
{
	struct te_link *links = ted->links;
	int kept = 0;

	if (ted->n_links)
		qsort(links, ted->n_links, sizeof(*links), compare_links);
	for (int i = 0; i < ted->n_links; i++) {
		struct te_node *node = &ted->nodes[links[i].from];

		if (kept && !compare_ends(&links[kept - 1], &links[i]))
			continue;
		if (!node->n_links++)
			node->first_link = kept;
		links[kept++] = links[i];
	}
	ted->n_links = kept;
}

int ted_find_link(const struct ted *ted, int from, const struct in6_addr *remote)
{
	ted_for_each_link_of(ted, from, i)
		if (ip_equal(&ted->links[i].remote, remote))
			return i;
	return TE_NONE;
}

void te_link_set_bandwidth(struct te_link *link, uint64_t bandwidth)
{
	link->reservable = bandwidth;
	for (int i = 0; i < TE_PRIORITIES; i++)
		link->unreserved[i] = bandwidth;
}

bool te_link_in_srlg(const struct te_link *link, uint32_t srlg)
{
	for (unsigned int i = 0; i < link->n_srlgs; i++)
		if (link->srlgs[i] == srlg)
			return true;
	return false;
}

bool te_link_same_wire(const struct te_link *a, const struct te_link *b)
{
	return a == b || (ip_equal(&a->local, &b->remote) &&
			  ip_equal(&a->remote, &b->local));
}

static uint64_t add_capped(uint64_t a, uint64_t b)
{
	return a > TE_UNLIMITED - b ? TE_UNLIMITED : a + b;
}

/*
 * The advertisement knows of other routers' LSPs but lags, or is only the
 * link's size. Our bookings are prompt but know of ours alone. Each is an upper
 * bound, and taking the lower one counts nothing twice.
 */
static uint64_t room_left(const struct te_link *link, unsigned int priority,
			  uint64_t credit)
{
	uint64_t room = link->reservable;

	if (room == TE_UNLIMITED)
		return room;
	room -= MIN(room, link->booked[priority]);
	return MIN(room, add_capped(link->unreserved[priority], credit));
}

uint64_t te_link_unreserved(const struct te_link *link, unsigned int priority)
{
	return room_left(link, priority, 0);
}

/* Rates cross the wire as floats, which must not turn away an exact fit. */
uint64_t te_link_room(const struct te_link *link, unsigned int priority,
		      uint64_t credit)
{
	uint64_t room = room_left(link, priority, credit);

	if (link->rounded && room)
		return add_capped(room, link->reservable >> (FLT_MANT_DIG - 1));
	return room;
}
