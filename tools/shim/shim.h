/* SPDX-License-Identifier: GPL-2.0 */
/* What tests can ask of the shims, beyond the kernel's API. */
#ifndef SHIM_SHIM_H
#define SHIM_SHIM_H

#include <linux/types.h>

struct shim_heap {
	long objects;		/* live allocations, tables included */
	long bytes;
	u64 calls;		/* operations that could have failed */
	u64 failures;		/* those that were made to */
	u64 fail_at;		/* the value of @calls that fails; zero: none */
	u32 fail_one_in;	/* fail at random; zero: never */
	u64 random;		/* the state behind that */
};

extern struct shim_heap shim_heap;

/* Makes the @nth operation from now fail, counting from 1. */
static inline void shim_fail_nth(u64 nth)
{
	shim_heap.fail_at = shim_heap.calls + nth;
}

/* SplitMix64: any seed is good, zero too. */
static inline u64 shim_random(u64 *state)
{
	u64 x = *state += 0x9e3779b97f4a7c15ULL;

	x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9ULL;
	x = (x ^ x >> 27) * 0x94d049bb133111ebULL;
	return x ^ x >> 31;
}

/* Called wherever the kernel may run out of memory. */
static inline bool shim_fault(void)
{
	struct shim_heap *heap = &shim_heap;
	bool fail = ++heap->calls == heap->fail_at;

	if (heap->fail_one_in && !(shim_random(&heap->random) % heap->fail_one_in))
		fail = true;
	heap->failures += fail;
	return fail;
}

/* Zeroed and audited memory that never fails. kfree() releases it. */
void *shim_alloc(size_t size);

#endif
