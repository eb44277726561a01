// SPDX-License-Identifier: GPL-2.0
#include "proto/aggregate/aggregate.h"
#include "proto/flow/local.h"
#include "proto/flow/merge.h"
#include "proto/flow/path.h"
#include "proto/flow/report.h"
#include "proto/flow/request.h"

/* RFC 2205 3.5: the most that has not failed, or else the least that has. */
bool rsvp_flow_merged(const struct rsvp_flow_sender *sender, struct rsvp_tspec *spec)
{
	struct rsvp_tspec open = {}, blockaded = {}, one;
	const struct rsvp_request *request;

	rsvp_flow_for_each_request(request, rsvp_flow_session(sender)) {
		if (!rsvp_set_means(&request->senders, sender))
			continue;
		rsvp_request_spec(request, sender, &one);
		if (rsvp_flow_blockades(sender, request))
			rsvp_spec_glb(&blockaded, &one);
		else
			rsvp_spec_lub(&open, &one);
	}
	*spec = open.service ? open : blockaded;
	return spec->service;
}

static bool is_largest(const struct rsvp_request *request, const struct rsvp_flow_sender *sender)
{
	const struct rsvp_request *other;

	rsvp_flow_for_each_request(other, request->session)
		if (other != request && rsvp_set_has(&other->senders, sender) &&
		    !rsvp_flow_blockades(sender, other) &&
		    (!rsvp_spec_covers(&request->spec, &other->spec) ||
		     rsvp_spec_covers(&other->spec, &request->spec)))
			return false;
	return true;
}

/* A Resv has room for one receiver's question. Returns false if that is taken. */
static bool ask_upstream(struct rsvp_router *r, const struct rsvp_request *request,
			 const struct rsvp_flow_sender *sender)
{
	struct rsvp_flow_upstream *upstream = rsvp_flow_upstream(sender);
	const struct rsvp_addr *receiver = &request->receiver;

	if (request->reservation || request->aggregate)
		receiver = rsvp_flow_is_multicast(request->session) ?
			   &upstream->phop->local : &request->session->base.key.dst;
	if (upstream->confirming_until && !rsvp_addr_equal(&upstream->receiver, receiver))
		return false;
	upstream->receiver = *receiver;
	upstream->repeat = true;
	rsvp_flow_defer(r, request->session, &upstream->confirming_until, rsvp_flow_period(sender));
	return true;
}

/* RFC 2205 3.1.4: a request is confirmed where it goes no further. */
static void confirm(struct rsvp_router *r, struct rsvp_request *request)
{
	struct rsvp_set here = {}, later = {};
	const struct rsvp_flow_sender *sender;

	rsvp_flow_for_each_sender(sender, request->session) {
		if (!rsvp_set_means(&request->unconfirmed, sender) ||
		    !rsvp_set_has(&request->senders, sender) ||
		    rsvp_flow_blockades(sender, request))
			continue;
		if (sender->local || !is_largest(request, sender))
			rsvp_set_add(&here, sender);
		else if (!ask_upstream(r, request, sender))
			rsvp_set_add(&later, sender);
	}
	request->unconfirmed = later;
	if (!rsvp_set_empty(&here))
		rsvp_request_confirm(r, request, &here);
}

static void follow_deadlines(struct rsvp_router *r, struct rsvp_flow_sender *sender)
{
	struct rsvp_flow_session *session = rsvp_flow_session(sender);
	struct rsvp_flow_upstream *upstream = rsvp_flow_upstream(sender);

	rsvp_flow_branches_expire(r, sender);
	if (upstream)
		rsvp_flow_due(r, session, &upstream->confirming_until);
	/* A summary refresh would never try the failed request again. */
	if (rsvp_flow_due(r, session, &sender->blockade_until)) {
		upstream->repeat = true;
		sender->news = true;
	}
	if (rsvp_flow_due(r, session, &sender->retry_at) && sender->local)
		rsvp_local_sender_retry(r, sender->local);
	if (rsvp_region_concerns(sender))
		rsvp_region_follow(r, sender);
	if (sender->proxy)
		rsvp_proxy_answer(r, sender);
}

static void announce(struct rsvp_router *r, struct rsvp_flow_sender *sender)
{
	struct rsvp_tspec spec;
	bool up = rsvp_flow_merged(sender, &spec);

	if (!sender->news && up == sender->base.up && rsvp_spec_bandwidth(&spec) == sender->asked)
		return;
	if (up && !sender->base.up && sender->local)
		sender->local->error.code = 0;
	sender->base.up = up;
	sender->asked = rsvp_spec_bandwidth(&spec);
	sender->news = false;
	rsvp_host_flow_sender_event(r->host, sender,
				    sender->base.announced ? RSVP_CHANGE_SET : RSVP_CHANGE_NEW);
	sender->base.announced = true;
	if (sender->local)
		rsvp_local_sender_announce(r, sender->local, RSVP_CHANGE_SET);
}

void rsvp_flow_merge(struct rsvp_router *r, struct rsvp_flow_session *session)
{
	struct rsvp_flow_sender *sender;
	struct rsvp_request *request;

	rsvp_flow_for_each_sender(sender, session)
		follow_deadlines(r, sender);
	rsvp_shares_update(r, session);
	rsvp_flow_for_each_request(request, session)
		if (request->reservation)
			rsvp_reservation_follow(r, request->reservation);
	rsvp_flow_for_each_request(request, session)
		if (!rsvp_set_empty(&request->unconfirmed))
			confirm(r, request);
	rsvp_flow_upstreams_update(r, session, NULL);

	rsvp_flow_for_each_sender(sender, session)
		announce(r, sender);
	rsvp_flow_for_each_request(request, session)
		if (request->reservation)
			rsvp_reservation_announce(r, request->reservation);
}
