/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The LSPs of one batch mostly ask about the same few addresses, so the batch
 * remembers the answers. A change to a route or an address comes as news before
 * the next batch, just as if it had come after the question.
 */
#ifndef _RSVP_HOST_MEMO_H
#define _RSVP_HOST_MEMO_H

#include <linux/hash.h>

#include "proto/host.h"

#define RSVP_MEMO_BITS	4

struct rsvp_memo_slot {
	struct rsvp_addr addr;
	struct rsvp_route route;
	u64 batch;
	bool has_route;
	bool has_local;
	bool local;
};

struct rsvp_memo {
	u64 batch;
	bool open;
	struct rsvp_memo_slot slots[1 << RSVP_MEMO_BITS];
};

static inline void rsvp_memo_open(struct rsvp_memo *memo)
{
	memo->batch++;
	memo->open = true;
}

static inline void rsvp_memo_close(struct rsvp_memo *memo)
{
	memo->open = false;
}

/* Under the host's mutex. Outside a batch the slot is always blank. */
static inline struct rsvp_memo_slot *rsvp_memo_of(struct rsvp_memo *memo,
						  const struct rsvp_addr *addr)
{
	struct rsvp_memo_slot *slot;

	slot = &memo->slots[hash_32((__force u32)addr->words[3], RSVP_MEMO_BITS)];
	if (!memo->open || slot->batch != memo->batch || !rsvp_addr_equal(&slot->addr, addr)) {
		slot->addr = *addr;
		slot->batch = memo->batch;
		slot->has_route = false;
		slot->has_local = false;
	}
	return slot;
}

#endif
