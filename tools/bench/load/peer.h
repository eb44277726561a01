/* SPDX-License-Identifier: GPL-2.0 */
/* One neighbour of the router under test: its socket, Bundles, acks and Hellos. */
#ifndef LOAD_PEER_H
#define LOAD_PEER_H

#include <netinet/in.h>
#include <sys/socket.h>

#include "wire/wire.h"

#define PEER_MTU	1500
#define PEER_BATCH	64
#define PEER_ACKS	96
/* What is left of a packet for objects, whatever headers it gets. */
#define PEER_ROOM	(PEER_MTU - 32)

struct peer;

struct peer_counts {
	u64 srefresh_bytes;	/* IP headers included */
	u64 srefresh_ids;
	u64 nacks;
	u64 hellos;
	u64 hello_restarts;	/* the router changed its instance */
	u64 longest_hello_gap;
};

struct peer {
	struct rsvp_addr addr, router;
	bool capable;		/* of RFC 2961; if not, it ignores message ids */
	bool bundle;
	bool refreshing;	/* a plain refresh is not bundled, and asks for no ack */
	/* @id is zero if the message has none. */
	void (*on_message)(struct peer *peer, const struct rsvp_msg *msg, u32 id);
	void (*on_summary)(struct peer *peer, u32 id);
	struct peer_counts counts;

	int fd;
	u32 epoch, instance, router_instance;
	u64 last_hello;
	u32 router_epoch, n_acks, acks[PEER_ACKS];
	struct rsvp_writer message, open_bundle;
	u8 message_buf[PEER_MTU] __aligned(4), bundle_buf[PEER_MTU] __aligned(4);
	u32 n_packets;
	struct sockaddr_in to;
	struct mmsghdr headers[PEER_BATCH];
	struct iovec vectors[PEER_BATCH];
	u8 packets[PEER_BATCH][PEER_MTU] __aligned(4);
};

/* Microseconds. */
u64 clock_now(void);

/* @place is NETNS,ADDRESS,ROUTER. */
void peer_open(struct peer *peer, char *place);
/* Starts a message. A capable peer gives it @id, unless that is zero. */
struct rsvp_writer *peer_begin(struct peer *peer, u8 type, u32 id);
/* With @endpoint, it goes there with Router Alert, as a Path does. */
void peer_end(struct peer *peer, const struct rsvp_addr *endpoint);
void peer_flush(struct peer *peer);
/* Handles one batch of what has arrived. */
void peer_receive(struct peer *peer);

#endif
