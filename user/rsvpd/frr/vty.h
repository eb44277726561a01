/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A connection to one FRR daemon, on the socket that vtysh uses. A command ends
 * in a NUL, and its reply in three NULs and a status. Nothing here blocks.
 */
#ifndef RSVPD_FRR_VTY_H
#define RSVPD_FRR_VTY_H

#include <sys/un.h>

#include "rsvpd/loop.h"

struct vty {
	/* The owner sets these. Each may send the next command, or close. */
	void (*text)(struct vty *vty, const char *text, size_t len);
	void (*done)(struct vty *vty, bool ok);
	/* The connection is closed by now. */
	void (*lost)(struct vty *vty, int err);

	struct sockaddr_un address;
	struct watch watch;
	struct timer timeout;
	unsigned int trailer;		/* how much of it has come */
};

/* Closes it, and chooses where vty_send() connects. @pathspace may be NULL. */
void vty_aim(struct vty *vty, const char *pathspace, const char *daemon);
/* One command at a time. A failure goes to lost(), perhaps during the call. */
void vty_send(struct vty *vty, const char *command);
void vty_close(struct vty *vty);

static inline bool vty_is_busy(const struct vty *vty)
{
	return vty->timeout.active;
}

#endif
