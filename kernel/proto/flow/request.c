// SPDX-License-Identifier: GPL-2.0
#include <linux/slab.h>

#include "proto/flow/request.h"

bool rsvp_wish_fits(const struct rsvp_flow_session *session, const struct rsvp_wish *wish,
		    const struct rsvp_request *old, struct rsvp_fault *fault)
{
	const struct rsvp_request *other;

	rsvp_flow_for_each_request(other, session) {
		if (other == old)
			continue;
		if (session->style != wish->style) {
			*fault = rsvp_fault(RSVP_ERR_STYLE_CONFLICT, session->style);
			return false;
		}
		if (other->spec.service != wish->spec.service &&
		    (wish->style != RSVP_STYLE_FF ||
		     rsvp_set_meets(&other->senders, &wish->senders))) {
			*fault = rsvp_fault(RSVP_ERR_TRAFFIC, RSVP_TRAFFIC_SERVICE_CONFLICT);
			return false;
		}
	}
	return true;
}

static struct rsvp_request *request_new(struct rsvp_flow_session *session,
					const struct rsvp_wish *wish)
{
	struct rsvp_request *request = kzalloc(sizeof(*request), GFP_KERNEL);

	if (!request)
		return NULL;
	request->session = session;
	request->from = wish->from;
	request->share = wish->link ? rsvp_share_get(session, wish) : NULL;
	if (wish->link && !request->share) {
		kfree(request);
		return NULL;
	}
	list_add_tail(&request->node, &session->requests);
	session->n_requests++;
	return request;
}

void rsvp_request_free(struct rsvp_router *r, struct rsvp_request *request)
{
	list_del(&request->node);
	request->session->n_requests--;
	if (request->share)
		rsvp_share_put(r, request->share);
	rsvp_rx_stop(r, &request->rx);
	rsvp_store_free(r, request->objs);
	kfree(request);
}

static void exchange(struct rsvp_request *request, struct rsvp_wish *wish, struct rsvp_store **objs)
{
	swap(request->session->style, wish->style);
	swap(request->spec, wish->spec);
	swap(request->senders, wish->senders);
	swap(request->objs, *objs);
}

struct rsvp_request *rsvp_request_set(struct rsvp_router *r, struct rsvp_flow_session *session,
				      struct rsvp_request *old, const struct rsvp_wish *wish,
				      struct rsvp_fault *fault)
{
	struct rsvp_store *objs = wish->objs.len ? rsvp_store_copy(r, wish->objs) : NULL;
	struct rsvp_request *request = NULL;
	struct rsvp_wish other = *wish;
	int err = -ENOMEM;

	if (objs || !wish->objs.len)
		request = old ?: request_new(session, wish);
	if (request) {
		exchange(request, &other, &objs);
		err = request->share ? rsvp_share_admit(r, request->share, fault) : 0;
		if (err)
			exchange(request, &other, &objs);
		if (err && !old)
			rsvp_request_free(r, request);
	}
	rsvp_store_free(r, objs);
	return err ? ERR_PTR(err) : request;
}

void rsvp_request_narrow(struct rsvp_router *r, struct rsvp_request *request,
			 const struct rsvp_set *senders)
{
	if (!rsvp_set_meets(&request->senders, senders))
		return;
	request->senders = rsvp_set_without(request->senders, senders);
	request->unconfirmed = rsvp_set_without(request->unconfirmed, senders);
	if (request->share)
		request->share->stale = true;
	if (!request->reservation && rsvp_set_empty(&request->senders))
		rsvp_request_free(r, request);
}

/* RFC 2210 2.3.3: a receiver returns the MTU that the ADSPEC has gathered. */
void rsvp_request_spec(const struct rsvp_request *request, const struct rsvp_flow_sender *sender,
		       struct rsvp_tspec *spec)
{
	const struct rsvp_obj *adspec;
	struct rsvp_tspec offer;

	*spec = request->spec;
	if (rsvp_request_nhop(request))
		return;
	adspec = rsvp_sender_obj(&sender->base, RSVP_CLASS_ADSPEC);
	rsvp_flow_sender_tspec(sender, &offer);
	rsvp_spec_limit_size(spec, offer.max_size);
	rsvp_spec_limit_size(spec, rsvp_get_adspec_mtu(adspec));
	if (!sender->local)
		rsvp_spec_limit_size(spec, rsvp_flow_upstream(sender)->phop->link->status.mtu);
}

/* RFC 2205 3.1.5 */
void rsvp_requests_forget(struct rsvp_router *r, const struct rsvp_flow_sender *sender,
			  const struct rsvp_link *link, const struct rsvp_nbr *nhop)
{
	struct rsvp_request *request, *next;
	struct rsvp_set gone = {};

	rsvp_set_add(&gone, sender);
	list_for_each_entry_safe(request, next, &rsvp_flow_session(sender)->requests, node)
		if ((!link || rsvp_request_link(request) == link) &&
		    (!nhop || rsvp_request_nhop(request) == nhop))
			rsvp_request_narrow(r, request, &gone);
}

bool rsvp_scope_has(const struct rsvp_obj *scope, const struct rsvp_flow_sender *sender)
{
	struct rsvp_addr addr;
	u32 i;

	for (i = 0; scope && rsvp_get_scope(scope, i, &addr); i++)
		if (rsvp_addr_equal(&addr, &sender->base.key.addr))
			return true;
	return !scope;
}

void rsvp_requests_widen(const struct rsvp_flow_sender *sender, const struct rsvp_link *link)
{
	struct rsvp_flow_session *session = rsvp_flow_session(sender);
	struct rsvp_request *request;

	if (session->style != RSVP_STYLE_WF)
		return;
	rsvp_flow_for_each_request(request, session) {
		if (rsvp_request_link(request) == link &&
		    rsvp_scope_has(rsvp_request_scope(request), sender)) {
			rsvp_set_add(&request->senders, sender);
			request->share->stale = true;
		}
	}
}

static const struct rsvp_obj *policy_from(struct rsvp_objs span, const struct rsvp_obj *obj)
{
	while (obj && obj->class_num != RSVP_CLASS_POLICY_DATA)
		obj = rsvp_objs_next(span, obj);
	return obj;
}

bool rsvp_flow_same_policy(struct rsvp_objs a, struct rsvp_objs b)
{
	const struct rsvp_obj *x = policy_from(a, rsvp_objs_at(a, 0));
	const struct rsvp_obj *y = policy_from(b, rsvp_objs_at(b, 0));

	while (x && rsvp_obj_equal(x, y)) {
		x = policy_from(a, rsvp_objs_next(a, x));
		y = policy_from(b, rsvp_objs_next(b, y));
	}
	return !x && !y;
}
