// SPDX-License-Identifier: GPL-2.0
/*
 * Graceful restart in the simulator: the CPU time from the restart of a transit
 * router until it has recovered every LSP, with its neighbours' part included.
 */
#include <stdio.h>
#include <time.h>

#include "sim.h"

#define MOST	100000
#define TARGET	2

/* Returns microseconds an LSP. Two head-ends, for the sake of tunnel ids. */
static double recover(u32 count)
{
	clock_t start;
	double us;

	sim_reset();
	sim.link_config.hello = SECONDS(1);
	sim_topology("a-r-z b-r");
	sim.unchecked = true;
	SIM_ROUTER_SET("r", recovery_time, SECONDS(20));
	sim_graceful("r");
	sim_lsps("a", count / 2, "z", NULL);
	sim_lsps("b", count / 2, "z", NULL);
	while (sim_lsps_up("a") + sim_lsps_up("b") < count)
		sim_run(SECONDS(5));

	start = clock();
	sim_restart(sim_node("r"));
	while (sim_router_info("r").restart.phase)
		sim_run(100);
	us = (clock() - start) * 1e6 / CLOCKS_PER_SEC;

	EXPECT_EQ(SIM_STAT("r", RESTART_RECOVERED), count);
	EXPECT_EQ(SIM_STAT("r", RESTART_ABANDONED) + SIM_STAT("r", RESTART_MISMATCHES), 0);
	printf("# graceful restart of %6u LSPs: %-25s %.0f\n", count, "ms of CPU", us / 1000);
	return us / count;
}

SIM_CASE(recovery_scaling)
{
	double few = recover(MOST / 10), many = recover(MOST);

	printf("# %-58s %.1f = %.2f x %.1f (target <= %d: %s)\n",
	       "graceful restart: us an LSP, most against fewest", many, many / few, few, TARGET,
	       many <= TARGET * few ? "met" : "MISSED");
	fflush(stdout);
}
