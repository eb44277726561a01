/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Hello (RFC 3209 5). A neighbour has a session between the two interfaces. It
 * may also be in one between the two router ids (RFC 4558), which it shares
 * with the same router's addresses on other links.
 */
#ifndef _RSVP_TRANSPORT_HELLO_H
#define _RSVP_TRANSPORT_HELLO_H

#include <linux/list.h>

#include "proto/api.h"
#include "proto/timer.h"
#include "wire/wire.h"

struct rsvp_in;

struct rsvp_adjacency {
	struct list_head members;
	struct list_head node;		/* node-id sessions: in the router's list */
	struct rsvp_addr node_id;	/* zero between interfaces */
	enum rsvp_hello_state state;
	bool confirmed;			/* the peer has reflected our instance */
	u32 src_instance, dst_instance;
	u32 old_dst_instance;
	u32 capabilities;
	u32 missed;			/* intervals since it was last heard */
	u64 heard;
	u64 quiet_until;		/* its own request has served as ours */
	u64 next_request;
	struct rsvp_timer timer;

	/* RFC 3473 9 */
	struct rsvp_restart_cap cap;	/* the peer's; zeroes unless @has_cap */
	bool has_cap;
	bool was_reset;			/* we have dropped the peer's states */
	bool succeeded;			/* @old_dst_instance restarted gracefully */
	bool waiting;
	u64 wait_until;
};

struct rsvp_member {
	struct list_head node;
	struct rsvp_adjacency *adjacency;
	struct rsvp_nbr *nbr;
	bool owes_ack;
};

struct rsvp_hellos {
	struct rsvp_adjacency own;
	struct rsvp_member by_interface, by_node;
	struct rsvp_nbr *twin;		/* of a remote one: @by_node is in its session */
	bool lost;			/* and not yet found again */
	u32 flaps;
};

void rsvp_hello_init(struct rsvp_router *r, struct rsvp_nbr *nbr);
void rsvp_hello_exit(struct rsvp_router *r, struct rsvp_nbr *nbr);
/* Something that the sessions depend on has changed: speak now. */
void rsvp_hello_kick(struct rsvp_router *r, struct rsvp_nbr *nbr);
/* We have dropped the neighbour's states, and a new instance tells it so. */
void rsvp_hello_reset(struct rsvp_router *r, struct rsvp_nbr *nbr);
/* The session that speaks for the neighbour. */
const struct rsvp_adjacency *rsvp_hello_session(const struct rsvp_nbr *nbr);

/* These put it in a shared session, and take it out. Joining takes over @twin's reference. */
int rsvp_hello_join_node(struct rsvp_router *r, struct rsvp_nbr *nbr,
			 const struct rsvp_addr *node_id);
void rsvp_hello_join_twin(struct rsvp_router *r, struct rsvp_nbr *nbr, struct rsvp_nbr *twin);
void rsvp_hello_leave(struct rsvp_router *r, struct rsvp_nbr *nbr);

/* hello_restart.c */
/* RESTART_CAP and CAPABILITY, with @more among its flags. @adj may be NULL. */
void rsvp_hello_put_caps(const struct rsvp_router *r, struct rsvp_writer *w,
			 const struct rsvp_adjacency *adj, u32 more);
bool rsvp_hello_would_wait(const struct rsvp_router *r, const struct rsvp_adjacency *adj);
void rsvp_hello_wait(struct rsvp_router *r, struct rsvp_adjacency *adj);
/* Returns true if the Hello is from a peer that has restarted, and is now helped. */
bool rsvp_hello_take_restart(struct rsvp_router *r, struct rsvp_adjacency *adj,
			     const struct rsvp_hello *hello, const struct rsvp_restart_cap *cap);

/* Finds the address on @link of the router that sends Hellos from @src. */
bool rsvp_hello_sender(struct rsvp_router *r, struct rsvp_link *link,
		       const struct rsvp_addr *src, struct rsvp_addr *sender);
int rsvp_hello_receive(struct rsvp_router *r, const struct rsvp_in *in);

#endif
