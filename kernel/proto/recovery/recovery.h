/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Recovery (RFC 4872) as the state machines see it. A Path with a scheme makes
 * its sender an extended one, and a junction makes its members guarded. So a
 * caller that tests for those first costs a plain LSP nothing.
 */
#ifndef _RSVP_RECOVERY_RECOVERY_H
#define _RSVP_RECOVERY_RECOVERY_H

#include "proto/state/route.h"

static inline const struct rsvp_obj *rsvp_sender_protection_obj(const struct rsvp_sender *sender)
{
	return sender->extended ? rsvp_sender_obj(sender, RSVP_CLASS_PROTECTION) : NULL;
}

static inline struct rsvp_protection rsvp_sender_protection(const struct rsvp_sender *sender)
{
	return rsvp_get_protection(rsvp_sender_protection_obj(sender));
}

/* @protection, which may be NULL, is among @objs. */
static inline void rsvp_path_info_protect(struct rsvp_path_info *info,
					  const struct rsvp_obj *protection, struct rsvp_objs objs)
{
	info->protection = protection ? rsvp_get_protection(protection) :
					(struct rsvp_protection){};
	info->objs = info->protection.secondary ? objs : (struct rsvp_objs){};
}

/* path.c */
bool rsvp_recovery_check(const struct rsvp_ask *ask, const struct rsvp_next *next,
			 struct rsvp_fault *fault);
/* The sender has a new or changed Path. */
bool rsvp_recovery_accept(struct rsvp_router *r, struct rsvp_sender *sender,
			  struct rsvp_fault *fault);
/* A secondary LSP has no cross-connect until a Path and its Resv have activated it. */
bool rsvp_recovery_is_dormant(const struct rsvp_sender *sender);
/* An egress that selects has to see which LSP a packet came by. */
bool rsvp_recovery_needs_label(const struct rsvp_sender *sender);
void rsvp_recovery_put_resv(struct rsvp_writer *w, const struct rsvp_upstream *upstream);
/*
 * Reports the loss of a link or a neighbour as RFC 4872 has it, or returns false
 * if the LSP has no scheme. @link is the one in question, if that is known.
 */
bool rsvp_recovery_alarm(struct rsvp_router *r, struct rsvp_sender *sender,
			 const struct rsvp_link *link);
void rsvp_recovery_describe(const struct rsvp_sender *sender, struct rsvp_sender_recovery *info);

/* member.c */
/* Whether its far end is in a junction that has the tail. */
bool rsvp_recovery_has_tail(const struct rsvp_sender *sender);
/* Has its junctions, if any, look at it again. */
void rsvp_recovery_review(struct rsvp_router *r, const struct rsvp_sender *sender);

/* packet.c. Puts the group of its first junction in place of where its packets would go. */
void rsvp_recovery_divert(const struct rsvp_sender *sender, enum rsvp_way way,
			  struct rsvp_output *output);

/* circuit.c */
/* Gives one direction of a circuit the ends that its junctions have chosen. */
void rsvp_recovery_reroute_way(const struct rsvp_sender *sender, enum rsvp_way way,
			       struct rsvp_way_info *info);
/* Takes note of the cross-connects that it has inherited. False if it is in no junction. */
bool rsvp_recovery_adopt_connects(const struct rsvp_sender *sender);
/* The driver is being asked for that. */
void rsvp_recovery_connecting(const struct rsvp_sender *sender, enum rsvp_way way);

/* egress.c. The name of the tail that its junction has for it, or NULL. */
const char *rsvp_recovery_tail(const struct rsvp_sender *sender);

/* resume.c */
u32 rsvp_recovery_memo(const struct rsvp_sender *sender, bool meet);
/* Its label entries from before a restart are to stay for now. */
bool rsvp_recovery_holds_entries(const struct rsvp_sender *sender);

/* peer.c */
/* Returns true if a Notify's subject was a junction's word to its peer. */
bool rsvp_recovery_take_request(struct rsvp_router *r, const struct rsvp_in *in,
				const struct rsvp_subject *subject,
				const struct rsvp_error_spec *error);
/* Whether a junction wants Notify about the sender; @downstream is the form. */
bool rsvp_recovery_listens(const struct rsvp_sender *sender, bool downstream);
void rsvp_recovery_take_alarm(struct rsvp_router *r, const struct rsvp_sender *sender,
			      bool downstream, const struct rsvp_fault *fault);

#endif
