/* SPDX-License-Identifier: GPL-2.0 */
/* Objects and messages spelled in hex, for the codec's tests. */
#ifndef RSVP_UNIT_WIRE_BYTES_H
#define RSVP_UNIT_WIRE_BYTES_H

#include <arpa/inet.h>
#include <stdlib.h>

#include "wire/wire.h"

#include "test.h"

#define V6_A	"20010db8 00000000 00000000 0000000a "
#define V6_B	"20010db8 00000000 00000000 0000000b "
#define MAPPED	"00000000 00000000 0000ffff c0000201 "

static struct rsvp_writer out;

static inline struct rsvp_writer *fresh(void)
{
	static u8 buf[RSVP_MAX_LEN] __aligned(4);

	memset(buf, 0xa5, 4096);
	rsvp_writer_init(&out, buf, sizeof(buf));
	return &out;
}

/* Returns a copy of exactly that size, so that ASan sees any overrun. */
static inline void *exact_copy(const void *data, size_t len)
{
	static void *copy;

	free(copy);
	copy = malloc(len ?: 1);
	return memcpy(copy, data, len);
}

static inline size_t from_hex(u8 *bytes, const char *hex)
{
	size_t len = 0;
	int used;

	for (; sscanf(hex, " %2hhx%n", &bytes[len], &used) == 1; hex += used)
		len++;
	return len;
}

static inline const struct rsvp_obj *hex_obj(const char *hex)
{
	u8 bytes[1024];
	size_t len = from_hex(bytes, hex);
	const struct rsvp_obj *obj = exact_copy(bytes, len);

	if (rsvp_obj_len(obj) != len)
		FAIL("the test's object has %zu bytes: %s", len, hex);
	return obj;
}

static inline void expect_bytes(const char *hex)
{
	u8 want[1024];
	size_t len = from_hex(want, hex);

	EXPECT(!out.overflow);
	for (size_t i = 0; i < len && i < out.len; i++)
		if (out.buf[i] != want[i])
			FAIL("byte %zu is %02x, in: %s", i, out.buf[i], hex);
	EXPECT_EQ(out.len, len);
}

/* The writer holds just this object, which is valid. Returns it. */
static inline const struct rsvp_obj *wrote(const char *hex)
{
	const struct rsvp_obj *obj = hex_obj(hex);

	expect_bytes(hex);
	EXPECT(rsvp_obj_is_valid(obj));
	return obj;
}

static inline struct rsvp_addr ip(const char *text)
{
	u8 bytes[16];

	if (inet_pton(AF_INET, text, bytes) == 1)
		return rsvp_addr_from_bytes(bytes, 4);
	EXPECT_EQ(inet_pton(AF_INET6, text, bytes), 1);
	return rsvp_addr_from_bytes(bytes, 16);
}

static inline bool is_ip(struct rsvp_addr addr, const char *text)
{
	struct rsvp_addr want = ip(text);

	return rsvp_addr_equal(&addr, &want);
}

#endif
