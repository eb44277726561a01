// SPDX-License-Identifier: GPL-2.0
/*
 * Any bytes as a batch file. Besides surviving them: an error is one printable
 * line, JSON is valid, and a line that is written parses back to the same values.
 */
#include <assert.h>
#include <json-c/json.h>
#include <stdlib.h>
#include <string.h>

#include "lib/grammar.h"
#include "lib/output.h"
#include "lib/text.h"

static void check_printable(const char *s)
{
	for (size_t left = strlen(s), n; left; s += n, left -= n) {
		uint32_t code;

		n = utf8_decode(s, left, &code);
		assert(n && !text_is_control(code));
	}
}

static void check_same_values(const struct command *a, const struct command *b)
{
	const struct field *field;

	assert(a->object == b->object && a->verb == b->verb && !b->help);
	schema_for_each(field, a->object->schema)
		assert(field_equal(field, a->record, b->record) ||
		       (field_is_default(field, a->record) && field_is_default(field, b->record)));
}

static void check_round_trip(const struct command *command)
{
	struct reader *reader;
	struct command again;
	struct fault fault;
	struct words words;
	char *line;
	size_t len;
	FILE *file = open_memstream(&line, &len);

	command_write(command, file);
	fclose(file);
	line[--len] = '\0';
	check_printable(line);

	file = fmemopen(line, len, "r");
	reader = reader_new(file);
	if (reader_next(reader, &words, &fault) != 1 || command_parse(&again, words, &fault)) {
		fprintf(stderr, "%s: %s\n", line, fault.text);
		abort();
	}
	check_same_values(command, &again);
	command_free(&again);
	reader_free(reader);
	fclose(file);
	free(line);
}

static void check_json(const struct command *command)
{
	struct json_object *parsed;
	char *json;
	size_t len;
	FILE *file = open_memstream(&json, &len);
	struct out *out = out_new(file, OUT_JSON);

	out_record(out, NULL, OUT_BLOCK);
	record_show(command->object->schema, command->record, 0, 0, out);
	out_end(out);
	out_free(out);
	fclose(file);
	json[len - 1] = '\0';
	check_printable(json);
	parsed = json_tokener_parse(json);
	assert(parsed);
	json_object_put(parsed);
	free(json);
}

static void check_line(struct words words, FILE *sink)
{
	struct command command;
	struct fault fault;

	grammar_complete(words, sink);
	if (command_parse(&command, words, &fault)) {
		check_printable(fault.text);
		return;
	}
	if (command.help) {
		grammar_help(&command, sink);
	} else if (command.record) {
		check_json(&command);
		/* Defaults are not written, which may leave a `set` with nothing. */
		if (command.verb->action != ACTION_SET || command_has_settings(&command))
			check_round_trip(&command);
	}
	command_free(&command);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static FILE *sink;
	FILE *file = fmemopen((void *)data, size, "r");
	struct reader *reader = reader_new(file);
	struct words words;
	struct fault fault;
	int ret;

	if (!sink)
		sink = fopen("/dev/null", "w");
	while ((ret = reader_next(reader, &words, &fault))) {
		if (ret > 0)
			check_line(words, sink);
		else
			check_printable(fault.text);
	}
	reader_free(reader);
	fclose(file);
	return 0;
}
