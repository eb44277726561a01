// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "lib/output.h"
#include "lib/table.h"
#include "test.h"

static char printed[1 << 16];

static const char *print(enum out_format format, void (*emit)(struct out *out))
{
	FILE *file = fmemopen(memset(printed, 0, sizeof(printed)), sizeof(printed), "w");
	struct out *out = out_new(file, format);

	setvbuf(file, NULL, _IONBF, 0);
	emit(out);
	out_free(out);
	fclose(file);
	return printed;
}

static void emit_table(struct out *out)
{
	out_list(out, NULL, OUT_TABLE);
	for (int i = 0; i < 2; i++) {
		out_record(out, NULL, OUT_LINE);
		out_str(out, "name", i ? "\u00e9t\u00e9" : "longest");
		if (i)
			out_absent(out, "label_in");
		else
			out_num(out, "label_in", 16);
		out_rate(out, "rate", i ? UINT64_MAX : 2500000);
		out_list(out, "tags", OUT_LINE);
		for (int j = 0; j < 2 * i; j++)
			out_bool(out, NULL, j);
		out_end(out);
		out_end(out);
	}
	out_end(out);
}

TEST(one_call_gives_text_and_json)
{
	EXPECT_STR(print(OUT_TEXT, emit_table),
		   "NAME     LABEL-IN  RATE       TAGS\n"
		   "longest  16        2.5mbit    -\n"
		   "\u00e9t\u00e9      -         unlimited  off,on\n");
	EXPECT_STR(print(OUT_JSON, emit_table),
		   "[{\"name\":\"longest\",\"label_in\":16,\"rate\":2500000,\"tags\":[]},{\"name\":\"\u00e9t\u00e9\",\"rate\":null,\"tags\":[false,true]}]\n");
}

static void emit_block(struct out *out)
{
	out_record(out, NULL, OUT_BLOCK);
	out_time(out, "long_refresh", 1200000);
	out_list(out, "hops", OUT_BLOCK);
	out_record(out, NULL, OUT_LINE);
	out_addr(out, "address", "\xc0\0\2\1", 4);
	out_hex(out, "flags", 32);
	out_end(out);
	out_end(out);
	out_end(out);
}

TEST(nesting)
{
	EXPECT_STR(print(OUT_TEXT, emit_block),
		   "long-refresh              20min\nhops\n  address 192.0.2.1 flags 0x20\n");
	EXPECT_STR(print(OUT_JSON_PRETTY, emit_block),
		   "{\n  \"long_refresh\": 1200000,\n  \"hops\": [\n    {\n"
		   "      \"address\": \"192.0.2.1\",\n      \"flags\": 32\n    }\n  ]\n}\n");
}

/* Escape, NUL, a stray byte, an overlong form, a surrogate, CSI and right-to-left. */
static void emit_hostile(struct out *out)
{
	static const char name[] = "\x1b[2J\"\0\xff\xc0\xaf\xed\xa0\x80\xc2\x9b\xe2\x80\xae\n";

	out_bytes(out, NULL, name, sizeof(name) - 1);
}

TEST(text_from_the_wire_stays_text)
{
	EXPECT_STR(print(OUT_TEXT, emit_hostile),
		   "\\x1b[2J\"\\x00\\xff\\xc0\\xaf\\xed\\xa0\\x80\\xc2\\x9b\\xe2\\x80\\xae\\x0a\n");
	EXPECT_STR(print(OUT_JSON, emit_hostile),
		   "\"\\u001b[2J\\\"\\u0000\ufffd\ufffd\ufffd\ufffd\ufffd\ufffd\\u009b\\u202e\\n\"");
}

static void emit_many_rows(struct out *out)
{
	out_list(out, NULL, OUT_TABLE);
	for (int i = 0; i <= TABLE_ROWS_HELD; i++) {
		out_record(out, NULL, OUT_LINE);
		out_num(out, "n", i);
		out_str(out, "x", "y");
		out_end(out);
	}
	EXPECT(strstr(printed, "\n999  y\n1000  y\n"));
	out_end(out);
}

TEST(a_long_table_is_printed_before_it_ends)
{
	EXPECT(!strncmp(print(OUT_TEXT, emit_many_rows), "N    X\n0    y\n", 14));
}
