// SPDX-License-Identifier: GPL-2.0
/* Fast reroute beside other recovery (RFC 4872 3, RFC 4873 2). x is the way round one link. */
#include "repair.h"
#include "segment.h"

/* The working path of an LSP is repaired from @near to @far, and then that fails too. */
struct site {
	const char *near, *far, *repaired;
};

static const char *name_of(const char *node, const char *peer)
{
	static char names[2][SIM_NAME_SIZE];
	static int turn;

	sprintf(names[turn ^= 1], "%s.%s", node, peer);
	return names[turn];
}

static void add_bypass(const struct site *site)
{
	char text[32];

	sprintf(text, "%s-x-%s", site->near, site->far);
	sim_topology(text);
	sprintf(text, "x.%s %s.x", site->near, site->far);
	sim_bypass(name_of(site->near, site->far), "round", site->far, text);
}

static struct rsvp_lsp_config *with_fast_reroute(struct rsvp_lsp_config *config)
{
	config->gmpls.bidirectional = false;
	config->repair.protect = RSVP_FAST_REROUTE_LINK;
	return config;
}

/* A 1+1 selector may well prefer its other copy. */
static void fail_twice(const struct site *site, enum rsvp_recovery type, const char *recovered)
{
	const char *egress = strrchr(recovered, ' ') + 1;

	SIM_UNTIL(sim_repair(site->near, "t1").flags == AVAILABLE, SECONDS(1));
	sim_carrier(sim_net(name_of(site->near, site->far)), false);
	sim_run_whole_to(egress, MINUTES(3));
	EXPECT_EQ(sim_repair(site->near, "t1").flags, AVAILABLE | IN_USE);
	if (type != RSVP_RECOVERY_ONE_PLUS_ONE)
		EXPECT_STR(sim_trace("a", "t1")->path, site->repaired);

	sim_carrier(sim_net(name_of("x", site->far)), false);
	sim_await_path("a", "t1", recovered, SECONDS(2));
	sim_run_whole_to(egress, MINUTES(3));
}

SIM_CASE(local_repair_spares_the_switchover)
{
	static const struct site sites[] = {
		{ "a", "b", "a x b c d" }, { "b", "c", "a b x c d" }, { "c", "d", "a b c x d" },
	};

	for (const struct site *site = sites; site < sites + ARRAY_SIZE(sites); site++) {
		for_each_planned_type(type) {
			if (type == RSVP_RECOVERY_ONE_PLUS_ONE_BIDIR)
				continue;
			sim_ladder();
			add_bypass(site);
			sim_protect("a", with_fast_reroute(sim_protected("t1", type, WORKING_HOPS,
									 BACKUP_HOPS)));
			fail_twice(site, type, BACKUP);
		}
	}
}

SIM_CASE(local_repair_spares_the_segment)
{
	static const struct site sites[] = {
		{ "c", "d", "a b c x d e f" }, { "d", "e", "a b c d x e f" },
	};

	for (const struct site *site = sites; site < sites + ARRAY_SIZE(sites); site++) {
		for_each_planned_type(type) {
			if (type == RSVP_RECOVERY_ONE_PLUS_ONE_BIDIR)
				continue;
			sim_figure(NULL);
			add_bypass(site);
			sim_add_segmented(with_fast_reroute(sim_line_lsp("t1", type, ROUND_D)), 1);
			fail_twice(site, type, DETOUR);
		}
	}
}
