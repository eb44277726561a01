// SPDX-License-Identifier: GPL-2.0
/*
 * Streams of numbered datagrams between named network namespaces, which run
 * while a test breaks things. Each line of input gets one line of output.
 */

#define _GNU_SOURCE
#include <err.h>
#include <netdb.h>
#include <poll.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "lib/netns.h"

#define PORT		"5002"
#define MAX_STREAMS	64
/* How far behind the newest one a datagram is still told from a copy. */
#define WINDOW		(1 << 16)
/* So many in a row show that a stream flows, or that it does not. */
#define RUN		10
#define SILENCE_NS	(200 * 1000000ULL)
#define NS_PER_SECOND	1000000000ULL

static const char usage[] =
	"usage: streams PER_SECOND TIMEOUT_SECONDS NAME,FROM_NS,TO_NS,ADDRESS...\n"
	"input: flowing [NAME...]  \"ok\" once new datagrams arrive, or \"timeout NAME\"\n"
	"       stopped [NAME...]  likewise, once they do not\n"
	"       count NAME         \"received N lost N doubled N gap_us N\" since the last";

struct datagram {
	uint64_t serial, sent_at;
};

struct stream {
	const char *name;
	int sender, receiver;
	uint64_t sent;
	struct datagram newest;		/* that has arrived; serials start at 1 */
	uint64_t run;			/* how many have in a row, up to that one */
	bool seen[WINDOW];

	long received, lost, doubled;
	uint64_t gap;			/* the longest time across a loss */

	bool awaited;
	uint64_t mark;			/* the last one sent before the wait */
};

static struct stream streams[MAX_STREAMS];
static int n_streams;

static struct {
	bool active, for_flow;
	uint64_t since;
} waiting;

#define for_each_stream(s) for (struct stream *(s) = streams; (s) < streams + n_streams; (s)++)

static uint64_t now_ns(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec * NS_PER_SECOND + time.tv_nsec;
}

static void stream_open(struct stream *s, char *spec)
{
	struct addrinfo hints = { .ai_flags = AI_NUMERICHOST }, *to;
	char *from_ns, *to_ns;

	s->name = strsep(&spec, ",");
	from_ns = strsep(&spec, ",");
	to_ns = strsep(&spec, ",");
	if (!spec || getaddrinfo(spec, PORT, &hints, &to))
		errx(2, "%s", usage);
	s->receiver = socket_in(to_ns, to->ai_family, SOCK_DGRAM | SOCK_NONBLOCK);
	s->sender = socket_in(from_ns, to->ai_family, SOCK_DGRAM | SOCK_NONBLOCK);
	if (bind(s->receiver, to->ai_addr, to->ai_addrlen) ||
	    connect(s->sender, to->ai_addr, to->ai_addrlen))
		err(1, "stream %s", s->name);
	freeaddrinfo(to);
}

static void take_newer(struct stream *s, const struct datagram *datagram)
{
	uint64_t missing = datagram->serial - s->newest.serial - 1;

	for (uint64_t i = 1; i <= missing && i <= WINDOW; i++)
		s->seen[(s->newest.serial + i) % WINDOW] = false;
	if (missing && s->newest.serial && datagram->sent_at - s->newest.sent_at > s->gap)
		s->gap = datagram->sent_at - s->newest.sent_at;
	s->lost += missing;
	s->run = missing ? 1 : s->run + 1;
	s->newest = *datagram;
}

static void take(struct stream *s, const struct datagram *datagram)
{
	bool *seen = &s->seen[datagram->serial % WINDOW];

	if (datagram->serial > s->sent)
		errx(1, "%s got a datagram that was never sent", s->name);
	if (datagram->serial <= s->newest.serial && *seen) {
		s->doubled++;
		return;
	}
	if (datagram->serial > s->newest.serial)
		take_newer(s, datagram);
	else
		s->lost--;
	*seen = true;
	s->received++;
}

static void stream_step(struct stream *s)
{
	struct datagram datagram = { ++s->sent, now_ns() };

	/* One that cannot be sent is lost like any other. */
	send(s->sender, &datagram, sizeof(datagram), 0);
	while (recv(s->receiver, &datagram, sizeof(datagram), 0) == sizeof(datagram))
		take(s, &datagram);
}

static struct stream *stream_named(const char *name)
{
	for_each_stream(s)
		if (name && !strcmp(s->name, name))
			return s;
	errx(2, "no stream '%s'", name ?: "");
}

static void count(struct stream *s)
{
	printf("received %ld lost %ld doubled %ld gap_us %llu\n", s->received, s->lost,
	       s->doubled, (unsigned long long)s->gap / 1000);
	s->received = 0;
	s->lost = 0;
	s->doubled = 0;
	s->gap = 0;
}

static void obey(char *line)
{
	const char *verb = strtok(line, "\n ") ?: "", *name = strtok(NULL, "\n ");

	if (!strcmp(verb, "count")) {
		count(stream_named(name));
		return;
	}
	waiting.for_flow = !strcmp(verb, "flowing");
	if (!waiting.for_flow && strcmp(verb, "stopped"))
		errx(2, "%s", usage);
	waiting.active = true;
	waiting.since = now_ns();
	for_each_stream(s) {
		s->awaited = !name;
		s->mark = s->sent;
	}
	for (; name; name = strtok(NULL, "\n "))
		stream_named(name)->awaited = true;
}

static bool is_as_awaited(const struct stream *s)
{
	if (waiting.for_flow)
		return s->run >= RUN && s->newest.serial >= s->mark + RUN;
	return s->sent >= s->mark + RUN && s->sent >= s->newest.serial + RUN &&
	       now_ns() - s->newest.sent_at >= SILENCE_NS;
}

static void end_wait_if_due(uint64_t timeout)
{
	const struct stream *late = NULL;

	for_each_stream(s)
		if (s->awaited && !is_as_awaited(s))
			late = s;
	if (late && now_ns() - waiting.since < timeout)
		return;
	printf("%s%s\n", late ? "timeout " : "ok", late ? late->name : "");
	waiting.active = false;
}

/* Obeys its input until @due. Returns false at the input's end. */
static bool listen_until(uint64_t due)
{
	char line[1024];
	uint64_t now;

	while ((now = now_ns()) < due) {
		struct timespec left = { (due - now) / NS_PER_SECOND, (due - now) % NS_PER_SECOND };
		struct pollfd input = { .fd = STDIN_FILENO, .events = POLLIN };

		if (ppoll(&input, !waiting.active, &left, NULL) <= 0)
			continue;
		if (!fgets(line, sizeof(line), stdin))
			return false;
		obey(line);
	}
	return true;
}

int main(int argc, char **argv)
{
	uint64_t interval, timeout;

	if (argc < 4 || argc > 3 + MAX_STREAMS || atoi(argv[1]) <= 0)
		errx(2, "%s", usage);
	interval = NS_PER_SECOND / atoi(argv[1]);
	timeout = atoi(argv[2]) * NS_PER_SECOND;
	for (argv += 3; *argv; argv++)
		stream_open(&streams[n_streams++], *argv);
	setvbuf(stdin, NULL, _IONBF, 0);
	setlinebuf(stdout);

	/* The pause follows the work, so that a slow machine is not swamped. */
	do {
		for_each_stream(s)
			stream_step(s);
		if (waiting.active)
			end_wait_if_due(timeout);
	} while (listen_until(now_ns() + interval));
	return 0;
}
