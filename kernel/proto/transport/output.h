/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What we send to one neighbour. Each rsvp_tx stands in one of its queues:
 *
 *   ONCE, CHANGED, NEW -- sent --> FLIGHT + 0 -- no ack --> FLIGHT + 1 ...
 *           ^                         | ack                    | limit
 *           |                         v                        v
 *           +-- trigger, NACK -- SUMMARY, LONG <-- ack ------ FULL
 *
 * All but the first three are in order of tx->sent and have one delay for all
 * their members, so only their heads need a look.
 */
#ifndef _RSVP_TRANSPORT_OUTPUT_H
#define _RSVP_TRANSPORT_OUTPUT_H

#include <linux/list.h>

#include "proto/timer.h"
#include "proto/transport/bucket.h"

#define RSVP_TRANSMISSIONS_MAX	16
/* Messages in one turn of a bulk timer. */
#define RSVP_BATCH		64
/* How soon a sender that ran out of tokens looks again. */
#define RSVP_PACE_MS		10

struct rsvp_nbr;
struct rsvp_tx;

enum rsvp_queue {
	RSVP_QUEUE_NONE,
	/* Waiting, in order of priority (RFC 8370 4). */
	RSVP_QUEUE_ONCE,
	RSVP_QUEUE_CHANGED,
	RSVP_QUEUE_NEW,
	/* Forgotten by a neighbour that restarted, and to be sent again in turn. */
	RSVP_QUEUE_STALE,
	/* Steady, by how they are refreshed. */
	RSVP_QUEUE_FULL,
	RSVP_QUEUE_SUMMARY,
	RSVP_QUEUE_LONG,
	/* Unacknowledged, one queue for each number of retransmissions. */
	RSVP_QUEUE_FLIGHT,
	RSVP_QUEUES = RSVP_QUEUE_FLIGHT + RSVP_TRANSMISSIONS_MAX
};

#define RSVP_STEADY_QUEUES (RSVP_QUEUE_FLIGHT - RSVP_QUEUE_FULL)

enum rsvp_acking {
	RSVP_ACKING_UNKNOWN,	/* the window applies until we know */
	RSVP_ACKING_YES,
	RSVP_ACKING_NO,		/* paced by the clock instead */
};

struct rsvp_round {
	u32 share;		/* of the period, in 1024ths: 512 to 1536 */
	u64 drawn;
	struct rsvp_bucket pace;
};

struct rsvp_sending {
	struct list_head queues[RSVP_QUEUES];
	u32 counts[RSVP_QUEUES];	/* the doomed still count */
	struct list_head doomed;
	u32 in_flight;
	u32 states;
	u32 once_load;			/* against the output_queue limit */

	bool ids;			/* our messages carry MESSAGE_ID */
	bool summary;
	bool independent;		/* RFC 8370 3 */
	enum rsvp_acking acking;
	u64 last_ack;

	u32 period;			/* follows the link's, within Slew.Max */
	u32 advertised;
	u64 slew_at;
	struct rsvp_round rounds[RSVP_STEADY_QUEUES];

	/*
	 * A state of an older generation needs a full message: at its next
	 * refresh, or at once if it is more than @tolerated behind.
	 */
	u16 generation;
	u16 tolerated;
	u64 resync_at;

	struct rsvp_bucket pace;
	struct rsvp_bucket error_rate;
	struct rsvp_timer timer;
	struct rsvp_timer drain;
	u8 loss;			/* an enum rsvp_loss, for the doomed */
};

void rsvp_output_init(struct rsvp_router *r, struct rsvp_nbr *nbr);
void rsvp_output_exit(struct rsvp_router *r, struct rsvp_nbr *nbr);
/* Has the queues looked at soon. */
void rsvp_output_kick(struct rsvp_router *r, struct rsvp_nbr *nbr);
/* Whether a message is about to leave. */
bool rsvp_output_imminent(const struct rsvp_router *r,
			  const struct rsvp_nbr *nbr);
/* How long a message in flight waits for its ack this time. */
u32 rsvp_output_backoff(const struct rsvp_tx *tx);
/* Follows the link's settings and what we know of the neighbour. */
void rsvp_output_review(struct rsvp_router *r, struct rsvp_nbr *nbr);
/* The neighbour may have forgotten our states: send them all again. */
void rsvp_output_resync(struct rsvp_router *r, struct rsvp_nbr *nbr);
/* It can hear us again: what is in flight goes anew, and at once. */
void rsvp_output_resume(struct rsvp_router *r, struct rsvp_nbr *nbr);
/* The same on a weaker hint, at most twice in a refresh period. */
void rsvp_output_doubt(struct rsvp_router *r, struct rsvp_nbr *nbr);
/* Sends up to @budget one-off messages, with no thought of an ack. */
void rsvp_output_last_words(struct rsvp_router *r, struct rsvp_nbr *nbr,
			    u32 budget);

/* Refreshes what is due. Returns when to be called again. */
u64 rsvp_refresh_run(struct rsvp_router *r, struct rsvp_nbr *nbr);

#endif
