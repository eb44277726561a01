// SPDX-License-Identifier: GPL-2.0
/* The table of what is kept: writing it down, reading it back, claiming and abandoning. */
#include <linux/jhash.h>
#include <linux/overflow.h>
#include <linux/slab.h>

#include "proto/label.h"
#include "proto/recovery/recovery.h"
#include "proto/repair/repair.h"
#include "proto/restart/period.h"
#include "proto/segment/segment.h"
#include "proto/state/path.h"
#include "proto/te_link.h"

const struct rhashtable_params rsvp_kept_params = {
	.head_offset		= offsetof(struct rsvp_kept, by_session),
	.key_offset		= offsetof(struct rsvp_kept, session),
	.key_len		= sizeof(struct rsvp_session_key),
	.automatic_shrinking	= true,
};

static const struct {
	u8 in, out;
} label_classes[RSVP_WAYS] = {
	[RSVP_FORWARD] = { RSVP_CLASS_LABEL, RSVP_CLASS_RECOVERY_LABEL },
	[RSVP_REVERSE] = { RSVP_CLASS_UPSTREAM_LABEL, RSVP_CLASS_SUGGESTED_LABEL },
};

/* Only the router's owner changes the table, so what is found stays. */
struct rsvp_kept *rsvp_kept_next(struct rsvp_router *r, const struct rsvp_session_key *session,
				 struct rsvp_kept *prev)
{
	struct rsvp_kept *kept, *found = NULL;
	struct rhlist_head *list, *pos;
	bool passed = !prev;

	rcu_read_lock();
	list = rhltable_lookup(&r->restart->by_session, session, rsvp_kept_params);
	rhl_for_each_entry_rcu(kept, pos, list, by_session) {
		if (passed && !kept->disowned) {
			found = kept;
			break;
		}
		passed |= kept == prev;
	}
	rcu_read_unlock();
	return found;
}

struct rsvp_kept *rsvp_kept_find(struct rsvp_router *r, const struct rsvp_session_key *session,
				 const struct rsvp_sender_key *key)
{
	struct rsvp_kept *kept = NULL;

	while ((kept = rsvp_kept_next(r, session, kept)))
		if (!memcmp(&kept->key, key, sizeof(*key)))
			break;
	return kept;
}

struct rsvp_kept *rsvp_kept_next_circuit(struct rsvp_router *r, struct rsvp_kept *prev)
{
	struct list_head *next;

	if (!r->restart)
		return NULL;
	next = prev ? prev->circuit_node.next : r->restart->circuits.next;
	return next == &r->restart->circuits ? NULL :
					       list_entry(next, struct rsvp_kept, circuit_node);
}

/* Tails are numbered anew after a restart, so one is known by its name's hash. */
u32 rsvp_kept_tail(const char *name)
{
	return name ? jhash(name, strlen(name), 0) | 1 : 0;
}

static void put_labels(struct rsvp_writer *w, const struct rsvp_sender *sender,
		       const struct rsvp_sender_info *info, bool circuit)
{
	u8 ctype = sender->generalized ? RSVP_CTYPE_LABEL_GENERALIZED : RSVP_CTYPE_LABEL_MPLS;
	int way;

	if (!circuit && info->label_in != RSVP_NO_LABEL)
		rsvp_put_label_word(w, label_classes[RSVP_FORWARD].in, ctype, info->label_in);
	if (!circuit && info->label_out != RSVP_NO_LABEL)
		rsvp_put_label_word(w, label_classes[RSVP_FORWARD].out, ctype, info->label_out);
	for (way = circuit ? RSVP_FORWARD : RSVP_REVERSE; way < RSVP_WAYS; way++) {
		rsvp_put_label_as(w, label_classes[way].in, info->gmpls.ways[way].label_in);
		rsvp_put_label_as(w, label_classes[way].out, info->gmpls.ways[way].label_out);
	}
}

static void put_path(struct rsvp_writer *w, const struct rsvp_sender *sender)
{
	rsvp_obj_end(w, rsvp_obj_begin(w, RSVP_CLASS_NULL, 0));
	if (sender->role == RSVP_ROLE_INGRESS) {
		rsvp_put_objs(w, rsvp_store_objs(sender->shared));
		return;
	}
	rsvp_put_obj(w, rsvp_sender_obj(sender, RSVP_CLASS_SENDER_TSPEC));
	rsvp_put_class(w, rsvp_store_objs(sender->own), RSVP_CLASS_ERO);
}

static int save_sender(struct rsvp_saver *saver, const struct rsvp_sender *sender)
{
	struct rsvp_writer *w = &saver->w;
	u32 words[RSVP_SENDER_WORDS];
	struct rsvp_sender_info info;
	bool circuit;
	int way;

	rsvp_sender_info(saver->r, sender, &info);
	circuit = sender->generalized && !rsvp_switches_packets(info.gmpls.request.switching);
	if (!circuit) {
		info.gmpls.ways[RSVP_FORWARD].ifindex_in = info.ifindex_in;
		info.gmpls.ways[RSVP_FORWARD].ifindex_out = info.ifindex_out;
	}
	words[RSVP_SENDER_WORD_ROLE] = sender->role;
	words[RSVP_SENDER_WORD_CIRCUIT] = circuit;
	words[RSVP_SENDER_WORD_GENERALIZED] = sender->generalized;
	words[RSVP_SENDER_WORD_RATE_HIGH] = upper_32_bits(info.path.bandwidth);
	words[RSVP_SENDER_WORD_RATE_LOW] = lower_32_bits(info.path.bandwidth);
	words[RSVP_SENDER_WORD_TAIL] = rsvp_kept_tail(info.gmpls.tail);
	words[RSVP_SENDER_WORD_PART] = rsvp_recovery_memo(sender, false);
	words[RSVP_SENDER_WORD_MEET] = rsvp_recovery_memo(sender, true);
	for (way = 0; way < RSVP_WAYS; way++) {
		const struct rsvp_way_info *one = &info.gmpls.ways[way];

		words[RSVP_SENDER_WORD_IFINDEX_IN + way] = one->ifindex_in;
		words[RSVP_SENDER_WORD_IFINDEX_OUT + way] = one->ifindex_out;
		words[RSVP_SENDER_WORD_CONNECT_ID + way] = one->connected ? one->connect_id : 0;
	}

	rsvp_record_begin(saver, RSVP_RECORD_SENDER, words, ARRAY_SIZE(words));
	rsvp_put_session(w, &sender->session->key);
	rsvp_put_sender(w, &sender->key);
	if (sender->branches)
		rsvp_put_hop(w, &(struct rsvp_hop){ .addr = info.nhop });
	put_labels(w, sender, &info, circuit);
	rsvp_segments_save(w, sender);
	put_path(w, sender);
	return rsvp_record_end(saver);
}

/* What the last restart has left unrecovered is kept through this one too. */
static int save_again(struct rsvp_saver *saver, const struct list_head *list)
{
	const struct rsvp_kept *kept;
	int err = 0;

	list_for_each_entry(kept, list, node) {
		if (kept->disowned)
			continue;
		rsvp_store_draft(saver->r, &saver->w);
		rsvp_put_bytes(&saver->w, kept->record, kept->len);
		err = rsvp_record_end(saver);
		if (err)
			break;
	}
	return err;
}

int rsvp_kept_save(struct rsvp_saver *saver)
{
	const struct rsvp_restart *restart = saver->r->restart;
	const struct rsvp_sender *sender;
	unsigned long at;
	int err = 0;

	for (at = 0; !err && (sender = rsvp_sender_next(saver->r, &at)); at++)
		if (sender->up && sender->labelled && !rsvp_repair_borrows(sender))
			err = save_sender(saver, sender);
	if (err || !restart)
		return err;
	return save_again(saver, &restart->kept) ?: save_again(saver, &restart->withheld);
}

static void read_way(struct rsvp_kept_way *one, const struct rsvp_record *record, int way)
{
	one->ifindex_in = rsvp_record_word(record, RSVP_SENDER_WORD_IFINDEX_IN + way);
	one->ifindex_out = rsvp_record_word(record, RSVP_SENDER_WORD_IFINDEX_OUT + way);
	one->connect_id = rsvp_record_word(record, RSVP_SENDER_WORD_CONNECT_ID + way);
	one->label_in = rsvp_objs_find(record->objs, label_classes[way].in);
	one->label_out = rsvp_objs_find(record->objs, label_classes[way].out);
}

static bool read_kept(struct rsvp_kept *kept)
{
	const struct rsvp_obj *obj;
	struct rsvp_record record;
	struct rsvp_hop hop = {};
	int way;

	if (!rsvp_record_parse(&record, kept->record, kept->len) ||
	    !rsvp_record_keys(&record, &kept->session, &kept->key) ||
	    !rsvp_objs_find(record.trailer, RSVP_CLASS_SENDER_TSPEC))
		return false;
	kept->role = rsvp_record_word(&record, RSVP_SENDER_WORD_ROLE);
	kept->circuit = rsvp_record_word(&record, RSVP_SENDER_WORD_CIRCUIT);
	kept->generalized = rsvp_record_word(&record, RSVP_SENDER_WORD_GENERALIZED);
	kept->rate = min(rsvp_record_u64(&record, RSVP_SENDER_WORD_RATE_HIGH), RSVP_RATE_MAX);
	kept->tail = rsvp_record_word(&record, RSVP_SENDER_WORD_TAIL);
	kept->part_memo = rsvp_record_word(&record, RSVP_SENDER_WORD_PART);
	kept->meet_memo = rsvp_record_word(&record, RSVP_SENDER_WORD_MEET);
	kept->path = record.trailer;
	for (way = 0; way < RSVP_WAYS; way++)
		read_way(&kept->ways[way], &record, way);
	obj = rsvp_objs_find(record.objs, RSVP_CLASS_HOP);
	if (obj)
		rsvp_get_hop(obj, &hop);
	kept->next_hop = hop.addr;
	return true;
}

static void hold_bandwidth(struct rsvp_router *r, struct rsvp_kept_way *way, u64 rate)
{
	struct rsvp_link *link = way->label_out ? rsvp_link_find(r, way->ifindex_out) : NULL;

	if (!link || !rate || rate > U64_MAX - link->ledger.kept)
		return;
	rsvp_link_hold(link);
	link->ledger.kept += rate;
	way->booked = link;
}

static void kept_free(struct rsvp_router *r, struct rsvp_kept *kept)
{
	int way;

	for (way = 0; way < RSVP_WAYS; way++) {
		struct rsvp_link *link = kept->ways[way].booked;

		if (!link)
			continue;
		link->ledger.kept -= kept->rate;
		rsvp_link_report(r, link);
		rsvp_link_put(r, link);
	}
	rhltable_remove(&r->restart->by_session, &kept->by_session, rsvp_kept_params);
	list_del(&kept->node);
	list_del(&kept->circuit_node);
	kfree(kept);
	rsvp_period_progress(r);
}

static void kept_release(struct rsvp_router *r, struct rsvp_ext *ext)
{
	kept_free(r, container_of(ext, struct rsvp_kept, ext));
}

int rsvp_kept_load(struct rsvp_router *r, const struct rsvp_record *record)
{
	struct rsvp_kept *kept = kzalloc(struct_size(kept, record, record->all.len), GFP_KERNEL);
	struct rsvp_restart *restart = r->restart;
	int way, err = -EINVAL;

	if (!kept)
		return -ENOMEM;
	kept->len = record->all.len;
	memcpy(kept->record, record->all.data, kept->len);
	if (read_kept(kept) && !rsvp_kept_find(r, &kept->session, &kept->key))
		err = rhltable_insert(&restart->by_session, &kept->by_session, rsvp_kept_params);
	if (err) {
		kfree(kept);
		return err;
	}

	kept->ext.release = kept_release;
	list_add_tail(&kept->node, &restart->kept);
	INIT_LIST_HEAD(&kept->circuit_node);
	if (kept->circuit)
		list_add_tail(&kept->circuit_node, &restart->circuits);
	restart->count++;
	for (way = 0; way < RSVP_WAYS; way++) {
		hold_bandwidth(r, &kept->ways[way], kept->rate);
		/* An LSP that is administratively down has a label and no entry. */
		if (!kept->circuit)
			rsvp_label_keep(r, rsvp_kept_label(kept->ways[way].label_in));
	}
	return 0;
}

struct rsvp_kept *rsvp_kept_of(const struct rsvp_sender *sender)
{
	struct rsvp_ext *ext = rsvp_ext_find(sender, kept_release);

	return ext ? container_of(ext, struct rsvp_kept, ext) : NULL;
}

static bool is_circuit(const struct rsvp_sender *sender)
{
	struct rsvp_label_request request;

	if (!sender->generalized)
		return false;
	rsvp_get_label_request(rsvp_sender_obj(sender, RSVP_CLASS_LABEL_REQUEST), &request);
	return !rsvp_switches_packets(request.switching);
}

/* The rest of what it had, the sender's plane takes as it finds the claim. */
void rsvp_kept_claim(struct rsvp_router *r, struct rsvp_sender *sender)
{
	struct rsvp_kept *kept = rsvp_kept_find(r, &sender->session->key, &sender->key);
	u32 label;

	if (!kept || kept->sender || rsvp_repair_borrows(sender))
		return;
	if (sender->announced || !sender->labelled || sender->role != kept->role ||
	    is_circuit(sender) != kept->circuit) {
		kept->disowned = true;
		return;
	}
	kept->sender = sender;
	rsvp_ext_attach(sender, &kept->ext);
	list_del_init(&kept->circuit_node);
	r->restart->progressed = r->now;
	if (sender->branches)
		rsvp_tx_inherit(&sender->branches->tx);

	label = kept->circuit ? RSVP_NO_LABEL : rsvp_kept_label(kept->ways[RSVP_FORWARD].label_in);
	if (rsvp_label_is_kept(r, label))
		rsvp_label_take(r, label);
	else if (label >= RSVP_LABEL_FIRST || sender->role != RSVP_ROLE_EGRESS)
		return;
	sender->label_in = label;
}

void rsvp_kept_recovered(struct rsvp_router *r, struct rsvp_sender *sender)
{
	struct rsvp_kept *kept = rsvp_kept_of(sender);

	if (!kept)
		return;
	rsvp_count(r, RSVP_STAT_RESTART_RECOVERED);
	rsvp_ext_release(r, sender, &kept->ext);
}

/* As state/path_send.c would have written it. */
static void tear_downstream(struct rsvp_router *r, const struct rsvp_kept *kept)
{
	const struct rsvp_kept_way *forward = &kept->ways[RSVP_FORWARD];
	struct rsvp_link *link = rsvp_link_find(r, forward->ifindex_out);
	struct rsvp_hop hop = { .lih = forward->ifindex_out };
	struct rsvp_if_id id = {};
	struct rsvp_nbr *nbr;
	struct rsvp_out out;
	u32 start;

	if (!link || !forward->label_out || rsvp_addr_is_zero(&kept->next_hop) ||
	    !rsvp_addr_same_family(&kept->next_hop, &kept->session.dst))
		return;
	nbr = rsvp_link_nbr(r, link, &kept->next_hop);
	if (IS_ERR(nbr))
		return;
	rsvp_once_begin(r, nbr, &out);
	if (rsvp_link_is_te(link)) {
		rsvp_te_link_id(r, link, kept->ways[RSVP_REVERSE].label_in, &id);
	} else if (!kept->generalized) {
		out.src = kept->key.addr;
		out.dst = kept->session.dst;
		out.via = nbr;
		out.router_alert = true;
	}
	hop.addr = nbr->local;
	rsvp_put_session(&out.w, &kept->session);
	start = out.w.len;
	rsvp_put_hop(&out.w, &hop);
	rsvp_add_if_id(&out.w, start, &id);
	rsvp_put_sender(&out.w, &kept->key);
	rsvp_path_put_traffic(&out.w, rsvp_objs_find(kept->path, RSVP_CLASS_SENDER_TSPEC), NULL);
	rsvp_once_send(r, nbr, RSVP_MSG_PATH_TEAR, &out);
	rsvp_nbr_put(r, nbr);
}

void rsvp_kept_abandon(struct rsvp_router *r, struct rsvp_kept *kept)
{
	struct rsvp_sender *sender = kept->sender;
	int way;

	rsvp_count(r, RSVP_STAT_RESTART_ABANDONED);
	/* It goes on as any other that has no reservation yet. */
	if (sender) {
		rsvp_ext_release(r, sender, &kept->ext);
		rsvp_plane(sender)->unbind(r, sender);
		if (sender->branches)
			rsvp_tx_trigger(r, &sender->branches->tx);
		rsvp_sender_announce(r, sender);
		return;
	}
	if (!rsvp_sender_find(rsvp_session_find(r, &kept->session), &kept->key))
		tear_downstream(r, kept);
	for (way = 0; way < RSVP_WAYS && !kept->circuit; way++)
		rsvp_label_abandon(r, rsvp_kept_label(kept->ways[way].label_in));
	kept_free(r, kept);
}
