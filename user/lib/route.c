// SPDX-License-Identifier: GPL-2.0
/* The grammar of the routes that the agent keeps over tunnels. */
#include <errno.h>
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
	const struct val_addr *prefix = &((const struct tunnel_route *)command->record)->prefix;
	char buf[VALUE_SIZE];

	for (unsigned int bit = prefix->prefix_len; bit < 8 * sizeof(prefix->bytes); bit++)
		if (prefix->bytes[bit / 8] & 0x80 >> bit % 8)
			return fault_set(fault, EINVAL, "\"%s\" has bits set past its length",
					 addr_format(buf, prefix));
	return 0;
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
