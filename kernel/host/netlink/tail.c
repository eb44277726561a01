// SPDX-License-Identifier: GPL-2.0
/* The tail commands. RTNL keeps a tail, and its device, from going. */

#include <linux/rtnetlink.h>

#include "fwd/fwd.h"
#include "host/device.h"
#include "host/netlink/netlink.h"
#include "host/worker.h"

#define FIELD(attr, member, how) \
	RSVP_NL_FIELD(RSVP_A_TAIL_##attr, struct rsvp_tail_config, member, how)

static const struct rsvp_nl_field settings[] = {
	FIELD(OWNER, owner, PLAIN),
	FIELD(FROM, from, PLAIN),
	FIELD(PORT, port, OPTIONAL),
	{}
};

static void put_tail(struct rsvp_nl_out *out, const void *tail)
{
	struct rsvp_fwd_traffic traffic;
	struct rsvp_tail_info info;
	struct nlattr *nest;

	rsvp_tail_info(tail, &info);
	rsvp_nl_put_string(out, RSVP_A_TAIL_NAME, info.config->name);
	rsvp_nl_put_fields(out, settings, info.config);
	rsvp_nl_put_flag(out, RSVP_A_TAIL_EXTRA_TRAFFIC, info.config->extra_traffic);
	if (info.config->lsp[0])
		rsvp_nl_put_string(out, RSVP_A_TAIL_LSP, info.config->lsp);
	if (info.tunnel) {
		rsvp_fwd_tunnel_traffic(info.tunnel->fwd, &traffic);
		rsvp_nl_put_u32(out, RSVP_A_TAIL_IFINDEX, info.tunnel->ifindex);
		rsvp_nl_put_u64(out, RSVP_A_TAIL_PACKETS, traffic.packets);
		rsvp_nl_put_u64(out, RSVP_A_TAIL_BYTES, traffic.bytes);
	}
	if (info.sender) {
		nest = rsvp_nl_nest(out, RSVP_A_TAIL_ACTIVE);
		rsvp_nl_put_sender(out, info.sender, false);
		rsvp_nl_nest_end(out, nest);
	}
}

static const void *next_tail(struct rsvp_host *host, unsigned long *cursor)
{
	return rsvp_tail_next(host->router, cursor);
}

const struct rsvp_nl_object rsvp_nl_tails = {
	.next	= next_tail,
	.put	= put_tail,
	.get	= RSVP_CMD_TAIL_GET,
};

int rsvp_nl_tail_get_dumpit(struct sk_buff *skb, struct netlink_callback *cb)
{
	return rsvp_nl_dump(skb, cb, &rsvp_nl_tails);
}

static int require_name(struct genl_info *info)
{
	return rsvp_nl_require(info, RSVP_A_TAIL_NAME, "A tail must be named");
}

static struct rsvp_tail *find_tail(struct genl_info *info, struct rsvp_host *host,
				   struct rsvp_host_tunnel **tunnel)
{
	struct rsvp_tail_info present = {};
	struct rsvp_tail *tail;

	ASSERT_RTNL();

	mutex_lock(&host->lock);
	tail = rsvp_tail_find(host->router, nla_data(info->attrs[RSVP_A_TAIL_NAME]));
	if (tail)
		rsvp_tail_info(tail, &present);
	mutex_unlock(&host->lock);
	*tunnel = present.tunnel;
	return tail;
}

static int add_tail(struct genl_info *info, struct rsvp_host *host,
		    const struct rsvp_tail_config *config)
{
	struct rsvp_host_tunnel *tunnel;
	struct rsvp_why why = {};
	int err;

	if (find_tail(info, host, &tunnel))
		return rsvp_nl_refuse(info, -EEXIST, info->attrs[RSVP_A_TAIL_NAME],
				      "A tail of that name exists");
	if (!config->port)
		tunnel = rsvp_tunnel_create(host, config->name, info->extack);
	if (IS_ERR(tunnel))
		return rsvp_nl_result(info, PTR_ERR(tunnel), NULL);

	mutex_lock(&host->lock);
	err = rsvp_tail_add(host->router, config, tunnel, &why);
	rsvp_host_commit(host);
	if (err && tunnel)
		rsvp_tunnel_delete(host, tunnel);
	return rsvp_nl_result(info, err, &why);
}

int rsvp_nl_tail_add_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct rsvp_tail_config config = {};
	struct rsvp_host *host;
	int err;

	err = require_name(info) ?:
	      rsvp_nl_require(info, RSVP_A_TAIL_FROM, "A tail needs its head-end's address") ?:
	      rsvp_nl_check_port(info, RSVP_A_TAIL_PORT) ?:
	      rsvp_nl_read_fields(info->attrs, settings, &config, info->extack);
	if (err)
		return err;
	nla_strscpy(config.name, info->attrs[RSVP_A_TAIL_NAME], sizeof(config.name));
	config.extra_traffic = info->attrs[RSVP_A_TAIL_EXTRA_TRAFFIC];
	if (info->attrs[RSVP_A_TAIL_LSP])
		nla_strscpy(config.lsp, info->attrs[RSVP_A_TAIL_LSP], sizeof(config.lsp));
	host = rsvp_host_get(genl_info_net(info), info->extack);
	if (IS_ERR(host))
		return PTR_ERR(host);

	rtnl_lock();
	err = add_tail(info, host, &config);
	rtnl_unlock();
	return err;
}

int rsvp_nl_tail_del_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct rsvp_host *host = rsvp_host_find(genl_info_net(info));
	struct rsvp_host_tunnel *tunnel;
	struct rsvp_tail *tail;
	int err = require_name(info);

	if (err)
		return err;
	rtnl_lock();
	tail = host ? find_tail(info, host, &tunnel) : NULL;
	if (!tail) {
		err = rsvp_nl_refuse(info, -ENOENT, info->attrs[RSVP_A_TAIL_NAME],
				     "There is no tail of that name");
	} else if (tunnel) {
		rsvp_tunnel_delete(host, tunnel);
	} else {
		mutex_lock(&host->lock);
		rsvp_tail_del(host->router, tail);
		rsvp_host_commit(host);
	}
	rtnl_unlock();
	return err;
}
