// SPDX-License-Identifier: GPL-2.0
/* The list of all objects, and those that are too small for a file of their own. */
#include "lib/agent_objects.h"
#include "lib/echo/objects.h"
#include "lib/objects.h"

const struct object *const grammar_objects[] = {
	&router_object,
	&interface_object,
	&signal_object,
	&key_object,
	&lsp_object,
	&tail_object,
	&sender_object,
	&reservation_object,
	&proxy_object,
	&aggregate_object,
	&aggregate_map_object,
	&static_aggregate_object,
	&forecast_object,
	&session_object,
	&neighbor_object,
	&label_object,
	&topology_object,
	&topology_node_object,
	&topology_link_object,
	&path_object,
	&policy_object,
	&route_object,
	&queue_object,
	&ping_object,
	&traceroute_object,
	&echo_object,
	&stats_object,
	&monitor_object,
	&config_object,
	&capture_object,
	NULL
};

const struct choice owner_choices[] = {
	{ "user", RSVP_OWNER_USER },
	{ "agent", RSVP_OWNER_AGENT },
	{ "kernel", RSVP_OWNER_KERNEL },
	{}
};

const struct choice state_choices[] = {
	{ "up", RSVP_STATE_UP },
	{ "down", RSVP_STATE_DOWN },
	{ "signalling", RSVP_STATE_SIGNALLING },
	{}
};

const struct choice admin_status_choices[] = {
	{ "up", RSVP_ADMIN_STATUS_UP },
	{ "down", RSVP_ADMIN_STATUS_DOWN },
	{ "testing", RSVP_ADMIN_STATUS_TESTING },
	{}
};

/* RFC 3471 8.1, by the number of the bit. */
const struct choice admin_flag_choices[] = {
	{ "deleting", 0 },
	{ "down", 1 },
	{ "testing", 2 },
	{ "reflect", 31 },
	{}
};

/* RFC 3032 2.1. */
const struct choice label_choices[] = {
	{ "implicit-null", 3 },
	{ "explicit-null", 0 },
	{ "explicit-null6", 2 },
	{}
};

static const struct field counter_fields[] = {
	FIELD(struct counter, name, text, RSVP_A_COUNTER_NAME, 0),
	FIELD(struct counter, value, number, RSVP_A_COUNTER_VALUE, 0),
};

static const struct schema counter_schema = SCHEMA(struct counter, counter_fields);

static const struct field stats_fields[] = {
	FIELD(struct stats, counters, record, RSVP_A_STATS_COUNTER, F_LIST,
	      .schema = &counter_schema),
};

const struct object stats_object = {
	.name = "stats",
	.help = "counters of messages, drops and refusals",
	.schema = &(const struct schema)SCHEMA(struct stats, stats_fields),
	.can_get = true,
	.verbs = (const struct verb[]){
		{ "show", ACTION_SHOW, .cmd = RSVP_CMD_STATS_GET,
		  .help = "print the counters that are not zero; -d prints all" },
		{ "prometheus", ACTION_OTHER,
		  .help = "print counters and gauges in Prometheus text format" },
		{}
	},
};

#define GROUP(member, text) \
	FIELD(struct monitor, member, flag, 0, F_FILTER, .word = #member, .help = (text))

static const struct field monitor_fields[] = {
	GROUP(router, "settings, and the agent coming and going"),
	GROUP(interface, "interfaces and their reservations"),
	GROUP(lsp, "the LSPs that this router heads"),
	GROUP(session, "senders in every role"),
	GROUP(neighbor, "neighbours and their Hello state"),
	GROUP(sender, "the IP flows that this host announces"),
	GROUP(reservation, "what it reserves as a receiver"),
};

const struct object monitor_object = {
	.name = "monitor",
	.help = "events as they happen",
	.schema = &(const struct schema)SCHEMA(struct monitor, monitor_fields),
	.verbs = (const struct verb[]){
		{ "", ACTION_OTHER, F_FILTER,
		  .help = "print a line for each event: of the kinds named, or of all" },
		{}
	},
};

const struct object config_object = {
	.name = "config",
	.help = "the running set-up as a file",
	.verbs = (const struct verb[]){
		VERB_SHOW(0, "print the lines that recreate the set-up, without secrets"),
		{}
	},
};

static const struct field decode_fields[] = {
	FIELD(struct decode, file, file, 0, F_KEY | F_BARE, .word = "file",
	      .help = "a pcap or pcapng file, or - for standard input"),
};

const struct object capture_object = {
	.name = "decode",
	.help = "the RSVP messages in a capture",
	.schema = &(const struct schema)SCHEMA(struct decode, decode_fields),
	.verbs = (const struct verb[]){
		{ "", ACTION_OTHER, F_KEY, F_KEY,
		  .help = "print a capture as the module's own parser reads it" },
		{}
	},
};
