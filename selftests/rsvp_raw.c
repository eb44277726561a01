// SPDX-License-Identifier: GPL-2.0
/*
 * Protocol 46 on a plain raw socket, as a daemon would use it.
 *
 *   rsvp_raw listen 4|6
 *	prints "listening", and then "received" for each packet
 *   rsvp_raw flood SOURCE ROUTER
 *	plays the IPv4 neighbour SOURCE, and sends Paths that end at ROUTER, for
 *	one tunnel after another, as fast as it can
 */
#define _GNU_SOURCE
#include <err.h>
#include <netinet/in.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#include "lib/peer.h"

#define BURST			256
#define TUNNEL_ID_OFFSET	18

static int raw_socket(int family)
{
	int fd = socket(family, SOCK_RAW, IPPROTO_RSVP);

	if (fd < 0)
		err(1, "socket");
	return fd;
}

static void listen_for_ever(int family)
{
	int fd = raw_socket(family);
	char byte;

	setlinebuf(stdout);
	puts("listening");
	while (recv(fd, &byte, sizeof(byte), 0) >= 0)
		puts("received");
	err(1, "recv");
}

static struct sockaddr_in parse_address(const char *text)
{
	struct sockaddr_in sin = { .sin_family = AF_INET };
	struct address addr;

	if (!address_parse(&addr, text) || addr.len != sizeof(sin.sin_addr))
		errx(1, "not an IPv4 address: %s", text);
	memcpy(&sin.sin_addr, addr.data, addr.len);
	return sin;
}

/* It has no checksum, so that the tunnel id can change. */
static void build_path(struct bytes *path, const char *source, const char *router)
{
	char session[64], sender[32];

	snprintf(session, sizeof(session), "%s,0,%s", router, source);
	snprintf(sender, sizeof(sender), "%s,1", source);
	if (!bytes_add_hex(path, "1001000040000000") || !object_add(path, "session", session) ||
	    !object_add(path, "hop", source) || !object_add(path, "time", "30000") ||
	    !object_add(path, "request", NULL) || !object_add(path, "sender", sender) ||
	    !object_add(path, "tspec", NULL))
		errx(1, "cannot build the Path");
	number_set(path->data + 6, path->len, 2);
}

static void flood(const char *source, const char *router)
{
	struct sockaddr_in from = parse_address(source), to = parse_address(router);
	int fd = raw_socket(AF_INET), on = 1;
	static struct mmsghdr burst[BURST];
	static struct bytes path;
	struct iovec iov;
	uint16_t id = 0;

	if (setsockopt(fd, SOL_IP, IP_TRANSPARENT, &on, sizeof(on)) ||
	    bind(fd, (struct sockaddr *)&from, sizeof(from)) ||
	    connect(fd, (struct sockaddr *)&to, sizeof(to)))
		err(1, "cannot send from %s to %s", source, router);

	build_path(&path, source, router);
	iov = (struct iovec){ path.data, path.len };
	for (size_t i = 0; i < BURST; i++)
		burst[i].msg_hdr = (struct msghdr){ .msg_iov = &iov, .msg_iovlen = 1 };
	for (;;) {
		number_set(path.data + TUNNEL_ID_OFFSET, id++, 2);
		sendmmsg(fd, burst, BURST, 0);
	}
}

int main(int argc, char **argv)
{
	if (argc == 3 && !strcmp(argv[1], "listen"))
		listen_for_ever(atoi(argv[2]) == 4 ? AF_INET : AF_INET6);
	if (argc == 4 && !strcmp(argv[1], "flood"))
		flood(argv[2], argv[3]);
	errx(1, "usage: rsvp_raw listen 4|6, or rsvp_raw flood SOURCE ROUTER");
}
