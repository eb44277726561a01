/* SPDX-License-Identifier: GPL-2.0 */
/* What must hold of any bytes that parse. The property tests and the fuzzer share it. */
#ifndef RSVP_UNIT_WIRE_EXERCISE_H
#define RSVP_UNIT_WIRE_EXERCISE_H

#include <assert.h>

#include "wire/wire.h"

/* Copying with changes gives a valid object, and never raises a size. */
static void exercise_copy(const struct rsvp_obj *obj)
{
	static const struct rsvp_adspec local = { 1000, 1, 1, 576, .broken = true };
	static u8 buf[RSVP_MAX_LEN] __aligned(4);
	const struct rsvp_obj *copy = (void *)buf;
	struct rsvp_tspec spec;
	struct rsvp_writer w;

	rsvp_writer_init(&w, buf, sizeof(buf));
	if (obj->class_num == RSVP_CLASS_ADSPEC) {
		rsvp_put_adspec_composed(&w, obj, &local);
		assert(rsvp_obj_is_valid(copy));
		assert(rsvp_get_adspec_mtu(copy) <= rsvp_get_adspec_mtu(obj));
		rsvp_writer_rewind(&w, 0);
		rsvp_put_adspec_composed(&w, obj, &(struct rsvp_adspec){ .guaranteed = true });
		assert(w.overflow || rsvp_obj_is_valid(copy));
	} else if (obj->class_num == RSVP_CLASS_FLOWSPEC) {
		rsvp_put_flowspec_capped(&w, obj, local.mtu);
		assert(rsvp_obj_is_valid(copy));
		rsvp_get_tspec(copy, &spec);
		assert(spec.max_size <= local.mtu);
		assert(rsvp_get_bandwidth(copy) == rsvp_get_bandwidth(obj));
		assert(rsvp_get_bandwidth(obj) <= RSVP_RATE_MAX);
	}
}

static void exercise_flows(const struct rsvp_msg *msg)
{
	bool complete = msg->type == RSVP_MSG_RESV && !msg->refusal.code;
	struct rsvp_flow flow;
	u32 filters = 0;

	rsvp_msg_for_each_flow(&flow, msg) {
		const struct rsvp_obj *parts[] = {
			flow.flowspec, flow.filter, flow.label, flow.rro,
		};

		for (size_t i = 0; i < ARRAY_SIZE(parts); i++)
			assert(!parts[i] || rsvp_obj_is_valid(parts[i]));
		assert(flow.flowspec || !complete);
		filters += !!flow.filter;
	}
	assert(filters == msg->nr_filters || msg->refusal.code);
}

/* Returns whether the bytes parse. */
static bool exercise_message(const void *data, u32 len)
{
	const struct rsvp_obj *obj;
	const struct rsvp_hdr *sub;
	struct rsvp_msg msg;

	if (rsvp_msg_parse(&msg, data, len))
		return false;
	if (msg.type == RSVP_MSG_BUNDLE) {
		rsvp_bundle_for_each(sub, &msg)
			exercise_message(sub, rsvp_hdr_len(sub));
		return true;
	}
	rsvp_objs_for_each(obj, msg.objs) {
		const struct rsvp_obj *first = rsvp_objs_find(msg.objs, obj->class_num);
		struct rsvp_refusal why;

		assert(rsvp_msg_obj(&msg, obj->class_num) ==
		       (rsvp_obj_is_valid(first) ? first : NULL));
		if (rsvp_obj_is_valid(obj))
			exercise_copy(obj);
		else
			assert(msg.has_invalid || !rsvp_class_slot(obj->class_num) ||
			       rsvp_obj_check(obj, &why) == RSVP_OBJ_SKIPPED);
	}
	exercise_flows(&msg);
	return true;
}

#endif
