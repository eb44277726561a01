// SPDX-License-Identifier: GPL-2.0
/* The common types of field: how each is parsed, written back and shown. */
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "lib/output.h"
#include "lib/record.h"

/* A type whose values are one word that stands for a number. */
struct spelling {
	const struct type *type;
	int (*parse)(const char *word, uint64_t *v);
	char *(*format)(char *buf, uint64_t v);
};

static int percent_parse(const char *word, uint64_t *v)
{
	char digits[VALUE_SIZE];
	size_t len = strlen(word);

	if (!len || len > sizeof(digits) || word[len - 1] != '%')
		return number_parse(word, v);
	memcpy(digits, word, len);
	digits[len - 1] = '\0';
	return number_parse(digits, v);
}

static char *percent_format(char *buf, uint64_t v)
{
	snprintf(buf, VALUE_SIZE, "%" PRIu64 "%%", v);
	return buf;
}

static char *mask_format(char *buf, uint64_t v)
{
	snprintf(buf, VALUE_SIZE, "%#" PRIx64, v);
	return buf;
}

static int date_ms_parse(const char *word, uint64_t *ms)
{
	int err = date_parse(word, ms);

	if (!err)
		*ms *= MS_PER_SECOND;
	return err;
}

static char *date_ms_format(char *buf, uint64_t ms)
{
	return date_format(buf, ms / MS_PER_SECOND);
}

static const struct spelling *spelling_of(const struct field *field)
{
	static const struct spelling spellings[] = {
		{ &type_number, number_parse, decimal_format },
		{ &type_rate, rate_parse, rate_format },
		{ &type_time, time_parse, time_format },
		{ &type_age, time_parse, age_format },
		{ &type_mask, number_parse, mask_format },
		{ &type_percent, percent_parse, percent_format },
		{ &type_date, date_ms_parse, date_ms_format },
	};

	for (size_t i = 0; i < ARRAY_SIZE(spellings); i++)
		if (spellings[i].type == field->type)
			return &spellings[i];
	return NULL;
}

static const struct choice *choices_of(const struct field *field)
{
	static const struct choice on_off[] = { { "on", 1 }, { "off", 0 }, {} };

	return field->choices ?: field->type == &type_switch ? on_off : NULL;
}

const char *choice_word(const struct choice *choices, uint64_t v)
{
	for (; choices && choices->word; choices++)
		if (choices->v == v)
			return choices->word;
	return NULL;
}

/* A rate's highest value is left to mean "unlimited". */
static uint64_t field_max(const struct field *field)
{
	unsigned int bits = 8 * field_attr_size(field);

	if (field->max)
		return field->max;
	return bits < 64 ? (UINT64_C(1) << bits) - 1 : UINT64_MAX - 1;
}

static void append_accepted(const struct field *field, bool with_range, struct fault *fault)
{
	const struct spelling *spelling = spelling_of(field);
	const struct choice *choice = choices_of(field);
	bool first = !field->type->expects;
	char min[VALUE_SIZE], max[VALUE_SIZE];

	fault_append(fault, "%s", field->type->expects ?: "");
	if (spelling && (with_range || field->max))
		fault_append(fault, " from %s to %s", spelling->format(min, field->min),
			     spelling->format(max, field_max(field)));
	if (field->type->kind == KIND_TEXT && field->max)
		fault_append(fault, " of at most %" PRIu64 " bytes", field->max);

	for (; choice && choice->word; choice++, first = false) {
		if (!first)
			fault_append(fault, choice[1].word ? ", " : " or ");
		fault_append(fault, "%s", choice->word);
	}
}

int field_refuse(const struct field *field, const char *word, struct fault *fault)
{
	if (word)
		fault_set(fault, EINVAL, "bad %s \"%.80s\"; expected ", field->word, word);
	else
		fault_set(fault, EINVAL, "\"%s\" lacks a value; expected ", field->word);
	append_accepted(field, false, fault);
	return -EINVAL;
}

static int num_parse(const struct field *field, struct words *words, void *val,
		     struct fault *fault)
{
	const struct spelling *spelling = spelling_of(field);
	const struct choice *choice = choices_of(field);
	const char *word = words_next(words);
	struct val_num *num = val;
	int err;

	num->set = true;
	for (; word && choice && choice->word; choice++) {
		if (!strcasecmp(word, choice->word)) {
			num->v = choice->v;
			return 0;
		}
	}

	err = word && spelling ? spelling->parse(word, &num->v) : -EINVAL;
	if (err == -EINVAL)
		return field_refuse(field, word, fault);
	if (!err && num->v >= field->min && num->v <= field_max(field))
		return 0;
	fault_set(fault, EINVAL, "%s \"%.80s\" is out of range; expected ",
		  field->word, word);
	append_accepted(field, true, fault);
	return -EINVAL;
}

/* A choice that is newer than this program comes out as its number. */
static const char *num_words(const struct field *field, uint64_t v, char *buf)
{
	const struct spelling *spelling = spelling_of(field);
	const char *word = choice_word(choices_of(field), v);

	return word ?: (spelling ? spelling->format : decimal_format)(buf, v);
}

static void num_write(const struct field *field, const void *val, FILE *file)
{
	const struct val_num *num = val;
	char buf[VALUE_SIZE];

	fputs(num_words(field, num->v, buf), file);
}

static void num_show(const struct field *field, const void *val, const char *key,
		     struct out *out)
{
	const struct val_num *num = val;
	char buf[VALUE_SIZE];

	if (field->type == &type_rate && num->v == RATE_UNLIMITED)
		out_rate(out, key, num->v);
	else if (out_is_json(out))
		out_num(out, key, num->v);
	else
		out_str(out, key, num_words(field, num->v, buf));
}

#define NUMBER_TYPE(bytes, placeholder, words) {			\
	.kind = KIND_NUM, .size = (bytes), .syntax = (placeholder),	\
	.expects = (words), .parse = num_parse, .write = num_write,	\
	.show = num_show }

const struct type type_number = NUMBER_TYPE(4, "N", "a number");
const struct type type_mask = NUMBER_TYPE(4, "MASK", "a bit mask (such as 0x11)");
const struct type type_percent = NUMBER_TYPE(4, "PERCENT", "a percentage");
const struct type type_rate = NUMBER_TYPE(8, "RATE", "a rate (such as 10mbit or 2.5gbit)");
const struct type type_time = NUMBER_TYPE(4, "TIME", "a time (such as 500ms, 30s or 20min)");
const struct type type_age = NUMBER_TYPE(8, "TIME", "a time");
const struct type type_date =
	NUMBER_TYPE(8, "DATE", "a date in UTC (such as 2030-01-31 or 2030-01-31T22:00:00Z)");

static void choice_show(const struct field *field, const void *val, const char *key,
			struct out *out)
{
	const struct val_num *num = val;
	char buf[VALUE_SIZE];

	out_str(out, key, num_words(field, num->v, buf));
}

const struct type type_choice = {
	.kind = KIND_NUM,
	.size = 4,
	.parse = num_parse,
	.write = num_write,
	.show = choice_show,
};

/* The choices number the bits. */
static void bits_show(const struct field *field, const void *val, const char *key,
		      struct out *out)
{
	const struct val_num *num = val;
	char buf[VALUE_SIZE];

	out_list(out, key, OUT_LINE);
	for (unsigned int bit = 0; bit < 64; bit++)
		if (num->v >> bit & 1)
			out_str(out, NULL, num_words(field, bit, buf));
	out_end(out);
}

static int bits_parse(const struct field *field, struct words *words, void *val,
		      struct fault *fault)
{
	struct val_num *bits = val, bit;
	struct words rest = *words;
	struct fault ignored;

	*bits = VAL_NUM(0);
	if (words->n && !strcmp(words_peek(words), "none")) {
		words_next(words);
		return 0;
	}
	while (!num_parse(field, &rest, &bit, &ignored)) {
		bits->v |= UINT64_C(1) << bit.v;
		*words = rest;
	}
	return bits->v ? 0 : field_refuse(field, words_peek(words), fault);
}

static void bits_write(const struct field *field, const void *val, FILE *file)
{
	uint64_t bits = ((const struct val_num *)val)->v;
	char buf[VALUE_SIZE];

	if (!bits)
		fputs("none", file);
	for (; bits; bits &= bits - 1)
		fprintf(file, "%s%s", num_words(field, __builtin_ctzll(bits), buf),
			bits & (bits - 1) ? " " : "");
}

const struct type type_bits = {
	.kind = KIND_NUM,
	.size = 4,
	.parse = bits_parse,
	.write = bits_write,
	.show = bits_show,
};

static void switch_show(const struct field *field, const void *val, const char *key,
			struct out *out)
{
	if (field->choices && !out_is_json(out))
		choice_show(field, val, key, out);
	else
		out_bool(out, key, ((const struct val_num *)val)->v);
}

const struct type type_switch = {
	.kind = KIND_NUM,
	.size = 1,
	.syntax = "on|off",
	.parse = num_parse,
	.write = num_write,
	.show = switch_show,
};

static int flag_parse(const struct field *field, struct words *words, void *val,
		      struct fault *fault)
{
	*(struct val_num *)val = VAL_NUM(1);
	return 0;
}

const struct type type_flag = {
	.kind = KIND_NUM,
	.syntax = "",
	.parse = flag_parse,
	.show = switch_show,
};

/* A switch that its keyword alone turns on. */
static int option_parse(const struct field *field, struct words *words, void *val,
			struct fault *fault)
{
	const char *word = words_peek(words) ?: "";
	bool off = !strcmp(word, "off");

	if (off || !strcmp(word, "on"))
		words_next(words);
	*(struct val_num *)val = VAL_NUM(!off);
	return 0;
}

const struct type type_option = {
	.kind = KIND_NUM,
	.size = 1,
	.syntax = "[off]",
	.parse = option_parse,
	.show = switch_show,
};

static int address_parse(const struct field *field, struct words *words, void *val,
			 struct fault *fault)
{
	const char *word = words_next(words);

	if (!word || (field->type == &type_prefix ? prefix_parse : addr_parse)(word, val))
		return field_refuse(field, word, fault);
	return 0;
}

static void address_write(const struct field *field, const void *val, FILE *file)
{
	char buf[VALUE_SIZE];

	fputs(addr_format(buf, val), file);
}

static void address_show(const struct field *field, const void *val, const char *key,
			 struct out *out)
{
	char buf[VALUE_SIZE];

	out_str(out, key, addr_format(buf, val));
}

/* No keyword looks like this, so a mistyped address is refused as an address. */
static bool address_begins(const char *word)
{
	return isdigit((unsigned char)*word) || strchr(word, ':');
}

#define ADDRESS_TYPE(placeholder, words) {				\
	.kind = KIND_ADDR, .syntax = (placeholder), .expects = (words),	\
	.parse = address_parse, .write = address_write,			\
	.show = address_show, .begins = address_begins }

const struct type type_addr = ADDRESS_TYPE("ADDR", "an IPv4 or IPv6 address");
const struct type type_prefix = ADDRESS_TYPE("PREFIX", "an IPv4 or IPv6 address or prefix");

int prefix_check(const struct val_addr *prefix, struct fault *fault)
{
	char buf[VALUE_SIZE];

	for (unsigned int bit = prefix->prefix_len; bit < 8 * sizeof(prefix->bytes); bit++)
		if (prefix->bytes[bit / 8] & 0x80 >> bit % 8)
			return fault_set(fault, EINVAL, "\"%s\" has bits set past its length",
					 addr_format(buf, prefix));
	return 0;
}

static int text_parse(const struct field *field, struct words *words, void *val,
		      struct fault *fault)
{
	const char *word = words_next(words);

	if (!word || !*word || (field->max && strlen(word) > field->max))
		return field_refuse(field, word, fault);
	return val_text_set(val, word, strlen(word)) ? fault_no_memory(fault) : 0;
}

static void text_write(const struct field *field, const void *val, FILE *file)
{
	word_write(file, ((const struct val_text *)val)->s);
}

static void text_show(const struct field *field, const void *val, const char *key,
		      struct out *out)
{
	const struct val_text *text = val;

	out_bytes(out, key, text->s, text->len);
}

#define TEXT_TYPE(placeholder, words) {					\
	.kind = KIND_TEXT, .syntax = (placeholder), .expects = (words),	\
	.parse = text_parse, .write = text_write, .show = text_show }

const struct type type_text = TEXT_TYPE("NAME", "a name");
const struct type type_file = TEXT_TYPE("FILE", "the name of a file");

static int dev_parse(const struct field *field, struct words *words, void *val,
		     struct fault *fault)
{
	const char *word = words_next(words);
	struct val_dev *dev = val;

	if (!word || !*word || strlen(word) >= sizeof(dev->name))
		return field_refuse(field, word, fault);
	dev->set = true;
	memcpy(dev->name, word, strlen(word) + 1);
	return 0;
}

static void dev_write(const struct field *field, const void *val, FILE *file)
{
	word_write(file, ((const struct val_dev *)val)->name);
}

static void dev_show(const struct field *field, const void *val, const char *key,
		     struct out *out)
{
	out_str(out, key, ((const struct val_dev *)val)->name);
}

const struct type type_dev = {
	.kind = KIND_DEV,
	.syntax = "DEV",
	.expects = "a device name of at most 15 bytes",
	.parse = dev_parse,
	.write = dev_write,
	.show = dev_show,
};

static void nested_show(const struct field *field, const void *val, const char *key,
			struct out *out)
{
	out_record(out, key, key ? OUT_BLOCK : OUT_LINE);
	record_show(field->schema, val, 0, 0, out);
	out_end(out);
}

const struct type type_record = {
	.kind = KIND_RECORD,
	.show = nested_show,
};
