/* SPDX-License-Identifier: GPL-2.0 */
/* The LSPs that this router heads: where they run, and what is due for them. */
#ifndef RSVPD_LSPS_H
#define RSVPD_LSPS_H

#include "lib/objects.h"
#include "rsvpd/loop.h"
#include "rsvpd/lsp/autobw.h"
#include "rsvpd/lsp/avoid.h"
#include "rsvpd/te/cspf.h"

/* Bandwidth along a route. */
struct claim {
	struct in6_addr *hops;
	unsigned int n_hops;
	uint64_t bandwidth;
	unsigned int hold_priority;
};

struct lsp_view {
	char name[RSVP_LSP_NAME_MAX + 1];	/* first, for the index */

	TAILQ_ENTRY(lsp_view) entry;
	bool doubted;			/* not yet seen in the present dump */
	bool shared;			/* its senders share a reservation */
	bool pathless;			/* down for want of a computed path */
	struct claim held, planned;	/* carrying traffic, and being signalled */

	uint32_t reoptimize;
	uint64_t reoptimize_at;
	bool asked_by_timer;
	struct avoidance *avoidance;	/* or NULL */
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

/* Copies the addresses of a list of struct hop. Returns how many. */
unsigned int hops_read(const struct val_list *list, struct in6_addr *hops, unsigned int max);
/* Where a sender goes from here, as far as it is known. */
unsigned int sender_route(const struct session *sender, struct in6_addr hops[RSVP_HOPS_MAX]);

/* These fill in the constraints that a record states. */
struct exclusions {
	struct in6_addr nodes[RSVP_HOPS_MAX + AVOID_MAX], links[RSVP_HOPS_MAX + AVOID_MAX];
};

void request_exclude(struct te_request *req, struct exclusions *room,
		     const struct val_list *nodes, const struct val_list *links);
void request_from_path(struct te_request *req, const struct session *path);

#endif
