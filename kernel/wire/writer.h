/* SPDX-License-Identifier: GPL-2.0 */
/* Building messages, and spans of objects, in a caller's buffer. */
#ifndef RSVP_WIRE_WRITER_H
#define RSVP_WIRE_WRITER_H

#include <linux/string.h>

#include "wire/message.h"

/*
 * No rsvp_put_*() fails. One that does not fit sets @overflow, and nothing is
 * written from then on; the caller checks once, at the end.
 */
struct rsvp_writer {
	u8 *buf;
	u32 len;
	u32 size;
	bool overflow;
};

/* @buf is 4-aligned. */
static inline void rsvp_writer_init(struct rsvp_writer *w, void *buf, u32 size)
{
	*w = (struct rsvp_writer){
		.buf = buf,
		.size = min_t(u32, size, RSVP_MAX_LEN),
	};
}

/* Goes back to an earlier @len and forgets any overflow since. */
static inline void rsvp_writer_rewind(struct rsvp_writer *w, u32 len)
{
	w->len = len;
	w->overflow = false;
}

static inline u32 rsvp_writer_room(const struct rsvp_writer *w)
{
	return w->overflow ? 0 : w->size - w->len;
}

/* What a writer without a header holds; empty after an overflow. */
static inline struct rsvp_objs rsvp_writer_objs(const struct rsvp_writer *w)
{
	return (struct rsvp_objs){ w->buf, w->overflow ? 0 : w->len };
}

/* Room for @len bytes, a multiple of 4, for the caller to fill; or NULL. */
static inline void *rsvp_put_space(struct rsvp_writer *w, u32 len)
{
	if (unlikely(w->overflow || len > w->size - w->len)) {
		w->overflow = true;
		return NULL;
	}
	w->len += len;
	return w->buf + w->len - len;
}

static inline void rsvp_put_u32(struct rsvp_writer *w, u32 value)
{
	__be32 *word = rsvp_put_space(w, sizeof(*word));

	if (word)
		*word = cpu_to_be32(value);
}

/* Pads with zeros to a multiple of 4. Also adds a message to a Bundle. */
void rsvp_put_bytes(struct rsvp_writer *w, const void *data, u32 len);

/* A NULL @obj writes nothing. */
static inline void rsvp_put_obj(struct rsvp_writer *w, const struct rsvp_obj *obj)
{
	void *out = obj ? rsvp_put_space(w, rsvp_obj_len(obj)) : NULL;

	if (out)
		memcpy(out, obj, rsvp_obj_len(obj));
}

void rsvp_put_objs(struct rsvp_writer *w, struct rsvp_objs span);
/* Copy those objects that are of one class, or fall under RSVP_RULE_RELAY. */
void rsvp_put_class(struct rsvp_writer *w, struct rsvp_objs span, u8 class_num);
void rsvp_put_relayed(struct rsvp_writer *w, struct rsvp_objs span);

/* These change what is written already. A NULL @at is the end; @span lies elsewhere. */
void rsvp_writer_insert(struct rsvp_writer *w, const void *at, struct rsvp_objs span);
void rsvp_writer_cut(struct rsvp_writer *w, const void *at, u32 len);

/* An object of variable length: pass what begin returns to end. */
static inline u32 rsvp_obj_begin(struct rsvp_writer *w, u8 class_num, u8 ctype)
{
	u32 start = w->len;

	rsvp_put_u32(w, class_num << 8 | ctype);
	return start;
}

static inline void rsvp_obj_end(struct rsvp_writer *w, u32 start)
{
	struct rsvp_obj *obj = (void *)(w->buf + start);

	if (!w->overflow)
		obj->length = cpu_to_be16(w->len - start);
}

/* Starts a message at the start of the buffer, dropping what was there. */
void rsvp_msg_begin(struct rsvp_writer *w, u8 type, u8 flags, u8 send_ttl);

/*
 * Both set the length and return it, or return -EMSGSIZE after an overflow.
 * rsvp_msg_close() leaves the checksum zero, as a digest needs it (RFC 2747
 * 4.1). rsvp_msg_finish() sets it, and may follow rsvp_msg_close().
 */
int rsvp_msg_close(struct rsvp_writer *w);
int rsvp_msg_finish(struct rsvp_writer *w);

#endif
