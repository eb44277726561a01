/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The sockets to the module. Each kind of traffic has its own, so that a flood
 * of events loses neither a question nor a reply.
 */
#ifndef RSVPD_KERNEL_H
#define RSVPD_KERNEL_H

#include "lib/client.h"
#include "rsvpd/loop.h"

/* A socket on which the kernel speaks first. */
struct channel {
	struct client *client;
	event_fn handle;		/* its argument is the agent */
	struct agent *agent;
	struct watch watch;
	struct timer backlog;
};

/* @groups ends in NULL. The module may be absent. */
int channel_open(struct channel *channel, const char * const *groups, struct fault *fault);
void channel_close(struct channel *channel);
/* Handles what has come so far. */
void channel_read(struct channel *channel);
/* A request may set events aside, and so hide them from the loop. */
int channel_request(struct channel *channel, const struct request *request,
		    struct fault *fault);

struct kernel {
	struct client *requests;
	struct channel events, upcalls;
	bool attached;
	uint64_t ports_read;		/* when they were last dumped */
};

/* Attaches, unless the module is absent. */
int kernel_open(struct kernel *kernel, struct fault *fault);
void kernel_close(struct kernel *kernel);
/* Says again whether the agent answers questions of policy. */
void kernel_ask_policy(struct kernel *kernel, bool policy);
/* The same, after the driver has started or ended. */
void kernel_reattach(struct kernel *kernel);
/* Makes the views as fresh as the kernel, for a computation that follows. */
void kernel_catch_up(struct kernel *kernel);

#endif
