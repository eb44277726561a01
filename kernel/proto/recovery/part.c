// SPDX-License-Identifier: GPL-2.0
/*
 * The part decides whom the protecting leg serves. From the strongest claim down:
 * a lockout, a forced switch, a failure, a requested switch, and wait-to-restore.
 */
#include "proto/recovery/internal.h"

static u32 wait_to_restore(const struct rsvp_router *r, const struct rsvp_junction *j)
{
	u32 time = j->config.wait_to_restore;

	return time == RSVP_TIME_DEFAULT ? r->config.wait_to_restore : time;
}

/* Of several that have failed, the one that is served stays so. */
static struct rsvp_leg *neediest(const struct rsvp_router *r, const struct rsvp_junction *j)
{
	struct rsvp_leg *leg, *first = NULL;

	if (j->served && j->served->has_failed)
		return j->served;
	list_for_each_entry(leg, &j->working, node)
		if (rsvp_leg_needs_help(r, leg) && (!first || leg->since < first->since))
			first = leg;
	return first;
}

static bool protecting_has_failed(const struct rsvp_junction *j)
{
	return j->protecting.has_failed && j->config.scheme != RSVP_SCHEME_FULL_REROUTE;
}

/* Nothing claims the protecting leg any longer. Returns whether it is kept all the same. */
static bool lingers(const struct rsvp_router *r, struct rsvp_junction *j)
{
	const struct rsvp_leg *leg = j->served;
	u64 until = leg->since + wait_to_restore(r, j);

	if (!leg->sender)
		return true;
	if (j->phase == RSVP_PHASE_RETURNING || j->command == RSVP_RECOVERY_COMMAND_REVERT)
		return false;
	if (j->phase == RSVP_PHASE_ASKING || !j->protecting.sender) {
		j->cause = RSVP_SWITCH_CAUSE_BACKUP_FAILURE;
		return false;
	}
	if (j->config.non_revertive) {
		j->cause = RSVP_SWITCH_CAUSE_NON_REVERTIVE;
		return true;
	}
	if (j->cause == RSVP_SWITCH_CAUSE_COMMAND)
		return false;
	/* A leg that was only slow to come up has nothing to prove. */
	if (!leg->relapsed || until <= r->now) {
		j->cause = RSVP_SWITCH_CAUSE_RESTORED;
		return false;
	}
	j->cause = RSVP_SWITCH_CAUSE_WAIT_TO_RESTORE;
	j->restore_at = until;
	rsvp_decide_again(j, until);
	return true;
}

static struct rsvp_leg *choose(const struct rsvp_router *r, struct rsvp_junction *j)
{
	struct rsvp_leg *failed = neediest(r, j);

	if (j->command == RSVP_RECOVERY_COMMAND_SWITCH && (failed || protecting_has_failed(j))) {
		j->command = RSVP_RECOVERY_COMMAND_CLEAR;
		j->commanded = NULL;
	}
	if (j->command && (j->served || j->commanded))
		j->cause = RSVP_SWITCH_CAUSE_COMMAND;
	if (rsvp_is_locked(j) || j->commanded)
		return j->commanded;
	if (failed) {
		j->cause = RSVP_SWITCH_CAUSE_FAILURE;
		return failed;
	}
	return j->served && lingers(r, j) ? j->served : NULL;
}

/* RFC 4872 12. An egress knows nothing of the LSP that full rerouting has replaced. */
static bool needs_switchback(const struct rsvp_junction *j)
{
	return j->phase == RSVP_PHASE_SWITCHED && j->served->sender && j->protecting.sender &&
	       j->config.scheme != RSVP_SCHEME_1_PLUS_1 &&
	       (j->config.scheme != RSVP_SCHEME_FULL_REROUTE || !j->config.end_to_end);
}

static void release(struct rsvp_router *r, struct rsvp_junction *j, bool at_leisure)
{
	if (at_leisure && needs_switchback(j)) {
		j->phase = RSVP_PHASE_RETURNING;
		j->confirmed = false;
		j->hinted = true;
		j->deadline = r->now + RSVP_ANSWER_TIME;
		rsvp_peer_tell(j->served, RSVP_NOTIFY_LSP_RECOVERED);
	}
	if (at_leisure && j->phase == RSVP_PHASE_RETURNING && !j->confirmed &&
	    j->protecting.sender && r->now < j->deadline) {
		rsvp_decide_again(j, j->deadline);
		return;
	}
	/* The meet may have granted a request that the Path will never confirm. */
	if (j->phase != RSVP_PHASE_RETURNING && j->asked && j->config.scheme == RSVP_SCHEME_1_TO_N)
		rsvp_peer_tell(j->served, RSVP_NOTIFY_LSP_RECOVERED);
	j->served = NULL;
	j->phase = RSVP_PHASE_IDLE;
	j->deadline = r->now + RSVP_ANSWER_TIME;
}

/* RFC 4872 6.2 and 7.2. The others need it only to take back a switchback request. */
static bool needs_request(const struct rsvp_junction *j)
{
	if (j->config.scheme == RSVP_SCHEME_1_PLUS_1)
		return false;
	return j->config.scheme & (RSVP_SCHEME_1_PLUS_1_BIDIR | RSVP_SCHEME_1_TO_N) || j->hinted;
}

static bool protecting_is_ready(const struct rsvp_junction *j)
{
	if (j->config.scheme == RSVP_SCHEME_1_TO_N)
		return j->confirmed || (j->operational && j->peer_operational);
	return !rsvp_recovery_is_dormant(j->protecting.sender);
}

static void engage(struct rsvp_junction *j)
{
	if (!j->protecting.sender) {
		j->phase = RSVP_PHASE_ASKING;
		j->asked = false;
		j->confirmed = false;
		return;
	}
	if (!j->asked && needs_request(j))
		rsvp_peer_tell(j->served, RSVP_NOTIFY_LSP_FAILURE);
	j->asked = true;
	j->hinted = false;
	if (protecting_is_ready(j))
		j->phase = RSVP_PHASE_SWITCHED;
}

static void suspect_leg(struct rsvp_router *r, struct rsvp_leg *leg)
{
	struct rsvp_seat *member;

	list_for_each_entry(member, &leg->members, in_leg)
		rsvp_member_suspect(r, member);
	rsvp_leg_review(r, leg);
}

/* What the meet has made of our Path, or NULL. */
static const struct rsvp_obj *echo_of(const struct rsvp_junction *j)
{
	const struct rsvp_sender *sender = j->protecting.sender;
	const struct rsvp_resv *resv = sender ? rsvp_sender_resv(sender) : NULL;

	return resv ? rsvp_resv_obj(resv, RSVP_CLASS_PROTECTION) : NULL;
}

static void read_resv(struct rsvp_router *r, struct rsvp_junction *j)
{
	const struct rsvp_obj *obj = echo_of(j);
	bool was = j->peer_operational;

	j->peer_operational = rsvp_get_protection(obj).operational;
	if (!obj || (j->config.scheme == RSVP_SCHEME_REROUTE && rsvp_get_protection(obj).secondary))
		j->hinted &= j->phase == RSVP_PHASE_RETURNING;
	/* The meet has switched by itself, unless this is the echo of what we have undone. */
	if (j->peer_operational && !was && !j->served && r->now >= j->deadline &&
	    rsvp_duplicates(j) && rsvp_sole_leg(j))
		suspect_leg(r, rsvp_sole_leg(j));
}

/*
 * In 1:N, traffic must be off at both ends before any other goes on, extra traffic
 * included. If a switch ends before its echo, the Resv cannot tell when that is.
 */
static bool protecting_is_free(const struct rsvp_router *r, struct rsvp_junction *j)
{
	if (j->served)
		return false;
	if (j->config.scheme != RSVP_SCHEME_1_TO_N)
		return true;
	if (j->operational && !j->peer_operational && echo_of(j))
		j->unsure_until = r->now + RSVP_ANSWER_TIME;
	if (r->now < j->unsure_until) {
		j->peer_operational = true;
		rsvp_decide_again(j, j->unsure_until);
	}
	return !j->operational && !j->peer_operational;
}

void rsvp_part_decide(struct rsvp_router *r, struct rsvp_junction *j)
{
	struct rsvp_leg *wanted;

	read_resv(r, j);
	wanted = choose(r, j);
	if (j->served && (wanted != j->served || j->phase == RSVP_PHASE_RETURNING))
		release(r, j, !wanted);

	if (protecting_is_free(r, j) && wanted) {
		j->served = wanted;
		j->phase = RSVP_PHASE_ASKING;
		j->asked = false;
		j->confirmed = j->hint == wanted;
	}
	if (j->served && j->phase != RSVP_PHASE_RETURNING)
		engage(j);
}

/*
 * A request and its response look alike: which it is follows from what we wait for,
 * or have only just stopped waiting for.
 */
void rsvp_part_hears(struct rsvp_router *r, struct rsvp_leg *leg, u16 value)
{
	struct rsvp_junction *j = leg->junction;
	bool failure = value == RSVP_NOTIFY_LSP_FAILURE;

	if (j->served == leg) {
		j->confirmed |= j->phase == (failure ? RSVP_PHASE_ASKING : RSVP_PHASE_RETURNING);
	} else if (failure && r->now >= j->deadline) {
		suspect_leg(r, leg);
		j->hint = leg;
	}
	rsvp_junction_update(r, j);
	j->hint = NULL;
}

struct rsvp_protection rsvp_junction_protection(const struct rsvp_leg *leg)
{
	const struct rsvp_junction *j = leg->junction;
	struct rsvp_protection bits = {
		.scheme = j->config.scheme,
		/* RFC 4872 5 */
		.notification = j->config.scheme == RSVP_SCHEME_1_PLUS_1,
	};

	if (!rsvp_leg_protects(leg))
		return bits;
	if (bits.scheme == RSVP_SCHEME_FULL_REROUTE) {
		/* RFC 4872 11.2 */
		bits.protecting = !j->config.end_to_end;
		return bits;
	}
	bits.protecting = true;
	if (bits.scheme == RSVP_SCHEME_REROUTE)
		bits.secondary = !j->operational;
	else
		bits.operational = j->operational ||
				   j->command == RSVP_RECOVERY_COMMAND_LOCKOUT_NORMAL;
	return bits;
}

static int rank(enum rsvp_recovery_command command)
{
	switch (command) {
	case RSVP_RECOVERY_COMMAND_LOCKOUT_BACKUP:
		return 4;
	case RSVP_RECOVERY_COMMAND_LOCKOUT_NORMAL:
		return 3;
	case RSVP_RECOVERY_COMMAND_FORCE:
		return 2;
	case RSVP_RECOVERY_COMMAND_CLEAR:
		return 0;
	default:
		return 1;
	}
}

static bool has_fault(const struct rsvp_junction *j)
{
	const struct rsvp_leg *leg;

	list_for_each_entry(leg, &j->working, node)
		if (leg->has_failed)
			return true;
	return !j->protecting.sender && j->config.scheme != RSVP_SCHEME_FULL_REROUTE;
}

static const char *obstacle(const struct rsvp_leg *leg, enum rsvp_recovery_command command)
{
	const struct rsvp_junction *j = leg->junction;

	if (!command || (command == j->command && (!j->commanded || j->commanded == leg)))
		return NULL;
	if (rank(command) <= rank(j->command))
		return "a command of the same or a higher priority is in effect: clear it first";
	if (command == RSVP_RECOVERY_COMMAND_LOCKOUT_NORMAL && j->served)
		return "normal traffic can be locked out only while it is on the working path";
	if (command == RSVP_RECOVERY_COMMAND_SWITCH && has_fault(j))
		return "the backup is not up, or a working path has a fault";
	if (command == RSVP_RECOVERY_COMMAND_REVERT && !leg->sender)
		return "the working path has a fault";
	return NULL;
}

int rsvp_junction_command(struct rsvp_router *r, struct rsvp_leg *leg,
			  enum rsvp_recovery_command command, struct rsvp_why *why)
{
	bool switches = command == RSVP_RECOVERY_COMMAND_FORCE ||
			command == RSVP_RECOVERY_COMMAND_SWITCH;
	struct rsvp_junction *j = leg->junction;
	const char *problem = obstacle(leg, command);

	if (rank(command) > rank(RSVP_RECOVERY_COMMAND_FORCE) &&
	    j->config.scheme & (RSVP_SCHEME_REROUTE | RSVP_SCHEME_FULL_REROUTE))
		return rsvp_refuse(why, -EOPNOTSUPP, "a lockout needs 1+1 or 1:n protection");
	if (problem)
		return rsvp_refuse(why, -EBUSY, problem);
	if (command == RSVP_RECOVERY_COMMAND_REVERT && j->served != leg)
		return 0;

	j->command = command;
	j->commanded = switches ? leg : NULL;
	rsvp_junction_update(r, j);
	if (command == RSVP_RECOVERY_COMMAND_REVERT)
		j->command = RSVP_RECOVERY_COMMAND_CLEAR;
	return 0;
}
