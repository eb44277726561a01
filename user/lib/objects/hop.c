// SPDX-License-Identifier: GPL-2.0
/* The hops of explicit and recorded routes. */
#include <string.h>

#include "lib/objects.h"
#include "lib/output.h"

/* A configured hop's attributes are the first six of one from the wire. */
#define SAME(attr)	(RSVP_A_HOP_##attr - RSVP_A_ROUTE_HOP_##attr == 0)
_Static_assert(SAME(ADDRESS) && SAME(PREFIX_LEN) && SAME(LOOSE) && SAME(INTERFACE) &&
	       SAME(LABEL) && SAME(UPSTREAM_LABEL), "one schema reads both");

#define ROW(member, type, attr, ...) \
	FIELD(struct hop, member, type, RSVP_A_ROUTE_HOP_##attr, __VA_ARGS__)

static const struct field hop_fields[] = {
	ROW(address, prefix, ADDRESS, F_BARE, .word = "hop", .extra_attr = RSVP_A_HOP_PREFIX_LEN),
	ROW(loose, flag, LOOSE, 0),
	ROW(interface, number, INTERFACE, 0, .word = "interface"),
	ROW(label, label, LABEL, 0, .word = "label"),
	ROW(upstream_label, label, UPSTREAM_LABEL, 0, .word = "upstream-label"),
	ROW(long_label, long_label, LONG_LABEL, 0, .schema = &long_label_schema),
	ROW(long_upstream_label, long_label, LONG_UPSTREAM_LABEL, 0, .schema = &long_label_schema),
	ROW(flags, mask, FLAGS, F_QUIET, .initial = "0"),
	ROW(as_number, number, AS_NUMBER, 0),
	ROW(unknown_type, number, UNKNOWN_TYPE, 0),
};

const struct schema hop_schema = SCHEMA(struct hop, hop_fields);

static bool hop_begins(const char *word)
{
	return !strcmp(word, "loose") || !strcmp(word, "strict") || type_prefix.begins(word);
}

static int hop_parse(const struct field *field, struct words *words, void *val,
		     struct fault *fault)
{
	const char *word = words_next(words);
	struct hop *hop = val;

	if (word && !strcmp(word, "loose"))
		hop->loose = VAL_NUM(1);
	if (word && (hop->loose.set || !strcmp(word, "strict")))
		word = words_next(words);
	if (!word || prefix_parse(word, &hop->address))
		return field_refuse(field, word, fault);
	return record_parse_options(&hop_schema, words, hop, fault);
}

static void hop_write(const struct field *field, const void *val, FILE *file)
{
	const struct hop *hop = val;
	char buf[VALUE_SIZE];

	fprintf(file, "%s%s", hop->loose.v ? "loose " : "", addr_format(buf, &hop->address));
	record_write_options(&hop_schema, hop, file);
}

/* Text has a hop as a command spells it, then what a router recorded with it. */
static void hop_show(const struct field *field, const void *val, const char *key,
		     struct out *out)
{
	const struct hop *hop = val;
	char buf[VALUE_SIZE];

	out_record(out, key, OUT_LINE);
	if (out_is_json(out)) {
		record_show(&hop_schema, hop, 0, 0, out);
	} else {
		struct hop recorded = *hop;

		if (hop->address.set)
			out_fmt(out, NULL, "%s%s", hop->loose.v ? "loose " : "",
				addr_format(buf, &hop->address));
		recorded.address.set = false;
		recorded.loose.set = false;
		record_show(&hop_schema, &recorded, 0, 0, out);
	}
	out_end(out);
}

const struct type type_hop = {
	.kind = KIND_RECORD,
	.syntax = "HOPS",
	.expects = "hops, each an address or prefix with \"loose\" before it or not",
	.parse = hop_parse,
	.write = hop_write,
	.show = hop_show,
	.begins = hop_begins,
};
