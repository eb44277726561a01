/* SPDX-License-Identifier: GPL-2.0 */
/* GMPLS (RFC 3473), as the router and its links see it. The plane is in state/plane.h. */
#ifndef _RSVP_GMPLS_GMPLS_H
#define _RSVP_GMPLS_GMPLS_H

#include "proto/router.h"

int rsvp_gmpls_init(struct rsvp_router *r);
void rsvp_gmpls_exit(struct rsvp_router *r);

void rsvp_ports_init(struct rsvp_link *link);
void rsvp_ports_exit(struct rsvp_router *r, struct rsvp_link *link);
bool rsvp_ports_used(const struct rsvp_link *link);
/* Whether all channels in use are among these. */
bool rsvp_ports_fit(const struct rsvp_link *link, const struct rsvp_link_abilities *can);
void rsvp_ports_count(const struct rsvp_link *link, u32 *in, u32 *out);
/* The link no longer carries traffic: its LSPs fail, in batches. */
void rsvp_ports_lost(struct rsvp_router *r, struct rsvp_link *link);

/* After a restart: takes down the tunnels of the tails that have no LSP. */
void rsvp_tails_clear_idle(struct rsvp_router *r);
/* A tail has come or has fallen free. Returns false if it removed the sender. */
bool rsvp_tail_recheck(struct rsvp_router *r, struct rsvp_sender *sender);

#endif
