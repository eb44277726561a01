// SPDX-License-Identifier: GPL-2.0
/* A tear or an error counts only from the hop that holds the state. */
#include "peers.h"

static void expect_untouched(u32 drops)
{
	EXPECT_EQ(sim_sender("r", 0).state, RSVP_STATE_UP);
	EXPECT_EQ(sim_sender("r", 0).label_out, 500);
	EXPECT_EQ(sim_drain("up", 0) + sim_drain("down", 0), 0);
	EXPECT_EQ(SIM_STAT("r", DROP_WRONG_HOP), drops);
}

/* x shares the LAN of up, and y that of down. */
static void lans(void)
{
	plain_links();
	sim_lan("*up r *x");
	sim_lan("r *down *y");
	establish();
}

SIM_CASE_46(path_tear_from_another_hop)
{
	lans();
	sim_send("x.r", RSVP_MSG_PATH_TEAR, PATH_TEAR "| hop @x.r =7");
	sim_send("x.r", RSVP_MSG_PATH_TEAR, PATH_TEAR "| hop @x.r =7; -sender; -tspec");
	sim_send("down.r", RSVP_MSG_PATH_TEAR, PATH_TEAR "| hop @down.r =7");
	expect_untouched(3);
}

SIM_CASE_46(resv_tear_from_another_hop)
{
	lans();
	sim_send("y.r", RSVP_MSG_RESV_TEAR, RESV_TEAR "| hop @y.r =3");
	sim_send("up.r", RSVP_MSG_RESV_TEAR, RESV_TEAR "| hop @up.r =3");
	expect_untouched(2);
}

SIM_CASE_46(right_hop_named_on_the_wrong_link)
{
	lans();
	sim_send("y.r", RSVP_MSG_PATH_TEAR, PATH_TEAR);
	sim_send("x.r", RSVP_MSG_RESV_TEAR, RESV_TEAR);
	EXPECT_EQ(sim_node("r")->drop_events, 2);
	expect_untouched(SIM_STAT("r", DROP_WRONG_HOP));
}

SIM_CASE_46(errors_from_another_hop)
{
	lans();
	sim_send("y.r", RSVP_MSG_PATH_ERR, PATH_ERR);
	sim_send("x.r", RSVP_MSG_PATH_ERR, PATH_ERR);
	sim_send("x.r", RSVP_MSG_RESV_ERR, RESV_ERR "| hop @x.r =7");
	expect_untouched(3);
}

SIM_CASE_46(resv_from_another_hop_takes_nothing_over)
{
	lans();
	sim_send("y.r", RSVP_MSG_RESV, RESV "| hop @y.r =3; label =666");
	sim_send("x.r", RSVP_MSG_RESV, RESV "| hop @x.r =3; label =666");
	sim_expect(GOT("x", RESV_ERR), "error @r 00 04 0000");
	expect_untouched(1);
}

SIM_CASE_46(tears_and_errors_about_nothing)
{
	plain_peers();
	establish();
	send_path_tear("sender @up =2");
	send_path_tear("session @down =2 @up");
	send_resv_tear("filter @up =2");
	send_resv_tear(STYLE_FF);
	send_path_err("sender @up =2");
	send_resv_err("filter @up =2");
	EXPECT_EQ(SIM_STAT("r", DROP_NO_STATE), 6);
	expect_untouched(0);
}

SIM_CASE_46(our_own_lsp_cannot_be_torn_or_taken)
{
	u16 id;

	plain_peers();
	sim_lsp("r", "t1", "down", NULL);
	GOT("down", PATH);
	id = sim_sender("r", 0).path.sender.id;
	send_resv("session @down =1 @r; filter @r =%u", id);
	sim_guard("r", "t1");
	send_path_tear("session @down =1 @r; sender @r =%u", id);
	send_path("session @down =1 @r; sender @r =%u", id);
	EXPECT_PATH_ERR("00 18 0007");
	EXPECT_EQ(sim_sender("r", 0).role, RSVP_ROLE_INGRESS);
}
