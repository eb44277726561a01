// SPDX-License-Identifier: GPL-2.0
/* The TLVs that name a data link in RSVP_HOP and ERROR_SPEC (RFC 3473 8). */
#include "wire/base.h"
#include "wire/check.h"
#include "wire/gmpls.h"

struct rsvp_tlv {
	__be16 type;
	__be16 length;	/* with this header, and without padding */
	__be32 value[];
};

/* Both objects have an address and one word in front. */
static u32 rsvp_tlvs_offset(const struct rsvp_obj *obj)
{
	return obj->ctype == RSVP_CTYPE_IF_ID_IPV4 ? 8 : 20;
}

static u32 rsvp_tlv_len(const struct rsvp_tlv *tlv)
{
	return be16_to_cpu(tlv->length);
}

static bool rsvp_tlv_is_sound(const struct rsvp_tlv *tlv, u32 left)
{
	u32 len = rsvp_tlv_len(tlv);

	if (len < sizeof(*tlv) || len > left)
		return false;
	switch (be16_to_cpu(tlv->type)) {
	case RSVP_IF_ID_IPV4:
		return len == 8;
	case RSVP_IF_ID_IPV6:
		return len == 20 && !rsvp_bytes_are_mapped((const u8 *)tlv->value);
	case RSVP_IF_ID_INDEX ... RSVP_IF_ID_UPSTREAM:
		return len == 12;
	default:
		return true;
	}
}

#define rsvp_for_each_tlv(tlv, at, obj)						\
	for (at = rsvp_tlvs_offset(obj);					\
	     at < rsvp_obj_body_len(obj) && (tlv = (const void *)((obj)->body + at)); \
	     at += (rsvp_tlv_len(tlv) + 3) & ~3U)

enum rsvp_obj_status rsvp_check_if_id(const struct rsvp_obj *obj, struct rsvp_refusal *why)
{
	const struct rsvp_tlv *tlv;
	u32 at;

	rsvp_for_each_tlv(tlv, at, obj)
		if (!rsvp_tlv_is_sound(tlv, rsvp_obj_body_len(obj) - at))
			return RSVP_OBJ_MALFORMED;
	return rsvp_check_addr(obj, why);
}

void rsvp_get_if_id(const struct rsvp_obj *obj, struct rsvp_if_id *id)
{
	const struct rsvp_tlv *tlv;
	u32 at;

	*id = (struct rsvp_if_id){};
	if (!obj || !rsvp_ctype_is_if_id(obj->ctype))
		return;
	rsvp_for_each_tlv(tlv, at, obj) {
		u32 *numbers[] = { &id->index, &id->downstream, &id->upstream };
		u16 type = be16_to_cpu(tlv->type);

		if (!type || type > RSVP_IF_ID_UPSTREAM || id->types & BIT(type))
			continue;
		id->types |= BIT(type);
		if (type < RSVP_IF_ID_INDEX) {
			id->addr = rsvp_addr_from_bytes(tlv->value, rsvp_tlv_len(tlv) - 4);
			continue;
		}
		if (type == RSVP_IF_ID_INDEX || rsvp_addr_is_zero(&id->router))
			id->router = rsvp_addr_from_v4(tlv->value[0]);
		*numbers[type - RSVP_IF_ID_INDEX] = be32_to_cpu(tlv->value[1]);
	}
}

static void rsvp_close_if_id(struct rsvp_writer *w, u32 start)
{
	struct rsvp_obj *obj = (void *)(w->buf + start);

	if (w->overflow)
		return;
	obj->ctype = obj->ctype == RSVP_CTYPE_IPV4 ? RSVP_CTYPE_IF_ID_IPV4 : RSVP_CTYPE_IF_ID_IPV6;
	rsvp_obj_end(w, start);
}

void rsvp_add_if_id(struct rsvp_writer *w, u32 start, const struct rsvp_if_id *id)
{
	const u32 numbers[] = { id->index, id->downstream, id->upstream };
	u32 type, len = rsvp_addr_len(&id->addr);

	if (!id->types)
		return;
	if (id->types & (BIT(RSVP_IF_ID_IPV4) | BIT(RSVP_IF_ID_IPV6))) {
		rsvp_put_u32(w, (len == 4 ? RSVP_IF_ID_IPV4 : RSVP_IF_ID_IPV6) << 16 | (4 + len));
		rsvp_put_bytes(w, rsvp_addr_bytes(&id->addr), len);
	}
	for (type = RSVP_IF_ID_INDEX; type <= RSVP_IF_ID_UPSTREAM; type++) {
		if (!(id->types & BIT(type)))
			continue;
		rsvp_put_u32(w, type << 16 | 12);
		rsvp_put_u32(w, be32_to_cpu(rsvp_addr_to_v4(&id->router)));
		rsvp_put_u32(w, numbers[type - RSVP_IF_ID_INDEX]);
	}
	rsvp_close_if_id(w, start);
}

void rsvp_add_tlvs_of(struct rsvp_writer *w, u32 start, const struct rsvp_obj *obj)
{
	if (!obj || !rsvp_ctype_is_if_id(obj->ctype))
		return;
	rsvp_put_bytes(w, obj->body + rsvp_tlvs_offset(obj),
		       rsvp_obj_body_len(obj) - rsvp_tlvs_offset(obj));
	rsvp_close_if_id(w, start);
}
