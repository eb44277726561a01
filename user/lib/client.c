// SPDX-License-Identifier: GPL-2.0
/* Requests, their replies and the kernel's refusals. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "lib/attrs.h"
#include "lib/socket.h"

struct client *client_open(struct fault *fault)
{
	struct client *client = calloc(1, sizeof(*client));
	int on = 1;

	if (!client) {
		fault_no_memory(fault);
		return NULL;
	}
	client->aside_end = &client->aside;
	client->socket = mnl_socket_open2(NETLINK_GENERIC, SOCK_CLOEXEC);
	/* Without NETLINK_CAP_ACK a refusal would echo the request, secret and all. */
	if (!client->socket || mnl_socket_bind(client->socket, 0, MNL_SOCKET_AUTOPID) ||
	    mnl_socket_setsockopt(client->socket, NETLINK_CAP_ACK, &on, sizeof(on)) ||
	    mnl_socket_setsockopt(client->socket, NETLINK_EXT_ACK, &on, sizeof(on))) {
		fault_set(fault, errno, "cannot open a netlink socket: %s", strerror(errno));
		client_close(client);
		return NULL;
	}
	return client;
}

void client_close(struct client *client)
{
	if (!client)
		return;
	if (client->socket)
		mnl_socket_close(client->socket);
	explicit_bzero(client->send, client->send_len);
	events_drop_aside(client);
	free(client);
}

int client_fd(const struct client *client)
{
	return mnl_socket_get_fd(client->socket);
}

const char *client_warning(const struct client *client)
{
	return *client->warning.text ? client->warning.text : NULL;
}

static int not_loaded(struct client *client, struct fault *fault)
{
	client->family = 0;
	return fault_set(fault, ENOPROTOOPT,
			 "the rsvp module is not loaded; load it as root with: modprobe rsvp");
}

static int socket_failed(struct fault *fault)
{
	return fault_set(fault, errno, "netlink: %s", strerror(errno));
}

/* Starts a message behind those that are queued. Events have the number zero. */
static struct nlmsghdr *begin(struct client *client, uint16_t family, uint8_t cmd,
			      uint16_t flags)
{
	struct nlmsghdr *message = mnl_nlmsg_put_header(client->send + client->send_len);
	struct genlmsghdr *header = mnl_nlmsg_put_extra_header(message, sizeof(*header));

	client->seq = client->seq + 1 ?: 1;
	message->nlmsg_type = family;
	message->nlmsg_flags = NLM_F_REQUEST | flags;
	message->nlmsg_seq = client->seq;
	header->cmd = cmd;
	header->version = RSVP_FAMILY_VERSION;
	return message;
}

static void wipe(struct nlmsghdr *message)
{
	explicit_bzero(message, message->nlmsg_len);
}

/* The keyword of the request's attribute that lies at @offset, or NULL. */
static const char *keyword_at(const struct nlmsghdr *request, uint32_t offset,
			      const struct schema *schema)
{
	const struct nlattr *attr;

	attrs_for_each(attr, genl_attrs(request), genl_attrs_len(request)) {
		size_t start = (const char *)attr - (const char *)request;
		const struct field *field = attrs_field(schema, mnl_attr_get_type(attr));

		if (!field || offset < start || offset >= start + attr->nla_len)
			continue;
		if (field > schema->fields && field[-1].phrase)
			field--;
		return field->flags & F_BARE ? NULL : field->word;
	}
	return NULL;
}

/* Reads the message that ends a request: an ack, a refusal or the end of a dump. */
static int read_outcome(struct client *client, const struct nlmsghdr *outcome,
			const struct nlmsghdr *request, const struct schema *schema,
			struct fault *fault)
{
	size_t head = outcome->nlmsg_type == NLMSG_ERROR ? sizeof(struct nlmsgerr) : sizeof(int);
	size_t len = mnl_nlmsg_get_payload_len(outcome);
	const struct nlattr *text, *offset;
	const char *keyword = NULL;
	const void *attrs;
	int err;

	if (len < head)
		return fault_set(fault, EBADMSG, "netlink: a reply is cut short");
	err = -*(const int *)mnl_nlmsg_get_payload(outcome);
	attrs = mnl_nlmsg_get_payload_offset(outcome, head);
	text = attrs_find(attrs, len - head, NLMSGERR_ATTR_MSG);
	offset = attrs_find(attrs, len - head, NLMSGERR_ATTR_OFFS);

	if (!err)
		return text ? fault_set(&client->warning, 0, "%s", mnl_attr_get_str(text)) : 0;
	/* The module's own refusals all have words. */
	if (!text && err == ENOENT)
		return not_loaded(client, fault);
	if (!text && err == EPERM)
		return fault_set(fault, err,
				 "not permitted without CAP_NET_ADMIN; run it as root, or with sudo");

	fault_set(fault, err, "%s", text ? mnl_attr_get_str(text) : strerror(err));
	if (offset && schema)
		keyword = keyword_at(request, mnl_attr_get_u32(offset), schema);
	if (keyword)
		fault_append(fault, " (at \"%s\")", keyword);
	return -err;
}

/* Returns the number of bytes, which is 0 if nothing waits, or -1. */
static ssize_t receive(struct client *client)
{
	for (;;) {
		ssize_t len = recv(client_fd(client), client->replies, sizeof(client->replies),
				   MSG_DONTWAIT);

		if (len >= 0 || errno == EAGAIN)
			return len < 0 ? 0 : len;
		if (errno == ENOBUFS)
			client->lost = true;
		else if (errno != EINTR)
			return -1;
	}
}

struct exchange {
	const struct nlmsghdr *message;
	const struct request *request;
	void *reply;		/* a zeroed record of the reply's schema */
	int err;		/* of the first reply that could not be handled */
};

static int handle_reply(struct client *client, const struct exchange *exchange,
			const struct nlmsghdr *message, struct fault *fault)
{
	const struct request *request = exchange->request;
	int err;

	if (message->nlmsg_type == GENL_ID_CTRL)
		return events_learn_family(client, message) ? socket_failed(fault) : 0;
	if (message->nlmsg_type < NLMSG_MIN_TYPE || !request->reply)
		return 0;

	err = attrs_get(genl_attrs(message), genl_attrs_len(message), request->reply_schema,
			exchange->reply) ?: request->reply(exchange->reply, request->arg);
	record_clear(request->reply_schema, exchange->reply);
	return err < 0 ? fault_set(fault, -err, "cannot use the reply: %s", strerror(-err)) : 0;
}

/*
 * The kernel answers within the call that sends, and goes on with a dump within
 * each call that receives. So an empty socket means that the answer was dropped.
 */
static int await_outcome(struct client *client, struct exchange *exchange, struct fault *fault)
{
	const struct nlmsghdr *message;
	int len;

	while ((len = (int)receive(client)) > 0) {
		messages_for_each(message, client->replies, len) {
			uint16_t type = message->nlmsg_type;

			if (message->nlmsg_seq != exchange->message->nlmsg_seq)
				events_set_aside(client, message);
			else if (type == NLMSG_ERROR || type == NLMSG_DONE)
				return exchange->err ?:
				       read_outcome(client, message, exchange->message,
						    exchange->request->schema, fault);
			else if (!exchange->err)
				exchange->err = handle_reply(client, exchange, message, fault);
		}
	}
	if (!len)
		errno = ENOBUFS;
	return socket_failed(fault);
}

static int transact(struct client *client, const struct nlmsghdr *message,
		    const struct request *request, struct fault *fault)
{
	struct exchange exchange = { .message = message, .request = request };
	int err;

	if (request->reply) {
		exchange.reply = record_new(request->reply_schema);
		if (!exchange.reply)
			return fault_no_memory(fault);
	}
	*client->warning.text = '\0';
	attrs_forget_devices();
	if (mnl_socket_sendto(client->socket, message, message->nlmsg_len) < 0)
		err = socket_failed(fault);
	else
		err = await_outcome(client, &exchange, fault);
	free(exchange.reply);
	return err;
}

int client_resolve(struct client *client, struct fault *fault)
{
	struct nlmsghdr *message;

	client_flush(client);
	message = begin(client, GENL_ID_CTRL, CTRL_CMD_GETFAMILY, NLM_F_ACK);
	mnl_attr_put_strz(message, CTRL_ATTR_FAMILY_NAME, RSVP_FAMILY_NAME);
	return transact(client, message, &(struct request){}, fault);
}

/* Writes a request behind those that are queued, and stores where. */
static int compose(struct client *client, const struct request *request, uint16_t flags,
		   struct nlmsghdr **message, struct fault *fault)
{
	int err = client->family ? 0 : client_resolve(client, fault);

	if (err)
		return err;
	*message = begin(client, client->family, request->cmd, flags);
	if (!request->record)
		return 0;

	err = attrs_put(*message, REQUEST_MAX, request->schema, request->record, request->only,
			fault);
	if (!err && request->resets)
		err = attrs_put_resets(*message, REQUEST_MAX, request->schema, request->record,
				       fault);
	if (err)
		wipe(*message);
	return err;
}

int client_request(struct client *client, const struct request *request, struct fault *fault)
{
	struct nlmsghdr *message;
	int err;

	client_flush(client);
	err = compose(client, request, request->dump ? NLM_F_DUMP : NLM_F_ACK, &message, fault);
	if (err)
		return err;
	err = transact(client, message, request, fault);
	wipe(message);
	return err;
}

/* A delete may be given a whole record, of which the kernel wants only the keys. */
static struct request request_for(const struct command *command)
{
	return (struct request){
		.cmd = command->verb->cmd,
		.schema = command->object->schema,
		.record = command->record,
		.only = command->verb->takes & ~(F_KEY | F_ON_DEL) ? 0 : command->verb->takes,
		.resets = command->verb->action == ACTION_SET,
	};
}

int client_do(struct client *client, const struct command *command, struct fault *fault)
{
	struct request request = request_for(command);

	return client_request(client, &request, fault);
}

static bool has_all_keys(const struct schema *schema, const void *record)
{
	const struct field *field;

	schema_for_each(field, schema)
		if (field->flags & F_KEY && (!record || !field_is_set(field, record)))
			return false;
	return true;
}

struct selection {
	const struct schema *schema;
	const void *key;
	record_fn fn;
	void *arg;
};

static int select_record(void *record, void *arg)
{
	const struct selection *selection = arg;

	if (selection->key && !record_matches(selection->schema, record, selection->key))
		return 0;
	return selection->fn(record, selection->arg);
}

int client_get(struct client *client, const struct object *object, const void *key,
	       record_fn fn, void *arg, struct fault *fault)
{
	struct selection selection = { object->schema, key, fn, arg };
	bool one = object->can_get && has_all_keys(object->schema, key);
	struct request request = {
		.cmd = object_verb(object, ACTION_SHOW)->cmd,
		.dump = !one,
		.schema = object->schema,
		.record = key,
		.only = one ? F_KEY : F_FILTER,
		.reply_schema = object->schema,
		.reply = select_record,
		.arg = &selection,
	};

	return client_request(client, &request, fault);
}

int client_dump(struct client *client, const struct object *object, record_fn fn, void *arg,
		struct fault *fault)
{
	return client_get(client, object, NULL, fn, arg, fault);
}

void client_on_refusal(struct client *client, refusal_fn fn, void *arg)
{
	client->on_refusal = fn;
	client->refusal_arg = arg;
}

static void report(struct client *client, unsigned long tag, int err, const struct fault *fault)
{
	if (client->on_refusal)
		client->on_refusal(tag, err, fault, client->refusal_arg);
}

void client_queue(struct client *client, const struct command *command, unsigned long tag)
{
	struct request request = request_for(command);
	struct nlmsghdr *message;
	struct fault fault;
	int err;

	if (client->n_queued == QUEUE_MAX || sizeof(client->send) - client->send_len < REQUEST_MAX)
		client_flush(client);
	err = compose(client, &request, 0, &message, &fault);
	if (err) {
		client_flush(client);
		report(client, tag, err, &fault);
		return;
	}
	client->queue[client->n_queued++] = (struct queued){ message, request.schema, tag };
	client->send_len += message->nlmsg_len;
}

static void handle_refusal(struct client *client, const struct nlmsghdr *message)
{
	for (unsigned int i = 0; message->nlmsg_type == NLMSG_ERROR && i < client->n_queued; i++) {
		const struct queued *queued = &client->queue[i];
		struct fault fault;
		int err;

		if (queued->message->nlmsg_seq != message->nlmsg_seq)
			continue;
		err = read_outcome(client, message, queued->message, queued->schema, &fault);
		if (err)
			report(client, queued->tag, err, &fault);
		return;
	}
	events_set_aside(client, message);
}

/* Queued requests ask for no ack, so only refusals come back. */
void client_flush(struct client *client)
{
	const struct nlmsghdr *message;
	int len = -1;

	if (!client->n_queued)
		return;
	if (mnl_socket_sendto(client->socket, client->send, client->send_len) >= 0)
		while ((len = (int)receive(client)) > 0)
			messages_for_each(message, client->replies, len)
				handle_refusal(client, message);
	if (len < 0) {
		struct fault fault;
		int err = socket_failed(&fault);

		for (unsigned int i = 0; i < client->n_queued; i++)
			report(client, client->queue[i].tag, err, &fault);
	}
	explicit_bzero(client->send, client->send_len);
	client->send_len = 0;
	client->n_queued = 0;
}
