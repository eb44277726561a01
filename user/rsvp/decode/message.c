// SPDX-License-Identifier: GPL-2.0
/*
 * A message's header, and what a router would make of it. One that a router
 * would drop is still shown as far as its lengths allow.
 */
#include <errno.h>
#include <stdlib.h>
#include <time.h>

#include "rsvp/decode/decoder.h"
#include "wire/print/names.h"

static void show_time(struct out *out, const struct timeval *time)
{
	char text[32];
	struct tm tm;

	if (gmtime_r(&time->tv_sec, &tm) && strftime(text, sizeof(text), "%FT%T", &tm))
		out_fmt(out, "time", "%s.%06ldZ", text, (long)time->tv_usec);
}

/* JSON keeps a message's fields flat; text gathers them on labelled lines. */
static void begin_line(struct out *out, const char *label)
{
	if (!out_is_json(out))
		out_record(out, label, OUT_LINE);
}

static void end_line(struct out *out)
{
	if (!out_is_json(out))
		out_end(out);
}

static void show_envelope(struct out *out, const struct envelope *envelope)
{
	char label[32];

	snprintf(label, sizeof(label), "frame %llu", envelope->frame);
	begin_line(out, label);
	if (out_is_json(out))
		out_num(out, "frame", envelope->frame);
	show_time(out, &envelope->time);
	decode_addr(out, "source", &envelope->src);
	decode_addr(out, "destination", &envelope->dst);
	out_num(out, "ttl", envelope->ttl);
	out_bool(out, "router_alert", envelope->router_alert);
	if (envelope->hidden)
		out_bool(out, "e2e_ignore", true);
	if (envelope->fragments)
		out_num(out, "fragments", envelope->fragments);
	end_line(out);
}

static void show_header(struct out *out, const struct rsvp_hdr *hdr, size_t len)
{
	const char *name = rsvp_msg_type_name(hdr->type);
	bool whole = rsvp_hdr_len(hdr) >= sizeof(*hdr) && rsvp_hdr_len(hdr) <= len;

	begin_line(out, name ?: "unknown");
	if (out_is_json(out))
		out_str(out, "type", name ?: "unknown");
	if (out_is_json(out) || !name)
		out_num(out, "type_num", hdr->type);
	out_hex(out, "flags", hdr->version_flags & 0x0f);
	out_num(out, "send_ttl", hdr->send_ttl);
	out_num(out, "length", rsvp_hdr_len(hdr));
	out_hex(out, "checksum", be16_to_cpu(hdr->checksum));
	if (whole && hdr->checksum && hdr->checksum != rsvp_hdr_checksum(hdr))
		out_hex(out, "correct_checksum", be16_to_cpu(rsvp_hdr_checksum(hdr)));
	end_line(out);
}

static void show_verdict(struct out *out, const char *verdict, const char *reason)
{
	if (out_is_json(out)) {
		out_str(out, "verdict", verdict);
		out_str(out, "reason", reason);
	} else {
		out_str(out, verdict, reason);
	}
}

static void judge(struct out *out, const struct rsvp_hdr *hdr, size_t len)
{
	struct rsvp_msg msg;
	enum rsvp_parse_result result = rsvp_msg_parse(&msg, hdr, len);

	if (result) {
		show_verdict(out, "dropped", rsvp_parse_result_name(result));
	} else if (msg.refusal.code) {
		show_verdict(out, "refused", rsvp_error_text(msg.refusal.code, msg.refusal.value));
		out_record(out, "error", OUT_LINE);
		out_num(out, "code", msg.refusal.code);
		out_num(out, "value", msg.refusal.value);
		out_end(out);
	} else if (out_is_json(out)) {
		out_str(out, "verdict", "valid");
	}
}

static void show_message(struct decoder *dec, const struct rsvp_hdr *hdr,
			 size_t len, bool cut, bool bundled);

/* The length of the object or sub-message at @pos, or 0 if it makes no sense. */
static size_t part_len(const void *pos, size_t left, bool is_message)
{
	size_t least = is_message ? sizeof(struct rsvp_hdr) : sizeof(struct rsvp_obj);
	size_t len;

	if (left < least)
		return 0;
	len = is_message ? rsvp_hdr_len(pos) : rsvp_obj_len(pos);
	return len < least || len % 4 || len > left ? 0 : len;
}

static void show_parts(struct decoder *dec, const void *pos, size_t left,
		       bool are_messages)
{
	bool listed = are_messages || out_is_json(dec->out);
	size_t len;

	if (listed)
		out_list(dec->out, are_messages ? "messages" : "objects", OUT_BLOCK);
	for (; (len = part_len(pos, left, are_messages)); pos += len, left -= len) {
		if (are_messages) {
			out_record(dec->out, NULL, OUT_BLOCK);
			show_message(dec, pos, len, false, true);
			out_end(dec->out);
		} else {
			decode_object(dec, pos);
		}
	}
	if (listed)
		out_end(dec->out);
	if (left)
		out_num(dec->out, "undecoded_bytes", left);
}

static void show_message(struct decoder *dec, const struct rsvp_hdr *hdr,
			 size_t len, bool cut, bool bundled)
{
	if (len >= sizeof(*hdr))
		show_header(dec->out, hdr, len);
	if (cut)
		show_verdict(dec->out, "incomplete", "cut short in the capture");
	else
		judge(dec->out, hdr, len);

	if (len < sizeof(*hdr) || hdr->version_flags >> 4 != RSVP_VERSION ||
	    (bundled && hdr->type == RSVP_MSG_BUNDLE))
		return;
	show_parts(dec, hdr + 1, len - sizeof(*hdr), hdr->type == RSVP_MSG_BUNDLE);
}

int decode_message(struct decoder *dec, const struct envelope *envelope,
		   struct bytes payload)
{
	/* The parser needs it aligned. */
	struct rsvp_hdr *copy = malloc(payload.len ?: 1);

	if (!copy)
		return -ENOMEM;
	memcpy(copy, payload.data, payload.len);
	out_record(dec->out, NULL, OUT_BLOCK);
	show_envelope(dec->out, envelope);
	show_message(dec, copy, payload.len, envelope->cut, false);
	out_end(dec->out);
	free(copy);
	return 0;
}

void decode_incomplete(struct decoder *dec, const struct envelope *envelope)
{
	out_record(dec->out, NULL, OUT_BLOCK);
	show_envelope(dec->out, envelope);
	show_verdict(dec->out, "incomplete", "fragments are missing");
	out_end(dec->out);
}
