// SPDX-License-Identifier: GPL-2.0
/*
 * Test traffic between two named network namespaces. One process holds both
 * ends, so a test need not start a receiver and wait for it.
 */

#define _GNU_SOURCE
#include <err.h>
#include <errno.h>
#include <net/if.h>
#include <netdb.h>
#include <netpacket/packet.h>
#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

#include "lib/netns.h"

#define PORT		"5001"
#define MAX_DATAGRAMS	(1 << 22)
#define BUFFER_SIZE	(256 * 1024)
#define STRAGGLER_MS	1000
#define STALL_MS	30000
/* A prime, so that a lost or repeated segment shifts the pattern. */
#define PATTERN_PERIOD	251

static const char usage[] =
	"usage: traffic udp FROM_NS TO_NS ADDRESS COUNT PER_SECOND SIZE\n"
	"         numbered datagrams; a COUNT of 0 means until SIGTERM\n"
	"       traffic tcp FROM_NS TO_NS ADDRESS BYTES\n"
	"         one stream, checked byte for byte\n"
	"       traffic frames NS DEVICE HEX...\n"
	"         raw frames, link header included";

struct ends {
	int sender;
	int receiver;
};

struct tally {
	uint32_t sent;
	uint32_t received;
	uint32_t duplicates;
	bool seen[MAX_DATAGRAMS];
};

static unsigned char buffer[BUFFER_SIZE];
static sig_atomic_t stopped;

static void stop(int signal)
{
	stopped = signal;
}

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec + time.tv_nsec / 1e9;
}

static unsigned long parse(const char *text, unsigned long min, unsigned long max)
{
	char *end;
	unsigned long value = strtoul(text, &end, 10);

	if (end == text || *end || value < min || value > max)
		errx(2, "'%s' is not a number from %lu to %lu", text, min, max);
	return value;
}

/* @argv holds the two namespaces and the address. */
static struct ends open_ends(char **argv, int type)
{
	struct addrinfo hints = { .ai_flags = AI_NUMERICHOST }, *to;
	int on = 1, room = 16 << 20;
	struct ends ends;

	if (getaddrinfo(argv[2], PORT, &hints, &to))
		errx(2, "'%s' is not an address", argv[2]);

	ends.receiver = socket_in(argv[1], to->ai_family, type);
	setsockopt(ends.receiver, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on));
	setsockopt(ends.receiver, SOL_SOCKET, SO_RCVBUFFORCE, &room, sizeof(room));
	if (bind(ends.receiver, to->ai_addr, to->ai_addrlen) ||
	    (type == SOCK_STREAM && listen(ends.receiver, 1)))
		err(1, "listening on %s", argv[2]);

	ends.sender = socket_in(argv[0], to->ai_family, type | SOCK_NONBLOCK);
	if (connect(ends.sender, to->ai_addr, to->ai_addrlen) && errno != EINPROGRESS)
		err(1, "connecting to %s", argv[2]);
	freeaddrinfo(to);
	return ends;
}

static bool readable(int fd, int timeout_ms)
{
	struct pollfd wanted = { .fd = fd, .events = POLLIN };

	return poll(&wanted, 1, timeout_ms) > 0;
}

static void collect(int fd, struct tally *tally)
{
	uint32_t serial;

	while (recv(fd, &serial, sizeof(serial), MSG_DONTWAIT) == sizeof(serial)) {
		if (serial >= tally->sent)
			errx(1, "datagram %u was never sent", serial);
		if (tally->seen[serial])
			tally->duplicates++;
		else
			tally->received++;
		tally->seen[serial] = true;
	}
}

static void run_udp(char **argv)
{
	uint32_t count = parse(argv[3], 0, MAX_DATAGRAMS) ?: MAX_DATAGRAMS;
	double interval = 1.0 / parse(argv[4], 1, 1000000), start;
	size_t size = parse(argv[5], sizeof(count), 65000);
	struct ends ends = open_ends(argv, SOCK_DGRAM);
	static struct tally tally;
	double seconds;

	signal(SIGTERM, stop);
	for (start = now(); tally.sent < count && !stopped; ) {
		double early = start + tally.sent * interval - now();

		if (early > 0)
			usleep(early * 1e6);
		memcpy(buffer, &tally.sent, sizeof(tally.sent));
		/* One that cannot be sent is lost like any other. */
		send(ends.sender, buffer, size, 0);
		tally.sent++;
		collect(ends.receiver, &tally);
	}
	seconds = now() - start;

	while (tally.received < tally.sent && readable(ends.receiver, STRAGGLER_MS))
		collect(ends.receiver, &tally);
	printf("sent %u received %u lost %u duplicates %u ms %.0f\n", tally.sent,
	       tally.received, tally.sent - tally.received, tally.duplicates,
	       seconds * 1e3);
}

static size_t moved(ssize_t result, const char *call)
{
	if (!result)
		errx(1, "%s: the stream ended early", call);
	if (result < 0 && errno != EAGAIN)
		err(1, "%s", call);
	return result < 0 ? 0 : result;
}

static void stream(struct ends ends, size_t total)
{
	static unsigned char pattern[BUFFER_SIZE + PATTERN_PERIOD];
	size_t sent = 0, received = 0, len;

	for (len = 0; len < sizeof(pattern); len++)
		pattern[len] = len % PATTERN_PERIOD;

	while (received < total) {
		struct pollfd fds[] = {
			{ .fd = ends.receiver, .events = POLLIN },
			{ .fd = ends.sender, .events = sent < total ? POLLOUT : 0 },
		};

		if (poll(fds, 2, STALL_MS) <= 0)
			errx(1, "stalled after %zu bytes", received);

		len = total - sent < BUFFER_SIZE ? total - sent : BUFFER_SIZE;
		if (len)
			sent += moved(send(ends.sender, pattern + sent % PATTERN_PERIOD,
					   len, MSG_NOSIGNAL), "send");
		len = moved(recv(ends.receiver, buffer, BUFFER_SIZE, MSG_DONTWAIT), "recv");
		if (memcmp(buffer, pattern + received % PATTERN_PERIOD, len))
			errx(1, "wrong data after %zu bytes", received);
		received += len;
	}
}

static void run_tcp(char **argv)
{
	size_t total = parse(argv[3], 1, SIZE_MAX);
	struct ends ends = open_ends(argv, SOCK_STREAM);
	double start;

	if (!readable(ends.receiver, STALL_MS))
		errx(1, "no connection");
	ends.receiver = accept(ends.receiver, NULL, NULL);
	if (ends.receiver < 0)
		err(1, "accept");

	start = now();
	stream(ends, total);
	printf("bytes %zu mbit/s %.0f\n", total, total * 8 / (now() - start) / 1e6);
}

static void run_frames(char **argv)
{
	int fd = socket_in(argv[0], AF_PACKET, SOCK_RAW);
	struct sockaddr_ll to = {
		.sll_family = AF_PACKET,
		.sll_ifindex = if_nametoindex(argv[1]),
	};

	for (argv += 2; *argv; argv++) {
		size_t len, digits = strlen(*argv);

		for (len = 0; len < digits / 2 && len < BUFFER_SIZE; len++)
			if (sscanf(*argv + 2 * len, "%2hhx", &buffer[len]) != 1)
				break;
		if (2 * len != digits)
			errx(2, "'%s' is not a string of hex bytes", *argv);
		if (sendto(fd, buffer, len, 0, (struct sockaddr *)&to, sizeof(to)) < 0)
			err(1, "sending a frame");
	}
}

int main(int argc, char **argv)
{
	if (argc == 8 && !strcmp(argv[1], "udp"))
		run_udp(argv + 2);
	else if (argc == 6 && !strcmp(argv[1], "tcp"))
		run_tcp(argv + 2);
	else if (argc >= 5 && !strcmp(argv[1], "frames"))
		run_frames(argv + 2);
	else
		errx(2, "%s", usage);
	return 0;
}
