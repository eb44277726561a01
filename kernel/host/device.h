/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _RSVP_HOST_DEVICE_H
#define _RSVP_HOST_DEVICE_H

#include <linux/netdevice.h>

#include "host/net.h"

/* The device of an LSP or a tail. Both have the same name. */
struct rsvp_host_tunnel {
	struct rsvp_fwd_tunnel *fwd;
	int ifindex;
	char name[IFNAMSIZ];
};

/* Both take RTNL. Closing releases every device, once the router has gone. */
bool rsvp_device_is_up(const struct net_device *dev);

int rsvp_devices_watch(struct rsvp_host *host);
void rsvp_devices_close(struct rsvp_host *host);

/* The caller holds RTNL and not the mutex. */
int rsvp_interface_enable(struct rsvp_host *host, struct net_device *dev,
			  const struct rsvp_link_config *config,
			  struct netlink_ext_ack *extack);
void rsvp_interface_disable(struct rsvp_host *host, struct net_device *dev);
struct rsvp_host_tunnel *rsvp_tunnel_create(struct rsvp_host *host, const char *name,
					    struct netlink_ext_ack *extack);
/* For a restart: hands all to rsvp_fwd.ko, and releases those not taken up again. */
void rsvp_devices_leave(struct rsvp_host *host);
void rsvp_devices_return(struct rsvp_host *host);
/* Deletes the tunnel's LSP or tail, if it has one, and its device. */
void rsvp_tunnel_delete(struct rsvp_host *host, struct rsvp_host_tunnel *tunnel);

/* The bits of enum rsvp_obstacle that apply to the device. Under RCU. */
u32 rsvp_interface_obstacles(const struct net_device *dev,
			     const struct rsvp_link_config *config);

#endif
