// SPDX-License-Identifier: GPL-2.0
/*
 * The codec of LSP ping and the responder's verdicts, against bytes laid out by
 * the figures of RFC 8029. With $ECHO_SEEDS, each input is saved in that folder.
 */
#include <ctype.h>
#include <stdlib.h>

#include "rsvpd/echo/verdict.h"
#include "test.h"

#define IDS		" 0a0b0c0d 00000007 e0000001 80000000 "
#define REQUEST		"0001 0001 01 02 00 00" IDS "00000000 00000000 "
#define REPLY(codes)	"0001 0000 02 02 " codes IDS "e0000002 00000000 "
/* 3.2.3: to 192.0.2.4, tunnel 9, from 192.0.2.1, LSP 5. */
#define RSVP4		"0003 0014 c0000204 0000 0009 c0000201 c0000201 0000 0005 "
#define FEC4		"0001 0018 " RSVP4
#define V6(last)	" 20010db8 00000000 00000000 000000" #last " "
/* 3.2.4 */
#define FEC6		"0001 003c 0004 0038" V6(04) "0000 0009" V6(01) V6(01) "0000 0005 "
/* 3.4 with 3.4.1.2, and A.2, for an MTU of 1500 and one label. */
#define DETAILED(end, label)	"0014 0018 05dc " end " 00 00 0008 0002 0004 " label " "
#define LEGACY(end, label)	"0002 0014 05dc " end " 00 00 0000 " label " "
#define HERE		"01 00 0a000102 0a000102"
#define NEXT		"01 00 0a000203 0a000203"
#define L100		"00064104"
#define L200		"000c8104"
/* 3.7, with label 100 and a TTL of 1. */
#define ARRIVAL		"0007 0010 01000000 0a000102 0a000102 00064101 "
/* ff02::2, and 127.0.0.1 in mapped form. */
#define ALL_ROUTERS6	" ff020000 00000000 00000000 00000002 "
#define LOOPBACK6	" 00000000 00000000 0000ffff 7f000001 "
/* 3.4.1.1, with a bit-masked set of addresses. */
#define MULTIPATH	" 0001 000c 08 0008 00 7f000001 80000000 "
/* The example of section 3: an LDP prefix, and a VPN prefix beneath it. */
#define LDP_FEC		" 0001 0005 c0000201 20000000 "
#define VPN_FEC		" 0006 000d 00000001 00000001 cb007100 18000000 "

static struct echo_arrival arrival;
static struct echo_binding binding;

static void save_seed(struct span bytes)
{
	static unsigned int number;
	char path[4096];
	FILE *file;

	if (!getenv("ECHO_SEEDS"))
		return;
	snprintf(path, sizeof(path), "%s/%u", getenv("ECHO_SEEDS"), number++);
	file = fopen(path, "w");
	EXPECT(file && fwrite(bytes.data, 1, bytes.len, file) == bytes.len && !fclose(file));
}

/* Good until the next call but one. */
static struct span hex(const char *text)
{
	static uint8_t bufs[2][512], turn;
	uint8_t *buf = bufs[turn ^= 1];
	struct span bytes = { buf };

	for (; *text; text++) {
		if (isspace(*text))
			continue;
		buf[bytes.len++] = strtoul((char[]){ text[0], text[1], 0 }, NULL, 16);
		text++;
	}
	save_seed(bytes);
	return bytes;
}

static void expect_bytes(const struct sink *sink, const char *text)
{
	struct span want = hex(text);

	for (size_t i = 0; i < sink->len && i < want.len; i++)
		if (sink->data[i] != want.data[i])
			FAIL("byte %zu is %02x in place of %s", i, sink->data[i], text);
	EXPECT_EQ(sink->len, want.len);
}

static void expect_written(const struct echo_message *message, const char *text)
{
	uint8_t buf[512];
	struct sink sink = { .data = buf, .size = sizeof(buf) };

	echo_write(&sink, message);
	expect_bytes(&sink, text);
}

static struct val_addr addr(const char *text)
{
	struct val_addr value;

	EXPECT_EQ(addr_parse(text, &value), 0);
	return value;
}

static bool is(const struct val_addr *value, const char *text)
{
	struct val_addr other = addr(text);

	return addr_equal(value, &other);
}

static struct echo_message request_to(const char *endpoint, const char *sender)
{
	return (struct echo_message){
		.flags = ECHO_F_VALIDATE, .type = ECHO_REQUEST, .reply_mode = ECHO_MODE_UDP,
		.handle = 0x0a0b0c0d, .sequence = 7, .sent = 0xe000000180000000, .n_fecs = 1,
		.fecs = { { strchr(sender, ':') ? ECHO_FEC_RSVP6 : ECHO_FEC_RSVP4, addr(endpoint),
			    addr(sender), addr(sender), 9, 5 } },
	};
}

TEST(requests_are_written_as_the_figures_have_them)
{
	struct echo_message m = request_to("192.0.2.4", "192.0.2.1");

	expect_written(&m, REQUEST FEC4);
	m.mapping = (struct echo_mapping){ .form = ECHO_MAPPING_DETAILED, .mtu = 1500 };
	m.mapping.end = (struct echo_end){ addr("10.0.1.2"), addr("10.0.1.2") };
	echo_stack_add(&m.mapping.stack, 100, ECHO_PROTOCOL_RSVP);
	expect_written(&m, REQUEST FEC4 DETAILED(HERE, L100));
	m.mapping.form = ECHO_MAPPING_LEGACY;
	expect_written(&m, REQUEST FEC4 LEGACY(HERE, L100));

	m = request_to("2001:db8::4", "2001:db8::1");
	m.mapping = (struct echo_mapping){ ECHO_MAPPING_DETAILED, .end = echo_end_any(AF_INET6) };
	m.pad = (struct span){ (const uint8_t *)"\1abcd", 5 };
	expect_written(&m, REQUEST FEC6 "0014 001c 0000 04 00" ALL_ROUTERS6
		       "00000000 00 00 0000  0003 0005 01616263 64000000");
}

TEST(a_reply_is_read_past_multipath_data_and_further_mappings)
{
	struct echo_message m;

	EXPECT_EQ(echo_read(&m, hex(REPLY("0e 00") "0014 0048 2328 03 00" V6(03) V6(23) "08 01 0020"
				    MULTIPATH "0002 0008 0012c003 000c8104 7000 0000"
				    DETAILED(NEXT, L100))), ECHO_OK);
	EXPECT(m.received == 0xe000000200000000 && m.code == ECHO_SEE_MAPPING);
	EXPECT(m.mapping.mtu == 9000 && m.mapping.code == 8 && m.mapping.subcode == 1);
	EXPECT(is(&m.mapping.end.router, "2001:db8::3"));
	EXPECT(is(&m.mapping.end.interface, "2001:db8::23"));
	EXPECT(m.mapping.stack.depth == 2 && ECHO_LABEL(m.mapping.stack.entries[0]) == 300);

	EXPECT_EQ(echo_read(&m, hex(REPLY("08 01")
				    "0002001c 05dc0200 c0000203 00000011 08000008 7f000001 80000000"
				    L200)), ECHO_OK);
	EXPECT(m.mapping.end.index == 17 && ECHO_LABEL(m.mapping.stack.entries[0]) == 200);
}

#define UDP(checksum) " 1234 0daf 000b " checksum " 616263"

static void expect_packet(const char *source, const char *text)
{
	struct echo_packet packet = { addr(source), 0x1234, 0xa0, { (const uint8_t *)"abc", 3 } };
	uint8_t buf[128];
	struct sink sink = { .data = buf, .size = sizeof(buf) };

	echo_packet_write(&sink, &packet);
	expect_bytes(&sink, text);
	EXPECT_EQ(sink.len, echo_packet_overhead(packet.source.family) + 3);
	/* A link may pad the frame. */
	EXPECT(echo_packet_read(&packet, (struct span){ buf, sink.len + 4 }));
	EXPECT(is(&packet.source, source) && packet.port == 0x1234 && packet.payload.len == 3);
	for (size_t len = 0; len < sink.len; len++)
		EXPECT(!echo_packet_read(&packet, (struct span){ buf, len }));
	buf[sink.len - 1] ^= 1;
	EXPECT(!echo_packet_read(&packet, (struct span){ buf, sink.len }));
}

TEST(the_packet_has_router_alert_a_loopback_address_and_a_ttl_of_one)
{
	expect_packet("192.0.2.1", "46a00023 00004000 0111a323 c0000201 7f000001 94040000"
		      UDP("da8f"));
	expect_packet("2001:db8::1", "6a000000 0013 00 01" V6(01) LOOPBACK6
		      "11 00 0502 0045 0100" UDP("6ed7"));
}

static bool is_ours(const struct echo_arrival *at, const struct val_addr *value, bool on_link)
{
	return is(value, "10.0.1.2") || (!on_link && is(value, "10.0.2.2"));
}

static struct echo_binding find(const struct echo_arrival *at, const struct echo_fec *fec)
{
	return fec->tunnel_id == 9 && fec->lsp_id == 5 ? binding : (struct echo_binding){};
}

/* A router that gave the LSP this label gets a request with no label. */
static void router(uint32_t label)
{
	binding = (struct echo_binding){ 1, { label } };
	arrival = (struct echo_arrival){
		.end = { addr("10.0.1.2"), addr("10.0.1.2") },
		.time = 0xe000000200000000, .is_ours = is_ours, .find = find,
	};
}

/* Adds a label beneath the request's others. What is switched gets label 200. */
static void labelled(uint32_t label, int action)
{
	struct echo_entry *entry = &arrival.entries[arrival.stack.depth];

	echo_stack_add(&arrival.stack, label, 1);
	entry->action = action;
	entry->downstream.mtu = 1500;
	entry->downstream.end = (struct echo_end){ addr("10.0.2.3"), addr("10.0.2.3") };
	echo_stack_add(&entry->downstream.stack, 200, ECHO_PROTOCOL_RSVP);
}

static void transit(int action)
{
	router(100);
	labelled(100, action);
}

/* A NULL @reply is none. */
static void exchange(const char *request, const char *reply)
{
	struct echo_message message;

	EXPECT_EQ(echo_judge(&message, hex(request), &arrival), !!reply);
	if (reply)
		expect_written(&message, reply);
}

TEST(a_transit_router_answers_in_the_form_of_the_question)
{
	transit(ECHO_ENTRY_SWITCH);
	exchange(REQUEST FEC4, REPLY("08 01"));
	exchange(REQUEST FEC4 DETAILED(HERE, L100), REPLY("08 01") DETAILED(NEXT, L200));
	exchange(REQUEST FEC6 LEGACY(HERE, L100), REPLY("08 01") LEGACY(NEXT, L200));
	exchange(REQUEST FEC4 "0014 0020 05dc" HERE "0000 0010" MULTIPATH,
		 REPLY("08 01") "0014 0020 05dc" NEXT "0000 0010 00010004 00000000 00020004" L200);
	exchange(REQUEST FEC4 DETAILED("01 02 0a000202 0a000102", L100),
		 REPLY("08 01") DETAILED(NEXT, L200) ARRIVAL);
}

TEST(a_transit_router_tells_what_is_wrong)
{
	transit(ECHO_ENTRY_NONE);
	exchange(REQUEST FEC4 DETAILED(HERE, L100), REPLY("0b 01"));
	transit(ECHO_ENTRY_DEAD);
	exchange(REQUEST FEC4 DETAILED(HERE, L100), REPLY("09 01"));
	transit(ECHO_ENTRY_SWITCH);
	exchange(REQUEST FEC4 DETAILED(HERE, L200), REPLY("05 01") ARRIVAL);
	exchange(REQUEST FEC4 DETAILED(NEXT, L100), REPLY("05 01") ARRIVAL);
	exchange(REQUEST FEC4 LEGACY("01 00 0a000202 0a000202", L100), REPLY("05 01") ARRIVAL);
	binding.labels[0] = 101;
	exchange(REQUEST FEC4 DETAILED(HERE, L100), REPLY("0a 01") DETAILED(NEXT, L200));
	binding.count = 0;
	exchange(REQUEST FEC4 DETAILED(HERE, L100), REPLY("04 01") DETAILED(NEXT, L200));
}

TEST(special_addresses_and_the_nil_fec_skip_their_checks)
{
	transit(ECHO_ENTRY_SWITCH);
	exchange(REQUEST FEC4 DETAILED("02 00 7f000001 00000000", L100),
		 REPLY("06 01") DETAILED(NEXT, L200) ARRIVAL);
	exchange(REQUEST FEC4 DETAILED("02 00 7f000001 00000000", L200), REPLY("05 01") ARRIVAL);
	binding.count = 0;
	exchange(REQUEST FEC4 DETAILED("02 00 e0000002 00000000", L200),
		 REPLY("08 01") DETAILED(NEXT, L200));
	exchange(REQUEST "0001 0008 0010 0004 00064000" DETAILED(HERE, L100),
		 REPLY("08 01") DETAILED(NEXT, L200));
}

TEST(a_router_of_a_bypass_passes_the_inner_label_on)
{
	transit(ECHO_ENTRY_SWITCH);
	labelled(300, ECHO_ENTRY_NONE);
	binding.count = 0;
	exchange(REQUEST FEC4 "0002 0018 05dc" HERE "00000000 00064004 0012c104",
		 REPLY("08 02") "0002 0018 05dc" NEXT "00000000 000c8004 0012c100");
}

TEST(the_egress_checks_the_label_that_it_gave)
{
	router(3);
	exchange(REQUEST FEC4 DETAILED(HERE, "00003104"), REPLY("03 01"));
	exchange(REQUEST FEC4 DETAILED(HERE, L100),
		 REPLY("05 01") "0007 000c 01000000 0a000102 0a000102");
	exchange(REQUEST "0001 0020" LDP_FEC VPN_FEC, REPLY("04 01"));
	router(100);
	exchange(REQUEST FEC4, REPLY("0a 01"));
	labelled(100, ECHO_ENTRY_POP);
	exchange(REQUEST FEC4, REPLY("03 01"));
	router(0);
	labelled(2, ECHO_ENTRY_POP);
	exchange(REQUEST FEC6, REPLY("03 01"));
}

TEST(bad_and_unknown_tlvs_are_told)
{
	router(3);
	exchange(REQUEST, REPLY("01 00"));
	exchange(REQUEST FEC4 "0003 0008 01000000", REPLY("01 00"));
	exchange(REQUEST "0001 0008 0003 0004 c0000204", REPLY("01 00"));
	exchange(REQUEST FEC4 LEGACY(HERE, L100) DETAILED(HERE, L100), REPLY("01 00"));
	exchange(REQUEST FEC4 "0063 0001 aa000000 8063 0000",
		 REPLY("02 00") "0009 0008 0063 0001 aa000000");
	exchange(REQUEST FEC4 "8063 0000 0005 0004 00000009", REPLY("03 01"));
}

TEST(the_request_shapes_the_reply_or_forbids_it)
{
	struct echo_message reply;

	router(3);
	exchange(REQUEST FEC4 "0003 0002 01ff0000", REPLY("03 01"));
	exchange(REQUEST FEC4 "0003 0002 02ff", REPLY("03 01") "0003 0002 02ff0000");
	EXPECT(echo_judge(&reply, hex(REQUEST FEC4 "000a 0004 b8000000"), &arrival));
	EXPECT(reply.has_tos && reply.tos == 0xb8);
	exchange("0001 0000 01 01 00 00" IDS "00000000 00000000" FEC4, NULL);
	exchange("0001 0000 01 02 00 00" IDS, NULL);
	exchange(REPLY("03 01") FEC4, NULL);

	transit(ECHO_ENTRY_POP);
	exchange("0001 0002 01 02 00 00" IDS "00000000 00000000" FEC4, REPLY("03 01"));
	arrival.stack.entries[0]++;
	exchange("0001 0002 01 02 00 00" IDS "00000000 00000000" FEC4, NULL);
}
