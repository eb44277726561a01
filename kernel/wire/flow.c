// SPDX-License-Identifier: GPL-2.0
/*
 * Flow descriptor lists (RFC 2205 3.1.4, RFC 3209 3.2). Order matters only
 * where it carries meaning: with one filter, or one FLOWSPEC, there is no doubt
 * about what belongs to what.
 */
#include "wire/base.h"
#include "wire/flow.h"

struct rsvp_flow_census {
	u32 flowspecs;
	u32 labels;
	bool mpls_label, generalized_label;
	/* These hold if the order is taken to say what belongs to a filter. */
	bool stray_flowspec;
	bool stray_label;
};

static void rsvp_flows_count(const struct rsvp_msg *msg,
			     struct rsvp_flow_census *census)
{
	bool flowspec_waits = false, label_due = false;
	const struct rsvp_obj *obj;

	rsvp_objs_for_each(obj, msg->objs) {
		switch (obj->class_num) {
		case RSVP_CLASS_FLOWSPEC:
			census->flowspecs++;
			census->stray_flowspec |= flowspec_waits;
			flowspec_waits = true;
			break;
		case RSVP_CLASS_FILTER_SPEC:
			census->stray_flowspec |= !census->flowspecs;
			flowspec_waits = false;
			label_due = true;
			break;
		case RSVP_CLASS_LABEL:
			census->labels++;
			census->mpls_label |= obj->ctype == RSVP_CTYPE_LABEL_MPLS;
			census->generalized_label |= obj->ctype == RSVP_CTYPE_LABEL_GENERALIZED ||
						     obj->ctype == RSVP_CTYPE_LABEL_WAVEBAND;
			census->stray_label |= !label_due;
			label_due = false;
			break;
		}
	}
	census->stray_flowspec |= flowspec_waits;
}

bool rsvp_flows_suit_style(const struct rsvp_msg *msg)
{
	const struct rsvp_obj *obj = rsvp_msg_obj(msg, RSVP_CLASS_STYLE);
	struct rsvp_flow_census census = {};
	enum rsvp_style style;

	if (!obj)
		return true;
	style = rsvp_get_style(obj);
	rsvp_flows_count(msg, &census);

	if (msg->nr_filters > 1 ? census.stray_label : census.labels > 1)
		return false;
	/* RFC 3473 2.3.1 */
	if (census.mpls_label && census.generalized_label)
		return false;
	if (census.flowspecs > 1 &&
	    (style != RSVP_STYLE_FF || census.stray_flowspec))
		return false;
	if (style == RSVP_STYLE_WF)
		return !msg->nr_filters;
	return msg->nr_filters || !census.flowspecs || msg->type != RSVP_MSG_RESV;
}

static const struct rsvp_obj *rsvp_if_valid(const struct rsvp_msg *msg,
					    const struct rsvp_obj *obj)
{
	return obj && (!msg->has_invalid || rsvp_obj_is_valid(obj)) ? obj : NULL;
}

static bool rsvp_flow_only(const struct rsvp_msg *msg, struct rsvp_flow *flow)
{
	const struct rsvp_obj *style = rsvp_msg_obj(msg, RSVP_CLASS_STYLE);

	flow->offset = msg->objs.len;
	flow->flowspec = rsvp_msg_obj(msg, RSVP_CLASS_FLOWSPEC);
	flow->filter = rsvp_msg_obj(msg, RSVP_CLASS_FILTER_SPEC);
	flow->label = rsvp_msg_obj(msg, RSVP_CLASS_LABEL);
	flow->rro = rsvp_msg_obj(msg, RSVP_CLASS_RRO);
	if (flow->filter)
		return true;
	return style && rsvp_get_style(style) == RSVP_STYLE_WF &&
	       (flow->flowspec || msg->type != RSVP_MSG_RESV);
}

/* Reads from a filter up to the next one. */
static void rsvp_flow_gather(const struct rsvp_msg *msg, struct rsvp_flow *flow)
{
	const struct rsvp_obj *filter = NULL, *label = NULL, *rro = NULL;
	const struct rsvp_obj *obj;

	while ((obj = rsvp_objs_at(msg->objs, flow->offset))) {
		if (obj->class_num == RSVP_CLASS_FILTER_SPEC) {
			if (filter)
				break;
			filter = obj;
			flow->flowspec = flow->next_flowspec;
		} else if (obj->class_num == RSVP_CLASS_FLOWSPEC) {
			flow->next_flowspec = rsvp_if_valid(msg, obj);
		} else if (obj->class_num == RSVP_CLASS_LABEL) {
			label = obj;
		} else if (obj->class_num == RSVP_CLASS_RRO && filter && !rro) {
			rro = obj;
		}
		flow->offset += rsvp_obj_len(obj);
	}
	flow->filter = rsvp_if_valid(msg, filter);
	flow->label = rsvp_if_valid(msg, label);
	flow->rro = rsvp_if_valid(msg, rro);
}

bool rsvp_flow_next(const struct rsvp_msg *msg, struct rsvp_flow *flow)
{
	if (!flow->offset)
		flow->next_flowspec = rsvp_msg_obj(msg, RSVP_CLASS_FLOWSPEC);

	while (flow->offset < msg->objs.len) {
		if (msg->nr_filters <= 1)
			return rsvp_flow_only(msg, flow);
		rsvp_flow_gather(msg, flow);
		if (flow->filter)
			return true;
	}
	return false;
}
