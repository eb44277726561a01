/* SPDX-License-Identifier: GPL-2.0 */
/* What the simulator's files share, and cases seldom need. */
#ifndef SIM_INTERNAL_H
#define SIM_INTERNAL_H

#include <linux/slab.h>
#include <stdarg.h>

#include "proto/group.h"
#include "sim.h"

struct rsvp_host_hmac {
	const struct evp_md_st *hash;
	u32 len;
	u8 secret[];
};

/* Zeroed, and outside the engine's audit. free() releases it. */
void *sim_alloc(size_t size);

void sim_event_init(struct sim_event *event, void (*fire)(struct sim_event *event));
/* Schedules the event, unless it is scheduled for @when or earlier. */
void sim_event_by(struct sim_event *event, u64 when);
void sim_event_cancel(struct sim_event *event);

struct rsvp_link_status sim_link_status(const struct sim_iface *iface);

void sim_topology_free(void);
/* The interface of @net that has the address, or NULL. */
struct sim_iface *sim_net_owner(const struct sim_net *net, const struct rsvp_addr *addr);
struct sim_iface *sim_iface_at(const struct sim_node *node, u32 ifindex);
/* What an address of the numbering plan belongs to, or NULL. */
struct sim_node *sim_planned_node(const struct rsvp_addr *addr);
struct sim_net *sim_planned_net(const struct rsvp_addr *addr);
/* The first address of a family and scope, or NULL. */
const struct rsvp_addr *sim_addrs_first(const struct sim_addrs *addrs, bool v4, bool link_local);
bool sim_addrs_within(const struct sim_addrs *addrs, const struct rsvp_addr *prefix, u8 len);

void sim_routes_init(void);
void sim_routes_free(struct sim_node *node);
void sim_reroute(void);
void sim_mroutes_free(struct sim_node *node);

struct sim_message *sim_message_new(const struct rsvp_packet *packet);
void sim_messages_free(struct list_head *list);
/* Puts the message on @m->iface's net, for the holder of @m->packet.via. */
void sim_transmit(struct sim_message *m);
void sim_serve(struct sim_event *wake);
void sim_input_flush(struct sim_node *node);
void sim_record(struct sim_node *node, const struct sim_message *m);

/* A neighbour or, without an interface, a group. */
struct rsvp_host_nexthop {
	struct list_head list;
	struct sim_node *node;
	u32 engine_refs, entry_refs;

	struct sim_iface *iface;
	struct rsvp_addr addr;
	u32 failures;
	bool dead;

	struct rsvp_group config;
	u32 seen[RSVP_GROUP_LEGS];	/* each watch's failures, when last forgiven */
	u32 selected;
	bool armed;
};

/* The references of entries, tunnels and groups. Both accept NULL. */
void sim_nexthop_hold(struct rsvp_host_nexthop *nexthop);
void sim_nexthop_drop(struct rsvp_host_nexthop *nexthop);
void sim_group_release(struct rsvp_host_nexthop *group);
u32 sim_group_choice(const struct rsvp_host_nexthop *group);
bool sim_label_is_null(u32 label);
void sim_output_check(const struct rsvp_output *output);

struct rsvp_host_tunnel *sim_tunnel_new(struct sim_node *node);
void sim_tunnel_free(struct rsvp_host_tunnel *tunnel);
void sim_nexthops_kill(struct sim_iface *iface);
/* The engine is gone: fails unless it has released all its forwarding state. */
void sim_forwarding_free(struct sim_node *node);
void sim_check_guards(void);

void sim_questions_cancel(struct sim_node *node);
void sim_questions_free(struct sim_node *node);
u32 sim_parse_hops(struct rsvp_hop_config *hops, const char *text);

/* Writes the objects to @buf, and adds the header's flags to *@flags. */
u32 sim_assemble(u8 *buf, u32 size, u8 *flags, const char *format, va_list args);

/* With @sample, a long case adds only those messages that are of a new shape. */
void sim_capture_open(const char *path, bool sample);
void sim_capture(const struct rsvp_packet *packet);

/* A hash of a message's type, and of its objects' kinds and rough sizes. */
u32 sim_shape(const void *data, u32 len);

/* The folders that get seeds for the fuzzers, or NULL. */
struct sim_seeds {
	const char *scripts, *messages;
};

extern struct sim_seeds sim_seeds;

void sim_seed_message(const struct sim_message *m);
void sim_seed_script(const struct sim_message *injected);
void sim_seed_restart(void);
void sim_seeds_flush(void);

/* The IP header that the packet gets, with its options. */
static inline u32 sim_header_len(const struct rsvp_packet *packet)
{
	if (rsvp_addr_is_v4(&packet->dst))
		return packet->router_alert ? 24 : 20;
	return packet->router_alert ? 48 : 40;
}

/* Splits a copy of @text at any of @separators. */
#define sim_for_each_word(word, text, separators)				\
	for (char *word##_rest = strdupa(text), *(word);				\
	     (word = strtok_r(word##_rest, separators, &word##_rest));)

#endif
