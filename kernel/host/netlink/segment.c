// SPDX-License-Identifier: GPL-2.0
/* An LSP's segments, as they are configured and as their routers record them. */

#include "host/netlink/netlink.h"
#include "wire/secondary.h"

/* Adds to the lists of @request, which have room for all that is allowed. */
static int get_segment(const struct nlattr *nest, struct rsvp_nl_segments *request,
		       struct rsvp_segments_config *config, struct netlink_ext_ack *extack)
{
	struct nlattr *attrs[ARRAY_SIZE(rsvp_segment_nl_policy)];
	struct rsvp_segment_config *segment;
	const struct nlattr *attr;
	int err, left;

	err = nla_parse_nested(attrs, ARRAY_SIZE(attrs) - 1, nest, rsvp_segment_nl_policy, extack);
	if (err)
		return err;
	if (config->n == RSVP_SEGMENTS_MAX) {
		NL_SET_ERR_MSG_ATTR(extack, nest, "An LSP has at most 16 segments");
		return -E2BIG;
	}
	segment = &request->list[config->n++];
	if (attrs[RSVP_A_SEGMENT_TYPE])
		segment->type = nla_get_u32(attrs[RSVP_A_SEGMENT_TYPE]);
	segment->required = attrs[RSVP_A_SEGMENT_REQUIRED];

	nla_for_each_nested(attr, nest, left) {
		if (nla_type(attr) != RSVP_A_SEGMENT_HOP)
			continue;
		if (config->n_hops == RSVP_HOPS_MAX) {
			NL_SET_ERR_MSG_ATTR(extack, attr, "Segments have at most 255 hops in all");
			return -E2BIG;
		}
		err = rsvp_nl_get_hop(attr, &request->hops[config->n_hops++], extack);
		if (err)
			return err;
		segment->n_hops++;
	}
	return 0;
}

int rsvp_nl_get_segments(struct genl_info *info, struct rsvp_segments_config *config,
			 struct rsvp_nl_segments **request)
{
	const struct nlattr *attr;
	int err;

	if (!info->attrs[RSVP_A_LSP_SEGMENT])
		return 0;
	*request = kzalloc(sizeof(**request), GFP_KERNEL);
	if (!*request)
		return rsvp_nl_result(info, -ENOMEM, NULL);
	*config = (struct rsvp_segments_config){
		.list = (*request)->list,
		.hops = (*request)->hops,
	};
	rsvp_nl_for_each(attr, info, RSVP_A_LSP_SEGMENT) {
		err = get_segment(attr, *request, config, info->extack);
		if (err)
			return err;
	}
	return 0;
}

void rsvp_nl_put_segments(struct rsvp_nl_out *out, const struct rsvp_segments_config *config)
{
	const struct rsvp_hop_config *hops = config->hops;
	struct nlattr *nest;
	u32 i;

	for (i = 0; i < config->n; i++) {
		nest = rsvp_nl_nest(out, RSVP_A_LSP_SEGMENT);
		rsvp_nl_put_u32(out, RSVP_A_SEGMENT_TYPE, config->list[i].type);
		rsvp_nl_put_flag(out, RSVP_A_SEGMENT_REQUIRED, config->list[i].required);
		rsvp_nl_put_hops(out, RSVP_A_SEGMENT_HOP, hops, config->list[i].n_hops);
		rsvp_nl_nest_end(out, nest);
		if (config->list[i].n_hops)
			hops += config->list[i].n_hops;
	}
}

static void put_recorded(struct rsvp_nl_out *out, int type, struct rsvp_objs objs)
{
	struct rsvp_protection protection;
	struct rsvp_secondary route;
	const struct rsvp_obj *obj;
	struct nlattr *nest;

	rsvp_objs_for_each(obj, objs) {
		if (!rsvp_get_secondary(obj, RSVP_CLASS_SRRO, &route) || !rsvp_nl_may_list(out))
			continue;
		protection = rsvp_get_protection(rsvp_secondary_protection(&route));
		nest = rsvp_nl_nest(out, type);
		rsvp_nl_put_nonzero(out, RSVP_A_RECORDED_SEGMENT_TYPE,
				    rsvp_recovery_of(protection.scheme));
		rsvp_nl_put_flag(out, RSVP_A_RECORDED_SEGMENT_ACTIVE, protection.operational);
		rsvp_nl_put_route(out, RSVP_A_RECORDED_SEGMENT_HOP, obj);
		rsvp_nl_nest_end(out, nest);
	}
}

void rsvp_nl_put_sender_segments(struct rsvp_nl_out *out, const struct rsvp_segments_info *info)
{
	rsvp_nl_put_flag(out, RSVP_A_SESSION_KEPT_ALIVE, info->kept_alive);
	if (info->error)
		rsvp_nl_put_record(out, RSVP_A_SESSION_SEGMENT_ERROR, info->error);
	put_recorded(out, RSVP_A_SESSION_UPSTREAM_SEGMENT, info->upstream);
	put_recorded(out, RSVP_A_SESSION_UPSTREAM_SEGMENT, info->merging);
	put_recorded(out, RSVP_A_SESSION_DOWNSTREAM_SEGMENT, info->branching);
	put_recorded(out, RSVP_A_SESSION_DOWNSTREAM_SEGMENT, info->downstream);
}
