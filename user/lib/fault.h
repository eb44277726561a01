/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Why something failed, in one line for the user. Functions that take a fault
 * return 0, or a negative errno after filling it in.
 */
#ifndef RSVP_LIB_FAULT_H
#define RSVP_LIB_FAULT_H

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(a)	(sizeof(a) / sizeof((a)[0]))
#endif

#ifndef __printf
#define __printf(f, a)	__attribute__((__format__(printf, f, a)))
#endif

struct fault {
	char text[1024];	/* safe to print, whatever it quotes */
};

/* Both return -@err. */
__printf(3, 4) int fault_set(struct fault *fault, int err, const char *fmt, ...);
__printf(3, 4) int fault_prefix(struct fault *fault, int err, const char *fmt, ...);

/* Adds to the end of the text. */
__printf(2, 3) void fault_append(struct fault *fault, const char *fmt, ...);

int fault_no_memory(struct fault *fault);

#endif
