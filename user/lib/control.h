/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The socket between the tool and the agent. Its name is abstract, so each
 * network namespace has its own. The tool sends a request and one line of the
 * grammar, and shuts its side; the agent sends a reply and the text to print.
 */
#ifndef RSVP_LIB_CONTROL_H
#define RSVP_LIB_CONTROL_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/socket.h>
#include <sys/un.h>

#define CONTROL_VERSION 1

struct control_request {
	uint8_t version;
	uint8_t format;		/* enum out_format */
	uint8_t details;
};

struct control_reply {
	uint32_t err;		/* an errno, which the text then explains */
	uint32_t len;
};

socklen_t control_address(struct sockaddr_un *address);
/*
 * Whether the other end has CAP_NET_ADMIN, as the kernel's commands demand.
 * Anybody can bind or reach an abstract name, so both ends ask.
 */
bool control_peer_is_admin(int fd, struct ucred *peer);

#endif
