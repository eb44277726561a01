// SPDX-License-Identifier: GPL-2.0
/* Admission of flows to a link, in the ledger that LSPs use, and their meters. */
#include <linux/slab.h>

#include "proto/aggregate/aggregate.h"
#include "proto/flow/report.h"
#include "proto/flow/request.h"
#include "proto/te/admission.h"

/* What the requests of a share add up to. */
struct need {
	struct rsvp_tspec spec;
	struct rsvp_set senders;
	bool wildcard;
	bool oversize;		/* it names a packet size that the link cannot carry */
};

static struct rsvp_flow_session *session_of(const struct rsvp_share *share)
{
	return rsvp_as_flow_session(share->booking.first.session);
}

struct rsvp_share *rsvp_share_get(struct rsvp_flow_session *session, const struct rsvp_wish *wish)
{
	struct rsvp_share *share;

	list_for_each_entry(share, &session->shares, node)
		if (share->link == wish->link &&
		    (wish->style != RSVP_STYLE_FF ||
		     rsvp_set_equal(&share->senders, &wish->senders)))
			goto found;

	share = kzalloc(sizeof(*share), GFP_KERNEL);
	if (!share)
		return NULL;
	share->link = wish->link;
	share->booking.first.session = &session->base;
	rsvp_link_hold(share->link);
	list_add_tail(&share->node, &session->shares);
found:
	share->booking.first.users++;
	return share;
}

bool rsvp_share_is_for(const struct rsvp_share *share, const struct rsvp_flow_sender *sender)
{
	const struct rsvp_request *request;

	rsvp_flow_for_each_request(request, session_of(share))
		if (request->share == share && rsvp_set_has(&request->senders, sender))
			return true;
	return false;
}

void rsvp_share_put(struct rsvp_router *r, struct rsvp_share *share)
{
	share->stale = true;
	if (--share->booking.first.users)
		return;
	if (share->meter)
		rsvp_host_flow_free(r->host, share->meter);
	rsvp_slice_leave(r, share->slice);
	rsvp_admission_book_rate(r, share->link, &share->booking, 0);
	rsvp_link_put(r, share->link);
	list_del(&share->node);
	kfree(share);
}

/* RFC 2205 2.2: no more is reserved than the senders together offer. */
static void add_up(const struct rsvp_share *share, struct need *need)
{
	const struct rsvp_flow_session *session = session_of(share);
	struct rsvp_tspec offer = {}, tspec;
	const struct rsvp_flow_sender *sender;
	const struct rsvp_request *request;
	bool sized;

	*need = (struct need){};
	rsvp_flow_for_each_request(request, session) {
		if (request->share != share)
			continue;
		rsvp_spec_lub(&need->spec, &request->spec);
		need->senders = rsvp_set_either(need->senders, &request->senders);
		need->wildcard |= session->style == RSVP_STYLE_WF && !rsvp_request_scope(request);
	}
	rsvp_flow_for_each_sender(sender, session) {
		if (rsvp_set_means(&need->senders, sender)) {
			rsvp_flow_sender_tspec(sender, &tspec);
			rsvp_spec_add(&offer, &tspec);
		}
	}
	sized = need->spec.max_size && need->spec.max_size < RSVP_PACKET_MAX;
	rsvp_spec_limit(&need->spec, &offer);
	need->oversize = sized && need->spec.max_size > share->link->status.mtu &&
			 need->spec.max_size > share->spec.max_size;
	rsvp_spec_limit_size(&need->spec, share->link->status.mtu);
}

static int set_meter(struct rsvp_router *r, struct rsvp_share *share, const struct need *need,
		     const struct rsvp_carriage *carriage)
{
	struct rsvp_sender_key *keys = (void *)r->scratch;
	struct rsvp_flow_filter filter = {
		.ifindex = share->link->ifindex,
		.session = &share->booking.first.session->key,
		.senders = keys,
		.dscp = carriage->dscp,
		.tunnel = carriage->tunnel,
	};
	const struct rsvp_flow_sender *sender;

	/* RFC 3175 1.4.1: inside a region, packets are known by their DSCP alone. */
	if (!need->spec.rate || rsvp_ctype_is_aggregate(filter.session->ctype)) {
		if (share->meter)
			rsvp_host_flow_free(r->host, share->meter);
		share->meter = NULL;
		return 0;
	}
	rsvp_flow_for_each_sender(sender, session_of(share))
		if (!need->wildcard && rsvp_set_means(&need->senders, sender))
			keys[filter.n_senders++] = sender->base.key;
	share->meter = share->meter ?: rsvp_host_flow_new(r->host);
	return share->meter ? rsvp_host_flow_set(r->host, share->meter, &filter, &need->spec) :
			      -ENOMEM;
}

static int apply(struct rsvp_router *r, struct rsvp_share *share, const struct need *need,
		 struct rsvp_fault *fault)
{
	u64 rate = rsvp_spec_bandwidth(&need->spec);
	struct rsvp_carriage carriage = {};
	int err;

	*fault = rsvp_fault(RSVP_ERR_ADMISSION, need->oversize ? RSVP_ADMISSION_MTU :
								 RSVP_ADMISSION_BANDWIDTH);
	if (need->oversize)
		return -ENOSPC;
	err = rsvp_link_level(share->link) ? rsvp_aggregator_plan(r, share, rate, &carriage) : 0;
	if (err)
		return err;
	if (!carriage.off_link && !rsvp_admission_has_room(share->link, &share->booking, rate))
		return -ENOSPC;
	err = set_meter(r, share, need, &carriage);
	if (err) {
		rsvp_aggregator_abort(r, share, &carriage);
		*fault = rsvp_fault(RSVP_ERR_TRAFFIC_SYSTEM, -err);
		return err == -ENOMEM ? err : -ENOSPC;
	}
	rsvp_aggregator_commit(r, share, rate, &carriage);
	rsvp_admission_book_rate(r, share->link, &share->booking, carriage.off_link ? 0 : rate);
	share->spec = need->spec;
	share->senders = need->senders;
	share->stale = false;
	return 0;
}

int rsvp_share_admit(struct rsvp_router *r, struct rsvp_share *share, struct rsvp_fault *fault)
{
	struct need need;
	int err;

	add_up(share, &need);
	err = apply(r, share, &need, fault);
	if (!err)
		share->starved = false;
	return err;
}

void rsvp_shares_follow(const struct rsvp_flow_sender *sender)
{
	struct rsvp_share *share;

	list_for_each_entry(share, &rsvp_flow_session(sender)->shares, node)
		share->stale |= rsvp_set_has(&share->senders, sender);
}

/* The senders may have changed even so. */
static int starve(struct rsvp_router *r, struct rsvp_share *share, struct rsvp_fault *fault)
{
	struct rsvp_request *request;
	struct need need;

	rsvp_drop(r, RSVP_STAT_REFUSED_BANDWIDTH);
	fault->spec.flags = RSVP_ERROR_F_IN_PLACE;
	rsvp_flow_for_each_request(request, session_of(share))
		if (request->share == share)
			rsvp_request_report(r, request, fault);
	share->starved = true;
	add_up(share, &need);
	need.spec = share->spec;
	need.oversize = false;
	return apply(r, share, &need, fault);
}

void rsvp_shares_update(struct rsvp_router *r, struct rsvp_flow_session *session)
{
	struct rsvp_share *share;
	struct rsvp_fault fault;
	int err;

	list_for_each_entry(share, &session->shares, node) {
		/* The requests on a lost link are about to go. */
		if (!share->stale || !rsvp_link_usable(share->link))
			continue;
		err = rsvp_share_admit(r, share, &fault);
		if (err == -ENOSPC)
			err = starve(r, share, &fault);
		if (err == -ENOMEM)
			rsvp_timer_by(r, &session->timer, r->now + RSVP_FLOW_RETRY_MS);
		else
			share->stale = false;
	}
}

void rsvp_flow_preempt(struct rsvp_router *r, struct rsvp_booking *booking)
{
	struct rsvp_share *share = container_of(booking, struct rsvp_share, booking);
	struct rsvp_fault fault = rsvp_fault(RSVP_ERR_PREEMPTED, 0);
	struct rsvp_flow_session *session = session_of(share);
	struct rsvp_request *request, *next;

	rsvp_count(r, RSVP_STAT_PREEMPTIONS);
	booking->first.users++;
	list_for_each_entry_safe(request, next, &session->requests, node) {
		if (request->share == share) {
			rsvp_request_report(r, request, &fault);
			rsvp_request_free(r, request);
		}
	}
	rsvp_share_put(r, share);
	rsvp_flow_changed(r, session);
}
