/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What rsvp_fwd.ko offers a control plane. It knows labels, next hops and
 * tunnel devices, per network namespace, and nothing of signalling.
 *
 * Every call needs process context unless it says otherwise. Those marked RTNL
 * need that lock held; the others never take it, so the caller may hold a lock
 * that nests inside RTNL. The caller serialises its changes to one namespace,
 * and releases its next hops and tunnels before its own pernet exit returns.
 * keep.h has the way to leave them working, and the version of this interface.
 */
#ifndef _RSVP_FWD_H
#define _RSVP_FWD_H

#include <linux/mpls.h>
#include <linux/types.h>

struct net;
struct net_device;
struct netlink_ext_ack;
struct rsvp_fwd_nexthop;
struct rsvp_fwd_tunnel;
struct sk_buff;

#define RSVP_FWD_LABEL_MIN	16
#define RSVP_FWD_LABEL_MAX	0xfffff
/* The labels that groups can put on top of a packet's own. */
#define RSVP_FWD_OUTER_MAX	3

/**
 * struct rsvp_fwd_path - where packets go
 * @nexthop: the neighbour or group (group.h), or NULL to pop the label and go
 *	on locally
 * @label: the outgoing label. Implicit null (3) sends none; either explicit
 *	null (0, 2) sends the one that fits the payload
 */
struct rsvp_fwd_path {
	struct rsvp_fwd_nexthop *nexthop;
	u32 label;
};

/* A GSO packet counts as the segments that it stands for. */
struct rsvp_fwd_traffic {
	u64 packets;
	u64 bytes;
};

/* Namespace settings */

/*
 * Labels in the range that have no entry are dropped; other labels without one
 * go on to the stock MPLS stack. The range starts out empty.
 */
void rsvp_fwd_set_label_range(struct net *net, u32 min, u32 max);
/* RFC 3443: the uniform model if true (the default), else short pipe. */
void rsvp_fwd_set_ttl_propagate(struct net *net, bool propagate);

/* Interfaces, all RTNL. One that leaves its namespace is disabled by that. */

/* Returns 0, or -EOPNOTSUPP with the reason in @extack. */
int rsvp_fwd_link_check(const struct net_device *dev,
			struct netlink_ext_ack *extack);
/* Makes the check above. Enabling or disabling twice does no harm. */
int rsvp_fwd_link_enable(struct net_device *dev, struct netlink_ext_ack *extack);
void rsvp_fwd_link_disable(struct net_device *dev);

/* Next hops */

/*
 * Finds or makes the next hop, takes a reference, and keeps its link address
 * resolved from now on. @addr is a struct in_addr or in6_addr. Returns an
 * ERR_PTR, -ENODEV if the interface is not enabled. Disabling the interface
 * kills its next hops for good: they stay valid to use and put, and drop.
 */
struct rsvp_fwd_nexthop *rsvp_fwd_nexthop_get(struct net *net, int ifindex,
					      int family, const void *addr);
/* Accepts NULL. */
void rsvp_fwd_nexthop_put(struct rsvp_fwd_nexthop *nexthop);

/*
 * Any context but an interrupt. Sends an IP or MPLS packet as a tunnel would.
 * Its data starts at its network header, and it is consumed. Returns 0, or
 * -EMSGSIZE or -ENETUNREACH after counting the drop.
 */
int rsvp_fwd_xmit(struct net *net, struct sk_buff *skb, const struct rsvp_fwd_path *path);

/* Label entries. Each holds its own reference to its next hop. */

/**
 * struct rsvp_fwd_label_info - a snapshot of one entry
 * @label_in: the incoming label
 * @label_out: as in &struct rsvp_fwd_path; meaningless if @family is AF_UNSPEC
 * @ifindex: the outgoing interface; 0 for a local pop or a dead next hop
 * @family: of @addr; AF_UNSPEC for a local pop
 * @addr: the next hop's address
 * @traffic: what arrived with this label and was sent on or delivered
 * @grouped: it points at a group; the rest is the first way that packets take now
 * @discards: they take none, and @family is AF_UNSPEC
 * @copies: how many neighbours get them
 * @n_outer: how many labels go on top of @label_out
 * @outer: those labels, innermost first
 */
struct rsvp_fwd_label_info {
	u32 label_in;
	u32 label_out;
	int ifindex;
	int family;
	u8 addr[16];
	struct rsvp_fwd_traffic traffic;
	bool grouped;
	bool discards;
	u8 copies;
	u8 n_outer;
	u32 outer[RSVP_FWD_OUTER_MAX];
};

/* Replacing an entry is atomic, keeps its counters and cannot fail. */
int rsvp_fwd_label_set(struct net *net, u32 label,
		       const struct rsvp_fwd_path *path);
void rsvp_fwd_label_del(struct net *net, u32 label);
/* Any context. False if there is no such entry. */
bool rsvp_fwd_label_get(struct net *net, u32 label,
			struct rsvp_fwd_label_info *info);
/* Likewise, the first entry from @label up. Resume at info->label_in + 1. */
bool rsvp_fwd_label_next(struct net *net, u32 label,
			 struct rsvp_fwd_label_info *info);

/* Tunnel devices */

/**
 * struct rsvp_fwd_tunnel_config - what a tunnel does with its packets
 * @path: must have a next hop, to which the tunnel takes its own reference
 * @mtu: the device's MTU: the caller has already taken off the label
 * @police_rate: bits per second above which packets are dropped, or 0
 */
struct rsvp_fwd_tunnel_config {
	struct rsvp_fwd_path path;
	u32 mtu;
	u64 police_rate;
};

/*
 * RTNL. Makes a device that is up and has no carrier, or returns an ERR_PTR.
 * Netdev notifiers run inside. The handle outlives the device, which the user
 * or the namespace's end may delete, and lasts until it is destroyed.
 */
struct rsvp_fwd_tunnel *rsvp_fwd_tunnel_create(struct net *net, const char *name,
					       struct netlink_ext_ack *extack);
/*
 * RTNL. Releases the handle and, if the device is still there, queues it on
 * @kill for the caller's unregister_netdevice_many(); NULL removes it at once.
 */
void rsvp_fwd_tunnel_destroy(struct rsvp_fwd_tunnel *tunnel,
			     struct list_head *kill);
/* Switches over atomically and raises the carrier. Idle without a device. */
void rsvp_fwd_tunnel_set(struct rsvp_fwd_tunnel *tunnel,
			 const struct rsvp_fwd_tunnel_config *config);
/* Drops the carrier and the next hop. */
void rsvp_fwd_tunnel_clear(struct rsvp_fwd_tunnel *tunnel);
void rsvp_fwd_tunnel_traffic(const struct rsvp_fwd_tunnel *tunnel,
			     struct rsvp_fwd_traffic *traffic);
/* Any context. 0 once the device is on its way out. */
int rsvp_fwd_tunnel_ifindex(const struct rsvp_fwd_tunnel *tunnel);
/* Any context. The handle behind a tunnel device; NULL if it has none. */
struct rsvp_fwd_tunnel *rsvp_fwd_tunnel_of(const struct net_device *dev);

/* Counters */

enum rsvp_fwd_stat {
	RSVP_FWD_STAT_PUSHED,
	RSVP_FWD_STAT_SWAPPED,
	RSVP_FWD_STAT_PHP,
	RSVP_FWD_STAT_POPPED,
	RSVP_FWD_STAT_REPLICATED,
	RSVP_FWD_STAT_ICMP_SENT,
	RSVP_FWD_STAT_ICMP_LIMITED,
	RSVP_FWD_STAT_ECHO_RECEIVED,
	RSVP_FWD_STAT_FLOW_CONFORMING,
	RSVP_FWD_STAT_FLOW_EXCESS,
	RSVP_FWD_STAT_REMARKED,
	RSVP_FWD_STAT_DROP_UNKNOWN_LABEL,
	RSVP_FWD_STAT_DROP_MALFORMED,
	RSVP_FWD_STAT_DROP_PAYLOAD,
	RSVP_FWD_STAT_DROP_TTL_EXPIRED,
	RSVP_FWD_STAT_DROP_TOO_BIG,
	RSVP_FWD_STAT_DROP_LINK_DOWN,
	RSVP_FWD_STAT_DROP_TUNNEL_DOWN,
	RSVP_FWD_STAT_DROP_POLICED,
	RSVP_FWD_STAT_DROP_FLOW_EXCESS,
	RSVP_FWD_STAT_DROP_LOOP,
	RSVP_FWD_STAT_DROP_NO_MEMORY,
	RSVP_FWD_STAT_DROP_TRANSMIT,
	RSVP_FWD_STAT_DROP_UNATTENDED,
	RSVP_FWD_STAT_DROP_UNSELECTED,
	RSVP_FWD_STAT_DROP_NESTING,
	RSVP_FWD_STAT_DROP_ECHO_RATE,
	RSVP_FWD_STAT_COUNT
};

/* Any context. Names are snake_case and begin with "fwd_". */
const char *rsvp_fwd_stat_name(enum rsvp_fwd_stat stat);
u64 rsvp_fwd_stat_read(struct net *net, enum rsvp_fwd_stat stat);

#endif /* _RSVP_FWD_H */
