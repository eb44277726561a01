/* SPDX-License-Identifier: GPL-2.0 */
/* FAST_REROUTE and DETOUR (RFC 4090 4.1 and 4.2). */
#ifndef RSVP_WIRE_REPAIR_H
#define RSVP_WIRE_REPAIR_H

#include "wire/addr.h"
#include "wire/writer.h"

#define RSVP_REPAIR_F_ONE_TO_ONE	0x01
#define RSVP_REPAIR_F_FACILITY		0x02

/* What a FAST_REROUTE asks of each backup path. */
struct rsvp_repair_request {
	u64 bandwidth;		/* at most RSVP_RATE_MAX */
	u32 include_any, exclude_any, include_all;
	u8 setup_prio, hold_prio;
	u8 hop_limit;		/* routers between its two ends */
	u8 flags;		/* RSVP_REPAIR_F_* */
};

struct rsvp_detour_pair {
	struct rsvp_addr plr, avoid;
};

void rsvp_get_fast_reroute(const struct rsvp_obj *obj, struct rsvp_repair_request *request);
void rsvp_put_fast_reroute(struct rsvp_writer *w, const struct rsvp_repair_request *request);

/* Reads pair number @i, or returns false past the last. NULL has none. */
bool rsvp_get_detour(const struct rsvp_obj *obj, u32 i, struct rsvp_detour_pair *pair);
void rsvp_put_detour(struct rsvp_writer *w, const struct rsvp_detour_pair *pair);

#endif
