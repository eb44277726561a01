// SPDX-License-Identifier: GPL-2.0
/* The transport's start and end, and its answer to changes of the links. */
#include <linux/sched.h>
#include <linux/slab.h>

#include "proto/transport/key.h"
#include "proto/transport/queue.h"

void rsvp_transport_link_lost(struct rsvp_router *r, struct rsvp_link *link)
{
	struct rsvp_nbr *nbr;

	list_for_each_entry(nbr, &link->nbrs, node)
		rsvp_nbr_lose(r, nbr, RSVP_LOSS_LINK);
	rsvp_keys_reap(r, link);
	rsvp_remotes_review(r);
}

void rsvp_transport_link_changed(struct rsvp_router *r, struct rsvp_link *link)
{
	struct rsvp_nbr *nbr;

	list_for_each_entry(nbr, &link->nbrs, node) {
		if (rsvp_link_usable(link))
			rsvp_nbr_locate(r, nbr);
		rsvp_hello_kick(r, nbr);
		rsvp_output_review(r, nbr);
	}
	rsvp_remotes_review(r);
}

static void survey_due(struct rsvp_router *r, struct rsvp_timer *timer)
{
	unsigned long *cursor = &r->transport.survey_cursor;
	u32 budget = RSVP_BATCH;
	struct rsvp_nbr *nbr;

	for (; (nbr = rsvp_nbr_next(r, cursor)); ++*cursor) {
		if (!budget--) {
			rsvp_timer_by(r, timer, r->now);
			return;
		}
		if (rsvp_link_usable(nbr->link))
			rsvp_nbr_locate(r, nbr);
	}
}

void rsvp_transport_addresses_changed(struct rsvp_router *r)
{
	r->transport.survey_cursor = 0;
	rsvp_timer_by(r, &r->transport.survey, r->now);
}

void rsvp_transport_flush(struct rsvp_router *r)
{
	struct rsvp_nbr *nbr;
	unsigned long index;

	if (r->silent)
		return;
	xa_for_each(&r->transport.nbrs, index, nbr) {
		while (rsvp_queue_head(nbr, RSVP_QUEUE_ONCE)) {
			rsvp_output_last_words(r, nbr, RSVP_BATCH);
			cond_resched();
		}
		rsvp_acks_send(r, nbr);
	}
}

int rsvp_transport_init(struct rsvp_router *r,
			const struct rsvp_transport_ops *ops)
{
	struct rsvp_transport *t = &r->transport;
	int err;

	t->ops = ops;
	t->epoch = rsvp_host_random(r->host) & RSVP_EPOCH_MASK;
	xa_init_flags(&t->keys, XA_FLAGS_ALLOC);
	rsvp_timer_init(&t->survey, survey_due, RSVP_TIMER_BULK);
	rsvp_replies_init(r);
	rsvp_remotes_init(r);

	t->frame.buf = kvmalloc(RSVP_MAX_LEN + 2 * RSVP_MESSAGE_MAX + RSVP_FILL_MAX,
				GFP_KERNEL);
	if (!t->frame.buf)
		return -ENOMEM;
	t->state_buf = t->frame.buf + RSVP_MAX_LEN;
	t->once_buf = t->state_buf + RSVP_MESSAGE_MAX;
	t->list_buf = t->once_buf + RSVP_MESSAGE_MAX;

	err = rsvp_tx_ids_init(r);
	if (err)
		goto free_buffers;
	err = rsvp_nbrs_init(r);
	if (err)
		goto destroy_ids;
	return 0;

destroy_ids:
	rhashtable_destroy(&t->tx_ids);
free_buffers:
	kvfree(t->frame.buf);
	return err;
}

void rsvp_transport_exit(struct rsvp_router *r)
{
	struct rsvp_transport *t = &r->transport;

	rsvp_timer_stop(r, &t->survey);
	rsvp_replies_exit(r);
	rsvp_remotes_exit(r);
	rsvp_nbrs_exit(r);
	rsvp_keys_exit(r);
	rhashtable_destroy(&t->tx_ids);
	kvfree(t->frame.buf);
}
