/* SPDX-License-Identifier: GPL-2.0 */
/* Devices and their ingress filters. Functions return 0 or a negative errno. */
#ifndef RSVP_VLAN_RTNL_H
#define RSVP_VLAN_RTNL_H

#include <stdbool.h>
#include <stdint.h>

struct device {
	const char *name;
	uint32_t ifindex;
	bool carrier;
	uint32_t parent;	/* of a VLAN device; else zero */
	uint16_t vlan;
};

/* It may make no request. */
typedef void (*device_fn)(const struct device *device, void *arg);

int rtnl_open(void);
int rtnl_each_device(device_fn fn, void *arg);
/* Becomes readable when a device changes. */
int rtnl_changes_fd(void);
/* Calls @fn with the devices that have changed, or with all if it has lost track. */
int rtnl_read_changes(device_fn fn, void *arg);

int rtnl_add_vlan(const char *name, uint32_t parent, uint16_t vlan);
/* Brings a VLAN device up, with nothing of its own to say. */
int rtnl_raise_silently(uint32_t ifindex);
int rtnl_set_promiscuous(uint32_t ifindex);
int rtnl_del_device(uint32_t ifindex);

/*
 * Sends all that arrives on @from out of @to, and goes on sending it out of @beside
 * unless that is zero. No frame is lost or doubled on a way that stays.
 */
int rtnl_redirect(uint32_t from, uint32_t to, uint32_t beside);
/* Of the ways out of @from, leaves only the one to @to, likewise. */
int rtnl_redirect_only(uint32_t from, uint32_t to);
int rtnl_unredirect(uint32_t from);

#endif
