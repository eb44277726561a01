/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Admission control (RFC 3209 4.7). A Path is checked, but only a Resv books
 * bandwidth, so that an LSP which fails further on has preempted nobody.
 */
#ifndef _RSVP_TE_ADMISSION_H
#define _RSVP_TE_ADMISSION_H

#include "proto/state/fault.h"
#include "proto/state/model.h"

void rsvp_admission_link_init(struct rsvp_link *link);
void rsvp_admission_link_exit(struct rsvp_router *r, struct rsvp_link *link);
/* A smaller size preempts what no longer fits. */
void rsvp_admission_resize(struct rsvp_router *r, struct rsvp_link *link, u64 size);

/*
 * A flow's booking, which has no reservation of the model behind it. Like an LSP
 * without priorities, it neither preempts nor is preempted.
 */
bool rsvp_admission_has_room(const struct rsvp_link *link, const struct rsvp_booking *booking,
			     u64 rate);
void rsvp_admission_book_rate(struct rsvp_router *r, struct rsvp_link *link,
			      struct rsvp_booking *booking, u64 rate);

/* Whether a Path may go out on @link. @session is NULL if it is new. */
bool rsvp_admission_check(const struct rsvp_link *link, const struct rsvp_session *session,
			  const struct rsvp_path_info *path, struct rsvp_fault *fault);

/*
 * Books @resv in place of its branch's present reservation @old, which may be
 * NULL or @resv itself. Fails with -ENOSPC or -ENOMEM, changing nothing.
 * Victims are preempted from a timer, so no state goes during the call.
 */
int rsvp_admission_book(struct rsvp_router *r, struct rsvp_resv *resv,
			struct rsvp_resv *old, struct rsvp_fault *fault);
void rsvp_admission_release(struct rsvp_router *r, struct rsvp_resv *resv);

/*
 * A bidirectional LSP also sends on the link that it arrives by. This books its
 * TSPEC there, in place of what it had; a NULL @link only gives that back.
 */
int rsvp_admission_book_reverse(struct rsvp_router *r, struct rsvp_sender *sender,
				struct rsvp_link *link, struct rsvp_fault *fault);

#endif
