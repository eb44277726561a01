// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdlib.h>

#include "rsvpd/config/plan.h"

static void step_free(struct step *step)
{
	const struct schema *schema = subject_objects[step->subject]->schema;

	record_free(schema, step->record);
	record_free(schema, step->undo);
}

static bool make_room(struct plan *plan)
{
	struct step *steps;

	if (plan->n < plan->size)
		return true;
	steps = reallocarray(plan->steps, 2 * plan->size + 1, sizeof(*steps));
	if (!steps)
		return false;
	plan->steps = steps;
	plan->size = 2 * plan->size + 1;
	return true;
}

int plan_add(struct plan *plan, struct step step)
{
	if (!step.record || (step.action == ACTION_SET && !step.undo) || !make_room(plan)) {
		step_free(&step);
		return -ENOMEM;
	}
	plan->steps[plan->n++] = step;
	return 0;
}

static void on_refusal(unsigned long tag, int err, const struct fault *fault, void *arg)
{
	struct plan *plan = arg;
	struct step *step = &plan->steps[tag];
	char *key = subject_key(step->subject, step->record);
	struct fault named = *fault;

	step->refused = true;
	fault_prefix(&named, 0, "%s: ", key ?: "");
	config_error(plan->config, step->line, &named);
	free(key);
}

static void send_step(struct client *client, const struct step *step, enum action action,
		      void *record, size_t tag)
{
	const struct object *object = subject_objects[step->subject];
	struct command command = {
		.object = object,
		.verb = object_verb(object, action),
		.record = record,
	};

	client_queue(client, &command, tag);
}

unsigned int plan_run(struct plan *plan, struct client *client)
{
	unsigned int refused = 0;

	client_on_refusal(client, on_refusal, plan);
	for (size_t i = 0; i < plan->n; i++)
		send_step(client, &plan->steps[i], plan->steps[i].action,
			  plan->steps[i].record, i);
	client_flush(client);
	for (size_t i = 0; i < plan->n; i++)
		refused += plan->steps[i].refused;
	return refused;
}

void plan_undo(struct plan *plan, struct client *client)
{
	static const enum action opposite[] = {
		[ACTION_ADD] = ACTION_DEL,
		[ACTION_SET] = ACTION_SET,
		[ACTION_DEL] = ACTION_ADD,
	};

	client_on_refusal(client, on_refusal, plan);
	for (size_t i = plan->n; i--;) {
		const struct step *step = &plan->steps[i];

		if (!step->refused)
			send_step(client, step, opposite[step->action],
				  step->undo ?: step->record, i);
	}
	client_flush(client);
}

size_t plan_count(const struct plan *plan, enum action action)
{
	size_t count = 0;

	for (size_t i = 0; i < plan->n; i++)
		count += plan->steps[i].action == action && !plan->steps[i].refused;
	return count;
}

void plan_free(struct plan *plan)
{
	for (size_t i = 0; i < plan->n; i++)
		step_free(&plan->steps[i]);
	free(plan->steps);
}
