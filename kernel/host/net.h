/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The engine's home in one network namespace.
 *
 * A host is made by the first command that changes something, or to take up
 * what was kept, and lasts until its namespace or the module goes.
 * Softirqs and notifiers only queue packets and set flags; the worker and the
 * netlink handlers take turns in the engine under the host's mutex.
 *
 * Lock order: the restart lock, RTNL, the mutex, the input's spinlock. The worker
 * never takes RTNL, so that nothing which holds it for long can delay a Hello.
 */
#ifndef _RSVP_HOST_NET_H
#define _RSVP_HOST_NET_H

#include <linux/hrtimer.h>
#include <linux/mutex.h>
#include <linux/netlink.h>
#include <linux/notifier.h>
#include <linux/rwsem.h>
#include <linux/workqueue.h>
#include <linux/xarray.h>
#include <net/net_namespace.h>

#include "host/carrier.h"
#include "host/input.h"
#include "host/netlink/echo.h"
#include "host/memo.h"
#include "host/send.h"
#include "proto/api.h"

enum rsvp_news {
	RSVP_NEWS_ROUTES,
	RSVP_NEWS_ADDRESSES,
	RSVP_NEWS_CARRIERS,
};

/**
 * struct rsvp_host - what ties a router to its namespace
 * @net: the namespace, without a reference
 * @restart_lock: requests read it, so that none meets a restart's empty engine
 * @lock: covers @router, @send, @memo, @agent, @deadline and the three flags
 * @router: the engine; NULL at the very end, which only notifiers can see
 * @send: the routes that messages leave by
 * @memo: what this batch has learnt of routes and addresses
 * @agent: the port id of the agent's socket, or zero
 * @deadline: what @timer was last set to
 * @closing: the host is going: no more work, and no more events
 * @away: a restart is under way, so the engine does not run
 * @frozen: the engine is being abandoned: no events, and forwarding ignores it
 * @reclaimer: the task whose requests find their tunnels rather than make them
 * @work: runs one batch
 * @timer: queues @work at the engine's next deadline
 * @news: bits of enum rsvp_news that the engine has yet to hear
 * @carriers: the links that are polled
 * @input: the enabled interfaces, and the packets that wait for the engine
 * @echo: the echo requests that wait for the agent
 * @local_dst: takes IPv4 packets with Router Alert to local delivery
 * @tunnels: the LSPs' devices by ifindex, under RTNL
 * @sockets: the port ids of those that have made state which ends with them
 * @netdev_nb: hears of this namespace's devices
 * @fib_nb: hears of its routes and rules
 * @nexthop_nb: hears of its next-hop objects
 * @drops: what was dropped before it reached the engine
 */
struct rsvp_host {
	struct net *net;

	struct rw_semaphore restart_lock;
	struct mutex lock;	/* see above */
	struct rsvp_router *router;
	struct rsvp_send_cache send;
	struct rsvp_memo memo;
	u32 agent;
	u64 deadline;
	bool closing;
	bool away;
	bool frozen;
	const struct task_struct *reclaimer;

	struct work_struct work;
	struct hrtimer timer;
	unsigned long news;
	struct rsvp_carriers carriers;

	struct rsvp_input input;
	struct rsvp_echo_queue echo;
	struct dst_entry *local_dst;
	struct xarray tunnels;
	struct xarray sockets;

	struct notifier_block netdev_nb;
	struct notifier_block fib_nb;
	struct notifier_block nexthop_nb;

	atomic_long_t drops[RSVP_STAT_COUNT];
};

int rsvp_net_init(void);
void rsvp_net_exit(void);

/* NULL if the namespace has no host. Under RCU. */
struct rsvp_host *rsvp_host_rcu(const struct net *net);
/* The same for a caller that keeps both the namespace and the module alive. */
struct rsvp_host *rsvp_host_find(const struct net *net);
/* Makes the host if there is none, which takes RTNL. Returns an ERR_PTR. */
struct rsvp_host *rsvp_host_get(struct net *net, struct netlink_ext_ack *extack);

/* Hands the router's settings on to those who apply them. Under the mutex. */
void rsvp_host_apply_config(struct rsvp_host *host);
/* Counts and traces a packet that the engine will not see. Any context. */
void rsvp_host_drop(struct rsvp_host *host, enum rsvp_stat reason);

#endif
