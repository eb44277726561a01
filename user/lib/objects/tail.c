// SPDX-License-Identifier: GPL-2.0
#include <errno.h>

#include "lib/objects.h"

#define ROW(member, type, attr, ...) \
	FIELD(struct tail, member, type, RSVP_A_TAIL_##attr, __VA_ARGS__)

static const struct field tail_fields[] = {
	ROW(name, text, NAME, F_KEY | F_BARE | F_COLUMN, .word = "name", .max = RSVP_LSP_NAME_MAX,
	    .help = "the name of the tail and of its device"),
	ROW(from, addr, FROM, F_FIXED | F_REQUIRED | F_COLUMN, .word = "from",
	    .help = "the head-end's address as a sender, usually its router id"),
	ROW(lsp, text, LSP, F_FIXED | F_COLUMN, .word = "lsp", .max = RSVP_LSP_NAME_MAX,
	    .help = "the head-end's name for the LSP (default any)"),
	ROW(port, dev, PORT, F_FIXED | F_COLUMN, .word = "port",
	    .help = "where a circuit ends; without it, the tail is a device for packets"),
	ROW(extra_traffic, flag, EXTRA_TRAFFIC, F_FIXED, .word = "extra-traffic",
	    .help = "it is for the extra traffic on that 1:n LSP's backup"),
	ROW(owner, choice, OWNER, 0, .choices = owner_choices),
	ROW(ifindex, number, IFINDEX, 0),
	ROW(packets, number, PACKETS, F_COUNTER),
	ROW(bytes, number, BYTES, F_COUNTER),
	ROW(active, record, ACTIVE, 0, .schema = &session_schema),
};

static int tail_check(const struct command *command, struct fault *fault)
{
	const struct tail *tail = command->record;

	if (command->verb->action == ACTION_ADD && !tail->port.set && tail->name.len >= IF_NAMESIZE)
		return fault_set(fault, EINVAL,
				 "\"%s\" is too long for a device; expected at most %d bytes",
				 tail->name.s, IF_NAMESIZE - 1);
	return 0;
}

const struct object tail_object = {
	.name = "tail",
	.help = "the far ends of bidirectional LSPs and of circuits",
	.schema = &(const struct schema)SCHEMA(struct tail, tail_fields),
	.check = tail_check,
	.verbs = (const struct verb[]){
		VERB_SHOW(RSVP_CMD_TAIL_GET, "list tails, and whether an LSP has them"),
		VERB_ADD(RSVP_CMD_TAIL_ADD, "give an LSP that ends here a device or a port"),
		VERB_DEL(RSVP_CMD_TAIL_DEL, "delete a tail and its device; the LSP stays"),
		{}
	},
};
