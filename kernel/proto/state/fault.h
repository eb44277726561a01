/* SPDX-License-Identifier: GPL-2.0 */
/* Why something cannot be done, for the wire and for a head-end's history. */
#ifndef _RSVP_STATE_FAULT_H
#define _RSVP_STATE_FAULT_H

#include "proto/router.h"
#include "wire/wire.h"

/* Our values of RSVP_ERR_SYSTEM, which RFC 2205 leaves to each system. */
#define RSVP_SYSTEM_LIMIT	1
#define RSVP_SYSTEM_NO_MEMORY	2

struct rsvp_fault {
	enum rsvp_reason reason;
	struct rsvp_error_spec spec;	/* a zero node stands for this router */
	struct rsvp_subobjs bad_ero;	/* from an offending subobject on */
	const struct rsvp_link *link;	/* a TE link that the error is to name */
	const struct rsvp_obj *received;	/* an object whose TLVs name it instead */
	struct rsvp_objs offer;		/* holds any ACCEPTABLE_LABEL_SET */
	struct rsvp_objs seros;		/* holds those of the segments that have failed */
};

static inline struct rsvp_fault rsvp_fault(u8 code, u16 value)
{
	return (struct rsvp_fault){
		.reason = RSVP_REASON_LOCAL_ERROR,
		.spec = { .code = code, .value = value },
	};
}

/* For a check to end with. */
static inline bool rsvp_routing_problem(struct rsvp_fault *fault, u16 value)
{
	*fault = rsvp_fault(RSVP_ERR_ROUTING, value);
	return false;
}

/* For -ENOMEM, and for what rsvp_nbr_get() fails with. */
static inline struct rsvp_fault rsvp_fault_of_errno(int err)
{
	struct rsvp_fault fault = rsvp_fault(RSVP_ERR_ROUTING, RSVP_ROUTING_NO_ROUTE);

	if (err == -ENOMEM) {
		fault = rsvp_fault(RSVP_ERR_SYSTEM, RSVP_SYSTEM_NO_MEMORY);
		fault.reason = RSVP_REASON_NO_MEMORY;
	} else if (err == -ENOSPC) {
		fault = rsvp_fault(RSVP_ERR_SYSTEM, RSVP_SYSTEM_LIMIT);
		fault.reason = RSVP_REASON_LIMIT;
	}
	return fault;
}

static inline bool rsvp_fault_is_of_segment(const struct rsvp_fault *fault)
{
	return fault->spec.code == RSVP_ERR_ROUTING &&
	       fault->spec.value == RSVP_ROUTING_SEGMENT_FAILED;
}

/* RFC 5711 2 and RFC 4873 4.2.1: the others leave the LSP standing. */
static inline bool rsvp_fault_is_fatal(const struct rsvp_fault *fault)
{
	if (rsvp_fault_is_of_segment(fault))
		return fault->spec.flags & RSVP_ERROR_F_STATE_REMOVED;
	return fault->spec.code != RSVP_ERR_NOTIFY && fault->spec.code != RSVP_ERR_REROUTE;
}

/* RFC 4872 5: the LSP carries nothing any more, but its state may stand. */
static inline bool rsvp_fault_is_breakage(const struct rsvp_fault *fault)
{
	return fault->spec.code == RSVP_ERR_NOTIFY &&
	       fault->spec.value == RSVP_NOTIFY_LOCALLY_FAILED;
}

#endif
