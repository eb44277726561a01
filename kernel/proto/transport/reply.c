// SPDX-License-Identifier: GPL-2.0
#include <linux/slab.h>

#include "proto/router.h"
#include "proto/transport/key.h"

/* Enough for a Hello every 10 ms. The burst bounds the queue. */
#define REPLY_RATE	200
#define REPLY_BURST	32

struct queued_reply {
	struct list_head node;
	struct rsvp_reply reply;
};

void rsvp_reply(struct rsvp_router *r, struct rsvp_link *link,
		const struct rsvp_reply *reply)
{
	struct rsvp_nbr *nbr = rsvp_nbr_find(r, link, &reply->peer);
	struct rsvp_replies *replies = &r->transport.replies;
	struct queued_reply *queued;

	if (!rsvp_bucket_take(nbr ? &nbr->reply_rate : &replies->rate, r->now,
			      REPLY_RATE, REPLY_BURST)) {
		rsvp_drop(r, RSVP_STAT_LIMIT_REPLY_RATE);
		return;
	}
	queued = kmalloc(sizeof(*queued), GFP_KERNEL);
	if (!queued) {
		rsvp_drop(r, RSVP_STAT_DROP_NO_MEMORY);
		return;
	}
	queued->reply = *reply;
	queued->reply.ifindex = link->ifindex;
	list_add_tail(&queued->node, &replies->queue);
	rsvp_timer_by(r, &replies->timer, r->now);
}

static void reply_send(struct rsvp_router *r, const struct rsvp_reply *reply)
{
	struct rsvp_link *link = rsvp_link_find(r, reply->ifindex);
	struct rsvp_packet packet = {
		.src = reply->src,
		.dst = reply->dst,
		.ifindex = reply->ifindex,
		.ttl = reply->type == RSVP_MSG_HELLO ? 1 : 255,
	};
	struct rsvp_key *key = NULL;
	struct rsvp_writer w;
	__be32 body[8];

	/* A remote neighbour's key may be on a link that its route has left. */
	if (!link || (!rsvp_link_usable(link) && rsvp_on_link(r, link, &reply->peer)))
		return;
	rsvp_writer_init(&w, body, sizeof(body));
	if (reply->type == RSVP_MSG_HELLO) {
		rsvp_put_hello(&w, &reply->hello);
		rsvp_hello_put_caps(r, &w, NULL, 0);
		key = rsvp_key_to_send(r, link, &reply->peer);
	} else {
		rsvp_put_challenge(&w, &reply->challenge);
	}
	/* RFC 2747 4.3: a Challenge goes unsigned, and names its answer's key. */
	if (reply->type == RSVP_MSG_RESPONSE) {
		key = rsvp_key_by_id(link, &reply->peer, reply->challenge.key_id);
		if (!key)
			return;
	}
	if (rsvp_on_link(r, link, &reply->peer))
		packet.via = reply->peer;
	packet.data = body;
	packet.len = w.len;
	rsvp_frame_send(r, link, key, reply->type, &packet);
}

static void replies_drain(struct rsvp_router *r, bool send)
{
	struct queued_reply *queued, *next;

	list_for_each_entry_safe(queued, next, &r->transport.replies.queue, node) {
		if (send)
			reply_send(r, &queued->reply);
		list_del(&queued->node);
		kfree(queued);
	}
}

static void replies_due(struct rsvp_router *r, struct rsvp_timer *timer)
{
	replies_drain(r, true);
}

void rsvp_replies_init(struct rsvp_router *r)
{
	struct rsvp_replies *replies = &r->transport.replies;

	INIT_LIST_HEAD(&replies->queue);
	rsvp_timer_init(&replies->timer, replies_due, RSVP_TIMER_URGENT);
}

void rsvp_replies_exit(struct rsvp_router *r)
{
	rsvp_timer_stop(r, &r->transport.replies.timer);
	replies_drain(r, false);
}
