// SPDX-License-Identifier: GPL-2.0
/*
 * Several UDP streams at once, from one namespace to one or more:
 *
 *   bursts ROUNDS SOURCE DESTINATION NS/DEVICE NS/DEVICE... STREAM...
 *
 * The first NS sends; the devices matter for a group. A STREAM is
 * PORT:BURST:SIZE:AWAIT. In each round every stream in turn sends BURST
 * datagrams, from and to PORT. At the end each receiver is given time to get
 * AWAIT of them, and "NS PORT RECEIVED" is printed for each.
 *
 * A stream may end in :DSCP, which it is then sent with. Its line goes on with
 * DSCP=COUNT for each that has arrived.
 */
#define _GNU_SOURCE
#include <err.h>
#include <net/if.h>
#include <netdb.h>
#include <poll.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "lib/netns.h"

#define ENDS_MAX	4
#define STREAMS_MAX	4
#define ROUND_US	20000
#define STALL_MS	20000

struct end {
	const char *ns, *device;
};

struct stream {
	char port[8];
	unsigned int burst, size, await, dscp;
	bool marked;
	int fds[ENDS_MAX];
	unsigned int received[ENDS_MAX];
};

static struct end ends[ENDS_MAX];
static struct stream streams[STREAMS_MAX];
static int n_ends, n_streams;
static char payload[1400];

static struct addrinfo *resolve(const char *address, const char *port)
{
	struct addrinfo hints = { .ai_flags = AI_NUMERICHOST }, *found;

	if (getaddrinfo(address, port, &hints, &found))
		errx(2, "'%s' is not an address", address);
	return found;
}

static int bound_socket(const struct end *end, const struct addrinfo *address)
{
	int fd = socket_in(end->ns, address->ai_family, SOCK_DGRAM), room = 16 << 20;

	if (setsockopt(fd, SOL_SOCKET, SO_BINDTODEVICE, end->device, strlen(end->device)) ||
	    setsockopt(fd, SOL_SOCKET, SO_RCVBUFFORCE, &room, sizeof(room)) ||
	    bind(fd, address->ai_addr, address->ai_addrlen))
		err(1, "binding in %s", end->ns);
	return fd;
}

static bool is_group(const struct addrinfo *to)
{
	if (to->ai_family == AF_INET)
		return IN_MULTICAST(ntohl(((struct sockaddr_in *)to->ai_addr)->sin_addr.s_addr));
	return IN6_IS_ADDR_MULTICAST(&((struct sockaddr_in6 *)to->ai_addr)->sin6_addr);
}

static void open_stream(struct stream *stream, const char *source, const char *destination)
{
	struct addrinfo *to = resolve(destination, stream->port);
	int level = to->ai_family == AF_INET ? SOL_IP : SOL_IPV6, ttl = 64;
	int tos = stream->dscp << 2, on = 1;
	struct group_req join = {};

	stream->fds[0] = bound_socket(&ends[0], resolve(source, stream->port));
	if (setsockopt(stream->fds[0], level, level == SOL_IP ? IP_MULTICAST_TTL :
		       IPV6_MULTICAST_HOPS, &ttl, sizeof(ttl)) ||
	    setsockopt(stream->fds[0], level, level == SOL_IP ? IP_TOS : IPV6_TCLASS, &tos,
		       sizeof(tos)) ||
	    connect(stream->fds[0], to->ai_addr, to->ai_addrlen))
		err(1, "connecting to %s", destination);

	memcpy(&join.gr_group, to->ai_addr, to->ai_addrlen);
	for (int i = 1; i < n_ends; i++) {
		stream->fds[i] = bound_socket(&ends[i], to);
		if (setsockopt(stream->fds[i], level,
			       level == SOL_IP ? IP_RECVTOS : IPV6_RECVTCLASS, &on, sizeof(on)))
			err(1, "asking for the DSCP");
		join.gr_interface = if_nametoindex(ends[i].device);
		if (is_group(to) &&
		    setsockopt(stream->fds[i], level, MCAST_JOIN_GROUP, &join, sizeof(join)))
			err(1, "joining %s", destination);
	}
}

/* Returns the datagram's DSCP, or -1. */
static int receive(int fd)
{
	char control[64] __attribute__((aligned(8)));
	struct msghdr msg = {
		.msg_iov = &(struct iovec){ payload, sizeof(payload) },
		.msg_iovlen = 1,
		.msg_control = control,
		.msg_controllen = sizeof(control),
	};
	struct cmsghdr *found = (struct cmsghdr *)control;
	int tclass;

	if (recvmsg(fd, &msg, 0) < 0 || !msg.msg_controllen)
		return -1;
	if (found->cmsg_level == SOL_IP)
		return *CMSG_DATA(found) >> 2;
	memcpy(&tclass, CMSG_DATA(found), sizeof(tclass));
	return (tclass & 0xff) >> 2;
}

static void collect(struct stream *stream, int end)
{
	struct pollfd wanted = { .fd = stream->fds[end], .events = POLLIN };
	unsigned int counts[64] = {};
	int dscp;

	while (poll(&wanted, 1, stream->received[end] < stream->await ? STALL_MS : 0) > 0 &&
	       (dscp = receive(wanted.fd)) >= 0) {
		stream->received[end]++;
		counts[dscp]++;
	}
	printf("%s %s %u", ends[end].ns, stream->port, stream->received[end]);
	for (dscp = 0; stream->marked && dscp < 64; dscp++)
		if (counts[dscp])
			printf(" %d=%u", dscp, counts[dscp]);
	putchar('\n');
}

static void read_word(char *word)
{
	struct stream *stream = &streams[n_streams];
	int n;

	if (strchr(word, '/') && n_ends < ENDS_MAX) {
		ends[n_ends].ns = strsep(&word, "/");
		ends[n_ends++].device = word;
		return;
	}
	if (n_streams++ == STREAMS_MAX)
		errx(2, "there are too many streams");
	n = sscanf(word, "%5[0-9]:%u:%u:%u:%u", stream->port, &stream->burst, &stream->size,
		   &stream->await, &stream->dscp);
	if (n < 4 || stream->size > sizeof(payload))
		errx(2, "'%s' is not a stream", word);
	stream->marked = n == 5;
}

int main(int argc, char **argv)
{
	struct stream *stream;

	for (int i = 4; i < argc; i++)
		read_word(argv[i]);
	if (n_ends < 2 || !n_streams)
		errx(2, "usage: bursts ROUNDS SOURCE DESTINATION NS/DEVICE NS/DEVICE... STREAM...");
	for (stream = streams; stream < streams + n_streams; stream++)
		open_stream(stream, argv[2], argv[3]);

	/* A late round is not made up for, so that a slow machine sends no more at once. */
	for (int round = atoi(argv[1]); round > 0; round--) {
		for (stream = streams; stream < streams + n_streams; stream++)
			for (unsigned int i = 0; i < stream->burst; i++)
				if (send(stream->fds[0], payload, stream->size, 0) < 0)
					err(1, "send");
		usleep(ROUND_US);
	}
	for (stream = streams; stream < streams + n_streams; stream++)
		for (int i = 1; i < n_ends; i++)
			collect(stream, i);
	return 0;
}
