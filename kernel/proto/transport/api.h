/* SPDX-License-Identifier: GPL-2.0 */
/* The transport as the engine's home sees it: input, neighbours and keys. */
#ifndef _RSVP_TRANSPORT_API_H
#define _RSVP_TRANSPORT_API_H

#include <linux/bits.h>

#include "proto/config.h"
#include "proto/host.h"

struct rsvp_key;
struct rsvp_router;

/* Takes any bytes. The packet need only last for the call. */
void rsvp_receive(struct rsvp_router *r, const struct rsvp_packet *packet);

/*
 * Sorts a raw message for the home's queues. It needs no router and may be
 * called in any context. Stores the neighbour that the message claims to come
 * from, and returns whether it should overtake that neighbour's other packets.
 */
bool rsvp_classify(const struct rsvp_packet *packet, struct rsvp_addr *from);

/* Times are the host's monotonic clock, and zero if they do not apply. */
struct rsvp_nbr_info {
	struct rsvp_addr addr;
	struct rsvp_addr local;
	struct rsvp_addr node_id;	/* from its node-id Hello, or zero */
	u32 ifindex;
	bool on_link;
	bool refresh_reduction;		/* it sets the capable bit */
	bool reliable;			/* it acknowledges our messages */
	bool ri_rsvp;			/* RFC 8370 3 */
	bool flow_control;		/* RFC 8370 4 */
	bool authenticated;		/* a key covers it */
	bool has_epoch;
	u32 epoch;
	enum rsvp_hello_state hello;
	u32 hello_interval;
	u32 src_instance, dst_instance;	/* ours and its */
	u64 since;			/* first seen, or Hello's last change */
	u64 last_heard;
	u32 flaps;
	u32 refresh;			/* the period that we advertise */
	u32 rx_states;			/* that it keeps alive here */
	u32 tx_states;			/* that we keep alive there */
	u32 waiting;			/* messages yet to be sent */
	u32 in_flight;			/* sent and not yet acknowledged */
	u64 rx_messages, tx_messages;
	u64 retransmissions;
	u64 auth_failures;
	bool has_restart_cap;		/* RFC 3473 9.1, with these two times */
	u32 restart_time, recovery_time;
	bool recovery_path;		/* RFC 5063 4.2: it can send them */
	struct rsvp_restart_info restart;
};

/* The first neighbour at or after *@cursor, which is stored back. */
struct rsvp_nbr *rsvp_nbr_next(struct rsvp_router *r, unsigned long *cursor);
void rsvp_nbr_info(const struct rsvp_nbr *nbr, struct rsvp_nbr_info *info);

#define RSVP_KEYS_MAX		8192
#define RSVP_LINK_KEYS_MAX	256
#define RSVP_KEY_ID_LIMIT	BIT_ULL(48)
#define RSVP_SECRET_LIMIT	256
#define RSVP_REPLAY_WINDOW_MAX	1024

/* What tells one key from another. */
struct rsvp_key_name {
	u64 id;
	u32 ifindex;
	struct rsvp_addr nbr;		/* zero: every neighbour on the link */
};

/* Milliseconds since 1970. An end of zero is none. */
struct rsvp_key_lifetime {
	u64 start, end;
};

struct rsvp_key_config {
	struct rsvp_key_name name;
	enum rsvp_key_algo algo;
	struct rsvp_key_lifetime send, accept;
	u32 window;			/* messages that may overtake one */
	bool handshake;			/* challenge a sender that is new to us */
	enum rsvp_owner owner;
};

struct rsvp_key_info {
	const struct rsvp_key_config *config;
	const struct rsvp_host_hmac *hmac;
	bool sending, accepting;	/* now */
	bool expired;			/* in use all the same: RFC 2747 5.3 */
	u64 signed_messages, verified_messages;
};

void rsvp_key_config_init(struct rsvp_key_config *config);
struct rsvp_key *rsvp_key_find(struct rsvp_router *r,
			       const struct rsvp_key_name *name);
/* The first key at or after *@cursor, which is stored back. */
struct rsvp_key *rsvp_key_next(struct rsvp_router *r, unsigned long *cursor);
/* The engine keeps no copy of @secret. A link's keys go with it. */
int rsvp_key_add(struct rsvp_router *r, const struct rsvp_key_config *config,
		 const u8 *secret, u32 secret_len, struct rsvp_why *why);
/* The name stays. A NULL @secret keeps the old one, and its algorithm. */
int rsvp_key_set(struct rsvp_router *r, struct rsvp_key *key,
		 const struct rsvp_key_config *config, const u8 *secret,
		 u32 secret_len, struct rsvp_why *why);
void rsvp_key_del(struct rsvp_router *r, struct rsvp_key *key);
void rsvp_key_info(const struct rsvp_router *r, const struct rsvp_key *key,
		   struct rsvp_key_info *info);

#endif
