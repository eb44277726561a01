// SPDX-License-Identifier: GPL-2.0
/* Commands that rsvpd runs. It formats the output, and this passes it on. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

#include "lib/control.h"
#include "rsvp/tool.h"

#define PATIENCE_SECONDS 60

static int connect_to_agent(int fd, struct fault *fault)
{
	static const struct timeval patience = { PATIENCE_SECONDS };
	struct sockaddr_un address;
	socklen_t len = control_address(&address);
	struct ucred peer;

	setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof(patience));
	setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof(patience));
	if (connect(fd, (struct sockaddr *)&address, len)) {
		if (errno != ECONNREFUSED)
			return fault_set(fault, errno, "cannot reach rsvpd: %s", strerror(errno));
		return fault_set(fault, ECONNREFUSED,
				 "rsvpd is not running in this network namespace; start it");
	}
	if (!control_peer_is_admin(fd, &peer))
		return fault_set(fault, EACCES,
				 "process %d of user %u holds the socket of rsvpd, but lacks CAP_NET_ADMIN",
				 peer.pid, peer.uid);
	return 0;
}

static bool send_request(int fd, const struct tool *tool, const struct command *command)
{
	struct control_request request = { CONTROL_VERSION, tool->format, tool->details };
	struct verb verb = *command->verb;
	struct command literal = { command->object, &verb, command->record };
	char *text = NULL;
	size_t len;
	FILE *file = open_memstream(&text, &len);
	bool sent;

	if (!file)
		return false;
	/* Only a show is written with the values that equal their defaults. */
	verb.action = ACTION_SHOW;
	fwrite(&request, sizeof(request), 1, file);
	command_write(&literal, file);
	sent = !fclose(file) && send(fd, text, len, MSG_NOSIGNAL) == (ssize_t)len &&
	       !shutdown(fd, SHUT_WR);
	free(text);
	return sent;
}

static bool receive_all(int fd, void *buf, size_t len)
{
	return !len || recv(fd, buf, len, MSG_WAITALL) == (ssize_t)len;
}

/* The reply is read whole, so that a pager cannot keep the agent's socket open. */
static int converse(int fd, struct tool *tool, const struct command *command, FILE *file)
{
	struct control_reply reply;
	char *text = NULL;
	int err = 0;

	if (send_request(fd, tool, command) && receive_all(fd, &reply, sizeof(reply)))
		text = calloc(reply.len + 1UL, 1);
	if (!text || !receive_all(fd, text, reply.len))
		err = fault_set(&tool->fault, EIO, "rsvpd does not answer: it is busy or stopped");
	else if (reply.err)
		err = fault_set(&tool->fault, reply.err, "%s", text);
	else
		fwrite(text, 1, reply.len, file);
	free(text);
	return err;
}

int agent_call(struct tool *tool, const struct command *command, FILE *file)
{
	int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0), err;

	if (fd < 0)
		return fault_set(&tool->fault, errno, "cannot open a socket: %s", strerror(errno));
	err = connect_to_agent(fd, &tool->fault) ?: converse(fd, tool, command, file);
	close(fd);
	return err;
}
