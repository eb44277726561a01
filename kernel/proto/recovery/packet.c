// SPDX-License-Identifier: GPL-2.0
/*
 * A junction's next-hop groups. Towards the peer, each working leg has a bridge.
 * From the peer, the protecting LSP's packets go to the intake, and in 1+1 the
 * working LSP's to a selector, which the intake follows.
 *
 * A sender's packets pass the groups of its junctions in stages: selectors from
 * the inside out, then either an intake, or bridges from the outside in.
 */
#include "proto/gmpls/lsp.h"
#include "proto/group.h"
#include "proto/label.h"
#include "proto/notify/admin.h"
#include "proto/recovery/internal.h"
#include "proto/state/forward.h"
#include "proto/te_link.h"

/* The junctions that a protecting LSP's packets may pass on their way out of this router. */
#define NESTED_MAX 16

/* Segments stand between these, in the order of their joining. */
enum stage {
	STAGE_NONE,
	STAGE_SELECTOR,
	STAGE_LAST_SELECTOR = STAGE_SELECTOR + RSVP_MEMBERSHIPS_MAX,
	STAGE_INTAKE,
	STAGE_FIRST_BRIDGE,
	STAGE_BRIDGE,
};

static const struct rsvp_output deliver_here;

static struct rsvp_host_nexthop *group_of(const struct rsvp_seat *member, enum rsvp_way way)
{
	const struct rsvp_leg *leg = member->leg;

	if (rsvp_sends(leg->junction, way))
		return leg->bridge;
	return rsvp_leg_protects(leg) ? leg->junction->intake : leg->selector;
}

/* @nth is its place among the sender's memberships. */
static u32 stage_of(const struct rsvp_seat *member, u32 nth, enum rsvp_way way)
{
	const struct rsvp_junction *j = member->leg->junction;

	if (rsvp_sends(j, way))
		return j->config.end_to_end ? STAGE_FIRST_BRIDGE : STAGE_BRIDGE + nth;
	if (rsvp_leg_protects(member->leg))
		return STAGE_INTAKE;
	return j->config.end_to_end ? STAGE_LAST_SELECTOR : STAGE_SELECTOR + nth;
}

/* The first group that comes after @past's, or with NULL the first of all; or NULL. */
static struct rsvp_host_nexthop *next_group(const struct rsvp_sender *sender, enum rsvp_way way,
					    const struct rsvp_seat *past)
{
	u32 nth = 0, after = STAGE_NONE, best = U32_MAX;
	struct rsvp_host_nexthop *group = NULL;
	const struct rsvp_seat *member;

	rsvp_for_each_membership(member, sender) {
		if (member == past)
			after = stage_of(member, nth, way);
		nth++;
	}
	nth = 0;
	rsvp_for_each_membership(member, sender) {
		u32 stage = stage_of(member, nth++, way);

		if (stage > after && stage < best && group_of(member, way)) {
			group = group_of(member, way);
			best = stage;
		}
	}
	return group;
}

void rsvp_recovery_divert(const struct rsvp_sender *sender, enum rsvp_way way,
			  struct rsvp_output *output)
{
	struct rsvp_host_nexthop *group = next_group(sender, way, NULL);

	if (group)
		*output = rsvp_group_output(group);
}

/* Where its packets would go without any junction. */
static struct rsvp_output plain_output(struct rsvp_router *r, const struct rsvp_sender *sender,
				       enum rsvp_way way)
{
	const struct rsvp_resv *resv = rsvp_sender_resv(sender);
	const struct rsvp_glsp *lsp = rsvp_glsp_of(sender);
	struct rsvp_output output = {};

	if (sender->role == (way == RSVP_FORWARD ? RSVP_ROLE_EGRESS : RSVP_ROLE_INGRESS))
		return deliver_here;
	if (way == RSVP_FORWARD && resv)
		rsvp_forward_output(r, resv, &output);
	else if (way == RSVP_REVERSE && lsp)
		rsvp_reverse_output(r, lsp, &output);
	return output.nexthop && !rsvp_recovery_is_dormant(sender) ? output : RSVP_OUTPUT_DISCARD;
}

/* Where the packets of a leg's sender go once they have passed its junction. */
static struct rsvp_output onward(struct rsvp_router *r, const struct rsvp_leg *leg,
				 enum rsvp_way way)
{
	const struct rsvp_seat *member = rsvp_leg_member(leg);
	struct rsvp_host_nexthop *group;

	if (leg->junction->config.end_to_end && !rsvp_sends(leg->junction, way))
		return deliver_here;
	if (!member)
		return RSVP_OUTPUT_DISCARD;
	group = next_group(member->sender, way, rsvp_leg_protects(leg) ? NULL : member);
	return group ? rsvp_group_output(group) : plain_output(r, member->sender, way);
}

static enum rsvp_way way_out(const struct rsvp_junction *j)
{
	return j->config.side == RSVP_PART ? RSVP_FORWARD : RSVP_REVERSE;
}

static enum rsvp_way way_in(const struct rsvp_junction *j)
{
	return j->config.side == RSVP_PART ? RSVP_REVERSE : RSVP_FORWARD;
}

/* The neighbour that a leg's packets come from, unless a segment has another for them. */
static struct rsvp_host_nexthop *source_of(struct rsvp_router *r, const struct rsvp_leg *leg)
{
	const struct rsvp_seat *member = rsvp_leg_member(leg), *other;
	enum rsvp_junction_side side = leg->junction->config.side;
	struct rsvp_sender *sender;

	if (!member)
		return NULL;
	sender = member->sender;
	rsvp_for_each_membership(other, sender)
		if (other != member && other->leg->junction->config.side == side &&
		    !rsvp_leg_protects(other->leg) && !other->leg->junction->config.end_to_end)
			return NULL;
	if (side == RSVP_PART)
		return plain_output(r, sender, RSVP_FORWARD).nexthop;
	if (!rsvp_sender_phop(sender) || (sender->extended && !rsvp_glsp_of(sender)))
		return NULL;
	return rsvp_link_nexthop(r, rsvp_sender_in_link(sender), rsvp_sender_phop(sender));
}

/* With no other client, whatever the protecting leg brings can only be this leg's. */
static struct rsvp_leg *only_client(const struct rsvp_junction *j)
{
	return j->config.has_extra ? NULL : rsvp_sole_leg(j);
}

/* Whether packets may take the protecting leg before anybody has decided so. */
static bool may_fail_over(const struct rsvp_router *r, const struct rsvp_leg *leg)
{
	const struct rsvp_junction *j = leg->junction;

	return (rsvp_duplicates(j) || j->config.scheme == RSVP_SCHEME_1_TO_N) &&
	       only_client(j) == leg && j->protecting.sender && !rsvp_is_locked(j) &&
	       !rsvp_hold_off(r, j);
}

/* Selecting makes a group forget the failures that it has seen, so it is not repeated. */
static void set_selection(struct rsvp_router *r, const struct rsvp_leg *leg,
			  struct rsvp_host_nexthop *group, const struct rsvp_group *config,
			  bool switched, u8 *last)
{
	bool protecting = switched || (leg->has_failed && leg->relapsed && may_fail_over(r, leg));
	bool armed = protecting ? !!leg->sender : may_fail_over(r, leg);
	u8 choice = BIT(2) | protecting << 1 | armed;

	if (choice != *last && protecting)
		rsvp_host_group_select(r->host, group, 1, armed);
	rsvp_host_group_set(r->host, group, config);
	if (choice != *last && !protecting)
		rsvp_host_group_select(r->host, group, 0, armed);
	*last = choice;
}

/*
 * Outside 1+1 a packet takes one leg, and the far end accepts it on either. So a
 * switchback neither loses nor doubles any.
 */
static void program_bridge(struct rsvp_router *r, struct rsvp_leg *leg,
			   struct rsvp_output protecting)
{
	const struct rsvp_junction *j = leg->junction;
	struct rsvp_group config = { .leg = { onward(r, leg, way_out(j)), protecting } };

	if (rsvp_duplicates(j)) {
		config.mode = RSVP_GROUP_ALL;
		rsvp_host_group_set(r->host, leg->bridge, &config);
		return;
	}
	config.mode = RSVP_GROUP_SELECT;
	config.watch[0] = config.leg[0].nexthop;
	config.watch[1] = config.leg[1].nexthop;
	set_selection(r, leg, leg->bridge, &config,
		      j->served == leg && j->phase == RSVP_PHASE_SWITCHED, &leg->bridge_choice);
}

/* The leg whose way on the protecting one's packets take, or NULL. */
static struct rsvp_leg *intake_leg(const struct rsvp_junction *j)
{
	return j->phase >= RSVP_PHASE_SWITCHED ? j->served : only_client(j);
}

/* Neighbours could associate their LSPs in a circle, but groups must not form one. */
static bool leads_round(const struct rsvp_leg *leg)
{
	const struct rsvp_seat *member, *other;
	enum rsvp_way way = way_in(leg->junction);
	int depth;

	for (depth = 0; depth < RSVP_MEMBERSHIPS_MAX; depth++) {
		member = leg ? rsvp_leg_member(leg) : NULL;
		if (!member)
			return false;
		leg = NULL;
		rsvp_for_each_membership(other, member->sender)
			if (rsvp_leg_protects(other->leg) && !rsvp_sends(other->leg->junction, way))
				leg = intake_leg(other->leg->junction);
	}
	return true;
}

/* Likewise towards the peer, where a protecting LSP has the bridges of its own protectors. */
static bool nests_too_deep(const struct rsvp_junction *j, int *budget)
{
	const struct rsvp_seat *member = rsvp_leg_member(&j->protecting), *other;

	if (!member)
		return false;
	if (!(*budget)--)
		return true;
	rsvp_for_each_membership(other, member->sender)
		if (!rsvp_leg_protects(other->leg) &&
		    other->leg->junction->config.side == j->config.side &&
		    nests_too_deep(other->leg->junction, budget))
			return true;
	return false;
}

static void program_intake(struct rsvp_router *r, struct rsvp_junction *j)
{
	struct rsvp_leg *leg = intake_leg(j);
	struct rsvp_group intake = { .leg = { RSVP_OUTPUT_DISCARD, RSVP_OUTPUT_DISCARD } };
	struct rsvp_group selector = intake;

	if (leg && !leads_round(leg))
		intake.leg[1] = onward(r, leg, way_in(j));
	if (leg && leg->selector) {
		selector.mode = RSVP_GROUP_SELECT;
		selector.leg[0] = intake.leg[1];
		selector.watch[0] = source_of(r, leg);
		selector.watch[1] = source_of(r, &j->protecting);
		set_selection(r, leg, leg->selector, &selector, rsvp_leg_receives_protecting(leg),
			      &leg->selector_choice);
		intake.mode = RSVP_GROUP_FOLLOW;
		intake.leader = leg->selector;
	}
	rsvp_host_group_set(r->host, j->intake, &intake);
}

void rsvp_packets_program(struct rsvp_router *r, struct rsvp_junction *j)
{
	struct rsvp_group extra = { .leg = { RSVP_OUTPUT_DISCARD, RSVP_OUTPUT_DISCARD } };
	struct rsvp_output protecting = RSVP_OUTPUT_DISCARD;
	int budget = NESTED_MAX;
	struct rsvp_leg *leg;

	if (!rsvp_protecting_is_barred(j) && !nests_too_deep(j, &budget))
		protecting = onward(r, &j->protecting, way_out(j));
	if (rsvp_junction_carries_extra(j))
		extra.leg[0] = protecting;
	if (j->extra)
		rsvp_host_group_set(r->host, j->extra, &extra);
	if (j->intake)
		program_intake(r, j);
	list_for_each_entry(leg, &j->working, node)
		program_bridge(r, leg, protecting);
}

int rsvp_packets_relabel(struct rsvp_router *r, struct rsvp_sender *sender)
{
	const struct rsvp_glsp *lsp = rsvp_glsp_of(sender);
	struct rsvp_fault fault;

	if (lsp && lsp->circuit)
		return 0;
	if (sender->up && rsvp_label_is_real(sender->label_in) &&
	    rsvp_mpls_plane.bind(r, sender, &fault) == RSVP_BIND_FAILED)
		return -ENOMEM;
	return !lsp || rsvp_reverse_set_entry(r, lsp) ? 0 : -ENOMEM;
}

/* What a leg's sender leaves for IP, if it works. */
static u32 mtu_within(struct rsvp_router *r, const struct rsvp_leg *leg, u32 mtu)
{
	enum rsvp_way way = way_out(leg->junction);
	u32 label, own;

	if (!leg->sender)
		return mtu;
	label = plain_output(r, leg->sender, way).label;
	own = rsvp_forward_payload_mtu(rsvp_forward_mtu(leg->sender), label);
	return mtu ? min(mtu, own) : own;
}

static bool is_in_service(const struct rsvp_junction *j, const struct rsvp_leg *leg)
{
	const struct rsvp_sender *sender = leg && leg->sender ? leg->sender : j->protecting.sender;

	return rsvp_admin_in_service(sender);
}

/* The MTU is that of the narrower path, so that a switch does not change it. */
void rsvp_junction_feed(struct rsvp_router *r, struct rsvp_junction *j,
			const struct rsvp_leg *leg, struct rsvp_feed *feed,
			struct rsvp_host_tunnel *tunnel, u64 police_rate)
{
	struct rsvp_output output = rsvp_group_output(leg ? leg->bridge : j->extra);
	bool carries = leg ? rsvp_leg_carries(leg) : rsvp_junction_carries_extra(j);
	u32 mtu;

	if (rsvp_junction_is_resuming(j) ||
	    (!carries && feed->live && leg && rsvp_leg_is_recovering(r, leg)))
		return;
	feed->live = carries;
	if (j->config.circuit)
		return;
	mtu = mtu_within(r, &j->protecting, leg ? mtu_within(r, leg, 0) : 0);

	if (!tunnel || !carries || !is_in_service(j, leg)) {
		if (tunnel)
			rsvp_host_tunnel_clear(r->host, tunnel);
		feed->lit = false;
	} else if (!feed->lit || mtu != feed->mtu || police_rate != feed->police_rate) {
		if (rsvp_host_tunnel_set(r->host, tunnel, &output, mtu, police_rate)) {
			rsvp_timer_by(r, &j->timer, r->now + RSVP_RETRY_TIME);
			return;
		}
		feed->lit = true;
	}
	feed->mtu = mtu;
	feed->police_rate = police_rate;
}
