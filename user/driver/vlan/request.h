/* SPDX-License-Identifier: GPL-2.0 */
/* From the words of a "connect" line to ports and VLANs. */
#ifndef RSVP_VLAN_REQUEST_H
#define RSVP_VLAN_REQUEST_H

#include <stdbool.h>
#include <stdint.h>

#include "lib/fault.h"

#define WIDTH_MAX	1024
#define WHOLE_PORT	0

struct side {
	const char *port;		/* NULL where a circuit ends in nothing */
	unsigned int width;
	uint16_t vlans[WIDTH_MAX];
};

/* The sides are equally wide, and join in order. */
struct request {
	struct side in, out;
	bool bridge;			/* another may have the same input */
};

/* @request points into @words afterwards. */
int request_parse(struct request *request, char *words, struct fault *fault);

#endif
