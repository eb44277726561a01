// SPDX-License-Identifier: GPL-2.0
/*
 * The bytes of RFC 4873. r is a branch node whose recovery LSP goes by "side" to
 * "down", or a merge node whose recovery LSP comes from "up" by "side".
 */
#include "internal.h"
#include "proto/head/head.h"
#include "proto/state/association.h"
#include "segment.h"

/* 4.1.1: the first word of the subobject has the scheme, and the second the R bit. */
#define SUBOBJ(first, second)	" 250c0002 " first " " second " "
#define ONE_PLUS_ONE		SUBOBJ("20080000", "00000000")
#define SERO			"sero @r" ONE_PLUS_ONE "@side.r loose @down;"
#define REQUIRED_SERO		"sero @r" SUBOBJ("20080000", "40000000") "@side.r loose @down;"
#define SRRO			"srro @r" SUBOBJ("60080000", "00000000") "@side.r @down;"
#define FOREIGN_SERO		"sero @down" ONE_PLUS_ONE "@side @up;"
#define FAILED			"0018 0015;"

/* Of the recovery LSP that r has started. */
static struct rsvp_path_info recovery;

static void peers(void)
{
	plain_peers();
	sim_topology("r-*side");
}

static void forget_messages(void)
{
	sim_for_each_word(name, "up down side", " ")
		sim_drain(name, 0);
}

static struct sim_message *branch(const char *edits)
{
	peers();
	send_path("%s", edits);
	EXPECT_NO("side", PATH);
	send_resv();
	recovery = sim_sender_from("r", "r").path;
	return sim_take_last("side", RSVP_MSG_PATH);
}

static void side_reserves(const char *edits)
{
	sim_send("side.r", RSVP_MSG_RESV,
		 RESV "| session @down =%u @r; hop @side.r =3; filter @r =%u;"
		 "label =600; rro @side.r @down | %s",
		 recovery.session.tunnel_id, recovery.sender.id, edits);
}

static void side_fails(const char *flags, const char *edits)
{
	sim_send("side.r", RSVP_MSG_PATH_ERR,
		 PATH_ERR "| session @down =%u @r; error @side.r %s 18 0005; sender @r =%u | %s",
		 recovery.session.tunnel_id, flags, recovery.sender.id, edits);
}

static void protect(const char *edits)
{
	branch(edits);
	side_reserves("");
	forget_messages();
}

SIM_CASE_46(other_nodes_pass_the_objects_on_as_they_came)
{
	static const char * const objects[] = {
		FOREIGN_SERO "sero @side" ONE_PLUS_ONE "loose @down;",
		"sero/2 @r" ONE_PLUS_ONE "@side.r @down;",
		"200/1 01000000;",
		"srro @up @side; srro/9 cafef00d;",
		"association 0002 0007 @up;",
	};

	for (u32 i = 0; i < ARRAY_SIZE(objects); i++, sim_reset()) {
		peers();
		send_path("%s", objects[i]);
		sim_expect(GOT("down", PATH), "%s", objects[i]);
		send_resv("srro @down @side; srro/9 cafef00d");
		sim_expect(GOT("up", RESV), "srro @down @side; srro/9 cafef00d");
		EXPECT_NO("side", PATH);
		EXPECT_NO("up", PATH_ERR);
		send_path_err(FOREIGN_SERO);
		sim_expect(GOT("up", PATH_ERR), FOREIGN_SERO);
	}
}

SIM_CASE_46(the_recovery_path_is_made_from_the_protected_one)
{
	struct sim_message *m = branch(REQUIRED_SERO "250/1 cafef00d; srro @up @side");

	EXPECT(recovery.sender.id != 1);
	sim_expect(m, "session @down =%u @r;", recovery.session.tunnel_id);
	sim_expect(m, "ero @side.r loose @down; request 00000800;");
	sim_expect(m, "protection/2 60080000 00000000;");
	sim_expect(m, ATTRIBUTE);
	sim_expect(m, "notify @r;");
	sim_expect(m, "association 0001 0001 @r;");
	sim_expect(m, "250/1 cafef00d;");
	sim_expect(m, "sender @r =%u;" TSPEC(125000), recovery.sender.id);
	EXPECT(!sim_has(m, REQUIRED_SERO) && !sim_has(m, "srro @up @side") &&
	       !sim_has(m, "association 0002 0001 @up"));

	m = sim_take_last("down", RSVP_MSG_PATH);
	sim_expect(m, "association 0001 %04x @r;", recovery.sender.id);
	sim_expect(m, "srro @up @side");
	EXPECT(!sim_has(m, REQUIRED_SERO));
}

SIM_CASE_46(the_branch_node_records_the_segment_in_its_resv)
{
	branch(SERO);
	EXPECT(!sim_has(sim_take_last("up", RSVP_MSG_RESV), SRRO));
	side_reserves("srro @side @down");
	sim_expect(sim_take_last("up", RSVP_MSG_RESV), SRRO "srro @side @down");

	/* The recovery LSP's reservation is no news upstream. */
	side_reserves("srro @side @down; label =601");
	EXPECT_NO("up", RESV);
}

SIM_CASE_46(a_branch_failure_is_reported_with_the_sero)
{
	struct sim_message *m;

	protect(SERO);
	side_fails("04", "");
	m = GOT("up", PATH_ERR);
	sim_expect(m, SESSION "error @r " FAILED);
	sim_expect(m, SERO);
	EXPECT_EQ(sim_sender_from("r", "up").state, RSVP_STATE_UP);
	EXPECT_NO("down", PATH_TEAR);

	/* One that comes with the error names a segment of the segment. */
	sim_await("side", RSVP_MSG_PATH, SECONDS(1));
	side_fails("00", FOREIGN_SERO);
	sim_expect(GOT("up", PATH_ERR), FOREIGN_SERO);
}

SIM_CASE_46(a_required_segment_takes_the_lsp_with_it)
{
	branch(REQUIRED_SERO);
	sim_drain("up", 0);
	side_reserves("");
	GOT("up", RESV);
	side_fails("04", "");
	sim_expect(GOT("up", PATH_ERR), "error @r 04 18 0015");
	GOT("down", PATH_TEAR);
	EXPECT_EQ(sim_senders("r"), 0);
}

SIM_CASE(an_sero_that_makes_no_sense_is_reported_once)
{
	static const char * const seros[] = {
		"sero @r" SUBOBJ("00030000", "00000000") "@side.r @down",
		"sero @r" ONE_PLUS_ONE "@side.r @r",
		"sero @r @side.r @down",
	};

	for (u32 i = 0; i < ARRAY_SIZE(seros); i++, sim_reset()) {
		peers();
		send_path("%s", seros[i]);
		sim_expect(GOT("up", PATH_ERR), "%s", seros[i]);
		send_resv();
		send_path("%s", seros[i]);
		GOT("up", RESV);
		EXPECT_NO("up", PATH_ERR);
		EXPECT_EQ(SIM_STAT("r", REFUSED_SEGMENT), 1);
	}
}

SIM_CASE_46(status_is_reflected_once_every_branch_has_answered)
{
	protect(SERO);
	send_path(SERO "admin 80000004");
	sim_expect(GOT("down", PATH), "admin 80000004");
	sim_expect(GOT("side", PATH), "admin 80000004");
	send_resv("admin 00000004");
	for (struct sim_message *m; (m = sim_take("up", RSVP_MSG_RESV));)
		EXPECT(!sim_has(m, "admin 00000004"));
	side_reserves("admin 00000004");
	sim_expect(GOT("up", RESV), "admin 00000004");
}

SIM_CASE_46(the_recovery_lsp_goes_with_the_protected_one)
{
	protect(SERO);
	send_path_tear();
	GOT("down", PATH_TEAR);
	GOT("side", PATH_TEAR);

	sim_reset();
	protect(SERO);
	send_resv("rro @down.r @down");
	send_path_err("error @down 04 02 0005");
	GOT("side", PATH_TEAR);
	EXPECT_EQ(sim_senders("r"), 0);
}

SIM_CASE_46(the_branch_node_stacks_its_notify_request)
{
	branch(SERO "notify @up; notify @up.r");
	sim_expect(sim_take_last("down", RSVP_MSG_PATH), "notify @r; notify @up; notify @up.r");
	side_reserves("");
	send_resv("notify @down; notify @down.r");
	sim_expect(sim_take_last("up", RSVP_MSG_RESV), "time =30000; notify @down.r;");
}

#define TIED		"association 0001 0009 @up;"
#define RECOVERY_PATH	PATH "| session @r =5 @up; hop @side.r =7; ero @r.side; sender @up =9;" \
			"protection/2 60080000 00000000; notify @up; rro @side.r @up;" \
			"association 0001 0001 @up; association 0002 0009 @up"

SIM_CASE_46(the_merge_node_records_the_segment_and_unstacks)
{
	struct sim_message *m;

	peers();
	sim_send("side.r", RSVP_MSG_PATH, RECOVERY_PATH);
	EXPECT_NO("side", RESV);
	send_path(TIED "notify @up; notify @up.r");
	send_resv("notify @down");
	sim_await("side", RSVP_MSG_RESV, SECONDS(1));
	m = sim_take_last("down", RSVP_MSG_PATH);
	sim_expect(m, "srro @side.r @up");
	sim_expect(m, "notify @up.r");
	EXPECT(!sim_has(m, "notify @up"));
	sim_expect(sim_take_last("up", RSVP_MSG_RESV), "notify @r; notify @down");

	send_path(TIED "notify @up");
	sim_expect(sim_take_last("down", RSVP_MSG_PATH), "notify @up");
}

SIM_CASE(srros_that_do_not_fit_are_left_out)
{
	char srro[2048] = "srro";
	struct sim_message *m;

	peers();
	for (int i = 0; i < 100; i++)
		strcat(srro, " @side");
	send_path();
	send_resv("%s; %s", srro, srro);
	m = GOT("up", RESV);
	EXPECT(m->msg.len <= 1500);
	sim_expect(m, FILTER);
}

/* The nth of several recovery LSPs that end at r. */
static void send_recovery_path(u32 nth, const char *more)
{
	sim_send("side.r", RSVP_MSG_PATH,
		 PATH "| session @r =%u @up; hop @side.r =7; ero @r.side; sender @up =%u;"
		 "protection/2 60080000 00000000; %s association 0001 0001 @up;"
		 "association 0002 %04x @up", 100 + nth, 100 + nth, more, 100 + nth);
}

SIM_CASE(recovery_lsps_that_protect_each_other_still_time_out)
{
	peers();
	send_recovery_path(0, "association 0001 0065 @up;");
	send_recovery_path(1, "association 0001 0064 @up;");
	EXPECT_EQ(sim_senders("r"), 2);
	SIM_UNTIL(!sim_senders("r"), MINUTES(10));
}

SIM_CASE(a_merge_node_answers_no_recovery_lsp_that_it_has_no_room_for)
{
	char ties[512] = "";
	u32 answered = 0;

	peers();
	for (u32 i = 0; i < 10; i++)
		sprintf(ties + strlen(ties), "association 0001 %04x @up;", 100 + i);
	send_path("%s", ties);
	send_resv();
	for (u32 i = 0; i < 10; i++) {
		send_recovery_path(i, "");
		answered += !!sim_drain("side", RSVP_MSG_RESV);
	}
	EXPECT_EQ(answered, 7);
	EXPECT(SIM_STAT("r", LIMIT_ASSOCIATIONS));
}

/* How often anything happens in a minute. */
static u32 steps_in_a_minute(void)
{
	u64 deadline = sim.now + MINUTES(1);
	u32 steps = 0;

	while (sim_step(deadline))
		steps++;
	return steps;
}

SIM_CASE(a_merge_node_waits_quietly_for_an_lsp_that_is_not_up)
{
	peers();
	send_path("association 0001 0064 @up");
	send_recovery_path(0, "");
	EXPECT(steps_in_a_minute() < 100);
	EXPECT_NO("side", RESV);
	send_resv();
	sim_await("side", RSVP_MSG_RESV, SECONDS(7));
}

SIM_CASE(a_branch_node_that_is_out_of_ids_waits_quietly)
{
	struct rsvp_router *r;

	peers();
	r = sim_node("r")->r;
	sim_agent("r", BIT(RSVP_UPCALL_KIND_SEGMENT), NULL);
	for (u32 id = 1; id <= U16_MAX; id++)
		EXPECT_EQ(rsvp_heads_borrow_tunnel_id(r, id), id);
	send_path("protection/2 00000000 00080000");
	send_resv();
	EXPECT(steps_in_a_minute() < 100);
	EXPECT_EQ(sim_node("r")->n_questions, 0);
	for (u32 id = 1; id <= U16_MAX; id++)
		rsvp_heads_return_tunnel_id(r, id);
	SIM_UNTIL(sim_node("r")->n_questions, MINUTES(1));
}

/* Or each router on its way would multiply the LSPs that one Path asks for. */
SIM_CASE(the_recovery_lsp_of_a_recovery_lsp_inherits_no_sero)
{
	static const char far[] = "sero @side" ONE_PLUS_ONE "loose @down;";

	sim_expect(branch(SERO "sero @side" ONE_PLUS_ONE "loose @down;"), far);
	sim_reset();
	EXPECT(!sim_has(branch("protection/2 60080000 00000000;" SERO
			       "sero @side" ONE_PLUS_ONE "loose @down;"), far));
}

SIM_CASE(a_recovery_lsp_keeps_to_the_limit_on_memory)
{
	char large[2048] = "250/1";
	struct rsvp_router *r;

	peers();
	r = sim_node("r")->r;
	for (int i = 0; i < 150; i++)
		strcat(large, " cafef00d");
	send_path(SERO "%s", large);
	r->stored += BIT_ULL(40);
	send_resv();
	r->stored -= BIT_ULL(40);
	EXPECT_NO("side", PATH);
	EXPECT_EQ(SIM_STAT("r", LIMIT_STATE_MEMORY), 1);
	sim_expect(GOT("up", PATH_ERR), SERO);
	sim_await("side", RSVP_MSG_PATH, SECONDS(1));
}

/* A point of local repair that knows no SERO copies it into its backup. */
SIM_CASE(a_backup_that_merges_asks_for_no_segment_of_its_own)
{
	protect(SERO);
	sim_send("side.r", RSVP_MSG_PATH,
		 PATH "| hop @side.r =7; ero @r.side @down.r; detour @up @side;" SERO);
	EXPECT_EQ(SIM_STAT("r", BACKUPS_MERGED), 1);
	sim_run(SECONDS(5));
	EXPECT_NO("side", PATH_ERR);
	GOT("side", RESV);
	EXPECT_EQ(sim_senders("r"), 3);
}

SIM_CASE(the_search_for_a_sharing_id_is_short)
{
	struct rsvp_addr source;

	peers();
	source = sim_addr("r");
	for (u32 id = 0; id < 320;) {
		char ties[512] = "";

		for (int i = 0; i < RSVP_TIES_MAX; i++)
			sprintf(ties + strlen(ties), "association 0002 %04x @r;", ++id);
		send_path("session @down =%u @up; %s", id, ties);
	}
	EXPECT_EQ(rsvp_sharing_id_unused(sim_node("r")->r, &source, 300), 321);
	EXPECT_EQ(rsvp_sharing_id_unused(sim_node("r")->r, &source, 1), 0);
}
