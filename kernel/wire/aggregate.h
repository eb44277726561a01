/* SPDX-License-Identifier: GPL-2.0 */
/* What aggregation adds to the wire: RFC 3175 3, RFC 2996 and RFC 5350. */
#ifndef RSVP_WIRE_AGGREGATE_H
#define RSVP_WIRE_AGGREGATE_H

#include "wire/base.h"

#define RSVP_IPPROTO_E2E_IGNORE	134
#define RSVP_LEVELS		32
#define RSVP_DSCPS		64

/* The value in a Router Alert for a level. Level 0 is plain RSVP. */
static inline u16 rsvp_alert_of_level(bool v4, u8 level)
{
	if (v4)
		return level;
	return level ? level + 3 : 1;
}

/* Zero if the value names no level above that. */
static inline u8 rsvp_level_of_alert(bool v4, u16 value)
{
	int level = v4 ? value : value - 3;

	return level > 0 && level <= RSVP_LEVELS ? level : 0;
}

/* Routers that do not aggregate pass a DCLASS on unread, so it is not validated with the rest. */
static inline u32 rsvp_dclass_count(const struct rsvp_obj *obj)
{
	if (obj->class_num != RSVP_CLASS_DCLASS || obj->ctype != RSVP_CTYPE_DEFAULT)
		return 0;
	return rsvp_obj_body_len(obj) / 4;
}

static inline u8 rsvp_get_dclass(const struct rsvp_obj *obj, u32 i)
{
	return (rsvp_obj_word(obj, i) & 0xff) >> 2;
}

/* The first DSCP of the first DCLASS, or zero. */
static inline u8 rsvp_find_dclass(struct rsvp_objs objs)
{
	const struct rsvp_obj *obj = rsvp_objs_find(objs, RSVP_CLASS_DCLASS);

	return obj && rsvp_dclass_count(obj) ? rsvp_get_dclass(obj, 0) : 0;
}

static inline void rsvp_put_dclass(struct rsvp_writer *w, u8 dscp)
{
	u32 start = rsvp_obj_begin(w, RSVP_CLASS_DCLASS, RSVP_CTYPE_DEFAULT);

	rsvp_put_u32(w, dscp << 2);
	rsvp_obj_end(w, start);
}

#endif
