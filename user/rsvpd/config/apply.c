// SPDX-License-Identifier: GPL-2.0
/* The difference between a configuration and the kernel's dumps. */
#include <errno.h>
#include <string.h>

#include "lib/objects.h"
#include "rsvpd/config/apply.h"
#include "rsvpd/config/plan.h"
#include "rsvpd/log.h"

struct diff {
	struct config *config;
	const struct config *before;
	enum subject subject;		/* of the dump under way */
	struct plan first;		/* can be undone */
	struct plan last;		/* cannot: deletions and secrets */
};

static const struct schema *schema_of(enum subject subject)
{
	return subject_objects[subject]->schema;
}

/* The router has none. */
static struct val_num *owner_of(enum subject subject, void *record)
{
	switch (subject) {
	case SUBJECT_INTERFACE:
		return &((struct interface *)record)->owner;
	case SUBJECT_KEY:
		return &((struct key *)record)->owner;
	case SUBJECT_LSP:
		return &((struct lsp *)record)->owner;
	case SUBJECT_TAIL:
		return &((struct tail *)record)->owner;
	case SUBJECT_SENDER:
	case SUBJECT_RESERVATION:
		return &((struct flow *)record)->owner;
	case SUBJECT_PROXY:
		return &((struct proxy *)record)->owner;
	case SUBJECT_AGGREGATE:
		return &((struct aggregate *)record)->owner;
	default:
		return NULL;
	}
}

static bool is_ours(enum subject subject, void *record)
{
	const struct val_num *owner = owner_of(subject, record);

	return owner && owner->v == RSVP_OWNER_AGENT;
}

static const char *device_of(const struct statement *statement)
{
	if (statement->subject == SUBJECT_INTERFACE)
		return ((const struct interface *)statement->record)->ifname.name;
	if (statement->subject == SUBJECT_KEY)
		return ((const struct key *)statement->record)->ifname.name;
	return NULL;
}

static bool names(const struct field *field, const void *record)
{
	return field_head(field, record)->set || field_head(field, record)->reset;
}

/* A copy of what `add` would take, marked as the agent's. */
static void *copy_to_add(enum subject subject, const void *record)
{
	void *copy = record_dup(schema_of(subject), record);
	const struct field *field;

	if (!copy)
		return NULL;
	schema_for_each(field, schema_of(subject))
		if (!(field->flags & (F_KEY | F_SETTING | F_FIXED)))
			field_clear(field, copy);
	*owner_of(subject, copy) = VAL_NUM(RSVP_OWNER_AGENT);
	return copy;
}

static int plan_creation(struct plan *plan, const struct statement *statement)
{
	return plan_add(plan, (struct step){
		.subject = statement->subject,
		.action = ACTION_ADD,
		.record = copy_to_add(statement->subject, statement->record),
		.line = statement->line,
	});
}

static int plan_deletion(struct plan *plan, enum subject subject, const void *have)
{
	return plan_add(plan, (struct step){
		.subject = subject,
		.action = ACTION_DEL,
		.record = copy_to_add(subject, have),
	});
}

struct comparison {
	const struct statement *now, *before;	/* @before may be NULL */
	void *have;
};

static bool secret_is_current(const struct comparison *c)
{
	const struct key *want = c->now->record, *have = c->have;

	return c->before && c->before->secret_stamp == c->now->secret_stamp &&
	       want->algo.v == have->algo.v;
}

static bool is_auto_bandwidth(const struct comparison *c, const struct field *field)
{
	const struct lsp *want = c->now->record, *have = c->have;

	return c->now->subject == SUBJECT_LSP && field->attr == RSVP_A_LSP_BANDWIDTH &&
	       want->auto_bandwidth_max.v && have->auto_bandwidth_max.v;
}

/*
 * The file is the whole truth about what the agent made. Of anything else, and
 * of a drain that is under way, it controls only the settings that it names.
 */
static bool file_controls(const struct comparison *c, const struct field *field)
{
	enum subject subject = c->now->subject;

	if (field->flags & F_SECRET)
		return !secret_is_current(c);
	if (is_auto_bandwidth(c, field))
		return false;
	if (names(field, c->now->record) || (c->before && names(field, c->before->record)))
		return true;
	return is_ours(subject, c->have) &&
	       !(subject == SUBJECT_INTERFACE && field->attr == RSVP_A_INTERFACE_DRAIN);
}

/* Leaves the changes in @want, and their old values in @undo. */
static bool reduce(const struct comparison *c, void *want, void *undo)
{
	const struct schema *schema = schema_of(c->now->subject);
	const struct field *field;
	bool differs = false;

	record_subtract(schema, want, c->have);
	schema_for_each(field, schema) {
		if (field->flags & F_KEY)
			continue;
		if (names(field, want) && file_controls(c, field)) {
			field_head(field, undo)->reset = !field_is_set(field, undo);
			differs = true;
		} else {
			field_clear(field, want);
			field_clear(field, undo);
		}
	}
	return differs;
}

static int plan_change(struct diff *diff, const struct comparison *c)
{
	const struct schema *schema = schema_of(diff->subject);
	struct step step = {
		.subject = diff->subject,
		.action = ACTION_SET,
		.record = record_dup(schema, c->now->record),
		.undo = record_dup(schema, c->have),
		.line = c->now->line,
	};

	if (!step.record || !step.undo || reduce(c, step.record, step.undo))
		return plan_add(diff->subject == SUBJECT_KEY ? &diff->last : &diff->first, step);
	record_free(schema, step.record);
	record_free(schema, step.undo);
	return 0;
}

static int plan_replacement(struct diff *diff, const struct statement *statement, void *have)
{
	struct fault fault;

	if (is_ours(diff->subject, have))
		return plan_deletion(&diff->first, diff->subject, have) ?:
		       plan_creation(&diff->first, statement);
	fault_set(&fault, EEXIST, "%s: was made by hand and differs%s; delete it first",
		  statement->key, diff->subject == SUBJECT_LSP ? " in \"nodev\"" : "");
	config_error(diff->config, statement->line, &fault);
	return 0;
}

/* A reservation must make way for one that names some of the same senders. */
static int plan_removal(struct diff *diff, const void *have)
{
	return plan_deletion(diff->subject == SUBJECT_RESERVATION ? &diff->first : &diff->last,
			     diff->subject, have);
}

static int compare(void *have, void *arg)
{
	struct diff *diff = arg;
	struct statement *statement = config_match(diff->config, diff->subject, have);
	struct comparison c = { .now = statement, .have = have };

	if (record_ends_with_socket(subject_objects[diff->subject], have))
		return 0;
	if (!statement)
		return is_ours(diff->subject, have) ? plan_removal(diff, have) : 0;
	statement->found = true;
	if (!record_equal(schema_of(diff->subject), statement->record, have, F_FIXED))
		return plan_replacement(diff, statement, have);
	c.before = diff->before ? config_find(diff->before, statement->key) : NULL;
	return plan_change(diff, &c);
}

/* Notes the statement's device. False if it needs one that is not there. */
static bool find_device(struct statement *statement)
{
	const char *name = device_of(statement);

	statement->ifindex = name ? if_nametoindex(name) : 0;
	return !name || statement->ifindex;
}

static int diff_subject(struct diff *diff, struct client *client, struct fault *fault)
{
	struct statement *statement;
	int err;

	config_for_each(statement, diff->config, diff->subject)
		statement->found = false;
	err = client_dump(client, subject_objects[diff->subject], compare, diff, fault);
	if (err)
		return err;
	config_for_each(statement, diff->config, diff->subject) {
		if (!find_device(statement))
			log_info("%s: waiting for the device to appear", statement->key);
		else if (!statement->found && plan_creation(&diff->first, statement))
			return fault_no_memory(fault);
	}
	return 0;
}

/* Later subjects depend on earlier ones, and go first. */
static void reverse(struct plan *plan)
{
	for (size_t i = 0; i < plan->n / 2; i++) {
		struct step step = plan->steps[i];

		plan->steps[i] = plan->steps[plan->n - 1 - i];
		plan->steps[plan->n - 1 - i] = step;
	}
}

static int carry_out(struct diff *diff, struct client *client, bool all_or_nothing)
{
	size_t counts[ACTION_OTHER];

	if (all_or_nothing && diff->config->errors)
		return -EINVAL;
	if (plan_run(&diff->first, client) && all_or_nothing) {
		plan_undo(&diff->first, client);
		return -EINVAL;
	}
	reverse(&diff->last);
	plan_run(&diff->last, client);
	for (enum action action = ACTION_ADD; action <= ACTION_DEL; action++)
		counts[action] = plan_count(&diff->first, action) + plan_count(&diff->last, action);
	log_info("%s: applied: %zu added, %zu changed, %zu removed", diff->config->path,
		 counts[ACTION_ADD], counts[ACTION_SET], counts[ACTION_DEL]);
	return 0;
}

static int apply(struct client *client, struct config *config, const struct config *before,
		 bool all_or_nothing)
{
	struct diff diff = {
		.config = config,
		.before = before,
		.first.config = config,
		.last.config = config,
	};
	struct fault fault;
	int err = 0;

	config->errors = 0;
	for (; diff.subject < SUBJECT_FIRST_OWN && !err; diff.subject++)
		err = diff_subject(&diff, client, &fault);
	if (err)
		config_error(config, 0, &fault);
	else
		err = carry_out(&diff, client, all_or_nothing);
	plan_free(&diff.first);
	plan_free(&diff.last);
	return err;
}

int apply_config(struct client *client, struct config *config, const struct config *before)
{
	return apply(client, config, before, true);
}

void apply_afresh(struct client *client, struct config *config)
{
	apply(client, config, NULL, false);
}

void apply_new_devices(struct client *client, struct config *config)
{
	struct plan plan = { .config = config };
	struct statement *statement;

	for (int subject = SUBJECT_INTERFACE; subject <= SUBJECT_KEY; subject++) {
		config_for_each(statement, config, subject) {
			uint32_t known = statement->ifindex;

			if (!find_device(statement) || statement->ifindex == known)
				continue;
			log_info("%s: the device has appeared", statement->key);
			if (plan_creation(&plan, statement))
				statement->ifindex = 0;
		}
	}
	config->errors = 0;
	plan_run(&plan, client);
	plan_free(&plan);
}

/* It may come back from another namespace with the same index. */
void apply_forget_device(struct config *config, uint32_t ifindex)
{
	struct statement *statement;

	for (int subject = SUBJECT_INTERFACE; subject <= SUBJECT_KEY; subject++)
		config_for_each(statement, config, subject)
			if (statement->ifindex == ifindex)
				statement->ifindex = 0;
}
