/* SPDX-License-Identifier: GPL-2.0 */
/* A chained hash table that doubles as it fills. Any insertion may fail. */
#ifndef SHIM_LINUX_RHASHTABLE_H
#define SHIM_LINUX_RHASHTABLE_H

#include <linux/jhash.h>
#include <linux/list.h>
#include <linux/rcupdate.h>
#include <linux/slab.h>

struct rhash_head {
	struct rhash_head *next;
};

struct rhlist_head {
	struct rhash_head rhead;
	struct rhlist_head *next;
};

struct rhashtable_compare_arg {
	struct rhashtable *ht;
	const void *key;
};

struct rhashtable_params {
	u16 nelem_hint;
	u16 key_len;
	u16 key_offset;
	u16 head_offset;
	unsigned int max_size;
	u16 min_size;
	bool automatic_shrinking;
	u32 (*hashfn)(const void *key, u32 len, u32 seed);
	u32 (*obj_hashfn)(const void *obj, u32 len, u32 seed);
	int (*obj_cmpfn)(struct rhashtable_compare_arg *arg, const void *obj);
};

struct rhashtable {
	struct rhash_head **buckets;
	u32 size;
	u32 count;
	struct rhashtable_params p;
};

struct rhltable {
	struct rhashtable ht;
};

int rhashtable_init(struct rhashtable *ht, const struct rhashtable_params *params);
void rhashtable_free_and_destroy(struct rhashtable *ht,
				 void (*free_fn)(void *obj, void *arg), void *arg);
void *shim_rht_lookup(struct rhashtable *ht, const void *key);
/* With a @key, an object that has it already makes this fail with -EEXIST. */
int shim_rht_insert(struct rhashtable *ht, const void *key, struct rhash_head *head);
int shim_rht_remove(struct rhashtable *ht, struct rhash_head *head);
int shim_rht_replace(struct rhashtable *ht, struct rhash_head *old, struct rhash_head *head);
struct rhlist_head *shim_rhl_lookup(struct rhltable *hlt, const void *key);
int shim_rhl_insert(struct rhltable *hlt, const void *key, struct rhlist_head *head);
int shim_rhl_remove(struct rhltable *hlt, struct rhlist_head *head);

static inline const void *shim_rht_key(const struct rhashtable *ht, const void *head)
{
	return (const char *)head - ht->p.head_offset + ht->p.key_offset;
}

/* The kernel takes the parameters again in each call, to inline by them. */
#define rhashtable_destroy(ht)			rhashtable_free_and_destroy(ht, NULL, NULL)
#define rhashtable_lookup(ht, key, p)		((void)(p), shim_rht_lookup(ht, key))
#define rhashtable_lookup_fast(ht, key, p)	rhashtable_lookup(ht, key, p)
#define rhashtable_insert_fast(ht, head, p)	((void)(p), shim_rht_insert(ht, NULL, head))
#define rhashtable_lookup_insert_key(ht, key, head, p) \
	((void)(p), shim_rht_insert(ht, key, head))
#define rhashtable_lookup_insert_fast(ht, head, p) \
	rhashtable_lookup_insert_key(ht, shim_rht_key(ht, head), head, p)
#define rhashtable_remove_fast(ht, head, p)	((void)(p), shim_rht_remove(ht, head))
#define rhashtable_replace_fast(ht, old, new, p) ((void)(p), shim_rht_replace(ht, old, new))

#define rhltable_init(hlt, p)			rhashtable_init(&(hlt)->ht, p)
#define rhltable_destroy(hlt)			rhashtable_destroy(&(hlt)->ht)
#define rhltable_lookup(hlt, key, p)		((void)(p), shim_rhl_lookup(hlt, key))
#define rhltable_insert_key(hlt, key, head, p)	((void)(p), shim_rhl_insert(hlt, key, head))
#define rhltable_insert(hlt, head, p) \
	rhltable_insert_key(hlt, shim_rht_key(&(hlt)->ht, head), head, p)
#define rhltable_remove(hlt, head, p)		((void)(p), shim_rhl_remove(hlt, head))
#define rhl_for_each_entry_rcu(obj, pos, list, member)				\
	for (pos = (list); pos && (obj = container_of(pos, typeof(*obj), member), true); \
	     pos = pos->next)

#endif
