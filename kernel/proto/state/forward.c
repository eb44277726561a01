// SPDX-License-Identifier: GPL-2.0
#include "proto/label.h"
#include "proto/notify/admin.h"
#include "proto/recovery/recovery.h"
#include "proto/repair/repair.h"
#include "proto/state/forward.h"
#include "proto/te_link.h"

/* Routers send packet sizes of zero, which say nothing about the path. */
#define MTU_MIN		68
#define LABEL_BYTES	4

static u16 sender_l3pid(const struct rsvp_sender *sender)
{
	struct rsvp_label_request request;

	rsvp_get_label_request(rsvp_sender_obj(sender, RSVP_CLASS_LABEL_REQUEST), &request);
	return request.l3pid;
}

bool rsvp_forward_can_deliver(u16 l3pid)
{
	return l3pid == RSVP_L3PID_IPV4 || l3pid == RSVP_L3PID_IPV6 || l3pid == RSVP_L3PID_MPLS;
}

bool rsvp_forward_label_is_valid(u32 label)
{
	return rsvp_label_is_real(label) || label == RSVP_LABEL_NULL_IPV4 ||
	       label == RSVP_LABEL_NULL_IPV6 || label == RSVP_LABEL_IMPLICIT_NULL;
}

/* RFC 3209 4.2.4 */
static bool mpls_check(struct rsvp_router *r, const struct rsvp_ask *ask,
		       const struct rsvp_next *next, struct rsvp_fault *fault)
{
	const struct rsvp_obj *obj = rsvp_objs_find(ask->objs, RSVP_CLASS_LABEL_REQUEST);
	struct rsvp_label_request request;

	if (!obj)
		return true;
	rsvp_get_label_request(obj, &request);
	if (request.ctype == RSVP_CTYPE_REQUEST_ATM ||
	    request.ctype == RSVP_CTYPE_REQUEST_FRAME_RELAY)
		return rsvp_routing_problem(fault, RSVP_ROUTING_NO_LABEL);
	if (!next->link && !rsvp_forward_can_deliver(request.l3pid))
		return rsvp_routing_problem(fault, RSVP_ROUTING_BAD_L3PID);
	return true;
}

/* RFC 3209 4.1.1.2 */
static bool mpls_can_use(struct rsvp_router *r, const struct rsvp_sender *sender,
			 const struct rsvp_obj *obj, struct rsvp_fault *fault)
{
	u32 label = obj && obj->ctype == RSVP_CTYPE_LABEL_MPLS ? rsvp_get_label(obj) :
								 RSVP_NO_LABEL;

	if (!rsvp_forward_label_is_valid(label) ||
	    (label == RSVP_LABEL_IMPLICIT_NULL && !rsvp_forward_can_deliver(sender_l3pid(sender))))
		return rsvp_routing_problem(fault, RSVP_ROUTING_BAD_LABEL);
	return true;
}

void rsvp_forward_output(struct rsvp_router *r, const struct rsvp_resv *resv,
			 struct rsvp_output *output)
{
	output->nexthop = rsvp_link_nexthop(r, resv->branch->link, resv->branch->via);
	output->label = resv->label;
	if (resv->branch->sender->repair)
		rsvp_repair_output(r, resv->branch->sender, output);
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
		mtu = resv->branch->link->status.mtu;
	} else if (sender->role == RSVP_ROLE_EGRESS) {
		rsvp_get_tspec(rsvp_sender_obj(sender, RSVP_CLASS_SENDER_TSPEC), &spec);
		mtu = mtu_within(rsvp_sender_in_link(sender)->status.mtu,
				 rsvp_get_adspec_mtu(rsvp_sender_obj(sender, RSVP_CLASS_ADSPEC)));
	} else {
		return 0;
	}
	return mtu_within(mtu, spec.max_size);
}

u32 rsvp_forward_payload_mtu(u32 mtu, u32 label)
{
	return label == RSVP_LABEL_IMPLICIT_NULL ? mtu : mtu - LABEL_BYTES;
}

u32 rsvp_forward_null_for(const struct rsvp_router *r, u16 l3pid)
{
	if (r->config.egress_label == RSVP_EGRESS_LABEL_ALLOCATE)
		return RSVP_NO_LABEL;
	if (r->config.egress_label == RSVP_EGRESS_LABEL_IMPLICIT_NULL)
		return RSVP_LABEL_IMPLICIT_NULL;
	return l3pid == RSVP_L3PID_IPV6 ? RSVP_LABEL_NULL_IPV6 : RSVP_LABEL_NULL_IPV4;
}

u32 rsvp_forward_null_label(const struct rsvp_router *r, const struct rsvp_sender *sender)
{
	if (sender->role != RSVP_ROLE_EGRESS ||
	    ((sender->extended || sender->guarded) && rsvp_recovery_needs_label(sender)))
		return RSVP_NO_LABEL;
	return rsvp_forward_null_for(r, sender_l3pid(sender));
}

static enum rsvp_bind mpls_bind(struct rsvp_router *r, struct rsvp_sender *sender,
				struct rsvp_fault *fault)
{
	const struct rsvp_resv *resv = rsvp_sender_resv(sender);
	struct rsvp_output output = {};

	*fault = rsvp_fault(RSVP_ERR_ROUTING, RSVP_ROUTING_NO_LABEL);
	if (resv)
		rsvp_forward_output(r, resv, &output);
	if (resv && !output.nexthop)
		return RSVP_BIND_FAILED;
	if (!sender->labelled || sender->role == RSVP_ROLE_INGRESS)
		return RSVP_BIND_DONE;

	if (sender->label_in == RSVP_NO_LABEL)
		sender->label_in = rsvp_forward_null_label(r, sender);
	if (sender->label_in == RSVP_NO_LABEL)
		sender->label_in = rsvp_label_alloc(r);
	if (sender->label_in == RSVP_NO_LABEL ||
	    (rsvp_label_is_real(sender->label_in) &&
	     rsvp_admin_label_set(r, sender, sender->label_in, &output)))
		return RSVP_BIND_FAILED;
	return RSVP_BIND_DONE;
}

static void mpls_unbind(struct rsvp_router *r, struct rsvp_sender *sender)
{
	if (rsvp_label_is_real(sender->label_in)) {
		rsvp_host_label_clear(r->host, sender->label_in);
		rsvp_label_free(r, sender->label_in);
	}
	sender->label_in = RSVP_NO_LABEL;
}

static void mpls_put_label(struct rsvp_writer *w, const struct rsvp_sender *sender)
{
	rsvp_put_label(w, sender->label_in);
}

static void mpls_record_labels(struct rsvp_writer *w, const struct rsvp_sender *sender)
{
	rsvp_put_subobj_label(w, sender->label_in, RSVP_LABEL_F_GLOBAL);
}

const struct rsvp_plane rsvp_mpls_plane = {
	.check = mpls_check,
	.can_use = mpls_can_use,
	.bind = mpls_bind,
	.unbind = mpls_unbind,
	.put_label = mpls_put_label,
	.record_labels = mpls_record_labels,
};
