// SPDX-License-Identifier: GPL-2.0
/* Aggregates: those that there are, those that are configured, and what goes into which. */
#include <errno.h>

#include "lib/objects.h"

#define ROW(member, type, attr, ...) \
	FIELD(struct aggregate, member, type, RSVP_A_AGGREGATE_##attr, __VA_ARGS__)
#define TO ROW(deaggregator, addr, DEAGGREGATOR, F_KEY | F_COLUMN, .word = "to",	\
	.help = "the deaggregator's router id")
#define DSCP ROW(dscp, number, DSCP, F_KEY | F_COLUMN | F_U8, .word = "dscp", .min = 1,	\
	.max = DSCP_MAX, .help = "what its packets are marked with")

static const struct field fields[] = {
	ROW(aggregator, addr, AGGREGATOR, F_KEY | F_COLUMN, .word = "from",
	    .help = "the aggregator's router id"),
	TO, DSCP,
	ROW(role, choice, ROLE, F_COLUMN,
	    .choices = CHOICES({ "aggregator", RSVP_ROLE_INGRESS },
			       { "interior", RSVP_ROLE_TRANSIT },
			       { "deaggregator", RSVP_ROLE_EGRESS })),
	ROW(state, choice, STATE, F_COLUMN, .choices = state_choices),
	ROW(bandwidth, rate, BANDWIDTH, F_COLUMN),
	ROW(used, rate, USED, F_COLUMN),
	ROW(flows, number, FLOWS, F_COLUMN),
	ROW(waiting, number, WAITING, 0),
	ROW(resizes, number, RESIZES, F_COLUMN),
	ROW(floor, rate, FLOOR, F_SETTING | F_REQUIRED, .word = "floor", .max = BANDWIDTH_MAX,
	    .help = "the least to keep reserved"),
	ROW(configured, flag, STATIC, 0, YES_NO),
	ROW(lsp, text, LSP, 0),
	ROW(error, record, ERROR, 0, .schema = &flow_error_schema),
};

const struct object aggregate_object = {
	.name = "aggregate",
	.help = "reservations for many flows across a region",
	.schema = &(const struct schema)SCHEMA(struct aggregate, fields),
	.verbs = (const struct verb[]){
		VERB_SHOW(RSVP_CMD_AGGREGATE_GET, "list them, with size, use, flows and resizes"),
		{ "set", ACTION_SET, F_KEY | F_SETTING, F_KEY | F_REQUIRED, RSVP_CMD_AGGREGATE_SET,
		  "reserve ahead of the flows, at the deaggregator" },
		{}
	},
};

static const struct field static_fields[] = {
	TO, DSCP,
	ROW(bandwidth, rate, BANDWIDTH, F_SETTING | F_COLUMN, .word = "bandwidth", .min = 8,
	    .max = BANDWIDTH_MAX, .help = "a fixed size (default what its flows need)"),
	ROW(prefix, prefix, PREFIX, F_SETTING | F_COLUMN, .word = "prefix",
	    .extra_attr = RSVP_A_AGGREGATE_PREFIX_LEN,
	    .help = "the destinations behind the deaggregator"),
	ROW(lsp, text, LSP, F_SETTING | F_COLUMN, .word = "lsp", .syntax = "NAME", .min = 1,
	    .max = RSVP_LSP_NAME_MAX, .help = "an LSP that carries it, in place of IP routing"),
	ROW(owner, choice, OWNER, 0, .choices = owner_choices),
};

static int static_check(const struct command *command, struct fault *fault)
{
	const struct aggregate *aggregate = command->record;

	if (!aggregate->prefix.set)
		return 0;
	if (aggregate->deaggregator.set &&
	    aggregate->prefix.family != aggregate->deaggregator.family)
		return fault_set(fault, EINVAL, "\"prefix\" is not of the deaggregator's family");
	return prefix_check(&aggregate->prefix, fault);
}

const struct object static_aggregate_object = {
	.name = "aggregate static",
	.help = "aggregates that this router starts without being asked",
	.schema = &(const struct schema)SCHEMA(struct aggregate, static_fields,
					       .reset_attr = RSVP_A_AGGREGATE_RESET),
	.check = static_check,
	.verbs = (const struct verb[]){
		VERB_SHOW(RSVP_CMD_STATIC_AGGREGATE_GET, "list their settings"),
		VERB_ADD(RSVP_CMD_STATIC_AGGREGATE_ADD, "start one"),
		VERB_SET(RSVP_CMD_STATIC_AGGREGATE_SET, "change the settings that are named"),
		VERB_DEL(RSVP_CMD_STATIC_AGGREGATE_DEL, "end one, or leave it to its flows"),
		{}
	},
};

struct map {
	struct val_num service, dscp;
};

static const struct field map_fields[] = {
	FIELD(struct map, service, choice, 0, F_KEY | F_BARE, .word = "service",
	      .choices = service_choices, .help = "what the flows have reserved"),
	FIELD(struct map, dscp, number, 0, F_KEY, .word = "dscp", DSCP_OR_NONE,
	      .help = "that of their aggregate; with none, they are refused"),
};

static int map_expand(struct command *command, struct fault *fault)
{
	struct router *router = record_new(router_object.schema);
	const struct map *map = command->record;

	if (!router)
		return fault_no_memory(fault);
	if (map->service.v == RSVP_FLOW_SERVICE_GUARANTEED)
		router->dscp_guaranteed = map->dscp;
	else
		router->dscp_controlled_load = map->dscp;
	command_free(command);
	*command = (struct command){
		&router_object, object_verb(&router_object, ACTION_SET), router,
	};
	return 0;
}

const struct object aggregate_map_object = {
	.name = "aggregate map",
	.help = "which aggregates carry a service",
	.schema = &(const struct schema)SCHEMA(struct map, map_fields),
	.expand = map_expand,
	.verbs = (const struct verb[]){
		{ "", ACTION_OTHER, F_KEY, F_KEY,
		  .help = "set the router's dscp-controlled-load or dscp-guaranteed" },
		{}
	},
};

static const struct field forecast_fields[] = {
	FIELD(struct forecast, interval, time, 0, F_SETTING, .word = "interval", .initial = "off",
	      .min = 100, .max = 3600000, .choices = CHOICES({ "off", 0 }),
	      .help = "from one prediction to the next"),
	FIELD(struct forecast, history, switch, 0, F_SETTING, .word = "history", .initial = "on",
	      .help = "go by the time of the week too, and not by the trend alone"),
};

const struct object forecast_object = {
	.name = "aggregate forecast",
	.help = "the agent's prediction of what aggregates will need",
	.schema = &(const struct schema)SCHEMA(struct forecast, forecast_fields),
	.verbs = (const struct verb[]){
		VERB_SHOW(0, "print the settings"),
		VERB_SET(0, "turn it on or off"),
		{}
	},
};
