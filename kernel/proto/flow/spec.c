// SPDX-License-Identifier: GPL-2.0
#include <linux/math64.h>

#include "proto/flow/spec.h"

#define BUCKET_LEAST	16384
/* A rate in bits a second over this is 100 ms of it in bytes. */
#define BUCKET_DIVISOR	80
#define DEFAULT_UNIT	64

const struct rsvp_adspec rsvp_adspec_of_no_hop = {
	.bandwidth = RSVP_RATE_INFINITE,
	.mtu = RSVP_PACKET_MAX,
	.guaranteed = true,
};

bool rsvp_spec_equal(const struct rsvp_tspec *a, const struct rsvp_tspec *b)
{
	return rsvp_spec_covers(a, b) && rsvp_spec_covers(b, a) && a->service == b->service &&
	       a->min_unit == b->min_unit && a->max_size == b->max_size;
}

bool rsvp_spec_covers(const struct rsvp_tspec *a, const struct rsvp_tspec *b)
{
	return a->rate >= b->rate && a->bucket >= b->bucket && a->peak >= b->peak &&
	       a->rspec_rate >= b->rspec_rate && a->slack <= b->slack;
}

static u32 smaller_size(u32 a, u32 b)
{
	return a && b ? min(a, b) : a | b;
}

static bool starts(struct rsvp_tspec *sum, const struct rsvp_tspec *spec)
{
	if (sum->service)
		return false;
	*sum = *spec;
	return true;
}

/* The packet size goes down, as it is the MTU that all receivers' paths have. */
void rsvp_spec_lub(struct rsvp_tspec *sum, const struct rsvp_tspec *spec)
{
	if (starts(sum, spec))
		return;
	if (spec->service == RSVP_SERVICE_GUARANTEED || sum->service == RSVP_SERVICE_NULL)
		sum->service = spec->service;
	sum->rate = max(sum->rate, spec->rate);
	sum->bucket = max(sum->bucket, spec->bucket);
	sum->peak = max(sum->peak, spec->peak);
	sum->rspec_rate = max(sum->rspec_rate, spec->rspec_rate);
	if (sum->service == RSVP_SERVICE_GUARANTEED)
		sum->rspec_rate = rsvp_spec_bandwidth(sum);
	sum->slack = min(sum->slack, spec->slack);
	sum->min_unit = min(sum->min_unit, spec->min_unit);
	sum->max_size = smaller_size(sum->max_size, spec->max_size);
}

void rsvp_spec_glb(struct rsvp_tspec *sum, const struct rsvp_tspec *spec)
{
	if (starts(sum, spec))
		return;
	if (spec->service != RSVP_SERVICE_GUARANTEED)
		sum->service = spec->service;
	sum->rate = min(sum->rate, spec->rate);
	sum->bucket = min(sum->bucket, spec->bucket);
	sum->peak = min(sum->peak, spec->peak);
	sum->rspec_rate = min(sum->rspec_rate, spec->rspec_rate);
	sum->slack = max(sum->slack, spec->slack);
	sum->min_unit = max(sum->min_unit, spec->min_unit);
	rsvp_spec_limit_size(sum, spec->max_size);
}

static u64 add_clamped(u64 a, u64 b)
{
	return a + min(b, U64_MAX - a);
}

void rsvp_spec_add(struct rsvp_tspec *sum, const struct rsvp_tspec *spec)
{
	if (starts(sum, spec))
		return;
	sum->rate = add_clamped(sum->rate, spec->rate);
	sum->bucket = add_clamped(sum->bucket, spec->bucket);
	sum->peak = add_clamped(sum->peak, spec->peak);
	sum->min_unit = min(sum->min_unit, spec->min_unit);
	sum->max_size = max(sum->max_size, spec->max_size);
}

/* Of two that have no order, the minimum has the larger bucket. */
void rsvp_spec_limit(struct rsvp_tspec *spec, const struct rsvp_tspec *offer)
{
	if (spec->rate >= offer->rate)
		spec->bucket = spec->bucket >= offer->bucket && spec->peak >= offer->peak ?
			       offer->bucket : max(spec->bucket, offer->bucket);
	spec->rate = min(spec->rate, offer->rate);
	spec->peak = max(min(spec->peak, offer->peak), spec->rate);
	rsvp_spec_limit_size(spec, offer->max_size);
}

void rsvp_spec_limit_size(struct rsvp_tspec *spec, u32 size)
{
	if (size <= RSVP_PACKET_MAX)
		spec->max_size = smaller_size(spec->max_size, size);
	if (spec->max_size)
		spec->min_unit = min(spec->min_unit, spec->max_size);
}

void rsvp_spec_complete(struct rsvp_tspec *spec)
{
	if (!spec->bucket)
		spec->bucket = clamp_t(u64, div_u64(spec->rate, BUCKET_DIVISOR), BUCKET_LEAST,
				       RSVP_BUCKET_MAX);
	spec->max_size = spec->max_size ?: RSVP_PACKET_MAX;
	spec->min_unit = spec->min_unit ?: min_t(u32, DEFAULT_UNIT, spec->max_size);
	if (spec->service == RSVP_SERVICE_GUARANTEED) {
		spec->rspec_rate = rsvp_rate_on_wire(spec->rspec_rate ?: spec->rate);
	} else {
		spec->rspec_rate = 0;
		spec->slack = 0;
	}
	spec->rate = rsvp_rate_on_wire(spec->rate);
	spec->peak = rsvp_rate_on_wire(spec->peak ?: RSVP_RATE_INFINITE);
	spec->bucket = rsvp_rate_on_wire(spec->bucket);
}

const char *rsvp_spec_problem(const struct rsvp_tspec *spec)
{
	if (spec->rate < 8 || rsvp_spec_bandwidth(spec) > RSVP_RATE_MAX)
		return "a flow's rate must be 8bit to 320tbit";
	if (spec->peak < spec->rate)
		return "the peak rate must be at least the rate";
	if (spec->service == RSVP_SERVICE_GUARANTEED && spec->rspec_rate < spec->rate)
		return "the guaranteed rate must be at least the rate";
	if (spec->bucket > RSVP_BUCKET_MAX)
		return "the bucket must be at most 250 gigabytes";
	if (spec->max_size > RSVP_PACKET_MAX || spec->min_unit > spec->max_size)
		return "packet sizes must ascend, up to 65535 bytes";
	return NULL;
}
