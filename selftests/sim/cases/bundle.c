// SPDX-License-Identifier: GPL-2.0
/* Bundle messages (RFC 2961 3). */
#include "hop.h"

static u8 bundle[RSVP_MAX_LEN] __aligned(4) = { 0x11, RSVP_MSG_BUNDLE, 0, 0, 255 };
static u32 bundle_len = 8;

static u8 *pack(const struct sim_message *m)
{
	bundle_len += m->packet.len;
	bundle[6] = bundle_len >> 8;
	bundle[7] = bundle_len;
	return memcpy(bundle + bundle_len - m->packet.len, m->data, m->packet.len);
}

static u8 *pack_path(u32 n)
{
	return pack(sim_compose("up.r", RSVP_MSG_PATH,
				PATH "| capable; ^id 01 000007 =%u; session @down =%u @up", n, n));
}

/* Its own checksum stays zero, which is legal. */
static void send_bundle(void)
{
	sim_inject(sim_raw("up.r", bundle, bundle_len));
	sim_run(SIM_MOMENT);
	bundle_len = 8;
}

static void down_is_capable(void)
{
	sim_send("down.r", RSVP_MSG_ACK, "capable;" ACK_OF(1));
}

SIM_CASE_46(large_bundle_is_taken_apart_s6)
{
	reducing_peers();
	for (u32 i = 1; i <= 30; i++)
		pack_path(i);
	EXPECT(bundle_len > 4096);
	send_bundle();
	EXPECT_EQ(sim_senders("r"), 30);
	sim_expect(GOT("up", ACK), ACK_OF(1) ACK_OF(2) ACK_OF(30));
	EXPECT_EQ(SIM_STAT("r", RX_BUNDLE), 1);
	EXPECT_EQ(SIM_STAT("r", RX_PATH), 30);
	/* Nothing has shown that down takes Bundles. */
	EXPECT_NO("down", BUNDLE);
	EXPECT_EQ(sim_drain("down", RSVP_MSG_PATH), 30);
}

SIM_CASE(bad_part_spoils_only_itself)
{
	reducing_peers();
	pack_path(1);
	pack_path(2)[30] ^= 1;
	pack_path(3);
	send_bundle();
	EXPECT_EQ(sim_senders("r"), 2);
	EXPECT_EQ(SIM_STAT("r", DROP_CHECKSUM), 1);
	EXPECT_EQ(SIM_STAT("r", TX_ACKS), 2);
}

SIM_CASE(empty_or_nested_bundle_is_dropped)
{
	struct sim_message *inner;

	reducing_peers();
	bundle[7] = 8;
	send_bundle();
	pack_path(1);
	inner = sim_raw("up.r", bundle, bundle_len);
	bundle_len = 8;
	pack(inner);
	send_bundle();
	EXPECT_EQ(SIM_STAT("r", DROP_MALFORMED), 2);
	EXPECT_EQ(sim_router_info("r").nbrs, 0);
}

SIM_CASE_46(burst_fills_bundles_to_the_mtu)
{
	u32 room = sim.v6 ? 1460 : 1480, path_len;
	struct sim_message *m;

	reducing_peers();
	down_is_capable();
	for (u32 i = 1; i <= 30; i++)
		pack_path(i);
	send_bundle();
	path_len = GOT("down", PATH)->packet.len;
	m = GOT("down", BUNDLE);
	EXPECT_RANGE(m->packet.len, room - path_len + 1, room);
	EXPECT_ADDR(m->packet.src, "r.down");
	EXPECT_ADDR(m->packet.dst, "down.r");
	EXPECT(!m->packet.router_alert);
	EXPECT_EQ(sim_drain("down", RSVP_MSG_PATH), 29);
	EXPECT_EQ(sim.fragmented, 0);
}

SIM_CASE(lone_trigger_leaves_at_once_and_bare)
{
	struct sim_message *m;
	u64 start;

	reducing_peers();
	down_is_capable();
	start = sim.now;
	send_path();
	m = GOT("down", PATH);
	EXPECT_EQ(m->arrival.when - start, 2 * sim_net("r.up")->delay);
	EXPECT(m->packet.router_alert);
	EXPECT_NO("down", BUNDLE);
}

SIM_CASE(bundling_can_be_switched_off)
{
	sim.link_config.bundle = false;
	reducing_peers();
	down_is_capable();
	pack_path(1);
	pack_path(2);
	send_bundle();
	EXPECT_EQ(sim_drain("down", RSVP_MSG_PATH), 2);
	EXPECT_NO("down", BUNDLE);
}
