// SPDX-License-Identifier: GPL-2.0
/* The start and end of a simulation, its clock and its randomness. */
#include <sanitizer/lsan_interface.h>

#include "internal.h"

/* It says where leaked memory came from, in a build that has it. */
#pragma weak __lsan_do_recoverable_leak_check

/* A time that is kept in 32 bits wraps in every case that lasts a minute. */
#define START_TIME	((1ULL << 32) - MINUTES(1))
#define WALL_OFFSET	1700000000000ULL
/* An engine that asks to run so often in one instant is spinning. */
#define INSTANT_EVENTS_MAX 2000000

struct sim sim;

static long objects_at_start;

void sim_fail(const char *file, int line, const char *format, ...)
{
	va_list args;

	printf("# %s:%d: ", file, line);
	va_start(args, format);
	vprintf(format, args);
	va_end(args);
	printf("\n# at %.3f s, seed %llu\n", (sim.now - START_TIME) / 1e3, sim.seed);
	fflush(stdout);
	abort();
}

void sim_log(const char *format, ...)
{
	va_list args;

	if (!sim.verbose)
		return;
	printf("# %9.3f ", (sim.now - START_TIME) / 1e3);
	va_start(args, format);
	vprintf(format, args);
	va_end(args);
	putchar('\n');
}

void *sim_alloc(size_t size)
{
	void *ptr = calloc(1, size);

	EXPECT(ptr);
	return ptr;
}

static void stop_faults(void)
{
	shim_heap.fail_at = 0;
	shim_heap.fail_one_in = 0;
}

void sim_start(u64 seed, bool v6)
{
	sim = (struct sim){
		.v6 = v6,
		.now = START_TIME,
		.seed = seed,
		.random = seed,
		.verbose = sim.verbose,
	};
	INIT_LIST_HEAD(&sim.spent);
	INIT_LIST_HEAD(&sim.guarded);
	rsvp_link_config_init(&sim.link_config);
	sim_routes_init();
	shim_heap.random = ~seed;
	objects_at_start = shim_heap.objects;
	EXPECT_EQ(rsvp_engine_init(), 0);
}

void sim_finish(void)
{
	stop_faults();
	sim.tap = NULL;
	sim_for_each_node(node)
		if (node->alive)
			sim_stop(node);
	/* No node is left to take them, so this frees the packets in flight. */
	while (sim_step(RSVP_NEVER))
		;
	sim_topology_free();
	sim_messages_free(&sim.spent);
	rsvp_engine_exit();
	if (shim_heap.objects == objects_at_start)
		return;
	if (__lsan_do_recoverable_leak_check)
		__lsan_do_recoverable_leak_check();
	FAIL("the engine leaked %ld objects", shim_heap.objects - objects_at_start);
}

void sim_reset(void)
{
	sim_finish();
	sim_start(sim.seed, sim.v6);
}

u32 sim_random(u32 below)
{
	return shim_random(&sim.random) % below;
}

bool sim_chance(u32 per_cent)
{
	return per_cent && sim_random(100) < per_cent;
}

u64 rsvp_host_now(struct rsvp_host *host)
{
	return sim.now;
}

u64 rsvp_host_wall_clock(struct rsvp_host *host)
{
	return sim.now + WALL_OFFSET;
}

u32 rsvp_host_random(struct rsvp_host *host)
{
	return shim_random(&sim.random);
}

static struct sim_event *event_of(const struct rb_node *node)
{
	return rb_entry_safe(node, struct sim_event, node);
}

static bool earlier(struct rb_node *a, const struct rb_node *b)
{
	return event_of(a)->when < event_of(b)->when;
}

void sim_event_init(struct sim_event *event, void (*fire)(struct sim_event *event))
{
	RB_CLEAR_NODE(&event->node);
	event->fire = fire;
}

void sim_event_cancel(struct sim_event *event)
{
	if (!RB_EMPTY_NODE(&event->node))
		rb_erase_cached(&event->node, &sim.events);
	RB_CLEAR_NODE(&event->node);
}

void sim_event_by(struct sim_event *event, u64 when)
{
	if (!RB_EMPTY_NODE(&event->node) && event->when <= when)
		return;
	sim_event_cancel(event);
	event->when = max(when, sim.now);
	rb_add_cached(&event->node, &sim.events, earlier);
}

static struct sim_event *due_by(u64 time)
{
	struct sim_event *event = event_of(rb_first_cached(&sim.events));

	return event && event->when <= time ? event : NULL;
}

bool sim_step(u64 deadline)
{
	struct sim_event *event = due_by(deadline);

	if (!event)
		return false;
	sim.now = event->when;
	for (u32 count = 0; event; event = due_by(sim.now)) {
		if (++count > INSTANT_EVENTS_MAX)
			FAIL("a router keeps running without time passing");
		sim_event_cancel(event);
		event->fire(event);
		sim_check_guards();
	}
	return true;
}

/* A case may have changed any router, and the engine must run after that. */
void sim_wake_all(void)
{
	sim_for_each_node(node)
		if (node->r)
			sim_event_by(&node->wake, sim.now);
}

void sim_run(u64 duration)
{
	u64 end = sim.now + duration;

	sim_wake_all();
	while (sim_step(end))
		;
	sim.now = end;
}
