// SPDX-License-Identifier: GPL-2.0
/* Each object against bytes worked out from its RFC's figure. */
#include "wire/print/names.h"

#include "wire_bytes.h"

/* The headers of a token bucket, in a SENDER_TSPEC and in a FLOWSPEC. */
#define TSPEC		"00240c02 00000007 01000006 7f000005 "
#define FLOWSPEC	"00240902 00000007 05000006 7f000005 "

/* Joins two lines of hex. */
#define MORE		" "

static bool in_prefix(const char *text, const char *prefix_text, u32 len)
{
	struct rsvp_addr addr = ip(text), prefix = ip(prefix_text);

	return rsvp_addr_in_prefix(&addr, &prefix, len);
}

TEST(addresses)
{
	static const struct {
		const char *text;
		bool v4, zero, multicast, link_local;
	} rows[] = {
		{ "0.0.0.0", .v4 = true, .zero = true },
		{ "::", .zero = true },
		{ "::1" },
		{ "::1:0:0" },
		{ "224.0.0.5", .v4 = true, .multicast = true },
		{ "240.0.0.1", .v4 = true },
		{ "ff02::1", .multicast = true },
		{ "169.254.1.1", .v4 = true, .link_local = true },
		{ "febf::1", .link_local = true },
		{ "fec0::1" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		struct rsvp_addr addr = ip(rows[i].text);

		if (rsvp_addr_is_v4(&addr) != rows[i].v4 ||
		    rsvp_addr_is_zero(&addr) != rows[i].zero ||
		    rsvp_addr_is_multicast(&addr) != rows[i].multicast ||
		    rsvp_addr_is_link_local(&addr) != rows[i].link_local)
			FAIL("%s is taken for something else", rows[i].text);
	}
	EXPECT(in_prefix("10.1.3.9", "10.1.2.0", 23));
	EXPECT(!in_prefix("10.1.3.9", "10.1.2.0", 24));
	EXPECT(in_prefix("10.1.3.9", "192.0.2.1", 0));
	EXPECT(!in_prefix("10.1.3.9", "::", 0));
	EXPECT(in_prefix("2001:db8::3", "2001:db8::2", 127));
	EXPECT(!in_prefix("2001:db8::3", "2001:db8::2", 128));
	EXPECT(!in_prefix("2001:db8:8000::", "2001:db8::", 33));
}

static void check_session(struct rsvp_session_key key, const char *hex)
{
	struct rsvp_session_key got;

	rsvp_put_session(fresh(), &key);
	rsvp_get_session(wrote(hex), &got);
	EXPECT(!memcmp(&got, &key, sizeof(key)));
}

TEST(session)
{
	check_session((struct rsvp_session_key){ ip("192.0.2.4"), ip("192.0.2.1"), { 258 }, 7 },
		      "00100107 c0000204 00000102 c0000201");
	check_session((struct rsvp_session_key){ ip("2001:db8::a"), ip("2001:db8::b"), { 9 }, 8 },
		      "00280108" V6_A "00000009" V6_B);
	check_session((struct rsvp_session_key){ ip("192.0.2.4"), {}, { 5004 }, 1, 17 },
		      "000c0101 c0000204 1100138c");
	check_session((struct rsvp_session_key){ ip("2001:db8::a"), {}, { 80 }, 2, 6 },
		      "00180102" V6_A "06000050");
}

TEST(sender_and_filter)
{
	struct rsvp_sender_key four = { ip("192.0.2.1"), 0xfffe, 7 }, got;
	struct rsvp_sender_key six = { ip("2001:db8::a"), 5004, 2 };

	rsvp_put_sender(fresh(), &four);
	wrote("000c0b07 c0000201 0000fffe");
	rsvp_get_sender(hex_obj("000c0b07 c0000201 1234fffe"), &got);
	EXPECT(!memcmp(&got, &four, sizeof(got)));
	rsvp_put_filter(fresh(), &six);
	rsvp_get_sender(wrote("00180a02" V6_A "0000138c"), &got);
	EXPECT(!memcmp(&got, &six, sizeof(got)));
}

TEST(hop_time_error_and_style)
{
	struct rsvp_error_spec error;
	struct rsvp_hop hop;

	rsvp_put_hop(fresh(), &(struct rsvp_hop){ ip("10.1.2.1"), 0x80000007 });
	rsvp_get_hop(wrote("000c0301 0a010201 80000007"), &hop);
	EXPECT(is_ip(hop.addr, "10.1.2.1") && hop.lih == 0x80000007);

	rsvp_put_time_values(fresh(), 30000);
	EXPECT_EQ(rsvp_get_time_values(wrote("00080501 00007530")), 30000);

	rsvp_put_error_spec(fresh(), &(struct rsvp_error_spec){ ip("2001:db8::b"), 4, 24, 258 });
	rsvp_get_error_spec(wrote("00180602" V6_B "04180102"), &error);
	EXPECT(is_ip(error.node, "2001:db8::b"));
	EXPECT(error.flags == 4 && error.code == 24 && error.value == 258);

	rsvp_put_style(fresh(), RSVP_STYLE_SE);
	EXPECT_EQ(rsvp_get_style(wrote("00080801 00000012")), RSVP_STYLE_SE);
	EXPECT_EQ(rsvp_get_style(hex_obj("00080801 ff00100a")), RSVP_STYLE_FF);
}

TEST(confirm_and_scope)
{
	struct rsvp_addr addrs[] = { ip("2001:db8::a"), ip("2001:db8::b") }, addr = ip("10.0.0.1");
	const struct rsvp_obj *obj;

	rsvp_put_resv_confirm(fresh(), &addr);
	rsvp_get_resv_confirm(wrote("00080f01 0a000001"), &addr);
	EXPECT(is_ip(addr, "10.0.0.1"));

	rsvp_put_scope(fresh(), addrs, 2);
	obj = wrote("00240702" V6_A V6_B);
	EXPECT(rsvp_get_scope(obj, 1, &addr) && is_ip(addr, "2001:db8::b"));
	EXPECT(!rsvp_get_scope(obj, 2, &addr));
}

static void check_request(struct rsvp_label_request want, const char *hex)
{
	struct rsvp_label_request got;

	rsvp_put_label_request(fresh(), &want);
	rsvp_get_label_request(wrote(hex), &got);
	EXPECT(got.ctype == want.ctype && got.merge == want.merge && got.dli == want.dli);
	EXPECT(got.l3pid == want.l3pid && got.min == want.min && got.max == want.max);
}

TEST(label_and_request)
{
	rsvp_put_label(fresh(), 1048575);
	EXPECT_EQ(rsvp_get_label(wrote("00081001 000fffff")), 1048575);

	check_request((struct rsvp_label_request){ 1, .l3pid = 0x86dd }, "00081301 000086dd");
	check_request((struct rsvp_label_request){ 2, true, 0, 0x800, 0x10020, 0xfffffff },
		      "00101302 00000800 80010020 0fffffff");
	check_request((struct rsvp_label_request){ 3, false, 2, 0x800, 16, 0x7fffff },
		      "00101303 00000800 01000010 007fffff");
}

TEST(session_attribute)
{
	struct rsvp_session_attr attr = {
		.setup_prio = 7, .hold_prio = 1, .flags = 4, .name = "hello", .name_len = 5,
	};

	rsvp_put_session_attr(fresh(), &attr);
	rsvp_get_session_attr(wrote("0010cf07 07010405 68656c6c 6f000000"), &attr);
	EXPECT(!attr.has_affinities && attr.setup_prio == 7 && attr.hold_prio == 1);
	EXPECT(attr.flags == 4 && attr.name_len == 5 && !memcmp(attr.name, "hello", 5));

	rsvp_put_session_attr(fresh(), &(struct rsvp_session_attr){ 1, 2, 4, true, 3, 2 });
	rsvp_get_session_attr(wrote("0014cf01 00000001 00000002 00000004 03020000"), &attr);
	EXPECT(attr.has_affinities && attr.setup_prio == 3 && !attr.name_len);
	EXPECT(attr.exclude_any == 1 && attr.include_any == 2 && attr.include_all == 4);
}

TEST(explicit_route)
{
	struct rsvp_addr four = ip("10.1.2.0"), six = ip("2001:db8::a");
	u32 start = rsvp_obj_begin(fresh(), RSVP_CLASS_ERO, 1);
	struct rsvp_subobjs rest;
	struct rsvp_subobj sub;

	rsvp_put_ero_prefix(&out, &four, 24, false);
	rsvp_put_ero_prefix(&out, &six, 128, true);
	rsvp_put_ero_as(&out, 64496, true);
	rsvp_put_u32(&out, 0xc504beef);
	rsvp_obj_end(&out, start);
	rest = rsvp_get_subobjs(wrote("00281401 0108 0a010200 1800 8214" V6_A
				      "8000 a004fbf0 c504beef"));

	EXPECT(rsvp_subobjs_next(&rest, &sub) && is_ip(sub.addr, "10.1.2.0"));
	EXPECT(sub.type == RSVP_SUBOBJ_IPV4 && !sub.loose && sub.prefix_len == 24);
	EXPECT(rsvp_subobjs_next(&rest, &sub) && is_ip(sub.addr, "2001:db8::a"));
	EXPECT(sub.type == RSVP_SUBOBJ_IPV6 && sub.loose && sub.prefix_len == 128);
	rsvp_put_subobjs(fresh(), rest);
	expect_bytes("a004fbf0 c504beef");
	EXPECT(rsvp_subobjs_next(&rest, &sub) && sub.loose && sub.asn == 64496);
	EXPECT(rsvp_subobjs_next(&rest, &sub) && sub.type == 0x45 && sub.raw_len == 4);
	EXPECT(!rsvp_subobjs_next(&rest, &sub));
}

TEST(recorded_route)
{
	u32 start = rsvp_obj_begin(fresh(), RSVP_CLASS_RRO, 1);
	struct rsvp_addr node = ip("192.0.2.2");
	struct rsvp_subobjs rest;
	struct rsvp_subobj sub;

	rsvp_put_rro_addr(&out, &node, RSVP_RRO_F_NODE_ID);
	rsvp_put_subobj_label(&out, 100000, RSVP_LABEL_F_GLOBAL);
	/* An RRO has no L bit, so this is no IPv4 subobject. */
	rsvp_put_u32(&out, 0x81040000);
	rsvp_obj_end(&out, start);
	rest = rsvp_get_subobjs(wrote("00181501 0108 c0000202 2020 03080101 000186a0 81040000"));

	EXPECT(rsvp_subobjs_next(&rest, &sub) && is_ip(sub.addr, "192.0.2.2") && sub.flags == 0x20);
	EXPECT(rsvp_subobjs_next(&rest, &sub) && sub.label == 100000 && sub.flags == 1);
	EXPECT(rsvp_subobjs_next(&rest, &sub) && sub.type == 0x81 && !sub.loose);
	EXPECT(!rsvp_get_subobjs(NULL).len);
}

TEST(token_buckets)
{
	/* 1.25e6 bytes a second is 0x49989680 as a float, and 1000 is 0x447a0000. */
	struct rsvp_tspec spec = { 10000000, RSVP_RATE_INFINITE, 1000, 20000000, 7, 20, 1500 };
	const struct rsvp_obj *obj;
	struct rsvp_tspec got;

	rsvp_put_tspec(fresh(), &spec);
	rsvp_get_tspec(wrote(TSPEC "49989680 447a0000 7f800000 00000014 000005dc"), &got);
	EXPECT(got.rate == 10000000 && got.peak == RSVP_RATE_INFINITE && got.bucket == 1000);
	EXPECT(got.min_unit == 20 && got.max_size == 1500 && !got.rspec_rate);

	rsvp_put_flowspec(fresh(), &spec);
	obj = wrote(FLOWSPEC "49989680 447a0000 7f800000 00000014 000005dc");
	EXPECT_EQ(rsvp_get_bandwidth(obj), 10000000);
	rsvp_put_flowspec_capped(fresh(), obj, 9000);
	EXPECT(rsvp_obj_equal((void *)out.buf, obj));
	rsvp_put_flowspec_capped(fresh(), obj, 1396);
	wrote(FLOWSPEC "49989680 447a0000 7f800000 00000014 00000574");

	spec.service = RSVP_SERVICE_GUARANTEED;
	rsvp_put_flowspec(fresh(), &spec);
	obj = wrote("00300902 0000000a 02000009 7f000005 49989680 447a0000 7f800000" MORE
		    "00000014 000005dc 82000002 4a189680 00000007");
	rsvp_get_tspec(obj, &got);
	EXPECT(got.service == RSVP_SERVICE_GUARANTEED && got.slack == 7);
	EXPECT_EQ(rsvp_get_bandwidth(obj), 20000000);
}

TEST(null_service)
{
	struct rsvp_tspec spec = { .service = RSVP_SERVICE_NULL, .max_size = 1500 };
	const struct rsvp_obj *obj;

	rsvp_put_tspec(fresh(), &spec);
	EXPECT_EQ(rsvp_get_bandwidth(wrote("00140c02 00000003 06000002 80000001 000005dc")), 0);
	rsvp_put_flowspec(fresh(), &spec);
	obj = wrote("00140902 00000003 06000002 80000001 000005dc");
	rsvp_put_flowspec_capped(fresh(), obj, 1400);
	wrote("00140902 00000003 06000002 80000001 00000578");

	/* Offered beside a token bucket. */
	obj = hex_obj("00300c02 0000000a 06000002 80000001 000005dc 01000006 7f000005" MORE
		      "49989680 00000000 00000000 00000000 00000000");
	EXPECT(rsvp_obj_is_valid(obj));
	EXPECT_EQ(rsvp_get_bandwidth(obj), 10000000);
}

TEST(adspec)
{
	struct rsvp_adspec local = { 10000000, 1, 5, 1400, .broken = true }, got;
	const struct rsvp_obj *obj;

	rsvp_put_adspec(fresh(), &local);
	rsvp_get_adspec(wrote("00300d02 0000000a 01800008 04000001 00000001 06000001 49989680" MORE
			      "08000001 00000005 0a000001 00000578 05000000"), &got);
	EXPECT(got.bandwidth == 10000000 && got.hops == 1 && got.latency == 5);
	EXPECT(got.mtu == 1400 && got.broken);

	/* Another order, a guaranteed fragment, and an override of the MTU. */
	obj = hex_obj("00440d02 0000000f 01000008 0a000001 000005dc 04000001 00000002" MORE
		      "08000001 fffffffe 06000001 7f800000 02000002 85000001 00000009" MORE
		      "05000002 0a000001 00000240");
	EXPECT_EQ(rsvp_get_adspec_mtu(obj), 1500);
	rsvp_put_adspec_composed(fresh(), obj, &local);
	wrote("00440d02 0000000f 01800008 0a000001 00000578 04000001 00000003" MORE
	      "08000001 ffffffff 06000001 49989680 02800002 85000001 00000009" MORE
	      "05000002 0a000001 00000240");

	EXPECT_EQ(rsvp_get_adspec_mtu(NULL), U32_MAX);
	EXPECT_EQ(rsvp_get_adspec_mtu(hex_obj("000c0d02 00000001 05000000")), U32_MAX);
}

TEST(identifiers)
{
	struct rsvp_message_id id;
	struct rsvp_id_list list;
	u32 start;

	rsvp_put_message_id(fresh(), &(struct rsvp_message_id){ 0xffabcdef, 7, 1 });
	rsvp_get_message_id(wrote("000c1701 01abcdef 00000007"), &id);
	EXPECT(id.epoch == 0xabcdef && id.id == 7 && id.flags == 1);
	rsvp_put_ack(fresh(), 5, 6);
	wrote("000c1801 00000005 00000006");
	rsvp_put_nack(fresh(), 5, 6);
	wrote("000c1802 00000005 00000006");

	start = rsvp_id_list_begin(fresh(), 0xabcdef);
	rsvp_put_u32(&out, 1);
	rsvp_put_u32(&out, 0xfffffffe);
	rsvp_obj_end(&out, start);
	rsvp_get_id_list(wrote("00101901 00abcdef 00000001 fffffffe"), &list);
	EXPECT(list.epoch == 0xabcdef && list.count == 2);
	EXPECT_EQ(be32_to_cpu(list.ids[1]), 0xfffffffe);
}

TEST(lists_of_multicast_paths)
{
	struct rsvp_tree tree = {
		rsvp_addr_from_v4(cpu_to_be32(0xc0000201)),
		rsvp_addr_from_v4(cpu_to_be32(0xe8010101)),
	}, got = {};
	const struct rsvp_obj *obj;
	struct rsvp_message_id id;
	u32 start;

	start = rsvp_tree_list_begin(fresh(), 0xabcdef, true, true);
	rsvp_put_tree_id(&out, 7, &tree, true);
	rsvp_obj_end(&out, start);
	obj = wrote("00141904 00abcdef 00000007 c0000201 e8010101");
	EXPECT(rsvp_get_tree_id(obj, 0, &id, &got) && id.epoch == 0xabcdef && id.id == 7);
	EXPECT(!memcmp(&got, &tree, sizeof(tree)) && !rsvp_get_tree_id(obj, 1, &id, &got));

	EXPECT(rsvp_obj_is_valid(hex_obj("00101902 00abcdef 00000007 c0000201")));
	EXPECT(!rsvp_obj_is_valid(hex_obj("00101904 00abcdef 00000007 c0000201")));
	EXPECT(!rsvp_obj_is_valid(hex_obj("001c1903 00abcdef 00000007 00000000 00000000" MORE
					  "0000ffff c0000201")));
}

TEST(hello)
{
	struct rsvp_restart_cap cap;
	struct rsvp_hello hello;

	rsvp_put_hello(fresh(), &(struct rsvp_hello){ 1, 2, false });
	wrote("000c1601 00000001 00000002");
	rsvp_put_hello(fresh(), &(struct rsvp_hello){ 3, 4, true });
	rsvp_get_hello(wrote("000c1602 00000003 00000004"), &hello);
	EXPECT(hello.src_instance == 3 && hello.dst_instance == 4 && hello.ack);

	rsvp_put_capability(fresh(), RSVP_CAP_F_RI_RSVP | RSVP_CAP_F_FLOW_CONTROL);
	EXPECT_EQ(rsvp_get_capability(wrote("00088601 00000018")), 0x18);
	rsvp_put_restart_cap(fresh(), &(struct rsvp_restart_cap){ 60000, 1 });
	rsvp_get_restart_cap(wrote("000c8301 0000ea60 00000001"), &cap);
	EXPECT(cap.restart_ms == 60000 && cap.recovery_ms == 1);
}

TEST(integrity)
{
	struct rsvp_integrity auth = {
		0x010203040506, 0x1112131415161718, NULL, 16, RSVP_INTEGRITY_F_HANDSHAKE,
	};
	u8 *digest = rsvp_put_integrity(fresh(), &auth);
	struct rsvp_challenge challenge = { 0x010203040506, 0x2122232425262728 };

	EXPECT(digest == out.buf + 20);
	digest[15] = 0xee;
	rsvp_get_integrity(wrote("00240401 80000102 03040506 11121314 15161718" MORE
				 "00000000 00000000 00000000 000000ee"), &auth);
	EXPECT(auth.key_id == 0x010203040506 && auth.seq == 0x1112131415161718);
	EXPECT(auth.flags == 0x80 && auth.digest_len == 16 && auth.digest[15] == 0xee);

	rsvp_put_challenge(fresh(), &challenge);
	rsvp_get_challenge(wrote("00144001 00000102 03040506 21222324 25262728"), &challenge);
	EXPECT(challenge.key_id == 0x010203040506 && challenge.cookie == 0x2122232425262728);
}

#define VALID(hex)			{ hex, RSVP_OBJ_VALID }
#define MALFORMED(hex)			{ hex, RSVP_OBJ_MALFORMED }
#define REFUSED(code, value, hex)	{ hex, RSVP_OBJ_REFUSED, { code, value } }

static const struct {
	const char *hex;
	enum rsvp_obj_status status;
	struct rsvp_refusal why;
} verdicts[] = {
	MALFORMED("000c0107 c0000204 00000001"),
	MALFORMED("000c0501 00007530 00000000"),
	MALFORMED("00100107 00000000 00000001 c0000201"),
	MALFORMED("000c0b07 00000000 00000001"),
	MALFORMED("00180302" MAPPED "00000000"),
	MALFORMED("00180b08" MAPPED "00000001"),
	MALFORMED("00240702" V6_A MAPPED),
	MALFORMED("00080702 20010db8"),
	MALFORMED("0008cf07 08000000"),
	MALFORMED("0008cf07 00080000"),
	MALFORMED("000ccf07 07000005 68656c6c"),
	MALFORMED("00140401 00000000 00000001 00000000 00000001"),
	MALFORMED("00041901"),
	REFUSED(13, 0x7d01, "00087d01 00000000"),
	REFUSED(14, 0x0163, "00040163"),
	REFUSED(14, 0x1000, "00081000 00000010"),
	REFUSED(6, 0, "00080801 00000009"),
	REFUSED(24, 1, "00041401"),
	REFUSED(24, 1, "00081401 01000000"),
	REFUSED(24, 1, "00081401 01080a01"),
	REFUSED(24, 1, "000c1401 45060000 00004502"),
	REFUSED(24, 1, "000c1401 01080a01 02022100"),
	REFUSED(24, 1, "000c1401 20080000 fbf00000"),
	REFUSED(24, 1, "00181401 0214" MAPPED "8000"),
	REFUSED(24, 1, "00181401 0214" V6_A "8100"),
	REFUSED(23, 0x1501, "00081501 03040101"),
	VALID("00041501"),
	VALID("00080e09 12345678"),
	/* Zeros, a peak below the rate, and a negative zero are all seen in the field. */
	VALID(TSPEC "49989680 80000000 00000000 00000000 00000000"),
	REFUSED(21, 4, "00040c02"),
	REFUSED(21, 4, TSPEC "c9989680 447a0000 7f800000 00000014 000005dc"),
	REFUSED(21, 4, TSPEC "7f800000 447a0000 7f800000 00000014 000005dc"),
	REFUSED(21, 4, TSPEC "57000000 447a0000 7f800000 00000014 000005dc"),
	REFUSED(21, 4, TSPEC "49989680 7fc00000 7f800000 00000014 000005dc"),
	REFUSED(21, 4, TSPEC "49989680 447a0000 ff800000 00000014 000005dc"),
	REFUSED(21, 4, "00140c02 00000003 01000002 7f000001 49989680"),
	REFUSED(21, 4, "00140c02 00000003 06000002 80000002 000005dc"),
	REFUSED(21, 4, "00140c02 10000003 06000002 80000001 000005dc"),
	REFUSED(21, 2, "000c0902 00000001 09000000"),
	REFUSED(21, 3, "000c0902 00000001 05000001"),
	REFUSED(21, 3, "00240902 00000007 02000006 7f000005 49989680 447a0000 7f800000" MORE
		       "00000014 000005dc"),
	REFUSED(21, 5, "000c0d02 00000002 01000000"),
	REFUSED(21, 5, "00100d02 00000002 01000001 0a000000"),
	REFUSED(21, 5, "00140d02 00000003 01000002 06000001 7fc00000"),
};

TEST(bad_objects)
{
	for (size_t i = 0; i < ARRAY_SIZE(verdicts); i++) {
		struct rsvp_refusal why = {};
		enum rsvp_obj_status status = rsvp_obj_check(hex_obj(verdicts[i].hex), &why);

		if (status != verdicts[i].status || why.code != verdicts[i].why.code ||
		    why.value != verdicts[i].why.value)
			FAIL("status %d and error %u/%u for %s", status, why.code, why.value,
			     verdicts[i].hex);
	}
}

TEST(every_known_class_has_forms_and_a_name)
{
	for (int class_num = 1; class_num < 256; class_num++) {
		struct rsvp_obj obj = { cpu_to_be16(4), class_num };
		bool has_form = false;

		if (rsvp_class_rule(class_num) != RSVP_RULE_KNOWN)
			continue;
		for (obj.ctype = 1; obj.ctype; obj.ctype++) {
			struct rsvp_refusal why = {};

			rsvp_obj_check(&obj, &why);
			has_form |= why.code != RSVP_ERR_UNKNOWN_CTYPE;
		}
		if (!has_form || !rsvp_class_name(class_num))
			FAIL("class %d", class_num);
	}
}

TEST(words_for_errors)
{
	EXPECT_STR(rsvp_error_text(24, 2), "bad strict node");
	EXPECT_STR(rsvp_error_text(24, 999), "routing problem");
	EXPECT_STR(rsvp_error_text(200, 1), "unknown error");
	EXPECT_STR(rsvp_msg_type_name(15), "Srefresh");
	EXPECT_STR(rsvp_parse_result_name(RSVP_PARSE_CHECKSUM), "bad checksum");
}
