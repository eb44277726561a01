// SPDX-License-Identifier: GPL-2.0
#include "proto/label.h"
#include "proto/state/forward.h"

/* Routers send packet sizes of zero, which say nothing about the path. */
#define MTU_MIN 68

static u16 sender_l3pid(const struct rsvp_sender *sender)
{
	struct rsvp_label_request request;

	rsvp_get_label_request(rsvp_sender_obj(sender, RSVP_CLASS_LABEL_REQUEST), &request);
	return request.l3pid;
}

static bool can_deliver(u16 l3pid)
{
	return l3pid == RSVP_L3PID_IPV4 || l3pid == RSVP_L3PID_IPV6 || l3pid == RSVP_L3PID_MPLS;
}

/* RFC 3209 4.2.4 */
bool rsvp_forward_can_serve(const struct rsvp_obj *obj, enum rsvp_role role,
			    struct rsvp_fault *fault)
{
	struct rsvp_label_request request;

	if (!obj)
		return true;
	rsvp_get_label_request(obj, &request);
	if (request.ctype != RSVP_CTYPE_REQUEST_GENERIC)
		*fault = rsvp_fault(RSVP_ERR_ROUTING, RSVP_ROUTING_NO_LABEL);
	else if (role == RSVP_ROLE_EGRESS && !can_deliver(request.l3pid))
		*fault = rsvp_fault(RSVP_ERR_ROUTING, RSVP_ROUTING_BAD_L3PID);
	else
		return true;
	return false;
}

/* RFC 3209 4.1.1.2 */
bool rsvp_forward_can_use(const struct rsvp_sender *sender, u32 label)
{
	if (label == RSVP_LABEL_IMPLICIT_NULL)
		return can_deliver(sender_l3pid(sender));
	return rsvp_label_is_real(label) || label == RSVP_LABEL_NULL_IPV4 ||
	       label == RSVP_LABEL_NULL_IPV6;
}

void rsvp_forward_output(struct rsvp_router *r, const struct rsvp_resv *resv,
			 struct rsvp_output *output)
{
	output->nexthop = rsvp_nbr_nexthop(r, resv->branch->via);
	output->label = resv->label;
}

static u32 mtu_within(u32 mtu, u32 claim)
{
	return claim >= MTU_MIN ? min(mtu, claim) : mtu;
}

/* RFC 2210 2.3.3: the ADSPEC gathers the MTU, and the FLOWSPEC returns it. */
u32 rsvp_forward_mtu(const struct rsvp_sender *sender)
{
	const struct rsvp_resv *resv = rsvp_sender_resv(sender);
	struct rsvp_tspec spec;
	u32 mtu;

	if (resv) {
		rsvp_get_tspec(rsvp_resv_obj(resv, RSVP_CLASS_FLOWSPEC), &spec);
		mtu = rsvp_branch_link(resv->branch)->status.mtu;
	} else if (sender->role == RSVP_ROLE_EGRESS) {
		rsvp_get_tspec(rsvp_sender_obj(sender, RSVP_CLASS_SENDER_TSPEC), &spec);
		mtu = mtu_within(rsvp_sender_phop(sender)->link->status.mtu,
				 rsvp_get_adspec_mtu(rsvp_sender_obj(sender, RSVP_CLASS_ADSPEC)));
	} else {
		return 0;
	}
	return mtu_within(mtu, spec.max_size);
}

static u32 choose_label(struct rsvp_router *r, const struct rsvp_sender *sender)
{
	if (sender->role != RSVP_ROLE_EGRESS ||
	    r->config.egress_label == RSVP_EGRESS_LABEL_ALLOCATE)
		return rsvp_label_alloc(r);
	if (r->config.egress_label == RSVP_EGRESS_LABEL_IMPLICIT_NULL)
		return RSVP_LABEL_IMPLICIT_NULL;
	return sender_l3pid(sender) == RSVP_L3PID_IPV6 ? RSVP_LABEL_NULL_IPV6 :
							 RSVP_LABEL_NULL_IPV4;
}

bool rsvp_forward_bind(struct rsvp_router *r, struct rsvp_sender *sender,
		       struct rsvp_fault *fault)
{
	const struct rsvp_resv *resv = rsvp_sender_resv(sender);
	struct rsvp_output output = {};

	if (!sender->labelled)
		return true;
	*fault = rsvp_fault(RSVP_ERR_ROUTING, RSVP_ROUTING_NO_LABEL);
	if (sender->label_in == RSVP_NO_LABEL)
		sender->label_in = choose_label(r, sender);
	if (!rsvp_label_is_real(sender->label_in))
		return sender->label_in != RSVP_NO_LABEL;

	if (resv)
		rsvp_forward_output(r, resv, &output);
	if (resv && !output.nexthop)
		return false;
	return !rsvp_host_label_set(r->host, sender->label_in, &output);
}

void rsvp_forward_unbind(struct rsvp_router *r, struct rsvp_sender *sender)
{
	if (rsvp_label_is_real(sender->label_in)) {
		rsvp_host_label_clear(r->host, sender->label_in);
		rsvp_label_free(r, sender->label_in);
	}
	sender->label_in = RSVP_NO_LABEL;
}
