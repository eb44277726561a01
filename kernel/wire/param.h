/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Private to the codec: the framing inside Integrated Services objects (RFC
 * 2210 appendix 1). A body is a block that holds a block for each service, and
 * those hold a block for each parameter. All three have the same header word.
 */
#ifndef RSVP_WIRE_PARAM_H
#define RSVP_WIRE_PARAM_H

#include "wire/object.h"

enum rsvp_param {
	RSVP_PARAM_HOPS		= 4,
	RSVP_PARAM_BANDWIDTH	= 6,
	RSVP_PARAM_LATENCY	= 8,
	RSVP_PARAM_MTU		= 10,
	RSVP_PARAM_TOKEN_BUCKET	= 127,
	RSVP_PARAM_NULL_TSPEC	= 128,
	RSVP_PARAM_RSPEC	= 130,
	RSVP_PARAM_C_TOTAL	= 133,
	RSVP_PARAM_D_TOTAL	= 134,
	RSVP_PARAM_C_SUM	= 135,
	RSVP_PARAM_D_SUM	= 136,
};

/* In the flags of an ADSPEC's service block. */
#define RSVP_BLOCK_BREAK	0x80

struct rsvp_block {
	u8 id;
	u8 flags;
	__be16 words;
	__be32 data[];
};

static inline u32 rsvp_block_words(const struct rsvp_block *block)
{
	return be16_to_cpu(block->words);
}

static inline u32 rsvp_block_word(const struct rsvp_block *block, u32 i)
{
	return be32_to_cpu(block->data[i]);
}

static inline u32 rsvp_block_header(u8 id, u8 flags, u16 words)
{
	return (u32)id << 24 | flags << 16 | words;
}

static inline const struct rsvp_block *rsvp_block_root(const struct rsvp_obj *obj)
{
	return (const void *)(obj + 1);
}

static inline void *rsvp_block_end(const struct rsvp_block *block)
{
	return (void *)(block->data + rsvp_block_words(block));
}

#define rsvp_block_for_each(child, parent)				\
	for (child = (void *)(parent)->data;				\
	     (void *)child < rsvp_block_end(parent);			\
	     child = rsvp_block_end(child))

bool rsvp_blocks_are_sound(const struct rsvp_obj *obj);
bool rsvp_float_is_rate(u32 bits);

#endif
