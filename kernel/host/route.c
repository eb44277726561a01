// SPDX-License-Identifier: GPL-2.0
/* Route look-ups for signalling, and news of their changes. */

#include <net/fib_notifier.h>
#include <net/ip6_route.h>
#include <net/ip_fib.h>
#include <net/ipv6_stubs.h>
#include <net/nexthop.h>

#include "fwd/fwd.h"
#include "host/address.h"
#include "host/route.h"
#include "host/worker.h"

struct candidate {
	struct rsvp_route route;
	u32 metric;
	bool no_carrier;
	bool into_tunnel;
};

static int take_nexthop(struct candidate *c, const struct fib_nh_common *nhc,
			const struct rsvp_addr *dst)
{
	c->route.ifindex = nhc->nhc_dev->ifindex;
	c->route.on_link = !nhc->nhc_gw_family;
	c->no_carrier = nhc->nhc_flags & RTNH_F_LINKDOWN;
	c->into_tunnel = rsvp_fwd_tunnel_of(nhc->nhc_dev);

	if (c->route.on_link)
		c->route.via = *dst;
	else if (nhc->nhc_gw_family == AF_INET)
		c->route.via = rsvp_addr_from_v4(nhc->nhc_gw.ipv4);
	else
		c->route.via = rsvp_addr_from_in6(&nhc->nhc_gw.ipv6);
	/* A gateway of the other family cannot be named in an RSVP_HOP. */
	return rsvp_addr_same_family(&c->route.via, dst) ? 0 : -EAFNOSUPPORT;
}

/* A group's route says only which link this host sends on. */
static bool leads_on(u8 type, const struct rsvp_addr *dst)
{
	return type == RTN_UNICAST || (type == RTN_MULTICAST && rsvp_addr_is_multicast(dst));
}

/* Of several paths the tables give the first that lives: no hash, no change. */
static int lookup4(struct net *net, const struct rsvp_addr *dst, u32 ifindex,
		   bool any_carrier, struct candidate *c)
{
	struct flowi4 fl4 = {
		.flowi4_oif	= ifindex,
		.flowi4_iif	= LOOPBACK_IFINDEX,
		.flowi4_proto	= IPPROTO_RSVP,
		.daddr		= rsvp_addr_to_v4(dst),
	};
	struct fib_result res = {};

	if (fib_lookup(net, &fl4, &res, any_carrier ? FIB_LOOKUP_IGNORE_LINKSTATE : 0) ||
	    !leads_on(res.type, dst))
		return -ENETUNREACH;
	c->route.prefix_len = res.prefixlen;
	c->metric = res.fi->fib_priority;
	return take_nexthop(c, res.nhc, dst);
}

static int lookup6(struct net *net, const struct rsvp_addr *dst, u32 ifindex,
		   bool any_carrier, struct candidate *c)
{
	int flags = (ifindex ? RT6_LOOKUP_F_IFACE : 0) |
		    (any_carrier ? RT6_LOOKUP_F_IGNORE_LINKSTATE : 0);
	struct flowi6 fl6 = {
		.flowi6_oif	= ifindex,
		.flowi6_iif	= LOOPBACK_IFINDEX,
		.flowi6_proto	= IPPROTO_RSVP,
		.daddr		= rsvp_addr_to_in6(dst),
	};
	struct fib6_result res = {};

	if (ipv6_stub->fib6_lookup(net, ifindex, &fl6, &res, flags) || !res.f6i ||
	    !leads_on(res.fib6_type, dst) || (res.fib6_flags & RTF_REJECT))
		return -ENETUNREACH;
	c->route.prefix_len = res.f6i->fib6_dst.plen;
	c->metric = res.f6i->fib6_metric;
	return take_nexthop(c, &res.nh->nh_common, dst);
}

/*
 * A neighbour stays on its link when the carrier goes. For what lies behind a
 * gateway, ignore_routes_with_linkdown decides.
 */
static int lookup(struct net *net, const struct rsvp_addr *dst, u32 ifindex,
		  struct candidate *c)
{
	typeof(lookup4) *look = rsvp_addr_is_v4(dst) ? lookup4 : lookup6;
	int err = look(net, dst, ifindex, true, c);

	if (!err && c->no_carrier && (!c->route.on_link || c->into_tunnel))
		err = look(net, dst, ifindex, false, c);
	return err;
}

static bool is_better(const struct candidate *a, const struct candidate *b)
{
	if (a->route.prefix_len != b->route.prefix_len)
		return a->route.prefix_len > b->route.prefix_len;
	if (a->metric != b->metric)
		return a->metric < b->metric;
	return b->no_carrier && !a->no_carrier;
}

/* The tables cannot leave a device out, but they can be asked for each other. */
static int lookup_past_tunnels(struct rsvp_host *host, const struct rsvp_addr *dst,
			       struct candidate *best)
{
	int err = -ENETUNREACH;
	unsigned long ifindex;
	struct candidate c;
	void *port;

	xa_for_each(&host->input.ports, ifindex, port) {
		if (lookup(host->net, dst, ifindex, &c) || c.route.ifindex != ifindex)
			continue;
		if (err || is_better(&c, best))
			*best = c;
		err = 0;
	}
	return err;
}

int rsvp_host_route(struct rsvp_host *host, const struct rsvp_addr *dst,
		    u32 ifindex, struct rsvp_route *route)
{
	struct rsvp_memo_slot *slot = rsvp_memo_of(&host->memo, dst);
	struct candidate c;
	int err;

	if (!ifindex && slot->has_route) {
		*route = slot->route;
		return 0;
	}

	rcu_read_lock();
	err = lookup(host->net, dst, ifindex, &c);
	if (!err && c.into_tunnel)
		err = ifindex ? -ENETUNREACH : lookup_past_tunnels(host, dst, &c);
	rcu_read_unlock();
	if (err)
		return err;

	*route = c.route;
	if (!ifindex) {
		slot->route = c.route;
		slot->has_route = true;
	}
	return 0;
}

u32 rsvp_route_link(struct rsvp_host *host, const struct rsvp_addr *dst)
{
	struct candidate c;
	int err;

	rcu_read_lock();
	err = lookup(host->net, dst, 0, &c);
	if (!err && c.into_tunnel)
		err = lookup_past_tunnels(host, dst, &c);
	rcu_read_unlock();
	return err ? 0 : c.route.ifindex;
}

/* The local route is the only sign that duplicate address detection has ended. */
static bool is_new_ipv6_address(unsigned long event, struct fib_notifier_info *info)
{
	if (info->family != AF_INET6 ||
	    (event != FIB_EVENT_ENTRY_REPLACE && event != FIB_EVENT_ENTRY_APPEND))
		return false;
	return container_of(info, struct fib6_entry_notifier_info, info)->rt->fib6_type ==
	       RTN_LOCAL;
}

static int fib_event(struct notifier_block *nb, unsigned long event, void *ptr)
{
	struct rsvp_host *host = container_of(nb, struct rsvp_host, fib_nb);
	struct fib_notifier_info *info = ptr;

	if (is_new_ipv6_address(event, info))
		rsvp_worker_tell(host, RSVP_NEWS_ADDRESSES);
	if (info->family == AF_INET || info->family == AF_INET6 ||
	    info->family == RTNL_FAMILY_IPMR || info->family == RTNL_FAMILY_IP6MR)
		rsvp_worker_tell(host, RSVP_NEWS_ROUTES);
	return NOTIFY_DONE;
}

static int nexthop_event(struct notifier_block *nb, unsigned long event, void *ptr)
{
	if (event == NEXTHOP_EVENT_REPLACE || event == NEXTHOP_EVENT_DEL)
		rsvp_worker_tell(container_of(nb, struct rsvp_host, nexthop_nb),
				 RSVP_NEWS_ROUTES);
	return NOTIFY_DONE;
}

int rsvp_routes_watch(struct rsvp_host *host, struct netlink_ext_ack *extack)
{
	int err;

	host->fib_nb.notifier_call = fib_event;
	host->nexthop_nb.notifier_call = nexthop_event;

	/* It gives up if routes change while it replays them, as under BGP. */
	do {
		err = register_fib_notifier(host->net, &host->fib_nb, NULL, extack);
		cond_resched();
	} while (err == -EBUSY && !signal_pending(current));
	if (err)
		return err;

	err = register_nexthop_notifier(host->net, &host->nexthop_nb, extack);
	if (err)
		unregister_fib_notifier(host->net, &host->fib_nb);
	return err;
}

void rsvp_routes_unwatch(struct rsvp_host *host)
{
	unregister_nexthop_notifier(host->net, &host->nexthop_nb);
	unregister_fib_notifier(host->net, &host->fib_nb);
}
