// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "rsvpd/driver/child.h"
#include "rsvpd/log.h"

#define QUEUE_MAX	(64 << 20)
#define PAUSE_MIN	250
#define PAUSE_MAX	30000
#define STEADY_AFTER	60000
#define REAP_INTERVAL	20
#define TIME_TO_END	2000

enum { READ_END, WRITE_END };

char **argv_dup(char *const *words, unsigned int n)
{
	size_t size = (n + 1) * sizeof(*words);
	char **argv, *text;

	for (unsigned int i = 0; i < n; i++)
		size += strlen(words[i]) + 1;
	argv = calloc(1, size);
	if (!argv)
		return NULL;
	text = (char *)(argv + n + 1);
	for (unsigned int i = 0; i < n; i++) {
		argv[i] = text;
		text = stpcpy(text, words[i]) + 1;
	}
	return argv;
}

static bool argv_equal(char **a, char **b)
{
	if (!a || !b)
		return a == b;
	while (*a && *b && !strcmp(*a, *b))
		a++, b++;
	return !*a && !*b;
}

/* It must hold none of our sockets: the kernel would take it for the agent. */
static void execute(char **argv, int input, int output)
{
	sigset_t none;

	setpgid(0, 0);
	prctl(PR_SET_PDEATHSIG, SIGTERM);
	signal(SIGPIPE, SIG_DFL);
	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);
	unsetenv("NOTIFY_SOCKET");
	if (dup2(input, STDIN_FILENO) >= 0 && dup2(output, STDOUT_FILENO) >= 0) {
		closefrom(STDERR_FILENO + 1);
		execvp(argv[0], argv);
	}
	log_error("driver: cannot run %s: %s", argv[0], strerror(errno));
	_exit(127);
}

static void hang_up(struct child *child)
{
	uint64_t now = loop_now();

	if (!child_is_running(child))
		return;
	watch_close(&child->replies);
	watch_stop(&child->requests);
	close(child->requests_fd);
	free(child->queue);
	child->queue = NULL;
	kill(-child->pid, SIGTERM);
	if (now - child->since >= STEADY_AFTER)
		child->pause = 0;
	child->since = now;
	timer_start(&child->timer, REAP_INTERVAL);
	child->ended(child);
}

void child_restart(struct child *child, const char *why)
{
	log_error("driver: %s", why);
	hang_up(child);
}

static void on_replies(struct watch *watch)
{
	struct child *child = container_of(watch, struct child, replies);
	int err = lines_read(&child->lines, watch->fd);
	char *line;

	if (err)
		child_restart(child, err == -EPIPE ? "it has closed its output" :
			      err == -EMSGSIZE ? "a line is too long" : strerror(-err));
	while (child_is_running(child) && (line = lines_next(&child->lines)))
		child->heard(child, line);
}

static void on_room(struct watch *watch)
{
	struct child *child = container_of(watch, struct child, requests);
	ssize_t len = write(watch->fd, child->queue + child->sent, child->queued - child->sent);

	if (len < 0 && errno != EAGAIN)
		child_restart(child, "it has closed its input");
	if (len < 0)
		return;
	child->sent += len;
	if (child->sent > child->queued / 2) {
		child->queued -= child->sent;
		memmove(child->queue, child->queue + child->sent, child->queued);
		child->sent = 0;
	}
	if (!child->queued)
		watch_stop(watch);
}

static int enqueue(struct child *child, const char *line, size_t len)
{
	size_t need = child->queued + len + 1;

	if (need > QUEUE_MAX)
		return -ENOBUFS;
	if (need > child->room) {
		size_t room = MIN(2 * need, QUEUE_MAX);
		char *queue = realloc(child->queue, room);

		if (!queue)
			return -ENOMEM;
		child->queue = queue;
		child->room = room;
	}
	*(char *)mempcpy(child->queue + child->queued, line, len) = '\n';
	child->queued = need;
	return watch_start(&child->requests, child->requests_fd, EPOLLOUT);
}

void child_say(struct child *child, const char *fmt, ...)
{
	char line[DRIVER_LINE_MAX];
	va_list args;
	size_t len;

	if (!child_is_running(child) || child->error)
		return;
	va_start(args, fmt);
	len = vsnprintf(line, sizeof(line), fmt, args);
	va_end(args);
	child->error = len < sizeof(line) ? enqueue(child, line, len) : -EMSGSIZE;
	if (child->error)
		timer_start(&child->timer, 0);
}

/* Takes the ends that are ours, and leaves the rest to be closed. */
static int spawn(struct child *child, int requests[2], int replies[2])
{
	pid_t pid;
	int err;

	if (pipe2(requests, O_CLOEXEC) || pipe2(replies, O_CLOEXEC) ||
	    fcntl(requests[WRITE_END], F_SETFL, O_NONBLOCK) ||
	    fcntl(replies[READ_END], F_SETFL, O_NONBLOCK))
		return -errno;
	pid = fork();
	if (pid < 0)
		return -errno;
	if (!pid)
		execute(child->argv, requests[READ_END], replies[WRITE_END]);
	/* On both sides, as either may run first. */
	setpgid(pid, pid);
	child->pid = pid;
	err = watch_start(&child->replies, replies[READ_END], EPOLLIN);
	if (err)
		return err;
	child->requests_fd = requests[WRITE_END];
	requests[WRITE_END] = -1;
	replies[READ_END] = -1;
	return 0;
}

static void start(struct child *child)
{
	int fds[] = { -1, -1, -1, -1 };
	int err = spawn(child, fds, fds + 2);

	for (size_t i = 0; i < ARRAY_SIZE(fds); i++)
		if (fds[i] >= 0)
			close(fds[i]);
	child->since = loop_now();
	if (err) {
		log_error("driver: cannot make its process: %s", strerror(-err));
		timer_start(&child->timer, PAUSE_MAX);
		return;
	}
	child->lines.start = 0;
	child->lines.end = 0;
	child->sent = 0;
	child->queued = 0;
	child->room = 0;
	child->error = 0;
	child->started(child);
}

/* Two drivers must never work the switch at once, so the next waits for this. */
static void reap(struct child *child)
{
	int status = 0;

	if (!waitpid(child->pid, &status, WNOHANG)) {
		if (loop_now() - child->since > TIME_TO_END)
			kill(-child->pid, SIGKILL);
		timer_start(&child->timer, REAP_INTERVAL);
		return;
	}
	child->pid = 0;
	if (!child->argv)
		return;
	child->pause = MIN(MAX(2 * child->pause, PAUSE_MIN), PAUSE_MAX);
	log_warn("driver: ended with %s %d; starting it in %ju ms",
		 WIFSIGNALED(status) ? "signal" : "status",
		 WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status),
		 (uintmax_t)child->pause);
	timer_start(&child->timer, child->pause);
}

static void on_timer(struct timer *timer)
{
	struct child *child = container_of(timer, struct child, timer);

	if (child_is_running(child))
		child_restart(child, child->error == -ENOBUFS ? "it does not read its input" :
								strerror(-child->error));
	else if (child->pid)
		reap(child);
	else if (child->argv)
		start(child);
}

void child_configure(struct child *child, char **argv)
{
	if (argv_equal(child->argv, argv)) {
		free(argv);
		return;
	}
	child->timer.fire = on_timer;
	child->replies.ready = on_replies;
	child->requests.ready = on_room;
	free(child->argv);
	child->argv = argv;
	child->pause = 0;
	hang_up(child);
	if (child->pid)
		return;
	timer_stop(&child->timer);
	if (argv)
		start(child);
}
