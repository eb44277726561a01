// SPDX-License-Identifier: GPL-2.0
/* What the engine reports goes to the tracepoints and to netlink's listeners. */

#include "host/netlink/netlink.h"

#define CREATE_TRACE_POINTS
#include "host/trace.h"

void rsvp_host_drop_event(struct rsvp_host *host, enum rsvp_stat reason)
{
	trace_rsvp_drop(host->net, reason);
}

void rsvp_host_drop(struct rsvp_host *host, enum rsvp_stat reason)
{
	atomic_long_inc(&host->drops[reason]);
	trace_rsvp_drop(host->net, reason);
}

void rsvp_host_router_event(struct rsvp_host *host)
{
	rsvp_nl_notify(host, &rsvp_nl_router, host->net, RSVP_CHANGE_SET);
}

void rsvp_host_link_event(struct rsvp_host *host, const struct rsvp_link *link,
			  enum rsvp_change change)
{
	if (trace_rsvp_interface_enabled()) {
		struct rsvp_link_info info;

		rsvp_link_info(link, &info);
		trace_rsvp_interface(host->net, &info, change);
	}
	rsvp_nl_notify(host, &rsvp_nl_interfaces, link, change);
}

void rsvp_host_nbr_event(struct rsvp_host *host, const struct rsvp_nbr *nbr,
			 enum rsvp_change change)
{
	if (trace_rsvp_neighbor_enabled()) {
		struct rsvp_nbr_info info;

		rsvp_nbr_info(nbr, &info);
		trace_rsvp_neighbor(host->net, &info, change);
	}
	rsvp_nl_notify(host, &rsvp_nl_neighbors, nbr, change);
}

void rsvp_host_sender_event(struct rsvp_host *host, const struct rsvp_sender *sender,
			    enum rsvp_change change)
{
	if (trace_rsvp_session_enabled()) {
		struct rsvp_sender_info info;

		rsvp_sender_info(host->router, sender, &info);
		trace_rsvp_session(host->net, &info, change);
	}
	rsvp_nl_notify(host, &rsvp_nl_sessions, sender, change);
}

void rsvp_host_lsp_event(struct rsvp_host *host, const struct rsvp_lsp *lsp,
			 enum rsvp_change change)
{
	if (trace_rsvp_lsp_enabled()) {
		struct rsvp_lsp_info info;

		rsvp_lsp_info(lsp, &info);
		trace_rsvp_lsp(host->net, &info, change);
	}
	rsvp_nl_notify(host, &rsvp_nl_lsps, lsp, change);
}
