// SPDX-License-Identifier: GPL-2.0
/* ADSPEC: its layout is in RFC 2210 3.3, the rules of composition in RFC 2215. */
#include "wire/check.h"
#include "wire/intserv.h"
#include "wire/param.h"

static bool rsvp_param_is_general(const struct rsvp_block *param)
{
	return param->id == RSVP_PARAM_HOPS || param->id == RSVP_PARAM_BANDWIDTH ||
	       param->id == RSVP_PARAM_LATENCY || param->id == RSVP_PARAM_MTU;
}

static bool rsvp_fragment_is_sound(const struct rsvp_block *service)
{
	const struct rsvp_block *param;

	rsvp_block_for_each(param, service) {
		if (rsvp_param_is_general(param) && rsvp_block_words(param) != 1)
			return false;
		if (param->id == RSVP_PARAM_BANDWIDTH &&
		    !rsvp_float_is_rate(rsvp_block_word(param, 0)))
			return false;
	}
	return true;
}

static bool rsvp_adspec_is_sound(const struct rsvp_obj *obj)
{
	const struct rsvp_block *service;

	if (!rsvp_blocks_are_sound(obj))
		return false;
	rsvp_block_for_each(service, rsvp_block_root(obj))
		if (!rsvp_fragment_is_sound(service))
			return false;
	return true;
}

enum rsvp_obj_status rsvp_check_adspec(const struct rsvp_obj *obj,
				       struct rsvp_refusal *why)
{
	if (rsvp_adspec_is_sound(obj))
		return RSVP_OBJ_VALID;
	return rsvp_obj_refuse(why, RSVP_ERR_TRAFFIC, RSVP_TRAFFIC_BAD_ADSPEC);
}

static void rsvp_read_general(const struct rsvp_block *service,
			      struct rsvp_adspec *adspec)
{
	const struct rsvp_block *param;

	adspec->broken = service->flags & RSVP_BLOCK_BREAK;
	rsvp_block_for_each(param, service) {
		switch (param->id) {
		case RSVP_PARAM_HOPS:
			adspec->hops = rsvp_block_word(param, 0);
			break;
		case RSVP_PARAM_BANDWIDTH:
			adspec->bandwidth = rsvp_rate_from_float(rsvp_block_word(param, 0));
			break;
		case RSVP_PARAM_LATENCY:
			adspec->latency = rsvp_block_word(param, 0);
			break;
		case RSVP_PARAM_MTU:
			adspec->mtu = rsvp_block_word(param, 0) ?: U32_MAX;
			break;
		}
	}
}

void rsvp_get_adspec(const struct rsvp_obj *obj, struct rsvp_adspec *adspec)
{
	const struct rsvp_block *service;

	*adspec = (struct rsvp_adspec){ .mtu = U32_MAX };
	rsvp_block_for_each(service, rsvp_block_root(obj))
		if (service->id == RSVP_SERVICE_GENERAL)
			rsvp_read_general(service, adspec);
}

u32 rsvp_get_adspec_mtu(const struct rsvp_obj *obj)
{
	struct rsvp_adspec adspec;

	if (!obj)
		return U32_MAX;
	rsvp_get_adspec(obj, &adspec);
	return adspec.mtu;
}

/* Some peers accept the parameters in this order only. */
void rsvp_put_adspec(struct rsvp_writer *w, const struct rsvp_adspec *adspec)
{
	u32 words[] = {
		rsvp_block_header(0, 0, 10),
		rsvp_block_header(RSVP_SERVICE_GENERAL,
				  adspec->broken ? RSVP_BLOCK_BREAK : 0, 8),
		rsvp_block_header(RSVP_PARAM_HOPS, 0, 1),
		adspec->hops,
		rsvp_block_header(RSVP_PARAM_BANDWIDTH, 0, 1),
		rsvp_rate_to_float(adspec->bandwidth),
		rsvp_block_header(RSVP_PARAM_LATENCY, 0, 1),
		adspec->latency,
		rsvp_block_header(RSVP_PARAM_MTU, 0, 1),
		adspec->mtu,
		rsvp_block_header(RSVP_SERVICE_CONTROLLED_LOAD, 0, 0),
	};

	rsvp_put_words(w, RSVP_CLASS_ADSPEC, RSVP_CTYPE_INTSERV, words,
		       ARRAY_SIZE(words));
}

static u32 rsvp_add_clamped(u32 a, u32 b)
{
	return min_t(u64, (u64)a + b, U32_MAX);
}

static u32 rsvp_compose(const struct rsvp_block *param,
			const struct rsvp_adspec *local)
{
	u32 value = rsvp_block_word(param, 0);

	switch (param->id) {
	case RSVP_PARAM_HOPS:
		return rsvp_add_clamped(value, local->hops);
	case RSVP_PARAM_LATENCY:
		return rsvp_add_clamped(value, local->latency);
	case RSVP_PARAM_BANDWIDTH:
		if (local->bandwidth < rsvp_rate_from_float(value))
			return rsvp_rate_to_float(local->bandwidth);
		return value;
	default:
		return value ? min(value, local->mtu) : local->mtu;
	}
}

static void rsvp_compose_fragment(struct rsvp_block *service,
				  const struct rsvp_adspec *local)
{
	struct rsvp_block *param;

	switch (service->id) {
	case RSVP_SERVICE_GENERAL:
		if (local->broken)
			service->flags |= RSVP_BLOCK_BREAK;
		break;
	case RSVP_SERVICE_CONTROLLED_LOAD:
	case RSVP_SERVICE_NULL:
		break;
	default:
		service->flags |= RSVP_BLOCK_BREAK;
		return;
	}
	/* A service's own overrides compose like the defaults (3.3.5). */
	rsvp_block_for_each(param, service)
		if (rsvp_param_is_general(param))
			param->data[0] = cpu_to_be32(rsvp_compose(param, local));
}

void rsvp_put_adspec_composed(struct rsvp_writer *w, const struct rsvp_obj *obj,
			      const struct rsvp_adspec *local)
{
	const struct rsvp_obj *copy = (const void *)(w->buf + w->len);
	struct rsvp_block *service;

	rsvp_put_obj(w, obj);
	if (!obj || w->overflow)
		return;
	rsvp_block_for_each(service, rsvp_block_root(copy))
		rsvp_compose_fragment(service, local);
}
