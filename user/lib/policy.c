// SPDX-License-Identifier: GPL-2.0
/* The grammar of the agent's admission rules. */
#include <errno.h>

#include "lib/agent_objects.h"
#include "lib/aggregate.h"

#define RULE(member, kind, ...) FIELD(struct policy_rule, member, kind, 0, __VA_ARGS__)

static const struct field fields[] = {
	RULE(rule, number, F_KEY | F_BARE | F_COLUMN, .word = "rule",
	     .help = "its place: the lowest that matches decides"),
	RULE(action, choice, F_SETTING | F_REQUIRED | F_BARE | F_COLUMN, .word = "action",
	     .choices = CHOICES({ "permit", POLICY_PERMIT }, { "deny", POLICY_DENY }),
	     .help = "what happens to a Path that matches"),
	RULE(neighbor, prefix, F_SETTING | F_COLUMN, .word = "neighbor",
	     .help = "match the previous hop"),
	RULE(sender, prefix, F_SETTING | F_COLUMN, .word = "sender",
	     .help = "match the head-end"),
	RULE(endpoint, prefix, F_SETTING | F_COLUMN, .word = "endpoint",
	     .help = "match the tail-end"),
	RULE(priority_min, number, F_SETTING, .word = "priority", .max = 7,
	     .phrase = &phrase_range, .syntax = "MIN-MAX", .help = "match the set-up priority"),
	RULE(priority_max, number, F_SETTING, .max = 7),
	RULE(hold_priority_min, number, F_SETTING, .word = "hold-priority", .max = 7,
	     .phrase = &phrase_range, .syntax = "MIN-MAX", .help = "match the holding priority"),
	RULE(hold_priority_max, number, F_SETTING, .max = 7),
	RULE(min_bandwidth, rate, F_SETTING, .word = "min-bandwidth",
	     .help = "match an LSP of this size or more"),
	RULE(max_bandwidth, rate, F_SETTING, .word = "max-bandwidth",
	     .help = "match an LSP of this size or less"),
	RULE(kind, choice, F_SETTING, .word = "kind", .help = "match only LSPs, or only IP flows",
	     .choices = CHOICES({ "lsp", POLICY_LSP }, { "flow", POLICY_FLOW })),
	RULE(message, choice, F_SETTING, .word = "message",
	     .help = "match only Paths, or only the Resvs of flows",
	     .choices = CHOICES({ "path", POLICY_PATH }, { "resv", POLICY_RESV })),
	RULE(proto, protocol, F_SETTING, .word = "proto", .choices = protocol_choices,
	     .help = "match a flow's IP protocol"),
	RULE(dport_min, number, F_SETTING, .word = "dport", .max = UINT16_MAX,
	     .phrase = &phrase_range, .syntax = "MIN-MAX", .help = "match its destination port"),
	RULE(dport_max, number, F_SETTING, .max = UINT16_MAX),
	RULE(policy_data, hex, F_SETTING, .word = "policy-data",
	     .help = "match a message with a POLICY_DATA whose contents begin so"),
	RULE(quota_lsps, number, F_SETTING, .word = "quota-lsps",
	     .help = "permit at most this many at a time"),
	RULE(quota_bandwidth, rate, F_SETTING, .word = "quota-bandwidth",
	     .help = "permit at most this much in all"),
	RULE(dscp, number, F_SETTING, .word = "dscp", .min = 1, .max = DSCP_MAX,
	     .help = "put a flow that leaves a region here into the aggregate with this DSCP"),
	RULE(lsps, number, F_COLUMN),
	RULE(bandwidth, rate, F_COLUMN),
	RULE(permitted, number, F_COLUMN),
	RULE(denied, number, F_COLUMN),
};

static int check(const struct command *command, struct fault *fault)
{
	const struct policy_rule *rule = command->record;

	if (rule->action.v == POLICY_DENY && (rule->quota_lsps.set || rule->quota_bandwidth.set))
		return fault_set(fault, EINVAL, "\"%s\" needs a rule that permits",
				 rule->quota_lsps.set ? "quota-lsps" : "quota-bandwidth");
	if (rule->action.v == POLICY_DENY && rule->dscp.set)
		return fault_set(fault, EINVAL, "\"dscp\" needs a rule that permits");
	if (rule->message.v == POLICY_RESV && (rule->quota_lsps.set || rule->quota_bandwidth.set))
		return fault_set(fault, EINVAL, "a quota counts Paths; drop \"message resv\"");
	if (rule->max_bandwidth.set && rule->min_bandwidth.v > rule->max_bandwidth.v)
		return fault_set(fault, EINVAL,
				 "\"min-bandwidth\" is above \"max-bandwidth\": nothing matches");
	return 0;
}

const struct object policy_object = {
	.name = "policy",
	.help = "the agent's rules on which Paths to admit",
	.schema = &(const struct schema)SCHEMA(struct policy_rule, fields),
	.verbs = (const struct verb[]){
		VERB_SHOW(0, "list them, with their use"),
		VERB_ADD(0, "add a rule"),
		VERB_DEL(0, "delete a rule"),
		{}
	},
	.check = check,
};
