/* SPDX-License-Identifier: GPL-2.0 */
/* State that we keep alive at a neighbour, and messages that we send once. */
#ifndef _RSVP_TRANSPORT_TX_H
#define _RSVP_TRANSPORT_TX_H

#include <linux/rhashtable.h>

#include "proto/transport/nbr.h"

/* A message in the making. The header and hop-by-hop objects are not ours. */
struct rsvp_out {
	struct rsvp_writer w;	/* takes the objects from SESSION on */
	u32 room;		/* w.len beyond this means IP fragments */
	u32 refresh;		/* for TIME_VALUES */
	/* These start out as a plain message from us to the neighbour. */
	struct rsvp_addr src, dst;
	const struct rsvp_nbr *via;	/* on-link, and gets the frame */
	u8 ttl;
	bool router_alert;
	u8 level;		/* as in struct rsvp_packet */
	bool passing;		/* it has an object that the state's next message may lack */
};

enum rsvp_tx_kind {
	RSVP_TX_PATH,
	RSVP_TX_RESV,
	RSVP_TX_FLOW_PATH,
	RSVP_TX_FLOW_RESV,
	RSVP_TX_KINDS
};

/* All zeroes is a stopped one. */
struct rsvp_tx {
	struct list_head node;
	struct rhash_head by_id;
	struct rsvp_nbr *nbr;
	u32 id;
	u32 sent;
	u16 generation;
	u8 kind;
	u8 state;		/* an enum rsvp_queue */
	u16 digest;		/* of the message last sent: RFC 2961 5.5 */
	u8 summaries;		/* Srefreshes under this id */
	u8 flags;
};

static inline bool rsvp_tx_is_path(const struct rsvp_tx *tx)
{
	return tx->kind == RSVP_TX_PATH || tx->kind == RSVP_TX_FLOW_PATH;
}

/* Sends the state soon, and refreshes it until it is stopped. Holds @nbr. */
void rsvp_tx_start(struct rsvp_router *r, struct rsvp_tx *tx,
		   enum rsvp_tx_kind kind, struct rsvp_nbr *nbr);
/* The content changed: send it soon, under a new identifier. */
void rsvp_tx_trigger(struct rsvp_router *r, struct rsvp_tx *tx);
/* A trigger, unless the state waits, is soon repeated or was sent just now. */
void rsvp_tx_nudge(struct rsvp_router *r, struct rsvp_tx *tx);
/* @nbr turns out to be the one that holds the state: refresh it there. */
void rsvp_tx_rebind(struct rsvp_router *r, struct rsvp_tx *tx,
		    struct rsvp_nbr *nbr);
/* An error or a Resv shows that the last message arrived. */
void rsvp_tx_answered(struct rsvp_router *r, struct rsvp_tx *tx);
/* Whether any message has left since the start, so that a tear is needed. */
bool rsvp_tx_was_sent(const struct rsvp_tx *tx);
/* Whether the last message was acknowledged; and whether it is sent no more but to refresh. */
bool rsvp_tx_is_acked(const struct rsvp_tx *tx);
bool rsvp_tx_is_steady(const struct rsvp_tx *tx);
/* The neighbour has the state from before our restart. */
void rsvp_tx_inherit(struct rsvp_tx *tx);
void rsvp_tx_stop(struct rsvp_router *r, struct rsvp_tx *tx);

/*
 * A tear, error or confirmation: begin, write to @out->w, send. It joins the
 * same queue as the triggers and is as reliable. Limits and failures are
 * counted there. One may be made while a state's message is being built.
 */
void rsvp_once_begin(struct rsvp_router *r, struct rsvp_nbr *nbr,
		     struct rsvp_out *out);
void rsvp_once_send(struct rsvp_router *r, struct rsvp_nbr *nbr, u8 type,
		    struct rsvp_out *out);

#endif
