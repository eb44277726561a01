// SPDX-License-Identifier: GPL-2.0
/* Giving labels, and taking them. */
#include "peers.h"

static void label_range(const char *node, u32 first, u32 last)
{
	sim_node(node)->config.label_min = first;
	SIM_ROUTER_SET(node, label_max, last);
}

static u32 last_label(enum rsvp_egress_label mode)
{
	sim_reset();
	sim_topology("a-b-c");
	SIM_ROUTER_SET("c", egress_label, mode);
	sim_lsp("a", "t1", "c", NULL);
	sim_await_path("a", "t1", "a b c", SIM_MOMENT);
	return sim_trace("a", "t1")->label[1];
}

SIM_CASE_46(egress_labels)
{
	EXPECT_EQ(last_label(RSVP_EGRESS_LABEL_IMPLICIT_NULL), 3);
	EXPECT_EQ(last_label(RSVP_EGRESS_LABEL_EXPLICIT_NULL), BY_FAMILY(0, 2));
	EXPECT_EQ(sim_node("c")->n_labels, 0);
	EXPECT_RANGE(last_label(RSVP_EGRESS_LABEL_ALLOCATE), 100000, 1048575);
	EXPECT_EQ(sim_node("c")->n_labels, 1);
}

SIM_CASE_46(range_is_used_up_exactly)
{
	sim_topology("a-b-c");
	label_range("b", 1048570, 1048575);
	sim_lsps("a", 6, "c", NULL);
	SIM_UNTIL(sim_lsps_up("a") == 6, SIM_MOMENT);
	for (u32 label = 1048570; label <= 1048575; label++)
		EXPECT(sim_label(sim_node("b"), label));

	sim_lsp("a", "more", "c", NULL);
	EXPECT_ADDR(sim_await_error("a", "more", 24, 9).node, "b");
	EXPECT_EQ(sim_lsps_up("a"), 6);
	sim_lsp_del("a", "t0");
	sim_await_path("a", "more", "a b c", SECONDS(15));
}

SIM_CASE(label_is_not_reused_straight_away)
{
	u32 first;

	plain_peers();
	first = establish();
	send_path_tear();
	sim_run(MINUTES(1));
	EXPECT(establish() != first);
}

SIM_CASE(even_the_only_label_rests)
{
	plain_peers();
	label_range("r", 16, 16);
	EXPECT_EQ(establish(), 16);
	send_path_tear();
	send_path();
	send_resv();
	EXPECT_PATH_ERR("00 18 0009");
	sim_run(SECONDS(10));
	EXPECT_EQ(establish(), 16);
}

SIM_CASE(many_labels_come_back)
{
	sim_topology("a-b-c");
	label_range("b", 16, 5015);
	for (int round = 0; round < 2; round++) {
		sim_lsps("a", 5000, "c", NULL);
		sim_run(SECONDS(1));
		EXPECT_EQ(sim_lsps_up("a"), 5000);
		sim_lsps_del("a");
		sim_run(SECONDS(5));
	}
	EXPECT_EQ(SIM_STAT("b", REFUSED_LABEL), 0);
}

SIM_CASE(range_cannot_shrink_past_a_label_in_use)
{
	struct rsvp_router_config config;
	struct rsvp_why why;

	plain_peers();
	config = sim_node("r")->config;
	config.label_min = establish() + 1;
	EXPECT_EQ(rsvp_router_set(sim_node("r")->r, &config, &why), -EBUSY);
	label_range("r", config.label_min - 1, config.label_min - 1);
	send_path_tear();
	label_range("r", 20, 30);
	EXPECT_RANGE(establish(), 20, 30);
}

SIM_CASE_46(unacceptable_label)
{
	static const u32 labels[] = { 1, 4, 15, 1 << 20, U32_MAX };

	plain_peers();
	send_path();
	for (u32 i = 0; i < ARRAY_SIZE(labels); i++) {
		send_resv("label =%u", labels[i]);
		EXPECT_RESV_ERR("00 18 0006");
	}
	send_resv("-label");
	EXPECT_RESV_ERR("00 18 0006");
	EXPECT_NO("up", RESV);
}

SIM_CASE_46(unsupported_l3pid_matters_at_the_egress)
{
	plain_peers();
	send_path("request 0000809b");
	sim_expect(GOT("down", PATH), "request 0000809b");
	send_path(TO_R "request 0000809b");
	EXPECT_PATH_ERR("00 18 000a");
}

SIM_CASE_46(atm_and_frame_relay_labels_cannot_be_given)
{
	plain_peers();
	send_path("request/2 00000800 00010020 00ff0fff");
	EXPECT_PATH_ERR("00 18 0009");
	send_path("request/3 00000800 00000010 000003ef");
	EXPECT_PATH_ERR("00 18 0009");
}
