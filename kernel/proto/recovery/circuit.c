// SPDX-License-Identifier: GPL-2.0
/*
 * A junction's cross-connects. Each sender keeps its own, and the junction says
 * what the side away from the peer is joined to: the client, or nothing.
 */
#include "proto/gmpls/lsp.h"
#include "proto/notify/admin.h"
#include "proto/recovery/internal.h"

struct end {
	u32 ifindex;
	const struct rsvp_obj *label;
};

/* RFC 4872 12: during a switchback the traffic is sent on both legs. */
static bool uses_working(const struct rsvp_leg *leg, bool sending)
{
	const struct rsvp_junction *j = leg->junction;

	if (!sending)
		return !rsvp_leg_receives_protecting(leg);
	return rsvp_duplicates(j) || j->served != leg || j->phase != RSVP_PHASE_SWITCHED;
}

/* The working leg whose client the protecting one is joined to, or NULL. */
static const struct rsvp_leg *client_of_protecting(const struct rsvp_junction *j, bool sending)
{
	if (sending && rsvp_duplicates(j))
		return rsvp_protecting_is_barred(j) ? NULL : rsvp_sole_leg(j);
	if (!j->served || !rsvp_leg_is_switched(j->served))
		return NULL;
	return sending || rsvp_leg_receives_protecting(j->served) ? j->served : NULL;
}

static struct end end_in(const struct rsvp_way_info *info, bool sending)
{
	return sending ? (struct end){ info->ifindex_in, info->label_in } :
			 (struct end){ info->ifindex_out, info->label_out };
}

static struct end client_end(const struct rsvp_leg *leg, enum rsvp_way way)
{
	const struct rsvp_junction *j = leg->junction;
	const struct rsvp_seat *member = rsvp_leg_member(leg);
	const struct rsvp_glsp *lsp = member ? rsvp_glsp_of(member->sender) : NULL;
	struct rsvp_way_info info = {};

	if (j->config.end_to_end)
		return (struct end){ j->config.ops->port(j, leg) };
	if (lsp)
		rsvp_glsp_plain_way(lsp, way, &info);
	return end_in(&info, rsvp_sends(j, way));
}

static struct end end_for(const struct rsvp_seat *member, enum rsvp_way way, struct end plain)
{
	const struct rsvp_leg *leg = member->leg;
	const struct rsvp_junction *j = leg->junction;
	bool sending = rsvp_sends(j, way);

	if (member != rsvp_leg_member(leg) ||
	    (j->config.end_to_end && !rsvp_admin_in_service(member->sender)))
		return (struct end){};
	if (!rsvp_leg_protects(leg)) {
		if (!uses_working(leg, sending))
			return (struct end){};
		return j->config.end_to_end ? client_end(leg, way) : plain;
	}
	leg = client_of_protecting(j, sending);
	if (leg)
		return client_end(leg, way);
	return (struct end){ rsvp_junction_carries_extra(j) ? j->config.ops->port(j, NULL) : 0 };
}

void rsvp_recovery_reroute_way(const struct rsvp_sender *sender, enum rsvp_way way,
			       struct rsvp_way_info *info)
{
	const struct rsvp_seat *member;

	rsvp_for_each_membership(member, sender) {
		const struct rsvp_junction *j = member->leg->junction;
		bool sending = rsvp_sends(j, way);
		struct end end;

		if (!j->config.circuit)
			continue;
		end = end_for(member, way, end_in(info, sending));
		*(sending ? &info->ifindex_in : &info->ifindex_out) = end.ifindex;
		*(sending ? &info->label_in : &info->label_out) = end.label;
	}
}

static struct rsvp_wiring wiring(struct end in, struct end out)
{
	return (struct rsvp_wiring){
		.ifindex_in = in.ifindex,
		.ifindex_out = out.ifindex,
		.label_in = in.label ? rsvp_get_label(in.label) : 0,
		.label_out = out.label ? rsvp_get_label(out.label) : 0,
	};
}

static struct rsvp_wiring wiring_of(const struct rsvp_glsp *lsp, enum rsvp_way way)
{
	struct rsvp_way_info info;

	rsvp_glsp_plain_way(lsp, way, &info);
	rsvp_recovery_reroute_way(lsp->sender, way, &info);
	return wiring(end_in(&info, true), end_in(&info, false));
}

void rsvp_recovery_connecting(const struct rsvp_sender *sender, enum rsvp_way way)
{
	const struct rsvp_glsp *lsp = rsvp_glsp_of(sender);
	struct rsvp_post *post = rsvp_post_of(sender);

	if (post && lsp && lsp->circuit)
		post->asked[way] = wiring_of(lsp, way);
}

bool rsvp_recovery_adopt_connects(const struct rsvp_sender *sender)
{
	const struct rsvp_kept *kept = rsvp_kept_of(sender);
	int way;

	if (!rsvp_membership_next(sender, NULL))
		return false;
	for (way = 0; way < RSVP_WAYS; way++) {
		const struct rsvp_kept_way *old = &kept->ways[way];

		rsvp_post_of(sender)->asked[way] =
			wiring((struct end){ old->ifindex_in, old->label_in },
			       (struct end){ old->ifindex_out, old->label_out });
	}
	return true;
}

/* Whether the driver has been asked for something else. Stores what is wanted now. */
static bool is_stale(const struct rsvp_seat *member, enum rsvp_way way, struct rsvp_wiring *now)
{
	const struct rsvp_glsp *lsp = rsvp_glsp_of(member->sender);

	if (!lsp || !lsp->ways[way].connect_id)
		return false;
	*now = wiring_of(lsp, way);
	return memcmp(now, &rsvp_post_of(member->sender)->asked[way], sizeof(*now));
}

/* A cross-connect that is to change; if @parting, only one that is to lose an end. */
static struct rsvp_seat *find_stale(const struct rsvp_junction *j, bool parting,
				    enum rsvp_way *way)
{
	struct rsvp_seat *member;
	const struct rsvp_leg *leg;
	struct rsvp_wiring now;

	rsvp_for_each_leg(leg, j)
		list_for_each_entry(member, &leg->members, in_leg)
			for (*way = 0; *way < RSVP_WAYS; ++*way)
				if (is_stale(member, *way, &now) &&
				    (!parting || !now.ifindex_in || !now.ifindex_out))
					return member;
	return NULL;
}

static bool is_connecting(const struct rsvp_sender *sender)
{
	const struct rsvp_glsp *lsp = rsvp_glsp_of(sender);

	return lsp && (rsvp_upcall_open(&lsp->ways[RSVP_FORWARD].upcall) ||
		       rsvp_upcall_open(&lsp->ways[RSVP_REVERSE].upcall));
}

bool rsvp_circuits_are_ready(const struct rsvp_junction *j)
{
	const struct rsvp_sender *sender = j->protecting.sender;
	enum rsvp_way way;

	return !find_stale(j, false, &way) && !(sender && is_connecting(sender));
}

/* An output is freed before another input is joined to it. */
struct rsvp_sender *rsvp_circuits_rewire(struct rsvp_router *r, struct rsvp_junction *j,
					 struct rsvp_fault *fault)
{
	struct rsvp_seat *member;
	enum rsvp_way way;

	while ((member = find_stale(j, true, &way) ?: find_stale(j, false, &way)))
		if (!rsvp_connect(r, rsvp_glsp_of(member->sender), way, fault))
			return member->sender;
	return NULL;
}
