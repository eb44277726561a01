// SPDX-License-Identifier: GPL-2.0
/*
 * Labels are handed out in a circle, and a freed one rests first, so that
 * packets still on their way to an old LSP do not end up in a new one.
 */
#include <linux/bitmap.h>
#include <linux/slab.h>

#include "proto/label.h"

#define LABELS		(RSVP_LABEL_LAST + 1)
#define REST_TIME	2000

struct resting {
	struct list_head node;
	u64 until;
	u32 count;
	u32 labels[57];		/* fills a 256-byte allocation */
};

struct rsvp_labels {
	unsigned long *taken;	/* in use or resting; made on first use */
	unsigned long *kept;	/* some of those, in a recovery period */
	u32 kept_from;		/* none is lower */
	u32 next;
	u32 used;
	struct list_head resting;	/* oldest first */
	struct rsvp_timer timer;
};

static void wake(struct rsvp_labels *labels, struct resting *batch)
{
	while (batch->count)
		__clear_bit(batch->labels[--batch->count], labels->taken);
	list_del(&batch->node);
	kfree(batch);
}

static void wake_all(struct rsvp_labels *labels)
{
	struct resting *batch, *next;

	list_for_each_entry_safe(batch, next, &labels->resting, node)
		wake(labels, batch);
}

static void rest_timer(struct rsvp_router *r, struct rsvp_timer *timer)
{
	struct rsvp_labels *labels = r->labels;
	struct resting *batch, *next;
	int budget = 64;

	list_for_each_entry_safe(batch, next, &labels->resting, node) {
		if (batch->until > r->now || !budget--) {
			rsvp_timer_at(r, timer, batch->until);
			return;
		}
		wake(labels, batch);
	}
}

int rsvp_labels_init(struct rsvp_router *r)
{
	r->labels = kzalloc(sizeof(*r->labels), GFP_KERNEL);
	if (!r->labels)
		return -ENOMEM;
	INIT_LIST_HEAD(&r->labels->resting);
	rsvp_timer_init(&r->labels->timer, rest_timer, RSVP_TIMER_BULK);
	return 0;
}

void rsvp_labels_exit(struct rsvp_router *r)
{
	WARN_ON(r->labels->used);
	rsvp_timer_stop(r, &r->labels->timer);
	wake_all(r->labels);
	kvfree(r->labels->taken);
	kfree(r->labels);
}

u32 rsvp_labels_used(const struct rsvp_router *r)
{
	return r->labels->used;
}

bool rsvp_labels_within(struct rsvp_router *r, u32 first, u32 last)
{
	struct rsvp_labels *labels = r->labels;

	if (!labels->used)
		return true;
	wake_all(labels);
	return find_next_bit(labels->taken, first, 0) >= first &&
	       find_next_bit(labels->taken, LABELS, last + 1) >= LABELS;
}

static bool has_map(unsigned long **map)
{
	if (!*map)
		*map = kvzalloc(LABELS / BITS_PER_BYTE, GFP_KERNEL);
	return *map;
}

u32 rsvp_label_find(struct rsvp_router *r, u32 first, u32 last)
{
	struct rsvp_labels *labels = r->labels;
	u32 label;

	first = max(first, r->config.label_min);
	last = min(last, r->config.label_max);
	if (!has_map(&labels->taken) || first > last ||
	    labels->used > r->config.label_max - r->config.label_min)
		return RSVP_NO_LABEL;
	label = find_next_zero_bit(labels->taken, last + 1, first);
	return label <= last ? label : RSVP_NO_LABEL;
}

u32 rsvp_label_turn(const struct rsvp_router *r)
{
	return r->labels->next;
}

void rsvp_label_set_turn(struct rsvp_router *r, u32 label)
{
	r->labels->next = label;
}

void rsvp_label_take(struct rsvp_router *r, u32 label)
{
	if (rsvp_label_is_kept(r, label)) {
		__clear_bit(label, r->labels->kept);
		return;
	}
	__set_bit(label, r->labels->taken);
	r->labels->used++;
	r->labels->next = label + 1;
}

u32 rsvp_label_alloc(struct rsvp_router *r)
{
	u32 label = rsvp_label_find(r, r->labels->next, RSVP_LABEL_LAST);

	if (label == RSVP_NO_LABEL)
		label = rsvp_label_find(r, 0, RSVP_LABEL_LAST);
	if (label != RSVP_NO_LABEL)
		rsvp_label_take(r, label);
	return label;
}

static struct resting *open_batch(struct rsvp_router *r)
{
	struct list_head *list = &r->labels->resting;
	struct resting *batch;

	if (!list_empty(list)) {
		batch = list_last_entry(list, struct resting, node);
		if (batch->count < ARRAY_SIZE(batch->labels) &&
		    batch->until >= r->now + REST_TIME / 2)
			return batch;
	}

	batch = kzalloc(sizeof(*batch), GFP_KERNEL);
	if (!batch)
		return NULL;
	batch->until = r->now + REST_TIME;
	list_add_tail(&batch->node, list);
	rsvp_timer_by(r, &r->labels->timer, batch->until);
	return batch;
}

void rsvp_label_free(struct rsvp_router *r, u32 label)
{
	struct resting *batch = open_batch(r);

	r->labels->used--;
	/* With no memory, the label still waits for the circle to come round. */
	if (batch)
		batch->labels[batch->count++] = label;
	else
		__clear_bit(label, r->labels->taken);
}

bool rsvp_label_keep(struct rsvp_router *r, u32 label)
{
	struct rsvp_labels *labels = r->labels;

	if (!rsvp_label_is_real(label) || !has_map(&labels->taken) || !has_map(&labels->kept))
		return false;
	if (test_bit(label, labels->taken))
		return true;
	__set_bit(label, labels->taken);
	__set_bit(label, labels->kept);
	labels->kept_from = 0;
	labels->used++;
	return true;
}

bool rsvp_label_is_kept(const struct rsvp_router *r, u32 label)
{
	return unlikely(r->labels->kept) && label < LABELS && test_bit(label, r->labels->kept);
}

void rsvp_label_abandon(struct rsvp_router *r, u32 label)
{
	if (!rsvp_label_is_kept(r, label))
		return;
	__clear_bit(label, r->labels->kept);
	rsvp_host_label_clear(r->host, label);
	rsvp_label_free(r, label);
}

bool rsvp_labels_abandon(struct rsvp_router *r, u32 budget)
{
	struct rsvp_labels *labels = r->labels;

	while (labels->kept && budget--) {
		labels->kept_from = find_next_bit(labels->kept, LABELS, labels->kept_from);
		if (labels->kept_from < LABELS) {
			rsvp_label_abandon(r, labels->kept_from);
		} else {
			kvfree(labels->kept);
			labels->kept = NULL;
		}
	}
	return !labels->kept;
}
