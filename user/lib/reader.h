/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Turns a batch or configuration file into lines of words. This is the one
 * place that knows about encodings, line ends, spaces, comments and quoting.
 *
 * - UTF-8, or UTF-16 in either byte order, with or without a byte-order mark.
 * - A line ends in LF, CRLF or CR; a backslash at its end continues it.
 * - Any Unicode space parts words. A word that starts with # starts a comment,
 *   which may be in any encoding.
 * - "..." and '...' keep a word together; in the first, \" \\ and \xNN work.
 */
#ifndef RSVP_LIB_READER_H
#define RSVP_LIB_READER_H

#include <stdio.h>

#include "lib/fault.h"

#define READER_LINE_MAX		65536
#define READER_WORDS_MAX	2048

/* The words of a command that are still to be parsed. */
struct words {
	char *const *v;
	unsigned int n;
};

static inline const char *words_peek(const struct words *words)
{
	return words->n ? *words->v : NULL;
}

static inline const char *words_next(struct words *words)
{
	if (!words->n)
		return NULL;
	words->n--;
	return *words->v++;
}

struct reader;

/* @file stays the caller's. Returns NULL without memory. */
struct reader *reader_new(FILE *file);
void reader_free(struct reader *reader);

/*
 * Reads the next line that has words; they last until the next call. Returns 1,
 * 0 at the end, -EINVAL for a bad line, after which reading may go on, or -EIO.
 */
int reader_next(struct reader *reader, struct words *words, struct fault *fault);
/* Where the last line began, counted from 1. */
unsigned int reader_line(const struct reader *reader);

/* Writes a word so that the reader gives it back unchanged. */
void word_write(FILE *file, const char *word);

#endif
