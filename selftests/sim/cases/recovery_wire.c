// SPDX-License-Identifier: GPL-2.0
/* The bytes of RFC 4872, and recovery beside routers that are not ours. */
#include "protect.h"

/* 14.1: the S, P, N and O bits, then the scheme. */
#define BITS(flags, scheme)	"protection/2 " flags "0" scheme "0000 00000000;"
/* 16.1: type 1, and an LSP id. */
#define NAMES(id, source)	"association 0001 000" #id " @" source ";"
#define GENERALIZED_LABEL	"label/2 =500; rro @down.r;"
#define SECONDARY		PSC "protection/2 c0020000 00000000; association 0001 0002 @up;"

static void watched_ladder(enum rsvp_recovery type)
{
	sim_ladder();
	sim_for_each_node(node)
		node->listening = true;
	sim_protect("a", sim_protected("t1", type, WORKING_HOPS, BACKUP_HOPS));
}

SIM_CASE_46(head_end_signals_each_scheme)
{
	static const char * const bits[][3] = {
		/* Working, protecting, and protecting once it is used. */
		{ BITS("2", "08"), BITS("6", "08"), BITS("7", "08") },
		{ BITS("0", "10"), BITS("4", "10"), BITS("5", "10") },
		{ BITS("0", "04"), BITS("4", "04"), BITS("5", "04") },
		{ BITS("0", "02"), BITS("c", "02"), BITS("4", "02") },
		{ BITS("0", "02"), BITS("c", "02"), BITS("4", "02") },
	};

	for_each_planned_type(type) {
		const char * const *wanted = bits[type - RSVP_RECOVERY_ONE_PLUS_ONE];
		struct sim_message *m;

		watched_ladder(type);
		m = sim_take_last("c", RSVP_MSG_PATH);
		sim_expect(m, "session @d =1 @a;");
		sim_expect(m, "%s", wanted[0]);
		sim_expect(m, "notify @a;" NAMES(2, "a") "sender @a =1;");
		m = sim_take_last("f", RSVP_MSG_PATH);
		sim_expect(m, "session @d =1 @a;");
		sim_expect(m, "%s", wanted[1]);
		if (type == RSVP_RECOVERY_SHARED_MESH)
			sim_expect(m, NAMES(1, "a") "ppro @a.b @b.a @b @c.b @c @d.c;");
		else
			sim_expect(m, NAMES(1, "a") "sender @a =2;");
		sim_expect(sim_take_last("e", RSVP_MSG_RESV), "%s notify @d;", wanted[1]);
		EXPECT(sim_leg("d", false).label_in >= 100000);

		sim_carrier(sim_net("b.c"), false);
		sim_run(SIM_MOMENT);
		m = sim_take_last("f", RSVP_MSG_PATH);
		sim_expect(m, "%s", wanted[2]);
		sim_expect(m, NAMES(1, "a") "sender @a =2;");
		sim_expect(sim_take_last("e", RSVP_MSG_RESV), "%s", wanted[2]);
	}
}

SIM_CASE(reroutable_lsp_names_itself)
{
	struct rsvp_lsp_config *config;
	struct sim_message *m;

	plain_peers();
	config = sim_lsp_config("t1", "down", "down.r");
	config->recovery.type = RSVP_RECOVERY_FULL_REROUTE;
	config->gmpls.link_protection = RSVP_LINK_F_UNPROTECTED;
	sim_lsp_add("r", config);
	m = GOT("down", PATH);
	sim_expect(m, "protection/2 00010002 00000000;");
	sim_expect(m, NAMES(1, "r"));
}

SIM_CASE_46(transit_passes_the_objects_on_as_they_came)
{
	static const char objects[] = "association 0063 0007 @down;" NAMES(2, "up")
				      "199/3 00010002 01020304 05060708;"
				      "ppro @up.r =16 @down; ppro @r;";
	struct sim_message *m;

	plain_peers();
	send_path(PSC "protection/2 cfc2ffc0 3fc0ffff; %s", objects);
	m = GOT("down", PATH);
	sim_expect(m, "protection/2 cfc2ffc0 3fc0ffff;");
	sim_expect(m, "%s" SENDER, objects);
}

SIM_CASE_46(misused_objects_are_refused)
{
	plain_peers();
	/* 14.1: a secondary that does not protect, or of a scheme that has none. */
	EXPECT_REFUSED(PSC BITS("8", "02"), "00 18 0012");
	EXPECT_REFUSED(PSC BITS("c", "08"), "00 18 0012");
	/* 14.2 */
	EXPECT_REFUSED(PSC BITS("0", "20"), "00 18 0011");
	EXPECT_REFUSED(PSC BITS("0", "0c"), "00 18 0011");
	EXPECT_REFUSED(PSC BITS("0", "10"), "00 18 0011");
	EXPECT_REFUSED(TO_R PSC BITS("2", "04") NAMES(2, "up"), "00 18 0011");
	/* 15.3 */
	EXPECT_REFUSED(PSC BITS("4", "02") "ppro @down", "00 18 0014");
	EXPECT_REFUSED("ppro @down", "00 18 0014");
	/* 16.2 */
	EXPECT_REFUSED(TO_R PSC BITS("0", "08"), "00 18 0012");
	EXPECT_REFUSED(TO_R PSC BITS("0", "08") "association 0063 0002 @up", "00 01 0005");
	EXPECT_EQ(SIM_STAT("r", REFUSED_PROTECTION), 10);
	/* 15.2 */
	EXPECT_REFUSED(SECONDARY "ppro", "00 18 0013");
	EXPECT_REFUSED(SECONDARY "38/1 01040000", "00 18 0013");

	send_path(TO_R PSC BITS("0", "08") NAMES(2, "up"));
	send_path(TO_R PSC BITS("4", "04") NAMES(1, "up") "sender @up =2");
	EXPECT_PATH_ERR("00 01 0005");
}

SIM_CASE_46(failure_is_reported_without_the_state_removed_flag)
{
	plain_peers();
	send_path(PSC BITS("0", "08") NAMES(2, "up") "notify @up");
	send_resv(GENERALIZED_LABEL "notify @down");
	sim_carrier(sim_net("r.down"), false);
	sim_expect(GOT("up", PATH_ERR), BY_FAMILY("error/3 @r 00 19 000b 0001 0008 @r.down",
						  "error/4 @r 00 19 000b 0002 0014 @r.down"));
	sim_expect(GOT("up", NOTIFY), SESSION SENDER TSPEC(125000));
	GOT("up", RESV_TEAR);

	sim_carrier(sim_net("r.down"), true);
	send_path(PSC BITS("0", "08") NAMES(2, "up"));
	send_resv(GENERALIZED_LABEL "notify @down");
	sim_carrier(sim_net("r.up"), false);
	sim_expect(GOT("down", NOTIFY), SESSION FLOWSPEC(125000) FILTER);
	GOT("down", PATH_TEAR);
}

SIM_CASE(egress_gives_up_its_null_label_when_it_has_to_select)
{
	plain_peers();
	send_path(TO_R PSC);
	sim_expect(GOT("up", RESV), "label/2 =3");
	send_path(TO_R PSC BITS("2", "08") NAMES(2, "up"));
	sim_expect(GOT("up", RESV), "label/2 =100000");
}

SIM_CASE(lsp_that_becomes_protected_gets_a_resv_of_its_own)
{
	plain_peers();
	send_path(TO_R);
	sim_drain("up", 0);
	send_path(TO_R PSC BITS("2", "08") NAMES(3, "up") "sender @up =2");
	EXPECT_EQ(GOT("up", RESV)->msg.nr_filters, 1);
}

static void secondary_with_a_borrower(const char *echo)
{
	plain_peers();
	sim_iface("r.down")->config.bandwidth_set = true;
	SIM_LINK_SET("r.down", bandwidth, MBIT(1));
	send_path(SECONDARY);
	send_resv(GENERALIZED_LABEL "%s", echo);
	send_path("session @down =2 @up; attribute 07 01 06 02 74320000");
	send_resv("session @down =2 @up; label =600");
	EXPECT_EQ(sim_sender("r", 1).state, RSVP_STATE_UP);
	EXPECT(!sim_label(sim_node("r"), sim_sender("r", 0).label_in));
	sim_drain("up", 0);
	sim_drain("down", 0);
	send_path(PSC BITS("4", "02") NAMES(2, "up"));
}

SIM_CASE_46(activation_preempts_in_the_order_of_section_10)
{
	struct sim_message *m;

	secondary_with_a_borrower(BITS("c", "02"));
	sim_expect(GOT("up", PATH_ERR), "session @down =2 @up; error @r 04 02 0014");
	m = list_first_entry(&sim_node("down")->inbox, struct sim_message, list);
	EXPECT_EQ(m->msg.type, RSVP_MSG_PATH_TEAR);
	sim_expect(GOT("down", PATH), BITS("4", "02"));
	EXPECT_EQ(sim_node("r")->n_labels, 0);

	sim_drain("up", 0);
	send_resv(GENERALIZED_LABEL BITS("4", "02"));
	EXPECT_EQ(sim_label(sim_node("r"), sim_sender("r", 0).label_in)->label, 500);
	sim_expect(GOT("up", RESV), BITS("4", "02"));
}

SIM_CASE(path_alone_activates_where_the_resv_has_no_protection)
{
	secondary_with_a_borrower("");
	EXPECT_EQ(sim_label(sim_node("r"), sim_sender("r", 0).label_in)->label, 500);
	EXPECT_EQ(SIM_STAT("r", ACTIVATIONS), 1);
}

#define TO_MEET		TO_R PSC "upstream =700;"
#define ABOUT_WORKING	"session @r =1 @up;" FLOWSPEC(125000) FILTER

/* r is the egress of up, whose protecting LSP comes round by down. */
static void foreign_part(const char *flags, const char *scheme)
{
	sim.link_config.hello = 0;
	sim.link_config.bundle = false;
	sim_topology("*up-r-*down r-*other");
	sim_tail_add("r", "back", "up", "", 0);
	send_path(TO_MEET "protection/2 %s0%s0000 00000000;" NAMES(2, "up"), flags, scheme);
	sim_send("down.r", RSVP_MSG_PATH, PATH "|" TO_MEET "hop @down.r =7; ero @r.down;"
		 "protection/2 %x0%s0000 00000000; sender @up =2;" NAMES(1, "up"),
		 4 | (*flags - '0'), scheme);
	EXPECT(sim_leg("r", false).recovery.selected);
}

static void notify_from(const char *iface, const char *source, const char *objects)
{
	struct sim_message *m = sim_compose(iface, RSVP_MSG_NOTIFY, "capable; %s", objects);

	m->packet.src = sim_addr(source);
	m->packet.dst = sim_addr("r");
	sim_inject(m);
	sim_run(SIM_MOMENT);
}

static bool delivers(bool protecting)
{
	struct sim_node *node = sim_node("r");

	return sim_trace_output(node, sim_label(node, sim_leg("r", protecting).label_in))->copies;
}

SIM_CASE_46(response_carries_the_ack_of_its_request)
{
	struct sim_message *m;

	foreign_part("0", "10");
	EXPECT(delivers(false) && !delivers(true));
	notify_from("up.r", "up", "id 01000001 =5; error @up 00 19 0009;" ABOUT_WORKING);
	m = GOT("up", NOTIFY);
	EXPECT_STR(sim_classes(m), "24 23 6 1 11 12");
	sim_expect(m, "ack 00000001 =5");
	sim_expect(m, "error @r 00 19 0009; session @r =1 @up;" SENDER);
	EXPECT(!delivers(false) && delivers(true));

	notify_from("up.r", "up", "id 01000001 =6; error @up 00 19 000a;" ABOUT_WORKING);
	m = GOT("up", NOTIFY);
	sim_expect(m, "ack 00000001 =6");
	sim_expect(m, "error @r 00 19 000a");
	EXPECT(delivers(false) && !delivers(true));

	/* The first one again, as after a change of routes. */
	notify_from("up.r", "up", "id 01000001 =5; error @up 00 19 0009;" ABOUT_WORKING);
	EXPECT(delivers(false) && !delivers(true));
}

SIM_CASE(meet_asks_when_a_router_reports_a_failure)
{
	foreign_part("0", "04");
	EXPECT_STR(sim_trace_back("r", "back")->path, "r up");
	notify_from("up.r", "up.r", "error @up.r 00 19 000b;" ABOUT_WORKING);
	sim_expect(GOT("up", NOTIFY), "error @r 00 19 0009; session @r =1 @up;" SENDER);
	EXPECT(!sim_leg("r", true).recovery.selected);
	notify_from("up.r", "up", "error @up 00 19 0009;" ABOUT_WORKING);
	EXPECT_NO("up", NOTIFY);
	EXPECT(sim_leg("r", true).recovery.selected);
	EXPECT_STR(sim_trace_back("r", "back")->path, "r down");
}

SIM_CASE(with_the_n_bit_a_request_switches_nothing)
{
	foreign_part("2", "10");
	notify_from("up.r", "up", "error @up 00 19 0009;" ABOUT_WORKING);
	sim_expect(GOT("up", NOTIFY), "error @r 00 19 0009");
	EXPECT(delivers(false) && !delivers(true));
}

SIM_CASE(a_stranger_switches_nothing)
{
	foreign_part("0", "10");
	notify_from("other.r", "other", "error @up 00 19 0009;" ABOUT_WORKING);
	notify_from("other.r", "up", "error @up 00 19 0009;" ABOUT_WORKING);
	notify_from("other.r", "other", "error @other 00 19 000b;" ABOUT_WORKING);
	EXPECT_EQ(SIM_STAT("r", DROP_NOTIFY_STRANGER), 3);
	EXPECT(delivers(false) && !delivers(true));
}

#define OUR_SESSION	"session @down =1 @r;"
#define OUR_WORKING	OUR_SESSION "sender @r =1;" TSPEC(125000)

/* r heads a 1:N LSP with extra traffic to down, with the backup round by up. */
static void foreign_meet(void)
{
	struct rsvp_lsp_config *config;

	plain_peers();
	config = sim_lsp_config("t1", "down", "down.r");
	config->recovery.type = RSVP_RECOVERY_ONE_TO_N;
	config->recovery.wait_to_restore = SECONDS(1);
	sim_backup_hops(config, "up.r");
	sim_lsp_add("r", config);
	config = sim_lsp_config("x", "down", NULL);
	config->recovery.type = RSVP_RECOVERY_ONE_TO_N;
	config->recovery.extra_traffic = true;
	strcpy(config->recovery.share, "t1");
	sim_lsp_add("r", config);
	sim_run(SIM_MOMENT);
	send_resv(OUR_SESSION "filter @r =1;" GENERALIZED_LABEL);
	sim_send("up.r", RSVP_MSG_RESV,
		 RESV "|" OUR_SESSION "hop @up.r =1; filter @r =2; label/2 =600; rro @up.r");
	EXPECT_STR(sim_trace("r", "x")->path, "r up");
}

SIM_CASE_46(part_waits_for_the_response)
{
	foreign_meet();
	send_path_err(OUR_WORKING "error @down.r 00 19 000b");
	sim_expect(GOT("down", NOTIFY), "error @r 00 19 0009;" OUR_SESSION FLOWSPEC(125000)
		   "filter @r =1");
	EXPECT_STR(sim_trace("r", "x")->path, "r (tunnel down)");
	EXPECT_STR(sim_trace("r", "t1")->path, "r down");
	notify_from("down.r", "down", "error @down 00 19 0009;" OUR_WORKING);
	EXPECT_STR(sim_trace("r", "t1")->path, "r up");
	EXPECT_NO("down", NOTIFY);
}

SIM_CASE(part_answers_a_request_and_later_switches_back)
{
	foreign_meet();
	notify_from("down.r", "down", "error @down 00 19 0009;" OUR_WORKING);
	sim_expect(GOT("down", NOTIFY), "error @r 00 19 0009");
	EXPECT_STR(sim_trace("r", "t1")->path, "r up");

	sim_drain("up", 0);
	sim_expect(sim_await("down", RSVP_MSG_NOTIFY, SECONDS(12)), "error @r 00 19 000a");
	EXPECT(!sim_lsp_is_up("r", "x"));
	notify_from("down.r", "down", "error @down 00 19 000a;" OUR_WORKING);
	sim_expect(sim_take_last("up", RSVP_MSG_PATH), BITS("4", "04"));
	EXPECT_STR(sim_trace("r", "t1")->path, "r down");
	EXPECT_STR(sim_trace("r", "x")->path, "r up");
}

/* A meet that has missed the O bit, or ignores it, hears of the end in no other way. */
SIM_CASE(part_takes_back_its_request_though_the_working_lsp_is_down)
{
	foreign_meet();
	send_path_err(OUR_WORKING "error @down.r 00 19 000b");
	sim_expect(GOT("down", NOTIFY), "error @r 00 19 0009");
	notify_from("down.r", "down", "error @down 00 19 0009;" OUR_WORKING);
	EXPECT_EQ(rsvp_lsp_command(sim_node("r")->r, sim_lsp_find("r", "t1"),
				   RSVP_RECOVERY_COMMAND_LOCKOUT_BACKUP, &(struct rsvp_why){}), 0);
	sim_expect(GOT("down", NOTIFY), "error @r 00 19 000a");
}

SIM_CASE(broken_lsp_that_its_routers_keep_is_signalled_anew)
{
	foreign_meet();
	sim_drain("down", 0);
	send_path_err(OUR_WORKING "error @down.r 00 19 000b");
	sim_run(SECONDS(9));
	EXPECT_NO("down", PATH_TEAR);
	sim_run(SECONDS(2));
	GOT("down", PATH_TEAR);
	sim_expect(sim_take_last("down", RSVP_MSG_PATH), "sender @r =3");
}

SIM_CASE(backup_that_the_egress_deletes_is_not_back_at_once)
{
	foreign_meet();
	sim_drain("up", 0);
	sim_send("up.r", RSVP_MSG_RESV, RESV "|" OUR_SESSION "hop @up.r =1; filter @r =2;"
		 "label/2 =600; rro @up.r; admin 80000001");
	GOT("up", PATH_TEAR);
	sim_run(SECONDS(9));
	EXPECT_NO("up", PATH);
	sim_expect(sim_await("up", RSVP_MSG_PATH, SECONDS(2)), "sender @r =3");
}

#define SHARING "association 0002 %04x @up"

/* A recovery LSP from up that ends at r, and is protected by the one that it names. */
static void send_recovery_lsp(u32 id, u32 protector, const char *bits)
{
	send_path("session @r =%u @up; ero @r.up; sender @up =%u;" PSC
		  "%s association 0001 %04x @up; association 0001 %04x @up;" SHARING,
		  id, id, bits, protector, protector, id);
}

/* The simulator fails a group that leads back to itself. */
SIM_CASE(lsps_that_protect_each_other_form_no_circle_of_groups)
{
	static const char * const bits[] = { BITS("6", "08"), BITS("5", "04") };

	for (size_t i = 0; i < ARRAY_SIZE(bits); i++, sim_reset()) {
		plain_peers();
		send_recovery_lsp(1, 2, bits[i]);
		send_recovery_lsp(2, 1, bits[i]);
		send_recovery_lsp(3, 1, bits[i]);
		send_recovery_lsp(4, 2, bits[i]);
		sim_run(SECONDS(2));
		EXPECT(sim_sender("r", 0).recovery.at_junction);
		EXPECT(sim_sender("r", 1).recovery.at_junction);
	}
}
