/* SPDX-License-Identifier: GPL-2.0 */
/* Private to the codec: the checks behind the table of objects. */
#ifndef RSVP_WIRE_CHECK_H
#define RSVP_WIRE_CHECK_H

#include "wire/addr.h"
#include "wire/writer.h"

/*
 * A check sees an object whose length its table row has accepted. One that
 * returns RSVP_OBJ_REFUSED has filled in @why.
 */
typedef enum rsvp_obj_status rsvp_check_fn(const struct rsvp_obj *obj,
					   struct rsvp_refusal *why);

rsvp_check_fn rsvp_check_addr, rsvp_check_endpoint, rsvp_check_scope;
rsvp_check_fn rsvp_check_style, rsvp_check_session_attr;
rsvp_check_fn rsvp_check_if_id, rsvp_check_label_set, rsvp_check_sonet;
rsvp_check_fn rsvp_check_ero, rsvp_check_rro, rsvp_check_ppro;
rsvp_check_fn rsvp_check_tree_list;
rsvp_check_fn rsvp_check_fast_reroute, rsvp_check_detour;
rsvp_check_fn rsvp_check_tspec, rsvp_check_flowspec, rsvp_check_adspec;

static inline enum rsvp_obj_status rsvp_obj_refuse(struct rsvp_refusal *why,
						   u8 code, u16 value)
{
	why->code = code;
	why->value = value;
	return RSVP_OBJ_REFUSED;
}

/* The error value that points at an object (RFC 2205 appendix B). */
static inline u16 rsvp_obj_id(const struct rsvp_obj *obj)
{
	return obj->class_num << 8 | obj->ctype;
}

/* Do these 16 bytes hold an IPv4 address in disguise? */
static inline bool rsvp_bytes_are_mapped(const u8 *bytes)
{
	struct rsvp_addr addr = rsvp_addr_from_bytes(bytes, 16);

	return rsvp_addr_is_v4(&addr);
}

/* Writes an object whose body is @count words, given in host order. */
static inline void rsvp_put_words(struct rsvp_writer *w, u8 class_num, u8 ctype,
				  const u32 *words, u32 count)
{
	__be32 *out = rsvp_put_space(w, 4 + 4 * count);
	u32 i;

	if (!out)
		return;
	out[0] = cpu_to_be32((4 + 4 * count) << 16 | class_num << 8 | ctype);
	for (i = 0; i < count; i++)
		out[i + 1] = cpu_to_be32(words[i]);
}

#endif
