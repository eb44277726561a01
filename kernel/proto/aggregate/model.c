// SPDX-License-Identifier: GPL-2.0
/* Making, finding and freeing aggregates and their slices. */
#include <linux/slab.h>

#include "proto/aggregate/model.h"
#include "proto/flow/local.h"

/* The default hold time, in refresh periods. */
#define HOLD_PERIODS 2

static const struct rhashtable_params params = {
	.head_offset		= offsetof(struct rsvp_aggregate, node),
	.key_offset		= offsetof(struct rsvp_aggregate, key),
	.key_len		= sizeof(struct rsvp_aggregate_key),
	.automatic_shrinking	= true,
};

struct rsvp_aggregate *rsvp_aggregate_find(struct rsvp_router *r,
					   const struct rsvp_aggregate_key *key)
{
	return rhashtable_lookup_fast(&r->aggregates->by_key, key, params);
}

struct rsvp_aggregate *rsvp_aggregate_next(struct rsvp_router *r, unsigned long *cursor)
{
	return xa_find(&r->aggregates->all, cursor, ULONG_MAX, XA_PRESENT);
}

struct rsvp_flow_sender *rsvp_aggregate_sender(struct rsvp_router *r,
					       const struct rsvp_aggregate *aggregate)
{
	const struct rsvp_aggregate_key *key = &aggregate->key;
	struct rsvp_session_key session = rsvp_aggregate_session(&key->to, key->dscp);
	struct rsvp_sender_key sender = { .addr = key->from, .ctype = session.ctype };

	return rsvp_flow_sender_find(rsvp_flow_session_find(r, &session), &sender);
}

void rsvp_aggregate_resized(struct rsvp_router *r, struct rsvp_aggregate *aggregate, u64 size)
{
	if (size == aggregate->size)
		return;
	aggregate->size = size;
	aggregate->resizes++;
	rsvp_count(r, RSVP_STAT_AGGREGATE_RESIZES);
}

u64 rsvp_aggregate_hold(const struct rsvp_router *r, const struct rsvp_flow_sender *sender)
{
	return r->config.aggregate_hold ?:
	       (u64)HOLD_PERIODS * (sender ? rsvp_flow_period(sender) : RSVP_DEFAULT_REFRESH);
}

static void aggregate_free(struct rsvp_router *r, struct rsvp_aggregate *aggregate)
{
	rsvp_timer_stop(r, &aggregate->timer);
	rhashtable_remove_fast(&r->aggregates->by_key, &aggregate->node, params);
	xa_erase(&r->aggregates->all, aggregate->index);
	r->aggregates->count--;
	kfree(aggregate);
}

/* RFC 3175 2.12 (a): towards receivers that reserve nothing, packets lose their DSCP. */
static void demote(struct rsvp_router *r, struct rsvp_flow_sender *sender,
		   struct rsvp_flow_branch *branch)
{
	struct rsvp_flow_session *session = rsvp_flow_session(sender);
	struct rsvp_flow_filter filter = {
		.ifindex = branch->base.link->ifindex,
		.session = &session->base.key,
		.prefix_len = rsvp_addr_bits(&session->base.key.dst),
	};
	static const struct rsvp_tspec nothing;
	const struct rsvp_share *share;
	bool wanted = true;

	list_for_each_entry(share, &session->shares, node)
		wanted &= share->link != branch->base.link;
	if (wanted == !!branch->demotion)
		return;
	if (wanted) {
		branch->demotion = rsvp_host_flow_new(r->host);
		if (branch->demotion &&
		    !rsvp_host_flow_set(r->host, branch->demotion, &filter, &nothing))
			return;
		rsvp_timer_by(r, &sender->aggregate->timer, r->now + RSVP_AGGREGATE_RETRY_MS);
	}
	if (branch->demotion)
		rsvp_host_flow_free(r->host, branch->demotion);
	branch->demotion = NULL;
}

static void aggregate_timer(struct rsvp_router *r, struct rsvp_timer *timer)
{
	struct rsvp_aggregate *aggregate = container_of(timer, struct rsvp_aggregate, timer);
	struct rsvp_flow_sender *sender = rsvp_aggregate_sender(r, aggregate);
	struct rsvp_branch *branch;

	if (sender && rsvp_addr_is_multicast(&aggregate->key.to)) {
		rsvp_for_each_branch(branch, &sender->base)
			demote(r, sender, rsvp_as_flow_branch(branch));
	} else if (sender && sender->base.role == RSVP_ROLE_EGRESS && !aggregate->starts_here) {
		aggregate->ends_here = true;
	}

	if (aggregate->starts_here)
		rsvp_aggregator_run(r, aggregate);
	else if (aggregate->ends_here)
		rsvp_deaggregator_run(r, aggregate);
	else
		rsvp_aggregate_resized(r, aggregate, sender ? rsvp_aggregate_booked(sender) : 0);

	if (aggregate->starts_here || aggregate->senders || !list_empty(&aggregate->slices))
		return;
	if (aggregate->solicit_at > r->now)
		rsvp_timer_by(r, timer, aggregate->solicit_at);
	else
		aggregate_free(r, aggregate);
}

static struct rsvp_aggregate *aggregate_new(struct rsvp_router *r,
					    const struct rsvp_aggregate_key *key)
{
	struct rsvp_aggregates *aggregates = r->aggregates;
	struct rsvp_aggregate *aggregate;

	if (aggregates->count == RSVP_AGGREGATES_MAX) {
		rsvp_count(r, RSVP_STAT_LIMIT_AGGREGATES);
		return ERR_PTR(-ENOSPC);
	}
	aggregate = kzalloc(sizeof(*aggregate), GFP_KERNEL);
	if (!aggregate ||
	    xa_alloc(&aggregates->all, &aggregate->index, aggregate, xa_limit_31b, GFP_KERNEL))
		goto free;
	aggregate->key = *key;
	if (rhashtable_insert_fast(&aggregates->by_key, &aggregate->node, params)) {
		xa_erase(&aggregates->all, aggregate->index);
		goto free;
	}
	aggregate->source = key->from;
	INIT_LIST_HEAD(&aggregate->slices);
	INIT_LIST_HEAD(&aggregate->waiters);
	rsvp_timer_init(&aggregate->timer, aggregate_timer, RSVP_TIMER_BULK);
	aggregates->count++;
	return aggregate;

free:
	kfree(aggregate);
	return ERR_PTR(-ENOMEM);
}

struct rsvp_aggregate *rsvp_aggregate_get(struct rsvp_router *r,
					  const struct rsvp_aggregate_key *key)
{
	struct rsvp_aggregate *aggregate = rsvp_aggregate_find(r, key) ?: aggregate_new(r, key);

	if (!IS_ERR(aggregate))
		rsvp_aggregate_kick(r, aggregate);
	return aggregate;
}

int rsvp_aggregate_attach(struct rsvp_router *r, struct rsvp_flow_sender *sender,
			  const struct rsvp_addr *source)
{
	const struct rsvp_session_key *session = &sender->base.session->key;
	struct rsvp_aggregate_key key = { sender->base.key.addr, session->dst, session->dscp };
	struct rsvp_aggregate *aggregate = rsvp_aggregate_get(r, &key);

	if (IS_ERR(aggregate))
		return PTR_ERR(aggregate);
	if (source && rsvp_addr_is_multicast(&key.to) && rsvp_addr_same_family(source, &key.to))
		aggregate->source = *source;
	aggregate->senders++;
	sender->aggregate = aggregate;
	return 0;
}

void rsvp_aggregate_detach(struct rsvp_router *r, struct rsvp_flow_sender *sender)
{
	sender->aggregate->senders--;
	rsvp_aggregate_kick(r, sender->aggregate);
}

const struct rsvp_addr *rsvp_path_source(const struct rsvp_flow_sender *sender)
{
	return sender->aggregate ? &sender->aggregate->source : &sender->base.key.addr;
}

struct rsvp_slice *rsvp_slice_new(struct rsvp_router *r, const struct rsvp_aggregate_key *key,
				  struct rsvp_flow_session *session)
{
	struct rsvp_aggregate *aggregate = rsvp_aggregate_get(r, key);
	struct rsvp_slice *slice;

	if (IS_ERR(aggregate))
		return ERR_CAST(aggregate);
	slice = kzalloc(sizeof(*slice), GFP_KERNEL);
	if (!slice)
		return ERR_PTR(-ENOMEM);
	slice->aggregate = aggregate;
	slice->session = session;
	INIT_LIST_HEAD(&slice->waiting);
	list_add_tail(&slice->node, &aggregate->slices);
	return slice;
}

void rsvp_slice_charge(struct rsvp_router *r, struct rsvp_slice *slice, u64 rate, u64 burst,
		       u32 flows)
{
	struct rsvp_aggregate *aggregate = slice->aggregate;

	if (rate != slice->rate || burst != slice->burst)
		rsvp_aggregate_kick(r, aggregate);
	aggregate->used += rate - slice->rate;
	aggregate->burst += burst - slice->burst;
	aggregate->flows += flows - slice->flows;
	slice->rate = rate;
	slice->burst = burst;
	slice->flows = flows;
}

void rsvp_slice_wait(struct rsvp_router *r, struct rsvp_slice *slice, u64 extra)
{
	struct rsvp_aggregate *aggregate = slice->aggregate;

	if (extra == slice->extra)
		return;
	if (!extra)
		list_del_init(&slice->waiting);
	else if (!slice->extra)
		list_add_tail(&slice->waiting, &aggregate->waiters);
	aggregate->n_waiters += !!extra - !!slice->extra;
	aggregate->demand += extra - slice->extra;
	slice->extra = extra;
	rsvp_aggregate_kick(r, aggregate);
}

void rsvp_slice_leave(struct rsvp_router *r, struct rsvp_slice *slice)
{
	if (!slice)
		return;
	rsvp_slice_wait(r, slice, 0);
	rsvp_slice_charge(r, slice, 0, 0, 0);
	rsvp_aggregate_kick(r, slice->aggregate);
	list_del(&slice->node);
	kfree(slice);
}

void rsvp_aggregate_info(const struct rsvp_aggregate *aggregate, struct rsvp_aggregate_info *info)
{
	struct rsvp_local_sender_info sender;

	*info = (struct rsvp_aggregate_info){
		.key = aggregate->key,
		.role = aggregate->starts_here ? RSVP_ROLE_INGRESS :
			aggregate->ends_here ? RSVP_ROLE_EGRESS : RSVP_ROLE_TRANSIT,
		.config = aggregate->configured ? &aggregate->configured->config : NULL,
		.error = aggregate->error.code ? &aggregate->error : NULL,
		.size = aggregate->size,
		.used = aggregate->used,
		.floor = aggregate->floor,
		.flows = aggregate->flows,
		.waiting = aggregate->n_waiters,
		.resizes = aggregate->resizes,
	};
	if (aggregate->local) {
		rsvp_local_sender_info(aggregate->local, &sender);
		info->error = sender.error;
	}
	info->state = info->size ? RSVP_STATE_UP :
		      info->error ? RSVP_STATE_DOWN : RSVP_STATE_SIGNALLING;
}

static u64 dscps_to_guard(struct rsvp_router *r)
{
	u64 dscps = BIT_ULL(r->config.dscp_controlled_load) | BIT_ULL(r->config.dscp_guaranteed);
	u32 dscp;

	for (dscp = 0; dscp < RSVP_DSCPS; dscp++)
		if (r->aggregates->started[dscp])
			dscps |= BIT_ULL(dscp);
	return dscps & ~BIT_ULL(0);
}

static void review_timer(struct rsvp_router *r, struct rsvp_timer *timer)
{
	u64 dscps = dscps_to_guard(r);
	struct rsvp_link *link;
	bool interior = false;
	unsigned long index;
	int err = 0;

	xa_for_each(&r->links, index, link) {
		u8 level = rsvp_link_level(link);

		interior |= level;
		if (level == link->told_level)
			continue;
		if (rsvp_host_region_link(r->host, link->ifindex, level))
			err = -ENOMEM;
		else
			link->told_level = level;
	}
	dscps = interior ? dscps : 0;
	if (dscps != r->aggregates->guarded && !rsvp_host_region_guard(r->host, dscps))
		r->aggregates->guarded = dscps;
	if (err || dscps != r->aggregates->guarded)
		rsvp_timer_in(r, timer, RSVP_FLOW_RETRY_MS);
}

void rsvp_aggregates_review(struct rsvp_router *r)
{
	rsvp_timer_by(r, &r->aggregates->review, r->now);
}

void rsvp_aggregates_agent_changed(struct rsvp_router *r)
{
	struct rsvp_aggregate *aggregate;
	unsigned long index;

	xa_for_each(&r->aggregates->all, index, aggregate) {
		if (aggregate->floor)
			rsvp_aggregate_kick(r, aggregate);
		aggregate->floor = 0;
	}
}

int rsvp_aggregates_init(struct rsvp_router *r)
{
	struct rsvp_aggregates *aggregates = kzalloc(sizeof(*aggregates), GFP_KERNEL);

	if (!aggregates || rhashtable_init(&aggregates->by_key, &params)) {
		kfree(aggregates);
		return -ENOMEM;
	}
	xa_init_flags(&aggregates->all, XA_FLAGS_ALLOC);
	INIT_LIST_HEAD(&aggregates->statics);
	rsvp_timer_init(&aggregates->review, review_timer, RSVP_TIMER_URGENT);
	r->aggregates = aggregates;
	return 0;
}

void rsvp_aggregates_stop(struct rsvp_router *r)
{
	struct rsvp_aggregate *aggregate;
	unsigned long index;

	xa_for_each(&r->aggregates->all, index, aggregate) {
		if (aggregate->configured)
			rsvp_static_del(r, aggregate);
		if (aggregate->starts_here)
			rsvp_aggregator_stop(r, aggregate);
	}
}

void rsvp_aggregates_exit(struct rsvp_router *r)
{
	struct rsvp_aggregates *aggregates = r->aggregates;
	struct rsvp_aggregate *aggregate;
	unsigned long index;

	xa_for_each(&aggregates->all, index, aggregate)
		aggregate_free(r, aggregate);
	if (aggregates->guarded)
		rsvp_host_region_guard(r->host, 0);
	rsvp_timer_stop(r, &aggregates->review);
	xa_destroy(&aggregates->all);
	rhashtable_destroy(&aggregates->by_key);
	kfree(aggregates);
}
