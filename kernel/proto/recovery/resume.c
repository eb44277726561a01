// SPDX-License-Identifier: GPL-2.0
/*
 * A junction across a graceful restart. Its old groups go on forwarding, and even
 * switching. So the new one takes over its predecessor's decision, and touches
 * nothing until the LSPs that it had are back.
 */
#include "proto/label.h"
#include "proto/recovery/internal.h"
#include "proto/restart/kept.h"

/* A memo is part of a record, so these stay as they are. */
#define MEMO_VALID		BIT(0)
#define MEMO_WORKING_UP		BIT(1)
#define MEMO_PROTECTING_UP	BIT(2)
#define MEMO_SERVED		BIT(3)
#define MEMO_SWITCHED		BIT(4)
#define MEMO_COMMAND_SHIFT	8
#define MEMO_CAUSE_SHIFT	16

/* Nothing tells a junction that what it waits for was abandoned. */
#define POLL_TIME 1000

u32 rsvp_leg_memo(const struct rsvp_leg *leg)
{
	const struct rsvp_junction *j = leg->junction;

	return MEMO_VALID | (leg->sender || leg->awaited ? MEMO_WORKING_UP : 0) |
	       (j->protecting.sender || j->protecting.awaited ? MEMO_PROTECTING_UP : 0) |
	       (j->served == leg ? MEMO_SERVED : 0) |
	       (rsvp_leg_is_switched(leg) ? MEMO_SWITCHED : 0) |
	       (!j->commanded || j->commanded == leg ? j->command : 0) << MEMO_COMMAND_SHIFT |
	       j->cause << MEMO_CAUSE_SHIFT;
}

void rsvp_leg_recall(struct rsvp_router *r, struct rsvp_leg *leg, u32 memo)
{
	u8 command = memo >> MEMO_COMMAND_SHIFT, cause = memo >> MEMO_CAUSE_SHIFT;
	struct rsvp_junction *j = leg->junction;

	if (!(memo & MEMO_VALID) || leg->recalled || leg->has_worked)
		return;
	leg->recalled = true;
	leg->relapsed = memo & MEMO_SERVED;
	leg->awaited = memo & MEMO_WORKING_UP;
	leg->has_failed = memo & MEMO_SERVED && !leg->awaited;
	leg->since = r->now;
	j->protecting.awaited = memo & MEMO_PROTECTING_UP && !j->protecting.has_worked;
	if (command && command < RSVP_RECOVERY_COMMAND_REVERT) {
		j->command = command;
		j->commanded = rsvp_is_locked(j) ? NULL : leg;
	}
	if (!(memo & MEMO_SERVED) || j->served)
		return;
	j->served = leg;
	j->phase = memo & MEMO_SWITCHED ? RSVP_PHASE_SWITCHED : RSVP_PHASE_ASKING;
	j->cause = min_t(u8, cause, RSVP_SWITCH_CAUSE_PEER);
	j->asked = j->config.side == RSVP_PART && memo & MEMO_SWITCHED;
	j->operational = j->config.side == RSVP_PART || memo & MEMO_SWITCHED;
}

/* A head-end's memos go with its LSPs, which may have no sender. */
static struct rsvp_seat *first_on(const struct rsvp_sender *sender, enum rsvp_junction_side side)
{
	struct rsvp_seat *member;

	rsvp_for_each_membership(member, sender)
		if (member->leg->junction->config.side == side &&
		    (side == RSVP_MEET || !member->leg->junction->config.end_to_end))
			break;
	return member;
}

static struct rsvp_leg *spoken_for(const struct rsvp_seat *member)
{
	const struct rsvp_junction *j = member->leg->junction;

	return rsvp_leg_protects(member->leg) ? j->served ?: rsvp_sole_leg(j) : member->leg;
}

u32 rsvp_recovery_memo(const struct rsvp_sender *sender, bool meet)
{
	const struct rsvp_seat *member = first_on(sender, meet ? RSVP_MEET : RSVP_PART);

	return member && spoken_for(member) ? rsvp_leg_memo(spoken_for(member)) : 0;
}

void rsvp_member_recall(struct rsvp_router *r, const struct rsvp_seat *member)
{
	const struct rsvp_junction *j = member->leg->junction;
	enum rsvp_junction_side side = j->config.side;
	const struct rsvp_sender *sender = member->sender;
	const struct rsvp_kept *kept;

	if (!r->restart || member != first_on(sender, side) || !spoken_for(member))
		return;
	kept = rsvp_kept_find(r, &sender->session->key, &sender->key);
	/* A new working LSP must not be selected while the old groups select the other. */
	if (!kept && j->config.end_to_end && rsvp_duplicates(j))
		kept = rsvp_kept_next(r, &sender->session->key, NULL);
	if (kept)
		rsvp_leg_recall(r, spoken_for(member),
				side == RSVP_MEET ? kept->meet_memo : kept->part_memo);
}

/* The old groups would go on delivering what comes by an LSP that is not back yet. */
static void silence_working(struct rsvp_router *r, const struct rsvp_junction *j)
{
	const struct rsvp_session_key *session = &j->protecting.sender->session->key;
	struct rsvp_kept *kept = NULL;

	if (!j->config.end_to_end || j->config.circuit || !rsvp_duplicates(j))
		return;
	while ((kept = rsvp_kept_next(r, session, kept))) {
		u32 label = rsvp_kept_label(kept->ways[RSVP_FORWARD].label_in);

		if (!kept->circuit && kept->meet_memo && rsvp_label_is_kept(r, label))
			rsvp_host_label_clear(r->host, label);
	}
}

static bool may_yet_come(struct rsvp_router *r, const struct rsvp_junction *j)
{
	const struct rsvp_seat *member;
	const struct rsvp_leg *leg;

	if (!r->restart)
		return false;
	if (j->config.side == RSVP_MEET && rsvp_meet_is_behind(j)) {
		silence_working(r, j);
		return false;
	}
	rsvp_for_each_leg(leg, j) {
		member = j->config.end_to_end ? rsvp_leg_member(leg) : NULL;
		if (member)
			return rsvp_kept_next(r, &member->sender->session->key, NULL);
	}
	return true;
}

bool rsvp_junction_is_resuming(const struct rsvp_junction *j)
{
	const struct rsvp_leg *leg;

	rsvp_for_each_leg(leg, j)
		if (leg->awaited)
			return true;
	return false;
}

bool rsvp_junction_waits(struct rsvp_router *r, struct rsvp_junction *j)
{
	struct rsvp_leg *leg;
	bool hope;

	if (!rsvp_junction_is_resuming(j))
		return false;
	hope = may_yet_come(r, j);
	rsvp_for_each_leg(leg, j) {
		if (!hope && leg->awaited && !leg->sender) {
			leg->has_failed = true;
			leg->relapsed = true;
		}
		leg->awaited &= hope && !leg->sender && !leg->has_failed;
	}
	if (rsvp_junction_is_resuming(j)) {
		rsvp_decide_again(j, r->now + POLL_TIME);
		return true;
	}
	j->stale_entries = true;
	return false;
}

bool rsvp_recovery_holds_entries(const struct rsvp_sender *sender)
{
	const struct rsvp_seat *member;

	rsvp_for_each_membership(member, sender)
		if (rsvp_junction_is_resuming(member->leg->junction))
			return true;
	return false;
}
