// SPDX-License-Identifier: GPL-2.0
/* Naming a data link apart from its signalling (RFC 3473 8 and 10, RFC 3477, RFC 4201). */
#include "optics.h"

/* The TLVs of RFC 3471 9.1.1, and the subobject of RFC 3477 4, for sim_fibres(). */
#define UP_ID		"0aff0001"
#define R_ID		"0aff0002"
#define DOWN_ID		"0aff0003"
#define INDEX(router, id)	" 0003000c " router " 000000" #id " "
#define DOWNSTREAM(router, id)	" 0004000c " router " 000000" #id " "
#define UPSTREAM(router, id)	" 0005000c " router " 000000" #id " "
#define UNNUMBERED(router, id)	" 040c0000 " router " 000000" #id " "

#define IF_ID_CTYPE	BY_FAMILY(3, 4)
#define FIBRE		BY_FAMILY("@192.0.2.", "@2001:db8:aaaa::")
#define ADDRESS_TLV	BY_FAMILY("00010008 @192.0.2.", "00020014 @2001:db8:aaaa::")

#define FROM_UU		INDEX(UP_ID, 12)
#define TO_UD		INDEX(R_ID, 23)
#define OVER_UD		"ero" UNNUMBERED(R_ID, 21) UNNUMBERED(DOWN_ID, 32) ";"
#define OVER_BD		"ero" UNNUMBERED(R_ID, b1) UNNUMBERED(DOWN_ID, 3b) ";"

#define path_over(tlvs, edits)	send_path("hop/%d @up.r =7" tlvs ";" edits, IF_ID_CTYPE)
#define resv_over(tlvs, edits)	send_resv("hop/%d @down.r =3" tlvs ";" edits, IF_ID_CTYPE)
#define EXPECT_IF_ID(m, class, body) sim_expect(m, class "/%d " body, IF_ID_CTYPE)

static void fibre_peers(u8 switching)
{
	plain_peers();
	sim_fibres();
	sim_optics(switching);
}

static void unnumbered_circuit(void)
{
	fibre_peers(RSVP_SWITCH_LSC);
	path_over(FROM_UU, LAMBDA OVER_UD "upstream =1");
	resv_over(TO_UD, LABEL("=2"));
	EXPECT_WAY("r", 0, RSVP_FORWARD, 1, 2);
}

SIM_CASE_46(a_numbered_link_is_named_by_its_address)
{
	fibre_peers(RSVP_SWITCH_PSC1);
	send_path("hop/%d @up.r =7 %s1; ero %s2 %s6", IF_ID_CTYPE, ADDRESS_TLV, FIBRE, FIBRE);
	sim_expect(GOT("down", PATH), "hop/%d @r.down =5 %s5; ero %s6; rro %s5 @up.r", IF_ID_CTYPE,
		   ADDRESS_TLV, FIBRE, FIBRE);
	send_resv("hop/%d @down.r =5 %s5", IF_ID_CTYPE, ADDRESS_TLV);
	sim_expect(GOT("up", RESV), "hop/%d @r.up =7 %s1; rro %s2 =100000 @down.r =500",
		   IF_ID_CTYPE, ADDRESS_TLV, FIBRE);
	EXPECT_EQ(sim_sender("r", 0).ifindex_in, sim_iface("r.nu")->ifindex);
	EXPECT_EQ(sim_link_info("r.nd").reserved, MBIT(1));
	EXPECT_EQ(sim_link_info("r.down").reserved, 0);
}

SIM_CASE_46(an_unnumbered_link_is_named_by_router_and_id)
{
	unnumbered_circuit();
	EXPECT_IF_ID(GOT("down", PATH), "hop", "@r.down =7" TO_UD "; ero" UNNUMBERED(DOWN_ID, 32)
		     "; rro" UNNUMBERED(R_ID, 23) "@up.r");
	EXPECT_IF_ID(GOT("up", RESV), "hop", "@r.up =7" FROM_UU);
	EXPECT_EQ(sim_way("r", 0, RSVP_REVERSE).ifindex_out, sim_iface("r.uu")->ifindex);
}

SIM_CASE_46(unknown_tlvs_come_back_in_the_resv)
{
	fibre_peers(RSVP_SWITCH_LSC);
	path_over(" 00630006 cafe0000" FROM_UU, LAMBDA "session @r =1 @up; -ero");
	EXPECT_IF_ID(GOT("up", RESV), "hop", "@r.up =7 00630006 cafe0000" FROM_UU);
}

SIM_CASE_46(an_unknown_interface_is_named_in_the_error)
{
	fibre_peers(RSVP_SWITCH_LSC);
	path_over(INDEX(UP_ID, 13), LAMBDA OVER_UD);
	EXPECT_IF_ID(GOT("up", PATH_ERR), "error", "@r 00 18 0010" INDEX(UP_ID, 13));
	/* Neither is another neighbour's link, a missing component or half a name. */
	path_over(INDEX(DOWN_ID, 32), LAMBDA OVER_UD);
	EXPECT_IF_ID(GOT("up", PATH_ERR), "error", "@r 00 18 0010" INDEX(DOWN_ID, 32));
	path_over(INDEX(UP_ID, 1b) DOWNSTREAM(UP_ID, 13), LAMBDA OVER_BD);
	EXPECT_IF_ID(GOT("up", PATH_ERR), "error",
		     "@r 00 18 0010" INDEX(UP_ID, 1b) DOWNSTREAM(UP_ID, 13));
	path_over(UPSTREAM(UP_ID, 11), LAMBDA OVER_BD);
	EXPECT_IF_ID(GOT("up", PATH_ERR), "error", "@r 00 18 0010" UPSTREAM(UP_ID, 11));
	EXPECT(sim_is_empty());
}

SIM_CASE_46(the_hop_must_agree_with_the_ero)
{
	fibre_peers(RSVP_SWITCH_LSC);
	path_over(FROM_UU, LAMBDA OVER_BD);
	EXPECT_PATH_ERR("00 18 0001");
}

/* RFC 3477 4.2: an interface with addresses of its own has no such id. */
SIM_CASE_46(an_unnumbered_hop_must_name_a_te_link)
{
	fibre_peers(RSVP_SWITCH_LSC);
	EXPECT_REFUSED(LAMBDA "ero" UNNUMBERED(R_ID, 02) "@down.r", "00 18 0004");
	EXPECT_REFUSED(LAMBDA "ero @r.up" UNNUMBERED(R_ID, 03) "@down.r", "00 18 0002");
}

SIM_CASE_46(a_bundle_may_have_a_component_for_each_direction)
{
	fibre_peers(RSVP_SWITCH_LSC);
	path_over(INDEX(UP_ID, 1b) DOWNSTREAM(UP_ID, 11) UPSTREAM(UP_ID, 12),
		  LAMBDA OVER_BD "upstream =1");
	EXPECT_IF_ID(GOT("down", PATH), "hop",
		     "@r.down =10" INDEX(R_ID, b3) DOWNSTREAM(R_ID, 01) UPSTREAM(R_ID, 01));
	resv_over(INDEX(R_ID, b3) DOWNSTREAM(R_ID, 01) UPSTREAM(R_ID, 01), LABEL("=1"));
	EXPECT_IF_ID(GOT("up", RESV), "hop",
		     "@r.up =7" INDEX(UP_ID, 1b) DOWNSTREAM(UP_ID, 11) UPSTREAM(UP_ID, 12));
	EXPECT_EQ(sim_link_info("r.bu1").channels_in, 1);
	EXPECT_EQ(sim_link_info("r.bu1").channels_out, 0);
	EXPECT_EQ(sim_link_info("r.bu2").channels_out, 1);
	EXPECT_EQ(sim_link_info("r.bu2").reserved, MBIT(1));

	sim_carrier(sim_net("r.bu2"), false);
	EXPECT_IF_ID(GOT("up", PATH_ERR), "error",
		     "@r 04 18 0005" INDEX(R_ID, b1) DOWNSTREAM(R_ID, 02));
}

SIM_CASE_46(the_head_end_takes_the_next_component_when_one_is_full)
{
	struct rsvp_hop_config hop = { .prefix_len = 32, .unnumbered = true, .if_id = 0x3b };
	struct rsvp_lsp_config *config;

	fibre_peers(RSVP_SWITCH_LSC);
	sim_channels("r.bd1", "1");
	hop.addr = sim_addr("10.255.0.3");
	config = sim_circuit("p", "down", false);
	config->hops = &hop;
	config->n_hops = 1;
	sim_lsp_add("r", config);
	EXPECT_IF_ID(GOT("down", PATH), "hop", "@r.down =10" INDEX(R_ID, b3) DOWNSTREAM(R_ID, 01));
	strcpy(config->name, "q");
	sim_lsp_add("r", config);
	EXPECT_IF_ID(GOT("down", PATH), "hop", "@r.down =11" INDEX(R_ID, b3) DOWNSTREAM(R_ID, 02));

	send_path_err("session @down =%u @r; sender @r =1; error/%d @down 00 18 000b"
		      INDEX(DOWN_ID, 45), sim_lsp_info("r", "p").tunnel_id, IF_ID_CTYPE);
	EXPECT_EQ(sim_await_error("r", "p", 24, 11).link_id, 0x45);
}

SIM_CASE_46(a_data_link_fails_while_its_control_channel_lives)
{
	unnumbered_circuit();
	sim_carrier(sim_net("r.ud"), false);
	EXPECT_IF_ID(GOT("up", PATH_ERR), "error", "@r 04 18 0005" TO_UD);
	EXPECT_IF_ID(GOT("down", PATH_TEAR), "hop", "@r.down =7" TO_UD);
	EXPECT(sim_is_empty());

	path_over(FROM_UU, LAMBDA OVER_UD);
	EXPECT_IF_ID(GOT("up", PATH_ERR), "error", "@r 00 18 0005" TO_UD);
}

SIM_CASE_46(a_te_link_keeps_its_ends_under_an_lsp_but_can_be_deleted)
{
	struct rsvp_link_config config;

	unnumbered_circuit();
	config = sim_iface("r.uu")->config;
	config.ends.remote_id++;
	EXPECT_EQ(sim_link_try(sim_iface("r.uu"), &config), -EBUSY);
	sim_disable(sim_iface("r.uu"));
	GOT("up", PATH_ERR);
	GOT("down", PATH_TEAR);
	EXPECT(sim_is_empty());
}

SIM_CASE_46(errors_keep_their_tlvs_on_the_way)
{
#define TLVS " 00010008 c0000209" INDEX(DOWN_ID, 45) DOWNSTREAM(DOWN_ID, 01) UPSTREAM(DOWN_ID, 02)
	unnumbered_circuit();
	send_path_err("error/%d @down 00 18 0005" TLVS, IF_ID_CTYPE);
	EXPECT_IF_ID(GOT("up", PATH_ERR), "error", "@down 00 18 0005" TLVS);
	send_resv_err("hop/%d @up.r =7" FROM_UU "; error/%d @up 00 01 0002" FROM_UU, IF_ID_CTYPE,
		      IF_ID_CTYPE);
	EXPECT_IF_ID(GOT("down", RESV_ERR), "error", "@up 00 01 0002" FROM_UU);
}

SIM_CASE_46(only_the_links_own_controller_is_heard)
{
	unnumbered_circuit();
	sim_send("up.r", RSVP_MSG_PATH_ERR, PATH_ERR "| error @up 04 18 0005");
	sim_send("down.r", RSVP_MSG_PATH_TEAR, PATH_TEAR "| hop/%d @down.r =7" FROM_UU,
		 IF_ID_CTYPE);
	EXPECT_EQ(SIM_STAT("r", DROP_WRONG_HOP), 2);
	EXPECT_EQ(sim_sender("r", 0).state, RSVP_STATE_UP);
}

SIM_CASE_46(a_generalized_path_has_its_order_and_goes_to_the_neighbor)
{
	struct sim_message *sent[2];

	optical_peers(true);
	send_path("^upstream =1; ^suggested =1; ^label_set" ONLY "=1; ^protection =2;"
		  "request/4 08 96 0021");
	send_path_tear();
	sent[0] = GOT("down", PATH);
	sent[1] = GOT("down", PATH_TEAR);
	EXPECT_STR(sim_classes(sent[0]), "1 3 5 20 19 37 36 207 11 12 13 21 129 35");
	for (u32 i = 0; i < ARRAY_SIZE(sent); i++) {
		EXPECT_ADDR(sent[i]->packet.dst, "down.r");
		EXPECT(!sent[i]->packet.router_alert);
	}
}
