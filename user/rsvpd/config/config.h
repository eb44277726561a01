/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A configuration: one statement for each object, made of its `add` line and
 * any `set` lines after that.
 */
#ifndef RSVPD_CONFIG_H
#define RSVPD_CONFIG_H

#include <sys/queue.h>

#include "lib/grammar.h"

#define CONFIG_STATEMENTS_MAX	1048576

/* In the order in which they depend on each other. */
enum subject {
	SUBJECT_ROUTER,
	SUBJECT_INTERFACE,
	SUBJECT_KEY,
	SUBJECT_LSP,
	SUBJECT_TAIL,
	SUBJECT_SENDER,
	SUBJECT_RESERVATION,
	SUBJECT_PROXY,
	SUBJECT_AGGREGATE,
	SUBJECT_TOPOLOGY,
	SUBJECT_NODE,
	SUBJECT_LINK,
	SUBJECT_POLICY,
	SUBJECT_ROUTE,
	SUBJECT_QUEUE,
	SUBJECT_ECHO,
	SUBJECT_FORECAST,
	SUBJECTS,
};

/* Those before this one live in the kernel. */
#define SUBJECT_FIRST_OWN SUBJECT_TOPOLOGY

extern const struct object *const subject_objects[SUBJECTS];

struct statement {
	char *key;			/* "lsp t1"; first, for the index */

	TAILQ_ENTRY(statement) entry;
	enum subject subject;
	void *record;
	unsigned int line;		/* zero: it came from the tool */

	bool found;			/* in the dump that is being compared */
	uint32_t ifindex;		/* the device that it was applied to */
	uint64_t secret_stamp;		/* changes with a key's file */
};

struct config {
	const char *path;
	void *index;

	TAILQ_HEAD(, statement) statements[SUBJECTS];
	unsigned int count;
	unsigned int errors;

	char **driver;			/* its arguments, until the agent takes them */
	unsigned int driver_line;
};

#define config_for_each(statement, config, subject)			\
	TAILQ_FOREACH(statement, &(config)->statements[subject], entry)

/* Logs each error with its line, and returns NULL if there was any. */
struct config *config_read(const char *path);
void config_free(struct config *config);
/* Logs an error in @line, which may be zero, and counts it. */
void config_error(struct config *config, unsigned int line, const struct fault *fault);

/* SUBJECTS if a configuration cannot hold such objects. */
enum subject subject_of(const struct object *object);
/* Names a record by its keys. The caller frees it; NULL without memory. */
char *subject_key(enum subject subject, const void *record);
struct statement *config_find(const struct config *config, const char *key);
/* The statement that has the keys of @record, or NULL. */
struct statement *config_match(const struct config *config, enum subject subject,
			       const void *record);

/* Takes in a copy of an add or a set. */
int config_enter(struct config *config, const struct command *command,
		 unsigned int line, struct fault *fault);
void config_remove(struct config *config, struct statement *statement);
/* The command that makes the statement's object. It shares the record. */
struct command statement_command(const struct statement *statement);

/* Logs what the kernel would refuse, as far as that can be foreseen. */
void config_check(struct config *config);
/* The topology lines, not sealed. After a failure, *@line is the one at fault. */
struct ted *config_topology(const struct config *config, unsigned int *line,
			    struct fault *fault);

#endif
