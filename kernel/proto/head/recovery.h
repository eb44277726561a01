/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The head-end's part in end-to-end recovery. The backup is an LSP too, with its
 * own attempts and back-off, in the session of the one that it belongs to. It has
 * no device and is in no table.
 *
 * All this is made for an LSP's first attempt, and goes when it is stopped.
 */
#ifndef _RSVP_HEAD_RECOVERY_H
#define _RSVP_HEAD_RECOVERY_H

#include "proto/head/lsp.h"
#include "proto/recovery/junction.h"

struct rsvp_pair;

struct rsvp_lsp_recovery {
	struct rsvp_lsp *lsp;
	struct rsvp_pair *pair;
	struct rsvp_leg *leg;		/* NULL for extra traffic */
	u64 promoted;			/* when its active sender became that */

	/* The rest is not for the backup. */
	struct list_head node;		/* in the pair's clients */
	struct rsvp_leg working;
	struct rsvp_feed feed;
	/* As the operator was last told. */
	bool on_backup, ready;
	enum rsvp_switch_cause cause;
	u64 since;
	u32 switches;
};

/* A junction, its backup, and the LSPs that use them. */
struct rsvp_pair {
	struct rsvp_junction junction;
	struct rsvp_lsp *owner;
	struct list_head clients;
	struct rsvp_lsp *extra;
	struct rsvp_lsp backup;
	struct rsvp_lsp_recovery backup_recovery;
	u16 computed_for;		/* the working LSP id that the backup keeps clear of */
};

static inline bool rsvp_lsp_is_backup(const struct rsvp_lsp *lsp)
{
	return lsp->recovery && lsp == &lsp->recovery->pair->backup;
}

/* A computed path that is fully rerouted is its own backup. */
static inline bool rsvp_recovery_has_backup(const struct rsvp_lsp_config *config)
{
	return config->recovery.type != RSVP_RECOVERY_FULL_REROUTE || !config->dynamic ||
	       config->recovery.n_backup;
}

/* The LSP that the operator knows. */
static inline struct rsvp_lsp *rsvp_lsp_named(struct rsvp_lsp *lsp)
{
	return rsvp_lsp_is_backup(lsp) ? lsp->recovery->pair->owner : lsp;
}

/* The index that makes its session. */
static inline u32 rsvp_lsp_session_index(const struct rsvp_lsp *lsp)
{
	return (lsp->recovery ? lsp->recovery->pair->owner : lsp)->index;
}

/* pair.c */
/* Readies an LSP that has a type of recovery for an attempt, or says why not. */
bool rsvp_lsp_protect(struct rsvp_router *r, struct rsvp_lsp *lsp, struct rsvp_fault *fault,
		      const char **text);
void rsvp_lsp_unprotect(struct rsvp_router *r, struct rsvp_lsp *lsp);
/* Whether an LSP can keep its pair through such a change of settings. */
bool rsvp_recovery_carries_over(const struct rsvp_lsp_config *old,
				const struct rsvp_lsp_config *new);
/* Follows that change. The backup's old settings point into the LSP's old ones. */
void rsvp_lsp_reprotect(struct rsvp_router *r, struct rsvp_lsp *lsp);
/* Points the device at the junction. */
void rsvp_lsp_feed(struct rsvp_router *r, struct rsvp_lsp *lsp);

/* recovery.c */
/*
 * The LSP whose name its Path has. A shared backup takes that of the one that it
 * serves, which the egress may never have seen.
 */
const struct rsvp_lsp *rsvp_lsp_carried(const struct rsvp_lsp *lsp);
/* PROTECTION, ASSOCIATION and PRIMARY_PATH_ROUTE. @sender is NULL before there is one. */
void rsvp_lsp_put_recovery(struct rsvp_router *r, struct rsvp_writer *w, const struct rsvp_lsp *lsp,
			   const struct rsvp_sender *sender);
/* Whether the above writes objects of this kind. */
bool rsvp_obj_is_recovery(const struct rsvp_obj *obj);
/* Tells the operator what has changed since the last call. */
void rsvp_lsp_report_recovery(struct rsvp_router *r, struct rsvp_lsp *lsp);
void rsvp_lsp_recovery_info(const struct rsvp_lsp *lsp, struct rsvp_lsp_info *info);

#endif
