/* SPDX-License-Identifier: GPL-2.0 */
/* A bare client of the family, which can send what the tool never would. */
#ifndef RSVP_TEST_GENL_H
#define RSVP_TEST_GENL_H

#include <libmnl/libmnl.h>
#include <linux/rsvp.h>

#define GENL_ATTRS_MAX	64

/* One message. Its pointers last until the next one is read from any socket. */
struct message {
	int cmd;		/* or 0 for an ack or a dump's end */
	int error;		/* of those: zero or positive */
	const char *text;	/* of the extended ack, or "" */
	int bad_type;		/* the attribute that it points at or misses, or 0 */
	const struct nlmsghdr *nlh;
	const struct nlattr *attrs[GENL_ATTRS_MAX];	/* the last of each type */
};

struct client {
	struct mnl_socket *socket;
	char *next;
	int left;
	char buffer[RSVP_NLMSG_MAX];
};

struct client *client_open(void);
void client_close(struct client *client);
void client_join(struct client *client, const char *group);

/* Starts the one request that the functions below add to and send. */
struct nlmsghdr *request(int cmd, int flags);
void put_address(int type, const char *text);
void put_hop(int type, const char *address);
void client_send(struct client *client);

/* Exits if nothing comes in time. */
const struct message *client_read(struct client *client);
/* Sends the request, and skips to its ack or the end of its dump. */
const struct message *client_ask(struct client *client);
/* How many attributes of a type the message has. */
int message_count(const struct message *message, int type);

#endif
