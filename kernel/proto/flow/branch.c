// SPDX-License-Identifier: GPL-2.0
/* A flow's branches, and the Paths and PathTears that go out by them. */
#include <linux/jhash.h>
#include <linux/math64.h>
#include <linux/slab.h>

#include "proto/aggregate/aggregate.h"
#include "proto/flow/path.h"
#include "proto/flow/request.h"
#include "proto/state/path.h"

#define BIT_MICROSECONDS_PER_BYTE 8000000ULL

/*
 * RFC 2215, and RFC 2212 for a scheduler that sends whole packets: one of the
 * flow's own is the term C, and one that is already on the wire is part of D.
 */
static void describe_link(const struct rsvp_link *link, struct rsvp_adspec *local)
{
	u64 bandwidth = rsvp_link_bandwidth(link), delay = link->config.guaranteed_delay;
	u32 mtu = link->status.mtu;

	if (bandwidth && bandwidth != RSVP_RATE_UNLIMITED)
		delay += div64_u64(mtu * BIT_MICROSECONDS_PER_BYTE + bandwidth - 1, bandwidth);
	delay = min_t(u64, delay, U32_MAX);
	*local = (struct rsvp_adspec){
		.bandwidth = bandwidth,
		.hops = 1,
		.latency = link->config.latency,
		.mtu = mtu,
		.terms = { mtu, delay, mtu, delay },
		.guaranteed = true,
	};
}

static u32 digest_of(const struct rsvp_link *link)
{
	u64 bandwidth = rsvp_link_bandwidth(link);
	u32 words[] = {
		lower_32_bits(bandwidth), upper_32_bits(bandwidth), link->status.mtu,
		link->config.latency, link->config.guaranteed_delay,
	};

	return jhash2(words, ARRAY_SIZE(words), 0);
}

/* RFC 2205 3.1.3 and 3.1.5: addressed as the data is, and taken at each hop. */
static void put_head(struct rsvp_router *r, struct rsvp_out *out, const struct rsvp_branch *branch)
{
	const struct rsvp_flow_branch *flow = rsvp_as_flow_branch(branch);
	const struct rsvp_sender *sender = branch->sender;
	struct rsvp_hop hop = { .addr = branch->via->local, .lih = branch->link->ifindex };

	if (rsvp_flow_branch_is_long(flow))
		hop.addr = *rsvp_region_address(r, branch->via);
	out->src = *rsvp_path_source(rsvp_as_flow_sender(sender));
	out->dst = sender->session->key.dst;
	out->via = branch->via;
	out->ttl = sender->ttl ?: 1;
	/* With an LSP to ride, an aggregate needs nothing of the routers between. */
	out->router_alert = !flow->rides;
	out->level = flow->level;
	rsvp_put_session(&out->w, &sender->session->key);
	rsvp_put_hop(&out->w, &hop);
}

void rsvp_flow_path_build(struct rsvp_router *r, struct rsvp_tx *tx, struct rsvp_out *out)
{
	const struct rsvp_branch *branch = container_of(tx, struct rsvp_branch, tx);
	const struct rsvp_sender *sender = branch->sender;
	const struct rsvp_obj *obj;
	struct rsvp_adspec local;

	put_head(r, out, branch);
	rsvp_put_time_values(&out->w, out->refresh);
	rsvp_objs_for_each(obj, rsvp_store_objs(sender->shared))
		if (rsvp_obj_is_opaque(obj))
			rsvp_put_obj(&out->w, obj);
	rsvp_put_sender(&out->w, &sender->key);
	rsvp_put_obj(&out->w, rsvp_sender_obj(sender, RSVP_CLASS_SENDER_TSPEC));
	/* A region's links, the first too, are in the ADSPEC of its aggregate. */
	if (rsvp_as_flow_branch(branch)->level)
		local = rsvp_adspec_of_no_hop;
	else
		describe_link(branch->link, &local);
	local.broken = rsvp_as_flow_sender(sender)->non_rsvp;
	if (rsvp_as_flow_sender(sender)->edge)
		rsvp_adspec_add(&local, &rsvp_as_flow_sender(sender)->edge->region);
	rsvp_put_adspec_composed(&out->w, rsvp_sender_obj(sender, RSVP_CLASS_ADSPEC), &local);
}

static void send_tear(struct rsvp_router *r, const struct rsvp_branch *branch,
		      const struct rsvp_msg *cause)
{
	struct rsvp_nbr *nbr = branch->tx.nbr ?: branch->via;
	const struct rsvp_sender *sender = branch->sender;
	struct rsvp_out out;

	rsvp_once_begin(r, nbr, &out);
	put_head(r, &out, branch);
	if (cause)
		rsvp_put_relayed(&out.w, cause->objs);
	rsvp_put_sender(&out.w, &sender->key);
	rsvp_path_put_traffic(&out.w, rsvp_sender_obj(sender, RSVP_CLASS_SENDER_TSPEC),
			      rsvp_sender_obj(sender, RSVP_CLASS_ADSPEC));
	rsvp_once_send(r, nbr, RSVP_MSG_PATH_TEAR, &out);
}

struct rsvp_branch *rsvp_flow_branch_on(const struct rsvp_flow_sender *sender,
					const struct rsvp_link *link)
{
	struct rsvp_branch *branch;

	rsvp_for_each_branch(branch, &sender->base)
		if (branch->link == link)
			break;
	return branch;
}

int rsvp_flow_branch_add(struct rsvp_router *r, struct rsvp_flow_sender *sender,
			 struct rsvp_link *link, const struct rsvp_addr *via)
{
	struct rsvp_flow_branch *branch = kzalloc(sizeof(*branch), GFP_KERNEL);
	struct rsvp_nbr *nbr, *peer;

	if (!branch)
		return -ENOMEM;
	nbr = via ? rsvp_nbr_get(r, link, via) : NULL;
	if (IS_ERR(nbr)) {
		kfree(branch);
		return PTR_ERR(nbr);
	}
	branch->base.sender = &sender->base;
	branch->base.link = link;
	branch->base.via = nbr;
	peer = nbr ? rsvp_region_enter(r, branch) : NULL;
	if (IS_ERR(peer)) {
		rsvp_nbr_put(r, nbr);
		kfree(branch);
		return PTR_ERR(peer);
	}
	rsvp_link_hold(link);
	branch->base.next = sender->base.branches;
	branch->advertised = digest_of(link);
	sender->base.branches = &branch->base;
	sender->news = true;
	if (nbr) {
		rsvp_tx_start(r, &branch->base.tx, RSVP_TX_FLOW_PATH, peer);
		rsvp_nbr_put(r, peer);
		rsvp_requests_widen(sender, link);
	}
	return 0;
}

static void branch_free(struct rsvp_router *r, struct rsvp_branch *branch)
{
	struct rsvp_flow_sender *sender = rsvp_as_flow_sender(branch->sender);
	struct rsvp_branch **place = &sender->base.branches;

	while (*place != branch)
		place = &(*place)->next;
	*place = branch->next;
	sender->news = true;
	if (!rsvp_flow_branch_on(sender, branch->link))
		rsvp_requests_forget(r, sender, branch->link, NULL);
	else if (branch->via)
		rsvp_requests_forget(r, sender, branch->link, branch->via);

	if (rsvp_as_flow_branch(branch)->demotion)
		rsvp_host_flow_free(r->host, rsvp_as_flow_branch(branch)->demotion);
	rsvp_tx_stop(r, &branch->tx);
	if (branch->via)
		rsvp_nbr_put(r, branch->via);
	rsvp_link_put(r, branch->link);
	kfree(rsvp_as_flow_branch(branch));
}

void rsvp_flow_branch_remove(struct rsvp_router *r, struct rsvp_branch *branch,
			     const struct rsvp_msg *cause)
{
	const struct rsvp_flow_branch *first = rsvp_as_flow_branch(branch->sender->branches);
	/* The far edge knows both routes by one address, and would take the new one for torn. */
	bool superseded = !branch->tx.nbr && first->base.tx.nbr &&
			  rsvp_flow_branch_is_long(first) &&
			  rsvp_flow_branch_is_long(rsvp_as_flow_branch(branch));

	if (branch->via && !superseded && (!branch->tx.nbr || rsvp_tx_was_sent(&branch->tx)))
		send_tear(r, branch, cause);
	branch_free(r, branch);
}

/* The review makes the branch anew if the route still leads there. */
void rsvp_flow_nhop_lost(struct rsvp_router *r, struct rsvp_tx *tx, enum rsvp_loss loss)
{
	struct rsvp_branch *branch = container_of(tx, struct rsvp_branch, tx);
	struct rsvp_flow_session *session = rsvp_as_flow_session(branch->sender->session);

	if (loss == RSVP_LOSS_LINK)
		rsvp_flow_branch_remove(r, branch, NULL);
	else
		branch_free(r, branch);
	rsvp_flows_review(r);
	rsvp_flow_changed(r, session);
}

void rsvp_flow_branch_answered(struct rsvp_router *r, struct rsvp_flow_sender *sender,
			       const struct rsvp_link *link, struct rsvp_nbr *nhop)
{
	struct rsvp_branch *branch = rsvp_flow_branch_on(sender, link);

	/* On a group's link, one answer says nothing of the other next hops. */
	if (!branch->tx.nbr || rsvp_as_flow_branch(branch)->answered ||
	    rsvp_flow_is_multicast(rsvp_flow_session(sender)) ||
	    (branch->next && branch->next->via == nhop))
		return;
	rsvp_as_flow_branch(branch)->answered = true;
	/* The gateway may know no RSVP, or speak from another address. */
	if (!nhop->on_link || !branch->via->heard || rsvp_addr_is_link_local(&branch->via->addr) ||
	    rsvp_flow_branch_is_long(rsvp_as_flow_branch(branch)))
		rsvp_tx_rebind(r, &branch->tx, nhop);
	rsvp_tx_answered(r, &branch->tx);
}

void rsvp_flow_branches_expire(struct rsvp_router *r, struct rsvp_flow_sender *sender)
{
	struct rsvp_branch *first = sender->base.branches;
	struct rsvp_flow_branch *old = rsvp_as_flow_branch(first ? first->next : NULL);

	if (old && old->retired_until &&
	    (rsvp_as_flow_branch(first)->answered ||
	     rsvp_flow_due(r, rsvp_flow_session(sender), &old->retired_until)))
		rsvp_flow_branch_remove(r, &old->base, NULL);
}

void rsvp_flow_branches_trigger(struct rsvp_router *r, struct rsvp_flow_sender *sender, bool all)
{
	struct rsvp_branch *branch;

	rsvp_for_each_branch(branch, &sender->base) {
		u32 digest = digest_of(branch->link);

		if (all || digest != rsvp_as_flow_branch(branch)->advertised)
			rsvp_tx_trigger(r, &branch->tx);
		rsvp_as_flow_branch(branch)->advertised = digest;
	}
}

void rsvp_flow_tree_of(const struct rsvp_tx *tx, struct rsvp_tree *tree)
{
	const struct rsvp_sender *sender = container_of(tx, struct rsvp_branch, tx)->sender;

	*tree = (struct rsvp_tree){
		*rsvp_path_source(rsvp_as_flow_sender(sender)), sender->session->key.dst,
	};
}
