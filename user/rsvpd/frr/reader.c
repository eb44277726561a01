// SPDX-License-Identifier: GPL-2.0
/*
 * Edges are one-way, and name their ends by vertex id. Nothing else identifies
 * a router in both protocols: "advertised-router" is a system id in IS-IS.
 */
#include <errno.h>
#include <json-c/json.h>
#include <stdio.h>
#include <stdlib.h>

#include "rsvpd/frr/reader.h"

struct vertex {
	int64_t key;
	int node;
};

/* One address family of an edge. */
struct half {
	struct te_link link;
	bool no_te_metric, no_admin_group, no_bandwidth;
};

struct reader {
	struct ted *ted;
	enum te_origin origin;
	frr_remark_fn *remark;
	void *ctx;
	struct vertex *vertices;	/* sorted by key */
	size_t n_vertices;
	struct half *halves;		/* sorted by their ends */
	size_t n_halves;
};

static const char * const address_keys[][2] = {
	{ "local-address", "remote-address" },
	{ "local-address-v6", "remote-address-v6" },
};

#define FAMILIES (sizeof(address_keys) / sizeof(*address_keys))

static struct json_object *member(struct json_object *object, const char *key,
				  enum json_type type)
{
	struct json_object *value;

	if (!json_object_object_get_ex(object, key, &value))
		return NULL;
	return json_object_is_type(value, type) ? value : NULL;
}

static size_t length(struct json_object *array)
{
	return array ? json_object_array_length(array) : 0;
}

static bool get_address(struct json_object *object, const char *key,
			struct in6_addr *addr)
{
	struct json_object *text = member(object, key, json_type_string);
	static const struct in_addr zero;
	struct in6_addr unset = ip_from_bytes(&zero, sizeof(zero)), found;

	if (!text || !ip_parse(json_object_get_string(text), &found) ||
	    !ip_is_set(&found) || ip_equal(&found, &unset))
		return false;
	*addr = found;
	return true;
}

static bool get_u32(struct json_object *object, const char *key, uint32_t *value)
{
	struct json_object *number = member(object, key, json_type_int);
	int64_t n = json_object_get_int64(number);

	if (!number || n < 0 || n > UINT32_MAX)
		return false;
	*value = n;
	return true;
}

/* The roundest number of bits that the float @bytes may have stood for. */
static uint64_t bits_of(float bytes)
{
	uint64_t exact = bytes * 8.0, roundest = exact;

	for (uint64_t unit = 10; unit / 2 <= exact && unit <= UINT64_MAX / 10; unit *= 10) {
		uint64_t bits = (exact + unit / 2) / unit * unit;

		if ((float)(bits / 8.0) == bytes)
			roundest = bits;
	}
	return roundest;
}

static bool get_rate(struct json_object *object, const char *key, uint64_t *rate)
{
	struct json_object *number = member(object, key, json_type_double) ?:
				     member(object, key, json_type_int);
	double bytes = json_object_get_double(number);

	if (!number || !(bytes >= 0))
		return false;
	*rate = bytes < 0x1p60 ? bits_of(bytes) : TE_UNLIMITED;
	return true;
}

static void remark(struct reader *r, const char *what, const char *name,
		   const char *text)
{
	char line[256];

	snprintf(line, sizeof(line), "%s %s: %s", what, name, text);
	r->remark(r->ctx, line);
}

static void remark_id(struct reader *r, const char *what,
		      struct json_object *id, const char *text)
{
	char name[24];

	snprintf(name, sizeof(name), "%lld", (long long)json_object_get_int64(id));
	remark(r, what, name, text);
}

static int compare_vertices(const void *left, const void *right)
{
	const struct vertex *a = left, *b = right;

	return (a->key > b->key) - (a->key < b->key);
}

static int read_vertex(struct reader *r, struct json_object *vertex)
{
	struct json_object *key = member(vertex, "vertex-id", json_type_int);
	struct json_object *name = member(vertex, "name", json_type_string);
	struct in6_addr id, id6;
	bool has_id6 = get_address(vertex, "router-id-v6", &id6);
	int node;

	if (has_id6)
		id = id6;
	if (!key || (!get_address(vertex, "router-id", &id) && !has_id6)) {
		remark_id(r, "vertex", key, "skipped: no router id");
		return 0;
	}
	node = ted_add_node(r->ted, &id);
	if (node < 0)
		return node;
	if (name && !r->ted->nodes[node].name[0])
		ted_name_node(r->ted, node, json_object_get_string(name));
	r->vertices[r->n_vertices++] =
		(struct vertex){ json_object_get_int64(key), node };
	if (has_id6 && ted_add_address(r->ted, node, &id6) == -ENOMEM)
		return -ENOMEM;
	return 0;
}

static int node_of(const struct reader *r, struct json_object *object,
		   const char *key)
{
	struct json_object *id = member(object, key, json_type_int);
	struct vertex wanted = { .key = json_object_get_int64(id) }, *found;

	found = bsearch(&wanted, r->vertices, r->n_vertices, sizeof(wanted),
			compare_vertices);
	return id && found ? found->node : TE_NONE;
}

/* The class types are the priorities. One that is missing keeps its value. */
static bool read_unreserved(struct json_object *attrs, struct te_link *link)
{
	struct json_object *list = member(attrs, "unreserved-bandwidth",
					  json_type_array);
	bool found = false;

	for (size_t i = 0; i < length(list) && i < TE_PRIORITIES; i++) {
		char key[sizeof("class-type-0")];

		snprintf(key, sizeof(key), "class-type-%zu", i);
		found |= get_rate(json_object_array_get_idx(list, i), key,
				  &link->unreserved[i]);
	}
	return found;
}

static bool read_bandwidth(struct json_object *attrs, struct te_link *link)
{
	uint64_t size = 0;
	bool sized = get_rate(attrs, "max-resv-link-bandwidth", &size) ||
		     get_rate(attrs, "max-link-bandwidth", &size);

	link->rounded = true;
	te_link_set_bandwidth(link, size);
	if (!read_unreserved(attrs, link))
		return sized;
	if (!sized)
		link->reservable = link->unreserved[0];
	return true;
}

static bool read_srlgs(struct json_object *attrs, struct te_link *link)
{
	struct json_object *list = member(attrs, "srlgs", json_type_array);

	for (size_t i = 0; i < length(list) && i < TE_SRLGS_MAX; i++)
		link->n_srlgs += get_u32(json_object_array_get_idx(list, i), "srlg",
					 &link->srlgs[link->n_srlgs]);
	return length(list) <= TE_SRLGS_MAX;
}

static void read_edge(struct reader *r, struct json_object *edge)
{
	struct json_object *attrs = member(edge, "edge-attributes", json_type_object);
	size_t before = r->n_halves;
	struct half half = {
		.link.from = node_of(r, edge, "local-vertex-id"),
		.link.to = node_of(r, edge, "remote-vertex-id"),
		.link.metric = 1,
		.link.origin = r->origin,
	};
	struct te_link *link = &half.link;
	struct json_object *id = member(edge, "edge-id", json_type_int);

	half.no_te_metric = !get_u32(attrs, "te-metric", &link->metric);
	if (half.no_te_metric)
		get_u32(edge, "metric", &link->metric);
	half.no_admin_group = !get_u32(attrs, "admin-group", &link->admin_group);
	half.no_bandwidth = !read_bandwidth(attrs, link);
	if (!read_srlgs(attrs, link)) {
		remark_id(r, "edge", id, "skipped: too many SRLGs");
		return;
	}
	for (size_t i = 0; i < FAMILIES; i++) {
		if (!get_address(attrs, address_keys[i][0], &link->local))
			continue;
		link->family = ip_family(&link->local);
		if (!get_address(attrs, address_keys[i][1], &link->remote) ||
		    ip_family(&link->remote) != link->family)
			link->remote = in6addr_any;
		r->halves[r->n_halves++] = half;
	}
	if (r->n_halves == before)
		remark_id(r, "edge", id, "skipped: no local-address");
}

static int compare_ends(const void *left, const void *right)
{
	const struct te_link *a = left, *b = right;

	return a->from - b->from ?: a->to - b->to ?: a->family - b->family;
}

/* Takes the far address from the edge that comes back, if only one does. */
static bool borrow_remote(const struct reader *r, struct te_link *link)
{
	struct te_link back = { link->to, link->from, .family = link->family };
	const struct half *found, *last = &r->halves[r->n_halves - 1];

	found = bsearch(&back, r->halves, r->n_halves, sizeof(*found), compare_ends);
	if (!found || (found != r->halves && !compare_ends(found - 1, &back)) ||
	    (found != last && !compare_ends(found + 1, &back)))
		return false;
	link->remote = found->link.local;
	return true;
}

static void remark_link(struct reader *r, const struct te_link *link,
			const char *text)
{
	remark(r, "edge", ip_str(&link->local), text);
}

static int add_half(struct reader *r, struct half *half)
{
	struct te_link *link = &half->link;
	bool no_remote = !ip_is_set(&link->remote);
	int err;

	if (link->from == TE_NONE || link->to == TE_NONE) {
		remark_link(r, link, "skipped: the router at one end is unknown");
		return 0;
	}
	if (no_remote && !borrow_remote(r, link)) {
		remark_link(r, link, "skipped: no remote-address, and no single edge back");
		return 0;
	}
	err = ted_add_link(r->ted, link);
	if (err == -EEXIST || err == -ELOOP) {
		remark_link(r, link, "skipped: its addresses do not match its routers");
		return 0;
	}
	if (no_remote)
		remark_link(r, link, "no remote-address: taken from the edge back");
	if (half->no_te_metric)
		remark_link(r, link, "no te-metric: using the IGP metric");
	if (half->no_admin_group)
		remark_link(r, link, "no admin-group: in no group");
	if (half->no_bandwidth)
		remark_link(r, link, "no bandwidth: only for LSPs that reserve none");
	return err;
}

/* A host route is another name for its router: an LSP may end on any of them. */
static int read_subnet(struct reader *r, struct json_object *subnet)
{
	struct json_object *id = member(subnet, "subnet-id", json_type_string);
	int node = node_of(r, subnet, "vertex-id");
	char text[INET6_ADDRSTRLEN + 1], len[5];
	struct in6_addr addr;

	if (!id || node == TE_NONE ||
	    sscanf(json_object_get_string(id), "%46[^/]/%4s", text, len) != 2 ||
	    !ip_parse(text, &addr) ||
	    strcmp(len, ip_family(&addr) == AF_INET ? "32" : "128"))
		return 0;
	return ted_add_address(r->ted, node, &addr) == -ENOMEM ? -ENOMEM : 0;
}

static int read_lists(struct reader *r, struct json_object *vertices,
		      struct json_object *edges, struct json_object *subnets)
{
	int err = 0;

	for (size_t i = 0; i < length(vertices) && !err; i++)
		err = read_vertex(r, json_object_array_get_idx(vertices, i));
	qsort(r->vertices, r->n_vertices, sizeof(*r->vertices), compare_vertices);
	for (size_t i = 0; i < length(edges) && !err; i++)
		read_edge(r, json_object_array_get_idx(edges, i));
	qsort(r->halves, r->n_halves, sizeof(*r->halves), compare_ends);
	for (size_t i = 0; i < r->n_halves && !err; i++)
		err = add_half(r, &r->halves[i]);
	for (size_t i = 0; i < length(subnets) && !err; i++)
		err = read_subnet(r, json_object_array_get_idx(subnets, i));
	return err;
}

int frr_read(struct ted *ted, struct json_object *json, enum te_origin origin,
	     frr_remark_fn *on_remark, void *ctx)
{
	struct json_object *top = member(json, "ted", json_type_object);
	struct json_object *vertices = member(top, "vertices", json_type_array);
	struct json_object *edges = member(top, "edges", json_type_array);
	struct reader r = {
		.ted = ted, .origin = origin, .remark = on_remark, .ctx = ctx,
	};
	int err = -ENOMEM;

	if (!top)
		return -EINVAL;
	if (length(vertices) > TE_NODES_MAX || length(edges) > TE_LINKS_MAX)
		return -E2BIG;
	r.vertices = calloc(length(vertices) + 1, sizeof(*r.vertices));
	r.halves = calloc(FAMILIES * length(edges) + 1, sizeof(*r.halves));
	if (r.vertices && r.halves)
		err = read_lists(&r, vertices, edges,
				 member(top, "subnets", json_type_array));
	free(r.vertices);
	free(r.halves);
	return err;
}
