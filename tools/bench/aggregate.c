// SPDX-License-Identifier: GPL-2.0
/*
 * Aggregation in the simulator: what a router inside a region holds and reads
 * while flows are set up across it, kept and torn down; and the same without.
 */
#include <stdio.h>

#include "region.h"

#define FLOWS		100000
#define PER_STEP	100
#define HOLD		MINUTES(2)
#define TARGET		100

struct load {
	u64 states, messages;
};

static const char *const senders[] = { "s", "t" }, *const receivers[] = { "h", "k" };

static void add_flow(u32 n)
{
	const char *to = receivers[n / 2 % 2];
	struct rsvp_reservation_config config;

	config = sim_receiver_config(to, RSVP_STYLE_FF, "", KBIT(64));
	config.session.port += n / 4 * 2 + n % 2;
	config.confirm = false;
	if (n / 4 % 2)
		config.flowspec.service = RSVP_SERVICE_GUARANTEED;
	sim_receiver_add(to, config);
	sim_nth_source(senders[n % 2], to, n / 4 * 2 + n % 2);
}

static void delete_senders(const char *node)
{
	struct rsvp_router *r = sim_node(node)->r;
	struct rsvp_local_sender *local;

	for (unsigned long at = 0; (local = rsvp_local_sender_next(r, &at));)
		rsvp_local_sender_del(r, local);
}

/* A Bundle counts as the messages in it. */
static u64 messages_read(void)
{
	return SIM_STAT("i", RX_PATH) + SIM_STAT("i", RX_RESV) + SIM_STAT("i", RX_PATH_ERR) +
	       SIM_STAT("i", RX_RESV_ERR) + SIM_STAT("i", RX_PATH_TEAR) +
	       SIM_STAT("i", RX_RESV_TEAR) + SIM_STAT("i", RX_RESV_CONF) + SIM_STAT("i", RX_ACK) +
	       SIM_STAT("i", RX_SREFRESH) + SIM_STAT("i", RX_HELLO);
}

static struct load run(bool aggregated)
{
	struct load load;

	sim_reset();
	sim_topology("s-a-i-d-h t-b-i-e-k");
	sim.unchecked = true;
	if (aggregated) {
		sim_region("a b i d e", 1);
		sim_map("d", AF11, EF);
		sim_map("e", AF11, EF);
	}
	for (u32 n = 0; n < FLOWS; n++) {
		add_flow(n);
		if (n % PER_STEP == PER_STEP - 1)
			sim_run(100);
	}
	sim_run(HOLD);
	EXPECT_EQ(sim_link_info("s.a").reserved + sim_link_info("t.b").reserved, FLOWS * KBIT(64));
	EXPECT(sim_link_info("i.d").reserved + sim_link_info("i.e").reserved >= FLOWS * KBIT(64));
	load.states = sim_senders("i");

	delete_senders("s");
	delete_senders("t");
	while (!sim_is_empty())
		sim_run(SECONDS(5));
	load.messages = messages_read();
	return load;
}

SIM_CASE(interior_load)
{
	struct load with = run(true), without = run(false);

	EXPECT_EQ(without.states, FLOWS);
	/* Two DSCPs, and two edges on either side. */
	printf("# %-58s %llu, against %llu (target 8: %s)\n",
	       "aggregation of 100,000 flows: states inside", with.states, without.states,
	       with.states == 8 ? "met" : "MISSED");
	printf("# %-58s %llu = %llu / %llu (target >= %d: %s)\n",
	       "aggregation: times fewer messages read inside", without.messages / with.messages,
	       without.messages, with.messages, TARGET,
	       without.messages >= TARGET * with.messages ? "met" : "MISSED");
	fflush(stdout);
}
