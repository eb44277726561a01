// SPDX-License-Identifier: GPL-2.0
#include <crypto/algapi.h>

#include "proto/router.h"
#include "proto/transport/integrity.h"
#include "proto/transport/replay.h"

/* A sequence number is the wall clock, above a counter of this many bits. */
#define COUNTER_BITS		20
#define CHALLENGE_INTERVAL	400
/* A sender with nothing but old numbers for so long may have started again. */
#define RESYNC_SILENCE		1000

#define GENUINE RSVP_STAT_COUNT

/* RFC 2747 3.2: the clock carries the numbers across a reload or a reboot. */
static u64 next_sequence(struct rsvp_router *r)
{
	u64 floor = rsvp_host_wall_clock(r->host) << COUNTER_BITS;

	r->transport.sequence = max(r->transport.sequence + 1, floor);
	return r->transport.sequence;
}

u8 *rsvp_integrity_begin(struct rsvp_router *r, const struct rsvp_key *key,
			 struct rsvp_writer *w)
{
	struct rsvp_integrity integrity = {
		.key_id = key->config.name.id,
		.seq = next_sequence(r),
		.digest_len = rsvp_key_digest_len(key),
		.flags = RSVP_INTEGRITY_F_HANDSHAKE,
	};

	return rsvp_put_integrity(w, &integrity);
}

int rsvp_integrity_sign(struct rsvp_router *r, struct rsvp_key *key,
			const struct rsvp_writer *w, u8 *digest)
{
	u8 result[RSVP_DIGEST_MAX];
	int err;

	err = rsvp_host_hmac_digest(r->host, key->hmac, w->buf, w->len, result);
	if (err)
		return err;
	memcpy(digest, result, rsvp_key_digest_len(key));
	key->signed_messages++;
	return 0;
}

/* Nothing is sent while we receive, so the frame's buffer is free. */
static bool digest_matches(struct rsvp_router *r, const struct rsvp_key *key,
			   const struct rsvp_msg *msg,
			   const struct rsvp_integrity *integrity)
{
	struct rsvp_hdr *copy = (struct rsvp_hdr *)r->transport.frame.buf;
	u32 offset = integrity->digest - (const u8 *)msg->hdr;
	u8 result[RSVP_DIGEST_MAX];

	if (integrity->digest_len != rsvp_key_digest_len(key))
		return false;
	memcpy(r->transport.frame.buf, msg->hdr, msg->len);
	memset(r->transport.frame.buf + offset, 0, integrity->digest_len);
	copy->checksum = 0;
	return !rsvp_host_hmac_digest(r->host, key->hmac, copy, msg->len, result) &&
	       !crypto_memneq(result, integrity->digest, integrity->digest_len);
}

/* The cookie stays until it is answered, so that a slow answer still counts. */
static void challenge(struct rsvp_router *r, const struct rsvp_key *key,
		      struct rsvp_replay *replay)
{
	struct rsvp_reply reply = {
		.src = replay->local,
		.dst = replay->addr,
		.peer = replay->addr,
		.type = RSVP_MSG_CHALLENGE,
	};

	if (replay->challenged && r->now - replay->challenged_at < CHALLENGE_INTERVAL)
		return;
	if (rsvp_addr_is_zero(&reply.src) &&
	    rsvp_host_source(r->host, key->link->ifindex, &replay->addr, &reply.src))
		return;
	if (!replay->challenged) {
		replay->cookie = (u64)rsvp_host_random(r->host) << 32;
		replay->cookie |= rsvp_host_random(r->host);
	}
	replay->challenged = true;
	replay->challenged_at = r->now;
	reply.challenge.key_id = key->config.name.id;
	reply.challenge.cookie = replay->cookie;
	rsvp_reply(r, key->link, &reply);
}

static enum rsvp_stat check_response(const struct rsvp_key *key,
				     struct rsvp_replay *replay,
				     const struct rsvp_msg *msg, u64 seq)
{
	struct rsvp_challenge echo;

	rsvp_get_challenge(rsvp_msg_obj(msg, RSVP_CLASS_CHALLENGE), &echo);
	if (!replay->challenged || echo.cookie != replay->cookie ||
	    echo.key_id != key->config.name.id)
		return RSVP_STAT_DROP_AUTH_REPLAY;
	rsvp_replay_sync(replay, seq);
	return GENUINE;
}

static enum rsvp_stat check_sequence(struct rsvp_router *r,
				     const struct rsvp_key *key,
				     struct rsvp_replay *replay, u8 type,
				     const struct rsvp_integrity *integrity)
{
	bool willing = integrity->flags & RSVP_INTEGRITY_F_HANDSHAKE;

	if (willing && key->config.handshake && rsvp_replay_is_blank(replay)) {
		const struct rsvp_nbr *nbr = rsvp_nbr_find(r, key->link, &replay->addr);

		/* One that moves on from another key has proved itself already. */
		if (!nbr || !nbr->verified) {
			challenge(r, key, replay);
			return RSVP_STAT_DROP_AUTH_HANDSHAKE;
		}
	}
	if (rsvp_replay_accept(replay, rsvp_type_is_urgent(type), integrity->seq))
		return GENUINE;
	if (willing && r->now - replay->accepted_at >= RESYNC_SILENCE)
		challenge(r, key, replay);
	return RSVP_STAT_DROP_AUTH_REPLAY;
}

/* RFC 2747 4.2. Returns GENUINE, or the reason to drop the message. */
static enum rsvp_stat verify(struct rsvp_router *r, struct rsvp_link *link,
			     const struct rsvp_addr *sender,
			     const struct rsvp_in *in)
{
	const struct rsvp_msg *msg = &in->msg;
	const struct rsvp_obj *obj = rsvp_msg_obj(msg, RSVP_CLASS_INTEGRITY);
	struct rsvp_integrity integrity;
	struct rsvp_replay *replay;
	enum rsvp_stat verdict;
	struct rsvp_key *key;

	if (!obj)
		return RSVP_STAT_DROP_AUTH_MISSING;
	rsvp_get_integrity(obj, &integrity);
	key = rsvp_key_to_accept(r, link, sender, integrity.key_id);
	if (!key)
		return RSVP_STAT_DROP_AUTH_KEY;
	if (!digest_matches(r, key, msg, &integrity))
		return RSVP_STAT_DROP_AUTH_DIGEST;
	replay = rsvp_replay_get(key, sender);
	if (!replay)
		return RSVP_STAT_DROP_NO_MEMORY;
	replay->local = (struct rsvp_addr){};
	if (in->remote && rsvp_host_is_local(r->host, &in->dst, rsvp_addr_bits(&in->dst)))
		replay->local = in->dst;

	if (msg->type == RSVP_MSG_RESPONSE)
		verdict = check_response(key, replay, msg, integrity.seq);
	else
		verdict = check_sequence(r, key, replay, msg->type, &integrity);
	if (verdict == GENUINE) {
		replay->accepted_at = r->now;
		replay->challenged = false;
		key->verified_messages++;
	}
	return verdict;
}

bool rsvp_integrity_check(struct rsvp_router *r, struct rsvp_link *link,
			  const struct rsvp_addr *sender,
			  const struct rsvp_in *in)
{
	enum rsvp_stat verdict = verify(r, link, sender, in);
	struct rsvp_nbr *nbr;

	if (verdict == GENUINE)
		return true;
	rsvp_drop(r, verdict);
	nbr = rsvp_nbr_find(r, in->remote ? RSVP_REMOTE : link, sender);
	if (nbr)
		nbr->auth_failures++;
	return false;
}

void rsvp_integrity_answer(struct rsvp_router *r, struct rsvp_link *link,
			   const struct rsvp_in *in)
{
	struct rsvp_nbr *nbr = rsvp_nbr_find(r, link, &in->src);
	struct rsvp_reply reply = {
		.src = in->dst,
		.dst = in->src,
		.peer = in->src,
		.type = RSVP_MSG_RESPONSE,
	};

	rsvp_get_challenge(rsvp_msg_obj(&in->msg, RSVP_CLASS_CHALLENGE),
			   &reply.challenge);
	if (!rsvp_host_is_local(r->host, &in->dst, rsvp_addr_bits(&in->dst))) {
		rsvp_drop(r, RSVP_STAT_DROP_NOT_FOR_US);
		return;
	}
	if (!rsvp_key_by_id(link, &in->src, reply.challenge.key_id)) {
		rsvp_drop(r, RSVP_STAT_DROP_AUTH_KEY);
		return;
	}
	rsvp_reply(r, link, &reply);
	/* It has dropped what we sent so far, and nothing else would repeat that. */
	if (nbr && !nbr->out.ids)
		rsvp_output_doubt(r, nbr);
}
