// SPDX-License-Identifier: GPL-2.0
/* Where flows leave a region: RFC 3175 2.3, 2.5 and 2.9. */
#include "proto/aggregate/model.h"
#include "proto/flow/merge.h"
#include "proto/flow/path.h"
#include "proto/flow/report.h"
#include "proto/flow/request.h"

static u8 mapped(const struct rsvp_router *r, enum rsvp_service service)
{
	return service == RSVP_SERVICE_GUARANTEED ? r->config.dscp_guaranteed :
						    r->config.dscp_controlled_load;
}

static struct rsvp_aggregate_key key_of(struct rsvp_router *r,
					const struct rsvp_flow_upstream *upstream, u8 dscp)
{
	const struct rsvp_addr *dst = &upstream->base.session->key.dst;

	return (struct rsvp_aggregate_key){
		.from = upstream->phop->addr,
		.to = rsvp_addr_is_multicast(dst) ? *dst : *rsvp_region_address(r, upstream->phop),
		.dscp = dscp,
	};
}

void rsvp_deaggregator_solicit(struct rsvp_router *r, struct rsvp_aggregate *aggregate,
			       struct rsvp_flow_sender *flow)
{
	if (aggregate->solicit_at > r->now)
		return;
	aggregate->solicit_at = r->now + RSVP_AGGREGATE_RETRY_MS;
	aggregate->anticipate = true;
	rsvp_count(r, RSVP_STAT_AGGREGATES_SOLICITED);
	rsvp_flow_path_ask_aggregate(r, flow, aggregate->key.dscp);
}

/* RFC 3175 1.4.5: of several aggregates, the worst of each figure. */
static void fold(struct rsvp_adspec *worst, const struct rsvp_adspec *one, bool first)
{
	if (first) {
		*worst = *one;
		return;
	}
	worst->bandwidth = min(worst->bandwidth, one->bandwidth);
	worst->hops = max(worst->hops, one->hops);
	worst->latency = max(worst->latency, one->latency);
	worst->mtu = min(worst->mtu, one->mtu);
	worst->terms.c_total = max(worst->terms.c_total, one->terms.c_total);
	worst->terms.d_total = max(worst->terms.d_total, one->terms.d_total);
	worst->terms.c_sum = max(worst->terms.c_sum, one->terms.c_sum);
	worst->terms.d_sum = max(worst->terms.d_sum, one->terms.d_sum);
	worst->guaranteed &= one->guaranteed;
	worst->broken |= one->broken;
}

/* The DSCPs that the flow may get, or the one that it has. */
static u64 candidates(const struct rsvp_router *r, const struct rsvp_flow_sender *sender)
{
	const struct rsvp_slice *slice = rsvp_flow_upstream(sender)->slice;

	if (slice)
		return BIT_ULL(rsvp_slice_dscp(slice));
	if (sender->aggregate)
		return BIT_ULL(sender->aggregate->key.dscp);
	if (sender->edge->dscp)
		return BIT_ULL(sender->edge->dscp);
	return BIT_ULL(r->config.dscp_controlled_load) | BIT_ULL(r->config.dscp_guaranteed);
}

/* The aggregate's Path, or NULL. A flow whose own Path is held asks for it. */
static const struct rsvp_flow_sender *path_of(struct rsvp_router *r, struct rsvp_flow_sender *flow,
					      u8 dscp)
{
	struct rsvp_aggregate_key key = key_of(r, rsvp_flow_upstream(flow), dscp);
	struct rsvp_aggregate *aggregate = rsvp_aggregate_find(r, &key);

	if (aggregate && aggregate->senders)
		return rsvp_aggregate_sender(r, aggregate);
	if (flow->edge->held_until)
		aggregate = rsvp_aggregate_get(r, &key);
	if (flow->edge->held_until && !IS_ERR(aggregate) && !aggregate->starts_here) {
		aggregate->ends_here = true;
		rsvp_deaggregator_solicit(r, aggregate, flow);
	}
	return NULL;
}

void rsvp_deaggregator_follow(struct rsvp_router *r, struct rsvp_flow_sender *sender)
{
	u64 dscps = candidates(r, sender);
	struct rsvp_edge *edge = sender->edge;
	struct rsvp_adspec region = edge->region, one;
	const struct rsvp_flow_sender *path;
	bool first = true, complete = true;
	const struct rsvp_obj *adspec;
	u32 dscp;

	for (dscps &= ~BIT_ULL(0); dscps; dscps &= ~BIT_ULL(dscp)) {
		dscp = fls64(dscps & -dscps) - 1;
		path = path_of(r, sender, dscp);
		complete &= !!path;
		adspec = path ? rsvp_sender_obj(&path->base, RSVP_CLASS_ADSPEC) : NULL;
		if (!adspec)
			continue;
		rsvp_get_adspec(adspec, &one);
		if (path->edge)
			rsvp_adspec_add(&one, &path->edge->region);
		one.broken |= path->non_rsvp;
		fold(&region, &one, first);
		first = false;
	}
	if (rsvp_adspec_digest(&region) != rsvp_adspec_digest(&edge->region)) {
		edge->region = region;
		sender->news = true;
		rsvp_flow_branches_trigger(r, sender, true);
	}
	if (edge->held_until &&
	    (complete || rsvp_flow_due(r, rsvp_flow_session(sender), &edge->held_until))) {
		edge->held_until = 0;
		rsvp_flow_route(r, sender);
	}
}

u8 rsvp_slice_dscp(const struct rsvp_slice *slice)
{
	return slice->aggregate->key.dscp;
}

/* The first sender from @base on whose Path has come hidden from @upstream, or NULL. */
static struct rsvp_flow_sender *flow_from(const struct rsvp_sender *base,
					  const struct rsvp_flow_upstream *upstream)
{
	while (base && (base->upstream != &upstream->base || !rsvp_as_flow_sender(base)->edge))
		base = base->next;
	return rsvp_as_flow_sender(base);
}

#define for_each_flow(sender, upstream)							\
	for (sender = flow_from((upstream)->base.session->senders, upstream); sender;	\
	     sender = flow_from(sender->base.next, upstream))

/* A Resv has one DCLASS for all its flows, so the better service decides. */
static u8 choose_dscp(const struct rsvp_router *r, const struct rsvp_flow_upstream *upstream,
		      const struct rsvp_set *wanted)
{
	const struct rsvp_flow_session *session = rsvp_as_flow_session(upstream->base.session);
	enum rsvp_service service = RSVP_SERVICE_CONTROLLED_LOAD;
	const struct rsvp_flow_sender *sender;
	const struct rsvp_request *request;

	/* Inside, nothing could tell one aggregate's packets from another's to mark them. */
	if (rsvp_ctype_is_aggregate(session->base.key.ctype))
		return session->base.key.dscp;
	rsvp_flow_for_each_request(request, session) {
		if (!rsvp_set_meets(&request->senders, wanted))
			continue;
		if (request->dscp)
			return request->dscp;
		if (request->spec.service == RSVP_SERVICE_GUARANTEED)
			service = RSVP_SERVICE_GUARANTEED;
	}
	for_each_flow(sender, upstream)
		if (sender->edge->dscp && rsvp_set_has(wanted, sender))
			return sender->edge->dscp;
	return mapped(r, service);
}

/* The blockade lets a smaller request through, and has this one tried again. */
static void refuse(struct rsvp_router *r, struct rsvp_flow_sender *sender, struct rsvp_fault fault)
{
	struct rsvp_tspec spec;

	sender->edge->waiting = false;
	if (!rsvp_flow_merged(sender, &spec) ||
	    (sender->blockade_until && rsvp_spec_bandwidth(&spec) >= sender->blockade))
		return;
	if (sender->edge->granted.service)
		fault.spec.flags = RSVP_ERROR_F_IN_PLACE;
	rsvp_drop(r, RSVP_STAT_REFUSED_AGGREGATE);
	rsvp_flow_resv_report(r, sender, &fault, &spec);
	sender->blockade = rsvp_spec_bandwidth(&spec);
	sender->news = true;
	rsvp_flow_defer(r, rsvp_flow_session(sender), &sender->blockade_until,
			rsvp_flow_period(sender));
}

/* RFC 3175 2.10 */
static void leave(struct rsvp_router *r, struct rsvp_flow_upstream *upstream)
{
	struct rsvp_fault fault = rsvp_fault(RSVP_ERR_PREEMPTED, 0);
	struct rsvp_flow_sender *sender;

	for_each_flow(sender, upstream) {
		if (upstream->slice->revoked && sender->edge->granted.service)
			rsvp_flow_resv_report(r, sender, &fault, &sender->edge->granted);
		sender->edge->granted = (struct rsvp_tspec){};
		sender->edge->waiting = false;
	}
	rsvp_slice_leave(r, upstream->slice);
	upstream->slice = NULL;
}

static bool join(struct rsvp_router *r, struct rsvp_flow_upstream *upstream,
		 const struct rsvp_set *wanted, const struct rsvp_aggregate_key *key)
{
	struct rsvp_flow_session *session = rsvp_as_flow_session(upstream->base.session);
	struct rsvp_fault fault = rsvp_fault(RSVP_ERR_TRAFFIC, RSVP_TRAFFIC_BAD_SERVICE);
	struct rsvp_slice *slice = key->dscp ? rsvp_slice_new(r, key, session) : NULL;
	struct rsvp_flow_sender *sender;

	if (IS_ERR(slice)) {
		fault = rsvp_fault_of_errno(PTR_ERR(slice));
	} else if (slice && slice->aggregate->starts_here) {
		rsvp_slice_leave(r, slice);
	} else if (slice) {
		slice->upstream = upstream;
		slice->aggregate->ends_here = true;
		upstream->slice = slice;
		return true;
	}
	for_each_flow(sender, upstream)
		if (rsvp_set_means(wanted, sender))
			refuse(r, sender, fault);
	return false;
}

/* What an upstream's grants come to. */
struct sum {
	u64 rate, burst;
	u32 flows;
};

/* With @spec in place of the grant of @changed, which may be NULL. */
static struct sum add_up(const struct rsvp_flow_upstream *upstream,
			 const struct rsvp_flow_sender *changed, const struct rsvp_tspec *spec)
{
	bool shared = rsvp_as_flow_session(upstream->base.session)->style != RSVP_STYLE_FF;
	const struct rsvp_flow_sender *sender;
	struct sum sum = {};

	for_each_flow(sender, upstream) {
		const struct rsvp_tspec *one = sender == changed ? spec : &sender->edge->granted;
		u64 rate = rsvp_spec_bandwidth(one), burst = min(one->bucket, RSVP_BUCKET_MAX);

		if (!one->service)
			continue;
		sum.rate = shared ? max(sum.rate, rate) : sum.rate + rate;
		sum.burst = shared ? max(sum.burst, burst) : sum.burst + burst;
		sum.flows = shared ? 1 : sum.flows + 1;
	}
	return sum;
}

/* First, so that what one flow gives back is there for another. */
static void release(struct rsvp_router *r, struct rsvp_flow_upstream *upstream,
		    const struct rsvp_set *wanted)
{
	struct rsvp_flow_sender *sender;
	struct rsvp_tspec spec;

	for_each_flow(sender, upstream) {
		if (sender->edge->waiting && upstream->slice->refused)
			refuse(r, sender, rsvp_fault(RSVP_ERR_ADMISSION, RSVP_ADMISSION_BANDWIDTH));
		sender->edge->waiting = false;
		if (!rsvp_set_means(wanted, sender))
			sender->edge->granted = (struct rsvp_tspec){};
		else if (rsvp_flow_merged(sender, &spec) && sender->edge->granted.service &&
			 rsvp_spec_bandwidth(&spec) <= rsvp_spec_bandwidth(&sender->edge->granted))
			sender->edge->granted = spec;
	}
	upstream->slice->refused = false;
}

/* Flows wait one at a time, so that each stands or falls alone. */
static void grant(struct rsvp_router *r, struct rsvp_flow_upstream *upstream,
		  const struct rsvp_set *wanted)
{
	struct rsvp_slice *slice = upstream->slice;
	struct rsvp_aggregate *aggregate = slice->aggregate;
	u64 room = slice->rate + aggregate->size - min(aggregate->size, aggregate->used);
	struct rsvp_flow_sender *sender, *first = NULL;
	struct rsvp_tspec spec, first_spec;
	struct sum sum;

	for_each_flow(sender, upstream) {
		if (!rsvp_set_means(wanted, sender) || !rsvp_flow_merged(sender, &spec) ||
		    rsvp_spec_equal(&spec, &sender->edge->granted))
			continue;
		if (aggregate->size && add_up(upstream, sender, &spec).rate <= room) {
			sender->edge->granted = spec;
		} else if (!first && (!sender->blockade_until ||
				      rsvp_spec_bandwidth(&spec) < sender->blockade)) {
			first = sender;
			first_spec = spec;
		}
	}
	sum = add_up(upstream, NULL, NULL);
	rsvp_slice_charge(r, slice, sum.rate, sum.burst, sum.flows);
	if (first)
		first->edge->waiting = true;
	rsvp_slice_wait(r, slice, !first ? 0 :
			 max(add_up(upstream, first, &first_spec).rate, sum.rate + 1) - sum.rate);
}

bool rsvp_deaggregator_admit(struct rsvp_router *r, struct rsvp_flow_upstream *upstream,
			     struct rsvp_set *wanted)
{
	struct rsvp_aggregate_key key = key_of(r, upstream, choose_dscp(r, upstream, wanted));
	struct rsvp_slice *slice = upstream->slice;
	const struct rsvp_flow_sender *sender;
	bool any = false;

	for_each_flow(sender, upstream)
		any |= rsvp_set_means(wanted, sender);
	if (slice && (!any || slice->revoked || memcmp(&slice->aggregate->key, &key, sizeof(key))))
		leave(r, upstream);
	if (upstream->slice || (any && join(r, upstream, wanted, &key))) {
		release(r, upstream, wanted);
		grant(r, upstream, wanted);
	}
	for_each_flow(sender, upstream)
		if (!sender->edge->granted.service)
			rsvp_set_del(wanted, sender);
	return upstream->slice && upstream->slice->extra;
}
