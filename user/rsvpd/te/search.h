/* SPDX-License-Identifier: GPL-2.0 */
/* What the path algorithms share: the pruned graph, and searches over it. */
#ifndef RSVPD_TE_SEARCH_H
#define RSVPD_TE_SEARCH_H

#include "rsvpd/te/cspf.h"

/* Why a link is out of use, in the order in which constraints are blamed. */
enum te_bar {
	TE_BAR_FAMILY	= 0x01,
	TE_BAR_DOWN	= 0x02,
	TE_BAR_DRAIN	= 0x04,
	TE_BAR_NODE	= 0x08,
	TE_BAR_LINK	= 0x10,
	TE_BAR_AFFINITY	= 0x20,
	TE_BAR_ROOM	= 0x40,
	TE_BAR_PAIR	= 0x80,		/* left to the other path of a pair */
	TE_BAR_ALL	= 0xff,
};

#define TE_FAR INT64_MAX

/* A link as one request sees it; small, to keep a search in the cache. */
struct te_arc {
	uint32_t metric;
	uint16_t to;
	uint8_t bars;
	bool present;
};

/* The metric decides. Among equals, the fewest links that are new. */
static inline int64_t te_arc_cost(const struct te_arc *arc)
{
	return (int64_t)arc->metric * TE_NODES_MAX + !arc->present;
}

struct te_search {
	const struct ted *ted;
	const struct te_request *req;
	struct te_arc *arcs;		/* for each link */
	int64_t *distance;		/* for each node */
	int *via;			/* the link that reached each node */
	struct te_heap_item *heap;
};

int te_search_init(struct te_search *s, const struct ted *ted,
		   const struct te_request *req);
void te_search_free(struct te_search *s);
unsigned int te_hop_limit(const struct te_request *req);
void te_search_bar_node(struct te_search *s, int node, enum te_bar bar);
/* Whether any path, however long, keeps off the links with one of @bars. */
bool te_search_reaches(struct te_search *s, unsigned int bars);
/* The most room that such a path has. */
uint64_t te_search_widest(struct te_search *s, unsigned int bars);
/* The best path within the hop limit; returns as te_cspf() does. */
int te_search_best(struct te_search *s, struct te_path *path);

/* Bhandari's algorithm. -E2BIG if its pair breaks the hop limit. */
int te_bhandari(const struct te_search *s, bool nodes, struct te_path paths[2]);

#endif
