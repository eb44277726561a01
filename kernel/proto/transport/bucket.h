/* SPDX-License-Identifier: GPL-2.0 */
/* A token bucket on the engine's clock. */
#ifndef _RSVP_TRANSPORT_BUCKET_H
#define _RSVP_TRANSPORT_BUCKET_H

#include <linux/kernel.h>
#include <linux/types.h>

#define RSVP_TOKEN 1000

/* All zeroes is a full one. */
struct rsvp_bucket {
	u64 spent;		/* in thousandths of a token */
	u64 updated;
};

/* @rate is in tokens a second. */
static inline bool rsvp_bucket_take(struct rsvp_bucket *b, u64 now, u32 rate,
				    u32 burst)
{
	u64 elapsed = min_t(u64, now - b->updated, U32_MAX);

	b->spent -= min(b->spent, elapsed * rate);
	b->updated = now;
	if (b->spent + RSVP_TOKEN > (u64)burst * RSVP_TOKEN)
		return false;
	b->spent += RSVP_TOKEN;
	return true;
}

static inline void rsvp_bucket_refund(struct rsvp_bucket *b, u32 tokens)
{
	b->spent -= min(b->spent, (u64)tokens * RSVP_TOKEN);
}

#endif
