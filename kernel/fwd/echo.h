/* SPDX-License-Identifier: GPL-2.0 */
/* MPLS echo requests (RFC 8029), which leave the packet path for the control plane. */
#ifndef _RSVP_FWD_ECHO_H
#define _RSVP_FWD_ECHO_H

#include <linux/llist.h>

#include "fwd.h"

#define RSVP_FWD_ECHO_DEPTH	16
#define RSVP_FWD_ECHO_LEN	16000

/**
 * struct rsvp_fwd_echo - a request that has expired or ended here
 * @node: for the listener to use
 * @ifindex: by which it arrived
 * @depth: how many labels it had
 * @stack: their entries as they arrived, the top one first
 * @len: of @packet
 * @packet: from its IP header on, with nothing checked but what tells it apart
 */
struct rsvp_fwd_echo {
	struct llist_node node;
	int ifindex;
	unsigned int depth;
	u32 stack[RSVP_FWD_ECHO_DEPTH];
	unsigned int len;
	u8 packet[] __aligned(4);
};

/* Runs in softirq under RCU. If it returns true, it must kfree() the request. */
typedef bool (*rsvp_fwd_echo_fn)(struct net *net, struct rsvp_fwd_echo *echo);

/*
 * Has @listener get up to @rate requests a second. With a @rate of zero they are
 * packets like any other, and the listener is not called after a grace period.
 */
void rsvp_fwd_echo_listen(struct net *net, rsvp_fwd_echo_fn listener, u32 rate);
/*
 * Sends an IP packet whose label has this @ttl, whatever the TTL model. Returns
 * 0, -EINVAL, -EMSGSIZE, -ENETDOWN or -ENOMEM.
 */
int rsvp_fwd_echo_send(struct net *net, const struct rsvp_fwd_path *path, u8 ttl,
		       const void *packet, unsigned int len);

#endif /* _RSVP_FWD_ECHO_H */
