// SPDX-License-Identifier: GPL-2.0
/*
 * json-c spells the strings. The punctuation between them is written here,
 * because building a tree for each record would triple the cost of a dump.
 */
#include <assert.h>
#include <inttypes.h>
#include <json-c/json_object.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "lib/output.h"
#include "lib/table.h"
#include "lib/text.h"
#include "lib/value.h"

#define DEPTH_MAX	12
#define STRING_MAX	65536	/* longer values are cut */
#define FORMATTED_MAX	4096
#define CELL_MAX	256
#define INDENT		2
#define KEY_COLUMNS	26	/* where the values of a block begin */

struct level {
	bool is_list;
	enum out_layout layout;
	unsigned int n_members;
	unsigned int indent;	/* of the members of a block */
};

struct out {
	FILE *file;
	enum out_format format;
	struct level levels[DEPTH_MAX];
	unsigned int depth;
	bool need_space;	/* before the next word of a line */
	bool comma_owed;
	unsigned int switching;
	struct table table;
	/* A list within a row is one cell. */
	const char *cell_key;
	char cell[CELL_MAX];
	char string[TEXT_ESCAPED_SIZE(STRING_MAX)];
};

struct out *out_new(FILE *file, enum out_format format)
{
	struct out *out = calloc(1, sizeof(*out));

	if (out) {
		out->file = file;
		out->format = format;
	}
	return out;
}

void out_free(struct out *out)
{
	free(out);
}

bool out_is_json(const struct out *out)
{
	return out->format != OUT_TEXT;
}

void out_compact(struct out *out)
{
	if (out_is_json(out))
		out->format = OUT_JSON;
}

void out_set_switching(struct out *out, unsigned int switching)
{
	out->switching = switching;
}

unsigned int out_switching(const struct out *out)
{
	return out->switching;
}

static struct level *innermost(struct out *out)
{
	return out->depth ? &out->levels[out->depth - 1] : NULL;
}

static void put(struct out *out, const char *s)
{
	while (*s)
		putc_unlocked(*s++, out->file);
}

static void put_spaces(struct out *out, size_t n)
{
	while (n--)
		putc_unlocked(' ', out->file);
}

static void json_new_line(struct out *out)
{
	if (out->format != OUT_JSON_PRETTY)
		return;
	put(out, "\n");
	put_spaces(out, (size_t)out->depth * INDENT);
}

static bool is_plain_ascii(const char *s, size_t len)
{
	while (len--) {
		unsigned char c = *s++;

		if (c < ' ' || c > '~' || c == '"' || c == '\\')
			return false;
	}
	return true;
}

/* JSON lets DEL, C1 controls and direction marks through; a terminal obeys them. */
static void json_put_disarmed(struct out *out, const char *s)
{
	for (size_t left = strlen(s), n; left; s += n, left -= n) {
		uint32_t code;

		n = utf8_decode(s, left, &code);
		if (text_is_control(code))
			fprintf(out->file, "\\u%04x", code);
		else
			fwrite(s, 1, n, out->file);
	}
}

static void json_string(struct out *out, const char *s, size_t len)
{
	const char *spelled = NULL;
	struct json_object *string;

	if (is_plain_ascii(s, len)) {
		putc_unlocked('"', out->file);
		fwrite_unlocked(s, 1, len, out->file);
		putc_unlocked('"', out->file);
		return;
	}

	len = text_repair(out->string, sizeof(out->string), s, len);
	string = json_object_new_string_len(out->string, (int)len);
	if (string)
		spelled = json_object_to_json_string_ext(string, JSON_C_TO_STRING_NOSLASHESCAPE);
	json_put_disarmed(out, spelled ?: "null");
	json_object_put(string);
}

static void json_member(struct out *out, const char *key)
{
	struct level *level = innermost(out);

	if (!level)
		return;
	if (level->n_members++)
		put(out, ",");
	json_new_line(out);
	if (level->is_list)
		return;
	json_string(out, key, strlen(key));
	put(out, out->format == OUT_JSON_PRETTY ? ": " : ":");
}

static size_t text_key(struct out *out, const char *key)
{
	size_t len = text_escape(out->string, sizeof(out->string), key, strlen(key));

	for (size_t i = 0; i < len; i++)
		putc_unlocked(out->string[i] == '_' ? '-' : out->string[i], out->file);
	return len;
}

/* Starts a member of a block or a line, up to where its value goes. */
static void text_member(struct out *out, const char *key)
{
	struct level *level = innermost(out);
	size_t column;

	if (!level)
		return;
	level->n_members++;
	if (level->layout == OUT_LINE) {
		if (out->comma_owed)
			put(out, ",");
		if (out->need_space)
			put(out, " ");
		if (key) {
			text_key(out, key);
			put(out, " ");
		}
	} else {
		put_spaces(out, level->indent);
		if (key) {
			column = level->indent + text_key(out, key);
			put_spaces(out, column < KEY_COLUMNS ? KEY_COLUMNS - column : 1);
		}
	}
	out->need_space = false;
	out->comma_owed = false;
}

static bool in_table(struct out *out)
{
	return !out_is_json(out) && out->depth && innermost(out)->layout == OUT_TABLE;
}

static void text_value(struct out *out, const char *key, const char *s, size_t len)
{
	bool is_cell = in_table(out);

	if (!is_cell)
		text_member(out, key);
	text_escape(out->string, sizeof(out->string), s, len);
	if (is_cell && out->cell_key) {
		size_t used = strlen(out->cell);

		if (used && used + 1 < sizeof(out->cell))
			out->cell[used++] = ',';
		text_escape(out->cell + used, sizeof(out->cell) - used, s, len);
		return;
	}
	if (is_cell) {
		table_cell(&out->table, key, len ? out->string : "-");
		return;
	}
	put(out, len ? out->string : "\"\"");
	out->need_space = true;
	if (!out->depth || innermost(out)->layout == OUT_BLOCK)
		put(out, "\n");
}

static void text_open(struct out *out, const char *key, struct level *level)
{
	struct level *parent = innermost(out);

	if (parent && parent->layout != OUT_BLOCK)
		level->layout = parent->layout;
	if (level->layout == OUT_LINE) {
		out->need_space &= !!parent;
		text_member(out, key);
		return;
	}

	level->indent = parent ? parent->indent : 0;
	if (parent && parent->layout == OUT_BLOCK) {
		/* A blank line parts the blocks of a list. */
		if (parent->n_members++ && !key)
			put(out, "\n");
		if (key) {
			put_spaces(out, parent->indent);
			text_key(out, key);
			put(out, "\n");
			level->indent += INDENT;
		}
	}
	if (level->layout == OUT_TABLE && !in_table(out)) {
		table_begin(&out->table, out->file, level->indent);
	} else if (level->layout == OUT_TABLE && level->is_list) {
		out->cell_key = key;
		*out->cell = '\0';
	}
}

static void text_close(struct out *out, const struct level *level)
{
	struct level *parent = innermost(out);
	bool inherited = parent && parent->layout == level->layout;

	if (level->layout == OUT_TABLE) {
		if (!inherited) {
			table_end(&out->table);
		} else if (level->is_list) {
			table_cell(&out->table, out->cell_key, *out->cell ? out->cell : "-");
			out->cell_key = NULL;
		} else if (!out->cell_key) {
			table_end_row(&out->table);
		}
	} else if (level->layout == OUT_LINE) {
		if (!level->n_members)
			put(out, "none");
		out->need_space = inherited;
		out->comma_owed = inherited && (parent->is_list || level->n_members > 1);
		if (!inherited)
			put(out, "\n");
	}
}

static void open_level(struct out *out, const char *key, struct level level)
{
	assert(out->depth < DEPTH_MAX);
	if (out_is_json(out)) {
		json_member(out, key);
		put(out, level.is_list ? "[" : "{");
	} else {
		text_open(out, key, &level);
	}
	out->levels[out->depth++] = level;
}

void out_list(struct out *out, const char *key, enum out_layout layout)
{
	open_level(out, key, (struct level){ .is_list = true, .layout = layout });
}

void out_record(struct out *out, const char *key, enum out_layout layout)
{
	open_level(out, key, (struct level){ .layout = layout });
}

void out_end(struct out *out)
{
	const struct level *level = innermost(out);

	assert(level);
	out->depth--;
	if (!out_is_json(out)) {
		text_close(out, level);
		return;
	}
	if (level->n_members)
		json_new_line(out);
	put(out, level->is_list ? "]" : "}");
	if (!out->depth)
		put(out, "\n");
}

/* A value that JSON and text spell differently. */
static void out_either(struct out *out, const char *key, const char *json,
		       const char *text)
{
	if (out_is_json(out)) {
		json_member(out, key);
		put(out, json);
	} else {
		text_value(out, key, text, strlen(text));
	}
}

void out_bytes(struct out *out, const char *key, const void *s, size_t len)
{
	if (len > STRING_MAX)
		len = STRING_MAX;
	if (out_is_json(out)) {
		json_member(out, key);
		json_string(out, s, len);
	} else {
		text_value(out, key, s, len);
	}
}

void out_str(struct out *out, const char *key, const char *s)
{
	out_bytes(out, key, s, strlen(s));
}

void out_fmt(struct out *out, const char *key, const char *fmt, ...)
{
	char s[FORMATTED_MAX];
	va_list args;

	va_start(args, fmt);
	vsnprintf(s, sizeof(s), fmt, args);
	va_end(args);
	out_str(out, key, s);
}

void out_num_as(struct out *out, const char *key, uint64_t number, const char *words)
{
	char digits[VALUE_SIZE];

	decimal_format(digits, number);
	out_either(out, key, digits, words ?: digits);
}

void out_num(struct out *out, const char *key, uint64_t number)
{
	out_num_as(out, key, number, NULL);
}

void out_hex(struct out *out, const char *key, uint64_t number)
{
	char digits[VALUE_SIZE];

	snprintf(digits, sizeof(digits), "%#" PRIx64, number);
	out_num_as(out, key, number, digits);
}

void out_bool(struct out *out, const char *key, bool on)
{
	out_either(out, key, on ? "true" : "false", on ? "on" : "off");
}

void out_null(struct out *out, const char *key, const char *words)
{
	out_either(out, key, "null", words);
}

void out_rate(struct out *out, const char *key, uint64_t bits)
{
	char buf[VALUE_SIZE];

	if (bits == RATE_UNLIMITED)
		out_null(out, key, "unlimited");
	else
		out_num_as(out, key, bits, out_is_json(out) ? NULL : rate_format(buf, bits));
}

void out_time(struct out *out, const char *key, uint64_t ms)
{
	char buf[VALUE_SIZE];

	out_num_as(out, key, ms, out_is_json(out) ? NULL : time_format(buf, ms));
}

void out_addr(struct out *out, const char *key, const void *bytes, size_t len)
{
	struct val_addr addr;
	char buf[VALUE_SIZE];

	if (addr_from_bytes(&addr, bytes, len))
		out_absent(out, key);
	else
		out_str(out, key, addr_format(buf, &addr));
}

void out_absent(struct out *out, const char *key)
{
	if (in_table(out) && !out->cell_key)
		table_cell(&out->table, key, "-");
}
