// SPDX-License-Identifier: GPL-2.0
/* A junction's life, and what follows each of its decisions. */
#include "proto/group.h"
#include "proto/notify/admin.h"
#include "proto/recovery/internal.h"
#include "proto/state/sender.h"
#include "proto/state/upstream.h"

/* How long a device keeps its carrier for traffic that is being recovered. */
#define RECOVERY_TIME 5000

u32 rsvp_hold_off(const struct rsvp_router *r, const struct rsvp_junction *j)
{
	return j->config.hold_off == RSVP_TIME_DEFAULT ? r->config.hold_off : j->config.hold_off;
}

bool rsvp_leg_needs_help(const struct rsvp_router *r, const struct rsvp_leg *leg)
{
	u64 when = leg->since + rsvp_hold_off(r, leg->junction);

	if (leg->has_failed && when > r->now)
		rsvp_decide_again(leg->junction, when);
	return leg->has_failed && when <= r->now;
}

bool rsvp_leg_receives_protecting(const struct rsvp_leg *leg)
{
	const struct rsvp_junction *j = leg->junction;

	return rsvp_leg_is_switched(leg) &&
	       (j->phase == RSVP_PHASE_SWITCHED || j->config.side == RSVP_PART);
}

/* RFC 4872 13 A: at the part, from when the Resv has the L bit. */
bool rsvp_protecting_is_barred(const struct rsvp_junction *j)
{
	const struct rsvp_sender *sender = j->protecting.sender;

	return j->command == RSVP_RECOVERY_COMMAND_LOCKOUT_BACKUP && !j->served &&
	       (j->config.side == RSVP_MEET || !sender ||
		rsvp_admin_of_resv(sender) & RSVP_ADMIN_F_LOCKOUT);
}

bool rsvp_leg_carries(const struct rsvp_leg *leg)
{
	const struct rsvp_junction *j = leg->junction;

	if (j->served == leg && j->phase == RSVP_PHASE_SWITCHED)
		return j->protecting.sender;
	return leg->sender;
}

static u64 recovery_end(const struct rsvp_router *r, const struct rsvp_leg *leg)
{
	return leg->since + rsvp_hold_off(r, leg->junction) + RECOVERY_TIME;
}

bool rsvp_leg_is_recovering(const struct rsvp_router *r, const struct rsvp_leg *leg)
{
	const struct rsvp_junction *j = leg->junction;

	return !rsvp_leg_carries(leg) && leg->has_failed && r->now < recovery_end(r, leg) &&
	       !rsvp_is_locked(j) && (!j->served || j->served == leg || !j->served->has_failed) &&
	       (j->protecting.sender || j->config.scheme == RSVP_SCHEME_FULL_REROUTE);
}

/* Not until the meet too has taken the normal traffic off. */
bool rsvp_junction_carries_extra(const struct rsvp_junction *j)
{
	return j->config.has_extra && j->protecting.sender && !j->served &&
	       j->command != RSVP_RECOVERY_COMMAND_LOCKOUT_BACKUP &&
	       !j->operational && !j->peer_operational;
}

static const struct rsvp_leg *switched_leg(const struct rsvp_junction *j)
{
	return j->phase >= RSVP_PHASE_SWITCHED ? j->served : NULL;
}

/* Nothing is promised to the peer before it is true of the cross-connects. */
static void speak(struct rsvp_router *r, struct rsvp_junction *j)
{
	bool operational = j->config.side == RSVP_PART ? j->served : switched_leg(j);

	if (j->config.circuit && !rsvp_circuits_are_ready(j))
		return;
	j->stale_resv |= j->config.side == RSVP_MEET && operational != j->operational;
	j->operational = operational;
	rsvp_peer_flush(r, j);
}

static void decide(struct rsvp_router *r, struct rsvp_junction *j)
{
	const struct rsvp_leg *before = switched_leg(j);
	struct rsvp_leg *leg;

	j->due = RSVP_NEVER;
	rsvp_for_each_leg(leg, j)
		rsvp_leg_review(r, leg);
	if (rsvp_junction_waits(r, j))
		return;
	if (j->config.side == RSVP_PART)
		rsvp_part_decide(r, j);
	else
		rsvp_meet_decide(r, j);

	if (switched_leg(j) != before) {
		rsvp_count(r, switched_leg(j) ? RSVP_STAT_SWITCHOVERS : RSVP_STAT_REVERSIONS);
		j->unannounced = true;
	}
	list_for_each_entry(leg, &j->working, node)
		if (rsvp_leg_is_recovering(r, leg))
			rsvp_decide_again(j, recovery_end(r, leg));
	speak(r, j);
	if (!j->config.circuit)
		rsvp_packets_program(r, j);
}

/* A router that stops may leave its forwarding behind, and must not disturb it. */
void rsvp_junction_update(struct rsvp_router *r, struct rsvp_junction *j)
{
	if (r->stopping)
		return;
	decide(r, j);
	rsvp_timer_by(r, &j->timer, r->now);
}

static void catch_up(struct rsvp_router *r, struct rsvp_junction *j)
{
	struct rsvp_seat *member;
	struct rsvp_leg *leg;
	bool stale = false;

	rsvp_for_each_leg(leg, j) {
		list_for_each_entry(member, &leg->members, in_leg) {
			struct rsvp_sender *sender = member->sender;

			if (j->stale_entries && rsvp_packets_relabel(r, sender))
				stale = true;
			if (j->stale_resv && rsvp_leg_protects(leg) && sender->up)
				rsvp_upstream_send(r, sender);
			if (j->unannounced && sender->announced)
				rsvp_host_sender_event(r->host, sender, RSVP_CHANGE_SET);
		}
	}
	j->stale_entries = stale;
	j->stale_resv = false;
	j->unannounced = false;
	if (stale)
		rsvp_decide_again(j, r->now + RSVP_RETRY_TIME);
}

static void junction_due(struct rsvp_router *r, struct rsvp_timer *timer)
{
	struct rsvp_junction *j = container_of(timer, struct rsvp_junction, timer);
	struct rsvp_sender *failed = NULL;
	struct rsvp_fault fault;

	if (j->due <= r->now || j->config.circuit)
		decide(r, j);
	if (rsvp_junction_is_resuming(j)) {
		rsvp_timer_by(r, timer, j->due);
		return;
	}
	if (j->config.circuit)
		failed = rsvp_circuits_rewire(r, j, &fault);
	if (failed) {
		rsvp_timer_in(r, timer, 0);
		rsvp_sender_fail(r, failed, &fault);
		return;
	}
	if (j->config.circuit)
		speak(r, j);
	catch_up(r, j);
	if (j->due != RSVP_NEVER)
		rsvp_timer_by(r, timer, j->due);
	j->config.ops->changed(r, j);
}

/* Makes a group where one is @wanted. */
static int group_new(struct rsvp_router *r, struct rsvp_host_nexthop **group, bool wanted)
{
	*group = wanted ? rsvp_host_group_new(r->host) : NULL;
	return wanted && !*group ? -ENOMEM : 0;
}

static int groups_new(struct rsvp_router *r, struct rsvp_host_nexthop **first, bool first_wanted,
		      struct rsvp_host_nexthop **second, bool second_wanted)
{
	int err = group_new(r, first, first_wanted) ?: group_new(r, second, second_wanted);

	if (err) {
		rsvp_host_nexthop_put(r->host, *first);
		*first = NULL;
	}
	return err;
}

static void leg_init(struct rsvp_junction *j, struct rsvp_leg *leg)
{
	*leg = (struct rsvp_leg){ .junction = j };
	INIT_LIST_HEAD(&leg->members);
}

int rsvp_leg_add(struct rsvp_router *r, struct rsvp_junction *j, struct rsvp_leg *leg)
{
	bool packets = !j->config.circuit;

	if (j->n_working == (j->config.scheme == RSVP_SCHEME_1_TO_N ? RSVP_WORKING_LEGS_MAX : 1))
		return -ENOSPC;
	leg_init(j, leg);
	if (groups_new(r, &leg->bridge, packets, &leg->selector, packets && rsvp_duplicates(j)))
		return -ENOMEM;
	list_add_tail(&leg->node, &j->working);
	j->n_working++;
	rsvp_junction_update(r, j);
	return 0;
}

static void leg_remove(struct rsvp_router *r, struct rsvp_leg *leg)
{
	struct rsvp_junction *j = leg->junction;

	rsvp_leg_clear(r, leg);
	if (j->served == leg) {
		j->served = NULL;
		j->phase = RSVP_PHASE_IDLE;
	}
	if (j->commanded == leg) {
		j->commanded = NULL;
		j->command = RSVP_RECOVERY_COMMAND_CLEAR;
	}
	if (j->hint == leg) {
		j->hint = NULL;
		j->hinted = false;
	}
	if (j->outgoing_leg == leg)
		j->outgoing_leg = NULL;
	list_del(&leg->node);
	j->n_working--;
	rsvp_host_nexthop_put(r->host, leg->bridge);
	rsvp_host_nexthop_put(r->host, leg->selector);
}

void rsvp_leg_del(struct rsvp_router *r, struct rsvp_leg *leg)
{
	leg_remove(r, leg);
	rsvp_junction_update(r, leg->junction);
}

int rsvp_junction_init(struct rsvp_router *r, struct rsvp_junction *j,
		       const struct rsvp_junction_config *config)
{
	bool packets = !config->circuit;

	*j = (struct rsvp_junction){ .config = *config, .due = RSVP_NEVER };
	leg_init(j, &j->protecting);
	INIT_LIST_HEAD(&j->working);
	rsvp_timer_init(&j->timer, junction_due, RSVP_TIMER_BULK);
	return groups_new(r, &j->intake, packets && (rsvp_duplicates(j) || !config->end_to_end),
			  &j->extra, packets && config->end_to_end &&
				     config->scheme == RSVP_SCHEME_1_TO_N);
}

void rsvp_junction_exit(struct rsvp_router *r, struct rsvp_junction *j)
{
	while (j->n_working)
		leg_remove(r, list_first_entry(&j->working, struct rsvp_leg, node));
	rsvp_leg_clear(r, &j->protecting);
	rsvp_timer_stop(r, &j->timer);
	rsvp_host_nexthop_put(r->host, j->intake);
	rsvp_host_nexthop_put(r->host, j->extra);
}
