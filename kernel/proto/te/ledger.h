/* SPDX-License-Identifier: GPL-2.0 */
/* The bandwidth that is booked on one link, kept so that victims are found fast. */
#ifndef _RSVP_TE_LEDGER_H
#define _RSVP_TE_LEDGER_H

#include "proto/config.h"
#include "proto/timer.h"

/*
 * Bookings stand in tiers, strongest first. Each holding priority has two,
 * because those that ask for soft preemption go last (RFC 5712 6.1).
 */
#define RSVP_TIERS (2 * RSVP_PRIORITIES)

static inline u8 rsvp_tier(u8 hold_priority, bool soft)
{
	return 2 * hold_priority + !soft;
}

/* A session's share of the users of a booking. */
struct rsvp_tenant {
	struct rsvp_tenant *next;
	struct rsvp_session *session;
	u32 users;
};

/* Bandwidth for one reservation, or for several that share it. */
struct rsvp_booking {
	struct rb_node node;
	struct rsvp_tenant first;	/* others come by an association (RFC 4873 3.2.2) */
	u64 rate;	/* it is in the ledger while this is not zero */
	u8 tier;
};

struct rsvp_spares;

struct rsvp_ledger {
	u64 size;
	u64 total;	/* above @size from an admission until its preemptions */
	u64 kept;	/* besides, for LSPs from before a restart: no new Path gets it */
	struct {
		struct rb_root by_rate;
		u64 total;
	} tiers[RSVP_TIERS];
	struct rsvp_timer preempt;
	bool activating;	/* those preemptions are for a secondary LSP */
	/* See spare.h. It is no part of @total. */
	u64 spare[RSVP_PRIORITIES];
	struct rsvp_spares *spares;
};

void rsvp_ledger_add(struct rsvp_ledger *ledger, struct rsvp_booking *booking);
void rsvp_ledger_remove(struct rsvp_ledger *ledger, struct rsvp_booking *booking);
/* What an LSP can have. A @hold of RSVP_PRIORITIES may borrow all that is spare. */
u64 rsvp_ledger_room(const struct rsvp_ledger *ledger, u8 setup, u8 hold);

static inline u64 rsvp_ledger_unreserved(const struct rsvp_ledger *ledger, u8 priority)
{
	return rsvp_ledger_room(ledger, priority, priority);
}

/* Whether the secondaries of a holding priority can have so much more. */
bool rsvp_ledger_has_spare(const struct rsvp_ledger *ledger, u8 setup, u8 hold, u64 more);
/* The weakest priority whose secondaries could not all be activated, or -1. */
int rsvp_ledger_overdrawn(const struct rsvp_ledger *ledger);
u64 rsvp_ledger_spare(const struct rsvp_ledger *ledger);
/* The next booking to go, or NULL if all fit. */
struct rsvp_booking *rsvp_ledger_victim(const struct rsvp_ledger *ledger);

#endif
