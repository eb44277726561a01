// SPDX-License-Identifier: GPL-2.0
/* The routes of a configuration. Their protocol number says that they are ours. */
#include <linux/netlink.h>
#include <netlink/msg.h>
#include <netlink/route/route.h>

#include "lib/agent_objects.h"
#include "rsvpd/log.h"
#include "rsvpd/system.h"

static void keep_if_ours(struct nl_object *route, void *cache)
{
	if (rtnl_route_get_protocol((struct rtnl_route *)route) == RTPROT_RSVP)
		nl_cache_add(cache, route);
}

static int on_route(struct nl_msg *message, void *cache)
{
	nl_msg_parse(message, keep_if_ours, cache);
	return NL_OK;
}

/* With strict checking the kernel filters, and a full table costs us nothing. */
static int dump(struct nl_sock *socket, int family, struct nl_cache *cache)
{
	struct rtmsg filter = { .rtm_family = family, .rtm_protocol = RTPROT_RSVP };
	int fd = nl_socket_get_fd(socket), strict = 1, err;

	setsockopt(fd, SOL_NETLINK, NETLINK_GET_STRICT_CHK, &strict, sizeof(strict));
	nl_socket_modify_cb(socket, NL_CB_VALID, NL_CB_CUSTOM, on_route, cache);
	err = nl_send_simple(socket, RTM_GETROUTE, NLM_F_DUMP, &filter, sizeof(filter));
	if (err >= 0)
		err = nl_recvmsgs_default(socket);
	nl_socket_modify_cb(socket, NL_CB_VALID, NL_CB_DEFAULT, NULL, NULL);
	strict = 0;
	setsockopt(fd, SOL_NETLINK, NETLINK_GET_STRICT_CHK, &strict, sizeof(strict));
	return err;
}

static struct statement *statement_for(const struct config *config, struct rtnl_route *route)
{
	struct nl_addr *dst = rtnl_route_get_dst(route);
	struct tunnel_route key = {
		.prefix = {
			.set = true,
			.family = rtnl_route_get_family(route),
			.prefix_len = nl_addr_get_prefixlen(dst),
		},
		.metric = VAL_NUM(rtnl_route_get_priority(route)),
		.table = VAL_NUM(rtnl_route_get_table(route)),
	};

	if (nl_addr_get_len(dst) == addr_size(&key.prefix))
		memcpy(key.prefix.bytes, nl_addr_get_binary_addr(dst), nl_addr_get_len(dst));
	return config_match(config, SUBJECT_ROUTE, &key);
}

static struct rtnl_route *build(const struct tunnel_route *line, uint32_t ifindex)
{
	const struct val_addr *prefix = &line->prefix;
	struct nl_addr *dst = nl_addr_build(prefix->family, prefix->bytes, addr_size(prefix));
	struct rtnl_nexthop *hop = rtnl_route_nh_alloc();
	struct rtnl_route *route = dst && hop ? rtnl_route_alloc() : NULL;

	if (route) {
		nl_addr_set_prefixlen(dst, prefix->prefix_len);
		rtnl_route_set_dst(route, dst);
		rtnl_route_set_protocol(route, RTPROT_RSVP);
		rtnl_route_set_priority(route, line->metric.v);
		rtnl_route_set_table(route, line->table.v);
		rtnl_route_nh_set_ifindex(hop, ifindex);
		rtnl_route_add_nexthop(route, hop);
	} else if (hop) {
		rtnl_route_nh_free(hop);
	}
	nl_addr_put(dst);
	return route;
}

static int install(struct nl_sock *socket, struct tunnel_route *line, uint32_t ifindex,
		   int flags)
{
	struct rtnl_route *route = NULL;
	int err = -NLE_NOMEM;

	if (!record_fill_defaults(route_object.schema, line))
		route = build(line, ifindex);
	if (route)
		err = rtnl_route_add(socket, route, flags);
	rtnl_route_put(route);
	return err;
}

/* Keeps a route of ours, turns it to another device, or deletes it. */
static void review(struct nl_sock *socket, struct config *config, struct rtnl_route *route)
{
	struct statement *statement = statement_for(config, route);
	struct rtnl_nexthop *hop = rtnl_route_nexthop_n(route, 0);
	struct tunnel_route *line = statement ? statement->record : NULL;
	int ifindex = line ? if_nametoindex(line->dev.name) : 0;

	if (ifindex && ((hop && rtnl_route_nh_get_ifindex(hop) == ifindex) ||
			!install(socket, line, ifindex, NLM_F_REPLACE))) {
		statement->found = true;
		return;
	}
	/* The kernel reports flags, such as linkdown, that it will not take back. */
	rtnl_route_unset_flags(route, ~0U);
	if (hop)
		rtnl_route_nh_unset_flags(hop, ~0U);
	rtnl_route_delete(socket, route, 0);
}

/* A failure is logged once for each device. Another's route is never replaced. */
static void add_missing(struct nl_sock *socket, struct statement *statement)
{
	struct tunnel_route *line = statement->record;
	uint32_t ifindex = statement->found ? 0 : if_nametoindex(line->dev.name);
	int err = ifindex ? install(socket, line, ifindex, NLM_F_EXCL) : 0;

	line->installed = VAL_NUM(statement->found || (ifindex && !err));
	if (err && statement->ifindex != ifindex)
		log_warn("%s: cannot add it over %s: %s", statement->key, line->dev.name,
			 err == -NLE_EXIST ? "another route has that prefix and metric" :
					     nl_geterror(err));
	statement->ifindex = err ? ifindex : 0;
}

void routes_apply(struct system *system, struct config *config)
{
	struct statement *statement;
	struct nl_cache *ours = NULL;
	struct nl_object *route;
	int err;

	err = nl_cache_alloc_name("route/route", &ours) ?:
	      dump(system->socket, AF_INET, ours) ?: dump(system->socket, AF_INET6, ours);
	if (err) {
		log_error("cannot read the routes: %s", nl_geterror(err));
		goto out;
	}
	config_for_each(statement, config, SUBJECT_ROUTE)
		statement->found = false;
	for (route = nl_cache_get_first(ours); route; route = nl_cache_get_next(route))
		review(system->socket, config, (struct rtnl_route *)route);
	config_for_each(statement, config, SUBJECT_ROUTE)
		add_missing(system->socket, statement);
out:
	nl_cache_free(ours);
}
