/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Reservations for IP flows (RFC 2205), as the engine's home sees them. The
 * rules of proto/api.h apply. Keys have the C-Type of their address's family.
 *
 * Each _next() gives the first object at or after *@cursor, and stores that back.
 */
#ifndef _RSVP_FLOW_API_H
#define _RSVP_FLOW_API_H

#include "proto/flow/host.h"
#include "proto/info.h"

#define RSVP_FLOW_SENDERS_MAX	256	/* of a session */
#define RSVP_FLOW_NAMED_MAX	512	/* FILTER_SPECs of a message, or addresses of its SCOPE */
#define RSVP_FLOW_REQUESTS_MAX	1024	/* that a session holds, from all next hops */
#define RSVP_FLOW_POLICY_MAX	1024	/* bytes of POLICY_DATA that start here */
#define RSVP_PROXIES_MAX	256

struct rsvp_proxy;
struct rsvp_router;

/*
 * In the traffic of a local sender or reservation, zero selects a default: a
 * bucket of 100 ms and at least 16 KB, no peak rate, packets from 64 bytes up
 * to the path's MTU, and the token rate as the guaranteed one. The engine
 * copies what the pointers lead to; they may lead into the present settings.
 */
struct rsvp_flow_owner {
	enum rsvp_owner owner;
	u32 portid;			/* of the socket that it ends with, or zero */
};

struct rsvp_local_sender_config {
	struct rsvp_session_key session;
	struct rsvp_sender_key sender;
	struct rsvp_tspec tspec;
	struct rsvp_flow_owner by;
	u32 ifindex;			/* for a group; zero: as it is routed */
	u8 ttl;				/* zero: 64 */
	u32 policy_len;			/* the body of a POLICY_DATA, or zero */
	const u8 *policy;
};

struct rsvp_reservation_config {
	struct rsvp_session_key session;
	enum rsvp_style style;
	struct rsvp_tspec flowspec;
	struct rsvp_flow_owner by;
	bool confirm;
	u32 n_senders;			/* zero: each that announces itself */
	const struct rsvp_sender_key *senders;
	u32 policy_len;
	const u8 *policy;
};

/* Paths to the prefix end here, and each is answered with what it offers. */
struct rsvp_proxy_config {
	struct rsvp_addr prefix;
	u8 prefix_len;
	enum rsvp_service service;
	enum rsvp_owner owner;
	u32 portid;			/* as in struct rsvp_flow_owner */
};

/* The Path state of one sender, whether it is local or not. */
struct rsvp_flow_sender_info {
	struct rsvp_sender_info common;	/* its style is not set; see @style */
	enum rsvp_style style;		/* when up */
	struct rsvp_tspec tspec;
	struct rsvp_tspec flowspec;	/* when up: all that is asked of it, merged */
	struct rsvp_objs objs;		/* of its Path, for the POLICY_DATA */
	bool has_adspec;
	struct rsvp_adspec adspec;	/* of the path up to here */
	bool non_rsvp_hop;		/* right before this router */
	bool blockaded;
	bool proxied;
	bool local_only;		/* multicast routing expects it on another link */
	u32 n_branches;
};

/* One link that a sender's traffic leaves by. */
struct rsvp_flow_branch_info {
	u32 ifindex;
	struct rsvp_addr nhop;		/* zero for a group, and for a proxy */
	u32 n_requests;			/* next hops that reserve; if none, the rest is zero */
	u64 reserved;			/* booked; in a shared style, for all its senders */
	struct rsvp_tspec flowspec;	/* as metered */
	struct rsvp_host_flow *meter;	/* or NULL */
};

struct rsvp_local_sender_info {
	const struct rsvp_local_sender_config *config;
	const struct rsvp_flow_sender *sender;
	enum rsvp_state state;		/* up: it has a reservation; down: an error */
	const struct rsvp_error_spec *error;	/* or NULL */
};

struct rsvp_reservation_info {
	const struct rsvp_reservation_config *config;
	/* Signalling until it has a sender, and the confirmation if it wants one. */
	enum rsvp_state state;
	bool confirmed;
	u32 n_senders;			/* whose Path it has answered */
	const struct rsvp_error_spec *error;	/* or NULL */
};

struct rsvp_flow_sender *rsvp_flow_sender_next(struct rsvp_router *r, unsigned long *cursor);
void rsvp_flow_sender_info(const struct rsvp_router *r, const struct rsvp_flow_sender *sender,
			   struct rsvp_flow_sender_info *info);
/* Describes branch number @i, or returns false past the last. */
bool rsvp_flow_branch_info(const struct rsvp_flow_sender *sender, u32 i,
			   struct rsvp_flow_branch_info *info);

struct rsvp_local_sender *rsvp_local_sender_find(struct rsvp_router *r,
						 const struct rsvp_session_key *session,
						 const struct rsvp_sender_key *sender);
struct rsvp_local_sender *rsvp_local_sender_next(struct rsvp_router *r, unsigned long *cursor);
int rsvp_local_sender_add(struct rsvp_router *r, const struct rsvp_local_sender_config *config,
			  struct rsvp_why *why);
/* The session and the sender stay. */
int rsvp_local_sender_set(struct rsvp_router *r, struct rsvp_local_sender *local,
			  const struct rsvp_local_sender_config *config, struct rsvp_why *why);
void rsvp_local_sender_del(struct rsvp_router *r, struct rsvp_local_sender *local);
void rsvp_local_sender_info(const struct rsvp_local_sender *local,
			    struct rsvp_local_sender_info *info);

/*
 * A session can have several reservations, which are merged. Those of one
 * portid name no sender twice. This finds the one that names @sender, or with
 * NULL the oldest.
 */
struct rsvp_reservation *rsvp_reservation_find(struct rsvp_router *r,
					       const struct rsvp_session_key *session, u32 portid,
					       const struct rsvp_sender_key *sender);
struct rsvp_reservation *rsvp_reservation_next(struct rsvp_router *r, unsigned long *cursor);
int rsvp_reservation_add(struct rsvp_router *r, const struct rsvp_reservation_config *config,
			 struct rsvp_why *why);
/* The session stays. */
int rsvp_reservation_set(struct rsvp_router *r, struct rsvp_reservation *reservation,
			 const struct rsvp_reservation_config *config, struct rsvp_why *why);
void rsvp_reservation_del(struct rsvp_router *r, struct rsvp_reservation *reservation);
void rsvp_reservation_info(const struct rsvp_reservation *reservation,
			   struct rsvp_reservation_info *info);

struct rsvp_proxy *rsvp_proxy_find(struct rsvp_router *r, const struct rsvp_addr *prefix,
				   u8 prefix_len);
struct rsvp_proxy *rsvp_proxy_next(struct rsvp_router *r, unsigned long *cursor);
int rsvp_proxy_add(struct rsvp_router *r, const struct rsvp_proxy_config *config,
		   struct rsvp_why *why);
/* The prefix stays. */
int rsvp_proxy_set(struct rsvp_router *r, struct rsvp_proxy *proxy,
		   const struct rsvp_proxy_config *config, struct rsvp_why *why);
void rsvp_proxy_del(struct rsvp_router *r, struct rsvp_proxy *proxy);
const struct rsvp_proxy_config *rsvp_proxy_config(const struct rsvp_proxy *proxy);

#endif
