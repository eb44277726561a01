// SPDX-License-Identifier: GPL-2.0
/* Rates, and the token buckets of SENDER_TSPEC and FLOWSPEC. */
#include "wire/check.h"
#include "wire/gmpls.h"
#include "wire/intserv.h"
#include "wire/param.h"

#define FLOAT_SIGN		0x80000000U
#define FLOAT_INFINITY		0x7f800000U
#define FLOAT_FRACTION_BITS	23
#define FLOAT_FRACTION		((1U << FLOAT_FRACTION_BITS) - 1)
#define FLOAT_BIAS		127

/* A rate is scaled by 2 to the power of this, from bytes to bits. */
#define RSVP_RATE_SCALE		3

/* The words of a token bucket parameter. */
enum { TB_RATE, TB_SIZE, TB_PEAK, TB_MIN_UNIT, TB_MAX_SIZE, TB_WORDS };

static u32 rsvp_to_float(u64 value, int scale)
{
	int top = fls64(value) - 1;

	if (!value)
		return 0;
	if (value == U64_MAX)
		return FLOAT_INFINITY;

	if (top > FLOAT_FRACTION_BITS)
		value >>= top - FLOAT_FRACTION_BITS;
	else
		value <<= FLOAT_FRACTION_BITS - top;
	return (top - scale + FLOAT_BIAS) << FLOAT_FRACTION_BITS |
	       (value & FLOAT_FRACTION);
}

/* Ignores the sign. Whatever is too large for 64 bits is infinite. */
static inline u64 rsvp_from_float(u32 bits, int scale)
{
	int top = (int)((bits & FLOAT_INFINITY) >> FLOAT_FRACTION_BITS) -
		  FLOAT_BIAS + scale;
	u64 value = (bits & FLOAT_FRACTION) | (FLOAT_FRACTION + 1);

	if (top < 0)
		return 0;
	if (top > 63)
		return U64_MAX;
	if (top > FLOAT_FRACTION_BITS)
		return value << (top - FLOAT_FRACTION_BITS);
	return value >> (FLOAT_FRACTION_BITS - top);
}

u32 rsvp_rate_to_float(u64 rate)
{
	return rsvp_to_float(rate, RSVP_RATE_SCALE);
}

u64 rsvp_rate_from_float(u32 bits)
{
	return rsvp_from_float(bits, RSVP_RATE_SCALE);
}

u64 rsvp_rate_on_wire(u64 rate)
{
	return rsvp_rate_from_float(rsvp_rate_to_float(rate));
}

/* Neither below zero nor a NaN. */
bool rsvp_float_is_rate(u32 bits)
{
	return bits <= FLOAT_INFINITY || bits == FLOAT_SIGN;
}

static bool rsvp_float_is_reservable(u32 bits)
{
	return rsvp_float_is_rate(bits) && rsvp_rate_from_float(bits) <= RSVP_RATE_MAX;
}

static inline bool rsvp_children_fit(const struct rsvp_block *parent)
{
	u32 left = rsvp_block_words(parent);
	const struct rsvp_block *child;

	rsvp_block_for_each(child, parent) {
		if (rsvp_block_words(child) >= left)
			return false;
		left -= rsvp_block_words(child) + 1;
	}
	return true;
}

/* Version 0, at least one service, and lengths that add up at each level. */
bool rsvp_blocks_are_sound(const struct rsvp_obj *obj)
{
	const struct rsvp_block *root = rsvp_block_root(obj), *service;
	u32 words = rsvp_obj_body_len(obj) / 4;

	if (words < 2 || root->id >> 4 || rsvp_block_words(root) != words - 1 ||
	    !rsvp_children_fit(root))
		return false;
	rsvp_block_for_each(service, root)
		if (!rsvp_children_fit(service))
			return false;
	return true;
}

static inline const struct rsvp_block *rsvp_block_find(const struct rsvp_block *parent, u8 id)
{
	const struct rsvp_block *child;

	rsvp_block_for_each(child, parent)
		if (child->id == id)
			return child;
	return NULL;
}

/*
 * The service that we go by. A sender may offer the null service beside a
 * token bucket (RFC 2997), and then it is the token bucket.
 */
static inline const struct rsvp_block *rsvp_spec_service(const struct rsvp_obj *obj)
{
	const struct rsvp_block *root = rsvp_block_root(obj), *general = NULL;

	if (obj->class_num == RSVP_CLASS_SENDER_TSPEC)
		general = rsvp_block_find(root, RSVP_SERVICE_GENERAL);
	return general ?: (const void *)root->data;
}

static const struct rsvp_block *rsvp_param(const struct rsvp_block *service,
					   u8 id, u32 words)
{
	const struct rsvp_block *param = rsvp_block_find(service, id);

	return param && rsvp_block_words(param) == words ? param : NULL;
}

/*
 * The packet sizes, and a peak below the rate, are left alone: deployed routers
 * send values there that RFC 2210 rules out.
 */
static bool rsvp_service_is_sound(const struct rsvp_block *service)
{
	const struct rsvp_block *bucket, *rspec;

	if (service->id == RSVP_SERVICE_NULL)
		return rsvp_param(service, RSVP_PARAM_NULL_TSPEC, 1);

	bucket = rsvp_param(service, RSVP_PARAM_TOKEN_BUCKET, TB_WORDS);
	if (!bucket ||
	    !rsvp_float_is_reservable(rsvp_block_word(bucket, TB_RATE)) ||
	    !rsvp_float_is_rate(rsvp_block_word(bucket, TB_SIZE)) ||
	    !rsvp_float_is_rate(rsvp_block_word(bucket, TB_PEAK)))
		return false;
	if (service->id != RSVP_SERVICE_GUARANTEED)
		return true;

	rspec = rsvp_param(service, RSVP_PARAM_RSPEC, 2);
	return rspec && rsvp_float_is_reservable(rsvp_block_word(rspec, 0));
}

enum rsvp_obj_status rsvp_check_tspec(const struct rsvp_obj *obj,
				      struct rsvp_refusal *why)
{
	if (rsvp_blocks_are_sound(obj) &&
	    rsvp_service_is_sound(rsvp_spec_service(obj)))
		return RSVP_OBJ_VALID;
	return rsvp_obj_refuse(why, RSVP_ERR_TRAFFIC, RSVP_TRAFFIC_BAD_TSPEC);
}

enum rsvp_obj_status rsvp_check_flowspec(const struct rsvp_obj *obj,
					 struct rsvp_refusal *why)
{
	if (rsvp_blocks_are_sound(obj)) {
		const struct rsvp_block *service = rsvp_spec_service(obj);

		if (service->id != RSVP_SERVICE_CONTROLLED_LOAD &&
		    service->id != RSVP_SERVICE_GUARANTEED &&
		    service->id != RSVP_SERVICE_NULL)
			return rsvp_obj_refuse(why, RSVP_ERR_TRAFFIC,
					       RSVP_TRAFFIC_BAD_SERVICE);
		if (rsvp_service_is_sound(service))
			return RSVP_OBJ_VALID;
	}
	return rsvp_obj_refuse(why, RSVP_ERR_TRAFFIC, RSVP_TRAFFIC_BAD_FLOWSPEC);
}

static void rsvp_get_intserv(const struct rsvp_obj *obj, struct rsvp_tspec *spec)
{
	const struct rsvp_block *service = rsvp_spec_service(obj), *param;

	*spec = (struct rsvp_tspec){ .service = service->id };
	if (service->id == RSVP_SERVICE_NULL) {
		param = rsvp_block_find(service, RSVP_PARAM_NULL_TSPEC);
		spec->max_size = rsvp_block_word(param, 0);
		return;
	}

	param = rsvp_block_find(service, RSVP_PARAM_TOKEN_BUCKET);
	spec->rate = rsvp_rate_from_float(rsvp_block_word(param, TB_RATE));
	spec->bucket = rsvp_from_float(rsvp_block_word(param, TB_SIZE), 0);
	spec->peak = rsvp_rate_from_float(rsvp_block_word(param, TB_PEAK));
	spec->min_unit = rsvp_block_word(param, TB_MIN_UNIT);
	spec->max_size = rsvp_block_word(param, TB_MAX_SIZE);

	if (service->id == RSVP_SERVICE_GUARANTEED) {
		param = rsvp_block_find(service, RSVP_PARAM_RSPEC);
		spec->rspec_rate = rsvp_rate_from_float(rsvp_block_word(param, 0));
		spec->slack = rsvp_block_word(param, 1);
	}
}

void rsvp_get_tspec(const struct rsvp_obj *obj, struct rsvp_tspec *spec)
{
	struct rsvp_sonet sonet;

	if (obj->ctype != RSVP_CTYPE_SONET) {
		rsvp_get_intserv(obj, spec);
		return;
	}
	rsvp_get_sonet(obj, &sonet);
	*spec = (struct rsvp_tspec){ .rate = rsvp_sonet_rate(&sonet) };
	spec->peak = spec->rate;
}

u64 rsvp_get_peak_bandwidth(const struct rsvp_obj *obj)
{
	struct rsvp_tspec spec;

	rsvp_get_tspec(obj, &spec);
	return spec.peak > RSVP_RATE_MAX ? spec.rate : spec.peak;
}

u64 rsvp_get_bandwidth(const struct rsvp_obj *obj)
{
	const struct rsvp_block *service = (const void *)rsvp_block_root(obj)->data;
	const struct rsvp_block *first = (const void *)service->data;
	struct rsvp_tspec spec;

	/* This is asked often, and nearly every object is one plain token bucket. */
	if (obj->ctype == RSVP_CTYPE_INTSERV && rsvp_block_words(service) == 1 + TB_WORDS &&
	    rsvp_block_words(rsvp_block_root(obj)) == 2 + TB_WORDS &&
	    service->id != RSVP_SERVICE_NULL)
		return rsvp_rate_from_float(rsvp_block_word(first, TB_RATE));

	rsvp_get_tspec(obj, &spec);
	return max(spec.rate, spec.rspec_rate);
}

static void rsvp_put_null_spec(struct rsvp_writer *w, u8 class_num, u32 max_size)
{
	u32 words[] = {
		rsvp_block_header(0, 0, 3),
		rsvp_block_header(RSVP_SERVICE_NULL, 0, 2),
		rsvp_block_header(RSVP_PARAM_NULL_TSPEC, 0, 1),
		max_size,
	};

	rsvp_put_words(w, class_num, RSVP_CTYPE_INTSERV, words, ARRAY_SIZE(words));
}

static void rsvp_put_bucket_spec(struct rsvp_writer *w, u8 class_num, u8 service,
				 const struct rsvp_tspec *spec)
{
	u32 count = service == RSVP_SERVICE_GUARANTEED ? 11 : 8;
	u32 words[] = {
		rsvp_block_header(0, 0, count - 1),
		rsvp_block_header(service, 0, count - 2),
		rsvp_block_header(RSVP_PARAM_TOKEN_BUCKET, 0, TB_WORDS),
		rsvp_rate_to_float(spec->rate),
		rsvp_to_float(spec->bucket, 0),
		rsvp_rate_to_float(spec->peak),
		spec->min_unit,
		spec->max_size,
		rsvp_block_header(RSVP_PARAM_RSPEC, 0, 2),
		rsvp_rate_to_float(spec->rspec_rate),
		spec->slack,
	};

	rsvp_put_words(w, class_num, RSVP_CTYPE_INTSERV, words, count);
}

void rsvp_put_tspec(struct rsvp_writer *w, const struct rsvp_tspec *spec)
{
	if (spec->service == RSVP_SERVICE_NULL)
		rsvp_put_null_spec(w, RSVP_CLASS_SENDER_TSPEC, spec->max_size);
	else
		rsvp_put_bucket_spec(w, RSVP_CLASS_SENDER_TSPEC,
				     RSVP_SERVICE_GENERAL, spec);
}

void rsvp_put_flowspec(struct rsvp_writer *w, const struct rsvp_tspec *spec)
{
	if (spec->service == RSVP_SERVICE_NULL)
		rsvp_put_null_spec(w, RSVP_CLASS_FLOWSPEC, spec->max_size);
	else if (spec->service == RSVP_SERVICE_GUARANTEED)
		rsvp_put_bucket_spec(w, RSVP_CLASS_FLOWSPEC, spec->service, spec);
	else
		rsvp_put_bucket_spec(w, RSVP_CLASS_FLOWSPEC,
				     RSVP_SERVICE_CONTROLLED_LOAD, spec);
}

static void rsvp_cap_word(struct rsvp_block *param, u32 i, u32 limit)
{
	if (rsvp_block_word(param, i) > limit)
		param->data[i] = cpu_to_be32(limit);
}

void rsvp_put_flowspec_capped(struct rsvp_writer *w, const struct rsvp_obj *obj,
			      u32 max_size)
{
	const struct rsvp_obj *copy = (const void *)(w->buf + w->len);
	const struct rsvp_block *service;
	struct rsvp_block *param;

	rsvp_put_obj(w, obj);
	if (!obj || w->overflow || obj->ctype != RSVP_CTYPE_INTSERV)
		return;

	service = rsvp_spec_service(copy);
	rsvp_block_for_each(param, service) {
		if (param->id == RSVP_PARAM_TOKEN_BUCKET &&
		    rsvp_block_words(param) == TB_WORDS) {
			rsvp_cap_word(param, TB_MIN_UNIT, max_size);
			rsvp_cap_word(param, TB_MAX_SIZE, max_size);
		} else if (param->id == RSVP_PARAM_NULL_TSPEC &&
			   rsvp_block_words(param) == 1) {
			rsvp_cap_word(param, 0, max_size);
		}
	}
}
