// SPDX-License-Identifier: GPL-2.0
/*
 * Next hops, shared by all the entries and tunnels that use one neighbour.
 * Each is treated as if it were always in use, so that the stack resolves its
 * address before the first packet and revalidates it instead of forgetting it.
 */

#include <linux/ipv6.h>
#include <net/arp.h>
#include <net/ipv6.h>
#include <net/ndisc.h>

#include "internal.h"

#define RESOLVE_INTERVAL	HZ

/* Takes over the reference to @neigh, which may be NULL. */
static void nexthop_set_neigh(struct rsvp_fwd_nexthop *nexthop,
			      struct neighbour *neigh)
{
	neigh = rcu_replace_pointer(nexthop->neigh, neigh,
				    lockdep_is_held(&nexthop->fn->lock));
	if (neigh)
		neigh_release(neigh);
}

static void nexthop_resolve(struct rsvp_fwd_nexthop *nexthop,
			    struct net_device *dev)
{
	struct neigh_table *table = nexthop->family == AF_INET ? &arp_tbl : &nd_tbl;
	struct neighbour *neigh = NULL;

	/* Look it up each time: the stack may have flushed the one we hold. */
	if (netif_running(dev) && netif_carrier_ok(dev))
		neigh = __neigh_lookup(table, &nexthop->addr, dev, true);
	if (neigh)
		neigh_event_send(neigh, NULL);
	nexthop_set_neigh(nexthop, neigh);
}

void fwd_nexthops_resolve(struct work_struct *work)
{
	struct fwd_net *fn = container_of(work, struct fwd_net, resolve_work.work);
	struct rsvp_fwd_nexthop *nexthop;
	struct fwd_link *link;
	bool any = false;

	mutex_lock(&fn->lock);
	list_for_each_entry(link, &fn->links, node) {
		list_for_each_entry(nexthop, &link->nexthops, node) {
			nexthop_resolve(nexthop, link->hook.dev);
			any = true;
			cond_resched();
		}
	}
	mutex_unlock(&fn->lock);

	if (any)
		schedule_delayed_work(&fn->resolve_work, RESOLVE_INTERVAL);
}

static struct rsvp_fwd_nexthop *
nexthop_get(struct fwd_net *fn, struct fwd_link *link, int family,
	    const struct in6_addr *addr)
{
	struct rsvp_fwd_nexthop *nexthop;

	list_for_each_entry(nexthop, &link->nexthops, node) {
		if (nexthop->family == family &&
		    ipv6_addr_equal(&nexthop->addr, addr)) {
			fwd_nexthop_hold(nexthop);
			return nexthop;
		}
	}

	nexthop = kzalloc(sizeof(*nexthop), GFP_KERNEL);
	if (!nexthop)
		return ERR_PTR(-ENOMEM);
	RCU_INIT_POINTER(nexthop->dev, link->hook.dev);
	nexthop->family = family;
	nexthop->addr = *addr;
	nexthop->fn = fn;
	refcount_set(&nexthop->refs, 1);
	list_add_tail(&nexthop->node, &link->nexthops);

	nexthop_resolve(nexthop, link->hook.dev);
	schedule_delayed_work(&fn->resolve_work, RESOLVE_INTERVAL);
	return nexthop;
}

struct rsvp_fwd_nexthop *rsvp_fwd_nexthop_get(struct net *net, int ifindex,
					      int family, const void *addr)
{
	struct rsvp_fwd_nexthop *nexthop;
	struct fwd_net *fn = fwd_net(net);
	struct in6_addr key = {};
	struct fwd_link *link;

	if (family == AF_INET)
		memcpy(&key, addr, sizeof(struct in_addr));
	else if (family == AF_INET6 && ipv6_mod_enabled())
		memcpy(&key, addr, sizeof(struct in6_addr));
	else
		return ERR_PTR(-EAFNOSUPPORT);

	mutex_lock(&fn->lock);
	link = fwd_link_find(fn, ifindex);
	nexthop = link ? nexthop_get(fn, link, family, &key) : ERR_PTR(-ENODEV);
	mutex_unlock(&fn->lock);
	return nexthop;
}
EXPORT_SYMBOL_GPL(rsvp_fwd_nexthop_get);

void fwd_nexthop_hold(struct rsvp_fwd_nexthop *nexthop)
{
	if (nexthop)
		refcount_inc(&nexthop->refs);
}

void rsvp_fwd_nexthop_put(struct rsvp_fwd_nexthop *nexthop)
{
	if (!nexthop)
		return;
	if (nexthop->is_group) {
		fwd_group_put(nexthop);
		return;
	}
	if (!refcount_dec_and_mutex_lock(&nexthop->refs, &nexthop->fn->lock))
		return;

	list_del(&nexthop->node);
	nexthop_set_neigh(nexthop, NULL);
	mutex_unlock(&nexthop->fn->lock);
	kfree_rcu(nexthop, rcu);
}
EXPORT_SYMBOL_GPL(rsvp_fwd_nexthop_put);

void rsvp_fwd_nexthop_fail(struct rsvp_fwd_nexthop *nexthop)
{
	if (!WARN_ON_ONCE(nexthop->is_group))
		atomic_inc(&nexthop->failures);
}
EXPORT_SYMBOL_GPL(rsvp_fwd_nexthop_fail);

void fwd_nexthops_fail(struct fwd_link *link)
{
	struct rsvp_fwd_nexthop *nexthop;

	list_for_each_entry(nexthop, &link->nexthops, node)
		rsvp_fwd_nexthop_fail(nexthop);
}

/*
 * A packet may still see the device until the next grace period, which the
 * stack waits for between NETDEV_UNREGISTER and freeing or moving it.
 */
void fwd_nexthops_kill(struct fwd_link *link)
{
	struct rsvp_fwd_nexthop *nexthop, *next;

	list_for_each_entry_safe(nexthop, next, &link->nexthops, node) {
		RCU_INIT_POINTER(nexthop->dev, NULL);
		nexthop_set_neigh(nexthop, NULL);
		list_del_init(&nexthop->node);
	}
}
