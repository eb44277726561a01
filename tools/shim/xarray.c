// SPDX-License-Identifier: GPL-2.0
#include <linux/xarray.h>

#include "shim.h"

#define BITS	6
#define SLOTS	(1U << BITS)

/* Beyond the user's marks and XA_PRESENT: a slot with no free index beneath. */
#define FULL	(XA_PRESENT + 1)

/* An index that is taken and reads as NULL. */
#define RESERVED ((void *)2)

struct xa_node {
	struct xa_node *parent;
	u8 shift;
	u8 offset;		/* in the parent */
	u64 marks[FULL + 1];
	void *slots[SLOTS];
};

static unsigned int offset_in(const struct xa_node *node, unsigned long index)
{
	return index >> node->shift & (SLOTS - 1);
}

static bool spans(const struct xa_node *root, unsigned long index)
{
	return root && index >> root->shift < SLOTS;
}

static void *visible(void *entry)
{
	return entry == RESERVED ? NULL : entry;
}

/* What the parent's bit for @node must be. */
static bool summary(const struct xa_node *node, xa_mark_t mark)
{
	return mark == FULL ? node->marks[mark] == U64_MAX : node->marks[mark];
}

static void put_mark(struct xa_node *node, unsigned int offset, xa_mark_t mark, bool on)
{
	while (node && (node->marks[mark] >> offset & 1) != on) {
		node->marks[mark] ^= BIT_ULL(offset);
		on = summary(node, mark);
		offset = node->offset;
		node = node->parent;
	}
}

static struct xa_node *find_leaf(const struct xarray *xa, unsigned long index)
{
	struct xa_node *node = spans(xa->root, index) ? xa->root : NULL;

	while (node && node->shift)
		node = node->slots[offset_in(node, index)];
	return node;
}

static void *raw_load(const struct xarray *xa, unsigned long index)
{
	struct xa_node *leaf = find_leaf(xa, index);

	return leaf ? leaf->slots[index % SLOTS] : NULL;
}

static void attach(struct xa_node *parent, unsigned int offset, struct xa_node *node)
{
	node->parent = parent;
	node->offset = offset;
	parent->slots[offset] = node;
	for (xa_mark_t mark = 0; mark <= FULL; mark++)
		put_mark(parent, offset, mark, summary(node, mark));
}

static struct xa_node *new_node(unsigned int shift)
{
	struct xa_node *node = shim_alloc(sizeof(*node));

	node->shift = shift;
	return node;
}

static struct xa_node *make_leaf(struct xarray *xa, unsigned long index)
{
	struct xa_node *node;

	if (!xa->root)
		xa->root = new_node((fls64(index | 1) - 1) / BITS * BITS);
	while (!spans(xa->root, index)) {
		node = new_node(xa->root->shift + BITS);
		attach(node, 0, xa->root);
		xa->root = node;
	}
	for (node = xa->root; node->shift; node = node->slots[offset_in(node, index)]) {
		if (!node->slots[offset_in(node, index)])
			attach(node, offset_in(node, index), new_node(node->shift - BITS));
	}
	return node;
}

static void free_node(struct xa_node *node)
{
	for (unsigned int i = 0; node && node->shift && i < SLOTS; i++)
		free_node(node->slots[i]);
	kfree(node);
}

void xa_destroy(struct xarray *xa)
{
	free_node(xa->root);
	xa->root = NULL;
}

void *xa_load(const struct xarray *xa, unsigned long index)
{
	return visible(raw_load(xa, index));
}

void *xa_erase(struct xarray *xa, unsigned long index)
{
	struct xa_node *node = find_leaf(xa, index), *parent;
	void *old;

	if (!node)
		return NULL;
	old = node->slots[index % SLOTS];
	node->slots[index % SLOTS] = NULL;
	for (xa_mark_t mark = 0; mark <= FULL; mark++)
		put_mark(node, index % SLOTS, mark, false);
	for (; node && !node->marks[XA_PRESENT]; node = parent) {
		parent = node->parent;
		if (parent)
			parent->slots[node->offset] = NULL;
		else
			xa->root = NULL;
		kfree(node);
	}
	return visible(old);
}

void *xa_store(struct xarray *xa, unsigned long index, void *entry, gfp_t gfp)
{
	void *old = raw_load(xa, index);
	struct xa_node *leaf;

	if (!entry && !(xa->flags & XA_FLAGS_ALLOC))
		return xa_erase(xa, index);
	if (!old && shim_fault())
		return ERR_PTR(-ENOMEM);
	leaf = make_leaf(xa, index);
	leaf->slots[index % SLOTS] = entry ?: RESERVED;
	put_mark(leaf, index % SLOTS, XA_PRESENT, true);
	put_mark(leaf, index % SLOTS, FULL, true);
	return visible(old);
}

int xa_insert(struct xarray *xa, unsigned long index, void *entry, gfp_t gfp)
{
	if (raw_load(xa, index))
		return -EBUSY;
	return xa_err(xa_store(xa, index, entry ?: RESERVED, gfp));
}

/* Moves *@index up to the first that has @mark; for FULL, that lacks it. */
static bool seek(const struct xa_node *node, unsigned long *index, xa_mark_t mark)
{
	u64 bits = mark == FULL ? ~node->marks[mark] : node->marks[mark];
	unsigned int first = offset_in(node, *index);

	for (bits &= U64_MAX << first; bits; bits &= bits - 1) {
		unsigned int offset = __builtin_ctzll(bits);
		unsigned long at = *index;

		if (offset != first)
			at = ((at >> node->shift) - first + offset) << node->shift;
		if (!node->shift || !node->slots[offset] || seek(node->slots[offset], &at, mark)) {
			*index = at;
			return true;
		}
	}
	return false;
}

int xa_alloc(struct xarray *xa, u32 *id, void *entry, struct xa_limit limit, gfp_t gfp)
{
	unsigned long index = limit.min;
	int err;

	WARN_ON(!(xa->flags & XA_FLAGS_ALLOC));
	if (!index && (xa->flags & XA_FLAGS_ALLOC1) == XA_FLAGS_ALLOC1)
		index = 1;
	if (spans(xa->root, index) && !seek(xa->root, &index, FULL))
		index = (unsigned long)SLOTS << xa->root->shift;
	if (index > limit.max)
		return -EBUSY;
	err = xa_insert(xa, index, entry, gfp);
	if (!err)
		*id = index;
	return err;
}

int xa_alloc_cyclic(struct xarray *xa, u32 *id, void *entry, struct xa_limit limit,
		    u32 *next, gfp_t gfp)
{
	int ret = xa_alloc(xa, id, entry, XA_LIMIT(max(limit.min, *next), limit.max), gfp);

	if (ret == -EBUSY)
		ret = xa_alloc(xa, id, entry, limit, gfp) ?: 1;
	if (ret >= 0)
		*next = *id + 1;
	return ret;
}

bool xa_get_mark(const struct xarray *xa, unsigned long index, xa_mark_t mark)
{
	struct xa_node *leaf = find_leaf(xa, index);

	return leaf && leaf->marks[mark] >> index % SLOTS & 1;
}

static void change_mark(struct xarray *xa, unsigned long index, xa_mark_t mark, bool on)
{
	/* The kernel tracks the free indices of an allocating array in mark 0. */
	WARN_ON(mark == XA_MARK_0 && xa->flags & XA_FLAGS_ALLOC);
	if (raw_load(xa, index))
		put_mark(find_leaf(xa, index), index % SLOTS, mark, on);
}

void xa_set_mark(struct xarray *xa, unsigned long index, xa_mark_t mark)
{
	change_mark(xa, index, mark, true);
}

void xa_clear_mark(struct xarray *xa, unsigned long index, xa_mark_t mark)
{
	change_mark(xa, index, mark, false);
}

bool xa_marked(const struct xarray *xa, xa_mark_t mark)
{
	return xa->root && xa->root->marks[mark];
}

void *xa_find(struct xarray *xa, unsigned long *index, unsigned long max, xa_mark_t filter)
{
	unsigned long at = *index;

	for (; spans(xa->root, at) && seek(xa->root, &at, filter) && at <= max; at++) {
		void *entry = xa_load(xa, at);

		if (entry) {
			*index = at;
			return entry;
		}
	}
	return NULL;
}

void *xa_find_after(struct xarray *xa, unsigned long *index, unsigned long max,
		    xa_mark_t filter)
{
	unsigned long at = *index + 1;
	void *entry = at ? xa_find(xa, &at, max, filter) : NULL;

	if (entry)
		*index = at;
	return entry;
}
