// SPDX-License-Identifier: GPL-2.0
/* Which segments a Path asks of this router (RFC 4873 4.2 and 6.2), and their errors. */
#include "proto/segment/model.h"
#include "proto/state/error.h"

/* For each sender. The rest of its junctions are left to the segments that end here. */
#define SEGMENTS_MAX	(RSVP_MEMBERSHIPS_MAX / 2)
/* How long a segment stays for its traffic to leave it, or for its successor to stand. */
#define RETIRE_TIME	10000
/* Between tries of a dynamic segment that has met a limit. */
#define CROWDED_TIME	30000

bool rsvp_sero_starts_here(struct rsvp_router *r, const struct rsvp_obj *obj,
			   struct rsvp_secondary *route)
{
	return rsvp_get_secondary(obj, RSVP_CLASS_SERO, route) &&
	       rsvp_route_is_ours(r, &route->branch);
}

bool rsvp_sero_awaits_failure(struct rsvp_router *r, const struct rsvp_obj *obj)
{
	struct rsvp_secondary route;

	return rsvp_get_secondary(obj, RSVP_CLASS_SERO, &route) &&
	       rsvp_get_protection(rsvp_secondary_protection(&route)).scheme ==
	       RSVP_SCHEME_FULL_REROUTE &&
	       rsvp_route_is_ours(r, &route.merge) && !rsvp_route_is_ours(r, &route.branch);
}

bool rsvp_expects_recovery(struct rsvp_router *r, const struct rsvp_sender *sender)
{
	const struct rsvp_obj *obj;

	if (!sender->relays || sender->role == RSVP_ROLE_INGRESS)
		return false;
	rsvp_objs_for_each(obj, rsvp_store_objs(sender->shared))
		if (rsvp_sero_awaits_failure(r, obj))
			return true;
	return false;
}

bool rsvp_in_place_here(struct rsvp_router *r, const struct rsvp_sender *sender)
{
	const struct rsvp_protected *protected = rsvp_protected_of(sender);
	struct rsvp_protection asked = rsvp_sender_protection(sender);
	const struct rsvp_cover *cover;

	if (!asked.in_place || !protected)
		return asked.in_place;
	if (asked.segment_scheme == RSVP_SCHEME_FULL_REROUTE)
		return !rsvp_expects_recovery(r, sender);
	list_for_each_entry(cover, &protected->covers, node)
		if (!rsvp_cover_segment(cover) &&
		    rsvp_sender_protection(rsvp_merge_sender(cover)).in_place)
			return false;
	return true;
}

static bool is_named_branch(struct rsvp_router *r, const struct rsvp_sender *sender)
{
	struct rsvp_secondary route;
	const struct rsvp_obj *obj;

	rsvp_objs_for_each(obj, rsvp_store_objs(sender->shared))
		if (rsvp_sero_starts_here(r, obj, &route))
			return true;
	return false;
}

static bool is_scheme(u8 flags)
{
	return flags && !(flags & (flags - 1)) && flags <= RSVP_SCHEME_1_PLUS_1_BIDIR;
}

/* The scheme for a dynamic segment from here, or zero. */
static u8 dynamic_scheme(struct rsvp_router *r, const struct rsvp_sender *sender)
{
	u8 scheme = rsvp_sender_protection(sender).segment_scheme;

	return is_scheme(scheme) && !rsvp_in_place_here(r, sender) &&
	       !is_named_branch(r, sender) ? scheme : 0;
}

bool rsvp_control_applies(struct rsvp_router *r, const struct rsvp_sender *sender)
{
	return sender->role != RSVP_ROLE_EGRESS &&
	       (is_named_branch(r, sender) || dynamic_scheme(r, sender));
}

/* Without the subobject, the LSP's own PROTECTION says what is wanted. */
static bool read_wish(struct rsvp_router *r, const struct rsvp_sender *sender,
		      const struct rsvp_secondary *route, struct rsvp_protection *wish)
{
	const struct rsvp_subobj *merge = &route->merge;

	*wish = rsvp_sender_protection(sender);
	wish->scheme = wish->segment_scheme ?: wish->scheme;
	if (route->has_protection)
		*wish = rsvp_get_protection(rsvp_secondary_protection(route));
	wish->segment_scheme = 0;
	wish->in_place = false;
	return is_scheme(wish->scheme) && merge->prefix_len == rsvp_addr_bits(&merge->addr) &&
	       rsvp_addr_same_family(&merge->addr, &sender->key.addr) &&
	       !rsvp_addr_is_zero(&merge->addr) && !rsvp_addr_is_multicast(&merge->addr) &&
	       !rsvp_route_is_ours(r, merge);
}

static bool holds(struct rsvp_objs objs, const struct rsvp_obj *wanted)
{
	const struct rsvp_obj *obj;

	rsvp_objs_for_each(obj, objs)
		if (rsvp_obj_equal(obj, wanted))
			return true;
	return false;
}

static bool is_wanted(const struct rsvp_segment *segment, const struct rsvp_sender *sender,
		      u8 dynamic)
{
	if (!segment->asked)
		return segment->wish.scheme == dynamic;
	return holds(rsvp_store_objs(sender->shared), rsvp_store_obj(segment->asked));
}

/* Whether a segment for @sero is there, and how many are wanted in all. */
static bool is_covered(const struct rsvp_protected *protected, const struct rsvp_obj *sero,
		       u32 *count)
{
	const struct rsvp_segment *segment;
	const struct rsvp_cover *cover;

	*count = 0;
	list_for_each_entry(cover, &protected->covers, node) {
		segment = rsvp_cover_segment(cover);
		if (!segment || cover->retired)
			continue;
		if (rsvp_obj_equal(rsvp_store_obj(segment->asked), sero))
			return true;
		++*count;
	}
	return false;
}

/* Fails with -EINVAL or -ENOSPC for good, and with -ENOMEM for now. */
static int follow_sero(struct rsvp_router *r, struct rsvp_protected *protected,
		       const struct rsvp_obj *sero, const struct rsvp_secondary *route)
{
	struct rsvp_protection wish;
	u32 count;

	if (is_covered(protected, sero, &count))
		return 0;
	if (!read_wish(r, protected->guard.sender, route, &wish))
		return -EINVAL;
	return count < SEGMENTS_MAX ? rsvp_segment_cover(r, protected, sero, &wish) : -ENOSPC;
}

static int add_wanted(struct rsvp_router *r, struct rsvp_protected *protected, u8 dynamic)
{
	const struct rsvp_sender *sender = protected->guard.sender;
	struct rsvp_protection wish = {
		.scheme = dynamic,
		.segment_scheme = dynamic,
		.link_flags = rsvp_sender_protection(sender).link_flags,
		.secondary = true,
		.in_place = true,
	};
	struct rsvp_secondary route;
	const struct rsvp_obj *obj;
	u32 count;
	int err = 0;

	if (dynamic)
		return is_covered(protected, NULL, &count) ? 0 :
		       rsvp_segment_cover(r, protected, NULL, &wish);
	rsvp_objs_for_each(obj, rsvp_store_objs(sender->shared))
		if (rsvp_sero_starts_here(r, obj, &route) &&
		    follow_sero(r, protected, obj, &route) == -ENOMEM)
			err = -ENOMEM;
	return err;
}

/* While both get a copy of the traffic, the merge node has to have chosen the new one. */
static bool has_taken_over(const struct rsvp_cover *cover, const struct rsvp_cover *old)
{
	return cover->failed && rsvp_leg_carries(&cover->leg) &&
	       (!rsvp_cover_duplicates(cover) || !rsvp_cover_duplicates(old) ||
		cover->leg.junction->peer_operational);
}

/* Make-before-break: whether a segment that is no longer asked for is still of use. */
static bool lingers(struct rsvp_router *r, struct rsvp_cover *old)
{
	bool cut = rsvp_sender_is_cut(rsvp_cover_sender(old), RSVP_DOWNSTREAM);
	bool early = r->now < old->retired + RETIRE_TIME, awaited = false, replaced = false;
	const struct rsvp_segment *segment;
	struct rsvp_cover *cover;
	struct rsvp_why why;

	if (!old->joined || !rsvp_segment_is_up(rsvp_cover_segment(old)))
		return false;
	list_for_each_entry(cover, &old->protected->covers, node) {
		segment = rsvp_cover_segment(cover);
		if (!segment || cover->retired)
			continue;
		replaced |= has_taken_over(cover, old);
		awaited |= cut || (!rsvp_segment_stands(segment) && !segment->has_error);
	}
	if (cut)
		return awaited && !replaced;
	if (!rsvp_leg_is_switched(&old->leg))
		return early && (awaited || (old->leg.junction->peer_operational &&
					     old->leg.junction->n_working == 1));
	if (old->leg.junction->phase == RSVP_PHASE_SWITCHED)
		rsvp_junction_command(r, &old->leg, RSVP_RECOVERY_COMMAND_REVERT, &why);
	return early;
}

u64 rsvp_control_segments(struct rsvp_router *r, struct rsvp_protected *protected)
{
	const struct rsvp_sender *sender = protected->guard.sender;
	const struct rsvp_segment *segment;
	struct rsvp_cover *cover, *next;
	u64 due = RSVP_NEVER;
	u8 dynamic;
	int err;

	if (sender->role == RSVP_ROLE_EGRESS)
		return due;
	dynamic = dynamic_scheme(r, sender);
	list_for_each_entry(cover, &protected->covers, node) {
		segment = rsvp_cover_segment(cover);
		if (segment)
			cover->retired = is_wanted(segment, sender, dynamic) ? 0 :
					 cover->retired ?: r->now;
	}
	err = add_wanted(r, protected, dynamic);
	if (err)
		due = r->now + (err == -ENOMEM ? RSVP_SEGMENT_RETRY : CROWDED_TIME);
	list_for_each_entry_safe(cover, next, &protected->covers, node) {
		if (cover->retired && !lingers(r, cover))
			rsvp_cover_del(r, cover);
		else if (cover->retired && cover->retired + RETIRE_TIME > r->now)
			due = min(due, cover->retired + RETIRE_TIME);
	}
	return due;
}

/* RFC 4873 4.2.1. @seros must outlast the sender. */
static void report(struct rsvp_router *r, struct rsvp_protected *protected,
		   struct rsvp_objs seros, bool fatal)
{
	struct rsvp_fault fault = rsvp_fault(RSVP_ERR_ROUTING, RSVP_ROUTING_SEGMENT_FAILED);

	fault.seros = seros;
	/* The timer goes with the sender, if that goes. */
	rsvp_protected_wake(r, protected);
	if (fatal) {
		fault.spec.flags = RSVP_ERROR_F_STATE_REMOVED;
		rsvp_sender_fail(r, protected->guard.sender, &fault);
	} else {
		rsvp_sender_report(r, protected->guard.sender, &fault);
	}
}

/* The SEROs that name us and have no segment are reported when they first come. */
static bool report_refused(struct rsvp_router *r, struct rsvp_protected *protected)
{
	const struct rsvp_sender *sender = protected->guard.sender;
	struct rsvp_protection wish;
	struct rsvp_secondary route;
	const struct rsvp_obj *obj;
	struct rsvp_writer w;
	bool fatal = false;
	u32 count;

	rsvp_store_draft(r, &w);
	rsvp_objs_for_each(obj, rsvp_store_objs(sender->shared)) {
		if (sender->role == RSVP_ROLE_EGRESS || !rsvp_sero_starts_here(r, obj, &route) ||
		    is_covered(protected, obj, &count))
			continue;
		read_wish(r, sender, &route, &wish);
		fatal |= wish.required;
		rsvp_put_obj(&w, obj);
	}
	if (rsvp_store_replace(r, &protected->refused, rsvp_writer_objs(&w)) <= 0 || !w.len)
		return false;
	rsvp_count(r, RSVP_STAT_REFUSED_SEGMENT);
	report(r, protected, rsvp_store_objs(protected->refused), fatal);
	return true;
}

bool rsvp_control_report(struct rsvp_router *r, struct rsvp_protected *protected)
{
	const struct rsvp_segment *segment;
	struct rsvp_cover *cover;
	bool blamed;

	list_for_each_entry(cover, &protected->covers, node) {
		segment = rsvp_cover_segment(cover);
		blamed = cover->blamed;
		cover->blamed = false;
		/* RFC 4873 6.2: a dynamic one fails in silence. */
		if (!blamed || cover->retired || !segment->asked)
			continue;
		report(r, protected, rsvp_store_objs(segment->culprits ?: segment->asked),
		       segment->wish.required && segment->state_removed);
		return true;
	}
	return report_refused(r, protected);
}
