/* SPDX-License-Identifier: GPL-2.0 */
/* Echo requests on their way from the packet path to the agent. */
#ifndef _RSVP_HOST_ECHO_H
#define _RSVP_HOST_ECHO_H

#include <linux/llist.h>
#include <linux/workqueue.h>

struct rsvp_host;

struct rsvp_echo_queue {
	struct llist_head requests;
	atomic_t count;
	struct work_struct work;
};

void rsvp_echo_init(struct rsvp_host *host);
/* No request is queued once a grace period has passed. */
void rsvp_echo_stop(struct rsvp_host *host);
/* After that, and without the mutex. */
void rsvp_echo_exit(struct rsvp_host *host);

#endif
