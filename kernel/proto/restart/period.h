/* SPDX-License-Identifier: GPL-2.0 */
/* The recovery period, as the files of this folder share it. */
#ifndef _RSVP_RESTART_PERIOD_H
#define _RSVP_RESTART_PERIOD_H

#include "proto/restart/kept.h"
#include "proto/restart/record.h"

struct rsvp_restart {
	struct rhltable by_session;
	struct list_head kept;
	struct list_head withheld;	/* the rest: their Paths await a RecoveryPath */
	struct list_head circuits;
	u32 count;

	u64 began, progressed;
	u64 nbrs_due;			/* when the slowest neighbour should be back */
	bool impatient;			/* no Path awaits a RecoveryPath any more */
	bool over;			/* what is left is being abandoned */
	struct rsvp_timer timer;
};

extern const struct rhashtable_params rsvp_kept_params;

/* Makes r->restart, unless it is there. */
int rsvp_period_open(struct rsvp_router *r);
/* A kept state has gone, for whatever reason. */
void rsvp_period_progress(struct rsvp_router *r);

int rsvp_kept_save(struct rsvp_saver *saver);
int rsvp_kept_load(struct rsvp_router *r, const struct rsvp_record *record);

#endif
