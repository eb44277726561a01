/* SPDX-License-Identifier: GPL-2.0 */
/* What both ends of Documentation/driver.rst need: lines, and the words in them. */
#ifndef RSVP_DRIVER_LINE_H
#define RSVP_DRIVER_LINE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/types.h>

#define DRIVER_VERSION	1
/* With its newline. Two labels of 1024 channels fit. */
#define DRIVER_LINE_MAX	32768

struct lines {
	size_t start, end;
	char buf[DRIVER_LINE_MAX];
};

/* Reads once. Returns 0, -EPIPE at the end, -EMSGSIZE or another negative errno. */
int lines_read(struct lines *lines, int fd);
/* The next whole line, which lasts until the next read, or NULL. */
char *lines_next(struct lines *lines);

/* Takes a word off the front of *@line. It is empty if there are no more. */
char *line_word(char **line);
/* Decimal, or hexadecimal after 0x. */
bool line_number(const char *word, uint32_t *number);
/* Writes any bytes as one word that means nothing to a shell. */
void line_escape(FILE *file, const char *text, size_t len);
/* Undoes that in place. */
char *line_unescape(char *word);

#endif
