// SPDX-License-Identifier: GPL-2.0
/* RFC 2205 appendix A, and RFC 3209 4.6. */
#include "wire/aggregate.h"
#include "wire/check.h"

#define RSVP_STYLE_MASK	0x1f

/* Most of these objects are an address, then one word. */
static u32 rsvp_addr_words(const struct rsvp_obj *obj)
{
	return rsvp_ctype_is_v4(obj->ctype) ? 1 : 4;
}

static inline struct rsvp_addr rsvp_addr_at(const struct rsvp_obj *obj, u32 word)
{
	return rsvp_addr_from_bytes(obj->body + 4 * word, 4 * rsvp_addr_words(obj));
}

static inline u32 rsvp_word_after_addr(const struct rsvp_obj *obj)
{
	return rsvp_obj_word(obj, rsvp_addr_words(obj));
}

static u8 rsvp_addr_ctype(const struct rsvp_addr *addr)
{
	return rsvp_addr_is_v4(addr) ? RSVP_CTYPE_IPV4 : RSVP_CTYPE_IPV6;
}

static inline void rsvp_put_addr(struct rsvp_writer *w, u8 ctype,
				 const struct rsvp_addr *addr)
{
	if (rsvp_ctype_is_v4(ctype))
		rsvp_put_u32(w, be32_to_cpu(rsvp_addr_to_v4(addr)));
	else
		rsvp_put_bytes(w, addr, sizeof(*addr));
}

static void rsvp_put_addr_word(struct rsvp_writer *w, u8 class_num, u8 ctype,
			       const struct rsvp_addr *addr, u32 word)
{
	u32 words = rsvp_ctype_is_v4(ctype) ? 1 : 4, len = 8 + 4 * words;
	__be32 *out = rsvp_put_space(w, len);

	if (!out)
		return;
	out[0] = cpu_to_be32(len << 16 | class_num << 8 | ctype);
	if (words == 1)
		out[1] = rsvp_addr_to_v4(addr);
	else
		memcpy(out + 1, addr, sizeof(*addr));
	out[1 + words] = cpu_to_be32(word);
}

enum rsvp_obj_status rsvp_check_addr(const struct rsvp_obj *obj,
				     struct rsvp_refusal *why)
{
	if (!rsvp_ctype_is_v4(obj->ctype) && rsvp_bytes_are_mapped(obj->body))
		return RSVP_OBJ_MALFORMED;
	return RSVP_OBJ_VALID;
}

/* A session's destination and a sender's source may not be unspecified. */
enum rsvp_obj_status rsvp_check_endpoint(const struct rsvp_obj *obj,
					 struct rsvp_refusal *why)
{
	struct rsvp_addr addr = rsvp_addr_at(obj, 0);

	if (rsvp_addr_is_zero(&addr))
		return RSVP_OBJ_MALFORMED;
	return rsvp_check_addr(obj, why);
}

void rsvp_get_session(const struct rsvp_obj *obj, struct rsvp_session_key *key)
{
	u32 word = rsvp_word_after_addr(obj);

	*key = (struct rsvp_session_key){
		.dst = rsvp_addr_at(obj, 0),
		.port = word & 0xffff,
		.ctype = obj->ctype,
	};
	if (rsvp_ctype_is_lsp(obj->ctype))
		key->ext_id = rsvp_addr_at(obj, rsvp_addr_words(obj) + 1);
	else if (rsvp_ctype_is_aggregate(obj->ctype))
		key->dscp = word % RSVP_DSCPS;
	else
		key->proto = word >> 24;
}

void rsvp_put_session(struct rsvp_writer *w, const struct rsvp_session_key *key)
{
	u32 start = rsvp_obj_begin(w, RSVP_CLASS_SESSION, key->ctype);

	rsvp_put_addr(w, key->ctype, &key->dst);
	rsvp_put_u32(w, (u32)key->proto << 24 | key->port);
	if (rsvp_ctype_is_lsp(key->ctype))
		rsvp_put_addr(w, key->ctype, &key->ext_id);
	rsvp_obj_end(w, start);
}

void rsvp_get_sender(const struct rsvp_obj *obj, struct rsvp_sender_key *key)
{
	*key = (struct rsvp_sender_key){
		.addr = rsvp_addr_at(obj, 0),
		.id = rsvp_ctype_is_aggregate(obj->ctype) ? 0 : rsvp_word_after_addr(obj) & 0xffff,
		.ctype = obj->ctype,
	};
}

static void rsvp_put_sender_as(struct rsvp_writer *w, u8 class_num,
			       const struct rsvp_sender_key *key)
{
	u32 start;

	if (likely(!rsvp_ctype_is_aggregate(key->ctype))) {
		rsvp_put_addr_word(w, class_num, key->ctype, &key->addr, key->id);
		return;
	}
	start = rsvp_obj_begin(w, class_num, key->ctype);
	rsvp_put_addr(w, key->ctype, &key->addr);
	rsvp_obj_end(w, start);
}

void rsvp_put_sender(struct rsvp_writer *w, const struct rsvp_sender_key *key)
{
	rsvp_put_sender_as(w, RSVP_CLASS_SENDER_TEMPLATE, key);
}

void rsvp_put_filter(struct rsvp_writer *w, const struct rsvp_sender_key *key)
{
	rsvp_put_sender_as(w, RSVP_CLASS_FILTER_SPEC, key);
}

void rsvp_get_hop(const struct rsvp_obj *obj, struct rsvp_hop *hop)
{
	hop->addr = rsvp_addr_at(obj, 0);
	hop->lih = rsvp_word_after_addr(obj);
}

void rsvp_put_hop(struct rsvp_writer *w, const struct rsvp_hop *hop)
{
	rsvp_put_addr_word(w, RSVP_CLASS_HOP, rsvp_addr_ctype(&hop->addr),
			   &hop->addr, hop->lih);
}

u32 rsvp_get_time_values(const struct rsvp_obj *obj)
{
	return rsvp_obj_word(obj, 0);
}

void rsvp_put_time_values(struct rsvp_writer *w, u32 refresh_ms)
{
	rsvp_put_words(w, RSVP_CLASS_TIME_VALUES, RSVP_CTYPE_DEFAULT, &refresh_ms, 1);
}

void rsvp_get_error_spec(const struct rsvp_obj *obj,
			 struct rsvp_error_spec *error)
{
	u32 word = rsvp_word_after_addr(obj);

	error->node = rsvp_addr_at(obj, 0);
	error->flags = word >> 24;
	error->code = word >> 16;
	error->value = word;
}

void rsvp_put_error_spec(struct rsvp_writer *w,
			 const struct rsvp_error_spec *error)
{
	rsvp_put_addr_word(w, RSVP_CLASS_ERROR_SPEC, rsvp_addr_ctype(&error->node),
			   &error->node,
			   (u32)error->flags << 24 | error->code << 16 | error->value);
}

enum rsvp_obj_status rsvp_check_style(const struct rsvp_obj *obj,
				      struct rsvp_refusal *why)
{
	switch (rsvp_obj_word(obj, 0) & RSVP_STYLE_MASK) {
	case RSVP_STYLE_FF:
	case RSVP_STYLE_WF:
	case RSVP_STYLE_SE:
		return RSVP_OBJ_VALID;
	default:
		return rsvp_obj_refuse(why, RSVP_ERR_UNKNOWN_STYLE, 0);
	}
}

enum rsvp_style rsvp_get_style(const struct rsvp_obj *obj)
{
	return rsvp_obj_word(obj, 0) & RSVP_STYLE_MASK;
}

void rsvp_put_style(struct rsvp_writer *w, enum rsvp_style style)
{
	u32 word = style;

	rsvp_put_words(w, RSVP_CLASS_STYLE, RSVP_CTYPE_DEFAULT, &word, 1);
}

void rsvp_get_resv_confirm(const struct rsvp_obj *obj,
			   struct rsvp_addr *receiver)
{
	*receiver = rsvp_addr_at(obj, 0);
}

static void rsvp_put_addrs(struct rsvp_writer *w, u8 class_num,
			   const struct rsvp_addr *addrs, u32 count)
{
	u8 ctype = rsvp_addr_ctype(addrs);
	u32 start = rsvp_obj_begin(w, class_num, ctype);

	while (count--)
		rsvp_put_addr(w, ctype, addrs++);
	rsvp_obj_end(w, start);
}

void rsvp_put_resv_confirm(struct rsvp_writer *w,
			   const struct rsvp_addr *receiver)
{
	rsvp_put_addrs(w, RSVP_CLASS_RESV_CONFIRM, receiver, 1);
}

enum rsvp_obj_status rsvp_check_scope(const struct rsvp_obj *obj,
				      struct rsvp_refusal *why)
{
	u32 len = rsvp_obj_body_len(obj);
	u32 offset;

	if (len % 16)
		return RSVP_OBJ_MALFORMED;
	for (offset = 0; offset < len; offset += 16)
		if (rsvp_bytes_are_mapped(obj->body + offset))
			return RSVP_OBJ_MALFORMED;
	return RSVP_OBJ_VALID;
}

bool rsvp_get_scope(const struct rsvp_obj *obj, u32 i, struct rsvp_addr *addr)
{
	u32 words = rsvp_addr_words(obj);

	if (i >= rsvp_obj_body_len(obj) / 4 / words)
		return false;
	*addr = rsvp_addr_at(obj, i * words);
	return true;
}

void rsvp_put_scope(struct rsvp_writer *w, const struct rsvp_addr *addrs,
		    u32 count)
{
	rsvp_put_addrs(w, RSVP_CLASS_SCOPE, addrs, count);
}
