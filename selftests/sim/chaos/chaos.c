// SPDX-License-Identifier: GPL-2.0
/* The course of a chaos run: a network, storms and calms, and the clearing up. */
#include "chaos.h"

#define STORMS		2
#define SENDERS_MAX	4096
#define DEGREE_MAX	8
/* State whose tear was lost lasts 5.25 refresh periods, of a minute at most. */
#define SETTLE_LIMIT	MINUTES(15)
#define SETTLE_STEP	SECONDS(20)

u32 chaos_fail_one_in;

static struct chaos_hook *hooks[CHAOS_PHASES];
static char problem[2048];

void chaos_register(enum chaos_phase phase, struct chaos_hook *hook)
{
	struct chaos_hook **end = &hooks[phase];

	while (*end)
		end = &(*end)->next;
	*end = hook;
}

void chaos_problem(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	if (!*problem)
		vsnprintf(problem, sizeof(problem), format, args);
	va_end(args);
}

u32 chaos_senders(const struct sim_node *node, struct rsvp_sender_info **senders)
{
	static struct rsvp_sender_info all[SENDERS_MAX];
	struct rsvp_sender *sender;
	u32 count = 0;

	for (unsigned long at = 0; (sender = rsvp_sender_next(node->r, &at)); at++) {
		EXPECT(count < SENDERS_MAX);
		rsvp_sender_info(node->r, sender, &all[count++]);
	}
	*senders = all;
	return count;
}

static bool run_hooks(enum chaos_phase phase)
{
	*problem = '\0';
	for (struct chaos_hook *hook = hooks[phase]; hook; hook = hook->next)
		hook->run();
	return !*problem;
}

static void check_invariants(void)
{
	if (!run_hooks(CHAOS_ALWAYS))
		FAIL("%s", problem);
}

/* Links join routers of near numbers, which gives routes some length. */
static u32 near(u32 number)
{
	return number - 1 - sim_random(min(number, 12U));
}

static bool has_room(u32 number)
{
	return sim.nodes[number]->n_ifaces < DEGREE_MAX;
}

static void build_network(u32 routers)
{
	char text[64];

	for (u32 i = 1; i < routers; i++) {
		sprintf(text, "n%u-n%u", near(i), i);
		sim_topology(text);
	}
	for (u32 i = 0; i < routers * 2 / 3; i++) {
		u32 a = 1 + sim_random(routers - 1), b = sim_chance(80) ? near(a) : sim_random(a);

		if (!has_room(a) || !has_room(b))
			continue;
		if (b && sim_chance(20)) {
			sprintf(text, "n%u n%u n%u", a, b, near(b));
			sim_lan(text);
		} else {
			sprintf(text, "n%u-n%u", a, b);
			sim_topology(text);
		}
	}
}

static void act(void)
{
	struct chaos_hook *hook;
	u32 total = 0, pick;

	for (hook = hooks[CHAOS_ACT]; hook; hook = hook->next)
		total += hook->weight;
	pick = sim_random(total);
	for (hook = hooks[CHAOS_ACT]; pick >= hook->weight; hook = hook->next)
		pick -= hook->weight;
	sim_log("chaos: %s", hook->name);
	hook->run();
}

/* Short pauses let an event meet the messages of the one before. */
static void storm(u32 actions)
{
	for (u32 i = 0; i < actions; i++) {
		act();
		chaos_run(sim_random(CHAOS_PICK(1, 5, 20, 300, 3000)));
		if (!sim_random(sim.n_nodes / 4 + 1))
			check_invariants();
	}
}

/* Passing several times in a row shows that it is no passing moment. */
static void settle(void)
{
	u64 deadline = sim.now + SETTLE_LIMIT;

	sim_log("chaos: calm");
	run_hooks(CHAOS_CALM);
	for (u32 passes = 0; passes < 3;) {
		sim_run(SETTLE_STEP);
		check_invariants();
		passes = run_hooks(CHAOS_SETTLED) ? passes + 1 : 0;
		if (!passes)
			sim_log("chaos: %s", problem);
		if (!passes && sim.now > deadline)
			FAIL("%s", problem);
	}
}

static void run_network(u32 routers)
{
	build_network(routers);
	run_hooks(CHAOS_START);
	for (int i = 0; i < STORMS; i++) {
		storm(100 + 2 * routers);
		settle();
	}
	sim_log("chaos: clear");
	run_hooks(CHAOS_CLEAR);
	SIM_UNTIL(sim_is_empty(), SETTLE_LIMIT);
}

SIM_CASE_SEEDS(small, 12)
{
	run_network(3 + sim_random(10));
}

SIM_CASE(medium)
{
	run_network(13 + sim_random(60));
}

SIM_CASE(large)
{
	run_network(200);
}
