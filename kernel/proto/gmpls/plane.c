// SPDX-License-Identifier: GPL-2.0
/* The extended plane: what packet LSPs and circuits have in common. */
#include <linux/slab.h>

#include "proto/gmpls/lsp.h"
#include "proto/recovery/recovery.h"
#include "proto/state/sender.h"
#include "proto/te/admission.h"
#include "proto/te_link.h"

/* Three labels and a set of all of a link's channels, or a head-end's label set. */
#define LABELS_ROOM	(6 * 4 * RSVP_CHANNELS_MAX)
#define RETRIES_MAX	8

int rsvp_gmpls_init(struct rsvp_router *r)
{
	r->gmpls = kzalloc(sizeof(*r->gmpls), GFP_KERNEL);
	if (!r->gmpls)
		return -ENOMEM;
	xa_init_flags(&r->gmpls->tails, XA_FLAGS_ALLOC);
	return 0;
}

void rsvp_gmpls_exit(struct rsvp_router *r)
{
	unsigned long cursor = 0;
	struct rsvp_tail *tail;

	while ((tail = rsvp_tail_next(r, &cursor)))
		rsvp_tail_del(r, tail);
	xa_destroy(&r->gmpls->tails);
	kvfree(r->gmpls->labels);
	kfree(r->gmpls);
}

void rsvp_labels_draft(struct rsvp_router *r, struct rsvp_writer *w)
{
	rsvp_writer_init(w, r->gmpls->labels, LABELS_ROOM);
}

static const struct rsvp_glsp_kind *kind_of(bool circuit)
{
	return circuit ? &rsvp_circuit_kind : &rsvp_packet_kind;
}

static void glsp_release(struct rsvp_router *r, struct rsvp_ext *ext)
{
	struct rsvp_glsp *lsp = container_of(ext, struct rsvp_glsp, ext);
	int way;

	rsvp_tail_detach(r, lsp);
	kind_of(lsp->circuit)->release(r, lsp);
	for (way = 0; way < RSVP_WAYS; way++) {
		rsvp_port_set(r, &lsp->ways[way].in, NULL, NULL);
		rsvp_port_set(r, &lsp->ways[way].out, NULL, NULL);
	}
	rsvp_store_free(r, lsp->sent);
	kfree(lsp);
}

struct rsvp_glsp *rsvp_glsp_of(const struct rsvp_sender *sender)
{
	struct rsvp_ext *ext = sender ? rsvp_ext_find(sender, glsp_release) : NULL;

	return ext ? container_of(ext, struct rsvp_glsp, ext) : NULL;
}

static struct rsvp_glsp *glsp_new(struct rsvp_sender *sender, bool circuit)
{
	struct rsvp_glsp *lsp = kzalloc(sizeof(*lsp), GFP_KERNEL);
	int way;

	if (!lsp)
		return NULL;
	lsp->ext.release = glsp_release;
	lsp->sender = sender;
	lsp->circuit = circuit;
	for (way = 0; way < RSVP_WAYS; way++) {
		lsp->ways[way].in.lsp = lsp;
		lsp->ways[way].in.receives = true;
		lsp->ways[way].out.lsp = lsp;
	}
	rsvp_ext_attach(sender, &lsp->ext);
	return lsp;
}

bool rsvp_needs_extended_plane(struct rsvp_router *r, const struct rsvp_ask *ask,
			       const struct rsvp_next *next)
{
	const struct rsvp_obj *obj;

	if (next->labels.len || (ask->phop && !rsvp_link_takes_mpls(ask->phop->link)) ||
	    (next->link && (rsvp_link_is_te(next->link) || !rsvp_link_takes_mpls(next->link))) ||
	    (ask->phop && rsvp_nbr_is_remote(ask->phop)))
		return true;
	rsvp_objs_for_each(obj, ask->objs) {
		switch (obj->class_num) {
		case RSVP_CLASS_LABEL_REQUEST:
			if (rsvp_is_generalized(obj))
				return true;
			break;
		case RSVP_CLASS_HOP:
		case RSVP_CLASS_UPSTREAM_LABEL ... RSVP_CLASS_PRIMARY_PATH_ROUTE:
		case RSVP_CLASS_SUGGESTED_LABEL:
			return true;
		}
	}
	return false;
}

static bool is_circuit(const struct rsvp_plan *plan)
{
	return !rsvp_switches_packets(plan->request.switching);
}

static bool link_problem(struct rsvp_fault *fault, u16 value, const struct rsvp_link *link)
{
	rsvp_routing_problem(fault, value);
	fault->link = link;
	return false;
}

/* RFC 3473 8.1.2: an ERO that starts with a link from that neighbour must mean this one. */
static bool suits_ero(const struct rsvp_plan *plan)
{
	struct rsvp_subobjs ero = rsvp_get_subobjs(plan->ask->ero);
	const struct rsvp_link *link;
	struct rsvp_subobj first;

	if (!rsvp_subobjs_next(&ero, &first) || rsvp_te_link_starts_at(plan->r, plan->in, &first))
		return true;
	rsvp_for_each_te_link(link, plan->r)
		if (rsvp_addr_equal(&link->config.ends.control, &plan->ask->phop->addr) &&
		    rsvp_te_link_starts_at(plan->r, link, &first))
			return false;
	return true;
}

static bool find_upstream_links(struct rsvp_plan *plan, struct rsvp_fault *fault)
{
	const struct rsvp_obj *hop = rsvp_objs_find(plan->ask->objs, RSVP_CLASS_HOP);

	plan->in = rsvp_link_named_by(plan->r, plan->ask->phop, hop, RSVP_FORWARD);
	if (plan->upstream)
		plan->back = rsvp_link_named_by(plan->r, plan->ask->phop, hop, RSVP_REVERSE);
	/* RFC 3477 4.1 */
	if (!plan->in || (plan->upstream && !plan->back)) {
		rsvp_routing_problem(fault, RSVP_ROUTING_UNKNOWN_INTERFACE);
		fault->received = hop;
		return false;
	}
	if (!suits_ero(plan))
		return rsvp_routing_problem(fault, RSVP_ROUTING_BAD_ERO);
	return true;
}

static bool link_is_able(const struct rsvp_link *link, const struct rsvp_label_request *request,
			 struct rsvp_fault *fault)
{
	if (!rsvp_link_carries(link))
		return link_problem(fault, RSVP_ROUTING_NO_ROUTE, link);
	if (request->ctype != RSVP_CTYPE_REQUEST_GENERALIZED)
		return rsvp_link_takes_mpls(link) ||
		       link_problem(fault, RSVP_ROUTING_SWITCHING, link);
	if (!rsvp_link_encodes(link, request->encoding))
		return link_problem(fault, RSVP_ROUTING_ENCODING, link);
	return rsvp_link_switches(link, request->switching) ||
	       link_problem(fault, RSVP_ROUTING_SWITCHING, link);
}

/* RFC 3473 2.1.1 and 6.1 */
static bool links_are_able(const struct rsvp_plan *plan, struct rsvp_fault *fault)
{
	const struct rsvp_obj *protection = rsvp_objs_find(plan->ask->objs, RSVP_CLASS_PROTECTION);
	const struct rsvp_link *links[] = { plan->in, plan->back, plan->out };
	u8 flags = protection ? rsvp_get_link_flags(protection) : 0;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(links); i++)
		if (links[i] && !link_is_able(links[i], &plan->request, fault))
			return false;
	if (!plan->out)
		return rsvp_link_takes_gpid(plan->in, plan->request.l3pid) ||
		       link_problem(fault, RSVP_ROUTING_BAD_L3PID, plan->in);
	return !flags || flags & plan->out->config.can.protection ||
	       link_problem(fault, RSVP_ROUTING_LINK_PROTECTION, plan->out);
}

static bool set_within_limit(struct rsvp_label_set set)
{
	struct rsvp_label_range range;
	u32 count = 0;

	while (count <= RSVP_LABEL_SET_MAX && rsvp_label_set_next(&set, &range))
		count++;
	return count <= RSVP_LABEL_SET_MAX;
}

/* Turns the ERO's label subobjects into objects, in front of the plan's own. */
static void read_named_labels(struct rsvp_plan *plan, struct rsvp_subobjs labels)
{
	struct rsvp_writer *w = &plan->w;
	struct rsvp_refusal why;
	struct rsvp_subobj sub;

	rsvp_labels_draft(plan->r, w);
	while (rsvp_subobjs_next(&labels, &sub)) {
		u32 start = rsvp_obj_begin(w, RSVP_CLASS_LABEL, sub.label_ctype);
		struct rsvp_obj *label = (void *)(w->buf + start);
		bool upstream = sub.flags & RSVP_LABEL_F_UPSTREAM;

		rsvp_put_bytes(w, sub.raw + 4, sub.raw_len - 4);
		rsvp_obj_end(w, start);
		/* Whatever it claims to be, a list of words can be read safely. */
		if (rsvp_obj_check(label, &why) != RSVP_OBJ_VALID)
			label->ctype = RSVP_CTYPE_LABEL_GENERALIZED;
		plan->named[upstream ? RSVP_REVERSE : RSVP_FORWARD] = label;
	}
	rsvp_writer_init(w, w->buf + w->len, w->size - w->len);
}

static bool make_plan(struct rsvp_plan *plan, const struct rsvp_next *next,
		      struct rsvp_fault *fault)
{
	const struct rsvp_ask *ask = plan->ask;
	const struct rsvp_obj *request = rsvp_objs_find(ask->objs, RSVP_CLASS_LABEL_REQUEST);
	struct rsvp_gmpls *gmpls = plan->r->gmpls;

	if (!gmpls->labels)
		gmpls->labels = kvmalloc(LABELS_ROOM, GFP_KERNEL);
	if (!gmpls->labels) {
		*fault = rsvp_fault_of_errno(-ENOMEM);
		return false;
	}
	if (request)
		rsvp_get_label_request(request, &plan->request);
	if (!rsvp_is_generalized(request)) {
		plan->request.switching = RSVP_SWITCH_PSC1;
		plan->request.encoding = RSVP_ENCODE_PACKET;
	}
	plan->lsp = rsvp_glsp_of(ask->sender);
	if (plan->lsp && plan->lsp->circuit != is_circuit(plan))
		plan->lsp = NULL;
	plan->kept = plan->lsp ? NULL : rsvp_kept_for(plan->r, ask->info);
	if (plan->kept && plan->kept->circuit != is_circuit(plan))
		plan->kept = NULL;
	plan->out = next->link;
	plan->set = rsvp_label_set_in(ask->objs, RSVP_CLASS_LABEL_SET);
	plan->suggested = rsvp_objs_find(ask->objs, RSVP_CLASS_SUGGESTED_LABEL);
	plan->upstream = rsvp_objs_find(ask->objs, RSVP_CLASS_UPSTREAM_LABEL);
	read_named_labels(plan, next->labels);

	if ((ask->phop && !find_upstream_links(plan, fault)) || !links_are_able(plan, fault))
		return false;
	if (!is_circuit(plan) && !rsvp_mpls_plane.check(plan->r, ask, next, fault))
		return false;
	if (!set_within_limit(plan->set) || !set_within_limit(plan->acceptable))
		return rsvp_routing_problem(fault, RSVP_ROUTING_LABEL_SET);
	return kind_of(is_circuit(plan))->plan(plan, fault);
}

static bool glsp_check(struct rsvp_router *r, const struct rsvp_ask *ask,
		       const struct rsvp_next *next, struct rsvp_fault *fault)
{
	struct rsvp_plan plan = { .r = r, .ask = ask };

	return rsvp_recovery_check(ask, next, fault) && make_plan(&plan, next, fault) &&
	       (!plan.back || rsvp_kept_for(r, ask->info) ||
		rsvp_admission_check(plan.back, ask->session, ask->info, fault));
}

/* @error is the one that asks for another upstream label, or NULL. */
static bool take_labels(struct rsvp_router *r, struct rsvp_sender *sender,
			const struct rsvp_fault *error, struct rsvp_fault *fault)
{
	struct rsvp_ask ask;
	struct rsvp_plan plan = { .r = r, .ask = &ask, .retry = error };
	struct rsvp_glsp *lsp = rsvp_glsp_of(sender);
	struct rsvp_path_info info;
	struct rsvp_store *sent;
	struct rsvp_next next;

	if (error)
		plan.acceptable = rsvp_label_set_in(error->offer, RSVP_CLASS_ACCEPTABLE_LABEL_SET);
	rsvp_ask_again(&ask, &info, sender);
	if (!rsvp_route_select(r, &ask, false, &next, fault))
		return false;
	next.link = sender->branches ? sender->branches->link : NULL;
	if (!make_plan(&plan, &next, fault))
		return false;

	lsp = lsp ?: glsp_new(sender, is_circuit(&plan));
	sent = lsp ? rsvp_store_copy(r, rsvp_writer_objs(&plan.w)) : NULL;
	if (!sent || (plan.kept && lsp->circuit && !rsvp_inherit_connects(r, lsp, &plan))) {
		rsvp_store_free(r, sent);
		*fault = rsvp_fault_of_errno(-ENOMEM);
		return false;
	}
	if (sender->branches && !rsvp_objs_equal(rsvp_store_objs(lsp->sent), rsvp_store_objs(sent)))
		rsvp_tx_trigger(r, &sender->branches->tx);
	rsvp_store_free(r, lsp->sent);
	lsp->sent = sent;
	return kind_of(lsp->circuit)->apply(r, lsp, &plan, fault);
}

static bool glsp_accept(struct rsvp_router *r, struct rsvp_sender *sender, struct rsvp_fault *fault)
{
	struct rsvp_glsp *known = rsvp_glsp_of(sender);
	const struct rsvp_tail *tail = known ? known->tail : NULL;
	struct rsvp_glsp *lsp;

	if (known && known->secondary)
		rsvp_circuit_take_back(r, known);
	if (!take_labels(r, sender, NULL, fault) || !rsvp_recovery_accept(r, sender, fault))
		return false;
	lsp = rsvp_glsp_of(sender);
	rsvp_tail_attach(r, lsp);
	if ((known ? lsp->tail != tail : rsvp_inherited_port_differs(lsp)) &&
	    !rsvp_reconnect(r, lsp, fault))
		return false;
	return rsvp_follow_admin_status(r, lsp, fault);
}

void rsvp_glsp_yield(struct rsvp_router *r, struct rsvp_glsp *lsp)
{
	struct rsvp_fault fault;

	lsp->yielding = rsvp_glsp_is_bidirectional(lsp);
	lsp->yielded = lsp->yielding && rsvp_tx_was_sent(&lsp->sender->branches->tx);
	if (lsp->yielding)
		rsvp_count(r, RSVP_STAT_LABEL_CONTENTIONS);
	if (take_labels(r, lsp->sender, NULL, &fault)) {
		lsp->yielding = false;
		return;
	}
	fault = rsvp_fault(RSVP_ERR_ROUTING, RSVP_ROUTING_NO_LABEL);
	rsvp_sender_fail(r, lsp->sender, &fault);
}

/* RFC 3471 4.2 and 5: whoever chose the upstream label chooses another. */
static bool take_error(struct rsvp_router *r, struct rsvp_sender *sender, struct rsvp_fault *error)
{
	bool contention = error->spec.value == RSVP_ROUTING_NO_LABEL;
	struct rsvp_glsp *lsp = rsvp_glsp_of(sender);
	const struct rsvp_store *sent = lsp->sent;
	struct rsvp_fault fault;

	if (error->spec.code != RSVP_ERR_ROUTING ||
	    !(contention || error->spec.value == RSVP_ROUTING_BAD_LABEL) ||
	    error->spec.flags & RSVP_ERROR_F_STATE_REMOVED || rsvp_sender_resv(sender) ||
	    !rsvp_glsp_is_bidirectional(lsp))
		return false;
	if (contention && lsp->yielded) {
		lsp->yielded = false;
		return true;
	}
	if ((!lsp->circuit && !error->offer.len) || lsp->retries == RETRIES_MAX)
		return false;

	lsp->retries++;
	if (take_labels(r, sender, error, &fault)) {
		rsvp_count(r, RSVP_STAT_LABEL_RETRIES);
		return true;
	}
	/* A change half made cannot stay. */
	if (lsp->sent != sent) {
		rsvp_sender_fail(r, sender, &fault);
		return true;
	}
	/* Without conversion the choice is upstream's, of what all from here on can take. */
	if (fault.spec.code == RSVP_ERR_ROUTING && fault.spec.value == RSVP_ROUTING_BAD_LABEL)
		error->offer = fault.offer;
	return false;
}

static bool can_use(struct rsvp_router *r, const struct rsvp_sender *sender,
		    const struct rsvp_obj *label, struct rsvp_fault *fault)
{
	const struct rsvp_glsp *lsp = rsvp_glsp_of(sender);

	return kind_of(lsp->circuit)->can_use(r, lsp, label, fault);
}

static enum rsvp_bind glsp_bind(struct rsvp_router *r, struct rsvp_sender *sender,
				struct rsvp_fault *fault)
{
	struct rsvp_glsp *lsp = rsvp_glsp_of(sender);

	if (rsvp_admission_book_reverse(r, sender, lsp->ways[RSVP_REVERSE].out.link, fault))
		return RSVP_BIND_FAILED;
	return kind_of(lsp->circuit)->bind(r, lsp, fault);
}

static void glsp_unbind(struct rsvp_router *r, struct rsvp_sender *sender)
{
	struct rsvp_glsp *lsp = rsvp_glsp_of(sender);

	/* It may have claimed a label from before a restart. */
	if (!lsp) {
		rsvp_mpls_plane.unbind(r, sender);
		return;
	}
	rsvp_admission_book_reverse(r, sender, NULL, NULL);
	kind_of(lsp->circuit)->unbind(r, lsp);
}

static void put_label(struct rsvp_writer *w, const struct rsvp_sender *sender)
{
	const struct rsvp_glsp *lsp = rsvp_glsp_of(sender);

	if (lsp->circuit)
		rsvp_put_obj(w, rsvp_port_label(&lsp->ways[RSVP_FORWARD].in));
	else
		rsvp_put_label_word(w, RSVP_CLASS_LABEL,
				    sender->generalized ? RSVP_CTYPE_LABEL_GENERALIZED :
							  RSVP_CTYPE_LABEL_MPLS, sender->label_in);
}

/* RFC 3473 5.2.1: both labels of the link that the Resv leaves by. */
static void record_labels(struct rsvp_writer *w, const struct rsvp_sender *sender)
{
	const struct rsvp_glsp *lsp = rsvp_glsp_of(sender);
	u8 flags = lsp->circuit ? 0 : RSVP_LABEL_F_GLOBAL;
	struct rsvp_writer one;
	__be32 room[2];

	if (lsp->circuit) {
		rsvp_put_label_record(w, rsvp_port_label(&lsp->ways[RSVP_FORWARD].in), flags);
	} else {
		rsvp_writer_init(&one, room, sizeof(room));
		put_label(&one, sender);
		rsvp_put_label_record(w, rsvp_written(&one, 0), flags);
	}
	rsvp_put_label_record(w, rsvp_port_label(&lsp->ways[RSVP_REVERSE].out),
			      flags | RSVP_LABEL_F_UPSTREAM);
}

static struct rsvp_objs path_labels(const struct rsvp_sender *sender)
{
	return rsvp_store_objs(rsvp_glsp_of(sender)->sent);
}

static struct rsvp_link *in_link(const struct rsvp_sender *sender)
{
	const struct rsvp_glsp *lsp = rsvp_glsp_of(sender);

	return lsp ? lsp->ways[RSVP_FORWARD].in.link : NULL;
}

void rsvp_glsp_plain_way(const struct rsvp_glsp *lsp, enum rsvp_way way,
			 struct rsvp_way_info *info)
{
	const struct rsvp_direction *direction = &lsp->ways[way];
	u32 port = lsp->circuit ? rsvp_client_port(lsp) : 0;

	*info = (struct rsvp_way_info){
		.ifindex_in = direction->in.link ? direction->in.link->ifindex : port,
		.ifindex_out = direction->out.link ? direction->out.link->ifindex : port,
		.label_in = rsvp_port_label(&direction->in),
		.label_out = rsvp_port_label(&direction->out),
		.connect_id = direction->connect_id,
		.connected = direction->connect_id && !rsvp_upcall_open(&direction->upcall),
	};
}

static void describe_way(const struct rsvp_glsp *lsp, enum rsvp_way way, struct rsvp_way_info *info)
{
	rsvp_glsp_plain_way(lsp, way, info);
	rsvp_recovery_reroute_way(lsp->sender, way, info);
}

static void describe(const struct rsvp_sender *sender, struct rsvp_sender_info *info)
{
	const struct rsvp_glsp *lsp = rsvp_glsp_of(sender);
	struct rsvp_gmpls_info *gmpls = &info->gmpls;
	const struct rsvp_obj *obj;

	if (!lsp)
		return;
	gmpls->present = true;
	gmpls->bidirectional = rsvp_glsp_is_bidirectional(lsp);
	if (sender->labelled)
		rsvp_get_label_request(rsvp_sender_obj(sender, RSVP_CLASS_LABEL_REQUEST),
				       &gmpls->request);
	obj = rsvp_sender_obj(sender, RSVP_CLASS_PROTECTION);
	gmpls->link_protection = obj ? rsvp_get_link_flags(obj) : 0;
	obj = rsvp_sender_obj(sender, RSVP_CLASS_SENDER_TSPEC);
	if (obj->ctype == RSVP_CTYPE_SONET)
		rsvp_get_sonet(obj, &gmpls->sonet);
	gmpls->tail = lsp->tail ? rsvp_tail_config(lsp->tail)->name : rsvp_recovery_tail(sender);
	gmpls->label_set_out = rsvp_glsp_label_set(lsp->sent);
	gmpls->suggested_out = rsvp_objs_find(path_labels(sender), RSVP_CLASS_SUGGESTED_LABEL);
	if (in_link(sender)) {
		gmpls->label_set_in = rsvp_glsp_label_set(sender->shared);
		gmpls->suggested_in = rsvp_sender_obj(sender, RSVP_CLASS_SUGGESTED_LABEL);
		info->ifindex_in = in_link(sender)->ifindex;
	}

	describe_way(lsp, RSVP_FORWARD, &gmpls->ways[RSVP_FORWARD]);
	if (gmpls->bidirectional)
		describe_way(lsp, RSVP_REVERSE, &gmpls->ways[RSVP_REVERSE]);
	if (!lsp->circuit)
		return;
	obj = gmpls->ways[RSVP_FORWARD].label_in;
	info->label_in = obj ? rsvp_get_label(obj) : RSVP_NO_LABEL;
	info->mtu = 0;
}

const struct rsvp_plane rsvp_extended_plane = {
	.check = glsp_check,
	.can_use = can_use,
	.bind = glsp_bind,
	.unbind = glsp_unbind,
	.put_label = put_label,
	.record_labels = record_labels,
	.accept = glsp_accept,
	.path_labels = path_labels,
	.take_error = take_error,
	.in_link = in_link,
	.describe = describe,
};
