// SPDX-License-Identifier: GPL-2.0
#include "lib/objects.h"

#define ROW(member, type, attr, ...) \
	FIELD(struct interface, member, type, RSVP_A_INTERFACE_##attr, __VA_ARGS__)
#define SETTING(member, type, attr, keyword, value, text, ...)		\
	ROW(member, type, attr, F_SETTING, .word = (keyword),		\
	    .initial = (value), .help = (text), __VA_ARGS__)

static const struct field interface_fields[] = {
	ROW(ifname, dev, IFINDEX, F_KEY | F_BARE | F_COLUMN, .word = "dev",
	    .extra_attr = RSVP_A_INTERFACE_IFNAME, .help = "the network device"),
	ROW(up, switch, UP, F_COLUMN, YES_NO),
	ROW(mtu, number, MTU, F_COLUMN),
	ROW(bandwidth, rate, ACTIVE_BANDWIDTH, F_COLUMN, .absent = "unlimited"),
	ROW(reservable, rate, RESERVABLE, F_COLUMN, .absent = "unlimited"),
	ROW(reserved, rate, RESERVED, F_COLUMN),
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

	ROW(owner, choice, OWNER, 0, .choices = owner_choices),
	ROW(obstacles, bits, OBSTACLES, F_COLUMN,
	    .choices = CHOICES({ "no-address", __builtin_ctz(RSVP_OBSTACLE_NO_ADDRESS) },
			       { "ipv4-forwarding", __builtin_ctz(RSVP_OBSTACLE_IPV4_FORWARDING) },
			       { "ipv6-forwarding", __builtin_ctz(RSVP_OBSTACLE_IPV6_FORWARDING) },
			       { "rp-filter", __builtin_ctz(RSVP_OBSTACLE_RP_FILTER) })),
};

static const struct schema interface_schema =
	SCHEMA(struct interface, interface_fields, .reset_attr = RSVP_A_INTERFACE_RESET);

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
