/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Senders by the ASSOCIATION objects of their Paths (RFC 4873 3.2), which may
 * tie senders of different sessions together. Those with the same association
 * form a circle.
 */
#ifndef _RSVP_STATE_ASSOCIATION_H
#define _RSVP_STATE_ASSOCIATION_H

#include "proto/state/model.h"

/* Further associations of a sender, and further members, are only relayed. */
#define RSVP_TIES_MAX		16
#define RSVP_CIRCLE_MAX		64

struct rsvp_circle {
	struct rhash_head node;
	struct rsvp_association key;
	struct list_head ties;
	u32 n_ties;
};

struct rsvp_tie {
	struct rsvp_ext ext;
	struct list_head node;
	struct rsvp_circle *circle;
	struct rsvp_sender *sender;
	/* A protecting LSP ends here, and stands in the circle that names it. */
	bool named;
};

int rsvp_circles_init(struct rsvp_router *r);
void rsvp_circles_exit(struct rsvp_router *r);

struct rsvp_circle *rsvp_circle_find(struct rsvp_router *r, const struct rsvp_association *key);
/* The circle of the first Resource Sharing association among @objs, or NULL. */
struct rsvp_circle *rsvp_circle_of_sharing(struct rsvp_router *r, struct rsvp_objs objs);
const struct rsvp_circle *rsvp_sender_sharers(const struct rsvp_sender *sender);
/* An id at or soon after @hint that no Resource Sharing association of @source has; or zero. */
u16 rsvp_sharing_id_unused(struct rsvp_router *r, const struct rsvp_addr *source, u16 hint);

/* Brings the sender's ties in line with its Path. May fail with -ENOMEM. */
int rsvp_ties_update(struct rsvp_router *r, struct rsvp_sender *sender);
/* The sender's first tie from @ext on, or NULL. */
struct rsvp_tie *rsvp_tie_from(struct rsvp_ext *ext);

#define rsvp_for_each_tie(tie, sender) \
	for (tie = rsvp_tie_from((sender)->exts); tie; tie = rsvp_tie_from(tie->ext.next))

#endif
