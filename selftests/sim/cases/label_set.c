// SPDX-License-Identifier: GPL-2.0
/* Wavebands, suggestions and sets of labels (RFC 3473 2.4 to 2.6, 4.1 and 4.4). */
#include "optics.h"

#define BAD_LABEL	"error @down 00 18 0006;"

SIM_CASE_46(all_four_actions_make_one_set)
{
	optical_peers(false);
	send_path(LAMBDA "label_set" ONLY "=1; label_set" RANGE "=3 =0; label_set" EXCEPT "=4;"
		  "label_set" EXCEPT_RANGE "=6 =7");
	sim_expect(GOT("down", PATH), "label_set" ONLY "=1 =3 =5 =8");

	start_over();
	send_path(LAMBDA "label_set" EXCEPT_RANGE "=0 =2");
	sim_expect(GOT("down", PATH), "label_set" RANGE "=3 =8");
}

SIM_CASE_46(without_conversion_the_set_is_intersected)
{
	optical_peers(false);
	sim_channels("r.up", "1235");
	sim_channels("r.down", "23456");
	EXPECT_REFUSED(LAMBDA "label_set" ONLY "=1 =4", "00 18 000b");
	send_path(LAMBDA "label_set" ONLY "=1 =3 =4 =5");
	sim_expect(GOT("down", PATH), "label_set" ONLY "=3 =5");

	send_resv(LABEL("=2"));
	sim_expect(GOT("down", RESV_ERR), "error @r 00 18 0006; acceptable" ONLY "=3 =5");
	send_resv(LABEL("=5"));
	sim_expect(GOT("up", RESV), "label/2 =5");

	/* What is in use is no longer offered. */
	send_path(LAMBDA "session @down =2 @up");
	sim_expect(GOT("down", PATH), "label_set" ONLY "=2 =3");
}

SIM_CASE_46(with_conversion_the_set_binds_only_its_own_link)
{
	optical_peers(true);
	send_path(LAMBDA "label_set" ONLY "=6 =7");
	sim_expect(GOT("down", PATH), "label_set" RANGE "=1 =8");
	send_resv(LABEL("=2"));
	sim_expect(GOT("up", RESV), "label/2 =6");
	EXPECT_WAY("r", 0, RSVP_FORWARD, 6, 2);
}

SIM_CASE_46(the_egress_picks_from_the_set)
{
	optical_peers(true);
	send_path(TO_R LAMBDA "label_set" ONLY "=9");
	sim_expect(GOT("up", PATH_ERR), "error @r 00 18 000b; acceptable" RANGE "=1 =8");
	send_path(TO_R LAMBDA "label_set" EXCEPT "=1 =2");
	sim_expect(GOT("up", RESV), "label/2 =3");
}

SIM_CASE_46(a_set_that_cannot_be_read_is_refused)
{
	optical_peers(true);
	EXPECT_REFUSED(LAMBDA "label_set 04 000002 =1", "00 18 000b");
	EXPECT_REFUSED(LAMBDA "label_set" RANGE "=1 =2 =3", "00 18 000b");
	EXPECT_REFUSED(LAMBDA "label_set" ONLY "=1; label_set 00 000009 =1", "00 18 000b");
	EXPECT_REFUSED(LAMBDA "label_set" ONLY, "00 18 000b");
}

SIM_CASE_46(a_changed_set_moves_a_circuit_without_ending_it)
{
	optical_peers(false);
	send_path(LAMBDA);
	send_resv(LABEL("=1"));
	sim_drain("up", 0);
	sim_drain("down", 0);
	send_path(LAMBDA "label_set" ONLY "=4");
	sim_expect(GOT("down", PATH), "label_set" ONLY "=4");
	EXPECT_WAY("r", 0, RSVP_FORWARD, 1, 1);
	send_resv(LABEL("=4"));
	sim_expect(GOT("up", RESV), "label/2 =4");
	EXPECT_WAY("r", 0, RSVP_FORWARD, 4, 4);
	EXPECT_NO("up", PATH_ERR);
}

SIM_CASE_46(packet_labels_come_from_the_set)
{
	plain_peers();
	send_path(PSC "label_set" RANGE "=16 =99");
	sim_expect(GOT("up", PATH_ERR), "error @r 00 18 000b; acceptable" RANGE "=100000 =1048575");
	send_path(PSC "label_set" EXCEPT_RANGE "=0 =300000; label_set" EXCEPT "=300001");
	EXPECT(!rsvp_msg_obj(&GOT("down", PATH)->msg, RSVP_CLASS_LABEL_SET));
	send_resv(LABEL("=500"));
	sim_expect(GOT("up", RESV), "label/2 =300002");

	/* The egress would rather have a null label, if the set allows it. */
	send_path(TO_R PSC "label_set" ONLY "=200000");
	sim_expect(GOT("up", RESV), "label/2 =200000");
	SIM_ROUTER_SET("r", egress_label, RSVP_EGRESS_LABEL_EXPLICIT_NULL);
	send_path(TO_R PSC "label_set" ONLY "=0");
	sim_expect(GOT("up", RESV), "label/2 =0");
}

SIM_CASE_46(the_head_end_sends_its_set_and_suggestion)
{
	static const struct rsvp_label_range set[] = { { 2, 6 }, { 4, 4, true } };
	struct rsvp_lsp_config *config;

	optical_peers(true);
	config = sim_circuit("p", "down", false);
	config->n_label_set = ARRAY_SIZE(set);
	config->label_set = set;
	config->gmpls.has_suggested = true;
	config->gmpls.suggested = 5;
	sim_lsp_add("r", config);
	sim_expect(GOT("down", PATH), "label_set" ONLY "=2 =3 =5 =6; suggested =5");

	/* Nothing is connected on a mere suggestion, and another label will do. */
	EXPECT(!sim_way("r", 0, RSVP_FORWARD).connect_id);
	send_resv("session @down =%u @r; filter @r =1;" LABEL("=3"),
		  sim_lsp_info("r", "p").tunnel_id);
	EXPECT(sim_lsp_is_up("r", "p"));
	EXPECT_WAY("r", 0, RSVP_FORWARD, 0, 3);
}

SIM_CASE_46(a_suggestion_is_taken_if_it_is_free)
{
	optical_peers(true);
	send_path(TO_R LAMBDA "suggested =6");
	sim_expect(GOT("up", RESV), "label/2 =6");
	send_path("session @r =2 @up; ero @r.up;" LAMBDA "suggested =6");
	sim_expect(GOT("up", RESV), "label/2 =1");

	sim_optics(RSVP_SWITCH_PSC1);
	send_path(PSC "suggested =123456");
	send_resv(LABEL("=500"));
	sim_expect(GOT("up", RESV), "label/2 =123456");
}

SIM_CASE_46(a_bad_suggestion_is_ignored)
{
	static const char * const hints[] = {
		"suggested =9", "suggested/9 =2", "suggested", "suggested/3 =2", "suggested =2 =2",
		"suggested/3 =1 =7 =99", "suggested/1 =2",
	};

	optical_peers(true);
	for (u32 i = 0; i < ARRAY_SIZE(hints); i++) {
		send_path(TO_R LAMBDA "%s", hints[i]);
		sim_expect(GOT("up", RESV), "label/2 =1");
		send_path_tear("session @r =1 @up");
	}
}

SIM_CASE_46(a_waveband_is_flipped_in_both_directions)
{
	optical_peers(false);
	SIM_LINK_SET("r.up", can.mirror, true);
	send_path(LAMBDA "upstream/3 =77 =2 =4");
	sim_expect(GOT("down", PATH), "upstream/3 =2 =4 =2");
	send_resv("label/3 =88 =7 =9");
	EXPECT_RESV_ERR("00 18 0009");
	send_resv("label/3 =88 =5 =7");
	sim_expect(GOT("up", RESV), "label/3 =5 =7 =5");
}

SIM_CASE_46(wavebands_on_one_link_have_different_ids)
{
	optical_peers(true);
	send_path(TO_R LAMBDA "suggested/3 =77 =1 =3");
	sim_expect(GOT("up", RESV), "label/3 =1 =1 =3");
	send_path("session @r =2 @up; ero @r.up;" LAMBDA "suggested/3 =78 =2 =4");
	sim_expect(GOT("up", RESV), "label/3 =4 =4 =6");
	send_path("session @r =3 @up; ero @r.up;" LAMBDA "suggested/3 =79 =6 =8");
	EXPECT_PATH_ERR("00 18 000b");
}

SIM_CASE_46(the_head_end_retries_with_an_acceptable_label)
{
	optical_peers(true);
	sim_lsp_add("r", sim_circuit("p", "down", true));
	sim_expect(GOT("down", PATH), "suggested =1; upstream =1");
	send_path_err("session @down =%u @r; sender @r =1;" BAD_LABEL "acceptable" ONLY "=6 =9",
		      sim_lsp_info("r", "p").tunnel_id);
	sim_expect(GOT("down", PATH), "sender @r =1; suggested =6; upstream =6");
	EXPECT(!sim_lsp_info("r", "p").error);
	EXPECT_WAY("r", 0, RSVP_REVERSE, 6, 0);
}

SIM_CASE_46(a_converting_router_retries_by_itself_but_not_for_ever)
{
	plain_peers();
	send_path(PSC "upstream =700");
	sim_expect(GOT("down", PATH), "upstream =100000");
	for (u32 i = 0; i < 8; i++) {
		send_path_err(BAD_LABEL "acceptable" RANGE "=200000 =0");
		sim_expect(GOT("down", PATH), "upstream =%u", 200000 + i);
	}
	EXPECT_EQ(sim_node("r")->n_labels, 1);
	EXPECT_NO("up", PATH_ERR);
	send_path_err(BAD_LABEL "acceptable" RANGE "=200000 =0");
	sim_expect(GOT("up", PATH_ERR), BAD_LABEL);
}

SIM_CASE_46(without_conversion_the_acceptable_set_is_narrowed)
{
	optical_peers(false);
	sim_channels("r.up", "1235");
	send_path(LAMBDA "upstream =1");
	send_path_err(BAD_LABEL "acceptable" RANGE "=3 =8");
	sim_expect(GOT("up", PATH_ERR), BAD_LABEL "acceptable" ONLY "=3 =5");
}

SIM_CASE_46(only_sound_acceptable_sets_are_passed_on)
{
	optical_peers(true);
	send_path(LAMBDA);
	send_resv(LABEL("=1"));
	send_path_err(BAD_LABEL "acceptable" ONLY "=2; acceptable 07 000002 =1; acceptable/5");
	EXPECT_STR(sim_classes(GOT("up", PATH_ERR)), "1 6 130 11 12 13");
	send_resv_err("error @up 00 18 0006; acceptable" EXCEPT "=1; acceptable");
	EXPECT_STR(sim_classes(GOT("down", RESV_ERR)), "1 3 6 130 8 9 10");
}

SIM_CASE_46(path_state_removed_takes_the_state_along)
{
	optical_peers(true);
	send_path(LAMBDA "upstream =1");
	send_resv(LABEL("=1"));
	send_path_err();
	sim_expect(GOT("up", PATH_ERR), "error @down.r 00 18 0005");
	EXPECT_EQ(sim_senders("r"), 1);

	/* A notice ends nothing, so the flag must not go on. */
	send_path_err("error @down.r 04 19 0003");
	sim_expect(GOT("up", PATH_ERR), "error @down.r 00 19 0003");
	EXPECT_EQ(sim_senders("r"), 1);

	send_path_err("error @down.r 04 18 0005");
	sim_expect(GOT("up", PATH_ERR), "error @down.r 04 18 0005");
	EXPECT(sim_is_empty());
	EXPECT_NO("down", PATH_TEAR);
}

static void refuse(struct sim_question *question)
{
	sim_answer(question, RSVP_VERDICT_REFUSE, NULL);
}

SIM_CASE_46(a_refusing_driver_removes_the_state_on_both_sides)
{
	optical_peers(true);
	sim_driver("r", refuse);
	send_path(LAMBDA);
	send_resv(LABEL("=1"));
	EXPECT_PATH_ERR("04 18 0009");
	GOT("down", PATH_TEAR);
	EXPECT_NO("up", RESV);
	EXPECT(sim_is_empty());
	EXPECT_EQ(SIM_STAT("r", CONNECT_FAILURES), 1);
}

SIM_CASE_46(a_silent_or_missing_driver_is_an_error_too)
{
	optical_peers(true);
	sim_driver("r", NULL);
	send_path(TO_R LAMBDA);
	sim_run(SECONDS(4));
	EXPECT_EQ(sim_drain("up", 0), 0);
	sim_expect(sim_await("up", RSVP_MSG_PATH_ERR, SECONDS(1)), "error @r 04 18 0009");
	EXPECT_EQ(sim_answer(sim_last_question("r"), RSVP_VERDICT_ADMIT, NULL), -ENOENT);

	sim_agent("r", 0, NULL);
	EXPECT_REFUSED(LAMBDA "upstream =1", "04 18 0009");
}
