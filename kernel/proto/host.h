/* SPDX-License-Identifier: GPL-2.0 */
/*
 * All that the engine asks of its home: kernel/host in the module, and the
 * simulator in tests. @host is the pointer given to rsvp_router_create().
 *
 * Every call is made by the router's one owner (see api.h) and may sleep.
 * None may call back into the engine, but for the functions that only read.
 */
#ifndef _RSVP_PROTO_HOST_H
#define _RSVP_PROTO_HOST_H

#include <linux/rsvp.h>

#include "proto/stats.h"
#include "wire/addr.h"

struct rsvp_host;
struct rsvp_host_hmac;
struct rsvp_host_nexthop;
struct rsvp_host_tunnel;
struct rsvp_link;
struct rsvp_lsp;
struct rsvp_nbr;
struct rsvp_question;
struct rsvp_sender;

/* Milliseconds: monotonic, and since 1970. */
u64 rsvp_host_now(struct rsvp_host *host);
u64 rsvp_host_wall_clock(struct rsvp_host *host);
u32 rsvp_host_random(struct rsvp_host *host);

/* An RSVP message and its IP header. @data is aligned to four bytes. */
struct rsvp_packet {
	struct rsvp_addr src, dst;
	/*
	 * On sending, the on-link address that gets the frame, whatever the
	 * routes say of @dst. If it is zero, @dst is routed, but never into
	 * one of our tunnels.
	 */
	struct rsvp_addr via;
	/* On sending, a group that takes it into an LSP instead; or NULL. */
	struct rsvp_host_nexthop *tunnel;
	u32 ifindex;
	u8 ttl;
	bool router_alert;
	u8 level;	/* if not zero, it has protocol 134 and this in its Router Alert */
	const void *data;
	u32 len;
};

/*
 * Copies the data, and fragments it where the link needs that. The host may send
 * it once the engine returns, and then counts a failure itself.
 */
int rsvp_host_send(struct rsvp_host *host, const struct rsvp_packet *packet);

struct rsvp_route {
	struct rsvp_addr via;	/* the gateway, or the destination if on-link */
	u32 ifindex;
	u8 prefix_len;		/* of the route that matched */
	bool on_link;
};

/*
 * Finds the unicast route to @dst, over @ifindex unless that is zero. Routes
 * into our own tunnels are passed over for the best one over an enabled link.
 * A connected route is found even if its link has lost its carrier. Of equal
 * routes, the same one is given each time.
 */
int rsvp_host_route(struct rsvp_host *host, const struct rsvp_addr *dst,
		    u32 ifindex, struct rsvp_route *route);
/* Whether one of this router's addresses lies in the prefix. */
bool rsvp_host_is_local(struct rsvp_host *host, const struct rsvp_addr *prefix,
			u8 prefix_len);
/*
 * Our address towards @peer: one of the link's where it has one, and a global
 * one, if there is any, even towards a link-local peer.
 */
int rsvp_host_source(struct rsvp_host *host, u32 ifindex,
		     const struct rsvp_addr *peer, struct rsvp_addr *source);
/* The loopback device's first global address of a family. */
int rsvp_host_loopback(struct rsvp_host *host, bool v4, struct rsvp_addr *addr);

/* Next hops are counted references. NULL means no memory or no device. */
struct rsvp_host_nexthop *rsvp_host_nexthop_get(struct rsvp_host *host,
						u32 ifindex,
						const struct rsvp_addr *addr);
void rsvp_host_nexthop_put(struct rsvp_host *host,
			   struct rsvp_host_nexthop *nexthop);

/* Where packets go next. Without a next hop: pop, and deliver here. */
struct rsvp_output {
	struct rsvp_host_nexthop *nexthop;
	u32 label;
};

/*
 * Setting an entry replaces the old one with no gap, and a failure leaves the
 * old one. An entry holds its own reference to its next hop.
 */
int rsvp_host_label_set(struct rsvp_host *host, u32 label,
			const struct rsvp_output *output);
void rsvp_host_label_clear(struct rsvp_host *host, u32 label);
/* @mtu is what is left for IP. A @police_rate of zero lets everything pass. */
int rsvp_host_tunnel_set(struct rsvp_host *host, struct rsvp_host_tunnel *tunnel,
			 const struct rsvp_output *output, u32 mtu,
			 u64 police_rate);
void rsvp_host_tunnel_clear(struct rsvp_host *host,
			    struct rsvp_host_tunnel *tunnel);

/*
 * A keyed hash. The handle is the only holder of the secret, and freeing wipes
 * it. Making one returns an ERR_PTR: -ENOENT if the system lacks the algorithm.
 */
struct rsvp_host_hmac *rsvp_host_hmac_new(struct rsvp_host *host,
					  enum rsvp_key_algo algo,
					  const u8 *secret, u32 len);
void rsvp_host_hmac_free(struct rsvp_host *host, struct rsvp_host_hmac *hmac);
/* Stores the whole digest: 16, 20 or 32 bytes. */
int rsvp_host_hmac_digest(struct rsvp_host *host, struct rsvp_host_hmac *hmac,
			  const void *data, u32 len, u8 *digest);

/* Hands a question to the agent. rsvp_upcall_answer() brings the reply. */
int rsvp_host_upcall(struct rsvp_host *host,
		     const struct rsvp_question *question);

/* Events. The object can be read during the call, also when it is going. */
enum rsvp_change {
	RSVP_CHANGE_NEW,
	RSVP_CHANGE_SET,
	RSVP_CHANGE_GONE,
};

/* The restart phase has changed. */
void rsvp_host_router_event(struct rsvp_host *host);
void rsvp_host_link_event(struct rsvp_host *host, const struct rsvp_link *link,
			  enum rsvp_change change);
void rsvp_host_nbr_event(struct rsvp_host *host, const struct rsvp_nbr *nbr,
			 enum rsvp_change change);
void rsvp_host_sender_event(struct rsvp_host *host,
			    const struct rsvp_sender *sender,
			    enum rsvp_change change);
void rsvp_host_lsp_event(struct rsvp_host *host, const struct rsvp_lsp *lsp,
			 enum rsvp_change change);
void rsvp_host_drop_event(struct rsvp_host *host, enum rsvp_stat reason);

#endif
