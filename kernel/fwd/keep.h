/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Forwarding through the absence of its control plane.
 *
 *   leaving     rsvp_fwd_leave(), rsvp_fwd_tunnel_leave() for each handle,
 *               rsvp_fwd_store()
 *   returning   rsvp_fwd_fetch(), rsvp_fwd_tunnel_reclaim() for each that is
 *               still wanted, rsvp_fwd_return()
 *
 * In between, entries, tunnels and enabled links stay as they are, and RSVP
 * messages for this router are dropped. The control plane must have put its
 * next hops. It serialises these calls for one namespace.
 */
#ifndef _RSVP_FWD_KEEP_H
#define _RSVP_FWD_KEEP_H

#include <linux/list.h>

#include "fwd.h"

/*
 * The two modules are upgraded apart, so they compare this before all else. The
 * number changes with any type, value or promise in this folder's headers.
 */
#define RSVP_FWD_INTERFACE	"rsvp_fwd interface 1"
const char *rsvp_fwd_interface(void);

#define RSVP_FWD_FOREVER	U32_MAX

/* A piece of what the control plane tells its successor. From kvmalloc(). */
struct rsvp_fwd_block {
	struct list_head node;
	u32 size, len;
	u8 data[] __aligned(8);
};

/* Wipes them too. */
void rsvp_fwd_blocks_free(struct list_head *blocks);

/* RTNL. A failure changes nothing. */
int rsvp_fwd_leave(struct net *net);
/* RTNL. Takes over the handle. Without memory, it destroys the tunnel. */
void rsvp_fwd_tunnel_leave(struct net *net, struct rsvp_fwd_tunnel *tunnel);
/*
 * Takes the blocks, which are in a @format of the caller's, not zero. After
 * @lifetime milliseconds, all forwarding state goes and only they remain.
 */
void rsvp_fwd_store(struct net *net, struct list_head *blocks, u32 format, u32 lifetime);

/* Zero if nothing is stored. */
u32 rsvp_fwd_stored_format(const struct net *net);
/* Not under RTNL. Hands the blocks back, and returns whether the forwarding has lasted. */
bool rsvp_fwd_fetch(struct net *net, struct list_head *blocks);
/* RTNL. NULL unless a tunnel that was left still has a device of this name. */
struct rsvp_fwd_tunnel *rsvp_fwd_tunnel_reclaim(struct net *net, const char *name);
/* RTNL. Destroys the tunnels that were not reclaimed, and lets RSVP messages pass. */
void rsvp_fwd_return(struct net *net);

#endif /* _RSVP_FWD_KEEP_H */
