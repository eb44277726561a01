// SPDX-License-Identifier: GPL-2.0
/* Labels in all their forms, and the other objects of RFC 3473 and RFC 4606. */
#include "rsvp/decode/decoder.h"

#include "lib/objects.h"

static void show_meaning(struct out *out, const char *key, u32 label)
{
	char buf[VALUE_SIZE];

	out_num_as(out, key, label, label_describe(buf, label, out_switching(out)));
}

void decode_label_words(struct out *out, u8 ctype, const u8 *data, u32 n)
{
	const __be32 *words = (const __be32 *)data;

	if (ctype == RSVP_CTYPE_LABEL_WAVEBAND && n == RSVP_BAND_WORDS) {
		u32 start = be32_to_cpu(words[RSVP_BAND_START]);
		u32 end = be32_to_cpu(words[RSVP_BAND_END]);

		out_num(out, "waveband", be32_to_cpu(words[RSVP_BAND_ID]));
		show_meaning(out, "start", start);
		show_meaning(out, "end", end);
		out_bool(out, "mirrored", start > end);
	} else if (n == 1) {
		show_meaning(out, "label", be32_to_cpu(*words));
	} else {
		out_list(out, "labels", OUT_LINE);
		for (u32 i = 0; i < n; i++)
			show_meaning(out, NULL, be32_to_cpu(words[i]));
		out_end(out);
	}
}

void decode_label(struct out *out, const struct rsvp_obj *obj)
{
	decode_label_words(out, obj->ctype, obj->body, rsvp_label_words(obj));
}

void decode_label_set(struct out *out, const struct rsvp_obj *obj)
{
	static const char *const actions[] = {
		[RSVP_SET_INCLUDE_LIST] = "include-list",
		[RSVP_SET_EXCLUDE_LIST] = "exclude-list",
		[RSVP_SET_INCLUDE_RANGE] = "include-range",
		[RSVP_SET_EXCLUDE_RANGE] = "exclude-range",
	};
	struct rsvp_objs only = { (const u8 *)obj, rsvp_obj_len(obj) };
	struct rsvp_label_set set = rsvp_label_set_in(only, obj->class_num);
	struct rsvp_label_range range;
	char buf[VALUE_SIZE];

	if (rsvp_obj_body_len(obj) && obj->body[0] < ARRAY_SIZE(actions))
		out_str(out, "action", actions[obj->body[0]]);
	out_list(out, "labels", OUT_LINE);
	while (rsvp_label_set_next(&set, &range)) {
		if (!out_is_json(out)) {
			out_str(out, NULL, label_range_format(buf, range.first, range.last,
							      out_switching(out)));
			continue;
		}
		out_record(out, NULL, OUT_LINE);
		out_num(out, "first", range.first);
		out_num(out, "last", range.last);
		out_end(out);
	}
	out_end(out);
}

void decode_generalized_request(struct out *out, const struct rsvp_label_request *request)
{
	out_set_switching(out, request->switching);
	out_num_as(out, "encoding", request->encoding,
		   choice_word(encoding_choices, request->encoding));
	out_num_as(out, "switching", request->switching,
		   choice_word(switching_choices, request->switching));
	out_num_as(out, "gpid", request->l3pid, choice_word(gpid_choices, request->l3pid));
}

void decode_protection(struct out *out, const struct rsvp_obj *obj)
{
	struct rsvp_protection protection = rsvp_get_protection(obj);

	out_bool(out, "secondary", rsvp_obj_word(obj, 0) >> 31);
	if (rsvp_protection_is_recovery(obj))
		decode_recovery(out, &protection);
	out_list(out, "link_protection", OUT_LINE);
	for (const struct choice *kind = protection_choices; kind->word; kind++)
		if (rsvp_get_link_flags(obj) & BIT(kind->v))
			out_str(out, NULL, kind->word);
	out_end(out);
}

void decode_sonet(struct out *out, const struct rsvp_obj *obj)
{
	struct rsvp_sonet sonet;

	rsvp_get_sonet(obj, &sonet);
	out_set_switching(out, SWITCHING_TDM);
	out_num_as(out, "signal", sonet.signal, choice_word(signal_choices, sonet.signal));
	out_hex(out, "rcc", sonet.rcc);
	out_num(out, "contiguous", sonet.ncc);
	out_num(out, "virtual", sonet.nvc);
	out_num(out, "multiplier", sonet.multiplier);
	out_hex(out, "transparency", sonet.transparency);
	out_num(out, "profile", sonet.profile);
}

void decode_if_id(struct out *out, const struct rsvp_obj *obj)
{
	struct rsvp_if_id id;

	rsvp_get_if_id(obj, &id);
	if (id.types & (BIT(RSVP_IF_ID_IPV4) | BIT(RSVP_IF_ID_IPV6)))
		decode_addr(out, "link", &id.addr);
	if (id.types >= BIT(RSVP_IF_ID_INDEX))
		decode_addr(out, "router", &id.router);
	if (id.types & BIT(RSVP_IF_ID_INDEX))
		out_num(out, "interface", id.index);
	if (id.types & BIT(RSVP_IF_ID_DOWNSTREAM))
		out_num(out, "downstream_component", id.downstream);
	if (id.types & BIT(RSVP_IF_ID_UPSTREAM))
		out_num(out, "upstream_component", id.upstream);
}
