/* SPDX-License-Identifier: GPL-2.0 */
/* Constrained shortest paths, alone and in disjoint pairs. */
#ifndef RSVPD_TE_CSPF_H
#define RSVPD_TE_CSPF_H

#include "rsvpd/te/ted.h"

#define TE_HOPS_MAX	64
#define TE_WHY_MAX	200

struct te_path {
	uint64_t metric;
	int n_links;
	int links[TE_HOPS_MAX];
};

struct te_addresses {
	const struct in6_addr *addrs;
	unsigned int n;
};

struct te_request {
	int from, to;			/* two different nodes */
	int family;
	uint64_t bandwidth;
	unsigned int priority;
	uint32_t exclude_any, include_any, include_all;
	unsigned int hop_limit;		/* zero: TE_HOPS_MAX */
	/* Any address of a node; the address of either end of a link. */
	struct te_addresses exclude_nodes, exclude_links;
	/* The LSP's route, if it has one. It wins among equals. */
	const struct te_path *present;
	/* What the LSP has reserved on that route and would share. */
	uint64_t credit;
};

/* Returns 0, -ENETUNREACH or -ENOMEM. */
int te_cspf(const struct ted *ted, const struct te_request *req,
	    struct te_path *path);
/* Says which constraint leaves @req without a path. */
void te_explain(const struct ted *ted, const struct te_request *req,
		char why[TE_WHY_MAX]);

/* What a pair may not share, besides links. */
#define TE_DISJOINT_NODES	0x1
#define TE_DISJOINT_SRLGS	0x2

/* The searches that one pair may cost where the problem is NP-hard. */
#define TE_PAIR_SEARCHES	1024

struct te_pair {
	struct te_path paths[2];	/* the cheaper one first */
	bool cheapest;			/* false if the search was cut short */
};

/*
 * Finds the pair with the least total metric. Returns 0, -ENETUNREACH if none
 * exists, -ETIME if the search was cut short before it found one, or -ENOMEM.
 */
int te_disjoint(const struct ted *ted, const struct te_request *req,
		unsigned int disjoint, struct te_pair *pair);
/* The best path that makes such a pair with @other. Returns as te_cspf() does. */
int te_apart(const struct ted *ted, const struct te_request *req, const struct te_path *other,
	     unsigned int disjoint, struct te_path *path);

#endif
