/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The cross-connects. A channel is a VLAN device, made on demand, and a filter
 * sends what one device receives out of another. All of that is the kernel's,
 * and outlives the driver.
 */
#ifndef RSVP_VLAN_FABRIC_H
#define RSVP_VLAN_FABRIC_H

#include "driver/vlan/request.h"

/* Makes all of it or none. */
int fabric_connect(uint32_t id, const struct request *request, struct fault *fault);
void fabric_disconnect(uint32_t id);
/* Leaves the cross-connects standing, for fabric_connect() to claim. */
void fabric_forget(void);
/* Takes apart those that are not claimed. Returns 0 or a negative errno. */
int fabric_sweep(void);

#endif
