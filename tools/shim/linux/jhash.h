/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel's names for a different function: no caller needs its values. */
#ifndef SHIM_LINUX_JHASH_H
#define SHIM_LINUX_JHASH_H

#include <linux/types.h>
#include <string.h>

static inline u64 shim_hash_step(u64 hash, u64 word)
{
	hash = (hash ^ word) * 0x9e3779b97f4a7c15ULL;
	return hash ^ hash >> 32;
}

static inline u32 jhash(const void *key, u32 length, u32 initval)
{
	u64 hash = (u64)length << 32 | initval, word;
	const u8 *pos = key;

	for (; length >= sizeof(word); length -= sizeof(word)) {
		memcpy(&word, pos, sizeof(word));
		pos += sizeof(word);
		hash = shim_hash_step(hash, word);
	}
	for (word = 0; length; length--)
		word = word << 8 | *pos++;
	return shim_hash_step(shim_hash_step(hash, word), 0);
}

static inline u32 jhash2(const u32 *key, u32 words, u32 initval)
{
	return jhash(key, words * sizeof(*key), initval);
}

static inline u32 jhash_3words(u32 a, u32 b, u32 c, u32 initval)
{
	const u32 words[] = { a, b, c };

	return jhash2(words, 3, initval);
}

#define jhash_2words(a, b, initval)	jhash_3words(a, b, 0, initval)
#define jhash_1word(a, initval)		jhash_3words(a, 0, 0, initval)

#endif
