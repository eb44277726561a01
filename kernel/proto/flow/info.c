// SPDX-License-Identifier: GPL-2.0
/* Snapshots of a flow's sender, for dumps and events. */
#include <linux/math64.h>

#include "proto/flow/merge.h"
#include "proto/flow/request.h"
#include "proto/state/sender.h"

static void describe_branch(const struct rsvp_flow_sender *sender,
			    const struct rsvp_branch *branch, struct rsvp_flow_branch_info *info)
{
	const struct rsvp_request *request;

	*info = (struct rsvp_flow_branch_info){ .ifindex = branch->link->ifindex };
	if (branch->via && !rsvp_nbr_is_multicast(branch->via))
		info->nhop = branch->via->addr;
	rsvp_flow_for_each_request(request, rsvp_flow_session(sender)) {
		if (rsvp_request_link(request) != branch->link ||
		    !rsvp_set_has(&request->senders, sender))
			continue;
		info->n_requests++;
		info->reserved = request->share->booking.rate;
		info->flowspec = request->share->spec;
		info->meter = request->share->meter;
	}
}

bool rsvp_flow_branch_info(const struct rsvp_flow_sender *sender, u32 i,
			   struct rsvp_flow_branch_info *info)
{
	const struct rsvp_branch *branch;

	rsvp_for_each_branch(branch, &sender->base) {
		if (!i--) {
			describe_branch(sender, branch, info);
			return true;
		}
	}
	return false;
}

/* Of several branches, the common part has the first's link and the largest booking. */
static void describe_downstream(const struct rsvp_flow_sender *sender,
				struct rsvp_flow_sender_info *info, u64 now)
{
	struct rsvp_sender_info *common = &info->common;
	const struct rsvp_request *request;
	struct rsvp_flow_branch_info first;
	const struct rsvp_branch *branch;

	rsvp_for_each_branch(branch, &sender->base)
		info->n_branches++;
	if (rsvp_flow_branch_info(sender, 0, &first)) {
		common->ifindex_out = first.ifindex;
		common->nhop = first.nhop;
	}
	rsvp_flow_for_each_request(request, rsvp_flow_session(sender)) {
		if (!request->share || !rsvp_set_means(&request->senders, sender))
			continue;
		common->reserved = max(common->reserved, request->share->booking.rate);
		common->resv_lifetime = max(common->resv_lifetime,
					    rsvp_rx_lifetime_left(&request->rx, now));
	}
}

void rsvp_flow_sender_info(const struct rsvp_router *r, const struct rsvp_flow_sender *sender,
			   struct rsvp_flow_sender_info *info)
{
	const struct rsvp_obj *adspec = rsvp_sender_obj(&sender->base, RSVP_CLASS_ADSPEC);
	const struct rsvp_flow_upstream *upstream = rsvp_flow_upstream(sender);
	struct rsvp_sender_info *common = &info->common;
	u64 now = rsvp_host_now(r->host);

	memset(info, 0, sizeof(*info));
	rsvp_sender_path_info(&sender->base, &common->path);
	common->role = sender->base.role;
	common->label_in = RSVP_NO_LABEL;
	common->label_out = RSVP_NO_LABEL;
	common->age = (u32)div_u64(now, 1000) - sender->base.born;
	common->state = RSVP_STATE_SIGNALLING;
	if (rsvp_flow_merged(sender, &info->flowspec)) {
		common->state = RSVP_STATE_UP;
		common->mtu = info->flowspec.max_size;
		info->style = rsvp_flow_session(sender)->style;
	}
	if (upstream) {
		common->phop = upstream->phop->addr;
		common->ifindex_in = upstream->phop->link->ifindex;
		common->path_lifetime = rsvp_rx_lifetime_left(&sender->base.rx, now);
	}
	describe_downstream(sender, info, now);

	rsvp_flow_sender_tspec(sender, &info->tspec);
	info->objs = rsvp_store_objs(sender->base.shared);
	info->has_adspec = adspec;
	if (adspec)
		rsvp_get_adspec(adspec, &info->adspec);
	info->adspec.broken |= sender->non_rsvp;
	info->non_rsvp_hop = sender->non_rsvp;
	info->blockaded = sender->blockade_until;
	info->proxied = sender->proxy;
	info->local_only = sender->shadowed;
}
