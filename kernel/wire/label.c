// SPDX-License-Identifier: GPL-2.0
/* Generalized labels, label sets and link protection (RFC 3473 2, 4.1 and 6). */
#include "wire/check.h"
#include "wire/gmpls.h"
#include "wire/route.h"

#define RSVP_SET_ACTION_SHIFT	24
#define RSVP_SET_TYPE_MASK	0x3fff

u8 rsvp_get_link_flags(const struct rsvp_obj *protection)
{
	return rsvp_obj_word(protection, 0) & RSVP_LINK_FLAGS;
}

void rsvp_put_protection(struct rsvp_writer *w, u8 link_flags)
{
	u32 word = link_flags;

	rsvp_put_words(w, RSVP_CLASS_PROTECTION, RSVP_CTYPE_DEFAULT, &word, 1);
}

bool rsvp_label_equal(const struct rsvp_obj *a, const struct rsvp_obj *b)
{
	if (!a || !b)
		return a == b;
	return a->length == b->length && a->ctype == b->ctype &&
	       !memcmp(a->body, b->body, rsvp_obj_body_len(a));
}

void rsvp_put_label_word(struct rsvp_writer *w, u8 class_num, u8 ctype, u32 word)
{
	rsvp_put_words(w, class_num, ctype, &word, 1);
}

void rsvp_put_label_as(struct rsvp_writer *w, u8 class_num, const struct rsvp_obj *label)
{
	u32 start;

	if (!label)
		return;
	start = rsvp_obj_begin(w, class_num, label->ctype);
	rsvp_put_bytes(w, label->body, rsvp_obj_body_len(label));
	rsvp_obj_end(w, start);
}

void rsvp_put_label_record(struct rsvp_writer *w, const struct rsvp_obj *label, u8 flags)
{
	if (!label || rsvp_obj_len(label) > U8_MAX)
		return;
	rsvp_put_u32(w, RSVP_SUBOBJ_LABEL << 24 | rsvp_obj_len(label) << 16 | flags << 8 |
			label->ctype);
	rsvp_put_bytes(w, label->body, rsvp_obj_body_len(label));
}

static u32 rsvp_set_action(const struct rsvp_obj *obj)
{
	return rsvp_obj_word(obj, 0) >> RSVP_SET_ACTION_SHIFT;
}

static u32 rsvp_set_label_words(const struct rsvp_obj *obj)
{
	return (rsvp_obj_word(obj, 0) & RSVP_SET_TYPE_MASK) == RSVP_CTYPE_LABEL_WAVEBAND ?
	       RSVP_BAND_WORDS : 1;
}

/* RFC 3473 2.6.1 */
enum rsvp_obj_status rsvp_check_label_set(const struct rsvp_obj *obj, struct rsvp_refusal *why)
{
	u32 words = rsvp_obj_body_len(obj) / 4, each, type;

	if (words > 1) {
		each = rsvp_set_label_words(obj);
		type = rsvp_obj_word(obj, 0) & RSVP_SET_TYPE_MASK;
		words--;
		if (type && type <= RSVP_CTYPE_LABEL_WAVEBAND && !(words % each) &&
		    (rsvp_set_action(obj) <= RSVP_SET_EXCLUDE_LIST ||
		     (rsvp_set_action(obj) <= RSVP_SET_EXCLUDE_RANGE && words == 2 * each)))
			return RSVP_OBJ_VALID;
	}
	return rsvp_obj_refuse(why, RSVP_ERR_ROUTING, RSVP_ROUTING_LABEL_SET);
}

static void rsvp_set_element(const struct rsvp_obj *obj, u32 word, u32 *first, u32 *last)
{
	bool band = rsvp_set_label_words(obj) == RSVP_BAND_WORDS;
	u32 start = rsvp_obj_word(obj, word + (band ? RSVP_BAND_START : 0));
	u32 end = rsvp_obj_word(obj, word + (band ? RSVP_BAND_END : 0));

	*first = min(start, end);
	*last = max(start, end);
}

bool rsvp_label_set_next(struct rsvp_label_set *set, struct rsvp_label_range *range)
{
	const struct rsvp_obj *obj;
	u32 unused;

	while ((obj = rsvp_objs_at(set->objs, set->offset))) {
		if (obj->class_num == set->class_num && !set->word && rsvp_obj_is_valid(obj))
			set->word = 1;
		if (set->word && set->word < rsvp_obj_body_len(obj) / 4)
			break;
		set->offset += rsvp_obj_len(obj);
		set->word = 0;
	}
	if (!obj)
		return false;

	range->exclude = rsvp_set_action(obj) & 1;
	rsvp_set_element(obj, set->word, &range->first, &range->last);
	set->word += rsvp_set_label_words(obj);
	if (rsvp_set_action(obj) >= RSVP_SET_INCLUDE_RANGE) {
		rsvp_set_element(obj, set->word, &unused, &range->last);
		set->word += rsvp_set_label_words(obj);
		/* Zero leaves that end open. */
		range->last = range->last ?: U32_MAX;
	}
	return true;
}

bool rsvp_label_set_includes(struct rsvp_label_set set)
{
	struct rsvp_label_range range;

	while (rsvp_label_set_next(&set, &range))
		if (!range.exclude)
			return true;
	return false;
}

bool rsvp_label_set_has(struct rsvp_label_set set, u32 label)
{
	bool includes = false, included = false;
	struct rsvp_label_range range;

	while (rsvp_label_set_next(&set, &range)) {
		includes |= !range.exclude;
		if (label < range.first || label > range.last)
			continue;
		if (range.exclude)
			return false;
		included = true;
	}
	return included || !includes;
}

u32 rsvp_label_set_begin(struct rsvp_writer *w, u8 class_num, enum rsvp_set_action action,
			 u8 label_ctype)
{
	u32 start = rsvp_obj_begin(w, class_num, RSVP_CTYPE_DEFAULT);

	rsvp_put_u32(w, action << RSVP_SET_ACTION_SHIFT | label_ctype);
	return start;
}

void rsvp_put_label_range(struct rsvp_writer *w, u8 class_num, u8 label_ctype,
			  const struct rsvp_label_range *range)
{
	bool single = range->first == range->last;
	enum rsvp_set_action action = single ? RSVP_SET_INCLUDE_LIST : RSVP_SET_INCLUDE_RANGE;
	u32 start = rsvp_label_set_begin(w, class_num, action + range->exclude, label_ctype);

	rsvp_put_u32(w, range->first);
	if (!single)
		rsvp_put_u32(w, range->last);
	rsvp_obj_end(w, start);
}
