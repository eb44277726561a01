// SPDX-License-Identifier: GPL-2.0
/* What a host asks for: senders, reservations and receiver proxies. */
#include <errno.h>
#include <inttypes.h>

#include "lib/objects.h"
#include "lib/output.h"

static const struct field filter_fields[] = {
	FIELD(struct flow_filter, address, addr, RSVP_A_FLOW_FILTER_ADDRESS, F_BARE,
	      .word = "from"),
	FIELD(struct flow_filter, sport, number, RSVP_A_FLOW_FILTER_PORT, F_U16, .word = "sport",
	      .max = UINT16_MAX),
};

static const struct schema filter_schema = SCHEMA(struct flow_filter, filter_fields);

static int filter_parse(const struct field *field, struct words *words, void *val,
			struct fault *fault)
{
	struct flow_filter *filter = val;
	int err = field_parse(filter_fields, words, filter, fault) ?:
		  record_parse_options(&filter_schema, words, filter, fault);

	if (!err && !filter->sport.set)
		return fault_set(fault, EINVAL, "\"sport N\" is missing after \"from ADDR\"");
	return err;
}

static void filter_write(const struct field *field, const void *val, FILE *file)
{
	field_write(filter_fields, val, file);
	record_write_options(&filter_schema, val, file);
}

static void filter_show(const struct field *field, const void *val, const char *key,
			struct out *out)
{
	const struct flow_filter *filter = val;
	char buf[VALUE_SIZE];

	if (out_is_json(out))
		type_record.show(field, val, key, out);
	else
		out_fmt(out, key, filter->address.family == AF_INET ? "%s:%" PRIu64 :
			"[%s]:%" PRIu64, addr_format(buf, &filter->address), filter->sport.v);
}

static const struct type type_filter = {
	.kind = KIND_RECORD,
	.syntax = "ADDR sport N",
	.parse = filter_parse,
	.write = filter_write,
	.show = filter_show,
};

static const struct field error_fields[] = {
	FIELD(struct flow_error, code, number, RSVP_A_RECORD_CODE, 0),
	FIELD(struct flow_error, value, number, RSVP_A_RECORD_VALUE, 0),
	FIELD(struct flow_error, node, addr, RSVP_A_RECORD_NODE, 0),
};

const struct schema flow_error_schema = SCHEMA(struct flow_error, error_fields);

#define ROW(member, type, attr, ...) \
	FIELD(struct flow, member, type, RSVP_A_FLOW_##attr, __VA_ARGS__)
#define SETTING(member, type, attr, flags, keyword, text, ...) \
	ROW(member, type, attr, F_SETTING | (flags), .word = (keyword), .help = (text), __VA_ARGS__)

/* The rows that senders and reservations share. */
#define TO ROW(to, addr, DESTINATION, F_KEY | F_COLUMN, .word = "to",			\
	.help = "the receiver, or a multicast group")
#define PROTO ROW(proto, protocol, PROTOCOL, F_KEY | F_COLUMN, .word = "proto",		\
	.choices = protocol_choices, .help = "the IP protocol")
#define DPORT ROW(dport, number, PORT, F_KEY | F_COLUMN | F_U16, .word = "dport",	\
	.max = UINT16_MAX, .help = "the destination port, or 0 for none")
#define TOKEN_RATE SETTING(rate, rate, RATE, F_REQUIRED | F_COLUMN, "rate",		\
	"the token rate, IP headers included", .min = 8, .max = BANDWIDTH_MAX)
#define DEPTH SETTING(bucket, number, BUCKET, F_U64, "bucket",				\
	"the largest burst (default 100ms at the rate, and at least 16 KB)",		\
	.syntax = "BYTES", .min = 1, .max = UINT64_C(250000000000))
#define PEAK SETTING(peak_rate, rate, PEAK_RATE, 0, "peak-rate",			\
	"the rate within a burst (default unlimited)", .min = 8, .max = BANDWIDTH_MAX)
#define SMALLEST SETTING(min_unit, number, MIN_UNIT, 0, "min-unit",			\
	"a smaller packet counts as this (default 64)",					\
	.syntax = "BYTES", .min = 1, .max = UINT16_MAX)
#define LARGEST SETTING(max_size, number, MAX_SIZE, 0, "max-size",			\
	"the largest packet (default the path's MTU)",					\
	.syntax = "BYTES", .min = 1, .max = UINT16_MAX)
#define POLICY SETTING(policy_data, hex, POLICY_DATA, F_BINARY, "policy-data",		\
	"the contents of a POLICY_DATA object, for the routers' rules")

static const struct field sender_fields[] = {
	TO, PROTO, DPORT,
	ROW(from, addr, SOURCE, F_KEY | F_COLUMN, .word = "from",
	    .help = "an address of this host"),
	ROW(sport, number, SOURCE_PORT, F_KEY | F_COLUMN | F_U16, .word = "sport",
	    .max = UINT16_MAX, .help = "the source port, or 0 for any"),
	TOKEN_RATE, DEPTH, PEAK, SMALLEST, LARGEST, POLICY,
	SETTING(ifname, dev, IFINDEX, 0, "dev",
		"where a group's packets leave (default the device that has the address)"),
	SETTING(ttl, number, TTL, F_U8, "ttl", "the TTL of the flow's packets (default 64)",
		.min = 1, .max = UINT8_MAX),
	ROW(state, choice, STATE, F_COLUMN, .choices = state_choices),
	ROW(error, record, ERROR, 0, .schema = &flow_error_schema),
	ROW(owner, choice, OWNER, 0, .choices = owner_choices),
	ROW(reserved, rate, RESERVED, F_COLUMN),
	ROW(socket, number, SOCKET, 0),
};

static const struct field reservation_fields[] = {
	TO, PROTO, DPORT,
	{ .key = "from", .offset = offsetof(struct flow, filters), .type = &type_filter,
	  .attr = RSVP_A_FLOW_FILTER, .flags = F_KEY | F_OPTIONAL | F_LIST | F_COLUMN,
	  .word = "from", .schema = &filter_schema, .max_items = FLOW_SENDERS_MAX,
	  .help = "a sender; it may be repeated (default each that announces itself)" },
	SETTING(style, choice, STYLE, F_COLUMN, "style",
		"the rate is for each sender, shared by those named, or shared by all",
		.initial = "ff",
		.choices = CHOICES({ "ff", RSVP_RESV_STYLE_FF }, { "se", RSVP_RESV_STYLE_SE },
				   { "wf", RSVP_RESV_STYLE_WF })),
	SETTING(service, choice, SERVICE, F_COLUMN, "service", "the integrated service",
		.initial = "controlled-load", .choices = service_choices),
	TOKEN_RATE, DEPTH, PEAK, SMALLEST, LARGEST, POLICY,
	SETTING(guaranteed_rate, rate, GUARANTEED_RATE, 0, "guaranteed-rate",
		"what guaranteed service books; more means less delay (default the rate)",
		.min = 8, .max = BANDWIDTH_MAX),
	SETTING(slack, number, SLACK, 0, "slack", "more delay that guaranteed service may add",
		.syntax = "USEC", .initial = "0"),
	SETTING(confirm, option, CONFIRM, 0, "confirm", "be up only once the network has confirmed",
		.initial = "off"),
	ROW(state, choice, STATE, F_COLUMN, .choices = state_choices),
	ROW(error, record, ERROR, 0, .schema = &flow_error_schema),
	ROW(owner, choice, OWNER, 0, .choices = owner_choices),
	ROW(confirmed, flag, CONFIRMED, 0, YES_NO),
	ROW(senders, number, SENDERS, 0),
	ROW(socket, number, SOCKET, F_ON_DEL, .word = "socket",
	    .help = "the socket of the program that made it, as show gives it"),
};

static int check_family(const struct flow *flow, const struct val_addr *from, struct fault *fault)
{
	char buf[VALUE_SIZE];

	if (from->set && flow->to.set && from->family != flow->to.family)
		return fault_set(fault, EINVAL, "from \"%s\" is not of the destination's family",
				 addr_format(buf, from));
	return 0;
}

static int flow_check(const struct command *command, struct fault *fault)
{
	const struct flow *flow = command->record;
	const struct flow_filter *filters = flow->filters.items;
	int err = check_family(flow, &flow->from, fault);

	for (uint32_t i = 0; !err && i < flow->filters.n; i++)
		err = check_family(flow, &filters[i].address, fault);
	if (err || command->verb->action != ACTION_ADD)
		return err;
	if (flow->style.set && flow->style.v == RSVP_RESV_STYLE_WF && flow->filters.n)
		return fault_set(fault, EINVAL, "style \"wf\" is for all senders; drop \"from\"");
	if ((flow->guaranteed_rate.set || flow->slack.v) &&
	    flow->service.v != RSVP_FLOW_SERVICE_GUARANTEED)
		return fault_set(fault, EINVAL, "\"%s\" needs \"service guaranteed\"",
				 flow->slack.v ? "slack" : "guaranteed-rate");
	return 0;
}

const struct object sender_object = {
	.name = "sender",
	.help = "IP flows that this host announces",
	.schema = &(const struct schema)SCHEMA(struct flow, sender_fields,
					       .reset_attr = RSVP_A_FLOW_RESET),
	.check = flow_check,
	.verbs = (const struct verb[]){
		VERB_SHOW(RSVP_CMD_SENDER_GET, "list them, and what receivers have reserved"),
		VERB_ADD(RSVP_CMD_SENDER_ADD, "announce a flow, so that receivers can reserve"),
		VERB_SET(RSVP_CMD_SENDER_SET, "change the settings that are named"),
		VERB_DEL(RSVP_CMD_SENDER_DEL, "withdraw a flow; what is reserved for it goes"),
		{}
	},
};

const struct object reservation_object = {
	.name = "reservation",
	.help = "what this host reserves for the IP flows that it receives",
	.schema = &(const struct schema)SCHEMA(struct flow, reservation_fields,
					       .reset_attr = RSVP_A_FLOW_RESET),
	.check = flow_check,
	.verbs = (const struct verb[]){
		VERB_SHOW(RSVP_CMD_RESERVATION_GET, "list them, and why one is refused"),
		VERB_ADD(RSVP_CMD_RESERVATION_ADD, "reserve along the path from each sender"),
		VERB_SET(RSVP_CMD_RESERVATION_SET,
			 "change the one that names the first sender given, or else the oldest"),
		{ "del", ACTION_DEL, F_KEY | F_ON_DEL, F_KEY, RSVP_CMD_RESERVATION_DEL,
		  "release a reservation, which is chosen as for set" },
		{}
	},
};

#define PROXY(member, type, attr, ...) \
	FIELD(struct proxy, member, type, RSVP_A_PROXY_##attr, __VA_ARGS__)

static const struct field proxy_fields[] = {
	PROXY(prefix, prefix, PREFIX, F_KEY | F_BARE | F_COLUMN, .word = "prefix",
	      .extra_attr = RSVP_A_PROXY_PREFIX_LEN, .help = "receivers that do not speak RSVP"),
	PROXY(service, choice, SERVICE, F_SETTING | F_COLUMN, .word = "service",
	      .initial = "controlled-load", .choices = service_choices,
	      .help = "the integrated service to ask for"),
	PROXY(owner, choice, OWNER, 0, .choices = owner_choices),
	PROXY(socket, number, SOCKET, 0),
};

static int proxy_check(const struct command *command, struct fault *fault)
{
	return prefix_check(&((const struct proxy *)command->record)->prefix, fault);
}

const struct object proxy_object = {
	.name = "proxy",
	.help = "receivers on whose behalf this router reserves",
	.schema = &(const struct schema)SCHEMA(struct proxy, proxy_fields,
					       .reset_attr = RSVP_A_PROXY_RESET),
	.check = proxy_check,
	.verbs = (const struct verb[]){
		VERB_SHOW(RSVP_CMD_PROXY_GET, "list them"),
		VERB_ADD(RSVP_CMD_PROXY_ADD, "answer each Path to the prefix with what it offers"),
		VERB_SET(RSVP_CMD_PROXY_SET, "change the service"),
		VERB_DEL(RSVP_CMD_PROXY_DEL, "let those Paths go on again"),
		{}
	},
};

bool record_ends_with_socket(const struct object *object, const void *record)
{
	if (object == &sender_object || object == &reservation_object)
		return ((const struct flow *)record)->socket.set;
	return object == &proxy_object && ((const struct proxy *)record)->socket.set;
}
