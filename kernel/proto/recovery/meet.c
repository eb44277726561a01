// SPDX-License-Identifier: GPL-2.0
/*
 * The meet follows the protecting LSP's Path. A Notify, or in 1+1 a failure that
 * it sees itself, is a hint that puts it ahead of that Path for a while.
 */
#include "proto/notify/admin.h"
#include "proto/recovery/internal.h"

#define HINT_TIME 5000

bool rsvp_last_association(struct rsvp_objs path, struct rsvp_association *last)
{
	struct rsvp_association association;
	const struct rsvp_obj *obj;
	bool found = false;

	rsvp_objs_for_each(obj, path) {
		if (!rsvp_get_association(obj, &association) ||
		    association.type != RSVP_ASSOCIATION_RECOVERY)
			continue;
		*last = association;
		found = true;
	}
	return found;
}

static const struct rsvp_sender *newest_protecting(const struct rsvp_junction *j)
{
	if (list_empty(&j->protecting.members))
		return NULL;
	return list_first_entry(&j->protecting.members, struct rsvp_seat, in_leg)->sender;
}

/* RFC 4872 13 B gives the O bit a second meaning. For that, we let the LSP name itself. */
static enum rsvp_recovery_command lockout_of(const struct rsvp_sender *sender)
{
	struct rsvp_association last;

	if (rsvp_admin_of_path(sender) & RSVP_ADMIN_F_LOCKOUT)
		return RSVP_RECOVERY_COMMAND_LOCKOUT_BACKUP;
	if (rsvp_sender_protection(sender).operational &&
	    rsvp_last_association(rsvp_store_objs(sender->shared), &last) &&
	    last.id == sender->key.id && rsvp_addr_equal(&last.source, &sender->key.addr))
		return RSVP_RECOVERY_COMMAND_LOCKOUT_NORMAL;
	return RSVP_RECOVERY_COMMAND_CLEAR;
}

/* The leg whose traffic the Path says that it carries, or NULL. */
static struct rsvp_leg *leg_of_path(const struct rsvp_junction *j, const struct rsvp_sender *sender)
{
	struct rsvp_protection bits = rsvp_sender_protection(sender);
	struct rsvp_association last;
	struct rsvp_leg *leg;

	if (j->config.scheme == RSVP_SCHEME_REROUTE ? bits.secondary :
	    j->config.scheme != RSVP_SCHEME_FULL_REROUTE && !bits.operational)
		return NULL;
	if (j->phase >= RSVP_PHASE_SWITCHED)
		return j->served;
	if (j->config.scheme != RSVP_SCHEME_1_TO_N || (!j->config.end_to_end && j->n_working == 1))
		return rsvp_sole_leg(j);
	if (!rsvp_last_association(rsvp_store_objs(sender->shared), &last))
		return NULL;
	list_for_each_entry(leg, &j->working, node)
		if (leg->key.ctype && leg->key.id == last.id)
			return leg;
	return NULL;
}

bool rsvp_meet_is_behind(const struct rsvp_junction *j)
{
	const struct rsvp_sender *sender = j->protecting.sender;

	return sender && !j->served && !lockout_of(sender) && leg_of_path(j, sender);
}

static void take_hint(const struct rsvp_router *r, struct rsvp_junction *j, struct rsvp_leg *leg)
{
	j->hint = leg;
	j->hinted = true;
	j->deadline = r->now + HINT_TIME;
}

/* A part need not set the O bit, so a hint lasts for as long as its failure. */
static struct rsvp_leg *apply_hint(const struct rsvp_router *r, struct rsvp_junction *j,
				   struct rsvp_leg *told)
{
	if (!j->hint == !told || (r->now >= j->deadline && (!j->hint || j->hint->sender)))
		j->hinted = false;
	if (!j->hinted)
		return told;
	if (r->now < j->deadline)
		rsvp_decide_again(j, j->deadline);
	if (j->hint)
		return j->hint;
	return told->sender ? NULL : told;
}

/* A switchback may overtake the Path of its switch, while the part still sends on both legs. */
static struct rsvp_leg *await_path(const struct rsvp_router *r, struct rsvp_junction *j,
				   struct rsvp_leg *told)
{
	if (told || j->phase < RSVP_PHASE_SWITCHED)
		j->unsure_until = 0;
	if (r->now >= j->unsure_until)
		return told;
	rsvp_decide_again(j, j->unsure_until);
	return j->served;
}

/* RFC 4872 5, and step 1 of 6.2. */
static struct rsvp_leg *select_alone(const struct rsvp_router *r, struct rsvp_junction *j)
{
	struct rsvp_leg *leg = rsvp_sole_leg(j);

	if (!leg || !leg->relapsed || !j->protecting.sender || !rsvp_leg_needs_help(r, leg))
		return NULL;
	take_hint(r, j, leg);
	if (j->phase != RSVP_PHASE_SWITCHED) {
		j->asked = true;
		rsvp_peer_tell(leg, RSVP_NOTIFY_LSP_FAILURE);
	}
	return leg;
}

/*
 * Step 1 of RFC 4872 7.2, once for each failure. A leg whose LSP was torn down may
 * have been deleted, and if not, the part hears the same from its own side.
 */
static struct rsvp_leg *ask_part(const struct rsvp_router *r, struct rsvp_junction *j)
{
	struct rsvp_leg *leg;

	if (j->phase == RSVP_PHASE_ASKING && r->now < j->deadline) {
		rsvp_decide_again(j, j->deadline);
		return j->served;
	}
	list_for_each_entry(leg, &j->working, node) {
		if (list_empty(&leg->members) || !rsvp_leg_needs_help(r, leg))
			continue;
		if (j->confirmed || !j->protecting.sender)
			return NULL;
		j->confirmed = true;
		j->asked = true;
		j->deadline = r->now + RSVP_ANSWER_TIME;
		rsvp_decide_again(j, j->deadline);
		rsvp_peer_tell(leg, RSVP_NOTIFY_LSP_FAILURE);
		return leg;
	}
	j->confirmed = false;
	return NULL;
}

static void enter(struct rsvp_junction *j, struct rsvp_leg *leg, enum rsvp_phase phase)
{
	if (leg && phase == RSVP_PHASE_SWITCHED)
		j->cause = leg->has_failed ? RSVP_SWITCH_CAUSE_FAILURE : RSVP_SWITCH_CAUSE_PEER;
	else if (j->phase == RSVP_PHASE_SWITCHED)
		j->cause = j->protecting.sender ? RSVP_SWITCH_CAUSE_PEER :
						  RSVP_SWITCH_CAUSE_BACKUP_FAILURE;
	j->served = leg;
	j->phase = leg ? phase : RSVP_PHASE_IDLE;
	if (!leg)
		j->asked = false;
}

void rsvp_meet_decide(struct rsvp_router *r, struct rsvp_junction *j)
{
	const struct rsvp_sender *sender = newest_protecting(j);
	struct rsvp_leg *told, *wanted;

	j->command = sender ? lockout_of(sender) : RSVP_RECOVERY_COMMAND_CLEAR;
	if (!sender || rsvp_is_locked(j)) {
		j->hinted = false;
		enter(j, NULL, RSVP_PHASE_IDLE);
		return;
	}

	told = await_path(r, j, leg_of_path(j, sender));
	wanted = apply_hint(r, j, told);
	if (rsvp_duplicates(j) && !wanted) {
		wanted = select_alone(r, j);
	} else if (rsvp_duplicates(j) && wanted->sender && !j->protecting.sender) {
		wanted = NULL;
		told = NULL;
	}

	if (wanted)
		enter(j, wanted, RSVP_PHASE_SWITCHED);
	else if (told)
		enter(j, told, RSVP_PHASE_RETURNING);
	else if (j->config.scheme == RSVP_SCHEME_1_TO_N)
		enter(j, ask_part(r, j), RSVP_PHASE_ASKING);
	else
		enter(j, NULL, RSVP_PHASE_IDLE);
}

static void acquit(struct rsvp_leg *leg)
{
	struct rsvp_seat *member;

	list_for_each_entry(member, &leg->members, in_leg)
		member->suspect_until = 0;
}

/* Step 2 of RFC 4872 6.2, 7.2 and 12; or the response to a request of our own. */
void rsvp_meet_hears(struct rsvp_router *r, struct rsvp_leg *leg, u16 value)
{
	struct rsvp_junction *j = leg->junction;
	struct rsvp_protection bits = rsvp_sender_protection(newest_protecting(j));
	bool failure = value == RSVP_NOTIFY_LSP_FAILURE;

	/* A response would have the part send into another client's port. Its Path will follow. */
	if (failure && (rsvp_is_locked(j) || (j->phase >= RSVP_PHASE_SWITCHED && j->served != leg)))
		return;
	acquit(failure ? &j->protecting : leg);
	if (!failure || !j->asked)
		rsvp_peer_tell(leg, value);
	j->asked = false;
	if (j->config.scheme == RSVP_SCHEME_1_TO_N && j->served == leg)
		j->unsure_until = failure ? 0 : r->now + RSVP_ANSWER_TIME;
	/* Only a Path activates a secondary. With the N bit, a Notify switches nothing. */
	if (failure && bits.secondary)
		j->hinted = false;
	else if (!bits.notification && (failure || j->served == leg))
		take_hint(r, j, failure ? leg : NULL);
	rsvp_junction_update(r, j);
}
