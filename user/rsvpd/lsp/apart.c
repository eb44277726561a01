// SPDX-License-Identifier: GPL-2.0
#include <errno.h>

#include "rsvpd/lsp/apart.h"
#include "rsvpd/lsp/lsps.h"
#include "rsvpd/network.h"

static void follow(const struct network *network, const struct lsp_path *route,
		   struct te_path *path)
{
	struct in6_addr hops[RSVP_HOPS_MAX];

	network_follow(network, (struct te_addresses){ hops, path_route(route, hops) }, path);
}

void apart_init(struct apart *apart, const struct network *network, const struct lsp *lsp,
		bool backup)
{
	const struct protection *protection = &lsp->protection;
	/* Its backup is made after a failure, and need only go round that. */
	bool standing = lsp->recovery.v && lsp->recovery.v != RSVP_RECOVERY_FULL_REROUTE;

	apart->goal = APART_NONE;
	apart->required = standing && (backup || protection->backup.state.v == RSVP_STATE_UP);
	if (backup)
		follow(network, &protection->working, &apart->other);
	else if (!lsp_has_dynamic_backup(lsp) || protection->backup.state.v == RSVP_STATE_UP)
		follow(network, &protection->backup, &apart->other);
	else
		apart->other.n_links = 0;

	if (standing && apart->other.n_links)
		apart->goal = APART_FROM_OTHER;
	else if (standing && !backup)
		apart->goal = APART_FIRST_OF_PAIR;
}

static int attempt(const struct apart *apart, const struct ted *ted, const struct te_request *req,
		   unsigned int disjoint, struct te_path *path)
{
	struct te_pair pair;
	int err;

	if (apart->goal == APART_FROM_OTHER)
		return te_apart(ted, req, &apart->other, disjoint, path);
	err = te_disjoint(ted, req, disjoint, &pair);
	if (!err)
		*path = pair.paths[0];
	return err;
}

int apart_compute(const struct apart *apart, const struct ted *ted, const struct te_request *req,
		  struct te_path *path)
{
	static const unsigned int best_first[] = {
		TE_DISJOINT_NODES | TE_DISJOINT_SRLGS, TE_DISJOINT_SRLGS, TE_DISJOINT_NODES, 0,
	};
	int err = -ENETUNREACH;

	if (apart->goal == APART_NONE)
		return te_cspf(ted, req, path);
	for (size_t i = 0; err && i < ARRAY_SIZE(best_first); i++)
		err = attempt(apart, ted, req, best_first[i], path);
	return err;
}
