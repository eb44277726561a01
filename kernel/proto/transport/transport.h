/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The transport moves messages between neighbours and keeps soft state fresh.
 * It knows nothing of sessions: the state machines above it embed an rsvp_rx
 * or rsvp_tx in what they keep, and are called through rsvp_transport_ops.
 */
#ifndef _RSVP_TRANSPORT_TRANSPORT_H
#define _RSVP_TRANSPORT_TRANSPORT_H

#include <linux/xarray.h>

#include "proto/transport/frame.h"
#include "proto/transport/multicast.h"
#include "proto/transport/remote.h"
#include "proto/transport/reply.h"
#include "proto/transport/rx.h"
#include "proto/transport/tx.h"

/*
 * Each may start, trigger or stop any state, so the transport holds no place
 * in a list across a call.
 */
struct rsvp_transport_ops {
	/* Path to ResvConf, and Notify. An error means "not taken": no ack is sent. */
	int (*receive)(struct rsvp_router *r, const struct rsvp_in *in);
	/* Of such a message from a TE link's control address: it may be in-band too. */
	bool (*is_for_te_link)(struct rsvp_router *r, const struct rsvp_in *in,
			       const struct rsvp_addr *sender, bool on_link);
	/* Whether one from beyond the link is between the two ends of a bypass. */
	bool (*is_for_bypass)(struct rsvp_router *r, const struct rsvp_in *in);
	/* Passes on a message with protocol 134, and returns whether it is also for us. */
	bool (*screen)(struct rsvp_router *r, const struct rsvp_packet *packet,
		       const struct rsvp_msg *msg);
	/* Of a state that goes to a group; and whether such a Path is wanted on a link. */
	void (*tree_of)(const struct rsvp_tx *tx, struct rsvp_tree *tree);
	bool (*expects)(struct rsvp_router *r, u32 ifindex, const struct rsvp_tree *tree);
	/* Must stop @rx. */
	void (*expired[RSVP_RX_KINDS])(struct rsvp_router *r, struct rsvp_rx *rx,
				       enum rsvp_loss loss);
	/* Writes the state's message, or nothing to withhold it. Stops and triggers no state. */
	void (*build[RSVP_TX_KINDS])(struct rsvp_router *r, struct rsvp_tx *tx,
				     struct rsvp_out *out);
	/* The neighbour is lost. Must stop @tx. */
	void (*lost[RSVP_TX_KINDS])(struct rsvp_router *r, struct rsvp_tx *tx,
				    enum rsvp_loss loss);
	/* Hello has found a neighbour again that it had lost. */
	void (*nbr_back)(struct rsvp_router *r, struct rsvp_nbr *nbr);
	/* Hello has begun to wait for a neighbour, or has it back. Changes no state. */
	void (*nbr_waiting)(struct rsvp_router *r, struct rsvp_nbr *nbr);
};

struct rsvp_transport {
	const struct rsvp_transport_ops *ops;
	u32 n_nbrs;
	struct rhashtable nbr_table;	/* by link and address */
	struct xarray nbrs;		/* by index, for dumps */
	struct list_head idle_nbrs;	/* longest idle first */
	struct list_head node_sessions;
	struct rsvp_timer survey;	/* looks at each after an address changed */
	unsigned long survey_cursor;
	struct list_head remotes;
	struct rsvp_timer remote_review;
	u64 synced;			/* with a neighbour, last, after our restart */

	u32 epoch;
	u32 last_id;
	struct rhashtable tx_ids;

	struct xarray keys;
	u32 n_keys;
	u64 sequence;			/* the last that we signed with */

	/* During ops->receive: whose message it is, and if its answer was lost. */
	struct rsvp_nbr *sender;
	bool answer_lost;

	struct rsvp_frame frame;
	struct rsvp_replies replies;
	/* Bodies in the making: a state's, a one-off message's, an Srefresh's. */
	u8 *state_buf, *once_buf, *list_buf;
};

int rsvp_transport_init(struct rsvp_router *r,
			const struct rsvp_transport_ops *ops);
/* With r->stopping set: sends what is queued, once and without waiting. */
void rsvp_transport_flush(struct rsvp_router *r);
/* Every rx and tx has been stopped. Frees the neighbours. */
void rsvp_transport_exit(struct rsvp_router *r);

/* The link is down or dead: its neighbours' states go, in batches. */
void rsvp_transport_link_lost(struct rsvp_router *r, struct rsvp_link *link);
/* Its settings or MTU changed, or it came up. */
void rsvp_transport_link_changed(struct rsvp_router *r, struct rsvp_link *link);
/* A neighbour loses its states if our address towards it has gone. */
void rsvp_transport_addresses_changed(struct rsvp_router *r);

#endif
