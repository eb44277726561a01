// SPDX-License-Identifier: GPL-2.0
/* RFC 3209 4.1, 4.2 and 4.7. */
#include "wire/check.h"
#include "wire/te.h"

#define RSVP_ATM_MERGE		0x80000000U
#define RSVP_ATM_VPI_VCI	0x0fffffff
#define RSVP_FR_DLI_SHIFT	23
#define RSVP_FR_DLCI		0x007fffff

static bool rsvp_request_has_range(u8 ctype)
{
	return ctype == RSVP_CTYPE_REQUEST_ATM || ctype == RSVP_CTYPE_REQUEST_FRAME_RELAY;
}

u32 rsvp_get_label(const struct rsvp_obj *obj)
{
	return rsvp_obj_word(obj, 0);
}

void rsvp_put_label(struct rsvp_writer *w, u32 label)
{
	rsvp_put_words(w, RSVP_CLASS_LABEL, RSVP_CTYPE_DEFAULT, &label, 1);
}

void rsvp_get_label_request(const struct rsvp_obj *obj,
			    struct rsvp_label_request *request)
{
	u32 mask;

	*request = (struct rsvp_label_request){
		.ctype = obj->ctype,
		.l3pid = rsvp_obj_word(obj, 0) & 0xffff,
	};
	if (obj->ctype == RSVP_CTYPE_REQUEST_GENERALIZED) {
		request->encoding = obj->body[0];
		request->switching = obj->body[1];
	}
	if (!rsvp_request_has_range(obj->ctype))
		return;

	if (obj->ctype == RSVP_CTYPE_REQUEST_ATM) {
		request->merge = rsvp_obj_word(obj, 1) & RSVP_ATM_MERGE;
		mask = RSVP_ATM_VPI_VCI;
	} else {
		request->dli = rsvp_obj_word(obj, 1) >> RSVP_FR_DLI_SHIFT & 3;
		mask = RSVP_FR_DLCI;
	}
	request->min = rsvp_obj_word(obj, 1) & mask;
	request->max = rsvp_obj_word(obj, 2) & mask;
}

void rsvp_put_label_request(struct rsvp_writer *w,
			    const struct rsvp_label_request *request)
{
	u32 words[] = { request->l3pid, request->min, request->max };

	words[0] |= (u32)request->encoding << 24 | request->switching << 16;
	if (request->merge)
		words[1] |= RSVP_ATM_MERGE;
	words[1] |= (request->dli & 3) << RSVP_FR_DLI_SHIFT;
	rsvp_put_words(w, RSVP_CLASS_LABEL_REQUEST, request->ctype, words,
		       rsvp_request_has_range(request->ctype) ? 3 : 1);
}

void rsvp_get_session_attr(const struct rsvp_obj *obj,
			   struct rsvp_session_attr *attr)
{
	const u8 *pos = obj->body;

	*attr = (struct rsvp_session_attr){};
	if (obj->ctype == RSVP_CTYPE_ATTR_AFFINITIES) {
		attr->has_affinities = true;
		attr->exclude_any = rsvp_obj_word(obj, 0);
		attr->include_any = rsvp_obj_word(obj, 1);
		attr->include_all = rsvp_obj_word(obj, 2);
		pos += 12;
	}
	attr->setup_prio = pos[0];
	attr->hold_prio = pos[1];
	attr->flags = pos[2];
	attr->name_len = pos[3];
	attr->name = (const char *)pos + 4;
}

enum rsvp_obj_status rsvp_check_session_attr(const struct rsvp_obj *obj,
					     struct rsvp_refusal *why)
{
	const char *end = (const char *)obj + rsvp_obj_len(obj);
	struct rsvp_session_attr attr;

	rsvp_get_session_attr(obj, &attr);
	if (attr.name_len > end - attr.name ||
	    attr.setup_prio > RSVP_PRIORITY_LOWEST ||
	    attr.hold_prio > RSVP_PRIORITY_LOWEST)
		return RSVP_OBJ_MALFORMED;
	return RSVP_OBJ_VALID;
}

void rsvp_put_session_attr(struct rsvp_writer *w,
			   const struct rsvp_session_attr *attr)
{
	u32 start = rsvp_obj_begin(w, RSVP_CLASS_SESSION_ATTRIBUTE,
				   attr->has_affinities ? RSVP_CTYPE_ATTR_AFFINITIES :
							  RSVP_CTYPE_ATTR_PLAIN);

	if (attr->has_affinities) {
		rsvp_put_u32(w, attr->exclude_any);
		rsvp_put_u32(w, attr->include_any);
		rsvp_put_u32(w, attr->include_all);
	}
	rsvp_put_u32(w, (u32)attr->setup_prio << 24 | attr->hold_prio << 16 |
			attr->flags << 8 | attr->name_len);
	rsvp_put_bytes(w, attr->name, attr->name_len);
	rsvp_obj_end(w, start);
}
