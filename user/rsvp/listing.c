// SPDX-License-Identifier: GPL-2.0
/* How records are shown, and the views that are too small for a file of their own. */
#include "lib/objects.h"
#include "rsvp/tool.h"

#define LABEL_IMPLICIT_NULL	3

void view_record(struct tool *tool, const struct object *object, const void *record, bool brief)
{
	const struct view *view = view_of(object);
	const struct schema *schema = object->schema;
	bool counters = tool->counters || out_is_json(tool->out);

	if (brief && view->abridge)
		record = view->abridge(record);
	record_show(schema, record, F_COLUMN, 0, tool->out);
	if (brief && counters)
		record_show(schema, record, F_COUNTER, F_COLUMN, tool->out);
	if (view->summary)
		view->summary(tool, record, brief);
	if (brief)
		return;
	record_show(schema, record, 0, F_COLUMN | (counters ? 0 : F_COUNTER), tool->out);
	if (view->details)
		view->details(tool, record);
}

static bool is_table(const struct listing *listing)
{
	const struct field *field;

	if (listing->tool->details || out_is_json(listing->tool->out))
		return false;
	schema_for_each(field, listing->command->object->schema)
		if (field->flags & F_COLUMN)
			return true;
	return false;
}

static void listing_begin(struct listing *listing)
{
	if (!listing->begun)
		out_list(listing->tool->out, NULL, is_table(listing) ? OUT_TABLE : OUT_BLOCK);
	listing->begun = true;
}

int listing_add(void *record, void *arg)
{
	struct listing *listing = arg;
	const struct command *command = listing->command;
	struct tool *tool = listing->tool;
	bool brief = is_table(listing);

	if (!record_matches(command->object->schema, record, command->record))
		return 0;
	listing_begin(listing);
	out_record(tool->out, NULL, OUT_BLOCK);
	view_record(tool, command->object, record, brief);
	if (listing->more && !brief)
		listing->more(tool, record);
	out_end(tool->out);
	return 0;
}

int listing_end(struct listing *listing, int err)
{
	if (!err)
		listing_begin(listing);
	if (listing->begun)
		out_end(listing->tool->out);
	return err;
}

static void neighbor_summary(struct tool *tool, const void *record, bool brief)
{
	const struct field *field;

	if (!brief)
		return;
	out_list(tool->out, "capabilities", OUT_LINE);
	schema_for_each(field, neighbor_object.schema) {
		const struct val_num *on = field_value(field, record);

		if (field->flags & F_CAPABILITY && on->v)
			out_str(tool->out, NULL, field->word);
	}
	out_end(tool->out);
}

const struct view neighbor_view = { .summary = neighbor_summary };

static void label_summary(struct tool *tool, const void *record, bool brief)
{
	const struct label *label = record;
	const char *action = "swap";

	if (label->discard.v)
		action = "discard";
	else if (label->copies.set)
		action = "replicate";
	else if (label->outer_labels.n)
		action = "swap-push";
	else if (!label->label_out.set)
		action = "deliver";
	else if (label->label_out.v == LABEL_IMPLICIT_NULL)
		action = "pop";
	out_str(tool->out, "action", action);
}

const struct view label_view = { .summary = label_summary };

static void tail_summary(struct tool *tool, const void *record, bool brief)
{
	const struct session *sender = &((const struct tail *)record)->active;

	out_str(tool->out, "state",
		choice_word(state_choices, sender->head.set ? sender->state.v : RSVP_STATE_DOWN));
}

const struct view tail_view = { .summary = tail_summary };
