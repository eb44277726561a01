// SPDX-License-Identifier: GPL-2.0
/* Reservation styles, several senders in a session, and refused reservations. */
#include "peers.h"

#define SECOND		"sender @up =2;"
#define SECOND_FILTER	"filter @up =2;"

static void two_senders(void)
{
	plain_peers();
	send_path();
	send_path(SECOND TSPEC(250000));
}

static struct sim_message *last_resv(void)
{
	struct sim_message *m = GOT("up", RESV);

	for (struct sim_message *later; (later = sim_take("up", RSVP_MSG_RESV));)
		m = later;
	return m;
}

SIM_CASE_46(shared_explicit_with_two_senders)
{
	two_senders();
	send_resv(FLOWSPEC(250000) FILTER "label =500; -rro;" SECOND_FILTER "label =501");
	EXPECT_STR(sim_classes(last_resv()), "1 3 5 8 9 10 16 10 16");
	EXPECT_EQ(sim_sender("r", 0).label_out, 500);
	EXPECT_EQ(sim_sender("r", 1).label_out, 501);
	EXPECT_EQ(sim_link_info("r.down").reserved, MBIT(2));

	send_path_tear(SECOND);
	sim_expect(last_resv(), STYLE_SE FLOWSPEC(125000) FILTER);
	EXPECT_EQ(sim_link_info("r.down").reserved, MBIT(1));
}

SIM_CASE_46(fixed_filter_with_two_senders)
{
	two_senders();
	sim_send("down.r", RSVP_MSG_RESV, FROM_DOWN "time =30000;" STYLE_FF FLOWSPEC(125000) FILTER
		 "label =500;" FLOWSPEC(250000) SECOND_FILTER "label =501");
	sim_expect(last_resv(), STYLE_FF FLOWSPEC(125000) FILTER "label =%u;" FLOWSPEC(250000)
		   SECOND_FILTER "label =%u", sim_sender("r", 0).label_in,
		   sim_sender("r", 1).label_in);
	EXPECT_EQ(sim_sender("r", 1).style, RSVP_RESV_STYLE_FF);
	EXPECT_EQ(sim_link_info("r.down").reserved, MBIT(3));

	send_resv_tear(STYLE_FF SECOND_FILTER);
	sim_expect(GOT("up", RESV_TEAR), STYLE_FF SECOND_FILTER);
	EXPECT_EQ(sim_sender("r", 0).state, RSVP_STATE_UP);
	EXPECT_EQ(sim_link_info("r.down").reserved, MBIT(1));
}

/* RFC 2205 3.1.4: a FLOWSPEC that is left out is the one before. */
SIM_CASE_46(fixed_filter_repeats_its_flowspec)
{
	two_senders();
	send_resv(STYLE_FF FILTER "label =500; -rro;" SECOND_FILTER "label =501");
	EXPECT_EQ(sim_link_info("r.down").reserved, MBIT(2));
}

SIM_CASE_46(egress_merges_the_senders_of_one_hop)
{
	plain_peers();
	send_path(TO_R "-rro");
	send_path(TO_R "-rro;" SECOND TSPEC(250000));
	sim_expect(last_resv(), STYLE_SE FLOWSPEC(250000) FILTER "label =3;" SECOND_FILTER
		   "label =3");
}

/* RFC 3209 4.7.1 */
SIM_CASE_46(egress_uses_fixed_filter_unless_asked)
{
	plain_peers();
	send_path(TO_R "attribute 07 00 00 00");
	sim_expect(last_resv(), STYLE_FF);
	send_path(TO_R SECOND);
	sim_expect(last_resv(), STYLE_FF FILTER SECOND_FILTER);
}

SIM_CASE_46(each_previous_hop_hears_of_its_own_senders)
{
	struct sim_message *m;

	plain_peers();
	sim_topology("*other-r");
	send_path();
	sim_send("other.r", RSVP_MSG_PATH, PATH "| hop @other.r =9; ero @r @down.r;" SECOND);
	send_resv(FILTER "label =500; -rro;" SECOND_FILTER "label =501");
	m = last_resv();
	EXPECT(sim_has(m, FILTER) && !sim_has(m, SECOND_FILTER));
	m = GOT("other", RESV);
	EXPECT(!sim_has(m, FILTER) && sim_has(m, SECOND_FILTER));
}

SIM_CASE_46(head_end_asks_for_either_style)
{
	struct rsvp_lsp_config *config;

	sim_topology("a-b-c");
	config = sim_lsp_config("t1", "c", NULL);
	config->style = RSVP_RESV_STYLE_FF;
	sim_lsp_add("a", config);
	sim_await_path("a", "t1", "a b c", SIM_MOMENT);
	EXPECT_EQ(sim_sender("b", 0).style, RSVP_RESV_STYLE_FF);
	config->style = RSVP_RESV_STYLE_SE;
	sim_lsp_set("a", config);
	sim_await_path("a", "t1", "a b c", SECONDS(1));
	EXPECT_EQ(sim_sender("b", 0).style, RSVP_RESV_STYLE_SE);
}

SIM_CASE_46(resv_without_path)
{
	plain_peers();
	send_resv();
	EXPECT_RESV_ERR("00 03 0000");
	EXPECT(sim_is_empty());
}

SIM_CASE_46(one_bad_descriptor_spoils_no_other)
{
	struct sim_message *m;

	plain_peers();
	send_path();
	send_resv(SECOND_FILTER "label =501; -rro;" FILTER "label =500");
	m = GOT("down", RESV_ERR);
	sim_expect(m, "error @r 00 04 0000;" SECOND_FILTER);
	EXPECT(!sim_has(m, FILTER));
	EXPECT_EQ(sim_sender("r", 0).label_out, 500);
}

/* The value is the style that is in place. */
SIM_CASE_46(conflicting_style)
{
	two_senders();
	send_resv();
	send_resv(STYLE_FF SECOND_FILTER);
	EXPECT_RESV_ERR("00 05 0012");
	EXPECT_EQ(sim_node("r")->n_labels, 1);
}

SIM_CASE_46(unknown_style)
{
	plain_peers();
	send_path();
	send_resv("style 00000019");
	EXPECT_RESV_ERR("00 06 0000");
	send_resv("style 00000011; -filter; -label; -rro");
	EXPECT_RESV_ERR("00 06 0000");
	EXPECT_NO("up", RESV);
}

/* RFC 2205 3.10 */
SIM_CASE_46(merged_resv_has_the_union_of_unknown_objects)
{
	struct sim_message *m;

	two_senders();
	send_resv("-rro; 220/1 =1; 220/1 =2");
	send_resv(SECOND_FILTER "-rro; 220/1 =2; 220/1 =3");
	m = last_resv();
	sim_expect(m, "220/1 =1; 220/1 =2; 220/1 =3");
	EXPECT(!sim_has(m, "220/1 =2; 220/1 =2"));
}
