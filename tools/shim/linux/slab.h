/* SPDX-License-Identifier: GPL-2.0 */
/* Allocation that is counted and can be made to fail: see shim.h. */
#ifndef SHIM_LINUX_SLAB_H
#define SHIM_LINUX_SLAB_H

#include <linux/bug.h>
#include <linux/err.h>
#include <linux/overflow.h>
#include <linux/string.h>

typedef unsigned int gfp_t;

#define __GFP_ZERO		0x1u
#define __GFP_NOWARN		0x2u
#define __GFP_NORETRY		0x4u
#define __GFP_ACCOUNT		0x8u
#define GFP_KERNEL		0x10u
#define GFP_ATOMIC		0x20u
#define GFP_NOWAIT		0x40u
#define GFP_KERNEL_ACCOUNT	(GFP_KERNEL | __GFP_ACCOUNT)

#define SLAB_HWCACHE_ALIGN	0x1u
#define SLAB_ACCOUNT		0x2u

#define KMALLOC_MAX_SIZE	(4UL << 20)

void *kvmalloc(size_t size, gfp_t gfp);
void *kmalloc(size_t size, gfp_t gfp);
void *kmemdup(const void *src, size_t size, gfp_t gfp);
char *kstrndup(const char *s, size_t max, gfp_t gfp);
void kfree(const void *ptr);
void kfree_sensitive(const void *ptr);

#define kzalloc(size, gfp)		kmalloc(size, (gfp) | __GFP_ZERO)
#define kmalloc_array(n, size, gfp)	kmalloc(size_mul(n, size), gfp)
#define kcalloc(n, size, gfp)		kzalloc(size_mul(n, size), gfp)
#define kvzalloc(size, gfp)		kvmalloc(size, (gfp) | __GFP_ZERO)
#define kvmalloc_array(n, size, gfp)	kvmalloc(size_mul(n, size), gfp)
#define kvcalloc(n, size, gfp)		kvzalloc(size_mul(n, size), gfp)
#define kstrdup(s, gfp)			kstrndup(s, KMALLOC_MAX_SIZE, gfp)
#define kvfree(ptr)			kfree(ptr)

struct kmem_cache;

struct kmem_cache *kmem_cache_create(const char *name, unsigned int size,
				     unsigned int align, unsigned int flags,
				     void (*ctor)(void *));
void kmem_cache_destroy(struct kmem_cache *cache);
void *kmem_cache_alloc(struct kmem_cache *cache, gfp_t gfp);
void kmem_cache_free(struct kmem_cache *cache, void *ptr);

#define kmem_cache_zalloc(cache, gfp) kmem_cache_alloc(cache, (gfp) | __GFP_ZERO)
#define KMEM_CACHE(name, flags) \
	kmem_cache_create(#name, sizeof(struct name), 0, flags, NULL)

#endif
