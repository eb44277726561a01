/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The stages of "rsvp decode": a capture has frames, those have datagrams, and
 * those have messages, which the module's own parser judges.
 */
#ifndef RSVP_DECODE_DECODER_H
#define RSVP_DECODE_DECODER_H

#include <sys/time.h>

#include "wire/wire.h"

#include "lib/output.h"

/* With more than this many datagrams in pieces, the oldest is given up. */
#define DECODE_PARTIALS	64

/* Where and how a message travelled. */
struct envelope {
	u64 frame;
	struct timeval time;
	struct rsvp_addr src, dst;
	u8 ttl;
	bool router_alert;
	bool hidden;		/* it has protocol 134 */
	bool cut;		/* the capture lacks the end of the packet */
	u32 fragments;		/* 0 for a whole datagram */
};

struct fragment {
	u32 id;
	u32 offset;
	bool more;
};

struct decoder {
	struct out *out;
	bool details;
	struct partial *partials[DECODE_PARTIALS];	/* oldest first */
	u32 nr_partials;
};

struct bytes {
	const u8 *data;
	size_t len;
};

bool decode_knows_link(int link_type);

/* These return 0 or -ENOMEM. The first fills in the rest of @envelope. */
int decode_frame(struct decoder *dec, struct envelope *envelope, int link_type,
		 struct bytes frame);
int decode_fragment(struct decoder *dec, const struct envelope *envelope,
		    const struct fragment *fragment, struct bytes payload);
int decode_message(struct decoder *dec, const struct envelope *envelope,
		   struct bytes payload);

/* Reports the datagrams that are still in pieces, and frees them. */
void decode_finish(struct decoder *dec);
void decode_incomplete(struct decoder *dec, const struct envelope *envelope);

/* @obj lies wholly within its message, but is otherwise unchecked. */
void decode_object(struct decoder *dec, const struct rsvp_obj *obj);
void decode_addr(struct out *out, const char *key, const struct rsvp_addr *addr);

/* Parts of objects that are valid. A label means what out_switching() says. */
void decode_label(struct out *out, const struct rsvp_obj *obj);
void decode_label_words(struct out *out, u8 ctype, const u8 *data, u32 n);
void decode_label_set(struct out *out, const struct rsvp_obj *obj);
void decode_generalized_request(struct out *out, const struct rsvp_label_request *request);
void decode_protection(struct out *out, const struct rsvp_obj *obj);
void decode_sonet(struct out *out, const struct rsvp_obj *obj);
void decode_if_id(struct out *out, const struct rsvp_obj *obj);

/* recovery.c */
void decode_recovery(struct out *out, const struct rsvp_protection *protection);
void decode_association(struct out *out, const struct rsvp_association *association);

#endif
