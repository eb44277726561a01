// SPDX-License-Identifier: GPL-2.0
/* The senders of IP flows, as entries in the list of all senders. */

#include "host/flow.h"
#include "host/netlink/flow.h"

#define TRAFFIC(attr, member, how) \
	RSVP_NL_FIELD(RSVP_A_TRAFFIC_##attr, struct rsvp_tspec, member, how)
#define ADSPEC(attr, member) \
	RSVP_NL_FIELD(RSVP_A_ADSPEC_##attr, struct rsvp_adspec, member, PLAIN)

static const struct rsvp_nl_field traffic_fields[] = {
	TRAFFIC(RATE, rate, PLAIN),
	TRAFFIC(BUCKET, bucket, PLAIN),
	TRAFFIC(MIN_UNIT, min_unit, PLAIN),
	TRAFFIC(MAX_SIZE, max_size, PLAIN),
	{}
};

static const struct rsvp_nl_field adspec_fields[] = {
	ADSPEC(HOPS, hops),
	ADSPEC(LATENCY, latency),
	ADSPEC(BROKEN, broken),
	ADSPEC(CONTROLLED_LOAD, controlled_load),
	ADSPEC(GUARANTEED, guaranteed),
	{}
};

static const struct rsvp_nl_field error_terms[] = {
	ADSPEC(C_TOTAL, terms.c_total),
	ADSPEC(D_TOTAL, terms.d_total),
	ADSPEC(C_SUM, terms.c_sum),
	ADSPEC(D_SUM, terms.d_sum),
	{}
};

static void put_traffic(struct rsvp_nl_out *out, int type, const struct rsvp_tspec *spec)
{
	struct nlattr *nest = rsvp_nl_nest(out, type);

	rsvp_nl_put_service(out, RSVP_A_TRAFFIC_SERVICE, spec->service);
	rsvp_nl_put_fields(out, traffic_fields, spec);
	if (spec->peak != RSVP_RATE_INFINITE)
		rsvp_nl_put_u64(out, RSVP_A_TRAFFIC_PEAK_RATE, spec->peak);
	if (spec->service == RSVP_SERVICE_GUARANTEED) {
		rsvp_nl_put_u64(out, RSVP_A_TRAFFIC_GUARANTEED_RATE, spec->rspec_rate);
		rsvp_nl_put_u32(out, RSVP_A_TRAFFIC_SLACK, spec->slack);
	}
	rsvp_nl_nest_end(out, nest);
}

static void put_adspec(struct rsvp_nl_out *out, const struct rsvp_adspec *adspec)
{
	struct nlattr *nest = rsvp_nl_nest(out, RSVP_A_SESSION_ADSPEC);

	rsvp_nl_put_fields(out, adspec_fields, adspec);
	if (adspec->bandwidth && adspec->bandwidth != RSVP_RATE_INFINITE)
		rsvp_nl_put_u64(out, RSVP_A_ADSPEC_BANDWIDTH, adspec->bandwidth);
	if (adspec->mtu != U32_MAX)
		rsvp_nl_put_u32(out, RSVP_A_ADSPEC_MTU, adspec->mtu);
	if (adspec->guaranteed)
		rsvp_nl_put_fields(out, error_terms, adspec);
	rsvp_nl_nest_end(out, nest);
}

static void put_branch(struct rsvp_nl_out *out, const struct rsvp_flow_branch_info *branch)
{
	struct nlattr *nest = rsvp_nl_nest(out, RSVP_A_SESSION_BRANCH);
	struct rsvp_fwd_flow_traffic traffic;

	rsvp_nl_put_nonzero(out, RSVP_A_BRANCH_IFINDEX, branch->ifindex);
	rsvp_nl_put_addr(out, RSVP_A_BRANCH_NEXT_HOP, &branch->nhop);
	rsvp_nl_put_u32(out, RSVP_A_BRANCH_REQUESTS, branch->n_requests);
	rsvp_nl_put_u64(out, RSVP_A_BRANCH_RESERVED, branch->reserved);
	if (branch->n_requests)
		put_traffic(out, RSVP_A_BRANCH_FLOWSPEC, &branch->flowspec);
	if (branch->meter) {
		rsvp_fwd_flow_traffic(rsvp_fwd_flow_of(branch->meter), &traffic);
		rsvp_nl_put_u64(out, RSVP_A_BRANCH_PACKETS, traffic.conforming.packets);
		rsvp_nl_put_u64(out, RSVP_A_BRANCH_BYTES, traffic.conforming.bytes);
		rsvp_nl_put_u64(out, RSVP_A_BRANCH_EXCESS_PACKETS, traffic.excess.packets);
		rsvp_nl_put_u64(out, RSVP_A_BRANCH_EXCESS_BYTES, traffic.excess.bytes);
	}
	rsvp_nl_nest_end(out, nest);
}

/* One object can fill a message, so each is cut to what a rule can match. */
void rsvp_nl_put_policy_objects(struct rsvp_nl_out *out, struct rsvp_objs objs)
{
	const struct rsvp_obj *obj;

	rsvp_objs_for_each(obj, objs)
		if (obj->class_num == RSVP_CLASS_POLICY_DATA && rsvp_nl_may_list(out))
			rsvp_nl_put(out, RSVP_A_SESSION_POLICY_DATA, obj + 1,
				    min_t(u32, rsvp_obj_len(obj) - sizeof(*obj),
					  RSVP_POLICY_DATA_MAX));
}

static void put_flow_session(struct rsvp_nl_out *out, const void *sender)
{
	struct rsvp_flow_branch_info branch;
	struct rsvp_flow_sender_info info;
	u32 i;

	rsvp_flow_sender_info(out->host->router, sender, &info);
	rsvp_nl_put_sender_status(out, &info.common);
	put_traffic(out, RSVP_A_SESSION_TSPEC, &info.tspec);
	if (info.common.state == RSVP_STATE_UP) {
		rsvp_nl_put_style(out, RSVP_A_SESSION_STYLE, info.style);
		put_traffic(out, RSVP_A_SESSION_FLOWSPEC, &info.flowspec);
	}
	if (info.has_adspec)
		put_adspec(out, &info.adspec);
	rsvp_nl_put_flag(out, RSVP_A_SESSION_NON_RSVP_HOP, info.non_rsvp_hop);
	rsvp_nl_put_flag(out, RSVP_A_SESSION_BLOCKADED, info.blockaded);
	rsvp_nl_put_flag(out, RSVP_A_SESSION_PROXIED, info.proxied);
	rsvp_nl_put_flag(out, RSVP_A_SESSION_LOCAL_ONLY, info.local_only);
	for (i = 0; rsvp_flow_branch_info(sender, i, &branch); i++)
		put_branch(out, &branch);
	rsvp_nl_put_policy_objects(out, info.objs);
	rsvp_nl_put_flag(out, RSVP_A_SESSION_TRUNCATED, out->truncated);
}

static const void *next_flow_session(struct rsvp_host *host, unsigned long *cursor)
{
	return rsvp_flow_sender_next(host->router, cursor);
}

static bool leaves_by(const struct rsvp_flow_sender *sender, const struct nlattr *ifindex)
{
	struct rsvp_flow_branch_info branch;
	u32 i;

	for (i = 0; rsvp_flow_branch_info(sender, i, &branch); i++)
		if (branch.ifindex == nla_get_u32(ifindex))
			return true;
	return false;
}

static bool matches_port(const struct nlattr *filter, u16 port)
{
	return !filter || nla_get_u16(filter) == port;
}

static bool flow_session_matches(struct rsvp_host *host, const void *sender,
				 struct nlattr **filters)
{
	const struct nlattr *ifindex = filters[RSVP_A_SESSION_IFINDEX];
	const struct nlattr *proto = filters[RSVP_A_SESSION_PROTOCOL];
	struct rsvp_flow_sender_info info;
	const struct rsvp_path_info *path = &info.common.path;

	rsvp_flow_sender_info(host->router, sender, &info);
	return rsvp_nl_sender_matches(&info.common, filters) &&
	       (!proto || nla_get_u8(proto) == path->session.proto) &&
	       matches_port(filters[RSVP_A_SESSION_PORT], path->session.port) &&
	       matches_port(filters[RSVP_A_SESSION_SOURCE_PORT], path->sender.id) &&
	       (rsvp_nl_matches_u32(ifindex, info.common.ifindex_in) || leaves_by(sender, ifindex));
}

const struct rsvp_nl_object rsvp_nl_flow_sessions = {
	.next		= next_flow_session,
	.matches	= flow_session_matches,
	.put		= put_flow_session,
	.addr_filters	= RSVP_NL_SESSION_ADDR_FILTERS,
	.get		= RSVP_CMD_SESSION_GET,
	.group		= RSVP_NLGRP_SESSION,
	.ntf		= { RSVP_CMD_SESSION_ADD_NTF, RSVP_CMD_SESSION_CHANGE_NTF,
			    RSVP_CMD_SESSION_DEL_NTF },
};
