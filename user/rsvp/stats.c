// SPDX-License-Identifier: GPL-2.0
#include "lib/objects.h"
#include "rsvp/tool.h"

static void show_json(struct out *out, const struct counter *counters, uint32_t n)
{
	out_record(out, NULL, OUT_BLOCK);
	for (uint32_t i = 0; i < n; i++)
		out_num(out, counters[i].name.s, counters[i].value.v);
	out_end(out);
}

static void show_rows(struct out *out, const struct counter *counters, uint32_t n, bool all)
{
	for (uint32_t i = 0; i < n; i++) {
		if (!counters[i].value.v && !all)
			continue;
		out_record(out, NULL, OUT_LINE);
		out_str(out, "counter", counters[i].name.s);
		out_num(out, "value", counters[i].value.v);
		out_end(out);
	}
}

static int show_counters(void *record, void *arg)
{
	const struct val_list *list = &((const struct stats *)record)->counters;
	const struct counter *counters = list->items;
	struct tool *tool = arg;
	bool all_zero = true;

	for (uint32_t i = 0; i < list->n; i++)
		all_zero &= !counters[i].value.v;

	out_list(tool->out, NULL, OUT_TABLE);
	if (out_is_json(tool->out))
		show_json(tool->out, counters, list->n);
	else
		show_rows(tool->out, counters, list->n, tool->details || all_zero);
	out_end(tool->out);
	return 0;
}

int stats_show(struct tool *tool, const struct command *command)
{
	return client_dump(tool->client, &stats_object, show_counters, tool, &tool->fault);
}
