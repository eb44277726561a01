/* SPDX-License-Identifier: GPL-2.0 */
/* A point of local repair: what it holds for each protected LSP, and its bypasses. */
#ifndef _RSVP_REPAIR_PLR_H
#define _RSVP_REPAIR_PLR_H

#include "proto/repair/nodes.h"
#include "proto/repair/repair.h"
#include "proto/state/guard.h"
#include "proto/state/sender.h"
#include "proto/te/upcall.h"

struct rsvp_repairs {
	struct list_head idle, due;	/* each rsvp_plr is in one */
	struct rsvp_timer timer;
	struct list_head bypasses;
	u32 n_computed;
	u32 last_name;
};

/* What a protected LSP asks for, by its FAST_REROUTE or else its attributes. */
struct rsvp_wish {
	struct rsvp_repair_request request;
	bool node, bandwidth;
};

/* All that makes a bypass more or less suitable. */
struct rsvp_bypass_state {
	u64 bandwidth;
	struct rsvp_addr to, local;
	struct rsvp_affinities affinities;
	u32 protects;			/* an ifindex */
	u32 mtu;
	u32 between;			/* routers */
	u16 lsp_id;
	bool up, failed;
};

struct rsvp_bypass {
	struct list_head node;
	struct rsvp_lsp *lsp;		/* NULL once it has gone */
	struct rsvp_host_nexthop *group;
	struct rsvp_bypass_state state;
	u64 promised;			/* of its bandwidth */
	u32 users;			/* LSPs that it protects */
	u32 refs;			/* those, and the ones that wait for it */
	bool computed;
	struct rsvp_timer idle;
};

struct rsvp_plr {
	struct rsvp_guard guard;	/* its sender is NULL once that has gone */
	struct list_head node;
	struct rsvp_host_nexthop *group;	/* the next hop, or the backup */
	struct rsvp_link *watched;
	struct rsvp_timer timer;
	u64 deadline;			/* for an answer to the backup, or of a back-off */
	u8 flags;			/* RSVP_RRO_F_*, as they are recorded */
	bool repairing;
	bool told;			/* the head-end, of this repair */

	struct rsvp_bypass *bypass;
	struct rsvp_bypass *awaited[2];	/* computed ones, round the link and the node */
	u64 promised;
	u32 merge_label;

	/* The detour; or while repairing, the Path through the bypass. */
	struct rsvp_sender *backup;
	struct rsvp_origin origin;
	struct rsvp_addr merge_point;
	bool is_detour;
	bool refused;			/* it has failed, or lost its reservation */

	struct rsvp_upcall upcall;
	struct rsvp_addr avoided;	/* the next hop that the detour was made for */
	bool skips_node;
	bool modest;			/* the detour goes without bandwidth */
	u32 backoff;
};

/* plr.c */
/* Has it looked at again, in a later batch. */
void rsvp_plr_queue(struct rsvp_router *r, struct rsvp_plr *plr);
/* Returns false if the sender asks for no protection. */
bool rsvp_wish_read(struct rsvp_wish *wish, const struct rsvp_sender *sender);

/* bypass.c */
/* Takes the best bypass, or none. Returns the RRO flags that it earns. */
u8 rsvp_bypass_choose(struct rsvp_router *r, struct rsvp_plr *plr, const struct rsvp_wish *wish,
		      const struct rsvp_resv *resv);
void rsvp_bypass_leave(struct rsvp_router *r, struct rsvp_plr *plr);
/* Has the agent compute the bypasses that are lacking. A NULL @wish lacks none. */
void rsvp_bypass_seek(struct rsvp_router *r, struct rsvp_plr *plr, const struct rsvp_wish *wish);
/* Its sender, while it is up. */
const struct rsvp_sender *rsvp_bypass_sender(const struct rsvp_bypass *bypass);
const char *rsvp_bypass_name(const struct rsvp_bypass *bypass);

/* backup.c */
void rsvp_backup_init(struct rsvp_plr *plr);
void rsvp_backup_end(struct rsvp_router *r, struct rsvp_plr *plr);
/* Starts or updates the Path through the bypass. */
void rsvp_backup_facility(struct rsvp_router *r, struct rsvp_plr *plr,
			  const struct rsvp_wish *wish);
/* Asks for, updates or replaces the detour. */
void rsvp_backup_detour(struct rsvp_router *r, struct rsvp_plr *plr, const struct rsvp_wish *wish);

/* merge.c */
int rsvp_merge_attach(struct rsvp_router *r, struct rsvp_sender *sender);
bool rsvp_has_merged(const struct rsvp_sender *sender);

/* identify.c */
bool rsvp_is_protected(const struct rsvp_sender *sender);
/* The merged detour whose route is to replace @route, or NULL if that can stay. */
const struct rsvp_sender *rsvp_detours_choose(const struct rsvp_sender *leader,
					      struct rsvp_subobjs route);
/* Ends the detours that hold a protected sender's place at its next hop. */
void rsvp_detours_yield(struct rsvp_router *r, const struct rsvp_sender *sender);

#endif
