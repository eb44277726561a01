// SPDX-License-Identifier: GPL-2.0
/* ADSPEC: its layout is in RFC 2210 3.3, the rules of composition in RFC 2215. */
#include <linux/jhash.h>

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

/* Where a parameter of guaranteed service belongs, or NULL. */
static u32 *rsvp_term_of(struct rsvp_error_terms *terms, const struct rsvp_block *param)
{
	if (rsvp_block_words(param) != 1)
		return NULL;
	switch (param->id) {
	case RSVP_PARAM_C_TOTAL:
		return &terms->c_total;
	case RSVP_PARAM_D_TOTAL:
		return &terms->d_total;
	case RSVP_PARAM_C_SUM:
		return &terms->c_sum;
	case RSVP_PARAM_D_SUM:
		return &terms->d_sum;
	default:
		return NULL;
	}
}

static void rsvp_read_guaranteed(const struct rsvp_block *service, struct rsvp_adspec *adspec)
{
	const struct rsvp_block *param;

	adspec->guaranteed = !(service->flags & RSVP_BLOCK_BREAK);
	rsvp_block_for_each(param, service) {
		u32 *term = rsvp_term_of(&adspec->terms, param);

		if (term)
			*term = rsvp_block_word(param, 0);
	}
}

void rsvp_get_adspec(const struct rsvp_obj *obj, struct rsvp_adspec *adspec)
{
	const struct rsvp_block *service;

	*adspec = (struct rsvp_adspec){ .mtu = U32_MAX };
	rsvp_block_for_each(service, rsvp_block_root(obj)) {
		if (service->id == RSVP_SERVICE_GENERAL)
			rsvp_read_general(service, adspec);
		else if (service->id == RSVP_SERVICE_GUARANTEED)
			rsvp_read_guaranteed(service, adspec);
		else if (service->id == RSVP_SERVICE_CONTROLLED_LOAD)
			adspec->controlled_load = !(service->flags & RSVP_BLOCK_BREAK);
	}
}

u32 rsvp_get_adspec_mtu(const struct rsvp_obj *obj)
{
	struct rsvp_adspec adspec;

	if (!obj)
		return U32_MAX;
	rsvp_get_adspec(obj, &adspec);
	return adspec.mtu;
}

static void rsvp_put_param(struct rsvp_writer *w, u8 id, u32 value)
{
	rsvp_put_u32(w, rsvp_block_header(id, 0, 1));
	rsvp_put_u32(w, value);
}

static void rsvp_put_guaranteed(struct rsvp_writer *w, u8 flags,
				const struct rsvp_error_terms *terms)
{
	rsvp_put_u32(w, rsvp_block_header(RSVP_SERVICE_GUARANTEED, flags, 8));
	rsvp_put_param(w, RSVP_PARAM_C_TOTAL, terms->c_total);
	rsvp_put_param(w, RSVP_PARAM_D_TOTAL, terms->d_total);
	rsvp_put_param(w, RSVP_PARAM_C_SUM, terms->c_sum);
	rsvp_put_param(w, RSVP_PARAM_D_SUM, terms->d_sum);
}

static u32 rsvp_adspec_begin(struct rsvp_writer *w)
{
	u32 start = rsvp_obj_begin(w, RSVP_CLASS_ADSPEC, RSVP_CTYPE_INTSERV);

	rsvp_put_u32(w, 0);
	return start;
}

static void rsvp_adspec_end(struct rsvp_writer *w, u32 start)
{
	struct rsvp_block *root = (void *)(w->buf + start + sizeof(struct rsvp_obj));

	if (!w->overflow)
		root->words = cpu_to_be16((w->len - start) / 4 - 2);
	rsvp_obj_end(w, start);
}

/* Some peers accept the parameters in this order only. */
void rsvp_put_adspec(struct rsvp_writer *w, const struct rsvp_adspec *adspec)
{
	u32 start = rsvp_adspec_begin(w);

	rsvp_put_u32(w, rsvp_block_header(RSVP_SERVICE_GENERAL,
					  adspec->broken ? RSVP_BLOCK_BREAK : 0, 8));
	rsvp_put_param(w, RSVP_PARAM_HOPS, adspec->hops);
	rsvp_put_param(w, RSVP_PARAM_BANDWIDTH, rsvp_rate_to_float(adspec->bandwidth));
	rsvp_put_param(w, RSVP_PARAM_LATENCY, adspec->latency);
	rsvp_put_param(w, RSVP_PARAM_MTU, adspec->mtu);
	if (adspec->guaranteed)
		rsvp_put_guaranteed(w, 0, &adspec->terms);
	rsvp_put_u32(w, rsvp_block_header(RSVP_SERVICE_CONTROLLED_LOAD, 0, 0));
	rsvp_adspec_end(w, start);
}

static u32 rsvp_add_clamped(u32 a, u32 b)
{
	return min_t(u64, (u64)a + b, U32_MAX);
}

void rsvp_adspec_add(struct rsvp_adspec *sum, const struct rsvp_adspec *part)
{
	sum->bandwidth = min(sum->bandwidth, part->bandwidth);
	sum->hops = rsvp_add_clamped(sum->hops, part->hops);
	sum->latency = rsvp_add_clamped(sum->latency, part->latency);
	sum->mtu = min(sum->mtu, part->mtu);
	sum->terms.c_total = rsvp_add_clamped(sum->terms.c_total, part->terms.c_total);
	sum->terms.d_total = rsvp_add_clamped(sum->terms.d_total, part->terms.d_total);
	sum->terms.c_sum = rsvp_add_clamped(sum->terms.c_sum, part->terms.c_sum);
	sum->terms.d_sum = rsvp_add_clamped(sum->terms.d_sum, part->terms.d_sum);
	sum->guaranteed &= part->guaranteed;
	sum->broken |= part->broken;
}

u32 rsvp_adspec_digest(const struct rsvp_adspec *adspec)
{
	const struct rsvp_error_terms *terms = &adspec->terms;
	u32 words[] = {
		rsvp_rate_to_float(adspec->bandwidth), adspec->hops, adspec->latency, adspec->mtu,
		terms->c_total, terms->d_total, terms->c_sum, terms->d_sum,
		adspec->guaranteed << 1 | adspec->broken,
	};

	return jhash2(words, ARRAY_SIZE(words), 0);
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

static void rsvp_compose_terms(struct rsvp_block *service, struct rsvp_error_terms local)
{
	struct rsvp_block *param;

	rsvp_block_for_each(param, service) {
		const u32 *term = rsvp_term_of(&local, param);

		if (term)
			param->data[0] = cpu_to_be32(rsvp_add_clamped(rsvp_block_word(param, 0),
								      *term));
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
	case RSVP_SERVICE_GUARANTEED:
		if (local->guaranteed) {
			rsvp_compose_terms(service, local->terms);
			break;
		}
		service->flags |= RSVP_BLOCK_BREAK;
		return;
	default:
		service->flags |= RSVP_BLOCK_BREAK;
		return;
	}
	/* A service's own overrides compose like the defaults (3.3.5). */
	rsvp_block_for_each(param, service)
		if (rsvp_param_is_general(param))
			param->data[0] = cpu_to_be32(rsvp_compose(param, local));
}

/* RFC 2210 3.3.3: an empty guaranteed fragment gets its terms. */
static void rsvp_put_expanded(struct rsvp_writer *w, const struct rsvp_obj *obj)
{
	static const struct rsvp_error_terms none;
	u32 start = rsvp_adspec_begin(w);
	const struct rsvp_block *service;
	bool expanded = false;

	rsvp_block_for_each(service, rsvp_block_root(obj)) {
		if (service->id == RSVP_SERVICE_GUARANTEED && !service->words && !expanded) {
			rsvp_put_guaranteed(w, service->flags, &none);
			expanded = true;
		} else {
			rsvp_put_bytes(w, service, 4 + 4 * rsvp_block_words(service));
		}
	}
	rsvp_adspec_end(w, start);
}

void rsvp_put_adspec_composed(struct rsvp_writer *w, const struct rsvp_obj *obj,
			      const struct rsvp_adspec *local)
{
	const struct rsvp_obj *copy = (const void *)(w->buf + w->len);
	struct rsvp_block *service;

	if (obj && local->guaranteed)
		rsvp_put_expanded(w, obj);
	else
		rsvp_put_obj(w, obj);
	if (!obj || w->overflow)
		return;
	rsvp_block_for_each(service, rsvp_block_root(copy))
		rsvp_compose_fragment(service, local);
}
