// SPDX-License-Identifier: GPL-2.0
/* However a file was saved, it gives the same words or an error on the right line. */
#include <errno.h>
#include <iconv.h>
#include <stdlib.h>

#include "lib/reader.h"
#include "test.h"

/* What the reader makes of the bytes: "LINE:word|word " or "LINE:!error ". */
static const char *read_bytes(const char *bytes, size_t len)
{
	static char result[4096];
	FILE *in = fmemopen((void *)bytes, len, "r");
	FILE *out = fmemopen(memset(result, 0, sizeof(result)), sizeof(result), "w");
	struct reader *reader = reader_new(in);
	struct words words;
	struct fault fault;
	int ret;

	while ((ret = reader_next(reader, &words, &fault))) {
		fprintf(out, "%u:", reader_line(reader));
		if (ret < 0)
			fprintf(out, "!%s ", fault.text);
		while (ret > 0 && words.n) {
			fputs(words_next(&words), out);
			fputc(words.n ? '|' : ' ', out);
		}
	}
	reader_free(reader);
	fclose(in);
	fclose(out);
	return result;
}

#define READ(literal) read_bytes(literal, sizeof(literal) - 1)

static const char *read_as(const char *encoding, const char *utf8)
{
	char bytes[512], *in = (char *)utf8, *out = bytes;
	size_t in_left = strlen(utf8), out_left = sizeof(bytes);
	iconv_t converter = iconv_open(encoding, "UTF-8");

	EXPECT_EQ(iconv(converter, &in, &in_left, &out, &out_left), 0);
	iconv_close(converter);
	return read_bytes(bytes, out - bytes);
}

TEST(every_line_end_counts_once)
{
	EXPECT_STR(READ("a b\n\nc\n"), "1:a|b 3:c ");
	EXPECT_STR(READ("a b\r\n\r\nc\r\n"), "1:a|b 3:c ");
	EXPECT_STR(READ("a b\r\rc"), "1:a|b 3:c ");
	EXPECT_STR(READ("a"), "1:a ");
	EXPECT_STR(READ("\n"), "");
}

TEST(marks_and_odd_spaces)
{
	EXPECT_STR(READ("\ufeffa\tb\u00a0c\u2003d\u202fe\u3000f\n"), "1:a|b|c|d|e|f ");
	EXPECT_STR(READ("a\n\ufeffb\u200b ban\u00add\r\n\x1a"), "1:a 2:b|band ");
}

TEST(utf16_with_and_without_a_mark)
{
	static const char text[] = "\ufeffa \u00e9\U0001f600 # \u010a\r\nb\r\n";
	static const char words[] = "1:a|\u00e9\U0001f600 2:b ";

	EXPECT_STR(read_as("UTF-16LE", text), words);
	EXPECT_STR(read_as("UTF-16BE", text), words);
	EXPECT_STR(read_as("UTF-16LE", text + 3), words);
	EXPECT_STR(read_as("UTF-16BE", text + 3), words);
}

TEST(half_a_surrogate_does_not_swallow_the_line_end)
{
	EXPECT_STR(READ("\xff\xfe#\0\0\xd8\n\0x\0"), "2:x ");
}

TEST(comments_hold_anything)
{
	EXPECT_STR(READ("# caf\xe9 \"\nx # l'\xe9t\xe9 \\\ny#z\n"), "2:x 3:y#z ");
}

TEST(a_code_page_in_a_word_is_not_guessed)
{
	EXPECT_STR(READ("x caf\xe9\ny\n"),
		   "1:!byte 0xe9 in column 6 is not UTF-8; save the file as UTF-8 2:y ");
	EXPECT(strstr(READ("ab\0c\n"), "1:!the line holds a NUL"));
}

TEST(quoting)
{
	EXPECT_STR(READ("\"a b\" 'c\\\"' \"#\\\"\\\\\\x41\" \"\" d\"e f\"\n"),
		   "1:a b|c\\\"|#\"\\A||de f ");
	EXPECT_STR(READ("\u201ca b\u201d \u2018c\u2019\n"), "1:a b|c ");
	EXPECT_STR(READ("\"a\nb\n"), "1:!a quotation mark is not closed on its line 2:b ");
	EXPECT(strstr(READ("\"\\x00\"\n"), "1:!bad backslash"));
}

TEST(continuation)
{
	EXPECT_STR(READ("\na \\\r\n b\\\t\n c \\ # why\n d\ne\\f\n"), "2:a|b|c|d 6:e\\f ");
	EXPECT_STR(READ("a \\\n"), "1:!the file ends in a continued line ");
}

TEST(the_rest_of_a_bad_command_is_not_run)
{
	EXPECT_STR(READ("\"a \\\nb \\\nc\nd\n"),
		   "1:!bad backslash between quotes; accepted are \\\", \\\\ and \\x01 to \\xff 4:d ");
}

TEST(limits)
{
	static char text[READER_LINE_MAX + 8];
	const char *refused = "1:!the line is longer than 65536 bytes or 2048 words 2:y ";

	memset(text, 'x', READER_LINE_MAX + 1);
	memcpy(text + READER_LINE_MAX + 1, "\ny", 2);
	EXPECT_STR(read_bytes(text, READER_LINE_MAX + 3), refused);

	for (int i = 0; i < READER_WORDS_MAX; i++)
		text[2 * i + 1] = ' ';
	memcpy(text + 2 * READER_WORDS_MAX + 1, "\ny", 2);
	EXPECT_STR(read_bytes(text, 2 * READER_WORDS_MAX + 3), refused);
}

TEST(any_word_can_be_written)
{
	static const char *const words[] = {
		"plain", "a b", "#", "\"'\\", "\x1b[2J\n", "caf\xe9", "\u201cq\u201d",
		"\ufeff\u00a0",
	};

	for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
		char line[64] = "", expected[64];
		FILE *file = fmemopen(line, sizeof(line), "w");

		word_write(file, words[i]);
		fclose(file);
		snprintf(expected, sizeof(expected), "1:%s ", words[i]);
		EXPECT(!strchr(line, '\x1b'));
		EXPECT_STR(read_bytes(line, strlen(line)), expected);
	}
}
