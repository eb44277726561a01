// SPDX-License-Identifier: GPL-2.0
/*
 * What branch and merge nodes change in a protected LSP's Path and Resv: the
 * associations, the stack of Notify requests (RFC 4873 4.3.1), the administrative
 * status (4.2.3), the SRROs (5) and the In-Place bit (6.2).
 */
#include "proto/notify/admin.h"
#include "proto/segment/model.h"
#include "proto/state/upstream.h"

int rsvp_store_replace(struct rsvp_router *r, struct rsvp_store **store, struct rsvp_objs objs)
{
	struct rsvp_store *copy = NULL;

	if (rsvp_objs_equal(rsvp_store_objs(*store), objs))
		return 0;
	if (objs.len) {
		copy = rsvp_store_copy(r, objs);
		if (!copy)
			return -ENOMEM;
	}
	rsvp_store_free(r, *store);
	*store = copy;
	return 1;
}

static const struct rsvp_addr *own_id(const struct rsvp_router *r, const struct rsvp_cover *cover)
{
	return rsvp_router_id(r, &rsvp_cover_sender(cover)->key.addr);
}

/* The segment of a cover that starts here and has a route, or NULL. */
static const struct rsvp_segment *branching(const struct rsvp_cover *cover)
{
	const struct rsvp_segment *segment = rsvp_cover_segment(cover);

	return segment && segment->route ? segment : NULL;
}

static bool is_rerouted_in_full(const struct rsvp_segment *segment)
{
	return segment->wish.scheme == RSVP_SCHEME_FULL_REROUTE;
}

static void put_branch_path(struct rsvp_router *r, struct rsvp_writer *w,
			    const struct rsvp_cover *cover, const struct rsvp_segment *segment)
{
	rsvp_put_notify_request(w, own_id(r, cover));
	rsvp_put_association(w, &(struct rsvp_association){
		*own_id(r, cover), RSVP_ASSOCIATION_RECOVERY, segment->alias->lsp_id
	});
	/* Nothing else tells the merge node to wait for a recovery LSP. */
	if (is_rerouted_in_full(segment) && !segment->asked)
		rsvp_put_objs(w, rsvp_store_objs(segment->route));
}

static void put_merge_path(struct rsvp_writer *w, const struct rsvp_cover *cover)
{
	const struct rsvp_sender *recovery = rsvp_merge_sender(cover);
	const struct rsvp_obj *rro = rsvp_sender_obj(recovery, RSVP_CLASS_RRO);
	u32 start;

	/* The protected LSP's own Path cannot bring a change now. */
	if (cover->failed && cover->leg.junction->n_working == 1 &&
	    rsvp_admin_of_path(recovery) != rsvp_admin_of_path(rsvp_cover_sender(cover)))
		rsvp_put_admin_status(w, rsvp_admin_of_path(recovery));
	if (!rro || !rsvp_sender_obj(rsvp_cover_sender(cover), RSVP_CLASS_RRO))
		return;
	start = rsvp_obj_begin(w, RSVP_CLASS_SRRO, RSVP_CTYPE_DEFAULT);
	rsvp_put_subobjs(w, rsvp_get_subobjs(rro));
	rsvp_obj_end(w, start);
	rsvp_put_class(w, rsvp_store_objs(recovery->shared), RSVP_CLASS_SRRO);
}

/* One that keeps failing must not keep the routers further on from trying. */
static bool is_in_place(const struct rsvp_segment *segment)
{
	return !segment->asked &&
	       (segment->recalled || rsvp_segment_stands(segment) ||
		(segment->guard.sender && !segment->has_error));
}

static void path_additions(struct rsvp_router *r, struct rsvp_writer *w,
			   const struct rsvp_protected *protected)
{
	const struct rsvp_sender *sender = protected->guard.sender;
	struct rsvp_protection protection = rsvp_sender_protection(sender);
	bool in_place = rsvp_in_place_here(r, sender);
	const struct rsvp_cover *cover;

	list_for_each_entry(cover, &protected->covers, node) {
		if (!rsvp_cover_segment(cover)) {
			put_merge_path(w, cover);
		} else if (branching(cover)) {
			put_branch_path(r, w, cover, branching(cover));
			in_place |= !cover->retired && is_in_place(branching(cover));
		}
	}
	if (in_place != protection.in_place) {
		protection.in_place = in_place;
		rsvp_put_recovery(w, &protection);
	}
}

static bool is_spent(struct rsvp_router *r, const struct rsvp_obj *obj)
{
	struct rsvp_secondary route;

	return rsvp_sero_starts_here(r, obj, &route) &&
	       rsvp_get_protection(rsvp_secondary_protection(&route)).scheme !=
	       RSVP_SCHEME_FULL_REROUTE;
}

static void path_omissions(struct rsvp_router *r, struct rsvp_writer *w,
			   const struct rsvp_protected *protected)
{
	const struct rsvp_cover *cover;
	const struct rsvp_obj *obj;

	rsvp_objs_for_each(obj, rsvp_store_objs(protected->guard.sender->shared))
		if (is_spent(r, obj) || rsvp_sero_awaits_failure(r, obj))
			rsvp_put_obj(w, obj);
	list_for_each_entry(cover, &protected->covers, node)
		if (!rsvp_cover_segment(cover))
			rsvp_put_notify_request(w, &rsvp_merge_sender(cover)->key.addr);
}

/*
 * It starts with the address that the SERO had for us. Our id follows if that is
 * another, as the protected LSP's RRO has it too. A segment that waits for a failure
 * has recorded nothing, and only names its merge node.
 */
static void put_srro(struct rsvp_router *r, struct rsvp_writer *w, const struct rsvp_cover *cover,
		     const struct rsvp_segment *segment)
{
	struct rsvp_protection protection = rsvp_segment_protection(segment);
	const struct rsvp_resv *resv = NULL;
	struct rsvp_secondary route;
	u32 start;

	if (rsvp_segment_is_up(segment))
		resv = rsvp_sender_resv(segment->guard.sender);
	rsvp_get_secondary(rsvp_store_obj(segment->asked ?: segment->route), RSVP_CLASS_SERO,
			   &route);
	protection.operational = rsvp_leg_is_switched(&cover->leg);
	start = rsvp_obj_begin(w, RSVP_CLASS_SRRO, RSVP_CTYPE_DEFAULT);
	rsvp_put_rro_addr(w, &route.branch.addr, 0);
	rsvp_put_subobj_protection(w, &protection);
	if (!rsvp_addr_equal(&route.branch.addr, own_id(r, cover)))
		rsvp_put_rro_addr(w, own_id(r, cover), RSVP_RRO_F_NODE_ID);
	if (resv && rsvp_resv_obj(resv, RSVP_CLASS_RRO))
		rsvp_put_subobjs(w, rsvp_get_subobjs(rsvp_resv_obj(resv, RSVP_CLASS_RRO)));
	else
		rsvp_put_ero_prefix(w, &route.merge.addr, rsvp_addr_bits(&route.merge.addr), true);
	rsvp_obj_end(w, start);
	if (resv)
		rsvp_put_class(w, rsvp_resv_objs(resv), RSVP_CLASS_SRRO);
}

/* A recovery LSP that has this sender's status, and so will reflect it; or NULL. */
static const struct rsvp_sender *reflector(const struct rsvp_cover *cover)
{
	const struct rsvp_segment *segment = rsvp_cover_segment(cover);

	return segment && rsvp_segment_is_up(segment) && segment->junction.n_working == 1 ?
	       segment->guard.sender : NULL;
}

/* Until every branch has answered, upstream gets the status that it got before. */
static void put_status(struct rsvp_writer *w, const struct rsvp_protected *protected)
{
	const struct rsvp_sender *sender = protected->guard.sender, *speaker = sender;
	u32 asked = rsvp_admin_of_path(sender);
	const struct rsvp_cover *cover;
	const struct rsvp_resv *resv;
	bool answered = true;

	list_for_each_entry(cover, &protected->covers, node) {
		if (!reflector(cover))
			continue;
		answered &= rsvp_admin_of_resv(reflector(cover)) == (asked & ~RSVP_ADMIN_F_REFLECT);
		if (cover->failed)
			speaker = reflector(cover);
	}
	resv = rsvp_sender_resv(speaker);
	if (asked & RSVP_ADMIN_F_REFLECT && !answered)
		rsvp_put_class(w, rsvp_store_objs(protected->resv.add), RSVP_CLASS_ADMIN_STATUS);
	else if (resv)
		rsvp_put_obj(w, rsvp_resv_obj(resv, RSVP_CLASS_ADMIN_STATUS));
}

static bool has_branch(const struct rsvp_protected *protected)
{
	const struct rsvp_cover *cover;

	list_for_each_entry(cover, &protected->covers, node)
		if (branching(cover))
			return true;
	return false;
}

static void resv_additions(struct rsvp_router *r, struct rsvp_writer *w,
			   const struct rsvp_protected *protected)
{
	bool records = rsvp_sender_obj(protected->guard.sender, RSVP_CLASS_RRO);
	const struct rsvp_cover *cover;

	list_for_each_entry(cover, &protected->covers, node) {
		if (!rsvp_cover_segment(cover))
			rsvp_put_notify_request(w, &rsvp_merge_sender(cover)->session->key.dst);
		else if (records && branching(cover) && rsvp_segment_stands(branching(cover)))
			put_srro(r, w, cover, branching(cover));
	}
	if (has_branch(protected))
		put_status(w, protected);
}

static void resv_omissions(struct rsvp_router *r, struct rsvp_writer *w,
			   const struct rsvp_protected *protected)
{
	const struct rsvp_cover *cover;
	struct rsvp_secondary route;

	list_for_each_entry(cover, &protected->covers, node)
		if (branching(cover) && rsvp_segment_route(branching(cover), &route))
			rsvp_put_notify_request(w, &route.merge.addr);
	if (has_branch(protected))
		rsvp_put_admin_status(w, 0);
}

typedef void compose_fn(struct rsvp_router *r, struct rsvp_writer *w,
			const struct rsvp_protected *protected);

static bool update(struct rsvp_router *r, struct rsvp_protected *protected,
		   struct rsvp_store **store, compose_fn *compose, int *err)
{
	struct rsvp_writer w;
	int changed;

	rsvp_store_draft(r, &w);
	compose(r, &w, protected);
	changed = rsvp_store_replace(r, store, rsvp_writer_objs(&w));
	if (changed < 0)
		*err = changed;
	return changed > 0;
}

int rsvp_patches_update(struct rsvp_router *r, struct rsvp_protected *protected)
{
	struct rsvp_sender *sender = protected->guard.sender;
	bool path, resv;
	int err = 0;

	path = update(r, protected, &protected->path.add, path_additions, &err);
	path |= update(r, protected, &protected->path.drop, path_omissions, &err);
	resv = update(r, protected, &protected->resv.add, resv_additions, &err);
	resv |= update(r, protected, &protected->resv.drop, resv_omissions, &err);
	if (path && sender->branches)
		rsvp_tx_trigger(r, &sender->branches->tx);
	if (resv && sender->upstream && rsvp_sender_answers(sender))
		rsvp_upstream_send(r, sender);
	if (path || resv)
		rsvp_sender_announce(r, sender);
	return err ?: path || resv;
}

/* The first object of a message that is of one of two classes, or NULL. */
static const struct rsvp_obj *first_of(struct rsvp_objs objs, u8 one, u8 other)
{
	const struct rsvp_obj *obj;

	rsvp_objs_for_each(obj, objs)
		if (obj->class_num == one || obj->class_num == other)
			break;
	return obj;
}

static u32 count_class(const struct rsvp_writer *w, u8 class_num)
{
	const struct rsvp_obj *obj;
	u32 count = 0;

	rsvp_objs_for_each(obj, rsvp_writer_objs(w))
		count += obj->class_num == class_num;
	return count;
}

/* In front of its class, or else of @anchor, which follows the optional objects. */
static void add(struct rsvp_writer *w, const struct rsvp_obj *obj, u8 anchor)
{
	const struct rsvp_obj *at = first_of(rsvp_writer_objs(w), obj->class_num, anchor);
	bool single = obj->class_num == RSVP_CLASS_PROTECTION ||
		      obj->class_num == RSVP_CLASS_ADMIN_STATUS;

	if (!at)
		return;
	if (single && at->class_num != anchor)
		rsvp_writer_cut(w, at, rsvp_obj_len(at));
	else if (at->class_num == anchor && obj->class_num == RSVP_CLASS_NOTIFY_REQUEST)
		at = first_of(rsvp_writer_objs(w), RSVP_CLASS_ADMIN_STATUS, anchor);
	rsvp_writer_insert(w, at, rsvp_obj_alone(obj));
}

/* A sole request for Notify stays, for routers that pass on only the first. */
static void drop_all(struct rsvp_writer *w, const struct rsvp_store *omissions)
{
	const struct rsvp_obj *unwanted, *obj;

	rsvp_objs_for_each(unwanted, rsvp_store_objs(omissions)) {
		if (unwanted->class_num == RSVP_CLASS_ADMIN_STATUS ||
		    (unwanted->class_num == RSVP_CLASS_NOTIFY_REQUEST &&
		     count_class(w, RSVP_CLASS_NOTIFY_REQUEST) < 2))
			continue;
		rsvp_objs_for_each(obj, rsvp_writer_objs(w)) {
			if (rsvp_obj_equal(obj, unwanted)) {
				rsvp_writer_cut(w, obj, rsvp_obj_len(obj));
				break;
			}
		}
	}
}

void rsvp_patch_path(const struct rsvp_patch *patch, struct rsvp_writer *w)
{
	const struct rsvp_obj *obj;

	rsvp_objs_for_each(obj, rsvp_store_objs(patch->add)) {
		if (obj->class_num == RSVP_CLASS_SRRO)
			rsvp_put_obj(w, obj);
		else
			add(w, obj, RSVP_CLASS_SENDER_TEMPLATE);
	}
	drop_all(w, patch->drop);
}

/* Where the flow descriptor after the sender's starts, or NULL. */
static const struct rsvp_obj *end_of_flow(const struct rsvp_writer *w,
					  const struct rsvp_sender *sender)
{
	const struct rsvp_obj *obj;
	bool passed = false;

	rsvp_objs_for_each(obj, rsvp_writer_objs(w)) {
		if (passed && (obj->class_num == RSVP_CLASS_FILTER_SPEC ||
			       obj->class_num == RSVP_CLASS_FLOWSPEC))
			break;
		passed |= obj->class_num == RSVP_CLASS_FILTER_SPEC &&
			  rsvp_sender_matches(sender, obj);
	}
	return obj;
}

/* A Resv for several senders has the status of them all, which is not ours to hold back. */
void rsvp_patch_resv(const struct rsvp_patch *patch, const struct rsvp_sender *sender,
		     struct rsvp_writer *w)
{
	const struct rsvp_obj *obj = rsvp_objs_find(rsvp_writer_objs(w), RSVP_CLASS_ADMIN_STATUS);
	bool alone = count_class(w, RSVP_CLASS_FILTER_SPEC) == 1;

	if (obj && alone && rsvp_objs_find(rsvp_store_objs(patch->drop), RSVP_CLASS_ADMIN_STATUS))
		rsvp_writer_cut(w, obj, rsvp_obj_len(obj));
	rsvp_objs_for_each(obj, rsvp_store_objs(patch->add)) {
		if (obj->class_num == RSVP_CLASS_SRRO)
			rsvp_writer_insert(w, end_of_flow(w, sender), rsvp_obj_alone(obj));
		else if (alone || obj->class_num != RSVP_CLASS_ADMIN_STATUS)
			add(w, obj, RSVP_CLASS_STYLE);
	}
	drop_all(w, patch->drop);
}
