// SPDX-License-Identifier: GPL-2.0
#include <errno.h>

#include "lib/objects.h"

/* An address goes to the row of its family. */
static int id_parse(const struct field *field, struct words *words, void *record,
		    struct fault *fault)
{
	const char *word = words_peek(words);
	struct val_addr id, *slot;
	int err = type_addr.parse(field, words, &id, fault);

	if (err)
		return err;
	slot = field_value(field + (id.family == AF_INET6), record);
	if (slot->set)
		return fault_set(fault, EINVAL,
				 "id \"%s\" is the second of its family; expected one IPv4 and one IPv6 at most",
				 word);
	*slot = id;
	return 0;
}

static void id_write(const struct field *field, const void *record, FILE *file)
{
	field_write(field, record, file);
	if (field_is_set(field, record) && field_is_set(field + 1, record))
		fprintf(file, " %s ", field->word);
	field_write(field + 1, record, file);
}

static const struct phrase phrase_id = {
	.repeats = true,
	.parse = id_parse,
	.write = id_write,
};

#define ROW(member, type, attr, ...) \
	FIELD(struct router, member, type, RSVP_A_ROUTER_##attr, __VA_ARGS__)
#define SETTING(member, type, attr, keyword, value, text, ...)		\
	ROW(member, type, attr, F_SETTING, .word = (keyword),		\
	    .initial = (value), .help = (text), __VA_ARGS__)

static const struct field router_fields[] = {
	ROW(id4, addr, ACTIVE_ID4, 0, .absent = "none"),
	ROW(id6, addr, ACTIVE_ID6, 0, .absent = "none"),
	ROW(interfaces, number, INTERFACES, 0),
	ROW(neighbors, number, NEIGHBORS, 0),
	ROW(sessions, number, SESSIONS, 0),
	ROW(lsps, number, LSPS, 0),
	ROW(labels, number, LABELS, 0),
	ROW(agent, bits, AGENT_KINDS, 0, .absent = "not running",
	    .choices = CHOICES({ "lsp-path", RSVP_UPCALL_KIND_LSP_PATH },
			       { "loose-hop", RSVP_UPCALL_KIND_LOOSE_HOP },
			       { "segment", RSVP_UPCALL_KIND_SEGMENT },
			       { "policy", RSVP_UPCALL_KIND_POLICY },
			       { "detour", RSVP_UPCALL_KIND_DETOUR },
			       { "connect", RSVP_UPCALL_KIND_CONNECT })),
	ROW(upcalls, number, UPCALLS, 0),
	ROW(restart_phase, choice, RESTART_PHASE, 0, RESTART_PHASES),
	ROW(restart_time_left, time, RESTART_TIME_LEFT, 0),
	ROW(recovered, number, RECOVERED, 0),
	ROW(unrecovered, number, UNRECOVERED, 0),

	SETTING(configured_id4, addr, ID4, "id", NULL,
		"the router id, once for each family (default from the loopback)",
		.phrase = &phrase_id),
	ROW(configured_id6, addr, ID6, F_SETTING),
	SETTING(label_min, number, LABEL_MIN, "labels", "100000",
		"the labels to allocate (default 100000-1048575)",
		.phrase = &phrase_range, .syntax = "MIN-MAX",
		.min = LABEL_FIRST, .max = LABEL_LAST),
	ROW(label_max, number, LABEL_MAX, F_SETTING, .initial = "1048575",
	    .min = LABEL_FIRST, .max = LABEL_LAST),
	SETTING(egress_label, choice, EGRESS_LABEL, "egress-label", "implicit-null",
		"the label to advertise as an egress",
		.choices = CHOICES({ "implicit-null", RSVP_EGRESS_LABEL_IMPLICIT_NULL },
				   { "explicit-null", RSVP_EGRESS_LABEL_EXPLICIT_NULL },
				   { "allocate", RSVP_EGRESS_LABEL_ALLOCATE })),
	SETTING(ttl_propagate, switch, TTL_PROPAGATE, "ttl-propagate", "on",
		"copy the TTL between IP and label, so that traceroute sees the hops"),
	SETTING(resv_confirm, switch, RESV_CONFIRM, "resv-confirm", "off",
		"ask for a ResvConf as an egress"),
	SETTING(label_conversion, switch, LABEL_CONVERSION, "label-conversion", "on",
		"a circuit may leave on another channel than it came on"),
	SETTING(policy_default, choice, POLICY_DEFAULT, "policy-default", "admit",
		"what to do with a Path on which the agent is silent",
		.choices = CHOICES({ "admit", RSVP_VERDICT_ADMIT },
				   { "refuse", RSVP_VERDICT_REFUSE })),
	SETTING(upcall_timeout, time, UPCALL_TIMEOUT, "upcall-timeout", "5s",
		"how long to wait for the agent", .min = 10, .max = 10 * MS_PER_MINUTE),
	SETTING(soft_preemption_time, time, SOFT_PREEMPTION_TIME, "soft-preemption-time", "30s",
		"how long a softly preempted LSP has to move", OR_OFF),
	SETTING(drain, switch, DRAIN, "drain", "off",
		"ask head-ends to move their LSPs off this router"),
	SETTING(drain_timeout, time, DRAIN_TIMEOUT, "drain-timeout", "off",
		"when to force off the LSPs that have not moved", OR_OFF),
	SETTING(auto_bypass, switch, AUTO_BYPASS, "auto-bypass", "on",
		"have rsvpd compute the bypasses that protected LSPs lack"),
	SETTING(detour, choice, DETOUR, "detour", "sender-template",
		"how detours are told from the LSPs that they protect",
		.choices = CHOICES({ "sender-template", RSVP_DETOUR_SENDER_TEMPLATE },
				   { "path-specific", RSVP_DETOUR_PATH_SPECIFIC },
				   { "off", RSVP_DETOUR_NONE })),
	SETTING(notify_send, switch, NOTIFY_SEND, "notify-send", "on",
		"send Notify to the routers that ask for it"),
	SETTING(notify_egress, switch, NOTIFY_EGRESS, "notify-egress", "off",
		"ask for Notify about the LSPs that end here"),
	SETTING(notify_interval, time, NOTIFY_INTERVAL, "notify-interval", "1ms",
		"how long notifications wait to be combined", .max = 10 * MS_PER_SECOND),
	SETTING(deletion_timeout, time, DELETION_TIMEOUT, "deletion-timeout", "30s",
		"how long a graceful deletion waits for the other routers",
		.min = 10, .max = 60 * MS_PER_MINUTE),
	SETTING(hold_off, time, HOLD_OFF, "hold-off", "0",
		"how long a failure must last before a protected LSP recovers",
		.max = RECOVERY_TIME_MAX),
	SETTING(wait_to_restore, time, WAIT_TO_RESTORE, "wait-to-restore", "1min",
		"how long a working path must be back before traffic returns to it",
		.max = RECOVERY_TIME_MAX),
	SETTING(graceful_restart, choice, GRACEFUL_RESTART, "graceful-restart", "helper",
		"keep forwarding through a restart, only help neighbours with theirs, or neither",
		.choices = CHOICES({ "on", RSVP_RESTART_MODE_ON },
				   { "helper", RSVP_RESTART_MODE_HELPER },
				   { "off", RSVP_RESTART_MODE_OFF })),
	SETTING(restart_time, time, RESTART_TIME, "restart-time", "2min",
		"how long neighbours and forwarding wait for this router to return",
		.min = 100, .max = 1440 * MS_PER_MINUTE, OR_INFINITE),
	SETTING(recovery_time, time, RECOVERY_TIME, "recovery-time", "2min",
		"how long kept state then has to be signalled again",
		.min = 100, .max = 1440 * MS_PER_MINUTE),
	SETTING(flow_priority, number, FLOW_PRIORITY, "flow-priority", "7",
		"the priority, for qdiscs, of packets that keep within a reservation"),
	SETTING(flow_excess, choice, FLOW_EXCESS, "flow-excess", "best-effort",
		"what happens to those that exceed it",
		.choices = CHOICES({ "best-effort", RSVP_FLOW_EXCESS_BEST_EFFORT },
				   { "drop", RSVP_FLOW_EXCESS_DROP })),
	FIELD(struct router, dscp_controlled_load, number, RSVP_A_ROUTER_DSCP_CONTROLLED_LOAD,
	      F_SETTING | F_QUIET | F_U8, .word = "dscp-controlled-load", .initial = "none",
	      DSCP_OR_NONE, .help = "the DSCP of the aggregates for controlled load"),
	FIELD(struct router, dscp_guaranteed, number, RSVP_A_ROUTER_DSCP_GUARANTEED,
	      F_SETTING | F_QUIET | F_U8, .word = "dscp-guaranteed", .initial = "none",
	      DSCP_OR_NONE, .help = "the DSCP of the aggregates for guaranteed service"),
	SETTING(aggregate_block, rate, AGGREGATE_BLOCK, "aggregate-block", "1mbit",
		"the step by which an aggregate grows and shrinks", .min = 8, .max = BANDWIDTH_MAX),
	SETTING(aggregate_hold, time, AGGREGATE_HOLD, "aggregate-hold", "auto",
		"how long one is too large before it shrinks; auto is two refresh periods",
		.min = 1, .max = 86400000, .choices = CHOICES({ "auto", 0 })),
	SETTING(aggregate_turnaround, switch, AGGREGATE_TURNAROUND, "aggregate-turnaround", "on",
		"reserve all of a static aggregate that ends here"),
	SETTING(blockade, number, BLOCKADE, "blockade", "10",
		"for how many refresh periods a refused request is kept out of merging",
		.min = 1, .max = 1000),

	SETTING(max_states, number, MAX_STATES, "max-states", "2000000",
		"senders, in all roles", .min = 1),
	SETTING(max_neighbor_states, number, MAX_NEIGHBOR_STATES, "max-neighbor-states",
		"1500000", "Path and Resv states from one neighbour", .min = 1),
	SETTING(max_neighbors, number, MAX_NEIGHBORS, "max-neighbors", "4096",
		"neighbours", .min = 1),
	SETTING(max_session_senders, number, MAX_SESSION_SENDERS, "max-session-senders", "64",
		"senders in one session", .min = 2, .max = 1024),
	SETTING(max_input_queue, number, MAX_INPUT_QUEUE, "max-input-queue", "4096",
		"packets from one neighbour that wait to be read", .min = 1),
	SETTING(max_output_queue, number, MAX_OUTPUT_QUEUE, "max-output-queue", "4000000",
		"one-off messages that wait for one neighbour", .min = 1),
	SETTING(max_upcalls, number, MAX_UPCALLS, "max-upcalls", "16384",
		"questions that wait for the agent", .min = 1),
	SETTING(max_message_size, number, MAX_MESSAGE_SIZE, "max-message-size", "65535",
		"bytes in a message", .min = 512, .max = 65535),
	SETTING(max_route_length, number, MAX_ROUTE_LENGTH, "max-route-length", "768",
		"subobjects in an explicit or recorded route", .min = 1),
	SETTING(max_error_rate, number, MAX_ERROR_RATE, "max-error-rate", "10000",
		"error messages a second to one neighbour", .min = 1),
	SETTING(max_nack_rate, number, MAX_NACK_RATE, "max-nack-rate", "100000",
		"NACKs a second to one neighbour", .min = 1),
};

static const struct schema router_schema =
	SCHEMA(struct router, router_fields, .reset_attr = RSVP_A_ROUTER_RESET);

const struct object router_object = {
	.name = "router",
	.help = "the settings and limits of this network namespace",
	.schema = &router_schema,
	.can_get = true,
	.verbs = (const struct verb[]){
		VERB_SHOW(RSVP_CMD_ROUTER_GET, "print the settings, and what the router holds"),
		VERB_SET(RSVP_CMD_ROUTER_SET, "change the settings that are named"),
		{ "restart", ACTION_OTHER, 0, 0, RSVP_CMD_ROUTER_RESTART,
		  "drop the protocol's state as a reload would, and signal it again" },
		{}
	},
};
