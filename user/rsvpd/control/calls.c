// SPDX-License-Identifier: GPL-2.0
/* Which code answers the tool, and the listings that are plain records. */
#include <errno.h>

#include "rsvpd/agent.h"

bool call_begin_list(struct call *call)
{
	bool table = !call->details && !out_is_json(call->out);

	out_list(call->out, NULL, table ? OUT_TABLE : OUT_BLOCK);
	return table;
}

int call_freshen(struct call *call)
{
	kernel_catch_up(&call->agent->kernel);
	return network_refresh(&call->agent->network, &call->fault);
}

/* The columns say nothing of a rule's ranges and quotas, so a table ends in them. */
static void show_other_settings(struct call *call, const void *record)
{
	const struct field *field;
	char text[256] = "";
	FILE *file = fmemopen(text, sizeof(text) - 1, "w");

	if (!file)
		return;
	schema_for_each(field, call->command.object->schema) {
		if (!field->word || field->flags & F_COLUMN || !field_is_set(field, record))
			continue;
		fprintf(file, " %s ", field->word);
		(field->phrase ? field->phrase->write : field_write)(field, record, file);
	}
	fclose(file);
	if (*text)
		out_str(call->out, "terms", text + 1);
	else
		out_absent(call->out, "terms");
}

static void show_record(struct call *call, const void *record, bool table)
{
	const struct object *object = call->command.object;

	if (!record_matches(object->schema, record, call->command.record))
		return;
	out_record(call->out, NULL, OUT_BLOCK);
	record_show(object->schema, record, table ? F_COLUMN : 0, 0, call->out);
	if (table && object == &policy_object)
		show_other_settings(call, record);
	out_end(call->out);
}

static int show_policy(struct call *call)
{
	struct policy *policy = &call->agent->policy;
	bool table = call_begin_list(call);

	quota_catch_up(policy);
	for (unsigned int i = 0; i < policy->n_rules; i++)
		show_record(call, &policy->rules[i], table);
	out_end(call->out);
	return 0;
}

static int show_statements(struct call *call)
{
	const struct object *object = call->command.object;
	const struct statement *statement;
	bool table = call_begin_list(call);

	config_for_each(statement, call->agent->config, subject_of(object)) {
		void *record = record_dup(object->schema, statement->record);

		if (record && !record_fill_defaults(object->schema, record))
			show_record(call, record, table);
		record_free(object->schema, record);
	}
	out_end(call->out);
	return 0;
}

static int show_config(struct call *call)
{
	const struct statement *statement;

	for (int subject = SUBJECT_FIRST_OWN; subject < SUBJECTS; subject++) {
		config_for_each(statement, call->agent->config, subject) {
			struct command command = statement_command(statement);

			if (command.verb->action == ACTION_ADD || command_has_settings(&command))
				command_write(&command, call->file);
		}
	}
	return 0;
}

static const struct {
	const struct object *object;
	int (*run)(struct call *call);
} readers[] = {
	{ &config_object, show_config },
	{ &echo_object, show_responder },
	{ &forecast_object, show_statements },
	{ &path_object, show_path },
	{ &policy_object, show_policy },
	{ &queue_object, show_statements },
	{ &route_object, show_statements },
	{ &topology_link_object, show_links },
	{ &topology_node_object, show_nodes },
	{ &topology_object, show_links },
};

int call_run(struct call *call)
{
	const struct command *command = &call->command;
	enum action action;

	for (size_t i = 0; i < ARRAY_SIZE(readers) && !command->help; i++) {
		if (readers[i].object != command->object)
			continue;
		action = command->verb->action;
		if (action != ACTION_SHOW && !call->admin)
			return fault_set(&call->fault, EPERM,
					 "not permitted without CAP_NET_ADMIN; run it as root");
		if (action == ACTION_SHOW || action == ACTION_OTHER)
			return readers[i].run(call);
		return agent_edit(call->agent, command, &call->fault);
	}
	return fault_set(&call->fault, EOPNOTSUPP, "that is not a command for rsvpd");
}
