// SPDX-License-Identifier: GPL-2.0
/* What a namespace keeps while it has no control plane, and for how long. */

#include <linux/ip.h>
#include <linux/netfilter_ipv4.h>
#include <linux/netfilter_ipv6.h>
#include <linux/rtnetlink.h>
#include <net/ipv6.h>
#include <net/netns/generic.h>

#include "internal.h"
#include "keep.h"

/**
 * struct fwd_keep - one namespace
 * @net: that namespace
 * @away: forwarding runs unattended, and the hooks are in place; under RTNL
 * @links: a value for the ifindex of each link that was enabled then
 * @tunnels: the handles that were left, by ifindex; under RTNL
 * @format: of @blocks, or zero
 * @blocks: what the control plane has stored
 * @expiry: ends the forwarding
 */
struct fwd_keep {
	struct net *net;
	bool away;
	struct xarray links;
	struct xarray tunnels;
	u32 format;
	struct list_head blocks;
	struct delayed_work expiry;
};

static unsigned int keep_net_id __read_mostly;

static struct fwd_keep *keep_of(const struct net *net)
{
	return net_generic(net, keep_net_id);
}

const char *rsvp_fwd_interface(void)
{
	return RSVP_FWD_INTERFACE;
}
EXPORT_SYMBOL_GPL(rsvp_fwd_interface);

static unsigned int drop_if_on_link(const struct nf_hook_state *state)
{
	if (!xa_load(&keep_of(state->net)->links, state->in->ifindex))
		return NF_ACCEPT;
	fwd_count(fwd_net(state->net), RSVP_FWD_STAT_DROP_UNATTENDED, 1);
	return NF_DROP;
}

/*
 * The stack would forward a Path as plain IP, and answer anything else with an
 * ICMP error. Without Router Alert, a message on its way to another router is
 * none of ours. No other IPv4 option is in use with RSVP.
 */
static unsigned int drop_rsvp4(void *priv, struct sk_buff *skb, const struct nf_hook_state *state)
{
	const struct iphdr *iph = ip_hdr(skb);

	if (iph->protocol != IPPROTO_RSVP || (state->hook == NF_INET_PRE_ROUTING && iph->ihl == 5))
		return NF_ACCEPT;
	return drop_if_on_link(state);
}

static unsigned int drop_rsvp6(void *priv, struct sk_buff *skb, const struct nf_hook_state *state)
{
	u8 next = ipv6_hdr(skb)->nexthdr;
	__be16 fragment;

	if (state->hook == NF_INET_PRE_ROUTING && !(IP6CB(skb)->flags & IP6SKB_ROUTERALERT))
		return NF_ACCEPT;
	if (ipv6_skip_exthdr(skb, skb_network_offset(skb) + sizeof(struct ipv6hdr), &next,
			     &fragment) < 0 || next != IPPROTO_RSVP)
		return NF_ACCEPT;
	return drop_if_on_link(state);
}

#define HOOK(fn, family, where) \
	{ .hook = (fn), .pf = (family), .hooknum = (where), .priority = NF_IP_PRI_LAST }

static const struct nf_hook_ops drop_hooks[] = {
	HOOK(drop_rsvp4, NFPROTO_IPV4, NF_INET_PRE_ROUTING),
	HOOK(drop_rsvp4, NFPROTO_IPV4, NF_INET_LOCAL_IN),
	HOOK(drop_rsvp6, NFPROTO_IPV6, NF_INET_PRE_ROUTING),
	HOOK(drop_rsvp6, NFPROTO_IPV6, NF_INET_LOCAL_IN),
};

int rsvp_fwd_leave(struct net *net)
{
	struct fwd_keep *keep = keep_of(net);
	struct fwd_link *link;
	int err = 0;

	ASSERT_RTNL();

	if (keep->away)
		return -EBUSY;
	list_for_each_entry(link, &fwd_net(net)->links, node)
		err = err ?: xa_insert(&keep->links, link->hook.dev->ifindex, xa_mk_value(1),
				       GFP_KERNEL);
	err = err ?: nf_register_net_hooks(net, drop_hooks, ARRAY_SIZE(drop_hooks));
	if (err)
		xa_destroy(&keep->links);
	keep->away = !err;
	return err;
}
EXPORT_SYMBOL_GPL(rsvp_fwd_leave);

void rsvp_fwd_tunnel_leave(struct net *net, struct rsvp_fwd_tunnel *tunnel)
{
	int ifindex = rsvp_fwd_tunnel_ifindex(tunnel);

	ASSERT_RTNL();

	if (!ifindex || xa_insert(&keep_of(net)->tunnels, ifindex, tunnel, GFP_KERNEL))
		rsvp_fwd_tunnel_destroy(tunnel, NULL);
}
EXPORT_SYMBOL_GPL(rsvp_fwd_tunnel_leave);

struct rsvp_fwd_tunnel *rsvp_fwd_tunnel_reclaim(struct net *net, const char *name)
{
	struct net_device *dev = __dev_get_by_name(net, name);
	struct rsvp_fwd_tunnel *tunnel = dev ? rsvp_fwd_tunnel_of(dev) : NULL;
	struct xarray *left = &keep_of(net)->tunnels;

	ASSERT_RTNL();

	if (!tunnel || xa_load(left, dev->ifindex) != tunnel)
		return NULL;
	return xa_erase(left, dev->ifindex);
}
EXPORT_SYMBOL_GPL(rsvp_fwd_tunnel_reclaim);

void rsvp_fwd_return(struct net *net)
{
	struct fwd_keep *keep = keep_of(net);
	struct rsvp_fwd_tunnel *tunnel;
	unsigned long ifindex;
	LIST_HEAD(kill);

	ASSERT_RTNL();

	if (!keep->away)
		return;
	keep->away = false;
	xa_for_each(&keep->tunnels, ifindex, tunnel)
		rsvp_fwd_tunnel_destroy(tunnel, &kill);
	xa_destroy(&keep->tunnels);
	unregister_netdevice_many(&kill);
	nf_unregister_net_hooks(net, drop_hooks, ARRAY_SIZE(drop_hooks));
	xa_destroy(&keep->links);
}
EXPORT_SYMBOL_GPL(rsvp_fwd_return);

static void expire(struct work_struct *work)
{
	struct fwd_keep *keep = container_of(work, struct fwd_keep, expiry.work);
	struct fwd_net *fn = fwd_net(keep->net);

	pr_info("rsvp_fwd: no control plane has returned to namespace %u: forwarding ends\n",
		keep->net->ns.inum);
	rtnl_lock();
	while (!list_empty(&fn->links))
		rsvp_fwd_link_disable(list_first_entry(&fn->links, struct fwd_link,
						       node)->hook.dev);
	rsvp_fwd_return(keep->net);
	rtnl_unlock();
	fwd_labels_flush(fn);
}

void rsvp_fwd_blocks_free(struct list_head *blocks)
{
	struct rsvp_fwd_block *block, *next;

	list_for_each_entry_safe(block, next, blocks, node)
		kvfree_sensitive(block, struct_size(block, data, block->size));
	INIT_LIST_HEAD(blocks);
}
EXPORT_SYMBOL_GPL(rsvp_fwd_blocks_free);

void rsvp_fwd_store(struct net *net, struct list_head *blocks, u32 format, u32 lifetime)
{
	struct fwd_keep *keep = keep_of(net);

	list_splice_tail_init(blocks, &keep->blocks);
	keep->format = format;
	if (lifetime != RSVP_FWD_FOREVER)
		queue_delayed_work(system_long_wq, &keep->expiry, msecs_to_jiffies(lifetime));
}
EXPORT_SYMBOL_GPL(rsvp_fwd_store);

u32 rsvp_fwd_stored_format(const struct net *net)
{
	return keep_of(net)->format;
}
EXPORT_SYMBOL_GPL(rsvp_fwd_stored_format);

bool rsvp_fwd_fetch(struct net *net, struct list_head *blocks)
{
	struct fwd_keep *keep = keep_of(net);

	cancel_delayed_work_sync(&keep->expiry);
	list_splice_tail_init(&keep->blocks, blocks);
	keep->format = 0;
	return keep->away;
}
EXPORT_SYMBOL_GPL(rsvp_fwd_fetch);

static int __net_init keep_net_init(struct net *net)
{
	struct fwd_keep *keep = keep_of(net);

	keep->net = net;
	xa_init(&keep->links);
	xa_init(&keep->tunnels);
	INIT_LIST_HEAD(&keep->blocks);
	INIT_DELAYED_WORK(&keep->expiry, expire);
	return 0;
}

/* The grace period that follows sees the hooks' last packets out. */
static void __net_exit keep_net_pre_exit(struct net *net)
{
	struct fwd_keep *keep = keep_of(net);

	cancel_delayed_work_sync(&keep->expiry);
	rsvp_fwd_blocks_free(&keep->blocks);
	if (!keep->away)
		return;
	rtnl_lock();
	rsvp_fwd_return(net);
	rtnl_unlock();
}

static struct pernet_operations keep_net_ops = {
	.init		= keep_net_init,
	.pre_exit	= keep_net_pre_exit,
	.id		= &keep_net_id,
	.size		= sizeof(struct fwd_keep),
};

int __init fwd_keep_init(void)
{
	return register_pernet_subsys(&keep_net_ops);
}

void fwd_keep_exit(void)
{
	unregister_pernet_subsys(&keep_net_ops);
}
