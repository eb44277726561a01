/* SPDX-License-Identifier: GPL-2.0 */
/* State that a neighbour keeps alive here, and the messages that do so. */
#ifndef _RSVP_TRANSPORT_RX_H
#define _RSVP_TRANSPORT_RX_H

#include <linux/rhashtable.h>

#include "proto/transport/nbr.h"

/* A valid, authenticated message for the state machines. */
struct rsvp_in {
	struct rsvp_nbr *nbr;	/* by RSVP_HOP, or else by the IP source */
	struct rsvp_msg msg;
	struct rsvp_addr src, dst;
	u32 ifindex;		/* that it came by */
	bool remote;		/* from a remote neighbour */
	u8 ttl;			/* of the IP header; Send_TTL within a Bundle */
	bool router_alert;
	u8 level;		/* as in struct rsvp_packet */
	u8 dscp;		/* that the agent has chosen for its flows, or zero */
	bool has_id;
	u32 epoch, id;
};

enum rsvp_rx_kind {
	RSVP_RX_PATH,
	RSVP_RX_RESV,
	RSVP_RX_FLOW_PATH,
	RSVP_RX_FLOW_RESV,
	RSVP_RX_KINDS
};

struct rsvp_cohort;

/* All zeroes is a stopped one. */
struct rsvp_rx {
	struct list_head node;
	struct rhash_head by_id;
	struct rsvp_cohort *cohort;
	u32 id;
	u32 refreshed;
};

enum rsvp_order {
	RSVP_ORDER_STALE,	/* older than the state: drop it */
	RSVP_ORDER_SAME,	/* the identifier that we hold: a refresh */
	RSVP_ORDER_NEWER,	/* a trigger, by its identifier */
	RSVP_ORDER_UNKNOWN,	/* no identifier, or another neighbour */
};

enum rsvp_order rsvp_rx_order(const struct rsvp_rx *rx, const struct rsvp_in *in);
/*
 * Starts, moves or refreshes the state, by @in's TIME_VALUES and MESSAGE_ID.
 * The states of one message share its identifier. Failure changes nothing.
 */
int rsvp_rx_refresh(struct rsvp_router *r, struct rsvp_rx *rx,
		    enum rsvp_rx_kind kind, const struct rsvp_in *in);
void rsvp_rx_stop(struct rsvp_router *r, struct rsvp_rx *rx);
/* Keeps a running state from expiring, whatever happens, until its next refresh. */
int rsvp_rx_park(struct rsvp_router *r, struct rsvp_rx *rx);
/* Starts a parked state of the same neighbour and kind as a running one. */
int rsvp_rx_park_beside(struct rsvp_router *r, struct rsvp_rx *rx, const struct rsvp_rx *model);
bool rsvp_rx_is_parked(const struct rsvp_rx *rx);
/* NULL when stopped. */
struct rsvp_nbr *rsvp_rx_nbr(const struct rsvp_rx *rx);
u32 rsvp_rx_lifetime_left(const struct rsvp_rx *rx, u64 now);
u32 rsvp_rx_period(const struct rsvp_rx *rx);
/* Whether its neighbour has restarted, and has yet to signal it again. */
bool rsvp_rx_is_stale(const struct rsvp_rx *rx);

/* The rest is for the transport's own files. */
int rsvp_rx_init(struct rsvp_nbr *nbr);
void rsvp_rx_exit(struct rsvp_router *r, struct rsvp_nbr *nbr);
/* Refreshes the states of one id, or returns false if there is none. */
bool rsvp_rx_renew(struct rsvp_router *r, struct rsvp_nbr *nbr, u32 epoch, u32 id);
/*
 * Refreshes the states that an Srefresh lists, and NACKs the other ids. They may
 * also be those of @twin, a second neighbour with the same address, or NULL.
 */
void rsvp_rx_summary(struct rsvp_router *r, struct rsvp_nbr *nbr, struct rsvp_nbr *twin,
		     const struct rsvp_id_list *list);
void rsvp_rx_lose(struct rsvp_router *r, struct rsvp_nbr *nbr,
		  enum rsvp_loss loss);
/* For grace.h. The first counts the states, and fails after too many restarts in a row. */
bool rsvp_rx_make_stale(struct rsvp_nbr *nbr, u32 *count);
void rsvp_rx_expire_stale(struct rsvp_router *r, struct rsvp_nbr *nbr);
void rsvp_rx_review(struct rsvp_router *r, struct rsvp_nbr *nbr);

#endif
