// SPDX-License-Identifier: GPL-2.0
/*
 * Restarts. To leave, a host stores its settings and the engine's records, hands
 * its devices to rsvp_fwd.ko and takes an empty engine. To resume, it makes the
 * settings again as requests would, and loads the records. Unloading does the
 * first and loading the second; the command does both.
 */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/rtnetlink.h>

#include "host/device.h"
#include "host/netlink/netlink.h"
#include "host/restart.h"
#include "host/store.h"
#include "host/worker.h"
#include "proto/restart/api.h"

static_assert(RSVP_RESTART_FOREVER == RSVP_FWD_FOREVER);

static bool is_graceful(struct rsvp_host *host)
{
	return rsvp_router_config(host->router)->graceful_restart == RSVP_RESTART_MODE_ON;
}

static int store_record(void *blocks, const void *data, u32 len)
{
	void *room = rsvp_store_append(blocks, RSVP_ITEM_RECORD, len);

	if (!room)
		return -ENOMEM;
	memcpy(room, data, len);
	return 0;
}

/* Without graceful restart the LSPs are torn down, and only their devices stay. */
static void replace_engine(struct rsvp_host *host, struct rsvp_router *successor)
{
	struct rsvp_router_info info;

	rsvp_router_info(host->router, &info);
	host->frozen = is_graceful(host);
	if (host->frozen)
		rsvp_router_abandon(host->router);
	else
		rsvp_router_destroy(host->router);
	host->frozen = false;
	host->router = successor;
	rsvp_agent_set(successor, info.agent_kinds);
}

static int leave(struct rsvp_host *host, struct list_head *blocks)
{
	struct rsvp_router *successor;
	int err = -ENOMEM;

	rtnl_lock();
	mutex_lock(&host->lock);
	successor = rsvp_router_create(host);
	if (successor)
		err = rsvp_nl_save(host, blocks);
	if (!err && is_graceful(host))
		err = rsvp_restart_save(host->router, store_record, blocks);
	err = err ?: rsvp_fwd_leave(host->net);
	if (!err) {
		host->away = true;
		replace_engine(host, successor);
	} else if (successor) {
		rsvp_router_destroy(successor);
	}
	mutex_unlock(&host->lock);

	if (err)
		rsvp_fwd_blocks_free(blocks);
	else
		rsvp_devices_leave(host);
	rtnl_unlock();
	return err;
}

static void replay_settings(struct rsvp_host *host, struct rsvp_fwd_block *block)
{
	struct nlmsghdr *item;
	int left, err;

	rsvp_store_for_each(item, left, block) {
		struct netlink_ext_ack extack = {};

		if (item->nlmsg_type != RSVP_ITEM_REQUEST)
			continue;
		err = rsvp_nl_replay(host->net, item, &extack);
		if (err)
			pr_info_ratelimited("namespace %u: a setting is not restored: %s (%pe)\n",
					    host->net->ns.inum, extack._msg ?: "no reason given",
					    ERR_PTR(err));
		cond_resched();
	}
}

/* Returns how many were refused. */
static u32 load_records(struct rsvp_host *host, struct rsvp_fwd_block *block)
{
	struct nlmsghdr *item;
	u32 lost = 0;
	int left;

	rsvp_store_for_each(item, left, block) {
		if (item->nlmsg_type == RSVP_ITEM_RECORD &&
		    rsvp_restart_load(host->router, nlmsg_data(item), nlmsg_len(item)))
			lost++;
		cond_resched();
	}
	return lost;
}

static void load_state(struct rsvp_host *host, struct list_head *blocks)
{
	struct rsvp_fwd_label_info entry;
	struct rsvp_fwd_block *block;
	u32 label, lost = 0;

	list_for_each_entry(block, blocks, node)
		lost += load_records(host, block);
	if (lost)
		pr_info("namespace %u: %u records are of no use any more\n",
			host->net->ns.inum, lost);
	for (label = 0; rsvp_fwd_label_next(host->net, label, &entry); label = entry.label_in + 1) {
		rsvp_restart_keep_label(host->router, entry.label_in);
		cond_resched();
	}
}

/* @lasted says that the forwarding state is still there. */
static void resume(struct rsvp_host *host, struct list_head *blocks, bool lasted)
{
	struct rsvp_fwd_block *block;

	mutex_lock(&host->lock);
	host->away = true;
	mutex_unlock(&host->lock);

	WRITE_ONCE(host->reclaimer, lasted ? current : NULL);
	list_for_each_entry(block, blocks, node)
		replay_settings(host, block);
	WRITE_ONCE(host->reclaimer, NULL);

	rtnl_lock();
	rsvp_devices_return(host);
	rtnl_unlock();

	mutex_lock(&host->lock);
	if (lasted)
		load_state(host, blocks);
	rsvp_restart_begin(host->router);
	host->away = false;
	rsvp_host_router_event(host);
	rsvp_host_commit(host);
	rsvp_fwd_blocks_free(blocks);
}

int rsvp_host_restart(struct rsvp_host *host)
{
	LIST_HEAD(blocks);
	int err;

	if (down_write_killable(&host->restart_lock))
		return -EINTR;
	err = leave(host, &blocks);
	if (!err)
		resume(host, &blocks, true);
	up_write(&host->restart_lock);
	return err;
}

/* The reference that is held keeps a namespace in the list. Puts @net's. */
static struct net *next_net(struct net *net)
{
	struct net *next = list_prepare_entry(net, &net_namespace_list, list), *found = NULL;

	down_read(&net_rwsem);
	list_for_each_entry_continue(next, &net_namespace_list, list) {
		found = maybe_get_net(next);
		if (found)
			break;
	}
	up_read(&net_rwsem);
	if (net)
		put_net(net);
	return found;
}

#define for_each_live_net(net) for ((net) = next_net(NULL); (net); (net) = next_net(net))

int __init rsvp_restart_check(void)
{
	u32 format, unknown = 0;
	struct net *net;

	if (strcmp(rsvp_fwd_interface(), RSVP_FWD_INTERFACE)) {
		pr_err("this module needs \"%s\", but the loaded one offers \"%s\": load the rsvp.ko that matches it, or reload both, which ends forwarding\n",
		       RSVP_FWD_INTERFACE, rsvp_fwd_interface());
		return -EPROTO;
	}
	for_each_live_net(net) {
		format = rsvp_fwd_stored_format(net);
		if (format && format != RSVP_STORE_FORMAT)
			unknown = format;
	}
	if (!unknown)
		return 0;
	pr_err("rsvp_fwd.ko holds state in format %u, and this module reads %u: load the rsvp.ko that left it, or reload both, which ends forwarding\n",
	       unknown, RSVP_STORE_FORMAT);
	return -EPROTO;
}

static int take_up(struct net *net)
{
	struct netlink_ext_ack extack = {};
	struct rsvp_host *host;
	LIST_HEAD(blocks);
	bool lasted;

	if (!rsvp_fwd_stored_format(net))
		return 0;
	host = rsvp_host_get(net, &extack);
	if (IS_ERR(host))
		return PTR_ERR(host);
	lasted = rsvp_fwd_fetch(net, &blocks);
	resume(host, &blocks, lasted);
	return 0;
}

int __init rsvp_restart_init(void)
{
	struct net *net;
	int err = 0;

	for_each_live_net(net)
		err = err ?: take_up(net);
	if (err)
		rsvp_restart_exit();
	return err;
}

/* No request can change the settings any more. */
static void hand_on(struct rsvp_host *host)
{
	u32 lifetime = rsvp_router_config(host->router)->restart_time;
	LIST_HEAD(blocks);
	int err;

	if (!is_graceful(host))
		return;
	err = leave(host, &blocks);
	if (err)
		pr_warn("namespace %u: cannot keep its state, and tears it down: %pe\n",
			host->net->ns.inum, ERR_PTR(err));
	else
		rsvp_fwd_store(host->net, &blocks, RSVP_STORE_FORMAT, lifetime);
}

void rsvp_restart_exit(void)
{
	struct net *net;

	for_each_live_net(net)
		if (rsvp_host_find(net))
			hand_on(rsvp_host_find(net));
}
