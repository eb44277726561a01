// SPDX-License-Identifier: GPL-2.0
#include <linux/rhashtable.h>

#include "shim.h"

#define FIRST_SIZE	64
#define SEED		0x5eed
/*
 * The kernel rehashes and refuses insertions when a chain passes 16 objects.
 * One that long here means equal keys, or a hash that leaves out part of a key.
 */
#define CHAIN_MAX	16

static void *object_of(const struct rhashtable *ht, struct rhash_head *head)
{
	return (char *)head - ht->p.head_offset;
}

static struct rhash_head **key_bucket(const struct rhashtable *ht, const void *key)
{
	u32 hash = ht->p.hashfn ? ht->p.hashfn(key, ht->p.key_len, SEED) :
				  jhash(key, ht->p.key_len, SEED);

	return &ht->buckets[hash & (ht->size - 1)];
}

static struct rhash_head **bucket_of(const struct rhashtable *ht, struct rhash_head *head)
{
	u32 hash;

	if (!ht->p.obj_hashfn)
		return key_bucket(ht, shim_rht_key(ht, head));
	hash = ht->p.obj_hashfn(object_of(ht, head), ht->p.key_len, SEED);
	return &ht->buckets[hash & (ht->size - 1)];
}

static bool has_key(struct rhashtable *ht, struct rhash_head *head, const void *key)
{
	struct rhashtable_compare_arg arg = { .ht = ht, .key = key };

	if (ht->p.obj_cmpfn)
		return !ht->p.obj_cmpfn(&arg, object_of(ht, head));
	return !memcmp(shim_rht_key(ht, head), key, ht->p.key_len);
}

static struct rhash_head *find(struct rhashtable *ht, const void *key)
{
	struct rhash_head *head = *key_bucket(ht, key);

	while (head && !has_key(ht, head, key))
		head = head->next;
	return head;
}

static void chain(struct rhashtable *ht, struct rhash_head *head)
{
	struct rhash_head **bucket = bucket_of(ht, head);

	head->next = *bucket;
	*bucket = head;
}

static void resize(struct rhashtable *ht, u32 size)
{
	struct rhash_head **old = ht->buckets, *head, *next;
	u32 old_size = ht->size;

	ht->buckets = shim_alloc(size * sizeof(*old));
	ht->size = size;
	for (u32 i = 0; i < old_size; i++) {
		for (head = old[i]; head; head = next) {
			next = head->next;
			chain(ht, head);
		}
	}
	kfree(old);
}

int rhashtable_init(struct rhashtable *ht, const struct rhashtable_params *params)
{
	WARN_ON(params->obj_hashfn ? !params->obj_cmpfn : !params->key_len);
	*ht = (struct rhashtable){ .p = *params };
	if (shim_fault())
		return -ENOMEM;
	resize(ht, FIRST_SIZE);
	return 0;
}

void rhashtable_free_and_destroy(struct rhashtable *ht,
				 void (*free_fn)(void *obj, void *arg), void *arg)
{
	struct rhash_head *head, *next;

	WARN_ON(!ht->buckets);
	for (u32 i = 0; free_fn && i < ht->size; i++) {
		for (head = ht->buckets[i]; head; head = next) {
			next = head->next;
			free_fn(object_of(ht, head), arg);
		}
	}
	kfree(ht->buckets);
	ht->buckets = NULL;
}

void *shim_rht_lookup(struct rhashtable *ht, const void *key)
{
	struct rhash_head *head = find(ht, key);

	return head ? object_of(ht, head) : NULL;
}

int shim_rht_insert(struct rhashtable *ht, const void *key, struct rhash_head *head)
{
	int length = 0;

	if (key && find(ht, key))
		return -EEXIST;
	if (shim_fault())
		return -ENOMEM;
	if (++ht->count > ht->size / 4 * 3)
		resize(ht, ht->size * 2);
	chain(ht, head);
	for (struct rhash_head *other = head->next; other; other = other->next)
		WARN_ON(++length > CHAIN_MAX);
	return 0;
}

int shim_rht_remove(struct rhashtable *ht, struct rhash_head *head)
{
	for (struct rhash_head **link = bucket_of(ht, head); *link; link = &(*link)->next) {
		if (*link == head) {
			*link = head->next;
			ht->count--;
			return 0;
		}
	}
	return -ENOENT;
}

int shim_rht_replace(struct rhashtable *ht, struct rhash_head *old, struct rhash_head *head)
{
	if (bucket_of(ht, old) != bucket_of(ht, head))
		return -EINVAL;
	if (shim_rht_remove(ht, old))
		return -ENOENT;
	chain(ht, head);
	ht->count++;
	return 0;
}

struct rhlist_head *shim_rhl_lookup(struct rhltable *hlt, const void *key)
{
	return (struct rhlist_head *)find(&hlt->ht, key);
}

/* Only the first object of a key is in the chain. The others hang from it. */
int shim_rhl_insert(struct rhltable *hlt, const void *key, struct rhlist_head *head)
{
	struct rhlist_head *first = shim_rhl_lookup(hlt, key);

	head->next = first;
	if (!first)
		return shim_rht_insert(&hlt->ht, NULL, &head->rhead);
	if (shim_fault())
		return -ENOMEM;
	return shim_rht_replace(&hlt->ht, &first->rhead, &head->rhead);
}

int shim_rhl_remove(struct rhltable *hlt, struct rhlist_head *head)
{
	struct rhashtable *ht = &hlt->ht;

	if (head->next ? !shim_rht_replace(ht, &head->rhead, &head->next->rhead) :
			 !shim_rht_remove(ht, &head->rhead))
		return 0;
	for (struct rhash_head *first = *bucket_of(ht, &head->rhead); first; first = first->next) {
		for (struct rhlist_head *prev = (void *)first; prev; prev = prev->next) {
			if (prev->next == head) {
				prev->next = head->next;
				return 0;
			}
		}
	}
	return -ENOENT;
}
