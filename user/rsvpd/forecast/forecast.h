/* SPDX-License-Identifier: GPL-2.0 */
/* Sets the floor of each aggregate that ends here to what it is likely to need. */
#ifndef RSVPD_FORECAST_H
#define RSVPD_FORECAST_H

#include "rsvpd/config/config.h"
#include "rsvpd/loop.h"

struct forecaster {
	struct timer timer;
	uint64_t interval;		/* zero: off */
	bool history;

	LIST_HEAD(, watched) all;
	void *index;			/* a tsearch() tree of the same */
	unsigned int count;
};

void forecaster_configure(struct forecaster *forecaster, const struct config *config);
/* Forgets all that it has learnt. */
void forecaster_stop(struct forecaster *forecaster);

#endif
