// SPDX-License-Identifier: GPL-2.0
/*
 * Disjoint pairs. Bhandari's algorithm settles links and nodes. With SRLGs or a
 * hop limit the problem is NP-hard, but that answer still counts: if it has no
 * pair there is none, and if its pair happens to comply it is the cheapest.
 *
 * Otherwise branch and bound: take the best path for each side, find a risk
 * that both run, and try denying it to one side and then to the other. That is
 * exact when it ends, and TE_PAIR_SEARCHES makes it end.
 */
#include <errno.h>

#include "rsvpd/te/search.h"

enum risk_kind {
	RISK_SRLG,
	RISK_NODE,
	RISK_LINK,
};

/* A risk that one side may not run. Bans form a stack through the recursion. */
struct ban {
	const struct ban *outer;
	enum risk_kind kind;
	uint32_t id;
	int side;
};

struct hunt {
	struct te_search search;
	unsigned int disjoint;
	int searches_left;
	int err;			/* why the hunt was cut short */
	uint64_t best_metric;
	struct te_pair *best;
};

static bool links_share(const struct hunt *h, enum risk_kind kind, int left,
			int right, uint32_t *id)
{
	const struct te_link *a = &h->search.ted->links[left];
	const struct te_link *b = &h->search.ted->links[right];

	if (kind == RISK_LINK) {
		*id = left;
		return te_link_same_wire(a, b);
	}
	if (kind == RISK_NODE) {
		*id = a->to;
		return h->disjoint & TE_DISJOINT_NODES && a->to == b->to &&
		       a->to != h->search.req->to;
	}
	for (unsigned int i = 0; i < a->n_srlgs; i++) {
		*id = a->srlgs[i];
		if (h->disjoint & TE_DISJOINT_SRLGS && te_link_in_srlg(b, *id))
			return true;
	}
	return false;
}

/* Broad risks come first: banning one prunes the most. */
static bool find_shared_risk(const struct hunt *h, const struct te_path paths[2],
			     struct ban *ban)
{
	for (ban->kind = RISK_SRLG; ban->kind <= RISK_LINK; ban->kind++)
		for (int i = 0; i < paths[0].n_links; i++)
			for (int j = 0; j < paths[1].n_links; j++)
				if (links_share(h, ban->kind, paths[0].links[i],
						paths[1].links[j], &ban->id))
					return true;
	return false;
}

static void apply_ban(struct te_search *s, const struct ban *ban)
{
	const struct te_link *links = s->ted->links;

	switch (ban->kind) {
	case RISK_SRLG:
		for (int i = 0; i < s->ted->n_links; i++)
			if (te_link_in_srlg(&links[i], ban->id))
				s->arcs[i].bars |= TE_BAR_PAIR;
		break;
	case RISK_NODE:
		te_search_bar_node(s, ban->id, TE_BAR_PAIR);
		break;
	case RISK_LINK:
		s->arcs[ban->id].bars |= TE_BAR_PAIR;
		ted_for_each_link_of(s->ted, links[ban->id].to, i)
			if (te_link_same_wire(&links[i], &links[ban->id]))
				s->arcs[i].bars |= TE_BAR_PAIR;
		break;
	}
}

/* Reroutes the side that @ban is for. Returns what the two then cost. */
static uint64_t reroute(struct hunt *h, const struct ban *ban,
			struct te_path paths[2])
{
	struct te_search *s = &h->search;
	int err;

	if (h->searches_left-- <= 0)
		h->err = -ETIME;
	if (h->err)
		return UINT64_MAX;
	for (int i = 0; i < s->ted->n_links; i++)
		s->arcs[i].bars &= ~TE_BAR_PAIR;
	for (const struct ban *b = ban; b; b = b->outer)
		if (b->side == ban->side)
			apply_ban(s, b);
	err = te_search_best(s, &paths[ban->side]);
	if (err == -ENOMEM)
		h->err = err;
	return err ? UINT64_MAX : paths[0].metric + paths[1].metric;
}

static void branch(struct hunt *h, const struct te_path paths[2],
		   const struct ban *outer)
{
	struct ban bans[2] = { { .outer = outer } };
	uint64_t metrics[2] = { UINT64_MAX, UINT64_MAX };
	struct te_path tries[2][2];
	int first;

	if (!find_shared_risk(h, paths, &bans[0])) {
		h->best_metric = paths[0].metric + paths[1].metric;
		memcpy(h->best->paths, paths, sizeof(h->best->paths));
		return;
	}
	/* Before any ban the sides are alike, and one try covers both. */
	for (int side = 0; side < (outer ? 2 : 1); side++) {
		bans[side] = bans[0];
		bans[side].side = side;
		memcpy(tries[side], paths, sizeof(tries[side]));
		metrics[side] = reroute(h, &bans[side], tries[side]);
	}
	first = metrics[1] < metrics[0];
	if (metrics[first] < h->best_metric)
		branch(h, tries[first], &bans[first]);
	if (metrics[!first] < h->best_metric)
		branch(h, tries[!first], &bans[!first]);
}

static int hunt(struct hunt *h)
{
	struct te_path paths[2];
	struct ban shared;
	int err;

	err = te_bhandari(&h->search, h->disjoint & TE_DISJOINT_NODES,
			  h->best->paths);
	if (err && err != -E2BIG)
		return err;
	if (!err && !find_shared_risk(h, h->best->paths, &shared))
		return 0;

	err = te_search_best(&h->search, &paths[0]);
	if (err)
		return err;
	paths[1] = paths[0];
	branch(h, paths, NULL);
	return h->best_metric < UINT64_MAX ? 0 : h->err ?: -ENETUNREACH;
}

int te_disjoint(const struct ted *ted, const struct te_request *req,
		unsigned int disjoint, struct te_pair *pair)
{
	struct te_request fresh = *req;
	struct hunt h = {
		.disjoint = disjoint,
		.searches_left = TE_PAIR_SEARCHES,
		.best_metric = UINT64_MAX,
		.best = pair,
	};
	int err;

	/* A link of the present route may cost nothing, which Bhandari forbids. */
	fresh.present = NULL;
	err = te_search_init(&h.search, ted, &fresh);
	if (err)
		return err;
	err = hunt(&h);
	te_search_free(&h.search);
	pair->cheapest = !h.err;
	if (!err && pair->paths[1].metric < pair->paths[0].metric) {
		struct te_path cheaper = pair->paths[1];

		pair->paths[1] = pair->paths[0];
		pair->paths[0] = cheaper;
	}
	return err;
}

static void ban_risks_of(struct te_search *s, int index, unsigned int disjoint)
{
	const struct te_link *link = &s->ted->links[index];

	apply_ban(s, &(struct ban){ .kind = RISK_LINK, .id = index });
	if (disjoint & TE_DISJOINT_NODES && link->to != s->req->to && link->to != s->req->from)
		apply_ban(s, &(struct ban){ .kind = RISK_NODE, .id = link->to });
	for (unsigned int i = 0; disjoint & TE_DISJOINT_SRLGS && i < link->n_srlgs; i++)
		apply_ban(s, &(struct ban){ .kind = RISK_SRLG, .id = link->srlgs[i] });
}

int te_apart(const struct ted *ted, const struct te_request *req, const struct te_path *other,
	     unsigned int disjoint, struct te_path *path)
{
	struct te_search s;
	int err = te_search_init(&s, ted, req);

	if (err)
		return err;
	for (int i = 0; i < other->n_links; i++)
		ban_risks_of(&s, other->links[i], disjoint);
	err = te_search_best(&s, path);
	te_search_free(&s);
	return err;
}
