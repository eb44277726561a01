/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Spare bandwidth is what secondary LSPs have on a link (RFC 4872 8 and 9). An LSP
 * with a weaker holding priority may use it until they are activated.
 *
 * Secondaries of one holding priority share: they have enough for the failure of
 * any one link or node that their primaries' routes name.
 */
#ifndef _RSVP_TE_SPARE_H
#define _RSVP_TE_SPARE_H

#include "proto/state/fault.h"
#include "proto/state/model.h"

/* Whether no one failure activates both of two secondaries. */
bool rsvp_spare_can_share(const struct rsvp_path_info *a, const struct rsvp_path_info *b);
bool rsvp_spare_check(const struct rsvp_link *link, const struct rsvp_path_info *path, u64 rate,
		      struct rsvp_fault *fault);
/* In place of what the sender has there. Fails with -ENOSPC or -ENOMEM, changing nothing. */
int rsvp_spare_book(struct rsvp_router *r, struct rsvp_link *link, struct rsvp_sender *sender,
		    u64 rate, struct rsvp_fault *fault);
bool rsvp_spare_is_booked(const struct rsvp_link *link, const struct rsvp_sender *sender);
void rsvp_spare_release(struct rsvp_router *r, const struct rsvp_link *link,
			struct rsvp_sender *sender);
/* Removes a secondary that could no longer be activated. False if there is none. */
bool rsvp_spare_displace(struct rsvp_router *r, struct rsvp_link *link);

#endif
