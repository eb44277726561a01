/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A network of routers that run the module's own engine on a virtual clock.
 * Documentation/simulator.rst shows how a case is written.
 *
 * Things are named in text: "b" is a node and its router id, "b.a" is b's
 * interface towards a and its address there. Everything has an address in both
 * families, and a name stands for the one that sim.v6 selects.
 */
#ifndef SIM_H
#define SIM_H

#include <errno.h>
#include <linux/rbtree.h>

#include "check.h"
#include "proto/api.h"
#include "shim.h"
#include "wire/wire.h"

#define SECONDS(n)	((n) * 1000ULL)
#define MINUTES(n)	SECONDS((n) * 60ULL)
#define MBIT(n)		((n) * 1000000ULL)

#define SIM_NODES_MAX	256
#define SIM_NETS_MAX	1024
#define SIM_PORTS_MAX	32	/* interfaces of a node, or on a net */
#define SIM_ADDRS_MAX	16
#define SIM_NAME_SIZE	16

struct sim_event {
	struct rb_node node;
	u64 when;
	void (*fire)(struct sim_event *event);
};

struct sim_prefix {
	struct rsvp_addr addr;
	u8 len;
};

struct sim_addrs {
	u32 count;
	struct sim_prefix list[SIM_ADDRS_MAX];
};

/* A link or a LAN. A case may change the first group at any time. */
struct sim_net {
	u32 delay;
	u32 jitter;		/* up to so much more delay, which reorders */
	u32 loss;		/* per cent, of each fragment */
	u32 duplication;	/* per cent */

	u32 number;
	u32 mtu;
	u32 downs;
	bool up;
	bool routed;		/* up, as far as the routing protocol knows */
	u32 n_ifaces;
	struct sim_iface *ifaces[SIM_PORTS_MAX];
};

struct sim_iface {
	struct sim_node *node;
	struct sim_net *net;
	u32 ifindex;
	struct sim_addrs addrs;
	struct rsvp_link_config config;
	u64 speed;
	bool point_to_point;
	bool enabled;
	bool watched;		/* the engine wants its carrier polled */
	u8 level;		/* of its region, as the engine has told it */
	u32 queued;		/* packets that wait for the engine */
	struct list_head nexthops;
};

enum sim_kind {
	SIM_ROUTER,
	SIM_PLAIN,		/* forwards IP and knows no RSVP */
	SIM_PUPPET,		/* sends what the case says, keeps what it gets */
};

struct rsvp_host {
	struct sim_node *node;
};

struct sim_question;

struct sim_node {
	char name[SIM_NAME_SIZE];
	u32 number;
	enum sim_kind kind;
	bool alive;
	bool routed;		/* alive, as far as the routing protocol knows */
	struct sim_addrs loopback;
	u32 n_ifaces;
	struct sim_iface *ifaces[SIM_PORTS_MAX];

	struct rsvp_host host;
	struct rsvp_router *r;	/* NULL unless it is a live router */
	struct rsvp_router_config config;
	struct sim_event wake;
	bool away;		/* it neither runs nor hears; see sim_leave() */
	bool frozen;		/* its forwarding ignores the engine */

	/* Packets that it takes a millisecond, or zero for any number. */
	u32 speed;
	u32 taken;
	u64 taken_at;
	struct list_head input[2];	/* urgent, and the rest */
	u64 input_drops;		/* beyond max.input_queue an interface */

	bool listening;		/* keeps what arrives, as a puppet does */
	struct list_head inbox;

	bool no_auto_routes;
	struct list_head routes;
	struct list_head mroutes, meters;
	u64 guarded;		/* the DSCPs that packets cannot bring into the region */
	u8 *distance;		/* from each node to this one */

	struct rsvp_output **labels;
	u32 n_labels, n_groups;
	struct list_head tunnels;

	void (*agent)(struct sim_question *question);
	struct list_head questions;
	u32 n_questions;

	/* Events so far, by enum rsvp_change. */
	u64 link_events[3], nbr_events[3], sender_events[3], lsp_events[3];
	u64 drop_events;
};

struct sim_message {
	struct sim_event arrival;	/* @arrival.when is its time */
	struct list_head list;
	struct sim_node *sender;
	struct sim_iface *iface;	/* by which it leaves, then arrives */
	struct rsvp_packet packet;
	struct rsvp_msg msg;		/* parsed in a tap and in an inbox */
	u8 data[] __aligned(8);
};

struct sim {
	/* For a case to set */
	bool v6;
	bool link_local_gateways;	/* as OSPFv3 and IS-IS give them */
	u32 routing_delay;		/* from a failure to the new routes */
	struct rsvp_link_config link_config;	/* of links yet to be made */
	/* Sees each packet that a router sends. False drops it. */
	bool (*tap)(struct sim_message *m);
	/* Loads each record of a restart into the new router, in place of sim_leave(). */
	void (*record_tap)(struct rsvp_router *r, const void *data, u32 len);
	bool unchecked;			/* for benchmarks: no parsing, no capture */
	bool uncaptured;		/* routers will echo a puppet's bad bytes */

	u64 now;
	u64 seed;
	u64 random;
	u64 fragmented;			/* packets that routers sent beyond an MTU */
	bool verbose;
	u32 n_nodes, n_nets;
	struct sim_node *nodes[SIM_NODES_MAX];
	struct sim_net *nets[SIM_NETS_MAX];
	struct rb_root_cached events;
	struct list_head spent;		/* messages that last until the end */
	struct list_head guarded;	/* tunnels that must never stop */
};

extern struct sim sim;

#define sim_for_each_node(node) \
	for (struct sim_node *(node), **node##_at = sim.nodes; (node = *node##_at); node##_at++)
/* @owner is a node or a net. */
#define sim_for_each_iface(iface, owner) \
	for (struct sim_iface *(iface), *const *iface##_at = (owner)->ifaces; \
	     (iface = *iface##_at); iface##_at++)

/* clock.c. The frame starts and finishes each case. */

void sim_start(u64 seed, bool v6);
/* Destroys everything, and fails if the engine has left anything behind. */
void sim_finish(void);
/* Finishes and starts anew, with the same seed and family. */
void sim_reset(void);
u32 sim_random(u32 below);
bool sim_chance(u32 per_cent);
void sim_run(u64 duration);
/* Runs the events of the next instant that has any, unless past @deadline. */
bool sim_step(u64 deadline);
void sim_wake_all(void);

/* Runs until @cond holds, and fails if that takes longer than @within. */
#define SIM_UNTIL(cond, within) do {					\
	u64 deadline_ = sim.now + (within);				\
									\
	sim_wake_all();							\
	while (!(cond))							\
		if (!sim_step(deadline_))				\
			FAIL("not within %s: %s", #within, #cond);	\
} while (0)

/* topology.c */

/*
 * Chains of nodes, as in "a-b-c a-d-c". At its first mention, "*p" makes p a
 * puppet and "~p" a plain IP router. Routers have RSVP on every interface.
 */
void sim_topology(const char *chains);
struct sim_net *sim_lan(const char *nodes);
struct sim_node *sim_node(const char *name);
struct sim_iface *sim_iface(const char *name);
struct sim_net *sim_net(const char *iface);
/* Also takes a literal address. A prefix may end in "/LENGTH". */
struct rsvp_addr sim_addr(const char *name);
struct sim_prefix sim_prefix(const char *name);
/* Good for the next few calls. */
const char *sim_addr_text(const struct rsvp_addr *addr);
/* @where is an interface, or a node for its loopback. No routes lead there. */
void sim_addr_add(const char *where, const char *prefix);
void sim_addr_del(const char *where, const char *addr);

/* router.c */

/* NULL unless RSVP runs on the interface. */
struct rsvp_link *sim_link(const struct sim_iface *iface);
void sim_carrier(struct sim_net *net, bool up);
/* Only packets find that the net is down, until sim_carrier() says so too. */
void sim_carrier_unnoticed(struct sim_net *net);
void sim_mtu(struct sim_net *net, u32 mtu);
void sim_enable(struct sim_iface *iface);
void sim_disable(struct sim_iface *iface);
/* Falls silent, with its carriers up. It boots with its settings, but no LSP. */
void sim_crash(struct sim_node *node);
/* Likewise, but it tells its neighbours first, as on unloading. */
void sim_stop(struct sim_node *node);
void sim_boot(struct sim_node *node);
void sim_router_apply(struct sim_node *node);
void sim_link_apply(struct sim_iface *iface);

#define SIM_ROUTER_SET(name, field, value) \
	(sim_node(name)->config.field = (value), sim_router_apply(sim_node(name)))
#define SIM_LINK_SET(name, field, value) \
	(sim_iface(name)->config.field = (value), sim_link_apply(sim_iface(name)))
#define SIM_STAT(name, stat) (rsvp_router_stats(sim_node(name)->r)[RSVP_STAT_##stat])

struct rsvp_router_info sim_router_info(const char *node);
struct rsvp_link_info sim_link_info(const char *iface);
/* What @iface's router knows of the neighbour @addr there. */
struct rsvp_nbr_info sim_nbr_info(const char *iface, const char *addr);
/* The @nth sender that a dump gives, from 0. */
struct rsvp_sender_info sim_sender(const char *node, u32 nth);
u32 sim_senders(const char *node);
/* No router has a sender, a label or a reservation. */
bool sim_is_empty(void);

/* restart.c */

/* Turns graceful restart on, for nodes as in "a b". */
void sim_graceful(const char *nodes);
/* As on unloading rsvp.ko with that. Its next engine is there, with the same settings. */
void sim_leave(struct sim_node *node);
void sim_return(struct sim_node *node);
void sim_restart(struct sim_node *node);

/* A feature with a kind of setting of its own registers one, from a constructor. */
struct sim_copier {
	void (*copy)(struct rsvp_router *from, struct rsvp_router *to);
	struct sim_copier *next;
};

void sim_copier_register(struct sim_copier *copier);

/* route.c. Shortest paths by hop count are there from the start. */

/* A static route, which wins at equal length. A NULL @via is unreachable. */
void sim_route(const char *node, const char *prefix, const char *via);
void sim_routes_flush(const char *node);

/* lsp.c */

/* @hops is like "b.a c.b loose d", or NULL. Good until the next call. */
struct rsvp_lsp_config *sim_lsp_config(const char *name, const char *to, const char *hops);
/* A copy of an LSP's configuration, likewise. */
struct rsvp_lsp_config *sim_lsp_edit(const char *node, const char *name);
void sim_lsp_hops(struct rsvp_lsp_config *config, const char *hops);
int sim_lsp_try_add(const char *node, const struct rsvp_lsp_config *config);
int sim_lsp_try_set(const char *node, const struct rsvp_lsp_config *config);
void sim_lsp_add(const char *node, const struct rsvp_lsp_config *config);
void sim_lsp_set(const char *node, const struct rsvp_lsp_config *config);
void sim_lsp_del(const char *node, const char *name);
void sim_lsp(const char *node, const char *name, const char *to, const char *hops);
/* Adds @count LSPs, named t0 and up. */
void sim_lsps(const char *node, u32 count, const char *to, const char *hops);
void sim_lsps_del(const char *node);
u32 sim_lsps_up(const char *node);
struct rsvp_lsp *sim_lsp_find(const char *node, const char *name);
struct rsvp_lsp_info sim_lsp_info(const char *node, const char *name);
bool sim_lsp_is_up(const char *node, const char *name);
/* Runs until the LSP is up and its packets take @path, as in "a b c". */
void sim_await_path(const char *node, const char *name, const char *path, u64 within);
/* Runs until the LSP's last error is this one. Returns the record. */
struct rsvp_lsp_record sim_await_error(const char *node, const char *name, u8 code, u16 value);

/* forward.c, trace.c */

struct rsvp_host_tunnel {
	struct list_head list, guard;
	struct sim_node *node;
	struct rsvp_output output;	/* without a next hop while it is down */
	u32 mtu;
	u64 police_rate;
	u32 downs;
};

/* Of a packet that is copied on its way, this tells of the copy that is delivered. */
struct sim_trace {
	u32 copies;			/* delivered; the path ends in "(doubled)" if many */
	struct sim_node *egress;	/* NULL if the packet is lost */
	char path[1024];		/* "a b c", or "a b (no such label)" */
	u32 n_hops;
	struct sim_iface *out[255];	/* where it left each node */
	u32 label[255];			/* and under which label */
	u8 depth[255];			/* the top one of so many */
	u32 bottom[255];		/* and the last of them */
};

/* Follows a packet into an LSP. The result is good until the next call. */
const struct sim_trace *sim_trace(const char *node, const char *name);
const struct sim_trace *sim_trace_tunnel(const struct rsvp_host_tunnel *tunnel);
const struct sim_trace *sim_trace_output(struct sim_node *node, const struct rsvp_output *output);
/* The entry for an incoming label, or NULL. */
const struct rsvp_output *sim_label(const struct sim_node *node, u32 label);
/* From now on, fails if at any moment the LSP would lose a packet. */
void sim_guard(const char *node, const char *name);

/* agent.c */

struct sim_question {
	struct sim_event event;
	struct list_head list;
	struct sim_node *node;
	struct rsvp_question asked;	/* without its pointers */
	u32 policy;			/* the first word of its POLICY_DATA */
	u8 dscp;			/* for the case to set: it goes with the answer */
	char lsp[RSVP_LSP_NAME_MAX + 1];
};

/*
 * @kinds has a bit for each kind of upcall. @agent is called a millisecond
 * after each question, and may answer then, later or never; NULL never does.
 */
void sim_agent(const char *node, u32 kinds, void (*agent)(struct sim_question *question));
struct sim_question *sim_last_question(const char *node);
/* @hops may be NULL. Returns what the engine says to the answer. */
int sim_answer(struct sim_question *question, enum rsvp_verdict verdict, const char *hops);

/* puppet.c. Messages are written as notation.c says, and last to the end. */

/* Long enough for a router to answer. */
#define SIM_MOMENT 50

/*
 * A message from @iface to the node that the name gives. A Path, PathTear or
 * ResvConf has Router Alert and the IP destination that RFC 2205 gives it.
 */
struct sim_message *sim_compose(const char *iface, u8 type, const char *objects, ...)
	__printf(3, 4);
/* The same for ready bytes, with neither Router Alert nor any mending. */
struct sim_message *sim_raw(const char *iface, const void *data, u32 len);
void sim_checksum(struct sim_message *m);
/* Adds Router Alert, and takes the IP destination from the objects. */
void sim_alert(struct sim_message *m);
/* Sends a copy. */
void sim_inject(const struct sim_message *m);
/* Composes, injects, and runs for a moment. */
#define sim_send(...) (sim_inject(sim_compose(__VA_ARGS__)), sim_run(SIM_MOMENT))

/* The oldest message of @type in the inbox, or NULL. Bundles arrive unpacked. */
struct sim_message *sim_take(const char *node, u8 type);
/* Likewise, but runs until there is one. */
struct sim_message *sim_await(const char *node, u8 type, u64 within);
/* Takes all of @type, of which there must be one, and gives the newest. */
struct sim_message *sim_take_last(const char *node, u8 type);
/* Takes all messages of @type, or of any type if it is zero, and counts them. */
u32 sim_drain(const char *node, u8 type);
/* Whether the message holds these objects, byte for byte and in this order. */
bool sim_has(const struct sim_message *m, const char *objects, ...) __printf(2, 3);
void sim_expect(const struct sim_message *m, const char *objects, ...) __printf(2, 3);
/* The class numbers of its objects, as in "1 3 5". Good until the next call. */
const char *sim_classes(const struct sim_message *m);
void sim_dump(const struct sim_message *m);

#endif
