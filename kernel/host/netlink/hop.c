// SPDX-License-Identifier: GPL-2.0
/* Lists of hops, of addresses and of ranges. */

#include "host/netlink/netlink.h"
#include "wire/route.h"

typedef int (*entry_reader)(const struct nlattr *attr, void *entry,
			    struct netlink_ext_ack *extack);

static bool get_u32(const struct nlattr *attr, u32 *value)
{
	*value = attr ? nla_get_u32(attr) : 0;
	return attr;
}

int rsvp_nl_get_hop(const struct nlattr *nest, void *entry, struct netlink_ext_ack *extack)
{
	struct nlattr *attrs[ARRAY_SIZE(rsvp_hop_nl_policy)];
	struct rsvp_hop_config *hop = entry;
	const struct nlattr *len;
	int err;

	err = nla_parse_nested(attrs, ARRAY_SIZE(attrs) - 1, nest, rsvp_hop_nl_policy, extack);
	if (err)
		return err;
	if (NL_REQ_ATTR_CHECK(extack, nest, attrs, RSVP_A_HOP_ADDRESS)) {
		NL_SET_ERR_MSG(extack, "A hop needs an address");
		return -EINVAL;
	}
	err = rsvp_nl_get_addr(attrs[RSVP_A_HOP_ADDRESS], &hop->addr, extack);
	if (err)
		return err;

	len = attrs[RSVP_A_HOP_PREFIX_LEN];
	hop->prefix_len = len ? nla_get_u8(len) : rsvp_addr_bits(&hop->addr);
	if (hop->prefix_len > rsvp_addr_bits(&hop->addr)) {
		NL_SET_ERR_MSG_ATTR(extack, len, "The prefix is longer than its address");
		return -EINVAL;
	}
	hop->loose = attrs[RSVP_A_HOP_LOOSE];
	hop->unnumbered = get_u32(attrs[RSVP_A_HOP_INTERFACE], &hop->if_id);
	hop->has_label = get_u32(attrs[RSVP_A_HOP_LABEL], &hop->label);
	hop->has_upstream_label = get_u32(attrs[RSVP_A_HOP_UPSTREAM_LABEL], &hop->upstream_label);
	return 0;
}

static int get_addr(const struct nlattr *attr, void *entry, struct netlink_ext_ack *extack)
{
	return rsvp_nl_get_addr(attr, entry, extack);
}

/* Returns the entries, NULL if there are none, or an ERR_PTR. */
static void *get_list(struct genl_info *info, int type, size_t size, entry_reader read,
		      u32 *n)
{
	const struct nlattr *attr;
	void *list, *entry;
	int err;

	*n = 0;
	if (!info->attrs[type])
		return NULL;
	rsvp_nl_for_each(attr, info, type)
		if (++*n > RSVP_HOPS_MAX)
			return ERR_PTR(rsvp_nl_refuse(info, -E2BIG, attr,
						      "A list has at most 255 entries"));

	list = kcalloc(*n, size, GFP_KERNEL);
	if (!list)
		return ERR_PTR(rsvp_nl_result(info, -ENOMEM, NULL));
	entry = list;
	rsvp_nl_for_each(attr, info, type) {
		err = read(attr, entry, info->extack);
		if (err) {
			kfree(list);
			return ERR_PTR(err);
		}
		entry += size;
	}
	return list;
}

int rsvp_nl_get_hops(struct genl_info *info, int type, struct rsvp_hop_config **hops,
		     u32 *n)
{
	void *list = get_list(info, type, sizeof(**hops), rsvp_nl_get_hop, n);

	*hops = IS_ERR(list) ? NULL : list;
	return PTR_ERR_OR_ZERO(list);
}

int rsvp_nl_get_addrs(struct genl_info *info, int type, struct rsvp_addr **addrs, u32 *n)
{
	void *list = get_list(info, type, sizeof(**addrs), get_addr, n);

	*addrs = IS_ERR(list) ? NULL : list;
	return PTR_ERR_OR_ZERO(list);
}

int rsvp_nl_get_ranges(struct genl_info *info, int type, struct rsvp_label_range **ranges,
		       u32 *n)
{
	void *list = get_list(info, type, sizeof(**ranges), rsvp_nl_get_range, n);

	*ranges = IS_ERR(list) ? NULL : list;
	return PTR_ERR_OR_ZERO(list);
}

/* Both sets of hop attributes begin alike. A prefix may be all zeroes. */
static void put_prefix(struct rsvp_nl_out *out, const struct rsvp_addr *addr, u8 len)
{
	rsvp_nl_put(out, RSVP_A_HOP_ADDRESS, rsvp_addr_bytes(addr), rsvp_addr_len(addr));
	rsvp_nl_put_u8(out, RSVP_A_HOP_PREFIX_LEN, len);
}

void rsvp_nl_put_hops(struct rsvp_nl_out *out, int type,
		      const struct rsvp_hop_config *hops, u32 n)
{
	struct nlattr *nest;
	u32 i;

	for (i = 0; i < n; i++) {
		nest = rsvp_nl_nest(out, type);
		put_prefix(out, &hops[i].addr, hops[i].prefix_len);
		rsvp_nl_put_flag(out, RSVP_A_HOP_LOOSE, hops[i].loose);
		if (hops[i].unnumbered)
			rsvp_nl_put_u32(out, RSVP_A_HOP_INTERFACE, hops[i].if_id);
		if (hops[i].has_label)
			rsvp_nl_put_u32(out, RSVP_A_HOP_LABEL, hops[i].label);
		if (hops[i].has_upstream_label)
			rsvp_nl_put_u32(out, RSVP_A_HOP_UPSTREAM_LABEL, hops[i].upstream_label);
		rsvp_nl_nest_end(out, nest);
	}
}

static void put_hop_label(struct rsvp_nl_out *out, const struct rsvp_subobj *sub)
{
	bool upstream = sub->flags & RSVP_LABEL_F_UPSTREAM;
	u32 words = sub->raw_len / sizeof(u32) - 1;

	if (words == 1)
		rsvp_nl_put_u32(out, upstream ? RSVP_A_ROUTE_HOP_UPSTREAM_LABEL :
						RSVP_A_ROUTE_HOP_LABEL, sub->label);
	else
		rsvp_nl_put_label_words(out, upstream ? RSVP_A_ROUTE_HOP_LONG_UPSTREAM_LABEL :
							RSVP_A_ROUTE_HOP_LONG_LABEL,
					sub->label_ctype, sub->raw + sizeof(u32), words);
}

static void put_subobj(struct rsvp_nl_out *out, const struct rsvp_subobj *sub)
{
	if (rsvp_subobj_is_node(sub)) {
		if (sub->type == RSVP_SUBOBJ_UNNUMBERED) {
			put_prefix(out, &sub->addr, rsvp_addr_bits(&sub->addr));
			rsvp_nl_put_u32(out, RSVP_A_ROUTE_HOP_INTERFACE, sub->if_id);
		} else {
			put_prefix(out, &sub->addr, sub->prefix_len);
		}
		if (sub->flags)
			rsvp_nl_put_u8(out, RSVP_A_ROUTE_HOP_FLAGS, sub->flags);
	} else if (sub->type == RSVP_SUBOBJ_LABEL) {
		put_hop_label(out, sub);
	} else if (sub->type == RSVP_SUBOBJ_AS) {
		rsvp_nl_put_u32(out, RSVP_A_ROUTE_HOP_AS_NUMBER, sub->asn);
	} else {
		rsvp_nl_put_u8(out, RSVP_A_ROUTE_HOP_UNKNOWN_TYPE, sub->type);
	}
	rsvp_nl_put_flag(out, RSVP_A_ROUTE_HOP_LOOSE, sub->loose);
}

/* A label of each direction belongs to the link before it (RFC 3473 5). */
void rsvp_nl_put_route(struct rsvp_nl_out *out, int type, const struct rsvp_obj *route)
{
	struct nlattr *nest = NULL;
	bool vacant[RSVP_WAYS] = {};
	struct rsvp_subobj sub;
	u32 hops = 0;

	rsvp_for_each_subobj(&sub, route) {
		int way = sub.flags & RSVP_LABEL_F_UPSTREAM ? RSVP_REVERSE : RSVP_FORWARD;

		if (sub.type == RSVP_SUBOBJ_PROTECTION && route->class_num == RSVP_CLASS_SRRO)
			continue;
		if (sub.type == RSVP_SUBOBJ_LABEL && vacant[way]) {
			vacant[way] = false;
		} else {
			if (++hops > RSVP_HOPS_MAX || !rsvp_nl_may_list(out))
				break;
			vacant[RSVP_FORWARD] = rsvp_subobj_is_node(&sub);
			vacant[RSVP_REVERSE] = rsvp_subobj_is_node(&sub);
			rsvp_nl_nest_end(out, nest);
			nest = rsvp_nl_nest(out, type);
		}
		put_subobj(out, &sub);
	}
	rsvp_nl_nest_end(out, nest);
}
