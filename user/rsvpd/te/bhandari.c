// SPDX-License-Identifier: GPL-2.0
/*
 * The cheapest pair of link- or node-disjoint paths, by Bhandari's method: a
 * second shortest path may run backwards along the first at negative cost, and
 * what it so undoes belongs to neither.
 *
 * Each node is an entrance and an exit, joined by an edge that takes one path
 * or both. Every link costs something, so the result never has the two
 * directions of one wire: leaving both out would be cheaper.
 */
#include <errno.h>
#include <stdlib.h>

#include "rsvpd/te/search.h"

#define ENTRANCE(node)	(2 * (node))
#define EXIT(node)	(2 * (node) + 1)
/* An edge and its way back are neighbours in the array. */
#define OPPOSITE(edge)	((edge) ^ 1)

struct edge {
	int64_t cost;
	int to;
	int next;		/* from the same vertex */
	int capacity;
	int link;		/* or TE_NONE */
};

struct vertex {
	int64_t distance;
	int edges;
	int via;
	int next_queued;
	bool queued;
};

struct network {
	struct vertex *vertices;
	struct edge *edges;
	int n_vertices, n_edges;
	int source, sink;
};

static void add_edge(struct network *net, int from, struct edge edge)
{
	edge.next = net->vertices[from].edges;
	net->vertices[from].edges = net->n_edges;
	net->edges[net->n_edges++] = edge;
}

static void join(struct network *net, int from, struct edge edge)
{
	add_edge(net, from, edge);
	add_edge(net, edge.to,
		 (struct edge){ .cost = -edge.cost, .to = from, .link = TE_NONE });
}

static void build(struct network *net, const struct te_search *s, bool nodes)
{
	for (int i = 0; i < net->n_vertices; i++)
		net->vertices[i].edges = TE_NONE;
	for (int node = 0; node < s->ted->n_nodes; node++) {
		join(net, ENTRANCE(node), (struct edge){
			.to = EXIT(node),
			.capacity = nodes ? 1 : 2,
			.link = TE_NONE,
		});
		ted_for_each_link_of(s->ted, node, i)
			if (!s->arcs[i].bars)
				join(net, EXIT(node), (struct edge){
					.cost = te_arc_cost(&s->arcs[i]),
					.to = ENTRANCE(s->arcs[i].to),
					.capacity = 1,
					.link = i,
				});
	}
}

/* Bellman-Ford with a queue, as some costs are negative. */
static void find_shortest(struct network *net)
{
	struct vertex *v = net->vertices;
	int last = net->source;

	for (int i = 0; i < net->n_vertices; i++)
		v[i].distance = TE_FAR;
	v[last].distance = 0;
	v[last].next_queued = TE_NONE;
	for (int at = last; at != TE_NONE; at = v[at].next_queued) {
		for (int i = v[at].edges; i != TE_NONE; i = net->edges[i].next) {
			const struct edge *edge = &net->edges[i];
			struct vertex *to = &v[edge->to];

			if (!edge->capacity ||
			    v[at].distance + edge->cost >= to->distance)
				continue;
			to->distance = v[at].distance + edge->cost;
			to->via = i;
			if (to->queued)
				continue;
			to->queued = true;
			to->next_queued = TE_NONE;
			v[last].next_queued = edge->to;
			last = edge->to;
		}
		v[at].queued = false;
	}
}

static bool augment(struct network *net)
{
	find_shortest(net);
	if (net->vertices[net->sink].distance == TE_FAR)
		return false;
	for (int at = net->sink; at != net->source;) {
		int edge = net->vertices[at].via;

		net->edges[edge].capacity--;
		net->edges[OPPOSITE(edge)].capacity++;
		at = net->edges[OPPOSITE(edge)].to;
	}
	return true;
}

/* Takes one path out of the links that carry flow. */
static bool take_path(struct network *net, const struct te_search *s,
		      struct te_path *path)
{
	*path = (struct te_path){};
	for (int node = s->req->from; node != s->req->to;) {
		struct edge *edge = &net->edges[net->vertices[EXIT(node)].edges];

		while (edge->link == TE_NONE || edge->capacity)
			edge = &net->edges[edge->next];
		if (path->n_links == (int)te_hop_limit(s->req))
			return false;
		edge->capacity = 1;
		path->links[path->n_links++] = edge->link;
		path->metric += s->arcs[edge->link].metric;
		node = s->arcs[edge->link].to;
	}
	return true;
}

static int solve(struct network *net, const struct te_search *s,
		 struct te_path paths[2])
{
	for (int i = 0; i < 2; i++)
		if (!augment(net))
			return -ENETUNREACH;
	for (int i = 0; i < 2; i++)
		if (!take_path(net, s, &paths[i]))
			return -E2BIG;
	return 0;
}

int te_bhandari(const struct te_search *s, bool nodes, struct te_path paths[2])
{
	const struct ted *ted = s->ted;
	struct network net = {
		.n_vertices = 2 * ted->n_nodes,
		.vertices = calloc(2 * ted->n_nodes, sizeof(struct vertex)),
		.edges = calloc(2 * (ted->n_nodes + ted->n_links), sizeof(struct edge)),
		.source = EXIT(s->req->from),
		.sink = ENTRANCE(s->req->to),
	};
	int err = -ENOMEM;

	if (net.vertices && net.edges) {
		build(&net, s, nodes);
		err = solve(&net, s, paths);
	}
	free(net.vertices);
	free(net.edges);
	return err;
}
