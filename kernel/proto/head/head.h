/* SPDX-License-Identifier: GPL-2.0 */
/* The LSPs that start at this router, as the rest of the engine sees them. */
#ifndef _RSVP_HEAD_HEAD_H
#define _RSVP_HEAD_HEAD_H

#include "proto/router.h"

enum rsvp_retry {
	RSVP_RETRY_LOCAL,	/* those that failed at this router */
	RSVP_RETRY_ALL,
};

int rsvp_heads_init(struct rsvp_router *r);
void rsvp_heads_exit(struct rsvp_router *r);
u32 rsvp_heads_count(const struct rsvp_router *r);
/* After a restart: takes down the tunnels of the LSPs that have nothing to recover. */
void rsvp_heads_clear_idle(struct rsvp_router *r);
/* Something has got better: LSPs that are backing off try again now. */
void rsvp_heads_retry(struct rsvp_router *r, enum rsvp_retry which);

/* Ids for LSPs that start here and are in no table. A hint is granted if it is free. */
int rsvp_heads_borrow_tunnel_id(struct rsvp_router *r, u32 hint);
void rsvp_heads_return_tunnel_id(struct rsvp_router *r, u16 id);
int rsvp_heads_borrow_lsp_id(struct rsvp_router *r, u32 hint, u16 unwanted);
void rsvp_heads_return_lsp_id(struct rsvp_router *r, u16 id);

#endif
