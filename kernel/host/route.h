/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _RSVP_HOST_ROUTE_H
#define _RSVP_HOST_ROUTE_H

#include "host/net.h"

/* Start and stop the news of route changes. Both take RTNL. */
int rsvp_routes_watch(struct rsvp_host *host, struct netlink_ext_ack *extack);
void rsvp_routes_unwatch(struct rsvp_host *host);
/* Any context. The link that rsvp_host_route() would give, or zero. */
u32 rsvp_route_link(struct rsvp_host *host, const struct rsvp_addr *dst);

#endif
