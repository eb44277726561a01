/* SPDX-License-Identifier: GPL-2.0 */
/* A key's secret, on its way from a file to the kernel. */
#ifndef RSVP_LIB_SECRET_H
#define RSVP_LIB_SECRET_H

#include <linux/rsvp.h>
#include <stddef.h>

#include "lib/fault.h"

struct secret {
	const char *bytes;
	size_t len;
	char file[RSVP_SECRET_MAX + 8];
};

/*
 * The secret is the file's bytes, less a UTF-8 byte-order mark and one final
 * line end. Wipe it whether this succeeds or not.
 */
int secret_read(struct secret *secret, const char *path, struct fault *fault);
void secret_wipe(struct secret *secret);

#endif
