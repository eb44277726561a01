// SPDX-License-Identifier: GPL-2.0
/* The module, and each namespace's settings and counters. */

#include <linux/module.h>
#include <net/net_namespace.h>
#include <net/netns/generic.h>

#include "internal.h"

static unsigned int fwd_net_id __read_mostly;

static const char *const stat_names[RSVP_FWD_STAT_COUNT] = {
	[RSVP_FWD_STAT_PUSHED]			= "fwd_pushed",
	[RSVP_FWD_STAT_SWAPPED]			= "fwd_swapped",
	[RSVP_FWD_STAT_PHP]			= "fwd_php",
	[RSVP_FWD_STAT_POPPED]			= "fwd_popped",
	[RSVP_FWD_STAT_REPLICATED]		= "fwd_replicated",
	[RSVP_FWD_STAT_ICMP_SENT]		= "fwd_icmp_sent",
	[RSVP_FWD_STAT_ICMP_LIMITED]		= "fwd_icmp_limited",
	[RSVP_FWD_STAT_ECHO_RECEIVED]		= "fwd_echo_received",
	[RSVP_FWD_STAT_FLOW_CONFORMING]		= "fwd_flow_conforming",
	[RSVP_FWD_STAT_FLOW_EXCESS]		= "fwd_flow_excess",
	[RSVP_FWD_STAT_REMARKED]		= "fwd_remarked",
	[RSVP_FWD_STAT_DROP_UNKNOWN_LABEL]	= "fwd_drop_unknown_label",
	[RSVP_FWD_STAT_DROP_MALFORMED]		= "fwd_drop_malformed",
	[RSVP_FWD_STAT_DROP_PAYLOAD]		= "fwd_drop_payload",
	[RSVP_FWD_STAT_DROP_TTL_EXPIRED]	= "fwd_drop_ttl_expired",
	[RSVP_FWD_STAT_DROP_TOO_BIG]		= "fwd_drop_too_big",
	[RSVP_FWD_STAT_DROP_LINK_DOWN]		= "fwd_drop_link_down",
	[RSVP_FWD_STAT_DROP_TUNNEL_DOWN]	= "fwd_drop_tunnel_down",
	[RSVP_FWD_STAT_DROP_POLICED]		= "fwd_drop_policed",
	[RSVP_FWD_STAT_DROP_FLOW_EXCESS]	= "fwd_drop_flow_excess",
	[RSVP_FWD_STAT_DROP_LOOP]		= "fwd_drop_loop",
	[RSVP_FWD_STAT_DROP_NO_MEMORY]		= "fwd_drop_no_memory",
	[RSVP_FWD_STAT_DROP_TRANSMIT]		= "fwd_drop_transmit",
	[RSVP_FWD_STAT_DROP_UNATTENDED]		= "fwd_drop_unattended",
	[RSVP_FWD_STAT_DROP_UNSELECTED]		= "fwd_drop_unselected",
	[RSVP_FWD_STAT_DROP_NESTING]		= "fwd_drop_nesting",
	[RSVP_FWD_STAT_DROP_ECHO_RATE]		= "fwd_drop_echo_rate",
};

struct fwd_net *fwd_net(const struct net *net)
{
	return net_generic(net, fwd_net_id);
}

const char *rsvp_fwd_stat_name(enum rsvp_fwd_stat stat)
{
	return stat_names[stat];
}
EXPORT_SYMBOL_GPL(rsvp_fwd_stat_name);

u64 rsvp_fwd_stat_read(struct net *net, enum rsvp_fwd_stat stat)
{
	struct fwd_net *fn = fwd_net(net);
	u64 sum = 0;
	int cpu;

	for_each_possible_cpu(cpu)
		sum += READ_ONCE(per_cpu_ptr(fn->stats, cpu)->count[stat]);
	return sum;
}
EXPORT_SYMBOL_GPL(rsvp_fwd_stat_read);

void rsvp_fwd_set_label_range(struct net *net, u32 min, u32 max)
{
	struct fwd_net *fn = fwd_net(net);

	WRITE_ONCE(fn->label_min, min);
	WRITE_ONCE(fn->label_max, max);
}
EXPORT_SYMBOL_GPL(rsvp_fwd_set_label_range);

void rsvp_fwd_set_ttl_propagate(struct net *net, bool propagate)
{
	WRITE_ONCE(fwd_net(net)->ttl_propagate, propagate);
}
EXPORT_SYMBOL_GPL(rsvp_fwd_set_ttl_propagate);

static int __net_init fwd_net_init(struct net *net)
{
	struct fwd_net *fn = fwd_net(net);

	fn->stats = alloc_percpu(struct fwd_stats);
	if (!fn->stats)
		return -ENOMEM;

	xa_init(&fn->labels);
	xa_init(&fn->levels);
	seqlock_init(&fn->path_lock);
	fn->label_min = RSVP_FWD_LABEL_MAX + 1;
	fn->ttl_propagate = true;
	mutex_init(&fn->lock);
	INIT_LIST_HEAD(&fn->links);
	INIT_DELAYED_WORK(&fn->resolve_work, fwd_nexthops_resolve);
	return 0;
}

/* Links and tunnels are gone by now, and so is every packet that used them. */
static void __net_exit fwd_net_exit(struct net *net)
{
	struct fwd_net *fn = fwd_net(net);

	cancel_delayed_work_sync(&fn->resolve_work);
	fwd_labels_flush(fn);
	fwd_flows_free(fn);
	mutex_destroy(&fn->lock);
	free_percpu(fn->stats);
}

static struct pernet_operations fwd_net_ops = {
	.init = fwd_net_init,
	.exit = fwd_net_exit,
	.id = &fwd_net_id,
	.size = sizeof(struct fwd_net),
};

static int __init fwd_init(void)
{
	int err;

	err = fwd_label_init();
	if (err)
		return err;
	err = register_pernet_subsys(&fwd_net_ops);
	if (err)
		goto err_label;
	err = fwd_link_init();
	if (err)
		goto err_pernet;
	err = fwd_tunnel_init();
	if (err)
		goto err_link;
	err = fwd_keep_init();
	if (err)
		goto err_tunnel;
	return 0;

err_tunnel:
	fwd_tunnel_exit();
err_link:
	fwd_link_exit();
err_pernet:
	unregister_pernet_subsys(&fwd_net_ops);
err_label:
	fwd_label_exit();
	return err;
}

static void __exit fwd_exit(void)
{
	fwd_keep_exit();
	fwd_tunnel_exit();
	fwd_link_exit();
	unregister_pernet_subsys(&fwd_net_ops);
	fwd_label_exit();
}

module_init(fwd_init);
module_exit(fwd_exit);

MODULE_DESCRIPTION("MPLS label forwarding and tunnel devices for RSVP");
MODULE_LICENSE("GPL");
MODULE_SOFTDEP("post: mpls_gso");
