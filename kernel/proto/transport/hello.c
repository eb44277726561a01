// SPDX-License-Identifier: GPL-2.0
#include <linux/slab.h>

#include "proto/router.h"

/* A peer that has let so many requests pass is asked once a second at most. */
#define EAGER_REQUESTS	8
#define SLOW_INTERVAL	1000
/* Whole intervals of the 3.5 (RFC 3209 5.3) that we must have been awake for. */
#define MISSED_MAX	3

#define for_each_member(member, adj) \
	list_for_each_entry(member, &(adj)->members, node)

static bool is_node_session(const struct rsvp_adjacency *adj)
{
	return !rsvp_addr_is_zero(&adj->node_id);
}

/* Our router id, if it differs from our address towards the neighbour. */
static const struct rsvp_addr *own_node_id(const struct rsvp_router *r,
					   const struct rsvp_nbr *nbr)
{
	const struct rsvp_addr *id = rsvp_router_id(r, &nbr->addr);

	return rsvp_addr_is_zero(id) || rsvp_addr_equal(id, &nbr->local) ? NULL : id;
}

/* How often we want to ask over this member's link; zero if we only answer. */
static u32 member_interval(const struct rsvp_member *member)
{
	const struct rsvp_nbr *nbr = member->nbr;
	const struct rsvp_link *link = nbr->link;

	if (rsvp_nbr_is_remote(nbr))
		return is_node_session(member->adjacency) ? link->config.hello : 0;
	if (link->dead || !rsvp_nbr_reachable(nbr) || !nbr->on_link)
		return 0;
	if (member == &nbr->hello.by_interface && link->config.hello_node_id &&
	    nbr->hello.by_node.adjacency)
		return 0;
	return link->config.hello;
}

static u32 session_interval(const struct rsvp_adjacency *adj)
{
	const struct rsvp_member *member;
	u32 shortest = 0;

	for_each_member(member, adj) {
		u32 interval = member_interval(member);

		if (interval && (!shortest || interval < shortest))
			shortest = interval;
	}
	return shortest;
}

/* RFC 8370 3.1 and 4.1. Both rest on our own watch over the neighbour. */
static u32 own_capabilities(const struct rsvp_router *r, const struct rsvp_link_config *config)
{
	if (r->short_refresh || !config->refresh_reduction || !config->hello ||
	    !config->long_refresh)
		return 0;
	return RSVP_CAP_F_RI_RSVP | RSVP_CAP_F_FLOW_CONTROL;
}

static void hello_send(struct rsvp_router *r, const struct rsvp_member *member,
		       bool ack)
{
	const struct rsvp_adjacency *adj = member->adjacency;
	struct rsvp_nbr *nbr = member->nbr;
	const struct rsvp_addr *id = own_node_id(r, nbr);
	struct rsvp_hello hello = {
		.src_instance = adj->src_instance,
		.dst_instance = adj->waiting ? 0 : adj->dst_instance,
		.ack = ack,
	};
	struct rsvp_packet packet;
	struct rsvp_writer w;
	__be32 body[8];

	rsvp_writer_init(&w, body, sizeof(body));
	rsvp_put_hello(&w, &hello);
	rsvp_hello_put_caps(r, &w, adj, own_capabilities(r, &nbr->link->config));

	rsvp_frame_address(nbr, &packet);
	/* A request from our id to its interface asks a peer for its own id. */
	if (id && (is_node_session(adj) ||
		   (!ack && nbr->link->config.hello_node_id)))
		packet.src = *id;
	if (is_node_session(adj))
		packet.dst = adj->node_id;
	if (nbr->on_link)
		packet.ttl = 1;
	packet.data = body;
	packet.len = w.len;
	rsvp_frame_add(r, nbr, RSVP_MSG_HELLO, &packet, NULL);
}

/*
 * A stranger is not pestered. Nor is a link-local gateway that has not spoken:
 * its router signals from another address, which has a session of its own.
 */
static bool worth_asking(const struct rsvp_member *member)
{
	const struct rsvp_nbr *nbr = member->nbr;

	if (member->adjacency->heard || member->adjacency->dst_instance)
		return true;
	return nbr->refs && (nbr->heard || !rsvp_addr_is_link_local(&nbr->addr));
}

static void announce(struct rsvp_router *r, struct rsvp_adjacency *adj)
{
	struct rsvp_member *member;

	for_each_member(member, adj)
		rsvp_nbr_changed(r, member->nbr);
}

static void set_state(struct rsvp_router *r, struct rsvp_adjacency *adj,
		      enum rsvp_hello_state state)
{
	struct rsvp_member *member;

	if (adj->state == state)
		return;
	adj->state = state;
	for_each_member(member, adj)
		if (rsvp_hello_session(member->nbr) == adj)
			member->nbr->since = r->now;
	announce(r, adj);
}

static void stop_waiting(struct rsvp_router *r, struct rsvp_adjacency *adj)
{
	if (!adj->waiting)
		return;
	adj->waiting = false;
	announce(r, adj);
}

static void session_kick(struct rsvp_router *r, struct rsvp_adjacency *adj)
{
	adj->missed = 0;
	adj->quiet_until = 0;
	adj->next_request = r->now;
	rsvp_timer_by(r, &adj->timer, r->now);
}

static void new_instance(struct rsvp_router *r, struct rsvp_adjacency *adj)
{
	u32 instance = rsvp_host_random(r->host);

	while (!instance || instance == adj->src_instance)
		instance++;
	adj->src_instance = instance;
}

static void session_reset(struct rsvp_router *r, struct rsvp_adjacency *adj)
{
	new_instance(r, adj);
	adj->old_dst_instance = adj->dst_instance;
	adj->dst_instance = 0;
	adj->confirmed = false;
	adj->capabilities = 0;
	adj->cap = (struct rsvp_restart_cap){};
	adj->has_cap = false;
	adj->was_reset = true;
	adj->succeeded = false;
	if (adj->state == RSVP_HELLO_STATE_UP)
		set_state(r, adj, RSVP_HELLO_STATE_DOWN);
	stop_waiting(r, adj);
	session_kick(r, adj);
}

void rsvp_hello_reset(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	struct rsvp_adjacency *shared = nbr->hello.by_node.adjacency;

	if (rsvp_hello_session(nbr)->state == RSVP_HELLO_STATE_UP ||
	    rsvp_hello_session(nbr)->waiting)
		nbr->hello.flaps++;
	session_reset(r, &nbr->hello.own);
	/* The loss of one link must not take the states of the others. */
	if (shared && list_is_singular(&shared->members))
		session_reset(r, shared);
	else if (shared)
		session_kick(r, shared);
}

static void session_lost(struct rsvp_router *r, struct rsvp_adjacency *adj,
			 enum rsvp_stat reason)
{
	struct rsvp_member *member;
	bool waited = adj->waiting;

	rsvp_count(r, reason);
	for_each_member(member, adj) {
		member->nbr->hello.lost = true;
		if (waited || !rsvp_nbr_is_remote(member->nbr))
			rsvp_nbr_lose(r, member->nbr, RSVP_LOSS_NBR);
	}
	if (adj->confirmed)
		session_reset(r, adj);
}

static u64 deadline(const struct rsvp_adjacency *adj, u32 interval)
{
	if (adj->waiting)
		return adj->wait_until;
	/* After a stall of our own, the peer gets its chance to answer first. */
	if (adj->state != RSVP_HELLO_STATE_UP || adj->missed < MISSED_MAX)
		return RSVP_NEVER;
	return max(adj->heard + interval * 7ULL / 2,
		   adj->next_request - interval / 2);
}

static void session_silent(struct rsvp_router *r, struct rsvp_adjacency *adj)
{
	if (adj->waiting || !rsvp_hello_would_wait(r, adj)) {
		session_lost(r, adj, RSVP_STAT_HELLO_TIMEOUTS);
		return;
	}
	rsvp_hello_wait(r, adj);
	set_state(r, adj, RSVP_HELLO_STATE_DOWN);
}

static void send_requests(struct rsvp_router *r, struct rsvp_adjacency *adj,
			  u32 interval)
{
	struct rsvp_member *member;

	if (r->now >= adj->quiet_until)
		for_each_member(member, adj)
			if (member_interval(member) && worth_asking(member))
				hello_send(r, member, false);
	/* Our recovery period is running, and waits for this session. */
	if (r->restart && adj->state != RSVP_HELLO_STATE_UP)
		interval = min_t(u32, interval, SLOW_INTERVAL);
	if (adj->missed < EAGER_REQUESTS)
		adj->missed++;
	else
		interval = max_t(u32, interval, SLOW_INTERVAL);
	adj->next_request = r->now + interval;
}

/* We have stopped asking. A link that is down keeps showing the loss. */
static void session_rest(struct rsvp_router *r, struct rsvp_adjacency *adj)
{
	const struct rsvp_nbr *nbr;

	nbr = list_first_entry(&adj->members, struct rsvp_member, node)->nbr;
	if (!nbr->link->config.hello)
		adj->confirmed = false;
	stop_waiting(r, adj);
	if (adj->state != RSVP_HELLO_STATE_DOWN || rsvp_nbr_reachable(nbr))
		set_state(r, adj, RSVP_HELLO_STATE_OFF);
}

static void session_due(struct rsvp_router *r, struct rsvp_timer *timer)
{
	struct rsvp_adjacency *adj = container_of(timer, struct rsvp_adjacency, timer);
	u32 interval = session_interval(adj);
	struct rsvp_member *member;
	u64 limit;

	for_each_member(member, adj) {
		if (member->owes_ack && rsvp_nbr_reachable(member->nbr))
			hello_send(r, member, true);
		member->owes_ack = false;
	}
	if (!interval) {
		session_rest(r, adj);
		return;
	}
	if (adj->state == RSVP_HELLO_STATE_OFF)
		set_state(r, adj, RSVP_HELLO_STATE_INIT);
	if (r->now >= deadline(adj, interval))
		session_silent(r, adj);
	if (r->now >= adj->next_request)
		send_requests(r, adj, interval);
	limit = deadline(adj, interval);
	rsvp_timer_at(r, timer, min(adj->next_request, limit));
}

static void session_init(struct rsvp_router *r, struct rsvp_adjacency *adj)
{
	INIT_LIST_HEAD(&adj->members);
	adj->state = RSVP_HELLO_STATE_OFF;
	new_instance(r, adj);
	rsvp_timer_init(&adj->timer, session_due, RSVP_TIMER_URGENT);
}

static void join(struct rsvp_router *r, struct rsvp_member *member,
		 struct rsvp_adjacency *adj)
{
	member->adjacency = adj;
	list_add_tail(&member->node, &adj->members);
	session_kick(r, adj);
}

void rsvp_hello_leave(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	struct rsvp_adjacency *adj = nbr->hello.by_node.adjacency;

	if (!adj)
		return;
	nbr->hello.by_node.adjacency = NULL;
	list_del(&nbr->hello.by_node.node);
	if (nbr->hello.twin)
		rsvp_nbr_put(r, nbr->hello.twin);
	nbr->hello.twin = NULL;
	if (nbr->grace.waiting && !r->stopping)
		rsvp_grace_review(r, nbr);
	if (!list_empty(&adj->members))
		return;
	rsvp_timer_stop(r, &adj->timer);
	list_del(&adj->node);
	kfree(adj);
}

static struct rsvp_adjacency *node_session(struct rsvp_router *r,
					   const struct rsvp_addr *node_id)
{
	struct rsvp_adjacency *adj;

	list_for_each_entry(adj, &r->transport.node_sessions, node)
		if (rsvp_addr_equal(&adj->node_id, node_id))
			return adj;
	adj = kzalloc(sizeof(*adj), GFP_KERNEL);
	if (!adj)
		return NULL;
	session_init(r, adj);
	adj->node_id = *node_id;
	list_add(&adj->node, &r->transport.node_sessions);
	return adj;
}

static bool has_node_id(const struct rsvp_nbr *nbr, const struct rsvp_addr *id)
{
	const struct rsvp_adjacency *adj = nbr->hello.by_node.adjacency;

	return adj && rsvp_addr_equal(&adj->node_id, id);
}

int rsvp_hello_join_node(struct rsvp_router *r, struct rsvp_nbr *nbr,
			 const struct rsvp_addr *node_id)
{
	struct rsvp_adjacency *adj;

	if (has_node_id(nbr, node_id))
		return 0;
	adj = node_session(r, node_id);
	if (!adj)
		return -ENOMEM;
	rsvp_hello_leave(r, nbr);
	join(r, &nbr->hello.by_node, adj);
	rsvp_timer_by(r, &nbr->hello.own.timer, r->now);
	rsvp_nbr_changed(r, nbr);
	return 0;
}

void rsvp_hello_join_twin(struct rsvp_router *r, struct rsvp_nbr *nbr, struct rsvp_nbr *twin)
{
	nbr->hello.twin = twin;
	join(r, &nbr->hello.by_node, &twin->hello.own);
	rsvp_nbr_changed(r, nbr);
}

/*
 * A Hello from a router id does not name the interface that it left by. That
 * is the gateway of the host route to the id, or else the link's only peer.
 */
bool rsvp_hello_sender(struct rsvp_router *r, struct rsvp_link *link,
		       const struct rsvp_addr *src, struct rsvp_addr *sender)
{
	struct rsvp_nbr *nbr = rsvp_nbr_find(r, link, src), *only = NULL;
	struct rsvp_route route;
	u32 peers = 0;

	*sender = *src;
	if ((nbr && nbr->on_link) || rsvp_on_link(r, link, src))
		return true;
	list_for_each_entry(nbr, &link->nbrs, node) {
		if (has_node_id(nbr, src)) {
			*sender = nbr->addr;
			return true;
		}
		if (nbr->on_link && nbr->heard &&
		    rsvp_addr_same_family(&nbr->addr, src)) {
			only = nbr;
			peers++;
		}
	}
	if (!rsvp_host_route(r->host, src, link->ifindex, &route) &&
	    route.prefix_len == rsvp_addr_bits(src) &&
	    rsvp_addr_same_family(&route.via, src) &&
	    (peers != 1 || !rsvp_addr_is_link_local(&route.via))) {
		*sender = route.via;
		return true;
	}
	if (peers != 1)
		return false;
	*sender = only->addr;
	return !only->hello.by_node.adjacency;
}

static void session_up(struct rsvp_router *r, struct rsvp_adjacency *adj)
{
	struct rsvp_member *member;

	set_state(r, adj, RSVP_HELLO_STATE_UP);
	stop_waiting(r, adj);
	adj->next_request = r->now + session_interval(adj);
	rsvp_timer_by(r, &adj->timer, adj->next_request);
	for_each_member(member, adj) {
		struct rsvp_nbr *nbr = member->nbr;

		rsvp_grace_synced(r, nbr, adj);
		if (!nbr->hello.lost)
			continue;
		nbr->hello.lost = false;
		/* It drops our states when it sees our new instance, maybe only now. */
		rsvp_output_resync(r, nbr);
		rsvp_nbr_hold(nbr);
		r->transport.ops->nbr_back(r, nbr);
		rsvp_nbr_put(r, nbr);
	}
}

/* RFC 3209 5.3. Returns whether the message shows a peer in step with us. */
static bool check_instances(struct rsvp_router *r, struct rsvp_member *member,
			    const struct rsvp_hello *hello)
{
	struct rsvp_adjacency *adj = member->adjacency;
	bool reflects = hello->dst_instance == adj->src_instance;

	if (adj->confirmed && member->nbr->link->config.hello) {
		/* A straggler from before the last reset must not cause another. */
		if (!reflects && hello->src_instance &&
		    hello->src_instance == adj->old_dst_instance)
			return false;
		/* Over a slower link they may be several resets old. The time-out still holds. */
		if (!reflects && hello->dst_instance && !list_is_singular(&adj->members))
			return false;
		if (hello->src_instance != adj->dst_instance ||
		    (hello->ack && !reflects && (hello->dst_instance || !adj->has_cap))) {
			session_lost(r, adj, RSVP_STAT_HELLO_RESETS);
			reflects = false;
		}
	}
	adj->dst_instance = hello->src_instance;
	if (!hello->src_instance)
		return false;
	if (reflects && member->nbr->link->config.hello)
		adj->confirmed = true;
	/* Requests that keep reflecting a wrong value run into the time-out. */
	return reflects || !hello->dst_instance;
}

/* Returns true if any have changed. */
static bool note_caps(struct rsvp_adjacency *adj, const struct rsvp_msg *msg,
		      const struct rsvp_restart_cap *cap)
{
	const struct rsvp_obj *obj = rsvp_msg_obj(msg, RSVP_CLASS_CAPABILITY);
	u32 old = adj->capabilities;

	adj->capabilities = obj ? rsvp_get_capability(obj) : 0;
	adj->has_cap = rsvp_msg_obj(msg, RSVP_CLASS_RESTART_CAP);
	adj->cap = *cap;
	return adj->capabilities != old;
}

static void session_receive(struct rsvp_router *r, struct rsvp_member *member,
			    const struct rsvp_hello *hello, const struct rsvp_msg *msg)
{
	const struct rsvp_obj *obj = rsvp_msg_obj(msg, RSVP_CLASS_RESTART_CAP);
	struct rsvp_adjacency *adj = member->adjacency;
	u32 interval = session_interval(adj);
	struct rsvp_restart_cap cap = {};
	bool restarted;

	/*
	 * A straggler from before a graceful restart still reflects our instance.
	 * If it outlives its successor, then that was the false one.
	 */
	if (adj->succeeded && !adj->waiting && hello->src_instance == adj->old_dst_instance)
		return;
	if (obj)
		rsvp_get_restart_cap(obj, &cap);
	restarted = rsvp_hello_take_restart(r, adj, hello, &cap);
	if (!check_instances(r, member, hello) && !restarted)
		return;
	adj->heard = r->now;
	adj->missed = 0;
	if (note_caps(adj, msg, &cap) || restarted)
		announce(r, adj);
	if (!interval)
		return;
	if (adj->waiting && !restarted)
		rsvp_count(r, RSVP_STAT_CHANNEL_FAULTS);
	if (adj->state != RSVP_HELLO_STATE_UP) {
		if (hello->dst_instance == adj->src_instance || adj->waiting)
			session_up(r, adj);
		else if (!hello->ack)
			session_kick(r, adj);
	} else if (!hello->ack) {
		adj->quiet_until = r->now + interval;
	}
	/* It takes nothing else from us before it has seen its new instance. */
	if (restarted)
		session_kick(r, adj);
}

/*
 * A peer that knows us by two addresses has two sessions where we have one.
 * The second gets a bare answer, and no say in the neighbour's fate.
 */
static int answer_aside(struct rsvp_router *r, const struct rsvp_in *in,
			const struct rsvp_hello *hello)
{
	struct rsvp_reply reply = {
		.src = in->dst,
		.dst = in->src,
		.peer = in->nbr->addr,
		.type = RSVP_MSG_HELLO,
		.hello = {
			.src_instance = r->transport.epoch + 1,
			.dst_instance = hello->src_instance,
			.ack = true,
		},
	};

	if (!rsvp_host_is_local(r->host, &in->dst, rsvp_addr_bits(&in->dst))) {
		rsvp_drop(r, RSVP_STAT_DROP_NOT_FOR_US);
		return -EINVAL;
	}
	if (!hello->ack)
		rsvp_reply(r, in->nbr->link, &reply);
	return 0;
}

int rsvp_hello_receive(struct rsvp_router *r, const struct rsvp_in *in)
{
	struct rsvp_nbr *nbr = in->nbr;
	const struct rsvp_addr *id = own_node_id(r, nbr);
	struct rsvp_member *member = &nbr->hello.by_interface;
	bool to_id = id && rsvp_addr_equal(&in->dst, id);
	struct rsvp_hello hello;

	rsvp_get_hello(rsvp_msg_obj(&in->msg, RSVP_CLASS_HELLO), &hello);
	if (!to_id && !rsvp_addr_equal(&in->dst, &nbr->local))
		return answer_aside(r, in, &hello);
	if (in->remote) {
		if (has_node_id(nbr, &nbr->addr))
			member = &nbr->hello.by_node;
	} else if (id && !rsvp_addr_equal(&in->src, &nbr->addr)) {
		if (rsvp_hello_join_node(r, nbr, &in->src)) {
			rsvp_drop(r, RSVP_STAT_DROP_NO_MEMORY);
			return -ENOMEM;
		}
		member = &nbr->hello.by_node;
		/* It only asks for our id, with the instances of another session. */
		if (!to_id) {
			session_kick(r, member->adjacency);
			return 0;
		}
	} else if (to_id && !nbr->link->config.hello_node_id) {
		return answer_aside(r, in, &hello);
	}

	session_receive(r, member, &hello, &in->msg);
	if (!hello.ack) {
		member->owes_ack = true;
		rsvp_timer_by(r, &member->adjacency->timer, r->now);
	}
	return 0;
}

const struct rsvp_adjacency *rsvp_hello_session(const struct rsvp_nbr *nbr)
{
	const struct rsvp_adjacency *shared = nbr->hello.by_node.adjacency;
	const struct rsvp_adjacency *own = &nbr->hello.own;

	if (shared && nbr->link->config.hello &&
	    (shared->state == RSVP_HELLO_STATE_UP ||
	     own->state == RSVP_HELLO_STATE_OFF ||
	     own->state == RSVP_HELLO_STATE_INIT))
		return shared;
	return own;
}

void rsvp_hello_kick(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	session_kick(r, &nbr->hello.own);
	if (nbr->hello.by_node.adjacency)
		session_kick(r, nbr->hello.by_node.adjacency);
}

void rsvp_hello_init(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	struct rsvp_hellos *hello = &nbr->hello;

	hello->by_interface.nbr = nbr;
	hello->by_node.nbr = nbr;
	session_init(r, &hello->own);
	join(r, &hello->by_interface, &hello->own);
	if (member_interval(&hello->by_interface))
		hello->own.state = RSVP_HELLO_STATE_INIT;
}

void rsvp_hello_exit(struct rsvp_router *r, struct rsvp_nbr *nbr)
{
	rsvp_hello_leave(r, nbr);
	rsvp_timer_stop(r, &nbr->hello.own.timer);
}
