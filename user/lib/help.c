// SPDX-License-Identifier: GPL-2.0
/* Help and completion, both read off the grammar's tables. */
#include <ctype.h>
#include <string.h>

#include "lib/grammar.h"

#define LINE_WIDTH	79
#define USAGE_INDENT	11
#define HELP_COLUMN	32

static void append(char *buf, const char *separator, const char *s)
{
	size_t len = strlen(buf);

	if (*s)
		snprintf(buf + len, FIELD_USAGE_SIZE - len, "%s%s", len ? separator : "", s);
}

static char *value_usage(char *buf, const struct field *field)
{
	*buf = '\0';
	append(buf, "", field->syntax ?: field->type->syntax ?: "");
	if (!field->syntax)
		for (const struct choice *choice = field->choices; choice && choice->word; choice++)
			append(buf, "|", choice->word);
	return buf;
}

char *field_usage(char *buf, const struct field *field)
{
	char value[FIELD_USAGE_SIZE];

	*buf = '\0';
	if (!(field->flags & F_BARE))
		append(buf, "", field->word);
	append(buf, " ", value_usage(value, field));
	return buf;
}

/* Prints a word after a space, on a new line if it would not fit. */
static void print_wrapped(FILE *file, int *column, int indent, const char *word, int len)
{
	if (*column + 1 + len > LINE_WIDTH && *column > indent)
		*column = fprintf(file, "\n%*s", indent - 1, "") - 1;
	*column += fprintf(file, " %.*s", len, word);
}

static void print_entry(FILE *file, const char *term, const char *text)
{
	int column = fprintf(file, "  %-*s", HELP_COLUMN - 3, term);

	if (column >= HELP_COLUMN)
		column = LINE_WIDTH;
	while (*text) {
		int len = (int)strcspn(text, " ");

		print_wrapped(file, &column, HELP_COLUMN, text, len);
		text += len + !!text[len];
	}
	fputc('\n', file);
}

static void print_usage(const struct object *object, const struct verb *verb,
			const char *lead, FILE *file)
{
	int column = fprintf(file, "%-6s rsvp %s%s%s", lead, object->name,
			     *verb->word ? " " : "", verb->word);
	const struct field *field;

	for (size_t i = 0; object->schema && i < object->schema->n_fields; i++) {
		char usage[FIELD_USAGE_SIZE], word[FIELD_USAGE_SIZE + 2];

		field = &object->schema->fields[i];
		if (!verb_takes(verb, field))
			continue;
		field_usage(usage, field);
		snprintf(word, sizeof(word), verb_needs(verb, field) ? "%s" : "[%s]", usage);
		print_wrapped(file, &column, USAGE_INDENT, word, (int)strlen(word));
	}
	fputc('\n', file);
}

static void print_field(const struct field *field, FILE *file)
{
	char usage[FIELD_USAGE_SIZE], text[2 * FIELD_USAGE_SIZE];

	if (field->initial && !field->phrase)
		snprintf(text, sizeof(text), "%s (default %s)", field->help ?: "", field->initial);
	else
		snprintf(text, sizeof(text), "%s", field->help ?: "");
	print_entry(file, field_usage(usage, field), text);
}

static void print_verb(const struct object *object, const struct verb *verb, FILE *file)
{
	const struct field *field;

	print_usage(object, verb, "Usage:", file);
	fprintf(file, "\n%c%s.\n", toupper((unsigned char)*verb->help), verb->help + 1);
	if (!object->schema || !verb->takes)
		return;
	fputc('\n', file);
	schema_for_each(field, object->schema)
		if (verb_takes(verb, field))
			print_field(field, file);
	if (verb->action == ACTION_SET && object->schema->reset_attr)
		fputs("\nThe value \"default\" returns a setting to its default.\n", file);
}

static void print_object(const struct object *object, FILE *file)
{
	size_t len = strlen(object->name);
	const struct object *inner;
	const struct verb *verb;

	for (verb = object->verbs; verb->word; verb++)
		print_usage(object, verb, verb == object->verbs ? "Usage:" : "", file);
	fputc('\n', file);
	for (verb = object->verbs; verb->word; verb++)
		print_entry(file, verb->word, verb->help);
	grammar_for_each(inner)
		if (!strncmp(inner->name, object->name, len) && inner->name[len] == ' ')
			print_entry(file, inner->name + len + 1, inner->help);
	fprintf(file, "\n\"rsvp %s VERB help\" explains the keywords.\n", object->name);
}

void grammar_help(const struct command *command, FILE *file)
{
	const struct object *object;

	if (command->verb) {
		print_verb(command->object, command->verb, file);
	} else if (command->object) {
		print_object(command->object, file);
	} else {
		grammar_for_each(object)
			print_entry(file, object->name, object->help);
	}
}

/* Lists the words that follow @first in names, or their first words if it is NULL. */
static void complete_names(const char *first, FILE *file)
{
	size_t len = first ? strlen(first) : 0;
	const struct object *object;

	grammar_for_each(object) {
		const char *name = object->name;

		if (!first)
			fprintf(file, "%.*s\n", (int)strcspn(name, " "), name);
		else if (!strncmp(name, first, len) && name[len] == ' ')
			fprintf(file, "%s\n", name + len + 1);
	}
}

/* In a syntax, what is in lower case is to be typed as it stands. */
static void complete_value(const struct command *command, const struct field *field,
			   FILE *file)
{
	char usage[FIELD_USAGE_SIZE], *rest = value_usage(usage, field), *word;

	while ((word = strsep(&rest, "|")))
		if (islower((unsigned char)*word))
			fprintf(file, "%s\n", word);
	if (field->type == &type_dev)
		fputs("<dev>\n", file);
	else if (field->type == &type_file)
		fputs("<file>\n", file);
	else if (field->flags & F_KEY && field->type == &type_text &&
		 command->verb->action != ACTION_ADD)
		fprintf(file, "<%s>\n", command->object->name);
}

static bool words_contain(struct words words, const char *word)
{
	while (words.n)
		if (!strcmp(words_next(&words), word))
			return true;
	return false;
}

static void complete_arguments(const struct command *command, struct words words, FILE *file)
{
	const struct field *field = words.n ? keyword_find(command, words.v[words.n - 1]) : NULL;

	if (field && field->type->write) {
		complete_value(command, field, file);
		return;
	}
	schema_for_each(field, command->object->schema) {
		if (words.n || !verb_takes(command->verb, field) || !(field->flags & F_BARE))
			continue;
		complete_value(command, field, file);
		if (verb_needs(command->verb, field))
			return;
		break;
	}
	schema_for_each(field, command->object->schema)
		if (verb_takes(command->verb, field) && !(field->flags & F_BARE) &&
		    !words_contain(words, field->word))
			fprintf(file, "%s\n", field->word);
}

void grammar_complete(struct words words, FILE *file)
{
	struct command command = {};

	if (words.n <= 1)
		complete_names(words_peek(&words), file);
	if (!words.n)
		fputs("help\n", file);
	command.object = object_find(&words);
	if (!command.object)
		return;

	command.verb = verb_find(command.object, &words);
	if (command.verb && command.object->schema) {
		complete_arguments(&command, words, file);
	} else if (!command.verb && !words.n) {
		for (const struct verb *verb = command.object->verbs; verb->word; verb++)
			fprintf(file, "%s\n", verb->word);
		fputs("help\n", file);
	}
}
