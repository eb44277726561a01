/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _RSVP_HOST_ROUTE_H
#define _RSVP_HOST_ROUTE_H

#include "host/net.h"

/* Start and stop the news of route changes. Both take RTNL. */
int rsvp_routes_watch(struct rsvp_host *host, struct netlink_ext_ack *extack);
void rsvp_routes_unwatch(struct rsvp_host *host);

#endif
