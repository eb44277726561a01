/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The records that outlive the engine. Later releases must read them, so a kind
 * keeps its number, and words and objects are only ever added.
 *
 * A record is a row of RSVP objects. The first is a NULL object whose C-Type is
 * the kind, and whose words are listed here. A word that is absent reads as
 * zero; kinds, words and objects that are unknown are passed over. A second NULL
 * object is the mark, and what follows it the trailer. The simulator's
 * restart_format.c has a fixed copy of each kind.
 */
#ifndef _RSVP_RESTART_RECORD_H
#define _RSVP_RESTART_RECORD_H

#include "proto/restart/api.h"
#include "proto/router.h"
#include "wire/wire.h"

enum rsvp_record_kind {
	RSVP_RECORD_ROUTER = 1,
	/* RSVP_HOP has its address and ifindex, and any NOTIFY_REQUEST its node id. */
	RSVP_RECORD_NBR,
	/*
	 * SESSION, SENDER_TEMPLATE, an RSVP_HOP for the next hop, and the labels:
	 * LABEL and RECOVERY_LABEL forward, in and out; UPSTREAM_LABEL and
	 * SUGGESTED_LABEL in reverse. Then any SEROs of segment/resume.c. The
	 * trailer has objects of its Path.
	 */
	RSVP_RECORD_SENDER,
	/* SESSION and SENDER_TEMPLATE, if it is up. The mark has its name. */
	RSVP_RECORD_LSP,
};

enum {
	RSVP_ROUTER_WORD_CONNECT_ID,
	RSVP_ROUTER_WORD_LSP_ID,
	RSVP_ROUTER_WORD_LSP_INDEX,
	RSVP_ROUTER_WORD_LABEL_TURN,
	RSVP_ROUTER_WORD_SEQUENCE_HIGH,
	RSVP_ROUTER_WORD_SEQUENCE_LOW,
	RSVP_ROUTER_WORDS
};

enum {
	RSVP_NBR_WORD_INSTANCE,
	RSVP_NBR_WORD_NODE_INSTANCE,
	RSVP_NBR_WORD_RESTART_TIME,
	RSVP_NBR_WORD_RECOVERING,
	RSVP_NBR_WORDS
};

/* An ifindex or a connect id is followed by its like for the reverse direction. */
enum {
	RSVP_SENDER_WORD_ROLE,
	RSVP_SENDER_WORD_CIRCUIT,
	RSVP_SENDER_WORD_GENERALIZED,
	RSVP_SENDER_WORD_RATE_HIGH,
	RSVP_SENDER_WORD_RATE_LOW,
	RSVP_SENDER_WORD_TAIL,
	RSVP_SENDER_WORD_IFINDEX_IN,
	RSVP_SENDER_WORD_IFINDEX_OUT = RSVP_SENDER_WORD_IFINDEX_IN + RSVP_WAYS,
	RSVP_SENDER_WORD_CONNECT_ID = RSVP_SENDER_WORD_IFINDEX_OUT + RSVP_WAYS,
	/* See rsvp_leg_memo(). */
	RSVP_SENDER_WORD_PART = RSVP_SENDER_WORD_CONNECT_ID + RSVP_WAYS,
	RSVP_SENDER_WORD_MEET,
	RSVP_SENDER_WORDS
};

enum {
	RSVP_LSP_WORD_INDEX,
	RSVP_LSP_WORD_OUTDATED,
	RSVP_LSP_WORD_RRO_REFUSED,
	RSVP_LSP_WORD_REFLECTING,
	RSVP_LSP_WORD_REQUESTED,
	RSVP_LSP_WORD_MEMO,		/* of its leg, if it is protected */
	RSVP_LSP_WORD_BACKUP_ID,
	RSVP_LSP_WORD_BACKUP_OUTDATED,
	RSVP_LSP_WORDS
};

/* One whose objects are all fit for their readers. */
struct rsvp_record {
	struct rsvp_objs all;
	const struct rsvp_obj *words;
	struct rsvp_objs objs;
	const struct rsvp_obj *mark;	/* or NULL */
	struct rsvp_objs trailer;
};

struct rsvp_saver {
	struct rsvp_router *r;
	struct rsvp_writer w;
	rsvp_record_fn *put;
	void *arg;
};

void rsvp_record_begin(struct rsvp_saver *saver, enum rsvp_record_kind kind, const u32 *words,
		       u32 n_words);
int rsvp_record_end(struct rsvp_saver *saver);
bool rsvp_record_parse(struct rsvp_record *record, const void *data, u32 len);
/* False if the record names no sender. */
bool rsvp_record_keys(const struct rsvp_record *record, struct rsvp_session_key *session,
		      struct rsvp_sender_key *sender);

static inline u32 rsvp_record_word(const struct rsvp_record *record, u32 i)
{
	return i < rsvp_obj_body_len(record->words) / 4 ? rsvp_obj_word(record->words, i) : 0;
}

/* The words @i and @i + 1. */
static inline u64 rsvp_record_u64(const struct rsvp_record *record, u32 i)
{
	return (u64)rsvp_record_word(record, i) << 32 | rsvp_record_word(record, i + 1);
}

#endif
