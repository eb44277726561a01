// SPDX-License-Identifier: GPL-2.0
/* No label is used twice, and each router's table is just what its senders need. */
#include <linux/bitmap.h>

#include "chaos.h"

/* So few that labels come round again, and enough for every LSP. */
#define FIRST_LABEL	16
#define LABELS		1024

CHAOS_HOOK(START, vary_labels)
{
	sim_for_each_node(node) {
		node->config.label_min = FIRST_LABEL;
		node->config.label_max = FIRST_LABEL + LABELS - 1;
		node->config.egress_label = sim_random(3);
		node->config.resv_confirm = sim_chance(20);
		sim_router_apply(node);
	}
}

static void check_table(const struct sim_node *node)
{
	DECLARE_BITMAP(used, LABELS) = {};
	struct rsvp_sender_info *senders;
	u32 count = chaos_senders(node, &senders), labels = 0;
	/* Entries from before a restart may have no sender, or one with no Resv. */
	bool recovering = sim_router_info(node->name).restart.phase;

	for (const struct rsvp_sender_info *sender = senders; count--; sender++) {
		const struct rsvp_output *entry = sim_label(node, sender->label_in);
		u32 label = sender->label_in;

		if (label < FIRST_LABEL || label == RSVP_NO_LABEL)
			continue;
		EXPECT(label - FIRST_LABEL < LABELS);
		if (test_bit(label - FIRST_LABEL, used))
			chaos_problem("%s uses label %u twice", node->name, label);
		__set_bit(label - FIRST_LABEL, used);
		if (sender->admin_status & RSVP_ADMIN_F_DOWN ||
		    (recovering && sender->state != RSVP_STATE_UP))
			continue;
		if (!entry || entry->label != sender->label_out)
			chaos_problem("%s has no true entry for label %u", node->name, label);
		labels++;
	}
	if (labels != node->n_labels && !recovering)
		chaos_problem("%s has %u entries for %u labels", node->name, node->n_labels,
			      labels);
}

CHAOS_HOOK(ALWAYS, check_labels)
{
	sim_for_each_node(node)
		if (node->r)
			check_table(node);
}
