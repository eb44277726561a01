/* SPDX-License-Identifier: GPL-2.0 */
/* This router's enabled interfaces, as the kernel last described them. */
#ifndef RSVPD_PORTS_H
#define RSVPD_PORTS_H

#include <net/if.h>
#include <sys/queue.h>

#include "rsvpd/te/ted.h"

struct interface;

/* What the IGP floods of an interface. */
struct port_offer {
	uint64_t bandwidth, reservable;		/* or TE_UNLIMITED */
	uint64_t unreserved[TE_PRIORITIES];
	uint32_t admin_group;
	bool drain;
};

struct port {
	LIST_ENTRY(port) entry;
	uint32_t ifindex;
	char name[IF_NAMESIZE];
	bool up;
	struct port_offer offer;
	bool has_circuits;
	bool driver_knows;

	/* The advertiser's: what zebra was last told. */
	struct port_offer told;
	bool zebra_knows;
	bool zebra_objected;
};

LIST_HEAD(ports, port);

struct port *ports_find(const struct ports *ports, uint32_t ifindex);
int ports_update(struct ports *ports, const struct interface *interface);
void ports_remove(struct ports *ports, uint32_t ifindex);
void ports_clear(struct ports *ports);

#endif
