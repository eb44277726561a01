/* SPDX-License-Identifier: GPL-2.0 */
/* Polls ospfd or isisd for its TE database. The last good one is kept. */
#ifndef RSVPD_FRR_FEED_H
#define RSVPD_FRR_FEED_H

#include "rsvpd/frr/vty.h"
#include "rsvpd/te/ted.h"

struct frr_feed {
	void (*changed)(struct frr_feed *feed);
	struct ted *ted;		/* not sealed; NULL until FRR answers */

	enum te_origin origin;
	uint64_t interval;
	struct vty vty;
	struct timer poll;
	bool failing;			/* and the log has said so */

	/* The reply is parsed as it comes, a piece for each turn of the loop. */
	struct json_tokener *tokener;
	struct json_object *json;
	size_t size;
	uint64_t hash, last_hash;

	/* tsearch() sets of what the reader remarked on: now, and last time. */
	void *remarks, *old_remarks;
	unsigned int n_logged;
};

/* TE_ORIGIN_STATIC stops it. Another daemon's database replaces this one's. */
void frr_feed_set(struct frr_feed *feed, enum te_origin origin,
		  const char *pathspace, uint64_t interval);

#endif
