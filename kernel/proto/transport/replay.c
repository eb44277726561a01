// SPDX-License-Identifier: GPL-2.0
#include <linux/overflow.h>
#include <linux/slab.h>

#include "proto/transport/replay.h"

/* For one key. Beyond it, the sender that has been silent longest goes. */
#define SENDERS_MAX 1024

static bool after(u64 a, u64 b)
{
	return (s64)(a - b) > 0;
}

static u64 *slot(const struct rsvp_replay *replay, const struct rsvp_seen *seen,
		 u32 i)
{
	return &seen->ring[(seen->first + i) % replay->size];
}

static u64 highest(const struct rsvp_replay *replay, const struct rsvp_seen *seen)
{
	return *slot(replay, seen, seen->count - 1);
}

static void start_at(struct rsvp_seen *seen, u64 seq)
{
	seen->ring[0] = seq;
	seen->first = 0;
	seen->count = 1;
}

bool rsvp_replay_accept(struct rsvp_replay *replay, bool urgent, u64 seq)
{
	struct rsvp_seen *seen = &replay->seen[urgent];
	u32 place = seen->count, i;

	while (place && after(*slot(replay, seen, place - 1), seq))
		place--;
	if (seen->count && (!place || !after(seq, *slot(replay, seen, place - 1))))
		return false;

	if (seen->count == replay->size) {
		seen->first = (seen->first + 1) % replay->size;
		seen->count--;
		place--;
	}
	for (i = seen->count++; i > place; i--)
		*slot(replay, seen, i) = *slot(replay, seen, i - 1);
	*slot(replay, seen, place) = seq;
	return true;
}

void rsvp_replay_sync(struct rsvp_replay *replay, u64 seq)
{
	struct rsvp_seen *seen;

	/* A window that is behind @seq is sound, and may still be needed. */
	for (seen = replay->seen; seen < replay->seen + 2; seen++)
		if (!seen->count || !after(seq, highest(replay, seen)))
			start_at(seen, seq);
}

static void replay_free(struct rsvp_key *key, struct rsvp_replay *replay)
{
	list_del(&replay->node);
	key->n_senders--;
	kfree(replay);
}

/* @old, if any, has another size, and hands on its highest numbers. */
static struct rsvp_replay *replay_new(struct rsvp_key *key,
				      const struct rsvp_addr *addr,
				      struct rsvp_replay *old)
{
	u32 size = key->config.window, i;
	struct rsvp_replay *replay;

	replay = kzalloc(struct_size(replay, numbers, 2 * size), GFP_KERNEL);
	if (!replay)
		return old;
	replay->addr = *addr;
	replay->size = size;
	for (i = 0; i < 2; i++) {
		replay->seen[i].ring = replay->numbers + i * size;
		if (old && old->seen[i].count)
			start_at(&replay->seen[i], highest(old, &old->seen[i]));
	}
	if (!old && key->n_senders == SENDERS_MAX)
		old = list_last_entry(&key->senders, struct rsvp_replay, node);
	if (old)
		replay_free(key, old);
	list_add(&replay->node, &key->senders);
	key->n_senders++;
	return replay;
}

struct rsvp_replay *rsvp_replay_get(struct rsvp_key *key,
				    const struct rsvp_addr *addr)
{
	struct rsvp_replay *replay;

	list_for_each_entry(replay, &key->senders, node) {
		if (!rsvp_addr_equal(&replay->addr, addr))
			continue;
		if (replay->size != key->config.window)
			return replay_new(key, addr, replay);
		list_move(&replay->node, &key->senders);
		return replay;
	}
	return replay_new(key, addr, NULL);
}

void rsvp_replay_forget(struct rsvp_key *key)
{
	struct rsvp_replay *replay, *next;

	list_for_each_entry_safe(replay, next, &key->senders, node)
		replay_free(key, replay);
}
