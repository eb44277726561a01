// SPDX-License-Identifier: GPL-2.0
/* INTEGRITY (RFC 2747, RFC 3097). */
#include <openssl/evp.h>

#include "hop.h"

#define SECRET		"correct horse"
#define KEY_ID		0x010203040506ULL
/* The digest of a leading INTEGRITY object. */
#define DIGEST_AT	28
#define HANDSHAKE	0x80

static enum rsvp_key_algo algo = RSVP_KEY_ALGO_HMAC_MD5;

static const EVP_MD *hash(void)
{
	if (algo == RSVP_KEY_ALGO_HMAC_MD5)
		return EVP_md5();
	return algo == RSVP_KEY_ALGO_HMAC_SHA1 ? EVP_sha1() : EVP_sha256();
}

/* RFC 2104 and RFC 2747 4.1, from the bare hash. */
static void digest_of(const struct sim_message *m, const char *secret, u8 *digest)
{
	static u8 text[64 + RSVP_MAX_LEN];
	u32 size = EVP_MD_size(hash());

	memset(text, 0, 64);
	memcpy(text, secret, strlen(secret));
	for (u32 i = 0; i < 64; i++)
		text[i] ^= 0x36;
	memcpy(text + 64, m->data, m->packet.len);
	memset(text + 64 + 2, 0, 2);
	memset(text + 64 + DIGEST_AT, 0, size);
	EXPECT(EVP_Digest(text, 64 + m->packet.len, digest, NULL, hash(), NULL));
	for (u32 i = 0; i < 64; i++)
		text[i] ^= 0x36 ^ 0x5c;
	memcpy(text + 64, digest, size);
	EXPECT(EVP_Digest(text, 64 + size, digest, NULL, hash(), NULL));
}

static u64 sequence_of(const struct sim_message *m)
{
	return (u64)word_of(m, RSVP_CLASS_INTEGRITY, 2) << 32 | word_of(m, RSVP_CLASS_INTEGRITY, 3);
}

static void expect_signed(const struct sim_message *m)
{
	u8 digest[EVP_MAX_MD_SIZE];

	EXPECT_EQ(m->data[9], 20 + EVP_MD_size(hash()));
	EXPECT(!memcmp(m->data + 10, "\x04\x01\x80\x00\x01\x02\x03\x04\x05\x06", 10));
	digest_of(m, SECRET, digest);
	EXPECT(!memcmp(m->data + DIGEST_AT, digest, EVP_MD_size(hash())));
}

static struct sim_message *sign(u8 type, const char *objects, u64 seq, u8 flags)
{
	struct sim_message *m;
	u8 digest[EVP_MAX_MD_SIZE];

	m = sim_compose("up.r", type, "%s | ^integrity %02x 00 %012llx %016llx %0*d", objects,
			flags, KEY_ID, seq, 2 * EVP_MD_size(hash()), 0);
	digest_of(m, SECRET, digest);
	memcpy(m->data + DIGEST_AT, digest, EVP_MD_size(hash()));
	sim_checksum(m);
	return m;
}

static struct rsvp_key_config key_config(const char *iface, u64 id)
{
	struct rsvp_key_config config;

	rsvp_key_config_init(&config);
	config.name = (struct rsvp_key_name){ .id = id, .ifindex = sim_iface(iface)->ifindex };
	config.algo = algo;
	return config;
}

static int try_add(const char *iface, const struct rsvp_key_config *config, const char *secret)
{
	struct rsvp_why why = {};
	int err;

	err = rsvp_key_add(sim_node(iface)->r, config, (const u8 *)secret, strlen(secret), &why);
	EXPECT(!err == !why.text);
	return err;
}

static void add_key(const char *iface, u64 id)
{
	struct rsvp_key_config config = key_config(iface, id);

	EXPECT_EQ(try_add(iface, &config, SECRET), 0);
}

static struct rsvp_key *key_of(const char *iface, u64 id)
{
	struct rsvp_key_config config = key_config(iface, id);
	struct rsvp_key *key = rsvp_key_find(sim_node(iface)->r, &config.name);

	EXPECT(key);
	return key;
}

static struct rsvp_key_info key_info(const char *iface, u64 id)
{
	struct rsvp_key_info info;

	rsvp_key_info(sim_node(iface)->r, key_of(iface, id), &info);
	return info;
}

static int try_set(const char *iface, const struct rsvp_key_config *config, const char *secret)
{
	struct rsvp_why why;

	return rsvp_key_set(sim_node(iface)->r, key_of(iface, config->name.id), config,
			    (const u8 *)secret, secret ? strlen(secret) : 0, &why);
}

#define KEY_SET(iface, id, field, value) do {					\
	struct rsvp_key_config config_ = *key_info(iface, id).config;		\
										\
	config_.field = (value);						\
	EXPECT_EQ(try_set(iface, &config_, NULL), 0);				\
} while (0)

static u64 wall_clock(void)
{
	return rsvp_host_wall_clock(&sim.nodes[0]->host);
}

static u64 refusals(const char *node)
{
	return SIM_STAT(node, DROP_AUTH_MISSING) + SIM_STAT(node, DROP_AUTH_KEY) +
	       SIM_STAT(node, DROP_AUTH_DIGEST) + SIM_STAT(node, DROP_AUTH_REPLAY) +
	       SIM_STAT(node, DROP_AUTH_HANDSHAKE);
}

static bool accepts(const struct sim_message *m)
{
	u64 before = refusals("r");

	sim_inject(m);
	sim_run(10);
	return refusals("r") == before;
}

static bool accepts_path(u64 seq, u8 flags)
{
	return accepts(sign(RSVP_MSG_PATH, PATH "|" TO_R, seq, flags));
}

static void keyed_peer(void)
{
	reducing_peers();
	add_key("r.up", KEY_ID);
}

static void keyed_pair(void)
{
	sim.link_config.hello = 100;
	sim.link_config.refresh = SECONDS(1);
	sim.link_config.long_refresh = 0;
	sim_topology("a-b");
	add_key("a.b", 1);
	add_key("b.a", 1);
}

static void signal_and_guard(void)
{
	sim_lsp("a", "t1", "b", "b.a");
	sim_await_path("a", "t1", "a b", SECONDS(3));
	sim_guard("a", "t1");
}

SIM_CASE_46(digests_both_ways)
{
	for (algo = RSVP_KEY_ALGO_HMAC_MD5; algo <= RSVP_KEY_ALGO_HMAC_SHA256; algo++) {
		struct sim_message *resv, *hello;

		keyed_peer();
		EXPECT(accepts(sign(RSVP_MSG_PATH, PATH "|" TO_R ID(5), 1, 0)));
		resv = GOT("up", RESV);
		expect_signed(resv);
		EXPECT(!strncmp(sim_classes(resv), "4 24 23 1 ", 10));
		EXPECT(accepts(sign(RSVP_MSG_HELLO, "hello =1 =0", 2, 0)));
		hello = GOT("up", HELLO);
		expect_signed(hello);
		EXPECT(sequence_of(hello) > sequence_of(resv));
		sim_reset();
	}
}

SIM_CASE(forgeries_create_no_state)
{
	struct sim_message *m;
	long objects;

	keyed_peer();
	objects = shim_heap.objects;
	send_path(ID(5));
	sim_send("up.r", RSVP_MSG_HELLO, "hello =1 =0");
	sim_send("up.r", RSVP_MSG_SREFRESH, "ids =7 =5");
	EXPECT_EQ(SIM_STAT("r", DROP_AUTH_MISSING), 3);
	send_path("^integrity 0000 000000000009 =0 =1 =0 =0 =0 =0");
	EXPECT_EQ(SIM_STAT("r", DROP_AUTH_KEY), 1);
	send_path("^integrity 0000 010203040506 =0 =1 =0");
	m = sign(RSVP_MSG_PATH, PATH, 1, 0);
	m->data[4]--;
	sim_checksum(m);
	EXPECT(!accepts(m));
	EXPECT_EQ(SIM_STAT("r", DROP_AUTH_DIGEST), 2);
	EXPECT_EQ(shim_heap.objects, objects);
	EXPECT_NOTHING("up");
}

SIM_CASE(replay_window)
{
	keyed_peer();
	KEY_SET("r.up", KEY_ID, window, 3);
	EXPECT(accepts_path(100, 0));
	EXPECT(!accepts_path(100, 0));
	EXPECT(!accepts_path(99, 0));
	EXPECT(accepts_path(5000, 0));
	EXPECT(accepts_path(9000, 0));
	EXPECT(accepts_path(7000, 0));
	EXPECT(!accepts_path(7000, 0));
	EXPECT(!accepts_path(4000, 0));
	EXPECT(accepts_path(6000, 0));
	EXPECT(!accepts_path(5000, 0));
	EXPECT_EQ(sim_nbr_info("r.up", "up.r").auth_failures, 5);
	KEY_SET("r.up", KEY_ID, window, 1);
	EXPECT(!accepts_path(9000, 0));
	EXPECT(accepts_path(9002, 0));
	EXPECT(!accepts_path(9001, 0));
	EXPECT_NO("up", CHALLENGE);
}

SIM_CASE(sequence_numbers_wrap)
{
	keyed_peer();
	EXPECT(accepts_path(U64_MAX - 1, 0));
	EXPECT(accepts_path(1, 0));
	EXPECT(accepts_path(U64_MAX, 0));
	EXPECT(!accepts_path(U64_MAX - 1, 0));
}

SIM_CASE(hellos_may_overtake_any_number_of_paths)
{
	keyed_peer();
	EXPECT(accepts_path(1, 0));
	for (u32 seq = 100; seq < 300; seq++)
		EXPECT(accepts(sign(RSVP_MSG_HELLO, "hello =1 =0", seq, 0)));
	EXPECT(accepts_path(2, 0));
}

SIM_CASE(window_outlasts_the_neighbor_and_a_reloaded_secret)
{
	struct rsvp_key_config config;

	keyed_peer();
	config = key_config("r.up", KEY_ID);
	EXPECT(accepts_path(100, 0));
	SIM_UNTIL(!sim_router_info("r").nbrs, MINUTES(20));
	EXPECT_EQ(try_set("r.up", &config, SECRET), 0);
	EXPECT(!accepts_path(100, 0));
	EXPECT_EQ(try_set("r.up", &config, "another"), 0);
	EXPECT(!accepts_path(101, 0));
	EXPECT_EQ(try_set("r.up", &config, SECRET), 0);
	EXPECT(accepts_path(1, 0));
}

static struct sim_message *response_to(const struct sim_message *challenge, u32 flip, u64 seq)
{
	char objects[64];

	snprintf(objects, sizeof(objects), "challenge 0000 %012llx =%u =%u", KEY_ID,
		 word_of(challenge, RSVP_CLASS_CHALLENGE, 2),
		 word_of(challenge, RSVP_CLASS_CHALLENGE, 3) ^ flip);
	return sign(RSVP_MSG_RESPONSE, objects, seq, HANDSHAKE);
}

SIM_CASE_46(we_challenge)
{
	struct sim_message *m;

	keyed_peer();
	KEY_SET("r.up", KEY_ID, handshake, true);
	EXPECT(!accepts_path(10, HANDSHAKE));
	EXPECT(!accepts_path(11, HANDSHAKE));
	m = GOT("up", CHALLENGE);
	EXPECT_NOTHING("up");
	EXPECT_EQ(m->data[1], 25);
	EXPECT_EQ(m->packet.len, 28);
	EXPECT(!memcmp(m->data + 8, "\x00\x14\x40\x01\x00\x00\x01\x02\x03\x04\x05\x06", 12));
	EXPECT_EQ(sim_router_info("r").nbrs, 0);

	EXPECT(!accepts(response_to(m, 1, 50)));
	EXPECT(accepts(response_to(m, 0, 50)));
	EXPECT(!accepts_path(12, HANDSHAKE));
	EXPECT(accepts_path(51, HANDSHAKE));
	EXPECT(!accepts(response_to(m, 0, 50)));
	EXPECT_EQ(sim_senders("r"), 1);
}

SIM_CASE(unwilling_sender_is_not_challenged)
{
	keyed_peer();
	KEY_SET("r.up", KEY_ID, handshake, true);
	EXPECT(accepts_path(10, 0));
	EXPECT_NO("up", CHALLENGE);
}

SIM_CASE(sender_that_starts_its_numbers_again_is_challenged)
{
	keyed_peer();
	EXPECT(accepts_path(1000000, HANDSHAKE));
	sim_run(SECONDS(2));
	EXPECT(!accepts_path(1, HANDSHAKE));
	EXPECT(accepts(response_to(GOT("up", CHALLENGE), 0, 2)));
	EXPECT(accepts_path(3, HANDSHAKE));
}

SIM_CASE_46(we_respond)
{
	struct sim_message *m;

	keyed_peer();
	sim_send("up.r", RSVP_MSG_CHALLENGE, "challenge 0000 010203040506 cafef00d 12345678");
	m = GOT("up", RESPONSE);
	EXPECT_EQ(m->data[1], 26);
	expect_signed(m);
	sim_expect(m, "challenge 0000 010203040506 cafef00d 12345678");
	sim_send("up.r", RSVP_MSG_CHALLENGE, "challenge 0000 000000000009 =1 =2");
	EXPECT_NOTHING("up");
	EXPECT_EQ(sim_router_info("r").nbrs, 0);

	m = sim_compose("up.r", RSVP_MSG_CHALLENGE, "challenge 0000 010203040506 =1 =2");
	for (u32 i = 0; i < 100; i++)
		sim_inject(m);
	sim_run(SIM_MOMENT);
	EXPECT_EQ(sim_drain("up", RSVP_MSG_RESPONSE), 32);
	EXPECT_EQ(SIM_STAT("r", LIMIT_REPLY_RATE), 68);
}

SIM_CASE_46(handshake_between_routers)
{
	for (u32 reduction = 0; reduction < 2; reduction++) {
		sim.link_config.refresh_reduction = reduction;
		sim_topology("a-b");
		add_key("a.b", 1);
		add_key("b.a", 1);
		KEY_SET("a.b", 1, handshake, true);
		KEY_SET("b.a", 1, handshake, true);
		signal_and_guard();
		EXPECT_EQ(SIM_STAT("a", RX_RESPONSE), 1);
		EXPECT_EQ(SIM_STAT("b", RX_RESPONSE), 1);
		sim_reset();
	}
}

SIM_CASE_46(bundle_parts_are_signed_and_fit_the_mtu)
{
	algo = RSVP_KEY_ALGO_HMAC_SHA256;
	keyed_pair();
	sim_lsps("a", 2000, "b", "b.a");
	sim_run(SECONDS(5));
	EXPECT_EQ(sim_lsps_up("a"), 2000);
	EXPECT(SIM_STAT("b", RX_BUNDLE) > 100);
	EXPECT(SIM_STAT("b", RX_SREFRESH));
	EXPECT_EQ(key_info("b.a", 1).verified_messages, sim_nbr_info("b.a", "a.b").rx_messages);
	EXPECT_EQ(refusals("a") + refusals("b") + sim.fragmented, 0);
}

SIM_CASE(rollover_by_lifetime_drops_nothing)
{
	static const char * const ends[] = { "a.b", "b.a" };

	keyed_pair();
	signal_and_guard();
	for (u32 i = 0; i < 2; i++) {
		struct rsvp_key_config next = key_config(ends[i], 2);
		u64 change = wall_clock() + SECONDS(10 + 2 * i);

		next.algo = RSVP_KEY_ALGO_HMAC_SHA256;
		next.handshake = true;
		next.send.start = change;
		next.accept.start = change - SECONDS(5);
		EXPECT_EQ(try_add(ends[i], &next, "next"), 0);
		KEY_SET(ends[i], 1, send.end, change);
		KEY_SET(ends[i], 1, accept.end, change + SECONDS(5));
	}
	sim_run(SECONDS(9));
	EXPECT(key_info("a.b", 1).sending && key_info("a.b", 2).accepting);
	EXPECT_EQ(key_info("a.b", 2).signed_messages, 0);
	sim_run(SECONDS(20));
	EXPECT(!key_info("a.b", 1).sending && !key_info("a.b", 1).accepting);
	EXPECT(key_info("b.a", 2).verified_messages > 100);
	EXPECT_EQ(refusals("a") + refusals("b"), 0);
}

SIM_CASE(rollover_by_hand_drops_nothing)
{
	keyed_pair();
	signal_and_guard();
	add_key("a.b", 2);
	sim_run(SECONDS(5));
	add_key("b.a", 2);
	sim_run(SECONDS(5));
	KEY_SET("a.b", 1, send.end, wall_clock());
	KEY_SET("b.a", 1, send.end, wall_clock());
	sim_run(SECONDS(5));
	rsvp_key_del(sim_node("a")->r, key_of("a.b", 1));
	rsvp_key_del(sim_node("b")->r, key_of("b.a", 1));
	sim_run(SECONDS(5));
	EXPECT_EQ(refusals("a") + refusals("b"), 0);
}

SIM_CASE(last_key_outlives_its_end)
{
	keyed_peer();
	KEY_SET("r.up", KEY_ID, send.end, wall_clock());
	KEY_SET("r.up", KEY_ID, accept.end, wall_clock());
	EXPECT(accepts_path(1, 0));
	expect_signed(GOT("up", RESV));
	EXPECT(key_info("r.up", KEY_ID).expired);
	EXPECT_EQ(SIM_STAT("r", LAST_KEY_EXPIRED), 1);
	add_key("r.up", 2);
	EXPECT(!accepts_path(2, 0));
	EXPECT(!key_info("r.up", KEY_ID).expired);
}

SIM_CASE(future_key_admits_nobody)
{
	keyed_peer();
	KEY_SET("r.up", KEY_ID, accept.start, wall_clock() + SECONDS(5));
	EXPECT(!accepts(sim_compose("up.r", RSVP_MSG_PATH, PATH)));
	EXPECT(!accepts_path(1, 0));
	sim_run(SECONDS(5));
	EXPECT(accepts_path(2, 0));
}

SIM_CASE(numbers_stay_valid_across_a_reload)
{
	keyed_pair();
	sim_lsps("a", 500, "b", "b.a");
	sim_run(SECONDS(1));
	sim_stop(sim_node("a"));
	SIM_UNTIL(!sim_senders("b"), SIM_MOMENT);
	sim_boot(sim_node("a"));
	add_key("a.b", 1);
	signal_and_guard();
	EXPECT_EQ(refusals("b"), 0);
}

SIM_CASE_46(key_for_one_neighbor)
{
	struct rsvp_key_config config;

	reducing_peers();
	add_key("r.up", 2);
	config = key_config("r.up", KEY_ID);
	config.name.nbr = sim_addr("up.r");
	EXPECT_EQ(try_add("r.up", &config, SECRET), 0);
	EXPECT(!accepts(sign(RSVP_MSG_PATH, PATH "| hop @up =0", 1, 0)));
	EXPECT(accepts_path(2, 0));
	expect_signed(GOT("up", RESV));

	rsvp_key_del(sim_node("r")->r, key_of("r.up", 2));
	EXPECT(accepts(sim_compose("up.r", RSVP_MSG_PATH, PATH "| hop @up =0")));
	EXPECT(!accepts(sim_compose("up.r", RSVP_MSG_PATH, PATH)));
}

SIM_CASE(stranger_cannot_ack_for_a_keyed_neighbor)
{
	struct rsvp_key_config config;
	struct sim_message *resv, *ack;

	reducing_peers();
	config = key_config("r.up", KEY_ID);
	config.name.nbr = sim_addr("up.r");
	EXPECT_EQ(try_add("r.up", &config, SECRET), 0);
	EXPECT(accepts(sign(RSVP_MSG_PATH, PATH "|" TO_R ID(5), 1, 0)));
	resv = GOT("up", RESV);
	ack = sim_compose("up.r", RSVP_MSG_ACK, "ack =%u =%u", epoch_of(resv), id_of(resv));
	ack->packet.src = sim_addr("up");
	EXPECT(accepts(ack));
	EXPECT_EQ(sim_nbr_info("r.up", "up.r").in_flight, 1);
}

SIM_CASE(keys_go_with_their_link_after_its_tears)
{
	unsigned long cursor = 0;

	keyed_pair();
	sim_lsp("a", "t1", "b", "b.a");
	sim_await_path("a", "t1", "a b", SECONDS(1));
	sim_disable(sim_iface("a.b"));
	EXPECT(!rsvp_key_next(sim_node("a")->r, &cursor));
	SIM_UNTIL(!sim_senders("b"), SIM_MOMENT);
	EXPECT_EQ(refusals("b"), 0);
}

SIM_CASE(any_one_allocation_may_fail)
{
	u64 failures;
	u32 nth = 0;

	do {
		struct rsvp_key_config config;

		sim.link_config.hello_node_id = true;
		sim_topology("a-b");
		sim_lsp("a", "t1", "b", "b.a");
		add_key("a.b", 1);
		config = key_config("b.a", 1);
		config.handshake = true;
		failures = shim_heap.failures;
		shim_fail_nth(++nth);
		if (try_add("b.a", &config, SECRET))
			EXPECT_EQ(try_add("b.a", &config, SECRET), 0);
		sim_await_path("a", "t1", "a b", MINUTES(1));
		failures = shim_heap.failures - failures;
		shim_heap.fail_at = 0;
		sim_reset();
	} while (failures);
	EXPECT(nth > 20);
}

SIM_CASE(bad_keys_are_refused)
{
	struct rsvp_key_config good, bad;

	keyed_peer();
	good = key_config("r.up", KEY_ID);
	EXPECT_EQ(try_add("r.up", &good, SECRET), -EEXIST);
	bad = good;
	bad.algo = RSVP_KEY_ALGO_HMAC_SHA1;
	EXPECT_EQ(try_set("r.up", &bad, NULL), -EINVAL);
	bad = good;
	bad.window = 1025;
	EXPECT_EQ(try_set("r.up", &bad, NULL), -ERANGE);
	bad = good;
	bad.send = (struct rsvp_key_lifetime){ 10, 10 };
	EXPECT_EQ(try_set("r.up", &bad, NULL), -EINVAL);
	EXPECT_EQ(try_set("r.up", &good, ""), -EINVAL);
	bad = key_config("r.up", 1ULL << 48);
	EXPECT_EQ(try_add("r.up", &bad, SECRET), -ERANGE);
	bad.name = (struct rsvp_key_name){ .ifindex = 999 };
	EXPECT_EQ(try_add("r.up", &bad, SECRET), -ENODEV);
	for (u32 id = 1; id < 256; id++)
		add_key("r.up", id);
	bad = key_config("r.up", 256);
	EXPECT_EQ(try_add("r.up", &bad, SECRET), -ENOSPC);
	EXPECT(accepts_path(1, 0));
}
