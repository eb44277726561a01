// SPDX-License-Identifier: GPL-2.0
/* The engine's reserved flows, handed down to rsvp_fwd.ko, and their events. */

#include <linux/slab.h>

#include "host/address.h"
#include "host/device.h"
#include "host/flow.h"
#include "host/netlink/flow.h"
#include "host/trace.h"

struct rsvp_host_flow *rsvp_host_flow_new(struct rsvp_host *host)
{
	return (struct rsvp_host_flow *)rsvp_fwd_flow_new(host->net);
}

static struct rsvp_fwd_end end_of(const struct rsvp_addr *addr, u16 port)
{
	return (struct rsvp_fwd_end) { rsvp_addr_to_in6(addr), htons(port) };
}

int rsvp_host_flow_set(struct rsvp_host *host, struct rsvp_host_flow *flow,
		       const struct rsvp_flow_filter *filter, const struct rsvp_tspec *spec)
{
	struct rsvp_fwd_flow_config config = {
		.ifindex	= filter->ifindex,
		.proto		= filter->session->proto,
		.to		= end_of(&filter->session->dst, filter->session->port),
		.n_sources	= filter->n_senders,
		.rate		= spec->rate,
		.bucket		= spec->bucket,
		.min_unit	= spec->min_unit,
		.max_size	= spec->max_size,
		.dscp		= filter->dscp,
		.tunnel		= filter->tunnel ? filter->tunnel->ifindex : 0,
	};
	struct rsvp_fwd_end *sources;
	int err;
	u32 i;

	if (rsvp_ctype_is_aggregate(filter->session->ctype)) {
		config.match_dscp = filter->session->dscp;
		config.prefix_len = filter->prefix_len + 128 -
				    rsvp_addr_bits(&filter->session->dst);
	}
	sources = kvmalloc_array(filter->n_senders, sizeof(*sources), GFP_KERNEL);
	if (!sources)
		return -ENOMEM;
	for (i = 0; i < filter->n_senders; i++)
		sources[i] = end_of(&filter->senders[i].addr, filter->senders[i].id);
	config.sources = sources;
	err = rsvp_fwd_flow_set(rsvp_fwd_flow_of(flow), &config);
	kvfree(sources);
	return err;
}

void rsvp_host_flow_free(struct rsvp_host *host, struct rsvp_host_flow *flow)
{
	rsvp_fwd_flow_free(rsvp_fwd_flow_of(flow));
}

int rsvp_host_region_link(struct rsvp_host *host, u32 ifindex, u8 level)
{
	return rsvp_fwd_set_level(host->net, ifindex, level);
}

int rsvp_host_region_guard(struct rsvp_host *host, u64 dscps)
{
	return rsvp_fwd_guard_dscps(host->net, dscps);
}

void rsvp_host_flow_sender_event(struct rsvp_host *host, const struct rsvp_flow_sender *sender,
				 enum rsvp_change change)
{
	if (trace_rsvp_session_enabled()) {
		struct rsvp_flow_sender_info info;

		rsvp_flow_sender_info(host->router, sender, &info);
		trace_rsvp_session(host->net, &info.common, change);
	}
	rsvp_nl_notify(host, &rsvp_nl_flow_sessions, sender, change);
}

void rsvp_host_local_sender_event(struct rsvp_host *host, const struct rsvp_local_sender *local,
				  enum rsvp_change change)
{
	struct rsvp_local_sender_info info;

	rsvp_local_sender_info(local, &info);
	rsvp_nl_notify_socket(host, info.config->by.portid, &rsvp_nl_senders, local, change);
	rsvp_nl_notify(host, &rsvp_nl_senders, local, change);
}

void rsvp_host_reservation_event(struct rsvp_host *host,
				 const struct rsvp_reservation *reservation,
				 enum rsvp_change change)
{
	struct rsvp_reservation_info info;

	rsvp_reservation_info(reservation, &info);
	rsvp_nl_notify_socket(host, info.config->by.portid, &rsvp_nl_reservations, reservation,
			      change);
	rsvp_nl_notify(host, &rsvp_nl_reservations, reservation, change);
}
