// SPDX-License-Identifier: GPL-2.0
#include "wire/check.h"
#include "wire/secondary.h"

bool rsvp_secondary_is_valid(const struct rsvp_obj *obj)
{
	struct rsvp_refusal why;

	return (obj->class_num == RSVP_CLASS_SERO || obj->class_num == RSVP_CLASS_SRRO) &&
	       obj->ctype == RSVP_CTYPE_DEFAULT && rsvp_check_rro(obj, &why) == RSVP_OBJ_VALID;
}

static void read_protection(struct rsvp_secondary *route)
{
	struct rsvp_subobjs rest = route->hops;
	struct rsvp_subobj sub;
	u32 len;

	route->has_protection = rsvp_subobjs_next(&rest, &sub) &&
				sub.type == RSVP_SUBOBJ_PROTECTION;
	if (!route->has_protection)
		return;
	len = min_t(u32, sub.raw_len, sizeof(route->protection));
	memcpy(route->protection, sub.raw, len);
	route->protection[0] = cpu_to_be32(len << 16 | RSVP_CLASS_PROTECTION << 8 | sub.raw[3]);
	route->hops = rest;
}

bool rsvp_get_secondary(const struct rsvp_obj *obj, u8 class_num, struct rsvp_secondary *route)
{
	struct rsvp_subobjs rest;
	struct rsvp_subobj sub;

	if (obj->class_num != class_num || !rsvp_secondary_is_valid(obj))
		return false;
	route->hops = rsvp_get_subobjs(obj);
	if (!rsvp_subobjs_next(&route->hops, &route->branch) ||
	    !rsvp_subobj_is_node(&route->branch))
		return false;
	read_protection(route);
	route->merge = route->branch;
	for (rest = route->hops; rsvp_subobjs_next(&rest, &sub);)
		if (rsvp_subobj_is_node(&sub))
			route->merge = sub;
	return true;
}

const struct rsvp_obj *rsvp_secondary_protection(const struct rsvp_secondary *route)
{
	const struct rsvp_obj *obj = (const void *)route->protection;

	return route->has_protection && rsvp_obj_is_valid(obj) ? obj : NULL;
}

void rsvp_put_subobj_protection(struct rsvp_writer *w, const struct rsvp_protection *protection)
{
	rsvp_put_u32(w, RSVP_SUBOBJ_PROTECTION << 24 | 4 * RSVP_PROTECTION_WORDS << 16 |
			RSVP_CTYPE_PROTECTION_RECOVERY);
	rsvp_put_protection_body(w, protection);
}

/* A router that does not know the class puts them in front of all filters. */
void rsvp_put_srros_of(struct rsvp_writer *w, const struct rsvp_msg *resv,
		       const struct rsvp_obj *filter, u32 limit)
{
	const struct rsvp_obj *obj, *owner = filter;

	rsvp_objs_for_each(obj, resv->objs) {
		if (obj->class_num == RSVP_CLASS_FILTER_SPEC) {
			owner = obj;
		} else if (obj->class_num == RSVP_CLASS_SRRO && owner == filter && limit) {
			rsvp_put_obj(w, obj);
			limit--;
		}
	}
}

/* The first two subobjects stay, and so does the last node with its labels. */
static void shorten(struct rsvp_writer *w, struct rsvp_obj *srro, u32 room)
{
	struct rsvp_secondary route;
	struct rsvp_subobjs rest;
	struct rsvp_subobj sub;
	u32 len;

	if (!rsvp_get_secondary(srro, RSVP_CLASS_SRRO, &route))
		return;
	if (!route.has_protection)
		rsvp_subobjs_next(&route.hops, &sub);
	for (rest = route.hops; rsvp_subobjs_next(&rest, &sub) && sub.raw <= route.merge.raw;) {
		len = sub.raw - route.hops.data;
		if (!len || !rsvp_subobj_is_node(&sub) ||
		    (w->len - len > room && sub.raw != route.merge.raw))
			continue;
		w->buf[sub.raw - w->buf] |= RSVP_SUBOBJ_LOOSE;
		srro->length = cpu_to_be16(rsvp_obj_len(srro) - len);
		rsvp_writer_cut(w, route.hops.data, len);
		return;
	}
}

void rsvp_srros_shrink(struct rsvp_writer *w, u32 room)
{
	const struct rsvp_obj *obj;

	rsvp_objs_for_each(obj, rsvp_writer_objs(w))
		if (w->len > room)
			shorten(w, (struct rsvp_obj *)obj, room);
	while (w->len > room && (obj = rsvp_objs_find(rsvp_writer_objs(w), RSVP_CLASS_SRRO)))
		rsvp_writer_cut(w, obj, rsvp_obj_len(obj));
}
