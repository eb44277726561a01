// SPDX-License-Identifier: GPL-2.0
/* What every router on an LSP with a recovery scheme does, junction or not. */
#include "proto/notify/notify.h"
#include "proto/recovery/internal.h"
#include "proto/state/error.h"
#include "proto/state/plane.h"
#include "proto/state/upstream.h"
#include "proto/te_link.h"

/* An IPv6 ERROR_SPEC with an IPv6 address in a TLV. */
#define ERROR_WORDS 11

static bool has_two_lsps(u8 scheme)
{
	return scheme > RSVP_SCHEME_FULL_REROUTE;
}

/* RFC 4872 14.2. The N bit leaves 1:N to a protocol in the data plane, and we have none. */
static bool is_supported(const struct rsvp_protection *bits, const struct rsvp_ask *ask,
			 bool egress)
{
	if (bits->scheme & (bits->scheme - 1) || bits->scheme > RSVP_SCHEME_1_PLUS_1_BIDIR)
		return false;
	if (bits->scheme == RSVP_SCHEME_1_PLUS_1_BIDIR)
		return rsvp_objs_find(ask->objs, RSVP_CLASS_UPSTREAM_LABEL);
	return !(egress && bits->scheme == RSVP_SCHEME_1_TO_N && bits->notification);
}

/* A protecting LSP and the one that it names must be of one scheme, and not both protect. */
static bool suits_partner(const struct rsvp_protection *bits, const struct rsvp_ask *ask,
			  const struct rsvp_association *association)
{
	struct rsvp_sender_key key = ask->info->sender;
	const struct rsvp_sender *partner;
	struct rsvp_protection its;

	if (!bits->protecting || association->id == key.id ||
	    !rsvp_addr_equal(&association->source, &key.addr))
		return true;
	key.id = association->id;
	partner = rsvp_sender_find(ask->session, &key);
	if (!partner)
		return true;
	its = rsvp_sender_protection(partner);
	return its.scheme == bits->scheme && !its.protecting;
}

/* RFC 4872 16.2 */
static bool is_associated(const struct rsvp_protection *bits, const struct rsvp_ask *ask,
			  struct rsvp_fault *fault)
{
	struct rsvp_association last;

	if (!rsvp_objs_find(ask->objs, RSVP_CLASS_ASSOCIATION))
		return rsvp_routing_problem(fault, RSVP_ROUTING_PROTECTION_MISUSED);
	if (rsvp_last_association(ask->objs, &last) && suits_partner(bits, ask, &last))
		return true;
	*fault = rsvp_fault(RSVP_ERR_ADMISSION, RSVP_ADMISSION_BAD_ASSOCIATION);
	return false;
}

bool rsvp_recovery_check(const struct rsvp_ask *ask, const struct rsvp_next *next,
			 struct rsvp_fault *fault)
{
	struct rsvp_protection bits = ask->info->protection;

	/* RFC 4872 14.1 and 15.3 */
	if (bits.secondary && (!bits.protecting || bits.scheme != RSVP_SCHEME_REROUTE))
		return rsvp_routing_problem(fault, RSVP_ROUTING_PROTECTION_MISUSED);
	if (!bits.secondary && rsvp_objs_find(ask->objs, RSVP_CLASS_PRIMARY_PATH_ROUTE))
		return rsvp_routing_problem(fault, RSVP_ROUTING_PPRO_MISUSED);
	if (!is_supported(&bits, ask, !next->link))
		return rsvp_routing_problem(fault, RSVP_ROUTING_LSP_PROTECTION);
	return next->link || !has_two_lsps(bits.scheme) || is_associated(&bits, ask, fault);
}

bool rsvp_recovery_accept(struct rsvp_router *r, struct rsvp_sender *sender,
			  struct rsvp_fault *fault)
{
	int err = 0;

	if (rsvp_sender_protection(sender).scheme)
		err = rsvp_recovery_watch(r, sender);
	if (!err && sender->guarded && sender->role == RSVP_ROLE_EGRESS)
		err = rsvp_egress_join(r, sender);
	if (err)
		*fault = rsvp_fault_of_errno(err);
	return !err;
}

/* RFC 4872 8.3, and step 5 of 10. An egress that sends no PROTECTION leaves it to the Path. */
bool rsvp_recovery_is_dormant(const struct rsvp_sender *sender)
{
	struct rsvp_protection bits = rsvp_sender_protection(sender);
	const struct rsvp_resv *resv = rsvp_sender_resv(sender);

	if (bits.secondary || !bits.protecting || bits.scheme != RSVP_SCHEME_REROUTE || !resv)
		return bits.secondary;
	return rsvp_get_protection(rsvp_resv_obj(resv, RSVP_CLASS_PROTECTION)).secondary;
}

bool rsvp_recovery_needs_label(const struct rsvp_sender *sender)
{
	struct rsvp_protection bits = rsvp_sender_protection(sender);

	return bits.protecting || has_two_lsps(bits.scheme) || rsvp_recovery_listens(sender, true);
}

/* What has become of a protecting LSP from here to its egress. False if that does not say. */
static bool read_echo(const struct rsvp_sender *sender, struct rsvp_protection *echo)
{
	const struct rsvp_resv *resv = rsvp_sender_resv(sender);
	const struct rsvp_seat *member;

	*echo = rsvp_sender_protection(sender);
	if (!echo->protecting)
		return false;
	if (resv) {
		const struct rsvp_obj *obj = rsvp_resv_obj(resv, RSVP_CLASS_PROTECTION);

		if (!rsvp_protection_is_recovery(obj))
			return false;
		echo->operational = rsvp_get_protection(obj).operational;
	} else {
		echo->operational = false;
		rsvp_for_each_membership(member, sender)
			if (rsvp_leg_protects(member->leg) && echo->scheme >= RSVP_SCHEME_1_TO_N)
				echo->operational = member->leg->junction->operational;
	}
	echo->secondary = rsvp_recovery_is_dormant(sender);
	return true;
}

/* A Resv has one PROTECTION for all its senders, so the one that does most speaks. */
void rsvp_recovery_put_resv(struct rsvp_writer *w, const struct rsvp_upstream *upstream)
{
	struct rsvp_protection best = {}, echo;
	struct rsvp_sender *sender;

	rsvp_upstream_for_each(sender, upstream)
		if (read_echo(sender, &echo) &&
		    (!best.protecting || echo.operational || (best.secondary && !echo.secondary)))
			best = echo;
	if (best.protecting)
		rsvp_put_recovery(w, &best);
}

/* An ERROR_SPEC whose TLV has our address towards @nbr. */
static const struct rsvp_obj *name_link(__be32 *words, const struct rsvp_nbr *nbr)
{
	struct rsvp_error_spec spec = { .node = nbr->local };
	struct rsvp_if_id id = {
		.addr = nbr->local,
		.types = BIT(rsvp_addr_is_v4(&nbr->local) ? RSVP_IF_ID_IPV4 : RSVP_IF_ID_IPV6),
	};
	struct rsvp_writer w;

	rsvp_writer_init(&w, words, ERROR_WORDS * sizeof(*words));
	rsvp_put_error_spec(&w, &spec);
	rsvp_add_if_id(&w, 0, &id);
	return rsvp_objs_at(rsvp_writer_objs(&w), 0);
}

/*
 * RFC 4872 7: each side of the gap tells its own end. The far side tells the
 * head-end too, as the near one may still have its carrier.
 */
bool rsvp_recovery_alarm(struct rsvp_router *r, struct rsvp_sender *sender,
			 const struct rsvp_link *link)
{
	struct rsvp_fault alarm = rsvp_fault(RSVP_ERR_NOTIFY, RSVP_NOTIFY_LOCALLY_FAILED);
	const struct rsvp_resv *resv = rsvp_sender_resv(sender);
	const struct rsvp_branch *branch = sender->branches;
	bool behind = !branch || (link && link != branch->link);
	__be32 words[ERROR_WORDS];

	if (!sender->up || sender->role == RSVP_ROLE_INGRESS ||
	    !rsvp_sender_protection(sender).scheme)
		return false;
	alarm.link = link ?: behind ? rsvp_sender_in_link(sender) : branch->link;
	if (!rsvp_link_is_te(alarm.link))
		alarm.received = name_link(words, behind ? rsvp_sender_phop(sender) : branch->via);
	if (behind && resv)
		rsvp_notify_downstream(r, resv, &alarm);
	rsvp_sender_report(r, sender, &alarm);
	return true;
}

static void put_primary_hop(struct rsvp_writer *w, const struct rsvp_subobj *hop)
{
	if (hop->type == RSVP_SUBOBJ_UNNUMBERED)
		rsvp_put_subobj_unnumbered(w, &hop->addr, hop->if_id, false);
	else if (rsvp_subobj_is_addr(hop) && hop->prefix_len == rsvp_addr_bits(&hop->addr))
		rsvp_put_rro_addr(w, &hop->addr, 0);
}

/* No backup helps against the loss of an end, so the ends themselves are left out. */
void rsvp_put_primary_route(struct rsvp_router *r, struct rsvp_writer *w,
			    const struct rsvp_sender *working, const struct rsvp_addr *end)
{
	const struct rsvp_resv *resv = rsvp_sender_resv(working);
	const struct rsvp_obj *route = resv ? rsvp_resv_obj(resv, RSVP_CLASS_RRO) : NULL;
	const struct rsvp_branch *branch = working->branches;
	struct rsvp_subobj hop;
	u32 start;

	route = route ?: rsvp_sender_obj(working, RSVP_CLASS_ERO);
	if (!route || !branch)
		return;
	start = rsvp_obj_begin(w, RSVP_CLASS_PRIMARY_PATH_ROUTE, RSVP_CTYPE_DEFAULT);
	if (rsvp_link_is_te(branch->link))
		rsvp_te_link_record(r, w, branch->link);
	else
		rsvp_put_rro_addr(w, &branch->via->local, 0);
	rsvp_for_each_subobj(&hop, route) {
		if (rsvp_subobj_is_addr(&hop) && rsvp_addr_equal(&hop.addr, end))
			break;
		put_primary_hop(w, &hop);
	}
	rsvp_obj_end(w, start);
}

void rsvp_recovery_describe(const struct rsvp_sender *sender, struct rsvp_sender_recovery *info)
{
	const struct rsvp_seat *member = rsvp_membership_next(sender, NULL);
	const struct rsvp_junction *j;
	struct rsvp_association last;

	info->protection = rsvp_sender_protection(sender);
	info->dormant = rsvp_recovery_is_dormant(sender);
	if (rsvp_last_association(rsvp_store_objs(sender->shared), &last)) {
		info->has_association = true;
		info->association_id = last.id;
	}
	if (!member)
		return;
	j = member->leg->junction;
	info->at_junction = true;
	info->failed = member->leg->has_failed && sender->up;
	info->cause = j->cause;
	if (member->leg->sender != sender)
		return;
	if (rsvp_leg_protects(member->leg))
		info->selected = j->served && rsvp_leg_receives_protecting(j->served);
	else
		info->selected = !rsvp_leg_receives_protecting(member->leg);
}
