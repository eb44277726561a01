// SPDX-License-Identifier: GPL-2.0
#include <linux/jhash.h>
#include <linux/overflow.h>
#include <linux/slab.h>

#include "proto/state/store.h"

/* Objects come in any size, so the number of states alone bounds nothing. */
#define BYTES_PER_STATE	512
#define BYTES_AT_LEAST	(1024 * 1024)

/* Stands right before its store, in one allocation. */
struct share {
	struct rhash_head node;
	u32 refs;
};

static struct rsvp_store *store_of(const struct share *share)
{
	return (struct rsvp_store *)(share + 1);
}

static u32 hash_key(const void *key, u32 len, u32 seed)
{
	const struct rsvp_objs *objs = key;

	return jhash2((const u32 *)objs->data, objs->len / 4, seed);
}

static u32 hash_share(const void *share, u32 len, u32 seed)
{
	struct rsvp_objs objs = rsvp_store_objs(store_of(share));

	return hash_key(&objs, len, seed);
}

static int compare(struct rhashtable_compare_arg *arg, const void *share)
{
	const struct rsvp_objs *objs = arg->key;

	return !rsvp_objs_equal(*objs, rsvp_store_objs(store_of(share)));
}

static const struct rhashtable_params params = {
	.head_offset		= offsetof(struct share, node),
	.hashfn			= hash_key,
	.obj_hashfn		= hash_share,
	.obj_cmpfn		= compare,
	.automatic_shrinking	= true,
};

int rsvp_store_init(struct rsvp_router *r)
{
	return rhashtable_init(&r->shared, &params);
}

void rsvp_store_exit(struct rsvp_router *r)
{
	WARN_ON(r->stored);
	rhashtable_destroy(&r->shared);
}

bool rsvp_store_full(const struct rsvp_router *r, u32 len)
{
	return len > BYTES_PER_STATE &&
	       r->stored > (u64)r->config.max.states * BYTES_PER_STATE + BYTES_AT_LEAST;
}

static void fill(struct rsvp_store *store, struct rsvp_objs objs)
{
	store->len = objs.len;
	memcpy(store->data, objs.data, objs.len);
}

struct rsvp_store *rsvp_store_copy(struct rsvp_router *r, struct rsvp_objs objs)
{
	struct rsvp_store *store = kmalloc(struct_size(store, data, objs.len), GFP_KERNEL);

	if (!store)
		return NULL;
	fill(store, objs);
	r->stored += objs.len;
	return store;
}

void rsvp_store_free(struct rsvp_router *r, struct rsvp_store *store)
{
	if (store)
		r->stored -= store->len;
	kfree(store);
}

struct rsvp_store *rsvp_store_share(struct rsvp_router *r, struct rsvp_objs objs)
{
	struct share *share = rhashtable_lookup_fast(&r->shared, &objs, params);

	if (share) {
		share->refs++;
		return store_of(share);
	}

	share = kmalloc(sizeof(*share) + sizeof(struct rsvp_store) + objs.len, GFP_KERNEL);
	if (!share)
		return NULL;
	share->refs = 1;
	fill(store_of(share), objs);
	if (rhashtable_insert_fast(&r->shared, &share->node, params)) {
		kfree(share);
		return NULL;
	}
	r->stored += objs.len;
	return store_of(share);
}

void rsvp_store_unshare(struct rsvp_router *r, struct rsvp_store *store)
{
	struct share *share = store ? (struct share *)store - 1 : NULL;

	if (!share || --share->refs)
		return;
	rhashtable_remove_fast(&r->shared, &share->node, params);
	r->stored -= store->len;
	kfree(share);
}

void rsvp_store_draft(struct rsvp_router *r, struct rsvp_writer *w)
{
	rsvp_writer_init(w, r->scratch, RSVP_MESSAGE_MAX);
}

/* RFC 4873 4.3.1: the first request counts, and all go on in their order. */
void rsvp_store_put_status(struct rsvp_router *r, struct rsvp_writer *w,
			   const struct rsvp_msg *msg)
{
	const struct rsvp_obj *obj = rsvp_msg_obj(msg, RSVP_CLASS_NOTIFY_REQUEST);
	int count = 0;

	for (; obj && count <= RSVP_OPAQUE_MAX; obj = rsvp_objs_next(msg->objs, obj))
		if (obj->class_num == RSVP_CLASS_NOTIFY_REQUEST && count++ < RSVP_OPAQUE_MAX)
			rsvp_put_obj(w, obj);
	if (count > RSVP_OPAQUE_MAX)
		rsvp_count(r, RSVP_STAT_LIMIT_RELAYED);
	rsvp_put_obj(w, rsvp_msg_obj(msg, RSVP_CLASS_ADMIN_STATUS));
}

void rsvp_store_put_opaque(struct rsvp_router *r, struct rsvp_writer *w,
			   const struct rsvp_msg *msg)
{
	const struct rsvp_obj *obj;
	int count = 0;

	if (!msg->has_relayed && !rsvp_msg_obj(msg, RSVP_CLASS_POLICY_DATA))
		return;
	rsvp_objs_for_each(obj, msg->objs) {
		/* A Resv's SRROs belong to its flows. */
		if (!rsvp_obj_is_opaque(obj) ||
		    (obj->class_num == RSVP_CLASS_SRRO && msg->type == RSVP_MSG_RESV))
			continue;
		if (count++ == RSVP_OPAQUE_MAX) {
			rsvp_count(r, RSVP_STAT_LIMIT_RELAYED);
			return;
		}
		rsvp_put_obj(w, obj);
	}
}
