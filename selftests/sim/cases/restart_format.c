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
#define TSPEC_HEAD	"00240c02 00000007 01000006 7f000005 "
#define TRAFFIC		TSPEC_HEAD "47f42400 447a0000 7f800000 00000014 000005dc "

static const char router_record[] =
	"001c0001 00000021 00000022 00000023 000186b0 7e000000 00000025";

/* down, of instance 20, which restarts within a minute. */
static const char nbr_record[] =
	"00140002 00000014 00000015 0000ea60 00000000 000c0301 0a000202 00000003";

/* From up to down at 1 Mbit/s, swapping 100000 for 500. */
static const char transit_record[] =
	"003c0003 00000001 00000000 00000000 00000000 000f4240 00000000 00000002 "
	"00000000 00000003 00000000 00000000 00000000 00000000 00000000 "
	"00100107 0aff0003 00000001 0aff0001 000c0b07 0aff0001 00000001 "
	"000c0301 0a000202 00000000 00081001 000186a0 00082201 000001f4 00040000 " TRAFFIC;

/* The sender of r's own LSP "t", with tunnel id 5 and LSP id 9, pushing 600. */
static const char ingress_record[] =
	"003c0003 00000000 00000000 00000000 00000000 00000000 00000000 00000000 "
	"00000000 00000003 00000000 00000000 00000000 00000000 00000000 "
	"00100107 0aff0003 00000005 0aff0002 000c0b07 0aff0002 00000009 "
	"000c0301 0a000202 00000000 00082201 00000258 00040000 "
	TSPEC_HEAD "00000000 447a0000 00000000 00000014 0000ffff 00081301 00000800 "
	"00300d02 0000000a 01000008 04000001 00000000 06000001 7f800000 08000001 "
	"00000000 0a000001 0000ffff 05000000 00041501";

static const char lsp_record[] =
	"00240004 00000005 00000000 00000001 00000000 00000000 00000000 00000000 00000000 "
	"00100107 0aff0003 00000005 0aff0002 000c0b07 0aff0002 00000009 00080000 74000000";

/* A two-way circuit, in which the numbers differ so that none can take another's place. */
static const char circuit_record[] =
	"003c0003 00000001 00000001 00000001 00000002 540be400 00000031 00000032 "
	"00000033 00000034 00000035 00000036 00000037 00000038 00000039 "
	"00100107 0aff0003 00000002 0aff0001 000c0b07 0aff0001 00000003 "
	"000c0301 0a000202 00000000 00081002 00000041 00082202 00000042 "
	"00082302 00000043 00088102 00000044 00040000 " TRAFFIC;

static void load(const char *text)
{
	__be32 words[128];
	u32 count = 0;

	sim_for_each_word(word, text, " ")
		words[count++] = htonl(strtoul(word, NULL, 16));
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
	load(router_record);
	load(nbr_record);
	load(transit_record);
	load(ingress_record);
	load(lsp_record);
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
	load(router_record);
	EXPECT_EQ(r->gmpls->last_connect_id, 0x21);
	EXPECT_EQ(r->heads->last_lsp_id, 0x22);
	EXPECT_EQ(r->heads->next_index, 0x23);
	EXPECT_EQ(rsvp_label_turn(r), 100016);
	EXPECT_EQ(r->transport.sequence, 0x7e00000000000025);

	load(nbr_record);
	known = &rsvp_nbr_next(r, &at)->grace.before;
	EXPECT(known->instances[0] == 20 && known->instances[1] == 21 && !known->recovering);
	EXPECT_EQ(known->restart_time, 60000);
	rsvp_restart_begin(r);
}

SIM_CASE(the_words_of_a_sender_keep_their_places)
{
	const struct rsvp_kept *kept;

	new_router();
	load(circuit_record);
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
