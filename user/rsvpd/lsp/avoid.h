/* SPDX-License-Identifier: GPL-2.0 */
/* The links and nodes that have lately refused an LSP, or asked it to leave. */
#ifndef RSVPD_LSP_AVOID_H
#define RSVPD_LSP_AVOID_H

#include "lib/objects.h"
#include "rsvpd/te/addr.h"

#define AVOID_MAX 8

struct network;

struct avoided {
	struct in6_addr addr;
	bool is_node;
	uint64_t until;
};

struct avoidance {
	struct avoided list[AVOID_MAX];		/* oldest first */
	unsigned int n;
	uint32_t blamed_lsp_id;			/* the last attempt that was judged */
};

/*
 * Adds what the path's last error points at, and drops what has expired. For an LSP
 * that @recovers, a broken link also casts doubt on the router behind it.
 */
void avoid_learn(struct avoidance *avoidance, const struct network *network,
		 const struct lsp_path *route, bool recovers);

#endif
