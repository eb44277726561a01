/* SPDX-License-Identifier: GPL-2.0 */
/* LABEL, LABEL_REQUEST and SESSION_ATTRIBUTE (RFC 3209). */
#ifndef RSVP_WIRE_TE_H
#define RSVP_WIRE_TE_H

#include "wire/writer.h"

#define RSVP_PRIORITY_LOWEST	7

struct rsvp_label_request {
	u8 ctype;	/* RSVP_CTYPE_REQUEST_* */
	bool merge;	/* ATM only */
	u8 dli;		/* Frame Relay only */
	u16 l3pid;	/* or the G-PID */
	/* VPI << 16 | VCI for ATM, a DLCI for Frame Relay, else 0. */
	u32 min;
	u32 max;
	u8 encoding, switching;	/* generalized only */
};

struct rsvp_session_attr {
	u32 exclude_any;
	u32 include_any;
	u32 include_all;
	bool has_affinities;	/* selects the form; if false the masks are 0 */
	u8 setup_prio;		/* at most RSVP_PRIORITY_LOWEST */
	u8 hold_prio;		/* likewise */
	u8 flags;		/* RSVP_ATTR_F_* */
	u8 name_len;
	const char *name;	/* any bytes, not terminated; points into the object */
};

/* All 32 bits: a value that is no MPLS label is for the caller to refuse. */
u32 rsvp_get_label(const struct rsvp_obj *obj);
void rsvp_put_label(struct rsvp_writer *w, u32 label);

void rsvp_get_label_request(const struct rsvp_obj *obj,
			    struct rsvp_label_request *request);
void rsvp_put_label_request(struct rsvp_writer *w,
			    const struct rsvp_label_request *request);

void rsvp_get_session_attr(const struct rsvp_obj *obj,
			   struct rsvp_session_attr *attr);
void rsvp_put_session_attr(struct rsvp_writer *w,
			   const struct rsvp_session_attr *attr);

#endif
