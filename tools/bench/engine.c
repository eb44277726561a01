// SPDX-License-Identifier: GPL-2.0
/*
 * The engine alone: one transit router in the simulator takes a Path and a Resv
 * for each LSP, and what it sends is counted and dropped.
 */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "load/lsps.h"
#include "sim.h"

#define LSPS		200000
#define RUNS		5
#define TARGET		250000
/* As many packets as the module's worker takes between two runs of the engine. */
#define BATCH		64
#define MESSAGE_SIZE	256

struct input {
	u8 data[MESSAGE_SIZE] __aligned(4);
	u32 len;
};

static u32 sent[RSVP_MSG_RESV + 1];

static bool count_and_drop(struct sim_message *m)
{
	const struct rsvp_hdr *hdr = m->packet.data;

	if (hdr->type <= RSVP_MSG_RESV)
		sent[hdr->type]++;
	return false;
}

static struct input *compose(const struct lsp_plan *plan, u8 type)
{
	struct input *inputs = calloc(LSPS, sizeof(*inputs));
	struct rsvp_writer w;
	u32 i;

	EXPECT(inputs);
	for (i = 0; i < LSPS; i++) {
		rsvp_writer_init(&w, inputs[i].data, MESSAGE_SIZE);
		rsvp_msg_begin(&w, type, 0, 255);
		if (type == RSVP_MSG_PATH)
			put_path(&w, plan, i);
		else
			put_resv(&w, plan, i, 0);
		inputs[i].len = rsvp_msg_finish(&w);
	}
	return inputs;
}

static void feed(struct rsvp_router *r, struct rsvp_packet *packet, const struct input *inputs)
{
	int i;

	for (i = 0; i < BATCH; i++) {
		packet->data = inputs[i].data;
		packet->len = inputs[i].len;
		rsvp_receive(r, packet);
	}
	while (rsvp_run(r) <= sim.now)
		;
}

static double cpu_seconds(void)
{
	return (double)clock() / CLOCKS_PER_SEC;
}

static double run_once(void)
{
	struct rsvp_packet from_up = { .ttl = 255 }, from_down = from_up;
	struct lsp_plan plan = { .refresh = SECONDS(30) };
	struct input *paths, *resvs;
	double start, rate;
	u32 i;

	sim_reset();
	sim.link_config.refresh_reduction = false;
	sim_topology("*up-r-*down");
	sim.unchecked = true;
	sim.tap = count_and_drop;
	plan.ingress = sim_addr("up.r");
	plan.router = sim_addr("r.up");
	plan.egress = sim_addr("down.r");
	from_up.src = plan.ingress;
	from_up.dst = plan.egress;
	from_up.ifindex = sim_iface("r.up")->ifindex;
	from_down.src = plan.egress;
	from_down.dst = sim_addr("r.down");
	from_down.ifindex = sim_iface("r.down")->ifindex;
	paths = compose(&plan, RSVP_MSG_PATH);
	resvs = compose(&plan, RSVP_MSG_RESV);
	memset(sent, 0, sizeof(sent));

	start = cpu_seconds();
	for (i = 0; i < LSPS; i += BATCH) {
		feed(sim_node("r")->r, &from_up, paths + i);
		feed(sim_node("r")->r, &from_down, resvs + i);
	}
	rate = LSPS / (cpu_seconds() - start);

	EXPECT_EQ(sent[RSVP_MSG_PATH], LSPS);
	EXPECT_EQ(sent[RSVP_MSG_RESV], LSPS);
	free(paths);
	free(resvs);
	return rate;
}

static int ascending(const void *a, const void *b)
{
	const double *x = a, *y = b;

	return (*x > *y) - (*x < *y);
}

SIM_CASE(engine_rate)
{
	double rates[RUNS];
	int i;

	for (i = 0; i < RUNS; i++)
		rates[i] = run_once();
	qsort(rates, RUNS, sizeof(*rates), ascending);
	printf("# %-58s %.0f = %.2f x %d (target >= 1: %s)\n",
	       "the engine alone: transit LSPs a second", rates[RUNS / 2], rates[RUNS / 2] / TARGET,
	       TARGET, rates[RUNS / 2] >= TARGET ? "met" : "MISSED");
	fflush(stdout);
}
