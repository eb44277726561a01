/* SPDX-License-Identifier: GPL-2.0 */
/* Reading and writing in network order. Running out is noted, and checked once at the end. */
#ifndef RSVP_LIB_ECHO_BYTES_H
#define RSVP_LIB_ECHO_BYTES_H

#include <string.h>

#include "lib/value.h"

struct span {
	const uint8_t *data;
	size_t len;
	bool overrun;
};

/* Takes so many bytes off the front, or none if there are fewer. */
static inline struct span span_take(struct span *span, size_t len)
{
	struct span part = { span->data, len, false };

	if (len > span->len) {
		span->overrun = true;
		span->len = 0;
		return *span;
	}
	span->data += len;
	span->len -= len;
	return part;
}

static inline uint64_t span_number(struct span *span, size_t size)
{
	struct span part = span_take(span, size);
	uint64_t number = 0;

	for (size_t i = 0; i < part.len; i++)
		number = number << 8 | part.data[i];
	return number;
}

static inline struct val_addr span_addr(struct span *span, size_t size)
{
	struct span part = span_take(span, size);
	struct val_addr addr = {};

	if (part.len)
		addr_from_bytes(&addr, part.data, part.len);
	return addr;
}

struct sink {
	uint8_t *data;
	size_t len, size;
	bool overrun;
};

/* A NULL @data stands for zeros. */
static inline void sink_bytes(struct sink *sink, const void *data, size_t len)
{
	if (len > sink->size - sink->len) {
		sink->overrun = true;
		return;
	}
	if (data)
		memcpy(sink->data + sink->len, data, len);
	else
		memset(sink->data + sink->len, 0, len);
	sink->len += len;
}

static inline void sink_number(struct sink *sink, uint64_t number, size_t size)
{
	while (size--)
		sink_bytes(sink, &(uint8_t){ number >> 8 * size }, 1);
}

static inline void sink_addr(struct sink *sink, const struct val_addr *addr)
{
	sink_bytes(sink, addr->bytes, addr_size(addr));
}

/* Fills in 16 bits that were written before. */
static inline void sink_patch(struct sink *sink, size_t offset, uint16_t number)
{
	if (sink->overrun)
		return;
	sink->data[offset] = number >> 8;
	sink->data[offset + 1] = number;
}

#endif
