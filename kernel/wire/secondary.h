/* SPDX-License-Identifier: GPL-2.0 */
/*
 * SECONDARY_EXPLICIT_ROUTE and SECONDARY_RECORD_ROUTE (RFC 4873 4.1 and 5.1).
 *
 * Most routers only pass these on, whatever they hold. So the parser takes them
 * for objects to relay, and whoever wants to read one checks it first.
 */
#ifndef RSVP_WIRE_SECONDARY_H
#define RSVP_WIRE_SECONDARY_H

#include "wire/recovery.h"
#include "wire/route.h"

/* The header and both words of a PROTECTION of C-Type 2. */
#define RSVP_PROTECTION_WORDS	3

/**
 * struct rsvp_secondary - an SERO or an SRRO, taken apart
 * @branch: its first subobject
 * @merge: its last subobject that names a node, which may be @branch
 * @hops: what follows @branch and a protection subobject right behind that
 * @protection: that subobject as an object, if @has_protection; it is unchecked,
 *	and too long a one is cut short
 * @has_protection: whether there is one
 */
struct rsvp_secondary {
	struct rsvp_subobj branch, merge;
	struct rsvp_subobjs hops;
	__be32 protection[RSVP_PROTECTION_WORDS + 1];
	bool has_protection;
};

/* Whether it is of either class, of our C-Type, and has sound subobjects. */
bool rsvp_secondary_is_valid(const struct rsvp_obj *obj);
/* Fails unless it is valid and of @class_num, and starts with a node. */
bool rsvp_get_secondary(const struct rsvp_obj *obj, u8 class_num, struct rsvp_secondary *route);
/* NULL unless it has one that is valid. */
const struct rsvp_obj *rsvp_secondary_protection(const struct rsvp_secondary *route);

void rsvp_put_subobj_protection(struct rsvp_writer *w, const struct rsvp_protection *protection);
/* Copies at most @limit of a Resv's SRROs: those of @filter, and those of no filter. */
void rsvp_put_srros_of(struct rsvp_writer *w, const struct rsvp_msg *resv,
		       const struct rsvp_obj *filter, u32 limit);
/* RFC 4873 5.3: takes hops out of the SRROs, and then whole ones, until @room is enough. */
void rsvp_srros_shrink(struct rsvp_writer *w, u32 room);

#endif
