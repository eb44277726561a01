// SPDX-License-Identifier: GPL-2.0
#include "proto/stats.h"

#define RSVP_STAT_NAME(id, name) [RSVP_STAT_##id] = (name),

const char *rsvp_stat_name(enum rsvp_stat stat)
{
	static const char * const names[] = { RSVP_STATS(RSVP_STAT_NAME) };

	return names[stat];
}
