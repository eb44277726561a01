/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _RSVP_HOST_WORKER_H
#define _RSVP_HOST_WORKER_H

#include "host/net.h"

int rsvp_worker_init(void);
void rsvp_worker_exit(void);

void rsvp_worker_setup(struct rsvp_host *host);
/* Returns when the worker has run for the last time. */
void rsvp_worker_stop(struct rsvp_host *host);

/* Any context. */
void rsvp_worker_wake(struct rsvp_host *host);
void rsvp_worker_tell(struct rsvp_host *host, enum rsvp_news news);

/* Drops the mutex after a change, whose messages the worker then sends. */
void rsvp_host_commit(struct rsvp_host *host);

#endif
