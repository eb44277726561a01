// SPDX-License-Identifier: GPL-2.0
#include "wire/check.h"
#include "wire/gmpls.h"
#include "wire/recovery.h"

/* Of the first word, and then of the second. */
#define RSVP_PROTECTION_S	0x80000000
#define RSVP_PROTECTION_P	0x40000000
#define RSVP_PROTECTION_N	0x20000000
#define RSVP_PROTECTION_O	0x10000000
#define RSVP_PROTECTION_I	0x80000000
#define RSVP_PROTECTION_R	0x40000000

#define RSVP_SCHEME_SHIFT	16
#define RSVP_SCHEME_MASK	0x3f

struct rsvp_protection rsvp_get_protection_body(const void *body)
{
	const __be32 *words = body;
	u32 lsp = be32_to_cpu(words[0]), segment = be32_to_cpu(words[1]);

	return (struct rsvp_protection){
		.scheme = lsp >> RSVP_SCHEME_SHIFT & RSVP_SCHEME_MASK,
		.segment_scheme = segment >> RSVP_SCHEME_SHIFT & RSVP_SCHEME_MASK,
		.link_flags = lsp & RSVP_LINK_FLAGS,
		.secondary = !!(lsp & RSVP_PROTECTION_S),
		.protecting = !!(lsp & RSVP_PROTECTION_P),
		.notification = !!(lsp & RSVP_PROTECTION_N),
		.operational = !!(lsp & RSVP_PROTECTION_O),
		.in_place = !!(segment & RSVP_PROTECTION_I),
		.required = !!(segment & RSVP_PROTECTION_R),
	};
}

void rsvp_put_protection_body(struct rsvp_writer *w, const struct rsvp_protection *protection)
{
	rsvp_put_u32(w, (protection->secondary ? RSVP_PROTECTION_S : 0) |
			(protection->protecting ? RSVP_PROTECTION_P : 0) |
			(protection->notification ? RSVP_PROTECTION_N : 0) |
			(protection->operational ? RSVP_PROTECTION_O : 0) |
			protection->scheme << RSVP_SCHEME_SHIFT | protection->link_flags);
	rsvp_put_u32(w, (protection->in_place ? RSVP_PROTECTION_I : 0) |
			(protection->required ? RSVP_PROTECTION_R : 0) |
			protection->segment_scheme << RSVP_SCHEME_SHIFT);
}

struct rsvp_protection rsvp_get_protection(const struct rsvp_obj *obj)
{
	if (rsvp_protection_is_recovery(obj))
		return rsvp_get_protection_body(obj->body);
	return (struct rsvp_protection){ .link_flags = obj ? rsvp_get_link_flags(obj) : 0 };
}

void rsvp_put_recovery(struct rsvp_writer *w, const struct rsvp_protection *protection)
{
	u32 start = rsvp_obj_begin(w, RSVP_CLASS_PROTECTION, RSVP_CTYPE_PROTECTION_RECOVERY);

	rsvp_put_protection_body(w, protection);
	rsvp_obj_end(w, start);
}

bool rsvp_get_association(const struct rsvp_obj *obj, struct rsvp_association *association)
{
	u32 len = obj->ctype == RSVP_CTYPE_IPV4 ? 4 : 16;

	if (obj->class_num != RSVP_CLASS_ASSOCIATION || rsvp_obj_body_len(obj) != 4 + len ||
	    (obj->ctype != RSVP_CTYPE_IPV4 &&
	     (obj->ctype != RSVP_CTYPE_IPV6 || rsvp_bytes_are_mapped(obj->body + 4))))
		return false;
	association->type = rsvp_obj_word(obj, 0) >> 16;
	association->id = rsvp_obj_word(obj, 0);
	association->source = rsvp_addr_from_bytes(obj->body + 4, len);
	return true;
}

void rsvp_put_association(struct rsvp_writer *w, const struct rsvp_association *association)
{
	const struct rsvp_addr *source = &association->source;
	u32 start = rsvp_obj_begin(w, RSVP_CLASS_ASSOCIATION,
				   rsvp_addr_is_v4(source) ? RSVP_CTYPE_IPV4 : RSVP_CTYPE_IPV6);

	rsvp_put_u32(w, (u32)association->type << 16 | association->id);
	rsvp_put_bytes(w, rsvp_addr_bytes(source), rsvp_addr_len(source));
	rsvp_obj_end(w, start);
}
