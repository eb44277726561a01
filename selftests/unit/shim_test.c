// SPDX-License-Identifier: GPL-2.0
/* The shims' containers under random use, against plain arrays. */
#include <linux/rbtree.h>
#include <linux/rhashtable.h>
#include <linux/xarray.h>

#include "shim.h"
#include "test.h"

#define ITEMS	5000
#define KEYS	700
#define ROUNDS	50000

struct item {
	struct rb_node node;
	struct rhlist_head hash;
	u32 key;
	bool present, marked;
};

static struct item items[ITEMS];
static u64 seed;

static u32 pick(u32 below)
{
	return shim_random(&seed) % below;
}

static void reset_items(void)
{
	for (u32 i = 0; i < ITEMS; i++)
		items[i] = (struct item){ .key = i % KEYS };
}

static u32 key_of(const struct rb_node *node)
{
	return rb_entry(node, struct item, node)->key;
}

static bool less(struct rb_node *a, const struct rb_node *b)
{
	return key_of(a) < key_of(b);
}

static int black_height(const struct rb_node *node, bool below_red)
{
	bool black = !node || node->parent_and_black & 1;
	int height;

	EXPECT(black || !below_red);
	if (!node)
		return 0;
	height = black_height(node->rb_left, !black);
	EXPECT_EQ(black_height(node->rb_right, !black), height);
	return height + black;
}

static void check_tree(const struct rb_root_cached *tree, int count)
{
	black_height(tree->rb_root.rb_node, true);
	EXPECT(rb_first_cached(tree) == rb_first(&tree->rb_root));
	for (struct rb_node *node = rb_last(&tree->rb_root); node; node = rb_prev(node), count--)
		EXPECT(!rb_next(node) || !less(rb_next(node), node));
	EXPECT_EQ(count, 0);
}

TEST(rbtree_stays_ordered_and_balanced)
{
	struct rb_root_cached tree = RB_ROOT_CACHED;
	int count = 0;

	reset_items();
	for (u32 round = 0; round < ROUNDS; round++) {
		struct item *item = &items[pick(ITEMS)];

		item->present ^= true;
		count += item->present ? 1 : -1;
		if (item->present)
			rb_add_cached(&item->node, &tree, less);
		else
			rb_erase_cached(&item->node, &tree);
		if (round % 500 == 0)
			check_tree(&tree, count);
	}
}

TEST(rhltable_finds_all_of_a_key)
{
	static const struct rhashtable_params params = {
		.head_offset = offsetof(struct item, hash),
		.key_offset = offsetof(struct item, key),
		.key_len = sizeof(u32),
	};
	struct rhltable table;

	reset_items();
	EXPECT_EQ(rhltable_init(&table, &params), 0);
	for (u32 round = 0; round < ROUNDS; round++) {
		struct item *item = &items[pick(ITEMS)], *found;
		struct rhlist_head *list, *pos;
		int count = 0;

		EXPECT_EQ(rhltable_remove(&table, &item->hash, params),
			  item->present ? 0 : -ENOENT);
		item->present ^= true;
		if (item->present)
			EXPECT_EQ(rhltable_insert(&table, &item->hash, params), 0);
		list = rhltable_lookup(&table, &item->key, params);
		rhl_for_each_entry_rcu(found, pos, list, hash)
			count += found->present && found->key == item->key ? 1 : ITEMS;
		for (u32 i = item->key; i < ITEMS; i += KEYS)
			count -= items[i].present;
		EXPECT_EQ(count, 0);
	}
	rhltable_destroy(&table);
	EXPECT_EQ(shim_heap.objects, 0);
}

static void check_alloc(struct xarray *xa, u32 from)
{
	u32 id, wanted = from;

	while (wanted < ITEMS && items[wanted].present)
		wanted++;
	EXPECT_EQ(xa_alloc(xa, &id, items + wanted, XA_LIMIT(from, ITEMS - 1), GFP_KERNEL),
		  wanted < ITEMS ? 0 : -EBUSY);
	if (wanted == ITEMS)
		return;
	EXPECT_EQ(id, wanted);
	items[id].present = true;
	items[id].marked = !pick(100);
	if (items[id].marked)
		xa_set_mark(xa, id, XA_MARK_1);
}

static void check_find(struct xarray *xa, unsigned long from, xa_mark_t filter)
{
	struct item *wanted = items + from;

	while (wanted < items + ITEMS && !(filter == XA_PRESENT ? wanted->present : wanted->marked))
		wanted++;
	EXPECT(xa_find(xa, &from, ULONG_MAX, filter) == (wanted < items + ITEMS ? wanted : NULL));
}

/* It fills up completely, and then empties. */
TEST(xarray_allocates_and_finds_the_lowest)
{
	struct xarray xa;

	reset_items();
	xa_init_flags(&xa, XA_FLAGS_ALLOC);
	for (u32 round = 0; round < ROUNDS; round++) {
		u32 index = pick(ITEMS);

		if (pick(ROUNDS / 2) > round) {
			check_alloc(&xa, pick(2) ? index : 0);
		} else {
			EXPECT(xa_erase(&xa, index) ==
			       (items[index].present ? items + index : NULL));
			items[index] = (struct item){};
		}
		check_find(&xa, pick(ITEMS), pick(2) ? XA_PRESENT : XA_MARK_1);
	}
	xa_destroy(&xa);
	EXPECT_EQ(shim_heap.objects, 0);
}
