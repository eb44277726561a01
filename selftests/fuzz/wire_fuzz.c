// SPDX-License-Identifier: GPL-2.0
/*
 * The parser, the typed readers and "rsvp decode". An input is tried as one
 * message, and as a capture file whose link type and frames are taken on trust.
 */
#include <pcap/dlt.h>
#include <stdlib.h>

#include "rsvp/decode/decoder.h"

#include "../unit/wire_exercise.h"

#define PCAP_MAGIC_START	0xd4
#define PCAP_HEADER_LEN		24
#define PCAP_LINK_AT		20
#define PCAP_LINK_RAW		101
#define FRAME_HEADER_LEN	16
#define FRAME_LEN_AT		8

static void *copy_of(const u8 *data, size_t len)
{
	return memcpy(malloc(len ?: 1), data, len);
}

static void try_message(struct decoder *dec, const u8 *data, size_t len)
{
	struct rsvp_hdr *hdr = copy_of(data, len);

	/* Otherwise nearly every mutation would end at the header. */
	if (len >= sizeof(*hdr) && !hdr->reserved) {
		hdr->length = cpu_to_be16(len);
		hdr->checksum = 0;
	}
	exercise_message(hdr, len);
	decode_message(dec, &(struct envelope){}, (struct bytes){ (u8 *)hdr, len });
	free(hdr);
}

static void try_capture(struct decoder *dec, const u8 *data, size_t len)
{
	size_t pos = PCAP_HEADER_LEN;

	while (pos + FRAME_HEADER_LEN <= len) {
		struct envelope envelope = { .time.tv_sec = data[pos] };
		size_t size = data[pos + FRAME_LEN_AT] | data[pos + FRAME_LEN_AT + 1] << 8;
		int link = data[PCAP_LINK_AT] | data[PCAP_LINK_AT + 1] << 8;
		u8 *frame;

		pos += FRAME_HEADER_LEN;
		size = min(size, len - pos);
		frame = copy_of(data + pos, size);
		decode_frame(dec, &envelope, link == PCAP_LINK_RAW ? DLT_RAW : link,
			     (struct bytes){ frame, size });
		free(frame);
		pos += size;
	}
	decode_finish(dec);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t len)
{
	static FILE *sink;
	struct decoder dec = { .details = len & 8 };

	if (!sink)
		sink = fopen("/dev/null", "w");
	dec.out = out_new(sink, len & 4 ? OUT_JSON : OUT_TEXT);
	out_list(dec.out, NULL, OUT_BLOCK);
	if (len && data[0] == PCAP_MAGIC_START)
		try_capture(&dec, data, len);
	else
		try_message(&dec, data, len);
	out_end(dec.out);
	out_free(dec.out);
	return 0;
}
