/* SPDX-License-Identifier: GPL-2.0 */
/* A radix tree with marks. Filling an empty index may always fail. */
#ifndef SHIM_LINUX_XARRAY_H
#define SHIM_LINUX_XARRAY_H

#include <linux/kernel.h>
#include <linux/slab.h>

typedef unsigned int xa_mark_t;

#define XA_MARK_0	0U
#define XA_MARK_1	1U
#define XA_MARK_2	2U
#define XA_PRESENT	3U

#define XA_FLAGS_ALLOC		0x1U
#define XA_FLAGS_ALLOC1		0x3U
#define XA_FLAGS_ACCOUNT	0x4U

struct xarray {
	struct xa_node *root;
	unsigned int flags;
};

struct xa_limit {
	u32 max, min;
};

#define XA_LIMIT(lo, hi)	((struct xa_limit){ .min = (lo), .max = (hi) })
#define xa_limit_16b		XA_LIMIT(0, U16_MAX)
#define xa_limit_31b		XA_LIMIT(0, S32_MAX)
#define xa_limit_32b		XA_LIMIT(0, U32_MAX)

static inline void xa_init_flags(struct xarray *xa, unsigned int flags)
{
	*xa = (struct xarray){ .flags = flags };
}

static inline bool xa_empty(const struct xarray *xa)
{
	return !xa->root;
}

static inline void *xa_mk_value(unsigned long value)
{
	return (void *)(value << 1 | 1);
}

static inline bool xa_is_value(const void *entry)
{
	return (unsigned long)entry & 1;
}

static inline unsigned long xa_to_value(const void *entry)
{
	return (unsigned long)entry >> 1;
}

static inline int xa_err(void *entry)
{
	return PTR_ERR_OR_ZERO(entry);
}

#define xa_init(xa)		xa_init_flags(xa, 0)
#define xa_is_err(entry)	IS_ERR(entry)

void xa_destroy(struct xarray *xa);
void *xa_load(const struct xarray *xa, unsigned long index);
void *xa_store(struct xarray *xa, unsigned long index, void *entry, gfp_t gfp);
int xa_insert(struct xarray *xa, unsigned long index, void *entry, gfp_t gfp);
void *xa_erase(struct xarray *xa, unsigned long index);
int xa_alloc(struct xarray *xa, u32 *id, void *entry, struct xa_limit limit, gfp_t gfp);
int xa_alloc_cyclic(struct xarray *xa, u32 *id, void *entry, struct xa_limit limit,
		    u32 *next, gfp_t gfp);
bool xa_get_mark(const struct xarray *xa, unsigned long index, xa_mark_t mark);
void xa_set_mark(struct xarray *xa, unsigned long index, xa_mark_t mark);
void xa_clear_mark(struct xarray *xa, unsigned long index, xa_mark_t mark);
bool xa_marked(const struct xarray *xa, xa_mark_t mark);
void *xa_find(struct xarray *xa, unsigned long *index, unsigned long max, xa_mark_t filter);
void *xa_find_after(struct xarray *xa, unsigned long *index, unsigned long max,
		    xa_mark_t filter);

#define shim_xa_for_each(xa, index, entry, first, last, filter)			\
	for (index = (first), entry = xa_find(xa, &index, last, filter); entry;	\
	     entry = xa_find_after(xa, &index, last, filter))
#define xa_for_each_range(xa, index, entry, first, last) \
	shim_xa_for_each(xa, index, entry, first, last, XA_PRESENT)
#define xa_for_each_start(xa, index, entry, first) \
	xa_for_each_range(xa, index, entry, first, ULONG_MAX)
#define xa_for_each(xa, index, entry) xa_for_each_start(xa, index, entry, 0)
#define xa_for_each_marked(xa, index, entry, mark) \
	shim_xa_for_each(xa, index, entry, 0, ULONG_MAX, mark)

#endif
