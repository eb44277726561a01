/* SPDX-License-Identifier: GPL-2.0 */
/* Aggregation regions, for cases and benchmarks. */
#ifndef SIM_REGION_H
#define SIM_REGION_H

#include "flow.h"
#include "internal.h"

#define AF11	10
#define EF	46

/* Every link between two of @nodes, as in "a i d", becomes interior. */
static inline void sim_region(const char *nodes, u8 level)
{
	bool inside[SIM_NODES_MAX] = {};

	sim_for_each_word(name, nodes, " ")
		inside[sim_node(name)->number] = true;
	sim_for_each_node(node) {
		sim_for_each_iface(iface, node) {
			bool all = node->r;

			sim_for_each_iface(peer, iface->net)
				all &= inside[peer->node->number];
			if (!all)
				continue;
			iface->config.region = RSVP_REGION_INTERIOR;
			iface->config.region_level = level;
			sim_link_apply(iface);
		}
	}
	sim_run(1);
}

static inline void sim_map(const char *node, u8 controlled_load, u8 guaranteed)
{
	sim_node(node)->config.dscp_controlled_load = controlled_load;
	SIM_ROUTER_SET(node, dscp_guaranteed, guaranteed);
}

static inline struct rsvp_aggregate *sim_aggregate_find(const char *node, const char *from,
							const char *to, u8 dscp)
{
	struct rsvp_aggregate_key key = { sim_addr(from), sim_flow_addr(to), dscp };

	return rsvp_aggregate_find(sim_node(node)->r, &key);
}

/* All zeroes if the node has no such aggregate. */
static inline struct rsvp_aggregate_info sim_aggregate(const char *node, const char *from,
						       const char *to, u8 dscp)
{
	struct rsvp_aggregate *aggregate = sim_aggregate_find(node, from, to, dscp);
	struct rsvp_aggregate_info info = {};

	if (aggregate)
		rsvp_aggregate_info(aggregate, &info);
	return info;
}

/* Flow number @n, which has a port of its own. Its sender offers 100 Mbit/s. */
static inline struct rsvp_local_sender *sim_nth_source(const char *from, const char *to, u32 n)
{
	struct rsvp_local_sender_config config = sim_source_config(from, to, MBIT(100));

	config.session.port += n;
	return sim_source_add(from, config);
}

static inline struct rsvp_reservation *sim_nth_receiver(const char *to, u32 n, u64 rate)
{
	struct rsvp_reservation_config config = sim_receiver_config(to, RSVP_STYLE_FF, "", rate);

	config.session.port += n;
	return sim_receiver_add(to, config);
}

#endif
