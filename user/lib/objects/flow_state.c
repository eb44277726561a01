// SPDX-License-Identifier: GPL-2.0
/* The types of IP flows, and what the list of senders says of one. */
#include <errno.h>
#include <netinet/in.h>
#include <stdlib.h>
#include <string.h>

#include "lib/objects.h"
#include "lib/output.h"

const struct choice protocol_choices[] = {
	{ "udp", IPPROTO_UDP },
	{ "tcp", IPPROTO_TCP },
	{}
};

const struct choice service_choices[] = {
	{ "controlled-load", RSVP_FLOW_SERVICE_CONTROLLED_LOAD },
	{ "guaranteed", RSVP_FLOW_SERVICE_GUARANTEED },
	{}
};

static int protocol_parse(const struct field *field, struct words *words, void *val,
			  struct fault *fault)
{
	struct field number = *field;

	number.type = &type_number;
	number.min = 1;
	number.max = UINT8_MAX;
	return type_number.parse(&number, words, val, fault);
}

static void protocol_write(const struct field *field, const void *val, FILE *file)
{
	type_choice.write(field, val, file);
}

static void protocol_show(const struct field *field, const void *val, const char *key,
			  struct out *out)
{
	type_choice.show(field, val, key, out);
}

const struct type type_protocol = {
	.kind = KIND_NUM,
	.size = 1,
	.syntax = "N",
	.parse = protocol_parse,
	.write = protocol_write,
	.show = protocol_show,
};

static int hex_parse(const struct field *field, struct words *words, void *val,
		     struct fault *fault)
{
	const char *word = words_next(words);
	size_t digits = word ? strlen(word) : 0;
	char bytes[RSVP_POLICY_DATA_MAX];

	if (!digits || digits % 8 || digits > 2 * sizeof(bytes) ||
	    word[strspn(word, "0123456789abcdefABCDEF")])
		return field_refuse(field, word, fault);
	for (size_t i = 0; i < digits / 2; i++)
		bytes[i] = (char)strtoul((char []){ word[2 * i], word[2 * i + 1], 0 }, NULL, 16);
	return val_text_set(val, bytes, digits / 2) ? fault_no_memory(fault) : 0;
}

/* @buf holds the digits of RSVP_POLICY_DATA_MAX bytes. */
static char *hex_format(char *buf, const struct val_text *text)
{
	*buf = '\0';
	for (size_t i = 0; i < text->len && i < RSVP_POLICY_DATA_MAX; i++)
		sprintf(buf + 2 * i, "%02x", (uint8_t)text->s[i]);
	return buf;
}

static void hex_write(const struct field *field, const void *val, FILE *file)
{
	char buf[2 * RSVP_POLICY_DATA_MAX + 1];

	fputs(hex_format(buf, val), file);
}

static void hex_show(const struct field *field, const void *val, const char *key, struct out *out)
{
	char buf[2 * RSVP_POLICY_DATA_MAX + 1];

	out_str(out, key, hex_format(buf, val));
}

const struct type type_hex = {
	.kind = KIND_TEXT,
	.syntax = "HEX",
	.expects = "hexadecimal digits in eights, such as 0000002a, for at most 1024 bytes",
	.parse = hex_parse,
	.write = hex_write,
	.show = hex_show,
};

#define TRAFFIC(member, type, attr, ...) \
	FIELD(struct traffic, member, type, RSVP_A_TRAFFIC_##attr, 0, __VA_ARGS__)

static const struct field traffic_fields[] = {
	TRAFFIC(service, choice, SERVICE, .choices = service_choices),
	TRAFFIC(rate, rate, RATE),
	TRAFFIC(bucket, number, BUCKET),
	TRAFFIC(peak_rate, rate, PEAK_RATE),
	TRAFFIC(min_unit, number, MIN_UNIT),
	TRAFFIC(max_size, number, MAX_SIZE),
	TRAFFIC(guaranteed_rate, rate, GUARANTEED_RATE),
	TRAFFIC(slack, number, SLACK),
};

const struct schema traffic_schema = SCHEMA(struct traffic, traffic_fields);

#define ADSPEC(member, type, attr, ...) \
	FIELD(struct adspec, member, type, RSVP_A_ADSPEC_##attr, 0, __VA_ARGS__)

static const struct field adspec_fields[] = {
	ADSPEC(hops, number, HOPS),
	ADSPEC(bandwidth, rate, BANDWIDTH),
	ADSPEC(latency, number, LATENCY),
	ADSPEC(mtu, number, MTU),
	ADSPEC(broken, switch, BROKEN, YES_NO),
	ADSPEC(controlled_load, switch, CONTROLLED_LOAD, YES_NO),
	ADSPEC(guaranteed, switch, GUARANTEED, YES_NO),
	ADSPEC(c_total, number, C_TOTAL),
	ADSPEC(d_total, number, D_TOTAL),
	ADSPEC(c_sum, number, C_SUM),
	ADSPEC(d_sum, number, D_SUM),
};

const struct schema adspec_schema = SCHEMA(struct adspec, adspec_fields);

#define BRANCH(member, type, attr, ...) \
	FIELD(struct branch, member, type, RSVP_A_BRANCH_##attr, 0, __VA_ARGS__)

static const struct field branch_fields[] = {
	BRANCH(ifname, dev, IFINDEX),
	BRANCH(next_hop, addr, NEXT_HOP),
	BRANCH(requests, number, REQUESTS),
	BRANCH(reserved, rate, RESERVED),
	BRANCH(packets, number, PACKETS),
	BRANCH(bytes, number, BYTES),
	BRANCH(excess_packets, number, EXCESS_PACKETS),
	BRANCH(excess_bytes, number, EXCESS_BYTES),
	BRANCH(flowspec, record, FLOWSPEC, .schema = &traffic_schema),
};

const struct schema branch_schema = SCHEMA(struct branch, branch_fields);
