// SPDX-License-Identifier: GPL-2.0
#include "wire/check.h"
#include "wire/intserv.h"
#include "wire/repair.h"
#include "wire/te.h"

void rsvp_get_fast_reroute(const struct rsvp_obj *obj, struct rsvp_repair_request *request)
{
	*request = (struct rsvp_repair_request){
		.setup_prio = obj->body[0],
		.hold_prio = obj->body[1],
		.hop_limit = obj->body[2],
		.bandwidth = min(rsvp_rate_from_float(rsvp_obj_word(obj, 1)), RSVP_RATE_MAX),
		.include_any = rsvp_obj_word(obj, 2),
		.exclude_any = rsvp_obj_word(obj, 3),
	};
	if (obj->ctype == RSVP_CTYPE_FAST_REROUTE_LEGACY)
		return;
	request->flags = obj->body[3];
	request->include_all = rsvp_obj_word(obj, 4);
}

void rsvp_put_fast_reroute(struct rsvp_writer *w, const struct rsvp_repair_request *request)
{
	u32 words[] = {
		(u32)request->setup_prio << 24 | request->hold_prio << 16 |
		request->hop_limit << 8 | request->flags,
		rsvp_rate_to_float(request->bandwidth),
		request->include_any, request->exclude_any, request->include_all,
	};

	rsvp_put_words(w, RSVP_CLASS_FAST_REROUTE, RSVP_CTYPE_DEFAULT, words, ARRAY_SIZE(words));
}

enum rsvp_obj_status rsvp_check_fast_reroute(const struct rsvp_obj *obj, struct rsvp_refusal *why)
{
	return obj->body[0] > RSVP_PRIORITY_LOWEST || obj->body[1] > RSVP_PRIORITY_LOWEST ?
	       RSVP_OBJ_MALFORMED : RSVP_OBJ_VALID;
}

static u32 rsvp_detour_addr_len(const struct rsvp_obj *obj)
{
	return obj->ctype == RSVP_CTYPE_LSP_IPV4 ? 4 : 16;
}

bool rsvp_get_detour(const struct rsvp_obj *obj, u32 i, struct rsvp_detour_pair *pair)
{
	u32 len = obj ? rsvp_detour_addr_len(obj) : 0;

	if (!obj || i >= rsvp_obj_body_len(obj) / (2 * len))
		return false;
	pair->plr = rsvp_addr_from_bytes(obj->body + 2 * i * len, len);
	pair->avoid = rsvp_addr_from_bytes(obj->body + (2 * i + 1) * len, len);
	return true;
}

void rsvp_put_detour(struct rsvp_writer *w, const struct rsvp_detour_pair *pair)
{
	u32 len = rsvp_addr_len(&pair->plr);
	u32 start = rsvp_obj_begin(w, RSVP_CLASS_DETOUR,
				   len == 4 ? RSVP_CTYPE_LSP_IPV4 : RSVP_CTYPE_LSP_IPV6);

	rsvp_put_bytes(w, rsvp_addr_bytes(&pair->plr), len);
	rsvp_put_bytes(w, rsvp_addr_bytes(&pair->avoid), len);
	rsvp_obj_end(w, start);
}

enum rsvp_obj_status rsvp_check_detour(const struct rsvp_obj *obj, struct rsvp_refusal *why)
{
	u32 len = rsvp_detour_addr_len(obj), at;

	if (rsvp_obj_body_len(obj) % (2 * len))
		return RSVP_OBJ_MALFORMED;
	for (at = 0; len == 16 && at < rsvp_obj_body_len(obj); at += len)
		if (rsvp_bytes_are_mapped(obj->body + at))
			return RSVP_OBJ_MALFORMED;
	return RSVP_OBJ_VALID;
}
