/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of a junction share. */
#ifndef _RSVP_RECOVERY_INTERNAL_H
#define _RSVP_RECOVERY_INTERNAL_H

#include "proto/recovery/junction.h"
#include "proto/recovery/recovery.h"
#include "proto/state/guard.h"

/* For the peer's answer, which may have no route to take. */
#define RSVP_ANSWER_TIME	1000
/* After a failure for lack of memory. */
#define RSVP_RETRY_TIME		100

/* The ends of a cross-connect. */
struct rsvp_wiring {
	u32 ifindex_in, ifindex_out;
	u32 label_in, label_out;
};

/* All that recovery keeps with a sender. */
struct rsvp_post {
	struct rsvp_guard guard;
	struct list_head members;	/* oldest first */
	struct rsvp_link *watched[2];
	struct rsvp_wiring asked[RSVP_WAYS];
};

/* A sender's place as a member of a leg. */
struct rsvp_seat {
	struct list_head in_leg, in_post;
	struct rsvp_leg *leg;
	struct rsvp_sender *sender;
	bool failed;
	u64 suspect_until;		/* a Notify has said that it failed */
};

/* member.c */
struct rsvp_post *rsvp_post_of(const struct rsvp_sender *sender);
/* Start with NULL. */
struct rsvp_seat *rsvp_membership_next(const struct rsvp_sender *sender,
				       const struct rsvp_seat *after);
/* The member that is in use, or else the newest; or NULL. */
struct rsvp_seat *rsvp_leg_member(const struct rsvp_leg *leg);
void rsvp_member_suspect(struct rsvp_router *r, struct rsvp_seat *member);
void rsvp_member_leave(struct rsvp_router *r, struct rsvp_seat *member);
bool rsvp_junction_is_vacant(const struct rsvp_junction *j);
void rsvp_leg_review(struct rsvp_router *r, struct rsvp_leg *leg);
/* Without a look at the leg's own junction. */
void rsvp_leg_clear(struct rsvp_router *r, struct rsvp_leg *leg);

#define rsvp_for_each_membership(member, sender) \
	for (member = NULL; (member = rsvp_membership_next(sender, member));)

/* The protecting leg, and then the working ones. */
static inline struct rsvp_leg *rsvp_leg_next(const struct rsvp_leg *leg)
{
	const struct rsvp_junction *j = leg->junction;
	const struct list_head *next = leg == &j->protecting ? j->working.next : leg->node.next;

	return next == &j->working ? NULL : list_entry(next, struct rsvp_leg, node);
}

#define rsvp_for_each_leg(leg, j) \
	for (leg = (struct rsvp_leg *)&(j)->protecting; leg; leg = rsvp_leg_next(leg))

static inline bool rsvp_leg_protects(const struct rsvp_leg *leg)
{
	return leg == &leg->junction->protecting;
}

/* The working leg, if there is just one. */
static inline struct rsvp_leg *rsvp_sole_leg(const struct rsvp_junction *j)
{
	return j->n_working == 1 ? list_first_entry(&j->working, struct rsvp_leg, node) : NULL;
}

static inline bool rsvp_duplicates(const struct rsvp_junction *j)
{
	return j->config.scheme & (RSVP_SCHEME_1_PLUS_1 | RSVP_SCHEME_1_PLUS_1_BIDIR);
}

static inline bool rsvp_is_locked(const struct rsvp_junction *j)
{
	return j->command == RSVP_RECOVERY_COMMAND_LOCKOUT_BACKUP ||
	       j->command == RSVP_RECOVERY_COMMAND_LOCKOUT_NORMAL;
}

/* Whether traffic of that direction goes from the junction towards its peer. */
static inline bool rsvp_sends(const struct rsvp_junction *j, enum rsvp_way way)
{
	return (way == RSVP_FORWARD) == (j->config.side == RSVP_PART);
}

static inline void rsvp_decide_again(struct rsvp_junction *j, u64 when)
{
	j->due = min(j->due, when);
}

/* junction.c */
u32 rsvp_hold_off(const struct rsvp_router *r, const struct rsvp_junction *j);
/* Whether it has failed, and for longer than the hold-off time. */
bool rsvp_leg_needs_help(const struct rsvp_router *r, const struct rsvp_leg *leg);
/* Whether a working leg's traffic from the peer is taken off the protecting one. */
bool rsvp_leg_receives_protecting(const struct rsvp_leg *leg);
/* A lockout has taken the protecting leg out of service. */
bool rsvp_protecting_is_barred(const struct rsvp_junction *j);

/* part.c and meet.c */
void rsvp_part_decide(struct rsvp_router *r, struct rsvp_junction *j);
void rsvp_part_hears(struct rsvp_router *r, struct rsvp_leg *leg, u16 value);
void rsvp_meet_decide(struct rsvp_router *r, struct rsvp_junction *j);
void rsvp_meet_hears(struct rsvp_router *r, struct rsvp_leg *leg, u16 value);
/* Whether the protecting LSP's Path tells of a switch that it has not made. */
bool rsvp_meet_is_behind(const struct rsvp_junction *j);
/* Stores the last ASSOCIATION for recovery of a Path, if there is any. */
bool rsvp_last_association(struct rsvp_objs path, struct rsvp_association *last);

/* peer.c. @value is RSVP_NOTIFY_LSP_*. It leaves once the cross-connects are made. */
void rsvp_peer_tell(struct rsvp_leg *leg, u16 value);
void rsvp_peer_flush(struct rsvp_router *r, struct rsvp_junction *j);

/* packet.c */
void rsvp_packets_program(struct rsvp_router *r, struct rsvp_junction *j);
/* Sets the sender's label entries again. */
int rsvp_packets_relabel(struct rsvp_router *r, struct rsvp_sender *sender);

/* circuit.c */
/* The driver has been asked for all, and has made those of the protecting leg. */
bool rsvp_circuits_are_ready(const struct rsvp_junction *j);
/* Returns a sender that must fail for @fault, or NULL. */
struct rsvp_sender *rsvp_circuits_rewire(struct rsvp_router *r, struct rsvp_junction *j,
					 struct rsvp_fault *fault);

/* resume.c */
void rsvp_member_recall(struct rsvp_router *r, const struct rsvp_seat *member);
/* Whether it is still resuming, now that its legs have been reviewed. */
bool rsvp_junction_waits(struct rsvp_router *r, struct rsvp_junction *j);

/* egress.c */
int rsvp_egress_join(struct rsvp_router *r, struct rsvp_sender *sender);

#endif
