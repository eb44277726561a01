// SPDX-License-Identifier: GPL-2.0
/* Reading and writing attributes, one by one and by table. */

#include <linux/netdevice.h>

#include "host/netlink/netlink.h"

/* Every set that needs them begins with these two. */
#define ATTR_PAD	RSVP_A_ROUTER_PAD
#define ATTR_RESET	RSVP_A_ROUTER_RESET

/* Leaves room for what can follow a sender's lists in an LSP's message. */
#define LISTS_END	(RSVP_NLMSG_MAX / 4 * 3)

void rsvp_nl_put(struct rsvp_nl_out *out, int type, const void *data, u32 len)
{
	if (nla_put(out->skb, type, len, data))
		out->full = true;
}

void rsvp_nl_put_u8(struct rsvp_nl_out *out, int type, u8 value)
{
	rsvp_nl_put(out, type, &value, sizeof(value));
}

void rsvp_nl_put_u16(struct rsvp_nl_out *out, int type, u16 value)
{
	rsvp_nl_put(out, type, &value, sizeof(value));
}

void rsvp_nl_put_u32(struct rsvp_nl_out *out, int type, u32 value)
{
	rsvp_nl_put(out, type, &value, sizeof(value));
}

void rsvp_nl_put_u64(struct rsvp_nl_out *out, int type, u64 value)
{
	if (nla_put_u64_64bit(out->skb, type, value, ATTR_PAD))
		out->full = true;
}

void rsvp_nl_put_string(struct rsvp_nl_out *out, int type, const char *text)
{
	rsvp_nl_put(out, type, text, strlen(text) + 1);
}

void rsvp_nl_put_flag(struct rsvp_nl_out *out, int type, bool set)
{
	if (set && nla_put_flag(out->skb, type))
		out->full = true;
}

void rsvp_nl_put_nonzero(struct rsvp_nl_out *out, int type, u32 value)
{
	if (value)
		rsvp_nl_put_u32(out, type, value);
}

void rsvp_nl_put_addr(struct rsvp_nl_out *out, int type, const struct rsvp_addr *addr)
{
	if (!rsvp_addr_is_zero(addr))
		rsvp_nl_put(out, type, rsvp_addr_bytes(addr), rsvp_addr_len(addr));
}

void rsvp_nl_put_age(struct rsvp_nl_out *out, int type, u64 time)
{
	u64 now = rsvp_host_now(out->host);

	rsvp_nl_put_u64(out, type, now - min(now, time));
}

struct nlattr *rsvp_nl_nest(struct rsvp_nl_out *out, int type)
{
	struct nlattr *nest = nla_nest_start(out->skb, type);

	if (!nest)
		out->full = true;
	return nest;
}

void rsvp_nl_nest_end(struct rsvp_nl_out *out, struct nlattr *nest)
{
	if (nest)
		nla_nest_end(out->skb, nest);
}

bool rsvp_nl_may_list(struct rsvp_nl_out *out)
{
	if (out->skb->len - out->start > LISTS_END)
		out->truncated = true;
	return !out->truncated && !out->full;
}

int rsvp_nl_check_port(struct genl_info *info, int type)
{
	const struct nlattr *attr = info->attrs[type];
	bool exists;

	if (!attr)
		return 0;
	rcu_read_lock();
	exists = dev_get_by_index_rcu(genl_info_net(info), nla_get_u32(attr));
	rcu_read_unlock();
	return exists ? 0 : rsvp_nl_refuse(info, -ENODEV, attr, "There is no such device");
}

int rsvp_nl_get_addr(const struct nlattr *attr, struct rsvp_addr *addr,
		     struct netlink_ext_ack *extack)
{
	if (nla_len(attr) != 4 && nla_len(attr) != 16) {
		NL_SET_ERR_MSG_ATTR(extack, attr, "An address has 4 or 16 bytes");
		return -EINVAL;
	}
	*addr = rsvp_addr_from_bytes(nla_data(attr), nla_len(attr));
	if (rsvp_addr_len(addr) != nla_len(attr)) {
		NL_SET_ERR_MSG_ATTR(extack, attr, "IPv4-mapped IPv6 addresses are not accepted");
		return -EINVAL;
	}
	return 0;
}

struct nlattr *rsvp_nl_next(struct genl_info *info, int type, const struct nlattr *attr)
{
	const struct nlattr *first = nlmsg_attrdata(info->nlhdr, GENL_HDRLEN);
	int rest = nlmsg_attrlen(info->nlhdr, GENL_HDRLEN);

	if (!attr)
		return nla_find(first, rest, type);
	rest -= (const void *)attr - (const void *)first;
	attr = nla_next(attr, &rest);
	return nla_find(attr, rest, type);
}

bool rsvp_nl_matches_u32(const struct nlattr *filter, u32 value)
{
	return !filter || nla_get_u32(filter) == value;
}

bool rsvp_nl_matches_addr(const struct nlattr *filter, const struct rsvp_addr *addr)
{
	return !filter || !nla_memcmp(filter, rsvp_addr_bytes(addr), rsvp_addr_len(addr));
}

void rsvp_nl_put_fields(struct rsvp_nl_out *out, const struct rsvp_nl_field *fields,
			const void *from)
{
	const struct rsvp_nl_field *field;

	for (field = fields; field->type; field++) {
		const void *member = from + field->offset;

		if (field->kind == RSVP_NL_RESET_ONLY ||
		    (field->kind == RSVP_NL_OPTIONAL && !memchr_inv(member, 0, field->size)))
			continue;
		if (field->size == sizeof(struct rsvp_addr))
			rsvp_nl_put_addr(out, field->type, member);
		else if (field->size == sizeof(u64))
			rsvp_nl_put_u64(out, field->type, *(const u64 *)member);
		else
			rsvp_nl_put(out, field->type, member, field->size);
	}
}

static bool reset_field(const struct rsvp_nl_field *fields, u32 type, void *to,
			const void *defaults)
{
	const struct rsvp_nl_field *field;
	bool known = false;

	for (field = fields; field->type; field++) {
		if (field->type == type) {
			memcpy(to + field->offset, defaults + field->offset, field->size);
			known = true;
		}
	}
	return known;
}

static int get_field(const struct rsvp_nl_field *field, const struct nlattr *attr,
		     void *member, struct netlink_ext_ack *extack)
{
	if (field->size != sizeof(struct rsvp_addr)) {
		nla_memcpy(member, attr, field->size);
		return 0;
	}
	if (rsvp_nl_get_addr(attr, member, extack))
		return -EINVAL;
	/* The engine has one way to say "none", for both families. */
	if (rsvp_addr_is_zero(member))
		memset(member, 0, field->size);
	return 0;
}

int rsvp_nl_read_fields(struct nlattr **attrs, const struct rsvp_nl_field *fields, void *to,
			struct netlink_ext_ack *extack)
{
	const struct rsvp_nl_field *field;

	for (field = fields; field->type; field++)
		if (attrs[field->type] && field->kind != RSVP_NL_RESET_ONLY &&
		    get_field(field, attrs[field->type], to + field->offset, extack))
			return -EINVAL;
	return 0;
}

int rsvp_nl_get_fields(struct genl_info *info, const struct rsvp_nl_field *fields,
		       void *to, const void *defaults)
{
	const struct nlattr *attr;

	rsvp_nl_for_each(attr, info, ATTR_RESET)
		if (defaults && !reset_field(fields, nla_get_u32(attr), to, defaults))
			return rsvp_nl_refuse(info, -EINVAL, attr,
					      "That attribute has no default to return to");
	return rsvp_nl_read_fields(info->attrs, fields, to, info->extack);
}
