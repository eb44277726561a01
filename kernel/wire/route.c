// SPDX-License-Identifier: GPL-2.0
/* Every subobject starts with a type byte and a length byte. */
#include "wire/check.h"
#include "wire/route.h"

static u8 rsvp_subobj_type(const struct rsvp_subobjs *rest)
{
	return rest->may_be_loose ? rest->data[0] & ~RSVP_SUBOBJ_LOOSE : rest->data[0];
}

static bool rsvp_subobj_is_sound(const struct rsvp_subobjs *rest)
{
	const u8 *raw = rest->data;
	u32 len = raw[1];

	if (!len || len % 4 || len > rest->len)
		return false;

	switch (rsvp_subobj_type(rest)) {
	case RSVP_SUBOBJ_IPV4:
		return len == 8 && raw[6] <= 32;
	case RSVP_SUBOBJ_IPV6:
		return len == 20 && raw[18] <= 128 && !rsvp_bytes_are_mapped(raw + 2);
	case RSVP_SUBOBJ_LABEL:
		return len >= 8;
	case RSVP_SUBOBJ_UNNUMBERED:
		return len == 12;
	case RSVP_SUBOBJ_AS:
		return len == 4 || !rest->is_ero;
	default:
		return true;
	}
}

static void rsvp_subobjs_skip(struct rsvp_subobjs *rest)
{
	rest->len -= rest->data[1];
	rest->data += rest->data[1];
}

static bool rsvp_subobjs_are_sound(const struct rsvp_obj *obj)
{
	struct rsvp_subobjs rest = rsvp_get_subobjs(obj);

	for (; rest.len; rsvp_subobjs_skip(&rest))
		if (!rsvp_subobj_is_sound(&rest))
			return false;
	return true;
}

/* An ERO without a first subobject is in error too (RFC 3209 4.3.4.1). */
enum rsvp_obj_status rsvp_check_ero(const struct rsvp_obj *obj,
				    struct rsvp_refusal *why)
{
	if (rsvp_obj_body_len(obj) && rsvp_subobjs_are_sound(obj))
		return RSVP_OBJ_VALID;
	return rsvp_obj_refuse(why, RSVP_ERR_ROUTING, RSVP_ROUTING_BAD_ERO);
}

/* No error value stands for a bad RRO, so a system error names the object. */
enum rsvp_obj_status rsvp_check_rro(const struct rsvp_obj *obj,
				    struct rsvp_refusal *why)
{
	if (rsvp_subobjs_are_sound(obj))
		return RSVP_OBJ_VALID;
	return rsvp_obj_refuse(why, RSVP_ERR_SYSTEM, rsvp_obj_id(obj));
}

/* RFC 4872 15.2 */
enum rsvp_obj_status rsvp_check_ppro(const struct rsvp_obj *obj, struct rsvp_refusal *why)
{
	if (rsvp_obj_body_len(obj) && rsvp_subobjs_are_sound(obj))
		return RSVP_OBJ_VALID;
	return rsvp_obj_refuse(why, RSVP_ERR_ROUTING, RSVP_ROUTING_BAD_PPRO);
}

bool rsvp_subobjs_next(struct rsvp_subobjs *rest, struct rsvp_subobj *sub)
{
	const u8 *raw = rest->data;

	if (!rest->len)
		return false;

	*sub = (struct rsvp_subobj){
		.type = rsvp_subobj_type(rest),
		.loose = rest->may_be_loose && raw[0] & RSVP_SUBOBJ_LOOSE,
		.raw_len = raw[1],
		.raw = raw,
	};
	if (rsvp_subobj_is_addr(sub)) {
		sub->addr = rsvp_addr_from_bytes(raw + 2, sub->raw_len - 4);
		sub->prefix_len = raw[sub->raw_len - 2];
		sub->flags = rest->is_ero ? 0 : raw[sub->raw_len - 1];
	} else if (sub->type == RSVP_SUBOBJ_LABEL) {
		sub->flags = raw[2];
		sub->label_ctype = raw[3];
		sub->label = be32_to_cpu(*(const __be32 *)(raw + 4));
	} else if (sub->type == RSVP_SUBOBJ_UNNUMBERED) {
		sub->addr = rsvp_addr_from_bytes(raw + 4, 4);
		sub->prefix_len = 32;
		sub->flags = rest->is_ero ? 0 : raw[2];
		sub->if_id = be32_to_cpu(*(const __be32 *)(raw + 8));
	} else if (sub->type == RSVP_SUBOBJ_AS && rest->is_ero) {
		sub->asn = raw[2] << 8 | raw[3];
	}
	rsvp_subobjs_skip(rest);
	return true;
}

void rsvp_put_subobjs(struct rsvp_writer *w, struct rsvp_subobjs rest)
{
	rsvp_put_bytes(w, rest.data, rest.len);
}

static void rsvp_put_subobj_addr(struct rsvp_writer *w, u8 loose_bit,
				 const struct rsvp_addr *addr, u8 prefix_len,
				 u8 flags)
{
	bool v4 = rsvp_addr_is_v4(addr);
	u32 len = v4 ? 8 : 20;
	u8 *out = rsvp_put_space(w, len);

	if (!out)
		return;
	out[0] = loose_bit | (v4 ? RSVP_SUBOBJ_IPV4 : RSVP_SUBOBJ_IPV6);
	out[1] = len;
	if (v4)
		memcpy(out + 2, &addr->words[3], 4);
	else
		memcpy(out + 2, addr, 16);
	out[len - 2] = prefix_len;
	out[len - 1] = flags;
}

void rsvp_put_ero_prefix(struct rsvp_writer *w, const struct rsvp_addr *addr,
			 u8 prefix_len, bool loose)
{
	rsvp_put_subobj_addr(w, loose ? RSVP_SUBOBJ_LOOSE : 0, addr, prefix_len, 0);
}

void rsvp_put_ero_as(struct rsvp_writer *w, u16 asn, bool loose)
{
	u32 type = RSVP_SUBOBJ_AS | (loose ? RSVP_SUBOBJ_LOOSE : 0);

	rsvp_put_u32(w, type << 24 | 4 << 16 | asn);
}

void rsvp_put_rro_addr(struct rsvp_writer *w, const struct rsvp_addr *addr,
		       u8 flags)
{
	rsvp_put_subobj_addr(w, 0, addr, rsvp_addr_bits(addr), flags);
}

void rsvp_put_subobj_unnumbered(struct rsvp_writer *w, const struct rsvp_addr *router,
				u32 if_id, bool loose)
{
	u32 type = RSVP_SUBOBJ_UNNUMBERED | (loose ? RSVP_SUBOBJ_LOOSE : 0);

	rsvp_put_u32(w, type << 24 | 12 << 16);
	rsvp_put_u32(w, be32_to_cpu(rsvp_addr_to_v4(router)));
	rsvp_put_u32(w, if_id);
}

void rsvp_put_ero_label(struct rsvp_writer *w, u32 label, bool upstream)
{
	rsvp_put_u32(w, RSVP_SUBOBJ_LABEL << 24 | 8 << 16 |
			(upstream ? RSVP_LABEL_F_UPSTREAM << 8 : 0) | RSVP_CTYPE_LABEL_GENERALIZED);
	rsvp_put_u32(w, label);
}

void rsvp_put_subobj_label(struct rsvp_writer *w, u32 label, u8 flags)
{
	rsvp_put_u32(w, RSVP_SUBOBJ_LABEL << 24 | 8 << 16 | flags << 8 |
			RSVP_CTYPE_DEFAULT);
	rsvp_put_u32(w, label);
}
