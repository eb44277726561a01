/* SPDX-License-Identifier: GPL-2.0 */
/* The subobjects of EXPLICIT_ROUTE and RECORD_ROUTE (RFC 3209 4.3, 4.4). */
#ifndef RSVP_WIRE_ROUTE_H
#define RSVP_WIRE_ROUTE_H

#include "wire/addr.h"
#include "wire/writer.h"

enum rsvp_subobj_type {
	RSVP_SUBOBJ_IPV4	= 1,
	RSVP_SUBOBJ_IPV6	= 2,
	RSVP_SUBOBJ_LABEL	= 3,
	RSVP_SUBOBJ_UNNUMBERED	= 4,
	RSVP_SUBOBJ_AS		= 32,
	RSVP_SUBOBJ_PROTECTION	= 37,
};

/* In the type's byte. */
#define RSVP_SUBOBJ_LOOSE	0x80

/* The subobjects not yet read. Copy the struct to look ahead. */
struct rsvp_subobjs {
	const u8 *data;
	u32 len;
	bool is_ero;
	bool may_be_loose;
};

/**
 * struct rsvp_subobj - one subobject; fields that its type lacks are zero
 * @addr: the address or prefix, or the router id of an unnumbered interface
 * @if_id: the unnumbered interface (RFC 3477)
 * @label: the label, or the first word of a longer one
 * @asn: the autonomous system
 * @type: an enum rsvp_subobj_type, or any other number
 * @loose: the L bit of an ERO
 * @prefix_len: at most the bits of the family of @addr
 * @flags: RSVP_RRO_F_* for an address, RSVP_LABEL_F_* for a label
 * @label_ctype: the C-Type of the LABEL object that @label came from
 * @raw_len: the length on the wire
 * @raw: the whole subobject; rsvp_put_bytes() passes on one of any type
 */
struct rsvp_subobj {
	struct rsvp_addr addr;
	u32 if_id;
	u32 label;
	u16 asn;
	u8 type;
	bool loose;
	u8 prefix_len;
	u8 flags;
	u8 label_ctype;
	u8 raw_len;
	const u8 *raw;
};

static inline bool rsvp_subobj_is_addr(const struct rsvp_subobj *sub)
{
	return sub->type == RSVP_SUBOBJ_IPV4 || sub->type == RSVP_SUBOBJ_IPV6;
}

static inline bool rsvp_subobj_is_node(const struct rsvp_subobj *sub)
{
	return rsvp_subobj_is_addr(sub) || sub->type == RSVP_SUBOBJ_UNNUMBERED;
}

/* A valid ERO has a subobject, an RRO need not. NULL gives none. */
static inline struct rsvp_subobjs rsvp_get_subobjs(const struct rsvp_obj *obj)
{
	if (!obj)
		return (struct rsvp_subobjs){};
	return (struct rsvp_subobjs){
		.data = obj->body,
		.len = rsvp_obj_body_len(obj),
		.is_ero = obj->class_num == RSVP_CLASS_ERO || obj->class_num == RSVP_CLASS_SERO,
		.may_be_loose = obj->class_num != RSVP_CLASS_RRO,
	};
}

/* Takes the first subobject off @rest, or returns false if it is empty. */
bool rsvp_subobjs_next(struct rsvp_subobjs *rest, struct rsvp_subobj *sub);

/* @sub is a struct rsvp_subobj *, @obj an ERO, an RRO or NULL. */
#define rsvp_for_each_subobj(sub, obj) \
	for (struct rsvp_subobjs sub_rest = rsvp_get_subobjs(obj); \
	     rsvp_subobjs_next(&sub_rest, sub);)

/*
 * Write these between rsvp_obj_begin(w, RSVP_CLASS_ERO or RSVP_CLASS_RRO,
 * RSVP_CTYPE_DEFAULT) and rsvp_obj_end().
 */
void rsvp_put_subobjs(struct rsvp_writer *w, struct rsvp_subobjs rest);
void rsvp_put_ero_prefix(struct rsvp_writer *w, const struct rsvp_addr *addr,
			 u8 prefix_len, bool loose);
void rsvp_put_ero_as(struct rsvp_writer *w, u16 asn, bool loose);
void rsvp_put_rro_addr(struct rsvp_writer *w, const struct rsvp_addr *addr,
		       u8 flags);
/* The same in an ERO, where it may be loose, and in an RRO. */
void rsvp_put_subobj_unnumbered(struct rsvp_writer *w, const struct rsvp_addr *router,
				u32 if_id, bool loose);
void rsvp_put_ero_label(struct rsvp_writer *w, u32 label, bool upstream);
void rsvp_put_subobj_label(struct rsvp_writer *w, u32 label, u8 flags);

#endif
