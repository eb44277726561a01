/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The sequence numbers that one sender has used with one key (RFC 2747 4.2).
 * They stay with the key, so that they outlast an idle neighbour.
 */
#ifndef _RSVP_TRANSPORT_REPLAY_H
#define _RSVP_TRANSPORT_REPLAY_H

#include "proto/transport/key.h"

/* The highest numbers seen, in ascending order. Senders may skip numbers. */
struct rsvp_seen {
	u64 *ring;
	u32 first;
	u32 count;
};

struct rsvp_replay {
	struct list_head node;
	struct rsvp_addr addr;
	struct rsvp_addr local;		/* that it last wrote to, if it is remote */
	u64 accepted_at;
	u64 cookie;
	u64 challenged_at;
	bool challenged;
	u32 size;
	/* Urgent messages overtake the others in our queues, so they count apart. */
	struct rsvp_seen seen[2];
	u64 numbers[];
};

/* NULL without memory. */
struct rsvp_replay *rsvp_replay_get(struct rsvp_key *key,
				    const struct rsvp_addr *addr);
void rsvp_replay_forget(struct rsvp_key *key);

static inline bool rsvp_replay_is_blank(const struct rsvp_replay *replay)
{
	return !replay->seen[0].count && !replay->seen[1].count;
}

/* Records @seq, unless it is too old or has been seen. */
bool rsvp_replay_accept(struct rsvp_replay *replay, bool urgent, u64 seq);
/* A handshake has shown that the sender has reached @seq. */
void rsvp_replay_sync(struct rsvp_replay *replay, u64 seq);

#endif
