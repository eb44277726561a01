/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _RSVP_HOST_ADDRESS_H
#define _RSVP_HOST_ADDRESS_H

#include <linux/in6.h>
#include <linux/netdevice.h>

#include "wire/addr.h"

static inline struct rsvp_addr rsvp_addr_from_in6(const struct in6_addr *in6)
{
	return rsvp_addr_from_bytes(in6, sizeof(*in6));
}

static inline struct in6_addr rsvp_addr_to_in6(const struct rsvp_addr *addr)
{
	struct in6_addr in6;

	memcpy(&in6, addr->bytes, sizeof(in6));
	return in6;
}

int rsvp_address_init(void);
void rsvp_address_exit(void);

/* Any context. */
bool rsvp_has_address(struct net *net, const struct rsvp_addr *addr);
/* The device's oldest global address of a family. Returns false if it has none. */
bool rsvp_global_address(const struct net_device *dev, bool v4, struct rsvp_addr *addr);

#endif
