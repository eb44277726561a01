// SPDX-License-Identifier: GPL-2.0
/* Which code runs a command. One that has no row here is a plain request. */
#include <errno.h>
#include <string.h>

#include "lib/echo/objects.h"
#include "lib/objects.h"
#include "rsvp/decode.h"
#include "rsvp/tool.h"

static int decode_run(struct tool *tool, const struct command *command)
{
	const struct decode *decode = command->record;

	return decode_capture(decode->file.s, tool->details, tool->out, &tool->fault);
}

static const struct handler {
	const struct object *object;
	const char *verb;
	handler_fn run;
	bool only_hints;	/* a batch does without it */
} handlers[] = {
	{ &config_object, "show", config_show },
	{ &capture_object, "", decode_run },
	{ &interface_object, "add", interface_change },
	{ &interface_object, "set", interface_change },
	{ &lsp_object, "add", lsp_change, .only_hints = true },
	{ &lsp_object, "set", lsp_change, .only_hints = true },
	{ &monitor_object, "", monitor_run },
	{ &ping_object, "", ping_run },
	{ &traceroute_object, "", traceroute_run },
	{ &reservation_object, "add", flow_add, .only_hints = true },
	{ &sender_object, "add", flow_add, .only_hints = true },
	{ &stats_object, "prometheus", prometheus_show },
	{ &stats_object, "show", stats_show },
};

static const struct {
	const struct object *object;
	const struct view *view;
} views[] = {
	{ &label_object, &label_view },
	{ &lsp_object, &lsp_view },
	{ &neighbor_object, &neighbor_view },
	{ &reservation_object, &reservation_view },
	{ &sender_object, &sender_view },
	{ &session_object, &session_view },
	{ &tail_object, &tail_view },
};

const struct view *view_of(const struct object *object)
{
	static const struct view plain;

	for (size_t i = 0; i < ARRAY_SIZE(views); i++)
		if (views[i].object == object)
			return views[i].view;
	return &plain;
}

static handler_fn handler_of(const struct command *command, bool in_batch)
{
	for (const struct handler *row = handlers; row < handlers + ARRAY_SIZE(handlers); row++)
		if (row->object == command->object && !strcmp(row->verb, command->verb->word))
			return in_batch && row->only_hints ? NULL : row->run;
	return NULL;
}

bool tool_can_queue(const struct command *command)
{
	return !command->help && command->verb->cmd && command->verb->action != ACTION_SHOW &&
	       !handler_of(command, true);
}

static int plain_show(struct tool *tool, const struct command *command)
{
	struct listing listing = { .tool = tool, .command = command };

	return listing_end(&listing, client_get(tool->client, command->object, command->record,
						listing_add, &listing, &tool->fault));
}

static int plain_request(struct tool *tool, const struct command *command)
{
	int err;

	if (!command->verb->cmd)
		return agent_call(tool, command, stdout);
	if (command->verb->action == ACTION_SHOW)
		return plain_show(tool, command);
	err = client_do(tool->client, command, &tool->fault);
	if (!err && client_warning(tool->client))
		tool_warn("%s", client_warning(tool->client));
	return err;
}

/* Puts the command, as far as its keys, before the fault's text. */
static void name_subject(const struct command *command, struct fault *fault)
{
	struct verb verb = *command->verb;
	struct command subject = { command->object, &verb, command->record };
	char line[128] = "";
	FILE *file = fmemopen(line, sizeof(line) - 1, "w");

	if (!file)
		return;
	verb.takes &= F_KEY;
	command_write(&subject, file);
	fclose(file);
	fault_prefix(fault, 0, "%.*s: ", (int)strcspn(line, "\n"), line);
}

static void add_remedy(const struct command *command, int err, struct fault *fault)
{
	static const struct {
		const struct object *object;
		int err;
		const char *text;
	} remedies[] = {
		{ &interface_object, -ENOENT, "\"rsvp interface add\" enables it" },
		{ &interface_object, -EEXIST, "\"rsvp interface set\" changes it" },
		{ &key_object, -ENODEV, "\"rsvp interface add\" enables it" },
		{ &lsp_object, -ENOENT, "\"rsvp lsp show\" lists them" },
	};

	for (size_t i = 0; command->verb->action != ACTION_DEL && i < ARRAY_SIZE(remedies); i++)
		if (remedies[i].object == command->object && remedies[i].err == err)
			fault_append(fault, "; %s", remedies[i].text);
}

int tool_run(struct tool *tool, const struct command *command)
{
	int err;

	if (command->help) {
		if (command->object)
			grammar_help(command, stdout);
		else
			tool_usage(stdout);
		return 0;
	}

	err = (handler_of(command, tool->in_batch) ?: plain_request)(tool, command);
	if (err && err != -ENOPROTOOPT && command->verb->cmd) {
		name_subject(command, &tool->fault);
		add_remedy(command, err, &tool->fault);
	}
	return err;
}
