/* SPDX-License-Identifier: GPL-2.0 */
/* Segment recovery (RFC 4873), as the rest of the engine sees it. */
#ifndef _RSVP_SEGMENT_SEGMENT_H
#define _RSVP_SEGMENT_SEGMENT_H

#include "proto/state/fault.h"
#include "proto/state/model.h"

int rsvp_segments_init(struct rsvp_router *r);
void rsvp_segments_exit(struct rsvp_router *r);

/* Whether a sender's Path can have anything to do with segments, or had before. */
static inline bool rsvp_segments_concern(const struct rsvp_sender *sender)
{
	return sender->relays || sender->extended || sender->exts;
}

/* Takes note of a new or changed Path; timers do the rest. May fail with -ENOMEM. */
int rsvp_segments_accept(struct rsvp_router *r, struct rsvp_sender *sender);
void rsvp_segments_describe(const struct rsvp_sender *sender, struct rsvp_segments_info *info);

/* resume.c: adds to the sender's record, for a graceful restart. */
void rsvp_segments_save(struct rsvp_writer *w, const struct rsvp_sender *sender);

/* ingress.c: the segments that an LSP is configured with. */
const char *rsvp_segments_problem(const struct rsvp_lsp_config *config);
/* The segment flags of its PROTECTION. */
u8 rsvp_segments_dynamic(const struct rsvp_lsp_config *config);
void rsvp_segments_put(struct rsvp_writer *w, const struct rsvp_lsp_config *config);
/* A bit for each of them that an error is about. */
u32 rsvp_segments_blamed(struct rsvp_router *r, const struct rsvp_lsp_config *config,
			 const struct rsvp_fault *fault);
u32 rsvp_segments_required(const struct rsvp_lsp_config *config);
/* How many of the sender's segments, from here on, carry its traffic. */
u32 rsvp_segments_switched(const struct rsvp_sender *sender);

#endif
