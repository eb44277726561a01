/* SPDX-License-Identifier: GPL-2.0 */
/* The security associations of RFC 2747, and the choice among them. */
#ifndef _RSVP_TRANSPORT_KEY_H
#define _RSVP_TRANSPORT_KEY_H

#include "proto/link.h"

#define RSVP_DIGEST_MAX 32

struct rsvp_key {
	struct hlist_node node;		/* in its link's list, newest first */
	struct rsvp_link *link;
	u32 index;
	struct rsvp_key_config config;
	struct rsvp_host_hmac *hmac;
	struct list_head senders;	/* see replay.h; most recent first */
	u32 n_senders;
	bool overdue;			/* its use after its end has been counted */
	u64 signed_messages, verified_messages;
};

u32 rsvp_key_digest_len(const struct rsvp_key *key);

/* Whether messages from @addr must be signed. Lifetimes play no part. */
bool rsvp_keys_cover(const struct rsvp_link *link, const struct rsvp_addr *addr);
struct rsvp_key *rsvp_key_by_id(const struct rsvp_link *link,
				const struct rsvp_addr *addr, u64 id);
/*
 * Whose keys apply to a remote neighbour: the link that has a key for that
 * address alone, wherever the message goes, or else @link, which may be NULL.
 */
struct rsvp_link *rsvp_key_link(struct rsvp_router *r, struct rsvp_link *link,
				const struct rsvp_addr *addr);
/* NULL if messages to @addr go unsigned. */
struct rsvp_key *rsvp_key_to_send(struct rsvp_router *r,
				  const struct rsvp_link *link,
				  const struct rsvp_addr *addr);
struct rsvp_key *rsvp_key_to_accept(struct rsvp_router *r,
				    const struct rsvp_link *link,
				    const struct rsvp_addr *addr, u64 id);

/* A dead link's keys go once its last neighbour has had its signed tears. */
void rsvp_keys_reap(struct rsvp_router *r, struct rsvp_link *link);
void rsvp_keys_exit(struct rsvp_router *r);

#endif
