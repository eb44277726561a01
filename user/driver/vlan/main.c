// SPDX-License-Identifier: GPL-2.0
/* rsvp-driver-vlan: a switch whose fibres are ports and whose channels are VLANs. */
#include <err.h>
#include <errno.h>
#include <net/if.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>
#include <unistd.h>

#include "driver/line.h"
#include "driver/vlan/fabric.h"
#include "driver/vlan/rtnl.h"

enum light { LIGHT_UNKNOWN, LIGHT_LOST, LIGHT_PRESENT };

/* A port whose carrier stands for its signal. */
struct watched {
	LIST_ENTRY(watched) entry;
	enum light told;
	char name[IF_NAMESIZE];
};

static LIST_HEAD(, watched) ports;

static void check(int error, const char *what)
{
	if (error)
		errx(EXIT_FAILURE, "cannot %s: %s", what, strerror(-error));
}

static struct watched *find_port(const char *name)
{
	struct watched *port;

	LIST_FOREACH(port, &ports, entry)
		if (!strcmp(port->name, name))
			break;
	return port;
}

static void report(const struct device *device, void *arg __attribute__((__unused__)))
{
	enum light light = device->carrier ? LIGHT_PRESENT : LIGHT_LOST;
	struct watched *port = find_port(device->name);

	if (!port || port->told == light)
		return;
	port->told = light;
	printf("signal %s ", device->carrier ? "present" : "lost");
	line_escape(stdout, port->name, strlen(port->name));
	putchar('\n');
}

static void on_watch(const char *name)
{
	struct watched *port = find_port(name);

	if (!port) {
		port = calloc(1, sizeof(*port));
		if (!port)
			errx(EXIT_FAILURE, "out of memory");
		snprintf(port->name, sizeof(port->name), "%s", name);
		LIST_INSERT_HEAD(&ports, port, entry);
	}
	/* What waits is older than the list, and must not be told after it. */
	check(rtnl_read_changes(report, NULL), "follow the devices");
	port->told = LIGHT_UNKNOWN;
	check(rtnl_each_device(report, NULL), "list the devices");
}

static void on_connect(uint32_t id, char *words)
{
	struct request request;
	struct fault fault;

	if (request_parse(&request, words, &fault) || fabric_connect(id, &request, &fault))
		printf("fail %u %s\n", id, fault.text);
	else
		printf("ok %u\n", id);
}

static void obey(char *line)
{
	const char *verb = line_word(&line);
	char *first = line_word(&line);
	uint32_t id;

	if (!strcmp(verb, "hello"))
		printf("hello %u\n", DRIVER_VERSION);
	else if (!strcmp(verb, "connect") && line_number(first, &id))
		on_connect(id, line);
	else if (!strcmp(verb, "disconnect") && line_number(first, &id))
		fabric_disconnect(id);
	else if (!strcmp(verb, "sync") && !strcmp(first, "begin"))
		fabric_forget();
	else if (!strcmp(verb, "sync") && !strcmp(first, "end"))
		check(fabric_sweep(), "list the devices");
	else if (!strcmp(verb, "watch"))
		on_watch(line_unescape(first));
}

int main(int argc, char **argv)
{
	struct pollfd fds[] = { { .fd = STDIN_FILENO, .events = POLLIN }, { .events = POLLIN } };
	static struct lines lines;
	int error = 0;

	if (argc > 1)
		errx(EXIT_FAILURE, "unexpected \"%s\"; there are no arguments", argv[1]);
	setlinebuf(stdout);
	check(rtnl_open(), "open a netlink socket");
	fds[1].fd = rtnl_changes_fd();
	while (error != -EPIPE) {
		check(error, "read from the agent");
		if (poll(fds, ARRAY_SIZE(fds), -1) < 0)
			continue;
		if (fds[1].revents)
			check(rtnl_read_changes(report, NULL), "follow the devices");
		if (fds[0].revents)
			error = lines_read(&lines, STDIN_FILENO);
		for (char *line = lines_next(&lines); line; line = lines_next(&lines))
			obey(line);
	}
	return EXIT_SUCCESS;
}
