// SPDX-License-Identifier: GPL-2.0
/* IP flows as their users want them told: what is missing, or who refused. */
#include <inttypes.h>

#include "lib/objects.h"
#include "rsvp/reason.h"
#include "rsvp/tool.h"

static void show_why(struct out *out, const struct flow *flow, const char *waiting)
{
	const struct flow_error *error = &flow->error;
	char node[VALUE_SIZE];

	if (error->head.set)
		out_fmt(out, "why", "refused by %s: %s (%" PRIu64 "/%" PRIu64 ")",
			error->node.set ? addr_format(node, &error->node) : "this host",
			reason_error_words(error->code.v, error->value.v), error->code.v,
			error->value.v);
	else if (flow->state.v != RSVP_STATE_UP)
		out_str(out, "why", waiting);
	else
		out_absent(out, "why");
}

static void sender_summary(struct tool *tool, const void *record, bool brief)
{
	show_why(tool->out, record, "no receiver has reserved");
}

const struct view sender_view = { .summary = sender_summary };

static void reservation_summary(struct tool *tool, const void *record, bool brief)
{
	const struct flow *flow = record;

	show_why(tool->out, flow,
		 flow->senders.v ? "waiting for the confirmation" : "no sender's Path has come");
}

const struct view reservation_view = { .summary = reservation_summary };

/* The columns are an LSP's. A flow has no name, so its ports stand there. */
static const void *session_abridge(const void *record)
{
	const struct session *session = record;
	static char ports[2 * VALUE_SIZE];
	static struct session row;
	char number[VALUE_SIZE];
	int len;

	if (!session->proto.set)
		return record;
	len = snprintf(ports, sizeof(ports), "%s %" PRIu64 ">%" PRIu64,
		       choice_word(protocol_choices, session->proto.v) ?:
		       decimal_format(number, session->proto.v),
		       session->sport.v, session->dport.v);
	row = *session;
	row.name = (struct val_text){ .set = true, .len = len, .s = ports };
	return &row;
}

const struct view session_view = { .abridge = session_abridge };

static int warn_of_no_interface(void *record, void *arg)
{
	if (!((const struct router *)record)->interfaces.v)
		tool_warn("nothing is signalled until RSVP is enabled on an interface: rsvp interface add DEV");
	return 0;
}

int flow_add(struct tool *tool, const struct command *command)
{
	return client_do(tool->client, command, &tool->fault) ?:
	       client_dump(tool->client, &router_object, warn_of_no_interface, NULL, &tool->fault);
}
