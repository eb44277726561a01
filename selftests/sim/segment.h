/* SPDX-License-Identifier: GPL-2.0 */
/*
 * For the cases on segment recovery. Their network is the figure of RFC 4873 2:
 *
 *	a - b - c - d - e - f
 *	         \     /
 *	          g - i
 */
#ifndef SIM_SEGMENT_H
#define SIM_SEGMENT_H

#include "protect.h"

#define LINE_HOPS	"b.a c.b d.c e.d f.e"
#define ROUND_D		"c g.c i.g e.i e"
#define STRAIGHT	"a b c d e f"
#define DETOUR		"a b c g i e f"

#define for_each_type(type) \
	for (enum rsvp_recovery type = RSVP_RECOVERY_ONE_PLUS_ONE; \
	     type <= RSVP_RECOVERY_FULL_REROUTE; type++, sim_reset())

/* That network and @more chains, if any. f has the tail "back", and Hello takes a second. */
void sim_figure(const char *more);
/* Appends a segment; NULL @hops make it dynamic. Good until the next LSP gets its first. */
struct rsvp_segment_config *sim_segment(struct rsvp_lsp_config *config, enum rsvp_recovery type,
					const char *hops);
/* A bidirectional LSP along the line, with a segment unless @type is zero. */
struct rsvp_lsp_config *sim_line_lsp(const char *name, enum rsvp_recovery type, const char *hops);
/* Gives each router an agent, of which only c's finds a way: round d. */
void sim_segment_agents(void);

/* How many segments a's LSP has recorded, and how many of those carry its traffic. */
u32 sim_segments(const char *name);
u32 sim_segments_active(const char *name);
/* Adds the LSP at a, and runs until so many segments stand. */
void sim_add_segmented(const struct rsvp_lsp_config *config, u32 count);
/* Whether t1 takes this path, and its reverse if it is bidirectional. */
bool sim_t1_follows(const char *path);
/* Runs, and fails if at any moment t1 would lose or double a packet. */
void sim_run_whole(u64 duration);
void sim_run_whole_to(const char *egress, u64 duration);
/* The sender at a router that a has started, and the first that @source has. */
struct rsvp_sender_info sim_sender_from(const char *node, const char *source);
u16 sim_t1_lsp_id(void);

#endif
