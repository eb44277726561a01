// SPDX-License-Identifier: GPL-2.0
/* The label table. An entry changes in place, and so keeps its counters. */

#include <linux/slab.h>

#include "internal.h"

static struct kmem_cache *entry_cache __read_mostly;

static int entry_create(struct fwd_net *fn, u32 label,
			const struct rsvp_fwd_path *path)
{
	struct fwd_entry *entry;
	int err;

	entry = kmem_cache_zalloc(entry_cache, GFP_KERNEL);
	if (!entry)
		return -ENOMEM;
	entry->path = *path;

	err = xa_insert(&fn->labels, label, entry, GFP_KERNEL);
	if (err) {
		kmem_cache_free(entry_cache, entry);
		return err;
	}
	fwd_nexthop_hold(path->nexthop);
	return 0;
}

static void entry_replace(struct fwd_net *fn, struct fwd_entry *entry,
			  const struct rsvp_fwd_path *path)
{
	struct rsvp_fwd_nexthop *old = entry->path.nexthop;

	fwd_nexthop_hold(path->nexthop);
	write_seqlock_bh(&fn->path_lock);
	entry->path = *path;
	write_sequnlock_bh(&fn->path_lock);
	rsvp_fwd_nexthop_put(old);
}

int rsvp_fwd_label_set(struct net *net, u32 label,
		       const struct rsvp_fwd_path *path)
{
	struct fwd_net *fn = fwd_net(net);
	struct fwd_entry *entry;

	if (label < RSVP_FWD_LABEL_MIN || label > RSVP_FWD_LABEL_MAX ||
	    (path->nexthop && path->label > RSVP_FWD_LABEL_MAX))
		return -EINVAL;

	entry = xa_load(&fn->labels, label);
	if (!entry)
		return entry_create(fn, label, path);
	entry_replace(fn, entry, path);
	return 0;
}
EXPORT_SYMBOL_GPL(rsvp_fwd_label_set);

static void entry_free_rcu(struct rcu_head *rcu)
{
	kmem_cache_free(entry_cache, container_of(rcu, struct fwd_entry, rcu));
}

static void entry_delete(struct fwd_net *fn, u32 label)
{
	struct fwd_entry *entry = xa_erase(&fn->labels, label);

	if (!entry)
		return;
	rsvp_fwd_nexthop_put(entry->path.nexthop);
	call_rcu(&entry->rcu, entry_free_rcu);
}

void rsvp_fwd_label_del(struct net *net, u32 label)
{
	entry_delete(fwd_net(net), label);
}
EXPORT_SYMBOL_GPL(rsvp_fwd_label_del);

void fwd_labels_flush(struct fwd_net *fn)
{
	struct fwd_entry *entry;
	unsigned long label;

	xa_for_each(&fn->labels, label, entry) {
		entry_delete(fn, label);
		cond_resched();
	}
	xa_destroy(&fn->labels);
}

static void way_describe(const struct fwd_way *way, struct rsvp_fwd_label_info *info)
{
	const struct rsvp_fwd_nexthop *nexthop = way->path.nexthop;
	struct net_device *dev = rcu_dereference(nexthop->dev);

	info->label_out = way->path.label;
	info->ifindex = dev ? dev->ifindex : 0;
	info->family = nexthop->family;
	memcpy(info->addr, &nexthop->addr, sizeof(info->addr));
	info->n_outer = way->n_outer;
	memcpy(info->outer, way->outer, sizeof(info->outer));
}

static void entry_describe(struct fwd_net *fn, const struct fwd_entry *entry,
			   u32 label, struct rsvp_fwd_label_info *info)
{
	struct rsvp_fwd_path path = fwd_entry_path(fn, entry);
	struct fwd_ways ways;

	fwd_resolve(fn, &path, &ways);
	*info = (struct rsvp_fwd_label_info) {
		.label_in = label,
		.family = AF_UNSPEC,
		.traffic.packets = atomic64_read(&entry->packets),
		.traffic.bytes = atomic64_read(&entry->bytes),
		.grouped = path.nexthop && path.nexthop->is_group,
		.discards = !ways.count && !ways.local,
		.copies = ways.count,
	};
	if (ways.count)
		way_describe(&ways.way[0], info);
}

static bool describe_first(struct net *net, unsigned long label, u32 last,
			   struct rsvp_fwd_label_info *info)
{
	struct fwd_net *fn = fwd_net(net);
	struct fwd_entry *entry;

	rcu_read_lock();
	entry = xa_find(&fn->labels, &label, last, XA_PRESENT);
	if (entry)
		entry_describe(fn, entry, label, info);
	rcu_read_unlock();
	return entry;
}

bool rsvp_fwd_label_get(struct net *net, u32 label,
			struct rsvp_fwd_label_info *info)
{
	return describe_first(net, label, label, info);
}
EXPORT_SYMBOL_GPL(rsvp_fwd_label_get);

bool rsvp_fwd_label_next(struct net *net, u32 label,
			 struct rsvp_fwd_label_info *info)
{
	return describe_first(net, label, RSVP_FWD_LABEL_MAX, info);
}
EXPORT_SYMBOL_GPL(rsvp_fwd_label_next);

int __init fwd_label_init(void)
{
	entry_cache = kmem_cache_create("rsvp_fwd_entry",
					sizeof(struct fwd_entry), 0, 0, NULL);
	return entry_cache ? 0 : -ENOMEM;
}

void fwd_label_exit(void)
{
	rcu_barrier();
	kmem_cache_destroy(entry_cache);
}
