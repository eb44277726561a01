// SPDX-License-Identifier: GPL-2.0
/* Upcalls, answered by a function of the case. */
#include "internal.h"

void sim_agent(const char *node, u32 kinds, void (*agent)(struct sim_question *question))
{
	sim_node(node)->agent = agent;
	rsvp_agent_set(sim_node(node)->r, kinds);
}

static void ask(struct sim_event *event)
{
	struct sim_question *question = container_of(event, struct sim_question, event);

	if (question->node->agent)
		question->node->agent(question);
}

int rsvp_host_upcall(struct rsvp_host *host, const struct rsvp_question *asked)
{
	struct sim_question *question;
	const struct rsvp_obj *policy;
	struct rsvp_lsp_info info;

	if (shim_fault())
		return -ENOMEM;
	question = sim_alloc(sizeof(*question));
	question->node = host->node;
	question->asked = *asked;
	question->asked.lsp = NULL;
	question->asked.objs = (struct rsvp_objs){};
	policy = rsvp_objs_find(asked->objs, RSVP_CLASS_POLICY_DATA);
	if (policy && rsvp_obj_body_len(policy))
		question->policy = rsvp_obj_word(policy, 0);
	question->asked.path.name = NULL;
	if (asked->lsp) {
		rsvp_lsp_info(asked->lsp, &info);
		strcpy(question->lsp, info.config->name);
	}
	list_add_tail(&question->list, &host->node->questions);
	host->node->n_questions++;
	sim_event_init(&question->event, ask);
	sim_event_by(&question->event, sim.now + 1);
	return 0;
}

struct sim_question *sim_last_question(const char *node)
{
	EXPECT(sim_node(node)->n_questions);
	return list_last_entry(&sim_node(node)->questions, struct sim_question, list);
}

int sim_answer(struct sim_question *question, enum rsvp_verdict verdict, const char *hops)
{
	struct rsvp_hop_config parsed[RSVP_HOPS_MAX];
	struct rsvp_answer answer = {
		.id = question->asked.id,
		.verdict = verdict,
		.n_hops = sim_parse_hops(parsed, hops ?: ""),
		.hops = parsed,
		.dscp = question->dscp,
		.text = verdict == RSVP_VERDICT_REFUSE ? "the agent says no" : NULL,
	};
	struct rsvp_why why;

	sim_event_by(&question->node->wake, sim.now);
	return rsvp_upcall_answer(question->node->r, &answer, &why);
}

void sim_questions_cancel(struct sim_node *node)
{
	struct sim_question *question;

	list_for_each_entry(question, &node->questions, list)
		sim_event_cancel(&question->event);
}

void sim_questions_free(struct sim_node *node)
{
	struct sim_question *question, *next;

	list_for_each_entry_safe(question, next, &node->questions, list)
		free(question);
}
