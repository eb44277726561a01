// SPDX-License-Identifier: GPL-2.0
/* Receiving a flow's Path and PathTear (RFC 2205 3.1.3 and 3.1.5). */
#include <linux/slab.h>

#include "proto/aggregate/aggregate.h"
#include "proto/flow/local.h"
#include "proto/flow/merge.h"
#include "proto/flow/path.h"
#include "proto/flow/report.h"
#include "proto/flow/request.h"
#include "proto/state/error.h"
#include "proto/te/inquiry.h"

/* RFC 3175 2.3: how long a Path that leaves a region waits for its aggregates' ADSPECs. */
#define HOLD_MS 2000

struct path {
	const struct rsvp_in *in;
	struct rsvp_session_key session_key;
	struct rsvp_sender_key key;
	struct rsvp_flow_session *session;	/* both NULL if they are new */
	struct rsvp_flow_sender *sender;
	struct rsvp_objs objs;			/* in the router's scratch buffer */
	u32 lih;
	u8 ttl;					/* to send it on with */
	bool non_rsvp;
};

static bool is_state_of(const struct rsvp_flow_sender *sender, const struct rsvp_in *in)
{
	return sender->local || !rsvp_flow_is_multicast(rsvp_flow_session(sender)) ||
	       rsvp_flow_upstream(sender)->phop->link == in->nbr->link;
}

static void read_path(struct rsvp_router *r, struct path *path)
{
	const struct rsvp_in *in = path->in;
	const struct rsvp_msg *msg = &in->msg;
	struct rsvp_writer w;
	struct rsvp_hop hop;

	rsvp_get_session(rsvp_msg_obj(msg, RSVP_CLASS_SESSION), &path->session_key);
	rsvp_get_sender(rsvp_msg_obj(msg, RSVP_CLASS_SENDER_TEMPLATE), &path->key);
	rsvp_get_hop(rsvp_msg_obj(msg, RSVP_CLASS_HOP), &hop);
	path->lih = hop.lih;
	path->ttl = max_t(u8, in->ttl, 1) - 1;
	/* RFC 2205 3.8 */
	path->non_rsvp = in->ttl != msg->send_ttl && !in->level &&
			 (in->router_alert || !rsvp_ctype_is_aggregate(path->session_key.ctype));

	rsvp_store_draft(r, &w);
	rsvp_put_obj(&w, rsvp_msg_obj(msg, RSVP_CLASS_SENDER_TSPEC));
	rsvp_put_obj(&w, rsvp_msg_obj(msg, RSVP_CLASS_ADSPEC));
	rsvp_store_put_opaque(r, &w, msg);
	path->objs = rsvp_writer_objs(&w);

	path->session = rsvp_flow_session_find(r, &path->session_key);
	if (!path->session)
		return;
	rsvp_flow_for_each_sender(path->sender, path->session)
		if (rsvp_sender_key_equal(&path->sender->base.key, &path->key) &&
		    is_state_of(path->sender, in))
			break;
}

/* RFC 2205 A.1, and rule 2 of 3.2. Nor is a Path of our own taken for another's. */
static bool makes_sense(struct rsvp_router *r, const struct path *path)
{
	const struct rsvp_addr *source = &path->key.addr;

	if (path->sender)
		return !path->sender->local;
	return (path->session_key.proto || rsvp_ctype_is_aggregate(path->session_key.ctype)) &&
	       (path->session_key.port || !path->key.id) &&
	       !rsvp_addr_is_multicast(source) &&
	       (rsvp_addr_is_link_local(source) ||
		!rsvp_host_is_local(r->host, source, rsvp_addr_bits(source)));
}

static bool same_phop(const struct path *path)
{
	const struct rsvp_flow_upstream *upstream = rsvp_flow_upstream(path->sender);
	const struct rsvp_edge *edge = path->sender->edge;

	return upstream->phop == path->in->nbr && upstream->base.lih == path->lih &&
	       (edge ? edge->level : 0) == path->in->level;
}

static bool same_offer(const struct path *path)
{
	const struct rsvp_flow_sender *sender = path->sender;

	return sender->base.ttl == path->ttl && sender->non_rsvp == path->non_rsvp &&
	       rsvp_objs_equal(rsvp_store_objs(sender->base.shared), path->objs);
}

static int refresh(struct rsvp_router *r, const struct path *path, enum rsvp_order order)
{
	struct rsvp_flow_sender *sender = path->sender;
	struct rsvp_flow_upstream *upstream = rsvp_flow_upstream(sender);
	int err = rsvp_rx_refresh(r, &sender->base.rx, RSVP_RX_FLOW_PATH, path->in);

	if (err || order == RSVP_ORDER_SAME)
		return err;
	/* A sender repeats its Path after an error: pass that on. */
	if (sender->refused) {
		sender->refused = false;
		rsvp_flow_branches_trigger(r, sender, true);
	}
	if (sender->unrouted)
		rsvp_flow_path_report(r, sender, RSVP_ERR_ROUTING, RSVP_ROUTING_NO_ROUTE);
	/* A trigger with nothing new comes from a router that lost its state. */
	if (upstream->resv && (order == RSVP_ORDER_NEWER || !upstream->base.tx.nbr)) {
		upstream->repeat = true;
		rsvp_flow_changed(r, path->session);
	}
	return 0;
}

static bool refuse(struct rsvp_router *r, const struct path *path, enum rsvp_stat stat,
		   u8 code, u16 value)
{
	struct rsvp_fault fault = rsvp_fault(code, value);

	rsvp_path_refuse(r, path->in, stat, &fault);
	return false;
}

static enum rsvp_stat limit_reached(const struct rsvp_router *r, const struct path *path)
{
	const struct rsvp_nbr *nbr = path->in->nbr;

	if (!path->objs.len || rsvp_store_full(r, path->objs.len))
		return RSVP_STAT_LIMIT_STATE_MEMORY;
	if ((!path->sender || rsvp_flow_upstream(path->sender)->phop != nbr) &&
	    nbr->states >= r->config.max.nbr_states)
		return RSVP_STAT_LIMIT_NBR_STATES;
	return path->sender ? RSVP_STAT_COUNT : rsvp_flow_sender_limit(r, path->session);
}

static bool acceptable(struct rsvp_router *r, const struct path *path)
{
	const struct rsvp_msg *msg = &path->in->msg;
	enum rsvp_stat limit = limit_reached(r, path);
	u8 conflict;

	/* Labels and explicit routes are for tunnels, and aggregates for regions. */
	if (rsvp_msg_obj(msg, RSVP_CLASS_LABEL_REQUEST) || rsvp_msg_obj(msg, RSVP_CLASS_ERO) ||
	    (rsvp_ctype_is_aggregate(path->session_key.ctype) &&
	     !rsvp_link_level(path->in->nbr->link)))
		return refuse(r, path, RSVP_STAT_REFUSED_OBJECT, RSVP_ERR_UNKNOWN_CTYPE,
			      RSVP_CLASS_SESSION << 8 | path->session_key.ctype);
	if (rsvp_msg_obj(msg, RSVP_CLASS_SENDER_TSPEC)->ctype != RSVP_CTYPE_INTSERV)
		return refuse(r, path, RSVP_STAT_REFUSED_OBJECT, RSVP_ERR_TRAFFIC,
			      RSVP_TRAFFIC_BAD_TSPEC);
	conflict = path->sender ? 0 : rsvp_flow_port_conflict(r, &path->session_key, &path->key);
	if (conflict)
		return refuse(r, path, RSVP_STAT_REFUSED_PORTS, conflict, 0);
	if (limit != RSVP_STAT_COUNT)
		return refuse(r, path, limit, RSVP_ERR_SYSTEM, RSVP_SYSTEM_LIMIT);
	return true;
}

static bool concerns_policy(const struct path *path)
{
	const struct rsvp_flow_sender *sender = path->sender;

	return !sender || rsvp_flow_upstream(sender)->phop != path->in->nbr ||
	       !rsvp_obj_equal(rsvp_sender_obj(&sender->base, RSVP_CLASS_SENDER_TSPEC),
			       rsvp_msg_obj(&path->in->msg, RSVP_CLASS_SENDER_TSPEC)) ||
	       !rsvp_flow_same_policy(rsvp_store_objs(sender->base.shared), path->objs);
}

void rsvp_flow_sender_describe(struct rsvp_router *r, struct rsvp_flow_sender *sender,
			       struct rsvp_store *objs, u8 ttl)
{
	rsvp_store_unshare(r, sender->base.shared);
	sender->base.shared = objs;
	sender->base.ttl = ttl;
	sender->news = true;
	rsvp_flow_branches_trigger(r, sender, true);
	rsvp_shares_follow(sender);
}

/* Takes over @fresh, which is there if the sender has no edge and needs one. */
static void set_edge(struct rsvp_router *r, const struct rsvp_in *in,
		     struct rsvp_flow_sender *sender, struct rsvp_edge *fresh)
{
	if (!in->level) {
		if (sender->edge)
			rsvp_flow_branches_trigger(r, sender, true);
		kfree(sender->edge);
		sender->edge = NULL;
		return;
	}
	if (fresh) {
		sender->edge = fresh;
		fresh->region = rsvp_adspec_of_no_hop;
		fresh->region.broken = true;
		rsvp_flow_defer(r, rsvp_flow_session(sender), &fresh->held_until, HOLD_MS);
		rsvp_flow_branches_trigger(r, sender, true);
	}
	sender->edge->level = in->level;
	sender->edge->dscp = in->dscp ?: sender->edge->dscp;
	rsvp_flow_upstream(sender)->hidden = true;
}

/* All that can fail comes first, and the refresh last of that. */
static int commit(struct rsvp_router *r, const struct path *path, struct rsvp_flow_sender *sender)
{
	struct rsvp_store *objs = rsvp_store_share(r, path->objs);
	bool needs_edge = path->in->level && !sender->edge;
	struct rsvp_edge *edge = needs_edge ? kzalloc(sizeof(*edge), GFP_KERNEL) : NULL;
	struct rsvp_flow_upstream *upstream;

	upstream = rsvp_flow_upstream_get(rsvp_flow_session(sender), path->in->nbr, path->lih);
	if (!objs || !upstream || (needs_edge && !edge) ||
	    rsvp_rx_refresh(r, &sender->base.rx, RSVP_RX_FLOW_PATH, path->in)) {
		kfree(edge);
		rsvp_flow_upstream_put(r, upstream);
		rsvp_store_unshare(r, objs);
		return -ENOMEM;
	}

	rsvp_flow_upstream_join(r, sender, upstream);
	set_edge(r, path->in, sender, edge);
	sender->news = true;
	if (path->sender && same_offer(path)) {
		rsvp_store_unshare(r, objs);
	} else {
		sender->non_rsvp = path->non_rsvp;
		rsvp_flow_sender_describe(r, sender, objs, path->ttl);
	}
	return 0;
}

static int install(struct rsvp_router *r, const struct path *path)
{
	struct rsvp_flow_session *session = rsvp_flow_session_get(r, &path->session_key);
	struct rsvp_flow_sender *sender = path->sender;
	int err;

	if (!session)
		return -ENOMEM;
	if (!sender)
		sender = rsvp_flow_sender_alloc(r, session, &path->key, RSVP_ROLE_TRANSIT);
	err = sender ? 0 : -ENOMEM;
	if (!err && !path->sender && rsvp_ctype_is_aggregate(path->session_key.ctype))
		err = rsvp_aggregate_attach(r, sender, &path->in->src);
	err = err ?: commit(r, path, sender);
	if (!err)
		rsvp_flow_route(r, sender);
	else if (sender && !path->sender)
		rsvp_flow_sender_free(r, sender);
	rsvp_flow_changed(r, session);
	return err;
}

int rsvp_flow_path_receive(struct rsvp_router *r, const struct rsvp_in *in,
			   const struct rsvp_fault *ruling)
{
	enum rsvp_order order = RSVP_ORDER_UNKNOWN;
	struct path path = { .in = in };
	struct rsvp_fault verdict = {};

	read_path(r, &path);
	if (!makes_sense(r, &path)) {
		rsvp_drop(r, RSVP_STAT_DROP_BAD_SESSION);
		return 0;
	}
	if (path.sender)
		order = rsvp_rx_order(&path.sender->base.rx, in);
	if (order == RSVP_ORDER_STALE) {
		rsvp_drop(r, RSVP_STAT_DROP_OUT_OF_ORDER);
		return 0;
	}
	if (path.sender && same_phop(&path) && same_offer(&path))
		return refresh(r, &path, order);
	if (!acceptable(r, &path))
		return 0;

	if (ruling)
		verdict = *ruling;
	else if (concerns_policy(&path) && rsvp_inquire_flow(r, in, &verdict))
		return 0;
	if (!verdict.spec.code)
		return install(r, &path);
	rsvp_path_refuse(r, in, RSVP_STAT_REFUSED_POLICY, &verdict);
	return 0;
}

static struct rsvp_flow_sender *twin_of(const struct rsvp_flow_sender *sender)
{
	struct rsvp_flow_sender *twin;

	rsvp_flow_for_each_sender(twin, rsvp_flow_session(sender))
		if (twin != sender && twin->slot == sender->slot)
			break;
	return twin;
}

void rsvp_flow_sender_remove(struct rsvp_router *r, struct rsvp_flow_sender *sender,
			     const struct rsvp_msg *cause)
{
	struct rsvp_flow_session *session = rsvp_flow_session(sender);
	struct rsvp_flow_sender *twin = sender->shadowed ? NULL : twin_of(sender);

	if (sender->base.announced)
		rsvp_host_flow_sender_event(r->host, sender, RSVP_CHANGE_GONE);
	while (sender->base.branches)
		rsvp_flow_branch_remove(r, sender->base.branches, cause);
	if (twin)
		rsvp_flow_succeed(r, sender, twin);
	else if (!sender->shadowed)
		rsvp_requests_forget(r, sender, NULL, NULL);
	rsvp_flow_upstream_join(r, sender, NULL);
	rsvp_flow_sender_free(r, sender);
	if (twin && !r->stopping)
		rsvp_flow_route(r, twin);
	rsvp_flow_changed(r, session);
}

void rsvp_flow_sender_withdraw(struct rsvp_router *r, struct rsvp_flow_sender *sender)
{
	rsvp_flow_upstream_retract(r, sender);
	rsvp_flow_sender_remove(r, sender, NULL);
}

void rsvp_flow_path_tear_receive(struct rsvp_router *r, const struct rsvp_in *in)
{
	const struct rsvp_obj *template = rsvp_msg_obj(&in->msg, RSVP_CLASS_SENDER_TEMPLATE);
	struct rsvp_flow_session *session = rsvp_flow_session_of(r, &in->msg);
	enum rsvp_stat miss = RSVP_STAT_DROP_NO_STATE;
	bool done = rsvp_inquiry_cancel(r, in);
	struct rsvp_sender *base, *next;

	for (base = session ? session->base.senders : NULL; base; base = next) {
		next = base->next;
		if (!rsvp_sender_matches(base, template))
			continue;
		if (rsvp_sender_phop(base) != in->nbr) {
			miss = RSVP_STAT_DROP_WRONG_HOP;
		} else if (rsvp_rx_order(&base->rx, in) == RSVP_ORDER_STALE) {
			miss = RSVP_STAT_DROP_OUT_OF_ORDER;
		} else {
			rsvp_flow_sender_remove(r, rsvp_as_flow_sender(base), &in->msg);
			done = true;
		}
	}
	if (!done)
		rsvp_drop(r, miss);
}

void rsvp_flow_path_expired(struct rsvp_router *r, struct rsvp_rx *rx, enum rsvp_loss loss)
{
	struct rsvp_flow_sender *sender = container_of(rx, struct rsvp_flow_sender, base.rx);

	if (loss == RSVP_LOSS_TIMEOUT)
		rsvp_count(r, RSVP_STAT_PATH_TIMEOUTS);
	if (loss == RSVP_LOSS_NBR)
		rsvp_flow_sender_remove(r, sender, NULL);
	else
		rsvp_flow_sender_withdraw(r, sender);
}
