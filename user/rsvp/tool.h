/* SPDX-License-Identifier: GPL-2.0 */
/* What the tool's commands share. */
#ifndef RSVP_TOOL_H
#define RSVP_TOOL_H

#include "lib/client.h"
#include "lib/output.h"

enum status {
	STATUS_OK,
	STATUS_USAGE,
	STATUS_REFUSED,
};

struct tool {
	struct out *out;
	enum out_format format;
	struct client *client;
	bool details;		/* -d */
	bool counters;		/* -s */
	bool in_batch;
	/* A handler that fails says why here; the exit status is then 2. */
	struct fault fault;
};

/* Returns 0 or a negative errno. */
typedef int (*handler_fn)(struct tool *tool, const struct command *command);

/* Runs the command's row in handlers.c, or else sends it to the kernel. */
int tool_run(struct tool *tool, const struct command *command);
/* Whether running it in a batch is one request that prints nothing. */
bool tool_can_queue(const struct command *command);

__printf(1, 2) void tool_error(const char *fmt, ...);
__printf(1, 2) void tool_warn(const char *fmt, ...);
void tool_usage(FILE *file);

/* Has rsvpd run the command. -ECONNREFUSED if it is not running. */
int agent_call(struct tool *tool, const struct command *command, FILE *file);

enum status batch_run(struct tool *tool, const char *path, bool force);

/* What an object shows besides its schema's fields. Each function may be NULL. */
struct view {
	/* What stands for the record in a table; it lasts until the next call. */
	const void *(*abridge)(const void *record);
	/* After the F_COLUMN fields; @brief if nothing else is shown. */
	void (*summary)(struct tool *tool, const void *record, bool brief);
	/* At the end of a block or JSON object. */
	void (*details)(struct tool *tool, const void *record);
};

/* The object's row in handlers.c, or an empty view. */
const struct view *view_of(const struct object *object);
/* Prints the members of a record that the caller has opened. */
void view_record(struct tool *tool, const struct object *object, const void *record, bool brief);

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

extern const struct view lsp_view, neighbor_view, label_view, tail_view;
extern const struct view sender_view, reservation_view, session_view;

int config_show(struct tool *tool, const struct command *command);
int flow_add(struct tool *tool, const struct command *command);
int interface_change(struct tool *tool, const struct command *command);
int lsp_change(struct tool *tool, const struct command *command);
int monitor_run(struct tool *tool, const struct command *command);
int ping_run(struct tool *tool, const struct command *command);
int traceroute_run(struct tool *tool, const struct command *command);
int prometheus_show(struct tool *tool, const struct command *command);
int stats_show(struct tool *tool, const struct command *command);

#endif
