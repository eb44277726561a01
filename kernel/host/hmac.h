/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _RSVP_HOST_HMAC_H
#define _RSVP_HOST_HMAC_H

#include <linux/rsvp.h>

/* The first use of an algorithm may run modprobe: do that outside the mutex. */
void rsvp_hmac_load(enum rsvp_key_algo algo);

#endif
