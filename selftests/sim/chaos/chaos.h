/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Random events in a random network, with checks once it has calmed down.
 * A feature joins by a file in this folder that defines actions and hooks.
 */
#ifndef SIM_CHAOS_H
#define SIM_CHAOS_H

#include "internal.h"

enum chaos_phase {
	CHAOS_START,	/* the network stands, with nothing signalled */
	CHAOS_ACT,	/* in a storm, one at a time by weight */
	CHAOS_ALWAYS,	/* a check that must pass even in a storm */
	CHAOS_CALM,	/* a storm ends: stop what disturbs */
	CHAOS_SETTLED,	/* a check that must come to pass after that */
	CHAOS_CLEAR,	/* at the end: delete what was added */
	CHAOS_PHASES
};

struct chaos_hook {
	const char *name;
	void (*run)(void);
	u32 weight;
	struct chaos_hook *next;
};

void chaos_register(enum chaos_phase phase, struct chaos_hook *hook);

#define CHAOS_DEFINE(phase, id, weight)					\
	static void id(void);						\
	static void __attribute__((constructor)) register_##id(void)	\
	{								\
		static struct chaos_hook hook = { #id, id, weight };	\
									\
		chaos_register(phase, &hook);				\
	}								\
	static void id(void)

#define CHAOS_HOOK(phase, id)		CHAOS_DEFINE(CHAOS_##phase, id, 0)
#define CHAOS_ACTION(id, weight)	CHAOS_DEFINE(CHAOS_ACT, id, weight)

/* How a check says that it does not pass. */
void chaos_problem(const char *format, ...) __printf(1, 2);

/* While the routers run, one allocation in so many fails; zero for none. */
extern u32 chaos_fail_one_in;

static inline void chaos_run(u64 duration)
{
	shim_heap.fail_one_in = chaos_fail_one_in;
	sim_run(duration);
	shim_heap.fail_one_in = 0;
}

static inline void chaos_mend_nets(void)
{
	for (u32 i = 0; i < sim.n_nets; i++) {
		sim.nets[i]->loss = 0;
		sim.nets[i]->jitter = 0;
		sim_carrier(sim.nets[i], true);
	}
}

#define CHAOS_PICK(...) ({						\
	static const u64 choices_[] = { __VA_ARGS__ };			\
									\
	choices_[sim_random(ARRAY_SIZE(choices_))];			\
})

static inline struct sim_node *chaos_node(void)
{
	return sim.nodes[sim_random(sim.n_nodes)];
}

static inline struct sim_net *chaos_net(void)
{
	return sim.nets[sim_random(sim.n_nets)];
}

static inline struct sim_iface *chaos_iface(void)
{
	struct sim_net *net = chaos_net();

	return net->ifaces[sim_random(net->n_ifaces)];
}

static inline bool chaos_has_link(const struct sim_iface *iface)
{
	return iface->node->r && iface->enabled;
}

static inline struct rsvp_link_info chaos_link_info(const struct sim_iface *iface)
{
	struct rsvp_link_info info;

	rsvp_link_info(rsvp_link_find(iface->node->r, iface->ifindex), &info);
	return info;
}

/* A snapshot of a live router's senders, good until the next call. */
u32 chaos_senders(const struct sim_node *node, struct rsvp_sender_info **senders);

#endif
