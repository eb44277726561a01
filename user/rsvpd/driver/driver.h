/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Keeps the switch like the kernel's cross-connects, through a driver program
 * (Documentation/driver.rst).
 *
 * An upcall makes a cross-connect, and it goes when its sender no longer shows
 * its id. The view of them lasts as long as one run of the driver, and the next
 * run begins with a dump. A graceful restart takes the senders away for a while,
 * so nothing is concluded from their absence until it is over.
 */
#ifndef RSVPD_DRIVER_H
#define RSVPD_DRIVER_H

#include "rsvpd/driver/child.h"
#include "rsvpd/driver/connect.h"
#include "rsvpd/kernel.h"

struct question;

struct driver {
	struct child child;
	struct channel sessions;
	struct connects connects;
	bool ready;			/* it has said hello */
	unsigned int unanswered;
	struct timer silence;
	uint32_t restart_time;		/* the router's; zero unless it restarts gracefully */
	bool restarting;
	struct timer absence;		/* of the module */
};

/* Takes over @argv. Without one, the driver ends and its cross-connects stay. */
void driver_configure(struct driver *driver, char **argv);
/* Answers later, when the driver has. */
void driver_ask(struct driver *driver, const struct question *question);
/* Has it report on the signal of the links for circuits that it does not know of yet. */
void driver_watch_ports(struct driver *driver);

/* Between driver.c and view.c. */
int view_open(struct driver *driver, struct fault *fault);
void view_close(struct driver *driver);
int view_read(struct driver *driver, struct fault *fault);
/* Handles every event that is older than the upcall in hand. */
void view_catch_up(struct driver *driver);
void view_drop(struct driver *driver, struct connect *connect);

#endif
