// SPDX-License-Identifier: GPL-2.0
/* A router that was not heard for a while has old news to tell when it is again. */
#include "protect.h"

static struct sim_message *old_path;

static bool keep_first_path(struct sim_message *m)
{
	if (!old_path && m->sender == sim_node("c") && m->msg.type == RSVP_MSG_PATH) {
		old_path = sim_raw("c.d", m->packet.data, m->packet.len);
		sim_alert(old_path);
	}
	return true;
}

SIM_CASE(late_path_of_an_earlier_working_lsp_takes_no_traffic)
{
	u32 senders;

	sim.link_config.refresh_reduction = false;
	sim_ladder();
	sim.tap = keep_first_path;
	sim_protect("a", sim_protected("t1", RSVP_RECOVERY_ONE_PLUS_ONE_BIDIR, WORKING_HOPS,
				       BACKUP_HOPS));
	sim_carrier(sim_net("b.c"), false);
	sim_run(SECONDS(1));
	sim_carrier(sim_net("b.c"), true);
	sim_run(COME_BACK + WAIT_TO_RESTORE);
	EXPECT(sim_t1_takes(false));

	senders = sim_senders("d");
	sim_inject(old_path);
	sim_run_hitless(SIM_MOMENT);
	EXPECT_EQ(sim_senders("d"), senders + 1);
	sim_run_hitless(MINUTES(5));
	EXPECT(sim_t1_takes(false));
}
