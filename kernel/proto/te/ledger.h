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

/* Bandwidth for one reservation, or for several of a session that share it. */
struct rsvp_booking {
	struct rb_node node;
	struct rsvp_session *session;
	u64 rate;	/* it is in the ledger while this is not zero */
	u32 users;
	u8 tier;
};

struct rsvp_ledger {
	u64 size;
	u64 total;	/* above @size from an admission until its preemptions */
	struct {
		struct rb_root by_rate;
		u64 total;
	} tiers[RSVP_TIERS];
	struct rsvp_timer preempt;
};

void rsvp_ledger_add(struct rsvp_ledger *ledger, struct rsvp_booking *booking);
void rsvp_ledger_remove(struct rsvp_ledger *ledger, struct rsvp_booking *booking);
/* What an LSP can have that is set up at @priority. */
u64 rsvp_ledger_unreserved(const struct rsvp_ledger *ledger, u8 priority);
/* The next booking to go, or NULL if all fit. */
struct rsvp_booking *rsvp_ledger_victim(const struct rsvp_ledger *ledger);

#endif
