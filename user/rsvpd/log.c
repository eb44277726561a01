// SPDX-License-Identifier: GPL-2.0
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/text.h"
#include "rsvpd/log.h"
#include "rsvpd/loop.h"

#define LOG_LINE_MAX	1200
#define LINES_A_SECOND	100

/* The variable is inherited, so systemd.exec(5) has us compare it with stderr. */
static bool stderr_is_journal(void)
{
	const char *stream = getenv("JOURNAL_STREAM");
	struct stat st;
	char ours[48];

	if (!stream || fstat(STDERR_FILENO, &st))
		return false;
	snprintf(ours, sizeof(ours), "%ju:%ju", (uintmax_t)st.st_dev,
		 (uintmax_t)st.st_ino);
	return !strcmp(stream, ours);
}

void log_line(int priority, const char *fmt, ...)
{
	char raw[LOG_LINE_MAX], safe[TEXT_ESCAPED_SIZE(LOG_LINE_MAX)];
	va_list args;

	va_start(args, fmt);
	vsnprintf(raw, sizeof(raw), fmt, args);
	va_end(args);
	text_escape(safe, sizeof(safe), raw, strlen(raw));
	if (stderr_is_journal())
		fprintf(stderr, "<%d>%s\n", priority, safe);
	else
		fprintf(stderr, "rsvpd: %s\n", safe);
}

static unsigned int lines_this_second;

static void end_second(struct timer *timer)
{
	if (lines_this_second > LINES_A_SECOND)
		log_warn("%u more refusals were not logged", lines_this_second - LINES_A_SECOND);
	lines_this_second = 0;
}

bool log_has_room(void)
{
	static struct timer second = { end_second };

	timer_within(&second, 1000);
	return lines_this_second++ < LINES_A_SECOND;
}
