// SPDX-License-Identifier: GPL-2.0
/*
 * The size of an aggregate, which its deaggregator decides (RFC 3175 2.5, 2.6
 * and 4). It grows at once, by whole blocks, and counts as grown when that is
 * confirmed. If the region refuses, bisection finds how many of the waiting
 * flows it can carry. It shrinks only after a hold time.
 */
#include <linux/math64.h>

#include "proto/aggregate/model.h"
#include "proto/flow/request.h"

/* How long flows wait for an aggregate's Path, or for its confirmation. */
#define PATIENCE_MS	10000
/* How long a size that was refused is believed to be too much. */
#define CEILING_MS	500
/* One block in so many is spare, so that steady growth takes ever larger steps. */
#define SPARE_ONE_IN	8

/* The wire rounds down. */
static u64 signalled(u64 rate)
{
	u64 size = rsvp_rate_on_wire(rate);

	return size >= rate ? size : rsvp_rate_on_wire(rate + (rate >> 22) + 8);
}

static u64 in_blocks(const struct rsvp_router *r, u64 rate)
{
	u64 block = r->config.aggregate_block;
	u64 n = div64_u64(min(rate, RSVP_RATE_MAX) + block - 1, block);

	return signalled((n + div_u64(n, SPARE_ONE_IN)) * block);
}

static struct rsvp_request *own_request(const struct rsvp_flow_sender *sender)
{
	struct rsvp_request *request;

	rsvp_flow_for_each_request(request, rsvp_flow_session(sender))
		if (request->aggregate == sender->aggregate)
			return request;
	return NULL;
}

static void end_asking(struct rsvp_aggregate *aggregate)
{
	aggregate->asked = 0;
	aggregate->give_up_at = 0;
	aggregate->repeat_at = 0;
}

static void set_ceiling(struct rsvp_router *r, struct rsvp_aggregate *aggregate, u64 ceiling)
{
	aggregate->ceiling = min(aggregate->ceiling ?: U64_MAX, ceiling);
	aggregate->ceiling_until = r->now + CEILING_MS;
	end_asking(aggregate);
}

/* RFC 3175 2.10. The flows are told, and then ask anew. */
static void lose(struct rsvp_router *r, struct rsvp_aggregate *aggregate)
{
	struct rsvp_slice *slice;

	if (aggregate->used)
		rsvp_count(r, RSVP_STAT_AGGREGATES_LOST);
	rsvp_aggregate_resized(r, aggregate, 0);
	list_for_each_entry(slice, &aggregate->slices, node) {
		if (!slice->rate && !slice->flows)
			continue;
		slice->revoked = true;
		rsvp_slice_wait(r, slice, 0);
		rsvp_slice_charge(r, slice, 0, 0, 0);
		rsvp_flow_changed(r, slice->session);
	}
}

void rsvp_aggregate_confirmed(struct rsvp_router *r, const struct rsvp_request *request,
			      u64 bandwidth)
{
	struct rsvp_aggregate *aggregate = request->aggregate;

	if (!aggregate->asked || bandwidth < aggregate->asked)
		return;
	rsvp_aggregate_resized(r, aggregate, aggregate->asked);
	aggregate->error.code = 0;
	aggregate->ceiling_until = r->now + CEILING_MS;
	end_asking(aggregate);
	rsvp_aggregate_kick(r, aggregate);
}

void rsvp_aggregate_refused(struct rsvp_router *r, const struct rsvp_request *request,
			    const struct rsvp_error_spec *error, u64 bandwidth)
{
	struct rsvp_aggregate *aggregate = request->aggregate;

	/* It answers an earlier question. */
	if (bandwidth > max(aggregate->size, aggregate->asked))
		return;
	aggregate->error = *error;
	aggregate->error.code = error->code ?: RSVP_ERR_SYSTEM;
	if (!(error->flags & RSVP_ERROR_F_IN_PLACE) || bandwidth <= aggregate->size)
		lose(r, aggregate);
	set_ceiling(r, aggregate, error->code == RSVP_ERR_ADMISSION ||
		    error->code == RSVP_ERR_PREEMPTED ? bandwidth ?: 1 : aggregate->size + 1);
	rsvp_aggregate_kick(r, aggregate);
}

/* Serves the waiters in turn, up to one that a larger size might yet help. */
static void serve(struct rsvp_router *r, struct rsvp_aggregate *aggregate, u64 ceiling)
{
	struct rsvp_slice *slice, *next;

	list_for_each_entry_safe(slice, next, &aggregate->waiters, waiting) {
		u64 need = aggregate->used + slice->extra;

		if (need <= aggregate->size)
			rsvp_slice_charge(r, slice, slice->rate + slice->extra, slice->burst,
					  slice->flows);
		else if (need > RSVP_RATE_MAX || signalled(need) >= ceiling)
			slice->refused = true;
		else
			break;
		rsvp_slice_wait(r, slice, 0);
		rsvp_flow_changed(r, slice->session);
	}
}

static u64 size_for_waiters(struct rsvp_router *r, struct rsvp_aggregate *aggregate, u64 ceiling)
{
	u64 all = aggregate->used + min(aggregate->demand, RSVP_RATE_MAX), need = aggregate->used;
	u64 halfway = aggregate->size + (ceiling - min(ceiling, aggregate->size)) / 2;
	const struct rsvp_slice *slice;

	if (in_blocks(r, all) < ceiling)
		return in_blocks(r, all);
	if (signalled(all) < ceiling)
		return signalled(all);
	list_for_each_entry(slice, &aggregate->waiters, waiting) {
		if (need > aggregate->used && need + slice->extra > halfway)
			break;
		need += slice->extra;
	}
	return min(signalled(need), rsvp_rate_on_wire(ceiling - 1));
}

/* What is kept with no flow at all. RFC 3175 1.4.12: an offer with a limit is turned around. */
static u64 least_size(struct rsvp_router *r, const struct rsvp_aggregate *aggregate, u64 offer)
{
	if (r->config.aggregate_turnaround && offer < rsvp_rate_on_wire(RSVP_RATE_MAX) &&
	    !rsvp_addr_is_multicast(&aggregate->key.to))
		return offer;
	return aggregate->floor ? min(in_blocks(r, aggregate->floor), offer) : 0;
}

static void shrink(struct rsvp_router *r, struct rsvp_aggregate *aggregate,
		   const struct rsvp_flow_sender *sender, u64 least)
{
	u64 keep = least;

	/* Half a block of slack, lest one flow that comes and goes resize it each time. */
	if (aggregate->flows)
		keep = max(keep, in_blocks(r, aggregate->used + r->config.aggregate_block / 2));
	if (keep >= aggregate->size)
		aggregate->shrink_at = 0;
	else if (rsvp_aggregate_waited(r, aggregate, &aggregate->shrink_at,
				       rsvp_aggregate_hold(r, sender)))
		rsvp_aggregate_resized(r, aggregate, keep);
}

/* Returns a larger size to ask for, or zero. */
static u64 decide(struct rsvp_router *r, struct rsvp_aggregate *aggregate,
		  const struct rsvp_flow_sender *sender, u64 offer)
{
	u64 ceiling = min(aggregate->ceiling ?: U64_MAX, offer + 1);
	u64 least = least_size(r, aggregate, offer);
	bool anticipate = aggregate->anticipate;

	aggregate->anticipate = false;
	serve(r, aggregate, ceiling);
	if (least > aggregate->size && least < ceiling && aggregate->floor_at <= r->now) {
		aggregate->floor_at = r->now + rsvp_flow_period(sender);
		return least;
	}
	if (least > aggregate->size)
		rsvp_timer_by(r, &aggregate->timer, max(aggregate->floor_at, r->now + CEILING_MS));
	else
		aggregate->floor_at = 0;
	if (aggregate->n_waiters)
		return size_for_waiters(r, aggregate, ceiling);
	/* RFC 3175 2.6: it was asked for because flows are on their way. */
	if (anticipate && !aggregate->size && in_blocks(r, 1) < ceiling)
		return in_blocks(r, 1);
	shrink(r, aggregate, sender, least);
	return 0;
}

static int send_resv(struct rsvp_router *r, struct rsvp_aggregate *aggregate,
		     struct rsvp_flow_sender *sender, bool confirm)
{
	struct rsvp_flow_session *session = rsvp_flow_session(sender);
	struct rsvp_request *request = own_request(sender);
	u8 dscp = aggregate->key.dscp;
	struct rsvp_wish wish = {
		.style = RSVP_STYLE_FF,
		.spec.rate = max(aggregate->size, aggregate->asked),
		.spec.service = dscp == r->config.dscp_guaranteed ? RSVP_SERVICE_GUARANTEED :
								    RSVP_SERVICE_CONTROLLED_LOAD,
	};
	struct rsvp_fault fault;

	if (!wish.spec.rate) {
		if (request) {
			rsvp_request_free(r, request);
			rsvp_flow_changed(r, session);
		}
		aggregate->bucket = 0;
		return 0;
	}
	/* RFC 3175 1.4.4: it holds the bursts of all its flows. */
	if (aggregate->burst > aggregate->bucket ||
	    (request && request->spec.rate != wish.spec.rate))
		aggregate->bucket = min(aggregate->burst, RSVP_BUCKET_MAX) * 2;
	rsvp_spec_complete(&wish.spec);
	wish.spec.bucket = max(wish.spec.bucket,
			       rsvp_rate_on_wire(min(aggregate->bucket, RSVP_BUCKET_MAX)));
	aggregate->bucket = wish.spec.bucket;
	if (request && !confirm && rsvp_spec_equal(&request->spec, &wish.spec))
		return 0;
	rsvp_set_add(&wish.senders, sender);
	if (!rsvp_wish_fits(session, &wish, request, &fault))
		return -EBUSY;
	request = rsvp_request_set(r, session, request, &wish, &fault);
	if (IS_ERR(request))
		return PTR_ERR(request);
	request->aggregate = aggregate;
	if (confirm)
		request->unconfirmed = request->senders;
	rsvp_flow_changed(r, session);
	return 0;
}

static void await_path(struct rsvp_router *r, struct rsvp_aggregate *aggregate)
{
	struct rsvp_flow_sender *flow;
	struct rsvp_slice *slice;

	if (aggregate->n_waiters &&
	    rsvp_aggregate_waited(r, aggregate, &aggregate->give_up_at, PATIENCE_MS))
		serve(r, aggregate, 0);
	slice = list_first_entry_or_null(&aggregate->waiters, struct rsvp_slice, waiting);
	if (!slice) {
		aggregate->give_up_at = 0;
		return;
	}
	rsvp_flow_for_each_sender(flow, slice->session)
		if (flow->edge && rsvp_flow_upstream(flow) == slice->upstream)
			rsvp_deaggregator_solicit(r, aggregate, flow);
	rsvp_timer_by(r, &aggregate->timer, r->now + RSVP_AGGREGATE_RETRY_MS);
}

/* The flows' ADSPECs follow the aggregate's. */
static void follow_adspec(struct rsvp_router *r, struct rsvp_aggregate *aggregate,
			  const struct rsvp_flow_sender *sender)
{
	const struct rsvp_obj *obj = rsvp_sender_obj(&sender->base, RSVP_CLASS_ADSPEC);
	struct rsvp_adspec adspec = {};
	u32 digest;

	if (obj)
		rsvp_get_adspec(obj, &adspec);
	if (sender->edge)
		rsvp_adspec_add(&adspec, &sender->edge->region);
	digest = (rsvp_adspec_digest(&adspec) + sender->non_rsvp) ?: 1;
	if (digest != aggregate->described)
		rsvp_flows_review(r);
	if (!aggregate->described)
		aggregate->give_up_at = 0;
	aggregate->described = digest;
}

void rsvp_deaggregator_run(struct rsvp_router *r, struct rsvp_aggregate *aggregate)
{
	struct rsvp_flow_sender *sender = rsvp_aggregate_sender(r, aggregate);
	struct rsvp_tspec offer = {};
	bool confirm = false;

	if (sender)
		rsvp_flow_sender_tspec(sender, &offer);
	if (aggregate->size && (!sender || !own_request(sender) || aggregate->used > offer.rate))
		lose(r, aggregate);
	if (aggregate->asked > offer.rate)
		end_asking(aggregate);
	if (!sender) {
		aggregate->described = 0;
		await_path(r, aggregate);
		return;
	}
	follow_adspec(r, aggregate, sender);
	rsvp_aggregate_resized(r, aggregate, min(aggregate->size, offer.rate));

	if (aggregate->asked &&
	    rsvp_aggregate_waited(r, aggregate, &aggregate->give_up_at, PATIENCE_MS))
		set_ceiling(r, aggregate, aggregate->size + 1);
	if (!aggregate->asked) {
		if (aggregate->ceiling_until <= r->now)
			aggregate->ceiling = 0;
		aggregate->asked = decide(r, aggregate, sender, offer.rate);
	}
	if (aggregate->asked) {
		aggregate->shrink_at = 0;
		confirm = aggregate->repeat_at <= r->now;
		if (confirm)
			aggregate->repeat_at = r->now + RSVP_AGGREGATE_RETRY_MS;
		rsvp_timer_by(r, &aggregate->timer, aggregate->repeat_at);
	}
	if (send_resv(r, aggregate, sender, confirm))
		rsvp_timer_by(r, &aggregate->timer, r->now + RSVP_AGGREGATE_RETRY_MS);
}

int rsvp_aggregate_set_floor(struct rsvp_router *r, struct rsvp_aggregate *aggregate, u64 floor,
			     struct rsvp_why *why)
{
	if (!aggregate->ends_here || aggregate->starts_here)
		return rsvp_refuse(why, -EOPNOTSUPP, "only its deaggregator sizes an aggregate");
	if (floor > RSVP_RATE_MAX)
		return rsvp_refuse(why, -EINVAL, "bandwidth must be at most 320tbit");
	rsvp_enter(r);
	aggregate->floor = floor;
	aggregate->floor_at = 0;
	rsvp_aggregate_kick(r, aggregate);
	return 0;
}
