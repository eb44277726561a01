/* SPDX-License-Identifier: GPL-2.0 */
/* Keeping the two paths of a protected LSP apart. */
#ifndef RSVPD_LSP_APART_H
#define RSVPD_LSP_APART_H

#include "lib/objects.h"
#include "rsvpd/te/cspf.h"

struct network;

enum apart_goal {
	APART_NONE,
	APART_FROM_OTHER,
	APART_FIRST_OF_PAIR,	/* leave room for a backup that has no route yet */
};

struct apart {
	enum apart_goal goal;
	bool required;		/* better no path than one that shares a link */
	struct te_path other;
};

/* What is wanted of the LSP's working path, or of its @backup. */
void apart_init(struct apart *apart, const struct network *network, const struct lsp *lsp,
		bool backup);
/* As te_cspf(). Shares no link, and as few kinds of risk as it can. */
int apart_compute(const struct apart *apart, const struct ted *ted, const struct te_request *req,
		  struct te_path *path);

#endif
