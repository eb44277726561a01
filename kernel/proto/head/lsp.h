/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A configured LSP. Each attempt to signal it is a sender with an LSP id of
 * its own, which is pending until it has a reservation and then active. The one
 * that it replaces is retired: it stays a moment for the packets still in it.
 * That is make-before-break (RFC 3209 4.6.4), and the only way that an LSP
 * changes, but for what admin.c changes in place.
 */
#ifndef _RSVP_HEAD_LSP_H
#define _RSVP_HEAD_LSP_H

#include "proto/head/head.h"
#include "proto/state/sender.h"
#include "proto/te/upcall.h"

#define RSVP_LSP_IDS	65536
/* The tunnel id and eight bits of the extended one. */
#define RSVP_LSPS_MAX	0xffffff

struct rsvp_kept;
struct rsvp_lsp_recovery;
struct rsvp_record;
struct rsvp_saver;

struct rsvp_heads {
	struct rhashtable by_name;
	struct xarray by_index;
	u32 count;
	u32 next_index;
	unsigned long *lsp_ids;		/* in use; made with the first LSP */
	u32 n_lsp_ids;
	u16 last_lsp_id;
	struct list_head ready;		/* to be signalled now */
	struct list_head failed_here, failed_there;	/* backing off */
	struct rsvp_timer timer;
};

struct rsvp_attempt {
	struct rsvp_sender *sender;
	bool owns_id;			/* no other LSP has its LSP id */
	bool broken;			/* a router has said that it carries nothing */
	bool unwelcome;			/* a reroute request came before its Resv */
	bool resumed;			/* its Path is from before a restart */
};

struct rsvp_lsp {
	struct rhash_head by_name;
	struct rsvp_lsp_config config;
	u32 index;
	struct rsvp_host_tunnel *tunnel;
	struct rsvp_bypass *bypass;	/* if it is one */
	struct rsvp_origin origin;
	struct rsvp_attempt pending, active, retired;
	struct rsvp_lsp_recovery *recovery;	/* see recovery.h */

	struct list_head node;		/* in one of the lists of rsvp_heads */
	struct rsvp_timer timer;	/* the next attempt, or the pending one's nudge */
	struct rsvp_timer retire_timer;
	struct rsvp_upcall upcall;
	u32 backoff;
	u8 nudges;
	u16 kept_id;			/* of the sender that it is recovering, or zero */
	bool outdated;			/* the active sender is not as configured */
	bool asked_to_move;		/* by a reroute request or the operator */
	bool rro_refused;		/* a router found the RRO too large */
	bool reflecting;		/* @requested is the egress's, to be reflected */
	u32 requested;			/* the administrative status that others want */
	u16 sharing_id;			/* of its Resource Sharing association, or zero */
	u16 failed_segments;		/* a bit for each that has been reported */
	u8 switched_segments;		/* how many carry its traffic */
	u32 n_computed;
	struct rsvp_hop_config *computed;

	enum rsvp_state state;
	u64 since;
	u32 mtu;
	bool has_error;
	struct rsvp_lsp_record error;
	char *error_text;
	u32 n_records;			/* ever; the ring keeps the last ones */
	struct rsvp_lsp_record history[RSVP_LSP_HISTORY];
};

/* lsp.c. Signals the LSP again if that follows from the change. */
void rsvp_lsp_follow_settings(struct rsvp_router *r, struct rsvp_lsp *lsp,
			      const struct rsvp_lsp_config *old);

/* signal.c */
void rsvp_lsp_signal_init(struct rsvp_lsp *lsp);
/* Drops any attempt under way, and queues a new one. */
void rsvp_lsp_restart(struct rsvp_router *r, struct rsvp_lsp *lsp);
/* Takes the LSP down, and leaves nothing running. */
void rsvp_lsp_stop(struct rsvp_router *r, struct rsvp_lsp *lsp);
/* Points the tunnel at the active sender. */
int rsvp_lsp_connect(struct rsvp_router *r, struct rsvp_lsp *lsp);
void rsvp_heads_timer(struct rsvp_router *r, struct rsvp_timer *timer);

/* attempt.c */
/* What the LSP's Path will ask for. Fails if there is no source address. */
bool rsvp_lsp_request(const struct rsvp_router *r, const struct rsvp_lsp *lsp,
		      struct rsvp_path_info *path);
bool rsvp_lsp_is_generalized(const struct rsvp_lsp_config *config);
/* Makes the pending sender, along the configured or the computed hops. */
bool rsvp_attempt_start(struct rsvp_router *r, struct rsvp_lsp *lsp, struct rsvp_fault *fault);
void rsvp_attempt_end(struct rsvp_router *r, struct rsvp_attempt *attempt);
/* Whether the attempt follows the hops that were computed last. */
bool rsvp_attempt_follows(const struct rsvp_attempt *attempt, const struct rsvp_lsp *lsp);
/* Replaces the shared objects of its Path. Returns 1 if that is a change, or -ENOMEM. */
int rsvp_attempt_amend(struct rsvp_router *r, struct rsvp_sender *sender, struct rsvp_objs objs);
/* Brings the name in its Path up to date. Returns as above. */
int rsvp_attempt_rename(struct rsvp_router *r, const struct rsvp_lsp *lsp,
			struct rsvp_sender *sender);
/* Takes the RRO out of the attempt's Path. */
void rsvp_attempt_stop_recording(struct rsvp_router *r, struct rsvp_sender *sender);

/* admin.c */
u32 rsvp_lsp_admin_status(const struct rsvp_lsp *lsp);
/* The Path's NOTIFY_REQUEST and ADMIN_STATUS, if it has them. */
void rsvp_lsp_put_status(struct rsvp_writer *w, const struct rsvp_lsp *lsp,
			 const struct rsvp_addr *source);
/* Brings these and the objects of recovery up to date in a Path, as rsvp_attempt_amend(). */
int rsvp_lsp_amend(struct rsvp_router *r, const struct rsvp_lsp *lsp, struct rsvp_sender *sender);
/* Likewise for its senders, which then act on the change. */
void rsvp_lsp_restate(struct rsvp_router *r, struct rsvp_lsp *lsp);
void rsvp_lsp_take_request(struct rsvp_router *r, struct rsvp_lsp *lsp,
			   const struct rsvp_sender *sender, u32 status,
			   const struct rsvp_addr *node);
/* Acts on a Resv that has R. Returns true if nothing more is to be done about it. */
bool rsvp_lsp_take_reflection(struct rsvp_router *r, struct rsvp_lsp *lsp,
			      struct rsvp_sender *sender);

/* segment.c */
/* The SEROs and the Resource Sharing association of its Path. @sender may be NULL. */
void rsvp_lsp_put_segments(struct rsvp_writer *w, const struct rsvp_lsp *lsp,
			   const struct rsvp_sender *sender, const struct rsvp_addr *source);
bool rsvp_obj_is_of_segments(const struct rsvp_obj *obj);
/* Lets its next sender share bandwidth with this one, if the endpoint has changed. */
void rsvp_lsp_prepare_move(struct rsvp_router *r, struct rsvp_lsp *lsp,
			   const struct rsvp_lsp_config *old);
/* Notes which segments have failed. Returns whether it cannot do without one of them. */
bool rsvp_lsp_blame_segments(struct rsvp_router *r, struct rsvp_lsp *lsp,
			     const struct rsvp_fault *fault);
/* Tells the operator what the active sender's segments do now. */
void rsvp_lsp_watch_segments(struct rsvp_router *r, struct rsvp_lsp *lsp);

static inline bool rsvp_lsp_relays(const struct rsvp_lsp *lsp)
{
	return lsp->config.segments.n || lsp->sharing_id;
}

/* resume.c */
int rsvp_lsp_save(struct rsvp_saver *saver, const struct rsvp_lsp *lsp);
int rsvp_lsp_load(struct rsvp_router *r, const struct rsvp_record *record);
/* What is kept of the sender that it had before a restart, or NULL. */
struct rsvp_kept *rsvp_lsp_kept(struct rsvp_router *r, const struct rsvp_lsp *lsp);
/* Whether the next attempt is that sender. */
bool rsvp_lsp_resumes(struct rsvp_router *r, struct rsvp_lsp *lsp);
/* Gives that sender up, if there is one, and with it what the tunnel has kept. */
void rsvp_lsp_disinherit(struct rsvp_router *r, struct rsvp_lsp *lsp);

/* history.c: each brings the state up to date and tells the host. */
void rsvp_lsp_note(struct rsvp_router *r, struct rsvp_lsp *lsp, enum rsvp_reason reason,
		   u16 lsp_id);
/* Also kept as the last error, unless it is only a notice. */
void rsvp_lsp_note_fault(struct rsvp_router *r, struct rsvp_lsp *lsp,
			 const struct rsvp_fault *fault, u16 lsp_id, const char *text);
/* With no record of it. */
void rsvp_lsp_refresh(struct rsvp_router *r, struct rsvp_lsp *lsp);
void rsvp_lsp_clear_error(struct rsvp_lsp *lsp);
/* That of its own path, whatever a backup does. */
enum rsvp_state rsvp_lsp_own_state(const struct rsvp_lsp *lsp);

#endif
