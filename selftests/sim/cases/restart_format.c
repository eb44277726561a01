// SPDX-License-Identifier: GPL-2.0
/*
 * Records in format 1, as a running router may hold them at any upgrade. They
 * are never to be changed: a later format gets copies of its own.
 */
#include "hop.h"
#include "internal.h"
#include "proto/gmpls/lsp.h"
#include "proto/head/lsp.h"
#include "proto/label.h"
#include "proto/restart/api.h"
#include "proto/restart/kept.h"

/* In "*up-r-*down" the ids are 10.255.0.1 to 3, and r's links have the indices 2 and 3. */

static const u32 router_record[] = {
	0x001c0001, 0x00000021, 0x00000022, 0x00000023, 0x000186b0, 0x7e000000, 0x00000025,
};

/* down, of instance 20, which restarts within a minute. */
static const u32 nbr_record[] = {
	0x00140002, 0x00000014, 0x00000015, 0x0000ea60, 0x00000000, 0x000c0301, 0x0a000202,
	0x00000003,
};

/* From up to down at 1 Mbit/s, swapping 100000 for 500. */
static const u32 transit_record[] = {
	0x003c0003, 0x00000001, 0x00000000, 0x00000000, 0x00000000, 0x000f4240, 0x00000000,
	0x00000002, 0x00000000, 0x00000003, 0x00000000, 0x00000000, 0x00000000, 0x00000000,
	0x00000000, 0x00100107, 0x0aff0003, 0x00000001, 0x0aff0001, 0x000c0b07, 0x0aff0001,
	0x00000001, 0x000c0301, 0x0a000202, 0x00000000, 0x00081001, 0x000186a0, 0x00082201,
	0x000001f4, 0x00040000, 0x00240c02, 0x00000007, 0x01000006, 0x7f000005, 0x47f42400,
	0x447a0000, 0x7f800000, 0x00000014, 0x000005dc,
};

/* The sender of r's own LSP "t", with tunnel id 5 and LSP id 9, pushing 600. */
static const u32 ingress_record[] = {
	0x003c0003, 0x00000000, 0x00000000, 0x00000000, 0x00000000, 0x00000000, 0x00000000,
	0x00000000, 0x00000000, 0x00000003, 0x00000000, 0x00000000, 0x00000000, 0x00000000,
	0x00000000, 0x00100107, 0x0aff0003, 0x00000005, 0x0aff0002, 0x000c0b07, 0x0aff0002,
	0x00000009, 0x000c0301, 0x0a000202, 0x00000000, 0x00082201, 0x00000258, 0x00040000,
	0x00240c02, 0x00000007, 0x01000006, 0x7f000005, 0x00000000, 0x447a0000, 0x00000000,
	0x00000014, 0x0000ffff, 0x00081301, 0x00000800, 0x00300d02, 0x0000000a, 0x01000008,
	0x04000001, 0x00000000, 0x06000001, 0x7f800000, 0x08000001, 0x00000000, 0x0a000001,
	0x0000ffff, 0x05000000, 0x00041501,
};

static const u32 lsp_record[] = {
	0x00240004, 0x00000005, 0x00000000, 0x00000001, 0x00000000, 0x00000000, 0x00000000,
	0x00000000, 0x00000000, 0x00100107, 0x0aff0003, 0x00000005, 0x0aff0002, 0x000c0b07,
	0x0aff0002, 0x00000009, 0x00080000, 0x74000000,
};

/* A two-way circuit, in which the numbers differ so that none can take another's place. */
static const u32 circuit_record[] = {
	0x003c0003, 0x00000001, 0x00000001, 0x00000001, 0x00000002, 0x540be400, 0x00000031,
	0x00000032, 0x00000033, 0x00000034, 0x00000035, 0x00000036, 0x00000037, 0x00000038,
	0x00000039, 0x00100107, 0x0aff0003, 0x00000002, 0x0aff0001, 0x000c0b07, 0x0aff0001,
	0x00000003, 0x000c0301, 0x0a000202, 0x00000000, 0x00081002, 0x00000041, 0x00082202,
	0x00000042, 0x00082302, 0x00000043, 0x00088102, 0x00000044, 0x00040000, 0x00240c02,
	0x00000007, 0x01000006, 0x7f000005, 0x47f42400, 0x447a0000, 0x7f800000, 0x00000014,
	0x000005dc,
};

static void load(const u32 *record, u32 count)
{
	__be32 words[128];

	for (u32 i = 0; i < count; i++)
		words[i] = htonl(record[i]);
	EXPECT_EQ(rsvp_restart_load(sim_node("r")->r, words, 4 * count), 0);
}

static void new_router(void)
{
	sim_topology("*up-r-*down");
	sim_graceful("r");
}

SIM_CASE(lsps_are_recovered_from_format_1)
{
	new_router();
	sim_lsp("r", "t", "down", NULL);
	load(router_record, ARRAY_SIZE(router_record));
	load(nbr_record, ARRAY_SIZE(nbr_record));
	load(transit_record, ARRAY_SIZE(transit_record));
	load(ingress_record, ARRAY_SIZE(ingress_record));
	load(lsp_record, ARRAY_SIZE(lsp_record));
	rsvp_restart_begin(sim_node("r")->r);
	sim_run(SIM_MOMENT);
	EXPECT_EQ(sim_router_info("r").restart.phase, RSVP_RESTART_PHASE_SYNCHRONIZING);

	sim_send("down.r", RSVP_MSG_HELLO, "hello =20 =%u; restart_cap =60000 =10000",
		 sim_nbr_info("r.down", "down.r").src_instance);
	sim_expect(GOT("down", PATH), "session @down =5 @r; sender @r =9; suggested/1 =600");
	send_resv("session @down =5 @r; " FLOWSPEC(0) "filter @r =9; label =600");
	EXPECT(sim_lsp_is_up("r", "t"));

	send_path("recovery =100000");
	sim_expect(GOT("down", PATH), SESSION SENDER "suggested/1 =500");
	send_resv();
	sim_expect(GOT("up", RESV), "label =100000");
	EXPECT_EQ(sim_router_info("r").restart.recovered, 2);
	EXPECT_EQ(sim_router_info("r").restart.phase, RSVP_RESTART_PHASE_NORMAL);
}

SIM_CASE(the_words_of_router_and_neighbour_keep_their_places)
{
	const struct rsvp_acquaintance *known;
	struct rsvp_router *r;
	unsigned long at = 0;

	new_router();
	r = sim_node("r")->r;
	load(router_record, ARRAY_SIZE(router_record));
	EXPECT_EQ(r->gmpls->last_connect_id, 0x21);
	EXPECT_EQ(r->heads->last_lsp_id, 0x22);
	EXPECT_EQ(r->heads->next_index, 0x23);
	EXPECT_EQ(rsvp_label_turn(r), 100016);
	EXPECT_EQ(r->transport.sequence, 0x7e00000000000025);

	load(nbr_record, ARRAY_SIZE(nbr_record));
	known = &rsvp_nbr_next(r, &at)->grace.before;
	EXPECT(known->instances[0] == 20 && known->instances[1] == 21 && !known->recovering);
	EXPECT_EQ(known->restart_time, 60000);
	rsvp_restart_begin(r);
}

SIM_CASE(the_words_of_a_sender_keep_their_places)
{
	const struct rsvp_kept *kept;

	new_router();
	load(circuit_record, ARRAY_SIZE(circuit_record));
	kept = rsvp_kept_next_circuit(sim_node("r")->r, NULL);
	EXPECT(kept && kept->role == RSVP_ROLE_TRANSIT && kept->generalized);
	EXPECT(kept->session.tunnel_id == 2 && kept->key.id == 3);
	EXPECT_ADDR(kept->next_hop, "down.r");
	EXPECT_EQ(kept->rate, MBIT(10000));
	EXPECT_EQ(kept->tail, 0x31);
	for (u32 way = 0; way < RSVP_WAYS; way++) {
		EXPECT_EQ(kept->ways[way].ifindex_in, 0x32 + way);
		EXPECT_EQ(kept->ways[way].ifindex_out, 0x34 + way);
		EXPECT_EQ(kept->ways[way].connect_id, 0x36 + way);
		EXPECT_EQ(rsvp_kept_label(kept->ways[way].label_in), 0x41 + 2 * way);
		EXPECT_EQ(rsvp_kept_label(kept->ways[way].label_out), 0x42 + 2 * way);
	}
	EXPECT(kept->part_memo == 0x38 && kept->meet_memo == 0x39);
	rsvp_restart_begin(sim_node("r")->r);
}
