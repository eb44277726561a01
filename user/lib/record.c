// SPDX-License-Identifier: GPL-2.0
/* What can be done with any record, given its schema. */
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "lib/output.h"
#include "lib/record.h"

static size_t item_size(const struct field *field)
{
	static const size_t sizes[] = {
		[KIND_NUM] = sizeof(struct val_num),
		[KIND_ADDR] = sizeof(struct val_addr),
		[KIND_TEXT] = sizeof(struct val_text),
		[KIND_DEV] = sizeof(struct val_dev),
	};

	return field->type->kind == KIND_RECORD ? field->schema->size : sizes[field->type->kind];
}

uint32_t field_count(const struct field *field, const void *record)
{
	const struct val_list *list = field_value(field, record);

	return field->flags & F_LIST ? list->n : field_is_set(field, record);
}

void *field_item(const struct field *field, const void *record, uint32_t index)
{
	const struct val_list *list = field_value(field, record);

	if (field->flags & F_LIST)
		return (char *)list->items + index * item_size(field);
	return field_value(field, record);
}

void *field_add(const struct field *field, void *record)
{
	struct val_head *item = field_value(field, record);

	if (field->flags & F_LIST)
		item = val_list_add(field_value(field, record), item_size(field));
	else if (item->set)
		field_clear(field, record);
	if (item)
		item->set = true;
	return item;
}

unsigned int field_attr_size(const struct field *field)
{
	if (field->flags & F_U16)
		return sizeof(uint16_t);
	if (field->flags & (F_U8 | F_U64))
		return field->flags & F_U8 ? sizeof(uint8_t) : sizeof(uint64_t);
	return field->type->size;
}

static void field_release(const struct field *field, void *record)
{
	for (uint32_t i = 0; i < field_count(field, record); i++) {
		void *item = field_item(field, record, i);

		if (field->type->kind == KIND_TEXT)
			free(((struct val_text *)item)->s);
		else if (field->type->kind == KIND_RECORD)
			record_clear(field->schema, item);
		else
			break;
	}
	if (field->flags & F_LIST)
		free(((struct val_list *)field_value(field, record))->items);
}

static size_t value_size(const struct field *field)
{
	return field->flags & F_LIST ? sizeof(struct val_list) : item_size(field);
}

void field_clear(const struct field *field, void *record)
{
	field_release(field, record);
	memset(field_value(field, record), 0, value_size(field));
}

void field_move(const struct field *field, void *to, void *from)
{
	field_release(field, to);
	memcpy(field_value(field, to), field_value(field, from), value_size(field));
	memset(field_value(field, from), 0, value_size(field));
}

void *record_new(const struct schema *schema)
{
	return calloc(1, schema->size);
}

void record_clear(const struct schema *schema, void *record)
{
	const struct field *field;

	schema_for_each(field, schema)
		if (field_is_set(field, record))
			field_release(field, record);
	memset(record, 0, schema->size);
}

void record_free(const struct schema *schema, void *record)
{
	if (record)
		record_clear(schema, record);
	free(record);
}

static int record_copy(const struct schema *schema, void *to, const void *from);

static int item_copy(const struct field *field, void *to, const void *from)
{
	const struct val_text *text = from;

	if (field->type->kind == KIND_TEXT)
		return val_text_set(to, text->s, text->len);
	if (field->type->kind == KIND_RECORD)
		return record_copy(field->schema, to, from);
	memcpy(to, from, item_size(field));
	return 0;
}

static int record_copy(const struct schema *schema, void *to, const void *from)
{
	const struct field *field;

	schema_for_each(field, schema) {
		for (uint32_t i = 0; i < field_count(field, from); i++) {
			void *item = field_add(field, to);

			if (!item || item_copy(field, item, field_item(field, from, i)))
				return -ENOMEM;
		}
		*field_head(field, to) = *field_head(field, from);
	}
	return 0;
}

void *record_dup(const struct schema *schema, const void *record)
{
	void *copy = record_new(schema);

	if (copy && record_copy(schema, copy, record)) {
		record_free(schema, copy);
		return NULL;
	}
	return copy;
}

static bool text_equal(const struct val_text *a, const struct val_text *b)
{
	return a->len == b->len && !memcmp(a->s, b->s, a->len);
}

static bool item_equal(const struct field *field, const void *a, const void *b)
{
	switch (field->type->kind) {
	case KIND_NUM:
		return ((const struct val_num *)a)->v == ((const struct val_num *)b)->v;
	case KIND_ADDR:
		return addr_equal(a, b);
	case KIND_TEXT:
		return text_equal(a, b);
	case KIND_DEV:
		return !strcmp(((const struct val_dev *)a)->name,
			       ((const struct val_dev *)b)->name);
	default:
		return record_equal(field->schema, a, b, ~0U);
	}
}

bool field_equal(const struct field *field, const void *a, const void *b)
{
	uint32_t n = field_count(field, a);

	if (n != field_count(field, b))
		return false;
	for (uint32_t i = 0; i < n; i++)
		if (!item_equal(field, field_item(field, a, i), field_item(field, b, i)))
			return false;
	return true;
}

static bool field_has_any(const struct field *field, unsigned int flags)
{
	return flags == ~0U || field->flags & flags;
}

bool record_equal(const struct schema *schema, const void *a, const void *b,
		  unsigned int flags)
{
	const struct field *field;

	schema_for_each(field, schema)
		if (field_has_any(field, flags) && !field_equal(field, a, b))
			return false;
	return true;
}

/* A hidden filter is the kernel's to apply: no record has a value for it. */
bool record_matches(const struct schema *schema, const void *record, const void *filter)
{
	const struct field *field;

	schema_for_each(field, schema)
		if (field->flags & (F_KEY | F_FILTER) && !(field->flags & F_HIDDEN) &&
		    field_is_set(field, filter) && !field_equal(field, record, filter))
			return false;
	return true;
}

static int parse_initial(const struct field *field, void *val)
{
	char *word = (char *)field->initial;
	struct words words = { &word, 1 };
	struct fault fault;

	return field->type->parse(field, &words, val, &fault);
}

bool field_is_default(const struct field *field, const void *record)
{
	union {
		struct val_num num;
		struct val_addr addr;
		struct val_text text;
		struct val_dev dev;
	} initial;
	bool same;

	if (!field_count(field, record))
		return true;
	memset(&initial, 0, sizeof(initial));
	if (!field->initial || field->flags & F_LIST || field->type->kind == KIND_RECORD ||
	    parse_initial(field, &initial))
		return false;
	same = item_equal(field, field_value(field, record), &initial);
	if (field->type->kind == KIND_TEXT)
		free(initial.text.s);
	return same;
}

int record_fill_defaults(const struct schema *schema, void *record)
{
	const struct field *field;

	schema_for_each(field, schema) {
		void *item;

		if (!field->initial || field_is_set(field, record))
			continue;
		field_clear(field, record);
		item = field_add(field, record);
		if (!item || parse_initial(field, item))
			return -ENOMEM;
	}
	return 0;
}

unsigned int record_subtract(const struct schema *schema, void *want, const void *have)
{
	const struct field *field;
	unsigned int left = 0;

	schema_for_each(field, schema) {
		bool given = field_is_set(field, want);

		if (field->flags & F_FIXED)
			field_clear(field, want);
		if (!(field->flags & F_SETTING))
			continue;
		if (given ? field_equal(field, want, have) : field_is_default(field, have)) {
			field_clear(field, want);
			continue;
		}
		field_head(field, want)->reset = !given;
		left++;
	}
	return left;
}

static int item_parse(const struct field *field, struct words *words, void *record,
		      struct fault *fault)
{
	void *item;

	if (field->max_items && field_count(field, record) == field->max_items)
		return fault_set(fault, EINVAL, "\"%s\" is one too many: \"%s\" takes at most %u",
				 words_peek(words) ?: "", field->word, field->max_items);
	item = field_add(field, record);
	if (!item)
		return fault_no_memory(fault);
	return field->type->parse(field, words, item, fault);
}

static bool item_begins(const struct field *field, const char *word)
{
	if (!(field->flags & F_SPACED))
		return field->type->begins && field->type->begins(word);
	for (const struct choice *choice = field->choices; choice && choice->word; choice++)
		if (!strcasecmp(word, choice->word))
			return true;
	return isdigit((unsigned char)*word);
}

int field_parse(const struct field *field, struct words *words, void *record,
		struct fault *fault)
{
	int err;

	if (!(field->flags & F_LIST))
		return item_parse(field, words, record, fault);

	if (words->n && !strcmp(words_peek(words), "none") && !(field->flags & F_REQUIRED)) {
		words_next(words);
		field_clear(field, record);
		field_head(field, record)->set = true;
		return 0;
	}
	do {
		err = item_parse(field, words, record, fault);
	} while (!err && words->n && item_begins(field, words_peek(words)));
	return err;
}

void field_write(const struct field *field, const void *record, FILE *file)
{
	if (field_is_set(field, record) && !field_count(field, record))
		fputs("none", file);
	for (uint32_t i = 0; i < field_count(field, record); i++) {
		if (i && (field->type->begins || field->flags & F_SPACED))
			fputc(' ', file);
		else if (i)
			fprintf(file, " %s ", field->word);
		field->type->write(field, field_item(field, record, i), file);
	}
}

static const struct field *option_named(const struct schema *schema, const char *word)
{
	const struct field *field;

	schema_for_each(field, schema)
		if (word && field->word && !(field->flags & F_BARE) && !strcmp(field->word, word))
			return field;
	return NULL;
}

int record_parse_options(const struct schema *schema, struct words *words, void *record,
			 struct fault *fault)
{
	const struct field *field;
	int err = 0;

	while (!err && (field = option_named(schema, words_peek(words)))) {
		words_next(words);
		if (field_is_set(field, record))
			return fault_set(fault, EINVAL, "\"%s\" is given twice", field->word);
		err = field_parse(field, words, record, fault);
	}
	return err;
}

void record_write_options(const struct schema *schema, const void *record, FILE *file)
{
	const struct field *field;

	schema_for_each(field, schema) {
		if (!field->word || field->flags & F_BARE || field_is_default(field, record))
			continue;
		fprintf(file, " %s ", field->word);
		field_write(field, record, file);
	}
}

static void show_unset(const struct field *field, struct out *out)
{
	if (field->absent) {
		out_null(out, field->key, field->absent);
	} else if (!out_is_json(out)) {
		out_absent(out, field->key);
	} else if (field->flags & F_LIST) {
		out_list(out, field->key, OUT_LINE);
		out_end(out);
	} else if (field->type == &type_flag) {
		out_bool(out, field->key, false);
	}
}

void field_show(const struct field *field, const void *record, struct out *out)
{
	uint32_t n = field_count(field, record);
	bool one_a_line = field->type == &type_record;

	if (!n) {
		show_unset(field, out);
		return;
	}
	if (!(field->flags & F_LIST)) {
		field->type->show(field, field_value(field, record), field->key, out);
		return;
	}
	out_list(out, field->key, one_a_line ? OUT_BLOCK : OUT_LINE);
	for (uint32_t i = 0; i < n; i++)
		field->type->show(field, field_item(field, record, i), NULL, out);
	out_end(out);
}

void record_show(const struct schema *schema, const void *record,
		 unsigned int any, unsigned int none, struct out *out)
{
	const struct field *field;

	if (schema->switching)
		out_set_switching(out, schema->switching(record));
	schema_for_each(field, schema) {
		if (!field_has_any(field, any ?: ~0U) || field->flags & (none | F_HIDDEN))
			continue;
		if (field->flags & F_QUIET && !out_is_json(out) && field_is_default(field, record))
			continue;
		field_show(field, record, out);
	}
}
