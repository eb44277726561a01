// SPDX-License-Identifier: GPL-2.0
#include "internal.h"
#include "protect.h"

void sim_ladder(void)
{
	sim.link_config.hello = SECONDS(1);
	sim_topology("a-b-c-d a-e-f-d");
	sim_tail_add("d", "back", "a", "t1", 0);
}

void sim_backup_hops(struct rsvp_lsp_config *config, const char *hops)
{
	static struct rsvp_hop_config parsed[RSVP_HOPS_MAX];

	config->recovery.n_backup = sim_parse_hops(parsed, hops ?: "");
	config->recovery.backup = parsed;
}

struct rsvp_lsp_config *sim_protected(const char *name, enum rsvp_recovery type, const char *hops,
				      const char *backup)
{
	struct rsvp_lsp_config *config = sim_lsp_config(name, "d", hops);

	config->bandwidth = MBIT(10);
	config->gmpls.bidirectional = true;
	config->recovery.type = type;
	config->recovery.wait_to_restore = WAIT_TO_RESTORE;
	sim_backup_hops(config, backup);
	return config;
}

void sim_protect(const char *node, const struct rsvp_lsp_config *config)
{
	sim_lsp_add(node, config);
	SIM_UNTIL(sim_recovery(node, config->name).ready && sim_lsp_is_up(node, config->name),
		  SECONDS(1));
	sim_run(SIM_MOMENT);
}

void sim_protected_ladder(enum rsvp_recovery type)
{
	sim_log("recovery type %d", type);
	sim_ladder();
	sim_protect("a", sim_protected("t1", type, WORKING_HOPS, BACKUP_HOPS));
	sim_run(SECONDS(3));
	EXPECT_ON(false, NONE);
}

struct rsvp_lsp_config *sim_sharer(const char *name, const char *hops)
{
	struct rsvp_lsp_config *config = sim_protected(name, RSVP_RECOVERY_ONE_TO_N, hops, NULL);

	strcpy(config->recovery.share, "t1");
	config->recovery.extra_traffic = !hops;
	return config;
}

void sim_extra_tail(const char *name, u32 port)
{
	struct rsvp_tail_config config = { .from = sim_addr("a"), .lsp = "t1", .port = port };
	struct sim_node *node = sim_node("d");
	struct rsvp_why why;

	strcpy(config.name, name);
	config.extra_traffic = true;
	EXPECT_EQ(rsvp_tail_add(node->r, &config, port ? NULL : sim_tunnel_new(node), &why), 0);
}

int sim_command(const char *name, enum rsvp_recovery_command command)
{
	struct rsvp_why why = {};
	int err = rsvp_lsp_command(sim_node("a")->r, sim_lsp_find("a", name), command, &why);

	EXPECT(!err || why.text);
	return err;
}

bool sim_t1_takes(bool backup)
{
	return !strcmp(sim_trace("a", "t1")->path, backup ? BACKUP : WORKING) &&
	       !strcmp(sim_trace_back("d", "back")->path, backup ? BACKUP_BACK : WORKING_BACK);
}

void sim_run_hitless(u64 duration)
{
	u64 deadline = sim.now + duration;

	sim_wake_all();
	do {
		if (sim_trace("a", "t1")->copies != 1)
			FAIL("t1 takes \"%s\"", sim_trace("a", "t1")->path);
		if (sim_trace_back("d", "back")->copies != 1)
			FAIL("t1 comes back by \"%s\"", sim_trace_back("d", "back")->path);
	} while (sim_step(deadline));
}

struct rsvp_sender_info sim_leg(const char *node, bool protecting)
{
	struct rsvp_sender_info info, best = {};

	for (u32 i = 0; i < sim_senders(node); i++) {
		info = sim_sender(node, i);
		if (info.recovery.protection.protecting == protecting &&
		    info.path.sender.id > best.path.sender.id)
			best = info;
	}
	if (!best.path.sender.id)
		FAIL("%s has no %s LSP", node, protecting ? "protecting" : "working");
	return best;
}
