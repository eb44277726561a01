// SPDX-License-Identifier: GPL-2.0
/* Seeded properties of the codec. RSVP_SEED picks another series. */
#include <errno.h>
#include <math.h>

#include "wire_bytes.h"
#include "wire_exercise.h"

#define ROUNDS		2000
#define MAX_HOPS	6

/* What a Path and a Resv are made from. */
struct sample {
	struct rsvp_session_key session;
	struct rsvp_sender_key sender;
	struct rsvp_hop hop;
	struct rsvp_tspec tspec;
	struct rsvp_session_attr attr;
	struct rsvp_addr route[MAX_HOPS];
	u32 nr_hops;
	u32 refresh_ms;
	char name[255];
};

static void start_series(void)
{
	const char *text = getenv("RSVP_SEED") ?: "1";

	printf("# seed %s\n", text);
	srand48(strtol(text, NULL, 0));
}

static u32 any(void)
{
	return mrand48();
}

/* Every magnitude is as likely as any other. */
static u64 any_magnitude(void)
{
	return ((u64)any() << 32 | any()) >> any() % 64;
}

static struct rsvp_addr any_addr(bool v4)
{
	struct rsvp_addr addr = { .words = { any() | 1, any(), any(), any() | 1 } };

	return v4 ? rsvp_addr_from_v4(addr.words[3]) : addr;
}

static void make_sample(struct sample *s)
{
	bool v4 = any() & 1;
	u8 ctype = v4 ? RSVP_CTYPE_LSP_IPV4 : RSVP_CTYPE_LSP_IPV6;

	*s = (struct sample){
		.session = { any_addr(v4), any_addr(v4), { any() }, ctype },
		.sender = { any_addr(v4), any(), ctype },
		.hop = { any_addr(v4), any() },
		.tspec = { any_magnitude() % RSVP_RATE_MAX, any_magnitude(), any() % 100000,
			   any(), any(), any(), any(), any() % 7 },
		.attr = { .has_affinities = any() & 1, .setup_prio = any() % 8,
			  .hold_prio = any() % 8, .flags = any(), .name_len = any(),
			  .name = s->name },
		.nr_hops = 1 + any() % MAX_HOPS,
		.refresh_ms = any(),
	};
	for (size_t i = 0; i < sizeof(s->name); i++)
		s->name[i] = any();
	for (u32 i = 0; i < s->nr_hops; i++)
		s->route[i] = any_addr(any() & 1);
}

static void put_common(struct rsvp_writer *w, u8 type, const struct sample *s)
{
	rsvp_msg_begin(w, type, 0, 255);
	rsvp_put_session(w, &s->session);
	rsvp_put_hop(w, &s->hop);
	rsvp_put_time_values(w, s->refresh_ms);
}

static int put_path(struct rsvp_writer *w, const struct sample *s)
{
	u32 start;

	put_common(w, RSVP_MSG_PATH, s);
	start = rsvp_obj_begin(w, RSVP_CLASS_ERO, 1);
	for (u32 i = 0; i < s->nr_hops; i++)
		rsvp_put_ero_prefix(w, &s->route[i], i, i & 1);
	rsvp_obj_end(w, start);
	rsvp_put_session_attr(w, &s->attr);
	rsvp_put_sender(w, &s->sender);
	rsvp_put_tspec(w, &s->tspec);
	rsvp_put_adspec(w, &(struct rsvp_adspec){ s->tspec.peak, .mtu = s->tspec.max_size });
	return rsvp_msg_finish(w);
}

static int put_resv(struct rsvp_writer *w, const struct sample *s)
{
	put_common(w, RSVP_MSG_RESV, s);
	rsvp_put_style(w, RSVP_STYLE_FF);
	for (u32 i = 0, start; i < s->nr_hops; i++) {
		if (i % 2 == 0)
			rsvp_put_flowspec(w, &s->tspec);
		rsvp_put_filter(w, &s->sender);
		rsvp_put_label(w, i);
		start = rsvp_obj_begin(w, RSVP_CLASS_RRO, 1);
		rsvp_put_rro_addr(w, &s->route[i], 0);
		rsvp_put_subobj_label(w, i, 0);
		rsvp_obj_end(w, start);
	}
	return rsvp_msg_finish(w);
}

static void expect_path(const struct rsvp_msg *msg, const struct sample *s)
{
	struct rsvp_subobj sub;
	struct sample got;
	u32 i = 0;

	rsvp_get_session(rsvp_msg_obj(msg, RSVP_CLASS_SESSION), &got.session);
	EXPECT(!memcmp(&got.session, &s->session, sizeof(got.session)));
	rsvp_get_sender(rsvp_msg_obj(msg, RSVP_CLASS_SENDER_TEMPLATE), &got.sender);
	EXPECT(!memcmp(&got.sender, &s->sender, sizeof(got.sender)));
	rsvp_get_hop(rsvp_msg_obj(msg, RSVP_CLASS_HOP), &got.hop);
	EXPECT(!memcmp(&got.hop, &s->hop, sizeof(got.hop)));
	rsvp_get_session_attr(rsvp_msg_obj(msg, RSVP_CLASS_SESSION_ATTRIBUTE), &got.attr);
	EXPECT_EQ(got.attr.name_len, s->attr.name_len);
	EXPECT(!memcmp(got.attr.name, s->name, got.attr.name_len));
	rsvp_get_tspec(rsvp_msg_obj(msg, RSVP_CLASS_SENDER_TSPEC), &got.tspec);
	EXPECT_EQ(got.tspec.max_size, s->tspec.max_size);
	if (s->tspec.service != RSVP_SERVICE_NULL)
		EXPECT(got.tspec.rate == rsvp_rate_on_wire(s->tspec.rate) &&
		       got.tspec.bucket == s->tspec.bucket);

	rsvp_for_each_subobj(&sub, rsvp_msg_obj(msg, RSVP_CLASS_ERO)) {
		EXPECT(rsvp_addr_equal(&sub.addr, &s->route[i]));
		EXPECT(sub.prefix_len == i && sub.loose == (i & 1));
		i++;
	}
	EXPECT_EQ(i, s->nr_hops);
}

TEST(a_path_reads_back_in_any_order)
{
	struct rsvp_msg msg;
	struct sample s;

	start_series();
	for (int round = 0; round < ROUNDS; round++) {
		const struct rsvp_obj *objs[16], *obj;
		u32 count = 0;
		int len;

		make_sample(&s);
		len = put_path(fresh(), &s);
		EXPECT_EQ(rsvp_msg_parse(&msg, exact_copy(out.buf, len), len), RSVP_PARSE_OK);
		rsvp_objs_for_each(obj, msg.objs)
			objs[count++] = obj;

		rsvp_msg_begin(&out, RSVP_MSG_PATH, 0, 255);
		while (count) {
			u32 pick = any() % count;

			rsvp_put_obj(&out, objs[pick]);
			objs[pick] = objs[--count];
		}
		EXPECT_EQ(rsvp_msg_finish(&out), len);
		EXPECT_EQ(rsvp_msg_parse(&msg, exact_copy(out.buf, len), len), RSVP_PARSE_OK);
		expect_path(&msg, &s);
	}
}

TEST(a_buffer_that_is_too_small_is_not_overrun)
{
	struct sample s;

	start_series();
	for (int round = 0; round < 20; round++) {
		int (*put)(struct rsvp_writer *w, const struct sample *s);
		struct rsvp_writer w;
		int len;

		put = round & 1 ? put_path : put_resv;
		make_sample(&s);
		len = put(fresh(), &s);
		for (int size = 0; size <= len; size++) {
			rsvp_writer_init(&w, exact_copy(out.buf, size), size);
			EXPECT_EQ(put(&w, &s), size < len ? -EMSGSIZE : len);
		}
	}
}

TEST(damage_is_caught_or_harmless)
{
	int survivors = 0, rounds = 10 * ROUNDS;
	struct sample s;

	start_series();
	for (int round = 0; round < rounds; round++) {
		u8 *bytes;
		int len;

		make_sample(&s);
		len = (round & 1 ? put_path : put_resv)(fresh(), &s);
		bytes = exact_copy(out.buf, len);
		EXPECT(exercise_message(bytes, len));

		bytes[4 + any() % (len - 4)] ^= 1 << any() % 8;
		EXPECT(!exercise_message(bytes, len));

		((struct rsvp_hdr *)bytes)->checksum = 0;
		for (int hits = any() % 4; hits; hits--)
			bytes[any() % len] = any() >> any() % 32;
		survivors += exercise_message(bytes, len);
	}
	EXPECT(survivors > rounds / 10 && survivors < rounds * 9 / 10);
}

TEST(rates_agree_with_the_processor_s_floats)
{
	start_series();
	for (int round = 0; round < 100 * ROUNDS; round++) {
		u64 rate = any_magnitude() >> 1;
		u32 bits = rsvp_rate_to_float(rate);
		float value;

		memcpy(&value, &bits, sizeof(value));
		/* The largest float that is not above the rate. */
		EXPECT((u64)(value * 8.0) <= rate);
		EXPECT((u64)ceil(nextafterf(value, INFINITY) * 8.0) > rate);
		EXPECT_EQ(rsvp_rate_on_wire(rate), (u64)(value * 8.0));

		bits = any() % 0x7f800001;
		memcpy(&value, &bits, sizeof(value));
		EXPECT(rsvp_rate_from_float(bits) ==
		       (value * 8.0 >= 0x1p64 ? RSVP_RATE_INFINITE : (u64)(value * 8.0)));
	}
	EXPECT_EQ(rsvp_rate_to_float(RSVP_RATE_INFINITE), 0x7f800000);
}
