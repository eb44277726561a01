// SPDX-License-Identifier: GPL-2.0
#include <linux/math64.h>
#include <linux/slab.h>

#include "proto/aggregate/aggregate.h"
#include "proto/flow/flow.h"
#include "proto/gmpls/gmpls.h"
#include "proto/group.h"
#include "proto/head/head.h"
#include "proto/sweep.h"
#include "proto/te/admission.h"
#include "proto/te_link.h"

#define REPORT_DELAY 100

struct rsvp_link *rsvp_link_find(const struct rsvp_router *r, u32 ifindex)
{
	return xa_load((struct xarray *)&r->links, ifindex);
}

struct rsvp_link *rsvp_link_next(struct rsvp_router *r, unsigned long *cursor)
{
	return xa_find(&r->links, cursor, ULONG_MAX, XA_PRESENT);
}

u64 rsvp_link_bandwidth(const struct rsvp_link *link)
{
	return link->config.bandwidth_set ? link->config.bandwidth : link->status.speed;
}

static void size_ledger(struct rsvp_router *r, struct rsvp_link *link)
{
	u64 rate = rsvp_link_bandwidth(link);

	if (rate != RSVP_RATE_UNLIMITED)
		rate = div_u64(rate * link->config.subscription, 100);
	rsvp_admission_resize(r, link, rate);
	rsvp_flows_review(r);
}

static void report_timer(struct rsvp_router *r, struct rsvp_timer *timer)
{
	rsvp_host_link_event(r->host, container_of(timer, struct rsvp_link, report),
			     RSVP_CHANGE_SET);
}

void rsvp_link_report(struct rsvp_router *r, struct rsvp_link *link)
{
	if (!link->dead)
		rsvp_timer_by(r, &link->report, r->now + REPORT_DELAY);
}

static void link_came_up(struct rsvp_router *r)
{
	rsvp_heads_retry(r, RSVP_RETRY_ALL);
	rsvp_sweep_start(r, RSVP_SWEEP_ROUTES);
}

/* Takes a copy of the channels, which may be the link's present ones. */
static int configure(struct rsvp_router *r, struct rsvp_link *link,
		     const struct rsvp_link_config *config)
{
	const struct rsvp_link_abilities *can = &config->can;
	u32 *channels = NULL;

	if (can->n_channels) {
		channels = kmemdup(can->channels, can->n_channels * sizeof(u32), GFP_KERNEL);
		if (!channels)
			return -ENOMEM;
	}
	kfree(link->config.can.channels);
	link->config = *config;
	link->config.can.channels = channels;
	rsvp_te_link_update(r, link);
	if (rsvp_link_level(link) != link->told_level)
		rsvp_aggregates_review(r);
	return 0;
}

static bool same_identity(const struct rsvp_link_config *a, const struct rsvp_link_config *b)
{
	return !memcmp(&a->ends, &b->ends, sizeof(a->ends));
}

int rsvp_link_add(struct rsvp_router *r, u32 ifindex,
		  const struct rsvp_link_config *config,
		  const struct rsvp_link_status *status, struct rsvp_why *why)
{
	int err = rsvp_link_check(config, why);
	struct rsvp_link *link;

	if (err)
		return err;
	if (rsvp_link_find(r, ifindex))
		return rsvp_refuse(why, -EEXIST, "RSVP is already enabled on the interface");
	if (r->n_links == RSVP_LINKS_MAX)
		return rsvp_refuse(why, -ENOSPC, "at most 4096 interfaces can be enabled");

	rsvp_enter(r);
	link = kzalloc(sizeof(*link), GFP_KERNEL);
	if (!link || xa_insert(&r->links, ifindex, link, GFP_KERNEL))
		goto free;
	INIT_LIST_HEAD(&link->te_node);
	if (configure(r, link, config)) {
		xa_erase(&r->links, ifindex);
		goto free;
	}
	r->n_links++;
	link->ifindex = ifindex;
	link->refs = 1;
	link->status = *status;
	INIT_LIST_HEAD(&link->nbrs);
	rsvp_timer_init(&link->report, report_timer, RSVP_TIMER_BULK);
	rsvp_admission_link_init(link);
	rsvp_ports_init(link);
	size_ledger(r, link);

	rsvp_host_link_event(r->host, link, RSVP_CHANGE_NEW);
	if (status->up)
		link_came_up(r);
	return 0;

free:
	kfree(link);
	return rsvp_refuse(why, -ENOMEM, "out of memory");
}

int rsvp_link_set(struct rsvp_router *r, struct rsvp_link *link,
		  const struct rsvp_link_config *config, struct rsvp_why *why)
{
	int err = rsvp_link_check(config, why);

	if (err)
		return err;
	if (!same_identity(config, &link->config) && rsvp_ports_used(link))
		return rsvp_refuse(why, -EBUSY, "a TE link's ends cannot change under its LSPs");
	if (!rsvp_ports_fit(link, &config->can))
		return rsvp_refuse(why, -EBUSY, "channels that would go are in use");

	rsvp_enter(r);
	if (config->drain && !link->config.drain)
		rsvp_sweep_start(r, RSVP_SWEEP_DRAIN);
	if (configure(r, link, config))
		return rsvp_refuse(why, -ENOMEM, "out of memory");
	size_ledger(r, link);
	rsvp_transport_link_changed(r, link);
	rsvp_heads_retry(r, RSVP_RETRY_LOCAL);
	rsvp_host_link_event(r->host, link, RSVP_CHANGE_SET);
	return 0;
}

void rsvp_link_update(struct rsvp_router *r, struct rsvp_link *link,
		      const struct rsvp_link_status *status)
{
	struct rsvp_link_status old = link->status;

	if (status->up == old.up && status->mtu == old.mtu && status->speed == old.speed)
		return;
	rsvp_enter(r);
	link->status = *status;
	size_ledger(r, link);

	if (status->up) {
		rsvp_transport_link_changed(r, link);
	} else if (old.up) {
		rsvp_ports_lost(r, link);
		rsvp_transport_link_lost(r, link);
	}
	if (status->mtu != old.mtu) {
		link->mtu_changed = r->now;
		rsvp_sweep_start(r, RSVP_SWEEP_MTU);
	}
	if (status->up && !old.up)
		link_came_up(r);
	rsvp_host_link_event(r->host, link, RSVP_CHANGE_SET);
}

void rsvp_link_carrier(struct rsvp_router *r, struct rsvp_link *link, bool up)
{
	struct rsvp_link_status status = link->status;

	status.up = up;
	rsvp_link_update(r, link, &status);
}

void rsvp_link_watch(struct rsvp_router *r, struct rsvp_link *link)
{
	rsvp_link_hold(link);
	if (!link->watchers++ && !link->dead)
		rsvp_host_link_watch(r->host, link->ifindex, true);
}

void rsvp_link_unwatch(struct rsvp_router *r, struct rsvp_link *link)
{
	if (!--link->watchers && !link->dead)
		rsvp_host_link_watch(r->host, link->ifindex, false);
	rsvp_link_put(r, link);
}

void rsvp_link_signal(struct rsvp_router *r, struct rsvp_link *link, bool present)
{
	if (link->dark == !present)
		return;
	rsvp_enter(r);
	link->dark = !present;
	if (present)
		link_came_up(r);
	else
		rsvp_ports_lost(r, link);
	rsvp_host_link_event(r->host, link, RSVP_CHANGE_SET);
}

void rsvp_link_del(struct rsvp_router *r, struct rsvp_link *link)
{
	rsvp_enter(r);
	rsvp_host_link_event(r->host, link, RSVP_CHANGE_GONE);
	xa_erase(&r->links, link->ifindex);
	r->n_links--;
	link->dead = true;
	if (link->watchers)
		rsvp_host_link_watch(r->host, link->ifindex, false);
	if (link->told_level) {
		rsvp_host_region_link(r->host, link->ifindex, 0);
		rsvp_aggregates_review(r);
	}
	rsvp_timer_stop(r, &link->report);
	rsvp_flows_review(r);
	rsvp_te_link_update(r, link);
	rsvp_ports_lost(r, link);
	rsvp_transport_link_lost(r, link);
	rsvp_link_put(r, link);
}

void rsvp_link_put(struct rsvp_router *r, struct rsvp_link *link)
{
	if (--link->refs)
		return;
	rsvp_admission_link_exit(r, link);
	rsvp_ports_exit(r, link);
	kfree(link->config.can.channels);
	kfree(link);
}

void rsvp_link_info(const struct rsvp_link *link, struct rsvp_link_info *info)
{
	const struct rsvp_ledger *ledger = &link->ledger;
	u64 unbooked = ledger->size - min(ledger->total, ledger->size);
	u64 spare = rsvp_ledger_spare(ledger);
	int priority;

	*info = (struct rsvp_link_info){
		.config = &link->config,
		.ifindex = link->ifindex,
		.mtu = link->status.mtu,
		.up = link->status.up,
		.dark = link->dark,
		.bandwidth = rsvp_link_bandwidth(link),
		.reservable = ledger->size,
		.reserved = ledger->total + min(spare, unbooked),
		.reserved_secondary = spare,
	};
	rsvp_ports_count(link, &info->channels_in, &info->channels_out);
	for (priority = 0; priority < RSVP_PRIORITIES; priority++)
		info->unreserved[priority] = ledger->size == RSVP_RATE_UNLIMITED ?
			RSVP_RATE_UNLIMITED : rsvp_ledger_unreserved(ledger, priority);
}
