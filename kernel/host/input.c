// SPDX-License-Identifier: GPL-2.0
/*
 * Packets that wait for the engine.
 *
 * Hellos and acknowledgements have a lane of their own. Within a lane the
 * interfaces take turns, and within an interface the neighbours do, so that to
 * forge many addresses gains a flood nothing against other links.
 *
 * Memory is shared by a moving threshold: nobody may hold much more than is
 * still free. A flood thus stops growing while there is room for the others.
 */

#include <linux/jhash.h>
#include <linux/random.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include "host/input.h"
#include "proto/api.h"

#define PORT_FLOWS_MAX	4096

static const u32 lane_bytes_max[RSVP_LANES] = {
	[RSVP_LANE_URGENT]	= SZ_4M,
	[RSVP_LANE_BULK]	= SZ_32M,
};

struct rsvp_port {
	struct rsvp_ring lanes[RSVP_LANES];
};

/* What one neighbour has waiting in one lane. It lasts while it has packets. */
struct rsvp_flow {
	struct rsvp_ring ring;
	struct hlist_node by_addr;
	struct rsvp_ring *port;
	struct rsvp_addr addr;
};

static void ring_init(struct rsvp_ring *ring)
{
	*ring = (struct rsvp_ring) {};
	INIT_LIST_HEAD(&ring->members);
}

static void ring_join(struct rsvp_ring *ring, struct list_head *member)
{
	list_add_tail(member, &ring->members);
	ring->count++;
}

static void ring_leave(struct rsvp_ring *ring, struct list_head *member)
{
	list_del(member);
	ring->count--;
}

/* @member has had its turn. */
static void ring_rotate(struct rsvp_ring *ring, struct rsvp_ring *member)
{
	if (member->count)
		list_move_tail(&member->node, &ring->members);
	else
		ring_leave(ring, &member->node);
}

void rsvp_input_init(struct rsvp_input *input)
{
	int lane;

	xa_init(&input->ports);
	spin_lock_init(&input->lock);
	hash_init(input->flows);
	input->seed = get_random_u32();
	for (lane = 0; lane < RSVP_LANES; lane++)
		ring_init(&input->lanes[lane]);
}

/* With the allocator's rounding, and a flow of its own at the worst. */
static u32 footprint(const struct rsvp_queued *queued)
{
	return kmalloc_size_roundup(sizeof(*queued) + queued->packet.len) +
	       sizeof(struct rsvp_flow);
}

static u32 flow_hash(const struct rsvp_input *input, const struct rsvp_ring *port,
		     const struct rsvp_addr *addr)
{
	return jhash(addr, sizeof(*addr), input->seed ^ hash32_ptr(port));
}

static struct rsvp_flow *flow_find(struct rsvp_input *input, struct rsvp_ring *port,
				   const struct rsvp_addr *addr, u32 hash)
{
	struct rsvp_flow *flow;

	hash_for_each_possible(input->flows, flow, by_addr, hash)
		if (flow->port == port && rsvp_addr_equal(&flow->addr, addr))
			return flow;
	return NULL;
}

static struct rsvp_flow *flow_new(struct rsvp_input *input, struct rsvp_ring *port,
				  const struct rsvp_addr *addr, u32 hash)
{
	struct rsvp_flow *flow;

	if (port->count >= PORT_FLOWS_MAX)
		return NULL;
	flow = kmalloc(sizeof(*flow), GFP_ATOMIC | __GFP_NOWARN);
	if (!flow)
		return NULL;
	ring_init(&flow->ring);
	flow->port = port;
	flow->addr = *addr;
	hash_add(input->flows, &flow->by_addr, hash);
	ring_join(port, &flow->ring.node);
	return flow;
}

static bool enqueue(struct rsvp_input *input, enum rsvp_lane lane_id,
		    struct rsvp_ring *port, const struct rsvp_addr *from,
		    struct rsvp_queued *queued, enum rsvp_stat *reason)
{
	struct rsvp_ring *lane = &input->lanes[lane_id];
	u32 room = lane_bytes_max[lane_id] - lane->bytes;
	u32 hash = flow_hash(input, port, from);
	bool was_idle = !port->count;
	u32 size = footprint(queued);
	struct rsvp_flow *flow;

	flow = flow_find(input, port, from, hash);
	*reason = RSVP_STAT_DROP_INPUT_QUEUE;
	if (flow && flow->ring.count >= READ_ONCE(input->nbr_packets))
		return false;

	*reason = RSVP_STAT_DROP_INPUT_MEMORY;
	if (size > room || port->bytes > 2 * room || (flow && flow->ring.bytes > room))
		return false;
	flow = flow ?: flow_new(input, port, from, hash);
	if (!flow)
		return false;

	if (was_idle)
		ring_join(lane, &port->node);
	ring_join(&flow->ring, &queued->node);
	flow->ring.bytes += size;
	port->bytes += size;
	lane->bytes += size;
	return true;
}

bool rsvp_input_add(struct rsvp_input *input, struct rsvp_queued *queued,
		    enum rsvp_stat *reason)
{
	struct rsvp_port *port;
	struct rsvp_addr from;
	enum rsvp_lane lane;
	bool taken;

	lane = rsvp_classify(&queued->packet, &from) ? RSVP_LANE_URGENT : RSVP_LANE_BULK;
	*reason = RSVP_STAT_DROP_NO_INTERFACE;

	spin_lock(&input->lock);
	port = xa_load(&input->ports, queued->packet.ifindex);
	taken = port && enqueue(input, lane, &port->lanes[lane], &from, queued, reason);
	spin_unlock(&input->lock);
	return taken;
}

static struct rsvp_queued *dequeue(struct rsvp_ring *lane, struct rsvp_ring *port)
{
	struct rsvp_queued *queued;
	struct rsvp_flow *flow;
	u32 size;

	flow = list_first_entry(&port->members, struct rsvp_flow, ring.node);
	queued = list_first_entry(&flow->ring.members, struct rsvp_queued, node);
	size = footprint(queued);
	flow->ring.bytes -= size;
	port->bytes -= size;
	lane->bytes -= size;

	ring_leave(&flow->ring, &queued->node);
	ring_rotate(port, &flow->ring);
	ring_rotate(lane, port);
	if (!flow->ring.count) {
		hash_del(&flow->by_addr);
		kfree(flow);
	}
	return queued;
}

struct rsvp_queued *rsvp_input_take(struct rsvp_input *input, enum rsvp_lane lane_id)
{
	struct rsvp_ring *lane = &input->lanes[lane_id];
	struct rsvp_queued *queued = NULL;

	spin_lock_bh(&input->lock);
	if (lane->count)
		queued = dequeue(lane, list_first_entry(&lane->members,
							struct rsvp_ring, node));
	spin_unlock_bh(&input->lock);
	return queued;
}

int rsvp_input_open(struct rsvp_input *input, u32 ifindex)
{
	struct rsvp_port *port = kmalloc(sizeof(*port), GFP_KERNEL);
	int lane, err;

	if (!port)
		return -ENOMEM;
	for (lane = 0; lane < RSVP_LANES; lane++)
		ring_init(&port->lanes[lane]);
	err = xa_insert(&input->ports, ifindex, port, GFP_KERNEL);
	if (err)
		kfree(port);
	return err;
}

static void purge(struct rsvp_input *input, struct rsvp_ring *lane,
		  struct rsvp_ring *port)
{
	struct rsvp_queued *queued;

	do {
		spin_lock_bh(&input->lock);
		queued = port->count ? dequeue(lane, port) : NULL;
		spin_unlock_bh(&input->lock);
		kfree(queued);
		cond_resched();
	} while (queued);
}

void rsvp_input_close(struct rsvp_input *input, u32 ifindex)
{
	struct rsvp_port *port = xa_erase(&input->ports, ifindex);
	int lane;

	/* Whoever has found the port holds the lock that purging waits for. */
	for (lane = 0; lane < RSVP_LANES; lane++)
		purge(input, &input->lanes[lane], &port->lanes[lane]);
	kfree(port);
}
