/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What flows ask of the engine's home, under the rules of proto/host.h.
 *
 * For a group, rsvp_host_route() gives the link that this host would send on,
 * and rsvp_host_send() sends on the packet's ifindex, whatever its via, with no
 * copy for this router. A message to a group reaches rsvp_receive() whether or
 * not the router is a member, and the home does not forward it.
 */
#ifndef _RSVP_FLOW_HOST_H
#define _RSVP_FLOW_HOST_H

#include "proto/host.h"
#include "wire/base.h"
#include "wire/intserv.h"

#define RSVP_MROUTE_LINKS_MAX 32

struct rsvp_flow_sender;
struct rsvp_host_flow;
struct rsvp_local_sender;
struct rsvp_reservation;

struct rsvp_mroute {
	u32 ifindex_in;
	u32 n_out;
	struct {
		u32 ifindex;
		u8 threshold;	/* what arrives with a greater TTL is forwarded */
	} out[RSVP_MROUTE_LINKS_MAX];
};

/* The entry for the source, or else for any. Changes come as rsvp_routes_changed(). */
int rsvp_host_mroute(struct rsvp_host *host, const struct rsvp_addr *source,
		     const struct rsvp_addr *group, struct rsvp_mroute *route);

/*
 * The packets of one reservation on one link. No two match the same packet.
 *
 * An aggregate's session stands for the packets that have its DSCP, go to a
 * prefix of its address, and match no flow. Without a link, those that enter
 * the region. With a rate of zero, all lose their DSCP, and none is dropped.
 */
struct rsvp_flow_filter {
	u32 ifindex;
	const struct rsvp_session_key *session;
	u32 n_senders;			/* zero: any */
	const struct rsvp_sender_key *senders;
	u8 prefix_len;			/* for an aggregate's session */
	u8 dscp;			/* for conforming packets, and none for the excess */
	struct rsvp_host_tunnel *tunnel;	/* that conforming packets take, or NULL */
};

/* A meter, which matches nothing until it is set. NULL means no memory. */
struct rsvp_host_flow *rsvp_host_flow_new(struct rsvp_host *host);
/*
 * Replaces the senders and the token bucket with no gap, and keeps the counters.
 * A failure leaves the old ones. The link and the session never change.
 */
int rsvp_host_flow_set(struct rsvp_host *host, struct rsvp_host_flow *flow,
		       const struct rsvp_flow_filter *filter, const struct rsvp_tspec *spec);
void rsvp_host_flow_free(struct rsvp_host *host, struct rsvp_host_flow *flow);

void rsvp_host_flow_sender_event(struct rsvp_host *host, const struct rsvp_flow_sender *sender,
				 enum rsvp_change change);
void rsvp_host_local_sender_event(struct rsvp_host *host, const struct rsvp_local_sender *local,
				  enum rsvp_change change);
void rsvp_host_reservation_event(struct rsvp_host *host,
				 const struct rsvp_reservation *reservation,
				 enum rsvp_change change);

#endif
