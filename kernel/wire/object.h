/* SPDX-License-Identifier: GPL-2.0 */
/* Objects in wire form, spans of them, and what makes one valid. */
#ifndef RSVP_WIRE_OBJECT_H
#define RSVP_WIRE_OBJECT_H

#include <linux/kernel.h>
#include <linux/types.h>

#include "wire/codes.h"

/* Always 4-aligned. @length includes this header and is a multiple of 4. */
struct rsvp_obj {
	__be16 length;
	u8 class_num;
	u8 ctype;
	u8 body[];
} __aligned(4);

/* Objects back to back. Their lengths are known to add up to @len. */
struct rsvp_objs {
	const u8 *data;
	u32 len;
};

/* The error that answers a message or an object. Code 0 means none. */
struct rsvp_refusal {
	u8 code;
	u16 value;
};

enum rsvp_class_rule {
	RSVP_RULE_KNOWN,
	RSVP_RULE_REJECT,	/* unknown, 0bbbbbbb */
	RSVP_RULE_IGNORE,	/* unknown, 10bbbbbb; also the NULL object */
	RSVP_RULE_RELAY,	/* unknown, 11bbbbbb */
};

enum rsvp_obj_status {
	RSVP_OBJ_VALID,		/* its typed reader may be used */
	RSVP_OBJ_SKIPPED,	/* of a class to ignore or to relay */
	RSVP_OBJ_REFUSED,	/* to be answered with an error */
	RSVP_OBJ_MALFORMED,	/* its message is to be dropped */
};

enum rsvp_class_rule rsvp_class_rule(u8 class_num);
enum rsvp_obj_status rsvp_obj_check(const struct rsvp_obj *obj,
				    struct rsvp_refusal *why);
bool rsvp_obj_is_valid(const struct rsvp_obj *obj);

static inline u32 rsvp_obj_len(const struct rsvp_obj *obj)
{
	return be16_to_cpu(obj->length);
}

static inline u32 rsvp_obj_body_len(const struct rsvp_obj *obj)
{
	return rsvp_obj_len(obj) - sizeof(*obj);
}

/* The body's 32-bit word number @i, in host order. */
static inline u32 rsvp_obj_word(const struct rsvp_obj *obj, u32 i)
{
	return be32_to_cpu(((const __be32 *)(obj + 1))[i]);
}

/* Either may be NULL. */
bool rsvp_obj_equal(const struct rsvp_obj *a, const struct rsvp_obj *b);

static inline const struct rsvp_obj *rsvp_objs_at(struct rsvp_objs span,
						  u32 offset)
{
	return offset < span.len ? (const void *)(span.data + offset) : NULL;
}

static inline const struct rsvp_obj *rsvp_objs_next(struct rsvp_objs span,
						    const struct rsvp_obj *obj)
{
	return rsvp_objs_at(span, (const u8 *)obj - span.data + rsvp_obj_len(obj));
}

/* @span is a struct rsvp_objs, by value. */
#define rsvp_objs_for_each(obj, span) \
	for (obj = rsvp_objs_at(span, 0); obj; obj = rsvp_objs_next(span, obj))

/* The first object of a class, or NULL. */
static inline const struct rsvp_obj *rsvp_objs_find(struct rsvp_objs span, u8 class_num)
{
	const struct rsvp_obj *obj;

	rsvp_objs_for_each(obj, span)
		if (obj->class_num == class_num)
			return obj;
	return NULL;
}

/*
 * Known classes have dense numbers, for tables and bit masks. Slot 0 stands
 * for all others. With a constant class this folds to a constant.
 */
enum {
	RSVP_SLOT_CHALLENGE = RSVP_CLASS_MESSAGE_ID_LIST + 1,
	RSVP_SLOT_RECOVERY_LABEL,
	RSVP_SLOT_UPSTREAM_LABEL,
	RSVP_SLOT_LABEL_SET,
	RSVP_SLOT_PROTECTION,
	RSVP_SLOT_PRIMARY_PATH_ROUTE,
	RSVP_SLOT_SUGGESTED_LABEL,
	RSVP_SLOT_ACCEPTABLE_LABEL_SET,
	RSVP_SLOT_RESTART_CAP,
	RSVP_SLOT_CAPABILITY,
	RSVP_SLOT_NOTIFY_REQUEST,
	RSVP_SLOT_ADMIN_STATUS,
	RSVP_SLOT_SESSION_ATTRIBUTE,
	RSVP_SLOT_FAST_REROUTE,
	RSVP_SLOT_DETOUR,
	RSVP_SLOTS
};

static inline u32 rsvp_class_slot(u8 class_num)
{
	switch (class_num) {
	case RSVP_CLASS_SESSION:
	case RSVP_CLASS_HOP ... RSVP_CLASS_LABEL:
	case RSVP_CLASS_LABEL_REQUEST ... RSVP_CLASS_MESSAGE_ID_LIST:
		return class_num;
	case RSVP_CLASS_UPSTREAM_LABEL ... RSVP_CLASS_PRIMARY_PATH_ROUTE:
		return class_num - RSVP_CLASS_UPSTREAM_LABEL + RSVP_SLOT_UPSTREAM_LABEL;
	case RSVP_CLASS_SUGGESTED_LABEL ... RSVP_CLASS_ACCEPTABLE_LABEL_SET:
		return class_num - RSVP_CLASS_SUGGESTED_LABEL + RSVP_SLOT_SUGGESTED_LABEL;
	case RSVP_CLASS_RECOVERY_LABEL:
		return RSVP_SLOT_RECOVERY_LABEL;
	case RSVP_CLASS_CHALLENGE:
		return RSVP_SLOT_CHALLENGE;
	case RSVP_CLASS_RESTART_CAP:
		return RSVP_SLOT_RESTART_CAP;
	case RSVP_CLASS_CAPABILITY:
		return RSVP_SLOT_CAPABILITY;
	case RSVP_CLASS_NOTIFY_REQUEST:
		return RSVP_SLOT_NOTIFY_REQUEST;
	case RSVP_CLASS_ADMIN_STATUS:
		return RSVP_SLOT_ADMIN_STATUS;
	case RSVP_CLASS_SESSION_ATTRIBUTE:
		return RSVP_SLOT_SESSION_ATTRIBUTE;
	case RSVP_CLASS_FAST_REROUTE:
		return RSVP_SLOT_FAST_REROUTE;
	case RSVP_CLASS_DETOUR:
		return RSVP_SLOT_DETOUR;
	default:
		return 0;
	}
}

#endif
