// SPDX-License-Identifier: GPL-2.0
/* Notify at a junction: what it says to its peer, and what it hears from all. */
#include "proto/notify/admin.h"
#include "proto/notify/notify.h"
#include "proto/recovery/internal.h"

/* The two ends are those of the protecting LSP. */
static const struct rsvp_addr *end_of(const struct rsvp_sender *protecting, bool part)
{
	return part ? &protecting->key.addr : &protecting->session->key.dst;
}

void rsvp_peer_tell(struct rsvp_leg *leg, u16 value)
{
	leg->junction->outgoing = value;
	leg->junction->outgoing_leg = leg;
}

void rsvp_peer_flush(struct rsvp_router *r, struct rsvp_junction *j)
{
	struct rsvp_fault fault = rsvp_fault(RSVP_ERR_NOTIFY, j->outgoing);
	const struct rsvp_sender *protecting = j->protecting.sender;
	const struct rsvp_leg *leg = j->outgoing_leg;
	bool part = j->config.side == RSVP_PART;
	const struct rsvp_seat *member;

	j->outgoing_leg = NULL;
	if (!leg || !leg->key.ctype || !protecting ||
	    rsvp_admin_status(protecting) & RSVP_ADMIN_F_DELETING)
		return;
	member = rsvp_leg_member(leg);
	if (!member && !j->config.end_to_end)
		return;
	fault.spec.node = *end_of(protecting, part);
	rsvp_notify_peer(r, end_of(protecting, !part), &fault,
			 &(member ? member->sender : protecting)->session->key, &leg->key,
			 protecting);
}

static bool goes_by(const struct rsvp_leg *leg, const struct rsvp_sender_key *key)
{
	const struct rsvp_seat *member;

	list_for_each_entry(member, &leg->members, in_leg)
		if (!memcmp(&member->sender->key, key, sizeof(*key)))
			return true;
	return !memcmp(&leg->key, key, sizeof(*key));
}

/*
 * End to end, the LSP that it names may be gone, and is found by the protecting one.
 * Only the newest of those looks, so that a session's senders are walked once.
 */
static struct rsvp_leg *leg_named(const struct rsvp_seat *member,
				  const struct rsvp_sender_key *key)
{
	const struct rsvp_junction *j = member->leg->junction;
	struct rsvp_leg *leg;

	if (j->config.end_to_end ? j->protecting.members.next != &member->in_leg :
				   rsvp_leg_protects(member->leg))
		return NULL;
	list_for_each_entry(leg, &j->working, node)
		if (goes_by(leg, key))
			return leg;
	return NULL;
}

static bool is_from_peer(const struct rsvp_junction *j, const struct rsvp_in *in,
			 const struct rsvp_error_spec *error)
{
	const struct rsvp_seat *protecting = rsvp_leg_member(&j->protecting);
	const struct rsvp_addr *peer;

	if (!protecting)
		return false;
	peer = end_of(protecting->sender, j->config.side != RSVP_PART);
	return rsvp_addr_equal(peer, &error->node) || rsvp_addr_equal(peer, &in->src);
}

static bool is_credible(struct rsvp_router *r, const struct rsvp_junction *j,
			const struct rsvp_in *in)
{
	const struct rsvp_seat *member;
	const struct rsvp_leg *leg;

	rsvp_for_each_leg(leg, j) {
		member = rsvp_leg_member(leg);
		if (member && rsvp_notify_is_credible(r, member->sender, in))
			return true;
	}
	return false;
}

/* One that was routed into the failure is repeated, and may come after its successor. */
static bool is_news(struct rsvp_junction *j, const struct rsvp_in *in)
{
	if (j->has_id && in->has_id && j->epoch == in->epoch && (s32)(in->id - j->id) < 0)
		return false;
	j->has_id = in->has_id;
	j->epoch = in->epoch;
	j->id = in->id;
	return true;
}

static void take_request(struct rsvp_router *r, struct rsvp_leg *leg, const struct rsvp_in *in,
			 u16 value)
{
	struct rsvp_junction *j = leg->junction;

	if (!is_credible(r, j, in))
		rsvp_drop(r, RSVP_STAT_DROP_NOTIFY_STRANGER);
	else if (!is_news(j, in))
		rsvp_drop(r, RSVP_STAT_DROP_OUT_OF_ORDER);
	else if (j->config.side == RSVP_PART)
		rsvp_part_hears(r, leg, value);
	else
		rsvp_meet_hears(r, leg, value);
}

bool rsvp_recovery_take_request(struct rsvp_router *r, const struct rsvp_in *in,
				const struct rsvp_subject *subject,
				const struct rsvp_error_spec *error)
{
	const struct rsvp_session *session;
	const struct rsvp_seat *member;
	const struct rsvp_sender *sender;
	struct rsvp_session_key tunnel;
	struct rsvp_sender_key key;

	if (error->code != RSVP_ERR_NOTIFY ||
	    (error->value != RSVP_NOTIFY_LSP_FAILURE && error->value != RSVP_NOTIFY_LSP_RECOVERED))
		return false;
	rsvp_get_session(subject->session, &tunnel);
	rsvp_get_sender(subject->sender, &key);
	session = rsvp_session_find(r, &tunnel);

	for (sender = session ? session->senders : NULL; sender; sender = sender->next) {
		rsvp_for_each_membership(member, sender) {
			struct rsvp_leg *leg = leg_named(member, &key);

			if (!leg || !is_from_peer(leg->junction, in, error))
				continue;
			take_request(r, leg, in, error->value);
			return true;
		}
	}
	return false;
}

static bool faces(const struct rsvp_seat *member, bool downstream)
{
	return member->leg->junction->config.side == (downstream ? RSVP_MEET : RSVP_PART);
}

bool rsvp_recovery_listens(const struct rsvp_sender *sender, bool downstream)
{
	const struct rsvp_seat *member;

	rsvp_for_each_membership(member, sender)
		if (faces(member, downstream))
			return true;
	return false;
}

/* A segment that starts or ends here has the first try. */
static bool is_in_segment(const struct rsvp_sender *sender, bool downstream)
{
	const struct rsvp_seat *member;

	rsvp_for_each_membership(member, sender)
		if (faces(member, downstream) && !rsvp_leg_protects(member->leg) &&
		    !member->leg->junction->config.end_to_end)
			return true;
	return false;
}

void rsvp_recovery_take_alarm(struct rsvp_router *r, const struct rsvp_sender *sender,
			      bool downstream, const struct rsvp_fault *fault)
{
	const struct rsvp_error_spec *error = &fault->spec;
	bool inner = is_in_segment(sender, downstream);
	struct rsvp_seat *member;

	/* A refusal that leaves a reservation in place has broken nothing. */
	if (!sender->up || !error->code || error->flags & RSVP_ERROR_F_IN_PLACE ||
	    (!rsvp_fault_is_fatal(fault) && !rsvp_fault_is_breakage(fault)))
		return;
	rsvp_for_each_membership(member, sender) {
		struct rsvp_junction *j = member->leg->junction;

		if (!faces(member, downstream) ||
		    (inner && (j->config.end_to_end || rsvp_leg_protects(member->leg))))
			continue;
		rsvp_member_suspect(r, member);
		rsvp_junction_update(r, j);
	}
}
