// SPDX-License-Identifier: GPL-2.0
/* Starting, reloading and editing: each takes full effect, or none. */
#include <errno.h>
#include <stdlib.h>

#include "rsvpd/agent.h"
#include "rsvpd/config/apply.h"
#include "rsvpd/log.h"

/* The agent's own part of a configuration, ready to take effect without fail. */
struct draft {
	struct ted *stated;
	struct policy_rule *rules;
	unsigned int n_rules;
};

static void draft_free(struct draft *draft)
{
	ted_free(draft->stated);
	free(draft->rules);
}

static int draft_prepare(struct draft *draft, const struct config *config, struct fault *fault)
{
	unsigned int line;

	*draft = (struct draft){ config_topology(config, &line, fault) };
	if (draft->stated)
		draft->rules = policy_compile(config, &draft->n_rules, fault);
	if (draft->rules)
		return 0;
	draft_free(draft);
	return -EINVAL;
}

static void draft_commit(struct draft *draft, struct agent *agent)
{
	network_configure(&agent->network, agent->config, draft->stated);
	policy_configure(&agent->policy, draft->rules, draft->n_rules);
	kernel_ask_policy(&agent->kernel, draft->n_rules);
	forecaster_configure(&agent->forecaster, agent->config);
	lsps_retry_pathless(&agent->lsps);
}

static void hand_over_driver(struct agent *agent)
{
	driver_configure(&agent->driver, agent->config->driver);
	agent->config->driver = NULL;
}

static int open_all(struct agent *agent, struct fault *fault)
{
	struct draft draft;
	int err = draft_prepare(&draft, agent->config, fault);

	if (err)
		return err;
	draft_commit(&draft, agent);
	hand_over_driver(agent);
	return system_open(&agent->system, fault) ?: kernel_open(&agent->kernel, fault) ?:
	       server_open(&agent->server, fault);
}

/* Policy is in force before the first interface is enabled. */
int agent_start(struct agent *agent, struct config *config)
{
	struct fault fault;
	int err;

	agent->config = config;
	lsps_init(&agent->lsps);
	err = open_all(agent, &fault);
	if (err) {
		log_error("%s", fault.text);
		return err;
	}
	if (agent->kernel.attached)
		err = apply_config(agent->kernel.requests, config, NULL);
	if (err)
		return err;
	routes_apply(&agent->system, config);
	queues_apply(&agent->system, config);
	return 0;
}

void agent_stop(struct agent *agent)
{
	server_close(&agent->server);
	driver_configure(&agent->driver, NULL);
	kernel_close(&agent->kernel);
	policy_configure(&agent->policy, NULL, 0);
	forecaster_stop(&agent->forecaster);
	lsps_clear(&agent->lsps);
	ports_clear(&agent->ports);
	network_close(&agent->network);
	system_close(&agent->system);
	config_free(agent->config);
}

/* What was added with the tool is not the file's to remove, only to replace. */
static int carry_over(struct config *to, const struct config *from, struct fault *fault)
{
	const struct statement *statement;

	for (int subject = SUBJECT_FIRST_OWN; subject < SUBJECTS; subject++) {
		config_for_each(statement, from, subject) {
			struct command command = statement_command(statement);

			if (!statement->line && !config_find(to, statement->key) &&
			    config_enter(to, &command, 0, fault))
				return -ENOMEM;
		}
	}
	return 0;
}

static int switch_to(struct agent *agent, struct config *config)
{
	struct draft draft;
	struct fault fault;

	if (carry_over(config, agent->config, &fault) || draft_prepare(&draft, config, &fault)) {
		config_error(config, 0, &fault);
		return -EINVAL;
	}
	channel_read(&agent->kernel.events);
	/* No Path may slip in on a new interface before the new rules apply. */
	kernel_ask_policy(&agent->kernel, draft.n_rules || agent->policy.n_rules);
	if (agent->kernel.attached && apply_config(agent->kernel.requests, config, agent->config)) {
		kernel_ask_policy(&agent->kernel, agent->policy.n_rules);
		draft_free(&draft);
		return -EINVAL;
	}
	config_free(agent->config);
	agent->config = config;
	draft_commit(&draft, agent);
	hand_over_driver(agent);
	routes_apply(&agent->system, config);
	queues_apply(&agent->system, config);
	return 0;
}

void agent_reload(struct agent *agent)
{
	const char *path = agent->config->path;
	struct config *config = config_read(path);

	if (config && !switch_to(agent, config)) {
		log_info("%s: reloaded", path);
		return;
	}
	config_free(config);
	log_error("%s: not reloaded; the running configuration stays", path);
}

static int take_effect(struct agent *agent, enum subject subject, struct fault *fault)
{
	struct draft draft;
	int err;

	if (subject == SUBJECT_ROUTE) {
		routes_apply(&agent->system, agent->config);
		return 0;
	}
	if (subject == SUBJECT_QUEUE) {
		queues_apply(&agent->system, agent->config);
		return 0;
	}
	err = draft_prepare(&draft, agent->config, fault);
	if (!err)
		draft_commit(&draft, agent);
	return err;
}

static int delete(struct agent *agent, const struct command *command, struct statement *old,
		  struct fault *fault)
{
	if (!old)
		return fault_set(fault, ENOENT, "there is no such %s among the agent's lines",
				 command->object->name);
	config_remove(agent->config, old);
	return take_effect(agent, subject_of(command->object), fault);
}

int agent_edit(struct agent *agent, const struct command *command, struct fault *fault)
{
	const struct schema *schema = command->object->schema;
	enum subject subject = subject_of(command->object);
	struct statement *statement = config_match(agent->config, subject, command->record);
	void *saved;
	int err;

	if (command->verb->action == ACTION_DEL)
		return delete(agent, command, statement, fault);
	saved = statement ? record_dup(schema, statement->record) : NULL;
	if (statement && !saved)
		return fault_no_memory(fault);

	err = config_enter(agent->config, command, 0, fault) ?: take_effect(agent, subject, fault);
	if (err && statement) {
		record_free(schema, statement->record);
		statement->record = saved;
		return err;
	}
	statement = err ? config_match(agent->config, subject, command->record) : NULL;
	if (statement)
		config_remove(agent->config, statement);
	record_free(schema, saved);
	return err;
}
