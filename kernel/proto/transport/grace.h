/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The patience that graceful restart (RFC 3473 9) asks for with one neighbour.
 *
 * While Hello waits for it, nothing is sent to it and nothing of its expires.
 * If it comes back as it was, all is refreshed. If it has restarted, the states
 * that it held here are stale until it signals them again, and ours go to it a
 * few at a time. What those messages then say is up to proto/restart.
 */
#ifndef _RSVP_TRANSPORT_GRACE_H
#define _RSVP_TRANSPORT_GRACE_H

#include "proto/api.h"
#include "proto/timer.h"
#include "proto/transport/bucket.h"

/* A recovery period does not end while states are still coming back this often. */
#define RSVP_PROGRESS_MS 2000

struct rsvp_adjacency;

/* What we knew of a neighbour when we stopped. */
struct rsvp_acquaintance {
	u32 instances[2];		/* of its two Hello sessions */
	u32 restart_time;
	bool spoke_hello;
	bool recovering;		/* from a restart of its own */
};

struct rsvp_grace {
	bool waiting;
	u64 resumed;			/* when the last wait ended */

	/* It has restarted. */
	bool helping;
	u8 rounds;			/* in which we have sent it our states */
	u32 stale, stale_at_first;
	u64 began, until, progressed;
	u32 rate;			/* of our states, a second */
	struct rsvp_bucket pace;
	struct rsvp_timer timer;

	/* We have. */
	bool remembered;		/* which holds a reference */
	bool unsynced;			/* so nothing but Hellos may pass */
	struct rsvp_acquaintance before;
};

void rsvp_grace_init(struct rsvp_nbr *nbr);
/* Its states are lost, or it is being freed. */
void rsvp_grace_end(struct rsvp_router *r, struct rsvp_nbr *nbr);
/* Follows its Hello sessions into a wait and out of it. */
void rsvp_grace_review(struct rsvp_router *r, struct rsvp_nbr *nbr);
/* It has restarted and kept its forwarding. False if we cannot help. */
bool rsvp_grace_help(struct rsvp_router *r, struct rsvp_nbr *nbr, u32 recovery_time);
/* A stale state has been signalled again, or has gone. */
void rsvp_grace_progress(struct rsvp_router *r, struct rsvp_nbr *nbr);
/* Whether a state of this period outlives its lifetime, until Hello has decided. */
bool rsvp_grace_spares(const struct rsvp_router *r, const struct rsvp_nbr *nbr, u32 period);
/* Sends our next few states to a neighbour that restarted. Returns when to go on. */
u64 rsvp_grace_drip(struct rsvp_router *r, struct rsvp_nbr *nbr);
void rsvp_grace_info(const struct rsvp_nbr *nbr, u64 now, struct rsvp_nbr_info *info);

/* Across a restart of our own. The first returns false if there is nothing to know. */
bool rsvp_grace_recall(const struct rsvp_nbr *nbr, struct rsvp_acquaintance *known);
/* Takes over the caller's reference. */
void rsvp_grace_remember(struct rsvp_nbr *nbr, const struct rsvp_acquaintance *known);
void rsvp_grace_synced(struct rsvp_router *r, struct rsvp_nbr *nbr,
		       const struct rsvp_adjacency *adj);
void rsvp_grace_forget(struct rsvp_router *r, struct rsvp_nbr *nbr);
/* Whether it has kept what it had from us, and so takes a Path for a refresh. */
bool rsvp_grace_is_intact(const struct rsvp_nbr *nbr);

#endif
