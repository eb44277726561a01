// SPDX-License-Identifier: GPL-2.0
#include <linux/overflow.h>
#include <linux/slab.h>

#include "proto/flow/flow.h"
#include "proto/state/error.h"
#include "proto/state/path.h"
#include "proto/te/inquiry.h"
#include "proto/te/upcall.h"
#include "proto/te_link.h"

/* One neighbour may hold this many times the places that are still free. */
#define SHARE_OF_ROOM 7

struct inquiry_key {
	struct rsvp_session_key session;
	struct rsvp_sender_key sender;
	struct rsvp_sender_key filter;	/* the first of an FF Resv, or zero */
};

struct inquiry {
	struct rhash_head by_key;
	struct list_head node;
	struct inquiry_key key;
	struct rsvp_upcall upcall;
	struct rsvp_hop_config loose_hop;
	struct rsvp_in in;
	u8 message[] __aligned(4);
};

struct rsvp_inquiries {
	struct rhashtable by_key;
	struct list_head all;
};

static const struct rhashtable_params params = {
	.head_offset		= offsetof(struct inquiry, by_key),
	.key_offset		= offsetof(struct inquiry, key),
	.key_len		= sizeof(struct inquiry_key),
	.automatic_shrinking	= true,
};

static struct inquiry *inquiry_of(struct rsvp_upcall *upcall)
{
	return container_of(upcall, struct inquiry, upcall);
}

static void unlist(struct rsvp_router *r, struct inquiry *inquiry)
{
	rsvp_upcall_cancel(r, &inquiry->upcall);
	rhashtable_remove_fast(&r->inquiries->by_key, &inquiry->by_key, params);
	list_del(&inquiry->node);
	inquiry->in.nbr->inquiries--;
}

static void release(struct rsvp_router *r, struct inquiry *inquiry)
{
	rsvp_nbr_put(r, inquiry->in.nbr);
	kfree(inquiry);
}

static void discard(struct rsvp_router *r, struct inquiry *inquiry)
{
	unlist(r, inquiry);
	release(r, inquiry);
}

/* The link that the LSP's traffic is to arrive by, as far as that is known. */
static u32 ifindex_of(struct rsvp_router *r, const struct rsvp_in *in)
{
	const struct rsvp_obj *hop = rsvp_msg_obj(&in->msg, RSVP_CLASS_HOP);
	const struct rsvp_link *link;

	link = rsvp_link_named_by(r, in->nbr, rsvp_ctype_is_if_id(hop->ctype) ? hop : NULL,
				  RSVP_FORWARD);
	return link ? link->ifindex : in->ifindex;
}

static void describe(struct rsvp_router *r, struct rsvp_upcall *upcall,
		     struct rsvp_question *question)
{
	const struct inquiry *inquiry = inquiry_of(upcall);
	const struct rsvp_in *in = &inquiry->in;

	question->path.session = inquiry->key.session;
	if (in->msg.type == RSVP_MSG_RESV) {
		rsvp_flow_describe_resv(&in->msg, question);
	} else {
		question->path.sender = inquiry->key.sender;
		rsvp_path_info_read(&question->path, &in->msg);
	}
	question->objs = in->msg.objs;
	question->nbr = in->nbr->addr;
	question->ifindex = ifindex_of(r, in);
	question->loose_hop = inquiry->loose_hop;
}

static void refuse(struct rsvp_router *r, const struct rsvp_in *in, u8 code, u16 value)
{
	struct rsvp_fault fault = rsvp_fault(code, value);

	rsvp_path_refuse(r, in, code == RSVP_ERR_POLICY ? RSVP_STAT_REFUSED_POLICY :
							  RSVP_STAT_REFUSED_ROUTE, &fault);
}

static void resume_flow(struct rsvp_router *r, const struct rsvp_in *in, u8 code, u16 value)
{
	struct rsvp_fault ruling = rsvp_fault(code, value);

	/* Its next refresh brings it back. */
	if (rsvp_flow_resume(r, in, &ruling))
		rsvp_drop(r, RSVP_STAT_DROP_NO_MEMORY);
}

/* Processing may open a second inquiry, so this one leaves the table first. */
static void conclude(struct rsvp_router *r, struct inquiry *inquiry,
		     const struct rsvp_ruling *ruling, u8 code, u16 value)
{
	const struct rsvp_in *in = &inquiry->in;

	unlist(r, inquiry);
	if (!rsvp_link_usable(in->nbr->link))
		rsvp_drop(r, RSVP_STAT_DROP_NO_STATE);
	else if (rsvp_msg_is_for_flow(&in->msg))
		resume_flow(r, in, ruling ? 0 : code, value);
	else if (!ruling)
		refuse(r, in, code, value);
	else if (rsvp_path_process(r, in, ruling))
		/* It has been acknowledged, so only an error brings it back. */
		refuse(r, in, RSVP_ERR_SYSTEM, RSVP_SYSTEM_NO_MEMORY);
	release(r, inquiry);
}

static void policy_done(struct rsvp_router *r, struct rsvp_upcall *upcall,
			const struct rsvp_answer *answer)
{
	static const struct rsvp_ruling admitted = { .admitted = true };
	bool decided = answer && answer->verdict != RSVP_VERDICT_ABSTAIN;
	enum rsvp_verdict verdict = decided ? answer->verdict : r->config.policy_default;

	if (decided && answer->dscp < RSVP_DSCPS)
		inquiry_of(upcall)->in.dscp = answer->dscp;
	conclude(r, inquiry_of(upcall), verdict == RSVP_VERDICT_ADMIT ? &admitted : NULL,
		 RSVP_ERR_POLICY, answer ? RSVP_POLICY_REJECTED : RSVP_POLICY_SERVER_DOWN);
}

static void loose_hop_done(struct rsvp_router *r, struct rsvp_upcall *upcall,
			   const struct rsvp_answer *answer)
{
	enum rsvp_verdict verdict = answer ? answer->verdict : RSVP_VERDICT_ABSTAIN;
	struct rsvp_ruling ruling = { .admitted = true, .loose_hop_asked = true };

	if (verdict == RSVP_VERDICT_ADMIT) {
		ruling.n_hops = answer->n_hops;
		ruling.hops = answer->hops;
	}
	conclude(r, inquiry_of(upcall), verdict == RSVP_VERDICT_REFUSE ? NULL : &ruling,
		 RSVP_ERR_ROUTING, RSVP_ROUTING_BAD_LOOSE);
}

static const struct rsvp_upcall_ops upcall_ops[] = {
	[RSVP_UPCALL_KIND_POLICY]	= { describe, policy_done },
	[RSVP_UPCALL_KIND_LOOSE_HOP]	= { describe, loose_hop_done },
};

static int keep(struct rsvp_router *r, const struct rsvp_in *in, enum rsvp_upcall_kind kind,
		const struct inquiry_key *key, const struct rsvp_hop_config *loose_hop)
{
	struct inquiry *inquiry = kzalloc(struct_size(inquiry, message, in->msg.len), GFP_KERNEL);
	int err;

	if (!inquiry)
		return -ENOMEM;
	inquiry->key = *key;
	if (rhashtable_insert_fast(&r->inquiries->by_key, &inquiry->by_key, params)) {
		kfree(inquiry);
		return -ENOMEM;
	}
	list_add_tail(&inquiry->node, &r->inquiries->all);
	if (loose_hop)
		inquiry->loose_hop = *loose_hop;
	inquiry->in = *in;
	rsvp_nbr_hold(in->nbr);
	in->nbr->inquiries++;
	memcpy(inquiry->message, in->msg.hdr, in->msg.len);
	inquiry->in.msg.hdr = (const void *)inquiry->message;
	inquiry->in.msg.objs.data = inquiry->message + sizeof(struct rsvp_hdr);

	err = rsvp_upcall_ask(r, &inquiry->upcall, kind, &upcall_ops[kind]);
	if (err)
		discard(r, inquiry);
	return err;
}

/* A flood stops growing while there is room for others, and for our own LSPs. */
static int check_share(struct rsvp_router *r, const struct rsvp_nbr *nbr)
{
	u32 max = r->config.max.upcalls;
	u64 room = max - min(rsvp_upcalls_count(r), max);

	if (nbr->inquiries <= SHARE_OF_ROOM * room)
		return 0;
	rsvp_count(r, RSVP_STAT_LIMIT_UPCALLS);
	return -ENOSPC;
}

/* A full queue must not let a flood of Paths slip past the agent. */
static bool inquire(struct rsvp_router *r, const struct rsvp_in *in, enum rsvp_upcall_kind kind,
		    const struct rsvp_path_info *path, const struct rsvp_hop_config *loose_hop)
{
	struct inquiry_key key = { path->session, path->sender };
	int err = check_share(r, in->nbr) ?: keep(r, in, kind, &key, loose_hop);

	if (err)
		refuse(r, in, RSVP_ERR_SYSTEM, rsvp_fault_of_errno(err).spec.value);
	return true;
}

static bool concerns_policy(const struct rsvp_in *in, const struct rsvp_path_info *path,
			    const struct rsvp_sender *sender)
{
	struct rsvp_path_info old;

	if (!sender || rsvp_sender_phop(sender) != in->nbr)
		return true;
	rsvp_sender_path_info(sender, &old);
	return old.bandwidth != path->bandwidth || old.setup_priority != path->setup_priority ||
	       old.hold_priority != path->hold_priority;
}

bool rsvp_inquire_policy(struct rsvp_router *r, const struct rsvp_in *in,
			 const struct rsvp_path_info *path, const struct rsvp_sender *sender)
{
	if (!concerns_policy(in, path, sender))
		return false;
	if (rsvp_agent_answers(r, RSVP_UPCALL_KIND_POLICY))
		return inquire(r, in, RSVP_UPCALL_KIND_POLICY, path, NULL);
	if (r->config.policy_default == RSVP_VERDICT_ADMIT)
		return false;
	refuse(r, in, RSVP_ERR_POLICY, RSVP_POLICY_SERVER_DOWN);
	return true;
}

/* A next hop may ask for each FF sender in a message of its own. */
static void resv_key_of(const struct rsvp_in *in, struct inquiry_key *key)
{
	const struct rsvp_obj *filter = rsvp_msg_obj(&in->msg, RSVP_CLASS_FILTER_SPEC);

	key->sender = (struct rsvp_sender_key){ in->nbr->addr, in->nbr->link->ifindex };
	if (filter && rsvp_get_style(rsvp_msg_obj(&in->msg, RSVP_CLASS_STYLE)) == RSVP_STYLE_FF)
		rsvp_get_sender(filter, &key->filter);
}

/* A Resv goes by its next hop, in place of a sender. False if the message names neither. */
static bool key_of(const struct rsvp_in *in, struct inquiry_key *key)
{
	const struct rsvp_obj *template = rsvp_msg_obj(&in->msg, RSVP_CLASS_SENDER_TEMPLATE);

	key->filter = (struct rsvp_sender_key){};
	rsvp_get_session(rsvp_msg_obj(&in->msg, RSVP_CLASS_SESSION), &key->session);
	if (in->msg.type == RSVP_MSG_RESV || in->msg.type == RSVP_MSG_RESV_TEAR)
		resv_key_of(in, key);
	else if (template)
		rsvp_get_sender(template, &key->sender);
	else
		return false;
	return true;
}

bool rsvp_policy_default(const struct rsvp_router *r, struct rsvp_fault *ruling)
{
	*ruling = rsvp_fault(r->config.policy_default == RSVP_VERDICT_ADMIT ? 0 : RSVP_ERR_POLICY,
			     RSVP_POLICY_SERVER_DOWN);
	return !rsvp_agent_answers(r, RSVP_UPCALL_KIND_POLICY);
}

bool rsvp_inquire_flow(struct rsvp_router *r, const struct rsvp_in *in, struct rsvp_fault *ruling)
{
	struct inquiry_key key;
	int err;

	if (rsvp_policy_default(r, ruling) || !key_of(in, &key))
		return false;
	err = check_share(r, in->nbr) ?: keep(r, in, RSVP_UPCALL_KIND_POLICY, &key, NULL);
	*ruling = rsvp_fault_of_errno(err);
	return !err;
}

bool rsvp_inquire_loose_hop(struct rsvp_router *r, const struct rsvp_in *in,
			    const struct rsvp_path_info *path, struct rsvp_subobjs loose)
{
	struct rsvp_hop_config hop = { .loose = true };
	struct rsvp_subobj sub;

	if (!rsvp_agent_answers(r, RSVP_UPCALL_KIND_LOOSE_HOP))
		return false;
	rsvp_subobjs_next(&loose, &sub);
	hop.addr = sub.addr;
	hop.prefix_len = sub.prefix_len;
	return inquire(r, in, RSVP_UPCALL_KIND_LOOSE_HOP, path, &hop);
}

static struct inquiry *find(struct rsvp_router *r, const struct rsvp_in *in)
{
	struct inquiry_key key;

	if (list_empty(&r->inquiries->all) || !key_of(in, &key))
		return NULL;
	return rhashtable_lookup_fast(&r->inquiries->by_key, &key, params);
}

/* The message without the hop-by-hop objects in front. */
static struct rsvp_objs request_of(const struct rsvp_msg *msg)
{
	const u8 *start = (const u8 *)rsvp_msg_obj(msg, RSVP_CLASS_SESSION);

	return (struct rsvp_objs){ start, msg->objs.data + msg->objs.len - start };
}

static bool is_older(const struct rsvp_in *in, const struct rsvp_in *than)
{
	return in->nbr == than->nbr && in->has_id && than->has_id && in->epoch == than->epoch &&
	       (s32)(in->id - than->id) < 0;
}

bool rsvp_inquiry_absorbs(struct rsvp_router *r, const struct rsvp_in *in)
{
	struct inquiry *inquiry = find(r, in);

	if (!inquiry)
		return false;
	if (is_older(in, &inquiry->in)) {
		rsvp_drop(r, RSVP_STAT_DROP_OUT_OF_ORDER);
		return true;
	}
	if (in->nbr != inquiry->in.nbr ||
	    !rsvp_objs_equal(request_of(&in->msg), request_of(&inquiry->in.msg))) {
		discard(r, inquiry);
		return false;
	}
	inquiry->in.has_id = in->has_id;
	inquiry->in.epoch = in->epoch;
	inquiry->in.id = in->id;
	return true;
}

bool rsvp_inquiry_cancel(struct rsvp_router *r, const struct rsvp_in *tear)
{
	struct inquiry *inquiry = find(r, tear);

	if (!inquiry || inquiry->in.nbr != tear->nbr || is_older(tear, &inquiry->in))
		return false;
	discard(r, inquiry);
	return true;
}

int rsvp_inquiries_init(struct rsvp_router *r)
{
	r->inquiries = kzalloc(sizeof(*r->inquiries), GFP_KERNEL);
	if (!r->inquiries || rhashtable_init(&r->inquiries->by_key, &params)) {
		kfree(r->inquiries);
		return -ENOMEM;
	}
	INIT_LIST_HEAD(&r->inquiries->all);
	return 0;
}

void rsvp_inquiries_exit(struct rsvp_router *r)
{
	struct inquiry *inquiry, *next;

	list_for_each_entry_safe(inquiry, next, &r->inquiries->all, node)
		discard(r, inquiry);
	rhashtable_destroy(&r->inquiries->by_key);
	kfree(r->inquiries);
}
