// SPDX-License-Identifier: GPL-2.0
/* Making and unmaking a namespace's host. */

#include <linux/rtnetlink.h>
#include <linux/slab.h>
#include <net/dst.h>
#include <net/netns/generic.h>

#include "fwd/flow.h"
#include "fwd/keep.h"
#include "host/device.h"
#include "host/net.h"
#include "host/receive.h"
#include "host/route.h"
#include "host/worker.h"

/* All that an idle namespace pays. */
struct rsvp_pernet {
	struct rsvp_host __rcu *host;
	struct rsvp_host *unpublished;	/* between pre_exit and exit */
};

static unsigned int rsvp_net_id __read_mostly;
/* Serialises the making of hosts. Taken before RTNL. */
static DEFINE_MUTEX(create_lock);

static struct rsvp_pernet *pernet(const struct net *net)
{
	return net_generic(net, rsvp_net_id);
}

struct rsvp_host *rsvp_host_rcu(const struct net *net)
{
	return rcu_dereference(pernet(net)->host);
}

struct rsvp_host *rsvp_host_find(const struct net *net)
{
	return rcu_dereference_check(pernet(net)->host, true);
}

void rsvp_host_apply_config(struct rsvp_host *host)
{
	const struct rsvp_router_config *config = rsvp_router_config(host->router);

	rsvp_fwd_set_label_range(host->net, config->label_min, config->label_max);
	rsvp_fwd_set_ttl_propagate(host->net, config->ttl_propagate);
	rsvp_fwd_set_flow_treatment(host->net, config->flow_priority,
				    config->flow_excess == RSVP_FLOW_EXCESS_DROP);
	WRITE_ONCE(host->input.nbr_packets, config->max.input_queue);
}

static struct rsvp_host *host_alloc(struct net *net)
{
	struct rsvp_host *host = kvzalloc(sizeof(*host), GFP_KERNEL);

	if (!host)
		return NULL;
	host->net = net;
	init_rwsem(&host->restart_lock);
	mutex_init(&host->lock);
	xa_init(&host->tunnels);
	xa_init(&host->sockets);
	rsvp_input_init(&host->input);
	rsvp_carriers_init(&host->carriers);
	rsvp_echo_init(host);
	rsvp_worker_setup(host);

	host->router = rsvp_router_create(host);
	if (!host->router) {
		kvfree(host);
		return NULL;
	}
	return host;
}

/* Only the netdev notifier can still reach the host. */
static void host_free(struct rsvp_host *host)
{
	rsvp_worker_stop(host);
	rsvp_echo_exit(host);

	mutex_lock(&host->lock);
	rsvp_router_destroy(host->router);
	host->router = NULL;
	rsvp_send_flush(&host->send, 0);
	mutex_unlock(&host->lock);

	rsvp_devices_close(host);
	if (!rsvp_fwd_stored_format(host->net)) {
		rsvp_fwd_set_label_range(host->net, 1, 0);
		rsvp_fwd_set_ttl_propagate(host->net, true);
	}
	dst_release(host->local_dst);
	xa_destroy(&host->sockets);
	mutex_destroy(&host->lock);
	kvfree(host);
}

static struct rsvp_host *host_create(struct net *net, struct netlink_ext_ack *extack)
{
	struct rsvp_host *host = host_alloc(net);
	int err;

	if (!host)
		return ERR_PTR(-ENOMEM);
	/* Packets that are being forwarded must not meet the defaults. */
	if (!rsvp_fwd_stored_format(net))
		rsvp_host_apply_config(host);

	err = rsvp_devices_watch(host);
	if (err)
		goto free;
	err = rsvp_routes_watch(host, extack);
	if (err)
		goto free;
	err = rsvp_receive_hook(host);
	if (err)
		goto unwatch_routes;

	rcu_assign_pointer(pernet(net)->host, host);
	/* An address may have come since the router read its id. */
	rsvp_worker_tell(host, RSVP_NEWS_ADDRESSES);
	return host;

unwatch_routes:
	rsvp_routes_unwatch(host);
free:
	host_free(host);
	return ERR_PTR(err);
}

struct rsvp_host *rsvp_host_get(struct net *net, struct netlink_ext_ack *extack)
{
	struct rsvp_host *host = rsvp_host_find(net);

	if (host)
		return host;

	mutex_lock(&create_lock);
	host = rsvp_host_find(net) ?: host_create(net, extack);
	mutex_unlock(&create_lock);
	if (IS_ERR(host))
		NL_SET_ERR_MSG(extack, "Cannot start RSVP in this namespace");
	return host;
}

/* A grace period follows, shared by all the namespaces that go together. */
static void __net_exit rsvp_net_unpublish(struct net *net)
{
	struct rsvp_host *host = rsvp_host_find(net);

	if (!host)
		return;
	RCU_INIT_POINTER(pernet(net)->host, NULL);
	pernet(net)->unpublished = host;
	rsvp_receive_unhook(host);
	rsvp_echo_stop(host);

	mutex_lock(&host->lock);
	host->closing = true;
	mutex_unlock(&host->lock);
}

static void __net_exit rsvp_net_free(struct net *net)
{
	struct rsvp_host *host = pernet(net)->unpublished;

	if (!host)
		return;
	rsvp_routes_unwatch(host);
	host_free(host);
}

static struct pernet_operations rsvp_net_ops = {
	.pre_exit	= rsvp_net_unpublish,
	.exit		= rsvp_net_free,
	.id		= &rsvp_net_id,
	.size		= sizeof(struct rsvp_pernet),
};

/* As a device driver, to go while the links can still carry our tears. */
int __init rsvp_net_init(void)
{
	return register_pernet_device(&rsvp_net_ops);
}

void rsvp_net_exit(void)
{
	unregister_pernet_device(&rsvp_net_ops);
}
