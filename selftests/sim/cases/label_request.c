// SPDX-License-Identifier: GPL-2.0
/* What a generalized Path asks of the links (RFC 3473 2.1 to 2.3 and 6, RFC 4606 2). */
#include "optics.h"

#define PEAK(class, service, rate, peak) \
	class " 00000007 " service "000006 7f000005 ~" #rate " ~1000 ~" #peak " =20 =1500;"

/* RFC 4606 2.1: a VC-4 in two virtual components, and a VC-4-4c. */
#define VC4_2V	"06 00 0000 0002 0001 =0 =0;"
#define VC4_4C	"06 01 0004 0000 0001 =0 =0;"

static void list_one(const char *iface, u8 *count, u16 *list, u16 value)
{
	*count = 1;
	*list = value;
	sim_link_apply(sim_iface(iface));
}

#define LINK_HAS(name, kind, value) \
	list_one(name, &sim_iface(name)->config.can.n_##kind, \
		 sim_iface(name)->config.can.kind, value)

SIM_CASE_46(a_generalized_packet_lsp_passes_through)
{
	plain_peers();
	send_path(PSC);
	sim_expect(GOT("down", PATH), PSC);
	send_resv(LABEL("=500"));
	sim_expect(GOT("up", RESV), "label/2 =100000");
	EXPECT_EQ(sim_label(sim_node("r"), 100000)->label, 500);
}

SIM_CASE_46(the_head_end_asks_for_what_is_configured)
{
	struct rsvp_lsp_config *config;

	optical_peers(true);
	LINK_HAS("r.down", encodings, RSVP_ENCODE_SDH);
	SIM_LINK_SET("r.down", can.protection, 0x10);
	config = sim_circuit("p", "down", false);
	config->gmpls.encoding = RSVP_ENCODE_SDH;
	config->gmpls.has_gpid = true;
	config->gmpls.gpid = 34;
	config->gmpls.link_protection = 0x18;
	sim_lsp_add("r", config);
	sim_expect(GOT("down", PATH), "request/4 05 96 0022; protection 00000018");

	sim_lsp_add("r", sim_circuit("q", "down", false));
	sim_await_error("r", "q", 24, 14);
}

SIM_CASE_46(an_encoding_must_suit_both_links)
{
	optical_peers(true);
	EXPECT_REFUSED("request/4 05 96 0021", "00 18 000e");
	EXPECT_REFUSED(TO_R "request/4 05 96 0021", "00 18 000e");
	LINK_HAS("r.up", encodings, RSVP_ENCODE_SDH);
	EXPECT_REFUSED("request/4 05 96 0021", "00 18 000e");
	LINK_HAS("r.down", encodings, RSVP_ENCODE_SDH);
	send_path("request/4 05 96 0021");
	sim_expect(GOT("down", PATH), "request/4 05 96 0021");
	EXPECT_EQ(SIM_STAT("r", REFUSED_LINK), 3);
}

SIM_CASE_46(a_switching_type_must_suit_both_links)
{
	optical_peers(true);
	EXPECT_REFUSED("request/4 08 c8 0021", "00 18 000c");
	EXPECT_REFUSED(TO_R "request/4 08 00 0021", "00 18 000c");
	LINK_HAS("r.down", encodings, RSVP_ENCODE_LAMBDA);
	LINK_HAS("r.down", switching, RSVP_SWITCH_FSC);
	EXPECT_REFUSED(LAMBDA, "00 18 000c");
}

SIM_CASE_46(only_the_egress_looks_at_the_gpid)
{
	optical_peers(true);
	LINK_HAS("r.up", gpids, 34);
	LINK_HAS("r.down", gpids, 34);
	EXPECT_REFUSED(TO_R LAMBDA, "00 18 000a");
	send_path(LAMBDA);
	GOT("down", PATH);
	send_path(TO_R "request/4 08 96 0022");
	GOT("up", RESV);
}

SIM_CASE_46(the_penultimate_hop_looks_at_the_gpid_if_it_must_pop)
{
	plain_peers();
	EXPECT_REFUSED(TO_R "request/4 01 01 0021", "00 18 000a");
	send_path("request/4 01 01 0021");
	send_resv(LABEL("=3"));
	EXPECT_RESV_ERR("00 18 0006");
	send_resv(LABEL("=500"));
	GOT("up", RESV);

	start_over();
	LINK_HAS("r.down", gpids, 0x86dd);
	send_path(PSC);
	send_resv(LABEL("=3"));
	EXPECT_RESV_ERR("00 18 0006");
}

SIM_CASE_46(plain_mpls_stays_plain_on_any_packet_link)
{
	plain_peers();
	establish();
	LINK_HAS("r.up", switching, 2);
	LINK_HAS("r.down", switching, 4);
	LINK_HAS("r.down", encodings, RSVP_ENCODE_ETHERNET);
	send_path(TSPEC(250000));
	EXPECT(GOT("down", PATH)->packet.router_alert);
	EXPECT_NO("up", RESV_TEAR);
	EXPECT_EQ(sim_sender("r", 0).state, RSVP_STATE_UP);

	start_over();
	LINK_HAS("r.down", switching, RSVP_SWITCH_LSC);
	EXPECT_REFUSED("", "00 18 000c");
}

SIM_CASE_46(bandwidth_is_the_peak_rate_unless_that_is_infinite)
{
	plain_peers();
	send_path(PSC PEAK("tspec", "01", 0, 1250000));
	sim_expect(GOT("down", PATH), PEAK("tspec", "01", 0, 1250000));
	send_resv(PEAK("flowspec", "05", 0, 1250000) LABEL("=500"));
	sim_expect(GOT("up", RESV), PEAK("flowspec", "05", 0, 1250000));
	EXPECT_EQ(sim_link_info("r.down").reserved, MBIT(10));

	start_over();
	send_path(PSC);
	send_resv(LABEL("=500"));
	EXPECT_EQ(sim_link_info("r.down").reserved, MBIT(1));

	start_over();
	SIM_LINK_SET("r.down", bandwidth, MBIT(5));
	SIM_LINK_SET("r.down", bandwidth_set, true);
	EXPECT_REFUSED(PSC PEAK("tspec", "01", 0, 1250000), "00 01 0002");
}

SIM_CASE_46(an_unacceptable_generalized_label_draws_a_resv_err)
{
	static const char * const labels[] = {
		"label/2 =9", "label/2 =1 =2", "label =1", "label/3 =1 =1 =1",
	};

	optical_peers(true);
	send_path(LAMBDA);
	for (u32 i = 0; i < ARRAY_SIZE(labels); i++) {
		send_resv("%s", labels[i]);
		EXPECT_RESV_ERR("00 18 0009");
	}
	EXPECT_NO("up", RESV);

	start_over();
	sim_optics(RSVP_SWITCH_PSC1);
	send_path(PSC);
	send_resv(LABEL("00100000"));
	EXPECT_RESV_ERR("00 18 0009");
}

SIM_CASE(a_resv_with_both_kinds_of_label_is_malformed)
{
	u64 drops;

	plain_peers();
	send_path(PSC);
	drops = sim_node("r")->drop_events;
	sim_send("down.r", RSVP_MSG_RESV, FROM_DOWN "time =30000;" STYLE_SE FLOWSPEC(125000)
		 FILTER "label/2 =500; filter @up =2; label =501");
	EXPECT_EQ(sim_node("r")->drop_events, drops + 1);
	EXPECT_NO("up", RESV);
	EXPECT_NO("down", RESV_ERR);
}

SIM_CASE_46(a_label_may_have_several_words)
{
	optical_peers(false);
	send_path(LAMBDA "suggested =2 =4 =7");
	sim_expect(GOT("down", PATH), "suggested =2 =4 =7");
	send_resv(LABEL("=5 =5 =6"));
	EXPECT_RESV_ERR("00 18 0009");
	send_resv(LABEL("=8 =1 =3"));
	sim_expect(GOT("up", RESV),
		   "label/2 =8 =1 =3; rro @r.up 03100002 00000008 00000001 00000003 @down.r");
	EXPECT_EQ(sim_link_info("r.up").channels_in, 3);
}

SIM_CASE_46(link_protection_must_suit_the_outgoing_link)
{
	plain_peers();
	SIM_LINK_SET("r.up", can.protection, 0x10);
	EXPECT_REFUSED(PSC "protection 00000010", "00 18 000f");
	send_path(PSC "protection 00000000");
	GOT("down", PATH);

	/* Any one of the flags will do, and the other bits pass through. */
	SIM_LINK_SET("r.down", can.protection, 0x08);
	send_path(PSC "protection 80010018");
	sim_expect(GOT("down", PATH), "protection 80010018");
	EXPECT_EQ(sim_sender("r", 0).gmpls.link_protection, 0x18);
}

SIM_CASE_46(a_refused_change_leaves_the_circuit_as_it_was)
{
	static const char * const changes[] = {
		"protection 00000020", "label_set" ONLY "=9", "upstream =9", "request/4 08 c8 0021",
		"ero @r.up @down.r 03080002 00000009",
	};
	const struct rsvp_obj *error;
	u32 id;

	optical_peers(false);
	send_path(LAMBDA "upstream =2");
	send_resv(LABEL("=3"));
	id = sim_way("r", 0, RSVP_FORWARD).connect_id;
	sim_drain("down", 0);
	for (u32 i = 0; i < ARRAY_SIZE(changes); i++) {
		send_path(LAMBDA "upstream =2 | %s", changes[i]);
		error = rsvp_msg_obj(&GOT("up", PATH_ERR)->msg, RSVP_CLASS_ERROR_SPEC);
		/* No flags, and a routing problem. */
		EXPECT_EQ(rsvp_obj_word(error, BY_FAMILY(1, 4)) >> 16, 24);
	}
	EXPECT_EQ(sim_drain("down", 0), 0);
	EXPECT_WAY("r", 0, RSVP_REVERSE, 2, 2);
	EXPECT_WAY("r", 0, RSVP_FORWARD, 3, 3);
	EXPECT_EQ(sim_way("r", 0, RSVP_FORWARD).connect_id, id);
}

SIM_CASE_46(sonet_parameters_come_back_as_they_went)
{
	plain_peers();
	sim_optics(RSVP_SWITCH_TDM);
	send_path(TDM "tspec/4 " VC4_2V);
	sim_expect(GOT("down", PATH), "tspec/4 " VC4_2V "suggested =1 =2");
	send_resv("flowspec/4 " VC4_4C LABEL("=3 =4"));
	EXPECT_RESV_ERR("00 15 0003");
	send_resv(LABEL("=3 =4"));
	EXPECT_RESV_ERR("00 15 0003");
	send_resv("flowspec/4 " VC4_2V LABEL("=3 =4"));
	sim_expect(GOT("up", RESV), "flowspec/4 " VC4_2V "label/2 =3 =4");
	EXPECT_EQ(sim_link_info("r.down").reserved, 2 * 150336000);

	send_path(TO_R TDM "tspec/4 " VC4_4C);
	sim_expect(GOT("up", RESV), "flowspec/4 " VC4_4C "label/2 =1");
	EXPECT_EQ(sim_sender("r", 1).path.bandwidth, 4 * 150336000);
}

SIM_CASE_46(sonet_parameters_are_checked)
{
	plain_peers();
	sim_optics(RSVP_SWITCH_TDM);
	EXPECT_REFUSED(TDM "tspec/4 06 00 0000 0000 0000 =0 =0", "00 15 0004");
	EXPECT_REFUSED(TDM "tspec/4 63 00 0000 0000 0001 =0 =0", "00 15 0002");
	EXPECT_REFUSED(TDM "tspec/4 01 00 0000 0003 0003 =0 =0", "00 18 000b");

	/* Unknown flags of concatenation count for nothing. */
	send_path(TO_R TDM "tspec/4 06 02 0004 0000 0001 =0 =0");
	EXPECT_EQ(sim_sender("r", 0).path.bandwidth, 150336000);
}

SIM_CASE_46(the_head_end_sends_sonet_parameters)
{
	struct rsvp_lsp_config *config;
	struct sim_message *path;

	plain_peers();
	sim_optics(RSVP_SWITCH_TDM);
	config = sim_lsp_config("p", "down", NULL);
	config->gmpls.switching = RSVP_SWITCH_TDM;
	config->gmpls.sonet = (struct rsvp_sonet){ .signal = 6, .nvc = 2, .multiplier = 1 };
	sim_lsp_add("r", config);
	path = GOT("down", PATH);
	sim_expect(path, "request/4 05 64 0021; tspec/4 " VC4_2V "suggested =1 =2");
	EXPECT(!rsvp_msg_obj(&path->msg, RSVP_CLASS_ADSPEC));
}
