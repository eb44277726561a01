/* SPDX-License-Identifier: GPL-2.0 */
/* What the tool's commands share. */
#ifndef RSVP_TOOL_H
#define RSVP_TOOL_H

#include "lib/client.h"
#include "lib/output.h"

struct tool {
	struct out *out;
	struct client *client;
	bool details;		/* -d */
	bool counters;		/* -s */
	/* A handler that fails says why here; the exit status is then 2. */
	struct fault fault;
};

/* Returns 0 or a negative errno. */
typedef int (*handler_fn)(struct tool *tool, const struct command *command);

/* Runs the command's row in handlers.c, or else sends it to the kernel. */
int tool_run(struct tool *tool, const struct command *command);

__printf(1, 2) void tool_warn(const char *fmt, ...);

/*
 * Prints records of any origin as `show` does: a table of the F_COLUMN fields,
 * blocks with -d, or JSON. Those that the command's filters reject are skipped.
 */
struct listing {
	struct tool *tool;
	const struct command *command;
	/* Optional: adds to a record's block or JSON object. */
	void (*more)(struct tool *tool, const void *record);
	bool begun;
};

/* A record_fn, whose @arg is the listing. */
int listing_add(void *record, void *arg);
/* Returns @err. After a failure, an empty listing prints nothing. */
int listing_end(struct listing *listing, int err);

#endif
