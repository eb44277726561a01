// SPDX-License-Identifier: GPL-2.0
/* The words of generalized LSPs: what they ask for, and their labels. */
#include <errno.h>
#include <string.h>

#include "lib/objects.h"
#include "lib/output.h"

#define LABEL_TEXT_SIZE	1024

enum { BAND_ID, BAND_START, BAND_END, BAND_WORDS };

/* RFC 3471 3.1.1 */
const struct choice switching_choices[] = {
	{ "psc", SWITCHING_PSC }, { "psc2", 2 }, { "psc3", 3 }, { "psc4", SWITCHING_PSC4 },
	{ "l2sc", SWITCHING_L2SC }, { "tdm", SWITCHING_TDM }, { "lsc", SWITCHING_LSC },
	{ "fsc", SWITCHING_FSC },
	{}
};

const struct choice encoding_choices[] = {
	{ "packet", 1 }, { "ethernet", 2 }, { "pdh", 3 }, { "sdh", 5 }, { "digital-wrapper", 7 },
	{ "lambda", 8 }, { "fiber", 9 }, { "fiber-channel", 11 },
	{}
};

const struct choice gpid_choices[] = {
	{ "unknown", 0 }, { "ethernet", 33 }, { "sdh", 34 }, { "lambda", 37 },
	{ "ipv4", 0x0800 }, { "ipv6", 0x86dd }, { "mpls", 0x8847 },
	{}
};

/* The numbers of the bits (RFC 3471 7.1). */
const struct choice protection_choices[] = {
	{ "extra-traffic", 0 }, { "unprotected", 1 }, { "shared", 2 }, { "1:1", 3 }, { "1+1", 4 },
	{ "enhanced", 5 },
	{}
};

static char *spell(char *buf, uint32_t label, unsigned int switching)
{
	const char *name = choice_word(label_choices, label);

	if (!name || switching_is_circuit(switching))
		return label_describe(buf, label, switching);
	snprintf(buf, VALUE_SIZE, "%s", name);
	return buf;
}

static int word_label_parse(const struct field *field, struct words *words, void *val,
			    struct fault *fault)
{
	const char *word = words_next(words);
	uint32_t label;

	if (!word || label_parse(word, &label))
		return field_refuse(field, word, fault);
	*(struct val_num *)val = VAL_NUM(label);
	return 0;
}

static void word_label_write(const struct field *field, const void *val, FILE *file)
{
	char buf[VALUE_SIZE];

	fputs(label_format(buf, ((const struct val_num *)val)->v, SWITCHING_LSC), file);
}

static void word_label_show(const struct field *field, const void *val, const char *key,
			    struct out *out)
{
	uint32_t label = ((const struct val_num *)val)->v;
	char buf[VALUE_SIZE];

	out_num_as(out, key, label,
		   out_is_json(out) ? NULL : spell(buf, label, out_switching(out)));
}

const struct type type_label = {
	.kind = KIND_NUM,
	.size = 4,
	.syntax = "LABEL",
	.expects = "a number, a point of a grid (193.1THz, 193.15THz/50GHz, 1471nm) or S,U,K,L,M",
	.parse = word_label_parse,
	.write = word_label_write,
	.show = word_label_show,
};

static const struct field long_label_fields[] = {
	FIELD(struct long_label, words, text, RSVP_A_GENERALIZED_LABEL_WORDS, F_BINARY),
	FIELD(struct long_label, waveband, flag, RSVP_A_GENERALIZED_LABEL_WAVEBAND, 0),
};

const struct schema long_label_schema = SCHEMA(struct long_label, long_label_fields);

uint32_t long_label_word(const struct long_label *label, size_t index)
{
	uint32_t word;

	memcpy(&word, label->words.s + index * sizeof(word), sizeof(word));
	return word;
}

static bool is_band(const struct long_label *label)
{
	return label->waveband.v && long_label_length(label) == BAND_WORDS;
}

static bool is_mirrored(const struct long_label *band)
{
	return long_label_word(band, BAND_START) > long_label_word(band, BAND_END);
}

static void long_label_text(char *text, const struct long_label *label, unsigned int switching)
{
	char a[VALUE_SIZE], b[VALUE_SIZE];
	size_t i, len = 0;

	if (is_band(label)) {
		snprintf(text, LABEL_TEXT_SIZE, "waveband %u %s-%s%s",
			 long_label_word(label, BAND_ID),
			 spell(a, long_label_word(label, BAND_START), switching),
			 spell(b, long_label_word(label, BAND_END), switching),
			 is_mirrored(label) ? " mirrored" : "");
		return;
	}
	for (i = 0; i < long_label_length(label) && len < LABEL_TEXT_SIZE - 2 * VALUE_SIZE; i++)
		len += snprintf(text + len, LABEL_TEXT_SIZE - len, "%s%s", i ? "+" : "",
				spell(a, long_label_word(label, i), switching));
	snprintf(text + len, LABEL_TEXT_SIZE - len, "%s",
		 i < long_label_length(label) ? "+..." : "");
}

static void long_label_show(const struct field *field, const void *val, const char *key,
			    struct out *out)
{
	const struct long_label *label = val;
	char text[LABEL_TEXT_SIZE];

	long_label_text(text, label, out_switching(out));
	if (!out_is_json(out)) {
		out_str(out, key, text);
		return;
	}
	out_record(out, key, OUT_LINE);
	out_list(out, "words", OUT_LINE);
	for (size_t i = 0; i < long_label_length(label); i++)
		out_num(out, NULL, long_label_word(label, i));
	out_end(out);
	out_bool(out, "waveband", is_band(label));
	if (is_band(label))
		out_bool(out, "mirrored", is_mirrored(label));
	out_str(out, "text", text);
	out_end(out);
}

const struct type type_long_label = {
	.kind = KIND_RECORD,
	.show = long_label_show,
};

#define WAY(member, type, attr, ...) \
	FIELD(struct way, member, type, RSVP_A_WAY_##attr, __VA_ARGS__)

static const struct field way_fields[] = {
	WAY(ifname_in, dev, IFINDEX_IN, 0),
	WAY(label_in, long_label, LABEL_IN, 0, .schema = &long_label_schema),
	WAY(ifname_out, dev, IFINDEX_OUT, 0),
	WAY(label_out, long_label, LABEL_OUT, 0, .schema = &long_label_schema),
	WAY(connect_id, number, CONNECT_ID, 0),
	WAY(connected, flag, CONNECTED, 0, YES_NO),
	WAY(packets, number, PACKETS, 0),
	WAY(bytes, number, BYTES, 0),
};

const struct schema way_schema = SCHEMA(struct way, way_fields);

/* RFC 4606 2.1, by SDH's names and then by SONET's. */
const struct choice signal_choices[] = {
	{ "vc-11", 1 }, { "vc-12", 2 }, { "vc-2", 4 }, { "vc-3", 5 }, { "vc-4", 6 },
	{ "stm-0", 7 }, { "stm-1", 8 }, { "stm-4", 9 }, { "stm-16", 10 }, { "stm-64", 11 },
	{ "stm-256", 12 }, { "vc-3-au-3", 20 },
	{ "vt1.5", 1 }, { "vt2", 2 }, { "vt3", 3 }, { "vt6", 4 }, { "sts-1-spe", 5 },
	{ "sts-3c-spe", 6 }, { "sts-1", 7 }, { "sts-3", 8 }, { "sts-12", 9 }, { "sts-48", 10 },
	{ "sts-192", 11 }, { "sts-768", 12 },
	{}
};

#define SONET(member, type, attr, flags, ...) \
	FIELD(struct sonet, member, type, RSVP_A_SONET_##attr, F_QUIET | (flags), __VA_ARGS__)

static const struct field sonet_fields[] = {
	SONET(type, choice, SIGNAL_TYPE, F_U8 | F_BARE, .word = "signal",
	      .choices = signal_choices),
	SONET(rcc, mask, RCC, F_U8, .initial = "0"),
	SONET(contiguous, number, NCC, F_U16, .word = "contiguous", .initial = "0"),
	SONET(virtual, number, NVC, F_U16, .word = "virtual", .initial = "0"),
	SONET(multiplier, number, MULTIPLIER, F_U16, .word = "multiplier", .initial = "1",
	      .min = 1),
	SONET(transparency, mask, TRANSPARENCY, 0, .word = "transparency", .initial = "0"),
	SONET(profile, number, PROFILE, 0, .word = "profile", .initial = "0"),
};

const struct schema sonet_schema = SCHEMA(struct sonet, sonet_fields);

static int sonet_parse(const struct field *field, struct words *words, void *val,
		       struct fault *fault)
{
	struct sonet *sonet = val;
	int err = field_parse(sonet_fields, words, sonet, fault) ?:
		  record_parse_options(&sonet_schema, words, sonet, fault);

	/* Only the standard kind of contiguous concatenation is defined. */
	sonet->rcc = VAL_NUM(!!sonet->contiguous.v);
	if (!err && record_fill_defaults(&sonet_schema, sonet))
		return fault_no_memory(fault);
	return err;
}

static void sonet_write(const struct field *field, const void *val, FILE *file)
{
	field_write(sonet_fields, val, file);
	record_write_options(&sonet_schema, val, file);
}

static void line_show(const struct field *field, const void *val, const char *key,
		      struct out *out)
{
	out_record(out, key, OUT_LINE);
	record_show(field->schema, val, 0, 0, out);
	out_end(out);
}

const struct type type_sonet = {
	.kind = KIND_RECORD,
	.syntax = "TYPE [contiguous N] [virtual N] [multiplier N] [transparency MASK] [profile N]",
	.parse = sonet_parse,
	.write = sonet_write,
	.show = line_show,
};

const struct type type_way = {
	.kind = KIND_RECORD,
	.show = line_show,
};
