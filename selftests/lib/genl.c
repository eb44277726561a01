// SPDX-License-Identifier: GPL-2.0
#include <arpa/inet.h>
#include <err.h>
#include <linux/genetlink.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>

#include "genl.h"

#define TIMEOUT_SECONDS	120

static char outgoing[2 * RSVP_NLMSG_MAX] __attribute__((aligned(NLMSG_ALIGNTO)));
static struct nlmsghdr *current;
static int family;

struct nlmsghdr *request(int cmd, int flags)
{
	struct genlmsghdr *genl;

	current = mnl_nlmsg_put_header(outgoing);
	current->nlmsg_type = family;
	current->nlmsg_flags = NLM_F_REQUEST | (flags ?: NLM_F_ACK);
	genl = mnl_nlmsg_put_extra_header(current, sizeof(*genl));
	genl->cmd = cmd;
	return current;
}

void put_address(int type, const char *text)
{
	int af = strchr(text, ':') ? AF_INET6 : AF_INET;
	struct in6_addr addr;

	if (inet_pton(af, text, &addr) != 1)
		errx(1, "not an address: %s", text);
	mnl_attr_put(current, type, af == AF_INET ? 4 : 16, &addr);
}

void put_hop(int type, const char *address)
{
	struct nlattr *nest = mnl_attr_nest_start(current, type);

	put_address(RSVP_A_HOP_ADDRESS, address);
	mnl_attr_nest_end(current, nest);
}

void client_send(struct client *client)
{
	if (mnl_socket_sendto(client->socket, current, current->nlmsg_len) < 0)
		err(1, "send");
}

static void index_attrs(struct message *message, size_t offset)
{
	const struct nlattr *attr;

	mnl_attr_for_each(attr, message->nlh, offset)
		if (mnl_attr_get_type(attr) < GENL_ATTRS_MAX)
			message->attrs[mnl_attr_get_type(attr)] = attr;
}

static void read_ack(struct message *message)
{
	const struct nlmsgerr *ack = mnl_nlmsg_get_payload(message->nlh);
	const struct nlattr **attrs = message->attrs;
	size_t offset = sizeof(ack->error);

	message->error = -ack->error;
	if (!(message->nlh->nlmsg_flags & NLM_F_ACK_TLVS))
		return;
	if (message->nlh->nlmsg_type == NLMSG_ERROR)
		offset += ack->error ? ack->msg.nlmsg_len : sizeof(ack->msg);
	index_attrs(message, offset);

	if (attrs[NLMSGERR_ATTR_MSG])
		message->text = mnl_attr_get_str(attrs[NLMSGERR_ATTR_MSG]);
	if (attrs[NLMSGERR_ATTR_MISS_TYPE])
		message->bad_type = mnl_attr_get_u32(attrs[NLMSGERR_ATTR_MISS_TYPE]);
	if (attrs[NLMSGERR_ATTR_OFFS])
		message->bad_type = mnl_attr_get_type((void *)outgoing +
						      mnl_attr_get_u32(attrs[NLMSGERR_ATTR_OFFS]));
}

static const struct nlmsghdr *next_message(struct client *client)
{
	const struct nlmsghdr *nlh;

	if (client->left <= 0) {
		client->next = client->buffer;
		client->left = mnl_socket_recvfrom(client->socket, client->buffer,
						   sizeof(client->buffer));
		if (client->left <= 0)
			err(1, "receive");
	}
	nlh = (const struct nlmsghdr *)client->next;
	client->next = (char *)mnl_nlmsg_next(nlh, &client->left);
	return nlh;
}

const struct message *client_read(struct client *client)
{
	static struct message message;

	do
		message = (struct message){ .nlh = next_message(client), .text = "" };
	while (message.nlh->nlmsg_type == NLMSG_NOOP);

	if (message.nlh->nlmsg_type < NLMSG_MIN_TYPE) {
		read_ack(&message);
	} else {
		message.cmd = ((struct genlmsghdr *)mnl_nlmsg_get_payload(message.nlh))->cmd;
		index_attrs(&message, GENL_HDRLEN);
	}
	return &message;
}

const struct message *client_ask(struct client *client)
{
	const struct message *message;

	client_send(client);
	do
		message = client_read(client);
	while (message->cmd);
	return message;
}

int message_count(const struct message *message, int type)
{
	const struct nlattr *attr;
	int count = 0;

	mnl_attr_for_each(attr, message->nlh, GENL_HDRLEN)
		count += mnl_attr_get_type(attr) == type;
	return count;
}

static const struct message *describe_family(struct client *client)
{
	const struct message *message;

	request(CTRL_CMD_GETFAMILY, NLM_F_REQUEST)->nlmsg_type = GENL_ID_CTRL;
	mnl_attr_put_strz(current, CTRL_ATTR_FAMILY_NAME, RSVP_FAMILY_NAME);
	client_send(client);
	message = client_read(client);
	if (!message->cmd)
		errx(1, "no family: %s", strerror(message->error));
	return message;
}

struct client *client_open(void)
{
	struct timeval timeout = { .tv_sec = TIMEOUT_SECONDS };
	struct client *client = calloc(1, sizeof(*client));
	int on = 1;

	if (!client)
		err(1, "calloc");
	client->socket = mnl_socket_open(NETLINK_GENERIC);
	if (!client->socket || mnl_socket_bind(client->socket, 0, MNL_SOCKET_AUTOPID) ||
	    mnl_socket_setsockopt(client->socket, NETLINK_EXT_ACK, &on, sizeof(on)) ||
	    setsockopt(mnl_socket_get_fd(client->socket), SOL_SOCKET, SO_RCVTIMEO, &timeout,
		       sizeof(timeout)))
		err(1, "netlink socket");
	if (!family)
		family = mnl_attr_get_u16(describe_family(client)->attrs[CTRL_ATTR_FAMILY_ID]);
	return client;
}

void client_close(struct client *client)
{
	mnl_socket_close(client->socket);
	free(client);
}

static int group_id_if_named(const struct nlattr *group, const char *name)
{
	const struct nlattr *attr;
	bool named = false;
	int id = 0;

	mnl_attr_for_each_nested(attr, group) {
		if (mnl_attr_get_type(attr) == CTRL_ATTR_MCAST_GRP_ID)
			id = mnl_attr_get_u32(attr);
		else
			named = !strcmp(mnl_attr_get_str(attr), name);
	}
	return named ? id : 0;
}

void client_join(struct client *client, const char *name)
{
	const struct nlattr *groups = describe_family(client)->attrs[CTRL_ATTR_MCAST_GROUPS];
	const struct nlattr *group;
	int id = 0;

	mnl_attr_for_each_nested(group, groups)
		id |= group_id_if_named(group, name);
	if (mnl_socket_setsockopt(client->socket, NETLINK_ADD_MEMBERSHIP, &id, sizeof(id)))
		err(1, "cannot join the group %s", name);
}
