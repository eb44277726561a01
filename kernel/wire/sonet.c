// SPDX-License-Identifier: GPL-2.0
/* SONET/SDH traffic parameters, as SENDER_TSPEC and FLOWSPEC (RFC 4606 2). */
#include "wire/check.h"
#include "wire/gmpls.h"
#include "wire/intserv.h"

/* The one flag of contiguous concatenation; a receiver ignores the others. */
#define RSVP_RCC_STANDARD 0x01

/* Kilobits a second of each elementary signal, by its type. */
static const u32 rsvp_signal_rates[] = {
	[1] = 1664, 2240, 3392, 6848, 50112, 150336,
	[7] = 51840, 155520, 622080, 2488320, 9953280, 39813120,
	[20] = 50112,
};

void rsvp_get_sonet(const struct rsvp_obj *obj, struct rsvp_sonet *sonet)
{
	*sonet = (struct rsvp_sonet){
		.signal = obj->body[0],
		.rcc = obj->body[1],
		.ncc = rsvp_obj_word(obj, 0),
		.nvc = rsvp_obj_word(obj, 1) >> 16,
		.multiplier = rsvp_obj_word(obj, 1),
		.transparency = rsvp_obj_word(obj, 2),
		.profile = rsvp_obj_word(obj, 3),
	};
}

void rsvp_put_sonet(struct rsvp_writer *w, u8 class_num, const struct rsvp_sonet *sonet)
{
	u32 words[] = {
		(u32)sonet->signal << 24 | sonet->rcc << 16 | sonet->ncc,
		(u32)sonet->nvc << 16 | sonet->multiplier,
		sonet->transparency,
		sonet->profile,
	};

	rsvp_put_words(w, class_num, RSVP_CTYPE_SONET, words, ARRAY_SIZE(words));
}

u32 rsvp_sonet_slots(const struct rsvp_sonet *sonet)
{
	return (u32)(sonet->nvc ?: 1) * sonet->multiplier;
}

u64 rsvp_sonet_rate(const struct rsvp_sonet *sonet)
{
	u64 rate;

	if (sonet->signal >= ARRAY_SIZE(rsvp_signal_rates))
		return 0;
	rate = rsvp_signal_rates[sonet->signal] * 1000ULL;
	if (sonet->rcc & RSVP_RCC_STANDARD)
		rate *= sonet->ncc ?: 1;
	rate = min(rate, RSVP_RATE_MAX) * min_t(u32, rsvp_sonet_slots(sonet), 0x7fff);
	return min(rate, RSVP_RATE_MAX);
}

/* RFC 4606 2.2 */
enum rsvp_obj_status rsvp_check_sonet(const struct rsvp_obj *obj, struct rsvp_refusal *why)
{
	struct rsvp_sonet sonet;

	rsvp_get_sonet(obj, &sonet);
	if (!sonet.multiplier)
		return rsvp_obj_refuse(why, RSVP_ERR_TRAFFIC,
				       obj->class_num == RSVP_CLASS_FLOWSPEC ?
				       RSVP_TRAFFIC_BAD_FLOWSPEC : RSVP_TRAFFIC_BAD_TSPEC);
	if (!rsvp_sonet_rate(&sonet))
		return rsvp_obj_refuse(why, RSVP_ERR_TRAFFIC, RSVP_TRAFFIC_BAD_SERVICE);
	return RSVP_OBJ_VALID;
}
