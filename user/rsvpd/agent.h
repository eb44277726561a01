/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The agent: a configuration, and views of the kernel and the network.
 *
 * The kernel holds all protocol state. Every view here can be rebuilt from its
 * dumps, and is after a restart, a module reload or lost events.
 */
#ifndef RSVPD_AGENT_H
#define RSVPD_AGENT_H

#include "rsvpd/config/config.h"
#include "rsvpd/control/server.h"
#include "rsvpd/driver/driver.h"
#include "rsvpd/echo/responder.h"
#include "rsvpd/forecast/forecast.h"
#include "rsvpd/kernel.h"
#include "rsvpd/lsp/lsps.h"
#include "rsvpd/network.h"
#include "rsvpd/policy/policy.h"
#include "rsvpd/ports.h"
#include "rsvpd/system.h"

struct agent {
	struct config *config;
	struct kernel kernel;
	struct system system;
	struct network network;
	struct ports ports;
	struct lsps lsps;
	struct policy policy;
	struct forecaster forecaster;
	struct driver driver;
	struct responder responder;
	struct server server;
};

#define agent_of(ptr, member) container_of(ptr, struct agent, member)

/* These log what goes wrong. The configuration becomes the agent's either way. */
int agent_start(struct agent *agent, struct config *config);
void agent_reload(struct agent *agent);
void agent_stop(struct agent *agent);

/* Adds, sets or deletes one of the agent's own objects, or changes nothing. */
int agent_edit(struct agent *agent, const struct command *command,
	       struct fault *fault);

#endif
