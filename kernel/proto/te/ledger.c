// SPDX-License-Identifier: GPL-2.0
#include "proto/te/ledger.h"

static struct rsvp_booking *booking_of(const struct rb_node *node)
{
	return rb_entry(node, struct rsvp_booking, node);
}

static bool smaller(struct rb_node *a, const struct rb_node *b)
{
	return booking_of(a)->rate < booking_of(b)->rate;
}

void rsvp_ledger_add(struct rsvp_ledger *ledger, struct rsvp_booking *booking)
{
	rb_add(&booking->node, &ledger->tiers[booking->tier].by_rate, smaller);
	ledger->tiers[booking->tier].total += booking->rate;
	ledger->total += booking->rate;
}

void rsvp_ledger_remove(struct rsvp_ledger *ledger, struct rsvp_booking *booking)
{
	rb_erase(&booking->node, &ledger->tiers[booking->tier].by_rate);
	ledger->tiers[booking->tier].total -= booking->rate;
	ledger->total -= booking->rate;
}

u64 rsvp_ledger_unreserved(const struct rsvp_ledger *ledger, u8 priority)
{
	u64 held = 0;
	int tier;

	for (tier = 0; tier <= rsvp_tier(priority, false); tier++)
		held += ledger->tiers[tier].total;
	return ledger->size - min(held, ledger->size);
}

/* The smallest booking that is enough, or else the largest. */
static struct rsvp_booking *best_fit(const struct rb_root *root, u64 rate)
{
	struct rb_node *node = root->rb_node, *enough = NULL;

	while (node) {
		if (booking_of(node)->rate >= rate) {
			enough = node;
			node = node->rb_left;
		} else {
			node = node->rb_right;
		}
	}
	return booking_of(enough ?: rb_last(root));
}

/*
 * Victims are taken from the strongest tier that cannot be spared, and only
 * then from the weaker ones: a large victim there may spare many small ones.
 */
struct rsvp_booking *rsvp_ledger_victim(const struct rsvp_ledger *ledger)
{
	int tier = RSVP_TIERS;
	u64 excess, weak = 0;

	if (ledger->total <= ledger->size)
		return NULL;
	excess = ledger->total - ledger->size;
	while (weak < excess)
		weak += ledger->tiers[--tier].total;
	return best_fit(&ledger->tiers[tier].by_rate, excess);
}
