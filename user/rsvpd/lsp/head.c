// SPDX-License-Identifier: GPL-2.0
/* Paths for this router's dynamic LSPs. */
#include <errno.h>
#include <stdlib.h>
#include <sys/param.h>

#include "rsvpd/agent.h"
#include "rsvpd/upcall.h"
#include "rsvpd/values.h"

static struct te_addresses read_addresses(const struct val_list *list, struct in6_addr *room)
{
	unsigned int n = MIN(list->n, RSVP_HOPS_MAX);

	for (unsigned int i = 0; i < n; i++)
		room[i] = ip_of(list_item(list, struct val_addr, i));
	return (struct te_addresses){ room, n };
}

void request_exclude(struct te_request *req, struct exclusions *room,
		     const struct val_list *nodes, const struct val_list *links)
{
	req->exclude_nodes = read_addresses(nodes, room->nodes);
	req->exclude_links = read_addresses(links, room->links);
}

void request_from_path(struct te_request *req, const struct session *path)
{
	req->bandwidth = path->bandwidth.v;
	req->priority = MIN(path->setup_priority.v, PRIORITY_LOWEST);
	req->exclude_any = path->exclude_any.v;
	req->include_any = path->include_any.v;
	req->include_all = path->include_all.v;
}

/* Neither an error nor our timer: the operator asked, and may know better. */
static void update_avoidance(struct lsp_view *view, const struct network *network,
			     const struct lsp *lsp)
{
	if (!lsp->error.head.set && !view->asked_by_timer) {
		free(view->avoidance);
		view->avoidance = NULL;
	} else if (lsp->error.head.set && !view->avoidance) {
		view->avoidance = calloc(1, sizeof(*view->avoidance));
	}
	view->asked_by_timer = false;
	if (view->avoidance)
		avoid_learn(view->avoidance, network, lsp);
}

/*
 * Avoiding is a preference. Where it leaves no path the oldest entries are
 * ignored first, so that retries go round all the ways there are.
 */
static bool compute_avoiding(const struct ted *ted, const struct te_request *plain,
			     struct exclusions *room, const struct avoidance *avoidance,
			     struct te_path *path)
{
	for (unsigned int oldest = 0; avoidance && oldest < avoidance->n; oldest++) {
		struct te_request req = *plain;

		for (unsigned int i = oldest; i < avoidance->n; i++) {
			const struct avoided *avoided = &avoidance->list[i];

			if (avoided->is_node)
				room->nodes[req.exclude_nodes.n++] = avoided->addr;
			else
				room->links[req.exclude_links.n++] = avoided->addr;
		}
		if (!te_cspf(ted, &req, path))
			return true;
	}
	return false;
}

static bool same_links(const struct te_path *a, const struct te_path *b)
{
	return a->n_links == b->n_links &&
	       !memcmp(a->links, b->links, a->n_links * sizeof(*a->links));
}

/* Returns whether the answer has the LSP take more, or other, bandwidth. */
static bool compute(struct network *network, struct lsp_view *view,
		    const struct question *question, struct answer *answer)
{
	const struct lsp *lsp = &question->lsp;
	struct te_request req = { .hop_limit = lsp->hop_limit.v };
	struct in6_addr to = ip_of(&lsp->to);
	struct te_path present, path;
	struct exclusions room;

	if (network_find_ends(network, NULL, &to, &req, &answer->why))
		return false;
	request_from_path(&req, &question->path);
	/* The Path's own figure has been through a float. */
	req.bandwidth = lsp->bandwidth.v;
	request_exclude(&req, &room, &lsp->exclude_nodes, &lsp->exclude_links);
	claim_follow(&view->held, network, &present);
	req.present = &present;
	if (view->held.hold_priority <= req.priority)
		req.credit = view->held.bandwidth;

	update_avoidance(view, network, lsp);
	if (!compute_avoiding(network->ted, &req, &room, view->avoidance, &path) &&
	    network_compute(network, &req, &path, &answer->why))
		return false;
	answer_with_path(answer, network->ted, &path);
	return !same_links(&path, &present) || question->path.bandwidth.v != view->held.bandwidth;
}

void answer_lsp_path(struct agent *agent, const struct question *question, struct answer *answer)
{
	const struct lsp *lsp = &question->lsp;
	struct network *network = &agent->network;
	struct lsp_view *view, stranger = {};
	bool moves;

	kernel_catch_up(&agent->kernel);
	if (network_refresh(network, &answer->why))
		return;
	view = lsps_find(&agent->lsps, lsp->name.s) ?: &stranger;

	/* The LSP does not stand in its own way. */
	lsp_book(view, network, -1);
	moves = compute(network, view, question, answer);
	if (view == &stranger) {
		free(stranger.avoidance);
		return;
	}
	/* The next question must not be promised the same bandwidth. */
	claim_route(&view->planned,
		    (struct te_addresses){ answer->hops, moves ? answer->n_hops : 0 });
	view->planned.bandwidth = lsp->bandwidth.v;
	view->planned.hold_priority = lsp->hold_priority.v;
	lsp_book(view, network, 1);
}
