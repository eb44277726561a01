// SPDX-License-Identifier: GPL-2.0
#include <errno.h>

#include "lib/objects.h"

#define DELAY_MAX	100000000	/* microseconds */

#define ROW(member, type, attr, ...) \
	FIELD(struct interface, member, type, RSVP_A_INTERFACE_##attr, __VA_ARGS__)
#define SETTING(member, type, attr, keyword, value, text, ...)		\
	ROW(member, type, attr, F_SETTING, .word = (keyword),		\
	    .initial = (value), .help = (text), __VA_ARGS__)
/* Only TE links and circuits have these, and text leaves them out for others. */
#define OPTION(member, type, attr, flags, keyword, text, ...)			\
	ROW(member, type, attr, F_SETTING | F_QUIET | (flags), .word = (keyword),	\
	    .help = (text), __VA_ARGS__)
#define KINDS(member, type, attr, flags, text, ...)				\
	OPTION(member, type, attr, F_LIST | F_SPACED | (flags), #member, text,	\
	       .choices = member##_choices, .max_items = LINK_KINDS_MAX, __VA_ARGS__)

static const struct field interface_fields[] = {
	ROW(ifname, dev, IFINDEX, F_KEY | F_BARE | F_COLUMN, .word = "dev",
	    .extra_attr = RSVP_A_INTERFACE_IFNAME, .help = "the network device"),
	ROW(up, switch, UP, F_COLUMN, YES_NO),
	ROW(mtu, number, MTU, F_COLUMN),
	ROW(bandwidth, rate, ACTIVE_BANDWIDTH, F_COLUMN, .absent = "unlimited"),
	ROW(reservable, rate, RESERVABLE, F_COLUMN, .absent = "unlimited"),
	ROW(reserved, rate, RESERVED, F_COLUMN),
	ROW(reserved_secondary, rate, RESERVED_SECONDARY, 0),
	ROW(unreserved, rate, UNRESERVED, F_LIST),

	SETTING(configured_bandwidth, rate, BANDWIDTH, "bandwidth", NULL,
		"what the link can carry (default its speed, or unlimited if it has none)",
		.max = BANDWIDTH_MAX, .choices = CHOICES({ "unlimited", RATE_UNLIMITED })),
	SETTING(subscription, percent, SUBSCRIPTION, "subscription", "100%",
		"how much of the bandwidth can be reserved", .max = 10000),
	SETTING(admin_group, mask, ADMIN_GROUP, "admin-group", "0",
		"the groups that affinities are matched against"),
	SETTING(drain, switch, DRAIN, "drain", "off",
		"ask head-ends to move their LSPs off this link"),
	ROW(refresh, time, REFRESH, F_SETTING | F_COLUMN, .word = "refresh", .initial = "30s",
	    .help = "the refresh period", .min = 10, .max = MS_PER_DAY),
	SETTING(long_refresh, time, LONG_REFRESH, "long-refresh", "20min",
		"the refresh period with neighbours that follow RFC 8370",
		.min = 10, .max = MS_PER_DAY, OR_OFF),
	ROW(hello, time, HELLO, F_SETTING | F_COLUMN, .word = "hello", .initial = "9s",
	    .help = "the Hello interval", .min = 10, .max = MS_PER_HOUR, OR_OFF),
	SETTING(hello_node_id, switch, HELLO_NODE_ID, "hello-node-id", "off",
		"send Hellos from the router id"),
	SETTING(refresh_reduction, switch, REFRESH_REDUCTION, "refresh-reduction", "on",
		"use RFC 2961 with the neighbours that can"),
	SETTING(bundle, switch, BUNDLE, "bundle", "on", "send Bundle messages"),
	SETTING(retransmit_interval, time, RETRANSMIT_INTERVAL, "retransmit-interval", "500ms",
		"the wait before the first retransmission", .min = 10, .max = MS_PER_MINUTE),
	SETTING(retransmit_increase, percent, RETRANSMIT_INCREASE, "retransmit-increase", "100%",
		"how much each later wait grows", .max = 1000),
	SETTING(retransmit_limit, number, RETRANSMIT_LIMIT, "retransmit-limit", "7",
		"the most rapid transmissions of a message", .min = 1, .max = 15),
	SETTING(summary_check, number, SUMMARY_CHECK, "summary-check", "25",
		"look for an unnoticed change after this many summary refreshes",
		.max = 255, OR_OFF),
	SETTING(summary_limit, number, SUMMARY_LIMIT, "summary-limit", "100",
		"send a full refresh after this many summary refreshes", .max = 255, OR_OFF),
	SETTING(window, number, WINDOW, "window", "256",
		"the most unacknowledged messages to one neighbour", .min = 1, .max = 65535),
	ROW(latency, number, LATENCY, F_SETTING | F_QUIET, .word = "latency", .initial = "0",
	    .syntax = "USEC", .max = DELAY_MAX,
	    .help = "the least time that a packet takes, as flows' receivers are told"),
	ROW(guaranteed_delay, number, GUARANTEED_DELAY, F_SETTING | F_QUIET,
	    .word = "guaranteed-delay", .initial = "0", .syntax = "USEC", .max = DELAY_MAX,
	    .help = "what queueing can add to that under guaranteed service"),
	ROW(region, choice, REGION, F_SETTING | F_QUIET, .word = "region", .initial = "exterior",
	    .choices = CHOICES({ "interior", RSVP_REGION_INTERIOR },
			       { "exterior", RSVP_REGION_EXTERIOR }),
	    .help = "whether flows cross the link in aggregates"),
	ROW(region_level, number, REGION_LEVEL, F_SETTING | F_QUIET | F_U8, .word = "region-level",
	    .initial = "1", .min = 1, .max = 32,
	    .help = "how deeply an interior link's region is nested"),

	OPTION(control, addr, CONTROL, 0, "control",
	       "the neighbour's address on the control network, which makes this a TE link"),
	OPTION(address, addr, ADDRESS, 0, "address", "this end of a numbered TE link"),
	OPTION(remote_address, addr, REMOTE_ADDRESS, 0, "remote-address", "its far end"),
	OPTION(remote_router, addr, REMOTE_ROUTER, 0, "remote-router",
	       "the neighbour's IPv4 router id"),
	OPTION(id, number, ID, 0, "id",
	       "this end of an unnumbered TE link (default the ifindex)", .min = 1),
	OPTION(remote_id, number, REMOTE_ID, 0, "remote-id", "its far end", .min = 1),
	OPTION(component, number, COMPONENT, 0, "component",
	       "its id in a bundle: the links that differ in nothing else", .min = 1),
	OPTION(remote_component, number, REMOTE_COMPONENT, 0, "remote-component",
	       "the neighbour's id for it", .min = 1),
	KINDS(switching, choice, SWITCHING, F_U8, "one or more switching types (default packets)"),
	KINDS(encoding, number, ENCODING, F_U8,
	      "one or more encodings (default those of the switching types)", .min = 1),
	KINDS(gpid, number, GPID, F_U16, "one or more payloads that can end here (default any)"),
	OPTION(link_protection, bits, LINK_PROTECTION, F_U8, "link-protection",
	       "one or more kinds that it offers", .initial = "unprotected",
	       .choices = protection_choices),
	OPTION(channels, ranges, CHANNELS, F_LIST, "channels",
	       "the labels of circuits, such as 1-40 or 193.1THz-193.5THz",
	       .phrase = &phrase_channels, .syntax = "LABEL[-LABEL]...|none",
	       .schema = &label_range_schema, .max_items = CHANNELS_MAX),
	OPTION(mirror, switch, MIRROR, 0, "mirror", "wavebands that arrive here are mirrored",
	       .initial = "off"),
	ROW(channels_in, number, CHANNELS_IN, 0),
	ROW(channels_out, number, CHANNELS_OUT, 0),
	ROW(signal_lost, flag, SIGNAL_LOST, 0, YES_NO),

	ROW(owner, choice, OWNER, 0, .choices = owner_choices),
	ROW(obstacles, bits, OBSTACLES, F_COLUMN,
	    .choices = CHOICES({ "no-address", __builtin_ctz(RSVP_OBSTACLE_NO_ADDRESS) },
			       { "ipv4-forwarding", __builtin_ctz(RSVP_OBSTACLE_IPV4_FORWARDING) },
			       { "ipv6-forwarding", __builtin_ctz(RSVP_OBSTACLE_IPV6_FORWARDING) },
			       { "rp-filter", __builtin_ctz(RSVP_OBSTACLE_RP_FILTER) })),
};

/* Its channels are those of the first type that has any. */
static unsigned int interface_switching(const void *record)
{
	const struct val_list *list = &((const struct interface *)record)->switching;
	const struct val_num *types = list->items;

	for (uint32_t i = 0; i < list->n; i++)
		if (switching_is_circuit(types[i].v))
			return types[i].v;
	return 0;
}

static const struct schema interface_schema =
	SCHEMA(struct interface, interface_fields, .reset_attr = RSVP_A_INTERFACE_RESET,
	       .switching = interface_switching);

const struct object interface_object = {
	.name = "interface",
	.help = "the devices that signal and forward labels",
	.schema = &interface_schema,
	.can_get = true,
	.verbs = (const struct verb[]){
		VERB_SHOW(RSVP_CMD_INTERFACE_GET, "list enabled interfaces and their bandwidth"),
		VERB_ADD(RSVP_CMD_INTERFACE_ADD, "enable RSVP on a device"),
		VERB_SET(RSVP_CMD_INTERFACE_SET, "change the settings that are named"),
		VERB_DEL(RSVP_CMD_INTERFACE_DEL, "disable a device; its LSPs and keys go too"),
		{}
	},
};

#define REPORT(member, type, attr, keyword, text) \
	FIELD(struct signal, member, type, attr, F_SETTING, .word = (keyword), .help = (text))

static const struct field signal_fields[] = {
	FIELD(struct signal, ifname, dev, RSVP_A_INTERFACE_IFINDEX, F_KEY | F_BARE, .word = "dev",
	      .help = "the link"),
	REPORT(lost, flag, RSVP_A_INTERFACE_SIGNAL_LOST, "lost",
	       "its LSPs fail, and it takes no new ones"),
	REPORT(present, flag, 0, "present", "it can be used again"),
	REPORT(channel, label, RSVP_A_INTERFACE_CHANNEL, "channel",
	       "the loss is of this channel, and fails only the circuit that has it"),
};

static int signal_check(const struct command *command, struct fault *fault)
{
	const struct signal *signal = command->record;

	if (signal->lost.set == signal->present.set)
		return fault_set(fault, EINVAL, "expected one of \"lost\" and \"present\"");
	return 0;
}

const struct object signal_object = {
	.name = "interface signal",
	.help = "reports of a loss of signal",
	.schema = &(const struct schema)SCHEMA(struct signal, signal_fields),
	.check = signal_check,
	.verbs = (const struct verb[]){
		{ "", ACTION_OTHER, F_KEY | F_SETTING, F_KEY, RSVP_CMD_INTERFACE_SIGNAL,
		  "say that the signal which arrives on a link is lost, or is back" },
		{}
	},
};
