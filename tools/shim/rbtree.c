// SPDX-License-Identifier: GPL-2.0
/* A red-black tree. Each case is written once, for a side and its mirror. */
#include <linux/rbtree.h>

enum { LEFT, RIGHT };

static struct rb_node *parent_of(const struct rb_node *node)
{
	return (struct rb_node *)(node->parent_and_black & ~1UL);
}

static bool is_black(const struct rb_node *node)
{
	return !node || node->parent_and_black & 1;
}

static void paint(struct rb_node *node, bool black)
{
	node->parent_and_black = (unsigned long)parent_of(node) | black;
}

static void set_parent(struct rb_node *node, struct rb_node *parent)
{
	if (node)
		node->parent_and_black = (unsigned long)parent | is_black(node);
}

static int side_of(const struct rb_node *node)
{
	return parent_of(node)->rb_right == node;
}

/* Hangs @node, which may be NULL, where @old hangs. */
static void transplant(struct rb_root *root, struct rb_node *old, struct rb_node *node)
{
	struct rb_node *parent = parent_of(old);
	struct rb_node **link = parent ? &parent->child[side_of(old)] : &root->rb_node;

	WARN_ON(*link != old);
	*link = node;
	set_parent(node, parent);
}

static void adopt(struct rb_node *parent, int side, struct rb_node *node)
{
	parent->child[side] = node;
	set_parent(node, parent);
}

/* @node goes down to @side, and its other child comes up. */
static void rotate(struct rb_root *root, struct rb_node *node, int side)
{
	struct rb_node *up = node->child[!side];

	transplant(root, node, up);
	adopt(node, !side, up->child[side]);
	adopt(up, side, node);
}

void rb_insert_color(struct rb_node *node, struct rb_root *root)
{
	while (!is_black(parent_of(node))) {
		struct rb_node *parent = parent_of(node), *top = parent_of(parent);
		int side = side_of(parent);

		paint(top, false);
		if (!is_black(top->child[!side])) {
			paint(top->rb_left, true);
			paint(top->rb_right, true);
			node = top;
			continue;
		}
		if (side_of(node) != side)
			rotate(root, parent, side);
		paint(top->child[side], true);
		rotate(root, top, !side);
		break;
	}
	paint(root->rb_node, true);
}

/* The paths through @node, a child of @parent, lack one black node. */
static void restore_black(struct rb_root *root, struct rb_node *parent, struct rb_node *node)
{
	while (parent && is_black(node)) {
		int side = parent->rb_left != node;
		struct rb_node *sibling = parent->child[!side];

		if (!is_black(sibling)) {
			paint(sibling, true);
			paint(parent, false);
			rotate(root, parent, side);
		} else if (!is_black(sibling->child[!side])) {
			paint(sibling, is_black(parent));
			paint(parent, true);
			paint(sibling->child[!side], true);
			rotate(root, parent, side);
			return;
		} else if (!is_black(sibling->child[side])) {
			paint(sibling->child[side], true);
			paint(sibling, false);
			rotate(root, sibling, !side);
		} else {
			paint(sibling, false);
			node = parent;
			parent = parent_of(node);
		}
	}
	if (node)
		paint(node, true);
}

static struct rb_node *outermost(struct rb_node *node, int side)
{
	while (node && node->child[side])
		node = node->child[side];
	return node;
}

void rb_erase(struct rb_node *node, struct rb_root *root)
{
	struct rb_node *cut = node, *child, *parent;
	bool black;

	WARN_ON(RB_EMPTY_NODE(node));
	if (node->rb_left && node->rb_right)
		cut = outermost(node->rb_right, LEFT);
	child = cut->rb_left ?: cut->rb_right;
	parent = parent_of(cut);
	black = is_black(cut);
	transplant(root, cut, child);
	if (cut != node) {
		transplant(root, node, cut);
		paint(cut, is_black(node));
		adopt(cut, LEFT, node->rb_left);
		adopt(cut, RIGHT, node->rb_right);
		if (parent == node)
			parent = cut;
	}
	if (black)
		restore_black(root, parent, child);
}

static struct rb_node *step(const struct rb_node *node, int side)
{
	if (RB_EMPTY_NODE(node))
		return NULL;
	if (node->child[side])
		return outermost(node->child[side], !side);
	while (parent_of(node) && side_of(node) == side)
		node = parent_of(node);
	return parent_of(node);
}

struct rb_node *rb_first(const struct rb_root *root)
{
	return outermost(root->rb_node, LEFT);
}

struct rb_node *rb_last(const struct rb_root *root)
{
	return outermost(root->rb_node, RIGHT);
}

struct rb_node *rb_next(const struct rb_node *node)
{
	return step(node, RIGHT);
}

struct rb_node *rb_prev(const struct rb_node *node)
{
	return step(node, LEFT);
}
