// SPDX-License-Identifier: GPL-2.0
/* Whole messages: what is dropped, what is refused, and what is found in the rest. */
#include <errno.h>

#include "wire_bytes.h"

#define SESSION		"00100107 c0000204 00000001 c0000201 "
#define HOP		"000c0301 0a010201 00000000 "
#define TIME		"00080501 00007530 "
#define ERROR		"000c0601 0a010202 00180002 "
#define CONFIRM		"00080f01 c0000204 "
#define SENDER		"000c0b07 c0000201 00000001 "
#define TSPEC		"00140c02 00000003 06000002 80000001 000005dc "
#define BAD_TSPEC	"00040c02 "
#define FF		"00080801 0000000a "
#define SE		"00080801 00000012 "
#define WF		"00080801 00000011 "
#define HELLO		"000c1601 00000001 00000000 "
#define INTEGRITY	"00180401 00000000 00000001 00000000 00000001 00000000 "
#define CHALLENGE	"00144001 00000000 00000001 00000000 00000002 "
#define BAD_FLOWSPEC	"00040902 "
/* These end in a digit that tells them apart. */
#define FLOWSPEC(n)	"00140902 00000003 06000002 80000001 0000000" #n " "
#define FILTER(n)	"000c0a07 c0000201 0000000" #n " "
#define LABEL(n)	"00081001 0000000" #n " "
#define RRO(n)		"000c1501 03080101 0000000" #n " "

#define PATH		"" SESSION HOP TIME SENDER TSPEC
#define RESV		"" SESSION HOP TIME
#define HELLO_MESSAGE	"10140000 01000014" HELLO

static struct rsvp_msg msg;

static enum rsvp_parse_result parse_raw(const char *hex)
{
	u8 bytes[1024];
	size_t len = from_hex(bytes, hex);

	return rsvp_msg_parse(&msg, exact_copy(bytes, len), len);
}

static enum rsvp_parse_result parse(u8 type, const char *objects)
{
	u8 bytes[1024];

	rsvp_msg_begin(fresh(), type, 0, 255);
	rsvp_put_bytes(&out, bytes, from_hex(bytes, objects));
	EXPECT(rsvp_msg_finish(&out) > 0);
	return rsvp_msg_parse(&msg, exact_copy(out.buf, out.len), out.len);
}

TEST(header)
{
	rsvp_msg_begin(fresh(), RSVP_MSG_HELLO, RSVP_MSG_F_REFRESH_REDUCTION, 1);
	rsvp_put_hello(&out, &(struct rsvp_hello){ 1 });
	EXPECT_EQ(rsvp_msg_close(&out), 20);
	expect_bytes("11140000 01000014" HELLO);
	/* 1114 + 0100 + 0014 + 000c + 1601 + 0001 is 2836. */
	EXPECT_EQ(rsvp_msg_finish(&out), 20);
	expect_bytes("1114d7c9 01000014" HELLO);

	EXPECT_EQ(parse_raw("1114d7c9 01000014" HELLO), RSVP_PARSE_OK);
	EXPECT(msg.type == 20 && msg.flags == 1 && msg.send_ttl == 1 && msg.len == 20);
	EXPECT_EQ(parse_raw("1114d7c8 01000014" HELLO), RSVP_PARSE_CHECKSUM);
	EXPECT_EQ(parse_raw(HELLO_MESSAGE), RSVP_PARSE_OK);
	EXPECT_EQ(parse_raw("10140000 010000"), RSVP_PARSE_SHORT);
	EXPECT_EQ(parse_raw("20140000 01000014" HELLO), RSVP_PARSE_VERSION);
	EXPECT_EQ(parse_raw("10140000 01000018" HELLO), RSVP_PARSE_LENGTH);
	EXPECT_EQ(parse_raw(HELLO_MESSAGE "00000000"), RSVP_PARSE_LENGTH);
	EXPECT_EQ(parse_raw("10140000 01000016" HELLO "0004"), RSVP_PARSE_LENGTH);
}

TEST(checksum_is_never_zero_s13)
{
	for (u32 instance = 0; instance <= 0xffff; instance++) {
		const struct rsvp_hdr *hdr;
		u32 buf[5];

		rsvp_writer_init(&out, buf, sizeof(buf));
		rsvp_msg_begin(&out, RSVP_MSG_HELLO, 0, 1);
		rsvp_put_hello(&out, &(struct rsvp_hello){ instance });
		EXPECT_EQ(rsvp_msg_parse(&msg, buf, rsvp_msg_finish(&out)), RSVP_PARSE_OK);
		hdr = msg.hdr;
		EXPECT(hdr->checksum && hdr->checksum == rsvp_hdr_checksum(hdr));
	}
}

TEST(mandatory_objects)
{
	static const struct {
		u8 type;
		const char *objects[6];
	} rows[] = {
		{ RSVP_MSG_PATH, { SESSION, HOP, TIME, SENDER, TSPEC } },
		{ RSVP_MSG_RESV, { SESSION, HOP, TIME, FF FILTER(1), FLOWSPEC(1) } },
		{ RSVP_MSG_PATH_ERR, { SESSION, ERROR } },
		{ RSVP_MSG_RESV_ERR, { SESSION, HOP, ERROR, FF } },
		{ RSVP_MSG_PATH_TEAR, { SESSION, HOP } },
		{ RSVP_MSG_RESV_TEAR, { SESSION, HOP, SE FILTER(1) } },
		{ RSVP_MSG_RESV_CONF, { SESSION, ERROR, CONFIRM, FF } },
		{ RSVP_MSG_ACK, { "000c1802 00000005 00000006" } },
		{ RSVP_MSG_SREFRESH, { "000c1901 00000005 00000006" } },
		{ RSVP_MSG_HELLO, { HELLO } },
		{ RSVP_MSG_CHALLENGE, { CHALLENGE } },
		{ RSVP_MSG_RESPONSE, { INTEGRITY, CHALLENGE } },
	};

	for (size_t row = 0; row < ARRAY_SIZE(rows); row++) {
		const char *const *objects = rows[row].objects;

		for (int gone = -1; gone < 0 || objects[gone]; gone++) {
			char hex[1024] = "";

			for (int i = 0; objects[i]; i++)
				strcat(hex, i == gone ? "" : objects[i]);
			if (parse(rows[row].type, hex) !=
			    (gone < 0 ? RSVP_PARSE_OK : RSVP_PARSE_MISSING_OBJECT))
				FAIL("type %u without object %d", rows[row].type, gone);
		}
	}
}

TEST(drops)
{
	static const struct {
		enum rsvp_parse_result result;
		u8 type;
		const char *objects;
	} rows[] = {
		{ RSVP_PARSE_UNKNOWN_TYPE, 0, PATH },
		{ RSVP_PARSE_UNKNOWN_TYPE, 10, PATH },
		{ RSVP_PARSE_UNKNOWN_TYPE, 255, PATH },
		{ RSVP_PARSE_BAD_OBJECT, 1, PATH "0000c801" },
		{ RSVP_PARSE_BAD_OBJECT, 1, PATH "0006c801 00000000" },
		{ RSVP_PARSE_BAD_OBJECT, 1, PATH "000cc801 00000000" },
		{ RSVP_PARSE_BAD_OBJECT, 1, "00047d01" PATH "00041301" },
		{ RSVP_PARSE_DUPLICATE_OBJECT, 1, PATH SESSION },
		{ RSVP_PARSE_DUPLICATE_OBJECT, 1, PATH SENDER },
		{ RSVP_PARSE_DUPLICATE_OBJECT, 20, INTEGRITY HELLO INTEGRITY },
		{ RSVP_PARSE_FAMILY, 5, SESSION "00180302" V6_A "00000000" },
		{ RSVP_PARSE_FAMILY, 5, SESSION HOP "000c0b01 c0000201 00000001" },
		{ RSVP_PARSE_FAMILY, 6, SESSION HOP FF FILTER(1) "00180a08" V6_A "00000001" },
		{ RSVP_PARSE_FAMILY, 2, RESV FF "00140f02" V6_A },
		{ RSVP_PARSE_OK, 3, SESSION "00180602" V6_A "00180002" },
		{ RSVP_PARSE_BAD_FLOWS, 2, RESV WF FLOWSPEC(1) FILTER(1) },
		{ RSVP_PARSE_BAD_FLOWS, 2, RESV SE FLOWSPEC(1) },
		{ RSVP_PARSE_BAD_FLOWS, 2, RESV SE FLOWSPEC(1) FILTER(1) FLOWSPEC(2) FILTER(2) },
		{ RSVP_PARSE_BAD_FLOWS, 2, RESV FF FLOWSPEC(1) FLOWSPEC(2) FILTER(1) FILTER(2) },
		{ RSVP_PARSE_BAD_FLOWS, 2, RESV FF FILTER(1) FLOWSPEC(1) FILTER(2) FLOWSPEC(2) },
		{ RSVP_PARSE_BAD_FLOWS, 2, RESV FF FLOWSPEC(1) FILTER(1) FLOWSPEC(2) },
		{ RSVP_PARSE_BAD_FLOWS, 2, RESV FF FLOWSPEC(1) FILTER(1) LABEL(1) LABEL(2) },
		{ RSVP_PARSE_BAD_FLOWS, 2, RESV SE FLOWSPEC(1) LABEL(1) FILTER(1) FILTER(2) },
		{ RSVP_PARSE_BAD_BUNDLE, 12, "" },
		{ RSVP_PARSE_BAD_BUNDLE, 12, HELLO_MESSAGE "10140000" },
		{ RSVP_PARSE_BAD_BUNDLE, 12, "10140000 01000000" },
		{ RSVP_PARSE_BAD_BUNDLE, 12, "10140000 01000018" HELLO },
		{ RSVP_PARSE_BAD_BUNDLE, 12, "100c0000 0100001c" HELLO_MESSAGE },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		enum rsvp_parse_result result = parse(rows[i].type, rows[i].objects);

		if (result != rows[i].result)
			FAIL("result %d, not %d, for %s", result, rows[i].result, rows[i].objects);
	}
}

static void expect_refusal(u8 type, const char *objects, u8 code, u16 value)
{
	EXPECT_EQ(parse(type, objects), RSVP_PARSE_OK);
	EXPECT_EQ(msg.refusal.code, code);
	EXPECT_EQ(msg.refusal.value, value);
}

TEST(refusals)
{
	expect_refusal(1, PATH "00047d01 00041401", 13, 0x7d01);
	EXPECT(!rsvp_msg_obj(&msg, RSVP_CLASS_ERO) && rsvp_objs_find(msg.objs, RSVP_CLASS_ERO));
	expect_refusal(1, "0004010d" HOP TIME SENDER TSPEC, 14, 0x010d);
	EXPECT(!rsvp_msg_obj(&msg, RSVP_CLASS_SESSION) && rsvp_msg_obj(&msg, RSVP_CLASS_HOP));
	expect_refusal(1, SESSION "00040309" TIME SENDER TSPEC, 14, 0x0309);
	expect_refusal(1, SESSION HOP TIME SENDER BAD_TSPEC, 21, 4);
	expect_refusal(2, RESV "00080801 00000001" FLOWSPEC(1) FILTER(1), 6, 0);
	expect_refusal(2, RESV FF BAD_FLOWSPEC FILTER(1), 21, 3);

	/* The error that answers a bad object has to get through. */
	expect_refusal(3, SESSION ERROR SENDER BAD_TSPEC "00041401", 0, 0);
	EXPECT(!rsvp_msg_obj(&msg, RSVP_CLASS_SENDER_TSPEC));
	expect_refusal(3, SESSION ERROR "00047d01", 13, 0x7d01);
}

TEST(unknown_classes_s4)
{
	expect_refusal(1, "00080000 ffffffff 0004be01" PATH, 0, 0);
	EXPECT(!msg.has_relayed && !rsvp_msg_obj(&msg, 0xbe));

	expect_refusal(1, "0008ce01 01020304 0004be01" PATH "00040e01 0004fc07 00040e02", 0, 0);
	EXPECT(msg.has_relayed);
	rsvp_put_relayed(fresh(), msg.objs);
	rsvp_put_class(&out, msg.objs, RSVP_CLASS_POLICY_DATA);
	expect_bytes("0008ce01 01020304 0004fc07 00040e01 00040e02");
}

TEST(first_route_counts)
{
	expect_refusal(1, RRO(1) PATH RRO(2), 0, 0);
	rsvp_put_obj(fresh(), rsvp_msg_obj(&msg, RSVP_CLASS_RRO));
	rsvp_put_obj(&out, rsvp_msg_obj(&msg, RSVP_CLASS_ERO));
	expect_bytes(RRO(1));
}

static char last_digit(const struct rsvp_obj *obj)
{
	return obj ? '0' + obj->body[rsvp_obj_body_len(obj) - 1] : '-';
}

/* For each flow, the digits of its FLOWSPEC, filter, label and RRO. */
static const char *flows(u8 type, const char *objects)
{
	static char text[64];
	struct rsvp_flow flow;
	char *pos = text;

	EXPECT_EQ(parse(type, objects), RSVP_PARSE_OK);
	*pos = 0;
	rsvp_msg_for_each_flow(&flow, &msg)
		pos += sprintf(pos, "%c%c%c%c ", last_digit(flow.flowspec), last_digit(flow.filter),
			       last_digit(flow.label), last_digit(flow.rro));
	return text;
}

TEST(flow_descriptors)
{
	EXPECT_STR(flows(2, RESV FF FLOWSPEC(1) FILTER(1) LABEL(1) RRO(1) RRO(9) FILTER(2) LABEL(2)
			 FLOWSPEC(3) FILTER(3) RRO(3) LABEL(3)), "1111 122- 3333 ");
	EXPECT_STR(flows(2, RRO(9) FILTER(1) LABEL(1) FILTER(2) FLOWSPEC(5) SE RESV), "511- 52-- ");
	EXPECT_STR(flows(2, RRO(4) LABEL(3) FILTER(2) FLOWSPEC(1) FF RESV), "1234 ");
	EXPECT_STR(flows(2, RESV WF FLOWSPEC(1)), "1--- ");
	EXPECT_STR(flows(2, RESV WF), "");
	EXPECT_STR(flows(2, RESV FF), "");
	EXPECT_STR(flows(6, SESSION HOP WF), "---- ");
	EXPECT_STR(flows(6, SESSION HOP FF FILTER(1) FILTER(2)), "-1-- -2-- ");
	EXPECT_STR(flows(4, SESSION HOP ERROR FF BAD_FLOWSPEC FILTER(1)), "-1-- ");
	/* An object that failed its check is never handed out. */
	EXPECT_STR(flows(2, RESV FF FLOWSPEC(1) "00040a0d" LABEL(1) FILTER(2) "00041009"
			 BAD_FLOWSPEC FILTER(3) "00041502"), "12-- -3-- ");
}

TEST(bundle)
{
	const struct rsvp_hdr *hdr;
	struct rsvp_msg sub;
	char text[16] = "";

	/* A bad sub-message does not take the others with it. */
	EXPECT_EQ(parse(12, HELLO_MESSAGE "10630000 01000008" HELLO_MESSAGE), RSVP_PARSE_OK);
	rsvp_bundle_for_each(hdr, &msg)
		strcat(text, rsvp_msg_parse(&sub, hdr, rsvp_hdr_len(hdr)) ? "bad " : "ok ");
	EXPECT_STR(text, "ok bad ok ");
}

TEST(overflow_sticks_until_rewound)
{
	u32 buf[4];

	rsvp_writer_init(&out, buf, sizeof(buf));
	rsvp_msg_begin(&out, RSVP_MSG_ACK, 0, 1);
	rsvp_put_ack(&out, 1, 1);
	rsvp_put_label(&out, 1);
	EXPECT(out.len == 8 && !rsvp_writer_room(&out) && !rsvp_writer_objs(&out).len);
	EXPECT_EQ(rsvp_msg_finish(&out), -EMSGSIZE);
	rsvp_writer_rewind(&out, 8);
	rsvp_put_label(&out, 1);
	EXPECT_EQ(rsvp_msg_finish(&out), 16);
}
