// SPDX-License-Identifier: GPL-2.0
/* rsvpd: options, signals and the service manager. */
#include <errno.h>
#include <getopt.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "rsvpd/agent.h"
#include "rsvpd/log.h"

#define DEFAULT_FILE	"/etc/rsvpd.conf"

enum status {
	STATUS_OK,
	STATUS_USAGE,		/* or a file with an error */
	STATUS_REFUSED,
};

struct process {
	struct agent agent;
	struct watch signals;
};

static void usage(FILE *file)
{
	fputs("Usage: rsvpd [-c FILE] [--check]\n"
	      "  -c, --config FILE  the configuration (default " DEFAULT_FILE ")\n"
	      "      --check        only check the file\n"
	      "  -V, --version\n"
	      "  -h, --help\n"
	      "It stays in the foreground and logs to stderr. SIGHUP reloads the file.\n", file);
}

/* The datagram of sd_notify(3). */
static void notify_ready(void)
{
	static const char ready[] = "READY=1";
	struct sockaddr_un address = { AF_UNIX };
	const char *name = getenv("NOTIFY_SOCKET");
	size_t len = name ? strlen(name) : 0;
	int fd;

	if (!len || len > sizeof(address.sun_path))
		return;
	memcpy(address.sun_path, name, len);
	if (*name == '@')
		address.sun_path[0] = 0;
	fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	if (sendto(fd, ready, strlen(ready), 0, (struct sockaddr *)&address,
		   offsetof(struct sockaddr_un, sun_path) + len) < 0)
		log_warn("cannot tell the service manager: %s", strerror(errno));
	close(fd);
}

static void on_signal(struct watch *watch)
{
	struct signalfd_siginfo info;

	if (read(watch->fd, &info, sizeof(info)) != sizeof(info))
		return;
	if (info.ssi_signo == SIGHUP)
		agent_reload(&container_of(watch, struct process, signals)->agent);
	else
		loop_quit();
}

static int catch_signals(struct watch *watch)
{
	sigset_t set;
	int fd;

	signal(SIGPIPE, SIG_IGN);
	sigemptyset(&set);
	sigaddset(&set, SIGHUP);
	sigaddset(&set, SIGINT);
	sigaddset(&set, SIGTERM);
	sigprocmask(SIG_BLOCK, &set, NULL);
	fd = signalfd(-1, &set, SFD_NONBLOCK | SFD_CLOEXEC);
	watch->ready = on_signal;
	return fd < 0 ? -errno : watch_start(watch, fd, EPOLLIN);
}

static enum status run(const char *path)
{
	struct process process = {};
	struct config *config;
	int err = loop_init() ?: catch_signals(&process.signals);

	if (err) {
		log_error("cannot start: %s", strerror(-err));
		return STATUS_REFUSED;
	}
	config = config_read(path);
	if (!config)
		return STATUS_USAGE;
	err = agent_start(&process.agent, config);
	if (!err) {
		log_info("ready");
		notify_ready();
		err = loop_run();
		if (err)
			log_error("cannot wait for events: %s", strerror(-err));
	}
	agent_stop(&process.agent);
	return err ? STATUS_REFUSED : STATUS_OK;
}

static enum status check(const char *path)
{
	struct config *config = config_read(path);

	if (!config)
		return STATUS_USAGE;
	config_free(config);
	return STATUS_OK;
}

int main(int argc, char **argv)
{
	static const struct option options[] = {
		{ "config", required_argument, NULL, 'c' },
		{ "check", no_argument, NULL, 'C' },
		{ "version", no_argument, NULL, 'V' },
		{ "help", no_argument, NULL, 'h' },
		{}
	};
	const char *path = DEFAULT_FILE;
	bool only_check = false;
	int option;

	while ((option = getopt_long(argc, argv, "c:Vh", options, NULL)) != -1) {
		switch (option) {
		case 'c':
			path = optarg;
			break;
		case 'C':
			only_check = true;
			break;
		case 'V':
			puts("rsvpd " RSVP_RELEASE);
			return STATUS_OK;
		case 'h':
			usage(stdout);
			return STATUS_OK;
		default:
			usage(stderr);
			return STATUS_USAGE;
		}
	}
	if (optind < argc) {
		log_error("unexpected word \"%s\"; a file is named with -c", argv[optind]);
		return STATUS_USAGE;
	}
	return only_check ? check(path) : run(path);
}
