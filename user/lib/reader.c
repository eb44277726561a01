// SPDX-License-Identifier: GPL-2.0
/*
 * Three layers: bytes become UTF-8, that becomes lines, and lines become words.
 * Nothing is read past the end of a line, so a pipe is served line by line.
 */
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "lib/reader.h"
#include "lib/text.h"

#define BYTE_ORDER_MARK		0xfeff
#define DOS_END_OF_FILE		0x1a
#define NOT_A_CHARACTER		UINT32_MAX

enum encoding {
	ENCODING_UNKNOWN,
	ENCODING_UTF8,
	ENCODING_UTF16_LE,
	ENCODING_UTF16_BE,
};

struct reader {
	FILE *file;
	enum encoding encoding;
	/* Bytes that were read to tell the encoding. */
	uint8_t ahead[2];
	unsigned int n_ahead, next_ahead;
	/* What is left of a character that came as UTF-16. */
	char utf8[2 * UTF8_MAX];
	unsigned int n_utf8, next_utf8;
	bool after_cr;

	unsigned int lines_read, first_line;
	char line[READER_LINE_MAX];
	size_t line_len, pos;

	/* The words so far, each with its NUL. */
	char text[READER_LINE_MAX + 1];
	size_t text_len;
	char *words[READER_WORDS_MAX];
	unsigned int n_words;
};

struct reader *reader_new(FILE *file)
{
	struct reader *reader = calloc(1, sizeof(*reader));

	if (reader)
		reader->file = file;
	return reader;
}

void reader_free(struct reader *reader)
{
	free(reader);
}

unsigned int reader_line(const struct reader *reader)
{
	return reader->first_line;
}

/* A file starts with a mark or with ASCII, so half of its first unit is zero. */
static void detect_encoding(struct reader *reader)
{
	const uint8_t *b = reader->ahead;
	int c;

	while (reader->n_ahead < 2 && (c = getc_unlocked(reader->file)) != EOF)
		reader->ahead[reader->n_ahead++] = c;

	reader->encoding = ENCODING_UTF8;
	if (reader->n_ahead < 2)
		return;
	if ((b[0] == 0xff && b[1] == 0xfe) || (b[0] && !b[1]))
		reader->encoding = ENCODING_UTF16_LE;
	else if ((b[0] == 0xfe && b[1] == 0xff) || (!b[0] && b[1]))
		reader->encoding = ENCODING_UTF16_BE;
}

static int next_raw_byte(struct reader *reader)
{
	if (reader->next_ahead < reader->n_ahead)
		return reader->ahead[reader->next_ahead++];
	return getc_unlocked(reader->file);
}

static int next_utf16_unit(struct reader *reader)
{
	int first = next_raw_byte(reader);
	int second = first == EOF ? EOF : next_raw_byte(reader);

	if (second == EOF)
		return EOF;
	if (reader->encoding == ENCODING_UTF16_LE)
		return second << 8 | first;
	return first << 8 | second;
}

static void queue_utf8(struct reader *reader, int code)
{
	if (code != EOF)
		reader->n_utf8 += utf8_encode(code, reader->utf8 + reader->n_utf8);
}

/* Half a surrogate pair comes out as invalid UTF-8, which a word may not hold. */
static void read_utf16_character(struct reader *reader)
{
	int code = next_utf16_unit(reader), low;

	reader->n_utf8 = 0;
	reader->next_utf8 = 0;
	if ((code & 0xfc00) != 0xd800) {
		queue_utf8(reader, code);
		return;
	}
	low = next_utf16_unit(reader);
	if ((low & 0xfc00) == 0xdc00) {
		queue_utf8(reader, 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff)));
	} else {
		queue_utf8(reader, code);
		queue_utf8(reader, low);
	}
}

static int next_utf8_byte(struct reader *reader)
{
	if (reader->encoding == ENCODING_UTF8)
		return next_raw_byte(reader);
	if (reader->next_utf8 == reader->n_utf8)
		read_utf16_character(reader);
	return reader->n_utf8 ? (uint8_t)reader->utf8[reader->next_utf8++] : EOF;
}

/* Returns 1, 0 at the end, or -E2BIG after skipping a line that is too long. */
static int read_line(struct reader *reader)
{
	bool overran = false;
	int c = next_utf8_byte(reader);

	if (c == '\n' && reader->after_cr)
		c = next_utf8_byte(reader);
	reader->after_cr = false;
	if (c == EOF)
		return 0;

	reader->lines_read++;
	reader->line_len = 0;
	reader->pos = 0;
	for (; c != EOF && c != '\n' && c != '\r'; c = next_utf8_byte(reader)) {
		if (reader->line_len < sizeof(reader->line))
			reader->line[reader->line_len++] = (char)c;
		else
			overran = true;
	}
	reader->after_cr = c == '\r';
	return overran ? -E2BIG : 1;
}

/* The character at the cursor. Returns its length, which is 0 at the end. */
static size_t peek(const struct reader *reader, uint32_t *code)
{
	size_t left = reader->line_len - reader->pos, n;

	*code = 0;
	if (!left)
		return 0;
	n = utf8_decode(reader->line + reader->pos, left, code);
	if (!n)
		*code = NOT_A_CHARACTER;
	return n ?: 1;
}

static bool is_space(uint32_t code)
{
	return code == ' ' || (code >= '\t' && code <= '\r') || code == 0x85 ||
	       code == 0xa0 || code == 0x1680 ||
	       (code >= 0x2000 && code <= 0x200a) || code == 0x2028 ||
	       code == 0x2029 || code == 0x202f || code == 0x205f || code == 0x3000;
}

/* What editors and web pages add unseen. It neither parts words nor joins them. */
static bool is_invisible(uint32_t code)
{
	return code == BYTE_ORDER_MARK || code == DOS_END_OF_FILE || code == 0xad ||
	       (code >= 0x200b && code <= 0x200f) || code == 0x2060;
}

/* Pages set quotation marks curly, and they are meant as the plain ones. */
static uint32_t plain_quote(uint32_t code)
{
	if (code == '"' || (code >= 0x201c && code <= 0x201e))
		return '"';
	if (code == '\'' || code == 0x2018 || code == 0x2019)
		return '\'';
	return 0;
}

static void skip_spaces(struct reader *reader)
{
	uint32_t code;
	size_t n;

	while ((n = peek(reader, &code)) && (is_space(code) || is_invisible(code)))
		reader->pos += n;
}

/* Whether the cursor is on a backslash that only spaces or a comment follow. */
static bool at_continuation(struct reader *reader)
{
	size_t start = reader->pos;
	bool found;

	if (reader->line[start] != '\\')
		return false;
	reader->pos++;
	skip_spaces(reader);
	found = reader->pos == reader->line_len ||
		(reader->pos > start + 1 && reader->line[reader->pos] == '#');
	reader->pos = start;
	return found;
}

static int too_long(struct fault *fault)
{
	return fault_set(fault, EINVAL, "the line is longer than %d bytes or %d words",
			 READER_LINE_MAX, READER_WORDS_MAX);
}

static int put_bytes(struct reader *reader, const char *s, size_t n,
		     struct fault *fault)
{
	if (n > sizeof(reader->text) - reader->text_len)
		return too_long(fault);
	while (n--)
		reader->text[reader->text_len++] = *s++;
	return 0;
}

static int take_character(struct reader *reader, uint32_t code, size_t n,
			  struct fault *fault)
{
	const char *s = reader->line + reader->pos;

	if (code == NOT_A_CHARACTER)
		return fault_set(fault, EINVAL,
				 "byte 0x%02x in column %zu is not UTF-8; save the file as UTF-8",
				 (uint8_t)*s, reader->pos + 1);
	if (!code)
		return fault_set(fault, EINVAL,
				 "the line holds a NUL byte; save the file as UTF-8 text");
	reader->pos += n;
	return put_bytes(reader, s, n, fault);
}

static int take_escape(struct reader *reader, struct fault *fault)
{
	const char *s = reader->line + reader->pos;
	size_t left = reader->line_len - reader->pos;

	if (left >= 2 && (s[1] == '"' || s[1] == '\\')) {
		reader->pos += 2;
		return put_bytes(reader, s + 1, 1, fault);
	}
	if (left >= 4 && s[1] == 'x' && isxdigit((uint8_t)s[2]) && isxdigit((uint8_t)s[3])) {
		char byte = (char)strtoul((char[]){ s[2], s[3], '\0' }, NULL, 16);

		reader->pos += 4;
		if (byte)
			return put_bytes(reader, &byte, 1, fault);
	}
	return fault_set(fault, EINVAL,
			 "bad backslash between quotes; accepted are \\\", \\\\ and \\x01 to \\xff");
}

static int take_quoted(struct reader *reader, struct fault *fault)
{
	uint32_t opening, code;
	size_t n;

	reader->pos += peek(reader, &opening);
	while ((n = peek(reader, &code))) {
		int err;

		if (opening < 0x80 ? code == opening :
		    plain_quote(code) == plain_quote(opening)) {
			reader->pos += n;
			return 0;
		}
		if (code == '\\' && plain_quote(opening) == '"')
			err = take_escape(reader, fault);
		else
			err = take_character(reader, code, n, fault);
		if (err)
			return err;
	}
	return fault_set(fault, EINVAL, "a quotation mark is not closed on its line");
}

static int take_word(struct reader *reader, struct fault *fault)
{
	uint32_t code;
	int err = 0;
	size_t n;

	if (reader->n_words == READER_WORDS_MAX)
		return too_long(fault);
	reader->words[reader->n_words++] = reader->text + reader->text_len;

	while (!err && (n = peek(reader, &code)) && !is_space(code) &&
	       !at_continuation(reader)) {
		if (is_invisible(code))
			reader->pos += n;
		else if (plain_quote(code))
			err = take_quoted(reader, fault);
		else
			err = take_character(reader, code, n, fault);
	}
	return err ?: put_bytes(reader, "", 1, fault);
}

/* Adds the line's words. Returns 1 if the next line continues it. */
static int split_line(struct reader *reader, struct fault *fault)
{
	for (;;) {
		int err;

		skip_spaces(reader);
		if (reader->pos == reader->line_len || reader->line[reader->pos] == '#')
			return 0;
		if (at_continuation(reader))
			return 1;
		err = take_word(reader, fault);
		if (err)
			return err;
	}
}

/* The rest of a bad command must not be taken for a command of its own. */
static void skip_continued_lines(struct reader *reader)
{
	do {
		const char *last = memrchr(reader->line, '\\', reader->line_len);

		if (!last)
			return;
		reader->pos = last - reader->line;
	} while (at_continuation(reader) && read_line(reader));
}

int reader_next(struct reader *reader, struct words *words, struct fault *fault)
{
	int ret;

	if (reader->encoding == ENCODING_UNKNOWN)
		detect_encoding(reader);
	reader->n_words = 0;
	reader->text_len = 0;

	do {
		ret = read_line(reader);
		if (ferror_unlocked(reader->file))
			return fault_set(fault, EIO, "cannot read: %s", strerror(errno));
		if (!ret && reader->n_words)
			return fault_set(fault, EINVAL, "the file ends in a continued line");
		if (!ret)
			return 0;
		if (!reader->n_words)
			reader->first_line = reader->lines_read;

		ret = ret < 0 ? too_long(fault) : split_line(reader, fault);
		if (ret < 0) {
			skip_continued_lines(reader);
			return ret;
		}
	} while (ret || !reader->n_words);

	*words = (struct words){ reader->words, reader->n_words };
	return 1;
}

static bool needs_quotes(const char *word)
{
	size_t len = strlen(word);

	for (size_t i = 0, n; i < len; i += n) {
		uint32_t code;

		n = utf8_decode(word + i, len - i, &code);
		if (!n || is_space(code) || text_is_control(code) ||
		    plain_quote(code) || code == '\\' || code == '#')
			return true;
	}
	return !len;
}

void word_write(FILE *file, const char *word)
{
	size_t len = strlen(word);

	if (!needs_quotes(word)) {
		fputs(word, file);
		return;
	}

	fputc('"', file);
	for (size_t i = 0, n; i < len; i += n) {
		uint32_t code;

		n = utf8_decode(word + i, len - i, &code);
		if (!n || text_is_control(code)) {
			fprintf(file, "\\x%02x", (uint8_t)word[i]);
			n = 1;
			continue;
		}
		if (code == '"' || code == '\\')
			fputc('\\', file);
		fwrite(word + i, 1, n, file);
	}
	fputc('"', file);
}
