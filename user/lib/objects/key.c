// SPDX-License-Identifier: GPL-2.0
#include <errno.h>

#include "lib/objects.h"

#define KEY_ID_MAX	((UINT64_C(1) << 48) - 1)

#define ROW(member, type, attr, ...) \
	FIELD(struct key, member, type, RSVP_A_KEY_##attr, __VA_ARGS__)
#define LIFETIME(member, attr, keyword, text)				\
	ROW(member, date, attr, F_SETTING, .word = (keyword), .help = (text))

static const struct field key_fields[] = {
	ROW(id, number, ID, F_KEY | F_BARE | F_COLUMN | F_U64, .word = "id", .syntax = "ID",
	    .max = KEY_ID_MAX, .help = "the key identifier, which both ends must share"),
	ROW(ifname, dev, IFINDEX, F_KEY | F_FILTER | F_COLUMN, .word = "dev",
	    .help = "an enabled interface"),
	ROW(neighbor, addr, NEIGHBOR, F_KEY | F_OPTIONAL | F_COLUMN, .word = "neighbor",
	    .help = "the one neighbour that it is for (default all on the link)"),
	ROW(algo, choice, ALGO, F_SETTING | F_REQUIRED | F_COLUMN, .word = "algo",
	    .help = "the digest",
	    .choices = CHOICES({ "hmac-md5", RSVP_KEY_ALGO_HMAC_MD5 },
			       { "hmac-sha1", RSVP_KEY_ALGO_HMAC_SHA1 },
			       { "hmac-sha256", RSVP_KEY_ALGO_HMAC_SHA256 })),
	ROW(secret_file, file, SECRET, F_SETTING | F_REQUIRED | F_SECRET | F_HIDDEN,
	    .word = "secret-file", .help = "holds the secret; a final line end is not part of it"),
	LIFETIME(send_start, SEND_START, "send-start", "when to begin signing (default at once)"),
	LIFETIME(send_end, SEND_END, "send-end", "when to stop signing (default never)"),
	LIFETIME(accept_start, ACCEPT_START, "accept-start",
		 "when to begin accepting it (default at once)"),
	LIFETIME(accept_end, ACCEPT_END, "accept-end", "when to stop accepting it (default never)"),
	ROW(window, number, WINDOW, F_SETTING, .word = "window", .initial = "64",
	    .min = 1, .max = 1024, .help = "how many messages may overtake one another"),
	ROW(handshake, switch, HANDSHAKE, F_SETTING, .word = "handshake", .initial = "off",
	    .help = "challenge a sender whose sequence number is not known"),

	ROW(owner, choice, OWNER, 0, .choices = owner_choices),
	ROW(sending, switch, SENDING, F_COLUMN, YES_NO),
	ROW(accepting, switch, ACCEPTING, F_COLUMN, YES_NO),
	ROW(expired, switch, EXPIRED, F_COLUMN, YES_NO),
	ROW(signed_messages, number, SIGNED_MESSAGES, F_COUNTER),
	ROW(verified_messages, number, VERIFIED_MESSAGES, F_COUNTER),
};

static bool ends_too_soon(const struct val_num *start, const struct val_num *end)
{
	return start->set && end->set && end->v <= start->v;
}

static int key_check(const struct command *command, struct fault *fault)
{
	const struct key *key = command->record;

	if (ends_too_soon(&key->send_start, &key->send_end))
		return fault_set(fault, EINVAL, "\"send-end\" must be after \"send-start\"");
	if (ends_too_soon(&key->accept_start, &key->accept_end))
		return fault_set(fault, EINVAL, "\"accept-end\" must be after \"accept-start\"");
	return 0;
}

static const struct schema key_schema =
	SCHEMA(struct key, key_fields, .reset_attr = RSVP_A_KEY_RESET);

const struct object key_object = {
	.name = "key",
	.help = "keys that authenticate neighbours",
	.schema = &key_schema,
	.check = key_check,
	.verbs = (const struct verb[]){
		VERB_SHOW(RSVP_CMD_KEY_GET, "list keys, without their secrets"),
		VERB_ADD(RSVP_CMD_KEY_ADD, "sign and check the messages of a link or neighbour"),
		VERB_SET(RSVP_CMD_KEY_SET, "change a key; a new algo needs the secret too"),
		VERB_DEL(RSVP_CMD_KEY_DEL, "delete a key and wipe its secret"),
		{}
	},
};
