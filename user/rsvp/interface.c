// SPDX-License-Identifier: GPL-2.0
/* Naming the system settings that would kill an interface's traffic. */
#include <string.h>

#include "lib/objects.h"
#include "rsvp/tool.h"

static int warn_of_obstacles(void *record, void *arg)
{
	const struct interface *interface = record;
	const char *dev = interface->ifname.name;
	uint64_t obstacles = interface->obstacles.v;
	char in_sysctl[IF_NAMESIZE], *dot;

	/* Where dots part a sysctl's name, a slash stands for a VLAN's dot. */
	memcpy(in_sysctl, dev, sizeof(in_sysctl));
	while ((dot = strchr(in_sysctl, '.')))
		*dot = '/';

	if (obstacles & RSVP_OBSTACLE_NO_ADDRESS)
		tool_warn("%s has no address to signal from: ip address add ADDR/LEN dev %s",
			  dev, dev);
	if (obstacles & RSVP_OBSTACLE_IPV4_FORWARDING)
		tool_warn("IPv4 forwarding is off on %s, so traffic that leaves an LSP here goes no further: sysctl -w net.ipv4.ip_forward=1 net.ipv4.conf.%s.forwarding=1",
			  dev, in_sysctl);
	if (obstacles & RSVP_OBSTACLE_IPV6_FORWARDING)
		tool_warn("IPv6 forwarding is off, so traffic that leaves an LSP on %s goes no further: sysctl -w net.ipv6.conf.all.forwarding=1",
			  dev);
	if (obstacles & RSVP_OBSTACLE_RP_FILTER)
		tool_warn("strict rp_filter on %s drops what leaves an LSP unless the route back is the same: sysctl -w net.ipv4.conf.%s.rp_filter=2",
			  dev, in_sysctl);
	return 0;
}

/* The kernel's own warning has room for one obstacle, and none for the remedy. */
int interface_change(struct tool *tool, const struct command *command)
{
	return client_do(tool->client, command, &tool->fault) ?:
	       client_get(tool->client, &interface_object, command->record, warn_of_obstacles,
			  NULL, &tool->fault);
}
