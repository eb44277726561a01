/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Label entries and tunnels point at shared next hops, which belong to enabled
 * links. The packet path reads all of them under RCU. Nothing here holds a
 * device reference but a next hop's neighbour entry, and a link lets go of
 * those when its device unregisters.
 *
 * Lock order: RTNL, the caller's own lock, tunnel_lock (tunnel.c),
 * fwd_net.lock, fwd_net.path_lock.
 */
#ifndef _RSVP_FWD_INTERNAL_H
#define _RSVP_FWD_INTERNAL_H

#include <linux/in6.h>
#include <linux/mutex.h>
#include <linux/netfilter.h>
#include <linux/seqlock.h>
#include <linux/skbuff.h>
#include <linux/workqueue.h>
#include <linux/xarray.h>
#include <net/mpls.h>

#include "compat.h"
#include "echo.h"
#include "group.h"

/* The most labels that one packet has popped here, or copied into an error. */
#define FWD_MAX_DEPTH	16
#define FWD_MAX_TTL	255
/* The most neighbours that get a copy of one packet. */
#define FWD_MAX_WAYS	4

struct fwd_stats {
	unsigned long count[RSVP_FWD_STAT_COUNT];
};

/**
 * struct fwd_net - one network namespace
 * @labels: &struct fwd_entry by incoming label
 * @path_lock: lets packets see a next hop and its label change together
 * @label_min: first label that is ours even without an entry
 * @label_max: last such label
 * @ttl_propagate: the uniform model of RFC 3443, rather than short pipe
 * @stats: outcome counters
 * @icmp_meter: limits the errors that we send
 * @echo_listener: gets echo requests, or is NULL
 * @echo_cost_ns: what each of them takes from @echo_meter
 * @echo_meter: limits their rate
 * @lock: serialises changes to @links and what hangs off them
 * @links: the enabled interfaces; changes also hold RTNL
 * @resolve_work: keeps the next hops resolved
 * @flows: the reserved flows; NULL until there has been one
 * @flow_priority: what their conforming packets get
 * @drop_excess: the others are dropped, rather than sent as best effort
 */
struct fwd_net {
	struct xarray labels;
	seqlock_t path_lock;
	u32 label_min;
	u32 label_max;
	bool ttl_propagate;
	struct fwd_stats __percpu *stats;
	atomic64_t icmp_meter;
	rsvp_fwd_echo_fn echo_listener;
	u32 echo_cost_ns;
	atomic64_t echo_meter;
	struct mutex lock;	/* links, next hops, neighbour entries */
	struct list_head links;
	struct delayed_work resolve_work;
	struct fwd_flows *flows;
	struct xarray levels;	/* of the links inside an aggregation region, by ifindex */
	u32 flow_priority;
	bool drop_excess;
};

struct fwd_link {
	struct list_head node;
	struct list_head nexthops;
	struct nf_hook_ops hook;
	struct rcu_head rcu;
};

/* Changes under fwd_net.path_lock. One that does not select watches its legs. */
struct fwd_group {
	struct rsvp_fwd_path leg[RSVP_FWD_LEGS];
	struct rsvp_fwd_nexthop *watch[RSVP_FWD_LEGS];
	struct rsvp_fwd_nexthop *leader;
	u32 failures[RSVP_FWD_LEGS];	/* each watch's count, when last forgiven */
	u8 mode;
	u8 selected;
	bool armed;
};

/* A neighbour, or a group. */
struct rsvp_fwd_nexthop {
	struct net_device __rcu *dev;	/* NULL in a group, and once disabled */
	bool is_group;
	refcount_t refs;
	union {
		struct {
			struct neighbour __rcu *neigh;	/* held against collection */
			int family;
			struct in6_addr addr;	/* IPv4 takes the first four bytes */
			atomic_t failures;	/* other than losses of carrier */
			struct list_head node;
		};
		struct fwd_group group;
	};
	struct fwd_net *fn;
	union {
		struct rsvp_fwd_nexthop *next_unused;	/* see fwd_group_put() */
		struct rcu_head rcu;
	};
};

/* A path to a neighbour, and the labels that go on top of the path's. */
struct fwd_way {
	struct rsvp_fwd_path path;
	u32 n_outer;
	u32 outer[RSVP_FWD_OUTER_MAX];
};

struct fwd_ways {
	unsigned int count;
	struct fwd_way way[FWD_MAX_WAYS];
	bool local;			/* the packet also goes on here */
	enum rsvp_fwd_stat nowhere;	/* why, if it goes neither way */
};

static inline bool fwd_discards(const struct rsvp_fwd_path *path)
{
	return !path->nexthop && path->label == RSVP_FWD_LABEL_DISCARD;
}

struct fwd_entry {
	struct rsvp_fwd_path path;
	atomic64_t packets;
	atomic64_t bytes;
	struct rcu_head rcu;
};

/* The next hop stays valid until the caller's RCU section ends. */
static inline struct rsvp_fwd_path fwd_entry_path(struct fwd_net *fn,
						  const struct fwd_entry *entry)
{
	struct rsvp_fwd_path path;
	unsigned int seq;

	do {
		seq = read_seqbegin(&fn->path_lock);
		path = entry->path;
	} while (read_seqretry(&fn->path_lock, seq));
	return path;
}

/* A label stack entry, RFC 3032 2.1. */
struct fwd_lse {
	u32 label;
	u8 tc;
	u8 ttl;
	bool bottom;
};

static inline struct fwd_lse fwd_lse_decode(const struct mpls_shim_hdr *hdr)
{
	u32 word = be32_to_cpu(hdr->label_stack_entry);

	return (struct fwd_lse) {
		.label = word >> MPLS_LS_LABEL_SHIFT,
		.tc = (word & MPLS_LS_TC_MASK) >> MPLS_LS_TC_SHIFT,
		.ttl = word & MPLS_LS_TTL_MASK,
		.bottom = word & MPLS_LS_S_MASK,
	};
}

static inline bool fwd_is_explicit_null(u32 label)
{
	return label == MPLS_LABEL_IPV4NULL || label == MPLS_LABEL_IPV6NULL;
}

static inline bool fwd_label_is_ours(struct fwd_net *fn, u32 label)
{
	if (label >= READ_ONCE(fn->label_min) && label <= READ_ONCE(fn->label_max))
		return true;
	/* An entry may date from before the range changed. */
	return fwd_is_explicit_null(label) || xa_load(&fn->labels, label);
}

/* The steps of the packet path return the counter that names their outcome. */
static inline bool fwd_is_drop(enum rsvp_fwd_stat outcome)
{
	return outcome >= RSVP_FWD_STAT_DROP_UNKNOWN_LABEL;
}

static inline void fwd_count(struct fwd_net *fn, enum rsvp_fwd_stat stat,
			     unsigned long packets)
{
	this_cpu_add(fn->stats->count[stat], packets);
}

/*
 * A token bucket kept as the time at which it will be full again. It may go
 * into debt, so a GSO packet larger than the burst still passes in its turn.
 */
static inline bool fwd_meter_admit(atomic64_t *meter, s64 cost_ns, s64 burst_ns)
{
	s64 full = atomic64_read(meter);
	s64 now = ktime_get_ns();

	do {
		if (full - now > burst_ns)
			return false;
	} while (!atomic64_try_cmpxchg(meter, &full, max(full, now) + cost_ns));
	return true;
}

/* main.c */
struct fwd_net *fwd_net(const struct net *net);

/* link.c */
struct fwd_link *fwd_link_find(struct fwd_net *fn, int ifindex);
int fwd_link_init(void);
void fwd_link_exit(void);

/* nexthop.c */
void fwd_nexthop_hold(struct rsvp_fwd_nexthop *nexthop);
void fwd_nexthops_fail(struct fwd_link *link);
void fwd_nexthops_kill(struct fwd_link *link);
void fwd_nexthops_resolve(struct work_struct *work);

/* group.c */
void fwd_resolve(struct fwd_net *fn, const struct rsvp_fwd_path *path, struct fwd_ways *ways);
void fwd_group_put(struct rsvp_fwd_nexthop *nexthop);

/* label.c */
void fwd_labels_flush(struct fwd_net *fn);
int fwd_label_init(void);
void fwd_label_exit(void);

/* stack.c: none of these frees the packet */
__be16 fwd_payload_protocol(const struct sk_buff *skb, unsigned int offset);
enum rsvp_fwd_stat fwd_push(struct fwd_net *fn, struct sk_buff *skb, u32 label);
enum rsvp_fwd_stat fwd_pop(struct fwd_net *fn, struct sk_buff *skb,
			   struct fwd_lse top);
enum rsvp_fwd_stat fwd_swap(struct fwd_net *fn, struct sk_buff *skb,
			    struct fwd_lse top, u32 label);
enum rsvp_fwd_stat fwd_push_outer(struct fwd_net *fn, struct sk_buff *skb,
				  const struct fwd_way *way, enum rsvp_fwd_stat outcome);

/* input.c */
unsigned int fwd_ingress_hook(void *priv, struct sk_buff *skb,
			      const struct nf_hook_state *state);

/* flow.c */
void fwd_flows_free(struct fwd_net *fn);

/* echo.c */
bool fwd_echo_take(struct fwd_net *fn, struct sk_buff *skb, enum rsvp_fwd_stat *outcome);

/* icmp.c */
void fwd_icmp_error(struct fwd_net *fn, const struct sk_buff *skb,
		    const struct fwd_way *way, unsigned int mtu);

/* keep.c */
int fwd_keep_init(void);
void fwd_keep_exit(void);

/* tunnel.c */
int fwd_tunnel_init(void);
void fwd_tunnel_exit(void);

#endif /* _RSVP_FWD_INTERNAL_H */
