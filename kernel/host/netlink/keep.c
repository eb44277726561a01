// SPDX-License-Identifier: GPL-2.0
/*
 * Settings across a restart. Each object is stored as the request that would
 * make it: those of its attributes that the command takes. So the store is as
 * stable as the family, and a new setting needs no code here.
 */

#include <linux/sizes.h>

#include "host/netlink/flow.h"
#include "host/store.h"

/* Each may refer to those before it. */
static const struct {
	const struct rsvp_nl_object *kind;
	u8 cmd;
} kinds[] = {
	{ &rsvp_nl_router,	RSVP_CMD_ROUTER_SET },
	{ &rsvp_nl_interfaces,	RSVP_CMD_INTERFACE_ADD },
	{ &rsvp_nl_secret_keys,	RSVP_CMD_KEY_ADD },
	{ &rsvp_nl_tails,	RSVP_CMD_TAIL_ADD },
	{ &rsvp_nl_lsps,	RSVP_CMD_LSP_ADD },
	{ &rsvp_nl_proxies,	RSVP_CMD_PROXY_ADD },
	{ &rsvp_nl_senders,	RSVP_CMD_SENDER_ADD },
	{ &rsvp_nl_reservations, RSVP_CMD_RESERVATION_ADD },
	{ &rsvp_nl_static_aggregates, RSVP_CMD_STATIC_AGGREGATE_ADD },
};

static const struct genl_split_ops *op_of(u8 cmd)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(rsvp_nl_ops); i++)
		if (rsvp_nl_ops[i].cmd == cmd && rsvp_nl_ops[i].doit && rsvp_nl_ops[i].policy)
			return &rsvp_nl_ops[i];
	return NULL;
}

static bool takes(const struct genl_split_ops *op, const struct nlattr *attr)
{
	int type = nla_type(attr);

	return type <= op->maxattr && (op->policy[type].type || op->policy[type].len) &&
	       !nla_validate_deprecated(attr, attr->nla_len, op->maxattr, op->policy, NULL);
}

/* Closes up the attributes that the command takes, and returns their length. */
static int sift(const struct genl_split_ops *op, void *attrs, int len)
{
	struct nlattr *attr = attrs;
	int size, kept = 0;

	for (; nla_ok(attr, len); attr = (void *)attr + size, len -= size) {
		size = min_t(int, NLA_ALIGN(attr->nla_len), len);
		if (!takes(op, attr))
			continue;
		memmove(attrs + kept, attr, size);
		kept += size;
	}
	return kept;
}

struct saving {
	struct rsvp_host *host;
	struct list_head *blocks;
	struct sk_buff *skb;
	u32 size;
};

static int store_request(struct saving *saving, u8 cmd)
{
	int len = sift(op_of(cmd), saving->skb->data, saving->skb->len);
	struct genlmsghdr *header;

	header = rsvp_store_append(saving->blocks, RSVP_ITEM_REQUEST, GENL_HDRLEN + len);
	if (!header)
		return -ENOMEM;
	header->cmd = cmd;
	header->version = RSVP_FAMILY_VERSION;
	memcpy((void *)header + GENL_HDRLEN, saving->skb->data, len);
	return 0;
}

static int save_object(struct saving *saving, const struct rsvp_nl_object *kind, u8 cmd,
		       const void *obj)
{
	struct rsvp_nl_out out;
	int err;

	for (; saving->size <= RSVP_NLMSG_MAX; saving->size *= 4) {
		saving->skb = saving->skb ?: alloc_skb(saving->size, GFP_KERNEL);
		if (!saving->skb)
			return -ENOMEM;
		out = (struct rsvp_nl_out) { .skb = saving->skb, .host = saving->host };
		kind->put(&out, obj);
		err = out.full ? 0 : store_request(saving, cmd);
		/* It may have been a key. */
		memzero_explicit(saving->skb->data, saving->skb->len);
		skb_trim(saving->skb, 0);
		if (!out.full)
			return err;
		consume_skb(saving->skb);
		saving->skb = NULL;
	}
	return -EMSGSIZE;
}

static int save_kind(struct saving *saving, const struct rsvp_nl_object *kind, u8 cmd)
{
	unsigned long cursor;
	const void *obj;
	int err = 0;

	if (!kind->next)
		return save_object(saving, kind, cmd, saving->host->net);
	for (cursor = 0; !err && (obj = kind->next(saving->host, &cursor)); cursor++) {
		err = save_object(saving, kind, cmd, obj);
		cond_resched();
	}
	return err;
}

int rsvp_nl_save(struct rsvp_host *host, struct list_head *blocks)
{
	struct saving saving = { .host = host, .blocks = blocks, .size = SZ_4K };
	int err = 0;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(kinds) && !err; i++)
		err = save_kind(&saving, kinds[i].kind, kinds[i].cmd);
	consume_skb(saving.skb);
	return err;
}

static const struct genl_split_ops *op_to_replay(const struct nlmsghdr *request)
{
	const struct genlmsghdr *header = nlmsg_data(request);
	size_t i;

	for (i = 0; i < ARRAY_SIZE(kinds) && nlmsg_len(request) >= GENL_HDRLEN; i++)
		if (kinds[i].cmd == header->cmd)
			return op_of(header->cmd);
	return NULL;
}

int rsvp_nl_replay(struct net *net, struct nlmsghdr *request, struct netlink_ext_ack *extack)
{
	const struct genl_split_ops *op = op_to_replay(request);
	struct genl_info info = { .genlhdr = nlmsg_data(request), .extack = extack };
	struct nlmsghdr stored = *request;
	int len, err;

	if (!op)
		return 0;
	info.attrs = kcalloc(op->maxattr + 1, sizeof(*info.attrs), GFP_KERNEL);
	if (!info.attrs)
		return -ENOMEM;
	/* Another release may have taken other attributes. */
	len = sift(op, nlmsg_attrdata(request, GENL_HDRLEN), nlmsg_attrlen(request, GENL_HDRLEN));
	request->nlmsg_len = nlmsg_msg_size(GENL_HDRLEN + len);
	info.nlhdr = request;
	genl_info_net_set(&info, net);
	err = nlmsg_parse_deprecated(request, GENL_HDRLEN, info.attrs, op->maxattr, op->policy,
				     extack) ?: op->doit(NULL, &info);
	*request = stored;
	kfree(info.attrs);
	return err;
}
