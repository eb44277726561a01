// SPDX-License-Identifier: GPL-2.0
/* A router's life, and its settings. */
#include <linux/sched.h>
#include <linux/slab.h>

#include "proto/aggregate/aggregate.h"
#include "proto/dispatch.h"
#include "proto/flow/flow.h"
#include "proto/gmpls/gmpls.h"
#include "proto/head/head.h"
#include "proto/label.h"
#include "proto/notify/notify.h"
#include "proto/repair/repair.h"
#include "proto/restart/api.h"
#include "proto/restart/restart.h"
#include "proto/segment/segment.h"
#include "proto/state/association.h"
#include "proto/state/sender.h"
#include "proto/sweep.h"
#include "proto/te/inquiry.h"
#include "proto/te/upcall.h"

/* Tears that may queue up between two flushes as the router stops. */
#define STOP_BATCH 256

static int transport_init(struct rsvp_router *r)
{
	return rsvp_transport_init(r, &rsvp_dispatch_ops);
}

/* Started in this order, and ended in the reverse. */
static const struct {
	int (*init)(struct rsvp_router *r);
	void (*exit)(struct rsvp_router *r);
} parts[] = {
	{ transport_init, rsvp_transport_exit },
	{ rsvp_labels_init, rsvp_labels_exit },
	{ rsvp_store_init, rsvp_store_exit },
	{ rsvp_circles_init, rsvp_circles_exit },
	{ rsvp_state_init, rsvp_state_exit },
	{ rsvp_sweep_init, rsvp_sweep_exit },
	{ rsvp_upcalls_init, rsvp_upcalls_exit },
	{ rsvp_inquiries_init, rsvp_inquiries_exit },
	{ rsvp_flows_init, rsvp_flows_exit },
	{ rsvp_aggregates_init, rsvp_aggregates_exit },
	{ rsvp_gmpls_init, rsvp_gmpls_exit },
	{ rsvp_notifier_init, rsvp_notifier_exit },
	{ rsvp_repair_init, rsvp_repair_exit },
	{ rsvp_heads_init, rsvp_heads_exit },
	{ rsvp_segments_init, rsvp_segments_exit },
};

int rsvp_engine_init(void)
{
	return rsvp_state_caches_init();
}

void rsvp_engine_exit(void)
{
	rsvp_state_caches_exit();
}

static void choose_id(struct rsvp_router *r, struct rsvp_addr *id,
		      const struct rsvp_addr *configured, bool v4)
{
	*id = *configured;
	if (rsvp_addr_is_zero(id) && rsvp_host_loopback(r->host, v4, id))
		*id = (struct rsvp_addr){};
}

static void choose_ids(struct rsvp_router *r)
{
	choose_id(r, &r->id4, &r->config.id4, true);
	choose_id(r, &r->id6, &r->config.id6, false);
}

static void router_free(struct rsvp_router *r, size_t n_parts)
{
	while (n_parts--)
		parts[n_parts].exit(r);
	xa_destroy(&r->links);
	kvfree(r->scratch);
	kfree(r);
}

struct rsvp_router *rsvp_router_create(struct rsvp_host *host)
{
	struct rsvp_router *r = kzalloc(sizeof(*r), GFP_KERNEL);
	size_t i = 0;

	if (!r)
		return NULL;
	r->host = host;
	rsvp_enter(r);
	rsvp_router_config_init(&r->config);
	choose_ids(r);
	xa_init(&r->links);
	INIT_LIST_HEAD(&r->te_links);

	r->scratch = kvmalloc(RSVP_MESSAGE_MAX, GFP_KERNEL);
	while (r->scratch && i < ARRAY_SIZE(parts) && !parts[i].init(r))
		i++;
	if (i == ARRAY_SIZE(parts))
		return r;
	router_free(r, i);
	return NULL;
}

static void stop_step(struct rsvp_router *r, u32 *steps)
{
	if (++*steps % STOP_BATCH)
		return;
	rsvp_transport_flush(r);
	cond_resched();
}

void rsvp_router_destroy(struct rsvp_router *r)
{
	const struct rsvp_fault fault = rsvp_fault(RSVP_ERR_ROUTING, RSVP_ROUTING_NO_ROUTE);
	struct rsvp_sender *sender;
	struct rsvp_link *link;
	struct rsvp_lsp *lsp;
	unsigned long cursor;
	u32 steps = 0;

	rsvp_enter(r);
	r->stopping = true;
	rsvp_restart_end(r);
	rsvp_aggregates_stop(r);
	while (rsvp_flows_stop_one(r))
		stop_step(r, &steps);
	for (cursor = 0; (lsp = rsvp_lsp_next(r, &cursor)); stop_step(r, &steps))
		rsvp_lsp_del(r, lsp);
	for (cursor = 0; (sender = rsvp_sender_next(r, &cursor)); stop_step(r, &steps))
		rsvp_sender_fail(r, sender, &fault);
	rsvp_transport_flush(r);

	for (cursor = 0; (link = rsvp_link_next(r, &cursor));)
		rsvp_link_del(r, link);
	router_free(r, ARRAY_SIZE(parts));
}

void rsvp_router_abandon(struct rsvp_router *r)
{
	r->silent = true;
	rsvp_router_destroy(r);
}

const struct rsvp_router_config *rsvp_router_config(const struct rsvp_router *r)
{
	return &r->config;
}

int rsvp_router_set(struct rsvp_router *r,
		    const struct rsvp_router_config *config,
		    struct rsvp_why *why)
{
	int err = rsvp_router_check(config, why);

	if (err)
		return err;
	rsvp_enter(r);
	if ((config->label_min > r->config.label_min || config->label_max < r->config.label_max) &&
	    !rsvp_labels_within(r, config->label_min, config->label_max))
		return rsvp_refuse(why, -EBUSY, "labels outside that range are in use");

	if (config->drain && !r->config.drain)
		rsvp_sweep_start(r, RSVP_SWEEP_DRAIN);
	if (config->notify_egress != r->config.notify_egress)
		rsvp_sweep_start(r, RSVP_SWEEP_EGRESS);
	if (config->auto_bypass != r->config.auto_bypass || config->detour != r->config.detour)
		rsvp_repair_review(r);
	if (config->dscp_controlled_load != r->config.dscp_controlled_load ||
	    config->dscp_guaranteed != r->config.dscp_guaranteed ||
	    config->aggregate_turnaround != r->config.aggregate_turnaround) {
		rsvp_aggregates_review(r);
		rsvp_flows_review(r);
	}
	r->config = *config;
	choose_ids(r);
	rsvp_remotes_review(r);
	rsvp_heads_retry(r, RSVP_RETRY_LOCAL);
	return 0;
}

void rsvp_router_info(const struct rsvp_router *r, struct rsvp_router_info *info)
{
	*info = (struct rsvp_router_info){
		.id4 = r->id4,
		.id6 = r->id6,
		.links = r->n_links,
		.nbrs = r->transport.n_nbrs,
		.senders = r->n_senders,
		.lsps = rsvp_heads_count(r),
		.labels = rsvp_labels_used(r),
		.upcalls = rsvp_upcalls_count(r),
		.agent_kinds = rsvp_agent_kinds(r),
	};
	rsvp_restart_info(r, &info->restart);
}

const u64 *rsvp_router_stats(const struct rsvp_router *r)
{
	return r->stats;
}

u64 rsvp_run(struct rsvp_router *r)
{
	rsvp_enter(r);
	return rsvp_timers_run(r);
}

void rsvp_routes_changed(struct rsvp_router *r)
{
	rsvp_enter(r);
	rsvp_remotes_review(r);
	rsvp_sweep_start(r, RSVP_SWEEP_ROUTES);
	rsvp_flows_review(r);
}

void rsvp_addresses_changed(struct rsvp_router *r)
{
	rsvp_enter(r);
	choose_ids(r);
	rsvp_transport_addresses_changed(r);
	rsvp_sweep_start(r, RSVP_SWEEP_ADDRESSES);
	rsvp_flows_review(r);
}

void rsvp_agent_set(struct rsvp_router *r, u32 kinds)
{
	rsvp_enter(r);
	rsvp_upcalls_attach(r, kinds);
	rsvp_repair_review(r);
	if (!kinds)
		rsvp_aggregates_agent_changed(r);
	if (kinds & BIT(RSVP_UPCALL_KIND_LSP_PATH))
		rsvp_heads_retry(r, RSVP_RETRY_ALL);
}
