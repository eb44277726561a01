// SPDX-License-Identifier: GPL-2.0
/* The bytes of fast reroute (RFC 4090), between one router and other vendors'. */
#include "peers.h"
#include "repair.h"

/* Local protection, label recording and the SE style; and node protection too. */
#define WANTS_LINK	"attribute 07 00 07 02 74310000;"
#define WANTS_NODE	"attribute 07 00 17 02 74310000;"
#define REQUEST		"fast_reroute 07 00 06 02 ~0 =0 =0 =0;"

SIM_CASE(head_end_asks_by_flags_and_by_object)
{
	struct rsvp_lsp_config *config;
	struct sim_message *m;

	plain_peers();
	sim_lsp_add("r", sim_repairable("t1", "down", "down.r", RSVP_FAST_REROUTE_NODE, 0));
	m = GOT("down", PATH);
	sim_expect(m, WANTS_NODE);
	EXPECT(!rsvp_msg_obj(&m->msg, RSVP_CLASS_FAST_REROUTE));

	config = sim_repairable("t2", "down", "down.r", RSVP_FAST_REROUTE_LINK,
				RSVP_REPAIR_METHOD_ONE_TO_ONE);
	config->repair.bandwidth = MBIT(1);
	config->repair.hop_limit = 6;
	config->affinities = (struct rsvp_affinities){ .exclude_any = 8 };
	sim_lsp_add("r", config);
	sim_expect(GOT("down", PATH), "attribute/1 =8 =0 =0 07 00 0f 02 74320000;"
		   "fast_reroute 07 00 06 01 ~125000 =0 =8 =0");
}

SIM_CASE_46(request_is_passed_on_in_both_forms)
{
	plain_peers();
	send_path(REQUEST);
	sim_expect(GOT("down", PATH), REQUEST);
	send_path("fast_reroute/7 07 00 06 00 ~0 =1 =2");
	sim_expect(GOT("down", PATH), "fast_reroute/7 07 00 06 00 ~0 =1 =2");
	send_resv();
	EXPECT(sim_sender("r", 0).repair.requested);
}

SIM_CASE(bad_objects_are_dropped_or_refused)
{
	plain_peers();
	sim.uncaptured = true;
	send_path("fast_reroute 08 00 06 02 ~0 =0 =0 =0");
	send_path("fast_reroute 07 00 06 02 ~0");
	send_path("detour @up @down @up");
	EXPECT_EQ(SIM_STAT("r", DROP_MALFORMED), 3);
	send_path("detour/9 @up @down");
	EXPECT_PATH_ERR("00 0e 3f09");
	EXPECT_EQ(sim_senders("r"), 0);
}

/*
 *	up - r - down - far
 *	     |           |
 *	     +--- side --+
 *
 * r has a bypass to far, and label 900 for it.
 */
#define TO_FAR		"session @far =1 @up;"
#define BYPASS		"session @far =1 @r;"

static void bypass_to_far(void)
{
	struct rsvp_lsp_config *config;

	plain_links();
	sim_topology("*up-r-*down-*far r-*side-far");
	config = sim_lsp_config("round", "far", "side.r far.side");
	config->repair.bypass = sim_iface("r.down")->ifindex;
	sim_lsp_add("r", config);
	GOT("side", PATH);
	sim_send("side.r", RSVP_MSG_RESV, RESV "|" BYPASS "hop @side.r =0; filter @r =1;"
		 "label =900; rro @side.r @far.side");
	send_path(TO_FAR WANTS_NODE REQUEST "ero @r.up @down.r @far.down loose @far");
}

static void expect_bypassed(u32 flags, u32 label)
{
	struct sim_node *r = sim_node("r");
	const struct sim_trace *trace;

	EXPECT_EQ(sim_repair("r", "t1").flags, flags);
	if (!flags)
		return;
	sim_carrier(sim_net("r.down"), false);
	trace = sim_trace_output(r, sim_label(r, sim_sender("r", 1).label_in));
	EXPECT(trace->label[0] == 900 && trace->depth[0] == 2);
	EXPECT_EQ(trace->bottom[0], label);
}

SIM_CASE_46(merge_label_is_found_in_every_layout_s2)
{
	static const struct {
		const char *rro;
		u32 label;
	} layouts[] = {
		{ "node @down =500 node @far =600", 600 },
		{ "node @down =500 @down.r =500 node @far =600 @far.down =600", 600 },
		{ "node @down @down.r =500 node @far @far.down =600", 600 },
		{ "@down.r =500 node @down =500 @down.far @far.down =600 node @far =600", 600 },
		{ "@down.r =500 node @down =500 @down.far @far.down =500 node @far =500", 500 },
		{ "@down.r =500 @far.down =600", 600 },
		{ "@down.r =500 @far.down =500", 500 },
		{ "@down.r node @far =600", 600 },
		{ "@down.r =500 @far.down", 0 },
		{ "node @down =500 node @far", 0 },
		{ "node @down =500 @far.down", 0 },
		{ "@down.r @far.down", 0 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(layouts); i++) {
		sim_reset();
		bypass_to_far();
		send_resv(TO_FAR "rro %s", layouts[i].rro);
		EXPECT_EQ(sim_sender("r", 1).state, RSVP_STATE_UP);
		expect_bypassed(layouts[i].label ? AVAILABLE | ROUND_NODE : 0, layouts[i].label);
	}
}

static struct sim_message *backup_path;

static bool keep_backup_path(struct sim_message *m)
{
	if (m->packet.tunnel && m->msg.type == RSVP_MSG_PATH) {
		sim_expect(m, TO_FAR "hop @r =%u; time =30000; ero @far; request 00000800;"
			   ATTRIBUTE "sender @r =1;", sim_iface("r.side")->ifindex);
		EXPECT(!rsvp_msg_obj(&m->msg, RSVP_CLASS_FAST_REROUTE) && !m->packet.router_alert);
		backup_path = m;
	}
	return !m->packet.tunnel;
}

/* RFC 4090 6.4.3, 6.4.4 and 6.5 */
SIM_CASE_46(repair_is_signalled_both_ways)
{
	bypass_to_far();
	send_resv(TO_FAR "rro node @down =500 node @far =600 @far.down =600");
	sim_drain("up", 0);
	backup_path = NULL;
	sim.tap = keep_backup_path;
	sim_carrier(sim_net("r.down"), false);
	sim_expect(GOT("up", PATH_ERR), "error @r 00 19 0003;" SENDER);
	EXPECT(backup_path);
	EXPECT_EQ(rsvp_msg_obj(&GOT("up", RESV)->msg, RSVP_CLASS_RRO)->body[BY_FAMILY(7, 19)],
		  AVAILABLE | IN_USE | ROUND_NODE);

	/* The merge point answers from an address of its choice, with a label of its choice. */
	sim_send("side.r", RSVP_MSG_RESV, RESV "|" TO_FAR "hop @far.side =0; filter @r =1;"
		 "label =700; rro @far =700");
	EXPECT_NO("up", RESV_TEAR);
	expect_bypassed(AVAILABLE | IN_USE | ROUND_NODE, 700);
	sim_send("side.r", RSVP_MSG_RESV_TEAR,
		 RESV_TEAR "|" TO_FAR "hop @far.side =0; filter @r =1");
	GOT("up", RESV_TEAR);
}

SIM_CASE(lsp_under_repair_is_not_set_up_anew_on_its_dead_link)
{
	bypass_to_far();
	send_resv(TO_FAR "rro node @down =500 node @far =600");
	sim_carrier(sim_net("r.down"), false);
	GOT("up", PATH_ERR);
	send_path(TO_FAR WANTS_NODE REQUEST "ero @r.up @down.r @far.down loose @far;"
		  "request 000086dd");
	EXPECT_EQ(sim_repair("r", "t1").flags, AVAILABLE | IN_USE | ROUND_NODE);
	GOT("up", PATH_ERR);
}

/*
 *	plr - up - r - down
 *	 |         |
 *	 +- side --+
 */
#define FROM_PLR	"hop @plr =9; sender @plr =1;"

static u32 merge_point(void)
{
	plain_links();
	sim_topology("*plr-*up-r-*down plr-*side-r");
	send_path(WANTS_NODE);
	send_resv();
	sim_drain("up", 0);
	sim_drain("down", 0);
	sim_route("r", "plr", "side.r");
	sim_node("side")->kind = SIM_PLAIN;
	return sim_sender("r", 0).label_in;
}

static void from_plr(u8 type, const char *objects, const char *edits)
{
	struct sim_message *m = sim_compose("plr.side", type, "%s|%s", objects, edits);

	m->packet.src = sim_addr("plr");
	m->packet.dst = sim_addr("r");
	m->packet.router_alert = false;
	sim_inject(m);
	sim_run(SIM_MOMENT);
}

SIM_CASE_46(merge_point_keeps_the_lsp_for_a_backup)
{
	u32 label = merge_point();

	sim_carrier(sim_net("r.up"), false);
	sim_run(SECONDS(100));
	from_plr(RSVP_MSG_PATH, PATH, FROM_PLR "ero @r @down.r");
	sim_expect(GOT("plr", RESV), "hop @r =9; filter @plr =1; label =%u", label);
	for (int i = 0; i < 20; i++) {
		from_plr(RSVP_MSG_PATH, PATH, FROM_PLR "ero @r @down.r");
		send_resv();
		sim_run(SECONDS(30));
	}
	for (struct sim_message *m; (m = sim_take("down", RSVP_MSG_PATH));)
		sim_expect(m, WANTS_NODE SENDER);

	send_path_err("error @down.r 00 19 0003");
	sim_expect(GOT("plr", PATH_ERR), "error @down.r 00 19 0003; sender @plr =1");
	EXPECT_NO("down", PATH_TEAR);
	from_plr(RSVP_MSG_PATH_TEAR, PATH_TEAR, FROM_PLR);
	sim_expect(GOT("down", PATH_TEAR), SENDER);
	EXPECT(sim_is_empty());
}

SIM_CASE(merge_point_waits_one_lifetime)
{
	merge_point();
	sim_carrier(sim_net("r.up"), false);
	sim_run(SECONDS(100));
	send_resv();
	sim_run(SECONDS(55));
	EXPECT_NO("down", PATH_TEAR);
	sim_await("down", RSVP_MSG_PATH_TEAR, SECONDS(5));
}

SIM_CASE_46(tear_from_a_point_of_local_repair_is_accepted)
{
	/* Not while the previous hop is there, */
	merge_point();
	from_plr(RSVP_MSG_PATH_TEAR, PATH_TEAR, FROM_PLR);
	from_plr(RSVP_MSG_PATH_TEAR, PATH_TEAR, "hop @plr =9");
	EXPECT_EQ(sim_senders("r"), 1);
	/* but ahead of its first Path, */
	sim_carrier(sim_net("r.up"), false);
	sim_run(SIM_MOMENT);
	from_plr(RSVP_MSG_PATH_TEAR, PATH_TEAR, FROM_PLR);
	EXPECT(sim_is_empty());

	/* and in the LSP's own name. */
	sim_reset();
	merge_point();
	sim_carrier(sim_net("r.up"), false);
	from_plr(RSVP_MSG_PATH, PATH, FROM_PLR "ero @r @down.r");
	from_plr(RSVP_MSG_PATH_TEAR, PATH_TEAR, "hop @side =9");
	EXPECT_EQ(sim_senders("r"), 2);
	from_plr(RSVP_MSG_PATH_TEAR, PATH_TEAR, "hop @plr =9");
	EXPECT(sim_is_empty());
}

SIM_CASE_46(backup_cannot_tear_an_lsp_that_has_its_previous_hop)
{
	merge_point();
	from_plr(RSVP_MSG_PATH, PATH, FROM_PLR "ero @r @down.r");
	EXPECT_EQ(sim_senders("r"), 2);
	from_plr(RSVP_MSG_PATH_TEAR, PATH_TEAR, "hop @plr =9");
	EXPECT_NO("down", PATH_TEAR);
	EXPECT_EQ(sim_senders("r"), 1);
	EXPECT(sim_sender("r", 0).repair.requested);
}

/* Detours from up and from side, which both go on to down. */
#define FROM_SIDE "hop @side.r =5; rro @side.r;"

static void send_detour(const char *edits)
{
	sim_send("side.r", RSVP_MSG_PATH, PATH "|" FROM_SIDE "|%s", edits);
}

static void two_ways_in(void)
{
	plain_links();
	sim_topology("*up-r-*down-*x-*y *side-r");
}

/* RFC 4090 7.1.2, 7.1.3 and 8.1 */
SIM_CASE_46(merged_detours_send_one_path)
{
	two_ways_in();
	send_path("ero @r.up @down.r @x @y; detour @up @up.r");
	sim_expect(GOT("down", PATH), "ero @down.r @x @y; detour @up @up.r");
	send_detour("ero @r.side @down.r @y; detour @side @x");
	sim_expect(GOT("down", PATH), "ero @down.r @y; detour @up @up.r @side @x");

	send_resv();
	sim_expect(GOT("up", RESV), FILTER "label =%u", sim_sender("r", 0).label_in);
	sim_expect(GOT("side", RESV), FILTER "label =%u", sim_sender("r", 0).label_in);
	send_resv_tear();
	GOT("up", RESV_TEAR);
	GOT("side", RESV_TEAR);
	send_resv();

	sim_drain("down", 0);
	send_path_tear();
	EXPECT_NO("down", PATH_TEAR);
	sim_expect(GOT("down", PATH), "ero @down.r @y; detour @side @x");
	sim_send("side.r", RSVP_MSG_PATH_TEAR, PATH_TEAR "| hop @side.r =5");
	GOT("down", PATH_TEAR);
	EXPECT(sim_is_empty());
}

SIM_CASE(detour_that_cannot_merge_is_refused)
{
	two_ways_in();
	send_path("ero @r.up @down.r @x; detour @up @y");
	send_detour("ero @r.side @down.r @y; detour @side @x");
	sim_expect(GOT("side", PATH_ERR), "error @r 00 18 0005");

	send_path(WANTS_NODE "ero @r.up @down.r @x");
	send_detour("ero @r.side @down.r @y; detour @side @x");
	sim_expect(GOT("side", PATH_ERR), "error @r 00 18 0005");
	EXPECT_EQ(sim_senders("r"), 1);
}

static void send_detour_of(int pairs)
{
	char edits[1200] = "ero @r.side @down.r; detour";

	while (pairs--)
		strcat(edits, " @side @x");
	send_detour(edits);
}

SIM_CASE(detours_of_an_lsp_have_128_pairs_at_most)
{
	two_ways_in();
	send_path("detour @up @up.r");
	send_detour_of(128);
	sim_expect(GOT("side", PATH_ERR), "error @r 00 18 0005");
	EXPECT_EQ(sim_senders("r"), 1);
	send_detour_of(127);
	EXPECT(sim_sender("r", 1).repair.merged);
}

SIM_CASE(detour_never_takes_the_place_of_its_lsp)
{
	two_ways_in();
	send_path(WANTS_LINK);
	send_resv();
	sim_drain("down", 0);
	send_detour("ero @r.side @down.r; request 000086dd; detour @side @up;" REQUEST);
	sim_expect(GOT("side", PATH_ERR), "error @r 00 18 0005");
	EXPECT_NO("up", PATH_ERR);
	EXPECT_NO("down", PATH);
	EXPECT_EQ(sim_sender("r", 0).state, RSVP_STATE_UP);
}

SIM_CASE(protected_path_takes_the_place_of_a_detour)
{
	struct sim_message *m;

	two_ways_in();
	send_detour("ero @r.side @down.r; detour @side @up");
	sim_drain("down", 0);
	send_path(WANTS_LINK);
	GOT("side", PATH_ERR);
	send_detour("ero @r.side @down.r; detour @side @up");
	EXPECT(sim_sender("r", 0).repair.merged || sim_sender("r", 1).repair.merged);
	m = GOT("down", PATH);
	EXPECT(sim_has(m, WANTS_LINK) && !rsvp_msg_obj(&m->msg, RSVP_CLASS_DETOUR));
	EXPECT_NO("down", PATH);
	EXPECT_NO("down", PATH_TEAR);
}

/* RFC 4090 7.1.1 */
SIM_CASE(detour_with_its_own_sender_merges_only_on_the_same_route)
{
	two_ways_in();
	send_path(WANTS_LINK "ero @r.up @down.r @x");
	sim_drain("down", 0);
	send_detour("ero @r.side @down.r @x; sender @side =1");
	EXPECT_NO("down", PATH);
	send_detour("ero @r.side @down.r @y; sender @side =1");
	sim_expect(GOT("down", PATH), "sender @side =1");
}
