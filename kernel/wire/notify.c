// SPDX-License-Identifier: GPL-2.0
#include "wire/check.h"
#include "wire/notify.h"

void rsvp_put_admin_status(struct rsvp_writer *w, u32 status)
{
	rsvp_put_words(w, RSVP_CLASS_ADMIN_STATUS, RSVP_CTYPE_DEFAULT, &status, 1);
}

struct rsvp_addr rsvp_get_notify_request(const struct rsvp_obj *obj)
{
	return obj ? rsvp_addr_from_bytes(obj->body, rsvp_obj_body_len(obj)) :
		     (struct rsvp_addr){};
}

void rsvp_put_notify_request(struct rsvp_writer *w, const struct rsvp_addr *node)
{
	u32 start = rsvp_obj_begin(w, RSVP_CLASS_NOTIFY_REQUEST,
				   rsvp_addr_is_v4(node) ? RSVP_CTYPE_IPV4 : RSVP_CTYPE_IPV6);

	rsvp_put_bytes(w, rsvp_addr_bytes(node), rsvp_addr_len(node));
	rsvp_obj_end(w, start);
}

bool rsvp_subject_next(const struct rsvp_msg *msg, struct rsvp_subject *subject)
{
	const struct rsvp_obj *obj;

	while ((obj = rsvp_objs_at(msg->objs, subject->offset))) {
		subject->offset += rsvp_obj_len(obj);
		switch (obj->class_num) {
		case RSVP_CLASS_SESSION:
			subject->session = obj;
			subject->admin_status = NULL;
			break;
		case RSVP_CLASS_ADMIN_STATUS:
			subject->admin_status = obj;
			break;
		case RSVP_CLASS_SENDER_TEMPLATE:
		case RSVP_CLASS_FILTER_SPEC:
			subject->sender = obj;
			if (subject->session)
				return true;
		}
	}
	return false;
}
