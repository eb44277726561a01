// SPDX-License-Identifier: GPL-2.0
/* Multicast groups, upcalls, and following the family as the module comes and goes. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "lib/attrs.h"
#include "lib/socket.h"

/* Events come in bursts as large as the number of LSPs. */
#define LISTEN_BUFFER		(16 << 20)
/* So that a flood of events cannot keep the caller from its other work. */
#define READS_AT_ONCE		1024

static struct group *group_named(struct client *client, const char *name)
{
	struct group *group = client->groups;

	for (; group < client->groups + client->n_groups; group++)
		if (!strcmp(group->name, name))
			return group;
	if (client->n_groups == GROUPS_MAX)
		return NULL;
	client->n_groups++;
	snprintf(group->name, sizeof(group->name), "%s", name);
	return group;
}

static int join(struct client *client, uint32_t id)
{
	return mnl_socket_setsockopt(client->socket, NETLINK_ADD_MEMBERSHIP, &id, sizeof(id));
}

static const struct nlattr *nest_find(const struct nlattr *nest, uint16_t type)
{
	return attrs_find(mnl_attr_get_payload(nest), mnl_attr_get_payload_len(nest), type);
}

static const struct nlattr *message_find(const struct nlmsghdr *message, uint16_t type)
{
	return attrs_find(genl_attrs(message), genl_attrs_len(message), type);
}

int events_learn_family(struct client *client, const struct nlmsghdr *message)
{
	const struct nlattr *family = message_find(message, CTRL_ATTR_FAMILY_ID);
	const struct nlattr *groups = message_find(message, CTRL_ATTR_MCAST_GROUPS);
	const struct nlattr *entry;

	if (family)
		client->family = mnl_attr_get_u16(family);
	if (!groups)
		return 0;
	attrs_for_each(entry, mnl_attr_get_payload(groups), mnl_attr_get_payload_len(groups)) {
		const struct nlattr *name = nest_find(entry, CTRL_ATTR_MCAST_GRP_NAME);
		const struct nlattr *id = nest_find(entry, CTRL_ATTR_MCAST_GRP_ID);
		struct group *group = name ? group_named(client, mnl_attr_get_str(name)) : NULL;

		if (id && group && group->wanted && join(client, mnl_attr_get_u32(id)))
			return -1;
	}
	return 0;
}

int client_listen(struct client *client, const char *name, struct fault *fault)
{
	struct group *group = name ? group_named(client, name) : NULL;
	int size = LISTEN_BUFFER, fd = client_fd(client);

	if (group)
		group->wanted = true;
	if (setsockopt(fd, SOL_SOCKET, SO_RCVBUFFORCE, &size, sizeof(size)))
		setsockopt(fd, SOL_SOCKET, SO_RCVBUF, &size, sizeof(size));
	/* The controller's one group has the controller's own id. */
	if (join(client, GENL_ID_CTRL))
		return fault_set(fault, errno, "cannot listen to events: %s", strerror(errno));
	return client_resolve(client, fault);
}

void events_set_aside(struct client *client, const struct nlmsghdr *message)
{
	struct aside *aside = NULL;

	if (message->nlmsg_type < NLMSG_MIN_TYPE)
		return;
	if (client->n_aside < ASIDE_MAX)
		aside = malloc(sizeof(*aside) + message->nlmsg_len);
	if (!aside) {
		client->lost = true;
		return;
	}
	aside->next = NULL;
	memcpy(aside->message, message, message->nlmsg_len);
	*client->aside_end = aside;
	client->aside_end = &aside->next;
	client->n_aside++;
}

static struct aside *take_aside(struct client *client)
{
	struct aside *aside = client->aside;

	client->aside = aside->next;
	if (!--client->n_aside)
		client->aside_end = &client->aside;
	return aside;
}

void events_drop_aside(struct client *client)
{
	while (client->aside)
		free(take_aside(client));
}

bool client_has_events(const struct client *client)
{
	return client->aside || client->lost;
}

static void deliver(struct client *client, const struct nlmsghdr *message, event_fn fn,
		    void *arg)
{
	const struct genlmsghdr *header = mnl_nlmsg_get_payload(message);
	const struct nlattr *name;

	if (message->nlmsg_type < NLMSG_MIN_TYPE ||
	    mnl_nlmsg_get_payload_len(message) < GENL_HDRLEN)
		return;
	if (message->nlmsg_type != GENL_ID_CTRL) {
		fn(&(struct event){ EVENT_MESSAGE, header->cmd, message }, arg);
		return;
	}

	name = message_find(message, CTRL_ATTR_FAMILY_NAME);
	if (!name || strcmp(mnl_attr_get_str(name), RSVP_FAMILY_NAME))
		return;
	if (header->cmd == CTRL_CMD_DELFAMILY) {
		client->family = 0;
		fn(&(struct event){ .kind = EVENT_FAMILY_DOWN }, arg);
	} else if (header->cmd == CTRL_CMD_NEWFAMILY) {
		/* Joining fails if the module has gone again, which the next event says. */
		events_learn_family(client, message);
		fn(&(struct event){ .kind = EVENT_FAMILY_UP }, arg);
	}
}

static void deliver_aside(struct client *client, event_fn fn, void *arg)
{
	while (client->aside) {
		struct aside *aside = take_aside(client);

		deliver(client, (const struct nlmsghdr *)aside->message, fn, arg);
		free(aside);
	}
}

/* The news of a reload may be among what was lost. */
static void deliver_loss(struct client *client, event_fn fn, void *arg)
{
	uint16_t before = client->family;
	struct fault fault;

	client->lost = false;
	client_resolve(client, &fault);
	if (before && client->family != before)
		fn(&(struct event){ .kind = EVENT_FAMILY_DOWN }, arg);
	if (client->family && client->family != before)
		fn(&(struct event){ .kind = EVENT_FAMILY_UP }, arg);
	fn(&(struct event){ .kind = EVENT_LOST }, arg);
}

int client_read_events(struct client *client, event_fn fn, void *arg, struct fault *fault)
{
	attrs_forget_devices();
	for (int reads = 0;; reads++) {
		const struct nlmsghdr *message;
		int len;

		deliver_aside(client, fn, arg);
		/* After a loss, read to the end: a full socket takes no reply. */
		if (reads >= READS_AT_ONCE && !client->lost)
			return 0;

		len = (int)recv(client_fd(client), client->events, sizeof(client->events),
				MSG_DONTWAIT);
		if (len >= 0) {
			messages_for_each(message, client->events, len)
				deliver(client, message, fn, arg);
		} else if (errno == ENOBUFS) {
			client->lost = true;
		} else if (errno != EAGAIN) {
			return fault_set(fault, errno, "cannot read events: %s", strerror(errno));
		} else if (client->lost) {
			deliver_loss(client, fn, arg);
		} else {
			return 0;
		}
	}
}

int event_decode(const struct event *event, const struct schema *schema, void *record)
{
	return attrs_get(genl_attrs(event->message), genl_attrs_len(event->message), schema,
			 record);
}
