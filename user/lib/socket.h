/* SPDX-License-Identifier: GPL-2.0 */
/* The inside of a client, shared by client.c and events.c. */
#ifndef RSVP_LIB_SOCKET_H
#define RSVP_LIB_SOCKET_H

#include <libmnl/libmnl.h>
#include <linux/genetlink.h>
#include <linux/rsvp.h>

#include "lib/client.h"

/* If all of them are refused, the refusals still fit the socket's buffer. */
#define QUEUE_MAX	64
#define REQUEST_MAX	32768
#define GROUPS_MAX	32
#define ASIDE_MAX	65536

struct group {
	char name[GENL_NAMSIZ];
	bool wanted;
};

/* A request that waits in the send buffer. */
struct queued {
	const struct nlmsghdr *message;
	const struct schema *schema;
	unsigned long tag;
};

/* An event that came while a reply was awaited. */
struct aside {
	struct aside *next;
	char message[];
};

struct client {
	struct mnl_socket *socket;
	uint16_t family;	/* zero until it is found */
	uint32_t seq;
	struct fault warning;

	refusal_fn on_refusal;
	void *refusal_arg;
	struct queued queue[QUEUE_MAX];
	unsigned int n_queued;
	size_t send_len;

	struct group groups[GROUPS_MAX];
	unsigned int n_groups;
	bool lost;
	unsigned int n_aside;
	struct aside *aside, **aside_end;

	/* After a pointer, and so aligned for messages. */
	char send[2 * REQUEST_MAX];
	char replies[RSVP_NLMSG_MAX];
	char events[RSVP_NLMSG_MAX];
};

#define messages_for_each(message, buf, len)				\
	for ((message) = (const void *)(buf); mnl_nlmsg_ok((message), (len)); \
	     (message) = mnl_nlmsg_next((message), &(len)))

/* The attributes of a generic netlink message. */
static inline const void *genl_attrs(const struct nlmsghdr *message)
{
	return mnl_nlmsg_get_payload_offset(message, GENL_HDRLEN);
}

static inline size_t genl_attrs_len(const struct nlmsghdr *message)
{
	size_t len = mnl_nlmsg_get_payload_len(message);

	return len > GENL_HDRLEN ? len - GENL_HDRLEN : 0;
}

/* Takes the ids from the controller's description of our family, and joins groups. */
int events_learn_family(struct client *client, const struct nlmsghdr *message);
void events_set_aside(struct client *client, const struct nlmsghdr *message);
void events_drop_aside(struct client *client);

#endif
