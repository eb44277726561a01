/* SPDX-License-Identifier: GPL-2.0 */
/* Protected LSPs, their bypasses, and an agent that finds ways round failures. */
#ifndef SIM_REPAIR_H
#define SIM_REPAIR_H

#include "sim.h"

#define AVAILABLE	RSVP_RRO_F_PROTECTION_AVAILABLE
#define IN_USE		RSVP_RRO_F_PROTECTION_IN_USE
#define WITH_BANDWIDTH	RSVP_RRO_F_BW_PROTECTION
#define ROUND_NODE	RSVP_RRO_F_NODE_PROTECTION

/* On every router. It takes the fewest hops over the nets that routing knows to be up. */
void sim_repair_agents(void);
void sim_repair_agent(const char *node);

/* Like sim_lsp_config(), and with a dynamic path if there are no @hops. */
struct rsvp_lsp_config *sim_repairable(const char *name, const char *to, const char *hops,
				       enum rsvp_fast_reroute protect,
				       enum rsvp_repair_method method);
/* Adds a bypass of @iface at its router, and runs until it is up. */
void sim_bypass(const char *iface, const char *name, const char *to, const char *hops);
/* What a router holds for the first protected sender of that name; zeroes if nothing. */
struct rsvp_repair_info sim_repair(const char *node, const char *name);
/* The flags that @node has recorded with its id in an LSP's Resv, or -1. */
int sim_recorded_flags(const char *head, const char *name, const char *node);

#endif
