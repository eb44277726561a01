// SPDX-License-Identifier: GPL-2.0
/* Aggregates that the operator has set up: RFC 3175 1.4.2, 1.4.6 and 1.4.12. */
#include <linux/slab.h>

#include "proto/aggregate/model.h"
#include "proto/flow/local.h"
#include "proto/state/route.h"

/* In aggregates->all. */
#define MARK_STATIC XA_MARK_1

#define for_each_static(each, r) list_for_each_entry(each, &(r)->aggregates->statics, node)

struct rsvp_aggregate *rsvp_static_find(struct rsvp_router *r, const struct rsvp_addr *to, u8 dscp)
{
	struct rsvp_static *each;

	for_each_static(each, r)
		if (each->config.dscp == dscp && rsvp_addr_equal(&each->config.to, to))
			return each->aggregate;
	return NULL;
}

struct rsvp_aggregate *rsvp_static_next(struct rsvp_router *r, unsigned long *cursor)
{
	return xa_find(&r->aggregates->all, cursor, ULONG_MAX, MARK_STATIC);
}

const struct rsvp_addr *rsvp_static_deaggregator(struct rsvp_router *r, const struct rsvp_addr *dst)
{
	const struct rsvp_static_config *best = NULL;
	const struct rsvp_static *each;

	for_each_static(each, r)
		if (each->config.has_prefix && !rsvp_addr_is_multicast(dst) &&
		    rsvp_addr_in_prefix(dst, &each->config.prefix, each->config.prefix_len) &&
		    (!best || each->config.prefix_len > best->prefix_len))
			best = &each->config;
	return best ? &best->to : NULL;
}

u64 rsvp_static_capacity(struct rsvp_router *r, const struct rsvp_aggregate *aggregate,
			 struct rsvp_host_tunnel **tunnel)
{
	const char *name = aggregate->configured->config.lsp;
	struct rsvp_lsp *lsp = name[0] ? rsvp_lsp_find(r, name) : NULL;
	const struct rsvp_static *other;
	struct rsvp_lsp_info info;
	u64 left;

	*tunnel = NULL;
	if (!lsp)
		return 0;
	rsvp_lsp_info(lsp, &info);
	*tunnel = info.tunnel;
	left = info.tunnel && info.state == RSVP_STATE_UP ? info.config->bandwidth : 0;
	for_each_static(other, r)
		if (other->aggregate != aggregate && other->aggregate->local &&
		    !strcmp(other->config.lsp, name))
			left -= min(left, rsvp_aggregate_booked(other->aggregate->local->sender));
	return left;
}

void rsvp_statics_follow_lsps(struct rsvp_router *r)
{
	struct rsvp_static *each;

	for_each_static(each, r)
		if (each->config.lsp[0])
			rsvp_aggregate_kick(r, each->aggregate);
}

static void drop_meter(struct rsvp_router *r, struct rsvp_static *configured)
{
	if (configured->meter)
		rsvp_host_flow_free(r->host, configured->meter);
	configured->meter = NULL;
	configured->metered = 0;
}

/* What the flows leave of a set size is for packets that come with the DSCP. */
static int set_meter(struct rsvp_router *r, struct rsvp_static *configured,
		     struct rsvp_host_tunnel *tunnel)
{
	const struct rsvp_static_config *config = &configured->config;
	const struct rsvp_aggregate *aggregate = configured->aggregate;
	u64 size = config->bandwidth ? aggregate->size : 0;
	struct rsvp_tspec spec = { .rate = size - min(size, aggregate->used) };
	struct rsvp_session_key class;
	struct rsvp_flow_filter filter = {
		.session = &class,
		.prefix_len = config->has_prefix ? config->prefix_len : 0,
		.dscp = config->dscp,
		.tunnel = tunnel,
	};
	int err;

	if (!spec.rate)
		drop_meter(r, configured);
	if (spec.rate == configured->metered)
		return 0;
	class = rsvp_aggregate_session(config->has_prefix ? &config->prefix : &config->to,
				       config->dscp);
	rsvp_spec_complete(&spec);
	configured->meter = configured->meter ?: rsvp_host_flow_new(r->host);
	err = configured->meter ? rsvp_host_flow_set(r->host, configured->meter, &filter, &spec) :
				  -ENOMEM;
	if (!err)
		configured->metered = size - aggregate->used;
	return err;
}

static void unreserve(struct rsvp_router *r, const struct rsvp_flow_sender *sender)
{
	struct rsvp_share *share, *next;

	list_for_each_entry_safe(share, next, &rsvp_flow_session(sender)->shares, node)
		if (rsvp_set_has(&share->senders, sender))
			rsvp_flow_preempt(r, &share->booking);
}

void rsvp_static_run(struct rsvp_router *r, struct rsvp_aggregate *aggregate)
{
	struct rsvp_static *configured = aggregate->configured;
	struct rsvp_host_tunnel *tunnel;
	u64 capacity = rsvp_static_capacity(r, aggregate, &tunnel);

	if (rsvp_aggregate_rides(aggregate) && aggregate->size > capacity)
		unreserve(r, aggregate->local->sender);
	if (tunnel != configured->tunnel) {
		configured->tunnel = tunnel;
		drop_meter(r, configured);
		rsvp_aggregator_refit(r, aggregate);
	}
	if (set_meter(r, configured, tunnel))
		rsvp_timer_by(r, &aggregate->timer, r->now + RSVP_AGGREGATE_RETRY_MS);
}

static const char *problem(struct rsvp_router *r, const struct rsvp_static_config *config)
{
	const struct rsvp_addr *to = &config->to;

	if (rsvp_addr_is_zero(to) || rsvp_addr_is_multicast(to) || rsvp_addr_is_link_local(to) ||
	    rsvp_route_is_local(r, to, rsvp_addr_bits(to)))
		return "a deaggregator must be a global unicast address of another router";
	if (!config->dscp || config->dscp >= RSVP_DSCPS)
		return "an aggregate's DSCP must be 1 to 63";
	if (config->bandwidth && (config->bandwidth < 8 || config->bandwidth > RSVP_RATE_MAX))
		return "an aggregate's bandwidth must be 8bit to 320tbit";
	if (config->has_prefix && (!rsvp_addr_same_family(&config->prefix, to) ||
				   config->prefix_len > rsvp_addr_bits(to)))
		return "the prefix must be one of the deaggregator's family";
	return NULL;
}

static void resignal(struct rsvp_router *r, struct rsvp_aggregate *aggregate)
{
	aggregate->resignal = true;
	rsvp_aggregate_kick(r, aggregate);
	rsvp_flows_review(r);
}

int rsvp_static_add(struct rsvp_router *r, const struct rsvp_static_config *config,
		    struct rsvp_why *why)
{
	struct rsvp_aggregate_key key = {
		*rsvp_router_id(r, &config->to), config->to, config->dscp,
	};
	struct rsvp_aggregate *aggregate;
	struct rsvp_static *configured;

	why->text = problem(r, config);
	if (why->text)
		return -EINVAL;
	if (rsvp_addr_is_zero(&key.from))
		return rsvp_refuse(why, -EADDRNOTAVAIL, "this router has no id of that family");
	if (rsvp_static_find(r, &config->to, config->dscp))
		return rsvp_refuse(why, -EEXIST, "that aggregate exists");
	if (r->aggregates->n_statics == RSVP_STATICS_MAX)
		return rsvp_refuse(why, -ENOSPC, "at most 256 aggregates can be configured");
	rsvp_enter(r);
	aggregate = rsvp_aggregate_get(r, &key);
	if (aggregate == ERR_PTR(-ENOSPC))
		return rsvp_refuse(why, -ENOSPC, "a router has at most 65536 aggregates");
	if (!IS_ERR(aggregate) && aggregate->ends_here)
		return rsvp_refuse(why, -EEXIST, "a neighbour announces that aggregate");
	configured = IS_ERR(aggregate) ? NULL : kzalloc(sizeof(*configured), GFP_KERNEL);
	if (!configured)
		return rsvp_refuse(why, -ENOMEM, "out of memory");

	configured->aggregate = aggregate;
	configured->config = *config;
	aggregate->configured = configured;
	list_add_tail(&configured->node, &r->aggregates->statics);
	r->aggregates->n_statics++;
	xa_set_mark(&r->aggregates->all, aggregate->index, MARK_STATIC);
	rsvp_aggregator_start(r, aggregate);
	resignal(r, aggregate);
	return 0;
}

int rsvp_static_set(struct rsvp_router *r, struct rsvp_aggregate *aggregate,
		    const struct rsvp_static_config *config, struct rsvp_why *why)
{
	struct rsvp_static_config wanted = *config;

	wanted.to = aggregate->key.to;
	wanted.dscp = aggregate->key.dscp;
	why->text = problem(r, &wanted);
	if (why->text)
		return -EINVAL;
	rsvp_enter(r);
	aggregate->configured->config = wanted;
	drop_meter(r, aggregate->configured);
	resignal(r, aggregate);
	return 0;
}

void rsvp_static_del(struct rsvp_router *r, struct rsvp_aggregate *aggregate)
{
	struct rsvp_static *configured = aggregate->configured;

	rsvp_enter(r);
	drop_meter(r, configured);
	list_del(&configured->node);
	r->aggregates->n_statics--;
	xa_clear_mark(&r->aggregates->all, aggregate->index, MARK_STATIC);
	aggregate->configured = NULL;
	kfree(configured);
	resignal(r, aggregate);
	if (list_empty(&aggregate->slices))
		rsvp_aggregator_stop(r, aggregate);
	else
		rsvp_aggregator_refit(r, aggregate);
}
