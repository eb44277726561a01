// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdlib.h>
#include <sys/param.h>

#include "rsvpd/te/search.h"

struct te_heap_item {
	int64_t distance;
	int node;
};

static void heap_push(struct te_heap_item *heap, int *len, int64_t distance,
		      int node)
{
	int i = (*len)++;

	for (; i && heap[(i - 1) / 2].distance > distance; i = (i - 1) / 2)
		heap[i] = heap[(i - 1) / 2];
	heap[i] = (struct te_heap_item){ distance, node };
}

static struct te_heap_item heap_pop(struct te_heap_item *heap, int *len)
{
	struct te_heap_item top = heap[0], last = heap[--*len];
	int i = 0;

	for (int child = 1; child < *len; i = child, child = 2 * i + 1) {
		if (child + 1 < *len &&
		    heap[child + 1].distance < heap[child].distance)
			child++;
		if (last.distance <= heap[child].distance)
			break;
		heap[i] = heap[child];
	}
	heap[i] = last;
	return top;
}

unsigned int te_hop_limit(const struct te_request *req)
{
	return MIN(req->hop_limit ?: TE_HOPS_MAX, TE_HOPS_MAX);
}

/* RFC 3209 4.7.4 */
static bool affinities_hold(const struct te_request *req, uint32_t group)
{
	return !(group & req->exclude_any) &&
	       (!req->include_any || group & req->include_any) &&
	       (group & req->include_all) == req->include_all;
}

static uint64_t room_on(const struct te_search *s, int link)
{
	return te_link_room(&s->ted->links[link], s->req->priority,
			    s->arcs[link].present ? s->req->credit : 0);
}

static void judge_link(struct te_search *s, int i)
{
	const struct te_link *link = &s->ted->links[i];
	const struct te_request *req = s->req;
	struct te_arc *arc = &s->arcs[i];

	arc->metric = link->metric;
	arc->to = link->to;
	if (link->family != req->family)
		arc->bars |= TE_BAR_FAMILY;
	if (link->down)
		arc->bars |= TE_BAR_DOWN;
	if (link->drain)
		arc->bars |= TE_BAR_DRAIN;
	if (!affinities_hold(req, link->admin_group))
		arc->bars |= TE_BAR_AFFINITY;
	if (req->bandwidth && room_on(s, i) < req->bandwidth)
		arc->bars |= TE_BAR_ROOM;
}

/* A path that cannot leave a node cannot pass through it. */
void te_search_bar_node(struct te_search *s, int node, enum te_bar bar)
{
	ted_for_each_link_of(s->ted, node, i)
		s->arcs[i].bars |= bar;
}

static void exclude_node(struct te_search *s, const struct in6_addr *addr)
{
	int node = ted_find_node(s->ted, addr);

	if (node != TE_NONE)
		te_search_bar_node(s, node == s->req->to ? s->req->from : node,
				   TE_BAR_NODE);
}

static void exclude_link(struct te_search *s, const struct in6_addr *addr)
{
	for (int i = 0; i < s->ted->n_links; i++)
		if (ip_equal(&s->ted->links[i].local, addr) ||
		    ip_equal(&s->ted->links[i].remote, addr))
			s->arcs[i].bars |= TE_BAR_LINK;
}

int te_search_init(struct te_search *s, const struct ted *ted,
		   const struct te_request *req)
{
	*s = (struct te_search){
		.ted = ted,
		.req = req,
		.arcs = calloc(ted->n_links + 1, sizeof(*s->arcs)),
		.distance = calloc(ted->n_nodes, sizeof(*s->distance)),
		.via = calloc(ted->n_nodes, sizeof(*s->via)),
		.heap = reallocarray(NULL, ted->n_links + 1, sizeof(*s->heap)),
	};
	if (!s->arcs || !s->distance || !s->via || !s->heap) {
		te_search_free(s);
		return -ENOMEM;
	}
	for (int i = 0; req->present && i < req->present->n_links; i++)
		s->arcs[req->present->links[i]].present = true;
	for (int i = 0; i < ted->n_links; i++)
		judge_link(s, i);
	for (unsigned int i = 0; i < req->exclude_nodes.n; i++)
		exclude_node(s, &req->exclude_nodes.addrs[i]);
	for (unsigned int i = 0; i < req->exclude_links.n; i++)
		exclude_link(s, &req->exclude_links.addrs[i]);
	return 0;
}

void te_search_free(struct te_search *s)
{
	free(s->arcs);
	free(s->distance);
	free(s->via);
	free(s->heap);
}

static void start(struct te_search *s)
{
	for (int i = 0; i < s->ted->n_nodes; i++)
		s->distance[i] = TE_FAR;
	s->distance[s->req->from] = 0;
}

/* Turns room into a distance, so that the widest path is the nearest. */
static int64_t narrowness(uint64_t room)
{
	return TE_FAR - 1 - MIN(room, (uint64_t)TE_FAR - 1);
}

static bool dijkstra(struct te_search *s, unsigned int bars, bool widest)
{
	int len = 0;

	start(s);
	heap_push(s->heap, &len, 0, s->req->from);
	while (len) {
		struct te_heap_item at = heap_pop(s->heap, &len);

		if (at.node == s->req->to)
			return true;
		if (at.distance > s->distance[at.node])
			continue;
		ted_for_each_link_of(s->ted, at.node, i) {
			const struct te_arc *arc = &s->arcs[i];
			int64_t far;

			if (arc->bars & bars)
				continue;
			far = widest ? MAX(at.distance, narrowness(room_on(s, i))) :
				       at.distance + te_arc_cost(arc);
			if (far >= s->distance[arc->to])
				continue;
			s->distance[arc->to] = far;
			s->via[arc->to] = i;
			heap_push(s->heap, &len, far, arc->to);
		}
	}
	return false;
}

bool te_search_reaches(struct te_search *s, unsigned int bars)
{
	return dijkstra(s, bars, false);
}

uint64_t te_search_widest(struct te_search *s, unsigned int bars)
{
	return dijkstra(s, bars, true) ? TE_FAR - 1 - s->distance[s->req->to] : 0;
}

/*
 * Walks back from the end. A table of @stride entries for each number of hops
 * starts at @via and goes downwards; zero means that one table serves all.
 */
static bool trace(const struct te_search *s, const int *via, int stride,
		  struct te_path *path)
{
	int backwards[TE_HOPS_MAX], node = s->req->to;
	unsigned int n = 0;

	path->metric = 0;
	for (; node != s->req->from; via -= stride) {
		if (via[node] == TE_NONE)
			continue;
		if (n == te_hop_limit(s->req))
			return false;
		backwards[n++] = via[node];
		path->metric += s->arcs[via[node]].metric;
		node = s->ted->links[via[node]].from;
	}
	for (path->n_links = 0; n; n--)
		path->links[path->n_links++] = backwards[n - 1];
	return true;
}

/* Extends the paths of @before by one hop, from the nodes that they improved. */
static void bellman_round(struct te_search *s, const int64_t *before,
			  const int *improved, int *via)
{
	for (int node = 0; node < s->ted->n_nodes; node++) {
		if (improved[node] == TE_NONE)
			continue;
		ted_for_each_link_of(s->ted, node, i) {
			const struct te_arc *arc = &s->arcs[i];
			int64_t far = before[node] + te_arc_cost(arc);

			if (!arc->bars && far < s->distance[arc->to]) {
				s->distance[arc->to] = far;
				via[arc->to] = i;
			}
		}
	}
}

/* After n rounds of Bellman-Ford, each node has its best path of n hops. */
static int bellman_ford(struct te_search *s, struct te_path *path)
{
	int n = s->ted->n_nodes, rounds = te_hop_limit(s->req), err = -ENOMEM;
	int64_t *before = calloc(n, sizeof(*before));
	int *via = calloc(rounds + 1, n * sizeof(*via));

	if (!before || !via)
		goto out;
	for (int i = 0; i < (rounds + 1) * n; i++)
		via[i] = i == s->req->from ? 0 : TE_NONE;
	start(s);
	for (int i = 0; i < rounds; i++) {
		memcpy(before, s->distance, n * sizeof(*before));
		bellman_round(s, before, via + i * n, via + (i + 1) * n);
	}
	err = -ENETUNREACH;
	if (s->distance[s->req->to] != TE_FAR && trace(s, via + rounds * n, n, path))
		err = 0;
out:
	free(before);
	free(via);
	return err;
}

int te_search_best(struct te_search *s, struct te_path *path)
{
	if (!te_search_reaches(s, TE_BAR_ALL))
		return -ENETUNREACH;
	return trace(s, s->via, 0, path) ? 0 : bellman_ford(s, path);
}
