// SPDX-License-Identifier: GPL-2.0
/* RFC 2961 4 and 5, RFC 3209 5.2, RFC 3473 9.1, RFC 5063 4.2 and RFC 2747. */
#include "wire/check.h"
#include "wire/link.h"

static u64 rsvp_obj_u64(const struct rsvp_obj *obj, u32 word)
{
	return (u64)rsvp_obj_word(obj, word) << 32 | rsvp_obj_word(obj, word + 1);
}

static void rsvp_put_u64(struct rsvp_writer *w, u64 value)
{
	rsvp_put_u32(w, upper_32_bits(value));
	rsvp_put_u32(w, lower_32_bits(value));
}

static void rsvp_put_pair(struct rsvp_writer *w, u8 class_num, u8 ctype,
			  u32 first, u32 second)
{
	u32 words[] = { first, second };

	rsvp_put_words(w, class_num, ctype, words, ARRAY_SIZE(words));
}

void rsvp_get_message_id(const struct rsvp_obj *obj, struct rsvp_message_id *id)
{
	id->flags = obj->body[0];
	id->epoch = rsvp_obj_word(obj, 0) & RSVP_EPOCH_MASK;
	id->id = rsvp_obj_word(obj, 1);
}

void rsvp_put_message_id(struct rsvp_writer *w, const struct rsvp_message_id *id)
{
	rsvp_put_pair(w, RSVP_CLASS_MESSAGE_ID, RSVP_CTYPE_DEFAULT,
		      (u32)id->flags << 24 | (id->epoch & RSVP_EPOCH_MASK), id->id);
}

void rsvp_put_ack(struct rsvp_writer *w, u32 epoch, u32 id)
{
	rsvp_put_pair(w, RSVP_CLASS_MESSAGE_ID_ACK, RSVP_CTYPE_ACK,
		      epoch & RSVP_EPOCH_MASK, id);
}

void rsvp_put_nack(struct rsvp_writer *w, u32 epoch, u32 id)
{
	rsvp_put_pair(w, RSVP_CLASS_MESSAGE_ID_ACK, RSVP_CTYPE_NACK,
		      epoch & RSVP_EPOCH_MASK, id);
}

void rsvp_get_id_list(const struct rsvp_obj *obj, struct rsvp_id_list *list)
{
	list->epoch = rsvp_obj_word(obj, 0) & RSVP_EPOCH_MASK;
	list->ids = (const __be32 *)(obj + 1) + 1;
	list->count = rsvp_obj_body_len(obj) / 4 - 1;
}

u32 rsvp_id_list_begin(struct rsvp_writer *w, u32 epoch)
{
	u32 start = rsvp_obj_begin(w, RSVP_CLASS_MESSAGE_ID_LIST,
				   RSVP_CTYPE_DEFAULT);

	rsvp_put_u32(w, epoch & RSVP_EPOCH_MASK);
	return start;
}

static u32 rsvp_tree_addr_len(u8 ctype)
{
	return ctype == RSVP_CTYPE_SRC_LIST_IPV4 || ctype == RSVP_CTYPE_MCAST_LIST_IPV4 ? 4 : 16;
}

static u32 rsvp_tuple_len(u8 ctype)
{
	return 4 + rsvp_tree_addr_len(ctype) * (rsvp_list_has_groups(ctype) ? 2 : 1);
}

enum rsvp_obj_status rsvp_check_tree_list(const struct rsvp_obj *obj, struct rsvp_refusal *why)
{
	struct rsvp_message_id id;
	struct rsvp_tree tree = {};
	u32 i;

	if ((rsvp_obj_body_len(obj) - 4) % rsvp_tuple_len(obj->ctype))
		return RSVP_OBJ_MALFORMED;
	if (rsvp_tree_addr_len(obj->ctype) == 4)
		return RSVP_OBJ_VALID;
	for (i = 0; rsvp_get_tree_id(obj, i, &id, &tree); i++)
		if (rsvp_addr_is_v4(&tree.source) || rsvp_addr_is_v4(&tree.group))
			return RSVP_OBJ_MALFORMED;
	return RSVP_OBJ_VALID;
}

bool rsvp_get_tree_id(const struct rsvp_obj *obj, u32 i, struct rsvp_message_id *id,
		      struct rsvp_tree *tree)
{
	u32 offset = 4 + i * rsvp_tuple_len(obj->ctype), len = rsvp_tree_addr_len(obj->ctype);

	if (offset >= rsvp_obj_body_len(obj))
		return false;
	*id = (struct rsvp_message_id){
		.epoch = rsvp_obj_word(obj, 0) & RSVP_EPOCH_MASK,
		.id = rsvp_obj_word(obj, offset / 4),
	};
	tree->source = rsvp_addr_from_bytes(obj->body + offset + 4, len);
	if (rsvp_list_has_groups(obj->ctype))
		tree->group = rsvp_addr_from_bytes(obj->body + offset + 4 + len, len);
	return true;
}

u32 rsvp_tree_list_begin(struct rsvp_writer *w, u32 epoch, bool v4, bool with_groups)
{
	u8 ctype = with_groups ? RSVP_CTYPE_MCAST_LIST_IPV4 : RSVP_CTYPE_SRC_LIST_IPV4;
	u32 start = rsvp_obj_begin(w, RSVP_CLASS_MESSAGE_ID_LIST, ctype + !v4);

	rsvp_put_u32(w, epoch & RSVP_EPOCH_MASK);
	return start;
}

void rsvp_put_tree_id(struct rsvp_writer *w, u32 id, const struct rsvp_tree *tree, bool with_group)
{
	rsvp_put_u32(w, id);
	rsvp_put_bytes(w, rsvp_addr_bytes(&tree->source), rsvp_addr_len(&tree->source));
	if (with_group)
		rsvp_put_bytes(w, rsvp_addr_bytes(&tree->group), rsvp_addr_len(&tree->group));
}

void rsvp_get_hello(const struct rsvp_obj *obj, struct rsvp_hello *hello)
{
	hello->src_instance = rsvp_obj_word(obj, 0);
	hello->dst_instance = rsvp_obj_word(obj, 1);
	hello->ack = obj->ctype == RSVP_CTYPE_HELLO_ACK;
}

void rsvp_put_hello(struct rsvp_writer *w, const struct rsvp_hello *hello)
{
	rsvp_put_pair(w, RSVP_CLASS_HELLO,
		      hello->ack ? RSVP_CTYPE_HELLO_ACK : RSVP_CTYPE_HELLO_REQUEST,
		      hello->src_instance, hello->dst_instance);
}

u32 rsvp_get_capability(const struct rsvp_obj *obj)
{
	return rsvp_obj_word(obj, 0);
}

void rsvp_put_capability(struct rsvp_writer *w, u32 flags)
{
	rsvp_put_words(w, RSVP_CLASS_CAPABILITY, RSVP_CTYPE_DEFAULT, &flags, 1);
}

void rsvp_get_restart_cap(const struct rsvp_obj *obj,
			  struct rsvp_restart_cap *cap)
{
	cap->restart_ms = rsvp_obj_word(obj, 0);
	cap->recovery_ms = rsvp_obj_word(obj, 1);
}

void rsvp_put_restart_cap(struct rsvp_writer *w,
			  const struct rsvp_restart_cap *cap)
{
	rsvp_put_pair(w, RSVP_CLASS_RESTART_CAP, RSVP_CTYPE_DEFAULT,
		      cap->restart_ms, cap->recovery_ms);
}

void rsvp_get_integrity(const struct rsvp_obj *obj,
			struct rsvp_integrity *integrity)
{
	integrity->flags = obj->body[0];
	integrity->key_id = rsvp_obj_u64(obj, 0) & RSVP_KEY_ID_MASK;
	integrity->seq = rsvp_obj_u64(obj, 2);
	integrity->digest = (const u8 *)obj + RSVP_INTEGRITY_HDR_LEN;
	integrity->digest_len = rsvp_obj_len(obj) - RSVP_INTEGRITY_HDR_LEN;
}

u8 *rsvp_put_integrity(struct rsvp_writer *w,
		       const struct rsvp_integrity *integrity)
{
	u32 start = rsvp_obj_begin(w, RSVP_CLASS_INTEGRITY, RSVP_CTYPE_DEFAULT);
	u8 *digest;

	rsvp_put_u64(w, (u64)integrity->flags << 56 |
			(integrity->key_id & RSVP_KEY_ID_MASK));
	rsvp_put_u64(w, integrity->seq);
	digest = rsvp_put_space(w, integrity->digest_len);
	if (digest)
		memset(digest, 0, integrity->digest_len);
	rsvp_obj_end(w, start);
	return digest;
}

void rsvp_get_challenge(const struct rsvp_obj *obj,
			struct rsvp_challenge *challenge)
{
	challenge->key_id = rsvp_obj_u64(obj, 0) & RSVP_KEY_ID_MASK;
	challenge->cookie = rsvp_obj_u64(obj, 2);
}

void rsvp_put_challenge(struct rsvp_writer *w,
			const struct rsvp_challenge *challenge)
{
	u32 start = rsvp_obj_begin(w, RSVP_CLASS_CHALLENGE, RSVP_CTYPE_DEFAULT);

	rsvp_put_u64(w, challenge->key_id & RSVP_KEY_ID_MASK);
	rsvp_put_u64(w, challenge->cookie);
	rsvp_obj_end(w, start);
}
