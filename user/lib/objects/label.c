// SPDX-License-Identifier: GPL-2.0
#include "lib/objects.h"

#define ROW(member, type, attr, ...) \
	FIELD(struct label, member, type, RSVP_A_LABEL_##attr, __VA_ARGS__)

static const struct field label_fields[] = {
	ROW(label_in, number, LABEL_IN, F_FILTER | F_BARE | F_COLUMN, .word = "label",
	    .syntax = "LABEL", .max = LABEL_LAST, .help = "the incoming label"),
	ROW(label_out, number, LABEL_OUT, F_COLUMN, .choices = label_choices),
	ROW(ifname, dev, IFINDEX, F_FILTER | F_COLUMN, .word = "dev",
	    .help = "the outgoing interface"),
	ROW(next_hop, addr, NEXT_HOP, F_FILTER | F_COLUMN, .word = "next-hop",
	    .help = "the neighbour that gets the packets"),
	ROW(packets, number, PACKETS, F_COLUMN),
	ROW(bytes, number, BYTES, F_COLUMN),
	ROW(outer_labels, number, OUTER_LABEL, F_LIST, .choices = label_choices),
	ROW(copies, number, COPIES, 0),
	ROW(discard, flag, DISCARD, F_HIDDEN),
};

const struct object label_object = {
	.name = "label",
	.help = "the label table",
	.schema = &(const struct schema)SCHEMA(struct label, label_fields),
	.verbs = (const struct verb[]){
		VERB_SHOW(RSVP_CMD_LABEL_GET, "list incoming labels and where their packets go"),
		{}
	},
};
