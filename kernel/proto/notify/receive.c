// SPDX-License-Identifier: GPL-2.0
/* Receiving Notify. It can come from anywhere, so most of this is about whom to believe. */
#include <linux/slab.h>

#include "proto/notify/notify.h"
#include "proto/recovery/recovery.h"
#include "proto/state/error.h"
#include "proto/state/guard.h"
#include "proto/state/sender.h"

/* The last Notify about a sender. */
struct heard {
	struct rsvp_ext ext;
	struct rsvp_error_spec error;
	/* Where the last request for a status came from. */
	struct rsvp_addr from;
	bool has_id;
	u32 epoch, id, offset;
};

static void heard_release(struct rsvp_router *r, struct rsvp_ext *ext)
{
	kfree(container_of(ext, struct heard, ext));
}

static struct heard *heard_of(const struct rsvp_sender *sender)
{
	struct rsvp_ext *ext = rsvp_ext_find(sender, heard_release);

	return ext ? container_of(ext, struct heard, ext) : NULL;
}

const struct rsvp_error_spec *rsvp_notify_last(const struct rsvp_sender *sender)
{
	const struct heard *heard = heard_of(sender);

	return heard && heard->error.code ? &heard->error : NULL;
}

/* A retransmission must not undo what followed it, be that another request or an operator. */
static bool is_overtaken(const struct heard *heard, const struct rsvp_in *in,
			 const struct rsvp_subject *subject)
{
	if (!heard || !heard->has_id || !in->has_id || heard->epoch != in->epoch ||
	    !rsvp_addr_equal(&heard->from, &in->src) ||
	    rsvp_get_admin_status(subject->admin_status) & RSVP_ADMIN_F_DELETING)
		return false;
	return in->id == heard->id ? subject->offset <= heard->offset :
				     (s32)(in->id - heard->id) < 0;
}

static int remember(struct rsvp_sender *sender, const struct rsvp_in *in,
		    const struct rsvp_subject *subject, const struct rsvp_error_spec *error)
{
	struct heard *heard = heard_of(sender);

	if (!heard) {
		heard = kzalloc(sizeof(*heard), GFP_KERNEL);
		if (!heard)
			return -ENOMEM;
		heard->ext.release = heard_release;
		rsvp_ext_attach(sender, &heard->ext);
	}
	if (error->code) {
		heard->error = *error;
		return 0;
	}
	heard->offset = subject->offset;
	heard->from = in->src;
	heard->has_id = in->has_id;
	heard->epoch = in->epoch;
	heard->id = in->id;
	return 0;
}

static bool lists(const struct rsvp_obj *route, const struct rsvp_addr *addr)
{
	struct rsvp_subobj hop;

	rsvp_for_each_subobj(&hop, route)
		if ((rsvp_subobj_is_addr(&hop) || hop.type == RSVP_SUBOBJ_UNNUMBERED) &&
		    rsvp_addr_equal(&hop.addr, addr))
			return true;
	return false;
}

static bool is_at(const struct rsvp_nbr *nbr, const struct rsvp_addr *addr)
{
	return nbr && rsvp_addr_equal(&nbr->addr, addr);
}

static bool is_on_route(const struct rsvp_sender *sender, const struct rsvp_addr *addr)
{
	const struct rsvp_resv *resv = rsvp_sender_resv(sender);

	return rsvp_addr_equal(addr, &sender->session->key.dst) ||
	       rsvp_addr_equal(addr, &sender->key.addr) ||
	       is_at(rsvp_sender_phop(sender), addr) ||
	       (sender->branches && is_at(sender->branches->via, addr)) ||
	       lists(rsvp_sender_obj(sender, RSVP_CLASS_ERO), addr) ||
	       lists(rsvp_sender_obj(sender, RSVP_CLASS_RRO), addr) ||
	       (resv && lists(rsvp_resv_obj(resv, RSVP_CLASS_RRO), addr));
}

static bool signals_by(const struct rsvp_sender *sender, u32 ifindex)
{
	const struct rsvp_nbr *phop = rsvp_sender_phop(sender);

	return (phop && phop->link->ifindex == ifindex) ||
	       (sender->branches && sender->branches->via->link->ifindex == ifindex);
}

/*
 * A key of the LSP's own link, or one that is for that distant router alone,
 * vouches for the message. Any other is known to neighbours that have no part
 * in the LSP. Then the source must be one of its routers, and the message must
 * come by the LSP's own link or by one that leads to that router.
 */
bool rsvp_notify_is_credible(struct rsvp_router *r, const struct rsvp_sender *sender,
			     const struct rsvp_in *in)
{
	bool own_link = signals_by(sender, in->ifindex);
	struct rsvp_route route;

	if (in->nbr->verified && (own_link || rsvp_remote_is_trusted(r, in->nbr)))
		return true;
	return is_on_route(sender, &in->src) &&
	       (own_link || !rsvp_host_route(r->host, &in->src, in->ifindex, &route));
}

/* A router on the way may yet mend these or reword them, so their PathErr decides. */
static bool is_hop_by_hop(const struct rsvp_sender *sender, const struct rsvp_error_spec *error)
{
	if (error->code != RSVP_ERR_ROUTING || error->flags & RSVP_ERROR_F_STATE_REMOVED)
		return false;
	return error->value == RSVP_ROUTING_BAD_INITIAL ||
	       ((error->value == RSVP_ROUTING_BAD_LABEL || error->value == RSVP_ROUTING_NO_LABEL) &&
		rsvp_sender_obj(sender, RSVP_CLASS_UPSTREAM_LABEL));
}

/* May remove the sender. */
static void tell_origin(struct rsvp_router *r, struct rsvp_sender *sender,
			const struct rsvp_subject *subject, const struct rsvp_fault *fault)
{
	const struct rsvp_origin_ops *ops = sender->origin->ops;
	u32 status = rsvp_get_admin_status(subject->admin_status);

	/* With an error, the object only tells the LSP's status, unless it has D. */
	if (subject->admin_status && ops->request &&
	    (!fault->spec.code || status & RSVP_ADMIN_F_DELETING))
		ops->request(r, sender, status & ~RSVP_ADMIN_F_REFLECT, &fault->spec.node);
	else if (fault->spec.code && !is_hop_by_hop(sender, &fault->spec) &&
		 !rsvp_error_is_absorbed(r, sender, fault))
		ops->fault(r, sender, fault);
}

static struct rsvp_sender *find_subject(struct rsvp_router *r, const struct rsvp_subject *subject)
{
	struct rsvp_session_key session;
	struct rsvp_sender_key sender;

	rsvp_get_session(subject->session, &session);
	rsvp_get_sender(subject->sender, &sender);
	return rsvp_sender_find(rsvp_session_find(r, &session), &sender);
}

static bool is_downstream(const struct rsvp_subject *subject)
{
	return subject->sender->class_num == RSVP_CLASS_FILTER_SPEC;
}

/* A request that we only pass on is another's. */
static bool has_asked(struct rsvp_router *r, const struct rsvp_sender *sender,
		      const struct rsvp_subject *subject)
{
	const struct rsvp_obj *request = rsvp_sender_obj(sender, RSVP_CLASS_NOTIFY_REQUEST);
	struct rsvp_addr node = rsvp_get_notify_request(request);

	if (rsvp_recovery_listens(sender, is_downstream(subject)))
		return true;
	if (is_downstream(subject))
		return sender->role == RSVP_ROLE_EGRESS && r->config.notify_egress;
	return request && (sender->role == RSVP_ROLE_INGRESS ||
			   rsvp_route_is_local(r, &node, rsvp_addr_bits(&node)));
}

static int take_subject(struct rsvp_router *r, const struct rsvp_in *in,
			const struct rsvp_subject *subject, const struct rsvp_fault *fault)
{
	struct rsvp_sender *sender = find_subject(r, subject);

	rsvp_count(r, RSVP_STAT_RX_NOTIFICATIONS);
	if (rsvp_recovery_take_request(r, in, subject, &fault->spec))
		return 0;
	if (!sender) {
		rsvp_drop(r, RSVP_STAT_DROP_NO_STATE);
		return 0;
	}
	if (!has_asked(r, sender, subject) || !rsvp_notify_is_credible(r, sender, in)) {
		rsvp_drop(r, RSVP_STAT_DROP_NOTIFY_STRANGER);
		return 0;
	}
	if (!fault->spec.code && is_overtaken(heard_of(sender), in, subject))
		return 0;
	if (remember(sender, in, subject, &fault->spec))
		return -ENOMEM;

	if (!is_hop_by_hop(sender, &fault->spec))
		rsvp_recovery_take_alarm(r, sender, is_downstream(subject), fault);
	rsvp_sender_announce(r, sender);
	if (sender->role == RSVP_ROLE_INGRESS)
		tell_origin(r, sender, subject, fault);
	return 0;
}

int rsvp_notify_receive(struct rsvp_router *r, const struct rsvp_in *in)
{
	struct rsvp_fault fault = rsvp_error_read(&in->msg);
	struct rsvp_subject subject;
	int err = 0;

	rsvp_msg_for_each_subject(&subject, &in->msg)
		err = take_subject(r, in, &subject, &fault) ?: err;
	return err;
}
