// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "rsvpd/loop.h"
#include "rsvpd/lsp/lsps.h"
#include "rsvpd/network.h"
#include "rsvpd/values.h"

/* RFC 2205 appendix B, RFC 2750 and RFC 5710 2.1 */
#define ERROR_POLICY		2
#define POLICY_PREEMPTED	5
#define ERROR_NOTIFY		25
#define NOTIFY_NODE_MAINTENANCE	8

static void drop_stale(struct avoidance *avoidance, const struct avoided *replaced)
{
	uint64_t now = loop_now();
	unsigned int kept = 0;

	for (unsigned int i = 0; i < avoidance->n; i++) {
		const struct avoided *old = &avoidance->list[i];

		if (old->until > now &&
		    !(old->is_node == replaced->is_node && ip_equal(&old->addr, &replaced->addr)))
			avoidance->list[kept++] = *old;
	}
	avoidance->n = kept;
}

static void append(struct avoidance *avoidance, const struct avoided *avoided)
{
	if (avoidance->n == AVOID_MAX)
		memmove(avoidance->list, avoidance->list + 1, --avoidance->n * sizeof(*avoided));
	avoidance->list[avoidance->n++] = *avoided;
}

static void follow_last_route(const struct network *network, const struct lsp_path *route,
			      struct te_path *path)
{
	struct in6_addr hops[TE_HOPS_MAX];
	unsigned int n = hops_read(&route->hops, hops, TE_HOPS_MAX);

	network_follow(network, (struct te_addresses){ hops, n }, path);
}

/* The link that leaves the reporting router; or that enters it, if it is the egress. */
static int link_after(const struct ted *ted, const struct te_path *path, int node)
{
	int i = 0;

	while (i < path->n_links && ted->links[path->links[i]].from != node)
		i++;
	if (i == path->n_links && ted->links[path->links[i - 1]].to == node)
		i--;
	return i;
}

/* A router names the link by its own address, on either side of the failure. */
static int broken_link(const struct ted *ted, const struct lsp_event *error,
		       const struct te_path *path, int after)
{
	struct in6_addr named = ip_of(&error->link);

	for (int i = 0; error->link.set && i < path->n_links; i++)
		if (ip_equal(&ted->links[path->links[i]].local, &named) ||
		    ip_equal(&ted->links[path->links[i]].remote, &named))
			return i;
	return error->node.set ? after : 0;
}

/* Returns a position on @path, which is not empty, or one that is off it. */
static int blame(const struct network *network, const struct lsp_event *error,
		 const struct te_path *path)
{
	struct in6_addr reporter = ip_of(&error->node);
	int node = ted_find_node(network->ted, &reporter);
	int after = link_after(network->ted, path, node);

	switch (error->reason.v) {
	case RSVP_REASON_PATH_ERROR:
		/* Policy judges what comes in, whichever way it would go on. */
		if (error->code.v == ERROR_POLICY && error->value.v != POLICY_PREEMPTED &&
		    after < path->n_links && network->ted->links[path->links[after]].from == node)
			return after - 1;
		return after;
	case RSVP_REASON_REROUTE_REQUEST:
		return after;
	case RSVP_REASON_LSP_FAILED:
		return broken_link(network->ted, error, path, after);
	case RSVP_REASON_LOCAL_ERROR:
	case RSVP_REASON_NEIGHBOR_LOST:
		return 0;
	case RSVP_REASON_NO_ANSWER:
		/* Silence names nobody, so each attempt suspects another link. */
		return random() % path->n_links;
	default:
		return -1;
	}
}

static bool names_a_link(const struct ted *ted, const struct in6_addr *addr)
{
	int node = ted_find_node(ted, addr);

	if (node == TE_NONE)
		return false;
	ted_for_each_link_of(ted, node, i)
		if (ip_equal(&ted->links[i].local, addr))
			return true;
	return false;
}

static bool find_culprit(struct avoidance *avoidance, const struct network *network,
			 const struct lsp_path *route, struct avoided *culprit)
{
	const struct lsp_event *error = &route->error;
	struct te_path path;
	int position;

	if (error->reason.v == RSVP_REASON_REROUTE_REQUEST) {
		culprit->addr = ip_of(&error->node);
		culprit->is_node = error->code.v == ERROR_NOTIFY &&
				   error->value.v == NOTIFY_NODE_MAINTENANCE;
		if (culprit->is_node || names_a_link(network->ted, &culprit->addr))
			return true;
	}
	/* An error can outlast the route that it was about. */
	if (error->lsp_id.v && error->lsp_id.v == avoidance->blamed_lsp_id)
		return false;
	avoidance->blamed_lsp_id = error->lsp_id.v;
	follow_last_route(network, route, &path);
	position = path.n_links ? blame(network, error, &path) : -1;
	if (position < 0 || position >= path.n_links)
		return false;
	culprit->addr = network->ted->links[path.links[position]].remote;
	return true;
}

static bool is_breakage(const struct lsp_event *error)
{
	return error->reason.v == RSVP_REASON_LSP_FAILED ||
	       error->reason.v == RSVP_REASON_NEIGHBOR_LOST;
}

static void remember(struct avoidance *avoidance, const struct avoided *culprit)
{
	drop_stale(avoidance, culprit);
	append(avoidance, culprit);
}

void avoid_learn(struct avoidance *avoidance, const struct network *network,
		 const struct lsp_path *route, bool recovers)
{
	const struct lsp_event *error = &route->error;
	struct avoided culprit = { .until = loop_now() + network->avoid_time - error->age.v };

	drop_stale(avoidance, &(struct avoided){});
	if (!error->head.set || error->age.v >= network->avoid_time ||
	    !find_culprit(avoidance, network, route, &culprit))
		return;
	/* As the older entry, the router is the first to be given up. */
	if (recovers && is_breakage(error))
		remember(avoidance, &(struct avoided){ culprit.addr, true, culprit.until });
	remember(avoidance, &culprit);
}
