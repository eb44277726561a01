// SPDX-License-Identifier: GPL-2.0
#include "lib/echo/objects.h"

#define OPTION(member, type, keyword, value, text, ...)				\
	FIELD(struct probe_options, member, type, 0, F_SETTING, .word = (keyword),	\
	      .initial = (value), .help = (text), __VA_ARGS__)

#define NAME	FIELD(struct probe_options, name, text, 0, F_KEY | F_BARE, .word = "name",	\
		      .syntax = "NAME", .max = RSVP_LSP_NAME_MAX, .help = "an LSP that starts here")
#define TIMEOUT	OPTION(timeout, time, "timeout", "2s", "how long to wait for each reply",	\
		       .min = 1, .max = MS_PER_HOUR)
#define SIZE	OPTION(size, number, "size", NULL, "pad the IP packet to so many bytes",	\
		       .max = ECHO_PACKET_MAX)
#define CLASS	OPTION(traffic_class, number, "traffic-class", "0", "of the label", .max = 7)

static const struct field ping_fields[] = {
	NAME, TIMEOUT, SIZE, CLASS,
	OPTION(count, number, "count", "5", "how many requests to send", .min = 1,
	       .choices = CHOICES({ "forever", 0 })),
	OPTION(interval, time, "interval", "1s", "from one request to the next",
	       .max = MS_PER_HOUR),
};

const struct object ping_object = {
	.name = "ping",
	.help = "whether an LSP's packets reach its egress",
	.schema = &(const struct schema)SCHEMA(struct probe_options, ping_fields),
	.verbs = (const struct verb[]){
		{ "", ACTION_OTHER, F_KEY | F_SETTING, F_KEY,
		  .help = "send MPLS echo requests through an LSP" },
		{}
	},
};

static const struct field traceroute_fields[] = {
	NAME, TIMEOUT, SIZE, CLASS,
	OPTION(max_hops, number, "max-hops", "30", "the highest TTL to try", .min = 1, .max = 255),
	OPTION(mapping, choice, "mapping", "detailed", "which Downstream Mapping TLV to send",
	       .choices = CHOICES({ "detailed", ECHO_MAPPING_DETAILED },
				  { "legacy", ECHO_MAPPING_LEGACY },
				  { "off", ECHO_MAPPING_NONE })),
};

const struct object traceroute_object = {
	.name = "traceroute",
	.help = "what each router of an LSP does with its packets",
	.schema = &(const struct schema)SCHEMA(struct probe_options, traceroute_fields),
	.verbs = (const struct verb[]){
		{ "", ACTION_OTHER, F_KEY | F_SETTING, F_KEY,
		  .help = "send MPLS echo requests that expire at each router in turn" },
		{}
	},
};

#define RESPONDER(member, type, ...) FIELD(struct echo_settings, member, type, 0, __VA_ARGS__)

static const struct field echo_fields[] = {
	RESPONDER(rate, number, F_SETTING, .word = "rate", .initial = "100", .min = 1,
		  .max = RSVP_ECHO_RATE_MAX, OR_OFF, .help = "requests to answer in a second"),
	RESPONDER(allow, prefix, F_SETTING | F_LIST, .word = "allow", .syntax = "PREFIX...|none",
		  .max_items = ECHO_ALLOW_MAX,
		  .help = "answer only these sources, if any are given"),
	RESPONDER(answered, number, 0),
	RESPONDER(refused, number, 0),
	RESPONDER(unreadable, number, 0),
	RESPONDER(failed, number, 0),
};

const struct object echo_object = {
	.name = "echo",
	.help = "the agent's answers to LSP ping and traceroute",
	.schema = &(const struct schema)SCHEMA(struct echo_settings, echo_fields),
	.verbs = (const struct verb[]){
		VERB_SHOW(0, "print the settings and counters"),
		VERB_SET(0, "choose whom to answer, and how often"),
		{}
	},
};

#define LABEL(member, type, attr, ...) \
	FIELD(struct echo_label, member, type, RSVP_A_ECHO_LABEL_##attr, __VA_ARGS__)

static const struct field label_fields[] = {
	LABEL(entry, number, ENTRY, 0),
	LABEL(known, flag, KNOWN, 0),
	LABEL(ifindex, number, IFINDEX, 0),
	LABEL(next_hop, addr, NEXT_HOP, 0),
	LABEL(labels_out, number, LABEL_OUT, F_LIST),
};

static const struct schema label_schema = SCHEMA(struct echo_label, label_fields);

#define CALL(member, type, attr, ...) \
	FIELD(struct echo_call, member, type, RSVP_A_ECHO_##attr, __VA_ARGS__)

static const struct field call_fields[] = {
	CALL(rate, number, RATE, 0),
	CALL(ifindex, number, IFINDEX, 0),
	CALL(ttl, number, TTL, 0),
	CALL(name, text, NAME, 0),
	CALL(packet, text, PACKET, F_BINARY),
	CALL(labels, record, STACK, F_LIST, .schema = &label_schema),
};

const struct schema echo_call_schema = SCHEMA(struct echo_call, call_fields);

static int take_link(void *record, void *arg)
{
	const struct interface *interface = record;
	struct echo_link *link = arg;

	*link = (struct echo_link){
		.up = interface->up.v && !interface->signal_lost.v,
		.mtu = interface->mtu.v < UINT16_MAX ? interface->mtu.v : UINT16_MAX,
		.address = interface->address,
	};
	if (interface->remote_address.set) {
		link->far.router = interface->remote_address;
		link->far.interface = interface->remote_address;
	} else {
		link->far.router = interface->remote_router;
		link->far.index = interface->id.v ?: interface->ifname.ifindex;
	}
	return 0;
}

int echo_link_get(struct client *client, uint32_t ifindex, struct echo_link *link,
		  struct fault *fault)
{
	struct interface key = { .ifname = { .set = true, .ifindex = ifindex } };
	struct request request = {
		.cmd = RSVP_CMD_INTERFACE_GET,
		.schema = interface_object.schema,
		.record = &key,
		.reply_schema = interface_object.schema,
		.reply = take_link,
		.arg = link,
	};

	*link = (struct echo_link){};
	return client_request(client, &request, fault);
}
