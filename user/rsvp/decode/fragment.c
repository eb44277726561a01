// SPDX-License-Identifier: GPL-2.0
/* IP reassembly. Pieces may come in any order, and more than once. */
#include <errno.h>
#include <stdlib.h>

#include "rsvp/decode/decoder.h"

#define DATAGRAM_MAX	65536
#define UNIT		8
/* After this long, a sender may use the identification again (RFC 8200 4.5). */
#define PATIENCE_S	60

struct partial {
	struct envelope envelope;	/* of the latest piece */
	u32 id;
	u32 len;			/* 0 until the last piece has come */
	bool have[DATAGRAM_MAX / UNIT];
	u8 data[DATAGRAM_MAX];
};

static void remove_partial(struct decoder *dec, u32 i)
{
	free(dec->partials[i]);
	memmove(dec->partials + i, dec->partials + i + 1,
		(--dec->nr_partials - i) * sizeof(*dec->partials));
}

static void give_up(struct decoder *dec, u32 i)
{
	decode_incomplete(dec, &dec->partials[i]->envelope);
	remove_partial(dec, i);
}

void decode_finish(struct decoder *dec)
{
	while (dec->nr_partials)
		give_up(dec, 0);
}

/* Returns the index of the datagram that a piece belongs to, or -ENOMEM. */
static int find_partial(struct decoder *dec, const struct envelope *envelope, u32 id)
{
	struct partial *partial;

	for (u32 i = 0; i < dec->nr_partials; i++) {
		partial = dec->partials[i];
		if (partial->id != id ||
		    !rsvp_addr_equal(&partial->envelope.src, &envelope->src) ||
		    !rsvp_addr_equal(&partial->envelope.dst, &envelope->dst))
			continue;
		if (envelope->time.tv_sec - partial->envelope.time.tv_sec <= PATIENCE_S)
			return i;
		give_up(dec, i);
		break;
	}

	if (dec->nr_partials == DECODE_PARTIALS)
		give_up(dec, 0);
	partial = calloc(1, sizeof(*partial));
	if (!partial)
		return -ENOMEM;
	partial->id = id;
	dec->partials[dec->nr_partials] = partial;
	return dec->nr_partials++;
}

static void add_piece(struct partial *partial, const struct envelope *envelope,
		      const struct fragment *fragment, struct bytes payload)
{
	bool router_alert = partial->envelope.router_alert;
	size_t end = fragment->offset + payload.len;
	u32 count = partial->envelope.fragments;

	partial->envelope = *envelope;
	partial->envelope.fragments = count + 1;
	partial->envelope.router_alert |= router_alert;
	if (envelope->cut || end > DATAGRAM_MAX || (fragment->more && end % UNIT))
		return;

	memcpy(partial->data + fragment->offset, payload.data, payload.len);
	for (size_t pos = fragment->offset; pos < end; pos += UNIT)
		partial->have[pos / UNIT] = true;
	if (!fragment->more)
		partial->len = end;
}

int decode_fragment(struct decoder *dec, const struct envelope *envelope,
		    const struct fragment *fragment, struct bytes payload)
{
	int i = find_partial(dec, envelope, fragment->id), err;
	struct partial *partial;

	if (i < 0)
		return i;
	partial = dec->partials[i];
	add_piece(partial, envelope, fragment, payload);
	if (!partial->len || memchr(partial->have, false, DIV_ROUND_UP(partial->len, UNIT)))
		return 0;

	err = decode_message(dec, &partial->envelope,
			     (struct bytes){ partial->data, partial->len });
	remove_partial(dec, i);
	return err;
}
