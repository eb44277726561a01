// SPDX-License-Identifier: GPL-2.0
/* Lists of labels: a link's channels, and label sets. */
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "lib/objects.h"
#include "lib/output.h"

#define ROW(member, type, attr) \
	FIELD(struct label_range, member, type, RSVP_A_LABEL_RANGE_##attr, 0)

static const struct field range_fields[] = {
	ROW(first, number, FIRST),
	ROW(last, number, LAST),
	ROW(exclude, flag, EXCLUDE),
};

const struct schema label_range_schema = SCHEMA(struct label_range, range_fields);

static bool range_begins(const char *word)
{
	return isdigit((unsigned char)*word) || !strcmp(word, "exclude");
}

static void range_write(const struct field *field, const void *val, FILE *file)
{
	const struct label_range *range = val;
	char buf[VALUE_SIZE];

	fprintf(file, "%s%s", range->exclude.v ? "exclude " : "",
		label_range_format(buf, range->first.v, range->last.v, SWITCHING_LSC));
}

static void range_show(const struct field *field, const void *val, const char *key,
		       struct out *out)
{
	const struct label_range *range = val;
	char buf[VALUE_SIZE];

	if (out_is_json(out))
		type_record.show(field, val, key, out);
	else
		out_fmt(out, key, "%s%s", range->exclude.v ? "exclude " : "",
			label_range_format(buf, range->first.v, range->last.v, out_switching(out)));
}

const struct type type_ranges = {
	.kind = KIND_RECORD,
	.expects = "labels or rising ranges, such as 1-40, 193.1THz-193.5THz or 193.15THz/50GHz",
	.write = range_write,
	.show = range_show,
	.begins = range_begins,
};

static int add_run(const struct field *field, void *record, struct label_run run, bool exclude,
		   struct fault *fault)
{
	for (uint64_t first = run.first; first <= run.last; first += run.step) {
		struct label_range *range;

		if (field_count(field, record) == field->max_items)
			return fault_set(fault, EINVAL, "\"%s\" takes at most %u entries",
					 field->word, field->max_items);
		range = field_add(field, record);
		if (!range)
			return fault_no_memory(fault);
		range->first = VAL_NUM(first);
		range->last = VAL_NUM(run.step == 1 ? run.last : first);
		if (exclude)
			range->exclude = VAL_NUM(1);
		if (run.step == 1)
			break;
	}
	return 0;
}

static int ranges_parse(const struct field *field, struct words *words, void *record,
			struct fault *fault)
{
	int err = 0;

	if (words->n && !strcmp(words_peek(words), "none"))
		return field_parse(field, words, record, fault);
	do {
		bool exclude = field->phrase == &phrase_label_set && words->n &&
			       !strcmp(words_peek(words), "exclude") && words_next(words);
		const char *word = words_next(words);
		struct label_run runs[2];
		int n = word ? label_range_parse(word, runs) : -EINVAL;

		if (n < 0)
			return field_refuse(field, word, fault);
		for (int i = 0; !err && i < n; i++)
			err = add_run(field, record, runs[i], exclude, fault);
	} while (!err && words->n && range_begins(words_peek(words)));
	return err;
}

const struct phrase phrase_label_set = {
	.one_row = true,
	.parse = ranges_parse,
	.write = field_write,
};

static int compare_ranges(const void *a, const void *b)
{
	const struct label_range *x = a, *y = b;

	return (x->first.v > y->first.v) - (x->first.v < y->first.v);
}

/* Sorted and joined as the kernel gives them back, so that the two compare equal. */
static int channels_parse(const struct field *field, struct words *words, void *record,
			  struct fault *fault)
{
	struct val_list *list = field_value(field, record);
	int err = ranges_parse(field, words, record, fault);
	struct label_range *ranges = list->items, *kept = ranges;
	uint64_t total = 0;

	if (err || !list->n)
		return err;
	qsort(ranges, list->n, sizeof(*ranges), compare_ranges);
	for (uint32_t i = 1; i < list->n; i++) {
		if (ranges[i].first.v > kept->last.v + 1)
			*++kept = ranges[i];
		else if (ranges[i].last.v > kept->last.v)
			kept->last = ranges[i].last;
	}
	list->n = kept - ranges + 1;

	for (uint32_t i = 0; i < list->n; i++)
		total += ranges[i].last.v - ranges[i].first.v + 1;
	if (total > CHANNELS_MAX)
		return fault_set(fault, EINVAL, "too many \"%s\"; expected at most %u",
				 field->word, CHANNELS_MAX);
	return 0;
}

const struct phrase phrase_channels = {
	.one_row = true,
	.parse = channels_parse,
	.write = field_write,
};
