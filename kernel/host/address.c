// SPDX-License-Identifier: GPL-2.0
/* This router's addresses, and news of their changes. */

#include <linux/inetdevice.h>
#include <net/addrconf.h>

#include "host/address.h"
#include "host/worker.h"

typedef bool (*addr_test)(const struct rsvp_addr *addr, u8 prefix_len, bool global,
			  const void *arg);

static bool find_address4(const struct net_device *dev, addr_test test,
			  const void *arg, struct rsvp_addr *found)
{
	struct in_device *in_dev = __in_dev_get_rcu(dev);
	const struct in_ifaddr *ifa;

	if (!in_dev)
		return false;
	in_dev_for_each_ifa_rcu(ifa, in_dev) {
		struct rsvp_addr addr = rsvp_addr_from_v4(ifa->ifa_local);

		if (!ipv4_is_loopback(ifa->ifa_local) &&
		    test(&addr, ifa->ifa_prefixlen, ifa->ifa_scope < RT_SCOPE_LINK, arg)) {
			*found = addr;
			return true;
		}
	}
	return false;
}

static bool usable6(const struct inet6_ifaddr *ifa)
{
	u32 flags = READ_ONCE(ifa->flags);

	return !ipv6_addr_loopback(&ifa->addr) && !ipv6_addr_v4mapped(&ifa->addr) &&
	       (!(flags & IFA_F_TENTATIVE) || (flags & IFA_F_OPTIMISTIC));
}

/* The list has the newest first, and a new address must not change our choice. */
static bool find_address6(const struct net_device *dev, addr_test test,
			  const void *arg, struct rsvp_addr *found)
{
	struct inet6_dev *idev = __in6_dev_get(dev);
	const struct inet6_ifaddr *ifa;
	bool any = false;

	if (!idev)
		return false;
	list_for_each_entry_rcu(ifa, &idev->addr_list, if_list) {
		struct rsvp_addr addr = rsvp_addr_from_in6(&ifa->addr);

		if (usable6(ifa) && test(&addr, ifa->prefix_len, ifa->scope != IFA_LINK, arg)) {
			*found = addr;
			any = true;
		}
	}
	return any;
}

/* The device's oldest address that passes the test. */
static bool find_address(const struct net_device *dev, bool v4, addr_test test,
			 const void *arg, struct rsvp_addr *found)
{
	bool any;

	rcu_read_lock();
	any = v4 ? find_address4(dev, test, arg, found) :
		   find_address6(dev, test, arg, found);
	rcu_read_unlock();
	return any;
}

static bool is_any(const struct rsvp_addr *addr, u8 prefix_len, bool global,
		   const void *unused)
{
	return true;
}

static bool is_global(const struct rsvp_addr *addr, u8 prefix_len, bool global,
		      const void *unused)
{
	return global;
}

static bool shares_subnet(const struct rsvp_addr *addr, u8 prefix_len, bool global,
			  const void *peer)
{
	return global && rsvp_addr_in_prefix(peer, addr, prefix_len);
}

static bool lies_in_hop(const struct rsvp_addr *addr, u8 prefix_len, bool global,
			const void *arg)
{
	const struct rsvp_hop_config *hop = arg;

	return rsvp_addr_in_prefix(addr, &hop->addr, hop->prefix_len);
}

bool rsvp_global_address(const struct net_device *dev, bool v4, struct rsvp_addr *addr)
{
	return find_address(dev, v4, is_global, NULL, addr);
}

int rsvp_host_loopback(struct rsvp_host *host, bool v4, struct rsvp_addr *addr)
{
	return rsvp_global_address(host->net->loopback_dev, v4, addr) ? 0 : -EADDRNOTAVAIL;
}

int rsvp_host_source(struct rsvp_host *host, u32 ifindex,
		     const struct rsvp_addr *peer, struct rsvp_addr *source)
{
	bool v4 = rsvp_addr_is_v4(peer);
	struct net_device *dev;
	bool found;

	rcu_read_lock();
	dev = dev_get_by_index_rcu(host->net, ifindex);
	found = dev && (find_address(dev, v4, shares_subnet, peer, source) ||
			rsvp_global_address(dev, v4, source) ||
			rsvp_global_address(host->net->loopback_dev, v4, source) ||
			find_address(dev, v4, is_any, NULL, source));
	rcu_read_unlock();
	return found ? 0 : -EADDRNOTAVAIL;
}

bool rsvp_has_address(struct net *net, const struct rsvp_addr *addr)
{
	struct in6_addr in6 = rsvp_addr_to_in6(addr);

	if (rsvp_addr_is_v4(addr))
		return !ipv4_is_loopback(rsvp_addr_to_v4(addr)) &&
		       __ip_dev_find(net, rsvp_addr_to_v4(addr), false);
	return ipv6_mod_enabled() && !ipv6_addr_loopback(&in6) &&
	       ipv6_chk_addr(net, &in6, NULL, 0);
}

static bool has_address_in(struct net *net, const struct rsvp_addr *prefix, u8 prefix_len)
{
	struct rsvp_hop_config hop = { .addr = *prefix, .prefix_len = prefix_len };
	struct net_device *dev;
	struct rsvp_addr addr;

	for_each_netdev_rcu(net, dev)
		if (find_address(dev, rsvp_addr_is_v4(prefix), lies_in_hop, &hop, &addr))
			return true;
	return false;
}

bool rsvp_host_is_local(struct rsvp_host *host, const struct rsvp_addr *prefix,
			u8 prefix_len)
{
	struct rsvp_memo_slot *slot;
	bool local;

	if (prefix_len >= rsvp_addr_bits(prefix)) {
		slot = rsvp_memo_of(&host->memo, prefix);
		if (!slot->has_local)
			slot->local = rsvp_has_address(host->net, prefix);
		slot->has_local = true;
		return slot->local;
	}
	rcu_read_lock();
	local = has_address_in(host->net, prefix, prefix_len);
	rcu_read_unlock();
	return local;
}

static int address_changed(const struct net_device *dev)
{
	struct rsvp_host *host;

	rcu_read_lock();
	host = rsvp_host_rcu(dev_net(dev));
	if (host)
		rsvp_worker_tell(host, RSVP_NEWS_ADDRESSES);
	rcu_read_unlock();
	return NOTIFY_DONE;
}

static int address4_event(struct notifier_block *nb, unsigned long event, void *ptr)
{
	const struct in_ifaddr *ifa = ptr;

	return address_changed(ifa->ifa_dev->dev);
}

static int address6_event(struct notifier_block *nb, unsigned long event, void *ptr)
{
	const struct inet6_ifaddr *ifa = ptr;

	return address_changed(ifa->idev->dev);
}

static struct notifier_block address4_nb = { .notifier_call = address4_event };
static struct notifier_block address6_nb = { .notifier_call = address6_event };

int __init rsvp_address_init(void)
{
	int err = register_inetaddr_notifier(&address4_nb);

	if (err)
		return err;
	err = register_inet6addr_notifier(&address6_nb);
	if (err)
		unregister_inetaddr_notifier(&address4_nb);
	return err;
}

void rsvp_address_exit(void)
{
	unregister_inet6addr_notifier(&address6_nb);
	unregister_inetaddr_notifier(&address4_nb);
}
