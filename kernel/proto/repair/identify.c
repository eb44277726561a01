// SPDX-License-Identifier: GPL-2.0
/* Telling backups from the LSPs that they protect, and which of them merge (RFC 4090 6.1, 7.1). */
#include <linux/err.h>

#include "proto/repair/plr.h"
#include "proto/state/plane.h"
#include "proto/transport/remote.h"

/*
 * Bytes of pairs in all the detours of an LSP: 128 of IPv4, or 32 of IPv6. Merging
 * looks for each pair in each route, so this bounds its work.
 */
#define DETOUR_MAX 1024

/* A detour among those that merge: what it avoids, and the way that it would go. */
struct member {
	const struct rsvp_obj *detour;
	struct rsvp_subobjs route;
};

static bool asks_protection(u8 flags, const struct rsvp_obj *request, const struct rsvp_obj *detour)
{
	return request || (flags & RSVP_ATTR_F_LOCAL_PROTECTION && !detour);
}

static const struct rsvp_obj *detour_of(const struct rsvp_sender *sender)
{
	return sender->repair ? rsvp_sender_obj(sender, RSVP_CLASS_DETOUR) : NULL;
}

bool rsvp_is_protected(const struct rsvp_sender *sender)
{
	struct rsvp_path_info path;

	if (!sender->repair || sender->rides)
		return false;
	rsvp_sender_path_info(sender, &path);
	return asks_protection(path.flags, rsvp_sender_obj(sender, RSVP_CLASS_FAST_REROUTE),
			       detour_of(sender));
}

static bool same_key(const struct rsvp_sender *sender, const struct rsvp_sender_key *key)
{
	return !memcmp(&sender->key, key, sizeof(*key));
}

/* RFC 4090 6.1.2: a neighbour sends one Path for a key, whatever it has merged. */
struct rsvp_sender *rsvp_repair_path_sender(struct rsvp_sender *first, const struct rsvp_in *in)
{
	struct rsvp_sender *sender, *original = NULL;

	for (sender = first; sender; sender = sender->next) {
		if (!same_key(sender, &first->key))
			continue;
		if (rsvp_sender_phop(sender) == in->nbr)
			return sender;
		if (!original && !detour_of(sender))
			original = sender;
	}
	return rsvp_msg_obj(&in->msg, RSVP_CLASS_DETOUR) ? NULL : original;
}

struct rsvp_sender *rsvp_repair_resv_sender(struct rsvp_sender *first, const struct rsvp_nbr *nbr)
{
	struct rsvp_sender *sender, *on_link = NULL;
	const struct rsvp_branch *branch;

	for (sender = first; sender; sender = sender->next) {
		if (!same_key(sender, &first->key) || rsvp_has_merged(sender))
			continue;
		branch = rsvp_sender_branch(sender, nbr);
		if (branch && (branch->via == nbr || branch->tx.nbr == nbr))
			return sender;
		if (branch && !on_link)
			on_link = sender;
	}
	return on_link;
}

static bool runs_through_bypass(const struct rsvp_sender *sender)
{
	return sender->rides && sender->role == RSVP_ROLE_INGRESS && !rsvp_has_merged(sender);
}

bool rsvp_repair_is_remote(struct rsvp_router *r, const struct rsvp_in *in)
{
	const struct rsvp_obj *who = rsvp_msg_obj(&in->msg, RSVP_CLASS_SENDER_TEMPLATE) ?:
				     rsvp_msg_obj(&in->msg, RSVP_CLASS_FILTER_SPEC);
	const struct rsvp_session *session = NULL;
	const struct rsvp_sender *sender;
	u8 type = in->msg.type;
	struct rsvp_sender_key key;

	if (who && rsvp_msg_obj(&in->msg, RSVP_CLASS_SESSION))
		session = rsvp_session_of(r, &in->msg);
	if (!session)
		return false;
	rsvp_get_sender(who, &key);

	rsvp_for_each_sender(sender, session) {
		if (type == RSVP_MSG_RESV || type == RSVP_MSG_RESV_TEAR ||
		    type == RSVP_MSG_PATH_ERR) {
			if (runs_through_bypass(sender))
				return true;
		} else if (sender->key.id == key.id && sender->role != RSVP_ROLE_INGRESS &&
			   (type == RSVP_MSG_PATH_TEAR || !same_key(sender, &key)) &&
			   rsvp_is_protected(sender)) {
			return true;
		}
	}
	return false;
}

/* Whether @route goes where @other must not. A detour round a link ends at that very node. */
static bool thwarts(struct rsvp_subobjs route, struct member other)
{
	struct rsvp_detour_pair pair;
	u32 i;

	for (i = 0; rsvp_get_detour(other.detour, i, &pair); i++)
		if (rsvp_route_names(route, &pair.avoid) &&
		    !rsvp_route_names(other.route, &pair.avoid))
			return true;
	return false;
}

/* No DETOUR unless @sender counts among those that @leader's Path stands for. */
static struct member member_of(const struct rsvp_sender *sender, const struct rsvp_sender *leader)
{
	if (sender == leader ? rsvp_sender_is_cut(leader, RSVP_UPSTREAM) :
			       rsvp_merge_leader(sender) != leader)
		return (struct member){};
	return (struct member){ detour_of(sender), rsvp_sender_ahead(sender) };
}

/* RFC 4090 7.1.2, step 2. @except is a member that is about to change. */
static bool suits_all(struct rsvp_subobjs route, const struct rsvp_sender *leader,
		      const struct rsvp_sender *except)
{
	const struct rsvp_sender *sender;

	rsvp_for_each_sender(sender, leader->session)
		if (sender != except && thwarts(route, member_of(sender, leader)))
			return false;
	return true;
}

/* Step 3: the shortest route that suits all, @newcomer too. */
static const struct rsvp_sender *choose(const struct rsvp_sender *leader,
					const struct rsvp_sender *except, struct member newcomer)
{
	const struct rsvp_sender *sender, *best = NULL;

	rsvp_for_each_sender(sender, leader->session) {
		struct member member = member_of(sender, leader);

		if (member.detour && sender != except &&
		    (!best || member.route.len < rsvp_sender_ahead(best).len) &&
		    !thwarts(member.route, newcomer) && suits_all(member.route, leader, except))
			best = sender;
	}
	return best;
}

const struct rsvp_sender *rsvp_detours_choose(const struct rsvp_sender *leader,
					      struct rsvp_subobjs route)
{
	return suits_all(route, leader, NULL) ? NULL : choose(leader, NULL, (struct member){});
}

static bool can_merge(const struct rsvp_ask *ask, struct member newcomer,
		      const struct rsvp_sender *leader)
{
	const struct rsvp_resv *resv = rsvp_sender_resv(leader);

	if (leader->role == RSVP_ROLE_EGRESS)
		return true;
	if (leader->role == RSVP_ROLE_INGRESS && leader->generalized)
		return false;
	if (detour_of(leader))
		return suits_all(newcomer.route, leader, ask->sender) ||
		       choose(leader, ask->sender, newcomer);
	return !thwarts(rsvp_sender_ahead(leader), newcomer) &&
	       !(resv && thwarts(rsvp_get_subobjs(rsvp_resv_obj(resv, RSVP_CLASS_RRO)), newcomer));
}

static bool same_route(struct rsvp_subobjs a, struct rsvp_subobjs b)
{
	return a.len == b.len && (!a.len || !memcmp(a.data, b.data, a.len));
}

/* The route of an LSP that is under repair here leads nowhere, and is still the same. */
static bool same_way(const struct rsvp_sender *other, const struct rsvp_next *next, bool routed,
		     struct rsvp_subobjs route)
{
	if (!other->branches)
		return routed && !next->link;
	if (routed)
		return next->link && rsvp_route_leads(other->branches, next);
	return rsvp_sender_is_cut(other, RSVP_DOWNSTREAM) &&
	       same_route(route, rsvp_sender_ahead(other));
}

static bool leads(const struct rsvp_sender *other, const struct rsvp_ask *ask,
		  const struct rsvp_next *next, bool routed, struct member newcomer)
{
	const struct rsvp_path_info *info = ask->info;

	if (other == ask->sender || other->rides || other->key.id != info->sender.id ||
	    !rsvp_obj_equal(rsvp_sender_obj(other, RSVP_CLASS_LABEL_REQUEST),
			    rsvp_objs_find(ask->objs, RSVP_CLASS_LABEL_REQUEST)) ||
	    !other->labelled || rsvp_sender_obj(other, RSVP_CLASS_UPSTREAM_LABEL) ||
	    (other->extended && !other->guarded && !detour_of(other)))
		return false;
	/* RFC 4090 7.1.2 */
	if (same_key(other, &info->sender))
		return newcomer.detour && same_way(other, next, routed, newcomer.route) &&
		       (other->branches || rsvp_is_protected(other));

	/* RFC 4090 7.1.1. What comes through a bypass is on the LSP already. */
	if (!rsvp_is_protected(other))
		return false;
	if (ask->phop && rsvp_nbr_is_remote(ask->phop) &&
	    !rsvp_objs_find(ask->objs, RSVP_CLASS_HOP))
		return true;
	return !asks_protection(info->flags, rsvp_objs_find(ask->objs, RSVP_CLASS_FAST_REROUTE),
				newcomer.detour) &&
	       same_way(other, next, routed, newcomer.route) &&
	       (!other->branches || same_route(newcomer.route, rsvp_sender_ahead(other)));
}

static bool has_room(const struct rsvp_ask *ask, const struct rsvp_obj *detour)
{
	u32 len = rsvp_obj_body_len(detour);
	const struct rsvp_sender *other;

	rsvp_for_each_sender(other, ask->session)
		if (other != ask->sender && other->key.id == ask->info->sender.id &&
		    detour_of(other))
			len += rsvp_obj_body_len(detour_of(other));
	return len <= DETOUR_MAX;
}

/* The next hop would take the detour's Path for a change of @other's. */
static bool displaces(const struct rsvp_sender *other, const struct rsvp_ask *ask,
		      const struct rsvp_next *next)
{
	return other != ask->sender && !other->rides && same_key(other, &ask->info->sender) &&
	       other->branches && next->link && rsvp_route_leads(other->branches, next);
}

struct rsvp_sender *rsvp_merge_find(const struct rsvp_ask *ask, struct rsvp_next *next, bool routed)
{
	struct member newcomer = {
		.detour = rsvp_objs_find(ask->objs, RSVP_CLASS_DETOUR),
		.route = rsvp_route_ahead(ask->ero, next->step),
	};
	struct rsvp_sender *other;

	if (newcomer.detour && !has_room(ask, newcomer.detour))
		return ERR_PTR(-EHOSTUNREACH);
	rsvp_for_each_sender(other, ask->session) {
		if (!leads(other, ask, next, routed, newcomer))
			continue;
		if (!can_merge(ask, newcomer, other))
			return ERR_PTR(-EHOSTUNREACH);
		*next = (struct rsvp_next){ .step = next->step };
		if (other->branches) {
			next->link = other->branches->link;
			next->addr = other->branches->via->addr;
		}
		return other;
	}
	rsvp_for_each_sender(other, ask->session)
		if (newcomer.detour && routed && displaces(other, ask, next))
			return ERR_PTR(-EHOSTUNREACH);
	return NULL;
}

/* RFC 4090 7.1.2, step 1. Their points of local repair try again, and then merge. */
void rsvp_detours_yield(struct rsvp_router *r, const struct rsvp_sender *sender)
{
	struct rsvp_fault fault = rsvp_fault(RSVP_ERR_ROUTING, RSVP_ROUTING_NO_ROUTE);
	struct rsvp_sender *other;

	rsvp_for_each_sender(other, sender->session) {
		if (other == sender || other->rides || !same_key(other, &sender->key) ||
		    !detour_of(other) || !other->branches ||
		    other->branches->via != sender->branches->via)
			continue;
		other->gone_downstream = true;
		rsvp_sender_fail(r, other, &fault);
		return;
	}
}

/* RFC 4090 8.1 */
void rsvp_repair_put_path(struct rsvp_writer *w, const struct rsvp_sender *leader)
{
	const struct rsvp_obj *own = detour_of(leader);
	const struct rsvp_sender *sender;
	u32 start, len = 0;

	rsvp_put_obj(w, rsvp_sender_obj(leader, RSVP_CLASS_FAST_REROUTE));
	if (!own)
		return;
	start = rsvp_obj_begin(w, RSVP_CLASS_DETOUR, own->ctype);
	rsvp_for_each_sender(sender, leader->session) {
		const struct rsvp_obj *obj = member_of(sender, leader).detour;

		if (!obj || obj->ctype != own->ctype)
			continue;
		rsvp_put_bytes(w, obj->body, rsvp_obj_body_len(obj));
		len += rsvp_obj_body_len(obj);
	}
	if (!len)
		rsvp_put_bytes(w, own->body, rsvp_obj_body_len(own));
	rsvp_obj_end(w, start);
}
