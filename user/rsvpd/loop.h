/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The one event loop. Watches and timers are members of the structs that they
 * serve, and a handler may stop or free any of them. Times are milliseconds.
 */
#ifndef RSVPD_LOOP_H
#define RSVPD_LOOP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/epoll.h>
#include <sys/queue.h>

#define container_of(ptr, type, member) \
	((type *)((char *)(ptr) - offsetof(type, member)))

struct watch {
	void (*ready)(struct watch *watch);
	int fd;
	bool active;
};

/* There is one for each job, not for each LSP, so a list will do. */
struct timer {
	void (*fire)(struct timer *timer);
	uint64_t due;
	bool active;

	LIST_ENTRY(timer) entry;
};

int loop_init(void);
/* Returns 0 after loop_quit(), or a negative errno. */
int loop_run(void);
void loop_quit(void);
uint64_t loop_now(void);

/* Starts watching, or changes the @events. Returns 0 or a negative errno. */
int watch_start(struct watch *watch, int fd, uint32_t events);
void watch_stop(struct watch *watch);
/* Also closes the descriptor, if the watch is active. */
void watch_close(struct watch *watch);

void timer_start(struct timer *timer, uint64_t delay);
/* Like timer_start(), but never postpones. */
void timer_within(struct timer *timer, uint64_t delay);
void timer_stop(struct timer *timer);

#endif
