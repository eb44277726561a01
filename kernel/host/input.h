/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _RSVP_HOST_INPUT_H
#define _RSVP_HOST_INPUT_H

#include <linux/hashtable.h>
#include <linux/spinlock.h>
#include <linux/xarray.h>

#include "proto/host.h"

enum rsvp_lane {
	RSVP_LANE_URGENT,
	RSVP_LANE_BULK,
	RSVP_LANES
};

/* A level of the queue: a lane of ports, a port of flows, a flow of packets. */
struct rsvp_ring {
	struct list_head node;		/* in its parent, while it has members */
	struct list_head members;
	u32 count;
	u32 bytes;
};

/* A copy of a message, which holds no device, route or socket. */
struct rsvp_queued {
	struct list_head node;
	struct rsvp_packet packet;
	u32 data[];
};

struct rsvp_input {
	struct xarray ports;		/* the enabled interfaces, by ifindex */
	u32 nbr_packets;		/* the most that one flow holds */
	u32 seed;
	spinlock_t lock;		/* covers all rings and flows */
	struct rsvp_ring lanes[RSVP_LANES];
	DECLARE_HASHTABLE(flows, 10);
};

void rsvp_input_init(struct rsvp_input *input);

/* Under RTNL. Closing drops what waits. */
int rsvp_input_open(struct rsvp_input *input, u32 ifindex);
void rsvp_input_close(struct rsvp_input *input, u32 ifindex);

static inline bool rsvp_input_is_open(struct rsvp_input *input, u32 ifindex)
{
	return xa_load(&input->ports, ifindex);
}

/* From softirq. Takes the packet, or returns false with the reason. */
bool rsvp_input_add(struct rsvp_input *input, struct rsvp_queued *queued,
		    enum rsvp_stat *reason);
/* The next packet in turn, for the caller to free; or NULL. */
struct rsvp_queued *rsvp_input_take(struct rsvp_input *input, enum rsvp_lane lane);

#endif
