/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The last step before the host: puts the header and the hop-by-hop objects in
 * front of a message's body, and messages into Bundles. In the packets that
 * these functions take, the data is the body alone.
 */
#ifndef _RSVP_TRANSPORT_FRAME_H
#define _RSVP_TRANSPORT_FRAME_H

#include "proto/api.h"
#include "wire/wire.h"

/* No Bundle, Ack or Srefresh of ours is longer, whatever the MTU. */
#define RSVP_FILL_MAX 9216

/* The Bundle in the making. It is empty whenever a timer's function returns. */
struct rsvp_frame {
	u8 *buf;
	struct rsvp_nbr *nbr;
	u32 len;
	u32 count;
	struct rsvp_packet first;	/* how a lone message would leave */
};

/* Whether messages of a type are about the states of one session. */
static inline bool rsvp_type_has_state(u8 type)
{
	return type <= RSVP_MSG_RESV_CONF || type == RSVP_MSG_RECOVERY_PATH;
}

/* A plain, empty message from us to the neighbour. */
void rsvp_frame_address(const struct rsvp_nbr *nbr, struct rsvp_packet *packet);
/* The longest body that is not fragmented, with Router Alert and an id. */
u32 rsvp_frame_room(struct rsvp_router *r, const struct rsvp_nbr *nbr);
/* The body that fills a packet which has neither. */
u32 rsvp_frame_fill(struct rsvp_router *r, const struct rsvp_nbr *nbr);

/* Sends the message, now or at the next flush. @id may be NULL. */
void rsvp_frame_add(struct rsvp_router *r, struct rsvp_nbr *nbr, u8 type,
		    const struct rsvp_packet *packet,
		    const struct rsvp_message_id *id);
void rsvp_frame_flush(struct rsvp_router *r);
/* Sends a message that belongs to no neighbour. @key may be NULL. */
void rsvp_frame_send(struct rsvp_router *r, const struct rsvp_link *link,
		     struct rsvp_key *key, u8 type,
		     const struct rsvp_packet *packet);

/* Counts a message of a known type, as received or as sent. */
void rsvp_count_message(struct rsvp_router *r, u8 type, bool sent);

#endif
