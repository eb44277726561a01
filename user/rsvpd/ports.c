// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdlib.h>

#include "lib/objects.h"
#include "rsvpd/ports.h"
#include "rsvpd/values.h"

struct port *ports_find(const struct ports *ports, uint32_t ifindex)
{
	struct port *port;

	LIST_FOREACH(port, ports, entry)
		if (port->ifindex == ifindex)
			break;
	return port;
}

static uint64_t rate_or_unlimited(const struct val_num *rate)
{
	return rate->set ? rate->v : TE_UNLIMITED;
}

static bool switches_circuits(const struct val_list *types)
{
	for (uint32_t i = 0; i < types->n; i++)
		if (switching_is_circuit(list_item(types, struct val_num, i)->v))
			return true;
	return false;
}

int ports_update(struct ports *ports, const struct interface *interface)
{
	struct port *port = ports_find(ports, interface->ifname.ifindex);
	const struct val_list *unreserved = &interface->unreserved;

	if (!port) {
		port = calloc(1, sizeof(*port));
		if (!port)
			return -ENOMEM;
		port->ifindex = interface->ifname.ifindex;
		LIST_INSERT_HEAD(ports, port, entry);
	}
	port->has_circuits = switches_circuits(&interface->switching);
	port->driver_knows &= !strcmp(port->name, interface->ifname.name);
	memcpy(port->name, interface->ifname.name, sizeof(port->name));
	port->up = interface->up.v;
	port->offer = (struct port_offer){
		.bandwidth = rate_or_unlimited(&interface->bandwidth),
		.reservable = rate_or_unlimited(&interface->reservable),
		.admin_group = interface->admin_group.v,
		.drain = interface->drain.v,
	};
	for (uint32_t i = 0; i < TE_PRIORITIES; i++)
		port->offer.unreserved[i] = i < unreserved->n ?
			list_item(unreserved, struct val_num, i)->v : TE_UNLIMITED;
	return 0;
}

void ports_remove(struct ports *ports, uint32_t ifindex)
{
	struct port *port = ports_find(ports, ifindex);

	if (port)
		LIST_REMOVE(port, entry);
	free(port);
}

void ports_clear(struct ports *ports)
{
	while (!LIST_EMPTY(ports))
		ports_remove(ports, LIST_FIRST(ports)->ifindex);
}
