// SPDX-License-Identifier: GPL-2.0
/*
 * Look-ups in the default multicast routing tables, which a daemon fills. The
 * stack exports no look-up by address, but it does export the tables' search.
 */

#include <linux/mroute.h>
#include <linux/mroute6.h>
#include <net/ip6_fib.h>

#include "host/address.h"
#include "host/net.h"
#include "proto/flow/host.h"

static_assert(MAXVIFS <= RSVP_MROUTE_LINKS_MAX);

/* The threshold of an interface that an entry does not forward to. */
#define NOT_FORWARDED	255

static __maybe_unused struct mr_table *table_in(struct list_head *tables, u32 id)
{
	struct mr_table *table;

	list_for_each_entry_rcu(table, tables, list)
		if (table->id == id)
			return table;
	return NULL;
}

static struct mr_table *table4(struct net *net)
{
#if defined(CONFIG_IP_MROUTE_MULTIPLE_TABLES)
	return table_in(&net->ipv4.mr_tables, RT_TABLE_DEFAULT);
#elif defined(CONFIG_IP_MROUTE)
	return net->ipv4.mrt;
#else
	return NULL;
#endif
}

/* With ipv6.disable=1, the list was never set up. */
static struct mr_table *table6(struct net *net)
{
#if defined(CONFIG_IPV6_MROUTE_MULTIPLE_TABLES)
	return ipv6_mod_enabled() ? table_in(&net->ipv6.mr6_tables, RT6_TABLE_DFLT) : NULL;
#elif defined(CONFIG_IPV6_MROUTE)
	return net->ipv6.mrt6;
#else
	return NULL;
#endif
}

static struct mr_mfc *find_entry(struct mr_table *table, const struct rsvp_addr *source,
				 const struct rsvp_addr *group)
{
	struct mfc_cache_cmp_arg key4 = { rsvp_addr_to_v4(group), rsvp_addr_to_v4(source) };
	struct mfc6_cache_cmp_arg key6 = { rsvp_addr_to_in6(group), rsvp_addr_to_in6(source) };

	return mr_mfc_find_parent(table, rsvp_addr_is_v4(group) ? (void *)&key4 : &key6, -1);
}

static u32 ifindex_of(const struct mr_table *table, unsigned int vif)
{
	struct net_device *dev = vif < MAXVIFS ? rcu_dereference(table->vif_table[vif].dev) : NULL;

	return dev ? dev->ifindex : 0;
}

/* An entry for any source lists its incoming interface too, and does not send there. */
static void read_entry(const struct mr_table *table, const struct mr_mfc *entry, bool any_source,
		       struct rsvp_mroute *route)
{
	unsigned int vif;

	route->ifindex_in = ifindex_of(table, READ_ONCE(entry->mfc_parent));
	route->n_out = 0;
	for (vif = 0; vif < MAXVIFS; vif++) {
		u8 threshold = READ_ONCE(entry->mfc_un.res.ttls[vif]);
		u32 ifindex = ifindex_of(table, vif);

		if (!ifindex || threshold == NOT_FORWARDED ||
		    (any_source && ifindex == route->ifindex_in))
			continue;
		route->out[route->n_out].ifindex = ifindex;
		route->out[route->n_out++].threshold = threshold;
	}
}

int rsvp_host_mroute(struct rsvp_host *host, const struct rsvp_addr *source,
		     const struct rsvp_addr *group, struct rsvp_mroute *route)
{
	struct mr_mfc *exact = NULL, *entry = NULL;
	static const struct rsvp_addr any;
	struct mr_table *table;

	rcu_read_lock();
	table = rsvp_addr_is_v4(group) ? table4(host->net) : table6(host->net);
	if (table) {
		exact = find_entry(table, source, group);
		entry = exact ?: find_entry(table, &any, group);
	}
	if (entry)
		read_entry(table, entry, !exact, route);
	rcu_read_unlock();
	return entry ? 0 : -ENOENT;
}
