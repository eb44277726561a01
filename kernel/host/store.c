// SPDX-License-Identifier: GPL-2.0

#include <linux/sizes.h>
#include <linux/slab.h>
#include <net/netlink.h>

#include "host/store.h"

/* Most namespaces have little to store, and a few have a million LSPs. */
#define FIRST_BLOCK	SZ_8K
#define LARGEST_BLOCK	SZ_1M

static struct rsvp_fwd_block *block_with_room(struct list_head *blocks, u32 len)
{
	struct rsvp_fwd_block *block;
	u32 size = FIRST_BLOCK;

	if (!list_empty(blocks)) {
		block = list_last_entry(blocks, struct rsvp_fwd_block, node);
		if (block->size - block->len >= len)
			return block;
		size = min_t(u32, 2 * block->size, LARGEST_BLOCK);
	}
	size = max(size, len);
	block = kvzalloc(struct_size(block, data, size), GFP_KERNEL);
	if (!block)
		return NULL;
	block->size = size;
	list_add_tail(&block->node, blocks);
	return block;
}

void *rsvp_store_append(struct list_head *blocks, enum rsvp_item_type type, u32 len)
{
	struct rsvp_fwd_block *block = block_with_room(blocks, nlmsg_total_size(len));
	struct nlmsghdr *item;

	if (!block)
		return NULL;
	item = (struct nlmsghdr *)(block->data + block->len);
	item->nlmsg_len = nlmsg_msg_size(len);
	item->nlmsg_type = type;
	block->len += nlmsg_total_size(len);
	return nlmsg_data(item);
}
