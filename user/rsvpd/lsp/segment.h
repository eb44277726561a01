/* SPDX-License-Identifier: GPL-2.0 */
/* The segments of an LSP that this router heads, as their branch nodes record them. */
#ifndef RSVPD_LSP_SEGMENT_H
#define RSVPD_LSP_SEGMENT_H

#include "lib/objects.h"
#include "rsvpd/te/cspf.h"

struct segment_view {
	struct segment_view *next;
	bool active;
	unsigned int n_hops;
	struct in6_addr hops[];		/* from the branch node on */
};

/* Replaces the list. Without memory it is left shorter. */
void segment_views_update(struct segment_view **list, const struct session *sender);
void segment_views_free(struct segment_view **list);

#endif
