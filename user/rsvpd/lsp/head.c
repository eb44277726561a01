// SPDX-License-Identifier: GPL-2.0
/* Paths for this router's dynamic LSPs. */
#include <errno.h>
#include <stdlib.h>
#include <sys/param.h>

#include "rsvpd/agent.h"
#include "rsvpd/lsp/apart.h"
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
static void update_avoidance(struct lsp_view *view, struct route_view *route,
			     const struct network *network, const struct question *question)
{
	const struct lsp *lsp = &question->lsp;
	struct lsp_path path = lsp_path_of(lsp, question->backup.v);
	bool goes_round = question->backup.v && lsp->recovery.v == RSVP_RECOVERY_FULL_REROUTE;

	/* Such a backup is first asked for because of what befell the working path. */
	if (goes_round && !path.error.head.set)
		path = lsp->protection.working;
	if (!path.error.head.set && !view->asked_by_timer) {
		free(route->avoidance);
		route->avoidance = NULL;
	} else if (path.error.head.set && !route->avoidance) {
		route->avoidance = calloc(1, sizeof(*route->avoidance));
	}
	view->asked_by_timer = false;
	if (route->avoidance)
		avoid_learn(route->avoidance, network, &path, lsp->recovery.v);
}

/*
 * Avoiding is a preference. Where it leaves no path the oldest entries are
 * ignored first, so that retries go round all the ways there are.
 */
static bool compute_avoiding(const struct ted *ted, const struct te_request *plain,
			     struct exclusions *room, const struct avoidance *avoidance,
			     const struct apart *apart, struct te_path *path)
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
		if (!apart_compute(apart, ted, &req, path))
			return true;
	}
	return !apart_compute(apart, ted, plain, path);
}

static bool same_links(const struct te_path *a, const struct te_path *b)
{
	return a->n_links == b->n_links &&
	       !memcmp(a->links, b->links, a->n_links * sizeof(*a->links));
}

/* Gives up, one at a time, what the path can do without. */
static int compute_path(const struct network *network, const struct question *question,
			struct te_request *req, struct exclusions *room,
			const struct avoidance *avoidance, struct te_path *path, struct fault *why)
{
	struct apart apart;

	apart_init(&apart, network, &question->lsp, question->backup.v);
	if (compute_avoiding(network->ted, req, room, avoidance, &apart, path))
		return 0;
	/* A link that looks full may have bandwidth for it to share. */
	if (question->backup.v && !lsp_books_backup(&question->lsp)) {
		req->bandwidth = 0;
		if (compute_avoiding(network->ted, req, room, avoidance, &apart, path))
			return 0;
	}
	if (network_compute(network, req, path, why))
		return -ENETUNREACH;
	if (apart.required)
		return fault_set(why, ENETUNREACH,
				 "disjoint: every path that fits shares a link with the %s",
				 question->backup.v ? "working path" : "backup");
	apart.goal = APART_NONE;
	compute_avoiding(network->ted, req, room, avoidance, &apart, path);
	return 0;
}

/* Returns whether the answer has the LSP take more, or other, bandwidth. */
static bool compute(struct network *network, struct lsp_view *view, struct route_view *route,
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
	claim_follow(&route->held, network, &present);
	req.present = &present;
	if (route->held.hold_priority <= req.priority)
		req.credit = route->held.bandwidth;

	update_avoidance(view, route, network, question);
	if (compute_path(network, question, &req, &room, route->avoidance, &path, &answer->why))
		return false;
	answer_with_path(answer, network->ted, &path);
	return !same_links(&path, &present) || question->path.bandwidth.v != route->held.bandwidth;
}

void answer_lsp_path(struct agent *agent, const struct question *question, struct answer *answer)
{
	const struct lsp *lsp = &question->lsp;
	struct network *network = &agent->network;
	struct lsp_view *view, stranger = {};
	struct route_view *route;
	bool moves;

	kernel_catch_up(&agent->kernel);
	if (network_refresh(network, &answer->why))
		return;
	view = lsps_find(&agent->lsps, lsp->name.s) ?: &stranger;
	route = question->backup.v ? &view->backup : &view->working;

	/* The LSP does not stand in its own way. */
	lsp_book(view, network, -1);
	moves = compute(network, view, route, question, answer);
	if (view == &stranger) {
		free(route->avoidance);
		return;
	}
	/* The next question must not be promised the same bandwidth. */
	claim_route(&route->planned,
		    (struct te_addresses){ answer->hops, moves ? answer->n_hops : 0 });
	route->planned.bandwidth = question->backup.v && !lsp_books_backup(lsp) ? 0 :
				   lsp->bandwidth.v;
	route->planned.hold_priority = lsp->hold_priority.v;
	lsp_book(view, network, 1);
}
