/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The one grammar of the command line, batch files and the agent's file:
 *
 *	OBJECT [VERB] [BARE-VALUE]... [KEYWORD [VALUE]]...
 *
 * Words match exactly. Nothing here talks to the kernel.
 */
#ifndef RSVP_LIB_GRAMMAR_H
#define RSVP_LIB_GRAMMAR_H

#include "lib/record.h"

enum action {
	ACTION_SHOW,
	ACTION_ADD,
	ACTION_SET,
	ACTION_DEL,
	ACTION_OTHER,
};

struct verb {
	const char *word;	/* "" if the object's arguments follow at once */
	enum action action;
	unsigned int takes;	/* the fields that have one of these flags */
	unsigned int needs;
	uint8_t cmd;		/* netlink command, or zero */
	const char *help;
};

#define VERB_SHOW(cmd, help)						\
	{ "show", ACTION_SHOW, F_KEY | F_FILTER, 0, (cmd), (help) }
#define VERB_ADD(cmd, help)						\
	{ "add", ACTION_ADD, F_KEY | F_SETTING | F_FIXED,		\
	  F_KEY | F_REQUIRED, (cmd), (help) }
#define VERB_SET(cmd, help)						\
	{ "set", ACTION_SET, F_KEY | F_SETTING, F_KEY, (cmd), (help) }
#define VERB_DEL(cmd, help)						\
	{ "del", ACTION_DEL, F_KEY, F_KEY, (cmd), (help) }

struct command;

struct object {
	const char *name;		/* one word, or two: "topology link" */
	const char *help;
	const struct schema *schema;	/* NULL if no verb takes anything */
	const struct verb *verbs;	/* end in an empty one */
	bool can_get;			/* the kernel finds one record by its keys */
	/* Optional: refuses what is wrong between fields. */
	int (*check)(const struct command *command, struct fault *fault);
	/* Optional: makes a parsed command into the one that it is short for. */
	int (*expand)(struct command *command, struct fault *fault);
};

/* Every object, in the order of the help, then NULL. */
extern const struct object *const grammar_objects[];

struct command {
	const struct object *object;
	const struct verb *verb;
	void *record;		/* of the object's schema */
	/* Help was asked for: on the verb, else the object, else everything. */
	bool help;
};

/* Returns -EINVAL for bad usage. After a failure there is nothing to free. */
int command_parse(struct command *command, struct words words,
		  struct fault *fault);
void command_free(struct command *command);

/* Writes the line that parses back to @command, less the default settings. */
void command_write(const struct command *command, FILE *file);

/* Whether that line would have any setting in it. */
bool command_has_settings(const struct command *command);
/* Puts the object and the verb before the fault's text. */
void command_prefix(const struct command *command, struct fault *fault);

/* The object's first verb with that action, or NULL. */
const struct verb *object_verb(const struct object *object, enum action action);

static inline bool verb_takes(const struct verb *verb, const struct field *field)
{
	return field->word && field->flags & verb->takes;
}

static inline bool verb_needs(const struct verb *verb, const struct field *field)
{
	return field->flags & verb->needs && !(field->flags & F_OPTIONAL);
}

#define grammar_for_each(each)						\
	for (const struct object *const *next_ = grammar_objects;	\
	     ((each) = *next_); next_++)

/* Matches the start of @words, and takes what it matched. Return NULL if none. */
const struct object *object_find(struct words *words);
const struct verb *verb_find(const struct object *object, struct words *words);
const struct field *keyword_find(const struct command *command, const char *word);

/* Fills and returns a buffer with the field's syntax: "bandwidth RATE". */
#define FIELD_USAGE_SIZE	256
char *field_usage(char *buf, const struct field *field);

void grammar_help(const struct command *command, FILE *file);
/* Lists what may follow @words, one a line; <dev> and the like name a kind. */
void grammar_complete(struct words words, FILE *file);

#endif
