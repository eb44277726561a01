// SPDX-License-Identifier: GPL-2.0
/* An LSP as its operator wants it told: where it goes, or why it does not. */
#include <inttypes.h>
#include <string.h>

#include "rsvp/lsp.h"
#include "rsvp/reason.h"
#include "rsvp/tool.h"
#include "wire/codes.h"

static bool tells_error(const struct lsp_event *event)
{
	switch (event->reason.v) {
	case RSVP_REASON_PATH_ERROR:
	case RSVP_REASON_LOCAL_ERROR:
	case RSVP_REASON_NOTICE:
	case RSVP_REASON_REROUTE_REQUEST:
		return event->code.set;
	default:
		return false;
	}
}

static void append_link(char *buf, const struct lsp_event *event)
{
	size_t len = strlen(buf);
	char link[VALUE_SIZE];

	if (!event->link.set)
		return;
	addr_format(link, &event->link);
	if (event->link_id.set)
		snprintf(buf + len, SENTENCE_SIZE - len, " on link %s interface %" PRIu64, link,
			 event->link_id.v);
	else
		snprintf(buf + len, SENTENCE_SIZE - len, " on link %s", link);
}

/* @remark is the agent's explanation, or NULL. */
static char *describe(char *buf, const struct lsp_event *event, const char *remark)
{
	const char *words = reason_words(event->reason.v, event->code.v, event->value.v);
	bool remote = event->node.set && event->reason.v != RSVP_REASON_LOCAL_ERROR;
	char node[VALUE_SIZE];

	if (tells_error(event))
		snprintf(buf, SENTENCE_SIZE, "%s%s%s: %s (%" PRIu64 "/%" PRIu64 ")", words,
			 remote ? " by " : "", remote ? addr_format(node, &event->node) : "",
			 reason_error_words(event->code.v, event->value.v), event->code.v,
			 event->value.v);
	else if (remote && (event->reason.v == RSVP_REASON_DELETED ||
			    event->reason.v == RSVP_REASON_ADMIN_REQUEST))
		snprintf(buf, SENTENCE_SIZE, "%s by %s", words, addr_format(node, &event->node));
	else if (remote && event->reason.v == RSVP_REASON_LSP_FAILED)
		snprintf(buf, SENTENCE_SIZE, "%s, says %s", words, addr_format(node, &event->node));
	else
		snprintf(buf, SENTENCE_SIZE, "%s%s%s", words, remark ? ": " : "", remark ?: "");
	append_link(buf, event);
	return buf;
}

/* What keeps the LSP down, or from changing. NULL if nothing does. */
static const struct lsp_event *trouble(const struct lsp *lsp)
{
	static const struct lsp_event shutdown = { .reason = { .v = RSVP_REASON_SHUTDOWN } };

	if (lsp->shutdown.v && lsp->error.reason.v != RSVP_REASON_DELETED)
		return &shutdown;
	return lsp->error.head.set ? &lsp->error : NULL;
}

static void show_sender_fields(struct out *out, const struct session *sender,
			       const size_t *offsets, size_t n)
{
	const struct field *field;

	for (size_t i = 0; i < n; i++)
		schema_for_each(field, &session_schema)
			if (field->offset == offsets[i])
				field_show(field, sender, out);
}

#define SENDER(member)	offsetof(struct session, member)

static void lsp_summary(struct tool *tool, const void *record, bool brief)
{
	static const size_t first_hop[] = { SENDER(label_out), SENDER(next_hop) };
	const struct lsp *lsp = record;
	const struct lsp_event *event = trouble(lsp);
	struct out *out = tool->out;
	char sentence[SENTENCE_SIZE];
	const char *advice;

	show_sender_fields(out, &lsp->active, first_hop, ARRAY_SIZE(first_hop));
	if (!event && lsp->admin_flags.v & (RSVP_ADMIN_F_DOWN | RSVP_ADMIN_F_TESTING)) {
		out_str(out, "why", lsp->admin_flags.v & RSVP_ADMIN_F_DOWN ?
			"carries nothing: administratively down" : "carries nothing: in testing");
		if (!brief)
			out_str(out, "advice", "end that with: rsvp lsp set NAME admin-status up");
		return;
	}
	/* Its paths have their own errors, which do not explain an LSP that works. */
	if (lsp->protection.head.set &&
	    (lsp->state.v == RSVP_STATE_UP || (lsp->extra_traffic.v && !event))) {
		out_str(out, "why", protection_describe(sentence, lsp));
		return;
	}
	if (!event && lsp->segments.n && lsp->active.head.set) {
		out_str(out, "why", segments_describe(sentence, lsp));
		return;
	}
	if (!event) {
		out_absent(out, "why");
		return;
	}

	describe(sentence, event, event == &lsp->error ? lsp->error_text.s : NULL);
	out_fmt(out, "why", "%s%s",
		lsp->state.v == RSVP_STATE_UP ? "could not be changed or moved: " : "",
		sentence);
	advice = reason_advice(event->reason.v, event->code.v, event->value.v);
	if (advice && !brief)
		out_str(out, "advice", advice);
}

/* Code, value and node are there even if no RSVP error was involved. */
static void json_event(struct out *out, const char *key, const struct lsp_event *event,
		       const char *remark)
{
	struct lsp_event full = *event;
	char sentence[SENTENCE_SIZE];

	full.code.set = true;
	full.value.set = true;
	out_record(out, key, OUT_LINE);
	record_show(&lsp_event_schema, &full, 0, 0, out);
	if (!event->node.set)
		out_null(out, "node", "");
	out_str(out, "text", describe(sentence, event, remark));
	out_end(out);
}

static void json_sender(struct out *out, const char *key, const struct session *sender)
{
	if (!sender->head.set)
		return;
	out_record(out, key, OUT_BLOCK);
	record_show(&session_schema, sender, 0, 0, out);
	out_end(out);
}

static void json_details(struct out *out, const struct lsp *lsp)
{
	const struct lsp_event *history = lsp->history.items;

	if (lsp->error.head.set)
		json_event(out, "error", &lsp->error, lsp->error_text.s);
	json_sender(out, "active", &lsp->active);
	json_sender(out, "pending", &lsp->pending);
	out_list(out, "history", OUT_BLOCK);
	for (uint32_t i = 0; i < lsp->history.n; i++)
		json_event(out, NULL, &history[i], NULL);
	out_end(out);
}

static void text_sender(struct out *out, const char *key, const struct session *sender)
{
	static const size_t shown[] = {
		SENDER(lsp_id), SENDER(source), SENDER(ifname_out), SENDER(reserved),
	};

	if (!sender->head.set)
		return;
	out_record(out, key, OUT_LINE);
	show_sender_fields(out, sender, shown, ARRAY_SIZE(shown));
	out_end(out);
}

static void text_labels(struct out *out, const struct session *sender)
{
	static const size_t request[] = { SENDER(switching), SENDER(encoding), SENDER(gpid) };
	static const size_t labels[] = {
		SENDER(forward), SENDER(reverse), SENDER(label_set_out),
		SENDER(suggested_label_out),
	};

	if (sender->switching.set) {
		out_record(out, "request", OUT_LINE);
		show_sender_fields(out, sender, request, ARRAY_SIZE(request));
		out_end(out);
	}
	show_sender_fields(out, sender, labels, ARRAY_SIZE(labels));
}

static void text_route(struct out *out, const struct val_list *route)
{
	const struct hop *hops = route->items;

	if (!route->n)
		return;
	out_list(out, "recorded_route", OUT_BLOCK);
	for (uint32_t i = 0; i < route->n; i++)
		type_hop.show(NULL, &hops[i], NULL, out);
	out_end(out);
}

void lsp_show_error(struct out *out, const struct lsp_event *error, const char *remark)
{
	char sentence[SENTENCE_SIZE];

	if (error->head.set && out_is_json(out))
		json_event(out, "error", error, remark);
	else if (error->head.set)
		out_str(out, "error", describe(sentence, error, remark));
}

void lsp_show_sender(struct out *out, const char *key, const struct session *sender)
{
	if (out_is_json(out)) {
		json_sender(out, key, sender);
		return;
	}
	text_sender(out, key, sender);
	text_route(out, &sender->downstream_route);
}

static void text_history(struct out *out, const struct val_list *history)
{
	const struct lsp_event *event = history->items;
	char sentence[SENTENCE_SIZE], age[VALUE_SIZE];

	out_list(out, "history", OUT_TABLE);
	for (uint32_t i = 0; i < history->n; i++, event++) {
		out_record(out, NULL, OUT_LINE);
		out_str(out, "ago", age_format(age, event->age.v));
		if (event->lsp_id.v)
			out_num(out, "lsp_id", event->lsp_id.v);
		else
			out_absent(out, "lsp_id");
		out_str(out, "event", describe(sentence, event, NULL));
		out_end(out);
	}
	out_end(out);
}

static void lsp_details(struct tool *tool, const void *record)
{
	const struct lsp *lsp = record;
	struct out *out = tool->out;

	protection_show(out, lsp);
	segments_show(out, lsp);
	if (out_is_json(out)) {
		json_details(out, lsp);
		return;
	}
	text_sender(out, "active", &lsp->active);
	text_sender(out, "pending", &lsp->pending);
	text_labels(out, lsp->active.head.set ? &lsp->active : &lsp->pending);
	text_route(out, &lsp->active.downstream_route);
	text_history(out, &lsp->history);
}

const struct view lsp_view = { .summary = lsp_summary, .details = lsp_details };

static int warn_of_gaps(void *record, void *arg)
{
	const struct router *router = record;
	const struct lsp *lsp = arg;

	if (!router->interfaces.v)
		tool_warn("%s stays down until RSVP is enabled on an interface: rsvp interface add DEV",
			  lsp->name.s);
	if (!router->agent.set && (lsp->dynamic.v || lsp->auto_bandwidth_max.v))
		tool_warn("the %s of %s needs the agent, which is not running: start rsvpd",
			  lsp->dynamic.v ? "dynamic path" : "auto-bandwidth", lsp->name.s);
	if (!router->agent.set && lsp->to.set && !lsp->dynamic.v && lsp_has_dynamic_backup(lsp))
		tool_warn("the dynamic backup of %s needs the agent, which is not running: start rsvpd",
			  lsp->name.s);
	if (switching_is_circuit(lsp->switching.v) &&
	    !(router->agent.v & 1 << RSVP_UPCALL_KIND_CONNECT))
		tool_warn("%s is a circuit, and stays down until rsvpd runs with a cross-connect driver",
			  lsp->name.s);
	return 0;
}

int lsp_change(struct tool *tool, const struct command *command)
{
	return client_do(tool->client, command, &tool->fault) ?:
	       client_dump(tool->client, &router_object, warn_of_gaps, command->record,
			   &tool->fault);
}
