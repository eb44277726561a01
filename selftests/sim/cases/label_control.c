// SPDX-License-Identifier: GPL-2.0
/* Labels in explicit and recorded routes (RFC 3473 5). */
#include "optics.h"

/* Subobjects, by RFC 3473 5.1: type, length, the U bit, C-Type and one word. */
#define DOWN(n)	" 03 08 00 02 0000000" #n " "
#define UP(n)	" 03 08 80 02 0000000" #n " "
#define BOTH_WAYS LAMBDA "upstream =1;"

SIM_CASE_46(ero_labels_become_a_label_set_and_an_upstream_label)
{
	static const char * const routes[] = {
		"@r.up @r.down" DOWN(3) UP(5) "@down.r", "@r.up @down.r" UP(5) DOWN(3),
	};

	optical_peers(true);
	for (u32 i = 0; i < ARRAY_SIZE(routes); i++) {
		send_path(BOTH_WAYS "ero %s @down", routes[i]);
		sim_expect(GOT("down", PATH),
			   "ero @down.r @down; label_set" ONLY "=3; upstream =5");
		send_resv(LABEL("=4"));
		EXPECT_RESV_ERR("00 18 0006");
		send_resv(LABEL("=3"));
		EXPECT_WAY("r", 0, RSVP_REVERSE, 5, 1);
		start_over();
	}
}

SIM_CASE_46(labels_of_later_links_are_passed_on)
{
	optical_peers(true);
	send_path(LAMBDA "ero @r.up @down.r @down" DOWN(3));
	sim_expect(GOT("down", PATH), "ero @down.r @down" DOWN(3) "; label_set" RANGE "=1 =8");
}

SIM_CASE_46(a_label_must_follow_an_outgoing_link)
{
	optical_peers(true);
	EXPECT_REFUSED(LAMBDA "ero @r.up" DOWN(3) "@down.r", "00 18 0001");
	EXPECT_REFUSED(LAMBDA "ero @r.up @r" DOWN(3) "@down.r", "00 18 0001");
	EXPECT_REFUSED(LAMBDA "session @r =1 @up; ero @r.up" DOWN(3), "00 18 0001");
}

SIM_CASE_46(a_label_must_not_follow_a_loose_hop)
{
	optical_peers(true);
	EXPECT_REFUSED(LAMBDA "ero @r.up loose @down.r" DOWN(3), "00 18 0001");
	EXPECT_REFUSED(LAMBDA "ero @r.up loose @r.down" DOWN(3) "@down.r", "00 18 0001");
}

SIM_CASE_46(an_upstream_label_needs_a_bidirectional_lsp)
{
	optical_peers(true);
	EXPECT_REFUSED(LAMBDA "ero @r.up @down.r" UP(3), "00 18 0001");
}

SIM_CASE_46(two_labels_must_not_have_the_same_direction)
{
	optical_peers(true);
	EXPECT_REFUSED(BOTH_WAYS "ero @r.up @down.r" DOWN(3) DOWN(4), "00 18 0001");
	EXPECT_REFUSED(BOTH_WAYS "ero @r.up @down.r" UP(3) DOWN(3) UP(4), "00 18 0001");
}

SIM_CASE_46(a_label_must_not_come_first)
{
	optical_peers(true);
	EXPECT_REFUSED(LAMBDA "ero" DOWN(3) "@r.up @down.r", "00 18 0002");
}

SIM_CASE_46(a_named_label_must_be_available)
{
	optical_peers(true);
	EXPECT_REFUSED(BOTH_WAYS "ero @r.up @down.r" UP(9), "00 18 0001");
	EXPECT_REFUSED(BOTH_WAYS "ero @r.up @down.r" DOWN(9), "00 18 000b");
	sim_optics(RSVP_SWITCH_PSC1);
	EXPECT_REFUSED(PSC "upstream =700; ero @r.up @down.r 03088002 00000020", "00 18 0001");
	EXPECT_REFUSED(PSC "ero @r.up @down.r" DOWN(7), "00 18 0001");
}

SIM_CASE_46(the_head_end_names_packet_labels_for_each_link)
{
	struct rsvp_hop_config hops[2];
	struct rsvp_lsp_config *config;

	sim_topology("a-b-c");
	sim_tail_add("c", "back", "a", "", 0);
	config = sim_lsp_config("t", "c", "b.a c.b");
	for (u32 i = 0; i < 2; i++) {
		hops[i] = config->hops[i];
		hops[i].has_label = true;
		hops[i].label = 200000 + i;
		hops[i].has_upstream_label = true;
		hops[i].upstream_label = 300000 + i;
	}
	config->hops = hops;
	config->gmpls.bidirectional = true;
	sim_lsp_add("a", config);
	sim_await_path("a", "t", "a b c", SECONDS(1));
	for (u32 i = 0; i < 2; i++) {
		EXPECT_EQ(sim_trace("a", "t")->label[i], 200000 + i);
		EXPECT_EQ(sim_trace_back("c", "back")->label[i], 300001 - i);
	}
}

SIM_CASE_46(the_rro_has_the_labels_of_both_directions)
{
	optical_peers(true);
	send_path(BOTH_WAYS "label_set" ONLY "=6");
	send_resv("label/2 =2; rro @down.r" DOWN(2) UP(1));
	sim_expect(GOT("up", RESV), "rro @r.up" DOWN(6) UP(1) "@down.r" DOWN(2) UP(1));

	/* Packet labels are global. */
	sim_optics(RSVP_SWITCH_PSC1);
	send_path(TO_R PSC "upstream =16");
	sim_expect(GOT("up", RESV), "rro @r.up 03080102 00000003 03088102 00000010");
}
