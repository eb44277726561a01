// SPDX-License-Identifier: GPL-2.0
/* A branch node's choice of a merge node, and of a route to it (RFC 4873 6.2). */
#include <errno.h>
#include <stdlib.h>

#include "rsvpd/agent.h"
#include "rsvpd/upcall.h"
#include "rsvpd/values.h"

struct search {
	const struct ted *ted;
	const struct session *sender;
	struct te_path working;		/* from here on */
	struct in6_addr nodes[RSVP_HOPS_MAX + TE_HOPS_MAX + 1], links[RSVP_HOPS_MAX];
};

/* The routers of the LSP, upstream and downstream, but for the two ends of the segment. */
static struct te_addresses other_nodes(struct search *search, const struct te_request *req)
{
	struct in6_addr *nodes = search->nodes;
	unsigned int kept = 0, n;

	n = hops_read(&search->sender->upstream_route, nodes, RSVP_HOPS_MAX - 1);
	nodes[n++] = ip_of(&search->sender->source);
	nodes[n++] = ip_of(&search->sender->previous_hop);
	for (int i = 0; i < search->working.n_links; i++)
		nodes[n++] = search->ted->links[search->working.links[i]].remote;
	for (unsigned int i = 0; i < n; i++) {
		int node = ted_find_node(search->ted, &nodes[i]);

		if (node != TE_NONE && node != req->from && node != req->to)
			nodes[kept++] = nodes[i];
	}
	return (struct te_addresses){ nodes, kept };
}

static bool fails_with(const struct te_link *link, const struct te_link *working)
{
	for (unsigned int i = 0; i < working->n_srlgs; i++)
		if (te_link_in_srlg(link, working->srlgs[i]))
			return true;
	return te_link_same_wire(link, working);
}

/* The first @length links of the working path, and those that share a risk with them. */
static bool bar_links(struct search *search, int length, struct te_request *req)
{
	const struct ted *ted = search->ted;
	unsigned int n = 0;

	for (int i = 0; i < ted->n_links; i++) {
		int j = 0;

		while (j < length &&
		       !fails_with(&ted->links[i], &ted->links[search->working.links[j]]))
			j++;
		if (j == length)
			continue;
		if (n == ARRAY_SIZE(search->links))
			return false;
		search->links[n++] = ted->links[i].remote;
	}
	req->exclude_links = (struct te_addresses){ search->links, n };
	return true;
}

/* Looks for a way round the first @length links. */
static bool go_round(struct search *search, int length, struct te_request *req,
		     struct te_path *path)
{
	req->to = search->ted->links[search->working.links[length - 1]].to;
	req->exclude_nodes = other_nodes(search, req);
	return req->to != req->from && bar_links(search, length, req) &&
	       !te_cspf(search->ted, req, path);
}

/* The nearest merge node that also protects the next router; else that router itself. */
static bool choose(struct search *search, int merge, struct te_request *req, struct te_path *path)
{
	const struct te_path *working = &search->working;

	for (int i = 1; i <= working->n_links; i++) {
		int length = i % working->n_links + 1;

		if ((merge == TE_NONE ||
		     search->ted->links[working->links[length - 1]].to == merge) &&
		    go_round(search, length, req, path))
			return true;
	}
	return false;
}

void answer_segment(struct agent *agent, const struct question *question, struct answer *answer)
{
	struct search search = { .sender = &question->path };
	struct in6_addr merge = ip_of(&question->loose_hop.address);
	struct in6_addr hops[RSVP_HOPS_MAX], end = ip_of(&question->path.destination);
	struct network *network = &agent->network;
	struct te_request req = { .family = ip_family(&end) };
	struct te_path path;
	int wanted;

	kernel_catch_up(&agent->kernel);
	if (network_refresh(network, &answer->why) || network->self == TE_NONE)
		return;
	search.ted = network->ted;
	network_follow(network, (struct te_addresses){ hops, sender_route(search.sender, hops) },
		       &search.working);
	req.from = network->self;
	request_from_path(&req, search.sender);
	wanted = ip_is_set(&merge) ? ted_find_node(search.ted, &merge) : TE_NONE;
	if ((ip_is_set(&merge) && wanted == TE_NONE) || !choose(&search, wanted, &req, &path)) {
		fault_set(&answer->why, ENETUNREACH, "no route is disjoint from the working path");
		return;
	}

	/* The last hop is the recovery LSP's endpoint, which is best not a link's address. */
	answer_with_path(answer, search.ted, &path);
	end = ip_is_set(&merge) ? merge : search.ted->nodes[req.to].id;
	if (ip_family(&end) == req.family && !ip_equal(&end, &answer->hops[answer->n_hops - 1]))
		answer->hops[answer->n_hops++] = end;
}

void segment_views_free(struct segment_view **list)
{
	while (*list) {
		struct segment_view *view = *list;

		*list = view->next;
		free(view);
	}
}

void segment_views_update(struct segment_view **list, const struct session *sender)
{
	segment_views_free(list);
	for (uint32_t i = sender->downstream_segments.n; i--;) {
		const struct recorded_segment *record =
			list_item(&sender->downstream_segments, struct recorded_segment, i);
		struct segment_view *view =
			calloc(1, sizeof(*view) + record->route.n * sizeof(*view->hops));

		if (!view)
			return;
		view->active = record->active.v;
		view->n_hops = hops_read(&record->route, view->hops, record->route.n);
		view->next = *list;
		*list = view;
	}
}
