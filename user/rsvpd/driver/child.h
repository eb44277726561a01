/* SPDX-License-Identifier: GPL-2.0 */
/* A program that is kept running, and spoken to in lines without ever waiting for it. */
#ifndef RSVPD_CHILD_H
#define RSVPD_CHILD_H

#include "driver/line.h"
#include "rsvpd/loop.h"

struct child {
	void (*started)(struct child *child);
	void (*heard)(struct child *child, char *line);
	void (*ended)(struct child *child);

	char **argv;		/* NULL: none is wanted */
	pid_t pid;		/* until it has been reaped */
	uint64_t since;		/* it was started, or told to end */
	uint64_t pause;		/* before the next start */
	struct timer timer;

	struct watch replies, requests;
	int requests_fd;
	struct lines lines;
	char *queue;
	size_t sent, queued, room;
	int error;		/* of the queue */
};

/* Copies of an argument vector are one allocation, for free(). NULL without memory. */
char **argv_dup(char *const *words, unsigned int n);

static inline bool child_is_running(const struct child *child)
{
	return child->replies.active;
}

/* Takes over @argv, which may be NULL. A program that runs with the same one stays. */
void child_configure(struct child *child, char **argv);
/* Queues a line, given without its newline. It calls nothing back. */
void child_say(struct child *child, const char *fmt, ...)
	__attribute__((__format__(printf, 2, 3)));
/* Logs @why, ends the program, and starts it again after a pause. */
void child_restart(struct child *child, const char *why);

#endif
