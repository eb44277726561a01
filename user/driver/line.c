// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "driver/line.h"

#define SPACES " \t\r"

int lines_read(struct lines *lines, int fd)
{
	ssize_t len;

	lines->end -= lines->start;
	memmove(lines->buf, lines->buf + lines->start, lines->end);
	lines->start = 0;
	if (lines->end == sizeof(lines->buf))
		return -EMSGSIZE;
	len = read(fd, lines->buf + lines->end, sizeof(lines->buf) - lines->end);
	if (len < 0)
		return errno == EAGAIN || errno == EINTR ? 0 : -errno;
	lines->end += len;
	return len ? 0 : -EPIPE;
}

char *lines_next(struct lines *lines)
{
	char *line = lines->buf + lines->start;
	char *end = memchr(line, '\n', lines->end - lines->start);

	if (!end)
		return NULL;
	*end = 0;
	lines->start = end + 1 - lines->buf;
	return line;
}

char *line_word(char **line)
{
	char *word = *line + strspn(*line, SPACES);

	*line = word + strcspn(word, SPACES);
	if (**line)
		*(*line)++ = 0;
	return word;
}

bool line_number(const char *word, uint32_t *number)
{
	char *end;
	unsigned long long value = strtoull(word, &end, strncmp(word, "0x", 2) ? 10 : 16);

	*number = value;
	return isdigit((unsigned char)*word) && !*end && value <= UINT32_MAX;
}

void line_escape(FILE *file, const char *text, size_t len)
{
	for (size_t i = 0; i < len; i++) {
		unsigned char c = text[i];

		if (isalnum(c) || c == '.' || c == '_' || (c == '-' && i))
			fputc(c, file);
		else
			fprintf(file, "%%%02X", c);
	}
}

char *line_unescape(char *word)
{
	char *to = word;

	for (const char *from = word; *from; to++) {
		if (*from == '%' && isxdigit((unsigned char)from[1]) &&
		    isxdigit((unsigned char)from[2])) {
			*to = (char)strtoul((char[]){ from[1], from[2], 0 }, NULL, 16);
			from += 3;
		} else {
			*to = *from++;
		}
	}
	*to = 0;
	return word;
}
