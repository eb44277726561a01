// SPDX-License-Identifier: GPL-2.0
/* rsvp config show: the kernel's objects, then the agent's, as the lines that would make them. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "lib/objects.h"
#include "rsvp/tool.h"

struct section {
	const struct object *object;
	FILE *file;
};

/* Without its secret a key's line could not be run, so it is a comment. */
static int comment_key_out(struct key *key, FILE *file)
{
	static const char placeholder[] = "FILE";

	fputs("# ", file);
	return val_text_set(&key->secret_file, placeholder, strlen(placeholder));
}

static int write_line(void *record, void *arg)
{
	const struct section *section = arg;
	const struct object *object = section->object;
	struct command command = {
		.object = object,
		.verb = object_verb(object, ACTION_ADD) ?: object_verb(object, ACTION_SET),
		.record = record,
	};

	if (record_ends_with_socket(object, record))
		return 0;
	if (object == &lsp_object && ((struct lsp *)record)->owner.v == RSVP_OWNER_KERNEL)
		return 0;
	if (object == &key_object && comment_key_out(record, section->file))
		return -ENOMEM;
	if (command.verb->action == ACTION_ADD || command_has_settings(&command))
		command_write(&command, section->file);
	return 0;
}

static int write_config(struct tool *tool, FILE *file)
{
	/* Each needs those before it. */
	static const struct object *const objects[] = {
		&router_object, &interface_object, &key_object, &lsp_object, &tail_object,
		&sender_object, &reservation_object, &proxy_object, &static_aggregate_object,
	};
	struct command show = { &config_object, object_verb(&config_object, ACTION_SHOW) };
	int err = 0;

	for (size_t i = 0; !err && i < ARRAY_SIZE(objects); i++)
		err = client_dump(tool->client, objects[i], write_line,
				  &(struct section){ objects[i], file }, &tool->fault);
	if (err)
		return err;
	err = agent_call(tool, &show, file);
	return err == -ECONNREFUSED ? 0 : err;
}

static void show_lines(struct out *out, char *lines)
{
	char *line;

	out_list(out, NULL, OUT_BLOCK);
	while ((line = strsep(&lines, "\n")) && lines) {
		out_record(out, NULL, OUT_LINE);
		out_str(out, "line", line);
		out_end(out);
	}
	out_end(out);
}

int config_show(struct tool *tool, const struct command *command)
{
	char *lines = NULL;
	size_t len;
	FILE *file;
	int err;

	if (!out_is_json(tool->out))
		return write_config(tool, stdout);

	file = open_memstream(&lines, &len);
	if (!file)
		return fault_no_memory(&tool->fault);
	err = write_config(tool, file);
	if (fclose(file) && !err)
		err = fault_no_memory(&tool->fault);
	if (!err)
		show_lines(tool->out, lines);
	free(lines);
	return err;
}
