// SPDX-License-Identifier: GPL-2.0
/* LSPs across several routers, and the bytes of each message in each role. */
#include "peers.h"

SIM_CASE_46(four_routers)
{
	sim_topology("a-b-c-d");
	sim_lsp("a", "t1", "d", "b.a c.b d.c");
	sim_await_path("a", "t1", "a b c d", SECONDS(1));
	EXPECT_EQ(sim_sender("a", 0).role, RSVP_ROLE_INGRESS);
	EXPECT_EQ(sim_sender("b", 0).role, RSVP_ROLE_TRANSIT);
	EXPECT_EQ(sim_sender("d", 0).role, RSVP_ROLE_EGRESS);
	EXPECT_EQ(sim_sender("a", 0).label_out, sim_sender("b", 0).label_in);
	EXPECT_RANGE(sim_sender("b", 0).label_in, 100000, 1048575);
	sim_lsp_del("a", "t1");
	SIM_UNTIL(sim_is_empty(), SECONDS(1));
}

SIM_CASE_46(transit_passes_path_on)
{
	struct sim_message *m;

	plain_peers();
	send_path();
	m = GOT("down", PATH);
	sim_expect(m, SESSION "time =30000; ero @down.r; request 00000800;" ATTRIBUTE SENDER
		   TSPEC(125000) ADSPEC(2, 1500));
	EXPECT(m->packet.router_alert);
	EXPECT_ADDR(m->packet.dst, "down");
}
