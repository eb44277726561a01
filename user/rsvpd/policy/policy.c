// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "rsvpd/agent.h"
#include "rsvpd/log.h"
#include "rsvpd/upcall.h"

static int compare_rules(const void *left, const void *right)
{
	const struct policy_rule *a = left, *b = right;

	return (a->rule.v > b->rule.v) - (a->rule.v < b->rule.v);
}

/* Rules outlive their statements. The bytes go behind them, in the same allocation. */
static void copy_policy_data(struct policy_rule *rules, unsigned int n)
{
	char *end = (char *)(rules + n);

	for (unsigned int i = 0; i < n; i++) {
		struct val_text *data = &rules[i].policy_data;

		if (data->set)
			data->s = memcpy(end, data->s, data->len);
		end += data->len;
	}
}

struct policy_rule *policy_compile(const struct config *config, unsigned int *n,
				   struct fault *fault)
{
	const struct statement *statement;
	struct policy_rule *rules;
	size_t data_len = 0;

	*n = 0;
	config_for_each(statement, config, SUBJECT_POLICY) {
		data_len += ((const struct policy_rule *)statement->record)->policy_data.len;
		(*n)++;
	}
	if (*n > POLICY_RULES_MAX) {
		fault_set(fault, ENOSPC, "more than %d policy rules", POLICY_RULES_MAX);
		return NULL;
	}
	rules = calloc(1, (*n + 1) * sizeof(*rules) + data_len);
	if (!rules) {
		fault_no_memory(fault);
		return NULL;
	}
	*n = 0;
	config_for_each(statement, config, SUBJECT_POLICY)
		rules[(*n)++] = *(const struct policy_rule *)statement->record;
	copy_policy_data(rules, *n);
	qsort(rules, *n, sizeof(*rules), compare_rules);
	return rules;
}

void policy_configure(struct policy *policy, struct policy_rule *rules, unsigned int n)
{
	unsigned int unchanged = 0;

	for (struct policy_rule *rule = rules; rule < rules + n; rule++) {
		const struct policy_rule *old = !policy->n_rules ? NULL :
			bsearch(rule, policy->rules, policy->n_rules, sizeof(*old), compare_rules);
		bool same = old && record_equal(policy_object.schema, old, rule, F_SETTING);

		rule->permitted = VAL_NUM(same ? old->permitted.v : 0);
		rule->denied = VAL_NUM(same ? old->denied.v : 0);
		unchanged += same;
	}
	if (unchanged == n && n == policy->n_rules && n) {
		free(rules);
		return;
	}
	free(policy->rules);
	policy->rules = rules;
	policy->n_rules = n;
	quota_restart(policy);
}

static bool covers(const struct val_addr *prefix, const struct val_addr *addr)
{
	return !prefix->set || prefix_contains(prefix, addr);
}

static bool within(const struct val_num *min, const struct val_num *max, const struct val_num *n)
{
	return n->v >= min->v && (!max->set || n->v <= max->v);
}

/* A Path's rate has been through a float, and may have come out a little off. */
static uint64_t rounding(uint64_t rate)
{
	return rate >> 23;
}

static bool size_matches(const struct policy_rule *rule, uint64_t rate)
{
	return rate + rounding(rate) >= rule->min_bandwidth.v &&
	       (!rule->max_bandwidth.set || rate - rounding(rate) <= rule->max_bandwidth.v);
}

static bool equals(const struct val_num *wanted, uint64_t value)
{
	return !wanted->set || wanted->v == value;
}

static bool flow_matches(const struct policy_rule *rule, const struct session *path)
{
	return equals(&rule->kind, path->proto.set || path->dscp.set ? POLICY_FLOW : POLICY_LSP) &&
	       equals(&rule->proto, path->proto.v) && (path->proto.set || !rule->dport_max.set) &&
	       within(&rule->dport_min, &rule->dport_max, &path->dport);
}

static bool policy_data_matches(const struct val_text *start, const struct val_list *objects)
{
	const struct val_text *data = objects->items;

	for (uint32_t i = 0; start->set && i < objects->n; i++)
		if (data[i].len >= start->len && !memcmp(data[i].s, start->s, start->len))
			return true;
	return !start->set;
}

struct policy_rule *policy_match(const struct policy *policy, const struct session *path,
				 enum policy_message message)
{
	for (unsigned int i = 0; i < policy->n_rules; i++) {
		struct policy_rule *rule = &policy->rules[i];

		if (covers(&rule->neighbor, &path->previous_hop) &&
		    covers(&rule->sender, &path->source) &&
		    covers(&rule->endpoint, &path->destination) &&
		    within(&rule->priority_min, &rule->priority_max, &path->setup_priority) &&
		    within(&rule->hold_priority_min, &rule->hold_priority_max,
			   &path->hold_priority) &&
		    size_matches(rule, path->bandwidth.v) && equals(&rule->message, message) &&
		    flow_matches(rule, path) &&
		    policy_data_matches(&rule->policy_data, &path->policy_data))
			return rule;
	}
	return NULL;
}

/* What does not add to a quota's use passes, even where that has been lowered. */
static const char *judge(struct policy *policy, struct policy_rule *rule,
			 const struct session *path, enum policy_message message)
{
	struct usage then;

	if (rule->action.v == POLICY_DENY)
		return "it matches";
	if (message == POLICY_RESV)
		return NULL;
	then = quota_try(policy, rule, path);
	if (rule->quota_lsps.set && then.lsps > rule->lsps.v && then.lsps > rule->quota_lsps.v)
		return "quota-lsps is used up";
	if (rule->quota_bandwidth.set && then.bandwidth > rule->bandwidth.v &&
	    then.bandwidth - rounding(then.bandwidth) > rule->quota_bandwidth.v)
		return "quota-bandwidth would be exceeded";
	return quota_promise(policy, rule, path) ? "out of memory" : NULL;
}

static void log_denial(const struct policy_rule *rule, const struct session *path, const char *why)
{
	char from[VALUE_SIZE], to[VALUE_SIZE], neighbor[VALUE_SIZE], rate[VALUE_SIZE];

	log_limited("policy %" PRIu64 " denies \"%s\" from %s to %s, tunnel %" PRIu64
		    ", %s at priority %" PRIu64 " %" PRIu64 ", neighbor %s: %s",
		    rule->rule.v, path->name.s ?: "", addr_format(from, &path->source),
		    addr_format(to, &path->destination), path->tunnel_id.v,
		    rate_format(rate, path->bandwidth.v), path->setup_priority.v,
		    path->hold_priority.v, addr_format(neighbor, &path->previous_hop), why);
}

static void log_flow_denial(const struct policy_rule *rule, const struct session *path,
			    enum policy_message message, const char *why)
{
	char from[VALUE_SIZE], to[VALUE_SIZE], neighbor[VALUE_SIZE], rate[VALUE_SIZE];

	log_limited("policy %" PRIu64 " denies a %s for %s to %s, proto %" PRIu64 " dport %" PRIu64
		    ", %s, neighbor %s: %s", rule->rule.v, message == POLICY_RESV ? "Resv" : "Path",
		    path->source.set ? addr_format(from, &path->source) : "any sender",
		    addr_format(to, &path->destination), path->proto.v, path->dport.v,
		    rate_format(rate, path->bandwidth.v),
		    addr_format(neighbor, &path->previous_hop), why);
}

void answer_policy(struct agent *agent, const struct question *question, struct answer *answer)
{
	struct policy *policy = &agent->policy;
	enum policy_message message = question->resv.v ? POLICY_RESV : POLICY_PATH;
	struct policy_rule *rule = policy_match(policy, &question->path, message);
	const char *objection;

	quota_catch_up(policy);
	objection = rule ? judge(policy, rule, &question->path, message) : NULL;
	answer->verdict = objection ? RSVP_VERDICT_REFUSE : RSVP_VERDICT_ADMIT;
	if (objection) {
		rule->denied.v++;
		if (question->path.proto.set)
			log_flow_denial(rule, &question->path, message, objection);
		else
			log_denial(rule, &question->path, objection);
	} else if (rule) {
		rule->permitted.v++;
		answer->dscp = rule->dscp;
	}
}
