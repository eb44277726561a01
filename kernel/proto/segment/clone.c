// SPDX-License-Identifier: GPL-2.0
/* A recovery LSP's Path, made from that of the LSP that it protects (RFC 4873 4.2, 6.2). */
#include "proto/segment/model.h"

struct rsvp_protection rsvp_segment_protection(const struct rsvp_segment *segment)
{
	struct rsvp_protection protection = rsvp_junction_protection(&segment->junction.protecting);

	protection.link_flags = segment->wish.link_flags;
	protection.segment_scheme = segment->wish.segment_scheme;
	protection.in_place = segment->wish.in_place;
	return protection;
}

static void put_ero(struct rsvp_writer *w, const struct rsvp_secondary *route)
{
	u32 start = rsvp_obj_begin(w, RSVP_CLASS_ERO, RSVP_CTYPE_DEFAULT);
	struct rsvp_subobjs rest = route->hops;
	struct rsvp_subobj hop;

	while (rsvp_subobjs_next(&rest, &hop))
		if (hop.type != RSVP_SUBOBJ_PROTECTION)
			rsvp_put_bytes(w, hop.raw, hop.raw_len);
	rsvp_obj_end(w, start);
}

/* At an ingress, label objects only give the shape of the labels to choose. */
static void put_labels(struct rsvp_writer *w, const struct rsvp_segment *segment,
		       const struct rsvp_sender *model)
{
	rsvp_put_obj(w, rsvp_sender_obj(model, RSVP_CLASS_LABEL_REQUEST));
	if (segment->junction.config.circuit)
		rsvp_put_obj(w, rsvp_sender_obj(model, RSVP_CLASS_SUGGESTED_LABEL));
	rsvp_put_obj(w, rsvp_sender_obj(model, RSVP_CLASS_UPSTREAM_LABEL));
}

/* RFC 4872 7.2: of several working LSPs, it names the one that it serves. */
static void put_associations(struct rsvp_writer *w, const struct rsvp_segment *segment,
			     const struct rsvp_addr *id)
{
	const struct rsvp_leg *served = segment->junction.served;
	const struct rsvp_sender *working = rsvp_segment_model(segment);

	if (served)
		working = rsvp_cover_sender(container_of(served, struct rsvp_cover, leg));
	rsvp_put_association(w, &(struct rsvp_association){
		*id, RSVP_ASSOCIATION_RECOVERY, working->key.id
	});
	if (segment->alias->sharing_id)
		rsvp_put_association(w, &(struct rsvp_association){
			*id, RSVP_ASSOCIATION_SHARING, segment->alias->sharing_id
		});
}

/*
 * An SERO stays behind if it starts here, or further along the protected LSP. All do
 * if that is a recovery LSP too, or the LSPs of one Path could multiply at each hop.
 */
static bool is_inherited(struct rsvp_router *r, const struct rsvp_sender *model,
			 const struct rsvp_obj *obj)
{
	const struct rsvp_resv *resv = rsvp_sender_resv(model);
	struct rsvp_association association;
	struct rsvp_secondary route;

	if (!rsvp_obj_is_opaque(obj) || obj->class_num == RSVP_CLASS_SRRO ||
	    rsvp_get_association(obj, &association))
		return false;
	if (!rsvp_get_secondary(obj, RSVP_CLASS_SERO, &route))
		return true;
	return !rsvp_sender_protection(model).protecting && !rsvp_route_is_ours(r, &route.branch) &&
	       !rsvp_route_position(rsvp_sender_obj(model, RSVP_CLASS_ERO), &route.branch.addr) &&
	       !(resv && rsvp_route_position(rsvp_resv_obj(resv, RSVP_CLASS_RRO),
					     &route.branch.addr));
}

struct rsvp_objs rsvp_segment_clone(struct rsvp_router *r, const struct rsvp_segment *segment)
{
	struct rsvp_protection protection = rsvp_segment_protection(segment);
	const struct rsvp_sender *model = rsvp_segment_model(segment);
	const struct rsvp_addr *id = rsvp_router_id(r, &model->key.addr);
	struct rsvp_secondary route;
	const struct rsvp_obj *obj;
	struct rsvp_writer w;

	rsvp_segment_route(segment, &route);
	rsvp_store_draft(r, &w);
	rsvp_put_obj(&w, rsvp_sender_obj(model, RSVP_CLASS_SENDER_TSPEC));
	rsvp_put_obj(&w, rsvp_sender_obj(model, RSVP_CLASS_ADSPEC));
	put_labels(&w, segment, model);
	put_ero(&w, &route);
	if (rsvp_sender_obj(model, RSVP_CLASS_RRO))
		rsvp_obj_end(&w, rsvp_obj_begin(&w, RSVP_CLASS_RRO, RSVP_CTYPE_DEFAULT));
	rsvp_put_recovery(&w, &protection);
	/* Shared mesh has no flag of its own, and is asked for by the S bit. */
	if (protection.secondary && segment->wish.secondary)
		rsvp_put_primary_route(r, &w, model, &route.merge.addr);
	rsvp_put_notify_request(&w, id);
	if (segment->junction.n_working == 1)
		rsvp_put_obj(&w, rsvp_sender_obj(model, RSVP_CLASS_ADMIN_STATUS));
	put_associations(&w, segment, id);
	rsvp_objs_for_each(obj, rsvp_store_objs(model->shared))
		if (is_inherited(r, model, obj))
			rsvp_put_obj(&w, obj);
	return rsvp_writer_objs(&w);
}
