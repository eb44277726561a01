/* SPDX-License-Identifier: GPL-2.0 */
/* Fits an LSP's bandwidth to the busiest part of each interval. */
#ifndef RSVPD_LSP_AUTOBW_H
#define RSVPD_LSP_AUTOBW_H

#include "lib/client.h"
#include "lib/objects.h"

struct autobw {
	uint64_t interval;		/* zero: off */
	uint64_t sample_at;		/* zero: never */
	uint64_t last_time, last_bytes;	/* zero time: no sample yet */
	uint64_t peak;
	unsigned int samples;
};

void autobw_configure(struct autobw *autobw, const struct lsp *lsp);
/* Reads the tunnel's counter, and sets the bandwidth if an interval has ended. */
void autobw_sample(struct autobw *autobw, struct client *client, char *name);

#endif
