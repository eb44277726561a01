/* SPDX-License-Identifier: GPL-2.0 */
/* PathErr and ResvErr (RFC 2205 3.1.7 and 3.1.8). */
#ifndef _RSVP_STATE_ERROR_H
#define _RSVP_STATE_ERROR_H

#include "proto/state/fault.h"
#include "proto/state/model.h"

/* Count a message as refused, and answer it. A NULL @flow means all of it. */
void rsvp_path_refuse(struct rsvp_router *r, const struct rsvp_in *in,
		      enum rsvp_stat stat, const struct rsvp_fault *fault);
void rsvp_resv_refuse(struct rsvp_router *r, const struct rsvp_in *in,
		      const struct rsvp_flow *flow, enum rsvp_stat stat,
		      const struct rsvp_fault *fault);

/* Tells the head-end. If that is us, a fatal fault removes the sender. */
void rsvp_sender_report(struct rsvp_router *r, struct rsvp_sender *sender,
			const struct rsvp_fault *fault);
/* Tells the egress. */
void rsvp_resv_report(struct rsvp_router *r, const struct rsvp_resv *resv,
		      const struct rsvp_fault *fault);

int rsvp_path_err_receive(struct rsvp_router *r, const struct rsvp_in *in);
int rsvp_resv_err_receive(struct rsvp_router *r, const struct rsvp_in *in);

/* The ERROR_SPEC of a message to @nbr, and that of a received one. */
void rsvp_error_put(struct rsvp_router *r, struct rsvp_writer *w,
		    const struct rsvp_nbr *nbr, const struct rsvp_fault *fault);
struct rsvp_fault rsvp_error_read(const struct rsvp_msg *msg);
/* The link that a fault names; no types if there is none. */
void rsvp_error_if_id(const struct rsvp_router *r, const struct rsvp_fault *fault,
		      struct rsvp_if_id *id);

/*
 * Calls @fn for each sender that a ResvErr or ResvConf is about, and counts a
 * drop if none takes it. @fn removes no sender.
 */
void rsvp_error_downstream(struct rsvp_router *r, const struct rsvp_in *in,
			   bool (*fn)(struct rsvp_router *r, const struct rsvp_in *in,
				      struct rsvp_sender *sender));

#endif
