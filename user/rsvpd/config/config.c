// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "lib/agent_objects.h"
#include "lib/echo/objects.h"
#include "lib/objects.h"
#include "rsvpd/config/config.h"
#include "rsvpd/driver/child.h"
#include "rsvpd/log.h"

#define ERRORS_LOGGED 20

const struct object *const subject_objects[SUBJECTS] = {
	[SUBJECT_ROUTER]	= &router_object,
	[SUBJECT_INTERFACE]	= &interface_object,
	[SUBJECT_KEY]		= &key_object,
	[SUBJECT_LSP]		= &lsp_object,
	[SUBJECT_TAIL]		= &tail_object,
	[SUBJECT_SENDER]	= &sender_object,
	[SUBJECT_RESERVATION]	= &reservation_object,
	[SUBJECT_PROXY]		= &proxy_object,
	[SUBJECT_AGGREGATE]	= &static_aggregate_object,
	[SUBJECT_TOPOLOGY]	= &topology_object,
	[SUBJECT_NODE]		= &topology_node_object,
	[SUBJECT_LINK]		= &topology_link_object,
	[SUBJECT_POLICY]	= &policy_object,
	[SUBJECT_ROUTE]		= &route_object,
	[SUBJECT_QUEUE]		= &queue_object,
	[SUBJECT_ECHO]		= &echo_object,
	[SUBJECT_FORECAST]	= &forecast_object,
};

enum subject subject_of(const struct object *object)
{
	enum subject subject = 0;

	while (subject < SUBJECTS && subject_objects[subject] != object)
		subject++;
	return subject;
}

char *subject_key(enum subject subject, const void *record)
{
	const struct object *object = subject_objects[subject];
	const struct field *field;
	char *key = NULL;
	size_t len;
	FILE *file = open_memstream(&key, &len);

	if (!file)
		return NULL;
	fputs(object->name, file);
	schema_for_each(field, object->schema) {
		if (!(field->flags & F_KEY) || field_is_default(field, record))
			continue;
		if (!(field->flags & F_BARE))
			fprintf(file, " %s", field->word);
		fputc(' ', file);
		field_write(field, record, file);
	}
	if (!fclose(file))
		return key;
	free(key);
	return NULL;
}

static int compare_keys(const void *a, const void *b)
{
	return strcmp(*(char * const *)a, *(char * const *)b);
}

struct statement *config_find(const struct config *config, const char *key)
{
	struct statement **found = tfind(&key, &config->index, compare_keys);

	return found ? *found : NULL;
}

struct statement *config_match(const struct config *config, enum subject subject,
			       const void *record)
{
	char *key = subject_key(subject, record);
	struct statement *statement = key ? config_find(config, key) : NULL;

	free(key);
	return statement;
}

struct command statement_command(const struct statement *statement)
{
	const struct object *object = subject_objects[statement->subject];

	return (struct command){
		.object = object,
		.verb = object_verb(object, ACTION_ADD) ?: object_verb(object, ACTION_SET),
		.record = statement->record,
	};
}

static void statement_free(void *arg)
{
	struct statement *statement = arg;

	record_free(subject_objects[statement->subject]->schema, statement->record);
	free(statement->key);
	free(statement);
}

void config_remove(struct config *config, struct statement *statement)
{
	tdelete(statement, &config->index, compare_keys);
	TAILQ_REMOVE(&config->statements[statement->subject], statement, entry);
	config->count--;
	statement_free(statement);
}

static int create(struct config *config, const struct statement *model,
		  struct fault *fault)
{
	struct statement *statement;

	if (config->count == CONFIG_STATEMENTS_MAX)
		return fault_set(fault, ENOSPC, "%s: more than %u objects", model->key,
				 CONFIG_STATEMENTS_MAX);
	statement = malloc(sizeof(*statement));
	if (!statement)
		return fault_no_memory(fault);
	*statement = *model;
	statement->key = strdup(model->key);
	statement->record = record_dup(subject_objects[model->subject]->schema, model->record);
	if (!statement->key || !statement->record ||
	    !tsearch(statement, &config->index, compare_keys)) {
		statement_free(statement);
		return fault_no_memory(fault);
	}
	TAILQ_INSERT_TAIL(&config->statements[model->subject], statement, entry);
	config->count++;
	return 0;
}

/* Moves what a `set` names into the statement, which must still make sense. */
static int amend(struct statement *statement, const void *changes, struct fault *fault)
{
	struct command whole = statement_command(statement);
	const struct schema *schema = whole.object->schema;
	char *copy = record_dup(schema, changes);
	const struct field *field;

	if (!copy)
		return fault_no_memory(fault);
	schema_for_each(field, schema)
		if (field_head(field, copy)->set || field_head(field, copy)->reset)
			field_move(field, statement->record, copy);
	record_free(schema, copy);
	if (whole.object->check && whole.object->check(&whole, fault))
		return fault_prefix(fault, EINVAL, "%s: ", statement->key);
	return 0;
}

static int enter(struct config *config, const struct command *command,
		 const struct statement *model, struct fault *fault)
{
	struct statement *statement = config_find(config, model->key);
	bool adds = command->verb->action == ACTION_ADD;

	if (statement && adds) {
		fault_set(fault, EEXIST, "\"%s\" is there already", model->key);
		if (statement->line)
			fault_append(fault, ", from line %u", statement->line);
		return -EEXIST;
	}
	if (statement)
		return amend(statement, command->record, fault);
	if (!adds && object_verb(command->object, ACTION_ADD))
		return fault_set(fault, ENOENT, "\"%s\" needs an \"add\" before a \"set\"",
				 model->key);
	return create(config, model, fault);
}

int config_enter(struct config *config, const struct command *command,
		 unsigned int line, struct fault *fault)
{
	struct statement model = {
		.subject = subject_of(command->object),
		.record = command->record,
		.line = line,
	};
	int err;

	model.key = subject_key(model.subject, command->record);
	err = model.key ? enter(config, command, &model, fault) : fault_no_memory(fault);
	free(model.key);
	return err;
}

void config_error(struct config *config, unsigned int line, const struct fault *fault)
{
	if (config->errors++ == ERRORS_LOGGED)
		log_error("%s: more errors follow", config->path);
	else if (config->errors <= ERRORS_LOGGED && line)
		log_error("%s:%u: %s", config->path, line, fault->text);
	else if (config->errors <= ERRORS_LOGGED)
		log_error("%s: %s", config->path, fault->text);
}

/* This is no command, so that only the file can make the agent run a program. */
static int read_driver(struct config *config, struct words words, unsigned int line,
		       struct fault *fault)
{
	const char *program = words_peek(&words);

	if (config->driver)
		return fault_set(fault, EEXIST, "\"driver\" is there already, from line %u",
				 config->driver_line);
	if (!program || !*program)
		return fault_set(fault, EINVAL, "\"driver\" needs a program");
	if (*program != '/' && strchr(program, '/'))
		return fault_set(fault, EINVAL,
				 "bad driver \"%s\"; expected a bare name or a whole path",
				 program);
	if (*program == '/' && access(program, X_OK))
		return fault_set(fault, EINVAL, "driver \"%s\": %s", program, strerror(errno));
	config->driver = argv_dup(words.v, words.n);
	config->driver_line = line;
	return config->driver ? 0 : fault_no_memory(fault);
}

static int read_line(struct config *config, struct words words, unsigned int line,
		     struct fault *fault)
{
	struct command command;
	int err;

	if (!strcmp(words_peek(&words), "driver")) {
		words_next(&words);
		return read_driver(config, words, line, fault);
	}
	err = command_parse(&command, words, fault);
	if (err)
		return err;
	if (command.help)
		err = fault_set(fault, EINVAL, "\"help\" has no place in this file");
	else if (subject_of(command.object) == SUBJECTS ||
		 (command.verb->action != ACTION_ADD && command.verb->action != ACTION_SET))
		err = fault_set(fault, EINVAL,
				"\"%s %s\" has no place in this file; expected add or set",
				command.object->name, command.verb->word);
	else
		err = config_enter(config, &command, line, fault);
	command_free(&command);
	return err;
}

static void read_file(struct config *config, FILE *file)
{
	struct reader *reader = reader_new(file);
	struct words words;
	struct fault fault;
	int got;

	if (!reader) {
		fault_no_memory(&fault);
		config_error(config, 0, &fault);
		return;
	}
	do {
		got = reader_next(reader, &words, &fault);
		if (got < 0 || (got && read_line(config, words, reader_line(reader), &fault)))
			config_error(config, reader_line(reader), &fault);
	} while (got && got != -EIO && config->errors <= ERRORS_LOGGED);
	reader_free(reader);
}

/* Even with no line for it: settings that a file has dropped must be reset. */
static void imply_router(struct config *config)
{
	struct router nothing = {};
	struct command command = {
		.object = &router_object,
		.verb = object_verb(&router_object, ACTION_SET),
		.record = &nothing,
	};
	struct fault fault;

	if (config_enter(config, &command, 0, &fault))
		config_error(config, 0, &fault);
}

struct config *config_read(const char *path)
{
	struct config *config = calloc(1, sizeof(*config));
	FILE *file = config ? fopen(path, "re") : NULL;

	if (!file) {
		log_error("%s: %s", path, strerror(errno));
		free(config);
		return NULL;
	}
	config->path = path;
	for (int i = 0; i < SUBJECTS; i++)
		TAILQ_INIT(&config->statements[i]);
	read_file(config, file);
	fclose(file);
	imply_router(config);
	if (!config->errors)
		config_check(config);
	if (!config->errors)
		return config;
	config_free(config);
	return NULL;
}

void config_free(struct config *config)
{
	if (!config)
		return;
	tdestroy(config->index, statement_free);
	free(config->driver);
	free(config);
}
