// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdlib.h>

#include "lib/attrs.h"
#include "lib/objects.h"
#include "test.h"

static struct command commands[2];
static struct fault fault;

/* Parses into one of the two commands, which keeps its record until the next time. */
static int parse_into(int slot, const char *line)
{
	FILE *file = fmemopen((void *)line, strlen(line), "r");
	struct reader *reader = reader_new(file);
	struct words words;
	int err;

	command_free(&commands[slot]);
	EXPECT_EQ(reader_next(reader, &words, &fault), 1);
	err = command_parse(&commands[slot], words, &fault);
	reader_free(reader);
	fclose(file);
	return err;
}

static void *record_of(int slot, const char *line)
{
	if (parse_into(slot, line))
		FAIL("%s: %s", line, fault.text);
	return commands[slot].record;
}

static const char *rewritten(const char *line)
{
	static char text[1024];
	FILE *file;

	record_of(0, line);
	file = fmemopen(text, sizeof(text), "w");
	command_write(&commands[0], file);
	fclose(file);
	return strtok(text, "\n");
}

TEST(a_line_becomes_typed_values)
{
	const struct lsp *lsp = record_of(0,
		"lsp add t1 to 192.0.2.4 path 10.0.0.1 loose 10.1.0.0/16 bandwidth 10Mbit priority 5 2 nodev");
	const struct hop *hops = lsp->path.items;

	EXPECT(commands[0].object == &lsp_object && commands[0].verb->action == ACTION_ADD);
	EXPECT_STR(lsp->name.s, "t1");
	EXPECT(lsp->to.family == AF_INET && !memcmp(lsp->to.bytes, "\xc0\0\2\4", 4));
	EXPECT_EQ(lsp->bandwidth.v, 10000000);
	EXPECT(lsp->setup_priority.v == 5 && lsp->hold_priority.v == 2 && lsp->nodev.v);
	EXPECT_EQ(lsp->path.n, 2);
	EXPECT(!hops[0].loose.v && hops[0].address.prefix_len == 32);
	EXPECT(hops[1].loose.v && hops[1].address.prefix_len == 16);
	EXPECT(!lsp->from.set && !lsp->police.set);
}

TEST(lines_are_written_as_they_were_read)
{
	static const char *const lines[] = {
		"router set id 192.0.2.1 id 2001:db8::1 labels 16-1048575 egress-label allocate",
		"router set id 2001:db8::1 policy-default refuse soft-preemption-time off",
		"interface add eth0.7 bandwidth unlimited subscription 150% hello off",
		"interface add dev help",
		"key add 7 dev eth0 neighbor 10.0.0.2 algo hmac-sha1 secret-file \"a b\" send-end 2030-01-01T00:00:00Z",
		"lsp add \"a\\x1b b\" to 192.0.2.4 priority 7 7 path 10.0.0.1 loose 10.1.0.0/16 nodev",
		"lsp add path to 2001:db8::4 path dynamic exclude-any 0x11 exclude-node ::1 ::2",
		"lsp add name to 192.0.2.4 hop-limit 5 reoptimize 10min auto-bandwidth 0-2.5gbit",
		"session show role transit label 16",
		"session set name t admin-status testing",
		"session del from 192.0.2.1 lsp-id 2",
		"lsp del t graceful",
		"lsp set t notify 2001:db8::7",
		"monitor lsp neighbor",
		"interface add e control 10.0.0.2 remote-router 192.0.2.2 id 7 remote-id 8 component 1 remote-component 2",
		"interface add e switching psc lsc encoding lambda 13 gpid ipv4 58 link-protection shared 1+1 channels 1-4 9 mirror on",
		"interface add e channels 193.15THz-193.2THz/50GHz 193.1125THz/12.5GHz 1331nm",
		"interface signal e lost channel 193.2THz",
		"lsp add t to ::1 path ::2 label 16 upstream-label 17 192.0.2.2 interface 7 bidirectional",
		"lsp add t to ::1 nodev switching lsc label-set 1-9 exclude 4 suggested-label 193.1THz port p width 3 waveband",
		"lsp add t to ::1 nodev switching tdm signal vc-4 contiguous 4 multiplier 2",
		"tail add back from 192.0.2.1 lsp t port p",
	};

	for (size_t i = 0; i < ARRAY_SIZE(lines); i++)
		EXPECT_STR(rewritten(lines[i]), lines[i]);
}

TEST(flows_are_written_as_they_were_read)
{
	static const char *const lines[] = {
		"sender add to ff3e::1 proto udp dport 5 from ::2 sport 0 rate 2mbit dev e ttl 8",
		"sender add to ::1 proto 50 dport 0 from ::2 sport 0 rate 8bit policy-data 00ff002a",
		"reservation add to ::1 proto tcp dport 5 from ::2 sport 6 from ::3 sport 7 style se rate 1mbit",
		"reservation add to ::1 proto udp dport 5 style wf service guaranteed rate 1mbit slack 9 confirm",
		"reservation del to ::1 proto udp dport 5 socket 77",
		"proxy add 10.0.0.0/8 service guaranteed",
		"queue add e rate 20mbit limit 200",
		"policy add 1 deny kind flow message resv proto udp dport 1-9 policy-data 0000002a",
	};

	for (size_t i = 0; i < ARRAY_SIZE(lines); i++)
		EXPECT_STR(rewritten(lines[i]), lines[i]);
}

TEST(bad_flows_are_refused)
{
	static const char *const cases[][2] = {
		{ "sender show proto icq", "bad proto \"icq\"" },
		{ "sender show dport 65536", "is out of range" },
		{ "sender show to ::1 from 10.0.0.1", "not of the destination's family" },
		{ "reservation show from ::2", "\"sport N\" is missing" },
		{ "reservation add to ::1 proto udp dport 5 from ::2 sport 6 style wf rate 1mbit",
		  "is for all senders" },
		{ "reservation add to ::1 proto udp dport 5 rate 1mbit slack 1",
		  "needs \"service" },
		{ "policy add 1 deny policy-data 2a", "bad policy-data \"2a\"" },
		{ "policy add 1 permit message resv quota-lsps 1", "a quota counts Paths" },
		{ "proxy add 10.0.0.1/8", "has bits set past its length" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		if (!parse_into(0, cases[i][0]) || !strstr(fault.text, cases[i][1]))
			FAIL("%s: %s", cases[i][0], fault.text);
}

TEST(defaults_are_not_written)
{
	EXPECT_STR(rewritten("lsp add t to ::1 priority 7 0 path none auto-bandwidth off"),
		   "lsp add t to ::1");
	EXPECT_STR(rewritten("interface add dev e refresh 0.5min hello default"),
		   "interface add e");
	EXPECT_STR(rewritten("lsp"), "lsp show");
}

TEST(errors_quote_the_word_and_say_what_is_accepted)
{
	static const char *const cases[][2] = {
		{ "ls", "unknown object \"ls\"; expected router, interface" },
		{ "lsp sh", "unknown verb \"sh\"; expected show, add" },
		{ "lsp add t to ::1 band 1", "unexpected word \"band\"; expected one of to, from" },
		{ "lsp add t to ::1 bandwidth 10m", "bad bandwidth \"10m\"; expected a rate" },
		{ "lsp add t to ::1 bandwidth", "\"bandwidth\" lacks a value; expected a rate" },
		{ "lsp add t to ::1 bandwidth 99999999tbit", "\"99999999tbit\" is out of range" },
		{ "lsp add t to ::1 priority 8 0", "\"8\" is out of range; expected a number" },
		{ "lsp add t to ::1 priority 3", "in: priority SETUP HOLD" },
		{ "lsp add t to ::1 priority 3 4", "bad priority \"3 4\"" },
		{ "lsp add t to ::1 to ::2", "\"to\" is given twice" },
		{ "lsp add t to ::1 path ::2 10.0.0.256", "bad path \"10.0.0.256\"" },
		{ "lsp add t to ::1 path loose", "\"path\" lacks a value" },
		{ "lsp add t to ::1 path 10.0.0.1", "\"10.0.0.1\" is of another family" },
		{ "lsp add t to ::1 style wf", "bad style \"wf\"; expected se or ff" },
		{ "lsp add sixteen-bytes-16 to ::1", "at most 15 bytes, or nodev" },
		{ "lsp add t", "\"to ADDR\" is missing" },
		{ "lsp add to ::1", "\"NAME\" is missing" },
		{ "lsp set t", "nothing to set" },
		{ "lsp set t nodev", "unexpected word \"nodev\"" },
		{ "lsp reoptimize t u", "unexpected word \"u\"; expected nothing more" },
		{ "lsp show \"\\x1b[2J\" \"\\x07\"", "unexpected word \"\\x07\"" },
		{ "lsp add t to ::1 path ::2 interface 1", "expected an IPv4 router id" },
		{ "lsp add t to ::1 path loose ::2 label 16", "cannot have a label" },
		{ "lsp add t to ::1 path ::2 label 16 label 17", "\"label\" is given twice" },
		{ "lsp add t to ::1 suggested-label 193.15THz",
		  "\"193.15THz\"; expected a number" },
		{ "lsp add t to ::1 suggested-label 1,16,0,0,0", "bad suggested-label" },
		{ "lsp add t to ::1 link-protection 2+2", "\"2+2\"; expected extra-traffic" },
		{ "lsp add t to ::1 signal vc-5", "bad signal \"vc-5\"; expected vc-11" },
		{ "interface add e channels 9-1", "bad channels \"9-1\"" },
		{ "interface add e channels 1-193.1THz", "bad channels" },
		{ "interface add e channels 1,1,0,0,0-2,2,0,0,0", "bad channels" },
		{ "interface add e channels 1 exclude 2", "bad channels \"exclude\"" },
		{ "interface add e channels 0-4294967295", "expected at most 1024" },
		{ "interface signal e", "expected one of \"lost\" and \"present\"" },
		{ "tail add back", "\"from ADDR\" is missing" },
		{ "router set labels 200-100", "bad labels \"200-100\"" },
		{ "router set labels 15-100", "from 16 to 1048575" },
		{ "router set id ::1 id ::2", "id \"::2\" is the second of its family" },
		{ "router set max-states 4294967296", "from 1 to 4294967295" },
		{ "router set drain yes", "bad drain \"yes\"; expected on or off" },
		{ "interface add e hello 9", "from 10ms to 1h or off" },
		{ "key add 1 dev e algo hmac-md5 secret x", "unexpected word \"secret\"" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_EQ(parse_into(0, cases[i][0]), -EINVAL);
		if (!strstr(fault.text, cases[i][1]))
			FAIL("%s: %s", cases[i][0], fault.text);
	}
}

/* The first two are the examples of RFC 6205's appendices. */
TEST(labels_have_the_bits_of_their_grids)
{
	static const struct {
		const char *word;
		unsigned int switching;
		uint32_t label;
	} cases[] = {
		{ "193.35THz/50GHz", SWITCHING_LSC, 0x24000005 },
		{ "1331nm", SWITCHING_LSC, 0x4200fff9 },
		{ "193THz", SWITCHING_LSC, 0x2200ffff },
		{ "9,1,2,3,4", SWITCHING_TDM, 0x00091234 },
		{ "570425344", SWITCHING_FSC, 0x22000000 },
	};
	char buf[VALUE_SIZE];
	uint32_t label;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_EQ(label_parse(cases[i].word, &label), 0);
		EXPECT_EQ(label, cases[i].label);
		EXPECT_STR(label_format(buf, label, cases[i].switching), cases[i].word);
	}
	EXPECT_STR(label_describe(buf, 0x22050001, SWITCHING_LSC), "193.2THz (laser 5)");
}

TEST(channels_are_sorted_and_joined)
{
	EXPECT_STR(rewritten("interface add e channels 7 1-3 4 2"),
		   "interface add e channels 1-4 7");
	EXPECT_STR(rewritten("interface add e channels 192.9THz-193.2THz"),
		   "interface add e channels 193.1THz-193.2THz 192.9THz-193THz");
	EXPECT_STR(rewritten("interface add e channels 1,0,0,0,0-3,0,0,0,0"),
		   "interface add e channels 65536 131072 196608");
}

TEST(set_turns_generalized_settings_off)
{
	const struct lsp *lsp = record_of(0,
		"lsp set t bidirectional off label-set none link-protection none signal default");

	EXPECT(lsp->bidirectional.set && !lsp->bidirectional.v);
	EXPECT(lsp->label_set.set && !lsp->label_set.n);
	EXPECT(lsp->link_protection.set && !lsp->link_protection.v);
	EXPECT(lsp->signal.head.reset);
}

TEST(a_path_has_a_limit)
{
	char line[2048] = "lsp add t to ::1 path";

	for (int i = 0; i < RSVP_HOPS_MAX; i++)
		strcat(line, " ::2");
	EXPECT_EQ(parse_into(0, line), 0);
	EXPECT_EQ(parse_into(0, strcat(line, " ::3")), -EINVAL);
	EXPECT(strstr(fault.text, "\"::3\" is one too many"));
}

TEST(help_at_every_level)
{
	EXPECT(!parse_into(0, "help") && commands[0].help && !commands[0].object);
	EXPECT(!parse_into(0, "key help") && commands[0].help && !commands[0].verb);
	EXPECT(!parse_into(0, "help key add") && commands[0].help && commands[0].verb);
	EXPECT(!parse_into(0, "lsp add help") && commands[0].help && commands[0].verb);
	EXPECT(!parse_into(0, "lsp add t to ::1 help") && commands[0].help);
}

TEST(subtracting_leaves_what_set_must_send)
{
	struct lsp *have = record_of(0, "lsp add t to ::1 bandwidth 1 police on style se path ::2");
	struct lsp *want = record_of(1, "lsp add t to ::1 bandwidth 2 nodev");
	struct lsp *copy = record_dup(&lsp_schema, have);

	EXPECT_EQ(record_subtract(&lsp_schema, want, have), 3);
	EXPECT(want->name.set && !want->to.set && !want->nodev.set && want->bandwidth.v == 2);
	EXPECT(want->police.reset && want->path.reset && !want->style.reset);

	EXPECT(record_equal(&lsp_schema, copy, have, F_KEY | F_SETTING));
	EXPECT_EQ(record_subtract(&lsp_schema, copy, have), 0);
	record_free(&lsp_schema, copy);
}

TEST(attributes_have_the_sizes_of_the_spec)
{
	static const int sizes[][2] = {
		{ RSVP_A_LSP_NAME, 3 }, { RSVP_A_LSP_TO, 16 }, { RSVP_A_LSP_BANDWIDTH, 8 },
		{ RSVP_A_LSP_HOLD_PRIORITY, 1 }, { RSVP_A_LSP_DYNAMIC, 1 }, { RSVP_A_LSP_NODEV, 0 },
		{ RSVP_A_LSP_STYLE, 4 },
	};
	const void *lsp = record_of(0,
		"lsp add t1 to ::1 bandwidth 1tbit priority 3 3 path loose ::/64 ::2 nodev style ff");
	uint32_t buf[128];
	struct nlmsghdr *message = mnl_nlmsg_put_header(buf);
	const void *attrs = mnl_nlmsg_get_payload(message);
	struct lsp back = {};
	size_t len;

	EXPECT_EQ(attrs_put(message, sizeof(buf), &lsp_schema, lsp, 0, &fault), 0);
	len = mnl_nlmsg_get_payload_len(message);
	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++)
		EXPECT_EQ(mnl_attr_get_payload_len(attrs_find(attrs, len, sizes[i][0])),
			  sizes[i][1]);

	mnl_attr_put_u32(message, 999, 1);
	EXPECT_EQ(attrs_get(attrs, mnl_nlmsg_get_payload_len(message), &lsp_schema, &back), 0);
	EXPECT(record_equal(&lsp_schema, &back, lsp, ~0U));
	record_clear(&lsp_schema, &back);
	EXPECT_EQ(attrs_put(mnl_nlmsg_put_header(buf), 64, &lsp_schema, lsp, 0, &fault), -EMSGSIZE);
}

static void check_rows(const struct object *object)
{
	void *record = record_new(object->schema);
	const struct field *field;

	EXPECT_EQ(record_fill_defaults(object->schema, record), 0);
	schema_for_each(field, object->schema) {
		EXPECT(field_is_default(field, record));
		EXPECT(!field->attr || attrs_field(object->schema, field->attr) == field);
		for (const struct verb *verb = object->verbs; verb->word; verb++) {
			const struct command command = { .object = object, .verb = verb };

			if (verb_takes(verb, field) &&
			    (!field->help || keyword_find(&command, field->word) != field))
				FAIL("%s %s: no help, or not unique", object->name, field->word);
		}
	}
	record_free(object->schema, record);
}

TEST(the_tables_are_sound)
{
	const struct object *object;

	grammar_for_each(object)
		if (object->schema)
			check_rows(object);
}
