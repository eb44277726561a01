/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _RSVP_HOST_RECEIVE_H
#define _RSVP_HOST_RECEIVE_H

#include "host/net.h"

int rsvp_receive_init(void);
void rsvp_receive_exit(void);

/* Starts and stops looking for Router Alert in the host's namespace. */
int rsvp_receive_hook(struct rsvp_host *host);
void rsvp_receive_unhook(struct rsvp_host *host);

#endif
