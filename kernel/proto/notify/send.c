// SPDX-License-Identifier: GPL-2.0
/* Sending Notify: those for one node with one ERROR_SPEC are combined. */
#include <linux/overflow.h>
#include <linux/slab.h>

#include "proto/notify/admin.h"
#include "proto/notify/notify.h"
#include "proto/state/error.h"
#include "proto/state/sender.h"

/* Messages in the making. One more sends the oldest early. */
#define DRAFTS_MAX	64
/* An IPv6 ERROR_SPEC with one TLV of each kind. */
#define ERROR_WORDS	32

struct rsvp_notifier {
	struct list_head drafts;	/* by when they are due */
	u32 n_drafts;
	struct rsvp_bucket refusals;
	struct rsvp_timer timer;
};

struct draft {
	struct list_head node;
	struct rsvp_nbr *target;
	u64 due;
	struct rsvp_writer w;
	u8 body[] __aligned(4);		/* the ERROR_SPEC, and then the sessions */
};

/* One entry of the list of sessions. */
struct entry {
	struct rsvp_session_key session;
	struct rsvp_sender_key sender;
	const struct rsvp_obj *spec;	/* SENDER_TSPEC or FLOWSPEC; may be NULL */
	bool downstream;
	bool has_status;
	bool urgent;			/* it waits for no others */
	u32 status;
};

static void put_entry(struct rsvp_writer *w, const struct entry *entry)
{
	rsvp_put_session(w, &entry->session);
	if (entry->has_status)
		rsvp_put_admin_status(w, entry->status);
	if (!entry->downstream)
		rsvp_put_sender(w, &entry->sender);
	rsvp_put_obj(w, entry->spec);
	if (entry->downstream)
		rsvp_put_filter(w, &entry->sender);
}

static void draft_free(struct rsvp_router *r, struct draft *draft)
{
	list_del(&draft->node);
	r->notifier->n_drafts--;
	rsvp_nbr_put(r, draft->target);
	kfree(draft);
}

static void draft_send(struct rsvp_router *r, struct draft *draft)
{
	struct rsvp_out out;

	rsvp_once_begin(r, draft->target, &out);
	rsvp_put_objs(&out.w, rsvp_writer_objs(&draft->w));
	rsvp_once_send(r, draft->target, RSVP_MSG_NOTIFY, &out);
	draft_free(r, draft);
}

static struct draft *oldest(struct rsvp_router *r)
{
	return list_first_entry_or_null(&r->notifier->drafts, struct draft, node);
}

static void drafts_due(struct rsvp_router *r, struct rsvp_timer *timer)
{
	struct draft *draft;

	while ((draft = oldest(r)) && draft->due <= r->now)
		draft_send(r, draft);
	if (draft)
		rsvp_timer_at(r, timer, draft->due);
}

static bool draft_start(struct rsvp_router *r, struct rsvp_nbr *target,
			const struct rsvp_obj *error, const struct entry *entry)
{
	u32 room = min_t(u32, rsvp_frame_room(r, target), RSVP_FILL_MAX);
	struct draft *draft = kmalloc(struct_size(draft, body, room), GFP_KERNEL);
	struct rsvp_notifier *notifier = r->notifier;

	if (!draft) {
		rsvp_drop(r, RSVP_STAT_DROP_NO_MEMORY);
		return false;
	}
	rsvp_writer_init(&draft->w, draft->body, room);
	rsvp_put_obj(&draft->w, error);
	put_entry(&draft->w, entry);
	if (draft->w.overflow) {
		rsvp_drop(r, RSVP_STAT_LIMIT_MESSAGE_SIZE);
		kfree(draft);
		return false;
	}

	if (notifier->n_drafts == DRAFTS_MAX)
		draft_send(r, oldest(r));
	rsvp_nbr_hold(target);
	draft->target = target;
	draft->due = entry->urgent ? r->now : r->now + r->config.notify_interval;
	list_add_tail(&draft->node, &notifier->drafts);
	if (entry->urgent)
		list_move(&draft->node, &notifier->drafts);
	notifier->n_drafts++;
	rsvp_timer_by(r, &notifier->timer, draft->due);
	return true;
}

/* A draft that has no room left is sent. */
static bool draft_join(struct rsvp_router *r, struct rsvp_nbr *target,
		       const struct rsvp_obj *error, const struct entry *entry)
{
	struct draft *draft;
	u32 len;

	list_for_each_entry(draft, &r->notifier->drafts, node) {
		if (draft->target != target || !rsvp_obj_equal(error, (void *)draft->body))
			continue;
		len = draft->w.len;
		put_entry(&draft->w, entry);
		if (!draft->w.overflow)
			return true;
		rsvp_writer_rewind(&draft->w, len);
		draft_send(r, draft);
		break;
	}
	return false;
}

static void write_error(struct rsvp_router *r, __be32 *words, const struct rsvp_nbr *target,
			struct rsvp_fault fault)
{
	struct rsvp_writer w;

	fault.offer = (struct rsvp_objs){};
	if (fault.received && rsvp_obj_len(fault.received) > ERROR_WORDS * sizeof(*words) / 2)
		fault.received = NULL;
	rsvp_writer_init(&w, words, ERROR_WORDS * sizeof(*words));
	rsvp_error_put(r, &w, target, &fault);
}

static bool is_routable(const struct rsvp_addr *node)
{
	if (rsvp_addr_is_v4(node) && rsvp_addr_to_v4(node) == cpu_to_be32(U32_MAX))
		return false;
	return !rsvp_addr_is_zero(node) && !rsvp_addr_is_multicast(node) &&
	       !rsvp_addr_is_link_local(node);
}

static bool notify_node(struct rsvp_router *r, struct rsvp_addr node,
			const struct rsvp_fault *fault, const struct entry *entry)
{
	struct rsvp_nbr *target = ERR_PTR(-EINVAL);
	__be32 error[ERROR_WORDS];
	bool queued;

	if (!r->config.notify_send || r->stopping)
		return false;
	if (is_routable(&node))
		target = rsvp_nbr_get_sender(r, RSVP_REMOTE, &node);
	if (IS_ERR(target)) {
		rsvp_drop(r, RSVP_STAT_DROP_NOTIFY_TARGET);
		return false;
	}

	write_error(r, error, target, *fault);
	queued = draft_join(r, target, (void *)error, entry) ||
		 draft_start(r, target, (void *)error, entry);
	if (queued)
		rsvp_count(r, RSVP_STAT_TX_NOTIFICATIONS);
	rsvp_nbr_put(r, target);
	return queued;
}

static bool notify(struct rsvp_router *r, const struct rsvp_obj *request,
		   const struct rsvp_fault *fault, const struct entry *entry)
{
	return notify_node(r, rsvp_get_notify_request(request), fault, entry);
}

static struct entry entry_of(const struct rsvp_sender *sender)
{
	return (struct entry){
		.session = sender->session->key,
		.sender = sender->key,
		.spec = rsvp_sender_obj(sender, RSVP_CLASS_SENDER_TSPEC),
	};
}

/* RFC 3471 8: an LSP that is being deleted raises no alarm. */
static void raise_alarm(struct rsvp_router *r, const struct rsvp_sender *sender,
			const struct rsvp_obj *request, const struct rsvp_fault *fault,
			const struct entry *entry)
{
	if (!(rsvp_admin_status(sender) & RSVP_ADMIN_F_DELETING))
		notify(r, request, fault, entry);
}

void rsvp_notify_upstream(struct rsvp_router *r, const struct rsvp_sender *sender,
			  const struct rsvp_fault *fault)
{
	const struct rsvp_obj *request = rsvp_sender_obj(sender, RSVP_CLASS_NOTIFY_REQUEST);
	struct entry entry;

	if (!request || sender->role == RSVP_ROLE_INGRESS)
		return;
	entry = entry_of(sender);
	raise_alarm(r, sender, request, fault, &entry);
}

void rsvp_notify_downstream(struct rsvp_router *r, const struct rsvp_resv *resv,
			    const struct rsvp_fault *fault)
{
	const struct rsvp_obj *request = rsvp_resv_obj(resv, RSVP_CLASS_NOTIFY_REQUEST);
	struct entry entry;

	if (!request)
		return;
	entry = entry_of(resv->branch->sender);
	entry.spec = rsvp_resv_obj(resv, RSVP_CLASS_FLOWSPEC);
	entry.downstream = true;
	raise_alarm(r, resv->branch->sender, request, fault, &entry);
}

/* The target would take our word that an LSP has failed, for which @nbr does not speak. */
static bool is_anothers_lsp(struct rsvp_router *r, const struct rsvp_nbr *nbr,
			    const struct entry *entry)
{
	const struct rsvp_sender *sender;

	sender = rsvp_sender_find(rsvp_session_find(r, &entry->session), &entry->sender);
	if (!sender)
		return false;
	return entry->downstream ? !rsvp_sender_branch(sender, nbr) :
				   rsvp_sender_phop(sender) != nbr;
}

/* Whoever sends the message chooses the target, so these have a limit of their own. */
void rsvp_notify_refusal(struct rsvp_router *r, const struct rsvp_in *in,
			 const struct rsvp_flow *flow, const struct rsvp_fault *fault)
{
	const struct rsvp_msg *msg = &in->msg;
	const struct rsvp_obj *request = rsvp_msg_obj(msg, RSVP_CLASS_NOTIFY_REQUEST);
	const struct rsvp_obj *session = rsvp_msg_obj(msg, RSVP_CLASS_SESSION), *sender;
	struct entry entry = { .downstream = msg->type == RSVP_MSG_RESV };
	u32 rate = r->config.max.error_rate;

	if (flow) {
		sender = flow->filter;
		entry.spec = flow->flowspec;
	} else {
		sender = rsvp_msg_obj(msg, entry.downstream ? RSVP_CLASS_FILTER_SPEC :
							      RSVP_CLASS_SENDER_TEMPLATE);
		entry.spec = rsvp_msg_obj(msg, entry.downstream ? RSVP_CLASS_FLOWSPEC :
								  RSVP_CLASS_SENDER_TSPEC);
	}
	if (!request || !session || !sender)
		return;
	rsvp_get_session(session, &entry.session);
	rsvp_get_sender(sender, &entry.sender);
	if (is_anothers_lsp(r, in->nbr, &entry))
		return;
	if (rsvp_bucket_take(&r->notifier->refusals, r->now, rate, rate))
		notify(r, request, fault, &entry);
	else
		rsvp_drop(r, RSVP_STAT_LIMIT_NOTIFY_RATE);
}

bool rsvp_notify_admin_status(struct rsvp_router *r, const struct rsvp_sender *sender, u32 status)
{
	const struct rsvp_obj *request = rsvp_sender_obj(sender, RSVP_CLASS_NOTIFY_REQUEST);
	struct rsvp_fault no_error = rsvp_fault(RSVP_ERR_CONFIRMATION, 0);
	struct entry entry = entry_of(sender);

	entry.has_status = true;
	entry.status = status;
	return request && notify(r, request, &no_error, &entry);
}

void rsvp_notify_peer(struct rsvp_router *r, const struct rsvp_addr *node,
		      const struct rsvp_fault *fault, const struct rsvp_session_key *session,
		      const struct rsvp_sender_key *key, const struct rsvp_sender *protecting)
{
	const struct rsvp_resv *resv = rsvp_sender_resv(protecting);
	struct entry entry = entry_of(protecting);

	entry.session = *session;
	entry.sender = *key;
	entry.urgent = true;
	entry.downstream = resv;
	if (resv)
		entry.spec = rsvp_resv_obj(resv, RSVP_CLASS_FLOWSPEC);
	notify_node(r, *node, fault, &entry);
}

void rsvp_notify_record_source(const struct rsvp_router *r, struct rsvp_writer *w,
			       const struct rsvp_sender *sender)
{
	const struct rsvp_addr *id = rsvp_router_id(r, &sender->key.addr);

	if (!rsvp_addr_is_zero(id))
		rsvp_put_rro_addr(w, id, RSVP_RRO_F_NODE_ID);
}

int rsvp_notifier_init(struct rsvp_router *r)
{
	r->notifier = kzalloc(sizeof(*r->notifier), GFP_KERNEL);
	if (!r->notifier)
		return -ENOMEM;
	INIT_LIST_HEAD(&r->notifier->drafts);
	rsvp_timer_init(&r->notifier->timer, drafts_due, RSVP_TIMER_URGENT);
	return 0;
}

void rsvp_notifier_exit(struct rsvp_router *r)
{
	while (oldest(r))
		draft_free(r, oldest(r));
	rsvp_timer_stop(r, &r->notifier->timer);
	kfree(r->notifier);
}
