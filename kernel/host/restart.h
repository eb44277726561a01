/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _RSVP_HOST_RESTART_H
#define _RSVP_HOST_RESTART_H

#include "host/net.h"

/* Refuses an rsvp_fwd.ko, or something stored in it, that this module cannot use. */
int rsvp_restart_check(void);
/* Take up what the last module has left in each namespace, and leave it to the next. */
int rsvp_restart_init(void);
void rsvp_restart_exit(void);

/* Both for one namespace. Takes RTNL and the mutex. A failure changes nothing. */
int rsvp_host_restart(struct rsvp_host *host);

#endif
