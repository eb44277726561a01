/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What an extended sender has. Each direction enters the router at one port
 * and leaves it at another:
 *
 *              upstream link            downstream link
 *   forward    --> in (we choose)       out (the Resv says) -->
 *   reverse    <-- out (the Path says)  in (we choose)      <--
 *
 * At an end of the LSP, one side has no link. A port stands in a list of its
 * link, and the labels of those ports are all that tells which channels are
 * taken. A packet LSP's forward labels are the sender's and the reservation's,
 * as in plain MPLS.
 */
#ifndef _RSVP_GMPLS_LSP_H
#define _RSVP_GMPLS_LSP_H

#include "proto/gmpls/gmpls.h"
#include "proto/restart/kept.h"
#include "proto/state/plane.h"
#include "proto/te/upcall.h"

/* Entries in the LABEL_SET objects of one Path. */
#define RSVP_LABEL_SET_MAX 4096

struct rsvp_glsp;

struct rsvp_port {
	struct list_head node;
	struct rsvp_glsp *lsp;
	struct rsvp_link *link;
	struct rsvp_store *label;	/* one object; NULL until it is known */
	bool receives;
};

struct rsvp_direction {
	struct rsvp_port in, out;
	/* A circuit's cross-connect. It is made once its upcall has ended. */
	u32 connect_id;
	struct rsvp_upcall upcall;
};

struct rsvp_glsp {
	struct rsvp_ext ext;
	struct rsvp_sender *sender;
	bool circuit;
	bool yielding;		/* to the winner of a contention, just now */
	bool yielded;		/* so the winner's PathErr is still to come */
	bool idle;		/* out of service, so without its client port */
	bool inherited;		/* its cross-connects are from before a restart */
	bool secondary;		/* a circuit that shares its channels: see share.c */
	u8 retries;		/* with another upstream label */
	struct rsvp_direction ways[RSVP_WAYS];
	struct rsvp_store *sent;	/* the label objects of our Path */
	struct rsvp_tail *tail;
};

struct rsvp_gmpls {
	struct xarray tails;
	u32 last_connect_id;
	u8 *labels;		/* room for a plan's objects */
};

/* A Path's needs, gathered in one place, and the labels that would meet them. */
struct rsvp_plan {
	struct rsvp_router *r;
	const struct rsvp_ask *ask;
	const struct rsvp_glsp *lsp;		/* NULL while there is no state */
	const struct rsvp_kept *kept;		/* then, from before a restart; or NULL */
	struct rsvp_label_request request;
	struct rsvp_link *in, *back, *out;	/* @back is where the reverse leaves */
	struct rsvp_label_set set;
	const struct rsvp_obj *suggested, *upstream;
	const struct rsvp_obj *named[RSVP_WAYS];	/* by the ERO */
	/* On a retry: what downstream would take instead of our upstream label. */
	bool retry;
	bool lends;		/* secondaries and other circuits may have one channel */
	struct rsvp_label_set acceptable;
	/* The objects for our Path; or, with a fault, its offer. */
	struct rsvp_writer w;
};

/* Both kinds of LSP, behind the plane's operations of the same names. */
struct rsvp_glsp_kind {
	/* Changes nothing. */
	bool (*plan)(struct rsvp_plan *plan, struct rsvp_fault *fault);
	/* Takes the labels of lsp->sent and of the Path. */
	bool (*apply)(struct rsvp_router *r, struct rsvp_glsp *lsp, const struct rsvp_plan *plan,
		      struct rsvp_fault *fault);
	bool (*can_use)(struct rsvp_router *r, const struct rsvp_glsp *lsp,
			const struct rsvp_obj *label, struct rsvp_fault *fault);
	enum rsvp_bind (*bind)(struct rsvp_router *r, struct rsvp_glsp *lsp,
			       struct rsvp_fault *fault);
	void (*unbind)(struct rsvp_router *r, struct rsvp_glsp *lsp);
	void (*release)(struct rsvp_router *r, struct rsvp_glsp *lsp);
};

extern const struct rsvp_glsp_kind rsvp_packet_kind, rsvp_circuit_kind;

/* plane.c */
struct rsvp_glsp *rsvp_glsp_of(const struct rsvp_sender *sender);
/* Chooses its labels again and sends its Path, or else removes it. */
void rsvp_glsp_yield(struct rsvp_router *r, struct rsvp_glsp *lsp);
void rsvp_labels_draft(struct rsvp_router *r, struct rsvp_writer *w);
/* One direction's ends, but for what a junction makes of them. */
void rsvp_glsp_plain_way(const struct rsvp_glsp *lsp, enum rsvp_way way,
			 struct rsvp_way_info *info);

static inline bool rsvp_glsp_is_bidirectional(const struct rsvp_glsp *lsp)
{
	return rsvp_sender_obj(lsp->sender, RSVP_CLASS_UPSTREAM_LABEL);
}

static inline struct rsvp_label_set rsvp_glsp_label_set(const struct rsvp_store *store)
{
	return rsvp_label_set_in(rsvp_store_objs(store), RSVP_CLASS_LABEL_SET);
}

/* The object that was written last, from @start on; NULL after an overflow. */
static inline const struct rsvp_obj *rsvp_written(const struct rsvp_writer *w, u32 start)
{
	return rsvp_objs_at(rsvp_writer_objs(w), start);
}

/* port.c */
static inline const struct rsvp_obj *rsvp_port_label(const struct rsvp_port *port)
{
	return rsvp_objs_at(rsvp_store_objs(port->label), 0);
}

/* Either may be NULL. Returns 1 if that is a change, or -ENOMEM. */
int rsvp_port_set(struct rsvp_router *r, struct rsvp_port *port, struct rsvp_link *link,
		  const struct rsvp_obj *label);

/* connect.c */
/* Asks the driver for a direction's cross-connect, in place of any before. */
bool rsvp_connect(struct rsvp_router *r, struct rsvp_glsp *lsp, enum rsvp_way way,
		  struct rsvp_fault *fault);
void rsvp_disconnect(struct rsvp_router *r, struct rsvp_glsp *lsp, enum rsvp_way way);
/* A circuit's port has changed, and with it both of its cross-connects. */
bool rsvp_reconnect(struct rsvp_router *r, struct rsvp_glsp *lsp, struct rsvp_fault *fault);
/* Takes the client port out of a circuit, or puts it back, as its Path says. */
bool rsvp_follow_admin_status(struct rsvp_router *r, struct rsvp_glsp *lsp,
			      struct rsvp_fault *fault);
/* Gives a new circuit the cross-connects that it has claimed, if it has the same links. */
bool rsvp_inherit_connects(struct rsvp_router *r, struct rsvp_glsp *lsp,
			   const struct rsvp_plan *plan);
/* Whether those lead to another client port than the circuit has now. */
bool rsvp_inherited_port_differs(const struct rsvp_glsp *lsp);
/* Where a circuit starts or ends at this router, or zero. */
u32 rsvp_client_port(const struct rsvp_glsp *lsp);

/* share.c */
/* Whether @path, whose circuit is @lsp or NULL, can have a channel that @holder has. */
bool rsvp_circuit_admits(const struct rsvp_glsp *holder, const struct rsvp_path_info *path,
			 const struct rsvp_glsp *lsp, bool lends);
/* If a secondary's Path now activates it, removes the others from its channels. */
void rsvp_circuit_take_back(struct rsvp_router *r, struct rsvp_glsp *lsp);

/* tail.c */
/* Gives an egress the tail that is meant for it, if any, and sets its tunnel. */
void rsvp_tail_attach(struct rsvp_router *r, struct rsvp_glsp *lsp);
void rsvp_tail_detach(struct rsvp_router *r, struct rsvp_glsp *lsp);
const struct rsvp_tail_config *rsvp_tail_config(const struct rsvp_tail *tail);

/* A tail that serves several LSPs is in other hands, which also set its tunnel. */
struct rsvp_tail_claim {
	struct rsvp_tail *tail;		/* or NULL */
	/* The tail has been deleted. */
	void (*lost)(struct rsvp_router *r, struct rsvp_tail_claim *claim);
	/* The LSP that it is on now, or NULL. */
	const struct rsvp_sender *(*sender)(const struct rsvp_tail_claim *claim);
};

/* What a tail must be meant for. */
struct rsvp_tail_wish {
	struct rsvp_addr from;
	const u8 *name;
	u32 name_len;
	u32 kept;		/* the one that it had before a restart, or zero */
	bool circuit;
	bool extra_traffic;
};

/* Takes a free tail, if there is one. If one falls free later, there is a sweep. */
void rsvp_tail_claim(struct rsvp_router *r, struct rsvp_tail_claim *claim,
		     const struct rsvp_tail_wish *wish);
void rsvp_tail_unclaim(struct rsvp_router *r, struct rsvp_tail_claim *claim);

/* packet.c */
void rsvp_reverse_output(struct rsvp_router *r, const struct rsvp_glsp *lsp,
			 struct rsvp_output *output);
/* Sets the entry of its upstream label, if it has one. False without memory. */
bool rsvp_reverse_set_entry(struct rsvp_router *r, const struct rsvp_glsp *lsp);

#endif
