/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _RSVP_HOST_CARRIER_H
#define _RSVP_HOST_CARRIER_H

#include <linux/list.h>
#include <linux/timer.h>

struct rsvp_host;

/**
 * struct rsvp_carriers - the links whose carrier is polled
 * @watched: under the host's mutex, and RCU for the timer
 * @timer: runs while there are any
 */
struct rsvp_carriers {
	struct list_head watched;
	struct timer_list timer;
};

void rsvp_carriers_init(struct rsvp_carriers *carriers);
/* Under the mutex, once the host is closing. */
void rsvp_carriers_stop(struct rsvp_carriers *carriers);
/* Tells the engine of each carrier that was lost. Under the mutex. */
void rsvp_carriers_report(struct rsvp_host *host);

#endif
