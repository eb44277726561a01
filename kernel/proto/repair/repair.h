/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Fast reroute (RFC 4090), as the rest of the engine sees it.
 *
 * A sender that asks for local protection gets two guards. With one (plr.c) this
 * router is its point of local repair: a bypass or a detour stands by in the
 * packet path. With the other (merge.c) it is a merge point: the sender outlives
 * its previous hop, and leads the backups that end here.
 *
 * A backup is a sender of its own in the same session. One that has merged, or
 * that runs through a bypass, rides: it has no label entry and no bandwidth.
 *
 * The state machines call in here only for a sender with the repair bit.
 */
#ifndef _RSVP_REPAIR_REPAIR_H
#define _RSVP_REPAIR_REPAIR_H

#include "proto/state/route.h"

int rsvp_repair_init(struct rsvp_router *r);
void rsvp_repair_exit(struct rsvp_router *r);
/* Each protected LSP is looked at again soon. */
void rsvp_repair_review(struct rsvp_router *r);

/* Whether a Path asks for protection, or is a detour's. */
static inline bool rsvp_repair_concerns(const struct rsvp_msg *path, u8 attribute_flags)
{
	return attribute_flags & RSVP_ATTR_F_LOCAL_PROTECTION ||
	       rsvp_msg_obj(path, RSVP_CLASS_FAST_REROUTE) || rsvp_msg_obj(path, RSVP_CLASS_DETOUR);
}

/* Whether its label or its key is another sender's. Such a one is not kept through a restart. */
static inline bool rsvp_repair_borrows(const struct rsvp_sender *sender)
{
	return sender->repair && (sender->rides || rsvp_sender_obj(sender, RSVP_CLASS_DETOUR));
}

/* The sender has a new or changed Path. Without memory it goes unprotected. */
void rsvp_repair_accept(struct rsvp_router *r, struct rsvp_sender *sender);
/* Puts the choice between next hop and backup in place of the sender's output. */
void rsvp_repair_output(struct rsvp_router *r, const struct rsvp_sender *sender,
			struct rsvp_output *output);
/* Starts the RRO of a Resv with our addresses, flags and label. */
u32 rsvp_repair_begin_rro(struct rsvp_router *r, struct rsvp_writer *w,
			  const struct rsvp_sender *sender, bool with_label);
void rsvp_repair_info(const struct rsvp_sender *sender, struct rsvp_repair_info *info);

/* bypass.c: an LSP that is or was a bypass has changed, or is going. */
void rsvp_bypass_update(struct rsvp_router *r, struct rsvp_lsp *lsp);
void rsvp_bypass_remove(struct rsvp_router *r, struct rsvp_lsp *lsp);
u32 rsvp_bypass_users(const struct rsvp_lsp *lsp);

/* head.c */
u8 rsvp_repair_attribute_flags(const struct rsvp_lsp_config *config);
/* The Path's FAST_REROUTE, if the flags do not say it all. */
void rsvp_repair_put_request(struct rsvp_writer *w, const struct rsvp_lsp_config *config);
/* Whether its recorded route shows a backup in use, and at which router. */
bool rsvp_repair_is_recorded(const struct rsvp_sender *sender, struct rsvp_addr *node);

/*
 * identify.c. Path-specific detours have the key of the LSP that they protect,
 * so these take the first sender of a key and give the one meant, or NULL.
 */
struct rsvp_sender *rsvp_repair_path_sender(struct rsvp_sender *first, const struct rsvp_in *in);
struct rsvp_sender *rsvp_repair_resv_sender(struct rsvp_sender *first, const struct rsvp_nbr *nbr);
/* Whether a message from beyond the link passes between the ends of a bypass. */
bool rsvp_repair_is_remote(struct rsvp_router *r, const struct rsvp_in *in);
/*
 * The sender that a Path merges into, or NULL; an ERR_PTR if it has to and
 * cannot. On success @next becomes the leader's. @routed says that it is valid.
 */
struct rsvp_sender *rsvp_merge_find(const struct rsvp_ask *ask, struct rsvp_next *next,
				    bool routed);
/* The Path's FAST_REROUTE, and the DETOUR for all that it stands for. */
void rsvp_repair_put_path(struct rsvp_writer *w, const struct rsvp_sender *sender);

/* merge.c */
int rsvp_merge_join(struct rsvp_router *r, struct rsvp_sender *sender, struct rsvp_sender *leader);
/* NULL unless the sender has merged. */
struct rsvp_sender *rsvp_merge_leader(const struct rsvp_sender *sender);
/* Writes the ERO if merged detours take another than their leader's, and says so. */
bool rsvp_merge_put_ero(struct rsvp_writer *w, const struct rsvp_sender *leader);
/* Tells the backups of a sender what its previous hop is told. */
void rsvp_merge_report(struct rsvp_router *r, const struct rsvp_sender *leader,
		       const struct rsvp_fault *fault);
/* Takes a PathTear that is no previous hop's, if a point of local repair sent it. */
bool rsvp_merge_take_tear(struct rsvp_router *r, const struct rsvp_in *in);

#endif
