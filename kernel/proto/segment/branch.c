// SPDX-License-Identifier: GPL-2.0
/* The segments that start here: making them, their identities, and their end. */
#include <linux/err.h>
#include <linux/jhash.h>
#include <linux/slab.h>

#include "proto/head/head.h"
#include "proto/segment/model.h"
#include "proto/state/association.h"

static const struct rhashtable_params shared_params = {
	.head_offset		= offsetof(struct rsvp_segment, by_likeness),
	.key_offset		= offsetof(struct rsvp_segment, likeness),
	.key_len		= sizeof(u32),
	.automatic_shrinking	= true,
};

struct rsvp_sender *rsvp_segment_model(const struct rsvp_segment *segment)
{
	const struct rsvp_junction *junction = &segment->junction;

	if (list_empty(&junction->working))
		return NULL;
	return rsvp_cover_sender(list_first_entry(&junction->working, struct rsvp_cover, leg.node));
}

bool rsvp_segment_route(const struct rsvp_segment *segment, struct rsvp_secondary *route)
{
	return segment->route &&
	       rsvp_get_secondary(rsvp_store_obj(segment->route), RSVP_CLASS_SERO, route);
}

u32 rsvp_route_position(const struct rsvp_obj *route, const struct rsvp_addr *addr)
{
	struct rsvp_subobj hop;
	u32 position = 0;

	rsvp_for_each_subobj(&hop, route) {
		position++;
		if (rsvp_subobj_is_node(&hop) && rsvp_addr_equal(&hop.addr, addr))
			return position;
	}
	return 0;
}

/* The two routes enter the merge node by different addresses, but may both have its id. */
u32 rsvp_segment_reach(const struct rsvp_segment *segment, const struct rsvp_sender *sender)
{
	const struct rsvp_resv *resv = rsvp_sender_resv(sender);
	const struct rsvp_obj *rro = resv ? rsvp_resv_obj(resv, RSVP_CLASS_RRO) : NULL;
	struct rsvp_addr last = {};
	struct rsvp_secondary route;
	struct rsvp_subobj hop;

	if (!rsvp_segment_route(segment, &route))
		return 0;
	resv = segment->guard.sender ? rsvp_sender_resv(segment->guard.sender) : NULL;
	rsvp_for_each_subobj(&hop, resv ? rsvp_resv_obj(resv, RSVP_CLASS_RRO) : NULL)
		if (rsvp_subobj_is_node(&hop))
			last = hop.addr;
	return rsvp_route_position(rro, &route.merge.addr) ?: rsvp_route_position(rro, &last);
}

static void unlist(struct rsvp_router *r, struct rsvp_segment *segment)
{
	if (segment->listed)
		rhashtable_remove_fast(&r->segments->shared, &segment->by_likeness, shared_params);
	segment->listed = false;
}

static void segment_free(struct rsvp_router *r, struct rsvp_segment *segment)
{
	struct rsvp_alias *alias = segment->alias;

	rsvp_segment_end(r, segment);
	rsvp_junction_exit(r, &segment->junction);
	rsvp_timer_stop(r, &segment->timer);
	unlist(r, segment);
	list_del(&segment->node);
	if (segment->tunnel_id)
		rsvp_heads_return_tunnel_id(r, segment->tunnel_id);
	if (alias && !--alias->refs) {
		rsvp_heads_return_lsp_id(r, alias->lsp_id);
		kfree(alias);
	}
	rsvp_store_free(r, segment->asked);
	rsvp_store_free(r, segment->route);
	rsvp_store_free(r, segment->culprits);
	kfree(segment);
}

/* RFC 4873 4.2.4: the recovery LSP goes with the last LSP that it protects. */
static void review(struct rsvp_router *r, struct rsvp_junction *junction)
{
	struct rsvp_segment *segment = container_of(junction, struct rsvp_segment, junction);
	u64 due;

	if (list_empty(&junction->working)) {
		segment_free(r, segment);
		return;
	}
	due = rsvp_segment_signal(r, segment);
	if (due != RSVP_NEVER)
		rsvp_timer_by(r, &segment->timer, due);
	rsvp_covers_wake(r, junction);
}

static void timer_due(struct rsvp_router *r, struct rsvp_timer *timer)
{
	review(r, &container_of(timer, struct rsvp_segment, timer)->junction);
}

static const struct rsvp_junction_ops junction_ops = { .changed = review };

static u32 hash_obj(const struct rsvp_obj *obj, u32 seed)
{
	return obj ? jhash(obj, rsvp_obj_len(obj), seed) : seed;
}

/* Ids follow from the protected LSP's, so that a crash comes up with the same. */
static u32 hash_session(const struct rsvp_sender *sender)
{
	return jhash(&sender->session->key, sizeof(sender->session->key), 0);
}

static u32 hash_sender(const struct rsvp_sender *sender)
{
	return jhash(&sender->key, sizeof(sender->key), hash_session(sender));
}

static bool shares_with(const struct rsvp_protected *protected, u16 sharing_id)
{
	const struct rsvp_cover *cover;

	list_for_each_entry(cover, &protected->covers, node)
		if (rsvp_cover_segment(cover) && !cover->retired &&
		    rsvp_cover_segment(cover)->alias->sharing_id == sharing_id)
			return true;
	return false;
}

/* The segment that a new one replaces: a retired one, or one of an older LSP of the session. */
static struct rsvp_cover *find_predecessor(const struct rsvp_protected *protected)
{
	struct rsvp_cover *cover, *found = NULL;
	const struct rsvp_protected *other;
	const struct rsvp_segment *segment;
	const struct rsvp_sender *sender;

	rsvp_for_each_sender(sender, protected->guard.sender->session) {
		other = rsvp_protected_of(sender);
		if (!other)
			continue;
		list_for_each_entry(cover, &other->covers, node) {
			segment = rsvp_cover_segment(cover);
			if (!segment || segment->junction.n_working > 1 ||
			    shares_with(protected, segment->alias->sharing_id))
				continue;
			if (other == protected)
				return cover;
			found = found ?: cover;
		}
	}
	return found;
}

/*
 * A successor keeps the LSP id, as a new one could not reach the merge node while
 * the working path is broken. The id of a new one differs from the protected LSP's,
 * or the association would read as a lockout (RFC 4872 13).
 */
static int take_alias(struct rsvp_router *r, struct rsvp_segment *segment,
		      const struct rsvp_protected *protected, const struct rsvp_segment_plan *plan)
{
	const struct rsvp_cover *old = find_predecessor(protected);
	struct rsvp_alias *alias = old ? rsvp_cover_segment(old)->alias : NULL;
	const struct rsvp_sender *sender = protected->guard.sender;
	int id;

	if (old && old->protected == protected && !plan->route) {
		segment->alias = alias;
		alias->refs++;
		return 0;
	}
	id = rsvp_heads_borrow_lsp_id(r, plan->lsp_id, sender->key.id);
	if (id < 0)
		return id;
	segment->alias = kzalloc(sizeof(*alias), GFP_KERNEL);
	if (!segment->alias) {
		rsvp_heads_return_lsp_id(r, id);
		return -ENOMEM;
	}
	*segment->alias = (struct rsvp_alias){ 1, id, plan->sharing_id };
	if (!plan->sharing_id && alias)
		segment->alias->sharing_id = alias->sharing_id;
	else if (!plan->sharing_id)
		segment->alias->sharing_id =
			rsvp_sharing_id_unused(r, rsvp_router_id(r, &sender->key.addr), id);
	return 0;
}

static int identify(struct rsvp_router *r, struct rsvp_segment *segment,
		    const struct rsvp_protected *protected, const struct rsvp_obj *sero)
{
	const struct rsvp_sender *sender = protected->guard.sender;
	struct rsvp_segment_plan plan = {
		.tunnel_id = hash_obj(sero, hash_sender(sender)),
		.lsp_id = hash_sender(sender),
	};
	int id;

	rsvp_segment_recall(sender, sero, &plan);
	segment->recalled = plan.route;
	if (plan.route && rsvp_store_replace(r, &segment->route, rsvp_obj_alone(plan.route)) < 0)
		return -ENOMEM;
	if (sero && rsvp_store_replace(r, &segment->asked, rsvp_obj_alone(sero)) < 0)
		return -ENOMEM;
	id = rsvp_heads_borrow_tunnel_id(r, plan.tunnel_id);
	if (id < 0)
		return id;
	segment->tunnel_id = id;
	return take_alias(r, segment, protected, &plan);
}

static struct rsvp_segment *segment_new(struct rsvp_router *r, struct rsvp_protected *protected,
					const struct rsvp_obj *sero,
					const struct rsvp_protection *wish)
{
	struct rsvp_segment *segment = kzalloc(sizeof(*segment), GFP_KERNEL);
	struct rsvp_junction_config config = {
		.ops = &junction_ops,
		.side = RSVP_PART,
		.scheme = wish->scheme,
		.circuit = rsvp_sender_is_circuit(protected->guard.sender),
		.hold_off = RSVP_TIME_DEFAULT,
		.wait_to_restore = RSVP_TIME_DEFAULT,
	};
	int err;

	if (!segment || rsvp_junction_init(r, &segment->junction, &config)) {
		kfree(segment);
		return ERR_PTR(-ENOMEM);
	}
	segment->wish = *wish;
	list_add_tail(&segment->node, &r->segments->all);
	rsvp_timer_init(&segment->timer, timer_due, RSVP_TIMER_BULK);
	rsvp_segment_signal_init(segment);
	err = identify(r, segment, protected, sero);
	if (!err)
		return segment;
	segment_free(r, segment);
	return ERR_PTR(err);
}

/* What LSPs must agree in, beside their SERO, to share a 1:N recovery LSP. */
static const u8 alike_classes[] = { RSVP_CLASS_SENDER_TSPEC, RSVP_CLASS_LABEL_REQUEST };

static u32 likeness_of(const struct rsvp_sender *sender, const struct rsvp_obj *sero)
{
	u32 hash = hash_obj(sero, !rsvp_sender_obj(sender, RSVP_CLASS_UPSTREAM_LABEL));
	size_t i;

	for (i = 0; i < ARRAY_SIZE(alike_classes); i++)
		hash = hash_obj(rsvp_sender_obj(sender, alike_classes[i]), hash);
	return hash;
}

/* The two ends tell the working LSPs apart by their LSP ids. */
static bool may_share(const struct rsvp_segment *segment, const struct rsvp_sender *sender,
		      const struct rsvp_obj *sero)
{
	const struct rsvp_sender *model = rsvp_segment_model(segment);
	const struct rsvp_cover *cover;
	size_t i;

	if (!model || segment->junction.n_working == RSVP_WORKING_LEGS_MAX || segment->deleted ||
	    sender->key.id == segment->alias->lsp_id ||
	    !rsvp_obj_equal(rsvp_store_obj(segment->asked), sero) ||
	    !rsvp_sender_obj(model, RSVP_CLASS_UPSTREAM_LABEL) !=
	    !rsvp_sender_obj(sender, RSVP_CLASS_UPSTREAM_LABEL))
		return false;
	for (i = 0; i < ARRAY_SIZE(alike_classes); i++)
		if (!rsvp_obj_equal(rsvp_sender_obj(model, alike_classes[i]),
				    rsvp_sender_obj(sender, alike_classes[i])))
			return false;
	rsvp_for_each_cover(cover, &segment->junction)
		if (rsvp_cover_sender(cover)->key.id == sender->key.id)
			return false;
	return true;
}

int rsvp_segment_cover(struct rsvp_router *r, struct rsvp_protected *protected,
		       const struct rsvp_obj *sero, const struct rsvp_protection *wish)
{
	bool shareable = sero && wish->scheme == RSVP_SCHEME_1_TO_N;
	struct rhashtable *table = &r->segments->shared;
	struct rsvp_segment *segment = NULL;
	struct rsvp_cover *cover;
	u32 likeness = 0;

	if (shareable) {
		likeness = likeness_of(protected->guard.sender, sero);
		segment = rhashtable_lookup_fast(table, &likeness, shared_params);
	}
	if (segment && may_share(segment, protected->guard.sender, sero))
		return PTR_ERR_OR_ZERO(rsvp_cover_add(r, protected, &segment->junction));
	if (segment)
		unlist(r, segment);

	segment = segment_new(r, protected, sero, wish);
	if (IS_ERR(segment))
		return PTR_ERR(segment);
	cover = rsvp_cover_add(r, protected, &segment->junction);
	if (IS_ERR(cover)) {
		segment_free(r, segment);
		return PTR_ERR(cover);
	}
	segment->likeness = likeness;
	segment->listed = shareable &&
			  !rhashtable_insert_fast(table, &segment->by_likeness, shared_params);
	return 0;
}

int rsvp_segments_init(struct rsvp_router *r)
{
	r->segments = kzalloc(sizeof(*r->segments), GFP_KERNEL);
	if (!r->segments || rhashtable_init(&r->segments->shared, &shared_params)) {
		kfree(r->segments);
		return -ENOMEM;
	}
	INIT_LIST_HEAD(&r->segments->all);
	return 0;
}

void rsvp_segments_exit(struct rsvp_router *r)
{
	struct rsvp_segment *segment, *next;

	list_for_each_entry_safe(segment, next, &r->segments->all, node)
		segment_free(r, segment);
	rhashtable_destroy(&r->segments->shared);
	kfree(r->segments);
}
