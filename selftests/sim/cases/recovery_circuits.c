// SPDX-License-Identifier: GPL-2.0
/* End-to-end recovery of circuits, whose client ports move between cross-connects. */
#include "internal.h"
#include "protect.h"

enum { PORT_A = 100, PORT_D, EXTRA_A, EXTRA_D, SECOND_A, SECOND_D };

static struct rsvp_lsp_config *as_circuit(struct rsvp_lsp_config *config, u32 port)
{
	config->gmpls.switching = RSVP_SWITCH_LSC;
	config->gmpls.port = port;
	return config;
}

static void optical_ladder(enum rsvp_recovery type)
{
	sim_log("recovery type %d", type);
	sim_topology("a-b-c-d a-e-f-d");
	sim_optics(RSVP_SWITCH_LSC);
	sim_tail_add("d", "client", "a", "t1", PORT_D);
	sim_lsp_add("a", as_circuit(sim_protected("t1", type, WORKING_HOPS, BACKUP_HOPS), PORT_A));
	sim_run(SECONDS(3));
}

static u32 channel_of(const struct rsvp_obj *label)
{
	return label ? rsvp_get_label(label) : 0;
}

/* Follows light through the cross-connects. Returns the ports that it reaches, summed. */
static u32 shine(struct sim_node *node, u32 ifindex, u32 channel, enum rsvp_way way, char *path)
{
	u32 ports = 0;

	for (u32 i = 0; i < sim_senders(node->name); i++) {
		struct rsvp_way_info info = sim_way(node->name, i, way);
		struct sim_iface *out, *in;
		u32 reached;

		if (!info.connected || info.ifindex_in != ifindex || !info.ifindex_out ||
		    channel_of(info.label_in) != channel)
			continue;
		if (info.ifindex_out >= PORT_A) {
			ports += info.ifindex_out;
			continue;
		}
		out = sim_iface_at(node, info.ifindex_out);
		in = out->net->ifaces[out->net->ifaces[0] == out];
		if (!out->net->up)
			continue;
		reached = shine(in->node, in->ifindex, channel_of(info.label_out), way, path);
		if (reached && strchr("be", *node->name))
			*path = *node->name;
		ports += reached;
	}
	return ports;
}

/* Whether the two ports are joined, once and in both directions, through b or e. */
static bool joined(u32 near, u32 far, char by)
{
	char there = 0, back = 0;

	return shine(sim_node("a"), near, 0, RSVP_FORWARD, &there) == far &&
	       shine(sim_node("d"), far, 0, RSVP_REVERSE, &back) == near &&
	       there == by && back == by;
}

SIM_CASE(each_scheme_moves_a_circuit)
{
	for (enum rsvp_recovery type = RSVP_RECOVERY_ONE_PLUS_ONE;
	     type <= RSVP_RECOVERY_FULL_REROUTE; type++, sim_reset()) {
		optical_ladder(type);
		EXPECT(joined(PORT_A, PORT_D, 'b'));
		sim_carrier(sim_net("b.c"), false);
		SIM_UNTIL(joined(PORT_A, PORT_D, 'e'), 200);
		sim_run(MINUTES(4));
		EXPECT(joined(PORT_A, PORT_D, 'e') && sim_recovery("a", "t1").on_backup);
		sim_carrier(sim_net("b.c"), true);
		sim_run(COME_BACK + WAIT_TO_RESTORE);
		EXPECT(joined(PORT_A, PORT_D, 'b'));
		EXPECT_EQ(sim_recovery("a", "t1").switches, 2);
		sim_lsp_del("a", "t1");
		SIM_UNTIL(sim_is_empty(), SECONDS(1));
	}
}

SIM_CASE(driver_reports_the_loss_of_one_channel)
{
	for_each_planned_type(type) {
		optical_ladder(type);
		rsvp_channel_lost(sim_node("d")->r, sim_link(sim_iface("d.c")),
				  sim_leg("d", false).label_in);
		SIM_UNTIL(joined(PORT_A, PORT_D, 'e'), 50);
	}
}

SIM_CASE(secondary_circuit_has_channels_but_no_cross_connect)
{
	optical_ladder(RSVP_RECOVERY_REROUTE);
	EXPECT(sim_recovery("a", "t1").ready);
	EXPECT_EQ(sim_link_info("e.f").channels_out, 1);
	EXPECT_EQ(sim_node("e")->n_questions, 0);
	EXPECT_EQ(SIM_COMMAND("t1", FORCE), 0);
	sim_run(SECONDS(1));
	EXPECT(joined(PORT_A, PORT_D, 'e'));
	EXPECT_EQ(SIM_COMMAND("t1", CLEAR), 0);
	sim_run(SECONDS(1));
	EXPECT(!sim_way("e", 0, RSVP_FORWARD).connect_id);
	EXPECT(!sim_way("e", 0, RSVP_REVERSE).connect_id);
}

static void run_without_misdelivery(u64 duration)
{
	static const struct {
		const char *node;
		u32 port, far;
		enum rsvp_way way;
	} clients[] = {
		{ "a", PORT_A, PORT_D, RSVP_FORWARD }, { "a", EXTRA_A, EXTRA_D, RSVP_FORWARD },
		{ "d", PORT_D, PORT_A, RSVP_REVERSE }, { "d", EXTRA_D, EXTRA_A, RSVP_REVERSE },
		{ "a", SECOND_A, SECOND_D, RSVP_FORWARD },
		{ "d", SECOND_D, SECOND_A, RSVP_REVERSE },
	};
	u64 deadline = sim.now + duration;
	char by;

	sim_wake_all();
	while (sim_step(deadline)) {
		for (size_t i = 0; i < ARRAY_SIZE(clients); i++) {
			u32 reached = shine(sim_node(clients[i].node), clients[i].port, 0,
					    clients[i].way, &by);

			if (reached && reached != clients[i].far)
				FAIL("port %u reaches %u", clients[i].port, reached);
		}
	}
	sim_run(deadline - sim.now);
}

SIM_CASE(extra_traffic_is_never_misdelivered)
{
	static const char * const links[] = { "a.b", "b.c", "c.d" };

	optical_ladder(RSVP_RECOVERY_ONE_TO_N);
	sim_extra_tail("spare", EXTRA_D);
	sim_lsp_add("a", as_circuit(sim_sharer("x", NULL), EXTRA_A));
	sim_net("e.f")->delay = 20;
	for (size_t i = 0; i < 2 * ARRAY_SIZE(links); i++) {
		struct sim_net *net = sim_net(links[i % ARRAY_SIZE(links)]);

		SIM_ROUTER_SET("a", notify_send, i < ARRAY_SIZE(links));
		run_without_misdelivery(SECONDS(3));
		EXPECT(joined(PORT_A, PORT_D, 'b') && joined(EXTRA_A, EXTRA_D, 'e'));
		sim_carrier(net, false);
		run_without_misdelivery(SECONDS(1));
		EXPECT(joined(PORT_A, PORT_D, 'e') && !sim_lsp_is_up("a", "x"));
		sim_carrier(net, true);
		run_without_misdelivery(COME_BACK + WAIT_TO_RESTORE);
	}
}

/* Signalling along the backup is slower than a Notify, or else there is no Notify. */
static void shared_backup(bool second, bool notify)
{
	sim_topology("a-g-d");
	optical_ladder(RSVP_RECOVERY_ONE_TO_N);
	sim_extra_tail("spare", EXTRA_D);
	sim_lsp_add("a", as_circuit(sim_sharer("x", NULL), EXTRA_A));
	sim_tail_add("d", "second", "a", "t2", SECOND_D);
	if (second)
		sim_lsp_add("a", as_circuit(sim_sharer("t2", "g.a d.g"), SECOND_A));
	sim_net("e.f")->delay = 20;
	SIM_ROUTER_SET("a", notify_send, notify);
	sim_run(SECONDS(3));
}

SIM_CASE(deleted_lsp_leaves_the_backup_before_another_takes_it)
{
	shared_backup(true, true);
	sim_carrier(sim_net("g.d"), false);
	run_without_misdelivery(SECONDS(1));
	sim_carrier(sim_net("b.c"), false);
	run_without_misdelivery(SECONDS(1));
	EXPECT(joined(SECOND_A, SECOND_D, 'e'));
	sim_lsp_del("a", "t2");
	run_without_misdelivery(SECONDS(1));
	EXPECT(joined(PORT_A, PORT_D, 'e'));
}

SIM_CASE(extra_traffic_is_off_before_a_lockout_gives_way)
{
	shared_backup(false, true);
	EXPECT_EQ(SIM_COMMAND("t1", LOCKOUT_NORMAL), 0);
	sim_run(SECONDS(1));
	sim_carrier(sim_net("b.c"), false);
	run_without_misdelivery(SECONDS(1));
	EXPECT(joined(EXTRA_A, EXTRA_D, 'e'));
	EXPECT_EQ(SIM_COMMAND("t1", CLEAR), 0);
	run_without_misdelivery(SECONDS(1));
	EXPECT(joined(PORT_A, PORT_D, 'e'));
}

static void change_of_mind(bool second, u64 forced, u64 cleared)
{
	sim_log("forced for %llu, cleared for %llu", forced, cleared);
	EXPECT_EQ(SIM_COMMAND(second ? "t2" : "t1", FORCE), 0);
	run_without_misdelivery(forced);
	EXPECT_EQ(SIM_COMMAND("t1", CLEAR), 0);
	run_without_misdelivery(cleared);
	EXPECT_EQ(SIM_COMMAND("t1", FORCE), 0);
	run_without_misdelivery(SECONDS(2));
	EXPECT(joined(PORT_A, PORT_D, 'e'));
	EXPECT_EQ(SIM_COMMAND("t1", CLEAR), 0);
	run_without_misdelivery(SECONDS(3));
	EXPECT(joined(PORT_A, PORT_D, 'b') && joined(EXTRA_A, EXTRA_D, 'e'));
}

SIM_CASE(commands_that_overtake_their_answers_misdeliver_nothing)
{
	static const u64 gaps[] = { 0, 8, 30, 1010 };

	for (int variant = 0; variant < 4; variant++, sim_reset()) {
		sim_log("variant %d", variant);
		shared_backup(variant & 1, variant & 2);
		for (size_t i = 0; i < ARRAY_SIZE(gaps); i++)
			for (size_t k = 0; k < ARRAY_SIZE(gaps); k++)
				change_of_mind(variant & 1, gaps[i], gaps[k]);
	}
}

static void add_borrower(const char *name, u8 hold_priority)
{
	struct rsvp_lsp_config *config = sim_circuit(name, "f", true);

	sim_lsp_hops(config, "f.e");
	config->hold_priority = hold_priority;
	sim_lsp_add("e", config);
	sim_run(SECONDS(1));
}

SIM_CASE(weaker_circuit_borrows_the_last_channel)
{
	optical_ladder(RSVP_RECOVERY_REROUTE);
	sim_channels("e.f", "12");
	add_borrower("first", 7);
	EXPECT_EQ(sim_link_info("e.f").channels_out, 2);
	add_borrower("equal", 0);
	EXPECT(!sim_lsp_is_up("e", "equal"));
	sim_lsp_del("e", "equal");
	add_borrower("second", 7);
	EXPECT(sim_lsp_is_up("e", "second") && sim_recovery("a", "t1").ready);

	sim_carrier(sim_net("b.c"), false);
	SIM_UNTIL(!sim_lsp_is_up("e", "second"), 50);
	EXPECT_EQ(sim_lsp_info("e", "second").error->value, RSVP_POLICY_HARD_PREEMPTED);
	EXPECT(!sim_leg("e", true).gmpls.ways[RSVP_FORWARD].connect_id);
	SIM_UNTIL(joined(PORT_A, PORT_D, 'e'), 50);
	EXPECT(sim_lsp_is_up("e", "first"));

	sim_carrier(sim_net("b.c"), true);
	sim_run(2 * COME_BACK + WAIT_TO_RESTORE);
	EXPECT(sim_lsp_is_up("e", "second") && sim_recovery("a", "t1").ready);
}

static void add_meshed(const char *name, const char *hops)
{
	sim_lsp_add("a", as_circuit(sim_protected(name, RSVP_RECOVERY_SHARED_MESH, hops,
						  BACKUP_HOPS), 0));
	sim_run(SECONDS(1));
}

SIM_CASE(secondaries_share_a_channel)
{
	sim_topology("a-g-d");
	optical_ladder(RSVP_RECOVERY_SHARED_MESH);
	sim_channels("e.f", "1");
	add_meshed("apart", "g.a d.g");
	add_meshed("alike", WORKING_HOPS);
	EXPECT(sim_recovery("a", "apart").ready && !sim_recovery("a", "alike").ready);
	sim_lsp_del("a", "alike");

	sim_graceful("a d e f");
	sim_run(SECONDS(30));
	sim_restart(sim_node("e"));
	sim_driver("e", sim_connect_all);
	sim_run(MINUTES(3));
	EXPECT(sim_recovery("a", "apart").ready && !sim_recovery("a", "apart").backup.error);
	EXPECT_EQ(SIM_STAT("e", RESTART_RECOVERED), 2);

	sim_carrier(sim_net("b.c"), false);
	SIM_UNTIL(joined(PORT_A, PORT_D, 'e'), 50);
	EXPECT(!sim_recovery("a", "apart").ready);
	EXPECT_EQ(SIM_STAT("a", SECONDARIES_DISPLACED), 1);
}

SIM_CASE(restart_of_an_end_leaves_the_cross_connects_alone)
{
	static const char * const ends[] = { "a", "d", "a", "d" };

	for_each_planned_type(type) {
		optical_ladder(type);
		sim_graceful("a b c d e f");
		for (size_t i = 0; i < ARRAY_SIZE(ends); i++) {
			u32 questions;

			sim_carrier(sim_net("b.c"), i < 2);
			sim_run(SECONDS(30));
			questions = sim_node(ends[i])->n_questions;
			sim_restart(sim_node(ends[i]));
			sim_driver(ends[i], sim_connect_all);
			sim_run(MINUTES(3));
			EXPECT(joined(PORT_A, PORT_D, i < 2 ? 'b' : 'e'));
			/* A working path that is being tried asks for its reverse direction. */
			if (i != 2)
				EXPECT_EQ(sim_node(ends[i])->n_questions, questions);
		}
	}
}
