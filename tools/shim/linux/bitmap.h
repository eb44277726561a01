/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SHIM_LINUX_BITMAP_H
#define SHIM_LINUX_BITMAP_H

#include <linux/kernel.h>
#include <linux/slab.h>

#define BITS_PER_LONG			__BITS_PER_LONG
#define BITS_TO_LONGS(n)		DIV_ROUND_UP(n, BITS_PER_LONG)
#define DECLARE_BITMAP(name, bits)	unsigned long name[BITS_TO_LONGS(bits)]

static inline bool test_bit(unsigned long n, const unsigned long *map)
{
	return map[n / BITS_PER_LONG] & BIT(n % BITS_PER_LONG);
}

static inline void __set_bit(unsigned long n, unsigned long *map)
{
	map[n / BITS_PER_LONG] |= BIT(n % BITS_PER_LONG);
}

static inline void __clear_bit(unsigned long n, unsigned long *map)
{
	map[n / BITS_PER_LONG] &= ~BIT(n % BITS_PER_LONG);
}

static inline unsigned long shim_find_bit(const unsigned long *map, unsigned long size,
					  unsigned long n, unsigned long invert)
{
	while (n < size) {
		unsigned long word = (map[n / BITS_PER_LONG] ^ invert) >> n % BITS_PER_LONG;

		if (word)
			return min(n + __builtin_ctzl(word), size);
		n = ALIGN(n + 1, BITS_PER_LONG);
	}
	return size;
}

#define find_next_bit(map, size, n)		shim_find_bit(map, size, n, 0)
#define find_next_zero_bit(map, size, n)	shim_find_bit(map, size, n, ~0UL)
#define find_first_bit(map, size)		find_next_bit(map, size, 0)
#define find_first_zero_bit(map, size)		find_next_zero_bit(map, size, 0)

static inline void bitmap_zero(unsigned long *map, unsigned int bits)
{
	memset(map, 0, BITS_TO_LONGS(bits) * sizeof(*map));
}

#define for_each_set_bit(bit, map, size) \
	for (bit = find_first_bit(map, size); bit < (size); bit = find_next_bit(map, size, bit + 1))

/* These take whole words only. */
#define SHIM_EACH_WORD(bits) for (unsigned int i = 0; i < (bits) / BITS_PER_LONG; i++)

static inline void bitmap_and(unsigned long *to, const unsigned long *a, const unsigned long *b,
			      unsigned int bits)
{
	SHIM_EACH_WORD(bits)
		to[i] = a[i] & b[i];
}

static inline void bitmap_or(unsigned long *to, const unsigned long *a, const unsigned long *b,
			     unsigned int bits)
{
	SHIM_EACH_WORD(bits)
		to[i] = a[i] | b[i];
}

static inline unsigned int bitmap_weight(const unsigned long *map, unsigned int bits)
{
	unsigned int weight = 0;

	SHIM_EACH_WORD(bits)
		weight += __builtin_popcountl(map[i]);
	return weight;
}

static inline void bitmap_andnot(unsigned long *to, const unsigned long *a,
				 const unsigned long *b, unsigned int bits)
{
	SHIM_EACH_WORD(bits)
		to[i] = a[i] & ~b[i];
}

static inline bool bitmap_subset(const unsigned long *a, const unsigned long *b, unsigned int bits)
{
	SHIM_EACH_WORD(bits)
		if (a[i] & ~b[i])
			return false;
	return true;
}

static inline bool bitmap_intersects(const unsigned long *a, const unsigned long *b,
				     unsigned int bits)
{
	SHIM_EACH_WORD(bits)
		if (a[i] & b[i])
			return true;
	return false;
}

static inline void bitmap_set(unsigned long *map, unsigned int start, unsigned int count)
{
	while (count--)
		__set_bit(start++, map);
}

#define bitmap_zalloc(bits, gfp)	kcalloc(BITS_TO_LONGS(bits), sizeof(long), gfp)
#define bitmap_free(map)		kfree(map)

#endif
