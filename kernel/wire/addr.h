/* SPDX-License-Identifier: GPL-2.0 */
/* One address type for both families. */
#ifndef RSVP_WIRE_ADDR_H
#define RSVP_WIRE_ADDR_H

#include <linux/kernel.h>
#include <linux/string.h>
#include <linux/types.h>

/*
 * IPv4 is held as ::ffff:a.b.c.d. The parser rejects that form inside IPv6
 * objects, so the value alone tells the family.
 */
struct rsvp_addr {
	union {
		__be32 words[4];
		u8 bytes[16];
	};
};

static_assert(sizeof(struct rsvp_addr) == 16);

static inline bool rsvp_addr_is_v4(const struct rsvp_addr *addr)
{
	return !(addr->words[0] | addr->words[1]) &&
	       addr->words[2] == cpu_to_be32(0xffff);
}

static inline struct rsvp_addr rsvp_addr_from_v4(__be32 v4)
{
	return (struct rsvp_addr){ .words = { 0, 0, cpu_to_be32(0xffff), v4 } };
}

static inline __be32 rsvp_addr_to_v4(const struct rsvp_addr *addr)
{
	return addr->words[3];
}

/* @len is 4 or 16. @bytes need not be aligned. */
static inline struct rsvp_addr rsvp_addr_from_bytes(const void *bytes, u32 len)
{
	struct rsvp_addr addr = rsvp_addr_from_v4(0);

	if (len == 4)
		memcpy(&addr.words[3], bytes, 4);
	else
		memcpy(addr.bytes, bytes, 16);
	return addr;
}

/* The size of the address in its own family: 4 or 16. */
static inline u32 rsvp_addr_len(const struct rsvp_addr *addr)
{
	return rsvp_addr_is_v4(addr) ? 4 : 16;
}

/* The prefix length of a single host: 32 or 128. */
static inline u32 rsvp_addr_bits(const struct rsvp_addr *addr)
{
	return rsvp_addr_len(addr) * 8;
}

/* The rsvp_addr_len() bytes of the address in its own family. */
static inline const u8 *rsvp_addr_bytes(const struct rsvp_addr *addr)
{
	return addr->bytes + sizeof(*addr) - rsvp_addr_len(addr);
}

static inline bool rsvp_addr_equal(const struct rsvp_addr *a,
				   const struct rsvp_addr *b)
{
	return !((a->words[0] ^ b->words[0]) | (a->words[1] ^ b->words[1]) |
		 (a->words[2] ^ b->words[2]) | (a->words[3] ^ b->words[3]));
}

static inline bool rsvp_addr_same_family(const struct rsvp_addr *a,
					 const struct rsvp_addr *b)
{
	return rsvp_addr_is_v4(a) == rsvp_addr_is_v4(b);
}

/* True for both 0.0.0.0 and ::. */
static inline bool rsvp_addr_is_zero(const struct rsvp_addr *addr)
{
	return !(addr->words[0] | addr->words[1] | addr->words[3]) &&
	       (!addr->words[2] || addr->words[2] == cpu_to_be32(0xffff));
}

static inline bool rsvp_addr_is_multicast(const struct rsvp_addr *addr)
{
	if (rsvp_addr_is_v4(addr))
		return addr->bytes[12] >> 4 == 0xe;
	return addr->bytes[0] == 0xff;
}

/* 169.254.0.0/16 and fe80::/10. */
static inline bool rsvp_addr_is_link_local(const struct rsvp_addr *addr)
{
	if (rsvp_addr_is_v4(addr))
		return addr->bytes[12] == 169 && addr->bytes[13] == 254;
	return addr->bytes[0] == 0xfe && (addr->bytes[1] & 0xc0) == 0x80;
}

/* @len counts the bits of the prefix's own family. Families never match. */
static inline bool rsvp_addr_in_prefix(const struct rsvp_addr *addr,
				       const struct rsvp_addr *prefix, u32 len)
{
	int i;

	if (!rsvp_addr_same_family(addr, prefix))
		return false;
	for (i = rsvp_addr_is_v4(addr) ? 3 : 0; i < 4 && len; i++) {
		u32 bits = min_t(u32, len, 32);

		if (be32_to_cpu(addr->words[i] ^ prefix->words[i]) >> (32 - bits))
			return false;
		len -= bits;
	}
	return true;
}

#endif
