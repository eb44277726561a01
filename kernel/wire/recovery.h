/* SPDX-License-Identifier: GPL-2.0 */
/* PROTECTION's second form, ASSOCIATION and PRIMARY_PATH_ROUTE (RFC 4872 14 to 16). */
#ifndef RSVP_WIRE_RECOVERY_H
#define RSVP_WIRE_RECOVERY_H

#include "wire/addr.h"
#include "wire/writer.h"

/* The LSP flags, and the segment flags of RFC 4873 6.1. Zero is unprotected. */
enum rsvp_scheme {
	RSVP_SCHEME_FULL_REROUTE	= 0x01,
	RSVP_SCHEME_REROUTE		= 0x02,
	RSVP_SCHEME_1_TO_N		= 0x04,
	RSVP_SCHEME_1_PLUS_1		= 0x08,
	RSVP_SCHEME_1_PLUS_1_BIDIR	= 0x10,
};

#define RSVP_PROTECTION_BYTES 8

struct rsvp_protection {
	u8 scheme;
	u8 segment_scheme;
	u8 link_flags;
	bool secondary:1;
	bool protecting:1;
	bool notification:1;
	bool operational:1;
	bool in_place:1;
	bool required:1;
};

static inline bool rsvp_protection_is_recovery(const struct rsvp_obj *obj)
{
	return obj && obj->ctype == RSVP_CTYPE_PROTECTION_RECOVERY;
}

/* The contents alone, 4-aligned, as a subobject has them. */
struct rsvp_protection rsvp_get_protection_body(const void *body);
void rsvp_put_protection_body(struct rsvp_writer *w, const struct rsvp_protection *protection);
/* All zeroes for NULL. The first form gives only its link flags. */
struct rsvp_protection rsvp_get_protection(const struct rsvp_obj *obj);
void rsvp_put_recovery(struct rsvp_writer *w, const struct rsvp_protection *protection);

enum rsvp_association_type {
	RSVP_ASSOCIATION_RECOVERY	= 1,
	RSVP_ASSOCIATION_SHARING	= 2,
};

/* Free of padding. */
struct rsvp_association {
	struct rsvp_addr source;
	u16 type;
	u16 id;
};

/*
 * The class has no row in the table of objects, as every form of it is relayed
 * as it came. So this takes any object, and is false unless it can read it.
 */
bool rsvp_get_association(const struct rsvp_obj *obj, struct rsvp_association *association);
void rsvp_put_association(struct rsvp_writer *w, const struct rsvp_association *association);

#endif
