// SPDX-License-Identifier: GPL-2.0
/* Generalized labels, sets of them, and what a generalized sender shows. */

#include "fwd/fwd.h"
#include "host/netlink/netlink.h"

#define SONET(attr, member) \
	RSVP_NL_FIELD(RSVP_A_SONET_##attr, struct rsvp_sonet, member, PLAIN)

static const struct rsvp_nl_field sonet_fields[] = {
	SONET(SIGNAL_TYPE, signal),
	SONET(RCC, rcc),
	SONET(NCC, ncc),
	SONET(NVC, nvc),
	SONET(MULTIPLIER, multiplier),
	SONET(TRANSPARENCY, transparency),
	SONET(PROFILE, profile),
	{}
};

int rsvp_nl_get_sonet(const struct nlattr *nest, struct rsvp_sonet *sonet,
		      struct netlink_ext_ack *extack)
{
	struct nlattr *attrs[ARRAY_SIZE(rsvp_sonet_nl_policy)];
	int err;

	*sonet = (struct rsvp_sonet){ .multiplier = 1 };
	err = nla_parse_nested(attrs, ARRAY_SIZE(attrs) - 1, nest, rsvp_sonet_nl_policy, extack) ?:
	      rsvp_nl_read_fields(attrs, sonet_fields, sonet, extack);
	if (err || sonet->signal)
		return err;
	NL_SET_ERR_MSG_ATTR(extack, nest, "A SONET/SDH signal needs a type");
	return -EINVAL;
}

void rsvp_nl_put_sonet(struct rsvp_nl_out *out, int type, const struct rsvp_sonet *sonet)
{
	struct nlattr *nest;

	if (!sonet->signal)
		return;
	nest = rsvp_nl_nest(out, type);
	rsvp_nl_put_fields(out, sonet_fields, sonet);
	rsvp_nl_nest_end(out, nest);
}

int rsvp_nl_get_range(const struct nlattr *nest, void *entry, struct netlink_ext_ack *extack)
{
	struct nlattr *attrs[ARRAY_SIZE(rsvp_label_range_nl_policy)];
	struct rsvp_label_range *range = entry;
	int err;

	err = nla_parse_nested(attrs, ARRAY_SIZE(attrs) - 1, nest, rsvp_label_range_nl_policy,
			       extack);
	if (err)
		return err;
	if (NL_REQ_ATTR_CHECK(extack, nest, attrs, RSVP_A_LABEL_RANGE_FIRST)) {
		NL_SET_ERR_MSG(extack, "A range needs its first label");
		return -EINVAL;
	}
	range->first = nla_get_u32(attrs[RSVP_A_LABEL_RANGE_FIRST]);
	range->last = nla_get_u32(attrs[RSVP_A_LABEL_RANGE_LAST] ?:
				  attrs[RSVP_A_LABEL_RANGE_FIRST]);
	range->exclude = attrs[RSVP_A_LABEL_RANGE_EXCLUDE];
	if (range->first <= range->last)
		return 0;
	NL_SET_ERR_MSG_ATTR(extack, nest, "A range of labels must ascend");
	return -EINVAL;
}

void rsvp_nl_put_range(struct rsvp_nl_out *out, int type, const struct rsvp_label_range *range)
{
	struct nlattr *nest = rsvp_nl_nest(out, type);

	rsvp_nl_put_u32(out, RSVP_A_LABEL_RANGE_FIRST, range->first);
	rsvp_nl_put_u32(out, RSVP_A_LABEL_RANGE_LAST, range->last);
	rsvp_nl_put_flag(out, RSVP_A_LABEL_RANGE_EXCLUDE, range->exclude);
	rsvp_nl_nest_end(out, nest);
}

static bool follows(const struct rsvp_label_range *next, const struct rsvp_label_range *run)
{
	return next->exclude == run->exclude && next->first && next->first - 1 == run->last;
}

void rsvp_nl_put_label_set(struct rsvp_nl_out *out, int type, struct rsvp_label_set set)
{
	struct rsvp_label_range run, next = {};
	bool more = rsvp_label_set_next(&set, &next);

	while (more && rsvp_nl_may_list(out)) {
		run = next;
		while ((more = rsvp_label_set_next(&set, &next)) && follows(&next, &run))
			run.last = next.last;
		rsvp_nl_put_range(out, type, &run);
	}
}

void rsvp_nl_put_label_words(struct rsvp_nl_out *out, int type, u8 ctype, const u8 *words, u32 n)
{
	struct nlattr *nest = rsvp_nl_nest(out, type), *attr;
	u32 i;

	n = min_t(u32, n, RSVP_CHANNELS_MAX);
	attr = nla_reserve(out->skb, RSVP_A_GENERALIZED_LABEL_WORDS, n * sizeof(u32));
	if (!attr)
		out->full = true;
	for (i = 0; attr && i < n; i++)
		((u32 *)nla_data(attr))[i] = be32_to_cpu(((const __be32 *)words)[i]);
	rsvp_nl_put_flag(out, RSVP_A_GENERALIZED_LABEL_WAVEBAND,
			 ctype == RSVP_CTYPE_LABEL_WAVEBAND);
	rsvp_nl_nest_end(out, nest);
}

static void put_label(struct rsvp_nl_out *out, int type, const struct rsvp_obj *label)
{
	if (label)
		rsvp_nl_put_label_words(out, type, label->ctype, label->body,
					rsvp_label_words(label));
}

static void put_way(struct rsvp_nl_out *out, int type, const struct rsvp_way_info *way,
		    bool circuit)
{
	struct nlattr *nest = rsvp_nl_nest(out, type);
	struct rsvp_fwd_label_info entry;

	rsvp_nl_put_nonzero(out, RSVP_A_WAY_IFINDEX_IN, way->ifindex_in);
	rsvp_nl_put_nonzero(out, RSVP_A_WAY_IFINDEX_OUT, way->ifindex_out);
	put_label(out, RSVP_A_WAY_LABEL_IN, way->label_in);
	put_label(out, RSVP_A_WAY_LABEL_OUT, way->label_out);
	rsvp_nl_put_nonzero(out, RSVP_A_WAY_CONNECT_ID, way->connect_id);
	rsvp_nl_put_flag(out, RSVP_A_WAY_CONNECTED, way->connected);
	if (!circuit && way->label_in &&
	    rsvp_fwd_label_get(out->host->net, rsvp_get_label(way->label_in), &entry)) {
		rsvp_nl_put_u64(out, RSVP_A_WAY_PACKETS, entry.traffic.packets);
		rsvp_nl_put_u64(out, RSVP_A_WAY_BYTES, entry.traffic.bytes);
	}
	rsvp_nl_nest_end(out, nest);
}

void rsvp_nl_put_gmpls(struct rsvp_nl_out *out, const struct rsvp_gmpls_info *gmpls)
{
	const struct rsvp_label_request *request = &gmpls->request;
	bool circuit = rsvp_nl_is_circuit(gmpls);

	if (request->switching) {
		rsvp_nl_put_u8(out, RSVP_A_SESSION_SWITCHING, request->switching);
		rsvp_nl_put_u8(out, RSVP_A_SESSION_ENCODING, request->encoding);
		rsvp_nl_put_u16(out, RSVP_A_SESSION_GPID, request->l3pid);
	}
	rsvp_nl_put_flag(out, RSVP_A_SESSION_BIDIRECTIONAL, gmpls->bidirectional);
	if (gmpls->link_protection)
		rsvp_nl_put_u8(out, RSVP_A_SESSION_LINK_PROTECTION, gmpls->link_protection);
	rsvp_nl_put_sonet(out, RSVP_A_SESSION_SONET, &gmpls->sonet);
	if (circuit)
		put_way(out, RSVP_A_SESSION_FORWARD, &gmpls->ways[RSVP_FORWARD], circuit);
	if (gmpls->bidirectional)
		put_way(out, RSVP_A_SESSION_REVERSE, &gmpls->ways[RSVP_REVERSE], circuit);
	if (gmpls->tail)
		rsvp_nl_put_string(out, RSVP_A_SESSION_TAIL, gmpls->tail);
	put_label(out, RSVP_A_SESSION_SUGGESTED_LABEL_IN, gmpls->suggested_in);
	put_label(out, RSVP_A_SESSION_SUGGESTED_LABEL_OUT, gmpls->suggested_out);
}
