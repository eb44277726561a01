// SPDX-License-Identifier: GPL-2.0
#include <errno.h>

#include "rsvpd/agent.h"
#include "rsvpd/log.h"
#include "rsvpd/upcall.h"
#include "rsvpd/values.h"

static const struct field question_fields[] = {
	FIELD(struct question, id, number, RSVP_A_AGENT_ID, 0),
	FIELD(struct question, kind, number, RSVP_A_AGENT_KIND, 0),
	FIELD(struct question, reverse, flag, RSVP_A_AGENT_REVERSE, 0),
	FIELD(struct question, resv, flag, RSVP_A_AGENT_RESV, 0),
	FIELD(struct question, backup, flag, RSVP_A_AGENT_BACKUP, 0),
	FIELD(struct question, path, record, RSVP_A_AGENT_PATH, 0, .schema = &session_schema),
	FIELD(struct question, lsp, record, RSVP_A_AGENT_LSP, 0, .schema = &lsp_schema),
	FIELD(struct question, loose_hop, record, RSVP_A_AGENT_LOOSE_HOP, 0, .schema = &hop_schema),
	FIELD(struct question, merge_points, addr, RSVP_A_AGENT_MERGE_POINT, F_LIST),
	FIELD(struct question, avoid_link, addr, RSVP_A_AGENT_AVOID_LINK, 0),
	FIELD(struct question, avoid_node, flag, RSVP_A_AGENT_AVOID_NODE, 0),
	FIELD(struct question, detour_hop_limit, number, RSVP_A_AGENT_DETOUR_HOP_LIMIT, 0),
};

static const struct schema question_schema = SCHEMA(struct question, question_fields);

/* An attach or an answer. */
struct message {
	struct val_num kinds, id, verdict, dscp;
	struct val_list hops;
	struct val_text text;
};

static const struct field message_fields[] = {
	FIELD(struct message, kinds, number, RSVP_A_AGENT_KINDS, 0),
	FIELD(struct message, id, number, RSVP_A_AGENT_ID, 0),
	FIELD(struct message, verdict, number, RSVP_A_AGENT_VERDICT, 0),
	FIELD(struct message, dscp, number, RSVP_A_AGENT_DSCP, F_U8),
	FIELD(struct message, hops, record, RSVP_A_AGENT_HOP, F_LIST, .schema = &hop_schema),
	FIELD(struct message, text, text, RSVP_A_AGENT_TEXT, 0),
};

static const struct schema message_schema = SCHEMA(struct message, message_fields);

static int send_message(struct agent *agent, uint8_t cmd, const struct message *message,
			struct fault *fault)
{
	struct request request = { .cmd = cmd, .schema = &message_schema, .record = message };

	return channel_request(&agent->kernel.upcalls, &request, fault);
}

int upcall_attach(struct agent *agent, uint32_t kinds, struct fault *fault)
{
	struct message message = { .kinds = VAL_NUM(kinds) };

	return send_message(agent, RSVP_CMD_AGENT_ATTACH, &message, fault);
}

void answer_with_path(struct answer *answer, const struct ted *ted, const struct te_path *path)
{
	answer->verdict = RSVP_VERDICT_ADMIT;
	answer->n_hops = path->n_links;
	for (int i = 0; i < path->n_links; i++)
		answer->hops[i] = ted->links[path->links[i]].remote;
}

int upcall_answer(struct agent *agent, uint32_t id, struct answer *answer)
{
	struct hop hops[ARRAY_SIZE(answer->hops)];
	struct message message = {
		.id = VAL_NUM(id),
		.verdict = VAL_NUM(answer->verdict),
		.dscp = answer->dscp,
		.hops = { .set = true, .n = answer->n_hops, .items = hops },
	};
	struct fault fault;
	int err;

	for (unsigned int i = 0; i < answer->n_hops; i++)
		hops[i] = (struct hop){ .head.set = true, .address = val_of(&answer->hops[i]) };
	if (answer->verdict == RSVP_VERDICT_REFUSE && answer->why.text[0]) {
		answer->why.text[RSVP_TEXT_MAX] = 0;
		message.text = (struct val_text){
			.set = true,
			.s = answer->why.text,
			.len = strlen(answer->why.text),
		};
	}
	err = send_message(agent, RSVP_CMD_AGENT_ANSWER, &message, &fault);
	if (err && err != -ENOENT)
		log_warn("the kernel refuses an answer: %s", fault.text);
	return err;
}

void upcall_handle(const struct event *event, void *agent)
{
	static void (*const answerers[])(struct agent *agent, const struct question *question,
					 struct answer *answer) = {
		[RSVP_UPCALL_KIND_LSP_PATH]	= answer_lsp_path,
		[RSVP_UPCALL_KIND_LOOSE_HOP]	= answer_loose_hop,
		[RSVP_UPCALL_KIND_POLICY]	= answer_policy,
		[RSVP_UPCALL_KIND_SEGMENT]	= answer_segment,
		[RSVP_UPCALL_KIND_DETOUR]	= answer_detour,
	};
	struct answer answer = { .verdict = RSVP_VERDICT_REFUSE };
	struct question question = {};

	if (event->kind == EVENT_LOST)
		log_warn("questions from the kernel were lost, and will time out");
	if (event->kind == EVENT_MESSAGE && event->cmd == RSVP_CMD_ECHO_REQUEST)
		responder_handle(&((struct agent *)agent)->responder, event);
	if (event->kind != EVENT_MESSAGE || event->cmd != RSVP_CMD_AGENT_UPCALL)
		return;
	if (event_decode(event, &question_schema, &question)) {
		log_error("cannot read a question from the kernel");
	} else if (question.kind.v == RSVP_UPCALL_KIND_CONNECT) {
		driver_ask(&((struct agent *)agent)->driver, &question);
	} else if (question.kind.v < ARRAY_SIZE(answerers)) {
		answerers[question.kind.v](agent, &question, &answer);
		upcall_answer(agent, question.id.v, &answer);
	}
	record_clear(&question_schema, &question);
}
