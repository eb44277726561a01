// SPDX-License-Identifier: GPL-2.0
/* The list of senders. */

#include "fwd/fwd.h"
#include "host/netlink/flow.h"

#define PATH(attr, member, how) \
	RSVP_NL_FIELD(RSVP_A_SESSION_##attr, struct rsvp_path_info, member, how)
#define STATUS(attr, member, how) \
	RSVP_NL_FIELD(RSVP_A_SESSION_##attr, struct rsvp_sender_info, member, how)

static const struct rsvp_nl_field path_fields[] = {
	PATH(DESTINATION, session.dst, PLAIN),
	PATH(EXTENDED_TUNNEL_ID, session.ext_id, PLAIN),
	PATH(SOURCE, sender.addr, PLAIN),
	PATH(BANDWIDTH, bandwidth, PLAIN),
	PATH(SETUP_PRIORITY, setup_priority, PLAIN),
	PATH(HOLD_PRIORITY, hold_priority, PLAIN),
	PATH(ATTRIBUTE_FLAGS, flags, PLAIN),
	PATH(EXCLUDE_ANY, affinities.exclude_any, OPTIONAL),
	PATH(INCLUDE_ANY, affinities.include_any, OPTIONAL),
	PATH(INCLUDE_ALL, affinities.include_all, OPTIONAL),
	{}
};

static const struct rsvp_nl_field status[] = {
	STATUS(ROLE, role, PLAIN),
	STATUS(STATE, state, PLAIN),
	STATUS(IFINDEX_IN, ifindex_in, OPTIONAL),
	STATUS(IFINDEX_OUT, ifindex_out, OPTIONAL),
	STATUS(PREVIOUS_HOP, phop, PLAIN),
	STATUS(NEXT_HOP, nhop, PLAIN),
	STATUS(RESERVED, reserved, PLAIN),
	STATUS(MTU, mtu, OPTIONAL),
	STATUS(PATH_LIFETIME, path_lifetime, OPTIONAL),
	STATUS(RESV_LIFETIME, resv_lifetime, OPTIONAL),
	STATUS(ADMIN_FLAGS, admin_status, OPTIONAL),
	STATUS(NOTIFY_UPSTREAM, notify_upstream, PLAIN),
	STATUS(NOTIFY_DOWNSTREAM, notify_downstream, PLAIN),
	{}
};

void rsvp_nl_put_path(struct rsvp_nl_out *out, const struct rsvp_path_info *path)
{
	rsvp_nl_put_fields(out, path_fields, path);
	if (rsvp_ctype_is_aggregate(path->session.ctype)) {
		rsvp_nl_put_u8(out, RSVP_A_SESSION_DSCP, path->session.dscp);
		return;
	}
	if (path->session.proto) {
		rsvp_nl_put_u8(out, RSVP_A_SESSION_PROTOCOL, path->session.proto);
		rsvp_nl_put_u16(out, RSVP_A_SESSION_PORT, path->session.port);
		rsvp_nl_put_u16(out, RSVP_A_SESSION_SOURCE_PORT, path->sender.id);
		return;
	}
	rsvp_nl_put_u32(out, RSVP_A_SESSION_TUNNEL_ID, path->session.tunnel_id);
	rsvp_nl_put_u32(out, RSVP_A_SESSION_LSP_ID, path->sender.id);
	if (path->name_len)
		rsvp_nl_put(out, RSVP_A_SESSION_NAME, path->name, path->name_len);
}

static u32 first_channel(const struct rsvp_obj *label)
{
	if (!label)
		return RSVP_NO_LABEL;
	if (label->ctype == RSVP_CTYPE_LABEL_WAVEBAND)
		return rsvp_obj_word(label, RSVP_BAND_START);
	return rsvp_get_label(label);
}

static void read_sender(struct rsvp_host *host, const struct rsvp_sender *sender,
			struct rsvp_sender_info *info)
{
	rsvp_sender_info(host->router, sender, info);
	if (rsvp_nl_is_circuit(&info->gmpls)) {
		info->label_in = first_channel(info->gmpls.ways[RSVP_FORWARD].label_in);
		info->label_out = first_channel(info->gmpls.ways[RSVP_FORWARD].label_out);
	}
}

static void put_labels(struct rsvp_nl_out *out, const struct rsvp_sender_info *info)
{
	struct rsvp_fwd_label_info entry;

	if (info->label_out != RSVP_NO_LABEL)
		rsvp_nl_put_u32(out, RSVP_A_SESSION_LABEL_OUT, info->label_out);
	if (info->label_in == RSVP_NO_LABEL)
		return;
	rsvp_nl_put_u32(out, RSVP_A_SESSION_LABEL_IN, info->label_in);
	if (!rsvp_nl_is_circuit(&info->gmpls) &&
	    rsvp_fwd_label_get(out->host->net, info->label_in, &entry)) {
		rsvp_nl_put_u64(out, RSVP_A_SESSION_PACKETS, entry.traffic.packets);
		rsvp_nl_put_u64(out, RSVP_A_SESSION_BYTES, entry.traffic.bytes);
	}
}

void rsvp_nl_put_sender_status(struct rsvp_nl_out *out, const struct rsvp_sender_info *info)
{
	rsvp_nl_put_path(out, &info->path);
	rsvp_nl_put_fields(out, status, info);
	rsvp_nl_put_u64(out, RSVP_A_SESSION_AGE, (u64)info->age * MSEC_PER_SEC);
	rsvp_nl_put_flag(out, RSVP_A_SESSION_CONFIRMED, info->confirmed);
}

static void put_repair(struct rsvp_nl_out *out, const struct rsvp_repair_info *repair)
{
	if (repair->requested)
		rsvp_nl_put_u32(out, RSVP_A_SESSION_REPAIR_FLAGS, repair->flags);
	rsvp_nl_put_nonzero(out, RSVP_A_SESSION_REPAIR_METHOD, repair->method);
	if (repair->bypass)
		rsvp_nl_put_string(out, RSVP_A_SESSION_BYPASS, repair->bypass);
	rsvp_nl_put_addr(out, RSVP_A_SESSION_MERGE_POINT, &repair->merge_point);
	rsvp_nl_put_flag(out, RSVP_A_SESSION_LOCAL_BACKUP, repair->backup);
	rsvp_nl_put_flag(out, RSVP_A_SESSION_MERGED, repair->merged);
}

void rsvp_nl_put_sender(struct rsvp_nl_out *out, const struct rsvp_sender *sender,
			bool routes)
{
	struct rsvp_sender_info info;

	read_sender(out->host, sender, &info);
	rsvp_nl_put_sender_status(out, &info);
	put_labels(out, &info);
	if (info.state == RSVP_STATE_UP)
		rsvp_nl_put_u32(out, RSVP_A_SESSION_STYLE, info.style);
	rsvp_nl_put_flag(out, RSVP_A_SESSION_SOFT_PREEMPTED, info.soft_preempted);
	if (info.notified) {
		rsvp_nl_put_addr(out, RSVP_A_SESSION_NOTIFIED_BY, &info.notified->node);
		rsvp_nl_put_u8(out, RSVP_A_SESSION_NOTIFIED_CODE, info.notified->code);
		rsvp_nl_put_u16(out, RSVP_A_SESSION_NOTIFIED_VALUE, info.notified->value);
	}
	rsvp_nl_put_gmpls(out, &info.gmpls);
	put_repair(out, &info.repair);
	rsvp_nl_put_sender_recovery(out, &info.recovery);
	if (!routes)
		return;
	rsvp_nl_put_route(out, RSVP_A_SESSION_EXPLICIT_HOP, info.ero);
	rsvp_nl_put_route(out, RSVP_A_SESSION_UPSTREAM_HOP, info.path_rro);
	rsvp_nl_put_route(out, RSVP_A_SESSION_DOWNSTREAM_HOP, info.resv_rro);
	rsvp_nl_put_label_set(out, RSVP_A_SESSION_LABEL_SET_IN, info.gmpls.label_set_in);
	rsvp_nl_put_label_set(out, RSVP_A_SESSION_LABEL_SET_OUT, info.gmpls.label_set_out);
	rsvp_nl_put_sender_segments(out, &info.segments);
	rsvp_nl_put_flag(out, RSVP_A_SESSION_TRUNCATED, out->truncated);
}

static void put_session(struct rsvp_nl_out *out, const void *sender)
{
	rsvp_nl_put_sender(out, sender, true);
}

static const void *next_session(struct rsvp_host *host, unsigned long *cursor)
{
	return rsvp_sender_next(host->router, cursor);
}

static bool path_matches(const struct rsvp_path_info *path, struct nlattr **filters)
{
	const struct nlattr *name = filters[RSVP_A_SESSION_NAME];

	return rsvp_nl_matches_u32(filters[RSVP_A_SESSION_TUNNEL_ID], path->session.tunnel_id) &&
	       rsvp_nl_matches_u32(filters[RSVP_A_SESSION_LSP_ID], path->sender.id) &&
	       (!name || (path->name_len && !nla_memcmp(name, path->name, path->name_len)));
}

static bool matches_either(const struct nlattr *filter, u32 a, u32 b)
{
	return rsvp_nl_matches_u32(filter, a) || rsvp_nl_matches_u32(filter, b);
}

static bool label_matches(const struct nlattr *filter, const struct rsvp_sender_info *info)
{
	const struct rsvp_way_info *reverse = &info->gmpls.ways[RSVP_REVERSE];

	return matches_either(filter, info->label_in, info->label_out) ||
	       matches_either(filter, first_channel(reverse->label_in),
			      first_channel(reverse->label_out));
}

bool rsvp_nl_sender_matches(const struct rsvp_sender_info *info, struct nlattr **filters)
{
	const struct nlattr *nbr = filters[RSVP_A_SESSION_NEIGHBOR];
	const struct rsvp_path_info *path = &info->path;

	return rsvp_nl_matches_addr(filters[RSVP_A_SESSION_DESTINATION], &path->session.dst) &&
	       rsvp_nl_matches_addr(filters[RSVP_A_SESSION_SOURCE], &path->sender.addr) &&
	       rsvp_nl_matches_u32(filters[RSVP_A_SESSION_ROLE], info->role) &&
	       rsvp_nl_matches_u32(filters[RSVP_A_SESSION_STATE], info->state) &&
	       (rsvp_nl_matches_addr(nbr, &info->phop) || rsvp_nl_matches_addr(nbr, &info->nhop));
}

static bool session_matches(struct rsvp_host *host, const void *sender,
			    struct nlattr **filters)
{
	struct rsvp_sender_info info;

	read_sender(host, sender, &info);
	return rsvp_nl_sender_matches(&info, filters) && path_matches(&info.path, filters) &&
	       matches_either(filters[RSVP_A_SESSION_IFINDEX], info.ifindex_in, info.ifindex_out) &&
	       label_matches(filters[RSVP_A_SESSION_LABEL], &info);
}

const struct rsvp_nl_object rsvp_nl_sessions = {
	.next		= next_session,
	.matches	= session_matches,
	.put		= put_session,
	.addr_filters	= RSVP_NL_SESSION_ADDR_FILTERS,
	.get		= RSVP_CMD_SESSION_GET,
	.group		= RSVP_NLGRP_SESSION,
	.ntf		= { RSVP_CMD_SESSION_ADD_NTF, RSVP_CMD_SESSION_CHANGE_NTF,
			    RSVP_CMD_SESSION_DEL_NTF },
};

static bool wants_lsps(struct nlattr **filters)
{
	return !filters[RSVP_A_SESSION_PROTOCOL] && !filters[RSVP_A_SESSION_PORT] &&
	       !filters[RSVP_A_SESSION_SOURCE_PORT];
}

static bool wants_flows(struct nlattr **filters)
{
	return !filters[RSVP_A_SESSION_TUNNEL_ID] && !filters[RSVP_A_SESSION_LSP_ID] &&
	       !filters[RSVP_A_SESSION_NAME] && !filters[RSVP_A_SESSION_LABEL];
}

/* The LSPs, and then the flows with the cursor set back. */
int rsvp_nl_session_get_dumpit(struct sk_buff *skb, struct netlink_callback *cb)
{
	struct nlattr **filters = rsvp_genl_dump_attrs(cb);
	long *cursor = &cb->args[0], *at_flows = &cb->args[1];
	int more;

	if (!*at_flows && wants_lsps(filters)) {
		more = rsvp_nl_dump(skb, cb, &rsvp_nl_sessions);
		if (more)
			return more;
		*cursor = 0;
		*at_flows = true;
	}
	return wants_flows(filters) ? rsvp_nl_dump(skb, cb, &rsvp_nl_flow_sessions) : 0;
}
