/* SPDX-License-Identifier: GPL-2.0 */
/* What the files that move an rsvp_tx between queues share; see output.h. */
#ifndef _RSVP_TRANSPORT_QUEUE_H
#define _RSVP_TRANSPORT_QUEUE_H

#include "proto/router.h"

#define RSVP_TX_ONCE		RSVP_TX_KINDS

#define RSVP_TX_F_SENT		0x01
#define RSVP_TX_F_ACKED		0x02	/* under its present id */

static inline bool rsvp_tx_waits(const struct rsvp_tx *tx)
{
	return tx->state >= RSVP_QUEUE_ONCE && tx->state <= RSVP_QUEUE_NEW;
}

static inline bool rsvp_tx_in_flight(const struct rsvp_tx *tx)
{
	return tx->state >= RSVP_QUEUE_FLIGHT;
}

static inline u32 rsvp_tx_age(const struct rsvp_router *r,
			      const struct rsvp_tx *tx)
{
	return (u32)r->now - tx->sent;
}

static inline bool rsvp_tx_outdated(const struct rsvp_tx *tx)
{
	return tx->generation != tx->nbr->out.generation;
}

static inline bool rsvp_tx_needs_resync(const struct rsvp_tx *tx)
{
	const struct rsvp_sending *out = &tx->nbr->out;

	return (u16)(out->generation - tx->generation) > out->tolerated;
}

/*
 * A state's next id must compare as greater than its last (RFC 2961 4.5), so
 * none may fall half the number space behind the counter.
 */
static inline bool rsvp_tx_id_is_old(const struct rsvp_router *r,
				     const struct rsvp_tx *tx)
{
	return tx->id && r->transport.last_id - tx->id > 1U << 30;
}

static inline struct rsvp_tx *rsvp_queue_head(struct rsvp_nbr *nbr, u32 queue)
{
	return list_first_entry_or_null(&nbr->out.queues[queue], struct rsvp_tx,
					node);
}

int rsvp_tx_ids_init(struct rsvp_router *r);
/* To the tail of a queue, stamped with the time; NONE takes it out. */
void rsvp_tx_move(struct rsvp_router *r, struct rsvp_tx *tx, u32 queue);
/* Back to wait for a full message, under the same id if that still holds. */
void rsvp_tx_requeue(struct rsvp_router *r, struct rsvp_tx *tx);
/* No more retransmissions: a state turns steady, a one-off message is freed. */
void rsvp_tx_settle(struct rsvp_router *r, struct rsvp_tx *tx);
/* Sends the full message, and returns whether it asked for an ack. */
bool rsvp_tx_transmit(struct rsvp_router *r, struct rsvp_tx *tx);
/* Whether the state's message would differ from the one last sent. */
bool rsvp_tx_has_changed(struct rsvp_router *r, struct rsvp_tx *tx);
bool rsvp_tx_may_summarize(const struct rsvp_tx *tx);
/* Takes it out of its queue and of the table, and drops its neighbour. */
void rsvp_tx_release(struct rsvp_router *r, struct rsvp_tx *tx);

void rsvp_out_begin(struct rsvp_router *r, const struct rsvp_nbr *nbr,
		    struct rsvp_out *out, u8 *buf);
/* False, and counted, if the message is too long. */
bool rsvp_out_end(struct rsvp_router *r, const struct rsvp_nbr *nbr,
		  const struct rsvp_out *out, struct rsvp_packet *packet);

/* Returns the message's type. */
u8 rsvp_once_packet(const struct rsvp_tx *tx, struct rsvp_packet *packet);
void rsvp_once_free(struct rsvp_router *r, struct rsvp_tx *tx);

/* An ACK or a NACK of our epoch has come in @in. */
void rsvp_tx_acked(struct rsvp_router *r, const struct rsvp_in *in, u32 id);
void rsvp_tx_nacked(struct rsvp_router *r, const struct rsvp_in *in, u32 id);
/* Every state that is sent to the neighbour now goes to ops->lost. */
void rsvp_output_lose(struct rsvp_router *r, struct rsvp_nbr *nbr,
		      enum rsvp_loss loss);

#endif
