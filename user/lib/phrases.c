// SPDX-License-Identifier: GPL-2.0
/* Keywords that give two numbers. */
#include <errno.h>
#include <string.h>

#include "lib/record.h"

static uint64_t half(const struct field *field, const void *record)
{
	return ((const struct val_num *)field_value(field, record))->v;
}

static int pair_parse(const struct field *field, struct words *words, void *record,
		      struct fault *fault)
{
	struct field second = field[1];
	int err;

	second.word = field->word;
	err = field_parse(field, words, record, fault) ?:
	      field_parse(&second, words, record, fault);
	if (err)
		fault_append(fault, ", in: %s %s", field->word, field->syntax);
	return err;
}

static void pair_write(const struct field *field, const void *record, FILE *file)
{
	field_write(field, record, file);
	fputc(' ', file);
	field_write(field + 1, record, file);
}

const struct phrase phrase_pair = {
	.parse = pair_parse,
	.write = pair_write,
};

/* The choices of the second row stand for the whole range: "off". */
static int range_parse(const struct field *field, struct words *words, void *record,
		       struct fault *fault)
{
	const char *word = words_next(words) ?: "";
	char copy[2 * VALUE_SIZE], *ends[2];
	struct words halves = { ends, 2 };
	int err;

	for (const struct choice *choice = field[1].choices; choice && choice->word; choice++) {
		if (strcmp(word, choice->word))
			continue;
		for (int i = 0; i < 2; i++)
			*(struct val_num *)field_value(field + i, record) = VAL_NUM(choice->v);
		return 0;
	}

	if (strlen(word) >= sizeof(copy) || !strchr(word, '-'))
		return fault_set(fault, EINVAL, "bad %s \"%.80s\"; expected %s", field->word,
				 word, field->syntax);
	ends[1] = memcpy(copy, word, strlen(word) + 1);
	ends[0] = strsep(&ends[1], "-");
	err = pair_parse(field, &halves, record, fault);
	if (err)
		return fault_prefix(fault, -err, "\"%s\": ", word);
	if (half(field, record) > half(field + 1, record))
		return fault_set(fault, EINVAL, "bad %s \"%s\"; the lower end comes first",
				 field->word, word);
	return 0;
}

static void range_write(const struct field *field, const void *record, FILE *file)
{
	if (!choice_word(field[1].choices, half(field + 1, record))) {
		field_write(field, record, file);
		fputc('-', file);
	}
	field_write(field + 1, record, file);
}

const struct phrase phrase_range = {
	.parse = range_parse,
	.write = range_write,
};
