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

/* What is booked at a holding priority and all stronger ones. */
static u64 booked_up_to(const struct rsvp_ledger *ledger, u8 priority)
{
	u64 held = 0;
	int tier;

	for (tier = 0; tier <= rsvp_tier(priority, false); tier++)
		held += ledger->tiers[tier].total;
	return held;
}

/* Likewise, once their secondaries are activated. */
static u64 promised_up_to(const struct rsvp_ledger *ledger, u8 priority)
{
	u64 held = booked_up_to(ledger, priority);
	int i;

	for (i = 0; i <= priority; i++)
		held += min(ledger->spare[i], U64_MAX - held);
	return held;
}

/* RFC 4872 8: a secondary can take back only what a weaker LSP holds. */
u64 rsvp_ledger_room(const struct rsvp_ledger *ledger, u8 setup, u8 hold)
{
	u64 held = booked_up_to(ledger, setup);

	for (; ledger->spares && hold <= setup; hold++)
		if (ledger->spare[hold])
			held = max(held, promised_up_to(ledger, hold));
	return ledger->size - min(held, ledger->size);
}

bool rsvp_ledger_has_spare(const struct rsvp_ledger *ledger, u8 setup, u8 hold, u64 more)
{
	int priority;

	for (priority = hold; priority <= max(setup, hold); priority++)
		if ((priority == hold || ledger->spare[priority]) &&
		    (more > ledger->size || promised_up_to(ledger, priority) > ledger->size - more))
			return false;
	return true;
}

int rsvp_ledger_overdrawn(const struct rsvp_ledger *ledger)
{
	int priority = ledger->spares ? RSVP_PRIORITIES : 0;

	while (priority--)
		if (ledger->spare[priority] && promised_up_to(ledger, priority) > ledger->size)
			break;
	return priority;
}

u64 rsvp_ledger_spare(const struct rsvp_ledger *ledger)
{
	u64 sum = 0;
	int priority;

	for (priority = 0; priority < RSVP_PRIORITIES; priority++)
		sum += ledger->spare[priority];
	return sum;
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
