// SPDX-License-Identifier: GPL-2.0
/* From words to a command, and back. */
#include <errno.h>
#include <string.h>

#include "lib/grammar.h"

static bool next_is(const struct words *words, const char *word)
{
	return words->n && !strcmp(words_peek(words), word);
}

/* Takes as many words as @name has, if they spell it. */
static bool take_name(struct words *words, const char *name)
{
	struct words rest = *words;

	while (*name) {
		const char *word = words_next(&rest);
		size_t len = strcspn(name, " ");

		if (!word || strncmp(word, name, len) || word[len])
			return false;
		name += len + !!name[len];
	}
	*words = rest;
	return true;
}

const struct object *object_find(struct words *words)
{
	const struct object *object, *longest = NULL;
	struct words after = *words;

	grammar_for_each(object) {
		struct words rest = *words;

		if (take_name(&rest, object->name) && rest.n < after.n) {
			longest = object;
			after = rest;
		}
	}
	*words = after;
	return longest;
}

const struct verb *verb_find(const struct object *object, struct words *words)
{
	for (const struct verb *verb = object->verbs; verb->word; verb++)
		if (take_name(words, verb->word))
			return verb;
	return NULL;
}

const struct verb *object_verb(const struct object *object, enum action action)
{
	for (const struct verb *verb = object->verbs; verb->word; verb++)
		if (verb->action == action)
			return verb;
	return NULL;
}

const struct field *keyword_find(const struct command *command, const char *word)
{
	const struct field *field;

	if (!command->object->schema)
		return NULL;
	schema_for_each(field, command->object->schema)
		if (verb_takes(command->verb, field) && !strcmp(field->word, word))
			return field;
	return NULL;
}

void command_prefix(const struct command *command, struct fault *fault)
{
	const char *verb = command->verb->word;

	fault_prefix(fault, 0, "%s%s%s: ", command->object->name, *verb ? " " : "", verb);
}

static int unknown_object(const struct words *words, struct fault *fault)
{
	const struct object *object;

	fault_set(fault, EINVAL, "unknown object \"%.80s\"; expected ", words_peek(words) ?: "");
	grammar_for_each(object)
		fault_append(fault, "%s, ", object->name);
	fault_append(fault, "or help");
	return -EINVAL;
}

static int unknown_verb(const struct object *object, const struct words *words,
			struct fault *fault)
{
	if (words->n)
		fault_set(fault, EINVAL, "%s: unknown verb \"%.80s\"; expected ", object->name,
			  words_peek(words));
	else
		fault_set(fault, EINVAL, "\"%s\" lacks a verb; expected ", object->name);
	for (const struct verb *verb = object->verbs; verb->word; verb++)
		fault_append(fault, "%s, ", verb->word);
	fault_append(fault, "or help");
	return -EINVAL;
}

static int unknown_keyword(const struct command *command, const char *word,
			   struct fault *fault)
{
	const struct schema *schema = command->object->schema;
	const struct field *field;
	bool any = false;

	fault_set(fault, EINVAL, "unexpected word \"%.80s\"; expected ", word);
	if (schema) {
		schema_for_each(field, schema) {
			if (!verb_takes(command->verb, field) || field->flags & F_BARE)
				continue;
			fault_append(fault, "%s%s", any ? ", " : "one of ", field->word);
			any = true;
		}
	}
	if (!any)
		fault_append(fault, "nothing more");
	return -EINVAL;
}

/* How many rows a keyword gives. */
static int span(const struct field *field)
{
	return field->phrase && !field->phrase->one_row ? 2 : 1;
}

static bool was_given(const struct field *field, const void *record)
{
	for (int i = 0; i < span(field); i++)
		if (field_is_set(field + i, record) || field_head(field + i, record)->reset)
			return true;
	return false;
}

static bool can_reset(const struct command *command, const struct field *field)
{
	return command->object->schema->reset_attr &&
	       (field->flags & (F_SETTING | F_REQUIRED)) == F_SETTING;
}

static int parse_value(struct command *command, const struct field *field,
		       struct words *words, struct fault *fault)
{
	bool repeats = field->phrase ? field->phrase->repeats : field->flags & F_LIST;
	void *record = command->record;

	if (!repeats && was_given(field, record))
		return fault_set(fault, EINVAL, "\"%s\" is given twice", field->word);

	if (can_reset(command, field) && next_is(words, "default")) {
		words_next(words);
		for (int i = 0; i < span(field); i++) {
			field_clear(field + i, record);
			field_head(field + i, record)->reset = command->verb->action == ACTION_SET;
		}
		return 0;
	}
	return (field->phrase ? field->phrase->parse : field_parse)(field, words, record, fault);
}

static bool wants_help(const struct words *words)
{
	return words->n == 1 && next_is(words, "help");
}

/* A name may be spelled like a keyword: what follows it tells which it is. */
static bool bare_value_follows(const struct command *command, const struct words *words)
{
	if (!words->n || wants_help(words))
		return false;
	return words->n == 1 || !keyword_find(command, words->v[0]) ||
	       keyword_find(command, words->v[1]);
}

static int parse_bare_values(struct command *command, struct words *words,
			     struct fault *fault)
{
	const struct field *field;
	int err = 0;

	schema_for_each(field, command->object->schema)
		if (!err && field->flags & F_BARE && verb_takes(command->verb, field) &&
		    bare_value_follows(command, words))
			err = parse_value(command, field, words, fault);
	return err;
}

static int check_complete(const struct command *command, struct fault *fault)
{
	const struct field *field;
	bool changes = false;

	schema_for_each(field, command->object->schema) {
		if (!verb_takes(command->verb, field))
			continue;
		if (was_given(field, command->record)) {
			changes |= !(field->flags & F_KEY);
		} else if (verb_needs(command->verb, field)) {
			char usage[FIELD_USAGE_SIZE];

			return fault_set(fault, EINVAL, "\"%s\" is missing",
					 field_usage(usage, field));
		}
	}
	if (command->verb->action == ACTION_SET && !changes)
		return fault_set(fault, EINVAL, "nothing to set; \"%s %s help\" lists the settings",
				 command->object->name, command->verb->word);
	return command->object->check ? command->object->check(command, fault) : 0;
}

static int parse_arguments(struct command *command, struct words *words, struct fault *fault)
{
	const struct schema *schema = command->object->schema;
	int err = 0;

	if (schema) {
		command->record = record_new(schema);
		if (!command->record)
			return fault_no_memory(fault);
		err = parse_bare_values(command, words, fault);
	}

	while (!err && words->n) {
		const char *word = words_next(words);
		const struct field *field = keyword_find(command, word);

		command->help = !strcmp(word, "help");
		if (command->help)
			return 0;
		err = field ? parse_value(command, field, words, fault) :
			      unknown_keyword(command, word, fault);
	}
	return err || !schema ? err : check_complete(command, fault);
}

int command_parse(struct command *command, struct words words, struct fault *fault)
{
	int err;

	*command = (struct command){ .help = next_is(&words, "help") };
	if (command->help)
		words_next(&words);
	if (command->help && !words.n)
		return 0;

	command->object = object_find(&words);
	if (!command->object)
		return unknown_object(&words, fault);
	if (command->help || wants_help(&words)) {
		command->verb = verb_find(command->object, &words);
		command->help = true;
		return 0;
	}

	command->verb = verb_find(command->object, &words);
	if (!command->verb && !words.n)
		command->verb = object_verb(command->object, ACTION_SHOW);
	if (!command->verb)
		return unknown_verb(command->object, &words, fault);

	err = parse_arguments(command, &words, fault);
	if (!err && command->object->expand && !command->help)
		err = command->object->expand(command, fault);
	if (err) {
		command_prefix(command, fault);
		command_free(command);
	}
	return err;
}

void command_free(struct command *command)
{
	if (command->record)
		record_free(command->object->schema, command->record);
	command->record = NULL;
}

static bool worth_writing(const struct command *command, const struct field *field)
{
	if (field->flags & (F_KEY | F_REQUIRED) || command->verb->action == ACTION_SHOW)
		return field_is_set(field, command->record);
	for (int i = 0; i < span(field); i++)
		if (!field_is_default(field + i, command->record))
			return true;
	return false;
}

bool command_has_settings(const struct command *command)
{
	const struct field *field;

	schema_for_each(field, command->object->schema)
		if (field->word && field->flags & F_SETTING && worth_writing(command, field))
			return true;
	return false;
}

static bool reads_as_help(const struct field *field, const void *record)
{
	const void *val = field_value(field, record);

	if (field->type->kind == KIND_DEV)
		return !strcmp(((const struct val_dev *)val)->name, "help");
	return field->type->kind == KIND_TEXT && !(field->flags & F_LIST) &&
	       !strcmp(((const struct val_text *)val)->s, "help");
}

static void write_fields(const struct command *command, unsigned int bare, FILE *file)
{
	const struct field *field;

	schema_for_each(field, command->object->schema) {
		if ((field->flags & F_BARE) != bare || !verb_takes(command->verb, field) ||
		    !worth_writing(command, field))
			continue;
		if (!bare || reads_as_help(field, command->record))
			fprintf(file, " %s", field->word);
		if (!field->type->write)
			continue;
		fputc(' ', file);
		(field->phrase ? field->phrase->write : field_write)(field, command->record, file);
	}
}

void command_write(const struct command *command, FILE *file)
{
	fputs(command->object->name, file);
	if (*command->verb->word)
		fprintf(file, " %s", command->verb->word);
	if (command->record) {
		write_fields(command, F_BARE, file);
		write_fields(command, 0, file);
	}
	fputc('\n', file);
}
