// SPDX-License-Identifier: GPL-2.0
/* The list of neighbours. */

#include "host/netlink/netlink.h"

#define FIELD(attr, member, how) \
	RSVP_NL_FIELD(RSVP_A_NEIGHBOR_##attr, struct rsvp_nbr_info, member, how)
#define STATUS(attr, member) FIELD(attr, member, PLAIN)

static const struct rsvp_nl_field status[] = {
	FIELD(IFINDEX, ifindex, OPTIONAL),
	STATUS(ADDRESS, addr),
	STATUS(LOCAL_ADDRESS, local),
	STATUS(NODE_ID, node_id),
	STATUS(ON_LINK, on_link),
	STATUS(HELLO_STATE, hello),
	FIELD(HELLO_INTERVAL, hello_interval, OPTIONAL),
	FIELD(LOCAL_INSTANCE, src_instance, OPTIONAL),
	FIELD(REMOTE_INSTANCE, dst_instance, OPTIONAL),
	STATUS(FLAPS, flaps),
	STATUS(REFRESH_REDUCTION, refresh_reduction),
	STATUS(RELIABLE, reliable),
	STATUS(RI_RSVP, ri_rsvp),
	STATUS(FLOW_CONTROL, flow_control),
	STATUS(AUTHENTICATED, authenticated),
	STATUS(REFRESH, refresh),
	STATUS(RX_STATES, rx_states),
	STATUS(TX_STATES, tx_states),
	STATUS(WAITING, waiting),
	STATUS(UNACKNOWLEDGED, in_flight),
	STATUS(RX_MESSAGES, rx_messages),
	STATUS(TX_MESSAGES, tx_messages),
	STATUS(RETRANSMISSIONS, retransmissions),
	STATUS(AUTH_FAILURES, auth_failures),
	STATUS(RECOVERY_PATH, recovery_path),
	STATUS(RESTART_PHASE, restart.phase),
	FIELD(RESTART_TIME_LEFT, restart.time_left, OPTIONAL),
	STATUS(RECOVERED, restart.recovered),
	STATUS(UNRECOVERED, restart.unrecovered),
	{}
};

static void put_neighbor(struct rsvp_nl_out *out, const void *nbr)
{
	struct rsvp_nbr_info info;

	rsvp_nbr_info(nbr, &info);
	rsvp_nl_put_fields(out, status, &info);
	rsvp_nl_put_age(out, RSVP_A_NEIGHBOR_UPTIME, info.since);
	if (info.last_heard)
		rsvp_nl_put_age(out, RSVP_A_NEIGHBOR_LAST_HEARD, info.last_heard);
	if (info.has_epoch)
		rsvp_nl_put_u32(out, RSVP_A_NEIGHBOR_EPOCH, info.epoch);
	if (info.has_restart_cap) {
		rsvp_nl_put_u32(out, RSVP_A_NEIGHBOR_RESTART_TIME, info.restart_time);
		rsvp_nl_put_u32(out, RSVP_A_NEIGHBOR_RECOVERY_TIME, info.recovery_time);
	}
}

static const void *next_neighbor(struct rsvp_host *host, unsigned long *cursor)
{
	return rsvp_nbr_next(host->router, cursor);
}

static bool neighbor_matches(struct rsvp_host *host, const void *nbr,
			     struct nlattr **filters)
{
	struct rsvp_nbr_info info;

	rsvp_nbr_info(nbr, &info);
	return rsvp_nl_matches_u32(filters[RSVP_A_NEIGHBOR_IFINDEX], info.ifindex) &&
	       rsvp_nl_matches_addr(filters[RSVP_A_NEIGHBOR_ADDRESS], &info.addr);
}

const struct rsvp_nl_object rsvp_nl_neighbors = {
	.next		= next_neighbor,
	.matches	= neighbor_matches,
	.put		= put_neighbor,
	.addr_filters	= BIT_ULL(RSVP_A_NEIGHBOR_ADDRESS),
	.get		= RSVP_CMD_NEIGHBOR_GET,
	.group		= RSVP_NLGRP_NEIGHBOR,
	.ntf		= { RSVP_CMD_NEIGHBOR_ADD_NTF, RSVP_CMD_NEIGHBOR_CHANGE_NTF,
			    RSVP_CMD_NEIGHBOR_DEL_NTF },
};

int rsvp_nl_neighbor_get_dumpit(struct sk_buff *skb, struct netlink_callback *cb)
{
	return rsvp_nl_dump(skb, cb, &rsvp_nl_neighbors);
}
