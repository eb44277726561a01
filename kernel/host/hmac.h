/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _RSVP_HOST_HMAC_H
#define _RSVP_HOST_HMAC_H

#include <linux/rsvp.h>
#include <linux/types.h>

/* The secret is here too, for the store that outlives the module. */
struct rsvp_host_hmac {
	struct crypto_shash *tfm;
	u32 len;
	u8 secret[];
};

/* The first use of an algorithm may run modprobe: do that outside the mutex. */
void rsvp_hmac_load(enum rsvp_key_algo algo);

#endif
