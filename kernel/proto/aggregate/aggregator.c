// SPDX-License-Identifier: GPL-2.0
/* Where flows enter a region: RFC 3175 2.4, 2.8, 2.10 and 2.11. */
#include "proto/aggregate/model.h"
#include "proto/flow/local.h"
#include "proto/flow/path.h"
#include "proto/flow/request.h"
#include "proto/state/error.h"
#include "proto/state/route.h"

/* How long flows outlast their aggregate, which may only be changing its route. */
#define GRACE_MS 2000

void rsvp_aggregator_start(struct rsvp_router *r, struct rsvp_aggregate *aggregate)
{
	aggregate->idle_until = 0;
	if (aggregate->starts_here)
		return;
	aggregate->starts_here = true;
	if (!r->aggregates->started[aggregate->key.dscp]++)
		rsvp_aggregates_review(r);
}

void rsvp_aggregator_stop(struct rsvp_router *r, struct rsvp_aggregate *aggregate)
{
	if (aggregate->local)
		rsvp_local_sender_del(r, aggregate->local);
	aggregate->local = NULL;
	aggregate->starts_here = false;
	if (!--r->aggregates->started[aggregate->key.dscp])
		rsvp_aggregates_review(r);
}

/* False if no aggregate can lead to @deaggregator. */
static bool make_key(struct rsvp_router *r, const struct rsvp_flow_branch *branch,
		     const struct rsvp_addr *deaggregator, u8 dscp, struct rsvp_aggregate_key *key)
{
	const struct rsvp_addr *dst = &branch->base.sender->session->key.dst;

	*key = (struct rsvp_aggregate_key){ *rsvp_region_address(r, branch->base.via), *dst, dscp };
	if (rsvp_addr_is_multicast(dst))
		return dscp;
	key->to = *deaggregator;
	return dscp && rsvp_addr_same_family(deaggregator, dst) &&
	       !rsvp_addr_is_zero(deaggregator) && !rsvp_addr_is_multicast(deaggregator) &&
	       !rsvp_addr_is_link_local(deaggregator) &&
	       !rsvp_route_is_local(r, deaggregator, rsvp_addr_bits(deaggregator));
}

/* RFC 3175 2.12. With its source, the aggregate's Path takes a flow's own tree. */
static void start_for(struct rsvp_router *r, struct rsvp_aggregate *aggregate,
		      const struct rsvp_flow_branch *branch)
{
	const struct rsvp_flow_sender *flow = rsvp_as_flow_sender(branch->base.sender);

	rsvp_aggregator_start(r, aggregate);
	if (!rsvp_addr_is_multicast(&aggregate->key.to) ||
	    (aggregate->local && aggregate->local->sender->base.branches))
		return;
	aggregate->source = *rsvp_path_source(flow);
	aggregate->ifindex = flow->local ? branch->base.link->ifindex : 0;
	aggregate->resignal = true;
}

void rsvp_aggregator_asked(struct rsvp_router *r, const struct rsvp_in *in,
			   struct rsvp_flow_branch *branch)
{
	struct rsvp_fault fault = rsvp_error_read(&in->msg);
	struct rsvp_aggregate *aggregate;
	struct rsvp_aggregate_key key;

	branch->arrived = true;
	if (!make_key(r, branch, &fault.spec.node, rsvp_find_dclass(in->msg.objs), &key)) {
		rsvp_drop(r, RSVP_STAT_DROP_BAD_AGGREGATE);
		return;
	}
	aggregate = rsvp_aggregate_get(r, &key);
	if (IS_ERR(aggregate) || aggregate->ends_here)
		return;
	start_for(r, aggregate, branch);
	/* If there is a Path, the deaggregator has lost it. */
	aggregate->resignal = true;
}

/* The hidden branch that a request is for, or NULL. */
static const struct rsvp_flow_branch *hidden_branch(const struct rsvp_request *request)
{
	const struct rsvp_flow_branch *branch;
	const struct rsvp_flow_sender *sender;

	rsvp_flow_for_each_sender(sender, request->session) {
		if (!sender->crosses || !rsvp_set_means(&request->senders, sender))
			continue;
		branch = rsvp_as_flow_branch(rsvp_flow_branch_on(sender, request->share->link));
		if (branch && branch->level)
			return branch;
	}
	return NULL;
}

/* Of several deaggregators, the last to answer decides. */
static const struct rsvp_flow_branch *choose(struct rsvp_router *r, const struct rsvp_share *share,
					     struct rsvp_aggregate_key *key)
{
	struct rsvp_flow_session *session = rsvp_as_flow_session(share->booking.first.session);
	const struct rsvp_flow_branch *branch, *chosen = NULL;
	const struct rsvp_request *request;
	struct rsvp_aggregate_key one;

	rsvp_flow_for_each_request(request, session) {
		if (request->share != share || !request->objs)
			continue;
		branch = hidden_branch(request);
		if (branch && make_key(r, branch, &request->from,
				       rsvp_find_dclass(rsvp_store_objs(request->objs)), &one)) {
			chosen = branch;
			*key = one;
		}
	}
	return chosen;
}

int rsvp_aggregator_plan(struct rsvp_router *r, struct rsvp_share *share, u64 rate,
			 struct rsvp_carriage *carriage)
{
	struct rsvp_flow_session *session = rsvp_as_flow_session(share->booking.first.session);
	struct rsvp_slice *slice = share->slice;
	const struct rsvp_flow_branch *branch;
	const struct rsvp_flow_sender *sender;
	struct rsvp_aggregate_key key;

	*carriage = (struct rsvp_carriage){};
	rsvp_flow_for_each_sender(sender, session) {
		if (!rsvp_aggregate_rides(sender->aggregate) || session->style != RSVP_STYLE_FF ||
		    !rsvp_share_is_for(share, sender))
			continue;
		carriage->off_link = true;
		if (rate > rsvp_static_capacity(r, sender->aggregate, &carriage->tunnel))
			return -ENOSPC;
		return 0;
	}
	branch = choose(r, share, &key);
	if (!branch)
		return 0;
	if (!slice || memcmp(&slice->aggregate->key, &key, sizeof(key)))
		slice = rsvp_slice_new(r, &key, session);
	if (IS_ERR(slice))
		return PTR_ERR(slice);
	slice->share = share;
	*carriage = (struct rsvp_carriage){ .slice = slice, .dscp = key.dscp, .off_link = true };
	if (slice->aggregate->ends_here) {
		rsvp_aggregator_abort(r, share, carriage);
		return -ENOSPC;
	}
	start_for(r, slice->aggregate, branch);
	if (rsvp_aggregate_rides(slice->aggregate))
		rsvp_static_capacity(r, slice->aggregate, &carriage->tunnel);
	return 0;
}

void rsvp_aggregator_commit(struct rsvp_router *r, struct rsvp_share *share, u64 rate,
			    const struct rsvp_carriage *carriage)
{
	if (share->slice != carriage->slice)
		rsvp_slice_leave(r, share->slice);
	share->slice = carriage->slice;
	if (share->slice)
		rsvp_slice_charge(r, share->slice, rate, 0, 1);
}

void rsvp_aggregator_abort(struct rsvp_router *r, const struct rsvp_share *share,
			   const struct rsvp_carriage *carriage)
{
	if (carriage->slice != share->slice)
		rsvp_slice_leave(r, carriage->slice);
}

void rsvp_aggregator_refit(struct rsvp_router *r, struct rsvp_aggregate *aggregate)
{
	struct rsvp_slice *slice;

	list_for_each_entry(slice, &aggregate->slices, node) {
		slice->share->stale = true;
		rsvp_flow_changed(r, slice->session);
	}
}

u64 rsvp_aggregate_booked(const struct rsvp_flow_sender *sender)
{
	const struct rsvp_share *share;
	u64 size = 0;

	list_for_each_entry(share, &rsvp_flow_session(sender)->shares, node)
		if (rsvp_set_has(&share->senders, sender))
			size = max(size, rsvp_spec_bandwidth(&share->spec));
	return size;
}

/* RFC 3175 2.4: unless its size is set, it offers more than anyone could ask. */
static int send_path(struct rsvp_router *r, struct rsvp_aggregate *aggregate)
{
	const struct rsvp_static *configured = aggregate->configured;
	struct rsvp_local_sender_config config = {
		.session = rsvp_aggregate_session(&aggregate->key.to, aggregate->key.dscp),
		.sender.addr = aggregate->key.from,
		.sender.ctype = rsvp_aggregate_ctype(&aggregate->key.to),
		.tspec.rate = (configured ? configured->config.bandwidth : 0) ?: RSVP_RATE_MAX,
		.tspec.bucket = RSVP_BUCKET_MAX,
		.ifindex = aggregate->ifindex,
		.ttl = U8_MAX,
	};
	struct rsvp_why why;
	int err;

	if (aggregate->local)
		return rsvp_local_sender_set(r, aggregate->local, &config, &why);
	err = rsvp_local_sender_add(r, &config, &why);
	if (!err)
		aggregate->local = rsvp_local_sender_find(r, &config.session, &config.sender);
	return err;
}

static void expel(struct rsvp_router *r, struct rsvp_aggregate *aggregate)
{
	struct rsvp_slice *slice;
	int budget;

	for (budget = RSVP_FLOW_BATCH; budget && !list_empty(&aggregate->slices); budget--) {
		slice = list_first_entry(&aggregate->slices, struct rsvp_slice, node);
		rsvp_flow_preempt(r, &slice->share->booking);
	}
}

void rsvp_aggregator_run(struct rsvp_router *r, struct rsvp_aggregate *aggregate)
{
	struct rsvp_flow_sender *sender;

	if (!aggregate->local || aggregate->resignal) {
		aggregate->resignal = send_path(r, aggregate);
		if (aggregate->resignal)
			rsvp_timer_in(r, &aggregate->timer, RSVP_AGGREGATE_RETRY_MS);
	}
	sender = aggregate->local ? aggregate->local->sender : NULL;
	rsvp_aggregate_resized(r, aggregate, sender ? rsvp_aggregate_booked(sender) : 0);
	if (aggregate->configured)
		rsvp_static_run(r, aggregate);

	if (aggregate->size || list_empty(&aggregate->slices))
		aggregate->expel_at = 0;
	else if (rsvp_aggregate_waited(r, aggregate, &aggregate->expel_at, GRACE_MS))
		expel(r, aggregate);

	if (aggregate->size || aggregate->configured || !list_empty(&aggregate->slices))
		aggregate->idle_until = 0;
	else if (rsvp_aggregate_waited(r, aggregate, &aggregate->idle_until,
				       max_t(u64, rsvp_aggregate_hold(r, sender), GRACE_MS)))
		rsvp_aggregator_stop(r, aggregate);
}
