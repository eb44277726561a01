/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SHIM_LINUX_RBTREE_H
#define SHIM_LINUX_RBTREE_H

#include <linux/list.h>

struct rb_node {
	unsigned long parent_and_black;
	union {
		struct {
			struct rb_node *rb_left, *rb_right;
		};
		struct rb_node *child[2];
	};
};

struct rb_root {
	struct rb_node *rb_node;
};

struct rb_root_cached {
	struct rb_root rb_root;
	struct rb_node *rb_leftmost;
};

#define RB_ROOT			((struct rb_root){})
#define RB_ROOT_CACHED		((struct rb_root_cached){})
#define RB_EMPTY_ROOT(root)	(!(root)->rb_node)

#define rb_entry(node, type, member)		container_of(node, type, member)
#define rb_entry_safe(node, type, member)	hlist_entry_safe(node, type, member)
#define rb_first_cached(root)			((root)->rb_leftmost)

static inline void RB_CLEAR_NODE(struct rb_node *node)
{
	node->parent_and_black = (unsigned long)node;
}

static inline bool RB_EMPTY_NODE(const struct rb_node *node)
{
	return node->parent_and_black == (unsigned long)node;
}

void rb_insert_color(struct rb_node *node, struct rb_root *root);
void rb_erase(struct rb_node *node, struct rb_root *root);
struct rb_node *rb_first(const struct rb_root *root);
struct rb_node *rb_last(const struct rb_root *root);
struct rb_node *rb_next(const struct rb_node *node);
struct rb_node *rb_prev(const struct rb_node *node);

static inline void rb_link_node(struct rb_node *node, struct rb_node *parent,
				struct rb_node **link)
{
	*node = (struct rb_node){ .parent_and_black = (unsigned long)parent };
	*link = node;
}

typedef bool shim_rb_less(struct rb_node *a, const struct rb_node *b);

static inline void rb_add(struct rb_node *node, struct rb_root *root, shim_rb_less *less)
{
	struct rb_node **link = &root->rb_node, *parent = NULL;

	while (*link) {
		parent = *link;
		link = &parent->child[!less(node, parent)];
	}
	rb_link_node(node, parent, link);
	rb_insert_color(node, root);
}

static inline struct rb_node *rb_add_cached(struct rb_node *node, struct rb_root_cached *root,
					    shim_rb_less *less)
{
	bool first = !root->rb_leftmost || less(node, root->rb_leftmost);

	rb_add(node, &root->rb_root, less);
	if (!first)
		return NULL;
	root->rb_leftmost = node;
	return node;
}

static inline void rb_erase_cached(struct rb_node *node, struct rb_root_cached *root)
{
	if (root->rb_leftmost == node)
		root->rb_leftmost = rb_next(node);
	rb_erase(node, &root->rb_root);
}

static inline struct rb_node *rb_find(const void *key, const struct rb_root *root,
				      int (*cmp)(const void *key, const struct rb_node *))
{
	struct rb_node *node = root->rb_node;

	while (node) {
		int order = cmp(key, node);

		if (!order)
			break;
		node = node->child[order > 0];
	}
	return node;
}

#endif
