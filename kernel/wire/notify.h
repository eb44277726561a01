/* SPDX-License-Identifier: GPL-2.0 */
/* NOTIFY_REQUEST, ADMIN_STATUS and the sessions of a Notify (RFC 3473 4 and 7). */
#ifndef RSVP_WIRE_NOTIFY_H
#define RSVP_WIRE_NOTIFY_H

#include "wire/base.h"

/* Zero if @obj is NULL, which means the same. */
static inline u32 rsvp_get_admin_status(const struct rsvp_obj *obj)
{
	return obj ? rsvp_obj_word(obj, 0) : 0;
}

void rsvp_put_admin_status(struct rsvp_writer *w, u32 status);

/* A zero address if @obj is NULL. */
struct rsvp_addr rsvp_get_notify_request(const struct rsvp_obj *obj);
void rsvp_put_notify_request(struct rsvp_writer *w, const struct rsvp_addr *node);

/**
 * struct rsvp_subject - one LSP that a Notify is about
 * @session: its SESSION
 * @admin_status: the one that came with that, or NULL
 * @sender: a SENDER_TEMPLATE in the upstream form, a FILTER_SPEC in the other
 * @offset: private, where the walk resumes
 */
struct rsvp_subject {
	const struct rsvp_obj *session;
	const struct rsvp_obj *admin_status;
	const struct rsvp_obj *sender;
	u32 offset;
};

/* Start from a zeroed @subject. @msg has no refusal. */
bool rsvp_subject_next(const struct rsvp_msg *msg, struct rsvp_subject *subject);

#define rsvp_msg_for_each_subject(subject, msg) \
	for (*(subject) = (struct rsvp_subject){}; rsvp_subject_next(msg, subject);)

#endif
