/* SPDX-License-Identifier: GPL-2.0 */
/* Devices, addresses, routes and qdiscs, through libnl. */
#ifndef RSVPD_SYSTEM_H
#define RSVPD_SYSTEM_H

#include <netinet/in.h>

#include "rsvpd/config/config.h"
#include "rsvpd/loop.h"

/* Marks the agent's routes. No routing daemon has RSVP's IP protocol number. */
#define RTPROT_RSVP 46

struct system {
	struct nl_sock *socket;
	struct nl_cache_mngr *manager;
	struct nl_cache *links, *addresses;
	struct watch watch;
	struct timer settle;
	uint32_t flow_priority;		/* the router's */
};

int system_open(struct system *system, struct fault *fault);
void system_close(struct system *system);
/* Calls @fn with each address of this router, but for the link-local ones. */
void system_addresses(const struct system *system,
		      void (*fn)(const struct in6_addr *addr, uint32_t ifindex, void *arg),
		      void *arg);
/* Whether a device that is not an LSP's has that name. */
bool system_name_is_taken(const char *name);

/* Makes the routes of RTPROT_RSVP those of @config whose devices are up. */
void routes_apply(struct system *system, struct config *config);
/* Likewise the qdiscs that have our handles. */
void queues_apply(struct system *system, struct config *config);
/* The queues follow a change of the priority that reserved flows get. */
void system_set_flow_priority(struct system *system, uint32_t priority);

#endif
