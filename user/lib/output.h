/* SPDX-License-Identifier: GPL-2.0 */
/*
 * One call for each field gives both text and JSON. Output streams: a table
 * holds back only its first rows, to size the columns.
 *
 * Keys are the JSON keys; text shows them with hyphens. The items of a list
 * have a NULL key. Values may hold any bytes.
 */
#ifndef RSVP_LIB_OUTPUT_H
#define RSVP_LIB_OUTPUT_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "lib/fault.h"

struct out;

enum out_format {
	OUT_TEXT,
	OUT_JSON,
	OUT_JSON_PRETTY,
};

/* How a list or record looks as text. */
enum out_layout {
	OUT_BLOCK,	/* a line for each member, indented under its key */
	OUT_LINE,	/* on one line, as is everything inside it */
	OUT_TABLE,	/* a list of records that all have the same keys */
};

/* Returns NULL without memory. */
struct out *out_new(FILE *file, enum out_format format);
void out_free(struct out *out);
bool out_is_json(const struct out *out);
/* Stops indenting JSON. */
void out_compact(struct out *out);

/* The switching type whose labels are being shown; zero stands for packets. */
void out_set_switching(struct out *out, unsigned int switching);
unsigned int out_switching(const struct out *out);

/* Each outermost list or record is a JSON document, and ends its line. */
void out_list(struct out *out, const char *key, enum out_layout layout);
void out_record(struct out *out, const char *key, enum out_layout layout);
void out_end(struct out *out);

void out_str(struct out *out, const char *key, const char *s);
void out_bytes(struct out *out, const char *key, const void *s, size_t len);
__printf(3, 4) void out_fmt(struct out *out, const char *key, const char *fmt, ...);
void out_num(struct out *out, const char *key, uint64_t number);
/* JSON gets the number and text the words. */
void out_num_as(struct out *out, const char *key, uint64_t number,
		const char *words);
void out_hex(struct out *out, const char *key, uint64_t number);
void out_bool(struct out *out, const char *key, bool on);
/* Bits a second. UINT64_MAX is "unlimited", and null in JSON. */
void out_rate(struct out *out, const char *key, uint64_t bits);
void out_time(struct out *out, const char *key, uint64_t ms);
/* @len is 4 or 16. */
void out_addr(struct out *out, const char *key, const void *bytes, size_t len);
/* JSON gets null and text the words. */
void out_null(struct out *out, const char *key, const char *words);
/* A dash in a table, and nothing anywhere else. */
void out_absent(struct out *out, const char *key);

#endif
