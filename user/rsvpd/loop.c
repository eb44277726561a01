// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <limits.h>
#include <sys/param.h>
#include <time.h>
#include <unistd.h>

#include "rsvpd/loop.h"

static struct {
	int epoll;
	bool quit;
	LIST_HEAD(, timer) timers;
} loop;

int loop_init(void)
{
	loop.epoll = epoll_create1(EPOLL_CLOEXEC);
	return loop.epoll < 0 ? -errno : 0;
}

void loop_quit(void)
{
	loop.quit = true;
}

uint64_t loop_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000ULL + now.tv_nsec / 1000000;
}

int watch_start(struct watch *watch, int fd, uint32_t events)
{
	struct epoll_event event = { .events = events, .data.ptr = watch };

	if (epoll_ctl(loop.epoll, watch->active ? EPOLL_CTL_MOD : EPOLL_CTL_ADD,
		      fd, &event))
		return -errno;
	watch->fd = fd;
	watch->active = true;
	return 0;
}

void watch_stop(struct watch *watch)
{
	if (watch->active)
		epoll_ctl(loop.epoll, EPOLL_CTL_DEL, watch->fd, NULL);
	watch->active = false;
}

void watch_close(struct watch *watch)
{
	if (!watch->active)
		return;
	watch_stop(watch);
	close(watch->fd);
}

void timer_start(struct timer *timer, uint64_t delay)
{
	if (!timer->active)
		LIST_INSERT_HEAD(&loop.timers, timer, entry);
	timer->active = true;
	timer->due = loop_now() + delay;
}

void timer_within(struct timer *timer, uint64_t delay)
{
	if (!timer->active || timer->due > loop_now() + delay)
		timer_start(timer, delay);
}

void timer_stop(struct timer *timer)
{
	if (timer->active)
		LIST_REMOVE(timer, entry);
	timer->active = false;
}

/* Fires one timer if it is due. Returns how long the loop may sleep, or -1. */
static int run_timer(void)
{
	struct timer *first = LIST_FIRST(&loop.timers), *timer;
	uint64_t now = loop_now();

	if (!first)
		return -1;
	LIST_FOREACH(timer, &loop.timers, entry)
		if (timer->due < first->due)
			first = timer;
	if (first->due > now)
		return MIN(first->due - now, INT_MAX);
	timer_stop(first);
	first->fire(first);
	return 0;
}

/* One event a turn: none can then name a watch that has just been freed. */
int loop_run(void)
{
	while (!loop.quit) {
		struct epoll_event event;
		int n = epoll_wait(loop.epoll, &event, 1, run_timer());

		if (n < 0 && errno != EINTR)
			return -errno;
		if (n > 0) {
			struct watch *watch = event.data.ptr;

			watch->ready(watch);
		}
	}
	return 0;
}
