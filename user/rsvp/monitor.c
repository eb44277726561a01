// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <poll.h>
#include <string.h>
#include <time.h>

#include "lib/objects.h"
#include "rsvp/tool.h"

#define NS_PER_MS	1000000

/* An object's multicast group, and its keyword of `monitor`, have its name. */
static const struct notification {
	uint8_t cmd;
	const struct object *object;
	const char *event;
} notifications[] = {
	{ RSVP_CMD_ROUTER_CHANGE_NTF, &router_object, "change" },
	{ RSVP_CMD_INTERFACE_ADD_NTF, &interface_object, "add" },
	{ RSVP_CMD_INTERFACE_CHANGE_NTF, &interface_object, "change" },
	{ RSVP_CMD_INTERFACE_DEL_NTF, &interface_object, "del" },
	{ RSVP_CMD_LSP_ADD_NTF, &lsp_object, "add" },
	{ RSVP_CMD_LSP_CHANGE_NTF, &lsp_object, "change" },
	{ RSVP_CMD_LSP_DEL_NTF, &lsp_object, "del" },
	{ RSVP_CMD_SESSION_ADD_NTF, &session_object, "add" },
	{ RSVP_CMD_SESSION_CHANGE_NTF, &session_object, "change" },
	{ RSVP_CMD_SESSION_DEL_NTF, &session_object, "del" },
	{ RSVP_CMD_NEIGHBOR_ADD_NTF, &neighbor_object, "add" },
	{ RSVP_CMD_NEIGHBOR_CHANGE_NTF, &neighbor_object, "change" },
	{ RSVP_CMD_NEIGHBOR_DEL_NTF, &neighbor_object, "del" },
	{ RSVP_CMD_SENDER_ADD_NTF, &sender_object, "add" },
	{ RSVP_CMD_SENDER_CHANGE_NTF, &sender_object, "change" },
	{ RSVP_CMD_SENDER_DEL_NTF, &sender_object, "del" },
	{ RSVP_CMD_RESERVATION_ADD_NTF, &reservation_object, "add" },
	{ RSVP_CMD_RESERVATION_CHANGE_NTF, &reservation_object, "change" },
	{ RSVP_CMD_RESERVATION_DEL_NTF, &reservation_object, "del" },
};

static void begin_line(struct out *out, const char *object, const char *event)
{
	bool json = out_is_json(out);
	char date[VALUE_SIZE];
	struct timespec now;

	clock_gettime(CLOCK_REALTIME, &now);
	date_format(date, now.tv_sec);
	out_record(out, NULL, OUT_LINE);
	out_fmt(out, json ? "time" : NULL, "%.*s.%03ldZ", (int)strlen(date) - 1, date,
		now.tv_nsec / NS_PER_MS);
	out_str(out, json ? "object" : NULL, object);
	out_str(out, json ? "event" : NULL, event);
}

static void print_notification(struct tool *tool, const struct notification *notification,
			       const struct event *event)
{
	const struct object *object = notification->object;
	void *record = record_new(object->schema);
	int err = record ? event_decode(event, object->schema, record) : -ENOMEM;

	if (err) {
		tool_warn("cannot read an event: %s", strerror(-err));
	} else {
		begin_line(tool->out, object->name, notification->event);
		view_record(tool, object, record,
			    !out_is_json(tool->out) && object != &router_object);
		out_end(tool->out);
	}
	record_free(object->schema, record);
}

static void print_event(const struct event *event, void *arg)
{
	static const char *const news[] = {
		[EVENT_LOST] = "overrun",
		[EVENT_FAMILY_UP] = "load",
		[EVENT_FAMILY_DOWN] = "unload",
	};
	struct tool *tool = arg;

	if (event->kind != EVENT_MESSAGE) {
		begin_line(tool->out, event->kind == EVENT_LOST ? "monitor" : "module",
			   news[event->kind]);
		out_end(tool->out);
		return;
	}
	for (size_t i = 0; i < ARRAY_SIZE(notifications); i++)
		if (notifications[i].cmd == event->cmd)
			print_notification(tool, &notifications[i], event);
}

static int join_groups(struct tool *tool, const struct command *command)
{
	static const struct monitor none;
	const struct schema *schema = command->object->schema;
	bool all = record_equal(schema, command->record, &none, F_FILTER);
	const struct field *field;
	int err = 0;

	schema_for_each(field, schema)
		if (!err && (all || field_is_set(field, command->record)))
			err = client_listen(tool->client, field->word, &tool->fault);
	return err;
}

int monitor_run(struct tool *tool, const struct command *command)
{
	struct pollfd socket = { .fd = client_fd(tool->client), .events = POLLIN };
	int err = join_groups(tool, command);

	/* One object a line, whatever -p says. */
	out_compact(tool->out);
	while (!err) {
		err = client_read_events(tool->client, print_event, tool, &tool->fault);
		if (!err && (fflush(stdout) || (poll(&socket, 1, -1) < 0 && errno != EINTR)))
			err = fault_set(&tool->fault, errno, "monitor: %s", strerror(errno));
	}
	return err;
}
