// SPDX-License-Identifier: GPL-2.0
/*
 * The meet of an end-to-end recovery, which lasts as long as any of its LSPs. A
 * working LSP comes back from a failure with a new LSP id, so the legs of 1:N are
 * told apart by the names of their LSPs.
 */
#include <linux/overflow.h>
#include <linux/slab.h>

#include "proto/gmpls/lsp.h"
#include "proto/recovery/internal.h"
#include "proto/state/sender.h"

struct egress;

/* A tail, and the traffic that it sends back. */
struct outlet {
	struct rsvp_tail_claim claim;
	struct rsvp_feed feed;
	struct egress *egress;
	const struct rsvp_leg *leg;	/* NULL for extra traffic */
};

struct client {
	struct rsvp_leg leg;
	struct outlet outlet;
	u32 name_len;
	u8 name[];
};

struct egress {
	struct rsvp_junction junction;
	struct outlet extra;
	bool bidirectional;
};

static const struct rsvp_junction_ops egress_ops;

static struct egress *egress_of(const struct rsvp_junction *j)
{
	return container_of(j, struct egress, junction);
}

static struct client *client_of(const struct rsvp_leg *leg)
{
	return container_of(leg, struct client, leg);
}

static void outlet_lost(struct rsvp_router *r, struct rsvp_tail_claim *claim)
{
	struct outlet *outlet = container_of(claim, struct outlet, claim);

	outlet->feed = (struct rsvp_feed){};
	rsvp_junction_update(r, &outlet->egress->junction);
}

static const struct rsvp_sender *outlet_sender(const struct rsvp_tail_claim *claim)
{
	const struct outlet *outlet = container_of(claim, struct outlet, claim);
	const struct rsvp_junction *j = &outlet->egress->junction;

	if (outlet->leg && !rsvp_leg_is_switched(outlet->leg))
		return outlet->leg->sender;
	return outlet->leg || rsvp_junction_carries_extra(j) ? j->protecting.sender : NULL;
}

static void outlet_init(struct outlet *outlet, struct egress *egress, const struct rsvp_leg *leg)
{
	outlet->claim.lost = outlet_lost;
	outlet->claim.sender = outlet_sender;
	outlet->egress = egress;
	outlet->leg = leg;
}

/* Takes a tail that suits @sender under that name, or with NULL gives it back. */
static bool outlet_claim(struct rsvp_router *r, struct outlet *outlet,
			 const struct rsvp_sender *sender, const u8 *name, u32 name_len)
{
	const struct rsvp_tail *before = outlet->claim.tail;
	struct rsvp_tail_wish wish = {
		.name = name,
		.name_len = name_len,
		.circuit = outlet->egress->junction.config.circuit,
		.extra_traffic = !outlet->leg,
	};

	if (!sender) {
		rsvp_tail_unclaim(r, &outlet->claim);
		outlet->feed = (struct rsvp_feed){};
	} else if (!before) {
		wish.from = sender->key.addr;
		wish.kept = rsvp_kept_of(sender) ? rsvp_kept_of(sender)->tail : 0;
		rsvp_tail_claim(r, &outlet->claim, &wish);
	}
	return outlet->claim.tail != before;
}

static const struct rsvp_sender *any_sender(const struct rsvp_leg *leg)
{
	const struct rsvp_seat *member = rsvp_leg_member(leg);

	return member ? member->sender : NULL;
}

/* One of several legs that has no LSP left may have been deleted, and must let go. */
static const struct rsvp_sender *voucher(const struct rsvp_router *r, const struct rsvp_leg *leg)
{
	const struct rsvp_junction *j = leg->junction;

	if (any_sender(leg))
		return any_sender(leg);
	if (j->served == leg || j->n_working == 1 || rsvp_leg_is_recovering(r, leg))
		return any_sender(&j->protecting);
	return NULL;
}

/* Returns whether any tail has come or gone. */
static bool claim_tails(struct rsvp_router *r, struct egress *egress)
{
	struct rsvp_junction *j = &egress->junction;
	const struct rsvp_sender *protecting = any_sender(&j->protecting);
	struct rsvp_path_info path = {};
	struct rsvp_leg *leg;
	bool changed = false;

	if (!j->config.circuit && !egress->bidirectional)
		return false;
	list_for_each_entry(leg, &j->working, node) {
		struct client *client = client_of(leg);

		changed |= outlet_claim(r, &client->outlet, voucher(r, leg), client->name,
					client->name_len);
	}
	/* While it serves a leg, the protecting LSP may have that one's name. */
	if (j->config.scheme != RSVP_SCHEME_1_TO_N || (protecting && j->served))
		return changed;
	if (protecting)
		rsvp_sender_path_info(protecting, &path);
	outlet_claim(r, &egress->extra, protecting, path.name, path.name_len);
	changed |= j->config.has_extra != !!egress->extra.claim.tail;
	j->config.has_extra = egress->extra.claim.tail;
	return changed;
}

static void outlet_feed(struct rsvp_router *r, struct outlet *outlet)
{
	struct rsvp_tail_info info;

	if (!outlet->claim.tail)
		return;
	rsvp_tail_info(outlet->claim.tail, &info);
	rsvp_junction_feed(r, &outlet->egress->junction, outlet->leg, &outlet->feed, info.tunnel,
			   0);
}

static void egress_changed(struct rsvp_router *r, struct rsvp_junction *j)
{
	struct rsvp_leg *leg;

	if (claim_tails(r, egress_of(j)))
		rsvp_junction_update(r, j);
	outlet_feed(r, &egress_of(j)->extra);
	list_for_each_entry(leg, &j->working, node)
		outlet_feed(r, &client_of(leg)->outlet);
}

static void client_free(struct rsvp_router *r, struct rsvp_leg *leg)
{
	rsvp_tail_unclaim(r, &client_of(leg)->outlet.claim);
	rsvp_leg_del(r, leg);
	kfree(client_of(leg));
}

static void egress_free(struct rsvp_router *r, struct rsvp_junction *j)
{
	while (j->n_working)
		client_free(r, list_first_entry(&j->working, struct rsvp_leg, node));
	rsvp_tail_unclaim(r, &egress_of(j)->extra.claim);
	rsvp_junction_exit(r, j);
	kfree(egress_of(j));
}

static u32 egress_port(const struct rsvp_junction *j, const struct rsvp_leg *leg)
{
	const struct outlet *outlet = leg ? &client_of(leg)->outlet : &egress_of(j)->extra;

	return outlet->claim.tail ? rsvp_tail_config(outlet->claim.tail)->port : 0;
}

static const struct rsvp_junction_ops egress_ops = {
	.changed = egress_changed,
	.vacated = egress_free,
	.port = egress_port,
};

/* At the limit, a leg that is left over from an LSP makes room. */
static void make_room(struct rsvp_router *r, struct rsvp_junction *j)
{
	struct rsvp_leg *leg;

	if (j->n_working < RSVP_WORKING_LEGS_MAX)
		return;
	list_for_each_entry(leg, &j->working, node) {
		if (!list_empty(&leg->members) || j->served == leg)
			continue;
		client_free(r, leg);
		return;
	}
}

static struct rsvp_leg *leg_for(struct rsvp_router *r, struct egress *egress, const u8 *name,
				u32 name_len)
{
	struct rsvp_junction *j = &egress->junction;
	struct client *client;
	struct rsvp_leg *leg;
	int err;

	list_for_each_entry(leg, &j->working, node) {
		client = client_of(leg);
		if (j->config.scheme != RSVP_SCHEME_1_TO_N ||
		    (client->name_len == name_len &&
		     (!name_len || !memcmp(client->name, name, name_len))))
			return leg;
	}
	make_room(r, j);
	client = kzalloc(struct_size(client, name, name_len), GFP_KERNEL);
	if (!client)
		return ERR_PTR(-ENOMEM);
	client->name_len = name_len;
	if (name_len)
		memcpy(client->name, name, name_len);
	outlet_init(&client->outlet, egress, &client->leg);
	err = rsvp_leg_add(r, j, &client->leg);
	if (!err)
		return &client->leg;
	kfree(client);
	return ERR_PTR(err);
}

/* A protecting LSP may name one that is not here. That is taken to be its namesake. */
static int foresee_leg(struct rsvp_router *r, struct egress *egress,
		       const struct rsvp_sender *sender, const struct rsvp_path_info *path)
{
	struct rsvp_junction *j = &egress->junction;
	struct rsvp_association last;
	struct rsvp_leg *leg;

	rsvp_last_association(rsvp_store_objs(sender->shared), &last);
	if (j->config.scheme == RSVP_SCHEME_1_TO_N &&
	    (!path->protection.operational || j->phase >= RSVP_PHASE_SWITCHED))
		return 0;
	list_for_each_entry(leg, &j->working, node) {
		if (leg->key.id != last.id)
			continue;
		if (!list_empty(&leg->members))
			return 0;
		leg->key.ctype = 0;
	}
	leg = leg_for(r, egress, path->name, path->name_len);
	if (IS_ERR(leg))
		return PTR_ERR(leg);
	if (!leg->sender && last.id != sender->key.id) {
		leg->key = sender->key;
		leg->key.id = last.id;
	}
	return 0;
}

static struct rsvp_seat *membership(const struct rsvp_sender *sender)
{
	struct rsvp_seat *member;

	rsvp_for_each_membership(member, sender)
		if (member->leg->junction->config.ops == &egress_ops)
			break;
	return member;
}

const char *rsvp_recovery_tail(const struct rsvp_sender *sender)
{
	const struct rsvp_seat *member = membership(sender);
	const struct rsvp_junction *j = member ? member->leg->junction : NULL;
	const struct rsvp_leg *leg = member ? member->leg : NULL;
	const struct rsvp_tail *tail;

	if (!leg)
		return NULL;
	if (rsvp_leg_protects(leg))
		leg = j->config.scheme == RSVP_SCHEME_1_TO_N ? j->served : rsvp_sole_leg(j);
	tail = (leg ? &client_of(leg)->outlet : &egress_of(j)->extra)->claim.tail;
	return tail ? rsvp_tail_config(tail)->name : NULL;
}

static bool suits(const struct rsvp_junction *j, const struct rsvp_sender *sender)
{
	const struct rsvp_glsp *lsp = rsvp_glsp_of(sender);

	return j->config.scheme == rsvp_sender_protection(sender).scheme &&
	       j->config.circuit == lsp->circuit &&
	       egress_of(j)->bidirectional == rsvp_glsp_is_bidirectional(lsp);
}

static struct egress *egress_get(struct rsvp_router *r, const struct rsvp_sender *sender)
{
	const struct rsvp_glsp *lsp = rsvp_glsp_of(sender);
	struct rsvp_junction_config config = {
		.ops = &egress_ops,
		.side = RSVP_MEET,
		.scheme = rsvp_sender_protection(sender).scheme,
		.circuit = lsp->circuit,
		.end_to_end = true,
		.hold_off = RSVP_TIME_DEFAULT,
	};
	const struct rsvp_seat *member;
	const struct rsvp_sender *other;
	struct egress *egress;

	rsvp_for_each_sender(other, sender->session) {
		member = membership(other);
		if (member && rsvp_addr_equal(&other->key.addr, &sender->key.addr) &&
		    suits(member->leg->junction, sender))
			return egress_of(member->leg->junction);
	}
	egress = kzalloc(sizeof(*egress), GFP_KERNEL);
	if (!egress || rsvp_junction_init(r, &egress->junction, &config)) {
		kfree(egress);
		return NULL;
	}
	egress->bidirectional = rsvp_glsp_is_bidirectional(lsp);
	outlet_init(&egress->extra, egress, NULL);
	return egress;
}

/* RFC 4872 16: an end-to-end association has the LSP's own source. */
static bool is_end_to_end(const struct rsvp_sender *sender, const struct rsvp_protection *bits)
{
	struct rsvp_association association;
	const struct rsvp_seat *member;
	const struct rsvp_obj *obj;

	rsvp_for_each_membership(member, sender)
		if (rsvp_leg_protects(member->leg) && !member->leg->junction->config.end_to_end)
			return false;
	rsvp_objs_for_each(obj, rsvp_store_objs(sender->shared))
		if (rsvp_get_association(obj, &association) &&
		    association.type == RSVP_ASSOCIATION_RECOVERY &&
		    rsvp_addr_equal(&association.source, &sender->key.addr))
			return bits->scheme > RSVP_SCHEME_FULL_REROUTE;
	return false;
}

int rsvp_egress_join(struct rsvp_router *r, struct rsvp_sender *sender)
{
	struct rsvp_seat *member = membership(sender);
	struct rsvp_path_info path;
	struct egress *egress;
	struct rsvp_leg *leg;
	bool wanted;
	int err = 0;

	rsvp_sender_path_info(sender, &path);
	wanted = is_end_to_end(sender, &path.protection);
	if (member && (!wanted || !suits(member->leg->junction, sender)))
		rsvp_member_leave(r, member);
	if (!wanted)
		return 0;
	egress = egress_get(r, sender);
	if (!egress)
		return -ENOMEM;

	leg = &egress->junction.protecting;
	if (path.protection.protecting)
		err = foresee_leg(r, egress, sender, &path);
	else
		leg = leg_for(r, egress, path.name, path.name_len);
	err = err ?: PTR_ERR_OR_ZERO(leg) ?: rsvp_leg_join(r, leg, sender);
	if (!err)
		claim_tails(r, egress);
	else if (rsvp_junction_is_vacant(&egress->junction))
		egress_free(r, &egress->junction);
	return err;
}
