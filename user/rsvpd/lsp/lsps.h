/* SPDX-License-Identifier: GPL-2.0 */
/* The LSPs that this router heads: where they run, and what is due for them. */
#ifndef RSVPD_LSPS_H
#define RSVPD_LSPS_H

#include "lib/objects.h"
#include "rsvpd/loop.h"
#include "rsvpd/lsp/autobw.h"
#include "rsvpd/lsp/avoid.h"
#include "rsvpd/lsp/segment.h"
#include "rsvpd/te/cspf.h"

/* Bandwidth along a route. */
struct claim {
	struct in6_addr *hops;
	unsigned int n_hops;
	uint64_t bandwidth;
	unsigned int hold_priority;
};

/* An LSP's working path, or its backup. */
struct route_view {
	struct claim held, planned;	/* that is up, and that is being signalled */
	struct avoidance *avoidance;	/* or NULL */
};

struct lsp_view {
	char name[RSVP_LSP_NAME_MAX + 1];	/* first, for the index */

	TAILQ_ENTRY(lsp_view) entry;
	bool doubted;			/* not yet seen in the present dump */
	bool shared;			/* its senders share a reservation */
	bool pathless;			/* down for want of a computed path */
	struct route_view working, backup;
	struct segment_view *segments;

	uint32_t reoptimize;
	uint64_t reoptimize_at;
	bool asked_by_timer;
	struct autobw autobw;
};

TAILQ_HEAD(lsp_views, lsp_view);

struct lsps {
	void *index;
	struct lsp_views all;
	struct timer due;
};

void lsps_init(struct lsps *lsps);
struct lsp_view *lsps_find(const struct lsps *lsps, const char *name);
int lsps_update(struct lsps *lsps, const struct lsp *lsp);
void lsps_remove(struct lsps *lsps, const char *name);
void lsps_clear(struct lsps *lsps);
/* Around a dump: drops those that it did not update. */
void lsps_doubt_all(struct lsps *lsps);
void lsps_drop_doubted(struct lsps *lsps);
/* The topology has changed, so do not leave them to the kernel's back-off. */
void lsps_retry_pathless(struct lsps *lsps);

struct network;

/* Replaces the claim's route. Without memory it is left empty. */
void claim_route(struct claim *claim, struct te_addresses hops);
void claim_follow(const struct claim *claim, const struct network *network,
		  struct te_path *path);
/* Adds the LSP's claims to the links' bookings, or with -1 takes them off. */
void lsp_book(const struct lsp_view *view, struct network *network, int sign);
void lsps_book_all(struct lsps *lsps);

/* Its working path or, while that is down, its backup. Empty if neither is up. */
static inline const struct claim *lsp_route_up(const struct lsp_view *view)
{
	return view->working.held.n_hops ? &view->working.held : &view->backup.held;
}

/* What a backup in a shared mesh adds to a link, only that link's router knows. */
static inline bool lsp_books_backup(const struct lsp *lsp)
{
	return lsp->recovery.v != RSVP_RECOVERY_SHARED_MESH;
}

/* Copies the addresses of a list of struct hop. Returns how many. */
unsigned int hops_read(const struct val_list *list, struct in6_addr *hops, unsigned int max);
/* Where a sender goes from here, as far as it is known. */
unsigned int sender_route(const struct session *sender, struct in6_addr hops[RSVP_HOPS_MAX]);
/* Likewise, or else where it is meant to go. */
unsigned int path_route(const struct lsp_path *path, struct in6_addr hops[RSVP_HOPS_MAX]);
/* The LSP's working path or its backup, protected or not. It borrows from @lsp. */
struct lsp_path lsp_path_of(const struct lsp *lsp, bool backup);

/* These fill in the constraints that a record states. */
struct exclusions {
	struct in6_addr nodes[RSVP_HOPS_MAX + AVOID_MAX], links[RSVP_HOPS_MAX + AVOID_MAX];
};

void request_exclude(struct te_request *req, struct exclusions *room,
		     const struct val_list *nodes, const struct val_list *links);
void request_from_path(struct te_request *req, const struct session *path);

#endif
