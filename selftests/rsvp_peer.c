// SPDX-License-Identifier: GPL-2.0
/*
 * A scripted RSVP neighbour: rsvp_peer DEVICE OWN-ADDRESS ROUTER-ADDRESS
 *
 * It reads one command a line, and answers each with a line that starts with
 * "ok" or "failed". lib/peer.sh drives it from a test.
 *
 *   send MESSAGE
 *   hold MESSAGE        keeps it for the next "send bundle"
 *   repeat MS MESSAGE   sends it now and every MS, until "stop"
 *   replay FILE FRAME   sends an IPv4 packet of an Ethernet capture as it is
 *   expect PATTERN...   waits for a message, prints it and forgets it
 *   never PATTERN...    fails if such a message has come and is not forgotten
 *   flush               forgets all messages
 *   timeout SECONDS     for expect
 *
 * A MESSAGE is a type, by name or number, then words: objects as listed in
 * lib/peer_words.c, raw=HEX, and the settings src=, dst=, ra=, ttl=, mtu=,
 * flags=, version=, length= and checksum=. Messages that arrive are spelled the
 * same way, those of a Bundle one by one. Each PATTERN is a shell pattern that
 * some word must match or, after "!", that none may.
 */
#include <err.h>
#include <fnmatch.h>
#include <pcap.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "lib/peer.h"

#define HEADER_LEN	8
#define BUNDLE		12
#define INBOX_SIZE	4096

static const char *const types[] = {
	[1] = "path", "resv", "patherr", "resverr", "pathtear", "resvtear", "resvconf",
	[BUNDLE] = "bundle", "ack-message", [15] = "srefresh", [20] = "hello",
	[25] = "challenge", "response",
};

static struct address own, router;
static struct bytes held;
static int listener;
static long timeout_ms = 30000;

static struct {
	struct datagram datagram;
	long period_ms, due_ms;
} repeated;

/* The messages heard, oldest first. When it is full the oldest goes. */
static char *inbox[INBOX_SIZE];
static size_t inbox_len;

static long now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

static char *next_word(char **rest)
{
	return strtok_r(NULL, " \t\n", rest);
}

static char *needed_word(char **rest)
{
	char *word = next_word(rest);

	if (!word)
		errx(1, "the command is cut short");
	return word;
}

static long to_number(const char *word)
{
	char *end = NULL;
	long value = word ? strtol(word, &end, 0) : 0;

	if (end == word || *end)
		errx(1, "'%s' is not a number", word ?: "");
	return value;
}

static int type_number(const char *word)
{
	for (size_t type = 0; type < ARRAY_SIZE(types); type++)
		if (types[type] && !strcmp(types[type], word))
			return type;
	return to_number(word);
}

/* The header fields that are worked out unless a word gives them. */
struct overrides {
	long length, checksum;
};

static bool apply_word(struct datagram *datagram, struct overrides *given,
		       const char *name, const char *value)
{
	uint8_t *header = datagram->msg.data;

	if (!strcmp(name, "src"))
		return value && address_parse(&datagram->src, value);
	if (!strcmp(name, "dst"))
		return value && address_parse(&datagram->dst, value);
	if (!strcmp(name, "raw"))
		return value && bytes_add_hex(&datagram->msg, value);

	if (!strcmp(name, "ra"))
		datagram->router_alert = to_number(value);
	else if (!strcmp(name, "ttl"))
		datagram->ttl = to_number(value);
	else if (!strcmp(name, "mtu"))
		datagram->mtu = to_number(value);
	else if (!strcmp(name, "flags"))
		header[0] = (header[0] & 0xf0) | to_number(value);
	else if (!strcmp(name, "version"))
		header[0] = (header[0] & 0x0f) | to_number(value) << 4;
	else if (!strcmp(name, "length"))
		given->length = to_number(value);
	else if (!strcmp(name, "checksum"))
		given->checksum = to_number(value);
	else
		return object_add(&datagram->msg, name, value);
	return true;
}

static void build(struct datagram *datagram, char *rest)
{
	int type = type_number(needed_word(&rest));
	struct overrides given = { -1, -1 };
	struct bytes *msg = &datagram->msg;
	char *word;

	*datagram = (struct datagram){
		.src = own,
		.dst = router,
		.ttl = 255,
		.mtu = 1500,
		/* Path, PathTear and ResvConf */
		.router_alert = type == 1 || type == 5 || type == 7,
		.msg = { HEADER_LEN, { 0x10, type } },
	};
	while ((word = next_word(&rest))) {
		const char *name = strsep(&word, "=");

		if (!apply_word(datagram, &given, name, word))
			errx(1, "bad word '%s=%s'", name, word ?: "");
	}
	if (type == BUNDLE) {
		bytes_add(msg, held.data, held.len);
		held.len = 0;
	}
	msg->data[4] = datagram->ttl;
	number_set(msg->data + 6, given.length < 0 ? msg->len : (size_t)given.length, 2);
	if (given.checksum < 0)
		given.checksum = checksum(msg->data, msg->len);
	number_set(msg->data + 2, given.checksum, 2);
}

static void forget(size_t i)
{
	free(inbox[i]);
	memmove(inbox + i, inbox + i + 1, (--inbox_len - i) * sizeof(*inbox));
}

static void print_header(FILE *out, const struct datagram *datagram,
			 const uint8_t *msg, size_t len)
{
	if (msg[1] < ARRAY_SIZE(types) && types[msg[1]])
		fputs(types[msg[1]], out);
	else
		fprintf(out, "%u", msg[1]);
	fputs(" src=", out);
	address_print(out, datagram->src.data, datagram->src.len);
	fputs(" dst=", out);
	address_print(out, datagram->dst.data, datagram->dst.len);
	fprintf(out, " ra=%d ttl=%u send-ttl=%u flags=%u length=%zu fragments=%u",
		datagram->router_alert, datagram->ttl, msg[4], msg[0] & 0x0f, len,
		datagram->fragments);
	fprintf(out, " bundled=%d checksum=%s", msg != datagram->msg.data,
		!number_at(msg + 2, 2) ? "0" : checksum(msg, len) ? "bad" : "good");
}

static void hear_message(const struct datagram *datagram, const uint8_t *msg,
			 size_t len)
{
	size_t size, step;
	FILE *out;

	if (inbox_len == INBOX_SIZE)
		forget(0);
	out = open_memstream(&inbox[inbox_len++], &size);
	if (!out)
		err(1, "open_memstream");
	print_header(out, datagram, msg, len);
	for (size_t pos = HEADER_LEN; pos < len; pos += step) {
		step = len - pos < 4 ? 0 : number_at(msg + pos, 2);
		if (step < 4 || step % 4 || step > len - pos)
			errx(1, "the router sent an object of a bad length");
		fputc(' ', out);
		object_print(out, msg + pos, step);
	}
	fclose(out);
}

static void hear(const struct datagram *datagram)
{
	const struct bytes *msg = &datagram->msg;
	size_t pos = msg->data[1] == BUNDLE ? HEADER_LEN : 0;

	do {
		size_t len = number_at(msg->data + pos + 6, 2);

		if (len < HEADER_LEN || pos + len > msg->len)
			errx(1, "the router sent a message of a bad length");
		hear_message(datagram, msg->data + pos, len);
		pos += len;
	} while (pos < msg->len);
}

/* Listens and repeats for a while. Returns whether @fd has become readable. */
static bool serve(int fd, long wait_ms)
{
	struct pollfd fds[] = { { fd, POLLIN, 0 }, { listener, POLLIN, 0 } };
	const struct datagram *datagram;

	if (repeated.period_ms) {
		long now = now_ms();

		if (now >= repeated.due_ms) {
			link_send(&repeated.datagram);
			repeated.due_ms = now + repeated.period_ms;
		}
		if (wait_ms > repeated.due_ms - now)
			wait_ms = repeated.due_ms - now;
	}
	poll(fds, ARRAY_SIZE(fds), wait_ms);
	while ((datagram = link_receive()))
		hear(datagram);
	return fds[0].revents;
}

static bool has_word(const char *line, const char *pattern)
{
	char *copy = strdup(line), *rest = copy, *word;
	bool found = false;

	while (!found && (word = next_word(&rest)))
		found = !fnmatch(pattern, word, 0);
	free(copy);
	return found;
}

static bool matches(const char *line, const char *patterns)
{
	char *copy = strdup(patterns), *rest = copy, *pattern;
	bool all = true;

	while (all && (pattern = next_word(&rest)))
		all = *pattern == '!' ? !has_word(line, pattern + 1) :
					has_word(line, pattern);
	free(copy);
	return all;
}

static size_t find(const char *patterns)
{
	size_t i = 0;

	while (i < inbox_len && !matches(inbox[i], patterns))
		i++;
	return i;
}

static bool do_expect(char *patterns)
{
	long deadline = now_ms() + timeout_ms, left;
	size_t i;

	while ((i = find(patterns)) == inbox_len) {
		left = deadline - now_ms();
		if (left <= 0) {
			for (i = inbox_len > 10 ? inbox_len - 10 : 0; i < inbox_len; i++)
				fprintf(stderr, "heard: %.1000s\n", inbox[i]);
			puts("failed: nothing of the kind came");
			return false;
		}
		serve(-1, left);
	}
	printf("ok %s\n", inbox[i]);
	forget(i);
	return true;
}

static bool do_never(char *patterns)
{
	size_t i;

	serve(-1, 0);
	i = find(patterns);
	if (i < inbox_len)
		printf("failed: %s\n", inbox[i]);
	else
		puts("ok");
	return i == inbox_len;
}

static void replay(const char *path, long frame)
{
	char problem[PCAP_ERRBUF_SIZE];
	pcap_t *capture = pcap_open_offline(path, problem);
	struct pcap_pkthdr *info;
	const uint8_t *data;
	size_t start = 14, len;

	if (!capture)
		errx(1, "%s", problem);
	do {
		if (pcap_next_ex(capture, &info, &data) != 1)
			errx(1, "%s has too few frames", path);
	} while (--frame > 0);

	if (info->caplen > start && number_at(data + start - 2, 2) == 0x8100)
		start += 4;
	if (info->caplen < start + 20 || number_at(data + start - 2, 2) != 0x0800)
		errx(1, "that frame of %s is not IPv4", path);
	len = number_at(data + start + 2, 2);
	if (len > info->caplen - start)
		errx(1, "that frame of %s is cut short", path);
	link_send_packet(data + start, len);
	pcap_close(capture);
}

static bool run(char *rest)
{
	const char *command = needed_word(&rest);
	static struct datagram datagram;

	if (!strcmp(command, "expect"))
		return do_expect(rest);
	if (!strcmp(command, "never"))
		return do_never(rest);

	if (!strcmp(command, "send")) {
		build(&datagram, rest);
		link_send(&datagram);
	} else if (!strcmp(command, "hold")) {
		build(&datagram, rest);
		bytes_add(&held, datagram.msg.data, datagram.msg.len);
	} else if (!strcmp(command, "repeat")) {
		repeated.period_ms = to_number(next_word(&rest));
		repeated.due_ms = 0;
		build(&repeated.datagram, rest);
		serve(-1, 0);
	} else if (!strcmp(command, "stop")) {
		repeated.period_ms = 0;
	} else if (!strcmp(command, "replay")) {
		const char *path = needed_word(&rest);

		replay(path, to_number(next_word(&rest)));
	} else if (!strcmp(command, "flush")) {
		serve(-1, 0);
		while (inbox_len)
			forget(inbox_len - 1);
	} else if (!strcmp(command, "timeout")) {
		timeout_ms = 1000 * to_number(next_word(&rest));
	} else {
		errx(1, "unknown command '%s'", command);
	}
	puts("ok");
	return true;
}

int main(int argc, char **argv)
{
	bool failed = false;
	char *line = NULL;
	size_t size = 0;

	if (argc != 4 || !address_parse(&own, argv[2]) ||
	    !address_parse(&router, argv[3]) || own.len != router.len)
		errx(1, "usage: rsvp_peer DEVICE OWN-ADDRESS ROUTER-ADDRESS");
	listener = link_open(argv[1], &router);

	/* A buffer would hide commands from poll(). */
	setvbuf(stdin, NULL, _IONBF, 0);
	setvbuf(stdout, NULL, _IOLBF, 0);
	for (;;) {
		if (!serve(fileno(stdin), 60000))
			continue;
		if (getline(&line, &size, stdin) < 0)
			return failed;
		failed |= !run(line);
	}
}
