/* SPDX-License-Identifier: GPL-2.0 */
/* The router's one label space. */
#ifndef _RSVP_PROTO_LABEL_H
#define _RSVP_PROTO_LABEL_H

#include "proto/router.h"

/* RFC 3032 2.1 */
#define RSVP_LABEL_NULL_IPV4		0
#define RSVP_LABEL_NULL_IPV6		2
#define RSVP_LABEL_IMPLICIT_NULL	3
#define RSVP_LABEL_FIRST		16
#define RSVP_LABEL_LAST			0xfffff

static inline bool rsvp_label_is_real(u32 label)
{
	return label >= RSVP_LABEL_FIRST && label <= RSVP_LABEL_LAST;
}

int rsvp_labels_init(struct rsvp_router *r);
void rsvp_labels_exit(struct rsvp_router *r);
u32 rsvp_labels_used(const struct rsvp_router *r);
/* Whether all labels in use lie in the range. Ends the rest of freed ones. */
bool rsvp_labels_within(struct rsvp_router *r, u32 first, u32 last);

/* Returns RSVP_NO_LABEL if there is none left. */
u32 rsvp_label_alloc(struct rsvp_router *r);
/* The lowest free label in both our range and this one, or RSVP_NO_LABEL. */
u32 rsvp_label_find(struct rsvp_router *r, u32 first, u32 last);
/* Where the circle has got to. */
u32 rsvp_label_turn(const struct rsvp_router *r);
void rsvp_label_set_turn(struct rsvp_router *r, u32 label);
/* Takes one that was just found, or that is kept. */
void rsvp_label_take(struct rsvp_router *r, u32 label);
void rsvp_label_free(struct rsvp_router *r, u32 label);

/*
 * A label from before a restart is kept until it is taken or abandoned, which
 * clears its entry. These accept any number; keeping fails for no real label.
 */
bool rsvp_label_keep(struct rsvp_router *r, u32 label);
bool rsvp_label_is_kept(const struct rsvp_router *r, u32 label);
void rsvp_label_abandon(struct rsvp_router *r, u32 label);
/* Abandons up to @budget, and returns true if none is left. */
bool rsvp_labels_abandon(struct rsvp_router *r, u32 budget);

#endif
