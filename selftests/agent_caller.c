// SPDX-License-Identifier: GPL-2.0
/*
 * An ordinary user who misbehaves at the socket of this namespace's rsvpd:
 *
 *	agent_caller squat	takes the socket's name
 *	agent_caller stall	sends nonsense, stays silent, and reads no reply
 *
 * Either prints a line once it has, and then waits to be killed.
 */
#include <err.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#define NOBODY		65534
#define CONNECTIONS	40

static const struct sockaddr_un address = { AF_UNIX, "\0rsvpd" };
static const socklen_t address_len = offsetof(struct sockaddr_un, sun_path) + 6;

static void squat(void)
{
	int fd = socket(AF_UNIX, SOCK_STREAM, 0);

	if (bind(fd, (const struct sockaddr *)&address, address_len) || listen(fd, 8))
		err(1, "bind");
}

/* A request starts with its version, a format and a switch for details. */
static void stall(void)
{
	static const char * const requests[] = {
		NULL, "", "\1", "\7\1\1policy", "\1\1\1help", "\1\1\1\xff\xfe\"",
		"\1\1\1lsp show", "\1\2\1topology show",
	};

	for (size_t i = 0; i < CONNECTIONS; i++) {
		const char *request = requests[i % (sizeof(requests) / sizeof(*requests))];
		int fd = socket(AF_UNIX, SOCK_STREAM, 0);

		if (connect(fd, (const struct sockaddr *)&address, address_len))
			err(1, "connect");
		if (!request)
			continue;
		send(fd, request, strlen(request), MSG_NOSIGNAL);
		shutdown(fd, SHUT_WR);
	}
}

int main(int argc, char **argv)
{
	if (argc != 2)
		errx(1, "usage: agent_caller squat|stall");
	if (setuid(NOBODY))
		err(1, "setuid");
	if (strcmp(argv[1], "squat"))
		stall();
	else
		squat();
	puts("ready");
	fflush(stdout);
	return pause();
}
