/* SPDX-License-Identifier: GPL-2.0 */
#ifndef RSVP_DECODE_H
#define RSVP_DECODE_H

#include "lib/output.h"

/* Prints a capture's RSVP messages. Returns 0 or a negative errno. */
int decode_capture(const char *path, bool details, struct out *out,
		   struct fault *fault);

#endif
