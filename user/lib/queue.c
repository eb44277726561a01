// SPDX-License-Identifier: GPL-2.0
/* The grammar of the queues that the agent sets up for reserved flows. */
#include "lib/agent_objects.h"

/* libnl holds a rate as an int of bytes. */
#define QUEUE_RATE_MAX	UINT64_C(16000000000)

#define QUEUE(member, kind, ...) FIELD(struct queue, member, kind, 0, __VA_ARGS__)

static const struct field fields[] = {
	QUEUE(ifname, dev, F_KEY | F_BARE | F_COLUMN, .word = "dev", .help = "the device"),
	QUEUE(rate, rate, F_SETTING | F_COLUMN, .word = "rate", .min = 8000, .max = QUEUE_RATE_MAX,
	      .help = "send no faster, where the bottleneck lies beyond the device"),
	QUEUE(limit, number, F_SETTING | F_COLUMN, .word = "limit", .initial = "1000",
	      .min = 1, .max = 1000000, .help = "the most packets that wait in each class"),
	QUEUE(installed, switch, F_COLUMN),
};

const struct object queue_object = {
	.name = "queue",
	.help = "qdiscs that the agent keeps, which let reserved flows go first",
	.schema = &(const struct schema)SCHEMA(struct queue, fields),
	.verbs = (const struct verb[]){
		VERB_SHOW(0, "list them"),
		VERB_ADD(0, "give a device a class for reserved flows and one for the rest"),
		VERB_SET(0, "change the settings that are named"),
		VERB_DEL(0, "give the device its default qdisc back"),
		{}
	},
};
