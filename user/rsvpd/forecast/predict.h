/* SPDX-License-Identifier: GPL-2.0 */
/* What an aggregate will need, from the time of the week and the recent trend (RFC 3175 4). */
#ifndef RSVPD_PREDICT_H
#define RSVPD_PREDICT_H

#include <stdbool.h>
#include <stdint.h>

#define PREDICT_SAMPLES		8
#define PREDICT_SLOT_SECONDS	900
#define PREDICT_DAY_SLOTS	(24 * 3600 / PREDICT_SLOT_SECONDS)
#define PREDICT_SLOTS		(7 * PREDICT_DAY_SLOTS)

/* All zeroes is one that knows nothing. Times are local, in seconds since 1970. */
struct predictor {
	double recent[PREDICT_SAMPLES];		/* oldest first */
	unsigned int n_recent;
	float week[PREDICT_SLOTS];		/* the peak of each quarter of an hour */
	bool known[PREDICT_SLOTS];
	uint64_t slot;				/* since 1970: the one being watched */
	double peak;
};

/* Samples come at even intervals. */
void predictor_sample(struct predictor *predictor, uint64_t time, uint64_t used);
/* At the next sample, with a confidence of 99 per cent. */
uint64_t predict_by_trend(const struct predictor *predictor);
/* The most at any time from @time to @ahead seconds later. */
uint64_t predict_by_history(const struct predictor *predictor, uint64_t time, uint64_t ahead);

#endif
