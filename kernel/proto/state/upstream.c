// SPDX-License-Identifier: GPL-2.0
#include <linux/slab.h>

#include "proto/state/upstream.h"

struct rsvp_upstream *rsvp_upstream_get(struct rsvp_session *session,
					const struct rsvp_nbr *phop, u32 lih,
					const struct rsvp_obj *if_id_hop, bool generalized)
{
	struct rsvp_upstream *upstream;
	struct rsvp_sender *sender;

	rsvp_for_each_sender(sender, session) {
		upstream = sender->upstream;
		if (upstream && upstream->lih == lih && rsvp_sender_phop(sender) == phop &&
		    sender->generalized == generalized &&
		    rsvp_obj_equal(rsvp_sender_obj(sender, RSVP_CLASS_HOP), if_id_hop)) {
			upstream->users++;
			return upstream;
		}
	}

	upstream = kzalloc(sizeof(*upstream), GFP_KERNEL);
	if (upstream) {
		upstream->session = session;
		upstream->lih = lih;
		upstream->users = 1;
	}
	return upstream;
}

void rsvp_upstream_put(struct rsvp_router *r, struct rsvp_upstream *upstream)
{
	if (!upstream || --upstream->users)
		return;
	rsvp_tx_stop(r, &upstream->tx);
	kfree(upstream);
}

struct rsvp_sender *rsvp_upstream_next(const struct rsvp_upstream *upstream,
				       struct rsvp_sender *from)
{
	while (from && (from->upstream != upstream || !rsvp_sender_answers(from)))
		from = from->next;
	return from;
}

/*
 * RFC 2205 3.1.5 would wait for the next refresh, but a summary refresh never
 * carries the shorter list or the smaller shared rate.
 */
void rsvp_upstream_update(struct rsvp_router *r, struct rsvp_upstream *upstream)
{
	if (!rsvp_upstream_next(upstream, upstream->session->senders))
		rsvp_tx_stop(r, &upstream->tx);
	else if (upstream->tx.nbr)
		rsvp_tx_trigger(r, &upstream->tx);
}

void rsvp_upstream_send(struct rsvp_router *r, struct rsvp_sender *sender)
{
	struct rsvp_tx *tx = &sender->upstream->tx;

	if (tx->nbr)
		rsvp_tx_trigger(r, tx);
	else if (rsvp_sender_answers(sender))
		rsvp_tx_start(r, tx, RSVP_TX_RESV, rsvp_sender_phop(sender));
}

void rsvp_upstream_join(struct rsvp_router *r, struct rsvp_sender *sender,
			struct rsvp_upstream *upstream)
{
	struct rsvp_upstream *old = sender->upstream;

	sender->upstream = upstream;
	if (old && old != upstream && sender->up)
		rsvp_upstream_update(r, old);
	rsvp_upstream_put(r, old);
}
