// SPDX-License-Identifier: GPL-2.0
/* Every object comes from malloc(), caches too, so that ASan sees each one. */
#include <linux/slab.h>
#include <malloc.h>

#include "shim.h"

/* What the kernel gives for zero bytes: not NULL, and not to be touched. */
#define ZERO_SIZE_PTR ((void *)16)

struct kmem_cache {
	size_t size;
	long objects;
};

struct shim_heap shim_heap;

static void *audited(void *ptr)
{
	WARN_ON(!ptr);
	shim_heap.objects++;
	shim_heap.bytes += malloc_usable_size(ptr);
	return ptr;
}

void *shim_alloc(size_t size)
{
	return audited(calloc(1, size));
}

void *kvmalloc(size_t size, gfp_t gfp)
{
	if (!size)
		return ZERO_SIZE_PTR;
	if (shim_fault())
		return NULL;
	return gfp & __GFP_ZERO ? shim_alloc(size) : audited(malloc(size));
}

void *kmalloc(size_t size, gfp_t gfp)
{
	WARN_ON(size > KMALLOC_MAX_SIZE);
	return kvmalloc(size, gfp);
}

void *kmemdup(const void *src, size_t size, gfp_t gfp)
{
	void *copy = kmalloc(size, gfp);

	return copy && size ? memcpy(copy, src, size) : copy;
}

char *kstrndup(const char *s, size_t max, gfp_t gfp)
{
	size_t len;
	char *copy;

	if (!s)
		return NULL;
	len = strnlen(s, max);
	copy = kzalloc(len + 1, gfp);
	return copy ? memcpy(copy, s, len) : NULL;
}

void kfree(const void *ptr)
{
	if (!ptr || ptr == ZERO_SIZE_PTR)
		return;
	shim_heap.objects--;
	shim_heap.bytes -= malloc_usable_size((void *)ptr);
	free((void *)ptr);
}

void kfree_sensitive(const void *ptr)
{
	if (ptr && ptr != ZERO_SIZE_PTR)
		explicit_bzero((void *)ptr, malloc_usable_size((void *)ptr));
	kfree(ptr);
}

struct kmem_cache *kmem_cache_create(const char *name, unsigned int size,
				     unsigned int align, unsigned int flags,
				     void (*ctor)(void *))
{
	struct kmem_cache *cache = kzalloc(sizeof(*cache), GFP_KERNEL);

	WARN_ON(ctor);
	if (cache)
		cache->size = size;
	return cache;
}

void kmem_cache_destroy(struct kmem_cache *cache)
{
	WARN_ON(cache && cache->objects);
	kfree(cache);
}

void *kmem_cache_alloc(struct kmem_cache *cache, gfp_t gfp)
{
	void *ptr = kmalloc(cache->size, gfp);

	cache->objects += !!ptr;
	return ptr;
}

void kmem_cache_free(struct kmem_cache *cache, void *ptr)
{
	WARN_ON(!ptr);
	cache->objects--;
	kfree(ptr);
}
