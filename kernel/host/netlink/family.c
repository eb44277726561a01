// SPDX-License-Identifier: GPL-2.0
/* The family, and the ways that a message leaves: reply, dump and event. */

#include <linux/module.h>
#include <linux/nospec.h>
#include <linux/sizes.h>
#include <net/sock.h>

#include "host/netlink/netlink.h"

/* A dump gives up the mutex after this many objects, written or filtered out. */
#define DUMP_BATCH	128

static const struct genl_multicast_group groups[] = {
	[RSVP_NLGRP_ROUTER]	= { RSVP_MCGRP_ROUTER },
	[RSVP_NLGRP_INTERFACE]	= { RSVP_MCGRP_INTERFACE },
	[RSVP_NLGRP_LSP]	= { RSVP_MCGRP_LSP },
	[RSVP_NLGRP_SESSION]	= { RSVP_MCGRP_SESSION },
	[RSVP_NLGRP_NEIGHBOR]	= { RSVP_MCGRP_NEIGHBOR },
	[RSVP_NLGRP_SENDER]	= { RSVP_MCGRP_SENDER },
	[RSVP_NLGRP_RESERVATION] = { RSVP_MCGRP_RESERVATION },
};

static struct genl_family family __ro_after_init = {
	.name		= RSVP_FAMILY_NAME,
	.version	= RSVP_FAMILY_VERSION,
	.netnsok	= true,
	.parallel_ops	= true,
	.module		= THIS_MODULE,
	.mcgrps		= groups,
	.n_mcgrps	= ARRAY_SIZE(groups),
};

/* Once the family has gone, its groups' numbers may be another's. */
static bool registered;

int rsvp_nl_refuse(struct genl_info *info, int err, const struct nlattr *attr,
		   const char *text)
{
	info->extack->_msg = text;
	NL_SET_BAD_ATTR(info->extack, attr);
	return err;
}

int rsvp_nl_result(struct genl_info *info, int err, const struct rsvp_why *why)
{
	if (why && why->text && err)
		return rsvp_nl_refuse(info, err, NULL, why->text);
	if (err == -ENOMEM && !info->extack->_msg)
		GENL_SET_ERR_MSG(info, "Out of memory");
	return err;
}

int rsvp_nl_require(struct genl_info *info, int type, const char *text)
{
	if (GENL_REQ_ATTR_CHECK(info, type))
		return rsvp_nl_refuse(info, -EINVAL, NULL, text);
	return 0;
}

struct address {
	u32 portid, seq;
	int flags;
	u8 cmd;
};

static bool append(struct sk_buff *skb, struct rsvp_host *host, const struct address *to,
		   const struct rsvp_nl_object *kind, const void *obj)
{
	struct rsvp_nl_out out = { .skb = skb, .host = host, .start = skb->len };
	void *header;

	header = genlmsg_put(skb, to->portid, to->seq, &family, to->flags, to->cmd);
	if (!header)
		return false;
	kind->put(&out, obj);
	if (out.full)
		genlmsg_cancel(skb, header);
	else
		genlmsg_end(skb, header);
	return !out.full;
}

/* Nearly every message fits the first size. */
static struct sk_buff *build(struct rsvp_host *host, const struct address *to,
			     const struct rsvp_nl_object *kind, const void *obj)
{
	struct sk_buff *skb;
	size_t size;

	for (size = SZ_1K; size <= RSVP_NLMSG_MAX; size *= 4) {
		skb = alloc_skb(size, GFP_KERNEL | __GFP_NOWARN);
		if (!skb || append(skb, host, to, kind, obj))
			return skb;
		nlmsg_free(skb);
	}
	return NULL;
}

int rsvp_nl_reply(struct genl_info *info, struct rsvp_host *host,
		  const struct rsvp_nl_object *kind, const void *obj)
{
	struct address to = { info->snd_portid, info->snd_seq, .cmd = kind->get };
	struct sk_buff *skb = build(host, &to, kind, obj);

	return skb ? genlmsg_reply(skb, info) : rsvp_nl_result(info, -ENOMEM, NULL);
}

int rsvp_nl_unicast(struct rsvp_host *host, u32 portid,
		    const struct rsvp_nl_object *kind, const void *obj)
{
	struct address to = { .cmd = kind->get };
	struct sk_buff *skb = build(host, &to, kind, obj);

	return skb ? genlmsg_unicast(host->net, skb, portid) : -ENOMEM;
}

void rsvp_nl_notify(struct rsvp_host *host, const struct rsvp_nl_object *kind,
		    const void *obj, enum rsvp_change change)
{
	struct address to = { .cmd = kind->ntf[change] };
	struct sk_buff *skb;

	if (host->closing || host->frozen || !READ_ONCE(registered) ||
	    !genl_has_listeners(&family, host->net, kind->group))
		return;
	skb = build(host, &to, kind, obj);
	if (skb)
		genlmsg_multicast_netns(&family, host->net, skb, 0, kind->group, GFP_KERNEL);
	else
		genl_set_err(&family, host->net, 0, kind->group, -ENOBUFS);
}

/*
 * A socket that has closed is not among the host's, and its port id may be
 * another's. What a restart deletes and makes again is not gone.
 */
void rsvp_nl_notify_socket(struct rsvp_host *host, u32 portid, const struct rsvp_nl_object *kind,
			   const void *obj, enum rsvp_change change)
{
	struct address to = { .cmd = kind->ntf[change] };
	struct sk_buff *skb;

	if (host->closing || host->away || !xa_load(&host->sockets, portid))
		return;
	skb = build(host, &to, kind, obj);
	if (skb)
		genlmsg_unicast(host->net, skb, portid);
}

static int check_filters(struct netlink_callback *cb, const struct rsvp_nl_object *kind)
{
	struct nlattr **filters = rsvp_genl_dump_attrs(cb);
	struct rsvp_addr addr;
	int type;

	for (type = 0; type < BITS_PER_TYPE(kind->addr_filters); type++)
		if (kind->addr_filters & BIT_ULL(type) && filters[type] &&
		    rsvp_nl_get_addr(filters[type], &addr, cb->extack))
			return -EINVAL;
	return 0;
}

/* Returns 0 at the end, -EAGAIN after a batch, or -EMSGSIZE. */
static int dump_batch(struct sk_buff *skb, struct netlink_callback *cb,
		      struct rsvp_host *host, const struct rsvp_nl_object *kind)
{
	struct address to = {
		NETLINK_CB(cb->skb).portid, cb->nlh->nlmsg_seq, NLM_F_MULTI, kind->get
	};
	unsigned long *cursor = (unsigned long *)&cb->args[0];
	bool filtered = kind->matches && nlmsg_attrlen(cb->nlh, GENL_HDRLEN);
	const void *obj;
	int i;

	for (i = 0; i < DUMP_BATCH; i++, ++*cursor) {
		obj = kind->next(host, cursor);
		if (!obj)
			return 0;
		if (filtered && !kind->matches(host, obj, rsvp_genl_dump_attrs(cb)))
			continue;
		if (!append(skb, host, &to, kind, obj))
			return -EMSGSIZE;
	}
	return -EAGAIN;
}

/*
 * One object is too big for an empty buffer. Ask for the largest, and send a
 * message that means nothing, as an empty one would look like the end.
 */
static int dump_grow(struct sk_buff *skb, struct netlink_callback *cb)
{
	if (cb->min_dump_alloc >= RSVP_NLMSG_MAX ||
	    !nlmsg_put_answer(skb, cb, NLMSG_NOOP, 0, NLM_F_MULTI))
		return -EMSGSIZE;
	cb->min_dump_alloc = RSVP_NLMSG_MAX;
	return skb->len;
}

/*
 * An object keeps its cursor for life, so a dump holds each object that exists
 * from its start to its end exactly once, whatever else changes.
 */
int rsvp_nl_dump(struct sk_buff *skb, struct netlink_callback *cb,
		 const struct rsvp_nl_object *kind)
{
	struct rsvp_host *host = rsvp_host_find(sock_net(cb->skb->sk));
	int err = check_filters(cb, kind);

	if (err || !host)
		return err;
	if (down_read_killable(&host->restart_lock))
		return -EINTR;
	do {
		err = mutex_lock_killable(&host->lock);
		if (err)
			break;
		err = dump_batch(skb, cb, host, kind);
		mutex_unlock(&host->lock);
		cond_resched();
	} while (err == -EAGAIN);
	up_read(&host->restart_lock);

	if (err != -EMSGSIZE)
		return err;
	return skb->len ?: dump_grow(skb, cb);
}

/* The generated table as it is registered, and the handlers taken out of it. */
static struct genl_split_ops ops[ARRAY_SIZE(rsvp_nl_ops)] __ro_after_init;
static typeof(ops->doit) handlers[RSVP_CMD_MAX + 1] __ro_after_init;

/* During a restart it would miss objects, or be undone as they are made again. */
static int doit_between_restarts(struct sk_buff *skb, struct genl_info *info)
{
	struct rsvp_host *host = rsvp_host_find(genl_info_net(info));
	int err;

	if (host && down_read_killable(&host->restart_lock))
		return -EINTR;
	err = handlers[array_index_nospec(info->genlhdr->cmd, ARRAY_SIZE(handlers))](skb, info);
	if (host)
		up_read(&host->restart_lock);
	return err;
}

static void __init set_ops(void)
{
	struct genl_split_ops *op;

	memcpy(ops, rsvp_nl_ops, sizeof(ops));
	for (op = ops; op < ops + ARRAY_SIZE(ops); op++) {
		/* A dump's handler may share its place with @doit. */
		if (!(op->flags & GENL_CMD_CAP_DO) || op->cmd == RSVP_CMD_ROUTER_RESTART)
			continue;
		handlers[op->cmd] = op->doit;
		op->doit = doit_between_restarts;
	}
	rsvp_genl_set_ops(&family, ops, ARRAY_SIZE(ops));
}

int __init rsvp_nl_init(void)
{
	int err = rsvp_nl_agent_init();

	if (err)
		return err;
	set_ops();
	registered = true;
	err = genl_register_family(&family);
	if (err)
		rsvp_nl_agent_exit();
	return err;
}

void rsvp_nl_exit(void)
{
	WRITE_ONCE(registered, false);
	genl_unregister_family(&family);
	rsvp_nl_agent_exit();
}
