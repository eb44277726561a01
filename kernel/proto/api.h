/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The engine as its home sees it.
 *
 * A router is the protocol state of one network namespace. It has no lock and
 * no thread: its home lets one caller in at a time, in a context that may
 * sleep. Calls change state and queue work, and only rsvp_run() sends, so the
 * home follows every change with one.
 */
#ifndef _RSVP_PROTO_API_H
#define _RSVP_PROTO_API_H

#include "proto/aggregate/api.h"
#include "proto/config.h"
#include "proto/flow/api.h"
#include "proto/host.h"
#include "proto/info.h"
#include "proto/transport/api.h"

struct rsvp_router;
struct rsvp_tail;

/* The slab caches that all routers share. */
int rsvp_engine_init(void);
void rsvp_engine_exit(void);

struct rsvp_router *rsvp_router_create(struct rsvp_host *host);
/* Tears everything down, telling the neighbours, and frees the router. */
void rsvp_router_destroy(struct rsvp_router *r);
const struct rsvp_router_config *rsvp_router_config(const struct rsvp_router *r);
int rsvp_router_set(struct rsvp_router *r,
		    const struct rsvp_router_config *config,
		    struct rsvp_why *why);
void rsvp_router_info(const struct rsvp_router *r, struct rsvp_router_info *info);
/* Indexed by enum rsvp_stat. */
const u64 *rsvp_router_stats(const struct rsvp_router *r);

#define RSVP_NEVER U64_MAX

/*
 * Runs one bounded batch of timers and queued work, urgent work first. Returns
 * the time to call again: not after now if work is left, or RSVP_NEVER.
 */
u64 rsvp_run(struct rsvp_router *r);

/* Cheap: the work that follows is damped and done in batches. */
void rsvp_routes_changed(struct rsvp_router *r);
void rsvp_addresses_changed(struct rsvp_router *r);

/* What the system says of a device. */
struct rsvp_link_status {
	u64 speed;		/* or RSVP_RATE_UNLIMITED */
	u32 mtu;
	bool up;		/* running, with a carrier */
	bool point_to_point;
};

struct rsvp_link *rsvp_link_find(const struct rsvp_router *r, u32 ifindex);
/* The link with the lowest ifindex that is not below *@cursor, stored back. */
struct rsvp_link *rsvp_link_next(struct rsvp_router *r, unsigned long *cursor);
int rsvp_link_add(struct rsvp_router *r, u32 ifindex,
		  const struct rsvp_link_config *config,
		  const struct rsvp_link_status *status, struct rsvp_why *why);
int rsvp_link_set(struct rsvp_router *r, struct rsvp_link *link,
		  const struct rsvp_link_config *config, struct rsvp_why *why);
void rsvp_link_update(struct rsvp_router *r, struct rsvp_link *link,
		      const struct rsvp_link_status *status);
void rsvp_link_carrier(struct rsvp_router *r, struct rsvp_link *link, bool up);
/* The link's states go in later batches; its device need not wait for that. */
void rsvp_link_del(struct rsvp_router *r, struct rsvp_link *link);
/* From the cross-connect driver: light on a link, or its loss on one channel. */
void rsvp_link_signal(struct rsvp_router *r, struct rsvp_link *link, bool present);
void rsvp_channel_lost(struct rsvp_router *r, struct rsvp_link *link, u32 channel);
void rsvp_link_info(const struct rsvp_link *link, struct rsvp_link_info *info);

struct rsvp_lsp *rsvp_lsp_find(struct rsvp_router *r, const char *name);
struct rsvp_lsp *rsvp_lsp_next(struct rsvp_router *r, unsigned long *cursor);
/* @tunnel may be NULL. It stays the caller's, to destroy after the LSP. */
int rsvp_lsp_add(struct rsvp_router *r, const struct rsvp_lsp_config *config,
		 struct rsvp_host_tunnel *tunnel, struct rsvp_why *why);
/* @config may point into the LSP's present one. */
int rsvp_lsp_set(struct rsvp_router *r, struct rsvp_lsp *lsp,
		 const struct rsvp_lsp_config *config, struct rsvp_why *why);
/* Moves a computed LSP if there is a better path; signals any other anew. */
void rsvp_lsp_reoptimize(struct rsvp_router *r, struct rsvp_lsp *lsp);
/* Drops the administrative status that other routers have asked for. */
void rsvp_lsp_forget_requests(struct rsvp_router *r, struct rsvp_lsp *lsp);
/* RFC 4872 13. Refuses with -EOPNOTSUPP, or -EBUSY for a fault or a stronger command. */
int rsvp_lsp_command(struct rsvp_router *r, struct rsvp_lsp *lsp,
		     enum rsvp_recovery_command command, struct rsvp_why *why);
/*
 * Shuts the LSP down, ahead of its deletion. If that is graceful (RFC 3473
 * 7.2.1), its sender outlives it until the egress has answered.
 */
void rsvp_lsp_wind_up(struct rsvp_router *r, struct rsvp_lsp *lsp, bool graceful);
/* Unless it has been wound up, only a circuit goes gracefully. */
void rsvp_lsp_del(struct rsvp_router *r, struct rsvp_lsp *lsp);
void rsvp_lsp_info(const struct rsvp_lsp *lsp, struct rsvp_lsp_info *info);

/* Where its active sender's packets go, even out of service. False if nowhere. */
bool rsvp_lsp_output(struct rsvp_router *r, const struct rsvp_lsp *lsp, struct rsvp_output *output);

struct rsvp_tail *rsvp_tail_find(struct rsvp_router *r, const char *name);
struct rsvp_tail *rsvp_tail_next(struct rsvp_router *r, unsigned long *cursor);
/* It has @tunnel or a port. The tunnel stays the caller's, as an LSP's does. */
int rsvp_tail_add(struct rsvp_router *r, const struct rsvp_tail_config *config,
		  struct rsvp_host_tunnel *tunnel, struct rsvp_why *why);
void rsvp_tail_del(struct rsvp_router *r, struct rsvp_tail *tail);
void rsvp_tail_info(const struct rsvp_tail *tail, struct rsvp_tail_info *info);

struct rsvp_sender *rsvp_sender_next(struct rsvp_router *r,
				     unsigned long *cursor);
const struct rsvp_sender *rsvp_sender_lookup(struct rsvp_router *r,
					     const struct rsvp_session_key *session,
					     const struct rsvp_sender_key *key);
void rsvp_sender_info(const struct rsvp_router *r,
		      const struct rsvp_sender *sender,
		      struct rsvp_sender_info *info);
/* These ask the head-end of an LSP that does not start here (RFC 3473 7). */
int rsvp_sender_request(struct rsvp_router *r, struct rsvp_sender *sender,
			enum rsvp_admin_status status, struct rsvp_why *why);
int rsvp_sender_del(struct rsvp_router *r, struct rsvp_sender *sender, struct rsvp_why *why);

#define RSVP_MERGE_POINTS_MAX 8

/* The last hop of its answer is the first of @merge_points that the detour meets. */
struct rsvp_detour_question {
	struct rsvp_addr merge_points[RSVP_MERGE_POINTS_MAX];	/* from the next hop on */
	u32 n_merge_points;
	struct rsvp_addr link;			/* our address towards the next hop */
	const struct rsvp_obj *upstream;	/* the Path's RRO, or NULL */
	u8 hop_limit;				/* routers between its ends */
	bool avoid_node;
};

/* One question to the agent. The pointers last for the call. */
struct rsvp_question {
	u32 id;
	enum rsvp_upcall_kind kind;
	struct rsvp_path_info path;
	/* RSVP_UPCALL_KIND_LSP_PATH: its constraints, last error and route. */
	const struct rsvp_lsp *lsp;
	bool backup;		/* it is for that LSP's backup, apart from its working path */
	/* The other kinds: where the Path came from. */
	struct rsvp_addr nbr;
	u32 ifindex;
	/* RSVP_UPCALL_KIND_LOOSE_HOP: the hop to reach. */
	struct rsvp_hop_config loose_hop;
	/* RSVP_UPCALL_KIND_DETOUR */
	struct rsvp_detour_question detour;
	/*
	 * RSVP_UPCALL_KIND_CONNECT: one direction of a circuit. It is to be taken
	 * apart when its sender no longer shows that connect_id.
	 */
	const struct rsvp_sender *sender;
	enum rsvp_way way;
	/*
	 * RSVP_UPCALL_KIND_SEGMENT has the sender to protect, unless that has just
	 * gone, and in @loose_hop the merge node if that is not the agent's to choose.
	 */
	/*
	 * RSVP_UPCALL_KIND_POLICY: the message's objects, for its POLICY_DATA. Only
	 * a flow's Resv has a style. Then @path has its first sender, if any, and
	 * the bandwidth of all its flows; @nbr and @ifindex are where it came from.
	 */
	struct rsvp_objs objs;
	enum rsvp_style resv_style;
};

struct rsvp_answer {
	u32 id;
	/*
	 * Admit, with the hops if a path was asked for; refuse; or abstain,
	 * which leaves a loose hop to IP routing.
	 */
	enum rsvp_verdict verdict;
	u32 n_hops;
	const struct rsvp_hop_config *hops;
	const char *text;	/* why an LSP has no path, or NULL */
	u8 dscp;		/* of the aggregate for a flow that is admitted, or zero */
};

/* @kinds has a bit for each kind that the agent answers; zero if it is gone. */
void rsvp_agent_set(struct rsvp_router *r, u32 kinds);
int rsvp_upcall_answer(struct rsvp_router *r, const struct rsvp_answer *answer,
		       struct rsvp_why *why);

#endif
