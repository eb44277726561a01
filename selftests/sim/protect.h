/* SPDX-License-Identifier: GPL-2.0 */
/*
 * For the cases on end-to-end recovery. Their network:
 *
 *	a - b - c - d		the working path
 *	 \         /
 *	  e ----- f		the backup
 */
#ifndef SIM_PROTECT_H
#define SIM_PROTECT_H

#include "optics.h"

#define WORKING_HOPS	"b.a c.b d.c"
#define BACKUP_HOPS	"e.a f.e d.f"
#define WORKING		"a b c d"
#define BACKUP		"a e f d"
#define WORKING_BACK	"d c b a"
#define BACKUP_BACK	"d f e a"

#define WAIT_TO_RESTORE	SECONDS(20)
/* For a repaired path to be signalled again, with the longest back-off. */
#define COME_BACK	SECONDS(15)

/* Each type that has a backup from the start. */
#define for_each_planned_type(type) \
	for (enum rsvp_recovery type = RSVP_RECOVERY_ONE_PLUS_ONE; \
	     type <= RSVP_RECOVERY_SHARED_MESH; type++, sim_reset())

/* The network above. d has the tail "back", and Hello takes a second. */
void sim_ladder(void);
/* A bidirectional LSP to d. @backup may be NULL. Good until the next call. */
struct rsvp_lsp_config *sim_protected(const char *name, enum rsvp_recovery type, const char *hops,
				      const char *backup);
void sim_backup_hops(struct rsvp_lsp_config *config, const char *hops);
/* Adds it at @node, and runs until its backup is ready. */
void sim_protect(const char *node, const struct rsvp_lsp_config *config);
/* The network, and t1 over it. */
void sim_protected_ladder(enum rsvp_recovery type);
/* A 1:N LSP from a that shares t1's backup. Without @hops it is extra traffic. */
struct rsvp_lsp_config *sim_sharer(const char *name, const char *hops);
/* A tail at d for t1's extra traffic. With no @port it gets a tunnel. */
void sim_extra_tail(const char *name, u32 port);

static inline struct rsvp_recovery_info sim_recovery(const char *node, const char *name)
{
	return sim_lsp_info(node, name).recovery;
}

int sim_command(const char *name, enum rsvp_recovery_command command);

#define SIM_COMMAND(name, command) sim_command(name, RSVP_RECOVERY_COMMAND_##command)

/* Whether t1 takes its backup, or else its working path, in both directions. */
bool sim_t1_takes(bool backup);
/* Runs, and fails if at any moment t1 would lose or double a packet in either direction. */
void sim_run_hitless(u64 duration);
/* The newest of a router's senders that is, or is not, a protecting one. */
struct rsvp_sender_info sim_leg(const char *node, bool protecting);

#define EXPECT_ON(backup, why) do {					\
	EXPECT_EQ(sim_recovery("a", "t1").on_backup, backup);		\
	EXPECT_EQ(sim_recovery("a", "t1").cause, RSVP_SWITCH_CAUSE_##why); \
	EXPECT_STR(sim_trace("a", "t1")->path, (backup) ? BACKUP : WORKING); \
	EXPECT(sim_t1_takes(backup));					\
} while (0)

#endif
