// SPDX-License-Identifier: GPL-2.0
/* Saving and loading: the frame of a record, and those of the router and its neighbours. */
#include <linux/sched.h>

#include "proto/gmpls/lsp.h"
#include "proto/head/lsp.h"
#include "proto/label.h"
#include "proto/restart/period.h"

void rsvp_record_begin(struct rsvp_saver *saver, enum rsvp_record_kind kind, const u32 *words,
		       u32 n_words)
{
	u32 start;

	rsvp_store_draft(saver->r, &saver->w);
	start = rsvp_obj_begin(&saver->w, RSVP_CLASS_NULL, kind);
	while (n_words--)
		rsvp_put_u32(&saver->w, *words++);
	rsvp_obj_end(&saver->w, start);
}

/* One that is too long is left out, and its LSP is signalled anew. */
int rsvp_record_end(struct rsvp_saver *saver)
{
	cond_resched();
	return saver->w.overflow ? 0 : saver->put(saver->arg, saver->w.buf, saver->w.len);
}

static bool is_readable(const struct rsvp_obj *obj)
{
	return !rsvp_class_slot(obj->class_num) || rsvp_obj_is_valid(obj);
}

bool rsvp_record_parse(struct rsvp_record *record, const void *data, u32 len)
{
	u32 at, size, first = 0, end = len;

	*record = (struct rsvp_record){ .all = { data, len }, .words = data };
	if (!len || len % 4 || record->words->class_num != RSVP_CLASS_NULL)
		return false;
	for (at = 0; at < len; at += size) {
		const struct rsvp_obj *obj = data + at;

		size = rsvp_obj_len(obj);
		if (!size || size % 4 || size > len - at || !is_readable(obj))
			return false;
		if (!at) {
			first = size;
		} else if (obj->class_num == RSVP_CLASS_NULL && !record->mark) {
			record->mark = obj;
			record->trailer = (struct rsvp_objs){ data + at + size, len - at - size };
			end = at;
		}
	}
	record->objs = (struct rsvp_objs){ data + first, end - first };
	return true;
}

bool rsvp_record_keys(const struct rsvp_record *record, struct rsvp_session_key *session,
		      struct rsvp_sender_key *sender)
{
	const struct rsvp_obj *obj = rsvp_objs_find(record->objs, RSVP_CLASS_SESSION);
	const struct rsvp_obj *template = rsvp_objs_find(record->objs, RSVP_CLASS_SENDER_TEMPLATE);

	if (!obj || !template)
		return false;
	rsvp_get_session(obj, session);
	rsvp_get_sender(template, sender);
	return true;
}

/* Numbers go on where they were, so that nothing new takes that of something kept. */
static int save_router(struct rsvp_saver *saver)
{
	const struct rsvp_router *r = saver->r;
	const u32 words[RSVP_ROUTER_WORDS] = {
		[RSVP_ROUTER_WORD_CONNECT_ID]	= r->gmpls->last_connect_id,
		[RSVP_ROUTER_WORD_LSP_ID]	= r->heads->last_lsp_id,
		[RSVP_ROUTER_WORD_LSP_INDEX]	= r->heads->next_index,
		[RSVP_ROUTER_WORD_LABEL_TURN]	= rsvp_label_turn(r),
		[RSVP_ROUTER_WORD_SEQUENCE_HIGH] = upper_32_bits(r->transport.sequence),
		[RSVP_ROUTER_WORD_SEQUENCE_LOW]	= lower_32_bits(r->transport.sequence),
	};

	rsvp_record_begin(saver, RSVP_RECORD_ROUTER, words, ARRAY_SIZE(words));
	return rsvp_record_end(saver);
}

static int load_router(struct rsvp_router *r, const struct rsvp_record *record)
{
	r->gmpls->last_connect_id = rsvp_record_word(record, RSVP_ROUTER_WORD_CONNECT_ID);
	r->heads->last_lsp_id = rsvp_record_word(record, RSVP_ROUTER_WORD_LSP_ID);
	r->heads->next_index = rsvp_record_word(record, RSVP_ROUTER_WORD_LSP_INDEX);
	rsvp_label_set_turn(r, rsvp_record_word(record, RSVP_ROUTER_WORD_LABEL_TURN));
	r->transport.sequence = rsvp_record_u64(record, RSVP_ROUTER_WORD_SEQUENCE_HIGH);
	return 0;
}

static int save_nbr(struct rsvp_saver *saver, const struct rsvp_nbr *nbr)
{
	const struct rsvp_adjacency *shared = nbr->hello.by_node.adjacency;
	struct rsvp_hop hop = { .addr = nbr->addr, .lih = nbr->link->ifindex };
	struct rsvp_acquaintance known;
	u32 words[RSVP_NBR_WORDS];

	if (nbr->link->dead || !rsvp_grace_recall(nbr, &known))
		return 0;
	words[RSVP_NBR_WORD_INSTANCE] = known.instances[0];
	words[RSVP_NBR_WORD_NODE_INSTANCE] = known.instances[1];
	words[RSVP_NBR_WORD_RESTART_TIME] = known.restart_time;
	words[RSVP_NBR_WORD_RECOVERING] = known.recovering;
	rsvp_record_begin(saver, RSVP_RECORD_NBR, words, ARRAY_SIZE(words));
	rsvp_put_hop(&saver->w, &hop);
	if (shared && !rsvp_nbr_is_remote(nbr))
		rsvp_put_notify_request(&saver->w, &shared->node_id);
	return rsvp_record_end(saver);
}

static int load_nbr(struct rsvp_router *r, const struct rsvp_record *record)
{
	const struct rsvp_obj *node = rsvp_objs_find(record->objs, RSVP_CLASS_NOTIFY_REQUEST);
	const struct rsvp_obj *obj = rsvp_objs_find(record->objs, RSVP_CLASS_HOP);
	const struct rsvp_acquaintance known = {
		.instances = { rsvp_record_word(record, RSVP_NBR_WORD_INSTANCE),
			       rsvp_record_word(record, RSVP_NBR_WORD_NODE_INSTANCE) },
		.restart_time = rsvp_record_word(record, RSVP_NBR_WORD_RESTART_TIME),
		.recovering = rsvp_record_word(record, RSVP_NBR_WORD_RECOVERING),
		.spoke_hello = true,
	};
	struct rsvp_addr node_id = rsvp_get_notify_request(node);
	struct rsvp_link *link;
	struct rsvp_nbr *nbr;
	struct rsvp_hop hop;

	if (!obj)
		return -EINVAL;
	rsvp_get_hop(obj, &hop);
	link = hop.lih ? rsvp_link_find(r, hop.lih) : RSVP_REMOTE;
	if (hop.lih && !link)
		return -ENODEV;
	nbr = rsvp_nbr_get(r, link, &hop.addr);
	if (IS_ERR(nbr))
		return PTR_ERR(nbr);
	if (nbr->grace.remembered)
		rsvp_nbr_put(r, nbr);
	rsvp_grace_remember(nbr, &known);
	return link && !rsvp_addr_is_zero(&node_id) ? rsvp_hello_join_node(r, nbr, &node_id) : 0;
}

int rsvp_restart_save(struct rsvp_router *r, rsvp_record_fn *put, void *arg)
{
	struct rsvp_saver saver = { .r = r, .put = put, .arg = arg };
	const struct rsvp_nbr *nbr;
	const struct rsvp_lsp *lsp;
	unsigned long at;
	int err;

	rsvp_enter(r);
	err = save_router(&saver);
	for (at = 0; !err && (nbr = rsvp_nbr_next(r, &at)); at++)
		err = save_nbr(&saver, nbr);
	err = err ?: rsvp_kept_save(&saver);
	for (at = 0; !err && (lsp = rsvp_lsp_next(r, &at)); at++)
		err = rsvp_lsp_save(&saver, lsp);
	return err;
}

int rsvp_restart_load(struct rsvp_router *r, const void *data, u32 len)
{
	static int (* const loaders[])(struct rsvp_router *r, const struct rsvp_record *record) = {
		[RSVP_RECORD_ROUTER]	= load_router,
		[RSVP_RECORD_NBR]	= load_nbr,
		[RSVP_RECORD_SENDER]	= rsvp_kept_load,
		[RSVP_RECORD_LSP]	= rsvp_lsp_load,
	};
	struct rsvp_record record;
	u8 kind;

	if (!rsvp_record_parse(&record, data, len))
		return -EINVAL;
	kind = record.words->ctype;
	if (kind >= ARRAY_SIZE(loaders) || !loaders[kind])
		return 0;
	rsvp_enter(r);
	return rsvp_period_open(r) ?: loaders[kind](r, &record);
}
