// SPDX-License-Identifier: GPL-2.0
/* Graceful restart as its messages show it: r is the helper, or restarts, between puppets. */
#include "hop.h"

/* RFC 3473 9.1 and RFC 5063 4.2: restart in 60 s, recovery in 10 s, and the bits T and R. */
#define GRACEFUL	"capable; restart_cap =60000 =10000; capability =6;"
#define LONG		"time =1200000;"
#define LABEL_OF_R	"=100000"

struct peer {
	const char *name, *iface, *back;
	u32 instance;
	u32 seen;	/* r's instance */
};

static struct peer up, down;

static struct rsvp_nbr_info info_of(const struct peer *peer)
{
	return sim_nbr_info(peer->back, peer->iface);
}

static void greet(struct peer *peer, const char *caps)
{
	peer->seen = info_of(peer).src_instance;
	sim_send(peer->iface, RSVP_MSG_HELLO, "hello =%u =%u; %s", peer->instance, peer->seen,
		 caps);
}

static void drain(void)
{
	sim_drain("up", 0);
	sim_drain("down", 0);
}

static void peer_restarts(struct peer *peer, const char *caps)
{
	drain();
	sim_send(peer->iface, RSVP_MSG_HELLO, "hello =%u =0; %s", ++peer->instance, caps);
}

static void established(enum rsvp_restart_mode mode, const char *caps)
{
	up = (struct peer){ "up", "up.r", "r.up", 10 };
	down = (struct peer){ "down", "down.r", "r.down", 20 };
	sim_topology("*up-r-*down");
	sim_node("r")->config.restart_time = 40000;
	sim_node("r")->config.recovery_time = 8000;
	SIM_ROUTER_SET("r", graceful_restart, mode);
	establish_reliably();
	greet(&up, caps);
	greet(&down, caps);
	drain();
}

/* Only @silent stays so. */
static void run_without(const struct peer *silent, u64 time)
{
	for (u64 end = sim.now + time; sim.now < end;) {
		if (silent != &up)
			greet(&up, GRACEFUL);
		if (silent != &down)
			greet(&down, GRACEFUL);
		sim_run(min(SECONDS(5), end - min(end, sim.now)));
	}
}

SIM_CASE_46(what_each_mode_advertises)
{
	established(RSVP_RESTART_MODE_ON, "");
	greet(&up, "");
	sim_expect(GOT("up", HELLO), "restart_cap =40000 =8000; capability =0x1e");
	SIM_ROUTER_SET("r", restart_time, RSVP_RESTART_FOREVER);
	greet(&up, "");
	sim_expect(GOT("up", HELLO), "restart_cap ffffffff =8000");
	SIM_ROUTER_SET("r", graceful_restart, RSVP_RESTART_MODE_HELPER);
	greet(&up, "");
	sim_expect(GOT("up", HELLO), "restart_cap =0 =0; capability =0x1c");
	SIM_ROUTER_SET("r", graceful_restart, RSVP_RESTART_MODE_OFF);
	greet(&up, "");
	EXPECT_STR(sim_classes(GOT("up", HELLO)), "22 134");
}

SIM_CASE(recovery_time_is_zero_when_nothing_was_kept)
{
	established(RSVP_RESTART_MODE_ON, GRACEFUL);
	sim_crash(sim_node("r"));
	sim_boot(sim_node("r"));
	sim_send("up.r", RSVP_MSG_HELLO, "hello =%u =%u; " GRACEFUL, up.instance, up.seen);
	sim_expect(GOT("up", HELLO), "restart_cap =40000 =0; capability =0x1c");
	greet(&up, GRACEFUL);
	sim_restart(sim_node("r"));
	drain();
	sim_send("up.r", RSVP_MSG_HELLO, "hello =%u =%u; " GRACEFUL, up.instance, up.seen);
	sim_expect(GOT("up", HELLO), "restart_cap =40000 =0");
	EXPECT_EQ(sim_router_info("r").restart.phase, RSVP_RESTART_PHASE_NORMAL);
}

SIM_CASE_46(waiting_and_a_control_channel_fault)
{
	struct sim_message *m;

	established(RSVP_RESTART_MODE_HELPER, GRACEFUL);
	run_without(&down, SECONDS(33));
	EXPECT_EQ(info_of(&down).restart.phase, RSVP_RESTART_PHASE_WAITING);
	EXPECT_RANGE(info_of(&down).restart.time_left, 55000, 60000);
	m = GOT("up", PATH_ERR);
	sim_expect(m, "error @r 00 19 0005");
	acknowledge("up.r", m);

	drain();
	run_without(&down, SECONDS(50));
	sim_expect(GOT("down", HELLO), "hello =%u =0", down.seen);
	sim_drain("down", RSVP_MSG_HELLO);
	EXPECT_NOTHING("down");
	EXPECT_EQ(sim_sender("r", 0).state, RSVP_STATE_UP);

	sim_send("down.r", RSVP_MSG_HELLO, "hello =%u =0; " GRACEFUL, down.instance);
	sim_expect(GOT("down", HELLO), "hello_ack =%u =%u", down.seen, down.instance);
	m = GOT("down", SREFRESH);
	EXPECT(wants_ack(m));
	EXPECT_EQ(id_of(sim_await("down", RSVP_MSG_SREFRESH, SECONDS(1))), id_of(m));
	EXPECT_NO("down", PATH);
	sim_expect(GOT("up", PATH_ERR), "error @r 00 19 0004");
	EXPECT_EQ(SIM_STAT("r", CHANNEL_FAULTS), 1);
	EXPECT_EQ(info_of(&down).flaps, 0);
}

SIM_CASE(the_wait_is_as_long_as_the_neighbour_says)
{
	established(RSVP_RESTART_MODE_HELPER, GRACEFUL);
	run_without(&down, 31500 + 59000);
	EXPECT_EQ(sim_senders("r"), 1);
	run_without(&down, 1500);
	EXPECT(sim_is_empty());
	EXPECT(info_of(&down).src_instance != down.seen);

	sim_reset();
	established(RSVP_RESTART_MODE_HELPER, "restart_cap ffffffff =0");
	sim_run(MINUTES(3000));
	EXPECT_EQ(sim_sender("r", 0).state, RSVP_STATE_UP);
	EXPECT_EQ(info_of(&down).restart.time_left, 0);
	sim_carrier(sim_net("r.down"), false);
	sim_run(SIM_MOMENT);
	EXPECT(sim_is_empty());
}

SIM_CASE(no_wait_for_a_helper_or_when_off)
{
	established(RSVP_RESTART_MODE_ON, "restart_cap =0 =0");
	sim_run(SECONDS(32));
	EXPECT(sim_is_empty());
	sim_reset();
	established(RSVP_RESTART_MODE_OFF, GRACEFUL);
	peer_restarts(&down, GRACEFUL);
	EXPECT(sim_is_empty());
}

SIM_CASE(a_neighbour_that_kept_nothing_is_lost)
{
	established(RSVP_RESTART_MODE_HELPER, GRACEFUL);
	run_without(&down, SECONDS(40));
	peer_restarts(&down, "restart_cap =60000 =0");
	EXPECT(sim_is_empty());
}

SIM_CASE_46(downstream_gets_its_label_back)
{
	struct sim_message *path;

	established(RSVP_RESTART_MODE_HELPER, GRACEFUL);
	peer_restarts(&down, GRACEFUL);
	sim_expect(GOT("down", HELLO), "hello_ack =%u =%u", down.seen, down.instance);
	path = GOT("down", PATH);
	sim_expect(path, SENDER "recovery =500");
	EXPECT_EQ(info_of(&down).restart.phase, RSVP_RESTART_PHASE_RECOVERING);
	EXPECT_EQ(info_of(&down).restart.unrecovered, 1);

	/* One from before the restart was slow. */
	sim_send("down.r", RSVP_MSG_HELLO, "hello_ack =%u =%u; " GRACEFUL, down.instance - 1,
		 down.seen);
	acknowledge("down.r", path);
	send_resv("capable; ^id 01 000008 =1;" LONG);
	EXPECT_EQ(info_of(&down).restart.phase, RSVP_RESTART_PHASE_NORMAL);
	EXPECT_EQ(info_of(&down).restart.recovered, 1);
	EXPECT_EQ(SIM_STAT("r", NBR_RESTARTS), 1);
	EXPECT_NO("up", RESV);
}

SIM_CASE_46(upstream_gets_its_path_back_and_then_the_resv)
{
	struct sim_message *m;

	established(RSVP_RESTART_MODE_HELPER, GRACEFUL);
	peer_restarts(&up, GRACEFUL);
	m = GOT("up", RECOVERY_PATH);
	sim_expect(m, PATH "| hop @r.up =7; " LONG "recovery " LABEL_OF_R);
	EXPECT_ADDR(m->packet.dst, "up.r");
	EXPECT(!m->packet.router_alert);
	acknowledge("up.r", m);
	sim_run(SECONDS(8));
	EXPECT_NO("up", RESV);
	EXPECT_NO("up", SREFRESH);

	send_path("capable; ^id 01 000008 =1; " LONG "suggested/1 " LABEL_OF_R);
	sim_expect(GOT("up", RESV), "label " LABEL_OF_R);
	EXPECT_NO("down", PATH);
	EXPECT_NO("down", PATH_TEAR);
}

SIM_CASE(no_recovery_path_unless_it_is_desired)
{
	established(RSVP_RESTART_MODE_HELPER, GRACEFUL);
	peer_restarts(&up, "capable; restart_cap =60000 =10000;");
	sim_run(SECONDS(9));
	sim_drain("up", RSVP_MSG_HELLO);
	EXPECT_NOTHING("up");
	EXPECT_EQ(sim_senders("r"), 1);
	sim_run(SECONDS(2));
	EXPECT(sim_is_empty() && sim_take("down", RSVP_MSG_PATH_TEAR));
}

SIM_CASE(three_recovery_paths_without_message_ids)
{
	sim.link_config.refresh_reduction = false;
	up = (struct peer){ "up", "up.r", "r.up", 10 };
	sim_topology("*up-r-*down");
	establish();
	greet(&up, GRACEFUL);
	peer_restarts(&up, GRACEFUL);
	sim_run(7500 - SIM_MOMENT);
	EXPECT_EQ(sim_drain("up", RSVP_MSG_RECOVERY_PATH), 3);
}

SIM_CASE(paths_are_spread_over_half_the_recovery_time)
{
	sim.link_config.refresh_reduction = false;
	down = (struct peer){ "down", "down.r", "r.down", 20 };
	sim_topology("*up-r-*down");
	for (u32 i = 1; i <= 200; i++) {
		send_path("session @down =%u @up;" LONG, i);
		send_resv("session @down =%u @up;" LONG, i);
	}
	greet(&down, GRACEFUL);
	peer_restarts(&down, GRACEFUL);
	for (u32 sent = 0, second = 1; second <= 5; second++) {
		sim_run(second == 5 ? 900 : 1000);
		sent += sim_drain("down", RSVP_MSG_PATH);
		EXPECT_RANGE(sent, 40 * second, min(40 * second + 10, 200U));
	}
}

static void r_restarts(void)
{
	established(RSVP_RESTART_MODE_ON, GRACEFUL);
	sim_restart(sim_node("r"));
	sim_run(SIM_MOMENT);
}

SIM_CASE_46(nothing_passes_before_hellos_are_in_step)
{
	struct sim_message *m;

	r_restarts();
	m = GOT("up", HELLO);
	EXPECT(word_of(m, RSVP_CLASS_HELLO, 0) != up.seen);
	sim_expect(m, "restart_cap =40000 =8000; capability =0x1e");
	EXPECT_EQ(sim_router_info("r").restart.phase, RSVP_RESTART_PHASE_SYNCHRONIZING);

	sim_send("up.r", RSVP_MSG_HELLO, "hello =%u =%u; " GRACEFUL, up.instance, up.seen);
	drain();
	sim_send("up.r", RSVP_MSG_SREFRESH, "capable; ids 00 000007 =5");
	send_path(ID(6) "sender @up =2");
	EXPECT_NOTHING("up");
	EXPECT_NOTHING("down");
	EXPECT_EQ(SIM_STAT("r", DROP_UNSYNCHRONIZED), 2);
	EXPECT_EQ(info_of(&up).restart.phase, RSVP_RESTART_PHASE_SYNCHRONIZING);
}

SIM_CASE_46(the_kept_entry_is_claimed)
{
	r_restarts();
	greet(&up, GRACEFUL);
	greet(&down, GRACEFUL);
	send_resv();
	EXPECT_NO("down", RESV_ERR);
	send_path("recovery " LABEL_OF_R);
	EXPECT(strstr(sim_classes(GOT("down", PATH)), "21 129") && !sim_take("up", RSVP_MSG_RESV));
	send_resv();
	sim_expect(GOT("up", RESV), "label " LABEL_OF_R);
	EXPECT_EQ(sim_router_info("r").restart.phase, RSVP_RESTART_PHASE_NORMAL);
	EXPECT_EQ(sim_link_info("r.down").reserved, MBIT(1));
}

SIM_CASE_46(suggested_label_or_recovery_label)
{
	struct sim_message *path;

	for (u32 restarted = 0; restarted <= 1; restarted++) {
		r_restarts();
		down.instance += restarted;
		greet(&up, GRACEFUL);
		greet(&down, GRACEFUL);
		send_path("recovery " LABEL_OF_R);
		path = GOT("down", PATH);
		EXPECT_EQ(sim_has(path, "suggested/1 =500"), !restarted);
		EXPECT_EQ(sim_has(path, "recovery =500"), restarted);
		sim_reset();
	}
}

SIM_CASE(another_recovery_label_makes_a_new_lsp)
{
	r_restarts();
	greet(&up, GRACEFUL);
	greet(&down, GRACEFUL);
	send_path("recovery =123456");
	send_resv();
	sim_expect(GOT("up", RESV), "label =100001");
	EXPECT_EQ(SIM_STAT("r", RESTART_MISMATCHES), 1);
	send_path("sender @up =2; recovery " LABEL_OF_R);
	send_resv("filter @up =2");
	EXPECT_EQ(sim_sender("r", 1).label_in, 100002);
	sim_run(SECONDS(9));
	EXPECT_EQ(sim_node("r")->n_labels, 2);
	EXPECT_NO("down", PATH_TEAR);
}

SIM_CASE_46(a_head_end_answers_the_recovery_path)
{
	const char *echo = "session @down =1 @r; hop @down.r =1; time =30000; request 00000800;"
			   "sender @r =%u;" TSPEC(0) "recovery =500";
	const char *resv = "session @down =1 @r; hop @down.r =1; time =30000;" STYLE_SE
			   FLOWSPEC(0) "filter @r =1; label =500";

	down = (struct peer){ "down", "down.r", "r.down", 20 };
	sim_topology("r-*down");
	sim_graceful("r");
	sim_lsp("r", "t", "down", NULL);
	sim_run(SIM_MOMENT);
	sim_send("down.r", RSVP_MSG_RESV, "%s", resv);
	greet(&down, GRACEFUL);
	sim_guard("r", "t");
	sim_restart(sim_node("r"));
	sim_run(SIM_MOMENT);
	greet(&down, GRACEFUL);
	sim_drain("down", 0);
	sim_run(SECONDS(5));
	EXPECT_NO("down", PATH);
	EXPECT(!sim_lsp_info("r", "t").error);

	sim_send("down.r", RSVP_MSG_RECOVERY_PATH, echo, 1);
	sim_expect(GOT("down", PATH), "session @down =1 @r; sender @r =1; suggested/1 =500");
	sim_send("down.r", RSVP_MSG_RESV, "%s", resv);
	EXPECT(sim_lsp_is_up("r", "t"));
	sim_send("down.r", RSVP_MSG_RECOVERY_PATH, echo, 7);
	sim_expect(GOT("down", PATH_TEAR), "session @down =1 @r; hop @r.down =1; sender @r =7");
}

SIM_CASE(a_recovery_label_by_another_link_disowns_nothing)
{
	r_restarts();
	greet(&up, GRACEFUL);
	greet(&down, GRACEFUL);
	SIM_ROUTER_SET("r", policy_default, RSVP_VERDICT_REFUSE);
	sim_send("down.r", RSVP_MSG_PATH, PATH "| hop @down.r =7; recovery =123456");
	EXPECT_EQ(SIM_STAT("r", RESTART_MISMATCHES), 0);
	send_path("recovery " LABEL_OF_R);
	send_resv();
	sim_expect(GOT("up", RESV), "label " LABEL_OF_R);
}

SIM_CASE(only_the_path_as_it_was_is_spared_the_policy)
{
	r_restarts();
	greet(&up, GRACEFUL);
	greet(&down, GRACEFUL);
	SIM_ROUTER_SET("r", policy_default, RSVP_VERDICT_REFUSE);
	sim_send("down.r", RSVP_MSG_PATH, PATH "| hop @down.r =7; recovery " LABEL_OF_R);
	EXPECT_EQ(sim_senders("r"), 0);
	send_path(TSPEC(0) "recovery " LABEL_OF_R);
	EXPECT_EQ(sim_senders("r"), 0);
	send_path("recovery " LABEL_OF_R);
	EXPECT_EQ(sim_senders("r"), 1);
}

SIM_CASE(a_false_instance_does_not_shut_the_true_one_out)
{
	established(RSVP_RESTART_MODE_HELPER, GRACEFUL);
	sim_send("down.r", RSVP_MSG_HELLO, "hello =99 =0; capable; restart_cap ffffffff =600000");
	run_without(NULL, MINUTES(1));
	EXPECT(info_of(&down).restart.phase != RSVP_RESTART_PHASE_WAITING);
	EXPECT_EQ(info_of(&down).dst_instance, down.instance);
}

SIM_CASE(help_lasts_a_day_at_most)
{
	established(RSVP_RESTART_MODE_HELPER, GRACEFUL);
	peer_restarts(&up, "capable; restart_cap =60000 ffffffff");
	EXPECT_RANGE(info_of(&up).restart.time_left, MINUTES(1439), MINUTES(1440));
}

/* RFC 5063 4.5.1 */
SIM_CASE(no_recovery_path_for_a_sender_that_had_no_resv)
{
	established(RSVP_RESTART_MODE_HELPER, GRACEFUL);
	send_path(ID(6) LONG "sender @up =2");
	EXPECT_EQ(sim_senders("r"), 2);
	peer_restarts(&up, GRACEFUL);
	sim_expect(GOT("up", RECOVERY_PATH), SENDER);
	EXPECT_NO("up", RECOVERY_PATH);
}
