// SPDX-License-Identifier: GPL-2.0
/* A way round the next hop of a protected LSP, and back to that LSP (RFC 4090 6.2). */
#include <sys/param.h>

#include "rsvpd/agent.h"
#include "rsvpd/log.h"
#include "rsvpd/upcall.h"
#include "rsvpd/values.h"

#define MERGE_POINTS_MAX 16

/* The routers downstream, from the next hop on. */
struct merge_points {
	struct in6_addr addrs[MERGE_POINTS_MAX];
	int nodes[MERGE_POINTS_MAX];
	unsigned int n;
};

/* The links that are marked as down for the search. */
struct closed {
	struct te_link *links[2 * RSVP_HOPS_MAX];
	unsigned int n;
};

static void read_merge_points(struct merge_points *points, const struct ted *ted,
			      const struct val_list *list)
{
	points->n = MIN(list->n, MERGE_POINTS_MAX);
	for (unsigned int i = 0; i < points->n; i++) {
		points->addrs[i] = ip_of(list_item(list, struct val_addr, i));
		points->nodes[i] = ted_find_node(ted, &points->addrs[i]);
	}
}

/* A detour may go back the way that the LSP came, but not along with it. */
static void close_upstream(struct closed *closed, struct network *network,
			   const struct val_list *route)
{
	struct in6_addr hops[RSVP_HOPS_MAX];
	unsigned int n = hops_read(route, hops, RSVP_HOPS_MAX);
	struct ted *ted = network->ted;
	int after = network->self;

	for (unsigned int i = 0; i < n; i++) {
		int node = ted_find_node(ted, &hops[i]);

		if (node == TE_NONE)
			continue;
		ted_for_each_link_of(ted, node, l) {
			if (ted->links[l].to != after || ted->links[l].down ||
			    closed->n == ARRAY_SIZE(closed->links))
				continue;
			ted->links[l].down = true;
			closed->links[closed->n++] = &ted->links[l];
		}
		after = node;
	}
}

/* It merges at the first of those routers that it meets. Returns that one's position. */
static unsigned int cut_short(struct te_path *path, const struct ted *ted,
			      const struct merge_points *points)
{
	for (int i = 0;; i++) {
		for (unsigned int at = 0; at < points->n; at++) {
			if (points->nodes[at] != ted->links[path->links[i]].to)
				continue;
			path->n_links = i + 1;
			return at;
		}
	}
}

/* To the nearest merge point from @first on. */
static bool compute(const struct network *network, struct te_request req,
		    const struct merge_points *points, unsigned int first, struct answer *answer)
{
	struct te_path path;

	for (unsigned int at = first; at < points->n; at++) {
		if (network_find_ends(network, NULL, &points->addrs[at], &req, &answer->why) ||
		    network_compute(network, &req, &path, &answer->why))
			continue;
		at = cut_short(&path, network->ted, points);
		answer_with_path(answer, network->ted, &path);
		if (!ip_equal(&answer->hops[answer->n_hops - 1], &points->addrs[at]))
			answer->hops[answer->n_hops++] = points->addrs[at];
		return true;
	}
	return false;
}

void answer_detour(struct agent *agent, const struct question *question, struct answer *answer)
{
	struct in6_addr link = ip_of(&question->avoid_link), source = ip_of(&question->path.source);
	struct te_request round_node, round_link = { .exclude_links = { &link, 1 } };
	struct network *network = &agent->network;
	struct merge_points points;
	struct closed closed = {};

	kernel_catch_up(&agent->kernel);
	if (network_refresh(network, &answer->why))
		return;
	read_merge_points(&points, network->ted, &question->merge_points);
	request_from_path(&round_link, &question->path);
	if (question->detour_hop_limit.v < TE_HOPS_MAX)
		round_link.hop_limit = question->detour_hop_limit.v + 1;
	round_node = round_link;
	round_node.exclude_nodes = (struct te_addresses){ points.addrs, 1 };

	close_upstream(&closed, network, &question->path.upstream_route);
	if (!(question->avoid_node.v && compute(network, round_node, &points, 1, answer)) &&
	    !compute(network, round_link, &points, 0, answer))
		log_limited("detour for an LSP from %s: %s", ip_str(&source), answer->why.text);
	while (closed.n)
		closed.links[--closed.n]->down = false;
}
