// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "rsvpd/agent.h"
#include "rsvpd/log.h"

/* Of each kind, so that ordinary users cannot keep an operator out. */
#define CALLERS_MAX	16
#define IDLE_TIME	10000
#define BIND_RETRY	5000

struct caller {
	LIST_ENTRY(caller) entry;
	struct server *server;
	struct watch watch;
	struct timer idle;
	bool admin;

	struct control_reply header;
	char *reply;			/* NULL until the request is complete */
	size_t sent;			/* of the header, and then the reply */
	size_t received;
	char request[sizeof(struct control_request) + READER_LINE_MAX];
};

static void hang_up(struct caller *caller)
{
	watch_close(&caller->watch);
	timer_stop(&caller->idle);
	LIST_REMOVE(caller, entry);
	free(caller->reply);
	free(caller);
}

static void on_idle(struct timer *timer)
{
	hang_up(container_of(timer, struct caller, idle));
}

static int parse(struct call *call, char *text, size_t len)
{
	FILE *file = fmemopen(text, len, "r");
	struct reader *reader = file ? reader_new(file) : NULL;
	int err = reader ? 0 : fault_no_memory(&call->fault);
	struct words words = {};

	if (!err)
		err = reader_next(reader, &words, &call->fault);
	if (err >= 0)
		err = command_parse(&call->command, words, &call->fault);
	if (reader)
		reader_free(reader);
	if (file)
		fclose(file);
	return err;
}

static int execute(struct caller *caller, struct call *call)
{
	struct control_request request;
	int err;

	memcpy(&request, caller->request, sizeof(request));
	if (caller->received <= sizeof(request) || caller->received == sizeof(caller->request))
		return fault_set(&call->fault, EINVAL, "the request is empty or too long");
	if (request.version != CONTROL_VERSION || request.format > OUT_JSON_PRETTY)
		return fault_set(&call->fault, EPROTO,
				 "rsvpd is of another version than this tool; restart it");
	call->details = request.details;
	call->out = out_new(call->file, request.format);
	if (!call->out)
		return fault_no_memory(&call->fault);
	err = parse(call, caller->request + sizeof(request), caller->received - sizeof(request)) ?:
	      call_run(call);
	command_free(&call->command);
	out_free(call->out);
	return err;
}

static bool prepare_reply(struct caller *caller)
{
	struct call call = { .agent = agent_of(caller->server, server), .admin = caller->admin };
	size_t len;
	int err;

	call.file = open_memstream(&caller->reply, &len);
	if (!call.file)
		return false;
	err = execute(caller, &call);
	if (err) {
		rewind(call.file);
		fputs(call.fault.text, call.file);
	}
	if (fclose(call.file))
		return false;
	caller->header = (struct control_reply){ -err, len };
	return !watch_start(&caller->watch, caller->watch.fd, EPOLLOUT);
}

/* These two return whether the call goes on. */
static bool receive(struct caller *caller)
{
	ssize_t len = read(caller->watch.fd, caller->request + caller->received,
			   sizeof(caller->request) - caller->received);

	if (len < 0)
		return errno == EAGAIN;
	caller->received += len;
	return len || prepare_reply(caller);
}

static bool transmit(struct caller *caller)
{
	size_t head = sizeof(caller->header), all = head + caller->header.len;
	bool in_header = caller->sent < head;
	const char *from = in_header ? (char *)&caller->header + caller->sent :
				       caller->reply + (caller->sent - head);
	ssize_t len = write(caller->watch.fd, from, (in_header ? head : all) - caller->sent);

	if (len < 0)
		return errno == EAGAIN;
	caller->sent += len;
	timer_start(&caller->idle, IDLE_TIME);
	return caller->sent < all;
}

static void on_caller(struct watch *watch)
{
	struct caller *caller = container_of(watch, struct caller, watch);

	if (!(caller->reply ? transmit : receive)(caller))
		hang_up(caller);
}

static bool has_room(const struct server *server, bool admin)
{
	const struct caller *caller;
	int alike = 0;

	LIST_FOREACH(caller, &server->callers, entry)
		alike += caller->admin == admin;
	return alike < CALLERS_MAX;
}

static void on_connect(struct watch *watch)
{
	struct server *server = container_of(watch, struct server, listener);
	int fd = accept4(watch->fd, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
	struct caller *caller;
	struct ucred peer;
	bool admin;

	if (fd < 0)
		return;
	admin = control_peer_is_admin(fd, &peer);
	caller = has_room(server, admin) ? calloc(1, sizeof(*caller)) : NULL;
	if (!caller || watch_start(&caller->watch, fd, EPOLLIN)) {
		free(caller);
		close(fd);
		return;
	}
	caller->server = server;
	caller->admin = admin;
	caller->watch.ready = on_caller;
	caller->idle.fire = on_idle;
	timer_start(&caller->idle, IDLE_TIME);
	LIST_INSERT_HEAD(&server->callers, caller, entry);
}

static int start_listening(struct server *server)
{
	int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0), err;
	struct sockaddr_un address;
	socklen_t len = control_address(&address);

	if (fd < 0)
		return -errno;
	if (bind(fd, (struct sockaddr *)&address, len) || listen(fd, SOMAXCONN))
		err = -errno;
	else
		err = watch_start(&server->listener, fd, EPOLLIN);
	if (err)
		close(fd);
	return err;
}

static void retry(struct timer *timer)
{
	if (start_listening(container_of(timer, struct server, retry)))
		timer_start(timer, BIND_RETRY);
}

/* Any user can take the name first, and must not stop the router that way. */
int server_open(struct server *server, struct fault *fault)
{
	int err;

	server->listener.ready = on_connect;
	server->retry.fire = retry;
	err = start_listening(server);
	if (err != -EADDRINUSE)
		return err ? fault_set(fault, -err, "cannot listen for the tool: %s",
				       strerror(-err)) : 0;
	log_warn("another process holds the socket @rsvpd (see: ss -xlp); will keep trying");
	timer_start(&server->retry, BIND_RETRY);
	return 0;
}

void server_close(struct server *server)
{
	while (!LIST_EMPTY(&server->callers))
		hang_up(LIST_FIRST(&server->callers));
	watch_close(&server->listener);
}
