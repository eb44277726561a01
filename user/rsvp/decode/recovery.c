// SPDX-License-Identifier: GPL-2.0
/* The objects of RFC 4872. */
#include "rsvp/decode/decoder.h"

static void show_scheme(struct out *out, const char *key, u8 scheme)
{
	static const char *const words[] = {
		[0] = "unprotected",
		[RSVP_SCHEME_FULL_REROUTE] = "full-reroute",
		[RSVP_SCHEME_REROUTE] = "reroute",
		[RSVP_SCHEME_1_TO_N] = "1:n",
		[RSVP_SCHEME_1_PLUS_1] = "1+1",
		[RSVP_SCHEME_1_PLUS_1_BIDIR] = "1+1-bidir",
	};

	out_num_as(out, key, scheme, scheme < ARRAY_SIZE(words) ? words[scheme] : NULL);
}

void decode_recovery(struct out *out, const struct rsvp_protection *protection)
{
	out_bool(out, "protecting", protection->protecting);
	out_bool(out, "notification", protection->notification);
	out_bool(out, "operational", protection->operational);
	show_scheme(out, "recovery", protection->scheme);
	show_scheme(out, "segment_recovery", protection->segment_scheme);
	out_bool(out, "in_place", protection->in_place);
	out_bool(out, "required", protection->required);
}

void decode_association(struct out *out, const struct rsvp_association *association)
{
	static const char *const words[] = {
		[RSVP_ASSOCIATION_RECOVERY] = "recovery",
		[RSVP_ASSOCIATION_SHARING] = "resource-sharing",
	};

	out_num_as(out, "type", association->type,
		   association->type < ARRAY_SIZE(words) ? words[association->type] : NULL);
	out_num(out, "id", association->id);
	decode_addr(out, "source", &association->source);
}
