// SPDX-License-Identifier: GPL-2.0
/*
 * Polling the carrier of protected links. The stack may report a loss a second
 * late, and a router that only receives on a link has no packet to find it by.
 * The return of a carrier is in no hurry, and is left to the notifier.
 */

#include <linux/netdevice.h>
#include <linux/rculist.h>
#include <linux/slab.h>

#include "host/device.h"
#include "host/worker.h"
#include "proto/group.h"

#define POLL_MS	2

struct watched_link {
	struct list_head node;
	u32 ifindex;
	int losses;	/* the device's count, as far as the engine has heard */
	struct rcu_head rcu;
};

/* Under RCU. Returns the device if it has lost its carrier since the last report. */
static struct net_device *newly_lost(struct rsvp_host *host, const struct watched_link *watched)
{
	struct net_device *dev = dev_get_by_index_rcu(host->net, watched->ifindex);

	if (dev && atomic_read(&dev->carrier_down_count) != READ_ONCE(watched->losses))
		return dev;
	return NULL;
}

/* A timer fires at the tick after its time, and all namespaces share that tick. */
static void poll_later(struct rsvp_carriers *carriers)
{
	mod_timer(&carriers->timer, jiffies + msecs_to_jiffies(POLL_MS) - 1);
}

static void poll(struct timer_list *timer)
{
	struct rsvp_host *host = container_of(timer, struct rsvp_host, carriers.timer);
	struct watched_link *watched;

	rcu_read_lock();
	list_for_each_entry_rcu(watched, &host->carriers.watched, node)
		if (newly_lost(host, watched))
			rsvp_worker_tell(host, RSVP_NEWS_CARRIERS);
	rcu_read_unlock();
	poll_later(&host->carriers);
}

/* Returns whether there is a loss to report, and the state of the link now. */
static bool take_loss(struct rsvp_host *host, struct watched_link *watched, bool *up)
{
	struct net_device *dev;

	rcu_read_lock();
	dev = newly_lost(host, watched);
	if (dev) {
		WRITE_ONCE(watched->losses, atomic_read(&dev->carrier_down_count));
		*up = rsvp_device_is_up(dev);
	}
	rcu_read_unlock();
	return dev;
}

void rsvp_carriers_report(struct rsvp_host *host)
{
	struct watched_link *watched;
	struct rsvp_link *link;
	bool up;

	/* The engine may change the list, so each report starts the walk anew. */
again:
	list_for_each_entry(watched, &host->carriers.watched, node) {
		if (!take_loss(host, watched, &up))
			continue;
		link = rsvp_link_find(host->router, watched->ifindex);
		/* However short the loss was, packets have left the link for it. */
		rsvp_link_carrier(host->router, link, false);
		rsvp_link_carrier(host->router, link, up);
		goto again;
	}
}

/* Without memory, the link is left to the notifier. */
static void watch_link(struct rsvp_host *host, u32 ifindex)
{
	struct watched_link *watched = kzalloc(sizeof(*watched), GFP_KERNEL);
	struct net_device *dev;

	if (!watched)
		return;
	watched->ifindex = ifindex;
	rcu_read_lock();
	dev = dev_get_by_index_rcu(host->net, ifindex);
	/* The engine may not have heard of a loss that is there already. */
	if (dev)
		watched->losses = atomic_read(&dev->carrier_down_count) - !netif_carrier_ok(dev);
	rcu_read_unlock();

	if (list_empty(&host->carriers.watched) && !host->closing)
		poll_later(&host->carriers);
	list_add_rcu(&watched->node, &host->carriers.watched);
}

void rsvp_carriers_stop(struct rsvp_carriers *carriers)
{
	del_timer_sync(&carriers->timer);
}

static void unwatch_link(struct rsvp_carriers *carriers, u32 ifindex)
{
	struct watched_link *watched;

	list_for_each_entry(watched, &carriers->watched, node) {
		if (watched->ifindex == ifindex) {
			list_del_rcu(&watched->node);
			kfree_rcu(watched, rcu);
			break;
		}
	}
	if (list_empty(&carriers->watched))
		rsvp_carriers_stop(carriers);
}

void rsvp_host_link_watch(struct rsvp_host *host, u32 ifindex, bool watch)
{
	if (watch)
		watch_link(host, ifindex);
	else
		unwatch_link(&host->carriers, ifindex);
}

void rsvp_carriers_init(struct rsvp_carriers *carriers)
{
	INIT_LIST_HEAD(&carriers->watched);
	timer_setup(&carriers->timer, poll, 0);
}
