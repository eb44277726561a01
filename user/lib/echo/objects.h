/* SPDX-License-Identifier: GPL-2.0 */
/* LSP ping in the grammar and in netlink. */
#ifndef RSVP_LIB_ECHO_OBJECTS_H
#define RSVP_LIB_ECHO_OBJECTS_H

#include "lib/client.h"
#include "lib/echo/message.h"
#include "lib/objects.h"

#define ECHO_ALLOW_MAX 256

/* The arguments of ping and of traceroute. */
struct probe_options {
	struct val_text name;
	struct val_num timeout, size, traffic_class;
	struct val_num count, interval;
	struct val_num max_hops, mapping;
};

/* The agent's responder. */
struct echo_settings {
	struct val_num rate;
	struct val_list allow;		/* struct val_addr */
	struct val_num answered, refused, unreadable, failed;
};

/* A label that a request came with, and its entry. */
struct echo_label {
	struct val_head head;
	struct val_num entry, known, ifindex;
	struct val_addr next_hop;
	struct val_list labels_out;	/* struct val_num */
};

/* The attributes of echo-listen, echo-request and echo-send. */
struct echo_call {
	struct val_num rate, ifindex, ttl;
	struct val_text name, packet;
	struct val_list labels;		/* struct echo_label */
};

extern const struct object ping_object, traceroute_object, echo_object;
extern const struct schema echo_call_schema;

/* An enabled interface, as far as LSP ping cares. */
struct echo_link {
	bool up;
	uint16_t mtu;
	struct val_addr address;	/* that it has as a TE link */
	struct echo_end far;		/* has no router unless it is a TE link */
};

int echo_link_get(struct client *client, uint32_t ifindex, struct echo_link *link,
		  struct fault *fault);

/* Where a mapping leads that goes over @link to @next_hop. */
static inline struct echo_end echo_link_end(const struct echo_link *link,
					    const struct val_addr *next_hop)
{
	return link->far.router.set ? link->far : (struct echo_end){ *next_hop, *next_hop, 0 };
}

#endif
