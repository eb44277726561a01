/* SPDX-License-Identifier: GPL-2.0 */
/* The INTEGRITY object and its handshake (RFC 2747, RFC 3097). */
#ifndef _RSVP_TRANSPORT_INTEGRITY_H
#define _RSVP_TRANSPORT_INTEGRITY_H

#include "proto/transport/key.h"
#include "wire/wire.h"

struct rsvp_in;

/* The types that the host may let overtake others from the same neighbour. */
static inline bool rsvp_type_is_urgent(u8 type)
{
	return type == RSVP_MSG_HELLO || type == RSVP_MSG_ACK ||
	       type == RSVP_MSG_CHALLENGE || type == RSVP_MSG_RESPONSE;
}

/* The size of the object; zero if @key is NULL. */
static inline u32 rsvp_integrity_len(const struct rsvp_key *key)
{
	return key ? RSVP_INTEGRITY_HDR_LEN + rsvp_key_digest_len(key) : 0;
}

/* Writes the object. Its digest is filled in once the message is closed. */
u8 *rsvp_integrity_begin(struct rsvp_router *r, const struct rsvp_key *key,
			 struct rsvp_writer *w);
int rsvp_integrity_sign(struct rsvp_router *r, struct rsvp_key *key,
			const struct rsvp_writer *w, u8 *digest);

/* Whether a message from a sender with a key is genuine and new. Counts. */
bool rsvp_integrity_check(struct rsvp_router *r, struct rsvp_link *link,
			  const struct rsvp_addr *sender,
			  const struct rsvp_in *in);
/* Answers a Challenge, which has no neighbour in @in. */
void rsvp_integrity_answer(struct rsvp_router *r, struct rsvp_link *link,
			   const struct rsvp_in *in);

#endif
