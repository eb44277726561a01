// SPDX-License-Identifier: GPL-2.0
/* Past a limit, new work is refused at once and established LSPs stay. */
#include "peers.h"

/* RSVP System Error, with our value for a limit. */
#define LIMIT_ERROR	"00 17 0001"
#define ANOTHER		"session @down =2 @up;"

static void expect_still_up(void)
{
	send_path();
	send_resv();
	EXPECT_EQ(sim_sender("r", 0).state, RSVP_STATE_UP);
	EXPECT_NO("up", PATH_ERR);
	EXPECT_NO("up", RESV_TEAR);
	EXPECT_NO("down", PATH_TEAR);
}

SIM_CASE_46(states)
{
	plain_peers();
	SIM_ROUTER_SET("r", max.states, 1);
	establish();
	send_path(ANOTHER);
	EXPECT_PATH_ERR(LIMIT_ERROR);
	EXPECT_EQ(SIM_STAT("r", LIMIT_STATES), 1);
	expect_still_up();
	send_path(TSPEC(250000));
	GOT("down", PATH);

	sim_lsp("r", "t1", "down", NULL);
	EXPECT_EQ(sim_await_error("r", "t1", 23, 1).reason, RSVP_REASON_LIMIT);
	EXPECT_EQ(sim_lsp_try_add("r", sim_lsp_config("t2", "down", NULL)), -ENOSPC);
	send_path_tear();
	sim_await("down", RSVP_MSG_PATH, SECONDS(10));
}

SIM_CASE(lowering_a_limit_removes_nothing)
{
	sim_topology("a-b-c");
	sim_lsps("a", 20, "c", NULL);
	SIM_UNTIL(sim_lsps_up("a") == 20, SIM_MOMENT);
	sim_guard("a", "t19");
	sim_node("b")->config.max.states = 1;
	sim_node("b")->config.max.nbr_states = 1;
	SIM_ROUTER_SET("b", max.nbrs, 1);
	sim_run(MINUTES(240));
	EXPECT_EQ(sim_senders("b"), 20);
}

SIM_CASE_46(one_neighbour_cannot_take_all_states)
{
	plain_peers();
	sim_topology("*other-r");
	SIM_ROUTER_SET("r", max.nbr_states, 10);
	establish();
	for (int i = 2; i < 32; i++)
		sim_send("other.r", RSVP_MSG_PATH,
			 PATH "| session @down =%d @other; hop @other.r =9; ero @r @down.r", i);
	EXPECT_EQ(sim_drain("other", RSVP_MSG_PATH_ERR), 20);
	EXPECT_EQ(SIM_STAT("r", LIMIT_NBR_STATES), 20);
	expect_still_up();
	send_path(ANOTHER);
	EXPECT_EQ(sim_senders("r"), 12);
}

SIM_CASE(reservations_count_against_their_neighbour)
{
	plain_peers();
	establish();
	send_path(ANOTHER);
	SIM_ROUTER_SET("r", max.nbr_states, 1);
	send_resv(ANOTHER);
	EXPECT_RESV_ERR(LIMIT_ERROR);
	EXPECT_PATH_ERR(LIMIT_ERROR);
	sim_drain("down", 0);
	expect_still_up();
}

SIM_CASE_46(senders_in_a_session)
{
	plain_peers();
	SIM_ROUTER_SET("r", max.session_senders, 2);
	establish();
	send_path("sender @up =2");
	send_path("sender @up =3");
	sim_expect(GOT("up", PATH_ERR), "error @r " LIMIT_ERROR "; sender @up =3");
	EXPECT_EQ(SIM_STAT("r", LIMIT_SESSION_SENDERS), 1);
	expect_still_up();
}

SIM_CASE(neighbours)
{
	plain_peers();
	sim_topology("*other-r");
	SIM_ROUTER_SET("r", max.nbrs, 2);
	establish();
	sim_send("other.r", RSVP_MSG_PATH, PATH "|" ANOTHER "hop @other.r =9; ero @r @down.r");
	EXPECT_EQ(SIM_STAT("r", LIMIT_NBRS), 1);
	send_path(ANOTHER "ero @r @other.r");
	EXPECT_PATH_ERR(LIMIT_ERROR);
	EXPECT_EQ(sim_router_info("r").nbrs, 2);
	expect_still_up();
}

SIM_CASE_46(route_length)
{
	plain_peers();
	SIM_ROUTER_SET("r", max.route_length, 3);
	establish();
	send_path(ANOTHER "ero @r.up @r @down.r @down");
	EXPECT_PATH_ERR("00 18 0001");
	send_path(ANOTHER "rro @up.r =16 @up =16");
	EXPECT_PATH_ERR(LIMIT_ERROR);
	send_resv("label =501; rro @down.r =501 @down =501");
	EXPECT_RESV_ERR("01 17 0001");
	EXPECT_EQ(sim_sender("r", 0).label_out, 500);
	EXPECT_EQ(SIM_STAT("r", LIMIT_ROUTE_LENGTH), 3);
	send_path(ANOTHER "ero @r.up @r @down.r");
	EXPECT_EQ(sim_senders("r"), 2);
	expect_still_up();
}

/* Hexadecimal for @len bytes. */
static const char *filler(u32 len)
{
	static char text[2 * RSVP_MAX_LEN];

	memset(text, 'a', 2 * len);
	text[2 * len] = '\0';
	return text;
}

SIM_CASE(message_size)
{
	plain_peers();
	SIM_ROUTER_SET("r", max.message_size, 512);
	establish();
	send_path(ANOTHER "220/1 %s", filler(512));
	EXPECT_EQ(SIM_STAT("r", LIMIT_MESSAGE_SIZE), 1);
	EXPECT_EQ(sim_senders("r"), 1);
	expect_still_up();
}

SIM_CASE_46(largest_message_is_relayed_or_refused)
{
	plain_peers();
	for (u32 len = 65000; len < BY_FAMILY(65300, 65180); len += 12) {
		send_path("220/1 %s", filler(len));
		EXPECT(sim_drain("down", RSVP_MSG_PATH) || sim_drain("up", RSVP_MSG_PATH_ERR) ||
		       SIM_STAT("r", LIMIT_MESSAGE_SIZE));
	}
}

SIM_CASE(large_states_cannot_use_up_memory)
{
	long before;

	plain_peers();
	SIM_ROUTER_SET("r", max.states, 1000);
	establish();
	before = shim_heap.bytes;
	sim.uncaptured = true;
	for (int i = 2; i < 1000 && !SIM_STAT("r", LIMIT_STATE_MEMORY); i++)
		send_path("session @down =%d @up; 220/1 =%d %s", i, i, filler(60000));
	EXPECT(SIM_STAT("r", LIMIT_STATE_MEMORY));
	EXPECT_RANGE(shim_heap.bytes - before, 0, 4 << 20);
	sim_drain("up", 0);
	expect_still_up();

	/* Nor do they keep out an LSP of the usual size. */
	send_path("session @down =1000 @up;");
	send_resv("session @down =1000 @up;");
	sim_expect(GOT("up", RESV), "session @down =1000 @up;");
}

SIM_CASE(unknown_objects_in_one_state)
{
	char objects[1024] = "";

	plain_peers();
	for (int i = 0; i < 40; i++)
		sprintf(strchr(objects, 0), "220/1 =%d;", i);
	send_path("%s", objects);
	EXPECT(!sim_has(GOT("down", PATH), "220/1 =39"));
	EXPECT_EQ(SIM_STAT("r", LIMIT_RELAYED), 1);
}

SIM_CASE(error_rate)
{
	struct sim_message *bad;

	plain_peers();
	SIM_ROUTER_SET("r", max.error_rate, 10);
	establish();
	bad = sim_compose("up.r", RSVP_MSG_PATH, PATH "|" ANOTHER "ero @down.r");
	for (int i = 0; i < 1000; i++) {
		sim_inject(bad);
		sim_run(5);
	}
	EXPECT_RANGE(sim_drain("up", RSVP_MSG_PATH_ERR), 40, 60);
	EXPECT_RANGE(SIM_STAT("r", LIMIT_ERROR_RATE), 940, 960);
	expect_still_up();
}

SIM_CASE(flood_starves_neither_lsps_nor_hellos)
{
	struct sim_message *junk;

	sim.link_config.hello = 100;
	sim_topology("a-r-c *up-r-*down");
	sim_node("r")->speed = 2;
	SIM_ROUTER_SET("r", max.input_queue, 64);
	sim_lsp("a", "t1", "c", NULL);
	sim_await_path("a", "t1", "a r c", SIM_MOMENT);
	sim_guard("a", "t1");
	sim_lsp("a", "t2", "c", NULL);
	junk = sim_compose("up.r", RSVP_MSG_PATH, PATH "| ero @down.r");
	for (int i = 0; i < 8000; i++) {
		sim_inject(junk);
		sim_run(i % 4 == 0);
	}
	EXPECT(sim_node("r")->input_drops > 1000);
	EXPECT(sim_lsp_is_up("a", "t2"));
	EXPECT_EQ(SIM_STAT("a", HELLO_TIMEOUTS) + SIM_STAT("r", HELLO_TIMEOUTS), 0);
}
