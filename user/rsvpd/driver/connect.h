/* SPDX-License-Identifier: GPL-2.0 */
/* The cross-connects that the driver has, or has been asked for. */
#ifndef RSVPD_CONNECT_H
#define RSVPD_CONNECT_H

#include <sys/queue.h>

#include "lib/objects.h"

/* One direction of one sender. It has no padding, so that it compares as bytes. */
struct connect_key {
	uint8_t destination[16], extended_tunnel_id[16], source[16];
	uint16_t family, tunnel_id, lsp_id, reverse;
};

struct connect {
	struct connect_key key;		/* first, for the index */

	TAILQ_ENTRY(connect) entry;
	uint32_t id;
	struct way *way;
	char *words;			/* as the driver is told */
	uint32_t question;		/* the upcall that waits for it, or zero */
	bool bridge;			/* another may have the same input */
	bool doubted;			/* until a dump shows it */
};

struct connects {
	void *index;

	TAILQ_HEAD(, connect) list;
};

static inline const struct way *way_of(const struct session *sender, bool reverse)
{
	return reverse ? &sender->reverse : &sender->forward;
}

/* The sender must have none in that direction yet. NULL without memory. */
struct connect *connects_add(struct connects *connects, const struct session *sender,
			     bool reverse);
void connects_remove(struct connects *connects, struct connect *connect);
struct connect *connects_find(const struct connects *connects, const struct session *sender,
			      bool reverse);
struct connect *connects_find_id(const struct connects *connects, uint32_t id);
/* One that has some of the same output or, unless either is a bridge, input. */
struct connect *connects_find_overlap(const struct connects *connects,
				      const struct session *sender, bool reverse);
/* One of a label's channels. */
uint32_t label_first_channel(const struct long_label *label);

#endif
