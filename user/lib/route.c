// SPDX-License-Identifier: GPL-2.0
/* The grammar of the routes that the agent keeps over tunnels. */
#include <linux/rtnetlink.h>

#include "lib/agent_objects.h"

#define ROUTE(member, kind, ...) FIELD(struct tunnel_route, member, kind, 0, __VA_ARGS__)

static const struct field fields[] = {
	ROUTE(prefix, prefix, F_KEY | F_BARE | F_COLUMN, .word = "prefix",
	      .help = "what to send into the tunnel"),
	ROUTE(dev, dev, F_SETTING | F_REQUIRED | F_FILTER | F_COLUMN, .word = "dev",
	      .help = "the LSP"),
	ROUTE(metric, number, F_KEY | F_OPTIONAL | F_COLUMN, .word = "metric", .initial = "10",
	      .min = 1, .help = "the lowest wins among routes to one prefix"),
	ROUTE(table, number, F_KEY | F_OPTIONAL | F_COLUMN, .word = "table", .initial = "main",
	      .min = 1, .choices = CHOICES({ "main", RT_TABLE_MAIN }),
	      .help = "the routing table"),
	ROUTE(installed, switch, F_COLUMN),
};

static int check(const struct command *command, struct fault *fault)
{
	return prefix_check(&((const struct tunnel_route *)command->record)->prefix, fault);
}

const struct object route_object = {
	.name = "route",
	.help = "routes that the agent keeps over tunnels",
	.schema = &(const struct schema)SCHEMA(struct tunnel_route, fields),
	.verbs = (const struct verb[]){
		VERB_SHOW(0, "list them"),
		VERB_ADD(0, "send a prefix into a tunnel"),
		VERB_SET(0, "send it into another"),
		VERB_DEL(0, "delete a route"),
		{}
	},
	.check = check,
};
