// SPDX-License-Identifier: GPL-2.0
/* The words and records of segment recovery. */
#include <errno.h>
#include <string.h>

#include "lib/objects.h"

#define ROW(member, type, attr, ...) \
	FIELD(struct segment, member, type, RSVP_A_SEGMENT_##attr, __VA_ARGS__)

/* A segment cannot have the first of the choices, "none". */
static const struct field segment_fields[] = {
	ROW(type, choice, TYPE, F_SETTING, .word = "segment", .choices = recovery_choices + 1),
	ROW(hops, hop, HOP, F_SETTING | F_LIST | F_REQUIRED, .word = "segment",
	    .schema = &hop_schema, .max_items = RSVP_HOPS_MAX),
	ROW(required, flag, REQUIRED, F_SETTING),
};

const struct schema segment_schema = SCHEMA(struct segment, segment_fields);

#define RECORDED(member, type, attr, ...) \
	FIELD(struct recorded_segment, member, type, RSVP_A_RECORDED_SEGMENT_##attr, __VA_ARGS__)

static const struct field recorded_fields[] = {
	RECORDED(type, choice, TYPE, 0, .choices = recovery_choices),
	RECORDED(active, flag, ACTIVE, 0),
	RECORDED(route, hop, HOP, F_LIST, .schema = &hop_schema),
};

const struct schema recorded_segment_schema = SCHEMA(struct recorded_segment, recorded_fields);

static bool take_word(struct words *words, const char *word)
{
	return words->n && !strcmp(words_peek(words), word) && words_next(words);
}

static int segment_parse(const struct field *field, struct words *words, void *val,
			 struct fault *fault)
{
	struct segment *segment = val;
	char hop[VALUE_SIZE];
	int err = field_parse(&segment_fields[0], words, segment, fault);

	if (err || take_word(words, "dynamic"))
		return err;
	err = field_parse(&segment_fields[1], words, segment, fault);
	if (err && segment->hops.n == 1)
		fault_append(fault, ", or dynamic");
	if (err)
		return err;
	if (segment->hops.n < 2)
		return fault_set(fault, EINVAL,
				 "the segment ends after \"%s\"; expected its merge node too",
				 addr_format(hop, &((struct hop *)segment->hops.items)->address));
	if (take_word(words, "required"))
		segment->required = VAL_NUM(1);
	return 0;
}

static void segment_write(const struct field *field, const void *val, FILE *file)
{
	const struct segment *segment = val;

	field_write(&segment_fields[0], segment, file);
	fputs(segment->hops.n ? " " : " dynamic", file);
	field_write(&segment_fields[1], segment, file);
	if (segment->required.v)
		fputs(" required", file);
}

const struct type type_segment = {
	.kind = KIND_RECORD,
	.syntax = "TYPE HOPS [required]|TYPE dynamic|none",
	.expects = "a type of recovery, and then hops or dynamic",
	.parse = segment_parse,
	.write = segment_write,
};
