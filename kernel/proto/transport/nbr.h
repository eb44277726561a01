/* SPDX-License-Identifier: GPL-2.0 */
/* A neighbour is an address that we exchange messages with, on a link or remote. */
#ifndef _RSVP_TRANSPORT_NBR_H
#define _RSVP_TRANSPORT_NBR_H

#include <linux/err.h>
#include <linux/rhashtable.h>

#include "proto/link.h"
#include "proto/transport/ack.h"
#include "proto/transport/grace.h"
#include "proto/transport/hello.h"
#include "proto/transport/output.h"

struct rsvp_nbr {
	struct rsvp_link *scope;	/* its link, or NULL if it is remote */
	struct rsvp_addr addr;
	struct rsvp_link *link;
	struct rsvp_addr local;	/* our address towards it, for RSVP_HOP */
	bool on_link;
	u32 refs;
	u32 states;		/* rx states that it holds here */
	u32 inquiries;		/* its Paths that wait for the agent */
	/* A bypass that takes what we send to a remote one, or NULL. */
	struct rsvp_host_nexthop *tunnel;
	u32 tunnel_mtu;

	/* The rest is the transport's own. */
	struct rhash_head by_addr;
	struct list_head node;	/* in its link's list */
	struct list_head idle;	/* may linger there while it is in use again */
	struct rsvp_timer reaper;
	struct rsvp_host *host;
	struct rsvp_host_nexthop *nexthop;
	u32 index;
	bool has_local;
	u64 located, last_used;

	/* What its messages have shown. */
	bool heard;
	bool capable;		/* RFC 2961 2 */
	bool uses_ids;		/* it can do so without being capable */
	bool refuses_ids;
	bool verified;		/* its last message was signed */
	bool has_epoch;
	u32 epoch;

	struct list_head cohorts;
	u32 n_cohorts;
	struct rhashtable rx_ids;
	struct rsvp_acks acks;
	struct rsvp_sending out;
	struct rsvp_hellos hello;
	struct rsvp_grace grace;
	struct rsvp_bucket reply_rate;

	u64 since, last_heard;
	u64 rx_messages, tx_messages, retransmissions, auth_failures;
};

/* Why a neighbour's state goes. */
enum rsvp_loss {
	RSVP_LOSS_TIMEOUT,
	RSVP_LOSS_NBR,		/* Hello says that it is gone, or has restarted */
	RSVP_LOSS_LINK,		/* down, deleted or renumbered */
};

/*
 * Finds or makes a neighbour, with a reference. Fails with -ENOMEM, -ENOSPC at
 * the limit, or -EADDRNOTAVAIL if we have no address towards it.
 */
struct rsvp_nbr *rsvp_nbr_get(struct rsvp_router *r, struct rsvp_link *link,
			      const struct rsvp_addr *addr);

static inline void rsvp_nbr_hold(struct rsvp_nbr *nbr)
{
	nbr->refs++;
}

/* Never frees at once: an unused neighbour goes from a timer. */
void rsvp_nbr_put(struct rsvp_router *r, struct rsvp_nbr *nbr);

/* The resolved next hop, made on first use and kept with the neighbour. */
struct rsvp_host_nexthop *rsvp_nbr_nexthop(struct rsvp_router *r,
					   struct rsvp_nbr *nbr);

/* The rest is for the transport's own files. */
int rsvp_nbrs_init(struct rsvp_router *r);
void rsvp_nbrs_exit(struct rsvp_router *r);
/* Takes no reference. */
struct rsvp_nbr *rsvp_nbr_find(struct rsvp_router *r, struct rsvp_link *link,
			       const struct rsvp_addr *addr);
/* rsvp_nbr_get() for an address that a message claims, under a lower limit. */
struct rsvp_nbr *rsvp_nbr_get_sender(struct rsvp_router *r,
				     struct rsvp_link *link,
				     const struct rsvp_addr *addr);
bool rsvp_on_link(struct rsvp_router *r, const struct rsvp_link *link,
		  const struct rsvp_addr *addr);
/* Looks again at our address towards it, and at whether it is on the link. */
void rsvp_nbr_locate(struct rsvp_router *r, struct rsvp_nbr *nbr);
/* Its capabilities or its Hello state changed: adapt, and tell the host. */
void rsvp_nbr_changed(struct rsvp_router *r, struct rsvp_nbr *nbr);
/* The states that it has now go, in later batches. */
void rsvp_nbr_lose(struct rsvp_router *r, struct rsvp_nbr *nbr,
		   enum rsvp_loss loss);
/* Whether a live Hello session shows this RSVP_CAP_F_* of RFC 8370. */
bool rsvp_nbr_offers(const struct rsvp_nbr *nbr, u32 capability);

/* Whether nothing but Hellos and acknowledgements may go to it; see grace.h. */
static inline bool rsvp_nbr_is_held(const struct rsvp_nbr *nbr)
{
	return nbr->grace.waiting || nbr->grace.unsynced;
}

/* A dead link still carries its last tears. */
static inline bool rsvp_nbr_reachable(const struct rsvp_nbr *nbr)
{
	return nbr->has_local && nbr->link->status.up;
}

#endif
