/* SPDX-License-Identifier: GPL-2.0 */
/*
 * IP flows and multicast routes. A destination is a name of sim_addr()'s, or
 * "group" and a digit. Unless a case edits them, flows are UDP to port 5000,
 * from port 4000 of each sender.
 */
#ifndef SIM_FLOW_H
#define SIM_FLOW_H

#include "sim.h"

#define SIM_DPORT	5000
#define SIM_SPORT	4000
#define KBIT(n)		((n) * 1000ULL)

struct rsvp_addr sim_flow_addr(const char *name);
struct rsvp_session_key sim_flow_session(const char *to);
struct rsvp_sender_key sim_flow_key(const char *from);

/* What the node does with @source's packets: from the neighbour @in to those in @out. */
void sim_mroute(const char *node, const char *source, const char *group, const char *in,
		const char *out);
void sim_mroute_set(struct sim_node *node, const struct rsvp_tree *tree,
		    const struct rsvp_mroute *route);

/* The sender is the node's own id. */
struct rsvp_local_sender_config sim_source_config(const char *node, const char *to, u64 rate);
struct rsvp_local_sender *sim_source_add(const char *node, struct rsvp_local_sender_config config);
#define sim_source(node, to, rate) sim_source_add(node, sim_source_config(node, to, rate))
struct rsvp_local_sender_info sim_source_info(const struct rsvp_local_sender *local);

/* Controlled load, confirmed. @senders is like "a b", or "". Good until the next call. */
struct rsvp_reservation_config sim_receiver_config(const char *to, enum rsvp_style style,
						   const char *senders, u64 rate);
struct rsvp_reservation *sim_receiver_add(const char *node, struct rsvp_reservation_config config);
#define sim_receiver(node, ...) sim_receiver_add(node, sim_receiver_config(__VA_ARGS__))
struct rsvp_reservation_info sim_receiver_info(const struct rsvp_reservation *reservation);

/* The Path state of the first sender with that address, which must be there. */
struct rsvp_flow_sender_info sim_flow_info(const char *node, const char *from);
/* The rate that packets of that flow are metered at as they leave by @iface, or zero. */
u64 sim_metered(const char *iface, const char *to, const char *from);
u64 sim_meter_rate(const struct sim_iface *iface, const struct rsvp_session_key *session,
		   const struct rsvp_sender_key *sender);
/* What the first meter of a session on a link does. */
struct sim_treatment {
	bool metered;
	u8 dscp;
	u64 rate;
	const struct rsvp_host_tunnel *tunnel;
};

struct sim_treatment sim_treatment(const struct sim_node *node, u32 ifindex,
				   const struct rsvp_session_key *session);
/* The sum of the bandwidth that the meters of an interface stand for. */
u64 sim_meters_total(const struct sim_iface *iface);

#endif
