/* SPDX-License-Identifier: GPL-2.0 */
/* The inside of the library. */
#ifndef LIBRSVP_HANDLE_H
#define LIBRSVP_HANDLE_H

#include <libmnl/libmnl.h>
#include <linux/genetlink.h>
#include <sys/queue.h>

#include "librsvp/rsvp.h"

#define EXPORT __attribute__((visibility("default")))

/* The largest request has 256 senders and 1024 bytes of policy data. */
#define REQUEST_SIZE	16384

struct endpoint {
	uint8_t addr[16];
	uint16_t len;		/* 4 or 16; zero if there is none */
	uint16_t port;
};

/* What tells a flow in the kernel's messages. It has no padding. */
struct flow_key {
	uint16_t is_sender, protocol;
	struct endpoint to, first_sender;
};

struct rsvp_flow {
	LIST_ENTRY(rsvp_flow) entry;
	struct rsvp *rsvp;
	struct flow_key key;
	struct rsvp_status status;
	bool doubted;		/* until a dump shows it */
	size_t n_from;
	struct endpoint from[];
};

struct rsvp {
	struct mnl_socket *socket;
	uint16_t family;	/* zero until it is found, and after the module went */
	uint32_t seq;
	bool lost;		/* events did not fit the socket */
	char error[256];

	LIST_HEAD(, rsvp_flow) flows;
	/* After a pointer, and so aligned for messages. */
	char request[REQUEST_SIZE];
	char received[RSVP_NLMSG_MAX];
};

/* Returns -1. A NULL @text stands for that of @err. */
int handle_fail(struct rsvp *rsvp, int err, const char *text);
/* Starts a request in the handle's buffer, or returns NULL. */
struct nlmsghdr *handle_begin(struct rsvp *rsvp, uint8_t cmd);
/* Sends it, and takes in what comes until its outcome does. */
int handle_transact(struct rsvp *rsvp);

/* Updates the flow that a message of the family is about, if any. */
void flows_hear(struct rsvp *rsvp, const struct nlmsghdr *message);

#endif
