// SPDX-License-Identifier: GPL-2.0
#include <linux/errno.h>
#include <linux/string.h>

#include "wire/writer.h"

void rsvp_put_bytes(struct rsvp_writer *w, const void *data, u32 len)
{
	u8 *out;

	if (!len)
		return;
	out = rsvp_put_space(w, len > RSVP_MAX_LEN ? len : ALIGN(len, 4));
	if (!out)
		return;
	memcpy(out, data, len);
	if (len % 4)
		memset(out + len, 0, 4 - len % 4);
}

void rsvp_put_objs(struct rsvp_writer *w, struct rsvp_objs span)
{
	rsvp_put_bytes(w, span.data, span.len);
}

void rsvp_put_class(struct rsvp_writer *w, struct rsvp_objs span, u8 class_num)
{
	const struct rsvp_obj *obj;

	rsvp_objs_for_each(obj, span)
		if (obj->class_num == class_num)
			rsvp_put_obj(w, obj);
}

void rsvp_put_relayed(struct rsvp_writer *w, struct rsvp_objs span)
{
	const struct rsvp_obj *obj;

	rsvp_objs_for_each(obj, span)
		if (rsvp_class_rule(obj->class_num) == RSVP_RULE_RELAY)
			rsvp_put_obj(w, obj);
}

void rsvp_writer_insert(struct rsvp_writer *w, const void *at, struct rsvp_objs span)
{
	u32 end = w->len, offset = at ? (const u8 *)at - w->buf : end;

	if (!span.len || !rsvp_put_space(w, span.len))
		return;
	memmove(w->buf + offset + span.len, w->buf + offset, end - offset);
	memcpy(w->buf + offset, span.data, span.len);
}

void rsvp_writer_cut(struct rsvp_writer *w, const void *at, u32 len)
{
	u32 offset = (const u8 *)at - w->buf;

	w->len -= len;
	memmove(w->buf + offset, w->buf + offset + len, w->len - offset);
}

void rsvp_msg_begin(struct rsvp_writer *w, u8 type, u8 flags, u8 send_ttl)
{
	struct rsvp_hdr *hdr;

	rsvp_writer_rewind(w, 0);
	hdr = rsvp_put_space(w, sizeof(*hdr));
	if (!hdr)
		return;
	*hdr = (struct rsvp_hdr){
		.version_flags = RSVP_VERSION << 4 | (flags & 0x0f),
		.type = type,
		.send_ttl = send_ttl,
	};
}

int rsvp_msg_close(struct rsvp_writer *w)
{
	struct rsvp_hdr *hdr = (void *)w->buf;

	if (w->overflow)
		return -EMSGSIZE;
	hdr->length = cpu_to_be16(w->len);
	hdr->checksum = 0;
	return w->len;
}

int rsvp_msg_finish(struct rsvp_writer *w)
{
	struct rsvp_hdr *hdr = (void *)w->buf;
	int len = rsvp_msg_close(w);

	if (len > 0)
		hdr->checksum = rsvp_hdr_checksum(hdr);
	return len;
}
