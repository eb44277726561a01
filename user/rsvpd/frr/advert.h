/* SPDX-License-Identifier: GPL-2.0 */
/*
 * FRR floods the bandwidth that zebra's link-params state, and knows nothing of
 * reservations. This keeps those settings in step with the kernel.
 */
#ifndef RSVPD_FRR_ADVERT_H
#define RSVPD_FRR_ADVERT_H

#include "rsvpd/frr/vty.h"
#include "rsvpd/ports.h"

#define ADVERT_LINES_MAX	(TE_PRIORITIES + 9)
#define ADVERT_LINE_SIZE	48

struct frr_advert {
	struct ports *ports;
	bool on;
	unsigned int threshold;		/* per cent of what is reservable */
	struct vty vty;
	struct timer soon, sweep;
	bool failing;			/* and the log has said so */

	/* The commands for one port. */
	uint32_t ifindex;
	char lines[ADVERT_LINES_MAX][ADVERT_LINE_SIZE];
	int n_lines, line;
	char reply[128];
};

void frr_advert_set(struct frr_advert *advert, bool on, const char *pathspace,
		    unsigned int threshold);
/* A port has changed. */
void frr_advert_kick(struct frr_advert *advert);

#endif
